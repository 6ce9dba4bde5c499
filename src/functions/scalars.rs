//! Functions of one number.

use super::{Function, Topic};
use crate::error::{Result, refuse};
use crate::eval::angles::size_of;
use crate::eval::call::Call;
use crate::eval::parameter::{ANY, Kind, Parameter, parameters};
use crate::eval::slip::Slip;
use crate::eval::{Mistake, Value};
use crate::number::{Angle, AngleUnit, Measures, Num};

const X: &[Parameter] = parameters!["x": Kind::Scalar, "a number"];
const ANGLE: &[Parameter] = parameters!["x" "angle": Kind::Angle, "an angle"];

const fn of_one(
    names: &'static [&'static str],
    parameters: &'static [Parameter],
    summary: &'static str,
    example: &'static str,
    body: fn(&mut Call) -> Result<Value>,
) -> Function {
    Function { names, topic: Topic::Algebra, summary, forms: &["x"], parameters, example, body, slips: &[] }
}

pub const FUNCTIONS: &[Function] = &[
    of_one(&["sqrt"], X, "The square root; also written √.", "sqrt(8)/4", |call| {
        Ok(call.args.number("x")?.sqrt().into())
    }),
    of_one(&["abs"], parameters!["x": ANY, "a number or an angle"], "The absolute value.", "abs(-5/3)", |call| {
        match call.args.get("x")? {
            Value::Scalar(number, _) => Ok(number.abs().into()),
            Value::Angle(angle) => {
                Ok(if angle.degrees().sign()?.is_lt() { angle.negated() } else { angle.clone() }.into())
            }
            _ => Err(call.args.unsuitable("x", "a number (for a length, type norm(v))")),
        }
    }),
    of_one(&["sin"], ANGLE, "The sine.", "sin(pi/12)", |call| Ok(call.args.get::<Angle>("x")?.sin().into())),
    of_one(&["cos"], ANGLE, "The cosine.", "cos(36deg)", |call| Ok(call.args.get::<Angle>("x")?.cos().into())),
    of_one(&["tan"], ANGLE, "The tangent.", "tan(30)", |call| {
        let (cos, sin) = call.args.get::<Angle>("x")?.cos_sin();
        if cos.is_zero() {
            refuse!("the tangent is undefined here: the cosine is zero", "tan has no value at 90°, 270° and so on");
        }
        Ok((sin / cos).into())
    }),
    of_one(&["asin", "arcsin"], X, "The angle from -90° to 90° with this sine.", "asin(1/2)", |call| {
        Ok(Angle::asin(within_one(call)?)?.into())
    }),
    of_one(&["acos", "arccos"], X, "The angle from 0° to 180° with this cosine.", "acos(3/5)", |call| {
        Ok(Angle::acos(within_one(call)?)?.into())
    }),
    of_one(&["atan", "arctan"], X, "The angle between -90° and 90° with this tangent.", "atan(1)", |call| {
        Ok(Angle::atan2(call.args.get("x")?, &1.into())?.measuring(Measures::Slope).into())
    }),
    Function {
        names: &["atan2", "arctan2"],
        topic: Topic::Algebra,
        summary: "The direction of the point (x, y), from -180° to 180°.",
        forms: &["y x"],
        parameters: parameters!["y": Kind::Scalar, "the y coordinate, which comes first"; "x": Kind::Scalar, "the x coordinate"],
        example: "atan2(1, -1)",
        body: |call| {
            let (y, x): (&Num, &Num) = (call.args.get("y")?, call.args.get("x")?);
            if x.is_zero() && y.is_zero() {
                refuse!("x and y are both zero, so there is no direction", "give a point other than the origin");
            }
            Ok(Angle::atan2(y, x)?.measuring(Measures::Slope).into())
        },
        slips: &[],
    },
    of_one(
        &["radians", "deg2rad"],
        parameters!["x": ANY, "degrees, or an angle"],
        "An angle's size in radians, as a number.",
        "radians(90)",
        |call| match call.args.get("x")? {
            Value::Scalar(degrees, _) => Ok(size_of(&Angle::from_degrees(degrees.clone()), AngleUnit::Radians)),
            Value::Angle(angle) => Ok(size_of(angle, AngleUnit::Radians)),
            _ => Err(call.args.unsuitable("x", "a number or an angle")),
        },
    ),
    of_one(
        &["degrees", "rad2deg"],
        parameters!["x": ANY, "radians, or an angle"],
        "An angle's size in degrees, as a number.",
        "degrees(pi/6)",
        |call| match call.args.get("x")? {
            Value::Scalar(radians, _) => Ok(Angle::from_radians(radians).degrees().clone().into()),
            Value::Angle(angle) => Ok(size_of(angle, AngleUnit::Degrees)),
            _ => Err(call.args.unsuitable("x", "a number or an angle")),
        },
    ),
];

/// Younger than the rest, so their names give way to a variable's.
pub const RECIPROCALS: &[Function] = &[
    of_one(&["cot"], ANGLE, "The cotangent: cos over sin.", "cot(30)", |call| quotient(call, |cos, sin| [cos, sin]))
        .with_slips(UPSIDE_DOWN),
    of_one(&["sec"], ANGLE, "The secant: 1 over cos.", "sec(60)", |call| quotient(call, |cos, _| [1.into(), cos]))
        .with_slips(UPSIDE_DOWN),
    of_one(&["csc", "cosec"], ANGLE, "The cosecant: 1 over sin.", "csc(45)", |call| {
        quotient(call, |_, sin| [1.into(), sin])
    })
    .with_slips(UPSIDE_DOWN),
];

const UPSIDE_DOWN: &[Slip] =
    &[Slip::in_result(Mistake::Inverse, |_, right, _| Some(right.as_scalar()?.recip().into()))
        .saying("That is one over it: cot is 1/tan, sec is 1/cos, and csc is 1/sin.")];

fn quotient(call: &Call, parts: fn(Num, Num) -> [Num; 2]) -> Result<Value> {
    let (cos, sin) = call.args.get::<Angle>("x")?.cos_sin();
    let [above, below] = parts(cos, sin);
    if below.is_zero() {
        refuse!(format!("{} is undefined here: it divides by zero", call.args.function.name()), "check the angle");
    }
    Ok((above / below).into())
}

fn within_one<'a>(call: &'a Call) -> Result<&'a Num> {
    let x: &Num = call.args.get("x")?;
    if (-(x * x) + 1).is_known_negative() {
        let help = match call.args.get("x")? {
            Value::Scalar(_, role) if role.misuses_a_trace() => {
                "the trace of a 4×4 counts its corner 1, so the cosine is (trace(R) - 2)/2"
            }
            _ => "if it came from a dot product, normalise the vectors first",
        };
        refuse!("x": format!("no angle has a sine or cosine of {x}: it must be from -1 to 1"), help);
    }
    Ok(x)
}
