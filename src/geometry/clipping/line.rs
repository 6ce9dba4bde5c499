//! Clipping a segment, by Cohen-Sutherland and by Liang-Barsky.

use super::volume::{Boundary, Volume};
use crate::error::{Error, Result};
use crate::geometry::Vector;
use crate::geometry::linear::lerp;
use crate::number::Num;
use crate::working::{Line, Step, Table, Work, cells, say};

pub type Segment = [Vector; 2];

/// How far from `from` to `to` the boundary is crossed, and the point there.
pub fn crossing(boundary: &Boundary, from: &Vector, to: &Vector) -> (Num, Vector) {
    let distance = boundary.distance(from);
    let t = &distance / (&distance - boundary.distance(to));
    let point = lerp(from, to, &t);
    (t, point)
}

pub fn cohen_sutherland(segment: &Segment, volume: &Volume, work: &mut Work) -> Result<Option<Segment>> {
    let mut ends = segment.clone();
    let mut table = Table::new(&["pass", "a", "code", "b", "code", "action"]);
    // Each end is moved onto each boundary at most once.
    for pass in 1..=2 * volume.boundaries.len() + 1 {
        let codes = [volume.outcode(&ends[0])?, volume.outcode(&ends[1])?];
        let outside = (0..2).find_map(|end| Some((end, &volume.boundaries[codes[end].first()?])));
        let mut record = |ends: &Segment, action: Line| {
            table.rows.push(cells![pass, ends[0], codes[0].text(), ends[1], codes[1].text(), action])
        };
        let result = match outside {
            None => {
                record(&ends, say!("both codes are 0: accept"));
                Some(ends)
            }
            Some(_) if codes[0].bits & codes[1].bits != 0 => {
                record(&ends, say!("the codes share a bit: reject"));
                None
            }
            Some((end, boundary)) => {
                let (t, point) = crossing(boundary, &ends[0], &ends[1]);
                record(&ends, say!("move {} to the {} side (t={})", ["a", "b"][end], boundary.name, t));
                ends[end] = point;
                continue;
            }
        };
        work.step(|| {
            Step::new(format!("Cohen-Sutherland against the {}", volume.name))
                .line(format!("Bits from left to right: {}. An outside end moves to a + t·(b-a), on the boundary of its leftmost bit.", volume.bit_labels()))
                .table(table)
        });
        return Ok(result);
    }
    Err(Error::new("rounding keeps moving an end of the line across a boundary")
        .help("try method=liang, which needs no repeated passes"))
}

pub fn liang_barsky([a, b]: &Segment, volume: &Volume, work: &mut Work) -> Result<Option<Segment>> {
    let (mut enter, mut leave, mut parallel_outside) = (Num::from(0), Num::from(1), false);
    let mut table = Table::new(&["boundary", "p", "q", "t = q/p", "the line"]);
    for boundary in volume.in_clipping_order() {
        let q = boundary.distance(a);
        let p = &q - boundary.distance(b);
        if p.is_zero() {
            let outside = q.sign()?.is_lt();
            parallel_outside |= outside;
            table = table.row(cells![
                boundary.name,
                p,
                q,
                "none",
                if outside { "is parallel, outside" } else { "is parallel, inside" }
            ]);
            continue;
        }
        let (t, enters) = (&q / &p, p.sign()?.is_lt());
        table = table.row(cells![boundary.name, p, q, t, if enters { "enters" } else { "leaves" }]);
        if enters && t.compare(&enter)?.is_gt() {
            enter = t;
        } else if !enters && t.compare(&leave)?.is_lt() {
            leave = t;
        }
    }
    let rejected = parallel_outside || enter.compare(&leave)?.is_gt();
    work.keep("t_enter", &enter);
    work.keep("t_leave", &leave);
    work.step(|| {
        Step::new(format!("Liang-Barsky against the {}", volume.name))
            .line("The point a + t·(b-a) is inside a boundary when p·t ≤ q.")
            .table(table)
            .line(say!("t_enter = {}, the largest of 0 and the entering t.", enter))
            .line(say!("t_leave = {}, the smallest of 1 and the leaving t.", leave))
            .line(match (parallel_outside, rejected) {
                (true, _) => "The line runs outside a boundary, parallel to it: reject.",
                (_, true) => "t_enter > t_leave: reject.",
                _ => "The ends are the points at t_enter and t_leave.",
            })
    });
    Ok((!rejected).then(|| [lerp(a, b, &enter), lerp(a, b, &leave)]))
}
