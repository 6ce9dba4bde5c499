//! `why`: one quantity, and everything that it is made from.

use super::decision::with_their_numbers;
use super::expression::{Expression, Op};
use super::line::{Line, Shown, cells, say};
use super::quantity::Quantity;
use super::showing::{formula_table, in_letters, value_of, with_numbers};
use super::step::{MOST_ROWS, NAME, Step};

/// A name that a formula refers to: all of it, or one entry.
#[derive(Clone)]
struct Source {
    name: Expression,
    at: Option<usize>,
}

fn has_a_matrix(formula: &Expression) -> bool {
    matches!(formula.value(), Some(Quantity::Matrix(_)))
        || (!formula.is_leaf() && formula.operands().iter().any(has_a_matrix))
}

/// A matrix, or what a matrix makes of a vector, is found one entry at a time. Any other vector takes one line.
fn goes_by_entries(name: &Expression) -> bool {
    let is_put_together = |formula: &Expression| matches!(formula.op(), Op::Tuple | Op::Quaternion | Op::Means);
    name.value().is_some_and(Quantity::has_entries)
        && name
            .formula()
            .is_some_and(|formula| has_a_matrix(formula) || is_put_together(formula) || goes_by_entries(formula))
}

impl Source {
    fn all_of(name: &Expression) -> Vec<Self> {
        match name.value().filter(|_| goes_by_entries(name)) {
            Some(value) => (0..value.count()).map(|at| Self { name: name.clone(), at: Some(at) }).collect(),
            None => vec![Self { name: name.clone(), at: None }],
        }
    }

    fn in_leaf(leaf: &Expression) -> Vec<Self> {
        match (leaf.op(), leaf.operands()) {
            (Op::Entry(at), [name]) if goes_by_entries(name) => vec![Self { name: name.clone(), at: Some(*at) }],
            (Op::Entry(_) | Op::VectorPart, [name]) => Self::in_leaf(name),
            (Op::Name(..), _) => Self::all_of(leaf),
            _ => vec![],
        }
    }

    fn formula(&self) -> Option<Expression> {
        let formula = self.name.formula()?;
        Some(self.at.map_or_else(|| formula.clone(), |at| formula.entry(at).opened().without_zeros()))
    }

    fn shown(&self) -> Expression {
        self.at.map_or_else(|| self.name.clone(), |at| Expression::new(Op::Entry(at), vec![self.name.clone()]))
    }

    /// Whether it only hands on a value that has the same name.
    fn is_handed_on(&self) -> bool {
        self.formula().is_some_and(|formula| match (formula.op(), formula.operands()) {
            (Op::Entry(_), [whole]) => whole.name() == self.name.name(),
            _ => formula.name().is_some() && formula.name() == self.name.name(),
        })
    }

    /// Whether its row would say nothing: it is handed on, or is a constant entry.
    fn is_idle(&self) -> bool {
        self.is_handed_on()
            || (self.at.is_some() && self.formula().is_some_and(|formula| *formula.op() == Op::Constant))
    }

    /// Whether it is an entry that a 1 in a matrix copies.
    fn is_copied(&self) -> bool {
        let is_a_one = |factor: &Expression| factor.number().is_some_and(|value| value.is_one());
        self.at.is_some()
            && self.formula().is_some_and(|formula| {
                matches!((formula.op(), formula.operands()), (Op::Multiply, [left, right]) if is_a_one(left) && right.is_leaf() )
            })
    }

    fn row(&self) -> Option<Vec<Line>> {
        let (formula, shown) = (self.formula()?, self.shown());
        let (formula, numbers) = match formula.operands() {
            [outcome, ..] if *formula.op() == Op::Because => (formula.clone(), outcome.clone()),
            _ => (formula.clone(), formula.without_zeros()),
        };
        let formula =
            if self.name.is_unnamed() && self.at.is_none() { Line::default() } else { in_letters(&formula).line() };
        Some(cells![in_letters(&shown), formula, with_numbers(&numbers), value_of(&shown)])
    }
}

