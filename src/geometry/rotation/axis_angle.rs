//! The rotation about any axis, by three derivations, and the way back.

use super::unit_quaternion::{self, skew_part, unit_axis};
use crate::error::Result;
use crate::geometry::linear::{self, is_zero, largest};
use crate::geometry::transform::{axis_rotation, cos_and_sin, turn_about};
use crate::geometry::vectors::unit;
use crate::geometry::{Axis, Matrix, Quaternion, Vector};
use crate::number::{Angle, Num};
use crate::working::{Meaning, Term, Work, grid, say};

#[derive(Clone, Copy)]
pub enum Derivation {
    Rodrigues,
    Align,
    Quaternion,
}

/// The matrix of v × (…).
pub fn cross_matrix(v: &Term<Vector>) -> Term<Matrix> {
    let [x, y, z] = &v.parts();
    grid![0, -z, y; z, 0, -x; -y, x, 0]
}

pub fn rotation(angle: &Angle, axis: &Vector, derivation: Derivation, work: &mut Work) -> Result<Term<Matrix>> {
    work.heading(|| match derivation {
        Derivation::Rodrigues => "Rotation about an axis, by Rodrigues' formula",
        Derivation::Align => "Rotation about an axis, by turning the axis onto z and back",
        Derivation::Quaternion => "Rotation about an axis, by its quaternion",
    });
    let (axis, angle) = (unit_axis(axis, work)?, work.given("θ", angle));
    let formula = match derivation {
        Derivation::Rodrigues => rodrigues(&angle, &axis, work),
        Derivation::Align => aligned_with_z(&angle, &axis, work),
        Derivation::Quaternion => {
            let q = unit_quaternion::from_axis_angle(&axis, &angle, work);
            unit_quaternion::matrix_formula(&q, work)?
        }
    };
    Ok(work.define("R", formula.embedded()))
}

fn rodrigues(angle: &Term<Angle>, axis: &Term<Vector>, work: &mut Work) -> Term<Matrix> {
    let (cos, sin) = cos_and_sin(angle, work);
    work.heading(|| "J is the cross product with the unit axis, as a matrix");
    let j = work.define("J", cross_matrix(axis));
    let square = work.define("J²", &j * &j);
    work.heading(|| "Add two multiples of them to I");
    let (first, second) = (work.define("A", sin * j), work.define("B", (1 - cos) * square));
    work.identity(3) + first + second
}

fn aligned_with_z(angle: &Term<Angle>, axis: &Term<Vector>, work: &mut Work) -> Term<Matrix> {
    let [x, y, z] = axis.parts();
    let is_along_z = x.is_zero() && y.is_zero();
    if is_along_z {
        work.say(|| "The axis is along z already, so φ = 0.");
    }
    let phi = if is_along_z { Term::from(Angle::from(0)) } else { Term::atan2(&y, &x) };
    let reach = axis.head(2).length();
    let psi = work.steadied(z.acos(), || Angle::atan2(&reach, &z).ok());
    let mut turns = Vec::new();
    if let (Ok(phi), Ok(psi)) = (phi.checked(), psi.checked()) {
        let (phi, psi) = (work.define("φ", phi), work.define("ψ", psi));
        let order = [(Axis::Z, -&phi), (Axis::Y, -&psi), (Axis::Z, angle.clone()), (Axis::Y, psi), (Axis::Z, phi)];
        turns.extend(order.map(|(axis, angle)| axis_rotation(axis, &angle, 3)));
    } else {
        // Letters have no inverse functions, but the cosines and sines are all that is needed.
        let reach = work.define("sin ψ", reach);
        let (cos, sin) = if is_along_z { (1.into(), 0.into()) } else { (x / &reach, y / &reach) };
        let (phi, psi) = ((work.define("cos φ", cos), work.define("sin φ", sin)), (work.define("cos ψ", z), reach));
        let back = |(cos, sin): &(Term, Term)| (cos.clone(), -sin);
        let order =
            [(Axis::Z, back(&phi)), (Axis::Y, back(&psi)), (Axis::Z, angle.cos_sin()), (Axis::Y, psi), (Axis::Z, phi)];
        turns.extend(order.map(|(axis, direction)| turn_about(axis, &direction, 3)));
    }
    work.heading(|| "The five turns, in the order they act");
    let names = [("R₁", "Rz(-φ)"), ("R₂", "Ry(-ψ)"), ("R₃", "Rz(θ)"), ("R₄", "Ry(ψ)"), ("R₅", "Rz(φ)")];
    let mut named = Vec::new();
    for ((name, written), turn) in names.into_iter().zip(turns) {
        let turn = work.define(name, turn);
        work.also(written, &turn);
        named.push(turn);
    }
    Term::chain(&named.iter().rev().collect::<Vec<_>>())
}

