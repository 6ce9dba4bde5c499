//! A quantity in floats, for searches that work one calculation out thousands of times.

use super::expression::{Function, Op};
use super::quantity::Quantity;
use crate::number::linear::{Matrix, Vector};
use crate::number::{Angle, Num, Quaternion, Substitute};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    Number,
    /// In degrees.
    Angle,
    Vector,
    Matrix {
        columns: usize,
    },
    Quaternion,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Floats {
    pub form: Form,
    /// In reading order.
    pub entries: Vec<f64>,
}

/// A number as a float. Each letter has one odd value everywhere, so that equal formulas give equal floats.
pub fn sampled(number: &Num) -> Option<f64> {
    if !number.has_letters() {
        return number.to_f64();
    }
    let value = |(name, sign): (&'_ str, Option<std::cmp::Ordering>)| {
        let mixed = name.bytes().fold(7, |mixed: i32, byte| (mixed * 389 + i32::from(byte) * 433) % 1009);
        let size = Num::ratio(mixed + 211, 1013).inexact();
        let number = if sign.is_some_and(|sign| sign.is_lt()) { -size } else { size };
        Substitute { angle: Angle::from_radians(&number), number }
    };
    let values: Vec<_> = number.letters().into_iter().map(|letter| (letter.0, value(letter))).collect();
    number.substituted(&values).to_f64()
}

/// Whether two floats differ only by their own noise.
pub fn agree(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * a.abs().max(b.abs()) + 1e-12
}

/// The same for numbers that differ only by their noise, nearly always.
pub fn fingerprint(numbers: &[f64]) -> Vec<i64> {
    numbers.iter().map(|number| (number * 1e7).round() as i64).collect()
}

fn dot(u: &[f64], v: &[f64]) -> f64 {
    u.iter().zip(v).map(|(a, b)| a * b).sum()
}

fn cross(u: &[f64], v: &[f64]) -> [f64; 3] {
    [0, 1, 2].map(|at| u[(at + 1) % 3] * v[(at + 2) % 3] - u[(at + 2) % 3] * v[(at + 1) % 3])
}

impl Floats {
    pub fn of(quantity: &Quantity) -> Option<Self> {
        let form = match quantity {
            Quantity::Number(_) => Form::Number,
            Quantity::Angle(_) => Form::Angle,
            Quantity::Vector(_) => Form::Vector,
            Quantity::Matrix(matrix) => Form::Matrix { columns: matrix.ncols() },
            Quantity::Quaternion(_) => Form::Quaternion,
            Quantity::Word(_) => return None,
        };
        Some(Self { form, entries: quantity.entries().map(sampled).collect::<Option<_>>()? })
    }

    pub fn quantity(&self) -> Quantity {
        let mut numbers = self.entries.iter().map(|entry| Num::approximately(*entry));
        let count = self.entries.len();
        match self.form {
            Form::Number => numbers.next().unwrap_or(0.into()).into(),
            Form::Angle => Angle::from_degrees(numbers.next().unwrap_or(0.into())).into(),
            Form::Vector => Vector::from_iterator(count, numbers).into(),
            Form::Matrix { columns } => Matrix::from_row_iterator(count / columns, columns, numbers).into(),
            Form::Quaternion => Quaternion::from_parts(&Vector::from_iterator(count, numbers)).into(),
        }
    }

    pub fn has_entries(&self) -> bool {
        !matches!(self.form, Form::Number | Form::Angle)
    }

    pub fn has_the_shape_of(&self, other: &Self) -> bool {
        self.form == other.form && self.entries.len() == other.entries.len()
    }

    pub fn has_the_entries_of(&self, other: &Self) -> bool {
        self.entries.len() == other.entries.len() && self.entries.iter().zip(&other.entries).all(|(a, b)| agree(*a, *b))
    }

    pub fn is_finite(&self) -> bool {
        self.entries.iter().all(|entry| entry.is_finite())
    }

    pub fn length(&self) -> f64 {
        dot(&self.entries, &self.entries).sqrt()
    }

    pub fn scaled(&self, factor: f64) -> Self {
        Self { form: self.form, entries: self.entries.iter().map(|entry| entry * factor).collect() }
    }

    fn number(&self) -> Option<f64> {
        (self.form == Form::Number).then(|| self.entries[0])
    }

    fn radians(&self) -> Option<f64> {
        (self.form == Form::Angle).then(|| self.entries[0].to_radians())
    }

    fn vector(&self) -> Option<&[f64]> {
        (self.form == Form::Vector).then_some(&self.entries)
    }

