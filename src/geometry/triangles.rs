//! Triangles: which way they face, coordinates inside them, and meshes of them.

use super::Vector;
use super::linear::{is_zero, with_w};
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::{Label, Linear, Step, Table, Term, Times, Work, cells, say};
use std::cmp::Ordering;

fn in_space(point: &Vector) -> Vector {
    if point.len() == 2 { with_w(point, 0) } else { point.clone() }
}

fn require_triangle([a, b, c]: [&Vector; 3]) -> Result<Vector> {
    if a.len() != b.len() || a.len() != c.len() {
        refuse!("the corners are not all 2D or all 3D", "give each corner the same number of coordinates");
    }
    let normal = in_space(&(b - a)).cross(&in_space(&(c - a)));
    if is_zero(&normal) {
        refuse!("the triangle is degenerate: its corners lie on one line", "move one corner off that line");
    }
    Ok(normal)
}

fn normal_of([a, b, c]: [&Term<Vector>; 3]) -> Term<Vector> {
    (b - a).cross(&(c - a))
}

fn signed_area([a, b, c]: [&Term<Vector>; 3]) -> Term {
    let (first, second) = (b - a, c - a);
    (first.at(0) * second.at(1) - first.at(1) * second.at(0)) / 2
}

pub fn facing(corners: [&Vector; 3], eye: Option<&Vector>, work: &mut Work) -> Result<&'static str> {
    require_triangle(corners)?;
    let on_screen = corners[0].len() == 2 && eye.is_none();
    if eye.is_none() {
        work.note(|| {
            if on_screen { "2D corners are seen from +z, with y upwards" } else { "eye not given: it is at the origin" }
        });
    }
    work.heading(|| "Back-face test: counter-clockwise is front");
    let [a, b, c] = [0, 1, 2].map(|at| work.given(["a", "b", "c"][at], &in_space(corners[at])));
    let normal = work.define("n", normal_of([&a, &b, &c]));
    let towards_eye = match on_screen {
        true => normal.at(2),
        false => normal.dot(&(work.given("eye", eye.unwrap_or(&Vector::zeros(3))) - a)),
    };
    let side = work.define("side", towards_eye);
    work.say(|| "Positive is front, negative is back, and 0 is edge-on.");
    Ok(match side.sign()? {
        Ordering::Greater => "front",
        Ordering::Less => "back",
        Ordering::Equal => "edge-on",
    })
}

pub fn barycentric(p: &Vector, corners: [&Vector; 3], work: &mut Work) -> Result<Vector> {
    let normal = require_triangle(corners)?;
    if p.len() != corners[0].len() {
        refuse!("p": format!("the point is {}D but the triangle is {}D", p.len(), corners[0].len()), "give them the same number of coordinates");
    }
    if !normal.dot(&in_space(&(p - corners[0]))).is_zero() {
        refuse!("p": "the point is not in the plane of the triangle, so it has no barycentric coordinates", "project it onto that plane first");
    }
    work.heading(|| "Barycentric coordinates: each is the opposite sub-triangle's share of the signed area");
    let [a, b, c] = [0, 1, 2].map(|at| work.given(["a", "b", "c"][at], corners[at]));
    let p = work.given("p", p);
    let parts = [[&p, &b, &c], [&a, &p, &c], [&a, &b, &p]];
    let shares = if p.len() == 2 {
        let whole = work.define("area", signed_area([&a, &b, &c]));
        [0, 1, 2].map(|at| work.define(["area_a", "area_b", "area_c"][at], signed_area(parts[at])) / &whole)
    } else {
        let n = work.define("n", normal_of([&a, &b, &c]));
        [0, 1, 2].map(|at| work.define(["n_a", "n_b", "n_c"][at], normal_of(parts[at])).dot(&n) / n.dot(&n))
    };
    let weights = Term::tuple(["α", "β", "γ"].into_iter().zip(shares).map(|(name, share)| work.define(name, share)));
    if weights.iter().any(Num::is_known_negative) {
        work.note(|| "a weight is negative, so the point is outside the triangle");
    }
    Ok(work.define_unshown("weights", weights).value)
}

