//! Whole numbers near a number, and the lesser or greater of two.

use super::{Fault, Num, Rational};

impl Num {
    pub fn whole(value: i64) -> Self {
        Rational::whole(value).into()
    }

    pub fn floored(&self) -> Result<Self, Fault> {
        self.floor().map(Self::whole)
    }

    pub fn ceiling(&self) -> Result<Self, Fault> {
        Ok(-(-self).floored()?)
    }

    /// Halves go away from zero.
    pub fn rounded(&self) -> Result<Self, Fault> {
        Ok((self.abs() + Self::ratio(1, 2)).floored()? * self.sign()? as i32)
    }

    /// With the sign of the divisor.
    pub fn modulo(&self, divisor: &Self) -> Result<Self, Fault> {
        Ok(self - divisor * (self / divisor).floored()?)
    }

    /// Whether it is known to be below 0 or above 1.
    pub fn is_outside_the_unit(&self) -> bool {
        self.is_known_negative() || (-self + 1).is_known_negative()
    }

    pub fn least(&self, other: &Self) -> Result<Self, Fault> {
        Ok(if other.compare(self)?.is_lt() { other } else { self }.clone())
    }

    pub fn most(&self, other: &Self) -> Result<Self, Fault> {
        Ok(if other.compare(self)?.is_gt() { other } else { self }.clone())
    }

    /// Exact if it is a fraction with a small denominator.
    pub fn log(&self, base: &Self) -> Self {
        const LARGEST_DENOMINATOR: u32 = 12;
        const LARGEST_POWER: f64 = 4096.0;
        let roughly = self.ln() / base.ln();
        let exactly = |below: u32| {
            let scaled = roughly.to_f64()? * f64::from(below);
            let above =
                Some(scaled.round()).filter(|near| near.abs() < LARGEST_POWER && (near - scaled).abs() < 1e-9)?;
            let gap = self.powi(below.into()) - base.powi(above as i64);
            (gap.is_exact() && gap.is_zero()).then(|| Self::ratio(above as i32, below))
        };
        (1..=LARGEST_DENOMINATOR).find_map(exactly).unwrap_or(roughly)
    }
}
