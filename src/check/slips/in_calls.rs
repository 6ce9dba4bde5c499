//! Slips made inside one function: in its arguments, or in its method.

use super::Slip;
use super::in_results::{self, with_angles};
use crate::check::Mistake;
use crate::error::Result;
use crate::eval::acting::factors;
use crate::eval::call::Call;
use crate::eval::parameter::Kind;
use crate::eval::{Value, matrix_chain};
use crate::functions::ends;
use crate::geometry::apply;
use crate::geometry::linear::{self, affine, embedded, head, identity, lerp, split_w, stacked, times, unit, vector};
use crate::geometry::rotation::axis_angle::cross_matrix;
use crate::geometry::transform::acting_on;
use crate::geometry::{Axis, Matrix, Quaternion, Vector};
use crate::number::{Angle, Num};
use crate::working::Work;

/// No mistake has more ways of being made than this.
pub const VARIANTS: usize = 2;

pub fn slipped(slip: &Slip, call: &mut Call) -> Result<Value> {
    change_arguments(slip, call);
    let result = call.run()?;
    Ok(other_method(slip, call, &result).filter(|_| slip.strikes()).unwrap_or(result))
}

fn change_arguments(slip: &Slip, call: &mut Call) {
    let (name, first) = (call.args.function.name(), slip.variant == 0);
    let angle_change: Option<&dyn Fn(&Angle) -> Angle> = match slip.mistake {
        Mistake::AngleUnit if first => Some(&|angle| Angle::from_radians(angle.degrees())),
        Mistake::AngleUnit => Some(&|angle| Angle::from_degrees(angle.radians())),
        Mistake::AngleSign if first && !matches!(name, "sin" | "cos" | "tan") => Some(&Angle::negated),
        Mistake::HalfAngle if matches!(name, "quat" | "persp") && first && !is_too_wide_to_double(call) => {
            Some(&|angle| angle.scaled(&2.into()))
        }
        Mistake::HalfAngle if matches!(name, "quat" | "persp") && !first => Some(&Angle::half),
        _ => None,
    };
    for argument in &mut call.args.all {
        let changed = match (&argument.value, argument.parameter.kind) {
            (angles, Kind::Angle | Kind::Angles) => angle_change.and_then(|change| with_angles(angles, change)),
            (Value::Vector(vector, role), _) if name == "apply" => {
                slip.mistaken_role(role).map(|role| Value::Vector(vector.clone(), role))
            }
            _ => None,
        };
        argument.value = changed.filter(|_| slip.strikes()).unwrap_or_else(|| argument.value.clone());
    }
    let args = &mut call.args;
    let swapped = match (slip.mistake, name) {
        (Mistake::Order, "cross" | "between" | "arcball") if first => Some(["u", "v"]),
        (Mistake::Inverse, "fit" | "window2viewport") if !first => Some(["from", "to"]),
        _ => None,
    };
    if let Some([a, b]) = swapped
        && let Some((one, other)) =
            args.optional::<Value>(a).cloned().zip(args.optional::<Value>(b).cloned()).filter(|_| slip.strikes())
    {
        args.set(a, other);
        args.set(b, one);
    }
    match (slip.mistake, name) {
        (Mistake::LongArc, "slerp" | "nlerp") if slip.strikes() => {
            args.set("path", if args.is("path", "long") || !first { "short" } else { "long" })
        }
        (Mistake::WindowDepth, "eyedepth")
            if first && let Some(typed) = args.optional::<Num>("d").filter(|_| slip.strikes()) =>
        {
            args.set("d", call.convention.window_depth().undone(typed))
        }
        // T(-p)·M·T(p) for T(p)·M·T(-p).
        (Mistake::Order, _)
            if first
                && let Some(pivot) =
                    ["about", "through"].into_iter().find(|pivot| args.has(pivot)).filter(|_| slip.strikes()) =>
        {
            args.optional::<Vector>(pivot).cloned().into_iter().for_each(|point| args.set(pivot, -point));
        }
        (Mistake::Order, "wrt")
            if first
                && let Some(back) = args
                    .optional("A")
                    .and_then(|frame| in_results::variants(Mistake::Inverse, frame).pop())
                    .filter(|_| slip.strikes()) =>
        {
            args.set("A", back)
        }
        _ => {}
    }
}

