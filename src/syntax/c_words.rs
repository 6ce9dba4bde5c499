//! As much of C as it takes to find where a piece of it starts and ends.

const TYPES: [&str; 21] = [
    "const",
    "constexpr",
    "static",
    "inline",
    "extern",
    "uniform",
    "highp",
    "mediump",
    "lowp",
    "unsigned",
    "signed",
    "long",
    "short",
    "void",
    "bool",
    "char",
    "int",
    "uint",
    "size_t",
    "float",
    "double",
];
const DIRECTIVES: [&str; 11] =
    ["define", "undef", "if", "ifdef", "ifndef", "elif", "else", "endif", "include", "pragma", "version"];

pub fn is_in_word(sign: char) -> bool {
    sign.is_alphanumeric() || sign == '_'
}

pub fn starts_with_word(text: &str, word: &str) -> bool {
    text.strip_prefix(word).is_some_and(|rest| !rest.starts_with(is_in_word))
}

/// The name that a text starts with, `glm::` and all, and the rest after any spaces.
pub fn first_name(text: &str) -> (&str, &str) {
    let ascii = text.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b':')).count();
    let (name, rest) =
        text.split_at(text.len() - text[ascii..].trim_start_matches(|next| is_in_word(next) || next == ':').len());
    (name, rest.trim_start())
}

/// `vec3`, `mat4` and `quat`, which are also functions of the calculator.
pub fn is_glsl_type(word: &str) -> bool {
    let word = word.strip_prefix(['d', 'f', 'i', 'u']).unwrap_or(word);
    let sizes = word.strip_prefix("vec").or(word.strip_prefix("mat"));
    word == "quat"
        || sizes.is_some_and(|sizes| matches!(sizes.as_bytes(), [b'2'..=b'4'] | [b'2'..=b'4', b'x', b'2'..=b'4']))
}

pub fn is_type(word: &str) -> bool {
    let word = word.strip_prefix("glm::").or(word.strip_prefix("std::")).unwrap_or(word);
    let is_opengl_s = word
        .strip_prefix("GL")
        .is_some_and(|rest| rest.len() > 2 && rest.bytes().all(|byte| byte.is_ascii_lowercase()));
    TYPES.contains(&word)
        || is_glsl_type(word)
        || is_opengl_s
        || matches!(word, "auto" | "GLFWwindow" | "GLUquadric" | "GLUquadricObj")
}

/// The name in `float *x = 1` or `void arm()`, and what follows it.
pub fn declared(text: &str) -> Option<(&str, &str)> {
    let (word, rest) = first_name(text);
    let rest = is_type(word).then(|| rest.trim_start_matches(['*', '&', ' ']))?;
    Some(first_name(rest)).filter(|(name, _)| name.starts_with(|first: char| first.is_alphabetic() || first == '_'))
}

pub fn is_control(text: &str) -> bool {
    match first_name(text) {
        ("if" | "for" | "while" | "switch", rest) => rest.starts_with('('),
        ("do", rest) => rest.starts_with('{'),
        ("else", rest) => rest.starts_with(|first: char| first == '{' || first.is_alphabetic()),
        _ => false,
    }
}

/// Whether the statement is one that may have braces and go on for several lines.
pub fn opens_code(text: &str) -> bool {
    let (word, rest) = first_name(text);
    let is_a_structure =
        matches!(word, "struct" | "class" | "namespace" | "enum" | "typedef") && rest.starts_with(is_in_word);
    // `quat axis=…` is the calculator's.
    let is_declaration = declared(text).is_some_and(|(_, after)| word != "quat" || after.starts_with('('));
    is_control(text) || is_a_structure || is_declaration
}

pub fn is_directive(text: &str) -> bool {
    text.strip_prefix('#').is_some_and(|rest| DIRECTIVES.iter().any(|word| starts_with_word(rest, word)))
}

/// Whether code that stops here is plainly not finished.
pub fn awaits_more(text: &str) -> bool {
    let ends_in_a_step = text.ends_with("++") || text.ends_with("--");
    !ends_in_a_step && text.ends_with(['=', ',', '*', '+', '-', '/', '?', '&', '|', '<', '>'])
}

/// Whether a line that starts so can only be the rest of the statement before it.
pub fn goes_on(line: &str) -> bool {
    line.starts_with(['*', '?', ':', '&', '|', '='])
        || ["+ ", "- ", "/ ", "<< "].iter().any(|sign| line.starts_with(sign))
}

/// Whether the text ends with the head of a function, a loop or a branch, so that its body is still to come.
pub fn awaits_a_body(text: &str) -> bool {
    let mut depth = 0;
    let opens_it = |next: char| {
        depth += i32::from(next == ')') - i32::from(next == '(');
        depth == 0
    };
    let Some(at) = text.ends_with(')').then(|| text.rfind(opens_it)).flatten() else {
        return text.rsplit(|next| !is_in_word(next)).next() == Some("else");
    };
    let (before, inside) = (text[..at].trim_end(), text[at + 1..].trim_start());
    let has_parameters = inside.starts_with(')') || declared(inside).is_some() || starts_with_word(inside, "void");
    match before.rsplit(|next| !is_in_word(next)).next() {
        Some("while") => !starts_with_word(text, "do"),
        Some("if" | "for" | "switch") => true,
        _ => has_parameters && declared(text).is_some() && !before.contains(['=', '(']),
    }
}
