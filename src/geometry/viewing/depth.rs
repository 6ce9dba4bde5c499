//! Depth under perspective: the warp, NDC z for an eye z and back, and what a z-buffer can tell apart.

use super::volume::{Planes, combination, multiple};
use crate::error::{Result, refuse};
use crate::geometry::convention::Course;
use crate::geometry::linear::matrix;
use crate::geometry::{Convention, Matrix};
use crate::number::Num;
use crate::working::{Formulas, Step, Work, say};

/// NDC z = a + b/distance, where distance = look·z.
pub struct DepthMap {
    pub a: Num,
    pub b: Num,
    look: i32,
}

impl DepthMap {
    pub fn new(convention: &Convention, planes: &Planes) -> Self {
        let ([d0, d1], near) = (&convention.depth, planes.near_distance(convention));
        let (a, b) = match planes.far_distance(convention) {
            Some(far) => ((d1 * &far - d0 * &near) / (&far - &near), (d0 - d1) * &near * &far / (&far - &near)),
            None => (d1.clone(), (d0 - d1) * near),
        };
        Self { a, b, look: convention.look() }
    }

    /// The formulas of sign·a and b, in n and f.
    pub fn formulas(convention: &Convention, planes: &Planes, sign: i32) -> [String; 2] {
        let [d0, d1] = &convention.depth;
        let drop = (d0 - d1) * convention.plane_sign();
        match planes.f {
            Some(_) => [
                format!("{}/(f-n)", combination(&(d1 * sign), &(d0 * -sign))),
                format!("{}/(f-n)", multiple(&drop, "f·n")),
            ],
            None => [(d1 * sign).to_string(), multiple(&drop, "n")],
        }
    }

    pub fn ndc(&self, z: &Num) -> Num {
        &self.a + &self.b / (z * self.look)
    }

    pub fn eye(&self, ndc: &Num) -> Num {
        &self.b * self.look / (ndc - &self.a)
    }

    fn table(&self, convention: &Convention, planes: &Planes, work: &mut Work) -> Formulas {
        let [a, b] = Self::formulas(convention, planes, 1);
        work.keep("A", &self.a);
        work.keep("B", &self.b);
        let given = planes.given_to(Formulas::new("quantity"));
        if convention.course != Course::Uvn {
            return given.row("A", a, &self.a).row("B", b, &self.b);
        }
        let [a, _] = Self::formulas(convention, planes, -1);
        work.keep("a", &-&self.a);
        work.keep("b", &self.b);
        given.row("a", a, -&self.a).row("b", b, &self.b)
    }
}

pub fn warp(convention: &Convention, planes: &Planes, work: &mut Work) -> Result<Matrix> {
    planes.require_frustum(convention, work)?;
    warp_matrix(convention, planes, work)
}

pub(super) fn warp_matrix(convention: &Convention, planes: &Planes, work: &mut Work) -> Result<Matrix> {
    let given = || planes.given_to(Formulas::new("entry"));
    if convention.course == Course::Shirley {
        let (n, Some(f)) = (&planes.n, &planes.f) else {
            refuse!("f": "shirley's P keeps the far plane where it is, so f cannot be infinite", "give f a number")
        };
        work.step(|| {
            Step::new("P = [n 0 0 0; 0 n 0 0; 0 0 n+f -f·n; 0 0 1 0] warps the frustum into a box")
                .table(given().row("(3,3)", "n+f", n + f).row("(3,4)", "-f·n", -f * n))
        });
        return Ok(matrix![n, 0, 0, 0; 0, n, 0, 0; 0, 0, n + f, -f * n; 0, 0, 1, 0]);
    }
    let (DepthMap { a, b, look }, near) = (DepthMap::new(convention, planes), planes.near_distance(convention));
    let a = a * look;
    work.keep("a", &a);
    work.keep("b", &b);
    work.step(|| {
        let [a_formula, b_formula] = DepthMap::formulas(convention, planes, look);
        let n = if convention.planes_are_coordinates() { "-n" } else { "n" };
        Step::new(format!("M_p = [{n} 0 0 0; 0 {n} 0 0; 0 0 a b; 0 0 {look} 0] warps the frustum into a box"))
            .line(say!(
                "a and b make the pseudo-depth {} on the near plane and {} on the far one.",
                convention.depth[0],
                convention.depth[1]
            ))
            .table(given().row("a", a_formula, &a).row("b", b_formula, &b))
    });
    Ok(matrix![&near, 0, 0, 0; 0, &near, 0, 0; 0, 0, a, b; 0, 0, look, 0])
}

