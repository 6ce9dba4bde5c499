//! `why`: one quantity, and everything it is made from, down to plain arithmetic.

use super::expression::{Expression, Op};
use super::line::{Line, Shown, say};
use super::quantity::Quantity;
use super::showing::{formula_row, formula_table, in_letters};
use super::step::{MOST_ROWS, Step};

/// A number that a formula refers to: a name, or one entry of one.
#[derive(Clone)]
struct Source {
    name: Expression,
    at: usize,
}

fn value_of(expression: &Expression) -> Line {
    expression.value().map(Shown::line).unwrap_or_default()
}

impl Source {
    fn of(leaf: &Expression) -> Option<Self> {
        match (leaf.op(), leaf.operands()) {
            (Op::Entry(at), [name]) => Some(Self { name: name.clone(), at: *at }),
            (Op::Name(..), _) => Some(Self { name: leaf.clone(), at: 0 }),
            _ => None,
        }
    }

    fn formula(&self) -> Option<Expression> {
        Some(self.name.formula()?.entry(self.at).opened())
    }

    fn row(&self) -> Option<Vec<Line>> {
        let has_entries = self.name.value().is_some_and(Quantity::has_entries);
        let part =
            if has_entries { Expression::new(Op::Entry(self.at), vec![self.name.clone()]) } else { self.name.clone() };
        Some(formula_row(in_letters(&part), &self.formula()?, value_of(&part)))
    }
}

#[derive(Default)]
struct Ingredients {
    worked: Vec<Source>,
    givens: Vec<Expression>,
}

impl Ingredients {
    fn gather(&mut self, formula: &Expression) {
        if !formula.is_leaf() {
            return formula.operands().iter().for_each(|operand| self.gather(operand));
        }
        let Some(source) = Source::of(formula) else { return };
        let is_it = |given: &Expression| {
            given.name() == source.name.name()
                && given.value().zip(source.name.value()).is_some_and(|(a, b)| a.is_same_as(b))
        };
        let is_known = self.worked.iter().any(|known| known.name.is(&source.name) && known.at == source.at);
        if is_known || self.worked.len() > MOST_ROWS {
            return;
        }
        match source.formula() {
            Some(own) => {
                self.worked.push(source);
                self.gather(&own);
            }
            None if self.givens.iter().any(is_it) => {}
            None => self.givens.push(source.name),
        }
    }
}

/// Explains these entries of a named quantity. `subject` is what the headings call them.
pub fn explain(subject: &str, name: &Expression, places: &[usize]) -> Vec<Step> {
    let Some(formula) = name.formula() else {
        return vec![Step::new(format!("{subject} has no working to open: it was typed, or its history was not kept"))];
    };
    let is_worked = |at: &usize| places.len() == 1 || *formula.entry(*at).op() != Op::Constant;
    let places: Vec<_> = places.iter().copied().filter(is_worked).collect();
    let mut ingredients = Ingredients::default();
    for at in &places {
        ingredients.gather(&formula.entry(*at).opened());
    }
    let Ingredients { mut worked, mut givens } = ingredients;
    worked.sort_by_cached_key(|source| (source.name.depth(), source.name.name().map(String::from), source.at));
    givens.sort_by_cached_key(|given| given.name().map(String::from));
    let is_taken =
        givens.iter().chain(worked.iter().map(|source| &source.name)).any(|other| other.name() == name.name());
    let name = if is_taken { name.renamed("result") } else { name.clone() };

    let stated = givens.iter().map(|given| say!("{} = {}", in_letters(given), value_of(given)));
    let given = (!givens.is_empty()).then(|| say!("from: {}", Line::join(stated, ",  ")));
    let rows = worked.into_iter().chain(places.iter().map(|at| Source { name: name.clone(), at: *at }));
    let step = Step::new(format!("Why {subject}")).lines(given);
    vec![match places.is_empty() {
        true => step.line("Every entry is a constant of the formula."),
        false => step.table(formula_table("name").rows(rows.filter_map(|source| source.row()))),
    }]
}
