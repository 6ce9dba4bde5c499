//! One point's path from model space to the window, and back.

use super::foley::perspective_to_parallel;
use super::planar::pinhole;
use crate::error::{Result, refuse};
use crate::geometry::apply::stage;
use crate::geometry::clipping::volume::{ClipSpace, Volume};
use crate::geometry::inverse::inverse_aside;
use crate::geometry::linear::{has_perspective, with_w};
use crate::geometry::products::Factor;
use crate::geometry::transform::flatten;
use crate::geometry::vectors::divided;
use crate::geometry::{Convention, Matrix, Vector};
use crate::number::Num;
use crate::working::{Meaning, Nature, Term, Work, say};

const IN_THE_MODEL: Meaning = Meaning::new(Nature::Homogeneous, "p0", "the point in model space").written("model");
const WORLD: Meaning = Meaning::new(Nature::Numbers, "world", "the point in world space");
const EYE: Meaning = Meaning::new(Nature::Numbers, "eye", "the point in eye space").also(&["view", "camera"]);
const CLIP: Meaning = Meaning::new(Nature::Homogeneous, "clip", "the point in clip space, before the divide");
const NDC: Meaning = Meaning::new(Nature::Numbers, "ndc", "the point in normalised device coordinates").also(&["NDC"]);
const WINDOW: Meaning =
    Meaning::new(Nature::Numbers, "window", "the point in the window, with its depth").also(&["screen"]);
const ORIGIN: Meaning = Meaning::new(Nature::Point, "origin", "where the ray starts");
const FURTHER: Meaning = Meaning::new(Nature::Point, "further", "a second point of the ray").written("q");
const ALONG: Meaning = Meaning::new(Nature::Free, "d", "from the ray's origin to a second point of it");
const DIRECTION: Meaning = Meaning::new(Nature::Direction, "direction", "the unit direction of the ray");

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FoleyMethod {
    ClipIn3d,
    ClipHomogeneous,
}

pub enum Projection {
    /// A matrix that follows the view matrix, and its name.
    Plain(&'static str, Matrix),
    /// N_par, or N_per with its z_min; either starts from the world.
    Foley { matrix: Matrix, z_min: Option<Num>, method: FoleyMethod },
}

pub struct Pipeline<'a> {
    pub convention: &'a Convention,
    pub model: Matrix,
    pub view: Matrix,
    pub projection: Projection,
    pub viewport: Matrix,
}

pub struct Trace {
    pub world: Vector,
    pub eye: Vector,
    pub clip: Vector,
    /// NDC and window coordinates, which a point with w = 0 does not have.
    pub divided: Option<[Vector; 2]>,
    pub inside: bool,
}

/// The point in a space, from its homogeneous coordinates there.
fn point(homogeneous: &Term<Vector>, name: Meaning, work: &mut Work) -> Result<Term<Vector>> {
    let (w, space) = (&homogeneous[3], name.key());
    if w.is_zero() {
        refuse!(
            format!("the point has w = 0 in {space} space, so it is at infinity"),
            "follow a point, and keep perspective in the projection matrix"
        );
    }
    if w.is_one() {
        return Ok(work.define_unshown(name, homogeneous.head(3)));
    }
    let point = work.define_unshown(name, divided(homogeneous));
    work.say(|| say!("Divide by w: {} = {} = {}", point.in_letters(), point.formula().with_numbers(), point));
    Ok(point)
}

/// A point with its w again. It keeps its name if it had w = 1 all along, as it was then shown so.
fn lifted(point: &Term<Vector>, homogeneous: &Term<Vector>, space: Meaning, work: &mut Work) -> Term<Vector> {
    match homogeneous[3].is_one() {
        true => work.aside(|work| work.define_unshown(space.being(Nature::Homogeneous), point.with_w(1))),
        false => point.with_w(1),
    }
}

/// Takes a point through one matrix after another, numbering the results.
struct Stages(usize);

impl Stages {
    /// The result is shown as its `space` if it is there already, with no divide to come.
    fn through(
        &mut self,
        (name, matrix): Factor,
        point: &Term<Vector>,
        space: Meaning,
        work: &mut Work,
    ) -> Term<Vector> {
        self.0 += 1;
        let image = work.borrowed(name, matrix) * point;
        let is_there = space == CLIP || image[3].is_one();
        stage(self.0, is_there.then_some(space.key()), image, Nature::Homogeneous, work)
    }
}

/// The point once it is projected.
struct Projected {
    clip: Term<Vector>,
    /// What is divided by w: the same, but for Foley's first method.
    flat: Term<Vector>,
    volume: Volume,
    tested: Term<Vector>,
    negates_w: bool,
}

