//! Judging an answer, and naming the mistake behind a wrong one.

mod entry;
mod grading;
mod marks;
pub mod mistake;
mod play;
mod shape;
mod slips;
mod typed;
mod words;

pub use mistake::Mistake;
pub use shape::expected;

use crate::error::{Error, Result};
use crate::eval::{Evaluated, Origin, State, Value};
use crate::number::{AngleUnit, Literal, Num};
use crate::syntax::Reply;
use crate::syntax::tree::Formula;
use crate::working::{Step, Work};
use grading::{Grader, Grading};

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

#[derive(Clone, Debug)]
pub struct Diagnosis {
    pub mistake: Mistake,
    pub advice: String,
}

#[derive(Clone, Debug)]
pub struct Judgement {
    pub verdict: Verdict,
    /// The likeliest first.
    pub mistakes: Vec<Diagnosis>,
    /// The places of the entries that are not right.
    pub wrong_entries: Vec<String>,
    /// The student's answer with those entries marked.
    pub marked: Option<Step>,
    /// How an accepted answer differs from ours, or why a rejected one has no marks.
    pub remarks: Vec<String>,
}

/// A student's answer, with the digits as they were typed.
struct Answer {
    value: Value,
    literals: Vec<Literal>,
    /// The answer again, with each of its decimals one last digit larger.
    nudged: Vec<Value>,
    tolerance: Option<Value>,
    angles: AngleUnit,
}

impl Answer {
    fn graded_against(&self, truth: &Value) -> Result<(Value, Grading)> {
        let value = shape::conformed(truth, &self.value)?;
        let mut entries = typed::entries(&value, &self.literals, self.angles);
        for nudged in self.nudged.iter().filter_map(|nudged| shape::conformed(truth, nudged).ok()) {
            play::widen(&mut entries, &typed::entries(&nudged, &[], self.angles));
        }
        let most_places = self.literals.iter().filter_map(|literal| literal.places).max();
        let grading = Grader { tolerance: self.tolerance.as_ref(), most_places, angles: self.angles }
            .grade(truth, &value, &entries);
        Ok((value, grading))
    }
}

/// `vet` sees the evaluated answer first, and may refuse how it was reached.
pub fn judge(
    state: &State,
    truth: &Value,
    origin: Option<&Origin>,
    reply: &Reply,
    vet: &dyn Fn(&Evaluated) -> Result<()>,
    work: &mut Work,
) -> Result<Judgement> {
    let span = reply.answer.expr.span;
    let mut own_work = Work::unseen();
    let evaluated =
        state.evaluate(&reply.answer, &mut own_work).and_then(|evaluated| vet(&evaluated).map(|()| evaluated));
    work.warnings.append(&mut own_work.warnings);
    if matches!(truth, Value::Text(_) | Value::Bool(_) | Value::Choice(_)) {
        return words::judge(truth, &reply.answer, evaluated).map_err(|error| error.at(span));
    }
    let evaluated = evaluated?;
    let tolerance = reply.tolerance.as_ref().map(|formula| tolerance(state, formula)).transpose()?;
    let mut answer = Answer {
        nudged: vec![],
        literals: typed::literals(&evaluated.origin),
        value: evaluated.value,
        tolerance,
        angles: state.settings.angles,
    };
    let (conformed, mut grading) = answer.graded_against(truth).map_err(|error| error.at(span))?;
    let is_worked_out = || {
        typed::entries(&conformed, &answer.literals, answer.angles)
            .iter()
            .any(|entry| entry.digits.is_none() && entry.value.to_i64().is_none())
    };
    if grading.verdict != Verdict::Correct && is_worked_out() {
        answer.nudged = play::nudged_answers(&evaluated.origin);
        grading = answer.graded_against(truth)?.1;
    }
    if let Some(fault) = grading.fault {
        return Err(Error::from(fault).at(span));
    }
    let mut judgement = Judgement {
        verdict: grading.verdict,
        mistakes: vec![],
        wrong_entries: vec![],
        marked: None,
        remarks: grading.remarks.clone(),
    };
    if grading.verdict != Verdict::Correct {
        (judgement.wrong_entries, judgement.marked) =
            marks::marked(&conformed, &typed::entries(&conformed, &answer.literals, answer.angles), &grading.marks);
        judgement.mistakes = slips::diagnose(truth, origin, &answer, &state.settings.convention, grading.verdict);
    }
    Ok(judgement)
}

fn tolerance(state: &State, formula: &std::rc::Rc<Formula>) -> Result<Value> {
    let value = state.evaluate(formula, &mut Work::unseen())?.value;
    let size: Option<&Num> = if let Value::Angle(angle) = &value { Some(angle.degrees()) } else { value.as_scalar() };
    match size.is_some_and(|size| size.sign().is_ok_and(|sign| sign.is_ge()) && !size.has_letters()) {
        true => Ok(value),
        false => Err(Error::new("a tolerance is a number that is not negative")
            .help("for example `within 0.01`")
            .at(formula.expr.span)),
    }
}
