//! What the names and the numbers in a student's formula stand for: their own earlier lines, or the question's givens.

use super::line::OwnLine;
use crate::check::rounding::{fits_in, unit};
use crate::check::route::Routes;
use crate::check::value_of;
use crate::error::{Result, Span};
use crate::eval::scope::field_name;
use crate::eval::{Binding, Evaluated, Origin, Rewrite, Settings, State, Value, unknown};
use crate::number::{AngleUnit, Literal, Num};
use crate::syntax::tree::{Expr, Formula, Kind};
use crate::syntax::{CallShape, Names, parse_side};
use crate::working::Work;
use crate::working::floats::{Form, agree};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// A smaller whole number is as likely to be part of the formula as to be an earlier line's value.
const LEAST_RECOGNISED: f64 = 5.0;

/// What a working may use without writing it down.
pub struct Context<'a> {
    pub state: &'a State,
    givens: BTreeMap<String, Value>,
    /// The sizes of the numbers that are typed in the question.
    typed: Vec<f64>,
    /// Those of every number in its workings.
    worked: Vec<f64>,
}

fn numbers_in(expr: &Expr, found: &mut Vec<f64>) {
    match &expr.kind {
        Kind::Number(literal) => found.extend(literal.value.to_f64().map(f64::abs)),
        _ => expr.children().into_iter().for_each(|part| numbers_in(part, found)),
    }
}

impl<'a> Context<'a> {
    pub fn new(state: &'a State, origin: &Origin, routes: &Routes) -> Self {
        let (survey, mut givens) = (&routes.asked().survey, BTreeMap::new());
        let mut give = |name: &str, value: &Value| {
            givens.entry(field_name(name)).or_insert_with(|| value.clone());
        };
        for (names, value) in survey.arguments.iter().rev().filter(|argument| argument.1.quantity().is_some()) {
            give(names[0], value);
        }
        for named in survey.sheets().flat_map(|sheet| &sheet.names).filter(|named| named.expression.formula().is_none())
        {
            let Some(value) = value_of(&named.expression) else { continue };
            [named.key.as_str()].into_iter().chain(named.aliases()).for_each(|name| give(name, &value));
        }
        for (names, value) in survey.arguments.iter().rev().filter(|argument| argument.1.quantity().is_some()) {
            names.iter().for_each(|name| give(name, value));
        }
        let typed = origin.fold(&|origin, earlier: &BTreeMap<&str, Vec<f64>>| {
            let mut found = earlier.values().flatten().copied().collect();
            origin.formula().into_iter().for_each(|formula| numbers_in(&formula.expr, &mut found));
            found
        });
        let nodes = routes.all.iter().flat_map(|route| &route.circuit.nodes);
        Self {
            state,
            givens,
            typed,
            worked: nodes.flat_map(|node| &node.value.entries).map(|entry| entry.abs()).collect(),
        }
    }

    pub fn typed_decimals(&self) -> impl Iterator<Item = f64> {
        self.typed.iter().copied().filter(|number| number.fract() != 0.0)
    }

    pub fn is_typed(&self, size: f64) -> bool {
        self.typed.iter().any(|typed| agree(*typed, size))
    }

    /// Whether a decimal is no rounding, as the question or its working has just that number.
    pub fn is_exact(&self, number: f64) -> bool {
        self.is_typed(number.abs()) || self.worked.iter().any(|worked| agree(*worked, number.abs()))
    }

    /// The session's variables come first.
    pub fn given(&self, name: &str) -> Option<&Value> {
        self.givens.get(name).filter(|_| !self.state.is_assigned(name))
    }
}

/// A formula in which each mention of an earlier line has become a name that only that line has.
#[derive(Clone)]
pub struct Linked {
    pub formula: Rc<Formula>,
    pub uses: BTreeSet<usize>,
    /// The givens that it names.
    pub borrowed: BTreeSet<String>,
    /// Whether its bare angles are in radians, where the session's are in degrees.
    pub is_in_radians: bool,
}

