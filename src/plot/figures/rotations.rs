//! Euler angles with their gimbals, the path of a slerp, and the turn between two directions.

use super::cargo::{Cargo, Step};
use super::motion::Motion;
use super::transforms::scenes;
use crate::error::{Result, refuse};
use crate::eval::Value;
use crate::geometry::rotation::euler::Sequence;
use crate::geometry::vectors::resolved;
use crate::geometry::{Quaternion, Vector, linear};
use crate::number::Num;
use crate::plot::calculation::Setting;
use crate::plot::figure::{Figure, Item};
use crate::plot::picture::Sketch;
use crate::plot::scene::{self, Ink, Scene, Shape, Spot, circle, degrees, flat, spot, unit};
use std::f64::consts::TAU;

const ANGLES: [&str; 3] = ["α", "β", "γ"];
const EVEN_STEPS: usize = 8;
const SAMPLES: usize = 48;

fn three_angles(value: &Value) -> Option<Vec<f64>> {
    match value {
        Value::Record(record) => three_angles(record.get("angles")?),
        Value::Vector(sizes, _) => sizes.iter().map(|size| size.to_f64().map(f64::to_radians)).collect(),
        Value::List(items, _) => items
            .iter()
            .map(|item| Item { label: String::new(), value: item.clone(), ink: Ink::Given }.number())
            .collect(),
        _ => None,
    }
    .filter(|angles: &Vec<f64>| angles.len() == 3)
}

/// Each turn, about its axis as that then stands in the world.
fn turns(sequence: Sequence, angles: &[f64]) -> Vec<Step> {
    let mut so_far = Motion::identity();
    let step = |(at, (axis, angle)): (usize, (&linear::Axis, &f64))| {
        let along = if sequence.moving { so_far.linear() * spot(&axis.unit()) } else { spot(&axis.unit()) };
        let motion = Motion::turn(along, *angle);
        so_far = motion.after(so_far);
        let moved = if sequence.moving && at > 0 { "the moved " } else { "" };
        Step {
            name: format!("{} = {} about {moved}{}", ANGLES[at], degrees(*angle), axis.letter()),
            motion,
            turn: Some((along, *angle)),
        }
    };
    sequence.axes.iter().zip(angles).enumerate().map(step).collect()
}

/// Three rings, each carried by the one outside it. They lock when two share an axis.
fn gimbals(figure: &Figure, sequence: Sequence, angles: &[f64]) -> Scene {
    let mut scene = Scene { shows_the_origin: false, ..Scene::new("The gimbals") };
    let (mut carried, mut axes) = (Motion::identity(), Vec::new());
    for (ring, at) in if sequence.moving { [0, 1, 2] } else { [2, 1, 0] }.into_iter().enumerate() {
        let own = spot(&sequence.axes[at].unit());
        let (axis, radius, ink) =
            (carried.linear() * own, 3.6 - 0.9 * ring as f64, [Ink::Given, Ink::Worked, Ink::Result][ring]);
        scene.path(ink, circle(Spot::zeros(), axis, radius));
        scene.arrow(ink, Spot::zeros(), axis * (radius + 0.6)).named(format!("{} axis", ANGLES[at]));
        carried = carried.after(Motion::turn(own, angles[at]));
        axes.push(axis);
    }
    figure.remark(match axes[0].cross(&axes[2]).norm() < 1e-9 {
        true => "Gimbal lock: the axes of α and γ lie in one line, so the two make the same turn.",
        false => "Each ring turns about its arrow, and carries the rings inside it.",
    });
    scene
}

