//! The formulas that are one small change away from a given one.

use super::expression::{Expression, Function, Naming, Op};
use super::quantity::Quantity;
use crate::number::linear::embedded;

const MOST_SYMBOLS_SWAPPED: usize = 6;
const MOST_PER_FORMULA: usize = 200;
/// Nobody writes out a formula with more entries by hand.
const MOST_OPERANDS: usize = 16;

#[derive(Clone, Debug)]
pub enum Change {
    Sign,
    /// What something was not divided by.
    Undivided(Expression),
    LeftOut,
    /// Two factors that do not commute, the other way round.
    Reordered,
    Transposed,
    Swapped,
}

pub struct Changed {
    pub change: Change,
    pub formula: Expression,
    /// In the shape of the value that it stands in for.
    pub value: Quantity,
}

/// An abbreviation, as the arithmetic that can be changed.
fn opened_up(formula: &Expression) -> &Expression {
    match (formula.op(), formula.operands()) {
        (Op::Name(_, Naming::Inline | Naming::Partial, _), [inner]) => opened_up(inner),
        (Op::Means, [_, body]) if matches!(body.op(), Op::Grid { .. }) => body,
        _ => formula,
    }
}

fn has_parts(formula: &Expression) -> bool {
    !formula.is_leaf() && *formula.op() != Op::Means && formula.operands().len() <= MOST_OPERANDS
}

fn with_operand(formula: &Expression, at: usize, operand: Expression) -> Expression {
    let mut operands = formula.operands().to_vec();
    operands[at] = operand;
    match (formula.op(), &operands[..]) {
        (Op::Sum, _) => Expression::sum(operands),
        (Op::Negate, [inner]) => inner.negated(),
        (op, _) => Expression::new(op.clone(), operands),
    }
}

fn at_the_root(formula: &Expression) -> Vec<(Change, Expression)> {
    let has_entries = |part: &Expression| part.value().is_some_and(Quantity::has_entries);
    let turned_round = || Expression::new(formula.op().clone(), formula.operands().iter().rev().cloned().collect());
    let with_function = |function| Expression::new(Op::Function(function), formula.operands().to_vec());
    match (formula.op(), formula.operands()) {
        (Op::Sum, terms) => {
            let flipped = (0..terms.len()).map(|at| (Change::Sign, with_operand(formula, at, terms[at].negated())));
            let dropped =
                (0..terms.len()).map(|at| (Change::LeftOut, with_operand(formula, at, Expression::constant(0))));
            flipped.chain(dropped).collect()
        }
        (Op::Negate, [inner]) => vec![(Change::Sign, inner.clone())],
        (Op::Multiply, [left, right]) => {
            let reordered = (has_entries(left) && has_entries(right)).then(|| (Change::Reordered, turned_round()));
            [(Change::LeftOut, left.clone()), (Change::LeftOut, right.clone())].into_iter().chain(reordered).collect()
        }
        (Op::Divide, [above, below]) => {
            vec![(Change::Undivided(below.clone()), above.clone()), (Change::Swapped, turned_round())]
        }
        (Op::Cross, _) => vec![(Change::Reordered, turned_round())],
        (Op::Transpose, [inner]) => vec![(Change::Transposed, inner.clone())],
        (Op::Root | Op::Abs | Op::Power, [inner, ..]) => vec![(Change::LeftOut, inner.clone())],
        (Op::Length, [vector]) => {
            vec![(Change::LeftOut, Expression::new(Op::Dot, vec![vector.clone(), vector.clone()]))]
        }
        (Op::Function(Function::Sin), _) => vec![(Change::Swapped, with_function(Function::Cos))],
        (Op::Function(Function::Cos | Function::Tan), _) => vec![(Change::Swapped, with_function(Function::Sin))],
        (Op::Function(Function::Acos), _) => vec![(Change::Swapped, with_function(Function::Asin))],
        (Op::Function(Function::Atan2), _) => vec![(Change::Swapped, turned_round())],
        (Op::Grid { columns }, entries) if entries.len() == columns * columns => {
            let transposed = (0..entries.len()).map(|at| entries[at % columns * columns + at / columns].clone());
            let is_shift = |at: usize| at % columns == columns - 1 && at + 1 < entries.len();
            let moved_back = entries
                .iter()
                .enumerate()
                .map(|(at, entry)| if is_shift(at) { entry.negated() } else { entry.clone() });
            let grid = |entries: Vec<_>| Expression::new(formula.op().clone(), entries);
            vec![(Change::Transposed, grid(transposed.collect())), (Change::Sign, grid(moved_back.collect()))]
        }
        _ => vec![],
    }
}

