//! Clipping, and triangles.

use super::pipeline::last_projection;
use super::{Function, Topic};
use crate::error::{Result, refuse};
use crate::eval::Mistake;
use crate::eval::call::{Arguments, Call};
use crate::eval::literals::require_list_length;
use crate::eval::parameter::{DIRECTION, Kind, NORMAL, POINT, POINT3, Parameter, any_length, method, parameters};
use crate::eval::role::{ListRole, VectorRole};
use crate::eval::slip::Slip;
use crate::eval::sorts::Use;
use crate::eval::value::Value;
use crate::geometry::Vector;
use crate::geometry::barycentric::{Route, barycentric};
use crate::geometry::clipping::line::{
    cohen_sutherland, cohen_sutherland_by_slope, cyrus_beck, liang_barsky, on_each_side_of_the_eye,
};
use crate::geometry::clipping::polygon::sutherland_hodgman;
use crate::geometry::clipping::volume::{ClipSpace, Volume};

use crate::geometry::linear::vector;
use crate::geometry::rectangle::Rectangle;
use crate::geometry::triangles::{self, Triangle};
use crate::number::Num;
use crate::working::{Work, say};

macro_rules! with_volume {
    ($($own:tt)*) => {
        parameters![
            $($own)*;
            "order": Kind::Word(&[]), "the boundaries' initials, for the bits from left to right and for the clipping, as in tblr";
            "window": Kind::Corners(2), "a 2D window"; "box": Kind::Corners(3), "a 3D box";
            "volume": Kind::Word(&["parallel", "perspective"]), "one of Foley's canonical volumes"; "zmin" "z_min": Kind::Scalar, "the perspective volume's front plane";
            "xmin" "umin": Kind::Scalar, "the window's left"; "xmax" "umax": Kind::Scalar, "its right"; "ymin" "vmin": Kind::Scalar, "its bottom"; "ymax" "vmax": Kind::Scalar, "its top"
        ]
    };
}

/// Each way to give the volume, between a function's own arguments; with none it is clip space.
macro_rules! volume_forms {
    ($before:literal, $after:literal) => {
        &[
            concat!($before, " [window]", $after, " [order=]"),
            concat!($before, " box=", $after, " [order=]"),
            concat!($before, " volume= [zmin=]", $after, " [order=]"),
            concat!($before, " xmin= xmax= ymin= ymax=", $after, " [order=]"),
        ]
    };
}

const CLIPPED: Kind = Kind::Vector(Use::Position, 2, 4);
const VERTICES: &[Parameter] = parameters!["n": Kind::Count, "the number of vertices"];

const CLIPPERS: Kind = Kind::Method(&[
    method(&["cohen"], "Cohen-Sutherland, with each crossing from its t"),
    method(&["slope"], "Cohen-Sutherland in 2D, with each crossing from the slope m"),
    method(&["liang"], "Liang-Barsky"),
    method(&["cyrus"], "Cyrus-Beck"),
]);
const WEIGHINGS: Kind = Kind::Method(&[
    method(&["areas", "signed"], "the signed areas of the three sub-triangles"),
    method(&["unsigned"], "their plain areas, for a point inside"),
    method(&["two"], "two signed areas, and then γ = 1 - α - β"),
    method(&["solve", "cramer"], "two equations for β and γ, and then α = 1 - β - γ"),
]);

const CORRECTIONS: Kind = Kind::Method(&[
    method(&["weights"], "correct the weights"),
    method(&["quotients"], "interpolate v/w and 1/w, and divide"),
]);

