//! From one colour model to another.

use super::{Function, Topic};
use crate::error::{Result, refuse};
use crate::eval::angles::read_angle;
use crate::eval::call::Call;
use crate::eval::parameter::{Kind, Parameter, parameters};
use crate::eval::role::{ScalarRole, VectorRole};
use crate::eval::slip::Slip;
use crate::eval::sorts::Use;
use crate::eval::{Mistake, Value};
use crate::geometry::Vector;
use crate::geometry::colour::{self, Wheel};
use crate::number::AngleUnit;
use crate::working::{Work, say};

const CHANNELS: &[Parameter] = parameters!["colour" "color": Kind::Vector(Use::Colour, 3, 3), "(r,g,b), each from 0 to 1"; "r": Kind::Scalar, "red"; "g": Kind::Scalar, "green"; "b": Kind::Scalar, "blue"];
const THE_OTHER_WHEEL: &str = "You used the other model. HSV's v is the largest channel, and HSL's l is halfway between the largest and the smallest.";

const fn from_rgb(
    names: &'static [&'static str],
    summary: &'static str,
    example: &'static str,
    body: fn(&mut Call) -> Result<Value>,
) -> Function {
    Function {
        names,
        topic: Topic::Shading,
        summary,
        forms: &["colour", "r g b"],
        parameters: CHANNELS,
        example,
        body,
        slips: &[],
    }
}

pub const FUNCTIONS: &[Function] = &[
    from_rgb(&["hsv", "rgb2hsv"], "The (h,s,v) of a colour, with h in degrees.", "hsv (1,1/2,0)", |call| {
        on_a_wheel(&channels(call)?, Wheel::Hsv, call.work)
    })
    .with_slips(&[Slip::in_result(Mistake::Choice, |call, _, _| {
        on_a_wheel(&channels(call).ok()?, Wheel::Hsl, call.work).ok()
    })
    .saying(THE_OTHER_WHEEL)]),
    from_rgb(&["hsl", "rgb2hsl"], "The (h,s,l) of a colour, with h in degrees.", "hsl (3/4,1/2,1/4)", |call| {
        on_a_wheel(&channels(call)?, Wheel::Hsl, call.work)
    })
    .with_slips(&[Slip::in_result(Mistake::Choice, |call, _, _| {
        on_a_wheel(&channels(call).ok()?, Wheel::Hsv, call.work).ok()
    })
    .saying(THE_OTHER_WHEEL)]),
    from_rgb(&["cmy", "rgb2cmy"], "The (c,m,y) inks of a colour.", "cmy (1,1/4,0)", |call| {
        Ok(Value::Vector(colour::complement(&channels(call)?, false, call.work)?, VectorRole::Colour))
    })
    .with_slips(&[Slip::in_result(Mistake::ComponentOrder, |_, inks, _| {
        Some(Value::plain_vector(Vector::from_iterator(3, inks.as_vector()?.0.iter().rev().cloned())))
    })
    .saying("Your inks are in reverse. Cyan is 1 - r, and yellow is 1 - b.")]),
    from_rgb(&["cmyk", "rgb2cmyk"], "The (c,m,y,k) inks of a colour.", "cmyk (3/4,1/2,1/4)", |call| {
        Ok(Value::plain_vector(colour::cmyk(&channels(call)?, call.work)?))
    })
    .with_slips(&[Slip::in_result(Mistake::NotNormalized, |_, inks, _| {
        let inks = inks.as_vector()?.0;
        Some(Value::plain_vector(Vector::from_fn(4, |at, _| {
            if at == 3 { inks[3].clone() } else { &inks[at] * (-&inks[3] + 1) }
        })))
    })
    .saying("You took k away but did not divide by 1 - k. Some books stop there too.")]),
    Function {
        names: &["rgb", "hsv2rgb"],
        topic: Topic::Shading,
        summary: "The (r,g,b) of a hue, saturation and value; or of an HSL or a CMY colour.",
        forms: &["colour", "h s v", "h s l=", "hsl=", "cmy="],
        parameters: parameters![
            "colour" "color": Kind::Vector(Use::Hsv, 3, 3), "(h,s,v): h is a number of degrees, and the rest run from 0 to 1";
            "h": Kind::Any(Use::Hsv), "hue, as a number of degrees or an angle";
            "s": Kind::Scalar, "saturation";
            "v": Kind::Scalar, "value";
            "l": Kind::Scalar, "lightness";
            "hsl": Kind::Vector(Use::Hsv, 3, 3), "(h,s,l)";
            "cmy": Kind::Vector(Use::Colour, 3, 3), "(c,m,y)"
        ],
        example: "rgb (210, 1/2, 1)",
        body: to_rgb,
        slips: &[Slip::in_arguments(Mistake::Choice, |call, _| {
            let given = call.args.optional::<Vector>("hsl")?.clone();
            call.args.set("colour", given);
            call.args.remove("hsl")
        })
        .saying(THE_OTHER_WHEEL)],
    },
];

