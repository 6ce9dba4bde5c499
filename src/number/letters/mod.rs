//! Numbers with letters: ratios of polynomials in letters, π, sines, cosines and square roots.

mod atom;
mod derivative;
mod factor;
mod fraction;
mod gcd;
mod identities;
mod layout;
mod order;
mod polynomial;
mod roots;
mod substitution;
mod trig;

pub use atom::{greek_letter, greek_name};
pub use fraction::Fraction;
pub use order::Link;
pub use substitution::Substitute;

type Budgeted<T> = Result<T, super::Fault>;
