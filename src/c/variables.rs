//! Where C keeps things: scopes, and the places that can be read and assigned.

use super::run::{Operand, Runner};
use super::tree::{Expr, Node};
use super::types::Type;
use crate::error::{Error, Result, Span};
use crate::eval::state::{RESERVED, require_assignable};
use crate::eval::{Binding, Value, element};
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

struct Local {
    binding: RefCell<Rc<Binding>>,
    is_set: Cell<bool>,
    /// Whether it, or any part of it, has a rounding error.
    has_an_error: Cell<bool>,
}

#[derive(Clone)]
enum Root {
    Local(Rc<Local>),
    /// A variable of the session.
    Global(Rc<str>),
}

/// A variable or a part of one.
#[derive(Clone)]
pub struct Place {
    root: Root,
    /// Each step picks one element or field, or several entries of a vector.
    pub path: Vec<Vec<usize>>,
    pub of: Type,
}

pub type Scope = BTreeMap<String, Place>;

impl Place {
    pub fn holding(operand: Operand) -> Self {
        let binding = Binding::from_c(operand.value().clone(), operand.binding.origin.clone());
        let local = Local {
            binding: RefCell::new(binding),
            is_set: Cell::new(true),
            has_an_error: Cell::new(operand.has_an_error),
        };
        Self { root: Root::Local(Rc::new(local)), path: vec![], of: operand.kind() }
    }

    pub fn unset(of: &Type) -> Self {
        let place = Self::holding(Operand::of(of.zero(), of.clone()));
        if let Root::Local(local) = &place.root {
            local.is_set.set(false);
        }
        place
    }

    /// One that tells whether it was written to. It is an element, so that reading it first is no fault.
    pub fn watched(of: &Type) -> Self {
        Self::unset(&Type::Array(of.clone().into(), 1)).part(vec![0])
    }

    /// Gives a watched place a value, which does not count as being written to.
    pub fn preset(&self, value: Value) {
        if let Root::Local(local) = &self.root {
            local.binding.replace(Binding::from_c(Value::list([value]), None));
        }
    }

    /// Whether nothing has been written to any of it.
    pub fn is_untouched(&self) -> bool {
        matches!(&self.root, Root::Local(local) if !local.is_set.get())
    }

    /// Whether it is one number that was never given a value.
    pub fn is_unset(&self) -> bool {
        matches!(self.of, Type::Scalar(_)) && self.path.is_empty() && self.is_untouched()
    }

    pub fn part(&self, step: Vec<usize>) -> Self {
        let of = if let [only] = step[..] { self.of.part(only) } else { Type::Any };
        Self { root: self.root.clone(), path: [&self.path[..], &[step]].concat(), of }
    }

    pub fn is_in_the_same_variable_as(&self, other: &Self) -> bool {
        match (&self.root, &other.root) {
            (Root::Local(a), Root::Local(b)) => Rc::ptr_eq(a, b),
            (Root::Global(a), Root::Global(b)) => a == b,
            _ => false,
        }
    }
}

impl Operand {
    pub fn place(&self, span: Span) -> Result<Place> {
        self.place.clone().ok_or_else(|| {
            Error::new("this cannot be assigned")
                .help("put a variable that C declared, or a part of one, here")
                .at(span)
        })
    }
}

pub fn undeclared(name: &str) -> Error {
    Error::new(format!("unknown name `{name}`")).help(format!("declare it first, as in `float {name} = 0;`"))
}

/// C's `pi` is kept beside the calculator's, under a name that no script can type.
fn kept_as(name: &str) -> Rc<str> {
    if RESERVED.contains(&name) { format!("{name} of C").into() } else { name.into() }
}

fn with_part(whole: &Value, path: &[Vec<usize>], part: Value) -> Result<Value> {
    let Some((step, rest)) = path.split_first() else { return Ok(part) };
    let part = with_part(&element::picked(whole, step)?, rest, part)?;
    element::replaced(whole, step, part)
}

