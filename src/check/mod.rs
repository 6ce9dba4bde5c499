//! Judging an answer and the working behind it, and saying what went wrong.

mod advice;
mod answer;
mod carried;
mod case;
mod circuit;
mod entry;
mod evidence;
mod grading;
mod marks;
mod play;
mod question;
mod rounding;
mod route;
mod shape;
mod slips;
mod survey;
mod suspects;
mod typed;
mod words;
mod written;

pub use carried::WrongAnswers;
pub use question::value_of;
pub use shape::expected;
pub use written::{Mark, MarkedLine};

use crate::error::{Error, Result};
use crate::eval::scope::field_name;
use crate::eval::{Evaluated, Mistake, Origin, State, Value};
use crate::number::{AngleUnit, Num, budget};
use crate::syntax::Reply;
use crate::syntax::tree::Formula;
use crate::working::{Line, Shown, Step, Work};
use answer::Answer;
use case::Case;
use evidence::Evidence;
use question::{Place, Question};
use route::Routes;
use std::rc::Rc;

/// No one works a longer answer by hand.
const LARGEST_DIAGNOSED: usize = 4000;

/// The operations that the search for a mistake may take. A whole pipeline needs about half of them.
const SEARCH: u64 = 1_500_000;

const GO_OVER_THE_TESTS: &str = "Go over each test on the way to your answer, with its signs. `steps` shows ours.";

/// From worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Wrong,
    Close,
    Correct,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        ["wrong", "close", "correct"][self as usize]
    }
}

/// What a named mistake claims.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    /// It gives the answer, and chance would hardly do so.
    Likely,
    /// It gives the answer, but so could a slip of the pen.
    Possible,
    /// It gives the answer together with the mistake before it.
    Together,
}

#[derive(Clone, Debug)]
pub struct Diagnosis {
    pub mistake: Mistake,
    pub claim: Claim,
    pub advice: Line,
}

/// An input on which a student's function is wrong.
#[derive(Clone, Debug)]
pub struct Counterexample {
    pub inputs: Vec<(String, Value)>,
    pub theirs: Value,
    pub ours: Value,
}

#[derive(Clone, Debug)]
pub struct Judgement {
    pub verdict: Verdict,
    pub counterexample: Option<Box<Counterexample>>,
    /// Each line that the student gave, and then `answer`. Empty if they gave no lines.
    pub working: Vec<MarkedLine>,
    /// Whether the last of those lines is the right answer, though it was not given as that.
    pub ends_on_the_answer: bool,
    /// The first `=` among them that does not hold, unless an earlier line is wrong.
    pub failed_sum: Option<String>,
    /// The student's own lines and entries, marked.
    pub marked: Vec<Step>,
    /// The likeliest first.
    pub mistakes: Vec<Diagnosis>,
    /// The places of the answer's entries that are not right.
    pub wrong_entries: Vec<String>,
    /// The intermediates that those entries hang on.
    pub suspects: Vec<String>,
    /// What to look at again, besides any named mistake.
    pub advice: Vec<Line>,
    /// How an accepted answer differs from ours, or why a rejected one has no marks.
    pub remarks: Vec<String>,
    /// The line of the script that an error was carried from.
    pub carried_from: Option<usize>,
}

impl From<Verdict> for Judgement {
    fn from(verdict: Verdict) -> Self {
        Self {
            verdict,
            counterexample: None,
            working: vec![],
            failed_sum: None,
            ends_on_the_answer: false,
            marked: vec![],
            mistakes: vec![],
            wrong_entries: vec![],
            suspects: vec![],
            advice: vec![],
            remarks: vec![],
            carried_from: None,
        }
    }
}

/// A question that has been evaluated, and what its answer is judged among.
pub struct Marker<'a> {
    pub state: &'a State,
    pub truth: &'a Value,
    pub origin: Option<&'a Origin>,
    /// Sees each evaluated answer first, and may refuse how it was reached.
    pub vet: &'a dyn Fn(&Evaluated) -> Result<()>,
    /// The line of the script, and the earlier answers that were wrong.
    pub line: usize,
    pub earlier: &'a mut WrongAnswers,
}

