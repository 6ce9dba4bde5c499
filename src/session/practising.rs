//! Practice and exams within a session: one question after another.

use super::{Flow, Session, Sink, unquoted};
use crate::error::{Error, Result, refuse};
use crate::eval::Binding;
use crate::geometry::Convention;
use crate::practice::progress::Progress;
use crate::practice::{Drill, ExamLength, Topics};
use crate::report::{Body, Failure, Report, Response};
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
        Progress::open(self.options.home.as_deref(), self.options.is_interactive)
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
        format!("{}{activity}> ", self.state.settings.convention.name())
    }

    fn require_no_drill(&self) -> Result<()> {
        if self.drill.is_some() || self.quiz.collected.is_some() {
            refuse!("practice or an exam is already under way", "finish it first, with `practice stop` or `exam stop`");
        }
        Ok(())
    }

    /// A fresh seed for each drill of a session; the first is the session's own.
    fn start_drill(
        &mut self,
        seed: Option<u64>,
        drill: impl FnOnce(Topics, Convention, u64, Progress) -> Result<Drill>,
    ) -> Result<()> {
        self.require_no_drill()?;
        let seed = seed.unwrap_or(self.quiz.seed.wrapping_add(1000 * self.drills_started));
        self.drill = Some(drill(self.topics(), self.state.settings.convention.clone(), seed, self.open_progress())?);
        self.drills_started += 1;
        self.leave_unanswered();
        Ok(())
    }

    pub fn start_practice(&mut self, topic: Option<&str>, seed: Option<u64>) -> Result<()> {
        self.start_drill(seed, |topics, convention, seed, progress| {
            Drill::practice(topics, topic, convention, seed, progress)
        })
    }

    pub fn start_exam(&mut self, length: ExamLength, seed: Option<u64>) -> Result<()> {
        self.start_drill(seed, |topics, convention, seed, progress| {
            Drill::exam(topics, length, convention, seed, progress)
        })
    }

    pub(super) fn practice_statement(&mut self, words: &str) -> Result<Body> {
        let (words, seed) = without_seed(words);
        match unquoted(words) {
            "stop" => return self.stop_statement(),
            "list" | "--list" => return Ok(Body::Message(self.topics().list())),
            topic => self.start_practice(Some(topic).filter(|topic| !topic.is_empty()), seed)?,
        }
        Ok(Body::silent())
    }

    pub(super) fn exam_statement(&mut self, words: &str) -> Result<Body> {
        if words == "stop" {
            return self.stop_statement();
        }
        let plain = words.replace("--", "").replace('=', " ");
        let (mut length, mut seed) = (ExamLength::default(), None);
        for option in plain.split_whitespace().collect::<Vec<_>>().chunks(2) {
            match option {
                ["questions", count] if let Ok(count) = count.parse() => length.questions = count,
                ["minutes", count] if let Ok(count) = count.parse() => length.minutes = count,
                ["seed", number] if let Ok(number) = number.parse() => seed = Some(number),
                _ => refuse!("this is not how an exam is set", "type `exam`, or `exam questions=5 minutes=15`"),
            }
        }
        self.start_exam(length, seed)?;
        Ok(Body::silent())
    }

    fn stop_statement(&mut self) -> Result<Body> {
        self.end_drill().ok_or_else(|| Error::new("there is nothing to stop").help("`practice` or `exam` starts"))
    }

    fn end_drill(&mut self) -> Option<Body> {
        let drill = self.drill.take()?;
        self.put_back_displaced();
        self.quiz.posed = None;
        Some(Body::Message(drill.summary()))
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

    /// Poses the next question once the last is closed, or ends the drill.
    pub fn keep_drilling(&mut self, sink: Sink) -> Flow {
        let is_open = self.quiz.is_open();
        let Some(drill) = self.drill.as_mut().filter(|drill| !is_open || drill.is_out_of_time()) else {
            return Flow::Continue;
        };
        let (next, notes) = (drill.next_question(), drill.take_warnings());
        self.put_back_displaced();
        match next {
            Ok(Some((heading, question))) => {
                let mut displaced =
                    Displaced { convention: self.state.settings.convention.clone(), variables: BTreeMap::new() };
                question.convention.iter().for_each(|convention| {
                    let before = self.state.variables.clone();
                    let cleared = self.switch_convention(convention.clone());
                    displaced.variables.extend(
                        cleared.into_iter().map(|register| (register.to_string(), before.get(register).cloned())),
                    );
                });
                for (name, letter) in &question.letters {
                    displaced.variables.insert(name.clone(), self.state.variables.get(name).cloned());
                    self.state.set(name, letter.clone());
                }
                self.displaced = Some(displaced);
                let prompt = question.prompt(&heading, true);
                self.pose(question, 0);
                sink(Report::unasked(Response { notes, ..Body::Question(prompt).into() }, self.style));
                Flow::Continue
            }
            Ok(None) => {
                self.end_drill().into_iter().for_each(|summary| sink(Report::unasked(summary, self.style)));
                Flow::Continue
            }
            Err(error) => {
                self.end_drill();
                sink(self.failure(error));
                Flow::Failed
            }
        }
    }

    /// The report of an error that belongs to no statement.
    pub fn failure(&mut self, error: Error) -> Report {
        self.score.errors += 1;
        let failure = Failure { error, file: None, row: 0, characters: 0..0, column: 1 };
        Report { outcome: Err(Box::new(failure)), ..Report::unasked(Body::silent(), self.style) }
    }

    /// What is said when the input ends: a drill's marks, or else a script's score.
    pub fn finish(&mut self, with_score: bool) -> Option<Report> {
        let summary = self.end_drill();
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
