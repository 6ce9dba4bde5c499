//! Lays a fraction in letters out as a book would: 2n/(r-l), -(f+n)/(f-n), cos(θ+φ).

use super::atom::{Arc, Atom, Monomial};
use super::factor::{Factors, factors};
use super::fraction::Fraction;
use super::identities::one_minus_square;
use super::polynomial::Polynomial;
use super::trig::folded;
use crate::number::{Notation, Rational, Real, are_written_together, budget};
use std::collections::BTreeSet;

/// Books write these pairs larger first, against the alphabet.
const EDGES: [(&str, &str); 4] = [("l", "r"), ("b", "t"), ("bot", "t"), ("B", "F")];
/// One fraction is preferred to a sum of fractions until it costs this many more characters.
const ONE_FRACTION_MARGIN: usize = 2;

impl Fraction {
    pub fn notation(&self) -> Notation {
        budget::aside(|| {
            let (top, bottom) = (shortest_form(&self.top), shortest_form(&self.bottom));
            let below = factored(&bottom);
            let whole = quotient(&unfactored(&top), &below).or_shorter(Some(quotient(&factored(&top), &below)), 0);
            let apart = below
                .sums
                .is_empty()
                .then(|| sum(&top.scaled(&below.constant.recip().unwrap_or(Real::ONE)), &below.monomial));
            whole.or_shorter(apart, if bottom.is_constant() { 0 } else { ONE_FRACTION_MARGIN })
        })
    }
}

/// The same value with sines for cosines, or with angles added up, if that is shorter.
fn shortest_form(polynomial: &Polynomial) -> Polynomial {
    let arcs: BTreeSet<Atom> = polynomial.atoms().filter_map(Atom::arc).map(Arc::cos).collect();
    let length = |form: &Polynomial| sum(form, &Monomial::default()).length();
    let mut best = polynomial.clone();
    for arc in arcs.iter().filter_map(Atom::arc) {
        let with_sines = one_minus_square(arc.sin()).and_then(|square| best.with_square(&arc.cos(), &square));
        best = with_sines.ok().filter(|form| form.term_count() < best.term_count()).unwrap_or(best);
    }
    let folded = if arcs.is_empty() { None } else { folded(polynomial).ok() };
    folded.filter(|form| form.term_count() <= best.term_count() && length(form) < length(&best)).unwrap_or(best)
}

fn factored(polynomial: &Polynomial) -> Factors {
    factors(polynomial).unwrap_or_else(|_| unfactored(polynomial))
}

/// Takes out only a common denominator and a sign.
fn unfactored(polynomial: &Polynomial) -> Factors {
    if polynomial.term_count() == 1 {
        return Factors {
            constant: polynomial.leading_coefficient(),
            monomial: polynomial.common_monomial(),
            sums: vec![],
        };
    }
    let denominator = Real::Rational(Rational::whole(polynomial.content().parts().1));
    let scale = if polynomial.leading_coefficient().sign().is_lt() { denominator.neg() } else { denominator };
    Factors {
        constant: scale.recip().unwrap_or(Real::ONE),
        monomial: Monomial::default(),
        sums: vec![(polynomial.scaled(&scale), 1)],
    }
}

/// The two letters of a sum or difference of two, in the order of the alphabet.
fn pair(polynomial: &Polynomial) -> Option<(&str, &str)> {
    let mut atoms = polynomial.atoms();
    match (atoms.next(), atoms.next(), atoms.next()) {
        (Some(Atom::Letter(b, _)), Some(Atom::Letter(a, _)), None) if polynomial.term_count() == 2 => Some((a, b)),
        _ => None,
    }
}

fn is_edge_pair(polynomial: &Polynomial) -> bool {
    pair(polynomial).is_some_and(|pair| EDGES.contains(&pair))
}

/// Whether books write this difference, which leads with a positive term, turned round. `None` if they write both.
fn is_turned_round(difference: &Polynomial) -> Option<bool> {
    let is_a_span = |(a, b): (&str, &str)| {
        are_written_together(a, b) || a.strip_suffix("max").is_some_and(|stem| b.strip_suffix("min") == Some(stem))
    };
    match Fraction::from(difference.clone()).sign() {
        Some(sign) => Some(sign.is_lt()),
        None if is_edge_pair(difference) => Some(true),
        None => pair(difference).is_some_and(is_a_span).then_some(false),
    }
}

