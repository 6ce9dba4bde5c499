//! Modelling transforms, and reading them.

use super::algebra::components;
use super::{Function, Topic};
use crate::error::{Result, refuse};
use crate::eval::Mistake;
use crate::eval::call::Call;
use crate::eval::parameter::{DIRECTION, DIRECTION3, Kind, POINT, POINT3, Parameter, method, parameters};
use crate::eval::role::{MatrixRole, RecordRole, VectorRole};
use crate::eval::slip::Slip;
use crate::eval::sorts::Use;
use crate::eval::value::Value;
use crate::geometry::apply::Motion;
use crate::geometry::linear::{embedded, has_perspective};
use crate::geometry::rotation::axis_angle::{self, Derivation, Turn};
use crate::geometry::transform::{self, Shear};
use crate::geometry::{Axis, Matrix, Quaternion, Vector, analysis, fit, inverse::inverse, linear, planes};
use crate::number::{Angle, Num};
use crate::working::{Term, Work};

const ANGLE: &[Parameter] = parameters!["angle" "theta": Kind::Angle, "counter-clockwise, seen from the axis's tip"; "about": POINT, "a point that stays fixed"];
const SQUARE: &[Parameter] = parameters!["M": Kind::Matrix, "the transform"];

const fn about_an_axis(
    names: &'static [&'static str],
    summary: &'static str,
    example: &'static str,
    body: fn(&mut Call) -> Result<Value>,
) -> Function {
    Function {
        names,
        topic: Topic::Transforms,
        summary,
        forms: &["angle [about=]"],
        parameters: ANGLE,
        example,
        body,
        slips: ABOUT_A_PIVOT,
    }
}

const ROTATIONS: Kind = Kind::Method(&[
    method(&["rodrigues"], "Rodrigues' formula, with the cross product as a matrix"),
    method(&["align"], "turn the axis onto z, rotate there, and turn back"),
    method(&["quat"], "through its quaternion"),
    method(&["vector"], "Rodrigues' formula on vectors; in `apply`, on the point itself"),
]);
const REFLECTIONS: Kind = Kind::Method(&[
    method(&["normal", "householder"], "I - 2·n·nᵀ/(n·n)"),
    method(&["align"], "move the mirror to the origin, turn it onto an axis, flip, and undo both"),
]);

