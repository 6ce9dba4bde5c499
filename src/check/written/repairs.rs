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
        if !self.values.insert((line, numbers.iter().map(|entry| (entry * 1e7).round() as i64).collect())) {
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
        own.chain(givens).take(MOST_SYMBOLS).collect()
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

fn is_confirmed(placed: &Placed) -> bool {
    let is_weighty = placed
        .reading
        .as_ref()
        .is_some_and(|reading| reading.weight >= 0.5 || (reading.spot.is_whole && reading.weight >= 0.0));
    placed.mark >= Mark::Follows
        && placed.mark != Mark::Unchecked
        && (placed.ground == Ground::NameAndValue || is_weighty)
}

pub fn find(paper: &Paper, placing: &Placing) -> Option<Repair> {
    let is_caught =
        |placed: &Placed| placed.mark == Mark::Wrong && matches!(placed.ground, Ground::Role | Ground::Itself);
    let is_open = |line: &usize| paper.feeds_the_answer[*line] && !is_confirmed(&placing.lines[*line]);
    let caught = placing.lines.iter().position(is_caught);
    let mut open: Vec<_> = caught.map_or(0..placing.lines.len(), |line| line..line + 1).filter(is_open).collect();
    let (mut search, mut found) = (Search { paper, work: 0, values: HashSet::new() }, None);
    for round in [Round::SmallEdits, Round::OtherNames, Round::OurValues] {
        if let Some((at, mended)) = open.iter().enumerate().find_map(|(at, line)| Some((at, search.at(*line, round)?)))
        {
            let ours = floats(paper.truth)?;
            let evidence =
                Evidence::of_all(&Rounded { units: vec![2.0 * paper.program.slack(); ours.len()], entries: ours });
            found = evidence.claim(search.values.len()).map(|claim| Repair { line: open[at], mended, claim }).or(found);
            // A later line's edit may only make up for an earlier line's fault.
            open.truncate(if found.as_ref().is_some_and(|found| found.mended.is_some()) { 0 } else { at });
        }
    }
    found
}
