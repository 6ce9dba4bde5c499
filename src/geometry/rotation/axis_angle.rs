//! The rotation about any axis, by three derivations, and the way back.

use super::unit_quaternion::{self, skew_part, unit_axis};
use crate::error::Result;
use crate::geometry::linear::{self, is_zero, largest};
use crate::geometry::transform::{axis_rotation, cos_and_sin, turn_about};
use crate::geometry::vectors::unit;
use crate::geometry::{Axis, Matrix, Quaternion, Vector};
use crate::number::{Angle, Num};
use crate::working::{Meaning, Nature, Term, Work, grid, say};

const K: Meaning = Meaning::new(Nature::UnitDirection, "k", "the unit axis").also(&["u", "n"]);
const TURNED_VECTOR: Meaning = Meaning::new(Nature::Numbers, "v", "the vector that is turned");
const IMAGE: Meaning = Meaning::new(Nature::Numbers, "point", "the image after the turn").written("p′");
const COLUMN: Meaning =
    Meaning::new(Nature::UnitDirection, "x′", "where an axis goes, which is a column of the matrix");
pub const ONE_TURN: Meaning = Meaning::new(Nature::Matrix, "R", "a turn about one coordinate axis");
pub const ANGLE: Meaning = Meaning::new(Nature::Angle, "θ", "the angle of the rotation").also(&["angle"]);
const PIVOT: Meaning = Meaning::new(Nature::Point, "about", "a point on the axis").written("c");
const POINT: Meaning = Meaning::new(Nature::Point, "p", "the point that is turned");
const ALONG: Meaning =
    Meaning::new(Nature::Direction, "along", "the part of the vector along the axis").as_its_formula();
const ACROSS: Meaning =
    Meaning::new(Nature::Direction, "across", "the rest of the vector, turned a quarter about the axis")
        .as_its_formula();
pub const ROTATION: Meaning = Meaning::new(Nature::Matrix, "R", "the rotation matrix");
pub const CROSS_MATRIX: Meaning =
    Meaning::new(Nature::Matrix, "J", "the matrix that crosses the axis with a vector").also(&["K", "N"]);
const CROSSED_TWICE: Meaning =
    Meaning::new(Nature::Matrix, "J²", "the matrix that crosses the axis with a vector twice");
const SINE_TERM: Meaning = Meaning::new(Nature::Matrix, "A", "the sine term of Rodrigues' formula").as_its_formula();
const COSINE_TERM: Meaning =
    Meaning::new(Nature::Matrix, "B", "the cosine term of Rodrigues' formula").as_its_formula();
const AZIMUTH: Meaning = Meaning::new(Nature::Angle, "φ", "the axis's angle round z, from x");
const TILT: Meaning = Meaning::new(Nature::Angle, "ψ", "the axis's angle from z");
const TILT_SINE: Meaning = Meaning::new(Nature::Cosine, "sin ψ", "the sine of the axis's angle from z");
const TILT_COSINE: Meaning = Meaning::new(Nature::Cosine, "cos ψ", "the cosine of the axis's angle from z");
const AZIMUTH_COSINE: Meaning = Meaning::new(Nature::Cosine, "cos φ", "the cosine of the axis's angle round z");
const AZIMUTH_SINE: Meaning = Meaning::new(Nature::Cosine, "sin φ", "the sine of the axis's angle round z");
const AXIS: Meaning = Meaning::new(Nature::Free, "axis", "the unit axis");
const COSINE: Meaning = Meaning::new(Nature::Cosine, "cos θ", "the cosine of the angle, from the trace");
const SKEW_PART: Meaning = Meaning::new(Nature::Free, "a", "the axis times the sine of the angle");
const SINE: Meaning = Meaning::new(Nature::Cosine, "sin θ", "the sine of the angle");
const OUTER: Meaning = Meaning::new(Nature::Matrix, "outer", "the axis times its own transpose").written("kkᵀ");
const ALONG_THE_AXIS: Meaning = Meaning::new(Nature::Free, "u", "a vector along the axis");
const LESS_THE_IDENTITY: Meaning =
    Meaning::new(Nature::Matrix, "D", "the matrix that takes the axis to zero").as_its_formula();
const QUATERNION: Meaning = Meaning::new(Nature::Quaternion, "q", "the quaternion");
const VECTOR_LENGTH: Meaning = Meaning::new(Nature::Length, "s", "the length of the vector part").as_its_formula();

#[derive(Clone, Copy)]
pub enum Derivation {
    Rodrigues,
    Align,
    Quaternion,
    /// Each axis turned as a vector.
    Vector,
}

