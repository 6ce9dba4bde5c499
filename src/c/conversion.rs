//! Every conversion between C's types: for an operator, an assignment, a call and a constructor.

use super::infinity;
use super::run::{Operand, Runner};
use super::types::{Scalar, Type};
use crate::error::{Error, Result, refuse};
use crate::eval::Value;
use crate::eval::role::MatrixRole;
use crate::geometry::linear::{embedded, head, identity, linear_part};
use crate::geometry::rotation::unit_quaternion::from_matrix;
use crate::geometry::{Axis, Matrix, Quaternion, Vector};
use crate::number::{Angle, Num};
use crate::working::Work;

pub fn truncated(number: &Num) -> Result<i64> {
    if let Some(whole) = number.to_i64() {
        return Ok(whole);
    }
    if infinity::unbounded(number).is_some() {
        return Err(infinity::not_followed());
    }
    Ok(if number.sign()?.is_lt() { -(-number).floor()? } else { number.floor()? })
}

/// The numbers in a value, in the order of memory: a matrix goes column by column.
pub fn in_memory(value: &Value) -> Vec<Num> {
    let mut numbers = Vec::new();
    value.find_number(&mut |number| {
        numbers.push(number.clone());
        None::<()>
    });
    numbers
}

/// glm's formula, which takes the quaternion to be of unit length.
pub fn rotation_matrix(q: &Quaternion) -> Matrix {
    Matrix::from_columns(&Axis::ALL.map(|axis| rotated(q, &axis.unit())))
}

pub fn rotated(q: &Quaternion, v: &Vector) -> Vector {
    let across = q.v.cross(v);
    v + (&across * q.w.clone() + q.v.cross(&across)) * Num::from(2)
}

impl Scalar {
    /// Whatever is narrower than an int becomes one before any arithmetic.
    pub fn promoted(self) -> Self {
        if self.is_whole() && self.bytes() < 4 { Self::INT } else { self }
    }

    /// The type that the two operands of an operator are brought to.
    pub fn common(self, other: Self) -> Self {
        let rank = |of: &Self| match *of {
            Self::Whole { bytes, is_signed } => (false, bytes, !is_signed),
            _ => (true, of.bytes(), false),
        };
        std::cmp::max_by_key(self.promoted(), other.promoted(), rank)
    }

    fn wrapped(self, whole: i128) -> i128 {
        let Self::Whole { bytes, is_signed } = self else { return (whole != 0).into() };
        let span = 1_i128 << (8 * bytes);
        let least = if is_signed { -span / 2 } else { 0 };
        (whole - least).rem_euclid(span) + least
    }

    /// A whole number that does not fit wraps round, unless C leaves that undefined.
    pub fn whole(self, whole: i128) -> Result<Num> {
        let wrapped = self.wrapped(whole);
        if wrapped != whole && matches!(self, Self::Whole { bytes: 4.., is_signed: true }) {
            refuse!("this is past the limit of an int, where C's result is undefined (overflow)", "use a float");
        }
        let halves = || Num::whole((wrapped / 4) as i64) * 4 + (wrapped % 4) as i32;
        Ok(i64::try_from(wrapped).map_or_else(|_| halves(), Num::whole))
    }

    pub fn number(self, number: &Num) -> Result<Num> {
        match self {
            Self::Bool => Ok(i32::from(!number.is_zero()).into()),
            Self::Whole { .. } => self.whole(truncated(number)?.into()),
            _ => Ok(number.clone()),
        }
    }
}

