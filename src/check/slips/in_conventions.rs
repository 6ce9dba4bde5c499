//! The slip of working in another course's convention.

use super::reproduces;
use crate::check::Answer;
use crate::error::Result;
use crate::eval::call::Call;
use crate::eval::{Origin, Rewrite, Settings, Value};
use crate::geometry::Convention;
use crate::geometry::convention::{Origin as WindowOrigin, Pixels};
use crate::geometry::course::{COURSES, Course};
use crate::number::{Num, budget};
use std::cell::Cell;

struct OtherCourse {
    course: &'static Course,
    /// Whether n and f change sign, so that they are the same planes in that course's terms.
    negates_planes: bool,
    used: Cell<Option<&'static Course>>,
}

impl Rewrite for OtherCourse {
    fn settings(&self, settings: &Settings) -> Option<Settings> {
        self.used.set(self.used.get().or(Some(settings.convention.course)));
        Some(Settings { convention: self.course.into(), ..settings.clone() })
    }

    fn call(&self, call: &mut Call) -> Result<Value> {
        if self.negates_planes && call.args.function.topic == crate::eval::library::Topic::Viewing {
            for plane in ["n", "f"] {
                call.args
                    .optional::<Num>(plane)
                    .cloned()
                    .into_iter()
                    .for_each(|distance| call.args.set(plane, -distance));
            }
        }
        call.run()
    }
}

/// The same course, with another window.
struct OtherWindow(WindowOrigin, Pixels);

impl Rewrite for OtherWindow {
    fn settings(&self, settings: &Settings) -> Option<Settings> {
        let convention = Convention { origin: self.0, pixels: self.1, ..settings.convention.clone() };
        Some(Settings { convention, ..settings.clone() })
    }
}

/// Names the options of `use` under which the answer is right, the fewest first.
fn other_window(origin: &Origin, answer: &Answer, current: &Convention) -> Option<String> {
    let mut fitting = Vec::new();
    for (corner_name, corner) in WindowOrigin::NAMED {
        for (pixels_name, pixels) in &Pixels::NAMED[..3] {
            let changes = [
                (corner != current.origin)
                    .then(|| (format!("origin={corner_name}"), format!("its origin at the {corner_name}"))),
                (*pixels != current.pixels)
                    .then(|| (format!("pixels={pixels_name}"), format!("x from {}", pixels.span("W")))),
            ];
            let changes: (Vec<_>, Vec<_>) = changes.into_iter().flatten().unzip();
            budget::renew_exact();
            if !changes.0.is_empty()
                && origin.value(Some(&OtherWindow(corner, *pixels))).is_ok_and(|slipped| reproduces(answer, &slipped))
            {
                fitting.push(changes);
            }
        }
    }
    let (options, meanings) = fitting.into_iter().min_by_key(|changes| changes.0.len())?;
    Some(format!(
        "This is right for a window with {}. If that is your course's, type `use {} {}`.",
        meanings.join(" and "),
        current.name(),
        options.join(" ")
    ))
}

/// Another window is a nearer explanation than another course, so it comes first.
pub fn advice(truth: &Value, origin: &Origin, answer: &Answer, current: &Convention) -> Option<String> {
    other_window(origin, answer, current).or_else(|| other_course(truth, origin, answer, current))
}

/// Names the conventions under which the answer is right, if there are any.
fn other_course(truth: &Value, origin: &Origin, answer: &Answer, current: &Convention) -> Option<String> {
    let mut using = current.course;
    let mut fit = |course: &'static Course| {
        [false, true].into_iter().find_map(|negates_planes| {
            budget::renew_exact();
            let other = OtherCourse { course, negates_planes, used: Cell::new(None) };
            let result = origin.value(Some(&other));
            using = other.used.get().unwrap_or(using);
            let differs = Convention::from(course).plane_sign() != Convention::from(using).plane_sign();
            let slipped = result.ok().filter(|slipped| (differs || !negates_planes) && reproduces(answer, slipped))?;
            Some((answer.graded_against(&slipped).ok()?.1.remarks.len(), course))
        })
    };
    let fits: Vec<_> = COURSES.iter().filter_map(&mut fit).collect();
    // A course whose own matrix it is beats one that only has a multiple of it.
    let fewest_remarks = fits.iter().map(|fit| fit.0).min()?;
    let names: Vec<_> = fits.iter().filter(|fit| fit.0 == fewest_remarks).map(|fit| fit.1.name).collect();
    let thing = if matches!(truth, Value::Matrix(..)) { "matrix" } else { "answer" };
    let options = if names.contains(&using.name) { " with options" } else { "" };
    Some(format!(
        "This is the right {thing} under `{}`; you are using `{}`{options}. If that is your course, type `use {}`; `conventions` compares them.",
        names.join("` or `"),
        using.name,
        names[0]
    ))
}