pub const FUNCTIONS: &[Function] = &[
    Function {
        names: &["outcode"],
        topic: Topic::Clipping,
        summary: "A point's outcode, as text: above, below, right, left, and in 3D behind and in front. With no volume, a 4-vector in clip space.",
        forms: volume_forms!("p", ""),
        parameters: with_volume!["p": CLIPPED, "the point"],
        example: "outcode (5,7) window=[(0,0),(4,4)]",
        body: |call| {
            let point = call.args.get::<Vector>("p")?.clone();
            let region = in_order(call, vec![point])?;
            let point = call.work.given(crate::geometry::clipping::volume::TESTED, &region.points[0]);
            Ok(region.volume.explained_outcode(&point, call.work)?.text().into())
        },
        slips: &[],
    },
    Function {
        names: &["clipline"],
        topic: Topic::Clipping,
        summary: "The two ends of a clipped segment, or an empty list. With no volume, 4-vectors in clip space.",
        forms: volume_forms!("a b", " [method=]"),
        parameters: with_volume!["a" "p0": CLIPPED, "one end"; "b" "p1": CLIPPED, "the other end"; "method": CLIPPERS, "the algorithm"],
        example: "clipline (-3,1) (6,0) window=[(-2,-1),(3,2)]",
        body: clipline,
        slips: &[],
    },
    Function {
        names: &["clippoly"],
        topic: Topic::Clipping,
        summary: "A polygon clipped by Sutherland-Hodgman. With no volume, 4-vectors in clip space.",
        forms: volume_forms!("points", ""),
        parameters: with_volume!["points" "polygon": Kind::Points, "the vertices, in order"],
        example: "clippoly [(-1,1),(2,1),(2,5)] window=[(0,0),(4,4)]",
        body: |call| {
            let vertices = call.args.points("points")?;
            if vertices.len() < 3 {
                refuse!("points": "a polygon needs at least three vertices", "for a segment, use `clipline a b`");
            }
            let mut region = in_order(call, vertices)?;
            if flips_between(call, &region) {
                take_a_visible_side(&mut region, call.work)?;
            }
            let clipped = sutherland_hodgman(&region.points, &region.volume, call.work)?;
            Ok(Value::list_of(ListRole::Polygon, clipped.into_iter().map(|vertex| region.restored(vertex))))
        },
        slips: &[],
    },
    Function {
        names: &["facing"],
        topic: Topic::Clipping,
        summary: "Whether a triangle is front, back or edge-on. Counter-clockwise is front. A face may be given by its normal.",
        forms: &["a b c [eye]", "normal= view=", "normal= V=", "normal= p= [eye=]"],
        parameters: parameters!["a": POINT, "the first corner"; "b": POINT, "the second"; "c": POINT, "the third"; "eye": POINT3, "where it is seen from; the origin by default"; "normal" "n": NORMAL, "the outward normal"; "view" "gaze": DIRECTION, "the way that the viewer looks"; "V": DIRECTION, "the direction towards the viewer"; "p": POINT, "a point of the face"],
        example: "facing (0,0,-2) (1,0,-2) (0,1,-2)",
        body: |call| {
            if call.args.has("normal") {
                return super::measures::facing_by_its_normal(call);
            }
            if call.convention.look() > 0 {
                call.work.note(
                    || "this test is right-handed: in left-handed coordinates, what it calls front looks clockwise on the screen, and back counter-clockwise",
                );
            }
            Ok(triangles::facing(corners(&call.args)?, call.args.optional("eye"), call.work)?.into())
        },
        slips: &[],
    },
    Function {
        names: &["barycentric"],
        topic: Topic::Clipping,
        summary: "The weights of a, b and c that give p.",
        forms: &["p a b c [method=]"],
        parameters: parameters!["p": POINT, "the point"; "a": POINT, "the first corner"; "b": POINT, "the second"; "c": POINT, "the third"; "method": WEIGHINGS, "how they are found"],
        example: "barycentric (1,1) (0,0) (4,0) (0,2)",
        body: |call| {
            let route = match call.args.method() {
                "unsigned" => Route::UnsignedAreas,
                "two" => Route::TwoAreas,
                "solve" => Route::Solving,
                _ => Route::SignedAreas,
            };
            let weights = barycentric(call.args.get("p")?, corners(&call.args)?, route, call.work)?;
            Ok(Value::plain_vector(Vector::from_iterator(3, weights.map(|weight| weight.value))))
        },
        slips: &[],
    },
    Function {
        names: &["interpolate"],
        topic: Topic::Clipping,
        summary: "A weighted sum of the vertices' values; with w=, perspective-correct.",
        forms: &["weights values [w] [method=]"],
        parameters: parameters!["weights": any_length(Use::Amounts), "the weights on the screen"; "values": Kind::List(Use::Blended), "a number or a vector for each vertex"; "w": any_length(Use::Amounts), "each vertex's clip w"; "method": CORRECTIONS, "how w corrects it"],
        example: "interpolate (1/2,1/2) (0,1) w=(1,3)",
        body: interpolate,
        slips: &[Slip::in_arguments(Mistake::ScreenLinear, |call, _| call.args.remove("w"))],
    },
    Function {
        names: &["strip"],
        topic: Topic::Clipping,
        summary: "The triangles of a strip over vertices 0 to n-1, all wound alike.",
        forms: &["n"],
        parameters: VERTICES,
        example: "strip 5",
        body: |call| Ok(listed(triangles::strip(vertex_count(call)?, call.work))),
        slips: &[],
    },
    Function {
        names: &["fan"],
        topic: Topic::Clipping,
        summary: "The triangles of a fan over vertices 0 to n-1.",
        forms: &["n"],
        parameters: VERTICES,
        example: "fan 5",
        body: |call| Ok(listed(triangles::fan(vertex_count(call)?, call.work))),
        slips: &[],
    },
    Function {
        names: &["indexed"],
        topic: Topic::Clipping,
        summary: "The triangles of an index list, with the vertices that it saves.",
        forms: &["indices", "index..."],
        parameters: parameters!["indices": any_length(Use::Amounts), "three indices for each triangle"; "index": Kind::Count, "the indices one by one"],
        example: "indexed (0,1,3,3,2,4)",
        body: |call| {
            let separate = call.args.each("index").filter_map(|argument| argument.value.as_scalar());
            let whole = |index: &Num| usize::try_from(index.to_i64()?).ok();
            let Some(indices) = call
                .args
                .optional::<Vector>("indices")
                .into_iter()
                .flatten()
                .chain(separate)
                .map(whole)
                .collect::<Option<Vec<_>>>()
            else {
                refuse!("indices": "indices are whole numbers from 0", "try `indexed (0,1,3,3,2,4)`");
            };
            Ok(listed(triangles::indexed(&indices, call.work)?))
        },
        slips: &[],
    },
];

