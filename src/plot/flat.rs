//! Pictures in the plane: transforms, points, clipping, arcs and splines.

use super::picture::{Ink, Panel, Point, at, unbounded};
use crate::error::{Result, refuse};
use crate::eval::Value;
use crate::eval::call::{Call, Part};
use crate::eval::library::Topic;
use crate::eval::role::ListRole;
use crate::functions::{Keys, clip_volume, ends, keys};
use crate::geometry::linear::{self, cartesian, embedded, vector};
use crate::geometry::rotation::unit_quaternion::rotate_point;
use crate::geometry::spline::{Key, bezier, catmull_rom};
use crate::geometry::vectors::resolved;
use crate::geometry::{Axis, Matrix, Quaternion, Vector};
use crate::number::{Angle, Num};
use crate::working::{Work, say};

const XY: [usize; 2] = [0, 1];
const ARC_STEPS: usize = 8;
const CURVE_SAMPLES: usize = 96;
const MOST_POINTS_NAMED: usize = 9;

/// 1 to 9, then a plain dot.
pub(super) fn tag(index: usize) -> char {
    char::from_digit(index as u32 + 1, 10).unwrap_or('o')
}

pub(super) fn of_call(call: &mut Call) -> Option<Result<Vec<Panel>>> {
    // A whole curve is marked halfway along its first segment.
    if call.args.function.topic == Topic::Curves && !call.args.has("t") {
        call.args.set("t", Num::ratio(1, 2));
    }
    Some(match call.args.function.name() {
        "clipline" | "clippoly" => clipping(call),
        "slerp" | "nlerp" => arc(call),
        "bezier" | "catmullrom" => spline(call),
        "bresenham" | "dda" | "midcircle" | "midellipse" => super::pixels::on_their_grid(call),
        "hermite" | "bspline" => super::cubics::curve(call),
        _ => return None,
    })
}

/// A letter F, which has no symmetry to hide a turn or a mirror.
pub(super) fn before_and_after(matrix: &Matrix) -> Result<Vec<Panel>> {
    const F: [(i32, i32); 10] = [(0, 0), (1, 0), (1, 2), (2, 2), (2, 3), (1, 3), (1, 4), (3, 4), (3, 5), (0, 5)];
    let matrix = if matrix.nrows() == 2 { embedded(matrix) } else { matrix.clone() };
    let before = F.map(|(x, y)| vector![Num::ratio(x, 2), Num::ratio(y, 2), 1]);
    let after = before.each_ref().map(|corner| &matrix * corner);
    let images = after
        .iter()
        .map(|corner| cartesian(corner).filter(|_| !(&corner[2] * &after[0][2]).is_known_negative()))
        .collect::<Option<Vec<_>>>();
    let images = images.ok_or_else(|| {
        unbounded(
            "part of the shape goes to w = 0, at infinity",
            "make the last row closer to 0 0 1; a 3D transform must be a 4×4",
        )
    })?;
    let mut panel = Panel::new("A letter F before and after the transform", ["x", "y"]);
    panel.outline(Ink::Faint, before.iter().map(|corner| at(corner, XY)));
    panel.outline(Ink::Strong, images.iter().map(|corner| at(corner, XY)));
    panel.dot(Ink::Strong, at(&images[0], XY), 'o');
    panel.say(say!("Dotted: before. Solid: after. The origin goes to o = {}.", images[0]));
    Ok(vec![panel])
}

