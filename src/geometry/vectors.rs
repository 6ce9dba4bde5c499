//! Dot and cross products, lengths and angles.

use super::Vector;
use super::linear::{self, is_zero};
use crate::error::{Result, refuse};
use crate::number::{Angle, Measures, Num};
use crate::working::{Linear, Meaning, Nature, Term, Times, Work};

const FROM: Meaning = Meaning::new(Nature::Numbers, "a", "the value at t = 0");
const TO: Meaning = Meaning::new(Nature::Numbers, "b", "the value at t = 1");
const SHARE: Meaning = Meaning::new(Nature::Number, "t", "the share of the way");
const BETWEEN: Meaning = Meaning::new(Nature::Numbers, "lerp", "the value part of the way").as_the_result();
const FIRST: Meaning = Meaning::new(Nature::Numbers, "u", "the first vector");
const VECTOR: Meaning = Meaning::new(Nature::Numbers, "v", "the vector");
const SECOND: Meaning = Meaning::new(Nature::Numbers, "v", "the second vector");
const DOT: Meaning = Meaning::new(Nature::Number, "dot", "the dot product").as_the_result();
const CROSS: Meaning = Meaning::new(Nature::Free, "cross", "the cross product").as_the_result();
const LENGTH: Meaning = Meaning::new(Nature::Length, "length", "the length").as_the_result();
const UNIT: Meaning =
    Meaning::new(Nature::Free, "unit", "the vector of length 1 in the same direction").as_the_result();
const COSINE: Meaning = Meaning::new(Nature::Cosine, "cos θ", "the cosine of the angle between them");
const ANGLE: Meaning = Meaning::new(Nature::Angle, "θ", "the angle between them");
const WITH_W: Meaning = Meaning::new(Nature::Homogeneous, "h", "the point with its w");
const W: Meaning = Meaning::new(Nature::Number, "w", "the last coordinate, which the others are divided by");
const DIVIDED: Meaning = Meaning::new(Nature::Point, "point", "the point after the divide").as_the_result();

pub fn require_same_length(u: &Vector, v: &Vector) -> Result<()> {
    if u.len() != v.len() {
        refuse!(
            format!("a {}-vector and a {}-vector do not go together", u.len(), v.len()),
            "give both the same number of entries"
        );
    }
    Ok(())
}

/// v/|v|; `what` names it in the error for a zero one.
pub fn unit(vector: &Term<Vector>, what: &str) -> Result<Term<Vector>> {
    if is_zero(vector) {
        refuse!(format!("{what} is the zero vector, which has no direction"), "give a vector with a non-zero entry");
    }
    let unit = vector.unit();
    unit.iter().find_map(Num::fault).map_or(Ok(unit), |fault| Err(fault.into()))
}

/// A homogeneous vector over its w, which is not zero.
pub fn divided(homogeneous: &Term<Vector>) -> Term<Vector> {
    homogeneous.head(homogeneous.len() - 1) / homogeneous.last()
}

pub fn lerp<T: Linear>(from: &Term<T>, to: &Term<T>, t: &Term) -> Term<T>
where
    Num: Times<T, Product = T>,
{
    (1 - t) * from + t * to
}

pub fn explained_lerp<T: Linear>(from: &T, to: &T, t: &Num, work: &mut Work) -> T
where
    Num: Times<T, Product = T>,
{
    work.heading(|| "Linear interpolation");
    let (from, to, t) = (work.given(FROM, from), work.given(TO, to), work.given(SHARE, t));
    work.define(BETWEEN, lerp(&from, &to, &t)).value
}

pub fn dot(u: &Vector, v: &Vector, work: &mut Work) -> Result<Num> {
    require_same_length(u, v)?;
    work.heading(|| "Dot product ⟨u⟩·⟨v⟩: multiply matching entries and add");
    let (u, v) = (work.given(FIRST, u), work.given(SECOND, v));
    Ok(work.define(DOT, u.dot(&v)).value)
}

pub fn cross(u: &Vector, v: &Vector, work: &mut Work) -> Result<Vector> {
    if u.len() != 3 || v.len() != 3 {
        refuse!(
            format!("a cross product needs two 3-vectors, not a {}-vector and a {}-vector", u.len(), v.len()),
            "write a 2D vector as (x, y, 0), and drop a w"
        );
    }
    work.heading(|| "Cross product ⟨u⟩×⟨v⟩");
    let (u, v) = (work.given(FIRST, u), work.given(SECOND, v));
    Ok(work.define_by_entries(CROSS, u.cross(&v)).value)
}

pub fn length(v: &Vector, work: &mut Work) -> Num {
    work.heading(|| "Length: the root of the sum of squares");
    let v = work.given(VECTOR, v);
    work.define(LENGTH, v.length()).value
}

pub fn normalize(v: &Vector, work: &mut Work) -> Result<Vector> {
    if is_zero(v) {
        refuse!("this is the zero vector, which has no direction", "give a vector with a non-zero entry");
    }
    work.heading(|| "Normalise: divide every entry by the length");
    let v = work.given(VECTOR, v);
    let length = work.define(LENGTH.as_its_formula(), v.length());
    Ok(work.define(UNIT, v / length).value)
}

pub fn angle_between(u: &Vector, v: &Vector, work: &mut Work) -> Result<Angle> {
    require_same_length(u, v)?;
    let units = [linear::unit(u, "u")?, linear::unit(v, "v")?];
    work.heading(|| "Angle between two vectors: cos θ = ⟨u⟩·⟨v⟩/(|⟨u⟩|·|⟨v⟩|)");
    let (u, v) = (work.given(FIRST, u), work.given(SECOND, v));
    let dot = work.define(DOT.as_its_formula(), u.dot(&v));
    let cos = work.define(COSINE, dot / (u.length() * v.length()));
    work.also("cos", &cos);
    let angle = work.steadied(cos.acos().checked()?, || steady_angle(&units[0], &units[1]));
    Ok(work.define(ANGLE, angle.measuring(Measures::Opening)).value)
}

/// For unit vectors: how much of v lies along u, and the rest of it.
pub fn resolved(u: &Vector, v: &Vector) -> (Num, Vector) {
    let along = u.dot(v);
    let across = v - linear::times(u, &along);
    (along, across)
}

/// The angle between unit vectors, from a sine that keeps its digits near 0° and 180°, where acos loses them.
pub fn steady_angle(u: &Vector, v: &Vector) -> Option<Angle> {
    let (along, across) = resolved(u, v);
    Angle::atan2(&linear::length(&across), &along).ok()
}

pub fn divide_by_w(homogeneous: &Vector, work: &mut Work) -> Result<Vector> {
    if linear::split_w(homogeneous).1.is_zero() {
        refuse!(
            "w is zero, so this is a direction (a point at infinity) with no Cartesian form",
            "only a vector whose last entry is not 0 can be divided"
        );
    }
    work.heading(|| "Divide by w");
    let h = work.given(WITH_W, homogeneous);
    let w = work.define_unshown(W, h.last());
    Ok(work.define(DIVIDED, h.head(h.len() - 1) / w).value)
}
