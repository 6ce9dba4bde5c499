//! One line of a student's working: its name, its formula, its value, and whether its sums hold.

use super::sums::{self, Worked, is_plain};
use super::vocabulary::{Linked, Numbers, Vocabulary, without_spaces};
use crate::check::Marker;
use crate::check::answer::Answer;
use crate::check::rounding::Rounded;
use crate::error::{Error, Result, Span};
use crate::eval::{Evaluated, Value};
use crate::number::{Angle, AngleUnit};
use crate::syntax::canonical;
use crate::syntax::tree::{Expr, Formula, Kind};
use crate::syntax::written::{Joint, Side, WrittenLine, is_a_name, readings};
use crate::working::Work;
use crate::working::floats::{Floats, Form};
use std::rc::Rc;

pub const ANSWER: &str = "answer";

/// A value, with the digits that it was written with.
pub struct Stated {
    pub value: Value,
    pub answer: Answer,
    pub rounded: Rounded,
    /// A list or a word has none.
    pub floats: Option<Floats>,
    /// The 2.4 of `2.4 ≈ 2`, from which later lines may go on.
    pub before_rounding: Option<Value>,
}

impl Stated {
    pub fn new(answer: Answer) -> Self {
        let mut floats = answer.value.quantity().as_ref().and_then(Floats::of);
        // A row or a column is a vector.
        if let Some(Floats { form: form @ Form::Matrix { .. }, entries }) = &mut floats
            && [1, entries.len()].iter().any(|columns| *form == Form::Matrix { columns: *columns })
        {
            *form = Form::Vector;
        }
        Self { value: answer.value.clone(), rounded: answer.rounded(), floats, answer, before_rounding: None }
    }
}

/// An `=` that does not hold.
pub struct Failure {
    pub words: String,
    /// Whether it would hold in radians.
    pub is_of_the_unit: bool,
}

#[derive(Default)]
pub struct OwnLine {
    /// What it is called in the table.
    pub label: String,
    /// What later lines call it.
    pub symbol: Option<String>,
    /// Whether that is more than a name, as `N·L` or `x'` is.
    pub is_known_by_its_text: bool,
    /// Its name, spelt as the keys of a working are.
    pub name: Option<String>,

    /// Its last side.
    pub typed: String,
    /// There is none if no side of it can be worked out.
    pub stated: Option<Stated>,
    /// The first side that works something out: as it was read, and linked to the lines before it.
    pub formula: Option<(Rc<Formula>, Linked)>,
    named_lines: std::collections::BTreeSet<usize>,
    pub failure: Option<Failure>,
    /// The most places of any decimal in it, or in what it is worked from.
    pub places: Option<i32>,
    /// Whether its value was left to us to work out from the givens.
    pub is_lent: bool,
    /// Whether its failure hangs on our guess at what one of its names means.
    pub is_in_doubt: bool,
    /// Why a side of it was passed over.
    pub unread: Option<Error>,
}

impl OwnLine {
    pub fn floats(&self) -> Option<&Floats> {
        self.stated.as_ref()?.floats.as_ref()
    }

    /// Whether it is these numbers, with or without a w of 1 after a point's.
    pub fn has_the_numbers(&self, numbers: &[f64]) -> bool {
        let rest = self.stated.as_ref().and_then(|own| own.rounded.entries.strip_prefix(numbers));
        rest.is_some_and(|rest| rest.is_empty() || (rest == [1.0] && matches!(numbers.len(), 2 | 3)))
    }

    pub fn uses(&self) -> impl Iterator<Item = usize> {
        self.formula.iter().flat_map(|(_, linked)| linked.uses.iter().copied())
    }

    /// Whether its formula has an earlier line by that line's name, and not only by its value.
    pub fn names_a_line(&self, line: usize) -> bool {
        self.named_lines.contains(&line)
    }

    fn called(mut self, typed: &str, is_a_formula: bool) -> Self {
        let plain = typed.replace(['{', '}'], "");
        let name = canonical(&plain).replace('\'', "_prime").replace('·', "dot");
        self.is_known_by_its_text = !is_a_formula && (!is_a_name(typed) || typed.ends_with('\''));
        self.symbol =
            (!is_a_formula).then(|| if self.is_known_by_its_text { without_spaces(typed) } else { name.clone() });
        Self { label: typed.into(), name: Some(name.split_whitespace().collect::<Vec<_>>().join("_")), ..self }
    }

