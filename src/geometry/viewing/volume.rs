//! What a projection is given: the window on the near plane, and the two planes.

use crate::error::{Result, refuse};
use crate::geometry::Convention;
use crate::number::{Angle, Num};
use crate::working::{Formulas, Step, Work};

#[derive(Clone, Debug)]
pub struct Edges {
    pub l: Num,
    pub r: Num,
    pub b: Num,
    pub t: Num,
}

impl Edges {
    pub fn centred(r: Num, t: Num) -> Self {
        Self { l: -&r, r, b: -&t, t }
    }

    pub fn width(&self) -> Num {
        &self.r - &self.l
    }

    pub fn height(&self) -> Num {
        &self.t - &self.b
    }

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
        if self.width().is_known_negative() || self.height().is_known_negative() {
            work.note(|| "l > r or b > t, so the picture is mirrored");
        }
    }

    pub fn formulas(&self, first_column: &str) -> Formulas {
        Formulas::new(first_column).given_all(&["l", "r", "b", "t"], [&self.l, &self.r, &self.b, &self.t])
    }
}

/// The near and far planes, with the signs the convention gives them; `f` is `None` at infinity.
#[derive(Clone, Debug)]
pub struct Planes {
    pub n: Num,
    pub f: Option<Num>,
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

    pub fn given_to(&self, formulas: Formulas) -> Formulas {
        formulas.given("n", &self.n).given_all(&["f"], &self.f)
    }
}

/// An angle that says how wide the view is.
pub enum FieldOfView {
    Vertical(Angle),
    Horizontal(Angle),
    HalfHorizontal(Angle),
}

impl FieldOfView {
    pub fn edges(
        &self,
        aspect: &Num,
        planes: &Planes,
        convention: &Convention,
        work: &mut Work,
    ) -> Result<(Edges, Step)> {
        let (name, angle, half, formula) = match self {
            Self::Vertical(angle) => ("fovy", angle, angle.half(), "tan(fovy/2)"),
            Self::Horizontal(angle) => ("fovx", angle, angle.half(), "tan(fovx/2)"),
            Self::HalfHorizontal(angle) => ("half", angle, angle.clone(), "tan(θ)"),
        };
        let is_beyond = |margin: Num| margin.is_zero() || margin.is_known_negative();
        if is_beyond(half.degrees().clone()) || is_beyond(-half.degrees() + 90) {
            let error = crate::error::Error::new(
                "the field of view must be more than 0° and less than 180° (a half angle, less than 90°)",
            );
            return Err(error.help("try fovy=60; to give the window's edges, name them: l= r= b= t=").blaming(name));
        }
        if is_beyond(aspect.clone()) {
            refuse!("aspect": "the aspect ratio is width over height, so it must be positive", "try aspect=16/9");
        }
        let distance = planes.near_distance(convention);
        if distance.sign().is_err() {
            work.note(|| "the near plane is assumed to be in front of the camera");
        }
        let distance = if distance.is_known_negative() { -distance } else { distance };
        let reach = &distance * half.tan();
        let n = if convention.planes_are_coordinates() { "|n|" } else { "n" };
        let given = Formulas::new("edge")
            .given(if name == "half" { "θ" } else { name }, angle)
            .given("aspect", aspect)
            .given("n", &planes.n);
        let (edges, table) = match self {
            Self::Vertical(_) => (
                Edges::centred(aspect * &reach, reach.clone()),
                given.row("t", format!("{n}·{formula}"), &reach).row("r", "aspect·t", aspect * &reach),
            ),
            _ => (
                Edges::centred(reach.clone(), &reach / aspect),
                given.row("r", format!("{n}·{formula}"), &reach).row("t", "r/aspect", &reach / aspect),
            ),
        };
        Ok((edges, Step::new("The window on the near plane, with l = -r and b = -t").table(table)))
    }
}

/// `sign` times a formula that is a single term.
pub fn signed(sign: i32, formula: &str) -> String {
    match (sign < 0, formula.strip_prefix('-')) {
        (true, Some(positive)) => positive.into(),
        (true, None) => format!("-{formula}"),
        (false, _) => formula.into(),
    }
}

/// `factor` times a formula that is a single term.
pub fn multiple(factor: &Num, formula: &str) -> String {
    match factor.to_i64() {
        Some(1) => formula.into(),
        Some(-1) => format!("-{formula}"),
        Some(whole) => format!("{whole}{formula}"),
        None => format!("({factor})·{formula}"),
    }
}

/// a·f + b·n as a single term, such as `-(f+n)` or `f`.
pub fn combination(a: &Num, b: &Num) -> String {
    if a.is_zero() || b.is_zero() {
        return if a.is_zero() { multiple(b, "n") } else { multiple(a, "f") };
    }
    let sign = if a.is_known_negative() { -1 } else { 1 };
    signed(sign, &format!("({}+{})", multiple(&(a * sign), "f"), multiple(&(b * sign), "n")).replace("+-", "-"))
}
