//! Perspective and orthographic projections, depth, and viewports.

use super::clipping::rectangle;
use super::{Function, Topic};
use crate::error::{Result, refuse};
use crate::eval::call::{Arguments, Call};
use crate::eval::parameter::{Kind, Parameter, parameters};
use crate::eval::role::{DepthEnds, ScalarRole};
use crate::eval::slip::Slip;
use crate::eval::{Mistake, Value};

use crate::geometry::rectangle::window_to_viewport;
use crate::geometry::viewing::depth;
use crate::geometry::viewing::orthographic::orthographic;
use crate::geometry::viewing::perspective::{Opening, Perspective, perspective};
use crate::geometry::viewing::viewport::{Screen, viewport};
use crate::geometry::viewing::volume::{Edges, FieldOfView, Planes};
use crate::number::{Angle, Num};
use crate::working::{Line, Work, say};

/// The parameters of a view volume, followed by any others.
macro_rules! volume_parameters {
    ($($others:tt)*) => {
        parameters![
            "l" "left" "xmin": Kind::Scalar, "the left edge; -r by default"; "r" "right" "xmax": Kind::Scalar, "the right edge";
            "b" "bottom" "bot" "ymin": Kind::Scalar, "the bottom edge; -t by default"; "t" "top" "ymax": Kind::Scalar, "the top edge; with neither, they are l and r";
            "n" "near" "znear": Kind::Scalar, "the near plane"; "f" "far" "zfar": Kind::Far, "the far plane";
            "w" "width": Kind::Scalar, "the width of a centred window"; "h" "height": Kind::Scalar, "its height"; $($others)*
        ]
    };
}

/// The parameters of a viewport, followed by any others.
macro_rules! viewport_parameters {
    ($($others:tt)*) => {
        parameters![
            "nx" "w" "width": Kind::Scalar, "the width in pixels"; "ny" "h" "height": Kind::Scalar, "the height in pixels";
            "x0" "x": Kind::Scalar, "the corner's x"; "y0" "y": Kind::Scalar, "the corner's y";
            "zmin": Kind::Scalar, "the lowest window depth"; "zmax": Kind::Scalar, "the highest window depth";
            "l" "left" "xmin": Kind::Scalar, "where x = -1 goes"; "r" "right" "xmax": Kind::Scalar, "where x = 1 goes";
            "b" "bottom" "bot" "ymin": Kind::Scalar, "where y = -1 goes"; "t" "top" "ymax": Kind::Scalar, "where y = 1 goes"; $($others)*
        ]
    };
}

macro_rules! depth_parameters {
    ($($others:tt)*) => {
        parameters!["n" "near": Kind::Scalar, "the near plane"; "f" "far": Kind::Far, "the far plane"; $($others)*]
    };
}

const WINDOW_AND_VIEWPORT: &[Parameter] = parameters![
    "from" "window": Kind::Corners(2), "the window"; "to" "viewport": Kind::Corners(2), "the viewport";
    "xmin": Kind::Scalar, "the window's left"; "xmax": Kind::Scalar, "its right"; "ymin": Kind::Scalar, "its bottom"; "ymax": Kind::Scalar, "its top";
    "umin" "xvmin": Kind::Scalar, "the viewport's left";
    "umax" "xvmax": Kind::Scalar, "its right";
    "vmin" "yvmin": Kind::Scalar, "its bottom";
    "vmax" "yvmax": Kind::Scalar, "its top"
];

