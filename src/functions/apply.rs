//! `apply M to p`.

use super::{Function, Topic};
use crate::error::{Result, refuse};
use crate::eval::call::Call;
use crate::eval::parameter::{Kind, parameters};
use crate::eval::role::MatrixRole;
use crate::eval::role::{Place, VectorRole};
use crate::eval::slip::Slip;
use crate::eval::sorts::Use;
use crate::eval::{Mistake, Value, acting, matrix_chain};
use crate::geometry::apply::{self, Motion};
use crate::geometry::rotation::unit_quaternion::rotate_point;
use crate::geometry::rotation::unit_quaternion::to_matrix;
use crate::geometry::{Quaternion, linear, products};
use crate::working::{Step, Table, Work, cells, say};

pub const FUNCTIONS: &[Function] = &[Function {
    names: &["apply"],
    topic: Topic::Algebra,
    summary: "Written `apply M to p`: the point after each factor of M, then the divide by w. M may be a quaternion, and p a direction, a normal, a line, a plane or a list.",
    forms: &["M p"],
    parameters: parameters!["M": Kind::Transform, "the transform"; "p": Kind::List(Use::Moved), "what it acts on"],
    example: "apply translate(1,2,3)*rotz(90) to (1,0,0)",
    body: apply,
    slips: SLIPS,
}];

const SLIPS: &[Slip] = &[
    Slip::in_result(Mistake::NoDivide, |call, _, _| undivided(call, call.args.optional("p")?)),
    Slip::in_arguments(Mistake::Direction, |call, _| moved_as(call, Motion::Direction, VectorRole::POINT)),
    Slip::in_arguments(Mistake::NormalMatrix, |call, _| moved_as(call, Motion::Normal, VectorRole::Direction)),
    Slip::in_arguments(Mistake::NormalMatrix, |call, _| moved_as(call, Motion::Normal, VectorRole::POINT)),
    Slip::in_result(Mistake::NotNormalized, |call, _, _| {
        let (q, p) = (call.args.optional::<Quaternion>("M")?, call.args.optional::<Value>("p")?.as_vector()?.0);
        Some(q.times(&Quaternion::pure(p.clone())).times(&q.conjugate()).v.into())
    }),
    Slip::in_arguments(Mistake::Order, |call, _| call.args.change("M", Quaternion::conjugate))
        .saying("You worked out q⁻¹·p·q, which turns the other way. It is q·p·q⁻¹."),
];

fn apply(call: &mut Call) -> Result<Value> {
    call.trace_points();
    let transform = call.args.argument("M").ok_or_else(|| call.args.missing("M"))?;
    let chain = matrix_chain(&transform.factors, call.text).unwrap_or_default();
    let one = |target: &Value, work: &mut Work| {
        if let Some(matrix) = target.as_matrix() {
            let [rows, columns] = [matrix.clone(), matrix.transpose()]
                .map(|matrix| Value::list((0..matrix.nrows()).map(|at| linear::row(&matrix, at))));
            refuse!("p": "this is a matrix, and its points could be its rows or its columns", say!("for its rows, type {}; for its columns, {}", rows, columns).to_string());
        }
        let Some((vector, role)) = target.as_vector() else {
            return Err(call.args.unsuitable("p", "a point, a direction, a normal, a line, a plane or a list of them"));
        };
        match &transform.value {
            Value::Quaternion(quaternion, _) if role == Motion::Flat => {
                let matrix = &work.inner(|work| to_matrix(quaternion, work))?;
                acting::apply(
                    &[acting::Named { name: "R", matrix, role: MatrixRole::Transform }],
                    target,
                    call.convention,
                    work,
                )
            }
            Value::Quaternion(quaternion, _) if vector.len() == 3 => Ok(Value::Vector(
                rotate_point(quaternion, vector, work)?,
                target.vector_role().moved(role, Place::Anywhere),
            )),
            Value::Quaternion(..) => {
                refuse!("p": format!("a quaternion turns 3-vectors, not a {}-vector", vector.len()), "give the point as (x,y,z)")
            }
            _ => acting::apply(&chain, target, call.convention, work).map_err(|error| error.blaming("p")),
        }
    };
    let Value::List(targets, role) = call.args.get("p")? else { return one(call.args.get("p")?, call.work) };
    let images = targets.iter().map(|target| call.work.inner(|work| one(target, work))).collect::<Result<Vec<_>>>()?;
    call.work.step(|| {
        let chain = acting::factors(&chain);
        let whole = linear::product(chain.iter().map(|factor| factor.1));
        let undivided = |target: &Value| {
            target
                .as_vector()
                .and_then(|(vector, role)| apply::multiply(&[("M", &whole)], vector, role, &mut Work::unseen()).ok())
        };
        let step = Step::new("Apply to each point")
            .line(products::factors_line(&chain))
            .lines((chain.len() > 1).then(|| say!("{} = {}", products::written(&chain), whole)));
        let pairs = targets.iter().zip(&images);
        match !chain.is_empty() && linear::has_perspective(&whole) && whole.nrows() > 2 {
            true => step.table(Table::new(&["point", "before the divide", "image"]).rows(pairs.map(|(from, to)| {
                cells![from, undivided(from).map(|image| Value::from(image.0)).as_ref().unwrap_or(to), to]
            }))),
            false => step.table(Table::new(&["point", "image"]).rows(pairs.map(|(from, to)| cells![from, to]))),
        }
    });
    Ok(Value::list_of(*role, images))
}

fn moved_as(call: &mut Call, own: Motion, mistaken: VectorRole) -> Option<()> {
    let (vector, _) = call.args.optional::<Value>("p")?.as_vector().filter(|(_, motion)| *motion == own)?;
    call.args.set("p", Value::Vector(vector.clone(), mistaken));
    Some(())
}

fn undivided(call: &Call, target: &Value) -> Option<Value> {
    if let Value::List(targets, role) = target {
        let images = targets.iter().map(|target| undivided(call, target)).collect::<Option<Vec<_>>>()?;
        return Some(Value::list_of(*role, images));
    }
    let (point, role) = target.as_vector()?;
    let chain = matrix_chain(&call.args.argument("M")?.factors, call.text)?;
    let (image, after) = apply::multiply(&acting::factors(&chain), point, role, &mut Work::unseen()).ok()?;
    let (point, w) = linear::split_w(&image);
    (after == Motion::Homogeneous && !w.is_zero() && !w.is_one()).then(|| point.into())
}
