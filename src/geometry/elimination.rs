//! Row reduction.

use super::Matrix;
use super::linear::largest;
use crate::number::Num;
use crate::working::{Line, Meaning, Nature, Term, Work, say, subscripted};

const REDUCED: Meaning = Meaning::new(Nature::Matrix, "M", "the matrix once a column has been cleared");

const TRIANGULAR: Meaning = Meaning::new(Nature::Matrix, "U", "the matrix once a column has zeros below its pivot");

pub struct Reduction {
    pub matrix: Term<Matrix>,
    /// The column of each row's pivot.
    pub pivots: Vec<usize>,
    /// Each pivot, as it was found.
    pub divisors: Vec<Term>,
    pub swaps: usize,
}

/// How far an elimination goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Zeros below each pivot, which keeps its size.
    Triangular,
    /// Gauss-Jordan's: each pivot is 1, and alone in its column.
    Reduced,
}

/// Elimination on the first `columns` columns.
pub fn reduce(matrix: Term<Matrix>, columns: usize, form: Form, work: &mut Work) -> Reduction {
    let mut done = Reduction { matrix, pivots: vec![], divisors: vec![], swaps: 0 };
    for column in 0..columns {
        let (m, top) = (&done.matrix, done.pivots.len());
        let Some(found) = pivot_row(m, top, column) else { continue };
        let source = |row: usize| {
            if row == top {
                found
            } else if row == found {
                top
            } else {
                row
            }
        };
        let pivot = m.at(found, column);
        let is_unit = pivot.to_i64() == Some(1);
        let leading: Vec<_> =
            (0..m.ncols()).map(|at| if is_unit { m.at(found, at) } else { m.at(found, at) / &pivot }).collect();
        let cleared = Term::grid(m.nrows(), m.ncols(), |row, at| match m.at(source(row), column) {
            _ if row <= top && form == Form::Triangular => m.at(source(row), at),
            _ if row == top => leading[at].clone(),
            factor if factor.is_zero() => m.at(source(row), at),
            factor => m.at(source(row), at) - factor * &leading[at],
        });
        let factor = |row: usize| match form {
            Form::Triangular if row < top => Num::from(0),
            Form::Triangular => &m[(source(row), column)] / &pivot.value,
            Form::Reduced => m[(source(row), column)].clone(),
        };
        let factors: Vec<_> = (0..m.nrows()).filter(|_| work.wants_steps()).map(factor).collect();
        let operations = if work.wants_steps() { operations(top, found, &factors, work) } else { vec![] };
        let cleared = work
            .define_unshown(if form == Form::Triangular { TRIANGULAR } else { REDUCED }.numbered(column + 1), cleared);
        if !operations.is_empty() {
            work.heading(|| format!("Clear column {}", column + 1));
            work.say(|| Line::join(operations, ",  "));
            work.say(|| cleared.stated());
        }
        done.swaps += usize::from(found != top);
        done.divisors.push(pivot);
        done.pivots.push(column);
        done.matrix = cleared;
    }
    done
}

/// What was done to the rows. `factors` is the column once the pivot's row is in its place.
fn operations(top: usize, found: usize, factors: &[Num], work: &mut Work) -> Vec<Line> {
    let rows: Vec<_> =
        (0..factors.len()).map(|row| work.borrowed(&subscripted(&format!("R{}", row + 1)), &Num::from(1))).collect();
    let becomes = |row: usize, formula: Term| say!("{} ← {}", rows[row].in_letters(), formula.in_letters());
    let mut lines = Vec::new();
    if found != top {
        lines.push(say!("swap {} and {}", rows[top].in_letters(), rows[found].in_letters()));
    }
    if factors[top].to_i64() != Some(1) {
        lines.push(becomes(top, &rows[top] / Term::from(factors[top].clone())));
    }
    for row in (0..factors.len()).filter(|row| *row != top && !factors[*row].is_zero()) {
        lines.push(becomes(row, &rows[row] - rows[top].scaled(&factors[row])));
    }
    lines
}

/// The first usable row, as by hand; with rounded entries the largest, which is steadiest.
fn pivot_row(m: &Matrix, top: usize, column: usize) -> Option<usize> {
    let first = (top..m.nrows()).find(|&row| !m[(row, column)].is_zero())?;
    if m.iter().all(Num::is_exact) {
        return Some(first);
    }
    Some(first + largest((first..m.nrows()).map(|row| m[(row, column)].clone())))
}
