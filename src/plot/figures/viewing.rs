//! One scene in the world, in eye space, in NDC and in the window.

use super::cargo::Cargo;
use super::motion::Motion;
use crate::error::Result;
use crate::eval::role::MatrixRole;
use crate::eval::{State, Value};
use crate::geometry::Convention;
use crate::plot::calculation::{Calculation, PRODUCT, Setting};
use crate::plot::figure::{Figure, Item, Showing, spots_of};
use crate::plot::picture::{Sketch, unbounded};
use crate::plot::scene::{Ink, Scene, Spot, box_corners, flat, short};
use crate::working::subscripted;

const MOST_TRACED: usize = 9;
/// The share of the depth range that is drawn of a volume with no far plane. It ends at four times the near plane.
const OF_AN_ENDLESS_VOLUME: f64 = 0.75;

/// What else the session has set, for a projection that is drawn by itself.
pub struct Registers<'a> {
    pub state: &'a State,
    pub traced: Option<Calculation>,
}

#[derive(Clone, Copy)]
pub struct Spaces {
    pub model: Motion,
    pub view: Motion,
    pub projection: Motion,
    pub viewport: Motion,
}

/// The corners of the view volume in NDC, and whether the far plane had to be brought in from infinity.
pub fn normalised_volume(convention: &Convention, projection: Motion) -> Result<([Spot; 8], bool)> {
    let back = projection.undone().ok_or_else(|| {
        unbounded(
            "this projection flattens space, so it has no near and far planes",
            "plot a matrix from `persp` or `ortho`",
        )
    })?;
    let [near, far] = convention.depth.each_ref().map(|end| end.to_f64().unwrap_or_default());
    let side = |z: f64| back.w_of(&Spot::new(0.0, 0.0, z)) / back.w_of(&Spot::new(0.0, 0.0, near));
    let is_endless = side(far).abs() < 1e-9;
    let far = if is_endless { near + (far - near) * OF_AN_ENDLESS_VOLUME } else { far };
    if side(far).is_nan() || side(far) <= 0.0 {
        return Err(unbounded("the volume reaches to infinity", "build the matrix in the current convention"));
    }
    Ok((box_corners(Spot::new(-1.0, -1.0, near), Spot::new(1.0, 1.0, far)), is_endless))
}

/// The matrices of a chain that has a projection in it, and the world points that it was applied to.
fn of_a_chain(calculation: &Calculation) -> Option<(Spaces, Vec<Spot>)> {
    let load = calculation.arguments.iter().find(|given| given.0 == "p").map(|given| &given.1);
    let load =
        load.or(calculation.operands.last().map(|last| &last.1).filter(|last| matches!(last, Value::Vector(..))));
    let points = load.and_then(spots_of).unwrap_or_default();
    let of = |matrix| Motion::of_matrix(matrix, false);
    if let Setting::Stages(own) = &calculation.setting {
        let spaces = Spaces {
            model: of(&own.model)?,
            view: of(&own.view)?,
            projection: of(&own.projection)?,
            viewport: of(&own.viewport)?,
        };
        return Some((spaces, points));
    }
    let chain: Vec<_> = calculation.operands.iter().filter(|operand| operand.1.as_matrix().is_some()).collect();
    let at = chain.iter().rposition(|(_, matrix)| is_a_projection(matrix))?;
    let product = |part: &[&(String, Value)]| {
        part.iter()
            .try_fold(Motion::identity(), |so_far, factor| Some(so_far.after(Motion::of_value(&factor.1, false)?)))
    };
    let view = product(&chain[at + 1..])?;
    Some((
        Spaces {
            model: Motion::identity(),
            view,
            projection: product(&chain[at..=at])?,
            viewport: product(&chain[..at])?,
        },
        points,
    ))
}

fn is_a_projection(value: &Value) -> bool {
    let Value::Matrix(matrix, role) = value else { return false };
    let motion = Motion::of_matrix(matrix, false).filter(|motion| matrix.nrows() == 4 && !motion.flattens());
    motion.is_some_and(|motion| motion.has_perspective() || matches!(role, MatrixRole::Projection { .. }))
}

/// What stands in one space: a point, or a ray.
type Occupants<'a> = &'a dyn Fn(&mut Scene, &str, Motion);

