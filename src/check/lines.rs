//! Marking a student's working line by line, with their own earlier lines carried forward.

use super::answer::{Answer, Graded};
use super::question::{Question, Replacements, Sheet, value_of};
use super::typed::{Entry, numbers};
use super::{Judgement, Marker, Verdict, advice, marks, words};
use crate::error::{Error, Result};
use crate::eval::arithmetic::scaled;
use crate::eval::scope::field_name;
use crate::eval::{Value, unknown};
use crate::number::{AngleUnit, Num};
use crate::syntax::Reply;
use crate::syntax::tree::Label;
use crate::working::{Expression, Line, Named, Quantity, Shown, Step, Table, Work, cells, say};

const MOST_LINES: usize = 64;
/// Past this many rounded entries, their rounding is not followed one by one.
const MOST_NUDGED: usize = 48;
const ANSWER: &str = "answer";

/// From worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Wrong,
    Close,
    /// Not the true value, but right given the student's own earlier lines.
    Follows,
    Correct,
}

impl Mark {
    pub fn name(self) -> &'static str {
        ["wrong", "close", "follows", "correct"][self as usize]
    }
}

impl From<Verdict> for Mark {
    fn from(verdict: Verdict) -> Self {
        [Self::Wrong, Self::Close, Self::Correct][verdict as usize]
    }
}

/// One line of the student's, or their final answer.
struct Given {
    /// As they typed it.
    name: String,
    /// Their answer as they typed it, if it is a word.
    word: Option<String>,
    /// `None` for the final answer.
    definition: Option<(String, Expression)>,
    truth: Value,
    answer: Answer,
    graded: Graded,
}

fn unknown_name(label: &Label, sheet: &Sheet) -> Error {
    let names: Vec<_> = sheet.0.iter().map(|named| field_name(&named.key)).collect();
    let typable: Vec<_> = names
        .iter()
        .map(String::as_str)
        .filter(|name| name.chars().all(|next| next.is_alphanumeric() || next == '_'))
        .collect();
    let help = match unknown::nearest(&label.name, typable.iter().copied()) {
        _ if typable.is_empty() => "this calculation has no named steps; check its final answer alone".into(),
        Some(near) => format!("did you mean `{near}`? It has {}", typable.join(", ")),
        None => format!("it has {}", typable.join(", ")),
    };
    Error::new(format!("this working has no `{}`", label.name)).help(help).at(label.span)
}

/// The lines, in the order of the calculation.
fn read(marker: &Marker, reply: &Reply, sheet: &Sheet, work: &mut Work) -> Result<Vec<Given>> {
    let mut lines: Vec<(usize, Given)> = Vec::new();
    for (label, formula) in &reply.lines {
        let (place, named) = sheet.find(&label.name).ok_or_else(|| unknown_name(label, sheet))?;
        if let Some((_, twin)) = lines.iter().find(|line| line.0 == place) {
            let message = match twin.name == label.name {
                true => format!("`{}` is given twice", label.name),
                false => format!("`{}` and `{}` are two names for one line", twin.name, label.name),
            };
            return Err(Error::new(message).help("remove one of them").at(label.span));
        }
        if lines.len() == MOST_LINES {
            return Err(Error::new(format!("a check takes at most {MOST_LINES} lines"))
                .help("leave some out")
                .at(label.span));
        }
        let truth = value_of(&named.expression).ok_or_else(|| unknown_name(label, sheet))?;
        let mut answer = marker.read(formula, reply, work)?;
        let graded = answer.grade(&truth).map_err(|error| error.at(formula.expr.span))?;
        let definition = Some((named.key.clone(), named.expression.clone()));
        lines.push((
            place,
            Given {
                name: label.name.clone(),
                word: words::is_a_word(&truth).then(|| formula.as_typed().into()),
                definition,
                truth,
                answer,
                graded,
            },
        ));
    }
    lines.sort_by_key(|line| line.0);
    Ok(lines.into_iter().map(|line| line.1).collect())
}

