//! Setting questions: `pick`, `require`, `problem` and `ask`.

use super::{Session, course_named};
use crate::error::{Error, Result, refuse};
use crate::eval::scope::Effects;
use crate::eval::{State, Value};
use crate::number::budget;
use crate::practice::{Entry, Form, Guide, Paper, Part, Question, Showing, prompt};
use crate::report::{Body, Response};
use crate::syntax::Asked;
use crate::syntax::split::Source;
use crate::syntax::tree::{Formula, Label};
use crate::working::{Line, Work, say};
use std::rc::Rc;

const MOST_MARKS: usize = 100;
const MOST_PARTS: usize = 26;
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

#[derive(Default)]
pub struct Quiz {
    pub seed: u64,
    pub has_drawn: bool,
    /// Set while an exercise file is read for its questions.
    pub collected: Option<Vec<Question>>,
    pub paper: Paper,
    pub guide: Option<Guide>,
    /// The last exam, as it was marked.
    pub reviewed: Vec<Entry>,
    /// The place that the next `ask` takes in a problem.
    part: Option<Part>,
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
        self.paper.is_open || self.guide.is_some()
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

    pub(super) fn problem(&mut self, words: &str) -> Result<Body> {
        let Some(stem) = words.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else {
            refuse!(
                "a problem starts with its stem, in quotes",
                "write `problem \"A camera is at {eye}.\"`, and then an `ask` for each part"
            )
        };
        self.quiz.part = Some(Part { stem: prompt::filled(stem, &self.state).map_err(Error::unplaced)?, place: 0 });
        // The stem has its numbers now, so no `require` may draw them again.
        self.quiz.draw = None;
        Ok(Body::silent())
    }

    pub(super) fn end(&mut self) -> Result<Body> {
        if self.quiz.guide.take().is_some() {
            return Ok(Body::Done(say!("the guide is stopped")));
        }
        self.quiz.uses_convention = false;
        self.quiz.part.take().map(|_| Body::silent()).ok_or_else(|| {
            Error::new("there is no problem or guide to end")
                .help("`problem \"…\"` starts a problem, and `quit` leaves gfxcalc")
        })
    }

    /// The letters that an answer may use.
    pub(super) fn letters(&self) -> Vec<(String, Value)> {
        let letters = self.state.variables.iter().filter(|(name, binding)| binding.is_letter(name));
        letters.map(|(name, binding)| (name.clone(), binding.value.clone())).collect()
    }

    pub(super) fn ask(&mut self, asked: &Asked, source: &Source) -> Result<Response> {
        if self.drill.is_some() {
            refuse!("a question is already being asked", "finish first, with `practice stop` or `exam stop`");
        }
        if self.quiz.part.as_ref().is_some_and(|part| part.place == MOST_PARTS) {
            refuse!(format!("a problem has at most {MOST_PARTS} parts"), "close it with `end`");
        }
        let text =
            prompt::filled(&asked.prompt, &self.state).map_err(|error| error.unplaced().at(asked.prompt_span))?;
        let evaluated = self.value_of(&asked.formula, &mut Work::unseen())?;
        let (convention, quiz) = (&self.state.settings.convention, &self.quiz);
        let uses_convention = quiz.uses_convention || evaluated.effects.uses_convention;
        let mut question = Question {
            number: quiz.asked + 1,
            text,
            convention: (uses_convention || quiz.has_chosen_convention).then(|| convention.clone()),
            course: quiz.has_chosen_convention.then_some(convention.course.name),
            letters: self.letters(),
            part: quiz.part.clone(),
            tolerance: asked.tolerance.as_ref().map(|formula| self.as_a_constant(formula)).transpose()?,
            ..Question::new(evaluated.value.clone(), evaluated.repeatable_origin(), quiz.seed)
        };
        asked.options.iter().try_for_each(|(name, word)| {
            set_option(&mut question, name, &word.name).map_err(|error| error.at(word.span))
        })?;
        let quiz = &mut self.quiz;
        (question.clues, question.explanation) = (std::mem::take(&mut quiz.clues), quiz.explanation.take());
        (quiz.asked, quiz.draw, quiz.uses_convention) = (quiz.asked + 1, None, uses_convention && quiz.part.is_some());
        quiz.has_drawn |= evaluated.effects.is_random;
        quiz.part.iter_mut().for_each(|part| part.place += 1);
        if let Some(collected) = &mut quiz.collected {
            collected.push(question);
            return Ok(Body::silent().into());
        }
        self.leave_unanswered();
        self.quiz.paper.add(question, source.line);
        self.hide_the_working();
        self.question_again(if self.options.is_interactive { Showing::AtAPrompt } else { Showing::OnAPage })
    }

    /// A tolerance is read again with each answer, where the exercise's variables are gone.
    fn as_a_constant(&self, tolerance: &Rc<Formula>) -> Result<Rc<Formula>> {
        crate::check::tolerance(&self.state, tolerance)?;
        let value = self.value_of(tolerance, &mut Work::unseen())?.value;
        crate::syntax::parse_placeholder(&say!("{}", value).to_string().replace('≈', ""), &self.state)
            .map_err(|error| error.unplaced().at(tolerance.expr.span))
    }
}

fn set_option(question: &mut Question, name: &str, word: &str) -> Result<()> {
    match name {
        "marks" => match word.parse().ok().filter(|marks| (1..=MOST_MARKS).contains(marks)) {
            Some(marks) => question.marks = marks,
            None => refuse!(format!("marks are a whole number from 1 to {MOST_MARKS}"), "for example marks=3"),
        },
        "form" => match Form::NAMED.iter().find(|form| form.0 == word) {
            Some(&(_, form)) => question.form = Some(form),
            None => refuse!(
                format!("there is no form `{word}`"),
                format!("the forms are {}", Form::NAMED.map(|form| form.0).join(", "))
            ),
        },
        _ => question.course = Some(course_named(word)?.name),
    }
    Ok(())
}
