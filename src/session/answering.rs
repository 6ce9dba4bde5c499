//! Replying to a question or a guide: `answer`, `hint`, `solution`, `skip` and `guide`.

use super::{LastWorking, Session};
use crate::check::{Verdict, WrongAnswers};
use crate::error::{Error, Result, refuse};
use crate::eval::Value;
use crate::eval::value::Choice;
use crate::practice::{Entry, Given, Guide, Marked, Outcome, Question, Showing, review};
use crate::report::{Body, Response};
use crate::syntax::Reply;
use crate::syntax::split::Source;
use crate::syntax::tree::Formula;
use crate::working::{Line, Shown, Step, Work, say};
use std::rc::Rc;

fn insisting(body: Body) -> Response {
    Response { insists: true, ..body.into() }
}

/// Marks an answer in a drill, where an error is carried only between the parts of a problem.
pub(super) fn mark_a_part(entry: &Entry, given: &Given, earlier: &mut WrongAnswers, work: &mut Work) -> Result<Marked> {
    let place = entry.question.part.as_ref().map_or(0, |part| part.place);
    let mut marked = entry.question.mark(&given.reply, &given.state, place, earlier, work)?;
    if let Some(judgement) = &mut marked.judgement
        && let Some((from, first)) = judgement.carried_from.take().zip(judgement.mistakes.first_mut())
    {
        first.advice = say!("This is right given your answer to ({}), so the error is there.", Choice::letter(from));
    }
    Ok(marked)
}

impl Session {
    /// Hides everything that could give an answer away.
    pub(super) fn hide_the_working(&mut self) {
        (self.last, self.drawn, self.state.work) = (None, None, None);
        self.state.variables.remove("ans");
    }

    /// A script's question that got no answer is skipped, unless a later answer names it.
    pub(super) fn leave_unanswered(&mut self) {
        self.quiz.guide = None;
        if std::mem::take(&mut self.quiz.paper.is_open)
            && let Some(entry) = self.quiz.paper.current().filter(|entry| entry.attempts == 0 && entry.line > 0)
        {
            self.score.skip(entry.line, &entry.question);
        }
    }

    /// The question that a reply is to; `None` while an exercise is only being read.
    fn posed(&self) -> Result<Option<&Entry>> {
        match self.quiz.paper.current() {
            _ if self.quiz.collected.is_some() => Ok(None),
            Some(_) if self.is_in_exam() && !self.quiz.paper.is_open => {
                refuse!(
                    "every question has had its reply",
                    "change one with `answer 2: …` or `question 2`, or hand in with `submit`"
                )
            }
            Some(entry) => Ok(Some(entry)),
            None => refuse!(
                "no question has been asked",
                "type `practice` for one; to test your own work, type `check EXPRESSION == MY_ANSWER`"
            ),
        }
    }

    /// `answer d`, if the statement is only the letter of one of the open question's options.
    pub(super) fn as_a_chosen_letter(&self, text: &str) -> Option<String> {
        let Value::Choice(choice) = &self.quiz.paper.current().filter(|_| self.quiz.paper.is_open)?.question.truth
        else {
            return None;
        };
        let letter = text.trim_matches(['(', ')']);
        let is_an_option =
            (0..choice.options.len()).any(|at| letter.eq_ignore_ascii_case(&Choice::letter(at).to_string()));
        (is_an_option && (self.is_drilling() || !self.state.variables.contains_key(letter)))
            .then(|| format!("answer {letter}"))
    }

    pub(super) fn question_again(&self, showing: Showing) -> Result<Response> {
        if let Some(guide) = &self.quiz.guide {
            return Ok(insisting(Body::Question(guide.prompt())));
        }
        let Some(entry) = self.posed()? else { return Ok(Body::silent().into()) };
        let heading = self.drill.as_ref().map_or_else(
            || format!("Question {}", entry.label()),
            |drill| drill.heading(entry, self.quiz.paper.items()),
        );
        let prompt = entry.question.prompt(&heading, if self.is_in_exam() { Showing::InAnExam } else { showing });
        let so_far = entry
            .given
            .as_ref()
            .map(|given| say!("your answer so far: {}. Another replaces it, and `skip` keeps it", given.typed));
        Ok(Response { notes: so_far.into_iter().collect(), ..insisting(Body::Question(prompt)) })
    }

