//! Square roots of expressions in letters. A square comes out only when its sign is known.

use super::Budgeted;
use super::atom::Atom;
use super::factor::factors;
use super::fraction::Fraction;
use super::identities::one_minus_square;
use super::polynomial::Polynomial;
use crate::number::{Fault, Num, Real};
use std::cmp::Ordering;

const LONGEST_RADICAND: usize = 4000;

fn value(polynomial: &Polynomial) -> Num {
    Ok(Fraction::from(polynomial.clone())).into()
}

fn root_atom(radicand: Polynomial) -> Budgeted<Num> {
    let atom = Atom::root(radicand);
    (atom.weight() <= LONGEST_RADICAND).then(|| atom.into()).ok_or(Fault::TooManyTerms)
}

impl Fraction {
    pub fn sqrt(&self) -> Budgeted<Num> {
        if self.sign() == Some(Ordering::Less) {
            return Err(Fault::NegativeRoot);
        }
        match self.bottom.sign() {
            Some(Ordering::Less) => Ok(root(&self.top.neg())? / root(&self.bottom.neg())?),
            Some(_) => Ok(root(&self.top)? / root(&self.bottom)?),
            // Where the root exists and the top is positive, so is the bottom.
            None if self.top.sign() == Some(Ordering::Greater) => Ok(root(&self.top)? / root(&self.bottom)?),
            None => Err(Fault::UnknownSign),
        }
    }

    /// The root of a number like π²/4, which is exact.
    pub fn sqrt_of_pi_square(&self) -> Option<Num> {
        self.sqrt().ok().filter(|root| !root.has_letters())
    }
}

fn root(radicand: &Polynomial) -> Budgeted<Num> {
    // 1-cos²θ hides the square sin²θ.
    for arc in radicand.atoms().filter_map(Atom::arc) {
        if radicand.divided_by(&one_minus_square(arc.cos())?)?.is_some() {
            return Err(Fault::UnknownSign);
        }
    }
    let found = factors(radicand)?;
    let mut sign = if found.constant.sign().is_lt() { Real::ONE.neg() } else { Real::ONE };
    let mut result = Num::from(found.constant.mul(&sign)).sqrt();
    let mut unsigned = Polynomial::one();
    for (factor, power) in found.monomial.0.into_iter().map(|(atom, power)| (atom.into(), power)).chain(found.sums) {
        let size = match factor.sign() {
            Some(Ordering::Less) => factor.neg(),
            Some(_) => factor.clone(),
            None if power / 2 % 2 == 1 => return Err(Fault::UnknownSign),
            None => factor.clone(),
        };
        result *= value(&size).powi((power / 2).into());
        match factor.sign().filter(|_| power % 2 == 1) {
            Some(factor_sign) => {
                sign = if factor_sign.is_lt() { sign.neg() } else { sign };
                result *= root_atom(size)?;
            }
            None => unsigned = unsigned.mul(&factor.pow(power % 2)?)?,
        }
    }
    match unsigned.scaled(&sign) {
        rest if !rest.is_constant() => Ok(result * root_atom(rest)?),
        _ if sign.sign().is_lt() => Err(Fault::NegativeRoot),
        _ => Ok(result),
    }
}
