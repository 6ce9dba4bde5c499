//! C's types: their names, their parts and their sizes.

use crate::error::{Error, Result};
use crate::eval::Value;
use crate::eval::role::{MatrixRole, RecordRole};
use crate::geometry::{Matrix, Quaternion, Vector};
use crate::number::Num;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    Bool,
    Whole { bytes: usize, is_signed: bool },
    Float,
    Double,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Void,
    Scalar(Scalar),
    Vector(Scalar, usize),
    Matrix(Scalar, usize),
    Quaternion,
    /// A length of 0 is one that was not given.
    Array(Rc<Type>, usize),
    Struct(Rc<Struct>),
    Pointer(Rc<Type>),
    /// A string literal.
    Text,
    /// What `malloc` gives: a number of bytes, which become an array once their type is known.
    Memory,
    /// `auto`, a handle, or whatever a calculation gave.
    Any,
}

#[derive(Debug)]
pub struct Struct {
    pub name: String,
    pub fields: Vec<Field>,
}

#[derive(Debug)]
pub struct Field {
    pub name: String,
    pub of: Type,
    pub default: Value,
}

/// A struct that is pasted again is the same struct.
impl PartialEq for Struct {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
            && self.fields.iter().map(|field| &field.name).eq(other.fields.iter().map(|field| &field.name))
    }
}

impl Struct {
    pub fn position(&self, name: &str) -> Result<usize> {
        self.fields.iter().position(|field| field.name == name).ok_or_else(|| {
            let names: Vec<_> = self.fields.iter().map(|field| field.name.as_str()).collect();
            Error::new(format!("{} has no field `{name}`", self.name)).help(format!("it has {}", names.join(", ")))
        })
    }

    pub fn with(&self, values: impl IntoIterator<Item = Value>) -> Value {
        Value::record(RecordRole::Plain, self.fields.iter().map(|field| field.name.clone()).zip(values))
    }
}

impl Scalar {
    pub const CHAR: Self = Self::Whole { bytes: 1, is_signed: true };
    pub const INT: Self = Self::Whole { bytes: 4, is_signed: true };
    pub const UNSIGNED: Self = Self::Whole { bytes: 4, is_signed: false };
    pub const SIZE: Self = Self::Whole { bytes: 8, is_signed: false };

    pub fn is_whole(self) -> bool {
        matches!(self, Self::Bool | Self::Whole { .. })
    }

    pub fn bytes(self) -> usize {
        match self {
            Self::Bool => 1,
            Self::Whole { bytes, .. } => bytes,
            Self::Float => 4,
            Self::Double => 8,
        }
    }
}

impl From<Scalar> for Type {
    fn from(scalar: Scalar) -> Self {
        Self::Scalar(scalar)
    }
}

/// An array of numbers is a vector, and any other a list.
pub fn array_of(elements: Vec<Value>) -> Value {
    let numbers = elements.iter().map(|element| element.as_scalar().cloned()).collect::<Option<Vec<_>>>();
    numbers
        .filter(|numbers| !numbers.is_empty())
        .map_or_else(|| Value::list(elements), |numbers| Vector::from_vec(numbers).into())
}

impl Type {
    /// From the words of a declaration, without its qualifiers.
    pub fn of_words(words: &[&str]) -> Option<Self> {
        let (mut bytes, mut is_signed) = (None, true);
        for word in words {
            let word = word.rsplit("::").next().unwrap_or(word);
            let size = |at: usize| word.chars().nth_back(at)?.to_digit(10).map(|size| size as usize);
            let entry = match word.chars().next() {
                Some('d') => Scalar::Double,
                Some('i') => Scalar::INT,
                Some('u') => Scalar::UNSIGNED,
                _ => Scalar::Float,
            };
            let name = word.strip_prefix("GL").unwrap_or(word);
            is_signed &= !name.starts_with('u') && !matches!(name, "size_t" | "bitfield");
            bytes = Some(match name.trim_start_matches('u') {
                "void" => return Some(Self::Void),
                "bool" | "boolean" => return Some(Scalar::Bool.into()),
                "float" | "clampf" => return Some(Scalar::Float.into()),
                "double" | "clampd" => return Some(Scalar::Double.into()),
                "char" | "byte" | "int8_t" => 1,
                "short" | "int16_t" => 2,
                "long" | "int64_t" | "size_t" => 8,
                "int" | "int32_t" | "signed" | "nsigned" | "sizei" | "bitfield" => bytes.unwrap_or(4),
                _ if word.ends_with("quat") => return Some(Self::Quaternion),
                _ if word.starts_with("GL") => return Some(Self::Any),
                _ if word.contains("vec") => return Some(Self::Vector(entry, size(0)?)),
                _ if word.contains("mat") => {
                    return Some(Self::Matrix(
                        entry,
                        size(0).filter(|rows| size(2).is_none_or(|columns| columns == *rows))?,
                    ));
                }
                _ => return Some(Self::Any),
            });
        }
        Some(bytes.map_or(Self::Any, |bytes| Scalar::Whole { bytes, is_signed }.into()))
    }

