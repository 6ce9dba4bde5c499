//! Lines that are the parts of another form of the answer, such as 240° about the opposite axis.

use super::line::OwnLine;
use super::names::spelt_so;
use crate::check::answer::{Answer, Graded};
use crate::check::question::{Place, Question};
use crate::check::route::Route;
use crate::check::typed::numbers;
use crate::check::{Verdict, value_of};
use crate::eval::Value;
use crate::eval::arithmetic::scaled;
use crate::number::Num;
use crate::working::Quantity;

/// A line that has the name of some of the answer's own numbers.
struct Part<'a> {
    line: usize,
    answer: &'a Answer,
    place: Place,
    value: Quantity,
    is_right: bool,
}

/// Whether these numbers stand one after another in the value.
fn has_a_run<'a>(whole: &Value, run: impl IntoIterator<Item = &'a Num>) -> bool {
    let run: Vec<_> = run.into_iter().cloned().collect();
    !run.is_empty() && numbers(whole).windows(run.len()).any(|there| there == run)
}

fn part<'a>((line, own): (usize, &'a OwnLine), truth: &Value, route: &Route) -> Option<Part<'a>> {
    let name = &route.circuit.names[*spelt_so(route, own.name.as_ref()?, false).first()?];
    let (ours, answer) = (
        value_of(&name.named.expression).filter(|ours| has_a_run(truth, &numbers(ours)))?,
        &own.stated.as_ref()?.answer,
    );
    let is_right = answer.against(&ours).ok()?.grading.verdict == Verdict::Correct;
    Some(Part { line, answer, place: name.place.clone(), value: answer.in_place_of(&ours)?, is_right })
}

fn remarks(parts: &[Part], question: Question, truth: &Value) -> Option<Vec<String>> {
    parts.iter().any(|part| !part.is_right).then_some(())?;
    let theirs = question.redone(None, parts.iter().map(|part| (part.place.clone(), part.value.clone())).collect())?;
    // The working may have chosen the other sign of a quaternion again.
    let negated = scaled(&theirs, &(-1).into());
    let has_their_lines = |result: &Value| parts.iter().all(|part| has_a_run(result, part.value.entries()));
    let theirs = [Some(theirs), negated].into_iter().flatten().find(has_their_lines)?;
    let answers: Vec<_> = parts.iter().map(|part| part.answer).collect();
    let is_right = |graded: &Graded| graded.grading.verdict == Verdict::Correct && !graded.grading.remarks.is_empty();
    Some(answers[0].following_from(&answers, theirs).against(truth).ok().filter(is_right)?.grading.remarks)
}

/// For each line that is right in this way, what to say of it.
pub fn accepted(lines: &[OwnLine], question: Question, truth: &Value, route: &Route) -> Vec<Option<Vec<String>>> {
    let parts: Vec<_> = lines.iter().enumerate().filter_map(|line| part(line, truth, route)).collect();
    let remarks = remarks(&parts, question, truth);
    (0..lines.len()).map(|line| remarks.clone().filter(|_| parts.iter().any(|part| part.line == line))).collect()
}
