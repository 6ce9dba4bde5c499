//! Working a calculation as a student might have: with a test gone the other way, or with a rule misremembered.

use super::expression::{Expression, Op};
use super::meaning::Meaning;
use super::quantity::Quantity;
use super::{Depth, Work};
use std::rc::Rc;

/// A test that a method makes on its way, with what to tell someone who got it wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rule {
    /// For someone who went on although it fails.
    pub if_ignored: &'static str,
    /// For someone who acted as if it failed, if anyone does.
    pub if_imagined: Option<&'static str>,
}

/// How one test came out.
#[derive(Clone, Copy, Debug)]
pub struct Ruling {
    pub rule: Rule,
    pub holds: bool,
}

#[derive(Clone, Debug)]
pub enum Deviation {
    /// The test with this number goes the other way.
    Overruled(usize),
    /// This test is never made.
    Untested(Rule),
    /// Every quantity of this meaning whose formula is built like the model has the changed one.
    Habit { meaning: Meaning, model: Expression, changed: Expression },
}

impl Work {
    pub fn deviating(self, deviation: Option<Deviation>) -> Self {
        Self { keeps_names: self.keeps_names || deviation.is_some(), deviation: deviation.map(Rc::new), ..self }
    }

    /// Whether to go on as for a test that holds.
    pub fn passes(&mut self, rule: Rule, holds: bool) -> bool {
        if !self.keeps_names || self.depth != Depth::Outermost {
            return holds;
        }
        self.rulings.push(Ruling { rule, holds });
        match self.deviation.as_deref() {
            Some(Deviation::Overruled(at)) => holds != (at + 1 == self.rulings.len()),
            Some(Deviation::Untested(untested)) => holds || *untested == rule,
            _ => holds,
        }
    }

    /// What a habit makes of a formula, if it applies to it.
    pub(super) fn by_habit(&self, of: Meaning, formula: &Expression) -> Option<Quantity> {
        let Deviation::Habit { meaning, model, changed } = self.deviation.as_deref()? else { return None };
        let mut pairs = Vec::new();
        let applies = *meaning == of && self.depth == Depth::Outermost && pair(model, formula, &mut pairs);
        applies.then(|| carried_over(changed, &pairs).value().cloned())?
    }
}

impl Expression {
    /// Whether the two formulas differ only in their symbols.
    pub fn is_built_like(&self, other: &Self) -> bool {
        pair(self, other, &mut Vec::new())
    }
}

/// Pairs each part of one formula with the part of the other that is in its place.
fn pair(model: &Expression, formula: &Expression, pairs: &mut Vec<(Expression, Expression)>) -> bool {
    let (model, formula) = (model.to_be_changed(), formula.to_be_changed());
    pairs.push((model.clone(), formula.clone()));
    match (model.op(), formula.op()) {
        (Op::Constant, Op::Constant) => model.value().zip(formula.value()).is_some_and(|(a, b)| a.is_same_as(b)),
        (Op::Constant, _) | (_, Op::Constant) => false,
        _ if model.is_leaf() || formula.is_leaf() => model.is_leaf() && formula.is_leaf(),
        (own, other) => {
            let mut operands = model.operands().iter().zip(formula.operands());
            own == other
                && model.operands().len() == formula.operands().len()
                && operands.all(|(a, b)| pair(a, b, pairs))
        }
    }
}

fn carried_over(changed: &Expression, pairs: &[(Expression, Expression)]) -> Expression {
    match pairs.iter().find(|pair| pair.0.is(changed)) {
        Some((_, own)) => own.clone(),
        None if changed.name().is_some() || changed.operands().is_empty() => changed.clone(),
        None => Expression::new(
            changed.op().clone(),
            changed.operands().iter().map(|operand| carried_over(operand, pairs)).collect(),
        ),
    }
}
