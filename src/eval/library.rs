//! What the evaluator knows of functions: how each is written, and how to find one by name.

use super::call::Call;
use super::parameter::{Kind, Method, Parameter};
use super::slip::Slip;
use super::value::Value;
use crate::error::Result;
use crate::syntax::CallShape;
use std::sync::OnceLock;

/// A parameter with this name takes arguments under any name, as `subs` does.
pub const ANY_NAME: &str = "LETTER";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Algebra,
    Transforms,
    Viewing,
    Clipping,
    Rotations,
    Curves,
    Rays,
    Shading,
    Pixels,
    OpenGl,
    Letters,
    Exercises,
}

pub struct Function {
    /// Its name, then its other spellings.
    pub names: &'static [&'static str],
    pub topic: Topic,
    pub summary: &'static str,
    /// The ways to call it: `x` by position or name, `x=` by name only, `[x]` optional, `x...` one or more.
    pub forms: &'static [&'static str],
    pub parameters: &'static [Parameter],
    /// Statements that run as they stand.
    pub example: &'static str,
    pub body: fn(&mut Call) -> Result<Value>,
    /// The mistakes that people make in it, besides those that `check` finds in any formula.
    pub slips: &'static [Slip],
}

impl Function {
    pub const fn with_slips(self, slips: &'static [Slip]) -> Self {
        Self { slips, ..self }
    }

    pub fn name(&self) -> &'static str {
        self.names[0]
    }

    pub fn parameter(&self, name: &str) -> Option<&'static Parameter> {
        let find = |name: &str| {
            self.parameters
                .iter()
                .find(|parameter| parameter.names.iter().any(|known| known.eq_ignore_ascii_case(name)))
        };
        find(name).or_else(|| find(ANY_NAME)).or_else(|| find(&name.replace('_', "")))
    }

    /// The parameter that an equation in x, y and z goes to.
    pub fn locus(&self) -> Option<&'static Parameter> {
        self.parameters.iter().find(|parameter| parameter.kind == Kind::Locus)
    }

    /// The parameter that takes equations to solve.
    pub fn equations(&self) -> Option<&'static Parameter> {
        self.parameters.iter().find(|parameter| parameter.kind == Kind::Equation)
    }

    pub fn methods(&self) -> &'static [Method] {
        if let Some(Kind::Method(methods)) = self.parameter("method").map(|parameter| parameter.kind) {
            methods
        } else {
            &[]
        }
    }

    /// The line of the example that calls this function.
    pub fn example_call(&self) -> &'static str {
        let mut lines = self.example.lines().rev();
        lines.find(|line| line.contains(self.name())).unwrap_or(self.example).trim_end_matches(';')
    }
}

/// One parameter's place in one form.
#[derive(Clone, Copy)]
pub struct Slot {
    pub parameter: &'static Parameter,
    pub by_position: bool,
    pub required: bool,
    pub repeats: bool,
}

pub struct Signature {
    pub function: &'static Function,
    pub forms: Vec<Vec<Slot>>,
    pub shape: CallShape,
}

impl Signature {
    fn new(function: &'static Function, scalars: &[&[Function]]) -> Self {
        let slot = |word: &str| {
            let parameter = function.parameter(word.trim_matches(['[', ']', '=', '.']))?;
            Some(Slot {
                parameter,
                by_position: !word.contains('='),
                required: !word.starts_with('['),
                repeats: word.ends_with("..."),
            })
        };
        let forms: Vec<Vec<_>> =
            function.forms.iter().map(|form| form.split_whitespace().filter_map(slot).collect()).collect();
        // A curve is read as having its t, so that the space in `bezier(P t)` separates.
        let counted = if function.topic == Topic::Curves { &forms[..1] } else { &forms[..] };
        let fewest_arguments =
            counted.iter().map(|form| form.iter().filter(|slot| slot.required).count()).min().unwrap_or(0);
        let first =
            forms.first().and_then(|form| form.first()).filter(|slot| !slot.repeats).map(|slot| slot.parameter.kind);
        let shape = CallShape {
            needs_parentheses: scalars.iter().copied().flatten().any(|scalar| scalar.name() == function.name())
                && function.parameters.len() == 1,
            spreads_a_group: function.topic == Topic::OpenGl
                || fewest_arguments > 1
                || matches!(first, Some(Kind::Scalar | Kind::Angle | Kind::Count | Kind::Word(_))),
            fewest_arguments,
            takes_an_equation: function.locus().or(function.equations()).is_some(),
        };
        Self { function, forms, shape }
    }

