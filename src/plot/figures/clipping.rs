//! A window with the codes of its regions, and what is kept.

use super::shapes::numbered;
use crate::eval::Value;
use crate::functions::Region;
use crate::geometry::Vector;
use crate::geometry::linear::{self, vector};
use crate::number::Num;
use crate::plot::calculation::Setting;
use crate::plot::figure::{Figure, Item, YOURS};
use crate::plot::picture::Sketch;
use crate::plot::scene::{Ink, Scene, Spot, box_corners, flat, spot};

/// The window's edges carried on, with each region's code. `marked` is the student's code, if they gave one.
fn regions(figure: &Figure, scene: &mut Scene, region: &Region, [min, max]: [Spot; 2], marked: Option<String>) {
    let (points, margin) = (scene.points(), (max - min) * 0.45);
    let least = points.iter().fold(min - margin, |least, point| least.inf(&(point - margin / 4.0)));
    let most = points.iter().fold(max + margin, |most, point| most.sup(&(point + margin / 4.0)));
    for edge in [min, max] {
        scene.path(Ink::Guide, [flat(edge.x, least.y), flat(edge.x, most.y)]);
        scene.path(Ink::Guide, [flat(least.x, edge.y), flat(most.x, edge.y)]);
    }
    let middles = [(least + min) / 2.0, (min + max) / 2.0, (max + most) / 2.0];
    for at in middles.iter().flat_map(|across| middles.map(|up| flat(across.x, up.y))) {
        let Ok(code) = region.volume.outcode(&vector![Num::approximately(at.x), Num::approximately(at.y)]) else {
            continue;
        };
        if marked.as_ref() == Some(&code.text()) {
            scene.words(Ink::Wrong, at, format!("{YOURS}: {}", code.text()));
        } else if figure.shows_everything()
            || (figure.of.function != "outcode" && figure.of.part.is_empty() && figure.result().is_some())
        {
            scene.words(Ink::Setting, at, code.text());
        }
    }
}

fn vectors(value: &Value) -> Vec<Vector> {
    crate::eval::parameter::points(value).unwrap_or_default()
}

/// What is given and what is kept, each as `seen`.
fn subject(figure: &Figure, scene: &mut Scene, region: &Region, seen: &dyn Fn(&Vector) -> Vector) {
    let is_a_polygon = figure.of.function == "clippoly";
    let draw = if is_a_polygon { Scene::area } else { Scene::path };
    let place = |point: &Vector| spot(&seen(point));
    let given: Vec<_> = ["a", "b", "p"].into_iter().filter_map(|name| figure.given(name)).collect();
    let ends = given
        .iter()
        .filter_map(|end| Some(end.value.as_vector()?.0.clone()))
        .chain(figure.argument("points").map(vectors).unwrap_or_default());
    draw(scene, Ink::Guide, ends.map(|end| place(&end)).collect::<Vec<_>>()).ink = Ink::Setting;
    let found = figure.of.names.iter().filter(|named| named.key.len() == 2 && named.key.starts_with(['a', 'b']));
    for item in given.iter().cloned().chain(found.filter_map(|named| figure.named(&named.key))) {
        let Some((point, _)) = item.value.as_vector().filter(|(point, _)| point.len() == region.volume.dimension)
        else {
            continue;
        };
        scene.dot(item.ink, place(point)).named(&item.label);
        figure.list(&item);
    }
    let Some(result) = figure.result() else { return };
    let kept: Vec<_> =
        vectors(&result.value).into_iter().filter(|point| point.len() == region.volume.dimension).collect();
    draw(scene, result.ink, kept.iter().map(place).collect::<Vec<_>>()).named(if result.ink == Ink::Wrong {
        YOURS
    } else {
        ""
    });
    let is_named = |point: &Vector| scene.marks.iter().any(|mark| mark.points == [place(point)]);
    if !is_a_polygon && kept.iter().all(is_named) {
        kept.iter().for_each(|point| {
            scene.dot(result.ink, place(point));
        });
    } else if region.volume.dimension < 4 {
        numbered(figure, scene, &Item { value: Value::list(kept.clone()), ..result.clone() }, "q", 1);
    } else {
        kept.iter().for_each(|point| {
            scene.dot(result.ink, place(point));
        });
    }
    match &result.value {
        Value::Text(_) => figure.list(&result),
        _ if kept.is_empty() && figure.shows_everything() => figure.remark("Nothing is kept."),
        _ => {}
    }
}

pub fn clipped(figure: &Figure) -> Option<Sketch> {
    let Setting::Region(region) = &figure.of.setting else { return None };
    let title = format!("Against the {}", region.volume.name);
    if region.volume.dimension == 4 {
        let typed =
            figure.of.arguments.iter().flat_map(|given| {
                given.1.as_vector().map(|own| vec![own.0.clone()]).unwrap_or_else(|| vectors(&given.1))
            });
        let is_negated = typed.clone().next().as_ref() != region.points.first();
        let top = region.points.iter().map(|point| linear::rough_size(&point[3])).fold(1.0, f64::max)
            * if is_negated { -1.2 } else { 1.2 };
        let view = |axis: usize| {
            let name = linear::COORDINATES[axis];
            let mut scene = Scene::new(format!("{name} against w")).along([name, "w"]);
            let ends = if axis == 2 {
                figure.of.settings.convention.depth.each_ref().map(|end| end.to_f64().unwrap_or_default())
            } else {
                [-1.0, 1.0]
            };
            scene.area(Ink::Given, [Spot::zeros(), flat(ends[0] * top, top), flat(ends[1] * top, top)]);
            subject(figure, &mut scene, region, &|point| vector![&point[axis], &point[3]]);
            scene
        };
        let all = [0, 1, 2].map(view);
        return Some(figure.sketch(title, all));
    }
    let mut scene = Scene::new("");
    subject(figure, &mut scene, region, &Vector::clone);
    match &region.window {
        Some(corners) => {
            let (min, max) = (spot(&corners.min), spot(&corners.max));
            scene.upright(Ink::Given, min, max);
            if corners.min.len() == 2 && figure.of.function != "clippoly" {
                let code =
                    figure.result().filter(|answer| answer.ink == Ink::Wrong).and_then(|answer| match answer.value {
                        Value::Text(code) => Some(code),
                        other => Some(format!("{:04}", other.as_scalar()?.to_i64()?)),
                    });
                regions(figure, &mut scene, region, [min, max], code);
            }
        }
        None => {
            // The origin is outside only the front plane, and its distance from that is the plane's z.
            let front = region
                .volume
                .boundaries
                .iter()
                .map(|side| side.distance(&Vector::zeros(3)).to_f64().unwrap_or_default())
                .fold(0.0, f64::min);
            let is_parallel = matches!(figure.argument("volume"), Some(Value::Text(kind)) if kind == "parallel");
            let corners = box_corners(Spot::new(-1.0, -1.0, front), Spot::new(1.0, 1.0, -1.0));
            scene.solid(
                Ink::Given,
                &corners.map(|at| if is_parallel { at } else { Spot::new(-at.x * at.z, -at.y * at.z, at.z) }),
                false,
            );
        }
    }
    Some(figure.sketch(title, [scene]))
}
