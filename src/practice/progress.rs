//! The student's results: an append-only file of JSON lines, and what they say about each topic.

use super::Question;
use super::topics::{Topic, Topics};
use crate::error::reason;
use crate::working::{Line, Shown, Step, Table, cells};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

const FILE_NAME: &str = "progress.jsonl";
const VERSION: u64 = 1;
const DAY: u64 = 24 * 60 * 60;
/// A topic's strength is judged on this many of its latest questions.
const RECENT: usize = 8;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Attempt {
    version: u64,
    time: u64,
    topic: String,
    question: usize,
    seed: u64,
    outcome: String,
    attempt: usize,
    hints: usize,
    mistakes: Vec<String>,
    exam: bool,
}

fn now() -> u64 {
    crate::system::now().as_secs()
}

impl Attempt {
    pub fn now(
        question: &Question,
        outcome: &str,
        attempt: usize,
        hints: usize,
        mistakes: Vec<String>,
        exam: bool,
    ) -> Self {
        Self {
            version: VERSION,
            time: now(),
            topic: question.topic.clone(),
            question: question.number,
            seed: question.seed,
            outcome: outcome.into(),
            attempt,
            hints,
            mistakes,
            exam,
        }
    }

    fn is_correct(&self) -> bool {
        self.outcome == "correct"
    }
}

/// What a progress file holds.
#[derive(Default)]
struct Contents {
    attempts: Vec<Attempt>,
    damaged: usize,
    is_newer: bool,
}

impl Contents {
    fn parse(bytes: &[u8]) -> Self {
        let mut contents = Self::default();
        let text = String::from_utf8_lossy(bytes);
        for line in text.trim_start_matches('\u{feff}').split(['\n', '\r']).filter(|line| !line.trim().is_empty()) {
            let object = serde_json::from_str::<serde_json::Value>(line).unwrap_or_default();
            match (object["version"].as_u64(), Attempt::deserialize(&object)) {
                (Some(version), _) if version > VERSION => contents.is_newer = true,
                (_, Ok(attempt)) => contents.attempts.push(attempt),
                _ => contents.damaged += 1,
            }
        }
        contents
    }
}

/// Adds one line after `existing`. A line left unfinished by a crash is ended first, so that it spoils only itself.
fn append(existing: &[u8], attempt: &Attempt, file: &mut impl Write) -> io::Result<()> {
    if Contents::parse(existing).is_newer {
        return Err(io::Error::other("it was written by a newer gfxcalc"));
    }
    let mend = if existing.last().is_some_and(|last| *last != b'\n') { "\n" } else { "" };
    file.write_all(format!("{mend}{}\n", serde_json::to_string(attempt)?).as_bytes())
}

/// Another terminal may be adding to the file too, so it is locked and read afresh.
fn append_to_file(path: &Path, attempt: &Attempt) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut file = File::options().read(true).append(true).create(true).open(path)?;
    file.lock().or_else(|error| if error.kind() == ErrorKind::Unsupported { Ok(()) } else { Err(error) })?;
    append(&read(&file)?, attempt, &mut file)?;
    file.sync_data()
}

/// Only as much as the file says it has, since a device would never end.
fn read(file: &File) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(file.metadata()?.len()).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The text of a progress file that a host keeps for us, where there are no files.
pub type Log = std::rc::Rc<std::cell::RefCell<Vec<u8>>>;

pub struct Progress {
    log: Option<Log>,
    path: Option<PathBuf>,
    records: bool,
    contents: Contents,
    unreadable: Option<String>,
    has_failed_to_save: bool,
}

/// How one topic stands.
struct Standing {
    asked: usize,
    right: usize,
    /// The share of its recent questions that were right first time.
    strength: f64,
    days_since: u64,
    is_due: bool,
}

