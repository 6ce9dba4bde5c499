//! Where in a working a student's line could stand, and how much it proves that its value is the one there.

use super::program::Program;
use crate::check::advice::in_letters;
use crate::check::circuit::{Circuit, Name, Pin};
use crate::check::evidence::digits;
use crate::check::rounding::Rounded;
use crate::check::route::{Route, floats};
use crate::check::{marks, value_of};
use crate::working::floats::{Floats, Form, fingerprint};
use crate::working::{Line, Op, say};

/// Some numbers of a circuit, one for each of the line's own. A w at the end of either may be left over.
#[derive(Clone)]
pub struct Spot {
    pub node: usize,
    pub entries: Vec<usize>,
    /// From the line's unit to the node's: an angle may be written in radians.
    pub scale: f64,
    /// Its place among the circuit's names, if the node has one.
    pub name: Option<usize>,
    /// Whether it is a named quantity, and not an entry of one or a part of a formula.
    pub is_whole: bool,
    /// In digits: how many other spots are as likely.
    pub rivals: f64,
}

fn ends_in_a_w(value: &Floats) -> bool {
    value.form == Form::Vector && value.entries.len() > 2 && matches!(value.entries.last(), Some(0.0 | 1.0))
}

/// The entries of a node that a line of this shape has, if it can be all of that node.
fn as_a_whole(line: &Floats, node: &Floats) -> Option<Vec<usize>> {
    let (count, own) = (line.entries.len(), node.entries.len());
    match (line.form, node.form) {
        (Form::Number | Form::Angle, Form::Number | Form::Angle) => Some(vec![0]),
        (Form::Vector | Form::Quaternion, Form::Vector | Form::Quaternion) => match own as isize - count as isize {
            0 => Some((0..own).collect()),
            1 if ends_in_a_w(node) => Some((0..count).collect()),
            1 if node.form == Form::Quaternion => Some((1..own).collect()),
            -1 if ends_in_a_w(line) => Some((0..own).collect()),
            _ => None,
        },
        (Form::Matrix { columns: block }, Form::Matrix { columns }) => {
            let fits = (block == columns && count == own)
                || (block + 1 == columns && count == block * block && own == columns * columns);
            fits.then(|| (0..count).map(|at| at / block * columns + at % block).collect())
        }
        _ => None,
    }
}

pub fn spots(circuit: &Circuit, line: &Floats) -> Vec<Spot> {
    let mut name_of = vec![None; circuit.nodes.len()];
    let mut is_a_whole_formula = vec![false; circuit.nodes.len()];
    for (at, node) in circuit.names.iter().enumerate().rev().filter_map(|(at, name)| Some((at, name.node?))) {
        name_of[node] = Some(at);
        circuit.nodes[node].operands.iter().for_each(|formula| is_a_whole_formula[*formula] = true);
    }
    let mut spots = Vec::new();
    for (node, own) in circuit.nodes.iter().enumerate().filter(|(_, own)| !own.is_constant) {
        let name = name_of[node];
        let spot = |entries: Vec<usize>, scale: f64, is_whole: bool| Spot {
            node,
            entries,
            scale,
            name,
            is_whole,
            rivals: 0.0,
        };
        if name.is_none() && (is_a_whole_formula[node] || matches!(own.op, Op::Entry(_))) {
            continue;
        }
        match as_a_whole(line, &own.value) {
            Some(entries) => {
                let may_be_radians = (line.form, own.value.form) == (Form::Number, Form::Angle);
                spots.extend(may_be_radians.then(|| spot(vec![0], 1f64.to_degrees(), name.is_some())));
                spots.push(spot(entries, 1.0, name.is_some()));
            }
            None if line.form == Form::Number && name.is_some() => {
                spots.extend((0..own.value.entries.len()).map(|entry| spot(vec![entry], 1.0, false)))
            }
            None => {}
        }
    }
    // Spots with one value are one guess.
    let distinct = |is_whole: bool| {
        let own = spots.iter().filter(|spot| spot.is_whole || !is_whole);
        let values = own.map(|spot| fingerprint(&spot.values(&circuit.nodes[spot.node].value).collect::<Vec<_>>()));
        (values.collect::<std::collections::HashSet<_>>().len().max(1) as f64).log10()
    };
    let rivals = [distinct(false), distinct(true)];
    spots.iter_mut().for_each(|spot| spot.rivals = rivals[usize::from(spot.is_whole)]);
    spots
}

