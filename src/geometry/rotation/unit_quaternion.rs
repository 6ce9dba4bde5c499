//! Quaternions as rotations: making them, turning points with them, and converting them.

use super::axis_angle;
use super::axis_angle::ANGLE;
use super::quaternion::{inverse, norm_squared, product};
use crate::error::Result;
use crate::geometry::linear::{self, is_zero, largest, rough_size};
use crate::geometry::vectors::unit;
use crate::geometry::{Axis, Matrix, Quaternion, Vector};
use crate::number::Angle;
use crate::working::{Meaning, Nature, Term, Work, grid, say, tuple};

const AXIS: Meaning = Meaning::new(Nature::UnitDirection, "axis", "the unit axis").also(&["n", "u"]);
pub const AS_GIVEN: Meaning = Meaning::new(Nature::Direction, "a", "the axis as given");
const PART: Meaning = Meaning::new(Nature::Number, "w", "a part of the quaternion");
const ARM: Meaning = Meaning::new(Nature::UnitDirection, "u", "a direction that the rotation starts or ends at");
const HALF_ANGLE: Meaning = Meaning::new(Nature::Angle, "half", "half the angle").as_its_formula();
const SCALAR_PART: Meaning = Meaning::new(Nature::Number, "w", "the scalar part");
const HALF_SINE: Meaning = Meaning::new(Nature::Cosine, "s", "the sine of half the angle").as_its_formula();
const VECTOR_PART: Meaning = Meaning::new(Nature::Free, "xyz", "the vector part").written("q_v");
const TURNING: Meaning = Meaning::new(Nature::Quaternion, "q", "the quaternion that turns the point");
const ROTATION: Meaning = Meaning::new(Nature::Rotation, "q", "the quaternion of the rotation");
const TWO_OVER_THE_NORM: Meaning = Meaning::new(Nature::Number, "k", "2 over the square of the norm").also(&["s"]);
const PURE: Meaning = Meaning::new(Nature::Quaternion, "p", "the point, as a quaternion with no scalar part");
const INVERSE: Meaning =
    Meaning::new(Nature::Quaternion, "inverse", "the inverse, which for a unit quaternion is the conjugate")
        .written("q⁻¹")
        .also(&["conjugate"]);
const FIRST_PRODUCT: Meaning = Meaning::new(Nature::Quaternion, "qp", "the first of the two products");
const ACROSS: Meaning =
    Meaning::new(Nature::Free, "across", "an axis at right angles to the two opposite directions").written("n");
const COSINE: Meaning = Meaning::new(Nature::Cosine, "cos θ", "the cosine of the angle between the directions");
const CROSS: Meaning = Meaning::new(Nature::Free, "cross", "the cross product of the directions").as_its_formula();

/// The unit axis of a rotation, with a note if it was not one already.
pub fn unit_axis(axis: &Vector, work: &mut Work) -> Result<Term<Vector>> {
    let name = AXIS;
    let direction = if axis.dot(axis).is_one() {
        work.given(name, axis)
    } else {
        let given = work.given(AS_GIVEN, axis);
        let direction = unit(&given, "the axis").map_err(|error| error.blaming("axis"))?;
        work.assume(|| say!("the axis ⟨a⟩ has length {}, so it was normalised", linear::length(axis)));
        work.define(name, direction)
    };
    work.also("v", &direction);
    Ok(direction)
}

pub fn of_rotation(axis: &Vector, angle: &Angle, work: &mut Work) -> Result<Quaternion> {
    work.heading(|| "The quaternion of a rotation is (cos(θ/2), sin(θ/2)·axis)");
    let (axis, angle) = (unit_axis(axis, work)?, work.given(ANGLE, angle));
    Ok(from_axis_angle(&axis, &angle, work).value)
}

/// For a unit axis.
pub fn from_axis_angle(axis: &Term<Vector>, angle: &Term<Angle>, work: &mut Work) -> Term<Quaternion> {
    let (cos, sin) = work.define(HALF_ANGLE, angle.half()).cos_sin();
    let (w, sin) = (work.define(SCALAR_PART, cos), work.define(HALF_SINE, sin));
    let v = work.define(VECTOR_PART, sin * axis);
    work.define_unshown(ROTATION, Term::quaternion(&w, &v))
}

