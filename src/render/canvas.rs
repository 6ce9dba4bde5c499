//! Pictures in a terminal: braille dots, or plain characters under `--ascii`.
//!
//! A character cell is taken to be twice as tall as it is wide, so its 2×4 dots are square.

use super::layout::spaces;
use super::paint::Paint;
use super::text::Terminal;
use crate::plot::layout::{Paper, Sheet};
use crate::plot::{Ink, Mark, Panel, Picture, Point, Shape};
use colored::Colorize;
use unicode_width::UnicodeWidthChar;

const BRAILLE: u32 = 0x2800;
/// The bit of each dot in a cell, by row and column.
const DOTS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
const CELL: Point = [2.0, 4.0];
const MOST_COLUMNS: usize = 90;
const MOST_ROWS: usize = 20;
const ROWS_OF_ONE_AMONG_SEVERAL: usize = 16;
const FOR_THE_TICKS: usize = 8;

#[derive(Clone, Copy, Default)]
struct Cell {
    dots: u8,
    ink: Option<Ink>,
    sign: Option<char>,
    /// The ink of the pixel that it lies in.
    shade: Option<Ink>,
}

struct Canvas {
    rows: Vec<Vec<Cell>>,
    ascii: bool,
}

/// In braille and in ASCII, with its word.
fn dot(ink: Ink) -> (char, char, &'static str) {
    match ink {
        Ink::Guide | Ink::Setting | Ink::Given => ('●', 'o', "given"),
        Ink::Worked => ('○', '%', "on the way"),
        Ink::Result => ('◆', '@', "result"),
        Ink::Wrong => ('✗', 'X', "wrong or rejected"),
    }
}

impl Canvas {
    fn cell(&mut self, [x, y]: Point) -> Option<&mut Cell> {
        self.rows.get_mut((y / CELL[1]) as usize)?.get_mut((x / CELL[0]) as usize)
    }

    fn sign(&mut self, at: Point, ink: Ink, sign: char) {
        self.cell(at).into_iter().for_each(|cell| (cell.sign, cell.ink) = (Some(sign), Some(ink)));
    }

    fn lines(&mut self, mark: &Mark<Point>) {
        let (ink, mut travelled) = (mark.ink, 0.0);
        for [[x, y], to] in mark.segments() {
            let [dx, dy] = [to[0] - x, to[1] - y];
            let length = dx.abs().max(dy.abs());
            let steps = length.ceil().max(1.0);
            for share in (0..=steps as usize).map(|step| step as f64 / steps) {
                let (at, along) = ([x + dx * share, y + dy * share], (travelled + length * share).round() as usize);
                let is_on = match ink {
                    Ink::Guide => along % if mark.shape == Shape::Area { 2 } else { 3 } == 0,
                    Ink::Worked if mark.shape != Shape::Area => along % 6 < 4,
                    _ => true,
                };
                if let Some(cell) = self.cell(at).filter(|cell| is_on && cell.sign.is_none()) {
                    cell.dots |= DOTS[at[1] as usize % 4][at[0] as usize % 2];
                    cell.ink = cell.ink.max(Some(ink));
                }
            }
            travelled += length;
        }
    }

    /// A pixel's own cells, less those of its edge so that neighbours stand apart.
    fn shade(&mut self, mark: &Mark<Point>) {
        let [[left, bottom], _, [right, top], _] = mark.points[..] else { return };
        let cells = |from: f64, to: f64, size: f64| {
            let (first, last) = ((from.min(to) / size).round() as usize, (from.max(to) / size).round() as usize);
            first..last.saturating_sub(usize::from(last > first + 3)).max(first + 1)
        };
        for row in cells(top, bottom, CELL[1]) {
            for column in cells(left, right, CELL[0]) {
                self.cell([column as f64 * CELL[0], row as f64 * CELL[1]])
                    .into_iter()
                    .for_each(|cell| cell.shade = Some(mark.ink));
            }
        }
    }

