//! Each course's convention, as data for one set of formulas.

use crate::number::Num;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Course {
    OpenGl,
    Shirley,
    Gortler,
    Uvn,
    Ucla,
    Foley,
    DirectX,
    Vulkan,
    WebGpu,
}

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
    pub course: Course,
    /// NDC z of the near and far planes.
    pub depth: [Num; 2],
    pub origin: Origin,
    pub pixels: Pixels,
}

impl Course {
    pub const ALL: [Self; 9] = [
        Self::OpenGl,
        Self::Shirley,
        Self::Gortler,
        Self::Uvn,
        Self::Ucla,
        Self::Foley,
        Self::DirectX,
        Self::Vulkan,
        Self::WebGpu,
    ];
    pub const ALIASES: [(&str, Self); 3] =
        [("cs380", Self::Shirley), ("cpsc314", Self::OpenGl), ("cs174a", Self::Ucla)];

    pub fn name(self) -> &'static str {
        ["opengl", "shirley", "gortler", "uvn", "ucla", "foley", "directx", "vulkan", "webgpu"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        let mut names = Self::ALL.into_iter().map(|course| (course.name(), course)).chain(Self::ALIASES);
        names.find(|entry| entry.0.eq_ignore_ascii_case(name)).map(|entry| entry.1)
    }

    /// What a student would recognise in their notes.
    pub fn signs(self) -> &'static str {
        match self {
            Self::OpenGl => "glFrustum; -(f+n)/(f-n) and a last row 0 0 -1 0",
            Self::Shirley => "M_per = M_orth·P; gaze g, up t; a last row 0 0 1 0",
            Self::Gortler => "negative n and f; (f+n)/(f-n) and a last row 0 0 -1 0",
            Self::Uvn => "a synthetic camera; pseudo-depth with a and b; S₁·T₁·M_p",
            Self::Ucla => "a half angle θ, aspect ratio Aᵣ, tan θ in the last row",
            Self::Foley => "VRP, VPN, VUP, PRP; N_par and N_per",
            Self::DirectX => "left-handed; PerspectiveFovLH; f/(f-n)",
            Self::Vulkan => "NDC y points down; row 2 is negated",
            Self::WebGpu => "like OpenGL, with depth from 0 to 1",
        }
    }
}

impl From<Course> for Convention {
    fn from(course: Course) -> Self {
        use Course::*;
        let depth = match course {
            OpenGl | Uvn => [-1, 1],
            Shirley | Gortler => [1, -1],
            Foley => [0, -1],
            Ucla | DirectX | Vulkan | WebGpu => [0, 1],
        };
        let origin = if matches!(course, Uvn | DirectX | Vulkan | WebGpu) { Origin::Top } else { Origin::Bottom };
        let pixels = if matches!(course, Shirley | Gortler) { Pixels::Centers } else { Pixels::Edges };
        Self { course, depth: depth.map(Num::from), origin, pixels }
    }
}

impl Default for Convention {
    fn default() -> Self {
        Course::OpenGl.into()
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
        self.course.name()
    }

    pub fn is_standard(&self) -> bool {
        *self == self.course.into()
    }

    /// The sign of z in front of the camera.
    pub fn look(&self) -> i32 {
        if matches!(self.course, Course::Ucla | Course::DirectX) { 1 } else { -1 }
    }

    /// Whether n and f are (negative) z coordinates and not distances.
    pub fn planes_are_coordinates(&self) -> bool {
        matches!(self.course, Course::Shirley | Course::Gortler)
    }

    /// The sign of n and f for planes in front of the camera.
    pub fn plane_sign(&self) -> i32 {
        if self.planes_are_coordinates() { -1 } else { 1 }
    }

    /// Whether perspective gives w < 0 to what is in front of the eye.
    pub fn negates_w(&self) -> bool {
        self.course == Course::Shirley
    }

    /// The sign of NDC y at the top of the picture.
    pub fn up(&self) -> i32 {
        if self.course == Course::Vulkan { -1 } else { 1 }
    }

    pub fn window_depth(&self) -> WindowDepth {
        match self.course {
            Course::OpenGl | Course::Gortler => WindowDepth::Halved,
            Course::Foley => WindowDepth::PlusOne,
            _ => WindowDepth::Unchanged,
        }
    }

    /// 1 if NDC z grows with distance, else -1.
    pub fn depth_direction(&self) -> i32 {
        if (&self.depth[1] - &self.depth[0]).is_known_negative() { -1 } else { 1 }
    }

    pub fn look_text(&self) -> &'static str {
        if self.look() > 0 { "+z" } else { "-z" }
    }

    pub fn origin_text(&self) -> &'static str {
        Origin::NAMED[self.origin as usize].0
    }

    pub fn pixels_text(&self) -> &'static str {
        Pixels::NAMED[self.pixels as usize].0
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
