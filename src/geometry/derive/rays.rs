//! Deriving where a ray meets a plane, a sphere or a triangle, how it leaves a surface, and the distance to a plane.

use super::Derivation;
use crate::error::Result;
use crate::geometry::Vector;
use crate::working::{Quantity, Term, say, tuple};

fn normal(derivation: &mut Derivation) -> Term<Vector> {
    derivation.named_vector("n", ["nx", "ny", "nz"])
}

fn ray(derivation: &mut Derivation) -> [Term<Vector>; 2] {
    [derivation.named_vector("o", ["ox", "oy", "oz"]), derivation.named_vector("d", ["dx", "dy", "dz"])]
}

pub fn mirror(derivation: &mut Derivation) -> Result<Quantity> {
    let (v, n) = (derivation.named_vector("v", ["vx", "vy", "vz"]), normal(derivation));
    let along = (v.dot(&n) / n.dot(&n)) * &n;
    let a = derivation.call_it("a", &along);
    let reflected = &v - (2 * v.dot(&n) / n.dot(&n)) * &n;
    let rest = derivation.equal(&[&(&v - &a).dot(&n), &0.into()])?;
    let sum = derivation.equal(&[&((&v - &a) - &a), &(&v - a.scaled(2))])?;
    let work = &mut *derivation.work;
    work.assume(|| "v arrives at the surface, whose normal n has any length");
    work.heading(|| "Deriving the reflected ray: split v into a part along n and a part in the surface");
    work.say(|| say!("The part along n is a = {}.", along.in_letters()));
    work.say(|| say!("The rest lies in the surface, as {}.", rest));
    work.say(|| say!("A mirror keeps the rest and reverses a, so r = {}.", sum));
    work.say(|| "For a unit N, and an L = -v that points at the light, that is 2(N·L)·N - L.");
    derivation.conclude(say!("r = {}", reflected.in_letters()));
    Ok(reflected.value.into())
}

pub fn refract(derivation: &mut Derivation) -> Result<Quantity> {
    let (d, n) = (derivation.named_vector("D", ["dx", "dy", "dz"]), derivation.named_vector("N", ["nx", "ny", "nz"]));
    let [eta] = derivation.letters(["eta"]);
    let (eta, cos1) = (derivation.call_it("η", &eta), derivation.call_it("cos θ₁", &-d.dot(&n)));
    let leaving = (1 - eta.squared() * (1 - cos1.squared())).sqrt();
    let (cos2, in_the_surface) = (derivation.call_it("cos θ₂", &leaving), &d + &cos1 * &n);
    let refracted = &eta * &d + (&eta * &cos1 - &cos2) * &n;
    let sum = derivation.equal(&[&(&eta * &in_the_surface - &cos2 * &n), &refracted])?;
    let work = &mut *derivation.work;
    work.assume(|| "assumes a unit ray D, a unit normal N that faces it, and η = n₁/n₂");
    work.heading(|| "Deriving the refracted ray T from Snell's law, sin θ₂ = η·sin θ₁");
    work.say(|| {
        say!("With cos θ₁ = -D·N, the part of D in the surface is {}, of length sin θ₁.", in_the_surface.in_letters())
    });
    work.say(|| "T's part in the surface points the same way and has length sin θ₂, so it is η times that.");
    work.say(|| say!("T is a unit vector, so its part along -N is cos θ₂ = {}. If there is no such root, all the light is reflected.", leaving.in_letters()));
    work.say(|| say!("Add the two parts: {}.", sum));
    derivation.conclude(say!("T = {}", refracted.in_letters()));
    Ok(refracted.value.into())
}

pub fn distance(derivation: &mut Derivation) -> Result<Quantity> {
    let (p, n, [d], [s]) = (
        derivation.named_vector("p", ["px", "py", "pz"]),
        normal(derivation),
        derivation.letters(["D"]),
        derivation.unknowns(["s"]),
    );
    let side = n.dot(&p) + &d;
    let condition = derivation.equal(&[&(n.dot(&(&p - &s * &n)) + &d), &(&side - s * n.dot(&n))])?;
    let work = &mut *derivation.work;
    work.heading(|| "Deriving the distance from p to the plane n·x + D = 0");
    work.say(|| "The nearest point is reached along the normal, so it is p - s·n for some s.");
    work.say(|| say!("It is on the plane: {} = 0, so s = {}.", condition, (&side / n.dot(&n)).in_letters()));
    work.say(|| "The distance is the length of s·n, which is |s|·|n|.");
    work.note(|| "`ans` keeps the sign, which is positive on the side that n points to");
    derivation.conclude(say!("distance = {}", (side.abs() / n.length()).in_letters()));
    Ok((side / n.length()).value.into())
}

