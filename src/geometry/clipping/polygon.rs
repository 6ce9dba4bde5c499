//! Sutherland-Hodgman polygon clipping.

use super::line::{CROSSING, crossing, crossing_equation, like};
use super::volume::{Volume, lettered};
use crate::error::Result;
use crate::geometry::Vector;
use crate::working::{Line, Meaning, Nature, Shown, Table, Term, Work, cells, say};

const VERTEX: Meaning = Meaning::new(Nature::Point, "v", "a vertex of the polygon");

pub fn sutherland_hodgman(vertices: &[Vector], volume: &Volume, work: &mut Work) -> Result<Vec<Vector>> {
    work.heading(|| format!("Sutherland-Hodgman against the {}, one boundary at a time", volume.name));
    let named =
        vertices.iter().enumerate().map(|(at, vertex)| work.given(like(vertex, VERTEX).numbered(at + 1), vertex));
    let (mut polygon, mut crossings) = (without_repeats(named.collect()), 0);
    for boundary in volume.in_clipping_order() {
        let mut is_inside = Vec::with_capacity(polygon.len());
        for vertex in &polygon {
            is_inside.push(boundary.distance(vertex).sign()?.is_ge());
        }
        if is_inside.iter().all(|inside| *inside) {
            work.say(|| format!("The {} boundary cuts nothing.", boundary.name));
            continue;
        }
        if work.wants_steps() {
            let (a, b) = (work.borrowed("a", &polygon[0].value), work.borrowed("b", &polygon[0].value));
            let (point, equation) = (lettered(&a, work), crossing_equation(boundary, &a, &b, work));
            let test = boundary.outside_if(&point, Term::in_letters, work);
            work.heading(|| format!("The {} boundary", boundary.name));
            work.say(|| match boundary.is_fixed() {
                true => say!("A vertex is outside if {}.", test),
                false => say!("A vertex is outside if {}. A side from a to b crosses where {}.", test, equation),
            });
        }
        let (mut kept, mut rows) = (Vec::new(), Vec::new());
        for to in 0..polygon.len() {
            let (from, first_new) = ((to + polygon.len() - 1) % polygon.len(), kept.len());
            if is_inside[from] != is_inside[to] {
                crossings += 1;
                let point = crossing(boundary, [&polygon[from], &polygon[to]], crossings, work);
                kept.push(work.define(like(&point, CROSSING).called("i").numbered(crossings), point));
            }
            if is_inside[to] {
                kept.push(polygon[to].clone());
            }
            if work.wants_steps() {
                let [start, end] = [from, to].map(|at| if is_inside[at] { "in" } else { "out" });
                let output = match &kept[first_new..] {
                    [] => say!("nothing"),
                    new => Line::join(new.iter().map(|vertex| vertex.in_letters().line()), ", "),
                };
                rows.push(cells![polygon[from].stated(), polygon[to].stated(), format!("{start} → {end}"), output]);
            }
        }
        work.table(|| Table::new(&["from", "to", "case", "output"]).rows(rows));
        polygon = without_repeats(kept);
        if polygon.is_empty() {
            work.note(|| "the polygon is wholly outside");
            return Ok(vec![]);
        }
    }
    if polygon.len() < 3 {
        work.note(|| "the polygon only touches the boundary, so what is left has no area");
    }
    Ok(polygon.into_iter().map(|vertex| vertex.value).collect())
}

fn without_repeats(mut polygon: Vec<Term<Vector>>) -> Vec<Term<Vector>> {
    polygon.dedup_by(|later, earlier| later.value == earlier.value);
    if polygon.len() > 1 && polygon[0].value == polygon[polygon.len() - 1].value {
        polygon.pop();
    }
    polygon
}
