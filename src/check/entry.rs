//! The verdict on one number.

use super::Verdict;
use super::typed::{Digits, Entry};
use crate::number::{Angle, Fault, Num, Substitute};

/// As floats pasted from a program are: within this part of the largest true entry.
const FLOAT_TOLERANCE: u32 = 1_000_000;
const CLOSE: u32 = 100;
const SAMPLES: i32 = 12;

fn at_most(gap: &Num, limit: &Num) -> bool {
    gap.compare(limit).is_ok_and(|order| order.is_le())
}

fn at_least_one(size: Num) -> Num {
    if at_most(&size, &1.into()) { 1.into() } else { size }
}

/// The verdict on a decimal, if it is the true value rounded or cut off at its last place.
fn as_rounding(truth: &Num, typed: &Num, gap: &Num, digits: Digits) -> Option<Verdict> {
    let unit = Num::from(10).powi((-digits.places).into());
    let is_rounded = at_most(gap, &(&unit / 2));
    let is_cut_off =
        at_most(&typed.abs(), &truth.abs()) && !(truth * typed).is_known_negative() && !at_most(&unit, gap);
    let has_enough_digits = (digits.significant >= 2 || digits.places >= 4) && (is_rounded || is_close(truth, gap));
    (is_rounded || is_cut_off).then_some(if has_enough_digits { Verdict::Correct } else { Verdict::Close })
}

fn is_close(truth: &Num, gap: &Num) -> bool {
    at_most(gap, &(truth.abs() * Num::ratio(1, CLOSE)))
}

/// Whether a whole number is no rounding of the truth, so that more digits would not mend it. One that ends in 0 may
/// have been rounded to tens.
fn is_another_whole_number(truth: &Num, typed: &Num, gap: &Num) -> bool {
    typed.to_i64().is_some_and(|whole| at_most(&1.into(), gap) && (truth.to_i64().is_some() || whole % 10 != 0))
}

/// The size of the largest entry, or 1 if all are 0.
pub fn scale<'a>(truth: impl IntoIterator<Item = &'a Num>) -> Num {
    let sizes = truth.into_iter().filter(|entry| !entry.has_letters() && !entry.is_zero()).map(Num::abs);
    sizes.reduce(|largest, size| if at_most(&size, &largest) { largest } else { size }).unwrap_or(1.into())
}

/// What an entry is judged by, besides its own digits.
#[derive(Clone, Copy)]
pub struct Leniency<'a> {
    pub tolerance: Option<&'a Num>,
    /// Those of the longest decimal anywhere in the answer.
    pub most_places: Option<i32>,
    /// The [`scale`] of the value that the entry is part of.
    pub scale: &'a Num,
}

pub fn verdict(truth: &Num, entry: &Entry, leniency: Leniency) -> Result<Verdict, Fault> {
    let Leniency { tolerance, most_places, scale } = leniency;
    let difference = truth - &entry.value;
    difference.fault().map_or(Ok(()), Err)?;
    if difference.is_zero() {
        return Ok(Verdict::Correct);
    }
    if difference.has_letters() {
        return Ok(in_letters(truth, &entry.value, most_places));
    }
    let gap = difference.abs();
    if let Some(tolerance) = tolerance {
        return Ok(if at_most(&gap, tolerance) { Verdict::Correct } else { Verdict::Wrong });
    }
    if truth.has_letters() {
        return Ok(Verdict::Wrong);
    }
    // Two exact numbers that differ are not the same answer, however near: only floats get the benefit of the doubt.
    let may_be_a_float = entry.digits.is_some() || !difference.is_exact() || most_places >= Some(6);
    if may_be_a_float && at_most(&gap, &(scale * Num::ratio(1, FLOAT_TOLERANCE))) {
        return Ok(Verdict::Correct);
    }
    let is_in_play =
        entry.play.as_ref().is_some_and(|[low, high]| at_most(low, &difference) && at_most(&difference, high));
    let rounding = entry.digits.and_then(|digits| as_rounding(truth, &entry.value, &gap, digits));
    let is_near = is_close(truth, &gap) && (is_in_play || !is_another_whole_number(truth, &entry.value, &gap));
    Ok(rounding.unwrap_or(match (is_in_play, is_near) {
        (true, true) => Verdict::Correct,
        (false, false) => Verdict::Wrong,
        _ => Verdict::Close,
    }))
}

/// Both sides at the same values of their letters, wherever both are defined. `signed` also tries negative values.
fn samples(truth: &Num, answer: &Num, signed: bool) -> Vec<(Num, Num)> {
    let letters: Vec<_> = truth
        .letters()
        .into_iter()
        .chain(answer.letters())
        .collect::<std::collections::BTreeMap<_, _>>()
        .into_iter()
        .collect();
    let mut random = oorandom::Rand32::new(1);
    let sample = |round: i32| {
        let value = |(name, sign): &(_, Option<std::cmp::Ordering>)| {
            let is_negative =
                sign.map_or(signed && round % 2 == 1 && random.rand_range(0..2) == 1, |sign| sign.is_lt());
            let number = Num::ratio(random.rand_range(20..130) as i32, 101) * if is_negative { -1 } else { 1 };
            (*name, Substitute { angle: Angle::from_radians(&number), number })
        };
        let values: Vec<_> = letters.iter().map(value).collect();
        (truth.substituted(&values), answer.substituted(&values))
    };
    (0..SAMPLES).map(sample).filter(|pair| pair.0.fault().or(pair.1.fault()).is_none()).collect()
}

/// For forms that differ as written. Roots of letters have no one form (√a·√b, √(a·b)), and
/// decimal coefficients are rounded, so those two cases are settled at sample points.
fn in_letters(truth: &Num, answer: &Num, most_places: Option<i32>) -> Verdict {
    let all = |signed: bool, holds: &dyn Fn(&Num, &Num) -> bool| {
        Some(samples(truth, answer, signed))
            .is_some_and(|pairs| pairs.len() >= 4 && pairs.iter().all(|pair| holds(&pair.0, &pair.1)))
    };
    if truth.has_roots_of_letters() && answer.has_roots_of_letters() && all(true, &|a, b| a == b) {
        return Verdict::Correct;
    }
    // Small coefficients must not pass merely because they are small.
    let largest = scale(samples(truth, answer, false).iter().map(|pair| &pair.0));
    let within = |share: Num| {
        all(false, &|a, b| {
            let gap = (a - b).abs();
            at_most(&gap, &(at_least_one(a.abs()) * &share)) && is_close(&largest, &gap)
        })
    };
    match most_places.filter(|_| truth.letters().keys().eq(answer.letters().keys())) {
        Some(places) if places >= 3 && within(Num::from(10).powi((-places).into()) * 2) => Verdict::Correct,
        Some(_) if within(Num::ratio(1, CLOSE)) => Verdict::Close,
        _ => Verdict::Wrong,
    }
}
