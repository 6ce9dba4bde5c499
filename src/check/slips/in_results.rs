//! Slips that show in the finished value, whatever the question was.

use crate::eval::role::{MatrixRole, QuaternionRole};
use crate::eval::{Mistake, Value};
use crate::geometry::inverse::inverse;
use crate::geometry::linear::{affine, embedded, is_affine, is_zero, linear_part, split_w, translation_part};
use crate::geometry::{Matrix, Quaternion};
use crate::number::Angle;
use crate::working::Work;

pub const BLOCK: &str = "The upper left block is transposed, so the turn goes the other way. A matrix's columns are where the axes go; in a view matrix the camera's axes are its rows.";

/// A slip can make an affine matrix look projective, and then any multiple of it would seem to fit.
fn changed(value: &Value, change: impl FnOnce(&Matrix) -> Option<Matrix>) -> Option<Value> {
    let Value::Matrix(matrix, role) = value else { return None };
    Some(Value::Matrix(
        change(matrix).filter(|_| matrix.is_square())?,
        if is_affine(matrix) { MatrixRole::Plain } else { *role },
    ))
}

pub fn transposed(value: &Value) -> Option<Value> {
    changed(value, |matrix| Some(matrix.transpose()))
}

fn moves(matrix: &Matrix) -> bool {
    matches!(matrix.nrows(), 3 | 4) && is_affine(matrix) && !is_zero(&translation_part(matrix))
}

pub fn block_transposed(value: &Value) -> Option<Value> {
    changed(value, |matrix| moves(matrix).then(|| affine(&linear_part(matrix).transpose(), &translation_part(matrix))))
}

pub fn without_translation(value: &Value) -> Option<Value> {
    let matrix = value.as_matrix().filter(|matrix| moves(matrix))?;
    Some(value.with_quantity(embedded(&linear_part(matrix)).into()))
}

pub fn inverted(value: &Value) -> Option<Value> {
    match value {
        Value::Matrix(matrix, role) if matrix.is_square() => {
            Some(Value::Matrix(inverse(matrix, &mut Work::unseen()).ok()?, *role))
        }
        Value::Quaternion(q, role @ QuaternionRole::Rotation) => Some(Value::Quaternion(q.conjugate(), role.clone())),
        _ => None,
    }
}

/// A quaternion written as (x, y, z, w), or the other way: its parts read as if they were in that order.
pub fn reordered(value: &Value, way: usize) -> Option<Value> {
    let Value::Quaternion(q, _) = value else { return None };
    let mut parts = q.parts();
    parts.as_mut_slice().rotate_left(if way == 0 { 1 } else { 3 });
    Some(value.with_quantity(Quaternion::from_parts(&parts).into()))
}

fn undivided(value: &Value) -> Option<Value> {
    let Value::Vector(homogeneous, role) = value else { return None };
    let (point, w) = split_w(homogeneous);
    (role.has_w(homogeneous) && !w.is_zero() && !w.is_one()).then(|| point.into())
}

/// With these entries negated.
pub fn with_other_signs(value: &Value, places: &[usize]) -> Option<Value> {
    let quantity = value.quantity().filter(|_| !matches!(value, Value::Angle(_)))?;
    let negated =
        value.with_quantity(places.iter().fold(quantity, |quantity, at| quantity.with_entry(*at, |entry| -entry)));
    Some(changed(value, |_| negated.as_matrix().cloned()).unwrap_or(negated))
}

/// What each of these slips turns a value into, with any advice of its own.
pub fn variants(value: &Value) -> Vec<(Mistake, Option<&'static str>, Value)> {
    let is_a_transform = !value.matrix_role().is_an_array();
    let each = [
        (Mistake::Transposed, None, transposed(value)),
        (Mistake::Transposed, Some(BLOCK), block_transposed(value)),
        (Mistake::Inverse, None, inverted(value)),
        (Mistake::Translation, None, without_translation(value).filter(|_| is_a_transform)),
        (Mistake::ComponentOrder, None, reordered(value, 0)),
        (Mistake::ComponentOrder, None, reordered(value, 1)),
        (Mistake::NoDivide, None, undivided(value)),
        (Mistake::AngleUnit, None, value.with_angles(&|angle| Angle::from_degrees(angle.radians()))),
        (Mistake::AngleSign, None, value.with_angles(&Angle::negated)),
    ];
    each.into_iter().filter_map(|(mistake, advice, other)| Some((mistake, advice, other?))).collect()
}
