//! The working is the calculation. Each named quantity is defined once, by a formula over earlier ones, and its
//! value, its tables and `work.NAME` all come from that. When nobody is looking, only the values are kept.

mod changes;
mod decision;
mod deviation;
mod expression;
pub mod floats;
mod line;
mod meaning;
mod names;
mod opening;
mod quantity;
mod showing;
mod spelling;
mod step;
mod term;
#[cfg(test)]
mod tests;
mod tidying;
pub mod why;

pub use changes::{Change, Changed};
pub use decision::Test;
pub use deviation::{Deviation, Rule, Ruling};
pub use expression::{Expression, Naming, Op};
pub use line::{Line, Piece, Reading, Shown};
pub(crate) use line::{cells, say};
pub use meaning::{Label, Meaning, Nature, subscripted};
pub use names::Named;
pub use quantity::{Kind, Linear, Quantity, Times};
pub use spelling::OwnName;
pub use step::{Block, FORMULA, MOST_ROWS, Step, Table, VALUE, WITH_NUMBERS};
pub use term::Term;
pub(crate) use term::{grid, tuple};
pub use tidying::{tidy, without_boxes};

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
    target: Option<String>,
    /// Whether the workings of operands are followed even without steps.
    keeps_operands: bool,
    /// The names in those workings, which are on the screen but are no lines of this calculation.
    pub operands_names: Vec<Named>,
    /// What to show in place of the result, which says the same in a book's form.
    pub conclusion: Option<Line>,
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
    deviation: Option<std::rc::Rc<Deviation>>,
    /// How each test came out, if names are kept.
    pub rulings: Vec<Ruling>,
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
    /// Whether the student's own names could be seen.
    pub fn wants_names(&self) -> bool {
        self.is_watched() || (self.depth == Depth::Outermost && self.wants_assumptions())
    }

    pub fn new(detail: Detail) -> Self {
        Self { detail, ..Self::default() }
    }

    pub fn unseen() -> Self {
        Self::default()
    }

    pub fn keeping_names(self) -> Self {
        Self { keeps_names: true, ..self }
    }

    /// With every name that the steps would show.
    pub fn keeping_every_name(self) -> Self {
        Self { keeps_names: true, keeps_operands: true, ..self }
    }

    pub fn follows_operands(&self) -> bool {
        self.depth == Depth::Outermost && (self.detail == Detail::Steps || self.keeps_operands)
    }

    /// Shows the working of an operand, as far as the value that it is then known by.
    pub fn include(&mut self, mut operand: Self) {
        if self.wants_steps() {
            self.steps.append(&mut operand.steps);
        }
        self.operands_names.extend(operand.operands_names.into_iter().chain(operand.names));
    }

    /// A part of the calculation whose names count, but whose steps would only repeat or expand the others.
    pub fn without_steps<T>(&mut self, operation: impl FnOnce(&mut Self) -> T) -> T {
        let shown = std::mem::take(&mut self.steps);
        let result = operation(self);
        self.steps = shown;
        result
    }

    /// The calculation's own names, and then its operands', the latest first.
    pub fn every_name(&self) -> impl Iterator<Item = &Named> + Clone {
        self.names.iter().chain(self.operands_names.iter().rev())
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

    /// Puts a line straight under the heading, for the formula that governs the lines already there.
    pub fn say_first(&mut self, line: impl FnOnce() -> Line) {
        if self.wants_steps() {
            let line = self.spelt_line(line());
            self.steps.last_mut().into_iter().for_each(|step| step.blocks.insert(0, Block::Line(line.clone())));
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
