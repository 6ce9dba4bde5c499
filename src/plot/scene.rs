//! A scene: marks in the coordinates of the problem, before any camera has looked at it.

use crate::geometry::Vector;
use nalgebra::Vector3;
use std::f64::consts::TAU;

pub type Spot = Vector3<f64>;

const ARC_SAMPLES: usize = 48;

/// What a mark is to the calculation. Each has its own stroke and its own dot, as well as its own colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ink {
    /// What was there before, or a construction line.
    Guide,
    /// A window, a sphere, a frustum.
    Setting,
    Given,
    /// A quantity on the way.
    Worked,
    Result,
    /// The student's answer, or what is rejected.
    Wrong,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Dot,
    Arrow,
    Path,
    /// A closed outline, lightly filled.
    Area,
    /// An area that is filled in, with a colour of its own or with its ink.
    Block(Option<[f64; 3]>),
    /// A sphere of this radius, which any camera sees as a circle.
    Ball(f64),
    /// Only a label; or with none, places that must be in view.
    Words,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mark<Place> {
    pub shape: Shape,
    pub ink: Ink,
    pub points: Vec<Place>,
    pub label: String,
    /// Whether a terminal does better without it.
    pub is_detail: bool,
}

impl<Place> Mark<Place> {
    pub fn named(&mut self, label: impl ToString) -> &mut Self {
        self.label = label.to_string();
        self
    }

    pub fn as_detail(&mut self) -> &mut Self {
        self.is_detail = true;
        self
    }

    pub fn moved<Other>(&self, to: impl Fn(&Place) -> Other) -> Mark<Other> {
        let Self { shape, ink, is_detail, .. } = *self;
        Mark { shape, ink, points: self.points.iter().map(to).collect(), label: self.label.clone(), is_detail }
    }
}

#[derive(Clone, Debug)]
pub struct Scene {
    pub title: String,
    pub axes: [String; 3],
    pub marks: Vec<Mark<Spot>>,
    /// What should point up the page, unless the scene lies along the axes.
    pub up: Spot,
    /// A direction that must run well across the page, as a camera's gaze must.
    pub lengthwise: Option<Spot>,
    /// Whether a unit is as long across as up, so that circles are round.
    pub same_scale: bool,
    /// Whether its places mean something, and not only its directions.
    pub shows_the_origin: bool,
    /// Whether its second axis runs down the page, as a window's may.
    pub runs_down: bool,
}

/// Any further entries are left out. What floats cannot hold is caught when the picture is made.
pub fn spot(vector: &Vector) -> Spot {
    Spot::from_fn(|axis, _| vector.get(axis).map_or(0.0, |entry| entry.to_f64().unwrap_or(f64::INFINITY)))
}

pub fn flat(x: f64, y: f64) -> Spot {
    Spot::new(x, y, 0.0)
}

pub fn unit(vector: Spot) -> Spot {
    vector.try_normalize(0.0).unwrap_or_default()
}

/// A unit vector at right angles to `normal`, as near to `towards` as may be.
pub fn across(normal: Spot, towards: Spot) -> Spot {
    let normal = unit(normal);
    let part = |vector: Spot| (unit(vector) - normal * normal.dot(&unit(vector))).try_normalize(1e-6);
    [towards, Spot::x(), Spot::y()].into_iter().find_map(part).unwrap_or_default()
}

pub fn centre(points: &[Spot]) -> Spot {
    points.iter().sum::<Spot>() / points.len().max(1) as f64
}

/// How far the furthest is from their centre, or 1 if they are all in one place.
pub fn reach(points: &[Spot]) -> f64 {
    let middle = centre(points);
    Some(points.iter().map(|point| (point - middle).norm()).fold(0.0, f64::max))
        .filter(|reach| *reach > 1e-9)
        .unwrap_or(1.0)
}

/// From `centre + first`, turning by `angle` towards `centre + second`.
pub fn arc(centre: Spot, [first, second]: [Spot; 2], angle: f64) -> Vec<Spot> {
    let at = |step: usize| {
        let (sin, cos) = (angle * step as f64 / ARC_SAMPLES as f64).sin_cos();
        centre + first * cos + second * sin
    };
    (0..=ARC_SAMPLES).map(at).collect()
}

pub fn circle(centre: Spot, normal: Spot, radius: f64) -> Vec<Spot> {
    let first = across(normal, Spot::x());
    arc(centre, [first, unit(normal).cross(&first)].map(|arm| arm * radius), TAU)
}

/// A number for a label, with at most three places.
pub fn short(number: f64) -> String {
    let text = format!("{:.3}", number + 0.0);
    let text = text.trim_end_matches('0').trim_end_matches('.');
    if text == "-0" { "0".into() } else { text.into() }
}

pub fn degrees(radians: f64) -> String {
    format!("{}°", short((radians.to_degrees() * 10.0).round() / 10.0))
}