fn symbols(formula: &Expression, found: &mut Vec<Expression>) {
    let formula = opened_up(formula);
    if has_parts(formula) {
        formula.operands().iter().for_each(|operand| symbols(operand, found));
    } else if formula.is_leaf()
        && *formula.op() != Op::Constant
        && !found.iter().any(|known| known.is_the_symbol(formula))
    {
        found.push(formula.clone());
    }
}

fn with_swapped(formula: &Expression, a: &Expression, b: &Expression) -> Expression {
    match opened_up(formula) {
        symbol if symbol.is_the_symbol(a) => b.clone(),
        symbol if symbol.is_the_symbol(b) => a.clone(),
        whole if has_parts(whole) => Expression::new(
            whole.op().clone(),
            whole.operands().iter().map(|operand| with_swapped(operand, a, b)).collect(),
        ),
        _ => formula.clone(),
    }
}

/// Changes that make sense of a whole formula or a whole entry, but not of a part of one.
fn as_a_whole(formula: &Expression) -> Vec<(Change, Expression)> {
    let mut found = Vec::new();
    symbols(formula, &mut found);
    let pairs = (0..found.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
    let is_alike =
        |a: &Expression, b: &Expression| a.value().zip(b.value()).is_some_and(|(a, b)| a.has_the_shape_of(b));
    let swaps = pairs
        .filter(|(first, second)| found.len() <= MOST_SYMBOLS_SWAPPED && is_alike(&found[*first], &found[*second]))
        .map(|(first, second)| (Change::Swapped, with_swapped(formula, &found[first], &found[second])));
    let is_an_arrangement = matches!(opened_up(formula).op(), Op::Grid { .. } | Op::Constant);
    swaps.chain((!is_an_arrangement).then(|| (Change::Sign, opened_up(formula).negated()))).collect()
}

fn anywhere(formula: &Expression) -> Vec<(Change, Expression)> {
    let formula = opened_up(formula);
    if !has_parts(formula) {
        return vec![];
    }
    let mut changes = at_the_root(formula);
    for (at, operand) in formula.operands().iter().enumerate() {
        let mut inside = anywhere(operand);
        if matches!(formula.op(), Op::Grid { .. } | Op::Tuple) {
            inside.extend(as_a_whole(operand));
        }
        changes.extend(inside.into_iter().map(|(change, operand)| (change, with_operand(formula, at, operand))));
    }
    changes
}

impl Expression {
    fn is_the_symbol(&self, other: &Self) -> bool {
        match (self.op(), other.op()) {
            (Op::Entry(a), Op::Entry(b)) => a == b && self.operands()[0].is(&other.operands()[0]),
            _ => self.is(other),
        }
    }

    /// The formula that `changes` makes its changes to.
    pub fn to_be_changed(&self) -> &Self {
        match (self.op(), self.operands()) {
            // A 3×3 that is then put in a 4×4.
            (Op::Means, [written, _]) if matches!(written.value(), Some(Quantity::Matrix(_))) => {
                written.to_be_changed()
            }
            _ => opened_up(self),
        }
    }

    /// Each has a value of the same shape as this formula's, and unlike it or any other.
    pub fn changes(&self) -> Vec<Changed> {
        let (Some(own), formula) = (self.value().filter(|_| *self.op() != Op::Because), self.to_be_changed()) else {
            return vec![];
        };
        let mut found: Vec<Changed> = Vec::new();
        for (change, formula) in anywhere(formula).into_iter().chain(as_a_whole(formula)).take(MOST_PER_FORMULA) {
            let value = match formula.value() {
                Some(Quantity::Matrix(block)) if block.is_square() && block.nrows() + 1 == own.shape().0 => {
                    embedded(block).into()
                }
                Some(value) => value.clone(),
                None => continue,
            };
            let is_sound = value.has_the_shape_of(own) && value.entries().all(|entry| entry.fault().is_none());
            if is_sound && !value.is_same_as(own) && !found.iter().any(|known| known.value.is_same_as(&value)) {
                found.push(Changed { change, formula, value });
            }
        }
        found
    }
}
