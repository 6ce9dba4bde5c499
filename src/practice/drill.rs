//! A run of questions: endless practice, or an exam against the clock.

use super::Question;
use super::progress::{Attempt, Progress};
use super::topics::{Topic, Topics};
use crate::check::{Claim, Diagnosis};
use crate::check::{Judgement, Verdict};
use crate::error::{Result, refuse};
use crate::geometry::Convention;
use crate::working::{Line, Shown, Step, Table, cells, say};
use oorandom::Rand32;
use std::collections::{BTreeSet, VecDeque};
use std::time::{Duration, Instant};

const MOST_EXAM_QUESTIONS: usize = 100;
const MOST_EXAM_MINUTES: f64 = 1440.0;

#[derive(Clone, Copy, Debug)]
pub struct ExamLength {
    pub questions: usize,
    pub minutes: f64,
}

impl Default for ExamLength {
    fn default() -> Self {
        Self { questions: 10, minutes: 30.0 }
    }
}

#[derive(Clone, Copy)]
pub enum Outcome<'a> {
    Answered(&'a Judgement),
    GaveUp,
    Skipped,
}

enum Mode {
    /// With no topic, each round takes whichever needs it most.
    Practice {
        topic: Option<Topic>,
        rounds: u64,
    },
    Exam {
        deadline: Instant,
    },
}

/// A question, and how the first attempt at it went.
struct Mark {
    question: Question,
    outcome: &'static str,
    mistakes: Vec<Diagnosis>,
}

pub struct Drill {
    mode: Mode,
    topics: Topics,
    convention: Convention,
    seed: u64,
    progress: Progress,
    waiting: VecDeque<Question>,
    /// How many questions this round or exam has.
    length: usize,
    marks: Vec<Mark>,
    has_warned: bool,
}

/// `count` questions from as many topics as possible, leaning to the harder ones.
pub fn mixed_questions(topics: &Topics, count: usize, convention: &Convention, seed: u64) -> Result<Vec<Question>> {
    let mut random = Rand32::new(seed);
    let mut order: Vec<_> = topics.all.iter().collect();
    (1..order.len()).rev().for_each(|last| order.swap(last, random.rand_range(0..last as u32 + 1) as usize));
    let pick = |(turn, topic): (usize, &&Topic)| {
        let mut questions = topic.questions(convention, seed.wrapping_add((turn / order.len()) as u64))?;
        let count = questions.len() as u32;
        Ok(questions.swap_remove(random.rand_range(0..count).max(random.rand_range(0..count)) as usize))
    };
    order.iter().cycle().take(count).enumerate().map(pick).collect()
}

impl Drill {
    fn new(mode: Mode, topics: Topics, convention: Convention, seed: u64, progress: Progress) -> Self {
        Self {
            mode,
            topics,
            convention,
            seed,
            progress,
            waiting: VecDeque::new(),
            length: 0,
            marks: vec![],
            has_warned: false,
        }
    }

    pub fn practice(
        topics: Topics,
        topic: Option<&str>,
        convention: Convention,
        seed: u64,
        progress: Progress,
    ) -> Result<Self> {
        let topic = topic.map(|name| topics.find(name)).transpose()?;
        let mut drill = Self::new(Mode::Practice { topic, rounds: 0 }, topics, convention, seed, progress);
        drill.start_round()?;
        Ok(drill)
    }

    pub fn exam(
        topics: Topics,
        length: ExamLength,
        convention: Convention,
        seed: u64,
        progress: Progress,
    ) -> Result<Self> {
        let is_timely = length.minutes > 0.0 && length.minutes <= MOST_EXAM_MINUTES;
        if !is_timely || !(1..=MOST_EXAM_QUESTIONS).contains(&length.questions) {
            refuse!(
                format!(
                    "an exam has 1 to {MOST_EXAM_QUESTIONS} questions, and more than 0 and at most {MOST_EXAM_MINUTES} minutes"
                ),
                "try 10 questions in 30 minutes"
            );
        }
        let waiting = mixed_questions(&topics, length.questions, &convention, seed)?.into();
        let deadline = Instant::now() + Duration::from_secs_f64(length.minutes * 60.0);
        Ok(Self {
            waiting,
            length: length.questions,
            ..Self::new(Mode::Exam { deadline }, topics, convention, seed, progress)
        })
    }

    fn start_round(&mut self) -> Result<()> {
        let Mode::Practice { topic, rounds } = &mut self.mode else { return Ok(()) };
        let seed = self.seed.wrapping_add(*rounds);
        let just_done = self.marks.last().map(|mark| mark.question.topic.as_str());
        let Some(topic) = topic.as_ref().or_else(|| self.progress.most_needed(&self.topics, just_done, seed)) else {
            refuse!("there are no topics", "name an exercise file")
        };
        self.waiting = topic.questions(&self.convention, seed)?.into();
        self.length = self.waiting.len();
        *rounds += 1;
        Ok(())
    }