pub const FUNCTIONS: &[Function] = &[
    Function {
        names: &["translate", "T", "trans"],
        topic: Topic::Transforms,
        summary: "A translation: 3×3 in 2D, 4×4 in 3D.",
        forms: &["x y [z]", "v"],
        parameters: parameters![
            "x" "tx" "dx": Kind::Scalar, "the shift along x"; "y" "ty" "dy": Kind::Scalar, "the shift along y"; "z" "tz" "dz": Kind::Scalar, "the shift along z";
            "v": DIRECTION, "the shift as a vector"
        ],
        example: "translate 1 -2 3",
        body: |call| Ok(transform::translate(&components(call)?, call.work).value.into()),
        slips: &[],
    },
    Function {
        names: &["scale", "S"],
        topic: Topic::Transforms,
        summary: "A scale along each axis, about the origin or a given point. With one factor it takes its size from its neighbour.",
        forms: &["x y [z] [about=]", "v [about=]", "factor [about=]"],
        parameters: parameters![
            "x" "sx": Kind::Scalar, "the factor along x"; "y" "sy": Kind::Scalar, "the factor along y"; "z" "sz": Kind::Scalar, "the factor along z";
            "v": Kind::Vector(Use::Amounts, 2, 3), "the factors as a vector"; "factor": Kind::Scalar, "the same factor along every axis";
            "about": POINT, "the fixed point"
        ],
        example: "scale 2 2 about=(1,1)",
        body: scale,
        slips: ABOUT_A_PIVOT,
    },
    about_an_axis(&["rotx", "Rx", "rotatex"], "The 4×4 rotation about the x axis.", "rotx 30", |call| {
        about_axis(call, Axis::X)
    }),
    about_an_axis(&["roty", "Ry", "rotatey"], "The 4×4 rotation about the y axis.", "roty 45", |call| {
        about_axis(call, Axis::Y)
    }),
    about_an_axis(&["rotz", "Rz", "rotatez"], "The 4×4 rotation about the z axis.", "rotz pi/3", |call| {
        about_axis(call, Axis::Z)
    }),
    Function {
        names: &["rotate", "R"],
        topic: Topic::Transforms,
        summary: "A rotation: in 2D without an axis, in 3D about any axis, which is normalised.",
        forms: &["angle [axis] [about=] [method=]", "angle x y z [about=] [method=]", "angle from= to= [method=]"],
        parameters: parameters![
            "angle" "theta": Kind::Angle, "counter-clockwise, seen from the axis's tip"; "axis": DIRECTION3, "the axis"; "about": POINT, "a point that stays fixed";
            "method": ROTATIONS, "the derivation to show";
            "x": Kind::Scalar, "the axis's x"; "y": Kind::Scalar, "the axis's y"; "z": Kind::Scalar, "the axis's z";
            "from": POINT3, "a point on the axis"; "to": POINT3, "a second point, which is the axis's tip"
        ],
        example: "rotate 120 (1,1,1)",
        body: rotate,
        slips: &[PIVOT_FORGOTTEN, PIVOT_HALF_DONE, PIVOT_REVERSED, AXIS_AS_GIVEN],
    },
    Function {
        names: &["shear"],
        topic: Topic::Transforms,
        summary: "A shear. In 2D, x= adds a multiple of y to x. In 3D, xz= adds a multiple of z to x, and so on.",
        forms: &["[x] [y] [about=]", "[xy=] [xz=] [yx=] [yz=] [zx=] [zy=] [about=]"],
        parameters: parameters![
            "x": Kind::Scalar, "x gains this times y (2D)"; "y": Kind::Scalar, "y gains this times x (2D)";
            "xy": Kind::Scalar, "x gains this times y"; "xz" "shx": Kind::Scalar, "x gains this times z"; "yx": Kind::Scalar, "y gains this times x";
            "yz" "shy": Kind::Scalar, "y gains this times z"; "zx": Kind::Scalar, "z gains this times x"; "zy": Kind::Scalar, "z gains this times y";
            "about": POINT, "a point that stays fixed"
        ],
        example: "shear xz=2",
        body: shear,
        slips: ABOUT_A_PIVOT,
    },
    Function {
        names: &["reflect"],
        topic: Topic::Transforms,
        summary: "The reflection in a line (2D) or a plane (3D).",
        forms: &["normal [through] [method=]", "equation [method=]"],
        parameters: parameters!["normal" "n": Kind::Vector(Use::Surface, 2, 3), "at right angles to the mirror"; "through" "about": POINT, "a point on the mirror"; "equation": Kind::Locus, "the mirror, as in y = 2x + 1"; "method": REFLECTIONS, "the derivation to show"],
        example: "reflect normal=(1,-1) through=(0,2)",
        body: reflect,
        slips: ABOUT_A_PIVOT,
    },
    Function {
        names: &["frame"],
        topic: Topic::Transforms,
        summary: "The matrix from a frame's coordinates to the world's.",
        forms: &["origin x y [z]"],
        parameters: parameters!["origin" "o": POINT, "the frame's origin"; "x" "u" "i": DIRECTION, "its first axis"; "y" "v" "j": DIRECTION, "its second axis"; "z" "w" "k": DIRECTION3, "its third axis"],
        example: "frame origin=(1,1) x=(2,0) y=(1,1)",
        body: |call| {
            let axes: Vec<&Vector> =
                [call.args.get("x")?, call.args.get("y")?].into_iter().chain(call.args.optional("z")).collect();
            Ok(transform::frame(call.args.get("origin")?, &axes, call.work)?.into())
        },
        slips: &[],
    },
    Function {
        names: &["wrt"],
        topic: Topic::Transforms,
        summary: "The transform M done with respect to the frame A: A·M·A⁻¹.",
        forms: &["M A"],
        parameters: parameters!["M": Kind::Matrix, "the transform"; "A": Kind::Matrix, "the frame"],
        example: "wrt rotz(90) translate(1,0,0)",
        body: |call| {
            let roles = ["M", "A"].map(|name| call.args.optional(name).map_or(MatrixRole::Plain, Value::matrix_role));
            let matrix = transform::with_respect_to(call.args.get("M")?, call.args.get("A")?, call.work)?;
            Ok(Value::Matrix(matrix, MatrixRole::of_product(roles).of_inverse()))
        },
        slips: IN_A_FRAME,
    },
    Function {
        names: &["normalmatrix"],
        topic: Topic::Transforms,
        summary: "The 3×3 inverse transpose, which moves normals.",
        forms: &["M"],
        parameters: parameters!["M": Kind::Homogeneous, "the transform"],
        example: "normalmatrix scale(2,1,1)*rotz(90)",
        body: |call| {
            let matrix: &Matrix = call.args.get("M")?;
            if matrix.nrows() == 4 && has_perspective(matrix) {
                call.work.note(|| "the matrix has perspective, which its upper left 3×3 leaves out");
            }
            Ok(Value::Matrix(
                transform::normal_matrix(&transform::acting_on(matrix, 3), call.work)?.value,
                MatrixRole::ForNormals,
            ))
        },
        slips: &[Slip::in_result(Mistake::NormalMatrix, |call, _, _| {
            Some(Value::Matrix(transform::acting_on(call.args.optional("M")?, 3), MatrixRole::Plain))
        })],
    },
    Function {
        names: &["fit"],
        topic: Topic::Transforms,
        summary: "The transform that takes points to points: affine from 3 pairs in 2D or 4 in 3D, projective from one pair more.",
        forms: &["from to"],
        parameters: parameters!["from": Kind::Points, "the points, with or without their w"; "to": Kind::Points, "where they go"],
        example: "fit [(0,0),(1,0),(0,1)] [(2,3),(2,5),(1,3)]",
        body: |call| Ok(fit::fit(&call.args.points("from")?, &call.args.points("to")?, call.work)?.into()),
        slips: &[BACKWARDS],
    },
    Function {
        names: &["classify"],
        topic: Topic::Transforms,
        summary: "A record: the narrowest class, its degrees of freedom (dof), what it preserves, and whether it is mirrored.",
        forms: &["M"],
        parameters: SQUARE,
        example: "classify scale(2,2,2)*rotx(30)",
        body: |call| {
            let found = analysis::classify(&homogeneous(call)?, call.work)?;
            if found.name == "singular" {
                call.work.note(
                    || "dof counts all singular homogeneous matrices: the projective freedoms, less one for det = 0",
                );
            }
            let fields = [
                ("class", found.name.into()),
                ("dof", Num::count(found.freedoms).into()),
                ("preserves", found.preserves.into()),
                ("mirrored", found.mirrored.into()),
            ];
            Ok(Value::record(RecordRole::Plain, fields))
        },
        slips: &[],
    },
    Function {
        names: &["decompose"],
        topic: Topic::Transforms,
        summary: "A record: the translation, rotation and scale with M = T·R·S. A shear is refused.",
        forms: &["M"],
        parameters: SQUARE,
        example: "decompose translate(1,2,3)*rotz(90)*scale(2,3,4)",
        body: |call| {
            let parts = analysis::decompose(&homogeneous(call)?, call.work)?;
            let (whole, rotation, scale) = match parts.scale.iter().any(Num::is_known_negative) {
                true => (RecordRole::Mirror, MatrixRole::MirrorRotation, VectorRole::MirrorScale),
                false => (RecordRole::Plain, MatrixRole::Transform, VectorRole::Plain),
            };
            let fields = [
                ("translation", Value::plain_vector(parts.translation)),
                ("rotation", Value::Matrix(parts.rotation, rotation)),
                ("scale", Value::Vector(parts.scale, scale)),
            ];
            Ok(Value::record(whole, fields))
        },
        slips: &[],
    },
];

