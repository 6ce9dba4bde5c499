//! Terms that have entries: putting vectors, matrices and quaternions together, and taking them apart.

use super::{Operand, Term};
use crate::number::linear::{self, Matrix, Vector};
use crate::number::{Num, Quaternion};
use crate::working::expression::{Expression, Naming, Op};
use crate::working::meaning::{Meaning, Nature};

/// The values and, if any is recorded, the expressions of some entries.
fn gathered(entries: impl IntoIterator<Item = Term>) -> (Vec<Num>, Option<Vec<Expression>>) {
    let entries = entries.into_iter();
    let (mut values, mut expressions) = (Vec::<Num>::with_capacity(entries.size_hint().0), None::<Vec<_>>);
    for entry in entries {
        if entry.is_recorded() || expressions.is_some() {
            let constants = || values.iter().map(|value| Expression::leaf(Op::Constant, value.clone())).collect();
            expressions.get_or_insert_with(constants).push(entry.expression());
        }
        values.push(entry.value);
    }
    (values, expressions)
}

impl Term<Vector> {
    pub fn tuple(entries: impl IntoIterator<Item = Term>) -> Self {
        let (values, expressions) = gathered(entries);
        Self::built(Vector::from_vec(values), expressions.is_some(), || {
            Expression::new(Op::Tuple, expressions.unwrap_or_default())
        })
    }

    pub fn at(&self, index: usize) -> Term {
        self.part(self.value[index].clone(), index)
    }

    pub fn parts<const N: usize>(&self) -> [Term; N] {
        std::array::from_fn(|index| self.at(index))
    }

    pub fn is_a_quaternion_s_parts(&self) -> bool {
        self.expression.as_ref().is_some_and(|own| {
            own.nature() == Nature::Parts
                || matches!(own.as_written().value(), Some(crate::working::Quantity::Quaternion(_)))
        })
    }

    pub fn last(&self) -> Term {
        self.at(self.len() - 1)
    }

    pub fn head(&self, count: usize) -> Self {
        Self::tuple((0..count).map(|index| self.at(index)))
    }

    /// With one more entry, written (p, 1).
    pub fn with_w(&self, w: impl Into<Term>) -> Self {
        let w = w.into();
        Self::tuple((0..self.len()).map(|index| self.at(index)).chain([w.clone()]))
            .meaning(false, || Expression::new(Op::Tuple, vec![self.expression(), w.expression()]))
    }

    pub fn dot(&self, other: &Self) -> Term {
        Term::of(self.value.dot(&other.value), Op::Dot, &[self, other])
    }

    /// -e·self, without two minus signs if this is itself a negative.
    pub fn negated_dot(&self, e: &Self) -> Term {
        let is_negative = self.expression.as_ref().is_some_and(|own| own.without_sign().0);
        if is_negative { e.dot(&-self) } else { -e.dot(self) }
    }

    pub fn cross(&self, other: &Self) -> Self {
        Self::of(self.value.cross(&other.value), Op::Cross, &[self, other])
    }

    pub fn length(&self) -> Term {
        Term::of(linear::length(self), Op::Length, &[self])
    }

    /// v/|v|, for a vector that is not zero.
    pub fn unit(&self) -> Self {
        self / self.length()
    }

    /// u·vᵀ.
    pub fn outer(&self, other: &Self) -> Term<Matrix> {
        let across = || Expression::new(Op::Transpose, vec![other.expression()]);
        Term::grid(self.len(), other.len(), |row, column| self.at(row) * other.at(column))
            .meaning(false, || Expression::new(Op::Multiply, vec![self.expression(), across()]))
    }
}

impl Term<Matrix> {
    fn row_by_row(rows: usize, columns: usize, entries: impl IntoIterator<Item = Term>) -> Self {
        let (values, expressions) = gathered(entries);
        let mut matrix = Matrix::from_vec(columns, rows, values);
        if rows == columns {
            matrix.transpose_mut()
        } else {
            matrix = matrix.transpose()
        }
        Self::built(matrix, expressions.is_some(), || {
            Expression::new(Op::Grid { columns }, expressions.unwrap_or_default())
        })
    }

    pub fn grid(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> Term) -> Self {
        Self::row_by_row(rows, columns, (0..rows * columns).map(|at| entry(at / columns, at % columns)))
    }