fn quotient(top: &Factors, bottom: &Factors) -> Notation {
    let mut constant = top.constant.mul(&bottom.constant.recip().unwrap_or(Real::ONE));
    let mut sides = [top.sums.clone(), bottom.sums.clone()];
    let is_difference = |sum: &Polynomial| sum.terms().any(|term| term.1.sign().is_lt());
    let flip = |(sum, power): &mut (Polynomial, u32), constant: &mut Real| {
        *sum = sum.neg();
        *constant = if *power % 2 == 1 { constant.neg() } else { constant.clone() };
    };
    let mut free = None;
    for (side, sums) in sides.iter_mut().enumerate() {
        for factor in sums.iter_mut().filter(|factor| is_difference(&factor.0)) {
            match is_turned_round(&factor.0).filter(|_| side == 1 || is_edge_pair(&factor.0)) {
                Some(true) => flip(factor, &mut constant),
                None if factor.1 % 2 == 1 && free.is_none() => free = Some(factor),
                _ => {}
            }
        }
    }
    // A minus sign in front goes into a difference, if there is one that books do not fix the order of.
    if let Some(factor) = free.filter(|_| constant.sign().is_lt()) {
        flip(factor, &mut constant);
    }
    let [above, below] = sides.map(|mut sums| {
        sums.sort_by_key(|factor| !is_edge_pair(&factor.0));
        sums.iter().map(|(factor, power)| sum(factor, &Monomial::default()).powered(*power)).collect()
    });
    term(&constant, [&top.monomial, &bottom.monomial], [above, below])
}

/// Each term on its own, over the same divisor.
fn sum(polynomial: &Polynomial, divisor: &Monomial) -> Notation {
    let mut terms: Vec<_> = polynomial.terms().collect();
    if is_edge_pair(polynomial) {
        terms.reverse();
    }
    let trig_factors = |monomial: &Monomial| monomial.0.iter().any(|factor| factor.0.arc().is_some());
    terms.sort_by_key(|(monomial, _)| {
        (trig_factors(monomial), !divisor.0.is_empty() && monomial.over(divisor).is_none())
    });
    let write = |(monomial, coefficient): (&Monomial, &Real)| {
        let common = monomial.common(divisor);
        let [above, below] = [monomial, divisor].map(|side| side.over(&common).unwrap_or_default());
        term(coefficient, [&above, &below], [vec![], vec![]])
    };
    Notation::sum(terms.into_iter().map(write).collect())
}

fn term(constant: &Real, monomials: [&Monomial; 2], sums: [Vec<Notation>; 2]) -> Notation {
    let content = if constant.sign().is_lt() { constant.content().neg() } else { constant.content() };
    let irrational = constant.mul(&Real::Rational(content.recip().unwrap_or(Rational::ONE)));
    let [mut above, mut below] = [0, 1].map(|side| atoms(monomials[side], monomials[1 - side]));
    above.insert(0, irrational.notation());
    let [sums_above, sums_below] = sums;
    for (side, sums) in [(&mut above, sums_above), (&mut below, sums_below)] {
        // Sines go last, where it is plain what they apply to.
        let is_trig = |factor: &Notation| {
            matches!(factor, Notation::Trig(..))
                || matches!(factor, Notation::Power(base, _) if matches!(**base, Notation::Trig(..)))
        };
        side.extend(sums);
        side.sort_by_key(is_trig);
    }
    Notation::term(&content, above, below)
}

/// The factors on one side of the line; a sine over its own cosine is a tangent.
fn atoms(side: &Monomial, opposite: &Monomial) -> Vec<Notation> {
    let write = |(atom, power): &(Atom, u32)| {
        let trig = |name, arc: &Arc| {
            let part = Real::Rational(Rational::ratio(1, arc.parts));
            Notation::Trig(
                name,
                Box::new(Fraction { top: arc.base.top.scaled(&part), bottom: arc.base.bottom.clone() }.notation()),
            )
        };
        let base = match atom {
            Atom::Pi => Notation::Pi,
            Atom::Letter(name, _) => Notation::Letter(name.to_string()),
            Atom::Root(_, radicand) => Notation::Root(Box::new(Fraction::from(Polynomial::clone(radicand)).notation())),
            Atom::Cos(arc) if opposite.power_of(&arc.sin()) == *power => return None,
            Atom::Cos(arc) => trig("cos", arc),
            Atom::Sin(arc) => trig(if opposite.power_of(&arc.cos()) == *power { "tan" } else { "sin" }, arc),
        };
        Some(base.powered(*power))
    };
    side.0.iter().filter_map(write).collect()
}
