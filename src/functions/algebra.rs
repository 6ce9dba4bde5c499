//! Vectors and matrices.

use super::{Function, Topic};
use crate::error::{Result, refuse};
use crate::eval::Mistake;
use crate::eval::call::{Arguments, Call};
use crate::eval::parameter::{ANY, DIRECTION, Kind, Method, NORMAL, POINT, Parameter, any_length, method, parameters};
use crate::eval::role::{MatrixRole, Place, QuaternionRole, ScalarRole, VectorRole};
use crate::eval::slip::Slip;
use crate::eval::sorts::{Use, require_dot_product};
use crate::geometry::determinant::{Route, determinant, determinant_by};
use crate::geometry::{Matrix, Quaternion, Vector, planes, vectors};

use crate::eval::arithmetic::{Arithmetic, scaled};
use crate::eval::literals::require_matrix_size;

use crate::eval::value::Value;
use crate::geometry::apply::Motion;
use crate::geometry::inverse::inverse_by;
use crate::geometry::linear::{self, identity, is_affine, is_orthonormal, linear_part, with_w};

use crate::syntax::tree::Sign;
use crate::working::{Meaning, Nature, Step, Term, Work, say};

const MATRIX: Meaning = Meaning::new(Nature::Matrix, "M", "the matrix");
const TRANSPOSE: Meaning =
    Meaning::new(Nature::Matrix, "transpose", "the matrix with rows and columns exchanged").as_the_result();
const COLUMN: Meaning = Meaning::new(Nature::Numbers, "u", "the vector taken as a column");
const ROW: Meaning = Meaning::new(Nature::Numbers, "v", "the vector taken as a row");
const OUTER: Meaning = Meaning::new(Nature::Matrix, "outer", "the outer product").as_the_result();
const TRACE: Meaning = Meaning::new(Nature::Number, "trace", "the sum of the diagonal").also(&["tr"]);

const SQUARE: &[Parameter] = parameters!["M": Kind::Matrix, "the matrix"];
const PAIR: &[Parameter] = parameters!["u" "a": any_length(Use::Entries), "the first vector"; "v" "b": any_length(Use::Entries), "the second vector"];
const SUITED: Method = method(&["auto"], "whichever suits the matrix");
const COFACTORS: Method = method(&["cofactors", "adjugate"], "by cofactors, up to 4×4");
const GAUSS: Method = method(&["gauss", "elimination"], "by row operations");
const INVERSES: Kind = Kind::Method(&[SUITED, COFACTORS, GAUSS]);
const DETERMINANTS: Kind =
    Kind::Method(&[SUITED, COFACTORS, GAUSS, method(&["sarrus"], "by the six diagonals of a 3×3")]);

fn route(args: &Arguments) -> Option<Route> {
    match args.method() {
        "cofactors" => Some(Route::Cofactors),
        "gauss" => Some(Route::Elimination),
        "sarrus" => Some(Route::Sarrus),
        _ => None,
    }
}

