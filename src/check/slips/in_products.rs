//! Slips in a product: in the order of its factors, in one of them, or in how they are multiplied.

use super::in_results;
use crate::eval::rewrite::Product;
use crate::eval::role::VectorRole;
use crate::eval::{Factor, Mistake, Value};
use crate::geometry::apply::Motion;
use crate::geometry::linear::{composed, head, identity, is_affine, is_identity, linear_part};
use crate::geometry::{Matrix, Quaternion};
use crate::syntax::tree::Times;

pub struct ProductSlip {
    pub mistake: Mistake,
    /// Makes the slip at the factor with this index, if it can be made there.
    pub change: fn(&mut Product, usize) -> Option<()>,
    /// Whether a student may well make it at every factor.
    pub is_habit: bool,
    pub advice: Option<&'static str>,
}

const fn slip(mistake: Mistake, change: fn(&mut Product, usize) -> Option<()>) -> ProductSlip {
    ProductSlip { mistake, change, is_habit: false, advice: None }
}

const LOCAL_AXES: &str = "A factor is at the wrong end of the product. On the left it turns or moves along the world's axes, and on the right along the object's own.";

pub static IN_PRODUCTS: [ProductSlip; 15] = [
    slip(Mistake::Order, |product, at| reorder(product, at == 0, 2, <[Value]>::reverse)),
    slip(Mistake::Order, |product, at| {
        let fits = at + 1 < movable(product.factors).len();
        reorder(product, fits, 3, |values| values.swap(at, at + 1))
    }),
    ProductSlip {
        advice: Some(LOCAL_AXES),
        ..slip(Mistake::Order, |product, at| {
            reorder(product, at < 2, 3, |values| if at == 0 { values.rotate_left(1) } else { values.rotate_right(1) })
        })
    },
    ProductSlip {
        is_habit: true,
        ..slip(Mistake::Transposed, |product, at| replace(product, at, in_results::transposed))
    },
    ProductSlip {
        advice: Some(in_results::BLOCK),
        ..slip(Mistake::Transposed, |product, at| replace(product, at, in_results::block_transposed))
    },
    slip(Mistake::Transposed, |product, at| turn_over(product, at, in_results::transposed)),
    slip(Mistake::Inverse, |product, at| replace(product, at, in_results::inverted)),
    slip(Mistake::Inverse, |product, at| turn_over(product, at, in_results::inverted)),
    slip(Mistake::Direction, |product, at| replace(product, at, as_a_point)),
    slip(Mistake::NormalMatrix, |product, at| replace(product, at, |normal| normal_as(normal, VectorRole::Direction))),
    slip(Mistake::NormalMatrix, |product, at| replace(product, at, |normal| normal_as(normal, VectorRole::POINT))),
    ProductSlip {
        is_habit: true,
        ..slip(Mistake::Translation, |product, at| replace(product, at, in_results::without_translation))
    },
    slip(Mistake::Pivot, without_pivot),
    ProductSlip { is_habit: true, ..slip(Mistake::Overwritten, overwriting) },
    slip(Mistake::Entrywise, entrywise),
];

fn replace(product: &mut Product, at: usize, other: impl Fn(&Value) -> Option<Value>) -> Option<()> {
    let factor = product.factors.get_mut(at)?;
    factor.value = other(&factor.value)?;
    Some(())
}

/// The places of the factors whose order matters.
fn movable(factors: &[Factor]) -> Vec<usize> {
    let is_a_cross_product = factors.len() == 2 && factors[1].operator == Times::Cross;
    let can_move =
        |factor: &Factor| matches!(factor.value, Value::Matrix(..) | Value::Quaternion(..)) || is_a_cross_product;
    (0..factors.len()).filter(|&at| can_move(&factors[at]) && factors[at].operator != Times::Divide).collect()
}

fn reorder(product: &mut Product, applies: bool, fewest: usize, shuffle: impl Fn(&mut [Value])) -> Option<()> {
    let places = Some(movable(product.factors)).filter(|places| applies && places.len() >= fewest)?;
    let mut values: Vec<_> = places.iter().map(|at| product.factors[*at].value.clone()).collect();
    shuffle(&mut values);
    for (at, value) in places.into_iter().zip(values) {
        product.factors[at].value = value;
    }
    Some(())
}

/// The transpose or the inverse of the whole product of matrices.
fn turn_over(product: &mut Product, at: usize, each: fn(&Value) -> Option<Value>) -> Option<()> {
    let places = movable(product.factors);
    let turned = places.iter().rev().map(|at| each(&product.factors[*at].value)).collect::<Option<Vec<_>>>()?;
    reorder(product, at == 0, 2, |values| values.clone_from_slice(&turned))
}

fn as_a_point(direction: &Value) -> Option<Value> {
    match direction {
        Value::Vector(vector, _) if vector.len() == 4 && vector[3].is_zero() => Some(head(vector, 3).into()),
        Value::Vector(vector, VectorRole::Direction) => Some(vector.clone().into()),
        _ => None,
    }
}

fn normal_as(normal: &Value, role: VectorRole) -> Option<Value> {
    let (vector, _) = normal.as_vector().filter(|(_, motion)| *motion == Motion::Normal)?;
    Some(Value::Vector(vector.clone(), role))
}

/// T(p)·M·T(-p) without its two translations.
fn without_pivot(product: &mut Product, at: usize) -> Option<()> {
    let translation = |at: usize| {
        let matrix = product.factors.get(at)?.value.as_matrix()?;
        Some(matrix).filter(|matrix| is_affine(matrix) && is_identity(&linear_part(matrix)))
    };
    let back = translation(at)?;
    let undoes = |there: &Matrix| there.shape() == back.shape() && is_identity(&composed(back, there));
    let other = (at + 2..product.factors.len()).find(|other| translation(*other).is_some_and(undoes))?;
    let nothing = Value::from(identity(back.nrows()));
    (product.factors[at].value, product.factors[other].value) = (nothing.clone(), nothing);
    Some(())
}

/// The matrix that does to a vector what working in place does: each row sees the entries before it already changed.
fn overwriting(product: &mut Product, at: usize) -> Option<()> {
    (product.is_applied || product.factors.last()?.value.as_vector().is_some()).then_some(())?;
    replace(product, at, |factor| {
        let matrix = factor.as_matrix().filter(|matrix| matrix.is_square())?;
        let mut done = identity(matrix.nrows());
        for row in 0..matrix.nrows() {
            let new = matrix.row(row) * &done;
            done.set_row(row, &new);
        }
        Some(factor.with_quantity(done.into()))
    })
}

fn entrywise(product: &mut Product, at: usize) -> Option<()> {
    let pair = |left: &Value, right: &Value| match (left, right) {
        (Value::Matrix(a, role), Value::Matrix(b, _)) if a.shape() == b.shape() => {
            Some(Value::Matrix(a.component_mul(b), *role))
        }
        (Value::Quaternion(a, _), Value::Quaternion(b, _)) => {
            Some(Quaternion::from_parts(&a.parts().component_mul(&b.parts())).into())
        }
        _ => None,
    };
    let places = Some(movable(product.factors)).filter(|places| at == 0 && places.len() > 1)?;
    let mut values = places.iter().map(|at| &product.factors[*at].value);
    let first = values.next()?.clone();
    let whole = values.try_fold(first, |whole, next| pair(&whole, next))?;
    let one = whole.as_matrix().map_or_else(
        || Quaternion::real(1.into()).into(),
        |matrix| whole.with_quantity(identity(matrix.ncols()).into()),
    );
    reorder(product, true, 2, |values| {
        values.fill(one.clone());
        values[0] = whole.clone();
    })
}
