//! Deriving the window-to-viewport map, oblique projection, barycentric weights and the cubics.

use super::Derivation;
use super::algebra::{Condition, map_interval, solve_for};
use crate::error::Result;
use crate::geometry::Vector;
use crate::geometry::inverse::inverse;
use crate::geometry::spline::bernstein;
use crate::geometry::transform::{scaling, translation};
use crate::number::{Angle, Num};
use crate::working::{Quantity, Term, Work, grid, say, subscripted, tuple};

pub fn window_to_viewport(derivation: &mut Derivation) -> Result<Quantity> {
    let [xmin, xmax, ymin, ymax] = derivation.letters(["xmin", "xmax", "ymin", "ymax"]);
    let [umin, umax, vmin, vmax] = derivation.letters(["umin", "umax", "vmin", "vmax"]);
    let work = &mut *derivation.work;
    work.heading(|| "Deriving the map from a window in (x, y) to a viewport in (u, v): edges go to edges");
    let [sx, tx] = map_interval("x", [("Left", xmin.clone(), umin.value.clone()), ("Right", xmax, umax.value)], work)?;
    let [sy, ty] = map_interval("y", [("Bottom", ymin.clone(), vmin.value.clone()), ("Top", ymax, vmax.value)], work)?;
    let factors = translation(&tuple![umin, vmin]) * scaling(&tuple![&sx, &sy]) * translation(&tuple![-xmin, -ymin]);
    let matrix = grid![sx, 0, tx; 0, sy, ty; 0, 0, 1];
    derivation.equal(&[&factors, &matrix])?;
    derivation
        .work
        .heading(|| "That is a move of the window's corner to the origin, a scale, and a move to the viewport's");
    derivation.conclude(say!("M = {} = {}", factors.in_letters(), matrix.in_letters()));
    Ok(matrix.value.into())
}

pub fn oblique(derivation: &mut Derivation) -> Result<Quantity> {
    let ([l, alpha], [shx, shy]) = (derivation.letters(["l", "alpha"]), derivation.unknowns(["shx", "shy"]));
    let work = &mut *derivation.work;
    let (cos, sin) = work.borrowed("α", &Angle::from_radians(&alpha)).cos_sin();
    work.heading(|| "Deriving oblique projection onto z = 0: a unit of z is drawn at length l and angle α");
    work.say(|| "Points with z = 0 stay, and the projectors are parallel, so a point slides in proportion to z: x′ = x + shx·z, y′ = y + shy·z, z′ = 0.");
    let z = work.borrowed("z", &Num::from(1));
    let across = solve_for("shx", &Condition::new(say!("For (0, 0, 1), x′ is"), shx * &z, &l * cos), work)?;
    let up = solve_for("shy", &Condition::new(say!("And y′ is"), shy * z, &l * sin), work)?;
    work.say(|| "If the projectors meet the plane at β, then l = 1/tan β. Cavalier has l = 1, and cabinet l = 1/2.");
    Ok(grid![1, 0, across, 0; 0, 1, up, 0; 0, 0, 0, 0; 0, 0, 0, 1].value.into())
}

