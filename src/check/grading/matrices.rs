//! The answers that mean the same as a matrix, or as the parts of a mirror.

use super::{Grader, Grading};
use crate::check::Verdict;
use crate::check::typed::{Entry, reading_order};
use crate::eval::Value;
use crate::eval::role::MatrixRole;
use crate::eval::value::Record;
use crate::geometry::linear::{is_affine, linear_part, scaling};
use crate::geometry::{Matrix, Vector};

pub(super) const OTHER_SIGNS: &str = "yours puts the mirror's minus sign on other axes, which is as good";

/// Each way to negate two axes, which leaves a rotation a rotation and a mirror a mirror.
pub(super) fn sign_changes(size: usize) -> Vec<Vector> {
    let pairs = (0..size).flat_map(|second| (0..second).map(move |first| [first, second]));
    pairs.map(|pair| Vector::from_fn(size, |axis, _| if pair.contains(&axis) { -1 } else { 1 }.into())).collect()
}

impl Grader<'_> {
    pub(super) fn matrix(&self, truth: &Matrix, role: MatrixRole, entries: &[Entry]) -> Grading {
        if role == MatrixRole::MirrorRotation {
            let against = |rotation: &Matrix| self.matrix(rotation, MatrixRole::Transform, entries);
            let changes = sign_changes(truth.nrows() - 1);
            return against(truth)
                .or_equivalent(OTHER_SIGNS, changes.iter().map(|signs| against(&(truth * scaling(signs)))));
        }
        if entries.len() < truth.len() {
            return self
                .numbers(&reading_order(&linear_part(truth)), entries)
                .remarking("yours leaves out the last row and column, which are the identity's");
        }
        let numbers = reading_order(truth);
        let as_it_is = self.numbers(&numbers, entries);
        if role.is_an_array() {
            return as_it_is;
        }
        let mut multiples = self.multiples(&numbers, entries);
        if !role.is_projective() || is_affine(truth) {
            return as_it_is.rejected_because(
                || is_affine(truth) && multiples.next().is_some_and(|multiple| multiple.1.verdict == Verdict::Correct),
                "yours is a multiple of ours, but an affine matrix is written with a last entry of 1",
            );
        }
        let with_its_sign = multiples.map(|(factor, grading)| match factor.is_known_negative() {
            true => grading
                .remarking("a negative multiple changes the sign of w, and a GPU would clip everything that has w < 0"),
            false => grading,
        });
        as_it_is.or_equivalent("yours is a multiple of ours, which is the same projective transform", with_its_sign)
    }

    /// The rotation and the scale may have other signs, but they must be the same ones.
    pub(super) fn mirror(&self, wanted: &Record, given: &Record, entries: &[Entry]) -> Grading {
        let [(_, translation), (_, Value::Matrix(rotation, _)), (_, Value::Vector(scale, _))] = &wanted.fields[..]
        else {
            return Grading::of(Verdict::Wrong);
        };
        let against = |rotation: Matrix, scale: Vector| {
            let parts = [translation.clone(), rotation.into(), Value::plain_vector(scale)];
            self.each(parts.iter(), given.fields.iter().map(|field| &field.1), entries)
        };
        let changes = sign_changes(scale.len());
        let others = changes.iter().map(|signs| against(rotation * scaling(signs), scale.component_mul(signs)));
        against(rotation.clone(), scale.clone()).or_equivalent(OTHER_SIGNS, others)
    }
}
