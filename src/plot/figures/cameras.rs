//! A camera in the world, and Foley's view volume after each of his steps.

use super::motion::Motion;
use crate::eval::Value;
use crate::geometry::linear::COORDINATES;
use crate::plot::figure::{Figure, Item, spots_of};
use crate::plot::picture::Sketch;
use crate::plot::scene::{Ink, Scene, Spot, flat, unit};

pub fn camera(figure: &Figure) -> Option<Sketch> {
    let mut scene = Scene::new("");
    let eye = figure.dot(&mut scene, figure.given("eye"))?;
    let convention = &figure.of.settings.convention;
    // A course may have `g` for the point looked at, or for the gaze; and `t` for up.
    let given_as = |keys: &[&str]| keys.iter().find_map(|key| figure.given(key));
    let has_a_gaze =
        figure.argument("gaze").is_some() || (figure.argument("g").is_some() && figure.name_of("d").is_none());
    let target = if has_a_gaze { None } else { given_as(&["at", "g"]) };
    let at = figure.dot(&mut scene, target);
    let size = (0.45 * at.map_or(eye.norm(), |at| (at - eye).norm().max(eye.norm() / 2.0))).max(0.5);
    let to_size = |item: &Option<Item>, share: f64| {
        item.as_ref().and_then(Item::spot).map_or(1.0, |along| share * size / along.norm().max(1e-9))
    };
    match at {
        Some(at) => {
            scene.path(Ink::Guide, [eye, at]);
        }
        None => {
            let gaze = given_as(&["gaze", "g"]);
            figure.arrow(&mut scene, gaze.clone(), eye, to_size(&gaze, 1.4));
        }
    }
    scene.lengthwise = at.map(|at| at - eye).or(given_as(&["gaze", "g"]).and_then(|gaze| gaze.spot()));
    let up = given_as(&["up", "t"])
        .or_else(|| Some(Item { label: "up".into(), value: crate::geometry::Axis::Y.unit().into(), ink: Ink::Given }));
    figure.arrow(&mut scene, up.clone(), eye, to_size(&up, 1.45));
    let keys = [["u", "v", "n"], ["u", "v", "w"], ["x", "y", "z"]]
        .into_iter()
        .find(|keys| keys.iter().all(|key| figure.name_of(key).is_some()))?;
    for key in keys {
        let ink = |axis: Item| if figure.shows_everything() { Item { ink: Ink::Result, ..axis } } else { axis };
        figure.arrow(&mut scene, figure.named(key).map(ink), eye, size);
    }
    let answer =
        figure.result().and_then(|answer| Some((answer.ink, Motion::of_value(&answer.value, false)?.undone()?)));
    if let Some((ink, to_world)) = answer {
        let (place, is_theirs) = (to_world.of(&Spot::zeros()), ink == Ink::Wrong);
        let ahead = |(x, y)| to_world.of(&(Spot::new(x, y, f64::from(convention.look())) * 0.6 * size));
        let face = [(-0.4, -0.3), (0.4, -0.3), (0.4, 0.3), (-0.4, 0.3)].map(ahead);
        scene.area(if is_theirs { ink } else { Ink::Setting }, face).as_detail();
        face.iter().for_each(|corner| {
            scene.path(Ink::Setting, [place, *corner]).as_detail();
        });
        if is_theirs {
            scene.dot(ink, place).named("your eye");
            for (axis, key) in keys.iter().enumerate() {
                let along = to_world.linear().column(axis).into_owned();
                scene.arrow(ink, place, along * size).named(figure.name_of(key).unwrap_or(COORDINATES[axis].into()));
            }
            figure.remark("Your matrix is the view matrix of this camera.");
        }
    }
    figure.remark("The arrows are not to scale.");
    Some(figure.sketch("The camera in the world", [scene]))
}

pub fn foley(figure: &Figure) -> Option<Sketch> {
    let is_parallel = figure.of.function == "npar";
    let given = |name: &str| figure.given(name).map(|item| item.called(name.to_uppercase()));
    let number = |name: &str| figure.given(name)?.number();
    let corners = figure.argument("window").and_then(spots_of).filter(|corners| corners.len() == 2);
    let corners = corners
        .or_else(|| Some(vec![flat(number("umin")?, number("vmin")?), flat(number("umax")?, number("vmax")?)]))?;
    let (min, max, prp, planes) = (
        corners[0].inf(&corners[1]),
        corners[0].sup(&corners[1]),
        given("prp")?.spot()?,
        [number("front")?, number("back")?],
    );
    let (vrp, n) = (given("vrp")?.spot()?, unit(given("vpn")?.spot()?));
    let u = unit(given("vup")?.spot()?.cross(&n));
    let to_world =
        Motion(nalgebra::Matrix4::from_columns(&[u.push(0.0), n.cross(&u).push(0.0), n.push(0.0), vrp.push(1.0)]));
    let window = [min, flat(max.x, min.y), flat(min.x, max.y), max];
    let volume: [Spot; 8] = std::array::from_fn(|at| {
        let along = if is_parallel { (min + max) / 2.0 } else { window[at % 4] } - prp;
        window[at % 4] + along * planes[at / 4] / along.z
    });
    let scene_after = |title: String, motion: Motion, ink: Ink| {
        let (mut scene, motion) = (Scene::new(title), motion.after(to_world));
        scene.solid(ink, &volume.map(|corner| motion.of(&corner)), false);
        scene.lengthwise = Some(motion.linear() * Spot::z());
        scene.area(Ink::Given, [0, 1, 3, 2].map(|at| motion.of(&window[at]))).as_detail();
        scene.path(Ink::Guide, [motion.of(&prp), motion.of(&((min + max) / 2.0))]);
        scene.dot(Ink::Given, motion.of(&Spot::zeros())).named("VRP");
        scene.dot(Ink::Given, motion.of(&prp)).named("PRP");
        scene
    };
    let mut world = scene_after("In the world".into(), Motion::identity(), Ink::Setting);
    let size = 0.5 * (volume[7] - volume[0]).norm();
    for name in ["vpn", "vup"] {
        figure.arrow(&mut world, given(name), vrp, size / given(name)?.spot()?.norm());
    }
    let (mut all, mut so_far) = (vec![world], Motion::identity());
    let keys = if is_parallel { ["T", "R", "SHpar", "Tpar", "Spar"] } else { ["T", "R", "T_PRP", "SHpar", "Sper"] };
    for (at, (key, matrix)) in
        keys.iter().map_while(|key| Some((key, figure.named(key).filter(|step| step.ink != Ink::Wrong)?))).enumerate()
    {
        so_far = Motion::of_value(&matrix.value, false)?.after(so_far);
        all.push(scene_after(
            format!("{}. After {key}", at + 1),
            so_far,
            if at + 1 == keys.len() { Ink::Result } else { Ink::Setting },
        ));
    }
    if let Some(Item { value: matrix @ Value::Matrix(..), ink: Ink::Wrong, .. }) = figure.result() {
        all.push(scene_after("After your matrix".into(), Motion::of_value(&matrix, false)?, Ink::Wrong));
    }
    figure.remark(
        "The shaded face is the window, and the dotted line goes from PRP to its centre. Each step has its own scale.",
    );
    Some(figure.sketch(format!("Foley's {} view volume", if is_parallel { "parallel" } else { "perspective" }), all))
}
