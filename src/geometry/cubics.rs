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
    /// From the highest power of t down.
    rows: &'static [&'static [i32]],
}

pub const HERMITE: Basis = Basis {
    name: "hermite",
    geometry: "(p0, p1, m0, m1): the two ends, then their tangents",
    divisor: 1,
    rows: &[&[2, -2, 1, 1], &[-3, 3, -2, -1], &[0, 0, 1, 0], &[1, 0, 0, 0]],
};
pub const BSPLINE: Basis = Basis {
    name: "bspline",
    geometry: "four control points in a row",
    divisor: 6,
    rows: &[&[-1, 3, -3, 1], &[3, -6, 3, 0], &[-3, 0, 3, 0], &[1, 4, 1, 0]],
};
pub const QUADRATIC_BSPLINE: Basis = Basis {
    name: "bspline",
    geometry: "three control points in a row",
    divisor: 2,
    rows: &[&[1, -2, 1], &[-2, 2, 0], &[1, 1, 0]],
};
const QUADRATIC_BEZIER: Basis = Basis {
    name: "bezier",
    geometry: "the three control points",
    divisor: 1,
    rows: &[&[1, -2, 1], &[-2, 2, 0], &[1, 0, 0]],
};
pub const BEZIER: Basis = Basis {
    name: "bezier",
    geometry: "the four control points",
    divisor: 1,
    rows: &[&[-1, 3, -3, 1], &[3, -6, 3, 0], &[-3, 3, 0, 0], &[1, 0, 0, 0]],
};
pub const CATMULL_ROM: Basis = Basis {
    name: "catmullrom",
    geometry: "four keys in a row; the curve joins the middle two",
    divisor: 2,
    rows: &[&[-1, 3, -3, 1], &[2, -5, 4, -1], &[-1, 0, 1, 0], &[0, 2, 0, 0]],
};
pub const BASES: [Basis; 6] = [BEZIER, HERMITE, BSPLINE, CATMULL_ROM, QUADRATIC_BEZIER, QUADRATIC_BSPLINE];

/// t to a whole power, with none written for 0 and 1.
pub fn power(base: &Term, exponent: usize) -> Term {
    match exponent {
        0 => 1.into(),
        1 => base.clone(),
        _ => base.pow(&Num::count(exponent).into()),
    }
}

impl Basis {
    pub fn degree(&self) -> usize {
        self.rows.len() - 1
    }

    pub fn matrix(&self) -> Matrix {
        let size = self.rows.len();
        Matrix::from_fn(size, size, |row, column| Num::ratio(self.rows[row][column], self.divisor))
    }

    /// The sum of each multiple of its power of t, over the divisor.
    fn polynomial(&self, multiples: impl Iterator<Item = (i32, usize)>, t: &Term) -> Term {
        let term =
            |(factor, exponent)| if exponent == 0 { Term::from(factor) } else { power(t, exponent).scaled(factor) };
        let terms: Vec<_> = multiples.filter(|(factor, _)| *factor != 0).map(term).collect();
        let sum = Term::sum(&terms).unwrap_or(0.into());
        if self.divisor == 1 { sum } else { sum / self.divisor as i32 }
    }

    fn multiples(&self, column: usize) -> impl Iterator<Item = (i32, usize)> {
        self.rows.iter().map(move |row| row[column]).zip((0..self.rows.len()).rev())
    }

    /// The blending function of one entry of G.
    pub fn weight(&self, column: usize, t: &Term) -> Term {
        self.polynomial(self.multiples(column), t)
    }

    /// Its derivative.
    pub fn slope(&self, column: usize, t: &Term) -> Term {
        let lowered = |(factor, exponent): (i32, usize)| Some((factor * exponent as i32, exponent.checked_sub(1)?));
        self.polynomial(self.multiples(column).filter_map(lowered), t)
    }

    fn by_coefficients<T: Linear>(&self, geometry: &[Term<T>], t: &Term, work: &mut Work) -> T
    where
        Num: Times<T, Product = T>,
    {
        let degree = self.degree();
        work.say(|| {
            format!("As a polynomial, it is {}.", if degree == 3 { "a·t³ + b·t² + c·t + d" } else { "b·t² + c·t + d" })
        });
        let mut sum: Option<Term<T>> = None;
        for (at, row) in self.rows.iter().enumerate() {
            let terms = geometry.iter().zip(*row).filter(|(_, factor)| **factor != 0);
            let terms: Vec<_> = terms.map(|(part, factor)| part.scaled(*factor)).collect();
            let mixed = Term::sum(&terms).unwrap_or_else(|| geometry[0].scaled(0));
            let coefficient = work.define(COEFFICIENTS[at + 3 - degree], mixed / Term::from(self.divisor as i32));
            let term = if at == degree { coefficient } else { power(t, degree - at) * coefficient };
            sum = Some(sum.map_or_else(|| term.clone(), |sum| sum + &term));
        }
        work.define(ON_THE_CURVE, sum.unwrap_or_else(|| geometry[0].clone())).value
    }

