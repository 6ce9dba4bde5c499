//! A value that, when someone is looking, also carries its formula. Geometry is written on these.

use super::expression::{Expression, Function, Naming, Op, or_fault};
use super::line::{Line, Piece, Reading, Shown};
use super::names::Meaning;
use super::quantity::{Kind, Linear, Times};
use crate::number::linear::{self, Matrix, Vector};
use crate::number::{Angle, Num, Quaternion};
use std::ops::{Add, Deref, Div, Mul, Neg, Sub};

/// With no expression it is a constant, or else nobody is looking. Either way, what is made from it alone has none.
#[derive(Clone, Debug)]
pub struct Term<T = Num> {
    pub value: T,
    pub(super) expression: Option<Expression>,
}

impl<T> Deref for Term<T> {
    type Target = T;
    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: Kind> From<T> for Term<T> {
    fn from(value: T) -> Self {
        Self { value, expression: None }
    }
}

impl From<i32> for Term {
    fn from(whole: i32) -> Self {
        Num::from(whole).into()
    }
}

impl<T: Clone> From<&Self> for Term<T> {
    fn from(term: &Self) -> Self {
        term.clone()
    }
}

/// A term of any kind, as an operand.
pub trait Operand {
    fn is_recorded(&self) -> bool;
    fn expression(&self) -> Expression;
}

impl<T: Kind> Operand for Term<T> {
    fn is_recorded(&self) -> bool {
        self.expression.is_some()
    }

    fn expression(&self) -> Expression {
        self.expression.clone().unwrap_or_else(|| Expression::leaf(Op::Constant, self.value.clone()))
    }
}

impl<T: Kind> Term<T> {
    fn built(value: T, is_recorded: bool, build: impl FnOnce() -> Expression) -> Self {
        let expression = is_recorded.then(|| build().known_to_be(|| value.clone().into()));
        Self { value, expression }
    }

    fn of(value: T, op: Op, operands: &[&dyn Operand]) -> Self {
        let is_recorded = operands.iter().any(|operand| operand.is_recorded());
        Self::built(value, is_recorded, || {
            Expression::new(op, operands.iter().map(|operand| operand.expression()).collect())
        })
    }

    fn meaning(self, is_recorded: bool, written: impl FnOnce() -> Expression) -> Self {
        let body = (is_recorded || self.is_recorded()).then(|| self.expression());
        Self::built(self.value, body.is_some(), || {
            Expression::new(Op::Means, [written()].into_iter().chain(body).collect())
        })
    }

    /// The same term, written for short as a call such as T(-p).
    pub fn called(self, name: &'static str, arguments: &[&dyn Operand]) -> Self {
        let written =
            || Expression::new(Op::Call(name), arguments.iter().map(|argument| argument.expression()).collect());
        self.meaning(arguments.iter().any(|argument| argument.is_recorded()), written)
    }

    /// The same term, written for short as the inverse of another.
    pub fn called_inverse_of(self, other: &Self) -> Self {
        self.meaning(other.is_recorded(), || Expression::new(Op::Inverse, vec![other.expression()]))
    }

    /// The same term, written for short as a power of another.
    pub fn called_power_of(self, base: &Self, exponent: &Term) -> Self {
        self.meaning(base.is_recorded(), || Expression::new(Op::Power, vec![base.expression(), exponent.expression()]))
    }

    /// For a line of working: the formula in letters.
    pub fn in_letters(&self) -> Piece {
        Piece::Formula(self.expression(), Reading::Letters)
    }

    /// For a line of working: the formula with its values put in.
    pub fn with_numbers(&self) -> Piece {
        Piece::Formula(self.expression(), Reading::Numbers)
    }

    /// For a line of working: `name = value`.
    pub fn stated(&self) -> Line {
        Line(vec![self.in_letters(), Piece::Text(" = ".into()), Piece::Value(self.value.clone().into())])
    }

    /// Its name, for a heading.
    pub fn name(&self) -> &str {
        self.expression.as_ref().and_then(Expression::name).unwrap_or_default()
    }

