//! Whether each `=` of a line holds, given the student's own earlier lines and their rounding.

use super::line::Stated;
use super::vocabulary::{Context, Linked, Vocabulary};
use crate::check::answer::laid_out_as;
use crate::check::rounding::{FEWEST_PLACES, Rounded, fits_in, shaken, unit, widen};
use crate::check::route::floats;
use crate::check::{Verdict, marks};
use crate::eval::{Origin, Rewrite, Value};
use crate::number::{Literal, Num};
use crate::syntax::tree::{Expr, Formula, Kind};
use crate::syntax::written::Joint;
use crate::working::Work;
use oorandom::Rand32;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// So many times is a formula worked, each time with its roundings up or down at random.
pub const SHAKES: usize = 16;

/// Moves each decimal by its own rounding, and each value on the way by the rounding that it may have had.
pub struct Shaking<'a> {
    context: &'a Context<'a>,
    random: RefCell<Rand32>,
    /// To how many places the values on the way are rounded, if they are.
    places: Option<i32>,
    /// How many more of them there are. The last is the result, which is not on the way.
    left: Cell<usize>,
}

impl<'a> Shaking<'a> {
    pub fn new(context: &'a Context<'a>, places: Option<i32>) -> Self {
        Self { context, random: RefCell::new(Rand32::new(1)), places, left: Cell::new(0) }
    }

    fn moved(&self, number: &Num, places: i32) -> Option<Num> {
        let size = number.to_f64().filter(|size| *size != 0.0)?;
        Some(Num::approximately(shaken(size, unit(places.max(FEWEST_PLACES)), &mut self.random.borrow_mut())))
    }

    fn as_it_may_have_been(&self, number: &Num, places: i32) -> Option<Num> {
        // A whole number that is written with places is a rounding, whatever else has that value.
        let is_exact = number.to_i64().is_none() && self.context.is_exact(number.to_f64()?);
        (!is_exact).then(|| self.moved(number, places))?
    }

    /// A line's value, with the digits that the student may have kept in their calculator.
    pub fn line(&self, stated: &Stated) -> Value {
        let is_rounded = |number: &Num| {
            let mut own = stated.rounded.entries.iter().zip(&stated.rounded.units);
            own.any(|(entry, unit)| *unit > 0.0 && number.to_f64() == Some(*entry))
        };
        match (stated.answer.places(), &stated.value) {
            (Some(places), Value::Angle(angle)) => {
                let size = angle
                    .degrees()
                    .to_f64()
                    .map(|size| shaken(size, stated.rounded.units[0], &mut self.random.borrow_mut()));
                size.filter(|_| places > 0).map_or(stated.value.clone(), |size| {
                    crate::number::Angle::from_degrees(Num::approximately(size)).into()
                })
            }
            (Some(places), value) => value.map_numbers(&|number| {
                is_rounded(number)
                    .then(|| self.as_it_may_have_been(number, places))
                    .flatten()
                    .unwrap_or_else(|| number.clone())
            }),
            (None, value) => {
                let is_kept = |_: &&Value| self.random.borrow_mut().rand_u32() & 1 == 0;
                stated.before_rounding.as_ref().filter(is_kept).unwrap_or(value).clone()
            }
        }
    }
}

impl Rewrite for Shaking<'_> {
    fn reaches(&self, _: &Origin) -> bool {
        false
    }

    fn number(&self, typed: &Literal) -> Option<Num> {
        self.as_it_may_have_been(&typed.value, typed.places?)
    }

    fn value(&self, value: &Value) -> Option<Value> {
        let places = self.places.filter(|_| self.left.replace(self.left.get().wrapping_sub(1)) > 1)?.max(FEWEST_PLACES);
        let needs_it = |number: &Num| number.to_f64().is_some_and(|size| !fits_in(size, unit(places)));
        Some(value.map_numbers(&|number| {
            needs_it(number).then(|| self.moved(number, places)).flatten().unwrap_or_else(|| number.clone())
        }))
    }
}

/// One side of a line, worked out from the lines as they were written.
pub struct Worked {
    pub joint: Joint,
    /// As the student typed it.
    pub typed: String,
    /// As it was read.
    pub parsed: Rc<Formula>,
    pub linked: Linked,
    pub stated: Stated,
}

/// A value as it stands, with no arithmetic in it but a fraction's.
pub fn is_plain(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Number(_) | Kind::Text(_) => true,
        Kind::Product(parts) => {
            let is_whole = |part: &Expr| is_plain(part) && part.children().len() < 2 && !has_a_decimal(part);
            parts.len() == 2
                && parts[1].operator == crate::syntax::tree::Times::Divide
                && parts.iter().all(|part| is_whole(&part.expr))
        }
        Kind::Call(call) if !matches!(call.name.as_str(), "quat" | "dir" | "normal") => false,
        Kind::Group(_)
        | Kind::Negate(_)
        | Kind::Unit(..)
        | Kind::Tuple(_)
        | Kind::Rows(_)
        | Kind::Transpose(_)
        | Kind::Call(_) => expr.children().into_iter().all(is_plain),
        _ => false,
    }
}

