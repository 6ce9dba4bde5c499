//! Quaternions, axis and angle, and Euler angles.

use super::{Function, Topic};
use crate::error::{Result, refuse};
use crate::eval::Mistake;
use crate::eval::call::{Call, Part};
use crate::eval::parameter::{ANY, DIRECTION3, Kind, Parameter, method, parameters};
use crate::eval::role::{ListRole, QuaternionRole, RecordRole, Turn, VectorRole};
use crate::eval::slip::Slip;
use crate::eval::sorts::Use;
use crate::eval::value::Value;
use crate::geometry::linear::{self, identity, linear_part};
use crate::geometry::rotation::axis_angle::{self, Recovery};
use crate::geometry::rotation::euler::Sequence;
use crate::geometry::rotation::matrix::as_rotation;
use crate::geometry::rotation::unit_quaternion;
use crate::geometry::{Axis, Matrix, Quaternion, Vector};
use crate::number::{Angle, AngleUnit};
use crate::working::{Meaning, Nature, Term, say};

const QUATERNION: Meaning = Meaning::new(Nature::Quaternion, "q", "the quaternion");
const CONJUGATE: Meaning =
    Meaning::new(Nature::Quaternion, "conjugate", "the quaternion with its vector part negated").as_the_result();
const ROTATION: Meaning = Meaning::new(Nature::Matrix, "R", "the rotation matrix");

const NUMBER_OR_QUATERNION: &[Parameter] = parameters!["q" "x": ANY, "a number or a quaternion"];
const DIRECTIONS: &[Parameter] =
    parameters!["u" "from": DIRECTION3, "the first direction"; "v" "to": DIRECTION3, "the second direction"];
const AXES: Kind = Kind::Word(&["fixed", "moving"]);

const RECOVERIES: Kind =
    Kind::Method(&[method(&["trace"], "from the skew part of R"), method(&["eigen"], "by solving R·u = u")]);

