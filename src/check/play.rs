//! An answer worked out from rounded decimals, such as 1.414/2, is as uncertain as they make it.

use super::typed::Entry;
use crate::eval::{Origin, Rewrite, Value};
use crate::number::{Literal, Num};
use std::cell::RefCell;

const MOST_DECIMALS: usize = 32;

/// Gathers the decimals that may be roundings. One such as 0.5 or 2.0 is meant exactly.
#[derive(Default)]
struct Decimals(RefCell<Vec<Literal>>);

impl Rewrite for Decimals {
    fn number(&self, typed: &Literal) -> Option<Num> {
        let mut found = self.0.borrow_mut();
        let is_rounded = typed.places.is_some() && typed.significant_digits >= 2 && typed.value.to_i64().is_none();
        if is_rounded && found.len() <= MOST_DECIMALS && found.iter().all(|known| known.value != typed.value) {
            found.push(typed.clone());
        }
        None
    }
}

/// Adds one to the last digit of a decimal.
struct Nudge<'a>(&'a Literal);

impl Rewrite for Nudge<'_> {
    fn number(&self, typed: &Literal) -> Option<Num> {
        let places = self.0.places.filter(|_| typed.value == self.0.value)?;
        Some(&typed.value + Num::from(10).powi((-places).into()))
    }
}

/// The answer again, once for each of its decimals, with that decimal one last digit larger.
pub fn nudged_answers(origin: &Origin) -> Vec<Value> {
    let decimals = Decimals::default();
    if origin.value(Some(&decimals)).is_err() || decimals.0.borrow().len() > MOST_DECIMALS {
        return vec![];
    }
    decimals.0.into_inner().iter().filter_map(|decimal| origin.value(Some(&Nudge(decimal))).ok()).collect()
}

/// A decimal is from half a digit above its true value, if it was rounded up, to a whole one below, if it was cut off.
pub fn widen(entries: &mut [Entry], nudged: &[Entry]) {
    for (entry, nudged) in entries.iter_mut().zip(nudged).filter(|pair| pair.0.digits.is_none()) {
        let change = &nudged.value - &entry.value;
        if change.is_zero() || change.has_letters() {
            continue;
        }
        let back = -&change / 2;
        let (down, up) = if change.is_known_negative() { (change, back) } else { (back, change) };
        let [low, high] = entry.play.take().unwrap_or([0.into(), 0.into()]);
        entry.play = Some([low + down, high + up]);
    }
}
