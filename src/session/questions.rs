//! Posing a question and replying to it: `pick`, `require`, `ask`, `answer`, `hint`, `solution`, `skip`.

use super::{LastWorking, Session};
use crate::check::{Marker, Verdict, WrongAnswers};
use crate::error::{Error, Result, Span, refuse};
use crate::eval::scope::Effects;
use crate::eval::{State, Value};
use crate::number::budget;
use crate::practice::{Outcome, Question, prompt};
use crate::report::{Body, Response};
use crate::syntax::Reply;
use crate::syntax::split::Source;
use crate::syntax::tree::{Formula, Label};
use crate::working::{Line, Shown, Step, Work, say};
use std::rc::Rc;

const MOST_DRAWS: usize = 2000;
const MOST_STATEMENTS_REDRAWN: usize = 200;

/// The statements since a question's first `pick`, which `require` runs again until it holds.
struct Draw {
    before: State,
    statements: Vec<Drawn>,
}

enum Drawn {
    Assignment(Option<Label>, Rc<Formula>),
    Requirement(Rc<Formula>),
}

/// The question being answered.
pub struct Posed {
    pub question: Question,
    pub attempts: usize,
    pub hints_given: usize,
    pub is_closed: bool,
    line: usize,
}

#[derive(Default)]
pub struct Quiz {
    pub seed: u64,
    pub has_drawn: bool,
    /// Set while an exercise file is read for its questions.
    pub collected: Option<Vec<Question>>,
    pub posed: Option<Posed>,
    draw: Option<Draw>,
    asked: usize,
    uses_convention: bool,
    /// After `use`, every question is in that convention.
    pub has_chosen_convention: bool,
    clues: Vec<Line>,
    explanation: Option<Line>,
}

impl Quiz {
    pub fn new(seed: u64) -> Self {
        Self { seed, ..Self::default() }
    }

    pub fn is_open(&self) -> bool {
        self.posed.as_ref().is_some_and(|posed| !posed.is_closed)
    }

    /// Whether this may be the first draw of a question, so that the state before it is needed.
    pub fn wants_snapshot(&self, formula: &Formula) -> bool {
        self.draw.is_none() && formula.text.as_bytes().windows(4).any(|word| word.eq_ignore_ascii_case(b"pick"))
    }

    pub fn remember(
        &mut self,
        before: Option<State>,
        target: Option<&Label>,
        formula: &Rc<Formula>,
        effects: &Effects,
    ) {
        self.uses_convention |= effects.uses_convention;
        self.has_drawn |= effects.is_random;
        if let Some(before) = before.filter(|_| effects.is_random) {
            self.draw = Some(Draw { before, statements: vec![] });
        }
        self.draw.take_if(|draw| draw.statements.len() >= MOST_STATEMENTS_REDRAWN);
        self.draw
            .iter_mut()
            .for_each(|draw| draw.statements.push(Drawn::Assignment(target.cloned(), Rc::clone(formula))));
    }
}

impl Session {
    pub(super) fn reseed(&mut self, seed: u64) {
        self.quiz.seed = seed;
        self.state.random.set(oorandom::Rand32::new(seed));
    }

    fn holds(&self, condition: &Rc<Formula>) -> Result<bool> {
        match self.value_of(condition, &mut Work::unseen())?.value {
            Value::Bool(holds) => Ok(holds),
            other => Err(Error::new(format!("`require` takes a condition, not {}", other.describe()))
                .help("for example `require f > 2n`")
                .at(condition.expr.span)),
        }
    }

    pub(super) fn require(&mut self, condition: &Rc<Formula>) -> Result<Response> {
        let holds = self.holds(condition)?;
        let Some(mut draw) = self.quiz.draw.take() else {
            return if holds {
                Ok(Body::silent().into())
            } else {
                Err(Error::new("the condition does not hold")
                    .help("`require` draws again only after a `pick`; change the numbers above it"))
            };
        };
        draw.statements.push(Drawn::Requirement(Rc::clone(condition)));
        let redrawn = if holds { Ok(Line::default()) } else { self.draw_again(&draw) };
        if redrawn.is_err() {
            draw.statements.pop();
        }
        self.quiz.draw = Some(draw);
        Ok(Body::Done(redrawn?).into())
    }

