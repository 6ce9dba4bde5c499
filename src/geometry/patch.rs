//! Bézier patches.

use super::Vector;
use super::cubics::CONTROL;
use super::curves::{blended, legs};
use super::linear::is_zero;
use super::spline::bernstein;
use crate::number::Num;
use crate::working::{Meaning, Nature, Term, Work};

const ALONG: Meaning = Meaning::new(Nature::Number, "s", "the parameter along each row").also(&["u"]);
const ACROSS: Meaning = Meaning::new(Nature::Number, "t", "the parameter from row to row").also(&["v"]);
const WEIGHT: Meaning = Meaning::new(Nature::Number, "B", "a Bernstein polynomial");
const ON_A_ROW: Meaning = Meaning::new(Nature::Point, "r", "the point of one row's curve");
const ON_A_COLUMN: Meaning = Meaning::new(Nature::Point, "c", "the point of one column's curve");
const POINT: Meaning = Meaning::new(Nature::Point, "point", "the point on the patch").also(&["P", "Q"]);
const BY_S: Meaning = Meaning::new(Nature::Direction, "ds", "the tangent along the rows").also(&["Ps", "Pu"]);
const BY_T: Meaning = Meaning::new(Nature::Direction, "dt", "the tangent across the rows").also(&["Pt", "Pv"]);
const CROSSED: Meaning = Meaning::new(Nature::Normal, "n", "the cross product of the two tangents");
const NORMAL: Meaning = Meaning::new(Nature::Normal, "normal", "the unit normal").also(&["N"]);

pub struct OnAPatch {
    pub point: Vector,
    pub tangents: [Vector; 2],
    /// There is none in 2D, or where the tangents are parallel.
    pub normal: Option<Vector>,
}

fn weights(stem: &str, count: usize, at: &Term, work: &mut Work) -> Vec<Term> {
    let named = |(index, weight)| work.define(WEIGHT.called(stem).numbered(index), weight);
    bernstein(count - 1, at).enumerate().map(named).collect()
}

fn slope(points: &[Term<Vector>], at: &Term) -> Term<Vector> {
    blended(&bernstein(points.len() - 2, at).collect::<Vec<_>>(), &legs(points))
}

/// The net has at least two rows, of the same length of at least two.
pub fn on_a_patch(net: &[Vec<Vector>], s: &Num, t: &Num, work: &mut Work) -> OnAPatch {
    if s.is_outside_the_unit() || t.is_outside_the_unit() {
        work.note(|| "s or t is outside [0, 1], so this is beyond the edge of the patch");
    }
    work.assume(|| "s runs along each row of the net, and t from the first row to the last");
    work.heading(|| "Each row is a Bézier curve in s, and their points are one in t");
    let mut given =
        |row: usize, column: usize| work.given(CONTROL.called(&format!("p{row}{column}")), &net[row][column]);
    let (height, width) = (net.len(), net[0].len());
    let net: Vec<Vec<_>> = (0..height).map(|row| (0..width).map(|column| given(row, column)).collect()).collect();
    let (s, t) = (work.given(ALONG, s), work.given(ACROSS, t));
    let along = weights("a", width, &s, work);
    let rows: Vec<_> = (0..height).map(|at| work.define(ON_A_ROW.numbered(at), blended(&along, &net[at]))).collect();
    let across = weights("b", height, &t, work);
    let point = work.define(POINT, blended(&across, &rows)).value;
    work.heading(
        || "The tangents are those of the two curves through the point; the one in s is on the columns' points",
    );
    let column = |at: usize| blended(&across, &net.iter().map(|row| row[at].clone()).collect::<Vec<_>>());
    let columns: Vec<_> = (0..width).map(|at| work.define(ON_A_COLUMN.numbered(at), column(at))).collect();
    let (ds, dt) = (work.define(BY_S, slope(&columns, &s)), work.define(BY_T, slope(&rows, &t)));
    let crossed = (point.len() == 3).then(|| work.define(CROSSED, ds.cross(&dt)));
    if crossed.as_ref().is_some_and(|crossed| is_zero(crossed)) {
        work.note(|| "the tangents are parallel here, so they give no normal");
    }
    let normal = crossed.filter(|crossed| !is_zero(crossed)).map(|crossed| work.define(NORMAL, crossed.unit()).value);
    OnAPatch { point, tangents: [ds.value, dt.value], normal }
}
