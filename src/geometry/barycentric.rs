//! The weights of a triangle's corners that give a point.

use super::Vector;
use super::planes::{EDGE, corners};
use super::triangles::{in_space, normal_of, require_triangle};
use crate::error::{Result, refuse};
use crate::working::{Meaning, Nature, Rule, Term, Test, Work};

pub const WEIGHTS: [Meaning; 3] = [
    Meaning::new(Nature::Number, "α", "the weight of the first corner").also(&["alpha"]),
    Meaning::new(Nature::Number, "β", "the weight of the second corner").also(&["beta"]),
    Meaning::new(Nature::Number, "γ", "the weight of the third corner").also(&["gamma"]),
];
const POINT: Meaning = Meaning::new(Nature::Point, "p", "the point");
const INSIDE: Meaning = Meaning::new(Nature::Decision, "inside", "whether the point is in the triangle");
const ALL_WEIGHTS: Meaning = Meaning::new(Nature::Numbers, "weights", "the barycentric coordinates").also(&["bary"]);
const AREA: Meaning = Meaning::new(Nature::Number, "area", "the area of the whole triangle").also(&["A"]);
const PART_AREA: Meaning =
    Meaning::new(Nature::Number, "area", "the area of the triangle with the point in place of that corner");
const NORMAL: Meaning = Meaning::new(Nature::Normal, "n", "the triangle's normal, twice its area long");
const PART_NORMAL: Meaning =
    Meaning::new(Nature::Normal, "n", "the normal of the triangle with the point in place of that corner");
const OFFSET: Meaning = Meaning::new(Nature::Direction, "s", "from the first corner to the point").as_its_formula();
const DETERMINANT: Meaning = Meaning::new(Nature::Number, "det", "the determinant of the two equations");

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Route {
    SignedAreas,
    UnsignedAreas,
    TwoAreas,
    Solving,
}

pub fn signed_area([a, b, c]: [&Term<Vector>; 3]) -> Term {
    let (first, second) = (b - a, c - a);
    (first.at(0) * second.at(1) - first.at(1) * second.at(0)) / 2
}

pub fn barycentric(p: &Vector, triangle: [&Vector; 3], route: Route, work: &mut Work) -> Result<[Term; 3]> {
    let normal = require_triangle(triangle)?;
    if p.len() != triangle[0].len() {
        refuse!("p": format!("the point is {}D but the triangle is {}D", p.len(), triangle[0].len()), "give them the same number of coordinates");
    }
    if !normal.dot(&in_space(&(p - triangle[0]))).is_zero() {
        refuse!("p": "the point is not in the plane of the triangle, so it has no barycentric coordinates", "project it onto that plane first");
    }
    work.heading(|| match route {
        Route::SignedAreas => "⟨p⟩ = α·⟨a⟩ + β·⟨b⟩ + γ·⟨c⟩: a weight is the opposite sub-triangle's share of the area",
        Route::UnsignedAreas => "⟨p⟩ = α·⟨a⟩ + β·⟨b⟩ + γ·⟨c⟩: for a point inside, the areas need no signs",
        Route::TwoAreas => "⟨p⟩ = α·⟨a⟩ + β·⟨b⟩ + γ·⟨c⟩: α and β are shares of the area, and γ = 1 - α - β",
        Route::Solving => "Solve ⟨p⟩ - ⟨a⟩ = β·(⟨b⟩ - ⟨a⟩) + γ·(⟨c⟩ - ⟨a⟩) by Cramer's rule; then α = 1 - β - γ",
    });
    let (corners, p) = (corners(triangle, work), work.given(POINT, p));
    let weights = match route {
        Route::Solving => by_solving(&p, &corners, work),
        _ => by_areas(&p, &corners, route, work),
    };
    if route == Route::UnsignedAreas && !(&weights[0] + &weights[1] + &weights[2]).is_one() {
        refuse!("method": "the point is outside the triangle, so its three areas add up to more than the whole", "leave method= out, for signed areas");
    }
    let is_outside = weights.iter().any(|weight| weight.is_known_negative());
    if is_outside {
        work.note(|| "a weight is negative, so the point is outside the triangle");
    }
    if weights.iter().all(|weight| weight.sign().is_ok()) {
        work.decide_in_a_word(INSIDE, !is_outside, || deciding_signs(&weights));
    }
    work.define_unshown(ALL_WEIGHTS, Term::tuple(weights.clone()));
    Ok(weights)
}