pub const FUNCTIONS: &[Function] = &[
    Function {
        names: &["persp", "frustum", "perspective"],
        topic: Topic::Viewing,
        summary: "The perspective projection in the current convention, stored as M_per. f may be inf.",
        forms: &[
            "l r b t n f",
            "fovy [aspect] n f",
            "[l=] r= [b=] [t=] n= f=",
            "fovx= [aspect] n f",
            "half= [aspect] n f",
            "theta= [aspect] n f",
            "w= h= n f",
        ],
        parameters: volume_parameters![
            "fovy" "fov": Kind::Angle, "the whole angle from bottom to top"; "aspect" "Ar": Kind::Scalar, "width over height; 1 by default";
            "fovx": Kind::Angle, "the whole angle from left to right"; "half": Kind::Angle, "half of fovx"; "theta": Kind::Angle, "half under ucla, otherwise fovy"
        ],
        example: "persp l=-1 r=1 n=1 f=4",
        body: persp,
        slips: OPENING,
    },
    Function {
        names: &["ortho", "parallel", "orthographic"],
        topic: Topic::Viewing,
        summary: "The orthographic projection in the current convention, stored as M_orth.",
        forms: &["l r b t n f", "[l=] r= [b=] [t=] n= f=", "w= h= n f"],
        parameters: volume_parameters![],
        example: "ortho l=-2 r=2 b=-1 t=1 n=1 f=5",
        body: |call| {
            call.consult_convention();
            let edges = edges(&call.args, call.work)?;
            let matrix = orthographic(call.convention, &edges, &planes(&call.args)?, call.work)?;
            Ok(call.stored_as("M_orth", Value::projection(matrix, false)))
        },
        slips: &[],
    },
    Function {
        names: &["viewport"],
        topic: Topic::Viewing,
        summary: "From NDC to pixels in the current convention, stored as M_vp.",
        forms: &["nx ny [x0=] [y0=] [zmin=] [zmax=]", "l= r= b= t= [zmin=] [zmax=]"],
        parameters: viewport_parameters![],
        example: "viewport 640 480",
        body: screen,
        slips: &[],
    },
    Function {
        names: &["window2viewport"],
        topic: Topic::Viewing,
        summary: "The 3×3 that maps one rectangle onto another.",
        forms: &["from to", "xmin= xmax= ymin= ymax= umin= umax= vmin= vmax="],
        parameters: WINDOW_AND_VIEWPORT,
        example: "window2viewport from=[(-2,0),(2,10)] to=[(100,50),(300,100)]",
        body: rectangles,
        slips: &[super::transforms::BACKWARDS],
    },
    Function {
        names: &["wtv"],
        topic: Topic::Viewing,
        summary: "Window to viewport: `window2viewport` when given two rectangles, otherwise `viewport`.",
        forms: &["from to", "nx ny [x0=] [y0=] [zmin=] [zmax=]", "l= r= b= t=", "l= r= b= t= umin= umax= vmin= vmax="],
        parameters: viewport_parameters!["from" "window": Kind::Corners(2), "the window"; "to" "viewport": Kind::Corners(2), "the viewport"; "umin" "xvmin": Kind::Scalar, "the viewport's left, where xmin and the rest are the window's"; "umax" "xvmax": Kind::Scalar, "its right"; "vmin" "yvmin": Kind::Scalar, "its bottom"; "vmax" "yvmax": Kind::Scalar, "its top"],
        example: "wtv l=0 r=640 b=0 t=480",
        body: |call| if call.args.has("from") || call.args.has("umin") { rectangles(call) } else { screen(call) },
        slips: &[super::transforms::BACKWARDS],
    },
    Function {
        names: &["warp"],
        topic: Topic::Viewing,
        summary: "The matrix that warps the frustum into a box: P under shirley, otherwise M_p.",
        forms: &["n f"],
        parameters: depth_parameters![],
        example: "warp n=2 f=6",
        body: |call| {
            call.consult_convention();
            Ok(Value::projection(
                depth::warp(call.convention, &planes(&call.args)?, call.work)?,
                call.convention.negates_w(),
            ))
        },
        slips: &[],
    },
    Function {
        names: &["depth"],
        topic: Topic::Viewing,
        summary: "The NDC z of an eye z under perspective.",
        forms: &["z n f [bits=]"],
        parameters: depth_parameters!["z": Kind::Scalar, "the eye z"; "bits": Kind::Count, "the z-buffer's bits, for what it stores and its resolution"],
        example: "depth z=-3 n=1 f=5 bits=16",
        body: |call| {
            let found = depth::ndc_depth(call.convention, call.args.get("z")?, &planes(&call.args)?, call.work)?;
            note_resolution(call, &found)?;
            Ok(Value::Scalar(found.ndc.value, ScalarRole::Depth(DepthEnds::ndc(call.convention))))
        },
        slips: TO_NDC,
    },
    Function {
        names: &["eyedepth"],
        topic: Topic::Viewing,
        summary: "The eye z of an NDC z under perspective.",
        forms: &["d n f [bits=]"],
        parameters: depth_parameters!["d" "depth" "z": Kind::Scalar, "the NDC z"; "bits": Kind::Count, "the z-buffer's bits, to show its resolution"],
        example: "eyedepth 0 n=1 f=4",
        body: |call| {
            let found = depth::eye_depth(call.convention, call.args.get("d")?, &planes(&call.args)?, call.work)?;
            note_resolution(call, &found)?;
            let Planes { n, f } = planes(&call.args)?;
            let ends =
                [n].into_iter().chain(f).map(|plane| plane * call.convention.plane_sign() * call.convention.look());
            Ok(Value::Scalar(found.z.value, ScalarRole::Depth(DepthEnds(ends.collect()))))
        },
        slips: FROM_NDC,
    },
];

