//! Puts an answer into the kind of value that was asked for, or refuses its shape.

use crate::error::{Error, Result};
use crate::eval::parameter::quaternion;
use crate::eval::role::{ListRole, MatrixRole, Place, RecordRole, VectorRole};
use crate::eval::value::Value;
use crate::geometry::linear::{head, is_affine, is_zero, row, translation_part};
use crate::geometry::{Matrix, Quaternion, Vector};

/// Whether a homogeneous transform is all in its upper left block. A 3×3 may be a mere array; a 4×4 never is one in 3D.
fn is_linear(matrix: &Matrix, role: MatrixRole) -> bool {
    (matrix.nrows() == 4 || (matrix.nrows() == 3 && !role.is_an_array()))
        && is_affine(matrix)
        && is_zero(&translation_part(matrix))
}

/// How many entries an answer to this vector may have.
fn lengths(vector: &Vector, role: &VectorRole) -> std::ops::RangeInclusive<usize> {
    let length = vector.len() - usize::from(role.has_w(vector));
    let shortest = if *role.place() == Place::OnImagePlane { length.min(2) } else { length };
    match role {
        VectorRole::Vanishing(_) => 2..=4,
        VectorRole::MirrorScale | VectorRole::Coefficients | VectorRole::Hue(_) => length..=length,
        _ => shortest..=(length + usize::from(matches!(length, 2 | 3))).max(vector.len()),
    }
}

fn items(value: &Value) -> Option<Vec<Value>> {
    match value {
        Value::List(items, _) => Some(items.to_vec()),
        Value::Vector(entries, _) => Some(entries.iter().cloned().map(Value::from).collect()),
        Value::Matrix(rows, _) => Some((0..rows.nrows()).map(|index| row(rows, index).into()).collect()),
        _ => None,
    }
}

/// Whether the answer is a hit where the truth is a miss, or the other way round, which is wrong and not misshapen.
pub fn tells_another_outcome(truth: &Value, answer: &Value) -> bool {
    let Value::Record(record) = truth else { return false };
    let Some(Value::Bool(hits)) = record.get("hit").filter(|_| record.role == RecordRole::Outcome) else {
        return false;
    };
    match answer {
        Value::Bool(said) => said != hits,
        _ => !hits && in_shape(truth, answer).is_none(),
    }
}

pub fn conformed(truth: &Value, answer: &Value) -> Result<Value> {
    in_shape(truth, answer).ok_or_else(|| {
        let (wanted, mut example) = expected(truth);
        if let (Value::Matrix(matrix, _), Value::Vector(flat, _)) = (truth, answer)
            && matrix.is_square()
            && matrix.len() == flat.len()
        {
            let size = matrix.nrows();
            example = format!("numbers in a row have two readings: column by column, as OpenGL stores them, type mat{size}(…); row by row, put ; after each {size}");
        }
        Error::new(format!("the answer should be {wanted}, but this is {}", answer.describe())).help(example)
    })
}

/// What to type, without a hint of the value.
pub fn expected(truth: &Value) -> (String, String) {
    let example = match truth {
        Value::Record(record) if record.role == RecordRole::AxisAngle => {
            return ("an axis and an angle".into(), "type it as ((x, y, z), angle)".into());
        }
        Value::Record(record) if record.role == RecordRole::EulerAngles => {
            return ("three angles in the order applied".into(), "type it as (a, b, c)".into());
        }
        Value::List(_, ListRole::EulerAngles(_)) => {
            return ("three angles in the order applied".into(), "type it as (a, b, c)".into());
        }
        Value::List(..) => return ("a list".into(), "type it as [(x, y), …], or [] if it is empty".into()),
        Value::Record(record) => format!(
            "check one field at a time, or list them all in order: ({})",
            record.fields.iter().map(|field| field.0.as_str()).collect::<Vec<_>>().join(", ")
        ),
        Value::Vector(vector, _) if vector.len() <= 4 => {
            format!("type it as ({})", crate::geometry::linear::COORDINATES[..vector.len()].join(", "))
        }
        Value::Vector(..) => "type its entries in parentheses, with commas".into(),
        Value::Matrix(..) => "type it row by row, as in [1 0; 0 1], or with Enter after each row".into(),
        Value::Quaternion(..) => "type it as quat(w, x, y, z)".into(),
        Value::Angle(_) => "type it as 30deg or pi/6".into(),
        Value::Choice(_) => return ("a letter".into(), "type it as `answer a`".into()),
        Value::Bool(_) | Value::Text(_) => "type it as it is, without quotes".into(),
        _ => "type it as -5/3, sqrt(2)/2 or 0.707".into(),
    };
    (truth.describe(), example)
}

