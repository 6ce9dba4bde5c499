//! Reading a transform: which class it is in, and what it is made of.

use super::determinant::{determinant, written_out};
use super::linear::{
    self, has_perspective, identity, is_orthonormal, is_zero, linear_part, rough_size, stacked, translation_part,
};
use super::rotation::matrix::{ROUNDING, nearest_rotation};
use super::{Matrix, Vector};
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::{Meaning, Nature, Term, Test, Work, say};
use std::cmp::Ordering;

const LINEAR_PART: Meaning = Meaning::new(Nature::Matrix, "A", "the matrix without its translation");
const DETERMINANT: Meaning = Meaning::new(Nature::Number, "det", "the determinant");
const GRAM: Meaning =
    Meaning::new(Nature::Matrix, "gram", "the dot products of the columns with each other").as_its_formula();
const MATRIX: Meaning = Meaning::new(Nature::Matrix, "M", "the matrix");
const MIRRORED: Meaning = Meaning::new(Nature::Decision, "mirrored", "whether it changes handedness");
const CLASS: Meaning = Meaning::new(Nature::Decision, "class", "the narrowest class of transforms that holds it");
const TRANSLATION: Meaning =
    Meaning::new(Nature::Numbers, "translation", "the last column, which is the translation").written("t");
const COLUMN: Meaning = Meaning::new(Nature::Numbers, "column", "a column of the linear part").written("c");
const FACTOR: Meaning = Meaning::new(Nature::Number, "s", "a scale factor: the length of its column");
const AXIS: Meaning = Meaning::new(Nature::UnitDirection, "axis", "a column of the rotation").written("r");
const ROTATION: Meaning = Meaning::new(Nature::Matrix, "rotation", "the rotation").written("R");
const SCALE: Meaning = Meaning::new(Nature::Numbers, "scale", "the scale factors").written("s");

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
            Self::Singular => ("singular", "lines", [7, 14]),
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

/// Whether a 3×3 is surely a turn or a mirror of space, perhaps scaled, and no transform of the plane.
pub fn turns_space(m: &Matrix) -> bool {
    let squares = m.transpose() * m;
    let is_nearly = |size: &Num| {
        (&squares * size.recip() - identity(3)).iter().all(|gap| gap.is_zero() || rough_size(gap) < 2.0 * ROUNDING)
    };
    !linear::is_affine(m)
        && !squares[0].is_zero()
        && is_nearly(&if has_perspective(m) { squares[0].clone() } else { 1.into() })
}

