//! Judging an answer, and naming the mistake behind a wrong one.

mod entry;
mod grading;
mod marks;
pub mod mistake;
mod shape;
mod slips;
mod typed;

pub use mistake::Mistake;
pub use shape::expected;

use crate::error::{Error, Result};
use crate::eval::value::Choice;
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
    tolerance: Option<Value>,
    angles: AngleUnit,
}

impl Answer {
    fn graded_against(&self, truth: &Value) -> Result<(Value, Grading)> {
        let value = shape::conformed(truth, &self.value)?;
        let entries = typed::entries(&value, &self.literals, self.angles);
        let grading = Grader { tolerance: self.tolerance.as_ref(), literals: &self.literals, angles: self.angles }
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
) -> Result<Judgement> {
    let span = reply.answer.expr.span;
    let evaluate =
        || state.evaluate(&reply.answer, &mut Work::unseen()).and_then(|evaluated| vet(&evaluated).map(|()| evaluated));
    if matches!(truth, Value::Text(_) | Value::Bool(_) | Value::Choice(_)) {
        return judge_words(truth, &reply.answer, evaluate()).map_err(|error| error.at(span));
    }
    let evaluated = evaluate()?;
    let tolerance = reply.tolerance.as_ref().map(|formula| tolerance(state, formula)).transpose()?;
    let answer = Answer {
        literals: typed::literals(&evaluated.origin),
        value: evaluated.value,
        tolerance,
        angles: state.settings.angles,
    };
    let (conformed, grading) = answer.graded_against(truth).map_err(|error| error.at(span))?;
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

/// Words need no quotes, and an outcode keeps its leading zeros.
fn judge_words(truth: &Value, typed: &Formula, evaluated: Result<Evaluated>) -> Result<Judgement> {
    let said = match evaluated {
        Ok(Evaluated { value: Value::Text(text), .. }) => text,
        Ok(Evaluated { value: Value::Bool(truth), .. }) => truth.to_string(),
        _ => typed.as_typed().into(),
    };
    let bare = |text: &str| {
        text.chars().filter(|next| next.is_alphanumeric()).flat_map(char::to_lowercase).collect::<String>()
    };
    let (said_bare, mut wrong_entries) = (bare(&said), vec![]);
    let is_bits = |text: &str| !text.is_empty() && text.bytes().all(|bit| matches!(bit, b'0' | b'1'));
    let is_right = match truth {
        Value::Bool(truth) => match said_bare.as_str() {
            "true" | "yes" => *truth,
            "false" | "no" => !truth,
            _ => return Err(Error::new("the answer is true or false").help("type true, false, yes or no")),
        },
        Value::Choice(choice) => {
            let is_named = |index: &usize| {
                said_bare == Choice::letter(*index).to_string()
                    || said.trim().eq_ignore_ascii_case(&choice.options[*index])
            };
            let options = || 0..choice.options.len();
            let Some(chosen) =
                options().find(is_named).or_else(|| options().find(|index| said_bare == (index + 1).to_string()))
            else {
                return Err(Error::new("this is not one of the options")
                    .help(format!("type a letter from a to {}", Choice::letter(choice.options.len() - 1))));
            };
            chosen == choice.right
        }
        Value::Text(code) if is_bits(code) => {
            if !is_bits(&said_bare) || said_bare.len() != code.len() {
                return Err(Error::new(format!("the answer is an outcode of {} bits", code.len()))
                    .help(format!("type every bit, as in {}", "0".repeat(code.len()))));
            }
            wrong_entries = code
                .bytes()
                .zip(said_bare.bytes())
                .enumerate()
                .filter(|(_, bits)| bits.0 != bits.1)
                .map(|(at, _)| format!("bit {}", at + 1))
                .collect();
            wrong_entries.is_empty()
        }
        Value::Text(text) => bare(text) == said_bare,
        _ => false,
    };
    let remarks = (!wrong_entries.is_empty())
        .then(|| format!("not right, counting from the left: {}", wrong_entries.join(", ")))
        .into_iter()
        .collect();
    Ok(Judgement {
        verdict: if is_right { Verdict::Correct } else { Verdict::Wrong },
        mistakes: vec![],
        wrong_entries,
        marked: None,
        remarks,
    })
}