/// A rotation that is to be worked on a point itself.
pub struct Turn {
    pub angle: Angle,
    pub axis: Vector,
    /// A point that stays fixed, if the origin does not.
    pub about: Option<Vector>,
    pub matrix: Matrix,
}

const ON_A_VECTOR: &str = "(k·v)·k + cos θ·(v - (k·v)·k) + sin θ·(k×v)";

/// `along` is (k·v)·k, and `across` is k×v.
fn turned(v: &Term<Vector>, [along, across]: [Term<Vector>; 2], angle: &Term<Angle>) -> Term<Vector> {
    &along + angle.cos() * (v - &along) + angle.sin() * across
}

fn axis_k(axis: &Vector, work: &mut Work) -> Result<Term<Vector>> {
    let given = work.given(super::unit_quaternion::AS_GIVEN, axis);
    let unit = unit(&given, "the axis").map_err(|error| error.blaming("axis"))?;
    Ok(if axis.dot(axis).is_one() { work.given(K, axis) } else { work.define(K, unit) })
}

impl Turn {
    pub fn on(&self, vector: &Vector, is_a_point: bool, work: &mut Work) -> Result<Vector> {
        work.heading(|| format!("About the unit axis k, v goes to {ON_A_VECTOR}"));
        let (k, angle) = (axis_k(&self.axis, work)?, work.given(ANGLE, &self.angle));
        let about = self.about.as_ref().filter(|_| is_a_point).map(|about| work.given(PIVOT, about));
        let v = match &about {
            Some(about) => {
                let p = work.given(POINT, vector);
                work.define(TURNED_VECTOR, p - about)
            }
            None => work.given(TURNED_VECTOR, vector),
        };
        let image = turned(&v, [work.define(ALONG, k.dot(&v) * &k), work.define(ACROSS, k.cross(&v))], &angle);
        Ok(work.define(IMAGE, about.into_iter().fold(image, |image, about| image + about)).value)
    }
}

fn by_columns(angle: &Angle, axis: &Vector, work: &mut Work) -> Result<Term<Matrix>> {
    work.heading(|| format!("About the unit axis k, v goes to {ON_A_VECTOR}. The columns are the images of the axes"));
    let (k, angle) = (axis_k(axis, work)?, work.given(ANGLE, angle));
    let columns = Axis::ALL.map(|axis| {
        let v = work.borrowed(&axis.letter().to_string(), &axis.unit());
        let image = turned(&v, [k.dot(&v) * &k, k.cross(&v)], &angle);
        work.define(COLUMN.called(&format!("{}′", axis.letter())), image)
    });
    Ok(work.define_unshown(ROTATION, Term::grid(3, 3, |row, column| columns[column].at(row)).embedded()))
}

/// The matrix of v × (…).
pub fn cross_matrix(v: &Term<Vector>) -> Term<Matrix> {
    let [x, y, z] = &v.parts();
    grid![0, -z, y; z, 0, -x; -y, x, 0]
}

pub fn rotation(angle: &Angle, axis: &Vector, derivation: Derivation, work: &mut Work) -> Result<Term<Matrix>> {
    let title = match derivation {
        Derivation::Rodrigues => "Rodrigues' formula: R = I + sin θ·J + (1 - cos θ)·J², where J·v = axis×v",
        Derivation::Align => "Rotation about an axis, by turning the axis onto z and back",
        Derivation::Quaternion => "Rotation about an axis, by its quaternion",
        Derivation::Vector => return by_columns(angle, axis, work),
    };
    work.heading(|| title);
    let (axis, angle) = (unit_axis(axis, work)?, work.given(ANGLE, angle));
    let formula = match derivation {
        Derivation::Rodrigues | Derivation::Vector => rodrigues(&angle, &axis, work),
        Derivation::Align => aligned_with_z(&angle, &axis, work),
        Derivation::Quaternion => {
            let q = unit_quaternion::from_axis_angle(&axis, &angle, work);
            unit_quaternion::matrix_formula(&q, work)?
        }
    };
    Ok(work.define(ROTATION, formula.embedded()))
}

