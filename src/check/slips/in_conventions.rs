//! The slip of working in another course's convention, or with another window.

use crate::eval::call::Call;
use crate::eval::library::Topic;
use crate::eval::{Settings, Value};
use crate::geometry::Convention;
use crate::geometry::convention::{Origin, Pixels};
use crate::geometry::course::{COURSES, Course};
use crate::number::Num;

#[derive(Clone, Copy)]
pub enum Setting {
    Window(Origin, Pixels),
    Course {
        course: &'static Course,
        /// Whether n and f change sign, so that they are the same planes in that course's terms.
        negates_planes: bool,
    },
}

impl Setting {
    pub fn others(current: &Convention) -> Vec<Self> {
        let windows =
            Origin::NAMED.iter().flat_map(|origin| Pixels::NAMED[..3].iter().map(|pixels| (origin.1, pixels.1)));
        let windows = windows.filter(|window| *window != (current.origin, current.pixels));
        let courses = COURSES.iter().flat_map(|course| {
            let differs = course.planes_are_coordinates != current.planes_are_coordinates();
            [false, true]
                .into_iter()
                .take(1 + usize::from(differs))
                .map(move |negates_planes| Self::Course { course, negates_planes })
        });
        windows.map(|(origin, pixels)| Self::Window(origin, pixels)).chain(courses).collect()
    }

    pub fn in_place_of(self, settings: &Settings) -> Settings {
        let convention = match self {
            Self::Window(origin, pixels) => Convention { origin, pixels, ..settings.convention.clone() },
            Self::Course { course, .. } => course.into(),
        };
        Settings { convention, ..settings.clone() }
    }

    pub fn adapt(self, call: &mut Call) {
        if matches!(self, Self::Course { negates_planes: true, .. }) && call.args.function.topic == Topic::Viewing {
            for plane in ["n", "f"] {
                call.args.change(plane, |distance: &Num| -distance);
            }
        }
    }
}

/// Names the options of `use` under which the answer is right, the fewest first.
fn other_window(fitting: &[Setting], current: &Convention) -> Option<String> {
    let changes = |setting: &Setting| {
        let Setting::Window(origin, pixels) = *setting else { return None };
        let other = Convention { origin, pixels, ..current.clone() };
        let (corner, span) = (other.origin_text(), other.pixels_text());
        let changes = [
            (origin != current.origin).then(|| (format!("origin={corner}"), format!("its origin at the {corner}"))),
            (pixels != current.pixels).then(|| (format!("pixels={span}"), format!("x from {}", pixels.span("W")))),
        ];
        Some(changes.into_iter().flatten().unzip::<_, _, Vec<_>, Vec<_>>())
    };
    let (options, meanings) = fitting.iter().filter_map(changes).min_by_key(|changes| changes.0.len())?;
    Some(format!(
        "This is right for a window with {}. If that is your course's, type `use {} {}`.",
        meanings.join(" and "),
        current.name(),
        options.join(" ")
    ))
}

/// For one or more settings that fit. Another window is a nearer explanation than another course.
pub fn advice(fitting: &[Setting], truth: &Value, current: &Convention) -> String {
    other_window(fitting, current).unwrap_or_else(|| {
        let name = |setting: &Setting| if let Setting::Course { course, .. } = setting { Some(course.name) } else { None };
        let mut names: Vec<_> = fitting.iter().filter_map(name).collect();
        names.dedup();
        let thing = if matches!(truth, Value::Matrix(..)) { "matrix" } else { "answer" };
        let options = if names.contains(&current.name()) { " with options" } else { "" };
        format!(
            "This is the right {thing} under `{}`; you are using `{}`{options}. If that is your course, type `use {}`; `conventions` compares them.",
            names.join("` or `"),
            current.name(),
            names.first().copied().unwrap_or_default()
        )
    })
}
