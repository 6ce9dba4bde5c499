//! Going down a student's lines beside one of our methods, to say what each line is and whether it is right.

mod guessing;
mod result;

use super::names::{Namesake, graded_as, spelt_so};
use super::spots::{Reading, Spot};
use super::{Mark, Paper};
use crate::check::circuit::Pin;
use crate::check::question::{Question, Replacements};
use crate::check::rounding::{Drift, UNROUNDED};
use crate::check::route::Route;
use crate::check::survey::Survey;
use crate::check::{Verdict, value_of, words};
use crate::eval::access::AFTER_A_TEST;
use crate::working::floats::{Floats, agree};
use crate::working::{Line, say};

/// What a line's mark rests on.
#[derive(Clone, Copy, PartialEq, Default)]
pub enum Ground {
    #[default]
    Nothing,
    /// Its own sums, or its own formula.
    Itself,
    NameAndValue,
    Value,
    /// It restates what the question gives.
    Given,
    /// The later lines use it as this quantity.
    Role,
    Name,
    /// It has the value of this other line's name, and that line has its own.
    Exchange(usize),
    /// It is right but for one entry.
    NearMiss,
    /// It is the final answer.
    Result,
    /// It has a name of something that does not exist.
    Absence,
}

#[derive(Clone, Default)]
pub struct Placed {
    pub mark: Mark,
    pub ground: Ground,
    pub reading: Option<Reading>,
    /// The place among the route's names of the quantity that it is.
    pub name: Option<usize>,
    pub words: Option<Line>,
    pub remarks: Vec<String>,
}

impl Placed {
    /// Whether it is more than a small number that happens to be one of ours.
    pub fn is_sure(&self) -> bool {
        match self.ground {
            Ground::Value => self.reading.as_ref().is_some_and(|reading| reading.weight > 0.0),
            ground => ground != Ground::Given,
        }
    }
}

/// What is taken for granted in going down the lines.
#[derive(Clone, Copy, Default)]
pub struct Stance {
    /// The answer is right, so a line that is not what its name suggests is probably something else.
    pub is_trusting: bool,
    /// The student's own formulas account for the answer, so no line that feeds it is wrong by our guess.
    pub is_vouched: bool,
    /// A line whose formula is known to be at fault.
    pub culprit: Option<usize>,
}

pub struct Placing {
    pub route: usize,
    pub lines: Vec<Placed>,
    /// The student's values, for the names that their lines have.
    pub replacements: Replacements,
}

struct Placer<'a> {
    paper: &'a Paper<'a>,
    stance: Stance,
    at: usize,
    route: &'a Route,
    /// The lines so far. Those that are not right come again in `wrong_pins`.
    pins: Vec<Pin>,
    wrong_pins: Vec<Pin>,
    replacements: Replacements,
    placed: Vec<Option<Placed>>,
    /// What the pins allow, for the line in hand.
    drift: Drift,
    /// The question worked again from the lines so far, once one is wrong, as it may then take another branch.
    redone: Option<Survey>,
}

