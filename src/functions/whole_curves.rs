//! Curves as values, and patches.

use super::interpolation::{as_points, each_as_a_point};
use super::{Function, Topic};
use crate::error::{Result, refuse};
use crate::eval::call::{Call, Part};
use crate::eval::parameter::{self, ANY, Kind, parameters};
use crate::eval::role::{RecordRole, VectorRole};
use crate::eval::slip::Slip;
use crate::eval::{Mistake, Value};
use crate::geometry::cubics::{BSPLINE, Basis, QUADRATIC_BSPLINE};
use crate::geometry::curves::{self, Curve, Family, HIGHEST_DEGREE};
use crate::geometry::patch::{OnAPatch, on_a_patch};
use crate::geometry::{Vector, linear};
use crate::number::Num;

const ENDS: [&str; 4] = ["p0", "p1", "m0", "m1"];

pub const FUNCTIONS: &[Function] = &[
    Function {
        names: &["tangent"],
        topic: Topic::Curves,
        summary: "The derivative of a curve at t, not normalised. A curve is a call without its t.",
        forms: &["curve t"],
        parameters: parameters!["curve": ANY, "a bezier, hermite, bspline or catmullrom"; "t" "u": Kind::Scalar, "where on it"],
        example: "tangent(bezier([(0,0),(1,2),(3,2),(4,0)]), 1/4)",
        body: |call| Ok(as_value(curve(call, "curve")?.tangent(call.args.get("t")?, call.work)?, VectorRole::Heading)),
        slips: &[Slip::in_result(Mistake::Formula, |call, tangent, _| {
            let Value::Record(curve) = call.args.optional("curve")? else { return None };
            let degree = Num::count(as_points(curve.get("points")?)?.len() - 1);
            (str::of(curve.get("curve")?)? == "bezier").then(|| tangent.map_numbers(&|entry| entry / &degree))
        })
        .saying("The factor of the degree is missing. A cubic's derivative is on 3·(p₁ - p₀) and so on.")],
    },
    Function {
        names: &["tobezier"],
        topic: Topic::Curves,
        summary: "The Bézier control points of one segment of a curve, or of a vector of polynomials.",
        forms: &["curve [segment=] [degree=]", "curve letter [degree=]"],
        parameters: parameters![
            "curve": ANY, "a hermite, bspline, catmullrom or bezier; or polynomials";
            "letter" "for": Kind::Scalar, "the polynomials' parameter, which runs from 0 to 1";
            "segment": Kind::Count, "which one: 0, the default, is from t = 0 to 1";
            "degree": Kind::Count, "a degree to raise it to"
        ],
        example: "tobezier(hermite((0,0), (4,0), (3,6), (3,-6)))",
        body: to_bezier,
        slips: &[
            Slip::in_arguments(Mistake::Formula, |call, _| scale_tangents(call, [3, 3])).saying(
                "You stepped a whole tangent from each end. A cubic's tangent is three times its leg, so step a third.",
            ),
            Slip::in_arguments(Mistake::Sign, |call, _| scale_tangents(call, [1, -1]))
                .saying("You added the last tangent. It points on past the end, so the third point is p₁ - m₁/3."),
        ],
    },
    Function {
        names: &["continuity"],
        topic: Topic::Curves,
        summary: "The best of C2, C1, G1, C0 and none, where curve A ends and B starts.",
        forms: &["A B"],
        parameters: parameters!["A": ANY, "the first curve"; "B": ANY, "the one after it"],
        example: "continuity(bezier([(0,0),(1,2),(3,3),(4,2)]), bezier([(4,2),(6,0),(9,1),(9,0)]))",
        body: |call| Ok(curves::continuity(&curve(call, "A")?, &curve(call, "B")?, call.work)?.into()),
        slips: &[],
    },
    Function {
        names: &["patch"],
        topic: Topic::Curves,
        summary: "A record: the point of a Bézier patch, its tangents ds and dt, and its unit normal.",
        forms: &["net s t"],
        parameters: parameters!["net" "points": ANY, "a list of rows of control points"; "s" "u": Kind::Scalar, "along each row"; "t" "v": Kind::Scalar, "from the first row to the last"],
        example: "patch([[(0,0,0),(2,0,2),(4,0,0)], [(0,4,0),(2,4,6),(4,4,0)]], 1/4, 1/2)",
        body: patch,
        slips: &[Slip::in_arguments(Mistake::Order, |call, _| call.args.swap("s", "t"))
            .saying("You swapped s and t. s runs along each row.")],
    },
];

/// Points with one entry are numbers.
fn as_value(entries: Vector, role: VectorRole) -> Value {
    if entries.len() == 1 { entries[0].clone().into() } else { Value::Vector(entries, role) }
}

pub(super) fn bspline_basis(degree: Option<&Num>) -> Result<&'static Basis> {
    match degree.map(Num::to_i64) {
        None | Some(Some(3)) => Ok(&BSPLINE),
        Some(Some(2)) => Ok(&QUADRATIC_BSPLINE),
        _ => refuse!("degree": "the degree is 2 or 3", "the order is one more than the degree: order 3 is degree=2"),
    }
}

/// What a curve's function gives when it has no t: its name and its arguments.
pub(super) fn without_its_t(call: &mut Call) -> Result<Value> {
    if call.args.has("p0") {
        each_as_a_point(call, &ENDS)?;
    }
    let given = ENDS
        .iter()
        .chain(&["points", "degree"])
        .filter_map(|name| Some((*name, call.args.optional::<Value>(name)?.clone())));
    let whole =
        Value::record(RecordRole::Curve, [("curve", call.args.function.name().into())].into_iter().chain(given));
    match as_curve(&whole) {
        Some(curve) => drop(curve?),
        // A curve through rotations has points and a picture, but no tangent.
        None => drop(super::interpolation::keys(call)?),
    }
    if call.is_outermost {
        call.work.note(|| "with no t this is the whole curve. Name it C, and C(1/2) is a point of it; `tangent`, `tobezier` and `continuity` take it too");
    }
    Ok(whole)
}

