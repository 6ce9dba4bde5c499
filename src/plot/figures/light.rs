//! Light at a surface: reflected, refracted and shaded; and colours.

use crate::eval::Value;
use crate::eval::role::VectorRole;
use crate::plot::figure::{Figure, Item, spot_of};
use crate::plot::picture::Sketch;
use crate::plot::scene::{Ink, Scene, Spot, across, circle, unit};

/// A stretch of the surface: a line if these directions lie in one plane with the normal, and otherwise a disc.
fn surface(scene: &mut Scene, normal: Spot, size: f64) {
    let directions = scene.points();
    let leaning = directions.iter().max_by(|a, b| a.cross(&normal).norm().total_cmp(&b.cross(&normal).norm()));
    let side = across(
        normal,
        leaning.copied().filter(|own| own.cross(&normal).norm() > 1e-9).unwrap_or(Spot::z().cross(&normal)),
    );
    match directions.iter().all(|own| own.dot(&side.cross(&unit(normal))).abs() < 1e-7 * size) {
        true => scene.path(Ink::Given, [-side * size, side * size]).named("surface").ink = Ink::Setting,
        false => {
            scene.area(Ink::Setting, circle(Spot::zeros(), normal, 0.9 * size));
        }
    }
    (scene.up, scene.shows_the_origin) = (normal, false);
}

/// `mirror` and `refract`.
pub fn bent(figure: &Figure) -> Option<Sketch> {
    let (mut scene, origin, is_a_mirror) = (Scene::new(""), Spot::zeros(), figure.of.function == "mirror");
    let (incoming, normal) = (figure.given("v")?, figure.given("n")?);
    let (v, n) =
        (incoming.spot()?, unit(super::shapes::flat_of(&normal.value).map(|flat| flat.normal).or(normal.spot())?));
    let size = if is_a_mirror { v.norm().max(1e-9) } else { 1.0 };
    let facing = if v.dot(&n) > 0.0 { -n } else { n };
    figure.arrow(&mut scene, Some(incoming), -unit(v) * size, size / v.norm().max(1e-9));
    scene.arrow(Ink::Given, origin, n * size).named(&normal.label);
    figure.list(&normal);
    if [normal.spot(), Some(v)].iter().flatten().any(|given| (given.norm() - size).abs() > 1e-9) {
        figure.remark("The ray and the normal are drawn the same length.");
    }
    scene.path(Ink::Guide, [origin, -n * size * if is_a_mirror && facing == n { 0.0 } else { 0.9 }]);
    let outgoing = figure.arrow(&mut scene, figure.result(), origin, 1.0);
    surface(&mut scene, n, size);
    scene.angle(origin, [-v, facing], 0.35 * size, figure.shows_everything() || outgoing.is_some());
    if let Some(outgoing) = outgoing {
        let is_through = outgoing.dot(&facing) < 0.0;
        scene.angle(origin, [outgoing, if is_through { -facing } else { facing }], 0.45 * size, true);
        if is_through == is_a_mirror && !figure.shows_everything() {
            figure.remark(if is_a_mirror {
                "Yours goes into the surface."
            } else {
                "Yours comes back out of the surface."
            });
        }
    } else if figure.of.result.is_none() {
        scene.arrow(Ink::Worked, origin, unit(v) - n * 2.0 * unit(v).dot(&n)).named("reflected");
        figure.remark("There is total internal reflection, so no ray goes through.");
    }
    Some(figure.sketch(if is_a_mirror { "Reflection" } else { "Refraction" }, [scene]))
}

pub fn lit(figure: &Figure) -> Option<Sketch> {
    let (mut scene, origin) = (Scene::new(""), Spot::zeros());
    let point = figure.argument("p").and_then(spot_of).unwrap_or_default();
    // Before a unit vector has been found, the way that it points is still given.
    let mut direction = |key: &str, names: &[&str]| {
        let towards = names.iter().find_map(|name| {
            let given = figure.given(name)?;
            let is_a_place = matches!(*name, "light" | "eye") && !given.value.vector_role().is_a_direction();
            Some((unit(given.spot()? - if is_a_place { point } else { origin }), given.label))
        });
        let found = figure.named(key).map(|found| Item {
            ink: if names.is_empty() || found.ink == Ink::Wrong { found.ink } else { Ink::Given },
            ..found
        });
        figure
            .arrow(&mut scene, found, origin, 1.0)
            .or_else(|| towards.map(|(along, label)| scene.arrow(Ink::Given, origin, along).named(label).points[1]))
    };
    let (n, l, v) = (direction("N", &["normal"])?, direction("L", &["light", "L"])?, direction("V", &["eye", "V"]));
    let (r, h) = (direction("R", &[]), direction("H", &[]));
    surface(&mut scene, n, 1.0);
    scene.angle(origin, [l, n], 0.3, figure.shows_everything());
    if let Some(pair) = r.zip(v).or(h.map(|h| (h, n))) {
        scene.angle(origin, pair.into(), 0.55, figure.shows_everything());
    }
    let bare = figure.result().filter(|answer| !matches!(answer.value, Value::Record(_)));
    for term in
        ["ambient", "diffuse", "specular", "total"].into_iter().filter_map(|name| figure.field(name)).chain(bare)
    {
        figure.swatch(&term);
    }
    Some(figure.sketch(if figure.of.function == "phong" { "Phong's model" } else { "Blinn's model" }, [scene]))
}

/// What goes in, and what comes out, each as the colour that it is.
pub fn colours(figure: &Figure) -> Option<Sketch> {
    let function = figure.of.function;
    let in_rgb = |formula: &str, value: &Value| {
        figure.evaluator(formula, &[("c", Value::Vector(value.as_vector()?.0.clone(), VectorRole::POINT))])?(&[])
    };
    let parts = figure.of.arguments.iter().map(|given| given.1.as_scalar().cloned()).collect::<Option<Vec<_>>>();
    let whole = parts.map(|parts| Item {
        label: "given".into(),
        value: crate::geometry::Vector::from_vec(parts).into(),
        ink: Ink::Given,
    });
    let givens = whole.into_iter().chain(["front", "back", "colour"].into_iter().filter_map(|name| figure.given(name)));
    givens.filter(|_| function != "rgb").for_each(|given| {
        figure.swatch(&given);
    });
    if let Some(result) = figure.result() {
        let seen = match function {
            "hsv" => in_rgb("rgb(c)", &result.value),
            "hsl" | "cmy" => in_rgb(&format!("rgb({function}=c)"), &result.value),
            "cmyk" => in_rgb("(1 - c[4])*((1,1,1) - (c[1],c[2],c[3]))", &result.value),
            _ => Some(result.value.clone()),
        };
        let result = result.called(function);
        if let Some((parts, _)) = result.value.as_vector().filter(|_| matches!(function, "hsv" | "hsl")) {
            let pure = in_rgb("rgb(c)", &crate::geometry::linear::vector![&parts[0], 1, 1].into());
            pure.and_then(|value| figure.swatch(&Item { label: "its hue alone".into(), value, ink: Ink::Worked }));
        }
        if function == "over" {
            figure.remark("Each is shown over white.");
        }
        if !matches!(function, "rgb" | "over") {
            figure.list(&result);
        }
        let label = if matches!(function, "rgb" | "over") { result.label } else { format!("{} in RGB", result.label) };
        seen.and_then(|value| figure.swatch(&Item { label, value, ink: result.ink }));
    }
    Some(figure.sketch("The colours", []))
}
