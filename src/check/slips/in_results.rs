//! Slips that show in the finished value, whatever the question was.

use crate::check::Mistake;
use crate::eval::role::{MatrixRole, QuaternionRole};
use crate::eval::value::Value;
use crate::geometry::inverse::inverse;
use crate::geometry::linear::{is_affine, split_w, vector};
use crate::geometry::{Matrix, Quaternion, Vector};
use crate::number::Angle;
use crate::working::Work;

/// Every angle in a value, changed.
pub fn with_angles(value: &Value, change: &dyn Fn(&Angle) -> Angle) -> Option<Value> {
    let or_same = |part: &Value| with_angles(part, change).unwrap_or_else(|| part.clone());
    match value {
        Value::Angle(angle) => Some(change(angle).into()),
        Value::List(items, role) if items.iter().any(|item| matches!(item, Value::Angle(_))) => {
            Some(Value::list_of(*role, items.iter().map(or_same)))
        }
        Value::Record(record) if record.fields.iter().any(|field| with_angles(&field.1, change).is_some()) => {
            Some(Value::record(record.role, record.fields.iter().map(|(name, field)| (name.clone(), or_same(field)))))
        }
        _ => None,
    }
}

/// The values that this mistake could turn `truth` into.
pub fn variants(mistake: Mistake, truth: &Value) -> Vec<Value> {
    // A slip can make an affine matrix look projective, and then any multiple of it would seem to fit.
    let slipped_role = |matrix: &Matrix, role: &MatrixRole| if is_affine(matrix) { MatrixRole::Plain } else { *role };
    match (mistake, truth) {
        (Mistake::Transposed, Value::Matrix(matrix, role)) if matrix.is_square() => {
            vec![Value::Matrix(matrix.transpose(), slipped_role(matrix, role))]
        }
        (Mistake::Inverse, Value::Matrix(matrix, role)) if matrix.is_square() => {
            inverse(matrix, &mut Work::unseen()).map(|back| Value::Matrix(back, *role)).into_iter().collect()
        }
        (Mistake::Inverse, Value::Quaternion(q, role @ QuaternionRole::Rotation)) => {
            vec![Value::Quaternion(q.conjugate(), role.clone())]
        }
        (Mistake::ComponentOrder, Value::Quaternion(q, role)) => {
            vec![Value::Quaternion(Quaternion::from_parts(&vector![&q.v[0], &q.v[1], &q.v[2], &q.w]), role.clone())]
        }
        (Mistake::NoDivide, Value::Vector(homogeneous, role))
            if role.has_w(homogeneous) && !split_w(homogeneous).1.is_zero() =>
        {
            vec![split_w(homogeneous).0.into()]
        }
        (Mistake::AngleUnit, _) => {
            with_angles(truth, &|angle| Angle::from_degrees(angle.radians())).into_iter().collect()
        }
        (Mistake::AngleSign, _) => with_angles(truth, &Angle::negated).into_iter().collect(),
        (Mistake::Sign, Value::Scalar(number, _)) => vec![(-number).into()],
        (Mistake::Sign, Value::Vector(entries, role)) => {
            vector_signs(entries).into_iter().map(|changed| Value::Vector(changed, role.clone())).collect()
        }
        (Mistake::Sign, Value::Quaternion(q, role)) => vector_signs(&q.parts())
            .iter()
            .map(|parts| Value::Quaternion(Quaternion::from_parts(parts), role.clone()))
            .collect(),
        (Mistake::Sign, Value::Matrix(matrix, role)) if matrix.len() <= 16 => {
            matrix_signs(matrix).into_iter().map(|changed| Value::Matrix(changed, slipped_role(matrix, role))).collect()
        }
        _ => vec![],
    }
}

fn negated_where(matrix: &Matrix, is_negated: impl Fn(usize, usize) -> bool) -> Matrix {
    matrix.map_with_location(|row, column, entry| if is_negated(row, column) { -entry } else { entry })
}

/// All of it negated, or one entry.
fn vector_signs(entries: &Vector) -> Vec<Vector> {
    let one = |at: usize| entries.map_with_location(|row, _, entry| if row == at { -entry } else { entry });
    (0..entries.len().min(4)).map(one).chain([-entries]).collect()
}

/// All of it negated, or one entry, row or column, or the translation.
fn matrix_signs(matrix: &Matrix) -> Vec<Matrix> {
    let (rows, columns) = matrix.shape();
    let entries = (0..matrix.len()).map(|at| negated_where(matrix, |row, column| row * columns + column == at));
    let lines = (0..rows.max(columns))
        .flat_map(|at| [negated_where(matrix, |row, _| row == at), negated_where(matrix, |_, column| column == at)]);
    entries
        .chain(lines)
        .chain([-matrix, negated_where(matrix, |row, column| column + 1 == columns && row + 1 < rows)])
        .collect()
}
