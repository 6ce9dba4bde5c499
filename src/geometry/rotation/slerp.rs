//! Interpolating along the sphere, and what passes for it.

use super::axis_angle::ROTATION;
use super::matrix::as_rotation;
use super::quaternion::power;
use super::unit_quaternion::{from_matrix, matrix_formula};
use crate::error::{Error, Result, refuse};
use crate::geometry::linear::{self, is_affine, is_zero, linear_part, times, translation_part};
use crate::geometry::vectors::{lerp, require_same_length, resolved, steady_angle, unit};
use crate::geometry::{Matrix, Quaternion, Vector};
use crate::number::{Angle, Measures, Num};
use crate::working::{Meaning, Nature, Term, Test, Work, say};

pub const SHARE: Meaning =
    Meaning::new(Nature::Number, "t", "the share of the way from the first to the second").also(&["u"]);
pub const END: Meaning = Meaning::new(Nature::Numbers, "q", "an end of the path");
const UNIT_END: Meaning = Meaning::new(Nature::Numbers, "u", "an end of the path, made unit");
const NEGATED_END: Meaning =
    Meaning::new(Nature::Parts, "q2′", "the second end negated, which is the same rotation by the short way");
const BETWEEN: Meaning = Meaning::new(Nature::Numbers, "point", "the point on the arc").written("q");
const STRAIGHT: Meaning = Meaning::new(Nature::Numbers, "lerp", "the point on the chord").as_its_formula();
const BLENDED: Meaning = Meaning::new(Nature::Rotation, "q", "the rotation part of the way");
const NEGATED: Meaning =
    Meaning::new(Nature::Decision, "negated", "whether the second end is negated, to go the short way");
const DOT: Meaning = Meaning::new(Nature::Cosine, "dot", "the dot product of the ends").as_its_formula();
const COSINE: Meaning =
    Meaning::new(Nature::Cosine, "cos Ω", "the cosine of the angle between the ends").also(&["cos θ"]);
const ARC: Meaning = Meaning::new(Nature::Angle, "Ω", "the angle between the ends").also(&["θ"]);
pub const FIRST_WEIGHT: Meaning = Meaning::new(Nature::Number, "a", "the weight of the first end");
pub const SECOND_WEIGHT: Meaning = Meaning::new(Nature::Number, "b", "the weight of the second end");
const WHOLE_TURN: Meaning =
    Meaning::new(Nature::Quaternion, "turn", "the rotation from the first end to the second").written("Δq");
const CHORD_LENGTH: Meaning =
    Meaning::new(Nature::Length, "length", "how far the point on the chord is from the origin").as_its_formula();
const KEY_ROTATION: Meaning = Meaning::new(Nature::Rotation, "q", "the rotation of a key");
const KEY_POSITION: Meaning = Meaning::new(Nature::Numbers, "p", "the translation of a key");
const POSITION: Meaning = Meaning::new(Nature::Numbers, "translation", "the translation part of the way").written("p");
const POSE: Meaning = Meaning::new(Nature::Matrix, "M", "the rigid transform part of the way");

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Path {
    Short,
    Long,
    /// Never negate the second quaternion.
    Given,
}

/// Two unit vectors.
pub type Ends = [Term<Vector>; 2];

/// What a blend of this end is.
fn like(end: &Term<Vector>, meaning: Meaning) -> Meaning {
    meaning.being(if end.is_a_quaternion_s_parts() { Nature::Parts } else { Nature::Numbers })
}

fn normalised(end: Term<Vector>, number: usize, what: &str, work: &mut Work) -> Result<Term<Vector>> {
    if end.dot(&end).is_one() {
        return Ok(end);
    }
    Ok(work.define(like(&end, UNIT_END).numbered(number), unit(&end, what)?))
}

/// Both ends as unit 4-vectors, with the sign that takes the chosen arc.
pub fn ends(q1: &Term<Quaternion>, q2: &Term<Quaternion>, path: Path, work: &mut Work) -> Result<Ends> {
    let mut end = |q: &Term<Quaternion>, number: usize, name: &'static str| {
        q.rotation_norm_squared(name, work).map_err(|error| error.blaming(name))?;
        normalised(q.as_vector(), number, name, work)
    };
    let (from, to) = (end(q1, 1, "q1")?, end(q2, 2, "q2")?);
    let dot = from.dot(&to);
    let negate = match path {
        Path::Short => dot.sign()?.is_lt(),
        Path::Long => dot.sign()?.is_gt(),
        Path::Given => false,
    };
    work.decide_in_a_word(NEGATED, negate, || Test::sign(&dot));
    if !negate {
        return Ok([from, to]);
    }
    let dot = work.define(DOT, dot);
    let arc = if path == Path::Long { "long" } else { "short" };
    work.note(|| say!("⟨q1⟩·⟨q2⟩ = {}, so ⟨q2⟩ was negated (the same rotation) to take the {} arc", dot, arc));
    Ok([from, work.define(NEGATED_END.called("q2′").shown_as(&format!("{}′", to.symbol())), -&to)])
}

