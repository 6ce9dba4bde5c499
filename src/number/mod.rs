//! The one scalar type inside every vector and matrix, and the angles, vectors, matrices and quaternions built on it.

mod angle;
mod approx;
pub mod budget;
mod decimal;
mod enclosure;
mod letters;
pub mod linear;
mod notation;
mod operators;
mod quaternion;
mod rational;
mod real;
mod root_sum;
mod rounding;
mod spelling;
mod surd;
mod surd_notation;
#[cfg(test)]
mod tests;

pub use angle::{Angle, AngleUnit, Measures};
pub use decimal::{Literal, MOST_DIGITS};
pub use letters::{Link, Substitute, greek_letter, greek_name};
pub use notation::Notation;
pub use quaternion::Quaternion;
pub use spelling::{Dialect, are_written_together};

use approx::Approx;
use letters::Fraction;
use rational::Rational;
use real::Real;
use std::cmp::Ordering;
use std::rc::Rc;

/// Why there is no number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("division by zero")]
    DivisionByZero,
    #[error("a negative number has no real root")]
    NegativeRoot,
    #[error("the result is too large or too small to compute (overflow)")]
    OutOfRange,
    #[error("the result has too many terms in letters: it is past the budget")]
    TooManyTerms,
    #[error("the result hangs on a sign or comparison that is not known for letters")]
    UnknownSign,
    #[error("this needs numbers: the result cannot be written in letters")]
    NeedsNumbers,
}

#[derive(Clone, Debug)]
pub struct Num(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Real(Real),
    /// Has letters, or π, which is carried as one more letter.
    Letters(Rc<Fraction>),
    /// Ring operations cannot fail, so a failure travels as a value until it is reported.
    Undefined(Fault),
}

impl From<Real> for Num {
    #[inline]
    fn from(real: Real) -> Self {
        Self(if real.is_in_range() { Kind::Real(real) } else { Kind::Undefined(Fault::OutOfRange) })
    }
}

impl From<Approx> for Num {
    fn from(approx: Approx) -> Self {
        Real::Approx(approx).into()
    }
}

impl From<Rational> for Num {
    fn from(value: Rational) -> Self {
        Real::from(value).into()
    }
}

impl From<i32> for Num {
    #[inline]
    fn from(value: i32) -> Self {
        Self(Kind::Real(Real::Rational(Rational::Small(value.into(), 1))))
    }
}

impl From<&Num> for Num {
    fn from(value: &Num) -> Self {
        value.clone()
    }
}

/// For messages: the exact form if it is short, else four places.
impl std::fmt::Display for Num {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let exact = self.spelt(Dialect::Book);
        let short = exact.filter(|text| self.has_letters() || text.chars().count() <= 30);
        out.write_str(
            &short.or_else(|| self.decimal(4).map(|decimal| decimal.text)).unwrap_or_else(|| "undefined".into()),
        )
    }
}

impl From<Fault> for Num {
    fn from(fault: Fault) -> Self {
        Self(Kind::Undefined(fault))
    }
}

impl From<Result<Fraction, Fault>> for Num {
    fn from(result: Result<Fraction, Fault>) -> Self {
        match result {
            Ok(fraction) => fraction.as_constant().map_or_else(|| Self(Kind::Letters(Rc::new(fraction))), Self::from),
            Err(fault) => fault.into(),
        }
    }
}

impl Num {
    pub fn ratio(numerator: i32, denominator: u32) -> Self {
        Rational::ratio(numerator, denominator).into()
    }

    pub fn approximately(value: f64) -> Self {
        Approx::new(value, value.abs() * f64::EPSILON).into()
    }

    pub fn count(value: usize) -> Self {
        Rational::whole(value).into()
    }

    pub fn pi() -> Self {
        Ok(Fraction::pi()).into()
    }

    pub fn letter(name: &str) -> Self {
        Ok(Fraction::letter(name)).into()
    }

    fn in_gaps(&self) -> Self {
        match &self.0 {
            Kind::Letters(fraction) if let Some(in_gaps) = fraction.in_gaps() => in_gaps,
            _ => self.clone(),
        }
    }

    pub fn fault(&self) -> Option<Fault> {
        match self.0 {
            Kind::Undefined(fault) => Some(fault),
            _ => None,
        }
    }

    pub fn has_letters(&self) -> bool {
        matches!(&self.0, Kind::Letters(fraction) if fraction.has_letters())
    }

    pub fn has_pi(&self) -> bool {
        matches!(&self.0, Kind::Letters(fraction) if fraction.is_over_pi())
    }

    /// Its letters, each with the sign assumed for it.
    pub fn letters(&self) -> std::collections::BTreeMap<&str, Option<Ordering>> {
        if let Kind::Letters(fraction) = &self.0 { fraction.letters() } else { Default::default() }
    }

    pub fn has_roots_of_letters(&self) -> bool {
        matches!(&self.0, Kind::Letters(fraction) if fraction.has_roots())
    }

