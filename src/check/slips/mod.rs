//! Redoes the question with each slip in turn, and names those that give the student's answer.

mod in_calls;
mod in_conventions;
mod in_results;
mod in_sequences;

use super::{Answer, Diagnosis, Mistake, Verdict};
use crate::error::Result;
use crate::eval::call::Call;
use crate::eval::role::VectorRole;
use crate::eval::{Factor, Origin, Rewrite, Value};
use crate::geometry::Convention;
use crate::geometry::apply::Motion;
use crate::geometry::linear::head;
use crate::number::budget;
use crate::syntax::tree::Times;
use std::cell::Cell;

const MOST_NAMED: usize = 3;
/// A slip is tried everywhere at once, then at each of this many places alone.
const MOST_PLACES: usize = 12;
/// No one works a longer answer by hand.
const LARGEST_DIAGNOSED: usize = 4000;

/// One way of making one mistake.
struct Slip {
    mistake: Mistake,
    variant: usize,
    /// Which of its chances is taken; all of them if `None`.
    only: Option<usize>,
    chances: Cell<usize>,
}

impl Slip {
    /// Counts a chance to slip, and says whether to take it.
    fn strikes(&self) -> bool {
        let chance = self.chances.replace(self.chances.get() + 1);
        self.only.is_none_or(|only| only == chance)
    }

    fn reorder(&self, factors: &mut [Factor]) {
        let is_a_pair_of_vectors = factors.len() == 2 && factors[1].operator == Times::Cross;
        let can_move =
            |factor: &Factor| matches!(factor.value, Value::Matrix(..) | Value::Quaternion(..)) || is_a_pair_of_vectors;
        let places: Vec<_> =
            (0..factors.len()).filter(|&at| can_move(&factors[at]) && factors[at].operator != Times::Divide).collect();
        let mut swap = |a: usize, b: usize| {
            (factors[a].value, factors[b].value) = (factors[b].value.clone(), factors[a].value.clone())
        };
        if self.variant == 0 && places.len() > 1 && self.strikes() {
            places.iter().zip(places.iter().rev()).take(places.len() / 2).for_each(|(a, b)| swap(*a, *b));
        } else if self.variant == 1 && places.len() > 2 {
            places.windows(2).filter(|_| self.strikes()).for_each(|pair| swap(pair[0], pair[1]));
        }
    }

    /// The role that a slip gives a direction or a normal instead of its own.
    fn mistaken_role(&self, role: &VectorRole) -> Option<VectorRole> {
        match (self.mistake, role.motion(), self.variant) {
            (Mistake::Direction, Motion::Direction, 0) | (Mistake::NormalMatrix, Motion::Normal, 1) => {
                Some(VectorRole::POINT)
            }
            (Mistake::NormalMatrix, Motion::Normal, 0) => Some(VectorRole::Direction),
            _ => None,
        }
    }
}

impl Rewrite for Slip {
    fn factors(&self, factors: &mut [Factor]) {
        if self.mistake == Mistake::Order {
            return self.reorder(factors);
        }
        // Turning over both a product and its factors only reverses their order, which is another mistake.
        let would_cancel = matches!(self.mistake, Mistake::Transposed | Mistake::Inverse)
            && self.only.is_none()
            && self.chances.get() > 0;
        for Factor { value, .. } in factors {
            let changed = match &*value {
                Value::Vector(vector, _)
                    if self.mistake == Mistake::Direction && vector.len() == 4 && vector[3].is_zero() =>
                {
                    Some(Value::Vector(head(vector, 3), VectorRole::POINT))
                }
                Value::Vector(vector, role) => self.mistaken_role(role).map(|role| Value::Vector(vector.clone(), role)),
                Value::Matrix(..) | Value::Quaternion(..)
                    if self.variant == 0 && matches!(self.mistake, Mistake::Transposed | Mistake::Inverse) =>
                {
                    in_results::variants(self.mistake, value).pop()
                }
                _ => None,
            };
            *value = changed.filter(|_| self.strikes() && !would_cancel).unwrap_or_else(|| value.clone());
        }
    }

    fn call(&self, call: &mut Call) -> Result<Value> {
        in_calls::slipped(self, call)
    }
}

fn reproduces(answer: &Answer, slipped: &Value) -> bool {
    slipped.fault().is_none()
        && answer.graded_against(slipped).is_ok_and(|(_, grading)| grading.verdict == Verdict::Correct)
}

fn slips_in_the_working(mistake: Mistake, origin: &Origin, answer: &Answer) -> bool {
    (0..in_calls::VARIANTS).any(|variant| {
        let tried = |only: Option<usize>| {
            budget::renew_exact();
            let slip = Slip { mistake, variant, only, chances: Cell::new(0) };
            let result = origin.value(Some(&slip));
            (slip.chances.get() > 0 && result.is_ok_and(|slipped| reproduces(answer, &slipped)), slip.chances.get())
        };
        let (everywhere, chances) = tried(None);
        everywhere || (chances > 1 && (0..chances.min(MOST_PLACES)).any(|only| tried(Some(only)).0))
    })
}

pub(super) fn diagnose(
    truth: &Value,
    origin: Option<&Origin>,
    answer: &Answer,
    current: &Convention,
    verdict: Verdict,
) -> Vec<Diagnosis> {
    let diagnosis = |mistake: Mistake| {
        if mistake == Mistake::Convention {
            return in_conventions::advice(truth, origin?, answer, current).map(|advice| Diagnosis { mistake, advice });
        }
        if mistake == Mistake::Order
            && let Some(advice) = origin.and_then(|origin| in_sequences::advice(origin, answer))
        {
            return Some(Diagnosis { mistake, advice });
        }
        let fits = in_results::variants(mistake, truth).iter().any(|slipped| reproduces(answer, slipped))
            || origin.is_some_and(|origin| slips_in_the_working(mistake, origin, answer));
        fits.then(|| Diagnosis {
            mistake,
            advice: mistake.advice(origin.and_then(Origin::outermost_function), current),
        })
    };
    // Digits that are merely short are not worth a long search, except where a slip lands that near.
    let is_worth_trying = |mistake: &Mistake| {
        truth.cost() <= LARGEST_DIAGNOSED
            && (verdict == Verdict::Wrong
                || matches!(mistake, Mistake::Lerp | Mistake::WindowDepth | Mistake::Convention))
    };
    let mut found: Vec<_> =
        Mistake::ALL.into_iter().filter(is_worth_trying).filter_map(diagnosis).take(MOST_NAMED).collect();
    // Another course's NDC z is this course's window depth, which is the nearer explanation.
    if found.iter().any(|diagnosis| diagnosis.mistake == Mistake::WindowDepth) {
        found.retain(|diagnosis| diagnosis.mistake != Mistake::Convention);
    }
    found
}