    pub fn blend<T: Linear>(&self, stem: &str, geometry: &[Term<T>], t: &Term, route: Route, work: &mut Work) -> T
    where
        Num: Times<T, Product = T>,
    {
        if route == Route::Coefficients {
            return self.by_coefficients(geometry, t, work);
        }
        let by_matrix = route == Route::Matrix;
        let weights = match by_matrix {
            true => self.by_matrix(t, work),
            false => (0..self.rows.len()).map(|at| self.weight(at, t)).collect(),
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

    fn by_matrix(&self, t: &Term, work: &mut Work) -> Vec<Term> {
        let places = 0..self.rows.len();
        let powers: Vec<_> = places.clone().rev().map(|exponent| power(t, exponent)).collect();
        work.define(POWERS, Term::tuple(powers.clone()));
        let basis = work.given(BASIS, &self.matrix());
        let weight = |at: usize| {
            let filled =
                places.clone().filter(|row| self.rows[*row][at] != 0).map(|row| &powers[row] * basis.at(row, at));
            Term::sum(&filled.collect::<Vec<_>>()).unwrap_or(0.into())
        };
        places.clone().map(weight).collect()
    }
}

/// Which of a spline's segments t is in. A letter must have been assumed to lie in one.
pub fn segment_of(t: &Num, segments: usize) -> Result<usize> {
    if t.is_known_negative() || (Num::count(segments) - t).is_known_negative() {
        refuse!("t": format!("t = {t} is outside the spline, which runs from t = 0 to {segments}"), format!("each segment is one unit of t, so give a t from 0 to {segments}"));
    }
    if !t.has_letters() {
        return Ok((t.floor()? as usize).min(segments - 1));
    }
    let is_at_least = |at: usize| at == 0 || t.compare(&Num::count(at)).is_ok_and(|order| order.is_ge());
    let is_at_most = |at: usize| at == segments || t.compare(&Num::count(at)).is_ok_and(|order| order.is_le());
    let Some(segment) = (0..segments).find(|at| is_at_least(*at) && is_at_most(at + 1)) else {
        refuse!("t": format!("the spline has {segments} segments, and it is not known which one {t} is in"), format!("pick one first, as in `assume 1 < {t} < 2`"))
    };
    Ok(segment)
}

/// The number of segments of a uniform B-spline.
pub fn segments_of(basis: &Basis, controls: usize) -> Result<usize> {
    let Some(segments) = controls.checked_sub(basis.degree()).filter(|count| *count > 0) else {
        let (kind, least) = if basis.degree() == 3 { ("cubic", "four") } else { ("quadratic", "three") };
        refuse!("points": format!("a {kind} B-spline needs at least {least} control points, not {controls}"), "try `bspline [(0,0),(1,2),(3,2),(4,0)] 1/2`; for a quadratic, add degree=2")
    };
    Ok(segments)
}

/// The parameter within a segment.
pub fn within(segment: usize, t: &Num, work: &mut Work) -> Term {
    let t = work.given(PARAMETER, t);
    if segment == 0 { t } else { work.define(LOCAL, t - Term::from(Num::count(segment))) }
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

pub fn bspline<T: Linear>(basis: &Basis, controls: &[T], t: &Num, route: Route, work: &mut Work) -> Result<T>
where
    Num: Times<T, Product = T>,
{
    let first = segment_of(t, segments_of(basis, controls.len())?)?;
    let (last, kind) = (first + basis.degree(), if basis.degree() == 3 { "cubic" } else { "quadratic" });
    work.heading(|| format!("Uniform {kind} B-spline: the segment of ⟨p{first}⟩ to ⟨p{last}⟩"));
    let geometry: Vec<_> = (first..=last).map(|at| work.given(CONTROL.numbered(at), &controls[at])).collect();
    let local = within(first, t, work);
    Ok(basis.blend("b", &geometry, &local, route, work))
}