    fn draw_again(&mut self, draw: &Draw) -> Result<Line> {
        let failed = self.state.clone();
        for _ in 0..MOST_DRAWS {
            budget::renew_exact();
            // Only what the draw assigns is put back: letters and settings declared since then stay.
            for drawn in &draw.statements {
                if let Drawn::Assignment(Some(target), _) = drawn
                    && let Some(earlier) = draw.before.variables.get(&target.name)
                {
                    self.state.name(&target.name, Rc::clone(earlier));
                }
            }
            let mut picked = Vec::new();
            let fits = draw.statements.iter().all(|drawn| match drawn {
                Drawn::Requirement(condition) => self.holds(condition).unwrap_or(false),
                Drawn::Assignment(target, formula) => {
                    self.value_of(formula, &mut Work::unseen()).is_ok_and(|evaluated| {
                        picked.extend(
                            target
                                .iter()
                                .filter(|_| evaluated.effects.is_random)
                                .map(|target| say!("{} = {}", target.name, evaluated.value)),
                        );
                        self.store(target.as_ref(), evaluated);
                        true
                    })
                }
            });
            if fits {
                return Ok(say!("drew again: {}", Line::join(picked, ", ")));
            }
            if budget::interrupted() || !budget::count_operations(0) {
                break;
            }
        }
        self.state = failed;
        refuse!("no draw of the picks meets this condition", "loosen it, or give `pick` more values")
    }

    pub(super) fn annotate_question(&mut self, is_clue: bool, text: &str) -> Result<Body> {
        let line = prompt::filled(text, &self.state).map_err(Error::unplaced)?;
        if is_clue {
            self.quiz.clues.push(line)
        } else {
            self.quiz.explanation = Some(line)
        }
        Ok(Body::silent())
    }

    pub(super) fn ask(
        &mut self,
        text: &str,
        text_span: Span,
        formula: &Rc<Formula>,
        source: &Source,
    ) -> Result<Response> {
        if self.drill.is_some() {
            refuse!("a question is already being asked", "finish first, with `practice stop` or `exam stop`");
        }
        let text = prompt::filled(text, &self.state).map_err(|error| error.unplaced().at(text_span))?;
        let evaluated = self.value_of(formula, &mut Work::unseen())?;
        let quiz = &mut self.quiz;
        quiz.asked += 1;
        quiz.draw = None;
        quiz.has_drawn |= evaluated.effects.is_random;
        let question = Question {
            topic: String::new(),
            number: quiz.asked,
            seed: quiz.seed,
            text,
            origin: evaluated.repeatable_origin(),
            convention: (std::mem::take(&mut quiz.uses_convention)
                || evaluated.effects.uses_convention
                || quiz.has_chosen_convention)
                .then(|| self.state.settings.convention.clone()),
            truth: evaluated.value,
            clues: std::mem::take(&mut quiz.clues),
            explanation: quiz.explanation.take(),
            letters: self
                .state
                .variables
                .iter()
                .filter(|(name, binding)| binding.is_letter(name))
                .map(|(name, binding)| (name.clone(), binding.value.clone()))
                .collect(),
        };
        if let Some(collected) = &mut quiz.collected {
            collected.push(question);
            return Ok(Body::silent().into());
        }
        let prompt = question.prompt(&format!("Question {}", question.number), self.options.is_interactive);
        self.pose(question, source.line);
        Ok(Response { insists: true, ..Body::Question(prompt).into() })
    }

    /// Opens a question, and hides everything that could give its answer away.
    pub(super) fn pose(&mut self, question: Question, line: usize) {
        self.leave_unanswered();
        (self.last, self.state.work) = (None, None);
        self.state.variables.remove("ans");
        self.quiz.posed = Some(Posed { question, attempts: 0, hints_given: 0, is_closed: false, line });
    }

    /// A script's question that got no answer is skipped.
    pub(super) fn leave_unanswered(&mut self) {
        if let Some(posed) =
            self.quiz.posed.take().filter(|posed| !posed.is_closed && posed.attempts == 0 && posed.line > 0)
        {
            self.score.add(posed.line, &posed.question.text.to_string(), None);
        }
    }

    /// The question that a reply is to; `None` while an exercise is only being read.
    fn posed(&mut self) -> Result<Option<&mut Posed>> {
        match &mut self.quiz {
            Quiz { collected: Some(_), .. } => Ok(None),
            Quiz { posed: Some(posed), .. } => Ok(Some(posed)),
            _ => refuse!(
                "no question has been asked",
                "type `practice` for one; to test your own work, type `check EXPRESSION == MY_ANSWER`"
            ),
        }
    }

