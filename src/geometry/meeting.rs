//! Where lines and planes meet, and whether solids do.

use super::Vector;
use super::linear::{COORDINATES, head, is_zero};
use super::planes::require_flat;
use super::rays::Shape;
use super::rectangle::Rectangle;
use super::vectors::require_same_length;
use crate::error::{Error, Result, refuse};
use crate::number::Num;
use crate::working::{Meaning, Nature, Rule, Term, Test, Work, tuple};

const COEFFICIENT: Meaning = Meaning::new(Nature::Number, "a", "a coefficient of a line's equation");
const DETERMINANT: Meaning = Meaning::new(Nature::Number, "D", "the determinant of the two equations").also(&["det"]);
const COORDINATE: Meaning = Meaning::new(Nature::Number, "x", "a coordinate of the point where they meet");
const MEETING: Meaning = Meaning::new(Nature::Point, "point", "a point that is on both");
const NORMAL: Meaning = Meaning::new(Nature::Normal, "n", "the normal of a plane");
const CONSTANT: Meaning = Meaning::new(Nature::Number, "d", "the constant term of a plane's equation");
const ALONG: Meaning = Meaning::new(Nature::Direction, "direction", "the direction of the line where they meet");
const CENTRE: Meaning = Meaning::new(Nature::Point, "c", "the centre of a sphere");
const RADIUS: Meaning = Meaning::new(Nature::Length, "r", "the radius of a sphere");
const NEAREST: Meaning = Meaning::new(Nature::Point, "q", "the point of the box that is nearest to the centre");
const APART: Meaning = Meaning::new(Nature::Length, "distance", "how far apart they are").also(&["d"]);
const REACH: Meaning = Meaning::new(Nature::Length, "reach", "the sum of the radii").as_its_formula();
const EDGE: Meaning = Meaning::new(Nature::Number, "edge", "where a box starts or ends along an axis");
const SHARED: Meaning =
    Meaning::new(Nature::Number, "shared", "how much of an axis both boxes cover; a gap if negative");
const OVERLAP: Meaning = Meaning::new(Nature::Decision, "overlap", "whether they meet");

const WITHIN_REACH: Rule = Rule {
    if_ignored: "Compare the true distance with the radii. A sphere does not fill the corners of its bounding box.",
    if_imagined: Some("Compare like with like: the distance with the radii, or both squared. Touching counts."),
};

fn parallel(what: &str, are_the_same: bool) -> Error {
    match are_the_same {
        true => Error::new(format!("these are the same {what}, so they meet everywhere")).help("check the equations"),
        false => Error::new(format!("the {what}s are parallel, so they do not meet"))
            .help("`distance` gives the gap between them"),
    }
    .absent()
}

pub fn of_lines(first: &Vector, second: &Vector, work: &mut Work) -> Result<Vector> {
    require_flat(first).and(require_flat(second))?;
    work.heading(|| "Solve a₁x + b₁y + c₁ = 0 and a₂x + b₂y + c₂ = 0 by Cramer's rule");
    let [[a1, b1, c1], [a2, b2, c2]] = [(1, first), (2, second)].map(|(number, line)| {
        [0, 1, 2].map(|at| work.given(COEFFICIENT.called(["a", "b", "c"][at]).numbered(number), &line[at]))
    });
    let det = work.define(DETERMINANT, &a1 * &b2 - &a2 * &b1);
    if det.is_zero() {
        return Err(parallel("line", is_zero(&first.cross(second))));
    }
    let x = work.define(COORDINATE, (b1 * &c2 - b2 * &c1) / &det);
    let y = work.define(COORDINATE.called("y"), (a2 * c1 - a1 * c2) / det);
    Ok(work.define_unshown(MEETING, tuple![x, y]).value)
}

/// The point of their line that is nearest to the origin, and its direction.
pub fn of_planes(first: &Vector, second: &Vector, work: &mut Work) -> Result<[Vector; 2]> {
    require_flat(first).and(require_flat(second))?;
    work.heading(|| "Two planes n·p + d = 0 meet in a line at right angles to both normals; this point of it is nearest to the origin");
    let [(n1, d1), (n2, d2)] = [(1, first), (2, second)].map(|(number, plane)| {
        (work.given(NORMAL.numbered(number), &head(plane, 3)), work.given(CONSTANT.numbered(number), &plane[3]))
    });
    let (along, mixed) = (work.define(ALONG, n1.cross(&n2)), d2 * n1 - d1 * n2);
    if is_zero(&along) {
        return Err(parallel("plane", is_zero(&mixed)));
    }
    Ok([work.define(MEETING, mixed.cross(&along) / along.dot(&along)).value, along.value])
}

