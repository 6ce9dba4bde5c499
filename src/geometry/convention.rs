//! The convention in force: a course, with the options that `use` can change.

use super::course::{COURSES, Course, Multiple};
use crate::number::Num;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Bottom,
    Top,
}

/// Where NDC -1 and 1 land in a window W pixels wide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pixels {
    /// 0 and W.
    Edges,
    /// -1/2 and W-1/2.
    Centers,
    /// 0 and W-1.
    Ends,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WindowDepth {
    Halved,
    Unchanged,
    PlusOne,
}

impl WindowDepth {
    pub fn text(self) -> &'static str {
        ["(z+1)/2", "z", "z+1"][self as usize]
    }

    pub fn of(self, ndc: &Num) -> Num {
        match self {
            Self::Halved => (ndc + 1) / 2,
            Self::Unchanged => ndc.clone(),
            Self::PlusOne => ndc + 1,
        }
    }

    /// The NDC z of a window depth.
    pub fn undone(self, window: &Num) -> Num {
        let at_zero = self.of(&0.into());
        (window - &at_zero) / (self.of(&1.into()) - at_zero)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Convention {
    pub course: &'static Course,
    /// NDC z of the near and far planes.
    pub depth: [Num; 2],
    pub origin: Origin,
    pub pixels: Pixels,
}

impl From<&'static Course> for Convention {
    fn from(course: &'static Course) -> Self {
        Self { course, depth: course.depth.map(Num::from), origin: course.origin, pixels: course.pixels }
    }
}

impl Default for Convention {
    fn default() -> Self {
        (&COURSES[0]).into()
    }
}

impl Origin {
    pub const NAMED: [(&str, Self); 2] = [("bottom", Self::Bottom), ("top", Self::Top)];
}

impl Pixels {
    pub fn span(self, width: &str) -> String {
        match self {
            Self::Edges => format!("0 to {width}"),
            Self::Centers => format!("-1/2 to {width}-1/2"),
            Self::Ends => format!("0 to {width}-1"),
        }
    }

    pub const NAMED: [(&str, Self); 4] =
        [("edges", Self::Edges), ("centers", Self::Centers), ("ends", Self::Ends), ("centres", Self::Centers)];
}

impl Convention {
    pub fn name(&self) -> &'static str {
        self.course.name
    }

    pub fn is_standard(&self) -> bool {
        *self == self.course.into()
    }

    /// The sign of z in front of the camera.
    pub fn look(&self) -> i32 {
        self.course.look
    }

    /// Whether n and f are (negative) z coordinates and not distances.
    pub fn planes_are_coordinates(&self) -> bool {
        self.course.planes_are_coordinates
    }

    /// The sign of n and f for planes in front of the camera.
    pub fn plane_sign(&self) -> i32 {
        if self.planes_are_coordinates() { -1 } else { 1 }
    }

    /// Whether perspective gives w < 0 to what is in front of the eye.
    pub fn negates_w(&self) -> bool {
        self.course.multiple == Multiple::MinusOne
    }

    /// The sign of NDC y at the top of the picture.
    pub fn up(&self) -> i32 {
        self.course.up
    }

    pub fn window_depth(&self) -> WindowDepth {
        self.course.window_depth
    }

    /// 1 if NDC z grows with distance, else -1.
    pub fn depth_direction(&self) -> i32 {
        if (&self.depth[1] - &self.depth[0]).is_known_negative() { -1 } else { 1 }
    }

    pub fn look_text(&self) -> &'static str {
        if self.look() > 0 { "+z" } else { "-z" }
    }

    /// Whether the window's y runs down the screen.
    pub fn runs_down(&self) -> bool {
        self.origin == Origin::Top
    }

    pub fn origin_text(&self) -> &'static str {
        Origin::NAMED[self.origin as usize].0
    }

    pub fn pixels_text(&self) -> &'static str {
        Pixels::NAMED[self.pixels as usize].0
    }

    /// Where window coordinates start and end, as a question must state it.
    pub fn window_text(&self) -> String {
        let across = match self.pixels {
            Pixels::Edges => "x runs from 0 to the width",
            Pixels::Centers => "x runs from -1/2 to the width less 1/2",
            Pixels::Ends => "x runs from 0 to the width less 1",
        };
        let [near, far] = self.depth.each_ref().map(|end| self.window_depth().of(end));
        format!(
            "In the window, {across}, y likewise from the {}, and depth from {near} at the near plane to {far} at the far one.",
            self.origin_text()
        )
    }

    pub fn summary(&self) -> String {
        let [near, far] = self.depth.each_ref().map(|end| match end.to_i64() {
            Some(whole) if whole > 0 => format!("+{whole}"),
            _ => end.to_string(),
        });
        format!("{}: looks down {}, near → {near}, far → {far}", self.name(), self.look_text())
    }

    /// The statement that selects this convention.
    pub fn statement(&self) -> String {
        match self.is_standard() {
            true => format!("use {}", self.name()),
            false => format!(
                "use {} depth=({},{}) origin={} pixels={}",
                self.name(),
                self.depth[0],
                self.depth[1],
                self.origin_text(),
                self.pixels_text()
            ),
        }
    }
}