/// A field of view of 90° or more has no frustum when doubled, though its tangent can still be used by mistake.
fn is_too_wide_to_double(call: &Call) -> bool {
    call.args.optional::<Angle>("fovy").is_some_and(|fovy| !(fovy.degrees() - 90).is_known_negative())
}

/// What the call gives by a mistaken method, if this slip has one for it.
fn other_method(slip: &Slip, call: &mut Call, result: &Value) -> Option<Value> {
    let name = call.args.function.name();
    match (slip.mistake, name, slip.variant) {
        (Mistake::Lerp, "slerp", variant) | (Mistake::NotNormalized, "nlerp", variant @ 0) => {
            let ends = ends(call).ok()?;
            let blend = lerp(&ends.units[0], &ends.units[1], call.args.optional("t")?);
            Some(ends.like_the_ends(if variant == 0 { blend } else { unit(&blend, "the blend").ok()? }))
        }
        (Mistake::Transposed | Mistake::Inverse, _, 1)
            if call.is_outermost && !matches!(result, Value::Quaternion(..)) =>
        {
            in_results::variants(slip.mistake, result).pop()
        }
        (_, _, 1) => None,
        (Mistake::Order, "camera" | "lookat", _) => {
            let eye: &Vector = call.args.optional("eye")?;
            Some(affine(&linear::linear_part(result.as_matrix()?), &-eye).into())
        }
        (Mistake::WindowDepth, "depth", _) => Some(call.convention.window_depth().of(result.as_scalar()?).into()),
        (Mistake::WindowDepth, "pipeline", _) => with_depths_swapped(result),
        (Mistake::NoDivide, "cartesian", _) => Some(split_w(call.args.optional("h")?).0.into()),
        (Mistake::NoDivide, "apply", _) => undivided(call, call.args.optional("p")?),
        (Mistake::NoDivide, "pipeline", _) => undivided_pipeline(call, result),
        (Mistake::NoDivide, "depth", _) => {
            Some((result.as_scalar()? * call.args.optional::<Num>("z")? * call.convention.look()).into())
        }
        (Mistake::NormalMatrix, "normalmatrix", _) => {
            Some(Value::Matrix(acting_on(call.args.optional("M")?, 3), crate::eval::role::MatrixRole::Plain))
        }
        (Mistake::HalfAngle, "axisangle", _) => with_angles(result, &Angle::half),
        (Mistake::HalfAngle, "persp", _) if is_too_wide_to_double(call) => {
            let fovy: &Angle = call.args.optional("fovy")?;
            let ratio = fovy.half().tan() / fovy.tan();
            Some(
                result
                    .as_matrix()?
                    .map_with_location(|row, _, entry| if row < 2 { entry * &ratio } else { entry })
                    .into(),
            )
        }
        (Mistake::ComponentOrder, "quat", _) if call.args.has("x") => {
            let Value::Quaternion(q, _) = result else { return None };
            Some(Quaternion::from_parts(&vector![&q.v[2], &q.w, &q.v[0], &q.v[1]]).into())
        }
        (Mistake::NotNormalized, ..) => unnormalised(call, result),
        _ => None,
    }
}

fn undivided(call: &Call, target: &Value) -> Option<Value> {
    if let Value::List(targets, role) = target {
        return targets
            .iter()
            .map(|target| undivided(call, target))
            .collect::<Option<Vec<_>>>()
            .map(|images| Value::list_of(*role, images));
    }
    let (point, role) = target.as_vector()?;
    let (image, after) = apply::multiply(
        &factors(&matrix_chain(&call.args.argument("M")?.factors, call.text)?),
        point,
        role,
        &mut Work::unseen(),
    )
    .ok()?;
    (after == apply::Motion::Homogeneous).then(|| split_w(&image).0.into())
}