    pub fn takes_nothing(&self) -> bool {
        self.shape.fewest_arguments == 0
    }
}

/// A name in lower case, as two numbers that are quick to compare. No function's name is longer.
type Key = [u128; 2];

fn key(name: &str) -> Option<Key> {
    let mut bytes = [[0; 16]; 2];
    let start = bytes.as_flattened_mut().get_mut(..name.len())?;
    start.iter_mut().zip(name.bytes()).for_each(|(place, byte)| *place = byte.to_ascii_lowercase());
    Some(bytes.map(u128::from_le_bytes))
}

struct Entry {
    key: Key,
    name: &'static str,
    function: &'static Function,
    signature: OnceLock<Signature>,
}

pub struct Library {
    tables: &'static [&'static [Function]],
    /// More tables, whose names give way to a variable's.
    yielding: &'static [&'static [Function]],
    /// Those of them that are never written without parentheses, if they take one argument.
    scalars: &'static [&'static [Function]],
    index: OnceLock<Vec<Entry>>,
}

impl Library {
    pub const fn new(
        tables: &'static [&'static [Function]],
        yielding: &'static [&'static [Function]],
        scalars: &'static [&'static [Function]],
    ) -> Self {
        Self { tables, yielding, scalars, index: OnceLock::new() }
    }

    pub fn all(&self) -> impl Iterator<Item = &'static Function> + use<> {
        self.tables.iter().chain(self.yielding).copied().flatten()
    }

    pub fn names<'a>(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.all().flat_map(|function| function.names).copied()
    }

    fn index(&self) -> &[Entry] {
        self.index.get_or_init(|| {
            let entries = |function: &'static Function| {
                function.names.iter().map(move |name| Entry {
                    key: key(name).unwrap_or_default(),
                    name,
                    function,
                    signature: OnceLock::new(),
                })
            };
            let mut index: Vec<_> = self.all().flat_map(entries).collect();
            index.sort_unstable_by_key(|entry| entry.key);
            index
        })
    }

    /// Whether a variable of this name hides the function, even before a parenthesis.
    pub fn yields(&self, name: &str, function: &Function) -> bool {
        let is_respelt = name.as_bytes().contains(&b'_') && !function.names.iter().any(|known| known.contains('_'));
        is_respelt || self.yielding.iter().any(|table| table.as_ptr_range().contains(&std::ptr::from_ref(function)))
    }

    /// Finds a function in any case and with any underscores, except that one-letter aliases keep their case.
    pub fn find(&self, name: &str) -> Option<&Signature> {
        let index = self.index();
        let in_index = |name: &str| {
            let at = index.binary_search_by_key(&key(name)?, |entry| entry.key).ok()?;
            Some(&index[at]).filter(|entry| name.len() > 1 || entry.name == name)
        };
        // Other libraries' names for plain algebra mean the same here.
        let borrowed = || {
            in_index(&name[name.bytes().rposition(|byte| byte == b':' || byte == b'.')? + 1..])
                .filter(|entry| entry.function.topic == Topic::Algebra || entry.name == "matrix")
        };
        let respelt = || {
            in_index(
                &name
                    .contains('_')
                    .then(|| name.replace('_', ""))
                    .filter(|_| !name.starts_with('_') && !name.ends_with('_'))?,
            )
        };
        let entry = in_index(name).or_else(borrowed).or_else(respelt)?;
        Some(entry.signature.get_or_init(|| Signature::new(entry.function, self.scalars)))
    }
}