    pub fn named(word: &str) -> Option<Self> {
        crate::syntax::c_words::is_type(word).then(|| Self::of_words(&[word]))?
    }

    pub fn of_value(value: &Value) -> Self {
        match value {
            Value::Scalar(..) => Scalar::Float.into(),
            Value::Vector(vector, _) if (2..=4).contains(&vector.len()) => Self::Vector(Scalar::Float, vector.len()),
            Value::Matrix(matrix, _) if matrix.is_square() => Self::Matrix(Scalar::Float, matrix.nrows()),
            Value::Quaternion(..) => Self::Quaternion,
            _ => Self::Any,
        }
    }

    /// Whether it is a number, or glm's vector, matrix or quaternion.
    pub fn is_numbers(&self) -> bool {
        matches!(self, Self::Scalar(_) | Self::Vector(..) | Self::Matrix(..) | Self::Quaternion)
    }

    /// The type of the numbers that it is made of.
    pub fn entry(&self) -> Scalar {
        match self {
            Self::Scalar(of) | Self::Vector(of, _) | Self::Matrix(of, _) => *of,
            _ => Scalar::Float,
        }
    }

    pub fn is_whole(&self) -> bool {
        self.entry().is_whole()
    }

    /// The type of an element or a field.
    pub fn part(&self, at: usize) -> Self {
        match self {
            Self::Vector(..) | Self::Quaternion => self.entry().into(),
            Self::Matrix(of, size) => Self::Vector(*of, *size),
            Self::Array(of, _) | Self::Pointer(of) => Self::clone(of),
            Self::Struct(own) => own.fields.get(at).map_or(Self::Any, |field| field.of.clone()),
            Self::Text => Scalar::CHAR.into(),
            _ => Self::Any,
        }
    }

    pub fn has_pointers(&self) -> bool {
        match self {
            Self::Array(of, _) => of.has_pointers(),
            Self::Struct(own) => own.fields.iter().any(|field| field.of.has_pointers()),
            _ => matches!(self, Self::Pointer(_)),
        }
    }

    /// How many elements its arrays and structs come to, and how deep those and its pointers go.
    pub fn bulk(&self) -> (usize, usize) {
        match self {
            Self::Array(of, length) => {
                let (count, depth) = of.bulk();
                (count.saturating_mul((*length).max(1)), depth + 1)
            }
            Self::Pointer(of) => (1, 1 + if matches!(**of, Self::Struct(_)) { 0 } else { of.bulk().1 }),
            Self::Struct(own) => own
                .fields
                .iter()
                .map(|field| field.of.bulk())
                .fold((1, 1), |so_far, (count, depth)| (so_far.0.saturating_add(count), so_far.1.max(depth + 1))),
            _ => (1, 0),
        }
    }

    fn alignment(&self) -> usize {
        match self {
            Self::Array(of, _) => of.alignment(),
            Self::Struct(own) => own.fields.iter().map(|field| field.of.alignment()).max().unwrap_or(1),
            _ if self.is_numbers() => self.entry().bytes(),
            _ => self.bytes(),
        }
    }

    /// As on a 64-bit machine.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Void => 1,
            Self::Scalar(of) => of.bytes(),
            Self::Vector(of, size) => of.bytes() * size,
            Self::Matrix(of, size) => of.bytes() * size * size,
            Self::Quaternion => 16,
            Self::Array(of, length) => of.bytes() * length,
            Self::Struct(own) => {
                let after = |end: usize, field: &Field| end.next_multiple_of(field.of.alignment()) + field.of.bytes();
                own.fields.iter().fold(0, after).max(1).next_multiple_of(self.alignment())
            }
            Self::Pointer(_) | Self::Text | Self::Memory => 8,
            Self::Any => 4,
        }
    }

    pub fn described(&self) -> String {
        match self {
            Self::Scalar(_) => "a number".into(),
            Self::Vector(_, size) => format!("a vec{size}"),
            Self::Matrix(_, size) => format!("a mat{size}"),
            Self::Quaternion => "a quat".into(),
            Self::Array(..) => "an array".into(),
            Self::Struct(own) => format!("a {}", own.name),
            Self::Pointer(_) | Self::Memory => "a pointer".into(),
            Self::Text => "text".into(),
            Self::Void | Self::Any => "this".into(),
        }
    }

    pub fn zero(&self) -> Value {
        match self {
            Self::Vector(_, size) => Vector::zeros(*size).into(),
            Self::Matrix(_, size) => Value::Matrix(Matrix::zeros(*size, *size), MatrixRole::Plain),
            Self::Quaternion => Quaternion::real(0.into()).into(),
            Self::Array(of, length) => array_of(vec![of.zero(); *length]),
            Self::Struct(own) => own.with(own.fields.iter().map(|field| field.default.clone())),
            Self::Pointer(_) => super::pointers::NULL.into(),
            _ => Num::from(0).into(),
        }
    }
}
