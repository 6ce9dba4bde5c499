//! Parts of vectors, areas, and the normals of triangles.

use super::linear::{is_zero, with_w};
use super::planes::{CORNER, EDGE, corners, normal_of};
use super::rotation::axis_angle::cross_matrix;
use super::vectors::require_same_length;
use super::{Matrix, Vector};
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::{Meaning, Nature, Rule, Term, Test, Work, say};

const PROJECTED: Meaning = Meaning::new(Nature::Free, "u", "the vector that is projected");
const TARGET: Meaning = Meaning::new(Nature::Free, "v", "the vector that it is projected onto");
const DOT: Meaning = Meaning::new(Nature::Number, "dot", "the dot product of the two").as_its_formula();
const SQUARE: Meaning =
    Meaning::new(Nature::Number, "square", "the square of the length of the second").as_its_formula();
const PARALLEL: Meaning = Meaning::new(Nature::Free, "parallel", "the part along the second vector").also(&["proj"]);
const REST: Meaning = Meaning::new(Nature::Free, "perpendicular", "the part at right angles to it").also(&["perp"]);
const SKEW: Meaning = Meaning::new(Nature::Matrix, "J", "the matrix of the cross product with the vector");
const TWICE: Meaning = Meaning::new(Nature::Number, "s", "twice the signed area that an edge sweeps from the origin");
const SIGNED: Meaning = Meaning::new(Nature::Number, "signed", "the area, with a minus if the corners run clockwise");
const CROSSED: Meaning = Meaning::new(Nature::Normal, "n", "a normal as long as twice the area");
const AREA: Meaning = Meaning::new(Nature::Length, "area", "the area").also(&["A"]);
const UNIT_NORMAL: Meaning = Meaning::new(Nature::Normal, "N", "the unit normal");
const NORMAL: Meaning = Meaning::new(Nature::Normal, "n", "the outward normal");
const TO_THE_EYE: Meaning = Meaning::new(Nature::Direction, "V", "the direction towards the eye");
const GAZE: Meaning = Meaning::new(Nature::Direction, "view", "the direction in which the viewer looks");
const EYE: Meaning = Meaning::new(Nature::Point, "eye", "where the eye is");
const ON_THE_FACE: Meaning = Meaning::new(Nature::Point, "p", "a point of the face");
const SIDE: Meaning = Meaning::new(Nature::Number, "side", "the normal dotted with the line of sight").as_its_formula();
const FACING: Meaning = Meaning::new(Nature::Decision, "facing", "which side is seen");

const THE_OTHER_SIGN: &str =
    "You read the sign the other way. A front face's normal points towards the eye, against the way that it looks.";
const TOWARDS_THE_EYE: Rule = Rule { if_ignored: THE_OTHER_SIGN, if_imagined: Some(THE_OTHER_SIGN) };

pub fn projection(u: &Vector, v: &Vector, work: &mut Work) -> Result<Vector> {
    require_same_length(u, v)?;
    if is_zero(v) {
        refuse!("onto": "the zero vector has no direction to project onto", "give one that is not zero");
    }
    work.heading(|| "The part of ⟨u⟩ along ⟨v⟩ is (⟨u⟩·⟨v⟩)/(⟨v⟩·⟨v⟩)·⟨v⟩, and the rest is at right angles to it");
    let (u, v) = (work.given(PROJECTED, u), work.given(TARGET, v));
    let (dot, square) = (work.define(DOT, u.dot(&v)), work.define(SQUARE, v.dot(&v)));
    let parallel = work.define(PARALLEL, (dot / square) * v);
    work.define(REST, u - &parallel);
    Ok(parallel.value)
}

/// The part of a vector that lies in a line or a plane with this normal.
pub fn projection_across(u: &Vector, normal: &Vector, work: &mut Work) -> Result<Vector> {
    require_same_length(u, normal)?;
    work.heading(|| "Take away the part of ⟨u⟩ that lies along the normal ⟨n⟩");
    let (u, n) = (work.given(PROJECTED, u), work.given(NORMAL.saying("the normal"), normal));
    let (dot, square) = (work.define(DOT, u.dot(&n)), work.define(SQUARE, n.dot(&n)));
    let rest = work.define(REST, (dot / square) * n);
    Ok(work.define(PARALLEL.saying("the part that lies in the line or the plane"), u - rest).value)
}

pub fn skew(v: &Vector, work: &mut Work) -> Matrix {
    work.heading(|| "The matrix with ⟨J⟩·p = ⟨v⟩×p for every p");
    let v = work.given(TARGET.saying("the vector"), v);
    work.define(SKEW, cross_matrix(&v)).value
}

/// The first corners, from 1, of two edges that pass through each other.
fn crossing_edges(points: &[Vector]) -> Option<[usize; 2]> {
    let in_space: Vec<_> =
        points.iter().map(|point| if point.len() == 2 { with_w(point, 0) } else { point.clone() }).collect();
    let edge = |at: usize| [&in_space[at], &in_space[(at + 1) % points.len()]];
    let straddles = |[a, b]: [&Vector; 2], [c, d]: [&Vector; 2]| {
        (b - a).cross(&(c - a)).dot(&(b - a).cross(&(d - a))).is_known_negative()
    };
    let mut pairs = (0..points.len()).flat_map(|first| (first + 2..points.len()).map(move |second| [first, second]));
    pairs
        .find(|[first, second]| straddles(edge(*first), edge(*second)) && straddles(edge(*second), edge(*first)))
        .map(|pair| pair.map(|at| at + 1))
}

