//! Reports as JSON, one object a line.

use super::cells::Cells;
use super::failure::shortened;
use super::text::Terminal;
use crate::check::{Claim, Diagnosis, Judgement};
use crate::eval::Value;
use crate::number::{Dialect, Num};
use crate::report::{Body, Report, Response, Style};
use crate::working::{Block, Detail, Line, Shown, Step};
use serde_json::{Value as Json, json};

/// Prose is never wrapped here.
const UNWRAPPED: usize = 10_000;

fn shaped(value: &Value, number: fn(&Num) -> Json, other: fn(Json) -> Json) -> Json {
    match value {
        Value::Scalar(scalar, _) => number(scalar),
        Value::Angle(angle) => number(angle.degrees()),
        Value::Vector(vector, _) => vector.iter().map(number).collect(),
        Value::Matrix(matrix, _) => matrix.row_iter().map(|row| row.iter().map(number).collect::<Json>()).collect(),
        Value::Quaternion(quaternion, _) => quaternion.parts().iter().map(number).collect(),
        Value::List(items, _) => items.iter().map(|item| shaped(item, number, other)).collect(),
        Value::Record(record) => {
            record.fields.iter().map(|(name, field)| (name.clone(), shaped(field, number, other))).collect()
        }
        Value::Bool(truth) => other((*truth).into()),
        _ => other(value.line().to_string().into()),
    }
}

fn float(number: &Num) -> Json {
    number.to_f64().into()
}

fn exact(number: &Num) -> Json {
    number.is_exact().then(|| number.spelt(Dialect::Ascii)).flatten().into()
}

struct Writer {
    terminal: Terminal,
    style: Style,
}

impl Writer {
    fn line(&self, line: &Line) -> String {
        self.terminal.flat(&self.terminal.figures(self.style).line(line))
    }

    fn step(&self, step: &Step) -> Json {
        let (mut lines, mut tables) = (Vec::new(), Vec::new());
        for block in &step.blocks {
            match block {
                Block::Line(line) => lines.push(self.line(line)),
                Block::Code(code) => lines.push(code.clone()),
                Block::Table(table) => {
                    let Cells { header, rows } = Cells::of(table, self.terminal.figures(self.style));
                    let rows: Vec<Vec<_>> =
                        rows.iter().map(|row| row.iter().map(|cell| self.terminal.flat(cell)).collect()).collect();
                    tables.push(json!({"header": header, "rows": rows}));
                }
            }
        }
        json!({"title": step.title, "lines": lines, "tables": tables})
    }

    fn as_text(&self, body: &Body) -> String {
        let mut text = String::new();
        Terminal { width: 80, ..self.terminal }.response(
            &body.clone().into(),
            Style { detail: Detail::Steps, ..self.style },
            &mut text,
        );
        text.trim_end().into()
    }

    fn judgement(&self, judgement: &Judgement) -> Json {
        let mistakes = judgement.mistakes.iter();
        let claim = |found: &Diagnosis| match found.claim {
            Claim::Likely => "likely",
            Claim::Possible => "possible",
            Claim::Together => "together",
        };
        let advice = mistakes.clone().map(|found| &found.advice).chain(&judgement.advice);
        let mut object = json!({
            "kind": "check",
            "verdict": judgement.verdict.name(),
            "mistakes": mistakes.clone().map(|found| found.mistake.name()).collect::<Json>(),
            "claims": mistakes.map(claim).collect::<Json>(),
            "advice": advice.map(|line| self.line(line)).collect::<Json>(),
            "wrong": judgement.wrong_entries,
            "suspects": judgement.suspects,
        });
        if !judgement.working.is_empty() {
            object["working"] = judgement.working.iter().map(|line| (line.name.clone(), line.mark.name())).collect();
            let meaning =
                |line: &crate::check::MarkedLine| Some((line.name.clone(), self.line(line.meaning.as_ref()?)));
            object["meanings"] = judgement.working.iter().filter_map(meaning).collect();
        }
        if let Some(example) = &judgement.counterexample {
            let plain = |value: &Value| shaped(value, float, |plain| plain);
            let inputs: Json = example.inputs.iter().map(|(name, value)| (name.clone(), plain(value))).collect();
            object["counterexample"] =
                json!({"inputs": inputs, "yours": plain(&example.theirs), "ours": plain(&example.ours)});
        }
        if let Some(words) = &judgement.failed_sum {
            object["failed_sum"] = words.as_str().into();
        }
        if let Some(line) = judgement.carried_from {
            object["carried_from"] = line.into();
        }
        object
    }

    fn body(&self, body: &Body) -> Json {
        match body {
            Body::Value { value, .. } | Body::Landings { points: value, .. } => {
                json!({"kind": value.kind(), "value": shaped(value, float, |plain| plain), "exact": shaped(value, exact, |_| Json::Null)})
            }
            Body::Check(judgement) => self.judgement(judgement),
            Body::Question(prompt) => {
                json!({"kind": "question", "prompt": self.line(&prompt.text), "stem": prompt.stem.as_ref().map(|stem| self.line(stem)), "heading": prompt.heading, "choices": prompt.options, "seed": prompt.seed})
            }
            Body::Verbatim(code) => json!({"kind": "text", "value": code, "exact": null}),
            Body::Picture(picture) => {
                json!({"kind": "picture", "text": self.as_text(body), "description": picture.description()})
            }
            Body::Done(line) => json!({"kind": "message", "text": self.line(line)}),
            Body::Title(text) | Body::Comment(text) => json!({"kind": "message", "text": text}),
            Body::Message(_) => json!({"kind": "message", "text": self.as_text(body)}),
        }
    }

    fn response(&self, response: &Response) -> Json {
        let mut object = self.body(&response.body);
        let remarks = if let Body::Check(judgement) = &response.body { &judgement.remarks[..] } else { &[] };
        let table = if let Body::Landings { table, .. } = &response.body { Some(table) } else { None };
        object["steps"] = response
            .steps
            .iter()
            .filter(|_| self.style.detail == Detail::Steps)
            .chain(table)
            .map(|step| self.step(step))
            .collect();
        if let Some(conclusion) = &response.conclusion {
            object["conclusion"] = self.line(conclusion).into();
        }
        if let Some(reading) = &response.reading {
            object["reading"] = self.terminal.plain(reading).into();
        }
        object["notes"] = response
            .units
            .iter()
            .chain(&response.assumptions)
            .chain(&response.notes)
            .chain(&response.warnings)
            .map(|note| self.line(note))
            .chain(remarks.iter().cloned())
            .collect();
        if !response.warnings.is_empty() {
            object["warnings"] = response.warnings.iter().map(|warning| self.line(warning)).collect();
        }
        object
    }
}

pub fn object(report: &Report, ascii: bool) -> String {
    let writer = Writer { terminal: Terminal { width: UNWRAPPED, ascii, ..Terminal::default() }, style: report.style };
    let mut object = json!({"line": report.line, "input": report.input, "ok": report.is_ok()});
    let rest = match &report.outcome {
        Ok(response) => writer.response(response),
        Err(failure) => {
            json!({"error": {"message": shortened(&failure.error.message), "column": failure.column, "help": failure.error.help.as_deref().map(shortened), "line": report.line + failure.row}})
        }
    };
    if let (Json::Object(object), Json::Object(rest)) = (&mut object, rest) {
        object.extend(rest);
    }
    object.to_string()
}
