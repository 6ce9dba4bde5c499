//! The verdict on a whole answer, allowing for the forms that mean the same thing.

use super::shape::is_homogeneous;
use super::typed::{self, Entry, reading_order};
use super::{Verdict, entry};
use crate::eval::call::Part;
use crate::eval::value::{ListRole, MatrixRole, QuaternionRole, RecordRole, Value};
use crate::geometry::apply::Role;
use crate::geometry::linear::{self, cartesian, is_affine, linear_part, split_w, with_w};
use crate::geometry::rotation::euler::Sequence;
use crate::geometry::{Axis, Matrix, Vector};
use crate::number::{Angle, AngleUnit, Fault, Num};
use crate::working::Work;

/// Other first vertices are tried for polygons up to this size.
const LARGEST_POLYGON_TURNED: usize = 200;

#[derive(Clone, Debug)]
pub struct Grading {
    pub verdict: Verdict,
    /// One for each of the answer's entries, or none if they cannot be paired with ours.
    pub marks: Vec<Verdict>,
    pub remarks: Vec<String>,
    pub fault: Option<Fault>,
}

impl Grading {
    fn of(verdict: Verdict) -> Self {
        Self { verdict, marks: vec![], remarks: vec![], fault: None }
    }

    fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        parts.into_iter().fold(Self::of(Verdict::Correct), |mut whole, part| {
            whole.verdict = whole.verdict.min(part.verdict);
            whole.marks.extend(part.marks);
            whole.fault = whole.fault.or(part.fault);
            part.remarks.iter().fold(whole, |whole, remark| whole.remarking(remark))
        })
    }

    fn remarking(mut self, remark: &str) -> Self {
        if !self.remarks.iter().any(|known| known == remark) {
            self.remarks.push(remark.into());
        }
        self
    }

    fn rejected_because(self, applies: impl FnOnce() -> bool, remark: &str) -> Self {
        if self.verdict == Verdict::Wrong && applies() { self.remarking(remark) } else { self }
    }

    /// This, or the best of some equivalent readings if one of them does better.
    fn or_equivalent(self, remark: &str, others: impl IntoIterator<Item = Self>) -> Self {
        let mut best = self;
        for other in others {
            if best.verdict == Verdict::Correct {
                break;
            }
            if other.verdict > best.verdict && other.fault.is_none() {
                best = other.remarking(remark);
            }
        }
        best
    }
}

pub struct Grader<'a> {
    pub tolerance: Option<&'a Value>,
    pub most_places: Option<i32>,
    pub angles: AngleUnit,
}