    pub fn from_rows<const ROWS: usize, const COLUMNS: usize>(rows: [[Term; COLUMNS]; ROWS]) -> Self {
        Self::row_by_row(ROWS, COLUMNS, rows.into_iter().flatten())
    }

    pub fn at(&self, row: usize, column: usize) -> Term {
        self.part(self.value[(row, column)].clone(), row * self.ncols() + column)
    }

    pub fn column(&self, index: usize) -> Term<Vector> {
        Term::tuple((0..self.nrows()).map(|row| self.at(row, index)))
    }

    pub fn row(&self, index: usize) -> Term<Vector> {
        Term::tuple((0..self.ncols()).map(|column| self.at(index, column)))
    }

    pub fn transpose(&self) -> Self {
        Self::of(self.value.transpose(), Op::Transpose, &[self])
    }

    /// The upper left block of a homogeneous matrix.
    pub fn linear_part(&self) -> Self {
        Self::grid(self.nrows() - 1, self.ncols() - 1, |row, column| self.at(row, column))
    }

    /// The homogeneous matrix of x ↦ self·x + shift.
    pub fn affine(&self, shift: &Term<Vector>) -> Self {
        let size = shift.len();
        Self::grid(size + 1, size + 1, |row, column| match (row < size, column < size) {
            (true, true) => self.at(row, column),
            (true, false) => shift.at(row),
            (false, is_linear) => i32::from(!is_linear).into(),
        })
    }

    /// In homogeneous form, but written as it was.
    pub fn embedded(&self) -> Self {
        self.affine(&Vector::zeros(self.nrows()).into()).meaning(false, || self.expression())
    }

    /// The product of one or more matrices that fit, multiplied out in the order they act: from the right.
    pub fn chain(factors: &[&Self]) -> Self {
        let Some((first, later)) = factors.split_last() else { return linear::identity(4).into() };
        let mut product = (*first).clone();
        for (done, factor) in later.iter().rev().enumerate() {
            product = *factor * product;
            if done + 1 < later.len() && product.is_recorded() {
                let name = factors[later.len() - 1 - done..]
                    .iter()
                    .map(|factor| crate::working::showing::title(&factor.expression()))
                    .collect::<Vec<_>>()
                    .join("·");
                product = Self::of(
                    product.value.clone(),
                    Op::Name(name.into(), Naming::Partial, Meaning::UNKNOWN),
                    &[&product],
                );
            }
        }
        product
    }
}

impl Term<Quaternion> {
    pub fn quaternion(w: &Term, v: &Term<Vector>) -> Self {
        Self::of(Quaternion { w: w.value.clone(), v: v.value.clone() }, Op::Quaternion, &[w, v])
    }

    /// From (w, x, y, z).
    pub fn from_parts(parts: &Term<Vector>) -> Self {
        Self::quaternion(&parts.at(0), &Term::tuple((1..4).map(|at| parts.at(at))))
    }

    pub fn w(&self) -> Term {
        self.part(self.w.clone(), 0)
    }

    pub fn v(&self) -> Term<Vector> {
        Term::of(self.v.clone(), Op::VectorPart, &[self])
    }

    pub fn parts(&self) -> [Term; 4] {
        [self.w(), self.part(self.v[0].clone(), 1), self.part(self.v[1].clone(), 2), self.part(self.v[2].clone(), 3)]
    }

    /// Its four parts as a vector, written as it was.
    pub fn as_vector(&self) -> Term<Vector> {
        Term::tuple(self.parts()).meaning(false, || self.expression())
    }

    pub fn conjugate(&self) -> Self {
        Self::quaternion(&self.w(), &-self.v()).called("conj", &[self])
    }
}

/// A matrix of terms and whole numbers, row by row.
macro_rules! grid {
    ($($($entry:expr),+);+ $(;)?) => {
        $crate::working::Term::from_rows([$([$($crate::working::Term::<$crate::number::Num>::from($entry)),+]),+])
    };
}

macro_rules! tuple {
    ($($entry:expr),+) => {
        $crate::working::Term::tuple([$($crate::working::Term::<$crate::number::Num>::from($entry)),+])
    };
}
pub(crate) use {grid, tuple};
