//! A student's answer, with the digits as they were typed.

use super::grading::{Grader, Grading};
use super::rounding::{self, Rounded};
use super::route::floats;
use super::typed::{self, Entry};
use super::{Verdict, play, shape};
use crate::error::{Error, Result};
use crate::eval::role::QuaternionRole;
use crate::eval::{Evaluated, Origin, Value};
use crate::number::linear::{Vector, cartesian, embedded, head, with_w};
use crate::number::{Angle, AngleUnit, Literal, Num};
use crate::working::Quantity;
use crate::working::floats::{Floats, agree};
use std::rc::Rc;

#[derive(Clone)]
pub struct Answer {
    pub value: Value,
    origin: Rc<Origin>,
    literals: Vec<Literal>,
    /// The answer again, with each of its decimals one last digit larger.
    nudged: Vec<Value>,
    tolerance: Option<Value>,
    angles: AngleUnit,
}

/// An answer, beside the value that it should have been.
pub struct Graded {
    /// The answer, as that kind of value.
    pub value: Value,
    pub entries: Vec<Entry>,
    pub grading: Grading,
}

impl Graded {
    /// The places of the entries that are not right.
    pub fn wrong(&self) -> Vec<usize> {
        (0..self.grading.marks.len()).filter(|at| self.grading.marks[*at] != Verdict::Correct).collect()
    }
}

impl Answer {
    pub fn new(evaluated: Evaluated, tolerance: Option<Value>, angles: AngleUnit) -> Self {
        let Evaluated { value, origin, .. } = evaluated;
        Self { value, literals: typed::literals(&origin), origin, nudged: vec![], tolerance, angles }
    }

    /// What some lines of working lead to, with the digits that those were typed with.
    pub fn following_from(&self, lines: &[&Self], value: Value) -> Self {
        let literals = lines.iter().flat_map(|line| line.literals.iter().cloned()).collect();
        Self {
            value,
            literals,
            origin: Rc::clone(&self.origin),
            nudged: vec![],
            tolerance: self.tolerance.clone(),
            angles: self.angles,
        }
    }

    pub fn into_angle(self, angle: Angle) -> Self {
        Self { value: angle.into(), ..self }
    }

    /// Those of its longest decimal.
    pub fn places(&self) -> Option<i32> {
        self.literals.iter().filter_map(|literal| literal.places).max()
    }

    /// Whether its largest entry is rounded to one digit, or any entry to one digit and one place, as 0.7 is.
    pub fn is_coarse(graded: &Graded) -> bool {
        let size = |entry: &&Entry| entry.value.to_f64().map_or(0.0, f64::abs);
        let largest = graded.entries.iter().max_by(|a, b| size(a).total_cmp(&size(b)));
        let mut not_right = graded.wrong().into_iter().filter_map(|at| graded.entries.get(at)?.digits);
        largest.and_then(|entry| entry.digits).is_some_and(|digits| digits.significant < 2)
            || not_right.any(|digits| digits.significant < 2 && digits.places < 2)
    }

    /// Its own numbers, with an angle in degrees.
    pub fn rounded(&self) -> Rounded {
        self.with_units(
            floats(&self.value).unwrap_or_default(),
            &typed::entries(&self.value, &self.literals, self.angles),
        )
    }

    /// Its numbers, laid out as the truth's are.
    pub fn beside(&self, truth: &Value, graded: &Graded) -> Rounded {
        self.with_units(laid_out_as(truth, &self.value, self.angles).unwrap_or_default(), &graded.entries)
    }

    fn with_units(&self, numbers: Vec<f64>, typed: &[Entry]) -> Rounded {
        let unit_of = |(at, number): (usize, &f64)| {
            let is_its_own = |entry: &&Entry| entry.value.to_f64().is_some_and(|own| agree(own.abs(), number.abs()));
            let in_its_place = typed.get(at).filter(|_| typed.len() == numbers.len());
            let entry = in_its_place.or_else(|| typed.iter().find(is_its_own));
            let unit = entry.and_then(|entry| entry.digits).map_or(0.0, |digits| rounding::unit(digits.places));
            let is_in_radians = entry
                .and_then(|entry| entry.value.to_f64())
                .is_some_and(|own| own != 0.0 && agree(own.to_degrees(), *number));
            if is_in_radians { unit.to_degrees() } else { unit }
        };
        Rounded { units: numbers.iter().enumerate().map(unit_of).collect(), entries: numbers }
    }

