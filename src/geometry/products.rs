//! Products of matrices, with each factor shown under its name.

use super::linear::{self, COORDINATES};
use super::{Matrix, Vector};
use crate::working::{Brackets, Line, Piece, Step, Table, Work, cells, say};

/// A name and the matrix it stands for.
pub type Factor<'a> = (&'a str, &'a Matrix);

pub fn written(factors: &[Factor]) -> String {
    factors.iter().map(|factor| factor.0).collect::<Vec<_>>().join("·")
}

/// The factors side by side under their names, as they are written.
pub fn factors_line(factors: &[Factor]) -> Line {
    let named = |(name, matrix): &Factor| match matrix.is_square() && **matrix == linear::identity(matrix.nrows()) {
        true => say!("{} = I", name),
        false => say!("{} = {}", name, matrix),
    };
    Line::join(factors.iter().map(named), ",  ")
}

/// Multiplies matrices whose shapes fit, and keeps each under its name in `work`.
pub fn named_product(title: &str, factors: &[Factor], work: &mut Work) -> Matrix {
    work.step(|| {
        Step::new(format!("{title}: {}, where the rightmost acts first", written(factors))).line(factors_line(factors))
    });
    factors.iter().for_each(|(name, matrix)| work.keep(name, matrix));
    product(factors.iter().map(|factor| factor.1))
}

pub fn product<'a>(factors: impl DoubleEndedIterator<Item = &'a Matrix>) -> Matrix {
    factors
        .rev()
        .fold(None, |right, left| Some(right.map_or_else(|| left.clone(), |right: Matrix| left * right)))
        .unwrap_or_else(|| linear::identity(4))
}

/// A row times a column, written out without the zero terms.
pub fn row_times_column(row: &Vector, column: &Vector) -> Line {
    let factor = |number: &crate::number::Num| Piece::Operand(number.clone(), Brackets::AsFactor);
    let terms: Vec<_> = row
        .iter()
        .zip(column)
        .filter(|(a, b)| !a.is_zero() && !b.is_zero())
        .map(|(a, b)| say!("{}·{}", factor(a), factor(b)))
        .collect();
    if terms.is_empty() { say!("0") } else { Line::join(terms, " + ") }
}

/// Each entry of matrix·vector as its row times the vector.
pub fn row_by_row(matrix: &Matrix, vector: &Vector, result: &Vector) -> Table {
    let name = |row: usize| {
        COORDINATES
            .get(row)
            .filter(|_| result.len() <= 4)
            .map_or_else(|| (row + 1).to_string(), |name| name.to_string())
    };
    let rows = (0..result.len())
        .map(|row| cells![name(row), row_times_column(&linear::row(matrix, row), vector), result[row]]);
    Table::new(&["entry", "with numbers", "value"]).rows(rows)
}

/// The entries of left·right that take more than one product to find.
pub fn entry_by_entry(left: &Matrix, right: &Matrix, result: &Matrix) -> Table {
    let places = (0..result.nrows()).flat_map(|row| (0..result.ncols()).map(move |column| (row, column)));
    let needs_work = |&(row, column): &(usize, usize)| {
        let terms: Vec<_> = (0..left.ncols())
            .map(|k| (&left[(row, k)], &right[(k, column)]))
            .filter(|(a, b)| !a.is_zero() && !b.is_zero())
            .collect();
        terms.len() > 1 || terms.iter().any(|(a, b)| !a.is_one() && !b.is_one())
    };
    let rows = places.filter(needs_work).map(|(row, column)| {
        cells![
            format!("({},{})", row + 1, column + 1),
            row_times_column(&linear::row(left, row), &linear::column(right, column)),
            result[(row, column)]
        ]
    });
    Table::new(&["entry", "with numbers", "value"]).rows(rows)
}