fn within(distance: &Term, reach: &Term, work: &mut Work) -> Result<bool> {
    let meets = work.passes(WITHIN_REACH, distance.compare(reach)?.is_le());
    work.decide_in_a_word(OVERLAP, meets, || Test::order(distance, reach));
    if distance.value == reach.value {
        work.note(|| "they only touch, which counts");
    }
    Ok(meets)
}

fn boxes(first: &Rectangle, second: &Rectangle, work: &mut Work) -> Result<bool> {
    require_same_length(&first.min, &second.min)?;
    work.heading(|| "Boxes meet if they do along every axis: the earlier end less the later start is not negative");
    let mut shares = Vec::new();
    for (axis, letter) in COORDINATES.iter().enumerate().take(first.min.len()) {
        let mut edge = |name: &str, corner: &Vector| work.given(EDGE.called(&format!("{letter}{name}")), &corner[axis]);
        let (starts, ends) = (
            [edge("min1", &first.min), edge("min2", &second.min)],
            [edge("max1", &first.max), edge("max2", &second.max)],
        );
        let start = Term::from(starts[0].most(&starts[1])?).called("max", &[&starts[0], &starts[1]]);
        let end = Term::from(ends[0].least(&ends[1])?).called("min", &[&ends[0], &ends[1]]);
        shares.push(work.define(SHARED.called(&format!("shared_{letter}")), end - start));
    }
    let signs = shares.iter().map(|share| share.sign()).collect::<std::result::Result<Vec<_>, _>>()?;
    let meets = signs.iter().all(|sign| sign.is_ge());
    work.decide_in_a_word(OVERLAP, meets, || shares.iter().filter_map(Test::sign).collect::<Vec<_>>());
    if meets && signs.iter().any(|sign| sign.is_eq()) {
        work.note(|| "they only touch, which counts");
    }
    Ok(meets)
}

fn sphere_and_box(centre: &Vector, radius: &Num, corners: &Rectangle, work: &mut Work) -> Result<bool> {
    require_same_length(centre, &corners.min)?;
    work.heading(
        || "A sphere meets a box if the box's nearest point, which is the centre clamped to it, is within the radius",
    );
    let (c, r) = (work.given(CENTRE, centre), work.given(RADIUS, radius));
    let clamped = |axis: usize| {
        let [own, low, high] = [c.at(axis), corners.min[axis].clone().into(), corners.max[axis].clone().into()];
        Ok(Term::from(own.most(&low)?.least(&high)?).called("clamp", &[&own, &low, &high]))
    };
    let nearest = work.define(NEAREST, Term::tuple((0..centre.len()).map(clamped).collect::<Result<Vec<_>>>()?));
    within(&work.define(APART, (nearest - c).length()), &r, work)
}

pub fn overlap(first: &Shape, second: &Shape, work: &mut Work) -> Result<bool> {
    match (first, second) {
        (Shape::Sphere { centre: c1, radius: r1 }, Shape::Sphere { centre: c2, radius: r2 }) => {
            require_same_length(c1, c2)?;
            work.heading(|| "Spheres meet if their centres are no further apart than the sum of their radii");
            let (c1, c2) = (work.given(CENTRE.numbered(1), c1), work.given(CENTRE.numbered(2), c2));
            let (r1, r2) = (work.given(RADIUS.numbered(1), r1), work.given(RADIUS.numbered(2), r2));
            within(&work.define(APART, (c2 - c1).length()), &work.define(REACH, r1 + r2), work)
        }
        (Shape::Box(first), Shape::Box(second)) => boxes(first, second, work),
        (Shape::Sphere { centre, radius }, Shape::Box(corners))
        | (Shape::Box(corners), Shape::Sphere { centre, radius }) => sphere_and_box(centre, radius, corners, work),
        _ => refuse!(
            "`overlap` takes spheres and boxes",
            "for a sphere and a plane, compare its radius with distance(centre, plane)"
        ),
    }
}