    pub fn has_tolerance(&self) -> bool {
        self.tolerance.is_some()
    }

    pub fn against(&self, truth: &Value) -> Result<Graded> {
        let is_identity = || {
            self.origin.formula().is_some_and(|formula| formula.expr.mentions("I"))
                && self.origin.variable("I").is_none()
        };
        let fitted = crate::eval::literals::sized_like(&self.value, truth).filter(|_| is_identity());
        let value = shape::conformed(truth, fitted.as_ref().unwrap_or(&self.value))?;
        let mut entries = typed::entries(&value, &self.literals, self.angles);
        for nudged in self.nudged.iter().filter_map(|nudged| shape::conformed(truth, nudged).ok()) {
            play::widen(&mut entries, &typed::entries(&nudged, &[], self.angles));
        }
        let grader = Grader { tolerance: self.tolerance.as_ref(), most_places: self.places(), angles: self.angles };
        Ok(Graded { grading: grader.grade(truth, &value, &entries), value, entries })
    }

    /// The first grading, against the truth. If need be it finds how far the answer's own decimals could move it.
    pub fn grade(&mut self, truth: &Value) -> Result<Graded> {
        let mut graded = self.against(truth)?;
        let is_worked_out = graded.entries.iter().any(|entry| entry.digits.is_none() && entry.value.to_i64().is_none());
        if graded.grading.verdict != Verdict::Correct && is_worked_out {
            self.nudged = play::nudged_answers(&self.origin);
            graded = self.against(truth)?;
        }
        graded.grading.fault.map_or(Ok(graded), |fault| Err(Error::from(fault)))
    }

    /// The answer in exactly the shape of the truth, so that a working can go on from it.
    pub fn in_place_of(&self, truth: &Value) -> Option<Quantity> {
        in_place_of(truth, &self.value, self.angles)
    }
}

pub fn in_place_of(truth: &Value, value: &Value, angles: AngleUnit) -> Option<Quantity> {
    let given = shape::conformed(truth, value).ok()?;
    let quantity = match (truth, &given) {
        (Value::Angle(_), Value::Scalar(size, _)) => Angle::read(size, angles).into(),
        (Value::Scalar(..), Value::Angle(angle)) => {
            if angles == AngleUnit::Degrees { angle.degrees().clone() } else { angle.radians() }.into()
        }
        (Value::Vector(wanted, _), Value::Vector(given, _)) => resized(given, wanted.len()).into(),
        (Value::Matrix(wanted, _), Value::Matrix(block, _)) if block.nrows() < wanted.nrows() => embedded(block).into(),
        _ => given.quantity()?,
    };
    Some(quantity).filter(|quantity: &Quantity| truth.quantity().is_some_and(|truth| truth.has_the_shape_of(quantity)))
}

/// A value's numbers in the truth's layout: with its w, and with its sign if it is a rotation.
pub fn laid_out_as(truth: &Value, value: &Value, angles: AngleUnit) -> Option<Vec<f64>> {
    let Some(quantity) = in_place_of(truth, value, angles) else {
        return floats(&shape::conformed(truth, value).ok()?);
    };
    let (mut numbers, ours) = (Floats::of(&quantity)?.entries, floats(truth)?);
    let (w, along) = (*ours.last()?, numbers.iter().zip(&ours).map(|(a, b)| a * b).sum::<f64>());
    match (truth, value) {
        (Value::Quaternion(_, QuaternionRole::Rotation), _) if along < 0.0 => {
            numbers.iter_mut().for_each(|entry| *entry = -*entry)
        }
        (Value::Vector(wanted, _), Value::Vector(given, _)) if given.len() < wanted.len() => {
            numbers.iter_mut().for_each(|entry| *entry *= if w == 0.0 { 1.0 } else { w });
            *numbers.last_mut()? = w;
        }
        _ => {}
    }
    Some(numbers)
}

/// With its w put on or taken off.
fn resized(given: &Vector, length: usize) -> Vector {
    match given.len().cmp(&length) {
        std::cmp::Ordering::Less => with_w(given, Num::from(1)),
        std::cmp::Ordering::Equal => given.clone(),
        std::cmp::Ordering::Greater => cartesian(given).unwrap_or_else(|| head(given, length)),
    }
}