/// The pipeline's record, with each of NDC z and window depth where the other belongs.
fn with_depths_swapped(result: &Value) -> Option<Value> {
    let Value::Record(record) = result else { return None };
    let point = |name: &str| Some(record.get(name)?.as_vector()?.0);
    let (ndc, window) = (point("ndc")?, point("window")?);
    let field = |(name, value): &(String, Value)| match name.as_str() {
        "ndc" => (name.clone(), linear::with_w(&head(ndc, 2), &window[2]).into()),
        "window" => (name.clone(), linear::with_w(&head(window, 2), &ndc[2]).into()),
        _ => (name.clone(), value.clone()),
    };
    Some(Value::record(record.role, record.fields.iter().map(field)))
}

fn undivided_pipeline(call: &mut Call, result: &Value) -> Option<Value> {
    let Value::Record(record) = result else { return None };
    let ndc = head(record.get("clip")?.as_vector()?.0, 3);
    let window = head(&(crate::functions::from_registers(call, true).ok()?.viewport * linear::with_w(&ndc, 1)), 3);
    let field = |(name, value): &(String, Value)| {
        (
            name.clone(),
            if name == "ndc" {
                ndc.clone().into()
            } else if name == "window" {
                window.clone().into()
            } else {
                value.clone()
            },
        )
    };
    Some(Value::record(record.role, record.fields.iter().map(field)))
}

/// The formula with a vector or quaternion put in as it was given.
fn unnormalised(call: &mut Call, result: &Value) -> Option<Value> {
    let args = &call.args;
    let turn = |q: &Quaternion, p: &Vector| q.times(&Quaternion::pure(p.clone())).times(&q.conjugate()).v;
    Some(match args.function.name() {
        "normalize" => args.optional::<Value>("v")?.clone(),
        "inverse" => args.optional::<Quaternion>("M")?.conjugate().into(),
        "apply" => turn(args.optional("M")?, args.optional("p")?).into(),
        "angle" => Angle::acos(&args.optional::<Vector>("u")?.dot(args.optional::<Vector>("v")?)).ok()?.into(),
        "quat" => {
            let (cos, sin) = args.optional::<Angle>("angle")?.half().cos_sin();
            Value::rotation(Quaternion { w: cos, v: times(args.optional("axis")?, &sin) })
        }
        "matrix" => {
            let square = args.optional::<Quaternion>("q")?.norm_squared();
            (identity(4) + (result.as_matrix()? - identity(4)) * square).into()
        }
        "reflect" if !args.has("through") => {
            let normal: &Vector = args.optional("normal")?;
            embedded(&(identity(normal.len()) - normal * normal.transpose() * Num::from(2))).into()
        }
        "rotate" if !args.has("about") => {
            let j = cross_matrix(
                &args.optional::<Vector>("axis").cloned().or_else(|| args.vector_of(&["x", "y", "z"]).ok())?.into(),
            )
            .value;
            let (cos, sin) = args.optional::<Angle>("angle")?.cos_sin();
            embedded(&(identity(3) + &j * sin + &j * &j * (-cos + 1))).into()
        }
        "camera" | "lookat" => unnormalised_camera(call, result.as_matrix()?)?.into(),
        _ => return None,
    })
}

fn unnormalised_camera(call: &mut Call, view: &Matrix) -> Option<Matrix> {
    let eye = call.args.optional::<Vector>("eye").cloned().unwrap_or_else(|| Vector::zeros(3));
    let gaze = call
        .args
        .optional::<Vector>("at")
        .map(|at| at - &eye)
        .or_else(|| call.args.optional("gaze").or(call.args.optional("g")).cloned())?;
    let up = call.args.optional::<Vector>("up").cloned().unwrap_or_else(|| Axis::Y.unit());
    let (third, first) = (linear::length(&gaze), linear::length(&up.cross(&gaze)));
    let lengths = [first.clone(), first * &third, third];
    let rows = [0, 1, 2].map(|at| times(&head(&linear::row(view, at), 3), &lengths[at]));
    for (name, axis) in ["u", "v", "w"].into_iter().zip(&rows) {
        call.work.given(name, axis);
    }
    let rotation = stacked(&rows.each_ref());
    Some(affine(&rotation, &-(&rotation * eye)))
}
