//! Which of a student's formulas is at fault: the one that, changed a little, makes their own working come out right.

use super::edits::{self, Symbol};
use super::placing::{Ground, Placed, Placing};
use super::vocabulary::{Linked, Numbers};
use super::{Mark, Paper};
use crate::check::evidence::Evidence;
use crate::check::question::may_go_on;
use crate::check::rounding::Rounded;
use crate::check::route::floats;
use crate::check::{Claim, Diagnosis, value_of};
use crate::eval::{Mistake, Value};
use crate::working::floats::fingerprint;
use crate::working::say;
use std::collections::HashSet;

/// In lines worked out. Each edit is read and worked out, and then so is each line after it.
const MOST_WORK: usize = 3000;
const MOST_SYMBOLS: usize = 14;

pub struct Repair {
    pub line: usize,
    /// The formula that gives the right answer, unless it is only known what the line should have been.
    pub mended: Option<String>,
    pub claim: Claim,
}

impl Repair {
    pub fn diagnosis(&self, paper: &Paper) -> Option<Diagnosis> {
        let line = &paper.program.lines[self.line];
        let advice = say!(
            "Your sums hold, but your formula for {} is off. You have {}; with {} the rest of your working gives the right answer.",
            line.label,
            line.formula.as_ref()?.0.as_typed(),
            self.mended.as_ref()?
        );
        Some(Diagnosis { mistake: Mistake::Formula, claim: self.claim, advice })
    }
}

#[derive(Clone, Copy)]
enum Round {
    SmallEdits,
    OtherNames,
    OurValues,
}

struct Search<'a> {
    paper: &'a Paper<'a>,
    work: usize,
    /// Two edits that give a line one value are one guess.
    values: HashSet<(usize, Vec<i64>)>,
}

impl Search<'_> {
    fn mends(&mut self, line: usize, value: Value) -> bool {
        let (paper, numbers) = (self.paper, floats(&value).unwrap_or_default());
        if !self.values.insert((line, fingerprint(&numbers))) {
            return false;
        }
        self.work += paper.feeds_the_answer[line..].iter().filter(|feeds| **feeds).count() / 2;
        paper
            .program
            .answer_with(line, value, &paper.feeds_the_answer)
            .is_some_and(|answer| paper.program.is_the_truth(&answer, paper.truth))
    }

    fn symbols(&self, line: usize) -> Vec<Symbol> {
        let (program, vocabulary) = (&self.paper.program, self.paper.program.vocabulary(line));
        let latest = program.lines[..line]
            .iter()
            .enumerate()
            .rev()
            .filter(|(at, own)| own.symbol.as_ref().and_then(|symbol| vocabulary.line_called(symbol)) == Some(*at));
        let own = latest.filter_map(|(_, own)| {
            Some(Symbol {
                typed: own.label.clone(),
                size: own.floats().filter(|_| !own.is_known_by_its_text)?.entries.len(),
            })
        });
        let borrowed: std::collections::BTreeSet<_> =
            program.lines.iter().flat_map(|own| &own.formula).flat_map(|(_, linked)| &linked.borrowed).collect();
        let givens = borrowed
            .into_iter()
            .filter_map(|name| Some(Symbol { typed: name.clone(), size: floats(program.context.given(name)?)?.len() }));
        let numbers = program.context.typed_decimals().map(|number| Symbol { typed: number.to_string(), size: 1 });
        own.chain(givens).chain(numbers).take(MOST_SYMBOLS).collect()
    }

    /// `Some(None)` if one of our own values mends it.
    fn at(&mut self, line: usize, round: Round) -> Option<Option<String>> {
        let (paper, own) = (self.paper, &self.paper.program.lines[line]);
        let ((formula, linked), written) = (own.formula.as_ref()?, own.stated.as_ref()?);
        let edited = match round {
            Round::SmallEdits => edits::small(formula),
            Round::OtherNames => edits::with_other_names(formula, &self.symbols(line), written.rounded.entries.len()),
            // The true answer would mend the last line of any working.
            Round::OurValues if paper.twin == Some(line) => return None,
            Round::OurValues => {
                let names = paper.routes.all.iter().flat_map(|route| &route.circuit.names);
                let values = names.filter_map(|name| value_of(&name.named.expression));
                let mut alike = values.filter(|value| {
                    value.quantity().zip(written.value.quantity()).is_some_and(|(a, b)| a.has_the_shape_of(&b))
                });
                return alike.any(|value| self.mends(line, value)).then_some(None);
            }
        };
        let vocabulary = paper.program.vocabulary(line);
        for text in edited {
            self.work += 1;
            (self.work < MOST_WORK && may_go_on()).then_some(())?;
            let Ok(parsed) = vocabulary.parse(&text) else { continue };
            let linked =
                Linked { is_in_radians: linked.is_in_radians, ..vocabulary.link(&parsed, Numbers::Unmistakable) };
            if paper
                .program
                .worked(line, &linked, &paper.program.ideal, None)
                .is_some_and(|value| self.mends(line, value))
            {
                return Some(Some(text.trim().into()));
            }
        }
        None
    }
}

/// The lines whose formulas may be at fault, the likeliest first. One that is right by its name and its value is not.
/// One that is right only as some other quantity may have been used as the wrong one.
fn open_lines(paper: &Paper, placing: &Placing) -> Vec<usize> {
    let rank = |line: usize, placed: &Placed| match (placed.mark, placed.ground) {
        (Mark::Wrong, Ground::Role)
            if paper.truly[line].iter().any(|reading| reading.spot.is_whole && reading.route == placing.route) =>
        {
            Some(2)
        }
        (Mark::Wrong, Ground::Role | Ground::Itself) => Some(0),
        (Mark::Correct, Ground::NameAndValue | Ground::Given) => None,
        (Mark::Correct | Mark::Follows, _) if placed.is_sure() => Some(2),
        _ => Some(1),
    };
    let feeding = (0..placing.lines.len()).filter(|line| paper.feeds_the_answer[*line]);
    let mut ranked: Vec<_> = feeding.filter_map(|line| Some((rank(line, &placing.lines[line])?, line))).collect();
    ranked.sort_unstable();
    ranked.into_iter().map(|(_, line)| line).collect()
}

pub fn find(paper: &Paper, placing: &Placing) -> Option<Repair> {
    let (open, ours) = (open_lines(paper, placing), floats(paper.truth)?);
    let evidence = Evidence::of_all(&Rounded { units: vec![2.0 * paper.program.slack(); ours.len()], entries: ours });

    let mut search = Search { paper, work: 0, values: HashSet::new() };
    // A line that we could not place, and that would mend all if it were one of ours, was meant to be that one.
    let unplaced = open.iter().copied().filter(|line| placing.lines[*line].mark == Mark::Unchecked);
    let meant = unplaced.into_iter().find(|line| search.at(*line, Round::OurValues).is_some());
    let guesses = std::mem::take(&mut search.values).len();
    let lines = meant.map_or(open, |line| vec![line]);
    let rounds = [Round::SmallEdits, Round::OtherNames, Round::OurValues];
    let mut tries = rounds.into_iter().flat_map(|round| lines.iter().map(move |line| (*line, round)));
    let (line, mended) = tries.find_map(|(line, round)| Some((line, search.at(line, round)?)))?;
    let claim = evidence.claim(if meant.is_some() { guesses } else { search.values.len() })?;
    Some(Repair { line, mended, claim })
}
