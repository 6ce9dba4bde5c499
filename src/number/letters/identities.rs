//! The identities between atoms: sin² + cos² = 1, (√p)² = p, and those for parts of one angle.
//!
//! After `reduced`, each angle appears in one size and no sine or root is squared. That form is
//! unique for a polynomial, which is what makes equality decidable.

use super::Budgeted;
use super::atom::{Arc, Atom, Monomial};
use super::fraction::Fraction;
use super::polynomial::Polynomial;
use crate::number::{Fault, Rational, Real};
use num_integer::Integer;
use std::collections::BTreeSet;

const MOST_PARTS_OF_AN_ANGLE: u32 = 48;
/// Conjugates are only a matter of looks, so large fractions go without.
const LARGEST_TO_CONJUGATE: usize = 120;

pub fn simplified(fraction: Fraction) -> Budgeted<Fraction> {
    if fraction.atoms().all(|atom| matches!(atom, Atom::Pi | Atom::Letter(..))) {
        return fraction.cancelled();
    }
    let fraction = shortest_by_conjugates(reduced(fraction)?.cancelled()?)?;
    let arcs: BTreeSet<Atom> = fraction.atoms().filter_map(Atom::arc).map(Arc::cos).collect();
    for arc in arcs.iter().filter_map(Atom::arc) {
        if let (Some(top), Some(bottom)) = (doubled(&fraction.top, arc)?, doubled(&fraction.bottom, arc)?) {
            return simplified(Fraction { top, bottom });
        }
    }
    Ok(fraction)
}

pub fn one_minus_square(atom: Atom) -> Budgeted<Polynomial> {
    Polynomial::one().sub(&Monomial::of(atom, 2).into())
}

/// The square of an atom that has a simpler one.
fn square_of(atom: &Atom) -> Budgeted<Option<Polynomial>> {
    match atom {
        Atom::Root(_, radicand) => Ok(Some(Polynomial::clone(radicand))),
        Atom::Sin(arc) => one_minus_square(arc.cos()).map(Some),
        _ => Ok(None),
    }
}

fn reduced(mut fraction: Fraction) -> Budgeted<Fraction> {
    loop {
        let atoms: BTreeSet<Atom> = fraction.atoms().cloned().collect();
        let arcs: Vec<_> = atoms.iter().filter_map(Atom::arc).collect();
        let mixed = arcs.windows(2).find(|pair| pair[0].name == pair[1].name && pair[0].parts != pair[1].parts);
        let is_squared = |atom: &&Atom| {
            matches!(atom, Atom::Root(..) | Atom::Sin(_))
                && fraction.top.degree_in(atom).max(fraction.bottom.degree_in(atom)) > 1
        };
        let Fraction { top, bottom } = &fraction;
        fraction = if let Some(pair) = mixed {
            let parts = pair[0].parts.lcm(&pair[1].parts);
            let in_parts = |side| refined(&refined(side, pair[0], parts)?, pair[1], parts);
            Fraction { top: in_parts(top)?, bottom: in_parts(bottom)? }
        } else if let Some(atom) = atoms.iter().find(is_squared)
            && let Some(square) = square_of(atom)?
        {
            Fraction { top: top.with_square(atom, &square)?, bottom: bottom.with_square(atom, &square)? }
        } else {
            return Ok(fraction);
        };
    }
}

/// Rewrites the sine and cosine of `arc` in those of a smaller part of the same angle.
fn refined(polynomial: &Polynomial, arc: &Arc, parts: u32) -> Budgeted<Polynomial> {
    if parts > MOST_PARTS_OF_AN_ANGLE {
        return Err(Fault::TooManyTerms);
    }
    let part = arc.split_into(parts);
    let (c, s) = (Polynomial::from(part.cos()), Polynomial::from(part.sin()));
    let (mut cos, mut sin) = (c.clone(), s.clone());
    for _ in 1..parts / arc.parts {
        (cos, sin) = (cos.mul(&c)?.sub(&sin.mul(&s)?)?, sin.mul(&c)?.add(&cos.mul(&s)?)?);
    }
    polynomial.replaced(&arc.cos(), &cos)?.replaced(&arc.sin(), &sin)
}

/// Rewrites half angles in the whole angle, if they come only in pairs: 2·sin(θ/2)·cos(θ/2) is sin θ.
fn doubled(polynomial: &Polynomial, half: &Arc) -> Budgeted<Option<Polynomial>> {
    let (cos, sin) = (half.cos(), half.sin());
    if half.parts % 2 == 1 || polynomial.terms().any(|(term, _)| (term.power_of(&cos) + term.power_of(&sin)) % 2 == 1) {
        return Ok(None);
    }
    let whole = half.split_into(half.parts / 2);
    let one_half = Real::Rational(Rational::ratio(1, 2));
    let cos_squared = Polynomial::one().add(&whole.cos().into())?.scaled(&one_half);
    let mut parts = polynomial.coefficients_in(&sin);
    parts.resize(2, Polynomial::default());
    let with_sine = parts[1].without_factor(&cos.clone().into())?.mul(&whole.sin().into())?.scaled(&one_half);
    parts[0].add(&with_sine)?.with_square(&cos, &cos_squared).map(Some)
}

/// A gcd cannot see that sin θ/(1-cos²θ) is 1/sin θ. Multiplying through by a conjugate shows it.
fn shortest_by_conjugates(mut best: Fraction) -> Budgeted<Fraction> {
    let size = |fraction: &Fraction| fraction.top.size() + fraction.bottom.size();
    let atoms: BTreeSet<Atom> =
        best.atoms().filter(|atom| matches!(atom, Atom::Root(..) | Atom::Sin(_))).cloned().collect();
    for atom in &atoms {
        for in_bottom in [true, false] {
            let side = if in_bottom { &best.bottom } else { &best.top };
            if best.bottom.is_constant() || side.degree_in(atom) == 0 || size(&best) > LARGEST_TO_CONJUGATE {
                continue;
            }
            let conjugate = side.replaced(atom, &Polynomial::from(atom.clone()).neg())?;
            let candidate = reduced(Fraction { top: best.top.mul(&conjugate)?, bottom: best.bottom.mul(&conjugate)? })?;
            if !candidate.bottom.is_zero() {
                best = Some(candidate.cancelled()?).filter(|candidate| size(candidate) < size(&best)).unwrap_or(best);
            }
        }
    }
    Ok(best)
}
