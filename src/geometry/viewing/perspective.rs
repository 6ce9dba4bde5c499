//! The perspective projection: one formula for every convention.

use super::depth::DepthMap;
use super::perspective_routes;
use super::volume::{Edges, FieldOfView, Planes};
use crate::error::{Result, refuse};
use crate::geometry::convention::Course;
use crate::geometry::linear::matrix;
use crate::geometry::{Convention, Matrix};
use crate::number::Num;
use crate::working::{Step, Work};

pub enum Opening {
    Edges(Edges),
    /// A field of view and the aspect ratio.
    Angle(FieldOfView, Num),
}

pub struct Frustum<'a> {
    pub convention: &'a Convention,
    pub edges: Edges,
    pub planes: &'a Planes,
}

impl<'a> Frustum<'a> {
    pub fn new(convention: &'a Convention, opening: Opening, planes: &'a Planes, work: &mut Work) -> Result<Self> {
        planes.require_frustum(convention, work)?;
        work.step(|| Step::new(format!("Perspective projection ({})", convention.summary())));
        let edges = match opening {
            Opening::Edges(edges) => edges,
            Opening::Angle(field, aspect) => {
                let (edges, step) = field.edges(&aspect, planes, convention, work)?;
                work.step(|| step);
                edges
            }
        };
        edges.require_area()?;
        edges.note_mirroring(work);
        [("l", &edges.l), ("r", &edges.r), ("t", &edges.t), ("b", &edges.b)]
            .into_iter()
            .for_each(|(name, edge)| work.keep(name, edge));
        Ok(Self { convention, edges, planes })
    }

    /// The multiple of the plain matrix that this course writes; it changes no point.
    pub fn factor(&self) -> Result<Num> {
        Ok(match (self.convention.course, self.planes.far_distance(self.convention)) {
            (Course::Shirley, _) => (-1).into(),
            (Course::Foley, Some(far)) => far.recip(),
            (Course::Foley, None) => {
                refuse!("f": "foley's matrix is divided by f, so f cannot be infinite", "give f a number, or `use opengl`")
            }
            (Course::Ucla, _) => self.edges.width() / (&self.planes.n * 2),
            _ => 1.into(),
        })
    }

    pub fn matrix(&self, work: &mut Work) -> Result<Matrix> {
        let Self { convention, edges, planes } = self;
        let (look, twice_near) = (convention.look(), planes.near_distance(convention) * 2);
        let (across, up) = (edges.width().recip(), edges.height().recip() * convention.up());
        let DepthMap { a, b, .. } = DepthMap::new(convention, planes);
        let plain = matrix![
            &twice_near * &across, 0, (&edges.r + &edges.l) * &across * -look, 0;
            0, &twice_near * &up, (&edges.t + &edges.b) * &up * -look, 0;
            0, 0, a * look, b;
            0, 0, look, 0
        ];
        let factor = self.factor()?;
        if work.wants_steps() {
            perspective_routes::record(self, &plain, &factor, work)?;
        }
        Ok(plain * factor)
    }
}
