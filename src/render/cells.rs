//! A table's cells, for every format: in decimals if exact forms are too long, and with no column that repeats another.

use super::figures::{Figures, Runs, figures_in, gist};
use crate::number::budget;
use crate::working::{FORMULA, Line, Piece, Reading, Table, VALUE, WITH_NUMBERS};

/// A table is too hard to read with a longer exact number in it, or with a longer cell of long ones.
const LONGEST_NUMBER: usize = 18;
const LONGEST_CELL: usize = 90;
const LONGEST_SHORT_NUMBER: usize = 10;

pub struct Cells<'a> {
    pub header: Vec<&'a str>,
    pub rows: Vec<Vec<Runs>>,
}

impl<'a> Cells<'a> {
    pub fn of(table: &'a Table, figures: Figures) -> Self {
        let mut cells = Self::as_they_are(table, figures);
        if cells.rows.iter().flatten().any(is_too_long) {
            cells = Self::as_they_are(table, figures.mostly_in_decimals());
        }
        cells.drop_if_it_repeats(WITH_NUMBERS, &[FORMULA, VALUE]);
        cells.drop_if_it_repeats(FORMULA, &[VALUE]);
        cells
    }

    fn as_they_are(table: &'a Table, figures: Figures) -> Self {
        let rows =
            table.rows.iter().take_while(|_| !budget::interrupted()).map(|row| {
                row.iter().zip(&table.header).map(|(cell, title)| figures.cell(cell, title == VALUE)).collect()
            });
        Self { header: table.header.iter().map(String::as_str).collect(), rows: rows.collect() }
    }

    fn drop_if_it_repeats(&mut self, title: &str, others: &[&str]) {
        let column = |title: &str| self.header.iter().position(|known| *known == title);
        let Some(at) = column(title) else { return };
        let others: Vec<_> = others.iter().filter_map(|other| column(other)).collect();
        // The first run of a value is its exact form, which a decimal may follow.
        let repeats =
            |cell: &Runs, other: &Runs| gist(cell) == gist(other) || gist(cell) == gist(&other[..other.len().min(1)]);
        let has_a_twin = |row: &Vec<Runs>| {
            others
                .iter()
                .any(|other| row.get(at).zip(row.get(*other)).is_some_and(|(cell, other)| repeats(cell, other)))
        };
        if self.rows.iter().all(|row| row.get(at).is_some_and(Vec::is_empty) || has_a_twin(row)) {
            self.header.remove(at);
            self.rows.iter_mut().for_each(|row| drop(row.remove(at)));
        }
    }
}

/// A line of the working, by the same rule if it has arithmetic in it.
pub fn line(line: &Line, figures: Figures) -> Runs {
    let exact = figures.line(line);
    let has_arithmetic = line.0.iter().any(|piece| matches!(piece, Piece::Formula(_, Reading::Numbers)));
    if has_arithmetic && is_too_long(&exact) { figures.mostly_in_decimals().line(line) } else { exact }
}

fn is_too_long(cell: &Runs) -> bool {
    let longest = figures_in(cell).map(|figure| figure.longest).max().unwrap_or(0);
    longest > LONGEST_NUMBER || (longest > LONGEST_SHORT_NUMBER && gist(cell).chars().count() > LONGEST_CELL)
}