impl<'a> Placer<'a> {
    fn spots(&self, line: usize) -> &'a [Spot] {
        &self.paper.spots[self.at][line]
    }

    fn done(&self) -> impl Iterator<Item = (usize, &Placed)> {
        self.placed.iter().enumerate().filter_map(|(line, placed)| Some((line, placed.as_ref()?)))
    }

    fn is_claimed(&self, spot: &Spot) -> bool {
        self.done().filter_map(|(_, placed)| placed.reading.as_ref()).any(|reading| {
            reading.route == self.at
                && reading.spot.node == spot.node
                && reading.spot.entries.iter().any(|entry| spot.entries.contains(entry))
        })
    }

    fn namesake(&self, line: usize) -> Option<Namesake<'a>> {
        let (lines, own) = (&self.paper.program.lines, &self.paper.program.lines[line]);
        let is_repeated = lines.iter().filter(|other| other.name == own.name).count() > 1;
        let is_free = |found: &Namesake| {
            let is_taken = |(_, placed): (usize, &Placed)| placed.name == Some(found.at);
            !self.done().any(is_taken) && found.spot.as_ref().is_none_or(|spot| !self.is_claimed(spot))
        };
        let spelt = spelt_so(self.route, own.name.as_ref()?, is_repeated).into_iter();
        spelt.filter_map(|at| Namesake::of(own, self.route, at, self.spots(line))).find(is_free)
    }

    fn is_tainted(&self, node: usize) -> bool {
        !self.wrong_pins.is_empty() && self.route.circuit.run(&self.wrong_pins).has_moved(node)
    }

    /// Whether a line is worked from one that is not right.
    fn hangs_on_an_error(&self, line: usize) -> bool {
        let feeds = self.paper.program.feeding(line);
        self.done().any(|(earlier, placed)| feeds[earlier] && placed.mark <= Mark::Follows)
    }

    /// Every reading of a line by its value, with the mark that it then has: this method's first, and the weightiest.
    fn by_value(&self, line: usize) -> Vec<(Reading, Mark)> {
        let Some(stated) = &self.paper.program.lines[line].stated else { return vec![] };
        let truly = self.paper.truly[line].iter().map(|reading| {
            let follows = reading.is_of_its_formula && self.hangs_on_an_error(line);
            (reading.clone(), if follows { Mark::Follows } else { Mark::Correct })
        });
        let from_their_lines = self.spots(line).iter().filter_map(|spot| {
            // Where their lines all but give the true entry, such as a 0, a student writes that.
            let range = |entry: usize| {
                let ([low, high], truth) =
                    (self.drift.at(spot.node, entry), self.route.circuit.nodes[spot.node].value.entries[entry]);
                let is_near = (low - (high - low)..=high + (high - low)).contains(&truth) && truth.fract() == 0.0;
                if is_near { [low.min(truth), high.max(truth)] } else { [low, high] }
            };
            let weight = spot.matched(&stated.rounded, range)? - spot.rivals;
            let mark = if self.is_tainted(spot.node) { Mark::Follows } else { Mark::Correct };
            // What an exact formula gives is known, so the drift can add nothing.
            (mark == Mark::Follows || !self.paper.program.is_exact(line)).then_some(())?;
            Some((Reading { route: self.at, spot: spot.clone(), weight, is_of_its_formula: false }, mark))
        });
        let mut all: Vec<_> = truly.chain(from_their_lines).collect();
        let worth = |(reading, _): &(Reading, Mark)| {
            let is_own = reading.route == self.at;
            reading.weight + 0.5 * f64::from(is_own) + 0.5 * f64::from(reading.spot.is_whole)
                - f64::from(is_own && self.is_claimed(&reading.spot))
        };
        all.sort_by(|a, b| worth(b).total_cmp(&worth(a)));
        all
    }

    fn at_a_spot(&self, reading: Reading, mark: Mark, ground: Ground) -> Placed {
        let name = reading.spot.name.filter(|_| reading.spot.is_whole && reading.route == self.at);
        let words = Some(reading.spot.words(&self.paper.routes.all[reading.route]));
        // A product of matrices that have no names would be told by all their entries.
        let words = words.map(|words| {
            if words.to_string().contains("; ") && words.to_string().starts_with('[') {
                say!("a product of some of the factors")
            } else {
                words
            }
        });
        Placed { mark, ground, reading: Some(reading), name, words, remarks: vec![] }
    }

    fn in_this_route(&self, spot: Spot, weight: f64) -> Reading {
        Reading { route: self.at, spot, weight, is_of_its_formula: false }
    }

    fn as_its_namesake(&self, namesake: &Namesake, mark: Mark, ground: Ground) -> Placed {
        let remarks = namesake.graded.iter().flat_map(|graded| graded.grading.remarks.clone());
        Placed {
            mark,
            ground,
            reading: namesake.spot.clone().map(|spot| self.in_this_route(spot, 0.0)),
            name: Some(namesake.at),
            words: Some(say!("{}", namesake.name.named.expression.meaning().words)),
            remarks: remarks.filter(|_| namesake.verdict == Verdict::Correct).collect(),
        }
    }

    /// The mark of a line that is what its name says, or follows as that.
    fn agreeing(&self, line: usize, namesake: &Namesake, by_value: &[(Reading, Mark)]) -> Option<Mark> {
        let own = &self.paper.program.lines[line];
        let is_there = |(reading, _): &&(Reading, Mark)| {
            reading.route == self.at && Some(reading.spot.node) == namesake.name.node && reading.spot.is_whole
        };
        let redone = || {
            let expected = value_of(&self.redone.as_ref()?.named(&namesake.name.place)?.expression)?;
            (graded_as(own, &expected)?.0 == Verdict::Correct).then_some(Mark::Follows)
        };
        match by_value.iter().filter(is_there).map(|(_, mark)| *mark).max() {
            _ if namesake.verdict == Verdict::Correct => Some(Mark::Correct),
            Some(Mark::Correct)
                if own.places == Some(1)
                    && namesake.graded.as_ref().is_some_and(crate::check::answer::Answer::is_coarse) =>
            {
                Some(Mark::Close)
            }
            mark => mark.or_else(redone),
        }
    }

    /// A line that is a word of ours, or a quantity on the branch that the student's own numbers take.
    fn off_the_circuit(&self, line: usize) -> Option<Placed> {
        let own = &self.paper.program.lines[line];
        let is_a_code = own.typed.len() >= 4 && own.typed.bytes().all(|bit| b"01".contains(&bit));
        let truly = self.route.circuit.names.iter().map(|name| (&name.named, Mark::Correct)).filter(|_| is_a_code);
        let redone = self
            .redone
            .iter()
            .flat_map(Survey::sheets)
            .flat_map(|sheet| &sheet.names)
            .map(|named| (named, Mark::Follows));
        let (named, mark) = truly.chain(redone).find(|(named, _)| match named.expression.value() {
            Some(crate::working::Quantity::Word(word)) => is_a_code && *word == own.typed,
            value => value
                .and_then(Floats::of)
                .zip(own.stated.as_ref())
                .is_some_and(|(ours, theirs)| named.expression.formula().is_some() && theirs.rounded.is(&ours.entries)),
        })?;
        Some(Placed {
            mark,
            ground: Ground::Value,
            words: Some(say!("{}", named.expression.meaning().words)),
            ..Placed::default()
        })
    }

    fn place(&self, line: usize) -> Placed {
        let (paper, own) = (self.paper, &self.paper.program.lines[line]);
        let (namesake, by_value) = (self.namesake(line), self.by_value(line));
        let agreeing =
            namesake.as_ref().and_then(|namesake| Some((namesake, self.agreeing(line, namesake, &by_value)?)));
        let is_right_anyway = agreeing.is_some()
            || by_value.iter().any(|(reading, _)| !reading.is_of_its_formula && reading.weight >= 1.0);
        if (own.failure.is_some() && !(own.is_in_doubt && is_right_anyway)) || self.stance.culprit == Some(line) {
            let meant = by_value.iter().find(|(reading, _)| reading.is_of_its_formula && reading.route == self.at);
            let placed = meant.map(|(reading, _)| self.at_a_spot(reading.clone(), Mark::Wrong, Ground::Itself));
            let placed = placed.or_else(|| self.by_role(line, namesake.as_ref(), 0.0));
            let placed = placed.or_else(|| (paper.twin == Some(line)).then(|| self.as_the_result(Mark::Wrong)));
            let placed = placed
                .or_else(|| namesake.map(|namesake| self.as_its_namesake(&namesake, Mark::Wrong, Ground::Itself)));
            return Placed { mark: Mark::Wrong, ground: Ground::Itself, ..placed.unwrap_or_default() };
        }
        if let Some((namesake, mark)) = agreeing {
            return self.as_its_namesake(namesake, mark, Ground::NameAndValue);
        }
        if let Some((namesake, remarks)) = namesake.as_ref().zip(paper.in_another_form[line].clone()) {
            return Placed { remarks, ..self.as_its_namesake(namesake, Mark::Correct, Ground::NameAndValue) };
        }
        if paper.twin == Some(line) {
            return self.as_the_result(self.result(line));
        }
        let has_a_lost_name =
            paper.is_cut_short && own.name.as_deref().is_some_and(|name| AFTER_A_TEST.contains(&name));
        let is_of_that_name = |(reading, _): &(Reading, Mark)| {
            let ours = reading.spot.name(&paper.routes.all[reading.route]).filter(|_| reading.spot.is_whole);
            ours.is_some_and(|ours| ours.named.key.get(..1) == own.label.get(..1))
        };
        if has_a_lost_name && own.stated.is_some() && namesake.is_none() && !by_value.iter().any(is_of_that_name) {
            return Placed { mark: Mark::Wrong, ground: Ground::Absence, ..Placed::default() };
        }
        let is_vouched = self.stance.is_vouched && paper.feeds_the_answer[line];
        if let Some(placed) = self.guessed(line, namesake.as_ref(), &by_value, is_vouched) {
            return placed;
        }
        match namesake {
            _ if is_vouched && self.hangs_on_an_error(line) => Placed { mark: Mark::Follows, ..Placed::default() },
            Some(namesake) if !is_vouched => {
                let words = namesake.name.named.expression.meaning().words;
                Placed {
                    remarks: vec![format!("it is not {words}, so it was taken for something else")],
                    ..Placed::default()
                }
            }
            _ => Placed::default(),
        }
    }

    /// Goes on from a line's own value, as the student did.
    fn take(&mut self, line: usize, placed: Placed) {
        let own = &self.paper.program.lines[line];
        let is_wrong = placed.mark <= Mark::Close;
        let spot = placed.reading.as_ref().filter(|reading| reading.route == self.at).map(|reading| &reading.spot);
        let is_sure = placed.is_sure();
        let name = placed.name.map(|at| &self.route.circuit.names[at]).filter(|_| is_sure);
        // A value in another form, such as a multiple, is not what the working goes on from.
        let is_as_it_stands = placed.remarks.is_empty();
        if let Some((spot, stated)) = spot.zip(own.stated.as_ref()).filter(|_| is_sure && is_as_it_stands) {
            let mut pin = spot.pin(&stated.rounded);
            let ours = spot.values(&self.route.circuit.nodes[spot.node].value);
            if stated.rounded.entries.iter().zip(ours).all(|(theirs, ours)| agree(*theirs, ours)) {
                pin.unit = 0.0;
            }
            self.wrong_pins.extend((placed.mark <= Mark::Follows).then(|| pin.clone()));
            self.pins.push(pin);
        } else if placed.mark == Mark::Unchecked && own.places.is_some() {
            // It may stand between the lines so far and the next, with a rounding that we know nothing of.
            self.pins.clone_from(&self.wrong_pins);
        }
        let truth = name.and_then(|name| value_of(&name.named.expression)).filter(|truth| !words::is_a_word(truth));
        let value = truth.zip(own.stated.as_ref()).and_then(|(truth, stated)| stated.answer.in_place_of(&truth));
        if let Some((name, value)) = name.zip(value) {
            self.replacements.push((name.place.clone(), value));
            if is_wrong || self.redone.is_some() {
                let question = Question { method: self.route.method, ..self.paper.question };
                self.redone = Some(question.surveyed(self.replacements.clone()));
            }
        }
        self.placed[line] = Some(placed);
    }
}