    fn draw(&mut self, sheet: &Sheet) {
        for mark in &sheet.marks {
            if matches!(mark.shape, Shape::Block(_)) { self.shade(mark) } else { self.lines(mark) }
        }
        let mut by_importance: Vec<_> = sheet.marks.iter().collect();
        by_importance.sort_by_key(|mark| (mark.shape == Shape::Dot, mark.ink));
        for mark in by_importance {
            match (mark.shape, &mark.points[..]) {
                (Shape::Dot, [at]) => {
                    self.sign(*at, mark.ink, if self.ascii { dot(mark.ink).1 } else { dot(mark.ink).0 })
                }
                (Shape::Arrow, [.., from, tip]) if from != tip => {
                    let eighth = ((from[1] - tip[1]).atan2(tip[0] - from[0]) / std::f64::consts::FRAC_PI_4)
                        .round()
                        .rem_euclid(8.0);
                    let heads = if self.ascii { ">>^<<<v>" } else { "→↗↑↖←↙↓↘" };
                    self.sign(*tip, mark.ink, heads.chars().nth(eighth as usize).unwrap_or('>'));
                }
                _ => {}
            }
        }
        for label in &sheet.labels {
            let letters: Vec<_> =
                label.text.chars().map(|letter| if letter.width() == Some(1) { letter } else { '?' }).collect();
            for (at, letter) in letters.iter().enumerate() {
                self.sign(
                    [label.centre[0] + (at as f64 + 0.5 - letters.len() as f64 / 2.0) * CELL[0], label.centre[1]],
                    label.ink,
                    *letter,
                );
            }
        }
    }
}

impl Terminal {
    fn glyph(&self, cell: Cell) -> String {
        let Some(ink) = cell.ink.or(cell.shade) else { return " ".into() };
        let (plain, paint) = match ink {
            Ink::Guide => ('.', Some(Paint::Faint)),
            Ink::Setting | Ink::Given => ('+', None),
            Ink::Worked => ('-', Some(Paint::Note)),
            Ink::Result => ('#', Some(Paint::Result)),
            Ink::Wrong => ('*', Some(Paint::Bad)),
        };
        let line = if self.ascii {
            Some(plain)
        } else {
            cell.ink.map_or(Some('░'), |_| char::from_u32(BRAILLE + u32::from(cell.dots)))
        };
        let glyph = cell.sign.or(line).unwrap_or(' ').to_string();
        paint.map_or(glyph.clone(), |paint| paint.apply(&glyph, self.colour).into_owned())
    }

