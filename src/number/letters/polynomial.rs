//! Polynomials in several atoms, with real coefficients.

use super::Budgeted;
use super::atom::{Atom, Monomial};
use crate::number::{Fault, Rational, Real, budget};
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

const MOST_TERMS: usize = 1000;
const HIGHEST_DEGREE: u32 = 200;
/// A product of two terms costs about this many products of two fractions.
const COST_OF_A_TERM: usize = 6;

/// No coefficient is zero.
#[derive(Clone, Debug, Default)]
pub struct Polynomial(BTreeMap<Monomial, Real>);

fn charge(terms: usize) -> Budgeted<()> {
    budget::spend(terms * COST_OF_A_TERM).then_some(()).ok_or(Fault::TooManyTerms)
}

impl FromIterator<(Monomial, Real)> for Polynomial {
    fn from_iter<I: IntoIterator<Item = (Monomial, Real)>>(terms: I) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|(monomial, coefficient)| sum.add_term(monomial, coefficient));
        sum
    }
}

impl From<Monomial> for Polynomial {
    fn from(monomial: Monomial) -> Self {
        Self::from_iter([(monomial, Real::ONE)])
    }
}

impl From<Atom> for Polynomial {
    fn from(atom: Atom) -> Self {
        Monomial::of(atom, 1).into()
    }
}

impl Polynomial {
    pub fn constant(value: Real) -> Self {
        Self::from_iter([(Monomial::default(), value)])
    }

    pub fn one() -> Self {
        Self::constant(Real::ONE)
    }

    /// Leading term first.
    pub fn terms(&self) -> impl Iterator<Item = (&Monomial, &Real)> {
        self.0.iter().rev()
    }

    pub fn term_count(&self) -> usize {
        self.0.len()
    }

