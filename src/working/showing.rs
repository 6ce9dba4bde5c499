//! How a definition reads: as a row of a table, a matrix and its entries, or a product multiplied out.

use super::Work;
use super::expression::{Expression, Naming, Op};
use super::line::{Line, Piece, Reading, Shown, cells, say};
use super::quantity::{Kind, Quantity};
use super::step::{Block, ENTRY, FORMULA, MOST_ROWS, NAME, Table, VALUE, WITH_NUMBERS};
use super::term::{Operand, Term};
use crate::number::Num;
use crate::number::linear::{COORDINATES, Matrix, Vector, is_identity};

/// A larger matrix of formulas is no picture of anything.
const LARGEST_PATTERN: usize = 16;
const LONGEST_IN_A_PATTERN: usize = 12;

pub fn in_letters(expression: &Expression) -> Piece {
    Piece::Formula(expression.clone(), Reading::Letters)
}

pub fn with_numbers(expression: &Expression) -> Piece {
    Piece::Formula(expression.clone(), Reading::Numbers)
}

pub fn value_of(expression: &Expression) -> Line {
    expression.value().map(Shown::line).unwrap_or_default()
}

pub fn formula_table(first_column: &str) -> Table {
    Table::new(&[first_column, FORMULA, WITH_NUMBERS, VALUE])
}

fn formula_row(label: impl Shown, formula: &Expression, value: impl Shown) -> Vec<Line> {
    cells![label, in_letters(formula), with_numbers(formula), value]
}