pub fn classify(m: &Matrix, work: &mut Work) -> Result<Classification> {
    let dimension = m.nrows() - 1;
    work.heading(|| format!("The narrowest class of this {dimension}D transform, with ⟨A⟩ its linear part"));
    let is_singular = determinant(m, &mut Work::unseen()).is_zero();
    let mut tests = vec![
        ("Is det ⟨M⟩ non-zero?", Class::Singular, !is_singular),
        ("Is the last row 0 … 0 1?", Class::Projective, !has_perspective(m)),
    ];
    let det = if tests.iter().all(|test| test.2) {
        let m = with_unit_corner(m, work);
        let a = work.given(LINEAR_PART, &linear_part(&m));
        let det = work.define(DETERMINANT, written_out(&a));
        let squares = work.define_unshown(GRAM, a.transpose() * &a);
        work.say(|| say!("{},  ⟨A⟩ᵀ⟨A⟩ = {}", a.stated(), squares));
        let (a, squares) = (a.value, squares.value);
        tests.extend([
            ("Is ⟨A⟩ᵀ⟨A⟩ a multiple of I?", Class::Affine, squares == identity(dimension) * squares[0].clone()),
            ("Is ⟨A⟩ᵀ⟨A⟩ = I?", Class::Similarity, is_orthonormal(&a)),
            ("Is ⟨A⟩ = I?", Class::Rigid, a == identity(dimension)),
            ("Is the translation zero?", Class::Translation, is_zero(&translation_part(&m))),
        ]);
        if !is_orthonormal(&a) && (&squares - identity(dimension)).iter().all(|gap| rough_size(gap) < 2.0 * ROUNDING) {
            work.note(|| "AᵀA is very nearly I: if the entries were rounded, the transform they came from is rigid");
        }
        det
    } else {
        // In 2D, -M is the same projective map with the opposite determinant; the corner fixes the sign.
        let is_negated = dimension == 2 && has_perspective(m) && m[(2, 2)].is_known_negative();
        if is_negated {
            work.note(|| "the matrix was negated to make its last entry positive, which gives the same transform");
        }
        let m = work.given(MATRIX, &if is_negated { -m } else { m.clone() });
        work.define(DETERMINANT, written_out(&m))
    };
    if dimension == 2 && has_perspective(m) {
        work.note(|| "a 3×3 matrix is read as a 2D transform; write a 3D one as a 4×4");
    }
    if is_singular {
        work.note(|| match has_perspective(m) {
            true => "lines stay lines, but for those through the centre of projection, which become points",
            false => "lines stay lines and parallels stay parallel, but those along the projection become points",
        });
    }
    let failed = tests.iter().position(|test| !test.2);
    for (question, class, passed) in &tests[..failed.map_or(tests.len(), |index| index + 1)] {
        work.say(|| {
            if *passed { format!("{question} Yes.") } else { format!("{question} No, so it is {}.", class.facts().0) }
        });
    }
    match det.sign() {
        Ok(Ordering::Less) => work.say(|| "The determinant is negative: it mirrors."),
        Ok(Ordering::Greater) => work.say(|| "The determinant is positive: it does not mirror."),
        _ => {}
    }
    let (name, preserves, freedoms) = failed.map_or(Class::Identity, |index| tests[index].1).facts();
    if let Ok(sign) = det.sign() {
        work.decide_in_a_word(MIRRORED, sign.is_lt(), || Test::sign(&det));
    }
    work.define_unshown(CLASS, name.to_string().into());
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
    let size = m.nrows() - 1;
    work.heading(|| "As T·R·S: the last column is the translation, and each other is a scale times a unit axis");
    let m = work.given(MATRIX, &m);
    let translation = work.define(TRANSLATION, m.column(size).head(size));
    let columns: Vec<_> =
        (0..size).map(|axis| work.define(COLUMN.numbered(axis + 1), m.column(axis).head(size))).collect();
    let mirrored = determinant(&linear_part(&m), &mut Work::unseen()).sign()?.is_lt().then(|| {
        // Any one axis would do; the one that points most against itself gives the smallest rotation.
        let lean = |axis: &usize| (&m[(*axis, *axis)] / linear::length(&columns[*axis])).to_f64().unwrap_or_default();
        (0..size).min_by(|p, q| lean(p).total_cmp(&lean(q))).unwrap_or(0)
    });
    if let Some(axis) = mirrored {
        work.assume(|| {
            say!("the determinant is negative, so one scale must be: {} was chosen", linear::COORDINATES[axis])
        });
    }
    let sign = |axis: usize| if mirrored == Some(axis) { -1 } else { 1 };
    let scales: Vec<_> = (0..size)
        .map(|axis| work.define(FACTOR.called(["sx", "sy", "sz"][axis]), columns[axis].length().scaled(sign(axis))))
        .collect();
    let axes: Vec<_> =
        (0..size).map(|axis| work.define(AXIS.numbered(axis + 1), &columns[axis] / &scales[axis])).collect();
    let square = without_shear(&axes.iter().map(|axis| axis.value.clone()).collect::<Vec<_>>(), work)?;
    let rotation = Term::grid(size, size, |row, column| axes[column].at(row));
    let rotation = if rotation.value == square { rotation } else { square.into() };
    Ok(Parts {
        translation: translation.value,
        rotation: work.define_unshown(ROTATION, rotation.embedded()).value,
        scale: work.define_unshown(SCALE, Term::tuple(scales)).value,
    })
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
