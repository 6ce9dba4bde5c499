//! Running both functions on the inputs, in each way that the student's could be read.

use super::inputs::{Input, Maker, Pool, Role};
use super::parts::{Part, matched};
use super::pixels::pixels;
use super::reference::{Reference, Truth};
use super::subject::{Got, Subject};
use crate::c::conversion::in_memory;
use crate::c::run::Patch;
use crate::c::types::Type;
use crate::check::{Verdict, verdict_within};
use crate::error::{Error, Result};
use crate::eval::Value;
use crate::eval::role::VectorRole;
use crate::geometry::Vector;
use crate::number::{AngleUnit, Num, budget};
use std::rc::Rc;

/// As shares of the largest entry: a float's own error passes the first, and 3.14 for π the second.
pub const FINE: f64 = 1e-4;
const COARSE: f64 = 6e-3;
/// Fewer inputs than this show nothing.
pub const FEWEST: usize = 5;

#[derive(Clone)]
pub struct Reading {
    pub reference: Reference,
    pub in_degrees: bool,
    /// Whether a matrix in a plain array goes row by row.
    pub by_rows: bool,
    /// Which of the function's parts is compared, if not the whole of its result.
    pub part: Option<usize>,
    /// Whether what it writes to holds old numbers, and not zeros.
    pub has_stale_outputs: bool,
}

impl Reading {
    pub fn as_theirs(&self, values: &[Value]) -> Vec<Value> {
        let given = |(value, role): (&Value, &Role)| match (role, value.as_scalar()) {
            (Role::Angle { .. }, Some(degrees)) if !self.in_degrees => (degrees * Num::pi() / 180).into(),
            _ => value.clone(),
        };
        values.iter().zip(&self.reference.roles).map(given).collect()
    }
}

#[derive(Clone)]
pub struct Tried {
    pub input: Input,
    pub ours: Truth,
    pub theirs: Got,
    pub verdict: Verdict,
}

impl Tried {
    pub fn fails(&self) -> bool {
        self.verdict == Verdict::Wrong
    }

    /// Agreeing on a miss shows little.
    pub fn is_telling(&self) -> bool {
        self.fails() || (self.ours.value.is_some() && !self.ours.is_on_a_border)
    }
}

#[derive(Clone)]
pub struct Trial<'a> {
    pub subject: &'a Subject<'a>,
    pub reading: Reading,
    pub pools: Rc<[Pool]>,
    pub tried: Vec<Tried>,
    /// What each of the function's parts was compared with.
    pub pairing: Vec<String>,
}

fn floats(value: &Value) -> Vec<f64> {
    in_memory(value).iter().filter_map(Num::to_f64).collect()
}

/// As programs say "no hit": false, a negative or a huge distance, or a zero vector.
fn says_nothing(value: &Value) -> bool {
    match floats(value)[..] {
        [size] => size <= 0.0 || size >= 1e6,
        ref entries => entries.iter().all(|entry| *entry == 0.0),
    }
}

/// Pixels may be drawn in any order, and more than once.
fn as_a_set(value: &Value) -> Option<Vec<Vec<i64>>> {
    let Value::List(items, _) = value else { return None };
    let mut pixels =
        items.iter().map(|item| in_memory(item).iter().map(Num::to_i64).collect()).collect::<Option<Vec<Vec<_>>>>()?;
    pixels.sort();
    pixels.dedup();
    Some(pixels)
}

/// Loose numbers, such as x0, y0, x1 and y1, as the points that we give.
fn grouped_like(ours: &Value, theirs: Value) -> Value {
    match (ours, &theirs) {
        (Value::List(points, _), Value::Vector(numbers, _))
            if let Some((first, _)) = points.first().and_then(Value::as_vector)
                && numbers.len() == points.len() * first.len() =>
        {
            Value::list(numbers.as_slice().chunks(first.len().max(1)).map(Vector::from_row_slice))
        }
        _ => theirs,
    }
}

