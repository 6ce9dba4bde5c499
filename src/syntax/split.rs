//! Cuts lines into statements: at `;` and line ends, but not inside brackets, quotes or comments.

use super::bare_rows::BareRows;
use super::c_words;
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
    Comment(String),
    /// A line that starts as C's `#define` or `#if` do. It may yet be a comment.
    Directive(Source),
    /// Nothing more has been typed for now; or, if it is final, the script has ended.
    End {
        is_final: bool,
    },
}

#[derive(Default)]
pub struct Splitter {
    lines_read: usize,
    current: Source,
    /// Each open bracket, and where it is in the current statement.
    open: Vec<(char, usize)>,
    in_block_comment: bool,
    /// Whether the current statement is C, which keeps its line breaks and may have statements inside it.
    is_code: bool,
    /// Whether that C could end here, unless the next line goes on with it; and if so, whether at a `;` or a `}`.
    could_end: Option<bool>,
    bare_rows: Option<BareRows>,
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
    text.split('\n').for_each(|line| splitter.feed(line, &mut Vec::new()));
    splitter.bare_rows.as_ref().is_some_and(BareRows::awaits_more)
        || (!splitter.is_code && !splitter.current.typed.is_empty())
        || !splitter.open.is_empty()
        || splitter.in_block_comment
        || (splitter.is_code && splitter.could_end.is_none())
}

impl Splitter {
    pub fn feed(&mut self, line: &str, chunks: &mut Vec<Chunk>) {
        if let Some(rows) = &mut self.bare_rows {
            let is_taken = rows.takes(line);
            if !is_taken || rows.is_square() {
                self.end_rows(chunks);
            }
            if is_taken {
                return;
            }
        }
        if self.current.typed.is_empty() && !self.in_block_comment {
            self.bare_rows = BareRows::starting(line);
        }
        if self.bare_rows.is_none() {
            self.read(line, chunks);
        }
    }

