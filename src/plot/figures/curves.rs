//! Curves with their control points and de Casteljau's levels, and patches.

use super::motion::Motion;
use super::shapes::numbered;
use crate::error::{Error, Result};
use crate::eval::Value;
use crate::eval::role::RecordRole;
use crate::number::Num;
use crate::plot::figure::{Figure, Item, briefly, spot_of, spots_of};
use crate::plot::picture::Sketch;
use crate::plot::scene::{Ink, Scene, Shape, Spot, circle, reach};

const SAMPLES: usize = 72;
const LINES_OF_A_PATCH: usize = 6;
const PARTS: [&str; 6] = ["points", "p0", "p1", "m0", "m1", "degree"];

/// A curve's function, and its arguments but for t.
struct Curve {
    function: String,
    parts: Vec<(&'static str, Value)>,
}

impl Curve {
    fn of_value(value: &Value) -> Option<Self> {
        let Value::Record(record) = value else { return None };
        let Some(Value::Text(function)) = record.get("curve").filter(|_| record.role == RecordRole::Curve) else {
            return None;
        };
        Some(Self {
            function: function.clone(),
            parts: PARTS.iter().filter_map(|name| Some((*name, record.get(name)?.clone()))).collect(),
        })
    }

    fn part(&self, name: &str) -> Option<&Value> {
        self.parts.iter().find(|part| part.0 == name).map(|part| &part.1)
    }

    fn controls(&self) -> Vec<Value> {
        match self.part("points") {
            Some(Value::List(items, _)) => items.to_vec(),
            Some(other) => {
                crate::eval::parameter::points(other).unwrap_or_default().into_iter().map(Value::from).collect()
            }
            None => ["p0", "p1"].iter().filter_map(|end| self.part(end).cloned()).collect(),
        }
    }

    fn segments(&self) -> usize {
        let degree = self.part("degree").and_then(|degree| degree.as_scalar()?.to_i64()).unwrap_or(3) as usize;
        match self.function.as_str() {
            "catmullrom" => self.controls().len().saturating_sub(1).max(1),
            "bspline" => self.controls().len().saturating_sub(degree).max(1),
            _ => 1,
        }
    }

    /// Its value at each t.
    fn values(&self, figure: &Figure) -> Option<impl FnMut(Num) -> Option<Value> + use<>> {
        let listed: String = self.parts.iter().map(|(name, _)| format!("{name}={name}, ")).collect();
        let values = [&self.parts[..], &[("t", Num::from(0).into())]].concat();
        let mut of = figure.evaluator(&format!("{}({listed}t=t)", self.function), &values)?;
        Some(move |t: Num| of(&[("t", t.into())]))
    }

    /// Where a value is drawn: a rotation by the tip of an axis that moves, and a number against its t.
    fn placer(&self) -> impl Fn(&Value, f64) -> Option<Spot> + use<> {
        let tips: Vec<_> =
            self.controls().iter().filter_map(|key| Some(Motion::of_value(key, true)?.of(&Spot::x()))).collect();
        let axis = if tips.windows(2).all(|pair| (pair[0] - pair[1]).norm() < 1e-9) { Spot::y() } else { Spot::x() };
        move |value, t| match value {
            Value::Quaternion(..) => Some(Motion::of_value(value, true)?.of(&axis)),
            Value::Scalar(number, _) => Some(Spot::new(t, number.to_f64()?, 0.0)),
            _ => spot_of(value),
        }
    }

