//! Deriving the affine maps: the camera, the orthographic projection and the viewport.

use super::Derivation;
use super::algebra::map_interval;
use crate::error::Result;
use crate::geometry::convention::Pixels;
use crate::geometry::course::{OrthographicRoute, ThirdAxis};
use crate::geometry::transform::translation;
use crate::geometry::viewing::camera::{ONTO_THE_AXES, TO_THE_ORIGIN, VIEW, multiplied_out, third_axis, with_rows};
use crate::geometry::viewing::orthographic::{M_ORTH, translated_then_scaled};
use crate::geometry::viewing::viewport::{M_VP, y_direction};
use crate::geometry::viewing::volume::Edges;
use crate::geometry::{Axis, Convention, Vector};
use crate::number::Num;
use crate::working::{Detail, Line, Quantity, Term, Work, grid, say};

/// How the course finds its three axes.
pub fn camera_axes(convention: &Convention) -> Result<Line> {
    let (names, work) = (&convention.course.camera, &mut Work::new(Detail::Steps));
    let [u, v, w] = [0, 1, 2].map(|axis| work.borrowed(names.axes[axis], &Axis::ALL[axis].unit()));
    let [eye, target, gaze, up] =
        [(names.eye, Axis::Z), (names.target, Axis::X), (names.gaze, Axis::Z), (names.up, Axis::Y)]
            .map(|(name, axis)| work.borrowed(name, &axis.unit()));
    let third = if names.from_the_target.is_some() { (eye - target).unit() } else { third_axis(names, &gaze)? };
    let formulas = [(&w, third), (&u, up.cross(&w).unit()), (&v, w.cross(&u))];
    Ok(Line::join(formulas.map(|(axis, formula)| say!("{} = {}", axis.in_letters(), formula.in_letters())), ",  "))
}

pub fn camera(derivation: &mut Derivation) -> Result<Quantity> {
    const LETTERS: [[&str; 3]; 7] = [
        ["ux", "uy", "uz"],
        ["vx", "vy", "vz"],
        ["wx", "wy", "wz"],
        ["nx", "ny", "nz"],
        ["xx", "xy", "xz"],
        ["yx", "yy", "yz"],
        ["zx", "zy", "zz"],
    ];
    let letters_of =
        |axis: &str| LETTERS.into_iter().find(|letters| letters[0].starts_with(axis)).unwrap_or(LETTERS[0]);
    let (convention, names) = (derivation.convention, &derivation.convention.course.camera);
    let eye = derivation.vector(["ex", "ey", "ez"]);
    let [u, v] = [0, 1].map(|axis| derivation.vector(letters_of(names.axes[axis])));
    let usual = letters_of(if names.third == ThirdAxis::Forwards { "z" } else { "w" });
    for (own, usual) in letters_of(names.axes[2]).into_iter().zip(usual) {
        derivation.spelt(own, usual);
    }
    let w = Term::tuple(derivation.unknowns(letters_of(names.axes[2])));
    let as_a_row = |w: Term<Vector>| if names.third == ThirdAxis::BackwardsThenNegated { -w } else { w };
    let [first, second, third] = [0, 1, 2].map(|axis| derivation.call_it(names.axes[axis], [&u, &v, &w][axis]));
    let ending = multiplied_out(&[first, second, as_a_row(third)], &derivation.call_it("e", &eye));
    derivation.conclude(say!("M_cam = {}", ending.in_letters()));
    let (third, work) = (as_a_row(w), &mut *derivation.work);
    work.assume(|| "assumes that the three axes are orthonormal, and so that up is not along the gaze");
    work.heading(|| format!("Deriving M_cam ({}: looks down {})", convention.name(), convention.look_text()));
    let axes = camera_axes(convention)?;
    work.say(|| axes);
    let rows = with_rows([&u, &v, &third]);
    work.say(|| "With the axes and the eye e as its columns, a matrix takes camera coordinates to the world. It turns, and then moves:");
    work.say(|| translation(&eye) * rows.transpose());
    work.heading(|| "M_cam undoes those, the last one first. The inverse of orthonormal columns is their transpose");
    let (to_origin, rotation) = (work.define(TO_THE_ORIGIN, translation(&-&eye)), work.define(ONTO_THE_AXES, rows));
    let view = work.define(VIEW, rotation * to_origin);
    work.heading(|| "Check: the eye goes to the origin");
    work.say(|| say!("M_cam·e = {}", &view * eye.with_w(1)));
    Ok(view.value.into())
}

