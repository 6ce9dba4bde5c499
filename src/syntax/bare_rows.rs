//! Matrices as programs print them: rows of bare numbers after `=`, `==` or `answer`.

use super::tidy::plain;

/// The start of a statement that may turn out to have such rows.
pub struct BareRows {
    head: String,
    /// The rest of the first line, and the lines after it.
    lines: Vec<String>,
    width: usize,
    rows: usize,
    /// Whether some row, such as `1 0`, could not be a calculation, as `1 -2` could.
    is_certain: bool,
    /// Whether the rows are an answer, which no sum on a line of its own would follow.
    is_an_answer: bool,
}

/// Whether a `;` or a comment ends a statement in this text. Inside brackets a `;` only ends a row.
fn ends_a_statement(text: &str) -> bool {
    let mut depth = 0;
    text.contains('#')
        || text.contains("//")
        || text.chars().any(|next| {
            depth += i32::from(next == '[') - i32::from(next == ']');
            next == ';' && depth == 0
        })
}

/// How many numbers a line is, and whether they could not be read as one sum.
fn row(line: &str) -> Option<(usize, bool)> {
    let line: String = line.chars().map(plain).collect();
    let words: Vec<_> = line.split_whitespace().map(|word| word.strip_suffix(',').unwrap_or(word)).collect();
    let is_a_number =
        |word: &&str| word.split('/').all(|part| part.parse::<f64>().is_ok() && !part.contains(['n', 'N']));
    let is_certain = line.contains(',') || words.iter().skip(1).any(|word| !word.starts_with(['-', '+']));
    (words.len() > 1 && words.iter().all(is_a_number)).then_some((words.len(), is_certain))
}

/// Julia's line before the rows, such as `3×3 Matrix{Float64}:`.
fn is_a_heading(line: &str) -> bool {
    line.trim().starts_with(|first: char| first.is_ascii_digit()) && line.trim_end().ends_with("}:")
}

impl BareRows {
    pub fn starting(line: &str) -> Option<Self> {
        line.trim_end().ends_with(|last: char| last.is_ascii_digit() || "=.,:r".contains(last)).then_some(())?;
        let end = match line.trim_start().split_once(' ') {
            Some(("answer", _)) => line.find(':').map_or(line.find("answer")? + "answer".len(), |colon| colon + 1),
            Some(("check", _)) => line.find("==")? + 2,
            _ => {
                line.find('=')
                    .filter(|at| line[..*at].trim().chars().all(|next| next.is_alphanumeric() || next == '_'))?
                    + 1
            }
        };
        let (head, rest) = line.split_at(end);
        let starts_well =
            rest.trim_start().chars().next().is_none_or(|first| !first.is_alphabetic() && !"([=".contains(first));
        let mut rows = (starts_well && !ends_a_statement(head)).then(|| Self {
            head: head.into(),
            lines: vec![],
            width: 0,
            rows: 0,
            is_certain: false,
            is_an_answer: matches!(line.trim_start().split_once(' '), Some(("answer" | "check", _))),
        })?;
        rows.takes(rest).then_some(rows)
    }

    /// Keeps the line if it is more of the matrix.
    pub fn takes(&mut self, line: &str) -> bool {
        const MOST_LINES_BEFORE: usize = 2;
        match row(line) {
            Some((width, is_certain)) if self.rows == 0 || width == self.width || (is_certain && self.is_certain) => {
                (self.width, self.rows, self.is_certain) =
                    (self.width.max(width), self.rows + 1, self.is_certain || is_certain);
                self.lines.push(line.into());
            }
            None if self.rows == 0
                && self.lines.len() < MOST_LINES_BEFORE
                && (line.trim().is_empty() || is_a_heading(line)) =>
            {
                self.lines.push(String::new())
            }
            _ => return false,
        }
        true
    }

    pub fn is_square(&self) -> bool {
        self.rows > 0 && self.rows == self.width
    }

    /// Whether someone who is typing it is surely not done.
    pub fn awaits_more(&self) -> bool {
        self.is_certain || self.is_an_answer || self.rows == 0
    }

    fn is_a_matrix(&self) -> bool {
        self.rows > 1 && (self.is_certain || self.is_an_answer)
    }

    /// The warning for rows that are each a sum, but look like a matrix.
    pub fn doubt(&self) -> Option<String> {
        (self.rows > 1 && !self.is_a_matrix()).then(|| {
            let rows: Vec<_> = self.lines.iter().map(|line| line.trim()).filter(|line| !line.is_empty()).collect();
            let head = self.head.trim();
            format!(
                "each of these lines was read as a sum, so this is {head} ({}). For a matrix, type {head} [{}]",
                rows[0],
                rows.join("; ")
            )
        })
    }

    /// The lines, with their brackets if they were a matrix.
    pub fn into_lines(mut self) -> Vec<String> {
        let is_a_matrix = self.is_a_matrix();
        if let Some(last) = self.lines.last_mut().filter(|_| is_a_matrix) {
            last.push(']');
        }
        self.lines[0] = format!("{}{}{}", self.head, if is_a_matrix { " [" } else { "" }, self.lines[0]);
        self.lines
    }
}
