//! Where a statement of C ends, by its tokens.
//!
//! In a script a semicolon may be left out. A line break then ends a statement that is complete, unless the next line
//! can only go on with it, or may do so and leads to a semicolon.

use super::tokens::{Kind, Token};
use crate::error::Error;
use crate::syntax::split::{DEEPEST_NESTING, closer, mismatched, never_closed};

pub enum Stop {
    /// More text may come, and would decide.
    Undecided,
    /// The text ends in the middle, inside the bracket of this token if there is one.
    CutShort(Option<usize>),
    Bad(Error),
}

type Walked<T> = Result<T, Stop>;

/// How a token that starts a line stands to the line before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Joining {
    Always,
    /// As `+b` or `(a)` do, which could also start a statement.
    Perhaps,
    Never,
}

pub fn joining(token: &Token, next: Option<&Token>) -> Joining {
    match token.text {
        "+" | "-" if next.is_some_and(|next| next.start > token.end()) => Joining::Always,
        "++" | "--" if next.is_some_and(|next| next.text == ";") => Joining::Always,
        "+" | "-" | "(" | "[" | "<" => Joining::Perhaps,
        "{" | "!" | "++" | "--" => Joining::Never,
        _ if token.kind == Kind::Sign && token.text.is_ascii() => Joining::Always,
        _ if token.kind == Kind::Quoted => Joining::Perhaps,
        _ => Joining::Never,
    }
}

pub struct Walk<'a> {
    tokens: &'a [Token<'a>],
    /// For each token, whether it names a type.
    are_types: &'a [bool],
    is_all: bool,
    needs_semicolons: bool,
    pub at: usize,
    /// The tokens that a line break ended a statement before.
    pub soft_ends: Vec<usize>,
    depth: usize,
    returns_a_value: bool,
    /// How far the last look ahead for a semicolon went, and whether it found one.
    looked: (usize, bool),
}

