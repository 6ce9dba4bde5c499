//! A curve as a whole: its tangents, its Bézier points, and how it joins another.

use super::Vector;
use super::cubics::{self, Basis, CATMULL_ROM, CONTROL, HERMITE, TANGENT, segment_of};
use super::equations::coefficients_in;
use super::linear::is_zero;
use super::spline::{MOST_CONTROL_POINTS, bernstein, keys_of_segment};
use super::vectors::resolved;
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::{Meaning, Nature, Rule, Term, Work, say};

const LEG: Meaning = Meaning::new(Nature::Numbers, "d", "a control point of the derivative: the degree times a leg");
const LEG_WEIGHT: Meaning = Meaning::new(Nature::Number, "B", "a Bernstein polynomial of one degree less");
const SLOPE: Meaning = Meaning::new(Nature::Number, "w", "the derivative of a blending function");
const VELOCITY: Meaning = Meaning::new(Nature::Direction, "tangent", "the derivative of the curve").also(&["T"]);
const BEZIER_POINT: Meaning = Meaning::new(Nature::Numbers, "b", "a Bézier control point").also(&["B", "V"]);
const RAISED: Meaning = Meaning::new(Nature::Numbers, "q", "a control point of the same curve, one degree higher");
const COEFFICIENT: Meaning = Meaning::new(Nature::Numbers, "a", "the coefficient of a power of the parameter");
const AT_THE_JOIN: [Meaning; 3] = [
    Meaning::new(Nature::Numbers, "point", "where a curve is at the join"),
    Meaning::new(Nature::Numbers, "velocity", "a curve's first derivative at the join"),
    Meaning::new(Nature::Numbers, "acceleration", "a curve's second derivative at the join"),
];
const CONTINUITY: Meaning = Meaning::new(Nature::Decision, "continuity", "how smooth the join is");

const EQUAL_TANGENTS: Rule =
    Rule { if_ignored: "C1 needs the two tangents to be equal. Pointing the same way is only G1.", if_imagined: None };

pub const HIGHEST_DEGREE: usize = 8;

#[derive(Clone, Copy)]
pub enum Family {
    Bezier,
    Hermite,
    BSpline(&'static Basis),
    CatmullRom,
}

pub struct Curve {
    family: Family,
    controls: Vec<Vector>,
    pub segments: usize,
}

type Points = Vec<Term<Vector>>;

pub fn blended(weights: &[Term], points: &[Term<Vector>]) -> Term<Vector> {
    let terms: Vec<_> = weights.iter().zip(points).map(|(weight, point)| weight * point).collect();
    Term::sum(&terms).unwrap_or_else(|| points[0].scaled(0))
}

/// The control points of a Bézier curve's derivative.
pub fn legs(points: &[Term<Vector>]) -> Points {
    points.windows(2).map(|pair| (&pair[1] - &pair[0]).scaled(Num::count(points.len() - 1))).collect()
}

fn named(meaning: Meaning, points: Points, work: &mut Work) -> Points {
    points.into_iter().enumerate().map(|(at, point)| work.define(meaning.numbered(at), point)).collect()
}

impl Curve {
    pub fn new(family: Family, controls: Vec<Vector>) -> Result<Self> {
        let count = controls.len();
        let segments = match family {
            Family::BSpline(basis) => cubics::segments_of(basis, count)?,
            _ if count < 2 => refuse!("a curve needs at least two points", "try bezier([(0,0),(1,2),(3,2),(4,0)])"),
            Family::Bezier if count > MOST_CONTROL_POINTS => {
                refuse!(
                    format!("a Bézier curve takes at most {MOST_CONTROL_POINTS} control points"),
                    "cut it into pieces"
                )
            }
            Family::CatmullRom => count - 1,
            Family::Bezier | Family::Hermite => 1,
        };
        Ok(Self { family, controls, segments })
    }

    pub fn dimension(&self) -> usize {
        self.controls[0].len()
    }

    /// The givens that shape one segment.
    fn geometry(&self, segment: usize, work: &mut Work) -> Result<Points> {
        let count = match self.family {
            Family::CatmullRom => return Ok(keys_of_segment(&self.controls, segment, work)?.1.into()),
            Family::BSpline(basis) => basis.degree() + 1,
            Family::Bezier | Family::Hermite => self.controls.len(),
        };
        let label = |at: usize| match self.family {
            Family::Hermite if at > 1 => TANGENT.numbered(at - 2),
            _ => CONTROL.numbered(at),
        };
        Ok((segment..segment + count).map(|at| work.given(label(at), &self.controls[at])).collect())
    }

