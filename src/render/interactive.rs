//! A report as HTML for the live page, where each number of a result is a button that asks `why`.

use super::figures::Figures;
use super::html::{element, runs, text};
use super::outline::{self, Element};
use super::text::Terminal;
use crate::eval::Value;
use crate::eval::role::ListRole;
use crate::number::{Dialect, Num};
use crate::report::{Body, Report, Response};
use crate::working::Shown;

const WIDTH: usize = 120;
/// A larger result is shown without buttons.
const MOST_COST: usize = 600;

struct Buttons {
    figures: Figures,
    /// Which of the session's results it is.
    result: usize,
}

impl Buttons {
    fn button(&self, shown: &impl Shown, part: &str) -> String {
        // The sign before the whole result says whether it is rounded.
        let shown: String = self.figures.result(&shown.line()).iter().take(1).map(|form| runs(&form.1)).collect();
        let part = html_escape::encode_double_quoted_attribute(part);
        format!(
            "<button type=\"button\" class=\"number\" title=\"Why?\" data-result=\"{}\" data-part=\"{part}\">{shown}</button>",
            self.result
        )
    }

    fn listed<'a>(&self, entries: impl Iterator<Item = (&'a Num, String)>) -> String {
        format!("({})", entries.map(|(entry, part)| self.button(entry, &part)).collect::<Vec<_>>().join(", "))
    }

    fn value(&self, value: &Value, path: &str) -> String {
        match value {
            Value::Scalar(..) | Value::Angle(_) => self.button(value, path),
            Value::Vector(vector, _) => {
                let kind = match value.kind() {
                    "direction" => "dir",
                    "normal" => "normal",
                    _ => "",
                };
                kind.to_string()
                    + &self.listed(vector.iter().zip(1..).map(|(entry, at)| (entry, format!("{path}[{at}]"))))
            }
            Value::Quaternion(quaternion, _) => {
                "quat".to_string()
                    + &self.listed(
                        quaternion
                            .parts()
                            .iter()
                            .zip("wxyz".chars())
                            .map(|(entry, name)| (entry, format!("{path}.{name}"))),
                    )
            }
            Value::Matrix(matrix, _) => {
                let cell = |row: usize, column: usize| {
                    format!(
                        "<td>{}</td>",
                        self.button(&matrix[(row, column)], &format!("{path}[{},{}]", row + 1, column + 1))
                    )
                };
                let row = |row| {
                    format!("<tr>{}</tr>", (0..matrix.ncols()).map(|column| cell(row, column)).collect::<String>())
                };
                format!("<table class=\"matrix\">{}</table>", (0..matrix.nrows()).map(row).collect::<String>())
            }
            Value::List(items, ListRole::Plain | ListRole::Polygon) => {
                format!(
                    "[{}]",
                    items
                        .iter()
                        .zip(1..)
                        .map(|(item, at)| self.value(item, &format!("{path}[{at}]")))
                        .collect::<Vec<_>>()
                        .join(", ")
                )
            }
            other => runs(&self.figures.line(&other.line())),
        }
    }

    fn result(&self, name: &str, value: &Value, path: &str, out: &mut String) {
        if let Value::Record(record) = value {
            return record.fields.iter().for_each(|(field, part)| {
                self.result(format!("{name}.{field}").trim_start_matches('.'), part, &format!("{path}.{field}"), out)
            });
        }
        let forms = self.figures.result(&value.line());
        let sign = forms.first().map_or("=", |form| form.0);
        let opening = match name {
            "" if sign == "=" => String::new(),
            _ => format!("{} {sign} ", text(name)),
        };
        let other_forms: String = forms.iter().skip(1).map(|(sign, form)| format!(" {sign} {}", runs(form))).collect();
        *out += &format!("<div class=\"result\">{opening}{}{other_forms}</div>", self.value(value, path));
    }
}

/// `result` is the number under which its value is kept, if it is.
pub fn report(report: &Report, result: Option<usize>, out: &mut String) {
    let response = match &report.outcome {
        Ok(response) => response,
        Err(failure) => {
            let mut said = String::new();
            Terminal { width: 1000, ..Terminal::default() }.failure(failure, report, &mut said);
            return *out += &format!("<pre class=\"error\">{}</pre>", text(said.trim_end()));
        }
    };
    let mut clickable = match (response, result) {
        (Response { body: Body::Value { name, value }, .. }, Some(result))
            if value.cost() <= MOST_COST && !name.as_ref().is_some_and(|name| name.ends_with(':')) =>
        {
            let mut buttons = String::new();
            Buttons { figures: Figures::new(report.style, Dialect::Book, WIDTH), result }.result(
                name.as_deref().unwrap_or_default(),
                value,
                "",
                &mut buttons,
            );
            Some(buttons)
        }
        _ => None,
    };
    for part in outline::of_document(report) {
        match (&part, &mut clickable) {
            (Element::Result(_), Some(buttons)) => *out += &std::mem::take(buttons),
            _ => element(&part, out),
        }
    }
}
