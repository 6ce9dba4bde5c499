//! Sines and cosines of angles in letters: expanding sums, and folding them back for display.

use super::Budgeted;
use super::atom::{Arc, Atom, Monomial};
use super::fraction::Fraction;
use super::polynomial::Polynomial;
use crate::number::angle::{multiple, turn};
use crate::number::{Fault, Num, Rational, Real};
use std::collections::BTreeMap;

/// Larger multiples and smaller parts are left as they are, since expanding them teaches nothing.
const LARGEST_EXPANDED: i64 = 12;
const LONGEST_ANGLE: usize = 2000;
const MOST_WAVES: usize = 512;

impl Fraction {
    /// The cosine and sine of the part of this angle that has letters.
    pub fn cos_sin_of_letters(&self) -> (Num, Num) {
        let lettered = self
            .top
            .terms()
            .filter(|(monomial, _)| !self.bottom.is_constant() || monomial.0.iter().any(|factor| factor.0 != Atom::Pi));
        let term = |(monomial, coefficient): (&Monomial, &Real)| {
            let (scale, times, parts) = match coefficient.as_rational() {
                Some(&Rational::Small(top, bottom)) if top.abs().max(bottom) <= LARGEST_EXPANDED => {
                    (Real::ONE, top, bottom as u32)
                }
                _ if coefficient.sign().is_lt() => (coefficient.neg(), -1, 1),
                _ => (coefficient.clone(), 1, 1),
            };
            let arc =
                Arc::new(Self::new(Polynomial::from(monomial.clone()).scaled(&scale), self.bottom.clone())?, parts);
            (arc.name.len() <= LONGEST_ANGLE)
                .then(|| multiple((arc.cos().into(), arc.sin().into()), times))
                .ok_or(Fault::TooManyTerms)
        };
        let total = lettered.map(term).try_fold((1.into(), 0.into()), |total, term| Ok(turn(&total, &term?)));
        total.unwrap_or_else(|fault: Fault| (fault.into(), fault.into()))
    }
}

/// The sine or cosine of a sum of whole multiples of arcs, each keyed by its cosine.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Wave {
    multiples: BTreeMap<Atom, i32>,
    is_sine: bool,
}

impl Wave {
    /// This wave times a sine or cosine, as two waves, each with the sign of its half.
    fn times(&self, arc: &Arc, by_sine: bool) -> impl Iterator<Item = (Self, i32)> {
        [1, -1].into_iter().filter_map(move |step| {
            let mut wave = Self { multiples: self.multiples.clone(), is_sine: self.is_sine != by_sine };
            *wave.multiples.entry(arc.cos()).or_default() += step;
            wave.multiples.retain(|_, times| *times != 0);
            let mut sign = if !by_sine {
                1
            } else if self.is_sine {
                -step
            } else {
                step
            };
            match wave.multiples.values().next() {
                None if wave.is_sine => return None,
                Some(&first) if first < 0 => {
                    wave.multiples.values_mut().for_each(|times| *times = -*times);
                    sign *= if wave.is_sine { -1 } else { 1 };
                }
                _ => {}
            }
            Some((wave, sign))
        })
    }

    fn to_monomial(&self) -> Budgeted<Monomial> {
        let mut angle = Fraction::constant(Real::ZERO);
        for (arc, times) in self.multiples.iter().filter_map(|(atom, times)| Some((atom.arc()?, times))) {
            angle =
                angle.add(&arc.base.mul(&Fraction::constant(Real::Rational(Rational::ratio(*times, arc.parts))))?)?;
        }
        let arc = Arc::new(angle, 1);
        Ok(Monomial::of(if self.is_sine { arc.sin() } else { arc.cos() }, u32::from(!self.multiples.is_empty())))
    }
}

/// Products of sines and cosines as sums of single ones: cos θ·cos φ - sin θ·sin φ becomes cos(θ+φ).
/// The result is for display only, as its atoms are not independent.
pub fn folded(polynomial: &Polynomial) -> Budgeted<Polynomial> {
    let mut total: BTreeMap<(Monomial, Wave), Real> = BTreeMap::new();
    for (monomial, coefficient) in polynomial.terms() {
        let (trig, plain): (Vec<_>, Vec<_>) = monomial.0.iter().cloned().partition(|factor| factor.0.arc().is_some());
        let mut waves = vec![(Wave::default(), coefficient.clone())];
        for atom in trig.iter().flat_map(|(atom, power)| std::iter::repeat_n(atom, *power as usize)) {
            let Some(arc) = atom.arc().filter(|_| waves.len() + total.len() <= MOST_WAVES) else {
                return Err(Fault::TooManyTerms);
            };
            let halves = |(wave, size): &(Wave, Real)| {
                let products = wave.times(arc, matches!(atom, Atom::Sin(_)));
                products
                    .map(|(wave, sign)| (wave, size.mul(&Real::Rational(Rational::ratio(sign, 2)))))
                    .collect::<Vec<_>>()
            };
            waves = waves.iter().flat_map(halves).collect();
        }
        for (wave, size) in waves {
            let sum = total.entry((Monomial(plain.clone()), wave)).or_insert(Real::ZERO);
            *sum = sum.add(&size);
        }
    }
    total.retain(|_, size| !size.is_zero());
    if total.len() > polynomial.term_count() {
        return Ok(polynomial.clone());
    }
    total.into_iter().map(|((plain, wave), size)| Ok((plain.times(&wave.to_monomial()?), size))).collect()
}
