//! Letters that are assumed to be in order, as in f < z < n < 0.
//!
//! Each is also known in terms of the gaps between neighbours, which are positive. In those, many signs are plain.

use super::atom::Atom;
use super::fraction::Fraction;
use crate::number::Num;
use std::cmp::Ordering;
use std::rc::Rc;

#[derive(Debug)]
pub struct Assumption {
    pub sign: Option<Ordering>,
    /// `None` for a gap itself.
    in_gaps: Option<Num>,
}

/// One place in a chain of inequalities.
pub enum Link<'a> {
    Fixed(Num),
    Letter(&'a str),
}

fn assumed(name: &str, sign: Option<Ordering>, in_gaps: Option<Num>) -> Num {
    Atom::Letter(name.into(), Some(Rc::new(Assumption { sign, in_gaps }))).into()
}

fn gaps_of(atom: &Atom) -> Option<&Num> {
    if let Atom::Letter(_, Some(assumption)) = atom { assumption.in_gaps.as_ref() } else { None }
}

impl Fraction {
    /// `None` if no letter of it is in a chain.
    pub(crate) fn in_gaps(&self) -> Option<Num> {
        self.atoms().find_map(gaps_of)?;
        Some(self.evaluated(&|atom| gaps_of(atom).cloned().unwrap_or_else(|| atom.clone().into())))
    }
}

/// Rising values for these letters, between whichever bounds there are. No script can type the gaps' names.
fn spread(names: &[&str], low: Option<&Num>, high: Option<&Num>, serial: u64) -> Vec<Num> {
    let gaps: Vec<_> =
        names.iter().map(|name| assumed(&format!("{name} gap {serial}"), Some(Ordering::Greater), None)).collect();
    let total = |gaps: &[Num]| gaps.iter().cloned().sum::<Num>();
    let value = |at: usize| match (low, high) {
        (Some(low), Some(high)) => low + (high - low) * total(&gaps[..=at]) / (total(&gaps) + 1),
        (Some(low), None) => low + total(&gaps[..=at]),
        (None, Some(high)) => high - total(&gaps[at..]),
        (None, None) => Num::letter(&format!("{} start {serial}", names[0])) + total(&gaps[..=at]),
    };
    (0..names.len()).map(value).collect()
}

impl Num {
    /// The letters of a rising chain, or `None` unless its fixed links are known to rise. `serial` tells chains apart.
    pub fn ordered_letters(chain: &[Link], serial: u64) -> Option<Vec<Self>> {
        let (mut letters, mut pending, mut low) = (Vec::new(), Vec::new(), None::<Self>);
        let mut place = |pending: &mut Vec<&str>, low: Option<&Self>, high: Option<&Self>| {
            for (name, value) in pending.iter().zip(spread(pending, low, high, serial)) {
                letters.push(assumed(name, value.sign().ok(), Some(value)));
            }
            pending.clear();
        };
        for link in chain {
            match link {
                Link::Letter(name) => pending.push(*name),
                Link::Fixed(high) => {
                    let high = high.in_gaps();
                    if low.as_ref().is_some_and(|low| low.compare(&high) != Ok(Ordering::Less)) {
                        return None;
                    }
                    place(&mut pending, low.as_ref(), Some(&high));
                    low = Some(high);
                }
            }
        }
        place(&mut pending, low.as_ref(), None);
        Some(letters)
    }
}