/// The argument M as a 3×3 or 4×4; a 2×2 is a linear map of the plane.
fn homogeneous(call: &mut Call) -> Result<Matrix> {
    let matrix: &Matrix = call.args.get("M")?;
    let is_typed = call.args.get::<Value>("M")?.matrix_role().is_an_array();
    match matrix.nrows() {
        2 => Ok(embedded(matrix)),
        3 if is_typed && analysis::turns_space(matrix) => {
            call.work.assume(|| "this 3×3 has its columns at right angles and no last row 0 0 1, so it was read as a linear map in 3D");
            Ok(embedded(matrix))
        }
        3 if is_typed
            && !has_perspective(matrix)
            && !linear::is_affine(matrix)
            && linear::is_zero(&linear::translation_part(matrix)) =>
        {
            call.work.warn(|| "this 3×3 was read as a 2D transform, whose last entry divides the rest. For a linear map in 3D, put it in mat4(…)");
            Ok(matrix.clone())
        }
        3 | 4 => Ok(matrix.clone()),
        _ => Err(call.args.unsuitable("M", "a 3×3 or 4×4 transform")),
    }
}

fn centred(call: &mut Call, matrix: Term<Matrix>, parameter: &'static str) -> Result<Value> {
    Ok(match call.args.optional(parameter) {
        Some(centre) => transform::about(&matrix, centre, call.work).map_err(|error| error.blaming(parameter))?,
        None => matrix.value,
    }
    .into())
}

