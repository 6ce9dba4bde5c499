//! Decides how each number is shown: exactly, or as a decimal marked ≈.

use super::formula::Writer;
use super::math::Math;
use crate::number::linear::Matrix;
use crate::number::{Angle, Dialect, Literal, Num};
use crate::report::Style;
use crate::working::{Expression, Line, Op, Piece, Quantity, Reading};
use std::rc::Rc;
use unicode_width::UnicodeWidthStr;

/// Among other numbers, a longer exact form is too long to read.
const LONGEST_AMONG_OTHERS: usize = 32;
const LONGEST_ALONE: usize = 76;
const LONGEST_ROOT_AMONG_DECIMALS: usize = 16;
/// Such as -√3/2.
const SHORTEST_FORMS: usize = 5;
const RUNS_OF_A_4_VECTOR: usize = 9;
/// How many more places a formula's numbers may get, so that it works out to its value.
const MOST_EXTRA_PLACES: usize = 11;

/// What a figure is, for formats that typeset it.
#[derive(Clone, Debug)]
pub enum Form {
    Decimal,
    Exact(Num),
    Formula(Rc<Math>),
    /// A formula that has the user's own text in it.
    Words,
}

/// A number or a formula, ready to print.
#[derive(Clone, Debug)]
pub struct Figure {
    pub text: String,
    pub form: Form,
    pub is_rounded: bool,
    /// The length of the longest exact number in it that could be a decimal instead.
    pub longest: usize,
}

impl Figure {
    pub fn exact(&self) -> Option<&Num> {
        if let Form::Exact(number) = &self.form { Some(number) } else { None }
    }
}

#[derive(Clone, Debug)]
pub enum Run {
    Text(String),
    Figure(Figure),
    Grid(Vec<Vec<Figure>>),
}

pub type Runs = Vec<Run>;

#[derive(Clone, Copy)]
pub struct Figures {
    pub style: Style,
    pub dialect: Dialect,
    /// A matrix that would be wider is shown in decimals.
    width: usize,
    /// The longest exact form to show among other numbers.
    longest: usize,
    /// A result is in the form that can be typed back, and has exactly the places asked for.
    is_result: bool,
}

pub fn push_text(runs: &mut Runs, text: &str) {
    match runs.last_mut() {
        Some(Run::Text(last)) => *last += text,
        _ => runs.push(Run::Text(text.into())),
    }
}

pub fn column_widths(grid: &[Vec<Figure>]) -> Vec<usize> {
    (0..grid[0].len()).map(|column| grid.iter().map(|row| row[column].text.width()).max().unwrap_or(0)).collect()
}

/// With its brackets, and two spaces between columns.
pub fn grid_width(grid: &[Vec<Figure>]) -> usize {
    column_widths(grid).iter().map(|width| width + 2).sum::<usize>() + 2
}

pub fn figures_in(runs: &[Run]) -> impl Iterator<Item = &Figure> {
    runs.iter().flat_map(|run| {
        let (one, many) = match run {
            Run::Figure(figure) => (Some(figure), &[][..]),
            Run::Grid(grid) => (None, &grid[..]),
            Run::Text(_) => (None, &[][..]),
        };
        one.into_iter().chain(many.iter().flatten())
    })
}

fn is_rounded(runs: &[Run]) -> bool {
    figures_in(runs).any(|figure| figure.is_rounded)
}

/// What runs say, apart from spacing.
pub fn gist(runs: &[Run]) -> String {
    let mut gist = String::new();
    for run in runs {
        match run {
            Run::Text(text) => gist += text,
            _ => figures_in(std::slice::from_ref(run)).for_each(|figure| gist += &figure.text),
        }
    }
    // 2·n is 2n, but 2·3 is not 23.
    let mut parts = gist.split('·');
    let first = parts.next().unwrap_or_default().to_string();
    let mut gist =
        parts.fold(first, |gist, part| gist + if part.starts_with(char::is_numeric) { "·" } else { "" } + part);
    gist.retain(|next| next != ' ' && next != '≈');
    gist
}

impl Figures {
    pub fn new(style: Style, dialect: Dialect, width: usize) -> Self {
        Self { style, dialect, width, longest: LONGEST_AMONG_OTHERS, is_result: false }
    }

