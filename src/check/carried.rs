//! An error carried forward: an answer that is right, given an earlier wrong one.

use super::answer::Answer;
use super::case::{Case, Fit};
use super::evidence::{Evidence, digits};
use super::{Claim, Diagnosis};
use crate::eval::rewrite::Product;
use crate::eval::{Binding, Mistake, Origin, Rewrite, Value};
use crate::number::linear::{identity, product};
use crate::syntax::tree::{Expr, Kind};
use crate::working::floats::Floats;
use crate::working::{Quantity, say};
use std::cell::Cell;
use std::collections::BTreeSet;
use std::rc::Rc;

const MOST_REMEMBERED: usize = 16;

/// A value of so many digits is known again in any question. A shorter one is met by chance.
const DISTINCTIVE: f64 = 5.0;
/// In digits: someone who goes on with a question is expected to go on from their own answer.
const OF_BEING_RELATED: f64 = 1.0;

/// What a question is about: its variables, and the calls and the data that are typed in it or in them.
#[derive(Default)]
struct Sources {
    variables: Vec<Rc<Binding>>,
    texts: BTreeSet<String>,
}

impl Sources {
    fn of(origin: Option<&Origin>) -> Self {
        let mut sources = Self::default();
        origin.into_iter().for_each(|origin| sources.gather(origin));
        sources
    }

    fn gather(&mut self, origin: &Origin) {
        match origin {
            Origin::Formula { formula, variables, .. } => {
                self.gather_typed(&formula.expr, &formula.text);
                self.variables.extend(variables.values().cloned());
                variables.values().filter_map(|binding| binding.origin.as_deref()).for_each(|own| self.gather(own));
            }
            Origin::WorkingOf(origin) | Origin::Named(origin, ..) => self.gather(origin),
            Origin::Product(matrices) => self.texts.extend(matrices.iter().map(|(call, _)| call.clone())),
        }
    }

    fn gather_typed(&mut self, expr: &Expr, text: &str) {
        const LONGEST: usize = 400;
        let typed = Some(expr.span.of(text)).filter(|typed| typed.len() <= LONGEST).unwrap_or_default();
        // Every question has the origin and the axes.
        let is_particular = typed.bytes().filter(|digit| (b'2'..=b'9').contains(digit)).count() >= 2;
        match expr.kind {
            Kind::Call(_) if !typed.is_empty() => drop(self.texts.insert(typed.replace(' ', ""))),
            Kind::Tuple(_) | Kind::Rows(_) if is_particular => drop(self.texts.insert(typed.replace(' ', ""))),
            _ => {}
        }
        expr.children().into_iter().take(LONGEST).for_each(|part| self.gather_typed(part, text));
    }

    fn meets(&self, other: &Self) -> bool {
        let is_shared = |own: &Rc<Binding>| other.variables.iter().any(|theirs| Rc::ptr_eq(own, theirs));
        !self.texts.is_disjoint(&other.texts) || self.variables.iter().any(is_shared)
    }
}

#[derive(Clone)]
struct WrongAnswer {
    line: usize,
    sources: Rc<Sources>,
    truth: Quantity,
    theirs: Quantity,
}

/// The latest wrong answers of a session. They are known again by their true values.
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
    fn add(&mut self, line: usize, origin: Option<&Origin>, truth: Quantity, theirs: Quantity) {
        self.0.retain(|wrong| !wrong.truth.is_same_as(&truth));
        self.0.insert(0, WrongAnswer { line, sources: Sources::of(origin).into(), truth, theirs });
        self.0.truncate(MOST_REMEMBERED);
    }

    pub(super) fn forget(&mut self, truth: &Value) {
        if let Some(truth) = (!self.0.is_empty()).then(|| truth.quantity()).flatten() {
            self.0.retain(|wrong| !wrong.truth.is_same_as(&truth));
        }
    }

    pub(super) fn remember_whole(&mut self, line: usize, origin: Option<&Origin>, truth: &Value, answer: &Answer) {
        if let Some((truth, theirs)) = truth.quantity().zip(answer.in_place_of(truth)) {
            self.add(line, origin, truth, theirs);
        }
    }

    /// A wrong entry is remembered as the whole that it is in, so that it is not taken for any equal number.
    pub(super) fn remember(&mut self, line: usize, case: &Case) {
        let origin = case.worked.map(|(question, _)| question.origin);
        let part_of = case
            .worked
            .and_then(|(_, routes)| routes.subject.as_ref())
            .and_then(|found| Some((found.name.value()?, &found.places)))
            .filter(|(whole, places)| whole.count() > places.len());
        let Some(((whole, places), part)) = part_of.zip(case.answer.in_place_of(case.truth)) else {
            return self.remember_whole(line, origin, case.truth, case.answer);
        };
        let so_far =
            self.0.iter().find(|wrong| wrong.truth.is_same_as(whole)).map_or(whole, |wrong| &wrong.theirs).clone();
        let theirs = places
            .iter()
            .zip(part.entries())
            .fold(so_far, |theirs, (at, entry)| theirs.with_entry(*at, |_| entry.clone()));
        self.add(line, origin, whole.clone(), theirs);
    }

    /// The line of the earlier answer that this one is right after.
    pub(super) fn carried_into(&self, case: &Case) -> Option<(usize, Diagnosis)> {
        let ((question, routes), own) = (case.worked.filter(|_| !self.0.is_empty())?, case.truth.quantity());
        let sources = Sources::of(Some(question.origin));
        let is_distinctive = |truth: &Quantity| {
            let entries = Floats::of(truth).map(|floats| floats.entries).unwrap_or_default();
            entries
                .iter()
                .filter(|entry| **entry != 0.0 && **entry != 1.0)
                .map(|entry| digits(*entry, 0.0))
                .sum::<f64>()
                >= DISTINCTIVE
        };
        // The same question again is the same mistake again.
        let may_be_carried = |wrong: &&WrongAnswer| {
            own.as_ref().is_none_or(|own| !wrong.truth.is_same_as(own))
                && (wrong.sources.meets(&sources) || is_distinctive(&wrong.truth))
        };
        let others: Vec<_> = self.0.iter().filter(may_be_carried).cloned().collect();
        let as_values = |answers: &[WrongAnswer]| {
            let carrying = Carrying { answers, latest_used: Cell::new(None) };
            let result = question.redone(Some(&carrying), vec![])?;
            carrying.latest_used.get().zip(case.fit(&result))
        };
        let as_intermediates = || {
            routes.asked().survey.sheets().find_map(|sheet| {
                sheet.definitions().filter(|named| named.expression.formula().is_some()).find_map(|named| {
                    let value = named.expression.value()?;
                    let wrong = others.iter().find(|wrong| wrong.truth.is_same_as(value))?;
                    let result = question.redone(None, vec![(sheet.place(named), wrong.theirs.clone())])?;
                    Some((wrong.line, case.fit(&result)?))
                })
            })
        };
        others.first()?;
        let (line, fit) =
            others.chunks(1).find_map(as_values).or_else(|| as_values(&others)).or_else(as_intermediates)?;
        let claim = Evidence(case.evidence(fit).0 + OF_BEING_RELATED).claim(others.len());
        let claim = claim.or((fit == Fit::Exact).then_some(Claim::Possible))?;
        let advice = say!(
            "This is right given your answer on line {}, so the error is there. Mend that, and work this again.",
            line
        );
        Some((line, Diagnosis { mistake: Mistake::Carried, claim, advice }))
    }
}
