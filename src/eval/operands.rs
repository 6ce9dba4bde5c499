//! The working of operands, where a question is about them too: how a transform was built, and the sides of an identity.

use super::evaluator::Evaluator;
use super::library::Topic;
use super::value::Value;
use crate::number::Num;
use crate::syntax::tree::{Expr, Kind};
use crate::working::{Detail, Quantity, Work, say};

impl Evaluator<'_, '_> {
    fn is_a_transform_s_call(&self, expr: &Expr) -> bool {
        let Kind::Call(call) = &expr.ungrouped().kind else { return false };
        self.settings.library.find(&call.name).is_some_and(|found| found.function.topic == Topic::Transforms)
    }

    /// Shows how a matrix was built, if it is a call that takes more than writing one down. With `through_names`,
    /// a variable's own statement is shown too.
    pub(super) fn show_how_it_was_built(&mut self, expr: &Expr, value: &Value, through_names: bool) {
        if !self.is_outermost
            || !self.work.follows_operands()
            || value.as_matrix().is_none()
            || self.scope.effects.is_random
        {
            return;
        }
        // `apply` works such a rotation on the point, and needs no matrix.
        if self.scope.effects.turn.as_ref().is_some_and(|turn| value.as_matrix() == Some(&turn.matrix))
            && !through_names
        {
            return;
        }
        let mut own = Work::new(Detail::Steps);
        match expr.as_name().filter(|_| through_names).and_then(|name| self.scope.binding(name).ok()??.origin.clone()) {
            Some(origin)
                if origin.formula().is_some_and(|formula| {
                    matches!(formula.expr.kind, Kind::Product(_)) || self.is_a_transform_s_call(&formula.expr)
                }) =>
            {
                origin.redo(None, &mut own).ok();
            }
            None if self.is_a_transform_s_call(expr) => {
                drop(Evaluator::new(self.text, self.settings, self.scope, &mut own).evaluate(expr))
            }
            _ => return,
        }
        let matrices = own.names.iter().filter(|named| matches!(named.expression.value(), Some(Quantity::Matrix(_))));
        let is_built = matrices.count() > 1 || own.names.iter().any(|named| named.key == "product");
        if let Some(first) = own.steps.first_mut().filter(|_| is_built) {
            first.title = format!("To build {}. {}", expr.span.of(self.text), first.title);
            self.work.include(own);
        }
    }

    /// For an identity in letters: both sides reduced, and where they differ if they do.
    pub(super) fn show_both_sides(&mut self, sides: [(&Expr, &Value); 2]) {
        let has_letters = |value: &Value| value.find_number(&mut |number| number.has_letters().then_some(())).is_some();
        let is_about_letters = |(expr, value): &(&Expr, &Value)| {
            has_letters(value)
                || self
                    .scope
                    .variables()
                    .iter()
                    .any(|(name, binding)| has_letters(&binding.value) && expr.mentions(name))
        };
        if !self.work.wants_steps() || !sides.iter().any(is_about_letters) {
            return;
        }
        let [(_, left), (_, right)] = sides;
        let Some((left, right)) = left.quantity().zip(right.quantity()).filter(|(a, b)| a.has_the_shape_of(b)) else {
            return;
        };
        self.work.heading(|| "Each side, multiplied out and reduced");
        for (expr, value) in sides {
            self.work.say(|| say!("{} = {}", expr.span.of(self.text), value));
        }
        let differing = left.entries().zip(right.entries()).enumerate().find(|(_, (a, b))| a != b);
        self.work.say(|| match (differing, left.shape()) {
            (None, (1, 1)) => say!("They are the same."),
            (None, _) => say!("They are the same, entry by entry."),
            (Some((_, (a, b))), (1, 1)) if Num::to_f64(&(a - b)).is_none() && matches!(left, Quantity::Number(_)) => {
                say!("They differ by {}.", a - b)
            }
            (Some(_), (1, 1)) => say!("They differ."),
            (Some((at, (a, b))), (_, 1)) => {
                say!("They differ in entry {}, which is {} on the left and {} on the right.", at + 1, a, b)
            }
            (Some((at, (a, b))), (_, columns)) => {
                say!(
                    "They differ in entry ({},{}), which is {} on the left and {} on the right.",
                    at / columns + 1,
                    at % columns + 1,
                    a,
                    b
                )
            }
        });
    }
}
