//! The modelling transforms.

use super::determinant::determinant;
use super::inverse::{inverse_aside, linear_inverse};
use super::linear::{identity, is_zero, linear_part, matrix, shape, stacked};
use super::{Axis, Matrix, Vector};
use crate::error::{Result, refuse};
use crate::number::{Angle, Num};
use crate::working::{Table, Term, Work, cells, say};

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
pub fn given_entries(names: &[&str], vector: &Vector, work: &mut Work) -> Term<Vector> {
    Term::tuple(names.iter().zip(vector).map(|(name, entry)| work.given(*name, entry)))
}

pub fn translate(shift: &Vector, work: &mut Work) -> Term<Matrix> {
    work.heading(|| format!("Translation in {}D: the shift goes in the last column", shift.len()));
    let shift = given_entries(&["tx", "ty", "tz"], shift, work);
    work.define("T", Term::from(identity(shift.len())).affine(&shift))
}

pub fn scale(factors: &Vector, work: &mut Work) -> Term<Matrix> {
    if factors.iter().any(Num::is_zero) {
        work.note(|| "a factor of 0 flattens space, so this matrix is singular");
    }
    work.heading(|| format!("Scale in {}D: the factors go on the diagonal", factors.len()));
    let factors = given_entries(&["sx", "sy", "sz"], factors, work);
    work.define("S", diagonal(&factors))
}

/// c and s.
pub fn cos_and_sin(angle: &Term<Angle>, work: &mut Work) -> (Term, Term) {
    let (cos, sin) = angle.cos_sin();
    (work.define("c", cos), work.define("s", sin))
}

fn rotate(axis: Axis, angle: &Angle, size: usize, work: &mut Work) -> Term<Matrix> {
    let angle = work.given("θ", angle);
    let direction = cos_and_sin(&angle, work);
    work.define("R", turn_about(axis, &direction, size))
}

pub fn rotate_2d(angle: &Angle, work: &mut Work) -> Term<Matrix> {
    work.heading(|| "Rotation in 2D, counter-clockwise");
    rotate(Axis::Z, angle, 3, work)
}

pub fn rotate_about_axis(axis: Axis, angle: &Angle, work: &mut Work) -> Matrix {
    let (from, to) = (axis.next().letter(), axis.next().next().letter());
    work.heading(|| format!("Rotation about {}, turning {from} towards {to}", axis.letter()));
    rotate(axis, angle, 4, work).value
}

/// The same transform with `centre` as its fixed point.
pub fn about(transform: &Term<Matrix>, centre: &Vector, work: &mut Work) -> Result<Matrix> {
    if centre.len() + 1 != transform.nrows() {
        let dimension = transform.nrows() - 1;
        refuse!("about": format!("the transform is {dimension}D but its fixed point is a {}-vector", centre.len()), format!("give the point {dimension} coordinates; a 3D rotation also needs an axis"));
    }
    work.heading(|| say!("To keep p = {} fixed, move it to the origin first and back afterwards", centre));
    let p = work.given("p", centre);
    let (there, back) = (work.define("T₁", translation(&-&p)), work.define("T₂", translation(&p)));
    work.also("T(-p)", &there);
    work.also("T(p)", &back);
    Ok(work.define("M", Term::chain(&[&back, transform, &there])).value)
}

/// `amount` times the `by` coordinate is added to the `of` coordinate.
pub struct Shear {
    pub name: &'static str,
    pub of: Axis,
    pub by: Axis,
    pub amount: Num,
}

pub fn shear(dimension: usize, parts: &[Shear], work: &mut Work) -> Matrix {
    work.heading(|| format!("Shear in {dimension}D"));
    for Shear { name, of, by, amount } in parts {
        work.say(|| say!("{} = {}: {} gains this multiple of {}.", name, amount, of.letter(), by.letter()));
    }
    let entries = Term::grid(dimension + 1, dimension + 1, |row, column| {
        let part = parts.iter().find(|part| (part.of.index(), part.by.index()) == (row, column));
        part.map_or(i32::from(row == column).into(), |part| work.given(part.name, &part.amount))
    });
    work.define("SH", entries).value
}

pub fn reflect(normal: &Vector, work: &mut Work) -> Result<Term<Matrix>> {
    if is_zero(normal) {
        refuse!("normal": "the normal is the zero vector, so it names no mirror", "give the direction at right angles to the mirror, such as normal=(0,1,0)");
    }
    work.heading(|| {
        format!(
            "⟨F⟩ reverses what lies along the normal ⟨n⟩ of the {}, and leaves the origin in place",
            super::planes::flat_name(normal.len())
        )
    });
    let n = work.given("n", normal);
    let square = work.define("square", n.dot(&n));
    let outer = work.define("outer", n.outer(&n));
    let identity = work.identity(n.len());
    Ok(work.define("F", (identity - outer.scaled(2) / square).embedded()))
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
    let axes: Vec<_> = axes.iter().zip(["x", "y", "z"]).map(|(axis, name)| work.given(name, *axis)).collect();
    let origin = work.given("origin", origin);
    work.table(|| {
        let columns = axes.iter().map(|axis| (axis, "0")).chain([(&origin, "1")]).enumerate();
        let rows = columns.map(|(index, (column, w))| cells![index + 1, column.in_letters(), column, w]);
        Table::new(&["column", "holds", "in the world", "w"]).rows(rows)
    });
    work.say(|| "Its inverse takes world coordinates into the frame.");
    let columns = Term::grid(axes.len(), axes.len(), |row, column| axes[column].at(row));
    Ok(work.define_unshown("M", columns.affine(&origin)).value)
}

/// The transform `m`, done in the frame `a`.
pub fn with_respect_to(m: &Matrix, a: &Matrix, work: &mut Work) -> Result<Matrix> {
    if m.shape() != a.shape() {
        refuse!(format!("M is {} but the frame A is {}", shape(m), shape(a)), "make both 2D (3×3) or both 3D (4×4)");
    }
    work.heading(|| "Into the frame by A⁻¹, then M, then back by A");
    let (m, a) = (work.given("M", m), work.given("A", a));
    work.say(|| say!("{},  {}", m.stated(), a.stated()));
    let back = inverse_aside("A⁻¹", &a, work).map_err(|error| error.blaming("A"))?;
    work.also("A_inv", &back);
    Ok(work.define("product", Term::chain(&[&a, &m, &back])).value)
}

pub fn normal_matrix(linear: &Matrix, work: &mut Work) -> Result<Term<Matrix>> {
    work.heading(|| "Normal matrix: the inverse transpose of the linear part A");
    work.say(|| "Tangents go by A, so normals must go by this to stay at right angles to them.");
    let a = work.given("A", linear);
    work.say(|| a.stated());
    let back = linear_inverse("inverse", &a, work)?;
    Ok(work.define("N", back.transpose()))
}

/// The part of a transform that acts on directions with `dimension` entries.
pub fn acting_on(transform: &Matrix, dimension: usize) -> Matrix {
    if transform.nrows() > dimension { linear_part(transform) } else { transform.clone() }
}

pub fn flatten() -> Matrix {
    matrix![1, 0, 0, 0; 0, 1, 0, 0; 0, 0, 0, 0; 0, 0, 0, 1]
}