pub fn has_a_decimal(expr: &Expr) -> bool {
    matches!(&expr.kind, Kind::Number(literal) if literal.places.is_some())
        || expr.children().into_iter().any(has_a_decimal)
}

/// The least and the greatest that each number of a side can be, laid out as those of `like`.
fn ranges(side: &Worked, like: &Value, places: Option<i32>, vocabulary: Vocabulary) -> Option<Vec<[f64; 2]>> {
    let (context, angles) = (vocabulary.context, vocabulary.context.state.settings.angles);
    let mut ranges: Vec<_> =
        laid_out_as(like, &side.stated.value, angles)?.into_iter().map(|entry| [entry; 2]).collect();
    let shaking = Shaking::new(context, places);
    let mut on_the_way = 0;
    for _ in 0..=SHAKES {
        shaking.left.set(on_the_way);
        let line = |line: usize| Some(shaking.line(vocabulary.earlier[line].stated.as_ref()?));
        let Ok(shaken) = side.linked.evaluate(context, line, Some(&shaking), &mut Work::unseen()) else { continue };
        // The first time only counts the values on the way.
        if on_the_way == 0 {
            on_the_way = shaking.left.get().wrapping_neg();
        }
        let numbers = laid_out_as(like, &shaken.value, angles).unwrap_or_default();
        ranges.iter_mut().zip(numbers).for_each(|(range, entry)| widen(range, entry));
    }
    Some(ranges)
}

/// The entries in which two sides differ by more than rounding. `None` if they are not of one shape.
fn differing(left: &Worked, right: &Worked, vocabulary: Vocabulary) -> Option<Vec<usize>> {
    let is_right = |answer: &Worked, truth: &Worked| {
        answer.stated.answer.against(&truth.stated.value).is_ok_and(|graded| graded.grading.verdict == Verdict::Correct)
    };
    let like = &right.stated.value;
    let has_another_size = floats(&left.stated.value).is_none_or(|own| own.len() != right.stated.rounded.entries.len());
    if is_right(right, left) || (has_another_size && is_right(left, right)) {
        return Some(vec![]);
    }
    let is_a_value = is_plain(&right.parsed.expr);
    let places = right.stated.answer.places();
    let mut allowed = ranges(left, like, places, vocabulary)?;
    let Rounded { entries, mut units } = right.stated.rounded.clone();
    if !is_a_value {
        for ((range, own), entry) in allowed.iter_mut().zip(ranges(right, like, None, vocabulary)?).zip(&entries) {
            *range = [range[0] - (own[1] - entry), range[1] + (entry - own[0])];
        }
    }
    if right.joint == Joint::About {
        let roughly = |entry: &f64| if entry.fract() == 0.0 { 1.0 } else { 0.02 * entry.abs() };
        units
            .iter_mut()
            .zip(&entries)
            .filter(|(unit, _)| **unit == 0.0)
            .for_each(|(unit, entry)| *unit = roughly(entry));
    }
    let written = Rounded { entries, units };
    (allowed.len() == written.entries.len())
        .then(|| (0..allowed.len()).filter(|at| !written.may_be(*at, allowed[*at])).collect())
}

/// Why a side does not stand to the one before it as it is said to.
pub fn fault(left: &Worked, right: &Worked, vocabulary: Vocabulary) -> Option<String> {
    let order = || left.stated.value.as_scalar()?.compare(right.stated.value.as_scalar()?).ok();
    let (relation, entries) = match right.joint {
        Joint::Order(wanted, may_be_equal) => {
            order().filter(|order| *order != wanted && !(may_be_equal && order.is_eq()))?;
            (if wanted.is_lt() { "is not less than" } else { "is not greater than" }, vec![])
        }
        Joint::Unequal => (order().filter(|order| order.is_eq()).map(|_| "is")?, vec![]),
        Joint::Equal | Joint::About => match differing(left, right, vocabulary) {
            Some(entries) if entries.is_empty() => return None,
            Some(entries) => ("is not", entries),
            None => {
                return Some(format!(
                    "{} is {}, so it is not {}.",
                    left.typed,
                    left.stated.value.describe(),
                    right.typed
                ));
            }
        },
    };
    let names = marks::places(&right.stated.value);
    let places: Vec<_> =
        entries.iter().filter_map(|at| names.get(*at).filter(|name| !name.is_empty()).cloned()).collect();
    let look = if places.is_empty() { String::new() } else { format!(" Look at {}.", marks::listed(&places)) };
    Some(format!("{} {relation} {}{}.{look}", left.typed, right.typed, with_what(left, vocabulary)))
}

/// `, with h = -9 and c = 65`.
fn with_what(side: &Worked, vocabulary: Vocabulary) -> String {
    const MOST_NAMED: usize = 5;
    let linked = vocabulary.link(&side.parsed, super::vocabulary::Numbers::None);
    let lines = linked.uses.iter().map(|line| &vocabulary.earlier[*line]).filter(|line| line.typed.len() <= 40);
    let stated: Vec<_> = lines.map(|line| format!("{} = {}", line.label, line.typed)).collect();
    match &stated[..] {
        _ if stated.len() > MOST_NAMED => String::new(),
        [] => String::new(),
        [only] => format!(", with {only}"),
        [others @ .., last] => format!(", with {} and {last}", others.join(", ")),
    }
}
