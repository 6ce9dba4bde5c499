//! Walks an expression's tree.

use super::acting::translates;
use super::arithmetic::Arithmetic;
use super::equations::is_a_coordinate;
use super::library::Library;
use super::reading::Choice;
use super::role::{MatrixRole, QuaternionRole};
use super::scope::{Effects, Origin, Scope};
use super::state::{IDENTITY_UNTIL_SET, Settings};
use super::value::Value;
use super::{access, unknown};
use crate::error::{Error, Result, Span};
use crate::geometry::linear::identity;
use crate::geometry::{Axis, Quaternion};
use crate::number::{Angle, Num, budget};
use crate::syntax::tree::{Comparator, Expr, Kind, Operand, Sign};
use crate::working::Work;
use std::rc::Rc;

pub struct Evaluated {
    pub value: Value,
    pub origin: Rc<Origin>,
    pub effects: Effects,
}

impl Evaluated {
    /// The origin, if evaluating it again would give the same value.
    pub fn repeatable_origin(&self) -> Option<Rc<Origin>> {
        (!self.effects.is_random).then(|| Rc::clone(&self.origin))
    }
}

pub(super) struct Evaluator<'a, 's> {
    pub text: &'a str,
    pub settings: &'a Settings,
    pub scope: &'a mut Scope<'s>,
    pub work: &'a mut Work,
    /// Only the outermost operation shows steps and stores registers.
    pub is_outermost: bool,
    /// Whether this is inside an equation in x, y and z.
    pub has_coordinates: bool,
    /// Whether this is inside an equation to solve, where a new letter needs no declaring.
    pub has_unknowns: bool,
    /// Whether a value is only being looked at, to tell what kind it is.
    pub is_probing: bool,
    /// What was decided in reading each part of the text.
    pub choices: Vec<(Span, Choice)>,
    /// The name that the statement gives its result.
    pub target: Option<&'a str>,
}

impl<'a, 's> Evaluator<'a, 's> {
    pub fn new(text: &'a str, settings: &'a Settings, scope: &'a mut Scope<'s>, work: &'a mut Work) -> Self {
        Self {
            text,
            settings,
            scope,
            work,
            is_outermost: true,
            has_coordinates: false,
            has_unknowns: false,
            is_probing: false,
            choices: vec![],
            target: None,
        }
    }

    /// Evaluates an operand: its notes count, but not its steps.
    pub fn inner(&mut self, expr: &Expr) -> Result<Value> {
        let outer = (self.work.pause(), std::mem::replace(&mut self.is_outermost, false));
        let result = self.evaluate(expr);
        self.work.resume(outer.0);
        self.is_outermost = outer.1;
        result
    }

    pub fn mark_derivation(&mut self) {
        self.scope.effects.is_derivation |= self.is_outermost;
    }

