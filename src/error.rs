//! What went wrong, where, and what to type instead.

use crate::number::Fault;
use std::io::{self, ErrorKind};

pub type Result<T> = std::result::Result<T, Error>;

/// A range of bytes in a statement's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    pub fn of(self, text: &str) -> &str {
        text.get(self.start..self.end).unwrap_or_default()
    }
}

/// Boxed, so that a `Result` stays as small as its value.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", .0.message)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
pub struct Details {
    pub message: String,
    pub help: Option<String>,
    pub span: Option<Span>,
    /// The parameter at fault, so that the caller can point at its argument.
    pub parameter: Option<&'static str>,
    /// Whether the question is sound, but what it asks for does not exist, as the t of a miss does not.
    pub is_absence: bool,
    /// Whether the place is a word that means nothing, and that may be a question's word for a function.
    pub is_unknown_word: bool,
}

impl std::ops::Deref for Error {
    type Target = Details;
    fn deref(&self) -> &Details {
        &self.0
    }
}

impl Error {
    pub fn new(message: impl ToString) -> Self {
        Self(Box::new(Details {
            message: message.to_string(),
            help: None,
            span: None,
            parameter: None,
            is_absence: false,
            is_unknown_word: false,
        }))
    }

    pub fn help(mut self, help: impl ToString) -> Self {
        self.0.help = Some(help.to_string());
        self
    }

    /// Places the error, unless a more precise place is already known.
    pub fn at(mut self, span: Span) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    pub fn blaming(mut self, parameter: &'static str) -> Self {
        self.0.parameter = Some(parameter);
        self
    }

    pub fn of_an_unknown_word(mut self) -> Self {
        self.0.is_unknown_word = true;
        self
    }

    pub fn absent(mut self) -> Self {
        self.0.is_absence = true;
        self
    }

    /// Forgets the place, for an error that arose in other text.
    pub fn unplaced(mut self) -> Self {
        self.0.span = None;
        self
    }

    pub fn interrupted() -> Self {
        Self::new("interrupted: the calculation was stopped and nothing was changed")
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        let error = Self::new(fault);
        match fault {
            Fault::UnknownSign => {
                error.help("put numbers in with `subs(X, a=1)`, or state a letter's sign with `assume a > 0`")
            }
            Fault::NeedsNumbers | Fault::TooManyTerms => {
                error.help("put numbers in for some letters first, with `subs(X, a=1)`")
            }
            Fault::OutOfRange => error.help("use smaller numbers or exponents"),
            Fault::DivisionByZero => error.help("check the divisor: it works out to 0"),
            Fault::NegativeRoot => error.help("check the sign under the root, or use `abs(…)`"),
        }
    }
}

/// An I/O error in plain words, without its number.
pub fn reason(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => "there is no such file or folder".into(),
        ErrorKind::IsADirectory => "it is a folder, not a file".into(),
        _ => without_os_number(error),
    }
}

pub fn without_os_number(error: &dyn std::fmt::Display) -> String {
    error.to_string().split(" (os error").next().unwrap_or_default().into()
}

pub fn unreadable(name: &str, error: &io::Error) -> Error {
    Error::new(format!("cannot read {name}: {}", reason(error)))
        .help("give the path of a text file of statements, such as homework.gfx")
}

/// Returns an error with a message and advice; the first argument may name the parameter at fault.
macro_rules! refuse {
    ($parameter:literal: $message:expr, $help:expr) => {
        return Err($crate::error::Error::new($message).help($help).blaming($parameter))
    };
    ($message:expr, $help:expr) => {
        return Err($crate::error::Error::new($message).help($help))
    };
}
pub(crate) use refuse;
