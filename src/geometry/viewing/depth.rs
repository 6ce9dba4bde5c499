//! Depth under perspective: the warp, NDC z for an eye z and back, and what a z-buffer can tell apart.

use super::volume::{Planes, combination};
use crate::error::{Result, refuse};
use crate::geometry::course::PerspectiveRoute;
use crate::geometry::{Convention, Matrix};
use crate::number::Num;
use crate::working::{Label, Meaning, Nature, Term, Work, grid, say};

const WARP: Meaning = Meaning::new(Nature::PROJECTION, "P", "the warp of the frustum into a box");
const PERSPECTIVE: Meaning =
    Meaning::new(Nature::PROJECTION, "M_per", "the perspective matrix, from eye space to clip space");
pub const DEPTH_A: Meaning = Meaning::new(Nature::Number, "A", "the coefficient of z in the depth row");
pub const DEPTH_B: Meaning = Meaning::new(Nature::Number, "B", "the constant in the depth row");
const EYE_Z: Meaning = Meaning::new(Nature::Number, "z", "z in eye space");
const NDC_DEPTH: Meaning = Meaning::new(Nature::Number, "depth", "z in NDC").written("z_ndc");
const WINDOW_DEPTH: Meaning = Meaning::new(Nature::Number, "window", "the depth in the window").written("z_window");
const BITS: Meaning = Meaning::new(Nature::Number, "bits", "the bits of the depth buffer");
const STORED: Meaning = Meaning::new(Nature::Number, "stored", "the whole number that the buffer holds");
const STEP: Meaning =
    Meaning::new(Nature::Number, "step", "the depth between neighbouring stored values").written("Δd");
const RESOLUTION: Meaning =
    Meaning::new(Nature::Length, "resolution", "the least gap in z that the buffer tells apart").written("Δz");

/// The formulas of A and B, where NDC z = A + B/distance and distance = look·z.
pub fn coefficients(convention: &Convention, Planes { n, f }: &Planes<Term>) -> (Term, Term) {
    let [d0, d1] = &convention.depth;
    let drop = (d0 - d1) * convention.plane_sign();
    match f {
        Some(f) => (combination(d1, f, &-d0, n) / (f - n), f.scaled(drop) * n / (f - n)),
        None => (d1.clone().into(), n.scaled(drop)),
    }
}

/// The name of a projection of this convention's.
pub fn projection<'a>(name: &'a str, convention: &Convention) -> Label<'a> {
    let meaning = if matches!(name, "P" | "M_p") { WARP } else { PERSPECTIVE };
    meaning.being(Nature::Projection { negates_w: convention.negates_w() }).called(name)
}

pub fn warp(convention: &Convention, planes: &Planes, work: &mut Work) -> Result<Matrix> {
    planes.require_frustum(convention, work)?;
    let planes = planes.given(convention, work);
    Ok(warp_matrix(convention, &planes, work)?.value)
}

/// a and b, the depth row of M_p.
fn pseudo_depth(convention: &Convention, planes: &Planes<Term>, work: &mut Work) -> (Term, Term) {
    let (a, b) = coefficients(convention, planes);
    (work.define(DEPTH_A.called("a"), a.scaled(convention.look())), work.define(DEPTH_B.called("b"), b))
}

/// The warp with this depth row.
pub fn warp_with(convention: &Convention, n: &Term, a: &Term, b: &Term) -> Term<Matrix> {
    let sign = if convention.negates_w() { -1 } else { 1 };
    let near = &n.scaled(sign * convention.plane_sign());
    grid![near, 0, 0, 0; 0, near, 0, 0; 0, 0, a, b; 0, 0, sign * convention.look(), 0]
}

pub fn warp_matrix(convention: &Convention, planes: &Planes<Term>, work: &mut Work) -> Result<Term<Matrix>> {
    let n = &planes.n;
    if convention.course.routes.perspective == PerspectiveRoute::WarpThenOrthographic {
        let Some(f) = &planes.f else {
            refuse!("f": format!("{}'s P keeps the far plane where it is, so f cannot be infinite", convention.name()), "give f a number")
        };
        work.heading(|| "P warps the frustum into a box, and leaves both planes where they are");
        return Ok(work.define(projection("P", convention), warp_with(convention, n, &(n + f), &-(f * n))));
    }
    work.heading(|| "M_p warps the frustum into a box");
    let [near, far] = &convention.depth;
    work.say(|| say!("a and b make the pseudo-depth {} on the near plane and {} on the far one.", near, far));
    let (a, b) = pseudo_depth(convention, planes, work);
    Ok(work.define(projection("M_p", convention), warp_with(convention, n, &a, &b)))
}

/// The two numbers that depth hangs on, as the course writes them.
enum DepthMap {
    /// NDC z = A + B/distance.
    Reciprocal { a: Term, b: Term, look: i32 },
    /// NDC z = -(a·Z + b)/Z.
    Pseudo { a: Term, b: Term },
}

impl DepthMap {
    fn new(convention: &Convention, planes: &Planes, work: &mut Work) -> Self {
        let planes = planes.given(convention, work);
        if convention.course.routes.perspective == PerspectiveRoute::PseudoDepth {
            let (a, b) = pseudo_depth(convention, &planes, work);
            work.define_unshown(DEPTH_A, -&a);
            work.also("B", &b);
            return Self::Pseudo { a, b };
        }
        let (a, b) = coefficients(convention, &planes);
        Self::Reciprocal { a: work.define(DEPTH_A, a), b: work.define(DEPTH_B, b), look: convention.look() }
    }

