//! Decimals: reading one as the exact fraction it spells, and rounding a number for display.

use super::rational::Rational;
use super::real::Real;
use super::{Fault, Num};
use dashu_base::{Abs, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

pub const MOST_DIGITS: usize = 50;
const MOST_TYPED_DIGITS: usize = 2400;

/// A number as it was typed. `check` judges rounding by its digits.
#[derive(Clone, Debug)]
pub struct Literal {
    pub value: Num,
    /// The last digit is worth 10^-places; `None` for a whole number such as `12` or `12.`.
    pub places: Option<i32>,
    pub significant_digits: u32,
}

fn power_of_ten(exponent: i64) -> RBig {
    let power = RBig::from(UBig::from(10u8).pow(exponent.unsigned_abs() as usize));
    if exponent < 0 { RBig::ONE / power } else { power }
}

impl Literal {
    /// Reads digits with an optional point and exponent.
    pub fn read(text: &str) -> Result<Self, Fault> {
        if let Ok(whole) = text.parse::<i32>() {
            return Ok(Self { value: whole.into(), places: None, significant_digits: 0 });
        }
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = format!("{whole}{fraction}");
        let exponent = exponent.parse::<i16>().map_err(|_| Fault::OutOfRange)?;
        if digits.len().max(exponent.unsigned_abs().into()) > MOST_TYPED_DIGITS {
            return Err(Fault::OutOfRange);
        }
        let places = fraction.len() as i32 - i32::from(exponent);
        let scaled = digits.parse::<IBig>().map_err(|_| Fault::OutOfRange)?;
        let value = Num::from(Rational::from(RBig::from(scaled) * power_of_ten((-places).into())));
        value.fault().map_or(Ok(()), Err)?;
        let is_decimal = !fraction.is_empty() || exponent < 0;
        Ok(Self {
            value,
            places: is_decimal.then_some(places),
            significant_digits: digits.trim_start_matches('0').len() as u32,
        })
    }
}

/// A number rounded for display.
pub struct Decimal {
    pub text: String,
    pub is_exact: bool,
}

impl Num {
    /// Rounds to `places` after the point; very small and very large numbers get an exponent.
    pub fn decimal(&self, places: usize) -> Option<Decimal> {
        if let Some(whole) = self.to_i64() {
            return Some(Decimal { text: whole.to_string(), is_exact: true });
        }
        let real = self.to_real().ok()?;
        let decimal = small_fraction(&real, places).unwrap_or_else(|| rounded(&real, places));
        Some(Decimal { is_exact: decimal.is_exact && self.is_rational(), ..decimal })
    }
}

/// The common case, in machine words.
fn small_fraction(real: &Real, places: usize) -> Option<Decimal> {
    let &Rational::Small(top, bottom) = real.as_rational()? else { return None };
    let (size, bottom) = (top.unsigned_abs(), bottom.unsigned_abs());
    let scaled = size.checked_mul(10u64.checked_pow(places as u32)?)?;
    if size < bottom.div_ceil(10u64.pow(places.min(3) as u32)) {
        return None;
    }
    let (digits, left) = (scaled / bottom, scaled % bottom);
    let digits = digits + u64::from(left >= bottom - left);
    Some(Decimal { text: with_point(top < 0, digits.to_string(), places, left == 0), is_exact: left == 0 })
}

fn rounded(real: &Real, places: usize) -> Decimal {
    let (value, noise) = match real {
        Real::Rational(value) => (value.to_big(), RBig::ZERO),
        Real::Surd(surd) => (surd.nearby(128 + 4 * places).to_big(), RBig::ZERO),
        Real::Approx(approx) => {
            let exactly = |float: f64| RBig::try_from(float).unwrap_or_default();
            (exactly(approx.value), exactly(approx.noise * 8.0))
        }
    };
    if value.is_zero() {
        return Decimal { text: "0".into(), is_exact: true };
    }
    let magnitude = magnitude(&value);
    let exponent = if magnitude >= 15 || magnitude < -(places.min(3) as i64) { magnitude } else { 0 };
    // Digits that are only rounding noise are not shown.
    let sound = if noise.is_zero() { places } else { (exponent - self::magnitude(&noise) - 1).max(0) as usize };
    let places = places.min(sound);
    let unit = power_of_ten(exponent - places as i64);
    let digits = (&value / &unit).round();
    let is_exact = (RBig::from(digits.clone()) * unit - &value).abs() <= noise;
    let text = with_point(value.sign() == Sign::Negative, digits.unsigned_abs().to_string(), places, is_exact);
    Decimal { text: if exponent == 0 { text } else { format!("{text}e{exponent}") }, is_exact }
}

/// The power of ten of the leading digit.
fn magnitude(value: &RBig) -> i64 {
    let ten = UBig::from(10u8);
    let estimate = value.numerator().unsigned_abs().ilog(&ten) as i64 - value.denominator().ilog(&ten) as i64;
    estimate - i64::from(value.clone().abs() < power_of_ten(estimate))
}

/// Zeros at the end stay unless nothing follows them: 0.7000 says more than 0.7.
fn with_point(negative: bool, digits: String, places: usize, trim: bool) -> String {
    let mut text = digits;
    while text.len() <= places {
        text.insert(0, '0');
    }
    text.insert(text.len() - places, '.');
    let kept = if trim { text.trim_end_matches('0') } else { &text }.trim_end_matches('.').len();
    text.truncate(kept);
    if negative {
        text.insert(0, '-');
    }
    text
}
