//! Determinants, by cofactors or by elimination. nalgebra's own want a float-like field.

use super::Matrix;
use super::elimination::{Form, reduce};
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::{Meaning, Nature, Term, Work, grid};

const ENTRY_OF: Meaning = Meaning::new(Nature::Number, "a", "an entry of the matrix");
const MATRIX: Meaning = Meaning::new(Nature::Matrix, "M", "the matrix");
const DETERMINANT: Meaning = Meaning::new(Nature::Number, "det", "the determinant");
const COFACTOR: Meaning =
    Meaning::new(Nature::Number, "C", "a cofactor: the signed determinant without that row and column");

/// Up to this size cofactors are quick, and they never divide by letters.
pub const LARGEST_FOR_COFACTORS: usize = 4;

fn without(all: &[usize], gone: usize) -> Vec<usize> {
    all.iter().copied().filter(|index| *index != gone).collect()
}

fn alternating(term: Term, places: usize) -> Term {
    if places.is_multiple_of(2) { term } else { -term }
}

/// Where among `rows` the one with the most zeros is.
fn sparsest(m: &Matrix, rows: &[usize], columns: &[usize]) -> usize {
    let filled = |at: &usize| columns.iter().filter(|column| !m[(rows[*at], **column)].is_zero()).count();
    (0..rows.len()).min_by_key(filled).unwrap_or(0)
}

/// The determinant of these rows and columns, written out.
fn minor(m: &Term<Matrix>, rows: &[usize], columns: &[usize]) -> Term {
    match (rows, columns) {
        ([], _) => 1.into(),
        (&[row], &[column]) => m.at(row, column),
        (&[top, bottom], &[left, right]) => {
            m.at(top, left) * m.at(bottom, right) - m.at(top, right) * m.at(bottom, left)
        }
        _ => {
            let along = sparsest(m, rows, columns);
            let term = |(at, &column): (usize, &usize)| {
                let rest = || minor(m, &without(rows, rows[along]), &without(columns, column));
                (!m[(rows[along], column)].is_zero())
                    .then(|| alternating(m.at(rows[along], column) * rest(), along + at))
            };
            Term::sum(&columns.iter().enumerate().filter_map(term).collect::<Vec<_>>()).unwrap_or(0.into())
        }
    }
}

pub fn cofactor(m: &Term<Matrix>, row: usize, column: usize) -> Term {
    let all: Vec<_> = (0..m.nrows()).collect();
    alternating(minor(m, &without(&all, row), &without(&all, column)), row + column)
}

/// The formula of a small matrix's determinant, on one line.
pub fn written_out(m: &Term<Matrix>) -> Term {
    let all: Vec<_> = (0..m.nrows()).collect();
    minor(m, &all, &all)
}

/// A 2×2 as [a b; c d].
pub fn lettered(m: &Term<Matrix>, work: &mut Work) -> Term<Matrix> {
    let [a, b, c, d] =
        [0, 1, 2, 3].map(|at| work.define_unshown(ENTRY_OF.called(["a", "b", "c", "d"][at]), m.at(at / 2, at % 2)));
    grid![a, b; c, d]
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Route {
    Cofactors,
    Elimination,
    GaussJordan,
    Sarrus,
}

pub fn require_small(m: &Matrix) -> Result<()> {
    if m.nrows() > LARGEST_FOR_COFACTORS {
        refuse!("method": "cofactors are for matrices up to 4×4, as their number grows as a factorial", "use method=gauss");
    }
    Ok(())
}

pub fn determinant(m: &Matrix, work: &mut Work) -> Num {
    by_route(m, if m.nrows() > LARGEST_FOR_COFACTORS { Route::GaussJordan } else { Route::Cofactors }, work)
}

pub fn determinant_by(m: &Matrix, route: Route, work: &mut Work) -> Result<Num> {
    match route {
        Route::Sarrus if m.nrows() != 3 => refuse!("method": "Sarrus' rule is only for a 3×3", "use method=cofactors"),
        Route::Cofactors => require_small(m)?,
        _ => {}
    }
    Ok(by_route(m, route, work))
}

fn by_route(m: &Matrix, route: Route, work: &mut Work) -> Num {
    let (m, size) = (work.given(MATRIX, m), m.nrows());
    let formula = match (route, size) {
        (Route::Cofactors, 0 | 1) => written_out(&m),
        (Route::Cofactors, 2) => {
            work.heading(|| "Determinant of [a b; c d]");
            written_out(&lettered(&m, work))
        }
        (Route::Cofactors, _) => by_cofactors(&m, work),
        (Route::Sarrus, _) => {
            work.heading(
                || "Sarrus' rule: add the three diagonals that run down to the right, and subtract the other three",
            );
            let diagonal = |start: usize, step: usize| {
                m.at(0, start) * m.at(1, (start + step) % 3) * m.at(2, (start + 2 * step) % 3)
            };
            diagonal(0, 1) + diagonal(1, 1) + diagonal(2, 1) - diagonal(2, 2) - diagonal(0, 2) - diagonal(1, 2)
        }
        (Route::Elimination | Route::GaussJordan, _) => {
            work.heading(|| "Determinant by elimination");
            let reduction =
                reduce(m, size, if route == Route::Elimination { Form::Triangular } else { Form::Reduced }, work);
            work.heading(|| "The product of the pivots, negated for each swap of rows; 0 if a column has no pivot");
            let product = reduction.divisors.into_iter().reduce(|product, pivot| product * pivot);
            product
                .filter(|_| reduction.pivots.len() == size)
                .map_or(0.into(), |product| alternating(product, reduction.swaps))
        }
    };
    work.define(DETERMINANT, formula).value
}

fn by_cofactors(m: &Term<Matrix>, work: &mut Work) -> Term {
    let all: Vec<_> = (0..m.nrows()).collect();
    let row = sparsest(m, &all, &all);
    work.heading(|| format!("Determinant by cofactors along row {}", row + 1));
    work.say(|| "A cofactor is the determinant without its row and column, with signs + - +…");
    let term = |column: &usize| {
        m.at(row, *column) * work.define(COFACTOR.numbered(10 * (row + 1) + column + 1), cofactor(m, row, *column))
    };
    let terms: Vec<_> = all.iter().filter(|column| !m[(row, **column)].is_zero()).map(term).collect();
    Term::sum(&terms).unwrap_or(0.into())
}
