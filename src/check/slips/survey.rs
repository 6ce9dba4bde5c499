//! Every call behind a question, through its variables, each with its own working.

use crate::check::question::{Question, Sheet};
use crate::error::Result;
use crate::eval::call::Call;
use crate::eval::library::Function;
use crate::eval::rewrite::{Product, Site};
use crate::eval::{Origin, Rewrite, Value};
use crate::working::{Quantity, Work};
use std::cell::RefCell;

/// Only this many workings are kept.
const MOST_SHEETS: usize = 24;

pub struct Survey<'a> {
    question: Question<'a>,
    own: &'a Sheet,
    pub calls: Vec<(Site, &'static Function)>,
    /// With how many factors each has.
    pub products: Vec<(Site, usize)>,
    others: Vec<(Site, Sheet)>,
}

#[derive(Default)]
struct Surveyor {
    calls: RefCell<Vec<(Site, &'static Function)>>,
    products: RefCell<Vec<(Site, usize)>>,
    sheets: RefCell<Vec<(Site, Sheet)>>,
}

/// Runs a call as if it were the outermost, with a working of its own.
fn run_with(call: &mut Call, mut work: Work) -> (Result<Value>, Work) {
    std::mem::swap(call.work, &mut work);
    let result = call.run();
    std::mem::swap(call.work, &mut work);
    (result, work)
}

impl Rewrite for Surveyor {
    fn product(&self, product: Product) {
        let mut products = self.products.borrow_mut();
        if products.iter().all(|known| known.0 != product.site) {
            products.push((product.site, product.factors.len()));
        }
    }

    fn call(&self, call: &mut Call) -> Result<Value> {
        let is_new = self.calls.borrow().iter().all(|known| known.0 != call.site);
        if is_new {
            self.calls.borrow_mut().push((call.site, call.args.function));
        }
        // The question's own working is known already.
        if !is_new || call.work.is_watched() || self.sheets.borrow().len() == MOST_SHEETS {
            return call.run();
        }
        let (result, work) = run_with(call, Work::unseen().keeping_names());
        self.sheets.borrow_mut().extend((!work.names.is_empty()).then_some((call.site, Sheet(work.names))));
        result
    }
}

/// Another value for one name in one call.
struct Replacing<'a> {
    site: Site,
    key: &'a str,
    value: Quantity,
}

impl Rewrite for Replacing<'_> {
    fn reaches(&self, origin: &Origin) -> bool {
        self.site.is_behind(origin)
    }

    fn call(&self, call: &mut Call) -> Result<Value> {
        match call.site == self.site {
            true => run_with(call, Work::unseen().replacing(vec![(self.key.into(), self.value.clone())])).0,
            false => call.run(),
        }
    }
}

impl<'a> Survey<'a> {
    pub fn of(question: Question<'a>, own: &'a Sheet) -> Self {
        let surveyor = Surveyor::default();
        question.worked(Some(&surveyor), vec![]);
        let Surveyor { calls, products, sheets } = surveyor;
        Self { question, own, calls: calls.into_inner(), products: products.into_inner(), others: sheets.into_inner() }
    }

    /// The question's own working, which has no site, and then those behind it.
    pub fn sheets(&self) -> impl Iterator<Item = (Option<Site>, &Sheet)> {
        [(None, self.own)].into_iter().chain(self.others.iter().map(|(site, sheet)| (Some(*site), sheet)))
    }

    pub fn function_at(&self, site: Site) -> Option<&'static str> {
        self.calls.iter().find(|call| call.0 == site).map(|call| call.1.name())
    }

    /// The question's value with one name in one of the sheets replaced.
    pub fn replacing(&self, site: Option<Site>, key: &str, value: Quantity) -> Option<Value> {
        match site {
            None => self.question.redone(None, vec![(key.into(), value)]),
            Some(site) => self.question.redone(Some(&Replacing { site, key, value }), vec![]),
        }
    }
}