impl Progress {
    pub fn open(home: Option<&Path>, records: bool) -> Self {
        let path = home.map(|home| home.join(FILE_NAME));
        let bytes = path.as_ref().map_or(Ok(vec![]), |path| read(&File::open(path)?));
        let unreadable = bytes
            .as_ref()
            .err()
            .filter(|error| !matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory))
            .map(reason);
        Self {
            log: None,
            path,
            records,
            contents: Contents::parse(&bytes.unwrap_or_default()),
            unreadable,
            has_failed_to_save: false,
        }
    }

    pub fn in_log(log: &Log) -> Self {
        Self { log: Some(log.clone()), contents: Contents::parse(&log.borrow()), ..Self::open(None, true) }
    }

    pub fn warnings(&self) -> Vec<Line> {
        let name = self.path.as_ref().map_or(FILE_NAME.into(), |path| path.display().to_string());
        let warnings = [
            self.unreadable.as_ref().map(|reason| format!("cannot read {name}: {reason}")),
            self.contents.is_newer.then(|| {
                format!("{name} was written by a newer gfxcalc, so it is left untouched; upgrade to see and add to it")
            }),
            (self.contents.damaged > 0).then(|| {
                format!("{} damaged line(s) of {name} were passed over; the others count", self.contents.damaged)
            }),
        ];
        warnings.iter().flatten().map(Shown::line).collect()
    }

    /// Gives a warning the first time an attempt cannot be saved.
    pub fn add(&mut self, attempt: Attempt) -> Option<Line> {
        let path = self.path.as_ref().filter(|_| self.records && !self.contents.is_newer);
        let failure = path.and_then(|path| {
            append_to_file(path, &attempt).err().map(|error| {
                format!("this result was not saved to {}: {}. Earlier results are safe", path.display(), reason(&error))
            })
        });
        if let Some(log) = &self.log {
            let existing = log.borrow().clone();
            // It fails only for a newer version, of which `warnings` has told.
            append(&existing, &attempt, &mut *log.borrow_mut()).unwrap_or_default();
        }
        self.contents.attempts.push(attempt);
        failure.filter(|_| !std::mem::replace(&mut self.has_failed_to_save, true)).map(|failure| failure.line())
    }

    fn standing(&self, topic: &str) -> Option<Standing> {
        let firsts: Vec<_> =
            self.contents.attempts.iter().filter(|attempt| attempt.topic == topic && attempt.attempt == 1).collect();
        let days_since = now().saturating_sub(firsts.last()?.time) / DAY;
        let recent = || firsts.iter().rev().take(RECENT);
        // Every second right answer in a row doubles the wait, from one day up to sixteen.
        let wait = 1 << (recent().take_while(|attempt| attempt.is_correct()).count() / 2);
        let strength = recent().filter(|attempt| attempt.is_correct()).count() as f64 / recent().count() as f64;
        Some(Standing {
            asked: firsts.len(),
            right: firsts.iter().filter(|attempt| attempt.is_correct()).count(),
            strength,
            days_since,
            is_due: days_since >= wait,
        })
    }

    /// Weak topics come first, then those that are due, then new ones; the seed breaks ties.
    pub fn most_needed<'a>(&self, topics: &'a Topics, just_done: Option<&str>, seed: u64) -> Option<&'a Topic> {
        let need = |topic: &Topic| match self.standing(&topic.name) {
            _ if just_done == Some(&topic.name) => -1.0,
            Some(standing) if standing.strength < 0.6 => 4.0 - standing.strength,
            Some(standing) if standing.is_due => 3.0 - standing.strength,
            Some(standing) => 1.0 - standing.strength,
            None => 1.5,
        };
        let first = (seed % topics.all.len().max(1) as u64) as usize;
        topics.all.iter().cycle().skip(first).take(topics.all.len()).max_by(|a, b| need(a).total_cmp(&need(b)))
    }

    pub fn summary(&self, topics: &Topics) -> Vec<Step> {
        let mut mistakes: BTreeMap<&str, usize> = BTreeMap::new();
        self.contents
            .attempts
            .iter()
            .flat_map(|attempt| &attempt.mistakes)
            .for_each(|name| *mistakes.entry(name).or_default() += 1);
        let mut mistakes = Vec::from_iter(mistakes);
        mistakes.sort_by_key(|mistake| std::cmp::Reverse(mistake.1));
        let names: std::collections::BTreeSet<_> =
            self.contents.attempts.iter().map(|attempt| attempt.topic.as_str()).collect();
        if names.is_empty() {
            return vec![
                Step::new("No results yet")
                    .line("Type `practice` in a terminal to start; piped scripts are not recorded."),
            ];
        }
        let row = |name: &&str| {
            let standing = self.standing(name)?;
            let last = match standing.days_since {
                0 => "in the last day".into(),
                1 => "a day ago".into(),
                days => format!("{days} days ago"),
            };
            Some(cells![
                name,
                standing.asked,
                standing.right,
                last,
                if standing.strength < 0.6 {
                    "weak"
                } else if standing.is_due {
                    "due"
                } else {
                    "good"
                }
            ])
        };
        let untried: Vec<_> =
            topics.all.iter().map(|topic| topic.name.as_str()).filter(|name| !names.contains(name)).collect();
        let table =
            Table::new(&["topic", "asked", "right first time", "last", "state"]).rows(names.iter().filter_map(row));
        let by_topic = Step::new("Progress by topic")
            .table(table)
            .lines((!untried.is_empty()).then(|| format!("Not tried yet: {}", untried.join(", ")).line()));
        let commonest =
            Table::new(&["mistake", "times"]).rows(mistakes.iter().take(5).map(|(name, count)| cells![name, count]));
        [by_topic]
            .into_iter()
            .chain(
                (!mistakes.is_empty())
                    .then(|| Step::new("The mistakes made most (see `help mistakes`)").table(commonest)),
            )
            .collect()
    }
}

#[cfg(test)]
mod tests;
