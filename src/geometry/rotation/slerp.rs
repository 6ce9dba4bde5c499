//! Interpolating along the sphere, and what passes for it.

use super::matrix::as_rotation;
use super::unit_quaternion::{from_matrix, to_matrix};
use crate::error::{Result, refuse};
use crate::geometry::linear::{self, affine, is_affine, is_zero, lerp, linear_part, times, translation_part, unit};
use crate::geometry::vectors::{require_same_length, resolved};
use crate::geometry::{Matrix, Quaternion, Vector};
use crate::number::{Angle, Measures, Num};
use crate::working::{Formulas, Step, Work, say};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Path {
    Short,
    Long,
    /// Never negate the second quaternion.
    Given,
}

/// Both ends as unit 4-vectors, with the sign that takes the chosen arc.
pub fn ends(q1: &Quaternion, q2: &Quaternion, path: Path, work: &mut Work) -> Result<[Vector; 2]> {
    let from = q1.as_rotation("q1", work).map_err(|error| error.blaming("q1"))?.parts();
    let to = q2.as_rotation("q2", work).map_err(|error| error.blaming("q2"))?.parts();
    let dot = from.dot(&to);
    let negate = match path {
        Path::Short => dot.sign()?.is_lt(),
        Path::Long => dot.sign()?.is_gt(),
        Path::Given => false,
    };
    if negate {
        work.note(|| {
            say!(
                "q1·q2 = {}, so q2 was negated (the same rotation) to take the {} arc",
                dot,
                if path == Path::Long { "long" } else { "short" }
            )
        });
    }
    Ok([from, if negate { -to } else { to }])
}

pub fn unit_ends(u: &Vector, v: &Vector, work: &mut Work) -> Result<[Vector; 2]> {
    require_same_length(u, v)?;
    let ends = [unit(u, "the first vector")?, unit(v, "the second vector")?];
    if ends[0] != *u || ends[1] != *v {
        work.note(|| "the vectors were normalised: the path is on the unit sphere");
    }
    Ok(ends)
}

pub fn slerp(q1: &Quaternion, q2: &Quaternion, t: &Num, path: Path, work: &mut Work) -> Result<Quaternion> {
    Ok(Quaternion::from_parts(&along_arc(&ends(q1, q2, path, work)?, t, false, work)?))
}

fn note_extrapolation(t: &Num, work: &mut Work) {
    if t.is_known_negative() || (-t + 1).is_known_negative() {
        work.note(|| "t is outside [0, 1], so this is beyond the ends");
    }
}

/// The point a share t of the way between two unit vectors; `other_way` goes round the rest of their circle.
pub fn along_arc([from, to]: &[Vector; 2], t: &Num, other_way: bool, work: &mut Work) -> Result<Vector> {
    let (cos, across) = resolved(from, to);
    note_extrapolation(t, work);
    if is_zero(&across) {
        if other_way || cos.sign()?.is_lt() {
            let help = if from.len() == 4 {
                "q and -q are one rotation: use path=short, or go through a key in between"
            } else {
                "go through a vector in between"
            };
            refuse!(
                "the ends are opposite (or a full turn apart), so every great circle joins them and the path is not unique",
                help
            );
        }
        work.step(|| Step::new("Slerp: cos Ω = 1, so the ends are the same and nothing moves"));
        return Ok(from.clone());
    }
    let sin = linear::length(&across);
    let omega = Angle::atan2(&sin, &cos)?.measuring(Measures::Opening);
    let omega = if other_way { omega.plus(&(-360).into()) } else { omega };
    // This equals the weighted sum that is shown, and keeps its digits when sin Ω is tiny.
    let (cos_part, sin_part) = omega.scaled(t).cos_sin();
    let second = sin_part / &sin;
    let result = times(from, &cos_part) + times(&across, &second);
    if work.wants_steps() {
        let first = cos_part - &cos * &second;
        let given =
            Formulas::new("quantity").given("q₁", from).given("q₂", to).given("t", t).row("cos Ω", "q₁·q₂", &cos);
        let table = given.row("Ω", if other_way { "acos(cos Ω) - 360°" } else { "acos(cos Ω)" }, &omega);
        let table = table.row("a", "sin((1-t)·Ω)/sin(Ω)", &first).row("b", "sin(t·Ω)/sin(Ω)", &second);
        work.step(|| Step::new("Slerp: a·q₁ + b·q₂, a share t of the angle Ω between them").table(table));
        work.step(|| {
            Step::new("Add the weighted ends")
                .line(say!("a·q₁ = {}", times(from, &first)))
                .line(say!("b·q₂ = {}", times(to, &second)))
        });
        work.keep("Omega", &omega);
        [("cos", &cos), ("a", &first), ("b", &second)].into_iter().for_each(|(name, value)| work.keep(name, value));
    }
    Ok(result)
}

/// The straight blend of two unit vectors, pushed back onto the sphere.
pub fn along_chord([from, to]: &[Vector; 2], t: &Num, work: &mut Work) -> Result<Vector> {
    let blend = lerp(from, to, t);
    if is_zero(&(from + to)) {
        refuse!(
            "the ends are opposite, so the straight line between them passes through zero",
            "use path=short, or go through a key in between"
        );
    }
    note_extrapolation(t, work);
    work.keep("lerp", &blend);
    work.step(|| {
        let table = Formulas::new("quantity").given("q₁", from).given("q₂", to).given("t", t).row(
            "p",
            "(1-t)·q₁ + t·q₂",
            &blend,
        );
        Step::new("Nlerp: blend along the chord, then divide by the length")
            .table(table.row("length", "|p|", linear::length(&blend)))
            .line("The path is slerp's, but the speed along it is uneven.")
    });
    unit(&blend, "the blend")
}

/// Between two rigid 4×4 transforms.
pub fn blend(a: &Matrix, b: &Matrix, t: &Num, work: &mut Work) -> Result<Matrix> {
    let mut turn = |m: &Matrix, name: &'static str| {
        if !is_affine(m) {
            return Err(crate::error::Error::new(format!("{name} is not rigid: its last row is not 0 0 0 1"))
                .help("give a rotation and a translation only")
                .blaming(name));
        }
        let rotation = as_rotation(&linear_part(m), work).map_err(|error| error.blaming(name))?;
        from_matrix(&rotation, &mut Work::unseen())
    };
    let (q1, q2) = (turn(a, "A")?, turn(b, "B")?);
    let ends = [translation_part(a), translation_part(b)];
    let shift = lerp(&ends[0], &ends[1], t);
    work.step(|| {
        Step::new("Blend rigid bodies: lerp the translations, slerp the rotations")
            .table(Formulas::new("part").given_all(&["p₁", "p₂"], &ends).given("t", t).row(
                "translation",
                "(1-t)·p₁ + t·p₂",
                &shift,
            ))
            .line(say!("q₁ = {}", q1))
            .line(say!("q₂ = {}", q2))
    });
    let q = slerp(&q1, &q2, t, Path::Short, work)?;
    work.keep("q", &q);
    work.keep("translation", &shift);
    work.step(|| Step::new("Put the translation beside the matrix of the slerp").line(say!("q = {}", q)));
    Ok(affine(&to_matrix(&q, &mut Work::unseen())?, &shift))
}
