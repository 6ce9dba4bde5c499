//! C's tokens, and making pasted text plain.

use crate::error::{Error, Span};
use crate::syntax::c_words::is_in_word;
use crate::syntax::split::unclosed_quote;
use crate::syntax::tidy::{TEX_SUPERSCRIPTS, plain, plain_tex, tex_command};

const DIRECTIVES: [&str; 12] =
    ["define", "undef", "if", "ifdef", "ifndef", "elif", "else", "endif", "include", "pragma", "version", "extension"];
const LONG_SIGNS: [&str; 21] = [
    "<<=", ">>=", "++", "--", "->", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "+=", "-=", "*=", "/=", "%=", "&=",
    "|=", "^=",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Blank,
    Comment,
    /// With its `glm::`.
    Word,
    Number,
    /// A string or a character.
    Quoted,
    Sign,
    /// A whole line that starts with `#`.
    Directive,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub start: usize,
    pub starts_a_line: bool,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn span(&self) -> Span {
        Span::new(self.start, self.end())
    }

    pub fn is_an_assignment(&self) -> bool {
        self.kind == Kind::Sign && self.text.ends_with('=') && !matches!(self.text, "==" | "!=" | "<=" | ">=")
    }
}

fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

fn word_length(text: &str) -> usize {
    let mut length = 0;
    loop {
        length += text[length..].find(|next| !is_in_word(next)).unwrap_or(text.len() - length);
        if !text[length..].strip_prefix("::").is_some_and(|rest| rest.starts_with(is_in_word)) {
            return length;
        }
        length += 2;
    }
}

/// To the closing quote, or else to the end of the line. Text opened by a straight quote may hold curly ones.
fn string_length(text: &str, opening: char) -> usize {
    let mut rest = text.char_indices().skip(1);
    while let Some((at, next)) = rest.next() {
        match next {
            '\\' => drop(rest.next()),
            '\n' => return at,
            _ if next == '"' || (opening != '"' && plain(next) == '"') => return at + next.len_utf8(),
            _ => {}
        }
    }
    text.len()
}

/// Otherwise the sign is the calculator's transpose.
fn character_length(text: &str) -> Option<usize> {
    let is_escaped = text.chars().nth(1) == Some('\\');
    let mut closing = text.char_indices().skip(2 + usize::from(is_escaped)).take(if is_escaped { 3 } else { 1 });
    let (at, quote) = closing.find(|(_, next)| plain(*next) == '\'')?;
    (!text[..at].contains('\n')).then_some(at + quote.len_utf8())
}

/// The kind and the length of the token that a text starts with.
pub fn first(text: &str) -> (Kind, usize) {
    let Some(next) = text.chars().next() else { return (Kind::Blank, 0) };
    let until = |end: &str, from: usize| text[from..].find(end).map_or(text.len(), |at| from + at + end.len());
    let is_a_digit = |sign: char| sign.is_ascii_digit();
    match plain(next) {
        ' ' | '\n' => (Kind::Blank, next.len_utf8()),
        '/' if text.starts_with("//") => (Kind::Comment, line_length(text)),
        '/' if text.starts_with("/*") => (Kind::Comment, until("*/", 2)),
        'R' if text.starts_with("R\"(") => (Kind::Quoted, until(")\"", 3)),
        '"' => (Kind::Quoted, string_length(text, next)),
        '\'' if let Some(length) = character_length(text) => (Kind::Quoted, length),
        _ if is_a_digit(next) || (next == '.' && text[1..].starts_with(is_a_digit)) => {
            let mut before = ' ';
            let is_past_it = |next: char| {
                let is_an_exponent_s = matches!((std::mem::replace(&mut before, next), next), ('e' | 'E', '+' | '-'));
                !(next.is_ascii_alphanumeric() || next == '.' || is_an_exponent_s)
            };
            (Kind::Number, text.find(is_past_it).unwrap_or(text.len()))
        }
        _ if is_in_word(next) => (Kind::Word, word_length(text)),
        _ => (
            Kind::Sign,
            LONG_SIGNS.iter().find(|sign| text.starts_with(**sign)).map_or(next.len_utf8(), |sign| sign.len()),
        ),
    }
}

/// The tokens of a text, without blanks and comments.
pub fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> + Clone {
    let mut at = 0;
    std::iter::from_fn(move || {
        let mut starts_a_line = false;
        while at < text.len() {
            let (start, rest) = (at, &text[at..]);
            let (kind, length) = if rest.starts_with('#') { (Kind::Directive, line_length(rest)) } else { first(rest) };
            at += length;
            match kind {
                Kind::Blank | Kind::Comment => starts_a_line |= rest[..length].contains('\n'),
                _ => return Some(Token { kind, text: &rest[..length], start, starts_a_line }),
            }
        }
        None
    })
}

/// In a script, `#` starts a comment unless one of C's words follows at once.
pub fn is_directive(text: &str, is_all_c: bool) -> bool {
    text.strip_prefix('#').is_some_and(|rest| is_all_c || DIRECTIVES.contains(&&rest[..word_length(rest)]))
}

/// The text made plain, character for character, with its comments blanked; and the first thing in it that is no token.
pub fn tidied(typed: &str, is_all_c: bool) -> (String, Option<Error>) {
    let (mut text, mut problem, mut at) = (String::with_capacity(typed.len()), None, 0);
    let mut in_a_directive = false;
    let blanked = |part: &str| part.chars().map(|next| if next == '\n' { next } else { ' ' }).collect::<String>();
    while let Some(next) = typed[at..].chars().next() {
        let (rest, here) = (&typed[at..], Span::new(text.len(), text.len() + 1));
        let (kind, mut length) = first(rest);
        let starts_its_line = || text.trim_end_matches(' ').chars().next_back().is_none_or(|before| before == '\n');
        in_a_directive = next != '\n' && (in_a_directive || (is_directive(rest, is_all_c) && starts_its_line()));
        let joint =
            ["\\", "..."].iter().find_map(|sign| rest.strip_prefix(sign)?.trim_start_matches(' ').strip_prefix('\n'));
        match next {
            _ if let Some(after) = joint => {
                length = rest.len() - after.len();
                text += &" ".repeat(length);
            }
            '#' if !in_a_directive => {
                length = line_length(rest);
                text += &blanked(&rest[..length]);
            }
            '\\' => {
                length = tex_command(rest).len();
                text += &plain_tex(&rest[..length]);
            }
            '^' if let Some((command, sign)) = TEX_SUPERSCRIPTS.iter().find(|entry| rest.starts_with(entry.0)) => {
                length = command.len();
                text += &format!("{sign:length$}");
            }
            _ if kind == Kind::Comment => text += &blanked(&rest[..length]),
            _ if kind == Kind::Quoted && plain(next) != '\'' => {
                let last = rest[..length].chars().count() - 1;
                let quoted = |(at, next)| if at == 0 || at == last { plain(next) } else { next };
                text.extend(rest[..length].chars().enumerate().map(quoted));
                if (last == 0 || !text.ends_with('"')) && !in_a_directive {
                    problem.get_or_insert(unclosed_quote().at(here));
                }
            }
            _ => {
                if next.is_ascii_control() && kind != Kind::Blank {
                    let error = Error::new(format!("`{}` was not expected here", next.escape_debug()));
                    problem.get_or_insert(error.help("remove it").at(here));
                }
                text.extend(rest[..length].chars().map(plain));
            }
        }
        at += length;
    }
    (text, problem)
}
