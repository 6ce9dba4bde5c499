//! A picture as geometry, in the coordinates of the problem.

use crate::error::{Error, Result};
use crate::geometry::Vector;

pub type Point = [f64; 2];

/// Beyond this, or below its reciprocal, the axes' labels would say nothing.
const LARGEST_EXTENT: f64 = 1e12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ink {
    /// Dotted: what was there before, or a guide.
    Faint,
    /// The setting: a window, a frustum.
    Plain,
    /// The result.
    Strong,
    /// What is rejected, or the rival.
    Warning,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Mark {
    Path(Ink, Vec<Point>),
    /// A point, drawn in a terminal as its one-character tag.
    Dot(Ink, Point, char),
}

#[derive(Clone, Debug)]
pub struct Panel {
    pub title: String,
    pub axes: [String; 2],
    /// Whether a unit is as long across as up, so that circles are round.
    pub same_scale: bool,
    pub marks: Vec<Mark>,
    pub legend: Vec<String>,
}

#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub min: Point,
    pub max: Point,
}

#[derive(Clone, Debug)]
pub struct Picture {
    pub panels: Vec<Panel>,
}

pub fn unbounded(why: &str, help: &str) -> Error {
    Error::new(format!("the picture is unbounded: {why}")).help(help)
}

/// Two coordinates of a point. What floats cannot hold is caught by `Picture::new`.
pub fn at(point: &Vector, [across, up]: [usize; 2]) -> Point {
    [across, up].map(|axis| point[axis].to_f64().unwrap_or(f64::INFINITY))
}

impl Panel {
    pub fn new(title: impl ToString, axes: [&str; 2]) -> Self {
        Self { title: title.to_string(), axes: axes.map(String::from), same_scale: true, marks: vec![], legend: vec![] }
    }

    pub fn path(&mut self, ink: Ink, points: impl IntoIterator<Item = Point>) {
        self.marks.push(Mark::Path(ink, points.into_iter().collect()));
    }

    pub fn outline(&mut self, ink: Ink, points: impl IntoIterator<Item = Point>) {
        let points: Vec<_> = points.into_iter().collect();
        self.path(ink, points.iter().chain(points.first()).copied());
    }

    pub fn dot(&mut self, ink: Ink, point: Point, tag: char) {
        self.marks.push(Mark::Dot(ink, point, tag));
    }

    pub fn say(&mut self, legend: impl ToString) {
        self.legend.push(legend.to_string());
    }

    fn points(&self) -> impl Iterator<Item = &Point> {
        self.marks.iter().flat_map(|mark| match mark {
            Mark::Path(_, points) => points.as_slice(),
            Mark::Dot(_, point, _) => std::slice::from_ref(point),
        })
    }

    /// The smallest box round everything, widened where it would be too thin to see.
    pub fn bounds(&self) -> Bounds {
        let extreme =
            |axis: usize, pick: fn(f64, f64) -> f64| self.points().map(|point| point[axis]).reduce(pick).unwrap_or(0.0);
        let (mut min, mut max) =
            ([0, 1].map(|axis| extreme(axis, f64::min)), [0, 1].map(|axis| extreme(axis, f64::max)));
        let longest = (max[0] - min[0]).max(max[1] - min[1]);
        for axis in 0..2 {
            let least = if longest == 0.0 || (!self.same_scale && max[axis] == min[axis]) {
                2.0
            } else if self.same_scale {
                longest / 5.0
            } else {
                0.0
            };
            let lacking = (least - (max[axis] - min[axis])).max(0.0) / 2.0;
            (min[axis], max[axis]) = (min[axis] - lacking, max[axis] + lacking);
        }
        Bounds { min, max }
    }
}

impl Bounds {
    pub fn size(&self) -> Point {
        [0, 1].map(|axis| self.max[axis] - self.min[axis])
    }

    /// The length of a unit along each axis when this box is fitted into `room`.
    pub fn scale(&self, room: Point, same_scale: bool) -> Point {
        let [across, up] = [0, 1].map(|axis| room[axis] / self.size()[axis]);
        if same_scale { [across.min(up); 2] } else { [across, up] }
    }

    /// Round values along an axis, at most `most` of them, each with its label.
    pub fn ticks(&self, axis: usize, most: usize) -> Vec<(f64, String)> {
        let rough = self.size()[axis] / most.max(2) as f64;
        let power = 10f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0, 10.0]
            .into_iter()
            .map(|digit| digit * power)
            .find(|step| *step >= rough * (1.0 - 1e-9))
            .unwrap_or(rough);
        let places = (-step.log10().floor()).max(0.0) as usize;
        let first = (self.min[axis] / step - 1e-9).ceil();
        let values = (0..=most.max(2))
            .map(|index| (first + index as f64) * step + 0.0)
            .take_while(|value| *value <= self.max[axis] + step * 1e-9);
        values.map(|value| (value, format!("{value:.places$}"))).collect()
    }
}

impl Picture {
    pub fn new(panels: Vec<Panel>) -> Result<Self> {
        let is_drawable = |panel: &Panel| {
            panel.points().flatten().all(|value| value.abs() < LARGEST_EXTENT)
                && panel.bounds().size().iter().all(|size| *size > LARGEST_EXTENT.recip())
        };
        match panels.iter().all(is_drawable) {
            true => Ok(Self { panels }),
            false => Err(unbounded(
                "its coordinates are too large or too close together to draw",
                "scale the numbers towards 1",
            )),
        }
    }
}
