import js from "@eslint/js";

export default [
  { ignores: ["target"] },
  js.configs.recommended,
  // The page's scripts share one scope, and tsc already finds names that are not defined.
  { rules: { "no-undef": "off", "no-unused-vars": ["error", { vars: "local" }] } },
  { files: ["page/*.js"], languageOptions: { sourceType: "script" } },
];
