//! Which intermediate the wrong entries of an answer hang on, found by moving each and seeing what moves with it.

use super::case::Case;
use super::circuit::{Name, Pin};
use super::question::may_go_on;
use super::route::Route;
use crate::working::floats::agree;
use crate::working::{Named, Naming, Op};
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
    node: usize,
    /// The entries of it that would have to be wrong.
    entries: Vec<usize>,
    /// How many entries of the result hang on those.
    reach: usize,
    /// Whether nothing else in the result hangs on any of it.
    is_all_of_it: bool,
}

fn result_with(route: &Route, node: usize, entries: Vec<(usize, f64)>) -> Option<DVector<f64>> {
    let result = route.result(&route.circuit.run(&[Pin { node, entries, unit: 0.0 }]))?;
    result.iter().all(|entry| entry.is_finite()).then(|| DVector::from_vec(result))
}

fn examined<'a>(route: &Route, (node, name): (usize, &'a Name), truth: &[f64], wrong: &[usize]) -> Option<Suspect<'a>> {
    // An odd step cancels nowhere by chance.
    const STEP: f64 = 7.0 / 101.0;
    let value = &route.circuit.nodes[node].value.entries;
    let is_the_result = value.len() == truth.len() && value.iter().zip(truth).all(|(a, b)| agree(*a, *b));
    (value.len() <= MOST_ENTRIES && !is_the_result).then_some(())?;
    let (mut entries, mut reached, mut is_all_of_it) = (Vec::new(), Vec::new(), true);
    for (at, entry) in value.iter().enumerate() {
        let Some(result) = result_with(route, node, vec![(at, entry + STEP)]) else { continue };
        let changed: Vec<_> = (0..truth.len()).filter(|place| !agree(result[*place], truth[*place])).collect();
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
        named: &name.named,
        node,
        entries,
        reach: reached.len(),
        is_all_of_it,
    })
}

/// Whether some value of the suspect gives the whole answer, by Gauss-Newton from its true value.
fn can_give(route: &Route, suspect: &Suspect, answer: &[f64]) -> Option<bool> {
    const STEP: f64 = 1e-6;
    const NEAR: f64 = 2e-3;
    let (target, start) = (DVector::from_column_slice(answer), &route.circuit.nodes[suspect.node].value.entries);
    let result = |point: &DVector<f64>| {
        result_with(route, suspect.node, suspect.entries.iter().copied().zip(point.iter().copied()).collect())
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

pub fn find<'a>(case: &Case<'a>) -> Vec<&'a Named> {
    let Some((question, routes)) = case.worked else { return vec![] };
    let (route, truth, wrong) = (routes.asked(), &case.ours, case.graded.wrong());
    let has_its_shape = case.truth.quantity().is_some()
        && case.graded.entries.len() == truth.len()
        && case.theirs.entries.len() == truth.len();
    if !has_its_shape || !(2..=MOST_ENTRIES).contains(&truth.len()) || wrong.is_empty() {
        return vec![];
    }
    let is_shown = |(node, name): &(usize, &Name)| {
        let is_worked = name.named.expression.formula().is_some() && !route.circuit.nodes[*node].operands.is_empty();
        let is_on_the_sheet = name.place.site == question.line.and_then(|place| place.site);
        is_worked && is_on_the_sheet && matches!(name.named.expression.op(), Op::Name(_, Naming::Shown, _))
    };
    let candidates =
        route.circuit.definitions().take_while(|(_, name)| Some(&name.place) != question.line).filter(is_shown);
    let mut suspects: Vec<_> = candidates
        .take(MOST_NAMES)
        .take_while(|_| may_go_on())
        .filter_map(|name| examined(route, name, truth, &wrong))
        // One wrong entry of it for each wrong entry of the answer explains nothing.
        .filter(|suspect| suspect.entries.len() < wrong.len() || (suspect.is_all_of_it && wrong.len() < truth.len()))
        .collect();
    suspects.reverse();
    suspects.sort_by_key(|suspect| (suspect.reach, suspect.entries.len()));
    suspects.truncate(MOST_FITTED);
    let fits =
        |suspect: &&Suspect| suspect.entries.len() <= 4 && can_give(route, suspect, &case.theirs.entries) == Some(true);
    let mut chosen: Vec<_> = suspects.iter().filter(fits).take(MOST_SUSPECTS).collect();
    // When everything is wrong, everything hangs on something.
    if chosen.is_empty() && wrong.len() < truth.len() {
        chosen.extend(suspects.iter().filter(|suspect| suspect.reach == wrong.len()).take(MOST_SUSPECTS));
    }
    chosen.iter().map(|suspect| suspect.named).collect()
}
