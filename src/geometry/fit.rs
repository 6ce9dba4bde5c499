//! The transform that takes given points to given points.

use super::elimination::{determinant, inverse};
use super::linear::{COORDINATES, stacked, with_w};
use super::{Matrix, Vector};
use crate::error::{Error, Result, refuse};
use crate::number::Num;
use crate::working::{Brackets, Line, Piece, Step, Table, Work, cells, say};

pub fn fit(from: &[Vector], to: &[Vector], work: &mut Work) -> Result<Matrix> {
    let dimension = from.first().map_or(0, Vector::len);
    if from.len() != to.len()
        || !matches!(dimension, 2 | 3)
        || from.iter().chain(to).any(|point| point.len() != dimension)
    {
        refuse!(
            "fit needs two lists of the same length, of points that are all 2D or all 3D",
            "try `fit [(0,0),(1,0),(0,1)] [(2,3),(2,5),(1,3)]`"
        );
    }
    if !(dimension + 1..=dimension + 2).contains(&from.len()) {
        refuse!(
            format!("{} pairs of points do not fix a {dimension}D transform", from.len()),
            format!("give {} pairs for an affine one, or {} for a projective one", dimension + 1, dimension + 2)
        );
    }
    let projective = from.len() == dimension + 2;
    require_general_position(from, "from")?;
    if projective {
        require_general_position(to, "to")?;
    }
    work.step(|| linear_system(from, to, projective));
    let (p, q) = (as_columns(&from[..=dimension]), as_columns(&to[..=dimension]));
    let back = inverse(&p, &mut Work::unseen())?;
    work.keep("P", &p);
    work.keep("Q", &q);
    if !projective {
        work.step(|| {
            Step::new("Solve all at once: M·P = Q, with the points as columns, so M = Q·P⁻¹")
                .line(say!("P = {},  Q = {}", p, q))
                .line(say!("P⁻¹ = {}", back))
        });
        return Ok(q * back);
    }
    let weights = &back * with_w(&from[dimension + 1], 1);
    let targets = inverse(&q, &mut Work::unseen())? * with_w(&to[dimension + 1], 1);
    let ratios = targets.component_div(&weights);
    let unscaled = &q * Matrix::from_diagonal(&ratios) * back;
    let last = unscaled.transpose().iter().rev().find(|entry| !entry.is_zero()).cloned().unwrap_or(1.into());
    work.step(|| {
        Step::new("Solve: each point may land on any multiple k of its target, and the last pair fixes them")
            .line(say!("P = {},  Q = {}", p, q))
            .line(say!("P·a = the last point gives a = {}", weights))
            .line(say!("Q·b = its target gives b = {}", targets))
            .line(say!("k = b/a, entry by entry = {}", ratios))
            .line(say!("Q·diag(k)·P⁻¹ = {}", unscaled))
    });
    work.note(|| "any non-zero multiple is the same transform; this one has 1 as its last non-zero entry");
    Ok(unscaled * last.recip())
}

fn as_columns(points: &[Vector]) -> Matrix {
    let lifted: Vec<_> = points.iter().map(|point| with_w(point, 1)).collect();
    stacked(&lifted.iter().collect::<Vec<_>>()).transpose()
}

fn require_general_position(points: &[Vector], list: &'static str) -> Result<()> {
    let dimension = points[0].len();
    let left_out = if points.len() > dimension + 1 { 0..points.len() } else { points.len()..points.len() + 1 };
    for skipped in left_out.rev() {
        let kept: Vec<_> = (0..points.len()).filter(|&index| index != skipped).collect();
        if determinant(
            &as_columns(&kept.iter().map(|&index| points[index].clone()).collect::<Vec<_>>()),
            &mut Work::unseen(),
        )
        .is_zero()
        {
            let numbers = kept.iter().map(|index| (index + 1).to_string()).collect::<Vec<_>>().join(", ");
            let flat = if dimension == 2 { "on one line (collinear)" } else { "in one plane (coplanar)" };
            let message = format!("points {numbers} of `{list}` lie {flat}, so they are not in general position");
            return Err(Error::new(message)
                .help("move one of them off it; such points do not fix the transform")
                .blaming(list));
        }
    }
    Ok(())
}

/// Row `row` of the unknown matrix times a point.
fn unknown_row(row: usize, point: &Vector) -> Line {
    let term = |(column, value): (usize, &Num)| match value.is_one() {
        true => say!("m{}{}", row + 1, column + 1),
        false => say!("{}·m{}{}", Piece::Operand(value.clone(), Brackets::AsFactor), row + 1, column + 1),
    };
    Line::join(with_w(point, 1).iter().enumerate().filter(|entry| !entry.1.is_zero()).map(term), " + ")
}

fn linear_system(from: &[Vector], to: &[Vector], projective: bool) -> Step {
    let dimension = from[0].len();
    let equations = from.iter().zip(to).enumerate().flat_map(|(pair, (point, target))| {
        (0..dimension).map(move |row| {
            let right = match projective && !target[row].is_zero() {
                true => say!(
                    "{}·({})",
                    Piece::Operand(target[row].clone(), Brackets::AsFactor),
                    unknown_row(dimension, point)
                ),
                false => say!("{}", target[row]),
            };
            cells![format!("{} {}", pair + 1, COORDINATES[row]), say!("{} = {}", unknown_row(row, point), right)]
        })
    });
    let kind = if projective { "projective" } else { "affine" };
    Step::new(format!("The linear system for a {dimension}D {kind} transform: {} equations", from.len() * dimension))
        .table(Table::new(&["pair", "equation"]).rows(equations))
}