pub const FUNCTIONS: &[Function] = &[
    Function {
        names: &["quat", "quaternion"],
        topic: Topic::Rotations,
        summary: "A quaternion from its parts (w first), from an axis and an angle, or from a rotation matrix.",
        forms: &["w x y z", "w v", "axis angle", "angle axis", "R"],
        parameters: parameters![
            "w" "s": Kind::Scalar, "the scalar part"; "x": Kind::Scalar, "the i part"; "y": Kind::Scalar, "the j part"; "z": Kind::Scalar, "the k part";
            "v": DIRECTION3, "the vector part"; "axis": DIRECTION3, "the axis, which is normalised"; "angle" "theta": Kind::Angle, "the angle of the rotation"; "R" "M": Kind::Any(Use::Amounts), "a rotation matrix"
        ],
        example: "quat axis=(0,1,0) angle=90",
        body: quat,
        slips: OF_A_ROTATION,
    },
    Function {
        names: &["matrix"],
        topic: Topic::Rotations,
        summary: "The 4×4 rotation matrix of a quaternion.",
        forms: &["q"],
        parameters: parameters!["q": ANY, "the quaternion"],
        example: "matrix quat(1,1,1,1)",
        body: |call| match call.args.get("q")? {
            Value::Quaternion(q, _) => Ok(unit_quaternion::to_matrix(q, call.work)?.into()),
            // As NumPy and SymPy print a matrix.
            matrix @ Value::Matrix(..) => Ok(matrix.clone()),
            // As Blender does, row by row.
            rows if let Some(rows) = crate::eval::parameter::points(rows).filter(|rows| rows.len() > 1) => {
                crate::eval::literals::require_matrix_size(rows.len(), rows[0].len())?;
                let matrix = crate::geometry::linear::stacked(&rows.iter().collect::<Vec<_>>());
                Ok(Value::Matrix(matrix, crate::eval::role::MatrixRole::Plain))
            }
            _ => Err(call.args.unsuitable("q", "a quaternion")),
        },
        slips: &[AT_ITS_OWN_LENGTH],
    },
    Function {
        names: &["conj", "conjugate"],
        topic: Topic::Rotations,
        summary: "The conjugate of a quaternion.",
        forms: &["q"],
        parameters: parameters!["q": Kind::Quaternion, "the quaternion"],
        example: "conj 1+2i+3j+4k",
        body: |call| {
            call.work.heading(|| "Conjugate: negate the vector part");
            let q = call.work.given(QUATERNION, call.args.get::<Quaternion>("q")?);
            Ok(call.work.define_unshown(CONJUGATE, q.conjugate()).value.into())
        },
        slips: &[],
    },
    Function {
        names: &["exp"],
        topic: Topic::Rotations,
        summary: "The exponential of a number or a quaternion.",
        forms: &["q"],
        parameters: NUMBER_OR_QUATERNION,
        example: "exp(pi/4*k)",
        body: |call| match call.args.get("q")? {
            Value::Scalar(number, _) => Ok(number.exp().into()),
            Value::Quaternion(q, _) => Ok(q.exp(call.work).into()),
            _ => Err(call.args.unsuitable("q", "a number or a quaternion")),
        },
        slips: &[],
    },
    Function {
        names: &["log", "ln"],
        topic: Topic::Rotations,
        summary: "The natural logarithm of a number or a quaternion, or a number's to any base.",
        forms: &["q [base]"],
        parameters: parameters!["q" "x": ANY, "a number or a quaternion"; "base": Kind::Scalar, "the base; e by default"],
        example: "log(quat(axis=(0,0,1), angle=90))",
        body: |call| match call.args.get("q")? {
            Value::Scalar(number, _) if let Some(base) = call.args.optional("base") => {
                super::basics::logarithm(number, base)
            }
            Value::Scalar(number, _) if number.sign()?.is_le() => {
                refuse!("q": "zero and negative numbers have no real logarithm", "give a positive number")
            }
            Value::Scalar(number, _) => Ok(number.ln().into()),
            Value::Quaternion(q, _) => Ok(q.log(call.work)?.into()),
            _ => Err(call.args.unsuitable("q", "a number or a quaternion")),
        },
        slips: &[],
    },
    Function {
        names: &["axisangle"],
        topic: Topic::Rotations,
        summary: "A record: the unit axis and the angle, from 0° to 180°, of a rotation matrix or a quaternion.",
        forms: &["R [method=]"],
        parameters: parameters!["R" "q" "M": Kind::Any(Use::Amounts), "a rotation matrix or a quaternion"; "method": RECOVERIES, "how the axis is found"],
        example: "axisangle rotx(90)*rotz(90)",
        body: |call| {
            let recovery = if call.args.is("method", "eigen") { Recovery::Eigenvector } else { Recovery::Trace };
            let found = match call.args.get("R")? {
                Value::Quaternion(q, _) if !call.args.has("method") => axis_angle::from_quaternion(q, call.work)?,
                _ => axis_angle::from_matrix(&rotation_matrix(call)?, recovery, call.work)?,
            };

            let role = VectorRole::Axis(match found.angle.degrees() {
                size if size.is_zero() => Turn::None,
                size if *size == 180.into() => Turn::Half,
                _ => Turn::Other,
            });
            Ok(Value::record(
                RecordRole::AxisAngle,
                [("axis", Value::Vector(found.axis, role)), ("angle", found.angle.into())],
            ))
        },
        slips: &[Slip::in_result(Mistake::HalfAngle, |_, result, _| result.with_angles(&Angle::half))],
    },
    Function {
        names: &["euler", "EulerAngles"],
        topic: Topic::Rotations,
        summary: "The rotation from Euler angles: about x, y and z, or as angles= in the order applied. By default z comes first, then x, then y.",
        forms: &["x y z [order=] [axes=]", "angles= [order=] [axes=]"],
        parameters: parameters![
            "x": Kind::Angle, "the angle about x"; "y": Kind::Angle, "the angle about y"; "z": Kind::Angle, "the angle about z"; "angles": Kind::Angles, "the angles in the order applied";
            "order": Kind::Word(&[]), "the axes in the order applied; zxy by default"; "axes": AXES, "fixed by default"
        ],
        example: "euler angles=(90,90,0) order=zxz axes=moving",
        body: euler,
        slips: &[OTHER_SEQUENCE],
    },
    Function {
        names: &["toeuler"],
        topic: Topic::Rotations,
        summary: "A record: the Euler angles of a rotation in the order applied, by axis (x, y, z), the other solution, and whether it is in gimbal lock.",
        forms: &["R [order=] [axes=]"],
        parameters: parameters!["R" "q" "M": Kind::Any(Use::Amounts), "a rotation matrix or a quaternion"; "order": Kind::Word(&[]), "the axes in the order applied; zxy by default"; "axes": AXES, "fixed by default"],
        example: "toeuler euler(30,45,60)",
        body: to_euler,
        slips: &[OTHER_SEQUENCE],
    },
    Function {
        names: &["between"],
        topic: Topic::Rotations,
        summary: "The quaternion of the smallest rotation from one direction to another, as a trackball turns.",
        forms: &["u v"],
        parameters: DIRECTIONS,
        example: "between (1,0,0) (0,1,0)",
        body: |call| {
            let from: &Vector = call.args.get("u")?;
            let turn = unit_quaternion::between(from, call.args.get("v")?, call.work)?;
            let role = if turn.w.is_zero() {
                QuaternionRole::HalfTurnAcross(from.clone().into())
            } else {
                QuaternionRole::Rotation
            };
            Ok(Value::Quaternion(turn, role))
        },
        slips: &[Slip::in_arguments(Mistake::Order, |call, _| call.args.swap("u", "v"))],
    },
    Function {
        names: &["arcball"],
        topic: Topic::Rotations,
        summary: "The quaternion that turns twice as far as `between`.",
        forms: &["u v"],
        parameters: DIRECTIONS,
        example: "arcball (1,0,0) (1,1,0)",
        body: |call| {
            Ok(Value::rotation(unit_quaternion::arcball(call.args.get("u")?, call.args.get("v")?, call.work)?))
        },
        slips: &[Slip::in_arguments(Mistake::Order, |call, _| call.args.swap("u", "v"))],
    },
];