pub fn are_inside(weights: &[Term; 3], work: &mut Work) -> Result<bool> {
    const FIRST: Rule = Rule {
        if_ignored: "You left out the test β + γ ≤ 1, which is α ≥ 0, or u + v ≤ 1. Without it the whole parallelogram counts as inside.",
        if_imagined: None,
    };
    const OTHER: Rule =
        Rule { if_ignored: "You left out a test: inside a triangle no weight is negative.", if_imagined: None };
    let mut are_inside = true;
    for (weight, rule) in weights.iter().zip([FIRST, OTHER, OTHER]) {
        are_inside = are_inside && work.passes(rule, weight.sign()?.is_ge());
    }
    Ok(are_inside)
}

/// The weights that are negative, or all of them if none is.
pub fn deciding_signs(weights: &[Term]) -> Vec<Test> {
    let is_inside = !weights.iter().any(|weight| weight.is_known_negative());
    weights.iter().filter(|weight| is_inside || weight.is_known_negative()).filter_map(Test::sign).collect()
}

fn by_areas(p: &Term<Vector>, [a, b, c]: &[Term<Vector>; 3], route: Route, work: &mut Work) -> [Term; 3] {
    let (parts, has_signs) = ([[p, b, c], [a, p, c], [a, b, p]], route != Route::UnsignedAreas);
    let found = 0..if route == Route::TwoAreas { 2 } else { 3 };
    let area = |corners| match (p.len(), has_signs) {
        (2, true) => signed_area(corners),
        (2, false) => signed_area(corners).abs(),
        _ => normal_of(corners).length() / 2,
    };
    let shares: Vec<_> = if p.len() == 2 || !has_signs {
        let whole = work.define(AREA, area([a, b, c]));
        found
            .map(|at| work.define(PART_AREA.called(["area_a", "area_b", "area_c"][at]), area(parts[at])) / &whole)
            .collect()
    } else {
        let n = work.define(NORMAL, normal_of([a, b, c]));
        let share = |at: usize| {
            work.define(PART_NORMAL.called(["n_a", "n_b", "n_c"][at]), normal_of(parts[at])).dot(&n) / n.dot(&n)
        };
        found.map(share).collect()
    };
    let [alpha, beta] = [0, 1].map(|at| work.define(WEIGHTS[at], shares[at].clone()));
    let gamma = work.define(WEIGHTS[2], shares.get(2).cloned().unwrap_or_else(|| 1 - &alpha - &beta));
    [alpha, beta, gamma]
}

fn by_solving(p: &Term<Vector>, [a, b, c]: &[Term<Vector>; 3], work: &mut Work) -> [Term; 3] {
    let (e1, e2) = (work.define(EDGE.numbered(1), b - a), work.define(EDGE.numbered(2), c - a));
    let s = work.define(OFFSET, p - a);
    // In 3D the three equations become two by dotting them with each edge.
    let pair = |side: &Term<Vector>| if p.len() == 2 { side.parts() } else { [side.dot(&e1), side.dot(&e2)] };
    let across = |[a, c]: &[Term; 2], [b, d]: &[Term; 2]| a * d - b * c;
    let (first, second, right) = (pair(&e1), pair(&e2), pair(&s));
    let det = work.define(DETERMINANT, across(&first, &second));
    let beta = work.define(WEIGHTS[1], across(&right, &second) / &det);
    let gamma = work.define(WEIGHTS[2], across(&first, &right) / det);
    [work.define(WEIGHTS[0], 1 - &beta - &gamma), beta, gamma]
}
