//! The perspective projection, by each course's own route.

use super::depth::{DEPTH_A, DEPTH_B, coefficients, projection, warp_matrix};
use super::orthographic::translated_then_scaled;
use super::volume::{ASPECT, EDGES, Edges, FieldOfView, Planes};
use crate::error::{Result, refuse};
use crate::geometry::course::{Multiple, PerspectiveRoute};
use crate::geometry::{Convention, Matrix};
use crate::number::Num;
use crate::working::{Meaning, Nature, Term, Work, grid};

pub const HALF_ANGLE: Meaning = Meaning::new(Nature::Number, "tan θ", "the tangent of half the angle of view across");
const MULTIPLE: Meaning =
    Meaning::new(Nature::Number, "k", "what the matrix is multiplied by, which the divide undoes");
const SHEAR: Meaning = Meaning::new(Nature::Matrix, "T₁", "shears the centre line of the frustum onto z");
const RESIZING: Meaning = Meaning::new(Nature::Matrix, "S₁", "scales the sides of the frustum to slope 1");

pub enum Opening {
    Edges(Edges),
    /// A field of view and the aspect ratio.
    Angle(FieldOfView, Num),
}

pub struct Perspective {
    pub matrix: Matrix,
    /// The orthographic factor, for a course that builds it from one.
    pub orthographic: Option<Matrix>,
}

pub fn perspective(
    convention: &Convention,
    opening: &Opening,
    planes: &Planes,
    work: &mut Work,
) -> Result<Perspective> {
    planes.require_frustum(convention, work)?;
    between_any_planes(convention, opening, planes, work)
}

/// For a caller that has its own rule on the order of the planes.
pub fn between_any_planes(
    convention: &Convention,
    opening: &Opening,
    planes: &Planes,
    work: &mut Work,
) -> Result<Perspective> {
    work.heading(|| format!("Perspective projection ({})", convention.summary()));
    let (planes, route) = (planes.given(convention, work), convention.course.routes.perspective);
    let alone = |matrix: Term<Matrix>| Perspective { matrix: matrix.value, orthographic: None };
    let edges = match opening {
        Opening::Edges(edges) => {
            edges.require_area()?;
            edges.note_mirroring(work);
            edges.given(convention.course.names.bottom, true, work).0
        }
        Opening::Angle(field, aspect) => {
            field.require_opening(aspect)?;
            if route == PerspectiveRoute::HalfAngle {
                return Ok(alone(from_the_angle(convention, field, aspect, &planes, work)));
            }
            field.edges(aspect, &planes.n, convention, work)
        }
    };
    Ok(match (route, &planes.f) {
        (PerspectiveRoute::WarpThenOrthographic, Some(f)) => {
            let warp = warp_matrix(convention, &planes, work)?;
            let orthographic = translated_then_scaled(convention, &edges, &planes.n, f, work);
            let matrix = work.define(projection("M_per", convention), &orthographic * warp);
            Perspective { matrix: matrix.value, orthographic: Some(orthographic.value) }
        }
        (PerspectiveRoute::PseudoDepth, _) => {
            let warp = warp_matrix(convention, &planes, work)?;
            let [scale, shift] = centring(convention, &edges, work);
            alone(work.define(projection("M_per", convention), Term::chain(&[&scale, &shift, &warp])))
        }
        (PerspectiveRoute::HalfAngle, _) if edges.values().is_centred() => {
            work.say(|| "θ is the half angle in x, and Aᵣ the aspect ratio.");
            let (tan, aspect) =
                (work.define(HALF_ANGLE, &edges.r / &planes.n), work.define(ASPECT.called("Aᵣ"), &edges.r / &edges.t));
            alone(in_half_angle(convention, &tan, &aspect, &planes, work))
        }
        _ => alone(entry_by_entry(convention, &edges, &planes, work)?),
    })
}