fn quat(call: &mut Call) -> Result<Value> {
    let args = &call.args;
    if args.has("axis") || args.has("angle") {
        return Ok(Value::rotation(unit_quaternion::of_rotation(args.get("axis")?, args.get("angle")?, call.work)?));
    }
    Ok(match args.optional("R") {
        Some(Value::Vector(parts, _)) if parts.len() == 4 => Quaternion::from_parts(parts).into(),
        Some(quaternion @ Value::Quaternion(..)) => quaternion.clone(),
        Some(_) => Value::rotation(unit_quaternion::from_matrix(&rotation_matrix(call)?, call.work).value),
        None if args.has("v") => {
            let w = args.number("w")?;
            if w.has_pi() || (w.is_rational() && (w.abs() - 14).sign()?.is_gt()) {
                call.work.assume(|| {
                    say!("{} is the scalar part w; for a rotation by that angle, type `quat axis=… angle=…`", w)
                });
            }
            Quaternion { w, v: args.get::<Vector>("v")?.clone() }.into()
        }
        None => Quaternion::from_parts(&args.vector_of(&["w", "x", "y", "z"])?).into(),
    })
}

/// The argument R as a 3×3 rotation.
fn rotation_matrix(call: &mut Call) -> Result<Term<Matrix>> {
    let matrix = match call.args.get("R")? {
        Value::Matrix(matrix, _) => as_rotation(matrix, call.work),
        Value::Quaternion(q, _) => {
            call.work.inner(|work| unit_quaternion::to_matrix(q, work)).map(|whole| linear_part(&whole))
        }
        _ => return Err(call.args.unsuitable("R", "a rotation matrix or a quaternion")),
    };
    let matrix = matrix.map_err(|error| error.blaming("R"))?;
    Ok(call.work.given(ROTATION, &matrix))
}

fn sequence(call: &mut Call) -> Result<Sequence> {
    if !call.args.has("order") {
        call.work.assume(|| "order not given: it is zxy, so z is applied first and y last");
    }
    Sequence::new(call.args.optional("order").unwrap_or("zxy"), call.args.is("axes", "moving"))
}