    pub fn arithmetic(&mut self) -> Arithmetic<'_> {
        Arithmetic { settings: self.settings, work: self.work }
    }

    /// Every result passes here, so that no undefined number and no runaway gets further.
    pub fn checked(&mut self, result: Result<Value>, span: Span) -> Result<Value> {
        if budget::interrupted() {
            return Err(Error::interrupted());
        }
        let value = result.map_err(|error| error.at(span))?;
        if !budget::count_operations(4 + value.cost()) {
            return Err(Error::new("this is more work than the limit for one statement")
                .help("split it into several statements, or use shorter lists")
                .at(span));
        }
        self.warn_of_a_misused_trace(&value);
        value.fault().map_or(Ok(value), |fault| Err(Error::from(fault).at(span)))
    }

    pub fn evaluate(&mut self, expr: &Expr) -> Result<Value> {
        let value = self.unchanged(expr)?;
        let is_typed_out = matches!(expr.kind, Kind::Number(_) | Kind::Negate(_) | Kind::Group(_));
        Ok(self.scope.rewrite.filter(|_| !is_typed_out).and_then(|rewrite| rewrite.value(&value)).unwrap_or(value))
    }

    fn unchanged(&mut self, expr: &Expr) -> Result<Value> {
        let result = match &expr.kind {
            Kind::Number(literal) => {
                let changed = self.scope.rewrite.and_then(|rewrite| rewrite.number(literal));
                return Ok(changed.unwrap_or_else(|| literal.value.clone()).into());
            }
            Kind::Text(text) => Ok(text.as_str().into()),
            Kind::Name(name) => self.name(name, expr.span),
            Kind::Group(inner) => return self.evaluate(inner.ungrouped()),
            Kind::Negate(inner) => Arithmetic::negate(&self.inner(inner)?),
            Kind::Sum(terms) => return self.sum(terms),
            Kind::Product(factors) if let Some(meant) = self.product_in_words(factors) => {
                return self.unchanged(&meant);
            }
            Kind::Product(factors) => return self.product(factors),
            Kind::Power(base, exponent) => self.power(base, exponent),
            Kind::Transpose(inner) => self.transpose(inner, expr.span),
            Kind::Unit(inner, unit) => match self.inner(inner)? {
                Value::Scalar(size, _) => Ok(Angle::new(size, *unit).into()),
                Value::Vector(sizes, _) => Ok(Value::list(sizes.iter().map(|size| Angle::new(size.clone(), *unit)))),
                other => Err(Error::new(format!("a unit goes after a number, not after {}", other.describe()))
                    .help("write an angle as 30deg or 0.5rad")),
            },
            Kind::Field(inner, name) => {
                let whole = self.evaluate(inner)?;
                self.warn_of_a_full_stop(&whole, inner.span, name);
                access::field(&whole, name, inner.as_name() == Some("work"))
            }
            Kind::Index(inner, indices) if indices.len() == 1 && self.is_from_c(inner) => {
                let (whole, index) = (self.inner(inner)?, self.inner(&indices[0])?);
                let at = index.as_scalar().and_then(Num::to_i64).and_then(|at| usize::try_from(at).ok());
                at.ok_or_else(|| {
                    Error::new("the index must be a whole number from 0")
                        .help("C declared this variable, so it counts as C does")
                })
                .and_then(|at| super::element::picked(&whole, &[at]))
            }
            Kind::Index(inner, indices) => {
                let whole = self.evaluate(inner)?;
                access::index(&whole, &indices.iter().map(|index| self.inner(index)).collect::<Result<Vec<_>>>()?)
            }
            Kind::Tuple(items) => self.tuple(items),
            Kind::Rows(rows) => self.rows(rows),
            Kind::Call(call) => self.call(call, expr.span),
            Kind::Comparison(sides) if let Some(solving) = self.whole_equation(sides) => {
                return self.unchanged(&solving);
            }
            Kind::Comparison(sides) => self.comparison(sides),
        };
        let result = match result {
            // With a translation it can only be the inverse of a matrix that was typed for row vectors.
            Ok(Value::Matrix(matrix, _)) if self.is_an_inverse_transpose(expr) && !translates(&matrix) => {
                Ok(Value::Matrix(matrix, MatrixRole::ForNormals))
            }
            other => other,
        };
        // A part of a matrix shows the matrix's working, but is not stored in its register.
        if matches!(expr.kind, Kind::Field(..) | Kind::Index(..)) && self.is_outermost {
            self.scope.effects.register = None;
        }
        self.checked(result, expr.span)
    }

    fn is_an_inverse_transpose(&mut self, expr: &Expr) -> bool {
        /// Whether it inverts, whether it transposes, and what.
        fn step<'e>(expr: &'e Expr, library: &Library) -> Option<(bool, bool, &'e Expr)> {
            match &expr.ungrouped().kind {
                Kind::Transpose(inner) => Some((false, true, inner)),
                Kind::Power(base, exponent) if let Kind::Negate(size) = &exponent.ungrouped().kind => {
                    Some((true, size.as_name() == Some("T"), base))
                }
                Kind::Call(call) if let [only] = &call.arguments[..] => match library.find(&call.name)?.function.name()
                {
                    "inverse" => Some((true, false, &only.expr)),
                    "transpose" => Some((false, true, &only.expr)),
                    _ => None,
                },
                _ => None,
            }
        }
        let Some((inverts, transposes, inner)) = step(expr, self.settings.library) else { return false };
        let origin =
            inner.as_name().filter(|_| transposes).and_then(|name| self.scope.binding(name).ok()??.origin.clone());
        let inner = origin.as_deref().and_then(Origin::formula).map_or(inner, |formula| &formula.expr);
        (inverts && transposes)
            || step(inner, self.settings.library).is_some_and(|inner| (inner.0, inner.1) == (transposes, inverts))
    }

    /// Whether this is a variable that C declared, or an element of one.
    fn is_from_c(&mut self, expr: &Expr) -> bool {
        match &expr.kind {
            Kind::Name(name) => {
                self.scope.binding(name).is_ok_and(|binding| binding.is_some_and(|binding| binding.is_from_c))
            }
            Kind::Index(inner, indices) => indices.len() == 1 && self.is_from_c(inner),
            Kind::Field(inner, _) => self.is_from_c(inner),
            _ => false,
        }
    }

    fn name(&mut self, name: &str, span: Span) -> Result<Value> {
        if let Some(value) = self.variable(name)? {
            return Ok(value);
        }
        if let Some(letters) = self.letters_in(name) {
            self.note_letters(span, &letters, true);
            return Ok(letters.into_iter().fold(Num::from(1), |product, letter| product * letter).into());
        }
        match self.settings.library.find(name) {
            Some(signature) if signature.takes_nothing() => {
                self.call(&crate::syntax::tree::Call { name: name.into(), name_span: span, arguments: vec![] }, span)
            }
            _ if self.has_unknowns && super::equations::looks_like_an_unknown(name) => Ok(Num::letter(name).into()),
            _ if let Some(value) = self.as_foley_writes_it(name)? => Ok(value),
            _ => Err(unknown::name(name, None, self.scope.variables().keys(), self.settings.library)),
        }
    }

    /// A variable, a register's default or a constant.
    pub fn variable(&mut self, name: &str) -> Result<Option<Value>> {
        if self.has_coordinates && is_a_coordinate(name) {
            return Ok(Some(Num::letter(name).into()));
        }
        if self.is_outermost
            && self.work.is_watched()
            && self.scope.is_replay()
            && let Some(origin) = self.scope.binding(name)?.and_then(|binding| binding.origin.clone())
        {
            return origin.redo(self.scope.rewrite, self.work).map(Some).map_err(Error::unplaced);
        }
        if let Some(value) = self.scope.get(name)? {
            return Ok(Some(value));
        }
        let is = |spellings: &[&str]| spellings.iter().any(|spelling| spelling.eq_ignore_ascii_case(name));
        Ok(Some(match name {
            "i" | "j" | "k" => Value::Quaternion(
                Quaternion::pure(Axis::ALL[usize::from(name.as_bytes()[0] - b'i')].unit()),
                QuaternionRole::Units,
            ),
            _ if IDENTITY_UNTIL_SET.contains(&name) => {
                self.work.assume(|| format!("{name} is not set, so it is the identity"));
                identity(4).into()
            }
            _ if is(&["pi", "M_PI", "np.pi", "numpy.pi", "math.pi"]) => Num::pi().into(),
            _ if is(&["inf", "infinity"]) => Value::Infinity,
            _ if is(&["true", "false"]) => is(&["true"]).into(),
            "convention" => {
                self.scope.effects.uses_convention = true;
                self.settings.as_record()
            }
            _ => return Ok(None),
        }))
    }

    /// The letters that an unknown name such as `fn` is the product of.
    pub fn letters_in(&mut self, name: &str) -> Option<Vec<Num>> {
        let variables = self.scope.variables();
        let parts = unknown::split_into_letters(name, &mut |part| {
            (self.has_coordinates && is_a_coordinate(part))
                || variables.get(part).is_some_and(|binding| binding.is_letter(part))
        })?;
        parts.into_iter().map(|part| self.variable(part).ok()??.as_scalar().cloned()).collect()
    }

    /// Gives a multiple of a bare `I` the size of the matrix beside it.
    pub fn fit_identity(&self, expr: &Expr, value: &mut Value, neighbour: &Value) {
        if let Some(fitted) = super::literals::sized_like(value, neighbour)
            .filter(|_| expr.mentions("I") && !self.scope.variables().contains_key("I"))
        {
            *value = fitted;
        }
    }

    fn sum(&mut self, terms: &[Operand<Sign>]) -> Result<Value> {
        let mut total = self.inner(&terms[0].expr)?;
        for (at, term) in terms.iter().enumerate().skip(1) {
            let mut next = self.inner(&term.expr)?;
            self.fit_identity(&term.expr, &mut next, &total);
            self.fit_identity(&terms[at - 1].expr, &mut total, &next);
            let result = self.arithmetic().add(&total, &next, term.operator);
            total = self.checked(result, term.operator_span)?;
        }
        Ok(total)
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Result<Value> {
        // In `fn^2` only the last letter is squared.
        if let Some(name) = base.as_name()
            && self.scope.binding(name)?.is_none()
            && let Some(letters) = self.letters_in(name).filter(|_| name != "pi")
            && let (Some((last, others)), Value::Scalar(exponent, _)) = (letters.split_last(), self.inner(exponent)?)
        {
            self.note_letters(base.span, &letters, false);
            return Ok(others.iter().fold(last.pow(&exponent), |product, letter| product * letter).into());
        }
        let (written, base) = (base, self.inner(base)?);
        if !matches!(base, Value::Scalar(..)) {
            self.mark_derivation();
            self.adopt_names_in(&[written], |span| if span == written.span { &["M", "q", "q1", "q2"] } else { &[] });
        }
        if let (Value::Matrix(..), Kind::Negate(negated)) = (&base, &exponent.ungrouped().kind)
            && negated.as_name() == Some("T")
        {
            return Arithmetic::transpose(&self.arithmetic().power(&base, &Num::from(-1).into())?);
        }
        self.warn_of_a_transposed_exponent(written, exponent);
        let exponent = self.inner(exponent)?;
        self.arithmetic().power(&base, &exponent)
    }

    fn transpose(&mut self, inner: &Expr, span: Span) -> Result<Value> {
        if let Kind::Field(record, name) = &inner.kind
            && record.as_name() == Some("work")
            && let Ok(primed) = access::field(&self.inner(record)?, &format!("{name}_prime"), true)
        {
            return Ok(primed);
        }
        if matches!(inner.as_name(), Some("N_per" | "Nper")) {
            self.work.note(|| "N_per' is the transpose of N_per; Foley's N′_per is `N_per_prime`");
        }
        match self.inner(inner)? {
            base @ Value::Scalar(..)
                if span.of(self.text).ends_with("^T")
                    && let Some(exponent) = self.scope.get("T")? =>
            {
                self.arithmetic().power(&base, &exponent)
            }
            value => Arithmetic::transpose(&value),
        }
    }

    fn comparison(&mut self, sides: &[Operand<Comparator>]) -> Result<Value> {
        let (mut left, mut holds) = (self.inner(&sides[0].expr)?, true);
        for (at, side) in sides.iter().enumerate().skip(1) {
            let mut right = self.inner(&side.expr)?;
            self.fit_identity(&side.expr, &mut right, &left);
            self.fit_identity(&sides[at - 1].expr, &mut left, &right);
            holds &= self
                .arithmetic()
                .compare(&left, side.operator, &right)
                .map_err(|error| error.at(side.operator_span))?;
            if side.operator == Comparator::Equal {
                self.show_both_sides([(&sides[at - 1].expr, &left), (&side.expr, &right)]);
            }
            left = right;
        }
        Ok(holds.into())
    }
}
