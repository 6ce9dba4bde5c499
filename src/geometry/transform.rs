//! The modelling transforms.

use super::determinant::determinant;
use super::inverse::{inverse_aside, linear_inverse};
use super::linear::{identity, is_zero, linear_part, matrix, shape, stacked};
use super::rotation::axis_angle::{ANGLE, ROTATION};
use super::{Axis, Matrix, Vector};
use crate::error::{Result, refuse};
use crate::number::{Angle, Num};
use crate::working::{Line, Meaning, Nature, Term, Work, say};

const SHIFT: Meaning = Meaning::new(Nature::Number, "tx", "how far it moves along an axis");
pub const FACTOR: Meaning = Meaning::new(Nature::Number, "sx", "the scale factor along an axis");
const OF_A_TURN: Meaning =
    Meaning::new(Nature::Cosine, "cos", "the cosine or sine of a turn that brings the mirror to an axis");
const ALIGNING: Meaning = Meaning::new(Nature::Matrix, "R", "a turn that brings the mirror to an axis");
const FLIP: Meaning = Meaning::new(Nature::Matrix, "S", "the reflection in the aligned mirror");
const LINEAR_INVERSE: Meaning =
    Meaning::new(Nature::Matrix, "inverse", "the inverse of the linear part").written("A⁻¹");
const TRANSLATION: Meaning = Meaning::new(Nature::Matrix, "T", "the translation matrix");
const SCALING: Meaning = Meaning::new(Nature::Matrix, "S", "the scaling matrix");
const COSINE: Meaning = Meaning::new(Nature::Cosine, "c", "the cosine of the angle").as_its_formula();
const SINE: Meaning = Meaning::new(Nature::Cosine, "s", "the sine of the angle").as_its_formula();
const PIVOT: Meaning = Meaning::new(Nature::Point, "p", "the point that stays where it is");
const TO_THE_ORIGIN: Meaning = Meaning::new(Nature::Matrix, "T₁", "moves the fixed point to the origin");
const BACK_AGAIN: Meaning = Meaning::new(Nature::Matrix, "T₂", "moves the fixed point back");
const ABOUT_THE_PIVOT: Meaning = Meaning::new(Nature::Matrix, "M", "the transform about the fixed point");
const FRAME: Meaning = Meaning::new(Nature::Matrix, "M", "from the frame's coordinates to the world's");
const IN_THE_FRAME: Meaning = Meaning::new(Nature::Matrix, "M", "the transform, in the frame's coordinates");
const SHEAR_FACTOR: Meaning = Meaning::new(Nature::Number, "sh", "how much of one coordinate is added to another");
const SHEAR: Meaning = Meaning::new(Nature::Matrix, "SH", "the shear matrix");
const NORMAL: Meaning = Meaning::new(Nature::Normal, "n", "the normal of the mirror");
const NORMAL_SQUARED: Meaning =
    Meaning::new(Nature::Number, "square", "the square of the normal's length").as_its_formula();
const OUTER: Meaning = Meaning::new(Nature::Matrix, "outer", "the normal times its own transpose").as_its_formula();
const REFLECTION: Meaning = Meaning::new(Nature::Matrix, "F", "the reflection matrix");
const FRAME_AXIS: Meaning = Meaning::new(Nature::Direction, "u", "an axis of the frame");
const ORIGIN: Meaning = Meaning::new(Nature::Point, "origin", "the origin of the frame");
const LINEAR_PART: Meaning = Meaning::new(Nature::Matrix, "A", "the transform without its translation");
const IN_THE_WORLD: Meaning =
    Meaning::new(Nature::Matrix, "product", "the same transform, in the world's coordinates").as_the_result();
const FOR_NORMALS: Meaning = Meaning::new(Nature::Matrix, "N", "the inverse transpose, which moves normals");

/// T(shift).
pub fn translation(shift: &Term<Vector>) -> Term<Matrix> {
    Term::from(identity(shift.len())).affine(shift).called("T", &[shift])
}