/// A rectangle given as two corners, or spelt out under these names: left, bottom, right, top.
pub(super) fn rectangle(args: &Arguments, name: &'static str, spelt: [&str; 4]) -> Result<Rectangle> {
    let corners = match !args.has(name) && spelt.iter().any(|edge| args.has(edge)) {
        true => vec![args.vector_of(&spelt[..2])?, args.vector_of(&spelt[2..])?],
        false => args.points(name)?,
    };
    Rectangle::new(corners[0].clone(), corners[1].clone()).map_err(|error| error.blaming(name))
}

/// A volume, and the points as they are tested against it.
pub struct Region {
    pub volume: Volume,
    pub points: Vec<Vector>,
    pub window: Option<Rectangle>,
    negated: bool,
}

impl Region {
    fn restored(&self, point: Vector) -> Value {
        let role = if point.len() == 4 { VectorRole::HOMOGENEOUS } else { VectorRole::POINT };
        Value::Vector(if self.negated { -point } else { point }, role)
    }
}

pub fn clip_volume(call: &mut Call, points: Vec<Vector>) -> Result<Region> {
    const EDGES: [&str; 4] = ["xmin", "ymin", "xmax", "ymax"];
    let window = match ["box", "window"]
        .into_iter()
        .find(|name| call.args.has(name))
        .or(EDGES.iter().any(|edge| call.args.has(edge)).then_some("window"))
    {
        Some(name) => Some(rectangle(&call.args, name, EDGES)?.ordered().map_err(|error| error.blaming(name))?),
        None => None,
    };
    let (volume, negated) = match (&window, window.is_none().then(|| call.args.optional("volume")).flatten()) {
        (Some(corners), _) => (Volume::between(corners), false),
        (None, Some("parallel")) => (Volume::parallel(), false),
        (None, Some(_)) => (Volume::perspective(&front_plane(call)?), false),
        (None, None) if call.args.has("zmin") => (Volume::perspective(&front_plane(call)?), false),
        (None, None) if points.iter().all(|point| point.len() == 4) => clip_space(call, &points)?,
        (None, None) => refuse!(
            "there is no volume to clip against",
            "add window=[(0,0),(4,4)], box=, volume=parallel or volume=perspective; or give 4-vectors in clip space"
        ),
    };
    if let Some(odd) = points.iter().find(|point| point.len() != volume.dimension) {
        refuse!(
            format!("the {} takes {}-vectors, not a {}-vector", volume.name, volume.dimension, odd.len()),
            "window= is 2D; box= and volume= are 3D; with no volume, points are 4-vectors in clip space"
        );
    }
    Ok(Region {
        volume,
        points: if negated { points.iter().map(|point| -point).collect() } else { points },
        window,
        negated,
    })
}

