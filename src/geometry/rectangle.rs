//! Rectangles and boxes, and the map from one rectangle onto another.

use super::linear::times;
use super::transform::{FACTOR, given_entries, scaling, translation};
use super::{Matrix, Vector};
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::{Meaning, Nature, Term, Work, tuple};

pub const OF_THE_WINDOW: Meaning = Meaning::new(Nature::Number, "xmin", "an edge of the window");
const OF_THE_VIEWPORT: Meaning = Meaning::new(Nature::Number, "umin", "an edge of the viewport");
const TO_THE_ORIGIN: Meaning = Meaning::new(Nature::Matrix, "T₁", "moves the window's corner to the origin");
const RESIZING: Meaning = Meaning::new(Nature::Matrix, "S", "gives the window the viewport's size");
const INTO_PLACE: Meaning = Meaning::new(Nature::Matrix, "T₂", "moves the origin to the viewport's corner");
const MAP: Meaning = Meaning::new(Nature::Matrix, "M", "the window-to-viewport map").also(&["M_wv"]);

/// Two opposite corners of a rectangle or a box, with no side of zero length.
#[derive(Clone, Debug)]
pub struct Rectangle {
    pub min: Vector,
    pub max: Vector,
}

impl Rectangle {
    pub fn new(min: Vector, max: Vector) -> Result<Self> {
        if let Some(flat) = (0..min.len()).find(|&axis| min[axis] == max[axis]) {
            let side = ["width", "height", "depth"][flat];
            refuse!(
                format!("the window is degenerate: it has zero {side}"),
                "give two opposite corners, as in [(xmin,ymin),(xmax,ymax)]"
            );
        }
        Ok(Self { min, max })
    }

    /// The box between any two opposite corners.
    pub fn spanning(a: &Vector, b: &Vector) -> Result<Self> {
        let is_reversed = |axis: usize| (&b[axis] - &a[axis]).is_known_negative();
        let corner = |[usual, other]: [&Vector; 2]| {
            Vector::from_fn(a.len(), |axis, _| if is_reversed(axis) { other } else { usual }[axis].clone())
        };
        Self::new(corner([a, b]), corner([b, a]))
    }

    /// For a region, where swapped corners would leave nothing inside.
    pub fn ordered(self) -> Result<Self> {
        if self.size().iter().any(Num::is_known_negative) {
            refuse!(
                "the window's corners are the wrong way round: a minimum is above its maximum",
                "give the lower left corner first, as in [(xmin,ymin),(xmax,ymax)]"
            );
        }
        Ok(self)
    }

    pub fn size(&self) -> Vector {
        &self.max - &self.min
    }

    pub fn centre(&self) -> Vector {
        times(&(&self.min + &self.max), &Num::ratio(1, 2))
    }
}

/// The 3×3 that maps one rectangle onto another.
pub fn window_to_viewport(from: &Rectangle, to: &Rectangle, work: &mut Work) -> Matrix {
    work.heading(|| "Window (x, y) to viewport (u, v): move its corner to the origin, scale, and move to the other's");
    let (window_min, window_max) = (
        given_entries(OF_THE_WINDOW, &["xmin", "ymin"], &from.min, work),
        given_entries(OF_THE_WINDOW, &["xmax", "ymax"], &from.max, work),
    );
    let (view_min, view_max) = (
        given_entries(OF_THE_VIEWPORT, &["umin", "vmin"], &to.min, work),
        given_entries(OF_THE_VIEWPORT, &["umax", "vmax"], &to.max, work),
    );
    let [sx, sy] = [0, 1].map(|axis| {
        work.define(
            FACTOR.called(["sx", "sy"][axis]),
            (view_max.at(axis) - view_min.at(axis)) / (window_max.at(axis) - window_min.at(axis)),
        )
    });
    if sx.value != sy.value && sx.value != -&sy.value {
        work.note(|| match (&sx.value / &sy.value).has_letters() {
            true => "shapes are stretched unless sx and sy are the same size",
            false => "the two rectangles have different aspect ratios, so shapes are stretched",
        });
    }
    let there = work.define(TO_THE_ORIGIN, translation(&tuple![-window_min.at(0), -window_min.at(1)]));
    let scale = work.define(RESIZING, scaling(&tuple![sx, sy]));
    let back = work.define(INTO_PLACE, translation(&view_min));
    work.also("T(-xmin,-ymin)", &there);
    work.also("T(umin,vmin)", &back);
    work.define(MAP, Term::chain(&[&back, &scale, &there])).value
}
