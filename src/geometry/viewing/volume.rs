//! What a projection is given: the window on the near plane, and the two planes.

use crate::error::{Result, refuse};
use crate::geometry::Convention;
use crate::number::{Angle, Num};
use crate::working::{Meaning, Nature, Term, Work};

pub const EDGES: [Meaning; 4] = [
    Meaning::new(Nature::Number, "l", "the left edge of the view").also(&["left"]),
    Meaning::new(Nature::Number, "r", "the right edge of the view").also(&["right"]),
    Meaning::new(Nature::Number, "b", "the bottom edge of the view").also(&["bottom"]),
    Meaning::new(Nature::Number, "t", "the top edge of the view").also(&["top"]),
];
pub const SIDE: Meaning = Meaning::new(Nature::Length, "W", "the width or the height of the view");
const NEAR: Meaning = Meaning::new(Nature::Number, "n", "the near plane").also(&["near"]);
const FAR: Meaning = Meaning::new(Nature::Number, "f", "the far plane").also(&["far"]);
const FIELD: Meaning = Meaning::new(Nature::Angle, "fovy", "the whole angle of view");
const HALF_FIELD: Meaning = Meaning::new(Nature::Angle, "θ", "half the angle of view");
pub const ASPECT: Meaning = Meaning::new(Nature::Number, "aspect", "the width of the view over its height");

#[derive(Clone, Debug)]
pub struct Edges<T = Num> {
    pub l: T,
    pub r: T,
    pub b: T,
    pub t: T,
    /// Whether the width, and the height, were what was given.
    pub by_size: [bool; 2],
}

impl<T> Edges<T> {
    pub fn new(l: T, r: T, b: T, t: T) -> Self {
        Self { l, r, b, t, by_size: [false; 2] }
    }
}

impl Edges<Term> {
    pub fn width(&self) -> Term {
        &self.r - &self.l
    }

    pub fn height(&self) -> Term {
        &self.t - &self.b
    }

    pub fn values(&self) -> Edges {
        Edges::new(self.l.value.clone(), self.r.value.clone(), self.b.value.clone(), self.t.value.clone())
    }
}

impl Edges {
    pub fn is_centred(&self) -> bool {
        self.l == -&self.r && self.b == -&self.t
    }

    pub fn require_area(&self) -> Result<()> {
        if self.l == self.r {
            refuse!("r": "l equals r, so the view has zero width (degenerate)", "make left and right differ, as in l=-1 r=1");
        }
        if self.b == self.t {
            refuse!("t": "b equals t, so the view has zero height (degenerate)", "make bottom and top differ, as in b=-1 t=1");
        }
        Ok(())
    }

    pub fn note_mirroring(&self, work: &mut Work) {
        if (&self.r - &self.l).is_known_negative() || (&self.t - &self.b).is_known_negative() {
            work.note(|| "l > r or b > t, so the picture is mirrored");
        }
    }

    /// The edges under their names, and the width and the height if they are what was given.
    pub fn given(&self, bottom: &str, are_used: bool, work: &mut Work) -> (Edges<Term>, [Option<Term>; 2]) {
        let sides = [(["l", "r", "W"], &self.l, &self.r), ([bottom, "t", "H"], &self.b, &self.t)];
        let [(l, r, width), (b, t, height)] = [0, 1].map(|axis| {
            let ([low_name, high_name, size_name], low, high) = sides[axis];
            let [low_name, high_name, size_name] =
                [EDGES[2 * axis].called(low_name), EDGES[2 * axis + 1].called(high_name), SIDE.called(size_name)];
            if !self.by_size[axis] {
                return (work.given(low_name, low), work.given(high_name, high), None);
            }
            let size = work.given(size_name, &(high - low));
            let mut edge =
                |name, formula| if are_used { work.define(name, formula) } else { work.define_unshown(name, formula) };
            (edge(low_name, -size.half()), edge(high_name, size.half()), Some(size))
        });
        (Edges::new(l, r, b, t), [width, height])
    }
}

/// The near and far planes, with the signs the convention gives them; `f` is `None` at infinity.
#[derive(Clone, Debug)]
pub struct Planes<T = Num> {
    pub n: T,
    pub f: Option<T>,
}

/// a·f + b·n, with any minus sign in front: -(f+n).
pub fn combination(a: &Num, f: &Term, b: &Num, n: &Term) -> Term {
    let sign = if a.is_known_negative() { -1 } else { 1 };
    (f.scaled(a * sign) + n.scaled(b * sign)).scaled(sign)
}

impl Planes {
    pub fn near_distance(&self, convention: &Convention) -> Num {
        &self.n * convention.plane_sign()
    }

    pub fn far_distance(&self, convention: &Convention) -> Option<Num> {
        self.f.as_ref().map(|f| f * convention.plane_sign())
    }

    pub fn require_depth(&self) -> Result<()> {
        if self.f.as_ref() == Some(&self.n) {
            refuse!("f": "n equals f, so the volume has zero depth (degenerate)", "put the far plane beyond the near plane");
        }
        Ok(())
    }