    /// Whether the letter is the angle of a sine or cosine here.
    pub fn has_angle(&self, letter: &str, values: &[(&str, Substitute)]) -> bool {
        matches!(&self.0, Kind::Letters(fraction) if fraction.has_angle(letter, values))
    }

    /// Whether the letter stands anywhere outside a sine or cosine.
    pub fn has_bare(&self, letter: &str) -> bool {
        matches!(&self.0, Kind::Letters(fraction) if fraction.has_bare(letter))
    }

    /// The name, if this is a lone letter.
    pub fn as_letter(&self) -> Option<&str> {
        match &self.0 {
            Kind::Letters(fraction) => fraction.as_letter(),
            _ => None,
        }
    }

    pub fn is_exact(&self) -> bool {
        match &self.0 {
            Kind::Real(real) => real.is_exact(),
            Kind::Letters(fraction) => fraction.is_exact(),
            Kind::Undefined(_) => false,
        }
    }

    /// Exactly zero, or lost in its own rounding noise.
    pub fn is_zero(&self) -> bool {
        matches!(&self.0, Kind::Real(real) if real.is_zero())
    }

    pub fn is_one(&self) -> bool {
        *self == Self::from(1)
    }

    fn as_rational(&self) -> Option<&Rational> {
        match &self.0 {
            Kind::Real(real) => real.as_rational(),
            _ => None,
        }
    }

    pub fn is_rational(&self) -> bool {
        self.as_rational().is_some()
    }

    pub fn to_i64(&self) -> Option<i64> {
        self.as_rational()?.to_i64()
    }

    /// The number as a real, with π to more digits than are ever shown.
    fn to_real(&self) -> Result<Real, Fault> {
        match &self.0 {
            Kind::Real(real) => Ok(real.clone()),
            Kind::Letters(fraction) => fraction.to_real().ok_or(Fault::NeedsNumbers),
            Kind::Undefined(fault) => Err(*fault),
        }
    }

    /// `None` for letters, and for what is beyond the range of floats.
    pub fn to_f64(&self) -> Option<f64> {
        self.to_real().ok().map(|real| real.to_f64() + 0.0).filter(|value| value.is_finite())
    }

    pub fn sign(&self) -> Result<Ordering, Fault> {
        match &self.0 {
            Kind::Real(real) => Ok(real.sign()),
            Kind::Letters(fraction) => fraction.sign().ok_or(Fault::UnknownSign),
            Kind::Undefined(fault) => Err(*fault),
        }
    }

    pub fn is_known_negative(&self) -> bool {
        self.sign() == Ok(Ordering::Less)
    }

    pub fn compare(&self, other: &Self) -> Result<Ordering, Fault> {
        (self - other).sign()
    }

    pub fn abs(&self) -> Self {
        match self.sign() {
            Ok(Ordering::Less) => -self,
            Ok(_) => self.clone(),
            Err(fault) => fault.into(),
        }
    }

    pub fn recip(&self) -> Self {
        match &self.0 {
            Kind::Real(real) => real.recip().map_or(Fault::DivisionByZero.into(), Self::from),
            Kind::Letters(fraction) => fraction.recip().into(),
            Kind::Undefined(_) => self.clone(),
        }
    }

    pub fn sqrt(&self) -> Self {
        match &self.0 {
            Kind::Real(real) => real.sqrt().map_or(Fault::NegativeRoot.into(), Self::from),
            Kind::Letters(fraction) if fraction.has_letters() => fraction.sqrt().unwrap_or_else(Self::from),
            Kind::Letters(fraction) => fraction.sqrt_of_pi_square().unwrap_or_else(|| self.inexact().sqrt()),
            Kind::Undefined(_) => self.clone(),
        }
    }

    fn approximated(&self, function: impl FnOnce(Approx) -> Approx) -> Self {
        self.to_real().map_or_else(Self::from, |real| function(real.to_approx()).into())
    }

    /// The same number, no longer claimed to be exact.
    pub fn inexact(&self) -> Self {
        self.approximated(|approx| approx)
    }

    pub fn exp(&self) -> Self {
        if self.to_i64() == Some(0) { 1.into() } else { self.approximated(Approx::exp) }
    }

    /// The natural logarithm of a positive number.
    pub fn ln(&self) -> Self {
        if self.to_i64() == Some(1) { 0.into() } else { self.approximated(Approx::ln) }
    }

    pub fn powi(&self, exponent: i64) -> Self {
        let base = if exponent < 0 { self.recip() } else { self.clone() };
        power_by_squaring(base, exponent.unsigned_abs(), 1.into(), |a, b| a * b)
    }