pub const FUNCTIONS: &[Function] = &[
    Function {
        names: &["inverse", "inv"],
        topic: Topic::Algebra,
        summary: "The inverse of a matrix or a quaternion; also written M^-1.",
        forms: &["M [method=]", "M orthonormal="],
        parameters: parameters!["M" "q": ANY, "a square matrix or a quaternion"; "method": INVERSES, "for a matrix"; "orthonormal": Kind::Word(&["yes", "true"]), "for axes in letters that are known to be so"],
        example: "inverse [1 2; 3 4]",
        body: |call| match call.args.get("M")? {
            Value::Matrix(matrix, role) if matrix.is_square() && call.args.argument("orthonormal").is_some() => {
                Ok(Value::Matrix(crate::geometry::orthonormal::inverse(matrix, call.work)?, role.of_inverse()))
            }
            Value::Matrix(matrix, role) if matrix.is_square() => {
                Ok(Value::Matrix(inverse_by(matrix, route(&call.args), call.work)?, role.of_inverse()))
            }
            Value::Quaternion(quaternion, _) => Ok(quaternion.inverse(call.work)?.into()),
            Value::Scalar(number, _) => Ok(number.recip().into()),
            _ => Err(call.args.unsuitable("M", "a square matrix or a quaternion")),
        },
        slips: INVERTING,
    },
    Function {
        names: &["transpose"],
        topic: Topic::Algebra,
        summary: "Rows become columns; also written M' or M^T.",
        forms: &["M"],
        parameters: parameters!["M": ANY, "the matrix"],
        example: "transpose [1 2; 3 4]",
        body: |call| {
            call.work.heading(|| "Transpose: entry (i,j) moves to (j,i)");
            if let Some(matrix) = call.args.optional::<Matrix>("M") {
                let matrix = call.work.given(MATRIX, matrix);
                call.work.define_unshown(TRANSPOSE, matrix.transpose());
            }
            Arithmetic::transpose(call.args.get("M")?)
        },
        slips: &[],
    },
    Function {
        names: &["det", "determinant"],
        topic: Topic::Algebra,
        summary: "The determinant.",
        forms: &["M [method=]"],
        parameters: parameters!["M": Kind::Matrix, "the matrix"; "method": DETERMINANTS, "how it is expanded"],
        example: "det [1 2; 3 4]",
        body: |call| match route(&call.args) {
            Some(route) => Ok(determinant_by(call.args.get("M")?, route, call.work)?.into()),
            None => Ok(determinant(call.args.get("M")?, call.work).into()),
        },
        slips: &[],
    },
    Function {
        names: &["trace", "tr"],
        topic: Topic::Algebra,
        summary: "The sum of the diagonal.",
        forms: &["M"],
        parameters: SQUARE,
        example: "trace rotz(60)",
        body: trace,
        slips: &[],
    },
    Function {
        names: &["identity", "I", "eye"],
        topic: Topic::Algebra,
        summary: "The identity matrix, 4×4 unless n is given.",
        forms: &["[n]"],
        parameters: parameters!["n": Kind::Count, "its size"],
        example: "identity(3)",
        body: |call| {
            let size = if call.args.has("n") { call.args.count("n")? } else { 4 };
            require_matrix_size(size, size)?;
            if size == 0 {
                refuse!("n": "a matrix needs at least one row", "try identity(4)");
            }
            Ok(Value::Matrix(identity(size), MatrixRole::Plain))
        },
        slips: &[],
    },
    Function {
        names: &["dot"],
        topic: Topic::Algebra,
        summary: "The dot product of two vectors or two quaternions; between vectors also written u·v.",
        forms: &["u v"],
        parameters: parameters!["u" "a": ANY, "the first"; "v" "b": ANY, "the second"],
        example: "dot (1,2,3) (4,5,6)",
        body: |call| match (call.args.get("u")?, call.args.get("v")?) {
            (Value::Quaternion(p, _), Value::Quaternion(q, _)) => {
                Ok(vectors::dot(&p.parts(), &q.parts(), call.work)?.into())
            }
            (u, v) => {
                require_dot_product(u, v, call.work)?;
                let vector = |value: &Value, name| {
                    value
                        .as_vector()
                        .map(|pair| pair.0.clone())
                        .ok_or_else(|| call.args.unsuitable(name, "two vectors or two quaternions"))
                };
                Ok(vectors::dot(&vector(u, "u")?, &vector(v, "v")?, call.work)?.into())
            }
        },
        slips: &[],
    },
    Function {
        names: &["cross"],
        topic: Topic::Algebra,
        summary: "The cross product; also written u×v.",
        forms: &["u v"],
        parameters: PAIR,
        example: "cross (1,0,0) (0,1,0)",
        body: |call| {
            let role =
                call.args.get::<Value>("u")?.vector_role().of_cross_product(call.args.get::<Value>("v")?.vector_role());
            Ok(Value::Vector(vectors::cross(call.args.get("u")?, call.args.get("v")?, call.work)?, role))
        },
        slips: &[Slip::in_arguments(Mistake::Order, |call, _| call.args.swap("u", "v"))
            .saying("You crossed the vectors in the wrong order: v×u is -(u×v).")],
    },
    Function {
        names: &["norm", "length"],
        topic: Topic::Algebra,
        summary: "The length of a vector or a quaternion.",
        forms: &["v"],
        parameters: parameters!["v" "q": Kind::Any(Use::Length), "a vector or a quaternion"],
        example: "norm (1,2,2)",
        body: |call| match call.args.get("v")? {
            Value::Scalar(number, _) => Ok(number.abs().into()),
            Value::Matrix(..) => refuse!("v": "a matrix has no length", "for its determinant, type det(M)"),
            _ => Ok(vectors::length(&entries(call)?, call.work).into()),
        },
        slips: &[],
    },
    Function {
        names: &["normalize", "normalise"],
        topic: Topic::Algebra,
        summary: "The vector or quaternion of length 1 in the same direction.",
        forms: &["v"],
        parameters: parameters!["v" "q": Kind::Any(Use::Normalised), "a vector, a quaternion, a line or a plane"],
        example: "normalize (1,1,0)",
        body: normalize,
        slips: &[],
    },
    Function {
        names: &["outer"],
        topic: Topic::Algebra,
        summary: "The outer product u·vᵀ.",
        forms: &["u v"],
        parameters: PAIR,
        example: "outer (1,2) (3,4)",
        body: |call| {
            let (u, v): (&Vector, &Vector) = (call.args.get("u")?, call.args.get("v")?);
            require_matrix_size(u.len(), v.len())?;
            call.work.heading(|| "Outer product: entry (i,j) is ⟨u⟩[i]·⟨v⟩[j]");
            let (u, v) = (call.work.given(COLUMN, u), call.work.given(ROW, v));
            Ok(Value::Matrix(call.work.define_by_entries(OUTER, u.outer(&v)).value, MatrixRole::Plain))
        },
        slips: &[],
    },
    Function {
        names: &["angle"],
        topic: Topic::Algebra,
        summary: "The angle between two vectors, lines or planes, or between a direction and a line or a plane.",
        forms: &["u v"],
        parameters: parameters!["u" "a": any_length(Use::AngleBetween), "the first"; "v" "b": any_length(Use::AngleBetween), "the second"],
        example: "angle (1,0,0) (1,1,0)",
        body: angle,
        slips: &[],
    },
    Function {
        names: &["lerp", "mix"],
        topic: Topic::Algebra,
        summary: "(1-t)·a + t·b, for numbers, angles, vectors, matrices or quaternions.",
        forms: &["a b t"],
        parameters: parameters!["a": Kind::Any(Use::Blended), "the value at t = 0"; "b": Kind::Any(Use::Blended), "the value at t = 1"; "t": Kind::Scalar, "how far along"],
        example: "lerp (0,0) (4,2) 1/4",
        body: lerp,
        slips: &[],
    },
    Function {
        names: &["cartesian"],
        topic: Topic::Algebra,
        summary: "A homogeneous vector divided by its w.",
        forms: &["h"],
        parameters: parameters!["h": Kind::Vector(Use::PointOrDirection, 2, 4), "a homogeneous vector"],
        example: "cartesian (2,4,6,2)",
        body: cartesian,
        slips: &[],
    },
    Function {
        names: &["homogeneous"],
        topic: Topic::Algebra,
        summary: "A point with w = 1 appended, or a direction with w = 0.",
        forms: &["p"],
        parameters: parameters!["p": Kind::Vector(Use::PointOrDirection, 2, 3), "a point or a direction"],
        example: "homogeneous (1,2,3)",
        body: |call| {
            let is_point =
                !matches!(call.args.get::<Value>("p")?.as_vector(), Some((_, Motion::Direction | Motion::Normal)));
            call.work.step(|| {
                Step::new(if is_point {
                    "A point gets w = 1"
                } else {
                    "A direction gets w = 0, so that translation leaves it alone"
                })
            });
            Ok(Value::Vector(with_w(call.args.get("p")?, i32::from(is_point)), VectorRole::HOMOGENEOUS))
        },
        slips: &[],
    },
    Function {
        names: &["dir", "direction"],
        topic: Topic::Algebra,
        summary: "A direction: translation does not move it.",
        forms: &["x y [z]", "v"],
        parameters: parameters!["x": Kind::Scalar, "the first entry"; "y": Kind::Scalar, "the second entry"; "z": Kind::Scalar, "the third entry"; "v": DIRECTION, "all of them, as a vector"],
        example: "apply translate(1,2,3) to dir(1,0,0)",
        body: |call| Ok(Value::Vector(components(call)?, VectorRole::Direction)),
        slips: &[],
    },
    Function {
        names: &["normal"],
        topic: Topic::Algebra,
        summary: "A surface normal, or that of a line or a plane: it goes by the inverse transpose, and is not rescaled. Of a triangle, the unit (b-a)×(c-a).",
        forms: &["x y [z]", "v", "a b c", "triangle"],
        parameters: parameters![
            "x": Kind::Scalar, "the first entry";
            "y": Kind::Scalar, "the second entry";
            "z": Kind::Scalar, "the third entry";
            "v": NORMAL, "all of them, as a vector";
            "a": POINT, "a triangle's first corner";
            "b": POINT, "the second";
            "c": POINT, "the third";
            "triangle": Kind::Any(Use::Surface), "a triangle(…), or its corners as a list"
        ],
        example: "apply scale(2,1,1) to normal(1,1,0)",
        body: |call| match call.args.has("a") || call.args.has("triangle") {
            true => super::measures::normal_of_a_triangle(call),
            false => Ok(Value::Vector(components(call)?, VectorRole::Normal)),
        },
        slips: super::measures::OF_A_TRIANGLE,
    },
    Function {
        names: &["array", "asarray", "value_ptr"],
        topic: Topic::Algebra,
        summary: "Its argument as it is, so that NumPy's output can be pasted.",
        forms: &["X [dtype=]"],
        parameters: parameters!["X": ANY, "a vector or a matrix"; "dtype": Kind::Word(&[]), "ignored"],
        example: "array([[1.5, 0.], [-2., 4.]])",
        body: pasted,
        slips: &[],
    },
];

