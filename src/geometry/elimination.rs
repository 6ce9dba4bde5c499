//! Determinants, inverses and row reduction. nalgebra's own want a float-like field.

use super::Matrix;
use super::linear::{self, affine, identity, is_affine, is_orthonormal, linear_part, matrix, translation_part};
use crate::error::{Error, Result};
use crate::number::Num;
use crate::working::{Brackets, Formulas, Line, Piece, Step, Table, Work, cells, say};

/// Up to this size cofactors are quick, and they never divide by letters.
const LARGEST_FOR_COFACTORS: usize = 4;

fn minor(m: &Matrix, row: usize, column: usize) -> Matrix {
    let skip = |index: usize, gone: usize| index + usize::from(index >= gone);
    Matrix::from_fn(m.nrows() - 1, m.ncols() - 1, |r, c| m[(skip(r, row), skip(c, column))].clone())
}

fn cofactor(m: &Matrix, row: usize, column: usize) -> Num {
    determinant(&minor(m, row, column), &mut Work::unseen()) * if (row + column).is_multiple_of(2) { 1 } else { -1 }
}

fn two_by_two(m: &Matrix) -> Formulas {
    Formulas::new("quantity").given_all(&["a", "c", "b", "d"], m.iter())
}

pub fn determinant(m: &Matrix, work: &mut Work) -> Num {
    match m.nrows() {
        0 => 1.into(),
        1 => m[0].clone(),
        2 => {
            let value = &m[(0, 0)] * &m[(1, 1)] - &m[(0, 1)] * &m[(1, 0)];
            work.step(|| Step::new("Determinant of [a b; c d]").table(two_by_two(m).row("det", "a·d - b·c", &value)));
            value
        }
        size if size <= LARGEST_FOR_COFACTORS => {
            let row =
                (0..size).min_by_key(|&row| m.row(row).iter().filter(|entry| !entry.is_zero()).count()).unwrap_or(0);
            let terms: Vec<_> =
                (0..size).filter(|&c| !m[(row, c)].is_zero()).map(|c| (c, cofactor(m, row, c))).collect();
            work.step(|| {
                let rows = terms.iter().map(|(c, cofactor)| cells![format!("({},{})", row + 1, c + 1), m[(row, *c)], cofactor, &m[(row, *c)] * cofactor]);
                Step::new(format!("Determinant by cofactors along row {}", row + 1))
                    .line("A cofactor is (-1)^(row+column) times the determinant without that row and column. Add the products; zeros add nothing.")
                    .table(Table::new(&["place", "entry", "cofactor", "product"]).rows(rows))
            });
            terms.iter().map(|(column, cofactor)| &m[(row, *column)] * cofactor).sum()
        }
        size => {
            let reduction = reduce(m.clone(), size, &mut Work::unseen());
            work.step(|| {
                Step::new("Determinant by elimination")
                    .line("The product of the pivots, negated for each swap of rows; 0 if a column has no pivot.")
            });
            if reduction.pivots.len() == size { reduction.scale } else { 0.into() }
        }
    }
}

pub struct Reduction {
    pub matrix: Matrix,
    /// The column of each row's leading 1.
    pub pivots: Vec<usize>,
    /// What the operations divided the determinant by.
    scale: Num,
}

/// Gauss-Jordan elimination on the first `columns` columns.
pub fn reduce(mut m: Matrix, columns: usize, work: &mut Work) -> Reduction {
    let (mut pivots, mut scale) = (Vec::new(), Num::from(1));
    for column in 0..columns {
        let top = pivots.len();
        let Some(found) = pivot_row(&m, top, column) else { continue };
        let mut operations: Vec<Line> = Vec::new();
        let mut record = |operation: &dyn Fn() -> Line| operations.extend(work.wants_steps().then(operation));
        if found != top {
            m.swap_rows(found, top);
            scale = -scale;
            record(&|| say!("swap R{} and R{}", top + 1, found + 1));
        }
        let pivot = m[(top, column)].clone();
        if pivot.to_i64() != Some(1) {
            let factor = pivot.recip();
            m.row_mut(top).apply(|entry| *entry = &*entry * &factor);
            record(&|| say!("R{} ← R{}/{}", top + 1, top + 1, Piece::Operand(pivot.clone(), Brackets::AsFactor)));
        }
        for other in (0..m.nrows()).filter(|&row| row != top) {
            let factor = m[(other, column)].clone();
            if !factor.is_zero() {
                (0..m.ncols()).for_each(|c| m[(other, c)] = &m[(other, c)] - &factor * &m[(top, c)]);
                record(&|| {
                    say!(
                        "R{} ← R{} - {}·R{}",
                        other + 1,
                        other + 1,
                        Piece::Operand(factor.clone(), Brackets::AsFactor),
                        top + 1
                    )
                });
            }
        }
        if !operations.is_empty() {
            work.step(|| {
                Step::new(format!("Clear column {}", column + 1)).line(Line::join(operations, ",  ")).line(&m)
            });
        }
        scale *= pivot;
        pivots.push(column);
    }
    Reduction { matrix: m, pivots, scale }
}