/// `None` if the two are different kinds of thing.
fn compared(ours: &Value, theirs: &Value, in_degrees: bool) -> Option<Verdict> {
    let ours = match ours {
        Value::Bool(truth) => {
            return Some(if theirs.as_scalar()?.is_zero() != *truth { Verdict::Correct } else { Verdict::Wrong });
        }
        Value::Angle(angle) => &if in_degrees { angle.degrees().clone() } else { angle.radians() }.into(),
        // On paper -30° is the hue 330°, but the next function will not think so.
        Value::Vector(_, VectorRole::Hue(_))
            if floats(theirs).first().is_some_and(|hue| !(0.0..360.0).contains(hue)) =>
        {
            return Some(Verdict::Wrong);
        }
        _ if let Some((ours, theirs)) = as_a_set(ours).zip(as_a_set(theirs)) => {
            return Some(if ours == theirs { Verdict::Correct } else { Verdict::Wrong });
        }
        other => other,
    };
    let (a, b) = (floats(ours), floats(theirs));
    let scale = a.iter().fold(1.0, |largest: f64, entry| largest.max(entry.abs()));
    let agrees = |share: f64| match ours.describe() == theirs.describe()
        && a.len() == b.len()
        && a.iter().zip(&b).all(|(a, b)| (a - b).abs() <= share * scale)
    {
        true => Some(true),
        false => verdict_within(ours, theirs, share * scale).map(|verdict| verdict == Verdict::Correct),
    };
    Some(if !agrees(COARSE)? {
        Verdict::Wrong
    } else if agrees(FINE)? {
        Verdict::Correct
    } else {
        Verdict::Close
    })
}

/// One way to call ours, with its inputs and its results.
#[derive(Clone)]
struct Prepared {
    reference: Reference,
    pools: Rc<[Pool]>,
    truths: Vec<(Input, Truth)>,
}

impl Prepared {
    fn new(subject: &Subject, mut reference: Reference) -> Result<Self> {
        let mut maker = Maker::new();
        let is_algebra = ["conj", "norm", "inverse", "length", "*"].iter().any(|word| reference.text.contains(word));
        let sign = subject.state.settings.convention.plane_sign();
        let pools: Rc<[_]> = reference
            .slots
            .iter()
            .zip(&reference.roles)
            .map(|(slot, role)| maker.pool(slot, *role, sign, is_algebra))
            .collect();
        let (mut truths, mut refusal) = (Vec::new(), None);
        for input in maker.inputs(&reference.slots, &reference.roles, &pools) {
            let worked = |input: Input| reference.evaluate(&input.values).map(|truth| (input, truth));
            match worked(input.clone())
                .or_else(|error| input.adjusted(&reference.roles).find_map(|other| worked(other).ok()).ok_or(error))
            {
                Ok(truth) => truths.push(truth),
                Err(error) => refusal = refusal.or(Some(error)),
            }
        }
        let general = truths.iter().filter(|(input, _)| input.edge.is_none()).count();
        if let Some(error) = refusal.filter(|_| general < 2 * FEWEST) {
            return Err(error);
        }
        reference.gives_an_angle = truths.iter().any(|(_, truth)| matches!(truth.value, Some(Value::Angle(_))));
        Ok(Self { reference, pools, truths })
    }

    fn fields(&self) -> Vec<(String, Value)> {
        let records = self
            .truths
            .iter()
            .filter_map(|(_, truth)| if let Some(Value::Record(record)) = &truth.value { Some(record) } else { None });
        records.max_by_key(|record| record.fields.len()).map(|record| record.fields.clone()).unwrap_or_default()
    }

    fn field(&self, subject: &Subject, name: &str) -> Option<Self> {
        Self::new(subject, self.reference.field(subject, name).ok()?).ok()
    }

