//! Everything that an expression can depend on.

use super::library::Library;
use super::role::RecordRole;
use super::scope::{Binding, Origin};
use super::unknown;
use super::value::Value;
use crate::error::{Error, Result};
use crate::geometry::Convention;
use crate::number::{AngleUnit, Num};
use crate::syntax::{CallShape, Names};
use oorandom::Rand32;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::rc::Rc;

/// The world-to-view-reference matrix of the last `npar` or `nper`. The space keeps it out of reach of scripts.
pub const FOLEY_ORIENTATION: &str = "foley orientation";
pub const REGISTERS: [&str; 4] = ["M_cam", "M_per", "M_orth", "M_vp"];
pub const IDENTITY_UNTIL_SET: [&str; 3] = ["M_model", "M_cam", "M_vp"];
pub const RESERVED: [&str; 7] = ["pi", "inf", "true", "false", "ans", "work", "CTM"];

pub fn require_assignable(name: &str) -> Result<()> {
    if RESERVED.contains(&name) || name.contains(['.', ':']) {
        let help = if name == "CTM" { "load a matrix with glLoadMatrixf(M)" } else { "choose another name" };
        return Err(Error::new(format!("`{name}` cannot be assigned")).help(help));
    }
    Ok(())
}

#[derive(Clone)]
pub struct Settings {
    pub library: &'static Library,
    pub convention: Convention,
    /// How a bare number is read where an angle is wanted.
    pub angles: AngleUnit,
    /// Whether this is an exercise, whose statements and variables the student does not see.
    pub is_posing: bool,
}

#[derive(Clone)]
pub struct State {
    pub settings: Rc<Settings>,
    pub variables: BTreeMap<String, Rc<Binding>>,
    /// OpenGL's `CTM`, once a call has changed it.
    pub current_matrix: Option<Rc<Binding>>,
    /// The derivation that `work` refers to.
    pub work: Option<Rc<Origin>>,
    pub random: Cell<Rand32>,
    assignments: u64,
    /// Whether any letter was ever declared, which spares most sessions a search at each name.
    has_letters: bool,
}

impl State {
    pub fn new(settings: Settings, seed: u64) -> Self {
        Self {
            settings: Rc::new(settings),
            variables: BTreeMap::new(),
            current_matrix: None,
            work: None,
            random: Cell::new(Rand32::new(seed)),
            assignments: 0,
            has_letters: false,
        }
    }

    /// A number that is larger each time.
    pub fn next_serial(&mut self) -> u64 {
        self.assignments += 1;
        self.assignments
    }

    pub fn bind(&mut self, value: Value, origin: Option<Rc<Origin>>) -> Rc<Binding> {
        self.bind_as(value, origin, false)
    }

    pub fn bind_as(&mut self, value: Value, origin: Option<Rc<Origin>>, is_from_c: bool) -> Rc<Binding> {
        let mut binding = Binding::new(value, origin, self.next_serial());
        binding.is_from_c = is_from_c;
        Rc::new(binding)
    }

    pub fn name(&mut self, name: &str, binding: Rc<Binding>) {
        self.has_letters |= binding.is_letter(name);
        match self.variables.get_mut(name) {
            Some(place) => *place = binding,
            None => drop(self.variables.insert(name.into(), binding)),
        }
    }

    pub fn set(&mut self, name: &str, value: Value) {
        let binding = self.bind(value, None);
        self.name(name, binding);
    }

    pub fn is_letter(&self, name: &str) -> bool {
        self.variables.get(name).is_some_and(|binding| binding.is_letter(name))
    }

    /// Whether the name is a product of letters, such as `fn`.
    fn is_in_letters(&self, name: &str) -> bool {
        self.has_letters && unknown::split_into_letters(name, &mut |part| self.is_letter(part)).is_some()
    }

    /// A variable, or one of the names that the session keeps up to date.
    pub(super) fn lookup(&self, name: &str) -> Result<Option<Rc<Binding>>> {
        Ok(match (self.variables.get(name), name) {
            (Some(binding), _) => Some(Rc::clone(binding)),
            (None, "CTM") => Some(
                self.current_matrix
                    .clone()
                    .unwrap_or_else(|| Rc::new(Binding::new(crate::geometry::linear::identity(4).into(), None, 0))),
            ),
            (None, "work") => {
                let Some(origin) = &self.work else {
                    return Err(Error::new("there is no working yet").help(
                        "`work.NAME` is an intermediate of the last derivation, such as `work.u` after `camera`",
                    ));
                };
                let origin = Rc::new(Origin::WorkingOf(Rc::clone(origin)));
                Some(Rc::new(Binding::new(origin.value(None)?, Some(origin), 0)))
            }
            _ => None,
        })
    }
}

impl Settings {
    pub fn new(library: &'static Library, convention: Convention) -> Self {
        Self { library, convention, angles: AngleUnit::default(), is_posing: false }
    }

    /// The record `convention`, with which an exercise adapts to the student's course.
    pub fn as_record(&self) -> Value {
        let convention = &self.convention;
        let fields = [
            ("name", convention.name().into()),
            ("look", Num::from(convention.look()).into()),
            ("sign", Num::from(convention.plane_sign()).into()),
            ("near", convention.depth[0].clone().into()),
            ("far", convention.depth[1].clone().into()),
            ("window", convention.window_text().into()),
        ];
        Value::record(RecordRole::Plain, fields)
    }
}

impl Names for State {
    fn is_variable(&self, name: &str) -> bool {
        self.variables.contains_key(name)
            || matches!(name, "i" | "j" | "k")
            || [&RESERVED[..], &REGISTERS, &IDENTITY_UNTIL_SET].iter().any(|names| names.contains(&name))
            || (self.function(name).is_none() && (self.is_in_letters(name) || self.meant_by(name).is_some()))
    }

    fn meant_by(&self, name: &str) -> Option<Vec<String>> {
        let is_known = name.len() < 2
            || self.variables.contains_key(name)
            || RESERVED.contains(&name)
            || REGISTERS.contains(&name)
            || IDENTITY_UNTIL_SET.contains(&name);
        if is_known || self.settings.library.find(name).is_some() || self.is_in_letters(name) {
            return None;
        }
        let bare = |name: &str| name.replace('_', "");
        let respelt: Vec<_> = self
            .variables
            .keys()
            .filter(|known| !known.starts_with('_') && bare(known) == bare(name))
            .cloned()
            .collect();
        if respelt.len() == 1 {
            return Some(respelt);
        }
        let value = |part: &str| self.variables.get(part).map(|binding| &binding.value);
        let parts = unknown::split_into_letters(name, &mut |part| {
            matches!(value(part), Some(Value::Matrix(..) | Value::Vector(..)))
        })?;
        let are_matrices = parts[..parts.len() - 1].iter().all(|part| matches!(value(part), Some(Value::Matrix(..))));
        are_matrices.then(|| parts.into_iter().map(String::from).collect())
    }

    fn is_assigned(&self, name: &str) -> bool {
        self.variables.contains_key(name)
    }

    fn function(&self, name: &str) -> Option<CallShape> {
        let signature = self.settings.library.find(name)?;
        // After `hit = hit(…)` the function is still wanted, and no script from before it can have that line.
        let is_hidden = || match self.variables.get(name) {
            Some(binding) => {
                binding.origin.as_ref().and_then(|origin| origin.outermost_function())
                    != Some(signature.function.name())
            }
            None => self.is_in_letters(name),
        };
        (!(self.settings.library.yields(name, signature.function) && is_hidden())).then_some(signature.shape)
    }
}
