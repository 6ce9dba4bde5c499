//! Sending points, directions and normals through a product of matrices.

use super::analysis::with_unit_corner;
use super::inverse::inverse_aside;
use super::linear::embedded;
use super::linear::{has_perspective, is_affine, is_zero, product, shape, translation_part, with_w};
use super::planes::{flat_name, state_equation};
use super::products::{Factor, written};
use super::transform::{acting_on, normal_matrix};
use super::{Matrix, Vector};
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::{Label, Meaning, Term, Work};

/// How a transform moves a vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Point,
    /// A point with its w written last.
    Homogeneous,
    Direction,
    Normal,
    /// The coefficients of a line or a plane.
    Flat,
}

/// The vector as a matrix takes it: as it is, or with a w appended.
fn lifted(matrix: &Matrix, vector: &Vector, role: Motion, work: &mut Work) -> Result<Vector> {
    let size = matrix.ncols();
    if vector.len() + 1 == size && matches!(size, 3 | 4) && role != Motion::Homogeneous {
        return Ok(with_w(vector, i32::from(!matches!(role, Motion::Direction | Motion::Normal))));
    }
    if vector.len() != size {
        let help = match size {
            _ if role == Motion::Homogeneous && vector.len() == 3 => {
                "this vector is a 2D point with its w, so it needs a 3×3 matrix".into()
            }
            3 | 4 => format!("give a vector with {} entries, or {size} with its w", size - 1),
            _ => format!("give a vector with {size} entries"),
        };
        refuse!(format!("a {} matrix cannot act on a {}-vector", shape(matrix), vector.len()), help);
    }
    if size == 3 && role != Motion::Homogeneous && is_affine(matrix) {
        work.note(|| "this 3×3 is a 2D transform, and the 3-vector was multiplied as it stands: as (x, y, w), not as a 3D point");
    }
    Ok(vector.clone())
}

/// The role of matrix·vector, before any divide.
fn role_after(matrix: &Matrix, vector: &Vector, role: Motion) -> Motion {
    let is_2d_translation = || matrix.nrows() == 3 && is_affine(matrix) && !is_zero(&translation_part(matrix));
    match role {
        Motion::Direction | Motion::Normal if vector.len() == matrix.ncols() => role,
        _ if !matrix.is_square() || !matches!(matrix.nrows(), 3 | 4) => Motion::Point,
        _ if role == Motion::Homogeneous
            || vector.len() < matrix.ncols()
            || matrix.nrows() == 4
            || is_2d_translation() =>
        {
            Motion::Homogeneous
        }
        _ => Motion::Point,
    }
}

/// The c of a matrix that is c times an affine one, if c is not 1. A point loses it in the divide; a direction has no divide.
fn overall_scale(matrix: &Matrix) -> Option<Num> {
    let corner = matrix.iter().next_back()?;
    (matrix.is_square() && !has_perspective(matrix) && !corner.is_zero() && !corner.is_one()).then(|| corner.clone())
}

fn transform_normal(matrix: &Matrix, normal: &Vector, work: &mut Work) -> Result<Term<Vector>> {
    if !matrix.is_square() || !(normal.len()..=normal.len() + 1).contains(&matrix.nrows()) {
        refuse!(
            format!("a {} matrix cannot act on a normal with {} entries", shape(matrix), normal.len()),
            "a 3D normal needs a 4×4 or 3×3 matrix"
        );
    }
    if matrix.nrows() > normal.len() && has_perspective(matrix) {
        refuse!(
            "a perspective matrix turns a normal differently at every point",
            "transform normals by the model and view matrices only"
        );
    }
    let is_scaled = matrix.nrows() > normal.len() && overall_scale(matrix).is_some();
    let unscaled = is_scaled.then(|| with_unit_corner(matrix, work));
    let moves_normals = normal_matrix(&acting_on(unscaled.as_ref().unwrap_or(matrix), normal.len()), work)?;
    let normal = work.given("n", normal);
    let result = work.define(Meaning::Normal.named("normal"), moves_normals * normal);
    work.note(|| "a normal goes by the inverse transpose and is not rescaled; `normalize` gives unit length");
    Ok(result)
}

fn transform_flat(matrix: &Matrix, flat: &Vector, work: &mut Work) -> Result<Term<Vector>> {
    let name = flat_name(flat.len() - 1);
    let matrix = match matrix.shape() {
        shape if shape == (flat.len(), flat.len()) => matrix.clone(),
        shape if shape == (flat.len() - 1, flat.len() - 1) => embedded(matrix),
        _ => refuse!(
            format!("a {} matrix cannot act on a {name}", shape(matrix)),
            "a 2D transform moves a line(…), and a 3D one a plane(…)"
        ),
    };
    work.heading(|| format!("A {name} goes by the inverse transpose, so that it still holds the images of its points"));
    let (m, before) = (work.given("M", &matrix), work.given(Meaning::Coefficients.named("coefficients"), flat));
    work.say(|| m.stated());
    let Ok(back) = inverse_aside("M⁻¹", &m, work) else {
        refuse!(
            format!("the matrix is singular, so it need not take a {name} to a {name}"),
            format!("apply it to points of the {name} instead")
        )
    };
    let after = work.define(Meaning::Coefficients.named(name), back.transpose() * before);
    if is_zero(&after.head(flat.len() - 1)) {
        refuse!(format!("this {name} goes to infinity: all its points get w = 0"), format!("try another {name}"));
    }
    state_equation(&after, work);
    Ok(after)
}

