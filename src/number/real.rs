//! A real number: exact while the budget lasts, then approximate.

use super::approx::Approx;
use super::budget;
use super::rational::Rational;
use super::root_sum::RootSum;
use super::surd::Surd;
use std::borrow::Cow;
use std::cmp::Ordering;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub enum Real {
    Rational(Rational),
    /// Never a rational in disguise.
    Surd(Rc<Surd>),
    Approx(Approx),
}

impl From<Surd> for Real {
    fn from(surd: Surd) -> Self {
        surd.as_rational().map_or_else(|| Self::Surd(Rc::new(surd)), Self::Rational)
    }
}

impl From<Rational> for Real {
    #[inline]
    fn from(value: Rational) -> Self {
        if value.is_within_budget() {
            return Self::Rational(value);
        }
        budget::note_rounding();
        Self::Approx(Self::Rational(value).to_approx())
    }
}

impl Real {
    pub const ZERO: Self = Self::Rational(Rational::ZERO);
    pub const ONE: Self = Self::Rational(Rational::ONE);

    pub fn as_rational(&self) -> Option<&Rational> {
        match self {
            Self::Rational(value) => Some(value),
            _ => None,
        }
    }

    pub fn is_exact(&self) -> bool {
        !matches!(self, Self::Approx(_))
    }

    pub fn is_in_range(&self) -> bool {
        !matches!(self, Self::Approx(approx) if !approx.is_in_range())
    }

    pub fn is_zero(&self) -> bool {
        match self {
            Self::Rational(value) => value.is_zero(),
            Self::Surd(_) => false,
            Self::Approx(approx) => approx.value == 0.0,
        }
    }

    pub fn sign(&self) -> Ordering {
        match self {
            Self::Rational(value) => value.sign(),
            Self::Surd(surd) => surd.sign(),
            Self::Approx(approx) => approx.value.partial_cmp(&0.0).unwrap_or(Ordering::Equal),
        }
    }

    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Rational(value) => value.to_f64(),
            Self::Surd(surd) => surd.to_f64(),
            Self::Approx(approx) => approx.value,
        }
    }

    pub fn to_approx(&self) -> Approx {
        match self {
            Self::Approx(approx) => *approx,
            Self::Surd(surd) if let Some(value) = surd.quick_f64() => Approx::new(value, value * f64::EPSILON),
            _ if self.is_zero() => Approx::new(0.0, 0.0),
            _ => Approx::nonzero(self.to_f64(), 0.0),
        }
    }

    fn to_surd(&self) -> Option<Cow<'_, Surd>> {
        match self {
            Self::Rational(value) => Some(Cow::Owned(RootSum::from(value.clone()).into())),
            Self::Surd(surd) => Some(Cow::Borrowed(surd)),
            Self::Approx(_) => None,
        }
    }

    fn exact_or(exact: Option<Surd>, approx: impl FnOnce() -> Approx) -> Self {
        exact.map(Self::from).unwrap_or_else(|| {
            budget::note_rounding();
            Self::Approx(approx())
        })
    }

    fn combine(
        &self,
        other: &Self,
        exact: fn(&Surd, &Surd) -> Option<Surd>,
        approx: fn(Approx, Approx) -> Approx,
    ) -> Self {
        let approx = || approx(self.to_approx(), other.to_approx());
        if self.is_exact() && other.is_exact() {
            Self::exact_or(self.to_surd().zip(other.to_surd()).and_then(|(a, b)| exact(&a, &b)), approx)
        } else {
            Self::Approx(approx())
        }
    }

    #[inline]
    pub fn add(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Rational(Rational::Small(0, _)), x) | (x, Self::Rational(Rational::Small(0, _))) => x.clone(),
            (Self::Rational(a), Self::Rational(b)) => a.add(b).into(),
            _ => self.combine(other, Surd::add, Approx::add),
        }
    }

    #[inline]
    pub fn mul(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Rational(Rational::Small(0, _)), _) | (_, Self::Rational(Rational::Small(0, _))) => Self::ZERO,
            (Self::Rational(Rational::Small(1, 1)), x) | (x, Self::Rational(Rational::Small(1, 1))) => x.clone(),
            (Self::Rational(a), Self::Rational(b)) => a.mul(b).into(),
            _ => self.combine(other, Surd::mul, Approx::mul),
        }
    }

    pub fn neg(&self) -> Self {
        match self {
            Self::Rational(value) => Self::Rational(value.neg()),
            Self::Surd(surd) => Self::Surd(Rc::new(surd.neg())),
            Self::Approx(approx) => Self::Approx(approx.neg()),
        }
    }

    /// `None` for zero.
    pub fn recip(&self) -> Option<Self> {
        match self {
            Self::Rational(value) => value.recip().map(Self::Rational),
            Self::Surd(surd) => Some(Self::exact_or(surd.recip(), || self.to_approx().recip())),
            Self::Approx(approx) => (approx.value != 0.0).then(|| Self::Approx(approx.recip())),
        }
    }

    /// `None` for a negative number.
    pub fn sqrt(&self) -> Option<Self> {
        let approx = || self.to_approx().sqrt();
        self.sign().is_ge().then(|| match self {
            Self::Rational(value) if let Some(root) = value.small_square_root() => Self::Rational(root),
            Self::Rational(value) => Self::exact_or(RootSum::root_of(value).map(Surd::from), approx),
            Self::Surd(surd) => Self::exact_or(surd.sqrt(), approx),
            Self::Approx(_) => Self::Approx(approx()),
        })
    }

    /// The positive fraction that can be taken out as a common factor.
    pub fn content(&self) -> Rational {
        match self {
            Self::Rational(value) => value.abs(),
            Self::Surd(surd) => surd.content(),
            Self::Approx(_) => Rational::ONE,
        }
    }
}
