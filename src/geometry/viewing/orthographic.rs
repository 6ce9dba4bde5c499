//! The orthographic projection: a box moved and scaled onto the canonical volume.

use super::volume::{Edges, Planes, SIDE, combination};
use crate::error::{Result, refuse};
use crate::geometry::course::OrthographicRoute;
use crate::geometry::{Convention, Matrix};
use crate::number::Num;
use crate::working::{Meaning, Nature, Term, Work, grid};

pub const M_ORTH: Meaning =
    Meaning::new(Nature::PROJECTION, "M_orth", "the orthographic matrix, from the view box to NDC");
const RESIZING: Meaning = Meaning::new(Nature::Matrix, "S", "gives the box the size of NDC");
const CENTRING: Meaning = Meaning::new(Nature::Matrix, "T", "moves the box to the origin");

pub fn orthographic(convention: &Convention, edges: &Edges, planes: &Planes, work: &mut Work) -> Result<Matrix> {
    edges.require_area()?;
    planes.require_depth()?;
    let Planes { n, f: Some(f) } = &planes.given(convention, work) else {
        refuse!("f": "an orthographic volume cannot reach to infinity: every depth would be the same", "give f a number");
    };
    edges.note_mirroring(work);
    if convention.planes_are_coordinates() && (-n).is_known_negative() && (-f).is_known_negative() {
        work.note(|| format!("under {}, n and f are z coordinates: positive ones put the box behind the camera. They were used as written", convention.name()));
    }
    work.heading(|| format!("Orthographic projection ({})", convention.summary()));
    let route = convention.course.routes.orthographic;
    let has_sides = route == OrthographicRoute::WidthAndHeight && edges.is_centred();
    let (edges, [width, height]) = edges.given(convention.course.names.bottom, !has_sides, work);
    if route == OrthographicRoute::TranslateThenScale {
        return Ok(translated_then_scaled(convention, &edges, n, f, work).value);
    }
    let ([d0, d1], up) = (&convention.depth, convention.up());
    let (width, height, [across, upwards]) = match has_sides {
        true => (
            width.unwrap_or_else(|| work.define(SIDE.called("W"), edges.width())),
            height.unwrap_or_else(|| work.define(SIDE.called("H"), edges.height())),
            [0, 0].map(Term::from),
        ),
        false => (
            edges.width(),
            edges.height(),
            [-(&edges.r + &edges.l) / edges.width(), -(&edges.t + &edges.b) / edges.height()],
        ),
    };
    let entries = grid![
        2 / width, 0, 0, across;
        0, (2 / height).scaled(up), 0, upwards.scaled(up);
        0, 0, Term::from(stretch(convention)) / (f - n), combination(d0, f, &-d1, n) / (f - n);
        0, 0, 0, 1
    ];
    let matrix = work.define(M_ORTH, entries);
    if work.is_watched() {
        let (shift, scale) = (shift(convention, &edges, n, f), scale(convention, &edges, &(f - n), 1));
        work.define_unshown(RESIZING, scale);
        work.define_unshown(CENTRING, shift);
    }
    Ok(matrix.value)
}

/// How far NDC z goes as z goes from n to f, read as they are written.
fn stretch(convention: &Convention) -> Num {
    (&convention.depth[1] - &convention.depth[0]) * convention.look() * convention.plane_sign()
}

/// Moves the point that must land at the origin there.
fn shift(convention: &Convention, edges: &Edges<Term>, n: &Term, f: &Term) -> Term<Matrix> {
    let [d0, d1] = &convention.depth;
    let depth = (n.scaled(-d1) + f.scaled(d0)) / Term::from(stretch(convention));
    grid![1, 0, 0, -(&edges.l + &edges.r) / 2; 0, 1, 0, -(&edges.b + &edges.t) / 2; 0, 0, 1, depth; 0, 0, 0, 1]
}

/// `span` is f - n times `sign`.
fn scale(convention: &Convention, edges: &Edges<Term>, span: &Term, sign: i32) -> Term<Matrix> {
    let (across, up) = (2 / edges.width(), (2 / edges.height()).scaled(convention.up()));
    grid![across, 0, 0, 0; 0, up, 0, 0; 0, 0, Term::from(stretch(convention) * sign) / span, 0; 0, 0, 0, 1]
}

pub fn translated_then_scaled(
    convention: &Convention,
    edges: &Edges<Term>,
    n: &Term,
    f: &Term,
    work: &mut Work,
) -> Term<Matrix> {
    work.heading(|| "T moves the centre of the box to the origin");
    let shift = work.define(CENTRING, shift(convention, edges, n, f));
    work.heading(|| "S scales it to the canonical cube");
    let scale = work.define(RESIZING, scale(convention, edges, &(n - f), -1));
    work.define(M_ORTH, scale * shift)
}
