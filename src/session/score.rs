//! The tally of a script's checks and answers.

use crate::check::{Claim, Judgement, Mark, Verdict, WrongAnswers};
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
    pub wrong_answers: WrongAnswers,
}

/// What went wrong, in a few words.
fn cause(judgement: &Judgement) -> String {
    let first_wrong_line = judgement.working.iter().find(|line| line.1 == Mark::Wrong);
    match (judgement.carried_from, &judgement.mistakes[..]) {
        (Some(line), _) => format!("carried (line {line})"),
        (_, [first, second, ..]) if second.claim == Claim::Together => {
            format!("{} + {}", first.mistake.name(), second.mistake.name())
        }
        (_, [first, ..]) => {
            format!("{}{}", first.mistake.name(), if first.claim == Claim::Possible { "?" } else { "" })
        }
        (_, []) => match (first_wrong_line, judgement.suspects.first()) {
            (Some((line, _)), _) => format!("at {line}"),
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

    pub fn exit_status(&self) -> u8 {
        if self.errors > 0 { 2 } else { u8::from(self.not_correct > 0) }
    }

    pub fn table(&self) -> Option<Step> {
        let rows = self
            .rows
            .iter()
            .map(|row| cells![row.line, row.question, row.verdict.map_or("skipped", Verdict::name), row.mistake]);
        let table = Table::new(&["line", "question", "verdict", "mistake"]).rows(rows);
        (self.total > 0)
            .then(|| Step::new("Score").table(table).line(format!("{} of {} correct", self.correct, self.total)))
    }
}
