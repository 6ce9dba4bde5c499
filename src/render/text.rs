//! Reports as text for a terminal or a pipe.

use super::ascii::ascii;
use super::figures::{Figures, Run, Runs};
use super::layout::Legends;
use super::outline::{self, Element};
use super::paint::Paint;
use crate::check::Verdict;
use crate::number::{Dialect, budget};
use crate::report::{Body, Report, Response, Style};
use std::borrow::Cow;
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy, Debug)]
pub struct Terminal {
    pub width: usize,
    pub height: usize,
    pub ascii: bool,
    pub colour: bool,
    /// Whether each statement is shown before its output.
    pub echo: bool,
}

impl Default for Terminal {
    fn default() -> Self {
        Self { width: 80, height: 24, ascii: false, colour: false, echo: false }
    }
}

impl Terminal {
    pub(super) fn figures(&self, style: Style) -> Figures {
        Figures::new(style, if self.ascii { Dialect::Ascii } else { Dialect::Book }, self.width)
    }

    /// Text that is safe to print: a script cannot send control codes to the terminal.
    pub fn plain<'a>(&self, text: &'a str) -> Cow<'a, str> {
        let text = if self.ascii { ascii(text) } else { text.into() };
        // Every control character starts with one of these bytes.
        if text.bytes().any(|byte| byte < b' ' || byte == 0x7F || byte == 0xC2) && text.contains(char::is_control) {
            return text.replace(char::is_control, " ").into();
        }
        text
    }

    pub(super) fn write_lines(&self, lines: Vec<String>, paint: Option<Paint>, out: &mut String) {
        for line in lines {
            *out += &paint.map_or(Cow::from(&line), |paint| paint.apply(&line, self.colour));
            out.push('\n');
        }
    }

    pub fn echoed(&self, report: &Report, out: &mut String) {
        if self.echo && !report.input.is_empty() {
            let statement = format!("{}{}", report.input, if report.silenced { ";" } else { "" });
            let lines = statement
                .lines()
                .enumerate()
                .map(|(row, line)| format!("{} {}", if row == 0 { ">" } else { " " }, self.plain(line)));
            self.write_lines(lines.collect(), Some(Paint::Faint), out);
        }
    }

    pub fn render(&self, report: &Report, out: &mut String) {
        self.echoed(report, out);
        match &report.outcome {
            Ok(response) if report.has_output() => self.response(response, report.style, out),
            Ok(_) => {}
            Err(failure) => self.failure(failure, report, out),
        }
    }

    pub fn response(&self, response: &Response, style: Style, out: &mut String) {
        let legends = &mut Legends::default();
        let is_prose = matches!(response.body, Body::Message(_));
        for (index, element) in outline::of_response(response, self.figures(style)).iter().enumerate() {
            if budget::interrupted() {
                return *out += "interrupted: the rest was not printed\n";
            }
            if index > 0 && is_prose && matches!(element, Element::Heading(_)) {
                out.push('\n');
            }
            self.element(element, matches!(response.body, Body::Verbatim(_)), legends, out);
        }
    }

    pub(super) fn element(&self, element: &Element, code_is_bare: bool, legends: &mut Legends, out: &mut String) {
        let (lines, paint) = match element {
            Element::Title(text) | Element::Heading(text) => {
                (self.wrapped(&self.plain(text), ""), Some(Paint::Heading))
            }
            Element::Comment(text) | Element::Statement(text) => (self.wrapped(&self.plain(text), ""), None),
            Element::Reading(text) => {
                (self.wrapped(&self.plain(&format!("read as: {text}")), "         "), Some(Paint::Note))
            }
            Element::Error(text) => (self.wrapped(&self.plain(text), ""), Some(Paint::Bad)),
            Element::Line(runs) => {
                let indent = match runs.first() {
                    Some(Run::Text(text)) if text.starts_with("  ") => "      ",
                    Some(Run::Figure(_)) => "    ",
                    _ => "",
                };
                (self.laid_out(runs, indent, legends), None)
            }
            Element::Note(runs) => (
                self.laid_out(&[&[Run::Text("note: ".into())], &runs[..]].concat(), "      ", legends),
                Some(Paint::Note),
            ),
            Element::Table(table, figures) if let Some(lines) = table.as_few_equations() => {
                let as_an_element = |line| Element::Line(super::cells::line(line, *figures));
                return lines.iter().for_each(|line| self.element(&as_an_element(line), code_is_bare, legends, out));
            }
            Element::Table(table, figures) => return self.table(table, *figures, out),
            Element::Code(code) => (
                code.lines()
                    .map(|line| {
                        format!("{}{}", if code_is_bare { "" } else { "    " }, self.plain(&without_tabs(line)))
                    })
                    .collect(),
                (!code_is_bare).then_some(Paint::Function),
            ),
            Element::Result(forms) => (self.result(forms, legends), Some(Paint::Result)),
            Element::Verdict(verdict, remark) => {
                let paint = match verdict {
                    Verdict::Correct => Paint::Good,
                    Verdict::Close => Paint::Near,
                    Verdict::Wrong => Paint::Bad,
                };
                (
                    self.wrapped(
                        &format!("{}{}{remark}", verdict.name(), if remark.is_empty() { "" } else { ": " }),
                        "",
                    ),
                    Some(paint),
                )
            }
            Element::Picture(picture) => return self.picture(picture, out),
        };
        self.write_lines(lines, paint, out);
    }

    /// The exact form and the decimal, on one line if they fit.
    fn result(&self, forms: &[Runs], legends: &mut Legends) -> Vec<String> {
        if forms.iter().flatten().any(|run| matches!(run, Run::Grid(_))) {
            return self.laid_out(&forms.join(&Run::Text(" ".into())), "  ", legends);
        }
        let texts: Vec<_> = forms.iter().map(|form| self.flat(form)).collect();
        let together = texts.join(" ");
        if together.len() <= self.width || together.width() <= self.width {
            vec![together]
        } else {
            texts.iter().flat_map(|text| self.wrapped(text, "    ")).collect()
        }
    }
}

/// With a stop at every eighth column, so that a program's table lines up.
fn without_tabs(line: &str) -> String {
    let to_the_next_stop = |so_far: String, part: &str| {
        let gap = 8 - unicode_width::UnicodeWidthStr::width(&*so_far) % 8;
        so_far + &" ".repeat(gap) + part
    };
    let mut parts = line.split('\t');
    let first = parts.next().unwrap_or_default().into();
    parts.fold(first, to_the_next_stop)
}