    pub fn in_decimals(self) -> Self {
        Self { style: Style { decimals_only: true, ..self.style }, ..self }
    }

    fn exactly(self) -> Self {
        Self {
            style: Style { decimals_only: false, prefers_decimals: false, ..self.style },
            longest: LONGEST_AMONG_OTHERS,
            ..self
        }
    }

    /// With only the shortest forms exact: -1/2, √3/2.
    pub fn mostly_in_decimals(self) -> Self {
        Self { longest: SHORTEST_FORMS, ..self }
    }

    fn decimal(&self, number: &Num) -> Figure {
        // A small number in the working keeps as many significant digits as one above 0.1 has.
        let zeros = match number.to_f64().filter(|_| !self.is_result).map(f64::abs) {
            Some(size) if (0.001..0.1).contains(&size) => 1 + usize::from(size < 0.01),
            _ => 0,
        };
        let (text, is_rounded) = number
            .decimal(self.style.digits + zeros)
            .map_or(("undefined".into(), false), |decimal| (decimal.text, !decimal.is_exact));
        Figure { text, form: Form::Decimal, is_rounded, longest: 0 }
    }

    fn figure(&self, number: &Num, longest: usize) -> Figure {
        let has_letters = number.has_letters();
        let exact = (has_letters || !self.style.decimals_only).then(|| number.spelt(self.dialect)).flatten();
        let length = |text: &str| match self.dialect {
            _ if has_letters || number.to_i64().is_some() => 0,
            Dialect::Book => text.chars().count(),
            _ => text.len().div_ceil(2),
        };
        // Decimals in, decimals shown. A short root is still worth more than its digits, and so is a third in a result.
        let longest = match number.is_rational() {
            _ if !self.style.prefers_decimals => longest,
            true if !self.is_result || !self.decimal(number).is_rounded => 0,
            false if self.is_result => longest.min(LONGEST_ROOT_AMONG_DECIMALS),
            _ => longest.min(SHORTEST_FORMS),
        };
        match exact.filter(|text| length(text) <= longest) {
            Some(text) => Figure {
                longest: length(&text),
                text,
                form: Form::Exact(number.clone()),
                is_rounded: has_letters && !number.is_exact(),
            },
            None => self.decimal(number),
        }
    }

    pub fn among_others(&self, number: &Num) -> Figure {
        self.figure(number, self.longest)
    }

    /// An angle's size and its unit.
    pub fn size_of(&self, angle: &Angle) -> (Figure, &'static str) {
        let degrees = angle.degrees();
        if degrees.has_letters() {
            return (self.among_others(&angle.radians()), "");
        }
        let is_in_radians =
            degrees.is_exact() && !degrees.is_rational() && !self.style.decimals_only && angle.radians().is_rational();
        let size = if is_in_radians { angle.radians() } else { degrees.clone() };
        let decimal = self.decimal(&size);
        (if decimal.is_rounded { self.among_others(&size) } else { decimal }, if is_in_radians { " rad" } else { "°" })
    }

    fn angle(&self, angle: &Angle) -> Runs {
        let (size, unit) = self.size_of(angle);
        let is_compound = size.exact().and_then(Num::notation).is_some_and(|notation| !notation.is_atomic());
        let [opening, closing] = if is_compound && !unit.is_empty() { ["(", ")"] } else { ["", ""] };
        vec![Run::Text(opening.into()), Run::Figure(size), Run::Text(format!("{closing}{unit}"))]
    }

