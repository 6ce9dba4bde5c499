//! Lines, planes, shapes, and rays that meet them.

use super::{Function, Topic};
use crate::error::{Result, refuse};
use crate::eval::call::{Call, Part};
use crate::eval::parameter::{DIRECTION, Kind, NORMAL, NORMAL3, POINT, POINT2, POINT3, any_length, method, parameters};
use crate::eval::role::{RecordRole, VectorRole};
use crate::eval::slip::Slip;
use crate::eval::sorts::Use;
use crate::eval::{Mistake, Value};
use crate::geometry::linear::{self, head};
use crate::geometry::rays::{self, Route, Shape};
use crate::geometry::rectangle::Rectangle;
use crate::geometry::vectors::require_same_length;
use crate::geometry::{Vector, planes};
use crate::number::Num;
use crate::working::Work;

const METHODS: Kind = Kind::Method(&[
    method(
        &["usual", "quadratic", "plane"],
        "a sphere by the quadratic, and a triangle by its plane and then its weights",
    ),
    method(&["half"], "a sphere by the quadratic with h = B/2"),
    method(&["geometric"], "a sphere by the ray's nearest point to its centre"),
    method(&["moller"], "a triangle by Möller and Trumbore's cross products"),
    method(&["cramer"], "a triangle by one 3×3 system, and Cramer's rule"),
]);

const NORMALS: Kind = Kind::Method(&[
    method(&["divide"], "use the normal as it is, and divide afterwards"),
    method(&["unit"], "make the normal unit first"),
]);

