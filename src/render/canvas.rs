//! Pictures in a terminal: braille dots, or plain characters under `--ascii`.
//!
//! A character cell is taken to be twice as tall as it is wide, so its 2×4 dots are square.

use super::layout::spaces;
use super::paint::Paint;
use super::text::Terminal;
use crate::plot::{Ink, Mark, Panel, Point};

const BRAILLE: u32 = 0x2800;
/// The bit of each dot in a cell, by row and column.
const DOTS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
const MOST_COLUMNS: usize = 100;
const MOST_ROWS: usize = 24;

#[derive(Clone, Copy, Default)]
struct Cell {
    dots: u8,
    ink: Option<Ink>,
    tag: Option<char>,
}

struct Canvas {
    rows: Vec<Vec<Cell>>,
}

impl Canvas {
    fn cell(&mut self, [x, y]: [usize; 2]) -> Option<&mut Cell> {
        self.rows.get_mut(y / 4)?.get_mut(x / 2)
    }

    fn path(&mut self, ink: Ink, points: &[Point]) {
        let mut drawn = 0;
        for pair in points.windows(2) {
            let ([x, y], [dx, dy]) = (pair[0], [0, 1].map(|axis| pair[1][axis] - pair[0][axis]));
            let steps = dx.abs().max(dy.abs()).ceil().max(1.0);
            for step in 0..=steps as usize {
                drawn += usize::from(step > 0);
                let dot =
                    [x + dx * step as f64 / steps, y + dy * step as f64 / steps].map(|along| along.round() as usize);
                if let Some(cell) = self.cell(dot).filter(|_| ink != Ink::Faint || drawn % 3 == 0) {
                    cell.dots |= DOTS[dot[1] % 4][dot[0] % 2];
                    cell.ink = cell.ink.max(Some(ink));
                }
            }
        }
    }
}

impl Terminal {
    fn glyph(&self, cell: Cell) -> String {
        let Some(ink) = cell.ink else { return " ".into() };
        let (plain, paint) = match ink {
            Ink::Faint => ('.', Some(Paint::Faint)),
            Ink::Plain => ('+', None),
            Ink::Strong => ('#', Some(Paint::Result)),
            Ink::Warning => ('*', Some(Paint::Bad)),
        };
        let glyph = cell
            .tag
            .or(if self.ascii { Some(plain) } else { char::from_u32(BRAILLE + u32::from(cell.dots)) })
            .unwrap_or(' ')
            .to_string();
        paint.map_or(glyph.clone(), |paint| paint.apply(&glyph, self.colour).into_owned())
    }

    pub(super) fn panel(&self, panel: &Panel, out: &mut String) {
        let bounds = panel.bounds();
        let most_rows = self.height.saturating_sub(8).clamp(6, MOST_ROWS);
        let margin = bounds.ticks(1, most_rows / 3).iter().map(|tick| tick.1.len()).max().unwrap_or(0) + 1;
        let most_columns = self.width.saturating_sub(margin + panel.axes[0].len() + 5).clamp(10, MOST_COLUMNS);
        let scale = bounds.scale([(2 * most_columns - 1) as f64, (4 * most_rows - 1) as f64], panel.same_scale);
        let place = |[x, y]: Point| [(x - bounds.min[0]) * scale[0], (bounds.max[1] - y) * scale[1]];
        let dot = |point: Point| place(point).map(|along| along.round() as usize);
        let [last_x, last_y] = dot([bounds.max[0], bounds.min[1]]);
        let (columns, rows) = (last_x / 2 + 1, last_y / 4 + 1);
        let mut canvas = Canvas { rows: vec![vec![Cell::default(); columns]; rows] };
        for mark in &panel.marks {
            match mark {
                Mark::Path(ink, points) => canvas.path(*ink, &points.iter().copied().map(place).collect::<Vec<_>>()),
                Mark::Dot(ink, point, tag) => canvas
                    .cell(dot(*point))
                    .into_iter()
                    .for_each(|cell| (cell.tag, cell.ink) = (Some(*tag), Some(*ink))),
            }
        }
        let [down, notch, corner, across, foot] =
            if self.ascii { ['|', '+', '+', '-', '+'] } else { ['│', '┤', '└', '─', '┬'] };
        self.write_lines(self.wrapped(&self.plain(&panel.title), ""), Some(Paint::Heading), out);
        let mut lines = vec![format!("{:margin$}{}", "", panel.axes[1])];
        let side_ticks = bounds.ticks(1, (rows / 3).min(most_rows / 3));
        for (row, cells) in canvas.rows.iter().enumerate() {
            let label =
                side_ticks.iter().find(|tick| dot([bounds.min[0], tick.0])[1] / 4 == row).map(|tick| tick.1.as_str());
            let drawing: String = cells.iter().map(|cell| self.glyph(*cell)).collect();
            lines.push(format!(
                "{:>margin$}{}{}",
                label.map_or(String::new(), |label| format!("{label} ")),
                if label.is_some() { notch } else { down },
                drawing.trim_end()
            ));
        }
        let (mut rule, mut labels) = (vec![across; columns], String::new());
        for (value, label) in bounds.ticks(0, columns / 8) {
            let column = (dot([value, bounds.min[1]])[0] / 2).min(columns - 1);
            let start = (margin + 1 + column).saturating_sub(label.len() / 2);
            if (labels.is_empty() || start > labels.len()) && start + label.len() <= self.width {
                rule[column] = foot;
                labels.extend(spaces(start - labels.len()).chain(label.chars()));
            }
        }
        lines.extend([format!("{:margin$}{corner}{} {}", "", String::from_iter(rule), panel.axes[0]), labels]);
        lines.extend(panel.legend.iter().flat_map(|line| self.wrapped(&self.plain(line), "")));
        self.write_lines(lines, None, out);
    }
}
