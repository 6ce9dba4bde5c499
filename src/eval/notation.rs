//! A paper's notation, in places where it would otherwise be an error.

use super::evaluator::Evaluator;
use super::library::Function;
use super::parameter::{Kind as Wanted, Parameter};
use super::role::RecordRole;
use super::scope::Origin;
use super::value::Value;
use crate::error::{Result, Span};
use crate::geometry::Vector;
use crate::number::Num;
use crate::syntax::tree::{Argument, Comparator, Expr, Kind, Label, Operand, Times};
use crate::working::Work;
use std::rc::Rc;

fn bare(name: &str) -> String {
    name.replace('_', "").to_lowercase()
}

fn product_of(operands: &[Operand<Times>]) -> Option<Expr> {
    Some(match operands {
        [only] => only.expr.clone(),
        _ => Expr {
            kind: Kind::Product(operands.to_vec()),
            span: operands.first()?.expr.span.to(operands.last()?.expr.span),
        },
    })
}

fn labelled(name: &str, expr: Expr) -> Argument {
    Argument { label: Some(Label { name: name.into(), span: expr.span }), expr }
}

/// `64×32` as a width and a height, where a size is wanted.
pub(super) fn as_a_size(parameter: &Parameter, typed: &str) -> Option<Value> {
    let (width, height) = typed.split_once(['×', 'x', 'X']).filter(|_| parameter.name() == "size")?;
    let sides = [width, height].iter().map(|side| side.trim().parse().ok().map(Num::count)).collect::<Option<_>>()?;
    Some(Vector::from_vec(sides).into())
}

/// The name and the coordinates of `A(10,10)`, which is a product if A is a variable.
fn named_point(expr: &Expr) -> Option<(&str, Expr)> {
    let (name, point) = match &expr.kind {
        Kind::Call(call)
            if (2..=4).contains(&call.arguments.len()) && call.arguments.iter().all(|entry| entry.label.is_none()) =>
        {
            let kind = Kind::Tuple(call.arguments.iter().map(|entry| entry.expr.clone()).collect());
            (call.name.as_str(), Expr { kind, span: Span::new(call.name_span.end, expr.span.end) })
        }
        Kind::Product(factors) => match &factors[..] {
            [name, point]
                if matches!(point.expr.kind, Kind::Tuple(_)) && name.expr.span.end == point.expr.span.start =>
            {
                (name.expr.as_name()?, point.expr.clone())
            }
            _ => return None,
        },
        _ => return None,
    };
    let mut letters = name.chars();
    (letters.next()?.is_ascii_uppercase() && letters.all(|next| next.is_ascii_digit() || next == '_'))
        .then_some((name, point))
}

/// `solve(x = 2y, x + y = 3, x, y)` as equations and a `for=`.
fn as_equations(typed: &[Argument], function: &Function) -> Option<Vec<Argument>> {
    let is_a_side =
        |argument: &Argument| argument.label.as_ref().is_some_and(|label| function.parameter(&label.name).is_none());
    let is_an_unknown = |argument: &Argument| {
        argument.label.is_none() && matches!(argument.expr.kind, Kind::Name(_) | Kind::Tuple(_) | Kind::Rows(_))
    };
    let count = typed.iter().skip(1).rev().take_while(|argument| is_an_unknown(argument)).count();
    (count > 0 || typed.iter().any(is_a_side)).then_some(())?;
    let equation = |argument: &Argument| match &argument.label {
        Some(label) if is_a_side(argument) => {
            let sides = [Expr { kind: Kind::Name(label.name.clone()), span: label.span }, argument.expr.clone()];
            let sides = sides.map(|expr| Operand { operator: Comparator::Equal, operator_span: expr.span, expr });
            Expr { kind: Kind::Comparison(sides.into()), span: label.span.to(argument.expr.span) }.into()
        }
        _ => argument.clone(),
    };
    let (equations, unknowns) = typed.split_at(typed.len() - count);
    let listed = match unknowns {
        [] => None,
        [only] => Some(only.expr.clone()),
        [first, .., last] => Some(Expr {
            kind: Kind::Tuple(unknowns.iter().map(|unknown| unknown.expr.clone()).collect()),
            span: first.expr.span.to(last.expr.span),
        }),
    };
    Some(equations.iter().map(equation).chain(listed.map(|expr| labelled("for", expr))).collect())
}