pub const FUNCTIONS: &[Function] = &[
    Function {
        names: &["line"],
        topic: Topic::Rays,
        summary: "The (a,b,c) of a 2D line ax + by + c = 0.",
        forms: &["p q", "normal= through=", "equation"],
        parameters: parameters!["p" "from": POINT2, "a point on it"; "q" "to": POINT2, "another"; "normal" "n": Kind::Vector(Use::Normal, 2, 2), "at right angles to it"; "through": POINT2, "a point on it"; "equation": Kind::Locus, "in x and y"],
        example: "line (5,0) (0,3)",
        body: |call| flat(call, 2),
        slips: &[],
    },
    Function {
        names: &["plane"],
        topic: Topic::Rays,
        summary: "The (a,b,c,d) of a plane ax + by + cz + d = 0.",
        forms: &["a b c", "normal through", "equation"],
        parameters: parameters!["a": POINT3, "a point on it"; "b": POINT3, "another"; "c": POINT3, "a third"; "normal" "n": NORMAL3, "at right angles to it"; "through" "point" "p": POINT3, "a point on it"; "equation": Kind::Locus, "in x, y and z"],
        example: "plane (1,0,0) (0,2,0) (0,0,3)",
        body: |call| flat(call, 3),
        slips: &[],
    },
    Function {
        names: &["distance", "dist"],
        topic: Topic::Rays,
        summary: "Between two points, a point and a line or a plane, or two parallel lines or planes.",
        forms: &["p to [method=]"],
        parameters: parameters!["p" "from": any_length(Use::Distance), "the point"; "to" "q": any_length(Use::Distance), "a point, a line(…) or a plane(…)"; "method": NORMALS, "from a point to a line or a plane"],
        example: "distance((1,2,3), plane(x + 2y + 2z = 2))",
        body: distance,
        slips: &[Slip::in_result(Mistake::NotNormalized, undivided_distance)],
    },
    Function {
        names: &["mirror"],
        topic: Topic::Rays,
        summary: "The direction in which a ray leaves a mirror.",
        forms: &["v n [method=]"],
        parameters: parameters!["v" "d": DIRECTION, "the direction in which it arrives"; "n" "normal": NORMAL, "the mirror's normal, of any length"; "method": NORMALS, "the form of the formula"],
        example: "mirror (1,-1,0) (0,2,0)",
        body: |call| {
            let mirror = if call.args.method() == "unit" { planes::mirror_by_the_unit_normal } else { planes::mirror };
            Ok(heading(mirror(call.args.get("v")?, call.args.get("n")?, call.work)?))
        },
        slips: MIRRORING,
    },
    Function {
        names: &["refract"],
        topic: Topic::Rays,
        summary: "The unit direction in which a ray goes on through a surface.",
        forms: &["v n eta"],
        parameters: parameters!["v" "d": DIRECTION, "the direction in which it arrives"; "n" "normal": NORMAL, "the surface's normal"; "eta": Kind::Scalar, "n₁/n₂, the index that it leaves over the one that it enters"],
        example: "refract (1,-1,0) (0,1,0) 2/3",
        body: |call| {
            Ok(heading(planes::refract(call.args.get("v")?, call.args.get("n")?, call.args.get("eta")?, call.work)?))
        },
        slips: &[Slip::in_arguments(Mistake::Inverse, |call, _| call.args.change("eta", Num::recip))
            .saying("You used n₂/n₁. eta is the index that the ray leaves over the one that it enters.")],
    },
    Function {
        names: &["hit", "intersect"],
        topic: Topic::Rays,
        summary: "A record: whether a ray hits a shape, and if so its least t ≥ 0, the point and the unit normal. Or where two lines or two planes meet.",
        forms: &["origin direction shape [method=]", "first second"],
        parameters: parameters!["origin" "o" "from" "e": POINT, "where the ray starts"; "direction" "d" "dir": DIRECTION, "its direction, which is not normalised"; "shape": Kind::Any(Use::Surface), "a plane, sphere, triangle, box or surface"; "method": METHODS, "for a sphere or a triangle"; "first": Kind::Any(Use::Surface), "a line(…) or a plane(…)"; "second": Kind::Any(Use::Surface), "another"],
        example: "hit (0,0,0) (0,0,-1) sphere((0,3,-9), 5)",
        body: |call| if call.args.has("first") { super::measures::meeting(call) } else { hit(call) },
        slips: HITTING,
    },
    Function {
        names: &["sphere"],
        topic: Topic::Rays,
        summary: "A sphere, for `hit`; with a 2D centre, a circle.",
        forms: &["center radius"],
        parameters: parameters!["center" "centre" "c": POINT, "its centre"; "radius" "r": Kind::Scalar, "its radius"],
        example: "sphere((0,0,-5), 2)",
        body: |call| {
            let radius: &Num = call.args.get("radius")?;
            if radius.is_zero() || radius.is_known_negative() {
                refuse!("radius": "a sphere's radius must be positive", "try sphere((0,0,-5), 2)");
            }
            shape(call, RecordRole::Sphere, &["center", "radius"])
        },
        slips: &[],
    },
    Function {
        names: &["triangle"],
        topic: Topic::Rays,
        summary: "A triangle, for `hit`.",
        forms: &["a b c"],
        parameters: parameters!["a": POINT3, "the first corner"; "b": POINT3, "the second"; "c": POINT3, "the third"],
        example: "triangle((1,0,0), (0,1,0), (0,0,1))",
        body: |call| shape(call, RecordRole::Triangle, &["a", "b", "c"]),
        slips: &[],
    },
    Function {
        names: &["box", "aabb"],
        topic: Topic::Rays,
        summary: "A box with its faces along the axes, for `hit`.",
        forms: &["min max"],
        parameters: parameters!["min": POINT, "one corner"; "max": POINT, "the opposite one"],
        example: "box((0,0,0), (2,3,4))",
        body: |call| {
            require_same_length(call.args.get("min")?, call.args.get("max")?)?;
            shape(call, RecordRole::Box, &["min", "max"])
        },
        slips: &[],
    },
    Function {
        names: &["surface", "quadric"],
        topic: Topic::Rays,
        summary: "A surface of degree at most two, for `hit`.",
        forms: &["equation"],
        parameters: parameters!["equation": Kind::Locus, "in x, y and z"],
        example: "surface(x^2 + y^2 = 4)",
        body: |call| {
            let left: &Num = call.args.get("equation")?;
            rays::require_quadric(left)?;
            Ok(Value::record(RecordRole::Surface, [("f", left.clone().into())]))
        },
        slips: &[],
    },
    Function {
        names: &["eyeray"],
        topic: Topic::Rays,
        summary: "A record: the origin and unit direction of the ray through a place in the window, by the registers.",
        forms: &["p [view=] [proj=] [viewport=]"],
        parameters: parameters!["p" "pixel": POINT2, "window coordinates"; "view": Kind::Matrix4, "in place of M_cam"; "proj": Kind::Matrix4, "in place of the last projection"; "viewport": Kind::Matrix4, "in place of M_vp"],
        example: "persp 90 1 1 9;\nviewport 100 100;\neyeray (75,50)",
        body: |call| {
            let [origin, direction] = super::from_registers(call, false)?.eye_ray(call.args.get("p")?, call.work)?;
            call.work.assume(|| match call.convention.pixels_text() {
                "centers" => "these are window coordinates, in which a pixel's centre is at whole numbers",
                _ => "these are window coordinates, in which the centre of pixel (i, j) is (i + 1/2, j + 1/2)",
            });
            Ok(Value::record(RecordRole::Plain, [("origin", origin.into()), ("direction", heading(direction))]))
        },
        slips: &[],
    },
];

