//! A ratio of polynomials, kept cancelled and reduced by the identities.

use super::Budgeted;
use super::atom::{Atom, Monomial};
use super::gcd::gcd;
use super::identities;
use super::polynomial::Polynomial;
use crate::number::{Fault, Literal, Num, Real, budget};
use std::cmp::Ordering;

const PI: &str =
    "3.14159265358979323846264338327950288419716939937510582097494459230781640628620899862803482534211706798214808651";

/// The denominator is monic and not zero. The numerator is zero exactly when the value is.
#[derive(Clone, Debug)]
pub struct Fraction {
    pub(super) top: Polynomial,
    pub(super) bottom: Polynomial,
}

impl From<Polynomial> for Fraction {
    fn from(top: Polynomial) -> Self {
        Self { top, bottom: Polynomial::one() }
    }
}

impl From<Atom> for Num {
    fn from(atom: Atom) -> Self {
        Ok(Fraction::from(Polynomial::from(atom))).into()
    }
}

impl Fraction {
    pub fn constant(value: Real) -> Self {
        Polynomial::constant(value).into()
    }

    pub fn pi() -> Self {
        Polynomial::from(Atom::Pi).into()
    }

    pub fn letter(name: &str) -> Self {
        Polynomial::from(Atom::Letter(name.into(), None)).into()
    }

    pub(super) fn new(top: Polynomial, bottom: Polynomial) -> Budgeted<Self> {
        identities::simplified(Self { top, bottom })
    }

    /// Cancels common factors, treating every atom as independent.
    pub(super) fn cancelled(self) -> Budgeted<Self> {
        let common = gcd(&self.top, &self.bottom)?;
        let Self { top, bottom } = match common.is_constant() {
            true => self,
            false => Self { top: self.top.without_factor(&common)?, bottom: self.bottom.without_factor(&common)? },
        };
        let scale = bottom.leading_coefficient().recip().ok_or(Fault::DivisionByZero)?;
        Ok(Self { top: top.scaled(&scale).within_budget()?, bottom: bottom.scaled(&scale).within_budget()? })
    }

    pub(super) fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.top.atoms().chain(self.bottom.atoms())
    }

    pub(super) fn key(&self) -> String {
        format!("{}/{}", self.top.key(), self.bottom.key())
    }

    pub fn as_constant(&self) -> Option<Real> {
        if self.top.is_zero() {
            return Some(Real::ZERO);
        }
        self.atoms().next().is_none().then(|| self.top.leading_coefficient())
    }

    pub fn as_letter(&self) -> Option<&str> {
        let is_lone =
            self.top.size() == 3 && self.bottom.is_constant() && Num::from(self.top.leading_coefficient()).is_one();
        match self.top.atoms().next()? {
            Atom::Letter(name, _) if is_lone => Some(name),
            _ => None,
        }
    }

    pub fn has_letters(&self) -> bool {
        self.atoms().any(|atom| *atom != Atom::Pi)
    }

    /// Whether π stands above the line only.
    pub fn is_over_pi(&self) -> bool {
        self.top.degree_in(&Atom::Pi) > self.bottom.degree_in(&Atom::Pi)
    }

    pub fn letters(&self) -> std::collections::BTreeMap<&str, Option<Ordering>> {
        self.atoms().flat_map(Atom::letters).collect()
    }

    pub fn has_roots(&self) -> bool {
        self.atoms().any(|atom| matches!(atom, Atom::Root(..)))
    }

    pub fn is_exact(&self) -> bool {
        self.top.is_exact() && self.bottom.is_exact()
    }

    pub fn numerator(&self) -> Self {
        self.top.clone().into()
    }

    /// The terms of a polynomial that have no letters.
    pub fn constant_part(&self) -> Num {
        if !self.bottom.is_constant() {
            return 0.into();
        }
        let is_number = |monomial: &Monomial| monomial.0.iter().all(|factor| factor.0 == Atom::Pi);
        let terms = self
            .top
            .terms()
            .filter(|term| is_number(term.0))
            .map(|(monomial, value)| (monomial.clone(), value.clone()));
        Ok(Self::from(terms.collect::<Polynomial>())).into()
    }

    /// The value, when π is the only atom.
    pub fn to_real(&self) -> Option<Real> {
        if self.has_letters() {
            return None;
        }
        let pi = Literal::read(PI).ok()?.value;
        budget::aside(|| self.evaluated(&|_| pi.clone()).to_real().ok())
    }

    pub(super) fn evaluated(&self, value_of: &dyn Fn(&Atom) -> Num) -> Num {
        self.top.evaluated(value_of) / self.bottom.evaluated(value_of)
    }

    pub fn sign(&self) -> Option<Ordering> {
        if let Some(real) = self.to_real() {
            return Some(real.sign());
        }
        match self.top.sign().zip(self.bottom.sign()) {
            Some((top, bottom)) => Some(if bottom.is_lt() { top.reverse() } else { top }),
            None => budget::aside(|| self.in_gaps()?.sign().ok()),
        }
    }

    pub fn neg(&self) -> Self {
        Self { top: self.top.neg(), bottom: self.bottom.clone() }
    }

    pub fn recip(&self) -> Budgeted<Self> {
        Self::new(self.bottom.clone(), self.top.clone())
    }

    pub fn add(&self, other: &Self) -> Budgeted<Self> {
        if self.top.is_zero() || other.top.is_zero() {
            return Ok(if self.top.is_zero() { other } else { self }.clone());
        }
        let shared = gcd(&self.bottom, &other.bottom)?;
        let (mine, theirs) = (self.bottom.without_factor(&shared)?, other.bottom.without_factor(&shared)?);
        Self::new(self.top.mul(&theirs)?.add(&other.top.mul(&mine)?)?, self.bottom.mul(&theirs)?)
    }

    pub fn mul(&self, other: &Self) -> Budgeted<Self> {
        for (factor, rest) in [(self, other), (other, self)] {
            if let Some(constant) = factor.as_constant() {
                return Ok(Self { top: rest.top.scaled(&constant).within_budget()?, bottom: rest.bottom.clone() });
            }
        }
        // Cancelling across first keeps the products small.
        let a = Self { top: self.top.clone(), bottom: other.bottom.clone() }.cancelled()?;
        let b = Self { top: other.top.clone(), bottom: self.bottom.clone() }.cancelled()?;
        Self::new(a.top.mul(&b.top)?, a.bottom.mul(&b.bottom)?)
    }
}

impl Polynomial {
    pub(super) fn evaluated(&self, value_of: &dyn Fn(&Atom) -> Num) -> Num {
        let mut values = std::collections::BTreeMap::new();
        let term = |(monomial, coefficient): (&Monomial, &Real)| {
            monomial.0.iter().fold(Num::from(coefficient.clone()), |product, (atom, power)| {
                product * values.entry(atom.clone()).or_insert_with(|| value_of(atom)).powi((*power).into())
            })
        };
        self.terms().map(term).sum()
    }
}
