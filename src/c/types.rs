//! C's types, conversion to them, and glm's constructors.

use crate::error::{Error, Result, refuse};
use crate::eval::Value;
use crate::eval::role::MatrixRole;
use crate::geometry::linear::{embedded, head, identity, linear_part};
use crate::geometry::rotation::unit_quaternion::from_matrix;
use crate::geometry::{Axis, Matrix, Quaternion, Vector};
use crate::number::{Angle, Num};
use crate::working::Work;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Void,
    Bool,
    Int,
    Unsigned,
    Real,
    Vector {
        size: usize,
        is_whole: bool,
    },
    Matrix(usize),
    Quaternion,
    /// `auto`, a handle, or whatever a calculation gave.
    Any,
}

pub fn truncated(number: &Num) -> Result<i64> {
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

impl Type {
    /// From the words of a declaration.
    pub fn of_words(words: &[&str]) -> Option<Self> {
        let mut found = Self::Any;
        for word in words {
            let word = word.rsplit("::").next().unwrap_or(word);
            let size =
                |at: usize| word.chars().nth_back(at).and_then(|digit| digit.to_digit(10)).map(|size| size as usize);
            found = match word.strip_prefix("GL").unwrap_or(word) {
                "void" => Self::Void,
                "bool" | "boolean" => Self::Bool,
                "float" | "double" | "clampf" | "clampd" => Self::Real,
                "unsigned" | "uint" | "size_t" | "ushort" | "ubyte" | "bitfield" => Self::Unsigned,
                "int" | "long" | "short" | "char" | "signed" | "sizei" | "byte" if found == Self::Any => Self::Int,
                _ if word.ends_with("quat") => Self::Quaternion,
                _ if word.contains("vec") => Self::Vector { size: size(0)?, is_whole: word.starts_with(['i', 'u']) },
                _ if word.contains("mat") => {
                    Self::Matrix(size(0).filter(|rows| size(2).is_none_or(|columns| columns == *rows))?)
                }
                _ => found,
            };
        }
        Some(found)
    }

    pub fn named(word: &str) -> Option<Self> {
        crate::syntax::c_words::is_type(word).then(|| Self::of_words(&[word]))?
    }

    pub fn of_value(value: &Value) -> Self {
        match value {
            Value::Scalar(..) => Self::Real,
            Value::Vector(vector, _) if (2..=4).contains(&vector.len()) => {
                Self::Vector { size: vector.len(), is_whole: false }
            }
            Value::Matrix(matrix, _) if matrix.is_square() => Self::Matrix(matrix.nrows()),
            Value::Quaternion(..) => Self::Quaternion,
            _ => Self::Any,
        }
    }

    pub fn is_whole(self) -> bool {
        matches!(self, Self::Bool | Self::Int | Self::Unsigned | Self::Vector { is_whole: true, .. })
    }

    pub fn is_scalar(self) -> bool {
        matches!(self, Self::Bool | Self::Int | Self::Unsigned | Self::Real)
    }

    /// The type of `x[i]`.
    pub fn element(self) -> Self {
        match self {
            Self::Vector { is_whole: true, .. } => Self::Int,
            Self::Vector { .. } | Self::Quaternion => Self::Real,
            Self::Matrix(size) => Self::Vector { size, is_whole: false },
            _ => Self::Any,
        }
    }

    fn name(self) -> String {
        match self {
            Self::Vector { size, .. } => format!("a vec{size}"),
            Self::Matrix(size) => format!("a mat{size}"),
            Self::Quaternion => "a quat".into(),
            _ => "a number".into(),
        }
    }

    pub fn zero(self) -> Value {
        match self {
            Self::Vector { size, .. } => Vector::zeros(size).into(),
            Self::Matrix(size) => Value::Matrix(Matrix::zeros(size, size), MatrixRole::Plain),
            Self::Quaternion => Quaternion::real(0.into()).into(),
            _ => Num::from(0).into(),
        }
    }

    pub fn number(self, number: &Num) -> Result<Num> {
        Ok(match self {
            Self::Bool => i32::from(!number.is_zero()).into(),
            Self::Unsigned => Num::count(truncated(number)? as u32 as usize),
            _ if self.is_whole() => match i32::try_from(truncated(number)?) {
                Ok(whole) => whole.into(),
                Err(_) => {
                    refuse!("this is past the limit of an int, where C's result is undefined (overflow)", "use a float")
                }
            },
            _ => number.clone(),
        })
    }

    /// What an assignment makes of a value. `None` if it stays as it is.
    pub fn converted(self, value: &Value) -> Result<Option<Value>> {
        Ok(Some(match (self, value) {
            (_, Value::Gl(_)) => refuse!("an OpenGL call has no value", "make the call, then type `M = CTM`"),
            (Self::Any | Self::Void, _) | (Self::Real, Value::Scalar(..) | Value::Angle(_)) => return Ok(None),
            (_, Value::Bool(truth)) if self.is_scalar() => Num::from(i32::from(*truth)).into(),
            (_, Value::Scalar(number, _)) if self.is_scalar() => self.number(number)?.into(),
            (Self::Vector { size, is_whole }, Value::Vector(vector, _)) if vector.len() >= size => {
                if vector.len() == size && !is_whole {
                    return Ok(None);
                }
                Vector::from_vec(head(vector, size).iter().map(|entry| self.number(entry)).collect::<Result<_>>()?)
                    .into()
            }
            (Self::Matrix(size), Value::Matrix(matrix, _)) if matrix.shape() == (size, size) => return Ok(None),
            (Self::Matrix(size), Value::Matrix(other, _)) => {
                let entry = |row: usize, column: usize| {
                    other.get((row, column)).cloned().unwrap_or(i32::from(row == column).into())
                };
                Value::Matrix(Matrix::from_fn(size, size, entry), MatrixRole::Plain)
            }
            (Self::Matrix(3), Value::Quaternion(q, _)) => Value::Matrix(rotation_matrix(q), MatrixRole::Plain),
            (Self::Matrix(4), Value::Quaternion(q, _)) => embedded(&rotation_matrix(q)).into(),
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
                format!("{} cannot be made from {}", self.name(), value.describe()),
                "use a constructor that lists every entry, such as vec4(p, 1)"
            ),
        }))
    }

    /// `vec3(…)` and its like.
    pub fn constructed(self, parts: &[Value]) -> Result<Value> {
        let numbers: Vec<_> = parts.iter().flat_map(in_memory).collect();
        let is_one_number = matches!(parts, [Value::Scalar(..)]);
        let plain = |matrix| Value::Matrix(matrix, MatrixRole::Plain);
        let made = match (self, parts) {
            (_, []) => self.zero(),
            (Self::Vector { size, .. }, _) if is_one_number => Vector::repeat(size, numbers[0].clone()).into(),
            (Self::Matrix(size), _) if is_one_number => plain(identity(size) * numbers[0].clone()),
            (Self::Quaternion, [Value::Vector(angles, _)]) if angles.len() == 3 => {
                let about = |axis: Axis| {
                    let (w, sin) = Angle::from_radians(&angles[axis.index()]).half().cos_sin();
                    Quaternion { w, v: axis.unit() * sin }
                };
                Value::rotation(about(Axis::Z).times(&about(Axis::Y)).times(&about(Axis::X)))
            }
            (Self::Matrix(size), [Value::List(..) | Value::Vector(..)]) if numbers.len() == size * size => {
                plain(Matrix::from_vec(size, size, numbers))
            }
            (_, [only]) => only.clone(),
            (Self::Vector { size, .. }, _) if numbers.len() == size => Vector::from_vec(numbers).into(),
            (Self::Matrix(size), _) if numbers.len() == size * size => plain(Matrix::from_vec(size, size, numbers)),
            (Self::Quaternion, _) if numbers.len() == 4 => Quaternion::from_parts(&Vector::from_vec(numbers)).into(),
            _ => {
                let error = Error::new(format!("{} cannot be made from {} numbers", self.name(), numbers.len()));
                return Err(error.help("give one number, or one for each entry; a matrix goes column by column"));
            }
        };
        Ok(self.converted(&made)?.unwrap_or(made))
    }
}