/// The student's lines so far, as the working is to go on from them.
#[derive(Default)]
struct SoFar {
    replacements: Replacements,
    /// For each rounded entry: which replacement, which entry of it, and what its last digit is worth.
    roundings: Vec<(usize, usize, Num)>,
}

fn last_digit(entry: &Entry) -> Option<Num> {
    Some(Num::from(10).powi((-entry.digits?.places).into()))
}

impl SoFar {
    fn take(&mut self, line: &Given) {
        let Some(((key, _), value)) = line.definition.as_ref().zip(line.answer.in_place_of(&line.truth)) else {
            return;
        };
        for (at, entry) in line.graded.entries.iter().enumerate().take(value.count()) {
            if let Some(unit) = last_digit(entry).filter(|_| entry.digits.is_some_and(|digits| digits.significant >= 2))
            {
                let is_in_radians = matches!(value, Quantity::Angle(_)) && entry.unit == AngleUnit::Radians;
                self.roundings.push((self.replacements.len(), at, if is_in_radians { unit * 58 } else { unit }));
            }
        }
        self.replacements.push((key.clone(), value));
    }

    /// Whether each decimal is as near to `expected` as the rounding of earlier lines, and its own, can explain.
    /// A student often goes on with more digits than they wrote down.
    fn explains(&self, question: Question, expected: &Value, graded: &Graded) -> bool {
        let centre = numbers(expected);
        if centre.len() != graded.entries.len() || !(1..=MOST_NUDGED).contains(&self.roundings.len()) {
            return false;
        }
        // A fraction or a root is meant exactly.
        let own = |entry: &Entry| last_digit(entry).map(|unit| unit / 2).or(entry.value.to_i64().map(|_| 0.into()));
        let mut slack: Vec<_> = graded.entries.iter().map(own).collect();
        for (line, at, unit) in &self.roundings {
            let mut nudged = self.replacements.clone();
            nudged[*line].1 = nudged[*line].1.with_entry(*at, |entry| entry + unit / 2);
            let moved = question.redone(None, nudged).as_ref().map(numbers).unwrap_or_default();
            for ((slack, moved), centre) in slack.iter_mut().zip(moved).zip(&centre) {
                *slack = slack.take().map(|slack| slack + (moved - centre).abs());
            }
        }
        (0..centre.len()).all(|at| {
            let is_near = |slack: &Num| {
                (&centre[at] - &graded.entries[at].value).abs().compare(slack).is_ok_and(|order| order.is_le())
            };
            graded.grading.marks.get(at) == Some(&Verdict::Correct) || slack[at].as_ref().is_some_and(is_near)
        })
    }

    /// The mark, and the grading against what the earlier lines lead to, if they lead anywhere else than the truth.
    fn mark(&self, question: Question, line: &Given) -> (Mark, Option<Graded>) {
        let own = Mark::from(line.graded.grading.verdict);
        let expected = (own != Mark::Correct && !self.replacements.is_empty())
            .then(|| question.redone(None, self.replacements.clone()));
        let Some((graded, expected)) =
            expected.flatten().and_then(|expected| Some((line.answer.against(&expected).ok()?, expected)))
        else {
            return (own, None);
        };
        let follows = graded.grading.verdict == Verdict::Correct || self.explains(question, &expected, &graded);
        (if follows { Mark::Follows } else { own.max(graded.grading.verdict.into()) }, Some(graded))
    }
}

/// Whether these numbers stand one after another in the value.
fn has_a_run<'a>(whole: &Value, run: impl IntoIterator<Item = &'a Num>) -> bool {
    let run: Vec<_> = run.into_iter().cloned().collect();
    !run.is_empty() && numbers(whole).windows(run.len()).any(|there| there == run)
}

