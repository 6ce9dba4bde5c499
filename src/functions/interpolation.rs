//! Slerp and its relatives, and splines.

use super::whole_curves::without_its_t;
use super::{Function, Topic};
use crate::error::{Result, refuse};
use crate::eval::call::{Call, Part};
use crate::eval::parameter::{self, Kind, Method, Parameter, method, parameters};
use crate::eval::role::{QuaternionRole, VectorRole};
use crate::eval::slip::Slip;
use crate::eval::sorts::Use;
use crate::eval::{Mistake, Value};
use crate::geometry::cubics::Route;
use crate::geometry::linear::vector;
use crate::geometry::rotation::slerp::{self, Path};
use crate::geometry::spline::{self, bezier, catmull_rom};
use crate::geometry::{Quaternion, Vector, linear};
use crate::number::Num;
use crate::working::Work;

macro_rules! end_parameters {
    ($($others:tt)*) => { parameters![
        "q1" "a" "from": Kind::Any(Use::Direction), "the quaternion or unit vector at t = 0";
        "q2" "b" "to": Kind::Any(Use::Direction), "the one at t = 1";
        "t" "alpha": Kind::Scalar, "how far along";
        "path": Kind::Word(&["short", "long", "given"]), "which arc; given never negates q2";
        $($others)*
    ] };
}

pub(super) const POINTS: Parameter = Parameter {
    names: &["points", "keys"],
    kind: Kind::List(Use::Blended),
    about: "a list of points or of quaternions",
};
pub(super) const ALONG: Parameter = Parameter { names: &["t"], kind: Kind::Scalar, about: "where on the curve" };
pub(super) const IN_MATRIX_FORM: Method = method(&["matrix"], "[t³ t² t 1]·M·G, for a cubic");

pub(super) const BY_COEFFICIENTS: Method = method(&["coefficients"], "a·t³ + b·t² + c·t + d, for a cubic");

pub(super) fn route(call: &Call) -> Route {
    match call.args.method() {
        "matrix" => Route::Matrix,
        "coefficients" => Route::Coefficients,
        _ => Route::Blend,
    }
}

pub(super) const fn curve_by(methods: Kind) -> [Parameter; 3] {
    [POINTS, ALONG, Parameter { names: &["method"], kind: methods, about: "the form of the curve" }]
}

const SLERPS: Kind = Kind::Method(&[
    method(&["weights"], "sin((1-t)Ω)/sin Ω and sin(tΩ)/sin Ω"),
    method(&["power"], "(q₂·q₁⁻¹)^t·q₁, for quaternions"),
]);
const BEZIERS: Kind = Kind::Method(&[
    method(&["casteljau"], "de Casteljau's table of lerps"),
    method(&["bernstein"], "the Bernstein polynomials as weights"),
    IN_MATRIX_FORM,
    BY_COEFFICIENTS,
]);
const SPLINES: Kind = Kind::Method(&[
    method(&["bezier"], "as a Bézier curve with two handles"),
    method(&["hermite"], "as a Hermite curve, whose tangents come from the neighbouring keys"),
    IN_MATRIX_FORM,
    BY_COEFFICIENTS,
]);