    pub(super) fn answer(&mut self, reply: &Reply, source: &Source) -> Result<Response> {
        let Some(question) = self.posed()?.map(|posed| posed.question.clone()) else {
            return Ok(Body::silent().into());
        };
        if let Some(tolerance) = reply.tolerance.as_ref().filter(|_| self.drill.is_some()) {
            return Err(Error::new("practice sets its own tolerance")
                .help("leave out `within`, and give the exact value or three or four digits")
                .at(tolerance.expr.span));
        }
        if self.drill.as_ref().is_some_and(|drill| drill.is_out_of_time()) {
            return Ok(Body::Done("time is up, so that answer does not count".line()).into());
        }
        let mut work = Work::unseen();
        // In a drill each question stands alone.
        let mut none = WrongAnswers::default();
        let marker = Marker {
            state: &self.state,
            truth: &question.truth,
            origin: question.origin.as_deref(),
            vet: &|answer| question.require_own_work(answer),
            line: source.line,
            earlier: if self.drill.is_some() { &mut none } else { &mut self.score.wrong_answers },
        };
        let judgement = marker.judge(reply, &mut work)?;
        self.score.add(source.line, &question.text.to_string(), Some(&judgement));
        let (is_correct, is_exam) = (judgement.verdict == Verdict::Correct, self.is_in_exam());
        let mut notes = self.conclude(Outcome::Answered(&judgement), is_correct || is_exam);
        if is_exam {
            return Ok(Response { notes, insists: true, ..Body::Done("answer recorded".line()).into() });
        }
        match is_correct {
            true => notes.extend(question.explanation),
            false if self.options.is_interactive => {
                notes.push("try again, or type `hint`, `solution` or `skip`".line())
            }
            false => {}
        }
        Ok(Response { notes, ..Response::worked(work, Body::Check(judgement)) })
    }

    /// Counts an attempt, and gives any warning from recording it.
    fn conclude(&mut self, outcome: Outcome, closes: bool) -> Vec<Line> {
        let Some(posed) = &mut self.quiz.posed else { return vec![] };
        posed.attempts += 1;
        posed.is_closed |= closes;
        if closes && self.drill.is_none() {
            self.state.work.clone_from(&posed.question.origin);
            self.last = posed.question.origin.clone().map(LastWorking::ToRedo);
        }
        self.drill
            .iter_mut()
            .filter_map(|drill| drill.record(&posed.question, outcome, posed.attempts, posed.hints_given))
            .collect()
    }

    fn refuse_in_exam(&self, what: &str) -> Result<()> {
        if self.is_in_exam() {
            refuse!(
                format!("there are no {what} in an exam"),
                "type `answer …` or `skip`; the solutions come with the marks"
            );
        }
        Ok(())
    }

    pub(super) fn hint(&mut self) -> Result<Body> {
        self.refuse_in_exam("hints")?;
        let Some(posed) = self.posed()? else { return Ok(Body::silent()) };
        let mut hints = posed.question.hints();
        let count = hints.len();
        if posed.hints_given >= count {
            return Ok(Body::Message(vec![Step::new("No more hints: `solution` shows all the working")]));
        }
        let hint = hints.swap_remove(posed.hints_given);
        posed.hints_given += 1;
        let title = format!(
            "Hint {} of {count}{}{}",
            posed.hints_given,
            if hint.title.is_empty() { "" } else { ": " },
            hint.title
        );
        Ok(Body::Message(vec![Step { title, ..hint }]))
    }

    pub(super) fn solution(&mut self, source: &Source) -> Result<Response> {
        self.refuse_in_exam("solutions")?;
        let Some(question) = self.posed()?.map(|posed| posed.question.clone()) else {
            return Ok(Body::silent().into());
        };
        let mut response = question.solution();
        response.notes.extend(self.give_up(Outcome::GaveUp, source));
        self.state.set("ans", question.truth);
        Ok(response)
    }

    pub(super) fn skip(&mut self, source: &Source) -> Result<Body> {
        self.posed()?;
        Ok(Body::Done(Line::join([say!("skipped")].into_iter().chain(self.give_up(Outcome::Skipped, source)), "; ")))
    }

    fn give_up(&mut self, outcome: Outcome, source: &Source) -> Vec<Line> {
        let Some(posed) = self.quiz.posed.as_ref().filter(|posed| !posed.is_closed) else { return vec![] };
        if posed.attempts == 0 {
            self.score.add(source.line, &posed.question.text.to_string(), None);
        }
        let hidden = (self.last.clone(), self.state.work.clone());
        let warnings = self.conclude(outcome, true);
        if matches!(outcome, Outcome::Skipped) {
            (self.last, self.state.work) = hidden;
        }
        warnings
    }
}