/// Which typed numbers are taken for the earlier lines that have them.
#[derive(Clone, Copy, PartialEq)]
pub enum Numbers {
    None,
    Unmistakable,
    All,
}

fn private_name(line: usize) -> String {
    format!("line {line}")
}

pub fn without_spaces(text: &str) -> String {
    text.chars().filter(|next| !next.is_whitespace()).collect()
}

fn signed_number(expr: &Expr) -> Option<f64> {
    match &expr.kind {
        Kind::Number(literal) => literal.value.to_f64(),
        Kind::Negate(size) => Some(-signed_number(size)?),
        Kind::Group(inner) => signed_number(inner),
        _ => None,
    }
}

/// The names that one line may use.
#[derive(Clone, Copy)]
pub struct Vocabulary<'a> {
    pub context: &'a Context<'a>,
    pub earlier: &'a [OwnLine],
}

impl Vocabulary<'_> {
    pub fn line_called(&self, symbol: &str) -> Option<usize> {
        self.earlier.iter().rposition(|line| line.symbol.as_deref() == Some(symbol) && line.stated.is_some())
    }

    fn knows(&self, name: &str) -> bool {
        self.line_called(name).is_some() || self.context.given(name).is_some()
    }

    pub fn parse(&self, text: &str) -> Result<Rc<Formula>> {
        parse_side(text, self)
    }

    pub fn link(&self, formula: &Formula, numbers: Numbers) -> Linked {
        let mut expr = formula.expr.clone();
        let (mut uses, mut borrowed) = (BTreeSet::new(), BTreeSet::new());
        self.link_part(&mut expr, &formula.text, numbers, &mut uses, &mut borrowed);
        Linked {
            formula: Rc::new(Formula { text: Rc::clone(&formula.text), expr }),
            uses,
            borrowed,
            is_in_radians: false,
        }
    }

    fn link_part(
        &self,
        expr: &mut Expr,
        text: &str,
        numbers: Numbers,
        uses: &mut BTreeSet<usize>,
        borrowed: &mut BTreeSet<String>,
    ) {
        let span = expr.span;
        let whole = |line: usize| (line, Kind::Name(private_name(line)));
        let found = match &expr.kind {
            Kind::Name(name) => self.line_called(name).map(whole),
            Kind::Number(literal) => self.line_with(literal, numbers, span),
            Kind::Tuple(items) if let Some(line) = self.line_with_all(items).filter(|_| numbers != Numbers::None) => {
                Some(whole(line))
            }
            _ if self.earlier.iter().any(|line| line.is_known_by_its_text) => {
                self.line_called(&without_spaces(span.of(text))).map(whole)
            }
            _ => None,
        };
        match (found, &mut expr.kind) {
            (Some((line, name)), kind) => {
                uses.insert(line);
                *kind = name;
            }
            (_, Kind::Name(name)) => borrowed.extend(self.context.given(name).map(|_| name.clone())),
            (_, Kind::Power(base, exponent)) => {
                self.link_part(base, text, numbers, uses, borrowed);
                self.link_part(exponent, text, Numbers::None, uses, borrowed);
            }
            _ => expr.children_mut().into_iter().for_each(|part| self.link_part(part, text, numbers, uses, borrowed)),
        }
    }

    fn line_with_all(&self, items: &[Expr]) -> Option<usize> {
        let entries = items.iter().map(signed_number).collect::<Option<Vec<_>>>()?;
        let has_them = |line: &OwnLine| line.floats().is_some_and(|own| own.has_entries() && own.entries == entries);
        self.earlier.iter().rposition(has_them)
    }

    /// The latest line, or entry of one, whose value a typed number is.
    fn line_with(&self, literal: &Literal, numbers: Numbers, span: Span) -> Option<(usize, Kind)> {
        // The last zero of 0.40 or 0.00 is there because a result was rounded.
        let is_padded = literal
            .places
            .is_some_and(|places| places > 1 && fits_in(literal.value.to_f64().unwrap_or(0.0), unit(places - 1)));
        let size = literal.value.to_f64().filter(|size| *size > 0.0 || is_padded)?;
        let is_unmistakable =
            is_padded || ((literal.places.is_some() || size >= LEAST_RECOGNISED) && !self.context.is_typed(size));
        (numbers == Numbers::All || (numbers == Numbers::Unmistakable && is_unmistakable)).then_some(())?;
        let with_it = |form: Form| {
            self.earlier.iter().enumerate().rev().find_map(|(line, own)| {
                let entries = &own.floats().filter(|own| own.form == form)?.entries;
                entries.iter().position(|entry| entry.abs() == size).map(|at| (line, at, entries[at] < 0.0))
            })
        };
        let node = |kind: Kind| Expr { kind, span };
        let (line, kind, is_negative) = match with_it(Form::Number) {
            Some((line, _, is_negative)) => (line, Kind::Name(private_name(line)), is_negative),
            None => {
                let (line, at, is_negative) = with_it(Form::Vector).filter(|_| size > 0.0)?;
                let index = Literal { value: Num::count(at + 1), places: None, significant_digits: 0 };
                (
                    line,
                    Kind::Index(node(Kind::Name(private_name(line))).into(), vec![node(Kind::Number(index))]),
                    is_negative,
                )
            }
        };
        Some((line, if is_negative { Kind::Negate(node(kind).into()) } else { kind }))
    }
}

