//! Following points through the registers.

use super::{Function, Topic};
use crate::error::{Error, Result, refuse};
use crate::eval::Mistake;
use crate::eval::acting::{Named, warn_of_row_layout};
use crate::eval::call::Call;
use crate::eval::parameter::{Kind, POINT3, method, parameters};
use crate::eval::role::{DepthEnds, Place, RecordRole, VectorRole};
use crate::eval::slip::Slip;
use crate::eval::sorts::Use;
use crate::eval::state::FOLEY_ORIENTATION;
use crate::eval::value::Value;
use crate::geometry::apply::Motion;
use crate::geometry::linear::{head, identity, with_w};
use crate::geometry::{Matrix, Vector};
use crate::number::Num;

use crate::geometry::viewing::pipeline::{FoleyMethod, Pipeline, Projection, Trace};
use crate::working::{Shown, Step, Table, Work, cells};

macro_rules! stage_parameters {
    ($($others:tt)*) => {
        parameters![
            "view": Kind::Matrix4, "in place of M_cam";
            "proj" "projection": Kind::Matrix4, "in place of the projection set last"; "viewport": Kind::Matrix4, "in place of M_vp"; $($others)*
        ]
    };
}

const FOLEY_S: Kind = Kind::Method(&[
    method(&["2"], "clip in homogeneous coordinates, which keeps depth"),
    method(&["1"], "clip in 3D and then project, which loses it"),
]);

pub const FUNCTIONS: &[Function] = &[
    Function {
        names: &["pipeline"],
        topic: Topic::Viewing,
        summary: "A point in every space, through the registers: a record of world, eye, clip, ndc, window and inside. A list gives a list.",
        forms: &["p [model=] [view=] [proj=] [viewport=] [method=]"],
        parameters: stage_parameters!["p": Kind::Any(Use::Position), "a point in model space, or a list"; "model": Kind::Matrix4, "in place of M_model"; "method": FOLEY_S, "under foley, which of his methods"],
        example: "persp l=-1 r=1 n=1 f=4;\nviewport 640 480;\npipeline (1,2,-3)",
        body: pipeline,
        slips: SLIPS,
    },
    Function {
        names: &["unproject"],
        topic: Topic::Viewing,
        summary: "From window coordinates and depth back to the world. For model space, apply the inverse of the model matrix to the result.",
        forms: &["p [view=] [proj=] [viewport=]"],
        parameters: stage_parameters!["p": POINT3, "the window's x, y and depth"],
        example: "persp l=-1 r=1 n=1 f=4;\nviewport 640 480;\nunproject (320,240,1/2)",
        body: |call| Ok(from_registers(call, false)?.unproject(call.args.get("p")?, call.work)?.into()),
        slips: &[],
    },
];

fn register(call: &mut Call, name: &str) -> Result<Option<Matrix>> {
    match call.scope.get(name)? {
        None => Ok(None),
        Some(Value::Matrix(matrix, role)) if matrix.shape() == (4, 4) => {
            warn_of_row_layout(Named { name, matrix: &matrix, role }, call.work);
            Ok(Some(matrix))
        }
        Some(other) => Err(Error::new(format!("{name} is {}, but the pipeline needs a 4×4 matrix", other.describe()))
            .help(format!("assign {name} a 3D transform"))),
    }
}

/// The name of the projection that was set last.
pub(super) fn last_projection(call: &mut Call) -> Result<Option<&'static str>> {
    let names =
        &["M_per", "M_orth", "N_par", "N_per"][..if call.convention.course.has_normalising_transforms { 4 } else { 2 }];
    let serials = names
        .iter()
        .map(|name| Ok(call.scope.binding(name)?.map(|binding| (binding.serial, *name))))
        .collect::<Result<Vec<_>>>()?;
    Ok(serials.into_iter().flatten().max().map(|latest| latest.1))
}

/// A matrix given in place of a register.
fn given(call: &mut Call, name: &str) -> Option<Matrix> {
    let Value::Matrix(matrix, role) = call.args.optional(name)? else { return None };
    warn_of_row_layout(Named { name, matrix, role: *role }, call.work);
    Some(matrix.clone())
}

fn projection(call: &mut Call) -> Result<Projection> {
    if let Some(matrix) = given(call, "proj") {
        return Ok(Projection::Plain("proj", matrix));
    }
    let Some(name) = last_projection(call)? else {
        let is_foleys = call.scope.binding("N_per")?.or(call.scope.binding("N_par")?).is_some();
        refuse!(
            "no projection is set",
            if is_foleys {
                "to follow `npar` or `nper`, type `use foley`"
            } else {
                "set one first, as in `persp l=-1 r=1 n=1 f=4`, or give proj="
            }
        );
    };
    let matrix = register(call, name)?.unwrap_or_else(|| identity(4));
    if name.starts_with('M') {
        return Ok(Projection::Plain(name, matrix));
    }
    let z_min = match (name, call.scope.get("z_min")?) {
        ("N_par", _) => None,
        (_, Some(Value::Scalar(z_min, _))) => Some(z_min),
        _ => refuse!("N_per is set, but z_min is not a number", "set both with an `nper` statement"),
    };
    Ok(Projection::Foley {
        matrix,
        z_min,
        method: if call.args.is("method", "1") { FoleyMethod::ClipIn3d } else { FoleyMethod::ClipHomogeneous },
    })
}

