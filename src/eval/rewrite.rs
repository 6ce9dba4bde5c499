//! Evaluating a question again with something changed in it.

use super::call::Call;
use super::products::Factor;
use super::scope::Origin;
use super::state::Settings;
use super::value::Value;
use crate::error::{Result, Span};
use crate::number::{Literal, Num};

/// Where a call or a product is written. It is the same each time the statement is evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site {
    /// The address of the statement's text.
    statement: usize,
    span: Span,
}

impl Site {
    /// The product that is OpenGL's current matrix.
    pub(super) const STACK: Self = Self { statement: 0, span: Span { start: 0, end: 0 } };

    pub(super) fn new(text: &str, span: Span) -> Self {
        Self { statement: text.as_ptr().addr(), span }
    }

    /// Whether it is in this origin, or in that of any of its variables.
    pub fn is_behind(self, origin: &Origin) -> bool {
        match origin {
            Origin::Formula { formula, variables, .. } => {
                formula.text.as_ptr().addr() == self.statement
                    || variables.values().filter_map(|binding| binding.origin.as_ref()).any(|own| self.is_behind(own))
            }
            Origin::WorkingOf(origin) | Origin::Named(origin, ..) => self.is_behind(origin),
            Origin::Product(_) => self == Self::STACK,
        }
    }
}

/// A product, before it is multiplied.
pub struct Product<'a> {
    pub site: Site,
    pub factors: &'a mut [Factor],
    /// Whether it is the M of `apply M to p`.
    pub is_applied: bool,
}

/// A change to how a question is worked.
pub trait Rewrite {
    /// Whether a variable with this origin could come out differently, so that it must be worked again.
    fn reaches(&self, _origin: &Origin) -> bool {
        true
    }

    fn settings(&self, _settings: &Settings) -> Option<Settings> {
        None
    }

    /// Another value for a number as it was typed.
    fn number(&self, _typed: &Literal) -> Option<Num> {
        None
    }

    /// Another value for any part that is more than a typed number.
    fn value(&self, _value: &Value) -> Option<Value> {
        None
    }

    fn product(&self, _product: Product) {}

    fn call(&self, call: &mut Call) -> Result<Value> {
        call.run()
    }
}
