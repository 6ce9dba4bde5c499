//! Cuts lines into statements: at `;` and line ends, but not inside brackets, quotes or comments.

use super::c_code::commas_between_declared;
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
}

impl Source {
    /// Several statements, without the characters at these places.
    fn cut_at(&self, places: &[usize]) -> impl Iterator<Item = Self> {
        let (mut pieces, mut places) = (vec![(String::new(), String::new())], places.iter().peekable());
        for (at, (typed, tidied)) in self.typed.chars().zip(self.tidied.chars()).enumerate() {
            if places.next_if_eq(&&at).is_some() {
                pieces.push(Default::default());
            } else if let Some(piece) = pieces.last_mut().filter(|piece| tidied != ' ' || !piece.1.is_empty()) {
                piece.0.push(typed);
                piece.1.push(tidied);
            }
        }
        let Self { line, indent, silenced, .. } = *self;
        pieces.into_iter().map(move |(typed, tidied)| Self { line, indent, typed, tidied, silenced, problem: None })
    }
}

#[derive(Debug)]
pub enum Chunk {
    Statement(Source),
    Comment(String),
}

#[derive(Default)]
pub struct Splitter {
    lines_read: usize,
    current: Source,
    /// Each open bracket, and where it is in the current statement.
    open: Vec<(char, usize)>,
    in_block_comment: bool,
    /// How many braces of pasted C code are open.
    code_depth: usize,
}

/// Splits a whole text.
pub fn chunks(text: &str) -> Vec<Chunk> {
    let (mut splitter, mut chunks) = (Splitter::default(), Vec::new());
    text.replace("\r\n", "\n").split(['\n', '\r']).for_each(|line| splitter.feed(line, &mut chunks));
    splitter.finish(&mut chunks);
    chunks
}

/// Whether a text ends inside a bracket.
pub fn is_unfinished(text: &str) -> bool {
    let mut splitter = Splitter::default();
    text.lines().for_each(|line| splitter.feed(line, &mut Vec::new()));
    !splitter.open.is_empty() || splitter.in_block_comment
}

impl Splitter {
    pub fn feed(&mut self, line: &str, chunks: &mut Vec<Chunk>) {
        self.lines_read += 1;
        let mut rest = line;
        // Columns are counted lazily, and only once, however many statements share the line.
        let mut counted = (0, 0);
        while let Some(next) = rest.chars().next() {
            if self.current.typed.is_empty() {
                let at = line.len() - rest.len();
                counted = (at, counted.1 + line[counted.0..at].chars().count());
                (self.current.line, self.current.indent) = (self.lines_read, counted.1);
                self.current.typed.reserve(rest.len().min(128));
                self.current.tidied.reserve(rest.len().min(128));
            }
            rest = &rest[self.take(next, rest, chunks)..];
        }
        if line.len().max(self.current.typed.len()) > LONGEST_STATEMENT && !self.current.typed.is_empty() {
            let error =
                Error::new("the statement is longer than the limit of 1 MiB").help("split it into several statements");
            self.current.problem = Some(error.at(Span::new(0, 0)));
        }
        match self.open.last().filter(|_| self.current.problem.is_none()) {
            Some(&(bracket, _)) => self.push("\n", if bracket == '[' { "\n" } else { " " }),
            None => self.end_statement(false, chunks),
        }
    }

