//! The working is the calculation. Each named quantity is defined once, by a formula over earlier ones, and its
//! value, its tables and `work.NAME` all come from that. When nobody is looking, only the values are kept.

mod changes;
mod expression;
mod line;
mod names;
mod opening;
mod quantity;
mod showing;
mod spelling;
mod step;
mod term;
#[cfg(test)]
mod tests;
pub mod why;

pub use changes::{Change, Changed};
pub use expression::{Expression, Naming, Op};
pub use line::{Line, Piece, Reading, Shown};
pub(crate) use line::{cells, say};
pub use names::{Label, Meaning, Named};
pub use quantity::{Kind, Linear, Quantity, Times};
pub use showing::leave_the_result_out;
pub use spelling::OwnName;
pub use step::{Block, FORMULA, MOST_ROWS, Step, Table, VALUE, WITH_NUMBERS};
pub use term::Term;
pub(crate) use term::{grid, tuple};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    #[default]
    Nothing,
    /// Only how the question was read, which gives no answer away.
    Assumptions,
    Notes,
    Steps,
}

/// Whose working is being written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Depth {
    #[default]
    Outermost,
    /// A side calculation. Its formulas are kept for `why`, but it shows no steps and has no names in `work`.
    Aside,
    /// An operand, of which only the value and the notes count.
    Inner,
}

#[derive(Clone, Debug, Default)]
pub struct Work {
    detail: Detail,
    depth: Depth,
    /// Whether names and their formulas are kept even without steps.
    keeps_names: bool,
    /// The letters in what was given.
    letters: std::collections::BTreeSet<String>,
    own_names: Vec<OwnName>,
    /// The statement as it was understood, if that took a choice.
    pub reading: Option<String>,
    /// The units that bare numbers were read in, which a reading shows too.
    pub units: Vec<Line>,
    pub steps: Vec<Step>,
    pub assumptions: Vec<Line>,
    pub notes: Vec<Line>,
    /// What was probably not meant. These are kept whatever the detail.
    pub warnings: Vec<Line>,
    /// What `work.NAME` gives, in the order of the calculation.
    pub names: Vec<Named>,
    /// Values that stand in for the named quantities, so that the rest is worked from them.
    replacements: Vec<(String, Quantity)>,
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

    pub fn keeping_names(self) -> Self {
        Self { keeps_names: true, ..self }
    }

    pub fn replacing(self, replacements: Vec<(String, Quantity)>) -> Self {
        Self { replacements, ..self }
    }

    /// Whether anyone will read or replace the names of what is being worked now.
    pub fn is_watched(&self) -> bool {
        self.depth == Depth::Outermost
            && (self.detail == Detail::Steps || self.keeps_names || !self.replacements.is_empty())
    }

    pub fn wants_steps(&self) -> bool {
        self.detail == Detail::Steps && self.depth == Depth::Outermost
    }

    pub fn step(&mut self, step: impl FnOnce() -> Step) {
        if self.wants_steps() && self.steps.len() < MOST_ROWS {
            self.steps.push(step());
        }
    }

    /// Starts a step, which the definitions and lines after it go into.
    pub fn heading<T: ToString>(&mut self, title: impl FnOnce() -> T) {
        if self.wants_steps() {
            let title = self.spelt(&title().to_string());
            self.step(|| Step::new(title));
        }
    }

    fn add(&mut self, block: impl FnOnce() -> Block) {
        if self.wants_steps()
            && self.steps.len() < MOST_ROWS
            && let Some(step) = self.steps.last_mut().filter(|step| step.blocks.len() < MOST_ROWS)
        {
            step.blocks.push(block());
        }
    }

    pub fn say<T: Shown>(&mut self, line: impl FnOnce() -> T) {
        if self.wants_steps() {
            let line = self.spelt_line(line().line());
            self.add(|| Block::Line(line));
        }
    }

    pub fn table(&mut self, table: impl FnOnce() -> Table) {
        self.add(|| Block::Table(table()));
    }

    pub fn note<T: Shown>(&mut self, note: impl FnOnce() -> T) {
        if self.detail >= Detail::Notes {
            let note = self.spelt_line(note().line());
            add_once(&mut self.notes, || note);
        }
    }

    pub fn warn<T: Shown>(&mut self, warning: impl FnOnce() -> T) {
        add_once(&mut self.warnings, warning);
    }

    /// A note on how the question was read: a default, a unit, an unset register.
    pub fn assume<T: Shown>(&mut self, note: impl FnOnce() -> T) {
        if self.detail >= Detail::Assumptions {
            let note = self.spelt_line(note().line());
            add_once(&mut self.assumptions, || note);
        }
    }

    pub fn wants_assumptions(&self) -> bool {
        self.detail >= Detail::Assumptions
    }

    /// Adds to the numbers that were read in one unit, so that three angles make one note.
    pub fn read_in_unit(&mut self, opening: &'static str, item: impl FnOnce() -> Line) {
        const MOST_PIECES: usize = 24;
        if !self.wants_assumptions() {
            return;
        }
        let opens_so = |note: &&mut Line| matches!(note.0.first(), Some(Piece::Text(text)) if text == opening);
        match self.units.iter_mut().find(opens_so) {
            Some(note) if note.0.len() < MOST_PIECES => note.0.extend(say!(", {}", item()).0),
            Some(_) => {}
            None => self.units.push(say!("{}{}", opening, item())),
        }
    }

    /// Stops recording for an operand; its notes still count. Undo with `resume`.
    pub fn pause(&mut self) -> Depth {
        std::mem::replace(&mut self.depth, Depth::Inner)
    }

    pub fn resume(&mut self, depth: Depth) {
        self.depth = depth;
    }

    pub fn inner<T>(&mut self, operation: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.pause();
        let result = operation(self);
        self.resume(depth);
        result
    }

    /// A side calculation whose notes would only be about its own insides.
    pub fn without_notes<T>(&mut self, operation: impl FnOnce(&mut Self) -> T) -> T {
        let count = self.notes.len();
        let result = self.aside(operation);
        self.notes.truncate(count);
        result
    }

    /// A side calculation, which only `why` goes into.
    pub fn aside<T>(&mut self, operation: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.depth;
        self.depth = if depth == Depth::Inner { depth } else { Depth::Aside };
        let result = operation(self);
        self.resume(depth);
        result
    }
}
