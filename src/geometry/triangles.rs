//! Triangles: which way they face, coordinates inside them, and meshes of them.

use super::Vector;
use super::linear::{is_zero, with_w};
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::{Linear, Meaning, Nature, Step, Term, Test, Times, Work, say};
use std::cmp::Ordering;

const ON_SCREEN: Meaning = Meaning::new(Nature::Number, "s", "the weight of a vertex on the screen");
const CLIP_W: Meaning = Meaning::new(Nature::Number, "w", "the w of a vertex in clip space");
const NORMAL: Meaning = Meaning::new(Nature::Normal, "n", "the triangle's normal, by the right-hand rule");
const EYE: Meaning = Meaning::new(Nature::Point, "eye", "where the eye is").written("e");
const SIDE: Meaning =
    Meaning::new(Nature::Number, "side", "the normal dotted with the way to the eye").as_its_formula();
const FACING: Meaning = Meaning::new(Nature::Decision, "facing", "which side of the triangle is seen");
const WEIGHTS: Meaning = Meaning::new(Nature::Numbers, "weights", "the weights of the vertices");
const DIVIDED: Meaning = Meaning::new(Nature::Number, "d", "a screen weight over its w").as_its_formula();
const SUM: Meaning = Meaning::new(Nature::Number, "sum", "the interpolated 1/w");
const AT_A_VERTEX: Meaning = Meaning::new(Nature::Numbers, "v", "the value at a vertex");
const OVER_ITS_W: Meaning = Meaning::new(Nature::Numbers, "q", "a vertex's value over its w").as_its_formula();
const QUOTIENTS: Meaning = Meaning::new(Nature::Numbers, "top", "the value over w at this pixel");
const INTERPOLATED: Meaning = Meaning::new(Nature::Numbers, "value", "the interpolated value").written("v");

pub fn in_space(point: &Vector) -> Vector {
    if point.len() == 2 { with_w(point, 0) } else { point.clone() }
}

pub fn require_triangle([a, b, c]: [&Vector; 3]) -> Result<Vector> {
    if a.len() != b.len() || a.len() != c.len() {
        refuse!("the corners are not all 2D or all 3D", "give each corner the same number of coordinates");
    }
    let normal = in_space(&(b - a)).cross(&in_space(&(c - a)));
    if is_zero(&normal) {
        refuse!("the triangle is degenerate: its corners lie on one line", "move one corner off that line");
    }
    Ok(normal)
}

pub fn normal_of([a, b, c]: [&Term<Vector>; 3]) -> Term<Vector> {
    (b - a).cross(&(c - a))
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
    let [a, b, c] =
        [0, 1, 2].map(|at| work.given(super::planes::CORNER.called(["a", "b", "c"][at]), &in_space(corners[at])));
    let normal = work.define(NORMAL, normal_of([&a, &b, &c]));
    let towards_eye = match on_screen {
        true => normal.at(2),
        false => normal.dot(&(work.given(EYE, eye.unwrap_or(&Vector::zeros(3))) - a)),
    };
    let side = work.define(SIDE, towards_eye);
    work.say(|| "Positive is front, negative is back, and 0 is edge-on.");
    let facing = match side.sign()? {
        Ordering::Greater => "front",
        Ordering::Less => "back",
        Ordering::Equal => "edge-on",
    };
    work.decide_in_a_word(FACING, facing, || Test::sign(&side));
    Ok(facing)
}

/// The weights to interpolate with: as they are, or corrected by each vertex's clip w.
pub fn interpolation_weights(on_screen: &Vector, w: Option<&Vector>, work: &mut Work) -> Result<Term<Vector>> {
    let Some(w) = w else { return Ok(work.given(WEIGHTS, on_screen)) };
    work.heading(|| "Perspective-correct weights: divide each by its w, then by their sum, which is 1/w at this pixel");
    let (divided, total) = one_over_w(&given_with_w(on_screen, w, work)?, work)?;
    Ok(work.define(WEIGHTS, Term::tuple(divided) / total))
}

/// Perspective-correct interpolation as a rasteriser does it, for one value of each weight.
pub fn through_quotients<T: Linear>(on_screen: &Vector, values: &[T], w: &Vector, work: &mut Work) -> Result<T>
where
    Num: Times<T, Product = T>,
{
    work.heading(|| "v/w and 1/w are linear on the screen, so interpolate those, and divide");
    let vertices = given_with_w(on_screen, w, work)?;
    let mut terms = Vec::new();
    for (at, ([share, w], value)) in vertices.iter().zip(values).enumerate() {
        let value = work.given(AT_A_VERTEX.numbered(at + 1), value);
        terms.push(share * work.define(OVER_ITS_W.numbered(at + 1), value / w));
    }
    let Some(above) = Term::sum(&terms) else { refuse!("values": "there are no values", "give one for each weight") };
    let above = work.define(QUOTIENTS, above);
    let (_, below) = one_over_w(&vertices, work)?;
    Ok(work.define(INTERPOLATED, above / below).value)
}

/// Each vertex's weight on the screen, and its w.
fn given_with_w(on_screen: &Vector, w: &Vector, work: &mut Work) -> Result<Vec<[Term; 2]>> {
    if w.len() != on_screen.len() {
        refuse!("w": format!("there are {} weights but {} values of w", on_screen.len(), w.len()), "give one w for each vertex");
    }
    if w.iter().any(Num::is_zero) {
        refuse!("w": "a vertex has w equal to zero, so it has no place on the screen", "clip the triangle first");
    }
    let numbered = |meaning: Meaning, vector: &Vector, work: &mut Work| -> Vec<_> {
        vector.iter().enumerate().map(|(at, entry)| work.given(meaning.numbered(at + 1), entry)).collect()
    };
    let (on_screen, w) = (numbered(ON_SCREEN, on_screen, work), numbered(CLIP_W, w, work));
    Ok(on_screen.into_iter().zip(w).map(Into::into).collect())
}

/// Each weight over its w, and their sum.
fn one_over_w(vertices: &[[Term; 2]], work: &mut Work) -> Result<(Vec<Term>, Term)> {
    let divide = |(at, [share, w]): (usize, &[Term; 2])| work.define(DIVIDED.numbered(at + 1), share / w);
    let divided: Vec<_> = vertices.iter().enumerate().map(divide).collect();
    let total = work.define(SUM, Term::sum(&divided).unwrap_or(0.into()));
    if total.is_zero() {
        refuse!("w": "the interpolated 1/w is zero, so the point is at infinity", "clip first, so that every w has the same sign");
    }
    Ok((divided, total))
}

/// For one value, all of a shape, for each weight.
pub fn weighted_sum<T: Linear>(weights: &Term<Vector>, values: &[T], work: &mut Work) -> Option<T>
where
    Num: Times<T, Product = T>,
{
    work.heading(|| "Weight each vertex's value, and add");
    let weighted = |(at, value): (usize, &T)| weights.at(at) * work.given(AT_A_VERTEX.numbered(at + 1), value);
    let sum = Term::sum(&values.iter().enumerate().map(weighted).collect::<Vec<_>>())?;
    Some(work.define(INTERPOLATED, sum).value)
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
    Step::new(title).line(say!(
        "{} triangles take {} vertices so, and {} as separate triangles.",
        triangles.len(),
        sent,
        3 * triangles.len()
    ))
}