    /// The final answer as the last line, made from the lines that have its numbers.
    pub fn of_the_answer(formula: &Rc<Formula>, answer: Answer, vocabulary: Vocabulary) -> Self {
        let linked = vocabulary.link(formula, Numbers::All);
        let (places, stated) = (answer.places(), Stated::new(answer));
        let has_it = |line: &OwnLine| line.has_the_numbers(&stated.rounded.entries);
        let twin = vocabulary.earlier.iter().rposition(has_it).map(|line| Linked::to(line, formula));
        let linked = twin.or(Some(linked).filter(|linked| is_plain(&formula.expr) && !linked.uses.is_empty()));
        Self {
            label: ANSWER.into(),

            typed: formula.as_typed().into(),
            formula: linked.map(|linked| (Rc::clone(formula), linked)),
            stated: Some(stated),
            places,
            ..Self::default()
        }
    }
}

pub struct Reader<'a> {
    pub marker: &'a Marker<'a>,
    pub vocabulary: Vocabulary<'a>,
    pub tolerance: Option<&'a Value>,
}

fn first_angle(expr: &Expr) -> Option<&Expr> {
    match &expr.kind {
        Kind::Call(call) if ["sin", "cos", "tan"].contains(&call.name.as_str()) => Some(&call.arguments.first()?.expr),
        _ => expr.children().into_iter().find_map(first_angle),
    }
}