impl Runner<'_> {
    pub fn local(&self, name: &str) -> Option<&Place> {
        self.scopes.iter().rev().find_map(|scope| scope.get(name))
    }

    pub fn global(&mut self, name: &str) -> Place {
        let name = kept_as(name);
        let is_c = self.host.state().variables.get(&*name).is_some_and(|binding| binding.is_from_c);
        let of = self.host.program().types.get(&*name).filter(|_| is_c).cloned();
        Place { root: Root::Global(name), path: vec![], of: of.unwrap_or(Type::Any) }
    }

    pub fn new_global(&mut self, name: &str, operand: &Operand) -> Result<Place> {
        let kept = kept_as(name);
        require_assignable(&kept)?;
        self.host.program().types.insert(kept.to_string(), operand.kind());
        let state = self.host.state();
        let binding = state.bind_as(operand.value().clone(), operand.binding.origin.clone(), true);
        state.name(&kept, binding);
        Ok(self.global(name))
    }

    pub fn variable(&mut self, name: &str) -> Place {
        self.local(name).cloned().unwrap_or_else(|| self.global(name))
    }

    pub fn is_variable(&mut self, name: &str) -> bool {
        self.local(name).is_some() || self.host.state().variables.contains_key(&*kept_as(name))
    }

    /// Whether this is a variable of the calculator's or a part of one, which counts its rows from 1.
    pub fn is_the_calculator_s(&mut self, expr: &Expr) -> bool {
        match &expr.node {
            Node::Name(name) => {
                self.local(name).is_none()
                    && self.host.state().variables.get(&*kept_as(name)).is_none_or(|binding| !binding.is_from_c)
            }
            Node::Index(inner, _) | Node::Member(inner, _) => self.is_the_calculator_s(inner),
            _ => false,
        }
    }

    /// What an expression names, which need not have a value yet.
    pub fn place(&mut self, expr: &Expr) -> Result<Place> {
        match expr.as_name() {
            Some(name) if self.is_variable(name) => Ok(self.variable(name)),
            Some(name) if self.code.is_all_c && !name.starts_with("gl_") => Err(undeclared(name).at(expr.span)),
            Some(name) => require_assignable(name).map(|()| self.global(name)),
            None => self.evaluate(expr)?.place(expr.span),
        }
    }

    /// Evaluates an argument that may be there only to be written to.
    pub fn argument(&mut self, expr: &Expr) -> Result<Operand> {
        match expr.as_name().and_then(|name| self.local(name)).filter(|place| place.is_unset()).cloned() {
            Some(place) => self.read(&place),
            None => self.evaluate(expr),
        }
    }

    fn whole(&mut self, place: &Place) -> Result<Rc<Binding>> {
        match &place.root {
            Root::Local(local) => Ok(Rc::clone(&local.binding.borrow())),
            Root::Global(name) => self.host.state().variables.get(&**name).cloned().ok_or_else(|| undeclared(name)),
        }
    }

    pub fn read(&mut self, place: &Place) -> Result<Operand> {
        let mut binding = self.whole(place)?;
        for step in &place.path {
            binding = Binding::from_c(element::picked(&binding.value, step)?, None);
            self.spend(binding.value.cost() / 64)?;
        }
        let has_an_error = !place.of.is_whole()
            && match &place.root {
                Root::Local(local) => local.has_an_error.get(),
                Root::Global(name) => self.globals_with_errors.contains(name),
            };
        Ok(Operand { binding, of: place.of.clone(), place: Some(place.clone()), has_an_error })
    }

    /// An element, a field, or some entries of a vector.
    pub fn selected(&mut self, whole: &Operand, step: Vec<usize>) -> Result<Operand> {
        let value = element::picked(whole.value(), &step)?;
        self.spend(value.cost() / 64)?;
        let of = if let [only] = step[..] { whole.of.part(only) } else { Type::Any };
        let has_an_error = whole.has_an_error && !of.is_whole();
        Ok(Operand {
            place: whole.place.as_ref().map(|place| place.part(step)),
            has_an_error,
            ..Operand::of(value, of)
        })
    }

    pub fn write(&mut self, place: &Place, operand: Operand) -> Result<Operand> {
        let operand = self.converted(operand, &place.of)?;
        let (value, origin) = match place.path.is_empty() {
            true => (operand.binding.value.clone(), operand.binding.origin.clone()),
            false => (with_part(&self.whole(place)?.value, &place.path, operand.binding.value.clone())?, None),
        };
        self.spend(value.cost() / 256)?;
        match &place.root {
            Root::Local(local) => {
                local.binding.replace(Binding::from_c(value, origin));
                local.is_set.set(true);
                local.has_an_error.update(|had_one| operand.has_an_error || (had_one && !place.path.is_empty()));
            }
            Root::Global(name) => {
                if operand.has_an_error {
                    self.globals_with_errors.insert(Rc::clone(name));
                } else if place.path.is_empty() {
                    self.globals_with_errors.remove(name);
                }
                let state = self.host.state();
                let is_from_c = state.variables.get(&**name).is_some_and(|old| old.is_from_c);
                let binding = state.bind_as(value, origin, is_from_c);
                state.name(name, binding);
            }
        }
        Ok(operand)
    }
}
