//! Products of several factors, shown factor by factor.

use super::arithmetic::derived_role;
use super::evaluator::Evaluator;
use super::value::Value;
use crate::error::{Result, Span};
use crate::geometry::products::{self, entry_by_entry, factors_line, written};
use crate::geometry::{Matrix, apply};
use crate::number::Angle;
use crate::syntax::tree::{Expr, Kind, Operand, Times};
use crate::working::{Step, Work, say};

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
pub fn matrix_chain<'a>(factors: &'a [Factor], text: &'a str) -> Option<Vec<(&'a str, &'a Matrix)>> {
    const LETTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    let size = factors.first()?.value.as_matrix()?.nrows();
    let named = |(index, factor): (usize, &'a Factor)| {
        let typed = factor.span.of(text);
        let is_short = (1..=LONGEST_FACTOR_NAME).contains(&typed.len()) && !typed.contains(['[', '{']);
        let matrix = factor.value.as_matrix().filter(|matrix| {
            factor.operator != Times::Divide && (factors.len() == 1 || matrix.shape() == (size, size))
        })?;
        Some((
            if is_short {
                typed
            } else if factors.len() == 1 {
                "M"
            } else {
                LETTERS.get(index..=index)?
            },
            matrix,
        ))
    };
    factors.iter().enumerate().map(named).collect()
}

/// Multiplies from the right, the order in which the factors act.
fn explained_chain(chain: &[products::Factor], work: &mut Work) -> Matrix {
    work.step(|| {
        Step::new(format!("Product {}: the rightmost factor acts first", written(chain))).line(factors_line(chain))
    });
    let mut right = chain[chain.len() - 1].1.clone();
    for first in (0..chain.len() - 1).rev() {
        let product = chain[first].1 * &right;
        work.step(|| {
            let table = entry_by_entry(chain[first].1, &right, &product);
            let step = Step::new(format!("{}: each entry is a row times a column", written(&chain[first..])));
            let step = if table.rows.is_empty() { step } else { step.table(table) };
            step.lines((first > 0).then(|| say!("{}", product)))
        });
        right = product;
    }
    right
}

impl Evaluator<'_, '_> {
    fn factor(&mut self, operand: &Operand<Times>) -> Result<Factor> {
        Ok(Factor {
            value: self.inner(&operand.expr)?,
            operator: operand.operator,
            operator_span: operand.operator_span,
            span: operand.expr.span,
        })
    }

    fn factors(&mut self, operands: &[Operand<Times>]) -> Result<Vec<Factor>> {
        let mut factors = operands.iter().map(|operand| self.factor(operand)).collect::<Result<Vec<_>>>()?;
        self.scope.rewrite.inspect(|rewrite| rewrite.factors(&mut factors));
        Ok(factors)
    }

    /// The factors of a transform, kept apart if they are a chain of matrices.
    pub fn transform_factors(&mut self, expr: &Expr) -> Result<Vec<Factor>> {
        let whole = |value| vec![Factor { span: expr.span, ..Factor::unwritten(value) }];
        let operands = match &expr.ungrouped().kind {
            Kind::Product(operands) if operands.len() <= MOST_FACTORS_SHOWN => operands,
            _ => {
                let mut factors = whole(self.inner(expr)?);
                self.scope.rewrite.inspect(|rewrite| rewrite.factors(&mut factors));
                return Ok(factors);
            }
        };
        let factors = self.factors(operands)?;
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
                self.times(&product, &factor, operand)
            });
        }
        let factors = self.factors(operands)?;
        if factors.iter().filter(|factor| !matches!(factor.value, Value::Scalar(_) | Value::Angle(_))).count() > 1 {
            self.mark_derivation();
        }
        let (last, before) = (&factors[factors.len() - 1], &factors[..factors.len() - 1]);
        let result = if let Some(chain) = matrix_chain(&factors, self.text) {
            let roles = factors
                .iter()
                .filter_map(|factor| if let Value::Matrix(_, role) = factor.value { Some(role) } else { None });
            Ok(Value::Matrix(explained_chain(&chain, self.work), derived_role(chain[0].1.nrows(), roles)))
        } else if let Some((chain, (vector, role))) =
            matrix_chain(before, self.text).zip(last.value.as_vector().filter(|_| last.operator != Times::Divide))
        {
            apply::multiply(&chain, vector, role, self.work).map(Value::from)
        } else {
            return self.folded(&factors, operands);
        };
        self.checked(result, last.operator_span)
    }

    fn folded(&mut self, factors: &[Factor], operands: &[Operand<Times>]) -> Result<Value> {
        factors
            .iter()
            .zip(operands)
            .skip(1)
            .try_fold(factors[0].value.clone(), |product, (factor, operand)| self.times(&product, factor, operand))
    }

    fn times(&mut self, left: &Value, right: &Factor, operand: &Operand<Times>) -> Result<Value> {
        let result = match (left, right.operator, &operand.expr.kind, &right.value) {
            // In `pi/6 rad` the unit is the whole fraction's.
            (Value::Scalar(above), Times::Divide, Kind::Unit(_, unit), Value::Angle(below)) => {
                Ok(Angle::new(above / (below.degrees() / Angle::new(1.into(), *unit).degrees()), *unit).into())
            }
            _ => self.arithmetic().multiply(left, right.operator, &right.value),
        };
        self.checked(result, if right.operator == Times::SideBySide { right.span } else { right.operator_span })
    }
}
