//! The questions that have been set, in any order of answering.

use super::{Marked, Question};
use crate::check::WrongAnswers;
use crate::error::{Error, Result};
use crate::eval::State;
use crate::syntax::Reply;
use crate::working::{Step, Table, cells};

/// Older questions of a long script can no longer be answered, so that memory stays flat.
const MOST_KEPT: usize = 2000;

/// An exam answer, with all that is needed to mark it at the end.
#[derive(Clone)]
pub struct Given {
    pub typed: String,
    pub reply: Reply,
    pub state: State,
}

#[derive(Clone)]
pub struct Entry {
    pub question: Question,
    /// The number of its problem, or its own if it stands alone.
    pub item: usize,
    /// Where a script asked it; 0 in a drill.
    pub line: usize,
    pub attempts: usize,
    pub hints_given: usize,
    pub is_closed: bool,
    pub given: Option<Given>,
    pub marked: Option<Marked>,
}

impl Entry {
    /// `3` or `2b`.
    pub fn label(&self) -> String {
        format!(
            "{}{}",
            self.item,
            self.question.part.as_ref().map(|part| part.letter().to_string()).unwrap_or_default()
        )
    }
}

#[derive(Default)]
pub struct Paper {
    pub entries: Vec<Entry>,
    at: usize,
    /// Whether the current question is waiting for a reply.
    pub is_open: bool,
    pub has_been_listed: bool,
    /// The wrong answers in one problem, and its number.
    earlier: (usize, WrongAnswers),
}

impl FromIterator<Question> for Paper {
    fn from_iter<T: IntoIterator<Item = Question>>(questions: T) -> Self {
        let mut paper = Self::default();
        questions.into_iter().for_each(|question| paper.add(question, 0));
        Self { at: 0, is_open: false, ..paper }
    }
}

impl Paper {
    /// Adds a question and turns to it.
    pub fn add(&mut self, question: Question, line: usize) {
        let item = self.items() + usize::from(question.starts_an_item() || self.entries.is_empty());
        if self.entries.len() == MOST_KEPT && line > 0 {
            self.entries.drain(..MOST_KEPT / 2);
        }
        self.entries.push(Entry {
            question,
            item,
            line,
            attempts: 0,
            hints_given: 0,
            is_closed: false,
            given: None,
            marked: None,
        });
        self.turn_to(self.entries.len() - 1);
    }

    pub fn items(&self) -> usize {
        self.entries.last().map_or(0, |last| last.item)
    }

    pub fn marks(&self) -> usize {
        self.entries.iter().map(|entry| entry.question.marks).sum()
    }

    pub fn current(&self) -> Option<&Entry> {
        self.entries.get(self.at)
    }

    pub fn current_mut(&mut self) -> Option<&mut Entry> {
        self.entries.get_mut(self.at)
    }

    pub fn turn_to(&mut self, at: usize) {
        (self.at, self.is_open, self.has_been_listed) = (at, true, false);
    }

    /// The next question that is not closed, going round to the start.
    pub fn next_open(&self) -> Option<usize> {
        (self.at..self.entries.len()).chain(0..self.at).find(|at| !self.entries[*at].is_closed)
    }

    /// By its label; a letter alone is a part of the current problem. A problem's number is its first part if `loosely`.
    pub fn find(&self, label: &str, loosely: bool) -> Result<usize> {
        let in_full = match self.current() {
            Some(current) if label.starts_with(char::is_alphabetic) => format!("{}{label}", current.item),
            _ => label.into(),
        };
        let place = |label: &str| self.entries.iter().position(|entry| entry.label() == label);
        let first_part = place(&format!("{in_full}a"));
        place(&in_full).or(first_part.filter(|_| loosely)).ok_or_else(|| {
            match (first_part, self.entries.first(), self.entries.last()) {
                (Some(_), ..) => Error::new(format!("question {label} has parts"))
                    .help(format!("say which, as in `answer {label}a: …`")),
                (_, Some(first), Some(last)) => Error::new(format!("there is no question {label}")).help(format!(
                    "they run from {} to {}; `questions` lists them",
                    first.label(),
                    last.label()
                )),
                _ => Error::new("no question has been asked").help("type `practice` or `exam` first"),
            }
        })
    }

    /// What the current question may carry an error from: the other parts of its problem.
    pub fn earlier_parts(&mut self) -> &mut WrongAnswers {
        let item = self.current().filter(|entry| entry.question.part.is_some()).map_or(0, |entry| entry.item);
        if item == 0 || self.earlier.0 != item {
            self.earlier = (item, WrongAnswers::default());
        }
        &mut self.earlier.1
    }

    pub fn list(&self) -> Step {
        const LONGEST: usize = 34;
        let shortened = |text: String, longest: usize| match text.char_indices().nth(longest) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text,
        };
        let row = |(at, entry): (usize, &Entry)| {
            let state = match (&entry.given, &entry.marked) {
                (Some(given), _) => {
                    shortened(given.typed.split_whitespace().collect::<Vec<_>>().join(" "), LONGEST / 2)
                }
                (_, Some(marked)) => marked.outcome.into(),
                _ => if entry.is_closed { "skipped" } else { "" }.into(),
            };
            let label = entry.label() + if at == self.at && self.is_open { " <" } else { "" };
            cells![label, entry.question.marks, shortened(entry.question.text.to_string(), LONGEST), state]
        };
        Step::new("The questions")
            .table(Table::new(&["no.", "marks", "question", "yours"]).rows(self.entries.iter().enumerate().map(row)))
    }
}