    pub fn is_exam(&self) -> bool {
        self.time_left().is_some()
    }

    fn time_left(&self) -> Option<Duration> {
        if let Mode::Exam { deadline } = self.mode {
            Some(deadline.saturating_duration_since(Instant::now()))
        } else {
            None
        }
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

    /// The next question with its label, or `None` when an exam is over.
    pub fn next_question(&mut self) -> Result<Option<(String, Question)>> {
        if self.waiting.is_empty() {
            self.start_round()?;
        }
        let is_out_of_time = self.is_out_of_time();
        let Some(question) = self.waiting.pop_front_if(|_| !is_out_of_time) else { return Ok(None) };
        let place = format!("{} of {}", self.length - self.waiting.len(), self.length);
        self.marks.push(Mark { question: question.clone(), outcome: UNANSWERED, mistakes: vec![] });
        Ok(Some((
            if self.is_exam() {
                format!("Question {place}, {}", self.status())
            } else {
                format!("{} {place}", question.topic)
            },
            question,
        )))
    }

    /// What is wrong with the progress file, said once.
    pub fn take_warnings(&mut self) -> Vec<Line> {
        if std::mem::replace(&mut self.has_warned, true) { vec![] } else { self.progress.warnings() }
    }

    /// Gives a warning if the attempt could not be saved.
    pub fn record(&mut self, question: &Question, outcome: Outcome, attempt: usize, hints: usize) -> Option<Line> {
        let (outcome, mistakes) = match outcome {
            Outcome::Answered(judgement) => (judgement.verdict.name(), judgement.mistakes.clone()),
            Outcome::GaveUp => ("solution", vec![]),
            Outcome::Skipped => ("skipped", vec![]),
        };
        // A mere possibility is not held against anyone.
        let is_blamed = |(rank, found): &(usize, &Diagnosis)| {
            matches!((rank, found.claim), (0, Claim::Likely) | (_, Claim::Together))
        };
        let names = mistakes
            .iter()
            .enumerate()
            .filter(is_blamed)
            .map(|(_, found)| found)
            .map(|first| first.mistake.name().to_string())
            .collect();
        if let Some(mark) = self.marks.last_mut().filter(|_| attempt == 1) {
            (mark.outcome, mark.mistakes) = (outcome, mistakes);
        }
        self.progress.add(Attempt::now(question, outcome, attempt, hints, names, self.is_exam()))
    }

    pub fn summary(mut self) -> Vec<Step> {
        let is_right = |mark: &&Mark| mark.outcome == Verdict::Correct.name();
        if !self.is_exam() {
            self.marks.retain(|mark| mark.outcome != UNANSWERED);
            let step = Step::new(format!(
                "Practice: {} of {} right first time",
                self.marks.iter().filter(is_right).count(),
                self.marks.len()
            ));
            return vec![step.lines(self.what_to_practise())];
        }
        let title = format!(
            "{}Marks: {} of {}",
            if self.is_out_of_time() { "Time is up. " } else { "" },
            self.marks.iter().filter(is_right).count(),
            self.length
        );
        self.marks.extend(self.waiting.drain(..).map(|question| Mark {
            question,
            outcome: UNANSWERED,
            mistakes: vec![],
        }));
        let numbered = || (1usize..).zip(&self.marks);
        let rows = numbered().map(|(number, mark)| {
            cells![
                number,
                mark.question.topic,
                mark.outcome,
                mark.mistakes.first().map_or("", |first| first.mistake.name())
            ]
        });
        let review = |(number, mark): (usize, &Mark)| {
            let step = Step::new(format!("Question {number}: {}", mark.outcome))
                .line(&mark.question.text)
                .line(say!("The answer: {}", mark.question.truth));
            step.lines(mark.mistakes.first().map(|first| first.advice.line())).lines(mark.question.explanation.clone())
        };
        let marks = Step::new(title)
            .table(Table::new(&["question", "topic", "verdict", "mistake"]).rows(rows))
            .lines(self.what_to_practise());
        numbered().filter(|(_, mark)| !is_right(mark)).map(review).chain([marks]).collect()
    }

    fn what_to_practise(&self) -> Option<Line> {
        let weak: BTreeSet<_> = self
            .marks
            .iter()
            .filter(|mark| mark.outcome != Verdict::Correct.name())
            .map(|mark| mark.question.topic.as_str())
            .collect();
        (!weak.is_empty()).then(|| say!("What to practise next: {}", Vec::from_iter(weak).join(", ")))
    }
}

const UNANSWERED: &str = "unanswered";
