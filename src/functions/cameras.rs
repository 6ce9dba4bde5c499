//! The camera, in the usual form and in Foley's.

use super::clipping::rectangle;
use super::{Function, Topic};
use crate::error::Result;
use crate::eval::call::Call;
use crate::eval::parameter::{DIRECTION3, Kind, NORMAL3, POINT3, Parameter, method, parameters};
use crate::eval::slip::Slip;
use crate::eval::{Mistake, Value};
use crate::geometry::viewing::camera::{self, Aim, Route};

use crate::eval::state::FOLEY_ORIENTATION;
use crate::geometry::linear::{self, affine, head, times, vector};

use crate::geometry::viewing::foley::{FRONT_AFTER, View, for_homogeneous_clipping, perspective_to_parallel};
use crate::geometry::{Axis, Vector};
use crate::working::say;

const FOLEY_FORMS: &[&str] =
    &["vrp vpn vup prp window front back", "vrp= vpn= vup= prp= umin= umax= vmin= vmax= front= back="];
const FOLEY: &[Parameter] = parameters![
    "vrp" "VRP": POINT3, "the view reference point"; "vpn" "VPN": NORMAL3, "the view-plane normal"; "vup" "VUP": DIRECTION3, "the view-up vector";
    "prp" "PRP": POINT3, "the projection reference point, in (u,v,n)"; "window": Kind::Corners(2), "the window on the view plane";
    "front" "F": Kind::Scalar, "the front plane, along VPN"; "back" "B": Kind::Scalar, "the back plane, along VPN";
    "umin" "xmin": Kind::Scalar, "the window's left"; "umax" "xmax": Kind::Scalar, "its right"; "vmin" "ymin": Kind::Scalar, "its bottom"; "vmax" "ymax": Kind::Scalar, "its top"
];

const METHODS: Kind = Kind::Method(&[
    method(&["course"], "your course's own axes, such as u, v and w"),
    method(&["forward", "glulookat"], "the forward vector f, the side s and the up u, as gluLookAt has them"),
]);

pub const FUNCTIONS: &[Function] = &[
    Function {
        names: &["camera"],
        topic: Topic::Viewing,
        summary: "The view matrix, stored as M_cam. Name the second argument, since books differ: at= is a point, gaze= a direction.",
        forms: &["eye at= [up=] [method=]", "eye [gaze=] [up=] [method=]", "eye g= [up=]", "eye [g=] t="],
        parameters: parameters![
            "eye" "e" "from": POINT3, "where the camera is"; "at" "target" "center" "centre" "lookat": POINT3, "the point it looks at"; "gaze" "dir": DIRECTION3, "the direction it looks in";
            "up" "p" "vup": DIRECTION3, "roughly up; (0,1,0) by default"; "t": DIRECTION3, "up, but under uvn the target if nothing else aims the camera"; "g": DIRECTION3, "the gaze, but under uvn the point looked at";
            "method": METHODS, "how the axes are found"
        ],
        example: "camera eye=(0,0,3) at=(0,0,0) up=(0,1,0)",
        body: view_matrix,
        slips: SLIPS,
    },
    Function {
        names: &["lookat"],
        topic: Topic::Viewing,
        summary: "The view matrix from the eye and the point it looks at, stored as M_cam.",
        forms: &["eye at [up] [method=]", "eye [at] t="],
        parameters: parameters!["eye" "e" "from": POINT3, "where the camera is"; "at" "target" "center" "centre": POINT3, "the point it looks at"; "up" "p" "vup": DIRECTION3, "roughly up; (0,1,0) by default"; "t": DIRECTION3, "up, but under uvn the target if nothing else aims the camera"; "method": METHODS, "how the axes are found"],
        example: "lookat (1,0,0) (0,0,0)",
        body: |call| {
            if call.args.has("at") || t_is_the_target(call) { view_matrix(call) } else { Err(call.args.missing("at")) }
        },
        slips: SLIPS,
    },
    Function {
        names: &["npar"],
        topic: Topic::Viewing,
        summary: "Foley's normalising transform for a parallel projection, stored as N_par.",
        forms: FOLEY_FORMS,
        parameters: FOLEY,
        example: "npar vrp=(0,0,0) vpn=(0,0,1) vup=(0,1,0) prp=(8,8,100) window=[(-1,-1),(17,17)] front=54 back=30",
        body: |call| {
            let found = foley_view(call)?.parallel(call.work)?;
            call.store(FOLEY_ORIENTATION, found.orientation);
            Ok(call.stored_as("N_par", Value::projection(found.matrix.value, false)))
        },
        slips: &[],
    },
    Function {
        names: &["nper"],
        topic: Topic::Viewing,
        summary: "Foley's normalising transform for a perspective projection, stored as N_per, with z_min and N_per_prime.",
        forms: FOLEY_FORMS,
        parameters: FOLEY,
        example: "nper vrp=(0,0,54) vpn=(0,0,1) vup=(0,1,0) prp=(8,6,30) window=[(-1,-1),(17,17)] front=1 back=-23",
        body: |call| {
            let found = foley_view(call)?.perspective(call.work)?;
            if let Some(z_min) = found.z_min {
                let prime = for_homogeneous_clipping(&found.matrix, &z_min, call.work)?;
                call.store("z_min", z_min.value);
                call.store("N_per_prime", Value::projection(prime, false));
            }
            call.store(FOLEY_ORIENTATION, found.orientation);
            Ok(call.stored_as("N_per", found.matrix.value))
        },
        slips: &[],
    },
    Function {
        names: &["per2par"],
        topic: Topic::Viewing,
        summary: "Foley's matrix from the canonical perspective volume to the parallel one.",
        forms: &["zmin"],
        parameters: parameters!["zmin" "z_min": Kind::Scalar, "the z of the front plane, between -1 and 0"],
        example: "per2par -1/4",
        body: |call| {
            let z_min = call.work.given(FRONT_AFTER, call.args.get("zmin")?);
            Ok(Value::projection(perspective_to_parallel(&z_min, call.work)?.value, false))
        },
        slips: &[],
    },
];