impl<'a> Walk<'a> {
    pub fn new(tokens: &'a [Token<'a>], are_types: &'a [bool], is_all: bool, needs_semicolons: bool) -> Self {
        Self {
            tokens,
            are_types,
            is_all,
            needs_semicolons,
            at: 0,
            soft_ends: vec![],
            depth: 0,
            returns_a_value: false,
            looked: (0, false),
        }
    }

    /// The text of a token, which is empty at the end of the input.
    fn text(&self, at: usize) -> Walked<&'a str> {
        self.tokens.get(at).map(|token| token.text).or(self.is_all.then_some("")).ok_or(Stop::Undecided)
    }

    /// The place after the bracket that closes the one at `from`.
    fn after_group(&self, from: usize) -> Walked<usize> {
        let mut open = Vec::new();
        for at in from.. {
            match self.text(at)? {
                "" => break,
                opening @ ("(" | "[" | "{") => open.extend(opening.chars()),
                closing @ (")" | "]" | "}") => match open.pop() {
                    Some(opening) if closer(opening) == closing && open.is_empty() => return Ok(at + 1),
                    Some(opening) if closer(opening) == closing => {}
                    // The bracket that was left open is the place to mend.
                    Some(_) if closing == "}" && self.depth > 1 => return Err(Stop::Bad(self.unclosed(from))),
                    opening => return Err(Stop::Bad(mismatched(closing, opening).at(self.tokens[at].span()))),
                },
                _ => {}
            }
        }
        Err(Stop::CutShort(Some(from)))
    }

    pub fn unclosed(&self, at: usize) -> Error {
        never_closed(self.tokens[at].text, self.tokens[at].start)
    }

    pub fn statement(&mut self) -> Walked<()> {
        if self.depth == DEEPEST_NESTING {
            return Err(Stop::Bad(super::too_deep(self.tokens[self.at - 1].span())));
        }
        self.depth += 1;
        let walked = self.by_its_first_word();
        self.depth -= 1;
        walked
    }

    fn by_its_first_word(&mut self) -> Walked<()> {
        match self.text(self.at)? {
            "" => Err(Stop::CutShort(None)),
            "{" => self.block(),
            "if" => loop {
                self.headed()?;
                if self.text(self.at)? != "else" {
                    return Ok(());
                }
                self.at += 1;
                if self.text(self.at)? != "if" {
                    return self.statement();
                }
            },
            "for" | "while" | "switch" => self.headed(),
            "do" => {
                self.at += 1;
                self.statement()?;
                if self.text(self.at)? == "while" { self.simple() } else { Ok(()) }
            }
            "case" | "default" => {
                while !matches!(self.text(self.at)?, ":" | ";" | "}" | "") {
                    self.at += 1;
                }
                self.at += usize::from(self.text(self.at)? == ":");
                Ok(())
            }
            _ => self.simple(),
        }
    }

    /// A word, its parentheses and its body.
    fn headed(&mut self) -> Walked<()> {
        if self.text(self.at + 1)? != "(" {
            return self.simple();
        }
        self.at = self.after_group(self.at + 1)?;
        self.statement()
    }

    fn block(&mut self) -> Walked<()> {
        let opening = self.at;
        self.at += 1;
        while self.text(self.at)? != "}" {
            self.statement()
                .map_err(|stop| if let Stop::CutShort(None) = stop { Stop::CutShort(Some(opening)) } else { stop })?;
        }
        self.at += 1;
        Ok(())
    }

    fn simple(&mut self) -> Walked<()> {
        let start = self.at;
        let (mut has_a_value, mut has_bars) = (false, false);
        let declares = self.are_types[start] || matches!(self.tokens[start].text, "main" | "layout");
        loop {
            let text = self.text(self.at)?;
            if self.at > start && self.tokens.get(self.at).is_none_or(|token| token.starts_a_line) {
                let is_complete = self.is_complete(start, self.at, has_bars);
                if text.is_empty() {
                    return if is_complete { Ok(()) } else { Err(Stop::CutShort(None)) };
                }
                let opens_its_body = text == "{" && declares && !has_a_value;
                if is_complete && !self.needs_semicolons && !opens_its_body && !self.goes_on(start)? {
                    self.soft_ends.push(self.at);
                    return Ok(());
                }
            }
            let before = self.at.checked_sub(1).map_or("", |before| self.tokens[before].text);
            match text {
                ";" => {
                    self.at += 1;
                    return Ok(());
                }
                "}" if self.at > start && self.depth > 1 => return Ok(()),
                ")" | "]" | "}" => return Err(Stop::Bad(mismatched(text, None).at(self.tokens[self.at].span()))),
                "{" if before == ")" && !has_a_value => return self.body(start),
                "(" | "[" | "{" => {
                    let is_a_call = text == "(" && self.at == start + 1 && self.tokens[start].text != "main";
                    self.at = self.after_group(self.at)?;
                    // Nothing can go on with a call by itself, so it runs before the next line has come.
                    let is_alone = self.depth == 1 && self.tokens.get(self.at).is_none_or(|next| next.starts_a_line);
                    if is_a_call && is_alone && !declares && !self.needs_semicolons {
                        self.soft_ends.extend((self.at < self.tokens.len()).then_some(self.at));
                        return Ok(());
                    }
                }
                _ => {
                    has_bars |= matches!(text, "<" | "|" | "||") && matches!(before, "=" | "*" | "/" | "+" | "-");
                    has_a_value |= matches!(text, "=" | "return");
                    self.at += 1;
                }
            }
        }
    }

    fn body(&mut self, head: usize) -> Walked<()> {
        let result = || self.tokens[head..].iter().map(|token| token.text).take_while(|text| *text != "(");
        let returns_a_value = !result().any(|text| text == "void") || result().any(|text| text == "*");
        let outer = std::mem::replace(&mut self.returns_a_value, returns_a_value);
        let walked = self.block();
        self.returns_a_value = outer;
        walked
    }

    /// Whether these tokens could be a whole statement. `has_bars` is for the calculator's `|v|` and `<1, 2>`.
    fn is_complete(&self, start: usize, end: usize, has_bars: bool) -> bool {
        let is_of_a_type = |at: usize| self.are_types[at] || matches!(self.tokens[at].text, "*" | "&");
        let last = &self.tokens[end - 1];
        match last.text {
            _ if (start..end).rev().all(is_of_a_type) => {
                end == start + 1 && self.tokens.get(end).is_none_or(|next| next.kind != Kind::Word && next.text != "*")
            }
            "return" => !self.returns_a_value,
            "using" | "namespace" | "sizeof" | "else" | "do" => false,
            "}" => self.tokens[start].text != "typedef",
            "++" | "--" => end > start + 1 && !self.tokens[end - 2].is_an_assignment(),
            ")" => {
                let inside = (start..end - 1).rev().take_while(|at| is_of_a_type(*at)).count();
                let opening = end - 2 - inside.min(end - 2);
                let is_a_cast = inside > 0 && opening > start && self.tokens[opening].text == "(";
                !(is_a_cast && self.tokens[opening - 1].kind == Kind::Sign)
            }
            ">" | "|" | "||" => has_bars,
            "]" | "'" | "." => true,
            sign => last.kind != Kind::Sign || !sign.is_ascii(),
        }
    }

    fn goes_on(&mut self, start: usize) -> Walked<bool> {
        let joins = |at: usize| joining(&self.tokens[at], self.tokens.get(at + 1));
        if joins(self.at) != Joining::Perhaps {
            return Ok(joins(self.at) == Joining::Always);
        }
        let mut at = self.at;
        while self.looked.0 <= self.at {
            match self.text(at)? {
                ";" => self.looked = (at + 1, true),
                "{" if self.are_types[start] => self.looked = (at + 1, true),
                "" | "}" | ")" | "]" => self.looked = (at + 1, false),
                _ if self.tokens[at].starts_a_line
                    && joins(at) == Joining::Never
                    && self.is_complete(start, at, true) =>
                {
                    self.looked = (at, false)
                }
                "(" | "[" | "{" => match self.after_group(at) {
                    Ok(after) => at = after,
                    Err(Stop::Undecided) => return Err(Stop::Undecided),
                    Err(_) => self.looked = (at + 1, false),
                },
                _ => at += 1,
            }
        }
        Ok(self.looked.1)
    }
}
