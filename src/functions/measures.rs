//! Measuring vectors, triangles and matrices, and testing whether shapes meet.

use super::rays::as_shape;
use super::{Function, Topic};
use crate::error::{Result, refuse};
use crate::eval::call::Call;
use crate::eval::parameter::{self, ANY, DIRECTION, DIRECTION3, Kind, POINT, parameters};
use crate::eval::role::{MatrixRole, RecordRole, VectorRole};
use crate::eval::slip::Slip;
use crate::eval::sorts::Use;
use crate::eval::{Mistake, Value};
use crate::geometry::measures::{self, Sight};
use crate::geometry::rays::Shape;
use crate::geometry::{Matrix, Vector, linear, meeting, orthonormal};

/// Every pair of edges is tested for a crossing.
const MOST_CORNERS: usize = 100;

pub const FUNCTIONS: &[Function] = &[
    Function {
        names: &["proj"],
        topic: Topic::Algebra,
        summary: "The part of u that lies along another vector, or in a plane; the rest is work.perpendicular.",
        forms: &["u onto"],
        parameters: parameters!["u" "a": DIRECTION, "the vector to project"; "onto" "v" "b": Kind::Vector(Use::Surface, 2, 4), "a vector of any length, a line or a plane"],
        example: "proj (3,-3,5) onto=(1,2,2)",
        body: |call| {
            let along = match call.args.get::<Value>("onto")?.as_flat() {
                Some(flat) => {
                    call.work
                        .assume(|| "u is taken as a vector; for the foot of a point, type `project p along=n onto=…`");
                    measures::projection_across(call.args.get("u")?, &linear::split_w(flat).0, call.work)?
                }
                None => measures::projection(call.args.get("u")?, call.args.get("onto")?, call.work)?,
            };
            Ok(Value::Vector(along, free(call)))
        },
        slips: &[
            Slip::in_arguments(Mistake::Order, |call, _| call.args.swap("u", "onto"))
                .saying("You projected the other way round. The result lies along onto=."),
            Slip::in_result(Mistake::NotNormalized, |call, along, way| {
                let length = linear::length(call.args.optional("onto")?).powi(way as i64 + 1);
                Some(Value::plain_vector(linear::times(along.as_vector()?.0, &length)))
            })
            .in_ways(2)
            .saying("Divide by v·v, the square of the length: once for the dot product, and once to make v unit."),
        ],
    },
    Function {
        names: &["skew", "crossmatrix"],
        topic: Topic::Algebra,
        summary: "The cross-product matrix: the 3×3 J with J·p = v×p.",
        forms: &["v"],
        parameters: parameters!["v": DIRECTION3, "the vector"],
        example: "skew (1,2,3)",
        body: |call| Ok(Value::Matrix(measures::skew(call.args.get("v")?, call.work), MatrixRole::Plain)),
        slips: &[Slip::in_arguments(Mistake::Order, |call, _| call.args.change("v", |v: &Vector| -v))
            .saying("That is the matrix of p×v. For v×p every sign is the other way.")],
    },
    Function {
        names: &["projective"],
        topic: Topic::Algebra,
        summary: "A vector or a matrix that stands for all its non-zero multiples, as `check A ≡ B` takes A.",
        forms: &["X"],
        parameters: parameters!["X": ANY, "homogeneous coordinates, or a matrix on them"],
        example: "projective (2,4,6,2)",
        body: |call| match call.args.get("X")? {
            flat @ Value::Vector(_, VectorRole::Coefficients | VectorRole::Homogeneous(_)) => Ok(flat.clone()),
            Value::Vector(entries, _) if (2..=4).contains(&entries.len()) => {
                Ok(Value::Vector(entries.clone(), VectorRole::HOMOGENEOUS))
            }
            Value::Matrix(entries, _) => Ok(Value::Matrix(entries.clone(), MatrixRole::Projective)),
            _ => Err(call.args.unsuitable("X", "a homogeneous vector or a matrix")),
        },
        slips: &[],
    },
    Function {
        names: &["isrotation"],
        topic: Topic::Rotations,
        summary: "Whether a matrix is a rotation, and if not, which test fails.",
        forms: &["M"],
        parameters: parameters!["M" "R": Kind::Matrix, "a 2×2, a 3×3 or a 4×4"],
        example: "isrotation [0 1 0; 1 0 0; 0 0 1]",
        body: |call| {
            let matrix: &Matrix = call.args.get("M")?;
            if !(2..=4).contains(&matrix.nrows()) {
                return Err(call.args.unsuitable("M", "a 2×2, a 3×3 or a 4×4"));
            }
            Ok(orthonormal::is_rotation(matrix, rounding_slack(matrix), call.work)?.into())
        },
        slips: &[],
    },
    Function {
        names: &["area"],
        topic: Topic::Clipping,
        summary: "The area of a triangle or a flat polygon, in 2D or 3D.",
        forms: &["a b c", "polygon"],
        parameters: parameters!["a": POINT, "the first corner"; "b": POINT, "the second"; "c": POINT, "the third"; "polygon" "points": Kind::List(Use::Position), "the corners in order, or a triangle(…)"],
        example: "area (0,0,0) (2,0,0) (0,3,4)",
        body: |call| Ok(measures::area(&corners(call, "polygon")?, call.work)?.into()),
        slips: &[Slip::in_result(Mistake::Formula, |_, area, _| Some((area.as_scalar()? * 2).into()))
            .saying("The half is missing. A cross product gives the parallelogram, which is twice the triangle.")],
    },
    Function {
        names: &["overlap", "collide"],
        topic: Topic::Rays,
        summary: "Whether two spheres or boxes meet; touching counts.",
        forms: &["a b"],
        parameters: parameters!["a": ANY, "a sphere(…) or a box(…)"; "b": ANY, "another"],
        example: "overlap sphere((0,0), 2) sphere((4,3), 2)",
        body: |call| Ok(meeting::overlap(&solid(call, "a")?, &solid(call, "b")?, call.work)?.into()),
        slips: &[],
    },
];