fn in_order(call: &mut Call, points: Vec<Vector>) -> Result<Region> {
    let mut region = clip_volume(call, points)?;
    call.args.optional("order").map_or(Ok(()), |initials| region.volume.reorder(initials))?;
    Ok(region)
}

fn front_plane(call: &mut Call) -> Result<Num> {
    let z_min = match (call.args.optional::<Num>("zmin"), call.scope.get("z_min")?) {
        (Some(given), _) => given.clone(),
        (None, Some(Value::Scalar(stored, _))) => {
            call.work.assume(|| say!("zmin not given: z_min = {} was used", stored));
            stored
        }
        _ => return Err(call.args.missing("zmin")),
    };
    if z_min.sign()?.is_gt() || z_min.compare(&(-1).into())?.is_le() {
        refuse!("zmin": "zmin is the z of the front plane, so it is between -1 and 0", "it is negative here, as in zmin=-1/4");
    }
    Ok(z_min)
}

fn clip_space(call: &mut Call, points: &[Vector]) -> Result<(Volume, bool)> {
    call.consult_convention();
    // An orthographic projection leaves every w at 1.
    let is_perspective = points.iter().any(|point| !point[3].is_one()) || last_projection(call)? == Some("M_per");
    let space = ClipSpace::new(call.convention, is_perspective);
    let negated = space.negates(points);
    let negates_w = is_perspective && call.convention.negates_w();
    if points.iter().any(|point| if negates_w { -&point[3] } else { point[3].clone() }.is_known_negative()) {
        call.work.note(|| format!("a point with w {} 0 is behind the eye", if negates_w { ">" } else { "<" }));
    }
    if negated {
        let reason = if negates_w { "visible points have w < 0 in perspective" } else { "the region flips for w < 0" };
        call.work.note(|| format!("under {} {reason}, so the test is on the negated vectors", call.convention.name()));
    }
    Ok((space.volume(), negated))
}

fn clipline(call: &mut Call) -> Result<Value> {
    let ends = vec![call.args.get::<Vector>("a")?.clone(), call.args.get::<Vector>("b")?.clone()];
    let mut region = in_order(call, ends)?;
    let clip = match call.args.optional("method") {
        Some("liang") => liang_barsky,
        Some("cyrus") => cyrus_beck,
        Some("slope") => cohen_sutherland_by_slope,
        _ => cohen_sutherland,
    };
    let segment = [region.points[0].clone(), region.points[1].clone()];
    let parts = match flips_between(call, &region) {
        true => on_each_side_of_the_eye(&segment, call.work),
        false => vec![(segment.clone(), region.negated)],
    };
    let mut ends = Vec::new();
    for (part, is_negated) in parts {
        region.negated = is_negated;
        part.iter().for_each(|end| region.volume.note_boundary(end, call.work));
        let clipped = clip(&part, &region.volume, call.work)?;
        if matches!(&clipped, Some([a, b]) if a == b && segment[0] != segment[1]) {
            call.work.note(|| "the segment only touches the boundary, which counts as inside");
        }
        ends.extend(clipped.into_iter().flatten().map(|end| region.restored(end)));
    }
    match ends.len() {
        0 => call.work.note(|| "rejected: no part of the segment is inside"),
        4 => call.work.note(|| "a piece is inside on each side of w = 0, so the result is two pairs of ends"),
        _ => {}
    }
    Ok(Value::list(ends))
}

