//! A shape or the student's own points after each factor, with the pivot, the axis or the mirror.

use super::cargo::{Cargo, Step};
use super::motion::{Fixed, Motion};
use super::shapes::flat_of;
use crate::error::Result;
use crate::eval::Value;
use crate::geometry::apply::Motion as Moves;
use crate::plot::figure::{Figure, Item, Showing};
use crate::plot::picture::{Sketch, unbounded};
use crate::plot::scene::{Ink, Scene, Spot, arc, centre, degrees, reach, unit};

const MOST_STEPS: usize = 6;

/// What the step leaves in place. `shows_the_turn` adds the arc that the cargo goes along.
fn setting(scene: &mut Scene, step: &Step, before: &Cargo, shows_the_turn: bool) {
    let (near, starts) = (scene.points(), before.places());
    let is_flat = step.motion.keeps_to_the_plane() && near.iter().all(|point| point.z == 0.0);
    let mirrors = step.motion.linear().is_orthogonal(1e-7) && step.motion.linear().determinant() < 0.0;
    let is_a_scale = step.motion.linear() == nalgebra::Matrix3::from_diagonal(&step.motion.linear().diagonal());
    let is_near = |point: &Spot| (point - centre(&near)).norm() < 4.0 * reach(&near).max(centre(&near).norm());
    let fixed = step
        .motion
        .fixed()
        .filter(|_| matches!(before, Cargo::Letter { .. } | Cargo::Points { .. }) || step.turn.is_some());
    match fixed {
        Some(Fixed::Line { through, .. } | Fixed::Point(through)) if !is_near(&through) => {}
        Some(Fixed::Point(at)) if is_a_scale => {
            scene.dot(Ink::Given, at).named("fixed");
        }
        Some(Fixed::Line { through, along }) => {
            let Some((axis, angle)) = step.turn else {
                if is_flat && is_a_scale {
                    scene.dot(Ink::Given, through).named("fixed");
                }
                return;
            };
            let through =
                if matches!(before, Cargo::Letter { .. } | Cargo::Points { .. }) { through } else { Spot::zeros() };
            let foot = |point: &Spot| through + along * (point - through).dot(&along);
            if is_flat {
                scene.dot(Ink::Given, through).named("pivot");
            } else {
                let ends = scene.line(Ink::Given, through, axis, &[&near[..], &[through]].concat());
                ends.named("axis").shape = crate::plot::Shape::Arrow;
            }
            let furthest = starts.iter().max_by(|a, b| (*a - foot(a)).norm().total_cmp(&(*b - foot(b)).norm()));
            if let Some(start) = furthest.filter(|start| shows_the_turn && (*start - foot(start)).norm() > 1e-9) {
                let (middle, arm) = (foot(start), start - foot(start));
                let path = arc(middle, [arm, unit(axis).cross(&arm)], angle);
                scene.path(Ink::Guide, [*start, middle, path[path.len() - 1]]).as_detail();
                scene.add(crate::plot::Shape::Arrow, Ink::Worked, path).named(degrees(angle));
            }
        }
        Some(Fixed::Plane { through, normal }) if mirrors && is_flat => {
            scene.line(Ink::Given, through, normal.cross(&Spot::z()), &near).named("mirror");
        }
        Some(Fixed::Plane { through, normal }) if mirrors => {
            scene.plane(Ink::Setting, through, normal, &near).named("mirror");
            scene.lengthwise = Some(normal);
        }
        Some(Fixed::Plane { .. } | Fixed::Point(_)) => {}
        None if let (Some(start), true) =
            (starts.first(), shows_the_turn && !matches!(before, Cargo::Direction { .. } | Cargo::Normal { .. })) =>
        {
            let shift = step.motion.of(start) - start;
            (shift.norm() > 1e-9).then(|| scene.arrow(Ink::Worked, *start, shift));
        }
        None => {}
    }
}

