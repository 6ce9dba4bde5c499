//! From normalised device coordinates to the window.

use super::volume::Edges;
use crate::error::{Error, Result};
use crate::geometry::convention::{Origin, Pixels};
use crate::geometry::course::ViewportRoute;
use crate::geometry::transform::{FACTOR, scaling, translation};
use crate::geometry::{Convention, Matrix};
use crate::number::Num;
use crate::working::{Meaning, Nature, Term, Work, grid, tuple};

const SIZE: Meaning = Meaning::new(Nature::Number, "nx", "a side of the window, in pixels");
const CORNER: Meaning = Meaning::new(Nature::Number, "x₀", "where the window starts");
pub const M_VP: Meaning = Meaning::new(Nature::Matrix, "M_vp", "the viewport matrix, from NDC to the window");
const LEAST_DEPTH: Meaning = Meaning::new(Nature::Number, "zmin", "the depth that the low end of NDC goes to");
const GREATEST_DEPTH: Meaning = Meaning::new(Nature::Number, "zmax", "the depth that the high end of NDC goes to");
const INTO_PLACE: Meaning = Meaning::new(Nature::Matrix, "T₂", "moves the origin to the viewport's corner");
const TO_THE_ORIGIN: Meaning = Meaning::new(Nature::Matrix, "T₁", "moves the corner of NDC to the origin");
const RESIZING: Meaning = Meaning::new(Nature::Matrix, "S", "gives NDC the size of the window");
const FLIP: Meaning = Meaning::new(Nature::Matrix, "W", "makes y count down from the top");
const CENTRING: Meaning = Meaning::new(Nature::Matrix, "T", "moves the origin to the window's centre");
const BOUND: Meaning = Meaning::new(Nature::Number, "xvmin", "an edge of the viewport");

pub enum Screen {
    /// A size in pixels, and the corner if it is not the origin.
    Pixels {
        size: [Num; 2],
        corner: Option<[Num; 2]>,
    },
    Edges(Edges),
}

/// One row of the matrix.
struct AxisMap {
    scale: Term,
    shift: Term,
}

pub fn viewport(convention: &Convention, screen: &Screen, depths: [Option<Num>; 2], work: &mut Work) -> Result<Matrix> {
    let names = convention.course.names.screen;
    let route = convention.course.routes.viewport;
    let has_usual_depth = depths.iter().all(Option::is_none);
    let [x, y] = match screen {
        Screen::Pixels { size, corner } => {
            require_size(convention.pixels, size)?;
            work.heading(|| {
                let offset = if corner.is_some() { ", then moved by (x₀, y₀)" } else { "" };
                let (origin, span) = (convention.origin_text(), convention.pixels.span(names[0]));
                format!("Viewport ({}: origin at the {origin} left, x from {span}{offset})", convention.name())
            });
            let size = [0, 1].map(|axis| work.given(SIZE.called(names[axis]), &size[axis]));
            if route == ViewportRoute::ShiftScaleFlip && convention.is_standard() && has_usual_depth && corner.is_none()
            {
                return Ok(shifted_scaled_and_flipped(&size, work));
            }
            [0, 1].map(|axis| {
                let start = corner
                    .as_ref()
                    .map_or(0.into(), |corner| work.given(CORNER.called(["x₀", "y₀"][axis]), &corner[axis]));
                pixel_map(convention.pixels, &size[axis], start, [1, y_direction(convention)][axis])
            })
        }
        Screen::Edges(edges) => {
            edges.require_area()?;
            work.heading(|| format!("Viewport ({}: x = -1 and 1 go to l and r, and y to b and t)", convention.name()));
            let edges = edges.given("b", true, work).0;
            [
                AxisMap { scale: edges.width() / 2, shift: (&edges.r + &edges.l) / 2 },
                AxisMap { scale: edges.height() / 2, shift: (&edges.t + &edges.b) / 2 },
            ]
        }
    };
    let z = depth_map(convention, depths, work);
    let formula = match route {
        ViewportRoute::CornerToCorner => corner_to_corner([x, y, z], work),
        ViewportRoute::ScaleThenCentre => scaled_then_centred([x, y, z], work),
        _ => grid![x.scale, 0, 0, x.shift; 0, y.scale, 0, y.shift; 0, 0, z.scale, z.shift; 0, 0, 0, 1],
    };
    Ok(work.define(M_VP, formula).value)
}

/// -1 where window y runs against NDC y.
pub fn y_direction(convention: &Convention) -> i32 {
    convention.up() * if convention.origin == Origin::Top { -1 } else { 1 }
}

