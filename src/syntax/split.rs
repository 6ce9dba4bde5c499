//! Cuts the calculator's lines into statements: at `;` and line ends, but not inside brackets, quotes or comments.

use super::tidy::{TEX_SUPERSCRIPTS, plain, plain_tex, tex_command};
use crate::error::{Error, Span};

pub const LONGEST_STATEMENT: usize = 1 << 20;
pub const DEEPEST_NESTING: usize = 100;
/// Stands for `\begin` among the open brackets.
const ENVIRONMENT: char = '\\';

#[derive(Clone, Debug, Default)]
pub struct Source {
    pub line: usize,
    /// How many characters come before it on its first line.
    pub indent: usize,
    pub typed: String,
    /// `typed` made plain, character for character. Spans point into this.
    pub tidied: String,
    pub silenced: bool,
    pub problem: Option<Error>,
    /// A second reading of how the lines go together, to be warned of.
    pub doubt: Option<String>,
}

#[derive(Debug)]
pub enum Chunk {
    Statement(Source),
    /// A piece of C. If it starts with `#`, it may yet be a comment.
    Code(Source),
    Comment(String),
    /// Nothing more has been typed for now; or, if it is final, the script has ended.
    End {
        is_final: bool,
    },
}

#[derive(Default)]
pub struct Splitter {
    pub current: Source,
    /// Each open bracket, and where it is in the current statement.
    open: Vec<(char, usize)>,
    in_block_comment: bool,
}

pub fn too_long() -> Error {
    Error::new("the statement is longer than the limit of 1 MiB")
        .help("split it into several statements")
        .at(Span::new(0, 0))
}

pub fn unclosed_quote() -> Error {
    Error::new("this text has no closing quote").help("end it with \" on the same line")
}

pub fn never_closed(opening: &str, at: usize) -> Error {
    Error::new(format!("this `{opening}` is never closed"))
        .help(format!("add the missing `{}`", closer(opening.chars().next().unwrap_or_default())))
        .at(Span::new(at, at + 1))
}

/// The error for a closing bracket, given the one that is open.
pub fn mismatched(closing: &str, open: Option<char>) -> Error {
    match open {
        Some(opening) => Error::new(format!("`{closing}` does not match the bracket that is open"))
            .help(format!("close it with `{}`", closer(opening))),
        None => Error::new(format!("this `{closing}` has no opening bracket"))
            .help("remove it, or add the one that is missing"),
    }
}

impl Splitter {
    /// Whether no statement and no comment is open.
    pub fn is_idle(&self) -> bool {
        self.current.typed.is_empty() && !self.in_block_comment
    }

    /// Whether the line ends in MATLAB's `...`, which is then blanked, or inside one of Blender's matrices.
    fn is_continued(&mut self) -> bool {
        let so_far = self.current.tidied.trim_end();
        if so_far.ends_with("...") {
            self.current.tidied.replace_range(so_far.len() - 3..so_far.len(), "   ");
            return true;
        }
        so_far.ends_with(')')
            && so_far.rfind('<').is_some_and(|at| so_far[at..].starts_with("<Matrix") && !so_far[at..].contains('>'))
    }

    pub fn end_line(&mut self, line: &str) -> Option<Chunk> {
        if line.len().max(self.current.typed.len()) > LONGEST_STATEMENT && !self.current.typed.is_empty() {
            self.current.problem = Some(too_long());
        }
        let between = match self.open.last().copied() {
            _ if self.current.problem.is_some() => return self.end_statement(false),
            _ if !line.trim().is_empty() && self.is_continued() => " ",
            Some((bracket, at)) => {
                let is_a_working = self.open.len() == 1
                    && super::written::is_opened_by(self.current.tidied.get(..=at).unwrap_or_default());
                if bracket == '[' || is_a_working { "\n" } else { " " }
            }
            None => return self.end_statement(false),
        };
        self.push("\n", between);
        None
    }