fn diagonal(factors: &Term<Vector>) -> Term<Matrix> {
    let size = factors.len();
    Term::grid(size + 1, size + 1, |row, column| {
        if row == column && row < size { factors.at(row) } else { i32::from(row == column).into() }
    })
}

/// S(factors).
pub fn scaling(factors: &Term<Vector>) -> Term<Matrix> {
    diagonal(factors).called("S", &[factors])
}

/// The turn about an axis with this cosine and sine, as a 3×3 or a 4×4.
pub fn turn_about(axis: Axis, (cos, sin): &(Term, Term), size: usize) -> Term<Matrix> {
    let (from, to) = (axis.next().index(), axis.next().next().index());
    Term::grid(size, size, |row, column| match (row, column) {
        place if place == (from, from) || place == (to, to) => cos.clone(),
        place if place == (to, from) => sin.clone(),
        place if place == (from, to) => -sin,
        _ => i32::from(row == column).into(),
    })
}

/// Rx(angle), Ry(angle) or Rz(angle).
pub fn axis_rotation(axis: Axis, angle: &Term<Angle>, size: usize) -> Term<Matrix> {
    turn_about(axis, &angle.cos_sin(), size).called(["Rx", "Ry", "Rz"][axis.index()], &[angle])
}

/// A vector whose entries are givens with these names.
pub fn given_entries(meaning: Meaning, names: &[&str], vector: &Vector, work: &mut Work) -> Term<Vector> {
    Term::tuple(names.iter().zip(vector).map(|(name, entry)| work.given(meaning.called(name), entry)))
}

pub fn translate(shift: &Vector, work: &mut Work) -> Term<Matrix> {
    work.heading(|| format!("Translation in {}D: the shift goes in the last column", shift.len()));
    let shift = given_entries(SHIFT, &["tx", "ty", "tz"], shift, work);
    work.define(TRANSLATION, Term::from(identity(shift.len())).affine(&shift))
}

pub fn scale(factors: &Vector, work: &mut Work) -> Term<Matrix> {
    if factors.iter().any(Num::is_zero) {
        work.note(|| "a factor of 0 flattens space, so this matrix is singular");
    }
    work.heading(|| format!("Scale in {}D: the factors go on the diagonal", factors.len()));
    let factors = given_entries(FACTOR, &["sx", "sy", "sz"], factors, work);
    work.define(SCALING, diagonal(&factors))
}

/// c and s.
pub fn cos_and_sin(angle: &Term<Angle>, work: &mut Work) -> (Term, Term) {
    let (cos, sin) = angle.cos_sin();
    (work.define(COSINE, cos), work.define(SINE, sin))
}

fn rotate(axis: Axis, angle: &Angle, size: usize, work: &mut Work) -> Term<Matrix> {
    let angle = work.given(ANGLE, angle);
    let direction = cos_and_sin(&angle, work);
    work.define(ROTATION, turn_about(axis, &direction, size))
}

pub fn rotate_2d(angle: &Angle, work: &mut Work) -> Term<Matrix> {
    work.heading(|| "Rotation in 2D, counter-clockwise");
    rotate(Axis::Z, angle, 3, work)
}

pub fn rotate_about_axis(axis: Axis, angle: &Angle, work: &mut Work) -> Term<Matrix> {
    let (from, to) = (axis.next().letter(), axis.next().next().letter());
    work.heading(|| format!("Rotation about {}, turning {from} towards {to}", axis.letter()));
    rotate(axis, angle, 4, work)
}

