//! Numbers are exact here. This warns where the compiler's rounding could change a whole number or a decision.

use super::run::{Operand, Runner};
use super::types::{Scalar, Type};
use crate::number::Num;

impl Operand {
    /// Whether a float would hold it only nearly, as it does 0.1, or it was worked out from one that is so.
    pub fn is_rounded(&self) -> bool {
        let is_not_binary = |number: &Num| !number.has_letters() && (number * (1 << 20)).to_i64().is_none();
        self.has_an_error || (!self.of.is_whole() && self.value().as_scalar().is_some_and(is_not_binary))
    }

    /// The same, as the result of arithmetic on these.
    pub fn worked_from<'a>(self, mut operands: impl Iterator<Item = &'a Self>) -> Self {
        Self { has_an_error: !self.of.is_whole() && operands.any(Self::is_rounded), ..self }
    }

    /// Whether, with this added, it is within its own rounding error of a whole number.
    fn is_on_a_step(&self, offset: Num) -> bool {
        let error = if self.of == Type::Scalar(Scalar::Float) { f32::EPSILON.into() } else { f64::EPSILON };
        let size = self.value().as_scalar().filter(|_| self.has_an_error).and_then(|number| (number + offset).to_f64());
        size.is_some_and(|size| (size - size.round()).abs() <= error * size.abs())
    }
}

impl Runner<'_> {
    fn warn_of_rounding(&mut self, what: &str, outcome: &str) {
        if !self.is_on_trial {
            let place = self.running.as_ref().filter(|_| !self.calls.is_empty());
            self.work.warn(|| {
                let line = place.map(|(code, span)| format!("on line {}, ", code.line_of(*span))).unwrap_or_default();
                format!("{line}{what}. gfxcalc is exact, but in C a rounding error {outcome}")
            });
        }
    }

    pub fn doubt_a_cut(&mut self, operand: &Operand, to: &Type) {
        if matches!(to.entry(), Scalar::Whole { .. }) && operand.is_on_a_step(0.into()) && !operand.is_null() {
            self.warn_of_rounding("a float is cut at or very near a whole number", "may change the result by 1");
        }
    }

    /// Whether the function gives a whole number, which has no error.
    pub fn doubt_a_step(&mut self, function: &str, operand: &Operand) -> bool {
        let offset = match function.trim_end_matches('f') {
            "floor" | "ceil" | "trunc" => 0.into(),
            "round" => Num::ratio(1, 2),
            _ => return false,
        };
        if operand.is_on_a_step(offset) {
            self.warn_of_rounding(
                &format!("{function} is given a number just on its step"),
                "may change the result by 1",
            );
        }
        true
    }

    pub fn doubt_a_comparison(&mut self, left: &Operand, right: &Operand) {
        let are_equal = left.value().as_scalar().is_some_and(|own| Some(own) == right.value().as_scalar());
        // 0.1f is not 0.1.
        let differ_in_width =
            || left.of != right.of && left.of.is_numbers() && right.of.is_numbers() && left.is_rounded();
        if are_equal && (left.has_an_error || right.has_an_error || differ_in_width()) {
            self.warn_of_rounding("two floats that are compared are equal", "may turn the test the other way");
        }
    }
}
