//! Tables for the terminal. They fit its width, and never break inside a number.

use super::cells::Cells;
use super::figures::Figures;
use super::layout::{GLUE, spaces};
use super::paint::Paint;
use super::text::Terminal;
use crate::working::{Table, VALUE, WITH_NUMBERS};
use comfy_table::{
    Cell, CellAlignment, ColumnConstraint, ContentArrangement, ContentLineStyle, LineStyle, TableStyle, Width,
};
use unicode_width::UnicodeWidthStr;

const fn style([top, middle, bottom]: [[char; 3]; 3], across: char, down: char) -> TableStyle {
    TableStyle::new()
        .top_border(LineStyle::new(top[0], across, top[1], top[2]))
        .header_lines(ContentLineStyle::new(down, down, down))
        .header_separator(LineStyle::new(middle[0], across, middle[1], middle[2]))
        .content_lines(ContentLineStyle::new(down, down, down))
        .bottom_border(LineStyle::new(bottom[0], across, bottom[1], bottom[2]))
}

const BOXES: TableStyle = style([['┌', '┬', '┐'], ['├', '┼', '┤'], ['└', '┴', '┘']], '─', '│');
const PLAIN: TableStyle = style([['+'; 3]; 3], '-', '|');

/// The widest of each column by some measure, with the header as row 0.
fn widths(rows: &[Vec<String>], measure: fn(&str) -> usize) -> Vec<usize> {
    (0..rows[0].len())
        .map(|column| rows.iter().filter_map(|row| row.get(column)).map(|cell| measure(cell)).max().unwrap_or(0))
        .collect()
}

fn longest_word(cell: &str) -> usize {
    cell.split(' ').map(UnicodeWidthStr::width).max().unwrap_or(0)
}

/// Moves the places where a cell may break from inside its short vectors to between them.
fn with_whole_vectors(cell: &str) -> String {
    const LONGEST_WHOLE: usize = 30;
    let (mut kept, mut openings) = (String::with_capacity(cell.len()), Vec::new());
    for next in cell.chars() {
        kept.push(next);
        if next == '(' {
            openings.push(kept.len());
        } else if let Some(start) = openings.pop_if(|_| next == ')') {
            let tight = kept[start..].replace(", ", ",");
            let is_prose = tight.split(',').any(|word| word.len() > 2 && word.chars().all(char::is_alphabetic));
            if !is_prose && !tight.contains(' ') && tight.width() <= LONGEST_WHOLE {
                kept.replace_range(start.., &tight);
            }
        }
    }
    kept
}

/// Keeps `cos θ` on one line.
fn with_angles_glued(cell: String) -> String {
    ["sin ", "cos ", "tan "]
        .iter()
        .fold(cell, |cell, word| if cell.contains(word) { cell.replace(word, &word.replace(' ', GLUE)) } else { cell })
}

impl Terminal {
    pub(super) fn table(&self, table: &Table, figures: Figures, out: &mut String) {
        let texts = |figures: Figures| {
            let Cells { header, rows } = Cells::of(table, figures);
            let header = header.iter().map(|title| self.plain(title).into_owned()).collect();
            let rows = rows.iter().map(|row| row.iter().map(|cell| with_angles_glued(self.flat(cell))).collect());
            [header].into_iter().chain(rows).collect::<Vec<Vec<_>>>()
        };
        let fits = |widths: &[usize]| widths.iter().map(|width| width + 3).sum::<usize>() < self.width;
        let exact = texts(figures);
        if fits(&widths(&exact, UnicodeWidthStr::width)) {
            return self.boxed(exact, None, out);
        }
        let compact = exact.iter().map(|row| row.iter().map(|cell| with_whole_vectors(cell)).collect()).collect();
        for rows in [compact, exact.clone(), texts(figures.in_decimals())] {
            let least = widths(&rows, longest_word);
            if fits(&least) {
                return self.boxed(rows, Some(least), out);
            }
        }
        let exact: Vec<Vec<_>> =
            exact.iter().map(|row| row.iter().map(|cell| cell.replace(GLUE, " ")).collect()).collect();
        if table.column(WITH_NUMBERS).is_some() {
            self.as_equations(&exact[1..], out)
        } else {
            self.as_paragraphs(&exact, out)
        }
    }

