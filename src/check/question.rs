//! What was asked, in a form that can be worked again with changes.

use crate::eval::scope::field_name;
use crate::eval::{Origin, Rewrite, Value, why};
use crate::number::budget;
use crate::working::{Expression, Named, Quantity, Work};

pub type Replacements = Vec<(String, Quantity)>;

#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub origin: &'a Origin,
    /// A name of its working, if that is what is being judged and not its result.
    pub line: Option<&'a str>,
    /// Names that keep these values whatever else is changed, as the student is known to have them.
    pub settled: &'a [(String, Quantity)],
}

/// The named quantities of one working, in the order of the calculation.
#[derive(Default)]
pub struct Sheet(pub Vec<Named>);

impl Sheet {
    /// Each quantity once, under the name that it was defined by.
    pub fn definitions(&self) -> impl Iterator<Item = &Named> {
        let is_first = |(at, named): &(usize, &Named)| {
            !self.0[..*at].iter().any(|earlier| earlier.expression.is(&named.expression))
        };
        self.0.iter().enumerate().filter(is_first).map(|(_, named)| named)
    }

    /// The definition behind a name as it is typed, with its place in the calculation.
    pub fn find(&self, typed: &str) -> Option<(usize, &Named)> {
        let by = |same: fn(&str, &str) -> bool| self.0.iter().find(|named| same(&field_name(&named.key), typed));
        let found = by(|a, b| a == b).or_else(|| by(str::eq_ignore_ascii_case));
        let found =
            found.or_else(|| self.0.iter().find(|named| named.aliases().any(|alias| field_name(alias) == typed)))?;
        self.definitions().enumerate().find(|(_, named)| named.expression.is(&found.expression))
    }

    pub fn value(&self, key: &str) -> Option<Value> {
        value_of(&self.0.iter().find(|named| named.key == key)?.expression)
    }
}

pub fn value_of(name: &Expression) -> Option<Value> {
    Some(Value::of_nature(name.value()?.clone(), name.nature()))
}

/// Whether there is still time to try things.
pub fn may_go_on() -> bool {
    budget::count_operations(0) && !budget::interrupted()
}

impl<'a> Question<'a> {
    pub fn whole(origin: &'a Origin) -> Self {
        Self { origin, line: None, settled: &[] }
    }

    fn work(&self, replacements: Replacements) -> Work {
        Work::unseen().replacing([self.settled, &replacements].concat())
    }

    /// The result, if the working gets that far, and the names on the way.
    pub fn worked(&self, rewrite: Option<&dyn Rewrite>, replacements: Replacements) -> (Option<Value>, Sheet) {
        self.run(rewrite, self.work(replacements).keeping_names())
    }

    fn run(&self, rewrite: Option<&dyn Rewrite>, mut work: Work) -> (Option<Value>, Sheet) {
        budget::renew_exact();
        let result = may_go_on().then(|| self.origin.redo(rewrite, &mut work).ok()).flatten();
        let sheet = Sheet(work.names);
        let value = self.line.map_or(result, |key| sheet.value(key));
        (value.filter(|value| value.fault().is_none()), sheet)
    }

    pub fn redone(&self, rewrite: Option<&dyn Rewrite>, replacements: Replacements) -> Option<Value> {
        let work = self.work(replacements);
        self.run(rewrite, if self.line.is_some() { work.keeping_names() } else { work }).0
    }

    /// The named quantity that it asks for, or asks for some entries of.
    pub fn subject(&self, sheet: &Sheet) -> Option<why::Found> {
        match self.line {
            Some(key) => Some(why::Found::whole(sheet.0.iter().find(|named| named.key == key)?.expression.clone())),
            None => why::find(self.origin, &self.origin.formula()?.expr),
        }
    }
}