impl Linked {
    /// A formula that is just an earlier line again.
    pub fn to(line: usize, typed: &Formula) -> Self {
        let formula = Formula {
            text: Rc::clone(&typed.text),
            expr: Expr { kind: Kind::Name(private_name(line)), span: typed.expr.span },
        };
        Self { formula: formula.into(), uses: [line].into(), borrowed: BTreeSet::new(), is_in_radians: false }
    }

    /// With these values for the lines that it uses.
    pub fn evaluate(
        &self,
        context: &Context,
        value_of: impl Fn(usize) -> Option<Value>,
        rewrite: Option<&dyn Rewrite>,
        work: &mut Work,
    ) -> Result<Evaluated> {
        let lines = self.uses.iter().filter_map(|line| Some((private_name(*line), value_of(*line)?)));
        let givens = self.borrowed.iter().filter_map(|name| Some((name.clone(), context.given(name)?.clone())));
        let locals = lines.chain(givens).map(|(name, value)| (name, Rc::new(Binding::new(value, None, 0)))).collect();
        let settings = match self.is_in_radians {
            true => Rc::new(Settings { angles: AngleUnit::Radians, ..Settings::clone(&context.state.settings) }),
            false => Rc::clone(&context.state.settings),
        };
        context.state.evaluate_among(&self.formula, locals, settings, rewrite, work)
    }
}

impl Names for Vocabulary<'_> {
    fn is_variable(&self, name: &str) -> bool {
        self.knows(name) || self.context.state.is_variable(name) || self.meant_by(name).is_some()
    }

    fn is_assigned(&self, name: &str) -> bool {
        self.knows(name) || self.context.state.is_assigned(name)
    }

    /// On paper `R(1 - t)` multiplies, if there is a line called R.
    fn function(&self, name: &str) -> Option<CallShape> {
        self.context.state.function(name).filter(|_| name.len() > 1 || self.line_called(name).is_none())
    }

    /// On paper `4ac` is a product.
    fn meant_by(&self, name: &str) -> Option<Vec<String>> {
        let state = self.context.state;
        if self.knows(name) {
            return None;
        }
        state.meant_by(name).or_else(|| {
            (!state.is_variable(name) && state.function(name).is_none() && name.len() <= 6).then_some(())?;
            let parts = unknown::split_into_letters(name, &mut |part| self.knows(part))?;
            Some(parts.into_iter().map(String::from).collect())
        })
    }
}