    /// What a part of their result could be: a field, a barycentric weight, or else the whole of ours.
    fn for_parts(self, subject: &Subject) -> Vec<Self> {
        let mut names: Vec<_> =
            self.fields().into_iter().filter(|field| !matches!(field.1, Value::Bool(_))).map(|field| field.0).collect();
        if names.iter().any(|name| name == "barycentric") {
            names.extend(["y", "z", "x"].map(|entry| format!("barycentric.{entry}")));
        }
        if names.is_empty() { vec![self] } else { names.iter().filter_map(|name| self.field(subject, name)).collect() }
    }

    /// Each of its fields, if its result is a record; and then itself.
    fn with_its_fields(self, subject: &Subject) -> Vec<Self> {
        let fields = self.fields();
        let returns_a_truth = subject.function.result.is_whole() && !subject.has_outputs();
        // A function that leaves a term out must not pass for the term that it has.
        let has_a_total = fields.iter().any(|field| field.0 == "total");
        let wanted = fields.iter().filter(|field| {
            matches!(field.1, Value::Bool(_)) == returns_a_truth && (!has_a_total || field.0 == "total")
        });
        let parts = wanted.filter_map(|(name, _)| self.field(subject, name));
        parts.collect::<Vec<_>>().into_iter().chain([self]).collect()
    }

    fn readings(&self, subject: &Subject) -> Vec<Reading> {
        let angles = || {
            self.reference
                .slots
                .iter()
                .zip(&self.reference.roles)
                .filter(|(_, role)| matches!(role, Role::Angle { .. }))
        };
        let is_named = |unit: &str| angles().any(|(slot, _)| slot.name.to_lowercase().contains(unit));
        let is_fixed =
            |fixed| angles().any(|(_, role)| matches!(role, Role::Angle { unit, .. } if *unit == Some(fixed)));
        let units: &[bool] = match self.reference.has_angles() {
            _ if is_named("deg") => &[true],
            _ if is_named("rad") || is_fixed(AngleUnit::Radians) => &[false],
            _ if is_fixed(AngleUnit::Degrees) => &[true],
            true => &[false, true],
            false => &[false],
        };
        // Where both readings need a repair, the likelier is told.
        let layouts: &[bool] = match subject.has_a_bare_matrix() {
            true if subject.has_a_matrix_of_rows() => &[true, false],
            true => &[false, true],
            false => &[false],
        };
        let reading = |in_degrees: &bool, by_rows: &bool| Reading {
            reference: self.reference.clone(),
            in_degrees: *in_degrees,
            by_rows: *by_rows,
            part: None,
            has_stale_outputs: false,
        };
        units.iter().flat_map(|unit| layouts.iter().map(move |layout| reading(unit, layout))).collect()
    }
}

