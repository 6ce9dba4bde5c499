//! Matrices acting on a vector: what the result is known to be, and warnings of what was probably not meant.

use super::role::{DepthEnds, MatrixRole, Place, VectorRole};
use super::value::Value;
use crate::error::{Error, Result, refuse};
use crate::geometry::apply::{self, Motion};
use crate::geometry::determinant::determinant;
use crate::geometry::linear::{self, has_perspective, is_affine, is_zero, translation_part, with_w};
use crate::geometry::products::Factor;
use crate::geometry::transform::acting_on;
use crate::geometry::{Convention, Matrix, Vector};
use crate::working::Work;

/// One matrix of a product, under the name it is shown by.
#[derive(Clone, Copy)]
pub struct Named<'a> {
    pub name: &'a str,
    pub matrix: &'a Matrix,
    pub role: MatrixRole,
}

pub fn factors<'a>(chain: &[Named<'a>]) -> Vec<Factor<'a>> {
    chain.iter().map(|factor| (factor.name, factor.matrix)).collect()
}

/// Whether it is the transpose of an affine transform with a translation, or of a perspective projection.
fn is_for_row_vectors(matrix: &Matrix) -> bool {
    if !matches!(matrix.shape(), (3, 3) | (4, 4)) || !has_perspective(matrix) {
        return false;
    }
    let turned = matrix.transpose();
    let is_unit = |row: usize, column: usize| (&turned[(row, column)] * &turned[(row, column)]).is_one();
    let is_perspective = turned.nrows() == 4
        && [(3, 0), (3, 1), (3, 3), (0, 3), (1, 3)].iter().all(|place| turned[*place].is_zero())
        && is_unit(3, 2)
        && !is_unit(2, 3);
    is_perspective
        || (is_affine(&turned)
            && !is_zero(&translation_part(&turned))
            && !determinant(matrix, &mut Work::unseen()).is_zero())
}

pub fn warn_of_row_layout(factor: Named, work: &mut Work) {
    if factor.role == MatrixRole::Plain && is_for_row_vectors(factor.matrix) {
        work.warn(|| {
            format!(
                "{0} looks laid out for row vectors, with its last column written as its last row, but it was applied to a column. If so, use {0}'",
                factor.name
            )
        });
    }
}

/// A typed matrix is known to be a projection once it is called one.
pub fn declare_projection(value: &mut Value, convention: &Convention) {
    if let Value::Matrix(matrix, role @ MatrixRole::Plain) = value
        && matrix.shape() == (4, 4)
        && !is_for_row_vectors(matrix)
    {
        *role = MatrixRole::Projection { negates_w: (&matrix[(3, 2)] * convention.look()).is_known_negative() };
    }
}

/// Whether every point lands at one z.
fn flattens(matrix: &Matrix) -> bool {
    let cross = |a: usize, b: usize| &matrix[(2, a)] * &matrix[(3, b)] == &matrix[(2, b)] * &matrix[(3, a)];
    matrix.shape() == (4, 4) && (0..4).rev().all(|a| (0..a).rev().all(|b| cross(a, b)))
}

fn place_after(chain: &[Named], convention: &Convention) -> Place {
    let whole = || linear::product(chain.iter().map(|factor| factor.matrix));
    if chain.iter().any(|factor| flattens(factor.matrix)) && flattens(&whole()) {
        Place::OnImagePlane
    } else if chain.iter().any(|factor| matches!(factor.role, MatrixRole::Projection { .. })) {
        Place::Projected(DepthEnds::ndc_or_window(convention))
    } else {
        Place::Anywhere
    }
}

fn vector_of(target: &Value) -> Result<(&Vector, Motion)> {
    target.as_vector().ok_or_else(|| {
        Error::new(format!("a matrix cannot act on {}", target.describe())).help("give a point, such as (1,2,3)")
    })
}

/// Whether the vector has a w, or gets one, so that the matrices act as transforms and not as mere arrays.
fn is_transformed(chain: &[Named], target: &Value) -> bool {
    let Value::Vector(vector, role) = target else { return true };
    role.has_w(vector) || chain.iter().any(|factor| !factor.role.is_an_array() || factor.matrix.ncols() > vector.len())
}

fn warn_of_row_layouts(chain: &[Named], target: &Value, work: &mut Work) {
    let ends_in_one = target.as_vector().is_some_and(|(vector, _)| linear::split_w(vector).1.is_one());
    if ends_in_one || is_transformed(chain, target) {
        for factor in chain {
            warn_of_row_layout(*factor, work);
        }
    }
}

/// The 4×4 of a reflection in a line, which is the reflection in the upright plane through it.
pub fn upright(mirror: &Matrix) -> Matrix {
    let source = [Some(0), Some(1), None, Some(2)];
    Matrix::from_fn(4, 4, |row, column| match source[row].zip(source[column]) {
        Some(place) => mirror[place].clone(),
        None => i32::from(row == column).into(),
    })
}

