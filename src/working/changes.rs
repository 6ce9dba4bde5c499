//! The formulas that are one small change away from a given one.

use super::expression::{Expression, Function, Naming, Op};
use super::quantity::Quantity;
use crate::number::Num;

const MOST_SYMBOLS_SWAPPED: usize = 6;
const MOST_PER_FORMULA: usize = 300;
/// Nobody writes out a formula with more entries by hand.
const MOST_OPERANDS: usize = 16;

#[derive(Clone, Debug)]
pub enum Change {
    Sign,
    /// What something was not divided by.
    Undivided(Expression),
    LeftOut,
    /// A constant that something is multiplied by, left out.
    LostFactor,
    /// Two factors that do not commute, the other way round.
    Reordered,
    Transposed,
    Swapped,
    OtherSymbol,
    /// Brackets or an operator in the wrong place.
    Regrouped,
    OtherConstant,
    /// A 0 on a matrix's diagonal, left at 1.
    AsInTheIdentity,
    /// Degrees handed to a sine, a cosine or a tangent that takes radians.
    InRadians,
    /// A quotient of whole numbers without its remainder.
    Truncated,
    RoundedDown,
    Unrounded,
}

#[derive(Clone)]
pub struct Changed {
    pub change: Change,
    pub formula: Expression,
}

impl From<(Change, Expression)> for Changed {
    fn from((change, formula): (Change, Expression)) -> Self {
        Self { change, formula }
    }
}

type Changes = Vec<(Change, Expression)>;