fn heading(vector: Vector) -> Value {
    Value::Vector(vector, VectorRole::Heading)
}

fn flat(call: &mut Call, dimension: usize) -> Result<Value> {
    let Call { args, work, .. } = call;
    let coefficients = match args.optional::<Value>("equation") {
        Some(Value::Vector(given, _)) if given.len() == dimension + 1 => given.clone(),
        Some(_) => planes::from_equation(args.get("equation")?, dimension, work)?,
        None if args.has("normal") => planes::from_normal(args.get("normal")?, args.get("through")?, work)?,
        None if dimension == 2 => planes::line_through(args.get("p")?, args.get("q")?, work)?,
        None => planes::plane_through([args.get("a")?, args.get("b")?, args.get("c")?], work)?,
    };
    Ok(Value::Vector(coefficients, VectorRole::Coefficients))
}

fn distance(call: &mut Call) -> Result<Value> {
    let is_flat = |name| matches!(call.args.optional(name), Some(Value::Vector(_, VectorRole::Coefficients)));
    let by_the_unit_normal = call.args.method() == "unit";
    let names = if is_flat("p") { ["to", "p"] } else { ["p", "to"] };
    let (point, other): (&Vector, &Vector) = (call.args.get(names[0])?, call.args.get(names[1])?);
    match (is_flat(names[0]), is_flat(names[1])) {
        (false, false) => {
            let has_a_w = |name: &&str| matches!(call.args.optional(name), Some(Value::Vector(vector, VectorRole::Homogeneous(_))) if !linear::split_w(vector).1.is_one());
            if names.iter().any(has_a_w) {
                call.work.warn(|| "a point has a w that is not 1, which was counted as a coordinate. To divide by it first, put the point in cartesian(…)");
            }
            require_same_length(point, other).map(|()| planes::distance_between(point, other, call.work).into())
        }
        (false, true) if other.len() == point.len() + 1 => {
            Ok(planes::distance_to(point, other, by_the_unit_normal, call.work)?.into())
        }
        (true, true) if other.len() == point.len() => Ok(planes::distance_across(other, point, call.work)?.into()),
        _ => refuse!(
            "a distance is from a 2D point to a line, or from a 3D point to a plane",
            "give one point, with as many coordinates as that needs"
        ),
    }
}

fn undivided_distance(call: &mut Call, right: &Value, _: usize) -> Option<Value> {
    let Value::Vector(flat, VectorRole::Coefficients) = call.args.optional("to")? else { return None };
    Some((right.as_scalar()? * linear::length(&head(flat, flat.len() - 1))).into())
}

