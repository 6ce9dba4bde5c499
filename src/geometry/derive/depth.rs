//! Deriving what perspective does to depth, midpoints and parallel lines.

use super::Derivation;
use super::projection::warp_from_conditions;
use crate::error::Result;
use crate::geometry::convention::Course;
use crate::geometry::equations::with;
use crate::geometry::linear::{cartesian, head, times, vector, with_w};
use crate::geometry::viewing::depth as warping;
use crate::geometry::viewing::orthographic::orthographic;
use crate::geometry::viewing::volume::{Edges, Planes};
use crate::geometry::{Matrix, Vector};
use crate::number::{Fault, Num};
use crate::working::{Piece, Step, Table, Work, cells, say};

fn image(matrix: &Matrix, point: &Vector) -> Result<Vector> {
    Ok(cartesian(&(matrix * with_w(point, 1))).ok_or(Fault::DivisionByZero)?)
}

fn general_warp(derivation: &mut Derivation) -> Result<(Matrix, [Num; 2])> {
    let [n, f] = derivation.planes();
    Ok((
        warping::warp(derivation.convention, &Planes { n: n.clone(), f: Some(f.clone()) }, &mut Work::unseen())?,
        [n, f],
    ))
}

pub fn depth(derivation: &mut Derivation) -> Result<Piece> {
    let (convention, planes) = (derivation.convention, derivation.planes());
    derivation.work.step(|| Step::new(format!("Deriving NDC z from eye z ({})", convention.summary())));
    let mut depth = image(&warp_from_conditions(derivation, &planes)?, &vector![0, 0, Num::letter("z")])?;
    if convention.course == Course::Shirley {
        let [n, f] = planes;
        let ortho = orthographic(
            convention,
            &Edges::centred(1.into(), 1.into()),
            &Planes { n, f: Some(f) },
            &mut Work::unseen(),
        )?;
        derivation.work.step(|| {
            Step::new("M_orth then scales and shifts the warped z").line(say!("z′ = {}", depth[2])).line(say!(
                "NDC z = ({})·z′ + ({})",
                ortho[(2, 2)],
                ortho[(2, 3)]
            ))
        });
        depth = image(&ortho, &depth)?;
    }
    derivation.work.step(|| Step::new("Depth is linear in 1/z, so most of its range is spent close to the near plane"));
    Ok(Piece::Number(depth[2].clone()))
}

pub fn warp(derivation: &mut Derivation) -> Result<Piece> {
    let (convention, planes) = (derivation.convention, derivation.planes());
    derivation.work.step(|| Step::new(format!("Deriving the warp ({})", convention.summary())));
    let warp = warp_from_conditions(derivation, &planes)?;
    let [x, y, z1, z2] = derivation.letters(["x", "y", "z1", "z2"]);
    let mut table = Table::new(&["plane", "point", "its image"]);
    for (name, plane) in ["near", "far"].into_iter().zip(&planes) {
        let point = vector![&x, &y, derivation.z_of(plane)];
        table = table.row(cells![name, point, image(&warp, &point)?]);
    }
    let stay = if convention.course == Course::Shirley {
        "Both planes stay put, and no point of the near plane moves"
    } else {
        "Each plane stays a plane of one depth, and the near plane keeps its x and y"
    };
    derivation.work.step(|| Step::new(stay).table(table));
    let gap = image(&warp, &vector![0, 0, &z1])?[2].clone() - &image(&warp, &vector![0, 0, &z2])?[2];
    let slope = &gap * &z1 * &z2 / (&z1 - &z2);
    // The slope has one sign wherever the assumption holds, so any planes that satisfy it show which.
    let sample = [1, 2].map(|distance| Num::from(distance * convention.plane_sign()));
    let rises = with(&slope, &[("n", &sample[0]), ("f", &sample[1])]).sign()?.is_gt();
    derivation.work.step(|| {
        Step::new("Depth order is kept").line(say!("z1′ - z2′ = {} = k·(z1-z2)/(z1·z2), with k = {}", gap, slope)).line(
            format!(
                "In front of the camera z1·z2 > 0, and k is {}, so z′ always {} with z: no two depths change places.",
                if rises { "positive" } else { "negative" },
                if rises { "rises" } else { "falls" }
            ),
        )
    });
    Ok(Piece::Matrix(warp))
}

pub fn midpoint(derivation: &mut Derivation) -> Result<Piece> {
    let (warp, _) = general_warp(derivation)?;
    let [x1, z1, x2, z2] = derivation.letters(["x1", "z1", "x2", "z2"]);
    let (a, b) = (vector![x1, 0, z1], vector![x2, 0, z2]);
    let screen_x = |point: &Vector| image(&warp, point).map(|image| image[0].clone());
    let middle = times(&(&a + &b), &Num::ratio(1, 2));
    let (at_a, at_b, at_middle) = (screen_x(&a)?, screen_x(&b)?, screen_x(&middle)?);
    let halfway = (&at_a + &at_b) / 2;
    let share = (&at_middle - &at_a) / (&at_b - &at_a);
    derivation.work.step(|| {
        let table = Table::new(&["point", "in eye space", "x on the screen"])
            .row(cells!["a", a, at_a])
            .row(cells!["b", b, at_b])
            .row(cells!["midpoint", middle, at_middle]);
        Step::new("Perspective does not keep midpoints")
            .table(table)
            .line(say!("Halfway between the images is {}.", halfway))
    });
    derivation.work.step(|| {
        Step::new("The midpoint's image, less the midpoint of the images (the result)")
            .line(say!("The midpoint lands a share {} of the way from a to b on the screen.", share))
            .line("That is 1/2 only if z1 = z2, which is why attributes need perspective-correct interpolation.")
    });
    Ok(Piece::Number(at_middle - halfway))
}

pub fn vanishing(derivation: &mut Derivation) -> Result<Piece> {
    let (warp, _) = general_warp(derivation)?;
    let (start, direction) = (derivation.vector(["px", "py", "pz"]), derivation.vector(["dx", "dy", "dz"]));
    let [t, s] = derivation.letters(["t", "s"]);
    let on_line = &start + times(&direction, &t);
    let seen = head(&image(&warp, &on_line)?, 2);
    let in_s = seen.map(|entry| with(&entry, &[("t", &s.recip())]));
    derivation.work.assume(|| "assumes dz ≠ 0; a line parallel to the image plane has no vanishing point");
    derivation.work.step(|| {
        Step::new("Deriving the vanishing point: project the line p + t·d")
            .line(say!("p + t·d = {}", on_line))
            .line(say!("On the image plane that is {}", seen))
    });
    derivation.work.step(|| {
        Step::new("Let t grow without end: put t = 1/s, then s = 0")
            .line(&in_s)
            .line("At s = 0 the point p drops out, so all lines along d meet at one point.")
    });
    Ok(Piece::Vector(in_s.map(|entry| with(&entry, &[("s", &0.into())]))))
}