pub(super) fn cartesian(call: &mut Call) -> Result<Value> {
    let place = if let Value::Vector(_, role) = call.args.get("h")? { role.place().clone() } else { Place::Anywhere };
    Ok(Value::Vector(vectors::divide_by_w(call.args.get("h")?, call.work)?, VectorRole::Point(place)))
}

pub(super) fn pasted(call: &mut Call) -> Result<Value> {
    call.args.argument("dtype");
    call.args.get("X").cloned()
}

/// A vector given whole as `v`, or as x, y and perhaps z.
pub(super) fn components(call: &Call) -> Result<Vector> {
    match call.args.optional::<Vector>("v") {
        Some(whole) => Ok(whole.clone()),
        None => call.args.vector_of(&["x", "y", "z"][..if call.args.has("z") { 3 } else { 2 }]),
    }
}

fn entries(call: &Call) -> Result<Vector> {
    match call.args.get("v")? {
        Value::Vector(vector, _) => Ok(vector.clone()),
        Value::Quaternion(quaternion, _) => Ok(quaternion.parts()),
        _ => Err(call.args.unsuitable("v", "a vector or a quaternion")),
    }
}

fn normalize(call: &mut Call) -> Result<Value> {
    if let Some(flat) = call.args.get::<Value>("v")?.as_flat() {
        return Ok(Value::Vector(planes::normalised(flat, call.work)?, VectorRole::Coefficients));
    }
    let unit = vectors::normalize(&entries(call)?, call.work)?;
    Ok(match call.args.get("v")? {
        Value::Vector(_, VectorRole::Normal | VectorRole::UnitNormal) => Value::Vector(unit, VectorRole::UnitNormal),
        Value::Vector(_, role) if role.is_a_direction() || *role == VectorRole::Parts => {
            Value::Vector(unit, role.scaled())
        }
        Value::Vector(..) => Value::Vector(unit, VectorRole::Free),
        Value::Quaternion(_, QuaternionRole::Units) => {
            Value::Quaternion(Quaternion::from_parts(&unit), QuaternionRole::Units)
        }
        _ => Quaternion::from_parts(&unit).into(),
    })
}

