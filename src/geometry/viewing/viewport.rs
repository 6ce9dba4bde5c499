//! From normalised device coordinates to the window.

use super::volume::{Edges, signed};
use crate::error::{Error, Result};
use crate::geometry::convention::{Course, Origin, Pixels, WindowDepth};
use crate::geometry::linear::{matrix, vector};
use crate::geometry::products::named_product;
use crate::geometry::transform::{scaling, translation};
use crate::geometry::{Convention, Matrix};
use crate::number::Num;
use crate::working::{Formulas, Step, Work};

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
    scale: Num,
    shift: Num,
}

pub fn viewport(convention: &Convention, screen: &Screen, depths: [Option<Num>; 2], work: &mut Work) -> Result<Matrix> {
    let [x, y] = match screen {
        Screen::Pixels { size, corner } => {
            let along = |axis: usize, flip: i32| {
                pixel_map(
                    convention.pixels,
                    &size[axis],
                    corner.as_ref().map(|corner| &corner[axis]),
                    flip,
                    ["nx", "ny"][axis],
                )
            };
            [along(0, 1)?, along(1, y_direction(convention))?]
        }
        Screen::Edges(edges) => {
            edges.require_area()?;
            [
                AxisMap { scale: edges.width() / 2, shift: (&edges.r + &edges.l) / 2 },
                AxisMap { scale: edges.height() / 2, shift: (&edges.t + &edges.b) / 2 },
            ]
        }
    };
    let range = chosen_range(convention, depths);
    let z = range.as_ref().map_or_else(
        || usual_depth(convention),
        |[low, high]| {
            let [from, to] = ndc_range(convention);
            let scale = (high - low) / (to - &from);
            AxisMap { shift: low - &scale * from, scale }
        },
    );
    let result = matrix![x.scale, 0, 0, x.shift; 0, y.scale, 0, y.shift; 0, 0, z.scale, z.shift; 0, 0, 0, 1];
    work.step(|| entries(convention, screen, range.as_ref(), &result));
    if work.wants_steps() {
        record_factors(convention, screen, range.is_none(), &result, work);
    }
    Ok(result)
}

/// -1 where window y runs against NDC y.
pub fn y_direction(convention: &Convention) -> i32 {
    convention.up() * if convention.origin == Origin::Top { -1 } else { 1 }
}

fn pixel_map(pixels: Pixels, count: &Num, corner: Option<&Num>, direction: i32, name: &'static str) -> Result<AxisMap> {
    let span = if pixels == Pixels::Ends { count - 1 } else { count.clone() };
    if span.is_zero() || span.is_known_negative() {
        return Err(Error::new(format!("with {name} = {count} the viewport has zero or negative size (degenerate)"))
            .help("give the size in pixels, as in `viewport 640 480`")
            .blaming(name));
    }
    let middle = if pixels == Pixels::Edges { count / 2 } else { (count - 1) / 2 };
    Ok(AxisMap { scale: span * direction / 2, shift: corner.map_or_else(|| middle.clone(), |corner| corner + &middle) })
}

fn usual_depth(convention: &Convention) -> AxisMap {
    match convention.window_depth() {
        WindowDepth::Halved => AxisMap { scale: Num::ratio(1, 2), shift: Num::ratio(1, 2) },
        WindowDepth::Unchanged => AxisMap { scale: 1.into(), shift: 0.into() },
        WindowDepth::PlusOne => AxisMap { scale: 1.into(), shift: 1.into() },
    }
}

pub fn usual_depth_text(convention: &Convention) -> &'static str {
    ["(z+1)/2", "z", "z+1"][convention.window_depth() as usize]
}

fn ndc_range(convention: &Convention) -> [Num; 2] {
    let [near, far] = convention.depth.clone();
    if convention.depth_direction() > 0 { [near, far] } else { [far, near] }
}