impl Evaluator<'_, '_> {
    /// A value, with nothing shown or noted. Calls inside it are taken as they stand, so that probes do not multiply.
    pub(super) fn quietly(&mut self, expr: &Expr) -> Option<Value> {
        let mut work = Work::unseen();
        let mut probe = Evaluator::new(self.text, self.settings, self.scope, &mut work);
        (probe.has_coordinates, probe.has_unknowns, probe.is_probing) = (self.has_coordinates, self.has_unknowns, true);
        probe.inner(expr).ok()
    }

    /// The arguments without their points' names, or with their equations set apart; `None` if there is nothing to change.
    pub(super) fn in_plain_notation(&mut self, function: &Function, typed: &[Argument]) -> Option<Vec<Argument>> {
        if function.equations().is_some() {
            return as_equations(typed, function);
        }
        let library = self.settings.library;
        let is_only_a_label = |expr: &Expr| {
            matches!(expr.kind, Kind::Call(_))
                && named_point(expr).is_some_and(|(name, _)| library.find(name).is_none())
        };
        fn items(argument: &Argument) -> Vec<&Expr> {
            if let Kind::Rows(rows) = &argument.expr.kind {
                rows.iter().flatten().collect()
            } else {
                vec![&argument.expr]
            }
        }
        let is_a_list = |argument: &Argument| matches!(argument.expr.kind, Kind::Rows(_));
        let may_be_named = |argument: &Argument| {
            named_point(&argument.expr).is_some()
                || (is_a_list(argument) && items(argument).into_iter().any(is_only_a_label))
        };
        typed.iter().any(may_be_named).then_some(())?;
        // R(5,6), S(2,3) and T(1,2) are transforms wherever one could be wanted, and A(1,2) is a product unless it is among points.
        let takes = |is_it: fn(Wanted) -> bool| function.parameters.iter().any(|parameter| is_it(parameter.kind));
        let takes_a_matrix =
            takes(|kind| matches!(kind, Wanted::Transform | Wanted::Matrix | Wanted::Matrix4 | Wanted::Homogeneous));
        let takes_anything = takes(|kind| matches!(kind, Wanted::Any(_)));
        let are_points = !takes_a_matrix && typed.iter().any(|argument| is_only_a_label(&argument.expr));
        let mut plain = typed.to_vec();
        for argument in &mut plain {
            let is_among_points =
                if is_a_list(argument) { items(argument).into_iter().any(is_only_a_label) } else { are_points };
            let places = if is_a_list(argument) { argument.expr.children_mut() } else { vec![&mut argument.expr] };
            for expr in places {
                let is_a_call = matches!(expr.kind, Kind::Call(_));
                let is_a_point =
                    is_among_points || is_only_a_label(expr) || (is_a_call && !takes_a_matrix && !takes_anything);
                if let Some((name, point)) = named_point(expr).filter(|_| is_a_point) {
                    if !is_a_call {
                        self.work.warn(|| format!("{name} was read as the name of a point, as the others are. To multiply by your {name}, type {name}*"));
                    }
                    *expr = point;
                }
            }
        }
        Some(plain)
    }

    /// `solve x^2 == 4`, whose call would otherwise end at the equals signs.
    pub(super) fn whole_equation(&self, sides: &[Operand<Comparator>]) -> Option<Expr> {
        let [Operand { expr: Expr { kind: Kind::Call(call), span }, .. }, right] = sides else { return None };
        let [left] = &call.arguments[..] else { return None };
        let is_cut_short =
            left.expr.span.end == span.end && !matches!(left.expr.kind, Kind::Comparison(_)) && left.label.is_none();
        self.settings.library.find(&call.name)?.function.equations().filter(|_| is_cut_short)?;
        let kind = Kind::Comparison(vec![Operand { expr: left.expr.clone(), ..sides[0].clone() }, right.clone()]);
        let equation = Expr { kind, span: left.expr.span.to(right.expr.span) };
        Some(Expr::call(&call.name, call.name_span, vec![equation.into()], span.to(right.expr.span)))
    }