/// One scene for each step, in the order that they act.
pub fn scenes(steps: &[Step], mut cargo: Cargo) -> Vec<Scene> {
    let mut scenes = Vec::new();
    for (at, step) in steps.iter().enumerate() {
        let mut scene = Scene::new(if steps.len() == 1 { String::new() } else { format!("{}. {}", at + 1, step.name) });
        let (after, is_last) = (cargo.moved(step.motion), at + 1 == steps.len());
        cargo.draw(&mut scene, Ink::Given, &"′".repeat(at));
        // In space the two letters would be one tangle in a terminal, and the step before shows this one.
        if at > 0 && matches!(cargo, Cargo::Letter { depth: Some(_), .. }) {
            scene.marks.iter_mut().for_each(|mark| mark.is_detail = true);
        }
        after.draw(&mut scene, if is_last { Ink::Result } else { Ink::Worked }, &"′".repeat(at + 1));
        setting(&mut scene, step, &cargo, true);
        scenes.push(scene);
        cargo = after;
    }
    scenes
}

fn require_bounded(steps: &[Step], cargo: &Cargo) -> Result<()> {
    let mut points = cargo.places();
    for step in steps {
        let sides: Vec<_> = points.iter().map(|point| step.motion.w_of(point)).collect();
        if sides.iter().any(|w| w * sides[0] <= 0.0) {
            let help = "make the last row closer to 0 0 1; a 3D transform must be a 4×4";
            return Err(unbounded("part of the shape goes to w = 0, at infinity", help));
        }
        points.iter_mut().for_each(|point| *point = step.motion.of(point));
    }
    Ok(())
}

/// The factors that were typed if they make up the whole, in the order that they act; or else the whole.
fn steps_of(figure: &Figure, whole: Option<Motion>, in_space: bool) -> Option<Vec<Step>> {
    let operands =
        figure.of.operands.iter().filter(|operand| !matches!(operand.1, Value::Vector(..) | Value::List(..)));
    let each =
        operands.rev().map(|(name, value)| Some(as_it_was_typed(figure, name, Motion::of_value(value, in_space)?)));
    let steps = each.collect::<Option<Vec<_>>>().filter(|steps| !steps.is_empty());
    let product =
        steps.as_ref().map(|steps| steps.iter().fold(Motion::identity(), |so_far, step| step.motion.after(so_far)));
    let is_the_whole =
        |product: &Motion| whole.is_none_or(|whole| (whole.0 - product.0).norm() < 1e-7 * whole.0.norm());
    if let Some(steps) = steps.filter(|steps| steps.len() <= MOST_STEPS && product.as_ref().is_some_and(is_the_whole)) {
        return Some(steps);
    }
    Some(vec![as_it_was_typed(figure, &figure.of.typed, whole.or(product)?)])
}

/// A step that turns the way that it was told to, and as far.
fn as_it_was_typed(figure: &Figure, name: &str, motion: Motion) -> Step {
    let step = Step::new(name, motion);
    let is_it = |other: Motion| (other.linear() - motion.linear()).norm() < 1e-7;
    let typed = figure.of.turns.iter().find(|turn| Motion::of_value(&turn.0, false).is_some_and(is_it));
    let angle = typed.and_then(|turn| turn.1.radians().to_f64()).filter(|angle| angle.abs() < std::f64::consts::TAU);
    let turn = step.turn.zip(angle).and_then(|((axis, _), angle)| {
        [axis, -axis].into_iter().map(|axis| (axis, angle)).find(|turn| is_it(Motion::turn(turn.0, angle)))
    });
    Step { turn: turn.or(step.turn), ..step }
}

