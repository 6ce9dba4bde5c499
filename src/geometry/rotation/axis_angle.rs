//! The rotation about any axis, by three derivations, and the way back.

use super::unit_quaternion::{self, ENTRY_NAMES, skew_part, unit_axis};
use crate::error::Result;
use crate::geometry::elimination::cross_matrix;
use crate::geometry::linear::{self, column, embedded, head, identity, is_zero, largest, over, row, unit};
use crate::geometry::products::named_product;
use crate::geometry::transform::{cos_sin_table, turn_about};
use crate::geometry::{Axis, Matrix, Quaternion, Vector};
use crate::number::{Angle, Num};
use crate::working::{Formulas, Step, Work, say};

#[derive(Clone, Copy)]
pub enum Derivation {
    Rodrigues,
    Align,
    Quaternion,
}

pub fn rotation(angle: &Angle, axis: &Vector, derivation: Derivation, work: &mut Work) -> Result<Matrix> {
    let v = unit_axis(axis, work)?;
    Ok(embedded(&match derivation {
        Derivation::Rodrigues => rodrigues(angle, &v, work),
        Derivation::Align => aligned_with_z(angle, &v, work),
        Derivation::Quaternion => {
            let q = unit_quaternion::from_axis_angle(&v, angle, work);
            work.keep("q", &q);
            unit_quaternion::to_matrix(&q, work)?
        }
    }))
}

fn rodrigues(angle: &Angle, v: &Vector, work: &mut Work) -> Matrix {
    let direction @ (cos, sin) = &angle.cos_sin();
    let j = cross_matrix(v);
    let square = &j * &j;
    let (sine_term, cosine_term) = (&j * sin.clone(), &square * (-cos + 1));
    work.keep("J", &j);
    work.keep("J²", &square);
    work.step(|| {
        Step::new("Rotation about an axis, by Rodrigues: R = I + s·J + (1-c)·J²").table(cos_sin_table(angle, direction))
    });
    work.step(|| {
        Step::new("J = [0 -vz vy; vz 0 -vx; -vy vx 0] is the cross product with the unit axis v")
            .line(say!("v = {}", v))
            .line(say!("J = {},  J² = {}", j, square))
    });
    work.step(|| Step::new("Add these two to I").line(say!("s·J = {},  (1-c)·J² = {}", sine_term, cosine_term)));
    identity(3) + sine_term + cosine_term
}