    /// What `A over B`, `a x b` or `C(1/2)` stands for.
    pub(super) fn product_in_words(&mut self, operands: &[Operand<Times>]) -> Option<Expr> {
        let second = operands.iter().skip(1).position(|operand| operand.operator == Times::SideBySide)? + 1;
        let span = operands[0].expr.span.to(operands[operands.len() - 1].expr.span);
        for (at, Operand { expr, .. }) in
            operands.iter().enumerate().skip(second).filter(|(_, operand)| operand.operator == Times::SideBySide)
        {
            let next = operands.get(at + 1).filter(|next| next.operator == Times::SideBySide);
            let behind = match (&expr.kind, next) {
                (Kind::Name(word), Some(_)) if word == "over" && !self.is_known(word) => {
                    product_of(&operands[at + 1..])
                }
                (Kind::Call(call), _) if call.name == "over" && call.arguments.len() > 2 => {
                    let kind = Kind::Tuple(call.arguments.iter().map(|entry| entry.expr.clone()).collect());
                    let colour = Operand {
                        expr: Expr { kind, span: Span::new(call.name_span.end, expr.span.end) },
                        ..operands[at].clone()
                    };
                    product_of(&[&[colour], &operands[at + 1..]].concat())
                }
                (Kind::Name(word), Some(next)) if matches!(word.as_str(), "x" | "X") && !self.is_known(word) => {
                    let sides = [&operands[at - 1].expr, &next.expr];
                    sides.iter().all(|side| matches!(self.quietly(side), Some(Value::Vector(..)))).then_some(())?;
                    let crossed = Operand { operator: Times::Cross, operator_span: expr.span, expr: next.expr.clone() };
                    return product_of(&[&operands[..at], &[crossed], &operands[at + 2..]].concat());
                }
                _ => None,
            };
            if let Some(behind) = behind {
                return Some(Expr::call(
                    "over",
                    expr.span,
                    vec![product_of(&operands[..at])?.into(), behind.into()],
                    span,
                ));
            }
        }
        let (curve, t) = (&operands[second - 1], &operands[second].expr);
        let point = Operand { expr: self.point_of_a_curve(&curve.expr, t)?, ..curve.clone() };
        product_of(&[&operands[..second - 1], &[point], &operands[second + 1..]].concat())
    }

    fn point_of_a_curve(&mut self, curve: &Expr, t: &Expr) -> Option<Expr> {
        let Value::Record(record) = &self.scope.variables().get(curve.as_name()?)?.value else { return None };
        let ((_, Value::Text(function)), fields) =
            record.fields.split_first().filter(|_| record.role == RecordRole::Curve)?
        else {
            return None;
        };
        let field = |(name, _): &(String, Value)| {
            labelled(name, Expr { kind: Kind::Field(Box::new(curve.clone()), name.clone()), span: curve.span })
        };
        let arguments = fields.iter().map(field).chain([labelled("t", t.clone())]).collect();
        Some(Expr::call(function, curve.span, arguments, curve.span.to(t.span)))
    }

    /// Foley's `Npar` for the register, or his `DOPx` or `Spar` from the working of the last one that was set.
    pub(super) fn as_foley_writes_it(&mut self, name: &str) -> Result<Option<Value>> {
        let variables = self.scope.variables();
        let set =
            ["N_par", "N_per", "z_min"].into_iter().filter_map(|register| Some((register, variables.get(register)?)));
        if let Some((register, _)) = set.clone().find(|(register, _)| register.replace('_', "") == name) {
            return self.scope.get(register);
        }
        let latest = set.filter(|(register, _)| register.starts_with('N')).max_by_key(|(_, binding)| binding.serial);
        let Some((register, binding)) = latest.filter(|_| name.starts_with(char::is_uppercase)) else {
            return Ok(None);
        };
        let Some(origin) = &binding.origin else { return Ok(None) };
        self.scope.binding(register)?;
        let Value::Record(working) = Origin::WorkingOf(Rc::clone(origin)).value(None)? else { return Ok(None) };
        let named = |name: &str| {
            let mut all = working.fields.iter().chain(&working.aliases);
            all.find(|field| bare(&field.0) == bare(name) && (name.len() > 1 || field.0 == name))
                .map(|field| field.1.clone())
        };
        let entry = || {
            let whole = name.strip_suffix(['x', 'y', 'z'])?;
            super::access::field(&named(whole)?, &name[whole.len()..], false).ok()
        };
        Ok(named(name)
            .or_else(entry)
            .inspect(|_| self.work.assume(|| format!("{name} is from the working of {register}"))))
    }
}