fn t_is_the_target(call: &Call) -> bool {
    call.convention.course.camera.aims_at_letters
        && call.args.has("t")
        && !["at", "gaze", "g"].iter().any(|aim| call.args.has(aim))
}

fn view_matrix(call: &mut Call) -> Result<Value> {
    call.consult_convention();
    let (at, up) = match t_is_the_target(call) {
        true => ("t", "up"),
        false => ("at", if call.args.has("up") || !call.args.has("t") { "up" } else { "t" }),
    };
    if at == "t" {
        call.work.assume(|| format!("under {}, t was read as the target", call.convention.name()));
    }
    let route = if call.args.method() == "forward" { Route::Forward } else { Route::OfTheCourse };
    let Call { args, convention, work, .. } = call;
    let mut or_default = |name: &str, given: Option<&Vector>, default: Vector| {
        given.cloned().unwrap_or_else(|| {
            work.assume(|| say!("{} not given: it is {}", name, default));
            default
        })
    };
    let eye = or_default("eye", args.optional("eye"), Vector::zeros(3));
    let g_is_a_point = convention.course.camera.aims_at_letters;
    let aim = match args.optional::<Vector>(at).or_else(|| g_is_a_point.then(|| args.optional("g"))?) {
        Some(at) => Aim::At(at.clone()),
        None => Aim::Gaze(or_default(
            "gaze",
            args.optional("gaze").or_else(|| args.optional("g")),
            vector![0, 0, convention.look()],
        )),
    };
    let up = or_default("up", args.optional(up), Axis::Y.unit());
    if args.has("g") {
        work.assume(|| {
            format!(
                "under {}, g was read as {}",
                convention.name(),
                if g_is_a_point { "the point looked at" } else { "the gaze direction" }
            )
        });
    }
    let matrix = camera::camera_by(route, convention, &eye, &aim, &up, work)?;
    Ok(call.stored_as("M_cam", matrix))
}

fn foley_view(call: &Call) -> Result<View> {
    let vector = |name| call.args.get::<Vector>(name).cloned();
    let window = rectangle(&call.args, "window", ["umin", "vmin", "umax", "vmax"])?.ordered()?;
    Ok(View {
        vrp: vector("vrp")?,
        vpn: vector("vpn")?,
        vup: vector("vup")?,
        prp: vector("prp")?,
        window,
        front: call.args.number("front")?,
        back: call.args.number("back")?,
    })
}

pub(super) const SLIPS: &[Slip] = &[
    Slip::in_result(Mistake::Order, |call, view, _| Some(affine(&linear::linear_part(view.as_matrix()?), &-eye(call)).into()))
        .saying("You translated after rotating. The view matrix is R·T(-eye), so its last column is (-u·e, -v·e, -w·e) and not -eye."),
    Slip::in_result(Mistake::NotNormalized, |call, view, _| with_long_axes(call, view.as_matrix()?)),
    Slip::in_result(Mistake::Translation, |_, view, _| Some(linear::embedded(&linear::linear_part(view.as_matrix()?)).into()))
        .saying("The translation is missing. The view matrix is R·T(-eye), which moves the eye to the origin before it turns."),
];

fn eye(call: &Call) -> Vector {
    call.args.optional::<Vector>("eye").cloned().unwrap_or_else(|| Vector::zeros(3))
}

/// The view matrix from axes that were all left at their own lengths.
fn with_long_axes(call: &Call, view: &crate::geometry::Matrix) -> Option<Value> {
    let eye = eye(call);
    let target = call
        .args
        .optional::<Vector>("at")
        .or_else(|| call.convention.course.camera.aims_at_letters.then(|| call.args.optional("g"))?);
    let gaze =
        target.map(|at| at - &eye).or_else(|| call.args.optional("gaze").or(call.args.optional("g")).cloned())?;
    let up = call.args.optional::<Vector>("up").or(call.args.optional("t")).cloned().unwrap_or_else(|| Axis::Y.unit());
    let (third, first) = (linear::length(&gaze), linear::length(&up.cross(&gaze)));
    let lengths = [first.clone(), first * &third, third];
    let rows = [0, 1, 2].map(|at| times(&head(&linear::row(view, at), 3), &lengths[at]));
    let rotation = linear::stacked(&rows.each_ref());
    Some(affine(&rotation, &-(&rotation * eye)).into())
}