/// The first usable row, as by hand; with rounded entries the largest, which is steadiest.
fn pivot_row(m: &Matrix, top: usize, column: usize) -> Option<usize> {
    let first = (top..m.nrows()).find(|&row| !m[(row, column)].is_zero())?;
    if m.iter().all(Num::is_exact) {
        return Some(first);
    }
    Some(first + linear::largest((first..m.nrows()).map(|row| m[(row, column)].clone())))
}

fn singular() -> Error {
    Error::new("the matrix is singular (its determinant is 0), so it has no inverse")
        .help("it flattens space, as a zero scale or a projection onto a plane does; check its rows")
}

pub fn inverse(m: &Matrix, work: &mut Work) -> Result<Matrix> {
    let size = m.nrows();
    if matches!(size, 3 | 4) && is_affine(m) {
        return affine_inverse(m, work);
    }
    if size <= 3 || (size <= LARGEST_FOR_COFACTORS && m.iter().any(Num::has_letters)) {
        return inverse_by_cofactors(m, "M", work);
    }
    let beside_identity =
        Matrix::from_fn(
            size,
            2 * size,
            |r, c| if c < size { m[(r, c)].clone() } else { i32::from(c - size == r).into() },
        );
    work.step(|| {
        Step::new("Inverse by Gauss-Jordan elimination")
            .line("Reduce [M | I] until it is [I | M⁻¹].")
            .line(&beside_identity)
    });
    let reduction = reduce(beside_identity, size, work);
    (reduction.pivots.len() == size).then(|| reduction.matrix.columns(size, size).clone_owned()).ok_or_else(singular)
}

fn inverse_by_cofactors(m: &Matrix, name: &str, work: &mut Work) -> Result<Matrix> {
    let det = determinant(m, &mut Work::unseen());
    if det.is_zero() {
        return Err(singular());
    }
    let adjugate = Matrix::from_fn(m.nrows(), m.ncols(), |row, column| cofactor(m, column, row));
    work.keep("det", &det);
    work.keep("adjugate", &adjugate);
    work.step(|| {
        let step = Step::new(format!("Inverse by cofactors: {name}⁻¹ = adj {name} / det {name}"));
        let step = match m.nrows() {
            2 => step
                .table(two_by_two(m).row("det", "a·d - b·c", &det))
                .line("For [a b; c d] the adjugate is [d -b; -c a]."),
            _ => step.line(say!("det {} = {}. The adjugate is the transpose of the matrix of cofactors.", name, det)),
        };
        step.line(say!("adj {} = {}", name, adjugate))
    });
    Ok(adjugate * det.recip())
}

fn affine_inverse(m: &Matrix, work: &mut Work) -> Result<Matrix> {
    let (a, t) = (linear_part(m), translation_part(m));
    work.step(|| {
        Step::new("Inverse of an affine matrix: [A t; 0 1]⁻¹ = [A⁻¹ -A⁻¹t; 0 1]").line(say!("A = {},  t = {}", a, t))
    });
    let back = if a == identity(a.nrows()) || (!a.iter().any(Num::has_letters) && is_orthonormal(&a)) {
        work.step(|| Step::new("The columns of A are orthonormal, so A⁻¹ = Aᵀ"));
        a.transpose()
    } else {
        inverse_by_cofactors(&a, "A", work)?
    };
    let shift = -(&back * &t);
    work.keep("A", &a);
    work.keep("t", &t);
    work.step(|| {
        Step::new("Undo the translation in the new axes").line(say!("A⁻¹ = {}", back)).line(say!("-A⁻¹t = {}", shift))
    });
    Ok(affine(&back, &shift))
}

/// The matrix of v × (…).
pub fn cross_matrix(v: &super::Vector) -> Matrix {
    matrix![0, -&v[2], &v[1]; &v[2], 0, -&v[0]; -&v[1], &v[0], 0]
}
