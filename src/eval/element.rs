//! Parts of a value as C and glm count them: from 0, and a matrix by its columns.

use super::value::Value;
use crate::error::{Error, Result};
use crate::geometry::linear::column;
use crate::geometry::{Quaternion, Vector};

/// The entries that a name such as `x`, `zyx` or `rgb` picks. A quaternion's parts are x, y, z, w.
pub fn swizzle(value: &Value, name: &str) -> Option<Vec<usize>> {
    let size = match value {
        Value::Vector(vector, _) => vector.len(),
        Value::Quaternion(..) if name.len() == 1 => 4,
        _ => return None,
    };
    let by = |letters: &str| {
        name.chars().map(|letter| letters.find(letter).filter(|at| *at < size)).collect::<Option<Vec<_>>>()
    };
    ["xyzw", "rgba", "stpq"].into_iter().find_map(by).filter(|places| size <= 4 && places.len() <= 4)
}

fn out_of_range(value: &Value, at: usize) -> Error {
    Error::new(format!("{} has no element {at}", value.describe()))
        .help("in C, indices start at 0, and M[column][row] takes the column first")
}

/// One element, or several entries of a vector.
pub fn picked(value: &Value, places: &[usize]) -> Result<Value> {
    let at = places.iter().copied().max().unwrap_or(0);
    Ok(match value {
        Value::Vector(vector, _) if at < vector.len() && places.len() == 1 => vector[at].clone().into(),
        Value::Vector(vector, _) if at < vector.len() => {
            Vector::from_vec(places.iter().map(|at| vector[*at].clone()).collect()).into()
        }
        Value::Matrix(matrix, _) if at < matrix.ncols() => column(matrix, at).into(),
        Value::Quaternion(quaternion, _) if at < 4 => quaternion.parts()[(at + 1) % 4].clone().into(),
        Value::List(items, _) if at < items.len() => items[at].clone(),
        Value::Record(record) if at < record.fields.len() => record.fields[at].1.clone(),
        _ => return Err(out_of_range(value, at)),
    })
}

/// With other values in those places.
pub fn replaced(value: &Value, places: &[usize], part: Value) -> Result<Value> {
    let (old, at) = (picked(value, places)?, places[0]);
    if let Value::Record(record) = value {
        let mut fields = record.fields.clone();
        fields[at].1 = part;
        return Ok(Value::record(record.role, fields));
    }
    if old.describe() != part.describe() {
        return Err(Error::new(format!("{} cannot take the place of {}", part.describe(), old.describe()))
            .help("give it the same size"));
    }
    let numbers = part.quantity().map(|part| part.entries().cloned().collect::<Vec<_>>()).unwrap_or_default();
    Ok(match value.clone() {
        Value::Vector(mut vector, _) => {
            places.iter().zip(numbers).for_each(|(at, number)| vector[*at] = number);
            vector.into()
        }
        Value::Matrix(mut matrix, _) => {
            matrix.set_column(at, &Vector::from_vec(numbers));
            matrix.into()
        }
        Value::Quaternion(quaternion, _) => {
            let mut parts = quaternion.parts();
            parts[(at + 1) % 4] = numbers[0].clone();
            Quaternion::from_parts(&parts).into()
        }
        Value::List(items, _) => {
            Value::list(items.iter().enumerate().map(|(index, item)| if index == at { &part } else { item }.clone()))
        }
        other => other,
    })
}
