//! Evaluating C's expressions. What means the same in the calculator is handed to it, and so keeps its working.

use super::arithmetic::{entry_by_entry, is_a_comparison, is_plain_product, on_values};
use super::console::is_a_stream;
use super::constants::constant;
use super::infinity;
use super::run::{Operand, Runner};
use super::tree::{Expr, Node};
use super::types::{Scalar, Type};
use crate::error::{Result, Span, refuse};
use crate::eval::{Binding, Settings, State, Value, element};
use crate::number::{Fault, Num};
use crate::syntax::tree::{self, Formula, Kind, Times};
use crate::syntax::{CallShape, Names, parse_within};
use crate::working::say;
use std::collections::BTreeMap;
use std::rc::Rc;

/// Operands that the calculator knows by names of their own.
#[derive(Default)]
pub struct Handed(BTreeMap<String, Rc<Binding>>);

impl Handed {
    pub fn over(&mut self, operand: &Operand, span: Span) -> tree::Expr {
        let name = format!("operand {}", self.0.len());
        self.0.insert(name.clone(), Rc::clone(&operand.binding));
        tree::Expr { kind: Kind::Name(name), span }
    }
}

struct Among<'a>(&'a State, &'a Handed);

impl Names for Among<'_> {
    fn is_variable(&self, name: &str) -> bool {
        self.1.0.contains_key(name) || self.0.is_variable(name)
    }

    fn is_assigned(&self, name: &str) -> bool {
        self.1.0.contains_key(name) || self.0.is_assigned(name)
    }

    fn function(&self, name: &str) -> Option<CallShape> {
        self.0.function(name)
    }
}

/// Whether this is a whole number as it was typed, perhaps with a sign.
fn is_a_whole_literal(expr: &Expr) -> bool {
    match &expr.node {
        Node::Number(_, of) => of.is_whole(),
        Node::Unary('-' | '+' | '(', inner) => is_a_whole_literal(inner),
        _ => false,
    }
}