    /// Consumes the start of `rest`, and says how many bytes that took.
    fn take(&mut self, next: char, rest: &str, chunks: &mut Vec<Chunk>) -> usize {
        if self.in_block_comment {
            let end = rest.find("*/");
            self.in_block_comment = end.is_none();
            return self.blank(&rest[..end.map_or(rest.len(), |end| end + 2)]);
        }
        if self.current.typed.is_empty()
            && let Some(statement) = naming_a_file(rest)
        {
            self.push(statement, &statement.chars().map(plain).collect::<String>());
            return statement.len();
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
                if self.current.typed.is_empty() {
                    chunks.push(Chunk::Comment(rest.trim_start_matches(next).trim().into()));
                }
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
            ';' if self.open.is_empty() => self.end_statement(true, chunks),
            brace @ ('{' | '}') if self.is_code_brace(brace, &rest[1..]) => {
                if brace == '}' {
                    let position = (self.current.line, self.current.indent);
                    self.end_statement(false, chunks);
                    (self.current.line, self.current.indent) = position;
                }
                self.code_depth = if brace == '{' { self.code_depth + 1 } else { self.code_depth - 1 };
                self.push(typed, typed);
                self.end_statement(true, chunks);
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

    /// A brace of pasted C code, and not of a matrix such as `{{1, 0}, {0, 1}}`.
    fn is_code_brace(&self, brace: char, after: &str) -> bool {
        let (so_far, after) = (self.current.tidied.as_str(), after.trim_start());
        let holds_a_statement = after.split('}').next().is_some_and(|inside| inside.contains(';'));
        let opens_code =
            holds_a_statement || after.is_empty() || ["//", "/*"].iter().any(|start| after.starts_with(start));
        self.open.is_empty()
            && if brace == '}' {
                self.code_depth > 0
            } else {
                so_far.starts_with("void ") || (so_far.is_empty() && opens_code)
            }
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

    fn complain(&mut self, message: String, help: &str) {
        let here = self.current.tidied.len();
        self.current.problem.get_or_insert_with(|| Error::new(message).help(help).at(Span::new(here, here + 1)));
    }

    /// Text opened by a straight quote may hold curly ones.
    fn quoted(&mut self, opening: char, rest: &str) -> usize {
        let inside = &rest[opening.len_utf8()..];
        let closing = inside.char_indices().find(|&(_, next)| next == '"' || (opening != '"' && plain(next) == '"'));
        let Some((length, closing)) = closing else {
            self.complain("this text has no closing quote".into(), "end it with \" on the same line");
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
                format!("brackets are nested deeper than the limit of {DEEPEST_NESTING}"),
                "give the inner parts names, in statements of their own",
            );
        }
        self.open.push((bracket, self.current.tidied.len()));
    }

    fn close_bracket(&mut self, bracket: char) {
        let closing = if bracket == ENVIRONMENT { "\\end".into() } else { bracket.to_string() };
        match self.open.pop() {
            Some((opening, _)) if closer(opening).starts_with(bracket) => {}
            Some((opening, _)) => self.complain(
                format!("`{closing}` does not match the bracket that is open"),
                &format!("close it with `{}`", closer(opening)),
            ),
            None => self.complain(
                format!("this `{closing}` has no opening bracket"),
                "remove it, or add the one that is missing",
            ),
        }
    }

    fn end_statement(&mut self, silenced: bool, chunks: &mut Vec<Chunk>) {
        self.open.clear();
        if self.current.typed.is_empty() {
            return;
        }
        let mut source = std::mem::take(&mut self.current);
        source.silenced = silenced;
        source.typed.truncate(source.typed.trim_end().len());
        source.tidied.truncate(source.tidied.trim_end().len());
        let commas = if source.problem.is_none() { commas_between_declared(&source.tidied) } else { vec![] };
        if commas.is_empty() {
            chunks.push(Chunk::Statement(source))
        } else {
            chunks.extend(source.cut_at(&commas).map(Chunk::Statement))
        }
    }

    /// Ends the input. A bracket left open fails its own line, and the lines after it still count.
    pub fn finish(&mut self, chunks: &mut Vec<Chunk>) {
        while let Some(&(bracket, at)) = self.open.first() {
            let characters = self.current.tidied[..at].chars().count();
            let mut places = self.current.typed.char_indices().zip(self.current.tidied.char_indices()).skip(characters);
            let (typed_end, tidied_end) = places
                .find(|place| place.0.1 == '\n')
                .map_or((self.current.typed.len(), self.current.tidied.len()), |place| (place.0.0, place.1.0));
            let later = self.current.typed.split_off(typed_end);
            self.current.tidied.truncate(tidied_end);
            let opening = if bracket == ENVIRONMENT { "\\begin".into() } else { bracket.to_string() };
            let error = Error::new(format!("this `{opening}` is never closed"))
                .help(format!("add the missing `{}`", closer(bracket)));
            self.current.problem = Some(error.at(Span::new(at, at + 1)));
            self.lines_read = self.current.line + self.current.typed.matches('\n').count();
            self.in_block_comment = false;
            self.end_statement(false, chunks);
            later.lines().skip(1).for_each(|line| self.feed(line, chunks));
        }
        if std::mem::take(&mut self.in_block_comment) {
            let error = Error::new("a `/*` comment is never closed, so the rest of the script was not run")
                .help("end it with `*/`");
            chunks.push(Chunk::Statement(Source { line: self.lines_read, problem: Some(error), ..Source::default() }));
        }
    }
}

/// The statement at the start of `text`, if it is a keyword and a path. In a path no sign is special.
fn naming_a_file(text: &str) -> Option<&str> {
    let is_keyword =
        |keyword: &&str| text.get(..keyword.len()).is_some_and(|start| start.eq_ignore_ascii_case(keyword));
    let after = &text[["load ", "save ", "practice "].into_iter().find(is_keyword)?.len()..];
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

fn closer(bracket: char) -> &'static str {
    match bracket {
        '(' => ")",
        '[' => "]",
        '{' => "}",
        _ => "\\end",
    }
}