    pub fn tangent(&self, t: &Num, work: &mut Work) -> Result<Vector> {
        let basis = match self.family {
            Family::Bezier => None,
            Family::Hermite => Some(&HERMITE),
            Family::BSpline(basis) => Some(basis),
            Family::CatmullRom => Some(&CATMULL_ROM),
        };
        let segment =
            if matches!(self.family, Family::Bezier | Family::Hermite) { 0 } else { segment_of(t, self.segments)? };
        if self.segments == 1 && t.is_outside_the_unit() {
            work.note(|| "t is outside [0, 1], so this is beyond the ends of the curve");
        }
        work.heading(|| match basis {
            None => "A Bézier curve's derivative is a Bézier curve of one degree less, on the degree times each leg",
            Some(_) => "The derivative: each control times the derivative of its blending function",
        });
        let (geometry, t) = (self.geometry(segment, work)?, cubics::within(segment, t, work));
        let (meaning, weights, points): (_, Vec<_>, _) = match basis {
            None => (LEG_WEIGHT, bernstein(geometry.len() - 2, &t).collect(), named(LEG, legs(&geometry), work)),
            Some(basis) => (SLOPE, (0..geometry.len()).map(|at| basis.slope(at, &t)).collect(), geometry),
        };
        let weights: Vec<_> =
            weights.into_iter().enumerate().map(|(at, weight)| work.define(meaning.numbered(at), weight)).collect();
        Ok(work.define(VELOCITY, blended(&weights, &points)).value)
    }

