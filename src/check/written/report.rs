//! What to tell a student about their working: a mark for each line, and what is wrong with the first wrong one.

use super::line::{ANSWER, OwnLine};
use super::names::graded_as;
use super::placing::{Ground, Placed, Placing};
use super::repairs::Repair;
use super::{Mark, MarkedLine, Paper};
use crate::check::case::Case;
use crate::check::circuit::Name;
use crate::check::question::{Question, Replacements};
use crate::check::route::{Route, Routes};
use crate::check::{Claim, Diagnosis, GO_OVER_THE_TESTS, Judgement, Marker, Verdict, advice, marks, value_of, words};
use crate::eval::{Mistake, Value};
use crate::syntax::tree::Formula;
use crate::working::{Line, Shown, Step, Table, Work, cells, say};
use std::rc::Rc;

/// A longer value is told by its shape.
const LONGEST_SHOWN: usize = 36;

pub struct Report<'a> {
    pub paper: &'a Paper<'a>,
    pub placing: Placing,
    pub repair: Option<Repair>,
    /// The final answer, unless it is a word.
    pub case: Option<&'a Case<'a>>,
}

fn as_shown(line: &OwnLine) -> Line {
    match &line.stated {
        Some(stated) if line.typed.chars().count() > LONGEST_SHOWN || matches!(stated.value, Value::Matrix(..)) => {
            stated.value.describe().line()
        }
        _ => line.typed.line(),
    }
}