/// A 4×4 without its z.
pub fn in_the_plane(scale: &Matrix) -> Matrix {
    scale.clone().remove_row(2).remove_column(2)
}

/// The matrices to use, if the chain is all scales by one number and the target is in 2D.
fn scales_in_the_plane(chain: &[Named], target: &Value) -> Option<Vec<Matrix>> {
    let (vector, motion) = target.as_vector()?;
    let is_flat = vector.len() == 2 + usize::from(matches!(motion, Motion::Homogeneous | Motion::Flat));
    (is_flat && chain.iter().all(|factor| factor.role == MatrixRole::UniformScale))
        .then(|| chain.iter().map(|factor| in_the_plane(factor.matrix)).collect())
}

/// The matrices to use, if the chain is all mirrors without a z and the target is in 3D.
fn mirrors_in_space(chain: &[Named], target: &Value, work: &mut Work) -> Option<Vec<Matrix>> {
    let (vector, motion) = target.as_vector()?;
    chain.iter().all(|factor| factor.role == MatrixRole::UprightMirror).then_some(())?;
    // Where the last entry could be a w and it makes no difference, the 3×3 serves.
    let shifts = chain.iter().any(|factor| !is_zero(&translation_part(factor.matrix)));
    let is_in_space = match (vector.len(), motion) {
        (3, Motion::Point) => shifts && !vector[2].is_one(),
        (3, Motion::Direction | Motion::Normal) => shifts,
        (length, _) => length == 4,
    };
    is_in_space.then(|| {
        work.assume(|| UPRIGHT);
        chain.iter().map(|factor| upright(factor.matrix)).collect()
    })
}

pub fn translates(matrix: &Matrix) -> bool {
    matrix.is_square() && matches!(matrix.nrows(), 3 | 4) && is_affine(matrix) && !is_zero(&translation_part(matrix))
}

pub const UPRIGHT: &str = "the mirror has no z in its equation, so in 3D it is an upright plane";

/// Whether the matrices are what a normal or a plane is to be multiplied by, and not the transform of the points.
fn is_inverted_already(chain: &[Named], target: &Value, is_a_product: bool, work: &mut Work) -> bool {
    let Value::Vector(vector, role) = target else { return false };
    if !matches!(role.motion(), Motion::Normal | Motion::Flat) {
        return false;
    }
    if chain.iter().all(|factor| factor.role == MatrixRole::ForNormals) {
        return true;
    }
    let is_mere_algebra = is_a_product
        && matches!(role, VectorRole::Facing | VectorRole::Coefficients)
        && chain.iter().all(|factor| factor.role.is_an_array() && factor.matrix.ncols() == vector.len());
    let advice = || "the typed matrix was multiplied as it stands. To move a normal, a line or a plane by it, which takes its inverse transpose, type `apply M to …`";
    match is_mere_algebra {
        true if chain.iter().any(|factor| translates(factor.matrix)) => work.warn(advice),
        true => work.assume(advice),
        false => {}
    }
    is_mere_algebra
}

fn as_it_stands(chain: &[Named], vector: &Vector, role: &VectorRole, work: &mut Work) -> Result<Value> {
    let blocks: Vec<_> = chain.iter().map(|factor| acting_on(factor.matrix, vector.len())).collect();
    let factors: Vec<_> = chain.iter().zip(&blocks).map(|(factor, block)| (factor.name, block)).collect();
    if blocks.iter().any(|block| block.ncols() != vector.len()) {
        refuse!(
            format!("a {} matrix cannot be multiplied by {} coefficients", linear::shape(&blocks[0]), vector.len()),
            "type `apply M to …`, with the M that moves the points"
        );
    }
    let image = apply::multiply(&factors, vector, Motion::Direction, work)?.0;
    let role = if image.len() == vector.len() { role.moved(role.motion(), Place::Anywhere) } else { VectorRole::Plain };
    Ok(Value::Vector(image, role))
}

fn warn_of_a_shift(chain: &[Named], vector: &Vector, role: &VectorRole, work: &mut Work) {
    let whole = || {
        Some(linear::product(chain.iter().map(|factor| factor.matrix)))
            .filter(|whole| whole.shape() == (vector.len() + 1, vector.len() + 1))
    };
    let shifts = || whole().is_some_and(|whole| !is_zero(&translation_part(&whole)));
    let skews = || {
        let image = whole().map(|whole| linear::linear_part(&whole)).map(|block| block.transpose() * (block * vector));
        image.is_some_and(|image| image.dot(vector).powi(2) != image.dot(&image) * vector.dot(vector))
    };
    match role {
        VectorRole::Free if shifts() || skews() => work.warn(|| "this cross product or unit vector was moved as a point. If it is a direction or a normal, put it in dir(…) or normal(…)"),
        VectorRole::Colour if shifts() => work.warn(|| "this colour was moved as a point, so the translation was added to its channels. For the point with these entries, put it in vec3(…)"),
        _ => {}
    }
}