pub fn planes(args: &Arguments) -> Result<Planes> {
    Ok(Planes { n: args.number("n")?, f: args.get::<Value>("f")?.as_scalar().cloned() })
}

/// The window's edges, with a note on those that were not given.
fn edges(args: &Arguments, work: &mut Work) -> Result<Edges> {
    let (mut missing, mut assumed) = (Vec::new(), Vec::new());
    let mut assume = |name: &'static str, rule: &'static str, value: Num| {
        missing.push(name);
        assumed.push((name, rule, value.clone()));
        value
    };
    let mut pair = |[low, high, size]: [&'static str; 3], [minus_high, minus_low]: [&'static str; 2]| match (
        args.optional::<Num>(low),
        args.optional::<Num>(high),
    ) {
        (Some(low), Some(high)) => Some((low.clone(), high.clone())),
        (None, Some(high)) => Some((assume(low, minus_high, -high), high.clone())),
        (Some(low), None) => Some((low.clone(), assume(high, minus_low, -low))),
        (None, None) => args.optional::<Num>(size).map(|size| (-size / 2, size / 2)),
    };
    let (across, up) = (pair(["l", "r", "w"], ["-r", "-l"]), pair(["b", "t", "h"], ["-t", "-b"]));
    let aspect = (across.is_none() || up.is_none()).then(|| args.optional::<Num>("aspect")).flatten();
    let ((l, r), (b, t)) = match (across, up, aspect) {
        (Some(across), Some(up), _) => (across, up),
        (Some((l, r)), None, None) => ((l.clone(), r.clone()), (assume("b", "l", l), assume("t", "r", r))),
        (Some((l, r)), None, Some(aspect)) => {
            ((l.clone(), r.clone()), (assume("b", "l/aspect", l / aspect), assume("t", "r/aspect", r / aspect)))
        }
        (None, Some((b, t)), Some(aspect)) => {
            ((assume("l", "aspect·b", &b * aspect), assume("r", "aspect·t", &t * aspect)), (b, t))
        }
        (None, ..) => return Err(args.missing("r")),
    };
    if !missing.is_empty() {
        work.assume(|| {
            say!(
                "{} not given: {}",
                missing.join(" and "),
                Line::join(assumed.iter().map(|(name, rule, value)| say!("{} = {} = {}", name, rule, value)), ", ")
            )
        });
    }
    let is_sized = |[low, high, size]: [&str; 3]| args.has(size) && !args.has(low) && !args.has(high);
    Ok(Edges { l, r, b, t, by_size: [["l", "r", "w"], ["b", "t", "h"]].map(is_sized) })
}