fn aligned_with_z(angle: &Angle, v: &Vector, work: &mut Work) -> Matrix {
    let reach = linear::length(&head(v, 2));
    let phi = if reach.is_zero() { (1.into(), 0.into()) } else { (&v[0] / &reach, &v[1] / &reach) };
    let psi = (v[2].clone(), reach.clone());
    let title = "Rotation about an axis, by turning the axis onto z and back";
    match (Angle::atan2(&phi.1, &phi.0), Angle::atan2(&psi.1, &psi.0)) {
        (Ok(phi), Ok(psi)) => {
            work.keep("phi", &phi);
            work.keep("psi", &psi);
            work.step(|| {
                let given = Formulas::new("angle").given_all(&["vx", "vy", "vz"], v);
                match reach.is_zero() {
                    true => Step::new(title)
                        .line("The axis is along z already, so φ = 0.")
                        .table(given.row("ψ", "acos(vz)", &psi)),
                    false => Step::new(title).table(given.row("φ", "atan2(vy, vx)", &phi).row("ψ", "acos(vz)", &psi)),
                }
            });
        }
        _ => work.step(|| {
            Step::new(title).line(say!("cos φ = {}, sin φ = {}, cos ψ = {}, sin ψ = {}", phi.0, phi.1, psi.0, psi.1))
        }),
    }
    let (about_z, about_y) = (turn_about(Axis::Z, &phi), turn_about(Axis::Y, &psi));
    let turn = turn_about(Axis::Z, &angle.cos_sin());
    named_product(
        "R",
        &[
            ("Rz(φ)", &about_z),
            ("Ry(ψ)", &about_y),
            ("Rz(θ)", &turn),
            ("Ry(-ψ)", &about_y.transpose()),
            ("Rz(-φ)", &about_z.transpose()),
        ],
        work,
    )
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

fn no_rotation(work: &mut Work) -> AxisAngle {
    work.note(|| "the angle is 0, so any axis would do; z was chosen");
    AxisAngle { axis: Axis::Z.unit(), angle: 0.into() }
}

pub fn from_matrix(r: &Matrix, recovery: Recovery, work: &mut Work) -> Result<AxisAngle> {
    let (cos, skew): (Num, _) = ((r.trace() - 1) / 2, skew_part(r));
    let sin = linear::length(&skew);
    let angle = Angle::atan2(&sin, &cos)?;
    work.keep("cos", &cos);
    work.step(|| {
        let table = Formulas::new("quantity").given_all(&ENTRY_NAMES, r).row("cos θ", "(R₁₁+R₂₂+R₃₃-1)/2", &cos).row(
            "a",
            "(R₃₂-R₂₃, R₁₃-R₃₁, R₂₁-R₁₂)/2",
            &skew,
        );
        Step::new("The angle of a rotation, from its trace and its skew part a = sin θ·axis")
            .table(table.row("sin θ", "|a|", &sin).row("θ", "atan2(sin θ, cos θ)", &angle))
    });
    if sin.is_zero() && cos.sign()?.is_gt() {
        return Ok(no_rotation(work));
    }
    if sin.is_zero() {
        work.note(|| "this is a half turn, so the opposite axis is as good an answer");
    }
    let axis = if recovery == Recovery::Eigenvector {
        fixed_direction(r, &skew, work)?
    } else if sin.is_zero() || (!sin.is_exact() && cos.is_known_negative() && linear::rough_size(&sin) < 1e-3) {
        half_turn_axis(r, &cos, &skew, work)?
    } else {
        work.step(|| {
            Step::new("The axis is a/sin θ").line(say!("J = (R - Rᵀ)/(2 sin θ) = {}", cross_matrix(&over(&skew, &sin))))
        });
        over(&skew, &sin)
    };
    work.keep("J", &cross_matrix(&axis));
    Ok(AxisAngle { axis, angle })
}

/// The unit vector along `line` that turns the same way as the skew part.
fn oriented(line: &Vector, skew: &Vector) -> Result<Vector> {
    let lead = if is_zero(skew) {
        line.iter().find(|entry| !entry.is_zero()).cloned().unwrap_or(1.into())
    } else {
        line.dot(skew)
    };
    unit(&if lead.sign()?.is_lt() { -line } else { line.clone() }, "the axis")
}

fn half_turn_axis(r: &Matrix, cos: &Num, skew: &Vector, work: &mut Work) -> Result<Vector> {
    let outer = ((r + r.transpose()) * Num::ratio(1, 2) - identity(3) * cos.clone()) * (-cos + 1).recip();
    let lead = largest(outer.diagonal().iter().cloned());
    work.step(|| {
        Step::new("At a half turn sin θ = 0 tells nothing, so use the symmetric part")
            .line(say!("v·vᵀ = ((R+Rᵀ)/2 - cos θ·I)/(1 - cos θ) = {}", outer))
            .line(say!("Every column is a multiple of the axis; normalise column {}.", lead + 1))
    });
    oriented(&column(&outer, lead), skew)
}

fn fixed_direction(r: &Matrix, skew: &Vector, work: &mut Work) -> Result<Vector> {
    let system = r - identity(3);
    let pairs = [(0, 1), (0, 2), (1, 2)];
    let crosses = pairs.map(|(first, second)| row(&system, first).cross(&row(&system, second)));
    let best = largest(crosses.iter().map(|cross| cross.dot(cross)));
    work.step(|| {
        Step::new("The axis stays put: R·u = u, so (R - I)·u = 0")
            .line(say!("R - I = {}", system))
            .line(say!(
                "u is at right angles to every row, so it is along row {} × row {} = {}.",
                pairs[best].0 + 1,
                pairs[best].1 + 1,
                crosses[best]
            ))
            .line("Normalise it, with the sign that agrees with a.")
    });
    oriented(&crosses[best], skew)
}

pub fn from_quaternion(q: &Quaternion, work: &mut Work) -> Result<AxisAngle> {
    let mut q = q.as_rotation("q", work)?;
    if q.w.sign()?.is_lt() {
        work.note(|| "q was negated (the same rotation) to bring the angle within 180°");
        q = q.negated();
    }
    let sin = linear::length(&q.v);
    let angle = Angle::atan2(&sin, &q.w)?.scaled(&2.into());
    let axis = (!sin.is_zero()).then(|| over(&q.v, &sin));
    work.step(|| {
        let table = Formulas::new("quantity").given("w", &q.w).given("v", &q.v).row("θ", "2·atan2(|v|, w)", &angle);
        Step::new("Axis and angle of q = (w, v) = (cos(θ/2), sin(θ/2)·axis)")
            .table(axis.iter().fold(table, |table, axis| table.row("axis", "v/|v|", axis)))
    });
    Ok(axis.map_or_else(|| no_rotation(work), |axis| AxisAngle { axis, angle }))
}
