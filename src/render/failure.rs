//! What goes to standard error: a warning, or an error with the place underlined and what to type instead.

use super::layout::spaces;
use super::paint::Paint;
use super::text::Terminal;
use crate::report::{Failure, Report};
use unicode_width::UnicodeWidthStr;

/// A message that quotes a very long input is cut here.
const LONGEST_MESSAGE: usize = 600;

pub fn shortened(message: &str) -> String {
    message
        .char_indices()
        .nth(LONGEST_MESSAGE)
        .map_or_else(|| message.into(), |(end, _)| format!("{}…", &message[..end]))
}

impl Terminal {
    /// A report's warnings, each with its line if it is from a script.
    pub fn warnings(&self, report: &Report, out: &mut String) {
        for warning in report.warnings() {
            let place = if report.line == 0 { String::new() } else { format!(" (line {})", report.line) };
            let text = format!("warning{place}: {}", self.flat(&self.figures(report.style).line(warning)));
            self.write_lines(self.wrapped(&text, "    "), Some(Paint::Near), out);
        }
    }

    pub fn failure(&self, failure: &Failure, report: &Report, out: &mut String) {
        self.write_lines(
            self.wrapped(&self.plain(&format!("error: {}", shortened(&failure.error.message))), "       "),
            Some(Paint::Bad),
            out,
        );
        if let Some(file) = &failure.file {
            *out += &format!("  --> {}:{}:{}\n", self.plain(file), report.line + failure.row, failure.column);
        }
        if let Some(line) = report.input.split('\n').nth(failure.row).filter(|line| !line.is_empty()) {
            let gutter = if report.line == 0 { String::new() } else { (report.line + failure.row).to_string() };
            // A long line is shown from a little before the place.
            let room = self.width.saturating_sub(gutter.len() + 12).max(10);
            let (start, end) = (failure.characters.start, failure.characters.end);
            let first = if line.chars().take(room + 1).count() > room { start.saturating_sub(room / 2) } else { 0 };
            let part = |from: usize, to: usize| {
                self.plain(&line.chars().take(to.min(first + room)).skip(from).collect::<String>()).into_owned()
            };
            let (before, place, after) = (
                format!("{}{}", if first > 0 { "..." } else { "" }, part(first, start)),
                part(start, end),
                part(end, usize::MAX),
            );
            let tail = if line.chars().nth(first + room).is_some() { "..." } else { "" };
            let carets = "^".repeat(place.width().max(1));
            *out += &format!("{gutter:>3} | {before}{place}{after}{tail}\n");
            *out += &format!(
                "{:>3} | {}{}\n",
                String::from_iter(spaces(gutter.len())),
                String::from_iter(spaces(before.width())),
                Paint::Bad.apply(&carets, self.colour)
            );
        }
        if let Some(help) = &failure.error.help {
            self.write_lines(
                self.wrapped(&self.plain(&format!("help: {}", shortened(help))), "      "),
                Some(Paint::Note),
                out,
            );
        }
    }
}
