//! A ray against a sphere.

use super::{Hit, ROOT, Ray, Route, miss};
use crate::error::Result;
use crate::geometry::Vector;
use crate::number::Num;
use crate::working::{Meaning, Nature, Term, Test, Work};

const CENTRE: Meaning =
    Meaning::new(Nature::Point, "center", "the centre of the sphere").written("c").also(&["centre"]);
const RADIUS: Meaning = Meaning::new(Nature::Length, "r", "the radius").also(&["R"]);
const FROM_THE_CENTRE: Meaning =
    Meaning::new(Nature::Direction, "m", "from the centre to the ray's origin").as_its_formula().also(&["oc"]);
const OF_T_SQUARED: Meaning = Meaning::new(Nature::Number, "A", "the coefficient of t²").also(&["a"]);
const HALF_OF_T: Meaning = Meaning::new(Nature::Number, "h", "half the coefficient of t").also(&["half_b"]);
const OF_T: Meaning = Meaning::new(Nature::Number, "B", "the coefficient of t").also(&["b"]);
const CONSTANT: Meaning = Meaning::new(Nature::Number, "C", "the constant term of the quadratic");
const UNIT_DIRECTION: Meaning =
    Meaning::new(Nature::UnitDirection, "unit", "the direction of the ray, made unit").written("D");
const TO_THE_CENTRE: Meaning = Meaning::new(Nature::Direction, "L", "from the ray's origin to the centre");
const NEAREST: Meaning =
    Meaning::new(Nature::Number, "t_ca", "how far along the ray it passes nearest the centre").also(&["tca"]);
const MISS_SQUARED: Meaning =
    Meaning::new(Nature::Number, "d2", "the square of the distance from the centre to the ray").written("h²");
const HALF_CHORD: Meaning = Meaning::new(Nature::Length, "t_hc", "half the chord that the ray cuts").also(&["thc"]);

impl Ray {
    pub(super) fn sphere(&self, centre: &Vector, radius: &Num, route: Route, work: &mut Work) -> Result<Option<Hit>> {
        let (centre, r) = (work.given(CENTRE, centre), work.given(RADIUS, radius));
        let from_centre = &self.o.value - &centre.value;
        if (from_centre.dot(&from_centre) - radius * radius).is_known_negative() {
            work.note(|| "the ray starts inside the sphere; the normal still points outwards");
        }
        let found = match route {
            Route::Geometric => self.by_the_nearest_point(&centre, &r, work)?,
            _ => self.by_the_quadratic(&centre, &r, route == Route::HalfB, work)?,
        };
        let Some(t) = found else { return Ok(None) };
        let point = self.point(&t, work);
        let outwards = (&point - centre) / r;
        Ok(Some(Self::at(t, point, outwards, work)))
    }

    fn by_the_quadratic(
        &self,
        centre: &Term<Vector>,
        r: &Term,
        halves_b: bool,
        work: &mut Work,
    ) -> Result<Option<Term>> {
        work.heading(|| match halves_b {
            true => "|⟨o⟩ + t·⟨d⟩ - ⟨c⟩|² = ⟨r⟩² is ⟨A⟩·t² + 2⟨h⟩·t + ⟨C⟩ = 0, so t = (-⟨h⟩ ± √Δ)/⟨A⟩",
            false => "|⟨o⟩ + t·⟨d⟩ - ⟨c⟩|² = ⟨r⟩² is ⟨A⟩·t² + ⟨B⟩·t + ⟨C⟩ = 0, so t = (-⟨B⟩ ± √Δ)/(2⟨A⟩)",
        });
        let m = work.define(FROM_THE_CENTRE, &self.o - centre);
        let a = work.define(OF_T_SQUARED, self.d.dot(&self.d));
        let b = if halves_b { work.define(HALF_OF_T, self.d.dot(&m)) } else { work.define(OF_T, 2 * self.d.dot(&m)) };
        let c = work.define(CONSTANT, m.dot(&m) - r.squared());
        match halves_b {
            true => Self::first_of_two(&-&b, b.squared() - &a * c, &a, work),
            false => Self::first_root([a, b, c], work),
        }
    }

    fn by_the_nearest_point(&self, centre: &Term<Vector>, r: &Term, work: &mut Work) -> Result<Option<Term>> {
        work.heading(|| "The ray is nearest to the centre at t_ca, and in the sphere for t_hc on each side");
        let is_unit = self.d.dot(&self.d).is_one();
        let unit = if is_unit { self.d.clone() } else { work.define(UNIT_DIRECTION, self.d.unit()) };
        let l = work.define(TO_THE_CENTRE, centre - &self.o);
        let nearest = work.define(NEAREST, l.dot(&unit));
        let across = work.define(MISS_SQUARED, l.dot(&l) - nearest.squared());
        if across.compare(&r.squared())?.is_gt() {
            return miss("it passes further from the centre than the radius", Test::order(&across, &r.squared()), work);
        }
        let half_chord = work.define(HALF_CHORD, (r.squared() - across).sqrt());
        let in_lengths_of_d = |distance: Term| if is_unit { distance } else { distance / self.d.length() };
        let roots = [
            work.define(ROOT.numbered(1), in_lengths_of_d(&nearest - &half_chord)),
            work.define(ROOT.numbered(2), in_lengths_of_d(nearest + half_chord)),
        ];
        Self::first_ahead(&roots, work)
    }
}
