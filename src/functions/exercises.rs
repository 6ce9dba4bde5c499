//! Random numbers and multiple choice, for writing exercises.

use super::{Function, Topic};
use crate::error::refuse;
use crate::eval::parameter::{ANY, parameters};
use crate::eval::value::{Choice, Value};
use crate::working::Shown;
use std::rc::Rc;

const MOST_OPTIONS: usize = 26;

pub const FUNCTIONS: &[Function] = &[
    Function {
        names: &["pick"],
        topic: Topic::Exercises,
        summary: "One of its arguments, at random; --seed fixes which.",
        forms: &["option..."],
        parameters: parameters!["option": ANY, "a value of any kind"],
        example: "n = pick 2",
        body: |call| {
            let options: Vec<_> = call.args.each("option").collect();
            Ok(options
                .get(call.scope.random_below(options.len()))
                .ok_or_else(|| call.args.missing("option"))?
                .value
                .clone())
        },
        slips: &[],
    },
    Function {
        names: &["choice"],
        topic: Topic::Exercises,
        summary: "For `ask`: a multiple choice. The first option is the right one, and they are shuffled.",
        forms: &["option..."],
        parameters: parameters!["option": ANY, "the text of an option"],
        example: "ask \"Which comes first?\" choice(\"clipping\", \"the divide by w\")",
        body: |call| {
            let mut options: Vec<_> =
                call.args.each("option").map(|option| option.value.line().to_string()).enumerate().collect();
            if !(2..=MOST_OPTIONS).contains(&options.len()) {
                refuse!(
                    format!("a multiple choice has 2 to {MOST_OPTIONS} options"),
                    "write choice(\"right\", \"wrong\", …)"
                );
            }
            for last in (1..options.len()).rev() {
                options.swap(last, call.scope.random_below(last + 1));
            }
            let right = options.iter().position(|option| option.0 == 0).unwrap_or(0);
            Ok(Value::Choice(Rc::new(Choice { options: options.into_iter().map(|option| option.1).collect(), right })))
        },
        slips: &[],
    },
];