/// Whether some of the points are in the half of clip space where the convention flips the region.
fn flips_between(call: &Call, region: &Region) -> bool {
    let has_w = |sign: i32| region.points.iter().any(|point| (&point[3] * -sign).is_known_negative());
    call.convention.course.clips_both_signs_of_w && region.volume.dimension == 4 && has_w(1) && has_w(-1)
}

/// A polygon that crosses w = 0 may have a piece on each side, and a result can be only one of them.
fn take_a_visible_side(region: &mut Region, work: &mut Work) -> Result<()> {
    let negated: Vec<_> = region.points.iter().map(|point| -point).collect();
    let is_seen = |points: &[Vector]| {
        sutherland_hodgman(points, &region.volume, &mut Work::unseen()).map(|piece| !piece.is_empty())
    };
    match (is_seen(&region.points)?, is_seen(&negated)?) {
        (true, true) => work.warn(|| "this is the piece with w > 0. The region flips for w < 0 and has another piece there; for that one, negate every vertex"),
        (false, true) => {
            work.note(|| "nothing is inside for w > 0. The region flips for w < 0, so the test is on the negated vectors");
            (region.points, region.negated) = (negated, true);
        }
        _ => {}
    }
    Ok(())
}

fn corners(args: &Arguments) -> Result<[&Vector; 3]> {
    Ok([args.get("a")?, args.get("b")?, args.get("c")?])
}

fn interpolate(call: &mut Call) -> Result<Value> {
    let weights: &Vector = call.args.get("weights")?;
    let Some(values) = super::interpolation::as_points(call.args.get("values")?) else {
        return Err(call.args.unsuitable("values", "a number or a vector for each vertex"));
    };
    if values.len() != weights.len() {
        refuse!("values": format!("there are {} weights but {} values", weights.len(), values.len()), "give one value for each weight");
    }
    if !weights.sum().is_one() && !weights.sum().has_letters() {
        call.work.note(|| say!("the weights add up to {}, not 1", weights.sum()));
    }
    let numbers = super::interpolation::as_numbers(&values);
    let sum = match (call.args.method() == "quotients", call.args.optional("w"), numbers) {
        (true, Some(w), Some(numbers)) => Some(triangles::through_quotients(weights, &numbers, w, call.work)?.into()),
        (true, Some(w), None) => Some(triangles::through_quotients(weights, &values, w, call.work)?.into()),
        (_, w, numbers) => {
            let weights = triangles::interpolation_weights(weights, w, call.work)?;
            match numbers {
                Some(numbers) => triangles::weighted_sum(&weights, &numbers, call.work).map(Value::from),
                None => triangles::weighted_sum(&weights, &values, call.work).map(Value::from),
            }
        }
    };
    Ok(sum.ok_or_else(|| call.args.missing("values"))?.blended_from(call.args.values_of(&["values"])))
}

fn vertex_count(call: &Call) -> Result<usize> {
    let count = call.args.count("n")?;
    if count < 3 {
        refuse!("n": "a triangle needs at least 3 vertices", "try n=5");
    }
    require_list_length(count - 2)?;
    Ok(count)
}

fn listed(triangles: Vec<Triangle>) -> Value {
    Value::list(
        triangles
            .into_iter()
            .map(|[a, b, c]| Value::plain_vector(vector![Num::count(a), Num::count(b), Num::count(c)])),
    )
}
