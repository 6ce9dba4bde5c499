//! Slerp and its relatives, and splines.

use super::{Function, Topic};
use crate::error::{Result, refuse};
use crate::eval::Mistake;
use crate::eval::Value;
use crate::eval::call::{Call, Part};
use crate::eval::parameter::{self, Kind, Parameter, parameters};
use crate::eval::role::VectorRole;
use crate::eval::slip::Slip;
use crate::eval::sorts::Use;
use crate::geometry::linear;
use crate::geometry::linear::vector;
use crate::geometry::rotation::slerp::{self, Path};
use crate::geometry::spline::{self, bezier, catmull_rom};
use crate::geometry::{Quaternion, Vector};
use crate::number::Num;

const ENDS: &[Parameter] = parameters![
    "q1" "a" "from": Kind::Any(Use::Direction), "the quaternion or unit vector at t = 0"; "q2" "b" "to": Kind::Any(Use::Direction), "the one at t = 1"; "t" "alpha": Kind::Scalar, "how far along";
    "path": Kind::Word(&["short", "long", "given"]), "which arc; given never negates q2"
];
pub(super) const CURVE: &[Parameter] = parameters!["points" "keys": Kind::List(Use::Blended), "a list of points or of quaternions"; "t": Kind::Scalar, "where on the curve"];

pub const FUNCTIONS: &[Function] = &[
    Function {
        names: &["slerp"],
        topic: Topic::Rotations,
        summary: "Spherical interpolation at an even speed, between quaternions or unit vectors. It takes the short arc by default.",
        forms: &["q1 q2 t [path=]"],
        parameters: ENDS,
        example: "q1 = quat axis=(0,1,0) angle=0;\nq2 = quat axis=(0,1,0) angle=90;\nslerp q1 q2 0.5",
        body: |call| {
            call.work.heading(|| "Slerp: Ω is the angle between the ends, and a and b are their weights");
            let (ends, t) = (ends(call)?, call.work.given("t", call.args.get("t")?));
            Ok(ends.like_the_ends(slerp::along_arc(&ends.units, &t, ends.other_way, call.work)?.value))
        },
        slips: &[OTHER_ARC, Slip::in_result(Mistake::Lerp, straight).in_ways(2)],
    },
    Function {
        names: &["nlerp"],
        topic: Topic::Rotations,
        summary: "Linear interpolation, normalised: slerp's path at an uneven speed.",
        forms: &["q1 q2 t [path=]"],
        parameters: ENDS,
        example: "nlerp quat(1,0,0,0) quat(0,0,1,0) 1/4",
        body: |call| {
            call.work.heading(|| "Nlerp: blend in a straight line, then normalise");
            let (ends, t) = (ends(call)?, call.work.given("t", call.args.get("t")?));
            if ends.other_way {
                refuse!("path": "a straight blend of two vectors cannot go the long way round", "use `slerp` for that");
            }
            Ok(ends.like_the_ends(slerp::along_chord(&ends.units, &t, call.work)?.value))
        },
        slips: &[OTHER_ARC, Slip::in_result(Mistake::NotNormalized, straight)],
    },
    Function {
        names: &["blend"],
        topic: Topic::Rotations,
        summary: "Between two rigid transforms: the translation is lerped and the rotation slerped.",
        forms: &["A B t"],
        parameters: parameters!["A": Kind::Matrix4, "the pose at t = 0"; "B": Kind::Matrix4, "the pose at t = 1"; "t" "alpha": Kind::Scalar, "how far along"],
        example: "blend identity(4) translate(2,4,0)*rotz(120) 1/2",
        body: |call| Ok(slerp::blend(call.args.get("A")?, call.args.get("B")?, call.args.get("t")?, call.work)?.into()),
        slips: &[],
    },
    Function {
        names: &["bezier"],
        topic: Topic::Curves,
        summary: "A Bézier curve by de Casteljau's table, through points or quaternions.",
        forms: &["points t"],
        parameters: CURVE,
        example: "bezier [(0,0),(1,2),(3,2),(4,0)] 1/2",
        body: |call| match keys(call)? {
            Keys::Points(points) if let Some(numbers) = as_numbers(&points) => {
                Ok(bezier(&numbers, call.args.get("t")?, call.work)?.into())
            }
            Keys::Points(points) => Ok(on_the_curve(bezier(&points, call.args.get("t")?, call.work)?, call)),
            Keys::Rotations(keys) => Ok(Value::rotation(bezier(&keys, call.args.get("t")?, call.work)?)),
        },
        slips: &[],
    },
    Function {
        names: &["catmullrom"],
        topic: Topic::Curves,
        summary: "A Catmull-Rom spline through points or quaternions, whose keys are at t = 0, 1, 2…",
        forms: &["points t"],
        parameters: CURVE,
        example: "catmullrom [(0,0),(1,2),(3,2),(4,0)] 3/2",
        body: |call| match keys(call)? {
            Keys::Points(points) if let Some(numbers) = as_numbers(&points) => {
                Ok(catmull_rom(&numbers, call.args.get("t")?, call.work)?.into())
            }
            Keys::Points(points) => Ok(on_the_curve(catmull_rom(&points, call.args.get("t")?, call.work)?, call)),
            Keys::Rotations(keys) => Ok(Value::rotation(catmull_rom(&keys, call.args.get("t")?, call.work)?)),
        },
        slips: &[],
    },
];

