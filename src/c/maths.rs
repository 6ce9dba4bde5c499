//! The functions of C's, GLSL's and glm's that work on numbers, and on vectors entry by entry. Angles are radians.

use crate::error::{Result, refuse};
use crate::number::{Angle, Num};

pub type OnEntries = fn(&[Num]) -> Result<Num>;

fn within_one(x: &Num) -> Result<&Num> {
    if (-(x * x) + 1).is_known_negative() {
        refuse!(format!("no angle has a sine or cosine of {x}, so C gives NaN"), "it must be from -1 to 1");
    }
    Ok(x)
}

fn logarithm(x: &Num) -> Result<Num> {
    if x.sign()?.is_le() {
        refuse!("zero and negative numbers have no real logarithm", "give a positive number");
    }
    Ok(x.ln())
}

/// With whether whole numbers stay whole.
pub fn on_entries(name: &str, count: usize) -> Option<(OnEntries, bool)> {
    let function: OnEntries = match (name, count) {
        ("sin", 1) => |x| Ok(Angle::from_radians(&x[0]).sin()),
        ("cos", 1) => |x| Ok(Angle::from_radians(&x[0]).cos()),
        ("tan", 1) => |x| Ok(Angle::from_radians(&x[0]).tan()),
        ("asin", 1) => |x| Ok(Angle::asin(within_one(&x[0])?)?.radians()),
        ("acos", 1) => |x| Ok(Angle::acos(within_one(&x[0])?)?.radians()),
        ("atan", 1) => |x| Ok(Angle::atan2(&x[0], &1.into())?.radians()),
        ("atan" | "atan2", 2) => {
            |x| Ok(if x.iter().all(Num::is_zero) { 0.into() } else { Angle::atan2(&x[0], &x[1])?.radians() })
        }
        ("radians", 1) => |x| Ok(&x[0] * Num::pi() / 180),
        ("degrees", 1) => |x| Ok(&x[0] * 180 / Num::pi()),
        ("sqrt", 1) => |x| Ok(x[0].sqrt()),
        ("inversesqrt", 1) => |x| Ok(x[0].sqrt().recip()),
        ("hypot", 2) => |x| Ok((&x[0] * &x[0] + &x[1] * &x[1]).sqrt()),
        ("pow", 2) => |x| Ok(x[0].pow(&x[1])),
        ("exp", 1) => |x| Ok(x[0].exp()),
        ("log", 1) => |x| logarithm(&x[0]),
        ("log2", 1) => |x| logarithm(&x[0]).map(|_| x[0].log(&2.into())),
        ("log10", 1) => |x| logarithm(&x[0]).map(|_| x[0].log(&10.into())),
        ("abs" | "fabs", 1) => |x| Ok(x[0].abs()),
        ("sign", 1) => |x| Ok((x[0].sign()? as i32).into()),
        ("floor", 1) => |x| Ok(x[0].floored()?),
        ("ceil", 1) => |x| Ok(x[0].ceiling()?),
        ("trunc", 1) => |x| Ok(Num::whole(super::conversion::truncated(&x[0])?)),
        ("round", 1) => |x| Ok(x[0].rounded()?),
        ("fract", 1) => |x| Ok(&x[0] - x[0].floored()?),
        ("mod", 2) => |x| Ok(x[0].modulo(&x[1])?),
        ("fmod", 2) => |x| Ok(&x[0] - &x[1] * Num::whole(super::conversion::truncated(&(&x[0] / &x[1]))?)),
        ("min" | "fmin", 2) => |x| Ok(x[0].least(&x[1])?),
        ("max" | "fmax", 2) => |x| Ok(x[0].most(&x[1])?),
        ("clamp", 3) => |x| Ok(x[0].most(&x[1])?.least(&x[2])?),
        ("mix" | "lerp", 3) => |x| Ok(&x[0] + (&x[1] - &x[0]) * &x[2]),
        ("step", 2) => |x| Ok(i32::from(x[1].compare(&x[0])?.is_ge()).into()),
        ("smoothstep", 3) => |x| {
            let t = ((&x[2] - &x[0]) / (&x[1] - &x[0])).most(&0.into())?.least(&1.into())?;
            Ok(&t * &t * (-&t * 2 + 3))
        },
        ("matrixCompMult", 2) => |x| Ok(&x[0] * &x[1]),
        // `cosf` is `cos`.
        _ => return on_entries(name.strip_suffix('f').filter(|stem| !stem.ends_with('f'))?, count),
    };
    Some((function, matches!(name, "abs" | "min" | "max" | "clamp" | "sign")))
}

pub fn constant(name: &str) -> Option<Num> {
    let (above, below) = match name {
        "pi" => (1, 1),
        "two_pi" => (2, 1),
        "half_pi" => (1, 2),
        "quarter_pi" => (1, 4),
        _ => return None,
    };
    Some(Num::pi() * Num::ratio(above, below))
}
