//! Whether a slip gives the student's answer, and whether chance could have done so.

use crate::check::typed::{Entry, numbers};
use crate::check::{Case, Verdict};
use crate::eval::Value;
use crate::number::{Dialect, Num};

/// In digits of the wrong entries: how much must match before a slip is more than a possibility, and before two
/// slips together are tried. Hundreds of pairs are tried, so they need more.
const DIGITS_FOR_ONE: usize = 3;
const DIGITS_FOR_TWO: usize = 4;

pub fn is_same(a: &Value, b: &Value) -> bool {
    match a.quantity().zip(b.quantity()) {
        Some((a, b)) => a.is_same_as(&b),
        None => numbers(a) == numbers(b),
    }
}

/// A quick test in floats, which most slips fail: no multiple of this is anywhere near the answer.
fn is_far_off(slipped: &Value, answer: &Value) -> Option<bool> {
    const SHARE: f64 = 0.02;
    const COARSEST_ROUNDING: f64 = 0.1;
    let floats = |value: &Value| match value {
        Value::Vector(vector, _) => vector.iter().map(Num::to_f64).collect::<Option<Vec<_>>>(),
        Value::Matrix(matrix, _) => matrix.iter().map(Num::to_f64).collect(),
        _ => None,
    };
    let (ours, theirs) = (floats(slipped)?, floats(answer)?);
    (ours.len() == theirs.len()).then_some(())?;
    let (largest, beside) = ours.iter().zip(&theirs).max_by(|a, b| a.0.abs().total_cmp(&b.0.abs()))?;
    let factor = Some(beside / largest).filter(|factor| factor.is_finite())?;
    let slack = 2.0 * (SHARE * beside.abs() + COARSEST_ROUNDING);
    Some(ours.iter().zip(&theirs).any(|(ours, theirs)| (ours * factor - theirs).abs() > slack))
}

/// Coarse decimals count too, if they match in several entries that were wrong.
pub fn reproduces(case: &Case, slipped: &Value) -> bool {
    if slipped.fault().is_some()
        || (!case.answer.has_tolerance() && is_far_off(slipped, &case.graded.value) == Some(true))
    {
        return false;
    }
    let may_be_coarse = || {
        case.answer.has_decimals()
            && case.graded.grading.marks.iter().filter(|mark| **mark == Verdict::Wrong).count() > 1
    };
    case.answer.against(slipped).is_ok_and(|graded| match graded.grading.verdict {
        Verdict::Correct => true,
        Verdict::Close => may_be_coarse(),
        Verdict::Wrong => false,
    })
}

/// How hard the wrong part of an answer is to hit by chance.
pub struct Evidence {
    entries: usize,
    digits: usize,
}

fn digits(entry: &Entry) -> usize {
    const OF_A_FLOAT: usize = 10;
    match (entry.digits, entry.value.spelt(Dialect::Book)) {
        (Some(digits), _) => (digits.significant as usize).max(1),
        (None, Some(exact)) => exact.chars().filter(|sign| !"-()".contains(*sign)).count(),
        (None, None) => OF_A_FLOAT,
    }
}

impl Evidence {
    pub fn of(case: &Case) -> Self {
        let wrong = case.graded.wrong();
        let all = &case.graded.entries;
        let entries: Vec<_> =
            if wrong.is_empty() { all.iter().collect() } else { wrong.iter().filter_map(|at| all.get(*at)).collect() };
        Self { entries: entries.len(), digits: entries.into_iter().map(digits).sum() }
    }

    pub fn is_one_entry(&self) -> bool {
        self.entries == 1
    }

    pub fn is_enough_for_one(&self) -> bool {
        self.entries > 1 || self.digits >= DIGITS_FOR_ONE
    }

    pub fn is_enough_for_two(&self) -> bool {
        self.digits >= DIGITS_FOR_TWO + 2 * usize::from(self.is_one_entry())
    }
}
