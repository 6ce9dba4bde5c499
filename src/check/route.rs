//! The question worked by each of its methods.

use super::circuit::{Circuit, Run};
use super::question::{Method, Question, may_go_on};
use super::survey::Survey;
use crate::eval::Value;
use crate::eval::why::Found;
use crate::working::floats::{Floats, agree};
use std::rc::Rc;

const MOST_ROUTES: usize = 8;

/// One number of a circuit.
#[derive(Clone, Copy, PartialEq)]
pub struct Cell {
    pub node: usize,
    pub entry: usize,
}

pub struct Route {
    pub method: Option<Method>,
    /// Whether it is the route before it again, with a product of matrices taken one factor at a time.
    pub is_regrouped: bool,
    pub survey: Rc<Survey>,
    pub circuit: Circuit,
    /// Where each number of the result is, if they are all in the circuit.
    pub outputs: Option<Vec<Cell>>,
}

/// The vectors, matrices and numbers in a value, in reading order.
fn parts(value: &Value) -> Option<Vec<Floats>> {
    let each = |items: &mut dyn Iterator<Item = &Value>| Some(items.map(parts).collect::<Option<Vec<_>>>()?.concat());
    match value {
        Value::List(items, _) => each(&mut items.iter()),
        Value::Record(record) => each(&mut record.fields.iter().map(|field| &field.1)),
        Value::Bool(_) | Value::Text(_) => Some(vec![]),
        other => Some(vec![Floats::of(&other.quantity()?)?]),
    }
}

pub fn floats(value: &Value) -> Option<Vec<f64>> {
    Some(parts(value)?.into_iter().flat_map(|part| part.entries).collect())
}

/// Where the latest name with this value has it, perhaps with a w after it; or else a name for each entry.
fn located(circuit: &Circuit, value: &Floats) -> Option<Vec<Cell>> {
    let count = value.entries.len();
    let latest = |fits: &dyn Fn(&[f64]) -> bool| {
        circuit.names.iter().rev().filter_map(|name| name.node).find(|node| fits(&circuit.nodes[*node].value.entries))
    };
    let starts_so = |own: &[f64]| own.iter().zip(&value.entries).all(|(a, b)| agree(*a, *b));
    let whole = latest(&|own| own.len() == count && starts_so(own))
        .or_else(|| latest(&|own| count > 1 && own.len() == count + 1 && starts_so(own)));
    if let Some(node) = whole {
        return Some((0..count).map(|entry| Cell { node, entry }).collect());
    }
    let alone = |wanted: f64| {
        let node = latest(&|own| matches!(own, [only] if agree(*only, wanted)))
            .or_else(|| latest(&|own| own.len() <= 4 && own.iter().any(|entry| agree(*entry, wanted))))?;
        Some(Cell { node, entry: circuit.nodes[node].value.entries.iter().position(|own| agree(*own, wanted))? })
    };
    value.entries.iter().copied().map(alone).collect()
}

/// Where the quantity that is asked about is. Plain arithmetic has no working, so it is added as it was typed.
fn located_subject(circuit: &mut Circuit, subject: &Found) -> Option<Vec<Cell>> {
    let (whole, words) = (Floats::of(subject.name.value()?)?, subject.name.meaning().words);
    let with_its_value = || {
        let nodes = circuit.names.iter().rev().filter_map(|name| name.node);
        nodes.filter(|node| circuit.nodes[*node].value.has_the_entries_of(&whole))
    };
    let means_the_same = |node: &usize| circuit.nodes[*node].expression.meaning().words == words;
    let named = circuit.node_of(&subject.name).or_else(|| with_its_value().find(means_the_same));
    let node = named.or_else(|| with_its_value().next()).or_else(|| circuit.add(&subject.name))?;
    Some(subject.places.iter().map(|entry| Cell { node, entry: *entry }).collect())
}

impl Route {
    fn new(question: Question, survey: Rc<Survey>, subject: Option<&Found>, is_regrouped: bool) -> Self {
        let mut circuit = Circuit::of(&survey, question.settled, is_regrouped);
        let result = survey.result.as_ref().and_then(parts).filter(|parts| parts.len() <= 64).unwrap_or_default();
        let count: usize = result.iter().map(|part| part.entries.len()).sum();
        let outputs = subject
            .and_then(|subject| located_subject(&mut circuit, subject))
            .filter(|cells| cells.len() == count)
            .or_else(|| Some(result.iter().map(|part| located(&circuit, part)).collect::<Option<Vec<_>>>()?.concat()));
        Self { method: question.method, is_regrouped, survey, circuit, outputs: outputs.filter(|_| count > 0) }
    }

    /// The result's numbers in a run.
    pub fn result(&self, run: &Run) -> Option<Vec<f64>> {
        Some(self.outputs.as_ref()?.iter().map(|cell| run.value(cell.node).entries[cell.entry]).collect())
    }

    /// For each node, whether the result hangs on it.
    pub fn feeding(&self) -> Vec<bool> {
        match &self.outputs {
            Some(outputs) => self.circuit.feeding(outputs.iter().map(|cell| cell.node)),
            None => vec![true; self.circuit.nodes.len()],
        }
    }
}

/// The route that was asked for, and then every other that has the same result.
pub struct Routes {
    pub all: Vec<Route>,
    pub subject: Option<Found>,
}

impl Routes {
    /// A question about one line, or with lines settled, keeps to its method.
    pub fn of(question: Question) -> Self {
        let survey = Rc::new(question.surveyed(vec![]));
        let mut routes = Self { all: vec![], subject: question.subject(&survey) };
        routes.add(question, Rc::clone(&survey));
        let keeps_to_it = question.line.is_some() || question.method.is_some() || !question.settled.is_empty();
        for (site, function) in survey.calls.iter().rev().filter(|_| !keeps_to_it) {
            for method in function.methods().iter().take_while(|_| may_go_on()) {
                if routes.all.len() >= MOST_ROUTES {
                    break;
                }
                let question = Question { method: Some(Method { site: *site, name: method.names[0] }), ..question };
                let other = question.surveyed(vec![]);
                if has_the_same_result(&survey, &other)
                    && !routes.all.iter().any(|known| is_same(&known.survey, &other))
                {
                    routes.add(question, Rc::new(other));
                }
            }
        }
        routes
    }

    fn add(&mut self, question: Question, survey: Rc<Survey>) {
        let route = Route::new(question, Rc::clone(&survey), self.subject.as_ref(), false);
        let has_a_chain = route.circuit.has_a_chain;
        self.all.push(route);
        self.all.extend(has_a_chain.then(|| Route::new(question, survey, self.subject.as_ref(), true)));
    }

    pub fn asked(&self) -> &Route {
        &self.all[0]
    }
}

fn has_the_same_result(a: &Survey, b: &Survey) -> bool {
    let [a, b] = [a, b].map(|survey| survey.result.as_ref().and_then(floats));
    a.zip(b).is_some_and(|(a, b)| {
        a.len() == b.len() && a.iter().zip(b).all(|(a, b)| (a - b).abs() <= 1e-6 * a.abs().max(1.0))
    })
}

/// Whether two workings have the same names for the same values.
fn is_same(a: &Survey, b: &Survey) -> bool {
    let [a, b] = [a, b].map(|survey| survey.sheets().flat_map(|sheet| &sheet.names).collect::<Vec<_>>());
    a.len() == b.len()
        && a.iter().zip(b).all(|(a, b)| {
            a.key == b.key
                && a.expression.name() == b.expression.name()
                && a.expression.value().zip(b.expression.value()).is_some_and(|(a, b)| a.is_same_as(b))
        })
}