    fn end_rows(&mut self, chunks: &mut Vec<Chunk>) {
        let Some(rows) = self.bare_rows.take() else { return };
        self.current.doubt = rows.doubt();
        rows.into_lines().iter().for_each(|line| self.read(line, chunks));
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

    fn read(&mut self, line: &str, chunks: &mut Vec<Chunk>) {
        self.lines_read += 1;
        let mut rest = line;
        // Columns are counted lazily, and only once, however many statements share the line.
        let mut counted = (0, 0);
        while let Some(next) = rest.chars().next() {
            self.settle(rest, chunks);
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
        if self.current.problem.is_none() && !line.trim().is_empty() && self.is_continued() {
            return self.push("\n", " ");
        }
        match self.open.last().filter(|_| self.current.problem.is_none()) {
            Some(&(bracket, at)) => {
                let is_a_working = self.open.len() == 1
                    && super::written::is_opened_by(self.current.tidied.get(..=at).unwrap_or_default());
                self.push("\n", if bracket == '[' || self.is_code || is_a_working { "\n" } else { " " })
            }
            None if self.is_code && self.current.problem.is_none() => {
                let so_far = self.current.tidied.trim_end();
                if !c_words::awaits_more(so_far) && !c_words::awaits_a_body(so_far) {
                    self.could_end.get_or_insert(false);
                }
                self.push("\n", "\n");
            }
            None if self.current.tidied.starts_with('#') && self.current.tidied.ends_with('\\') => {
                self.current.tidied.pop();
                self.push("\n", "  ");
            }
            None => self.end_statement(false, chunks),
        }
    }

    /// Ends the C that could end, unless what comes next is more of it.
    fn settle(&mut self, next: &str, chunks: &mut Vec<Chunk>) {
        let is_blank =
            self.in_block_comment || next.starts_with([' ', '\t']) || next.starts_with("//") || next.starts_with("/*");
        let Some(is_closed) = self.could_end.filter(|_| !is_blank) else { return };
        let so_far = &self.current.tidied;
        let goes_on = match is_closed {
            true => {
                c_words::starts_with_word(next, "else")
                    || (c_words::starts_with_word(next, "while")
                        && c_words::starts_with_word(so_far, "do")
                        && so_far.trim_end().ends_with('}'))
            }
            false => c_words::goes_on(next) || (c_words::starts_with_word(next, "else") && c_words::is_control(so_far)),
        };
        self.could_end = None;
        if !goes_on {
            self.end_statement(is_closed, chunks);
        }
    }

    /// At the end of what was typed at a prompt.
    pub fn pause(&mut self, chunks: &mut Vec<Chunk>) {
        self.end_rows(chunks);
        if let Some(is_closed) = self.could_end {
            self.end_statement(is_closed, chunks);
        }
        chunks.push(Chunk::End { is_final: false });
    }

    /// A `;` or a `}` ends a piece of C, though an `else` or a `while` may still follow a control statement.
    fn close_code(&mut self, chunks: &mut Vec<Chunk>) {
        if c_words::is_control(&self.current.tidied) {
            self.could_end = Some(true)
        } else {
            self.end_statement(true, chunks)
        }
    }

    /// A directive is the rest of its line, without any comment.
    fn directive(&mut self, rest: &str) -> usize {
        let length = ["//", "/*"].iter().filter_map(|comment| rest.find(comment)).min().unwrap_or(rest.len());
        self.push(&rest[..length], &rest[..length].chars().map(plain).collect::<String>());
        length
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
        let is_in_a_directive =
            self.current.tidied.starts_with('#') && !rest.starts_with("//") && !rest.starts_with("/*");
        let starts_its_line = || {
            self.current.tidied.trim_end_matches(' ').ends_with('\n') && self.is_code || self.current.typed.is_empty()
        };
        if is_in_a_directive || (next == '#' && c_words::is_directive(rest) && starts_its_line()) {
            return self.directive(rest);
        }
        if self.current.typed.is_empty() && next.is_ascii_alphabetic() {
            self.is_code = c_words::opens_code(rest);
        }
        if next.is_ascii_control() && plain(next) != ' ' {
            self.complain(format!("`{}` was not expected here", next.escape_debug()), "remove it");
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
                return if self.open.is_empty() && !self.is_code { rest.len() } else { self.blank(rest) };
            }
            '/' if rest.starts_with("/*") => {
                self.in_block_comment = true;
                return self.blank("/*");
            }
            '"' => return self.quoted(next, rest),
            '\'' if self.is_code
                && let Some(character) = [3, 4]
                    .into_iter()
                    .filter_map(|length| rest.get(..length))
                    .find(|own| own.ends_with('\'') && (own.len() == 3 || own.contains('\\'))) =>
            {
                self.push(character, character);
                return character.len();
            }
            '\\' => return self.tex(tex_command(rest)),
            '^' if let Some((command, sign)) = TEX_SUPERSCRIPTS.iter().find(|entry| rest.starts_with(entry.0)) => {
                self.push(command, &format!("{sign:width$}", width = command.len()));
                return command.len();
            }
            ';' if self.open.is_empty() && self.is_code && c_words::is_control(&self.current.tidied) => {
                self.push(typed, typed);
                self.close_code(chunks);
            }
            ';' if self.open.is_empty() => self.end_statement(true, chunks),
            '}' if self.is_code && self.open.len() == 1 && self.is_in_a_body() => {
                self.close_bracket('}');
                self.push(typed, typed);
                self.close_code(chunks);
            }
            sign => {
                self.is_code |= sign == '{' && self.current.typed.is_empty() && opens_a_block(&rest[1..]);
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

    /// Whether the one open brace is that of a block, and not of an initialiser.
    fn is_in_a_body(&self) -> bool {
        let before = self.open.first().map_or("", |&(_, at)| self.current.tidied[..at].trim_end());
        before.is_empty() || before.ends_with(')') || c_words::is_control(before) || before == "do"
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
        (self.is_code, self.could_end) = (false, None);
        if self.current.typed.is_empty() {
            return;
        }
        let mut source = std::mem::take(&mut self.current);
        source.silenced = silenced;
        source.typed.truncate(source.typed.trim_end().len());
        source.tidied.truncate(source.tidied.trim_end().len());
        // A control statement keeps its last semicolon, which may be all of its body.
        source.silenced |= source.tidied.ends_with(';');
        chunks.push(if source.tidied.starts_with('#') { Chunk::Directive(source) } else { Chunk::Statement(source) });
    }

    /// Ends the input. A bracket left open fails its own line, and the lines after it still count.
    pub fn finish(&mut self, chunks: &mut Vec<Chunk>) {
        self.end_rows(chunks);
        while let Some(&(bracket, at)) = self.open.first() {
            let is_a_body = self.is_code && bracket == '{';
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
            // The lines of an unclosed function are not statements in their own right.
            later.lines().skip(1).filter(|_| !is_a_body).for_each(|line| self.feed(line, chunks));
            self.end_rows(chunks);
        }
        self.end_statement(self.could_end == Some(true), chunks);
        if std::mem::take(&mut self.in_block_comment) {
            let error = Error::new("a `/*` comment is never closed, so the rest of the script was not run")
                .help("end it with `*/`");
            chunks.push(Chunk::Statement(Source { line: self.lines_read, problem: Some(error), ..Source::default() }));
        }
        chunks.push(Chunk::End { is_final: true });
    }
}

/// Whether what follows a `{` is code, and not a matrix such as `{{1, 0}, {0, 1}}`.
fn opens_a_block(after: &str) -> bool {
    let holds_a_statement = after.split('}').next().is_some_and(|inside| inside.contains(';'));
    holds_a_statement
        || after.trim().is_empty()
        || ["//", "/*"].iter().any(|start| after.trim_start().starts_with(start))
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

fn closer(bracket: char) -> &'static str {
    match bracket {
        '(' => ")",
        '[' => "]",
        '{' => "}",
        _ => "\\end",
    }
}
