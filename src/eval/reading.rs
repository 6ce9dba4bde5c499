//! The statement as it was understood: with its arguments' names, its products' signs, its units and its brackets.

use super::call::{Argument, Arguments};
use super::evaluator::Evaluator;
use super::library::Topic;
use super::parameter::Kind as Wanted;
use super::value::Value;
use crate::error::{Result, Span};
use crate::number::{AngleUnit, Num};
use crate::syntax::tree::{Call, Expr, Kind, Operand, Sign, Times};
use crate::working::OwnName;

/// A longer statement is data, and is not said back.
const LONGEST_READING: usize = 400;

/// What was decided about the text at a place.
pub enum Choice {
    /// It is one name that stands for this product of letters.
    Letters(String),
    /// It is the argument of this parameter.
    Parameter(&'static str),
    /// It is a number with this unit.
    Unit(AngleUnit),
    /// It is several points that make one list.
    List,
    /// The operator here binds before the one to its left.
    GoesFirst,
}

struct Reader<'a> {
    text: &'a str,
    choices: &'a [(Span, Choice)],
    has_chosen: bool,
}

fn is_compound(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::Sum(_) | Kind::Product(_) | Kind::Comparison(_) | Kind::Negate(_))
}

impl<'a> Reader<'a> {
    fn choices_at(&self, span: Span) -> impl Iterator<Item = &'a Choice> + use<'a> {
        self.choices.iter().filter(move |choice| choice.0 == span).map(|choice| &choice.1)
    }

