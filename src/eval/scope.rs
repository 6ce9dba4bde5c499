//! Variables that remember where they came from.
//!
//! A value keeps the formula that made it and the variables as they stood then. Evaluating that
//! again gives the working on demand, and with a `Rewrite` the result of a student's slip.

use super::evaluator::{Evaluated, Evaluator};
use super::products::Factor;
use super::rewrite::{Product, Rewrite, Site};
use super::role::RecordRole;
use super::state::{Settings, State};
use super::value::{Record, Value};
use crate::error::Result;
use crate::geometry::Matrix;
use crate::geometry::products::product;

use crate::syntax::canonical;
use crate::syntax::tree::{Expr, Formula, Kind};
use crate::working::{Detail, Named, Work};
use std::collections::BTreeMap;
use std::rc::Rc;

/// A longer history is forgotten, so that memory stays flat and redoing the work stays quick.
const MOST_STATEMENTS_REMEMBERED: usize = 64;

pub struct Binding {
    pub value: Value,
    pub origin: Option<Rc<Origin>>,
    /// Grows with each assignment, so that the projection set last can be told.
    pub serial: u64,
    /// Whether C declared it, so that `v[0]` and `M[column][row]` count as they do in C.
    pub is_from_c: bool,
    statements: usize,
    has_decimals: bool,
}

type Captured = BTreeMap<String, Rc<Binding>>;

pub enum Origin {
    Formula {
        formula: Rc<Formula>,
        variables: Captured,
        settings: Rc<Settings>,
    },
    /// The named intermediates of a derivation.
    WorkingOf(Rc<Origin>),
    /// One name of a working, such as a register that its statement also sets, and what kind of value that is.
    Named(Rc<Origin>, &'static str, Value),
    /// OpenGL's current matrix, by the calls that made it.
    Product(Vec<(String, Matrix)>),
}

impl Binding {
    pub fn new(value: Value, origin: Option<Rc<Origin>>, serial: u64) -> Self {
        let statements = origin.as_deref().map_or(0, Origin::statements);
        let has_decimals = origin.as_deref().is_some_and(Origin::has_decimals);
        match statements <= MOST_STATEMENTS_REMEMBERED {
            true => Self { value, origin, serial, statements, has_decimals, is_from_c: false },
            false => Self { value, origin: None, serial, statements: 0, has_decimals, is_from_c: false },
        }
    }

    pub fn from_c(value: Value, origin: Option<Rc<Origin>>) -> Rc<Self> {
        Rc::new(Self { is_from_c: true, ..Self::new(value, origin, 0) })
    }

    pub fn is_letter(&self, name: &str) -> bool {
        self.value.as_scalar().and_then(|number| number.as_letter()) == Some(name)
    }
}

impl Origin {
    /// What `outermost_function` calls a product.
    pub const PRODUCT: &str = "*";

    fn statements(&self) -> usize {
        match self {
            Self::Formula { variables, .. } => 1 + variables.values().map(|binding| binding.statements).sum::<usize>(),
            Self::WorkingOf(origin) | Self::Named(origin, ..) => origin.statements(),
            Self::Product(_) => 1,
        }
    }

    /// Whether a decimal was typed in it, or in what it is made from.
    pub fn has_decimals(&self) -> bool {
        match self {
            Self::Formula { formula, variables, .. } => {
                crate::syntax::has_a_decimal(formula.as_typed())
                    || variables.values().any(|binding| binding.has_decimals)
            }
            Self::WorkingOf(origin) | Self::Named(origin, ..) => origin.has_decimals(),
            Self::Product(_) => false,
        }
    }

    pub fn formula(&self) -> Option<&Formula> {
        if let Self::Formula { formula, .. } = self { Some(formula) } else { None }
    }

    /// The function of the formula's outermost call, through variables.
    pub fn outermost_function(&self) -> Option<&'static str> {
        let Self::Formula { formula, settings, .. } = self else { return None };
        match &formula.expr.ungrouped().kind {
            Kind::Call(call) => Some(settings.library.find(&call.name)?.function.name()),
            Kind::Product(_) => Some(Self::PRODUCT),
            Kind::Name(name) => self.variable(name)?.origin.as_ref()?.outermost_function(),
            _ => None,
        }
    }

    /// The origin of a value that this statement stores besides its result, if its working has it under that name.
    pub fn of_name(self: &Rc<Self>, key: &'static str, value: &Value) -> Rc<Self> {
        Rc::new(Self::Named(Rc::clone(self), key, value.clone()))
    }

    /// What `read` makes of this formula, given what it made of each variable's. It never runs inside itself.
    pub fn fold<T>(&self, read: &impl Fn(&Self, &BTreeMap<&str, T>) -> T) -> T {
        let mut earlier = BTreeMap::new();
        if let Self::Formula { variables, .. } = self {
            for (name, binding) in variables {
                earlier.extend(binding.origin.as_ref().map(|origin| (name.as_str(), origin.fold(read))));
            }
        }
        read(self, &earlier)
    }

