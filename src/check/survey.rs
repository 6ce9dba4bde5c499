//! Every call behind a question, through its variables, each with its own working.

use super::question::{Place, Question, Replacements, Sheet};
use crate::error::Result;
use crate::eval::call::Call;
use crate::eval::library::Function;
use crate::eval::rewrite::{Product, Site};
use crate::eval::{Origin, Rewrite, Settings, Value};
use crate::number::{Literal, Num};
use crate::syntax::tree::Times;
use crate::working::{Deviation, Named, Quantity, Work};
use std::cell::RefCell;

/// Only this many workings are kept, besides the question's own.
const MOST_PARTS: usize = 32;

pub enum Part {
    Sheet(Sheet),
    /// Matrices that are multiplied.
    Chain(Vec<Quantity>),
}

#[derive(Default)]
pub struct Survey {
    pub result: Option<Value>,
    pub calls: Vec<(Site, &'static Function)>,
    /// Each call's arguments, with the names of their parameters.
    pub arguments: Vec<(&'static [&'static str], Value)>,
    /// With how many factors each has.
    pub products: Vec<(Site, usize)>,
    /// In the order they are worked, so that the question's own is last.
    pub parts: Vec<Part>,
}

impl Survey {
    /// The question's own working first.
    pub fn sheets(&self) -> impl Iterator<Item = &Sheet> {
        self.parts.iter().rev().filter_map(|part| if let Part::Sheet(sheet) = part { Some(sheet) } else { None })
    }

    pub fn sheet(&self, site: Option<Site>) -> Option<&Sheet> {
        self.sheets().find(|sheet| sheet.site == site)
    }

    pub fn named(&self, place: &Place) -> Option<&Named> {
        self.sheet(place.site)?.get(&place.key)
    }

    pub fn function_at(&self, site: Site) -> Option<&'static str> {
        self.calls.iter().find(|call| call.0 == site).map(|call| call.1.name())
    }
}

/// Works a question by its method, with each call's own changes, and with any other rewrite inside that.
pub struct Reworking<'a> {
    pub question: Question<'a>,
    pub inner: Option<&'a dyn Rewrite>,
    pub replacements: Replacements,
    pub deviation: Option<(Option<Site>, Deviation)>,
    pub keeps_everything: bool,
    pub found: RefCell<Survey>,
}

impl<'a> Reworking<'a> {
    pub fn new(question: Question<'a>, inner: Option<&'a dyn Rewrite>, mut replacements: Replacements) -> Self {
        replacements.splice(0..0, question.settled.iter().cloned());
        Self { question, inner, replacements, deviation: None, keeps_everything: false, found: RefCell::default() }
    }

    /// The calls that it changes or reads.
    fn sites(&self) -> impl Iterator<Item = Site> {
        let places = self.replacements.iter().map(|replaced| &replaced.0).chain(self.question.line);
        let deviating = self.deviation.as_ref().and_then(|deviation| deviation.0);
        places.filter_map(|place| place.site).chain(deviating).chain(self.question.method.map(|method| method.site))
    }

    pub fn as_a_rewrite(&self) -> Option<&dyn Rewrite> {
        if self.keeps_everything || self.sites().next().is_some() { Some(self) } else { self.inner }
    }

    /// A working for one call, if it needs one of its own.
    pub fn work_at(&self, site: Option<Site>) -> Option<Work> {
        let own = self.replacements.iter().filter(|(place, _)| place.site == site);
        let own: Vec<_> = own.map(|(place, value)| (place.key.clone(), value.clone())).collect();
        let deviation = self.deviation.as_ref().filter(|deviation| deviation.0 == site).map(|own| own.1.clone());
        let has_room = site.is_none() || self.found.borrow().parts.len() < MOST_PARTS;
        let is_read = (self.keeps_everything && has_room) || self.question.line.is_some_and(|place| place.site == site);
        (is_read || !own.is_empty() || deviation.is_some()).then(|| {
            let work = Work::unseen().replacing(own).deviating(deviation);
            if is_read { work.keeping_names() } else { work }
        })
    }

    fn run(&self, call: &mut Call) -> Result<Value> {
        match self.inner {
            Some(inner) => inner.call(call),
            None => call.run(),
        }
    }
}

impl Rewrite for Reworking<'_> {
    fn reaches(&self, origin: &Origin) -> bool {
        self.keeps_everything
            || self.inner.is_some_and(|inner| inner.reaches(origin))
            || self.sites().any(|site| site.is_behind(origin))
    }

    fn settings(&self, settings: &Settings) -> Option<Settings> {
        self.inner?.settings(settings)
    }

    fn number(&self, typed: &Literal) -> Option<Num> {
        self.inner?.number(typed)
    }

    fn value(&self, value: &Value) -> Option<Value> {
        self.inner?.value(value)
    }

    fn product(&self, product: Product) {
        let mut found = self.found.borrow_mut();
        if self.keeps_everything && found.products.iter().all(|known| known.0 != product.site) {
            found.products.push((product.site, product.factors.len()));
            let factors = product.factors.iter().take_while(|factor| factor.operator != Times::Divide);
            let chain: Vec<_> = factors.map_while(|factor| Some(factor.value.as_matrix()?.clone().into())).collect();
            if chain.len() > 1 && found.parts.len() < MOST_PARTS {
                found.parts.push(Part::Chain(chain));
            }
        }
        drop(found);
        if let Some(inner) = self.inner {
            inner.product(product);
        }
    }

    fn call(&self, call: &mut Call) -> Result<Value> {
        let site = Some(call.site);
        if let Some(method) = self.question.method.filter(|method| method.site == call.site) {
            call.args.set("method", method.name);
        }
        let mut found = self.found.borrow_mut();
        if self.keeps_everything && found.calls.iter().all(|known| known.0 != call.site) {
            found.calls.push((call.site, call.args.function));
            let whole = call.args.all.iter().filter(|argument| argument.factors.len() < 2);
            found.arguments.extend(whole.map(|argument| (argument.parameter.names, argument.value.clone())));
        }
        // A variable's call may turn out to be the question's own.
        if call.work.is_watched() {
            found.parts.retain(|part| !matches!(part, Part::Sheet(sheet) if sheet.site == site));
        }
        drop(found);
        let Some(mut work) = self.work_at(site).filter(|_| !call.work.is_watched()) else { return self.run(call) };
        std::mem::swap(call.work, &mut work);
        let result = self.run(call);
        std::mem::swap(call.work, &mut work);
        let mut found = self.found.borrow_mut();
        if !work.names.is_empty() && found.parts.len() < MOST_PARTS && found.sheet(site).is_none() {
            found.parts.push(Part::Sheet(Sheet::of(site, work)));
        }
        result
    }
}
