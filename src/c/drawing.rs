//! What code has drawn so far, kept for `plot`.

use crate::geometry::{Matrix, Vector};
use std::rc::Rc;

const MOST_POINTS: usize = 20_000;

/// The vertices of one primitive, or one solid or `Draw…` call.
#[derive(Clone, Debug, Default)]
pub struct Part {
    /// A primitive's mode, or the name of the call.
    pub name: String,
    pub points: Vec<Vector>,
    /// For a call, the modelview matrix that it was drawn under, and the size that it was given.
    pub frame: Option<Matrix>,
    pub size: Option<f64>,
    /// Whether it was set on the screen directly, where y runs down.
    pub is_of_pixels: bool,
}

/// A copy is made at each statement, so its parts are shared.
#[derive(Clone, Debug, Default)]
pub struct Drawing {
    parts: Rc<Vec<Rc<Part>>>,
    points: usize,
    /// Whether the last part takes more vertices.
    is_open: bool,
}

impl Drawing {
    pub fn add(&mut self, part: Part) {
        self.points += part.points.len().max(1);
        self.is_open = false;
        if self.points <= MOST_POINTS {
            Rc::make_mut(&mut self.parts).push(Rc::new(part));
        }
    }

    pub fn begin(&mut self, mode: &str) {
        self.add(Part { name: mode.into(), ..Part::default() });
        self.is_open = true;
    }

    pub fn end(&mut self) {
        self.is_open = false;
    }

    pub fn vertex(&mut self, point: Vector) {
        if !self.is_open {
            self.begin("");
        }
        self.points += 1;
        if let Some(last) = Rc::make_mut(&mut self.parts).last_mut().filter(|_| self.points <= MOST_POINTS) {
            Rc::make_mut(last).points.push(point);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    pub fn parts(&self) -> Vec<Part> {
        self.parts.iter().map(|part| Part::clone(part)).collect()
    }
}
