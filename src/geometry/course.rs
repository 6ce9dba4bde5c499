//! Each course as one row of data: its conventions, what it calls things, and the routes it takes.

use super::convention::{Origin, Pixels, WindowDepth};

#[derive(Debug, PartialEq)]
pub struct Course {
    pub name: &'static str,
    /// A course number that it also goes by.
    pub number: Option<&'static str>,
    /// What a student would recognise in their notes.
    pub signs: &'static str,
    /// The sign of z in front of the camera.
    pub look: i32,
    /// Whether n and f are (negative) z coordinates and not distances.
    pub planes_are_coordinates: bool,
    /// NDC z of the near and far planes.
    pub depth: [i32; 2],
    /// The sign of NDC y at the top of the picture.
    pub up: i32,
    pub origin: Origin,
    pub pixels: Pixels,
    pub window_depth: WindowDepth,
    pub multiple: Multiple,
    /// Whether a point with w < 0 is tested as its negative.
    pub clips_both_signs_of_w: bool,
    /// Whether `pipeline` follows N_par and N_per.
    pub has_normalising_transforms: bool,
    /// Whether OpenGL's calls also set the registers.
    pub is_opengl: bool,
    /// Whether its own library multiplies row vectors.
    pub has_row_vector_library: bool,
    pub camera: Camera,
    pub names: Names,
    pub routes: Routes,
}

/// The multiple of the plain perspective matrix that a course writes. It moves no point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Multiple {
    One,
    MinusOne,
    OverFar,
    TanOfHalfAngle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ThirdAxis {
    /// It points back at the viewer, and is the third row.
    Backwards,
    /// It points along the gaze, in a left-handed world.
    Forwards,
    /// It points backwards in a right-handed world, and its negative is the third row.
    BackwardsThenNegated,
}

