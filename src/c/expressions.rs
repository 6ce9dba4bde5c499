//! Evaluating C's expressions. What means the same in the calculator is handed to it, and so keeps its working.

use super::arithmetic::{common, entry_by_entry, is_plain_product, on_values};
use super::run::{Operand, Runner};
use super::tree::{Expr, Node};
use super::types::Type;
use crate::error::{Error, Result, Span, refuse};
use crate::eval::{Binding, Settings, State, Value, element};
use crate::number::Num;
use crate::syntax::tree::{self, Formula, Kind, Times};
use crate::syntax::{CallShape, Names, parse_within};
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

fn constant(name: &str) -> Option<(Num, Type)> {
    let whole = |value: usize| Some((Num::count(value), Type::Int));
    match name {
        "true" | "GL_TRUE" => Some((1.into(), Type::Bool)),
        "false" | "GL_FALSE" => Some((0.into(), Type::Bool)),
        "NULL" | "nullptr" | "EXIT_SUCCESS" => whole(0),
        "GL_VIEWPORT_BIT" => whole(0x800),
        "GL_TRANSFORM_BIT" => whole(0x1000),
        "GL_ALL_ATTRIB_BITS" => whole(0xF_FFFF),
        _ if name.starts_with("GL_") && name.ends_with("_BIT") => whole(1),
        "M_PI_2" | "M_PI_4" => Some((Num::pi() / if name.ends_with('2') { 2 } else { 4 }, Type::Real)),
        "M_SQRT2" => Some((Num::from(2).sqrt(), Type::Real)),
        _ => None,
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
        let of = if matches!(evaluated.value, Value::Bool(_)) { Type::Bool } else { Type::Any };
        let value = of.converted(&evaluated.value).ok().flatten().unwrap_or(evaluated.value);
        Ok(Operand { binding: Binding::from_c(value, origin), declared: of.into() })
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
        let operand = self.evaluate(expr)?;
        operand.value().as_scalar().cloned().ok_or_else(|| {
            Error::new(format!("a number is needed here, not {}", operand.value().describe()))
                .help("pick one entry, as in v.x")
                .at(expr.span)
        })
    }

    pub fn holds(&mut self, condition: &Expr) -> Result<bool> {
        Ok(self.number(condition)?.sign().map_err(|fault| Error::from(fault).at(condition.span))?.is_ne())
    }

    pub fn evaluate(&mut self, expr: &Expr) -> Result<Operand> {
        self.deeper(expr.span, |runner| runner.node(expr))
    }

    fn node(&mut self, expr: &Expr) -> Result<Operand> {
        match &expr.node {
            Node::Number(number, of) => Ok(Operand::of(number.clone().into(), *of)),
            Node::Name(name) if self.is_variable(name) => self.place(expr).and_then(|place| self.read(&place)),
            Node::Name(name) if let Some((number, of)) = constant(name) => Ok(Operand::of(number.into(), of)),
            Node::Name(name) if name.starts_with("GL_") => Ok(Operand::of(name.as_str().into(), Type::Any)),
            Node::Name(name) => {
                self.hand_over(tree::Expr { kind: Kind::Name(name.clone()), span: expr.span }, Handed::default(), None)
            }
            Node::Foreign | Node::Text => self.foreign(expr.span),
            Node::Tuple(items) | Node::Braces(items) => self.listed(items),
            Node::Call(call) => self.call(call, expr.span),
            Node::Index(..) | Node::Member(..) | Node::Method(..) => self.part(expr),
            Node::Unary(operator, inner) => self.unary(*operator, inner, expr),
            Node::Cast(to, inner) => {
                let operand = self.evaluate(inner)?;
                self.converted(operand, (*to).into())
            }
            Node::Step { target, by, gives_the_old } => self.step(target, *by, *gives_the_old),
            Node::Assign(target, operator, value) => self.assign(target, operator, value),
            Node::Chain(first, _) if super::calls::is_a_stream(first) => Ok(Operand::nothing()),
            Node::Chain(first, rest) => self.chain(first, rest),
            Node::Choose(parts) => {
                let chosen = if self.holds(&parts[0])? { 1 } else { 2 };
                let operand = self.evaluate(&parts[chosen])?;
                let is_real = matches!(parts[3 - chosen].node, Node::Number(_, Type::Real));
                Ok(if is_real { Operand { declared: Type::Real.into(), ..operand } } else { operand })
            }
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
        let place = self.place(target)?;
        let old = self.read(&place)?;
        let new = self.binary(&old, "+", &Operand::of(Num::from(by).into(), Type::Int))?;
        let new = self.write(&place, new)?;
        Ok(if gives_the_old { old } else { new })
    }

    fn assign(&mut self, target: &Expr, operator: &str, value: &Expr) -> Result<Operand> {
        let given = if matches!(value.node, Node::Braces(_)) { None } else { Some(self.evaluate(value)?) };
        let place = self.place(target)?;
        let mut operand = given.map_or_else(|| self.initial(place.declared.of, value), Ok)?;
        if !operator.is_empty() {
            let old = self.read(&place)?;
            operand = match operator == "*" && is_plain_product(old.value(), operand.value()) {
                true => self.product(&[(old, target.span), (operand, value.span)])?,
                false => self.binary(&old, operator, &operand)?,
            };
        }
        self.write(&place, operand)
    }

    fn unary(&mut self, operator: char, inner: &Expr, whole: &Expr) -> Result<Operand> {
        if operator == '&' {
            let place =
                self.referred_to(whole)?.ok_or_else(|| Error::new("this has no address").help("leave out the &"))?;
            return self.read(&place);
        }
        if operator == '!' {
            return Ok(Operand::of(Num::from(i32::from(!self.holds(inner)?)).into(), Type::Bool));
        }
        let operand = self.evaluate(inner)?;
        let of = common(operand.declared.of, Type::Int);
        Ok(match (operator, operand.value()) {
            ('-', Value::Angle(angle)) => Operand::of(angle.negated().into(), Type::Any),
            ('-', value) => Operand::of(
                entry_by_entry(&[value], |entry| of.number(&-&entry[0]))?,
                if of.is_whole() { of } else { Type::Any },
            ),
            ('*', _) if operand.declared.arrays > 0 => {
                refuse!("pointer arithmetic is outside the C that gfxcalc runs", "write a[0] for *a")
            }
            _ => operand,
        })
    }

    fn part(&mut self, expr: &Expr) -> Result<Operand> {
        let (Node::Index(inner, _) | Node::Member(inner, _) | Node::Method(inner, _)) = &expr.node else {
            return self.foreign(expr.span);
        };
        let (whole, mut handed) = (self.evaluate(inner)?, Handed::default());
        let kind = match &expr.node {
            Node::Index(_, indices) if indices.len() == 1 && !self.is_the_calculator_s(inner) => {
                let part = element::picked(whole.value(), &[self.position(&indices[0])?])?;
                return Ok(Operand::of(part, whole.declared.element()));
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
                let declared = if places.len() == 1 { whole.declared.element() } else { Type::Any.into() };
                return Ok(Operand::of(element::picked(whole.value(), &places)?, declared));
            }
            Node::Method(_, name)
                if name == "length"
                    && let Value::Vector(vector, _) = whole.value() =>
            {
                self.work.warn(|| "v.length() is how many entries v has. Its size is glm::length(v)");
                return Ok(Operand::of(Num::count(vector.len()).into(), Type::Int));
            }
            Node::Member(_, name) => Kind::Field(Box::new(handed.over(&whole, inner.span)), name.clone()),
            _ => refuse!(
                "methods of classes are outside the C that gfxcalc runs",
                "use glm's functions, as in glm::normalize(v)"
            ),
        };
        self.hand_over(tree::Expr { kind, span: expr.span }, handed, None)
    }

    fn binary(&mut self, left: &Operand, operator: &str, right: &Operand) -> Result<Operand> {
        if left.declared.arrays + right.declared.arrays > 0 && operator != "*" {
            refuse!("pointer arithmetic is outside the C that gfxcalc runs", "use an index, as in a[i]");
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
        let of = common(left.declared.of, right.declared.of);
        let value = on_values(left.value(), operator, right.value(), of)?;
        self.spend(value.cost() / 16)?;
        let is_a_truth = matches!(operator, "==" | "!=" | "<" | ">" | "<=" | ">=");
        Ok(Operand::of(
            value,
            if is_a_truth {
                Type::Bool
            } else if of.is_whole() {
                of
            } else {
                Type::Any
            },
        ))
    }

    fn product(&mut self, factors: &[(Operand, Span)]) -> Result<Operand> {
        let [(first, start), .., (_, end)] = factors else { return Ok(factors[0].0.clone()) };
        self.spend(factors.len() * first.value().cost() / 32)?;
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
                let holds =
                    self.converted(left, Type::Bool.into())?.value().as_scalar().is_some_and(|truth| !truth.is_zero());
                let holds = if holds == (operator == "||") { holds } else { self.holds(next)? };
                factors = vec![(Operand::of(Num::from(i32::from(holds)).into(), Type::Bool), so_far)];
                continue;
            }
            let mut right = self.evaluate(next)?;
            if operator == "*" && is_plain_product(factors[factors.len() - 1].0.value(), right.value()) {
                factors.push((right, next.span));
                continue;
            }
            let left = self.product(&factors)?;
            if operator == "/"
                && at == 0
                && is_a_whole_literal(first)
                && is_a_whole_literal(next)
                && !self.code.is_from_a_macro(so_far)
            {
                let in_c = self.binary(&left, operator, &right)?;
                right.declared = Type::Real.into();
                let exact = self.binary(&left, operator, &right)?;
                if exact.value().as_scalar() == in_c.value().as_scalar() {
                    factors = vec![(in_c, so_far)];
                    continue;
                }
                let typed = so_far.of(&self.code.text);
                self.work.warn(|| {
                    crate::working::say!(
                        "{} was kept exact. In C, integer division would give {}; write one of them with a point",
                        typed,
                        in_c.value()
                    )
                });
            }
            factors = vec![(self.binary(&left, operator, &right).map_err(|error| error.at(so_far))?, so_far)];
        }
        self.product(&factors)
    }
}