pub fn euler(figure: &Figure) -> Option<Sketch> {
    let word = |name| if let Some(Value::Text(word)) = figure.argument(name) { Some(word.as_str()) } else { None };
    let sequence = Sequence::new(word("order").unwrap_or("zxy"), word("axes") == Some("moving")).ok()?;
    let whole = |steps: &[Step]| steps.iter().fold(Motion::identity(), |so_far, step| step.motion.after(so_far));
    if !figure.shows_everything() {
        let wanted = Motion::of_value(figure.argument("R")?, true)?;
        let (letter, mut scene) = (Cargo::letter_at(flat(1.0, 0.5), 1.0, true), Scene::new(""));
        letter.moved(wanted).draw(&mut scene, Ink::Worked, "");
        scene.marks[0].named("R");
        let theirs = figure.result().and_then(|answer| three_angles(&answer.value));
        theirs.inspect(|angles| letter.moved(whole(&turns(sequence, angles))).draw(&mut scene, Ink::Wrong, ""));
        return Some(figure.sketch("An F, turned by R and by your angles", [scene]));
    }
    let angles = ANGLES.iter().map(|name| figure.named(name)?.number()).collect::<Option<Vec<_>>>()?;
    let steps = turns(sequence, &angles);
    let mut all = scenes(&steps, Cargo::letter_at(Spot::new(1.5, 0.5, 1.0), 1.0, true));
    all.push(gimbals(figure, sequence, &angles));
    Some(Sketch { are_steps: true, ..figure.sketch(format!("Euler angles, in the order {}", sequence.order()), all) })
}

pub fn between(figure: &Figure) -> Option<Sketch> {
    let mut scene = Scene::new("");
    let [u, v] = ["u", "v"].map(|name| {
        let given = figure.given(name)?;
        figure.arrow(&mut scene, Some(given.clone()), Spot::zeros(), given.spot()?.norm().recip()).map(unit)
    });
    let (u, v) = (u?, v?);
    if let Some((result, motion)) =
        figure.result().and_then(|result| Some((result.clone(), Motion::of_value(&result.value, true)?)))
    {
        figure.list(&result);
        if let Some((axis, angle)) = motion.as_a_turn() {
            let (middle, ink) = (axis * u.dot(&axis), if result.ink == Ink::Wrong { Ink::Wrong } else { Ink::Worked });
            scene
                .add(Shape::Arrow, ink, scene::arc(middle * 0.6, [(u - middle) * 0.6, axis.cross(&u) * 0.6], angle))
                .named(degrees(angle.abs()));
            scene.arrow(result.ink, Spot::zeros(), axis * angle.signum()).named("axis");
        }
        if (motion.of(&u) - v).norm() > 1e-6 {
            scene.arrow(result.ink, Spot::zeros(), motion.of(&u)).named(if result.ink == Ink::Wrong {
                "u, by yours"
            } else {
                "u′"
            });
        }
    }
    Some(figure.sketch("The turn from one direction to another", [scene]))
}

