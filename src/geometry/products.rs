//! Products of matrices that come with their own names, such as variables.

use super::Matrix;
use super::inverse::inverse;
use super::linear::{composed, identity, is_identity};
use crate::error::Result;
use crate::number::power_by_squaring;
use crate::working::{Line, Meaning, Nature, Term, Work, say};

const PRODUCT: Meaning = Meaning::new(Nature::Matrix, "product", "the product").as_the_result();

/// A name and the matrix it stands for.
pub type Factor<'a> = (&'a str, &'a Matrix);

pub fn written(factors: &[Factor]) -> String {
    factors.iter().map(|factor| factor.0).collect::<Vec<_>>().join("·")
}

/// The factors side by side under their names, as they are written.
pub fn factors_line(factors: &[Factor]) -> Line {
    let shown = factors.iter().filter(|factor| !is_identity(factor.1));
    Line::join(shown.map(|(name, matrix)| say!("{} = {}", name, matrix)), ",  ")
}

/// Multiplies matrices whose shapes fit, pair by pair.
pub fn product(factors: &[Factor], work: &mut Work) -> Matrix {
    if factors.len() > 1 {
        work.heading(|| format!("Product {}: the rightmost factor acts first", written(factors)));
        work.say(|| factors_line(factors));
    }
    multiplied_out(factors, work)
}

/// The same, under the caller's own heading.
pub fn multiplied_out(factors: &[Factor], work: &mut Work) -> Matrix {
    let terms: Vec<_> = factors.iter().map(|(name, matrix)| work.borrowed(name, *matrix)).collect();
    work.define(PRODUCT, Term::chain(&terms.iter().collect::<Vec<_>>())).value
}

/// A whole power of a square matrix.
pub fn power(matrix: &Matrix, exponent: i64, work: &mut Work) -> Result<Matrix> {
    /// A higher power is not multiplied out by hand.
    const MOST_COPIES_SHOWN: u64 = 6;
    let (name, base) = if exponent < 0 { ("M⁻¹", inverse(matrix, work)?) } else { ("M", matrix.clone()) };
    let copies = exponent.unsigned_abs();
    if copies > 1 {
        work.heading(|| format!("Multiply {copies} copies of {name}"));
        work.say(|| factors_line(&[(name, &base)]));
    }
    if (2..=MOST_COPIES_SHOWN).contains(&copies) {
        return Ok(multiplied_out(&vec![(name, &base); copies as usize], work));
    }
    Ok(power_by_squaring(base, copies, identity(matrix.nrows()), composed))
}
