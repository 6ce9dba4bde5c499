//! Warnings for what is legal but has a second reading. Each shows both, and never a value, which `check` must hide.

use super::evaluator::Evaluator;
use super::library::{Function, Topic};
use super::products::Factor;
use super::value::Value;
use crate::error::Span;
use crate::syntax::tree::{Call, Expr, Kind, Operand, Times};
use crate::working::Work;

/// The sum or product with its first operand replaced, that operand, and the operator after it.
fn split_first(whole: &Expr, replace: impl FnOnce(&Expr) -> Expr) -> Option<(Expr, Span, Span)> {
    fn parts<T: Clone>(all: &[Operand<T>], replace: impl FnOnce(&Expr) -> Expr) -> (Vec<Operand<T>>, Span, Span) {
        let mut changed = all.to_vec();
        changed[0].expr = replace(&all[0].expr);
        (changed, all[0].expr.span, all[1].operator_span)
    }
    let (kind, first, operator) = match &whole.kind {
        Kind::Sum(terms) => Some(parts(terms, replace)).map(|(all, first, sign)| (Kind::Sum(all), first, sign))?,
        Kind::Product(factors) => {
            Some(parts(factors, replace)).map(|(all, first, sign)| (Kind::Product(all), first, sign))?
        }
        _ => return None,
    };
    Some((Expr { kind, span: whole.span }, first, operator))
}

impl Evaluator<'_, '_> {
    /// The value of something that was not typed, which leaves no trace.
    fn supposing(&mut self, expr: &Expr) -> Option<Value> {
        let mut work = Work::unseen();
        Evaluator::new(self.text, self.settings, self.scope, &mut work).inner(expr).ok()
    }

    /// Without parentheses a call reaches to the end of the line, though `det A * 2` reads as if it stopped at A.
    pub(super) fn warn_of_a_long_reach(&mut self, call: &Call, span: Span, function: &Function, value: &Value) {
        let Some(last) = call.arguments.last().filter(|last| last.expr.span.end == span.end) else { return };
        if function.topic == Topic::Exercises || function.name() == "apply" || self.scope.effects.is_random {
            return;
        }
        let stopping_at = |first: &Expr| {
            let mut shorter = call.clone();
            shorter.arguments.last_mut().into_iter().for_each(|last| last.expr = first.clone());
            // The span is not the call's own, so this is not looked at again.
            Expr { kind: Kind::Call(shorter), span: call.name_span }
        };
        let Some((other_reading, first, operator)) = split_first(&last.expr, stopping_at) else { return };
        // `inverse (A)*B` and `normalize (1,2,2)*3` look like calls with their own parentheses.
        let looks_closed = call.arguments.len() == 1
            && match &last.expr.children()[0].kind {
                Kind::Group(inner) => !matches!(inner.kind, Kind::Sum(_) | Kind::Product(_)),
                kind => matches!(kind, Kind::Tuple(_)) && operator.of(self.text) == "*",
            };
        if first.end == operator.start && !looks_closed {
            return;
        }
        // A number's arithmetic, and the difference of two points, are one argument to anyone.
        let is_one_thing = match self.supposing(last.expr.children()[0]) {
            Some(Value::Scalar(..) | Value::Angle(_)) => value.as_scalar().is_none() || last.label.is_some(),
            Some(Value::Vector(..)) => operator.of(self.text) == "-",
            _ => false,
        };
        let other = (looks_closed || !is_one_thing).then(|| self.supposing(&other_reading)).flatten();
        let differs = other.and_then(|other| other.quantity()).zip(value.quantity());
        if differs.is_some_and(|(other, own)| (looks_closed || other.has_the_shape_of(&own)) && !other.is_same_as(&own))
        {
            let typed = |argument: &crate::syntax::tree::Argument| {
                argument
                    .label
                    .as_ref()
                    .map_or(argument.expr.span, |label| label.span.to(argument.expr.span))
                    .of(self.text)
            };
            let whole = call.arguments.iter().map(typed).collect::<Vec<_>>().join(", ");
            let (name, rest) = (&call.name, Span::new(first.end, span.end).of(self.text));
            let shorter = whole.strip_suffix(rest).unwrap_or(&whole);
            self.work.warn(|| {
                format!("this was read as {name}({whole}). For the other reading, type {name}({shorter}){rest}")
            });
        }
    }