fn opening(call: &mut Call) -> Result<Opening> {
    let Some(name) = ["fovy", "fovx", "half", "theta"].into_iter().find(|name| call.args.has(name)) else {
        return Ok(Opening::Edges(edges(&call.args, call.work)?));
    };
    let angle = call.args.get::<Angle>(name)?.clone();
    let is_half = name == "half" || (name == "theta" && call.convention.course.names.theta_is_half);
    if name == "theta" {
        call.work.assume(|| {
            format!(
                "under {}, theta was read as {}",
                call.convention.name(),
                if is_half { "the half angle in x" } else { "fovy, the whole angle in y" }
            )
        });
    }
    let field = if is_half {
        FieldOfView::HalfHorizontal(angle)
    } else if name == "fovx" {
        FieldOfView::Horizontal(angle)
    } else {
        FieldOfView::Vertical(angle)
    };
    let aspect = match call.args.optional::<Num>("aspect") {
        Some(aspect) => aspect.clone(),
        None if call.args.has("w") => call.args.number("w")? / call.args.number("h")?,
        None => {
            call.work.assume(|| "aspect not given: it is 1");
            1.into()
        }
    };
    Ok(Opening::Angle(field, aspect))
}

fn persp(call: &mut Call) -> Result<Value> {
    call.consult_convention();
    let (opening, planes) = (opening(call)?, planes(&call.args)?);
    let Perspective { matrix, orthographic } = perspective(call.convention, &opening, &planes, call.work)?;
    if let Some(factor) = orthographic {
        call.store("M_orth", factor);
    }
    Ok(call.stored_as("M_per", Value::projection(matrix, call.convention.negates_w())))
}

fn screen(call: &mut Call) -> Result<Value> {
    call.consult_convention();
    let args = &call.args;
    let optional = |name| args.optional::<Num>(name).cloned();
    let screen = if ["l", "r", "b", "t"].iter().any(|edge| args.has(edge)) {
        Screen::Edges(super::opengl::edges(args)?)
    } else {
        let corner =
            (args.has("x0") || args.has("y0")).then(|| ["x0", "y0"].map(|name| optional(name).unwrap_or(0.into())));
        Screen::Pixels { size: [args.number("nx")?, args.number("ny")?], corner }
    };
    let matrix = viewport(call.convention, &screen, [optional("zmin"), optional("zmax")], call.work)?;
    Ok(call.stored_as("M_vp", matrix))
}

fn rectangles(call: &mut Call) -> Result<Value> {
    let edges =
        ["xmin", "ymin", "xmax", "ymax"].map(|edge| call.args.function.parameter(edge).map_or(edge, Parameter::name));
    let from = rectangle(&call.args, "from", edges)?;
    Ok(window_to_viewport(&from, &rectangle(&call.args, "to", ["umin", "vmin", "umax", "vmax"])?, call.work).into())
}

fn note_resolution(call: &mut Call, found: &depth::Depth) -> Result<()> {
    call.consult_convention();
    let bits = call.args.has("bits").then(|| call.args.count("bits")).transpose()?;
    if bits.is_some_and(|bits| !(1..=64).contains(&bits)) {
        refuse!("bits": "a z-buffer has 1 to 64 bits", "try bits=24");
    }
    found.in_the_window(call.convention, bits, call.work);
    bits.into_iter().for_each(|bits| found.resolution(call.convention, bits, call.work));
    Ok(())
}

/// A perspective matrix with its picture stretched. That is what any slip in the window's size comes to.
fn stretched(projection: &Value, across: &Num, up: &Num) -> Option<Value> {
    let mut matrix = projection.as_matrix()?.clone();
    matrix.row_mut(0).apply(|entry| *entry = &*entry * across);
    matrix.row_mut(1).apply(|entry| *entry = &*entry * up);
    Some(projection.with_quantity(matrix.into()))
}