/// The point after the factor that acts `turn`th, counting from 1.
pub fn stage(
    turn: usize,
    matrix: &Term<Matrix>,
    point: &Term<Vector>,
    meaning: Meaning,
    work: &mut Work,
) -> Term<Vector> {
    work.define(meaning.named(Label::numbered("p", turn)), matrix * point)
}

fn through(factors: &[Factor], vector: &Vector, role: Motion, work: &mut Work) -> Result<(Term<Vector>, Motion)> {
    let whole = || product(factors.iter().map(|factor| factor.1));
    if role == Motion::Normal {
        return Ok((transform_normal(&whole(), vector, work)?, role));
    }
    if role == Motion::Flat {
        return Ok((transform_flat(&whole(), vector, work)?, role));
    }
    // Whether a 3×3 is a 2D transform is a fact about the whole product.
    let whole_3x3 = factors.last().filter(|first| first.1.ncols() == 3).map(|_| whole());
    let Some(matrix) = whole_3x3.as_ref().or(factors.last().map(|first| first.1)) else {
        return Ok((vector.clone().into(), role));
    };
    let after = role_after(matrix, vector, role);
    let meaning = if after == Motion::Homogeneous { Meaning::Homogeneous } else { Meaning::Numbers };
    if factors.len() > 1 {
        work.heading(|| format!("Apply {}: the rightmost factor acts first", written(factors)));
    }
    let start = lifted(matrix, vector, role, work)?;
    let mut point = work.given(meaning.named("p0"), &start);
    if factors.len() > 1 {
        work.say(|| point.stated());
    }
    for (done, (name, matrix)) in factors.iter().rev().enumerate() {
        let matrix = work.borrowed(*name, *matrix);
        point = stage(done + 1, &matrix, &point, meaning, work);
        work.also(name, &point);
    }
    Ok((point, after))
}

/// The undivided product. The factors' shapes must fit each other.
pub fn multiply(factors: &[Factor], vector: &Vector, role: Motion, work: &mut Work) -> Result<(Vector, Motion)> {
    through(factors, vector, role, work).map(|(image, after)| (image.value, after))
}

/// The product, then the divide.
pub fn apply(factors: &[Factor], vector: &Vector, role: Motion, work: &mut Work) -> Result<(Vector, Motion)> {
    let (image, after) = through(factors, vector, role, work)?;
    let has_w = image.len() > vector.len() || image.len() == 4 || role == Motion::Homogeneous;
    let scale = || overall_scale(&product(factors.iter().map(|factor| factor.1)));
    if role == Motion::Direction
        && image.len() > vector.len()
        && let Some(scale) = scale()
    {
        work.heading(|| "Divide by the matrix's last entry, as every point would be");
        let corner = work.given("corner", &scale);
        return Ok((work.define("direction", image.head(vector.len()) / corner).value, role));
    }
    if after != Motion::Homogeneous || !has_w {
        return Ok((image.value, if after == Motion::Homogeneous { Motion::Point } else { after }));
    }
    work.also("h", &image);
    divided(&image, role, work)
}

fn divided(homogeneous: &Term<Vector>, role: Motion, work: &mut Work) -> Result<(Vector, Motion)> {
    let (undivided, w) = (homogeneous.head(homogeneous.len() - 1), work.define_unshown("w", homogeneous.last()));
    if w.is_zero() {
        if is_zero(&undivided) && role != Motion::Direction {
            refuse!(
                "the result is the zero vector, which is neither a point nor a direction",
                "the centre of projection has no image; try another point"
            );
        }
        work.note(|| match role {
            Motion::Direction => "a direction has w = 0, so translation does not move it and there is no divide",
            _ => "w = 0, so there is no divide: the result is a direction (a point at infinity)",
        });
        return Ok((work.define_unshown(Meaning::Direction.named("direction"), undivided).value, Motion::Direction));
    }
    if role == Motion::Direction {
        work.note(|| "w is no longer 0: the direction has become a point, its vanishing point");
    }
    let name = Meaning::Point.named("point");
    let point = if w.is_one() {
        work.heading(|| "w = 1, so the divide changes nothing");
        work.define_unshown(name, undivided)
    } else {
        work.heading(|| "Divide by w");
        work.define(name, undivided / w)
    };
    Ok((point.value, Motion::Point))
}
