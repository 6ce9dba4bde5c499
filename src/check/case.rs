//! An answer that is not right, and whether some other result is what the student got.

use super::Verdict;
use super::answer::{Answer, Graded};
use super::evidence::Evidence;
use super::question::{Question, Sheet};
use super::rounding::{Rounded, drift_of_the_result};
use super::route::{Routes, floats};
use super::typed::numbers;
use crate::eval::Value;
use crate::number::Num;

/// From worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// With some rounding along the way.
    Drifted,
    Exact,
}

pub struct Case<'a> {
    pub truth: &'a Value,
    pub answer: &'a Answer,
    pub graded: &'a Graded,
    /// There is none if the question cannot be worked again.
    pub worked: Option<(Question<'a>, &'a Routes)>,
    /// The answer's numbers, laid out as the truth's are.
    pub theirs: Rounded,
    pub ours: Vec<f64>,
    /// How far rounding along the way could move each of those, if the answer is in decimals.
    pub drift: Option<Vec<[f64; 2]>>,
}

pub fn is_same(a: &Value, b: &Value) -> bool {
    match a.quantity().zip(b.quantity()) {
        Some((a, b)) => a.is_same_as(&b),
        None => numbers(a) == numbers(b),
    }
}

fn is_far_off(slipped: &Value, answer: &Value) -> Option<bool> {
    let floats = |value: &Value| match value {
        Value::Vector(vector, _) => vector.iter().map(Num::to_f64).collect::<Option<Vec<_>>>(),
        Value::Matrix(matrix, _) => matrix.iter().map(Num::to_f64).collect(),
        _ => None,
    };
    is_no_multiple(&floats(slipped)?, &floats(answer)?)
}

/// A quick test, which most slips fail: no multiple of ours is anywhere near theirs.
fn is_no_multiple(ours: &[f64], theirs: &[f64]) -> Option<bool> {
    const SHARE: f64 = 0.02;
    const COARSEST_ROUNDING: f64 = 0.1;
    (ours.len() == theirs.len()).then_some(())?;
    let (largest, beside) = ours.iter().zip(theirs).max_by(|a, b| a.0.abs().total_cmp(&b.0.abs()))?;
    let factor = Some(beside / largest).filter(|factor| factor.is_finite())?;
    let slack = 2.0 * (SHARE * beside.abs() + COARSEST_ROUNDING);
    Some(ours.iter().zip(theirs).any(|(ours, theirs)| (ours * factor - theirs).abs() > slack))
}

impl<'a> Case<'a> {
    pub fn new(
        truth: &'a Value,
        answer: &'a Answer,
        graded: &'a Graded,
        worked: Option<(Question<'a>, &'a Routes)>,
    ) -> Self {
        let places = answer
            .places()
            .filter(|_| graded.grading.verdict != Verdict::Correct && !answer.has_tolerance() && !has_letters(truth));
        let drift = places.zip(worked).and_then(|(places, (_, routes))| drift_of_the_result(routes, places));
        Self {
            truth,
            answer,
            graded,
            worked,
            theirs: answer.beside(truth, graded),
            ours: floats(truth).unwrap_or_default(),
            drift,
        }
    }

    /// The true working that the answer belongs to.
    pub fn sheet(&self) -> Option<&'a Sheet> {
        let (question, routes) = self.worked?;
        routes.asked().survey.sheet(question.line.and_then(|place| place.site))
    }

    pub fn rounding_may_count(&self) -> bool {
        !self.graded.grading.is_a_matter_of_kind && !self.answer.has_tolerance() && !Answer::is_coarse(self.graded)
    }

    /// For an answer that is known not to be off by its rounding.
    pub fn without_drift(self) -> Self {
        Self { drift: None, ..self }
    }

    fn is_within_the_drift(&self, times: f64) -> bool {
        let widened = |(range, ours): (&[f64; 2], &f64)| range.map(|end| ours + times * (end - ours));
        let ranges = self.drift.as_ref().map(|drift| drift.iter().zip(&self.ours).map(widened).collect::<Vec<_>>());
        !self.graded.grading.is_a_matter_of_kind && ranges.is_some_and(|ranges| self.theirs.is_within(&ranges))
    }

    /// Whether rounding along the way explains the answer, by one of our methods.
    pub fn is_explained_by_rounding(&self) -> bool {
        self.is_within_the_drift(1.0)
    }

    /// Whether rounding could explain it, by a method that is twice as touchy as any of ours.
    pub fn has_drifted(&self) -> bool {
        self.is_within_the_drift(2.0)
    }

    /// Coarse decimals count too, if they match in several entries that were wrong.
    fn is_given_by(&self, slipped: &Value) -> bool {
        if slipped.fault().is_some()
            || (!self.answer.has_tolerance() && is_far_off(slipped, &self.graded.value) == Some(true))
        {
            return false;
        }
        let may_be_coarse = || {
            self.answer.places().is_some()
                && self.graded.grading.marks.iter().filter(|mark| **mark == Verdict::Wrong).count() > 1
        };
        self.answer.against(slipped).is_ok_and(|graded| match graded.grading.verdict {
            Verdict::Correct => true,
            Verdict::Close => may_be_coarse(),
            Verdict::Wrong => false,
        })
    }

    pub fn fit(&self, slipped: &Value) -> Option<Fit> {
        match self.is_given_by(slipped) {
            true => Some(Fit::Exact),
            false => self.drift.as_ref().and_then(|_| self.entry_for_entry(&floats(slipped)?)),
        }
    }

    fn entry_for_entry(&self, slipped: &[f64]) -> Option<Fit> {
        if self.theirs.is(slipped) {
            return (!self.theirs.is(&self.ours)).then_some(Fit::Exact);
        }
        let drift = self.drift.as_ref().filter(|drift| drift.len() == slipped.len() && !self.has_drifted())?;
        let moved = slipped
            .iter()
            .zip(drift)
            .map(|(entry, [low, high])| [entry - (high - low) / 2.0, entry + (high - low) / 2.0]);
        self.theirs.is_within(&moved.collect::<Vec<_>>()).then_some(Fit::Drifted)
    }

    /// For a result that is laid out as the truth is.
    pub fn fit_of_numbers(&self, slipped: &[f64]) -> Option<Fit> {
        let in_another_form = || {
            let like = self.truth.quantity().filter(|like| like.has_entries() && like.count() == slipped.len())?;
            (!has_letters(self.truth) && !is_no_multiple(slipped, &self.theirs.entries)?).then_some(())?;
            let entries = slipped.iter().enumerate();
            let quantity =
                entries.fold(like, |whole, (at, entry)| whole.with_entry(at, |_| Num::approximately(*entry)));
            self.is_given_by(&self.truth.with_quantity(quantity)).then_some(Fit::Exact)
        };
        self.entry_for_entry(slipped).or_else(in_another_form)
    }

    pub fn evidence(&self, fit: Fit) -> Evidence {
        let mut theirs = self.theirs.clone();
        for (unit, [low, high]) in
            theirs.units.iter_mut().zip(self.drift.iter().flatten().filter(|_| fit == Fit::Drifted))
        {
            *unit += high - low;
        }
        Evidence::of(&theirs, &self.ours)
    }
}

fn has_letters(value: &Value) -> bool {
    value.find_number(&mut |number| number.has_letters().then_some(())).is_some()
}
