//! Lines, planes, spheres and their like; and the figure of any values, by what they are.

use crate::eval::Value;
use crate::eval::role::{ListRole, Place, RecordRole, VectorRole};
use crate::plot::calculation::NOTHING;
use crate::plot::figure::{Figure, Item, spot_of, spots_of};
use crate::plot::picture::Sketch;
use crate::plot::scene::{Ink, Scene, Shape, Spot, centre, reach, spot, unit};
use crate::working::subscripted;

const MOST_POINTS_NAMED: usize = 12;
const MOST_DOTS: usize = 400;

/// A line or a plane.
#[derive(Clone, Copy)]
pub struct Flat {
    pub normal: Spot,
    /// Its point nearest to the origin.
    pub through: Spot,
    pub is_a_line: bool,
}

impl Flat {
    /// From bare coefficients too, as a student's answer is.
    pub fn of_coefficients(value: &Value) -> Option<Self> {
        let (all, _) = value.as_vector().filter(|(all, _)| matches!(all.len(), 3 | 4))?;
        let (normal, last) = crate::geometry::linear::split_w(all);
        let normal = Some(spot(&normal)).filter(|normal| normal.norm() > 0.0)?;
        Some(Self { normal, through: -normal * last.to_f64()? / normal.norm_squared(), is_a_line: all.len() == 3 })
    }

    pub fn foot(&self, point: Spot) -> Spot {
        point - unit(self.normal) * (point - self.through).dot(&unit(self.normal))
    }

    /// As much of it as lies beside what the scene has so far.
    pub fn draw(&self, scene: &mut Scene, ink: Ink, label: &str) {
        let mut near = scene.points();
        near.extend(if near.is_empty() { vec![Spot::zeros(), self.through] } else { vec![self.foot(centre(&near))] });
        match self.is_a_line {
            true => scene.line(ink, self.through, self.normal.cross(&Spot::z()), &near),
            false => scene.plane(if ink == Ink::Given { Ink::Setting } else { ink }, self.through, self.normal, &near),
        }
        .named(label);
    }

    pub fn name(&self) -> &'static str {
        if self.is_a_line { "line" } else { "plane" }
    }
}

pub fn flat_of(value: &Value) -> Option<Flat> {
    value.as_flat().and(Flat::of_coefficients(value))
}

/// A sphere, a triangle, a box, a line or a plane.
pub fn shape(scene: &mut Scene, value: &Value, ink: Ink) -> Option<()> {
    if let Some(flat) = flat_of(value) {
        flat.draw(scene, ink, flat.name());
        return Some(());
    }
    let Value::Record(record) = value else { return None };
    let point = |at: usize| spot_of(&record.fields.get(at)?.1);
    match record.role {
        RecordRole::Sphere => {
            scene.add(Shape::Ball(record.fields.get(1)?.1.as_scalar()?.to_f64()?), ink, [point(0)?]);
            scene.dot(Ink::Given, point(0)?).named("centre");
        }
        RecordRole::Triangle => {
            scene.area(ink, [point(0)?, point(1)?, point(2)?]);
            for (at, (name, _)) in record.fields.iter().enumerate() {
                scene.dot(Ink::Given, point(at)?).named(name);
            }
        }
        RecordRole::Box => scene.upright(ink, point(0)?.inf(&point(1)?), point(0)?.sup(&point(1)?)),
        _ => return None,
    }
    Some(())
}

/// A line or a plane, before a transform and after it.
pub fn moved_flat(figure: &Figure, before: &Item, flat: Flat) -> Sketch {
    let mut scene = Scene::new("");
    let after =
        figure.result().and_then(|result| Some((Flat::of_coefficients(&result.value)?, result.called("after"))));
    scene.add(
        Shape::Words,
        Ink::Guide,
        [flat.through, Spot::zeros()].into_iter().chain(after.as_ref().map(|after| after.0.through)),
    );
    flat.draw(&mut scene, Ink::Given, "before");
    figure.list(&before.clone().called("before"));
    if let Some((flat, item)) = after {
        flat.draw(&mut scene, item.ink, &item.label);
        figure.list(&item);
    }
    figure.sketch(&figure.of.typed, [scene])
}

