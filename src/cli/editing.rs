//! The line editor's side of completion, a hint of the parameters, highlighting, and continuation.

use crate::functions::LIBRARY;
use crate::render::paint::Paint;
use crate::session::completion::{Completion, is_in_name, split_at_word};
use crate::syntax::keywords;
use rustyline::completion::{Completer, FilenameCompleter};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper};
use std::borrow::Cow;

/// Longer text, as from a paste, is left plain so that typing stays quick.
const LONGEST_HIGHLIGHTED: usize = 4000;

#[derive(Helper)]
pub struct Editing {
    pub completion: Completion,
    pub colour: bool,
}

impl Completer for Editing {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        let before = split_at_word(&line[..cursor]).0;
        if matches!(before.split_whitespace().next(), Some("load" | "save")) {
            let (start, paths) = FilenameCompleter::new().complete_path(line, cursor)?;
            return Ok((start, paths.into_iter().map(|path| path.replacement).collect()));
        }
        let (word, found) = self.completion.of_the_last_word(&line[..cursor]);
        Ok((cursor - word.len(), found))
    }
}

/// Shown after the cursor, but never typed in.
pub struct Parameters(String);

impl Hint for Parameters {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Editing {
    type Hint = Parameters;

    fn hint(&self, line: &str, cursor: usize, _: &Context) -> Option<Parameters> {
        let line = Some(line).filter(|line| cursor == line.len() && line.len() <= LONGEST_HIGHLIGHTED)?;
        self.completion.parameters(line).map(|left| Parameters(format!("  <{left}>")))
    }
}

impl Highlighter for Editing {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        if !self.colour || line.len() > LONGEST_HIGHLIGHTED {
            return line.into();
        }
        let (mut painted, mut rest) = (String::new(), line);
        while let Some(next) = rest.chars().next() {
            let run = |holds: fn(char) -> bool| rest.len() - rest.trim_start_matches(holds).len();
            let (length, paint) = match next {
                '#' | '/' if next == '#' || rest.starts_with("//") => (run(|next| next != '\n'), Some(Paint::Faint)),
                '"' => (rest[1..].find('"').map_or(rest.len(), |end| end + 2), Some(Paint::Good)),
                '0'..='9' => (run(|next| next.is_ascii_digit() || next == '.'), Some(Paint::Number)),
                _ if is_in_name(next) => {
                    let (word, after) = rest.split_at(run(is_in_name));
                    let paint = match word {
                        _ if after.starts_with('=') && !after.starts_with("==") => None,
                        _ if keywords().chain(["to", "as", "within"]).any(|keyword| keyword == word) => {
                            Some(Paint::Keyword)
                        }
                        _ => LIBRARY
                            .find(word)
                            .filter(|_| after.starts_with('(') || !self.completion.state.variables.contains_key(word))
                            .map(|_| Paint::Function),
                    };
                    (word.len(), paint)
                }
                _ => (next.len_utf8(), None),
            };
            painted += &paint.map_or(rest[..length].into(), |paint| paint.apply(&rest[..length], true));
            rest = &rest[length..];
        }
        painted.into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        Paint::Heading.apply(prompt, self.colour)
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        Paint::Faint.apply(hint, self.colour)
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.colour && kind != CmdKind::MoveCursor
    }
}

impl Validator for Editing {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(if self.completion.is_unfinished(context.input()) {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}
