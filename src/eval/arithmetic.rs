//! The operators, for every pair of kinds that they make sense for. Nothing broadcasts.

use super::acting::{self, Named};
use super::angles::{as_angle, converted};
use super::role::{MatrixRole, QuaternionRole, ScalarRole, VectorRole};
use super::sorts::{require_dot_product, require_one_family};
use super::state::Settings;
use super::value::Value;
use crate::error::{Error, Result, refuse};
use crate::geometry::linear::{head, times};

use crate::geometry::{Quaternion, products, vectors};
use crate::number::{Angle, Num};
use crate::syntax::tree::{Comparator, Sign, Times};
use crate::working::Work;

pub struct Arithmetic<'a> {
    pub settings: &'a Settings,
    pub work: &'a mut Work,
}

fn mismatch(verb: &str, left: &Value, joiner: &str, right: &Value) -> Error {
    use Value::*;
    let help = match (left, right) {
        (Infinity, _) | (_, Infinity) => "inf is only for a far plane, as in `persp fovy=90 n=1 f=inf`",
        (Gl(_), _) | (_, Gl(_)) => "put each OpenGL call on a line of its own, or end it with ;",
        (Matrix(a, _), Matrix(b, _)) if a.is_square() && b.is_square() && a.nrows() + b.nrows() == 7 => {
            "a 2D transform is 3×3 and a 3D one 4×4: use translate(x,y,0) with rotz, or translate(x,y) with rotate"
        }
        (Vector(..), Vector(..)) if verb == "multiply" => {
            "say which product: dot(u,v), cross(u,v), outer(u,v), or u .* v for colours"
        }
        (Quaternion(..), Vector(four, _)) | (Vector(four, _), Quaternion(..)) if four.len() == 4 => {
            "books order the parts differently, so four numbers are not a quaternion: type quat(w,x,y,z)"
        }
        (Matrix(..), List(..)) => "type `apply M to LIST`",
        (Matrix(..), Quaternion(..)) | (Quaternion(..), Matrix(..)) => "convert one of them, with matrix(q) or quat(R)",
        (Angle(_), _) | (_, Angle(_)) => "for an angle's size as a number, divide it by 1deg or 1rad",
        (Record(_), _) | (_, Record(_)) => "pick one of the record's fields, as in r.ndc",
        (_, Matrix(..)) if verb == "divide" => "multiply by the inverse, M^-1, on the side you mean",
        _ => "nothing is broadcast: the shapes must fit",
    };
    Error::new(format!("cannot {verb} {} {joiner} {}", left.describe(), right.describe())).help(help)
}

fn as_quaternion(value: &Value) -> Option<Quaternion> {
    match value {
        Value::Quaternion(quaternion, _) => Some(quaternion.clone()),
        Value::Scalar(number, _) => Some(Quaternion::real(number.clone())),
        Value::Vector(vector, _) if vector.len() == 3 => Some(Quaternion::pure(vector.clone())),
        _ => None,
    }
}

/// Both as quaternions, if one of them is one.
fn quaternions(left: &Value, right: &Value) -> Option<(Quaternion, Quaternion)> {
    [left, right]
        .iter()
        .any(|side| matches!(side, Value::Quaternion(..)))
        .then(|| as_quaternion(left).zip(as_quaternion(right)))?
}

pub fn scaled(value: &Value, factor: &Num) -> Option<Value> {
    Some(match value {
        Value::Scalar(number, role) => Value::Scalar(number * factor, role.mapped(factor, &0.into())),
        Value::Angle(angle) => angle.scaled(factor).into(),
        Value::Vector(vector, role) => Value::Vector(times(vector, factor), role.scaled()),
        Value::Matrix(matrix, _) => Value::Matrix(matrix * factor.clone(), MatrixRole::Plain),
        Value::Quaternion(vector, QuaternionRole::Units) => {
            Value::Quaternion(vector.scaled(factor), QuaternionRole::Units)
        }
        Value::Quaternion(quaternion, _) => quaternion.scaled(factor).into(),
        _ => return None,
    })
}