pub fn ndc_depth(convention: &Convention, z: &Num, planes: &Planes, work: &mut Work) -> Result<Num> {
    planes.require_frustum(convention, work)?;
    if z.is_zero() {
        refuse!("z": "z is zero: a point in the plane of the eye has w = 0 and no depth", format!("give a z in front of the camera, which looks down {}", convention.look_text()));
    }
    let map = DepthMap::new(convention, planes);
    let ndc = map.ndc(z);
    if work.wants_steps() {
        let table = map.table(convention, planes, work).given("z", z).row(
            "NDC z",
            if convention.course == Course::Uvn {
                "-(a·z+b)/z"
            } else if map.look < 0 {
                "A - B/z"
            } else {
                "A + B/z"
            },
            &ndc,
        );
        work.step(|| Step::new(format!("Eye z to NDC z ({})", convention.summary())).table(table));
    }
    note_if_outside(convention, z, &ndc, work);
    Ok(ndc)
}

pub fn eye_depth(convention: &Convention, ndc: &Num, planes: &Planes, work: &mut Work) -> Result<Num> {
    planes.require_frustum(convention, work)?;
    let map = DepthMap::new(convention, planes);
    if *ndc == map.a {
        refuse!("d": "this depth belongs to points infinitely far away", format!("give a depth between {} and {}", convention.depth[0], convention.depth[1]));
    }
    let z = map.eye(ndc);
    if work.wants_steps() {
        let table = map.table(convention, planes, work).given("d", ndc).row(
            "eye z",
            if convention.course == Course::Uvn {
                "-b/(a+d)"
            } else if map.look < 0 {
                "B/(A-d)"
            } else {
                "B/(d-A)"
            },
            &z,
        );
        work.step(|| Step::new(format!("NDC z to eye z ({})", convention.summary())).table(table));
    }
    note_if_outside(convention, &z, ndc, work);
    Ok(z)
}

fn note_if_outside(convention: &Convention, z: &Num, ndc: &Num, work: &mut Work) {
    if (z * convention.look()).is_known_negative() {
        work.note(|| format!("this z is behind the camera, which looks down {}", convention.look_text()));
    } else if ((ndc - &convention.depth[0]) * (&convention.depth[1] - ndc)).is_known_negative() {
        work.note(|| "this is not between the near and far planes, so it would be clipped");
    }
}

/// Adds how far apart in eye z two neighbouring values of a z-buffer are, at `z`.
pub fn resolution(convention: &Convention, z: &Num, planes: &Planes, bits: usize, work: &mut Work) {
    let (range, b) = (&convention.depth[1] - &convention.depth[0], DepthMap::new(convention, planes).b);
    let size = |number: &Num| if number.has_letters() { number.clone() } else { number.abs() };
    let step = range.abs() / Num::from(2).powi(bits as i64);
    // b has the opposite sign to the range whenever the planes are in front of the camera.
    let positive_b = size(&(b * -convention.depth_direction()));
    let gap = z * z * &step / &positive_b;
    work.keep("resolution", &gap);
    work.step(|| {
        let given = Formulas::new("quantity")
            .given("range", range.abs())
            .given("bits", Num::count(bits))
            .given("z", z)
            .given("B", &positive_b);
        Step::new("Z-buffer resolution: one step Δd of the buffer, over the slope |B|/z²")
            .table(given.row("Δd", "range/2^bits", &step).row("Δz", "z²·Δd/|B|", &gap))
    });
    work.note(|| {
        say!(
            "a z-buffer of {} bits tells depths apart here to about Δz = {} (`work.resolution`)",
            bits,
            if gap.has_letters() { gap.clone() } else { gap.inexact() }
        )
    });
}