impl Pipeline<'_> {
    /// The matrix into clip space that keeps depth, with its name.
    fn clip_matrix(&self) -> Result<(&'static str, Matrix)> {
        Ok(match &self.projection {
            Projection::Plain(name, matrix) => (name, matrix.clone()),
            Projection::Foley { matrix, z_min: None, .. } => ("N_par", matrix.clone()),
            Projection::Foley { matrix, z_min: Some(z_min), .. } => {
                ("N_per_prime", perspective_to_parallel(&z_min.clone().into(), &mut Work::unseen())?.value * matrix)
            }
        })
    }

    /// From the world to clip space.
    pub fn world_to_clip(&self) -> Result<Matrix> {
        let (_, matrix) = self.clip_matrix()?;
        Ok(if matches!(self.projection, Projection::Plain(..)) { matrix * &self.view } else { matrix })
    }

    fn projected(&self, point: &Term<Vector>, stages: &mut Stages, work: &mut Work) -> Result<Projected> {
        if let Projection::Foley { matrix, z_min, method: FoleyMethod::ClipIn3d } = &self.projection {
            let (name, projector_name, projector, volume) = match z_min {
                Some(z_min) => {
                    ("N_per", "Mper", pinhole(&(-1).into(), &mut Work::unseen())?, Volume::perspective(z_min))
                }
                None => ("N_par", "Mort", flatten(), Volume::parallel()),
            };
            let normalised = stages.through((name, matrix), point, CLIP, work);
            let clip = work.define_unshown(CLIP, normalised);
            let flat = stages.through((projector_name, &projector), &clip, NDC, work);
            return Ok(Projected { tested: clip.head(3), clip, flat, volume, negates_w: false });
        }
        let (name, matrix) = self.clip_matrix()?;
        let image = stages.through((name, &matrix), point, CLIP, work);
        let clip = work.define_unshown(CLIP, image);
        // Foley's own matrices keep his depth range, whatever `depth=` says.
        let is_foley = matches!(self.projection, Projection::Foley { .. });
        let foleys = is_foley.then(|| Convention::from(self.convention.course));
        let space = ClipSpace::new(foleys.as_ref().unwrap_or(self.convention), has_perspective(&matrix));
        let tested = if space.negates(std::slice::from_ref(&clip)) { -&clip } else { clip.clone() };
        let negates_w = has_perspective(&matrix) && self.convention.negates_w();
        Ok(Projected { flat: clip.clone(), clip, volume: space.volume(), tested, negates_w })
    }

    pub fn trace(&self, start: &Vector, work: &mut Work) -> Result<Trace> {
        work.heading(|| self.title());
        let start = work.given(IN_THE_MODEL, &if start.len() == 3 { with_w(start, 1) } else { start.clone() });

        let stages = &mut Stages(0);
        let placed = stages.through(("M_model", &self.model), &start, WORLD, work);
        let world = point(&placed, WORLD, work)?;
        let in_the_world = lifted(&world, &placed, WORLD, work);
        let is_foley = matches!(self.projection, Projection::Foley { .. });
        // Foley's N starts from the world, so the eye space is beside his route.
        let seen = match is_foley {
            true => work.borrowed("R·T", &self.view) * &in_the_world,
            false => stages.through(("M_cam", &self.view), &in_the_world, EYE, work),
        };
        let eye = point(&seen, EYE, work)?;
        let before = if is_foley { in_the_world } else { lifted(&eye, &seen, EYE, work) };
        let projected = self.projected(&before, stages, work)?;
        let inside = self.is_inside(&projected, work)?;
        let divided = if projected.flat[3].is_zero() {
            work.note(|| "w = 0: the point is in the plane of the eye, so it has no NDC or window coordinates");
            None
        } else if is_foley {
            let ndc = work.define_unshown(NDC, divided(&projected.flat));
            Some([
                ndc.value,
                point(&stages.through(("M_vp", &self.viewport), &projected.flat, WINDOW, work), WINDOW, work)?.value,
            ])
        } else {
            let ndc = point(&projected.flat, NDC, work)?;
            let window = point(
                &stages.through(("M_vp", &self.viewport), &lifted(&ndc, &projected.flat, NDC, work), WINDOW, work),
                WINDOW,
                work,
            )?;
            Some([ndc.value, window.value])
        };
        Ok(Trace { world: world.value, eye: eye.value, clip: projected.clip.value, divided, inside })
    }

    /// The clip test, with notes on why a point fails it.
    fn is_inside(
        &self,
        Projected { clip, flat, volume, tested, negates_w }: &Projected,
        work: &mut Work,
    ) -> Result<bool> {
        if *negates_w {
            work.note(|| format!("under {} w is the eye z, so it is negative for points in front of the camera; the clip test uses the negated vector", self.convention.name()));
        }
        if self.convention.up() < 0 {
            work.note(|| "NDC y points down, so the bit for y > w, called above, is the bottom of the picture");
        }
        if tested.len() == clip.len() && tested.value != clip.value {
            work.say(|| say!("To make w positive, test (x, y, z, w) = {} = {}.", tested.in_letters(), tested));
        }
        let inside = volume.has_inside(tested, work)?;
        // With both of Foley's planes behind PRP, so is all that has w > 0.
        let is_turned_round =
            matches!(&self.projection, Projection::Foley { z_min: Some(z_min), .. } if (z_min + 1).is_known_negative());
        let towards_the_front = if *negates_w == is_turned_round { flat[3].clone() } else { -&flat[3] };
        match (towards_the_front.is_known_negative(), inside) {
            (true, false) => work.note(
                || "outside: the point is behind the eye. The divide mirrors it, which is why clipping comes first",
            ),
            (true, true) => work.note(|| "the point is behind the eye, as the whole view volume is"),
            // The steps say so themselves.
            (false, false) if !flat[3].is_zero() && !work.wants_steps() => {
                work.note(|| say!("outside: rejected by {}", volume.failed_tests(tested)))
            }
            (false, _) => {}
        }
        Ok(inside)
    }

    fn title(&self) -> String {
        match self.projection {
            Projection::Plain(..) => format!("Pipeline ({})", self.convention.summary()),
            Projection::Foley { method: FoleyMethod::ClipIn3d, .. } => {
                "Foley's method 1: normalise, clip in 3D, project, map to the device, divide".into()
            }
            Projection::Foley { .. } => "Foley's method 2: normalise, clip in 4D, map to the device, divide".into(),
        }
    }

    /// The ray through a place in the window: its origin, and its unit direction.
    pub fn eye_ray(&self, place: &Vector, work: &mut Work) -> Result<[Vector; 2]> {
        use crate::geometry::linear::{cartesian, vector, with_w};
        let in_window = |ndc: &Num| with_w(place, &self.viewport[(2, 2)] * ndc + &self.viewport[(2, 3)]);
        let [near, far] = &self.convention.depth;
        let on_near = self.unproject(&in_window(near), work)?;
        let further = self.unproject(&in_window(&((near + far) / 2)), &mut Work::unseen())?;
        let projection = self.clip_matrix()?.1;
        let whole = if matches!(self.projection, Projection::Plain(..)) { projection * &self.view } else { projection };
        // The eye is the one point that has x = y = w = 0 in clip space.
        let eye = cartesian(&(crate::geometry::inverse::inverse(&whole, &mut Work::unseen())? * vector![0, 0, 1, 0]));
        work.heading(|| match eye {
            Some(_) => "That point is on the near plane. The ray goes through it from the eye",
            None => "The projection is parallel, so the ray starts at that point of the near plane",
        });
        let (origin, through) = match eye {
            Some(eye) => (work.given(ORIGIN, &eye), work.given(WORLD, &on_near)),
            None => (work.given(ORIGIN, &on_near), work.given(FURTHER, &further)),
        };
        let along = work.define(ALONG, through - &origin);
        Ok([origin.value, work.define(DIRECTION, along.unit()).value])
    }

    /// From window coordinates and depth back to the world.
    pub fn unproject(&self, window: &Vector, work: &mut Work) -> Result<Vector> {
        let (name, projection) = self.clip_matrix()?;
        let mut stages = vec![(NDC, "M_vp", &self.viewport)];
        match self.projection {
            Projection::Plain(..) => stages.extend([(EYE, name, &projection), (WORLD, "M_cam", &self.view)]),
            Projection::Foley { .. } => stages.push((WORLD, name, &projection)),
        }
        work.heading(|| "Unproject: undo each stage, the last one first");
        let mut current = work.given(WINDOW, window);
        let mut with_its_w = current.with_w(1);
        for (done, (space, name, matrix)) in stages.into_iter().enumerate() {
            let matrix = work.borrowed(name, matrix);
            let Ok(back) = work.aside(|work| inverse_aside(&format!("{name}⁻¹"), &matrix, work)) else {
                refuse!(
                    format!("{name} is singular: it throws depth away, so it cannot be undone"),
                    "use a projection that keeps depth, such as `persp` or `ortho`"
                );
            };
            let homogeneous = {
                let image = back * &with_its_w;
                stage(done + 1, image[3].is_one().then_some(space.key()), image, Nature::Homogeneous, work)
            };
            if homogeneous[3].is_zero() {
                refuse!(
                    "this depth belongs to points infinitely far away (w = 0)",
                    "give a depth between those of the near and far planes"
                );
            }
            current = point(&homogeneous, space, work)?;
            with_its_w = lifted(&current, &homogeneous, space, work);
        }
        Ok(current.value)
    }
}