impl Spot {
    /// In the line's unit.
    pub fn values(&self, node: &Floats) -> impl Iterator<Item = f64> {
        self.entries.iter().map(|entry| node.entries[*entry] / self.scale)
    }

    /// The digits that a line has in common with the spot, if each of its numbers is in the range for that entry.
    pub fn matched(&self, line: &Rounded, range: impl Fn(usize) -> [f64; 2]) -> Option<f64> {
        let ranges = || self.entries.iter().map(|entry| range(*entry).map(|end| end / self.scale)).enumerate();
        ranges()
            .all(|(at, range)| line.may_be(at, range))
            .then(|| ranges().map(|(at, [low, high])| digits(line.entries[at], line.units[at] + high - low)).sum())
    }

    pub fn pin(&self, line: &Rounded) -> Pin {
        let entries = self.entries.iter().zip(&line.entries).map(|(entry, value)| (*entry, value * self.scale));
        let unit = line.units.iter().copied().filter(|unit| *unit > 0.0).reduce(f64::min).unwrap_or(0.0);
        Pin { node: self.node, entries: entries.collect(), unit: unit.min(0.01) * self.scale }
    }

    pub fn name<'a>(&self, route: &'a Route) -> Option<&'a Name> {
        route.circuit.names.get(self.name?)
    }

    /// What a line that stands here is.
    pub fn words(&self, route: &Route) -> Line {
        let Some(name) = self.name(route).map(|name| &name.named.expression) else {
            return say!("{}", in_letters(&route.circuit.nodes[self.node].expression));
        };
        let entry = value_of(name).and_then(|value| marks::places(&value).get(*self.entries.first()?).cloned());
        match entry.filter(|_| !self.is_whole) {
            Some(entry) => say!("entry {} of {}", entry, name.meaning().words),
            None => say!("{}", name.meaning().words),
        }
    }
}

/// A spot that has a line's value.
#[derive(Clone)]
pub struct Reading {
    pub route: usize,
    pub spot: Spot,
    /// The digits that match, less those that chance would give.
    pub weight: f64,
    /// Whether it is the line's formula that gives the value there, and not the line as it is written.
    pub is_of_its_formula: bool,
}

/// The spots of one route whose true value a line has, or its formula gives.
pub fn true_readings(program: &Program, line: usize, (at, route): (usize, &Route), spots: &[Spot]) -> Vec<Reading> {
    let Some(stated) = &program.lines[line].stated else { return vec![] };
    let ideal = program.ideal[line].as_ref().filter(|_| program.lines[line].formula.is_some()).and_then(floats);
    let ideal =
        ideal.map(|entries| Rounded { entries, units: program.doubt[line].iter().map(|doubt| 2.0 * doubt).collect() });
    let ideal = ideal.filter(|ideal| {
        ideal.entries.len() == stated.rounded.entries.len() && ideal.units.len() == ideal.entries.len()
    });
    let reading = |spot: &Spot| {
        let truth = |entry: usize| [route.circuit.nodes[spot.node].value.entries[entry]; 2];
        let by_formula = ideal.as_ref().and_then(|ideal| spot.matched(ideal, truth));
        let as_written = spot.matched(&stated.rounded, truth);
        let weight = by_formula.into_iter().chain(as_written).reduce(f64::max)? - spot.rivals;
        Some(Reading { route: at, spot: spot.clone(), weight, is_of_its_formula: as_written.is_none() })
    };
    spots.iter().filter_map(reading).collect()
}