impl Spaces {
    /// `occupy` is given each space's key, and the way there from eye space.
    fn scenes(self, figure: &Figure, occupy: Occupants) -> Result<Vec<Scene>> {
        let convention = &figure.of.settings.convention;
        let (normalised, is_endless) = normalised_volume(convention, self.projection)?;
        let back = self.projection.undone().unwrap_or(Motion::identity());
        let volume = normalised.map(|corner| back.of(&corner));
        let (near, far) = ((volume[0] + volume[3]) / 2.0, (volume[4] + volume[7]) / 2.0);
        let (middle, half) =
            (near.lerp(&far, 0.45), (volume[3] - volume[0]).lerp(&(volume[7] - volume[4]), 0.3).abs() / 2.0);
        let side = 0.3 * half.x.min(half.y).min(0.7 * (far - near).norm());
        let block = box_corners(Spot::repeat(-side), Spot::repeat(side))
            .map(|corner| corner + middle + Spot::new(-0.55 * half.x, -0.55 * half.y, 0.0));
        let eye = self
            .projection
            .has_perspective()
            .then(|| (back.0.column(2) / back.0[(3, 2)]).xyz())
            .filter(|eye| eye.norm().is_finite());
        let on_screen = Motion(nalgebra::Matrix4::new_nonuniform_scaling(&flat(1.0, 1.0)))
            .after(self.viewport)
            .after(self.projection);
        let world = self.view.undone().filter(|_| !self.view.is_identity());
        let stages = [
            world.map(|back| ("world", "World space", back)),
            Some(("eye", "Eye space", Motion::identity())),
            Some(("ndc", "Normalised (NDC)", self.projection)),
            (!self.viewport.is_identity()).then_some(("window", "The window", on_screen)),
        ];
        let mut all = Vec::new();
        for (key, title, motion) in stages.into_iter().flatten() {
            let (mut scene, corners) = (Scene::new(title), volume.map(|corner| motion.of(&corner)));
            if key == "window" {
                scene = Scene { runs_down: convention.runs_down(), ..scene.along(["x", "y"]) };
                scene.area(Ink::Setting, [0, 1, 3, 2].map(|at| corners[at]));
            } else {
                scene.solid(Ink::Setting, &corners, false);
                scene.area(Ink::Setting, [0, 1, 3, 2].map(|at| corners[at])).named("near");
                (scene.shows_the_origin, scene.lengthwise) =
                    (key != "ndc", (key != "ndc").then(|| corners[4] + corners[7] - corners[0] - corners[3]));
            }
            scene.solid(Ink::Guide, &block.map(|corner| motion.of(&corner)), true);
            if key == "eye" {
                scene.dot(Ink::Guide, motion.of(&block[0])).named("a cube").as_detail();
            }
            if let Some(eye) = eye.filter(|_| matches!(key, "world" | "eye")).map(|eye| motion.of(&eye)) {
                corners[..4].iter().for_each(|corner| {
                    scene.path(Ink::Guide, [eye, *corner]);
                });
                scene.dot(Ink::Given, eye).named("eye");
            }
            occupy(&mut scene, key, motion);
            all.push(scene);
        }

        figure.remark(match is_endless {
            true => format!(
                "In eye space the near plane is at z = {}. There is no far plane, so the volume is cut short here.",
                short(near.z)
            ),
            false => format!(
                "In eye space the near plane is at z = {} and the far plane at z = {}.",
                short(near.z),
                short(far.z)
            ),
        });
        Ok(all)
    }

    /// Follows points of the model, in each space that may be shown.
    fn with_points(self, figure: &Figure, points: &[Spot]) -> Result<Vec<Scene>> {
        let in_eye: Vec<_> =
            points.iter().take(MOST_TRACED).map(|point| self.view.after(self.model).of(point)).collect();
        let (volume, is_endless) = normalised_volume(&figure.of.settings.convention, self.projection)?;
        let in_front = self.projection.undone().map_or(1.0, |back| self.projection.w_of(&back.of(&volume[0])));
        let is_behind = |point: &Spot| self.projection.w_of(point) * in_front <= 0.0;
        let is_inside = |point: &Spot| {
            let (ndc, [near, far]) = (self.projection.of(point), [volume[0].z, volume[7].z]);
            let share = (ndc.z - near) / (far - near);
            !is_behind(point) && ndc.xy().amax() <= 1.0 + 1e-9 && share >= -1e-9 && (is_endless || share <= 1.0 + 1e-9)
        };
        let name = |at: usize| if points.len() == 1 { "p".into() } else { subscripted(&format!("p{}", at + 1)) };
        let answer = figure.result().filter(|answer| answer.ink == Ink::Wrong && answer.spot().is_some());
        let last = if self.viewport.is_identity() { "ndc" } else { "window" };
        let all = self.scenes(figure, &|scene, key, motion| {
            let found = figure.field(key).or_else(|| answer.clone().filter(|_| key == last));
            if let Some((theirs, at)) =
                found.as_ref().filter(|found| found.ink == Ink::Wrong).and_then(|found| Some((found, found.spot()?)))
            {
                scene.dot(Ink::Wrong, if key == "window" { flat(at.x, at.y) } else { at }).named(&theirs.label);
                return figure.list(theirs);
            }
            let is_given = self.model.is_identity() && (key == "world" || (key == "eye" && self.view.is_identity()));
            if !(figure.shows_everything() || is_given || found.is_some()) {
                return;
            }
            found.inspect(|found| figure.list(&found.clone().called(key)));
            for (at, point) in
                in_eye.iter().enumerate().filter(|(_, point)| matches!(key, "world" | "eye") || !is_behind(point))
            {
                let is_clipped = figure.shows_everything() && !is_inside(point);
                scene
                    .dot(
                        if is_clipped {
                            Ink::Wrong
                        } else if is_given && !figure.shows_everything() {
                            Ink::Given
                        } else {
                            Ink::Result
                        },
                        motion.of(point),
                    )
                    .named(name(at));
            }
        })?;
        for (at, point) in in_eye.iter().enumerate().filter(|(_, point)| figure.shows_everything() && !is_inside(point))
        {
            figure.remark(format!(
                "{} is {}, and so clipped.",
                name(at),
                if is_behind(point) { "behind the eye" } else { "outside the volume" }
            ));
        }
        Ok(all)
    }
}