/// `is_a_product` for `M*p`, which does not divide.
fn act(chain: &[Named], target: &Value, is_a_product: bool, convention: &Convention, work: &mut Work) -> Result<Value> {
    let ((vector, motion), role) = (vector_of(target)?, target.vector_role());
    if let Some(matrices) = mirrors_in_space(chain, target, work).or_else(|| scales_in_the_plane(chain, target)) {
        let in_space = chain.iter().zip(&matrices).map(|(factor, matrix)| Named {
            matrix,
            role: MatrixRole::Transform,
            ..*factor
        });
        return act(&in_space.collect::<Vec<_>>(), target, is_a_product, convention, work);
    }
    if is_inverted_already(chain, target, is_a_product, work) {
        return as_it_stands(chain, vector, role, work);
    }
    if motion == Motion::Flat
        && chain.iter().any(|factor| factor.matrix.nrows() == 3 && !factor.role.is_an_array())
        && vector.len() == 4
    {
        refuse!("a 2D transform cannot act on a plane", "use a 3D one, such as translate(1,2,0) or rotz(30)");
    }
    let through = if is_a_product { apply::multiply } else { apply::apply };
    let (image, after) = through(&factors(chain), vector, motion, work)?;
    warn_of_row_layouts(chain, target, work);
    warn_of_a_shift(chain, vector, role, work);
    if !is_a_product
        && matches!(motion, Motion::Point | Motion::Homogeneous)
        && is_behind_the_eye(chain, vector, convention)
    {
        work.warn(|| "a point is behind the eye, so the divide by w mirrors it into the picture. A GPU would clip it first, as `pipeline` does");
    }
    // A 3-vector keeps its w for the next matrix, whatever else is known of it.
    let is_known = !is_a_product
        || is_transformed(chain, target)
        || matches!(after, Motion::Direction | Motion::Normal)
        || (after == Motion::Homogeneous && image.len() == 3);
    let role = match role {
        _ if !is_known => VectorRole::Plain,
        // A normal that has been stretched is right at any length.
        VectorRole::Facing if image.dot(&image) != vector.dot(vector) => VectorRole::Normal,
        _ => role.moved(after, place_after(chain, convention)),
    };
    Ok(Value::Vector(image, role))
}

/// The undivided product.
pub fn product(chain: &[Named], target: &Value, convention: &Convention, work: &mut Work) -> Result<Value> {
    act(chain, target, true, convention, work)
}

/// The product, then the divide.
pub fn apply(chain: &[Named], target: &Value, convention: &Convention, work: &mut Work) -> Result<Value> {
    act(chain, target, false, convention, work)
}

fn is_behind_the_eye(chain: &[Named], point: &Vector, convention: &Convention) -> bool {
    let is_perspective = |factor: &Named| factor.matrix.shape() == (4, 4) && has_perspective(factor.matrix);
    let Some(at) = chain.iter().position(is_perspective) else { return false };
    let start = if point.len() == 3 { with_w(point, 1) } else { point.clone() };
    let before = chain[at + 1..].iter().rev().fold(start.clone(), |point, factor| linear::image(factor.matrix, &point));
    let last_row = linear::row(chain[at].matrix, 3);
    let w = last_row.dot(&before) * &start[3];
    let is_behind = |negates_w: bool| if negates_w { -&w } else { w.clone() }.is_known_negative();
    match chain[at].role {
        MatrixRole::Projection { negates_w } => is_behind(negates_w),
        // A typed matrix may be another course's, so its w and this course's z must both say so.
        MatrixRole::Plain => {
            [0, 1, 3].iter().all(|column| last_row[*column].is_zero())
                && is_behind(convention.negates_w())
                && (&before[2] * &before[3] * convention.look()).is_known_negative()
        }
        _ => false,
    }
}

/// A row vector times a matrix.
pub fn row_times(row: &Vector, value: &Value, matrix: &Matrix, role: MatrixRole, work: &mut Work) -> Result<Value> {
    let turned = matrix.transpose();
    if value.as_flat().is_some() {
        work.assume(
            || "the coefficients stand on the left, so they are a row, and were multiplied by the matrix as it stands",
        );
        return as_it_stands(&[Named { name: "Mᵀ", matrix: &turned, role }], row, value.vector_role(), work);
    }
    let motion = match vector_of(value)?.1 {
        Motion::Normal => Motion::Direction,
        other => other,
    };
    work.assume(|| "the vector stands on the left, so it is a row: v·M is Mᵀ times the column v");
    if !role.is_an_array() || is_for_row_vectors(&turned) {
        work.warn(|| "this matrix is laid out for column vectors, but it was multiplied by a row. To transform the vector, put the matrix first: M*v");
    }
    let (image, after) = apply::multiply(&[("Mᵀ", &turned)], row, motion, work)?;
    let is_known = is_transformed(&[Named { name: "M", matrix: &turned, role }], value) || after == Motion::Direction;
    Ok(Value::Vector(
        image,
        if is_known { value.vector_role().moved(after, Place::Anywhere) } else { VectorRole::Plain },
    ))
}
