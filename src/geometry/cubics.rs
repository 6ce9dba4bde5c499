//! Cubic curves as [t³ t² t 1]·M·G.

use super::Matrix;
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::{Line, Linear, Meaning, Nature, Shown, Term, Times, Work, say};

pub const CONTROL: Meaning = Meaning::new(Nature::Numbers, "p", "a control point").also(&["P"]);
pub const TANGENT: Meaning = Meaning::new(Nature::Numbers, "m", "the tangent at an end").also(&["T", "R"]);
pub const PARAMETER: Meaning = Meaning::new(Nature::Number, "t", "the parameter along the curve").also(&["u"]);
pub const LOCAL: Meaning = Meaning::new(Nature::Number, "s", "the parameter within the segment");
pub const WEIGHT: Meaning =
    Meaning::new(Nature::Number, "b", "the weight of a control: its blending function at the parameter");
const POWERS: Meaning = Meaning::new(Nature::Numbers, "T", "the powers of the parameter").also(&["U"]);
const BASIS: Meaning = Meaning::new(Nature::Matrix, "M", "the basis matrix");
const ON_THE_CURVE: Meaning = Meaning::new(Nature::Numbers, "point", "the point on the curve").also(&["Q"]);

const COEFFICIENTS: [Meaning; 4] = [
    Meaning::new(Nature::Numbers, "a", "the coefficient of t³").also(&["a3"]),
    Meaning::new(Nature::Numbers, "b", "the coefficient of t²").also(&["a2"]),
    Meaning::new(Nature::Numbers, "c", "the coefficient of t").also(&["a1"]),
    Meaning::new(Nature::Numbers, "d", "the constant term").also(&["a0"]),
];

/// Which part of [t³ t² t 1]·M·G is worked out first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Route {
    /// Each weight from its polynomial.
    Blend,
    /// The row of powers times M.
    Matrix,
    /// M times G.
    Coefficients,
}

impl Route {
    pub fn in_words(self) -> &'static str {
        ["as a Hermite curve", "in matrix form", "by its coefficients"][self as usize]
    }
}

pub struct Basis {
    pub name: &'static str,
    /// What its G holds.
    pub geometry: &'static str,
    divisor: u32,
    rows: [[i32; 4]; 4],
}

pub const HERMITE: Basis = Basis {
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
pub const BEZIER: Basis = Basis {
    name: "bezier",
    geometry: "the four control points",
    divisor: 1,
    rows: [[-1, 3, -3, 1], [3, -6, 3, 0], [-3, 3, 0, 0], [1, 0, 0, 0]],
};
pub const CATMULL_ROM: Basis = Basis {
    name: "catmullrom",
    geometry: "four keys in a row; the curve joins the middle two",
    divisor: 2,
    rows: [[-1, 3, -3, 1], [2, -5, 4, -1], [-1, 0, 1, 0], [0, 2, 0, 0]],
};
pub const BASES: [Basis; 4] = [BEZIER, HERMITE, BSPLINE, CATMULL_ROM];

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

    fn by_coefficients<T: Linear>(&self, geometry: &[Term<T>; 4], t: &Term, work: &mut Work) -> T
    where
        Num: Times<T, Product = T>,
    {
        work.say(|| "As a polynomial, it is a·t³ + b·t² + c·t + d.");
        let [a, b, c, d] = [0, 1, 2, 3].map(|row| {
            let terms = geometry.iter().zip(self.rows[row]).filter(|(_, factor)| *factor != 0);
            let terms: Vec<_> = terms.map(|(part, factor)| part.scaled(factor)).collect();
            let sum = Term::sum(&terms).unwrap_or_else(|| geometry[0].scaled(0));
            work.define(COEFFICIENTS[row], sum / Term::from(self.divisor as i32))
        });
        work.define(ON_THE_CURVE, t.pow(&3.into()) * a + t.squared() * b + t * c + d).value
    }

    pub fn blend<T: Linear>(&self, stem: &str, geometry: &[Term<T>; 4], t: &Term, route: Route, work: &mut Work) -> T
    where
        Num: Times<T, Product = T>,
    {
        if route == Route::Coefficients {
            return self.by_coefficients(geometry, t, work);
        }
        let by_matrix = route == Route::Matrix;
        let weights = match by_matrix {
            true => self.by_matrix(t, work),
            false => [0, 1, 2, 3].map(|at| self.weight(at, t)),
        };
        let weights: Vec<_> = weights
            .into_iter()
            .enumerate()
            .map(|(at, weight)| work.define(WEIGHT.called(stem).numbered(at), weight))
            .collect();
        let point = weighted(&weights, geometry, work);
        if by_matrix {
            let listed = Line::join(geometry.iter().map(|part| part.in_letters().line()), ", ");
            work.say_first(|| say!("point = T·M·G, with G = ({}) and M = {}", listed, self.matrix()));
        }
        point
    }

    fn by_matrix(&self, t: &Term, work: &mut Work) -> [Term; 4] {
        let powers = [t.pow(&3.into()), t.squared(), t.clone(), 1.into()];
        work.define(POWERS, Term::tuple(powers.clone()));
        let basis = work.given(BASIS, &self.matrix());
        [0, 1, 2, 3].map(|at| {
            let filled = (0..4).filter(|row| self.rows[*row][at] != 0).map(|row| &powers[row] * basis.at(row, at));
            Term::sum(&filled.collect::<Vec<_>>()).unwrap_or(0.into())
        })
    }
}

/// The sum of the points, each times its weight. There is at least one.
pub fn weighted<T: Linear>(weights: &[Term], points: &[Term<T>], work: &mut Work) -> T
where
    Num: Times<T, Product = T>,
{
    let first = &weights[0] * &points[0];
    work.define(
        ON_THE_CURVE,
        weights.iter().zip(points).skip(1).fold(first, |sum, (weight, point)| sum + weight * point),
    )
    .value
}

pub fn hermite<T: Linear>(geometry: &[T], t: &Num, route: Route, work: &mut Work) -> T
where
    Num: Times<T, Product = T>,
{
    if t.is_outside_the_unit() {
        work.note(|| "t is outside [0, 1], so this is beyond the ends of the curve");
    }
    work.heading(|| match route {
        Route::Coefficients => "Hermite curve from ⟨p0⟩ to ⟨p1⟩, with the tangents ⟨m0⟩ and ⟨m1⟩",
        _ => "Hermite curve: h₀·⟨p0⟩ + h₁·⟨p1⟩ + h₂·⟨m0⟩ + h₃·⟨m1⟩",
    });
    let geometry =
        [0, 1, 2, 3].map(|at| work.given(if at < 2 { CONTROL } else { TANGENT }.numbered(at % 2), &geometry[at]));
    let t = work.given(PARAMETER, t);
    HERMITE.blend("h", &geometry, &t, route, work)
}

pub fn bspline<T: Linear>(controls: &[T], t: &Num, route: Route, work: &mut Work) -> Result<T>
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
    work.heading(|| format!("Uniform cubic B-spline: the segment of ⟨p{first}⟩ to ⟨p{}⟩", first + 3));
    let geometry = [0, 1, 2, 3].map(|at| work.given(CONTROL.numbered(first + at), &controls[first + at]));
    let t = work.given(PARAMETER, t);
    let local = if first == 0 { t } else { work.define(LOCAL, t - Term::from(Num::count(first))) };
    Ok(BSPLINE.blend("b", &geometry, &local, route, work))
}
