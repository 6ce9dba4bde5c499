//! Sums of square roots of whole numbers, such as 1/2 + 3√6/4.
//!
//! Roots of distinct square-free numbers are linearly independent, so each value has one form.
//! An operation gives `None` when it outgrows the budget.

use super::budget;
use super::rational::Rational;
use dashu_base::{SquareRootRem, UnsignedAbs};
use dashu_int::UBig;
use num_integer::Integer;

/// Enough for every product of seven independent roots.
const MOST_TERMS: usize = 128;
const LARGEST_TRIAL_DIVISOR: u64 = 1 << 20;

/// Terms `(m, q)` meaning q√m, sorted by the square-free m, with no zero q.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RootSum(Vec<(u128, Rational)>);

impl From<Rational> for RootSum {
    fn from(value: Rational) -> Self {
        Self(if value.is_zero() { vec![] } else { vec![(1, value)] })
    }
}

impl RootSum {
    pub fn terms(&self) -> &[(u128, Rational)] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn as_rational(&self) -> Option<Rational> {
        match self.0.as_slice() {
            [] => Some(Rational::ZERO),
            [(1, value)] => Some(value.clone()),
            _ => None,
        }
    }

    fn collect(mut terms: Vec<(u128, Rational)>) -> Option<Self> {
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|later, kept| {
            let alike = later.0 == kept.0;
            if alike {
                kept.1 = kept.1.add(&later.1);
            }
            alike
        });
        terms.retain(|term| !term.1.is_zero());
        (terms.len() <= MOST_TERMS && terms.iter().all(|term| term.1.is_within_budget())).then_some(Self(terms))
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        if factor.is_zero() {
            return Self::default();
        }
        Self(self.0.iter().map(|(m, q)| (*m, q.mul(factor))).collect())
    }

    pub fn neg(&self) -> Self {
        Self(self.0.iter().map(|(m, q)| (*m, q.neg())).collect())
    }

    pub fn add(&self, other: &Self) -> Option<Self> {
        budget::spend(self.0.len() + other.0.len()).then_some(())?;
        Self::collect(self.0.iter().chain(&other.0).cloned().collect())
    }

    pub fn mul(&self, other: &Self) -> Option<Self> {
        budget::spend(1 + self.0.len() * other.0.len()).then_some(())?;
        let mut terms = Vec::with_capacity(self.0.len() * other.0.len());
        for (m, p) in &self.0 {
            for (n, q) in &other.0 {
                let product = p.mul(q);
                terms.push(match if *m == 1 || *n == 1 { 1 } else { m.gcd(n) } {
                    1 => (m.checked_mul(*n)?, product),
                    shared => ((m / shared).checked_mul(n / shared)?, product.mul(&Rational::whole(shared))),
                });
            }
        }
        Self::collect(terms)
    }

    /// A number p > 1 that divides some radicand and, for every radicand, divides it or is coprime to it.
    fn pivot(&self) -> Option<u128> {
        let refine = |pivot: u128, (m, _): &(u128, Rational)| Some(pivot.gcd(m)).filter(|&g| g > 1).unwrap_or(pivot);
        let largest = self.0.last().map(|term| term.0).filter(|&m| m > 1)?;
        Some(self.0.iter().fold(largest, refine))
    }

    /// The same sum with √p negated.
    fn conjugate(&self, p: u128) -> Self {
        Self(self.0.iter().map(|(m, q)| (*m, if m % p == 0 { q.neg() } else { q.clone() })).collect())
    }

    pub fn recip(&self) -> Option<Self> {
        let Some(pivot) = self.pivot() else { return self.as_rational()?.recip().map(Self::from) };
        let conjugate = self.conjugate(pivot);
        conjugate.mul(&self.mul(&conjugate)?.recip()?)
    }

    /// The root of a fraction that is not negative.
    pub fn root_of(value: &Rational) -> Option<Self> {
        if value.is_zero() {
            return Some(Self::default());
        }
        let (top, bottom) = value.parts();
        let (top_root, top_rest) = split_square(top.unsigned_abs())?;
        let (bottom_root, bottom_rest) = split_square(bottom)?;
        let factor = Rational::whole(top_root).mul(&Rational::whole(bottom_root * bottom_rest).recip()?);
        Some(Self(vec![(top_rest.checked_mul(bottom_rest)?, factor)]))
    }

    /// A square root of either sign, if one is itself a sum of roots: √(3+2√2) = 1+√2.
    pub fn denested_root(&self) -> Option<Option<Self>> {
        let Some(p) = self.pivot() else {
            let value = self.as_rational()?;
            return if value.sign().is_lt() { Some(None) } else { Self::root_of(&value).map(Some) };
        };
        // For a + b√p with norm n² the root is s + b√p/(2s), where s² = (a+n)/2.
        let (with, without): (Vec<_>, Vec<_>) = self.0.iter().cloned().partition(|term| term.0 % p == 0);
        let Some(n) = self.mul(&self.conjugate(p))?.denested_root()? else { return Some(None) };
        if !n.0.iter().all(|(m, _)| Self(without.clone()).spans(*m, &with)) {
            return Some(None);
        }
        let half = Rational::ratio(1, 2);
        match Self(without).add(&n)?.scaled(&half).denested_root()? {
            Some(s) if !s.is_zero() => Some(Some(s.add(&Self(with).scaled(&half).mul(&s.recip()?)?)?)),
            _ => Some(None),
        }
    }

    /// Whether √m lies in the field that these terms and the pairwise products of `others` generate.
    fn spans(&self, m: u128, others: &[(u128, Rational)]) -> bool {
        let product = |a: u128, b: u128| (a / a.gcd(&b)).checked_mul(b / a.gcd(&b));
        let first = others.first().map_or(1, |term| term.0);
        let paired = others.iter().filter_map(|term| product(first, term.0));
        let mut field = vec![1];
        for generator in self.0.iter().map(|term| term.0).chain(paired) {
            if !field.contains(&generator) && field.len() <= 8 * MOST_TERMS {
                field.extend(field.clone().into_iter().filter_map(|known| product(known, generator)));
            }
        }
        field.contains(&m)
    }
}

/// Writes n as root² · rest with rest square-free, if trial division can prove it.
fn split_square(n: UBig) -> Option<(UBig, u128)> {
    let (mut n, mut root, mut rest) = (n, UBig::ONE, 1u128);
    let mut divisor = 2u64;
    let mut changed = true;
    loop {
        if changed
            && let (whole, left) = n.sqrt_rem()
            && left.is_zero()
        {
            return Some((root * whole, rest));
        }
        // With no factor up to its cube root, n is a prime or a product of two different primes.
        if let Ok(left) = u128::try_from(&n)
            && u128::from(divisor).pow(3) > left
        {
            return Some((root, rest.checked_mul(left)?));
        }
        if divisor > LARGEST_TRIAL_DIVISOR || (divisor % 16 == 1 && !budget::spend(n.as_words().len())) {
            return None;
        }
        let mut power = 0;
        while &n % divisor == 0 {
            n /= divisor;
            power += 1;
        }
        changed = power > 0;
        if changed {
            root *= UBig::from(divisor).pow(power / 2);
            rest = rest.checked_mul(if power % 2 == 1 { divisor.into() } else { 1 })?;
        }
        divisor += if divisor == 2 { 1 } else { 2 };
    }
}
