//! A line of working: words with values and formulas in them, left unformatted until the output's style is known.

use super::expression::Expression;
use super::quantity::Quantity;
use crate::number::linear::{Matrix, Vector};
use crate::number::{Angle, Num, Quaternion};
use std::borrow::Cow;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    Letters,
    /// With each name's value in its place.
    Numbers,
}

#[derive(Clone, Debug)]
pub enum Piece {
    Text(Cow<'static, str>),
    Value(Quantity),
    Formula(Expression, Reading),
}

#[derive(Clone, Debug, Default)]
pub struct Line(pub Vec<Piece>);

impl Line {
    /// Puts `values` at the `{}` marks of a template.
    pub fn fill(template: &'static str, values: Vec<Line>) -> Self {
        let mut values = values.into_iter();
        let mut pieces = Vec::new();
        for words in template.split("{}") {
            pieces.extend((!words.is_empty()).then(|| Piece::Text(words.into())));
            pieces.extend(values.next().unwrap_or_default().0);
        }
        Self(pieces)
    }

    pub fn join(lines: impl IntoIterator<Item = Line>, separator: &'static str) -> Self {
        let mut pieces = Vec::new();
        for (index, line) in lines.into_iter().enumerate() {
            pieces.extend((index > 0).then(|| Piece::Text(separator.into())));
            pieces.extend(line.0);
        }
        Self(pieces)
    }

    /// A cheap test that rules out most unequal lines.
    pub(super) fn opens_like(&self, other: &Self) -> bool {
        match (self.0.first(), other.0.first()) {
            (Some(Piece::Text(a)), Some(Piece::Text(b))) => a == b,
            _ => true,
        }
    }
}

pub trait Shown {
    fn line(&self) -> Line;
}

macro_rules! shown_as {
    ($($Type:ty => $piece:expr),* $(,)?) => {$(
        impl Shown for $Type {
            fn line(&self) -> Line {
                let piece: fn(&$Type) -> Piece = $piece;
                Line(vec![piece(self)])
            }
        }
    )*};
}

shown_as! {
    str => |text| Piece::Text(text.to_string().into()),
    String => |text| Piece::Text(text.clone().into()),
    char => |letter| Piece::Text(letter.to_string().into()),
    usize => |count| Piece::Text(count.to_string().into()),
    Num => |number| Piece::Value(number.clone().into()),
    Angle => |angle| Piece::Value(angle.clone().into()),
    Vector => |vector| Piece::Value(vector.clone().into()),
    Matrix => |matrix| Piece::Value(matrix.clone().into()),
    Quaternion => |quaternion| Piece::Value(quaternion.clone().into()),
    Quantity => |quantity| Piece::Value(quantity.clone()),
    Piece => Piece::clone,
}

impl Shown for Line {
    fn line(&self) -> Line {
        self.clone()
    }
}

impl<T: Shown + ?Sized> Shown for &T {
    fn line(&self) -> Line {
        T::line(self)
    }
}

/// Plain text on one line, for error messages. A formula is its name, or else its value.
impl fmt::Display for Line {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|piece| match piece {
            Piece::Text(text) => out.write_str(text),
            Piece::Value(value) => write!(out, "{value}"),
            Piece::Formula(formula, _) if let Some(name) = formula.name() => out.write_str(name),
            Piece::Formula(formula, _) => formula.value().map_or(Ok(()), |value| write!(out, "{value}")),
        })
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fn listed<'a>(numbers: impl Iterator<Item = &'a Num>, separator: &str) -> String {
            numbers.map(Num::to_string).collect::<Vec<_>>().join(separator)
        }
        match self {
            Self::Word(word) => out.write_str(word),
            Self::Number(number) => write!(out, "{number}"),
            Self::Angle(angle) if angle.degrees().has_letters() => write!(out, "{}", angle.radians()),
            Self::Angle(angle) => write!(out, "{}°", angle.degrees()),
            Self::Vector(vector) => write!(out, "({})", listed(vector.iter(), ", ")),
            Self::Matrix(matrix) => {
                write!(out, "[{}]", matrix.row_iter().map(|row| listed(row.iter(), " ")).collect::<Vec<_>>().join("; "))
            }
            Self::Quaternion(quaternion) => write!(out, "quat({})", listed(quaternion.parts().iter(), ", ")),
        }
    }
}

/// Like `format!`, but the values stay values.
macro_rules! say {
    ($template:literal $(, $value:expr)* $(,)?) => {
        $crate::working::Line::fill($template, vec![$($crate::working::Shown::line(&$value)),*])
    };
}

/// One row of a table.
macro_rules! cells {
    ($($value:expr),* $(,)?) => {
        vec![$($crate::working::Shown::line(&$value)),*]
    };
}
pub(crate) use {cells, say};
