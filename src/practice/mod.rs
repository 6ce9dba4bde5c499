//! Practice: topics from exercise files, drills and exams, progress, and worksheets.

mod drill;
mod hints;
pub mod progress;
pub mod prompt;
mod question;
pub mod sheet;
#[cfg(test)]
mod tests;
mod topics;

pub use drill::{Drill, ExamLength, Outcome};
pub use question::Question;
pub use topics::Topics;