/// Each pair of axes that points of this size are seen along.
fn views(dimension: usize) -> Vec<([usize; 2], [&'static str; 2])> {
    [([0, 1], ["x", "y"]), ([0, 2], ["x", "z"])].into_iter().take(dimension - 1).collect()
}

pub(super) fn points(points: &[Vector], role: ListRole, work: &mut Work) -> Result<Vec<Panel>> {
    let dimension = points.first().map_or(0, Vector::len);
    if !matches!(dimension, 2 | 3) || points.iter().any(|point| point.len() != dimension) {
        refuse!(
            "only points that are all 2D or all 3D can be drawn, and at least one",
            "try `plot [(0,0),(2,0),(1,1)]`; divide a 4-vector first, with cartesian(h)"
        );
    }
    if points.len() > MOST_POINTS_NAMED {
        work.note(|| "only the first nine points are numbered");
    }
    let view = |(axes, names): ([usize; 2], [&str; 2])| {
        let mut panel = Panel::new(format!("Points, in {} and {}", names[0], names[1]), names);
        let seen = points.iter().map(|point| at(point, axes));
        if role == ListRole::Polygon {
            panel.outline(Ink::Strong, seen.clone())
        } else {
            panel.path(Ink::Faint, seen.clone())
        }
        seen.enumerate().for_each(|(index, point)| panel.dot(Ink::Strong, point, tag(index)));
        panel
    };
    let mut panels: Vec<_> = views(dimension).into_iter().map(view).collect();
    let legend = points
        .iter()
        .take(MOST_POINTS_NAMED)
        .enumerate()
        .map(|(index, point)| say!("{} = {}", tag(index), point).to_string());
    panels.last_mut().into_iter().for_each(|panel| panel.say(legend.clone().collect::<Vec<_>>().join(", ")));
    Ok(panels)
}

fn clipping(call: &mut Call) -> Result<Vec<Panel>> {
    let is_line = call.args.function.name() == "clipline";
    let whole = if is_line {
        vec![call.args.get::<Vector>("a")?.clone(), call.args.get::<Vector>("b")?.clone()]
    } else {
        call.args.points("points")?
    };
    let kept: Vec<Vector> =
        <[Value]>::of(&call.run()?).unwrap_or_default().iter().filter_map(Vector::of).cloned().collect();
    let region = clip_volume(call, whole.clone())?;
    let sides = match (&region.window, call.args.optional::<str>("volume")) {
        (Some(corners), _) => {
            let outline = |axes: [usize; 2]| {
                let ([left, bottom], [right, top]) = (at(&corners.min, axes), at(&corners.max, axes));
                vec![[left, bottom], [right, bottom], [right, top], [left, top]]
            };
            views(corners.min.len()).into_iter().map(|(axes, names)| (axes, names, outline(axes))).collect()
        }
        (None, Some(kind)) => {
            // The front plane is the last boundary, and the origin's distance from it is its z.
            let front = region.volume.boundaries[5].distance(&Vector::zeros(3)).to_f64().unwrap_or_default();
            let reach = if kind == "parallel" { 1.0 } else { -front };
            let outline = vec![[front, -reach], [front, reach], [-1.0, 1.0], [-1.0, -1.0]];
            vec![([2, 1], ["z", "y"], outline.clone()), ([2, 0], ["z", "x"], outline)]
        }
        (None, None) => {
            let top = whole.iter().map(|point| linear::rough_size(&point[3])).fold(1.0, f64::max)
                * if region.points == whole { 1.0 } else { -1.0 };
            let outline = vec![[0.0, 0.0], [top, top], [-top, top]];
            vec![([0, 3], ["x", "w"], outline.clone()), ([1, 3], ["y", "w"], outline)]
        }
    };
    let view = |(axes, names, outline): ([usize; 2], [&str; 2], Vec<Point>)| {
        let mut panel =
            Panel::new(format!("Clipping against the {}, in {} and {}", region.volume.name, names[0], names[1]), names);
        panel.outline(Ink::Plain, outline);
        let draw = if is_line { Panel::path } else { Panel::outline };
        draw(&mut panel, Ink::Faint, whole.iter().map(|point| at(point, axes)).collect::<Vec<_>>());
        draw(&mut panel, Ink::Strong, kept.iter().map(|point| at(point, axes)).collect::<Vec<_>>());
        kept.iter().enumerate().for_each(|(index, point)| panel.dot(Ink::Strong, at(point, axes), tag(index)));
        let corners: Vec<_> = kept
            .iter()
            .take(MOST_POINTS_NAMED)
            .enumerate()
            .map(|(index, point)| say!("{} = {}", tag(index), point).to_string())
            .collect();
        panel.say(format!(
            "Dotted: as given. Kept: {}.",
            if kept.is_empty() { "nothing".into() } else { corners.join(", ") }
        ));
        panel
    };
    Ok(sides.into_iter().map(view).collect())
}

/// Both methods in the plane of the two ends, where the unit sphere is a circle.
fn arc(call: &mut Call) -> Result<Vec<Panel>> {
    let ends = ends(call)?;
    let (cos, across) = resolved(&ends.units[0], &ends.units[1]);
    if linear::is_zero(&across) {
        refuse!("the ends are the same or opposite, so there is no one arc to draw", "give two different directions");
    }
    let omega = Angle::atan2(&linear::length(&across), &cos)?.radians().to_f64().unwrap_or_default();
    let swept = if ends.other_way { omega - std::f64::consts::TAU } else { omega };
    let on_circle = |angle: f64, radius: f64| [radius * angle.cos(), radius * angle.sin()];
    let shares = |count: usize| (0..=count).map(move |step| step as f64 / count as f64);
    let mut panel = Panel::new("Slerp's even steps beside nlerp's uneven ones", ["along q1", "across q1"]);
    panel.path(Ink::Plain, shares(CURVE_SAMPLES).map(|t| on_circle(t * swept, 1.0)));
    panel.path(Ink::Faint, [[1.0, 0.0], [0.0, 0.0], on_circle(omega, 1.0), [1.0, 0.0]]);
    for t in shares(ARC_STEPS) {
        let chord = [1.0 - t + t * omega.cos(), t * omega.sin()];
        panel.dot(Ink::Strong, on_circle(t * swept, 1.0), 'o');
        panel.dot(Ink::Warning, on_circle(chord[1].atan2(chord[0]), 1.15), 'x');
    }
    panel.say(format!("o: slerp at t = 0, 1/{ARC_STEPS}, …, 1, each {:.1}° on. x: nlerp at the same t, drawn just outside the circle; it hurries through the middle.", swept.to_degrees().abs() / ARC_STEPS as f64));
    Ok(vec![panel])
}

/// The curve's samples, then its point at the call's own t.
fn sampled<K: Key>(call: &Call, keys: &[K]) -> Result<(Vec<K>, K)> {
    let is_bezier = call.args.function.name() == "bezier";
    let curve = if is_bezier { bezier::<K> } else { catmull_rom::<K> };
    let span = if is_bezier { 1 } else { keys.len().max(1) - 1 };
    let count = CURVE_SAMPLES.max(span.min(100) * 12);
    let sample = |step: usize| {
        let t = Num::count(step * span) / Num::count(count);
        curve(keys, &if step.is_multiple_of(count) { t } else { t.inexact() }, &mut Work::unseen())
    };
    Ok(((0..=count).map(sample).collect::<Result<_>>()?, curve(keys, call.args.get("t")?, &mut Work::unseen())?))
}

fn spline(call: &mut Call) -> Result<Vec<Panel>> {
    let (controls, curve, here, subject) = match keys(call)? {
        Keys::Points(points) => {
            let (curve, here) = sampled(call, &points)?;
            (points, curve, here, "")
        }
        Keys::Rotations(rotations) => {
            let (curve, here) = sampled(call, &rotations)?;
            let turned = |axis: Axis, all: &[Quaternion]| {
                all.iter().map(|q| rotate_point(q, &axis.unit(), &mut Work::unseen())).collect::<Result<Vec<_>>>()
            };
            let is_still = turned(Axis::X, &rotations)?.windows(2).all(|pair| pair[0] == pair[1]);
            let axis = if is_still { Axis::Y } else { Axis::X };
            (
                turned(axis, &rotations)?,
                turned(axis, &curve)?,
                turned(axis, &[here])?.swap_remove(0),
                if is_still { " of the tip of the y axis" } else { " of the tip of the x axis" },
            )
        }
    };
    if !matches!(here.len(), 2 | 3) {
        refuse!(
            "only a curve through 2D or 3D points, or through rotations, can be drawn",
            "give each point as (x, y)"
        );
    }
    let view = |(axes, names): ([usize; 2], [&str; 2])| {
        let mut panel = Panel::new(format!("The curve{subject}, in {} and {}", names[0], names[1]), names);
        panel.path(Ink::Faint, controls.iter().map(|point| at(point, axes)));
        panel.path(Ink::Strong, curve.iter().map(|point| at(point, axes)));
        controls.iter().enumerate().for_each(|(index, point)| {
            panel.dot(Ink::Plain, at(point, axes), char::from_digit(index as u32, 10).unwrap_or('o'))
        });
        panel.dot(Ink::Warning, at(&here, axes), 't');
        panel.say(say!(
            "Numbers: the control points, from 0. At t = {} the curve is at {}.",
            call.args.number("t").unwrap_or(0.into()),
            here
        ));
        panel
    };
    Ok(views(here.len()).into_iter().map(view).collect())
}
