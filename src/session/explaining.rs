//! `why`, and what the names of the last working stand for.

use super::Session;
use crate::error::{Error, Result};
use crate::eval::scope::{by_every_name, field_name};
use crate::eval::{Value, why};
use crate::number::{Literal, Num};
use crate::render::text::Terminal;
use crate::report::{Body, Response, Style};
use crate::syntax::Names;
use crate::syntax::tree::{Expr, Formula, Kind, canonical};
use crate::working::why::explain;
use crate::working::{Detail, Named, Piece, Quantity, Reading, Shown, Step, Table, Work, cells, tidy, without_boxes};
use std::rc::Rc;

/// Makes each name that is the working's and no variable's into `work.NAME`.
fn read_from_the_screen(expr: &mut Expr, key_of: &impl Fn(&str) -> Option<String>) {
    let span = expr.span;
    let field = |whole: Kind, name: &str| Kind::Field(Box::new(Expr { kind: whole, span }), name.into());
    let in_work = |name: &str| Some(field(Kind::Name("work".into()), &key_of(name)?));
    let with_its_subscript = |name: &str| {
        let (stem, entry) = name.rsplit_once('_').filter(|(_, entry)| ["x", "y", "z", "w"].contains(entry))?;
        Some(field(in_work(stem)?, entry))
    };
    let found = match &expr.kind {
        Kind::Name(name) => in_work(name).or_else(|| with_its_subscript(name)),
        // Alone, `normal` and `det` were taken for calls.
        Kind::Call(call) if call.arguments.is_empty() && call.name_span == span => in_work(&call.name),
        Kind::Transpose(inner) => inner.as_name().and_then(|name| in_work(&format!("{name}_prime"))),
        _ => None,
    };
    match found {
        Some(kind) => expr.kind = kind,
        None if matches!(&expr.kind, Kind::Call(call) if call.arguments.len() > 1) => {}
        None => expr.children_mut().into_iter().for_each(|part| read_from_the_screen(part, key_of)),
    }
}

fn mentions(expr: &Expr, is_it: &impl Fn(&str) -> bool) -> bool {
    expr.as_name().is_some_and(is_it) || expr.children().into_iter().any(|part| mentions(part, is_it))
}

/// The key of the quantity that reads so, such as `N·L` or `cos Ω`, or of the matrix whose entry does, with its place.
fn shown_as(typed: &str, work: &Work) -> Option<(String, Option<[usize; 2]>)> {
    let squeezed = |text: &str| canonical(text).replace([' ', '·', '*'], "");
    let typed = squeezed(typed);
    let reads_so = |named: &&Named| {
        let line = Piece::Formula(named.expression.clone(), Reading::Letters).line();
        squeezed(as_text(&Body::Done(line).into(), Style::default()).trim()) == typed
    };
    let whole = work.names.iter().rev().find(reads_so);
    let entry = |named: &Named| {
        let digits = typed.strip_prefix(&squeezed(named.expression.name()?))?.as_bytes().try_into().ok();
        let place = digits.filter(|digits: &[u8; 2]| digits.iter().all(u8::is_ascii_digit))?;
        matches!(named.expression.value(), Some(Quantity::Matrix(_)))
            .then(|| (field_name(&named.key), Some(place.map(|digit| usize::from(digit - b'0')))))
    };
    whole.map(|named| (field_name(&named.key), None)).or_else(|| work.names.iter().find_map(entry))
}

fn in_the_working(key: &str, place: Option<[usize; 2]>, typed: &Expr) -> Expr {
    let node = |kind: Kind| Expr { kind, span: typed.span };
    let whole = node(Kind::Field(Box::new(node(Kind::Name("work".into()))), key.into()));
    match place {
        Some(place) => node(Kind::Index(
            Box::new(whole),
            place
                .map(|at| node(Kind::Number(Literal { value: Num::count(at), places: None, significant_digits: 1 })))
                .into(),
        )),
        None => whole,
    }
}

fn as_text(response: &Response, style: Style) -> String {
    let mut text = String::new();
    Terminal::default().response(response, style, &mut text);
    text
}

fn length(response: &Response, style: Style) -> usize {
    as_text(response, style).lines().count()
}

