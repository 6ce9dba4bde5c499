//! How a definition reads: as a row of a table, a matrix and its entries, or a product multiplied out.

use super::Work;
use super::expression::{Expression, Naming, Op};
use super::line::{Line, Piece, Reading, Shown, cells, say};
use super::names::Meaning;
use super::quantity::{Kind, Quantity};
use super::step::{Block, FORMULA, MOST_ROWS, Step, Table, VALUE, WITH_NUMBERS};
use crate::number::linear::{COORDINATES, Matrix, is_identity};

/// A larger matrix of formulas is no picture of anything.
const LARGEST_PATTERN: usize = 16;
const LONGEST_IN_A_PATTERN: usize = 12;

pub fn in_letters(expression: &Expression) -> Piece {
    Piece::Formula(expression.clone(), Reading::Letters)
}

fn with_numbers(expression: &Expression) -> Piece {
    Piece::Formula(expression.clone(), Reading::Numbers)
}

fn value_of(expression: &Expression) -> Line {
    expression.value().map(Shown::line).unwrap_or_default()
}

pub fn formula_table(first_column: &str) -> Table {
    Table::new(&[first_column, FORMULA, WITH_NUMBERS, VALUE])
}

pub fn formula_row(label: impl Shown, formula: &Expression, value: impl Shown) -> Vec<Line> {
    cells![label, in_letters(formula), with_numbers(formula), value]
}

fn place(at: usize, columns: usize) -> String {
    format!("({},{})", at / columns + 1, at % columns + 1)
}

/// How many leaves a formula is written with.
fn size(expression: &Expression) -> usize {
    let written = expression.as_written();
    if written.is_leaf() { 1 } else { 1 + written.operands().iter().map(size).sum::<usize>() }
}

/// Whether putting the values in changes nothing, as when each is the letter it is named by.
fn is_its_own_value(formula: &Expression) -> bool {
    match (formula.op(), formula.name()) {
        (Op::Constant, _) => true,
        (_, Some(name)) if formula.is_leaf() => formula.number().and_then(|value| value.as_letter()) == Some(name),
        _ => !formula.is_leaf() && formula.operands().iter().all(is_its_own_value),
    }
}

/// A factor as a heading calls it.
fn title(factor: &Expression) -> String {
    match (factor.as_written().op(), factor.as_written().operands()) {
        (Op::Name(name, ..), _) => name.to_string(),
        (Op::Transpose, [inner]) => title(inner) + "ᵀ",
        (Op::Tuple, parts) => format!("({})", parts.iter().map(title).collect::<Vec<_>>().join(", ")),
        _ => value_of(factor).to_string(),
    }
}

/// The two factors of a matrix times a matrix or a vector.
fn factors(formula: &Expression) -> Option<(&Expression, &Expression)> {
    let (Op::Multiply, [left, right]) = (formula.op(), formula.operands()) else { return None };
    (Matrix::of(left.value()?).is_some() && right.value()?.has_entries()).then_some((left, right))
}

/// The same product on bare values. Its entries leave out the zeros of a matrix, but show all of a vector.
fn on_numbers(left: &Expression, right: &Expression, product: &Expression) -> Option<Expression> {
    let nameless = |factor: &Expression| {
        let value = factor.value()?.clone();
        let op =
            if Matrix::of(&value).is_some() { Op::Value } else { Op::Name("".into(), Naming::Shown, Meaning::Numbers) };
        Some(Expression::leaf(op, value))
    };
    let value = product.value()?;
    Some(Expression::new(Op::Multiply, vec![nameless(left)?, nameless(right)?]).known_to_be(|| value.clone()))
}

fn is_the_identity(factor: &Expression) -> bool {
    factor.value().and_then(Matrix::of).is_some_and(is_identity)
}

impl Work {
    fn add_row(&mut self, row: Vec<Line>) {
        match self.steps.last_mut().and_then(|step| step.blocks.last_mut()) {
            Some(Block::Table(table)) if table.header == formula_table("name").header => {
                if table.rows.len() < MOST_ROWS {
                    table.rows.push(row);
                }
            }
            _ => self.table(|| formula_table("name").row(row)),
        }
    }

    pub(super) fn show(&mut self, named: &Expression) {
        let (Some(formula), Some(value)) = (named.formula(), named.value()) else { return };
        match (factors(formula.as_written()), value) {
            (Some(_), Quantity::Matrix(_)) => self.show_product(named),
            (Some((matrix, vector)), _) => self.show_rows(named, matrix, vector),
            (None, Quantity::Matrix(_)) => self.show_matrix(named, formula.as_written(), value),
            (None, _) => self.add_row(formula_row(in_letters(named), formula, value)),
        }
    }

    pub(super) fn show_entries(&mut self, named: &Expression) {
        let (Some(formula), Some(value)) = (named.formula(), named.value()) else { return };
        let row = |(at, entry)| formula_row(in_letters(&named.part(at)), &formula.entry(at), entry);
        self.table(|| formula_table("entry").rows(value.entries().enumerate().map(row)));
    }