    /// A variable as it stood when this was evaluated.
    pub fn variable(&self, name: &str) -> Option<&Rc<Binding>> {
        if let Self::Formula { variables, .. } = self { variables.get(name) } else { None }
    }

    /// The origin that a part of this formula would have by itself.
    pub fn of_part(&self, expr: &Expr) -> Option<Self> {
        let Self::Formula { formula, variables, settings } = self else { return None };
        let formula = Rc::new(Formula { text: Rc::clone(&formula.text), expr: expr.clone() });
        Some(Self::Formula { formula, variables: variables.clone(), settings: Rc::clone(settings) })
    }

    /// Evaluates again, through every variable's own origin if there is a rewrite.
    pub fn value(&self, rewrite: Option<&dyn Rewrite>) -> Result<Value> {
        self.redo(rewrite, &mut Work::unseen())
    }

    /// Evaluates again for the working. A bare variable or field gives the working that made it.
    pub fn explained(&self) -> Result<(Value, Work)> {
        let mut work = Work::new(Detail::Steps);
        Ok((self.redo(None, &mut work)?, work))
    }

    pub fn redo(&self, rewrite: Option<&dyn Rewrite>, work: &mut Work) -> Result<Value> {
        match self {
            Self::Formula { formula, variables, settings } => {
                let changed = rewrite.and_then(|rewrite| rewrite.settings(settings));
                let mut scope = Scope::new(Source::Remembered(variables), rewrite);
                // Redoing a variable where it is used would nest its whole history inside this expression, on the stack.
                for (name, binding) in variables {
                    if let Some(origin) = binding.origin.as_ref().filter(|origin| is_reached(origin, rewrite)) {
                        scope.redone.insert(name, origin.value(rewrite));
                    }
                }
                Evaluator::new(&formula.text, changed.as_ref().unwrap_or(settings), &mut scope, work)
                    .statement(&formula.expr)
            }
            Self::WorkingOf(origin) => {
                let is_watched = work.is_watched();
                let mut own = if is_watched { std::mem::take(work) } else { Work::unseen() }.keeping_every_name();
                origin.redo(rewrite, &mut own)?;
                let field = |name: &str, named: &Named| {
                    Some((
                        field_name(name),
                        Value::of_nature(named.expression.value()?.clone(), named.expression.nature()),
                    ))
                };
                let fields = own.names.iter().filter_map(|named| field(&named.key, named)).collect();
                let aliases = by_every_name(&own).filter_map(|(name, named)| field(name, named)).collect();
                let record = Value::Record(Rc::new(Record { role: RecordRole::Plain, fields, aliases }));
                if is_watched {
                    *work = own;
                }
                Ok(record)
            }
            Self::Named(origin, key, like) => {
                let Value::Record(names) = Self::WorkingOf(Rc::clone(origin)).redo(rewrite, work)? else {
                    return Ok(like.clone());
                };
                Ok(names
                    .get(key)
                    .and_then(Value::quantity)
                    .map_or_else(|| like.clone(), |found| like.with_quantity(found)))
            }
            Self::Product(matrices) => {
                let mut factors: Vec<_> =
                    matrices.iter().map(|(_, matrix)| Factor::unwritten(matrix.clone().into())).collect();
                if let Some(rewrite) = rewrite {
                    rewrite.product(Product { site: Site::STACK, factors: &mut factors, is_applied: false });
                }
                let named = matrices
                    .iter()
                    .zip(&factors)
                    .filter_map(|((name, _), factor)| Some((&**name, factor.value.as_matrix()?)));
                Ok(product(&named.collect::<Vec<_>>(), work).into())
            }
        }
    }
}

fn is_reached(origin: &Origin, rewrite: Option<&dyn Rewrite>) -> bool {
    rewrite.is_some_and(|rewrite| rewrite.reaches(origin))
}

/// Each name that finds a quantity when no key does: the symbols on the screen first, and then what books say.
pub fn by_every_name(work: &Work) -> impl Iterator<Item = (&str, &Named)> {
    let symbols = work.every_name().filter_map(|named| Some((named.aliases().next()?, named)));
    let others =
        work.every_name().flat_map(|named| named.aliases().chain([named.key.as_str()]).map(move |name| (name, named)));
    symbols.chain(others)
}

/// How a name of the working is typed after `work.`.
pub fn field_name(key: &str) -> String {
    canonical(key).replace(' ', "_")
}

enum Source<'a> {
    Live(&'a State),
    Remembered(&'a Captured),
}

/// Where one evaluation finds its variables, and what it has touched.
pub struct Scope<'a> {
    source: Source<'a>,
    pub(super) rewrite: Option<&'a dyn Rewrite>,
    captured: Captured,
    /// Under a rewrite, the variables as their own formulas then give them.
    redone: BTreeMap<&'a str, Result<Value>>,
    pub(super) effects: Effects,
}

