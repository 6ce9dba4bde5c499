//! Whether an explanation is more than luck: the digits that it explains, against the number of guesses tried.

use super::Claim;
use super::rounding::Rounded;
use crate::working::floats::agree;

/// By how many digits the evidence must outweigh the guesses, for each claim.
const FOR_LIKELY: f64 = 0.8;
const FOR_POSSIBLE: f64 = -0.7;
/// Even the only guess was picked from a few that one might make.
const FEWEST_GUESSES: usize = 3;
const OF_AN_IRRATIONAL: f64 = 6.0;
const OF_A_YES_OR_NO: f64 = 0.3;
/// A slip of the pen seldom spoils a second entry.
const OF_ANOTHER_WRONG_ENTRY: f64 = 1.0;
const MOST_FOR_WHICH_ENTRIES: f64 = 1.2;

/// Of a whole number with its sign. Zeros at its end are cheap, as round numbers are common.
fn of_a_count(mut count: f64) -> f64 {
    let mut zeros = 0.0;
    while count >= 10.0 && count % 10.0 == 0.0 {
        (count, zeros) = (count / 10.0, zeros + OF_A_YES_OR_NO);
    }
    (2.0 * count).max(2.0).log10() + zeros
}

/// The least denominator of a fraction that is this number, by its continued fraction.
fn denominator(size: f64) -> Option<f64> {
    let (mut rest, mut before, mut latest) = (size, 0.0, 1.0);
    while latest <= 10_000.0 {
        if agree((size * latest).round(), size * latest) {
            return Some(latest);
        }
        rest = rest.fract().recip();
        (before, latest) = (latest, rest.floor() * latest + before);
    }
    None
}

/// How many digits it takes to tell a number that is known to this unit, or exactly if that is 0.
pub fn digits(number: f64, unit: f64) -> f64 {
    let size = number.abs();
    let digits = match denominator(size) {
        _ if unit > 0.0 => of_a_count((size / unit).round()),
        Some(below) => of_a_count((size * below).round()) + below.log10(),
        None => OF_AN_IRRATIONAL,
    };
    digits.min(OF_AN_IRRATIONAL)
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Evidence(pub f64);

impl Evidence {
    pub const OF_A_WORD: Self = Self(OF_A_YES_OR_NO);

    /// Of hitting these numbers, with nothing to go by.
    pub fn of_all(theirs: &Rounded) -> Self {
        Self(theirs.entries.iter().zip(&theirs.units).map(|(entry, unit)| digits(*entry, *unit)).sum())
    }

    /// Of hitting a wrong answer. One that is simply 1 or 2 out has little to explain, however long it is.
    pub fn of(theirs: &Rounded, truth: &[f64]) -> Self {
        let of_its_length = if theirs.entries.len() == truth.len() { 0.0 } else { OF_A_YES_OR_NO };
        let truth = &truth[..truth.len().min(theirs.entries.len())];
        let (mut total, mut gaps, mut count) = (of_its_length, Vec::<f64>::new(), 0);
        for (at, true_entry) in truth.iter().enumerate().filter(|(at, own)| !theirs.may_be(*at, [**own; 2])) {
            let (entry, unit) = (theirs.entries[at], theirs.units[at]);
            let gap = entry - true_entry;
            count += 1;
            if gaps.iter().any(|known| (known - gap).abs() <= unit + 1e-9) {
                total += OF_A_YES_OR_NO;
                continue;
            }
            total += digits(entry, unit).min(digits(gap, unit)) + if count > 1 { OF_ANOTHER_WRONG_ENTRY } else { 0.0 };
            gaps.extend((gaps.len() < 16).then_some(gap));
        }
        let which: f64 = (0..count).map(|at| ((truth.len() - at) as f64 / (at + 1) as f64).log10()).sum();
        Self(total + which.min(MOST_FOR_WHICH_ENTRIES))
    }

    pub fn least(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    /// What is left of it after so many guesses.
    pub fn after(self, guesses: usize) -> f64 {
        self.0 - (guesses.max(FEWEST_GUESSES) as f64).log10()
    }

    /// `None` if chance would explain as much.
    pub fn claim(self, guesses: usize) -> Option<Claim> {
        match self.after(guesses) {
            margin if margin >= FOR_LIKELY => Some(Claim::Likely),
            margin if margin >= FOR_POSSIBLE => Some(Claim::Possible),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_small_gap_is_little_evidence_however_long_the_answer_is() {
        let written = |entry: f64| Rounded { entries: vec![entry], units: vec![1e-4] };
        assert_ne!(Evidence::of(&written(76.6554), &[74.6554]).claim(30), Some(Claim::Likely));
        assert_eq!(Evidence::of(&written(74.6554), &[2.0738]).claim(300), Some(Claim::Likely));
    }

    #[test]
    fn a_fraction_has_the_digits_of_its_two_parts() {
        assert!(agree(digits(-44.0 / 9.0, 0.0), (88.0 * 9.0f64).log10()));
        assert_eq!(digits(2f64.sqrt(), 0.0), OF_AN_IRRATIONAL);
    }
}
