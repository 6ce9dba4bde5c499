//! The inverse of a matrix, by the route that suits it.

use super::Matrix;
use super::determinant::{LARGEST_FOR_COFACTORS, Route, cofactor, lettered, require_small, written_out};
use super::elimination::{Form, reduce};
use super::linear::{is_affine, is_identity, is_orthonormal};
use crate::error::{Error, Result};
use crate::number::Num;
use crate::working::{Label, Meaning, Nature, Term, Work, say};

const INVERSE_ASIDE: Meaning = Meaning::new(Nature::Matrix, "inverse", "the inverse");
const MATRIX: Meaning = Meaning::new(Nature::Matrix, "M", "the matrix");
const INVERSE: Meaning = Meaning::new(Nature::Matrix, "inverse", "the inverse");
const DETERMINANT: Meaning = Meaning::new(Nature::Number, "det", "the determinant");
const COFACTORS: Meaning = Meaning::new(Nature::Matrix, "C", "the matrix of cofactors").also(&["cofactors"]);
const ADJUGATE: Meaning =
    Meaning::new(Nature::Matrix, "adjugate", "the transpose of the matrix of cofactors").written("adj");
const LINEAR_PART: Meaning = Meaning::new(Nature::Matrix, "A", "the matrix without its translation");
const TRANSLATION: Meaning = Meaning::new(Nature::Numbers, "t", "the translation");
const TURNED_BACK: Meaning =
    Meaning::new(Nature::Numbers, "moved", "the translation with the linear part undone").as_its_formula();
const SHIFT: Meaning = Meaning::new(Nature::Numbers, "shift", "the translation of the inverse").as_its_formula();

fn singular() -> Error {
    Error::new("the matrix is singular (its determinant is 0), so it has no inverse")
        .help("it flattens space, as a zero scale or a projection onto a plane does; check its rows")
}

pub fn inverse(m: &Matrix, work: &mut Work) -> Result<Matrix> {
    inverse_by(m, None, work)
}

/// With no route, the one that suits the matrix.
pub fn inverse_by(m: &Matrix, route: Option<Route>, work: &mut Work) -> Result<Matrix> {
    let side = m.nrows() - usize::from(is_affine(m));
    if side > 1 && m.view((0, 0), (side, side)).iter().all(|entry| entry.as_letter().is_some()) && side < m.nrows() {
        work.assume(|| "if these axes are known to be orthonormal, type inverse(M, orthonormal=yes)");
    }
    let m = work.given(MATRIX, m);
    Ok(match route {
        Some(Route::Cofactors) => require_small(&m).and_then(|()| by_cofactors(INVERSE.into(), &m, work)),
        Some(Route::Elimination) => by_elimination(&m, work),
        _ => inverted(&m, work),
    }?
    .value)
}

/// The inverse as a step in a longer calculation, under this name. Only `why` goes into it.
pub fn inverse_aside(name: &str, m: &Term<Matrix>, work: &mut Work) -> Result<Term<Matrix>> {
    let inverse = work.aside(|work| inverted(m, work))?;
    let inverse = work.define_unshown(INVERSE_ASIDE.called(name), inverse);
    work.say(|| inverse.stated());
    Ok(inverse)
}

fn inverted(m: &Term<Matrix>, work: &mut Work) -> Result<Term<Matrix>> {
    let size = m.nrows();
    if matches!(size, 3 | 4) && is_affine(m) {
        return affine_inverse(m, work);
    }
    if size <= 3 || (size <= LARGEST_FOR_COFACTORS && m.iter().any(Num::has_letters)) {
        return by_cofactors(INVERSE.into(), m, work);
    }
    by_elimination(m, work)
}

fn by_elimination(m: &Term<Matrix>, work: &mut Work) -> Result<Term<Matrix>> {
    let size = m.nrows();
    work.heading(|| "Inverse by Gauss-Jordan elimination: reduce [⟨M⟩ | I] until it is [I | ⟨M⟩⁻¹]");
    let beside_identity = Term::grid(size, 2 * size, |row, column| match column.checked_sub(size) {
        None => m.at(row, column),
        Some(column) => i32::from(column == row).into(),
    });
    work.say(|| &beside_identity);
    let reduction = reduce(beside_identity, size, Form::Reduced, work);
    if reduction.pivots.len() < size {
        return Err(singular());
    }
    Ok(work.define_unshown(INVERSE, Term::grid(size, size, |row, column| reduction.matrix.at(row, size + column))))
}

fn by_cofactors(name: Label, m: &Term<Matrix>, work: &mut Work) -> Result<Term<Matrix>> {
    let size = m.nrows();
    work.heading(|| format!("Inverse of {} by cofactors: its adjugate over its determinant", m.name()));
    let (det, adjugate) = if size == 2 {
        let m = lettered(m, work);
        work.say(|| say!("{} = {}", m.in_letters(), m));
        let det = work.define(DETERMINANT, written_out(&m));
        (det, Term::grid(2, 2, |row, column| cofactor(&m, column, row)))
    } else {
        let cofactors =
            work.define_by_entries(COFACTORS, Term::grid(size, size, |row, column| cofactor(m, row, column)));
        let along_the_top: Vec<_> = (0..size).map(|column| m.at(0, column) * cofactors.at(0, column)).collect();
        (work.define(DETERMINANT, Term::sum(&along_the_top).unwrap_or(1.into())), cofactors.transpose())
    };
    if det.is_zero() {
        return Err(singular());
    }
    let adjugate = work.define(ADJUGATE, adjugate);
    Ok(work.define(name, adjugate / det))
}

/// The inverse of a matrix that has no translation in it, under this name.
pub fn linear_inverse(name: Label, a: &Term<Matrix>, work: &mut Work) -> Result<Term<Matrix>> {
    if is_identity(a) || (!a.iter().any(Num::has_letters) && is_orthonormal(a)) {
        work.heading(|| format!("The columns of {} are orthonormal, so its inverse is its transpose", a.name()));
        return Ok(work.define(name, a.transpose()));
    }
    by_cofactors(name, a, work)
}

fn affine_inverse(m: &Term<Matrix>, work: &mut Work) -> Result<Term<Matrix>> {
    work.heading(|| "The inverse of an affine [⟨A⟩ ⟨t⟩; 0 1] is [⟨A⟩⁻¹ -⟨A⟩⁻¹·⟨t⟩; 0 1]");
    let a = work.define_unshown(LINEAR_PART, m.linear_part());
    let t = work.define_unshown(TRANSLATION, m.column(a.ncols()).head(a.ncols()));
    work.say(|| say!("{},  {}", a.stated(), t.stated()));
    let back = linear_inverse(INVERSE_ASIDE.called("A⁻¹"), &a, work)?;
    work.also("A_inv", &back);
    let moved = work.define(TURNED_BACK, &back * t);
    let shift = work.define(SHIFT, -moved);

    Ok(work.define_unshown(INVERSE, back.affine(&shift)))
}
