//! The mark of the final answer, given the lines before it.

use super::{Ground, Placed, Placer};
use crate::check::Verdict;
use crate::check::circuit::Pin;
use crate::check::rounding::{Drift, UNROUNDED};
use crate::check::written::Mark;
use crate::check::written::names::graded_as;
use crate::check::written::spots::Spot;
use crate::working::say;

impl Placer<'_> {
    fn pins_before_the_result(&self) -> Vec<Pin> {
        let is_the_result = |pin: &&Pin| {
            self.paper
                .answer_and_truth
                .as_ref()
                .is_some_and(|(theirs, _)| pin.entries.iter().map(|entry| &entry.1).eq(&theirs.entries))
        };
        self.pins.iter().filter(|pin| !is_the_result(pin)).cloned().collect()
    }

    /// The mark of the final answer, or of a line that is it.
    pub(super) fn result(&self, line: usize) -> Mark {
        let (paper, own) = (self.paper, &self.paper.program.lines[line]);
        let follows = || Some(graded_as(own, self.redone.as_ref()?.result.as_ref()?)?.0 == Verdict::Correct);
        let within_the_drift = || {
            let (theirs, ours) = paper.answer_and_truth.as_ref()?;
            theirs.is_within(&self.drift.of_the_result(self.route)?).then_some(())?;
            // Further out than an answer alone may be, only the roundings that are written down count.
            let by_their_lines = || {
                Drift::of(&self.route.circuit, &self.pins_before_the_result(), Some(UNROUNDED))
                    .of_the_result(self.route)
            };
            match self.route.outputs.as_ref()?.iter().any(|cell| self.is_tainted(cell.node)) {
                true => Some(Mark::Follows),
                false => (theirs.is_near(ours) || theirs.is_within(&by_their_lines()?)).then_some(Mark::Correct),
            }
        };
        let is_from_their_lines = own.formula.is_some() && (paper.is_reached || self.stance.culprit.is_some());
        let is_carried =
            || self.route.outputs.as_ref().is_none_or(|cells| cells.iter().any(|cell| self.is_tainted(cell.node)));
        let may_be_excused = paper.rounding_may_count;
        match paper.verdict_alone {
            Some(Verdict::Correct) => Mark::Correct,
            _ if is_from_their_lines && self.hangs_on_an_error(line) => Mark::Follows,
            _ if is_from_their_lines && paper.is_reached && may_be_excused => Mark::Correct,
            _ if let Some(mark) = within_the_drift().filter(|mark| may_be_excused || *mark == Mark::Follows) => mark,
            _ if follows() == Some(true) => Mark::Follows,
            // An error in a product that our working never forms cannot be carried through ours.
            alone
                if own.formula.is_some()
                    && self.hangs_on_an_error(line)
                    && (alone == Some(Verdict::Close) || !is_carried()) =>
            {
                Mark::Follows
            }
            alone => alone.unwrap_or(Verdict::Wrong).into(),
        }
    }

    pub(super) fn as_the_result(&self, mark: Mark) -> Placed {
        let cells = self.route.outputs.as_ref().filter(|cells| cells.iter().all(|cell| cell.node == cells[0].node));
        let spot = self.paper.twin.and_then(|twin| {
            let is_it = |spot: &&Spot| {
                cells.is_some_and(|cells| {
                    spot.node == cells[0].node && spot.scale == 1.0 && spot.entries.first() == Some(&cells[0].entry)
                })
            };
            self.spots(twin).iter().find(is_it)
        });
        let placed = spot.map(|spot| self.at_a_spot(self.in_this_route(spot.clone(), 1.0), mark, Ground::Result));
        Placed { mark, ground: Ground::Result, words: Some(say!("the answer")), ..placed.unwrap_or_default() }
    }

    pub(super) fn place_the_answer(&self, line: usize) -> Placed {
        let twin = self.paper.twin.and_then(|twin| self.placed[twin].as_ref());
        let mark = match twin.map(|twin| (twin.mark, twin.ground)) {
            _ if self.paper.verdict_alone == Some(Verdict::Correct) => Mark::Correct,
            Some((Mark::Wrong | Mark::Follows, _)) => Mark::Follows,
            Some((mark, Ground::Result)) => mark,

            _ => self.result(line),
        };
        Placed { mark, ground: Ground::Result, ..Placed::default() }
    }
}