impl Report<'_> {
    fn route(&self) -> &Route {
        &self.paper.routes.all[self.placing.route]
    }

    fn name(&self, line: usize) -> Option<&Name> {
        self.route().circuit.names.get(self.placing.lines[line].name?)
    }

    fn is_the_answer(&self, line: usize) -> bool {
        self.paper.program.has_an_answer && line + 1 == self.placing.lines.len()
    }

    /// The student's values for the names before a line.
    fn known_before(&self, line: usize) -> Replacements {
        let earlier: Vec<_> =
            self.paper.order.iter().take_while(|other| **other != line).filter_map(|other| self.name(*other)).collect();
        self.placing
            .replacements
            .iter()
            .filter(|(place, _)| earlier.iter().any(|name| name.place == *place))
            .cloned()
            .collect()
    }

    /// The entries of a line that are not what its name and the lines before it make them.
    fn wrong_places(&self, line: usize) -> Vec<String> {
        let question = Question {
            method: self.route().method,
            line: self.name(line).map(|name| &name.place),
            ..self.paper.question
        };
        let is_placed = question.line.is_some() || self.placing.lines[line].ground == Ground::Result;
        let expected = is_placed.then(|| question.redone(None, self.known_before(line))).flatten();
        let graded = expected.and_then(|expected| graded_as(&self.paper.program.lines[line], &expected)?.1);
        graded.map(|graded| marks::marked(&graded, "").0).unwrap_or_default()
    }

    fn earns(&self, line: usize, feeds: &[bool]) -> bool {
        let (placed, own, circuit) =
            (&self.placing.lines[line], &self.paper.program.lines[line], &self.route().circuit);

        let is_a_step = self
            .name(line)
            .and_then(|name| Some((name.node?, name.named.expression.formula()?)))
            .is_some_and(|(node, formula)| {
                let is_a_given = |other: &crate::check::circuit::Node| {
                    other.operands.is_empty()
                        && !other.is_constant
                        && other.value.has_entries()
                        && other.value.has_the_entries_of(&circuit.nodes[node].value)
                };
                let is_new = !self.placing.lines[..line].iter().any(|earlier| earlier.name == placed.name);
                feeds[node]
                    && is_new
                    && !formula.is_leaf()
                    && advice::hides_its_value(formula)
                    && !circuit.nodes.iter().any(is_a_given)
            });
        matches!(placed.mark, Mark::Follows | Mark::Correct)
            && (self.is_the_answer(line) || (placed.is_sure() && is_a_step && !own.is_lent))
    }

    fn marked_lines(&self) -> Vec<MarkedLine> {
        let (lines, feeds) = (&self.paper.program.lines, self.route().feeding());
        let marked = |(at, (line, placed)): (usize, (&OwnLine, &Placed))| {
            let is_taken = usize::from(line.label == ANSWER && !self.is_the_answer(at));
            let name = match lines[..at].iter().filter(|earlier| earlier.label == line.label).count() + is_taken {
                _ if self.is_the_answer(at) => ANSWER.into(),
                0 => line.label.clone(),
                earlier => format!("{} ({})", line.label, earlier + 1),
            };
            let quantity = self.name(at).filter(|_| placed.is_sure()).and_then(|own| {
                let ours = crate::check::value_of(&own.named.expression)?;
                Some((own.named.key.clone(), ours.with_quantity(line.stated.as_ref()?.answer.in_place_of(&ours)?)))
            });
            MarkedLine {
                name,
                mark: placed.mark,
                meaning: placed.words.clone(),
                earns: self.earns(at, &feeds),
                quantity,
            }
        };
        lines.iter().zip(&self.placing.lines).enumerate().map(marked).collect()
    }

    fn table(&self, marked: &[MarkedLine], word: Option<&Rc<Formula>>) -> Step {
        let row = |(at, marked): (usize, &MarkedLine)| {
            let line = self.paper.program.lines.get(at);
            let is_to_be_looked_at = marked.mark <= Mark::Close && line.is_some_and(|line| line.failure.is_none());
            let places = if is_to_be_looked_at { self.wrong_places(at) } else { vec![] };
            let look = (!places.is_empty()).then(|| say!("look at {}", marks::listed(&places)));
            let yours = line.map(as_shown).or(word.map(|word| word.as_typed().line())).unwrap_or_default();
            cells![
                marked.name,
                yours,
                marked.mark.name(),
                Line::join(marked.meaning.clone().into_iter().chain(look), "; ")
            ]
        };
        let mut table =
            Table::new(&["line", "yours", "verdict", "what it is"]).rows(marked.iter().enumerate().map(row));
        if table.rows.iter().all(|row| row[3].0.is_empty()) {
            table.header.pop();
            table.rows.iter_mut().for_each(|row| row.truncate(3));
        }
        let method = self.route().method.map(|method| format!(", beside method={}", method.name)).unwrap_or_default();
        Step::new(format!("Your working, line by line{method}")).table(table)
    }

    /// The mistake in a line as the quantity that it is, or else in the answer. No line before it is blamed.
    fn diagnosed(&self, line: usize, marker: &mut Marker) -> Option<Judgement> {
        let is_worked =
            |place: &_| self.route().survey.named(place).filter(|named| named.expression.formula().is_some());
        let settled = self
            .known_before(line)
            .into_iter()
            .filter_map(|(place, _)| Some((place.clone(), is_worked(&place)?.expression.value()?.clone())));
        let settled: Replacements = settled.collect();
        let name = self.name(line).filter(|_| self.paper.twin != Some(line));
        let question = Question {
            method: self.route().method,
            line: name.map(|name| &name.place),
            settled: &settled,
            ..self.paper.question
        };
        let routes = Routes::of(question);
        let Some(name) = name else {
            let case = self.case?;
            return Some(marker.diagnosed(&Case::new(case.truth, case.answer, case.graded, Some((question, &routes)))));
        };
        let (own, truth) = (&self.paper.program.lines[line], value_of(&name.named.expression)?);
        let graded = graded_as(own, &truth)?.1.filter(|_| !words::is_a_word(&truth))?;
        let mut judgement =
            marker.diagnosed(&Case::new(&truth, &own.stated.as_ref()?.answer, &graded, Some((question, &routes))));
        // Another course's convention would account for the answer too.
        let is_convention = |found: &Diagnosis| found.mistake == Mistake::Convention;
        if judgement.mistakes.iter().any(is_convention)
            && self.case.is_some_and(|case| !marker.mistakes(case).0.iter().any(is_convention))
        {
            judgement.mistakes.retain(|found| !is_convention(found));
        }
        judgement.marked = marks::marked(&graded, &format!("Your {}", own.label))
            .1
            .filter(|_| matches!(truth, Value::Matrix(..)))
            .into_iter()
            .collect();
        Some(judgement)
    }

    fn our_formula(&self, line: usize) -> Option<Line> {
        let (circuit, known) = (&self.route().circuit, self.known_before(line));
        let name = &self.name(line)?.named.expression;
        // A choice between two names says nothing by itself.
        let is_a_choice = name.tests().is_some() || circuit.node_of(name).is_none();
        advice::definition(name, &known).filter(|_| !is_a_choice)
    }

    fn on_the_first_wrong(&self, line: usize, label: &str, marker: &mut Marker) -> Judgement {
        let (own, placed) = (&self.paper.program.lines[line], &self.placing.lines[line]);
        let mut step = Step::new(format!(
            "The first wrong line is {}",
            if self.is_the_answer(line) { "the answer" } else { label }
        ));
        let firmly = |mistake: Mistake, advice: Line| vec![Diagnosis { mistake, claim: Claim::Likely, advice }];
        let mut judgement = Judgement::from(Verdict::Wrong);
        match (&own.failure, placed.ground) {
            (Some(failure), _) => {
                step = step.line(&failure.words);
                judgement.failed_sum = Some(failure.words.clone());
                if failure.is_of_the_unit {
                    judgement.mistakes =
                        firmly(Mistake::AngleUnit, Mistake::AngleUnit.advice(&marker.state.settings.convention).line());
                }
            }
            (_, Ground::Exchange(other)) => {
                let other = &self.paper.program.lines[other].label;
                judgement.mistakes =
                    firmly(Mistake::Swapped, say!("You swapped {} and {}: each has the other's value.", label, other));
            }
            (_, Ground::Absence) => judgement.advice.push(GO_OVER_THE_TESTS.line()),
            _ => {
                step = step.lines(self.our_formula(line));
                judgement = self.diagnosed(line, marker).unwrap_or(judgement);
                let own = self.repair.as_ref().and_then(|repair| Some((repair.line, repair.diagnosis(self.paper)?)));
                let is_named = judgement
                    .mistakes
                    .first()
                    .is_some_and(|first| !matches!(first.mistake, Mistake::Formula | Mistake::Sign));
                if let Some((_, own)) =
                    own.filter(|(at, _)| !is_named && (*at == line || judgement.mistakes.is_empty()))
                {
                    (judgement.mistakes, judgement.advice) = (vec![own], vec![]);
                }
                let unchecked = self
                    .paper
                    .order
                    .iter()
                    .take_while(|other| **other != line)
                    .filter(|other| self.placing.lines[**other].mark == Mark::Unchecked);
                let unchecked: Vec<_> = unchecked.map(|other| self.paper.program.lines[*other].label.clone()).collect();
                if !unchecked.is_empty() && judgement.mistakes.is_empty() && !matches!(placed.ground, Ground::Itself) {
                    step = step.line(say!(
                        "The error may start in a line that could not be checked: {}.",
                        marks::listed(&unchecked)
                    ));
                }
            }
        }
        let tables = std::mem::take(&mut judgement.marked).into_iter();
        let has_a_table =
            own.stated.as_ref().is_some_and(|stated| matches!(stated.value, Value::Matrix(..) | Value::List(..)));
        Judgement { marked: tables.filter(|_| has_a_table).chain([step]).collect(), remarks: vec![], ..judgement }
    }

    fn on_a_later_wrong(&self, line: usize, label: &str) -> Option<Line> {
        Some(match (&self.paper.program.lines[line].failure, self.our_formula(line)) {
            _ if matches!(self.placing.lines[line].ground, Ground::Exchange(_)) => return None,
            (Some(failure), _) => say!("{} has a new error of its own: {}", label, failure.words),
            (_, Some(formula)) => say!("{} has a new error of its own: {}", label, formula),
            _ => say!("{} has a new error of its own: it does not follow from your lines.", label),
        })
    }

    fn remarks(&self, marked: &[MarkedLine]) -> Vec<String> {
        let each = marked
            .iter()
            .zip(&self.placing.lines)
            .flat_map(|(marked, placed)| placed.remarks.iter().map(move |remark| format!("{}: {remark}", marked.name)));
        let on_the_answer = self.case.filter(|_| marked.last().is_some_and(|answer| answer.mark == Mark::Correct)).map(
            |case| match case.graded.grading.verdict {
                Verdict::Correct => {
                    case.graded.grading.remarks.iter().map(|remark| format!("{ANSWER}: {remark}")).collect()
                }
                _ if case.theirs.is_near(&case.ours) => {
                    vec!["your answer is not quite ours, but it follows from your rounding".into()]
                }
                _ => vec![format!(
                    "your answer follows from your rounding, which has built up to {:.0}%; keep more digits",
                    100.0 * case.theirs.gap(&case.ours)
                )],
            },
        );
        each.chain(on_the_answer.into_iter().flatten()).collect()
    }

    /// With no answer given, `correct` is said of the lines alone. A last line that looks like an answer is not one.
    fn warn_of_a_last_line(&self, marked: &[MarkedLine], work: &mut Work) {
        let Some((last, marked)) = self.paper.program.lines.last().zip(marked.last()) else { return };
        let has_the_name = || {
            self.paper
                .question
                .origin
                .formula()
                .is_some_and(|asked| asked.as_typed().ends_with(&format!(".{}", last.label)))
        };
        if graded_as(last, self.paper.truth).is_some_and(|graded| graded.0 == Verdict::Wrong)
            && (marked.mark == Mark::Unchecked || has_the_name())
        {
            work.warn(|| format!("if {0} is your final answer, it is wrong: only your lines were marked. Give it as the answer to learn why", marked.name));
        }
    }

    /// What was worked from a wrong line may be worked from again, in a later answer.
    fn remember(&self, marker: &mut Marker) {
        for (line, own) in self
            .paper
            .program
            .lines
            .iter()
            .enumerate()
            .filter(|(line, _)| self.placing.lines[*line].mark <= Mark::Follows)
        {
            let truth = if self.is_the_answer(line) {
                Some(self.paper.truth.clone())
            } else {
                self.name(line).and_then(|name| value_of(&name.named.expression))
            };
            if let Some((truth, stated)) = truth.zip(own.stated.as_ref()) {
                marker.earlier.remember_whole(marker.line, marker.origin, &truth, &stated.answer);
            }
        }
    }

    pub fn judgement(self, marker: &mut Marker, word: Option<(&Rc<Formula>, Judgement)>, work: &mut Work) -> Judgement {
        let mut marked = self.marked_lines();
        let mut wrong = self.paper.order.iter().copied().filter(|line| marked[*line].mark == Mark::Wrong);
        let first = wrong.next();
        let mut judgement =
            first.map_or(Verdict::Correct.into(), |line| self.on_the_first_wrong(line, &marked[line].name, marker));
        judgement.advice.extend(wrong.filter_map(|line| self.on_a_later_wrong(line, &marked[line].name)));
        judgement.remarks = self.remarks(&marked);
        let is_off = |_: &&Case| marked.last().is_some_and(|answer| answer.mark != Mark::Correct);
        judgement.wrong_entries =
            self.case.filter(is_off).map(|case| marks::marked(case.graded, "").0).unwrap_or_default();
        if let Some((formula, own)) = &word {
            let question = Question { method: self.route().method, ..self.paper.question };
            let theirs = first.and_then(|_| question.redone(None, self.placing.replacements.clone()));
            let follows = theirs.is_some_and(|theirs| marker.says(formula, &theirs));
            let mark = if own.verdict != Verdict::Correct && follows { Mark::Follows } else { own.verdict.into() };
            if mark == Mark::Wrong {
                judgement.advice.extend(own.advice.iter().cloned());
                judgement.mistakes.extend(own.mistakes.iter().filter(|_| first.is_none()).cloned());
            }
            marked.push(MarkedLine {
                name: ANSWER.into(),
                mark,
                meaning: None,
                earns: mark >= Mark::Follows,
                quantity: None,
            });
        }
        for (line, marked) in self.paper.program.lines.iter().zip(&marked) {
            // A word, such as `yes`, is judged as it is typed.
            if let Some(error) =
                line.unread.as_ref().filter(|_| line.stated.is_some() || marked.mark == Mark::Unchecked)
            {
                work.warn(|| {
                    format!("a side of {} could not be worked out, and was passed over: {error}", marked.name)
                });
            }
        }
        judgement.verdict = match marked.iter().map(|line| line.mark).min() {
            Some(Mark::Wrong) => Verdict::Wrong,
            Some(Mark::Close | Mark::Follows) => Verdict::Close,
            _ => Verdict::Correct,
        };
        if judgement.verdict == Verdict::Correct && self.case.is_none() && word.is_none() {
            self.warn_of_a_last_line(&marked, work);
        }
        judgement.advice.retain(|advice| !advice.to_string().starts_with(advice::ADD_YOUR_WORKING));
        judgement.marked.insert(0, self.table(&marked, word.map(|word| word.0)));
        self.remember(marker);
        let ends_on_the_answer =
            self.case.is_none() && self.paper.twin.is_some_and(|twin| !self.paper.program.lines[twin].is_lent);
        Judgement { working: marked, ends_on_the_answer, ..judgement }
    }
}