fn entry_by_entry(
    convention: &Convention,
    edges: &Edges<Term>,
    planes: &Planes<Term>,
    work: &mut Work,
) -> Result<Term<Matrix>> {
    let (look, up, twice_near) = (convention.look(), convention.up(), planes.n.scaled(2 * convention.plane_sign()));
    let (a, b) = coefficients(convention, planes);
    let (a, b) = (work.define_inline(DEPTH_A, a), work.define_inline(DEPTH_B, b));
    let plain = grid![
        &twice_near / edges.width(), 0, ((&edges.r + &edges.l) / edges.width()).scaled(-look), 0;
        0, (twice_near / edges.height()).scaled(up), ((&edges.t + &edges.b) / edges.height()).scaled(-look * up), 0;
        0, 0, a.scaled(look), b;
        0, 0, look, 0
    ];
    times_the_multiple(convention, plain, edges, planes, work)
}

/// Names the matrix M_per, once it is the multiple of the plain one that this course writes.
pub fn times_the_multiple(
    convention: &Convention,
    plain: Term<Matrix>,
    edges: &Edges<Term>,
    planes: &Planes<Term>,
    work: &mut Work,
) -> Result<Term<Matrix>> {
    let multiple = match (convention.course.multiple, &planes.f) {
        (Multiple::One, _) => return Ok(work.define(projection("M_per", convention), plain)),
        (Multiple::MinusOne, _) => Term::from(-1),
        (Multiple::OverFar, Some(f)) => 1 / f,
        (Multiple::OverFar, None) => {
            refuse!("f": format!("{}'s matrix is divided by f, so f cannot be infinite", convention.name()), "give f a number, or `use opengl`")
        }
        (Multiple::TanOfHalfAngle, _) => edges.width() / (2 * &planes.n),
    };
    let plain = work.define(projection("M", convention), plain);
    work.heading(|| format!("{} writes a multiple k of this matrix, which moves no point", convention.name()));
    let multiple = work.define(MULTIPLE, multiple);
    Ok(work.define(projection("M_per", convention), multiple * plain))
}

/// S₁ and T₁.
pub fn centring(convention: &Convention, edges: &Edges<Term>, work: &mut Work) -> [Term<Matrix>; 2] {
    work.heading(|| "T₁ centres the window");
    let (across, up) = (-(&edges.r + &edges.l) / 2, -(&edges.t + &edges.b) / 2);
    let shift = work.define(SHEAR, grid![1, 0, 0, across; 0, 1, 0, up; 0, 0, 1, 0; 0, 0, 0, 1]);
    work.heading(|| "S₁ scales it to run from -1 to 1");
    let (across, up) = (2 / edges.width(), (2 / edges.height()).scaled(convention.up()));
    [work.define(RESIZING, grid![across, 0, 0, 0; 0, up, 0, 0; 0, 0, 1, 0; 0, 0, 0, 1]), shift]
}

fn from_the_angle(
    convention: &Convention,
    field: &FieldOfView,
    aspect: &Num,
    planes: &Planes<Term>,
    work: &mut Work,
) -> Term<Matrix> {
    work.say(|| "θ is the half angle in x, and Aᵣ the aspect ratio.");
    let (aspect, slope) = (work.given(ASPECT.called("Aᵣ"), aspect), field.slope(convention, work));
    let tan = work.define(HALF_ANGLE, if let FieldOfView::Vertical(_) = field { &aspect * slope } else { slope });
    if work.is_watched() {
        let r = work.define_unshown(EDGES[1], &planes.n * &tan);
        let t = work.define_unshown(EDGES[3], &r / &aspect);
        work.define_unshown(EDGES[0], -r);
        work.define_unshown(EDGES[2], -t);
    }
    in_half_angle(convention, &tan, &aspect, planes, work)
}

fn in_half_angle(
    convention: &Convention,
    tan: &Term,
    aspect: &Term,
    planes: &Planes<Term>,
    work: &mut Work,
) -> Term<Matrix> {
    let (a, b) = coefficients(convention, planes);
    let (a, b) = (work.define(DEPTH_A, a), work.define(DEPTH_B, b));
    work.define(projection("M_per", convention), half_angle_matrix(tan, aspect, &a, &b))
}

pub fn half_angle_matrix(tan: &Term, aspect: &Term, a: &Term, b: &Term) -> Term<Matrix> {
    grid![1, 0, 0, 0; 0, aspect, 0, 0; 0, 0, a * tan, b * tan; 0, 0, tan, 0]
}
