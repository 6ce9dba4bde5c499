//! Cubic curves as [t³ t² t 1]·M·G.

use super::Matrix;
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::{Label, Linear, Term, Times, Work, say};

pub struct Basis {
    pub name: &'static str,
    /// What its G holds.
    pub geometry: &'static str,
    divisor: u32,
    rows: [[i32; 4]; 4],
}

const HERMITE: Basis = Basis {
    name: "hermite",
    geometry: "(p0, p1, m0, m1): the two ends, then their tangents",
    divisor: 1,
    rows: [[2, -2, 1, 1], [-3, 3, -2, -1], [0, 0, 1, 0], [1, 0, 0, 0]],
};
const BSPLINE: Basis = Basis {
    name: "bspline",
    geometry: "four control points in a row",
    divisor: 6,
    rows: [[-1, 3, -3, 1], [3, -6, 3, 0], [-3, 0, 3, 0], [1, 4, 1, 0]],
};
pub const BASES: [Basis; 4] = [
    Basis {
        name: "bezier",
        geometry: "the four control points",
        divisor: 1,
        rows: [[-1, 3, -3, 1], [3, -6, 3, 0], [-3, 3, 0, 0], [1, 0, 0, 0]],
    },
    HERMITE,
    BSPLINE,
    Basis {
        name: "catmullrom",
        geometry: "four keys in a row; the curve joins the middle two",
        divisor: 2,
        rows: [[-1, 3, -3, 1], [2, -5, 4, -1], [-1, 0, 1, 0], [0, 2, 0, 0]],
    },
];

impl Basis {
    pub fn matrix(&self) -> Matrix {
        Matrix::from_fn(4, 4, |row, column| Num::ratio(self.rows[row][column], self.divisor))
    }

    /// The blending function of one entry of G.
    pub fn weight(&self, column: usize, t: &Term) -> Term {
        let power = |row: usize| match row {
            3 => Term::from(self.rows[row][column]),
            2 => t.scaled(self.rows[row][column]),
            _ => t.pow(&Term::from(3 - row as i32)).scaled(self.rows[row][column]),
        };
        let terms: Vec<_> = (0..4).filter(|row| self.rows[*row][column] != 0).map(power).collect();
        let sum = Term::sum(&terms).unwrap_or(0.into());
        if self.divisor == 1 { sum } else { sum / self.divisor as i32 }
    }

    fn blend<T: Linear>(&self, stem: &str, geometry: [Term<T>; 4], t: &Term, work: &mut Work) -> T
    where
        Num: Times<T, Product = T>,
    {
        let [a, b, c, d] =
            [0, 1, 2, 3].map(|at| work.define(Label::numbered(stem, at), self.weight(at, t)) * &geometry[at]);
        work.define("point", a + b + c + d).value
    }
}

pub fn hermite<T: Linear>(geometry: &[T], t: &Num, work: &mut Work) -> T
where
    Num: Times<T, Product = T>,
{
    if t.is_outside_the_unit() {
        work.note(|| "t is outside [0, 1], so this is beyond the ends of the curve");
    }
    work.heading(|| "Hermite curve: a weight for each end and each tangent");
    let geometry = [0, 1, 2, 3].map(|at| work.given(["p0", "p1", "m0", "m1"][at], &geometry[at]));
    let t = work.given("t", t);
    HERMITE.blend("h", geometry, &t, work)
}

pub fn bspline<T: Linear>(controls: &[T], t: &Num, work: &mut Work) -> Result<T>
where
    Num: Times<T, Product = T>,
{
    let Some(segments) = controls.len().checked_sub(3).filter(|count| *count > 0) else {
        refuse!("points": format!("a cubic B-spline needs at least four control points, not {}", controls.len()), "try `bspline [(0,0),(1,2),(3,2),(4,0)] 1/2`")
    };
    if t.is_known_negative() || (Num::count(segments) - t).is_known_negative() {
        refuse!("t": format!("t = {t} is outside the spline, which runs from t = 0 to {segments}"), "each control point after the fourth adds 1 to that");
    }
    let first = if segments == 1 { 0 } else { (t.floor()? as usize).min(segments - 1) };
    work.heading(|| say!("Uniform cubic B-spline: the segment of p{} to p{}", first, first + 3));
    let geometry = [0, 1, 2, 3].map(|at| work.given(Label::numbered("p", first + at), &controls[first + at]));
    let t = work.given("t", t);
    let local = if first == 0 { t } else { work.define("s", t - Term::from(Num::count(first))) };
    Ok(BSPLINE.blend("b", geometry, &local, work))
}