impl Marker<'_> {
    fn evaluated(&self, formula: &Rc<Formula>, work: &mut Work) -> Result<Evaluated> {
        let mut own_work = Work::unseen();
        let evaluated = self.state.evaluate(formula, &mut own_work);
        work.warnings.append(&mut own_work.warnings);
        evaluated
            .and_then(|evaluated| (self.vet)(&evaluated).map(|()| evaluated))
            .map_err(|error| error.at(formula.expr.span))
    }

    fn read(&self, formula: &Rc<Formula>, reply: &Reply, work: &mut Work) -> Result<Answer> {
        let evaluated = self.evaluated(formula, work)?;
        let tolerance = reply.tolerance.as_ref().map(|formula| tolerance(self.state, formula)).transpose()?;
        Ok(Answer::new(evaluated, tolerance, self.state.settings.angles))
    }

    pub fn judge(mut self, reply: &Reply, work: &mut Work) -> Result<Judgement> {
        let judgement = match &reply.answer {
            Some(answer) if reply.lines.is_empty() => self.judge_alone(answer, None, reply, work)?,
            _ => written::judge(&mut self, reply, work)?,
        };
        if judgement.working.iter().all(|line| line.mark == Mark::Unchecked) && reply.answer.is_none() {
            return Err(self.nothing_to_go_by(reply));
        }
        if budget::interrupted() { Err(Error::interrupted()) } else { Ok(judgement) }
    }

    fn nothing_to_go_by(&self, reply: &Reply) -> Error {
        let survey = self.origin.map(|origin| Question::whole(origin).surveyed(vec![])).unwrap_or_default();
        let worked = survey
            .sheet(None)
            .into_iter()
            .flat_map(|sheet| sheet.definitions())
            .filter(|named| named.expression.formula().is_some());
        let names: Vec<_> = worked
            .map(|named| field_name(&named.key))
            .filter(|name| crate::syntax::written::is_a_name(name))
            .take(12)
            .collect();
        let help = match names.is_empty() {
            true => "give your final answer too".into(),
            false => format!("give your final answer too, or a line that we know: ours are {}", names.join(", ")),
        };
        let error =
            Error::new("no line of this working is a quantity that we know, so there is nothing to mark").help(help);
        reply.lines.iter().take(1).fold(error, |error, first| error.at(first.sides[0].span))
    }

    /// Judges a reply when what was `asked` for does not exist. The truth is the whole that it would be a part of.
    pub fn judge_absence(mut self, asked: &Formula, reply: &Reply, work: &mut Work) -> Result<Judgement> {
        let mut judgement = match reply.lines.is_empty() || self.origin.is_none() {
            true => Verdict::Correct.into(),
            false => written::judge(&mut self, &Reply { answer: None, ..reply.clone() }, work)?,
        };
        let Some(answer) = &reply.answer else { return Ok(judgement) };
        let says_so =
            ["none", "miss", "false", "[]"].contains(&answer.as_typed().trim_matches('"').to_lowercase().as_str());
        if !says_so {
            let answer = self.read(answer, reply, work)?;
            let is_theirs =
                |result: &Value| answer.against(result).is_ok_and(|graded| graded.grading.verdict == Verdict::Correct);
            let origin =
                self.origin.and_then(|whole| whole.of_part(&asked.expr)).filter(|_| judgement.mistakes.is_empty());
            let evidence = Evidence::of_all(&answer.rounded());
            judgement
                .mistakes
                .extend(origin.and_then(|origin| slips::of_a_word(Question::whole(&origin), evidence, is_theirs)));
            judgement.verdict = Verdict::Wrong;
            if judgement.advice.is_empty() {
                judgement.advice.push(GO_OVER_THE_TESTS.line());
            }
        }
        if !judgement.working.is_empty() {
            let mark = if says_so { Mark::Correct } else { Mark::Wrong };
            judgement.working.push(MarkedLine {
                name: written::ANSWER.into(),
                mark,
                meaning: None,
                earns: says_so,
                quantity: None,
            });
        }
        Ok(judgement)
    }

    /// Judges an answer to one name of the working, whose value is the `truth`.
    pub fn judge_line(mut self, key: &str, reply: &Reply, work: &mut Work) -> Result<Judgement> {
        match &reply.answer {
            Some(answer) if reply.lines.is_empty() => {
                self.judge_alone(answer, Some(&Place { site: None, key: key.into() }), reply, work)
            }
            _ => {
                Err(Error::new("a guide takes one line at a time").help("give its value alone, as in `answer (1,0,0)`"))
            }
        }
    }

    /// Whether an answer in words tells of this outcome.
    fn says(&self, formula: &Rc<Formula>, outcome: &Value) -> bool {
        let evaluated = self.evaluated(formula, &mut Work::unseen());
        match &evaluated {
            Ok(Evaluated { value: said @ Value::Bool(_), .. }) if matches!(outcome, Value::Record(_)) => {
                !shape::tells_another_outcome(outcome, said)
            }
            _ => words::judge_said(outcome, &words::said(formula, evaluated))
                .is_ok_and(|judged| judged.verdict == Verdict::Correct),
        }
    }

    /// The judgement on a word, or on a hit where there is a miss. `None` for an answer that is judged by its numbers.
    fn judge_as_a_word(&self, formula: &Rc<Formula>, work: &mut Work) -> Result<Option<Judgement>> {
        let mut judgement = if words::is_a_word(self.truth) {
            let said = words::said(formula, self.evaluated(formula, work));
            words::judge_said(self.truth, &said).map_err(|error| error.at(formula.expr.span))?
        } else if matches!(self.truth, Value::Record(_))
            && shape::tells_another_outcome(self.truth, &self.evaluated(formula, &mut Work::unseen())?.value)
        {
            Judgement { advice: vec![GO_OVER_THE_TESTS.line()], ..Verdict::Wrong.into() }
        } else {
            return Ok(None);
        };
        if let Some(origin) = self.origin.filter(|_| judgement.verdict == Verdict::Wrong) {
            let is_theirs = |outcome: &Value| self.says(formula, outcome);
            judgement.mistakes.extend(budget::within(SEARCH, || {
                slips::of_a_word(Question::whole(origin), Evidence::OF_A_WORD, is_theirs)
            }));
        }
        Ok(Some(judgement))
    }

    fn judge_alone(
        &mut self,
        formula: &Rc<Formula>,
        line: Option<&Place>,
        reply: &Reply,
        work: &mut Work,
    ) -> Result<Judgement> {
        if let Some(judgement) = self.judge_as_a_word(formula, work)? {
            return Ok(judgement);
        }
        let mut answer = self.read(formula, reply, work)?;
        let graded = answer.grade(self.truth).map_err(|error| error.at(formula.expr.span))?;
        let mut remarks = graded.grading.remarks.clone();
        let is_worth_working = graded.grading.verdict != Verdict::Correct && self.truth.cost() <= LARGEST_DIAGNOSED;
        let question =
            self.origin.filter(|_| is_worth_working).map(|origin| Question { line, ..Question::whole(origin) });
        let routes = question.map(|question| budget::within(SEARCH, || Routes::of(question)));
        let case = Case::new(self.truth, &answer, &graded, question.zip(routes.as_ref()));
        let (verdict, remark) = self.verdict(&case);
        remarks.extend(remark);
        if verdict == Verdict::Correct {
            self.earlier.forget(self.truth);
            return Ok(Judgement { remarks, ..verdict.into() });
        }
        let judgement = self.diagnosed(&case);
        let advice = if verdict == Verdict::Wrong { judgement.advice } else { vec![] };
        Ok(Judgement { verdict, remarks, advice, ..judgement })
    }

    /// The mistakes that give an answer, with the line that it is carried from if it is.
    fn mistakes(&self, case: &Case) -> (Vec<Diagnosis>, Option<usize>) {
        match budget::within(SEARCH / 4, || self.earlier.carried_into(case)) {
            Some((line, diagnosis)) => (vec![diagnosis], Some(line)),
            None if case.truth.cost() > LARGEST_DIAGNOSED => (vec![], None),
            None => (budget::within(SEARCH, || slips::diagnose(case, &self.state.settings.convention)), None),
        }
    }

    /// The verdict on an answer by itself. Rounding along the way excuses it, unless a known mistake gives its digits.
    fn verdict(&self, case: &Case) -> (Verdict, Option<String>) {
        let own = case.graded.grading.verdict;
        let Some(places) = case.answer.places().filter(|_| case.has_drifted()) else { return (own, None) };
        match self.mistakes(case).0.first() {
            Some(first) if first.claim == Claim::Likely => (own, None),
            Some(_) => (Verdict::Close, None),
            None if !case.rounding_may_count() || !case.is_explained_by_rounding() => (Verdict::Close, None),
            None => {
                let (verdict, remark) = rounding::verdict(&case.theirs, &case.ours, places);
                (verdict, Some(remark))
            }
        }
    }

    /// What is wrong with a value. It is remembered, as later answers may be worked from it.
    fn diagnosed(&mut self, case: &Case) -> Judgement {
        let (wrong_entries, marked) = marks::marked(case.graded, "Your answer");
        let (mistakes, carried_from) = self.mistakes(case);
        let is_wrong = case.graded.grading.verdict == Verdict::Wrong && !case.has_drifted();
        let suspects = if is_wrong { budget::within(SEARCH / 4, || suspects::find(case)) } else { vec![] };
        let is_explained =
            mistakes.first().is_some_and(|first| first.claim == Claim::Likely && first.mistake != Mistake::Sign);
        self.earlier.remember(self.line, case);
        Judgement {
            advice: if is_wrong && !is_explained { advice::on_the_entries(case, &suspects) } else { vec![] },
            suspects: suspects.iter().map(|named| field_name(&named.key)).collect(),
            marked: marked.into_iter().collect(),
            wrong_entries,
            mistakes,
            carried_from,
            ..case.graded.grading.verdict.into()
        }
    }
}

