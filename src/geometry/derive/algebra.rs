//! Solving conditions as it is done on paper, one line at a time.

use crate::error::Result;
use crate::geometry::equations::with;
use crate::number::Num;
use crate::working::{Line, Meaning, Nature, Term, Work, say};

const UNKNOWN: Meaning = Meaning::new(Nature::Number, "x", "an unknown that the conditions fix");

/// Something that must hold, as it first stands.
pub struct Condition {
    pub reason: Line,
    pub left: Term,
    pub right: Term,
}

impl Condition {
    pub fn new(reason: Line, left: Term, right: impl Into<Term>) -> Self {
        Self { reason, left, right: right.into() }
    }

    /// With its number, and in the linear form that is solved if it does not stand so already.
    fn numbered(&self, number: usize, [left, right]: [Num; 2]) -> Line {
        let stated = say!("{}: {} = {}", self.reason, self.left.with_numbers(), self.right.with_numbers());
        match self.left.value == left && self.right.value == right {
            true => say!("{}   ({})", stated, number),
            false => say!("{}, that is, {} = {}   ({})", stated, left, right, number),
        }
    }

    /// The coefficient of each unknown, and the right side, once the unknowns are all on the left.
    fn linear_in<const N: usize>(&self, unknowns: [&str; N]) -> ([Num; N], Num) {
        let (difference, zero, one) = (&self.left.value - &self.right.value, Num::from(0), Num::from(1));
        let at = |unit: Option<&str>| {
            with(&difference, &unknowns.map(|name| (name, if unit == Some(name) { &one } else { &zero })))
        };
        (unknowns.map(|name| at(Some(name)) - at(None)), -at(None))
    }
}

fn require_sound(value: &Num) -> Result<()> {
    value.fault().map_or(Ok(()), |fault| Err(fault.into()))
}

/// Solves one condition for its one unknown.
pub fn solve_for(unknown: &str, condition: &Condition, work: &mut Work) -> Result<Num> {
    let ([slope], right) = condition.linear_in([unknown]);
    let value = right / slope;
    require_sound(&value)?;
    let Condition { reason, left, right } = condition;
    work.say(|| {
        say!("{}: {} = {}, so {} = {}.", reason, left.with_numbers(), right.with_numbers(), Num::letter(unknown), value)
    });
    Ok(value)
}

/// Solves two conditions by eliminating the second unknown, and names the two values. A prime is only in the key.
pub fn solve_pair(keys: [&str; 2], conditions: [Condition; 2], work: &mut Work) -> Result<[Term; 2]> {
    let unknowns @ [first, second] = keys.map(|key| key.trim_end_matches('′'));
    let (x, y) = (Num::letter(first), Num::letter(second));
    let mut number = 0;
    let [(slope1, right1), (slope2, right2)] = conditions.map(|condition| {
        number += 1;
        let ([slope, scale], right) = condition.linear_in(unknowns);
        let (slope, right) = (slope / &scale, right / &scale);
        work.say(|| condition.numbered(number, [&slope * &x + &y, right.clone()]));
        (slope, right)
    });
    let (slope, right) = (work.borrowed("slope", &(&slope2 - &slope1)), work.borrowed("right", &(&right2 - &right1)));
    let (unknown, found) = (work.borrowed(first, &x), &right / &slope);
    require_sound(&found)?;
    work.say(|| {
        say!("(2) - (1) leaves out {}: {} = {}, so {} = {}.", y, (&slope * unknown).with_numbers(), right, x, found)
    });
    let found = work.define_unshown(UNKNOWN.called(keys[0]).shown_as(first), found.value.into());
    let other = Term::from(right1) - Term::from(slope1) * &found;
    work.say(|| say!("Then by (1), {} = {} = {}.", y, other.with_numbers(), other));
    Ok([found, work.define_unshown(UNKNOWN.called(keys[1]).shown_as(second), other.value.into())])
}

/// Finds the scale s and shift t along an axis that take two values to two targets.
pub fn map_interval(axis: &str, ends: [(&str, Term, Num); 2], work: &mut Work) -> Result<[Term; 2]> {
    let names = [format!("s{axis}"), format!("t{axis}")];
    let [scale, shift] = names.each_ref().map(|name| work.borrowed(name.as_str(), &Num::letter(name)));
    work.heading(|| format!("{axis} goes to s{axis}·{axis} + t{axis}"));
    let conditions = ends.map(|(reason, from, to)| Condition::new(say!("{}", reason), &scale * from + &shift, to));
    solve_pair([&names[0], &names[1]], conditions, work)
}
