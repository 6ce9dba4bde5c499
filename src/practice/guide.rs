//! Taking a student through a calculation, one named quantity at a time.

use super::{Question, hints};
use crate::check::{Judgement, Marker, WrongAnswers, expected, value_of};
use crate::error::{Result, refuse};
use crate::eval::{Origin, State, Value};
use crate::report::Prompt;
use crate::syntax::Reply;
use crate::working::{Line, Named, Piece, Quantity, Reading, Shown, Step, Work, say};
use std::rc::Rc;

pub struct Guide {
    /// The whole calculation, as a question.
    pub whole: Question,
    origin: Rc<Origin>,
    /// `None` is the result itself, where that is not one of the names.
    lines: Vec<Option<Named>>,
    at: usize,
    hints_given: usize,
    is_first_try: bool,
    right_first_time: usize,
    /// Whether it leads up to an open question, which then takes the answer.
    pub leads_to_a_question: bool,
    pub is_due_to_ask: bool,
}

impl Guide {
    pub fn new(whole: Question, leads_to_a_question: bool) -> Result<Self> {
        let origin = whole.shown_origin();
        let mut lines = origin.as_deref().map(hints::lines).unwrap_or_default();
        let answer = (0..lines.len())
            .find(|at| hints::is_the_answer(&lines[*at].expression, &whole.truth, at + 1 == lines.len()));
        lines.truncate(answer.map_or(usize::MAX, |at| at + usize::from(!leads_to_a_question)));
        let Some(origin) = origin.filter(|_| !lines.is_empty()) else {
            let help = if leads_to_a_question {
                "`hint` gives what help there is"
            } else {
                "try `guide camera eye=(3,0,4) at=(0,0,0)`; for a product, guide each factor in turn"
            };
            refuse!("this is found in one step, so there is nothing to be guided through", help)
        };
        let result =
            (!leads_to_a_question && answer.is_none() && !matches!(whole.truth, Value::Record(_) | Value::List(..)))
                .then_some(None);
        let lines = lines.into_iter().map(Some).chain(result).collect();
        Ok(Self {
            whole,
            origin,
            lines,
            at: 0,
            hints_given: 0,
            is_first_try: true,
            right_first_time: 0,
            leads_to_a_question,
            is_due_to_ask: true,
        })
    }

    fn line(&self) -> Option<&Named> {
        self.lines.get(self.at)?.as_ref()
    }

    pub fn truth(&self) -> Value {
        self.line().and_then(|line| value_of(&line.expression)).unwrap_or_else(|| self.whole.truth.clone())
    }

    /// The calculation, and the key of the line that is being asked for, unless that is the result.
    pub fn so_far(&self) -> (Rc<Origin>, Option<String>) {
        (Rc::clone(&self.origin), self.line().map(|line| line.key.clone()))
    }

    pub fn is_over(&self) -> bool {
        self.at == self.lines.len()
    }

    /// The givens that the lines refer to, under the names that they use.
    pub fn opening(&self) -> Step {
        let mut work = Work::unseen().keeping_names();
        let names = self.origin.redo(None, &mut work).map(|_| work.names).unwrap_or_default();
        let mut givens: Vec<_> =
            names.iter().map(|named| &named.expression).filter(|name| name.formula().is_none()).collect();
        givens.dedup_by(|a, b| a.is(b));
        let stated = |given: &&crate::working::Expression| {
            Some(say!(
                "{} = {}",
                Piece::Formula((*given).clone(), Reading::Letters),
                Piece::Value(given.value()?.clone())
            ))
        };
        let (matrices, small): (Vec<_>, Vec<_>) =
            givens.into_iter().take(24).partition(|given| matches!(given.value(), Some(Quantity::Matrix(_))));
        Step::new(format!("A guide in {} step{}", self.lines.len(), if self.lines.len() == 1 { "" } else { "s" }))
            .lines((!small.is_empty()).then(|| say!("given: {}", Line::join(small.iter().filter_map(stated), ",  "))))
            .lines(matrices.iter().filter_map(stated))
            .line("Reply with `answer …`. `hint` gives the formula, `solution` the line, and `guide stop` ends.")
    }

    pub fn prompt(&self) -> Prompt {
        let wanted = expected(&self.truth()).0;
        let text = match self.line() {
            Some(line) => {
                let parts = hints::made_from(&line.expression);
                say!(
                    "Find {}, {} ({}), from {}.",
                    Piece::Formula(line.expression.clone(), Reading::Letters),
                    line.expression.meaning().words,
                    wanted,
                    Line::join(parts, ", ")
                )
            }
            None => say!("Now give the result, {}.", wanted),
        };
        Prompt {
            heading: format!("Step {} of {}", self.at + 1, self.lines.len()),
            stem: None,
            text,
            options: vec![],
            guidance: None,
            seed: self.whole.seed,
        }
    }

    fn go_on(&mut self) {
        (self.at, self.hints_given, self.is_first_try, self.is_due_to_ask) = (self.at + 1, 0, true, true);
    }

    pub fn answer(&mut self, reply: &Reply, state: &State, work: &mut Work) -> Result<Judgement> {
        let (truth, vet) = (&self.truth(), &|answer: &_| self.whole.require_own_work(answer));
        let marker =
            Marker { state, truth, origin: Some(&self.origin), vet, line: 0, earlier: &mut WrongAnswers::default() };
        let judgement = match self.line() {
            Some(line) => marker.judge_line(&line.key, reply, work)?,
            None => marker.judge(reply, work)?,
        };
        if judgement.verdict == crate::check::Verdict::Correct {
            self.right_first_time += usize::from(self.is_first_try);
            self.go_on();
        } else {
            self.is_first_try = false;
        }
        Ok(judgement)
    }

    pub fn hint(&mut self) -> Step {
        self.hints_given += 1;
        match (self.line().map(|line| &line.expression), self.hints_given) {
            (Some(line), 1) => Step::new("Hint: its formula").line(hints::stated(line, Reading::Letters)),
            (Some(line), 2) => Step::new("Hint: with its numbers").lines(hints::with_its_numbers(line)),
            (None, 1) => Step::new("Hint").line("It is read off the lines that you have found."),
            _ => Step::new("No more hints: `solution` gives this line"),
        }
    }

    pub fn solution(&mut self) -> Step {
        let step = match self.line().map(|line| &line.expression) {
            Some(line) => Step::new("This line")
                .line(hints::stated(line, Reading::Letters))
                .lines(hints::takes_arithmetic(line).then(|| hints::with_its_numbers(line)).into_iter().flatten())
                .line(say!("{} = {}", Piece::Formula(line.clone(), Reading::Letters), self.truth())),
            None => Step::new("The result").line(self.truth()),
        };
        self.go_on();
        step
    }

    pub fn closing(&self) -> Step {
        let step =
            Step::new(format!("The guide is done: {} of {} right first time", self.right_first_time, self.lines.len()));
        step.line(if self.leads_to_a_question {
            "Those lines lead to the answer.".line()
        } else {
            say!("The result: {}", self.whole.truth)
        })
    }
}
