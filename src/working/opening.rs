//! Opening a formula on vectors and matrices into plain arithmetic on their entries.

use super::expression::{Expression, Naming, Op};
use super::quantity::Quantity;

/// Each part of a quaternion product, as a sign and the two parts that are multiplied.
const QUATERNION_PRODUCT: [[(i32, usize, usize); 4]; 4] = [
    [(1, 0, 0), (-1, 1, 1), (-1, 2, 2), (-1, 3, 3)],
    [(1, 0, 1), (1, 1, 0), (1, 2, 3), (-1, 3, 2)],
    [(1, 0, 2), (1, 2, 0), (1, 3, 1), (-1, 1, 3)],
    [(1, 0, 3), (1, 3, 0), (1, 1, 2), (-1, 2, 1)],
];

/// The sum of products, without those that have a nameless zero in them.
fn sum_of_products(pairs: impl Iterator<Item = (Expression, Expression)>) -> Expression {
    let is_zero = |factor: &Expression| *factor.op() == Op::Value && factor.number().is_some_and(|size| size.is_zero());
    Expression::sum(pairs.filter(|(a, b)| !is_zero(a) && !is_zero(b)).map(|(a, b)| a.product(&b)))
}

impl Expression {
    fn shape(&self) -> (usize, usize) {
        self.value().map_or((1, 1), Quantity::shape)
    }

    fn has_entries(&self) -> bool {
        self.value().is_some_and(Quantity::has_entries)
    }

    /// Whether it only puts other things in their places.
    fn is_arrangement(&self) -> bool {
        match (self.op(), self.operands()) {
            (Op::Constant | Op::Tuple | Op::Grid { .. } | Op::Quaternion | Op::Name(..), _) => true,
            (Op::Means, [_, inner]) | (Op::Negate | Op::Transpose, [inner]) => inner.is_arrangement(),
            _ => false,
        }
    }

    /// Whether it takes no arithmetic, beyond a sign.
    pub fn is_plain(&self) -> bool {
        match (self.op(), self.operands()) {
            (Op::Negate | Op::Name(_, Naming::Inline, _), [inner]) => inner.is_plain(),
            _ => self.is_leaf(),
        }
    }

    /// One entry, as it is referred to: `u.x` for a name, and its own formula for anything else.
    pub fn part(&self, at: usize) -> Self {
        match self.op() {
            Op::Name(..) if self.is_leaf() && self.has_entries() => Self::new(Op::Entry(at), vec![self.clone()]),
            _ => self.entry(at),
        }
    }

    /// The formula of one entry, in the entries of what it is made from.
    pub fn entry(&self, at: usize) -> Self {
        if !self.has_entries() {
            return self.clone();
        }
        let columns = self.shape().1;
        let (row, column) = (at / columns, at % columns);
        let named = || Self::new(Op::Entry(at), vec![self.clone()]);
        match (self.op(), self.operands()) {
            (op @ (Op::Constant | Op::Value), _) => {
                named().number().map_or_else(named, |number| Self::leaf(op.clone(), number.clone()))
            }
            (Op::Name(_, Naming::Inline, _), [formula]) | (Op::Means, [_, formula]) | (Op::Because, [formula, ..]) => {
                formula.entry(at)
            }
            // An entry that was only put in place is known by what was put there.
            (Op::Name(..), [formula]) if formula.is_arrangement() => {
                Some(formula.entry(at)).filter(Self::is_plain).unwrap_or_else(named)
            }
            (Op::Sum, terms) => Self::sum(terms.iter().map(|term| term.entry(at))),
            (Op::Negate, [inner]) => inner.entry(at).negated(),
            (Op::Divide, [above, below]) => above.entry(at).quotient(below),
            (Op::Multiply, [left, right]) if !left.has_entries() || !right.has_entries() => {
                left.entry(at).product(&right.entry(at))
            }
            (Op::Multiply, [left, right]) if matches!(self.value(), Some(Quantity::Quaternion(_))) => {
                let term =
                    |(sign, a, b): (i32, usize, usize)| (Self::constant(sign).product(&left.entry(a)), right.entry(b));
                sum_of_products(QUATERNION_PRODUCT[at].into_iter().map(term))
            }
            (Op::Multiply, [left, right]) => {
                let inner = left.shape().1;
                sum_of_products((0..inner).map(|k| (left.entry(row * inner + k), right.entry(k * columns + column))))
            }
            (Op::Cross, [u, v]) => {
                let (next, last) = ((at + 1) % 3, (at + 2) % 3);
                Self::sum([u.entry(next).product(&v.entry(last)), u.entry(last).product(&v.entry(next)).negated()])
            }
            (Op::Transpose, [inner]) => inner.entry(column * inner.shape().1 + row),
            (Op::Tuple | Op::Grid { .. }, entries) => entries[at].clone(),
            (Op::Quaternion, [w, v]) => at.checked_sub(1).map_or_else(|| w.clone(), |at| v.entry(at)),
            (Op::VectorPart, [quaternion]) => quaternion.entry(at + 1),
            _ => named(),
        }
    }

    /// A dot product or a length, as arithmetic on entries.
    pub fn spelt_out(&self) -> Option<Self> {
        let places = |vector: &Self| 0..vector.shape().0;
        match (self.op(), self.operands()) {
            (Op::Dot, [u, v]) => Some(Self::sum(places(u).map(|at| u.entry(at).product(&v.entry(at))))),
            (Op::Length, [v]) => {
                let entries = places(v).map(|at| v.entry(at).without_sign().1);
                let squares = entries.map(|entry| Self::new(Op::Power, vec![entry, Self::constant(2)]));
                Some(Self::new(Op::Root, vec![Self::sum(squares)]))
            }
            _ => None,
        }
    }

    /// The same formula without the terms of its sums that are 0.
    pub fn without_zeros(&self) -> Self {
        let is_zero = |term: &&Self| term.value().is_some_and(|value| value.entries().all(|entry| entry.is_zero()));
        match (self.op(), self.operands()) {
            _ if self.is_leaf() => self.clone(),
            _ if let Some(spelt_out) = self.spelt_out() => spelt_out.without_zeros(),
            (Op::Sum, terms) if terms.iter().any(|term| is_zero(&term)) && !terms.iter().all(|term| is_zero(&term)) => {
                Self::sum(terms.iter().filter(|term| !is_zero(term)).map(Self::without_zeros))
            }
            (Op::Negate, [inner]) => inner.without_zeros().negated(),
            (Op::Means | Op::Name(..), _) => self.clone(),
            (op, operands) => Self::new(op.clone(), operands.iter().map(Self::without_zeros).collect()),
        }
    }

    /// The formula of a number, with nothing left in it but arithmetic on numbers.
    pub fn opened(&self) -> Self {
        match (self.op(), self.operands()) {
            _ if self.is_leaf() => self.clone(),
            _ if let Some(spelt_out) = self.spelt_out() => spelt_out.opened(),
            (Op::Name(..), [inner]) | (Op::Means, [_, inner]) => inner.opened(),
            (Op::Negate, [inner]) => inner.opened().negated(),
            (Op::Multiply, [left, right]) => left.opened().product(&right.opened()),
            (Op::Sum, terms) => Self::sum(terms.iter().map(Self::opened)),
            (op, operands) => Self::new(op.clone(), operands.iter().map(Self::opened).collect()),
        }
    }
}
