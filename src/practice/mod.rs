//! Practice: topics from exercise files, guides, drills and exams, progress, and worksheets.

mod drill;
mod exam;
mod guide;
mod hints;
mod marking;
mod paper;
pub mod progress;
pub mod prompt;
mod question;
pub mod review;
pub mod sheet;
#[cfg(test)]
mod tests;
mod topics;
mod with_numbers;

pub use drill::{Drill, Outcome};
pub use exam::ExamPlan;
pub use guide::Guide;
pub use marking::{Form, Marked};
pub use paper::{Entry, Given, Paper};
pub use question::{Part, Question, Showing};
pub use topics::Topics;