    pub fn pow(&self, exponent: &Self) -> Self {
        if let Some(whole) = exponent.to_i64() {
            return self.powi(whole);
        }
        if let Some(&Rational::Small(top, bottom)) = exponent.as_rational() {
            if bottom <= 64 && bottom.count_ones() == 1 {
                return (0..bottom.ilog2()).fold(self.clone(), |root, _| root.sqrt()).powi(top);
            }
            if bottom % 2 == 1 && self.is_known_negative() {
                return (-self).pow(exponent) * if top % 2 == 0 { 1 } else { -1 };
            }
            if let Some(root) = self.as_rational().and_then(|base| whole_root(base, bottom)) {
                return root.powi(top);
            }
        }
        match (self.sign(), exponent.sign()) {
            _ if self.has_letters() || exponent.has_letters() => Fault::NeedsNumbers.into(),
            (Err(fault), _) | (_, Err(fault)) => fault.into(),
            (Ok(Ordering::Less), _) => Fault::NegativeRoot.into(),
            (Ok(Ordering::Equal), Ok(Ordering::Greater)) => self.clone(),
            (Ok(Ordering::Equal), _) => Fault::DivisionByZero.into(),
            (Ok(Ordering::Greater), _) => (self.ln() * exponent).exp(),
        }
    }

    /// The largest whole number not above this one.
    pub fn floor(&self) -> Result<i64, Fault> {
        let estimate = self.to_real()?.to_f64().round();
        if estimate.abs() > 1e15 {
            return Err(Fault::OutOfRange);
        }
        let nearest = estimate as i64;
        Ok(nearest - i64::from(self.compare(&Rational::whole(nearest).into())?.is_lt()))
    }

    /// Puts values in for letters.
    pub fn substituted(&self, values: &[(&str, Substitute)]) -> Self {
        match &self.0 {
            Kind::Letters(fraction) => fraction.substituted(values),
            _ => self.clone(),
        }
    }

    /// With any sine or cosine of the letter taken in radians.
    pub fn derivative(&self, letter: &str) -> Self {
        match &self.0 {
            Kind::Letters(fraction) => fraction.derivative(letter),
            Kind::Real(_) => 0.into(),
            Kind::Undefined(_) => self.clone(),
        }
    }

    /// The part above the line, once everything is over one denominator.
    pub fn numerator(&self) -> Self {
        match &self.0 {
            Kind::Letters(fraction) => Ok(fraction.numerator()).into(),
            _ => self.clone(),
        }
    }

    /// Numbers that are all fractions of one square root, as whole numbers and what they are over: 1, 2, 3 and √14.
    pub fn over_one_root(numbers: &[Self]) -> Option<(Vec<Self>, Self)> {
        let first = numbers.iter().find(|number| !number.is_zero())?;
        let Kind::Real(surd @ Real::Surd(_)) = &first.0 else { return None };
        budget::aside(|| {
            let root = first.abs() / Self::from(surd.content());
            (&root * &root).to_i64()?;
            let tops =
                numbers.iter().map(|number| (number * &root).as_rational().cloned()).collect::<Option<Vec<_>>>()?;
            let common = Self::from(Rational::whole(Rational::content(tops.iter()).parts().1));
            Some((tops.into_iter().map(|top| Self::from(top) * &common).collect(), root * common))
        })
    }

    /// The notation on one line.
    pub fn spelt(&self, dialect: Dialect) -> Option<String> {
        match (self.as_rational(), dialect) {
            (Some(Rational::Small(whole, 1)), Dialect::Book | Dialect::Ascii) => Some(whole.to_string()),
            (Some(Rational::Small(top, bottom)), Dialect::Book | Dialect::Ascii) => Some(format!("{top}/{bottom}")),
            _ => self.notation().map(|notation| notation.spelt(dialect)),
        }
    }

    /// The exact form, or for letters with inexact coefficients the nearest thing to one.
    pub fn notation(&self) -> Option<Notation> {
        match &self.0 {
            Kind::Real(real) if real.is_exact() => Some(real.notation()),
            Kind::Letters(fraction) if fraction.is_exact() || fraction.has_letters() => Some(fraction.notation()),
            _ => None,
        }
    }
}

/// The nth root of a fraction that is a perfect nth power.
fn whole_root(base: &Rational, n: i64) -> Option<Num> {
    let n = usize::try_from(n).ok().filter(|&n| n <= 64)?;
    let (top, bottom) = base.parts();
    let (top_root, bottom_root) = (dashu_int::UBig::try_from(top).ok()?.nth_root(n), bottom.nth_root(n));
    let root = dashu_ratio::RBig::from_parts(top_root.into(), bottom_root);
    let root = Num::from(Rational::from(root));
    (root.powi(n as i64).as_rational() == Some(base)).then_some(root)
}

pub fn power_by_squaring<T>(mut base: T, mut exponent: u64, one: T, mul: impl Fn(&T, &T) -> T) -> T {
    let mut result = one;
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = mul(&result, &base);
        }
        exponent >>= 1;
        if exponent > 0 {
            base = mul(&base, &base);
        }
    }
    result
}