/// Whether the field of view that was given is the vertical one, and the tangent of half of it.
fn half_field(call: &Call, projection: &Value) -> Option<(bool, Num)> {
    let name = ["fovy", "fovx", "half", "theta"].into_iter().find(|name| call.args.has(name))?;
    let is_vertical = name == "fovy" || (name == "theta" && !call.convention.course.names.theta_is_half);
    let (matrix, at) = (projection.as_matrix()?, usize::from(is_vertical));
    Some((is_vertical, (&matrix[(3, 2)] / &matrix[(at, at)]).abs()))
}

fn aspect(projection: &Value) -> Option<Num> {
    let matrix = projection.as_matrix()?;
    Some((&matrix[(1, 1)] / &matrix[(0, 0)]).abs())
}

/// These go by the result, so they serve glm's call too.
pub(super) const OPENING: &[Slip] = &[
    Slip::in_result(Mistake::HalfAngle, |call, result, way| {
        let half = Angle::atan2(&half_field(call, result)?.1, &1.into()).ok()?;
        let ratio = half.tan() / if way == 0 { half.scaled(&2.into()) } else { half.half() }.tan();
        stretched(result, &ratio, &ratio)
    })
    .in_ways(2),
    Slip::in_result(Mistake::Aspect, |call, result, way| {
        let ratio = aspect(result)?.powi(way as i64 + 1);
        if half_field(call, result)?.0 {
            stretched(result, &ratio, &1.into())
        } else {
            stretched(result, &1.into(), &ratio.recip())
        }
    })
    .in_ways(2),
    Slip::in_result(Mistake::FieldOfView, |call, result, _| {
        let ratio = aspect(result)?.powi(if half_field(call, result)?.0 { 1 } else { -1 });
                stretched(result, &ratio, &ratio)
    }),
    Slip::in_result(Mistake::FieldOfView, |call, result, _| {
        let ((is_vertical, tangent), aspect) = (half_field(call, result)?, aspect(result)?);
        let factor = if is_vertical { aspect } else { aspect.recip() };
        let ratio = &tangent * &factor / Angle::atan2(&tangent, &1.into()).ok()?.scaled(&factor).tan();
        if is_vertical { stretched(result, &ratio, &1.into()) } else { stretched(result, &1.into(), &ratio) }
    })
    .saying("You applied the aspect ratio to the angle. It is the tangents that are in that ratio: tan(fovx/2) = aspect·tan(fovy/2)."),
];

/// The eye z of the two planes, and the depths that an even spread would run between.
fn even_spread(call: &Call, way: usize) -> Option<([Num; 2], [Num; 2])> {
    let (Planes { n, f }, convention) = (planes(&call.args).ok()?, call.convention);
    let depths = if way == 0 { convention.depth.clone() } else { [0.into(), 1.into()] };
    Some(([n, f?].map(|plane| plane * convention.plane_sign() * convention.look()), depths))
}

fn in_proportion(at: &Num, [from, to]: [Num; 2], [start, end]: [Num; 2]) -> Value {
    (&start + (at - &from) / (to - from) * (end - &start)).into()
}

const TO_NDC: &[Slip] = &[
    Slip::in_result(Mistake::WindowDepth, |call, ndc, _| {
        Some(call.convention.window_depth().of(ndc.as_scalar()?).into())
    }),
    Slip::in_result(Mistake::NoDivide, |call, ndc, _| {
        Some((ndc.as_scalar()? * call.args.optional::<Num>("z")? * call.convention.look()).into())
    }),
    Slip::in_result(Mistake::LinearDepth, |call, _, way| {
        let (planes, depths) = even_spread(call, way)?;
        Some(in_proportion(call.args.optional("z")?, planes, depths))
    })
    .in_ways(2),
];

const FROM_NDC: &[Slip] = &[
    Slip::in_arguments(Mistake::WindowDepth, |call, _| {
        let rule = call.convention.window_depth();
        call.args.change("d", |typed: &Num| rule.undone(typed))
    }),
    Slip::in_result(Mistake::LinearDepth, |call, _, way| {
        let (planes, depths) = even_spread(call, way)?;
        Some(in_proportion(call.args.optional("d")?, depths, planes))
    })
    .in_ways(2),
];
