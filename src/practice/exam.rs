//! Setting an exam: a few problems in parts, and some short questions.

use super::Question;
use super::topics::Topics;
use crate::error::{Result, refuse};
use crate::geometry::Convention;
use oorandom::Rand32;

const MOST_QUESTIONS: usize = 100;
const MOST_MINUTES: f64 = 1440.0;
const USUAL_QUESTIONS: usize = 8;
const MINUTES_FOR_A_MARK: usize = 2;

#[derive(Clone, Debug, Default)]
pub struct ExamPlan {
    /// Topics or files. With none, all that belongs to the student's course.
    pub topics: Vec<String>,
    /// A problem counts as one.
    pub questions: Option<usize>,
    pub minutes: Option<f64>,
}

/// A problem's parts, or one question alone.
type Item = Vec<Question>;

fn items(questions: Vec<Question>) -> Vec<Item> {
    questions.chunk_by(|_, next| !next.starts_an_item()).map(<[_]>::to_vec).collect()
}

fn shuffle<T>(all: &mut [T], random: &mut Rand32) {
    (1..all.len()).rev().for_each(|last| all.swap(last, random.rand_range(0..last as u32 + 1) as usize));
}

/// One from each topic in turn, so that a paper has as many topics as it can.
fn dealt(mut by_topic: Vec<Vec<Item>>) -> Vec<Item> {
    let rounds = by_topic.iter().map(Vec::len).max().unwrap_or(0);
    (0..rounds).flat_map(|_| by_topic.iter_mut().filter_map(Vec::pop).collect::<Vec<_>>()).collect()
}

impl ExamPlan {
    pub fn require_sensible(&self) -> Result<()> {
        let is_timely = self.minutes.is_none_or(|minutes| minutes > 0.0 && minutes <= MOST_MINUTES);
        if !is_timely || self.questions.is_some_and(|count| !(1..=MOST_QUESTIONS).contains(&count)) {
            refuse!(
                format!(
                    "an exam has 1 to {MOST_QUESTIONS} questions, and more than 0 and at most {MOST_MINUTES} minutes"
                ),
                "try 10 questions in 30 minutes"
            );
        }
        Ok(())
    }

    pub fn minutes_for(&self, marks: usize) -> f64 {
        self.minutes.unwrap_or((marks * MINUTES_FOR_A_MARK).next_multiple_of(5) as f64)
    }

    pub fn paper(&self, topics: &Topics, convention: &Convention, seed: u64) -> Result<Vec<Question>> {
        let named = self.topics.iter().map(|name| topics.find(name)).collect::<Result<Vec<_>>>()?;
        // A teacher's file is a paper as it stands.
        if self.questions.is_none() && !named.is_empty() && named.iter().all(|topic| !topic.is_built_in) {
            return Ok(named
                .iter()
                .map(|topic| topic.questions(convention, seed))
                .collect::<Result<Vec<_>>>()?
                .concat());
        }
        let mut random = Rand32::new(seed);
        let mut chosen: Vec<_> = if named.is_empty() { &topics.all } else { &named }.iter().collect();
        shuffle(&mut chosen, &mut random);
        let (count, mut paper) = (self.questions.unwrap_or(USUAL_QUESTIONS), Vec::new());
        for round in 0.. {
            let (mut problems, mut short) = (Vec::new(), Vec::new());
            for topic in &chosen {
                let mut all = items(topic.questions(convention, seed.wrapping_add(round))?);
                all.retain(|item| !named.is_empty() || item.iter().all(|question| question.belongs_to(convention)));
                shuffle(&mut all, &mut random);
                let (long, brief) = all.into_iter().partition(|item| item[0].part.is_some());
                problems.push(long);
                short.push(brief);
            }
            let (mut problems, mut short) = (dealt(problems), dealt(short));
            // A problem in the style of the student's own course comes first.
            if let Some(own) = problems.iter().position(|item| item[0].course.is_some()) {
                problems.swap(0, own);
            }
            let room = count - paper.len();
            problems.truncate(((room + 1) / 3).max(room.saturating_sub(short.len())));
            short.truncate(room - problems.len());
            let is_empty = problems.is_empty() && short.is_empty();
            paper.extend(short.into_iter().chain(problems));
            // Questions come round again, with other numbers, only to make up a length that was asked for.
            if paper.len() == count || self.questions.is_none() || is_empty {
                break;
            }
        }
        if paper.is_empty() {
            refuse!(
                format!("no question belongs to {}", convention.name()),
                "name the topics, as in `exam camera depth`"
            );
        }
        Ok(paper.concat())
    }
}
