//! Judging an answer and the working behind it, and saying what went wrong.

mod advice;
mod answer;
mod carried;
mod entry;
mod grading;
mod lines;
mod marks;
mod play;
mod question;
mod shape;
mod slips;
mod suspects;
mod typed;
mod words;

pub use carried::WrongAnswers;
pub use lines::Mark;
pub use question::value_of;
pub use shape::expected;

use crate::error::{Error, Result};
use crate::eval::access::{AFTER_A_TEST, is_cut_short};
use crate::eval::{Evaluated, Mistake, Origin, State, Value};
use crate::number::{Num, budget};
use crate::syntax::Reply;
use crate::syntax::tree::Formula;
use crate::working::{Line, Shown, Step, Work};
use answer::{Answer, Graded};
use question::{Question, Sheet};
use std::rc::Rc;

/// The operations that the search for a mistake may take. A whole pipeline needs about half of them.
const SEARCH: u64 = 1_500_000;

const GO_OVER_THE_TESTS: &str = "Go over each test on the way to your answer, with its signs. `steps` shows ours.";

/// From worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Wrong,
    Close,
    Correct,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        ["wrong", "close", "correct"][self as usize]
    }
}

/// What a named mistake claims.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    /// It gives the answer, and chance would hardly do so.
    Likely,
    /// It gives the answer, but so could a slip of the pen.
    Possible,
    /// It gives the answer together with the mistake before it.
    Together,
}

#[derive(Clone, Debug)]
pub struct Diagnosis {
    pub mistake: Mistake,
    pub claim: Claim,
    pub advice: Line,
}

#[derive(Clone, Debug)]
pub struct Judgement {
    pub verdict: Verdict,
    /// Each line that the student gave, and then `answer`. Empty if they gave no lines.
    pub working: Vec<(String, Mark)>,
    /// The student's own lines and entries, marked.
    pub marked: Vec<Step>,
    /// The likeliest first.
    pub mistakes: Vec<Diagnosis>,
    /// The places of the answer's entries that are not right.
    pub wrong_entries: Vec<String>,
    /// The intermediates that those entries hang on.
    pub suspects: Vec<String>,
    /// What to look at again, besides any named mistake.
    pub advice: Vec<Line>,
    /// How an accepted answer differs from ours, or why a rejected one has no marks.
    pub remarks: Vec<String>,
    /// The line of the script that an error was carried from.
    pub carried_from: Option<usize>,
}

impl From<Verdict> for Judgement {
    fn from(verdict: Verdict) -> Self {
        Self {
            verdict,
            working: vec![],
            marked: vec![],
            mistakes: vec![],
            wrong_entries: vec![],
            suspects: vec![],
            advice: vec![],
            remarks: vec![],
            carried_from: None,
        }
    }
}

/// A question that has been evaluated, and what its answer is judged among.
pub struct Marker<'a> {
    pub state: &'a State,
    pub truth: &'a Value,
    pub origin: Option<&'a Origin>,
    /// Sees each evaluated answer first, and may refuse how it was reached.
    pub vet: &'a dyn Fn(&Evaluated) -> Result<()>,
    /// The line of the script, and the earlier answers that were wrong.
    pub line: usize,
    pub earlier: &'a mut WrongAnswers,
}