fn as_curve(value: &Value) -> Option<Result<Curve>> {
    let Value::Record(record) = value else { return None };
    let name = str::of(record.get("curve").filter(|_| record.role == RecordRole::Curve)?)?;
    let family = match name {
        "hermite" => {
            let entries = |end: &Value| {
                end.as_scalar().map(|number| linear::vector![number]).or_else(|| Vector::of(end).cloned())
            };
            let ends = ENDS.iter().map(|name| entries(record.get(name)?)).collect::<Option<_>>()?;
            return Some(Curve::new(Family::Hermite, ends));
        }
        "bspline" => bspline_basis(record.get("degree").and_then(Value::as_scalar)).map(Family::BSpline),
        "catmullrom" => Ok(Family::CatmullRom),
        _ => Ok(Family::Bezier),
    };
    let points = as_points(record.get("points")?)?;
    Some(family.and_then(|family| Curve::new(family, points)))
}

fn curve(call: &Call, name: &'static str) -> Result<Curve> {
    as_curve(call.args.get(name)?)
        .ok_or_else(|| call.args.unsuitable(name, "a curve through points, such as bezier([…]) without its t"))?
}

fn scale_tangents(call: &mut Call, factors: [i32; 2]) -> Option<()> {
    let Value::Record(curve) = call.args.optional::<Value>("curve")?.clone() else { return None };
    let scaled = |(name, value): &(String, Value)| match ENDS[2..].iter().position(|tangent| tangent == name) {
        Some(at) => (name.clone(), value.map_numbers(&|entry| entry * factors[at])),
        None => (name.clone(), value.clone()),
    };
    call.args.set("curve", Value::record(curve.role, curve.fields.iter().map(scaled)));
    Some(())
}

fn to_bezier(call: &mut Call) -> Result<Value> {
    if call.args.optional::<Num>("letter").is_some_and(|number| number.to_i64().is_some()) {
        refuse!("letter": "a number here needs its name", "add segment= or degree= before it");
    }
    let degree = call.args.has("degree").then(|| call.args.count("degree")).transpose()?;
    if degree.is_some_and(|degree| !(1..=HIGHEST_DEGREE).contains(&degree)) {
        refuse!("degree": format!("the degree is from 1 to {HIGHEST_DEGREE}"), "for a cubic, type degree=3");
    }
    let points = if call.args.has("letter") {
        let (entries, parameter) = (each_as_a_point(call, &["curve"])?.swap_remove(0), call.args.number("letter")?);
        let Some(letter) = parameter.as_letter() else {
            refuse!("letter": "the parameter must be a letter", "declare it with `symbols t`; to pick a spline's segment, add segment=")
        };
        curves::from_polynomials(&entries, letter, degree, call.work)?
    } else {
        let (curve, segment) =
            (curve(call, "curve")?, if call.args.has("segment") { call.args.count("segment")? } else { 0 });
        if segment >= curve.segments {
            refuse!("segment": format!("the last segment is number {}", curve.segments - 1), "segments count from 0, as t does");
        }
        if curve.segments > 1 {
            call.work.note(|| {
                format!(
                    "this is segment {segment}, from t = {segment} to {}; segment= is 0 to {}",
                    segment + 1,
                    curve.segments - 1
                )
            });
        }
        let points = curve.bezier_points(segment, call.work)?;
        if degree.is_some_and(|degree| degree + 1 < points.len()) {
            refuse!("degree": format!("the curve is of degree {}, which cannot be lowered", points.len() - 1), "leave degree= out");
        }
        curves::elevated(points, degree.unwrap_or(0), call.work)
    };
    Ok(Value::list(points.into_iter().map(|point| as_value(point.value, VectorRole::POINT))))
}

/// Rows of points; a square net may also be one list, row after row.
fn net(value: &Value) -> Option<Vec<Vec<Vector>>> {
    let rows: Vec<Vec<Vector>> = match parameter::points(value) {
        Some(all) if matches!(all.len(), 4 | 9 | 16) && matches!(value, Value::List(..)) => {
            all.chunks(all.len().isqrt()).map(<[_]>::to_vec).collect()
        }
        _ => <[Value]>::of(value)?.iter().map(parameter::points).collect::<Option<_>>()?,
    };
    let (width, size) = (rows.first()?.len(), rows[0].first()?.len());
    let is_even = rows.iter().all(|row| row.len() == width && row[0].len() == size);
    (is_even && [rows.len(), width].iter().all(|side| (2..=HIGHEST_DEGREE + 1).contains(side))).then_some(rows)
}

fn patch(call: &mut Call) -> Result<Value> {
    let net =
        net(call.args.get("net")?).ok_or_else(|| call.args.unsuitable("net", "2 to 9 rows of as many points each"))?;
    let OnAPatch { point, tangents, normal } = on_a_patch(&net, call.args.get("s")?, call.args.get("t")?, call.work);
    let [ds, dt] = tangents.map(|tangent| Value::Vector(tangent, VectorRole::Heading));
    let normal = normal.map(|normal| ("normal", Value::Vector(normal, VectorRole::Facing)));
    Ok(Value::record(RecordRole::Plain, [("point", point.into()), ("ds", ds), ("dt", dt)].into_iter().chain(normal)))
}