/// The pipeline that the registers and the arguments describe.
pub fn from_registers<'a>(call: &mut Call<'a, '_>, with_model: bool) -> Result<Pipeline<'a>> {
    call.consult_convention();
    let projection = projection(call)?;
    let mut unset = Vec::new();
    let mut stage = |call: &mut Call, parameter: &str, name: &'static str| {
        let matrix = given(call, parameter).map_or_else(|| register(call, name), |given| Ok(Some(given)))?;
        unset.extend(matrix.is_none().then_some(name));
        Ok::<_, Error>(matrix.unwrap_or_else(|| identity(4)))
    };
    let model = if with_model { stage(call, "model", "M_model")? } else { identity(4) };
    let view = match projection {
        Projection::Plain(..) => stage(call, "view", "M_cam")?,
        Projection::Foley { .. } => {
            if call.scope.binding("M_cam")?.is_some() {
                call.work.note(|| "M_cam is not used: Foley's N holds the camera already");
            }
            register(call, FOLEY_ORIENTATION)?.unwrap_or_else(|| identity(4))
        }
    };
    let viewport = stage(call, "viewport", "M_vp")?;
    if !unset.is_empty() {
        call.work.assume(|| format!("not set, and so the identity: {}", unset.join(", ")));
    }
    Ok(Pipeline { convention: call.convention, model, view, projection, viewport })
}

fn record(trace: Trace, pipeline: &Pipeline) -> Value {
    let place = match pipeline.projection {
        Projection::Foley { method: FoleyMethod::ClipIn3d, .. } => Place::OnImagePlane,
        _ => Place::Projected(DepthEnds::ndc_or_window(pipeline.convention)),
    };
    let spaces = [
        ("world", trace.world.into()),
        ("eye", trace.eye.into()),
        ("clip", Value::Vector(trace.clip, VectorRole::HOMOGENEOUS)),
    ];
    let on_screen = |point| Value::Vector(point, VectorRole::Point(place.clone()));
    let divided = ["ndc", "window"].into_iter().zip(trace.divided.into_iter().flatten().map(on_screen));
    Value::record(RecordRole::Outcome, spaces.into_iter().chain(divided).chain([("inside", trace.inside.into())]))
}

fn pipeline(call: &mut Call) -> Result<Value> {
    call.trace_points();
    let pipeline = from_registers(call, true)?;
    let follow = |target: &Value, work: &mut Work| match target.as_vector() {
        Some((point, role)) if matches!(point.len(), 3 | 4) && !matches!(role, Motion::Direction | Motion::Normal) => {
            pipeline.trace(point, work)
        }
        _ => Err(call.args.unsuitable("p", "a 3D point or a list of them")),
    };
    let Value::List(points, _) = call.args.get("p")? else {
        return follow(call.args.get("p")?, call.work).map(|trace| record(trace, &pipeline));
    };
    let traces = points.iter().map(|point| follow(point, &mut Work::unseen())).collect::<Result<Vec<_>>>()?;
    call.work.step(|| {
        let row = |(point, trace): (&Value, &Trace)| {
            let window = trace.divided.as_ref().map_or("none: w = 0".line(), |[_, window]| window.line());
            cells![point, trace.clip, window, if trace.inside { "yes" } else { "no" }]
        };
        Step::new(format!("Pipeline ({})", call.convention.summary()))
            .table(Table::new(&["model", "clip", "window", "inside"]).rows(points.iter().zip(&traces).map(row)))
    });
    Ok(Value::list(traces.into_iter().map(|trace| record(trace, &pipeline))))
}

const SLIPS: &[Slip] = &[
    Slip::in_result(Mistake::WindowDepth, |_, trace, _| {
        let (ndc, window) = (space(trace, "ndc")?, space(trace, "window")?);
        on_screen(trace, with_w(&head(ndc, 2), &window[2]), with_w(&head(window, 2), &ndc[2]))
    }),
    Slip::in_result(Mistake::NoDivide, |call, trace, _| {
        let clip = space(trace, "clip").filter(|clip| !clip[3].is_one())?;
        from_ndc(call, trace, head(clip, 3))
    }),
    Slip::in_result(Mistake::LinearDepth, |call, trace, _| {
        let Projection::Plain(_, matrix) = from_registers(call, true).ok()?.projection else { return None };
        let [near, far] = &call.convention.depth;
        // The eye z that the projection sends to a depth.
        let plane =
            |depth: &Num| (depth * &matrix[(3, 3)] - &matrix[(2, 3)]) / (&matrix[(2, 2)] - depth * &matrix[(3, 2)]);
        let share = (&space(trace, "eye")?[2] - plane(near)) / (plane(far) - plane(near));
        from_ndc(call, trace, with_w(&head(space(trace, "ndc")?, 2), near + share * (far - near)))
    }),
];

fn space<'a>(trace: &'a Value, name: &str) -> Option<&'a Vector> {
    let Value::Record(record) = trace else { return None };
    Some(record.get(name)?.as_vector()?.0)
}

/// A pipeline's record with other NDC and window coordinates.
fn on_screen(trace: &Value, ndc: Vector, window: Vector) -> Option<Value> {
    let Value::Record(record) = trace else { return None };
    let field = |(name, value): &(String, Value)| match name.as_str() {
        "ndc" => (name.clone(), ndc.clone().into()),
        "window" => (name.clone(), window.clone().into()),
        _ => (name.clone(), value.clone()),
    };
    Some(Value::record(record.role, record.fields.iter().map(field)))
}

fn from_ndc(call: &mut Call, trace: &Value, ndc: Vector) -> Option<Value> {
    let window = head(&(from_registers(call, true).ok()?.viewport * with_w(&ndc, 1)), 3);
    on_screen(trace, ndc, window)
}
