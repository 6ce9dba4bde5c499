//! Cubic curves, and derivatives.

use super::interpolation::{
    ALONG, BY_COEFFICIENTS, IN_MATRIX_FORM, POINTS, as_numbers, as_points, each_as_a_point, on_the_curve, route,
};
use super::whole_curves::{bspline_basis, without_its_t};
use super::{Function, Topic};
use crate::error::{Result, refuse};
use crate::eval::call::Call;
use crate::eval::parameter::{ANY, Kind, Parameter, any_length, method, parameters};
use crate::eval::role::{MatrixRole, RecordRole, VectorRole};
use crate::eval::slip::Slip;
use crate::eval::sorts::Use;
use crate::eval::{Mistake, Value};
use crate::geometry::Vector;
use crate::geometry::cubics::{self, BASES};
use crate::geometry::spline::{Parts, subdivide};
use crate::number::Num;
use crate::working::{Meaning, Nature, Table, cells, say, subscripted};

const DERIVATIVE: Meaning = Meaning::new(Nature::Numbers, "derivative", "the rate of change");
const PARTIAL: Meaning = Meaning::new(Nature::Number, "f", "a partial derivative");

const DEGREE: Parameter = Parameter { names: &["degree"], kind: Kind::Count, about: "2 or 3; 3 by default" };
const CUBICS: Kind =
    Kind::Method(&[method(&["blend"], "each weight from its polynomial"), IN_MATRIX_FORM, BY_COEFFICIENTS]);

pub const FUNCTIONS: &[Function] = &[
    Function {
        names: &["hermite"],
        topic: Topic::Curves,
        summary: "A point of the cubic with two given ends and tangents.",
        forms: &["p0 p1 m0 m1 t [method=]", "p0 p1 m0 m1"],
        parameters: parameters!["p0": Kind::Any(Use::Blended), "the start"; "p1": Kind::Any(Use::Blended), "the end"; "m0" "v0" "r0": Kind::Any(Use::Direction), "the tangent at the start"; "m1" "v1" "r1": Kind::Any(Use::Direction), "the tangent at the end"; "t" "u": Kind::Scalar, "from 0 to 1"; "method": CUBICS, "how the weights are found"],
        example: "hermite (0,0) (4,0) (0,8) (0,-8) 1/2",
        body: |call| {
            if !call.args.has("t") {
                return without_its_t(call);
            }
            let geometry = each_as_a_point(call, &["p0", "p1", "m0", "m1"])?;
            Ok(match as_numbers(&geometry) {
                Some(numbers) => cubics::hermite(&numbers, call.args.get("t")?, route(call), call.work).into(),
                None => on_the_curve(cubics::hermite(&geometry, call.args.get("t")?, route(call), call.work), call),
            })
        },
        slips: &[],
    },
    Function {
        names: &["bspline"],
        topic: Topic::Curves,
        summary: "A point of the uniform B-spline, with t from 0 to the number of points less its degree.",
        forms: &["points t [degree=] [method=]", "points [degree=]"],
        parameters: &[POINTS, ALONG, DEGREE, Parameter { names: &["method"], kind: CUBICS, about: "the form of the curve" }],
        example: "bspline [(0,0),(6,6),(12,6),(18,0)] 1/2",
        body: |call| {
            let Some(t) = call.args.optional("t") else { return without_its_t(call) };
            let (basis, points) = (bspline_basis(call.args.optional("degree"))?, controls(call)?);
            Ok(match as_numbers(&points) {
                Some(numbers) => cubics::bspline(basis, &numbers, t, route(call), call.work)?.into(),
                None => on_the_curve(cubics::bspline(basis, &points, t, route(call), call.work)?, call),
            })
        },
        slips: &[Slip::in_result(Mistake::Choice, |call, _, _| {
            let points = controls(call).ok()?;
            Some(on_the_curve(crate::geometry::spline::bezier(&points, call.args.optional("t")?, call.work).ok()?, call))
        })
        .saying("That is the Bézier curve on these points. A uniform B-spline has other weights, and misses its end points.")],
    },
    Function {
        names: &["subdivide"],
        topic: Topic::Curves,
        summary: "A record: the control points of the left and right parts of a Bézier curve cut at t.",
        forms: &["points t"],
        parameters: &[POINTS, ALONG],
        example: "subdivide [(0,0),(2,4),(4,0)] 1/2",
        body: |call| {
            let Parts { left, right } = subdivide(&controls(call)?, call.args.get("t")?, call.work)?;
            call.work.say(|| "The first point of each round makes the left part, and the last makes the right.");
            let part = |points: Vec<Vector>| Value::list(points.into_iter().map(|point| on_the_curve(point, call)));
            Ok(Value::record(RecordRole::Plain, [("left", part(left)), ("right", part(right))]))
        },
        slips: &[],
    },
    Function {
        names: &["basis"],
        topic: Topic::Curves,
        summary: "The M of a cubic curve [t³ t² t 1]·M·G, or of a quadratic one.",
        forms: &["curve [degree=]"],
        parameters: &[Parameter { names: &["curve"], kind: Kind::Word(&["bezier", "hermite", "bspline", "catmullrom"]), about: "which kind" }, DEGREE],
        example: "basis hermite",
        body: basis,
        slips: &[],
    },
    Function {
        names: &["diff", "derivative"],
        topic: Topic::Letters,
        summary: "The derivative with respect to a letter, entry by entry.",
        forms: &["f letter"],
        parameters: parameters!["f": ANY, "anything with letters in it"; "letter" "for": Kind::Scalar, "the letter"],
        example: "symbols t\ndiff((t^3, 2t), t)",
        body: diff,
        slips: &[],
    },
    Function {
        names: &["grad", "gradient"],
        topic: Topic::Letters,
        summary: "The vector of partial derivatives.",
        forms: &["f letters"],
        parameters: parameters!["f": Kind::Scalar, "a formula"; "letters" "for": any_length(Use::Amounts), "its letters, in order"],
        example: "symbols x y z\ngrad(x^2*y + z, (x,y,z))",
        body: grad,
        slips: &[],
    },
];

