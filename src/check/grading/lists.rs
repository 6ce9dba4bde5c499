//! The answers that mean the same as a list or a polygon.

use super::{Grader, Grading};
use crate::check::Verdict;
use crate::check::typed::Entry;
use crate::eval::Value;
use crate::eval::call::Part;
use crate::eval::role::ListRole;
use crate::geometry::Vector;
use crate::geometry::linear::{is_zero, lerp, times};
use crate::number::Num;

/// Other first vertices are tried for polygons up to this size.
const LARGEST_POLYGON_TURNED: usize = 200;

/// The share of the way along a side at which a point is nearest to it, if that is on the side.
fn share_along(from: &Vector, to: &Vector, point: &Vector) -> Option<Num> {
    let side = to - from;
    let share = (point - from).dot(&side) / side.dot(&side);
    (share.sign().ok()?.is_ge() && (-&share + 1).sign().ok()?.is_ge()).then_some(share)
}

/// The vertices at which a polygon turns.
fn corners<'a>(vertices: &[&'a Vector]) -> Vec<&'a Vector> {
    let count = vertices.len();
    let is_corner = |at: &usize| {
        let (before, after) = (vertices[(at + count - 1) % count], vertices[(at + 1) % count]);
        share_along(before, after, vertices[*at])
            .is_none_or(|share| !is_zero(&(vertices[*at] - before - times(&(after - before), &share))))
    };
    (0..count).filter(is_corner).map(|at| vertices[at]).collect()
}

impl Grader<'_> {
    pub(super) fn list(&self, wanted: &[Value], role: ListRole, given: &[Value], entries: &[Entry]) -> Grading {
        let vertex_for_vertex = self.item_for_item(wanted, role, given, entries);
        let is_worth_walking = role == ListRole::Polygon
            && vertex_for_vertex.verdict != Verdict::Correct
            && wanted.len().max(given.len()) <= LARGEST_POLYGON_TURNED;
        vertex_for_vertex.or_equivalent(
            "yours differs from ours only in vertices that lie on a straight side",
            is_worth_walking.then(|| self.same_outline(wanted, given, entries)).flatten(),
        )
    }

    /// The grading of a polygon that goes round the same corners, whatever other vertices either has on its sides.
    fn same_outline(&self, wanted: &[Value], given: &[Value], entries: &[Entry]) -> Option<Grading> {
        let corners = corners(&wanted.iter().map(Vector::of).collect::<Option<Vec<_>>>()?);
        let size = corners.first().filter(|_| corners.len() >= 3)?.len();
        let given = given.iter().map(|vertex| Vector::of(vertex).filter(|vertex| vertex.len() == size));
        let given: Vec<_> = given.collect::<Option<Vec<_>>>()?.into_iter().zip(entries.chunks(size)).collect();
        let is_at = |point: &Vector, typed: &[Entry]| self.numbers(point, typed).verdict == Verdict::Correct;
        let first = given.iter().position(|(_, typed)| is_at(corners[0], typed))?;
        let (mut side, mut reached) = (0, Num::from(0));
        for (vertex, typed) in given.iter().cycle().skip(first + 1).take(given.len() - 1) {
            let (from, to) = (corners[side], corners[(side + 1) % corners.len()]);
            if side + 1 < corners.len() && is_at(to, typed) {
                (side, reached) = (side + 1, 0.into());
                continue;
            }
            let share = share_along(from, to, vertex).filter(|share| !(share - &reached).is_known_negative())?;
            is_at(&lerp(from, to, &share), typed).then_some(())?;
            reached = share;
        }
        (side + 1 == corners.len())
            .then(|| Grading { marks: vec![Verdict::Correct; entries.len()], ..Grading::of(Verdict::Correct) })
    }

    fn item_for_item(&self, wanted: &[Value], role: ListRole, given: &[Value], entries: &[Entry]) -> Grading {
        if wanted.len() != given.len() {
            return Grading::of(Verdict::Wrong).remarking("your list does not have the right number of items");
        }
        let from = |first: usize| self.each(wanted.iter().cycle().skip(first), given.iter(), entries);
        let others = (1..wanted.len()).filter(|_| role == ListRole::Polygon && wanted.len() <= LARGEST_POLYGON_TURNED);
        let wrong = |grading: &Grading| {
            (std::cmp::Reverse(grading.verdict), grading.marks.iter().filter(|mark| **mark != Verdict::Correct).count())
        };
        let turned = others.map(|first| from(first).remarking("yours starts from another vertex of the polygon"));
        // Trying both orders at every level of nested pairs would take exponential time.
        let is_nested = wanted.iter().any(|item| matches!(item, Value::List(..)));
        let is_swapped = || wanted.len() == 2 && !is_nested && from(1).verdict == Verdict::Correct;
        let best = [from(0)].into_iter().chain(turned).min_by_key(wrong).unwrap_or(Grading::of(Verdict::Wrong));
        best.rejected_because(
            is_swapped,
            "yours has the right two items in the other order; keep the order of the question",
        )
    }
}