/// The verdict on a value that a program gave, in any equivalent form. `None` if it is another kind of thing.
pub fn verdict_within(truth: &Value, value: &Value, tolerance: f64) -> Option<Verdict> {
    let [truth, value] = [truth, value].map(|value| value.map_numbers(&Num::inexact));
    let (value, angles) = (shape::conformed(&truth, &value).ok()?, AngleUnit::Radians);
    let grader = grading::Grader { tolerance: Some(&Num::approximately(tolerance).into()), most_places: None, angles };
    Some(grader.grade(&truth, &value, &typed::entries(&value, &[], angles)).verdict)
}

/// An answer as the kind of value that was asked for, if it can be one.
pub fn as_an_answer_to(truth: &Value, answer: Value) -> Value {
    shape::conformed(truth, &answer).unwrap_or(answer)
}

pub fn tolerance(state: &State, formula: &Rc<Formula>) -> Result<Value> {
    if formula.as_typed().ends_with('%') {
        let error = Error::new("a tolerance is an amount, and not a share of the answer");
        return Err(error.help("for example `within 0.01`").at(formula.expr.span));
    }
    let value = state.evaluate(formula, &mut Work::unseen())?.value;
    let size: Option<&Num> = if let Value::Angle(angle) = &value { Some(angle.degrees()) } else { value.as_scalar() };
    match size.is_some_and(|size| size.sign().is_ok_and(|sign| sign.is_ge()) && !size.has_letters()) {
        true => Ok(value),
        false => Err(Error::new("a tolerance is a number that is not negative")
            .help("for example `within 0.01`")
            .at(formula.expr.span)),
    }
}
