//! The answers that mean the same as a vector.

use super::matrices::{OTHER_SIGNS, sign_changes};
use super::{Grader, Grading};
use crate::check::Verdict;
use crate::check::typed::Entry;
use crate::eval::role::{Place, Turn, VectorRole};
use crate::geometry::Vector;
use crate::geometry::linear::{cartesian, head, split_w, unit, with_w};
use crate::number::{Angle, AngleUnit, Num};
use std::cmp::Ordering;

const READ_AS_W: &str = "your last entry was read as w";

impl Grader<'_> {
    pub(super) fn vector(&self, truth: &Vector, role: &VectorRole, entries: &[Entry]) -> Grading {
        let has_w = role.has_w(truth);
        let length = truth.len() - usize::from(has_w);
        if entries.len() < length {
            let point = cartesian(truth).filter(|_| has_w).unwrap_or_else(|| truth.clone());
            return self.numbers(&head(&point, 2), entries).remarking("yours leaves out z, which is the image plane's");
        }
        match (entries.len().cmp(&truth.len()), role) {
            (Ordering::Less, _) => {
                let point = cartesian(truth).unwrap_or_else(|| split_w(truth).0);
                self.without_w(&point, role, entries)
                    .remarking("yours has no w, so it was compared with ours after the divide")
            }
            (Ordering::Equal, _) if has_w => self.homogeneous(truth, entries),
            (Ordering::Equal, _) => self.without_w(truth, role, entries),
            (_, VectorRole::Vanishing(z)) => {
                let in_space = with_w(truth, z);
                let with_z = match entries.len() {
                    3 => self.numbers(&in_space, entries),
                    _ => self.homogeneous(&with_w(&in_space, 1), entries),
                };
                let with_z = with_z.remarking("your third entry was read as z, which is the image plane's");
                let flat = (entries.len() == 3).then(|| self.homogeneous(&with_w(truth, 1), entries));
                with_z.or_equivalent(READ_AS_W, flat)
            }
            (_, VectorRole::Point(_)) if !entries[length].value.is_one() => {
                self.homogeneous(&with_w(truth, 1), entries).remarking(READ_AS_W)
            }
            _ => {
                let w = i32::from(!role.is_a_direction() && *role != VectorRole::Free).into();
                let (own, last) = entries.split_at(length);
                Grading::all([self.without_w(truth, role, own), self.numbers([&w], last)]).remarking(READ_AS_W)
            }
        }
    }

    fn homogeneous(&self, truth: &Vector, entries: &[Entry]) -> Grading {
        let are_points = !split_w(truth).1.is_zero() && !entries[entries.len() - 1].value.is_zero();
        let others = self.multiples(truth.as_slice(), entries).map(|multiple| multiple.1).filter(|_| are_points);
        self.numbers(truth, entries)
            .or_equivalent("yours is a homogeneous multiple of ours: the same point after dividing by w", others)
    }

    fn without_w(&self, truth: &Vector, role: &VectorRole, entries: &[Entry]) -> Grading {
        let as_it_is = self.numbers(truth, entries);
        match (role, role.place()) {
            (_, Place::Projected(ends)) if truth.len() == 3 => {
                self.keep_off_the_planes(as_it_is, 2, &truth[2], &entries[2], ends)
            }
            (VectorRole::Axis(Turn::None), _) if entries.iter().any(|entry| !entry.value.is_zero()) => {
                let any = Grading { marks: vec![Verdict::Correct; 3], ..Grading::of(Verdict::Correct) };
                as_it_is.or_equivalent("the angle is 0, so your axis is as good as ours", [any])
            }
            (VectorRole::Axis(Turn::Half), _) => self.at_any_length(truth, entries).or_equivalent(
                "a half turn is the same about the opposite axis",
                [self.at_any_length(&-truth, entries)],
            ),
            (VectorRole::Normal | VectorRole::Axis(_), _) => self.at_any_length(truth, entries),
            (VectorRole::Coefficients, _) => {
                let multiples = self.multiples(truth.as_slice(), entries).map(|multiple| multiple.1);
                as_it_is.or_equivalent("yours is a multiple of ours, so it is the same equation", multiples)
            }
            (VectorRole::Hue(_), _) => Grading::all([
                self.hue(&truth[0], truth[1].is_zero(), &entries[0]),
                self.numbers(truth.iter().skip(1), &entries[1..]),
            ]),
            (VectorRole::MirrorScale, _) => as_it_is.or_equivalent(
                OTHER_SIGNS,
                sign_changes(truth.len()).iter().map(|signs| self.numbers(&truth.component_mul(signs), entries)),
            ),
            _ => as_it_is,
        }
    }

    pub(super) fn hue(&self, truth: &Num, is_grey: bool, entry: &Entry) -> Grading {
        let degrees = Entry { unit: AngleUnit::Degrees, ..entry.clone() };
        let any = is_grey.then(|| Grading { marks: vec![Verdict::Correct], ..Grading::of(Verdict::Correct) });
        self.angle(&Angle::from_degrees(truth.clone()), &degrees)
            .or_equivalent("a grey has no hue, so any will do", any)
    }

    /// For a vector whose direction is all that counts.
    pub(super) fn at_any_length(&self, truth: &Vector, entries: &[Entry]) -> Grading {
        // Every entry of a rounded unit vector may be off, so that none of them gives its factor.
        let of_unit_length = unit(truth, "the vector").ok().map(|unit| self.numbers(&unit, entries));
        let rescaled = self
            .multiples(truth.as_slice(), entries)
            .filter(|(factor, _)| factor.sign().is_ok_and(Ordering::is_gt))
            .map(|multiple| multiple.1);
        self.numbers(truth, entries).or_equivalent(
            "yours points the same way as ours, at another length",
            of_unit_length.into_iter().chain(rescaled),
        )
    }
}
