//! Pixels under the line or the curve that they stand for, and texels.

use crate::plot::figure::{Figure, Item, briefly, colour_of, spot_of, spots_of};
use crate::plot::picture::Sketch;
use crate::plot::scene::{Ink, Scene, Shape, Spot, arc, flat};
use std::f64::consts::PI;

const MOST_GRID_LINES: f64 = 40.0;
const MOST_PIXELS: usize = 4000;

fn square(centre: Spot, side: f64) -> [Spot; 4] {
    [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|(x, y)| centre + flat(x, y) * side / 2.0)
}

/// The edges of the squares from one corner to the other, unless they would run together.
fn grid(scene: &mut Scene, min: Spot, max: Spot) {
    for axis in (0..2).filter(|_| (max - min).amax() <= MOST_GRID_LINES) {
        for step in 0..=(max[axis] - min[axis]).round() as usize {
            let ends = [min, max].map(|mut end| {
                end[axis] = min[axis] + step as f64;
                end
            });
            scene.add(Shape::Block(None), Ink::Guide, ends).as_detail();
        }
    }
}

/// The check has marked these too, so they give nothing away.
fn cross_out_strays(figure: &Figure, scene: &mut Scene, theirs: &[Spot]) {
    let ours = figure.of.result.as_ref().and_then(spots_of).unwrap_or_default();
    figure.remark("The squares are your pixels.");
    for stray in theirs.iter().take(MOST_PIXELS).filter(|pixel| !ours.contains(pixel)) {
        scene.dot(Ink::Wrong, *stray);
        figure.remark("A cross is on each one that is not among ours.");
    }
}

pub fn on_their_grid(figure: &Figure) -> Option<Sketch> {
    let mut scene = Scene::new("").along(["x", "y"]);
    let so_far = figure
        .of
        .names
        .iter()
        .filter(|named| named.key.starts_with("pixel"))
        .filter_map(|named| figure.named(&named.key)?.spot());
    let (pixels, ink) = figure
        .result()
        .and_then(|result| Some((spots_of(&result.value)?, result.ink)))
        .unwrap_or((so_far.collect(), Ink::Worked));
    pixels.iter().take(MOST_PIXELS).for_each(|pixel| {
        scene.add(Shape::Block(None), ink, square(*pixel, 1.0));
    });
    if ink == Ink::Wrong {
        cross_out_strays(figure, &mut scene, &pixels);
    }
    let shape = match figure.dot(&mut scene, figure.given("a")).zip(figure.dot(&mut scene, figure.given("b"))) {
        Some((a, b)) => vec![a, b],
        None => {
            let radius = |name| figure.given("r").or(figure.given(name))?.number();
            let centre = figure.argument("center").and_then(spot_of).unwrap_or_default();
            scene.dot(Ink::Given, centre).named("centre");
            arc(
                centre,
                [Spot::y() * radius("ry")?, Spot::x() * radius("rx")?],
                if figure.argument("r").is_some() { PI / 4.0 } else { PI / 2.0 },
            )
        }
    };
    scene.path(Ink::Given, shape);
    let (all, half) = (scene.points(), flat(0.5, 0.5));
    let [min, max] = [Spot::inf, Spot::sup].map(|pick| all.iter().fold(all[0], |so_far, point| pick(&so_far, point)));
    grid(&mut scene, (min + half).map(f64::floor) - half, (max - half).map(f64::ceil) + half);
    figure.remark(if pixels.is_empty() || ink == Ink::Wrong {
        "The line is the true shape."
    } else {
        "Each filled square is a pixel that is on, and the line is the true shape."
    });
    Some(figure.sketch(format!("The pixels of {}", figure.of.function), [scene]))
}

pub fn texel(figure: &Figure) -> Option<Sketch> {
    let (mut scene, given) = (Scene::new("").along(["u·width", "v·height"]), figure.given("size")?);
    let size = given.spot().or(given.number().map(|side| flat(side, side)))?;
    let at = figure.given("at")?;
    let place = at.spot()?.component_mul(&size);
    let chosen = figure.result().and_then(|result| Some((result.spot()?, result)));
    if let Some((corner, result)) = &chosen {
        scene.add(Shape::Block(None), result.ink, square(corner + flat(0.5, 0.5), 1.0)).named(&result.label);
        figure.list(result);
    }
    // Of a large texture, only the texels round the one in question can be seen.
    let middle = chosen.map_or(place, |chosen| chosen.0).map(f64::floor);
    let (min, max) =
        if size.amax() <= 16.0 { (Spot::zeros(), size) } else { (middle - flat(3.0, 3.0), middle + flat(4.0, 4.0)) };
    grid(&mut scene, min, max);
    scene.path(Ink::Setting, [min, flat(max.x, min.y), max, flat(min.x, max.y), min]);
    if size.amax() <= 16.0 || (place - middle).amax() < 8.0 {
        scene.dot(Ink::Given, place).named("(u, v)");
    }
    figure.list(&at.called("(u, v)"));
    Some(figure.sketch("The texel", [scene]))
}

pub fn bilinear(figure: &Figure) -> Option<Sketch> {
    let (mut scene, at) = (Scene::new("").along(["s", "t"]), figure.given("at")?.spot()?);
    let corners = [("v00", flat(0.0, 0.0)), ("v10", flat(1.0, 0.0)), ("v01", flat(0.0, 1.0)), ("v11", flat(1.0, 1.0))];
    let values = corners.iter().map(|corner| figure.given(corner.0)).collect::<Option<Vec<_>>>()?;
    let brightest = values.iter().filter_map(Item::number).fold(1.0, f64::max);
    let labelled = |item: &Item| {
        if item.number().is_some() { format!("{} = {}", item.label, briefly(&item.value)) } else { item.label.clone() }
    };
    for ((_, place), item) in corners.iter().zip(&values) {
        let colour = item.number().map(|grey| [grey / brightest; 3]).or(colour_of(&item.value));
        scene.add(Shape::Block(colour), Ink::Setting, square(*place, 1.0)).as_detail();
    }
    scene.path(Ink::Setting, [0, 1, 3, 2, 0].map(|at| corners[at].1));
    scene.path(Ink::Worked, [flat(at.x, 0.0), flat(at.x, 1.0)]);
    let between = [("v0", flat(at.x, 0.0)), ("v1", flat(at.x, 1.0))]
        .into_iter()
        .filter_map(|(key, place)| Some((figure.named(key)?, place)));
    let result = figure.result().map(|result| (result, at));
    if result.is_none() {
        scene.dot(Ink::Given, at).named("(s, t)");
    }
    for (item, place) in values.iter().cloned().zip(corners.map(|corner| corner.1)).chain(between).chain(result.clone())
    {
        scene.dot(item.ink, place).named(labelled(&item));
        if item.number().is_none() {
            figure.list(&item);
        }
    }
    result.filter(|result| result.0.spot().is_some()).and_then(|result| figure.swatch(&result.0));
    Some(figure.sketch("The four texels", [scene]))
}
