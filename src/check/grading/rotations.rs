//! The answers that mean the same rotation.

use super::{Grader, Grading};
use crate::check::Verdict;
use crate::check::typed::Entry;
use crate::eval::role::QuaternionRole;
use crate::geometry::linear::{self, times, unit};
use crate::geometry::rotation::euler::Sequence;
use crate::geometry::{Axis, Quaternion, Vector};
use crate::number::Angle;
use crate::working::Work;

impl Grader<'_> {
    pub(super) fn quaternion(&self, truth: &Quaternion, role: &QuaternionRole, entries: &[Entry]) -> Grading {
        let against = |truth: &Quaternion| self.numbers(&truth.parts(), entries);
        let negated =
            (!matches!(role, QuaternionRole::Number | QuaternionRole::Units)).then(|| against(&truth.negated()));
        let grading =
            against(truth).or_equivalent("yours is the negative of ours: q and -q are the same rotation", negated);
        let QuaternionRole::HalfTurnAcross(from) = role else { return grading };
        let axis = Vector::from_iterator(3, entries[1..].iter().map(|entry| entry.value.clone()));
        let across = &axis - times(from, &(axis.dot(from) / from.dot(from)));
        let nearest = unit(&across, "the axis").ok().map(|axis| against(&Quaternion::pure(axis)));
        grading.or_equivalent(
            "yours is a half turn about another axis at right angles to the vectors, which is as good",
            nearest.filter(|grading| grading.verdict == Verdict::Correct),
        )
    }

    pub(super) fn axis_angle(&self, axis: &Vector, angle: &Angle, entries: &[Entry]) -> Grading {
        let (given_axis, given_angle) = (&entries[..3], &entries[3]);
        let pair = |axis: Grading, angle: &Angle| Grading::all([axis, self.angle(angle, given_angle)]);
        let any_axis = (angle.degrees().is_zero() && given_axis.iter().any(|entry| !entry.value.is_zero()))
            .then(|| pair(Grading { marks: vec![Verdict::Correct; 3], ..Grading::of(Verdict::Correct) }, angle));
        let opposite = pair(self.at_any_length(&-axis, given_axis), &angle.negated());
        pair(self.at_any_length(axis, given_axis), angle).or_equivalent(
            "yours is another axis and angle for the same rotation",
            any_axis.into_iter().chain([opposite]),
        )
    }

    pub(super) fn euler(&self, sequence: Sequence, truth: &[Angle], entries: &[Entry]) -> Grading {
        let against =
            |angles: &[Angle]| Grading::all(angles.iter().zip(entries).map(|(angle, entry)| self.angle(angle, entry)));
        let Ok(triple) = <&[Angle; 3]>::try_from(truth) else { return Grading::of(Verdict::Wrong) };
        let rotation = sequence.matrix(triple, &mut Work::unseen());
        let mut others = Vec::new();
        if let Ok(solution) = sequence.solve(&linear::linear_part(&rotation).into(), &mut Work::unseen()) {
            // In gimbal lock either outer angle is free, and the other follows from it.
            for (free, bound) in [(0, 2), (2, 0)].into_iter().filter(|_| solution.locked) {
                let mut angles = triple.clone();
                angles[free] = Angle::new(entries[free].value.clone(), entries[free].unit);
                let shift = triple[free].plus(&angles[free].negated());
                angles[bound] = triple[bound].plus(&shift.scaled(&sequence.surviving_sign(&rotation).into()));
                others.push(angles);
            }
            others.extend([solution.angles, solution.other]);
        }
        let [first, second, third] = sequence.axes.map(Axis::letter);
        against(truth)
            .or_equivalent("yours is another triple for the same rotation", others.iter().map(|angles| against(angles)))
            .rejected_because(
                || true,
                &format!("the angles go in the order applied: about {first}, then {second}, then {third}"),
            )
    }
}
