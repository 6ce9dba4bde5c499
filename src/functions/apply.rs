//! `apply M to p`.

use super::{Function, Topic};
use crate::error::{Result, refuse};
use crate::eval::call::Call;
use crate::eval::parameter::{Kind, parameters};
use crate::eval::role::{MatrixRole, Place, VectorRole};
use crate::eval::slip::Slip;
use crate::eval::sorts::Use;
use crate::eval::{Mistake, Value, acting, matrix_chain};
use crate::geometry::apply::{self, Motion};
use crate::geometry::rotation::unit_quaternion::{rotate_point, to_matrix};
use crate::geometry::{Convention, Quaternion, linear, products};
use crate::working::{Detail, MOST_ROWS, Step, Table, Work, cells, say};

pub const FUNCTIONS: &[Function] = &[Function {
    names: &["apply"],
    topic: Topic::Algebra,
    summary: "Written `apply M to p`: the point after each factor of M, then the divide by w. M may be a quaternion, and p a direction, a normal, a line, a plane or a list.",
    forms: &["M p"],
    parameters: parameters!["M" "q": Kind::Transform, "the transform"; "p": Kind::List(Use::Moved), "what it acts on"],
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
    let turn = call.offered_turn().filter(|turn| matches!(&chain[..], [only] if *only.matrix == turn.matrix));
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
            _ if let Some(turn) =
                turn.as_ref().filter(|_| vector.len() == 3 && role != Motion::Flat && role != Motion::Homogeneous) =>
            {
                Ok(Value::Vector(
                    turn.on(vector, role == Motion::Point, work)?,
                    target.vector_role().moved(role, Place::Anywhere),
                ))
            }
            Value::Quaternion(..) => {
                refuse!("p": format!("a quaternion turns 3-vectors, not a {}-vector", vector.len()), "give the point as (x,y,z)")
            }
            _ => acting::apply(&chain, target, call.convention, work).map_err(|error| error.blaming("p")),
        }
    };
    let Value::List(targets, role) = call.args.get("p")? else { return one(call.args.get("p")?, call.work) };
    let images = targets.iter().map(|target| call.work.inner(|work| one(target, work))).collect::<Result<Vec<_>>>()?;
    if call.work.follows_operands() && show_the_product(&chain, targets, call.convention, call.work).is_none() {
        let rows = targets.iter().zip(&images).map(|(from, to)| cells![from, to]);
        call.work.step(|| {
            Step::new("Apply to each in turn")
                .line(products::factors_line(&acting::factors(&chain)))
                .table(Table::new(&["before", "after"]).rows(rows))
        });
    }
    Ok(Value::list_of(*role, images))
}

/// The factors multiplied into one matrix, and that times all the points. `None` if the targets do not go so.
fn show_the_product(
    chain: &[acting::Named],
    targets: &[Value],
    convention: &Convention,
    work: &mut Work,
) -> Option<()> {
    let (factors, mut points, mut images) = (acting::factors(chain), Vec::new(), Vec::new());
    factors.first()?;
    for target in targets.iter().take(MOST_ROWS + 1) {
        points
            .push(target.as_vector().filter(|(_, motion)| !matches!(motion, Motion::Normal | Motion::Flat))?.0.clone());
        images.push(acting::product(chain, target, convention, &mut Work::unseen()).ok()?.as_vector()?.0.clone());
    }
    let mut own = Work::new(Detail::Steps);
    let whole = products::product(&factors, &mut own);
    let name = if let [only] = &factors[..] { only.0.into() } else { products::written(&factors) };
    if factors.len() > 1 {
        work.include(own);
    }
    apply::show_as_columns(&name, &whole, &points, &images, work)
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
