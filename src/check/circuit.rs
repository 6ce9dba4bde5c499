//! Every working behind a question as one graph of floats, which is quick to run again with some values changed.

use super::question::Place;
use super::survey::{Part, Survey};
use crate::working::floats::{Floats, Form, agree};
use crate::working::{Expression, Meaning, Named, Naming, Nature, Op, Quantity};
use std::collections::HashMap;
use std::mem::{Discriminant, discriminant};

/// No one works a longer calculation by hand.
const MOST_NODES: usize = 4000;

const MOST_ALIASED: usize = 100;

pub struct Node {
    pub expression: Expression,
    /// `Op::Name` hands its one operand on.
    pub op: Op,
    /// Earlier nodes. A given has none.
    pub operands: Vec<usize>,
    pub value: Floats,
    /// Whether it is the same in every question, as the 2 of a formula is.
    pub is_constant: bool,
}

pub struct Name {
    pub place: Place,
    pub named: Named,
    /// A word has none.
    pub node: Option<usize>,
}

/// Values for some entries of a node, whatever its formula gives.
#[derive(Clone)]
pub struct Pin {
    pub node: usize,
    pub entries: Vec<(usize, f64)>,
    /// What the last digit of those values is worth, or 0 if they are exact.
    pub unit: f64,
}

impl Pin {
    pub fn whole(node: usize, value: &Floats) -> Self {
        Self { node, entries: value.entries.iter().copied().enumerate().collect(), unit: 0.0 }
    }
}

#[derive(Default)]
pub struct Circuit {
    pub nodes: Vec<Node>,
    /// Each quantity under each of its keys, in the order of the calculation.
    pub names: Vec<Name>,
    /// Whether a product of matrices acts on a vector, which can also be done one factor at a time.
    pub has_a_chain: bool,
    goes_factor_by_factor: bool,
    /// Each expression is kept, so that its address stays its own.
    known: HashMap<usize, (usize, Expression)>,
    operations: HashMap<(Discriminant<Op>, usize, Vec<usize>), usize>,
    /// The nodes that a later working may have been handed by value.
    results: Vec<usize>,
}

/// The circuit's values under some pins.
pub struct Run<'a> {
    circuit: &'a Circuit,
    changed: Vec<Option<Floats>>,
}

impl Run<'_> {
    pub fn value(&self, node: usize) -> &Floats {
        self.changed[node].as_ref().unwrap_or(&self.circuit.nodes[node].value)
    }

    /// Whether it hangs on a pin.
    pub fn has_moved(&self, node: usize) -> bool {
        self.changed[node].is_some()
    }

    /// Another formula in the circuit's own quantities.
    pub fn evaluate(&self, formula: &Expression) -> Option<Floats> {
        match (self.circuit.node_of(formula), formula.op(), formula.operands()) {
            (Some(node), ..) => Some(self.value(node).clone()),
            (_, Op::Means, [_, body]) => self.evaluate(body),
            (_, Op::Name(..), _) | (_, _, []) => Floats::of(formula.value()?),
            (_, op, operands) => {
                let values = operands.iter().map(|operand| self.evaluate(operand)).collect::<Option<Vec<_>>>()?;
                Floats::apply(op, &values.iter().collect::<Vec<_>>())
            }
        }
    }
}

fn handing_on() -> Op {
    Op::Name("".into(), Naming::Inline, Meaning::UNKNOWN)
}

impl Circuit {
    /// What is `settled` hangs on nothing.
    pub fn of(survey: &Survey, settled: &[(Place, Quantity)], goes_factor_by_factor: bool) -> Self {
        let mut circuit = Self { goes_factor_by_factor, ..Self::default() };
        for part in &survey.parts {
            let sheet = match part {
                Part::Sheet(sheet) => sheet,
                Part::Chain(factors) => {
                    let factors = factors.iter().rev().map(|factor| Expression::leaf(Op::Value, factor.clone()));
                    let chain = factors.reduce(|right, left| Expression::new(Op::Multiply, vec![left, right]));
                    let node = chain.and_then(|chain| circuit.add(&chain));
                    circuit.results.extend(node);
                    continue;
                }
            };
            let mut givens = Vec::new();
            for named in &sheet.names {
                // Another key for a quantity is not one that it can be replaced by.
                let first =
                    sheet.names.iter().take(MOST_ALIASED).find(|earlier| earlier.expression.is(&named.expression));
                let place = sheet.place(first.unwrap_or(named));
                let node = match settled.iter().any(|(own, _)| *own == place) {
                    true => circuit.leaf(&named.expression),
                    false => circuit.add(&named.expression),
                };
                if named.expression.formula().is_some() { &mut circuit.results } else { &mut givens }.extend(node);
                circuit.names.push(Name { place, named: named.clone(), node });
            }
            // Two givens of one working may be equal, and are still two.
            circuit.results.splice(0..0, givens);
        }
        circuit.add_unit_vectors();
        circuit
    }