/// The formula of the rotation's 3×3 matrix.
pub fn matrix_formula(q: &Term<Quaternion>, work: &mut Work) -> Result<Term<Matrix>> {
    let is_unit = q.rotation_norm_squared("q", work)?.is_one();
    work.heading(|| "The matrix of a quaternion (w, x, y, z)");
    let mut names = ["w", "x", "y", "z"].into_iter();
    let [w, x, y, z] = &q.parts().map(|part| work.define_unshown(PART.called(names.next().unwrap_or_default()), part));
    // Dividing by |q|² normalises without a square root.
    let k = &if is_unit {
        2.into()
    } else {
        work.define(TWO_OVER_THE_NORM, 2 / (w.squared() + x.squared() + y.squared() + z.squared()))
    };
    let diagonal = |a: &Term, b: &Term| 1 - k * (a.squared() + b.squared());
    Ok(grid![
        diagonal(y, z), k * (x * y - w * z), k * (x * z + w * y);
        k * (x * y + w * z), diagonal(x, z), k * (y * z - w * x);
        k * (x * z - w * y), k * (y * z + w * x), diagonal(x, y)
    ])
}

/// The 4×4 matrix of the rotation.
pub fn to_matrix(q: &Quaternion, work: &mut Work) -> Result<Matrix> {
    let q = work.given(ROTATION, q);
    let formula = matrix_formula(&q, work)?;
    Ok(work.define(axis_angle::ROTATION, formula.embedded()).value)
}

/// The quaternion with w ≥ 0 of a 3×3 rotation.
pub fn from_matrix(r: &Term<Matrix>, work: &mut Work) -> Term<Quaternion> {
    const PARTS: [&str; 4] = ["w", "x", "y", "z"];
    // This is 4·q[a]·q[b].
    let product = |a: usize, b: usize| match (a.min(b), a.max(b)) {
        (a, b) if a == b => (1..4).fold(Term::from(1), |sum, axis| {
            sum + r.at(axis - 1, axis - 1).scaled(if a == 0 || a == axis { 1 } else { -1 })
        }),
        (0, b) => skew_part(r, b - 1),
        (a, b) => r.at(a - 1, b - 1) + r.at(b - 1, a - 1),
    };
    // Courses start from w. Near a half turn that divides by almost nothing.
    let squares = [0, 1, 2, 3].map(|part| product(part, part));
    let w_is_safe = !squares[0].is_zero() && (squares[0].is_exact() || rough_size(&squares[0]) > 0.01);
    let lead = if w_is_safe { 0 } else { largest(squares.iter().map(|square| square.value.clone())) };
    work.heading(|| match lead {
        0 => "Quaternion of a rotation matrix, starting from the trace".into(),
        _ => format!(
            "Quaternion of a rotation matrix, starting from {}, as w is 0 or nearly at a half turn",
            PARTS[lead]
        ),
    });
    let first = work.define(PART.called(PARTS[lead]), squares[lead].sqrt() / 2);
    let [w, x, y, z] = [0, 1, 2, 3].map(|part| {
        if part == lead {
            first.clone()
        } else {
            work.define(PART.called(PARTS[part]), product(lead, part) / (4 * &first))
        }
    });
    if w.is_zero() {
        work.note(|| "this is a half turn, so w = 0 and the negative is as good an answer");
    }
    if w.is_known_negative() {
        work.note(|| "negated so that w ≥ 0; q and -q are the same rotation");
    }
    let q = Term::quaternion(&w, &tuple![x, y, z]);
    work.define_unshown(ROTATION, if w.is_known_negative() { -q } else { q })
}

/// An entry of the vector of R - Rᵀ, which is 2·sin θ times the axis.
pub fn skew_part(r: &Term<Matrix>, axis: usize) -> Term {
    let (next, last) = ((axis + 1) % 3, (axis + 2) % 3);
    r.at(last, next) - r.at(next, last)
}