impl Marker<'_> {
    fn evaluated(&self, formula: &Rc<Formula>, work: &mut Work) -> Result<Evaluated> {
        let mut own_work = Work::unseen();
        let evaluated = self.state.evaluate(formula, &mut own_work);
        work.warnings.append(&mut own_work.warnings);
        evaluated
            .and_then(|evaluated| (self.vet)(&evaluated).map(|()| evaluated))
            .map_err(|error| error.at(formula.expr.span))
    }

    fn read(&self, formula: &Rc<Formula>, reply: &Reply, work: &mut Work) -> Result<Answer> {
        let evaluated = self.evaluated(formula, work)?;
        let tolerance = reply.tolerance.as_ref().map(|formula| tolerance(self.state, formula)).transpose()?;
        Ok(Answer::new(evaluated, tolerance, self.state.settings.angles))
    }

    pub fn judge(mut self, reply: &Reply, work: &mut Work) -> Result<Judgement> {
        let judgement = match &reply.answer {
            _ if self.has_lines_past_the_end(reply) => {
                Judgement { advice: vec![GO_OVER_THE_TESTS.line()], ..Verdict::Wrong.into() }
            }
            Some(answer) if reply.lines.is_empty() => self.judge_alone(answer, None, reply, work)?,
            _ => lines::judge(&mut self, reply, work)?,
        };
        if budget::interrupted() { Err(Error::interrupted()) } else { Ok(judgement) }
    }

    /// Whether the reply goes on to a root or a point that the true working stops short of.
    fn has_lines_past_the_end(&self, reply: &Reply) -> bool {
        let (Value::Record(record), Some(origin)) = (self.truth, self.origin) else { return false };
        let is_missing = |name: &str| Question::whole(origin).worked(None, vec![]).1.find(name).is_none();
        is_cut_short(record)
            && reply
                .lines
                .iter()
                .any(|(label, _)| AFTER_A_TEST.contains(&label.name.as_str()) && is_missing(&label.name))
    }

    /// Judges a reply when what was asked for does not exist. The truth is the whole that it would be a part of.
    pub fn judge_absence(mut self, reply: &Reply, work: &mut Work) -> Result<Judgement> {
        if self.has_lines_past_the_end(reply) {
            return self.judge(reply, work);
        }
        let mut judgement = match reply.lines.is_empty() || self.origin.is_none() {
            true => Verdict::Correct.into(),
            false => lines::judge(&mut self, &Reply { answer: None, ..reply.clone() }, work)?,
        };
        let Some(answer) = &reply.answer else { return Ok(judgement) };
        let says_so =
            ["none", "miss", "false", "[]"].contains(&answer.as_typed().trim_matches('"').to_lowercase().as_str());
        if !says_so {
            self.evaluated(answer, work)?;
            judgement.verdict = Verdict::Wrong;
            judgement.advice.push(GO_OVER_THE_TESTS.line());
        }
        if !judgement.working.is_empty() {
            judgement.working.push(("answer".into(), if says_so { Mark::Correct } else { Mark::Wrong }));
        }
        Ok(judgement)
    }

    /// Judges an answer to one name of the working, whose value is the `truth`.
    pub fn judge_line(mut self, key: &str, reply: &Reply, work: &mut Work) -> Result<Judgement> {
        match &reply.answer {
            Some(answer) if reply.lines.is_empty() => self.judge_alone(answer, Some(key), reply, work),
            _ => {
                Err(Error::new("a guide takes one line at a time").help("give its value alone, as in `answer (1,0,0)`"))
            }
        }
    }

    fn judge_alone(
        &mut self,
        formula: &Rc<Formula>,
        line: Option<&str>,
        reply: &Reply,
        work: &mut Work,
    ) -> Result<Judgement> {
        let span = formula.expr.span;
        if words::is_a_word(self.truth) {
            return words::judge(self.truth, formula, self.evaluated(formula, work)).map_err(|error| error.at(span));
        }
        let mut answer = self.read(formula, reply, work)?;
        if shape::tells_another_outcome(self.truth, &answer.value) {
            return Ok(Judgement { advice: vec![GO_OVER_THE_TESTS.line()], ..Verdict::Wrong.into() });
        }
        let graded = answer.grade(self.truth).map_err(|error| error.at(span))?;
        let question = self.origin.map(|origin| Question { line, ..Question::whole(origin) });
        Ok(self.explained(question, self.truth, &answer, &graded))
    }

    /// The judgement on one value. A wrong one is remembered, as later answers may be worked from it.
    fn explained(&mut self, question: Option<Question>, truth: &Value, answer: &Answer, graded: &Graded) -> Judgement {
        let verdict = graded.grading.verdict;
        let mut judgement = Judgement { remarks: graded.grading.remarks.clone(), ..verdict.into() };
        if verdict == Verdict::Correct {
            self.earlier.forget(truth);
            return judgement;
        }
        let (places, marked) = marks::marked(graded, "Your answer");
        (judgement.wrong_entries, judgement.marked) = (places, marked.into_iter().collect());
        // No one works a longer answer by hand.
        const LARGEST_DIAGNOSED: usize = 4000;
        let question = question.filter(|_| truth.cost() <= LARGEST_DIAGNOSED);
        let sheet = question.map(|question| question.worked(None, vec![]).1).unwrap_or_default();
        let subject = budget::within(SEARCH / 4, || question?.subject(&sheet));
        let case = Case { question, truth, answer, graded, sheet: &sheet };
        if verdict == Verdict::Wrong {
            judgement.suspects = budget::within(SEARCH / 4, || suspects::find(&case));
        }
        match budget::within(SEARCH / 4, || self.earlier.carried_into(&case)) {
            Some((line, diagnosis)) => (judgement.carried_from, judgement.mistakes) = (Some(line), vec![diagnosis]),
            None if truth.cost() > LARGEST_DIAGNOSED => {}
            None => {
                judgement.mistakes = budget::within(SEARCH, || slips::diagnose(&case, &self.state.settings.convention))
            }
        }
        let is_explained = judgement
            .mistakes
            .first()
            .is_some_and(|first| first.claim == Claim::Likely && first.mistake != Mistake::Sign);
        if verdict == Verdict::Wrong && !is_explained {
            judgement.advice = advice::on_the_entries(&case, subject.as_ref(), &judgement.suspects);
        }
        self.earlier.remember(self.line, &case, subject.as_ref());
        judgement
    }
}

/// An answer that is not right, and all that is known about it.
struct Case<'a> {
    question: Option<Question<'a>>,
    truth: &'a Value,
    answer: &'a Answer,
    graded: &'a Graded,
    /// The true working.
    sheet: &'a Sheet,
}

pub fn tolerance(state: &State, formula: &Rc<Formula>) -> Result<Value> {
    let value = state.evaluate(formula, &mut Work::unseen())?.value;
    let size: Option<&Num> = if let Value::Angle(angle) = &value { Some(angle.degrees()) } else { value.as_scalar() };
    match size.is_some_and(|size| size.sign().is_ok_and(|sign| sign.is_ge()) && !size.has_letters()) {
        true => Ok(value),
        false => Err(Error::new("a tolerance is a number that is not negative")
            .help("for example `within 0.01`")
            .at(formula.expr.span)),
    }
}