/// `None` if the calculation has no transform in it.
pub fn steps(figure: &Figure, acts_on_something: bool) -> Result<Option<Sketch>> {
    let last =
        figure.of.operands.last().filter(|last| matches!(last.1, Value::Vector(..)) && figure.of.operands.len() > 1);
    let typed = last.map(|(name, value)| Item {
        label: if name.len() < 4 { name.clone() } else { "p".into() },
        value: value.clone(),
        ink: Ink::Given,
    });
    let is_a_normal = |given: &Item| given.value.as_vector().is_some_and(|(_, moves)| moves == Moves::Normal);
    let load = figure
        .given("p")
        .map(|given| if is_a_normal(&given) { given.called("n") } else { given.called("p") })
        .or(typed)
        .filter(|_| acts_on_something);
    let size = load.as_ref().and_then(|load| {
        Some(
            match &load.value {
                Value::List(items, _) => items.first()?,
                one => one,
            }
            .as_vector()?
            .0
            .len(),
        )
    });
    let has_its_w = |value: &Value| {
        value
            .as_vector()
            .is_some_and(|(vector, _)| vector.len() == 3 && (value.vector_role().has_w(vector) || vector[2].is_one()))
    };
    let is_of_the_plane = figure
        .of
        .operands
        .iter()
        .filter_map(|operand| operand.1.as_matrix())
        .all(|matrix| matrix.nrows() == 3 && crate::geometry::linear::is_affine(matrix));
    let is_homogeneous =
        !figure.of.operands.is_empty() && is_of_the_plane && load.as_ref().is_some_and(|load| has_its_w(&load.value));
    let in_space = (size == Some(3) && !is_homogeneous) || matches!(figure.of.function, "normalmatrix" | "skew");
    let whole = match &load {
        Some(_) if figure.of.function == "project" => projector(figure),
        Some(_) => figure
            .argument("M")
            .filter(|transform| matches!(transform, Value::Quaternion(..)))
            .and_then(|turn| Motion::of_value(turn, true)),
        None => {
            let whole = figure.of.result.as_ref().and_then(|result| Motion::of_value(result, in_space));
            let Some(whole) =
                whole.or_else(|| figure.of.arguments.iter().find_map(|given| Motion::of_value(&given.1, in_space)))
            else {
                return Ok(None);
            };
            Some(whole)
        }
    };
    let Some(steps) = steps_of(figure, whole, in_space) else { return Ok(None) };
    let plain = |value: &Value| match value.as_vector() {
        Some((vector, _)) if is_homogeneous && vector.len() == 3 => {
            Value::Vector(vector.clone(), crate::eval::role::VectorRole::HOMOGENEOUS)
        }
        _ => value.clone(),
    };
    let cargo = match (&load, figure.argument("from").filter(|_| figure.of.function == "fit")) {
        (Some(load), _) if let Some(flat) = flat_of(&load.value) => {
            return Ok(Some(super::shapes::moved_flat(figure, load, flat)));
        }
        (Some(load), _) => Cargo::of(&plain(&load.value), &load.label),
        (None, Some(points)) => Cargo::of(points, "p"),
        (None, None)
            if let [only] = &steps[..]
                && only.motion.flattens()
                && !only.motion.keeps_to_the_plane()
                && figure.shows_everything() =>
        {
            return Ok(super::wireframe::flattened(figure, only.motion));
        }
        (None, None) => Some(Cargo::letter(&steps)),
    };
    let Some(cargo) = cargo else { return Ok(None) };
    load.iter().filter(|load| load.spot().is_some()).for_each(|load| figure.list(load));
    if matches!(cargo, Cargo::Letter { depth: Some(_), .. }) {
        figure.remark("The arrow at the foot of the F is its own z axis, which shows its handedness.");
    }
    let title = if steps.len() == 1 { steps[0].name.clone() } else { "After each factor, from the right".into() };
    if !figure.shows_everything() {
        let answer = figure.result().map(|answer| Item { value: plain(&answer.value), ..answer });
        return Ok(Some(figure.sketch(&figure.of.typed, [answered(figure, &steps, cargo, answer, in_space)?])));
    }
    require_bounded(&steps, &cargo)?;
    let mut all = scenes(&steps, cargo);
    follow_the_pivot(&steps, &mut all);
    figure.result().filter(|result| result.number().is_some()).inspect(|result| figure.list(result));
    if let Some((load, result)) = load.zip(figure.result()).filter(|(_, result)| result.spot().is_some()) {
        figure.list(&result.called(format!("{}{}", load.label, "′".repeat(steps.len()))));
    }
    if let ([only], [scene]) = (&steps[..], &mut all[..]) {
        super::wireframe::add_the_centre(scene, only.motion);
        if let Some(origin) = figure.dot(scene, figure.given("origin")) {
            for axis in ["x", "y", "z"] {
                figure.arrow(scene, figure.given(axis), origin, 1.0);
            }
        }
    }
    Ok(Some(Sketch { are_steps: true, ..figure.sketch(title, all) }))
}

