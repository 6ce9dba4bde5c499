//! Whether a matrix is a rotation, and the inverse of a frame that is said to be orthonormal.

use super::determinant::determinant;
use super::linear::{is_affine, is_zero, linear_part, translation_part};
use super::{Matrix, Vector};
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::{Line, Meaning, Nature, Rule, Term, Test, Work, say};

const COLUMN: Meaning = Meaning::new(Nature::Numbers, "c", "a column of the matrix");
const SQUARED: Meaning = Meaning::new(Nature::Number, "square", "the square of a column's length").as_its_formula();
const DOTTED: Meaning = Meaning::new(Nature::Number, "dot", "the dot product of two columns").as_its_formula();
const DETERMINANT: Meaning = Meaning::new(Nature::Number, "det", "the determinant");
const IS_ONE: Meaning = Meaning::new(Nature::Decision, "rotation", "whether it is a rotation");
const AXES: Meaning = Meaning::new(Nature::Matrix, "A", "the axes, as columns");
const ORIGIN: Meaning = Meaning::new(Nature::Numbers, "t", "the translation");
const TURNED_BACK: Meaning = Meaning::new(Nature::Matrix, "transpose", "the axes, as rows").as_its_formula();
const SHIFT: Meaning = Meaning::new(Nature::Numbers, "shift", "the translation of the inverse").as_its_formula();
const INVERSE: Meaning = Meaning::new(Nature::Matrix, "inverse", "the inverse");

const NOT_A_MIRROR: Rule =
    Rule { if_ignored: "Orthonormal columns are not enough. With determinant -1 it is a mirror.", if_imagined: None };

/// A quantity, what a rotation has for it, and what it means if they differ.
type Condition = (Term, i32, Line);

fn conditions(matrix: &Matrix, work: &mut Work) -> Vec<Condition> {
    let size = matrix.nrows();
    let column = |at: usize| {
        work.given(COLUMN.numbered(at + 1), &Vector::from_iterator(size, matrix.column(at).iter().cloned()))
    };
    let columns: Vec<_> = (0..size).map(column).collect();
    work.say(|| Line::join(columns.iter().map(Term::stated), ",  "));
    let mut all = Vec::new();
    for (at, column) in columns.iter().enumerate() {
        let square = work.define(SQUARED.numbered(at + 1), column.dot(column));
        let fault = say!("column {} has length {}, not 1", at + 1, square.value.sqrt());
        all.push((square, 1, fault));
    }
    for (first, second) in (0..size).flat_map(|first| (first + 1..size).map(move |second| (first, second))) {
        let dot = work.define(DOTTED.numbered(10 * first + second + 11), columns[first].dot(&columns[second]));
        let fault = say!(
            "columns {} and {} are not at right angles: their dot product is {}",
            first + 1,
            second + 1,
            dot.value
        );
        all.push((dot, 0, fault));
    }
    let det = work.define(
        DETERMINANT,
        match &columns[..] {
            [a, b, c] => a.dot(&b.cross(c)),
            [a, b] => a.at(0) * b.at(1) - a.at(1) * b.at(0),
            _ => determinant(matrix, &mut Work::unseen()).into(),
        },
    );
    let fault =
        say!("the determinant is {}, not 1{}", det.value, if det.is_known_negative() { ", so it mirrors" } else { "" });
    all.push((det, 1, fault));
    all
}

/// `slack` is how far out a test may be, for entries that were rounded.
pub fn is_rotation(whole: &Matrix, slack: f64, work: &mut Work) -> Result<bool> {
    let is_homogeneous = whole.nrows() == 4;
    if is_homogeneous && !(is_affine(whole) && is_zero(&translation_part(whole))) {
        work.heading(|| "A 4×4 rotation has 0 0 0 1 as its last row and its last column");
        work.note(|| match is_affine(whole) {
            true => "it moves the origin; for its 3×3 part alone, type isrotation(mat3(M))",
            false => "its last row is not 0 0 0 1",
        });
        return Ok(false);
    }
    work.heading(|| "A rotation has columns of length 1, at right angles to each other, and determinant 1");
    let mut all = conditions(&if is_homogeneous { linear_part(whole) } else { whole.clone() }, work);
    all.pop_if(|det| det.0.is_known_negative() && work.passes(NOT_A_MIRROR, false));
    let gap = |(found, wanted, _): &Condition| &found.value - *wanted;
    let inexact: Vec<_> = all.iter().filter(|condition| !gap(condition).is_zero()).collect();
    let failed: Vec<_> =
        inexact.iter().filter(|condition| gap(condition).to_f64().is_some_and(|gap| gap.abs() > slack)).collect();
    if failed.is_empty() && inexact.iter().any(|condition| gap(condition).has_letters()) {
        refuse!(
            "whether it is a rotation depends on the letters",
            "for the values that make it one, solve a test, as in solve(det(M) == 1)"
        );
    }
    match (failed.is_empty(), inexact.is_empty()) {
        (false, _) => work.note(|| Line::join(failed.iter().map(|condition| condition.2.clone()), "; ")),
        (true, false) => {
            work.warn(|| "the tests do not hold exactly, but as nearly as entries that were rounded allow")
        }
        (true, true) => {}
    }
    let test = |(found, wanted, _): &Condition| Test::order(found, &(*wanted).into());
    work.decide_in_a_word(IS_ONE, failed.is_empty(), || all.iter().filter_map(test).collect::<Vec<_>>());
    Ok(failed.is_empty())
}

/// The inverse, on the user's word that the axes are orthonormal. Numbers among them must bear that out.
pub fn inverse(matrix: &Matrix, work: &mut Work) -> Result<Matrix> {
    let is_homogeneous = matrix.nrows() > 2 && is_affine(matrix);
    let axes = if is_homogeneous { linear_part(matrix) } else { matrix.clone() };
    let gaps = axes.transpose() * &axes - super::linear::identity(axes.nrows());
    if gaps.iter().any(|gap: &Num| !gap.has_letters() && !gap.is_zero()) {
        refuse!("orthonormal": "these axes are not orthonormal", "leave orthonormal= out; `isrotation` shows which test fails");
    }
    work.heading(|| match is_homogeneous {
        true => "For orthonormal axes, the inverse of [⟨A⟩ ⟨t⟩; 0 1] is [⟨A⟩ᵀ -⟨A⟩ᵀ·⟨t⟩; 0 1]",
        false => "For orthonormal axes, the inverse is the transpose",
    });
    let axes = work.given(AXES, &axes);
    let back = work.define(TURNED_BACK, axes.transpose());
    if !is_homogeneous {
        return Ok(back.value);
    }
    let origin = work.given(ORIGIN, &translation_part(matrix));
    let shift = work.define(SHIFT, -(&back * origin));
    Ok(work.define_unshown(INVERSE, back.affine(&shift)).value)
}