    /// Consumes the start of the rest of a line. Gives how many bytes that took, and what it completed.
    pub fn take(&mut self, next: char, rest: &str) -> (usize, Option<Chunk>) {
        match plain(next) {
            _ if self.in_block_comment => {
                let end = rest.find("*/");
                self.in_block_comment = end.is_none();
                (self.blank(&rest[..end.map_or(rest.len(), |end| end + 2)]), None)
            }
            ';' if self.open.is_empty() => (1, self.end_statement(true)),
            _ if self.current.typed.is_empty() && (next == '#' || rest.starts_with("//")) => {
                (rest.len(), Some(Chunk::Comment(rest.trim_start_matches(next).trim().into())))
            }
            _ => (self.add(next, rest), None),
        }
    }

    fn add(&mut self, next: char, rest: &str) -> usize {
        if self.current.typed.is_empty()
            && let Some(statement) = naming_a_file(rest)
        {
            self.push(statement, &statement.chars().map(plain).collect::<String>());
            return statement.len();
        }
        if next.is_ascii_control() && plain(next) != ' ' {
            self.complain(Error::new(format!("`{}` was not expected here", next.escape_debug())).help("remove it"));
        }
        let ordinary =
            rest.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || b" =,.+-*_".contains(byte)).count();
        if ordinary > 0 && !(next == ' ' && self.current.typed.is_empty()) {
            self.push(&rest[..ordinary], &rest[..ordinary]);
            return ordinary;
        }
        let typed = &rest[..next.len_utf8()];
        match plain(next) {
            ' ' if self.current.typed.is_empty() => {}
            '#' | '/' if next == '#' || rest.starts_with("//") => {
                return if self.open.is_empty() { rest.len() } else { self.blank(rest) };
            }
            '/' if rest.starts_with("/*") => {
                self.in_block_comment = true;
                return self.blank("/*");
            }
            '"' => return self.quoted(next, rest),
            '\\' => return self.tex(tex_command(rest)),
            '^' if let Some((command, sign)) = TEX_SUPERSCRIPTS.iter().find(|entry| rest.starts_with(entry.0)) => {
                self.push(command, &format!("{sign:width$}", width = command.len()));
                return command.len();
            }
            sign => {
                match sign {
                    '(' | '[' | '{' => self.open_bracket(sign),
                    ')' | ']' | '}' => self.close_bracket(sign),
                    _ => {}
                }
                self.push(typed, sign.encode_utf8(&mut [0; 4]));
            }
        }
        typed.len()
    }

    fn push(&mut self, typed: &str, tidied: &str) {
        self.current.typed += typed;
        self.current.tidied += tidied;
    }

    fn blank(&mut self, comment: &str) -> usize {
        if !self.current.typed.is_empty() {
            self.push(comment, &" ".repeat(comment.chars().count()));
        }
        comment.len()
    }

    fn complain(&mut self, error: Error) {
        let here = self.current.tidied.len();
        self.current.problem.get_or_insert(error.at(Span::new(here, here + 1)));
    }

    /// Text opened by a straight quote may hold curly ones.
    fn quoted(&mut self, opening: char, rest: &str) -> usize {
        let inside = &rest[opening.len_utf8()..];
        let closing = inside.char_indices().find(|&(_, next)| next == '"' || (opening != '"' && plain(next) == '"'));
        let Some((length, closing)) = closing else {
            self.complain(unclosed_quote());
            self.push(rest, rest);
            return rest.len();
        };
        let typed = &rest[..opening.len_utf8() + length + closing.len_utf8()];
        self.push(typed, &format!("\"{}\"", inside[..length].replace('\u{a0}', " ")));
        typed.len()
    }

    fn tex(&mut self, command: &str) -> usize {
        match command {
            "\\begin" => self.open_bracket(ENVIRONMENT),
            "\\end" => self.close_bracket(ENVIRONMENT),
            _ => {}
        }
        match plain_tex(command) {
            tidied if tidied.trim().is_empty() => drop(self.blank(command)),
            tidied => self.push(command, &tidied),
        }
        command.len()
    }

    fn open_bracket(&mut self, bracket: char) {
        if self.open.len() == DEEPEST_NESTING {
            self.complain(
                Error::new(format!("brackets are nested deeper than the limit of {DEEPEST_NESTING}"))
                    .help("give the inner parts names, in statements of their own"),
            );
        }
        self.open.push((bracket, self.current.tidied.len()));
    }

    fn close_bracket(&mut self, bracket: char) {
        let open = self.open.pop().map(|open| open.0);
        if !open.is_some_and(|opening| closer(opening).starts_with(bracket)) {
            self.complain(mismatched(&if bracket == ENVIRONMENT { "\\end".into() } else { bracket.to_string() }, open));
        }
    }

    fn end_statement(&mut self, silenced: bool) -> Option<Chunk> {
        self.open.clear();
        if self.current.typed.is_empty() {
            return None;
        }
        let mut source = std::mem::take(&mut self.current);
        source.silenced = silenced;
        source.typed.truncate(source.typed.trim_end().len());
        source.tidied.truncate(source.tidied.trim_end().len());
        Some(Chunk::Statement(source))
    }

    /// Ends what is open when the input ends. A bracket fails its own line, and the lines after it are given back.
    pub fn give_up(&mut self, line: usize) -> Option<(Chunk, String)> {
        let mut later = String::new();
        if let Some(&(bracket, at)) = self.open.first() {
            let characters = self.current.tidied[..at].chars().count();
            let mut places = self.current.typed.char_indices().zip(self.current.tidied.char_indices()).skip(characters);
            if let Some(((typed_end, _), (tidied_end, _))) = places.find(|place| place.0.1 == '\n') {
                later = self.current.typed.split_off(typed_end + 1);
                self.current.tidied.truncate(tidied_end);
            }
            let opening = if bracket == ENVIRONMENT { "\\begin".into() } else { bracket.to_string() };
            (self.current.problem, self.in_block_comment) = (Some(never_closed(&opening, at)), false);
        }
        let unended = || {
            let error = Error::new("a `/*` comment is never closed, so the rest of the script was not run")
                .help("end it with `*/`");
            Chunk::Statement(Source { line, problem: Some(error), ..Source::default() })
        };
        let chunk = self.end_statement(false).or_else(|| std::mem::take(&mut self.in_block_comment).then(unended));
        chunk.map(|chunk| (chunk, later))
    }
}