impl Placing {
    fn beside(paper: &Paper, at: usize, stance: Stance) -> Self {
        let (route, lines) = (&paper.routes.all[at], &paper.program.lines);
        let mut placer = Placer {
            paper,
            stance,
            at,
            route,
            pins: vec![],
            wrong_pins: vec![],
            replacements: vec![],
            placed: vec![None; lines.len()],
            drift: Drift::default(),
            redone: None,
        };
        for &line in &paper.order {
            // A whole number may come of rounded lines too.
            let is_whole = lines[line]
                .stated
                .as_ref()
                .is_some_and(|own| own.rounded.entries.iter().all(|entry| entry.fract() == 0.0));
            let places = lines[line]
                .places
                .or(is_whole.then_some(UNROUNDED).filter(|_| placer.pins.iter().any(|pin| pin.unit > 0.0)));
            let places = places.filter(|_| crate::check::question::may_go_on());
            placer.drift = Drift::of(&route.circuit, &placer.pins, places);
            let is_the_answer = paper.program.has_an_answer && line + 1 == lines.len();
            let placed = if is_the_answer { placer.place_the_answer(line) } else { placer.place(line) };
            placer.take(line, placed);
        }
        Self {
            route: at,
            lines: placer.placed.into_iter().map(Option::unwrap_or_default).collect(),
            replacements: placer.replacements,
        }
    }

