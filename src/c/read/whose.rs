//! Whether a statement is C's, by its first tokens; and where C stands inside one of the calculator's.

use super::tokens::{Kind, Token, tokens};
use crate::c::Program;
use crate::c::console::is_a_stream;
use crate::c::opengl::is_opengl_s;
use crate::error::Span;
use crate::eval::State;
use crate::number::AngleUnit;
use crate::syntax::Names;
use crate::syntax::c_words::is_glsl_type;

/// The tokens of a statement's first line, which are read only as they are needed.
fn first_line(text: &str) -> impl Iterator<Item = Token<'_>> + Clone {
    tokens(text).take_while(|token| !token.starts_a_line && token.kind != Kind::Directive)
}

/// The token after the bracket that the first token opens. `None` if the line ends first.
fn after_group<'a>(mut tokens: impl Iterator<Item = Token<'a>>) -> Option<Token<'a>> {
    let mut depth = 0;
    tokens.find(|token| {
        depth += i32::from(matches!(token.text, "(" | "[")) - i32::from(matches!(token.text, ")" | "]"));
        depth == 0
    })?;
    tokens.next()
}

fn is_from_c(name: &str, state: &State) -> bool {
    state.variables.get(name).is_some_and(|binding| binding.is_from_c)
}

impl Program {
    pub(super) fn begins(&self, text: &str, state: &State) -> bool {
        let mut rest = first_line(text);
        let Some(first) = rest.next() else { return false };
        let after_first = rest.clone();
        let second = rest.next();
        let (word, sign) = (first.text, second.map_or("", |second| second.text));
        let is_assigned = first.kind == Kind::Word && state.is_assigned(word);
        match (word, sign) {
            ("++" | "--", _) => is_from_c(sign, state),
            ("*", _) => is_from_c(sign, state) && self.is_a_pointer(sign),
            // `{{1, 0}, {0, 1}}` is a matrix.
            ("{", _) => sign.is_empty() || after_first.take_while(|next| next.text != "}").any(|next| next.text == ";"),
            _ if first.kind != Kind::Word => false,
            (_, "=") => {
                let is_c_s = |called: Token| called.text.starts_with("glm::") || is_opengl_s(called.text);
                is_from_c(word, state)
                    || (rest.next().is_some_and(is_c_s)
                        && rest.next().is_some_and(|next| matches!(next.text, "(" | "<")))
            }
            _ if is_assigned => changes(after_first, is_from_c(word, state)),
            ("main", "(") => true,
            (_, "(") if self.can_call(word) || self.preprocessor.is_defined(word) => {
                word != "exit" || !self.functions.is_empty()
            }
            ("if" | "for" | "while" | "switch", "(" | "") | ("do", "{" | "") | ("else", "{") => true,
            ("using", "") => true,
            ("do" | "else" | "using", _) => second.is_some_and(|second| second.kind == Kind::Word),
            ("layout", "(") => true,
            _ if is_a_stream(word) || word.starts_with("glm::") => true,
            _ if is_opengl_s(word) && state.function(word).is_some() => true,
            _ => self.declares(first, after_first, state),
        }
    }

