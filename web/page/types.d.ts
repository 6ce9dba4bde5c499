/** What src/page.rs replies to a `run` or an `open`. */
interface Ran {
  html: string;
  objects: string[];
  ok: boolean;
  warnings: string[];
  progress: string;
  course: string;
  activity: "" | "practice" | "guide" | "exam";
  deadline: number | null;
  awaited: { options?: string[]; rows?: number; columns?: number } | null;
  hasReview: boolean;
}

interface Typing {
  word: string;
  candidates: string[];
  parameters: string | null;
  isUnfinished: boolean;
}

interface Replies {
  run: Ran;
  open: Ran;
  why: { html: string };
  typing: Typing;
  script: { text: string };
  review: { text: string };
  choices: { courses: [string, string][]; topics: [string, string][] };
}

interface WasmCalculator {
  reply(request: string): string;
}

declare const wasm_bindgen: {
  (options: { module_or_path: ArrayBuffer }): Promise<unknown>;
  Calculator: new (seed: number, progress: string) => WasmCalculator;
};
