//! Practice and exams within a session: one question after another.

use super::answering::mark_a_part;
use super::{Flow, Session, Sink, unquoted, write_new};
use crate::error::{Error, Result, refuse};
use crate::eval::Binding;
use crate::geometry::Convention;
use crate::practice::progress::Progress;
use crate::practice::{Drill, ExamPlan, Outcome, Paper, Showing, Topics, review};
use crate::render::Format;
use crate::report::{Body, Failure, Report, Response};
use crate::syntax::questions::label;
use crate::working::{Step, Work, say};
use std::collections::BTreeMap;
use std::rc::Rc;

/// What a question's own convention and letters displaced, to be put back after it.
pub struct Displaced {
    convention: Convention,
    variables: BTreeMap<String, Option<Rc<Binding>>>,
}

impl Session {
    pub fn topics(&self) -> Topics {
        Topics::new(self.options.home.as_deref(), Self::questions_of)
    }

    fn open_progress(&self) -> Progress {
        self.options
            .log
            .as_ref()
            .map_or_else(|| Progress::open(self.options.home.as_deref(), self.options.is_interactive), Progress::in_log)
    }

    pub fn progress(&self) -> Response {
        let progress = self.open_progress();
        Response { notes: progress.warnings(), ..Body::Message(progress.summary(&self.topics())).into() }
    }

    pub fn is_in_exam(&self) -> bool {
        self.drill.as_ref().is_some_and(Drill::is_exam)
    }

    pub fn is_drilling(&self) -> bool {
        self.drill.is_some()
    }

    /// What the REPL shows before the cursor.
    pub fn prompt(&self) -> String {
        let activity = self.drill.as_ref().map(|drill| format!(" {}", drill.status())).unwrap_or_default();
        let activity = if self.quiz.guide.is_some() { " guide" } else { &activity };
        format!("{}{activity}> ", self.state.settings.convention.name())
    }

    /// A fresh seed for each drill of a session; the first is the session's own. Practice gives way to the next drill.
    fn start_drill(
        &mut self,
        seed: Option<u64>,
        drill: impl FnOnce(Topics, Convention, u64, Progress) -> Result<(Drill, Paper)>,
    ) -> Result<Body> {
        if self.is_in_exam() || self.quiz.collected.is_some() {
            refuse!("practice or an exam is already under way", "finish it first, with `submit` or `exam stop`");
        }
        let seed = seed.unwrap_or(self.quiz.seed.wrapping_add(1000 * self.drills_started));
        let convention =
            self.displaced.as_ref().map_or(&self.state.settings.convention, |displaced| &displaced.convention);
        let (mut drill, paper) = drill(self.topics(), convention.clone(), seed, self.open_progress())?;
        let summary = self.end_drill();
        self.leave_unanswered();
        drill.waits_to_be_submitted = self.options.is_interactive;
        let cover = drill.is_exam().then(|| {
            let title = format!(
                "Exam: {} questions, {} marks, {}",
                paper.items(),
                paper.marks(),
                drill.status().replace(" left", "")
            );
            Step::new(title).line(
                "`questions` lists them, `question 2` turns to one, and `submit` hands in. Marks come at the end.",
            )
        });
        (self.drill, self.quiz.paper) = (Some(drill), paper);
        self.drills_started += 1;
        let said: Vec<_> = summary.into_iter().flatten().chain(cover).collect();
        Ok(if said.is_empty() { Body::silent() } else { Body::Message(said) })
    }

    pub fn start_practice(&mut self, topic: Option<&str>, seed: Option<u64>) -> Result<Body> {
        self.start_drill(seed, |topics, convention, seed, progress| {
            Drill::practice(topics, topic, convention, seed, progress)
        })
    }

    pub fn start_exam(&mut self, plan: &ExamPlan, seed: Option<u64>) -> Result<Body> {
        self.start_drill(seed, |topics, convention, seed, progress| {
            Drill::exam(topics, plan, convention, seed, progress)
        })
    }

    pub(super) fn practice_statement(&mut self, words: &str) -> Result<Body> {
        let (words, seed) = without_seed(words);
        match unquoted(words) {
            "stop" => self.stop_statement(),
            "list" | "--list" => Ok(Body::Message(self.topics().list())),
            topic => self.start_practice(Some(topic).filter(|topic| !topic.is_empty()), seed),
        }
    }

