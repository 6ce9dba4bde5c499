//! The shape of an exact number on paper, before it is spelt for a terminal, LaTeX or code.

use super::rational::Rational;
use super::real::Real;
use super::spelling::Dialect;
use super::surd_notation;
use dashu_base::UnsignedAbs;

#[derive(Clone, Debug, PartialEq)]
pub enum Notation {
    Digits(String),
    Pi,
    Letter(String),
    Negated(Box<Notation>),
    Sum(Vec<Notation>),
    Product(Vec<Notation>),
    Quotient(Box<Notation>, Box<Notation>),
    Root(Box<Notation>),
    Power(Box<Notation>, u32),
    Trig(&'static str, Box<Notation>),
}

use Notation::{Digits, Negated, Product, Quotient, Sum};

impl Notation {
    pub fn is_negated(&self) -> bool {
        matches!(self, Negated(_))
    }

    pub(super) fn negated(self) -> Self {
        match self {
            Negated(inner) => *inner,
            Sum(terms) => Self::sum(terms.into_iter().map(Self::negated).collect()),
            other => Negated(Box::new(other)),
        }
    }

    /// A sum that opens with a positive term if it has one: r-l, not -l+r.
    pub(super) fn sum(terms: Vec<Self>) -> Self {
        let flatten = |term| if let Sum(inner) = term { inner } else { vec![term] };
        let mut terms: Vec<_> = terms.into_iter().flat_map(flatten).collect();
        if let Some(positive) = terms.iter().position(|term| !term.is_negated()) {
            terms[..=positive].rotate_right(1);
        }
        if terms.len() > 1 { Sum(terms) } else { terms.pop().unwrap_or(Digits("0".into())) }
    }

    pub(super) fn powered(self, exponent: u32) -> Self {
        if exponent == 1 { self } else { Self::Power(Box::new(self), exponent) }
    }

    /// `coefficient · above / below` on one fraction line, with the sign in front.
    pub(super) fn term(coefficient: &Rational, above: Vec<Self>, below: Vec<Self>) -> Self {
        let (top, bottom) = coefficient.parts();
        let mut negative = coefficient.sign().is_lt();
        let mut product = |whole: String, factors: Vec<Self>| {
            let mut all = if whole == "1" { vec![] } else { vec![Digits(whole)] };
            for factor in factors {
                negative ^= factor.is_negated();
                match if let Negated(inner) = factor { *inner } else { factor } {
                    Product(inner) => all.extend(inner),
                    Digits(one) if one == "1" => {}
                    other => all.push(other),
                }
            }
            if all.len() > 1 { Some(Product(all)) } else { all.pop() }
        };
        let above = product(top.unsigned_abs().to_string(), above).unwrap_or(Digits("1".into()));
        let size = match product(bottom.to_string(), below) {
            Some(below) => Quotient(Box::new(above), Box::new(below)),
            None => above,
        };
        if negative { size.negated() } else { size }
    }

    pub(super) fn length(&self) -> usize {
        self.spelt(Dialect::Book).chars().count()
    }

    /// This form, unless the other saves more than `margin` characters.
    pub(super) fn or_shorter(self, other: Option<Self>, margin: usize) -> Self {
        other.filter(|other| other.length() + margin < self.length()).unwrap_or(self)
    }
}

impl Real {
    pub(super) fn notation(&self) -> Notation {
        match self {
            Self::Rational(value) => Notation::term(value, vec![], vec![]),
            Self::Surd(surd) => super::budget::aside(|| surd_notation::notation(&surd.tower, &surd.coefficients)),
            Self::Approx(approx) if approx.value < 0.0 => self.neg().notation().negated(),
            Self::Approx(_) => {
                Digits(super::Num::from(self.clone()).decimal(4).map(|decimal| decimal.text).unwrap_or_default())
            }
        }
    }
}
