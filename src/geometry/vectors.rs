//! Dot and cross products, lengths and angles, with their working.

use super::Vector;
use super::linear::{self, cartesian, split_w, unit};
use super::products::row_times_column;
use crate::error::{Result, refuse};
use crate::number::{Angle, Measures, Num};
use crate::working::{Brackets, Formulas, Line, Piece, Step, Work, say};

pub fn require_same_length(u: &Vector, v: &Vector) -> Result<()> {
    if u.len() != v.len() {
        refuse!(
            format!("a {}-vector and a {}-vector do not go together", u.len(), v.len()),
            "give both the same number of entries"
        );
    }
    Ok(())
}

pub fn dot(u: &Vector, v: &Vector, work: &mut Work) -> Result<Num> {
    require_same_length(u, v)?;
    work.step(|| Step::new("Dot product: multiply matching entries and add").line(row_times_column(u, v)));
    Ok(u.dot(v))
}

pub fn cross(u: &Vector, v: &Vector, work: &mut Work) -> Result<Vector> {
    if u.len() != 3 || v.len() != 3 {
        refuse!(
            format!("a cross product needs two 3-vectors, not a {}-vector and a {}-vector", u.len(), v.len()),
            "write a 2D vector as (x, y, 0), and drop a w"
        );
    }
    let product = u.cross(v);
    work.step(|| {
        let given = Formulas::new("entry").given_all(&["ux", "uy", "uz"], u).given_all(&["vx", "vy", "vz"], v);
        let rows = given.row("x", "uy·vz - uz·vy", &product[0]).row("y", "uz·vx - ux·vz", &product[1]).row(
            "z",
            "ux·vy - uy·vx",
            &product[2],
        );
        Step::new("Cross product u×v").table(rows)
    });
    Ok(product)
}

pub fn length(v: &Vector, work: &mut Work) -> Num {
    let length = linear::length(v);
    work.keep("length", &length);
    work.step(|| {
        let squares = v.iter().map(|entry| say!("{}²", Piece::Operand(entry.clone(), Brackets::AsFactor)));
        Step::new("Length: the root of the sum of squares").line(say!("√({}) = {}", Line::join(squares, " + "), length))
    });
    length
}

pub fn normalize(v: &Vector, work: &mut Work) -> Result<Vector> {
    if work.wants_steps() {
        length(v, work);
    }
    work.step(|| Step::new("Divide every entry by the length"));
    unit(v, "this")
}

pub fn angle_between(u: &Vector, v: &Vector, work: &mut Work) -> Result<Angle> {
    require_same_length(u, v)?;
    let (along, across) = resolved(&unit(u, "u")?, &unit(v, "v")?);
    work.keep("cos", &along);
    work.step(|| {
        Step::new("Angle between two vectors: θ = acos(cos θ)")
            .table(Formulas::new("quantity").given("u", u).given("v", v).row("cos θ", "u·v/(|u|·|v|)", &along))
    });
    Ok(Angle::atan2(&linear::length(&across), &along)?.measuring(Measures::Opening))
}

/// For unit vectors: how much of v lies along u, and the rest of it. The length of the rest is a
/// sine that keeps its digits near 0° and 180°, where acos loses them.
pub fn resolved(u: &Vector, v: &Vector) -> (Num, Vector) {
    let along = u.dot(v);
    let across = v - linear::times(u, &along);
    (along, across)
}

pub fn divide_by_w(homogeneous: &Vector, work: &mut Work) -> Result<Vector> {
    let Some(point) = cartesian(homogeneous) else {
        refuse!(
            "w is zero, so this is a direction (a point at infinity) with no Cartesian form",
            "only a vector whose last entry is not 0 can be divided"
        )
    };
    work.step(|| {
        let (undivided, w) = split_w(homogeneous);
        Step::new("Divide by w").line(say!("{}/{}", undivided, Piece::Operand(w.clone(), Brackets::AsFactor)))
    });
    Ok(point)
}
