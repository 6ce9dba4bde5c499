//! The sign and digits of a surd, from intervals that are narrowed until they decide.

use super::rational::Rational;
use super::root_sum::RootSum;
use super::surd::{Element, halves, is_zero};
use dashu_base::{BitTest, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use std::cmp::Ordering;

/// Bounds on a value, both scaled by 2^precision.
struct Interval(IBig, IBig);

fn floor_root(scaled: &IBig, precision: usize) -> IBig {
    UBig::try_from(scaled << precision).map_or(IBig::ZERO, |square| square.sqrt().into())
}

fn enclose_sum(sum: &RootSum, precision: usize) -> Interval {
    let (mut middle, mut slack) = (IBig::ZERO, IBig::ZERO);
    for (radicand, coefficient) in sum.terms() {
        let (top, bottom) = coefficient.parts();
        middle += &top * floor_root(&(IBig::from(*radicand) << precision), precision) / &bottom;
        slack += top.unsigned_abs() / bottom + 2u8;
    }
    Interval(&middle - &slack, middle + slack)
}

fn enclose(roots: &[Interval], x: &[RootSum], precision: usize) -> Interval {
    let Some((root, below)) = roots.split_last() else { return enclose_sum(&x[0], precision) };
    let (a, b) = halves(x);
    let (a, b) = (enclose(below, a, precision), enclose(below, b, precision));
    let low = (&b.0 * &root.0).min(&b.0 * &root.1);
    let high = (&b.1 * &root.0).max(&b.1 * &root.1);
    Interval(a.0 + (low >> precision) - 1, a.1 + (high >> precision) + 1)
}

/// Ends for every non-zero x, because the interval shrinks as the precision doubles.
pub(super) fn nearby(tower: &[Element], x: &[RootSum], bits: usize) -> Rational {
    if is_zero(x) {
        return Rational::ZERO;
    }
    let mut precision = bits + 32;
    loop {
        let mut roots = Vec::new();
        for radicand in tower {
            let Interval(low, high) = enclose(&roots, radicand, precision);
            roots.push(Interval(floor_root(&low, precision), floor_root(&high, precision) + 1));
        }
        let Interval(low, high) = enclose(&roots, x, precision);
        if (&low).unsigned_abs().bit_len() > (high - &low).bit_len() + bits + 1 {
            return RBig::from_parts(low, UBig::ONE << precision).into();
        }
        precision *= 2;
    }
}

/// A float estimate, unless the terms cancel or leave the range of floats.
pub(super) fn quick_estimate(tower: &[Element], x: &[RootSum]) -> Option<f64> {
    if !tower.is_empty() {
        return None;
    }
    let terms = x[0].terms().iter().map(|(m, q)| q.to_f64() * (*m as f64).sqrt());
    let (sum, size) = terms.fold((0.0, 0.0), |(sum, size): (f64, f64), term| (sum + term, size + term.abs()));
    (sum.is_normal() && sum.abs() > 1e-250 && size < 4.0 * sum.abs()).then_some(sum)
}

pub(super) fn sign(tower: &[Element], x: &[RootSum]) -> Ordering {
    quick_estimate(tower, x).map_or_else(|| nearby(tower, x, 1).sign(), |estimate| estimate.total_cmp(&0.0))
}