    fn tuple<'a>(&self, opening: &str, labels: &[&str], numbers: impl Iterator<Item = &'a Num>) -> Runs {
        let mut runs = Runs::with_capacity(RUNS_OF_A_4_VECTOR);
        push_text(&mut runs, opening);
        for (index, number) in numbers.enumerate() {
            if index > 0 {
                push_text(&mut runs, ", ");
            }
            if let Some(label) = labels.get(index) {
                push_text(&mut runs, label);
            }
            runs.push(Run::Figure(self.among_others(number)));
        }
        push_text(&mut runs, ")");
        runs
    }

    fn matrix(&self, matrix: &Matrix) -> Run {
        let grid = |figures: &Self| -> Vec<Vec<_>> {
            matrix.row_iter().map(|row| row.iter().map(|entry| figures.among_others(entry)).collect()).collect()
        };
        let mut exact = grid(self);
        if exact.iter().flatten().any(|figure| figure.is_rounded) {
            exact = grid(&self.mostly_in_decimals());
        }
        let is_too_wide = grid_width(&exact) > self.width && !matrix.iter().any(Num::has_letters);
        Run::Grid(if is_too_wide { grid(&self.in_decimals()) } else { exact })
    }

    fn writer(self, reading: Reading) -> Writer {
        Writer { figures: self, reading, is_nested: false }
    }

    /// One value, without the ≈ that it may need.
    fn value(&self, value: &Quantity, longest: usize) -> Runs {
        let writer = self.writer(Reading::Numbers);
        match value {
            Quantity::Word(word) => vec![Run::Text(word.clone())],
            Quantity::Number(number) => vec![Run::Figure(self.figure(number, longest))],
            Quantity::Angle(angle) => self.angle(angle),
            Quantity::Vector(vector)
                if !self.is_result
                    && let Some(together) = writer.over_a_root(vector) =>
            {
                vec![Run::Figure(writer.figure(together))]
            }
            Quantity::Vector(vector) => self.tuple("(", &[], vector.iter()),
            Quantity::Quaternion(quaternion) => {
                self.tuple("quat(", &["w=", "x=", "y=", "z="], quaternion.parts().iter())
            }
            Quantity::Matrix(matrix) => vec![self.matrix(matrix)],
        }
    }

    /// The number that a reader takes this one to be.
    fn as_read(&self, number: &Num) -> Num {
        let figure = self.among_others(number);
        let size = Literal::read(figure.text.trim_start_matches('-')).ok().filter(|_| figure.exact().is_none());
        size.map_or_else(|| number.clone(), |size| size.value * if number.is_known_negative() { -1 } else { 1 })
    }

    /// Whether the formula, worked from its numbers as these figures show them, is within a last place of `shown`'s value.
    fn adds_up(&self, formula: &Expression, shown: &Self) -> bool {
        let reworked = formula.with_leaves(&|value| value.map(|number| self.as_read(number).inexact()));
        let (Some(reworked), Some(value)) = (reworked.value(), formula.value()) else { return true };
        let last_place = 0.1_f64.powi(shown.style.digits as i32);
        reworked.entries().zip(value.entries()).all(|(read, value)| match (read.to_f64(), value.to_f64()) {
            (Some(read), Some(value)) => (read - value).abs() <= last_place * (10.0 * value.abs()).clamp(0.01, 1.0),
            (read, value) => read == value,
        })
    }

    fn formula(&self, formula: &Expression, reading: Reading) -> Run {
        let writer = self.writer(reading);
        if let Op::Grid { columns } = formula.as_written().op() {
            let writer = Writer { is_nested: true, ..writer };
            let rows = formula.as_written().operands().chunks(*columns);
            return Run::Grid(
                rows.map(|row| row.iter().map(|entry| writer.figure(writer.write(entry))).collect()).collect(),
            );
        }
        let figure = writer.figure(writer.write(formula));
        let finer = |extra: usize| Self { style: Style { digits: self.style.digits + extra, ..self.style }, ..*self };
        let may_drift = figure.is_rounded && reading == Reading::Numbers;
        let adding_up =
            (0..=MOST_EXTRA_PLACES).take_while(|_| may_drift).find(|extra| finer(*extra).adds_up(formula, self));
        match adding_up {
            Some(extra) if extra > 0 => Run::Figure(writer.figure(finer(extra).writer(reading).write(formula))),
            // No decimal will do for a number that is rounded down to twenty digits.
            None if may_drift
                && let exact = writer.figure(self.exactly().writer(reading).write(formula))
                && !exact.is_rounded =>
            {
                Run::Figure(exact)
            }
            _ => Run::Figure(figure),
        }
    }

    /// With `marks`, what is rounded gets a ≈, in place of the = before it if there is one.
    fn assemble(&self, line: &Line, marks: bool) -> Runs {
        if let ([Piece::Value(value @ (Quantity::Vector(_) | Quantity::Matrix(_)))], false) = (&line.0[..], marks) {
            return self.value(value, LONGEST_ALONE);
        }
        let mut runs = Runs::with_capacity(line.0.len() + RUNS_OF_A_4_VECTOR);
        let mut last_formula = None;
        for piece in &line.0 {
            let shown = match piece {
                Piece::Text(text) => {
                    push_text(&mut runs, text);
                    continue;
                }
                Piece::Value(value) => self.value(value, if line.0.len() == 1 { LONGEST_ALONE } else { self.longest }),
                Piece::Formula(formula, reading) => vec![self.formula(formula, *reading)],
            };
            let is_formula = matches!(piece, Piece::Formula(..));
            // In letters, putting the values in may change nothing.
            let is_a_repeat = last_formula.is_some_and(|at: usize| {
                matches!(&runs[at + 1..], [Run::Text(text)] if text == " = ") && gist(&runs[at..=at]) == gist(&shown)
            });
            if is_a_repeat {
                runs.pop();
                continue;
            }
            if marks && is_rounded(&shown) {
                match runs.last_mut() {
                    Some(Run::Text(before)) if before.ends_with("= ") => before.replace_range(before.len() - 2.., "≈ "),
                    Some(Run::Text(before)) if before.ends_with('=') => before.replace_range(before.len() - 1.., "≈"),
                    _ if is_formula => {}
                    Some(Run::Text(before)) if before.ends_with(' ') => before.push('≈'),
                    None => push_text(&mut runs, "≈"),
                    _ => {}
                }
            }
            for run in shown {
                match run {
                    Run::Text(text) if text.is_empty() => {}
                    Run::Text(text) => push_text(&mut runs, &text),
                    _ => runs.push(run),
                }
            }
            last_formula = is_formula.then(|| runs.len() - 1);
        }
        runs
    }

    pub fn line(&self, line: &Line) -> Runs {
        self.assemble(line, true)
    }

    /// A table's cell. A lone irrational number in a column of values gets its decimal beside it.
    pub fn cell(&self, line: &Line, is_value: bool) -> Runs {
        let [Piece::Value(Quantity::Number(number))] = &line.0[..] else { return self.line(line) };
        let figure = self.among_others(number);
        let has_decimal = is_value && figure.exact().is_some() && !number.is_rational() && !number.has_letters();
        let mut runs = Runs::from_iter(figure.is_rounded.then(|| Run::Text("≈".into())));
        runs.push(Run::Figure(figure));
        if has_decimal {
            runs.extend([Run::Text(" ≈".into()), Run::Figure(self.decimal(number))]);
        }
        runs
    }

    /// A result as the forms it is shown in, each with the sign that goes before it: exact, then decimal.
    pub fn result(&self, line: &Line) -> Vec<(&'static str, Runs)> {
        let exactly = Self { is_result: true, ..*self };
        let (first, in_decimals) = (exactly.assemble(line, false), || exactly.in_decimals().assemble(line, false));
        if is_rounded(&first) {
            return vec![("≈", in_decimals())];
        }
        let is_whole = |figure: &Figure| {
            figure.exact().is_none() || figure.text.trim_start_matches('-').bytes().all(|digit| digit.is_ascii_digit())
        };
        let second = match &line.0[..] {
            [Piece::Value(Quantity::Angle(angle))]
                if angle.degrees().is_rational() && !angle.degrees().is_zero() && !self.style.decimals_only =>
            {
                Some(vec![Run::Figure(exactly.among_others(&angle.radians())), Run::Text(" rad".into())])
            }
            [Piece::Value(Quantity::Angle(angle))]
                if !angle.degrees().has_letters() && !angle.degrees().is_rational() =>
            {
                Some(in_decimals())
            }
            _ if figures_in(&first).all(is_whole)
                || figures_in(&first).any(|figure| figure.exact().is_some_and(Num::has_letters)) =>
            {
                None
            }
            _ => Some(in_decimals()),
        };
        [("=", first)].into_iter().chain(second.map(|runs| (if is_rounded(&runs) { "≈" } else { "=" }, runs))).collect()
    }
}
