//! Warnings of what compiles, but is surely a bug.

use super::arithmetic::is_a_comparison;
use super::calls::Given;
use super::run::{Operand, Runner};
use super::tree::{Action, Expr, Node, Statement};
use super::types::{Scalar, Type};
use crate::error::Span;
use crate::eval::Value;
use crate::number::Num;

/// As 30 and 90 do.
pub fn looks_like_degrees(size: &Num) -> bool {
    size.to_i64().is_some_and(|size| size != 0 && size % 15 == 0)
}

impl Runner<'_> {
    pub fn suspect_in_a_branch(&mut self, condition: &Expr, body: &Statement) {
        if matches!(&condition.node, Node::Assign(_, operator, _) if operator.is_empty()) {
            self.warn(condition.span, "assigns; a test for equality is written ==");
        }
        if matches!(body.action, Action::Nothing) && body.span.of(&self.code.text) == ";" {
            self.warn(condition.span, "decides nothing, since a `;` follows its `if`");
        }
    }

    /// A quotient of integers that goes into a float has lost its fraction already.
    pub fn suspect_in_a_value(&mut self, to: &Type, value: &Expr) {
        let Node::Chain(first, rest) = &value.node else { return };
        let [(operator, divisor)] = &rest[..] else { return };
        let is_a_plain_integer = |side: &Expr| side.as_name().is_some() && self.type_of(side).is_whole();
        if operator == "/"
            && matches!(to, Type::Scalar(Scalar::Float | Scalar::Double))
            && [first, divisor].into_iter().all(is_a_plain_integer)
            && let (Ok(above), Ok(below)) = (self.number(first), self.number(divisor))
            && (above / below).to_i64().is_none()
        {
            self.warn(value.span, "is integer division, which drops the fraction; put (float) in front");
        }
    }

    pub fn suspect_in_an_operation(
        &mut self,
        (left, operator, right): (&Operand, &str, &Operand),
        before: Option<&str>,
        span: Span,
    ) {
        let orders = |sign: &str| is_a_comparison(sign) && !matches!(sign, "==" | "!=");
        if orders(operator) && before.is_some_and(orders) {
            self.warn(span, "compares 0 or 1 with the last number; write two tests, joined by &&");
        }
        if is_a_comparison(operator) {
            self.doubt_a_comparison(left, right);
        }
        let is_unsigned = matches!(left.of.common(&right.of), Type::Scalar(Scalar::Whole { is_signed: false, .. }));
        if let (true, Value::Scalar(a, _), Value::Scalar(b, _)) = (is_unsigned, left.value(), right.value())
            && ((operator == "-" && (a - b).is_known_negative())
                || ((orders(operator) || operator == "/") && (a.is_known_negative() || b.is_known_negative())))
        {
            self.warn(span, "is unsigned, so a negative number wraps round to a huge one; use int");
        }
    }

    pub fn suspect_in_glm(&mut self, name: &str, given: &[Given], span: Span) {
        let are_whole = given.iter().all(|given| given.operand.of.is_whole());
        if matches!(name, "ortho" | "frustum") && are_whole && !given.is_empty() {
            self.warn(span, "has only integers, so the compiler would work it in integers and get zeros. This is its value in floats; write 800.0f for 800");
        }
        let mut angle = given.iter().filter_map(|given| given.operand.value().as_scalar());
        if matches!(name, "rotate" | "angleAxis") && angle.next().is_some_and(looks_like_degrees) {
            self.warn(span, "takes radians, and its angle looks like degrees; put glm::radians(…) round it");
        }
    }
}
