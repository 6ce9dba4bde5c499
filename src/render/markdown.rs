//! Reports as Markdown. Mathematics is in GitHub's code forms, since its parser eats the backslashes between plain dollars.

use super::cells::Cells;
use super::figures::{Form, Run};
use super::outline::Element;

use super::tex;
use super::text::Terminal;

/// Text that stays text.
fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for sign in text.chars() {
        match sign {
            '<' => safe += "&lt;",
            '>' => safe += "&gt;",
            '&' => safe += "&amp;",
            // Escaped with a backslash, these would open mathematics in some viewers.
            '[' => safe += "&#91;",
            ']' => safe += "&#93;",
            '\\' | '`' | '*' | '_' | '#' | '|' | '$' | '~' => safe.extend(['\\', sign]),
            _ if sign.is_control() => safe.push(' '),
            _ => safe.push(sign),
        }
    }
    safe
}

/// Keeps a paragraph that starts with `-` or `1.` from becoming a list or a rule.
fn paragraph(text: &str) -> String {
    let text = text.trim();
    let (number, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let opens_a_list =
        if number.is_empty() { rest.starts_with(['-', '+']) } else { rest.starts_with(". ") || rest.starts_with(") ") };
    if opens_a_list { format!("{number}\\{rest}") } else { text.into() }
}

fn inline(tex: &str) -> String {
    format!("$`{tex}`$")
}

fn displayed(tex: &str) -> String {
    format!("```math\n{tex}\n```")
}

/// Runs on one line, as a table's cell must be.
fn runs(runs: &[Run]) -> String {
    let run = |run: &Run| match run {
        Run::Text(text) => escaped(text),
        Run::Figure(figure) if figure.text.bytes().all(|byte| byte.is_ascii_digit() || b"-.".contains(&byte)) => {
            figure.text.clone()
        }
        Run::Figure(figure) if matches!(figure.form, Form::Words) => escaped(&figure.text),
        Run::Figure(figure) => inline(&tex::figure(figure)),
        Run::Grid(grid) => inline(&tex::grid(grid)),
    };
    runs.iter().map(run).collect::<String>().trim().into()
}

/// Runs as paragraphs, with each matrix displayed on its own.
fn paragraphs(line: &[Run]) -> String {
    let mut parts = Vec::new();
    for part in line.split_inclusive(|run| matches!(run, Run::Grid(_))) {
        let (words, grid) = match part {
            [words @ .., Run::Grid(grid)] => (words, Some(grid)),
            _ => (part, None),
        };
        parts.push(paragraph(runs(words).trim_start_matches([',', ' '])));
        parts.extend(grid.map(|grid| displayed(&tex::grid(grid))));
    }
    parts.retain(|part| !part.is_empty());
    parts.join("\n\n")
}

fn fenced(code: &str) -> String {
    let longest = code.split(|next| next != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat((longest + 1).max(3));
    format!("{fence}text\n{}\n{fence}", code.trim_end())
}

pub fn table(header: impl ExactSizeIterator<Item = String>, rows: impl Iterator<Item = Vec<String>>) -> String {
    let rule = vec!["---".to_string(); header.len()];
    [header.collect(), rule]
        .into_iter()
        .chain(rows)
        .map(|row| format!("| {} |", row.join(" | ")))
        .collect::<Vec<_>>()
        .join("\n")
}

pub fn element(element: &Element, out: &mut String) {
    *out += &match element {
        Element::Title(text) => format!("# {}", escaped(text)),
        Element::Comment(text) => paragraph(&escaped(text)),
        Element::Statement(text) | Element::Code(text) => fenced(text),
        Element::Reading(text) => format!("*Read as:* {}", escaped(text)),
        Element::Heading(text) => format!("**{}**", escaped(text.trim())),
        Element::Line(line) => paragraphs(line),
        Element::Note(line) => format!("*Note:* {}", runs(line)),
        Element::Table(whole, figures) => {
            let Cells { header, rows } = Cells::of(whole, *figures);
            table(
                header.iter().map(|title| escaped(title)),
                rows.iter().map(|row| row.iter().map(|cell| runs(cell)).collect()),
            )
        }
        Element::Result(forms) if forms.iter().flatten().any(|run| matches!(run, Run::Grid(_))) => {
            let part = |run: &Run| match run {
                Run::Text(text) => {
                    format!("\\text{{{}}}", text.trim_end_matches(['=', '≈', ' ']).replace('_', "\\_"))
                        .replace("\\text{}", "")
                        + if text.contains('≈') { " \\approx " } else { " = " }
                }
                Run::Figure(figure) => tex::figure(figure),
                Run::Grid(grid) => tex::grid(grid),
            };
            displayed(forms.iter().flatten().map(part).collect::<String>().trim())
        }
        Element::Result(forms) => runs(&forms.join(&Run::Text(" ".into()))),
        Element::Verdict(verdict, remark) => format!("**{}** {}", verdict.name(), escaped(remark)).trim().into(),
        Element::Picture(_) => {
            let mut drawing = String::new();
            Terminal::default().element(element, true, &mut Default::default(), &mut drawing);
            fenced(&drawing)
        }
        Element::Error(text) => format!("**{}**", escaped(text)),
    };
    *out += "\n\n";
}
