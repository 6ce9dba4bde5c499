//! The indeterminates of a polynomial, and products of them.

use super::fraction::Fraction;
use super::order::Assumption;
use super::polynomial::Polynomial;
use crate::number::Dialect;
use std::cmp::Ordering;
use std::rc::Rc;

const GREEK: [(char, &str); 15] = [
    ('Δ', "Delta"),
    ('α', "alpha"),
    ('β', "beta"),
    ('γ', "gamma"),
    ('δ', "delta"),
    ('ε', "epsilon"),
    ('θ', "theta"),
    ('λ', "lambda"),
    ('μ', "mu"),
    ('ρ', "rho"),
    ('σ', "sigma"),
    ('φ', "phi"),
    ('ψ', "psi"),
    ('ω', "omega"),
    ('Ω', "Omega"),
];

pub fn greek_letter(name: &str) -> Option<char> {
    GREEK.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
}

pub fn greek_name(letter: char) -> Option<&'static str> {
    GREEK.iter().find(|entry| entry.0 == letter).map(|entry| entry.1)
}

/// The angle `base / parts`, in radians.
#[derive(Clone, Debug)]
pub struct Arc {
    pub base: Rc<Fraction>,
    pub name: Rc<str>,
    pub parts: u32,
}

impl Arc {
    pub fn new(base: Fraction, parts: u32) -> Self {
        Self { name: base.key().into(), base: Rc::new(base), parts }
    }

    pub fn split_into(&self, parts: u32) -> Self {
        Self { parts, ..self.clone() }
    }

    pub fn cos(&self) -> Atom {
        Atom::Cos(self.clone())
    }

    pub fn sin(&self) -> Atom {
        Atom::Sin(self.clone())
    }
}

#[derive(Clone, Debug)]
pub enum Atom {
    Pi,
    Letter(Rc<str>, Option<Rc<Assumption>>),
    Root(Rc<str>, Rc<Polynomial>),
    Cos(Arc),
    Sin(Arc),
}

impl Atom {
    pub fn root(radicand: Polynomial) -> Self {
        Self::Root(radicand.key().into(), Rc::new(radicand))
    }

    fn identity(&self) -> (u8, &str, u32, bool) {
        match self {
            Self::Pi => (0, "", 0, false),
            Self::Letter(name, _) => (1, name, 0, false),
            Self::Root(name, _) => (2, name, 0, false),
            Self::Cos(arc) => (3, &arc.name, arc.parts, false),
            Self::Sin(arc) => (3, &arc.name, arc.parts, true),
        }
    }

    pub fn arc(&self) -> Option<&Arc> {
        match self {
            Self::Cos(arc) | Self::Sin(arc) => Some(arc),
            _ => None,
        }
    }

    pub fn sign(&self) -> Option<Ordering> {
        match self {
            Self::Pi | Self::Root(..) => Some(Ordering::Greater),
            Self::Letter(_, assumption) => assumption.as_ref()?.sign,
            _ => None,
        }
    }

    /// Every letter in it, with the sign assumed for it.
    pub fn letters(&self) -> Vec<(&str, Option<Ordering>)> {
        match self {
            Self::Pi => vec![],
            Self::Letter(name, _) => vec![(name, self.sign())],
            Self::Root(_, radicand) => radicand.atoms().flat_map(Self::letters).collect(),
            Self::Cos(arc) | Self::Sin(arc) => arc.base.atoms().flat_map(Self::letters).collect(),
        }
    }

    pub fn is_exact(&self) -> bool {
        match self {
            Self::Pi | Self::Letter(..) => true,
            Self::Root(_, radicand) => radicand.is_exact(),
            Self::Cos(arc) | Self::Sin(arc) => arc.base.is_exact(),
        }
    }

    /// How many characters its inside takes, as a measure of nesting.
    pub fn weight(&self) -> usize {
        self.identity().1.len()
    }
}

impl Ord for Atom {
    fn cmp(&self, other: &Self) -> Ordering {
        self.identity().cmp(&other.identity())
    }
}

impl PartialOrd for Atom {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Atom {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Atom {}

/// Atoms in order, each with a positive power.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Monomial(pub Vec<(Atom, u32)>);

impl Monomial {
    pub fn of(atom: Atom, power: u32) -> Self {
        Self(if power == 0 { vec![] } else { vec![(atom, power)] })
    }

    pub fn power_of(&self, atom: &Atom) -> u32 {
        self.0.iter().find(|factor| factor.0 == *atom).map_or(0, |factor| factor.1)
    }

    pub fn degree(&self) -> u32 {
        self.0.iter().map(|factor| factor.1).sum()
    }

    pub fn without(&self, atom: &Atom) -> Self {
        Self(self.0.iter().filter(|factor| factor.0 != *atom).cloned().collect())
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut factors = self.0.clone();
        for (atom, power) in &other.0 {
            match factors.binary_search_by(|factor| factor.0.cmp(atom)) {
                Ok(at) => factors[at].1 += power,
                Err(at) => factors.insert(at, (atom.clone(), *power)),
            }
        }
        Self(factors)
    }

    pub fn over(&self, other: &Self) -> Option<Self> {
        let divides = other.0.iter().all(|(atom, power)| self.power_of(atom) >= *power);
        divides.then(|| self.with_powers(|atom, power| power - other.power_of(atom)))
    }

    pub fn common(&self, other: &Self) -> Self {
        self.with_powers(|atom, power| power.min(other.power_of(atom)))
    }

    fn with_powers(&self, change: impl Fn(&Atom, u32) -> u32) -> Self {
        Self(
            self.0
                .iter()
                .map(|(atom, power)| (atom.clone(), change(atom, *power)))
                .filter(|factor| factor.1 > 0)
                .collect(),
        )
    }

    /// The sign wherever the product is not zero.
    pub fn sign(&self) -> Option<Ordering> {
        let mut odd = self.0.iter().filter(|factor| factor.1 % 2 == 1);
        odd.try_fold(Ordering::Greater, |sign, (atom, _)| {
            Some(if atom.sign()?.is_lt() { sign.reverse() } else { sign })
        })
    }
}

/// Lexicographic order, which multiplication preserves, as division needs.
impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        let mut pairs = self.0.iter().zip(&other.0).map(|(a, b)| b.0.cmp(&a.0).then(a.1.cmp(&b.1)));
        pairs.find(|order| order.is_ne()).unwrap_or(self.0.len().cmp(&other.0.len()))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Polynomial {
    /// Text that is the same for equal polynomials, to name an atom by.
    pub fn key(&self) -> String {
        let coefficient = |real: &crate::number::Real| match real.is_exact() {
            true => real.notation().spelt(Dialect::Ascii),
            false => format!("{:.12e}", real.to_f64()),
        };
        let factors = |monomial: &Monomial| {
            monomial
                .0
                .iter()
                .map(|(atom, power)| {
                    format!(
                        "{}{:?}^{power}",
                        atom.identity().1,
                        (atom.identity().0, atom.identity().2, atom.identity().3)
                    )
                })
                .collect::<String>()
        };
        self.terms().map(|(monomial, real)| format!("[{}*{}]", factors(monomial), coefficient(real))).collect()
    }
}