    fn times(&self, right: &Self) -> Option<Self> {
        let (a, b) = (&self.entries, &right.entries);
        let by_columns = |inner: usize, columns: usize| {
            let entry =
                |at: usize| (0..inner).map(|k| a[at / columns * inner + k] * b[k * columns + at % columns]).sum();
            let entries = (0..a.len() / inner * columns).map(entry);
            (b.len() == inner * columns).then(|| Self { form: right.form, entries: entries.collect() })
        };
        match (self.form, right.form) {
            (Form::Number, _) => Some(right.scaled(a[0])),
            (_, Form::Number) => Some(self.scaled(b[0])),
            (Form::Matrix { columns: inner }, Form::Vector) => by_columns(inner, 1),
            (Form::Matrix { columns: inner }, Form::Matrix { columns }) => by_columns(inner, columns),
            (Form::Quaternion, Form::Quaternion) => {
                let across = cross(&a[1..], &b[1..]);
                let v = (1..4).map(|at| a[0] * b[at] + b[0] * a[at] + across[at - 1]);
                let w = a[0] * b[0] - dot(&a[1..], &b[1..]);
                Some(Self { form: Form::Quaternion, entries: [w].into_iter().chain(v).collect() })
            }
            _ => None,
        }
    }

    fn function(function: Function, operands: &[&Self]) -> Option<Self> {
        let number = |value: f64| Self { form: Form::Number, entries: vec![value] };
        let angle = |radians: f64| Self { form: Form::Angle, entries: vec![radians.to_degrees()] };
        let first = operands.first()?;
        Some(match function {
            Function::Sin => number(first.radians()?.sin()),
            Function::Cos => number(first.radians()?.cos()),
            Function::Tan => number(first.radians()?.tan()),
            Function::Radians => number(first.radians()?),
            Function::Asin => angle(first.number()?.asin()),
            Function::Acos => angle(first.number()?.acos()),
            Function::Atan2 => angle(first.number()?.atan2(operands.get(1)?.number()?)),
            Function::Exp => number(first.number()?.exp()),
            Function::Ln => number(first.number()?.ln()),
            Function::Floor => number((first.number()? + 1e-9).floor()),
        })
    }

    /// One operation. `None` if the operands do not fit it; where it has no value, the entries are not finite.
    pub fn apply(op: &Op, operands: &[&Self]) -> Option<Self> {
        let made = |form: Form, entries: Vec<f64>| Self { form, entries };
        let number = |value: f64| made(Form::Number, vec![value]);
        let numbers = || operands.iter().map(|operand| operand.number()).collect::<Option<Vec<_>>>();
        Some(match (op, operands) {
            (Op::Name(..), [same]) => (*same).clone(),
            (Op::Sum, [first, rest @ ..]) if rest.iter().all(|term| term.has_the_shape_of(first)) => {
                let entry = |at: usize| operands.iter().map(|term| term.entries[at]).sum();
                made(first.form, (0..first.entries.len()).map(entry).collect())
            }
            (Op::Negate, [inner]) => inner.scaled(-1.0),
            (Op::Multiply, [left, right]) => left.times(right)?,
            (Op::Divide, [above, below]) => above.scaled(below.number()?.recip()),
            (Op::Dot, [u, v]) if u.has_the_shape_of(v) => number(dot(u.vector()?, v.vector()?)),
            (Op::Cross, [u, v]) if u.entries.len() == 3 && u.has_the_shape_of(v) => {
                made(Form::Vector, cross(u.vector()?, v.vector()?).into())
            }
            (Op::Power, [base, exponent]) => number(base.number()?.powf(exponent.number()?)),
            (Op::Root, [square]) => number(square.number()?.sqrt()),
            (Op::Abs, [inner]) => number(inner.number()?.abs()),
            (Op::Length, [vector]) => number(vector.length()),
            (Op::Transpose, [Self { form: Form::Matrix { columns }, entries }]) => {
                let rows = entries.len() / columns;
                let entry = |at: usize| entries[at % rows * columns + at / rows];
                made(Form::Matrix { columns: rows }, (0..entries.len()).map(entry).collect())
            }
            (Op::InRadians, [size]) => made(Form::Angle, vec![size.number()?.to_degrees()]),
            (Op::Function(function), _) => Self::function(*function, operands)?,
            (Op::Tuple, _) => made(Form::Vector, numbers()?),
            (Op::Grid { columns }, _) => made(Form::Matrix { columns: *columns }, numbers()?),
            (Op::Quaternion, [w, v]) if v.entries.len() == 3 => {
                made(Form::Quaternion, [&[w.number()?], v.vector()?].concat())
            }
            (Op::VectorPart, [whole]) if whole.form == Form::Quaternion => {
                made(Form::Vector, whole.entries[1..].into())
            }
            (Op::Entry(at), [whole]) => number(*whole.entries.get(*at)?),
            _ => return None,
        })
    }
}
