//! Deriving the projection and viewport matrices.

use super::Derivation;
use crate::error::Result;
use crate::geometry::convention::{Course, Pixels};
use crate::geometry::equations::{Equation, solutions, solve, with};
use crate::geometry::linear::{cartesian, identity, matrix, vector};
use crate::geometry::products::named_product;
use crate::geometry::transform::{scaling, translation};
use crate::geometry::viewing::perspective::Frustum;
use crate::geometry::viewing::viewport::{Screen, usual_depth_text, y_direction};
use crate::geometry::viewing::volume::{Edges, Planes};
use crate::geometry::viewing::{self, depth};
use crate::geometry::{Matrix, Vector};
use crate::number::{Fault, Num};
use crate::working::{Piece, Step, Work, say};

fn volume(derivation: &mut Derivation) -> (Edges, [Num; 2]) {
    let [l, r, b, t] = derivation.letters(["l", "r", "b", "t"]);
    derivation.work.assume(|| "assumes l < r and b < t");
    (Edges { l, r, b, t }, derivation.planes())
}

/// Finds the scale and shift that take two values to two targets.
fn map_interval(axis: &str, ends: [(&str, &Num, Num); 2], work: &mut Work) -> Result<[Num; 2]> {
    let unknowns = [format!("s{axis}"), format!("t{axis}")];
    let unknowns = unknowns.each_ref().map(String::as_str);
    let [scale, shift] = unknowns.map(Num::letter);
    let equations = ends.map(|(reason, from, to)| Equation::new(reason, &scale * from + &shift, to));
    let values = solve(&equations, &unknowns, &mut Work::unseen())?;
    work.step(|| {
        Step::new(format!("{axis} goes to s{axis}·{axis} + t{axis}"))
            .table(Equation::table(&equations))
            .line(solutions(&unknowns, &values))
    });
    Ok([values[0].clone(), values[1].clone()])
}

fn from_maps(maps: &[[Num; 2]]) -> Matrix {
    let mut result = identity(4);
    for (axis, [scale, shift]) in maps.iter().enumerate() {
        (result[(axis, axis)], result[(axis, 3)]) = (scale.clone(), shift.clone());
    }
    result
}

fn box_to_canonical(derivation: &mut Derivation, edges: &Edges, [n, f]: &[Num; 2]) -> Result<Matrix> {
    let (up, [near, far]) = (derivation.convention.up(), derivation.convention.depth.clone());
    let (near_z, far_z) = (derivation.z_of(n), derivation.z_of(f));
    Ok(from_maps(&[
        map_interval("x", [("left", &edges.l, (-1).into()), ("right", &edges.r, 1.into())], derivation.work)?,
        map_interval("y", [("bottom", &edges.b, (-up).into()), ("top", &edges.t, up.into())], derivation.work)?,
        map_interval("z", [("near", &near_z, near), ("far", &far_z, far)], derivation.work)?,
    ]))
}

pub fn orthographic(derivation: &mut Derivation) -> Result<Piece> {
    let (edges, planes) = volume(derivation);
    let summary = derivation.convention.summary();
    derivation.work.step(|| {
        Step::new(format!("Deriving M_orth ({summary})"))
            .line("Each axis is scaled and shifted on its own; its two faces give two equations.")
    });
    box_to_canonical(derivation, &edges, &planes).map(Piece::Matrix)
}

pub fn viewport(derivation: &mut Derivation) -> Result<Piece> {
    let size = derivation.letters(["nx", "ny"]);
    let convention = derivation.convention;
    let span = |count: &Num| match convention.pixels {
        Pixels::Edges => [0.into(), count.clone()],
        Pixels::Centers => [Num::ratio(-1, 2), count - Num::ratio(1, 2)],
        Pixels::Ends => [0.into(), count - 1],
    };
    let work = &mut *derivation.work;
    work.assume(|| "assumes a window of nx by ny pixels with its corner at the origin");
    work.step(|| {
        Step::new(format!(
            "Deriving M_vp ({}: origin at the {} left, pixels={})",
            convention.name(),
            convention.origin_text(),
            convention.pixels_text()
        ))
    });
    let ([left, right], [first_row, last_row], flip) = (span(&size[0]), span(&size[1]), y_direction(convention));
    let x = map_interval("x", [("left edge", &(-1).into(), left), ("right edge", &1.into(), right)], work)?;
    let y = map_interval(
        "y",
        [("the origin's edge", &(-flip).into(), first_row), ("the opposite edge", &flip.into(), last_row)],
        work,
    )?;
    let whole = viewing::viewport::viewport(
        convention,
        &Screen::Pixels { size, corner: None },
        [None, None],
        &mut Work::unseen(),
    )?;
    work.step(|| Step::new(format!("z goes to {}, by this course's choice", usual_depth_text(convention))));
    Ok(Piece::Matrix(from_maps(&[x, y, [whole[(2, 2)].clone(), whole[(2, 3)].clone()]])))
}

fn times_course_factor(derivation: &mut Derivation, edges: Edges, [n, f]: [Num; 2], plain: Matrix) -> Result<Piece> {
    let convention = derivation.convention;
    let factor = Frustum { convention, edges, planes: &Planes { n, f: Some(f) } }.factor()?;
    if !factor.is_one() {
        derivation.work.step(|| {
            Step::new(format!("{} writes a multiple of this, which moves no point", convention.name()))
                .line(say!("{} · {}", factor, plain))
        });
    }
    Ok(Piece::Matrix(plain * factor))
}

