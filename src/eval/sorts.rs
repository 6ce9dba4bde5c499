//! What each operation means for each sort of value: the one table that every argument goes through.

use super::role::VectorRole;
use super::value::Value;
use crate::error::{Error, Result};
use crate::geometry::linear::split_w;
use crate::working::Work;

/// What a value is known to be. Typed numbers are a `Point`, which is why a point is taken nearly everywhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Point,
    /// A point with a w that is not 0 written last.
    Homogeneous,
    Direction,
    Normal,
    Line,
    Plane,
    Colour,
    Hsv,
    Pixel,
    Angle,
}

/// What an operation does with an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    Position,
    Direction,
    PointOrDirection,
    Normal,
    /// A mirror, or a shape for a ray to meet.
    Surface,
    /// The coefficients of a line or a plane.
    Equation,
    Colour,
    Hsv,
    Moved,
    Length,
    Normalised,
    AngleBetween,
    Distance,
    Blended,
    /// Numbers that are not geometry, such as weights.
    Amounts,
    Entries,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Treatment {
    AsItIs,
    /// A line or a plane stands for its normal.
    ByItsNormal,
    /// The operation has a rule of its own for it.
    Means(&'static str),
    /// Its entries are used as they are, with a warning.
    Doubtful,
    Refused,
}

pub struct Row {
    pub operation: Use,
    /// What is wanted, as a message says it.
    pub wanted: &'static str,
    /// In the order of `Sort::ALL`.
    cells: [Treatment; Sort::ALL.len()],
}

#[rustfmt::skip]
pub const TABLE: [Row; 16] = {
    use Treatment::{AsItIs as YES, ByItsNormal as ITS_N, Doubtful as WARN, Means, Refused as NO};
    const fn row(operation: Use, wanted: &'static str, cells: [Treatment; Sort::ALL.len()]) -> Row {
        Row { operation, wanted, cells }
    }
    const W_0: Treatment = Means("w = 0");
    const BY_W: Treatment = Means("divided by w");
    const INV_T: Treatment = Means("by M⁻ᵀ");
    const OWN: Treatment = Means("itself");
    const BY_N: Treatment = Means("over the length of its normal");
    const ACUTE: Treatment = Means("at most 90°");
    const NEAR: Treatment = Means("to its nearest point");
    [
        //                                                  point with w direct. normal line   plane  colour hsv  pixel angle
        row(Use::Position,         "a point",               [YES, YES,   WARN,   WARN,  NO,    NO,    NO,    NO,  YES,  NO]),
        row(Use::Direction,        "a direction",           [YES, YES,   YES,    YES,   NO,    NO,    NO,    NO,  YES,  NO]),
        row(Use::PointOrDirection, "a point or a direction",[YES, BY_W,   W_0,    W_0,   NO,    NO,    NO,    NO,  YES,  NO]),
        row(Use::Normal,           "a normal",              [YES, YES,   YES,    YES,   ITS_N, ITS_N, NO,    NO,  YES,  NO]),
        row(Use::Surface,          "a mirror or a shape",   [YES, YES,   YES,    YES,   OWN,   OWN,   NO,    NO,  YES,  NO]),
        row(Use::Equation,         "a line or a plane",     [YES, YES,   NO,     NO,    YES,   YES,   NO,    NO,  NO,   NO]),
        row(Use::Colour,           "a colour",              [YES, YES,   WARN,   WARN,  NO,    NO,    YES,   NO,  NO,   NO]),
        row(Use::Hsv,              "an (h,s,v)",            [YES, YES,   NO,     NO,    NO,    NO,    NO,    YES, NO,   YES]),
        row(Use::Moved,            "a thing to transform",  [YES, BY_W,   W_0,    INV_T, INV_T, INV_T, YES,   NO,  YES,  NO]),
        row(Use::Length,           "a vector to measure",   [YES, WARN,  YES,    YES,   ITS_N, ITS_N, YES,   NO,  YES,  NO]),
        row(Use::Normalised,       "a vector to normalise", [YES, WARN,  YES,    YES,   BY_N,  BY_N,  YES,   NO,  YES,  NO]),
        row(Use::AngleBetween,     "an arm of an angle",    [YES, WARN,  YES,    YES,   ACUTE, ACUTE, YES,   NO,  YES,  NO]),
        row(Use::Distance,         "an end of a distance",  [YES, YES,   WARN,   WARN,  NEAR,  NEAR,  YES,   NO,  YES,  NO]),
        row(Use::Blended,          "a value to blend",      [YES, YES,   YES,    YES,   YES,   YES,   YES,   YES, YES,  YES]),
        row(Use::Amounts,          "plain numbers",         [YES, YES,   YES,    YES,   NO,    NO,    YES,   YES, YES,  YES]),
        row(Use::Entries,          "any entries",           [YES, YES,   YES,    YES,   YES,   YES,   YES,   YES, YES,  YES]),
    ]
};

impl Sort {
    pub const ALL: [Self; 10] = {
        use Sort::*;
        [Point, Homogeneous, Direction, Normal, Line, Plane, Colour, Hsv, Pixel, Angle]
    };

    pub fn of(value: &Value) -> Option<Self> {
        let Value::Vector(vector, role) = value else { return matches!(value, Value::Angle(_)).then_some(Self::Angle) };
        Some(match role {
            VectorRole::Direction | VectorRole::Heading | VectorRole::Axis(_) => Self::Direction,
            VectorRole::Normal | VectorRole::UnitNormal | VectorRole::Facing => Self::Normal,
            VectorRole::Homogeneous(_) if !split_w(vector).1.is_zero() => Self::Homogeneous,
            VectorRole::Coefficients if vector.len() == 3 => Self::Line,
            VectorRole::Coefficients => Self::Plane,
            VectorRole::Colour => Self::Colour,
            VectorRole::Hue(_) => Self::Hsv,
            VectorRole::Pixel => Self::Pixel,
            _ => Self::Point,
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Point => "a point",
            Self::Homogeneous => "a point with its w",
            Self::Direction => "a direction",
            Self::Normal => "a normal",
            Self::Line => "a line",
            Self::Plane => "a plane",
            Self::Colour => "a colour",
            Self::Hsv => "an (h,s,v)",
            Self::Pixel => "a pixel",
            Self::Angle => "an angle",
        }
    }

    pub fn is_flat(self) -> bool {
        matches!(self, Self::Line | Self::Plane)
    }

    /// What to type where it has no meaning, or a doubtful one. `typed` is the argument's text.
    pub fn advice(self, typed: &str) -> String {
        match self {
            Self::Line | Self::Plane => format!("for its normal, type normal({typed})"),
            Self::Hsv => format!("for the colour itself, type rgb({typed})"),
            Self::Colour => format!("for its hue, type hsv({typed}); for its channels as plain numbers, vec3({typed})"),
            Self::Homogeneous => format!("to leave w out, type cartesian({typed})"),
            Self::Direction | Self::Normal => format!("for a point along it, add one: p + {typed}"),
            Self::Angle => "for an angle's size as a number, divide it by 1deg or 1rad".into(),
            Self::Point | Self::Pixel => "type its entries in parentheses".into(),
        }
    }

    /// Those of one family can be added. Typed numbers may be anything, so they have none.
    fn family(self) -> Option<Self> {
        match self {
            Self::Point | Self::Homogeneous | Self::Angle => None,
            Self::Direction | Self::Normal | Self::Pixel => Some(Self::Direction),
            other => Some(other),
        }
    }
}

impl Use {
    pub fn wanted(self) -> &'static str {
        TABLE[self as usize].wanted
    }

    pub fn of(self, sort: Sort) -> Treatment {
        TABLE[self as usize].cells[sort as usize]
    }
}

/// Refuses to put together, by `verb`, two values that have nothing in common, such as a plane and a colour.
pub fn require_one_family(verb: &str, left: &Value, right: &Value) -> Result<()> {
    let known = |value| Sort::of(value).filter(|sort| sort.family().is_some());
    match known(left).zip(known(right)) {
        Some((first, second)) if first.family() != second.family() => {
            let help = match first.is_flat() || second.is_flat() {
                true => "to move a line or a plane, type `apply translate(…) to` it",
                false => "for the entries of one as plain numbers, put it in vec3(…)",
            };
            Err(Error::new(format!("cannot {verb} {} and {}", first.name(), second.name())).help(help))
        }
        _ => Ok(()),
    }
}

/// Refuses the dot product of two equations, which would count their constants in, and warns of two points' w.
pub fn require_dot_product(left: &Value, right: &Value, work: &mut Work) -> Result<()> {
    match Sort::of(left).zip(Sort::of(right)) {
        Some((Sort::Homogeneous, Sort::Homogeneous)) => {
            work.warn(|| "these are points with their w, which the dot product counted in. To leave it out, put each in cartesian(…), or transform dir(…)");
            Ok(())
        }
        Some((first, second)) if first.is_flat() && second.is_flat() => {
            Err(Error::new(format!("{} and {} have no dot product", first.name(), second.name()))
                .help("type dot(normal(A), normal(B)) for that of their normals, or angle(A, B)"))
        }
        _ => Ok(()),
    }
}