fn controls(call: &Call) -> Result<Vec<Vector>> {
    as_points(call.args.get("points")?).ok_or_else(|| call.args.unsuitable("points", "a list of points of one size"))
}

fn basis(call: &mut Call) -> Result<Value> {
    let (name, degree) = (call.args.get::<str>("curve")?, bspline_basis(call.args.optional("degree"))?.degree());
    let Some(basis) = BASES.iter().find(|basis| basis.name == name && basis.degree() == degree) else {
        refuse!("degree": format!("a {name} curve is always a cubic"), "leave degree= out")
    };
    let [falling, rising, highest] =
        if degree == 3 { ["t³ t² t 1", "1 t t² t³", "t³"] } else { ["t² t 1", "1 t t²", "t²"] };
    call.work.assume(|| {
        format!("this is for the row [{falling}]; for [{rising}] reverse the rows, and for G·M·T transpose")
    });
    call.work.heading(|| format!("Each column of M holds one blending function, from {highest} down to 1"));
    call.work.say(|| format!("G is {}.", basis.geometry));
    let t = call.work.given(cubics::PARAMETER, &Num::letter("t"));
    for column in 0..=degree {
        let weight = basis.weight(column, &t);
        call.work.say(|| say!("{} = {}", subscripted(&format!("b{column}")), weight.in_letters()));
        call.work.define_unshown(cubics::WEIGHT.numbered(column), weight);
    }
    Ok(Value::Matrix(basis.matrix(), MatrixRole::Plain))
}

fn letter(number: &Num) -> Result<&str> {
    let Some(name) = number.as_letter() else {
        refuse!(
            format!("a derivative is with respect to a letter, not {number}"),
            "declare one with `symbols t`; afterwards, put a value in with subs(…, t=1/2)"
        )
    };
    Ok(name)
}

fn note_radians(call: &mut Call, subject: &Value, letter: &str) {
    if subject.find_number(&mut |entry| entry.has_angle(letter, &[]).then_some(())).is_some() {
        call.work.assume(|| format!("inside a sine or cosine, {letter} is in radians"));
    }
}

fn diff(call: &mut Call) -> Result<Value> {
    let (subject, by) = (call.args.get::<Value>("f")?.clone(), call.args.number("letter")?);
    let name = letter(&by)?;
    let Some(before) = subject.quantity().filter(|_| !matches!(subject, Value::Angle(_))) else {
        return Err(call.args.unsuitable("f", "a number, a vector, a matrix or a quaternion"));
    };
    note_radians(call, &subject, name);
    call.work.heading(|| format!("The derivative with respect to {name}, with every other letter fixed"));
    call.work.table(|| {
        Table::new(&["of", "derivative"]).rows(before.entries().map(|entry| cells![entry, entry.derivative(name)]))
    });
    // A derivative has no position, and is no transform or rotation.
    Ok(match subject.map_numbers(&|entry| entry.derivative(name)) {
        Value::Scalar(slope, _) => call.work.define_unshown(DERIVATIVE, slope.into()).value.into(),
        Value::Vector(tangent, role) => {
            let role = if matches!(role, VectorRole::Coefficients | VectorRole::Colour) {
                VectorRole::Plain
            } else {
                VectorRole::Heading
            };
            Value::Vector(call.work.define_unshown(DERIVATIVE, tangent.into()).value, role)
        }
        Value::Matrix(matrix, _) => {
            Value::Matrix(call.work.define_unshown(DERIVATIVE, matrix.into()).value, MatrixRole::Plain)
        }
        Value::Quaternion(quaternion, _) => quaternion.into(),
        other => other,
    })
}

fn grad(call: &mut Call) -> Result<Value> {
    let (f, letters) = (call.args.number("f")?, call.args.get::<Vector>("letters")?.clone());
    call.work.heading(|| "The gradient: the derivative by each letter, with the others fixed");
    let mut slopes = Vec::new();
    for by in &letters {
        let name = letter(by)?;
        note_radians(call, &f.clone().into(), name);
        let slope = call.work.define_unshown(PARTIAL.called(&format!("f_{name}")), f.derivative(name).into());
        call.work.say(|| slope.stated());
        slopes.push(slope.value);
    }
    Ok(Value::Vector(Vector::from_vec(slopes), VectorRole::Facing))
}