#[derive(Default)]
struct Ingredients {
    worked: Vec<Source>,
    givens: Vec<Expression>,
}

impl Ingredients {
    /// Opens so many `levels` of names, and takes those below as given.
    fn gather(&mut self, formula: &Expression, levels: usize) {
        if !formula.is_leaf() {
            return formula.operands().iter().for_each(|operand| self.gather(operand, levels));
        }
        for source in Source::in_leaf(formula) {
            let is_it = |given: &Expression| {
                given.name() == source.name.name()
                    && given.value().zip(source.name.value()).is_some_and(|(a, b)| a.is_same_as(b))
            };
            let is_known = self.worked.iter().any(|known| known.name.is(&source.name) && known.at == source.at);
            match source.formula() {
                _ if is_known || self.worked.len() > MOST_ROWS => {}
                Some(own) if levels > 0 => {
                    let below = levels - usize::from(!source.is_handed_on() && !source.name.is_unnamed());
                    self.gather(&own, below);
                    self.worked.push(source);
                }
                _ if self.givens.iter().any(is_it) => {}
                _ => self.givens.push(source.name),
            }
        }
    }
}

/// Explains these entries of a named quantity. `subject` is what the heading calls them.
pub fn explain(subject: &str, name: &Expression, places: &[usize]) -> Vec<Step> {
    if name.formula().is_none() {
        return vec![Step::new(format!("{subject} has no working to open: it was typed, or its history was not kept"))];
    }
    let is_whole = name.value().is_some_and(|value| value.count() == places.len());
    let mut asked = match is_whole {
        true => Source::all_of(name),
        false => places.iter().map(|at| Source { name: name.clone(), at: Some(*at) }).collect(),
    };
    let mut ingredients = Ingredients::default();
    // A decision is explained by what it compares, not by the whole calculation before it.
    let decision = name.tests().filter(|tests| is_whole && !tests.is_empty());
    let levels = if decision.is_some() { 1 } else { usize::MAX };
    asked.iter().filter_map(Source::formula).for_each(|formula| ingredients.gather(&formula, levels));
    let Ingredients { mut worked, mut givens } = ingredients;
    worked.retain(|source| !source.is_idle() && !source.is_copied());
    if places.len() > 1 || !worked.is_empty() {
        asked.retain(|source| !source.is_idle());
    }

    givens.sort_by_cached_key(|given| given.name().map(String::from));
    if givens.iter().chain(worked.iter().map(|source| &source.name)).any(|other| other.name() == name.name()) {
        asked.iter_mut().for_each(|source| source.name = name.renamed("result"));
    }

    let title = match name.meaning().words {
        "" => format!("Why {subject}"),
        words => format!("Why {subject}: {}{words}", if is_whole { "" } else { "a part of " }),
    };
    // The rows have the entries that count, so a whole matrix would only be in the way.
    givens.retain(|given| !matches!(given.value(), Some(Quantity::Matrix(_))));
    // In a loop one name has several values, which each row has for itself.
    let all = givens.clone();
    givens.retain(|given| all.iter().filter(|other| other.name() == given.name()).count() == 1);
    let stated = givens.iter().map(|given| say!("{} = {}", in_letters(given), value_of(given)));
    let step = Step::new(title).lines((!givens.is_empty()).then(|| say!("from: {}", Line::join(stated, ",  "))));
    let rows: Vec<_> =
        worked.iter().chain(asked.iter().filter(|_| decision.is_none())).filter_map(Source::row).collect();
    let step = match (rows.is_empty(), decision) {
        (false, _) => step.table(formula_table(NAME).rows(rows)),
        (true, None) => step.line("Every entry is a constant of the formula."),
        (true, Some(_)) => step,
    };
    vec![step.lines(decision.map(|tests| say!("It is decided by {}.", with_their_numbers(tests))))]
}