pub struct AxisAngle {
    pub axis: Vector,
    /// From 0° to 180°.
    pub angle: Angle,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Recovery {
    Trace,
    Eigenvector,
}

fn no_axis(work: &mut Work) -> Term<Vector> {
    work.note(|| "the angle is 0, so any axis would do; z was chosen");
    work.define_unshown(Meaning::Free.named("axis"), Axis::Z.unit().into())
}

pub fn from_matrix(r: &Term<Matrix>, recovery: Recovery, work: &mut Work) -> Result<AxisAngle> {
    work.heading(|| "The angle of a rotation, from its trace and its skew part a, which is sin θ times the axis");
    let cos = work.define("cos θ", (r.at(0, 0) + r.at(1, 1) + r.at(2, 2) - 1) / 2);
    work.also("cos", &cos);
    let skew = work.define(Meaning::Free.named("a"), Term::tuple((0..3).map(|axis| skew_part(r, axis))).half());
    let sin = work.define("sin θ", skew.length());
    let angle = work.define("θ", Term::atan2(&sin, &cos).checked()?);
    work.also("angle", &angle);
    if sin.is_zero() && cos.sign()?.is_gt() {
        return Ok(AxisAngle { axis: no_axis(work).value, angle: angle.value });
    }
    if sin.is_zero() {
        work.note(|| "this is a half turn, so the opposite axis is as good an answer");
    }
    let axis = if recovery == Recovery::Eigenvector {
        oriented(&fixed_direction(r, work), &skew)?
    } else if sin.is_zero() || (!sin.is_exact() && cos.is_known_negative() && linear::rough_size(&sin) < 1e-3) {
        oriented(&half_turn_direction(r, &cos, work), &skew)?
    } else {
        skew / sin
    };
    let axis = work.define(Meaning::Free.named("axis"), axis);
    work.heading(|| "As a matrix, the axis is J = (R - Rᵀ)/(2 sin θ)");
    work.define("J", cross_matrix(&axis));
    Ok(AxisAngle { axis: axis.value, angle: angle.value })
}

/// The unit vector along `line` that turns the same way as the skew part.
fn oriented(line: &Term<Vector>, skew: &Vector) -> Result<Term<Vector>> {
    let lead: Num = if is_zero(skew) {
        line.iter().find(|entry| !entry.is_zero()).cloned().unwrap_or(1.into())
    } else {
        line.value.dot(skew)
    };
    Ok(unit(line, "the axis")?.scaled(if lead.sign()?.is_lt() { -1 } else { 1 }))
}

fn half_turn_direction(r: &Term<Matrix>, cos: &Term, work: &mut Work) -> Term<Vector> {
    work.heading(|| "At a half turn sin θ = 0 tells nothing, so use the symmetric part");
    let identity = work.identity(3);
    let outer = work.define("outer", ((r + r.transpose()).half() - cos * identity) / (1 - cos));
    work.say(|| "This is the axis times its own transpose, so every column is a multiple of the axis.");
    work.define(Meaning::Free.named("u"), outer.column(largest(outer.diagonal().iter().cloned())))
}

fn fixed_direction(r: &Term<Matrix>, work: &mut Work) -> Term<Vector> {
    work.heading(|| "The axis stays put: R·u = u, so (R - I)·u = 0");
    let identity = work.identity(3);
    let system = work.define("D", r - identity);
    let pairs = [(0, 1), (0, 2), (1, 2)];
    let crosses = pairs.map(|(first, second)| system.row(first).cross(&system.row(second)));
    let best = largest(crosses.iter().map(|cross| cross.dot(cross).value));
    work.say(|| {
        say!(
            "u is at right angles to every row, so cross rows {} and {}. The axis takes the sign that agrees with a.",
            pairs[best].0 + 1,
            pairs[best].1 + 1
        )
    });
    work.define(Meaning::Free.named("u"), crosses[best].clone())
}

pub fn from_quaternion(q: &Quaternion, work: &mut Work) -> Result<AxisAngle> {
    let mut q = q.as_rotation("q", work)?;
    if q.w.sign()?.is_lt() {
        work.note(|| "q was negated (the same rotation) to bring the angle within 180°");
        q = q.negated();
    }
    work.heading(|| "Axis and angle of a unit quaternion, which is (cos(θ/2), sin(θ/2)·axis)");
    let q = work.given("q", &q);
    let sin = work.define("s", q.v().length());
    let angle = work.define("θ", Term::atan2(&sin, &q.w()).checked()?.scaled(2));
    work.also("angle", &angle);
    let axis = if sin.is_zero() { no_axis(work) } else { work.define(Meaning::Free.named("axis"), q.v() / sin) };
    Ok(AxisAngle { axis: axis.value, angle: angle.value })
}
