//! A ray against a triangle.

use super::NORMAL;
use super::{AHEAD, HIT, Hit, Ray, Route, T, miss};
use crate::error::Result;
use crate::geometry::Vector;
use crate::geometry::barycentric::{self, WEIGHTS, barycentric, deciding_signs};
use crate::geometry::determinant::written_out;
use crate::geometry::planes::{EDGE, corners, normal_of};
use crate::geometry::triangles::require_triangle;
use crate::working::{Meaning, Nature, Term, Test, Work};

const SYSTEM: Meaning =
    Meaning::new(Nature::Matrix, "A", "the matrix of the three equations, or it with the right side as one column");
const OF_A_SYSTEM: Meaning = Meaning::new(Nature::Number, "det", "a determinant in Cramer's rule");
const FROM_THE_CORNER: Meaning =
    Meaning::new(Nature::Direction, "S", "from the first corner to the ray's origin").also(&["T", "tvec"]);
const FIRST_CROSS: Meaning =
    Meaning::new(Nature::Direction, "S1", "the direction crossed with the second edge").also(&["P", "pvec"]);
const SECOND_CROSS: Meaning =
    Meaning::new(Nature::Direction, "S2", "the offset crossed with the first edge").also(&["Q", "qvec"]);
const DETERMINANT: Meaning = Meaning::new(Nature::Number, "det", "the determinant of the three equations");

/// t, β and γ, each times a determinant.
struct Solution {
    det: Term,
    numerators: [Term; 3],
}

const OUTSIDE: &str = "it meets the plane outside the triangle";

impl Ray {
    pub(super) fn triangle(&self, points: &[Vector; 3], route: Route, work: &mut Work) -> Result<Option<Hit>> {
        let found = match route {
            Route::Usual => self.by_its_plane(points, work)?,
            _ => self.by_one_system(points, route, work)?,
        };
        let Some((hit, weights)) = found else { return Ok(None) };
        work.decide_in_a_word(HIT, true, || deciding_signs(&weights));
        Ok(Some(Hit { barycentric: Some(Term::tuple(weights).value), ..hit }))
    }

    fn by_its_plane(&self, points: &[Vector; 3], work: &mut Work) -> Result<Option<(Hit, [Term; 3])>> {
        work.heading(|| "The ray ⟨o⟩ + t·⟨d⟩ meets the triangle's plane at t = ⟨n⟩·(⟨a⟩ - ⟨o⟩)/(⟨n⟩·⟨d⟩)");
        let corners = corners(points.each_ref(), work);
        let n = normal_of(&corners, work)?;
        let Some(hit) = self.flat(&n, n.dot(&(&corners[0] - &self.o)), work)? else { return Ok(None) };
        let weights = barycentric(&hit.point, points.each_ref(), barycentric::Route::SignedAreas, work)?;
        if !barycentric::are_inside(&weights, work)? {
            return miss(OUTSIDE, deciding_signs(&weights), work);
        }
        Ok(Some((hit, weights)))
    }

    fn by_one_system(&self, points: &[Vector; 3], route: Route, work: &mut Work) -> Result<Option<(Hit, [Term; 3])>> {
        require_triangle(points.each_ref())?;
        let corners = corners(points.each_ref(), work);
        let solve = if route == Route::Cramer { Self::by_cramer } else { Self::by_moller_trumbore };
        let Solution { det, numerators: [t, beta, gamma] } = solve(self, &corners, work);
        if det.is_zero() {
            return miss("it is parallel to the triangle's plane", Test::sign(&det), work);
        }
        let t = work.define(T, t / &det);
        let (beta, gamma) = (
            work.define(WEIGHTS[1].also(&["beta", "u", "b1"]), beta / &det),
            work.define(WEIGHTS[2].also(&["gamma", "v", "b2"]), gamma / &det),
        );
        let weights = [work.define(WEIGHTS[0], 1 - &beta - &gamma), beta, gamma];
        if !work.passes(AHEAD, t.sign()?.is_ge()) {
            return miss("t < 0, so the triangle is behind its origin", Test::sign(&t), work);
        }
        if !barycentric::are_inside(&weights, work)? {
            return miss(OUTSIDE, deciding_signs(&weights), work);
        }
        let (point, [a, b, c]) = (self.point(&t, work), &corners);
        let n = work.define(NORMAL, (b - a).cross(&(c - a)));
        Ok(Some((Self::at(t, point, n.unit(), work), weights)))
    }

    fn by_moller_trumbore(&self, [a, b, c]: &[Term<Vector>; 3], work: &mut Work) -> Solution {
        work.heading(|| "Möller-Trumbore: (t, β, γ) = (S₂·E₂, S₁·S, S₂·⟨d⟩)/(S₁·E₁)");
        let (e1, e2) = (work.define(EDGE.called("E1"), b - a), work.define(EDGE.called("E2"), c - a));
        let s = work.define(FROM_THE_CORNER, &self.o - a);
        let (s1, s2) = (work.define(FIRST_CROSS, self.d.cross(&e2)), work.define(SECOND_CROSS, s.cross(&e1)));
        Solution { det: work.define(DETERMINANT, s1.dot(&e1)), numerators: [s2.dot(&e2), s1.dot(&s), s2.dot(&self.d)] }
    }

    fn by_cramer(&self, [a, b, c]: &[Term<Vector>; 3], work: &mut Work) -> Solution {
        work.heading(|| "Solve β·(⟨a⟩ - ⟨b⟩) + γ·(⟨a⟩ - ⟨c⟩) + t·⟨d⟩ = ⟨a⟩ - ⟨o⟩ by Cramer's rule");
        let (columns, right) = ([a - b, a - c, self.d.clone()], a - &self.o);
        let mut determinant = |name: &str, replaced: Option<usize>| {
            let entries = Term::grid(3, 3, |row, at| if replaced == Some(at) { &right } else { &columns[at] }.at(row));
            let matrix = work.define_unshown(SYSTEM.called(name), entries);
            work.say(|| matrix.stated());
            let (key, symbol) = (format!("det_{name}"), format!("|{}|", matrix.symbol()));
            let det = work.define_unshown(OF_A_SYSTEM.called(&key).shown_as(&symbol), written_out(&matrix));
            work.say(|| crate::working::say!("{} = {} = {}", det.in_letters(), det.formula().with_numbers(), det));
            det
        };
        let det = determinant("A", None);
        let numerator =
            |at: usize| if det.is_zero() { 0.into() } else { determinant(["A1", "A2", "A3"][at], Some(at)) };
        let [beta, gamma, t] = [0, 1, 2].map(numerator);
        Solution { det, numerators: [t, beta, gamma] }
    }
}
