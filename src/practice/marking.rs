//! An answer's verdict in the form that was asked for, and the marks that it earns.

use super::Question;
use crate::check::{Judgement, Marker, Verdict, WrongAnswers};
use crate::error::Result;
use crate::eval::role::{MatrixRole, QuaternionRole, VectorRole};

use crate::eval::{State, Value};
use crate::number::Num;
use crate::syntax::Reply;
use crate::working::{Shown, Work};

/// What `form=` demands of an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Cartesian,
    Homogeneous,
    Unit,
    Exact,
    /// This one demands less: any length will do.
    Direction,
}

impl Form {
    pub const NAMED: [(&str, Self); 5] = [
        ("cartesian", Self::Cartesian),
        ("homogeneous", Self::Homogeneous),
        ("unit", Self::Unit),
        ("exact", Self::Exact),
        ("direction", Self::Direction),
    ];

    pub fn demand(self) -> &'static str {
        match self {
            Self::Cartesian => "give it after the divide by w",
            Self::Homogeneous => "give it with its own w, before the divide",
            Self::Unit => "give it at unit length",
            Self::Exact => "give it exactly, with no rounding",
            Self::Direction => "any length will do",
        }
    }

    /// The value with only the other readings that this form allows.
    fn narrowed(self, truth: &Value) -> Value {
        match (self, truth) {
            (Self::Exact, _) => truth.clone(),
            (Self::Direction, Value::Vector(vector, _)) => Value::Vector(vector.clone(), VectorRole::Normal),
            (Self::Unit, Value::Quaternion(..)) | (_, Value::Vector(_, VectorRole::UnitNormal)) => truth.clone(),
            (_, Value::Vector(vector, _)) => Value::plain_vector(vector.clone()),
            (_, Value::Matrix(matrix, _)) => Value::Matrix(matrix.clone(), MatrixRole::Plain),
            (_, Value::Quaternion(quaternion, _)) => Value::Quaternion(quaternion.clone(), QuaternionRole::Number),
            (_, Value::List(items, role)) => Value::list_of(*role, items.iter().map(|item| self.narrowed(item))),
            _ => truth.clone(),
        }
    }
}

/// How a question went.
#[derive(Clone)]
pub struct Marked {
    pub outcome: &'static str,
    pub judgement: Option<Judgement>,
    pub earned: Num,
}

impl Marked {
    pub fn without_an_answer(outcome: &'static str) -> Self {
        Self { outcome, judgement: None, earned: 0.into() }
    }

    /// Whether nothing is left to mend in this question itself.
    pub fn is_right(&self) -> bool {
        matches!(self.outcome, "correct" | FOLLOWS)
    }
}

fn has_three_entries(answer: &std::rc::Rc<crate::syntax::tree::Formula>, state: &State) -> bool {
    state
        .evaluate(answer, &mut Work::unseen())
        .is_ok_and(|answer| answer.value.as_vector().is_some_and(|vector| vector.0.len() == 3))
}

const FOLLOWS: &str = "follows";

impl Question {
    /// `line` is what later answers know this one by, if they carry its error.
    pub fn mark(
        &self,
        reply: &Reply,
        state: &State,
        line: usize,
        earlier: &mut WrongAnswers,
        work: &mut Work,
    ) -> Result<Marked> {
        let reply = &Reply { tolerance: reply.tolerance.clone().or(self.tolerance.clone()), ..reply.clone() };
        let vet = &|answer: &_| self.require_own_work(answer);
        let loosened = self.form.filter(|form| *form == Form::Direction).map(|form| form.narrowed(&self.truth));
        let truth = loosened.as_ref().unwrap_or(&self.truth);
        let mut judgement =
            Marker { state, truth, origin: self.origin.as_deref(), vet, line, earlier }.judge(reply, work)?;
        if let Some(form) =
            self.form.filter(|_| judgement.verdict != Verdict::Wrong && reply.answer.is_some() && loosened.is_none())
        {
            let no_leeway = (form == Form::Exact).then(|| crate::syntax::parse_placeholder("0", state)).transpose()?;
            let alone =
                Reply { lines: vec![], tolerance: no_leeway.or(reply.tolerance.clone()), answer: reply.answer.clone() };
            let narrowed = match truth {
                // The point in space is as fair as the point in the picture.
                Value::Vector(point, VectorRole::Vanishing(z))
                    if reply.answer.as_ref().is_some_and(|answer| has_three_entries(answer, state)) =>
                {
                    Value::plain_vector(crate::number::linear::with_w(point, z))
                }
                _ => form.narrowed(truth),
            };
            let verdict = |truth: &Value, reply: &Reply| {
                let marker = Marker { state, truth, origin: None, vet, line, earlier: &mut WrongAnswers::default() };
                marker.judge(reply, &mut Work::unseen()).map_or(Verdict::Wrong, |judged| judged.verdict)
            };
            let freely = verdict(truth, &Reply { lines: vec![], ..reply.clone() });
            if verdict(&narrowed, &alone) < if form == Form::Exact { judgement.verdict } else { freely } {
                judgement = Judgement {
                    advice: vec![format!("That is not the form asked for: {}.", form.demand()).line()],
                    ..Verdict::Wrong.into()
                };
            }
        }
        let follows = judgement.carried_from.is_some() && self.part.is_some() && reply.lines.is_empty();
        let outcome = match judgement.verdict {
            _ if follows => FOLLOWS,
            Verdict::Correct if judgement.ends_on_the_answer && self.form.is_none() => "correct",
            _ if reply.answer.is_none() => "unfinished",
            verdict => verdict.name(),
        };
        let share = if matches!(outcome, "correct" | FOLLOWS) {
            Num::from(1)
        } else {
            Num::ratio(self.quarters(&judgement, reply) as i32, 4)
        };
        Ok(Marked { outcome, earned: share * Num::count(self.marks), judgement: Some(judgement) })
    }

    /// The quarters of its marks that an answer earns when it is not right.
    fn quarters(&self, judgement: &Judgement, reply: &Reply) -> usize {
        let has_one_slip = matches!(self.truth, Value::Matrix(..)) && judgement.wrong_entries.len() == 1;
        let for_the_answer =
            if reply.answer.is_some() && (judgement.verdict == Verdict::Close || has_one_slip) { 2 } else { 0 };
        judgement.working.iter().filter(|line| line.earns).count().min(3).max(for_the_answer)
    }
}
