//! Reading C out of a script: whose a statement is, and where a piece of C ends.

mod extent;
pub mod outside;
pub mod tokens;
mod whose;

use super::Program;
use crate::error::{Error, Result, Span};
use crate::eval::State;
use crate::syntax::c_words::{is_qualifier, is_type};
use crate::syntax::script::{Code, Piece};
use crate::syntax::split::{LONGEST_STATEMENT, Source, too_long};
use extent::{Joining, Stop, Walk, joining};
use std::collections::BTreeSet;
use tokens::{Kind, Token, is_directive, tidied, tokens};

/// Of brackets, of statements without braces, and of operators that nest without brackets.
pub const DEEPEST: usize = 32;

/// GLSL's words that are names like any other, unless a type follows.
pub const BEFORE_A_TYPE: [&str; 8] = ["in", "out", "inout", "attribute", "varying", "flat", "smooth", "precision"];

/// What the grammar sees in the place of a line break that ends a statement, of a type's letters, and of C's own `^`.
const SOFT_END: u8 = 1;
const OF_A_TYPE: u8 = 2;
const EXCLUSIVE_OR: u8 = 3;

pub fn too_deep(span: Span) -> Error {
    Error::new(format!("this code is nested deeper than the limit of {DEEPEST}"))
        .help("give the inner parts names")
        .at(span)
}

/// Whether a file of this name is C from its first line to its last.
pub fn is_all_c(path: &std::path::Path) -> bool {
    let endings = ["c", "cpp", "cc", "cxx", "h", "hpp", "glsl", "vert", "frag"];
    path.extension().is_some_and(|own| endings.iter().any(|ending| own.eq_ignore_ascii_case(ending)))
}

pub struct Reader<'a> {
    pub program: &'a Program,
    pub state: &'a State,
    pub is_all_c: bool,
}

/// The names that these tokens give to types.
fn new_types<'a>(tokens: &[Token<'a>]) -> BTreeSet<&'a str> {
    let (mut found, mut depth, mut in_a_typedef) = (BTreeSet::new(), 0, Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        let before = at.checked_sub(1).map_or("", |before| tokens[before].text);
        let after = tokens.get(at + 1).map_or(";", |after| after.text);
        let is_defined = in_a_typedef.last() == Some(&depth);
        match token.text {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth -= 1,
            "typedef" => in_a_typedef.push(depth),
            ";" if is_defined => drop(in_a_typedef.pop()),
            name if token.kind == Kind::Word
                && (matches!(before, "struct" | "enum")
                    || (before, after) == ("using", "=")
                    || (is_defined && matches!(after, "," | ";" | "["))) =>
            {
                found.insert(name);
            }
            _ => {}
        }
    }
    found
}

impl Program {
    pub(super) fn is_type(&self, word: &str) -> bool {
        let is_one = |word: &str| {
            is_type(word) || self.named_types.contains_key(word) || matches!(word, "struct" | "enum" | "typedef")
        };
        is_one(word)
            || self
                .preprocessor
                .body_of(word)
                .is_some_and(|body| !body.is_empty() && body.split_whitespace().all(is_one))
    }

    /// For each token, whether it is a word of a type. The second `point` of `point point;` is not.
    fn types_among(&self, tokens: &[Token]) -> Vec<bool> {
        let (new, mut found, mut has_its_base) = (new_types(tokens), Vec::new(), false);
        let is_one = |token: &Token| token.kind == Kind::Word && (self.is_type(token.text) || new.contains(token.text));
        for (at, token) in tokens.iter().enumerate() {
            let is_a_member = at > 0 && matches!(tokens[at - 1].text, "." | "->");
            let starts_a_declaration = token.starts_a_line
                && tokens.get(at + 1).is_some_and(|next| next.kind == Kind::Word || matches!(next.text, "*" | "&"));
            let is_the_name = has_its_base && !is_type(token.text) && !starts_a_declaration;
            let is_glsl_s = BEFORE_A_TYPE.contains(&token.text)
                && tokens
                    .get(at + 1)
                    .is_some_and(|next| !next.starts_a_line && (is_one(next) || BEFORE_A_TYPE.contains(&next.text)));
            let is_it = is_one(token) && !is_a_member && !is_the_name;
            has_its_base = is_it && !is_qualifier(token.text) && !matches!(token.text, "struct" | "enum" | "typedef");
            found.push(is_it || is_glsl_s);
        }
        found
    }