fn in_shape(truth: &Value, answer: &Value) -> Option<Value> {
    let as_typed = |fits: bool| fits.then(|| answer.clone());
    match (truth, answer) {
        (Value::Scalar(..) | Value::Angle(_), Value::Scalar(..) | Value::Angle(_))
        | (Value::Bool(_), Value::Bool(_))
        | (Value::Text(_), Value::Text(_)) => as_typed(true),
        // An outcode that is typed without quotes has lost its leading zeros.
        (Value::Text(bits), Value::Scalar(number, _)) if bits.bytes().all(|bit| b"01".contains(&bit)) => {
            Some(format!("{:0width$}", number.to_i64()?, width = bits.len()).into())
        }
        (Value::Vector(_, VectorRole::Hue(_)), Value::List(parts, _))
            if let [Value::Angle(hue), Value::Scalar(s, _), Value::Scalar(v, _)] = &parts[..] =>
        {
            Some(Vector::from_vec(vec![hue.degrees().clone(), s.clone(), v.clone()]).into())
        }
        // A scale by one number may be meant in 2D, where it has no row for z.
        (Value::Matrix(_, MatrixRole::UniformScale), Value::Matrix(flat, _))
            if flat.shape() == (3, 3) && is_affine(flat) =>
        {
            let mut in_space = crate::eval::acting::upright(flat);
            in_space[(2, 2)] = flat[(0, 0)].clone();
            Some(in_space.into())
        }
        (Value::Vector(wanted, role), _) => {
            let (given, _) = answer.as_vector()?;
            // OpenGL gives a 2D vertex z = 0.
            let lies_flat = *role == VectorRole::Pixel
                || matches!(answer, Value::Vector(_, own) if *own.place() == Place::OnImagePlane);
            let has_spare_z = lies_flat && wanted.len() == 2 && given.len() == 3 && given[2].is_zero();
            let given = if has_spare_z { head(given, 2) } else { given.clone() };
            let keeps_its_labels = given.len() == wanted.len() && *role == VectorRole::Parts;
            let own = if keeps_its_labels { role.clone() } else { VectorRole::POINT };
            lengths(wanted, role).contains(&given.len()).then_some(Value::Vector(given, own))
        }
        (Value::Matrix(wanted, role), Value::Matrix(given, _)) => as_typed(
            wanted.shape() == given.shape()
                || (is_linear(wanted, *role) && given.is_square() && given.nrows() + 1 == wanted.nrows()),
        ),
        (Value::Quaternion(..), Value::Vector(parts, _)) if parts.len() == 4 => {
            Some(Quaternion::from_parts(parts).into())
        }
        (Value::Quaternion(wanted, _), Value::Vector(parts, _)) if parts.len() == 3 && wanted.w.is_zero() => {
            Some(Quaternion::pure(parts.clone()).into())
        }
        (Value::Quaternion(..), _) => quaternion(answer).map(Value::from),
        (Value::List(wanted, role), _) => {
            let is_of_numbers =
                wanted.first().is_some_and(|first| matches!(first, Value::Scalar(..) | Value::Angle(_)));
            // One bare point is a list of one.
            let given = if matches!(answer, Value::Vector(..)) && !is_of_numbers {
                vec![answer.clone()]
            } else {
                items(answer)?
            };
            if matches!(role, ListRole::EulerAngles(_)) && given.len() != 3 {
                return None;
            }
            let item = |(index, given): (usize, &Value)| {
                wanted
                    .get(index)
                    .or(wanted.first())
                    .map_or_else(|| Some(given.clone()), |wanted| in_shape(wanted, given))
            };
            given.iter().enumerate().map(item).collect::<Option<Vec<_>>>().map(Value::list)
        }
        (Value::Record(wanted), Value::Record(given)) if wanted.role == RecordRole::EulerAngles => {
            in_shape(truth, given.get("angles")?)
        }
        (Value::Record(wanted), _) if wanted.role == RecordRole::EulerAngles => in_shape(wanted.get("angles")?, answer),
        (Value::Record(wanted), _) => {
            let mut given = match answer {
                Value::Bool(_) if wanted.fields.len() == 1 => vec![answer.clone()],
                Value::Record(given) => {
                    wanted.fields.iter().map(|field| given.get(&field.0).cloned()).collect::<Option<_>>()?
                }
                Value::Vector(four, _) if wanted.role == RecordRole::AxisAngle && four.len() == 4 => {
                    vec![head(four, 3).into(), four[3].clone().into()]
                }
                _ => items(answer).filter(|given| given.len() == wanted.fields.len())?,
            };
            if wanted.role == RecordRole::AxisAngle {
                given.sort_by_key(|part| part.as_vector().is_none());
                given.first()?.as_vector().filter(|axis| axis.0.len() == 3)?;
            }
            let fields = wanted
                .fields
                .iter()
                .zip(&given)
                .map(|((name, wanted), given)| Some((name.clone(), in_shape(wanted, given)?)));
            fields.collect::<Option<Vec<_>>>().map(|fields| Value::record(RecordRole::Plain, fields))
        }
        _ => None,
    }
}