pub fn pipeline(figure: &Figure) -> Result<Option<Sketch>> {
    let Some((spaces, points)) = of_a_chain(figure.of) else { return Ok(None) };
    if spaces.projection.flattens() {
        return Ok(super::wireframe::flattened(figure, spaces.projection));
    }
    if figure.of.function == "pipeline" {
        let all = spaces.with_points(figure, &points)?;
        return Ok(Some(figure.sketch("The point in each space", all)));
    }
    let whole = figure.result().filter(|result| result.spot().is_some());
    let (start, along) = (figure.field("origin").or(whole), figure.field("direction"));
    let is_a_ray = figure.of.function == "eyeray";
    let length = normalised_volume(&figure.of.settings.convention, spaces.projection)?
        .0
        .map(|corner| spaces.projection.undone().map_or(1.0, |back| back.of(&corner).norm()))[7];
    let all = spaces.scenes(figure, &|scene, key, motion| {
        let from_the_world = motion.after(spaces.view);
        let is_as_given = key == "window" || (key == "ndc" && spaces.viewport.is_identity());
        match (
            start.as_ref().zip(start.as_ref().and_then(Item::spot)),
            along.as_ref().zip(along.as_ref().and_then(Item::spot)),
        ) {
            _ if is_as_given => {
                points.first().map(|given| {
                    scene.dot(Ink::Given, if key == "window" { flat(given.x, given.y) } else { *given }).named("p")
                });
            }
            (Some((_, from)), Some((item, along))) if key != "ndc" => {
                scene
                    .arrow(
                        item.ink,
                        from_the_world.of(&from),
                        from_the_world.linear() * along.normalize() * 0.7 * length,
                    )
                    .named("ray");
            }
            (Some((item, at)), None) if !is_a_ray => {
                scene.dot(item.ink, from_the_world.of(&at)).named(&item.clone().called("p").label);
            }
            _ => {}
        }
    })?;
    start.iter().chain(&along).for_each(|item| figure.list(item));
    Ok(Some(figure.sketch("From the window back to the world", all)))
}

/// `None` if there is no view volume in the calculation.
pub fn projection<'a>(figure: &Figure, registers: &dyn Fn() -> Registers<'a>) -> Result<Option<Sketch>> {
    let chain = matches!(figure.of.function, "apply" | PRODUCT).then(|| of_a_chain(figure.of)).flatten();
    let by_itself = figure
        .of
        .result
        .as_ref()
        .filter(|result| is_a_projection(result) && !matches!(figure.of.function, "inverse" | "transpose"));
    let (spaces, points) = match (chain, by_itself.and_then(|matrix| Motion::of_value(matrix, false))) {
        (Some(found), _) => found,
        (None, Some(projection)) => {
            let Registers { state, traced } = registers();
            let register = |name: &str| {
                state
                    .variables
                    .get(name)
                    .and_then(|binding| Motion::of_value(&binding.value, false))
                    .unwrap_or(Motion::identity())
            };
            let own =
                Spaces { model: Motion::identity(), view: register("M_cam"), projection, viewport: register("M_vp") };
            let traced = traced.as_ref().and_then(of_a_chain).filter(|_| figure.shows_everything());
            traced.map_or((own, vec![]), |(spaces, points)| (Spaces { projection, ..spaces }, points))
        }
        (None, None) => return Ok(None),
    };
    let theirs = figure
        .result()
        .filter(|answer| answer.ink == Ink::Wrong)
        .and_then(|answer| Motion::of_value(&answer.value, false).filter(|_| answer.spot().is_none()));
    let mut all = spaces.with_points(figure, &points)?;
    if let (Some(theirs), Showing::Answer(_)) = (theirs, figure.showing) {
        let is_whole = figure.of.function == PRODUCT;
        let ours =
            if is_whole { spaces.viewport.after(spaces.projection).after(spaces.view) } else { spaces.projection };
        let wanted = normalised_volume(&figure.of.settings.convention, spaces.projection)?
            .0
            .map(|corner| if is_whole { spaces.viewport.of(&corner) } else { corner });
        let landed = wanted.map(|corner| theirs.of(&ours.undone().unwrap_or(Motion::identity()).of(&corner)));
        let mut scene = Scene { shows_the_origin: false, ..Scene::new("Where yours sends it") };
        scene.solid(Ink::Setting, &wanted, false);
        if landed.iter().all(|corner| corner.amax() < 1e9) {
            scene.solid(Ink::Wrong, &landed, false);
            scene.area(Ink::Wrong, [0, 1, 3, 2].map(|at| landed[at])).named("your near");
            figure.remark("A right matrix fits the volume exactly into the plain box.");
        } else {
            figure.remark("Your matrix gives w = 0 to a corner of the volume, and so sends it to infinity.");
        }
        all.retain(|scene| scene.title.starts_with("Eye"));
        all.push(scene);
    }
    Ok(Some(figure.sketch("The view volume in each space", all)))
}

