//! Factors that gcds can find: monomials, groups in different letters, and repeated factors.

use super::Budgeted;
use super::atom::{Atom, Monomial};
use super::gcd::{content_in, gcd};
use super::polynomial::Polynomial;
use crate::number::{Rational, Real};
use std::collections::BTreeSet;

/// `constant · monomial · Π sumᵖᵒʷᵉʳ`; each sum leads with a positive term and has whole coefficients where it can.
pub struct Factors {
    pub constant: Real,
    pub monomial: Monomial,
    pub sums: Vec<(Polynomial, u32)>,
}

pub fn factors(polynomial: &Polynomial) -> Budgeted<Factors> {
    let monomial = polynomial.common_monomial();
    let mut found = Factors { constant: polynomial.leading_coefficient(), monomial: monomial.clone(), sums: vec![] };
    let mut pending = vec![polynomial.without_factor(&monomial.into())?];
    while let Some(next) = pending.pop() {
        if let Some(factor) = proper_factor(&next)? {
            pending.extend([next.without_factor(&factor)?, factor]);
        } else if !next.is_constant() {
            found.include(&next)?;
        }
    }
    Ok(found)
}

impl Factors {
    fn include(&mut self, sum: &Polynomial) -> Budgeted<()> {
        let whole = |sum: Polynomial| sum.scaled(&Real::Rational(sum.content().recip().unwrap_or(Rational::ONE)));
        let monic = sum.monic();
        let is_rational = monic.terms().all(|term| term.1.as_rational().is_some());
        let sum = whole(if is_rational {
            monic
        } else if sum.leading_coefficient().sign().is_lt() {
            sum.neg()
        } else {
            sum.clone()
        });
        self.constant = self.constant.mul(&sum.leading_coefficient().recip().unwrap_or(Real::ONE));
        for (known, power) in &mut self.sums {
            if known.sub(&sum)?.is_zero() {
                *power += 1;
                return Ok(());
            }
        }
        self.sums.push((sum, 1));
        Ok(())
    }
}

fn proper_factor(polynomial: &Polynomial) -> Budgeted<Option<Polynomial>> {
    if polynomial.term_count() < 3 || !polynomial.is_exact() {
        return Ok(None);
    }
    let atoms: BTreeSet<_> = polynomial.atoms().collect();
    for atom in &atoms {
        let content = content_in(polynomial, atom)?;
        if !content.is_constant() {
            return Ok(Some(content));
        }
    }
    let Some(atom) = atoms.first() else { return Ok(None) };
    Ok(Some(gcd(polynomial, &derivative(polynomial, atom))?).filter(|repeated| !repeated.is_constant()))
}

fn derivative(polynomial: &Polynomial, atom: &Atom) -> Polynomial {
    let once = Monomial::of(atom.clone(), 1);
    let term = |(monomial, value): (&Monomial, &Real)| {
        Some((monomial.over(&once)?, value.mul(&Real::Rational(Rational::whole(monomial.power_of(atom))))))
    };
    polynomial.terms().filter_map(term).collect()
}
