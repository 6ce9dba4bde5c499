//! A picture: scenes as a camera has seen them, with the words that go under them.

use super::camera::Camera;
use super::scene::{Ink, Mark, Scene, Shape, Spot};
use crate::error::{Error, Result};

pub type Point = [f64; 2];

/// Beyond this, or below its reciprocal, the axes' labels would say nothing.
const LARGEST_EXTENT: f64 = 1e12;

#[derive(Clone, Debug)]
pub struct Panel {
    pub title: String,
    /// If it is seen along an axis: the names of the two others, each with -1 if it runs left or down.
    pub axes: Option<[(String, f64); 2]>,
    pub same_scale: bool,
    pub marks: Vec<Mark<Point>>,
    /// More points that must fit, so that several panels have one scale.
    pub frame: Vec<Point>,
}

#[derive(Clone, Debug)]
pub struct Swatch {
    pub label: String,
    pub colour: [f64; 3],
}

/// What a calculation gives to be drawn.
#[derive(Clone, Debug, Default)]
pub struct Sketch {
    pub title: String,
    pub scenes: Vec<Scene>,
    /// Whether its scenes are steps of one thing, and so share a camera and a scale.
    pub are_steps: bool,
    pub swatches: Vec<Swatch>,
    /// The values of the named marks.
    pub key: Vec<String>,
    pub remarks: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Picture {
    pub title: String,
    pub panels: Vec<Panel>,
    pub swatches: Vec<Swatch>,
    pub legend: Vec<String>,
}

pub fn unbounded(why: &str, help: &str) -> Error {
    Error::new(format!("the picture is unbounded: {why}")).help(help)
}

impl Swatch {
    pub fn bytes(&self) -> [u8; 3] {
        bytes(self.colour)
    }
}

pub fn bytes(colour: [f64; 3]) -> [u8; 3] {
    colour.map(|share| (share.clamp(0.0, 1.0) * 255.0).round() as u8)
}

/// With the far sides of its spheres.
fn extent(scene: &Scene) -> Vec<Spot> {
    let balls = scene.marks.iter().filter_map(|mark| {
        if let Shape::Ball(radius) = mark.shape { Some((*mark.points.first()?, radius)) } else { None }
    });
    let sides = balls.flat_map(|(middle, radius)| {
        (0..6).map(move |side| middle + Spot::ith(side / 2, if side % 2 == 0 { radius } else { -radius }))
    });
    scene.points().into_iter().chain(sides).collect()
}

impl Sketch {
    /// `view` is the camera that was asked for, if one was.
    pub fn seen(mut self, view: Option<Camera>, is_left_handed: bool) -> Result<Picture> {
        self.scenes.iter_mut().for_each(|scene| scene.marks.retain(|mark| !mark.points.is_empty()));
        self.scenes.retain(|scene| !scene.marks.is_empty());
        let is_drawable = |points: Vec<Spot>| {
            let size = points.iter().map(|point| (point - points[0]).amax()).fold(0.0, f64::max);
            points.iter().flatten().all(|value| value.abs() < LARGEST_EXTENT)
                && (size == 0.0 || size > LARGEST_EXTENT.recip())
        };
        if !self.scenes.iter().map(extent).all(is_drawable) {
            return Err(unbounded(
                "its coordinates are too large or too close together to draw",
                "scale the numbers towards 1",
            ));
        }
        let (mut panels, mut is_tilted) = (Vec::new(), false);
        for scenes in self.scenes.chunks(if self.are_steps { self.scenes.len().max(1) } else { 1 }) {
            let camera = view
                .filter(|_| !scenes[0].axes[2].is_empty())
                .unwrap_or_else(|| Camera::chosen_for(scenes, is_left_handed));
            let everything: Vec<_> = scenes.iter().flat_map(extent).collect();
            is_tilted |= camera.is_flat && !camera.has_a_grid();
            panels.extend(scenes.iter().map(|scene| camera.panel(scene, &everything)));
        }
        let mut legend = Vec::from_iter((!self.key.is_empty()).then(|| self.key.join(",  ")));
        legend.extend(self.remarks);
        legend.extend(is_tilted.then(|| "It lies in one plane, and is drawn flat in that.".into()));
        Ok(Picture { title: self.title, panels, swatches: self.swatches, legend })
    }
}

impl Picture {
    /// For someone who cannot see it.
    pub fn description(&self) -> String {
        let of_a_panel = |panel: &Panel| {
            let named = panel.marks.iter().filter(|mark| !mark.label.is_empty() && mark.ink != Ink::Guide).take(24);
            let named: Vec<_> = named
                .map(|mark| match mark.shape {
                    Shape::Dot => format!("the point {}", mark.label),
                    Shape::Arrow => format!("the arrow {}", mark.label),
                    _ => mark.label.clone(),
                })
                .collect();
            let title = if panel.title.is_empty() { "It" } else { &panel.title };
            (!named.is_empty()).then(|| format!("{title} shows {}.", named.join(", ")))
        };
        let swatches = self.swatches.iter().map(|swatch| format!("A swatch of {}.", swatch.label));
        let parts =
            [format!("{}.", self.title)].into_iter().chain(self.panels.iter().filter_map(of_a_panel)).chain(swatches);
        parts.chain(self.legend.iter().cloned()).collect::<Vec<_>>().join(" ")
    }
}