impl Type {
    /// The type of the result of arithmetic on the two.
    pub fn common(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Scalar(a), Self::Scalar(b)) => a.common(*b).into(),
            (Self::Vector(of, _), _) | (_, Self::Vector(of, _))
                if of.is_whole() && self.is_whole() && other.is_whole() =>
            {
                if matches!(self, Self::Vector(..)) { self } else { other }.clone()
            }
            _ => Self::Any,
        }
    }

    /// How far a value of one type is from a parameter of this one, to choose among overloads. `None` if it cannot be.
    pub fn distance_from(&self, given: &Self) -> Option<usize> {
        match (self, given) {
            _ if self == given => Some(0),
            (Self::Scalar(to), Self::Scalar(from)) => Some(match (to.is_whole(), from.is_whole()) {
                (true, true) if from.promoted() == *to => 1,
                (false, false) => 1,
                (true, true) => 2,
                _ => 3,
            }),
            (Self::Vector(_, a), Self::Vector(_, b)) | (Self::Matrix(_, a), Self::Matrix(_, b)) if a == b => Some(2),
            (Self::Array(to, _) | Self::Pointer(to), Self::Array(from, _) | Self::Pointer(from)) if to == from => {
                Some(0)
            }
            (Self::Struct(_), _) | (_, Self::Struct(_)) if *self != Self::Any && *given != Self::Any => None,
            (Self::Scalar(_), _) | (_, Self::Scalar(_)) if self.is_numbers() && given.is_numbers() => None,
            _ => Some(5),
        }
    }

    /// What an assignment makes of a value. `None` if it stays as it is.
    pub fn converted(&self, value: &Value) -> Result<Option<Value>> {
        Ok(Some(match (self, value) {
            (_, Value::Gl(_)) => refuse!("an OpenGL call has no value", "make the call, then type `M = CTM`"),
            (Self::Any | Self::Void | Self::Array(..) | Self::Text, _) => return Ok(None),
            (Self::Scalar(to), Value::Scalar(..) | Value::Angle(_)) if !to.is_whole() => return Ok(None),
            // One of OpenGL's constants, which has a name here but no number.
            (Self::Scalar(to), Value::Text(word)) if to.is_whole() && super::constants::is_a_word(word) => {
                return Ok(None);
            }
            (Self::Scalar(_), Value::Bool(truth)) => Num::from(i32::from(*truth)).into(),
            (Self::Scalar(to), Value::Scalar(number, _)) => to.number(number)?.into(),
            (Self::Struct(own), Value::Record(record))
                if own.fields.iter().map(|field| &field.name).eq(record.fields.iter().map(|field| &field.0)) =>
            {
                return Ok(None);
            }
            (&Self::Vector(of, size), Value::Vector(vector, _)) if vector.len() >= size => {
                if vector.len() == size && !of.is_whole() {
                    return Ok(None);
                }
                Vector::from_vec(head(vector, size).iter().map(|entry| of.number(entry)).collect::<Result<_>>()?).into()
            }
            (&Self::Matrix(_, size), Value::Matrix(matrix, _)) if matrix.shape() == (size, size) => return Ok(None),
            (&Self::Matrix(_, size), Value::Matrix(other, _)) => {
                let entry = |row: usize, column: usize| {
                    other.get((row, column)).cloned().unwrap_or(i32::from(row == column).into())
                };
                Value::Matrix(Matrix::from_fn(size, size, entry), MatrixRole::Plain)
            }
            (Self::Matrix(_, 3), Value::Quaternion(q, _)) => Value::Matrix(rotation_matrix(q), MatrixRole::Plain),
            (Self::Matrix(_, 4), Value::Quaternion(q, _)) => embedded(&rotation_matrix(q)).into(),
            (Self::Quaternion, Value::Quaternion(..)) => return Ok(None),
            (Self::Quaternion, Value::Matrix(matrix, _)) if matches!(matrix.shape(), (3, 3) | (4, 4)) => {
                let turn = if matrix.nrows() == 4 { linear_part(matrix) } else { matrix.clone() };
                let q = from_matrix(&turn.into(), &mut Work::unseen()).value;
                // glm makes the largest part positive.
                let parts = q.parts();
                let is_negative = parts[crate::geometry::linear::largest(parts.iter().cloned())].is_known_negative();
                Value::rotation(if is_negative { q.negated() } else { q })
            }
            _ => refuse!(
                format!("{} cannot be made from {}", self.described(), value.describe()),
                "use a constructor that lists every entry, such as vec4(p, 1)"
            ),
        }))
    }

    /// `vec3(…)` and its like.
    pub fn constructed(&self, parts: &[Value]) -> Result<Value> {
        let numbers: Vec<_> = parts.iter().flat_map(in_memory).collect();
        let is_one_number = matches!(parts, [Value::Scalar(..)]);
        let plain = |matrix| Value::Matrix(matrix, MatrixRole::Plain);
        let made = match (self, parts) {
            (_, []) => self.zero(),
            (&Self::Vector(_, size), _) if is_one_number => Vector::repeat(size, numbers[0].clone()).into(),
            (&Self::Matrix(_, size), _) if is_one_number => plain(identity(size) * numbers[0].clone()),
            (Self::Quaternion, [Value::Vector(angles, _)]) if angles.len() == 3 => {
                let about = |axis: Axis| {
                    let (w, sin) = Angle::from_radians(&angles[axis.index()]).half().cos_sin();
                    Quaternion { w, v: axis.unit() * sin }
                };
                Value::rotation(about(Axis::Z).times(&about(Axis::Y)).times(&about(Axis::X)))
            }
            (&Self::Matrix(_, size), [Value::List(..) | Value::Vector(..)]) if numbers.len() == size * size => {
                plain(Matrix::from_vec(size, size, numbers))
            }
            (_, [only]) => only.clone(),
            (&Self::Vector(_, size), _) if numbers.len() == size => Vector::from_vec(numbers).into(),
            (&Self::Matrix(_, size), _) if numbers.len() == size * size => plain(Matrix::from_vec(size, size, numbers)),
            (Self::Quaternion, _) if numbers.len() == 4 => Quaternion::from_parts(&Vector::from_vec(numbers)).into(),
            _ => {
                let error = Error::new(format!("{} cannot be made from {} numbers", self.described(), numbers.len()));
                return Err(error.help("give one number, or one for each entry; a matrix goes column by column"));
            }
        };
        Ok(self.converted(&made)?.unwrap_or(made))
    }
}

impl Runner<'_> {
    /// The operand as a variable, a parameter or a result of this type holds it.
    pub fn converted(&mut self, operand: Operand, to: &Type) -> Result<Operand> {
        match (to, &operand.of) {
            (Type::Pointer(target), _) => self.pointer_to(operand, target),
            (Type::Array(_, length), Type::Text) => Ok(self.characters(&operand, *length)),
            (Type::Scalar(Scalar::Bool), Type::Pointer(_) | Type::Text) => Ok(Operand::truth(!operand.is_null())),
            (Type::Void, _) => Ok(Operand::nothing()),
            // From one whole type to another, even an int wraps round.
            (Type::Scalar(narrow), Type::Scalar(Scalar::Whole { .. }))
                if let Some(whole) = operand.value().as_scalar().and_then(Num::to_i64)
                    && narrow.is_whole() =>
            {
                Ok(Operand::of(narrow.whole(narrow.wrapped(whole.into()))?.into(), to.clone()))
            }
            (Type::Any, _) if !matches!(operand.value(), Value::Gl(_)) => Ok(operand.copied()),
            _ => Ok(match to.converted(operand.value())? {
                Some(value) => {
                    self.doubt_a_cut(&operand, to);
                    Operand::of(value, to.clone())
                }
                None => Operand { of: to.clone(), ..operand.copied() },
            }),
        }
    }
}
