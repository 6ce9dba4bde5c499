//! Equations as arguments.

use super::evaluator::Evaluator;
use super::value::Value;
use crate::error::Result;
use crate::syntax::tree::{Argument, Comparator, Expr, Kind, Sign, Times};

pub fn is_a_coordinate(name: &str) -> bool {
    matches!(name, "x" | "y" | "z")
}

/// One letter, or a Greek one, with or without a number.
pub fn looks_like_an_unknown(name: &str) -> bool {
    let stem = name.trim_end_matches(|last: char| last.is_ascii_digit() || last == '_');
    stem.len() == 1 || crate::number::greek_letter(stem).is_some()
}

impl Evaluator<'_, '_> {
    /// The left side less the right, if the argument is an equation. In it x, y and z are coordinates, whatever else
    /// they may be.
    pub fn locus(&mut self, Argument { label, expr }: &Argument) -> Result<Option<Value>> {
        let (left, right) = match (label, &expr.ungrouped().kind) {
            (Some(label), _) if is_a_coordinate(&label.name) => {
                (&Expr { kind: Kind::Name(label.name.clone()), span: label.span }, expr)
            }
            (None, Kind::Comparison(sides)) if sides.len() == 2 && sides[1].operator == Comparator::Equal => {
                (&sides[0].expr, &sides[1].expr)
            }
            _ => return Ok(None),
        };
        let outer = std::mem::replace(&mut self.has_coordinates, true);
        let sides = (self.inner(left), self.inner(right));
        self.has_coordinates = outer;
        let difference = self.arithmetic().add(&sides.0?, &sides.1?, Sign::Minus);
        self.checked(difference, expr.span).map(Some)
    }

    /// What is divided by as it is written, which cancelling would hide.
    pub fn divisors(&mut self, expr: &Expr) -> Result<Vec<Value>> {
        let mut found = Vec::new();
        match &expr.kind {
            Kind::Product(factors) => {
                for factor in factors.iter().filter(|factor| factor.operator == Times::Divide) {
                    found.push(self.inner(&factor.expr)?);
                }
            }
            Kind::Power(base, exponent) if matches!(exponent.ungrouped().kind, Kind::Negate(_)) => {
                found.push(self.inner(base)?)
            }
            Kind::Call(_) => return Ok(found),
            _ => {}
        }
        for part in expr.children() {
            found.append(&mut self.divisors(part)?);
        }
        Ok(found)
    }
}
