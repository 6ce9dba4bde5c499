//! A marked exam: each answer with its marks, its mistake and the working.

use super::{Entry, Marked};
use crate::check::Claim;
use crate::eval::Value;
use crate::eval::value::Choice;
use crate::number::Num;
use crate::working::{Line, Shown, Step, Table, cells, say};
use std::collections::BTreeSet;

/// Marks come in quarters, which decimals give exactly.
pub fn marks_text(marks: &Num) -> String {
    marks.to_f64().unwrap_or_default().to_string()
}

fn earned(entry: &Entry) -> Num {
    entry.marked.as_ref().map_or(0.into(), |marked| marked.earned.clone())
}

fn out_of(entry: &Entry) -> String {
    format!("{} of {}", marks_text(&earned(entry)), entry.question.marks)
}

fn outcome(entry: &Entry) -> &'static str {
    entry.marked.as_ref().map_or("unanswered", |marked| marked.outcome)
}

fn mistakes(marked: &Marked) -> Vec<Line> {
    let Some(judgement) = &marked.judgement else { return vec![] };
    let named = judgement.mistakes.iter().take(1).map(|found| {
        say!(
            "{} ({}): {}",
            if found.claim == Claim::Possible { "Possibly" } else { "The mistake" },
            found.mistake.name(),
            found.advice
        )
    });
    let entries = (judgement.wrong_entries.len() == 1 && !judgement.wrong_entries[0].is_empty())
        .then(|| say!("Only {} is wrong.", judgement.wrong_entries[0]));
    let unnamed = judgement
        .advice
        .iter()
        .take(usize::from(judgement.mistakes.is_empty() && entries.is_none()))
        .cloned()
        .collect::<Vec<_>>();
    named.chain(entries).chain(unnamed).collect()
}

pub fn of_one(entry: &Entry) -> Vec<Step> {
    let question = &entry.question;
    let options = if let Value::Choice(choice) = &question.truth { &choice.options[..] } else { &[] };
    let marked_lines = entry
        .marked
        .iter()
        .flat_map(|marked| &marked.judgement)
        .filter(|judgement| !judgement.working.is_empty())
        .flat_map(|judgement| judgement.marked.first());
    let opening = Step::new(format!("Question {}: {}, {}", entry.label(), outcome(entry), out_of(entry)))
        .lines(question.part.as_ref().map(|part| part.stem.clone()))
        .line(&question.text)
        .lines(options.iter().enumerate().map(|(at, option)| say!("  ({}) {}", Choice::letter(at), option)))
        .lines(
            entry
                .given
                .as_ref()
                .map(|given| say!("Your answer: {}", given.typed.split_whitespace().collect::<Vec<_>>().join(" "))),
        )
        .line(say!("The answer: {}", question.truth))
        .lines(entry.marked.iter().flat_map(mistakes))
        .lines(question.explanation.clone());
    [opening].into_iter().chain(marked_lines.cloned()).chain(question.solution().steps).collect()
}

pub fn what_to_practise<'a>(topics: impl Iterator<Item = &'a str>) -> Option<Line> {
    let weak: BTreeSet<_> = topics.collect();
    (!weak.is_empty()).then(|| say!("What to practise next: {}", Vec::from_iter(weak).join(", ")))
}

pub fn is_right(entry: &Entry) -> bool {
    entry.marked.as_ref().is_some_and(Marked::is_right)
}

pub fn marks(entries: &[Entry], opening: &str) -> Step {
    let row = |entry: &Entry| {
        let first = entry.marked.as_ref().and_then(|marked| marked.judgement.as_ref()?.mistakes.first());
        let mistake = first
            .map(|first| format!("{}{}", first.mistake.name(), if first.claim == Claim::Possible { "?" } else { "" }));
        cells![entry.label(), entry.question.topic, out_of(entry), outcome(entry), mistake.unwrap_or_default()]
    };
    let (total, most) =
        (entries.iter().map(earned).sum::<Num>(), entries.iter().map(|entry| entry.question.marks).sum::<usize>());
    Step::new(format!("{opening}Marks: {} of {most}", marks_text(&total)))
        .table(Table::new(&["question", "topic", "marks", "verdict", "mistake"]).rows(entries.iter().map(row)))
        .lines(what_to_practise(
            entries.iter().filter(|entry| !is_right(entry)).map(|entry| entry.question.topic.as_str()),
        ))
}

/// What is shown as an exam ends: the questions that lost marks, and then the marks.
pub fn at_the_end(entries: &[Entry], opening: &str) -> Vec<Step> {
    let lost = entries.iter().filter(|entry| !is_right(entry) && entry.given.is_some()).flat_map(of_one);
    lost.chain([marks(entries, opening).line(
        "`review` shows every question with its working, `review 2` one, and `review exam.html` saves them.".line(),
    )])
    .collect()
}

pub fn in_full(entries: &[Entry]) -> Vec<Step> {
    entries.iter().flat_map(of_one).chain([marks(entries, "")]).collect()
}