fn channels(call: &Call) -> Result<Vector> {
    let given = call.args.optional("colour").cloned().map_or_else(|| call.args.vector_of(&["r", "g", "b"]), Ok)?;
    let percentages: usize =
        call.args.all.iter().map(|argument| argument.written.of(call.text).matches('%').count()).sum();
    let starts_with_a_hue = percentages == 2
        || (given[0].is_outside_the_unit()
            && given.iter().skip(1).all(|rest| rest.to_i64().is_none() && !rest.is_outside_the_unit()));
    match call.args.function.name() {
        name @ ("hsv" | "hsl") if starts_with_a_hue => refuse!(
            format!("`{name}` converts from RGB, and this looks like a hue and two shares"),
            say!("for the other way, type rgb {}{}", if name == "hsl" { "hsl=" } else { "" }, given)
        ),
        _ => Ok(given),
    }
}

fn on_a_wheel(channels: &Vector, wheel: Wheel, work: &mut Work) -> Result<Value> {
    Ok(Value::Vector(colour::hue_and_rest(channels, wheel, work)?, VectorRole::Hue(wheel)))
}

/// The hue in degrees and the other two numbers, with the model that they are in.
fn given_hue(call: &mut Call) -> Result<(Vector, Wheel)> {
    let args = &call.args;
    let (third, wheel) = if args.has("l") { ("l", Wheel::Hsl) } else { ("v", Wheel::Hsv) };
    let (mut given, wheel) =
        match (args.optional::<Vector>("hsl"), args.optional::<Value>("colour").filter(|_| !args.has("hsl"))) {
            (Some(given), _) => (given.clone(), Wheel::Hsl),
            (_, Some(Value::Vector(given, VectorRole::Hue(own)))) => (given.clone(), *own),
            (_, Some(Value::Vector(given, _))) => (given.clone(), Wheel::Hsv),
            _ if let Some(Value::Angle(hue)) = args.optional("h") => {
                (Vector::from_vec(vec![hue.degrees().clone(), args.number("s")?, args.number(third)?]), wheel)
            }
            _ => (args.vector_of(&["h", "s", third])?, wheel),
        };
    if given[0].has_pi() {
        given[0] = read_angle(&given[0], AngleUnit::Degrees, call.work).degrees().clone();
    }
    Ok((given, wheel))
}

fn to_rgb(call: &mut Call) -> Result<Value> {
    if let Some(inks) = call.args.optional("cmy") {
        return Ok(Value::Vector(colour::complement(inks, true, call.work)?, VectorRole::Colour));
    }
    let (given, wheel) = given_hue(call)?;
    let colour = if wheel == Wheel::Hsv { colour::rgb } else { colour::from_hsl }(&given, call.work)?;
    let is_said_to_have_a_hue = call.args.all.iter().any(|argument| {
        let has_a_hue = matches!(
            argument.value,
            Value::Angle(_) | Value::Vector(_, VectorRole::Hue(_)) | Value::Scalar(_, ScalarRole::Hue { .. })
        );
        has_a_hue || (!argument.is_by_position() && argument.parameter.name() != "colour")
    });
    let looks_like_channels = !given[0].has_letters() && (!given[0].is_outside_the_unit() || given[2].is_zero());
    if looks_like_channels && !is_said_to_have_a_hue && colour != given && call.typed.name.eq_ignore_ascii_case("rgb") {
        call.work.warn(|| say!("`rgb` converts from HSV, so this is rgb(h={}, s={}, v={}). For the colour with these as red, green and blue, type {} alone", given[0], given[1], given[2], given));
    }
    Ok(Value::Vector(colour, VectorRole::Colour))
}
