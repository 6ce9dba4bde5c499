//! Textbook forms for surds: (√6+√2)/4, √(2-√2)/2.

use super::enclosure;
use super::notation::Notation;
use super::rational::Rational;
use super::root_sum::RootSum;
use super::surd::{Element, content, halves, is_zero, mul, scaled};

/// A common denominator is preferred until it costs this many more characters.
const COMMON_DENOMINATOR_MARGIN: usize = 2;

pub(super) fn notation(tower: &[Element], x: &[RootSum]) -> Notation {
    let terms = terms(tower, x);
    let apart = |factor: &Rational| {
        Notation::sum(
            terms
                .iter()
                .map(|(coefficient, roots)| Notation::term(&coefficient.mul(factor), roots.clone(), vec![]))
                .collect(),
        )
    };
    let denominator = Rational::whole(Rational::content(terms.iter().map(|term| &term.0)).parts().1);
    if terms.len() < 2 || denominator == Rational::ONE {
        return apart(&Rational::ONE);
    }
    let factor = if terms.iter().all(|term| term.0.sign().is_lt()) { denominator.neg() } else { denominator };
    let together = Notation::term(&factor.recip().unwrap_or(Rational::ONE), vec![apart(&factor)], vec![]);
    together.or_shorter(Some(apart(&Rational::ONE)), COMMON_DENOMINATOR_MARGIN)
}

type Term = (Rational, Vec<Notation>);

fn root(radicand: Notation) -> Notation {
    Notation::Root(Box::new(radicand))
}

fn terms(tower: &[Element], x: &[RootSum]) -> Vec<Term> {
    let Some((radicand, below)) = tower.split_last() else {
        let (whole, roots): (Vec<_>, Vec<_>) = x[0].terms().iter().partition(|term| term.0 == 1);
        let factors = |m: u128| if m == 1 { vec![] } else { vec![root(Notation::Digits(m.to_string()))] };
        return whole.into_iter().chain(roots.into_iter().rev()).map(|(m, q)| (q.clone(), factors(*m))).collect();
    };
    let (a, b) = halves(x);
    let mut all = terms(below, a);
    if !is_zero(b) {
        let length = |(coefficient, factors): &Term| Notation::term(coefficient, factors.clone(), vec![]).length();
        let beside = beside_the_root(below, b, radicand);
        all.push(under_one_root(below, b, radicand).filter(|under| length(under) < length(&beside)).unwrap_or(beside));
    }
    all
}

/// b√r as it stands.
fn beside_the_root(below: &[Element], b: &[RootSum], r: &[RootSum]) -> Term {
    let factor = if enclosure::sign(below, b).is_lt() { content(b).neg() } else { content(b) };
    let whole = scaled(b, &factor.recip().unwrap_or(Rational::ONE));
    (factor, vec![notation(below, &whole), root(notation(below, r))])
}

/// b√r as ±√(b²r), which turns (√2-1)√(2+√2) into √(2-√2).
fn under_one_root(below: &[Element], b: &[RootSum], r: &[RootSum]) -> Option<Term> {
    let square = mul(below, &mul(below, b, b)?, r)?;
    let (_, outside) = RootSum::root_of(&content(&square))?.terms().first()?.clone();
    let inside = scaled(&square, &outside.mul(&outside).recip()?);
    let sign = if enclosure::sign(below, b).is_lt() { outside.neg() } else { outside };
    Some((sign, vec![root(notation(below, &inside))]))
}
