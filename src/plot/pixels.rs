//! Pixels, with the line or the curve that they stand for.

use super::picture::{Ink, Panel, Point, at};
use crate::error::Result;
use crate::eval::call::Call;
use crate::eval::parameter::points;
use crate::geometry::Vector;
use crate::number::Num;

const XY: [usize; 2] = [0, 1];
const ARC_SAMPLES: u32 = 48;
/// More squares than this would run together.
const MOST_SQUARES: usize = 24;

fn true_shape(call: &Call) -> Result<Vec<Point>> {
    if call.args.has("a") {
        return Ok(vec![at(call.args.get("a")?, XY), at(call.args.get("b")?, XY)]);
    }
    let radius = |name| call.args.optional("r").or(call.args.optional(name)).and_then(Num::to_f64).unwrap_or_default();
    let [x, y] = call.args.optional::<Vector>("center").map_or([0.0; 2], |centre| at(centre, XY));
    let sweep = if call.args.has("r") { 45.0 } else { 90.0 };
    let on_it = |sample: u32| {
        let (sin, cos) = (sweep * f64::from(sample) / f64::from(ARC_SAMPLES)).to_radians().sin_cos();
        [x + radius("rx") * sin, y + radius("ry") * cos]
    };
    Ok((0..=ARC_SAMPLES).map(on_it).collect())
}

pub(super) fn on_their_grid(call: &mut Call) -> Result<Vec<Panel>> {
    let pixels = points(&call.run()?).unwrap_or_default();
    let mut panel = Panel::new(format!("The pixels of {}", call.args.function.name()), ["x", "y"]);
    panel.path(Ink::Faint, true_shape(call)?);
    for [x, y] in pixels.iter().map(|pixel| at(pixel, XY)) {
        if pixels.len() <= MOST_SQUARES {
            panel.outline(Ink::Plain, [[x - 0.5, y - 0.5], [x + 0.5, y - 0.5], [x + 0.5, y + 0.5], [x - 0.5, y + 0.5]]);
        }
        panel.dot(Ink::Strong, [x, y], '#');
    }
    panel.say("Each # is the centre of a pixel that is on. Dotted: the true shape.");
    Ok(vec![panel])
}