impl Arithmetic<'_> {
    pub fn negate(value: &Value) -> Result<Value> {
        match value {
            Value::Scalar(number, _) => Ok((-number).into()),
            Value::Angle(angle) => Ok(angle.negated().into()),
            Value::Infinity => Ok(Value::Infinity),
            other => scaled(other, &(-1).into()).ok_or_else(|| {
                Error::new(format!("cannot negate {}", other.describe())).help("negate its entries one by one")
            }),
        }
    }

    pub fn transpose(value: &Value) -> Result<Value> {
        match value {
            Value::Matrix(matrix, _) => Ok(Value::Matrix(matrix.transpose(), MatrixRole::Plain)),
            Value::Vector(..) | Value::Scalar(..) => Ok(value.clone()),
            other => {
                refuse!(format!("cannot transpose {}", other.describe()), "for a quaternion's conjugate, type conj(q)")
            }
        }
    }

    fn angles(&mut self, left: &Value, right: &Value) -> Option<(Angle, Angle)> {
        let has_an_angle = [left, right].iter().any(|side| matches!(side, Value::Angle(_)));
        has_an_angle.then(|| {
            as_angle(left, self.settings.angles, self.work).zip(as_angle(right, self.settings.angles, self.work))
        })?
    }

    pub fn add(&mut self, left: &Value, right: &Value, sign: Sign) -> Result<Value> {
        let refusal = || {
            if sign == Sign::Plus {
                mismatch("add", left, "and", right)
            } else {
                mismatch("subtract", right, "from", left)
            }
        };
        let negated = (sign == Sign::Minus).then(|| Self::negate(right)).transpose().map_err(|_| refusal())?;
        Ok(match (left, negated.as_ref().unwrap_or(right)) {
            (Value::Scalar(a, role), Value::Scalar(b, _)) => Value::Scalar(a + b, role.mapped(&1.into(), b)),
            (Value::Quaternion(a, QuaternionRole::Units), Value::Quaternion(b, QuaternionRole::Units)) => {
                Value::Quaternion(a.plus(b), QuaternionRole::Units)
            }
            (Value::Vector(a, first), Value::Vector(b, second)) if a.len() == b.len() => {
                require_one_family(if sign == Sign::Plus { "add" } else { "subtract" }, left, right)?;
                Value::Vector(a + b, first.of_sum(second))
            }
            (Value::Matrix(a, _), Value::Matrix(b, _)) if a.shape() == b.shape() => {
                Value::Matrix(a + b, MatrixRole::Plain)
            }
            (a, b) if let Some((a, b)) = self.angles(a, b) => a.plus(&b).into(),
            (a, b) if let Some((a, b)) = quaternions(a, b) => a.plus(&b).into(),
            _ => return Err(refusal()),
        })
    }

    /// The number that an angle times or over a multiple of π is, in either order: `180/pi*acos(1/2)` is 60.
    pub fn conversion(&mut self, left: &Value, operator: Times, right: &Value) -> Option<Value> {
        match (left, operator, right) {
            (Value::Angle(angle), Times::Divide, Value::Scalar(divisor, _)) => {
                converted(angle, &divisor.recip(), self.work)
            }
            (_, Times::Divide, _) => None,
            (Value::Angle(angle), _, Value::Scalar(factor, _)) | (Value::Scalar(factor, _), _, Value::Angle(angle)) => {
                converted(angle, factor, self.work)
            }
            _ => None,
        }
    }

    pub fn multiply(&mut self, left: &Value, operator: Times, right: &Value) -> Result<Value> {
        use Value::{Matrix, Quaternion, Scalar, Vector};
        let both_quaternions = match (left, right) {
            (Quaternion(_, QuaternionRole::Units), Quaternion(_, QuaternionRole::Units)) => false,
            sides => matches!(sides, (Quaternion(..), Quaternion(..))),
        };
        Ok(match (left, operator, right) {
            (_, Times::Divide, _) => return self.divide(left, right),
            (Vector(a, first), Times::Entrywise, Vector(b, second)) if a.len() == b.len() => {
                let is_a_colour = [first, second].contains(&&VectorRole::Colour);
                Vector(a.component_mul(b), if is_a_colour { VectorRole::Colour } else { VectorRole::Plain })
            }
            (Matrix(a, _), Times::Entrywise, Matrix(b, _)) if a.shape() == b.shape() => {
                Matrix(a.component_mul(b), MatrixRole::Plain)
            }
            (_, Times::Entrywise, _) if left.as_scalar().or(right.as_scalar()).is_none() => {
                refuse!(
                    format!(
                        "`.*` goes entry by entry, so it cannot pair {} with {}",
                        left.describe(),
                        right.describe()
                    ),
                    "give both the same shape"
                )
            }
            (_, Times::Dot, _)
                if !both_quaternions && let Some(((u, _), (v, _))) = left.as_vector().zip(right.as_vector()) =>
            {
                require_dot_product(left, right, self.work)?;
                vectors::dot(u, v, self.work)?.into()
            }
            (_, Times::Cross, _) if let Some(((u, _), (v, _))) = left.as_vector().zip(right.as_vector()) => {
                Vector(vectors::cross(u, v, self.work)?, left.vector_role().of_cross_product(right.vector_role()))
            }
            (other, _, Scalar(factor, ScalarRole::Plain))
            | (Scalar(factor, _), _, other)
            | (other, _, Scalar(factor, _))
                if let Some(product) = scaled(other, factor) =>
            {
                product
            }
            (Matrix(a, first), _, Matrix(b, second)) if a.ncols() == b.nrows() => {
                Matrix(a * b, MatrixRole::of_product([*first, *second]))
            }
            (Matrix(matrix, role), _, _) if right.as_vector().is_some() => acting::product(
                &[Named { name: "M", matrix, role: *role }],
                right,
                &self.settings.convention,
                self.work,
            )?,
            (Vector(row, _), _, Matrix(matrix, role)) => acting::row_times(row, left, matrix, *role, self.work)?,
            _ if let Some((a, b)) = quaternions(left, right) => {
                if operator == Times::Dot {
                    self.work
                        .note(|| "between quaternions · is their product; for the 4D dot product type dot(q1, q2)");
                } else if matches!(left, Vector(..)) || matches!(right, Vector(..)) {
                    self.work.note(
                        || "the vector was taken as the pure quaternion (0, v); to rotate it, type `apply q to v`",
                    );
                }
                a.explained_product(&b, self.work).into()
            }
            _ => return Err(mismatch("multiply", left, "by", right)),
        })
    }

    fn divide(&mut self, left: &Value, right: &Value) -> Result<Value> {
        Ok(match (left, right) {
            (Value::Angle(a), Value::Angle(b)) => (a.degrees() / b.degrees()).into(),
            (_, Value::Scalar(divisor, _)) if divisor.is_zero() => {
                return Err(crate::number::Fault::DivisionByZero.into());
            }
            (_, Value::Scalar(divisor, _)) if let Some(quotient) = scaled(left, &divisor.recip()) => quotient,
            (_, Value::Quaternion(divisor, _)) if let Some(dividend) = as_quaternion(left) => {
                self.work.note(|| "a/q is a·q⁻¹, with the inverse on the right");
                dividend.times(&divisor.inverse(self.work)?).into()
            }
            _ => return Err(mismatch("divide", left, "by", right)),
        })
    }

    pub fn power(&mut self, base: &Value, exponent: &Value) -> Result<Value> {
        let Value::Scalar(exponent, _) = exponent else {
            refuse!(
                format!("an exponent must be a number, not {}", exponent.describe()),
                "to transpose, type M' or M^T"
            )
        };
        Ok(match base {
            Value::Scalar(base, _) => base.pow(exponent).into(),
            Value::Quaternion(quaternion, _) => quaternion.power(exponent, self.work)?.into(),
            Value::Matrix(matrix, role) if matrix.is_square() => {
                let Some(whole) = exponent.to_i64() else {
                    refuse!(
                        "a matrix can only be raised to a whole power",
                        "for part of a rotation, type matrix(quat(R)^t)"
                    )
                };
                Value::Matrix(
                    products::power(matrix, whole, self.work)?,
                    if whole == 1 { *role } else { role.of_inverse() },
                )
            }
            other => refuse!(
                format!("cannot raise {} to a power", other.describe()),
                "powers are for numbers, square matrices and quaternions; a vector's square is dot(v,v)"
            ),
        })
    }

    fn is_same(&mut self, left: &Value, right: &Value) -> Result<bool> {
        match (left, right) {
            (Value::Bool(a), Value::Bool(b)) => Ok(a == b),
            (Value::Text(a), Value::Text(b)) => Ok(a == b),
            (Value::Vector(pixel, VectorRole::Pixel), Value::Vector(vertex, _))
            | (Value::Vector(vertex, _), Value::Vector(pixel, VectorRole::Pixel))
                if vertex.len() == 3 =>
            {
                Ok(vertex[2].is_zero() && head(vertex, 2) == *pixel)
            }
            (Value::List(a, _), Value::List(b, _)) => {
                a.iter().zip(b.iter()).try_fold(a.len() == b.len(), |same, (a, b)| Ok(same && self.is_same(a, b)?))
            }
            _ => {
                let difference =
                    self.add(left, right, Sign::Minus).map_err(|_| mismatch("compare", left, "with", right))?;
                difference.fault().map_or(Ok(()), Err)?;
                Ok(difference.find_number(&mut |entry| (!entry.is_zero()).then_some(())).is_none())
            }
        }
    }

    pub fn compare(&mut self, left: &Value, comparator: Comparator, right: &Value) -> Result<bool> {
        let order = match (comparator, left, right) {
            (Comparator::Equal | Comparator::Unequal, ..) => {
                return Ok(self.is_same(left, right)? == (comparator == Comparator::Equal));
            }
            (Comparator::Proportional, ..) => return are_proportional(left, right),
            (_, Value::Scalar(a, _), Value::Scalar(b, _)) => a.compare(b)?,
            _ if let Some((a, b)) = self.angles(left, right) => a.degrees().compare(b.degrees())?,
            _ => refuse!(
                format!("{} and {} have no order", left.describe(), right.describe()),
                "compare numbers, such as norm(v) > 1"
            ),
        };
        Ok(match comparator {
            Comparator::Less => order.is_lt(),
            Comparator::AtMost => order.is_le(),
            Comparator::Greater => order.is_gt(),
            _ => order.is_ge(),
        })
    }
}

/// Whether each is a multiple of the other, as the coordinates of one homogeneous point are.
fn are_proportional(left: &Value, right: &Value) -> Result<bool> {
    let Some((a, b)) = left.quantity().zip(right.quantity()).filter(|(a, b)| a.has_entries() && a.has_the_shape_of(b))
    else {
        refuse!(
            "≡ compares homogeneous vectors or matrices of one shape, up to a factor",
            "for plain equality, type =="
        )
    };
    let pairs = || a.entries().zip(b.entries());
    let Some((first, second)) = pairs().find(|pair| !pair.0.is_zero() && !pair.1.is_zero()) else { return Ok(false) };
    Ok(pairs().all(|(a, b)| (a * second - b * first).is_zero()))
}