pub fn unit_ends(u: &Vector, v: &Vector, work: &mut Work) -> Result<Ends> {
    require_same_length(u, v)?;
    if !u.dot(u).is_one() || !v.dot(v).is_one() {
        work.note(|| "the vectors were normalised: the path is on the unit sphere");
    }
    let (from, to) = (work.given(END.numbered(1), u), work.given(END.numbered(2), v));
    Ok([normalised(from, 1, "the first vector", work)?, normalised(to, 2, "the second vector", work)?])
}

pub fn slerp(
    q1: &Term<Quaternion>,
    q2: &Term<Quaternion>,
    t: &Term,
    path: Path,
    work: &mut Work,
) -> Result<Term<Quaternion>> {
    let ends = ends(q1, q2, path, work)?;
    Ok(Term::from_parts(&along_arc(&ends, t, false, work)?))
}

fn note_extrapolation(t: &Num, work: &mut Work) {
    if t.is_outside_the_unit() {
        work.note(|| "t is outside [0, 1], so this is beyond the ends");
    }
}

/// The point a share t of the way between the ends; `other_way` goes round the rest of their circle.
pub fn along_arc([from, to]: &Ends, t: &Term, other_way: bool, work: &mut Work) -> Result<Term<Vector>> {
    let across = resolved(from, to).1;
    note_extrapolation(t, work);
    let cos = work.define(COSINE, from.dot(to));
    work.also("cos", &cos);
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
        work.say(|| "The ends are the same, so nothing moves.");
        return Ok(work.define_unshown(like(from, BETWEEN), from.clone()));
    }
    let shortest = work.steadied(cos.acos().checked()?, || steady_angle(from, to));
    let omega = if other_way { shortest - Term::from(Angle::from(360)) } else { shortest };
    let omega = work.define(ARC, omega.measuring(Measures::Opening));
    let a = work.define(FIRST_WEIGHT, ((1 - t) * &omega).sin() / omega.sin());
    let b = work.define(SECOND_WEIGHT, (t * &omega).sin() / omega.sin());
    // The weights are large and nearly cancel when sin Ω is tiny.
    let point = work.steadied(a * from + b * to, || {
        let (cos, sin) = omega.value.scaled(t).cos_sin();
        Some(times(from, &cos) + times(&across, &(sin / linear::length(&across))))
    });
    Ok(work.define(like(from, BETWEEN), point))
}

/// The same point for quaternions, as a part of the turn from one to the other.
pub fn by_power([from, to]: &Ends, t: &Term, work: &mut Work) -> Result<Quaternion> {
    note_extrapolation(t, work);
    let [from, to] = [from, to].map(|end| Term::from_parts(end).written_as(end));
    let turn = work.define(WHOLE_TURN, to * from.conjugate().called_inverse_of(&from));
    let part = power(&turn, t, work)?;
    Ok(work.define(BLENDED, part * from).value)
}

/// The straight blend of the ends, pushed back onto the sphere.
pub fn along_chord([from, to]: &Ends, t: &Term, work: &mut Work) -> Result<Term<Vector>> {
    if is_zero(&(from + to)) {
        refuse!(
            "the ends are opposite, so the straight line between them passes through zero",
            "use path=short, or go through a key in between"
        );
    }
    note_extrapolation(t, work);
    let blend = work.define(like(from, STRAIGHT), lerp(from, to, t));
    let length = work.define(CHORD_LENGTH, blend.length());
    Ok(work.define(like(from, BETWEEN), blend / length))
}

/// Between two rigid 4×4 transforms.
pub fn blend(a: &Matrix, b: &Matrix, t: &Num, work: &mut Work) -> Result<Matrix> {
    work.heading(|| "Blend rigid bodies: lerp the translations, slerp the rotations");
    let mut pose = |m: &Matrix, name: &'static str, number: usize| {
        if !is_affine(m) {
            return Err(Error::new(format!("{name} is not rigid: its last row is not 0 0 0 1"))
                .help("give a rotation and a translation only")
                .blaming(name));
        }
        let rotation = as_rotation(&linear_part(m), work).map_err(|error| error.blaming(name))?;
        let rotation = work.borrowed(name, &rotation);
        let q = work.without_notes(|work| from_matrix(&rotation, work));
        let q = work.define_unshown(KEY_ROTATION.numbered(number), q);
        let position = work.given(KEY_POSITION.numbered(number), &translation_part(m));
        work.say(|| say!("{} has {} and {}.", name, position.stated(), q.stated()));
        Ok((position, q))
    };
    let ((p1, q1), (p2, q2)) = (pose(a, "A", 1)?, pose(b, "B", 2)?);
    let t = work.given(SHARE, t);
    let shift = work.define(POSITION, lerp(&p1, &p2, &t));
    let q = slerp(&q1, &q2, &t, Path::Short, work)?;
    let q = work.define_unshown(BLENDED, q);
    let formula = matrix_formula(&q, work)?;
    let rotation = work.define(ROTATION, formula);
    work.heading(|| "Put the translation beside R");
    Ok(work.define_unshown(POSE, rotation.affine(&shift)).value)
}