pub fn barycentric(derivation: &mut Derivation) -> Result<Quantity> {
    let [p, a, b, c] = [("p", ["px", "py"]), ("a", ["ax", "ay"]), ("b", ["bx", "by"]), ("c", ["cx", "cy"])]
        .map(|(name, entries)| derivation.named_vector(name, entries));
    let area = |corners: [&Term<Vector>; 3]| {
        crate::geometry::barycentric::signed_area(corners).called("area", &[corners[0], corners[1], corners[2]])
    };
    let whole = area([&a, &b, &c]);
    let shares = [[&p, &b, &c], [&a, &p, &c], [&a, &b, &p]].map(|corners| area(corners) / &whole);
    let [alpha, beta, gamma] = [0, 1, 2].map(|at| derivation.call_it(["α", "β", "γ"][at], &shares[at]));
    let sum = derivation.equal(&[&p, &(&alpha * &a + &beta * &b + &gamma * &c)])?;
    let from_a = derivation.equal(&[&(&p - &a), &(&beta * (&b - &a) + &gamma * (&c - &a))])?;
    let crossed = derivation.equal(&[&area([&a, &p, &c]), &(&beta * &whole)])?;
    let work = &mut *derivation.work;
    work.assume(|| "area is signed: half of the cross product of two edges from the first corner");
    work.heading(|| "Deriving barycentric weights");
    work.say(|| say!("We want {}, with α + β + γ = 1. Put in α = 1 - β - γ: {}.", sum, from_a));
    work.say(|| say!("Cross both sides with c - a, which leaves out γ: {}.", crossed));
    work.say(|| "The same with each other edge gives γ and α.");
    derivation.conclude(say!(
        "α = {},  β = {},  γ = {}",
        shares[0].in_letters(),
        shares[1].in_letters(),
        shares[2].in_letters()
    ));
    Ok(Term::tuple(shares).value.into())
}

pub fn hermite(derivation: &mut Derivation) -> Result<Quantity> {
    let [a, b, c, d, t] = derivation.unknowns(["a", "b", "c", "d", "t"]);
    let cubic = &a * t.pow(&3.into()) + &b * t.squared() + &c * &t + &d;
    let slope = 3 * &a * t.squared() + 2 * &b * &t + &c;
    let work = &mut *derivation.work;
    work.heading(|| "Deriving the Hermite matrix: the cubic with two given ends and tangents");
    work.say(|| say!("p(t) = {}, so p′(t) = {}.", cubic.in_letters(), slope.in_letters()));
    let conditions =
        [("p₀ = p(0)", &cubic, 0), ("p₁ = p(1)", &cubic, 1), ("m₀ = p′(0)", &slope, 0), ("m₁ = p′(1)", &slope, 1)].map(
            |(name, formula, end)| {
                let there = crate::geometry::equations::with(formula, &[("t", &end.into())]);
                work.say(|| say!("{} = {}", name, there));
                there
            },
        );
    let system = Term::grid(4, 4, |row, column| conditions[row].derivative(["a", "b", "c", "d"][column]).into());
    work.heading(|| "With G = (p₀, p₁, m₀, m₁), those say G = C·(a, b, c, d)");
    work.say(|| say!("C = {}", system));
    work.say(|| "So (a, b, c, d) = C⁻¹·G, and p(t) = [t³ t² t 1]·M·G with M = C⁻¹:");
    Ok(inverse(&system, &mut Work::unseen())?.into())
}

pub fn bezier(derivation: &mut Derivation) -> Result<Quantity> {
    let [t] = derivation.letters(["t"]);
    let controls = derivation.letters(["p0", "p1", "p2", "p3"]);
    let gathered = |degree: usize| {
        let terms: Vec<_> = bernstein(degree, &t).zip(&controls).map(|(weight, control)| weight * control).collect();
        Term::sum(&terms).unwrap_or(0.into())
    };
    derivation
        .work
        .heading(|| "Deriving the cubic Bézier curve: lerp between neighbours, and gather each control's weight");
    let mut round = controls.to_vec();
    for degree in 1..controls.len() {
        let name = |first: usize| subscripted(&format!("p{first}{}", first + degree));
        let lerps: Vec<_> = round.windows(2).map(|pair| (1 - &t) * &pair[0] + &t * &pair[1]).collect();
        round = lerps.iter().enumerate().map(|(first, lerp)| derivation.call_it(&name(first), lerp)).collect();
        let sides = [&round[0], &lerps[0], &gathered(degree)];
        let chain = derivation.equal(&sides[..sides.len().min(degree + 1)])?;
        let others = if round.len() > 1 { ", and likewise from each later control" } else { "" };
        derivation.work.say(|| say!("{}{}.", chain, others));
    }
    derivation.work.say(|| "The weights are the Bernstein polynomials, the terms of ((1-t) + t)³.");
    derivation.conclude(say!("p(t) = {}", gathered(3).in_letters()));
    Ok(gathered(3).value.into())
}