impl Scene {
    pub fn new(title: impl ToString) -> Self {
        Self {
            title: title.to_string(),
            axes: ["x", "y", "z"].map(String::from),
            marks: vec![],
            up: Spot::y(),
            lengthwise: None,
            same_scale: true,
            shows_the_origin: true,
            runs_down: false,
        }
    }

    pub fn along(self, [across, up]: [&str; 2]) -> Self {
        Self { axes: [across, up, ""].map(String::from), ..self }
    }

    pub fn add(&mut self, shape: Shape, ink: Ink, points: impl IntoIterator<Item = Spot>) -> &mut Mark<Spot> {
        self.marks.push_mut(Mark {
            shape,
            ink,
            points: points.into_iter().collect(),
            label: String::new(),
            is_detail: false,
        })
    }

    pub fn dot(&mut self, ink: Ink, at: Spot) -> &mut Mark<Spot> {
        self.add(Shape::Dot, ink, [at])
    }

    pub fn arrow(&mut self, ink: Ink, from: Spot, along: Spot) -> &mut Mark<Spot> {
        self.add(Shape::Arrow, ink, [from, from + along])
    }

    pub fn path(&mut self, ink: Ink, points: impl IntoIterator<Item = Spot>) -> &mut Mark<Spot> {
        self.add(Shape::Path, ink, points)
    }

    pub fn area(&mut self, ink: Ink, points: impl IntoIterator<Item = Spot>) -> &mut Mark<Spot> {
        self.add(Shape::Area, ink, points)
    }

    pub fn words(&mut self, ink: Ink, at: Spot, words: impl ToString) -> &mut Mark<Spot> {
        self.add(Shape::Words, ink, [at]).named(words)
    }

    /// The angle between two directions, with its size if that may be told.
    pub fn angle(&mut self, at: Spot, [from, to]: [Spot; 2], radius: f64, is_told: bool) {
        let (first, second, angle) = (unit(from), across(from, to), from.angle(&to));
        if (angle - TAU / 4.0).abs() < 1e-9 && !is_told {
            self.path(Ink::Setting, [first, first + second, second].map(|corner| at + corner * radius * 0.6))
                .as_detail();
        } else if angle > 1e-3 && from.norm() * to.norm() > 0.0 {
            let label = if is_told { degrees(angle) } else { String::new() };
            self.path(Ink::Setting, arc(at, [first * radius, second * radius], angle)).named(label);
        }
    }

    /// As much of an endless line as passes these points.
    pub fn line(&mut self, ink: Ink, through: Spot, along: Spot, past: &[Spot]) -> &mut Mark<Spot> {
        let (along, margin) = (unit(along), 0.35 * reach(past));
        let shares = || past.iter().map(|point| (point - through).dot(&along));
        let (least, most) = (shares().reduce(f64::min).unwrap_or(0.0), shares().reduce(f64::max).unwrap_or(0.0));
        let margin = margin.max(reach(past) - (most - least) / 2.0);
        self.path(ink, [least - margin, most + margin].map(|share| through + along * share))
    }

    /// As much of a plane as lies under these points.
    pub fn plane(&mut self, ink: Ink, through: Spot, normal: Spot, under: &[Spot]) -> &mut Mark<Spot> {
        let normal = unit(normal);
        let feet: Vec<_> = under.iter().map(|point| point - normal * (point - through).dot(&normal)).collect();
        let size = (1.15 * reach(&feet)).max(0.75 * reach(under));
        let first = across(normal, normal.cross(&Spot::y())) * size;
        let (middle, second) = (centre(&feet), normal.cross(&first));
        self.area(ink, [first + second, second - first, -first - second, first - second].map(|corner| middle + corner))
    }

    /// The edges of a box or a frustum. Bit 0 of a corner's place is right, bit 1 top, and bit 2 far.
    pub fn solid(&mut self, ink: Ink, corners: &[Spot; 8], is_detail: bool) {
        let faces = [[0, 1, 3, 2, 0].as_slice(), &[4, 5, 7, 6, 4], &[0, 4], &[1, 5], &[2, 6], &[3, 7]];
        for face in faces {
            self.path(ink, face.iter().map(|at| corners[*at])).is_detail = is_detail;
        }
    }

    /// A box with its faces along the axes, or a rectangle if it has no depth.
    pub fn upright(&mut self, ink: Ink, min: Spot, max: Spot) {
        let corners = box_corners(min, max);
        if min.z == max.z {
            self.area(ink, [0, 1, 3, 2].map(|at| corners[at]));
        } else {
            self.solid(ink, &corners, false)
        }
    }

    pub fn points(&self) -> Vec<Spot> {
        self.marks.iter().flat_map(|mark| mark.points.iter().copied()).collect()
    }
}

pub fn box_corners(min: Spot, max: Spot) -> [Spot; 8] {
    std::array::from_fn(|corner| Spot::from_fn(|axis, _| if corner >> axis & 1 == 1 { max[axis] } else { min[axis] }))
}
