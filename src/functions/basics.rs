//! Rounding, extremes and logarithms.

use super::{Function, Topic};
use crate::error::{Result, refuse};
use crate::eval::call::Call;
use crate::eval::parameter::{ANY, Kind, Parameter, parameters};
use crate::eval::slip::Slip;
use crate::eval::sorts::Use;
use crate::eval::{Mistake, Value};
use crate::geometry::Vector;
use crate::number::{Fault, Num};
use crate::working::{Meaning, Nature, say};

const CORNER: Meaning = Meaning::new(Nature::Numbers, "min", "a corner of the bounding box");

type Worked = std::result::Result<Num, Fault>;

const X: &[Parameter] = parameters!["x": ANY, "a number, or a vector entry by entry"];
const SEVERAL: &[Parameter] =
    parameters!["x": ANY, "numbers, or vectors entry by entry; one vector alone stands for its entries"];

pub const FUNCTIONS: &[Function] = &[
    Function {
        names: &["min"],
        topic: Topic::Algebra,
        summary: "The least of its arguments.",
        forms: &["x..."],
        parameters: SEVERAL,
        example: "min(3, -1/2, 2)",
        body: |call| extreme(call, Num::least),
        slips: &[],
    },
    Function {
        names: &["max"],
        topic: Topic::Algebra,
        summary: "The greatest of its arguments.",
        forms: &["x..."],
        parameters: SEVERAL,
        example: "max((1,5), (3,2))",
        body: |call| extreme(call, Num::most),
        slips: &[],
    },
    Function {
        names: &["floor"],
        topic: Topic::Algebra,
        summary: "The greatest whole number that is not above x.",
        forms: &["x"],
        parameters: X,
        example: "floor(-5/2)",
        body: |call| of_each(call, &["x"], |x| x[0].floored()),
        slips: &[],
    },
    Function {
        names: &["ceil", "ceiling"],
        topic: Topic::Algebra,
        summary: "The least whole number that is not below x.",
        forms: &["x"],
        parameters: X,
        example: "ceil(sqrt(2))",
        body: |call| of_each(call, &["x"], |x| x[0].ceiling()),
        slips: &[],
    },
    Function {
        names: &["round"],
        topic: Topic::Algebra,
        summary: "The nearest whole number, or to so many decimal places; a half goes away from zero.",
        forms: &["x [places]"],
        parameters: parameters!["x": ANY, "a number, or a vector entry by entry"; "places": Kind::Count, "how many decimal places to keep"],
        example: "round(5/2)",
        body: |call| {
            let scale = Num::from(10).pow(call.args.optional("places").unwrap_or(&0.into()));
            by_entries(&[call.args.get("x")?], |x| Ok((x[0] * &scale).rounded()? / &scale))
        },
        slips: &[Slip::in_result(Mistake::Rounding, |call, _, _| {
            by_entries(&[call.args.optional("x").filter(|_| !call.args.has("places"))?], |x| x[0].floored()).ok()
        })
        .saying("You rounded down, and not to the nearest.")],
    },
    Function {
        names: &["clamp"],
        topic: Topic::Algebra,
        summary: "x, kept between two limits.",
        forms: &["x low high", "x"],
        parameters: parameters!["x": ANY, "a number, or a vector entry by entry"; "low" "min": ANY, "the lower limit; 0 by default"; "high" "max": ANY, "the upper limit; 1 by default"],
        example: "clamp((7,-1,1/2), 0, 1)",
        body: clamp,
        slips: &[],
    },
    Function {
        names: &["mod"],
        topic: Topic::Algebra,
        summary: "The remainder, with the sign of the divisor.",
        forms: &["x divisor"],
        parameters: parameters!["x": ANY, "a number, or a vector entry by entry"; "divisor": ANY, "what it is divided by"],
        example: "mod(-1, 4)",
        body: |call| of_each(call, &["x", "divisor"], |x| x[0].modulo(x[1])),
        slips: &[],
    },
    Function {
        names: &["log2"],
        topic: Topic::Algebra,
        summary: "The logarithm to base 2.",
        forms: &["x"],
        parameters: parameters!["x": Kind::Scalar, "a positive number"],
        example: "log2(256)",
        body: |call| logarithm(call.args.get("x")?, &2.into()),
        slips: &[],
    },
    Function {
        names: &["bounds"],
        topic: Topic::Algebra,
        summary: "The two corners of the smallest box round some points.",
        forms: &["points"],
        parameters: parameters!["points": Kind::Points, "the points"],
        example: "bounds [(1,5),(4,2),(-1,3)]",
        body: bounds,
        slips: &[],
    },
    Function {
        names: &["homogenize", "homogenise"],
        topic: Topic::Algebra,
        summary: "A homogeneous vector divided by its w, as `cartesian` gives it.",
        forms: &["h"],
        parameters: parameters!["h": Kind::Vector(Use::PointOrDirection, 2, 4), "a homogeneous vector"],
        example: "homogenize (2,4,6,2)",
        body: super::algebra::cartesian,
        slips: &[],
    },
    Function {
        names: &["tensor", "Vector"],
        topic: Topic::Algebra,
        summary: "Its argument as it is, so that PyTorch's and Blender's output can be pasted.",
        forms: &["X [dtype=]"],
        parameters: parameters!["X": ANY, "a vector or a matrix"; "dtype": Kind::Word(&[]), "ignored"],
        example: "tensor([[1., 0.], [-2., 4.]])",
        body: super::algebra::pasted,
        slips: &[],
    },
];

