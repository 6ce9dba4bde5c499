//! How far a result can drift when each step on the way to it is rounded.

use super::Verdict;
use super::circuit::{Circuit, Pin};
use super::route::{Route, Routes};
use crate::working::floats::{Floats, Form, agree};
use crate::working::{Nature, Op};
use oorandom::Rand32;

/// So many students are simulated, each of whom rounds every step up or down at random.
const STUDENTS: usize = 32;
/// Someone who gives one place has kept more on the way.
pub const FEWEST_PLACES: i32 = 2;
/// So many places are as good as no rounding.
pub const UNROUNDED: i32 = 12;
/// An answer that rounding explains is correct if it is out by at most this share of the largest entry.
const NEAR: f64 = 0.02;

/// Numbers as a student wrote them.
#[derive(Clone, Debug)]
pub struct Rounded {
    pub entries: Vec<f64>,
    /// What the last digit of each is worth, or 0 if it is exact.
    pub units: Vec<f64>,
}

impl Rounded {
    /// Whether one entry is some number between these two, rounded or cut off.
    pub fn may_be(&self, at: usize, [low, high]: [f64; 2]) -> bool {
        let (entry, unit) = (self.entries[at], self.units[at]);
        let noise = 1e-9 * entry.abs().max(1.0) + if unit > 0.0 { 1e-7 * entry.abs() } else { 0.0 };
        let cut_off = if unit <= 0.01 * entry.abs() { unit * 0.999 } else { unit / 2.0 };
        let (below, above) = if entry < 0.0 { (cut_off, unit / 2.0) } else { (unit / 2.0, cut_off) };
        entry - below - noise <= high && low <= entry + above + noise
    }

    pub fn with_units(&self) -> impl Iterator<Item = (f64, f64)> {
        self.entries.iter().copied().zip(self.units.iter().copied())
    }

    pub fn is_within(&self, ranges: &[[f64; 2]]) -> bool {
        ranges.len() == self.entries.len() && ranges.iter().enumerate().all(|(at, range)| self.may_be(at, *range))
    }

    pub fn is(&self, values: &[f64]) -> bool {
        values.len() == self.entries.len() && values.iter().enumerate().all(|(at, value)| self.may_be(at, [*value; 2]))
    }

    /// The largest difference from these values, as a share of the largest of them.
    pub fn gap(&self, values: &[f64]) -> f64 {
        let largest = |numbers: &mut dyn Iterator<Item = f64>| numbers.map(f64::abs).fold(0.0, f64::max);
        largest(&mut self.entries.iter().zip(values).map(|(a, b)| a - b)) / largest(&mut values.iter().copied())
    }

    pub fn is_near(&self, values: &[f64]) -> bool {
        self.gap(values) <= NEAR * (1.0 + 1e-9)
    }
}

pub fn unit(places: i32) -> f64 {
    10f64.powi(-places)
}

/// Half a unit up or down. A cosine that is written as 1 was less than 1, so that nothing impossible comes of it.
pub fn shaken(number: f64, unit: f64, random: &mut Rand32) -> f64 {
    let is_up = if number.abs() == 1.0 { number < 0.0 } else { random.rand_u32() & 1 == 0 };
    number + if is_up { unit / 2.0 } else { -unit / 2.0 }
}

pub fn fits_in(number: f64, unit: f64) -> bool {
    agree((number / unit).round() * unit, number)
}

/// The least and the greatest that each entry of each node can come out as.
#[derive(Default)]
pub struct Drift(Vec<Vec<[f64; 2]>>);

pub fn widen(range: &mut [f64; 2], number: f64) {
    if number.is_finite() {
        *range = [range[0].min(number), range[1].max(number)];
    }
}

/// Whether it only moves numbers about, so that nothing is rounded for it.
fn is_an_arrangement(op: &Op) -> bool {
    use Op::*;
    matches!(op, Name(..) | Tuple | Grid { .. } | Entry(_) | Negate | Transpose | Quaternion | VectorPart)
}