/// A rectangle and an F in it, before and after.
pub fn window(figure: &Figure) -> Option<Sketch> {
    let number = |name: &str| figure.given(name)?.number();
    let edges = |[l, b, r, t]: [&str; 4]| Some(vec![flat(number(l)?, number(b)?), flat(number(r)?, number(t)?)]);
    let typed = figure.argument("from").and_then(spots_of).or_else(|| edges(["xmin", "ymin", "xmax", "ymax"]));
    let typed = typed.or_else(|| figure.argument("umin").and_then(|_| edges(["l", "b", "r", "t"])));
    let is_from_ndc = typed.is_none();
    let corners = typed.unwrap_or(vec![flat(-1.0, -1.0), flat(1.0, 1.0)]);
    let (min, max) = (*corners.first()?, *corners.get(1)?);
    let outline = [min, flat(max.x, min.y), max, flat(min.x, max.y)];
    let inside = Motion(
        nalgebra::Matrix4::new_nonuniform_scaling(&((max - min) / 4.0 + Spot::z()))
            .append_translation(&min.lerp(&max, 0.2)),
    );
    let letter = Cargo::letter_at(Spot::zeros(), 1.0, false).moved(inside);
    let scene_of = |title: &str, frame: Motion, moved: Option<(Motion, Ink)>| {
        let (mut scene, level) =
            (Scene::new(title).along(["x", "y"]), Motion(nalgebra::Matrix4::new_nonuniform_scaling(&flat(1.0, 1.0))));
        scene.area(Ink::Setting, outline.map(|corner| level.after(frame).of(&corner)));
        if let Some((motion, ink)) = moved {
            letter.moved(level.after(motion)).draw(&mut scene, ink, "");
            scene.marks[1].named("");
            if ink == Ink::Wrong {
                scene.area(ink, outline.map(|corner| level.after(motion).of(&corner))).named("yours");
            }
        }
        scene
    };
    let ours = Motion::of_value(figure.of.result.as_ref()?, false)?;
    let shown = figure.result().and_then(|result| Some((Motion::of_value(&result.value, false)?, result.ink)));
    let before = scene_of(
        if is_from_ndc { "NDC" } else { "The window" },
        Motion::identity(),
        Some((Motion::identity(), Ink::Worked)),
    );
    let after = Scene {
        runs_down: is_from_ndc && figure.of.settings.convention.runs_down(),
        ..scene_of("The viewport", ours, shown)
    };
    Some(figure.sketch("Onto the viewport", [before, after]))
}

/// Parallel lines on the image plane, where they run together.
pub fn vanishing(figure: &Figure) -> Option<Sketch> {
    let (mut scene, result) = (Scene::new("").along(["x", "y"]), figure.result());
    let points = result.as_ref().and_then(|result| spots_of(&result.value)).unwrap_or_default();
    let size = points.iter().map(|point| point.xy().amax()).fold(1.0, f64::max) * 0.6;
    scene.dot(Ink::Given, Spot::zeros()).named("centre");
    for (at, point) in points.iter().enumerate() {
        let result = result.clone()?;
        for corner in [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|(x, y)| flat(x * size, y * size)) {
            scene.path(Ink::Guide, [corner, *point]);
            scene.path(Ink::Setting, [corner, corner.lerp(point, 0.35)]);
        }
        scene.dot(result.ink, *point).named(
            result
                .called(if points.len() == 1 { "vanishing point".into() } else { subscripted(&format!("v{}", at + 1)) })
                .label,
        );
    }
    result.inspect(|result| figure.list(result));
    Some(figure.sketch("Parallel lines on the image plane", [scene]))
}
