//! The transform that takes given points to given points.

use super::determinant::determinant;
use super::inverse::inverse_aside;
use super::linear::{COORDINATES, cartesian, stacked, with_w};
use super::{Matrix, Vector};
use crate::error::{Error, Result, refuse};
use crate::number::Num;
use crate::working::{Meaning, Nature, Table, Term, Work, cells, say, subscripted};

const SOURCES: Meaning = Meaning::new(Nature::Matrix, "P", "the first points, as columns");
const IMAGES: Meaning = Meaning::new(Nature::Matrix, "Q", "their images, as columns");
const FITTED: Meaning = Meaning::new(Nature::Matrix, "M", "the transform that takes the points to their images");
const FITTED_PROJECTION: Meaning =
    Meaning::new(Nature::PROJECTION, "M", "the projective transform that takes the points to their images");
const LAST: Meaning = Meaning::new(Nature::Homogeneous, "last", "the last point").written("p");
const LAST_IMAGE: Meaning = Meaning::new(Nature::Homogeneous, "target", "the last point's image").written("q");
const LAST_BY_THE_OTHERS: Meaning = Meaning::new(Nature::Numbers, "a", "the last point as a sum of the others");
const IMAGE_BY_THE_OTHERS: Meaning = Meaning::new(Nature::Numbers, "b", "its image as a sum of the other images");
const MULTIPLES: Meaning = Meaning::new(Nature::Numbers, "k", "the w that each image must have");
const DIAGONAL: Meaning = Meaning::new(Nature::Matrix, "K", "those multiples, down a diagonal");
const UNSCALED: Meaning =
    Meaning::new(Nature::Matrix, "unscaled", "the transform before its last entry is made 1").written("M′");

/// Whether the points end in their w: they are 4-vectors, or 3-vectors that could fix nothing in 3D.
fn are_homogeneous(points: &[Vector]) -> bool {
    let ends_in = |point: &Vector, w: i32| point.len() == 3 && point[2] == w.into();
    points.iter().all(|point| {
        point.len() == 4 || (points.len() == 3 && ends_in(point, 0)) || (points.len() < 5 && ends_in(point, 1))
    })
}

/// With a w that is 1, or 0 for a direction.
fn with_its_w(point: &Vector, has_it: bool) -> Vector {
    if has_it { cartesian(point).map_or_else(|| point.clone(), |point| with_w(&point, 1)) } else { with_w(point, 1) }
}

pub fn fit(from: &[Vector], to: &[Vector], work: &mut Work) -> Result<Matrix> {
    let have_w = are_homogeneous(from) && are_homogeneous(to);
    let [from, to] = &[from, to].map(|points| points.iter().map(|point| with_its_w(point, have_w)).collect::<Vec<_>>());
    if have_w {
        work.assume(|| "the last entry of each point was read as its w");
    }
    let dimension = from.first().map_or(0, |first| first.len() - 1);
    if from.len() != to.len()
        || !matches!(dimension, 2 | 3)
        || from.iter().chain(to).any(|point| point.len() != dimension + 1)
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
    show_the_system(from, to, projective, work);
    work.heading(|| match projective {
        false => "Solve all at once: with the points as columns M·P = Q, so M = Q·P⁻¹",
        true => "Solve: with the points as columns, each may land on any multiple k of its target, and the last pair fixes them",
    });
    let (p, q) =
        (work.given(SOURCES, &as_columns(&from[..=dimension])), work.given(IMAGES, &as_columns(&to[..=dimension])));
    work.say(|| say!("{},  {}", p.stated(), q.stated()));
    let back = inverse_aside("P⁻¹", &p, work)?;
    work.also("P_inv", &back);
    if !projective {
        return Ok(work.define(FITTED, q * back).value);
    }
    let q_back = inverse_aside("Q⁻¹", &q, work)?;
    work.also("Q_inv", &q_back);
    let (last, target) = (work.given(LAST, &from[dimension + 1]), work.given(LAST_IMAGE, &to[dimension + 1]));
    let (a, b) = (work.define(LAST_BY_THE_OTHERS, &back * last), work.define(IMAGE_BY_THE_OTHERS, q_back * target));
    let k = work.define(MULTIPLES, Term::tuple((0..=dimension).map(|at| b.at(at) / a.at(at))));
    let multiples = work
        .define(DIAGONAL, Term::grid(k.len(), k.len(), |row, column| if row == column { k.at(row) } else { 0.into() }));
    let unscaled = work.define(UNSCALED, Term::chain(&[&q, &multiples, &back]));
    let places = (0..unscaled.len()).rev().map(|at| (at / k.len(), at % k.len()));
    let last = places.map(|(row, column)| unscaled.at(row, column)).find(|entry| !entry.is_zero()).unwrap_or(1.into());
    work.note(|| "any non-zero multiple is the same transform; this one has 1 as its last non-zero entry");
    Ok(work.define(FITTED_PROJECTION, unscaled / last).value)
}

fn as_columns(points: &[Vector]) -> Matrix {
    stacked(&points.iter().collect::<Vec<_>>()).transpose()
}

fn require_general_position(points: &[Vector], list: &'static str) -> Result<()> {
    let dimension = points[0].len() - 1;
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
fn unknown_row(row: usize, point: &Vector, work: &mut Work) -> Term {
    let unknown = |(column, along): (usize, &Num)| {
        work.borrowed(&subscripted(&format!("m{}{}", row + 1, column + 1)), &Num::from(1)).scaled(along)
    };
    Term::sum(&point.iter().enumerate().map(unknown).collect::<Vec<_>>()).unwrap_or(0.into())
}

fn show_the_system(from: &[Vector], to: &[Vector], projective: bool, work: &mut Work) {
    // A target at infinity has no coordinates to make equations of.
    if !work.wants_steps() || to.iter().any(|target| target[target.len() - 1].is_zero()) {
        return;
    }
    let (dimension, mut table) = (from[0].len() - 1, Table::new(&["pair", "equation"]));
    for (pair, (point, target)) in from.iter().zip(to).enumerate() {
        for row in 0..dimension {
            let w = if projective { unknown_row(dimension, point, work) } else { 1.into() };
            let equation =
                say!("{} = {}", unknown_row(row, point, work).in_letters(), w.scaled(&target[row]).in_letters());
            table = table.row(cells![format!("{} {}", pair + 1, COORDINATES[row]), equation]);
        }
    }
    let kind = if projective { "projective" } else { "affine" };
    work.heading(|| {
        format!("The linear system for a {dimension}D {kind} transform: {} equations", from.len() * dimension)
    });
    work.table(|| table);
}
