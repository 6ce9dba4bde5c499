//! The working as data: steps, notes and named intermediates. It costs nothing when nobody will see it.

mod formulas;
mod line;

pub use formulas::Formulas;
pub use line::{Brackets, Line, Piece, Shown};
pub(crate) use line::{cells, say};

/// Longer tables are cut, saying so.
pub const MOST_ROWS: usize = 200;

#[derive(Clone, Debug)]
pub struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<Line>>,
}

impl Table {
    pub fn new(header: &[&str]) -> Self {
        Self { header: header.iter().map(|&title| title.into()).collect(), rows: vec![] }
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

    pub fn table(mut self, table: impl Into<Table>) -> Self {
        self.blocks.push(Block::Table(table.into()));
        self
    }

    pub fn code(mut self, code: impl ToString) -> Self {
        self.blocks.push(Block::Code(code.to_string()));
        self
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    #[default]
    Nothing,
    /// Only how the question was read, which gives no answer away.
    Assumptions,
    Notes,
    Steps,
}

#[derive(Clone, Debug, Default)]
pub struct Work {
    detail: Detail,
    pub steps: Vec<Step>,
    pub assumptions: Vec<Line>,
    pub notes: Vec<Line>,
    /// What was probably not meant. These are kept whatever the detail.
    pub warnings: Vec<Line>,
    /// What `work.NAME` gives.
    pub named: Vec<(String, Piece)>,
}

fn add_once<T: Shown>(notes: &mut Vec<Line>, note: impl FnOnce() -> T) {
    const MOST_NOTES: usize = 12;
    if notes.len() < MOST_NOTES {
        let note = note().line();
        if !notes.iter().any(|known| known.opens_like(&note) && known.to_string() == note.to_string()) {
            notes.push(note);
        }
    }
}

impl Work {
    pub fn new(detail: Detail) -> Self {
        Self { detail, ..Self::default() }
    }

    pub fn unseen() -> Self {
        Self::default()
    }

    pub fn wants_steps(&self) -> bool {
        self.detail == Detail::Steps
    }

    pub fn step(&mut self, step: impl FnOnce() -> Step) {
        if self.wants_steps() && self.steps.len() < MOST_ROWS {
            self.steps.push(step());
        }
    }

    pub fn note<T: Shown>(&mut self, note: impl FnOnce() -> T) {
        if self.detail >= Detail::Notes {
            add_once(&mut self.notes, note);
        }
    }

    pub fn warn<T: Shown>(&mut self, warning: impl FnOnce() -> T) {
        add_once(&mut self.warnings, warning);
    }

    /// A note on how the question was read: a default, a unit, an unset register.
    pub fn assume<T: Shown>(&mut self, note: impl FnOnce() -> T) {
        if self.detail >= Detail::Assumptions {
            add_once(&mut self.assumptions, note);
        }
    }

    /// Adds to a list of like assumptions, so that three angles make one note.
    pub fn assume_among(&mut self, opening: &'static str, item: impl FnOnce() -> Line) {
        const MOST_PIECES: usize = 24;
        let opens_so = |note: &&mut Line| matches!(note.0.first(), Some(Piece::Text(text)) if text == opening);
        match self.assumptions.iter_mut().find(opens_so) {
            Some(note) if note.0.len() < MOST_PIECES => note.0.extend(say!(", {}", item()).0),
            Some(_) => {}
            None => self.assume(|| say!("{}{}", opening, item())),
        }
    }

    pub fn keep(&mut self, name: &str, value: &impl Shown) {
        if self.wants_steps() {
            self.named.retain(|known| known.0 != name);
            self.named.extend(value.line().0.pop().map(|piece| (name.to_string(), piece)));
        }
    }

    /// Stops recording steps for an inner operation; its notes still count. Undo with `resume`.
    pub fn pause(&mut self) -> Detail {
        let detail = self.detail;
        self.detail = detail.min(Detail::Notes);
        detail
    }

    pub fn resume(&mut self, detail: Detail) {
        self.detail = detail;
    }

    pub fn inner<T>(&mut self, operation: impl FnOnce(&mut Self) -> T) -> T {
        let detail = self.pause();
        let result = operation(self);
        self.resume(detail);
        result
    }
}