pub fn perspective(derivation: &mut Derivation) -> Result<Piece> {
    let (edges, planes) = volume(derivation);
    let convention = derivation.convention;
    derivation.work.step(|| Step::new(format!("Deriving M_per ({})", convention.summary())));
    let warp = warp_from_conditions(derivation, &planes)?;
    if convention.course == Course::Shirley {
        derivation
            .work
            .step(|| Step::new("P leaves the box [l,r]×[b,t]×[f,n]; M_orth takes that to the canonical cube"));
        let ortho = box_to_canonical(derivation, &edges, &planes)?;
        return Ok(Piece::Matrix(named_product("M_per", &[("M_orth", &ortho), ("P", &warp)], derivation.work)));
    }
    let shift = translation(&vector![-(&edges.l + &edges.r) / 2, -(&edges.b + &edges.t) / 2, 0]);
    let scale = scaling(&vector![edges.width().recip() * 2, edges.height().recip() * 2 * convention.up(), 1]);
    let plain = named_product(
        "Centre the window and scale it to [-1, 1]",
        &[("S₁", &scale), ("T₁", &shift), ("M_p", &warp)],
        derivation.work,
    );
    times_course_factor(derivation, edges, planes, plain)
}

/// The warp, with its depth row solved from where the two planes must go.
pub(super) fn warp_from_conditions(derivation: &mut Derivation, planes @ [n, f]: &[Num; 2]) -> Result<Matrix> {
    let convention = derivation.convention;
    let [x, y, z] = derivation.letters(["x", "y", "z"]);
    let mut warp = depth::warp(convention, &Planes { n: n.clone(), f: Some(f.clone()) }, &mut Work::unseen())?;
    (warp[(2, 2)], warp[(2, 3)]) = (Num::letter("A"), Num::letter("B"));
    let image = cartesian(&(&warp * vector![x, y, z, 1])).ok_or(Fault::DivisionByZero)?;
    let plane_z = planes.each_ref().map(|plane| derivation.z_of(plane));
    let targets = if convention.course == Course::Shirley { &plane_z } else { &convention.depth };
    let equations = [0, 1].map(|end| {
        Equation::new(["near plane", "far plane"][end], with(&image[2], &[("z", &plane_z[end])]), &targets[end])
    });
    let values = solve(&equations, &["A", "B"], &mut Work::unseen())?;
    derivation.work.step(|| {
        Step::new("Similar triangles put a point on the near plane; the depth row is still unknown")
            .line(say!("{} sends (x, y, z), after the divide, to", warp))
            .line(&image)
    });
    derivation.work.step(|| {
        Step::new("Where the two planes must go fixes A and B")
            .table(Equation::table(&equations))
            .line(solutions(&["A", "B"], &values))
    });
    (warp[(2, 2)], warp[(2, 3)]) = (values[0].clone(), values[1].clone());
    derivation.work.keep("A", &values[0]);
    derivation.work.keep("B", &values[1]);
    Ok(warp)
}

pub fn perspective_by_planes(derivation: &mut Derivation) -> Result<Piece> {
    const UNKNOWNS: [&str; 6] = ["E", "A", "F", "B", "C", "D"];
    let (edges, planes) = volume(derivation);
    let convention = derivation.convention;
    let (look, up) = (convention.look(), convention.up());
    let shape = |[e, a, f, b, c, d]: [&Num; 6]| matrix![e, 0, a, 0; 0, f, b, 0; 0, 0, c, d; 0, 0, look, 0];
    let unknown = shape(UNKNOWNS.map(Num::letter).each_ref());
    let [near, far] = planes.each_ref().map(|plane| derivation.z_of(plane));
    let conditions: [(&str, usize, Vector, Num); 6] = [
        ("left", 0, vector![&edges.l, 0, &near, 1], (-1).into()),
        ("right", 0, vector![&edges.r, 0, &near, 1], 1.into()),
        ("bottom", 1, vector![0, &edges.b, &near, 1], (-up).into()),
        ("top", 1, vector![0, &edges.t, &near, 1], up.into()),
        ("near", 2, vector![0, 0, &near, 1], convention.depth[0].clone()),
        ("far", 2, vector![0, 0, &far, 1], convention.depth[1].clone()),
    ];
    let equations = conditions.map(|(plane, axis, point, target)| {
        let image = &unknown * &point;
        Equation::new(
            &say!("{}: {}", plane, crate::geometry::linear::head(&point, 3)).to_string(),
            &image[axis] / &image[3],
            target,
        )
    });
    let values = solve(&equations, &UNKNOWNS, &mut Work::unseen())?;
    let work = &mut *derivation.work;
    work.step(|| {
        Step::new(format!("Deriving M_per by six planes ({})", convention.summary()))
            .line("w must be the distance in front of the eye, and x and y do not mix, which leaves six unknowns:")
            .line(&unknown)
    });
    work.step(|| {
        Step::new("A point on each plane must land on that face of the canonical volume")
            .table(Equation::table(&equations))
    });
    work.step(|| {
        Step::new("Each pair of opposite planes gives two unknowns")
            .lines([0, 2, 4].map(|at| solutions(&UNKNOWNS[at..at + 2], &values[at..])))
    });
    UNKNOWNS.iter().zip(&values).for_each(|(name, value)| work.keep(name, value));
    times_course_factor(derivation, edges, planes, shape(std::array::from_fn(|index| &values[index])))
}