/// A function of numbers, taken entry by entry if some of its arguments are vectors.
fn by_entries(values: &[&Value], function: impl Fn(&[&Num]) -> Worked) -> Result<Value> {
    let length = values.iter().find_map(|value| Some(value.as_vector()?.0.len()));
    let entry = |at: usize| {
        let mut numbers = Vec::new();
        for value in values {
            numbers.push(match value {
                Value::Scalar(number, _) => number,
                Value::Vector(vector, _) if Some(vector.len()) == length => &vector[at],
                other => refuse!(
                    format!("this takes numbers, and vectors of one length, so not {}", other.describe()),
                    "for an angle's size as a number, divide it by 1deg or 1rad"
                ),
            });
        }
        Ok(function(&numbers)?)
    };
    match length {
        Some(length) => Ok(Value::plain_vector(Vector::from_vec((0..length).map(entry).collect::<Result<_>>()?))),
        None => entry(0).map(Value::from),
    }
}

fn of_each(call: &Call, names: &[&str], function: fn(&[&Num]) -> Worked) -> Result<Value> {
    by_entries(&names.iter().map(|name| call.args.get(name)).collect::<Result<Vec<_>>>()?, function)
}

type Pick = fn(&Num, &Num) -> Worked;

fn picked(values: &[Value], pick: Pick) -> Result<Value> {
    if values.is_empty() {
        refuse!("the list is empty, so it has no least or greatest item", "give at least one");
    }
    by_entries(&values.iter().collect::<Vec<_>>(), |all| {
        all.iter().try_fold(all[0].clone(), |best, next| pick(&best, next))
    })
}

fn extreme(call: &mut Call, pick: Pick) -> Result<Value> {
    let given: Vec<_> = call.args.each("x").map(|argument| argument.value.clone()).collect();
    match &given[..] {
        [Value::Vector(entries, _)] => picked(&entries.iter().cloned().map(Value::from).collect::<Vec<_>>(), pick),
        [Value::List(items, _)] => picked(items, pick),
        several => picked(several, pick),
    }
}

fn clamp(call: &mut Call) -> Result<Value> {
    let limit = |name, usual: i32| call.args.optional::<Value>(name).cloned().unwrap_or(Num::from(usual).into());
    let (low, high) = (limit("low", 0), limit("high", 1));
    let room = by_entries(&[&low, &high], |limits| Ok(limits[1] - limits[0]))?;
    if room.find_number(&mut |size| size.is_known_negative().then_some(())).is_some() {
        refuse!("low": "the lower limit is above the upper one", "the order is clamp(x, low, high)");
    }
    by_entries(&[call.args.get("x")?, &low, &high], |x| x[0].most(x[1])?.least(x[2]))
}

pub(super) fn logarithm(x: &Num, base: &Num) -> Result<Value> {
    if x.sign()?.is_le() {
        refuse!("zero and negative numbers have no real logarithm", "give a positive number");
    }
    if base.sign()?.is_le() || base.is_one() {
        refuse!("base": "a base is positive, and is not 1", "the number comes first, as in log(64, 4)");
    }
    Ok(x.log(base).into())
}

fn bounds(call: &mut Call) -> Result<Value> {
    let points: &[Value] = call.args.get("points")?;
    let corners = [picked(points, Num::least)?, picked(points, Num::most)?];
    call.work.heading(|| "Bounding box: the least and the greatest of each coordinate");
    for (name, corner) in ["min", "max"].into_iter().zip(&corners) {
        if let Value::Vector(corner, _) = corner {
            call.work.define_unshown(CORNER.called(name), corner.clone().into());
            call.work.say(|| say!("{} = {}", name, corner));
        }
    }
    Ok(Value::list(corners))
}