/// A part of a direction is a direction.
fn free(call: &Call) -> VectorRole {
    let is_a_direction = call.args.values_of(&["u", "onto"]).any(|given| given.vector_role().is_a_direction());
    if is_a_direction { VectorRole::Heading } else { VectorRole::Free }
}

/// How far a product of columns may be out, if the entries are decimals of two to six places.
fn rounding_slack(matrix: &Matrix) -> f64 {
    let has_places = |places: &i32| matrix.iter().all(|entry| (entry * 10_i32.pow(*places as u32)).to_i64().is_some());
    (0..=6).find(has_places).filter(|places| *places > 1).map_or(1e-9, |places| 2.0 * 10_f64.powi(-places))
}

fn solid(call: &Call, name: &'static str) -> Result<Shape> {
    as_shape(call.args.get(name)?).ok_or_else(|| call.args.unsuitable(name, "two spheres or boxes"))?
}

/// Three or more, given as a, b and c, or whole under this name.
fn corners(call: &Call, whole: &'static str) -> Result<Vec<Vector>> {
    let listed = match call.args.optional::<Value>(whole) {
        None => Value::list([call.args.get::<Value>("a")?, call.args.get("b")?, call.args.get("c")?].map(Value::clone)),
        Some(Value::Record(record)) if record.role == RecordRole::Triangle => {
            Value::list(record.fields.iter().map(|field| field.1.clone()))
        }
        Some(other) => other.clone(),
    };
    match parameter::points(&listed) {
        Some(points) if (3..=MOST_CORNERS).contains(&points.len()) && matches!(points[0].len(), 2 | 3) => Ok(points),
        _ => refuse!(
            format!("this needs 3 to {MOST_CORNERS} corners, all 2D or all 3D"),
            format!("as in `{} (0,0,0) (2,0,0) (0,3,4)`", call.args.function.name())
        ),
    }
}

pub(super) fn normal_of_a_triangle(call: &mut Call) -> Result<Value> {
    if matches!(call.args.optional("triangle"), Some(Value::Scalar(..) | Value::Vector(..))) {
        return Err(call.args.unsuitable("triangle", "a vector of 2 or 3 entries, a line, a plane or a triangle"));
    }
    let [a, b, c] = &corners(call, "triangle")?[..] else {
        refuse!("triangle": "a triangle has three corners", "for a flat polygon, give its first three")
    };
    Ok(Value::Vector(measures::unit_normal([a, b, c], call.work)?, VectorRole::UnitNormal))
}

pub(super) const OF_A_TRIANGLE: &[Slip] = &[Slip::in_result(Mistake::Order, |call, normal, _| {
    (call.args.has("triangle") || call.args.has("a")).then(|| normal.map_numbers(&|entry| -entry))
})
.saying("Your normal points the other way. It is (b-a)×(c-a), in that order.")];

pub(super) fn facing_by_its_normal(call: &mut Call) -> Result<Value> {
    let (args, normal) = (&call.args, call.args.get::<Vector>("normal")?);
    let origin = Vector::zeros(normal.len());
    let sight = if args.has("view") {
        Sight::Gaze(args.get("view")?)
    } else if args.has("p") {
        if !args.has("eye") {
            call.work.note(|| "eye not given: it is at the origin");
        }
        Sight::From { eye: args.optional("eye").unwrap_or(&origin), point: args.get("p")? }
    } else {
        Sight::Towards(args.optional("V").ok_or_else(|| args.missing("view"))?)
    };
    Ok(measures::facing(normal, &sight, call.work)?.into())
}

/// Where two lines or two planes meet.
pub(super) fn meeting(call: &mut Call) -> Result<Value> {
    let (first, second): (&Value, &Value) = (call.args.get("first")?, call.args.get("second")?);
    match first.as_flat().zip(second.as_flat()) {
        Some((first, second)) if first.len() == 3 && second.len() == 3 => {
            Ok(meeting::of_lines(first, second, call.work)?.into())
        }
        Some((first, second)) if first.len() == second.len() => {
            let [point, along] = meeting::of_planes(first, second, call.work)?;
            Ok(Value::record(
                RecordRole::Plain,
                [("point", point.into()), ("direction", Value::Vector(along, VectorRole::Heading))],
            ))
        }
        _ if [first, second].iter().all(|shape| matches!(shape, Value::Record(_))) => {
            refuse!("two solids meet in more than a point", "for whether they meet, type overlap(A, B)")
        }
        _ => refuse!(
            "two arguments must be two lines or two planes",
            "type `intersect line((0,0),(1,1)) line(x+y=2)`; a ray is an origin and a direction, as in `hit (0,0,0) (0,0,-1) sphere((0,3,-9), 5)`"
        ),
    }
}
