//! Differentiation.

use super::atom::Atom;
use super::fraction::Fraction;
use super::polynomial::Polynomial;
use crate::number::Num;

fn itself(atom: &Atom) -> Num {
    atom.clone().into()
}

impl Atom {
    fn derivative(&self, letter: &str) -> Num {
        match self {
            Self::Pi => 0.into(),
            Self::Letter(name, _) => i32::from(**name == *letter).into(),
            Self::Root(_, radicand) => radicand.derivative(letter) / (itself(self) * 2),
            Self::Cos(arc) => -itself(&arc.sin()) * arc.base.derivative(letter) * Num::ratio(1, arc.parts),
            Self::Sin(arc) => itself(&arc.cos()) * arc.base.derivative(letter) * Num::ratio(1, arc.parts),
        }
    }
}

impl Polynomial {
    /// By the chain rule, through each atom in turn.
    fn derivative(&self, letter: &str) -> Num {
        let atoms: std::collections::BTreeSet<_> = self.atoms().collect();
        let through = |atom: &Atom| {
            let powers = self.coefficients_in(atom).into_iter().enumerate().skip(1);
            let terms = powers.map(|(power, factor)| {
                factor.evaluated(&itself) * Num::count(power) * itself(atom).powi(power as i64 - 1)
            });
            terms.sum::<Num>() * atom.derivative(letter)
        };
        atoms.into_iter().filter(|atom| atom.letters().iter().any(|inside| inside.0 == letter)).map(through).sum()
    }
}

impl Fraction {
    pub fn derivative(&self, letter: &str) -> Num {
        let (top, bottom) = (self.top.evaluated(&itself), self.bottom.evaluated(&itself));
        (self.top.derivative(letter) - top * self.bottom.derivative(letter) / &bottom) / bottom
    }
}