fn about_axis(call: &mut Call, axis: Axis) -> Result<Value> {
    if axis == Axis::Z && call.args.optional::<Vector>("about").is_some_and(|pivot| pivot.len() == 2) {
        call.args.change("about", |pivot: &Vector| linear::with_w(pivot, 0));
    }
    let matrix = transform::rotate_about_axis(axis, call.args.get("angle")?, call.work);
    centred(call, matrix, "about")
}

fn scale(call: &mut Call) -> Result<Value> {
    let size = call.args.optional::<Vector>("about").map(Vector::len);
    let factors = match call.args.optional::<Num>("factor") {
        Some(factor) => Vector::from_element(size.unwrap_or(3), factor.clone()),
        None => components(call)?,
    };
    let matrix = transform::scale(&factors, call.work);
    if call.args.has("factor") && size.is_none() {
        if call.is_outermost {
            call.work.assume(|| "with one factor this is in 3D, unless it is used beside a 3×3 or on a 2D point");
        }
        return Ok(Value::Matrix(matrix.value, MatrixRole::UniformScale));
    }
    centred(call, matrix, "about")
}

fn rotate(call: &mut Call) -> Result<Value> {
    let axis = if call.args.has("x") {
        Some(call.args.vector_of(&["x", "y", "z"])?)
    } else if call.args.has("from") || call.args.has("to") {
        Some(call.args.get::<Vector>("to")? - call.args.get::<Vector>("from")?)
    } else {
        call.args.optional::<Vector>("axis").cloned()
    };
    let matrix = match &axis {
        None => transform::rotate_2d(call.args.get("angle")?, call.work),
        Some(axis) => {
            let derivation = match call.args.optional("method") {
                Some("align") => Derivation::Align,
                Some("quat") => Derivation::Quaternion,
                Some("vector") => Derivation::Vector,
                _ => Derivation::Rodrigues,
            };
            axis_angle::rotation(call.args.get("angle")?, axis, derivation, call.work)?
        }
    };
    let fixed_point = if call.args.has("from") { "from" } else { "about" };
    let rotation = centred(call, matrix, fixed_point)?;
    if let Some((axis, matrix)) = axis.filter(|_| call.args.method() == "vector").zip(rotation.as_matrix()) {
        let (angle, about) = (call.args.get::<Angle>("angle")?.clone(), call.args.optional(fixed_point).cloned());
        call.offer_turn(Turn { angle, axis, about, matrix: matrix.clone() });
    }
    Ok(rotation)
}

fn reflect(call: &mut Call) -> Result<Value> {
    let about_the_origin =
        if call.args.method() == "align" { transform::reflect_by_aligning } else { transform::reflect };
    let flat = match call.args.optional("equation").or(call.args.optional("normal")) {
        Some(Value::Vector(flat, VectorRole::Coefficients)) => flat.clone(),
        Some(Value::Scalar(left, _)) => {
            let has_z = left.letters().contains_key("z");
            if !has_z && call.is_outermost {
                call.work.assume(|| "with no z, this is a line in 2D; on 3D points it is the upright plane, whose 4×4 is reflect(plane(…))");
            }
            planes::from_equation(left, if has_z { 3 } else { 2 }, &mut Work::unseen())?
        }
        _ => {
            warn_of_two_vectors(call);
            let matrix = about_the_origin(call.args.get("normal")?, call.work)?;
            return centred(call, matrix, "through");
        }
    };
    let (normal, offset) = linear::split_w(&flat);
    let about_the_origin = about_the_origin(&normal, call.work)?;
    let matrix = match normal.iter().rposition(|entry| !entry.is_zero()).filter(|_| !offset.is_zero()) {
        Some(axis) => {
            let intercept =
                Vector::from_fn(normal.len(), |at, _| if at == axis { -offset / &normal[axis] } else { 0.into() });
            transform::about(&about_the_origin, &intercept, call.work)?
        }
        None => about_the_origin.value,
    };
    let lacks_z = normal.len() == 2 && call.args.optional::<Num>("equation").is_some();
    Ok(Value::Matrix(matrix, if lacks_z { MatrixRole::UprightMirror } else { MatrixRole::Transform }))
}

/// `line` takes two points, and GLSL's `reflect` a ray and a normal.
fn warn_of_two_vectors(call: &mut Call) {
    let unnamed = |name| call.args.argument(name).filter(|argument| argument.is_by_position());
    let Some((normal, point)) = unnamed("normal").zip(unnamed("through")) else { return };
    if normal.value.vector_role().motion() != Motion::Normal {
        let is_2d = normal.value.as_vector().is_some_and(|(vector, _)| vector.len() == 2);
        let (first, second) = (normal.written.of(call.text), point.written.of(call.text));
        let through_both = if is_2d {
            format!("For the mirror through both points, type reflect(line({first}, {second})). ")
        } else {
            String::new()
        };
        call.work.warn(|| format!("this was read as reflect(normal={first}, through={second}). {through_both}For a ray that bounces off a normal, type mirror({first}, {second})"));
    }
}