    fn boxed(&self, rows: Vec<Vec<String>>, least_widths: Option<Vec<usize>>, out: &mut String) {
        let mut table = comfy_table::Table::new();
        table.load_style(if self.ascii { PLAIN } else { BOXES });
        let values = rows[0]
            .iter()
            .position(|header| header == VALUE)
            .filter(|&column| rows.iter().all(|row| row.get(column).is_none_or(|cell| !cell.contains(','))));
        let mut rows = rows.into_iter().map(|row| row.into_iter().map(Cell::new_owned).collect::<Vec<_>>());
        table.set_header(rows.next().unwrap_or_default()).add_rows(rows);
        values
            .and_then(|column| table.column_mut(column))
            .into_iter()
            .for_each(|column| column.set_cell_alignment(CellAlignment::Right));
        if let Some(least) = least_widths {
            let shares = shared_out(&least, &table.column_max_content_widths(), self.width);
            table.set_content_arrangement(ContentArrangement::Disabled).set_constraints(
                shares.into_iter().map(|width| ColumnConstraint::Absolute(Width::Fixed(width as u16 + 2))),
            );
        }
        for line in table.lines() {
            let line = line.replace(GLUE, " ");
            match self.colour {
                true if !self.ascii && line.starts_with('│') => {
                    *out +=
                        &line.replace('│', &Paint::Faint.apply("│", true)).replace('✗', &Paint::Bad.apply("✗", true))
                }
                true if !line.starts_with('|') => *out += &Paint::Faint.apply(&line, true),
                _ => *out += &line,
            }
            out.push('\n');
        }
    }

    /// For a table of formulas whose single words are too wide: each row as a chain of equals signs.
    fn as_equations(&self, rows: &[Vec<String>], out: &mut String) {
        for row in rows {
            let mut sides: Vec<_> = row.iter().filter(|side| !side.is_empty()).cloned().collect();
            sides.dedup();
            let mut label = row[0].clone();
            for side in sides.into_iter().skip(1) {
                let side = side.strip_prefix('≈').map_or_else(|| format!("= {side}"), |rounded| format!("≈ {rounded}"));
                self.write_lines(self.wrapped(&format!("{label} {side}"), "        "), None, out);
                label = spaces(label.width()).collect();
            }
        }
    }

    /// For any other table whose single words are too wide: each row as a short paragraph.
    fn as_paragraphs(&self, rows: &[Vec<String>], out: &mut String) {
        for row in &rows[1..] {
            for (column, (header, cell)) in
                rows[0].iter().zip(row).enumerate().filter(|(_, (_, cell))| !cell.is_empty())
            {
                self.write_lines(
                    self.wrapped(&format!("{}{header}: {cell}", if column == 0 { "" } else { "  " }), "      "),
                    None,
                    out,
                );
            }
        }
    }
}

/// Every column gets its longest word. The room left completes the columns that lack least, then is shared by need.
fn shared_out(least: &[usize], full: &[u16], width: usize) -> Vec<usize> {
    let mut widths = least.to_vec();
    let mut room = width.saturating_sub(least.iter().map(|width| width + 3).sum::<usize>() + 1);
    let lack = |widths: &[usize], column: usize| usize::from(full[column]).saturating_sub(widths[column]);
    let mut columns: Vec<_> = (0..widths.len()).collect();
    columns.sort_by_key(|&column| lack(&widths, column));
    for (done, &column) in columns.iter().enumerate() {
        let given = lack(&widths, column).min(room / (columns.len() - done));
        widths[column] += given;
        room -= given;
    }
    widths
}
