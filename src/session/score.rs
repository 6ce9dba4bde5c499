//! The tally of a script's checks and answers.

use crate::check::{Claim, Judgement, Mark, Verdict, WrongAnswers};
use crate::number::Num;
use crate::practice::{Entry, Marked, Question, review};
use crate::working::{MOST_ROWS, Step, Table, cells};

const LONGEST_QUESTION: usize = 36;

struct Row {
    line: usize,
    question: String,
    /// `None` for a question that was skipped.
    verdict: Option<Verdict>,
    mistake: String,
}

#[derive(Default)]
pub struct Score {
    rows: Vec<Row>,
    total: usize,
    correct: usize,
    not_correct: usize,
    pub errors: usize,
    /// For each question that has marks of its own: those that its first answer earned, and all of them.
    marks: std::collections::BTreeMap<usize, (Num, usize)>,
    /// The line at which each question that is still unanswered was passed over.
    skipped: std::collections::BTreeMap<usize, usize>,
    pub wrong_answers: WrongAnswers,
}

/// What went wrong, in a few words.
fn cause(judgement: &Judgement) -> String {
    let first_wrong_line = judgement.working.iter().find(|line| line.mark == Mark::Wrong);
    match (judgement.carried_from, &judgement.mistakes[..]) {
        (Some(line), _) => format!("carried (line {line})"),
        (_, [first, second, ..]) if second.claim == Claim::Together => {
            format!("{} + {}", first.mistake.name(), second.mistake.name())
        }
        (_, [first, ..]) => {
            format!("{}{}", first.mistake.name(), if first.claim == Claim::Possible { "?" } else { "" })
        }
        (_, []) => match (first_wrong_line, judgement.suspects.first()) {
            (Some(line), _) => format!("at {}", line.name),
            (_, suspect) => suspect.map(|suspect| format!("at {suspect}?")).unwrap_or_default(),
        },
    }
}

impl Score {
    pub fn add(&mut self, line: usize, question: &str, judgement: Option<&Judgement>) {
        let verdict = judgement.map(|judgement| judgement.verdict);
        self.total += 1;
        self.correct += usize::from(verdict == Some(Verdict::Correct));
        self.not_correct += usize::from(verdict.is_some_and(|verdict| verdict != Verdict::Correct));
        if self.rows.len() <= MOST_ROWS {
            let mut words = question.split_whitespace().collect::<Vec<_>>().join(" ");
            if let Some((end, _)) = words.char_indices().nth(LONGEST_QUESTION) {
                words.replace_range(end.., "…");
            }
            let mistake = judgement.map(cause).unwrap_or_default();
            self.rows.push(Row { line, question: words, verdict, mistake });
        }
    }

    fn award(&mut self, question: &Question, earned: Num) {
        if question.topic.is_empty() {
            self.marks.insert(question.number, (earned, question.marks));
        }
    }

    pub fn skip(&mut self, line: usize, question: &Question) {
        if !question.topic.is_empty() || self.skipped.insert(question.number, line).is_none() {
            self.add(line, &question.text.to_string(), None);
            self.award(question, 0.into());
        }
    }

    pub fn answer(&mut self, line: usize, entry: &Entry, marked: &Marked) {
        if let Some(skipped_at) = self.skipped.remove(&entry.question.number).filter(|_| entry.attempts == 0) {
            self.total -= 1;
            let place = self.rows.iter().position(|row| row.line == skipped_at && row.verdict.is_none());
            place.map(|place| self.rows.remove(place));
        }
        self.add(line, &entry.question.text.to_string(), marked.judgement.as_ref());
        if entry.attempts == 0 {
            self.award(&entry.question, marked.earned.clone());
        }
    }

    pub fn add_exam(&mut self, entries: &[Entry]) {
        for entry in entries {
            self.add(0, "", entry.marked.as_ref().and_then(|marked| marked.judgement.as_ref()));
        }
    }

    pub fn exit_status(&self) -> u8 {
        if self.errors > 0 { 2 } else { u8::from(self.not_correct > 0) }
    }

    pub fn table(&self) -> Option<Step> {
        let rows = self
            .rows
            .iter()
            .map(|row| cells![row.line, row.question, row.verdict.map_or("skipped", Verdict::name), row.mistake]);
        let table = Table::new(&["line", "question", "verdict", "mistake"]).rows(rows);
        let (earned, most) =
            self.marks.values().fold((Num::from(0), 0), |sum, marks| (sum.0 + &marks.0, sum.1 + marks.1));
        let marks = (most > self.marks.len()).then(|| format!("; marks: {} of {most}", review::marks_text(&earned)));
        let summary = format!("{} of {} correct{}", self.correct, self.total, marks.unwrap_or_default());
        (self.total > 0).then(|| Step::new("Score").table(table).line(summary))
    }
}
