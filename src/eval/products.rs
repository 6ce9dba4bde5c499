//! Products of several factors, shown factor by factor.

use super::acting::{self, Named};
use super::evaluator::Evaluator;
use super::reading::Choice;
use super::rewrite::{Product, Site};
use super::role::{MatrixRole, QuaternionRole};
use super::value::Value;
use crate::error::{Result, Span};
use crate::geometry::linear::{is_affine, linear_part};
use std::borrow::Cow;

use crate::geometry::products::product;
use crate::number::Angle;
use crate::syntax::tree::{Expr, Kind, Operand, Times};

/// A longer factor is shown under a letter instead of its text.
const LONGEST_FACTOR_NAME: usize = 24;
/// A longer product is worked without keeping every factor.
const MOST_FACTORS_SHOWN: usize = 26;

#[derive(Clone, Debug)]
pub struct Factor {
    pub value: Value,
    pub operator: Times,
    operator_span: Span,
    span: Span,
}

impl Factor {
    pub(super) fn unwritten(value: Value) -> Self {
        Self { value, operator: Times::Multiply, operator_span: Span::default(), span: Span::default() }
    }
}

/// The factors under their names, if they are all square matrices of one size, multiplied.
pub fn matrix_chain<'a>(factors: &'a [Factor], text: &'a str) -> Option<Vec<Named<'a>>> {
    const LETTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    let size = factors.first()?.value.as_matrix()?.nrows();
    let named = |(index, factor): (usize, &'a Factor)| {
        let typed = factor.span.of(text);
        let is_short = (1..=LONGEST_FACTOR_NAME).contains(&typed.len()) && !typed.contains(['[', '{']);
        let matrix = factor.value.as_matrix().filter(|matrix| {
            !matches!(factor.operator, Times::Divide | Times::Entrywise)
                && (factors.len() == 1 || matrix.shape() == (size, size))
        })?;
        let name = match factors.len() {
            _ if is_short => typed,
            1 => "M",
            _ => {
                let is_free = |letter: &&str| factors.iter().all(|other| other.span.of(text) != *letter);
                (index..LETTERS.len()).step_by(factors.len()).map(|at| &LETTERS[at..=at]).find(is_free)?
            }
        };
        Some(Named { name, matrix, role: factor.value.matrix_role() })
    };
    factors.iter().enumerate().map(named).collect()
}

impl Evaluator<'_, '_> {
    fn factor(&mut self, operand: &Operand<Times>) -> Result<Factor> {
        let value = self.inner(&operand.expr)?;
        self.show_how_it_was_built(&operand.expr, &value, false);
        Ok(Factor { value, operator: operand.operator, operator_span: operand.operator_span, span: operand.expr.span })
    }

    fn show_to_the_rewrite(&self, factors: &mut [Factor], is_applied: bool) {
        if let Some(rewrite) = self.scope.rewrite {
            let span = factors[0].span.to(factors[factors.len() - 1].span);
            rewrite.product(Product { site: Site::new(self.text, span), factors, is_applied });
        }
    }

    fn factors(&mut self, operands: &[Operand<Times>], is_applied: bool) -> Result<Vec<Factor>> {
        let mut factors = operands.iter().map(|operand| self.factor(operand)).collect::<Result<Vec<_>>>()?;
        for (own, other) in (1..factors.len()).flat_map(|at| [(at - 1, at), (at, at - 1)]) {
            if let Ok([own_factor, neighbour]) = factors.get_disjoint_mut([own, other]) {
                self.fit_identity(&operands[own].expr, &mut own_factor.value, &neighbour.value);
            }
        }
        if factors.iter().any(|factor| factor.value.as_matrix().is_some_and(|matrix| matrix.shape() == (4, 4))) {
            for factor in &mut factors {
                if let Value::Matrix(mirror, MatrixRole::UprightMirror) = &factor.value {
                    factor.value = acting::upright(mirror).into();
                    self.work.assume(|| acting::UPRIGHT);
                }
            }
        }
        let flat = factors
            .iter()
            .map(|factor| &factor.value)
            .find(|value| value.as_matrix().is_some_and(|matrix| matrix.shape() == (3, 3)));
        if let Some(is_in_space) =
            flat.map(|value| value.matrix_role().is_an_array() && !value.as_matrix().is_some_and(is_affine))
        {
            for factor in &mut factors {
                if let Value::Matrix(scale, MatrixRole::UniformScale) = &factor.value {
                    factor.value = if is_in_space {
                        Value::Matrix(linear_part(scale), MatrixRole::Plain)
                    } else {
                        acting::in_the_plane(scale).into()
                    };
                }
            }
        }
        self.warn_of_call_on_letters(&factors, operands);
        self.show_to_the_rewrite(&mut factors, is_applied);
        Ok(factors)
    }

    /// `(0,2) (1,3)` as a list, since it cannot be a product.
    pub fn points_in_a_row(&mut self, operands: &[Operand<Times>]) -> Option<Value> {
        let point = |operand: &Operand<Times>| {
            self.inner(&operand.expr).ok().filter(|value| matches!(value, Value::Vector(..)))
        };
        let is_a_row = operands[1..].iter().all(|operand| operand.operator == Times::SideBySide);
        is_a_row.then(|| operands.iter().map(point).collect::<Option<Vec<_>>>())?.map(Value::list)
    }

