//! Values, variables, and the evaluation of expressions.

pub mod access;
pub mod acting;
pub mod angles;
pub mod arithmetic;
mod binding;
pub mod call;
pub mod element;
mod equations;
mod evaluator;

mod doubts;
mod from_variables;
pub mod gl;
pub mod library;
pub mod literals;
mod misfit;
mod mistake;
mod notation;
mod operands;
pub mod parameter;
mod products;
mod reading;
pub mod rewrite;
pub mod role;
mod runs;
pub mod scope;
pub mod slip;
pub mod sorts;
pub mod state;
mod synonyms;
pub mod unknown;
pub mod value;
pub mod why;

pub use evaluator::Evaluated;
pub use mistake::Mistake;
pub use products::{Factor, matrix_chain};
pub use rewrite::Rewrite;
pub use scope::{Binding, Origin};
pub use state::{Settings, State};
pub use value::Value;