#[derive(Debug, PartialEq)]
pub struct Camera {
    pub eye: &'static str,
    pub target: &'static str,
    pub gaze: &'static str,
    pub up: &'static str,
    pub axes: [&'static str; 3],
    pub third: ThirdAxis,
    /// The name of eye - target, if the course starts from that and not from the gaze.
    pub from_the_target: Option<&'static str>,
    /// Whether g is a point to look at, as t is too when nothing else aims the camera.
    pub aims_at_letters: bool,
}

#[derive(Debug, PartialEq)]
pub struct Names {
    pub near: &'static str,
    pub far: &'static str,
    pub bottom: &'static str,
    /// A point in eye space.
    pub point: [&'static str; 3],
    /// The two unknowns of the depth row.
    pub depth_row: [&'static str; 2],
    pub fovy: &'static str,
    /// Whether `theta=` is the half angle in x, and not fovy.
    pub theta_is_half: bool,
    pub screen: [&'static str; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PerspectiveRoute {
    /// Each entry from its formula, derived from the warp.
    Entries,
    /// Each entry from its formula, derived from six planes.
    SixPlanes,
    /// M_orth·P, where P leaves both planes in place.
    WarpThenOrthographic,
    /// S₁·T₁·M_p, with pseudo-depth.
    PseudoDepth,
    /// In tan θ and Aᵣ.
    HalfAngle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OrthographicRoute {
    Entries,
    TranslateThenScale,
    /// In W and H, if the window is centred.
    WidthAndHeight,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ViewportRoute {
    Entries,
    /// W·S₂·T₂.
    ShiftScaleFlip,
    /// The corner (-1, -1, -1) goes to the origin, and then to the viewport's.
    CornerToCorner,
    /// Scale, then move to the viewport's centre.
    ScaleThenCentre,
}

#[derive(Debug, PartialEq)]
pub struct Routes {
    pub perspective: PerspectiveRoute,
    pub orthographic: OrthographicRoute,
    pub viewport: ViewportRoute,
}

const CAMERA: Camera = Camera {
    eye: "eye",
    target: "at",
    gaze: "gaze",
    up: "up",
    axes: ["u", "v", "w"],
    third: ThirdAxis::Backwards,
    from_the_target: None,
    aims_at_letters: false,
};
const NAMES: Names = Names {
    near: "n",
    far: "f",
    bottom: "b",
    point: ["x", "y", "z"],
    depth_row: ["A", "B"],
    fovy: "fovy",
    theta_is_half: false,
    screen: ["nx", "ny"],
};
const CAPITALS: Names = Names { near: "N", far: "F", point: ["X", "Y", "Z"], ..NAMES };
const ROUTES: Routes = Routes {
    perspective: PerspectiveRoute::Entries,
    orthographic: OrthographicRoute::Entries,
    viewport: ViewportRoute::Entries,
};

/// What most courses share.
const USUAL: Course = Course {
    name: "",
    number: None,
    signs: "",
    look: -1,
    planes_are_coordinates: false,
    depth: [-1, 1],
    up: 1,
    origin: Origin::Bottom,
    pixels: Pixels::Edges,
    window_depth: WindowDepth::Unchanged,
    multiple: Multiple::One,
    clips_both_signs_of_w: false,
    has_normalising_transforms: false,
    is_opengl: false,
    has_row_vector_library: false,
    camera: CAMERA,
    names: NAMES,
    routes: ROUTES,
};
const MODERN: Course = Course { depth: [0, 1], origin: Origin::Top, ..USUAL };

/// The first is the default.
pub static COURSES: [Course; 9] = [
    Course {
        name: "opengl",
        number: Some("cpsc314"),
        signs: "glFrustum; -(f+n)/(f-n) and a last row 0 0 -1 0",
        window_depth: WindowDepth::Halved,
        is_opengl: true,
        routes: Routes { perspective: PerspectiveRoute::SixPlanes, ..ROUTES },
        ..USUAL
    },
    Course {
        name: "shirley",
        number: Some("cs380"),
        signs: "M_per = M_orth·P; gaze g, up t; a last row 0 0 1 0",
        planes_are_coordinates: true,
        depth: [1, -1],
        pixels: Pixels::Centers,
        multiple: Multiple::MinusOne,
        camera: Camera { eye: "e", gaze: "g", up: "t", ..CAMERA },
        routes: Routes {
            perspective: PerspectiveRoute::WarpThenOrthographic,
            orthographic: OrthographicRoute::TranslateThenScale,
            ..ROUTES
        },
        ..USUAL
    },
    Course {
        name: "gortler",
        signs: "negative n and f; (f+n)/(f-n) and a last row 0 0 -1 0",
        planes_are_coordinates: true,
        depth: [1, -1],
        pixels: Pixels::Centers,
        window_depth: WindowDepth::Halved,
        ..USUAL
    },
    Course {
        name: "uvn",
        signs: "a synthetic camera; pseudo-depth with a and b; S₁·T₁·M_p",
        origin: Origin::Top,
        camera: Camera {
            eye: "e",
            target: "g",
            up: "p",
            axes: ["u", "v", "n"],
            from_the_target: Some("d"),
            aims_at_letters: true,
            ..CAMERA
        },
        names: Names { bottom: "bot", depth_row: ["a", "b"], fovy: "θ", screen: ["w", "h"], ..CAPITALS },
        routes: Routes {
            perspective: PerspectiveRoute::PseudoDepth,
            viewport: ViewportRoute::ShiftScaleFlip,
            ..ROUTES
        },
        ..USUAL
    },
    Course {
        name: "ucla",
        number: Some("cs174a"),
        signs: "a half angle θ, aspect ratio Aᵣ, tan θ in the last row",
        look: 1,
        depth: [0, 1],
        multiple: Multiple::TanOfHalfAngle,
        camera: Camera { third: ThirdAxis::BackwardsThenNegated, ..CAMERA },
        names: Names { theta_is_half: true, ..CAPITALS },
        routes: Routes {
            perspective: PerspectiveRoute::HalfAngle,
            orthographic: OrthographicRoute::WidthAndHeight,
            viewport: ViewportRoute::ScaleThenCentre,
        },
        ..USUAL
    },
    Course {
        name: "foley",
        signs: "VRP, VPN, VUP, PRP; N_par and N_per",
        depth: [0, -1],
        window_depth: WindowDepth::PlusOne,
        multiple: Multiple::OverFar,
        clips_both_signs_of_w: true,
        has_normalising_transforms: true,
        routes: Routes { viewport: ViewportRoute::CornerToCorner, ..ROUTES },
        ..USUAL
    },
    Course {
        name: "directx",
        signs: "left-handed; PerspectiveFovLH; f/(f-n)",
        look: 1,
        has_row_vector_library: true,
        camera: Camera { axes: ["x", "y", "z"], third: ThirdAxis::Forwards, ..CAMERA },
        ..MODERN
    },
    Course { name: "vulkan", signs: "NDC y points down; row 2 is negated", up: -1, ..MODERN },
    Course { name: "webgpu", signs: "like OpenGL, with depth from 0 to 1", ..MODERN },
];

impl Course {
    pub fn named(name: &str) -> Option<&'static Self> {
        COURSES.iter().find(|course| {
            [Some(course.name), course.number].iter().flatten().any(|known| known.eq_ignore_ascii_case(name))
        })
    }
}
