//! The slip of working in another course's convention.

use super::reproduces;
use crate::check::Answer;
use crate::error::Result;
use crate::eval::call::Call;
use crate::eval::{Origin, Rewrite, Settings, Value};
use crate::geometry::Convention;
use crate::geometry::convention::Course;
use crate::number::{Num, budget};
use std::cell::Cell;

struct OtherCourse {
    course: Course,
    /// Whether n and f change sign, so that they are the same planes in that course's terms.
    negates_planes: bool,
    used: Cell<Option<Course>>,
}

impl Rewrite for OtherCourse {
    fn settings(&self, settings: &Settings) -> Option<Settings> {
        self.used.set(self.used.get().or(Some(settings.convention.course)));
        Some(Settings { convention: self.course.into(), ..settings.clone() })
    }

    fn call(&self, call: &mut Call) -> Result<Value> {
        if self.negates_planes && call.args.function.topic == crate::eval::functions::Topic::Viewing {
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

/// Names the conventions under which the answer is right, if there are any.
pub fn advice(truth: &Value, origin: &Origin, answer: &Answer, current: &Convention) -> Option<String> {
    let mut using = current.course;
    let mut fit = |course: Course| {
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
    let fits: Vec<_> = Course::ALL.into_iter().filter_map(&mut fit).collect();
    // A course whose own matrix it is beats one that only has a multiple of it.
    let fewest_remarks = fits.iter().map(|fit| fit.0).min()?;
    let names: Vec<_> = fits.iter().filter(|fit| fit.0 == fewest_remarks).map(|fit| fit.1.name()).collect();
    let thing = if matches!(truth, Value::Matrix(..)) { "matrix" } else { "answer" };
    let options = if names.contains(&using.name()) { " with options" } else { "" };
    Some(format!(
        "This is the right {thing} under `{}`; you are using `{}`{options}. If that is your course, type `use {}`; `conventions` compares them.",
        names.join("` or `"),
        using.name(),
        names[0]
    ))
}