fn rodrigues(angle: &Term<Angle>, axis: &Term<Vector>, work: &mut Work) -> Term<Matrix> {
    let (cos, sin) = cos_and_sin(angle, work);
    let j = work.define(CROSS_MATRIX, cross_matrix(axis));
    let square = work.define_unshown(CROSSED_TWICE, &j * &j);
    let factors = [sin, 1 - cos];
    let first = work.define_unshown(SINE_TERM, &factors[0] * j);
    let second = work.define_unshown(COSINE_TERM, &factors[1] * &square);
    work.say(|| square.stated());
    for (term, _) in
        [&first, &second].into_iter().zip(factors).filter(|(_, factor)| !factor.is_zero() && !factor.is_one())
    {
        work.say(|| term.stated());
    }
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
        let (phi, psi) = (work.define(AZIMUTH, phi), work.define(TILT, psi));
        let order = [(Axis::Z, -&phi), (Axis::Y, -&psi), (Axis::Z, angle.clone()), (Axis::Y, psi), (Axis::Z, phi)];
        turns.extend(order.map(|(axis, angle)| axis_rotation(axis, &angle, 3)));
    } else {
        // Letters have no inverse functions, but the cosines and sines are all that is needed.
        let reach = work.define(TILT_SINE, reach);
        let (cos, sin) = if is_along_z { (1.into(), 0.into()) } else { (x / &reach, y / &reach) };
        let (phi, psi) =
            ((work.define(AZIMUTH_COSINE, cos), work.define(AZIMUTH_SINE, sin)), (work.define(TILT_COSINE, z), reach));
        let back = |(cos, sin): &(Term, Term)| (cos.clone(), -sin);
        let order =
            [(Axis::Z, back(&phi)), (Axis::Y, back(&psi)), (Axis::Z, angle.cos_sin()), (Axis::Y, psi), (Axis::Z, phi)];
        turns.extend(order.map(|(axis, direction)| turn_about(axis, &direction, 3)));
    }
    work.heading(|| "The five turns, in the order they act");
    let names = [("R₁", "Rz(-φ)"), ("R₂", "Ry(-ψ)"), ("R₃", "Rz(θ)"), ("R₄", "Ry(ψ)"), ("R₅", "Rz(φ)")];
    let mut named = Vec::new();
    for ((name, written), turn) in names.into_iter().zip(turns) {
        let turn = work.define(ONE_TURN.called(name), turn);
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
    work.define_unshown(AXIS, Axis::Z.unit().into())
}

pub fn from_matrix(r: &Term<Matrix>, recovery: Recovery, work: &mut Work) -> Result<AxisAngle> {
    work.heading(|| "cos θ = (tr ⟨R⟩ - 1)/2, and ⟨a⟩, the vector of (⟨R⟩ - ⟨R⟩ᵀ)/2, is sin θ times the axis");
    let cos = work.define(COSINE, (r.at(0, 0) + r.at(1, 1) + r.at(2, 2) - 1) / 2);
    work.also("cos", &cos);
    let skew = work.define(SKEW_PART, Term::tuple((0..3).map(|axis| skew_part(r, axis))).half());
    let sin = work.define(SINE, skew.length());
    let angle = work.define(ANGLE, Term::atan2(&sin, &cos).checked()?);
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
    let axis = work.define(AXIS, axis);
    work.define_unshown(CROSS_MATRIX, cross_matrix(&axis));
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
    let outer = work.define(OUTER, ((r + r.transpose()).half() - cos * identity) / (1 - cos));
    work.say(|| "This is the axis times its own transpose, so every column is a multiple of the axis.");
    work.define(ALONG_THE_AXIS, outer.column(largest(outer.diagonal().iter().cloned())))
}

fn fixed_direction(r: &Term<Matrix>, work: &mut Work) -> Term<Vector> {
    work.heading(|| "The axis stays put: ⟨R⟩·u = u, so (⟨R⟩ - I)·u = 0");
    let identity = work.identity(3);
    let system = work.define(LESS_THE_IDENTITY, r - identity);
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
    work.define(ALONG_THE_AXIS, crosses[best].clone())
}

pub fn from_quaternion(q: &Quaternion, work: &mut Work) -> Result<AxisAngle> {
    let mut q = q.as_rotation("q", work)?;
    if q.w.sign()?.is_lt() {
        work.note(|| "q was negated (the same rotation) to bring the angle within 180°");
        q = q.negated();
    }
    work.heading(|| "Axis and angle of a unit quaternion, which is (cos(θ/2), sin(θ/2)·axis)");
    let q = work.given(QUATERNION, &q);
    let sin = work.define(VECTOR_LENGTH, q.v().length());
    let angle = work.define(ANGLE, Term::atan2(&sin, &q.w()).checked()?.scaled(2));
    work.also("angle", &angle);
    let axis = if sin.is_zero() { no_axis(work) } else { work.define(AXIS, q.v() / sin) };
    Ok(AxisAngle { axis: axis.value, angle: angle.value })
}
