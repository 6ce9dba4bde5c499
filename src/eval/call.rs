//! What a function's body is given.

use super::library::Function;
use super::parameter::Parameter;
use super::products::Factor;
use super::scope::Scope;
use super::state::Settings;
use super::value::Value;
use crate::error::{Error, Result, Span};
use crate::geometry::{Convention, Matrix, Quaternion, Vector};
use crate::number::{Angle, Num};
use crate::working::Work;
use std::cell::Cell;

pub struct Argument {
    pub parameter: &'static Parameter,
    /// The name as typed, for a function that takes any names.
    pub label: Option<String>,
    pub value: Value,
    /// For a transform, the factors it was written as; `value` is then the first.
    pub factors: Vec<Factor>,
    pub span: Span,
    /// Where its value is written, without its name.
    pub written: Span,
    /// An argument that the body never asks for does not go with the others.
    pub(super) used: Cell<bool>,
}

impl Argument {
    pub fn new(parameter: &'static Parameter, value: Value, span: Span) -> Self {
        Self { parameter, label: None, value, factors: vec![], span, written: span, used: Cell::new(false) }
    }

    pub fn is_by_position(&self) -> bool {
        self.span == self.written
    }
}

pub struct Arguments {
    pub function: &'static Function,
    pub all: Vec<Argument>,
}

pub struct Call<'a, 's> {
    pub args: Arguments,
    pub site: super::rewrite::Site,
    /// The call as it was typed.
    pub typed: &'a crate::syntax::tree::Call,
    pub text: &'a str,
    pub settings: &'a Settings,
    pub convention: &'a Convention,
    pub scope: &'a mut Scope<'s>,
    pub work: &'a mut Work,
    pub is_outermost: bool,
}

/// What an argument can be borrowed as.
pub trait Part {
    fn of(value: &Value) -> Option<&Self>;
}

macro_rules! parts {
    ($($Type:ty: $pattern:pat => $part:expr),* $(,)?) => {$(
        impl Part for $Type {
            fn of(value: &Value) -> Option<&Self> {
                if let $pattern = value { Some($part) } else { None }
            }
        }
    )*};
}

parts! {
    Num: Value::Scalar(number, _) => number,
    Angle: Value::Angle(angle) => angle,
    Vector: Value::Vector(vector, _) => vector,
    Matrix: Value::Matrix(matrix, _) => matrix,
    Quaternion: Value::Quaternion(quaternion, _) => quaternion,
    str: Value::Text(text) => text,
    [Value]: Value::List(items, _) => items,
}

impl Part for Value {
    fn of(value: &Value) -> Option<&Self> {
        Some(value)
    }
}

impl Arguments {
    pub fn argument(&self, name: &str) -> Option<&Argument> {
        self.all.iter().find(|argument| argument.parameter.name() == name).inspect(|argument| argument.used.set(true))
    }

    /// Every argument of a parameter that takes many.
    pub fn each(&self, name: &'static str) -> impl Iterator<Item = &Argument> {
        self.all
            .iter()
            .filter(move |argument| argument.parameter.name() == name)
            .inspect(|argument| argument.used.set(true))
    }

    /// Asks without counting the argument as used.
    pub fn has(&self, name: &str) -> bool {
        self.all.iter().any(|argument| argument.parameter.name() == name)
    }

    pub fn optional<T: Part + ?Sized>(&self, name: &str) -> Option<&T> {
        T::of(&self.argument(name)?.value)
    }

    pub fn get<T: Part + ?Sized>(&self, name: &str) -> Result<&T> {
        match self.argument(name) {
            Some(argument) => {
                T::of(&argument.value).ok_or_else(|| argument.parameter.refusal(&argument.value).at(argument.span))
            }
            None => Err(self.missing(name)),
        }
    }

    pub fn missing(&self, name: &str) -> Error {
        let about = self.function.parameter(name).map_or("", |parameter| parameter.about);
        Error::new(format!("`{}` needs `{name}` ({about})", self.function.name()))
            .help(format!("add {name}=…, as in `{}`", self.function.example_call()))
    }

