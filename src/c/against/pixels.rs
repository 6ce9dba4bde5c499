//! When pixels are those of a line, a circle or an ellipse. Books differ on ties, and on how much of a curve is drawn.

use crate::c::conversion::in_memory;
use crate::error::Result;
use crate::eval::call::Call;
use crate::eval::{Origin, Rewrite, Value};
use crate::geometry::Vector;
use crate::number::Num;
use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BTreeSet;

type Pixel = [i64; 2];

#[derive(Clone, Copy)]
pub enum Figure {
    Line,
    Curve { centre: Pixel, is_a_circle: bool },
}

#[derive(Default)]
struct Onlooker(Cell<Option<Figure>>);

impl Rewrite for Onlooker {
    fn call(&self, call: &mut Call) -> Result<Value> {
        let centre = call.args.optional::<Vector>("center").map_or(Some([0, 0]), |centre| pixel(centre.as_slice()));
        self.0.set(match call.args.function.name() {
            _ if !call.is_outermost => None,
            "bresenham" | "dda" => Some(Figure::Line),
            name @ ("midcircle" | "midellipse") => {
                centre.map(|centre| Figure::Curve { centre, is_a_circle: name == "midcircle" })
            }
            _ => None,
        });
        call.run()
    }
}

fn pixel(numbers: &[Num]) -> Option<Pixel> {
    let [x, y] = numbers else { return None };
    let small = |number: &Num| i16::try_from(number.to_i64()?).ok().map(i64::from);
    Some([small(x)?, small(y)?])
}

pub fn pixels(value: &Value) -> Option<Vec<Pixel>> {
    let Value::List(items, _) = value else { return None };
    items.iter().map(|item| pixel(&in_memory(item))).collect()
}

/// From left to right, and downwards.
fn listed(pixels: BTreeSet<Pixel>) -> Value {
    let mut pixels = Vec::from_iter(pixels);
    pixels.sort_by_key(|[x, y]| (*x, Reverse(*y)));
    Value::list(pixels.iter().map(|own| Vector::from_vec(own.map(Num::whole).into())))
}

impl Figure {
    pub fn of(origin: &Origin) -> Option<Self> {
        let onlooker = Onlooker::default();
        origin.value(Some(&onlooker)).ok().and(onlooker.0.get())
    }

    /// These pixels, and for a curve their mirror images.
    fn whole(self, part: &[Pixel]) -> BTreeSet<Pixel> {
        let Self::Curve { centre: [cx, cy], is_a_circle } = self else { return part.iter().copied().collect() };
        let offsets = part.iter().map(|[x, y]| [x - cx, y - cy]);
        let swapped = offsets.flat_map(|[x, y]| [[x, y], if is_a_circle { [y, x] } else { [x, y] }]);
        let mirrored = swapped.flat_map(|[x, y]| [[x, y], [-x, y], [x, -y], [-x, -y]]);
        mirrored.map(|[x, y]| [cx + x, cy + y]).collect()
    }

    /// A whole curve is too long to read. This gives our pixels and theirs along one arc, unless that arc would hide
    /// the fault, and names a pixel that is wrong or missing.
    pub fn in_short(self, ours: &[Pixel], theirs: &[Pixel]) -> Option<([Value; 2], String)> {
        let Self::Curve { centre: [cx, cy], is_a_circle } = self else { return None };
        let is_on_the_arc =
            |own @ [x, y]: &Pixel| ours.contains(own) || (*x >= cx && y - cy >= if is_a_circle { x - cx } else { 0 });
        let arc: BTreeSet<_> = theirs.iter().copied().filter(is_on_the_arc).collect();
        if theirs.len() <= 2 * ours.len() {
            return None;
        }
        let right = self.whole(ours);
        let stray = theirs.iter().find(|own| !right.contains(*own)).map(|own| ("wrongly draws", own));
        let (verb, [x, y]) = stray.or(right.iter().find(|own| !theirs.contains(own)).map(|own| ("leaves out", own)))?;
        let fault = format!("{verb} ({x}, {y})");
        let our_arc = ours.iter().copied().collect();
        Some(if arc.is_empty() || arc == our_arc {
            ([right, theirs.iter().copied().collect()].map(listed), format!("yours {fault}"))
        } else {
            ([our_arc, arc].map(listed), format!("only one arc of each is listed. Yours {fault}"))
        })
    }

    /// Pixels may be drawn in any order, and more than once.
    pub fn agrees(self, ours: &[Pixel], theirs: &[Pixel]) -> bool {
        let drawn: BTreeSet<_> = theirs.iter().copied().collect();
        match (self, ours) {
            (Self::Line, [from, .., to]) => {
                let along = [0, 1].map(|axis| to[axis] - from[axis]);
                let long = usize::from(along[1].abs() > along[0].abs());
                let is_nearest = |own: &Pixel| {
                    2 * ((own[0] - from[0]) * along[1] - (own[1] - from[1]) * along[0]).abs() <= along[long].abs()
                };
                let columns = |all: &[Pixel]| all.iter().map(|own| own[long]).collect::<BTreeSet<_>>();
                drawn.len() == ours.len() && columns(ours) == columns(theirs) && drawn.iter().all(is_nearest)
            }
            (Self::Line, _) => drawn.iter().eq(ours),
            (Self::Curve { .. }, _) => {
                let right = self.whole(ours);
                // One arc, which may end a pixel past the diagonal; or else all of them.
                self.whole(theirs) == right && (drawn.len() <= ours.len() + 1 || drawn == right)
            }
        }
    }
}
