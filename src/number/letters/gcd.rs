//! The greatest common divisor of two polynomials, by primitive remainder sequences.

use super::Budgeted;
use super::atom::{Atom, Monomial};
use super::polynomial::Polynomial;
use crate::number::{Rational, Real};
use std::collections::BTreeSet;

/// A monic gcd. With rounded coefficients, only a common factor that is plain to see.
pub fn gcd(a: &Polynomial, b: &Polynomial) -> Budgeted<Polynomial> {
    if a.is_zero() || b.is_zero() {
        return Ok(a.add(b)?.monic());
    }
    if a.is_constant() || b.is_constant() {
        return Ok(Polynomial::one());
    }
    let (in_a, in_b) = (a.common_monomial(), b.common_monomial());
    let shared = Polynomial::from(in_a.common(&in_b));
    if a.term_count() == 1 || b.term_count() == 1 {
        return Ok(shared);
    }
    shared.mul(&gcd_of_sums(&a.without_factor(&in_a.into())?, &b.without_factor(&in_b.into())?)?)
}

fn gcd_of_sums(a: &Polynomial, b: &Polynomial) -> Budgeted<Polynomial> {
    let (in_a, in_b): (BTreeSet<_>, BTreeSet<_>) = (a.atoms().collect(), b.atoms().collect());
    if in_a.is_disjoint(&in_b) {
        return Ok(Polynomial::one());
    }
    for (large, small) in [(a, b), (b, a)] {
        if large.divided_by(small)?.is_some() {
            return Ok(small.monic());
        }
    }
    // A common factor cannot hold an atom that only one side has.
    if let Some(&atom) = in_a.symmetric_difference(&in_b).next() {
        let (with, without) = if in_a.contains(atom) { (a, b) } else { (b, a) };
        return gcd_of_all(without.clone(), with.coefficients_in(atom));
    }
    let main = in_a.iter().min_by_key(|atom| a.degree_in(atom).max(b.degree_in(atom)));
    let Some(&atom) = main.filter(|_| a.is_exact() && b.is_exact()) else { return Ok(Polynomial::one()) };
    let (content_a, content_b) = (content_in(a, atom)?, content_in(b, atom)?);
    let shared = gcd(&content_a, &content_b)?;
    if in_a.len() > 1 && coprime_at_a_point(a, b, atom, &in_a)? {
        return Ok(shared);
    }
    shared.mul(&primitive_gcd(a.without_factor(&content_a)?, b.without_factor(&content_b)?, atom)?)
}

fn gcd_of_all(start: Polynomial, mut others: Vec<Polynomial>) -> Budgeted<Polynomial> {
    others.sort_by_key(Polynomial::term_count);
    others.iter().try_fold(start, |common, other| gcd(&common, other))
}

/// The largest factor that is free of `atom`.
pub fn content_in(polynomial: &Polynomial, atom: &Atom) -> Budgeted<Polynomial> {
    gcd_of_all(Polynomial::default(), polynomial.coefficients_in(atom))
}

/// A factor in `main` would survive any values for the other atoms that keep the degree,
/// so one cheap gcd in one variable usually proves that there is none.
fn coprime_at_a_point(a: &Polynomial, b: &Polynomial, main: &Atom, atoms: &BTreeSet<&Atom>) -> Budgeted<bool> {
    let at_point = |polynomial: &Polynomial| {
        let mut others = atoms.iter().filter(|atom| **atom != main).zip(2..);
        others.try_fold(polynomial.clone(), |rest, (atom, k)| {
            rest.replaced(atom, &Polynomial::constant(Real::Rational(Rational::ratio(k * k + 1, 1))))
        })
    };
    let (a_there, b_there) = (at_point(a)?, at_point(b)?);
    Ok(a_there.degree_in(main) == a.degree_in(main) && gcd(&a_there, &b_there)?.is_constant())
}

fn primitive_gcd(mut a: Polynomial, mut b: Polynomial, atom: &Atom) -> Budgeted<Polynomial> {
    while b.degree_in(atom) > 0 {
        let remainder = pseudo_remainder(a, &b, atom)?;
        if remainder.is_zero() {
            return Ok(b.monic());
        }
        a = b;
        b = remainder.without_factor(&content_in(&remainder, atom)?)?.monic();
    }
    Ok(Polynomial::one())
}

fn pseudo_remainder(mut a: Polynomial, b: &Polynomial, atom: &Atom) -> Budgeted<Polynomial> {
    let lead = |polynomial: &Polynomial| polynomial.coefficients_in(atom).pop().unwrap_or_default();
    let (degree, lead_of_b) = (b.degree_in(atom), lead(b));
    while let Some(gap) = a.degree_in(atom).checked_sub(degree) {
        let shifted = lead(&a).mul(&Monomial::of(atom.clone(), gap).into())?;
        a = a.mul(&lead_of_b)?.sub(&b.mul(&shifted)?)?;
    }
    Ok(a)
}
