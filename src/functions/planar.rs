//! Projections onto a plane.

use super::{Function, Topic};
use crate::error::{Result, refuse};
use crate::eval::call::Call;
use crate::eval::parameter::{DIRECTION, DIRECTION3, Kind, POINT, Parameter, parameters};
use crate::eval::role::{MatrixRole, VectorRole};
use crate::eval::sorts::Use;
use crate::eval::{Value, acting};
use crate::geometry::linear::{has_perspective, head, matrix, with_w};
use crate::geometry::transform::flatten;
use crate::geometry::viewing::planar;
use crate::geometry::{Matrix, Vector};
use crate::number::Num;
use crate::working::Step;

const RECEDING: &[Parameter] = parameters!["angle" "alpha": Kind::Angle, "the angle that z is drawn at"];

pub const FUNCTIONS: &[Function] = &[
    Function {
        names: &["pinhole"],
        topic: Topic::Viewing,
        summary: "The projection from the origin onto the plane z = d.",
        forms: &["d"],
        parameters: parameters!["d": Kind::Scalar, "the z of the image plane"],
        example: "apply pinhole(-1) to (4,6,-2)",
        body: |call| Ok(Value::projection(planar::pinhole(call.args.get("d")?, call.work)?, false)),
        slips: &[],
    },
    Function {
        names: &["flatten", "Mort"],
        topic: Topic::Viewing,
        summary: "The orthographic projection onto z = 0.",
        forms: &[""],
        parameters: &[],
        example: "flatten()",
        body: |call| {
            call.work.step(|| Step::new("Orthographic projection onto z = 0: keep x and y, and drop z"));
            Ok(flatten().into())
        },
        slips: &[],
    },
    Function {
        names: &["project"],
        topic: Topic::Viewing,
        summary: "The projection onto any plane, or in 2D any line, from a point or along a direction. With p, its image.",
        forms: &["from onto", "along= onto", "p from= onto=", "p along= onto="],
        parameters: parameters![
            "from": POINT, "the centre of projection"; "along": DIRECTION, "the direction of projection";
            "onto": Kind::Vector(Use::Equation, 3, 4), "a plane(…) or a line(…), or its coefficients"; "p": Kind::Vector(Use::PointOrDirection, 2, 3), "a point to project"
        ],
        example: "project from=(0,0,4) onto=plane(z=0)",
        body: project,
        slips: &[],
    },
    Function {
        names: &["oblique"],
        topic: Topic::Viewing,
        summary: "An oblique parallel projection onto z = 0.",
        forms: &["scale angle"],
        parameters: parameters!["scale" "k" "l": Kind::Scalar, "the drawn length of a unit of z"; "angle" "alpha" "a": Kind::Angle, "the angle that z is drawn at"],
        example: "oblique 3/4 30",
        body: |call| Ok(planar::oblique(call.args.get("scale")?, call.args.get("angle")?, call.work).into()),
        slips: &[],
    },
    Function {
        names: &["cavalier"],
        topic: Topic::Viewing,
        summary: "The oblique projection that draws z at full length.",
        forms: &["angle"],
        parameters: RECEDING,
        example: "cavalier 45",
        body: |call| Ok(planar::oblique(&1.into(), call.args.get("angle")?, call.work).into()),
        slips: &[],
    },
    Function {
        names: &["cabinet"],
        topic: Topic::Viewing,
        summary: "The oblique projection that draws z at half length.",
        forms: &["angle"],
        parameters: RECEDING,
        example: "cabinet 30",
        body: |call| Ok(planar::oblique(&Num::ratio(1, 2), call.args.get("angle")?, call.work).into()),
        slips: &[],
    },
    Function {
        names: &["axonometric"],
        topic: Topic::Viewing,
        summary: "flatten·Rx(x)·Ry(y), with its kind and its three foreshortening factors.",
        forms: &["x y"],
        parameters: parameters!["x": Kind::Angle, "the turn about x"; "y": Kind::Angle, "the turn about y, which comes first"],
        example: "axonometric 30 45",
        body: |call| Ok(planar::axonometric(call.args.get("x")?, call.args.get("y")?, call.work).into()),
        slips: &[],
    },
    Function {
        names: &["isometric"],
        topic: Topic::Viewing,
        summary: "The axonometric projection that shortens all three axes alike.",
        forms: &[""],
        parameters: &[],
        example: "isometric()",
        body: |call| Ok(planar::isometric(call.work)?.into()),
        slips: &[],
    },
    Function {
        names: &["vanishing"],
        topic: Topic::Viewing,
        summary: "The vanishing point of a direction in eye space, or the list of a projection's principal vanishing points.",
        forms: &["direction [n]", "M [n]"],
        parameters: parameters!["direction" "d": DIRECTION3, "the direction of the lines"; "n" "near": Kind::Scalar, "the image plane; one unit away by default"; "M": Kind::Matrix4, "a projection times a view, or with n a view alone"],
        example: "vanishing (1,0,-4) n=2",
        body: vanishing,
        slips: &[],
    },
];

fn project(call: &mut Call) -> Result<Value> {
    let centre = match call.args.optional("along") {
        Some(direction) => with_w(direction, 0),
        None => with_w(call.args.get("from")?, 1),
    };
    let plane: &Vector = call.args.get("onto")?;
    let matrix = planar::project(&centre, plane, call.work)?;
    // On the plane itself w is -(p·v).
    let role = MatrixRole::Projection { negates_w: (-plane.dot(&centre)).is_known_negative() };
    match call.args.optional("p") {
        Some(point) => {
            acting::apply(&[acting::Named { name: "M", matrix: &matrix, role }], point, call.convention, call.work)
        }
        None => Ok(Value::Matrix(matrix, role)),
    }
}

fn vanishing(call: &mut Call) -> Result<Value> {
    call.consult_convention();
    let convention = call.convention;
    let whole = call.args.optional::<Matrix>("M");
    let distance = whole
        .is_none_or(|matrix| !has_perspective(matrix))
        .then(|| call.args.optional::<Num>("n"))
        .flatten()
        .map(|n| n * convention.plane_sign());
    match &distance {
        Some(distance) if distance.is_zero() => {
            refuse!("n": "n is zero, so the image plane passes through the eye (degenerate)", "leave n out for a plane one unit away")
        }
        Some(distance) if distance.is_known_negative() => call.work.note(|| {
            format!(
                "under {} this n puts the image plane behind the eye, so the picture is upside down",
                convention.name()
            )
        }),
        None if whole.is_none() => call.work.assume(|| "n not given: the image plane is one unit in front of the eye"),
        _ => {}
    }
    let Some(whole) = whole else {
        let distance = distance.unwrap_or(1.into());
        let point = planar::vanishing_point(convention, call.args.get("direction")?, &distance, call.work)?;
        return Ok(Value::Vector(point, VectorRole::Vanishing(distance * convention.look())));
    };
    let seen = distance.map_or_else(
        || whole.clone(),
        |distance| {
            matrix![&distance, 0, 0, 0; 0, &distance, 0, 0; 0, 0, &distance, 0; 0, 0, convention.look(), 0] * whole
        },
    );
    let points = planar::principal_vanishing_points(&seen, call.work);
    Ok(Value::list(points.iter().map(|point| Value::Vector(head(point, 2), VectorRole::Vanishing(point[2].clone())))))
}
