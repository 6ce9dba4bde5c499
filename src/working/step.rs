//! A step of the working, as data for any renderer.

use super::line::{Line, Shown};

/// Longer tables are cut, saying so.
pub const MOST_ROWS: usize = 200;

#[derive(Clone, Debug)]
pub struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<Line>>,
}

pub const NAME: &str = "name";
pub const ENTRY: &str = "entry";
pub const FORMULA: &str = "formula";
pub const WITH_NUMBERS: &str = "with numbers";
pub const VALUE: &str = "value";

impl Table {
    pub fn new(header: &[&str]) -> Self {
        Self { header: header.iter().map(|&title| title.into()).collect(), rows: vec![] }
    }

    pub fn column(&self, title: &str) -> Option<usize> {
        self.header.iter().position(|known| known == title)
    }

    pub fn row(mut self, cells: Vec<Line>) -> Self {
        self.rows.push(cells);
        self
    }

    pub fn rows(mut self, rows: impl IntoIterator<Item = Vec<Line>>) -> Self {
        let mut rows = rows.into_iter();
        self.rows.extend(rows.by_ref().take(MOST_ROWS));
        if rows.next().is_some() {
            self.rows.push(vec!["…".line(); self.header.len()]);
        }
        self
    }
}

#[derive(Clone, Debug)]
pub enum Block {
    Line(Line),
    Table(Table),
    /// Lines to be shown exactly as they are.
    Code(String),
}

#[derive(Clone, Debug)]
pub struct Step {
    pub title: String,
    pub blocks: Vec<Block>,
}

impl Step {
    pub fn new(title: impl ToString) -> Self {
        Self { title: title.to_string(), blocks: vec![] }
    }

    pub fn line(mut self, line: impl Shown) -> Self {
        self.blocks.push(Block::Line(line.line()));
        self
    }

    pub fn lines(mut self, lines: impl IntoIterator<Item = Line>) -> Self {
        self.blocks.extend(lines.into_iter().map(Block::Line));
        self
    }

    pub fn table(mut self, table: Table) -> Self {
        self.blocks.push(Block::Table(table));
        self
    }

    pub fn code(mut self, code: impl ToString) -> Self {
        self.blocks.push(Block::Code(code.to_string()));
        self
    }
}
