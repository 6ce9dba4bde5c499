//! What was asked, in a form that can be worked again with changes.

use super::survey::{Part, Reworking, Survey};
use crate::eval::rewrite::Site;
use crate::eval::{Origin, Rewrite, Value, why};
use crate::number::budget;
use crate::working::{Deviation, Expression, Named, Quantity, Ruling, Work};

/// A name in the question's own working, or in that of a call behind it.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub site: Option<Site>,
    pub key: String,
}

pub type Replacements = Vec<(Place, Quantity)>;

/// Another method for one call.
#[derive(Clone, Copy, PartialEq)]
pub struct Method {
    pub site: Site,
    pub name: &'static str,
}

#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub origin: &'a Origin,
    pub method: Option<Method>,
    /// A name of its working, if that is what is being judged and not its result.
    pub line: Option<&'a Place>,
    /// Names that keep these values whatever else is changed, as the student is known to have them.
    pub settled: &'a [(Place, Quantity)],
}

/// The named quantities of one working, in the order of the calculation.
#[derive(Default)]
pub struct Sheet {
    /// The call that it is of, unless it is the question's own.
    pub site: Option<Site>,
    pub names: Vec<Named>,
    pub rulings: Vec<Ruling>,
}

impl Sheet {
    pub fn of(site: Option<Site>, work: Work) -> Self {
        Self { site, names: work.names, rulings: work.rulings }
    }

    /// Each quantity once, under the name that it was defined by.
    pub fn definitions(&self) -> impl Iterator<Item = &Named> {
        let mut seen = std::collections::HashSet::new();
        self.names.iter().filter(move |named| seen.insert(named.expression.address()))
    }

    pub fn place(&self, named: &Named) -> Place {
        Place { site: self.site, key: named.key.clone() }
    }

    pub fn get(&self, key: &str) -> Option<&Named> {
        self.names.iter().find(|named| named.key == key)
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
        Self { origin, method: None, line: None, settled: &[] }
    }

    fn run(&self, reworking: Reworking) -> Survey {
        budget::renew_exact();
        let mut work = reworking.work_at(None).unwrap_or_default();
        let result = may_go_on().then(|| self.origin.redo(reworking.as_a_rewrite(), &mut work).ok()).flatten();
        let mut survey = reworking.found.into_inner();
        survey.parts.push(Part::Sheet(Sheet::of(None, work)));
        let value = self.line.map_or(result, |place| value_of(&survey.named(place)?.expression));
        Survey { result: value.filter(|value| value.fault().is_none()), ..survey }
    }

    /// The result, if the working gets that far, and every working on the way.
    pub fn surveyed(&self, replacements: Replacements) -> Survey {
        self.run(Reworking { keeps_everything: true, ..Reworking::new(*self, None, replacements) })
    }

    pub fn redone(&self, rewrite: Option<&dyn Rewrite>, replacements: Replacements) -> Option<Value> {
        self.run(Reworking::new(*self, rewrite, replacements)).result
    }

    pub fn deviating(&self, site: Option<Site>, deviation: Deviation) -> Option<Value> {
        self.run(Reworking { deviation: Some((site, deviation)), ..Reworking::new(*self, None, vec![]) }).result
    }

    /// The named quantity that it asks for, or asks for some entries of.
    pub fn subject(&self, survey: &Survey) -> Option<why::Found> {
        match self.line {
            Some(place) => Some(why::Found::whole(survey.named(place)?.expression.clone())),
            None => why::find(self.origin, &self.origin.formula()?.expr),
        }
    }
}