/// The same transform with `centre` as its fixed point.
pub fn about(transform: &Term<Matrix>, centre: &Vector, work: &mut Work) -> Result<Matrix> {
    if centre.len() + 1 != transform.nrows() {
        let dimension = transform.nrows() - 1;
        refuse!("about": format!("the transform is {dimension}D but its fixed point is a {}-vector", centre.len()), format!("give the point {dimension} coordinates; a 3D rotation also needs an axis"));
    }
    work.heading(|| say!("To keep ⟨p⟩ = {} fixed, move it to the origin first and back afterwards", centre));
    let p = work.given(PIVOT, centre);
    let (there, back) = (work.define(TO_THE_ORIGIN, translation(&-&p)), work.define(BACK_AGAIN, translation(&p)));
    work.also("T(-p)", &there);
    work.also("T(p)", &back);
    Ok(work.define(ABOUT_THE_PIVOT, Term::chain(&[&back, transform, &there])).value)
}

/// `amount` times the `by` coordinate is added to the `of` coordinate.
pub struct Shear {
    pub name: &'static str,
    pub of: Axis,
    pub by: Axis,
    pub amount: Num,
}

pub fn shear(dimension: usize, parts: &[Shear], work: &mut Work) -> Term<Matrix> {
    work.heading(|| format!("Shear in {dimension}D"));
    for Shear { name, of, by, amount } in parts {
        work.say(|| say!("{} = {}: {} gains this multiple of {}.", name, amount, of.letter(), by.letter()));
    }
    let entries = Term::grid(dimension + 1, dimension + 1, |row, column| {
        let part = parts.iter().find(|part| (part.of.index(), part.by.index()) == (row, column));
        part.map_or(i32::from(row == column).into(), |part| work.given(SHEAR_FACTOR.called(part.name), &part.amount))
    });
    work.define(SHEAR, entries)
}

fn given_normal(normal: &Vector, work: &mut Work) -> Result<Term<Vector>> {
    if is_zero(normal) {
        refuse!("normal": "the normal is the zero vector, so it names no mirror", "give the direction at right angles to the mirror, such as normal=(0,1,0)");
    }
    Ok(work.given(NORMAL, normal))
}

pub fn reflect(normal: &Vector, work: &mut Work) -> Result<Term<Matrix>> {
    let n = given_normal(normal, work)?;
    work.heading(|| say!("⟨F⟩ = I - 2·⟨n⟩·⟨n⟩ᵀ/(⟨n⟩·⟨n⟩) reverses what lies along the normal ⟨n⟩ = {}", n));
    let square = work.define(NORMAL_SQUARED, n.dot(&n));
    let outer = work.define(OUTER, n.outer(&n));
    let identity = work.identity(n.len());
    Ok(work.define(REFLECTION, (identity - outer.scaled(2) / square).embedded()))
}

/// The same by turning the normal onto the last axis, flipping that, and turning back.
pub fn reflect_by_aligning(normal: &Vector, work: &mut Work) -> Result<Term<Matrix>> {
    let (given, size) = (given_normal(normal, work)?, normal.len() + 1);
    work.heading(|| match size {
        3 => "Turn the line onto the x axis, flip y, and turn back. The line is at θ to that axis",
        _ => "Turn the plane's normal onto the z axis, flip z, and turn back",
    });
    let n = if given.last().is_known_negative() { -given } else { given };
    let mut turns = Vec::new();
    let mut turn = |axis: Axis, angle: &str, [cos, sin]: [Term; 2], work: &mut Work| {
        let cos = work.define(OF_A_TURN.called(&format!("cos {angle}")), cos);
        turns.push((axis, cos, work.define(OF_A_TURN.called(&format!("sin {angle}")), sin)));
    };
    if size == 3 {
        turn(Axis::Z, "θ", [n.at(1) / n.length(), -n.at(0) / n.length()], work);
    } else if !is_zero(&n.head(2)) {
        let reach = n.head(2).length();
        turn(Axis::Z, "φ", [n.at(0) / &reach, n.at(1) / &reach], work);
        turn(Axis::Y, "ψ", [n.at(2) / n.length(), reach / n.length()], work);
    }
    let flip = scaling(&Term::tuple((2..=size).map(|at| if at == size { -1 } else { 1 }.into())));
    let there = turns.iter().map(|(axis, cos, sin)| turn_about(*axis, &(cos.clone(), -sin), size));
    let back = turns.iter().rev().map(|(axis, cos, sin)| turn_about(*axis, &(cos.clone(), sin.clone()), size));
    let (mut factors, mut count) = (Vec::new(), 0);
    for (at, factor) in there.chain([flip]).chain(back).enumerate() {
        count += usize::from(at != turns.len());
        factors.insert(0, work.define(if at == turns.len() { FLIP.into() } else { ALIGNING.numbered(count) }, factor));
    }
    Ok(work.define(REFLECTION, Term::chain(&factors.iter().collect::<Vec<_>>())))
}