    /// Every occurrence of an atom, with repeats.
    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.0.keys().flat_map(|monomial| &monomial.0).map(|factor| &factor.0)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.atoms().next().is_none()
    }

    pub fn is_exact(&self) -> bool {
        self.0.values().all(Real::is_exact) && self.atoms().all(Atom::is_exact)
    }

    pub fn leading_coefficient(&self) -> Real {
        self.terms().next().map_or(Real::ZERO, |term| term.1.clone())
    }

    pub fn degree_in(&self, atom: &Atom) -> u32 {
        self.0.keys().map(|monomial| monomial.power_of(atom)).max().unwrap_or(0)
    }

    /// The coefficient of each power of `atom`, lowest first.
    pub fn coefficients_in(&self, atom: &Atom) -> Vec<Self> {
        let mut coefficients = vec![Self::default(); self.degree_in(atom) as usize + 1];
        for (monomial, coefficient) in &self.0 {
            coefficients[monomial.power_of(atom) as usize].add_term(monomial.without(atom), coefficient.clone());
        }
        coefficients
    }

    fn add_term(&mut self, monomial: Monomial, coefficient: Real) {
        match self.0.entry(monomial) {
            Entry::Vacant(_) if coefficient.is_zero() => {}
            Entry::Vacant(place) => drop(place.insert(coefficient)),
            Entry::Occupied(mut place) => match place.get().add(&coefficient) {
                sum if sum.is_zero() => drop(place.remove()),
                sum => drop(place.insert(sum)),
            },
        }
    }

    pub fn within_budget(self) -> Budgeted<Self> {
        if !self.0.values().all(Real::is_in_range) {
            return Err(Fault::OutOfRange);
        }
        let fits = self.0.len() <= MOST_TERMS && self.0.keys().all(|monomial| monomial.degree() <= HIGHEST_DEGREE);
        fits.then_some(self).ok_or(Fault::TooManyTerms)
    }

    pub fn add(&self, other: &Self) -> Budgeted<Self> {
        charge(self.0.len() + other.0.len())?;
        let mut sum = self.clone();
        other.0.iter().for_each(|(monomial, coefficient)| sum.add_term(monomial.clone(), coefficient.clone()));
        sum.within_budget()
    }

    pub fn sub(&self, other: &Self) -> Budgeted<Self> {
        self.add(&other.neg())
    }

    pub fn mul(&self, other: &Self) -> Budgeted<Self> {
        charge(self.0.len() * other.0.len())?;
        let products = self.0.iter().flat_map(|(m, a)| other.0.iter().map(|(n, b)| (m.times(n), a.mul(b))));
        products.collect::<Self>().within_budget()
    }

    pub fn pow(&self, exponent: u32) -> Budgeted<Self> {
        (0..exponent).try_fold(Self::one(), |power, _| power.mul(self))
    }

    pub fn neg(&self) -> Self {
        self.scaled(&Real::ONE.neg())
    }

    pub fn scaled(&self, factor: &Real) -> Self {
        self.0.iter().map(|(monomial, coefficient)| (monomial.clone(), coefficient.mul(factor))).collect()
    }

    pub fn monic(&self) -> Self {
        self.scaled(&self.leading_coefficient().recip().unwrap_or(Real::ONE))
    }

    /// The quotient, if nothing is left over.
    pub fn divided_by(&self, divisor: &Self) -> Budgeted<Option<Self>> {
        let Some((lead, scale)) = divisor.terms().next().and_then(|(lead, value)| Some((lead, value.recip()?))) else {
            return Ok(None);
        };
        let (mut rest, mut quotient) = (self.clone(), Self::default());
        while let Some((monomial, coefficient)) = rest.0.pop_last() {
            charge(divisor.0.len())?;
            let Some(factor) = monomial.over(lead) else { return Ok(None) };
            let coefficient = coefficient.mul(&scale);
            divisor.terms().skip(1).for_each(|(m, c)| rest.add_term(m.times(&factor), c.mul(&coefficient).neg()));
            quotient.add_term(factor, coefficient);
        }
        Ok(Some(quotient))
    }

    /// Division by a known factor, which can fail only if coefficients were rounded on the way.
    pub fn without_factor(&self, factor: &Self) -> Budgeted<Self> {
        self.divided_by(factor)?.ok_or(Fault::TooManyTerms)
    }

    pub fn common_monomial(&self) -> Monomial {
        self.0.keys().cloned().reduce(|common, monomial| common.common(&monomial)).unwrap_or_default()
    }

    /// The positive fraction that leaves whole coefficients when taken out.
    pub fn content(&self) -> Rational {
        Rational::content(self.0.values().map(Real::content).collect::<Vec<_>>().iter())
    }

    pub fn replaced(&self, atom: &Atom, value: &Self) -> Budgeted<Self> {
        self.coefficients_in(atom)
            .iter()
            .rev()
            .try_fold(Self::default(), |sum, coefficient| sum.mul(value)?.add(coefficient))
    }

    /// Puts `square` in for every atom².
    pub fn with_square(&self, atom: &Atom, square: &Self) -> Budgeted<Self> {
        self.coefficients_in(atom).chunks(2).rev().try_fold(Self::default(), |sum, pair| {
            let odd = pair.get(1).map_or(Ok(Self::default()), |odd| odd.mul(&atom.clone().into()))?;
            sum.mul(square)?.add(&pair[0])?.add(&odd)
        })
    }

    /// The sign, when every term plainly has the same one.
    pub fn sign(&self) -> Option<Ordering> {
        let mut signs = self.terms().map(|(monomial, value)| {
            Some(if monomial.sign()?.is_lt() { value.sign().reverse() } else { value.sign() })
        });
        let first = signs.next().unwrap_or(Some(Ordering::Equal))?;
        signs.all(|sign| sign == Some(first)).then_some(first)
    }

    /// A rough measure of how long it is to write.
    pub fn size(&self) -> usize {
        self.0.keys().map(|monomial| 2 + monomial.degree() as usize).sum()
    }
}