pub const FUNCTIONS: &[Function] = &[
    Function {
        names: &["slerp"],
        topic: Topic::Rotations,
        summary: "Spherical interpolation at an even speed, between quaternions or unit vectors. It takes the short arc by default.",
        forms: &["q1 q2 t [path=] [method=]"],
        parameters: end_parameters!["method": SLERPS, "the form of the formula"],
        example: "q1 = quat axis=(0,1,0) angle=0;\nq2 = quat axis=(0,1,0) angle=90;\nslerp q1 q2 0.5",
        body: |call| {
            let by_power = call.args.method() == "power";
            call.work.heading(|| match by_power {
                true => "slerp = (⟨q2⟩·⟨q1⟩⁻¹)^t·⟨q1⟩: the share t of the turn from one to the other",
                false => "slerp = (sin((1-t)Ω)·⟨q1⟩ + sin(tΩ)·⟨q2⟩)/sin Ω",
            });
            let (ends, t) = (ends(call)?, call.work.given(slerp::SHARE, call.args.get("t")?));
            let point = match (by_power, &ends.role) {
                (false, _) => slerp::along_arc(&ends.units, &t, ends.other_way, call.work)?.value,
                (true, None) => slerp::by_power(&ends.units, &t, call.work)?.parts(),
                (true, Some(_)) => refuse!("method": "the power form is for quaternions", "leave method= out"),
            };
            Ok(ends.like_the_ends(point))
        },
        slips: &[OTHER_ARC, Slip::in_result(Mistake::Lerp, straight).in_ways(2)],
    },
    Function {
        names: &["nlerp"],
        topic: Topic::Rotations,
        summary: "Linear interpolation, normalised: slerp's path at an uneven speed.",
        forms: &["q1 q2 t [path=]"],
        parameters: end_parameters![],
        example: "nlerp quat(1,0,0,0) quat(0,0,1,0) 1/4",
        body: |call| {
            call.work.heading(|| "Nlerp: blend in a straight line, then normalise");
            let (ends, t) = (ends(call)?, call.work.given(slerp::SHARE, call.args.get("t")?));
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
        summary: "A Bézier curve by de Casteljau's table, through points or quaternions. Without t, the curve itself.",
        forms: &["points t [method=]", "points"],
        parameters: &curve_by(BEZIERS),
        example: "bezier [(0,0),(1,2),(3,2),(4,0)] 1/2",
        body: |call| match call.args.method() {
            _ if !call.args.has("t") => without_its_t(call),
            "bernstein" => on_points(call, spline::bezier_by_bernstein, spline::bezier_by_bernstein),
                        "casteljau" => on_keys(call, bezier, bezier, bezier),
            _ => as_a_cubic(call, spline::cubic_bezier, spline::cubic_bezier),
        },
        slips: &[],
    },
    Function {
        names: &["catmullrom"],
        topic: Topic::Curves,
        summary: "A Catmull-Rom spline through points or quaternions, whose keys are at t = 0, 1, 2…",
        forms: &["points t [method=]", "points"],
        parameters: &curve_by(SPLINES),
        example: "catmullrom [(0,0),(1,2),(3,2),(4,0)] 3/2",
        body: |call| match call.args.method() {
                        _ if !call.args.has("t") => without_its_t(call),
            "bezier" => on_keys(call, catmull_rom, catmull_rom, catmull_rom),
            _ => as_a_cubic(call, spline::cubic_catmull_rom, spline::cubic_catmull_rom),
        },
        slips: &[Slip::in_arguments(Mistake::Choice, |call, _| call.args.change("t", |t: &Num| t + 1)).saying(
            "You worked the segment after the one that was asked for. Here t = 0 is the first key, so the segment between the second and the third is t = 1 to 2: if that is the one you want, add 1 to t.",
        )],
    },
];

trait Curve<K>: Fn(&[K], &Num, &mut Work) -> Result<K> {}
impl<K, F: Fn(&[K], &Num, &mut Work) -> Result<K>> Curve<K> for F {}
type Cubic<K> = fn(&[K], &Num, Route, &mut Work) -> Result<K>;

fn as_a_cubic(call: &mut Call, of_numbers: Cubic<Num>, of_points: Cubic<Vector>) -> Result<Value> {
    let route = route(call);
    on_points(call, |keys, t, work| of_numbers(keys, t, route, work), |keys, t, work| of_points(keys, t, route, work))
}

fn on_keys(
    call: &mut Call,
    of_numbers: impl Curve<Num>,
    of_points: impl Curve<Vector>,
    of_turns: impl Curve<Quaternion>,
) -> Result<Value> {
    let (keys, t) = (keys(call)?, call.args.get("t")?);
    Ok(match keys {
        Keys::Points(points) if let Some(numbers) = as_numbers(&points) => of_numbers(&numbers, t, call.work)?.into(),
        Keys::Points(points) => on_the_curve(of_points(&points, t, call.work)?, call),
        Keys::Rotations(keys) => Value::rotation(of_turns(&keys, t, call.work)?),
    })
}

fn on_points(call: &mut Call, of_numbers: impl Curve<Num>, of_points: impl Curve<Vector>) -> Result<Value> {
    on_keys(
        call,
        of_numbers,
        of_points,
        |_, _, _| refuse!("method": "a weighted sum of rotations is no rotation", "leave method= out"),
    )
}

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
    let are_vectors_too = [first, second].iter().all(|end| matches!(end, Value::Quaternion(_, QuaternionRole::Units)));
    if are_vectors_too && !call.args.has("path") && q1.parts().dot(&q2.parts()).is_known_negative() {
        call.work.warn(|| "these were read as rotations, so the second was negated for the short arc. For the arc between the two vectors, add path=given");
    }
    let (q1, q2) = (call.work.given(slerp::END.numbered(1), &q1), call.work.given(slerp::END.numbered(2), &q2));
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