    /// The factors of a transform, kept apart if they are a chain of matrices.
    pub fn transform_factors(&mut self, expr: &Expr) -> Result<Vec<Factor>> {
        let whole = |value| vec![Factor { span: expr.span, ..Factor::unwritten(value) }];
        let operands = match &expr.ungrouped().kind {
            Kind::Product(operands) if operands.len() <= MOST_FACTORS_SHOWN => operands,
            _ => {
                let mut factors = whole(self.inner(expr)?);
                self.show_how_it_was_built(expr, &factors[0].value, false);
                self.show_to_the_rewrite(&mut factors, true);
                return Ok(factors);
            }
        };
        let factors = self.factors(operands, true)?;
        if matrix_chain(&factors, self.text).is_some() {
            return Ok(factors);
        }
        let detail = self.work.pause();
        let product = self.folded(&factors, operands);
        self.work.resume(detail);
        Ok(whole(product?))
    }

    pub fn product(&mut self, operands: &[Operand<Times>]) -> Result<Value> {
        if operands.len() > MOST_FACTORS_SHOWN {
            let first = self.inner(&operands[0].expr)?;
            return operands[1..].iter().try_fold(first, |product, operand| {
                let factor = self.factor(operand)?;
                self.times(&product, &factor, operand, true)
            });
        }
        let factors = self.factors(operands, false)?;
        if factors.iter().filter(|factor| !matches!(factor.value, Value::Scalar(..) | Value::Angle(_))).count() > 1 {
            self.mark_derivation();
        }
        if self.work.wants_names() {
            let parts: Vec<_> = operands.iter().map(|operand| &operand.expr).collect();
            self.adopt_names_in(&parts, |span| match &parts[..] {
                [left, _] if left.span == span => &["u", "q1"],
                [_, right] if right.span == span => &["v", "q2"],
                _ => &[],
            });
        }
        let (last, before) = (&factors[factors.len() - 1], &factors[..factors.len() - 1]);
        let result = if let Some(chain) = matrix_chain(&factors, self.text) {
            let role = MatrixRole::of_product(chain.iter().map(|factor| factor.role));
            Ok(Value::Matrix(product(&acting::factors(&chain), self.work), role))
        } else if let Some(chain) = matrix_chain(before, self.text)
            && last.value.as_vector().is_some()
            && !matches!(last.operator, Times::Divide | Times::Entrywise)
        {
            acting::product(&chain, &last.value, &self.settings.convention, self.work)
        } else {
            return self.folded(&factors, operands);
        };
        self.checked(result, last.operator_span)
    }

    fn folded(&mut self, factors: &[Factor], operands: &[Operand<Times>]) -> Result<Value> {
        // In 2*pi*turn/360deg the angles cancel, and π converts neither.
        let may_convert = factors.iter().filter(|factor| matches!(factor.value, Value::Angle(_))).count() == 1;
        let mut product = factors[0].value.clone();
        let is_in_space = |value: &Value| value.as_vector().is_some_and(|(vector, _)| vector.len() == 3);
        let mut rest = factors.iter().zip(operands).skip(1).peekable();
        while let Some((factor, operand)) = rest.next() {
            let mut factor = Cow::Borrowed(factor);
            // In a·b×c the cross product comes first, as a number has none.
            let is_dotted = factor.operator == Times::Dot && is_in_space(&product) && is_in_space(&factor.value);
            while let Some((crossed, written)) =
                rest.next_if(|(next, _)| is_dotted && next.operator == Times::Cross && is_in_space(&next.value))
            {
                self.choose(crossed.operator_span, Choice::GoesFirst);
                factor.to_mut().value = self.times(&factor.value, crossed, written, false)?;
            }
            if self.is_hamiltons_rule(factors, operands) {
                factor.to_mut().operator = Times::Multiply;
            }
            product = self.times(&product, &factor, operand, may_convert)?;
        }
        Ok(product)
    }

    /// Whether this is a product such as `i·j`, in the lone units of quaternions.
    fn is_hamiltons_rule(&mut self, factors: &[Factor], operands: &[Operand<Times>]) -> bool {
        let is_a_unit = |(factor, written): (&Factor, &Operand<Times>)| {
            matches!(factor.value, Value::Quaternion(_, QuaternionRole::Units))
                && matches!(written.expr.as_name(), Some("i" | "j" | "k"))
        };
        let is_it = factors.iter().zip(operands).all(is_a_unit)
            && factors[1..].iter().all(|factor| factor.operator == Times::Dot);
        if is_it && let [left, right] = factors {
            let (left, right) = (left.span.of(self.text), right.span.of(self.text));
            self.work.warn(|| format!("{left}·{right} was read as the quaternion product {left}*{right}. For the dot product of two unit vectors, type dot({left}, {right})"));
        }
        is_it
    }

    fn times(&mut self, left: &Value, right: &Factor, operand: &Operand<Times>, may_convert: bool) -> Result<Value> {
        let result = match (left, right.operator, &operand.expr.kind, &right.value) {
            // In `pi/6 rad` the unit is the whole fraction's.
            (Value::Scalar(above, _), Times::Divide, Kind::Unit(_, unit), Value::Angle(below)) => {
                Ok(Angle::new(above / (below.degrees() / Angle::new(1.into(), *unit).degrees()), *unit).into())
            }
            _ if may_convert && let Some(size) = self.arithmetic().conversion(left, right.operator, &right.value) => {
                Ok(size)
            }
            _ => self.arithmetic().multiply(left, right.operator, &right.value),
        };
        self.checked(result, if right.operator == Times::SideBySide { right.span } else { right.operator_span })
    }
}