pub fn arc(figure: &Figure) -> Result<Sketch> {
    let Setting::Ends(ends) = &figure.of.setting else {
        refuse!("this has no ends", "give two directions or quaternions")
    };
    let (first, second): (&Vector, &Vector) = (&ends.units[0], &ends.units[1]);
    let (cos, rest) = resolved(first, second);
    if linear::is_zero(&rest) {
        refuse!("the ends are the same or opposite, so there is no one arc to draw", "give two different directions");
    }
    let sideways = linear::unit(&rest, "")?;
    let omega = linear::rough_size(&linear::length(&rest)).atan2(cos.to_f64().unwrap_or_default());
    let swept = if ends.other_way { omega - TAU } else { omega };
    let on_circle = |angle: f64| flat(angle.cos(), angle.sin());
    let [start, end] = ["q1", "q2"].map(|name| figure.given(name).map_or(name.into(), |given| given.label));
    let mut scene = Scene::new("In the plane of the two ends").along([&format!("along {start}"), "across"]);
    scene.path(Ink::Setting, scene::arc(Spot::zeros(), [Spot::x(), Spot::y()], swept));
    scene.path(Ink::Guide, [Spot::x(), on_circle(omega)]);
    scene.arrow(Ink::Given, Spot::zeros(), Spot::x()).named(&start);
    let parts = |value: &Value| {
        if let Value::Quaternion(own, _) = value {
            Some(own.parts())
        } else {
            value.as_vector().map(|own| own.0.clone())
        }
    };
    let is_negated = figure
        .argument("q2")
        .and_then(parts)
        .is_some_and(|typed| typed.len() == second.len() && typed.dot(second).is_known_negative());
    scene
        .arrow(Ink::Given, Spot::zeros(), on_circle(omega))
        .named(format!("{}{end}", if is_negated { "-" } else { "" }));
    if let Some(whole) = figure
        .named("Ω")
        .or(figure.shows_everything().then(|| figure.given("q1")).flatten())
        .filter(|whole| whole.ink != Ink::Wrong)
    {
        let label =
            if whole.ink == Ink::Given { degrees(swept.abs()) } else { format!("Ω = {}", degrees(swept.abs())) };
        scene.path(Ink::Setting, scene::arc(Spot::zeros(), [Spot::x() * 0.2, Spot::y() * 0.2], swept)).named(label);
    }
    if figure.shows_everything() {
        for t in (1..EVEN_STEPS).map(|step| step as f64 / EVEN_STEPS as f64) {
            let chord = Spot::x().lerp(&on_circle(omega), t);
            scene.dot(Ink::Given, on_circle(t * swept));
            scene.dot(Ink::Worked, unit(chord) * 1.12);
            scene.path(Ink::Guide, [chord, unit(chord) * 1.12]).as_detail();
        }
        figure.remark(format!("Dots: slerp at each 1/{EVEN_STEPS} of t, evenly spaced. Rings: nlerp at the same t, which hurries through the middle."));
    }
    let result =
        figure.result().and_then(|result| Some((parts(&result.value).filter(|own| own.len() == first.len())?, result)));
    let result = result.map(|(own, item)| {
        (
            own,
            item.called(format!("t = {}", figure.argument("t").map(crate::plot::figure::briefly).unwrap_or_default())),
        )
    });
    if let Some((own, item)) = &result {
        let along = |axis: &Vector| own.dot(axis).to_f64().unwrap_or_default();
        scene.arrow(item.ink, Spot::zeros(), flat(along(first), along(&sideways))).named(&item.label);
        figure.list(&item.clone().called(figure.of.function));
    }
    let at = |angle: f64| {
        linear::times(first, &Num::approximately(angle.cos()))
            + linear::times(&sideways, &Num::approximately(angle.sin()))
    };
    let path: Vec<_> = (0..=SAMPLES).map(|step| at(swept * step as f64 / SAMPLES as f64)).collect();
    let sphere = on_the_sphere(&path, [start, end], result.as_ref().map(|(own, item)| (own, item)));
    Ok(figure.sketch(format!("The arc of {}", figure.of.function), [scene].into_iter().chain(sphere)))
}

/// A direction's own path; or for rotations, that of the tip of the axis that moves most.
fn on_the_sphere(path: &[Vector], names: [String; 2], result: Option<(&Vector, &Item)>) -> Option<Scene> {
    let turned = |parts: &Vector, axis: usize| {
        Motion::of_value(&Quaternion::from_parts(parts).into(), true)
            .map_or(Spot::zeros(), |turn| turn.of(&Spot::ith(axis, 1.0)))
    };
    let travel = |axis: &usize| {
        (path.windows(2).map(|pair| (turned(&pair[0], *axis) - turned(&pair[1], *axis)).norm()).sum::<f64>() * 1e6)
            as i64
    };
    let axis = (path[0].len() == 4).then(|| (0..3).rev().max_by_key(travel)).flatten();
    let place = |parts: &Vector| axis.map_or_else(|| spot(parts), |axis| turned(parts, axis));
    (axis.is_some() || path[0].len() == 3).then_some(())?;
    let title =
        axis.map_or("On the sphere".into(), |axis| format!("Where the {} axis points", linear::COORDINATES[axis]));
    let mut scene = Scene::new(title);
    scene.add(Shape::Ball(1.0), Ink::Setting, [Spot::zeros()]);
    [Spot::y(), Spot::x()].into_iter().for_each(|normal| {
        scene.path(Ink::Guide, circle(Spot::zeros(), normal, 1.0)).as_detail();
    });
    scene.path(Ink::Worked, path.iter().map(place));
    for (end, name) in [path.first()?, path.last()?].into_iter().zip(names) {
        scene.dot(Ink::Given, place(end)).named(name);
    }
    result.inspect(|(own, item)| {
        scene.arrow(item.ink, Spot::zeros(), place(own)).named(&item.label);
    });
    Some(scene)
}
