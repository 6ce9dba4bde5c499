//! Reads a script one statement at a time, asking of each whose it is. What ran before it may decide that.

use super::bare_rows::BareRows;
use super::split::{Chunk, Source, Splitter};
use super::tidy::plain;
use crate::error::{Error, Span};

/// The other language that a script may hold.
pub trait Code {
    /// The piece of it that starts this text, or `None` if the statement is the calculator's.
    /// `is_all` says that no more lines will follow.
    fn piece(&self, text: &str, is_all: bool) -> Option<Piece>;
    /// Whether this line can only be the rest of a piece before it.
    fn goes_on(&self, line: &str) -> bool;
}

pub enum Piece {
    /// The lines so far do not show where it ends.
    Undecided,
    /// This many bytes are in a branch of an `#if` that is not taken.
    Skipped(usize),
    Read {
        length: usize,
        source: Source,
        /// Whether the text ended in the middle of it.
        is_cut_short: bool,
    },
}

struct NoCode;

impl Code for NoCode {
    fn piece(&self, _: &str, _: bool) -> Option<Piece> {
        None
    }

    fn goes_on(&self, _: &str) -> bool {
        false
    }
}

#[derive(Default)]
pub struct Script {
    /// Whole lines, of which `at` bytes are read.
    text: String,
    at: usize,
    /// Where the line that is being read starts and ends, once it has been looked at for bare rows.
    line: Option<Span>,
    lines_read: usize,
    /// A place on this line, and how many characters come before it.
    counted: (usize, usize),
    splitter: Splitter,
    /// Once no more lines follow for now: whether that is for good.
    ending: Option<bool>,
    /// Whether the last statement was code without its semicolon.
    is_left_open: bool,
    is_in_code: bool,
    is_cut_short: bool,
}

/// Splits a whole text that holds only the calculator's statements.
pub fn chunks(text: &str) -> Vec<Chunk> {
    let mut script = Script::whole(text);
    std::iter::from_fn(|| script.next(&NoCode)).collect()
}

/// Whether someone who has typed this is surely not done.
pub fn is_unfinished(text: &str, code: Option<&dyn Code>) -> bool {
    let mut script = Script::default();
    text.split('\n').for_each(|line| script.feed(line));
    script.pause();
    while script.next(code.unwrap_or(&NoCode)).is_some() {}
    script.is_cut_short || !script.splitter.is_idle()
}

impl Script {
    pub fn whole(text: &str) -> Self {
        let mut script = Self::default();
        text.replace("\r\n", "\n").split(['\n', '\r']).for_each(|line| script.feed(line));
        script.finish();
        script
    }

    pub fn feed(&mut self, line: &str) {
        if self.at == self.text.len() {
            self.text.clear();
            self.at = 0;
        }
        self.text += line;
        self.text.push('\n');
    }

    /// At a prompt, lines are counted within what was pasted together.
    pub fn count_lines_afresh(&mut self) {
        self.lines_read = 0;
    }

    /// At the end of what was typed at a prompt.
    pub fn pause(&mut self) {
        self.ending = Some(false);
    }

    pub fn finish(&mut self) {
        self.ending = Some(true);
    }

    /// Whether a piece of code is waiting for more lines.
    pub fn is_in_code(&self) -> bool {
        self.is_in_code
    }

    /// The next statement, or `None` if that takes more lines.
    pub fn next(&mut self, code: &dyn Code) -> Option<Chunk> {
        self.is_in_code = false;
        while self.at < self.text.len() {
            let line = self.line.or_else(|| self.begin_line())?;
            let Some(next) = self.text[self.at..line.end].chars().next() else {
                let ended = self.splitter.end_line(line.of(&self.text));
                self.advance(1);
                match ended {
                    Some(chunk) => return Some(self.checked(chunk, code)),
                    None => continue,
                }
            };
            if self.splitter.is_idle() && plain(next) != ' ' {
                self.counted = (self.at, self.counted.1 + self.text[self.counted.0..self.at].chars().count());
                let (line, indent) = (self.lines_read + 1, self.counted.1);
                (self.splitter.current.line, self.splitter.current.indent) = (line, indent);
                match code.piece(&self.text[self.at..], self.ending.is_some()) {
                    Some(Piece::Undecided) => {
                        self.is_in_code = true;
                        return None;
                    }
                    Some(Piece::Skipped(length)) => {
                        self.advance(length);
                        continue;
                    }
                    Some(Piece::Read { length, source, is_cut_short }) => {
                        self.advance(length);
                        (self.is_cut_short, self.is_left_open) = (is_cut_short, !source.silenced);
                        return Some(Chunk::Code(Source { line, indent, ..source }));
                    }
                    None => {}
                }
            }
            let (length, ended) = self.splitter.take(next, &self.text[self.at..line.end]);
            self.at += length;
            if let Some(chunk) = ended {
                return Some(self.checked(chunk, code));
            }
        }
        self.at_the_end()
    }

    /// At a prompt, code without its semicolon has run before its next line is typed.
    fn checked(&mut self, mut chunk: Chunk, code: &dyn Code) -> Chunk {
        if let Chunk::Statement(source) = &mut chunk
            && std::mem::take(&mut self.is_left_open)
            && source.silenced
            && code.goes_on(&source.tidied)
        {
            source.problem = Some(
                Error::new("this line goes on with the one before it, which has already run")
                    .help("put the whole right side in parentheses, or on one line"),
            );
        }
        chunk
    }

    fn advance(&mut self, length: usize) {
        let taken = &self.text[self.at..self.at + length];
        if let Some(last) = taken.rfind('\n') {
            self.lines_read += taken.matches('\n').count();
            (self.line, self.counted) = (None, (self.at + last + 1, 0));
        }
        self.at += length;
    }

    /// `None` if the line may start bare rows, and those may go on.
    fn begin_line(&mut self) -> Option<Span> {
        let first = |text: &str| text.find('\n').unwrap_or(text.len());
        let is_at_its_start = self.at == 0 || self.text.as_bytes()[self.at - 1] == b'\n';
        let rest = &self.text[self.at..];
        if is_at_its_start {
            self.counted = (self.at, 0);
        }
        if is_at_its_start
            && self.splitter.is_idle()
            && let Some(mut rows) = BareRows::starting(&rest[..first(rest)])
        {
            let mut length = first(rest) + 1;
            while !rows.is_square() && length < rest.len() && rows.takes(&rest[length..][..first(&rest[length..])]) {
                length += first(&rest[length..]) + 1;
            }
            let may_go_on = length == rest.len() && !rows.is_square();
            if may_go_on && self.ending.is_none() {
                return None;
            }
            self.is_cut_short = may_go_on && rows.awaits_more();
            self.splitter.current.doubt = rows.doubt();
            self.text.replace_range(self.at..self.at + length - 1, &rows.into_lines().join("\n"));
        }
        self.line = Some(Span::new(self.at, self.at + first(&self.text[self.at..])));
        self.line
    }

    fn at_the_end(&mut self) -> Option<Chunk> {
        let is_final = self.ending?;
        if is_final && let Some((chunk, later)) = self.splitter.give_up(self.lines_read) {
            self.lines_read -= later.matches('\n').count();
            (self.text, self.at) = (later, 0);
            return Some(chunk);
        }
        self.ending = None;
        Some(Chunk::End { is_final })
    }
}
