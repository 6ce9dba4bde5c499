//! Which intermediate the wrong entries of an answer hang on, found by moving each and seeing what moves with it.

use super::Case;
use super::question::{Question, may_go_on};
use crate::eval::scope::field_name;
use crate::number::Num;
use crate::working::{Named, Naming, Op, Quantity};
use nalgebra::{DMatrix, DVector};

const MOST_SUSPECTS: usize = 2;
const MOST_NAMES: usize = 40;
const MOST_ENTRIES: usize = 16;
/// The share of what hangs on an intermediate that must be wrong. An entry may come out right by chance.
const LEAST_SHARE: f64 = 0.7;
const MOST_FITTED: usize = 6;
const FITTING_ROUNDS: usize = 8;

struct Suspect<'a> {
    named: &'a Named,
    value: &'a Quantity,
    /// The entries of it that would have to be wrong.
    entries: Vec<usize>,
    /// How many entries of the result hang on those.
    reach: usize,
    /// Whether nothing else in the result hangs on any of it.
    is_all_of_it: bool,
}

fn result_with(question: Question, named: &Named, value: Quantity, like: &Quantity) -> Option<Quantity> {
    question.redone(None, vec![(named.key.clone(), value)])?.quantity().filter(|result| result.has_the_shape_of(like))
}

fn examined<'a>(question: Question, named: &'a Named, truth: &Quantity, wrong: &[usize]) -> Option<Suspect<'a>> {
    let value =
        named.expression.value().filter(|value| value.count() <= MOST_ENTRIES && !value.has_the_entries_of(truth))?;
    let (mut entries, mut reached, mut is_all_of_it) = (Vec::new(), Vec::new(), true);
    for at in 0..value.count() {
        // Floats are quicker than roots, and an odd step cancels nowhere by chance.
        let moved = |entry: &Num| {
            if entry.has_letters() { entry + Num::ratio(7, 101) } else { (entry + Num::ratio(7, 101)).inexact() }
        };
        let Some(result) = result_with(question, named, value.with_entry(at, moved), truth) else { continue };
        let changed: Vec<_> = (0..truth.count()).filter(|place| result.entry(*place) != truth.entry(*place)).collect();
        let explained = changed.iter().filter(|place| wrong.contains(place)).count();
        is_all_of_it &= explained == changed.len();
        if explained > 0 && explained as f64 >= LEAST_SHARE * changed.len() as f64 {
            entries.push(at);
            reached.extend(changed);
        }
    }
    reached.sort_unstable();
    reached.dedup();
    wrong.iter().all(|place| reached.contains(place)).then_some(Suspect {
        named,
        value,
        entries,
        reach: reached.len(),
        is_all_of_it,
    })
}

fn floats(quantity: &Quantity) -> Option<DVector<f64>> {
    quantity.entries().map(Num::to_f64).collect::<Option<Vec<_>>>().map(DVector::from_vec)
}

/// Whether some value of the suspect gives the whole answer, by Gauss-Newton from its true value.
fn can_give(question: Question, suspect: &Suspect, truth: &Quantity, answer: &Quantity) -> Option<bool> {
    const STEP: f64 = 1e-6;
    const NEAR: f64 = 2e-3;
    let (target, start) = (floats(answer)?, floats(suspect.value)?);
    let result = |point: &DVector<f64>| {
        let moved = suspect
            .entries
            .iter()
            .zip(point)
            .fold(suspect.value.clone(), |value, (at, size)| value.with_entry(*at, |_| Num::approximately(*size)));
        floats(&result_with(question, suspect.named, moved, truth)?)
    };
    let mut point = DVector::from_iterator(suspect.entries.len(), suspect.entries.iter().map(|at| start[*at]));
    for _ in 0..FITTING_ROUNDS {
        let here = result(&point)?;
        if (&target - &here).amax() <= NEAR * target.amax().max(1e-9) {
            return Some(true);
        }
        let slope = |at: usize| {
            let (mut moved, step) = (point.clone(), STEP * point[at].abs().max(1.0));
            moved[at] += step;
            Some((result(&moved)? - &here) / step)
        };
        let slopes = DMatrix::from_columns(&(0..point.len()).map(slope).collect::<Option<Vec<_>>>()?);
        let damping = DMatrix::identity(point.len(), point.len()) * 1e-9;
        point += (slopes.tr_mul(&slopes) + damping).lu().solve(&slopes.tr_mul(&(&target - here)))?;
    }
    Some(false)
}

pub fn find(case: &Case) -> Vec<String> {
    let (Some(question), Some(truth), Some(answer)) =
        (case.question, case.truth.quantity(), case.graded.value.quantity())
    else {
        return vec![];
    };
    let wrong = case.graded.wrong();
    if !truth.has_entries() || !truth.has_the_shape_of(&answer) || truth.count() > MOST_ENTRIES || wrong.is_empty() {
        return vec![];
    }
    let is_shown = |named: &&Named| {
        named.expression.formula().is_some() && matches!(named.expression.op(), Op::Name(_, Naming::Shown, _))
    };
    let candidates =
        case.sheet.definitions().take_while(|named| Some(named.key.as_str()) != question.line).filter(is_shown);
    let mut suspects: Vec<_> = candidates
        .take(MOST_NAMES)
        .take_while(|_| may_go_on())
        .filter_map(|named| examined(question, named, &truth, &wrong))
        // One wrong entry of it for each wrong entry of the answer explains nothing.
        .filter(|suspect| suspect.entries.len() < wrong.len() || (suspect.is_all_of_it && wrong.len() < truth.count()))
        .collect();
    suspects.reverse();
    suspects.sort_by_key(|suspect| (suspect.reach, suspect.entries.len()));
    suspects.truncate(MOST_FITTED);
    let fits =
        |suspect: &&Suspect| suspect.entries.len() <= 4 && can_give(question, suspect, &truth, &answer) == Some(true);
    let mut chosen: Vec<_> = suspects.iter().filter(fits).take(MOST_SUSPECTS).collect();
    // When everything is wrong, everything hangs on something.
    if chosen.is_empty() && wrong.len() < truth.count() {
        chosen.extend(suspects.iter().filter(|suspect| suspect.reach == wrong.len()).take(MOST_SUSPECTS));
    }
    chosen.iter().map(|suspect| field_name(&suspect.named.key)).collect()
}
