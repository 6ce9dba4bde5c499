//! Slips that show in the finished value, whatever the question was.

use crate::eval::role::{MatrixRole, QuaternionRole, ScalarRole, VectorRole};
use crate::eval::{Mistake, Value};
use crate::geometry::inverse::inverse;
use crate::geometry::linear::{affine, embedded, is_affine, is_zero, linear_part, split_w, translation_part};
use crate::geometry::{Matrix, Quaternion, Vector};
use crate::number::{Angle, Num};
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
    let each = each.into_iter().filter_map(|(mistake, advice, other)| Some((mistake, advice, other?)));
    let units = in_other_units(value).into_iter().map(|(advice, other)| (Mistake::Units, Some(advice), other));
    let orders = in_other_orders(value).into_iter().map(|(advice, other)| (Mistake::Swapped, Some(advice), other));
    each.chain(units).chain(orders).collect()
}

/// The scales that programs and books use for a share from 0 to 1, and for a hue.
const SHARES: [(i32, &str); 2] = [
    (255, "Yours is in bytes, from 0 to 255. Here it runs from 0 to 1: divide by 255."),
    (100, "Yours is a percentage. Here it runs from 0 to 1: divide by 100."),
];
const HUES: [(i32, &str); 3] = [
    (360, "Your hue is a fraction of a turn. Here it is in degrees: multiply by 360."),
    (60, "Your hue counts sixths of a turn. Here it is in degrees: multiply by 60."),
    (2, "Your hue runs from 0 to 180. Here it is in degrees: double it."),
];

fn in_other_units(value: &Value) -> Vec<(&'static str, Value)> {
    let Some(quantity) = value.quantity() else { return vec![] };
    let with = |entries: std::ops::Range<usize>, change: &dyn Fn(&Num) -> Num| {
        value.with_quantity(entries.fold(quantity.clone(), |whole, at| whole.with_entry(at, change)))
    };
    let shares = |entries: std::ops::Range<usize>| {
        let whole = |entry: &Num, way: usize| {
            [Ok(entry.clone()), entry.rounded(), entry.floored()][way].clone().unwrap_or_else(Num::from)
        };
        let ways = SHARES.iter().flat_map(|scale| (0..3).map(move |way| (scale, way)));
        ways.map(|((factor, advice), way)| (*advice, with(entries.clone(), &|entry| whole(&(entry * *factor), way))))
            .collect::<Vec<_>>()
    };
    let hues = || HUES.map(|(divisor, advice)| (advice, with(0..1, &|hue| hue / divisor))).to_vec();
    match value {
        Value::Scalar(_, ScalarRole::Hue { .. }) => hues(),
        Value::Vector(_, VectorRole::Hue(_)) => [hues(), shares(1..3)].concat(),
        Value::Vector(colour, VectorRole::Colour) => shares(0..colour.len()),
        _ => vec![],
    }
}

fn in_other_orders(value: &Value) -> Vec<(&'static str, Value)> {
    const ORDERS: [[usize; 3]; 5] = [[1, 0, 2], [0, 2, 1], [2, 1, 0], [1, 2, 0], [2, 0, 1]];
    let ordered = |item: &Value, order: &[usize]| match item {
        Value::Vector(vector, role) if order.iter().all(|at| *at < vector.len()) => Some(Value::Vector(
            Vector::from_fn(vector.len(), |at, _| vector[*order.get(at).unwrap_or(&at)].clone()),
            role.clone(),
        )),
        _ => None,
    };
    match value {
        Value::Vector(vector, _) if vector.len() <= 4 => {
            let orders = ORDERS.iter().filter_map(|order| ordered(value, &order[..vector.len().min(3)]));
            orders.map(|other| ("These are the right entries in another order.", other)).collect()
        }
        Value::List(items, role) if items.len() > 2 => {
            let reversed =
                ("These are the right items, from last to first.", Value::list_of(*role, items.iter().rev().cloned()));
            let mirrored = items.iter().map(|item| ordered(item, &[1, 0])).collect::<Option<Vec<_>>>();
            let mirrored = mirrored.map(|items| ("Each x and y have changed places.", Value::list_of(*role, items)));
            [reversed].into_iter().chain(mirrored).collect()
        }
        _ => vec![],
    }
}
