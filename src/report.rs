//! What a statement produced, as data for any renderer.

use crate::check::Judgement;
use crate::error::Error;
use crate::eval::Value;
use crate::plot::Picture;
use crate::working::{Detail, Line, Step, Work, tidy};

/// How results are shown when the statement ran.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub detail: Detail,
    pub decimals_only: bool,
    /// Whether a statement that is given decimals is shown in decimals.
    pub follows_input: bool,
    /// Whether this statement is one.
    pub prefers_decimals: bool,
    pub digits: usize,
}

impl Default for Style {
    fn default() -> Self {
        Self { detail: Detail::Steps, decimals_only: false, follows_input: true, prefers_decimals: false, digits: 4 }
    }
}

#[derive(Clone, Debug)]
pub struct Prompt {
    /// Which question this is, its convention and its seed.
    pub heading: String,
    /// What the parts of a problem share.
    pub stem: Option<Line>,
    pub text: Line,
    pub options: Vec<String>,
    /// How to reply.
    pub guidance: Option<String>,
    pub seed: u64,
}

#[derive(Clone, Debug)]
pub enum Body {
    Value {
        name: Option<String>,
        value: Value,
    },
    /// Where several things land: the table is for people, and the points for programs.
    Landings {
        table: Step,
        points: Value,
    },
    Check(Judgement),
    Question(Prompt),
    /// Says that something was done; `--brief` leaves it out.
    Done(Line),
    /// Text that was asked for, such as help.
    Message(Vec<Step>),
    Picture(Picture),
    /// Text to be shown as it is: an export, or what a program printed.
    Verbatim(String),
    Title(String),
    /// A comment on a line of its own, which only documents show.
    Comment(String),
}

impl Body {
    /// For a statement that succeeds with nothing to say.
    pub fn silent() -> Self {
        Self::Done(Line::default())
    }
}

#[derive(Clone, Debug)]
pub struct Response {
    /// The statement as it was understood, if that took a choice.
    pub reading: Option<String>,
    /// The units that bare numbers were read in, which a reading shows too.
    pub units: Vec<Line>,
    pub steps: Vec<Step>,
    /// Notes on how the question was read, which come before the working; the others come after it.
    pub assumptions: Vec<Line>,
    pub notes: Vec<Line>,
    /// Notes that show even after a `;`.
    pub warnings: Vec<Line>,
    pub body: Body,
    /// What the working ends on, in place of a value that says the same at more length.
    pub conclusion: Option<Line>,
    /// Whether it was worked from typed decimals.
    pub has_decimals: bool,
    /// Whether it is shown even after a `;`.
    pub insists: bool,
}

impl Response {
    pub fn with_warnings(mut self, warnings: Vec<Line>) -> Self {
        self.warnings.extend(warnings);
        self
    }

    pub fn worked(work: Work, body: Body) -> Self {
        let Work { reading, units, mut steps, assumptions, notes, warnings, conclusion, .. } = work;
        let result = match &body {
            Body::Value { value, .. } if !steps.is_empty() && conclusion.is_none() => value.quantity(),
            _ => None,
        };
        tidy(&mut steps, result.as_ref());
        Self {
            reading,
            units,
            steps,
            assumptions,
            notes,
            warnings,
            body,
            conclusion,
            has_decimals: false,
            insists: false,
        }
    }
}

impl From<Body> for Response {
    fn from(body: Body) -> Self {
        Self::worked(Work::unseen(), body)
    }
}

/// An error, placed in the text as it was typed.
#[derive(Clone, Debug)]
pub struct Failure {
    pub error: Error,
    pub file: Option<String>,
    /// Which line of the statement it is on, from 0, and which characters of that line.
    pub row: usize,
    pub characters: std::ops::Range<usize>,
    /// From 1, on the line of the script.
    pub column: usize,
}

/// The outcome of one statement.
#[derive(Clone, Debug)]
pub struct Report {
    pub(crate) line: usize,
    pub(crate) input: String,
    pub(crate) style: Style,
    pub(crate) silenced: bool,
    pub(crate) outcome: Result<Response, Box<Failure>>,
}

impl Report {
    /// Output that no statement asked for, such as a score.
    pub(crate) fn unasked(response: impl Into<Response>, style: Style) -> Self {
        Self { line: 0, input: String::new(), style, silenced: false, outcome: Ok(response.into()) }
    }

    /// Whether the statement ran. A wrong answer to `check` is not an error.
    pub fn is_ok(&self) -> bool {
        self.outcome.is_ok()
    }

    pub(crate) fn warnings(&self) -> &[Line] {
        self.outcome.as_ref().map_or(&[], |response| &response.warnings)
    }

    /// Whether it is more than a silenced statement or a comment.
    pub(crate) fn has_output(&self) -> bool {
        match &self.outcome {
            Ok(Response { body: Body::Comment(_), .. }) => false,
            Ok(response) => response.insists || !self.silenced,
            Err(_) => true,
        }
    }
}
