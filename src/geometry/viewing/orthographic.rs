//! The orthographic projection: a box moved and scaled onto the canonical volume.

use super::volume::{Edges, Planes, combination, signed};
use crate::error::{Result, refuse};
use crate::geometry::convention::Course;
use crate::geometry::linear::{matrix, vector};
use crate::geometry::transform::{scaling, translation};
use crate::geometry::{Convention, Matrix};
use crate::number::Num;
use crate::working::{Formulas, Step, Work, say};

pub fn orthographic(convention: &Convention, edges: &Edges, planes: &Planes, work: &mut Work) -> Result<Matrix> {
    edges.require_area()?;
    planes.require_depth()?;
    let (near, Some(far)) = (planes.near_distance(convention), planes.far_distance(convention)) else {
        refuse!("f": "an orthographic volume cannot reach to infinity: every depth would be the same", "give f a number");
    };
    edges.note_mirroring(work);
    if convention.planes_are_coordinates() && near.is_known_negative() && far.is_known_negative() {
        work.note(|| format!("under {}, n and f are z coordinates: positive ones put the box behind the camera. They were used as written", convention.name()));
    }
    let [d0, d1] = &convention.depth;
    let (across, up, deep) = (edges.width().recip(), edges.height().recip() * convention.up(), (&far - &near).recip());
    let result = matrix![
        &across * 2, 0, 0, -(&edges.r + &edges.l) * &across;
        0, &up * 2, 0, -(&edges.t + &edges.b) * &up;
        0, 0, (d1 - d0) * &deep * convention.look(), (d0 * &far - d1 * &near) * &deep;
        0, 0, 0, 1
    ];
    if work.wants_steps() {
        let (scale, shift) = scale_and_shift(&result);
        work.step(|| {
            Step::new(format!("Orthographic projection ({})", convention.summary()))
                .table(entries(convention, edges, planes, &result))
        });
        work.step(|| {
            Step::new("As a product S·T: T moves the box to the origin, S scales it to size").line(say!(
                "S = {},  T = {}",
                scale,
                shift
            ))
        });
        work.keep("S", &scale);
        work.keep("T", &shift);
    }
    Ok(result)
}

/// The factors S and T of an orthographic matrix S·T.
pub fn scale_and_shift(m: &Matrix) -> (Matrix, Matrix) {
    let shift = |row: usize| &m[(row, 3)] / &m[(row, row)];
    (scaling(&vector![&m[(0, 0)], &m[(1, 1)], &m[(2, 2)]]), translation(&vector![shift(0), shift(1), shift(2)]))
}

pub fn entries(convention: &Convention, edges: &Edges, planes: &Planes, m: &Matrix) -> Formulas {
    let [d0, d1] = &convention.depth;
    let stretch: Num = (d1 - d0) * convention.look() * convention.plane_sign();
    let (depth_scale, depth_shift) = match convention.course {
        Course::Shirley if convention.is_standard() => ("2/(n-f)".into(), "-(n+f)/(n-f)".into()),
        _ => (
            format!("{}/(f-n)", if stretch.to_i64().is_some() { stretch.to_string() } else { format!("({stretch})") }),
            format!("{}/(f-n)", combination(d0, &-d1)),
        ),
    };
    planes
        .given_to(edges.formulas("entry"))
        .row("(1,1)", "2/(r-l)", &m[(0, 0)])
        .row("(1,4)", "-(r+l)/(r-l)", &m[(0, 3)])
        .row("(2,2)", signed(convention.up(), "2/(t-b)"), &m[(1, 1)])
        .row("(2,4)", signed(convention.up(), "-(t+b)/(t-b)"), &m[(1, 3)])
        .row("(3,3)", depth_scale, &m[(2, 2)])
        .row("(3,4)", depth_shift, &m[(2, 3)])
}
