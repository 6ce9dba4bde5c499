//! Where the things that code draws land, and whether OpenGL would clip them.

use super::run::Runner;
use crate::error::Result;
use crate::eval::Value;
use crate::eval::role::{Place, VectorRole};
use crate::geometry::linear::{self, cartesian, column, head, with_w};
use crate::geometry::{Matrix, Vector};
use crate::number::Num;
use crate::report::{Body, Response};
use crate::working::{Detail, Line, Meaning, Nature, Shown, Step, Table, Work, cells, say};

const IN_EYE_SPACE: Meaning = Meaning::new(Nature::Homogeneous, "eye", "the vertex in eye space");
const BEHIND: &str = "behind the eye";
/// Below -w and above w, for z, x and y.
const PAST: [(usize, [&str; 2]); 3] = [
    (2, ["before the near plane", "past the far plane"]),
    (0, ["off the left", "off the right"]),
    (1, ["off the bottom", "off the top"]),
];

/// Where a vertex, or the origin of a drawn part, ends up.
#[derive(Clone)]
pub struct Landing {
    pub name: String,
    pub point: Vector,
    /// Its NDC and window coordinates, once there is a projection.
    pub ndc: Option<Vector>,
    pub window: Option<Vector>,
    /// Where it is, if that is outside the view volume.
    pub clipped: Option<&'static str>,
}

impl Landing {
    /// A pixel that is set directly, with no matrices.
    pub fn of_a_pixel(name: &str, [x, y]: [Num; 2]) -> Self {
        Self { name: name.into(), point: linear::vector![x, y, 0], ndc: None, window: None, clipped: None }
    }

    /// A vertex at z = 0 may be one of a 2D drawing.
    pub fn value(&self) -> Value {
        let place = if self.point[2].is_zero() { Place::OnImagePlane } else { Place::Anywhere };
        Value::Vector(self.point.clone(), VectorRole::Point(place))
    }

    fn on_screen(&self) -> Line {
        match (self.clipped, self.window.as_ref().or(self.ndc.as_ref())) {
            (Some(place), Some(point)) => say!("{}, {}: clipped", point, place),
            (Some(place), None) => say!("{}: clipped", place),
            (None, point) => point.map(Shown::line).unwrap_or_default(),
        }
    }
}

/// What a vertex goes through.
pub struct Stages<'a> {
    pub model_view: &'a Matrix,
    pub projection: &'a Matrix,
    /// Whether the code has said what is in view. Until then nothing is clipped.
    pub is_projected: bool,
    pub window: Option<Matrix>,
}

impl Stages<'_> {
    pub fn landing(&self, name: &str, local: &Vector, work: &mut Work) -> Result<Landing> {
        let eye = linear::image(self.model_view, local);
        let clip = linear::image(self.projection, &eye);
        clip.iter().find_map(Num::fault).map_or(Ok(()), Err)?;
        let Some(point) = cartesian(&eye) else {
            crate::error::refuse!(
                "this vertex has w = 0, so it lands at infinity and is clipped",
                "keep perspective in GL_PROJECTION, and give the vertex w = 1"
            )
        };
        let has_perspective = [self.model_view, self.projection].into_iter().any(linear::has_perspective);
        let is_behind = has_perspective && (clip[3].is_zero() || clip[3].is_known_negative());
        let ndc = cartesian(&clip).filter(|_| !is_behind && self.is_projected);
        let past = |ndc: &Vector, (axis, sides): (usize, [&'static str; 2])| {
            (-ndc[axis].abs() + 1).is_known_negative().then(|| sides[usize::from(!ndc[axis].is_known_negative())])
        };
        let clipped = ndc
            .as_ref()
            .and_then(|ndc| PAST.into_iter().find_map(|axis| past(ndc, axis)))
            .or(is_behind.then_some(BEHIND));
        let window = ndc
            .as_ref()
            .zip(self.window.as_ref())
            .map(|(ndc, viewport)| head(&linear::image(viewport, &with_w(ndc, 1)), 3));
        if work.wants_steps() && !linear::is_zero(&head(local, 3)) {
            let (matrix, vertex) = (work.borrowed("Modelview", self.model_view), work.borrowed("vertex", local));
            work.define(IN_EYE_SPACE, matrix * vertex);
        } else {
            work.table(|| {
                let axes = linear::Axis::ALL.map(|axis| {
                    cells![format!("its {} axis", axis.letter()), head(&column(self.model_view, axis.index()), 3)]
                });
                Table::new(&["of the local frame", "goes to"])
                    .rows(axes)
                    .row(cells!["its origin", linear::translation_part(self.model_view)])
            });
        }
        Ok(Landing { name: name.into(), point, ndc, window, clipped })
    }
}

impl Runner<'_> {
    /// Reports what has been printed and drawn: in one table after a loop or a program, and otherwise one by one.
    pub fn report_so_far(&mut self) {
        self.report_output();
        let (texts, landings): (Vec<_>, Vec<_>) = std::mem::take(&mut self.landings).into_iter().unzip();
        let groups = landings.chunks(if self.is_tabled { landings.len().max(1) } else { 1 });
        for (group, text) in groups.zip(&texts) {
            let mut work = Work::new(Detail::Steps);
            let body = landed(group, &mut work);
            self.host
                .report((group.len() == 1).then_some(text), Response { insists: true, ..Response::worked(work, body) });
        }
    }
}

pub fn landed(landings: &[Landing], work: &mut Work) -> Body {
    let [only] = landings else {
        let is_projected = landings.iter().any(|landing| landing.ndc.is_some() || landing.clipped.is_some());
        let row = |landing: &Landing| {
            cells![landing.name, landing.point].into_iter().chain(is_projected.then(|| landing.on_screen())).collect()
        };
        let last_column =
            if landings.iter().any(|landing| landing.window.is_some()) { "in the window" } else { "in NDC" };
        let header = &["part", "lands at", last_column][..2 + usize::from(is_projected)];
        return Body::Landings {
            table: Step::new("Where each part lands").table(Table::new(header).rows(landings.iter().map(row))),
            points: Value::list(landings.iter().map(Landing::value)),
        };
    };
    only.clipped.inspect(|place| work.note(|| format!("this is {place}, so it is clipped and gets no pixel")));
    only.ndc.iter().for_each(|ndc| work.note(|| say!("after the projection, in NDC = {}", ndc)));
    only.window.iter().for_each(|window| work.note(|| say!("in the window = {}", window)));
    Body::Value { name: Some(format!("{} lands at:", only.name)), value: only.value() }
}
