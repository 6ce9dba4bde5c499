//! glm's and GLSL's functions on whole vectors, matrices and quaternions.

use super::conversion::{in_memory, rotated};
use super::types::{Scalar::Float, Type};
use crate::error::{Error, Result};
use crate::eval::Value;
use crate::eval::role::MatrixRole;
use crate::geometry::course::Course;
use crate::geometry::inverse::inverse;
use crate::geometry::linear::{self, cartesian, composed, head, image, length, times, vector, with_w};
use crate::geometry::{Axis, Convention, Quaternion, Vector};
use crate::number::{Angle, Num};
use crate::working::Work;

/// What `perspectiveLH_ZO` and its like add to a name.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Variant {
    pub is_left_handed: bool,
    pub is_zero_to_one: bool,
}

impl Variant {
    /// The name without its ending, and the variant that the ending makes of this default.
    pub fn of(self, name: &str) -> (&str, Self) {
        let stem = name.trim_end_matches(|last: char| last.is_ascii_uppercase() || last == '_');
        let ending = &name[stem.len()..];
        if !["LH", "RH", "ZO", "NO", "LH_ZO", "LH_NO", "RH_ZO", "RH_NO"].contains(&ending) {
            return (name, self);
        }
        let either = |default: bool, yes: &str, no: &str| ending.contains(yes) || (default && !ending.contains(no));
        (
            stem,
            Self {
                is_left_handed: either(self.is_left_handed, "LH", "RH"),
                is_zero_to_one: either(self.is_zero_to_one, "ZO", "NO"),
            },
        )
    }

    pub fn convention(self) -> Convention {
        let course = Course::named(if self.is_left_handed { "directx" } else { "opengl" })
            .map(Convention::from)
            .unwrap_or_default();
        Convention { depth: [if self.is_zero_to_one { 0 } else { -1 }, 1].map(Num::from), ..course }
    }
}

fn about(axis: &Vector, radians: &Num) -> Quaternion {
    let (w, sin) = Angle::from_radians(radians).half().cos_sin();
    Quaternion { w, v: times(axis, &sin) }
}

/// glm neither normalises the ends nor the result.
fn spherical(from: &Quaternion, to: &Quaternion, t: &Num) -> Result<Value> {
    let cos = from.parts().dot(&to.parts());
    let (a, b) = match (&cos - 1).sign()?.is_ge() {
        true => (-t + 1, t.clone()),
        false => {
            let angle = Angle::acos(&cos)?;
            (angle.scaled(&(-t + 1)).sin() / angle.sin(), angle.scaled(t).sin() / angle.sin())
        }
    };
    Ok(Value::rotation(from.scaled(&a).plus(&to.scaled(&b))))
}

fn at_infinity() -> Error {
    Error::new("w is 0 here, so the point is at infinity").help("give a point that is not in the plane of the eye")
}

