//! Rasterising.

use super::{Function, Topic};
use crate::error::{Result, refuse};
use crate::eval::call::Call;
use crate::eval::parameter::{Kind, POINT2, method, parameters};
use crate::eval::role::VectorRole;
use crate::eval::slip::Slip;
use crate::eval::{Mistake, Value};
use crate::geometry::Vector;
use crate::geometry::pixels::{self, CircleRule, Pixel};
use crate::number::Num;

const LINES: Kind = Kind::Method(&[
    method(&["midpoint", "foley"], "from a to b, and diagonally when d > 0"),
    method(
        &["hearn"],
        "Hearn and Baker's: from the left or lower end, and diagonally when p ≥ 0, so its pixels and their order may differ",
    ),
]);
const CIRCLES: Kind = Kind::Method(&[
    method(&["midpoint", "foley"], "d starts at 1 - r"),
    method(&["fraction"], "d starts at 5/4 - r"),
    method(&["hearn"], "p starts at 1 - r, and grows by the x and y after each step"),
    method(&["bresenham"], "d starts at 3 - 2r"),
]);

pub const FUNCTIONS: &[Function] = &[
    Function {
        names: &["bresenham", "midline"],
        topic: Topic::Pixels,
        summary: "The pixels of a line, by Bresenham's decision values.",
        forms: &["a b [tie=] [method=]"],
        parameters: parameters!["a" "from" "p0": POINT2, "the first pixel"; "b" "to" "p1": POINT2, "the last"; "tie": Kind::Word(&["straight", "diagonal"]), "the step when d = 0; straight by default"; "method": LINES, "whose form of it"],
        example: "bresenham (0,0) (5,2)",
        body: |call| {
            let (a, b) = (pixel(call, "a")?, pixel(call, "b")?);
            match call.args.method() {
                "hearn" => pixels::bresenham_from_the_left(a, b, !call.args.is("tie", "straight"), call.work),
                _ => pixels::bresenham(a, b, call.args.is("tie", "diagonal"), call.work),
            }
            .map(listed)
        },
        slips: &[Slip::in_arguments(Mistake::Convention, |call, way| {
            call.args.set("tie", ["diagonal", "straight"][way]);
            Some(())
        })
        .in_ways(2)
        .saying("You took the other step at d = 0. If your course does too, add tie=diagonal or tie=straight.")],
    },
    Function {
        names: &["dda"],
        topic: Topic::Pixels,
        summary: "The pixels of a line, by equal steps and rounding.",
        forms: &["a b"],
        parameters: parameters!["a" "from" "p0": POINT2, "the first pixel"; "b" "to" "p1": POINT2, "the last"],
        example: "dda (1,2) (6,4)",
        body: |call| pixels::dda(pixel(call, "a")?, pixel(call, "b")?, call.work).map(as_pixels),
        slips: &[],
    },
    Function {
        names: &["midcircle"],
        topic: Topic::Pixels,
        summary: "The pixels of one octant of a circle, by the midpoint rule.",
        forms: &["r [center] [method=]"],
        parameters: parameters!["r" "radius": Kind::Count, "the radius"; "center" "centre": POINT2, "the centre; (0,0) by default"; "method": CIRCLES, "which decision value"],
        example: "midcircle 6",
        body: |call| {
            let rule = match call.args.method() {
                "fraction" => CircleRule::Fraction,
                "hearn" => CircleRule::Hearn,
                "bresenham" => CircleRule::Bresenham,
                _ => CircleRule::Midpoint,
            };
            pixels::circle(radius(call, "r")?, pixel(call, "center")?, rule, call.work).map(listed)
        },
        slips: &[NOT_MOVED],
    },
    Function {
        names: &["midellipse"],
        topic: Topic::Pixels,
        summary: "The pixels of one quadrant of an ellipse, by the midpoint rule.",
        forms: &["rx ry [center]"],
        parameters: parameters!["rx" "a": Kind::Count, "the radius along x"; "ry" "b": Kind::Count, "the radius along y"; "center" "centre": POINT2, "the centre; (0,0) by default"],
        example: "midellipse 5 3",
        body: |call| {
            pixels::ellipse([radius(call, "rx")?, radius(call, "ry")?], pixel(call, "center")?, call.work).map(listed)
        },
        slips: &[NOT_MOVED],
    },
];

const NOT_MOVED: Slip = Slip::in_arguments(Mistake::Pivot, |call, _| call.args.remove("center"))
    .saying("Your pixels are about (0, 0). Move each to the centre, by adding its coordinates.");

/// A coordinate small enough that no sum of a few overflows.
fn coordinate(number: &Num) -> Option<i64> {
    Some(i32::try_from(number.to_i64()?).ok()?.into())
}

fn pixel(call: &Call, name: &'static str) -> Result<Pixel> {
    if name == "center" && !call.args.has(name) {
        return Ok([0, 0]);
    }
    let point: &Vector = call.args.get(name)?;
    match coordinate(&point[0]).zip(coordinate(&point[1])) {
        Some(pair) => Ok(pair.into()),
        None => Err(crate::error::Error::new("a pixel's coordinates are whole numbers, below the limit of 2^31")
            .help("round the point first, with round(p)")
            .blaming(name)),
    }
}

fn radius(call: &Call, name: &str) -> Result<i64> {
    match coordinate(call.args.get(name)?) {
        Some(0) => refuse!("a radius of zero draws no curve", "give at least 1"),
        size => Ok(size.unwrap_or(pixels::MOST_PIXELS)),
    }
}

fn listed(pixels: Vec<Pixel>) -> Value {
    as_pixels(pixels.into_iter().map(pixels::as_vector).collect())
}

fn as_pixels(places: Vec<Vector>) -> Value {
    Value::list(places.into_iter().map(|place| Value::Vector(place, VectorRole::Pixel)))
}