    pub(super) fn exam_statement(&mut self, words: &str) -> Result<Body> {
        if matches!(words, "stop" | "submit") {
            return self.stop_statement();
        }
        let refusal = || {
            Error::new("this is not how an exam is set")
                .help("type `exam`, `exam camera depth`, or `exam questions=5 minutes=15`")
        };
        let typed = shlex::split(&words.replace('=', " ").replace('\\', "\\\\")).ok_or_else(refusal)?;
        let (mut plan, mut seed, mut typed) = (ExamPlan::default(), None, typed.into_iter());
        while let Some(word) = typed.next() {
            let mut number = || typed.next().ok_or_else(refusal);
            match word.trim_start_matches("--") {
                "questions" => plan.questions = Some(number()?.parse().map_err(|_| refusal())?),
                "minutes" => plan.minutes = Some(number()?.parse().map_err(|_| refusal())?),
                "seed" => seed = Some(number()?.parse().map_err(|_| refusal())?),
                _ => plan.topics.push(word),
            }
        }
        self.start_exam(&plan, seed)
    }

    pub(super) fn stop_statement(&mut self) -> Result<Body> {
        self.end_drill()
            .map(Body::Message)
            .ok_or_else(|| Error::new("there is nothing to stop").help("`practice` or `exam` starts"))
    }

    fn end_drill(&mut self) -> Option<Vec<Step>> {
        let mut drill = self.drill.take()?;
        self.put_back_displaced();
        self.quiz.guide = None;
        let mut paper = std::mem::take(&mut self.quiz.paper);
        if !drill.is_exam() {
            return Some(vec![drill.practice_summary()]);
        }
        let mut warnings = Vec::new();
        // In order, since a part may follow from an earlier one that was changed later.
        for at in 0..paper.entries.len() {
            crate::number::budget::renew();
            paper.turn_to(at);
            let mut entry = paper.entries[at].clone();
            let marked = entry
                .given
                .as_ref()
                .and_then(|given| mark_a_part(&entry, given, paper.earlier_parts(), &mut Work::unseen()).ok());
            (entry.marked, entry.attempts) = (marked.or(entry.is_closed.then(|| Outcome::Skipped.into())), 1);
            warnings.extend(entry.marked.as_ref().and_then(|marked| drill.record(&entry, marked)));
            paper.entries[at] = entry;
        }
        self.score.add_exam(&paper.entries);
        let mut steps = review::at_the_end(&paper.entries, if drill.is_out_of_time() { "Time is up. " } else { "" });
        steps.extend(warnings.into_iter().map(Step::new));
        self.quiz.reviewed = paper.entries;
        Some(steps)
    }

    /// The whole review as a document.
    pub fn review_as(&self, format: Format) -> String {
        let mut text = format.opening().to_string();
        for body in [Body::Title("Exam review".into()), Body::Message(review::in_full(&self.quiz.reviewed))] {
            format.render(&Report::unasked(body, self.style), &Default::default(), &mut text);
        }
        text + format.closing()
    }

    pub(super) fn review(&mut self, words: &str) -> Result<Body> {
        if self.quiz.reviewed.is_empty() || self.is_in_exam() {
            refuse!("no exam has been marked yet", "sit one with `exam`, and hand it in with `submit`");
        }
        if words.is_empty() {
            return Ok(Body::Message(review::in_full(&self.quiz.reviewed)));
        }
        if let Some(label) = label(words) {
            let chosen =
                self.quiz.reviewed.iter().filter(|entry| entry.label() == label || entry.item.to_string() == label);
            let steps: Vec<_> = chosen.flat_map(review::of_one).collect();
            return if steps.is_empty() {
                Err(Error::new(format!("there is no question {label}")).help("`review` shows them all"))
            } else {
                Ok(Body::Message(steps))
            };
        }
        let (name, overwrite) = words.strip_suffix(" overwrite").map_or((words, false), |name| (name.trim(), true));
        self.require_may_write()?;
        let path = crate::syntax::path(name);
        let format = match path.extension().and_then(|ending| ending.to_str()).map(str::to_lowercase).as_deref() {
            Some("html") => Format::Html,
            Some("md") => Format::Markdown,
            Some("tex") => Format::Latex,
            Some("txt") => Format::Text,
            _ => refuse!("a review is saved as .html, .md, .tex or .txt", "type `review exam.html`"),
        };
        write_new(
            &path,
            overwrite,
            &format!("type `review {words} overwrite`"),
            &mut self.review_as(format).as_bytes(),
        )?;
        Ok(Body::Done(say!("saved {}", path.display().to_string())))
    }

    pub(super) fn list_questions(&self) -> Result<Body> {
        self.quiz
            .paper
            .current()
            .map(|_| Body::Message(vec![self.quiz.paper.list()]))
            .ok_or_else(|| Error::new("no question has been asked").help("`practice` or `exam` starts"))
    }

    /// `question` shows the open one again, and `question 2b` turns to another.
    pub(super) fn question_statement(&mut self, words: &str) -> Result<Response> {
        if !words.is_empty() {
            let label = label(words).ok_or_else(|| {
                Error::new("this is not the number of a question").help("type `question 3` or `question 2b`")
            })?;
            self.turn_to(self.quiz.paper.find(&label, true)?);
        }
        self.question_again(Showing::AtAPrompt)
    }