fn angle(call: &mut Call) -> Result<Value> {
    let (u, v): (&Vector, &Vector) = (call.args.get("u")?, call.args.get("v")?);
    let [first, second] = ["u", "v"].map(|name| call.args.optional(name).and_then(Value::as_flat));
    let found = match (first, second) {
        (None, None) => vectors::angle_between(u, v, call.work),
        (Some(_), Some(_)) => planes::angle_between(u, v, call.work),
        (None, Some(flat)) => planes::angle_to(u, flat, call.work),
        (Some(flat), None) => planes::angle_to(v, flat, call.work),
    };
    Ok(found?.into())
}

fn lerp(call: &mut Call) -> Result<Value> {
    const KINDS: &str = "numbers, angles, vectors, matrices or quaternions";
    let times = |name: &'static str, weight: i32| {
        scaled(call.args.get(name)?, &weight.into()).ok_or_else(|| call.args.unsuitable(name, KINDS))
    };
    // Adding none of the other end gives both one kind, as a number and an angle need.
    let mut arithmetic = Arithmetic { settings: call.settings, work: call.work };
    let from = arithmetic.add(&times("a", 1)?, &times("b", 0)?, Sign::Plus)?;
    let to = arithmetic.add(&times("a", 0)?, &times("b", 1)?, Sign::Plus)?;
    let is_point = |end: &str| matches!(call.args.optional(end), Some(Value::Vector(_, VectorRole::Point(_))));
    let (t, work) = (call.args.get("t")?, &mut *call.work);
    Ok(match (from, to) {
        (Value::Scalar(a, _), Value::Scalar(b, _)) => vectors::explained_lerp(&a, &b, t, work).into(),
        (Value::Angle(a), Value::Angle(b)) => vectors::explained_lerp(&a, &b, t, work).into(),
        (Value::Quaternion(a, _), Value::Quaternion(b, _)) => vectors::explained_lerp(&a, &b, t, work).into(),
        (Value::Matrix(a, role), Value::Matrix(b, _)) => Value::Matrix(vectors::explained_lerp(&a, &b, t, work), role),
        (Value::Vector(a, role), Value::Vector(b, _)) => {
            let role = if is_point("a") && is_point("b") { VectorRole::POINT } else { role };
            let blend = Value::Vector(vectors::explained_lerp(&a, &b, t, work), role.clone());
            if role == VectorRole::Plain {
                blend.blended_from([call.args.get("a")?, call.args.get("b")?])
            } else {
                blend
            }
        }
        _ => return Err(call.args.unsuitable("a", KINDS)),
    })
}