fn against_a_plane(derivation: &mut Derivation) -> Result<Term> {
    let ([o, d], n, [offset], [t]) =
        (ray(derivation), normal(derivation), derivation.letters(["D"]), derivation.unknowns(["t"]));
    let condition = derivation.equal(&[&(n.dot(&(&o + &t * &d)) + &offset), &(n.dot(&o) + &offset + t * n.dot(&d))])?;
    let found = -(n.dot(&o) + offset) / n.dot(&d);
    let work = &mut *derivation.work;
    work.heading(|| "Deriving a ray against the plane n·x + D = 0: put in x = o + t·d");
    work.say(|| say!("{} = 0", condition));
    work.say(|| "If n·d = 0 the ray is parallel to the plane. Otherwise there is one t, which is a hit if it is not negative.");
    Ok(found)
}

pub fn plane(derivation: &mut Derivation) -> Result<Quantity> {
    let t = against_a_plane(derivation)?;
    derivation.conclude(say!("t = {}", t.in_letters()));
    Ok(t.value.into())
}

/// The A, B and C of its quadratic.
pub fn sphere(derivation: &mut Derivation) -> Result<Quantity> {
    let ([o, d], centre) = (ray(derivation), derivation.named_vector("c", ["cx", "cy", "cz"]));
    let ([r], [t]) = (derivation.letters(["r"]), derivation.unknowns(["t"]));
    let (m, on_the_ray) = (&o - &centre, &o - &centre + &t * &d);
    let [a, b, c] = [d.dot(&d), 2 * d.dot(&m), m.dot(&m) - r.squared()];
    let quadratic =
        derivation.call_it("A", &a) * t.squared() + derivation.call_it("B", &b) * &t + derivation.call_it("C", &c);
    let condition = derivation.equal(&[&(on_the_ray.dot(&on_the_ray) - r.squared()), &quadratic])?;
    let work = &mut *derivation.work;
    work.heading(|| "Deriving a ray against the sphere |x - c|² = r²: put in x = o + t·d");
    work.say(|| say!("{} = 0", condition));
    work.say(|| say!("Multiplied out, A = {}, B = {} and C = {}.", a.in_letters(), b.in_letters(), c.in_letters()));
    work.say(
        || "If Δ = B² - 4AC is negative the ray misses. Otherwise the hit is the least root that is not negative.",
    );
    work.note(|| "`ans` is the sphere's (A, B, C)");
    derivation.conclude(say!("t = (-B ± √Δ)/(2A)"));
    Ok(tuple![a, b, c].value.into())
}

pub fn plane_and_sphere(derivation: &mut Derivation) -> Result<Quantity> {
    let t = against_a_plane(derivation)?;
    derivation.work.say(|| say!("t = {}", t.in_letters()));
    sphere(derivation)
}

pub fn triangle(derivation: &mut Derivation) -> Result<Quantity> {
    let d = derivation.named_vector("d", ["dx", "dy", "dz"]);
    let s = derivation.named_vector("S", ["Sx", "Sy", "Sz"]);
    let e1 = derivation.named_vector("E₁", ["E1x", "E1y", "E1z"]);
    let e2 = derivation.named_vector("E₂", ["E2x", "E2y", "E2z"]);
    let (s1, s2) = (derivation.call_it("S₁", &d.cross(&e2)), derivation.call_it("S₂", &s.cross(&e1)));
    let (numerators, det) = ([s2.dot(&e2), s1.dot(&s), s2.dot(&d)], s1.dot(&e1));
    derivation.equal(&[&(&numerators[1] * &e1 + &numerators[2] * &e2 - &numerators[0] * &d), &(&det * &s)])?;
    let solution = Term::tuple(numerators) / det;
    let work = &mut *derivation.work;
    work.heading(|| "Deriving a ray against a triangle: o + t·d = a + β·(b - a) + γ·(c - a)");
    work.say(|| "With E₁ = b - a, E₂ = c - a and S = o - a, that is three equations in three unknowns: -t·d + β·E₁ + γ·E₂ = S.");
    work.say(|| "By Cramer's rule, t = |S E₁ E₂|/|-d E₁ E₂|, β = |-d S E₂|/|-d E₁ E₂| and γ = |-d E₁ S|/|-d E₁ E₂|.");
    work.say(|| "Each determinant is a triple product, |u v w| = (u×v)·w, and two cross products serve all four: S₁ = d×E₂ and S₂ = S×E₁.");
    work.say(|| "It is a hit if t ≥ 0, β ≥ 0, γ ≥ 0 and β + γ ≤ 1.");
    derivation.conclude(say!("(t, β, γ) = {}", solution.in_letters()));
    Ok(solution.value.into())
}