    fn panel(&self, panel: &Panel, most_rows: usize) -> Vec<String> {
        let mut panel = panel.clone();
        // Dots are too coarse to spend on one scale for all steps, where there are no ticks to show it.
        if panel.axes.is_none() {
            panel.frame.clear();
        }
        panel.marks.iter_mut().for_each(|mark| mark.label = self.plain(&mark.label).into());
        let names = panel.axes.as_ref().map(|axes| axes.each_ref().map(|axis| self.plain(&axis.0).into_owned()));
        let beside = names.as_ref().map_or(0, |names| FOR_THE_TICKS + names[0].len() + 2);
        let room =
            [self.width.saturating_sub(beside).clamp(16, MOST_COLUMNS) as f64 * CELL[0], most_rows as f64 * CELL[1]];
        let sheet = Paper { room, letter: CELL, is_coarse: true }.sheet(&panel);
        let [columns, rows] = [0, 1].map(|axis| (sheet.size[axis] / CELL[axis]).ceil() as usize);
        let mut canvas = Canvas { rows: vec![vec![Cell::default(); columns]; rows], ascii: self.ascii };
        canvas.draw(&sheet);
        let drawn = canvas
            .rows
            .iter()
            .map(|cells| cells.iter().map(|cell| self.glyph(*cell)).collect::<String>().trim_end().to_string());
        let Some([across, up]) = names.filter(|names| !names[0].is_empty()) else {
            let mut lines: Vec<_> = drawn.skip_while(String::is_empty).collect();
            while lines.pop_if(|last| last.is_empty()).is_some() {}
            return lines;
        };
        let [down, notch, corner, along, foot] =
            if self.ascii { ['|', '+', '+', '-', '+'] } else { ['│', '┤', '└', '─', '┬'] };
        let fits = |tick: &&(f64, String)| tick.1.len() < FOR_THE_TICKS - 1;
        let margin = sheet.ticks[1].iter().filter(fits).map(|tick| tick.1.len()).max().unwrap_or(0) + 1;
        let mut lines = vec![format!("{:margin$}{up}", "")];
        for (row, drawing) in drawn.enumerate() {
            let label = sheet.ticks[1]
                .iter()
                .filter(fits)
                .find(|tick| (tick.0 / CELL[1]) as usize == row)
                .map(|tick| format!("{} ", tick.1));
            lines.push(format!(
                "{:>margin$}{}{drawing}",
                label.as_deref().unwrap_or_default(),
                if label.is_some() { notch } else { down }
            ));
        }
        let (mut rule, mut labels, mut ticks) = (vec![along; columns], String::new(), sheet.ticks[0].clone());
        ticks.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (place, label) in ticks {
            let column = ((place / CELL[0]) as usize).min(columns - 1);
            let start = (margin + 1 + column).saturating_sub(label.len() / 2);
            if (labels.is_empty() || start > labels.len()) && start + label.len() <= self.width {
                rule[column] = foot;
                labels.extend(spaces(start - labels.len()).chain(label.chars()));
            }
        }
        lines.extend([format!("{:margin$}{corner}{} {across}", "", String::from_iter(rule)), labels]);
        lines
    }

    pub(super) fn picture(&self, picture: &Picture, out: &mut String) {
        let wrapped = |text: &str| self.wrapped(&self.plain(text), "");
        self.write_lines(wrapped(&picture.title), Some(Paint::Heading), out);
        let most_rows = self
            .height
            .saturating_sub(7)
            .clamp(8, if picture.panels.len() > 1 { ROWS_OF_ONE_AMONG_SEVERAL } else { MOST_ROWS });
        for panel in &picture.panels {
            if !panel.title.is_empty() {
                out.push('\n');
                self.write_lines(wrapped(&panel.title), Some(Paint::Heading), out);
            }
            self.write_lines(self.panel(panel, most_rows), None, out);
        }
        for swatch in &picture.swatches {
            let [red, green, blue] = swatch.bytes();
            let patch = if self.colour { format!("{} ", "    ".on_truecolor(red, green, blue)) } else { String::new() };
            let lines = self.wrapped(&self.plain(&format!("#{red:02x}{green:02x}{blue:02x} {}", swatch.label)), "");
            self.write_lines(
                lines
                    .into_iter()
                    .enumerate()
                    .map(|(at, line)| if at == 0 { patch.clone() + &line } else { line })
                    .collect(),
                None,
                out,
            );
        }
        let dots = picture
            .panels
            .iter()
            .flat_map(|panel| &panel.marks)
            .filter(|mark| mark.shape == Shape::Dot && !mark.is_detail);
        let kinds: std::collections::BTreeSet<_> = dots.map(|mark| mark.ink.max(Ink::Given)).collect();
        let key: Vec<_> = kinds
            .iter()
            .map(|ink| dot(*ink))
            .map(|(sign, plain, words)| format!("{} {words}", if self.ascii { plain } else { sign }))
            .collect();
        let legend = (kinds.len() > 1).then(|| key.join("   ")).into_iter().chain(picture.legend.iter().cloned());
        self.write_lines(legend.flat_map(|line| wrapped(&line)).collect(), None, out);
    }
}