    pub fn number(&self, name: &str) -> Result<Num> {
        self.get(name).cloned()
    }

    pub fn count(&self, name: &str) -> Result<usize> {
        Ok(self.get::<Num>(name)?.to_i64().and_then(|whole| usize::try_from(whole).ok()).unwrap_or(usize::MAX))
    }

    pub fn vector_of(&self, names: &[&str]) -> Result<Vector> {
        Ok(Vector::from_vec(names.iter().map(|name| self.number(name)).collect::<Result<_>>()?))
    }

    pub fn values_of<'a>(&'a self, names: &'a [&str]) -> impl Iterator<Item = &'a Value> {
        names.iter().filter_map(|name| self.optional(name))
    }

    pub fn points(&self, name: &str) -> Result<Vec<Vector>> {
        Ok(self.get::<[Value]>(name)?.iter().filter_map(Vector::of).cloned().collect())
    }

    /// The name of the method that was asked for, or the default's.
    pub fn method(&self) -> &str {
        self.optional("method").unwrap_or_else(|| self.function.methods().first().map_or("", |method| method.names[0]))
    }

    pub fn is(&self, name: &str, word: &str) -> bool {
        self.optional(name) == Some(word)
    }

    /// Puts what `change` makes of an argument in its place, if it was given.
    pub fn change<T: Part, V: Into<Value>>(&mut self, name: &str, change: impl FnOnce(&T) -> V) -> Option<()> {
        let changed = change(self.optional(name)?);
        self.set(name, changed);
        Some(())
    }

    pub fn remove(&mut self, name: &str) -> Option<()> {
        let at = self.all.iter().position(|argument| argument.parameter.name() == name)?;
        self.all.remove(at);
        Some(())
    }

    pub fn swap(&mut self, first: &str, second: &str) -> Option<()> {
        let (one, other) = (self.optional::<Value>(first)?.clone(), self.optional::<Value>(second)?.clone());
        self.set(first, other);
        self.set(second, one);
        Some(())
    }

    /// Puts another value in place of an argument, or adds it.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) {
        self.all.retain(|argument| argument.parameter.name() != name);
        self.all.extend(
            self.function.parameter(name).map(|parameter| Argument::new(parameter, value.into(), Span::default())),
        );
    }

    /// An error for a value of a kind that this function has no use for.
    pub fn unsuitable(&self, name: &'static str, wanted: &str) -> Error {
        let given = self.argument(name).map_or_else(String::new, |argument| argument.value.describe());
        Error::new(format!("`{}` takes {wanted}, not {given}", self.function.name()))
            .help(format!("for example `{}`", self.function.example_call()))
            .blaming(name)
    }
}

impl Call<'_, '_> {
    pub fn run(&mut self) -> Result<Value> {
        (self.args.function.body)(self)
    }

    /// The result, which a bare statement stores in `register`.
    pub fn stored_as(&mut self, register: &'static str, matrix: impl Into<Value>) -> Value {
        if self.is_outermost {
            self.scope.effects.register = Some(register);
        }
        matrix.into()
    }

    /// Something else that a bare statement stores.
    pub fn store(&mut self, name: &'static str, value: impl Into<Value>) {
        if self.is_outermost {
            self.scope.effects.stores.push((name, value.into()));
        }
    }

    pub fn trace_points(&mut self) {
        self.scope.effects.traces_points |= self.is_outermost;
    }

    pub fn declare_letters(&mut self, letters: impl IntoIterator<Item = impl Into<String>>) {
        self.scope.effects.letters.extend(letters.into_iter().map(Into::into));
    }

    /// Leaves a rotation for `apply` to work on the point itself.
    pub fn offer_turn(&mut self, turn: crate::geometry::rotation::axis_angle::Turn) {
        self.scope.effects.turn = Some(turn.into());
    }

    pub fn offered_turn(&self) -> Option<std::rc::Rc<crate::geometry::rotation::axis_angle::Turn>> {
        self.scope.effects.turn.clone()
    }

    /// The convention, for a result that depends on it.
    pub fn consult_convention(&mut self) {
        self.scope.effects.uses_convention = true;
    }
}