    fn listed<'e>(&mut self, items: impl IntoIterator<Item = &'e Expr>) -> String {
        items.into_iter().map(|item| self.read(item)).collect::<Vec<_>>().join(", ")
    }

    fn bracketed_if(&mut self, expr: &Expr, is_needed: bool) -> String {
        if is_needed { format!("({})", self.read(expr)) } else { self.read(expr) }
    }

    fn product(&mut self, factors: &[Operand<Times>]) -> String {
        let goes_first = |at: usize| {
            factors.get(at).is_some_and(|factor| {
                self.choices_at(factor.operator_span).any(|choice| matches!(choice, Choice::GoesFirst))
            })
        };
        let joins: Vec<_> = (0..=factors.len()).map(goes_first).collect();
        let mut read = String::new();
        for (at, factor) in factors.iter().enumerate() {
            // 2π and 3x have one reading.
            let is_a_coefficient = at > 0 && matches!(factors[at - 1].expr.kind, Kind::Number(_));
            let has_no_sign = factor.operator == Times::SideBySide || factor.operator_span.of(self.text).len() > 2;
            self.has_chosen |= joins[at] || (at > 0 && has_no_sign && !is_a_coefficient);
            read += match factor.operator {
                _ if at == 0 => "",
                Times::Multiply | Times::SideBySide => "*",
                Times::Divide => "/",
                Times::Dot => "·",
                Times::Cross => "×",
                Times::Entrywise => " .* ",
            };
            read += if joins[at + 1] && !joins[at] { "(" } else { "" };
            read += &self.read(&factor.expr);
            read += if joins[at] && !joins[at + 1] { ")" } else { "" };
        }
        read
    }

    fn argument(&mut self, label: Option<&str>, expr: &Expr) -> String {
        let (mut name, mut value) = (label, self.read(expr));
        for choice in self.choices_at(expr.span) {
            self.has_chosen = true;
            match (choice, &expr.kind) {
                (Choice::Parameter(parameter), _) => name = Some(parameter),
                (Choice::Unit(unit), kind) => {
                    let unit = if *unit == AngleUnit::Degrees { "°" } else { " rad" };
                    let is_signed = matches!(kind, Kind::Negate(size) if !is_compound(size));
                    value = if is_compound(expr) && !is_signed { format!("({value}){unit}") } else { value + unit };
                }
                (Choice::List, Kind::Product(items)) => {
                    value = format!("[{}]", self.listed(items.iter().map(|item| &item.expr)))
                }
                _ => {}
            }
        }
        name.map_or(value.clone(), |name| format!("{name}={value}"))
    }

    /// The list that several arguments in a row were made into, and how many they are.
    fn run_from(&mut self, call: &Call, first: usize) -> Option<(String, usize)> {
        let start = call.arguments[first].expr.span;
        let spans = |later: &crate::syntax::tree::Argument| start.to(later.expr.span);
        let last = (first + 1..call.arguments.len())
            .find(|at| self.choices_at(spans(&call.arguments[*at])).next().is_some())?;
        let items = call.arguments[first..=last].iter().map(|argument| argument.expr.clone()).collect();
        let list = Expr { kind: Kind::Rows(vec![items]), span: spans(&call.arguments[last]) };
        let label = call.arguments[first].label.as_ref().map(|label| label.span.of(self.text));
        Some((self.argument(label, &list), last + 1 - first))
    }

    fn call(&mut self, call: &Call, span: Span) -> String {
        let mut arguments = Vec::new();
        let mut at = 0;
        while let Some(argument) = call.arguments.get(at) {
            let label = argument.label.as_ref().map(|label| label.span.of(self.text));
            let (read, count) = self.run_from(call, at).unwrap_or_else(|| (self.argument(label, &argument.expr), 1));
            arguments.push(read);
            at += count;
        }
        let reaches_the_end = call.arguments.last().filter(|last| last.expr.span.end == span.end);
        match (&arguments[..], reaches_the_end) {
            ([transform, target], Some(_)) if call.name == "apply" && span.of(self.text).contains("to") => {
                format!("apply {transform} to {target}")
            }
            (_, last) => {
                self.has_chosen |= last.is_some_and(|last| {
                    last.label.is_none() && matches!(last.expr.kind, Kind::Sum(_) | Kind::Product(_))
                });
                format!("{}({})", call.name, arguments.join(", "))
            }
        }
    }

    fn read(&mut self, expr: &Expr) -> String {
        let typed = expr.span.of(self.text).trim();
        match &expr.kind {
            Kind::Number(literal) if typed.is_ascii() && typed.parse::<f64>().is_ok() && literal.places.is_some() => {
                typed.into()
            }
            Kind::Number(literal) => literal.value.to_string(),
            Kind::Text(_) => typed.into(),
            Kind::Name(_) if let Some(Choice::Letters(product)) = self.choices_at(expr.span).next() => {
                self.has_chosen = true;
                product.clone()
            }

            Kind::Name(name) => {
                if crate::syntax::canonical(typed) == *name {
                    typed.into()
                } else {
                    name.clone()
                }
            }
            Kind::Group(inner) => format!("({})", self.read(inner.ungrouped())),
            Kind::Negate(inner) => format!("-{}", self.bracketed_if(inner, is_compound(inner))),
            Kind::Sum(terms) => {
                let mut read = self.read(&terms[0].expr);
                for term in &terms[1..] {
                    let (is_minus, size) = match &term.expr.kind {
                        Kind::Negate(size) if term.operator == Sign::Plus => (true, &**size),
                        _ => (term.operator == Sign::Minus, &term.expr),
                    };
                    read += &format!(" {} {}", if is_minus { "-" } else { "+" }, self.read(size));
                }
                read
            }
            Kind::Product(factors) => self.product(factors),
            Kind::Power(base, exponent) => {
                format!(
                    "{}^{}",
                    self.bracketed_if(base, is_compound(base)),
                    self.bracketed_if(exponent, matches!(exponent.kind, Kind::Product(_) | Kind::Power(..)))
                )
            }
            Kind::Transpose(inner) => self.read(inner) + if typed.ends_with("^T") { "^T" } else { "'" },
            Kind::Unit(size, unit) => self.read(size) + if *unit == AngleUnit::Degrees { "°" } else { " rad" },
            Kind::Field(whole, name) => format!("{}.{name}", self.read(whole)),
            Kind::Index(whole, indices) => format!("{}[{}]", self.read(whole), self.listed(indices)),
            Kind::Tuple(items) => format!("({})", self.listed(items)),
            Kind::Rows(rows) => format!("[{}]", rows.iter().map(|row| self.listed(row)).collect::<Vec<_>>().join("; ")),
            Kind::Call(call) => self.call(call, expr.span),
            Kind::Comparison(sides) => {
                let mut read = self.read(&sides[0].expr);
                for side in &sides[1..] {
                    read += &format!(" {} {}", side.operator_span.of(self.text), self.read(&side.expr));
                }
                read
            }
        }
    }
}

