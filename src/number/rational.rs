//! Fractions that live in machine words and spill into big integers.

use super::budget;
use dashu_base::{BitTest, Gcd, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use std::cmp::Ordering;
use std::rc::Rc;

/// About 2,400 digits; a larger fraction turns approximate.
const MOST_BITS: usize = 8192;

/// Always in lowest terms with a positive denominator, and `Small` whenever it fits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rational {
    Small(i64, i64),
    Big(Rc<RBig>),
}

use Rational::{Big, Small};

fn common_factor(a: i64, b: i64) -> i64 {
    if a == 1 || b == 1 { 1 } else { num_integer::gcd(a.unsigned_abs(), b.unsigned_abs()) as i64 }
}

/// `i64::MIN` is kept out so that negation cannot overflow.
fn small(numerator: i64, denominator: i64) -> Option<Rational> {
    (numerator != i64::MIN).then_some(Small(numerator, denominator))
}

fn cancelled(top: i64, bottom: i64) -> (i64, i64) {
    match common_factor(top, bottom) {
        1 => (top, bottom),
        common => (top / common, bottom / common),
    }
}

/// a/b + c/d.
fn sum_of_fractions(a: i64, b: i64, c: i64, d: i64) -> Option<Rational> {
    let shared = common_factor(b, d);
    if shared == 1 {
        return small(a.checked_mul(d)?.checked_add(c.checked_mul(b)?)?, b.checked_mul(d)?);
    }
    let top = a.checked_mul(d / shared)?.checked_add(c.checked_mul(b / shared)?)?;
    let common = common_factor(top, shared);
    small(top / common, (b / shared).checked_mul(d / common)?)
}

/// a/b · c/d.
fn product_of_fractions(a: i64, b: i64, c: i64, d: i64) -> Option<Rational> {
    let ((a, d), (c, b)) = (cancelled(a, d), cancelled(c, b));
    small(a.checked_mul(c)?, b.checked_mul(d)?)
}

impl Rational {
    pub const ZERO: Self = Small(0, 1);
    pub const ONE: Self = Small(1, 1);

    pub fn whole(value: impl Into<IBig>) -> Self {
        RBig::from(value.into()).into()
    }

    pub fn ratio(numerator: i32, denominator: u32) -> Self {
        let (numerator, denominator) = (i64::from(numerator), i64::from(denominator.max(1)));
        let common = common_factor(numerator, denominator);
        Small(numerator / common, denominator / common)
    }

    pub fn to_big(&self) -> RBig {
        match self {
            Small(n, d) => RBig::from_parts(IBig::from(*n), UBig::from(d.unsigned_abs())),
            Big(big) => RBig::clone(big),
        }
    }

    pub fn parts(&self) -> (IBig, UBig) {
        match self {
            Small(n, d) => (IBig::from(*n), UBig::from(d.unsigned_abs())),
            Big(big) => RBig::clone(big).into_parts(),
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Small(0, _))
    }

    pub fn to_i64(&self) -> Option<i64> {
        match self {
            Small(n, 1) => Some(*n),
            _ => None,
        }
    }

    pub fn sign(&self) -> Ordering {
        match self {
            Small(n, _) => n.cmp(&0),
            Big(big) if big.sign() == Sign::Negative => Ordering::Less,
            Big(_) => Ordering::Greater,
        }
    }

    pub fn is_within_budget(&self) -> bool {
        match self {
            Small(..) => true,
            Big(big) => bits(big) <= MOST_BITS && !budget::is_exhausted(),
        }
    }

    pub fn to_f64(&self) -> f64 {
        const EXACT_IN_FLOAT: u64 = 1 << 53;
        match self {
            Small(n, d) if n.unsigned_abs().max(d.unsigned_abs()) < EXACT_IN_FLOAT => *n as f64 / *d as f64,
            _ => self.to_big().to_f64().value(),
        }
    }

    pub fn neg(&self) -> Self {
        match self {
            Small(n, d) => Small(-n, *d),
            Big(big) => Big(Rc::new(-RBig::clone(big))),
        }
    }

    pub fn abs(&self) -> Self {
        if self.sign().is_lt() { self.neg() } else { self.clone() }
    }

    /// The root of a small fraction that is a perfect square.
    pub fn small_square_root(&self) -> Option<Self> {
        let &Small(top, bottom) = self else { return None };
        let root = |square: i64| square.checked_isqrt().filter(|root| root * root == square);
        Some(Small(root(top)?, root(bottom)?))
    }

    pub fn recip(&self) -> Option<Self> {
        match self {
            Small(0, _) => None,
            Small(n, d) => Some(Small(d * n.signum(), n.abs())),
            Big(big) => Some((RBig::ONE / &**big).into()),
        }
    }

    #[inline]
    pub fn add(&self, other: &Self) -> Self {
        self.add_small(other).unwrap_or_else(|| self.in_big(other, |a, b| a + b))
    }

    #[inline]
    pub fn mul(&self, other: &Self) -> Self {
        self.mul_small(other).unwrap_or_else(|| self.in_big(other, |a, b| a * b))
    }

    /// The sum, if it and both terms fit in machine words.
    #[inline]
    pub fn add_small(&self, other: &Self) -> Option<Self> {
        match (self, other) {
            (&Small(0, _), &Small(top, bottom)) | (&Small(top, bottom), &Small(0, _)) => Some(Small(top, bottom)),
            (&Small(a, 1), &Small(c, 1)) => small(a.checked_add(c)?, 1),
            (&Small(a, b), &Small(c, d)) => sum_of_fractions(a, b, c, d),
            _ => None,
        }
    }

    /// The product, if it and both factors fit in machine words.
    #[inline]
    pub fn mul_small(&self, other: &Self) -> Option<Self> {
        match (self, other) {
            (&Small(0, _), &Small(..)) | (&Small(..), &Small(0, _)) => Some(Self::ZERO),
            (&Small(1, 1), &Small(top, bottom)) | (&Small(top, bottom), &Small(1, 1)) => Some(Small(top, bottom)),
            (&Small(a, b), &Small(c, d)) => product_of_fractions(a, b, c, d),
            _ => None,
        }
    }

    #[cold]
    fn in_big(&self, other: &Self, operation: fn(RBig, RBig) -> RBig) -> Self {
        let (a, b) = (self.to_big(), other.to_big());
        let words = (bits(&a) + bits(&b)) / 64;
        budget::spend(2 + 2 * words + words * words / 64);
        operation(a, b).into()
    }

    /// The largest positive fraction that leaves all of `values` whole; 1 if they are all zero.
    pub fn content<'a>(values: impl Iterator<Item = &'a Self>) -> Self {
        let (mut top, mut bottom) = (UBig::ZERO, UBig::ONE);
        for (n, d) in values.filter(|value| !value.is_zero()).map(Self::parts) {
            top = top.gcd(n.unsigned_abs());
            bottom = &bottom / (&bottom).gcd(&d) * d;
        }
        if top.is_zero() { Self::ONE } else { RBig::from_parts(top.into(), bottom).into() }
    }
}

fn bits(big: &RBig) -> usize {
    big.numerator().bit_len().max(big.denominator().bit_len())
}

impl From<RBig> for Rational {
    fn from(big: RBig) -> Self {
        let words = i64::try_from(big.numerator()).ok().zip(i64::try_from(big.denominator()).ok());
        words.and_then(|(n, d)| small(n, d)).unwrap_or_else(|| Big(Rc::new(big)))
    }
}