impl<'a> Trial<'a> {
    /// Every reading that makes sense, the one that agrees most first. There is at least one.
    pub fn all(subject: &'a Subject<'a>, typed: &str) -> Result<Vec<Self>> {
        let (mut trials, mut refusals) = (Vec::<Self>::new(), Vec::new());
        let ways = [false, true].into_iter().filter(|in_place| !in_place || subject.has_outputs());
        for candidate in ways.flat_map(|in_place| Reference::candidates(subject, &subject.slots(in_place), typed)) {
            // glm's function of that name stands in only if ours does not fit, or if it asks less of the caller.
            if !trials.is_empty()
                && (trials[0].share_passed() == 1.0
                    || candidate.as_ref().is_ok_and(|own| own.text.starts_with("glm::") && own.units().is_empty()))
            {
                break;
            }
            if candidate
                .as_ref()
                .is_ok_and(|own| trials.iter().any(|trial| trial.reading.reference.text.starts_with(&own.text)))
            {
                continue;
            }
            let prepared =
                candidate.and_then(|reference| Prepared::new(subject, reference)).map_err(|error| refusals.push(error));
            let Ok(prepared) = prepared else { continue };
            let mut beside = |all: Vec<Prepared>, parts: &[Option<usize>]| {
                let mut trials = Vec::new();
                for (prepared, &part) in all.iter().flat_map(|own| parts.iter().map(move |part| (own, part))) {
                    for reading in prepared.readings(subject) {
                        match Self::run(subject, Reading { part, ..reading }, prepared) {
                            Ok(trial) => trials.push(trial),
                            Err(error) => refusals.push(error),
                        }
                    }
                }
                trials
            };
            let parts = subject.parts();
            let places: Vec<_> = (0..parts.len()).filter(|at| !parts[*at].is_a_flag()).map(Some).collect();
            let is_a_record = !prepared.fields().is_empty();
            let mut found = beside(prepared.clone().with_its_fields(subject), &[None]);
            if parts.len() > 1 && (is_a_record || found.is_empty()) {
                let by_parts = matched(beside(prepared.for_parts(subject), &places), &parts);
                // Taken whole, what it writes would go unchecked beside what it returns.
                found.retain(|_| by_parts.is_none() || !subject.returns_and_writes());
                found.splice(..0, by_parts);
            }
            trials.extend(found);
            trials.sort_by(|a, b| b.share_passed().total_cmp(&a.share_passed()));
        }
        let names: Vec<_> = subject.slots(false).into_iter().map(|slot| slot.name).collect();
        match refusals.into_iter().next().filter(|_| trials.is_empty()) {
            Some(error) if budget::interrupted() => Err(error),
            Some(error) if error.message.starts_with("unknown function") && error.message.contains("(in ") => Err(error
                .unplaced()
                .help("paste that function too. To draw a pixel, it can call putpixel(x, y, colour) or glVertex2i(x, y)")),
            // Its own help names the nearest function.
            Some(error) if error.message.starts_with("unknown function") => Err(error),
            Some(error) => Err(Error::new(format!("`{typed}` cannot be compared with {}({}): {error}", subject.function.tree.name, names.join(", ")))
                .help("parameters go by position. For another order, write the call with your names, as in `against hit(o, d, sphere(c, r)).t`")),
            None => Ok(trials),
        }
    }

    fn run(subject: &'a Subject<'a>, reading: Reading, prepared: &Prepared) -> Result<Self> {
        let mut trial = Self { subject, reading, pools: Rc::clone(&prepared.pools), tried: vec![], pairing: vec![] };
        for (input, ours) in &prepared.truths {
            let tried = trial.judged(input.clone(), ours.clone(), None);
            if let (Got::Value(theirs), Some(ours), None) = (
                &tried.theirs,
                &ours.value,
                trial.tried.iter().find(|earlier| earlier.is_telling() && !earlier.fails()),
            ) && compared(ours, theirs, false).is_none()
                && !(subject.says_whether() && matches!(ours, Value::Bool(_)))
                && !matches!((ours, theirs), (Value::List(..), Value::List(..)))
            {
                return Err(Error::new(format!("yours gives {}, and ours {}", theirs.describe(), ours.describe())));
            }
            let is_endless = matches!(&tried.theirs, Got::Stopped(error) if error.message.contains("limit"));
            trial.tried.push(tried);
            if is_endless {
                break;
            }
        }
        if !trial.tried.iter().any(Tried::is_telling) {
            return Err(Error::new("no input was found on which ours has a result"));
        }
        // C that gfxcalc cannot run is no fault of the function's.
        let cannot_run = |tried: &Tried| match &tried.theirs {
            Got::Stopped(error)
                if ["unknown", "gfxcalc", "not defined"].iter().any(|words| error.message.contains(words)) =>
            {
                Some(error.clone())
            }
            _ => None,
        };
        trial.tried.iter().find_map(cannot_run).map_or(Ok(()), Err)?;
        Ok(trial)
    }

