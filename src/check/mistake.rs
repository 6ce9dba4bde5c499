//! The mistakes that have names.

use crate::geometry::Convention;

/// In the order they are tried: the more particular a slip, the likelier it is when it fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mistake {
    NoDivide,
    NormalMatrix,
    Direction,
    HalfAngle,
    AngleUnit,
    LongArc,
    Lerp,
    NotNormalized,
    WindowDepth,
    Convention,
    Order,
    AngleSign,
    ComponentOrder,
    Transposed,
    Inverse,
    Sign,
}

impl Mistake {
    pub const ALL: [Self; 16] = {
        use Mistake::*;
        [
            NoDivide,
            NormalMatrix,
            Direction,
            HalfAngle,
            AngleUnit,
            LongArc,
            Lerp,
            NotNormalized,
            WindowDepth,
            Convention,
            Order,
            AngleSign,
            ComponentOrder,
            Transposed,
            Inverse,
            Sign,
        ]
    };

    /// Its name, what the student did, and how to put it right.
    fn words(self) -> [&'static str; 3] {
        match self {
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

    /// `asked` is the question's outermost function.
    pub fn advice(self, asked: Option<&str>, convention: &Convention) -> String {
        let particular = match (self, asked) {
            (Self::Transposed, _) if convention.course.has_row_vector_library => {
                "A matrix is transposed. Direct3D's own library multiplies row vectors, so it writes the transpose of ours: if your course does too, yours is right. Here matrices act on columns; to compare, put ' after the question."
            }
            (Self::NotNormalized, Some("inverse")) => {
                "That is the conjugate, which is the inverse only for a unit quaternion. Divide it by the length squared."
            }
            (Self::Order, Some("cross")) => "You crossed the vectors in the wrong order: v×u is -(u×v).",
            (Self::Order, Some("camera" | "lookat")) => {
                "You translated after rotating. The view matrix is R·T(-eye), so its last column is (-u·e, -v·e, -w·e) and not -eye."
            }
            _ => return self.words()[1..].join(" "),
        };
        particular.into()
    }
}
