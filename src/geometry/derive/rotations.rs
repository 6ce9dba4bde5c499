//! Deriving Rodrigues' formula and slerp.

use super::Derivation;
use super::algebra::{Condition, solve_for};
use crate::error::Result;
use crate::geometry::rotation::axis_angle::{CROSS_MATRIX, ROTATION, cross_matrix};
use crate::geometry::rotation::slerp::{FIRST_WEIGHT, SECOND_WEIGHT};
use crate::number::Angle;
use crate::working::{Meaning, Nature, Quantity, say, tuple};

const ONTO_THE_AXIS: Meaning =
    Meaning::new(Nature::Matrix, "A", "keeps the part of a vector along the axis").as_its_formula();
const ACROSS_THE_AXIS: Meaning =
    Meaning::new(Nature::Matrix, "B", "keeps the part of a vector across the axis").as_its_formula();

pub fn rotate(derivation: &mut Derivation) -> Result<Quantity> {
    let (v, [theta]) = (derivation.vector(["vx", "vy", "vz"]), derivation.letters(["theta"]));
    let work = &mut *derivation.work;
    let (v, (cos, sin), identity) =
        (work.borrowed("v", &v.value), work.borrowed("θ", &Angle::from_radians(&theta)).cos_sin(), work.identity(3));
    work.assume(|| "assumes a unit axis: vx² + vy² + vz² = 1");
    work.heading(|| "Deriving the rotation by θ about v: the part of p along v is (v·vᵀ)·p, and it does not move");
    let along = work.define(ONTO_THE_AXIS, v.outer(&v));
    work.heading(|| "The rest of p is (I - v·vᵀ)·p. It turns in the plane at right angles to v, towards v×p = J·p");
    let across = work.define(ACROSS_THE_AXIS, identity - &along);
    let j = work.define(CROSS_MATRIX, cross_matrix(&v));
    work.heading(|| "Add the part that stays and the part that turns");
    let rest = (&j * &j - &along).at(0, 0);
    let rotation = work.define(ROTATION, (along + cos * across + sin * j).embedded());
    work.say(|| say!("J² - v·vᵀ is I times {}, which is -1 for a unit axis. Put in v·vᵀ = I + J²:", rest));
    work.conclusion = Some(say!("R = I + sin θ·J + (1 - cos θ)·J²"));
    Ok(rotation.value.into())
}

pub fn slerp(derivation: &mut Derivation) -> Result<Quantity> {
    let ([omega, t], [a, b]) = (derivation.letters(["Omega", "t"]), derivation.unknowns(["a", "b"]));
    let work = &mut *derivation.work;
    let omega = work.borrowed("Ω", &Angle::from_radians(&omega));
    let ((cos, sin), (wanted_cos, wanted_sin)) = (omega.cos_sin(), (t * &omega).cos_sin());
    work.assume(|| "assumes unit q₁ and q₂ with cos Ω = q₁·q₂ and 0 < Ω < 180°");
    work.heading(|| "Deriving slerp: work in the plane of q₁ and q₂, with q₁ as its first axis");
    let (second, wanted) = (tuple![&cos, &sin].in_letters(), tuple![&wanted_cos, &wanted_sin].in_letters());
    work.say(|| say!("q₁ = (1, 0) and q₂ = {}. At an even speed the point at time t is {}.", second, wanted));
    work.heading(|| "Write that point as a·q₁ + b·q₂; `ans` is (a, b)");
    let b = solve_for("b", &Condition::new(say!("Across q₁"), b * sin, wanted_sin), work)?;
    let b = work.define_unshown(SECOND_WEIGHT, b.into());
    let a = solve_for("a", &Condition::new(say!("Along q₁"), a + &b * cos, wanted_cos), work)?;
    work.say(|| "The top of that is sin Ω·cos(tΩ) - cos Ω·sin(tΩ), written as the sine of a difference.");
    work.conclusion = Some(say!("slerp = (sin((1-t)Ω)·q₁ + sin(tΩ)·q₂)/sin Ω"));
    Ok(tuple![work.define_unshown(FIRST_WEIGHT, a.into()), b].value.into())
}
