//! The words that name C's types, which the calculator's own statements may have too.

const QUALIFIERS: [&str; 11] =
    ["const", "constexpr", "static", "inline", "extern", "uniform", "highp", "mediump", "lowp", "register", "volatile"];
const TYPES: [&str; 13] =
    ["unsigned", "signed", "long", "short", "void", "bool", "char", "int", "uint", "size_t", "float", "double", "auto"];

pub fn is_in_word(sign: char) -> bool {
    sign.is_alphanumeric() || sign == '_'
}

/// `vec3`, `mat4` and `quat`, which are also functions of the calculator.
pub fn is_glsl_type(word: &str) -> bool {
    let word = word.strip_prefix(['d', 'f', 'i', 'u']).unwrap_or(word);
    let sizes = word.strip_prefix("vec").or(word.strip_prefix("mat"));
    word == "quat"
        || sizes.is_some_and(|sizes| matches!(sizes.as_bytes(), [b'2'..=b'4'] | [b'2'..=b'4', b'x', b'2'..=b'4']))
}

pub fn is_qualifier(word: &str) -> bool {
    QUALIFIERS.contains(&word)
}

pub fn is_type(word: &str) -> bool {
    let word = word.strip_prefix("glm::").or(word.strip_prefix("std::")).unwrap_or(word);
    let is_a_library_s = word.strip_prefix("GL").is_some_and(|rest| {
        let rest = ["FW", "AD", "U"].into_iter().find_map(|library| rest.strip_prefix(library)).unwrap_or(rest);
        rest.len() > 2 && rest.trim_end_matches("Obj").bytes().all(|byte| byte.is_ascii_lowercase())
    });
    let has_its_width = || {
        let width = word.trim_start_matches('u').strip_prefix("int").and_then(|rest| rest.strip_suffix("_t"));
        matches!(width, Some("8" | "16" | "32" | "64"))
    };
    TYPES.contains(&word)
        || is_qualifier(word)
        || is_glsl_type(word)
        || is_a_library_s
        || has_its_width()
        || matches!(word, "sampler2D" | "samplerCube")
}