/// `None` if there is no such function for these arguments.
pub fn call(name: &str, variant: Variant, arguments: &[&Value]) -> Option<Result<Value>> {
    use Value::{Matrix, Quaternion as Quat, Scalar, Vector as Vec};
    let same = |a: &Vector, b: &Vector| a.len() == b.len();
    let is_4x4 = |matrix: &crate::geometry::Matrix| matrix.shape() == (4, 4);
    let construct = |of: Type| Some(of.constructed(&[arguments[0].clone()]));
    Some(Ok(match (name, arguments) {
        ("distance", [Vec(a, _), Vec(b, _)]) if same(a, b) => length(&(a - b)).into(),
        ("length2", [Vec(a, _)]) => a.dot(a).into(),
        ("reflect", [Vec(ray, _), Vec(n, _)]) if same(ray, n) => (ray - times(n, &(n.dot(ray) * 2))).into(),
        ("refract", [Vec(ray, _), Vec(n, _), Scalar(eta, _)]) if same(ray, n) => {
            let along = n.dot(ray);
            let square = -(eta * eta * (-(&along * &along) + 1)) + 1;
            if square.is_known_negative() {
                Vector::zeros(n.len())
            } else {
                times(ray, eta) - times(n, &(eta * along + square.sqrt()))
            }
            .into()
        }
        ("inverseTranspose", [Matrix(matrix, _)]) if matrix.is_square() => {
            return Some(inverse(matrix, &mut Work::unseen()).map(|back| Matrix(back.transpose(), MatrixRole::Plain)));
        }
        ("mat4_cast" | "toMat4", [Quat(..)]) | ("make_mat4", [_]) => return construct(Type::Matrix(Float, 4)),
        ("mat3_cast" | "toMat3", [Quat(..)]) | ("make_mat3", [_]) => return construct(Type::Matrix(Float, 3)),
        ("quat_cast" | "toQuat", [Matrix(..)]) => return construct(Type::Quaternion),
        ("make_vec3", [_]) => return construct(Type::Vector(Float, 3)),
        ("value_ptr", [whole]) => Vector::from_vec(in_memory(whole)).into(),
        ("slerp", [Quat(from, _), Quat(to, _), Scalar(t, _)]) => {
            return Some(spherical(
                from,
                &if from.parts().dot(&to.parts()).is_known_negative() { to.negated() } else { to.clone() },
                t,
            ));
        }
        ("mix", [Quat(from, _), Quat(to, _), Scalar(t, _)]) => return Some(spherical(from, to, t)),
        // glm takes the axis as it is.
        ("angleAxis", [Scalar(radians, _), Vec(axis, _)]) if axis.len() == 3 && !axis.dot(axis).is_one() => {
            about(axis, radians).into()
        }
        ("rotate", [Quat(q, _), Scalar(radians, _), Vec(axis, _)]) if axis.len() == 3 => {
            return Some(linear::unit(axis, "the axis").map(|axis| Value::rotation(q.times(&about(&axis, radians)))));
        }
        ("rotate", [Quat(q, _), Vec(v, _)]) if v.len() == 3 => rotated(q, v).into(),
        ("rotate", [Vec(v, _), Scalar(radians, _), Vec(axis, _)]) if v.len() == 3 && same(v, axis) => {
            return Some(linear::unit(axis, "the axis").map(|axis| rotated(&about(&axis, radians), v).into()));
        }
        ("rotateX" | "rotateY" | "rotateZ", [Vec(v, _), Scalar(radians, _)]) if v.len() == 3 => {
            rotated(&about(&Axis::named(name.chars().next_back()?)?.unit(), radians), v).into()
        }
        ("angle", [Quat(q, _)]) => {
            return Some(Angle::acos(&q.w).map(|half| (half.radians() * 2).into()).map_err(Error::from));
        }
        // glm takes the vectors to be of unit length.
        ("angle", [Vec(a, _), Vec(b, _)]) if same(a, b) => {
            let radians = || Ok(Angle::acos(&a.dot(b).most(&(-1).into())?.least(&1.into())?)?.radians().into());
            return Some(radians());
        }
        ("axis", [Quat(q, _)]) => linear::unit(&q.v, "").unwrap_or(Axis::Z.unit()).into(),
        ("project", [Vec(point, _), Matrix(model, _), Matrix(projection, _), Vec(window, _)])
            if point.len() == 3 && window.len() == 4 && is_4x4(model) && is_4x4(projection) =>
        {
            let Some(ndc) = cartesian(&image(&composed(projection, model), &with_w(point, 1))) else {
                return Some(Err(at_infinity()));
            };
            let share = |at: usize| (&ndc[at] + 1) / 2;
            let depth = if variant.is_zero_to_one { ndc[2].clone() } else { share(2) };
            vector![share(0) * &window[2] + &window[0], share(1) * &window[3] + &window[1], depth].into()
        }
        ("unProject", [Vec(pixel, _), Matrix(model, _), Matrix(projection, _), Vec(window, _)])
            if pixel.len() == 3 && window.len() == 4 && is_4x4(model) && is_4x4(projection) =>
        {
            let ndc = |at: usize| (&pixel[at] - &window[at]) / &window[at + 2] * 2 - 1;
            let depth = if variant.is_zero_to_one { pixel[2].clone() } else { &pixel[2] * 2 - 1 };
            return Some(inverse(&composed(projection, model), &mut Work::unseen()).and_then(|back| {
                Ok(head(&cartesian(&image(&back, &vector![ndc(0), ndc(1), depth, 1])).ok_or_else(at_infinity)?, 3)
                    .into())
            }));
        }
        _ => return None,
    }))
}
