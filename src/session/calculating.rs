//! Statements that calculate: evaluating, checking, showing the working and exporting.

use super::{LastWorking, Session};
use crate::check::{Marker, Verdict, as_an_answer_to};
use crate::error::{Error, Result, refuse};
use crate::eval::role::VectorRole;
use crate::eval::state::FOLEY_ORIENTATION;
use crate::plot::{Showing, Subject, Theirs};

use crate::eval::{Evaluated, Value, acting};
use crate::number::{Num, budget};
use crate::render::export;
use crate::report::{Body, Response};
use crate::syntax::Reply;
use crate::syntax::split::Source;
use crate::syntax::tree::{Formula, Kind, Label};
use crate::working::{Detail, Shown, Step, Work, say};
use std::rc::Rc;

pub(super) fn require_assignable(target: &Label) -> Result<()> {
    crate::eval::state::require_assignable(&target.name).map_err(|error| error.at(target.span))
}

impl Session {
    /// How much of the working anyone will see.
    pub(super) fn work_for(&self, source: &Source) -> Work {
        Work::new(if source.silenced || self.files.is_silenced() {
            Detail::Nothing
        } else {
            self.style.detail.max(self.options.least_detail)
        })
    }

    /// Evaluates something that must be a value in its own right.
    pub(super) fn value_of(&self, formula: &Rc<Formula>, work: &mut Work) -> Result<Evaluated> {
        let evaluated = self.state.evaluate(formula, work)?;
        let is_a_pipeline = evaluated.effects.traces_points && evaluated.effects.uses_convention;
        if is_a_pipeline && self.program.machine.has_modelling() && evaluated.origin.variable("CTM").is_none() {
            work.assume(|| "`pipeline` follows the registers and not the modelview stack; for that, add `model=CTM view=I` or use glVertex3f");
        }
        match evaluated.value {
            Value::Infinity => Err(Error::new("inf is not a number")
                .help("it is only for a far plane, as in `persp fovy=90 n=1 f=inf`")
                .at(formula.expr.span)),
            Value::Gl(_) => Err(Error::new("an OpenGL call has no value")
                .help("make the call on its own line, then use `CTM`, or `ans` for where a vertex landed")
                .at(formula.expr.span)),
            _ => Ok(evaluated),
        }
    }

    pub(super) fn evaluate(
        &mut self,
        target: Option<&Label>,
        formula: &Rc<Formula>,
        source: &Source,
    ) -> Result<Response> {
        target.map_or(Ok(()), require_assignable)?;
        let mut work = self.work_for(source);
        let before = self.quiz.wants_snapshot(formula).then(|| self.state.clone());
        let evaluated = self.value_of(formula, &mut work).inspect_err(|error| {
            if error.is_absence {
                self.drawn = Some(Subject::Fruitless(Rc::clone(formula)));
            }
        })?;
        if budget::had_to_round()
            && evaluated.value.find_number(&mut |number| (!number.is_exact()).then_some(())).is_some()
        {
            work.note(|| "the exact value outgrew its budget of digits or roots, so this is approximate");
        }
        let is_a_bare_value =
            matches!(formula.expr.kind, Kind::Number(_) | Kind::Negate(_) | Kind::Tuple(_) | Kind::Rows(_));
        if is_a_bare_value && target.is_none() && (self.is_drilling() || self.quiz.guide.is_some()) {
            work.note(|| "this is scratch work; to hand it in, put `answer` in front");
        }
        self.quiz.remember(before, target, formula, &evaluated.effects);
        self.remember_working(&evaluated);
        if formula.expr.as_name() == Some("work") && work.wants_steps() {
            work.steps.extend(self.glossary());
        }
        let has_decimals = evaluated.origin.has_decimals();
        let (name, value) = self.store(target, evaluated);
        Ok(Response { has_decimals, ..Response::worked(work, Body::Value { name, value }) })
    }

    /// Sets `ans` and the target, or for a bare statement its registers; gives the name it is now under.
    pub(super) fn store(&mut self, target: Option<&Label>, evaluated: Evaluated) -> (Option<String>, Value) {
        let origin = evaluated.repeatable_origin();
        let Evaluated { mut value, effects, .. } = evaluated;
        if target.is_some_and(|target| target.name == "M_per") {
            acting::declare_projection(&mut value, &self.state.settings.convention);
        }
        for letter in &effects.letters {
            if !self.state.variables.contains_key(letter) {
                self.state.set(letter, Num::letter(letter).into());
            }
        }
        let name = target.map(|target| target.name.as_str()).or(effects.register);
        if target.is_none() && effects.register.is_some() {
            for (name, value) in effects.stores {
                let origin =
                    origin.as_ref().filter(|_| name != FOLEY_ORIENTATION).map(|origin| origin.of_name(name, &value));
                let binding = self.state.bind(value, origin);
                self.state.name(name, binding);
            }
        }
        let binding = self.state.bind(value.clone(), origin);
        name.inspect(|name| self.state.name(name, Rc::clone(&binding)));
        self.state.name("ans", binding);
        (name.map(String::from), value)
    }

    /// A statement that reads `work` leaves it as it was, so that its parts can be checked in turn.
    fn remember_working(&mut self, evaluated: &Evaluated) {
        let Some(origin) = evaluated.repeatable_origin() else { return };
        self.drawn = Some(Subject::Calculation(Rc::clone(&origin), Showing::Everything));
        if evaluated.effects.traces_points {
            self.traced = Some(Rc::clone(&origin));
        }
        if evaluated.effects.is_derivation {
            if origin.variable("work").is_none() {
                self.state.work = Some(Rc::clone(&origin));
            }
            self.last = Some(LastWorking::ToRedo(origin));
        }
    }

