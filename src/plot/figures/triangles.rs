//! A triangle: its barycentric weights, its edges and its normal; and strips and fans.

use super::shapes::{Flat, numbered as numbered_points};
use crate::eval::Value;
use crate::plot::figure::{Figure, Item, YOURS, briefly, spots_of};
use crate::plot::picture::Sketch;
use crate::plot::scene::{Ink, Scene, Spot, centre, flat, reach, spot};

fn corners(figure: &Figure, scene: &mut Scene) -> Option<Vec<Spot>> {
    if let Some(whole) = figure.given("polygon").or(figure.given("triangle")) {
        let value = if let Value::Record(record) = &whole.value {
            Value::list(record.fields.iter().map(|field| field.1.clone()))
        } else {
            whole.value.clone()
        };
        return numbered_points(figure, scene, &Item { value, ..whole }, "p", 1).filter(|points| points.len() > 2);
    }
    ["a", "b", "c"].into_iter().map(|name| figure.dot(scene, figure.given(name))).collect()
}

pub fn weights(figure: &Figure) -> Option<Sketch> {
    let mut scene = Scene::new("");
    let all = corners(figure, &mut scene)?;
    let point = figure.dot(&mut scene, figure.given("p"))?;
    scene.area(Ink::Given, all.clone());
    for (at, key) in ["α", "β", "γ"].into_iter().enumerate() {
        let part = [point, all[(at + 1) % 3], all[(at + 2) % 3]];
        scene.path(Ink::Worked, [point, all[at]]);
        if let Some(weight) = figure.named(key) {
            let is_negative = weight.number().is_some_and(|weight| weight < 0.0);
            is_negative.then(|| scene.area(Ink::Guide, part));
            scene.words(
                weight.ink.max(Ink::Result),
                centre(&part),
                format!("{} = {}", weight.label, briefly(&weight.value)),
            );
        }
    }
    if let Some((theirs, weights)) = figure
        .result()
        .filter(|answer| answer.ink == Ink::Wrong)
        .and_then(|answer| Some((answer.clone(), spot(answer.value.as_vector()?.0))))
    {
        scene.dot(Ink::Wrong, all.iter().zip(&weights).map(|(corner, weight)| corner * *weight).sum()).named(YOURS);
        figure.list(&theirs);
        figure.remark("Your weights give this point.");
    }
    figure.remark("A corner's weight is the share of the area that lies opposite it.");
    Some(figure.sketch("Barycentric weights", [scene]))
}

pub fn face(figure: &Figure) -> Option<Sketch> {
    let mut scene = Scene::new("");
    let all = corners(figure, &mut scene)?;
    let (middle, size, result) = (centre(&all), reach(&all), figure.result());
    scene.area(
        if figure.of.function == "area" && figure.shows_everything() { Ink::Result } else { Ink::Setting },
        all.clone(),
    );
    for edge in ["e1", "e2"] {
        figure.arrow(&mut scene, figure.named(edge), all[0], 1.0);
    }
    let normal = match figure.of.function {
        "normal" => result.clone(),
        "area" => None,
        _ => figure.named("n"),
    };
    let length = normal.as_ref().and_then(Item::spot).map_or(1.0, |normal| normal.norm().max(1e-9));
    figure.arrow(&mut scene, normal, middle, size / length);
    if figure.of.function == "facing" && figure.argument("a")?.as_vector()?.0.len() == 3 {
        let eye = figure
            .dot(&mut scene, figure.given("eye"))
            .unwrap_or_else(|| scene.dot(Ink::Given, Spot::zeros()).named("eye").points[0]);
        scene.path(Ink::Guide, [middle, eye]);
    }
    if let Some((flat, result)) = result
        .as_ref()
        .filter(|_| figure.of.function == "plane")
        .and_then(|result| Some((Flat::of_coefficients(&result.value)?, result)))
    {
        scene.plane(result.ink, flat.through, flat.normal, &all).named(&result.label);
        scene.lengthwise = Some(flat.normal);
        if result.ink == Ink::Wrong {
            for corner in &all {
                scene.path(Ink::Guide, [*corner, flat.foot(*corner)]);
            }
            figure.remark("A dotted line goes from each point to your plane, unless the point is on it.");
        }
    }
    result.inspect(|result| figure.list(result));
    let title = match figure.of.function {
        "facing" => "Which way the triangle faces",
        "plane" => "The plane through three points",
        "normal" => "The normal of a triangle",
        _ => "The area",
    };
    Some(figure.sketch(title, [scene]))
}

/// A strip or a fan, with each triangle's vertices in its own order.
pub fn numbered(figure: &Figure) -> Option<Sketch> {
    const MOST_VERTICES: usize = 24;
    let (count, mut scene) = (figure.given("n")?.number()? as usize, Scene::new("").along(["", ""]));
    let place = |at: f64| match (figure.of.function, at > 0.0) {
        ("strip", _) => flat(at * 0.7, 1.0 - at % 2.0),
        (_, true) => {
            let angle = (at - 1.0) * (4.5 / count.max(6) as f64);
            flat(angle.cos(), angle.sin())
        }
        _ => Spot::zeros(),
    };
    (0..count.min(MOST_VERTICES)).for_each(|at| {
        scene.dot(Ink::Given, place(at as f64)).named(at);
    });
    let result = figure.result();
    for triangle in result
        .iter()
        .filter_map(|result| spots_of(&result.value))
        .flatten()
        .filter(|triangle| triangle.max() < MOST_VERTICES as f64)
    {
        let (corners, ink) = ([0, 1, 2].map(|at| place(triangle[at])), result.as_ref()?.ink);
        scene.area(ink, corners);
        scene.words(ink, centre(&corners), format!("{} {} {}", triangle.x, triangle.y, triangle.z));
    }
    Some(figure.sketch(format!("A triangle {}", figure.of.function), [scene]))
}