/// The row of a quantity that is known by its formula.
pub fn unnamed_row(formula: &Expression) -> Vec<Line> {
    cells![in_letters(formula), Line::default(), with_numbers(formula), value_of(formula)]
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
pub fn title(factor: &Expression) -> String {
    match (factor.as_written().op(), factor.as_written().operands()) {
        (Op::Name(_, Naming::Unnamed, _), [formula]) => title(formula),
        (Op::Name(name, ..), _) => name.to_string(),
        (Op::Transpose, [inner]) => title(inner) + "ᵀ",
        (Op::Multiply, [left, right]) => format!("{}·{}", title(left), title(right)),
        (Op::Tuple, parts) => format!("({})", parts.iter().map(title).collect::<Vec<_>>().join(", ")),
        _ => value_of(factor).to_string(),
    }
}

/// The two factors of a matrix times a matrix or a vector.
fn factors(formula: &Expression) -> Option<(&Expression, &Expression)> {
    let (Op::Multiply, [left, right]) = (formula.op(), formula.operands()) else { return None };
    (Matrix::of(left.value()?).is_some() && right.value()?.has_entries()).then_some((left, right))
}

/// The entries of the product that take arithmetic, on bare numbers and without the terms that have a 0 in them.
fn worked_entries(left: &Expression, right: &Expression, value: &Quantity) -> Vec<(usize, Expression)> {
    let nameless = |factor: &Expression| Some(Expression::leaf(Op::Value, factor.value()?.clone()));
    let Some(factors) = [left, right].into_iter().map(nameless).collect() else { return vec![] };
    let product = Expression::new(Op::Multiply, factors).known_to_be(|| value.clone());
    let is_a_sign = |factor: &Expression| matches!(factor.number().and_then(Num::to_i64), Some(1 | -1));
    let is_copied = |entry: &Expression| {
        entry.is_plain() || (*entry.op() == Op::Multiply && entry.operands().iter().any(is_a_sign))
    };
    (0..value.count()).map(|at| (at, product.entry(at))).filter(|(_, entry)| !is_copied(entry)).collect()
}

fn is_the_identity(factor: &Expression) -> bool {
    factor.value().and_then(Matrix::of).is_some_and(is_identity)
}

fn is_diagonal(factor: &Expression) -> bool {
    factor.value().and_then(Matrix::of).is_some_and(|matrix| {
        let is_off = |at: &usize| at % matrix.nrows() != at / matrix.nrows();
        matrix.is_square() && (0..matrix.len()).filter(is_off).all(|at| matrix[at].is_zero())
    })
}

fn as_a_column(vector: &Expression) -> Matrix {
    let entries: Vec<_> = vector.value().into_iter().flat_map(Quantity::entries).cloned().collect();
    Matrix::from_vec(entries.len(), 1, entries)
}

impl Term<Vector> {
    /// The first entries of a matrix times a vector, each as its arithmetic on bare numbers.
    pub fn multiplied_out(&self, count: usize) -> Self {
        let whole = self.expression();
        let worked = factors(&whole)
            .zip(whole.value())
            .map(|((matrix, vector), value)| worked_entries(matrix, vector, value))
            .unwrap_or_default();
        Self::tuple((0..count).map(|at| Term {
            value: self.value[at].clone(),
            expression: worked.iter().find(|entry| entry.0 == at).map(|entry| entry.1.clone()),
        }))
    }
}

impl Work {
    fn add_row(&mut self, row: Vec<Line>) {
        match self.steps.last_mut().and_then(|step| step.blocks.last_mut()) {
            Some(Block::Table(table)) if table.header == formula_table(NAME).header => {
                if table.rows.len() < MOST_ROWS {
                    table.rows.push(row);
                }
            }
            _ => self.table(|| formula_table(NAME).row(row)),
        }
    }

    /// Shows a part of a later formula being worked out, without naming it.
    pub fn work_out<T: Kind>(&mut self, part: &Term<T>) {
        if self.wants_steps() {
            self.add_row(unnamed_row(&part.expression()));
        }
    }

    pub(super) fn show(&mut self, named: &Expression) {
        let (Some(formula), Some(value)) = (named.formula(), named.value()) else { return };
        match (factors(formula.as_written()), value) {
            (Some(_), Quantity::Matrix(_)) => self.show_product(named),
            (Some((matrix, vector)), _) => self.show_rows(named, matrix, vector),
            (None, Quantity::Matrix(_)) => self.show_matrix(named, formula.as_written(), value),
            (None, _) if named.is_unnamed() => {
                self.add_row(cells![in_letters(named), Line::default(), with_numbers(formula), value])
            }
            (None, _) => self.add_row(formula_row(in_letters(named), formula, value)),
        }
    }

    pub(super) fn show_entries(&mut self, named: &Expression) {
        let (Some(formula), Some(value)) = (named.formula(), named.value()) else { return };
        let row = |(at, entry)| formula_row(in_letters(&named.part(at)), &formula.entry(at), entry);
        self.table(|| formula_table(ENTRY).rows(value.entries().enumerate().map(row)));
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
        // A table that has every formula of the pattern, with its place, says all that the pattern does.
        if has_pattern && entries.iter().filter(|entry| *entry.op() != Op::Constant).count() > rows.len() {
            self.say(|| say!("{} = {}", name, in_letters(formula)));
        }
        if !rows.is_empty() {
            self.table(|| formula_table(ENTRY).rows(rows));
        }
        self.say(|| say!("{} = {}", name, value));
    }

    /// Says once that a factor changes nothing. A note may have done so.
    fn pass_over(&mut self, identity: &Expression) {
        let name = title(identity);
        let says_so = |line: &Line| {
            Some(line.to_string()).is_some_and(|said| said.contains(&name) && said.contains("the identity"))
        };
        let is_said = |block: &Block| matches!(block, Block::Line(line) if says_so(line));
        if !self.assumptions.iter().any(says_so) && !self.steps.iter().flat_map(|step| &step.blocks).any(is_said) {
            self.say(|| format!("{name} is the identity, so it changes nothing."));
        }
    }

    /// Pair by pair, from the right.
    fn show_product(&mut self, named: &Expression) {
        let Some(formula) = named.formula().map(Expression::as_written) else { return };
        let (Some((left, right)), Some(value)) = (factors(formula), formula.value()) else { return };
        if matches!(right.op(), Op::Name(_, Naming::Partial, _)) {
            self.show_product(right);
        }
        let pair = format!("{}·{}", title(left), title(right));
        let subject = if title(named) == pair { pair } else { format!("{} = {pair}", title(named)) };
        if let Some(idle) = [right, left].into_iter().find(|factor| is_the_identity(factor)) {
            self.pass_over(idle);
            return self.say(|| if title(named) == subject { Line::default() } else { say!("{}", subject) });
        }
        let row = |(at, entry): (usize, Expression)| {
            cells![place(at, value.shape().1), with_numbers(&entry), value_of(&entry)]
        };
        let rows: Vec<_> = worked_entries(left, right, value).into_iter().map(row).collect();
        if rows.is_empty() {
            return self.say(|| say!("{} = {}", subject, value_of(named)));
        }
        if let Some((factor, lines)) =
            [(left, "row"), (right, "column")].into_iter().find(|(factor, _)| is_diagonal(factor))
        {
            self.say(|| {
                format!("{subject}, where each entry on the diagonal of {} multiplies one {lines}:", title(factor))
            });
            return self.say(|| say!("{} = {}", in_letters(named), value_of(named)));
        }
        self.heading(|| format!("{subject}: row times column"));
        self.table(|| Table::new(&[ENTRY, WITH_NUMBERS, VALUE]).rows(rows));
        self.say(|| say!("{} = {}", in_letters(named), value_of(named)));
    }

    fn show_rows(&mut self, named: &Expression, matrix: &Expression, vector: &Expression) {
        let product = format!("{}·{}", title(matrix), title(vector));
        let subject = if named.is_unnamed() { product } else { format!("{} = {product}", title(named)) };
        let Some(value) = named.value() else { return };
        if is_the_identity(matrix) {
            self.pass_over(matrix);
            return self.say(|| say!("{} = {}", subject, value));
        }
        let coordinate = |at: usize| match value.count() {
            count if count > COORDINATES.len() => (at + 1).to_string(),
            count => named.nature().entry_name(at, count).into(),
        };
        let row = |(at, entry): (usize, Expression)| cells![coordinate(at), with_numbers(&entry), value_of(&entry)];
        let rows: Vec<_> = worked_entries(matrix, vector, value).into_iter().map(row).collect();
        self.heading(|| subject);
        self.say(|| say!("{} · {} = {}", value_of(matrix), as_a_column(vector), as_a_column(named)));
        if !rows.is_empty() {
            self.table(|| Table::new(&[ENTRY, WITH_NUMBERS, VALUE]).rows(rows));
        }
    }
}