fn trace(call: &mut Call) -> Result<Value> {
    let matrix: &Matrix = call.args.get("M")?;
    call.work.heading(|| "Trace: the sum of the diagonal");
    let named = call.work.given(MATRIX, matrix);
    let diagonal: Vec<_> = (0..matrix.nrows()).map(|at| named.at(at, at)).collect();
    let sum = call.work.define(TRACE, Term::sum(&diagonal).unwrap_or(0.into()));
    let turn = (matrix.nrows() == 4 && is_affine(matrix)).then(|| linear_part(matrix));
    if let Some(turn) = turn.filter(|turn| is_orthonormal(turn) && determinant(turn, &mut Work::unseen()).is_one()) {
        call.work.note(|| {
            say!("this counts the corner 1; the 3×3 rotation has trace {}, which is 1 + 2·cos θ", turn.trace())
        });
    }
    let counts_a_corner = matrix.nrows() == 4 && is_affine(matrix);
    Ok(Value::Scalar(
        sum.value,
        if counts_a_corner { ScalarRole::FromTrace([1.into(), 0.into()].into()) } else { ScalarRole::Plain },
    ))
}

const INVERTING: &[Slip] = &[
    Slip::in_result(Mistake::NotNormalized, |call, _, _| Some(call.args.optional::<Quaternion>("M")?.conjugate().into()))
        .saying("That is the conjugate, which is the inverse only for a unit quaternion. Divide it by the length squared."),
    Slip::in_result(Mistake::Translation, |call, inverse, _| {
        let matrix = call.args.optional("M").filter(|matrix| is_affine(matrix))?;
        Some(linear::affine(&linear_part(inverse.as_matrix()?), &-linear::translation_part(matrix)).into())
    })
    .saying("You only negated the translation. The inverse undoes it first and the linear part A second, so its translation is -A⁻¹·t."),
];