pub fn frame(origin: &Vector, axes: &[&Vector], work: &mut Work) -> Result<Matrix> {
    if axes.len() != origin.len() || axes.iter().any(|axis| axis.len() != origin.len()) {
        refuse!(
            "a 2D frame needs x= and y= as 2-vectors, and a 3D frame x=, y= and z= as 3-vectors",
            "try `frame origin=(1,1) x=(2,0) y=(0,1)`"
        );
    }
    let basis = stacked(axes).transpose();
    if determinant(&basis, &mut Work::unseen()).is_zero() {
        refuse!(
            "the axes are linearly dependent (parallel, or in one plane), so the frame is singular",
            "give axes that point in independent directions"
        );
    }
    work.heading(|| "Frame to world: the axes and the origin are the columns");
    let axes: Vec<_> =
        axes.iter().zip(["x", "y", "z"]).map(|(axis, name)| work.given(FRAME_AXIS.called(name), *axis)).collect();
    let origin = work.given(ORIGIN, origin);
    work.say(|| {
        say!(
            "They are {} and {}. Its inverse takes the world into the frame.",
            Line::join(axes.iter().map(Term::stated), ", "),
            origin.stated()
        )
    });
    let columns = Term::grid(axes.len(), axes.len(), |row, column| axes[column].at(row));
    Ok(work.define_unshown(FRAME, columns.affine(&origin)).value)
}

/// The transform `m`, done in the frame `a`.
pub fn with_respect_to(m: &Matrix, a: &Matrix, work: &mut Work) -> Result<Matrix> {
    if m.shape() != a.shape() {
        refuse!(format!("M is {} but the frame A is {}", shape(m), shape(a)), "make both 2D (3×3) or both 3D (4×4)");
    }
    work.heading(|| "Into the frame by ⟨A⟩⁻¹, then ⟨M⟩, then back by ⟨A⟩");
    let (m, a) = (work.given(IN_THE_FRAME, m), work.given(FRAME.called("A"), a));
    work.say(|| say!("{},  {}", m.stated(), a.stated()));
    let back = inverse_aside("A⁻¹", &a, work).map_err(|error| error.blaming("A"))?;
    work.also("A_inv", &back);
    Ok(work.define(IN_THE_WORLD, Term::chain(&[&a, &m, &back])).value)
}

pub fn normal_matrix(linear: &Matrix, work: &mut Work) -> Result<Term<Matrix>> {
    work.heading(|| "Normals go by (⟨A⟩⁻¹)ᵀ, to stay at right angles to tangents, which go by ⟨A⟩");
    let a = work.given(LINEAR_PART, linear);
    work.say(|| a.stated());
    let back = linear_inverse(LINEAR_INVERSE.into(), &a, work)?;
    Ok(work.define(FOR_NORMALS, back.transpose()))
}

/// The part of a transform that acts on directions with `dimension` entries.
pub fn acting_on(transform: &Matrix, dimension: usize) -> Matrix {
    if transform.nrows() > dimension { linear_part(transform) } else { transform.clone() }
}

pub fn flatten() -> Matrix {
    matrix![1, 0, 0, 0; 0, 1, 0, 0; 0, 0, 0, 0; 0, 0, 0, 1]
}
