//! What a value is known to be. That decides how a transform moves it, and which other answers mean the same.
//!
//! A role comes from the function that made the value, and is never guessed from its shape.

use crate::geometry::apply::Motion;
use crate::geometry::rotation::euler::Sequence;
use crate::geometry::{Convention, Vector};
use crate::number::Num;
use std::rc::Rc;

/// The values that a depth has on the near and far planes.
#[derive(Clone, Debug, PartialEq)]
pub struct DepthEnds(pub Rc<[Num]>);

impl DepthEnds {
    pub fn ndc(convention: &Convention) -> Self {
        Self(convention.depth.clone().into())
    }

    /// For a depth that may have been through the viewport.
    pub fn ndc_or_window(convention: &Convention) -> Self {
        let in_window = convention.depth.iter().map(|end| convention.window_depth().of(end));
        Self(convention.depth.iter().cloned().chain(in_window).collect())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum ScalarRole {
    Plain,
    Depth(DepthEnds),
}

/// Where a point is known to be.
#[derive(Clone, Debug, PartialEq)]
pub enum Place {
    Anywhere,
    /// Its z is a depth.
    Projected(DepthEnds),
    /// Its z is the same as every other point's.
    OnImagePlane,
}

/// How far a rotation turns, which decides what else its axis could be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    None,
    Half,
    Other,
}

#[derive(Clone, Debug, PartialEq)]
pub enum VectorRole {
    Point(Place),
    /// A point with its w written last.
    Homogeneous(Place),
    /// A 2D point of the image plane, which is at this z.
    Vanishing(Num),
    Direction,
    Normal,
    UnitNormal,
    Axis(Turn),
    /// A cross product or a unit vector: it has no position, though a transform takes it as it does a point.
    Free,
    /// The scale factors of a mirror, any one of which may be the negative one.
    MirrorScale,
    /// Of the equation of a line or a plane, so that any multiple is the same.
    Coefficients,
    /// Any other result of vector algebra.
    Plain,
}

impl VectorRole {
    pub const POINT: Self = Self::Point(Place::Anywhere);
    pub const HOMOGENEOUS: Self = Self::Homogeneous(Place::Anywhere);

    pub fn motion(&self) -> Motion {
        match self {
            Self::Homogeneous(_) => Motion::Homogeneous,
            Self::Direction => Motion::Direction,
            Self::Normal | Self::UnitNormal => Motion::Normal,
            _ => Motion::Point,
        }
    }

    pub fn moving_as(motion: Motion, place: Place) -> Self {
        match motion {
            Motion::Point => Self::Point(place),
            Motion::Homogeneous => Self::Homogeneous(place),
            Motion::Direction => Self::Direction,
            Motion::Normal => Self::Normal,
        }
    }

    /// The role of a multiple.
    pub fn scaled(&self) -> Self {
        match self {
            Self::Direction | Self::Normal | Self::Free => self.clone(),
            Self::UnitNormal => Self::Normal,
            _ => Self::Plain,
        }
    }

    pub fn of_sum(&self, other: &Self) -> Self {
        match (self, self.scaled(), other.scaled()) {
            (_, first, second) if first == second => first,
            (Self::Point(_), _, Self::Direction | Self::Free) => Self::POINT,
            _ => Self::Plain,
        }
    }

    /// Whether this is a point whose last entry is its w. Four typed numbers are one only if they end in 1.
    pub fn has_w(&self, vector: &Vector) -> bool {
        match self {
            Self::Homogeneous(_) => true,
            Self::Point(_) => vector.len() == 4 && vector[3].is_one(),
            _ => false,
        }
    }

    pub fn place(&self) -> &Place {
        match self {
            Self::Point(place) | Self::Homogeneous(place) => place,
            _ => &Place::Anywhere,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatrixRole {
    /// An array of numbers, as anything typed entry by entry is.
    Plain,
    /// An affine transform in homogeneous form.
    Transform,
    /// The rotation of a decomposed mirror, which changes with the choice of the negative scale.
    MirrorRotation,
    /// A homogeneous transform that may change w, so that its multiples are the same transform.
    Projective,
    /// A projective transform towards the screen.
    Projection {
        /// Whether it gives w < 0 to what is in front of the eye.
        negates_w: bool,
    },
}

impl MatrixRole {
    pub fn of_product(roles: impl IntoIterator<Item = Self>) -> Self {
        use MatrixRole::*;
        roles.into_iter().fold(Plain, |left, right| match (left, right) {
            (Projection { negates_w: first }, Projection { negates_w: second }) => {
                Projection { negates_w: first != second }
            }
            (projection @ Projection { .. }, _) | (_, projection @ Projection { .. }) => projection,
            (Projective, _) | (_, Projective) => Projective,
            (Plain, Plain) => Plain,
            _ => Transform,
        })
    }

    pub fn of_inverse(self) -> Self {
        if self.is_projective() { Self::Projective } else { Self::of_product([self]) }
    }

    pub fn is_projective(self) -> bool {
        matches!(self, Self::Projective | Self::Projection { .. })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum QuaternionRole {
    Number,
    Rotation,
    /// A half turn about any axis at right angles to this vector.
    HalfTurnAcross(Rc<Vector>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListRole {
    Plain,
    Polygon,
    EulerAngles(Sequence),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecordRole {
    Plain,
    AxisAngle,
    EulerAngles,
    /// The translation, rotation and scale of a mirror.
    Mirror,
    Sphere,
    Triangle,
    Box,
    Surface,
}
