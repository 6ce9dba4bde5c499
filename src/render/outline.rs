//! What a report shows and in what order, for every format.

use super::figures::{Figures, Run, Runs, push_text};
use crate::check::{Claim, Judgement, Verdict};
use crate::eval::Value;
use crate::eval::role::ListRole;
use crate::eval::value::Choice;
use crate::number::{Dialect, budget};
use crate::plot::Picture;
use crate::report::{Body, Report, Response};
use crate::working::{Block, Detail, Line, Shown, Step, Table, say};

/// A longer list gets a line for each item.
const LONGEST_LIST_ON_ONE_LINE: usize = 8;

pub enum Element<'a> {
    Title(&'a str),
    Comment(&'a str),
    /// The statement as it was typed.
    Statement(&'a str),
    /// The statement as it was understood.
    Reading(&'a str),
    Heading(&'a str),
    Line(Runs),
    Note(Runs),
    Table(&'a Table, Figures),
    Code(&'a str),
    /// The forms of one value; a line may break between them.
    Result(Vec<Runs>),
    Verdict(Verdict, &'static str),
    Picture(&'a Picture),
    Error(String),
}

struct Outline<'a> {
    figures: Figures,
    elements: Vec<Element<'a>>,
}

pub fn of_response(response: &Response, figures: Figures) -> Vec<Element<'_>> {
    let mut outline = Outline { figures, elements: vec![] };
    outline.response(response);
    outline.elements
}

pub fn of_document(report: &Report) -> Vec<Element<'_>> {
    const PAGE_WIDTH: usize = 120;
    let statement = (!report.input.is_empty()).then_some(Element::Statement(&report.input));
    match &report.outcome {
        Ok(Response { body: Body::Comment(text), .. }) => {
            (!text.is_empty()).then_some(Element::Comment(text)).into_iter().collect()
        }
        Ok(Response { body: Body::Title(text), .. }) => vec![Element::Title(text)],
        Ok(response) => {
            let figures = Figures::new(report.style, Dialect::Book, PAGE_WIDTH);
            let shown = report.has_output().then(|| of_response(response, figures));
            statement
                .filter(|_| !matches!(response.body, Body::Question(_)))
                .into_iter()
                .chain(shown.into_iter().flatten())
                .chain(response.warnings.iter().map(|warning| Element::Note(figures.line(warning))))
                .collect()
        }
        Err(failure) => statement.into_iter().chain([Element::Error(format!("error: {}", failure.error))]).collect(),
    }
}

impl<'a> Outline<'a> {
    fn notes(&mut self, notes: &[Line]) {
        self.elements.extend(notes.iter().map(|note| Element::Note(self.figures.line(note))));
    }

    fn line(&mut self, line: impl Shown) {
        self.elements.push(Element::Line(self.figures.line(&line.line())));
    }

    fn blocks(&mut self, step: &'a Step) {
        let blocks = step.blocks.iter().filter(|block| !matches!(block, Block::Line(line) if line.0.is_empty()));
        self.elements.extend(blocks.map(|block| match block {
            Block::Line(line) => Element::Line(super::cells::line(line, self.figures)),
            Block::Table(table) => Element::Table(table, self.figures),
            Block::Code(code) => Element::Code(code),
        }));
    }

    fn steps(&mut self, steps: &'a [Step]) {
        for step in steps.iter().take_while(|_| !budget::interrupted()) {
            self.elements.push(Element::Heading(&step.title));
            self.blocks(step);
        }
    }

    fn response(&mut self, response: &'a Response) {
        let detail = self.figures.style.detail;
        let is_brief =
            detail == Detail::Nothing && matches!(response.body, Body::Value { .. } | Body::Done(_) | Body::Check(_));
        let (assumptions, notes) =
            if is_brief { (&[][..], &[][..]) } else { (&response.assumptions[..], &response.notes[..]) };
        // A quaternion or a record that was only typed in names its own parts.
        let is_needless = match &response.body {
            Body::Check(judgement) => judgement.verdict == Verdict::Correct,
            Body::Value { value: Value::Quaternion(..) | Value::Record(_), .. } => response.steps.is_empty(),
            _ => false,
        };
        match response.reading.as_ref().filter(|_| detail == Detail::Steps && !is_needless) {
            Some(reading) => self.elements.push(Element::Reading(reading)),
            None if is_brief => {}
            None => self.notes(&response.units),
        }
        match response.steps.split_first().filter(|_| detail == Detail::Steps || response.insists) {
            Some((first, rest)) => {
                self.elements.push(Element::Heading(&first.title));
                self.notes(assumptions);
                self.blocks(first);
                self.steps(rest);
            }
            None => self.notes(assumptions),
        }
        let notes_come_first = matches!(response.body, Body::Value { .. } | Body::Question(_));
        if notes_come_first {
            self.notes(notes);
        }
        match &response.body {
            Body::Value { .. }
                if let Some(conclusion) = response.conclusion.as_ref().filter(|_| detail == Detail::Steps) =>
            {
                self.line(conclusion)
            }
            Body::Value { name, value } => self.value(name.as_deref(), value),
            Body::Landings { table, .. } => self.steps(std::slice::from_ref(table)),
            Body::Check(judgement) => self.judgement(judgement, is_brief),
            Body::Question(prompt) => {
                self.elements.push(Element::Heading(&prompt.heading));
                prompt.stem.iter().for_each(|stem| self.line(stem));
                self.line(&prompt.text);
                prompt
                    .options
                    .iter()
                    .enumerate()
                    .for_each(|(index, option)| self.line(say!("  ({}) {}", Choice::letter(index), option)));
                self.notes(&Vec::from_iter(prompt.guidance.as_ref().map(Shown::line)));
            }
            Body::Done(line) if (is_brief && !response.insists) || line.0.is_empty() => {}
            Body::Done(line) => self.line(line),
            Body::Message(steps) => self.steps(steps),
            Body::Picture(picture) => self.elements.push(Element::Picture(picture)),
            Body::Verbatim(code) => self.elements.push(Element::Code(code)),
            Body::Title(text) => self.elements.push(Element::Title(text)),
            Body::Comment(_) => {}
        }
        if !notes_come_first {
            self.notes(notes);
        }
    }

    fn judgement(&mut self, judgement: &'a Judgement, is_brief: bool) {
        let remark = match judgement.verdict {
            Verdict::Close if judgement.working.iter().any(|line| line.mark == crate::check::Mark::Unchecked) => {
                "this is near, but does not count as correct: go over the unchecked lines, and keep more digits"
            }
            Verdict::Close if !judgement.working.is_empty() => {
                "no line is wrong, but some rounding is too coarse; keep more digits. This does not count as correct"
            }
            Verdict::Close if judgement.mistakes.is_empty() => {
                "keep more digits, or give the exact value; this does not count as correct"
            }
            Verdict::Close => "this is near, but does not count as correct",
            _ => "",
        };
        self.elements.push(Element::Verdict(judgement.verdict, remark));
        if let Some(example) = &judgement.counterexample {
            self.elements.push(Element::Heading("The simplest input that was found to fail"));
            self.line(Line::join(example.inputs.iter().map(|(name, value)| say!("{} = {}", name, value)), ", "));
            self.value(Some("ours"), &example.ours);
            if is_brief || judgement.marked.is_empty() {
                self.value(Some("yours"), &example.theirs);
            }
        }
        if !is_brief {
            self.steps(&judgement.marked);
            self.notes(&judgement.remarks.iter().map(Shown::line).collect::<Vec<_>>());
        }
        if is_brief && !judgement.working.is_empty() {
            self.line(Line::join(
                judgement.working.iter().map(|line| say!("{} {}", line.name, line.mark.name())),
                ", ",
            ));
        }
        judgement.failed_sum.iter().filter(|_| is_brief).for_each(|words| self.line(words));
        for (rank, found) in judgement.mistakes.iter().enumerate() {
            let opening = match (rank, found.claim) {
                (_, Claim::Together) => "and at the same time",
                (0, Claim::Likely) => "mistake",
                (0, Claim::Possible) => "possibly",
                _ => "also fits",
            };
            self.line(say!("{} ({}): {}", opening, found.mistake.name(), found.advice));
        }
        judgement
            .advice
            .iter()
            .filter(|_| !is_brief || judgement.counterexample.is_some())
            .for_each(|advice| self.line(advice));
    }

    fn value(&mut self, name: Option<&str>, value: &Value) {
        let is_spread = |items: &[Value]| {
            items.len() > LONGEST_LIST_ON_ONE_LINE
                || items.iter().any(|item| {
                    matches!(item, Value::Matrix(..) | Value::Record(_) | Value::List(..) | Value::Quaternion(..))
                })
        };
        let prefix = name.unwrap_or_default();
        match value {
            Value::Record(record) if record.fields.is_empty() => self.line("this working has no named parts"),
            Value::Record(record) => record.fields.iter().for_each(|(field, value)| {
                self.value(Some(format!("{prefix}.{field}").trim_start_matches('.')), value)
            }),
            Value::List(items, ListRole::Plain | ListRole::Polygon) if is_spread(items) => {
                items
                    .iter()
                    .enumerate()
                    .for_each(|(index, item)| self.value(Some(&format!("{prefix}[{}]", index + 1)), item));
            }
            _ => {
                let forms =
                    self.figures.result(&value.line()).into_iter().enumerate().map(|(index, (sign, mut runs))| {
                        let mut labelled = Runs::with_capacity(runs.len() + 1);
                        match (index, name) {
                            (0, Some(name)) if name.ends_with(':') => push_text(
                                &mut labelled,
                                &format!("{} {}", name.trim_end_matches(':'), if sign == "=" { "" } else { "≈ " }),
                            ),
                            (0, Some(name)) => push_text(&mut labelled, &format!("{name} {sign} ")),
                            (0, None) if sign == "=" => return runs,
                            _ => labelled.push(Run::Text(format!("{sign} "))),
                        }
                        labelled.append(&mut runs);
                        labelled
                    });
                self.elements.push(Element::Result(forms.collect()));
            }
        }
    }
}
