//! Sending points, directions and normals through a product of matrices.

use super::analysis::with_unit_corner;
use super::linear::{
    cartesian, has_perspective, image, is_affine, is_zero, over, shape, split_w, translation_part, with_w,
};
use super::products::{Factor, factors_line, product, row_by_row, written};
use super::transform::{acting_on, normal_matrix};
use super::{Matrix, Vector};
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::{Brackets, Piece, Step, Table, Work, cells, say};

/// How a transform moves a vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Point,
    /// A point with its w written last.
    Homogeneous,
    Direction,
    Normal,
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

fn transform_normal(matrix: &Matrix, normal: &Vector, work: &mut Work) -> Result<Vector> {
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
    let result = &moves_normals * normal;
    work.keep("N", &moves_normals);
    work.step(|| Step::new("Multiply the normal by (A⁻¹)ᵀ").table(row_by_row(&moves_normals, normal, &result)));
    work.note(|| "a normal goes by the inverse transpose and is not rescaled; `normalize` gives unit length");
    Ok(result)
}

/// The undivided product, showing the vector after each factor. The factors' shapes must fit each other.
pub fn multiply(factors: &[Factor], vector: &Vector, role: Motion, work: &mut Work) -> Result<(Vector, Motion)> {
    let whole = || product(factors.iter().map(|factor| factor.1));
    if role == Motion::Normal {
        return Ok((transform_normal(&whole(), vector, work)?, role));
    }
    // Whether a 3×3 is a 2D transform is a fact about the whole product.
    let whole_3x3 = factors.last().filter(|first| first.1.ncols() == 3).map(|_| whole());
    let Some(matrix) = whole_3x3.as_ref().or(factors.last().map(|first| first.1)) else {
        return Ok((vector.clone(), role));
    };
    let mut trail = vec![lifted(matrix, vector, role, work)?];
    for (_, matrix) in factors.iter().rev() {
        trail.extend(trail.last().map(|point| image(matrix, point)));
    }
    record_trail(factors, &trail, work);
    Ok((trail.swap_remove(factors.len()), role_after(matrix, vector, role)))
}

/// The product, then the divide.
pub fn apply(factors: &[Factor], vector: &Vector, role: Motion, work: &mut Work) -> Result<(Vector, Motion)> {
    let (result, after) = multiply(factors, vector, role, work)?;
    let has_w = result.len() > vector.len() || result.len() == 4 || role == Motion::Homogeneous;
    let scale = || overall_scale(&product(factors.iter().map(|factor| factor.1)));
    if role == Motion::Direction
        && result.len() > vector.len()
        && let Some(scale) = scale()
    {
        let direction = split_w(&result).0;
        work.step(|| {
            Step::new("Divide by the matrix's last entry, as every point would be").line(say!(
                "{}/{}",
                direction,
                Piece::Operand(scale.clone(), Brackets::AsFactor)
            ))
        });
        return Ok((over(&direction, &scale), role));
    }
    if after != Motion::Homogeneous || !has_w {
        return Ok((result, if after == Motion::Homogeneous { Motion::Point } else { after }));
    }
    work.keep("h", &result);
    divided(&result, role, work)
}

fn record_trail(factors: &[Factor], trail: &[Vector], work: &mut Work) {
    if !work.wants_steps() {
        return;
    }
    let names = factors.iter().rev().map(|factor| factor.0);
    names.clone().zip(&trail[1..]).for_each(|(name, point)| work.keep(name, point));
    work.step(|| match (factors, trail) {
        ([(name, matrix)], [start, result]) => Step::new(format!("Apply {name}: each row times the vector"))
            .line(say!("{} · {}", matrix, start))
            .table(row_by_row(matrix, start, result))
            .line(say!("That gives {}.", result)),
        _ => {
            let rows = names.zip(&trail[1..]).map(|(name, point)| cells![format!("after {name}"), point]);
            Step::new(format!("Apply {}: the rightmost factor acts first", written(factors)))
                .line(factors_line(factors))
                .table(Table::new(&["stage", "vector"]).row(cells!["start", trail[0]]).rows(rows))
        }
    });
}

fn divided(homogeneous: &Vector, role: Motion, work: &mut Work) -> Result<(Vector, Motion)> {
    let (undivided, w) = split_w(homogeneous);
    work.keep("w", w);
    let Some(point) = cartesian(homogeneous) else {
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
        return Ok((undivided, Motion::Direction));
    };
    if role == Motion::Direction {
        work.note(|| "w is no longer 0: the direction has become a point, its vanishing point");
    }
    work.step(|| match w.is_one() {
        true => Step::new("w = 1, so the divide changes nothing"),
        false => Step::new("Divide by w").line(say!("{}/{}", undivided, Piece::Operand(w.clone(), Brackets::AsFactor))),
    });
    Ok((point, Motion::Point))
}
