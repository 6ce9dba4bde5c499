//! The mistakes that have names.

use crate::geometry::Convention;

/// In the order they are named: the more particular a slip, the likelier it is when it fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mistake {
    Carried,
    NoDivide,
    Choice,
    NormalMatrix,
    Direction,
    Pivot,
    HalfAngle,
    AngleUnit,
    Units,
    Rounding,
    AxisAngle,
    LongArc,
    Lerp,
    NotNormalized,
    Aspect,
    FieldOfView,
    LinearDepth,
    ScreenLinear,
    WindowDepth,
    Convention,
    Translation,
    Order,
    AngleSign,
    ComponentOrder,
    Transposed,
    Inverse,
    Overwritten,
    Entrywise,
    Swapped,
    Formula,
    Sign,
}

impl Mistake {
    pub const ALL: [Self; 31] = {
        use Mistake::*;
        [
            Carried,
            NoDivide,
            Choice,
            NormalMatrix,
            Direction,
            Pivot,
            HalfAngle,
            AngleUnit,
            Units,
            Rounding,
            AxisAngle,
            LongArc,
            Lerp,
            NotNormalized,
            Aspect,
            FieldOfView,
            LinearDepth,
            ScreenLinear,
            WindowDepth,
            Convention,
            Translation,
            Order,
            AngleSign,
            ComponentOrder,
            Transposed,
            Inverse,
            Overwritten,
            Entrywise,
            Swapped,
            Formula,
            Sign,
        ]
    };

    /// Its name, what the student did, and how to put it right.
    fn words(self) -> [&'static str; 3] {
        match self {
            Self::Carried => [
                "carried",
                "This is right given an earlier answer of yours that was wrong.",
                "Mend that one, and work this again.",
            ],
            Self::Choice => [
                "choice",
                "You took the wrong one of several cases, or left out a test.",
                "Go over each test, with its signs.",
            ],
            Self::Units => {
                ["units", "The answer is on another scale, such as bytes.", "Convert it to the scale of the question."]
            }
            Self::Rounding => {
                ["rounding", "A number was not rounded as the method does it.", "Check where it rounds, and which way."]
            }
            Self::Swapped => ["swapped", "The right parts are in another order.", "Keep the order of the question."],
            Self::Pivot => [
                "pivot",
                "You turned or scaled about the origin, and forgot the fixed point.",
                "Move it to the origin first and back afterwards: T(p)·M·T(-p).",
            ],
            Self::AxisAngle => [
                "axis-angle",
                "You stored the angle and the axis in the quaternion as they are.",
                "It holds cos(θ/2), and sin(θ/2) times the unit axis.",
            ],
            Self::Aspect => [
                "aspect",
                "The aspect ratio is upside down, or was left out.",
                "It is width over height, so r = aspect·t.",
            ],
            Self::FieldOfView => [
                "field-of-view",
                "The horizontal and the vertical field of view got mixed up.",
                "fovy runs from bottom to top and gives t; fovx runs from left to right and gives r.",
            ],
            Self::LinearDepth => [
                "linear-depth",
                "You spread depth evenly between the near and far planes.",
                "After the divide by w it is linear in 1/z, not in z.",
            ],
            Self::ScreenLinear => [
                "screen-linear",
                "You interpolated with the weights on the screen.",
                "Under perspective, divide each weight by its w, and then by the sum of those.",
            ],
            Self::Translation => [
                "translation",
                "A translation is missing.",
                "A point has w = 1, so the last column is added to it; a view matrix moves the eye to the origin before it turns.",
            ],
            Self::Overwritten => [
                "overwritten",
                "You used the new x to compute y.",
                "Every entry of the result comes from the old vector, so keep that until all of them are done.",
            ],
            Self::Entrywise => [
                "entrywise",
                "You multiplied entry by entry.",
                "Matrices multiply row by column, and quaternions by (w₁·w₂ - v₁·v₂, w₁·v₂ + w₂·v₁ + v₁×v₂).",
            ],
            Self::Formula => ["formula", "A formula is slightly off.", "Compare yours with the one in the working."],
            Self::NoDivide => [
                "no-divide",
                "You stopped before the divide.",
                "After a projection w is not 1, so divide x, y and z by it.",
            ],
            Self::NormalMatrix => [
                "normal-matrix",
                "You moved the normal with the matrix itself.",
                "Normals go by its inverse transpose, which keeps them at right angles to the surface.",
            ],
            Self::Direction => [
                "direction",
                "You translated a direction.",
                "A direction has w = 0, so the last column does not touch it.",
            ],
            Self::HalfAngle => [
                "half-angle",
                "The angle is out by a factor of two.",
                "A quaternion holds cos and sin of θ/2, and a frustum needs the tangent of half its field of view.",
            ],
            Self::AngleUnit => {
                ["angle-unit", "Degrees and radians got mixed up.", "Check your calculator's mode: 180° is π radians."]
            }
            Self::LongArc => [
                "long-arc",
                "You went round the other arc.",
                "For the short way, negate q2 when q1·q2 is negative, and only then.",
            ],
            Self::Lerp => [
                "lerp",
                "You blended in a straight line (lerp or nlerp).",
                "Slerp's weights are sin((1-t)Ω)/sin Ω and sin(tΩ)/sin Ω, not 1-t and t.",
            ],
            Self::NotNormalized => [
                "not-normalized",
                "A vector or quaternion was used without normalising it.",
                "Divide it by its length first.",
            ],
            Self::WindowDepth => [
                "window-depth",
                "NDC z and window depth got mixed up.",
                "NDC z is what the divide by w gives; the viewport then moves it to the window depth that the z-buffer stores.",
            ],
            Self::Convention => [
                "convention",
                "This follows another convention.",
                "Check which way the camera looks and where near and far go.",
            ],
            Self::Order => [
                "order",
                "You multiplied in the wrong order.",
                "These products do not commute: the factor on the right acts first.",
            ],
            Self::AngleSign => [
                "angle-sign",
                "You turned the wrong way.",
                "A positive angle is counter-clockwise seen from the axis's tip; check where the minus sign of the sine goes.",
            ],
            Self::ComponentOrder => [
                "component-order",
                "You ordered the parts (x, y, z, w).",
                "Here the scalar part comes first: quat(w, x, y, z).",
            ],
            Self::Transposed => [
                "transposed",
                "A matrix is transposed.",
                "Here matrices act on column vectors and are written row by row, with a translation in the last column.",
            ],
            Self::Inverse => [
                "inverse",
                "You used the inverse, which goes the other way (camera to world, say, for world to camera).",
                "Ask which space you start in and which you must reach.",
            ],
            Self::Sign => {
                ["sign", "The sizes are right but a sign is not.", "Go over the minus signs in the marked entries."]
            }
        }
    }

    pub fn name(self) -> &'static str {
        self.words()[0]
    }

    pub fn what_happened(self) -> &'static str {
        self.words()[1]
    }

    pub fn advice(self, convention: &Convention) -> String {
        if self == Self::Transposed && convention.course.has_row_vector_library {
            return "A matrix is transposed. Direct3D's own library multiplies row vectors, so it writes the transpose of ours: if your course does too, yours is right. Here matrices act on columns; to compare, put ' after the question.".into();
        }
        self.words()[1..].join(" ")
    }
}