/// An abbreviation, as the arithmetic that can be changed.
fn opened_up(formula: &Expression) -> &Expression {
    match (formula.op(), formula.operands()) {
        (Op::Name(_, Naming::Inline | Naming::Partial, _), [inner]) => opened_up(inner),
        (Op::Means, [_, body]) if matches!(body.op(), Op::Grid { .. }) => body,
        (Op::Because, [outcome, ..]) => opened_up(outcome),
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

fn made(op: Op, operands: &[&Expression]) -> Expression {
    Expression::new(op, operands.iter().copied().cloned().collect())
}

fn constant(formula: &Expression) -> Option<&Num> {
    (*formula.op() == Op::Constant).then(|| formula.number())?
}

/// A sum with an operation on only one of its terms, as when its brackets are lost.
fn on_one_term(sum: &Expression, is_last: bool, operate: impl Fn(&Expression) -> Expression) -> Option<Expression> {
    let sum = Some(opened_up(sum)).filter(|sum| *sum.op() == Op::Sum)?;
    let at = if is_last { sum.operands().len() - 1 } else { 0 };
    Some(with_operand(sum, at, operate(&sum.operands()[at])))
}

/// A number is added to each entry of a vector, as a program would.
fn added(number: &Expression, other: &Expression) -> Expression {
    let plus = |other: Expression| Expression::sum([number.clone(), other]);
    match (number.value(), other.value()) {
        (Some(Quantity::Number(_)), Some(Quantity::Vector(vector))) => {
            Expression::new(Op::Tuple, (0..vector.len()).map(|at| plus(other.part(at))).collect())
        }
        _ => plus(other.clone()),
    }
}

/// k·a + b as k·(a + b).
fn with_a_longer_reach(product: &Expression, other: &Expression) -> Option<Expression> {
    let (is_negated, product) = product.without_sign();
    let (Op::Multiply, [factor, own]) = (product.op(), product.operands()) else { return None };
    let own = if is_negated { own.negated() } else { own.clone() };
    Some(factor.product(&Expression::sum([own, other.clone()])))
}

fn regrouped(formula: &Expression) -> Vec<Option<Expression>> {
    match (formula.op(), formula.operands()) {
        (Op::Divide, [above, below]) => vec![
            match (below.op(), below.operands()) {
                (Op::Multiply, [first, second]) => Some(made(Op::Multiply, &[&above.quotient(first), second])),
                _ => on_one_term(below, false, |first| above.quotient(first)),
            },
            on_one_term(above, true, |last| last.quotient(below)),
            Some(above.product(below)),
        ],
        (Op::Multiply, [left, right]) => vec![
            on_one_term(right, false, |first| left.product(first)),
            on_one_term(left, true, |last| last.product(right)),
            Some(added(left, right)),
        ],
        (Op::Sum, [first, second]) => vec![with_a_longer_reach(first, second), with_a_longer_reach(second, first)],
        (Op::Negate, [inner]) => vec![on_one_term(inner, false, Expression::negated)],
        (Op::Root, [inner]) => vec![on_one_term(inner, false, |first| made(Op::Root, &[first]))],
        (Op::Power, [base, exponent]) => {
            vec![Some(exponent.product(base)), on_one_term(base, true, |last| made(Op::Power, &[last, exponent]))]
        }
        _ => vec![],
    }
}

fn with_other_constants(formula: &Expression) -> Vec<Expression> {
    let mut found = Vec::new();
    for (at, operand) in formula.operands().iter().enumerate() {
        let others = match (formula.op(), constant(operand)) {
            (Op::Sum, Some(term)) if term.to_i64().is_some() => vec![term + 1, term - 1, term + 2, term - 2],
            (Op::Multiply | Op::Divide, Some(factor)) => vec![factor * 2, factor / 2],
            (Op::Power, Some(exponent)) if at == 1 => vec![exponent + 1, exponent - 1],
            _ => vec![],
        };
        let others = others.into_iter().map(|other| Expression::leaf(Op::Constant, other));
        found.extend(others.map(|other| with_operand(formula, at, other)));
    }
    found
}

/// What calculators and programs do to numbers.
fn by_a_machine(formula: &Expression) -> Changes {
    match (formula.op(), formula.operands()) {
        (Op::Function(Function::Sin | Function::Cos | Function::Tan), [angle])
            if let Some(Quantity::Angle(angle)) = angle.value() =>
        {
            let size = Expression::leaf(Op::Value, angle.degrees().clone());
            vec![(Change::InRadians, with_operand(formula, 0, made(Op::InRadians, &[&size])))]
        }

        (Op::Function(Function::Floor), [raised])
            if let (Op::Sum, [terms @ .., half]) = (raised.op(), raised.operands())
                && constant(half) == Some(&Num::ratio(1, 2)) =>
        {
            let unrounded = Expression::sum(terms.iter().cloned());
            vec![(Change::RoundedDown, with_operand(formula, 0, unrounded.clone())), (Change::Unrounded, unrounded)]
        }
        (Op::Grid { columns }, entries) if entries.len() == columns * columns => {
            let zeros =
                (0..entries.len()).step_by(columns + 1).filter(|at| constant(&entries[*at]).is_some_and(Num::is_zero));
            zeros.map(|at| (Change::AsInTheIdentity, with_operand(formula, at, Expression::constant(1)))).collect()
        }
        _ => vec![],
    }
}

fn at_the_root(formula: &Expression) -> Changes {
    let regrouped = regrouped(formula).into_iter().flatten().map(|other| (Change::Regrouped, other));
    let constants = with_other_constants(formula).into_iter().map(|other| (Change::OtherConstant, other));
    [misremembered(formula), by_a_machine(formula), regrouped.chain(constants).collect()].concat()
}

fn misremembered(formula: &Expression) -> Changes {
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
            let without_the_first = if constant(left).is_some() { Change::LostFactor } else { Change::LeftOut };
            [(Change::LeftOut, left.clone()), (without_the_first, right.clone())].into_iter().chain(reordered).collect()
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

fn is_alike(a: &Expression, b: &Expression) -> bool {
    a.value().zip(b.value()).is_some_and(|(a, b)| a.has_the_shape_of(b))
}

/// A sum without a constant that several of its terms are multiplied by.
fn without_a_shared_factor(formula: &Expression) -> Option<Expression> {
    let split = |term: &Expression| {
        let (is_negated, size) = term.without_sign();
        let (Op::Multiply, [factor, rest]) = (size.op(), size.operands()) else { return None };
        Some((constant(factor)?.clone(), if is_negated { rest.negated() } else { rest.clone() }))
    };
    let terms = Some(formula.operands()).filter(|_| *formula.op() == Op::Sum)?;
    let (shared, _) = terms.iter().find_map(split)?;
    let without =
        |term: &Expression| split(term).filter(|own| own.0 == shared).map_or_else(|| term.clone(), |own| own.1);
    Some(Expression::sum(terms.iter().map(without)))
}

fn truncated(formula: &Expression) -> Option<(Change, Expression)> {
    let is_whole = |part: &Expression| part.number().and_then(Num::to_i64).is_some();
    let applies = *formula.op() == Op::Divide
        && formula.operands().iter().all(is_whole)
        && !formula.number()?.is_known_negative();
    applies.then(|| (Change::Truncated, made(Op::Function(Function::Floor), &[formula])))
}

/// One change, made in each of a vector's entries.
fn in_each_entry(formula: &Expression) -> Changes {
    let (Op::Tuple, entries @ [first, ..]) = (formula.op(), formula.operands()) else { return vec![] };
    if !has_parts(formula) || !entries.iter().all(|entry| entry.is_built_like(first)) {
        return vec![];
    }
    let each: Vec<_> = entries.iter().map(|entry| anywhere(entry, &at_the_root)).collect();
    if each.iter().any(|own| own.len() != each[0].len()) {
        return vec![];
    }
    let together = |at: usize| Expression::new(Op::Tuple, each.iter().map(|own| own[at].1.clone()).collect());
    each[0].iter().enumerate().map(|(at, (change, _))| (change.clone(), together(at))).collect()
}

/// Changes that make sense of a whole formula or a whole entry, but not of a part of one.
fn as_a_whole(formula: &Expression) -> Changes {
    let mut found = Vec::new();
    symbols(formula, &mut found);
    let pairs = (0..found.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
    let swaps = pairs
        .filter(|(first, second)| found.len() <= MOST_SYMBOLS_SWAPPED && is_alike(&found[*first], &found[*second]))
        .map(|(first, second)| (Change::Swapped, with_swapped(formula, &found[first], &found[second])));
    let is_an_arrangement = matches!(opened_up(formula).op(), Op::Grid { .. } | Op::Constant);
    let negated = (!is_an_arrangement).then(|| (Change::Sign, opened_up(formula).negated()));
    swaps.chain(negated).chain(without_a_shared_factor(formula).map(|other| (Change::LostFactor, other))).collect()
}

fn anywhere(formula: &Expression, at_the_root: &dyn Fn(&Expression) -> Changes) -> Changes {
    let formula = opened_up(formula);
    if !has_parts(formula) {
        return vec![];
    }
    let mut changes = at_the_root(formula);
    for (at, operand) in formula.operands().iter().enumerate() {
        let mut inside = anywhere(operand, at_the_root);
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

    /// None of them is worked out yet, so some have no value, or the same value as this.
    pub fn changes(&self) -> Vec<Changed> {
        let formula = self.to_be_changed();
        let all = anywhere(formula, &at_the_root).into_iter().chain(as_a_whole(formula));
        all.chain(in_each_entry(formula)).chain(truncated(formula)).take(MOST_PER_FORMULA).map(Changed::from).collect()
    }

    /// With one symbol in the place of another of its shape: one of its own, or one of these.
    pub fn with_other_symbols(&self, others: &[Expression]) -> Vec<Changed> {
        let (formula, mut all) = (self.to_be_changed(), Vec::new());
        symbols(formula, &mut all);
        others.iter().for_each(|other| symbols(other, &mut all));
        let in_place_of = |part: &Expression| {
            let alike = all.iter().filter(|other| is_alike(other, part) && !other.is_the_symbol(part));
            alike.cloned().collect::<Vec<_>>()
        };
        let at_an_operand = |whole: &Expression| {
            let mut found = Vec::new();
            for (at, operand) in whole.operands().iter().enumerate() {
                if opened_up(operand).is_leaf() && *operand.op() != Op::Constant {
                    let changed = in_place_of(operand).into_iter().map(|other| with_operand(whole, at, other));
                    found.extend(changed.map(|formula| (Change::OtherSymbol, formula)));
                }
            }
            found
        };
        let whole = in_place_of(formula).into_iter().map(|other| (Change::OtherSymbol, other));
        let inside = anywhere(formula, &at_an_operand).into_iter();
        let inside = inside.filter(|changed| matches!(changed.0, Change::OtherSymbol));
        inside.chain(whole).take(MOST_PER_FORMULA).map(Changed::from).collect()
    }
}