    /// Whatever the method, a student may well work out a direction's length and its unit vector.
    fn add_unit_vectors(&mut self) {
        let is_a_direction =
            |name: &&Name| matches!(name.named.expression.nature(), Nature::Direction | Nature::Normal | Nature::Free);
        let directions: Vec<_> =
            self.names.iter().filter(is_a_direction).filter_map(|name| name.node).take(MOST_ALIASED).collect();
        for node in directions {
            let Node { expression: vector, value, .. } = &self.nodes[node];
            if value.form == Form::Vector && value.length() > 0.0 && !agree(value.length(), 1.0) {
                let length = Expression::new(Op::Length, vec![vector.clone()]);
                let unit = vector.quotient(&length);
                let length = self.operation(&length, &Op::Length, vec![node]);
                length.and_then(|length| self.operation(&unit, &Op::Divide, vec![node, length]));
            }
        }
    }

    pub fn node_of(&self, expression: &Expression) -> Option<usize> {
        self.known.get(&expression.address()).map(|known| known.0)
    }

    fn push(&mut self, expression: &Expression, op: Op, operands: Vec<usize>, value: Floats) -> usize {
        let is_constant = match (&op, &operands[..]) {
            (Op::Constant, _) => true,
            (_, []) => false,
            _ => expression.name().is_none() && operands.iter().all(|operand| self.nodes[*operand].is_constant),
        };
        self.nodes.push(Node { expression: expression.clone(), op, operands, value, is_constant });
        self.nodes.len() - 1
    }

    fn remembered(&mut self, expression: &Expression, node: usize) -> usize {
        self.known.insert(expression.address(), (node, expression.clone()));
        node
    }

    fn leaf(&mut self, expression: &Expression) -> Option<usize> {
        let node = self.push(expression, Op::Value, vec![], Floats::of(expression.value()?)?);
        Some(self.remembered(expression, node))
    }

    /// A value with no formula, which is an earlier result if it is too particular to equal one by chance.
    fn given(&mut self, expression: &Expression, value: Floats) -> usize {
        let is_particular = value.has_entries() || (value.entries[0] * 1000.0).fract().abs() > 1e-6;
        let is_it = |node: &usize| {
            let result = &self.nodes[*node].value;
            result.has_the_shape_of(&value) && result.has_the_entries_of(&value)
        };
        let is_constant = *expression.op() == Op::Constant;
        match self.results.iter().rev().copied().find(is_it).filter(|_| is_particular) {
            Some(result) if expression.name().is_some() => self.push(expression, handing_on(), vec![result], value),
            Some(result) => result,
            None if is_constant && !value.has_entries() => {
                let key = (discriminant(&Op::Constant), value.entries[0].to_bits() as usize, vec![]);
                let is_the_same = |node: &usize| self.nodes[*node].value == value;
                let known = self.operations.get(&key).copied().filter(is_the_same);
                let node = known.unwrap_or_else(|| self.push(expression, Op::Constant, vec![], value));
                *self.operations.entry(key).insert_entry(node).get()
            }
            None => self.push(expression, if is_constant { Op::Constant } else { Op::Value }, vec![], value),
        }
    }

    /// The node that a name, or a name of a name, stands for.
    pub fn source(&self, mut node: usize) -> usize {
        while let (Op::Name(..), [inner]) = (&self.nodes[node].op, &self.nodes[node].operands[..]) {
            node = *inner;
        }
        node
    }