impl Runner<'_> {
    /// Evaluates a formula of the calculator's, under other settings if there are any.
    pub fn hand_over(&mut self, expr: tree::Expr, handed: Handed, settings: Option<Settings>) -> Result<Operand> {
        const STEPS_OF_A_CALL: usize = 2;
        self.spend(STEPS_OF_A_CALL)?;
        let formula = Rc::new(Formula { text: Rc::clone(&self.code.text), expr });
        let state = self.host.state();
        let settings = settings.map_or_else(|| Rc::clone(&state.settings), Rc::new);
        let evaluated = self.work.inner(|work| state.evaluate_among(&formula, handed.0, settings, None, work))?;
        let origin = evaluated.repeatable_origin();
        let of = if matches!(evaluated.value, Value::Bool(_)) { Scalar::Bool.into() } else { Type::Any };
        let value = of.converted(&evaluated.value).ok().flatten().unwrap_or(evaluated.value);
        Ok(Operand { binding: Binding::from_c(value, origin), of, place: None, has_an_error: false })
    }

    pub fn foreign(&mut self, span: Span) -> Result<Operand> {
        let (handed, text) = (Handed(self.locals()?), Rc::clone(&self.code.text));
        let typed = span.of(&text);
        if typed.split('^').skip(1).any(|after| !after.trim_start().starts_with(['T', '-', '{'])) {
            self.work.warn(|| "`^` was read as a power. In C it is exclusive or, and a power is pow(a, b)");
        }
        let expr = parse_within(&text, span, &Among(self.host.state(), &handed))?;
        let operand = self.hand_over(expr, handed, None)?;
        self.carried_out(operand, span)
    }

    pub fn values(&mut self, all: &[Expr]) -> Result<Vec<Value>> {
        all.iter().map(|expr| Ok(self.evaluate(expr)?.value().clone())).collect()
    }

    pub fn number(&mut self, expr: &Expr) -> Result<Num> {
        self.evaluate(expr)?.number(expr.span)
    }

    pub fn holds(&mut self, condition: &Expr) -> Result<bool> {
        let operand = self.evaluate(condition)?;
        self.is_true(operand).map_err(|error| error.at(condition.span))
    }

    fn is_true(&mut self, operand: Operand) -> Result<bool> {
        match operand.value() {
            Value::Scalar(number, _) => Ok(infinity::unbounded(number).is_some() || number.sign()?.is_ne()),
            Value::Text(_) => Ok(!operand.is_null()),
            other => refuse!(format!("a number is needed here, not {}", other.describe()), "pick one entry, as in v.x"),
        }
    }

    pub fn evaluate(&mut self, expr: &Expr) -> Result<Operand> {
        let is_here = |patch: &mut Rc<super::run::Patch>| {
            Rc::ptr_eq(&patch.code, &self.code) && patch.places.contains(&expr.span)
        };
        let Some(patch) = self.patch.take_if(is_here) else {
            return self.deeper(expr.span, |runner| runner.node(expr));
        };
        let own = std::mem::replace(&mut self.code, Rc::clone(&patch.new_code));
        let (result, may_give_a_number) = (self.evaluate(&patch.new), patch.may_give_a_number);
        (self.code, self.patch) = (own, Some(patch));
        match result {
            Ok(operand) if !may_give_a_number && operand.value().as_scalar().is_some() => {
                refuse!("the change would not compile", "give it a vector or a matrix")
            }
            result => result,
        }
    }

    fn node(&mut self, expr: &Expr) -> Result<Operand> {
        match &expr.node {
            Node::Number(number, of) => Ok(Operand::of(number.clone().into(), *of)),
            Node::Text(text) => Ok(Operand::of(text.as_str().into(), Type::Text)),
            Node::Name(name) => self.named(name, expr.span),
            Node::Foreign => self.foreign(expr.span),
            Node::Tuple(items) if self.code.is_all_c || self.changes_something(&items[0]) => {
                if !self.changes_something(&items[0]) {
                    self.warn(expr.span, "is only its last item in C. A vector is written vec3(…)");
                }
                items.iter().try_fold(Operand::nothing(), |_, item| self.evaluate(item))
            }
            Node::Tuple(items) | Node::Braces(items) => self.listed(items),
            Node::Call(call) => self.call(call, expr.span),
            Node::Index(inner, _) | Node::Member(inner, _) | Node::Method(inner, _) => self.part(inner, expr),
            Node::Unary(operator, inner) => self.unary(*operator, inner),
            Node::Cast(to, inner) => self.whole_type(to).and_then(|to| self.initial(&to, inner)),
            Node::SizeOf(inner) => {
                let of = match self.type_of(inner) {
                    Type::Any => self.evaluate(inner)?.kind(),
                    of => of,
                };
                Ok(Operand::of(Num::count(of.bytes()).into(), Scalar::SIZE))
            }
            Node::SizeOfType(of) => Ok(Operand::of(Num::count(self.whole_type(of)?.bytes()).into(), Scalar::SIZE)),
            Node::Step { target, by, gives_the_old } => self.step(target, *by, *gives_the_old),
            Node::Assign(target, operator, value) => self.assign(target, operator, value),
            Node::Chain(first, rest) => {
                match first.as_name().filter(|name| is_a_stream(name) && !self.is_variable(name)) {
                    Some(stream) => self.stream(stream, rest),
                    None => self.chain(first, rest),
                }
            }
            Node::Choose(parts) => {
                let chosen = if self.holds(&parts[0])? { 1 } else { 2 };
                let operand = self.evaluate(&parts[chosen])?;
                match (operand.kind(), self.type_of(&parts[3 - chosen])) {
                    (Type::Scalar(own), Type::Scalar(other)) if own != other => {
                        self.converted(operand, &own.common(other).into())
                    }
                    _ => Ok(operand),
                }
            }
        }
    }

    fn named(&mut self, name: &str, span: Span) -> Result<Operand> {
        if self.is_variable(name) {
            let place = self.variable(name);
            if place.is_unset() {
                self.warn(span, "is used before it has a value. It is 0 here, but could be anything in C");
            }
            return self.read(&place);
        }
        match constant(name, self.host.program().has_borland_s_graphics()) {
            Some(constant) => Ok(constant),
            None if self.code.is_all_c => Err(super::variables::undeclared(name)),
            None => self.hand_over(tree::Expr { kind: Kind::Name(name.into()), span }, Handed::default(), None),
        }
    }

    fn listed(&mut self, items: &[Expr]) -> Result<Operand> {
        let values = self.values(items)?;
        let numbers = values
            .iter()
            .map(|value| value.as_scalar().cloned())
            .collect::<Option<Vec<_>>>()
            .filter(|numbers| !numbers.is_empty());
        let whole =
            numbers.map_or_else(|| Value::list(values), |numbers| crate::geometry::Vector::from_vec(numbers).into());
        if whole.depth() > 4 {
            refuse!("these braces are nested past the limit of 4", "use fewer dimensions");
        }
        self.spend(whole.cost() / 16)?;
        Ok(Operand::of(whole, Type::Any))
    }

    fn step(&mut self, target: &Expr, by: i32, gives_the_old: bool) -> Result<Operand> {
        let old = self.evaluate(target)?;
        let new = self.binary(&old, "+", &Operand::int(by))?;
        let new = self.write(&old.place(target.span)?, new)?;
        Ok(if gives_the_old { old.copied() } else { new })
    }

    fn assign(&mut self, target: &Expr, operator: &str, value: &Expr) -> Result<Operand> {
        let given = if matches!(value.node, Node::Braces(_)) { None } else { Some(self.evaluate(value)?) };
        let old = if operator.is_empty() { None } else { Some(self.evaluate(target)?) };
        let place = old.as_ref().map_or_else(|| self.place(target), |old| old.place(target.span))?;
        let mut operand = given.map_or_else(|| self.initial(&place.of, value), Ok)?;
        match old {
            Some(old) if operator == "*" && is_plain_product(old.value(), operand.value()) => {
                operand = self.product(&[(old, target.span), (operand, value.span)])?
            }
            Some(old) => operand = self.binary(&old, operator, &operand)?,
            None => self.suspect_in_a_value(&place.of, value),
        }
        self.write(&place, operand)
    }

    fn unary(&mut self, operator: char, inner: &Expr) -> Result<Operand> {
        match operator {
            '&' => return self.place(inner).and_then(|place| self.address_of(place)),
            '!' => return Ok(Operand::truth(!self.holds(inner)?)),
            _ => {}
        }
        let operand = self.evaluate(inner)?;
        let of = operand.kind().common(&Scalar::INT.into());
        let entry = of.entry();
        let negated =
            |own: &Num| infinity::unbounded(own).map_or_else(|| entry.number(&-own), |own| Ok(infinity::number(-own)));
        Ok(match (operator, operand.value()) {
            ('-', Value::Angle(angle)) => Operand::of(angle.negated().into(), Type::Any),
            ('-', value) => Operand::of(entry_by_entry(&[value], |entry| negated(&entry[0]))?, of)
                .worked_from([&operand].into_iter().filter(|operand| operand.has_an_error)),
            ('+', Value::Scalar(..)) if operand.of.is_whole() => self.converted(operand, &of)?,
            ('~', _) => self.binary(&Operand::int(-1), "^", &operand)?,
            ('*', _) if matches!(operand.of, Type::Pointer(_) | Type::Array(..) | Type::Text) => {
                self.element(operand, 0)?
            }
            _ => operand,
        })
    }

    fn part(&mut self, inner: &Expr, expr: &Expr) -> Result<Operand> {
        if inner.as_name().is_some_and(|name| is_a_stream(name) && !self.is_variable(name)) {
            return Ok(Operand::nothing());
        }
        let (whole, mut handed) = (self.evaluate(inner)?, Handed::default());
        let kind = match &expr.node {
            Node::Index(_, indices) if indices.len() == 1 && !self.is_the_calculator_s(inner) => {
                let at = super::conversion::truncated(&self.number(&indices[0])?)?;
                return self.element(whole, at);
            }
            Node::Member(_, name) if let Type::Struct(own) = &whole.of => {
                let at = own.position(name)?;
                return self.selected(&whole, vec![at]);
            }
            Node::Index(_, indices) => {
                let indices = indices
                    .iter()
                    .map(|index| Ok(handed.over(&self.evaluate(index)?, index.span)))
                    .collect::<Result<_>>()?;
                Kind::Index(Box::new(handed.over(&whole, inner.span)), indices)
            }
            Node::Member(_, name) | Node::Method(_, name)
                if let Some(places) = element::swizzle(whole.value(), name) =>
            {
                return self.selected(&whole, places);
            }
            Node::Method(_, name)
                if name == "length"
                    && let Value::Vector(vector, _) = whole.value() =>
            {
                self.work.warn(|| "v.length() is how many entries v has. Its size is glm::length(v)");
                return Ok(Operand::of(Num::count(vector.len()).into(), Scalar::INT));
            }
            Node::Member(_, name) => Kind::Field(Box::new(handed.over(&whole, inner.span)), name.clone()),
            _ => refuse!(
                "methods of classes are outside the C that gfxcalc runs",
                "use glm's functions, as in glm::normalize(v)"
            ),
        };
        self.hand_over(tree::Expr { kind, span: expr.span }, handed, None)
    }

    pub fn binary(&mut self, left: &Operand, operator: &str, right: &Operand) -> Result<Operand> {
        if let Some(result) = self.on_pointers(left, operator, right)? {
            return Ok(result);
        }
        if let (Type::Struct(own), _) | (_, Type::Struct(own)) = (&left.of, &right.of) {
            refuse!(
                format!("`{operator}` does not work on a struct, such as {}", own.name),
                "work on its fields, or use glm's vec3"
            );
        }
        // An angle that the calculator made is still one after it is scaled.
        if let (Value::Angle(angle), "*" | "/", Value::Scalar(factor, _))
        | (Value::Scalar(factor, _), "*", Value::Angle(angle)) = (left.value(), operator, right.value())
            && !factor.is_zero()
        {
            return Ok(Operand::of(
                angle.scaled(&if operator == "/" { factor.recip() } else { factor.clone() }).into(),
                Type::Any,
            ));
        }
        let of = match operator {
            "<<" | ">>" if right.of.is_whole() => left.kind().common(&Scalar::INT.into()),
            _ => left.kind().common(&right.kind()),
        };
        let value = on_values(left.value(), operator, right.value(), of.entry())?;
        self.spend(value.cost() / 16)?;
        if operator == "/"
            && infinity::is_in(&value)
            && !infinity::is_in(left.value())
            && !infinity::is_in(right.value())
        {
            self.divided_by_zero()?;
        }
        let is_a_true_zero =
            matches!(operator, "*" | "/") && [left, right].iter().any(|side| side.is_null() && !side.has_an_error);
        let result = Operand::of(value, if is_a_comparison(operator) { Scalar::Bool.into() } else { of });
        Ok(result.worked_from([left, right].into_iter().filter(|_| !is_a_true_zero)))
    }

    /// A function goes on, since it may mean to. A statement by itself would only hand the calculator a non-number.
    fn divided_by_zero(&mut self) -> Result<()> {
        let Some((code, span)) = self.running.as_ref().filter(|_| !self.calls.is_empty()) else {
            refuse!(Fault::DivisionByZero, "check the divisor: it works out to 0")
        };
        self.work.warn(|| {
            format!("line {} has a division by zero. As in C, it goes on with infinity or NaN", code.line_of(*span))
        });
        Ok(())
    }

    fn product(&mut self, factors: &[(Operand, Span)]) -> Result<Operand> {
        let [(first, start), .., (_, end)] = factors else { return Ok(factors[0].0.clone()) };
        self.spend(factors.len() * first.value().cost() / 32)?;
        infinity::require_none_in(factors.iter().map(|factor| factor.0.value()))?;
        let mut handed = Handed::default();
        let factor = |(operand, span): &(Operand, Span)| tree::Operand {
            operator: Times::Multiply,
            operator_span: *span,
            expr: handed.over(operand, *span),
        };
        let kind = Kind::Product(factors.iter().map(factor).collect());
        self.hand_over(tree::Expr { kind, span: start.to(*end) }, handed, None)
    }

    fn chain(&mut self, first: &Expr, rest: &[(String, Expr)]) -> Result<Operand> {
        // The factors of a product stay apart until it ends, so that its working has them all.
        let mut factors = vec![(self.evaluate(first)?, first.span)];
        for (at, (operator, next)) in rest.iter().enumerate() {
            let so_far = first.span.to(next.span);
            if matches!(operator.as_str(), "&&" | "||") {
                let left = self.product(&factors)?;
                let holds = self.is_true(left)?;
                let holds = if holds == (operator == "||") { holds } else { self.holds(next)? };
                factors = vec![(Operand::truth(holds), so_far)];
                continue;
            }
            let mut right = self.evaluate(next)?;
            if operator == "*" && is_plain_product(factors[factors.len() - 1].0.value(), right.value()) {
                factors.push((right, next.span));
                continue;
            }
            let left = self.product(&factors)?;
            let is_of_literals = at == 0 && is_a_whole_literal(first) && is_a_whole_literal(next);
            if operator == "/" && is_of_literals && !self.code.is_from_a_macro(so_far) {
                right = self.divisor_of_a_literal(&left, right, so_far)?;
            }
            self.suspect_in_an_operation((&left, operator, &right), rest[..at].last().map(|before| &*before.0), so_far);
            factors = vec![(self.binary(&left, operator, &right).map_err(|error| error.at(so_far))?, so_far)];
        }
        self.product(&factors)
    }

    /// In a script, `4/3` is exact. For the compiler it is 1.
    fn divisor_of_a_literal(&mut self, left: &Operand, right: Operand, span: Span) -> Result<Operand> {
        if right.is_null() {
            return Ok(right);
        }
        let as_a_float = Operand { of: Scalar::Double.into(), ..right.clone() };
        let (in_c, exact) = (self.binary(left, "/", &right)?, self.binary(left, "/", &as_a_float)?);
        if exact.value().as_scalar() == in_c.value().as_scalar() {
            return Ok(right);
        }
        if self.code.is_all_c || self.is_on_trial {
            self.warn(span, say!("is {}, by integer division; write one of them with a point", in_c.value()));
            return Ok(right);
        }
        let typed = span.of(&self.code.text);
        self.work.warn(|| {
            say!(
                "{} was kept exact. In C, integer division would give {}; write one of them with a point",
                typed,
                in_c.value()
            )
        });
        Ok(as_a_float)
    }
}