/// What an evaluation did besides giving a value.
#[derive(Default)]
pub struct Effects {
    /// The register that a bare statement stores its value in.
    pub register: Option<&'static str>,
    /// What else a bare statement stores.
    pub stores: Vec<(&'static str, Value)>,
    pub letters: Vec<String>,
    /// The last rotation that asked to be worked on a point, and not as a matrix.
    pub turn: Option<Rc<crate::geometry::rotation::axis_angle::Turn>>,
    /// Whether points were sent through a transform, which `plot` can then show.
    pub traces_points: bool,
    pub is_random: bool,
    pub uses_convention: bool,
    /// Whether the outermost operation has working of its own.
    pub is_derivation: bool,
}

impl<'a> Scope<'a> {
    fn new(source: Source<'a>, rewrite: Option<&'a dyn Rewrite>) -> Self {
        Self { source, rewrite, captured: Captured::new(), redone: BTreeMap::new(), effects: Effects::default() }
    }

    pub(super) fn is_replay(&self) -> bool {
        matches!(self.source, Source::Remembered(_))
    }

    pub fn binding(&mut self, name: &str) -> Result<Option<Rc<Binding>>> {
        match self.source {
            Source::Remembered(variables) => Ok(variables.get(name).cloned()),
            Source::Live(_) if let Some(known) = self.captured.get(name) => Ok(Some(Rc::clone(known))),
            Source::Live(state) => {
                Ok(state.lookup(name)?.inspect(|binding| drop(self.captured.insert(name.into(), Rc::clone(binding)))))
            }
        }
    }

    pub fn get(&mut self, name: &str) -> Result<Option<Value>> {
        let Some(binding) = self.binding(name)? else { return Ok(None) };
        match (&binding.origin, self.rewrite) {
            _ if let Some(redone) = self.redone.get(name) => redone.clone().map(Some),
            (Some(origin), rewrite) if is_reached(origin, rewrite) => origin.value(self.rewrite).map(Some),
            _ => Ok(Some(binding.value.clone())),
        }
    }

    pub(super) fn variables(&self) -> &'a Captured {
        match self.source {
            Source::Live(state) => &state.variables,
            Source::Remembered(variables) => variables,
        }
    }

    /// Whether a call that passes this test is in the expression, or behind one of its variables.
    pub fn leads_to(&mut self, expr: &Expr, test: &impl Fn(&crate::syntax::tree::Call) -> bool) -> bool {
        fn has(expr: &Expr, test: &impl Fn(&crate::syntax::tree::Call) -> bool) -> bool {
            matches!(&expr.kind, Kind::Call(call) if test(call))
                || expr.children().into_iter().any(|part| has(part, test))
        }
        let origin = expr.as_name().and_then(|name| self.binding(name).ok()??.origin.clone());
        let is_behind = |origin: &Origin, earlier: &BTreeMap<&str, bool>| {
            earlier.values().any(|found| *found) || origin.formula().is_some_and(|formula| has(&formula.expr, test))
        };
        matches!(&expr.kind, Kind::Call(call) if test(call))
            || origin.is_some_and(|origin| origin.fold(&is_behind))
            || expr.children().into_iter().any(|part| self.leads_to(part, test))
    }

    /// A random number below `bound`. What depends on one is never evaluated again.
    pub fn random_below(&mut self, bound: usize) -> usize {
        self.effects.is_random = true;
        let Source::Live(state) = self.source else { return 0 };
        let mut random = state.random.get();
        let drawn = random.rand_range(0..bound.max(1) as u32);
        state.random.set(random);
        drawn as usize
    }
}

impl State {
    /// Evaluates a formula, changing no variable.
    pub fn evaluate(&self, formula: &Rc<Formula>, work: &mut Work) -> Result<Evaluated> {
        self.evaluate_with(formula, None, work)
    }

    pub fn evaluate_with(
        &self,
        formula: &Rc<Formula>,
        rewrite: Option<&dyn Rewrite>,
        work: &mut Work,
    ) -> Result<Evaluated> {
        Self::evaluate_in(Scope::new(Source::Live(self), rewrite), formula, Rc::clone(&self.settings), work)
    }

    /// Evaluates with some more variables, which hide the session's.
    pub fn evaluate_among(
        &self,
        formula: &Rc<Formula>,
        locals: Captured,
        settings: Rc<Settings>,
        rewrite: Option<&dyn Rewrite>,
        work: &mut Work,
    ) -> Result<Evaluated> {
        Self::evaluate_in(
            Scope { captured: locals, ..Scope::new(Source::Live(self), rewrite) },
            formula,
            settings,
            work,
        )
    }

    fn evaluate_in(
        mut scope: Scope,
        formula: &Rc<Formula>,
        settings: Rc<Settings>,
        work: &mut Work,
    ) -> Result<Evaluated> {
        let value = Evaluator::new(&formula.text, &settings, &mut scope, work).statement(&formula.expr)?;
        let origin = Origin::Formula { formula: Rc::clone(formula), variables: scope.captured, settings };
        Ok(Evaluated { value, origin: Rc::new(origin), effects: scope.effects })
    }
}
