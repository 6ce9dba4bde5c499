//! Between angles and bare numbers: reading a number as an angle, and converting an angle by hand.

use super::role::ScalarRole;
use super::value::Value;
use crate::number::{Angle, AngleUnit, Num};
use crate::working::{Work, say};
use std::f64::consts::PI;

/// Reads a bare number as an angle, saying how.
pub fn read_angle(size: &Num, unit: AngleUnit, work: &mut Work) -> Angle {
    let angle = Angle::read(size, unit);
    if size.has_letters() || size.is_zero() {
        return angle;
    }
    let is_past_a_turn = || (Num::pi() * 2 - size.abs()).is_known_negative();
    if size.has_pi() && unit == AngleUnit::Degrees && !(size / Num::pi()).is_rational() && is_past_a_turn() {
        work.warn(|| {
            say!(
                "{} has π in it, so all of it was read as radians. If a part is in degrees, write deg after that part",
                size
            )
        });
    }
    if size.has_pi() || unit == AngleUnit::Radians {
        work.read_in_unit("read as radians: ", || say!("{} = {}", size, angle));
    } else if let Some(radians) = size.to_f64().filter(|size| looks_like_radians(*size)) {
        work.assume(|| {
            format!(
                "{radians:.4} was read as degrees (it is near a multiple of π/12; for radians, add `rad` or use pi)"
            )
        });
    } else {
        work.read_in_unit("read as degrees: ", || say!("{}", size));
    }
    angle
}

/// An angle, or a number read as one. A number that was made from an angle is that angle again.
pub fn as_angle(value: &Value, unit: AngleUnit, work: &mut Work) -> Option<Angle> {
    match value {
        Value::Angle(angle) => Some(angle.clone()),
        Value::Scalar(size, ScalarRole::SizeOf(angle, own))
            if !size.is_exact() && [unit, AngleUnit::Radians].contains(own) =>
        {
            Some(Angle::clone(angle))
        }
        Value::Scalar(size, _) => Some(read_angle(size, unit, work)),
        _ => None,
    }
}

pub fn size_of(angle: &Angle, unit: AngleUnit) -> Value {
    let size = if unit == AngleUnit::Degrees { angle.degrees().clone() } else { angle.radians() };
    Value::Scalar(size, ScalarRole::SizeOf(angle.clone().into(), unit))
}

/// As 1.57 and 0.7854 do.
fn looks_like_radians(size: f64) -> bool {
    let steps = size.abs() / PI * 12.0;
    (0.9..24.1).contains(&steps) && (steps - steps.round()).abs() < 0.01 && (size * 10.0).fract() != 0.0
}

/// The π that a typed number such as 3.14, 0.01745 or 57.3 stands for.
fn with_true_pi(factor: &Num) -> Option<Num> {
    /// 3.14 and 22/7 are this near.
    const NEAR: f64 = 6e-4;
    const PARTS_OF_A_TURN: [u32; 5] = [1, 2, 180, 360, 720];
    let size = factor.to_f64().filter(|_| factor.is_rational() && factor.to_i64().is_none())?;
    PARTS_OF_A_TURN.into_iter().find_map(|parts| {
        let is_near = |size: f64| (size.abs() * f64::from(parts) / (2.0 * PI) - 1.0).abs() < NEAR;
        let exact = || Num::pi() * Num::ratio(2, parts) * size.signum() as i32;
        if is_near(size) { Some(exact()) } else { is_near(size.recip()).then(|| exact().recip()) }
    })
}

/// The number that angle·factor is, if the factor converts between degrees and radians, as π/180 and 180/π do.
pub fn converted(angle: &Angle, factor: &Num, work: &mut Work) -> Option<Value> {
    if factor.has_letters() {
        return None;
    }
    let exact = with_true_pi(factor);
    if exact.is_some() {
        work.assume(|| "a decimal that converts an angle was taken to stand for π exactly");
    }
    let factor = exact.as_ref().unwrap_or(factor);
    Some(match Num::pi() / 180 {
        to_radians if *factor == to_radians => size_of(angle, AngleUnit::Radians),
        to_radians if *factor == to_radians.recip() => size_of(angle, AngleUnit::Degrees),
        _ if factor.has_pi() => (angle.degrees() * factor).into(),
        _ => factor.recip().has_pi().then(|| angle.radians() * factor)?.into(),
    })
}
