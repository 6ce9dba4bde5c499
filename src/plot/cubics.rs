//! Hermite curves and B-splines.

use super::picture::{Ink, Panel, at};
use crate::error::{Result, refuse};
use crate::eval::call::Call;
use crate::eval::parameter::points;
use crate::geometry::Vector;
use crate::number::Num;

const XY: [usize; 2] = [0, 1];
const SAMPLES: usize = 96;

pub(super) fn curve(call: &mut Call) -> Result<Vec<Panel>> {
    let controls = match call.args.optional("points") {
        Some(list) => points(list).unwrap_or_default(),
        None => ["p0", "p1"].iter().filter_map(|end| call.args.optional::<Vector>(end).cloned()).collect(),
    };
    if controls.first().is_none_or(|point| point.len() < 2) {
        refuse!("only a curve through points can be drawn", "give each control point an x and a y");
    }
    let degree = if call.args.has("degree") { call.args.count("degree")? } else { 3 };
    let (asked, segments) = (call.args.number("t")?, controls.len().saturating_sub(degree).max(1));
    let mut point_at = |t: Num| {
        call.args.set("t", t);
        call.run().map(|point| point.as_vector().map_or([0.0; 2], |point| at(point.0, XY)))
    };
    let samples = (0..=SAMPLES).map(|sample| point_at(Num::count(sample * segments) / Num::count(SAMPLES)));
    let mut panel = Panel::new("The curve, in x and y", ["x", "y"]);
    panel.path(Ink::Faint, controls.iter().map(|point| at(point, XY)));
    panel.path(Ink::Strong, samples.collect::<Result<Vec<_>>>()?);
    controls
        .iter()
        .enumerate()
        .for_each(|(index, point)| panel.dot(Ink::Plain, at(point, XY), super::flat::tag(index)));
    panel.dot(Ink::Strong, point_at(asked.clone())?, 'o');
    panel.say(format!("The control points are numbered from 1, and o is at t = {asked}."));
    Ok(vec![panel])
}
