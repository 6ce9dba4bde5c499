//! Reading a transform: which class it is in, and what it is made of.

use super::elimination::determinant;
use super::linear::{
    self, column, embedded, has_perspective, identity, is_orthonormal, is_zero, linear_part, over, rough_size, stacked,
    translation_part,
};
use super::rotation::matrix::{ROUNDING, nearest_rotation};
use super::{Matrix, Vector};
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::{Step, Table, Work, cells, say};
use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Identity,
    Translation,
    Rigid,
    Similarity,
    Affine,
    Projective,
    Singular,
}

impl Class {
    /// Its name, what it preserves, and its degrees of freedom in 2D and 3D.
    fn facts(self) -> (&'static str, &'static str, [usize; 2]) {
        match self {
            Self::Identity => ("identity", "everything", [0, 0]),
            Self::Translation => ("translation", "orientation", [2, 3]),
            Self::Rigid => ("rigid", "lengths", [3, 6]),
            Self::Similarity => ("similarity", "angles", [4, 7]),
            Self::Affine => ("affine", "parallels", [6, 12]),
            Self::Projective => ("projective", "lines", [8, 15]),
            // A homogeneous matrix with one constraint, det = 0.
            Self::Singular => ("singular", "nothing in general", [7, 14]),
        }
    }
}

pub struct Classification {
    pub name: &'static str,
    pub preserves: &'static str,
    pub freedoms: usize,
    pub mirrored: bool,
}

/// The same transform with 1 in its corner, for a matrix with no perspective.
pub(super) fn with_unit_corner(m: &Matrix, work: &mut Work) -> Matrix {
    let corner = &m[(m.nrows() - 1, m.ncols() - 1)];
    if !corner.is_one() {
        work.note(|| say!("the matrix was divided by its last entry, {}, which gives the same transform", corner));
    }
    m * corner.recip()
}

pub fn classify(m: &Matrix, work: &mut Work) -> Result<Classification> {
    let dimension = m.nrows() - 1;
    let mut det = determinant(m, &mut Work::unseen());
    let mut tests = vec![
        ("is det M non-zero?", Class::Singular, !det.is_zero()),
        ("is the last row 0 … 0 1?", Class::Projective, !has_perspective(m)),
    ];
    let mut gram = None;
    if tests.iter().all(|test| test.2) {
        let m = with_unit_corner(m, work);
        let a = linear_part(&m);
        let squares = a.transpose() * &a;
        det = determinant(&a, &mut Work::unseen());
        tests.extend([
            ("is AᵀA a multiple of I?", Class::Affine, squares == identity(dimension) * squares[0].clone()),
            ("is AᵀA = I?", Class::Similarity, is_orthonormal(&a)),
            ("is A = I?", Class::Rigid, a == identity(dimension)),
            ("is the translation zero?", Class::Translation, is_zero(&translation_part(&m))),
        ]);
        if !is_orthonormal(&a) && (&squares - identity(dimension)).iter().all(|gap| rough_size(gap) < 2.0 * ROUNDING) {
            work.note(|| "AᵀA is very nearly I: if the entries were rounded, the transform they came from is rigid");
        }
        gram = Some(squares);
    }
    if dimension == 2 && has_perspective(m) {
        work.note(|| "a 3×3 matrix is read as a 2D transform; write a 3D one as a 4×4");
    }
    // In 2D, -M is the same projective map with the opposite determinant; the corner fixes the sign.
    if dimension == 2 && has_perspective(m) && m[(2, 2)].is_known_negative() {
        work.note(|| "the matrix was negated to make its last entry positive, which gives the same transform");
        det = -det;
    }
    let failed = tests.iter().position(|test| !test.2);
    work.step(|| {
        let rows = tests[..failed.map_or(tests.len(), |index| index + 1)].iter();
        let rows = rows.map(|(question, class, passed)| {
            cells![question, if *passed { "yes".into() } else { format!("no: {}", class.facts().0) }]
        });
        Step::new(format!("The narrowest class of this {dimension}D transform, with A its linear part"))
            .lines(gram.map(|gram| say!("AᵀA = {}", gram)))
            .table(Table::new(&["test", "answer"]).rows(rows))
            .line(match det.sign() {
                Ok(Ordering::Less) => say!("The determinant is {}, which is negative: it mirrors.", det),
                Ok(Ordering::Greater) => say!("The determinant is {}, which is positive: it does not mirror.", det),
                _ => say!("The determinant is {}.", det),
            })
    });
    let (name, preserves, freedoms) = failed.map_or(Class::Identity, |index| tests[index].1).facts();
    Ok(Classification {
        name,
        preserves,
        freedoms: freedoms[dimension - 2],
        mirrored: !det.is_zero() && det.sign()?.is_lt(),
    })
}