/// Several points, numbered from `first`.
pub fn numbered(figure: &Figure, scene: &mut Scene, item: &Item, stem: &str, first: usize) -> Option<Vec<Spot>> {
    let points = spots_of(&item.value)?;
    let values = if let Value::List(items, _) = &item.value { &items[..] } else { &[] };
    for (at, point) in points.iter().enumerate().take(MOST_DOTS) {
        let label = if points.len() <= MOST_POINTS_NAMED {
            subscripted(&format!("{stem}{}", at + first))
        } else {
            String::new()
        };
        values
            .get(at)
            .filter(|_| !label.is_empty())
            .inspect(|value| figure.list(&Item { label: label.clone(), value: (*value).clone(), ink: item.ink }));
        scene.dot(item.ink, *point).named(label);
    }
    Some(points)
}

fn draw(figure: &Figure, scene: &mut Scene, item: &Item) -> Option<()> {
    match &item.value {
        Value::Vector(_, VectorRole::Colour) => figure.swatch(item).map(drop),
        Value::Vector(_, VectorRole::Coefficients) => {
            shape(scene, &item.value, item.ink)?;
            figure.list(item);
            Some(())
        }
        Value::Vector(entries, _) if entries.len() == 4 && !item.value.vector_role().has_w(entries) => None,
        Value::Vector(_, role) if role.is_a_direction() || *role == VectorRole::Free => {
            let from =
                scene.marks.iter().find(|mark| mark.shape == Shape::Dot).map_or(Spot::zeros(), |mark| mark.points[0]);
            figure.arrow(scene, Some(item.clone()), from, 1.0).map(drop)
        }
        Value::Vector(..) => {
            let at = figure.dot(scene, Some(item.clone()))?;
            // Where a lone point is in space can only be told from the way to it.
            if figure.of.function == NOTHING
                || *item.value.vector_role() == VectorRole::Point(Place::Anywhere) && figure.of.arguments.is_empty()
            {
                scene.path(Ink::Guide, [Spot::zeros(), Spot::x() * at.x, Spot::new(at.x, 0.0, at.z), at]);
            }
            Some(())
        }
        Value::List(_, role) => {
            let points = spots_of(&item.value).filter(|points| !points.is_empty())?;
            match role {
                _ if figure.of.function == "bounds" && item.ink != Ink::Given => {
                    scene.upright(item.ink, points[0], *points.get(1)?)
                }
                ListRole::Polygon => {
                    scene.area(item.ink, points);
                }
                _ if figure.of.function == "bounds" => {}
                _ => {
                    scene.path(Ink::Guide, points);
                }
            }
            numbered(
                figure,
                scene,
                item,
                if item.ink == Ink::Given || figure.of.arguments.is_empty() { "p" } else { "q" },
                1,
            )
            .map(drop)
        }
        Value::Record(_) => shape(scene, &item.value, if item.ink == Ink::Given { Ink::Setting } else { item.ink }),
        _ => None,
    }
}

pub fn by_what_they_are(figure: &Figure) -> Option<Sketch> {
    let mut scene = Scene::new("");
    let is_a_shape = matches!(figure.of.function, "sphere" | "triangle" | "box");
    let are_amounts = |name: &str| {
        matches!(name, "weights" | "w" | "part" | "dx" | "dy" | "size")
            || matches!(figure.of.function, "convolve" | "indexed")
    };
    let givens = figure
        .of
        .arguments
        .iter()
        .filter(|given| !is_a_shape && !are_amounts(given.0))
        .filter_map(|given| figure.given(given.0));
    let name = if figure.of.typed.chars().count() <= 8 { figure.of.typed.as_str() } else { "p" };
    let result = figure.result().filter(|_| !are_amounts("")).map(|result| {
        match (result.ink, figure.of.result.as_ref().and_then(Value::as_flat)) {
            (Ink::Wrong, Some(_)) if let Value::Vector(entries, _) = &result.value => {
                Item { value: Value::Vector(entries.clone(), VectorRole::Coefficients), ..result }
            }
            _ if figure.of.function == NOTHING => result.called(name),
            _ => result,
        }
    });
    // Lines and planes come last, since they are cut to the rest.
    let mut items: Vec<_> = givens.chain(result).collect();
    items.sort_by_key(|item| item.value.as_flat().is_some());
    let drawn = items.iter().filter_map(|item| draw(figure, &mut scene, item)).count();
    if let Some(flat) = figure.of.result.as_ref().and_then(flat_of).filter(|_| figure.shows_everything()) {
        let from = flat.foot(centre(&scene.points()));
        let length = 0.4 * reach(&scene.points());
        scene.arrow(Ink::Worked, from, unit(flat.normal) * length).named("normal");
    }
    if figure.of.function == "overlap" {
        figure.dot(&mut scene, figure.named("q"));
        figure.result().inspect(|result| figure.list(result));
    }
    (drawn > 0).then(|| figure.sketch(&figure.of.typed, [scene]))
}