    /// For `answer 2b: …`.
    pub(super) fn turn_for_an_answer(&mut self, label: &str) -> Result<()> {
        self.turn_to(self.quiz.paper.find(label, false)?);
        self.drill.iter_mut().for_each(|drill| drill.waits_to_be_submitted = true);
        Ok(())
    }

    /// Opens a question. In a drill, its convention and its letters displace the session's.
    fn turn_to(&mut self, at: usize) {
        self.leave_unanswered();
        self.put_back_displaced();
        self.hide_the_working();
        self.quiz.paper.turn_to(at);
        let Some(question) =
            self.quiz.paper.current().filter(|_| self.drill.is_some()).map(|entry| entry.question.clone())
        else {
            return;
        };
        let mut displaced =
            Displaced { convention: self.state.settings.convention.clone(), variables: BTreeMap::new() };
        if let Some(convention) = question.convention {
            let before = self.state.variables.clone();
            let cleared = self.switch_convention(convention);
            displaced
                .variables
                .extend(cleared.into_iter().map(|register| (register.to_string(), before.get(register).cloned())));
        }
        for (name, letter) in question.letters {
            displaced.variables.insert(name.clone(), self.state.variables.get(&name).cloned());
            self.state.set(&name, letter);
        }
        self.displaced = Some(displaced);
    }

    fn put_back_displaced(&mut self) {
        let Some(displaced) = self.displaced.take() else { return };
        self.switch_convention(displaced.convention);
        for (name, binding) in displaced.variables {
            match binding {
                Some(binding) => self.state.name(&name, binding),
                None => drop(self.state.variables.remove(&name)),
            }
        }
    }

    /// Poses the next step or question once the last is closed, or ends the drill.
    pub fn keep_drilling(&mut self, sink: Sink) -> Flow {
        let style = self.style;
        let mut say = |response: Response| sink(Report::unasked(response, style));
        if self.quiz.guide.is_some() {
            self.keep_guiding().into_iter().for_each(&mut say);
        }
        let Some(drill) = self.drill.as_mut().filter(|drill| !self.quiz.paper.is_open || drill.is_out_of_time()) else {
            return Flow::Continue;
        };
        if self.quiz.paper.next_open().is_none() {
            match drill.next_round() {
                Ok(round) => round.into_iter().for_each(|paper| self.quiz.paper = paper),
                Err(error) => {
                    self.end_drill();
                    sink(self.failure(error));
                    return Flow::Failed;
                }
            }
        }
        let (notes, is_out_of_time, waits) =
            (drill.take_warnings(), drill.is_out_of_time(), drill.waits_to_be_submitted);
        match self.quiz.paper.next_open() {
            Some(next) if !is_out_of_time => {
                self.turn_to(next);
                self.question_again(Showing::AtAPrompt)
                    .into_iter()
                    .for_each(|question| say(Response { notes: notes.clone(), ..question }));
            }
            None if waits && !is_out_of_time => {
                if self.options.is_interactive && !std::mem::replace(&mut self.quiz.paper.has_been_listed, true) {
                    say(Body::Message(vec![self.quiz.paper.list().line(
                        "That is the last question. Change an answer with `question 2`, or hand in with `submit`.",
                    )])
                    .into());
                }
            }
            _ => self.end_drill().into_iter().for_each(|summary| say(Body::Message(summary).into())),
        }
        Flow::Continue
    }

    /// The report of an error that belongs to no statement.
    pub fn failure(&mut self, error: Error) -> Report {
        self.score.errors += 1;
        let failure = Failure { error, file: None, row: 0, characters: 0..0, column: 1 };
        Report { outcome: Err(Box::new(failure)), ..Report::unasked(Body::silent(), self.style) }
    }

    /// What is said when the input ends: a drill's marks, or else a script's score.
    pub fn finish(&mut self, with_score: bool) -> Option<Report> {
        let summary = self.end_drill().map(Body::Message);
        self.leave_unanswered();
        let score = || {
            self.score
                .table()
                .filter(|_| with_score && self.drills_started == 0)
                .map(|table| Body::Message(vec![table]))
        };
        summary.or_else(score).map(|body| Report::unasked(body, self.style))
    }
}

/// Takes a closing `seed=7` or `--seed 7` off the words.
fn without_seed(words: &str) -> (&str, Option<u64>) {
    let split = words.rsplit_once("seed").and_then(|(before, after)| {
        let before = before.trim_end_matches('-');
        let seed = after.strip_prefix(['=', ' '])?.trim().parse().ok()?;
        (before.is_empty() || before.ends_with(' ')).then_some((before.trim_end(), Some(seed)))
    });
    split.unwrap_or((words, None))
}
