//! The verdict on a whole answer, allowing for the forms that mean the same thing.

mod lists;
mod matrices;
mod rotations;
mod vectors;

use super::Verdict;
use super::entry::{self, Leniency};
use super::typed::{self, Entry};
use crate::eval::Value;
use crate::eval::call::Part;
use crate::eval::role::{DepthEnds, ListRole, RecordRole, ScalarRole};
use crate::number::{Angle, AngleUnit, Fault, Measures, Num};

#[derive(Clone, Debug)]
pub struct Grading {
    pub verdict: Verdict,
    /// One for each of the answer's entries, or none if they cannot be paired with ours.
    pub marks: Vec<Verdict>,
    pub remarks: Vec<String>,
    pub fault: Option<Fault>,
    /// Whether it is near, but means something else, so that no rounding excuses it.
    pub is_a_matter_of_kind: bool,
}

impl Grading {
    fn of(verdict: Verdict) -> Self {
        Self { verdict, marks: vec![], remarks: vec![], fault: None, is_a_matter_of_kind: false }
    }

    fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        parts.into_iter().fold(Self::of(Verdict::Correct), |mut whole, part| {
            whole.verdict = whole.verdict.min(part.verdict);
            whole.marks.extend(part.marks);
            whole.fault = whole.fault.or(part.fault);
            whole.is_a_matter_of_kind |= part.is_a_matter_of_kind;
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
            (Value::Scalar(hue, ScalarRole::Hue { is_grey }), _)
                if entries[0].unit == AngleUnit::Degrees || answer.as_scalar().is_some() =>
            {
                self.hue(hue, *is_grey, &entries[0])
            }
            (Value::Scalar(size, _), Value::Angle(_)) => {
                self.angle(&Angle::read(size, self.angles).measuring(Measures::Opening), &entries[0])
            }
            (Value::Scalar(depth, ScalarRole::Depth(ends)), _) => {
                self.keep_off_the_planes(self.numbers([depth], entries), 0, depth, &entries[0], ends)
            }
            (Value::Scalar(number, _), _) => self.numbers([number], entries),
            (Value::Angle(angle), _) => self.angle(angle, &entries[0]),
            (Value::Vector(vector, role), _) => self.vector(vector, role, entries),
            (Value::Matrix(matrix, role), _) => self.matrix(matrix, *role, entries),
            (Value::Quaternion(quaternion, role), _) => self.quaternion(quaternion, role, entries),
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
            (Value::Record(wanted), Value::Record(given)) if wanted.role == RecordRole::Mirror => {
                self.mirror(wanted, given, entries)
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

    fn number(&self, truth: &Num, entry: &Entry, tolerance: Option<&Num>, scale: &Num) -> Grading {
        let verdict = entry::verdict(truth, entry, Leniency { tolerance, most_places: self.most_places, scale });
        let mark = verdict.unwrap_or(Verdict::Wrong);
        let grading = Grading { marks: vec![mark], fault: verdict.err(), ..Grading::of(mark) };
        match entry.play.is_some() && mark == Verdict::Correct && *truth != entry.value {
            true => grading.remarking("yours is right to the digits of the decimals that it is worked from"),
            false => grading,
        }
    }

    fn numbers<'n>(&self, truth: impl IntoIterator<Item = &'n Num> + Clone, entries: &[Entry]) -> Grading {
        let tolerance = self.tolerance.and_then(|size| size.as_scalar().or(Angle::of(size).map(Angle::degrees)));
        let scale = entry::scale(truth.clone());
        Grading::all(truth.into_iter().zip(entries).map(|(truth, entry)| self.number(truth, entry, tolerance, &scale)))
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
                .map(|entry| Entry { value: &entry.value / &factor, digits: None, play: None, ..entry.clone() })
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
        let scale = entry::scale([&in_unit(truth)]);
        let against = |truth: &Angle| self.number(&in_unit(truth), entry, tolerance.as_ref(), &scale);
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
        match truth.measures {
            Measures::Opening => against(truth).rejected_because(
                || turned.is_some(),
                "yours is out by whole turns, and this angle is a size, not a rotation",
            ),
            _ => against(truth).or_equivalent("yours differs from ours by whole turns", turned),
        }
    }

    /// A depth that was rounded onto the near or far plane is a different answer: it decides what is clipped.
    fn keep_off_the_planes(
        &self,
        mut grading: Grading,
        at: usize,
        truth: &Num,
        entry: &Entry,
        ends: &DepthEnds,
    ) -> Grading {
        let is_rounded_onto = ends.0.iter().any(|end| entry.value == *end && truth != end);
        grading.is_a_matter_of_kind |= is_rounded_onto;
        if is_rounded_onto && self.tolerance.is_none() && grading.marks.get(at) == Some(&Verdict::Correct) {
            grading.marks[at] = Verdict::Close;
            grading.verdict = grading.verdict.min(Verdict::Close);
            return grading.remarking("your depth is that of the near or far plane, but the point is not on it");
        }
        grading
    }
}