    /// Refuses planes that make no frustum. Letters are taken to be in front of the camera and in order.
    pub fn require_frustum(&self, convention: &Convention, work: &mut Work) -> Result<()> {
        let example = if convention.planes_are_coordinates() { "n=-1 f=-4" } else { "n=1 f=4" };
        if self.n.is_zero() {
            refuse!("n": "n is zero, so the near plane passes through the eye and every point has the same depth (degenerate)", format!("move it in front of the camera, as in {example}"));
        }
        self.require_depth()?;
        let (near, far) = (self.near_distance(convention), self.far_distance(convention));
        let far_is_behind = far.as_ref().is_some_and(Num::is_known_negative);
        let is_reversed = far.as_ref().is_some_and(|far| (far - &near).is_known_negative());
        if !convention.planes_are_coordinates() {
            if near.is_known_negative() || far_is_behind {
                let error = crate::error::Error::new(format!(
                    "under {}, n and f are distances and must be positive",
                    convention.name()
                ));
                return Err(error
                    .help(format!(
                        "type {example}, or `use shirley` if your course gives them as negative z coordinates"
                    ))
                    .blaming(if near.is_known_negative() { "n" } else { "f" }));
            }
            if is_reversed || far.as_ref().is_some_and(Num::is_zero) {
                refuse!("f": "the far plane is nearer than the near plane; it must be that 0 < n < f", "swap n and f; for reversed depth, type `use opengl depth=(1,0)`");
            }
        } else if far.as_ref().is_some_and(|far| far.is_zero() || (far * &near).is_known_negative()) {
            refuse!("f": "n and f are not on the same side of the eye, so they bound no frustum", format!("under {} both are negative z coordinates, as in {example}", convention.name()));
        } else if near.is_known_negative() {
            work.note(|| format!("under {}, n and f are z coordinates: positive ones put the frustum behind the camera. They were used as written; you may mean them both negative", convention.name()));
        } else if is_reversed {
            work.note(|| "f is nearer to the eye than n, so depth is reversed");
        }
        Ok(())
    }

    pub fn given(&self, convention: &Convention, work: &mut Work) -> Planes<Term> {
        let names = &convention.course.names;
        Planes {
            n: work.given(NEAR.called(names.near), &self.n),
            f: self.f.as_ref().map(|f| work.given(FAR.called(names.far), f)),
        }
    }
}

/// An angle that says how wide the view is.
pub enum FieldOfView {
    Vertical(Angle),
    Horizontal(Angle),
    HalfHorizontal(Angle),
}

impl FieldOfView {
    pub fn require_opening(&self, aspect: &Num) -> Result<()> {
        let (name, half) = match self {
            Self::Vertical(angle) => ("fovy", angle.degrees() / 2),
            Self::Horizontal(angle) => ("fovx", angle.degrees() / 2),
            Self::HalfHorizontal(angle) => ("half", angle.degrees().clone()),
        };
        let is_beyond = |margin: &Num| margin.is_zero() || margin.is_known_negative();
        if is_beyond(&half) || is_beyond(&(-half + 90)) {
            let error = crate::error::Error::new(
                "the field of view must be more than 0° and less than 180° (a half angle, less than 90°)",
            );
            return Err(error.help("try fovy=60; to give the window's edges, name them: l= r= b= t=").blaming(name));
        }
        if is_beyond(aspect) {
            refuse!("aspect": "the aspect ratio is width over height, so it must be positive", "try aspect=16/9");
        }
        Ok(())
    }

    /// The tangent of the half angle.
    pub fn slope(&self, convention: &Convention, work: &mut Work) -> Term {
        match self {
            Self::Vertical(angle) => work.given(FIELD.called(convention.course.names.fovy), angle).half(),
            Self::Horizontal(angle) => work.given(FIELD.called("fovx"), angle).half(),
            Self::HalfHorizontal(angle) => work.given(HALF_FIELD, angle),
        }
        .tan()
    }

    /// The window on the near plane.
    pub fn edges(&self, aspect: &Num, n: &Term, convention: &Convention, work: &mut Work) -> Edges<Term> {
        if n.sign().is_err() {
            work.note(|| "the near plane is assumed to be in front of the camera");
        }
        let is_signed = convention.planes_are_coordinates() && n.sign().is_ok();
        let distance = if is_signed { n.abs() } else { n.scaled(convention.plane_sign()) };
        let (reach, aspect) = (distance * self.slope(convention, work), work.given(ASPECT, aspect));
        let (r, t) = if let Self::Vertical(_) = self {
            let t = work.define(EDGES[3], reach);
            (work.define(EDGES[1], aspect * &t), t)
        } else {
            let r = work.define(EDGES[1], reach);
            (r.clone(), work.define(EDGES[3], r / aspect))
        };
        let (l, b) = (work.define(EDGES[0], -&r), work.define(EDGES[2].called(convention.course.names.bottom), -&t));
        Edges::new(l, r, b, t)
    }
}