/// The name before the equals sign, if all of the statement after it is one operation.
fn target_of<'t>(expr: &Expr, text: &'t str) -> Option<&'t str> {
    let is_one_operation = match &expr.kind {
        Kind::Product(factors) => {
            factors.len() == 2
                || factors.iter().skip(1).all(|factor| !matches!(factor.operator, Times::Dot | Times::Cross))
        }
        kind => matches!(kind, Kind::Call(_)),
    };
    let name = text.get(..expr.span.start)?.trim_end().strip_suffix('=')?.trim();
    let is_a_name =
        name.starts_with(char::is_alphabetic) && name.chars().all(|next| next.is_alphanumeric() || next == '_');
    (is_one_operation && is_a_name && expr.span.end == text.len()).then_some(name)
}

fn names_in<'e>(expr: &'e Expr, found: &mut Vec<(&'e str, Span)>) {
    found.extend(expr.as_name().map(|name| (name, expr.span)));
    expr.children().into_iter().for_each(|part| names_in(part, found));
}

impl Evaluator<'_, '_> {
    /// Evaluates a whole statement, and says how it was read.
    pub fn statement(&mut self, expr: &Expr) -> Result<Value> {
        if self.work.is_watched() {
            self.target = target_of(expr, self.text);
        }
        let value = self.evaluate(expr)?;
        if self.tells_its_reading() {
            let mut reader = Reader { text: self.text, choices: &self.choices, has_chosen: false };
            let reading = reader.read(expr);
            let mut names = Vec::new();
            names_in(expr, &mut names);
            // Pasted code hands its values over under names with a space in them, and is read by C's rules.
            if reader.has_chosen && !names.iter().any(|name| name.0.contains(' ')) {
                self.work.reading = Some(reading);
            }
        }
        Ok(value)
    }

    fn tells_its_reading(&self) -> bool {
        self.work.wants_assumptions() && !self.settings.is_posing && self.text.len() <= LONGEST_READING
    }

    pub(super) fn choose(&mut self, span: Span, choice: Choice) {
        if self.tells_its_reading() {
            self.choices.push((span, choice));
        }
    }

    pub(super) fn note_letters(&mut self, span: Span, letters: &[Num], is_one_factor: bool) {
        if self.tells_its_reading() {
            let product = letters.iter().map(Num::to_string).collect::<Vec<_>>().join("*");
            self.choose(span, Choice::Letters(if is_one_factor { format!("({product})") } else { product }));
        }
    }

    pub(super) fn note_reading(&mut self, Arguments { function, all }: &Arguments) {
        if !self.tells_its_reading() {
            return;
        }
        // The order of u and v is there to be seen, and these others have nothing to be taken for.
        let is_plain = function.parameters.iter().all(|parameter| matches!(parameter.name(), "u" | "v"))
            || function.forms.iter().all(|form| {
                form.split(' ').filter(|slot| !slot.contains('=')).count() == 1 && function.forms.len() == 1
            })
            || function.topic == Topic::Letters
            || matches!(function.name(), "apply" | "dir" | "normal" | "array" | "tensor");
        for argument in all.iter().filter(|argument| argument.is_by_position()) {
            let repeats = function.forms.iter().any(|form| form.contains(&format!("{}...", argument.parameter.name())));
            if !is_plain && !repeats && argument.parameter.kind != Wanted::Locus {
                self.choose(argument.written, Choice::Parameter(argument.parameter.name()));
            }
        }
    }

    /// Has the working use the student's names for the vectors, matrices and quaternions in these parts of a statement.
    pub(super) fn adopt_names_in(&mut self, parts: &[&Expr], given_as: impl Fn(Span) -> &'static [&'static str]) {
        if !self.work.wants_names() || self.settings.is_posing {
            return;
        }
        let mut names = Vec::new();
        parts.iter().for_each(|part| names_in(part, &mut names));
        let own = |(name, span): (&str, Span)| {
            let value = self.scope.binding(name).ok()??.value.quantity().filter(|value| value.has_entries())?;
            let typed = span.of(self.text);
            let name = if crate::syntax::canonical(typed) == name { typed } else { name };
            let is_typable = name.starts_with(char::is_alphabetic) && !name.contains(' ');
            is_typable.then(|| OwnName { name: name.into(), value, given_as: given_as(span) })
        };
        let own = names.into_iter().filter_map(own).collect();
        self.work.adopt(own, self.target);
    }

    pub(super) fn adopt_names(&mut self, call: &Call, bound: &[Argument]) {
        if self.work.wants_names() {
            let parts: Vec<_> = call.arguments.iter().map(|argument| &argument.expr).collect();
            self.adopt_names_in(&parts, |span| {
                bound.iter().find(|argument| argument.written == span).map_or(&[], |argument| argument.parameter.names)
            });
        }
    }
}