pub fn orthographic(derivation: &mut Derivation) -> Result<Quantity> {
    let convention = derivation.convention;
    derivation.work.heading(|| format!("Deriving M_orth ({})", convention.summary()));
    let (edges, [n, f]) = (derivation.edges(), derivation.planes());
    if convention.course.routes.orthographic == OrthographicRoute::TranslateThenScale {
        derivation.work.say(
            || "The box is moved until its centre is at the origin, and each side is then scaled to its length in NDC.",
        );
        return Ok(translated_then_scaled(convention, &edges, &n, &f, derivation.work).value.into());
    }
    let (near, far, [d0, d1], up) =
        (derivation.z_of(&n), derivation.z_of(&f), convention.depth.clone(), convention.up());
    let by_faces = |edges: Edges<Term>, work: &mut Work| {
        work.say(|| "Each axis is scaled and shifted on its own; its two faces give two equations.");
        let [sx, tx] = map_interval("x", [("Left", edges.l, (-1).into()), ("Right", edges.r, 1.into())], work)?;
        let [sy, ty] = map_interval("y", [("Bottom", edges.b, (-up).into()), ("Top", edges.t, up.into())], work)?;
        let [sz, tz] = map_interval("z", [("Near", near.clone(), d0.clone()), ("Far", far.clone(), d1.clone())], work)?;
        Ok(work.define_unshown(M_ORTH, grid![sx, 0, 0, tx; 0, sy, 0, ty; 0, 0, sz, tz; 0, 0, 0, 1]).value.into())
    };
    if convention.course.routes.orthographic == OrthographicRoute::WidthAndHeight {
        let [right, top] = derivation.unknowns(["W", "H"]).map(|size| size.half());
        let centred: Quantity = by_faces(Edges::new(-&right, right, -&top, top), derivation.work)?;
        derivation.conclude(say!("M_orth = {}", centred));
        derivation.work.note(|| "`ans` is this matrix for any window l, r, b, t");
        return derivation.work.without_steps(|work| by_faces(edges, work));
    }
    by_faces(edges, derivation.work)
}

pub fn viewport(derivation: &mut Derivation) -> Result<Quantity> {
    let convention = derivation.convention;
    let names @ [width, height] = convention.course.names.screen;
    derivation.spelt(width, "nx");
    derivation.spelt(height, "ny");
    let span = |count: Num| match convention.pixels {
        Pixels::Edges => [0.into(), count],
        Pixels::Centers => [Num::ratio(-1, 2), count - Num::ratio(1, 2)],
        Pixels::Ends => [0.into(), count - 1],
    };
    let work = &mut *derivation.work;
    work.assume(|| format!("assumes a window of {width} by {height} pixels with its corner at the origin"));
    work.heading(|| {
        format!(
            "Deriving M_vp ({}: origin at the {} left, pixels={})",
            convention.name(),
            convention.origin_text(),
            convention.pixels_text()
        )
    });
    let ([[left, right], [first_row, last_row]], flip) = (names.map(Num::letter).map(span), y_direction(convention));
    let [low, high, own, opposite] = [-1, 1, -flip, flip].map(|edge| work.borrowed("edge", &Num::from(edge)));
    let [sx, tx] = map_interval("x", [("The left edge", low, left), ("The right edge", high, right)], work)?;
    let [sy, ty] =
        map_interval("y", [("The origin's edge", own, first_row), ("The opposite edge", opposite, last_row)], work)?;
    let depth = convention.window_depth();
    work.heading(|| format!("z goes to {}, by this course's choice", depth.text()));
    let (sz, tz) = (depth.of(&1.into()) - depth.of(&0.into()), depth.of(&0.into()));
    Ok(work.define_unshown(M_VP, grid![sx, 0, 0, tx; 0, sy, 0, ty; 0, 0, sz, tz; 0, 0, 0, 1]).value.into())
}
