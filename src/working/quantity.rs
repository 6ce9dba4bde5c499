//! The kinds of thing that a working is about, and the arithmetic between them.

use crate::number::linear::{Matrix, Vector, composed, image, times};
use crate::number::{Angle, Num, Quaternion};

#[derive(Clone, Debug)]
pub enum Quantity {
    Number(Num),
    Angle(Angle),
    Vector(Vector),
    Matrix(Matrix),
    Quaternion(Quaternion),
    Word(String),
}

/// A type that a quantity can hold.
pub trait Kind: Clone + Into<Quantity> {
    fn of(quantity: &Quantity) -> Option<&Self>;
}

macro_rules! kinds {
    ($($Variant:ident($Type:ty)),*) => {$(
        impl From<$Type> for Quantity {
            fn from(value: $Type) -> Self {
                Self::$Variant(value)
            }
        }

        impl Kind for $Type {
            fn of(quantity: &Quantity) -> Option<&Self> {
                if let Quantity::$Variant(value) = quantity { Some(value) } else { None }
            }
        }
    )*};
}
kinds!(Number(Num), Angle(Angle), Vector(Vector), Matrix(Matrix), Quaternion(Quaternion), Word(String));

/// What can be added, subtracted and scaled.
pub trait Linear: Kind {
    fn plus(&self, other: &Self) -> Self;
    fn negated(&self) -> Self;
    fn scaled(&self, factor: &Num) -> Self;
}

pub trait Times<Right> {
    type Product: Kind;
    fn times(&self, right: &Right) -> Self::Product;
}

macro_rules! linear {
    ($($Type:ty: $plus:expr, $negated:expr, $scaled:expr;)*) => {
        $(impl Linear for $Type {
            fn plus(&self, other: &Self) -> Self {
                ($plus as fn(&Self, &Self) -> Self)(self, other)
            }
            fn negated(&self) -> Self {
                ($negated as fn(&Self) -> Self)(self)
            }
            fn scaled(&self, factor: &Num) -> Self {
                ($scaled as fn(&Self, &Num) -> Self)(self, factor)
            }
        })*

        impl Quantity {
            pub fn plus(&self, other: &Self) -> Option<Self> {
                self.has_the_shape_of(other).then_some(())?;
                None$(.or_else(|| Some(Linear::plus(<$Type>::of(self)?, <$Type>::of(other)?).into())))*
            }

            pub fn negated(&self) -> Option<Self> {
                None$(.or_else(|| Some(Linear::negated(<$Type>::of(self)?).into())))*
            }
        }
    };
}

linear! {
    Num: |a, b| a + b, |a| -a, |a, k| a * k;
    Angle: Angle::plus, Angle::negated, Angle::scaled;
    Vector: |a, b| a + b, |a| -a, times;
    Matrix: |a, b| a + b, |a| -a, |a, k| a.map(|entry| entry * k);
    Quaternion: Quaternion::plus, Quaternion::negated, Quaternion::scaled;
}

macro_rules! products {
    ($($Left:ty, $Right:ty => $Product:ty: $times:expr;)*) => {
        $(impl Times<$Right> for $Left {
            type Product = $Product;
            fn times(&self, right: &$Right) -> $Product {
                ($times as fn(&$Left, &$Right) -> $Product)(self, right)
            }
        })*

        impl Quantity {
            pub fn times(&self, right: &Self) -> Option<Self> {
                if let (Self::Matrix(left), Self::Matrix(_) | Self::Vector(_)) = (self, right) {
                    (left.ncols() == right.shape().0).then_some(())?;
                }
                None$(.or_else(|| Some(Times::times(<$Left>::of(self)?, <$Right>::of(right)?).into())))*
            }
        }
    };
}

products! {
    Num, Num => Num: |a, b| a * b;
    Num, Angle => Angle: |k, a| a.scaled(k);
    Angle, Num => Angle: Angle::scaled;
    Num, Vector => Vector: |k, v| times(v, k);
    Vector, Num => Vector: times;
    Num, Matrix => Matrix: |k, m| Linear::scaled(m, k);
    Matrix, Num => Matrix: Linear::scaled;
    Num, Quaternion => Quaternion: |k, q| q.scaled(k);
    Quaternion, Num => Quaternion: Quaternion::scaled;
    Matrix, Vector => Vector: image;
    Matrix, Matrix => Matrix: composed;
    Quaternion, Quaternion => Quaternion: Quaternion::times;
}

impl Quantity {
    /// Rows and columns.
    pub fn shape(&self) -> (usize, usize) {
        match self {
            Self::Number(_) | Self::Angle(_) | Self::Word(_) => (1, 1),
            Self::Vector(vector) => (vector.len(), 1),
            Self::Matrix(matrix) => matrix.shape(),
            Self::Quaternion(_) => (4, 1),
        }
    }

    pub fn has_the_shape_of(&self, other: &Self) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other) && self.shape() == other.shape()
    }

    pub fn has_entries(&self) -> bool {
        matches!(self, Self::Vector(_) | Self::Matrix(_) | Self::Quaternion(_))
    }

    pub fn count(&self) -> usize {
        self.shape().0 * self.shape().1
    }

    /// The number at a place in reading order. An angle's is its degrees.
    pub fn entry(&self, at: usize) -> Option<&Num> {
        match self {
            Self::Number(number) => Some(number),
            Self::Angle(angle) => Some(angle.degrees()),
            Self::Vector(vector) => vector.get(at),
            Self::Matrix(matrix) => matrix.get((at / matrix.ncols(), at % matrix.ncols())),
            Self::Quaternion(quaternion) => at.checked_sub(1).map_or(Some(&quaternion.w), |at| quaternion.v.get(at)),
            Self::Word(_) => None,
        }
    }

    pub fn entries(&self) -> impl Iterator<Item = &Num> {
        (0..self.count()).filter_map(|at| self.entry(at))
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Word(a), Self::Word(b)) => a == b,
            _ => self.has_the_shape_of(other) && self.entries().eq(other.entries()),
        }
    }

    /// A quaternion may have been worked out as the vector of its parts.
    pub fn has_the_entries_of(&self, other: &Self) -> bool {
        self.is_same_as(other)
            || (self.has_entries() && self.shape() == other.shape() && self.entries().eq(other.entries()))
    }

    /// With the number at one place in reading order changed.
    pub fn with_entry(&self, at: usize, change: impl FnOnce(&Num) -> Num) -> Self {
        let mut whole = self.clone();
        let entry = match &mut whole {
            Self::Angle(angle) => return Angle::from_degrees(change(angle.degrees())).into(),
            Self::Number(number) => Some(number),
            Self::Vector(vector) => vector.get_mut(at),
            Self::Matrix(matrix) => matrix.get_mut((at / self.shape().1, at % self.shape().1)),
            Self::Quaternion(Quaternion { w, v }) => at.checked_sub(1).map_or(Some(w), |at| v.get_mut(at)),
            Self::Word(_) => None,
        };
        if let Some(entry) = entry {
            *entry = change(entry);
        }
        whole
    }

    pub fn map(&self, change: impl Fn(&Num) -> Num) -> Self {
        match self {
            Self::Number(number) => change(number).into(),
            Self::Angle(angle) => Angle::from_degrees(change(angle.degrees())).into(),
            Self::Vector(vector) => vector.map(|entry| change(&entry)).into(),
            Self::Matrix(matrix) => matrix.map(|entry| change(&entry)).into(),
            Self::Quaternion(quaternion) => {
                Quaternion::from_parts(&quaternion.parts().map(|part| change(&part))).into()
            }
            Self::Word(_) => self.clone(),
        }
    }
}