    fn declares<'a>(&self, first: Token, rest: impl Iterator<Item = Token<'a>>, state: &State) -> bool {
        let mut rest = rest.skip_while(|token| matches!(token.text, "*" | "&"));
        if super::BEFORE_A_TYPE.contains(&first.text) {
            return rest
                .find(|next| !super::BEFORE_A_TYPE.contains(&next.text))
                .is_some_and(|next| self.is_type(next.text));
        }
        if !self.is_type(first.text) {
            return false;
        }
        let Some(name) = rest.next() else { return true };
        if name.kind != Kind::Word {
            return name.text == "{" && matches!(first.text, "struct" | "enum");
        }
        // `quat R`, `mat3 rotz(30)` and `quat axis=…` are calls of the calculator's.
        let Some(signature) = state.settings.library.find(first.text).filter(|_| is_glsl_type(first.text)) else {
            return true;
        };
        let (name, mut rest) = (name.text, rest.peekable());
        match rest.peek().map(|next| next.text) {
            Some("=") => signature.function.parameter(name).is_none() || (first.text != "quat" && name != "part"),
            Some("(") if !state.is_variable(name) && state.function(name).is_none() => true,
            Some("(") => {
                let inside: Vec<_> = rest.take_while(|token| token.text != ";").collect();
                let has_parameters = inside
                    .get(1)
                    .is_none_or(|next| self.is_type(next.text) || super::BEFORE_A_TYPE.contains(&next.text))
                    && inside.get(2).is_none_or(|next| next.text != "(");
                has_parameters || after_group(inside.into_iter()).is_some_and(|next| next.text == "{")
            }
            _ => !state.is_variable(name) && state.function(name).is_none_or(|_| name.len() == 1),
        }
    }

    /// A warning for one of the calculator's statements that takes the sine of a C variable, and so in degrees.
    pub fn doubt_about_radians(&self, text: &str, state: &State) -> Option<String> {
        if self.types.is_empty() || state.settings.angles != AngleUnit::Degrees {
            return None;
        }
        let is_a_bare_number = |name: &str| {
            let number = state.variables.get(name).and_then(|binding| binding.value.as_scalar());
            is_from_c(name, state) && number.is_some_and(|number| !number.has_pi() && !number.is_zero())
        };
        tokens(text).filter(|token| matches!(token.text, "sin" | "cos" | "tan") && !self.has_function(token.text)).find_map(|call| {
            let (arguments, _) = crate::c::preprocess::arguments(&text[call.end()..])?;
            let has_a_unit = ["deg", "rad", "°", "pi", "π", "PI"].iter().any(|unit| arguments[0].contains(unit));
            let (name, angle) = (call.text, arguments[0]);
            (!has_a_unit && tokens(angle).any(|token| is_a_bare_number(token.text))).then(|| {
                format!("this statement is the calculator's, so {name}({angle}) took degrees. C takes radians: declare the result, as in `float x = {name}({angle});`")
            })
        })
    }

    /// The calls of glm's and of the program's own functions in one of the calculator's statements.
    pub fn embedded_calls(&self, text: &str) -> Vec<Span> {
        const MOST: usize = 36;
        let mut found = Vec::new();
        if self.functions.is_empty() && !text.contains("glm::") {
            return found;
        }
        let mut rest = tokens(text);
        while let Some(name) = rest.next().filter(|_| found.len() < MOST) {
            let after = &text[name.end()..];
            let of_type = after.strip_prefix('<').and_then(|rest| rest.find('>')).map_or(0, |end| end + 2);
            if (name.text.starts_with("glm::") || self.functions.contains_key(name.text))
                && after[of_type..].starts_with('(')
                && let Some((_, inside)) = crate::c::preprocess::arguments(&after[of_type..])
            {
                let end = name.end() + of_type + inside;
                found.push(Span::new(name.start, end));
                rest.find(|token| token.end() >= end);
            }
        }
        found
    }
}

/// Whether what follows a variable changes it or a part of it. Only C's variables take `=` on a part.
fn changes<'a>(rest: impl Iterator<Item = Token<'a>>, is_from_c: bool) -> bool {
    let (mut rest, mut depth, mut is_a_member) = (rest.peekable(), 0, false);
    while let Some(token) = rest.next() {
        match token.text {
            "[" => depth += 1,
            "]" => depth -= 1,
            _ if depth > 0 => {}
            "." | "->" => is_a_member = true,
            _ if std::mem::take(&mut is_a_member) => {}
            "++" | "--" => return rest.peek().is_none_or(|next| matches!(next.text, ";" | ",")),
            "=" => return is_from_c,
            _ => return token.is_an_assignment(),
        }
    }
    false
}
