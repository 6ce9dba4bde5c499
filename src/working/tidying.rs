//! What is left out of a finished working: the result, which follows it, boxes round one row, and blank space.

use super::expression::Op;
use super::line::{Line, Piece, say};
use super::quantity::Quantity;
use super::showing::formula_table;
use super::step::{Block, ENTRY, NAME, Step, Table, WITH_NUMBERS};

fn as_an_equation(cells: impl IntoIterator<Item = Line>) -> Line {
    Line::join(cells.into_iter().filter(|cell| !cell.0.is_empty()), " = ")
}

fn as_a_line(header: &[String], mut cells: Vec<Line>) -> Line {
    if !header.iter().any(|title| title == WITH_NUMBERS) {
        return Line::join(header.iter().zip(cells).map(|(title, cell)| say!("{}: {}", title, cell)), ";  ");
    }
    match &cells[0].0[..] {
        [Piece::Text(_)] if header[0] == ENTRY => say!("entry {}: {}", cells.remove(0), as_an_equation(cells)),
        _ => as_an_equation(cells),
    }
}

fn leave_the_result_out(steps: &mut [Step], result: &Quantity) {
    let is_result = |piece: &Piece| matches!(piece, Piece::Value(value) if value.has_the_entries_of(result));
    if let Some(step) = steps.last_mut()
        && let Some(Block::Table(table)) = step.blocks.last_mut()
        && table.header == formula_table(NAME).header
        && let Some(row) = table.rows.pop_if(|row| row[3].0.iter().all(is_result))
    {
        if table.rows.is_empty() {
            step.blocks.pop();
        }
        return step.blocks.push(Block::Line(as_an_equation(row.into_iter().take(3))));
    }
    let states_it = |block: &Block| matches!(block, Block::Line(Line(pieces)) if matches!(&pieces[..], [_, .., Piece::Text(sign), last] if sign == " = " && is_result(last)));
    for step in steps.iter_mut().rev().filter(|_| matches!(result, Quantity::Matrix(_))) {
        let Some(at) = step.blocks.iter().rposition(states_it) else { continue };
        match &mut step.blocks[at] {
            Block::Line(Line(pieces))
                if pieces.len() > 3 || matches!(&pieces[0], Piece::Text(words) if words.contains('=')) =>
            {
                pieces.truncate(pieces.len() - 2)
            }
            _ => drop(step.blocks.remove(at)),
        }
        return;
    }
}

impl Table {
    fn as_lines(&self) -> impl Iterator<Item = Line> {
        self.rows.iter().map(|row| as_a_line(&self.header, row.clone()))
    }

    /// Its rows as equations, if it has too few to repay the four lines of a box in a terminal.
    pub fn as_few_equations(&self) -> Option<Vec<Line>> {
        (self.rows.len() == 2 && self.header.iter().any(|title| title == WITH_NUMBERS))
            .then(|| self.as_lines().collect())
    }
}

/// The same steps with each row of a table as a line.
pub fn without_boxes(steps: &[Step]) -> Vec<Step> {
    let as_lines = |block: &Block| match block {
        Block::Table(table) => table.as_lines().map(Block::Line).collect(),
        other => vec![other.clone()],
    };
    steps.iter().map(|step| Step { blocks: step.blocks.iter().flat_map(as_lines).collect(), ..step.clone() }).collect()
}

fn unboxed(block: Block) -> Option<Block> {
    match block {
        Block::Table(table) if table.rows.len() == 1 => table.as_lines().next().map(Block::Line),
        Block::Line(line) if line.0.is_empty() => None,
        other => Some(other),
    }
}

/// Whether the line names a matrix and gives it, once.
fn states_a_matrix(line: &Line) -> bool {
    let is_a_matrix = |piece: &Piece| match piece {
        Piece::Value(value) => matches!(value, Quantity::Matrix(_)),
        Piece::Formula(formula, _) => matches!(formula.as_written().op(), Op::Grid { .. }),
        _ => false,
    };
    matches!(&line.0[..], [Piece::Formula(..), before @ .., last] if is_a_matrix(last) && !before.iter().any(is_a_matrix))
}

pub fn tidy(steps: &mut [Step], result: Option<&Quantity>) {
    result.into_iter().for_each(|result| leave_the_result_out(steps, result));
    for step in steps {
        let mut follows_a_matrix = false;
        for block in std::mem::take(&mut step.blocks).into_iter().filter_map(unboxed) {
            let is_a_matrix = matches!(&block, Block::Line(line) if states_a_matrix(line));
            match (step.blocks.last_mut(), block) {
                // On one line, matrices stand side by side while they fit.
                (Some(Block::Line(before)), Block::Line(line)) if follows_a_matrix && is_a_matrix => {
                    before.0.extend(say!(",  {}", line).0)
                }
                (_, block) => step.blocks.push(block),
            }
            follows_a_matrix = is_a_matrix;
        }
    }
}
