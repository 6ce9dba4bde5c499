//! Giving quantities their names.

use super::expression::{Expression, Naming, Op};
use super::quantity::{Kind, Quantity};
use super::term::{Operand, Term};
use super::{Depth, Detail, Work};
use crate::number::Num;

use super::meaning::{Label, Meaning, Symbol};
use crate::number::linear::{Matrix, identity};

/// Past this many names nobody is reading, and a list of 100,000 points must stay quick.
const MOST_NAMES: usize = 2000;

#[derive(Clone, Debug)]
pub struct Named {
    /// Its name in `work`, or another that it has always gone by.
    pub key: String,
    /// Always an `Op::Name`.
    pub expression: Expression,
    /// What books call it, which is found only if no key is spelt so.
    pub other_names: Vec<String>,
}

impl Named {
    /// Its symbol, and then its other names.
    pub fn aliases(&self) -> impl Iterator<Item = &str> {
        let symbol = self.expression.name().filter(|_| !self.expression.is_unnamed());
        symbol.into_iter().chain(self.other_names.iter().map(String::as_str))
    }
}

impl Work {
    pub(super) fn keeps_formulas(&self) -> bool {
        (self.detail == Detail::Steps || self.keeps_names)
            && self.depth != Depth::Inner
            && self.names.len() < MOST_NAMES
    }

    fn list(&mut self, named: Named) {
        if self.depth == Depth::Outermost {
            self.names.retain(|known| known.key != named.key);
            self.names.push(named);
        }
    }

    fn replacement(&self, label: &Label) -> Option<&Quantity> {
        let key = (!self.replacements.is_empty()).then(|| label.key())?;
        self.replacements.iter().find(|replaced| replaced.0 == key).map(|replaced| &replaced.1)
    }

    fn named<T: Kind>(
        &mut self,
        label: Label,
        naming: Naming,
        mut value: T,
        formula: impl FnOnce() -> Option<Expression>,
    ) -> Term<T> {
        let formula = self.keeps_formulas().then(formula).flatten();
        let by_habit = formula.as_ref().and_then(|formula| self.by_habit(label.meaning, formula));
        if self.depth == Depth::Outermost
            && let Some(other) = self.replacement(&label).or(by_habit.as_ref())
            && let Some(other) = T::of(other).filter(|_| other.has_the_shape_of(&value.clone().into()))
        {
            value = other.clone();
        }
        if !self.keeps_formulas() {
            return Term::from(value);
        }
        let (key, quantity) = (label.key(), value.clone().into());
        let (shown, naming) = match (label.symbol, &self.target) {
            (Symbol::Result, Some(target)) if self.depth == Depth::Outermost => (target.clone(), naming),
            (Symbol::Formula | Symbol::Result, _) if naming == Naming::Shown && formula.is_some() => {
                (key.clone(), Naming::Unnamed)
            }
            _ => (self.shown_name(&label, &quantity, formula.is_none()), naming),
        };
        let expression = Expression::new(Op::Name(shown.into(), naming, label.meaning), formula.into_iter().collect())
            .known_to_be(|| quantity);
        if self.depth == Depth::Outermost {
            self.list(Named { key, expression: expression.clone(), other_names: label.other_names() });
        }
        Term { value, expression: Some(expression) }
    }

    /// Something that the question gives.
    pub fn given<'a, T: Kind>(&mut self, label: impl Into<Label<'a>>, value: &T) -> Term<T> {
        self.named(label.into(), Naming::Shown, value.clone(), || None)
    }

    /// A value under a name that is not this working's to give out, such as a variable's.
    pub fn borrowed<T: Kind>(&mut self, name: &str, value: &T) -> Term<T> {
        self.aside(|work| work.given(Meaning::UNKNOWN.called(name).shown_as(name), value))
    }

    /// Names a quantity and shows how it is found.
    pub fn define<'a, T: Kind>(&mut self, label: impl Into<Label<'a>>, formula: Term<T>) -> Term<T> {
        let term = self.define_unshown(label, formula);
        if let Some(named) = term.expression.as_ref().filter(|_| self.wants_steps()) {
            self.show(named);
        }
        term
    }

    /// Names a vector and shows how each entry is found.
    pub fn define_by_entries<'a, T: Kind>(&mut self, label: impl Into<Label<'a>>, formula: Term<T>) -> Term<T> {
        let term = self.define_unshown(label, formula);
        if let Some(named) = term.expression.as_ref().filter(|_| self.wants_steps()) {
            self.show_entries(named);
        }
        term
    }

    /// Names a quantity, for a caller that shows it in its own way or not at all.
    pub fn define_unshown<'a, T: Kind>(&mut self, label: impl Into<Label<'a>>, formula: Term<T>) -> Term<T> {
        let written = self.keeps_formulas().then(|| formula.expression());
        self.named(label.into(), Naming::Shown, formula.value, || written)
    }

    /// Names a quantity in `work` only: later formulas write it out.
    pub fn define_inline<'a, T: Kind>(&mut self, label: impl Into<Label<'a>>, formula: Term<T>) -> Term<T> {
        let written = self.keeps_formulas().then(|| formula.expression());
        self.named(label.into(), Naming::Inline, formula.value, || written)
    }

    /// Another name in `work` for a named term.
    pub fn also<T>(&mut self, key: &str, term: &Term<T>) {
        let is_it = |named: &&Named| term.expression.as_ref().is_some_and(|own| own.is(&named.expression));
        if let Some(named) = self.names.iter().find(is_it).filter(|named| named.key != key).cloned() {
            self.list(Named { key: key.into(), ..named });
        }
    }

    /// The term with the digits of a steadier computation of the same value, if it is inexact and the two agree.
    pub fn steadied<T: Kind>(&self, term: Term<T>, steadier: impl FnOnce() -> Option<T>) -> Term<T> {
        const AGREEING: f64 = 1e-3;
        let ours: Quantity = term.value.clone().into();
        let agrees = |other: &T| {
            let is_near =
                |(a, b): (&Num, &Num)| (a.inexact() - b.inexact()).to_f64().is_some_and(|gap| gap.abs() < AGREEING);
            ours.entries().zip(other.clone().into().entries()).all(is_near)
        };
        let may_gain = self.replacements.is_empty() && self.deviation.is_none() && !ours.entries().all(Num::is_exact);
        match may_gain.then(steadier).flatten().filter(agrees) {
            Some(value) => Term { value, ..term },
            None => term,
        }
    }

    /// Changes the value that `work` gives for each name, and nothing that was shown.
    pub fn restate(&mut self, change: impl Fn(&Quantity) -> Quantity) {
        for Named { expression, .. } in &mut self.names {
            if let Some(value) = expression.value().map(&change) {
                *expression =
                    Expression::new(expression.op().clone(), expression.operands().to_vec()).known_to_be(|| value);
            }
        }
    }

    /// The matrix I.
    pub fn identity(&mut self, size: usize) -> Term<Matrix> {
        self.aside(|work| work.define_unshown(Meaning::UNKNOWN.called("I"), identity(size).into()))
    }
}
