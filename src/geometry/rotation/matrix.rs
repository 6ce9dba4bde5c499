//! Deciding whether a matrix is a rotation.

use crate::error::{Error, Result, refuse};
use crate::geometry::Matrix;
use crate::geometry::determinant::determinant;
use crate::geometry::inverse::inverse;
use crate::geometry::linear::{column, identity, is_orthonormal, length, linear_part, rough_size, row, shape};
use crate::number::Num;
use crate::working::Work;

/// How far an entry may be from a rotation's and still count as rounded.
pub const ROUNDING: f64 = 0.01;

/// The orthonormal factor of the polar decomposition, by Newton's iteration, for a matrix already near it.
pub fn nearest_rotation(m: &Matrix) -> Result<Matrix> {
    let start = m.map(|entry| if entry.is_zero() { entry } else { entry.inexact() });
    (0..5).try_fold(start, |near, _| Ok((inverse(&near, &mut Work::unseen())?.transpose() + near) * Num::ratio(1, 2)))
}

fn is_within_rounding(gaps: impl IntoIterator<Item = Num>) -> bool {
    gaps.into_iter().all(|gap| gap.is_zero() || rough_size(&gap) <= ROUNDING * (1.0 + 1e-9))
}

/// The 3×3 rotation that a 3×3 or 4×4 matrix is, or is but for rounding.
pub fn as_rotation(m: &Matrix, work: &mut Work) -> Result<Matrix> {
    let linear = match m.shape() {
        (3, 3) => m.clone(),
        (4, 4) => {
            if !is_within_rounding((row(m, 3) - row(&identity(4), 3)).iter().cloned()) {
                refuse!(
                    "this is not a rotation: its last row is not 0 0 0 1, so it is projective",
                    "give the rotation alone"
                );
            }
            if !is_within_rounding(column(m, 3).iter().take(3).cloned()) {
                refuse!(
                    "this is not a pure rotation: it has a translation",
                    "take the rotation out with `decompose(M).rotation`"
                );
            }
            linear_part(m)
        }
        _ => refuse!(format!("a rotation matrix is 3×3 or 4×4, not {}", shape(m)), "try `rotz(30)`"),
    };
    let det = determinant(&linear, &mut Work::unseen());
    if det.is_known_negative() {
        refuse!(
            format!("this is a reflection (a mirror), not a rotation: its determinant is {det}"),
            "a rotation has determinant +1; look for one wrong sign, or two swapped columns"
        );
    }
    if is_orthonormal(&linear) {
        return Ok(linear);
    }
    let nearest = nearest_rotation(&linear)
        .ok()
        .filter(|nearest| is_orthonormal(nearest) && is_within_rounding((nearest - &linear).iter().cloned()));
    let rotation = nearest.ok_or_else(|| why_not(&linear))?;
    work.note(|| "the matrix is a rotation but for rounding, so the nearest true rotation was used");
    Ok(rotation)
}

fn why_not(m: &Matrix) -> Error {
    let lengths = [0, 1, 2].map(|index| length(&column(m, index)));
    let worst = crate::geometry::linear::largest(lengths.iter().map(|length| length - 1));
    let reason = match is_within_rounding([&lengths[worst] - 1]) {
        true => "it has a shear, as its columns are not at right angles".into(),
        false if lengths[worst].fault().is_some() => "its columns are not orthonormal".into(),
        false => format!("it has a scale or shear, as column {} has length {} and not 1", worst + 1, lengths[worst]),
    };
    Error::new(format!("this is not a rotation: {reason}"))
        .help("`classify M` says what it is, and `decompose M` takes a scale out")
}