    fn ndc(&self, z: &Term) -> Term {
        match self {
            Self::Reciprocal { a, b, look } => a + (b / z).scaled(*look),
            Self::Pseudo { a, b } => -(a * z + b) / z,
        }
    }

    /// The eye z of a depth, as what is above and below the line.
    fn eye(&self, depth: &Term) -> (Term, Term) {
        match self {
            Self::Reciprocal { a, b, look } => (b.clone(), if *look > 0 { depth - a } else { a - depth }),
            Self::Pseudo { a, b } => (-b, a + depth),
        }
    }

    fn b(&self) -> &Term {
        let (Self::Reciprocal { b, .. } | Self::Pseudo { b, .. }) = self;
        b
    }
}

/// A point's depth, in eye space and in NDC.
pub struct Depth {
    pub z: Term,
    pub ndc: Term,
    map: DepthMap,
}

pub fn ndc_depth(convention: &Convention, z: &Num, planes: &Planes, work: &mut Work) -> Result<Depth> {
    planes.require_frustum(convention, work)?;
    if z.is_zero() {
        refuse!("z": "z is zero: a point in the plane of the eye has w = 0 and no depth", format!("give a z in front of the camera, which looks down {}", convention.look_text()));
    }
    work.heading(|| format!("Eye z to NDC z ({})", convention.summary()));
    let (map, z) =
        (DepthMap::new(convention, planes, work), work.given(EYE_Z.called(convention.course.names.point[2]), z));
    let ndc = work.define(NDC_DEPTH, map.ndc(&z));
    note_if_outside(convention, &z, &ndc, work);
    Ok(Depth { z, ndc, map })
}

pub fn eye_depth(convention: &Convention, ndc: &Num, planes: &Planes, work: &mut Work) -> Result<Depth> {
    planes.require_frustum(convention, work)?;
    work.heading(|| format!("NDC z to eye z ({})", convention.summary()));
    let (map, ndc) = (DepthMap::new(convention, planes, work), work.given(NDC_DEPTH.called("d"), ndc));
    let (above, below) = map.eye(&ndc);
    if below.is_zero() {
        refuse!("d": "this depth belongs to points infinitely far away", format!("give a depth between {} and {}", convention.depth[0], convention.depth[1]));
    }
    let z = work.define(EYE_Z.called(convention.course.names.point[2]), above / below);
    note_if_outside(convention, &z, &ndc, work);
    Ok(Depth { z, ndc, map })
}

fn note_if_outside(convention: &Convention, z: &Num, ndc: &Num, work: &mut Work) {
    if (z * convention.look()).is_known_negative() {
        work.note(|| format!("this z is behind the camera, which looks down {}", convention.look_text()));
    } else if ((ndc - &convention.depth[0]) * (&convention.depth[1] - ndc)).is_known_negative() {
        work.note(|| "this is not between the near and far planes, so it would be clipped");
    }
}

impl Depth {
    /// Adds the depth after the viewport, and the whole number that a z-buffer stores for it.
    pub fn in_the_window(&self, convention: &Convention, bits: Option<usize>, work: &mut Work) {
        let mapped = |ndc: &Num| convention.window_depth().of(ndc);
        let (offset, scale) = (mapped(&0.into()), mapped(&1.into()) - mapped(&0.into()));
        let formula = match (offset.is_zero(), scale.is_one()) {
            (true, true) => self.ndc.clone(),
            (_, true) => &self.ndc + Term::from(offset),
            _ => (&self.ndc + Term::from(offset / &scale)) / Term::from(scale.recip()),
        };
        let Some(bits) = bits else { return drop(work.define_unshown(WINDOW_DEPTH, formula)) };
        work.heading(|| "The window depth, and what the z-buffer stores");
        let window = work.define(WINDOW_DEPTH, formula);
        let ends = convention.depth.each_ref().map(mapped);
        let Ok(lowest) = ends[0].least(&ends[1]) else { return };
        let range = (&ends[0] - &ends[1]).abs();
        let share =
            if lowest.is_zero() && range.is_one() { window } else { (window - Term::from(lowest)) / Term::from(range) };
        let scaled = &share * (Term::from(2).pow(&work.given(BITS, &Num::count(bits))) - 1);
        if scaled.floored().is_ok() && !share.is_outside_the_unit() {
            work.define(STORED, scaled.rounded_down());
        }
    }

    /// Adds how far apart in eye z two neighbouring values of a z-buffer are here.
    pub fn resolution(&self, convention: &Convention, bits: usize, work: &mut Work) {
        work.heading(|| "Z-buffer resolution: one step of the buffer, over the slope of depth against z");
        let range = Term::from((&convention.depth[1] - &convention.depth[0]).abs());
        let count = work.given(BITS, &Num::count(bits));
        let step = work.define(STEP, range / Term::from(2).pow(&count));
        // B has the opposite sign to the range whenever the planes are in front of the camera.
        let b = self.map.b();
        let size = if b.has_letters() { b.scaled(-convention.depth_direction()) } else { b.abs() };
        let gap = work.define(RESOLUTION, self.z.squared() * step / size);
        work.note(|| {
            say!(
                "a z-buffer of {} bits tells depths apart here to about Δz = {} (`work.resolution`)",
                bits,
                if gap.has_letters() { gap.value.clone() } else { gap.inexact() }
            )
        });
    }
}
