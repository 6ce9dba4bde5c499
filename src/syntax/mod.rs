//! From bytes to trees: decoding, splitting into statements, and parsing with spans.

mod bare_rows;
mod bars;
pub mod c_words;
pub mod decode;
mod encoding;
mod expression;
mod floats;
mod mistyped;
mod path;
mod phrase;
mod prepositions;
pub mod questions;
pub mod script;
pub mod split;
mod statement;
mod subscripts;
pub mod tidy;
pub mod tree;
pub mod written;

pub use mistyped::decimal_comma;
pub use path::path;
pub use statement::{
    Asked, Keyword, Reply, Statement, against, keywords, on_one_line, parse, parse_masked, parse_placeholder,
    parse_side, parse_within,
};
pub use tree::canonical;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/gfx.pest"]
struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// How a function takes its arguments, as far as parsing depends on it.
#[derive(Clone, Copy)]
pub struct CallShape {
    pub needs_parentheses: bool,
    /// Whether `name (a, b)` has two arguments and not one vector.
    pub spreads_a_group: bool,
    pub fewest_arguments: usize,
    /// Whether `x + y = 1` may be an argument, with its one equals sign.
    pub takes_an_equation: bool,
}

/// What the names mean now: `f -1` is a call or a subtraction depending on `f`.
pub trait Names {
    fn is_variable(&self, name: &str) -> bool;
    /// Whether a script made a variable of just this name.
    fn is_assigned(&self, name: &str) -> bool;
    fn function(&self, name: &str) -> Option<CallShape>;
    /// The variables that an unknown name stands for: `M_vp` for `Mvp`, or the matrices `A` and `B` for `AB`.
    fn meant_by(&self, _: &str) -> Option<Vec<String>> {
        None
    }
}

fn span_of(pair: &Pair) -> crate::error::Span {
    let span = pair.as_span();
    crate::error::Span::new(span.start(), span.end())
}

/// Whether a number in the text has a fraction written after a point. `1.0` is a whole number.
pub fn has_a_decimal(text: &str) -> bool {
    text.split('.').skip(1).any(|after| after.trim_start_matches('0').starts_with(|next: char| next.is_ascii_digit()))
}