impl Drift {
    /// With these pins, and with every other step rounded to so many places, if to any.
    pub fn of(circuit: &Circuit, pins: &[Pin], places: Option<i32>) -> Self {
        let (run, nodes) = (circuit.run(pins), 0..circuit.nodes.len());
        let mut ranges: Vec<Vec<_>> =
            nodes.clone().map(|node| run.value(node).entries.iter().map(|entry| [*entry; 2]).collect()).collect();
        let Some(unit) = places.map(|places| unit(places.max(FEWEST_PLACES))) else { return Self(ranges) };
        // A sum of rounded numbers is not rounded again.
        let rounded_entries = |node: usize| {
            let (source, value) = (&circuit.nodes[circuit.source(node)], run.value(node));
            let needs_it =
                |at: &usize| !source.is_constant && source.op != Op::Sum && !fits_in(value.entries[*at], unit);
            (0..value.entries.len()).filter(needs_it).collect::<Vec<_>>()
        };
        let rounded_entries: Vec<_> = nodes.clone().map(rounded_entries).collect();
        let mut random = Rand32::new(1);
        for _ in 0..STUDENTS {
            // Each value as it is worked out, and as it is then used if that differs.
            let mut values: Vec<(Floats, Option<Floats>)> = Vec::with_capacity(nodes.len());
            for (node, own) in circuit.nodes.iter().enumerate() {
                let mut value = circuit.worked(node, |operand| match &values[operand] {
                    (_, Some(rounded)) if !is_an_arrangement(&own.op) => rounded,
                    (unrounded, _) => unrounded,
                });
                for pin in pins.iter().filter(|pin| pin.node == node) {
                    for (at, entry) in &pin.entries {
                        value.entries[*at] = if *entry == 0.0 { 0.0 } else { shaken(*entry, pin.unit, &mut random) };
                    }
                }
                ranges[node].iter_mut().zip(&value.entries).for_each(|(range, entry)| widen(range, *entry));
                let rounded = (!rounded_entries[node].is_empty()).then(|| {
                    // An angle may have been rounded in radians.
                    let unit =
                        if value.form == Form::Angle && !own.operands.is_empty() { unit.to_degrees() } else { unit };
                    let most = if own.expression.nature() == Nature::Cosine { 1.0 } else { f64::INFINITY };
                    let mut rounded = value.clone();
                    for at in &rounded_entries[node] {
                        rounded.entries[*at] = shaken(value.entries[*at], unit, &mut random).clamp(-most, most);
                    }
                    rounded
                });
                values.push((value, rounded));
            }
        }
        crate::number::budget::count_operations(STUDENTS * nodes.len() / 4);
        Self(ranges)
    }

    pub fn at(&self, node: usize, entry: usize) -> [f64; 2] {
        self.0[node][entry]
    }

    pub fn of_the_result(&self, route: &Route) -> Option<Vec<[f64; 2]>> {
        Some(route.outputs.as_ref()?.iter().map(|cell| self.at(cell.node, cell.entry)).collect())
    }
}

/// What the result can come out as, by any method.
pub fn drift_of_the_result(routes: &Routes, places: i32) -> Option<Vec<[f64; 2]>> {
    let located = routes.all.iter().filter(|route| route.outputs.is_some());
    let each = located.filter_map(|route| Drift::of(&route.circuit, &[], Some(places)).of_the_result(route));
    each.reduce(|mut all, own| {
        all.iter_mut().zip(own).for_each(|(range, own)| own.into_iter().for_each(|end| widen(range, end)));
        all
    })
}

/// The verdict on an answer that rounding along the way explains, and what to say of it.
pub fn verdict(answer: &Rounded, truth: &[f64], places: i32) -> (Verdict, String) {
    let places = places.max(FEWEST_PLACES);
    match answer.is_near(truth) {
        true => (
            Verdict::Correct,
            format!("yours is not quite ours, but rounding to {places} places along the way explains that"),
        ),
        false => (
            Verdict::Close,
            format!("rounding to {places} places along the way explains yours, but it has built up to more than 2%"),
        ),
    }
}