const OTHER_ARC: Slip = Slip::in_arguments(Mistake::LongArc, |call, way| {
    call.args.set("path", ["long", "short"][way]);
    Some(())
})
.in_ways(2);

/// The straight blend of the ends: as it is, or normalised.
fn straight(call: &mut Call, _: &Value, way: usize) -> Option<Value> {
    let ends = ends(call).ok()?;
    let blend = linear::lerp(&ends.units[0], &ends.units[1], call.args.optional("t")?);
    Some(ends.like_the_ends(if way == 0 { blend } else { linear::unit(&blend, "the blend").ok()? }))
}

/// The two ends of an arc on the unit sphere.
pub struct Ends {
    pub units: slerp::Ends,
    /// Vectors cannot be negated, so their long arc is the rest of the circle.
    pub other_way: bool,
    /// What the ends are, if they are vectors.
    role: Option<VectorRole>,
}

impl Ends {
    pub fn like_the_ends(&self, point: Vector) -> Value {
        match &self.role {
            Some(role) => Value::Vector(point, role.clone()),
            None => Value::rotation(Quaternion::from_parts(&point)),
        }
    }
}

pub fn ends(call: &mut Call) -> Result<Ends> {
    let path = match call.args.optional("path") {
        Some("long") => Path::Long,
        Some("given") => Path::Given,
        _ => Path::Short,
    };
    let (first, second): (&Value, &Value) = (call.args.get("q1")?, call.args.get("q2")?);
    if let Some((u, v)) = Vector::of(first).zip(Vector::of(second)) {
        if u.len() == 4 {
            call.work.note(
                || "these are 4-vectors, so neither is negated for the short arc; for rotations type quat(w,x,y,z)",
            );
        }
        return Ok(Ends {
            units: slerp::unit_ends(u, v, call.work)?,
            other_way: path == Path::Long,
            role: Some(VectorRole::of_blend([first, second].map(Value::vector_role)).unwrap_or(VectorRole::Plain)),
        });
    }
    let quaternion = |value, name| {
        parameter::quaternion(value).ok_or_else(|| call.args.unsuitable(name, "two quaternions or two vectors"))
    };
    let (q1, q2) = (quaternion(first, "q1")?, quaternion(second, "q2")?);
    let (q1, q2) = (call.work.given("q1", &q1), call.work.given("q2", &q2));
    Ok(Ends { units: slerp::ends(&q1, &q2, path, call.work)?, other_way: false, role: None })
}

pub enum Keys {
    Points(Vec<Vector>),
    Rotations(Vec<Quaternion>),
}

/// A list of vectors of one length; a plain vector is a list of numbers.
pub(super) fn as_points(value: &Value) -> Option<Vec<Vector>> {
    if let Value::Vector(numbers, _) = value {
        return Some(numbers.iter().map(|number| vector![number]).collect());
    }
    parameter::points(value)
}

/// These arguments, which are all numbers or all vectors of one length.
pub(super) fn each_as_a_point(call: &Call, names: &[&'static str]) -> Result<Vec<Vector>> {
    let mut points: Vec<Vector> = Vec::new();
    for name in names {
        let point = match call.args.get(name)? {
            Value::Scalar(number, _) => Some(vector![number]),
            other => Vector::of(other).cloned(),
        };
        let like_the_first = point.filter(|point| points.first().is_none_or(|first| first.len() == point.len()));
        points.push(
            like_the_first.ok_or_else(|| call.args.unsuitable(name, "all numbers, or all vectors of one length"))?,
        );
    }
    Ok(points)
}

pub fn keys(call: &mut Call) -> Result<Keys> {
    let list: &Value = call.args.get("points")?;
    match <[Value]>::of(list)
        .and_then(|items| items.iter().map(|item| Quaternion::of(item).cloned()).collect::<Option<Vec<_>>>())
    {
        Some(rotations) => Ok(Keys::Rotations(spline::aligned(&rotations, call.work)?)),
        None => as_points(list)
            .map(Keys::Points)
            .ok_or_else(|| call.args.unsuitable("points", "a list of points of one size, or of quaternions")),
    }
}

/// A point of a curve is what its control points are.
pub(super) fn on_the_curve(point: Vector, call: &Call) -> Value {
    Value::from(point).blended_from(call.args.values_of(&["points", "p0", "p1"]))
}

/// Points with one entry each are numbers.
pub(super) fn as_numbers(points: &[Vector]) -> Option<Vec<Num>> {
    points.iter().map(|point| (point.len() == 1).then(|| point[0].clone())).collect()
}
