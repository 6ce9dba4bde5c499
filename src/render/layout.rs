//! Lays text and matrices out side by side, within a width.

use super::figures::{Figure, Run, column_widths, grid_width};
use super::text::Terminal;
use unicode_width::UnicodeWidthStr;

/// Lines of one width, and which of them the surrounding text lines up with.
struct Area {
    lines: Vec<String>,
    middle: usize,
    width: usize,
}

pub fn spaces(count: usize) -> impl Iterator<Item = char> {
    std::iter::repeat_n(' ', count)
}

impl Area {
    fn text(text: &str) -> Self {
        Self { lines: vec![text.into()], middle: 0, width: text.width() }
    }

    fn beside(mut self, right: &Self) -> Self {
        let blank = |width: usize| spaces(width).collect::<String>();
        self.lines.splice(0..0, (self.middle..right.middle).map(|_| blank(self.width)));
        self.middle = self.middle.max(right.middle);
        let first = self.middle - right.middle;
        let height = self.lines.len().max(first + right.lines.len());
        self.lines.resize_with(height, || blank(self.width));
        for (row, line) in self.lines.iter_mut().enumerate() {
            match row.checked_sub(first).and_then(|row| right.lines.get(row)) {
                Some(part) => *line += part,
                None => line.extend(spaces(right.width)),
            }
        }
        Self { width: self.width + right.width, ..self }
    }
}

/// Hands out the letters of abbreviated entries, so that no name is defined twice in one answer.
#[derive(Default)]
pub struct Legends(usize);

impl Legends {
    fn next_stem(&mut self) -> String {
        self.0 += 1;
        ["m", "k", "g", "h"].get(self.0 - 1).map_or_else(|| format!("m{}_", self.0), |stem| (*stem).into())
    }
}

const SHORTEST_ABBREVIATED: usize = 8;

/// A space that a line does not break at.
pub const GLUE: &str = "\u{a0}";

/// Keeps a short vector, and a name with its value, on one line.
fn with_vectors_glued(text: &str) -> String {
    const LONGEST_GLUED: usize = 40;
    let glued = |part: &str| match part.find(')').filter(|end| *end <= LONGEST_GLUED) {
        Some(end) => part[..end].replace(", ", &format!(",{GLUE}")) + &part[end..],
        None => part.into(),
    };
    text.split('(').map(glued).collect::<Vec<_>>().join("(").replace(" = ", &format!("{GLUE}={GLUE}"))
}

impl Terminal {
    pub(super) fn wrapped(&self, text: &str, indent: &str) -> Vec<String> {
        if text.len() <= self.width || text.width() <= self.width {
            return vec![text.into()];
        }
        let options = textwrap::Options::new(self.width)
            .subsequent_indent(indent)
            .word_splitter(textwrap::WordSplitter::NoHyphenation);
        textwrap::wrap(&with_vectors_glued(text), options).iter().map(|line| line.replace(GLUE, " ")).collect()
    }

    /// Runs on one line, with any matrix as `[a, b; c, d]`.
    pub(super) fn flat(&self, runs: &[Run]) -> String {
        let mut text = String::new();
        for run in runs {
            match run {
                Run::Text(words) => text += &self.plain(words),
                Run::Figure(figure) => text += &figure.text,
                Run::Grid(grid) => {
                    text += &format!(
                        "[{}]",
                        grid.iter()
                            .map(|row| row.iter().map(|figure| figure.text.as_str()).collect::<Vec<_>>().join(", "))
                            .collect::<Vec<_>>()
                            .join("; ")
                    )
                }
            }
        }
        text
    }

    fn grid(&self, grid: &[Vec<Figure>]) -> Area {
        let widths = column_widths(grid);
        let width = widths.iter().map(|width| width + 2).sum::<usize>() + 2;
        let line = |(row, figures): (usize, &Vec<Figure>)| {
            let [left, right] = match (self.ascii || grid.len() == 1, row == 0, row + 1 == grid.len()) {
                (true, ..) => ['[', ']'],
                (_, true, _) => ['⎡', '⎤'],
                (_, _, true) => ['⎣', '⎦'],
                _ => ['⎢', '⎥'],
            };
            let mut line = String::with_capacity(width + 8);
            line.push(left);
            for (figure, width) in figures.iter().zip(&widths) {
                line.extend(spaces(1 + width - figure.text.width()));
                line += &figure.text;
                line.push(' ');
            }
            line.push(right);
            line
        };
        Area { lines: grid.iter().enumerate().map(line).collect(), middle: (grid.len() - 1) / 2, width }
    }

    /// Names the longest entries until the matrix fits, and says what the names stand for.
    fn abbreviated(&self, grid: &[Vec<Figure>], stem: &str, legend: &mut Vec<String>) -> Vec<Vec<Figure>> {
        let mut grid = grid.to_vec();
        let joint = if grid.len().max(grid[0].len()) > 9 { "_" } else { "" };
        let mut places: Vec<_> =
            (0..grid.len()).flat_map(|row| (0..grid[0].len()).map(move |column| (row, column))).collect();
        places.sort_by_key(|&(row, column)| grid[row][column].text.width());
        let mut named = Vec::new();
        while let Some((row, column)) = places.pop().filter(|_| grid_width(&grid) > self.width) {
            let (name, text) = (format!("{stem}{}{joint}{}", row + 1, column + 1), &mut grid[row][column].text);
            if text.width() > name.len().max(SHORTEST_ABBREVIATED) {
                named.push(((row, column), format!("  {name} = {}", std::mem::replace(text, name.clone()))));
            }
        }
        named.sort();
        legend.extend(named.into_iter().flat_map(|(_, line)| self.wrapped(&line, "        ")));
        grid
    }

    /// Each matrix stays with the text before it; such pairs go side by side while they fit.
    pub(super) fn laid_out(&self, runs: &[Run], indent: &str, legends: &mut Legends) -> Vec<String> {
        if !runs.iter().any(|run| matches!(run, Run::Grid(_))) {
            return self.wrapped(&self.flat(runs), indent);
        }
        let (mut lines, mut legend, mut row) = (Vec::new(), Vec::new(), None::<Area>);
        for part in runs.split_inclusive(|run| matches!(run, Run::Grid(_))) {
            let (label, grid) = match part {
                [label @ .., Run::Grid(grid)] if grid_width(grid) > self.width => {
                    (self.flat(label), Some(self.grid(&self.abbreviated(grid, &legends.next_stem(), &mut legend))))
                }
                [label @ .., Run::Grid(grid)] => (self.flat(label), Some(self.grid(grid))),
                _ => (self.flat(part), None),
            };
            let grid_width = grid.as_ref().map_or(0, |grid| grid.width);
            let joined = |start: Area| grid.iter().fold(start, Area::beside);
            row = match row.take() {
                Some(so_far) if so_far.width + label.width() + grid_width <= self.width => {
                    Some(joined(so_far.beside(&Area::text(&label))))
                }
                so_far => {
                    let label = if so_far.is_some() { label.trim_start_matches([',', '.', ' ']) } else { &label };
                    lines.extend(so_far.into_iter().flat_map(|area| area.lines));
                    match grid.is_some() && label.width() + grid_width <= self.width {
                        true => Some(joined(Area::text(label))),
                        false => {
                            lines.extend(self.wrapped(label, indent).into_iter().filter(|line| !line.is_empty()));
                            grid
                        }
                    }
                }
            };
        }
        lines.extend(row.into_iter().flat_map(|area| area.lines));
        lines.iter_mut().for_each(|line| line.truncate(line.trim_end().len()));
        lines.append(&mut legend);
        lines
    }
}
