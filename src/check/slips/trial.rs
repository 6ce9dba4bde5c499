//! One way of making one mistake, in some places; and working the question with one or two of those.

use super::in_conventions::Setting;
use super::in_products::ProductSlip;
use crate::error::Result;
use crate::eval::call::Call;
use crate::eval::rewrite::{Product, Site};
use crate::eval::slip::{How, Slip};
use crate::eval::{Mistake, Origin, Rewrite, Settings, Value};
use std::cell::Cell;

#[derive(Clone, Copy)]
pub enum Way {
    /// With which of the slip's ways it takes.
    Call(&'static Slip, usize),
    /// With which factor it starts at; every one in turn if `None`.
    Product(&'static ProductSlip, Option<usize>),
    Settings(Setting),
}

#[derive(Clone)]
pub struct Hypothesis {
    pub way: Way,
    /// Where it is made. A setting is everywhere.
    pub sites: Vec<Site>,
}

impl Hypothesis {
    pub fn mistake(&self) -> Mistake {
        match self.way {
            Way::Call(slip, _) => slip.mistake,
            Way::Product(slip, _) => slip.mistake,
            Way::Settings(_) => Mistake::Convention,
        }
    }
}

pub struct Trial<'a> {
    hypotheses: &'a [&'a Hypothesis],
    /// Whether anything was changed.
    pub struck: Cell<bool>,
}

impl<'a> Trial<'a> {
    pub fn of(hypotheses: &'a [&'a Hypothesis]) -> Self {
        Self { hypotheses, struck: Cell::new(false) }
    }

    fn ways_at(&self, site: Site) -> impl Iterator<Item = Way> {
        self.hypotheses
            .iter()
            .filter(move |hypothesis| hypothesis.sites.contains(&site))
            .map(|hypothesis| hypothesis.way)
    }

    fn setting(&self) -> Option<Setting> {
        self.hypotheses
            .iter()
            .find_map(|hypothesis| if let Way::Settings(setting) = hypothesis.way { Some(setting) } else { None })
    }

    fn note<T>(&self, outcome: Option<T>) -> Option<T> {
        outcome.inspect(|_| self.struck.set(true))
    }
}

impl Rewrite for Trial<'_> {
    fn reaches(&self, origin: &Origin) -> bool {
        self.setting().is_some()
            || self.hypotheses.iter().flat_map(|hypothesis| &hypothesis.sites).any(|site| site.is_behind(origin))
    }

    fn settings(&self, settings: &Settings) -> Option<Settings> {
        self.note(self.setting()).map(|setting| setting.in_place_of(settings))
    }

    fn product(&self, mut product: Product) {
        for way in self.ways_at(product.site) {
            if let Way::Product(slip, only) = way {
                for at in only.map_or(0..product.factors.len(), |at| at..at + 1) {
                    self.note((slip.change)(&mut product, at));
                }
            }
        }
    }

    fn call(&self, call: &mut Call) -> Result<Value> {
        if let Some(setting) = self.setting() {
            setting.adapt(call);
        }
        for way in self.ways_at(call.site) {
            if let Way::Call(Slip { how: How::Arguments(change), .. }, way) = way {
                self.note(change(call, way));
            }
        }
        let mut result = call.run()?;
        for way in self.ways_at(call.site) {
            if let Way::Call(Slip { how: How::Result(other), .. }, way) = way {
                result = self.note(other(call, &result, way)).unwrap_or(result);
            }
        }
        Ok(result)
    }
}