impl Grader<'_> {
    /// `answer` has been conformed to `truth`, and `entries` are its entries.
    pub fn grade(&self, truth: &Value, answer: &Value, entries: &[Entry]) -> Grading {
        match (truth, answer) {
            (Value::Scalar(size), Value::Angle(_)) => self.angle(&Angle::read(size, self.angles), &entries[0]),
            (Value::Scalar(number), _) => self.numbers([number], entries),
            (Value::Angle(angle), _) => self.angle(angle, &entries[0]),
            (Value::Vector(vector, role), _) => self.vector(vector, *role, entries),
            (Value::Matrix(matrix, role), _) => self.matrix(matrix, *role, entries),
            (Value::Quaternion(quaternion, role), _) => {
                let negated =
                    (*role == QuaternionRole::Rotation).then(|| self.numbers(&quaternion.negated().parts(), entries));
                self.numbers(&quaternion.parts(), entries)
                    .or_equivalent("yours is the negative of ours: q and -q are the same rotation", negated)
            }
            (Value::List(wanted, ListRole::EulerAngles(sequence)), _) => {
                self.euler(*sequence, &wanted.iter().filter_map(Angle::of).cloned().collect::<Vec<_>>(), entries)
            }
            (Value::List(wanted, role), Value::List(given, _)) => self.list(wanted, *role, given, entries),
            (Value::Record(wanted), _) if wanted.role == RecordRole::EulerAngles => {
                self.grade(&wanted.fields[0].1, answer, entries)
            }
            (Value::Record(wanted), _)
                if let (RecordRole::AxisAngle, [(_, Value::Vector(axis, _)), (_, Value::Angle(angle))]) =
                    (wanted.role, &wanted.fields[..]) =>
            {
                self.axis_angle(axis, angle, entries)
            }
            (Value::Record(wanted), Value::Record(given)) => self.each(
                wanted.fields.iter().map(|field| &field.1),
                given.fields.iter().map(|field| &field.1),
                entries,
            ),
            (Value::Bool(a), Value::Bool(b)) if a == b => Grading::of(Verdict::Correct),
            (Value::Text(a), Value::Text(b)) if a.eq_ignore_ascii_case(b) => Grading::of(Verdict::Correct),
            _ => Grading::of(Verdict::Wrong),
        }
    }

    fn each<'v>(
        &self,
        wanted: impl Iterator<Item = &'v Value>,
        given: impl Iterator<Item = &'v Value>,
        mut entries: &[Entry],
    ) -> Grading {
        Grading::all(wanted.zip(given).map(|(wanted, given)| {
            let (own, rest) = entries.split_at(typed::count(given).min(entries.len()));
            entries = rest;
            // The items of a polygon that is turned may differ in kind from those they were conformed to.
            if super::shape::conformed(wanted, given).is_ok_and(|again| typed::count(&again) == own.len()) {
                self.grade(wanted, given, own)
            } else {
                Grading::of(Verdict::Wrong)
            }
        }))
    }

    fn number(&self, truth: &Num, entry: &Entry, tolerance: Option<&Num>) -> Grading {
        let verdict = entry::verdict(truth, entry, tolerance, self.most_places);
        let mark = verdict.unwrap_or(Verdict::Wrong);
        Grading { marks: vec![mark], fault: verdict.err(), ..Grading::of(mark) }
    }

    fn numbers<'n>(&self, truth: impl IntoIterator<Item = &'n Num>, entries: &[Entry]) -> Grading {
        let tolerance = self.tolerance.and_then(|size| size.as_scalar().or(Angle::of(size).map(Angle::degrees)));
        Grading::all(truth.into_iter().zip(entries).map(|(truth, entry)| self.number(truth, entry, tolerance)))
    }

    /// Against each multiple of the truth that one of the answer's own entries suggests.
    fn multiples<'s>(&'s self, truth: &'s [Num], entries: &'s [Entry]) -> impl Iterator<Item = (Num, Grading)> + 's {
        let factors = truth
            .iter()
            .zip(entries)
            .filter(|(truth, entry)| !truth.is_zero() && !entry.value.is_zero())
            .map(|(truth, entry)| &entry.value / truth);
        factors.map(move |factor| {
            let scaled: Vec<_> = truth.iter().map(|entry| entry * &factor).collect();
            // A small enough multiple of anything is within every absolute tolerance, so those shrink with it.
            let unscaled: Vec<_> = entries
                .iter()
                .map(|entry| Entry { value: &entry.value / &factor, digits: None, ..entry.clone() })
                .collect();
            let is_small = factor.abs().compare(&Num::ratio(1, 2)).is_ok_and(|order| order.is_lt());
            let mut grading = self.numbers(&scaled, entries);
            if is_small
                && (self.tolerance.is_some()
                    || factor.abs().compare(&Num::ratio(1, 1000)).is_ok_and(|order| order.is_lt()))
            {
                grading.verdict = grading.verdict.min(self.numbers(truth, &unscaled).verdict);
            }
            (factor, grading)
        })
    }

    fn angle(&self, truth: &Angle, entry: &Entry) -> Grading {
        let in_unit =
            |angle: &Angle| if entry.unit == AngleUnit::Radians { angle.radians() } else { angle.degrees().clone() };
        let tolerance = self.tolerance.and_then(|size| size.as_scalar().cloned().or(Angle::of(size).map(in_unit)));
        let against = |truth: &Angle| self.number(&in_unit(truth), entry, tolerance.as_ref());
        let gap = Angle::new(entry.value.clone(), entry.unit).degrees() - truth.degrees();
        let turns = (gap / 360 + Num::ratio(1, 2))
            .floor()
            .ok()
            .and_then(|turns| i32::try_from(turns).ok())
            .filter(|turns| *turns != 0);
        // A whole turn must not widen "within 1%", so only a correct reading counts.
        let turned = turns
            .map(|turns| against(&Angle::from_degrees(truth.degrees() + Num::from(turns) * 360)))
            .filter(|grading| grading.verdict == Verdict::Correct);
        against(truth).or_equivalent("yours differs from ours by whole turns", turned)
    }

    fn vector(&self, truth: &Vector, role: Role, entries: &[Entry]) -> Grading {
        const MULTIPLE: &str = "yours is a homogeneous multiple of ours: the same point after dividing by w";
        let as_point = |homogeneous: &Vector| {
            let others = self
                .multiples(homogeneous.as_slice(), entries)
                .map(|multiple| multiple.1)
                .filter(|_| !split_w(homogeneous).1.is_zero() && !entries[entries.len() - 1].value.is_zero());
            self.numbers(homogeneous, entries).or_equivalent(MULTIPLE, others)
        };
        match (entries.len().cmp(&truth.len()), role) {
            (std::cmp::Ordering::Less, _) => {
                let point = cartesian(truth).unwrap_or_else(|| split_w(truth).0);
                self.numbers(&point, entries).remarking("yours has no w, so it was compared with ours after the divide")
            }
            (std::cmp::Ordering::Greater, Role::Direction | Role::Normal) => {
                self.numbers(&with_w(truth, 0), entries).remarking("your last entry was read as w")
            }
            (std::cmp::Ordering::Greater, _) => as_point(&with_w(truth, 1)).remarking("your last entry was read as w"),
            _ if is_homogeneous(truth.len(), role) => as_point(truth),
            (_, Role::Unoriented) => self
                .numbers(truth, entries)
                .or_equivalent("a half turn is the same about the opposite axis", [self.numbers(&-truth, entries)]),
            (_, Role::Normal) => {
                let is_rescaled = || {
                    let mut multiples = self.multiples(truth.as_slice(), entries);
                    multiples.any(|(factor, scaled)| !factor.is_known_negative() && scaled.verdict == Verdict::Correct)
                };
                self.numbers(truth, entries).rejected_because(
                    is_rescaled,
                    "yours points the right way, but has another length: the normal asked for is not rescaled",
                )
            }
            _ => self.numbers(truth, entries),
        }
    }

    fn matrix(&self, truth: &Matrix, role: MatrixRole, entries: &[Entry]) -> Grading {
        if entries.len() < truth.len() {
            return self
                .numbers(&reading_order(&linear_part(truth)), entries)
                .remarking("yours leaves out the last row and column, which are the identity's");
        }
        let numbers = reading_order(truth);
        let is_transform = role != MatrixRole::Plain && matches!(truth.shape(), (3, 3) | (4, 4));
        let is_projective = is_transform && !is_affine(truth);
        let is_rescaled = || {
            is_transform
                && !is_projective
                && self.multiples(&numbers, entries).take(1).any(|multiple| multiple.1.verdict == Verdict::Correct)
        };
        let others =
            is_projective.then(|| self.multiples(&numbers, entries).map(|multiple| multiple.1)).into_iter().flatten();
        self.numbers(&numbers, entries)
            .or_equivalent("yours is a multiple of ours, which is the same projective transform", others)
            .rejected_because(
                is_rescaled,
                "yours is a multiple of ours, but an affine matrix is written with a last entry of 1",
            )
    }

    fn list(&self, wanted: &[Value], role: ListRole, given: &[Value], entries: &[Entry]) -> Grading {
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

    fn axis_angle(&self, axis: &Vector, angle: &Angle, entries: &[Entry]) -> Grading {
        let (given_axis, given_angle) = (&entries[..3], &entries[3]);
        let pair = |axis: Grading, angle: &Angle| Grading::all([axis, self.angle(angle, given_angle)]);
        let any_axis = (angle.degrees().is_zero() && given_axis.iter().any(|entry| !entry.value.is_zero()))
            .then(|| Grading { marks: vec![Verdict::Correct; 3], ..Grading::of(Verdict::Correct) });
        let along =
            self.multiples(axis.as_slice(), given_axis).chain([((-1).into(), self.numbers(&-axis, given_axis))]);
        let others = along.map(|(factor, grading)| {
            pair(grading, &if factor.is_known_negative() { angle.negated() } else { angle.clone() })
        });
        pair(self.numbers(axis, given_axis), angle).or_equivalent(
            "yours is another axis and angle for the same rotation",
            others.chain(any_axis.map(|axis| pair(axis, angle))),
        )
    }

    fn euler(&self, sequence: Sequence, truth: &[Angle], entries: &[Entry]) -> Grading {
        let against =
            |angles: &[Angle]| Grading::all(angles.iter().zip(entries).map(|(angle, entry)| self.angle(angle, entry)));
        let Ok(triple) = <&[Angle; 3]>::try_from(truth) else { return Grading::of(Verdict::Wrong) };
        let rotation = sequence.matrix(triple, &mut Work::unseen());
        let mut others = Vec::new();
        if let Ok(solution) = sequence.solve(&linear::linear_part(&rotation), &mut Work::unseen()) {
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
