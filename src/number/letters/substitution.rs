//! Putting values in for letters.

use super::atom::{Arc, Atom, greek_letter};
use super::fraction::Fraction;
use crate::number::{Angle, Num};

/// A letter's value, in both of the roles it can have.
#[derive(Clone, Debug)]
pub struct Substitute {
    pub number: Num,
    /// What it stands for inside a sine or cosine.
    pub angle: Angle,
}

type Values<'a> = &'a [(&'a str, Substitute)];

fn value_for<'a>(letter: &str, values: Values<'a>) -> Option<&'a Substitute> {
    values.iter().find(|entry| entry.0 == letter).map(|entry| &entry.1)
}

impl Fraction {
    pub fn has_angle(&self, letter: &str, values: Values) -> bool {
        self.atoms()
            .filter_map(Atom::arc)
            .filter_map(|arc| angle_letter(&arc.base, values))
            .any(|angle| matches!(angle, Atom::Letter(name, _) if **name == *letter))
    }

    pub fn has_bare(&self, letter: &str) -> bool {
        fn is_in(atom: &Atom, letter: &str) -> bool {
            match atom {
                Atom::Letter(name, _) => **name == *letter,
                Atom::Root(_, radicand) => radicand.atoms().any(|inner| is_in(inner, letter)),
                _ => false,
            }
        }
        self.atoms().any(|atom| is_in(atom, letter))
    }

    pub fn substituted(&self, values: Values) -> Num {
        self.evaluated(&|atom| substituted(atom, values))
    }
}

fn substituted(atom: &Atom, values: Values) -> Num {
    match atom {
        Atom::Letter(name, _) if let Some(value) = value_for(name, values) => value.number.clone(),
        Atom::Pi | Atom::Letter(..) => atom.clone().into(),
        Atom::Root(_, radicand) => radicand.evaluated(&|atom| substituted(atom, values)).sqrt(),
        Atom::Cos(arc) => angle_of(arc, values).cos(),
        Atom::Sin(arc) => angle_of(arc, values).sin(),
    }
}

/// In a product such as t·Ω one letter is the angle: one whose value has a unit, or else a Greek one, or else the last.
/// In π·t, or 0.93t, the unit is already there.
fn angle_letter<'a>(base: &'a Fraction, values: Values) -> Option<&'a Atom> {
    if base.atoms().any(|atom| *atom == Atom::Pi) || !base.is_exact() {
        return None;
    }
    let letters = base.top.atoms().filter(|atom| matches!(atom, Atom::Letter(..)) && base.top.degree_in(atom) == 1);
    let has_a_unit = |name: &str| {
        value_for(name, values)
            .is_some_and(|value| !value.number.has_letters() && value.number == value.angle.radians())
    };
    letters.max_by_key(|atom| {
        if let Atom::Letter(name, _) = atom { (has_a_unit(name), greek_letter(name).is_some()) } else { (false, false) }
    })
}

fn angle_of(arc: &Arc, values: Values) -> Angle {
    let part = Num::ratio(1, arc.parts);
    if let Some(letter @ Atom::Letter(name, _)) = angle_letter(&arc.base, values)
        && let Some(value) = value_for(name, values)
    {
        let rest = arc.base.evaluated(&|atom| if atom == letter { 1.into() } else { substituted(atom, values) });
        return value.angle.scaled(&(rest * part));
    }
    Angle::from_radians(&(arc.base.substituted(values) * part))
}
