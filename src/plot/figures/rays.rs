//! A ray, what it meets, and where.

use super::shapes::{flat_of, shape};
use crate::eval::Value;
use crate::eval::role::RecordRole;
use crate::number::{Angle, Num, Substitute};
use crate::plot::figure::{Figure, Item, spot_of};
use crate::plot::picture::Sketch;
use crate::plot::scene::{Ink, Scene, Shape, Spot, across, centre, reach, unit};

/// The keys of the places where a ray may cross its shape.
const CROSSINGS: [&str; 4] = ["t1", "t2", "t_enter", "t_leave"];
const SQUARES_ACROSS: usize = 36;

/// Where a surface cuts the plane through `middle` along two directions, by marching squares.
fn section(scene: &mut Scene, left: &Num, middle: Spot, sides: [Spot; 2]) {
    let place = |row: usize, column: usize| {
        middle
            + (sides[0] * (2.0 * column as f64 - SQUARES_ACROSS as f64)
                + sides[1] * (2.0 * row as f64 - SQUARES_ACROSS as f64))
                / SQUARES_ACROSS as f64
    };
    let height = |at: Spot| {
        let values = [("x", at.x), ("y", at.y), ("z", at.z)].map(|(letter, value)| {
            (letter, Substitute { number: Num::approximately(value), angle: Angle::from_degrees(0.into()) })
        });
        left.substituted(&values).to_f64().unwrap_or(f64::NAN)
    };
    let grid: Vec<Vec<_>> = (0..=SQUARES_ACROSS)
        .map(|row| (0..=SQUARES_ACROSS).map(|column| (place(row, column), height(place(row, column)))).collect())
        .collect();
    for rows in grid.windows(2) {
        for at in 0..SQUARES_ACROSS {
            let round = [rows[0][at], rows[0][at + 1], rows[1][at + 1], rows[1][at], rows[0][at]];
            let edges = round.windows(2).filter(|edge| (edge[0].1 < 0.0) != (edge[1].1 < 0.0));
            let cuts: Vec<_> = edges
                .map(|edge| edge[0].0.lerp(&edge[1].0, edge[0].1 / (edge[0].1 - edge[1].1)))
                .filter(|cut| cut.norm().is_finite())
                .collect();
            cuts.chunks_exact(2).for_each(|pair| {
                scene.path(Ink::Given, pair.to_vec());
            });
        }
    }
}

/// Two lines, or two planes.
fn meeting(figure: &Figure) -> Option<Sketch> {
    let (mut scene, flats) = (Scene::new(""), ["first", "second"].map(|name| figure.argument(name).and_then(flat_of)));
    let flats = [flats[0]?, flats[1]?];
    let point =
        figure.dot(&mut scene, figure.result().filter(|result| result.spot().is_some()).or(figure.field("point")));
    scene.add(Shape::Words, Ink::Guide, [flats[0].through, flats[1].through]);
    if let Some((at, along)) = point.zip(figure.field("direction")) {
        let near = scene.points();
        scene.line(along.ink, at, along.spot()?, &near);
        figure.list(&along);
    }
    let near = scene.marks.len();
    for (flat, name) in flats.into_iter().zip(["first", "second"]) {
        let mut own = Scene { marks: scene.marks[..near].to_vec(), ..Scene::new("") };
        flat.draw(&mut own, Ink::Given, name);
        scene.marks.extend(own.marks.pop());
    }
    Some(figure.sketch(format!("Where two {}s meet", flats[0].name()), [scene]))
}

pub fn hit(figure: &Figure) -> Option<Sketch> {
    let Some(target) = figure.argument("shape") else { return meeting(figure) };
    let mut scene = Scene::new("");
    let origin = figure.dot(&mut scene, figure.given("origin"))?;
    let direction = figure.arrow(&mut scene, figure.given("direction"), origin, 1.0)?;
    let on_the_ray = |t: &Item| t.number().map(|t| origin + direction * t);
    let bare = figure.result().filter(|answer| answer.ink == Ink::Wrong && !matches!(answer.value, Value::Record(_)));
    let t = figure.field("t").or(bare.clone().filter(|answer| answer.number().is_some()));
    let point = figure.dot(&mut scene, figure.field("point").or(bare));
    for crossing in CROSSINGS.iter().filter_map(|key| figure.named(key)).chain(t.clone().filter(|_| point.is_none())) {
        on_the_ray(&crossing).map(|at| scene.dot(crossing.ink, at).named(&crossing.label));
        figure.list(&crossing);
    }
    t.inspect(|t| figure.list(t));
    let flat = flat_of(target);
    if flat.is_none() {
        shape(&mut scene, target, Ink::Setting);
    }
    let radius =
        scene.marks.iter().find_map(|mark| if let Shape::Ball(radius) = mark.shape { Some(radius) } else { None });
    let size = reach(&scene.points());
    if let Some((normal, at)) = figure.field("normal").zip(point.or_else(|| {
        spot_of(&figure.of.result.as_ref().and_then(|result| crate::eval::access::field(result, "point", false).ok())?)
    })) {
        figure.arrow(&mut scene, Some(normal), at, radius.map_or(0.45 * size, |radius| 0.8 * radius));
    }
    let beyond = flat.map(|flat| (flat.foot(origin) - origin).norm() * 1.5).or(radius).unwrap_or(0.0).max(0.3 * size);
    let furthest = scene.points().iter().map(|point| (point - origin).dot(&unit(direction))).fold(0.0, f64::max);
    let behind = scene
        .marks
        .iter()
        .filter(|mark| mark.shape == Shape::Dot && mark.ink > Ink::Given)
        .map(|mark| (mark.points[0] - origin).dot(&unit(direction)))
        .fold(0.0, f64::min);
    scene.path(Ink::Guide, [origin + unit(direction) * behind, origin]);
    scene
        .marks
        .insert(0, Scene::new("").arrow(Ink::Setting, origin, unit(direction) * (furthest + 0.6 * beyond)).clone());
    flat.inspect(|flat| flat.draw(&mut scene, Ink::Given, flat.name()));
    if let Value::Record(surface) = target
        && surface.role == RecordRole::Surface
    {
        let near = scene.points();
        let leaning = figure.field("normal").and_then(|normal| normal.spot()).unwrap_or(origin);
        let sides = [unit(direction), across(direction, leaning)].map(|side| side * 1.1 * reach(&near));
        section(&mut scene, surface.fields.first()?.1.as_scalar()?, centre(&near), sides);
        figure.remark("The curve is where the surface cuts a plane through the ray.");
    }
    if figure.shows_everything() && point.is_none() {
        figure.remark("The ray misses.");
    }
    Some(figure.sketch("Where the ray meets the shape", [scene]))
}
