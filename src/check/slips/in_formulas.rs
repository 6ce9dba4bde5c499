//! A formula remembered wrongly: any named quantity's, with one small change.

use super::{Survey, reproduces};
use crate::check::Case;
use crate::check::advice::in_letters;
use crate::check::question::may_go_on;
use crate::eval::Mistake;
use crate::working::{Change, Changed, Expression, Line, Naming, Nature, Op, Quantity, say};

const MOST_TRIED: usize = 700;

fn is_a_length(divisor: &Expression) -> bool {
    match (divisor.op(), divisor.operands()) {
        (Op::Length, _) => true,
        (Op::Multiply, factors) => factors.iter().all(is_a_length),
        (Op::Dot, [u, v]) => u.is(v),
        (Op::Name(..), [formula]) => is_a_length(formula),
        _ => false,
    }
}

fn is_a_w(divisor: &Expression) -> bool {
    match (divisor.op(), divisor.operands()) {
        (Op::Entry(at), [whole]) => {
            whole.nature() == Nature::Homogeneous && whole.value().is_some_and(|value| at + 1 == value.count())
        }
        (Op::Name(..), [formula]) => is_a_w(formula),
        _ => false,
    }
}

/// Some changes are mistakes with a name of their own.
fn mistake(change: &Change) -> Mistake {
    match change {
        Change::Undivided(divisor) if is_a_length(divisor) => Mistake::NotNormalized,
        Change::Undivided(divisor) if is_a_w(divisor) => Mistake::NoDivide,
        Change::Reordered => Mistake::Order,
        Change::Transposed => Mistake::Transposed,
        _ => Mistake::Formula,
    }
}

/// The student's likely formula beside the right one. In a matrix, only the entry that differs.
fn side_by_side(name: &Expression, right: &Expression, changed: &Changed) -> Option<Line> {
    let (right, label) = (right.to_be_changed(), in_letters(name));
    let (Op::Grid { columns }, Op::Grid { .. }) = (right.op(), changed.formula.op()) else {
        let (theirs, ours) = (in_letters(&changed.formula), in_letters(right));
        return Some(match name.is_unnamed() {
            true => say!("you seem to have {}; it is {}.", theirs, ours),
            false => say!("you seem to have {} = {}; it is {} = {}.", label, theirs, label, ours),
        });
    };
    let entries = || right.operands().iter().zip(changed.formula.operands()).enumerate();
    let differing: Vec<_> = entries().filter(|(_, (ours, theirs))| ours.number() != theirs.number()).collect();
    let entry = |(at, (ours, theirs)): &(usize, (&Expression, &Expression))| {
        say!("entry ({},{}) is {} and not {}", at / columns + 1, at % columns + 1, in_letters(ours), in_letters(theirs))
    };
    Some(match &differing[..] {
        [(at, (ours, theirs))] => say!(
            "you seem to have {} for entry ({},{}) of {}; it is {}.",
            in_letters(theirs),
            at / columns + 1,
            at % columns + 1,
            label,
            in_letters(ours)
        ),
        several => say!("look at {} again: {}.", label, Line::join(several.iter().take(3).map(entry), "; ")),
    })
}

pub fn find(case: &Case, survey: &Survey) -> Option<(Mistake, Line)> {
    let mut tried = 0;
    for (site, sheet) in survey.sheets() {
        for named in sheet
            .definitions()
            .filter(|named| matches!(named.expression.op(), Op::Name(_, Naming::Shown | Naming::Unnamed, _)))
        {
            let Some(formula) = named.expression.formula().filter(|formula| !formula.is_leaf()) else { continue };
            // A matrix of constants has no formula to show but its value.
            if !crate::check::advice::hides_its_value(formula) && matches!(formula.value(), Some(Quantity::Matrix(_))) {
                continue;
            }
            for changed in formula.changes() {
                tried += 1;
                if tried > MOST_TRIED || !may_go_on() {
                    return None;
                }
                if survey
                    .replacing(site, &named.key, changed.value.clone())
                    .is_some_and(|result| reproduces(case, &result))
                {
                    let place = site
                        .and_then(|site| survey.function_at(site))
                        .map_or("In this working,".into(), |name| format!("In `{name}`,"));
                    let (mistake, formulas) =
                        (mistake(&changed.change), side_by_side(&named.expression, formula, &changed)?);
                    return Some((mistake, say!("{} {} {}", mistake.what_happened(), place, formulas)));
                }
            }
        }
    }
    None
}