/// If several steps make one turn or scale of the plane, shows its fixed point going there and back.
fn follow_the_pivot(steps: &[Step], scenes: &mut [Scene]) {
    let whole = steps.iter().fold(Motion::identity(), |so_far, step| step.motion.after(so_far));
    let is_undone = |first: &Step, last: &Step| {
        last.motion.after(first.motion).is_identity() && first.motion.linear().is_identity(1e-9)
    };
    if let ([first, _, .., last], Some(Fixed::Line { through: mut at, .. }), true) =
        (steps, whole.fixed(), whole.keeps_to_the_plane())
        && is_undone(first, last)
    {
        for (step, scene) in steps.iter().zip(scenes) {
            at = step.motion.of(&at);
            scene.dot(Ink::Given, at).named("pivot");
        }
    }
}

/// The matrix of `project p …`, whose result is only the point.
fn projector(figure: &Figure) -> Option<Motion> {
    let values: Vec<_> = figure.of.arguments.iter().filter(|given| given.0 != "p").cloned().collect();
    let listed: Vec<_> = values.iter().map(|(name, _)| format!("{name}={name}")).collect();
    Motion::of_value(&figure.evaluator(&format!("project({})", listed.join(", ")), &values)?(&[])?, false)
}

/// The cargo as it is given, and where the student's answer puts it.
fn answered(figure: &Figure, steps: &[Step], cargo: Cargo, answer: Option<Item>, in_space: bool) -> Result<Scene> {
    let mut scene = Scene::new("");
    cargo.draw(&mut scene, Ink::Given, "");
    let whole = steps.iter().fold(Motion::identity(), |so_far, step| step.motion.after(so_far));
    let theirs = answer.as_ref().and_then(|answer| match (&cargo, cargo.moved(whole)) {
        (Cargo::Letter { .. }, _) | (_, Cargo::Points { .. })
            if let Some(motion) = Motion::of_value(&answer.value, in_space).filter(|_| answer.spot().is_none()) =>
        {
            require_bounded(&[Step::new("", motion)], &cargo).ok().map(|()| cargo.moved(motion))
        }
        (Cargo::Letter { .. }, _) => None,
        // The surface is not what was asked for, and a normal can only be seen to lean against it.
        (_, Cargo::Normal { surface, name, .. }) => Some(Cargo::Normal { along: answer.spot()?, surface, name }),
        (_, Cargo::Direction { name, .. }) => Some(Cargo::Direction { along: answer.spot()?, name }),
        _ => Cargo::of(&answer.value, "p").filter(|theirs| matches!(theirs, Cargo::Points { .. })),
    });
    theirs.inspect(|theirs| theirs.draw(&mut scene, Ink::Wrong, "′"));
    answer.iter().filter(|answer| answer.spot().is_some()).for_each(|answer| figure.list(answer));
    let is_typed_in = matches!(figure.of.function, "rotate" | "rotx" | "roty" | "rotz" | "scale" | "reflect" | "apply")
        || figure.argument("axis").is_some();
    if let ([only], true, Showing::Answer(_) | Showing::FoundBefore(_)) = (steps, is_typed_in, figure.showing) {
        setting(&mut scene, only, &cargo, false);
    }
    Ok(scene)
}
