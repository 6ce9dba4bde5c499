//! The ring operations that nalgebra needs from a scalar.

use super::letters::Fraction;
use super::real::Real;
use super::{Fault, Kind, Num};
use std::borrow::Cow;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

impl Num {
    fn to_fraction(&self) -> Result<Cow<'_, Fraction>, Fault> {
        match &self.0 {
            Kind::Real(real) => Ok(Cow::Owned(Fraction::constant(real.clone()))),
            Kind::Letters(fraction) => Ok(Cow::Borrowed(fraction)),
            Kind::Undefined(fault) => Err(*fault),
        }
    }

    #[inline(never)]
    fn combine(
        &self,
        other: &Self,
        reals: impl FnOnce(&Real, &Real) -> Real,
        fractions: fn(&Fraction, &Fraction) -> Result<Fraction, Fault>,
    ) -> Self {
        match (&self.0, &other.0) {
            (Kind::Real(a), Kind::Real(b)) => reals(a, b).into(),
            _ => self.to_fraction().and_then(|a| fractions(&a, &*other.to_fraction()?)).into(),
        }
    }

    // Small fractions are nearly all the work, so they go first and straight through.

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        match self.as_rational().zip(other.as_rational()).and_then(|(a, b)| a.add_small(b)) {
            Some(sum) => Self(Kind::Real(Real::Rational(sum))),
            None => self.combine(other, Real::add, Fraction::add),
        }
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        match self.as_rational().zip(other.as_rational()).and_then(|(a, b)| a.mul_small(b)) {
            Some(product) => Self(Kind::Real(Real::Rational(product))),
            None => self.combine(other, Real::mul, Fraction::mul),
        }
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&-other)
    }

    fn over(&self, other: &Self) -> Self {
        self.times(&other.recip())
    }
}

impl Neg for &Num {
    type Output = Num;
    fn neg(self) -> Num {
        match &self.0 {
            Kind::Real(real) => Num(Kind::Real(real.neg())),
            Kind::Letters(fraction) => Ok(fraction.neg()).into(),
            Kind::Undefined(_) => self.clone(),
        }
    }
}

impl Neg for Num {
    type Output = Num;
    fn neg(self) -> Num {
        -&self
    }
}

macro_rules! operator {
    ($Trait:ident $method:ident $Assign:ident $assign:ident $work:ident) => {
        operator!($Trait $method $work: Num, Num; Num, &Num; &Num, Num; &Num, &Num);
        impl $Trait<i32> for &Num {
            type Output = Num;
            fn $method(self, other: i32) -> Num {
                self.$work(&other.into())
            }
        }
        impl $Trait<i32> for Num {
            type Output = Num;
            fn $method(self, other: i32) -> Num {
                self.$work(&other.into())
            }
        }
        impl $Assign for Num {
            fn $assign(&mut self, other: Num) {
                *self = self.$work(&other);
            }
        }
    };
    ($Trait:ident $method:ident $work:ident: $($Left:ty, $Right:ty);*) => {$(
        impl $Trait<$Right> for $Left {
            type Output = Num;
            fn $method(self, other: $Right) -> Num {
                self.$work(&other)
            }
        }
    )*};
}

operator!(Add add AddAssign add_assign plus);
operator!(Sub sub SubAssign sub_assign minus);
operator!(Mul mul MulAssign mul_assign times);
operator!(Div div DivAssign div_assign over);

/// Exact equality for exact values; equality within rounding noise otherwise.
impl PartialEq for Num {
    fn eq(&self, other: &Self) -> bool {
        match (self.as_rational(), other.as_rational()) {
            (Some(a), Some(b)) => a == b,
            _ => (self - other).is_zero(),
        }
    }
}

impl num_traits::Zero for Num {
    fn zero() -> Self {
        0.into()
    }
    fn is_zero(&self) -> bool {
        Num::is_zero(self)
    }
}

impl num_traits::One for Num {
    fn one() -> Self {
        1.into()
    }
}

impl std::iter::Sum for Num {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(0.into(), |sum, term| sum + term)
    }
}