    /// `P(0)` and `f(u)` multiply, though they read as calls.
    pub(super) fn warn_of_call_on_letters(&mut self, factors: &[Factor], operands: &[Operand<Times>]) {
        for (pair, written) in factors.windows(2).zip(operands.windows(2)) {
            let (Some(name), Kind::Group(_) | Kind::Tuple(_)) = (written[0].expr.as_name(), &written[1].expr.kind)
            else {
                continue;
            };
            if pair[1].operator != Times::SideBySide || written[0].expr.span.end != written[1].expr.span.start {
                continue;
            }
            if self.settings.library.find(name).is_some() && name.len() > 1 {
                self.work.warn(|| format!("`{name}` is your variable here, so this is a product; to call the function, give the variable another name"));
            }
            let Some(binding) = self.scope.variables().get(name) else { continue };
            let (brackets, inside) = (written[1].expr.span.of(self.text), written[1].expr.children());
            if binding.is_letter(name) {
                // Nobody brackets a lone factor.
                let is_lone = matches!(inside[..], [only] if matches!(only.kind, Kind::Number(_)));
                if is_lone || inside.iter().all(|part| part.as_name().is_some()) {
                    self.work.warn(|| format!("{name} is a letter, so {name}{brackets} is {name} times {brackets}, and not a function of it. For a function, write out its formula; for the product, type {name}*{brackets}"));
                }
                continue;
            }
            let acts_on_it = pair[0].value.as_matrix().is_some() && pair[1].value.as_vector().is_some();
            let letter = pair[0].value.find_number(&mut |entry| entry.letters().keys().next().map(ToString::to_string));
            if let Some(letter) = letter.filter(|_| !acts_on_it) {
                let first = inside[0].span.of(self.text);
                self.work.warn(|| {
                    format!("{name}{brackets} is {name} times {brackets}. To put a value in for {letter}, type subs({name}, {letter}={first})")
                });
            }
        }
    }

    /// `a.b` is the blue of a, even where b is a vector.
    pub(super) fn warn_of_a_full_stop(&mut self, whole: &Value, written: Span, name: &str) {
        let (Value::Vector(vector, _), Some(other)) = (whole, self.scope.variables().get(name)) else { return };
        if !"xyzw".contains(name) && other.value.as_vector().is_some_and(|(other, _)| other.len() == vector.len()) {
            let whole = written.of(self.text);
            self.work.warn(|| format!("{whole}.{name} picks entries of {whole}, as GLSL does. For the dot product, type dot({whole}, {name})"));
        }
    }

    /// In `M^-1'` it is the 1 that is transposed.
    pub(super) fn warn_of_a_transposed_exponent(&mut self, base: &Expr, exponent: &Expr) {
        let size = if let Kind::Negate(size) = &exponent.kind { size } else { exponent };
        if let Kind::Transpose(inner) = &size.kind {
            let power = Span::new(base.span.start, inner.span.end).of(self.text);
            self.work.warn(|| format!("the transpose was read as the exponent's, so this is {power}. For the transpose of that, type ({power})'"));
        }
    }

    pub(super) fn warn_of_a_misused_trace(&mut self, value: &Value) {
        if matches!(value, Value::Scalar(_, role) if role.misuses_a_trace()) {
            self.work.warn(|| "cos θ = (trace - 1)/2 is for a 3×3 rotation, but this trace is of a 4×4 and counts its corner 1. For the cosine, type (trace(R) - 2)/2");
        }
    }
}