    /// How much of the working one method accounts for.
    fn worth(&self, placed: &Placed) -> u32 {
        let is_in_it = |is_whole| {
            placed
                .reading
                .as_ref()
                .is_some_and(|reading| reading.route == self.route && reading.spot.is_whole == is_whole)
        };
        match placed.ground {
            Ground::NameAndValue => 6,
            Ground::Given => 4,
            Ground::Role if is_in_it(true) => 3,
            Ground::Role => 2,
            Ground::Result if placed.mark >= Mark::Follows => 6,
            Ground::Itself | Ground::Value if is_in_it(true) => 4,
            Ground::Itself | Ground::Value if is_in_it(false) => 3,
            Ground::Name | Ground::Exchange(_) | Ground::NearMiss => 1,
            Ground::Value => 2,
            _ => 0,
        }
    }

    /// A line that is wrong under our own name for it is excused only as a named number of this method. A vector that
    /// points the wrong way stays wrong, though another method has one that does.
    fn excuses_too_much(&self, other: &Self, paper: &Paper) -> bool {
        let is_excused = |line: &usize| {
            other.lines[*line].mark == Mark::Wrong
                && self.lines[*line].mark != Mark::Wrong
                && other.lines[*line].ground != Ground::Result
        };
        (0..self.lines.len()).filter(is_excused).any(|line| {
            self.lines[line].name.is_none() || paper.program.lines[line].floats().is_some_and(Floats::has_entries)
        })
    }

    /// Beside the method that accounts for the most, or the one that was asked for if none does better.
    pub fn best(paper: &Paper, stance: Stance) -> Self {
        let total = |placing: &Self| placing.lines.iter().map(|placed| placing.worth(placed)).sum::<u32>();
        let mut best = Self::beside(paper, 0, stance);
        for at in 1..paper.routes.all.len() {
            if best.lines.iter().all(|placed| placed.ground == Ground::NameAndValue || best.worth(placed) >= 4) {
                break;
            }
            let is_better = |other: &Self| {
                total(other) > total(&best) && !(paper.is_in_our_terms && other.excuses_too_much(&best, paper))
            };
            best = Some(Self::beside(paper, at, stance)).filter(is_better).unwrap_or(best);
        }
        best
    }
}
