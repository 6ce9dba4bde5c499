//! Triangles: which way they face, coordinates inside them, and meshes of them.

use super::Vector;
use super::linear::{is_zero, over, times, vector, with_w};
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::{Formulas, Step, Table, Work, cells, say};
use std::cmp::Ordering;

fn in_space(point: &Vector) -> Vector {
    if point.len() == 2 { with_w(point, 0) } else { point.clone() }
}

/// (b-a)×(c-a), with 2D points taken at z = 0.
fn area_vector(a: &Vector, b: &Vector, c: &Vector) -> Vector {
    in_space(&(b - a)).cross(&in_space(&(c - a)))
}

fn triangle_normal([a, b, c]: [&Vector; 3]) -> Result<Vector> {
    if a.len() != b.len() || a.len() != c.len() {
        refuse!("the corners are not all 2D or all 3D", "give each corner the same number of coordinates");
    }
    let normal = area_vector(a, b, c);
    if is_zero(&normal) {
        refuse!("the triangle is degenerate: its corners lie on one line", "move one corner off that line");
    }
    Ok(normal)
}

pub fn facing(corners @ [a, ..]: [&Vector; 3], eye: Option<&Vector>, work: &mut Work) -> Result<&'static str> {
    let normal = triangle_normal(corners)?;
    let origin = Vector::zeros(3);
    let on_screen = a.len() == 2 && eye.is_none();
    let towards_eye = if on_screen { normal[2].clone() } else { normal.dot(&(eye.unwrap_or(&origin) - in_space(a))) };
    if eye.is_none() {
        work.note(|| {
            if on_screen { "2D corners are seen from +z, with y upwards" } else { "eye not given: it is at the origin" }
        });
    }
    work.keep("n", &normal);
    work.step(|| {
        let given = Formulas::new("quantity")
            .given_all(&["a", "b", "c"], corners.map(in_space))
            .given("eye", eye.unwrap_or(&origin));
        let table = given.row("n", "(b-a)×(c-a)", &normal).row(
            "side",
            if on_screen { "n·(0,0,1)" } else { "n·(eye-a)" },
            &towards_eye,
        );
        Step::new("Back-face test: counter-clockwise is front")
            .table(table)
            .line("Positive is front, negative is back, and 0 is edge-on.")
    });
    Ok(match towards_eye.sign()? {
        Ordering::Greater => "front",
        Ordering::Less => "back",
        Ordering::Equal => "edge-on",
    })
}

pub fn barycentric(p: &Vector, corners @ [a, b, c]: [&Vector; 3], work: &mut Work) -> Result<Vector> {
    let normal = triangle_normal(corners)?;
    if p.len() != a.len() {
        refuse!("p": format!("the point is {}D but the triangle is {}D", p.len(), a.len()), "give them the same number of coordinates");
    }
    if !normal.dot(&in_space(&(p - a))).is_zero() {
        refuse!("p": "the point is not in the plane of the triangle, so it has no barycentric coordinates", "project it onto that plane first");
    }
    let twice_whole = if p.len() == 2 { normal[2].clone() } else { super::linear::length(&normal) };
    let weight = |[u, v, w]: [&Vector; 3]| area_vector(u, v, w).dot(&normal) / normal.dot(&normal);
    let weights = vector![weight([p, b, c]), weight([a, p, c]), weight([a, b, p])];
    work.step(|| {
        let names = [("α", "a", "p, b, c"), ("β", "b", "a, p, c"), ("γ", "c", "a, b, p")];
        let rows = names
            .iter()
            .zip(&weights)
            .map(|((name, corner, part), weight)| cells![name, corner, part, weight * &twice_whole / 2, weight]);
        Step::new("Barycentric coordinates: each is the opposite sub-triangle's share of the area")
            .line(say!("The signed area of a, b, c is {}.", &twice_whole / 2))
            .table(Table::new(&["weight", "of", "sub-triangle", "signed area", "value"]).rows(rows))
    });
    if weights.iter().any(Num::is_known_negative) {
        work.note(|| "a weight is negative, so the point is outside the triangle");
    }
    Ok(weights)
}

/// Screen-space weights, corrected by each vertex's clip w.
pub fn perspective_weights(weights: &Vector, w: &Vector, work: &mut Work) -> Result<Vector> {
    if w.len() != weights.len() {
        refuse!("w": format!("there are {} weights but {} values of w", weights.len(), w.len()), "give one w for each vertex");
    }
    if w.iter().any(Num::is_zero) {
        refuse!("w": "a vertex has w equal to zero, so it has no place on the screen", "clip the triangle first");
    }
    let divided = weights.component_div(w);
    let total = divided.sum();
    if total.is_zero() {
        refuse!("w": "the interpolated 1/w is zero, so the point is at infinity", "clip first, so that every w has the same sign");
    }
    let corrected = over(&divided, &total);
    work.keep("weights", &corrected);
    work.step(|| {
        let rows = (0..w.len()).map(|i| cells![i + 1, weights[i], w[i], divided[i], corrected[i]]);
        Step::new("Perspective-correct weights: divide each by its w, then by their sum")
            .table(Table::new(&["vertex", "screen weight", "w", "weight/w", "corrected"]).rows(rows))
            .line(say!("The sum, {}, is 1/w at this pixel.", total))
    });
    Ok(corrected)
}

/// For one value, all of a length, for each weight.
pub fn weighted_sum(weights: &Vector, values: &[Vector], work: &mut Work) -> Vector {
    let terms: Vec<_> = values.iter().zip(weights).map(|(value, weight)| times(value, weight)).collect();
    work.step(|| {
        let rows = (0..terms.len())
            .map(|i| cells![i + 1, weights[i], super::spline::shown(&values[i]), super::spline::shown(&terms[i])]);
        Step::new("Weight each vertex's value, and add")
            .table(Table::new(&["vertex", "weight", "its value", "product"]).rows(rows))
    });
    terms.into_iter().reduce(|sum, term| sum + term).unwrap_or_else(|| Vector::zeros(1))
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
