//! Where C keeps things: scopes, declarations, and the places that can be assigned.

use super::run::{Operand, Runner};
use super::tree::{Declarator, Expr, Node, Specifiers};
use super::types::{Type, truncated};
use crate::error::{Error, Result, refuse};
use crate::eval::{Binding, Value, element};
use crate::geometry::Vector;
use crate::number::Num;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

const LONGEST_ARRAY: usize = 4096;

/// A type, or arrays of it this many deep.
#[derive(Clone, Copy, Debug)]
pub struct Declared {
    pub of: Type,
    pub arrays: usize,
}

impl From<Type> for Declared {
    fn from(of: Type) -> Self {
        Self { of, arrays: 0 }
    }
}

impl Declared {
    pub fn element(self) -> Self {
        self.arrays.checked_sub(1).map_or(self.of.element().into(), |arrays| Self { arrays, ..self })
    }
}

#[derive(Clone)]
enum Root {
    Local(Rc<RefCell<Rc<Binding>>>),
    /// A variable of the session.
    Global(String),
}

/// A variable or a part of one.
#[derive(Clone)]
pub struct Place {
    root: Root,
    /// Each step picks one element, or several entries of a vector.
    path: Vec<Vec<usize>>,
    pub declared: Declared,
}

pub type Scope = BTreeMap<String, Place>;

fn with_part(whole: &Value, path: &[Vec<usize>], part: Value) -> Result<Value> {
    let Some((step, rest)) = path.split_first() else { return Ok(part) };
    let part = with_part(&element::picked(whole, step)?, rest, part)?;
    element::replaced(whole, step, part)
}

