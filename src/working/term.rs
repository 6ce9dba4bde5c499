//! A value that, when someone is looking, also carries its formula. Geometry is written on these.

mod entries;

pub(crate) use entries::{grid, tuple};

use super::expression::{Expression, Function, Op, or_fault};
use super::line::{Line, Piece, Reading, Shown};
use super::quantity::{Kind, Linear, Times};
use crate::number::{Angle, Num};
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

    /// The same term, written as another that has the same entries.
    pub fn written_as(self, other: &dyn Operand) -> Self {
        self.meaning(other.is_recorded(), || other.expression())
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

    /// The formula that it was defined by, for stating it before the numbers.
    pub fn formula(&self) -> Self {
        Self {
            value: self.value.clone(),
            expression: self.expression.as_ref().map(|own| own.formula().unwrap_or(own).clone()),
        }
    }

    /// What it is shown as, for making another symbol from.
    pub fn symbol(&self) -> String {
        self.expression.as_ref().map(super::showing::title).unwrap_or_default()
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

    /// A sum that keeps its order, as -B + √Δ does.
    pub fn then_plus(&self, other: &Self) -> Self {
        Self::of(self.value.plus(other), Op::Sum, &[self, other])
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

    pub fn rounded_down(&self) -> Self {
        Self::of(self.value.floored().unwrap_or_else(Num::from), Op::Function(Function::Floor), &[self])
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
