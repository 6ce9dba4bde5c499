//! Sutherland-Hodgman polygon clipping.

use super::line::crossing;
use super::volume::Volume;
use crate::error::Result;
use crate::geometry::Vector;
use crate::working::{Line, Shown, Step, Table, Work, cells, say};

pub fn sutherland_hodgman(vertices: &[Vector], volume: &Volume, work: &mut Work) -> Result<Vec<Vector>> {
    work.step(|| Step::new(format!("Sutherland-Hodgman against the {}, one boundary at a time", volume.name)));
    let mut polygon = without_repeats(vertices.to_vec());
    for boundary in volume.in_clipping_order() {
        let sides = polygon
            .iter()
            .map(|vertex| boundary.distance(vertex).sign())
            .collect::<std::result::Result<Vec<_>, _>>()?;
        let title = || say!("The {} boundary (outside if {})", boundary.name, boundary.test).to_string();
        if sides.iter().all(|side| side.is_ge()) {
            work.step(|| Step::new(title() + ": nothing to cut"));
            continue;
        }
        let (mut kept, mut rows) = (Vec::new(), Vec::new());
        for to in 0..polygon.len() {
            let from = (to + polygon.len() - 1) % polygon.len();
            let (from_inside, to_inside, first_new) = (sides[from].is_ge(), sides[to].is_ge(), kept.len());
            if from_inside != to_inside {
                kept.push(crossing(boundary, &polygon[from], &polygon[to]).1);
            }
            if to_inside {
                kept.push(polygon[to].clone());
            }
            if work.wants_steps() {
                let case = [["out → out", "out → in"], ["in → out", "in → in"]][usize::from(from_inside)]
                    [usize::from(to_inside)];
                let output = if kept.len() == first_new {
                    say!("nothing")
                } else {
                    Line::join(kept[first_new..].iter().map(Shown::line), ", ")
                };
                rows.push(cells![polygon[from], polygon[to], case, output]);
            }
        }
        work.step(|| Step::new(title()).table(Table::new(&["from", "to", "case", "output"]).rows(rows)));
        polygon = without_repeats(kept);
        if polygon.is_empty() {
            work.note(|| "the polygon is wholly outside");
            return Ok(polygon);
        }
    }
    if polygon.len() < 3 {
        work.note(|| "the polygon only touches the boundary, so what is left has no area");
    }
    Ok(polygon)
}

fn without_repeats(mut polygon: Vec<Vector>) -> Vec<Vector> {
    polygon.dedup();
    if polygon.len() > 1 && polygon.first() == polygon.last() {
        polygon.pop();
    }
    polygon
}
