//! Fields and indices: `p.x`, `r.ndc`, `M[3,4]`.

use super::role::{Place, RecordRole, ScalarRole, VectorRole};
use super::value::{Record, Value};
use crate::error::{Error, Result, refuse};
use crate::geometry::Vector;
use crate::geometry::colour::Wheel;
use crate::geometry::linear::{COORDINATES, row};

fn entry(vector: &Vector, role: &VectorRole, at: usize) -> Value {
    match role {
        VectorRole::Point(Place::Projected(ends)) if at == 2 => {
            Value::Scalar(vector[at].clone(), ScalarRole::Depth(ends.clone()))
        }
        VectorRole::Hue(_) if at == 0 => {
            Value::Scalar(vector[0].clone(), ScalarRole::Hue { is_grey: vector[1].is_zero() })
        }
        _ => vector[at].clone().into(),
    }
}

pub fn field(value: &Value, name: &str, is_working: bool) -> Result<Value> {
    let (found, names): (Option<Value>, Vec<&str>) = match value {
        Value::Vector(vector, role) if vector.len() <= 4 => {
            let names: &[&str] = match role {
                VectorRole::Homogeneous(_) if vector.len() == 3 => &["x", "y", "w"],
                VectorRole::Parts => &["w", "x", "y", "z"],
                VectorRole::Hue(Wheel::Hsv) if "hsv".contains(name) => &["h", "s", "v"],
                VectorRole::Hue(Wheel::Hsl) if "hsl".contains(name) => &["h", "s", "l"],
                _ => &COORDINATES[..vector.len()],
            };
            (
                names.iter().position(|known| known.eq_ignore_ascii_case(name)).map(|at| entry(vector, role, at)),
                names.to_vec(),
            )
        }
        Value::Quaternion(quaternion, _) => {
            let names = ["w", "x", "y", "z", "v"];
            let part = |at: usize| {
                if at == 4 { Value::plain_vector(quaternion.v.clone()) } else { quaternion.parts()[at].clone().into() }
            };
            (names.iter().position(|known| known.eq_ignore_ascii_case(name)).map(part), names.to_vec())
        }
        Value::Record(record) => {
            (record.get(name).cloned(), record.fields.iter().map(|field| field.0.as_str()).collect())
        }
        _ => (None, vec![]),
    };
    let swizzled = || {
        super::element::picked(
            value,
            &super::element::swizzle(value, name)
                .filter(|_| names.last() != Some(&"w") || names.len() == 4 || !name.contains('z'))?,
        )
        .ok()
    };
    found.or_else(swizzled).ok_or_else(|| {
        let owner = if is_working { "the last working".into() } else { value.describe() };
        let help = match value {
            Value::Matrix(..) => "pick an entry by row and column, as in M[3,4]".into(),
            Value::List(..) => format!("pick an item first, as in X[1].{name}"),
            _ if names.is_empty() => "it has no named parts".into(),
            _ => format!("it has {}", names.join(", ")),
        };
        let error = Error::new(format!("{owner} has no `{name}`")).help(help);

        match value {
            Value::Record(record) if AFTER_A_TEST.contains(&name) && is_cut_short(record) => error.absent(),
            _ => error,
        }
    })
}

/// The fields and the lines that a miss, or a point with w = 0, does not have.
pub const AFTER_A_TEST: [&str; 8] = ["t", "t1", "t2", "point", "normal", "barycentric", "ndc", "window"];

/// Whether it tells of a miss, or of a point that has no place on the screen.
pub fn is_cut_short(record: &Record) -> bool {
    record.role == RecordRole::Outcome && record.get("t").or(record.get("ndc")).is_none()
}

fn position(index: &Value, count: usize) -> Result<usize> {
    let whole = index.as_scalar().and_then(|number| number.to_i64()).and_then(|whole| usize::try_from(whole).ok());
    match whole.filter(|whole| (1..=count).contains(whole)) {
        Some(whole) => Ok(whole - 1),
        None if count == 0 => Err(Error::new("the list is empty, so it has no item to pick")
            .help("check the result that made it")
            .absent()),
        None => refuse!(format!("the index must be a whole number from 1 to {count}"), "indices start at 1"),
    }
}

pub fn index(value: &Value, indices: &[Value]) -> Result<Value> {
    Ok(match (value, indices) {
        (Value::Vector(vector, role), [at]) => entry(vector, role, position(at, vector.len())?),
        (Value::List(items, _), [at]) => items[position(at, items.len())?].clone(),
        (Value::Matrix(matrix, _), [at]) => Value::plain_vector(row(matrix, position(at, matrix.nrows())?)),
        (Value::Matrix(matrix, _), [row, column]) => {
            matrix[(position(row, matrix.nrows())?, position(column, matrix.ncols())?)].clone().into()
        }
        (Value::Quaternion(..), _) => {
            refuse!("books order a quaternion's parts differently, so they go by name", "type q.w, q.x, q.y or q.z")
        }
        _ => refuse!(
            format!("{} does not take {} indices", value.describe(), indices.len()),
            "type p[1] or M[3,4]; to multiply, put * before the bracket"
        ),
    })
}