    pub(super) fn answer(&mut self, reply: &Reply, source: &Source) -> Result<Response> {
        let mut work = Work::unseen();
        if let Some(guide) = &mut self.quiz.guide {
            let judgement = guide.answer(reply, &self.state, &mut work)?;
            let notes =
                (judgement.verdict != Verdict::Correct).then(|| "try again, or type `hint` or `solution`".line());
            return Ok(Response {
                notes: notes.into_iter().collect(),
                ..Response::worked(work, Body::Check(judgement))
            });
        }
        let Some(entry) = self.posed()?.cloned() else { return Ok(Body::silent().into()) };
        if let Some(tolerance) = reply.tolerance.as_ref().filter(|_| self.drill.is_some()) {
            return Err(Error::new("practice sets its own tolerance")
                .help("leave out `within`, and give the exact value or three or four digits")
                .at(tolerance.expr.span));
        }
        if self.drill.as_ref().is_some_and(|drill| drill.is_out_of_time()) {
            return Ok(Body::Done("time is up, so that answer does not count".line()).into());
        }
        let start = reply.answer.as_ref().map_or("answer".len(), |answer| answer.expr.span.start);
        let typed = reply
            .answer
            .as_ref()
            .map_or(&*source.tidied, |answer| &answer.text)
            .get(start..)
            .unwrap_or_default()
            .trim()
            .replace('\n', "; ");
        let given = Given { typed, reply: reply.clone(), state: self.state.clone() };
        let marked = match self.drill {
            Some(_) => mark_a_part(&entry, &given, self.quiz.paper.earlier_parts(), &mut work)?,
            None => entry.question.mark(reply, &self.state, source.line, &mut self.score.wrong_answers, &mut work)?,
        };
        if self.is_in_exam() {
            self.quiz
                .paper
                .current_mut()
                .into_iter()
                .for_each(|entry| (entry.given, entry.is_closed) = (Some(given.clone()), true));
            self.quiz.paper.is_open = false;
            return Ok(insisting(Body::Done(say!("answer to {} recorded", entry.label()))));
        }
        self.score.answer(source.line, &entry, &marked);
        let mut notes = self.conclude(&marked, marked.is_right());
        if entry.question.marks > 1 || entry.question.part.is_some() {
            notes.push(say!("marks: {} of {}", review::marks_text(&marked.earned), entry.question.marks));
        }
        match marked.is_right() {
            true => notes.extend(entry.question.explanation),
            false if self.options.is_interactive => {
                notes.push("try again, or type `hint`, `guide`, `solution` or `skip`".line())
            }
            false => {}
        }
        Ok(Response { notes, ..Response::worked(work, marked.judgement.map_or(Body::silent(), Body::Check)) })
    }

    /// Counts an attempt, and gives any warning from recording it.
    fn conclude(&mut self, marked: &Marked, closes: bool) -> Vec<Line> {
        self.quiz.paper.is_open &= !closes;
        let Some(entry) = self.quiz.paper.current_mut() else { return vec![] };
        entry.attempts += 1;
        entry.is_closed |= closes;
        entry.marked = Some(marked.clone());
        if closes && self.drill.is_none() {
            self.state.work.clone_from(&entry.question.origin);
            self.last = entry.question.origin.clone().map(LastWorking::ToRedo);
        }
        self.drill.iter_mut().filter_map(|drill| drill.record(entry, marked)).collect()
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
        if let Some(guide) = &mut self.quiz.guide {
            return Ok(Body::Message(vec![guide.hint()]));
        }
        let Some((mut hints, given)) = self.posed()?.map(|entry| (entry.question.hints(), entry.hints_given)) else {
            return Ok(Body::silent());
        };
        let count = hints.len();
        if given >= count {
            return Ok(Body::Message(vec![Step::new("No more hints: `solution` shows all the working")]));
        }
        self.quiz.paper.current_mut().into_iter().for_each(|entry| entry.hints_given += 1);
        let hint = hints.swap_remove(given);
        let title =
            format!("Hint {} of {count}{}{}", given + 1, if hint.title.is_empty() { "" } else { ": " }, hint.title);
        Ok(Body::Message(vec![Step { title, ..hint }]))
    }