    /// Floats are quicker, and no less right for this.
    pub fn judged(&self, input: Input, ours: Truth, patch: Option<&Rc<Patch>>) -> Tried {
        let mut given = self.reading.as_theirs(&input.values);
        if patch.is_some() {
            given = given.iter().map(|value| value.map_numbers(&Num::inexact)).collect();
        }
        let parts = if self.reading.part.is_some() { self.subject.parts() } else { vec![] };
        let has_a_flag = self.subject.says_whether() || parts.iter().any(Part::is_a_flag);
        // With no flag, it is the first number that tells of a miss.
        let distance = parts.iter().position(|part| matches!(part.of, Type::Scalar(_)));
        let part = distance.filter(|_| ours.value.is_none() && !has_a_flag).or(self.reading.part);
        let theirs = match (self.subject.run(&given, &self.reading, part, patch), &ours.value) {
            (Got::Value(theirs), Some(ours)) => Got::Value(grouped_like(ours, theirs)),
            (theirs, _) => theirs,
        };
        let of = |is_right| if is_right { Verdict::Correct } else { Verdict::Wrong };
        let verdict = match (&theirs, &ours.value) {
            (Got::Stopped(_), _) => of(false),
            _ if ours.is_on_a_border => of(true),
            (Got::Nothing, value) => {
                of(value.as_ref().is_none_or(|value| matches!(value, Value::Bool(false) | Value::Text(_))))
            }
            (Got::Value(_), Some(Value::Bool(truth))) if has_a_flag => of(*truth),
            (Got::Value(theirs), None | Some(Value::Text(_))) => of(!has_a_flag && says_nothing(theirs)),
            (Got::Value(theirs), Some(value)) if self.is_turned_to_the_ray(&input, value, theirs) => of(true),
            (Got::Value(theirs), Some(value)) => match (ours.figure, pixels(value).zip(pixels(theirs))) {
                (Some(figure), Some((ours, theirs))) => of(figure.agrees(&ours, &theirs)),
                _ => compared(value, theirs, self.reading.in_degrees).unwrap_or(Verdict::Wrong),
            },
        };
        Tried { input, ours, theirs, verdict }
    }

    /// Many books turn a hit's normal to face the ray.
    fn is_turned_to_the_ray(&self, input: &Input, ours: &Value, theirs: &Value) -> bool {
        let Reference { text, roles, .. } = &self.reading.reference;
        let ray = roles.iter().position(|role| *role == Role::Direction).filter(|_| text.ends_with(".normal"));
        ray.is_some_and(|at| floats(&input.values[at]).iter().zip(floats(ours)).map(|(a, b)| a * b).sum::<f64>() > 0.0)
            && compared(&ours.map_numbers(&|number| -number), theirs, false) == Some(Verdict::Correct)
    }

    /// `None` if ours refuses these values.
    pub fn on(&self, input: Input) -> Option<Tried> {
        let ours = self.reading.reference.evaluate(&input.values).ok()?;
        Some(self.judged(input, ours, None))
    }

    pub fn failures(&self) -> impl Iterator<Item = &Tried> + Clone {
        self.tried.iter().filter(|tried| tried.fails())
    }

    pub fn share_passed(&self) -> f64 {
        let telling = self.tried.iter().filter(|tried| tried.is_telling());
        1.0 - self.failures().count() as f64 / telling.count().max(1) as f64
    }

    /// Makes one value after another simpler, for as long as it still fails in the same way.
    pub fn simplest_failure(&self) -> Option<Tried> {
        let has_a_result = |tried: &Tried| matches!(tried.theirs, Got::Value(_));
        let mut simplest = self.failures().find(|tried| has_a_result(tried)).or(self.failures().next())?.clone();
        for (at, pool) in self.pools.iter().enumerate().cycle().take(2 * self.pools.len()) {
            let with = |value: &Value| {
                let mut input = Input { edge: Some(String::new()), ..simplest.input.clone() };
                input.values[at] = value.clone();
                self.on(input).filter(|tried| tried.fails() && has_a_result(tried) == has_a_result(&simplest))
            };
            simplest = pool.simple.iter().find_map(with).unwrap_or(simplest);
        }
        Some(simplest)
    }
}
