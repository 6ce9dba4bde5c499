//! A working as hints: first a step's formulas, then its numbers, with the answer itself masked.

use crate::eval::Value;
use crate::number::Num;
use crate::working::{Block, FORMULA, Line, Piece, Quantity, Reading, Step, Table, VALUE};

pub fn from_working(steps: &[Step], truth: &Value) -> Vec<Step> {
    let answer = truth.quantity();
    let mut hints = Vec::new();
    for (index, step) in steps.iter().enumerate() {
        let (formulas, is_last) = (formulas_only(step), index + 1 == steps.len());
        // A word or a verdict can be read off any worked step.
        let shows_numbers = !is_last && !step.blocks.is_empty() && !matches!(truth, Value::Text(_) | Value::Bool(_));
        if !formulas.blocks.is_empty() || !shows_numbers {
            hints.push(formulas);
        }
        let reaches_it = answer.as_ref().is_some_and(|answer| reaches(step, answer));
        hints.extend(shows_numbers.then(|| masked(step, answer.as_ref(), reaches_it)));
        // Later steps would have the answer among their numbers.
        if reaches_it {
            break;
        }
    }
    hints
}

/// Whether these numbers are the answer, perhaps with a w of 0 or 1 after it.
fn spell(numbers: &[&Num], answer: &Quantity) -> bool {
    let Some((start, rest)) = numbers.split_at_checked(answer.count()) else { return false };
    let is_a_w = matches!(rest, [w] if w.is_zero() || w.is_one()) && matches!(answer, Quantity::Vector(_));
    start.iter().copied().eq(answer.entries()) && (rest.is_empty() || is_a_w)
}

fn gives_away(piece: &Piece, answer: &Quantity) -> bool {
    matches!(piece, Piece::Value(value) if spell(&value.entries().collect::<Vec<_>>(), answer))
}

fn values(table: &Table) -> impl Iterator<Item = &Piece> {
    table.rows.iter().filter_map(|row| row.get(table.column(VALUE)?)).flat_map(|cell| &cell.0)
}

/// Whether a step works out an answer that has several entries. A lone number may be met by chance.
fn reaches(step: &Step, answer: &Quantity) -> bool {
    let is_in = |table: &Table| {
        let numbers = values(table)
            .filter_map(|piece| if let Piece::Value(Quantity::Number(number)) = piece { Some(number) } else { None });
        values(table).any(|piece| gives_away(piece, answer)) || spell(&numbers.collect::<Vec<_>>(), answer)
    };
    let ends_in_it =
        matches!(step.blocks.last(), Some(Block::Line(line)) if line.0.iter().any(|piece| gives_away(piece, answer)));
    answer.has_entries()
        && (ends_in_it || step.blocks.iter().any(|block| matches!(block, Block::Table(table) if is_in(table))))
}

fn masked(step: &Step, answer: Option<&Quantity>, hides_every_value: bool) -> Step {
    let hidden = || Piece::Text("?".into());
    let mask = |line: &Line| {
        let shown = |piece: &Piece| {
            if answer.is_some_and(|answer| gives_away(piece, answer)) { hidden() } else { piece.clone() }
        };
        Line(line.0.iter().map(shown).collect())
    };
    let cell = |(line, header): (&Line, &String)| {
        if hides_every_value && header == VALUE { Line(vec![hidden()]) } else { mask(line) }
    };
    let block = |block: &Block| match block {
        Block::Line(line) => Block::Line(mask(line)),
        Block::Table(table) => Block::Table(Table {
            header: table.header.clone(),
            rows: table.rows.iter().map(|row| row.iter().zip(&table.header).map(cell).collect()).collect(),
        }),
        Block::Code(_) => block.clone(),
    };
    Step { title: step.title.clone(), blocks: step.blocks.iter().map(block).collect() }
}

fn formulas_only(step: &Step) -> Step {
    let formulas = |block: &Block| match block {
        Block::Table(table) if table.header.get(1).is_some_and(|column| column == FORMULA) => {
            Some(Block::Table(Table {
                header: table.header[..2].to_vec(),
                rows: table.rows.iter().map(|row| row[..2].to_vec()).collect(),
            }))
        }
        Block::Line(line) => {
            let is_in_letters = |piece: &&Piece| matches!(piece, Piece::Text(_) | Piece::Formula(_, Reading::Letters));
            let mut pieces: Vec<_> = line.0.iter().take_while(is_in_letters).cloned().collect();
            pieces.pop_if(|piece| matches!(piece, Piece::Text(_)));
            matches!(pieces[..], [Piece::Formula(..), _, Piece::Formula(..)]).then_some(Block::Line(Line(pieces)))
        }
        _ => None,
    };
    Step { title: step.title.clone(), blocks: step.blocks.iter().filter_map(formulas).collect() }
}