/// Of three or more corners, all 2D or all 3D.
pub fn area(points: &[Vector], work: &mut Work) -> Result<Num> {
    let given = |(at, point): (usize, &Vector)| match points.len() {
        3 => work.given(CORNER.called(["a", "b", "c"][at]), point),
        _ => work.given(CORNER.saying("a corner of the polygon").called("p").numbered(at), point),
    };
    let corners: Vec<_> = points.iter().enumerate().map(given).collect();
    let swept = |a: &Term<Vector>, b: &Term<Vector>| a.at(0) * b.at(1) - b.at(0) * a.at(1);
    if let Some([first, second]) = crossing_edges(points) {
        refuse!(
            format!("the edges after corners {first} and {second} cross, so this is not a simple polygon"),
            "list the corners in order round it"
        );
    }
    if points[0].len() == 2 && points.len() > 3 {
        work.heading(|| "The shoelace formula: half the sum of x·y′ - x′·y over the edges");
        let edge = |at: usize| work.define(TWICE.numbered(at), swept(&corners[at], &corners[(at + 1) % corners.len()]));
        let sum = Term::sum(&(0..corners.len()).map(edge).collect::<Vec<_>>()).unwrap_or(0.into());
        let signed = work.define(SIGNED, sum.half());
        return Ok(work.define(AREA, signed.abs()).value);
    }
    work.heading(|| "The area is half the length of the cross product of two edges, summed over a fan of triangles");
    let edges: Vec<_> =
        (1..corners.len()).map(|at| work.define(EDGE.numbered(at), &corners[at] - &corners[0])).collect();
    if points[0].len() == 2 {
        let signed = work.define(SIGNED, swept(&edges[0], &edges[1]).half());
        return Ok(work.define(AREA, signed.abs()).value);
    }
    let crossed: Vec<_> = edges.windows(2).map(|pair| pair[0].cross(&pair[1])).collect();
    let across = crossed.iter().find(|normal| !is_zero(normal));
    if across.is_some_and(|normal| edges.iter().any(|edge| !edge.dot(normal).is_zero())) {
        refuse!(
            "the corners are not in one plane, so the polygon has no one area",
            "cut it into triangles, and add their areas"
        );
    }
    let normal = work.define(CROSSED, Term::sum(&crossed).unwrap_or_else(|| Vector::zeros(3).into()));
    Ok(work.define(AREA, normal.length().half()).value)
}

pub fn unit_normal(points: [&Vector; 3], work: &mut Work) -> Result<Vector> {
    work.heading(
        || "The normal is (⟨b⟩-⟨a⟩)×(⟨c⟩-⟨a⟩), made unit: seen from its tip, the corners run counter-clockwise",
    );
    let in_space = points.map(|point| if point.len() == 2 { with_w(point, 0) } else { point.clone() });
    let normal = normal_of(&corners(in_space.each_ref(), work), work)?;
    Ok(work.define(UNIT_NORMAL, normal.unit()).value)
}

/// How a face is looked at.
pub enum Sight<'a> {
    Gaze(&'a Vector),
    Towards(&'a Vector),
    From { eye: &'a Vector, point: &'a Vector },
}

pub fn facing(normal: &Vector, sight: &Sight, work: &mut Work) -> Result<&'static str> {
    let (Sight::Gaze(other) | Sight::Towards(other) | Sight::From { point: other, .. }) = sight;
    require_same_length(normal, other)?;
    if is_zero(normal) {
        refuse!("normal": "the normal is the zero vector, so it faces nowhere", "give the outward normal");
    }
    work.heading(|| "Back-face test: a front face's normal points towards the eye");
    let n = work.given(NORMAL, normal);
    let line = match sight {
        Sight::Gaze(gaze) => {
            work.note(|| "view= is the way that the viewer looks; if yours points towards the viewer, name it V=");
            work.given(GAZE, *gaze)
        }
        Sight::Towards(back) => {
            work.note(|| "V= points towards the viewer; if yours is the way that the viewer looks, name it view=");
            work.given(TO_THE_EYE, *back)
        }
        Sight::From { eye, point } => {
            require_same_length(eye, point)?;
            let between = work.given(EYE, *eye) - work.given(ON_THE_FACE, *point);
            work.define(TO_THE_EYE, between)
        }
    };
    let (side, is_reversed) = (work.define(SIDE, n.dot(&line)), matches!(sight, Sight::Gaze(_)));
    work.say(|| say!("{} is front, and 0 is edge-on.", if is_reversed { "Negative" } else { "Positive" }));
    let facing = match side.sign()? {
        sign if sign.is_eq() => "edge-on",
        sign if work.passes(TOWARDS_THE_EYE, sign.is_gt() != is_reversed) => "front",
        _ => "back",
    };
    work.decide_in_a_word(FACING, facing, || Test::sign(&side));
    Ok(facing)
}
