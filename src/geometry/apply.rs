//! Sending points, directions and normals through a product of matrices.

use super::analysis::with_unit_corner;
use super::inverse::inverse_aside;
use super::linear::{
    self, embedded, has_perspective, is_affine, is_zero, product, shape, stacked, translation_part, with_w,
};
use super::planes::{flat_name, state_equation};
use super::products::{Factor, written};
use super::transform::{acting_on, normal_matrix};
use super::{Matrix, Vector};
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::{MOST_ROWS, Meaning, Nature, Table, Term, VALUE, WITH_NUMBERS, Work, cells, say};

const START: Meaning = Meaning::new(Nature::Homogeneous, "p", "the vector as the matrix takes it");
const STAGE: Meaning = Meaning::new(Nature::Homogeneous, "p", "the vector after a matrix has acted");
const IMAGE: Meaning = Meaning::new(Nature::Point, "point", "the image, after the divide by w");
const NORMAL: Meaning = Meaning::new(Nature::Normal, "n", "the normal");
const NORMAL_AFTER: Meaning = Meaning::new(Nature::Normal, "normal", "the normal after the transform").written("n′");
const MATRIX: Meaning = Meaning::new(Nature::Matrix, "M", "the transform");
const FLAT: Meaning = Meaning::new(Nature::Coefficients, "coefficients", "the coefficients of the line or plane");
const FLAT_AFTER: Meaning = Meaning::new(Nature::Coefficients, "plane", "the coefficients after the transform");
const CORNER: Meaning = Meaning::new(Nature::Number, "corner", "the last entry of the matrix").written("w");
const DIRECTION: Meaning = Meaning::new(Nature::Direction, "direction", "the direction after the transform");
const W: Meaning = Meaning::new(Nature::Number, "w", "the last coordinate, which the others are divided by");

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
    let could_be_misread = || role == Motion::Point || !is_zero(&translation_part(matrix));
    if size == 3 && role != Motion::Homogeneous && is_affine(matrix) && could_be_misread() {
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
    let normal = work.given(NORMAL, normal);
    let result = work.define(NORMAL_AFTER, moves_normals * normal);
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
    let (m, before) = (work.given(MATRIX, &matrix), work.given(FLAT, flat));
    work.say(|| m.stated());
    let Ok(back) = inverse_aside("M⁻¹", &m, work) else {
        refuse!(
            format!("the matrix is singular, so it need not take a {name} to a {name}"),
            format!("apply it to points of the {name} instead")
        )
    };
    let after = work.define(FLAT_AFTER.called(name), back.transpose() * before);
    if is_zero(&after.head(flat.len() - 1)) {
        refuse!(format!("this {name} goes to infinity: all its points get w = 0"), format!("try another {name}"));
    }
    state_equation(&after, work);
    Ok(after)
}

/// The point after the factor that acts `turn`th, counting from 1. It is shown as its `space`, if it is in a known one.
pub fn stage(turn: usize, space: Option<&str>, image: Term<Vector>, nature: Nature, work: &mut Work) -> Term<Vector> {
    let label = STAGE.being(nature).numbered(turn);
    work.define(space.map_or(label, |space| label.shown_as(space)), image)
}

/// The registers in the order they act, each with the space that it leads to.
const SPACES: [(&[&str], &str); 4] =
    [(&["M_model"], "world"), (&["M_cam"], "eye"), (&["M_per", "M_orth"], "clip"), (&["M_vp"], "window")];

/// The space that the point is in after these factors, if they are registers in their order.
fn space_after(factors: &[Factor]) -> Option<&'static str> {
    let place = |factor: &Factor| SPACES.iter().position(|(registers, _)| registers.contains(&factor.0));
    let places = factors.iter().map(place).collect::<Option<Vec<_>>>()?;
    places.windows(2).all(|pair| pair[0] == pair[1] + 1).then_some(SPACES[*places.first()?].1)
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
    let meaning = if after == Motion::Homogeneous { Nature::Homogeneous } else { Nature::Numbers };
    if factors.len() > 1 {
        work.heading(|| format!("Apply {}: the rightmost factor acts first", written(factors)));
    }
    let start = lifted(matrix, vector, role, work)?;
    let mut point = work.given(START.being(meaning).numbered(0), &start);
    for (done, (name, matrix)) in factors.iter().rev().enumerate() {
        let image = work.borrowed(name, *matrix) * point;
        // The window is reached only by the divide.
        let space = space_after(&factors[factors.len() - 1 - done..])
            .filter(|space| *space != "window" || image.last().is_one());
        point = stage(done + 1, space.filter(|_| work.is_watched()), image, meaning, work);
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
        let corner = work.given(CORNER, &scale);
        return Ok((work.define(DIRECTION, image.head(vector.len()) / corner).value, role));
    }
    if after != Motion::Homogeneous || !has_w {
        return Ok((image.value, if after == Motion::Homogeneous { Motion::Point } else { after }));
    }
    work.also("h", &image);
    let space = space_after(factors).map(|space| if space == "clip" { "ndc" } else { space });
    divided(&image, role, space, work)
}

