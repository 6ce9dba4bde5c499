//! What a value is known to be. That decides how a transform moves it, and which other answers mean the same.
//!
//! A role comes from the function that made the value, and is never guessed from its shape.

use crate::geometry::apply::Motion;
use crate::geometry::colour::Wheel;
use crate::geometry::rotation::euler::Sequence;
use crate::geometry::{Convention, Vector};
use crate::number::{Angle, AngleUnit, Num};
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

#[derive(Clone, Debug)]
pub enum ScalarRole {
    Plain,
    Depth(DepthEnds),
    /// Degrees round the colour wheel. A grey has any hue.
    Hue {
        is_grey: bool,
    },
    /// An angle's size in this unit, which is that angle again where one is wanted.
    SizeOf(Rc<Angle>, AngleUnit),
    /// This multiple of a 4×4 transform's trace, plus this number.
    FromTrace(Rc<[Num; 2]>),
}

impl ScalarRole {
    /// The role of the number times `factor`, plus `offset`.
    pub fn mapped(&self, factor: &Num, offset: &Num) -> Self {
        match self {
            Self::FromTrace(map) => Self::FromTrace([&map[0] * factor, &map[1] * factor + offset].into()),
            _ => Self::Plain,
        }
    }

    /// Whether it is (trace - 1)/2, which is the cosine of a rotation only for a 3×3.
    pub fn misuses_a_trace(&self) -> bool {
        matches!(self, Self::FromTrace(map) if **map == [Num::ratio(1, 2), Num::ratio(-1, 2)])
    }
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
    /// A direction that a function found, such as a ray's. It is written as a bare vector.
    Heading,
    /// A normal that a function found. It is written as a bare vector, and its length counts.
    Facing,
    Axis(Turn),
    /// A cross product or a unit vector of typed numbers. A transform takes it as a point, but warns if that matters.
    Free,
    Colour,
    /// A hue in degrees, a saturation, and a value or a lightness.
    Hue(Wheel),
    Pixel,
    /// The (w, x, y, z) of a quaternion.
    Parts,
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
            Self::Direction | Self::Heading | Self::Axis(_) => Motion::Direction,
            Self::Normal | Self::UnitNormal | Self::Facing => Motion::Normal,
            Self::Coefficients => Motion::Flat,
            _ => Motion::Point,
        }
    }

    /// What it is after a transform that leaves it moving as `motion`.
    pub fn moved(&self, motion: Motion, place: Place) -> Self {
        match (motion, self) {
            (Motion::Point, Self::Colour) => Self::Colour,
            (Motion::Point, _) => Self::Point(place),
            (Motion::Homogeneous, _) => Self::Homogeneous(place),
            (Motion::Direction, Self::Heading | Self::Facing | Self::Axis(_)) => Self::Heading,
            (Motion::Direction, _) => Self::Direction,
            (Motion::Normal, Self::Facing) => Self::Facing,
            (Motion::Normal, _) => Self::Normal,
            (Motion::Flat, _) => Self::Coefficients,
        }
    }

    pub fn is_a_direction(&self) -> bool {
        matches!(self.motion(), Motion::Direction | Motion::Normal)
    }

    /// The role of a multiple.
    pub fn scaled(&self) -> Self {
        match self {
            Self::Direction | Self::Normal | Self::Heading | Self::Facing | Self::Free => self.clone(),
            Self::Coefficients | Self::Colour | Self::Parts => self.clone(),
            Self::UnitNormal => Self::Normal,
            Self::Axis(_) => Self::Heading,
            _ => Self::Plain,
        }
    }

    pub fn of_sum(&self, other: &Self) -> Self {
        let has_no_position = |role: &Self| role.is_a_direction() || *role == Self::Free;
        match (self.scaled(), other.scaled()) {
            (first, second) if first == second => first,
            (first, second) if has_no_position(&first) && has_no_position(&second) => Self::Heading,
            (_, step) if has_no_position(&step) && matches!(self, Self::Point(_)) => Self::POINT,
            (Self::Colour, _) | (_, Self::Colour) => Self::Colour,
            _ => Self::Plain,
        }
    }

    pub fn of_cross_product(&self, other: &Self) -> Self {
        match (self, other) {
            // Two lines meet in a point, and two points of the plane are joined by a line.
            (Self::Coefficients, Self::Coefficients) => Self::HOMOGENEOUS,
            (Self::Homogeneous(_), Self::Homogeneous(_)) => Self::Coefficients,
            _ if self.is_a_direction() || other.is_a_direction() => Self::Heading,
            _ => Self::Free,
        }
    }

    /// The role of a weighted sum, which is that of its terms. `None` if they are points, or typed numbers.
    pub fn of_blend<'a>(roles: impl IntoIterator<Item = &'a Self>) -> Option<Self> {
        let bare = |role: &Self| match role.motion() {
            Motion::Direction => Self::Heading,
            Motion::Normal => Self::Facing,
            _ if matches!(role, Self::Colour | Self::Hue(_) | Self::Coefficients) => role.clone(),
            _ => Self::Plain,
        };
        let blend = roles.into_iter().map(bare).reduce(|a, b| if a == b { a } else { a.of_sum(&b) });
        blend.filter(|role| *role != Self::Plain)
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
    /// An inverse transpose, which is an array that moves normals and planes as it stands.
    ForNormals,
    /// An affine transform in homogeneous form.
    Transform,
    /// The reflection in an equation that has no z: in a line, but in an upright plane among 3D things.
    UprightMirror,
    /// A scale by one number, which is a 4×4 unless it stands among 2D things.
    UniformScale,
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
            (left, right) if left.is_an_array() && right.is_an_array() => Plain,
            _ => Transform,
        })
    }

    pub fn of_inverse(self) -> Self {
        if self.is_projective() { Self::Projective } else { Self::of_product([self]) }
    }

    pub fn is_an_array(self) -> bool {
        matches!(self, Self::Plain | Self::ForNormals)
    }

    pub fn is_projective(self) -> bool {
        matches!(self, Self::Projective | Self::Projection { .. })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum QuaternionRole {
    Number,
    /// Multiples of i, j and k, which is also how vectors are written.
    Units,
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
    /// Where something lands or meets, which has fewer fields if it does not.
    Outcome,
    Sphere,
    Triangle,
    Box,
    Surface,
    /// The name of a curve's function, and its arguments but for t.
    Curve,
}