fn euler(call: &mut Call) -> Result<Value> {
    let sequence = sequence(call)?;
    let angles: Vec<&Angle> = match call.args.optional::<[Value]>("angles") {
        Some(in_order) => in_order.iter().filter_map(Angle::of).collect(),
        None if sequence.repeats_an_axis() => {
            refuse!("order": "this order uses an axis twice, so its angles cannot be named x, y and z", "give them in the order applied: angles=(30,45,60)")
        }
        None => sequence.axes.iter().map(|axis| call.args.get(&axis.letter().to_string())).collect::<Result<_>>()?,
    };
    Ok(sequence.matrix(&[0, 1, 2].map(|turn| angles[turn].clone()), call.work).into())
}

fn to_euler(call: &mut Call) -> Result<Value> {
    let sequence = sequence(call)?;
    let found = sequence.solve(&rotation_matrix(call)?, call.work)?;
    let triple = |angles: &[Angle; 3]| Value::list_of(ListRole::EulerAngles(sequence), angles.iter().cloned());
    let about = |axis: Axis| {
        Some((
            ["x", "y", "z"][axis.index()],
            found.angles[sequence.axes.iter().position(|used| *used == axis)?].clone().into(),
        ))
    };
    let by_axis = Axis::ALL.into_iter().filter(|_| !sequence.repeats_an_axis()).filter_map(about);
    let fields = [("angles", triple(&found.angles))]
        .into_iter()
        .chain(by_axis)
        .chain([("other", triple(&found.other)), ("locked", found.locked.into())]);
    Ok(Value::record(RecordRole::EulerAngles, fields))
}

fn axis_and_angle(call: &mut Call) -> Option<(Vector, Angle)> {
    Some((
        call.args.optional::<Vector>("axis")?.clone(),
        super::opengl::angle_in(call, "angle", AngleUnit::Radians).ok()?,
    ))
}

pub(super) const OF_A_ROTATION: &[Slip] = &[
    Slip::in_arguments(Mistake::HalfAngle, |call, way| {
        let (_, angle) = axis_and_angle(call)?;
        call.args.change("angle", |_: &Value| if way == 0 { angle.scaled(&2.into()) } else { angle.half() })
    })
    .in_ways(2),
    // The axis at its own length; the quaternion may have been normalised afterwards.
    Slip::in_result(Mistake::NotNormalized, |call, _, way| {
        let (axis, angle) = axis_and_angle(call)?;
        let (w, sin) = angle.half().cos_sin();
        let parts = Quaternion { w, v: linear::times(&axis, &sin) }.parts();
        Some(Value::rotation(Quaternion::from_parts(&if way == 0 { parts } else { linear::unit(&parts, "q").ok()? })))
    })
    .in_ways(2),
    // In radians or degrees, with the axis as given or normalised, and with the angle first or last.
    Slip::in_result(Mistake::AxisAngle, |call, _, way| {
        let (axis, angle) = axis_and_angle(call)?;
        let w = if way & 1 == 0 { angle.radians() } else { angle.degrees().clone() };
        let v = if way & 2 == 0 { axis } else { linear::unit(&axis, "the axis").ok()? };
        Some(if way & 4 == 0 { Quaternion { w, v } } else { Quaternion::from_parts(&linear::with_w(&v, w)) }.into())
    })
    .in_ways(8),
];

/// By the formula with 1 - 2(y² + z²) on its diagonal, or by the one with w² + x² - y² - z².
const AT_ITS_OWN_LENGTH: Slip = Slip::in_result(Mistake::NotNormalized, |call, result, way| {
    let (square, turn) = (call.args.optional::<Quaternion>("q")?.norm_squared(), linear_part(result.as_matrix()?));
    Some(linear::embedded(&if way == 0 { identity(3) + (turn - identity(3)) * square } else { turn * square }).into())
})
.in_ways(2);

const OTHER_SEQUENCE: Slip = Slip::in_arguments(Mistake::Order, |call, way| {
    let sequence = Sequence::all().nth(way)?;
    call.args.set("order", sequence.order());
    call.args.set("axes", if sequence.moving { "moving" } else { "fixed" });
    Some(())
})
.in_ways(24)
.saying_of_each(|way| {
    let options = Sequence::all().nth(way).map(|sequence| format!("order={}{}", sequence.order(), if sequence.moving { " axes=moving" } else { " axes=fixed" }));
    format!(
        "Yours is right for another order of the turns: `{}`. If that is your course's, add it to the call. Angles are listed as they are applied.",
        options.unwrap_or_default()
    )
});