fn divided(homogeneous: &Term<Vector>, role: Motion, space: Option<&str>, work: &mut Work) -> Result<(Vector, Motion)> {
    let (undivided, w) = (homogeneous.head(homogeneous.len() - 1), work.define_unshown(W, homogeneous.last()));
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
        return Ok((work.define_unshown(DIRECTION, undivided).value, Motion::Direction));
    }
    if role == Motion::Direction {
        work.note(|| "w is no longer 0: the direction has become a point, its vanishing point");
    }
    let name = IMAGE.called("point").shown_as(space.unwrap_or("point"));
    let point = if w.is_one() {
        work.define_unshown(name, undivided)
    } else {
        work.heading(|| "Divide by w");
        work.define(name, undivided / w)
    };
    Ok((point.value, Motion::Point))
}

/// Several points at once, as the columns of one matrix. `images` are what they are known to go to, before any divide.
pub fn show_as_columns(
    name: &str,
    matrix: &Matrix,
    points: &[Vector],
    images: &[Vector],
    work: &mut Work,
) -> Option<()> {
    /// More columns would not fit across a page.
    const MOST_COLUMNS: usize = 8;
    let lift = |(point, image): (&Vector, &Vector)| {
        let with_its_w =
            if point.len() < matrix.ncols() { [1, 0].map(|w| with_w(point, w)).to_vec() } else { vec![point.clone()] };
        with_its_w.into_iter().find(|column| column.len() == matrix.ncols() && linear::image(matrix, column) == *image)
    };
    let columns = points
        .iter()
        .zip(images)
        .map(lift)
        .collect::<Option<Vec<_>>>()
        .filter(|all| (1..=MOST_ROWS).contains(&all.len()))?;
    let has_w = columns[0].len() > points[0].len();
    work.heading(|| {
        format!("{name} times the points, which are the columns{}", if has_w { ", each with its w" } else { "" })
    });
    let side_by_side = |all: &[Vector]| stacked(&all.iter().collect::<Vec<_>>()).transpose();
    work.say(|| match columns.len() <= MOST_COLUMNS {
        true => say!("{} · {} = {}", matrix, side_by_side(&columns), side_by_side(images)),
        false => say!("{} = {}", name, matrix),
    });
    let (matrix, nature) = (work.borrowed(name, matrix), if has_w { Nature::Homogeneous } else { Nature::Numbers });
    let (mut table, mut divides) = (Table::new(&["point", WITH_NUMBERS, VALUE, "after the divide"]), false);
    for (at, column) in columns.iter().enumerate() {
        let column = work.given(START.being(nature).numbered(at + 1), column);
        let product = &matrix * column;
        let (image, size) = (
            work.define_unshown(STAGE.being(nature).called(&format!("p{}′", at + 1)), product.clone()),
            points[at].len(),
        );
        let has_a_divide = has_w && !image.last().is_one() && !image.last().is_zero();
        let divided = if has_a_divide { image.head(size) / image.last() } else { image.head(size.min(image.len())) };
        let divided = work.define_unshown(IMAGE.numbered(at + 1), divided);
        divides |= has_a_divide;
        let shown = if has_perspective(&matrix) || has_a_divide { image.len() } else { divided.len() };
        let worked = product.multiplied_out(shown);
        table = table.row(cells![points[at], worked.with_numbers(), worked, divided]);
    }
    if !divides {
        table.header.pop();
        table.rows.iter_mut().for_each(|row| row.truncate(3));
    }
    work.table(|| table);
    Some(())
}