impl Session {
    fn with_the_names_on_the_screen(&self, formula: &Formula) -> Rc<Formula> {
        let mut expr = formula.expr.clone();
        let mut work = Work::unseen().keeping_every_name();
        if self.state.work.as_ref().is_some_and(|origin| origin.redo(None, &mut work).is_ok()) {
            let is_a_variable =
                |name: &str| self.state.is_assigned(name) || matches!(name, "ans" | "work" | "CTM" | "pi");
            let key_of = |name: &str| {
                let shown_so =
                    |named: &&Named| named.expression.name().is_some_and(|symbol| field_name(symbol) == name);
                let own = work.names.iter().rev().find(shown_so).map(|named| field_name(&named.key));
                own.or_else(|| by_every_name(&work).any(|(other, _)| field_name(other) == name).then(|| name.into()))
            };
            match shown_as(formula.as_typed(), &work).filter(|_| !mentions(&expr, &is_a_variable)) {
                Some((key, place)) => expr = in_the_working(&key, place, &expr),
                None => read_from_the_screen(&mut expr, &|name| key_of(name).filter(|_| !is_a_variable(name))),
            }
        }
        Rc::new(Formula { text: Rc::clone(&formula.text), expr })
    }

    /// How one number, intermediate or decision came about. It stores nothing but `ans`.
    pub(super) fn why(&mut self, typed: &Formula) -> Result<Response> {
        let formula = self.with_the_names_on_the_screen(typed);
        let evaluated = self.value_of(&formula, &mut Work::unseen())?;
        let (subject, origin) = (formula.as_typed(), evaluated.repeatable_origin());
        let Some(found) = origin.as_ref().and_then(|origin| why::find(origin, &formula.expr)) else {
            let error = match evaluated.value {
                Value::List(..) | Value::Record(_) => {
                    Error::new(format!("`why` explains one thing, and this is {}", evaluated.value.describe()))
                        .help("pick one part of it, as in `why ans.ndc`, `why ans[1]` or `why u`")
                }
                _ => Error::new(format!("{subject} was found in one step, with no formula to open"))
                    .help("`steps` shows the last working, and `work` lists its names"),
            };
            return Err(error.at(formula.expr.span));
        };
        let mut steps = explain(subject, &found.name, &found.places);
        tidy(&mut steps, None);
        let body = Body::Value { name: Some(subject.into()), value: evaluated.value.clone() };
        let opened = Response { steps, has_decimals: evaluated.origin.has_decimals(), ..body.into() };
        let style = Style {
            detail: Detail::Steps,
            prefers_decimals: opened.has_decimals && self.style.follows_input,
            ..self.style
        };
        // It must not take longer than the working does: first its box goes, and then it gives way to the working.
        let whole = evaluated.origin.of_part(formula.expr.without_selectors()).and_then(|whole| whole.explained().ok());
        let working = whole
            .filter(|(_, work)| !work.steps.is_empty() && found.name.formula().is_some())
            .map(|(value, work)| Response::worked(work, Body::Value { name: None, value }));
        let mut response = opened;
        if let Some(working) = working {
            let longest = length(&working, style);
            for shorter in [without_boxes(&response.steps), working.steps] {
                if length(&response, style) > longest {
                    response.steps = shorter;
                }
            }
        }
        let binding = self.state.bind(evaluated.value, origin);
        self.state.name("ans", binding);
        Ok(response)
    }

    /// What each name of the last working is.
    pub(super) fn glossary(&self) -> Option<Step> {
        let mut work = Work::unseen().keeping_names();
        self.state.work.as_ref()?.redo(None, &mut work).ok()?;
        let is_first = |(at, named): &(usize, &Named)| {
            !work.names[..*at].iter().any(|earlier| earlier.expression.is(&named.expression))
        };
        let row = |(_, named): (usize, &Named)| {
            let (key, meaning) = (field_name(&named.key), named.expression.meaning());
            let mut others: Vec<_> = named.aliases().filter(|alias| field_name(alias) != key).collect();
            others.dedup();
            cells![key, meaning.nature.name(), meaning.words, others.join(", ")]
        };
        let table = Table::new(&["name", "kind", "what it is", "also called"])
            .rows(work.names.iter().enumerate().filter(is_first).map(row));
        (!table.rows.is_empty()).then(|| Step::new("The names of the last working").table(table))
    }
}
