//! The operators, for every pair of kinds that they make sense for. Nothing broadcasts.

use super::value::{MatrixRole, Value};
use crate::error::{Error, Result, refuse};
use crate::geometry::apply::{self, Role};
use crate::geometry::elimination::inverse;
use crate::geometry::linear::{identity, times};
use crate::geometry::{Quaternion, vectors};
use crate::number::{Angle, AngleUnit, Num, power_by_squaring};
use crate::syntax::tree::{Comparator, Sign, Times};
use crate::working::{Step, Work, say};

pub struct Arithmetic<'a> {
    pub angles: AngleUnit,
    pub work: &'a mut Work,
}

/// Reads a bare number as an angle, saying how.
pub fn read_angle(size: &Num, unit: AngleUnit, work: &mut Work) -> Angle {
    let angle = Angle::read(size, unit);
    if size.has_letters() || size.is_zero() {
        return angle;
    }
    if size.has_pi() || unit == AngleUnit::Radians {
        work.assume_among("read as radians: ", || say!("{} = {}", size, angle));
    } else {
        work.assume_among("read as degrees: ", || match size.to_f64().filter(|size| looks_like_radians(*size)) {
            Some(radians) => {
                say!("{} (it is near a multiple of π/12; for radians, add `rad` or use pi)", format!("{radians:.4}"))
            }
            None => say!("{}", size),
        });
    }
    angle
}

