//! A decision is a quantity too: what was chosen, with the comparisons that chose it.

use super::Work;
use super::expression::{Expression, Op};
use super::line::{Line, Piece, Reading, say};
use super::meaning::Label;
use super::quantity::Kind;
use super::term::{Operand, Term};
use std::cmp::Ordering;

/// A comparison that holds.
#[derive(Clone)]
pub struct Test(Expression);

impl Test {
    pub fn new(left: &Term, relation: &'static str, right: &Term) -> Self {
        Self(Expression::new(Op::Relation(relation), vec![left.expression(), right.expression()]))
    }

    /// How the two stand to each other, if that is known.
    pub fn order(left: &Term, right: &Term) -> Option<Self> {
        let relation = match left.compare(right).ok()? {
            Ordering::Less => "<",
            Ordering::Equal => "=",
            Ordering::Greater => ">",
        };
        Some(Self::new(left, relation, right))
    }

    pub fn sign(term: &Term) -> Option<Self> {
        Self::order(term, &0.into())
    }
}

impl Work {
    /// Names an outcome. The tests are made only if someone is looking.
    pub fn decide<'a, T: Kind, Tests: IntoIterator<Item = Test>>(
        &mut self,
        label: impl Into<Label<'a>>,
        outcome: Term<T>,
        tests: impl FnOnce() -> Tests,
    ) -> Term<T> {
        let expression = self.keeps_formulas().then(|| {
            Expression::new(
                Op::Because,
                [outcome.expression()].into_iter().chain(tests().into_iter().map(|test| test.0)).collect(),
            )
        });
        self.define_unshown(label, Term { value: outcome.value, expression })
    }

    /// For an outcome that is a word, or true or false.
    pub fn decide_in_a_word<'a, Tests: IntoIterator<Item = Test>>(
        &mut self,
        label: impl Into<Label<'a>>,
        outcome: impl ToString,
        tests: impl FnOnce() -> Tests,
    ) {
        if self.keeps_formulas() {
            self.decide(label, outcome.to_string().into(), tests);
        }
    }
}

impl Expression {
    /// The comparisons behind a name, if it is a decision.
    pub fn tests(&self) -> Option<&[Self]> {
        self.formula().filter(|formula| *formula.op() == Op::Because).map(|formula| &formula.operands()[1..])
    }
}

/// `Δ < 0 (-3 < 0)`, for each test.
pub(super) fn with_their_numbers(tests: &[Expression]) -> Line {
    let both = |test: &Expression| {
        let read = |reading| Piece::Formula(test.clone(), reading);
        match test.operands() {
            [left, right]
                if *right.op() == Op::Constant
                    && let Some(value) = left.value() =>
            {
                say!("{} (it is {})", read(Reading::Letters), value)
            }
            _ => say!("{} ({})", read(Reading::Letters), read(Reading::Numbers)),
        }
    };
    Line::join(tests.iter().map(both), ", ")
}
