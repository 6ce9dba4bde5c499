//! The slip of using another sequence of Euler angles.

use super::reproduces;
use crate::check::Answer;
use crate::error::Result;
use crate::eval::call::Call;
use crate::eval::{Origin, Rewrite, Value};
use crate::geometry::rotation::euler::Sequence;
use crate::number::budget;
use std::cell::Cell;

struct OtherSequence {
    function: &'static str,
    sequence: Sequence,
    was_used: Cell<bool>,
}

impl Rewrite for OtherSequence {
    fn call(&self, call: &mut Call) -> Result<Value> {
        if call.args.function.name() == self.function {
            self.was_used.set(true);
            call.args.set("order", self.sequence.order());
            call.args.set("axes", if self.sequence.moving { "moving" } else { "fixed" });
        }
        call.run()
    }
}

/// Names the `order=` and `axes=` under which the answer is right, if there are any.
pub fn advice(origin: &Origin, answer: &Answer) -> Option<String> {
    ["toeuler", "euler"].into_iter().find_map(|function| {
        let mut fitting = Vec::new();
        for sequence in Sequence::all() {
            budget::renew_exact();
            let other = OtherSequence { function, sequence, was_used: Cell::new(false) };
            let result = origin.value(Some(&other));
            other.was_used.get().then_some(())?;
            if result.is_ok_and(|slipped| reproduces(answer, &slipped)) {
                fitting.push(format!("`order={}{}`", sequence.order(), if sequence.moving { " axes=moving" } else { "" }));
            }
        }
        fitting.truncate(2);
        (!fitting.is_empty()).then(|| {
            format!(
                "Yours is right for another order of the turns: {}. If that is your course's, add it to `{function}`. Angles are listed as they are applied.",
                fitting.join(" or ")
            )
        })
    })
}