/// The sandwich q·p·q⁻¹, in two products.
pub fn rotate_point(q: &Quaternion, point: &Vector, work: &mut Work) -> Result<Vector> {
    q.rotation_norm_squared("q", work)?;
    work.heading(|| "Rotate by ⟨q⟩·⟨p⟩·⟨q⟩⁻¹, with the point ⟨p⟩ as a quaternion whose w is 0");

    let (q, p) = (work.given(TURNING, q), work.given(PURE, &Quaternion::pure(point.clone())));
    let back = if norm_squared(&q).is_one() { work.define(INVERSE, q.conjugate()) } else { inverse(&q, work)? };
    work.heading(|| "First ⟨q⟩·⟨p⟩ = (w₁, v₁)");
    let first = product(&q, &p, Some(1), work);
    let first = work.define_unshown(FIRST_PRODUCT, first);
    work.heading(|| "Then that times ⟨q⟩⁻¹, whose vector part is the answer");
    Ok(product(&first, &back, Some(2), work).value.v)
}

fn unit_pair(u: &Vector, v: &Vector, work: &mut Work) -> Result<[Term<Vector>; 2]> {
    let mut normalised = |vector: &Vector, name: &'static str, raw: &str| {
        if vector.dot(vector).is_one() {
            return Ok(work.given(ARM.called(name), vector));
        }
        work.note(|| "⟨u⟩ and ⟨v⟩ were normalised: only their directions count");
        let given = work.given(ARM.being(Nature::Direction).called(raw), vector);
        unit(&given, name).map(|unit| work.define(ARM.called(name), unit)).map_err(|error| error.blaming(name))
    };
    Ok([normalised(u, "u", "from")?, normalised(v, "v", "to")?])
}

fn assembled(w: &Term, v: Term<Vector>, work: &mut Work) -> Quaternion {
    let v = work.define(VECTOR_PART, v);
    work.define_unshown(ROTATION, Term::quaternion(w, &v)).value
}

/// The smallest rotation that takes the direction of u to that of v.
pub fn between(u: &Vector, v: &Vector, work: &mut Work) -> Result<Quaternion> {
    work.heading(|| "The rotation from ⟨u⟩ to ⟨v⟩: by their angle θ, about ⟨u⟩×⟨v⟩");
    let [u, v] = unit_pair(u, v, work)?;
    let halfway = &u.value + &v.value;
    if is_zero(&halfway) {
        let least = Axis::ALL
            .into_iter()
            .min_by(|a, b| rough_size(&u[a.index()]).total_cmp(&rough_size(&u[b.index()])))
            .unwrap_or(Axis::X);
        work.note(|| "u and v are opposite, so a half turn about any perpendicular axis would do; one was chosen");
        work.say(|| "Here u×v is zero, so take any axis at right angles to u. A half turn has w = 0.");
        let across = work.define(ACROSS, u.cross(&least.unit().into()));
        return Ok(assembled(&0.into(), unit(&across, "the axis")?, work));
    }
    let cos = work.define(COSINE, u.dot(&v));
    let w = work.steadied(((1 + cos) / 2).sqrt(), || Some(linear::length(&halfway) / 2));
    let w = work.define(SCALAR_PART, w);
    let cross = work.define(CROSS, u.cross(&v));
    Ok(assembled(&w, cross / (2 * &w), work))
}

/// Twice the rotation from u to v.
pub fn arcball(u: &Vector, v: &Vector, work: &mut Work) -> Result<Quaternion> {
    work.heading(|| "Arcball: (cos θ, sin θ·axis) turns by 2θ, twice the angle from ⟨u⟩ to ⟨v⟩");
    let [u, v] = unit_pair(u, v, work)?;
    if is_zero(&(&u.value + &v.value)) {
        work.note(
            || "u and v are opposite: twice a half turn about any perpendicular is a full turn, which moves nothing",
        );
    }
    let w = work.define(SCALAR_PART, u.dot(&v));
    Ok(assembled(&w, u.cross(&v), work))
}
