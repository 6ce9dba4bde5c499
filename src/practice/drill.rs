//! A run of questions: endless practice, or an exam against the clock.

use super::progress::{Attempt, Progress};
use super::topics::{Topic, Topics};
use super::{Entry, ExamPlan, Marked, Paper, review};
use crate::check::{Claim, Diagnosis};
use crate::error::{Result, refuse};
use crate::geometry::Convention;
use crate::working::{Line, Step};
use std::time::Duration;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    GaveUp,
    Skipped,
}

impl From<Outcome> for Marked {
    fn from(outcome: Outcome) -> Self {
        Self::without_an_answer(if outcome == Outcome::GaveUp { "solution" } else { "skipped" })
    }
}

enum Mode {
    /// With no topic, each round takes whichever needs it most.
    Practice {
        topic: Option<Topic>,
        rounds: u64,
    },
    Exam {
        deadline: Duration,
    },
}

pub struct Drill {
    mode: Mode,
    topics: Topics,
    convention: Convention,
    seed: u64,
    progress: Progress,
    /// Each question's topic, and whether its first attempt was right.
    first_attempts: Vec<(String, bool)>,
    has_warned: bool,
    /// Whether an exam stays open once every question has had its reply, so that answers can be changed.
    pub waits_to_be_submitted: bool,
}

impl Drill {
    fn new(mode: Mode, topics: Topics, convention: Convention, seed: u64, progress: Progress) -> Self {
        Self {
            mode,
            topics,
            convention,
            seed,
            progress,
            first_attempts: vec![],
            has_warned: false,
            waits_to_be_submitted: false,
        }
    }

    pub fn practice(
        topics: Topics,
        topic: Option<&str>,
        convention: Convention,
        seed: u64,
        progress: Progress,
    ) -> Result<(Self, Paper)> {
        let topic = topic.map(|name| topics.find(name)).transpose()?;
        let mut drill = Self::new(Mode::Practice { topic, rounds: 0 }, topics, convention, seed, progress);
        let paper = drill.next_round()?.unwrap_or_default();
        Ok((drill, paper))
    }

    pub fn exam(
        topics: Topics,
        plan: &ExamPlan,
        convention: Convention,
        seed: u64,
        progress: Progress,
    ) -> Result<(Self, Paper)> {
        plan.require_sensible()?;
        let paper: Paper = plan.paper(&topics, &convention, seed)?.into_iter().collect();
        let deadline = crate::system::now() + Duration::from_secs_f64(plan.minutes_for(paper.marks()) * 60.0);
        Ok((Self::new(Mode::Exam { deadline }, topics, convention, seed, progress), paper))
    }

    /// `None` in an exam.
    pub fn next_round(&mut self) -> Result<Option<Paper>> {
        let Mode::Practice { topic, rounds } = &mut self.mode else { return Ok(None) };
        let seed = self.seed.wrapping_add(*rounds);
        *rounds += 1;
        if let Some(topic) = topic {
            return Ok(Some(topic.questions(&self.convention, seed)?.into_iter().collect()));
        }
        let just_done = self.first_attempts.last().map(|attempt| attempt.0.as_str());
        while let Some(topic) = self.progress.most_needed(&self.topics, just_done, seed) {
            let (name, mut questions) = (topic.name.clone(), topic.questions(&self.convention, seed)?);
            questions.retain(|question| question.belongs_to(&self.convention));
            if !questions.is_empty() {
                return Ok(Some(questions.into_iter().collect()));
            }
            self.topics.all.retain(|topic| topic.name != name);
        }
        refuse!("there are no topics", "name an exercise file")
    }

    pub fn is_exam(&self) -> bool {
        self.time_left().is_some()
    }

    pub fn time_left(&self) -> Option<Duration> {
        if let Mode::Exam { deadline } = self.mode { Some(deadline.saturating_sub(crate::system::now())) } else { None }
    }

    pub fn is_out_of_time(&self) -> bool {
        self.time_left() == Some(Duration::ZERO)
    }

    pub fn status(&self) -> String {
        let clock = |left: Duration| {
            let seconds = left.as_secs_f64().ceil() as u64;
            format!("{}:{:02} left", seconds / 60, seconds % 60)
        };
        self.time_left().map_or("practice".into(), clock)
    }

    pub fn heading(&self, entry: &Entry, items: usize) -> String {
        match self.is_exam() {
            true => format!("Question {} of {items}, {}", entry.label(), self.status()),
            false => format!("{} {} of {items}", entry.question.topic, entry.label()),
        }
    }

    /// What is wrong with the progress file, said once.
    pub fn take_warnings(&mut self) -> Vec<Line> {
        if std::mem::replace(&mut self.has_warned, true) { vec![] } else { self.progress.warnings() }
    }

    /// Gives a warning if the attempt could not be saved.
    pub fn record(&mut self, entry: &Entry, marked: &Marked) -> Option<Line> {
        // A mere possibility is not held against anyone, and nor is an error that was only carried.
        let is_blamed = |(rank, found): &(usize, &Diagnosis)| {
            !marked.is_right() && matches!((rank, found.claim), (0, Claim::Likely) | (_, Claim::Together))
        };
        let mistakes = marked.judgement.iter().flat_map(|judgement| &judgement.mistakes).enumerate().filter(is_blamed);
        let names = mistakes.map(|(_, found)| found.mistake.name().to_string()).collect();
        let outcome = match marked.outcome {
            _ if marked.is_right() => "correct",
            "unfinished" => "wrong",
            other => other,
        };
        if entry.attempts == 1 {
            self.first_attempts.push((entry.question.topic.clone(), marked.is_right()));
        }
        self.progress.add(Attempt::now(
            &entry.question,
            outcome,
            entry.attempts,
            entry.hints_given,
            names,
            self.is_exam(),
        ))
    }

    pub fn practice_summary(&self) -> Step {
        let missed = || self.first_attempts.iter().filter(|attempt| !attempt.1).map(|attempt| attempt.0.as_str());
        let count = self.first_attempts.len();
        Step::new(format!("Practice: {} of {count} right first time", count - missed().count()))
            .lines(review::what_to_practise(missed()))
    }
}