/// Marks as right the lines that are the parts of another form of the answer, such as 240° about the opposite axis.
fn accept_another_form(lines: &mut [Given], whole: Question, truth: &Value) {
    let is_a_part = |line: &Given| line.definition.is_some() && has_a_run(truth, &numbers(&line.truth));
    let parts: Vec<_> = lines.iter().filter(|line| is_a_part(line)).collect();
    if parts.iter().all(|line| line.graded.grading.verdict == Verdict::Correct) {
        return;
    }
    let mut so_far = SoFar::default();
    parts.iter().for_each(|line| so_far.take(line));
    let Some(theirs) = whole.redone(None, so_far.replacements) else { return };
    let answers: Vec<_> = parts.iter().map(|line| &line.answer).collect();
    let has_their_lines = |result: &Value| {
        parts
            .iter()
            .all(|line| line.answer.in_place_of(&line.truth).is_some_and(|own| has_a_run(result, own.entries())))
    };
    // The working may have chosen the other sign of a quaternion again.
    let negated = scaled(&theirs, &(-1).into());
    let Some(theirs) = [Some(theirs), negated].into_iter().flatten().find(has_their_lines) else { return };
    let is_right = |graded: &Graded| graded.grading.verdict == Verdict::Correct && !graded.grading.remarks.is_empty();
    let Some(graded) = answers[0].following_from(&answers, theirs).against(truth).ok().filter(is_right) else { return };
    for line in lines.iter_mut().filter(|line| is_a_part(line) && line.graded.grading.verdict != Verdict::Correct) {
        let grading = &mut line.graded.grading;
        grading.marks.fill(Verdict::Correct);
        (grading.verdict, grading.remarks) = (Verdict::Correct, graded.grading.remarks.clone());
    }
}

fn as_typed(graded: &Graded) -> Line {
    let entries = || Line::join(graded.entries.iter().map(marks::as_typed), ", ");
    match &graded.value {
        Value::Scalar(..) => entries(),
        Value::Angle(angle) => angle.line(),
        Value::Vector(vector, _) if vector.len() <= 4 => say!("({})", entries()),
        Value::Quaternion(..) => say!("quat({})", entries()),
        other => other.describe().line(),
    }
}