/// zmin and zmax if either was given, the other being where the convention puts it.
fn chosen_range(convention: &Convention, [low, high]: [Option<Num>; 2]) -> Option<[Num; 2]> {
    low.as_ref().or(high.as_ref())?;
    let usual = usual_depth(convention);
    let [usual_low, usual_high] = ndc_range(convention).map(|end| end * &usual.scale + &usual.shift);
    Some([low.unwrap_or(usual_low), high.unwrap_or(usual_high)])
}

fn entries(convention: &Convention, screen: &Screen, range: Option<&[Num; 2]>, m: &Matrix) -> Step {
    let (heading, table) = match screen {
        Screen::Edges(edges) => {
            let table = edges.formulas("entry").row("(1,1)", "(r-l)/2", &m[(0, 0)]).row("(1,4)", "(r+l)/2", &m[(0, 3)]);
            (
                "x = -1 and 1 go to l and r, and y to b and t".into(),
                table.row("(2,2)", "(t-b)/2", &m[(1, 1)]).row("(2,4)", "(t+b)/2", &m[(1, 3)]),
            )
        }
        Screen::Pixels { size, corner } => {
            let mut table =
                Formulas::new("entry").given_all(&["nx", "ny"], size).given_all(&["x₀", "y₀"], corner.iter().flatten());
            for (axis, (count, start, direction)) in
                [("nx", "x₀", 1), ("ny", "y₀", y_direction(convention))].into_iter().enumerate()
            {
                let half = |less_one: bool| if less_one { format!("({count}-1)/2") } else { format!("{count}/2") };
                let shift = half(convention.pixels != Pixels::Edges)
                    + &corner.as_ref().map_or(String::new(), |_| format!(" + {start}"));
                table = table.row(
                    &format!("({0},{0})", axis + 1),
                    signed(direction, &half(convention.pixels == Pixels::Ends)),
                    &m[(axis, axis)],
                );
                table = table.row(&format!("({},4)", axis + 1), shift, &m[(axis, 3)]);
            }
            let span = convention.pixels.span("nx");
            let offset = if corner.is_some() { ", then moved by (x₀, y₀)" } else { "" };
            (format!("origin at the {} left, x from {span}{offset}", convention.origin_text()), table)
        }
    };
    let step = Step::new(format!("Viewport ({}: {heading})", convention.name()));
    match range {
        None => step.table(table).line(format!("Window depth is {}.", usual_depth_text(convention))),
        Some(range) => {
            let table = table.given_all(&["zmin", "zmax"], range).given_all(&["lo", "hi"], ndc_range(convention));
            let table = table.row("(3,3)", "(zmax-zmin)/(hi-lo)", &m[(2, 2)]).row(
                "(3,4)",
                "(zmin·hi-zmax·lo)/(hi-lo)",
                &m[(2, 3)],
            );
            step.table(table).line("NDC z runs from lo to hi.")
        }
    }
}

/// The product that uvn and foley build the same matrix from.
fn record_factors(convention: &Convention, screen: &Screen, usual_depth: bool, m: &Matrix, work: &mut Work) {
    let stretch = vector![&m[(0, 0)], &m[(1, 1)], &m[(2, 2)]];
    match (convention.course, screen) {
        (Course::Uvn, Screen::Pixels { size, corner: None }) if convention.is_standard() && usual_depth => {
            let flip = matrix![1, 0, 0, 0; 0, -1, 0, &size[1]; 0, 0, 1, 0; 0, 0, 0, 1];
            let scale = scaling(&vector![&size[0] / 2, &size[1] / 2, 1]);
            named_product(
                "Shift by 1, scale, flip y",
                &[("W", &flip), ("S₂", &scale), ("T₂", &translation(&vector![1, 1, 0]))],
                work,
            );
        }
        (Course::Foley, _) => {
            let corner = crate::geometry::linear::translation_part(m) - &stretch;
            named_product(
                "M_vv3dv",
                &[
                    ("T(min)", &translation(&corner)),
                    ("S", &scaling(&stretch)),
                    ("T(1,1,1)", &translation(&vector![1, 1, 1])),
                ],
                work,
            );
        }
        _ => {}
    }
}