const MIRRORING: &[Slip] = &[Slip::in_result(Mistake::NotNormalized, |call, _, _| {
    let (v, n): (&Vector, &Vector) = (call.args.optional("v")?, call.args.optional("n")?);
    Some(heading(v - linear::times(n, &(v.dot(n) * 2))))
})];

const HITTING: &[Slip] = &[Slip::in_result(Mistake::NotNormalized, |call, _, _| {
    let unit = linear::unit(call.args.optional("direction")?, "").ok()?;
    let found = rays::hit(
        call.args.optional("origin")?,
        &unit,
        &as_shape(call.args.optional("shape")?)?.ok()?,
        Route::Usual,
        &mut Work::unseen(),
    );
    Some(as_record(found.ok()?))
})
.saying("Your t is a distance, as for a unit direction. Here t counts lengths of the direction as it was given.")];

fn shape(call: &Call, role: RecordRole, names: &[&str]) -> Result<Value> {
    let fields = names.iter().map(|name| Ok((*name, call.args.get::<Value>(name)?.clone())));
    Ok(Value::record(role, fields.collect::<Result<Vec<_>>>()?))
}

pub(super) fn as_shape(value: &Value) -> Option<Result<Shape>> {
    let record = match value {
        Value::Vector(plane, role)
            if (plane.len() == 4 && !matches!(role, VectorRole::Homogeneous(_)))
                || *role == VectorRole::Coefficients =>
        {
            return Some(Ok(Shape::Plane(plane.clone())));
        }
        Value::Record(record) => record,
        _ => return None,
    };
    let point = |at: usize| Vector::of(&record.fields[at].1).cloned();
    let number = |at: usize| record.fields[at].1.as_scalar().cloned();
    Some(Ok(match record.role {
        RecordRole::Sphere => Shape::Sphere { centre: point(0)?, radius: number(1)? },
        RecordRole::Triangle => Shape::Triangle([point(0)?, point(1)?, point(2)?]),
        RecordRole::Box => {
            return Some(Rectangle::spanning(&point(0)?, &point(1)?).map(Shape::Box));
        }
        RecordRole::Surface => Shape::Surface(number(0)?),
        _ => return None,
    }))
}

fn as_record(found: Option<rays::Hit>) -> Value {
    let mut fields = vec![("hit", found.is_some().into())];
    if let Some(rays::Hit { t, point, normal, barycentric }) = found {
        fields.extend([("t", t.into()), ("point", point.into())]);
        fields.extend(normal.map(|normal| ("normal", Value::Vector(normal, VectorRole::Facing))));
        fields.extend(barycentric.map(|weights| ("barycentric", Value::plain_vector(weights))));
    }
    Value::record(RecordRole::Outcome, fields)
}

fn hit(call: &mut Call) -> Result<Value> {
    let (origin, direction): (&Vector, &Vector) = (call.args.get("origin")?, call.args.get("direction")?);
    require_same_length(origin, direction)?;
    let shape = as_shape(call.args.get("shape")?)
        .ok_or_else(|| call.args.unsuitable("shape", "a plane, sphere, triangle, box or surface"))??;
    let dimension = match &shape {
        Shape::Plane(plane) => plane.len() - 1,
        Shape::Sphere { centre, .. } => centre.len(),
        Shape::Box(corners) => corners.min.len(),
        Shape::Triangle(_) | Shape::Surface(_) => 3,
    };
    if dimension != origin.len() {
        refuse!("shape": format!("the ray is {}D but the shape is {dimension}D", origin.len()), "give them the same number of coordinates");
    }
    let route = match call.args.method() {
        "half" => Route::HalfB,
        "geometric" => Route::Geometric,
        "moller" => Route::MollerTrumbore,
        "cramer" => Route::Cramer,
        _ => Route::Usual,
    };
    Ok(as_record(rays::hit(origin, direction, &shape, route, call.work)?))
}