    /// One operation is one node, however often it is written.
    fn operation(&mut self, expression: &Expression, op: &Op, operands: Vec<usize>) -> Option<usize> {
        if let (Op::Multiply, &[matrix, vector]) = (op, &operands[..])
            && let product = &self.nodes[self.source(matrix)]
            && let (Op::Multiply, &[left, right]) = (&product.op, &product.operands[..])
            && [left, right].iter().all(|factor| matches!(self.nodes[*factor].value.form, Form::Matrix { .. }))
            && self.nodes[vector].value.form == Form::Vector
        {
            self.has_a_chain = true;
            if self.goes_factor_by_factor {
                let written = [right, vector].map(|node| self.nodes[node].expression.clone());
                let halfway =
                    self.operation(&Expression::new(Op::Multiply, written.into()), op, vec![right, vector])?;
                return self.operation(expression, op, vec![left, halfway]);
            }
        }
        let detail = match op {
            Op::Entry(detail) | Op::Grid { columns: detail } => *detail,
            Op::Function(function) => *function as usize,
            _ => 0,
        };
        let key = (discriminant(op), detail, operands.clone());
        if let Some(node) = self.operations.get(&key) {
            return Some(*node);
        }
        let value = Floats::apply(op, &operands.iter().map(|node| &self.nodes[*node].value).collect::<Vec<_>>())?;
        let node = self.push(expression, op.clone(), operands, value);
        self.operations.insert(key, node);
        Some(node)
    }

    pub fn add(&mut self, expression: &Expression) -> Option<usize> {
        if let Some(node) = self.node_of(expression) {
            return Some(node);
        }
        let value = Floats::of(expression.value().filter(|_| self.nodes.len() < MOST_NODES)?)?;
        let worked = match (expression.op(), expression.operands()) {
            (Op::Means, [_, inner]) | (Op::Because | Op::Name(..), [inner, ..]) => self.add(inner),
            (_, []) => None,
            (op, operands) => {
                let operands = operands.iter().map(|operand| self.add(operand)).collect::<Option<Vec<_>>>();
                operands.and_then(|operands| self.operation(expression, op, operands))
            }
        };
        // A value may have been restated or replaced since its formula gave it.
        let size = value.length().max(1.0);
        let gives_it = |node: &usize| {
            let own = &self.nodes[*node].value;
            own.has_the_shape_of(&value)
                && own.entries.iter().zip(&value.entries).all(|(a, b)| (a - b).abs() < 1e-6 * size)
        };
        let node = match worked.filter(gives_it) {
            Some(formula) if expression.name().is_some() => self.push(expression, handing_on(), vec![formula], value),
            Some(node) => node,
            None => self.given(expression, value),
        };
        Some(self.remembered(expression, node))
    }

    /// A node's value from its operands'. Where it has none, its entries are not numbers.
    pub fn worked<'a>(&self, node: usize, value_of: impl Fn(usize) -> &'a Floats) -> Floats {
        let Node { op, operands, value, .. } = &self.nodes[node];
        let worked = match operands[..] {
            [] => Some(value.clone()),
            [only] => Floats::apply(op, &[value_of(only)]),
            [first, second] => Floats::apply(op, &[value_of(first), value_of(second)]),
            _ => Floats::apply(op, &operands.iter().map(|operand| value_of(*operand)).collect::<Vec<_>>()),
        };
        worked.unwrap_or_else(|| value.scaled(f64::NAN))
    }

    pub fn run(&self, pins: &[Pin]) -> Run<'_> {
        let mut run = Run { circuit: self, changed: vec![None; self.nodes.len()] };
        let first = pins.iter().map(|pin| pin.node).min().unwrap_or(self.nodes.len());
        crate::number::budget::count_operations((self.nodes.len() - first) / 8);
        for node in first..self.nodes.len() {
            let mut own = pins.iter().filter(|pin| pin.node == node).flat_map(|pin| &pin.entries).peekable();
            if own.peek().is_some() || self.nodes[node].operands.iter().any(|operand| run.has_moved(*operand)) {
                let mut value = self.worked(node, |operand| run.value(operand));
                own.for_each(|(at, entry)| value.entries[*at] = *entry);
                run.changed[node] = Some(value);
            }
        }
        run
    }

    /// For each node, whether one of these hangs on it.
    pub fn feeding(&self, ends: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let mut feeds = vec![false; self.nodes.len()];
        ends.into_iter().for_each(|end| feeds[end] = true);
        for node in (0..self.nodes.len()).rev() {
            if feeds[node] {
                self.nodes[node].operands.iter().for_each(|operand| feeds[*operand] = true);
            }
        }
        feeds
    }

    /// Each quantity once, under the name that it was defined by.
    pub fn definitions(&self) -> impl Iterator<Item = (usize, &Name)> {
        let mut seen = std::collections::HashSet::new();
        self.names.iter().filter_map(|name| Some((name.node?, name))).filter(move |(node, _)| seen.insert(*node))
    }
}
