//! One point's path from model space to the window, and back.

use super::foley::perspective_to_parallel;
use super::planar::pinhole;
use crate::error::{Result, refuse};
use crate::geometry::clipping::volume::{ClipSpace, Volume};
use crate::geometry::elimination::inverse;
use crate::geometry::linear::{cartesian, has_perspective, head, with_w};
use crate::geometry::products::{Factor, factors_line};
use crate::geometry::transform::flatten;
use crate::geometry::{Convention, Matrix, Vector};
use crate::number::Num;
use crate::working::{Line, Step, Table, Work, cells, say};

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

fn point(homogeneous: &Vector, space: &str) -> Result<Vector> {
    let Some(point) = cartesian(homogeneous) else {
        refuse!(
            format!("the point has w = 0 in {space} space, so it is at infinity"),
            "follow a point, and keep perspective in the projection matrix"
        );
    };
    Ok(point)
}

impl Pipeline<'_> {
    /// The matrix into clip space that keeps depth, with its name.
    fn clip_matrix(&self) -> Result<(&'static str, Matrix)> {
        Ok(match &self.projection {
            Projection::Plain(name, matrix) => (name, matrix.clone()),
            Projection::Foley { matrix, z_min: None, .. } => ("N_par", matrix.clone()),
            Projection::Foley { matrix, z_min: Some(z_min), .. } => {
                ("N′_per", perspective_to_parallel(z_min, &mut Work::unseen())? * matrix)
            }
        })
    }

    /// From the world to clip space.
    pub fn world_to_clip(&self) -> Result<Matrix> {
        let (_, matrix) = self.clip_matrix()?;
        Ok(if matches!(self.projection, Projection::Plain(..)) { matrix * &self.view } else { matrix })
    }

    pub fn trace(&self, start: &Vector, work: &mut Work) -> Result<Trace> {
        let start = if start.len() == 3 { with_w(start, 1) } else { start.clone() };
        let world = &self.model * &start;
        let eye = &self.view * &world;
        let (world_point, eye_point) = (point(&world, "world")?, point(&eye, "eye")?);
        let is_foley = matches!(self.projection, Projection::Foley { .. });
        let mut rows = Vec::new();
        let mut row = |space: &str, by: &str, value: &dyn Fn() -> Line| {
            rows.extend(work.wants_steps().then(|| cells![space, by, value()]))
        };
        row("model", "", &|| say!("{}", cartesian(&start).unwrap_or_else(|| start.clone())));
        row("world", "M_model", &|| say!("{}", world_point));
        row(if is_foley { "eye (u, v, n)" } else { "eye" }, if is_foley { "R·T" } else { "M_cam" }, &|| {
            say!("{}", eye_point)
        });
        let (name, matrix, clip, projected, volume, tested) = match &self.projection {
            Projection::Foley { matrix, z_min, method: FoleyMethod::ClipIn3d } => {
                let (name, projector_name) =
                    if z_min.is_some() { ("N_per", "pinhole(-1)") } else { ("N_par", "flatten()") };
                let projector = if z_min.is_some() { pinhole(&(-1).into(), &mut Work::unseen())? } else { flatten() };
                let clip = matrix * with_w(&world_point, 1);
                let projected = projector * &clip;
                row("canonical volume", &format!("{name}, from the world"), &|| say!("{}", head(&clip, 3)));
                row("projected", projector_name, &|| say!("{}", projected));
                let volume = z_min.as_ref().map_or_else(Volume::parallel, Volume::perspective);
                (name, matrix.clone(), clip.clone(), projected, volume, head(&clip, 3))
            }
            _ => {
                let (name, matrix) = self.clip_matrix()?;
                let clip = &matrix * with_w(if is_foley { &world_point } else { &eye_point }, 1);
                row("clip", &if is_foley { format!("{name}, from the world") } else { name.into() }, &|| {
                    say!("{}", clip)
                });
                // Foley's own matrices keep his depth range, whatever `depth=` says.
                let foleys = is_foley.then(|| Convention { depth: [0.into(), (-1).into()], ..self.convention.clone() });
                let space = ClipSpace::new(foleys.as_ref().unwrap_or(self.convention), has_perspective(&matrix));
                let tested = if space.negates(std::slice::from_ref(&clip)) { -&clip } else { clip.clone() };
                (name, matrix, clip.clone(), clip, space.volume(), tested)
            }
        };
        let divided = match cartesian(&projected) {
            Some(ndc) => Some([ndc.clone(), point(&(&self.viewport * with_w(&ndc, 1)), "window")?]),
            None => None,
        };
        match &divided {
            Some([ndc, window]) if is_foley => {
                row("device", "M_vp", &|| say!("{}", &self.viewport * &projected));
                row("window", "divide by w", &|| say!("{}", window));
                row("(NDC)", "the divide without M_vp", &|| say!("{}", ndc));
            }
            Some([ndc, window]) => {
                row("NDC", "divide by w", &|| say!("{}", ndc));
                row("window", "M_vp", &|| say!("{}", window));
            }
            None => work.note(|| "w = 0: the point is in the plane of the eye, so it has no NDC or window coordinates"),
        }
        let factors: Vec<Factor> = [
            ("M_vp", &self.viewport),
            (name, &matrix),
            (if is_foley { "R·T" } else { "M_cam" }, &self.view),
            ("M_model", &self.model),
        ]
        .into();
        work.step(|| {
            Step::new(self.title()).line(factors_line(
                &factors.into_iter().filter(|factor| *factor.1 != Matrix::identity(4, 4)).collect::<Vec<_>>(),
            ))
        });
        work.step(|| {
            Step::new("The point in each space").table(Table::new(&["space", "reached by", "coordinates"]).rows(rows))
        });
        let negates_w = has_perspective(&matrix) && self.convention.negates_w();
        if negates_w {
            work.note(|| "under shirley w is the eye z, so it is negative for points in front of the camera; the clip test uses the negated vector");
        }
        if self.convention.up() < 0 {
            work.note(|| "NDC y points down, so the bit for y > w, called above, is the bottom of the picture");
        }
        let inside = volume.explained_outcode(&tested, work)?.bits == 0;
        // With both of Foley's planes behind PRP, so is all that has w > 0.
        let is_turned_round =
            matches!(&self.projection, Projection::Foley { z_min: Some(z_min), .. } if (z_min + 1).is_known_negative());
        let towards_the_front = if negates_w == is_turned_round { projected[3].clone() } else { -&projected[3] };
        match (towards_the_front.is_known_negative(), inside) {
            (true, false) => work.note(
                || "outside: the point is behind the eye. The divide mirrors it, which is why clipping comes first",
            ),
            (true, true) => work.note(|| "the point is behind the eye, as the whole view volume is"),
            (false, false) if divided.is_some() => volume.note_rejection(&tested, work),
            (false, _) => {}
        }
        [("world", &world_point), ("eye", &eye_point), ("clip", &clip)]
            .into_iter()
            .for_each(|(name, value)| work.keep(name, value));
        ["ndc", "window"].into_iter().zip(divided.iter().flatten()).for_each(|(name, value)| work.keep(name, value));
        Ok(Trace { world: world_point, eye: eye_point, clip, divided, inside })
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

    /// From window coordinates and depth back to the world.
    pub fn unproject(&self, window: &Vector, work: &mut Work) -> Result<Vector> {
        let (name, projection) = self.clip_matrix()?;
        let mut stages = vec![("NDC", "M_vp", &self.viewport)];
        match self.projection {
            Projection::Plain(..) => stages.extend([("eye", name, &projection), ("world", "M_cam", &self.view)]),
            Projection::Foley { .. } => stages.push(("world", name, &projection)),
        }
        let (mut current, mut table) =
            (window.clone(), Table::new(&["space", "reached by", "coordinates"]).row(cells!["window", "", window]));
        for (space, name, matrix) in stages {
            let Ok(back) = inverse(matrix, &mut Work::unseen()) else {
                refuse!(
                    format!("{name} is singular: it throws depth away, so it cannot be undone"),
                    "use a projection that keeps depth, such as `persp` or `ortho`"
                );
            };
            let homogeneous = back * with_w(&current, 1);
            let Some(divided) = cartesian(&homogeneous) else {
                refuse!(
                    "this depth belongs to points infinitely far away (w = 0)",
                    "give a depth between those of the near and far planes"
                )
            };
            table =
                match homogeneous[3].is_one() {
                    true => table.row(cells![space, format!("{name}⁻¹"), divided]),
                    false => table
                        .row(cells![format!("{space}, with w"), format!("{name}⁻¹"), homogeneous])
                        .row(cells![space, "divide by w", divided]),
                };
            work.keep(&space.to_lowercase(), &divided);
            current = divided;
        }
        work.step(|| Step::new("Unproject: undo each stage, the last one first").table(table));
        Ok(current)
    }
}
