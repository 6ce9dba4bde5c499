//! A student's working as a small program, which can be run again without their rounding and their slips.

use super::line::OwnLine;
use super::sums::{SHAKES, Shaking, has_a_decimal};
use super::vocabulary::{Context, Linked, Vocabulary};
use crate::check::answer::{in_place_of, laid_out_as};
use crate::check::rounding::widen;
use crate::check::route::floats;
use crate::eval::{Rewrite, Value};
use crate::working::Work;

pub struct Program<'a> {
    pub context: &'a Context<'a>,
    /// The final answer is the last of them, if there is one.
    pub lines: Vec<OwnLine>,
    pub has_an_answer: bool,
    /// What each line's formula gives, from what the formulas before it give.
    pub ideal: Vec<Option<Value>>,
    /// How far each number of that is in doubt, for the decimals that no formula gives.
    pub doubt: Vec<Vec<f64>>,
}

/// Floats are quicker than roots. Whole numbers stay exact, as exponents and indices must.
fn quick(value: Value) -> Value {
    value.map_numbers(&|number| {
        if number.has_letters() || number.to_i64().is_some() { number.clone() } else { number.inexact() }
    })
}

impl<'a> Program<'a> {
    pub fn new(context: &'a Context<'a>, lines: Vec<OwnLine>, has_an_answer: bool) -> Self {
        let mut program = Self { context, lines, has_an_answer, ideal: vec![], doubt: vec![] };
        program.ideal = program.run(None);
        let numbers = |values: &[Option<Value>]| {
            values.iter().map(|value| value.as_ref().and_then(floats).unwrap_or_default()).collect::<Vec<_>>()
        };
        let mut ranges: Vec<Vec<_>> =
            numbers(&program.ideal).into_iter().map(|own| own.into_iter().map(|entry| [entry; 2]).collect()).collect();
        let is_unexplained = |line: &OwnLine| match &line.formula {
            Some((_, linked)) => has_a_decimal(&linked.formula.expr),
            None => line.places.is_some(),
        };
        if program.lines.iter().any(|line| line.formula.is_some()) && program.lines.iter().any(is_unexplained) {
            let shaking = Shaking::new(context, None);
            for _ in 0..SHAKES {
                for (own, shaken) in ranges.iter_mut().zip(numbers(&program.run(Some(&shaking)))) {
                    own.iter_mut().zip(shaken).for_each(|(range, entry)| widen(range, entry));
                }
            }
        }
        program.doubt =
            ranges.into_iter().map(|own| own.into_iter().map(|[low, high]| (high - low) / 2.0).collect()).collect();
        program
    }

    pub fn vocabulary(&self, line: usize) -> Vocabulary<'_> {
        Vocabulary { context: self.context, earlier: &self.lines[..line] }
    }

    /// A formula's value in the shape that the line was written in.
    pub fn worked(
        &self,
        line: usize,
        formula: &Linked,
        values: &[Option<Value>],
        rewrite: Option<&dyn Rewrite>,
    ) -> Option<Value> {
        let written = &self.lines[line].stated.as_ref()?.value;
        let value =
            formula.evaluate(self.context, |used| values[used].clone(), rewrite, &mut Work::unseen()).ok()?.value;
        Some(quick(match written.quantity() {
            Some(_) => written.with_quantity(in_place_of(written, &value, self.context.state.settings.angles)?),
            None => value,
        }))
    }

    fn run(&self, shaking: Option<&Shaking>) -> Vec<Option<Value>> {
        let mut values = Vec::new();
        for (at, line) in self.lines.iter().enumerate() {
            values.push(match (&line.formula, &line.stated) {
                (Some((_, linked)), _) => self.worked(at, linked, &values, shaking.map(|own| own as _)),
                (_, stated) => {
                    stated.as_ref().map(|stated| shaking.map_or_else(|| stated.value.clone(), |own| own.line(stated)))
                }
            });
        }
        values
    }

    /// For each line, whether this one is worked from it, however indirectly.
    pub fn feeding(&self, line: usize) -> Vec<bool> {
        let mut feeds = vec![false; self.lines.len()];
        self.lines[line].uses().for_each(|used| feeds[used] = true);
        for at in (0..line).rev() {
            if feeds[at] {
                self.lines[at].uses().for_each(|used| feeds[used] = true);
            }
        }
        feeds
    }

    pub fn feeding_the_answer(&self) -> Vec<bool> {
        if self.has_an_answer { self.feeding(self.lines.len() - 1) } else { vec![false; self.lines.len()] }
    }

    /// The answer that the formulas give when one line has another value.
    pub fn answer_with(&self, line: usize, value: Value, feeds: &[bool]) -> Option<Value> {
        let (mut values, mut has_moved) = (self.ideal.clone(), vec![false; self.lines.len()]);
        (values[line], has_moved[line]) = (Some(quick(value)), true);
        for (at, later) in self.lines.iter().enumerate().skip(line + 1) {
            if (feeds[at] || at + 1 == self.lines.len()) && later.uses().any(|used| has_moved[used]) {
                (values[at], has_moved[at]) = (Some(self.worked(at, &later.formula.as_ref()?.1, &values, None)?), true);
            }
        }
        values.pop()?
    }

    /// Whether an answer that the formulas give is the true one, as nearly as the working's own decimals allow.
    pub fn is_the_truth(&self, answer: &Value, truth: &Value) -> bool {
        let slack = self.slack();
        let theirs = laid_out_as(truth, answer, self.context.state.settings.angles);
        theirs.zip(floats(truth)).is_some_and(|(theirs, ours)| {
            let size = ours.iter().fold(0.0, |largest: f64, entry| largest.max(entry.abs()));
            !ours.is_empty()
                && theirs.len() == ours.len()
                && theirs.iter().zip(ours).all(|(a, b)| (a - b).abs() <= slack + 1e-7 * size)
        })
    }

    /// Whether a line's formula gives its value with no rounding in it.
    pub fn is_exact(&self, line: usize) -> bool {
        self.lines[line].formula.is_some()
            && self.ideal[line].is_some()
            && self.doubt[line].iter().all(|doubt| *doubt == 0.0)
    }

    /// The most that any number of the answer is in doubt.
    pub fn slack(&self) -> f64 {
        self.doubt.last().into_iter().flatten().fold(0.0, |most, doubt| most.max(*doubt))
    }

    /// Whether the student's formulas, worked without rounding and without slips, give the true answer. `None` if no
    /// formulas give the answer, or if they miss but have decimals of their own that may be to blame.
    pub fn reaches(&self, truth: &Value) -> Option<bool> {
        let feeds = self.feeding_the_answer();
        self.lines.iter().zip(&feeds).any(|(line, feeds)| *feeds && line.formula.is_some()).then_some(())?;
        let reaches = self.is_the_truth(self.ideal.last()?.as_ref()?, truth);
        (reaches || self.slack() == 0.0).then_some(reaches)
    }
}