fn mismatch(verb: &str, left: &Value, joiner: &str, right: &Value) -> Error {
    use Value::*;
    let help = match (left, right) {
        (Infinity, _) | (_, Infinity) => "inf is only for a far plane, as in `persp fovy=90 n=1 f=inf`",
        (Gl(_), _) | (_, Gl(_)) => "put each OpenGL call on a line of its own, or end it with ;",
        (Matrix(a, _), Matrix(b, _)) if a.is_square() && b.is_square() && a.nrows() + b.nrows() == 7 => {
            "a 2D transform is 3×3 and a 3D one 4×4: use translate(x,y,0) with rotz, or translate(x,y) with rotate"
        }
        (Vector(..), Vector(..)) if verb == "multiply" => "say which product: dot(u,v), cross(u,v) or outer(u,v)",
        (Vector(..), Matrix(..)) => "matrices act on column vectors: type M*v, or M'*v for a row vector times M",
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
        Value::Scalar(number) => Some(Quaternion::real(number.clone())),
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

fn scaled(value: &Value, factor: &Num) -> Option<Value> {
    Some(match value {
        Value::Scalar(number) => (number * factor).into(),
        Value::Angle(angle) => angle.scaled(factor).into(),
        Value::Vector(vector, role @ (Role::Direction | Role::Normal)) => Value::Vector(times(vector, factor), *role),
        Value::Vector(vector, _) => Value::plain_vector(times(vector, factor)),
        Value::Matrix(matrix, _) => Value::Matrix(matrix * factor.clone(), MatrixRole::Plain),
        Value::Quaternion(quaternion, _) => quaternion.scaled(factor).into(),
        _ => return None,
    })
}

/// A 3×3 that was only typed in may be any array of numbers, so what is made from it is not known to be a transform.
pub fn derived_role(size: usize, roles: impl IntoIterator<Item = MatrixRole>) -> MatrixRole {
    let is_transform = |role| role == MatrixRole::Transform || (role == MatrixRole::Literal && size == 4);
    if roles.into_iter().all(is_transform) { MatrixRole::Transform } else { MatrixRole::Plain }
}

impl Arithmetic<'_> {
    pub fn negate(value: &Value) -> Result<Value> {
        match value {
            Value::Scalar(number) => Ok((-number).into()),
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
            Value::Vector(..) | Value::Scalar(_) => Ok(value.clone()),
            other => {
                refuse!(format!("cannot transpose {}", other.describe()), "for a quaternion's conjugate, type conj(q)")
            }
        }
    }

    fn angles(&mut self, left: &Value, right: &Value) -> Option<(Angle, Angle)> {
        match (left, right) {
            (Value::Angle(a), Value::Angle(b)) => Some((a.clone(), b.clone())),
            (Value::Angle(a), Value::Scalar(b)) => Some((a.clone(), read_angle(b, self.angles, self.work))),
            (Value::Scalar(a), Value::Angle(b)) => Some((read_angle(a, self.angles, self.work), b.clone())),
            _ => None,
        }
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
            (Value::Scalar(a), Value::Scalar(b)) => (a + b).into(),
            (Value::Vector(a, first), Value::Vector(b, second)) if a.len() == b.len() => {
                let role = match (first, second) {
                    (Role::Direction, Role::Direction)
                    | (Role::Normal, Role::Normal)
                    | (Role::Point, Role::Direction) => *first,
                    _ => Role::Plain,
                };
                Value::Vector(a + b, role)
            }
            (Value::Matrix(a, _), Value::Matrix(b, _)) if a.shape() == b.shape() => {
                Value::Matrix(a + b, MatrixRole::Plain)
            }
            (a, b) if let Some((a, b)) = self.angles(a, b) => a.plus(&b).into(),
            (a, b) if let Some((a, b)) = quaternions(a, b) => a.plus(&b).into(),
            _ => return Err(refusal()),
        })
    }

    pub fn multiply(&mut self, left: &Value, operator: Times, right: &Value) -> Result<Value> {
        use Value::{Angle, Matrix, Quaternion, Scalar, Vector};
        let both_quaternions = matches!((left, right), (Quaternion(..), Quaternion(..)));
        Ok(match (left, operator, right) {
            (_, Times::Divide, _) => return self.divide(left, right),
            (_, Times::Dot, _)
                if !both_quaternions && let Some(((u, _), (v, _))) = left.as_vector().zip(right.as_vector()) =>
            {
                vectors::dot(u, v, self.work)?.into()
            }
            (_, Times::Cross, _) if let Some(((u, _), (v, _))) = left.as_vector().zip(right.as_vector()) => {
                Value::plain_vector(vectors::cross(u, v, self.work)?)
            }
            // As in 30deg*pi/180, which converts by hand.
            (Angle(angle), _, Scalar(factor)) if factor.has_pi() && !factor.has_letters() => {
                (angle.degrees() * factor).into()
            }
            (Angle(angle), _, Scalar(factor)) if factor.recip().has_pi() && !factor.has_letters() => {
                (angle.radians() * factor).into()
            }
            (Scalar(factor), _, other) | (other, _, Scalar(factor)) if let Some(product) = scaled(other, factor) => {
                product
            }
            (Matrix(a, first), _, Matrix(b, second)) if a.ncols() == b.nrows() => {
                Matrix(a * b, derived_role(a.nrows(), [*first, *second]))
            }
            (Matrix(matrix, _), _, _) if let Some((vector, role)) = right.as_vector() => {
                apply::multiply(&[("M", matrix)], vector, role, self.work)?.into()
            }
            _ if let Some((a, b)) = quaternions(left, right) => {
                if operator == Times::Dot {
                    self.work
                        .note(|| "between quaternions · is their product; for the 4D dot product type dot(q1, q2)");
                } else if matches!(left, Vector(..)) || matches!(right, Vector(..)) {
                    self.work.note(
                        || "the vector was taken as the pure quaternion (0, v); to rotate it, type `apply q to v`",
                    );
                }
                a.explained_product(&b, "Quaternion product", self.work).into()
            }
            _ => return Err(mismatch("multiply", left, "by", right)),
        })
    }

    fn divide(&mut self, left: &Value, right: &Value) -> Result<Value> {
        Ok(match (left, right) {
            // As in acos(1/2)*180/pi.
            (Value::Angle(angle), Value::Scalar(divisor)) if divisor.has_pi() && !divisor.has_letters() => {
                (angle.radians() / divisor).into()
            }
            (Value::Angle(a), Value::Angle(b)) => (a.degrees() / b.degrees()).into(),
            (_, Value::Scalar(divisor)) if divisor.is_zero() => return Err(crate::number::Fault::DivisionByZero.into()),
            (_, Value::Scalar(divisor)) if let Some(quotient) = scaled(left, &divisor.recip()) => quotient,
            (_, Value::Quaternion(divisor, _)) if let Some(dividend) = as_quaternion(left) => {
                self.work.note(|| "a/q is a·q⁻¹, with the inverse on the right");
                dividend.times(&divisor.inverse(self.work)?).into()
            }
            _ => return Err(mismatch("divide", left, "by", right)),
        })
    }

    pub fn power(&mut self, base: &Value, exponent: &Value) -> Result<Value> {
        let Value::Scalar(exponent) = exponent else {
            refuse!(
                format!("an exponent must be a number, not {}", exponent.describe()),
                "to transpose, type M' or M^T"
            )
        };
        Ok(match base {
            Value::Scalar(base) => base.pow(exponent).into(),
            Value::Quaternion(quaternion, _) => quaternion.power(exponent, self.work)?.into(),
            Value::Matrix(matrix, role) if matrix.is_square() => {
                let Some(whole) = exponent.to_i64() else {
                    refuse!(
                        "a matrix can only be raised to a whole power",
                        "for part of a rotation, type matrix(quat(R)^t)"
                    )
                };
                let base = if whole < 0 { inverse(matrix, self.work)? } else { matrix.clone() };
                if whole != -1 {
                    self.work.step(|| {
                        Step::new(format!("Multiply {} copies of this matrix", whole.unsigned_abs())).line(&base)
                    });
                }
                Value::Matrix(
                    power_by_squaring(base, whole.unsigned_abs(), identity(matrix.nrows()), |a, b| a * b),
                    derived_role(matrix.nrows(), [*role]),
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
            (_, Value::Scalar(a), Value::Scalar(b)) => a.compare(b)?,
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

/// As 1.57 and 0.7854 do.
fn looks_like_radians(size: f64) -> bool {
    let steps = size.abs() / std::f64::consts::PI * 12.0;
    (0.9..24.1).contains(&steps) && (steps - steps.round()).abs() < 0.01 && (size * 10.0).fract() != 0.0
}