pub struct Parts {
    pub translation: Vector,
    pub rotation: Matrix,
    pub scale: Vector,
}

/// M = T·R·S.
pub fn decompose(m: &Matrix, work: &mut Work) -> Result<Parts> {
    if has_perspective(m) {
        refuse!(
            "the matrix is projective (its last row is not 0 … 0 1), so it is not a product T·R·S",
            "decompose the model or view matrix without the projection"
        );
    }
    if determinant(m, &mut Work::unseen()).is_zero() {
        refuse!(
            "the matrix is singular, so its rotation cannot be recovered",
            "a scale factor of 0 loses an axis; `classify` says more"
        );
    }
    let m = with_unit_corner(m, work);
    let a = linear_part(&m);
    let columns: Vec<_> = (0..a.ncols()).map(|index| column(&a, index)).collect();
    let mut scale = Vector::from_iterator(columns.len(), columns.iter().map(linear::length));
    if determinant(&a, &mut Work::unseen()).sign()?.is_lt() {
        // Any one axis would do; the one that points most against itself gives the smallest rotation.
        let lean = |axis: &usize| (&a[(*axis, *axis)] / &scale[*axis]).to_f64().unwrap_or_default();
        let axis = (0..scale.len()).min_by(|p, q| lean(p).total_cmp(&lean(q))).unwrap_or(0);
        scale[axis] = -&scale[axis];
        work.assume(|| {
            say!("the determinant is negative, so one scale must be: {} was chosen", linear::COORDINATES[axis])
        });
    }
    let axes: Vec<_> = columns.iter().zip(&scale).map(|(column, factor)| over(column, factor)).collect();
    let rotation = without_shear(&axes, work)?;
    let translation = translation_part(&m);
    work.step(|| {
        let rows =
            (0..axes.len()).map(|axis| cells![linear::COORDINATES[axis], columns[axis], scale[axis], axes[axis]]);
        Step::new("Decompose M = T·R·S")
            .line(say!(
                "The translation is the last column, {}. Each other column is a scale times a unit axis.",
                translation
            ))
            .table(Table::new(&["axis", "column of M", "scale", "column of R"]).rows(rows))
    });
    Ok(Parts { translation, rotation: embedded(&rotation), scale })
}

fn without_shear(axes: &[Vector], work: &mut Work) -> Result<Matrix> {
    let rotation = stacked(&axes.iter().collect::<Vec<_>>()).transpose();
    let pairs = (0..axes.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
    let skewed: Vec<_> = pairs
        .map(|(first, second)| (first, second, axes[first].dot(&axes[second])))
        .filter(|pair| !pair.2.is_zero())
        .collect();
    // A column along an axis has nothing to round, so a lean against it is a real shear.
    let is_along_an_axis = |index: usize| axes[index].iter().filter(|entry| !entry.is_zero()).count() == 1;
    let is_shear = |(first, second, cos): &&(usize, usize, Num)| {
        rough_size(cos) > ROUNDING || is_along_an_axis(*first) || is_along_an_axis(*second)
    };
    if let Some((first, second, _)) = skewed.iter().find(is_shear) {
        refuse!(
            format!("the matrix has a shear: columns {} and {} are not at right angles", first + 1, second + 1),
            "only a product translate·rotate·scale, in that order, can be decomposed"
        );
    }
    if skewed.is_empty() {
        return Ok(rotation);
    }
    work.note(|| "the columns are at right angles but for rounding, so the nearest rotation is given");
    nearest_rotation(&rotation)
}