    fn draw(&self, figure: &Figure, scene: &mut Scene, stem: &str, ink: Option<Ink>) -> Option<()> {
        let (controls, segments, place) = (self.controls(), self.segments(), self.placer());
        let share = |at: usize| (at * segments) as f64 / (controls.len() - 1).max(1) as f64;
        let points =
            controls.iter().enumerate().map(|(at, control)| place(control, share(at))).collect::<Option<Vec<_>>>()?;
        match controls.first()? {
            Value::Quaternion(..) => {
                scene.add(Shape::Ball(1.0), Ink::Setting, [Spot::zeros()]);
                scene.path(Ink::Guide, circle(Spot::zeros(), Spot::y(), 1.0)).as_detail();
                figure.remark("Each rotation is drawn where it sends the tip of one axis.");
            }
            Value::Scalar(..) => (scene.axes, scene.same_scale) = (["t", "value", ""].map(String::from), false),
            _ if self.function != "hermite" => {
                scene.path(Ink::Guide, points.clone());
            }
            _ => {}
        }
        let count = SAMPLES.max(segments.min(100) * 12);
        let (mut at, end) = (self.values(figure)?, |step: usize| Num::count(step * segments) / Num::count(count));
        let samples = (0..=count).map(|step| {
            place(&at(if step % count == 0 { end(step) } else { end(step).inexact() })?, end(step).to_f64()?)
        });
        if let Some(ink) = ink {
            scene.path(ink, samples.collect::<Option<Vec<_>>>()?);
        }
        if matches!(controls[0], Value::Vector(..)) {
            numbered(
                figure,
                scene,
                &Item { label: String::new(), value: Value::list(controls), ink: Ink::Given },
                stem,
                0,
            );
        } else {
            points.iter().enumerate().for_each(|(at, point)| {
                scene.dot(Ink::Given, *point).named(crate::working::subscripted(&format!("{stem}{at}")));
            });
        }
        for (tangent, from) in ["m0", "m1"].into_iter().zip(&points) {
            let item = self.part(tangent).map(|value| Item {
                label: crate::working::subscripted(tangent),
                value: value.clone(),
                ink: Ink::Given,
            });
            if figure.arrow(scene, item, *from, 1.0 / 3.0).is_some() {
                figure.remark("Tangents are drawn at a third of their length.");
            }
        }
        Some(())
    }
}

/// The points of each level that may be shown, joined.
fn levels(figure: &Figure, scene: &mut Scene, count: usize) {
    for level in 1..count.min(8).saturating_sub(1) {
        let items: Vec<_> =
            (0..count - level).filter_map(|first| figure.named(&format!("p{first}{}", first + level))).collect();
        let points: Vec<_> = items.into_iter().filter_map(|item| figure.dot(scene, Some(item))).collect();
        scene.path(Ink::Worked, points);
    }
}

fn drawn(figure: &Figure) -> Option<Sketch> {
    let (mut scene, function, result) = (Scene::new(""), figure.of.function, figure.result());
    let ink = Some(if figure.shows_everything() && figure.argument("t").is_none() { Ink::Result } else { Ink::Given });
    if function == "continuity" {
        for (name, stem, ink) in [("A", "a", Ink::Given), ("B", "b", Ink::Result)] {
            Curve::of_value(figure.argument(name)?)?.draw(figure, &mut scene, stem, Some(ink))?;
        }
        result.inspect(|result| figure.remark(briefly(&result.value)));
        return Some(figure.sketch("Where two curves join", [scene]));
    }
    let own = || Curve {
        function: if function == "subdivide" { "bezier" } else { function }.into(),
        parts: figure.of.arguments.iter().filter(|given| PARTS.contains(&given.0)).cloned().collect(),
    };
    let curve = figure.argument("curve").map_or_else(|| Some(own()), Curve::of_value)?;
    curve.draw(figure, &mut scene, "p", ink.map(|ink| if function == "tobezier" { Ink::Setting } else { ink }))?;
    if matches!(function, "bezier" | "subdivide") {
        levels(figure, &mut scene, curve.controls().len());
    }
    let t = figure.argument("t").and_then(Value::as_scalar);
    match (function, result, t) {
        ("tangent", result, Some(t)) => {
            let at = curve.placer()(&curve.values(figure)?(t.clone())?, t.to_f64()?)?;
            scene.dot(Ink::Worked, at).named(format!("t = {t}"));
            figure.arrow(&mut scene, result, at, 1.0 / 3.0);
            figure.remark("Tangents are drawn at a third of their length.");
        }
        ("tobezier", Some(result), _) => {
            let points = numbered(figure, &mut scene, &result, "b", 0);
            scene.path(result.ink, points.unwrap_or_default());
        }
        ("subdivide", ..) => {
            for half in ["left", "right"].into_iter().filter_map(|name| figure.field(name)) {
                scene.path(half.ink, spots_of(&half.value).unwrap_or_default()).named(&half.label);
            }
        }
        (_, Some(result), Some(t)) => {
            let result = result.called(format!("p({t})"));
            curve.placer()(&result.value, t.to_f64()?).map(|at| scene.dot(result.ink, at).named(&result.label));
            figure.list(&result);
        }
        _ => {}
    }
    Some(figure.sketch(
        format!(
            "The {} curve",
            match curve.function.as_str() {
                "bezier" => "Bézier",
                "catmullrom" => "Catmull-Rom",
                "hermite" => "Hermite",
                _ => "B-spline",
            }
        ),
        [scene],
    ))
}

pub fn curve(figure: &Figure) -> Result<Sketch> {
    drawn(figure).ok_or_else(|| {
        Error::new("only a curve through numbers, 2D or 3D points, or rotations can be drawn")
            .help("give each point as (x, y)")
    })
}

pub fn patch(figure: &Figure) -> Option<Sketch> {
    let (mut scene, net) = (Scene::new(""), figure.argument("net")?);
    let Value::List(rows, _) = net else { return None };
    let rows = rows.iter().map(spots_of).collect::<Option<Vec<_>>>()?;
    let casteljau = |points: Vec<Spot>, t: f64| {
        (1..points.len())
            .fold(points, |level, _| level.windows(2).map(|pair| pair[0].lerp(&pair[1], t)).collect())
            .pop()
            .unwrap_or_default()
    };
    let at = |s: f64, t: f64| casteljau(rows.iter().map(|row| casteljau(row.clone(), s)).collect(), t);
    let shares = |count: usize| (0..=count).map(move |step| step as f64 / count as f64);
    for (line, fixed) in shares(LINES_OF_A_PATCH).enumerate() {
        scene.path(Ink::Setting, shares(16).map(|s| at(s, fixed))).is_detail = line % 3 != 0;
        scene.path(Ink::Setting, shares(16).map(|t| at(fixed, t))).is_detail = line % 3 != 0;
    }
    for row in &rows {
        scene.path(Ink::Guide, row.clone()).as_detail();
        row.iter().for_each(|point| {
            scene.dot(Ink::Given, *point).as_detail();
        });
    }
    let point = figure.dot(&mut scene, figure.field("point").or(figure.result()));
    if let Some((normal, from)) = figure.field("normal").zip(point) {
        let scale = 0.5 * reach(&rows.concat()) / normal.spot()?.norm().max(1e-9);
        figure.arrow(&mut scene, Some(normal), from, scale);
    }
    Some(figure.sketch("The patch and its control points", [scene]))
}