    /// Preprocessed code as the grammar reads it. Every byte keeps its place.
    pub(super) fn marked(&self, code: &super::preprocess::Code) -> Result<String> {
        let (text, is_all_c) = (&*code.text, code.is_all_c);
        // A piece's last semicolon is not in its text, but tells that its lines belong together.
        let last = code.source.silenced.then_some(Token {
            kind: Kind::Sign,
            text: ";",
            start: text.len(),
            starts_a_line: false,
        });
        let tokens: Vec<_> = tokens(text).chain(last).collect();
        let (are_types, mut bytes) = (self.types_among(&tokens), text.as_bytes().to_vec());
        outside::require_subset(&tokens, &|word| self.is_type(word))?;
        let mut walk = Walk::new(&tokens, &are_types, true, is_all_c);
        // Whatever stops the walk, the grammar says it better.
        while walk.at < tokens.len() && walk.statement().is_ok() {}
        for after in walk.soft_ends {
            let end = tokens[after - 1].end();
            text[end..].find('\n').inspect(|at| bytes[end + at] = SOFT_END);
        }
        for (at, token) in tokens.iter().enumerate().filter(|(_, token)| token.start < text.len()) {
            let place = &mut bytes[token.start..token.end()];
            match token.text {
                "struct" | "enum" => {}
                "const" if at > 0 && tokens[at - 1].text == "*" => place.fill(b' '),
                "^" | "^=" if is_all_c => place[0] = EXCLUSIVE_OR,
                _ if are_types[at] => place.fill(OF_A_TYPE),
                _ => {}
            }
        }
        Ok(String::from_utf8(bytes).unwrap_or_default())
    }
}

impl Reader<'_> {
    /// Reads the piece within the start of a text. `has_more` says that the text goes on past this window.
    fn within(&self, window: &str, has_more: bool, is_all: bool) -> Piece {
        /// A token at the window's edge may be cut, and so may mislead about the one before it.
        const MARGIN: usize = 3;
        let (text, mut problem) = tidied(window, self.is_all_c);
        let mut all: Vec<_> = tokens(&text).collect();
        let end_of_line = |at: usize| text[at..].find('\n').map_or(text.len(), |length| at + length);
        let mut is_cut_short = false;
        let end = if let Some(directive) = all.first().filter(|first| first.kind == Kind::Directive) {
            problem = None;
            directive.start + directive.text.trim_end().len()
        } else {
            all.retain(|token| token.kind != Kind::Directive);
            let are_types = self.program.types_among(&all);
            let mut walk = Walk::new(&all, &are_types, is_all && !has_more, self.is_all_c);
            let (error, end) = match walk.statement() {
                Ok(()) => (None, all[walk.at.max(1) - 1].end()),
                Err(Stop::Undecided) => return Piece::Undecided,
                Err(Stop::Bad(error)) => (Some(error.clone()), end_of_line(error.span.unwrap_or_default().start)),
                Err(Stop::CutShort(open)) => {
                    is_cut_short = true;
                    // The lines of an unclosed function are not statements in their own right.
                    let call = open.filter(|at| all[..=*at].iter().all(|token| token.text != "{") && !self.is_all_c);
                    (open.map(|at| walk.unclosed(at)), call.map_or(text.len(), |at| end_of_line(all[at].start)))
                }
            };
            problem = problem.filter(|problem| problem.span.is_some_and(|span| span.start < end)).or(error);
            end
        };
        if has_more && all.iter().filter(|token| token.start >= end).count() < MARGIN {
            return Piece::Undecided;
        }
        let typed_end =
            |end: usize| window.char_indices().nth(text[..end].chars().count()).map_or(window.len(), |at| at.0);
        let whole = text[..end].trim_end();
        // A control statement keeps its last semicolon, which may be all of its body.
        let is_control =
            all.first().is_some_and(|first| matches!(first.text, "if" | "for" | "while" | "do" | "switch"));
        let kept =
            whole.strip_suffix(';').filter(|_| !is_control && !whole.starts_with('#')).unwrap_or(whole).trim_end();
        let has_a_body = whole.ends_with('}')
            && !all.iter().map(|token| token.text).take_while(|text| *text != "{").any(|text| text == "=");
        let source = Source {
            typed: window[..typed_end(kept.len())].into(),
            tidied: kept.into(),
            silenced: !whole.starts_with('#')
                && (whole.ends_with(';') || has_a_body || (is_control && whole.ends_with('}'))),
            problem,
            ..Source::default()
        };
        Piece::Read { length: typed_end(end), source, is_cut_short }
    }
}

impl Code for Reader<'_> {
    fn piece(&self, text: &str, is_all: bool) -> Option<Piece> {
        if !is_directive(text, self.is_all_c) {
            if text.starts_with("/*") || text.starts_with("//") || text.starts_with(';') {
                return None;
            }
            if self.program.is_skipping() {
                return Some(Piece::Skipped(text.find('\n').unwrap_or(text.len())));
            }
            if !self.is_all_c && !self.program.begins(text, self.state) {
                return None;
            }
        }
        // The window doubles, so that a long script is not read again for each of its pieces.
        let mut size = 256;
        loop {
            let window = &text[..text.floor_char_boundary(size)];
            match self.within(window, window.len() < text.len(), is_all) {
                Piece::Undecided if size > LONGEST_STATEMENT && window.len() < text.len() => {
                    let source = Source { problem: Some(too_long()), ..Source::default() };
                    return Some(Piece::Read { length: text.len(), source, is_cut_short: false });
                }
                Piece::Undecided if window.len() < text.len() => size *= 2,
                piece => return Some(piece),
            }
        }
    }

    fn goes_on(&self, line: &str) -> bool {
        let mut all = tokens(line);
        all.next().is_some_and(|first| {
            matches!(first.text, "+" | "-") || joining(&first, all.next().as_ref()) == Joining::Always
        })
    }
}