    pub fn bezier_points(&self, segment: usize, work: &mut Work) -> Result<Points> {
        let over = |sum: Term<Vector>, divisor: i32| sum / Term::from(divisor);
        let geometry = self.geometry(segment, work)?;
        let (rule, points) = match (self.family, &geometry[..]) {
            (Family::Hermite, [p0, p1, m0, m1]) => (
                "The inner points are a third of each tangent in from the ends",
                vec![p0.clone(), p0 + over(m0.clone(), 3), p1 - over(m1.clone(), 3), p1.clone()],
            ),
            (Family::CatmullRom, [before, start, end, after]) => (
                "Each tangent is half the way between the neighbouring keys, and the inner points are a third of it in",
                vec![start.clone(), start + over(end - before, 6), end - over(after - start, 6), end.clone()],
            ),
            (Family::BSpline(_), [p0, p1, p2, p3]) => (
                "The inner points cut the middle leg in thirds, and each end is halfway to the next such point",
                vec![
                    over(p0 + p1.scaled(4) + p2, 6),
                    over(p1.scaled(2) + p2, 3),
                    over(p1 + p2.scaled(2), 3),
                    over(p1 + p2.scaled(4) + p3, 6),
                ],
            ),
            (Family::BSpline(_), [p0, p1, p2]) => {
                ("The ends are the midpoints of the two legs", vec![over(p0 + p1, 2), p1.clone(), over(p1 + p2, 2)])
            }
            _ => return Ok(geometry),
        };
        work.heading(|| rule);
        Ok(named(BEZIER_POINT, points, work))
    }
}

/// The same curve with control points for this degree, which is not lower than its own.
pub fn elevated(mut points: Points, degree: usize, work: &mut Work) -> Points {
    for higher in points.len()..=degree {
        work.heading(|| {
            format!("Raise the degree to {higher}: point i is i/{higher} of the old point i-1, and the rest of point i")
        });
        let between = |at: usize| {
            let share = Num::count(at) / Num::count(higher);
            points[at - 1].scaled(&share) + points[at].scaled(-share + 1)
        };
        let raised = [points[0].clone()].into_iter().chain((1..higher).map(between)).chain(points.last().cloned());
        let stem = if higher == degree { "q".into() } else { format!("q{higher}_") };
        points = raised.enumerate().map(|(at, point)| work.define(RAISED.called(&stem).numbered(at), point)).collect();
    }
    points
}

/// The Bézier points of a vector of polynomials, for t from 0 to 1. With no degree it is a cubic, or as high as it must be.
pub fn from_polynomials(entries: &Vector, letter: &str, degree: Option<usize>, work: &mut Work) -> Result<Points> {
    let columns = entries.iter().map(|entry| coefficients_in::<{ HIGHEST_DEGREE + 1 }>(entry, letter));
    let Some(columns) = columns.collect::<Option<Vec<_>>>() else {
        refuse!(
            format!("this is not a polynomial in {letter} of degree {HIGHEST_DEGREE} or less"),
            "try tobezier((6t, 3t^2 + t^3), t)"
        )
    };
    let coefficient =
        |power: usize| Vector::from_iterator(columns.len(), columns.iter().map(|column| column[power].clone()));
    let own = (0..=HIGHEST_DEGREE).rfind(|power| !is_zero(&coefficient(*power))).unwrap_or(0);
    let degree = degree.unwrap_or(own.max(3));
    if degree < own {
        refuse!("degree": format!("the curve is of degree {own}, which is more than {degree}"), "leave degree= out");
    }
    work.heading(|| format!("With a_j the coefficient of {letter}^j, b_i is the sum of C(i,j)/C({degree},j)·a_j"));
    let coefficients: Vec<_> =
        (0..=degree).map(|power| work.given(COEFFICIENT.numbered(power), &coefficient(power))).collect();
    work.say(|| crate::working::Line::join(coefficients.iter().map(Term::stated), ",  "));
    let point = |at: usize| {
        let mut share = Num::from(1);
        (1..=at).fold(coefficients[0].clone(), |sum, power| {
            share = &share * Num::count(at + 1 - power) / Num::count(degree + 1 - power);
            sum + coefficients[power].scaled(&share)
        })
    };
    Ok(named(BEZIER_POINT, (0..=degree).map(point).collect(), work))
}

/// One side of a join.
struct End {
    /// The point, and two derivatives.
    derivatives: Points,
    /// The way that the curve runs there, even if its speed is 0.
    heading: Option<Vector>,
}

fn end(curve: &Curve, is_first: bool, work: &mut Work) -> Result<End> {
    let (stem, name, t) = if is_first { ("a", "A", 1) } else { ("b", "B", 0) };
    let points = curve.bezier_points(if is_first { curve.segments - 1 } else { 0 }, &mut Work::unseen())?;
    let given = |(at, point): (usize, &Term<Vector>)| work.given(BEZIER_POINT.called(stem).numbered(at), &point.value);
    let points: Points = points.iter().enumerate().map(given).collect();
    work.heading(|| format!("{name} at its {}, from its Bézier points", if is_first { "end" } else { "start" }));
    work.say(|| crate::working::Line::join(points.iter().map(Term::stated), ",  "));
    let inwards: Vec<_> = if is_first { points.iter().rev().collect() } else { points.iter().collect() };
    let degree = Num::count(points.len() - 1);
    let step = |point: &Term<Vector>| if is_first { inwards[0] - point } else { point - inwards[0] };
    let bend = match inwards[..] {
        [at, next, third, ..] => (at - next.scaled(2) + third).scaled(&degree * (&degree - 1)),
        _ => Vector::zeros(curve.dimension()).into(),
    };
    let formulas = [inwards[0].clone(), step(inwards[1]).scaled(&degree), bend];
    let define = |(order, formula): (usize, Term<Vector>)| {
        let (key, symbol) = (format!("{name}{order}"), format!("{name}{}({t})", ["", "′", "″"][order]));
        work.define(AT_THE_JOIN[order].called(&key).shown_as(&symbol), formula)
    };
    let heading = inwards.iter().map(|point| step(point).value).find(|step| !is_zero(step));
    Ok(End { derivatives: formulas.into_iter().enumerate().map(define).collect(), heading })
}

/// The best of C2, C1, G1, C0 and none, where the first curve ends and the second starts.
pub fn continuity(first: &Curve, second: &Curve, work: &mut Work) -> Result<&'static str> {
    if first.dimension() != second.dimension() {
        refuse!("the two curves have points of different sizes", "give both in 2D, or both in 3D");
    }
    let (a, b) = (end(first, true, work)?, end(second, false, work)?);
    let gaps: Vec<_> = a.derivatives.iter().zip(&b.derivatives).map(|(a, b)| &a.value - &b.value).collect();
    let matched = gaps.iter().take_while(|gap| is_zero(gap)).count();
    if gaps.get(matched).is_some_and(|gap| gap.iter().any(Num::has_letters)) {
        refuse!(
            "how smooth the join is depends on the letters",
            "for the values that make it C1, type solve(tangent(A, 1) == tangent(B, 0))"
        );
    }
    let runs_on = |(a, b): (&Vector, &Vector)| {
        is_zero(&resolved(&(a / super::linear::length(a)), b).1) && (-a.dot(b)).is_known_negative()
    };
    if matched == 1 && [&a, &b].iter().any(|end| is_zero(&end.derivatives[1])) {
        work.note(|| "a derivative is zero here, so that curve's tangent is along its first leg that has any length");
    }
    let (class, reason) = match matched {
        0 => ("none", "A does not end where B starts"),
        1 if a.heading.as_ref().zip(b.heading.as_ref()).is_some_and(runs_on) => (
            if work.passes(EQUAL_TANGENTS, false) { "C1" } else { "G1" },
            "the tangents point the same way, but the derivatives differ in length",
        ),
        1 => ("C0", "the curves meet, but their tangents do not point the same way"),
        2 => ("C1", "the points and the tangents are equal, but the second derivatives are not"),
        _ => ("C2", "the points and the first two derivatives are equal"),
    };
    work.note(|| say!("{}", reason));
    work.decide_in_a_word(CONTINUITY, class, || {
        let compared = a.derivatives.iter().zip(&b.derivatives).take(matched + 1);
        compared.filter_map(|(a, b)| crate::working::Test::sign(&(a - b).length())).collect::<Vec<_>>()
    });
    Ok(class)
}