    pub(super) fn check(&mut self, question: &Rc<Formula>, reply: &Reply, source: &Source) -> Result<Response> {
        let mut work = Work::new(Detail::Assumptions);
        let mut truth = match self.value_of(question, &mut work) {
            Err(absence) if absence.is_absence => return self.check_against_nothing(question, reply, source, &absence),
            truth => truth?,
        };
        // Of all the multiples of a line or a plane, only one is the normalised one.
        if let Value::Vector(_, role @ VectorRole::Coefficients) = &mut truth.value
            && truth.origin.outermost_function() == Some("normalize")
        {
            *role = VectorRole::Plain;
        }
        let origin = truth.repeatable_origin();
        let (state, earlier) = (&self.state, &mut self.score.wrong_answers);
        let marker = Marker {
            state,
            truth: &truth.value,
            origin: origin.as_deref(),
            vet: &|_| Ok(()),
            line: source.line,
            earlier,
        };
        let judgement = marker.judge(reply, &mut work)?;
        self.remember_working(&truth);
        // Lines that are right so far have not yet earned the rest.
        let is_finished =
            judgement.verdict == Verdict::Correct && (reply.answer.is_some() || judgement.ends_on_the_answer);
        if let Some(origin) = origin.clone().filter(|_| !is_finished) {
            let answer = reply.answer.as_ref().and_then(|answer| self.state.evaluate(answer, &mut Work::unseen()).ok());
            let theirs = Theirs {
                answer: answer.map(|answer| as_an_answer_to(&truth.value, answer.value)),
                lines: judgement.working.clone(),
            };
            self.drawn = Some(Subject::Calculation(origin, Showing::Answer(theirs)));
        }
        self.last = origin.map(LastWorking::ToRedo);
        self.score.add(source.line, question.as_typed(), Some(&judgement));
        Ok(Response::worked(work, Body::Check(judgement)))
    }

    /// A check of something that does not exist, such as the t of a miss. Why it does not is kept for `steps`.
    fn check_against_nothing(
        &mut self,
        question: &Rc<Formula>,
        reply: &Reply,
        source: &Source,
        absence: &Error,
    ) -> Result<Response> {
        let whole =
            Rc::new(Formula { text: Rc::clone(&question.text), expr: question.expr.without_selectors().clone() });
        let (evaluated, nothing) = (self.state.evaluate(&whole, &mut Work::unseen()).ok(), Value::list::<Value>([]));
        let origin = evaluated.as_ref().and_then(Evaluated::repeatable_origin);
        let marker = Marker {
            state: &self.state,
            truth: evaluated.as_ref().map_or(&nothing, |evaluated| &evaluated.value),
            origin: origin.as_deref(),
            vet: &|_| Ok(()),
            line: source.line,
            earlier: &mut self.score.wrong_answers,
        };
        let mut work = Work::new(Detail::Assumptions);
        let judgement = marker.judge_absence(question, reply, &mut work)?;
        self.drawn = origin.clone().map(|origin| Subject::Calculation(origin, Showing::Answer(Theirs::default())));
        self.last = Some(origin.map_or_else(
            || {
                LastWorking::Recorded(Box::new(
                    Body::Message(vec![Step::new(absence).lines(absence.help.as_ref().map(Shown::line))]).into(),
                ))
            },
            LastWorking::ToRedo,
        ));
        self.score.add(source.line, question.as_typed(), Some(&judgement));
        Ok(Response::worked(work, Body::Check(judgement)))
    }

    pub(super) fn steps(&mut self) -> Result<Response> {
        // Once the working has been seen, its figure gives nothing away.
        if let Some(Subject::Calculation(_, showing)) = &mut self.drawn {
            *showing = Showing::Everything;
        }
        match &self.last {
            Some(LastWorking::Recorded(response)) => Ok(Response::clone(response)),
            Some(LastWorking::ToRedo(origin)) => {
                let (value, work) = origin.explained().map_err(Error::unplaced)?;
                Ok(Response {
                    has_decimals: origin.has_decimals(),
                    ..Response::worked(work, Body::Value { name: None, value })
                })
            }
            None if self.quiz.is_open() => refuse!(
                "the working is hidden while a question is open",
                "`hint` shows one step, and `solution` all of them"
            ),
            None => refuse!(
                "there is no working to show yet",
                "calculate something first, such as `persp l=-1 r=1 n=1 f=4`"
            ),
        }
    }

    pub(super) fn variables(&self) -> Body {
        let named = self.state.variables.iter().filter(|(name, _)| !name.contains(' '));
        let (letters, values): (Vec<_>, Vec<_>) = named.partition(|(name, binding)| binding.is_letter(name));
        let shown = |value: &Value| if value.cost() > 200 { value.describe().line() } else { value.line() };
        let step = Step::new(if values.is_empty() { "No variables yet: `p = (1,2,3)` makes one" } else { "Variables" });
        let step = step.lines(values.iter().map(|(name, binding)| say!("{} = {}", name, shown(&binding.value))));
        let letters = (!letters.is_empty())
            .then(|| say!("letters: {}", letters.iter().map(|letter| letter.0.as_str()).collect::<Vec<_>>().join(" ")));
        Body::Message(vec![step.lines(letters)])
    }

    pub(super) fn export(&self, formula: &Rc<Formula>, language: &Label) -> Result<Response> {
        let Some(chosen) = export::Language::named(&language.name) else {
            return Err(Error::new(format!("cannot export as `{}`", language.name))
                .help("choose latex, numpy, matlab or glsl")
                .at(language.span));
        };
        let value = self.value_of(formula, &mut Work::unseen())?.value;
        Ok(Body::Verbatim(export::export(&value, chosen).map_err(|error| error.at(formula.expr.span))?).into())
    }
}
