//! Decides how each number is shown: exactly, or as a decimal marked ≈.

use crate::number::{Angle, Dialect, Num};
use crate::report::Style;
use crate::working::{Brackets, Line, Piece};
use unicode_width::UnicodeWidthStr;

/// Among other numbers, a longer exact form is too long to read.
const LONGEST_AMONG_OTHERS: usize = 32;
const LONGEST_ALONE: usize = 76;
const RUNS_OF_A_4_VECTOR: usize = 9;

#[derive(Clone, Debug)]
pub struct Figure {
    pub text: String,
    /// The number, when it is shown exactly, for formats that typeset it.
    pub exact: Option<Num>,
    pub is_rounded: bool,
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
    pub width: usize,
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

fn figures_in(runs: &[Run]) -> impl Iterator<Item = &Figure> {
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

impl Figures {
    pub fn in_decimals(self) -> Self {
        Self { style: Style { decimals_only: true, ..self.style }, ..self }
    }

    fn figure(&self, number: &Num, longest: usize) -> Figure {
        let has_letters = number.has_letters();
        let exact = (has_letters || !self.style.decimals_only).then(|| number.spelt(self.dialect)).flatten();
        let is_readable = |text: &String| {
            text.len() <= longest
                || has_letters
                || (self.dialect == Dialect::Book && text.chars().count() <= longest)
                || (self.dialect != Dialect::Book && text.len() <= 2 * longest)
        };
        match exact.filter(is_readable) {
            Some(text) => Figure { text, exact: Some(number.clone()), is_rounded: has_letters && !number.is_exact() },
            None => match number.decimal(self.style.digits) {
                Some(decimal) => Figure { text: decimal.text, exact: None, is_rounded: !decimal.is_exact },
                None => Figure { text: "undefined".into(), exact: None, is_rounded: false },
            },
        }
    }

    fn angle(&self, angle: &Angle, runs: &mut Runs) {
        let degrees = angle.degrees();
        if degrees.has_letters() {
            return runs.push(Run::Figure(self.figure(&angle.radians(), LONGEST_AMONG_OTHERS)));
        }
        let is_in_radians =
            degrees.is_exact() && !degrees.is_rational() && !self.style.decimals_only && angle.radians().is_rational();
        let size = if is_in_radians { angle.radians() } else { degrees.clone() };
        let decimal = self.in_decimals().figure(&size, 0);
        let figure = if decimal.is_rounded { self.figure(&size, LONGEST_AMONG_OTHERS) } else { decimal };
        self.bracketed(figure, Brackets::AsFactor, false, runs);
        push_text(runs, if is_in_radians { " rad" } else { "°" });
    }

    fn bracketed(&self, figure: Figure, brackets: Brackets, sign_counts: bool, runs: &mut Runs) {
        let is_negative = figure.text.starts_with('-');
        let is_plain = figure.exact.as_ref().is_none_or(|number| number.to_i64().is_some());
        let notation = || figure.exact.as_ref().and_then(Num::notation);
        let needed = match brackets {
            Brackets::Never => false,
            _ if is_negative && sign_counts => true,
            _ if is_plain => false,
            Brackets::AsTerm => {
                figure.text.contains(['+', '-']) && matches!(notation(), Some(crate::number::Notation::Sum(_)))
            }
            Brackets::AsFactor => {
                figure.text.contains('/')
                    || notation().is_some_and(|notation| !notation.is_atomic())
                    || figure.text.contains(' ')
            }
        };
        if needed {
            push_text(runs, "(");
        }
        runs.push(Run::Figure(figure));
        if needed {
            push_text(runs, ")");
        }
    }

    /// One value, without the ≈ that it may need.
    fn piece(&self, piece: &Piece, longest: usize) -> Runs {
        let mut runs = Runs::with_capacity(RUNS_OF_A_4_VECTOR);
        let mut tuple = |opening: &str, labels: &[&str], numbers: &mut dyn Iterator<Item = &Num>| {
            push_text(&mut runs, opening);
            for (index, number) in numbers.enumerate() {
                push_text(&mut runs, if index == 0 { "" } else { ", " });
                push_text(&mut runs, labels.get(index).unwrap_or(&""));
                runs.push(Run::Figure(self.figure(number, LONGEST_AMONG_OTHERS)));
            }
            push_text(&mut runs, ")");
        };
        match piece {
            Piece::Text(text) => push_text(&mut runs, text),
            Piece::Number(number) => runs.push(Run::Figure(self.figure(number, longest))),
            Piece::Operand(number, brackets) => {
                self.bracketed(self.figure(number, LONGEST_AMONG_OTHERS), *brackets, true, &mut runs)
            }
            Piece::Angle(angle) => self.angle(angle, &mut runs),
            Piece::Vector(vector) => tuple("(", &[], &mut vector.iter()),
            Piece::Quaternion(quaternion) => tuple("quat(", &["w=", "x=", "y=", "z="], &mut quaternion.parts().iter()),
            Piece::Matrix(matrix) => {
                let grid = |figures: &Self| -> Vec<Vec<_>> {
                    matrix
                        .row_iter()
                        .map(|row| row.iter().map(|entry| figures.figure(entry, LONGEST_AMONG_OTHERS)).collect())
                        .collect()
                };
                let exact = grid(self);
                let is_too_wide = grid_width(&exact) > self.width && !matrix.iter().any(Num::has_letters);
                runs.push(Run::Grid(if is_too_wide { grid(&self.in_decimals()) } else { exact }));
            }
        }
        runs
    }

    /// With `marks`, what is rounded gets a ≈, in place of the = before it if there is one.
    fn assemble(&self, line: &Line, marks: bool) -> Runs {
        let mut runs = Runs::with_capacity(line.0.len() + RUNS_OF_A_4_VECTOR);
        for piece in &line.0 {
            if let Piece::Text(text) = piece {
                push_text(&mut runs, text);
                continue;
            }
            let shown = self.piece(piece, if line.0.len() == 1 { LONGEST_ALONE } else { LONGEST_AMONG_OTHERS });
            if marks && !matches!(piece, Piece::Operand(..)) && is_rounded(&shown) {
                match runs.last_mut() {
                    Some(Run::Text(before)) if before.ends_with("= ") => before.replace_range(before.len() - 2.., "≈ "),
                    Some(Run::Text(before)) if before.ends_with('=') => before.replace_range(before.len() - 1.., "≈"),
                    Some(Run::Text(before)) if before.ends_with(' ') => before.push('≈'),
                    None => push_text(&mut runs, "≈"),
                    _ => {}
                }
            }
            for run in shown {
                if let Run::Text(text) = run { push_text(&mut runs, &text) } else { runs.push(run) }
            }
        }
        runs
    }

    pub fn line(&self, line: &Line) -> Runs {
        self.assemble(line, true)
    }

    /// A table's cell. A lone irrational number in a column of values gets its decimal beside it.
    pub fn cell(&self, line: &Line, is_value: bool) -> Runs {
        match &line.0[..] {
            [Piece::Number(number)] => {
                let figure = self.figure(number, LONGEST_AMONG_OTHERS);
                let beside = (is_value && figure.exact.is_some() && !number.is_rational() && !number.has_letters())
                    .then(|| self.in_decimals().figure(number, 0));
                let mark = figure.is_rounded.then(|| Run::Text("≈".into()));
                mark.into_iter()
                    .chain([Run::Figure(figure)])
                    .chain(beside.into_iter().flat_map(|decimal| [Run::Text(" ≈".into()), Run::Figure(decimal)]))
                    .collect()
            }
            _ => self.line(line),
        }
    }

    /// A result as the forms it is shown in, each with the sign that goes before it: exact, then decimal.
    pub fn result(&self, line: &Line) -> Vec<(&'static str, Runs)> {
        let first = self.assemble(line, false);
        if is_rounded(&first) {
            return vec![("≈", self.in_decimals().assemble(line, false))];
        }
        let is_whole = |figure: &Figure| {
            figure.exact.as_ref().is_none_or(|number| {
                number.to_i64().is_some()
                    || number.has_letters()
                    || figure.text.trim_start_matches('-').bytes().all(|digit| digit.is_ascii_digit())
            })
        };
        let second = match &line.0[..] {
            [Piece::Angle(angle)]
                if angle.degrees().is_rational() && !angle.degrees().is_zero() && !self.style.decimals_only =>
            {
                let mut runs = Runs::new();
                self.bracketed(self.figure(&angle.radians(), LONGEST_AMONG_OTHERS), Brackets::Never, false, &mut runs);
                push_text(&mut runs, " rad");
                Some(runs)
            }
            [Piece::Angle(angle)] if !angle.degrees().has_letters() && !angle.degrees().is_rational() => {
                Some(self.in_decimals().assemble(line, false))
            }
            _ if figures_in(&first).all(is_whole)
                || figures_in(&first).any(|figure| figure.exact.as_ref().is_some_and(Num::has_letters)) =>
            {
                None
            }
            _ => Some(self.in_decimals().assemble(line, false)),
        };
        [("=", first)].into_iter().chain(second.map(|runs| (if is_rounded(&runs) { "≈" } else { "=" }, runs))).collect()
    }
}