    fn part(&self, value: Num, at: usize) -> Term {
        Term::built(value, self.is_recorded(), || self.expression().part(at))
    }
}

impl<T: Kind> Shown for Term<T> {
    fn line(&self) -> Line {
        Line(vec![Piece::Value(self.value.clone().into())])
    }
}

impl<T: Linear> Neg for &Term<T> {
    type Output = Term<T>;
    fn neg(self) -> Term<T> {
        Term::built(self.value.negated(), self.is_recorded(), || self.expression().negated())
    }
}

impl<T: Linear> Neg for Term<T> {
    type Output = Self;
    fn neg(self) -> Self {
        -&self
    }
}

/// An operator between terms, borrowed or not, and with a whole number on either side.
macro_rules! operator {
    ($Trait:ident $method:ident <$($Generic:ident: $Bound:path),*> ($Left:ty, $Right:ty) -> $Output:ty, |$a:ident, $b:ident| $value:expr, $expression:expr) => {
        impl<$($Generic: Kind + $Bound),*> $Trait<&Term<$Right>> for &Term<$Left> {
            type Output = Term<$Output>;
            fn $method(self, other: &Term<$Right>) -> Self::Output {
                let ($a, $b) = (&self.value, &other.value);
                Term::built($value, self.is_recorded() || other.is_recorded(), || {
                    let ($a, $b) = (self.expression(), other.expression());
                    $expression
                })
            }
        }
        impl<$($Generic: Kind + $Bound),*> $Trait<Term<$Right>> for &Term<$Left> {
            type Output = Term<$Output>;
            fn $method(self, other: Term<$Right>) -> Self::Output {
                self.$method(&other)
            }
        }
        impl<$($Generic: Kind + $Bound),*> $Trait<&Term<$Right>> for Term<$Left> {
            type Output = Term<$Output>;
            fn $method(self, other: &Term<$Right>) -> Self::Output {
                (&self).$method(other)
            }
        }
        impl<$($Generic: Kind + $Bound),*> $Trait<Term<$Right>> for Term<$Left> {
            type Output = Term<$Output>;
            fn $method(self, other: Term<$Right>) -> Self::Output {
                (&self).$method(&other)
            }
        }
        operator!($Trait $method: Term, &Term);
    };
    ($Trait:ident $method:ident: $($Number:ty),*) => {$(
        impl $Trait<i32> for $Number {
            type Output = Term;
            fn $method(self, whole: i32) -> Term {
                self.$method(Term::<Num>::from(whole))
            }
        }
        impl $Trait<$Number> for i32 {
            type Output = Term;
            fn $method(self, other: $Number) -> Term {
                Term::<Num>::from(self).$method(other)
            }
        }
    )*};
}

operator!(Add add <T: Linear> (T, T) -> T, |a, b| a.plus(b), Expression::sum([a, b]));
operator!(Sub sub <T: Linear> (T, T) -> T, |a, b| a.plus(&b.negated()), Expression::sum([a, b.negated()]));
operator!(Mul mul <A: Times<B>, B: Clone> (A, B) -> A::Product, |a, b| a.times(b), a.product(&b));
operator!(Div div <T: Linear> (T, Num) -> T, |a, b| a.scaled(&b.recip()), a.quotient(&b));

impl<T: Linear> Term<T> {
    /// The sum of one or more terms.
    pub fn sum(terms: &[Self]) -> Option<Self> {
        let value = terms.iter().map(|term| term.value.clone()).reduce(|sum, term| sum.plus(&term))?;
        let is_recorded = terms.iter().any(Self::is_recorded);
        Some(Self::built(value, is_recorded, || Expression::sum(terms.iter().map(Self::expression))))
    }

    /// Times a constant of the formula, such as the sign that a convention gives it.
    pub fn scaled(&self, factor: impl Into<Num>) -> Self {
        let factor = factor.into();
        let value = if factor.to_i64() == Some(1) { self.value.clone() } else { self.value.scaled(&factor) };
        Self::built(value, self.is_recorded(), || Expression::leaf(Op::Constant, factor).product(&self.expression()))
    }

    pub fn half(&self) -> Self {
        self / Term::from(2)
    }
}

impl Term {
    pub fn sqrt(&self) -> Self {
        Self::of(self.value.sqrt(), Op::Root, &[self])
    }

    pub fn abs(&self) -> Self {
        Self::of(self.value.abs(), Op::Abs, &[self])
    }

    pub fn pow(&self, exponent: &Self) -> Self {
        Self::of(self.value.pow(exponent), Op::Power, &[self, exponent])
    }

    pub fn squared(&self) -> Self {
        Self::of(&self.value * &self.value, Op::Power, &[self, &Self::from(2)])
    }

    pub fn exp(&self) -> Self {
        Self::of(self.value.exp(), Op::Function(Function::Exp), &[self])
    }

    pub fn ln(&self) -> Self {
        Self::of(self.value.ln(), Op::Function(Function::Ln), &[self])
    }

    pub fn asin(&self) -> Term<Angle> {
        Term::of(or_fault(Angle::asin(self)), Op::Function(Function::Asin), &[self])
    }

    pub fn acos(&self) -> Term<Angle> {
        Term::of(or_fault(Angle::acos(self)), Op::Function(Function::Acos), &[self])
    }

    pub fn atan2(y: &Self, x: &Self) -> Term<Angle> {
        Term::of(or_fault(Angle::atan2(y, x)), Op::Function(Function::Atan2), &[y, x])
    }

    pub fn in_radians(&self) -> Term<Angle> {
        Term::of(Angle::from_radians(self), Op::InRadians, &[self])
    }
}

impl Term<Angle> {
    pub fn cos_sin(&self) -> (Term, Term) {
        let (cos, sin) = self.value.cos_sin();
        (Term::of(cos, Op::Function(Function::Cos), &[self]), Term::of(sin, Op::Function(Function::Sin), &[self]))
    }

    pub fn cos(&self) -> Term {
        self.cos_sin().0
    }

    pub fn sin(&self) -> Term {
        self.cos_sin().1
    }

    pub fn tan(&self) -> Term {
        Term::of(self.value.tan(), Op::Function(Function::Tan), &[self])
    }

    pub fn radians(&self) -> Term {
        Term::of(self.value.radians(), Op::Function(Function::Radians), &[self])
    }

    pub fn measuring(self, measures: crate::number::Measures) -> Self {
        Self { value: self.value.measuring(measures), ..self }
    }

    /// Refuses an angle that an inverse function could not give.
    pub fn checked(self) -> crate::error::Result<Self> {
        self.degrees().fault().map_or(Ok(self), |fault| Err(fault.into()))
    }
}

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
                let name =
                    factors[later.len() - 1 - done..].iter().map(|factor| factor.name()).collect::<Vec<_>>().join("·");
                product = Self::of(
                    product.value.clone(),
                    Op::Name(name.into(), Naming::Partial, Meaning::Numbers),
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
