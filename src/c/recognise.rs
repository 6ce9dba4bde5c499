//! Which statements are C, which are another language's, and where C stands inside one of the calculator's.

use super::Program;
use super::opengl::is_opengl_s;
use super::preprocess::arguments;
use crate::error::{Error, Result, Span};
use crate::eval::State;
use crate::syntax::Names;
use crate::syntax::c_words::{declared, first_name, is_control, is_glsl_type, is_in_word};

const IN_GLM: &str = "write it with glm's vec3 and mat4, or with the calculator's own functions";

/// What is refused by name: how it is spelt, what it is, and what to do.
const OUTSIDE: [(&[&str], &str, &str); 7] = [
    (&["THREE."], "three.js and JavaScript are", IN_GLM),
    (&["Eigen::", "Vector3f ", "Vector4f ", "Matrix3f ", "Matrix4f ", "Vector3d ", "Matrix4d "], "Eigen is", IN_GLM),
    (
        &["XMMATRIX", "XMVECTOR", "D3DXMATRIX"],
        "DirectXMath is",
        "type `use directx`, and the calculator's `lookat` and `persp`",
    ),
    (&["->"], "a pointer to a struct is", "copy its fields into variables"),
    (
        &["struct ", "class ", "template<", "template <", "new "],
        "a struct, a class or a template is",
        "copy the fields that you need into variables",
    ),
    (&["std::vector", "std::array", "std::stack"], "a C++ container is", "use an array, as in `glm::vec3 ps[] = {…};`"),
    (
        &["typedef ", "enum ", "goto ", "gl_Position", "layout("],
        "this is",
        "use plain types, variables and #define; a shader's lines can be pasted without its inputs",
    ),
];

/// Refuses what is plainly code, but of a kind that is not run.
pub fn require_subset(text: &str) -> Result<()> {
    let is_quoted = |at: usize| text[..at].matches('"').count() % 2 == 1;
    for (spellings, what, help) in OUTSIDE {
        for spelling in spellings {
            let starts_a_word = |at: &usize| spelling.starts_with('-') || !text[..*at].ends_with(is_in_word);
            if let Some(at) = text
                .match_indices(spelling)
                .map(|found| found.0)
                .filter(starts_a_word)
                .take(64)
                .find(|at| !is_quoted(*at))
            {
                let message = format!(
                    "`{}`: {what} outside the C that gfxcalc runs",
                    spelling.trim_end_matches([' ', '.', ':', '<', '('])
                );
                return Err(Error::new(message).help(help).at(Span::new(at, at + spelling.trim_end().len())));
            }
        }
    }
    Ok(())
}

/// A better error for a statement that the calculator could not read, if it is code in another language.
pub fn foreign(text: &str, state: &State) -> Option<Error> {
    let (word, rest) = first_name(text);
    let is_javascript =
        matches!(word, "var" | "let" | "function") && rest.starts_with(char::is_alphabetic) && !state.is_assigned(word);
    let javascript = || {
        Error::new(format!("`{word}`: JavaScript is outside the C that gfxcalc runs"))
            .help("leave that word out, or declare with a C or glm type")
    };
    require_subset(text)
        .err()
        .filter(|_| !state.is_assigned(word))
        .or_else(|| is_javascript.then(|| javascript().at(Span::new(0, word.len()))))
}

fn is_declaration(text: &str, word: &str, state: &State) -> bool {
    let Some((name, after)) = declared(text).filter(|_| !state.is_assigned(word)) else { return false };
    // `quat R`, `mat3 rotz(30)` and `quat axis=…` are calls of the calculator's.
    let function = state.settings.library.find(word).filter(|_| is_glsl_type(word));
    function.is_none_or(|signature| match after.chars().next() {
        Some('=') => signature.function.parameter(name).is_none() || (word != "quat" && name != "part"),
        Some('(') => after.ends_with('}') || (!state.is_variable(name) && state.function(name).is_none()),
        _ => !state.is_variable(name) && state.function(name).is_none_or(|_| name.len() == 1),
    })
}

impl Program {
    pub fn is_c(&self, text: &str, state: &State) -> bool {
        let is_from_c = |name: &str| state.variables.get(name).is_some_and(|binding| binding.is_from_c);
        let (word, rest) = first_name(text);
        if word.is_empty() {
            let stepped = text.strip_prefix("++").or(text.strip_prefix("--"));
            return stepped.is_some_and(|rest| is_from_c(first_name(rest).0))
                || (text.starts_with('{') && text.ends_with('}') && text.contains([';', '\n']));
        }
        let assigned =
            rest.strip_prefix('=').filter(|value| !value.starts_with('=')).map(|value| first_name(value.trim_start()));
        let changes_it = || {
            ["++", "--", "+=", "-=", "*=", "/=", "%="]
                .iter()
                .any(|sign| text.ends_with(sign) || text.contains(sign) && sign.ends_with('='))
        };
        let has_an_assignment = || {
            rest.starts_with(['[', '.'])
                && rest
                    .match_indices('=')
                    .any(|(at, _)| !rest[at + 1..].starts_with('=') && !rest[..at].ends_with(['=', '<', '>', '!']))
        };
        match assigned {
            Some((value, after)) => {
                is_from_c(word) || (after.starts_with(['(', '<']) && (value.starts_with("glm::") || is_opengl_s(value)))
            }
            None if state.is_assigned(word) => changes_it() || (is_from_c(word) && has_an_assignment()),
            None if rest.starts_with('(') && self.can_call(word) => word != "exit" || !self.functions.is_empty(),
            None => {
                is_control(text)
                    || word.starts_with("glm::")
                    || matches!(word, "std::cout" | "cout")
                    || (word == "using" && rest.starts_with("namespace "))
                    || (is_opengl_s(word) && state.function(word).is_some())
                    || (self.preprocessor.is_defined(word) && rest.starts_with('('))
                    || is_declaration(text, word, state)
            }
        }
    }

    /// The calls of glm's and of the program's own functions in one of the calculator's statements.
    pub fn embedded_calls(&self, text: &str) -> Vec<Span> {
        const MOST: usize = 36;
        let (mut found, mut at) = (Vec::new(), 0);
        if self.functions.is_empty() && !text.contains("glm::") {
            return found;
        }
        while let Some(next) = text[at..].chars().next().filter(|_| found.len() < MOST) {
            let name = first_name(&text[at..]).0;
            let mut length = if next == '"' {
                text[at + 1..].find('"').map_or(1, |end| end + 2)
            } else {
                name.len().max(next.len_utf8())
            };
            if name.starts_with("glm::") || self.functions.contains_key(name) {
                let after = &text[at + length..];
                let of_type = after.strip_prefix('<').and_then(|rest| rest.find('>')).map_or(0, |end| end + 2);
                if let Some((_, inside)) = arguments(&after[of_type..]).filter(|_| after[of_type..].starts_with('(')) {
                    length += of_type + inside;
                    found.push(Span::new(at, at + length));
                }
            }
            at += length;
        }
        found
    }
}