fn shear(call: &mut Call) -> Result<Value> {
    use Axis::*;
    let is_2d = call.args.has("x") || call.args.has("y");
    let names: &[_] = if is_2d {
        &[("x", X, Y), ("y", Y, X)]
    } else {
        &[("xy", X, Y), ("xz", X, Z), ("yx", Y, X), ("yz", Y, Z), ("zx", Z, X), ("zy", Z, Y)]
    };
    let parts: Vec<_> = names
        .iter()
        .filter_map(|&(name, of, by)| Some(Shear { name, of, by, amount: call.args.optional::<Num>(name)?.clone() }))
        .collect();
    if parts.is_empty() {
        refuse!("`shear` needs at least one amount", "try `shear x=2` in 2D, or `shear xz=2` in 3D");
    }
    let matrix = transform::shear(if is_2d { 2 } else { 3 }, &parts, call.work);
    centred(call, matrix, "about")
}

pub(super) const BACKWARDS: Slip = Slip::in_arguments(Mistake::Inverse, |call, _| call.args.swap("from", "to"));

fn pivot(call: &Call) -> Option<&'static str> {
    ["about", "through"].into_iter().find(|name| call.args.has(name))
}

const ABOUT_A_PIVOT: &[Slip] = &[PIVOT_FORGOTTEN, PIVOT_HALF_DONE, PIVOT_REVERSED];

const PIVOT_FORGOTTEN: Slip = Slip::in_arguments(Mistake::Pivot, |call, _| call.args.remove(pivot(call)?));

const PIVOT_HALF_DONE: Slip = Slip::in_result(Mistake::Pivot, |call, result, way| {
    let (turn, point): (_, &Vector) = (linear::linear_part(result.as_matrix()?), call.args.optional(pivot(call)?)?);
    Some(linear::affine(&turn, &if way == 0 { -linear::image(&turn, point) } else { point.clone() }).into())
})
.in_ways(2)
.saying("One of the two moves of the fixed point is missing. It goes to the origin first and back afterwards: T(p)·M·T(-p).");

const PIVOT_REVERSED: Slip =
    Slip::in_arguments(Mistake::Order, |call, _| call.args.change(pivot(call)?, |point: &Vector| -point)).saying(
        "The two translations are the wrong way round. The rightmost factor acts first, so it is T(p)·M·T(-p).",
    );

const AXIS_AS_GIVEN: Slip = Slip::in_result(Mistake::NotNormalized, |call, _, way| {
    let axis = call.args.optional::<Vector>("axis").cloned().or_else(|| call.args.vector_of(&["x", "y", "z"]).ok())?;
    let turn = embedded(&about_a_long_axis(&axis, call.args.optional("angle")?, way)?);
    centred(call, turn.into(), "about").ok()
})
.in_ways(WAYS_WITH_A_LONG_AXIS);

pub(super) const WAYS_WITH_A_LONG_AXIS: usize = 3;

/// A rotation from an axis that was not normalised: by either form of Rodrigues' formula, or by a quaternion that was
/// normalised only afterwards.
pub(super) fn about_a_long_axis(axis: &Vector, angle: &crate::number::Angle, way: usize) -> Option<Matrix> {
    let (j, (cos, sin)) = (axis_angle::cross_matrix(&axis.clone().into()).value, angle.cos_sin());
    Some(match way {
        0 => linear::identity(3) + &j * sin + &j * &j * (-cos + 1),
        1 => linear::identity(3) * cos.clone() + j * sin + axis * axis.transpose() * (-cos + 1),
        _ => {
            let (w, sin) = angle.half().cos_sin();
            let q = Quaternion { w, v: linear::times(axis, &sin) };
            linear::linear_part(&crate::geometry::rotation::unit_quaternion::to_matrix(&q, &mut Work::unseen()).ok()?)
        }
    })
}

const IN_A_FRAME: &[Slip] = &[
    Slip::in_arguments(Mistake::Order, |call, _| {
        let back = inverse(call.args.optional("A")?, &mut Work::unseen()).ok()?;
        call.args.change("A", |_: &Matrix| back)
    }),
    Slip::in_result(Mistake::Order, |call, _, _| call.args.optional("M").cloned()).saying(
        "You used the world's axes, and not the frame's. Go into the frame first and come back afterwards: A·M·A⁻¹.",
    ),
];