    pub(super) fn solution(&mut self, source: &Source) -> Result<Response> {
        self.refuse_in_exam("solutions")?;
        if let Some(guide) = &mut self.quiz.guide {
            return Ok(Body::Message(vec![guide.solution()]).into());
        }
        let Some(question) = self.posed()?.map(|entry| entry.question.clone()) else {
            return Ok(Body::silent().into());
        };
        let mut response = question.solution();
        response.notes.extend(self.give_up(Outcome::GaveUp, source));
        self.state.set("ans", question.truth);
        Ok(response)
    }

    pub(super) fn skip(&mut self, source: &Source) -> Result<Body> {
        if let Some(guide) = &mut self.quiz.guide {
            return Ok(Body::Message(vec![guide.solution()]));
        }
        let is_answered = self.posed()?.is_some_and(|entry| entry.given.is_some());
        if self.is_in_exam() {
            self.quiz.paper.current_mut().into_iter().for_each(|entry| entry.is_closed = true);
            self.quiz.paper.is_open = false;
            return Ok(Body::Done(if is_answered { "kept" } else { "skipped" }.line()));
        }
        Ok(Body::Done(Line::join([say!("skipped")].into_iter().chain(self.give_up(Outcome::Skipped, source)), "; ")))
    }

    fn give_up(&mut self, outcome: Outcome, source: &Source) -> Vec<Line> {
        let Some(entry) = self.quiz.paper.current().filter(|_| self.quiz.paper.is_open) else { return vec![] };
        if entry.attempts == 0 {
            self.score.skip(source.line, &entry.question);
        }
        let hidden = (self.last.clone(), self.state.work.clone());
        let warnings = self.conclude(&outcome.into(), true);
        if outcome == Outcome::Skipped {
            (self.last, self.state.work) = hidden;
        }
        warnings
    }

    pub(super) fn guide(&mut self, formula: Option<&Rc<Formula>>) -> Result<Response> {
        self.refuse_in_exam("guides")?;
        let mut work = Work::new(crate::working::Detail::Assumptions);
        let guide = match (formula, self.quiz.paper.current_mut()) {
            (Some(formula), _) => {
                let evaluated = self.value_of(formula, &mut work)?;
                Guide::new(
                    Question::new(evaluated.value.clone(), evaluated.repeatable_origin(), self.quiz.seed),
                    false,
                )?
            }
            (None, Some(entry)) if !entry.is_closed => {
                Guide::new(entry.question.clone(), true).inspect(|_| entry.hints_given += 1)?
            }
            (None, _) => {
                refuse!("`guide` needs a calculation, or an open question", "try `guide camera eye=(3,0,4) at=(0,0,0)`")
            }
        };
        let opening = Body::Message(vec![guide.opening()]);
        self.quiz.guide = Some(guide).filter(|_| self.quiz.collected.is_none());
        self.hide_the_working();
        Ok(Response { insists: true, ..Response::worked(work, opening) })
    }

    /// What a guide says after a statement: its next step, or its end.
    pub(super) fn keep_guiding(&mut self) -> Vec<Response> {
        if let Some(guide) = self.quiz.guide.take_if(|guide| guide.is_over()) {
            if !guide.leads_to_a_question {
                self.state.work.clone_from(&guide.whole.origin);
                self.last = guide.whole.origin.clone().map(LastWorking::ToRedo);
                self.drawn = None;
                self.state.set("ans", guide.whole.truth.clone());
            }
            let question = self.question_again(Showing::AtAPrompt).ok().filter(|_| self.quiz.paper.is_open);
            return [Body::Message(vec![guide.closing()]).into()].into_iter().chain(question).collect();
        }
        let due =
            self.quiz.guide.as_mut().and_then(|guide| std::mem::take(&mut guide.is_due_to_ask).then(|| guide.prompt()));
        due.map(|prompt| Body::Question(prompt).into()).into_iter().collect()
    }
}