impl Runner<'_> {
    pub fn local(&self, name: &str) -> Option<&Place> {
        self.scopes.iter().rev().find_map(|scope| scope.get(name))
    }

    fn global(&mut self, name: &str) -> Place {
        let is_c = self.host.state().variables.get(name).is_some_and(|binding| binding.is_from_c);
        let declared = self.host.program().types.get(name).copied().filter(|_| is_c);
        Place { root: Root::Global(name.into()), path: vec![], declared: declared.unwrap_or(Type::Any.into()) }
    }

    pub fn is_variable(&mut self, name: &str) -> bool {
        self.local(name).is_some() || self.host.state().variables.contains_key(name)
    }

    /// Whether this is a variable of the calculator's or a part of one, which counts its rows from 1.
    pub fn is_the_calculator_s(&mut self, expr: &Expr) -> bool {
        match &expr.node {
            Node::Name(name) => {
                self.local(name).is_none()
                    && self.host.state().variables.get(name).is_none_or(|binding| !binding.is_from_c)
            }
            Node::Index(inner, _) | Node::Member(inner, _) => self.is_the_calculator_s(inner),
            _ => false,
        }
    }

    pub fn position(&mut self, index: &Expr) -> Result<usize> {
        let position = usize::try_from(truncated(&self.number(index)?)?);
        position.map_err(|_| Error::new("this index is negative").help("in C, indices start at 0").at(index.span))
    }

    pub fn place(&mut self, expr: &Expr) -> Result<Place> {
        Ok(match &expr.node {
            Node::Name(name) => self.local(name).cloned().unwrap_or_else(|| self.global(name)),
            Node::Unary('(' | '*', inner) => self.place(inner)?,
            Node::Index(inner, indices) if indices.len() == 1 && !self.is_the_calculator_s(inner) => {
                let mut place = self.place(inner)?;
                place.path.push(vec![self.position(&indices[0])?]);
                Place { declared: place.declared.element(), ..place }
            }
            Node::Member(inner, name) => {
                let mut place = self.place(inner)?;
                let step = element::swizzle(&self.read(&place)?.binding.value, name).ok_or_else(|| {
                    Error::new(format!("this has no part `{name}`")).help("a vector has x, y, z and w").at(expr.span)
                })?;
                place.declared = if step.len() == 1 { place.declared.element() } else { Type::Any.into() };
                place.path.push(step);
                place
            }
            _ => {
                return Err(Error::new("this cannot be assigned")
                    .help("put a variable that C declared, or a part of one, on the left")
                    .at(expr.span));
            }
        })
    }

    fn whole(&mut self, place: &Place) -> Result<Rc<Binding>> {
        match &place.root {
            Root::Local(cell) => Ok(Rc::clone(&cell.borrow())),
            Root::Global(name) => self.host.state().variables.get(name).cloned().ok_or_else(|| {
                Error::new(format!("unknown name `{name}`"))
                    .help(format!("declare it first, as in `float {name} = 0;`"))
            }),
        }
    }

    pub fn read(&mut self, place: &Place) -> Result<Operand> {
        let whole = self.whole(place)?;
        if place.path.is_empty() {
            return Ok(Operand { binding: whole, declared: place.declared });
        }
        self.spend(whole.value.cost() / 64)?;
        let part = place.path.iter().try_fold(whole.value.clone(), |value, step| element::picked(&value, step))?;
        Ok(Operand::of(part, place.declared))
    }

    pub fn converted(&mut self, operand: Operand, to: Declared) -> Result<Operand> {
        match to.of.converted(&operand.binding.value) {
            _ if to.arrays > 0 => Ok(Operand { declared: to, ..operand }),
            _ if to.of == Type::Any && !matches!(operand.binding.value, Value::Gl(_)) => Ok(operand),
            changed => Ok(changed?.map_or(Operand { declared: to, ..operand }, |value| Operand::of(value, to))),
        }
    }

    pub fn write(&mut self, place: &Place, operand: Operand) -> Result<Operand> {
        let operand = self.converted(operand, place.declared)?;
        let (value, origin) = match place.path.is_empty() {
            true => (operand.binding.value.clone(), operand.binding.origin.clone()),
            false => (with_part(&self.whole(place)?.value, &place.path, operand.binding.value.clone())?, None),
        };
        self.spend(value.cost() / 64)?;
        match &place.root {
            Root::Local(cell) => drop(cell.replace(Binding::from_c(value, origin))),
            Root::Global(name) => {
                crate::eval::state::require_assignable(name)?;
                let state = self.host.state();
                let is_from_c = state.variables.get(name).is_some_and(|old| old.is_from_c);
                let binding = state.bind_as(value, origin, is_from_c);
                state.name(name, binding);
            }
        }
        Ok(operand)
    }

    /// An array from its braces, which may leave out the inner ones and any zeros at the end.
    fn filled(
        &mut self,
        of: Type,
        extents: &[Option<usize>],
        items: &mut std::iter::Peekable<std::slice::Iter<Expr>>,
    ) -> Result<Value> {
        let Some((count, inner)) = extents.split_first() else {
            return match items.next() {
                Some(item) => Ok(self.initial(of, item)?.binding.value.clone()),
                None => Ok(of.zero()),
            };
        };
        let mut elements = Vec::new();
        while count.map_or(items.peek().is_some(), |count| elements.len() < count) {
            self.spend(usize::from(elements.len() % 16 == 0))?;
            elements.push(match items.next_if(|item| !inner.is_empty() && matches!(item.node, Node::Braces(_))) {
                Some(own) => self.array(of, inner, own)?,
                None => self.filled(of, inner, items)?,
            });
        }
        let numbers = elements.iter().map(|element| element.as_scalar().cloned()).collect::<Option<Vec<Num>>>();
        Ok(numbers
            .filter(|numbers| !numbers.is_empty())
            .map_or_else(|| Value::list(elements), |numbers| Vector::from_vec(numbers).into()))
    }

    fn array(&mut self, of: Type, extents: &[Option<usize>], initial: &Expr) -> Result<Value> {
        let Node::Braces(items) = &initial.node else { return Ok(self.evaluate(initial)?.binding.value.clone()) };
        let mut items = items.iter().peekable();
        let array = self.filled(of, extents, &mut items)?;
        items.next().map_or(Ok(array), |extra| {
            Err(Error::new("this is more than the array holds").help("make the array longer").at(extra.span))
        })
    }

    /// A value for a variable, a parameter or a result of this type.
    pub fn initial(&mut self, of: Type, expr: &Expr) -> Result<Operand> {
        let operand = match &expr.node {
            Node::Braces(items) if of != Type::Any => {
                Operand::of(of.constructed(&self.values(items)?).map_err(|error| error.at(expr.span))?, of)
            }
            _ => self.evaluate(expr)?,
        };
        self.converted(operand, of.into()).map_err(|error| error.at(expr.span))
    }

    fn extents(&mut self, declarator: &Declarator) -> Result<Vec<Option<usize>>> {
        let extents =
            declarator.extents.iter().map(|extent| extent.as_ref().map(|size| self.position(size)).transpose());
        let extents = extents.collect::<Result<Vec<_>>>()?;
        let size = extents.iter().flatten().fold(1, |size: usize, extent| size.saturating_mul(*extent));
        if !(1..=LONGEST_ARRAY).contains(&size) || extents.len() > 3 || extents.iter().skip(1).any(Option::is_none) {
            refuse!(
                format!("the limit for an array is 1 to {LONGEST_ARRAY} elements, in three dimensions"),
                "give every size but the first, as in m[][4]"
            );
        }
        Ok(extents)
    }

    pub fn new_local(operand: Operand) -> Place {
        let Binding { value, origin, .. } = &*operand.binding;
        let declared = if operand.declared.of == Type::Any {
            Declared { of: Type::of_value(value), ..operand.declared }
        } else {
            operand.declared
        };
        Place {
            root: Root::Local(Rc::new(RefCell::new(Binding::from_c(value.clone(), origin.clone())))),
            path: vec![],
            declared,
        }
    }

    /// Gives the variable's first value, if the declaration has one.
    pub fn declare(&mut self, specifiers: Specifiers, declarator: &Declarator) -> Result<Option<Operand>> {
        let (Specifiers { of, is_static, is_indirect }, name) = (specifiers, &declarator.name);
        // A static variable outlives its function, under a name that no script can type.
        let global = if self.scopes.is_empty() {
            name.clone()
        } else {
            format!("{name} of {}", self.calls.last().map_or("", String::as_str))
        };
        let is_global = self.scopes.is_empty() || is_static;
        let is_kept = !self.scopes.is_empty() && is_static && self.host.state().variables.contains_key(&global);
        let extents = self.extents(declarator)?;
        let declared = Declared { of, arrays: extents.len() };
        let operand = match &declarator.initial {
            _ if is_kept => None,
            Some(target) if is_indirect && of != Type::Any && !matches!(target.node, Node::Text) => {
                let place = self.referred_to(target)?.filter(|_| !is_global).ok_or_else(|| {
                    Error::new("this pointer or reference is outside the C that gfxcalc runs")
                        .help("use the variable itself, or a copy of it")
                })?;
                self.scopes.last_mut().map(|scope| scope.insert(name.clone(), place));
                return Ok(None);
            }
            Some(Expr { node: Node::Text, .. }) => Some(Operand::of(Num::from(0).into(), Type::Any)),
            Some(initial) if declared.arrays > 0 => Some(Operand::of(self.array(of, &extents, initial)?, declared)),
            Some(initial) => Some(self.initial(of, initial)?),
            None => {
                if matches!(of, Type::Matrix(_) | Type::Quaternion) && declared.arrays == 0 {
                    self.work.warn(|| format!("{name} has no initial value, so it is all zeros here. Older versions of glm made it the identity"));
                }
                Some(Operand::of(self.filled(of, &extents, &mut [].iter().peekable())?, declared))
            }
        };
        let mut place = operand.clone().map(Self::new_local);
        if is_global {
            if let Some((place, operand)) = place.as_ref().zip(operand.as_ref()) {
                crate::eval::state::require_assignable(&global)?;
                self.host.program().types.insert(global.clone(), place.declared);
                let state = self.host.state();
                let binding = state.bind_as(operand.binding.value.clone(), operand.binding.origin.clone(), true);
                state.name(&global, binding);
            }
            place = Some(self.global(&global));
        }
        if let Some((scope, place)) = self.scopes.last_mut().zip(place) {
            scope.insert(name.clone(), place);
        }
        Ok(operand.filter(|_| declarator.initial.is_some()))
    }

    /// The place that an argument for a pointer, an array or a reference names. `&m[0][0]` is all of m.
    pub fn referred_to(&mut self, argument: &Expr) -> Result<Option<Place>> {
        fn is_a_place(expr: &Expr) -> Option<&str> {
            match &expr.node {
                Node::Index(inner, _) | Node::Member(inner, _) | Node::Unary('(' | '*', inner) => is_a_place(inner),
                _ => expr.as_name(),
            }
        }
        let (target, is_an_address) =
            if let Node::Unary('&', inner) = &argument.node { (&**inner, true) } else { (argument, false) };
        if !is_a_place(target).is_some_and(|name| self.is_variable(name))
            || (target.as_name().is_none() && self.is_the_calculator_s(target))
        {
            return Ok(None);
        }
        let mut whole = target;
        while let (true, Node::Index(inner, indices)) = (is_an_address, &whole.node) {
            if !matches!(&indices[0].node, Node::Number(index, _) if index.is_zero()) {
                break;
            }
            whole = inner;
        }
        self.place(whole).map(Some)
    }
}