/// The weights to interpolate with: as they are, or corrected by each vertex's clip w.
pub fn interpolation_weights(on_screen: &Vector, w: Option<&Vector>, work: &mut Work) -> Result<Term<Vector>> {
    let Some(w) = w else { return Ok(work.given("weights", on_screen)) };
    if w.len() != on_screen.len() {
        refuse!("w": format!("there are {} weights but {} values of w", on_screen.len(), w.len()), "give one w for each vertex");
    }
    if w.iter().any(Num::is_zero) {
        refuse!("w": "a vertex has w equal to zero, so it has no place on the screen", "clip the triangle first");
    }
    work.heading(|| "Perspective-correct weights: divide each by its w, then by their sum, which is 1/w at this pixel");
    let numbered = |stem, vector: &Vector, work: &mut Work| -> Vec<_> {
        vector.iter().enumerate().map(|(at, entry)| work.given(Label::numbered(stem, at + 1), entry)).collect()
    };
    let (on_screen, w) = (numbered("s", on_screen, work), numbered("w", w, work));
    let divided: Vec<_> =
        (0..w.len()).map(|at| work.define(Label::numbered("d", at + 1), &on_screen[at] / &w[at])).collect();
    let total = work.define("sum", Term::sum(&divided).unwrap_or(0.into()));
    if total.is_zero() {
        refuse!("w": "the interpolated 1/w is zero, so the point is at infinity", "clip first, so that every w has the same sign");
    }
    Ok(work.define("weights", Term::tuple(divided) / total))
}

/// For one value, all of a shape, for each weight.
pub fn weighted_sum<T: Linear>(weights: &Term<Vector>, values: &[T], work: &mut Work) -> Option<T>
where
    Num: Times<T, Product = T>,
{
    work.heading(|| "Weight each vertex's value, and add");
    let weighted = |(at, value): (usize, &T)| weights.at(at) * work.given(Label::numbered("v", at + 1), value);
    let sum = Term::sum(&values.iter().enumerate().map(weighted).collect::<Vec<_>>())?;
    Some(work.define("value", sum).value)
}

pub type Triangle = [usize; 3];

pub fn strip(vertices: usize, work: &mut Work) -> Vec<Triangle> {
    let triangles: Vec<_> =
        (0..vertices - 2).map(|i| if i % 2 == 0 { [i, i + 1, i + 2] } else { [i + 1, i, i + 2] }).collect();
    work.step(|| {
        counted("Triangle strip: each vertex makes a triangle with the two before it", &triangles, vertices)
            .line("Every second triangle swaps its first two vertices, so that all wind alike.")
    });
    triangles
}

pub fn fan(vertices: usize, work: &mut Work) -> Vec<Triangle> {
    let triangles: Vec<_> = (1..vertices - 1).map(|i| [0, i, i + 1]).collect();
    work.step(|| {
        counted("Triangle fan: each vertex makes a triangle with the first and the one before it", &triangles, vertices)
    });
    triangles
}

pub fn indexed(indices: &[usize], work: &mut Work) -> Result<Vec<Triangle>> {
    let (triangles, left_over) = indices.as_chunks::<3>();
    if !left_over.is_empty() {
        refuse!(
            format!("{} indices do not make whole triangles", indices.len()),
            "give a multiple of three, as in `indexed (0,1,3,3,2,4)`"
        );
    }
    let distinct = indices.iter().collect::<std::collections::BTreeSet<_>>().len();
    work.step(|| {
        counted("Indexed triangles: every three indices make one", triangles, distinct)
            .line(say!("The {} indices are sent too, but an index is far smaller than a vertex.", indices.len()))
    });
    Ok(triangles.to_vec())
}

fn counted(title: &str, triangles: &[Triangle], sent: usize) -> Step {
    let counts = Table::new(&["triangles", "vertices sent", "as separate triangles"]).row(cells![
        triangles.len(),
        sent,
        3 * triangles.len()
    ]);
    Step::new(title).table(counts)
}