    fn show_matrix(&mut self, named: &Expression, formula: &Expression, value: &Quantity) {
        let name = in_letters(named);
        let Op::Grid { columns } = *formula.op() else {
            return self.say(|| match formula.op() {
                Op::Constant => say!("{} = {}", name, value),
                _ => say!("{} = {} = {}", name, in_letters(formula), value),
            });
        };
        let entries = formula.operands();
        let worked = entries.iter().enumerate().filter(|(_, entry)| !entry.is_plain() && !is_its_own_value(entry));
        let rows: Vec<_> = worked.map(|(at, entry)| formula_row(place(at, columns), entry, value_of(entry))).collect();
        // In letters, the value is the pattern.
        let has_pattern = !value.entries().any(|entry| entry.has_letters())
            && entries.len() <= LARGEST_PATTERN
            && entries.iter().all(|entry| size(entry) <= LONGEST_IN_A_PATTERN);
        if has_pattern && rows.is_empty() {
            return self.say(|| say!("{} = {} = {}", name, in_letters(formula), value));
        }
        if has_pattern {
            self.say(|| say!("{} = {}", name, in_letters(formula)));
        }
        if !rows.is_empty() {
            self.table(|| formula_table("entry").rows(rows));
        }
        self.say(|| say!("{} = {}", name, value));
    }

    /// Pair by pair, from the right.
    fn show_product(&mut self, named: &Expression) {
        let Some(formula) = named.formula().map(Expression::as_written) else { return };
        let Some((left, right)) = factors(formula) else { return };
        if matches!(right.op(), Op::Name(_, Naming::Partial, _)) {
            self.show_product(right);
        }
        let is_partial = matches!(named.op(), Op::Name(_, Naming::Partial, _));
        let pair = format!("{}·{}", title(left), title(right));
        let subject = if is_partial || [&pair, "product"].contains(&&*title(named)) {
            pair
        } else {
            format!("{} = {pair}", title(named))
        };
        let stated = || say!("{} = {}", in_letters(named), value_of(named));
        if let Some(idle) = [right, left].into_iter().find(|factor| is_the_identity(factor)) {
            return self.heading(|| format!("{subject}: {} is the identity, so it changes nothing", title(idle)));
        }
        let (Some(product), Some(value)) = (on_numbers(left, right, formula), formula.value()) else { return };
        let is_by_one = |entry: &Expression| {
            *entry.op() == Op::Multiply
                && entry.operands().iter().any(|factor| factor.number().is_some_and(|size| size.is_one()))
        };
        let mut table = Table::new(&["entry", WITH_NUMBERS, VALUE]);
        for (at, number) in value.entries().enumerate() {
            let entry = product.entry(at);
            if !entry.is_plain() && !is_by_one(&entry) {
                table = table.row(cells![place(at, value.shape().1), with_numbers(&entry), number]);
            }
        }
        self.step(|| match table.rows.is_empty() {
            true => Step::new(format!(
                "{subject}: every entry is 0, or is carried over from one factor by a 1 in the other"
            )),
            false => Step::new(format!("{subject}: row times column, where it takes arithmetic")).table(table),
        });
        self.say(stated);
    }

    fn show_rows(&mut self, named: &Expression, matrix: &Expression, vector: &Expression) {
        let subject = format!("{} = {}·{}", title(named), title(matrix), title(vector));
        if is_the_identity(matrix) {
            return self.heading(|| format!("{subject}: {} is the identity, so it changes nothing", title(matrix)));
        }
        let (Some(product), Some(value)) = (on_numbers(matrix, vector, named), named.value()) else { return };
        let coordinate = |at: usize| match value.count() {
            count if count > COORDINATES.len() => (at + 1).to_string(),
            count => named.meaning().entry_name(at, count).into(),
        };
        let rows = value
            .entries()
            .enumerate()
            .map(|(at, entry)| cells![coordinate(at), with_numbers(&product.entry(at)), entry]);
        self.step(|| {
            Step::new(format!("{subject}: each row times the vector"))
                .line(say!("{} · {}", value_of(matrix), value_of(vector)))
                .table(Table::new(&["entry", WITH_NUMBERS, VALUE]).rows(rows))
        });
    }
}

/// The result is printed after its working, so the working does not state it too.
pub fn leave_the_result_out(steps: &mut [Step], result: &Quantity) {
    let is_result = |piece: &Piece| matches!(piece, Piece::Value(value) if value.has_the_entries_of(result));
    if let Some(step) = steps.last_mut()
        && let Some(Block::Table(table)) = step.blocks.last_mut()
        && table.header == formula_table("name").header
        && let Some(row) = table.rows.pop_if(|row| row[3].0.iter().all(is_result))
    {
        let leading_to_it = Block::Line(Line::join(row.into_iter().take(3), " = "));
        if table.rows.is_empty() {
            step.blocks.pop();
        }
        return step.blocks.push(leading_to_it);
    }
    let states_it = |block: &Block| matches!(block, Block::Line(Line(pieces)) if matches!(&pieces[..], [Piece::Formula(..), .., last] if is_result(last)));
    for step in steps.iter_mut().rev().filter(|_| matches!(result, Quantity::Matrix(_))) {
        let Some(at) = step.blocks.iter().rposition(states_it) else { continue };
        match &mut step.blocks[at] {
            Block::Line(Line(pieces)) if pieces.len() > 3 => pieces.truncate(pieces.len() - 2),
            _ => drop(step.blocks.remove(at)),
        }
        return;
    }
}
