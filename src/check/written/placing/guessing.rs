//! What a line is when its name and its value do not agree on it.

use super::{Ground, Placed, Placer};
use crate::check::circuit::{Pin, Run};
use crate::check::evidence::{Evidence, digits};
use crate::check::question::may_go_on;
use crate::check::rounding::Rounded;
use crate::check::written::Mark;
use crate::check::written::names::{Namesake, is_a_word, stem};
use crate::check::written::spots::{Reading, Spot};
use crate::eval::scope::field_name;
use crate::working::floats::{Form, agree};
use crate::working::{Nature, say};

/// In digits: what a match must be worth to be believed with nothing else for it, to outweigh a name, and to blame a line.
const FOR_A_PART: f64 = -0.2;
const AGAINST_A_NAME: f64 = 1.0;
const FOR_BLAME: f64 = 0.3;
/// What it adds to a match that the names agree too.
const OF_A_NAME: f64 = 0.3;
const MOST_LATER_LINES: usize = 8;
const MOST_ROLES: usize = 160;

/// A later line, with what is already known of it.
struct Witness<'a> {
    line: usize,
    rounded: &'a Rounded,
    /// The node that has its name.
    named: Option<usize>,
    explained: f64,
}

impl Placer<'_> {
    /// The range of an entry in a run, as wide as the drift makes it now.
    fn range(&self, run: &Run, node: usize, entry: usize) -> [f64; 2] {
        let ([low, high], value) = (self.drift.at(node, entry), run.value(node).entries[entry]);
        [value - 0.75 * (high - low), value + 0.75 * (high - low)]
    }

    /// The digits of a later line that a run explains. If it is `unlike` another run, only those in which they differ.
    fn explained(&self, witness: &Witness, run: &Run, unlike: Option<&Run>) -> f64 {
        let told = |node: usize, entry: usize, scale: f64, (written, unit): (f64, f64)| {
            let [low, high] = self.range(run, node, entry).map(|end| end / scale);
            let gap =
                unlike.filter(|_| run.has_moved(node)).map(|other| written - other.value(node).entries[entry] / scale);
            let own = digits(written, unit + high - low);
            gap.filter(|gap| gap.abs() > unit + high - low + 1e-9)
                .map_or(own, |gap| own.min(digits(gap, unit + high - low)))
        };
        if self.paper.program.has_an_answer && witness.line + 1 == self.paper.program.lines.len() {
            let Some(((theirs, _), cells)) = self.paper.answer_and_truth.as_ref().zip(self.route.outputs.as_ref())
            else {
                return 0.0;
            };
            let ranges: Vec<_> = cells.iter().map(|cell| self.range(run, cell.node, cell.entry)).collect();
            let each =
                cells.iter().zip(theirs.with_units()).map(|(cell, written)| told(cell.node, cell.entry, 1.0, written));
            return if theirs.is_within(&ranges) { each.sum() } else { 0.0 };
        }
        let weight = |spot: &Spot| {
            spot.matched(witness.rounded, |entry| self.range(run, spot.node, entry))?;
            let digits: f64 = spot
                .entries
                .iter()
                .zip(witness.rounded.with_units())
                .map(|(entry, written)| told(spot.node, *entry, spot.scale, written))
                .sum();
            Some(if spot.is_whole && witness.named == Some(spot.node) {
                digits + OF_A_NAME
            } else {
                digits - spot.rivals
            })
        };
        self.spots(witness.line).iter().filter_map(weight).fold(0.0, f64::max)
    }

    /// The lines after this one, and the answer. One that only repeats a value proves nothing.
    fn witnesses(&self, line: usize) -> Vec<Witness<'_>> {
        let (paper, now) = (self.paper, self.route.circuit.run(&self.pins));
        let numbers = |line: usize| Some(&paper.program.lines[line].stated.as_ref()?.rounded);
        let later = paper
            .order
            .iter()
            .copied()
            .skip_while(|other| *other != line)
            .skip(1)
            .filter(|other| paper.twin != Some(*other));
        // A sum that does not hold accounts for all that comes after it.
        let failed = paper.program.lines.iter().skip(line + 1).position(|later| later.failure.is_some());
        let later: Vec<_> = later.filter(|other| failed.is_none_or(|failed| *other <= line + failed)).collect();
        let witness = |other: usize| {
            let rounded =
                numbers(other).filter(|own| numbers(line).is_some_and(|first| first.entries != own.entries))?;
            let mut witness = Witness {
                line: other,
                rounded,
                named: self.namesake(other).and_then(|own| own.name.node),
                explained: 0.0,
            };
            let truly =
                paper.truly[other].iter().filter(|reading| !reading.is_of_its_formula).map(|reading| reading.weight);
            witness.explained = truly.fold(self.explained(&witness, &now, None), f64::max);
            Some(witness)
        };
        let last = later.last().filter(|_| later.len() > MOST_LATER_LINES);
        later.iter().take(MOST_LATER_LINES).chain(last).copied().filter_map(witness).collect()
    }

    fn with(&self, pin: Pin) -> Run<'_> {
        self.route.circuit.run(&[&self.pins[..], &[pin]].concat())
    }

    /// The quantity that the later lines have used this one as. `own` is what its value says for it being something else.
    pub(super) fn by_role(&self, line: usize, namesake: Option<&Namesake>, own: f64) -> Option<Placed> {
        let (rounded, witnesses) = (&self.paper.program.lines[line].stated.as_ref()?.rounded, self.witnesses(line));
        let is_open = |witness: &Witness| Evidence::of_all(witness.rounded).0 - witness.explained > FOR_BLAME;
        witnesses.iter().any(is_open).then_some(())?;
        let now = self.route.circuit.run(&self.pins);
        let gain = |spot: &Spot| {
            let run = self.with(spot.pin(rounded));
            witnesses
                .iter()
                .map(|witness| (self.explained(witness, &run, Some(&now)) - witness.explained).max(0.0))
                .sum::<f64>()
        };
        let is_another_value = |spot: &&Spot| spot.matched(rounded, |entry| self.drift.at(spot.node, entry)).is_none();
        // A line with a formula says for itself what part of another it is.
        let is_free = |spot: &&Spot| {
            !self.is_claimed(spot) && (spot.name.is_some() || self.paper.program.lines[line].formula.is_none())
        };
        let mut spots: Vec<_> = self.spots(line).iter().filter(is_free).filter(is_another_value).collect();
        spots.sort_by_key(|spot| !spot.is_whole);
        let unnamed = spots
            .into_iter()
            .take(MOST_ROLES)
            .take_while(|_| may_go_on())
            .map(|spot| (spot, gain(spot) - spot.rivals - own - if spot.is_whole { 0.0 } else { FOR_BLAME }));
        let named = namesake.and_then(|namesake| namesake.spot.as_ref()).map(|spot| (spot, gain(spot)));
        let (spot, weight) =
            named.into_iter().chain(unnamed).reduce(|best, next| if next.1 > best.1 + 1e-6 { next } else { best })?;
        (weight >= FOR_BLAME)
            .then(|| self.at_a_spot(self.in_this_route(spot.clone(), weight), Mark::Wrong, Ground::Role))
    }

    /// Whether a later line is right that could not be, had the student used this one as its namesake.
    fn is_contradicted(&self, line: usize, namesake: &Namesake) -> bool {
        let Some((spot, stated)) = namesake.spot.as_ref().zip(self.paper.program.lines[line].stated.as_ref()) else {
            return false;
        };
        let (now, then) = (self.route.circuit.run(&self.pins), self.with(spot.pin(&stated.rounded)));
        self.witnesses(line)
            .iter()
            .any(|witness| self.explained(witness, &now, None) - self.explained(witness, &then, None) >= 0.5)
    }

    /// A line's value over its namesake's, if they are in proportion.
    fn ratio(&self, line: usize, namesake: &Namesake) -> Option<f64> {
        let (spot, theirs) = (namesake.spot.as_ref()?, &self.paper.program.lines[line].stated.as_ref()?.rounded);
        let ours: Vec<_> = spot.values(&self.route.circuit.nodes[spot.node].value).collect();
        let (at, largest) = ours.iter().enumerate().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))?;
        let ratio = Some(theirs.entries[at] / largest).filter(|ratio| ratio.is_finite())?;
        let is_near =
            |(at, entry): (usize, &f64)| (entry * ratio - theirs.entries[at]).abs() <= 2.0 * theirs.units[at] + 1e-9;
        ours.iter().enumerate().all(is_near).then_some(ratio)
    }

    /// Whether books differ by just this factor, as they do over a sign, a half, or a discriminant's quarter.
    fn is_a_book_s_factor(ratio: Option<f64>) -> bool {
        ratio.is_some_and(|ratio| [-1.0, 2.0, 0.5, 4.0, 0.25].iter().any(|factor| (ratio / factor - 1.0).abs() < 0.02))
    }

    /// Whether some book would give the name of our quantity to the one that this line has the value of.
    fn is_akin(&self, line: usize, namesake: &Namesake, reading: &Reading) -> bool {
        let (ratio, ours) = (self.ratio(line, namesake), &namesake.name.named);
        let Some(value) = namesake.name.node.map(|node| &self.route.circuit.nodes[node].value) else { return false };
        if value.form == Form::Vector && ratio.is_some() {
            return ratio > Some(0.0)
                && !agree(value.length(), 1.0)
                && ours.expression.nature() != Nature::Point
                && agree(self.paper.routes.all[reading.route].circuit.nodes[reading.spot.node].value.length(), 1.0);
        }
        let Some(other) = reading.spot.name(&self.paper.routes.all[reading.route]).filter(|_| reading.spot.is_whole)
        else {
            return ratio.is_some_and(|ratio| (ratio + 1.0).abs() < 0.02);
        };
        let keys = [ours, &other.named].map(|named| field_name(&named.key));
        let [(own_stem, own_number), (other_stem, other_number)] = keys.each_ref().map(|key| stem(key));
        let is_elsewhere = !self.paper.truly[line].iter().any(|own| own.route == self.at && own.spot.is_whole)
            && reading.route != self.at;
        if is_elsewhere {
            return keys[0] == keys[1] || Self::is_a_book_s_factor(ratio) || reading.weight >= FOR_BLAME;
        }
        if ours.expression.meaning().words != other.named.expression.meaning().words {
            return own_stem == other_stem && !is_a_word(&keys[0]);
        }
        // Books count from 0 or from 1, but keep to it.
        let counts_as_we_do = self.done().any(|(_, placed)| {
            placed.ground == Ground::NameAndValue
                && placed.name.is_some_and(|at| {
                    self.route.circuit.names[at].named.expression.meaning() == ours.expression.meaning()
                })
        });
        !counts_as_we_do && own_number.zip(other_number).is_some_and(|(a, b)| a.abs_diff(b) <= 1)
    }

    /// The line that has this one's namesake's value, while this has the value of that one's.
    fn exchanged_with(&self, line: usize, namesake: &Namesake) -> Option<usize> {
        let has_the_value_of = |line: usize, node: Option<usize>| {
            self.paper.truly[line]
                .iter()
                .any(|reading| reading.route == self.at && reading.spot.is_whole && Some(reading.spot.node) == node)
        };
        let lines = &self.paper.program.lines;
        (0..lines.len()).filter(|other| *other != line && has_the_value_of(*other, namesake.name.node)).find(|other| {
            let spelt = lines[*other]
                .name
                .iter()
                .flat_map(|name| crate::check::written::names::spelt_so(self.route, name, false));
            spelt.take(1).map(|at| &self.route.circuit.names[at]).any(|theirs| {
                has_the_value_of(line, theirs.node)
                    && theirs.named.expression.meaning().words != namesake.name.named.expression.meaning().words
            })
        })
    }

    /// Whether it is a quantity of this very method that no line has yet.
    fn is_a_step(&self, reading: &Reading) -> bool {
        reading.route == self.at && reading.spot.is_whole && reading.weight > 0.0 && !self.is_claimed(&reading.spot)
    }

    /// Whether a line may be what its value says, although its name is that of something else.
    fn may_be(&self, line: usize, namesake: &Namesake, reading: &Reading) -> bool {
        let (paper, name) = (self.paper, self.paper.program.lines[line].name.as_deref().unwrap_or_default());

        let points_backwards = self.ratio(line, namesake).is_some_and(|ratio| ratio < 0.0)
            && paper.program.lines[line].floats().is_some_and(|own| own.has_entries());
        if self.stance.is_trusting && !(points_backwards && paper.is_in_our_terms) {
            return true;
        }
        self.is_akin(line, namesake, reading)
            || (!paper.is_in_our_terms && self.is_contradicted(line, namesake))
            || (!is_a_word(name) && !points_backwards && reading.weight >= AGAINST_A_NAME)
    }

    /// Whether a line that has no value of ours must be what its name says.
    fn must_be(&self, line: usize, namesake: &Namesake) -> bool {
        let name = self.paper.program.lines[line].name.as_deref().unwrap_or_default();
        match (self.paper.is_in_our_terms, self.stance.is_trusting) {
            (true, _) => true,
            (_, true) => is_a_word(name) && !Self::is_a_book_s_factor(self.ratio(line, namesake)),
            (_, false) => !self.is_contradicted(line, namesake),
        }
    }

    /// A quantity that a line has all but one entry of.
    fn near_miss(&self, line: usize) -> Option<Placed> {
        let rounded = &self.paper.program.lines[line].stated.as_ref()?.rounded;
        let weighed = |spot: &Spot| {
            let each = spot.entries.iter().enumerate().map(|(at, entry)| {
                let [low, high] = self.drift.at(spot.node, *entry);
                rounded.may_be(at, [low, high]).then(|| digits(rounded.entries[at], rounded.units[at] + high - low))
            });
            let matching: Vec<_> = each.flatten().collect();
            let weight = matching.iter().sum::<f64>() - spot.rivals - (spot.entries.len() as f64).log10();
            (matching.len() + 1 == spot.entries.len() && weight >= FOR_BLAME)
                .then(|| self.in_this_route(spot.clone(), weight))
        };
        let readings = self.spots(line).iter().filter(|spot| !self.is_claimed(spot)).filter_map(weighed);
        Some(self.at_a_spot(readings.max_by(|a, b| a.weight.total_cmp(&b.weight))?, Mark::Wrong, Ground::NearMiss))
    }

    /// A line that only writes down one of the question's own numbers, for later lines to use.
    fn as_a_given(&self, line: usize, by_value: &[(Reading, Mark)]) -> Option<Placed> {
        let (program, own) = (&self.paper.program, &self.paper.program.lines[line]);
        let is_used = program.lines.iter().any(|later| later.names_a_line(line));
        let is_typed = own.stated.as_ref()?.rounded.entries.iter().all(|entry| program.context.is_typed(entry.abs()));
        (own.formula.is_none() && is_used && is_typed).then_some(())?;
        let is_given = |reading: &&Reading| {
            let circuit = &self.paper.routes.all[reading.route].circuit;
            circuit.nodes[circuit.source(reading.spot.node)].operands.is_empty()
        };
        let given = by_value.iter().map(|(reading, _)| reading).find(is_given)?;
        let placed = self.at_a_spot(given.clone(), Mark::Correct, Ground::Given);
        Some(if given.spot.is_whole {
            placed
        } else {
            Placed { words: Some(say!("a number of the question")), ..placed }
        })
    }

    pub(super) fn guessed(
        &self,
        line: usize,
        namesake: Option<&Namesake>,
        by_value: &[(Reading, Mark)],
        is_vouched: bool,
    ) -> Option<Placed> {
        if let Some(placed) = self.as_a_given(line, by_value) {
            return Some(placed);
        }
        let is_suspect = !self.stance.is_trusting && !is_vouched;
        // A letter of a working behind the question says less than any value does.
        let is_a_letter = !is_a_word(self.paper.program.lines[line].name.as_deref().unwrap_or_default());
        let is_remote = |namesake: &Namesake| is_a_letter && namesake.name.place.site.is_some() && !by_value.is_empty();
        let (any_namesake, namesake) = (namesake, namesake.filter(|namesake| !is_vouched && !is_remote(namesake)));
        if let Some((namesake, other)) =
            namesake.filter(|_| is_suspect).and_then(|own| Some((own, self.exchanged_with(line, own)?)))
        {
            return Some(self.as_its_namesake(namesake, Mark::Wrong, Ground::Exchange(other)));
        }
        // A line that is a step of this very method is not blamed for what is done with it later.

        let own = by_value
            .iter()
            .map(|(reading, _)| if self.is_a_step(reading) { f64::INFINITY } else { reading.weight })
            .fold(0.0, f64::max);
        if let Some(placed) = is_suspect.then(|| self.by_role(line, any_namesake, own)).flatten() {
            return Some(placed);
        }
        let is_believable = |(reading, _): &&(Reading, Mark)| match namesake {
            Some(namesake) if self.is_akin(line, namesake, reading) && self.may_be(line, namesake, reading) => true,
            _ if !reading.spot.is_whole && reading.weight < FOR_A_PART => false,
            namesake => namesake.is_none_or(|namesake| self.may_be(line, namesake, reading)),
        };
        if let Some((reading, mark)) = by_value.iter().take(MOST_LATER_LINES).find(is_believable) {
            return Some(self.at_a_spot(reading.clone(), *mark, Ground::Value));
        }
        if let Some(namesake) = namesake.filter(|namesake| self.must_be(line, namesake)) {
            return Some(self.as_its_namesake(namesake, namesake.verdict.into(), Ground::Name));
        }
        self.off_the_circuit(line).or_else(|| is_suspect.then(|| self.near_miss(line))?)
    }
}