/// The statement at the start of `text`, if it is a keyword and a path. In a path no sign is special.
fn naming_a_file(text: &str) -> Option<&str> {
    let is_keyword =
        |keyword: &&str| text.get(..keyword.len()).is_some_and(|start| start.eq_ignore_ascii_case(keyword));
    let after = &text[["load ", "save ", "practice ", "exam ", "review "].into_iter().find(is_keyword)?.len()..];
    // These go on a variable of that name.
    if after.trim_start().starts_with(['=', '*', '+', '^']) {
        return None;
    }
    let (mut quote, mut before) = (None, ' ');
    for (at, next) in after.char_indices().map(|(at, next)| (at, plain(next))) {
        let opens_comment = before == ' ' && ["#", "//", "/*"].iter().any(|start| after[at..].starts_with(start));
        match (quote, next) {
            (Some(opening), _) => quote = quote.filter(|_| next != opening),
            (None, '"' | '\'') if before == ' ' => quote = Some(next),
            _ if opens_comment || (next == ';' && before != '\\') => {
                return Some(&text[..text.len() - after.len() + at]);
            }
            _ => {}
        }
        before = if before == '\\' { '_' } else { next };
    }
    Some(text)
}

pub fn closer(bracket: char) -> &'static str {
    match bracket {
        '(' => ")",
        '[' => "]",
        '{' => "}",
        _ => "\\end",
    }
}
