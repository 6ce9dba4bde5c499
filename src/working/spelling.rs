//! The names that a working is shown in: the student's own where they have one, and never theirs for something else.

use super::line::{Line, Piece};
use super::meaning::{Label, Meaning, subscripted};
use super::quantity::{Kind, Quantity};
use super::{Depth, Work};
use crate::number::linear::{Matrix, Vector, embedded};
use crate::number::{Num, Quaternion};

/// A variable that the question uses.
#[derive(Clone, Debug)]
pub struct OwnName {
    pub name: String,
    pub value: Quantity,
    /// The names of the given that it is, if it is all of one.
    pub given_as: &'static [&'static str],
}

impl OwnName {
    /// A rotation is the same one without its last row and column, and a point as a pure quaternion.
    fn is(&self, value: &Quantity) -> bool {
        let is_its_block = Matrix::of(&self.value)
            .zip(Matrix::of(value))
            .is_some_and(|(whole, block)| block.is_square() && *whole == embedded(block));
        let is_it_made_pure = Vector::of(&self.value)
            .zip(Quaternion::of(value))
            .is_some_and(|(vector, pure)| pure.w.is_zero() && pure.v == *vector);
        is_its_block || is_it_made_pure || self.value.has_the_entries_of(value)
    }
}

impl Work {
    /// `target` is the name that the statement gives its result.
    pub fn adopt(&mut self, names: Vec<OwnName>, target: Option<&str>) {
        self.target = target.filter(|target| names.iter().all(|own| own.name != *target)).map(String::from);
        self.own_names = names;
    }

    fn own_name(&self, key: &str) -> Option<&OwnName> {
        self.own_names.iter().find(|own| own.given_as.contains(&key))
    }

    /// A name gets a prime if the question uses it for something else. A⁻¹ goes as A does.
    fn apart_from_the_question(&self, key: &str, value: Option<&Quantity>) -> String {
        let stem = key.trim_end_matches(['⁻', '¹', '²']);
        let is_that_letter = value.and_then(Num::of).and_then(Num::as_letter) == Some(stem);
        let is_another = |own: &OwnName| own.name == stem && value.is_none_or(|value| !own.is(value));
        match (self.letters.contains(stem) && !is_that_letter) || self.own_names.iter().any(is_another) {
            true => format!("{stem}′{}", &key[stem.len()..]),
            false => key.into(),
        }
    }

    pub(super) fn shown_name(&mut self, label: &Label, value: &Quantity, is_given: bool) -> String {
        let symbol = label.symbol();
        if self.depth != Depth::Outermost {
            return if label.meaning == Meaning::UNKNOWN { symbol } else { subscripted(&symbol) };
        }
        if is_given {
            self.letters.extend(value.entries().flat_map(|entry| entry.letters().into_keys().map(String::from)));
        }
        let key = label.key();
        match self.own_name(&key) {
            Some(own) if is_given && own.is(value) => own.name.clone(),
            _ if let Some(own) = symbol.strip_suffix("⁻¹").and_then(|stem| self.own_name(stem)) => {
                format!("{}⁻¹", own.name)
            }
            _ if Num::of(value).and_then(Num::as_letter) == Some(&symbol) => symbol,
            _ => subscripted(&self.apart_from_the_question(&symbol, Some(value))),
        }
    }

    /// Words in which each `⟨u⟩` has become the name that u is shown under.
    pub(super) fn spelt(&self, words: &str) -> String {
        let mut parts = words.split('⟨');
        let mut spelt = parts.next().unwrap_or_default().to_string();
        for (key, rest) in parts.map(|part| part.split_once('⟩').unwrap_or(("", part))) {
            spelt += &match self.own_name(key) {
                _ if self.depth != Depth::Outermost => key.into(),
                Some(own) => own.name.clone(),
                None if self.own_names.iter().any(|own| own.name == key) => subscripted(&format!("{key}′")),
                None => subscripted(key),
            };
            spelt += rest;
        }
        spelt
    }

    pub(super) fn spelt_line(&self, mut line: Line) -> Line {
        for piece in &mut line.0 {
            if let Piece::Text(words) = piece
                && words.contains('⟨')
            {
                *words = self.spelt(words).into();
            }
        }
        line
    }
}