pub fn judge(marker: &mut Marker, reply: &Reply, work: &mut Work) -> Result<Judgement> {
    let Some(origin) = marker.origin else {
        return Err(Error::new("this question is drawn at random, so its working cannot be followed")
            .help("give the drawn numbers names first, as in `n = pick 1 2 3`"));
    };
    let whole = Question::whole(origin);
    let sheet = whole.worked(None, vec![]).1;
    let mut lines = read(marker, reply, &sheet, work)?;
    accept_another_form(&mut lines, whole, marker.truth);
    let mut word = None;
    match &reply.answer {
        Some(formula) if words::is_a_word(marker.truth) => word = Some(formula),
        Some(formula) => {
            let mut answer = marker.read(formula, reply, work)?;
            let graded = answer.grade(marker.truth).map_err(|error| error.at(formula.expr.span))?;
            lines.push(Given {
                word: None,
                name: ANSWER.into(),
                definition: None,
                truth: marker.truth.clone(),
                answer,
                graded,
            });
        }
        None => {}
    }
    let (mut so_far, mut table) = (SoFar::default(), Table::new(&["line", "yours", "verdict", "look at"]));
    let (mut judgement, mut working, mut later) = (Judgement::from(Verdict::Correct), Vec::new(), Vec::new());
    let worst = |mark: Mark| mark <= Mark::Close;
    for line in &lines {
        let question = Question { line: line.definition.as_ref().map(|definition| definition.0.as_str()), ..whole };
        let (mark, given_theirs) = so_far.mark(question, line);
        let graded = given_theirs.as_ref().unwrap_or(&line.graded);
        let places = if worst(mark) { marks::marked(graded, "").0 } else { vec![] };
        table = table.row(cells![
            line.name,
            line.word.as_ref().map_or_else(|| as_typed(&line.graded), Shown::line),
            mark.name(),
            marks::listed(&places)
        ]);
        let formula = line.definition.as_ref().and_then(|(_, name)| advice::definition(name, &so_far.replacements));
        let is_first = working.iter().all(|(_, earlier)| *earlier != Mark::Wrong);
        if mark == Mark::Wrong && is_first {
            let remarks = std::mem::take(&mut judgement.remarks);
            let is_earlier = |named: &&Named| so_far.replacements.iter().any(|(key, _)| *key == named.key);
            let settled: Vec<_> = sheet
                .0
                .iter()
                .filter(is_earlier)
                .filter_map(|named| Some((named.key.clone(), named.expression.value()?.clone())))
                .collect();
            judgement = marker.explained(
                Some(Question { settled: &settled, ..question }),
                &line.truth,
                &line.answer,
                &line.graded,
            );
            judgement.remarks.splice(0..0, remarks);
            let has_a_table_of_its_own = matches!(line.truth, Value::Matrix(..));
            let marked =
                marks::marked(&line.graded, &format!("Your {}", line.name)).1.filter(|_| has_a_table_of_its_own);
            let heading = match line.definition {
                Some(_) => format!("The first wrong line is {}", line.name),
                None => "The first wrong line is the answer".into(),
            };
            judgement.marked = marked.into_iter().chain([Step::new(heading).lines(formula)]).collect();
        } else if mark == Mark::Wrong {
            later.push(match formula {
                Some(formula) => say!("{} has a new error of its own: {}", line.name, formula),
                None => say!("{} has a new error of its own: it does not follow from your lines.", line.name),
            });
        } else if mark == Mark::Correct {
            judgement
                .remarks
                .extend(line.graded.grading.remarks.iter().map(|remark| format!("{}: {remark}", line.name)));
        }
        if line.definition.is_none() {
            judgement.wrong_entries = if mark == Mark::Correct { vec![] } else { marks::marked(&line.graded, "").0 };
        } else if mark == Mark::Wrong {
            judgement.wrong_entries.clear();
        }
        working.push((line.name.clone(), mark));
        so_far.take(line);
    }
    if let Some(formula) = word {
        let judged = |truth: &Value, work: &mut Work| words::judge(truth, formula, marker.evaluated(formula, work));
        let own = judged(marker.truth, work).map_err(|error| error.at(formula.expr.span))?;
        let follows = whole.redone(None, so_far.replacements).is_some_and(|expected| {
            judged(&expected, &mut Work::unseen()).is_ok_and(|judged| judged.verdict == Verdict::Correct)
        });
        let mark = if own.verdict != Verdict::Correct && follows { Mark::Follows } else { own.verdict.into() };
        table = table.row(cells![ANSWER, formula.as_typed(), mark.name(), ""]);
        later.extend(own.advice.into_iter().filter(|_| mark == Mark::Wrong));
        working.push((ANSWER.into(), mark));
    }
    if table.rows.iter().all(|row| row[3].to_string().is_empty()) {
        table.header.pop();
        table.rows.iter_mut().for_each(|row| row.truncate(3));
    }
    judgement.verdict = match working.iter().map(|line| line.1).min() {
        Some(Mark::Wrong) => Verdict::Wrong,
        Some(Mark::Close | Mark::Follows) => Verdict::Close,
        _ => Verdict::Correct,
    };
    judgement.marked.insert(0, Step::new("Your working, line by line").table(table));
    judgement.advice.extend(later);
    // What was worked from a wrong line may be worked from again, in a later answer.
    for (line, _) in lines.iter().zip(&working).filter(|(_, marked)| marked.1 != Mark::Correct) {
        marker.earlier.remember_whole(marker.line, &line.truth, &line.answer);
    }
    Ok(Judgement { working, ..judgement })
}