impl Reader<'_> {
    fn evaluated(&self, linked: &Linked, work: &mut Work) -> Result<Evaluated> {
        let as_written = |line: usize| Some(self.vocabulary.earlier[line].stated.as_ref()?.value.clone());
        linked.evaluate(self.vocabulary.context, as_written, None, work)
    }

    fn stated(&self, mut evaluated: Evaluated) -> Stated {
        // Books write a quaternion as [s, v].
        if let (Value::Quaternion(..), Value::List(..)) = (self.marker.truth, &evaluated.value)
            && let Some(quaternion) = crate::eval::parameter::quaternion(&evaluated.value)
        {
            evaluated.value = quaternion.into();
        }
        Stated::new(Answer::new(evaluated, self.tolerance.cloned(), self.marker.state.settings.angles))
    }

    fn worked(&self, joint: Joint, typed: &str, parsed: Rc<Formula>, is_in_radians: bool) -> Result<Worked> {
        let by_names = Linked { is_in_radians, ..self.vocabulary.link(&parsed, Numbers::None) };
        let stated = self.stated(self.evaluated(&by_names, &mut Work::unseen())?);
        let by_numbers = Linked { is_in_radians, ..self.vocabulary.link(&parsed, Numbers::Unmistakable) };
        let is_sound = !is_plain(&parsed.expr) && self.evaluated(&by_numbers, &mut Work::unseen()).is_ok();
        let typed = typed.split_whitespace().collect::<Vec<_>>().join(" ");
        Ok(Worked { joint, typed, parsed, linked: if is_sound { by_numbers } else { by_names }, stated })
    }

    /// Each way to read a side that has a value. The outer error is one of spelling, and the inner one of meaning.
    fn readings(&self, side: &Side, text: &str) -> Result<Result<Vec<Worked>>> {
        let typed = side.span.of(text);
        let placed = |mut error: Error, is_as_typed: bool| {
            let within = error
                .span
                .filter(|_| is_as_typed)
                .map(|own| Span::new(side.span.start + own.start, side.span.start + own.end));
            error = error.unplaced();
            error.at(within.unwrap_or(side.span))
        };
        let mut all = Vec::new();
        for reading in readings(typed) {
            let parsed = self.vocabulary.parse(&reading).map_err(|error| placed(error, reading == typed))?;
            all.push(self.worked(side.joint, typed, parsed, false).map_err(|error| placed(error, reading == typed)));
        }
        let error = all.iter().find_map(|worked| worked.as_ref().err()).cloned();
        let sound: Vec<_> = all.into_iter().flatten().collect();
        Ok(error.filter(|_| sound.is_empty()).map_or(Ok(sound), Err))
    }

    /// The side again with its angles in radians, and whether they look as if they were meant so.
    fn in_radians(&self, side: &Worked) -> Option<(Worked, bool)> {
        let angle =
            Formula { text: Rc::clone(&side.parsed.text), expr: first_angle(&side.linked.formula.expr)?.clone() };
        let angle =
            self.evaluated(&Linked { formula: angle.into(), ..side.linked.clone() }, &mut Work::unseen()).ok()?;
        let size = angle.value.as_scalar()?.to_f64()?;
        let worked = self.worked(side.joint, &side.typed, Rc::clone(&side.parsed), true).ok()?;
        Some((worked, size.abs() <= std::f64::consts::TAU && size.fract() != 0.0))
    }

    /// The reading of a side that goes with the one after it, or else its first.
    fn joined(&self, mut readings: Vec<Worked>, right: &mut Worked) -> (Worked, Option<Failure>) {
        if let (Value::Angle(angle), Value::Scalar(size, _)) = (&readings[0].stated.value, &right.stated.value) {
            // A number that an angle is said to be is that angle, in whichever unit is nearer.
            let gap = |unit: &AngleUnit| {
                (Angle::new(size.clone(), *unit).degrees() - angle.degrees()).to_f64().map_or(0.0, f64::abs)
            };
            let unit = if gap(&AngleUnit::Radians) < gap(&AngleUnit::Degrees) {
                AngleUnit::Radians
            } else {
                AngleUnit::Degrees
            };
            right.stated = Stated::new(right.stated.answer.clone().into_angle(Angle::new(size.clone(), unit)));
        }
        let faults: Vec<_> = readings.iter().map(|left| sums::fault(left, right, self.vocabulary)).collect();
        let at = faults.iter().position(Option::is_none).unwrap_or(0);
        let (left, fault) = (readings.swap_remove(at), faults[at].clone());
        let Some(words) = fault else { return (left, None) };
        match self.in_radians(&left).filter(|(other, _)| sums::fault(other, right, self.vocabulary).is_none()) {
            Some((other, true)) => (other, None),
            other => (left, Some(Failure { words, is_of_the_unit: other.is_some() })),
        }
    }

    /// The sides that can be worked out. The first may be only a name, and so may any other that we cannot read.
    fn sides(&self, written: &WrittenLine, line: &mut OwnLine) -> Result<Vec<Vec<Worked>>> {
        let (text, mut sides) = (&*written.text, Vec::new());
        let may_be_named =
            written.sides.get(1).is_some_and(|second| matches!(second.joint, Joint::Equal | Joint::About));
        for (at, side) in written.sides.iter().enumerate() {
            let typed = side.span.of(text);
            if at == 0 && may_be_named {
                let readings = (!is_a_name(typed)).then(|| self.readings(side, text).ok()?.ok()).flatten();
                *line = std::mem::take(line).called(typed, readings.is_some());
                sides.extend(readings);
                continue;
            }
            match self.readings(side, text)? {
                Ok(readings) => sides.push(readings),
                Err(error) => drop(line.unread.get_or_insert(error)),
            }
        }
        Ok(sides)
    }

    pub fn read(&self, written: &WrittenLine, work: &mut Work) -> Result<OwnLine> {
        let (text, is_equal) = (&*written.text, |side: &&Side| matches!(side.joint, Joint::Equal | Joint::About));
        let (first, count) = (written.sides[0].span, written.sides.iter().take_while(is_equal).count());
        let last = written.sides[count - 1].span;
        let mut line =
            OwnLine { typed: last.of(text).split_whitespace().collect::<Vec<_>>().join(" "), ..OwnLine::default() };
        let mut chain: Vec<Worked> = Vec::new();
        for mut readings in self.sides(written, &mut line)?.into_iter().rev() {
            let Some(right) = chain.last_mut() else {
                chain.push(readings.swap_remove(0));
                continue;
            };
            let (left, failure) = self.joined(readings, right);
            if failure.is_some() {
                (line.failure, line.is_in_doubt) = (failure, !left.linked.borrowed.is_empty());
            }
            chain.push(left);
        }
        chain.reverse();
        let caption = written.caption.map(|caption| caption.of(text));
        line.label = match (caption, line.label.is_empty()) {
            (Some(caption), true) => caption.into(),
            (Some(caption), false) => format!("{caption}: {}", line.label),
            (None, true) if written.sides.len() > count => {
                first.to(written.sides[written.sides.len() - 1].span).of(text).into()
            }
            (None, true) => format!("line {}", self.vocabulary.earlier.len() + 1),
            (None, false) => line.label,
        };
        // What comes after a `<` is only what the line's value is compared with.
        chain.truncate(chain.iter().take_while(|side| matches!(side.joint, Joint::Equal | Joint::About)).count());
        let is_a_comparison = count == 1 && written.sides.len() > 1;
        line.formula = chain
            .iter()
            .find(|side| !is_plain(&side.parsed.expr))
            .map(|side| (Rc::clone(&side.parsed), side.linked.clone()));
        line.named_lines =
            line.formula.iter().flat_map(|(parsed, _)| self.vocabulary.link(parsed, Numbers::None).uses).collect();
        if let Some(mut value) = chain.pop().filter(|_| !is_a_comparison) {
            if value.joint == Joint::About && value.stated.answer.places().is_none() {
                value.stated.before_rounding = chain.last().map(|before| before.stated.value.clone());
            }
            let by_names = self.vocabulary.link(&value.parsed, Numbers::None);
            self.evaluated(&by_names, work)
                .and_then(|own| (self.marker.vet)(&own))
                .map_err(|error| error.unplaced().at(last))?;
            let used = || by_names.uses.iter().map(|line| &self.vocabulary.earlier[*line]);
            line.is_lent = !by_names.borrowed.is_empty() || used().any(|line| line.is_lent);
            line.places = value.stated.answer.places().or_else(|| used().filter_map(|line| line.places).max());
            (line.typed, line.stated) = (value.typed, Some(value.stated));
        }
        Ok(line)
    }
}
