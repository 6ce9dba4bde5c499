//! Arrows: their angle, their products and their sum; and the foot of a perpendicular.

use super::shapes::flat_of;
use crate::eval::Value;
use crate::plot::figure::{Figure, Item, briefly};
use crate::plot::picture::Sketch;
use crate::plot::scene::{Ink, Scene, Shape, Spot, across, reach, unit};

fn operand(figure: &Figure, at: usize) -> Option<Item> {
    let (text, value) = figure.of.operands.get(at)?;
    let label = if text.chars().count() <= 5 && !text.contains('(') {
        text.clone()
    } else {
        char::from(b'a' + at as u8).into()
    };
    Some(Item { label, value: value.clone(), ink: Ink::Given })
}

fn is_an_arrow(item: &Item) -> bool {
    item.value.as_vector().is_some_and(|(entries, _)| entries.len() <= 3) && item.value.as_flat().is_none()
}

pub fn pair(figure: &Figure) -> Option<Sketch> {
    let (mut scene, origin) = (Scene::new(""), Spot::zeros());
    let first = figure.given("u").or(operand(figure, 0)).filter(is_an_arrow)?;
    let second = figure.given("v").or(figure.given("onto")).or(operand(figure, 1)).filter(is_an_arrow)?;
    let (u, v) =
        (figure.arrow(&mut scene, Some(first), origin, 1.0)?, figure.arrow(&mut scene, Some(second), origin, 1.0)?);
    let (size, foot, result) = (u.norm().min(v.norm()), unit(v) * u.dot(&unit(v)), figure.result());
    let title = match figure.of.function {
        "cross" => {
            scene.area(Ink::Guide, [origin, u, u + v, v]);
            let length = result.as_ref().and_then(Item::spot).map_or(0.0, |own| own.norm());
            let scale = (1.2 * u.norm().max(v.norm()) / length).min(1.0);
            if let Some(normal) =
                figure.arrow(&mut scene, result.clone(), origin, scale).filter(|_| figure.shows_everything())
            {
                [u, v].into_iter().for_each(|side| scene.angle(origin, [side, normal], 0.25 * size, false));
            }
            figure.remark(format!(
                "Its length is the area of the parallelogram{}.",
                if scale < 1.0 { ", and it is drawn shorter than that" } else { "" }
            ));
            "The cross product"
        }
        "proj" => {
            scene.line(Ink::Guide, origin, v, &[origin, u, v]);
            let along = figure.arrow(&mut scene, result.clone(), origin, 1.0);
            match figure.named("perpendicular") {
                Some(rest) => {
                    figure.arrow(&mut scene, Some(rest), foot, 1.0);
                }
                None => {
                    along.map(|theirs| scene.path(Ink::Guide, [theirs, u]));
                }
            }
            if figure.shows_everything() {
                scene.angle(foot, [if foot.norm() > 0.0 { -foot } else { v }, u - foot], 0.15 * size, false);
            }
            "One vector along another"
        }
        function => {
            scene.angle(origin, [u, v], 0.3 * size, figure.shows_everything());
            match result.as_ref().filter(|result| result.ink == Ink::Wrong).zip(result.as_ref().and_then(Item::number))
            {
                Some((theirs, size)) if function == "angle" => {
                    let angle = if matches!(theirs.value, Value::Angle(_)) { size } else { size.to_radians() };
                    scene
                        .arrow(Ink::Wrong, origin, (unit(u) * angle.cos() + across(u, v) * angle.sin()) * v.norm())
                        .named("at your angle");
                }
                Some((_, product)) => {
                    scene.dot(Ink::Wrong, v * product / v.norm_squared().max(1e-12)).named("your foot");
                }
                None if function == "dot" && figure.shows_everything() => {
                    scene.path(Ink::Guide, [u, foot]);
                    scene.path(Ink::Result, [origin, foot]).named("shadow");
                    figure.remark("The dot product is the length of the shadow, with its sign, times the length of the arrow that it falls on.");
                }
                None => {}
            }
            if function == "dot" { "The dot product" } else { "The angle between them" }
        }
    };
    result.inspect(|result| figure.list(result));
    Some(figure.sketch(title, [scene]))
}

pub fn one(figure: &Figure) -> Option<Sketch> {
    let mut scene = Scene::new("");
    let vector = figure.arrow(&mut scene, figure.given("v").filter(is_an_arrow), Spot::zeros(), 1.0)?;
    if figure.of.function == "norm" {
        scene.path(Ink::Guide, [Spot::zeros(), Spot::x() * vector.x, Spot::new(vector.x, 0.0, vector.z), vector]);
        figure.result().inspect(|length| figure.list(length));
        return Some(figure.sketch("The length of a vector", [scene]));
    }
    scene.add(Shape::Ball(1.0), Ink::Setting, [Spot::zeros()]).named("length 1");
    figure.arrow(&mut scene, figure.result(), Spot::zeros(), 1.0);
    Some(figure.sketch("A vector and its unit vector", [scene]))
}

pub fn sum(figure: &Figure) -> Option<Sketch> {
    let (mut scene, mut tip) = (Scene::new(""), Spot::zeros());
    for at in 0..figure.of.operands.len() {
        tip += figure.arrow(&mut scene, operand(figure, at).filter(is_an_arrow), tip, 1.0)?;
    }
    figure.arrow(&mut scene, figure.result().map(|result| result.called("sum")), Spot::zeros(), 1.0);
    Some(figure.sketch("Each from the tip of the one before", [scene]))
}

pub fn lerp(figure: &Figure) -> Option<Sketch> {
    let mut scene = Scene::new("");
    let (a, b) = (figure.dot(&mut scene, figure.given("a"))?, figure.dot(&mut scene, figure.given("b"))?);
    scene.path(Ink::Setting, [a, b]);
    if let Some(at) = figure.dot(&mut scene, figure.result()).filter(|_| figure.shows_everything()) {
        scene.path(Ink::Guide, [a, at]);
    }
    Some(figure.sketch(format!("From one point to another, at t = {}", briefly(figure.argument("t")?)), [scene]))
}

pub fn distance(figure: &Figure) -> Option<Sketch> {
    let mut scene = Scene::new("");
    let (point, flat) =
        (figure.dot(&mut scene, figure.given("p").filter(is_an_arrow))?, flat_of(figure.argument("to")?));
    let foot = match flat {
        Some(flat) => flat.foot(point),
        None => figure.dot(&mut scene, figure.given("to"))?,
    };
    match figure.result().and_then(|result| Some((result.number()?, result))) {
        Some((length, theirs)) if theirs.ink == Ink::Wrong => {
            scene
                .arrow(Ink::Wrong, point, unit(foot - point) * length)
                .named(format!("yours, {}", briefly(&theirs.value)));
        }
        Some((_, ours)) => {
            scene.path(Ink::Result, [point, foot]).named(briefly(&ours.value));
            if let Some(flat) = flat {
                scene.dot(Ink::Worked, foot).named("foot");
                scene.angle(
                    foot,
                    [point - foot, across(flat.normal, flat.normal.cross(&Spot::z()))],
                    0.25 * reach(&[point, foot]),
                    false,
                );
            }
            figure.list(&ours);
        }
        None => {}
    }
    flat.inspect(|flat| flat.draw(&mut scene, Ink::Given, flat.name()));
    Some(figure.sketch(format!("The distance to a {}", flat.map_or("point", |flat| flat.name())), [scene]))
}
