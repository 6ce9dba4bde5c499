//! An error carried forward: an answer that is right, given an earlier wrong one.

use super::answer::Answer;
use super::slips::{Survey, reproduces};
use super::{Case, Claim, Diagnosis};
use crate::eval::rewrite::Product;
use crate::eval::why::Found;
use crate::eval::{Mistake, Rewrite, Value};
use crate::number::linear::{identity, product};
use crate::working::{Quantity, say};
use std::cell::Cell;

const MOST_REMEMBERED: usize = 16;

#[derive(Clone)]
struct WrongAnswer {
    line: usize,
    truth: Quantity,
    theirs: Quantity,
}

/// The latest wrong answers of a session. They are known again by their true values, wherever those turn up.
#[derive(Clone, Default)]
pub struct WrongAnswers(Vec<WrongAnswer>);

/// Puts the student's values in for the true ones.
struct Carrying<'a> {
    answers: &'a [WrongAnswer],
    latest_used: Cell<Option<usize>>,
}

impl Carrying<'_> {
    fn theirs(&self, value: &Quantity) -> Option<&Quantity> {
        let wrong = self.answers.iter().find(|wrong| wrong.truth.is_same_as(value))?;
        self.latest_used.set(self.latest_used.get().max(Some(wrong.line)));
        Some(&wrong.theirs)
    }
}

impl Rewrite for Carrying<'_> {
    fn value(&self, value: &Value) -> Option<Value> {
        Some(value.with_quantity(self.theirs(&value.quantity()?)?.clone()))
    }

    /// The earlier answer may be some of the factors of a longer product.
    fn product(&self, Product { factors, .. }: Product) {
        for (start, end) in
            (0..factors.len()).flat_map(|start| (start + 2..=factors.len()).map(move |end| (start, end)))
        {
            let Some(size) = factors[start].value.as_matrix().map(|first| first.nrows()) else { continue };
            let matrices = factors[start..end]
                .iter()
                .map(|factor| factor.value.as_matrix().filter(|matrix| matrix.shape() == (size, size)));
            let Some(run) = matrices.collect::<Option<Vec<_>>>().filter(|run| run.len() <= 6) else { continue };
            if let Some(theirs) = self.theirs(&product(run.into_iter()).into()) {
                factors[start].value = factors[start].value.with_quantity(theirs.clone());
                for factor in &mut factors[start + 1..end] {
                    factor.value = factor.value.with_quantity(identity(size).into());
                }
                return;
            }
        }
    }
}

impl WrongAnswers {
    fn add(&mut self, line: usize, truth: Quantity, theirs: Quantity) {
        self.0.retain(|wrong| !wrong.truth.is_same_as(&truth));
        self.0.insert(0, WrongAnswer { line, truth, theirs });
        self.0.truncate(MOST_REMEMBERED);
    }

    pub(super) fn forget(&mut self, truth: &Value) {
        if let Some(truth) = (!self.0.is_empty()).then(|| truth.quantity()).flatten() {
            self.0.retain(|wrong| !wrong.truth.is_same_as(&truth));
        }
    }

    pub(super) fn remember_whole(&mut self, line: usize, truth: &Value, answer: &Answer) {
        if let Some((truth, theirs)) = truth.quantity().zip(answer.in_place_of(truth)) {
            self.add(line, truth, theirs);
        }
    }

    /// A wrong entry is remembered as the whole that it is in, so that it is not taken for any equal number.
    pub(super) fn remember(&mut self, line: usize, case: &Case, subject: Option<&Found>) {
        let part_of = subject
            .and_then(|found| Some((found.name.value()?, &found.places)))
            .filter(|(whole, places)| whole.count() > places.len());
        let Some(((whole, places), part)) = part_of.zip(case.answer.in_place_of(case.truth)) else {
            return self.remember_whole(line, case.truth, case.answer);
        };
        let so_far =
            self.0.iter().find(|wrong| wrong.truth.is_same_as(whole)).map_or(whole, |wrong| &wrong.theirs).clone();
        let theirs = places
            .iter()
            .zip(part.entries())
            .fold(so_far, |theirs, (at, entry)| theirs.with_entry(*at, |_| entry.clone()));
        self.add(line, whole.clone(), theirs);
    }

    /// The line of the earlier answer that this one is right after.
    pub(super) fn carried_into(&self, case: &Case) -> Option<(usize, Diagnosis)> {
        let (question, own) = (case.question?, case.truth.quantity());
        // The same question again is the same mistake again.
        let others: Vec<_> = self
            .0
            .iter()
            .filter(|wrong| own.as_ref().is_none_or(|own| !wrong.truth.is_same_as(own)))
            .cloned()
            .collect();
        let as_values = |answers: &[WrongAnswer]| {
            let carrying = Carrying { answers, latest_used: Cell::new(None) };
            let result = question.redone(Some(&carrying), vec![])?;
            carrying.latest_used.get().filter(|_| reproduces(case, &result))
        };
        let as_intermediates = || {
            let survey = Survey::of(question, case.sheet);
            survey.sheets().find_map(|(site, sheet)| {
                sheet.definitions().filter(|named| named.expression.formula().is_some()).find_map(|named| {
                    let wrong = others
                        .iter()
                        .find(|wrong| named.expression.value().is_some_and(|value| wrong.truth.is_same_as(value)))?;
                    let result = survey.replacing(site, &named.key, wrong.theirs.clone())?;
                    reproduces(case, &result).then_some(wrong.line)
                })
            })
        };
        others.first()?;
        let line = others.chunks(1).find_map(as_values).or_else(|| as_values(&others)).or_else(as_intermediates)?;
        let advice = say!(
            "This is right given your answer on line {}, so the error is there. Mend that, and work this again.",
            line
        );
        Some((line, Diagnosis { mistake: Mistake::Carried, claim: Claim::Likely, advice }))
    }
}