fn require_size(pixels: Pixels, size: &[Num; 2]) -> Result<()> {
    for (count, name) in size.iter().zip(["nx", "ny"]) {
        let span = count - i32::from(pixels == Pixels::Ends);
        if span.is_zero() || span.is_known_negative() {
            return Err(Error::new(format!(
                "with {name} = {count} the viewport has zero or negative size (degenerate)"
            ))
            .help("give the size in pixels, as in `viewport 640 480`")
            .blaming(name));
        }
    }
    Ok(())
}

fn pixel_map(pixels: Pixels, count: &Term, start: Term, direction: i32) -> AxisMap {
    let half = |less_one: bool| (count - i32::from(less_one)) / 2;
    AxisMap { scale: half(pixels == Pixels::Ends).scaled(direction), shift: half(pixels != Pixels::Edges) + start }
}

/// With one of zmin and zmax given, the other is where the convention puts it.
fn depth_map(convention: &Convention, [low, high]: [Option<Num>; 2], work: &mut Work) -> AxisMap {
    let usual = |ndc: &Num| convention.window_depth().of(ndc);
    if low.is_none() && high.is_none() {
        work.say(|| format!("Window depth is {}.", convention.window_depth().text()));
        let shift = usual(&0.into());
        return AxisMap { scale: (usual(&1.into()) - &shift).into(), shift: shift.into() };
    }
    let [near, far] = &convention.depth;
    let (from, to) = if convention.depth_direction() > 0 { (near, far) } else { (far, near) };
    work.say(|| format!("NDC z runs from {from} to {to}, and window depth from zmin to zmax."));
    let low = work.given(LEAST_DEPTH, &low.unwrap_or_else(|| usual(from)));
    let high = work.given(GREATEST_DEPTH, &high.unwrap_or_else(|| usual(to)));
    let range = Term::from(to - from);
    AxisMap { scale: (&high - &low) / &range, shift: (low.scaled(to) - high.scaled(from)) / range }
}

fn shifted_scaled_and_flipped([w, h]: &[Term; 2], work: &mut Work) -> Matrix {
    work.say(|| "T₂ shifts x and y by 1, S₂ scales them to the window, and W flips y. Window depth is z.");
    let shift = work.define(TO_THE_ORIGIN.called("T₂"), translation(&tuple![1, 1, 0]));
    let scale = work.define(RESIZING.called("S₂"), grid![w / 2, 0, 0, 0; 0, h / 2, 0, 0; 0, 0, 1, 0; 0, 0, 0, 1]);
    let flip = work.define(FLIP, grid![1, 0, 0, 0; 0, -1, 0, h; 0, 0, 1, 0; 0, 0, 0, 1]);
    work.define(M_VP, Term::chain(&[&flip, &scale, &shift])).value
}

fn scaled_then_centred([x, y, z]: [AxisMap; 3], work: &mut Work) -> Term<Matrix> {
    let scale = work.define(RESIZING, grid![x.scale, 0, 0, 0; 0, y.scale, 0, 0; 0, 0, z.scale, 0; 0, 0, 0, 1]);
    work.define(CENTRING, grid![1, 0, 0, x.shift; 0, 1, 0, y.shift; 0, 0, 1, z.shift; 0, 0, 0, 1]) * scale
}

fn corner_to_corner(maps: [AxisMap; 3], work: &mut Work) -> Term<Matrix> {
    const ENDS: [([&str; 3], i32); 3] =
        [(["xmin", "xmax", "sx"], 1), (["ymin", "ymax", "sy"], 1), (["zmin", "zmax", "sz"], 0)];
    work.say(
        || "T₁ moves the corner (-1, -1, -1) to the origin, Svv3dv scales to the viewport, and T₂ moves to its corner.",
    );
    let (mut corner, mut scales) = (Vec::new(), Vec::new());
    for (AxisMap { scale, shift }, ([low, high, factor], top)) in maps.iter().zip(ENDS) {
        let (low, high) = (
            work.given(BOUND.called(low), &(shift - scale).value),
            work.given(BOUND.called(high), &(shift + scale * top).value),
        );
        scales.push(work.define(FACTOR.called(factor), (high - &low) / (top + 1)));
        corner.push(low);
    }
    let there = work.define(TO_THE_ORIGIN, translation(&tuple![1, 1, 1]));
    let scale = work.define(RESIZING.called("Svv3dv"), scaling(&Term::tuple(scales)));
    let back = work.define(INTO_PLACE, translation(&Term::tuple(corner)));
    for (name, matrix) in [("T(1,1,1)", &there), ("S", &scale), ("T(min)", &back)] {
        work.also(name, matrix);
    }
    Term::chain(&[&back, &scale, &there])
}
