//! The calculator for a web page: requests and replies in JSON, with no files and no clock of its own.
//!
//! This serves the project's own page, and may change with it.

use crate::eval::{Binding, Value};
use crate::geometry::course::COURSES;
use crate::practice::progress::Log;
use crate::render::{Format, interactive, json};
use crate::report::Report;
use crate::session::completion::Completion;
use crate::session::{Flow, Options, Session};
use crate::syntax::decode::Lines;
use crate::syntax::script::Script;
use crate::syntax::split::Chunk;
use serde::Deserialize;
use serde_json::{Value as Json, json};
use std::collections::BTreeMap;
use std::rc::Rc;

/// Older results can no longer be asked about, so that memory stays flat.
const MOST_RESULTS_KEPT: usize = 500;

/// More than this at once would hold the page up while it is laid out.
const MOST_HTML: usize = 400_000;

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Request {
    /// The time is in seconds since 1970.
    Run {
        text: String,
        time: u64,
    },
    Open {
        bytes: Vec<u8>,
        time: u64,
    },
    Why {
        result: usize,
        part: String,
    },
    Typing {
        text: String,
    },
    Script,
    Review,
    Choices,
}

pub struct Page {
    session: Session,
    log: Log,
    topics: Vec<String>,
    results: BTreeMap<usize, Rc<Binding>>,
}

impl Page {
    /// `progress` is the text of a progress file.
    pub fn new(seed: u64, progress: &str) -> Self {
        let log = Log::new(progress.as_bytes().to_vec().into());
        let session =
            Session::new(Options { seed, log: Some(log.clone()), is_interactive: true, ..Options::default() });
        let topics = session.topics().all.into_iter().map(|topic| topic.name).collect();
        Self { session, log, topics, results: BTreeMap::new() }
    }

    pub fn reply(&mut self, request: &str) -> String {
        match serde_json::from_str(request) {
            Ok(Request::Run { text, time }) => self.run(&text, time, vec![]),
            Ok(Request::Open { bytes, time }) => self.open(&bytes, time),
            Ok(Request::Why { result, part }) => self.why(result, &part),
            Ok(Request::Typing { text }) => self.typing(&text),
            Ok(Request::Script) => json!({"text": self.session.script()}),
            Ok(Request::Review) => json!({"text": self.session.review_as(Format::Html)}),
            Ok(Request::Choices) => {
                let courses: Vec<_> = COURSES.iter().map(|course| [course.name, course.signs]).collect();
                let topics = self.session.topics().all;
                json!({"courses": courses, "topics": topics.iter().map(|topic| [&topic.name, topic.title()]).collect::<Vec<_>>()})
            }
            Err(error) => json!({"failure": error.to_string()}),
        }
        .to_string()
    }

    fn open(&mut self, bytes: &[u8], time: u64) -> Json {
        let mut lines = Lines::new(bytes);
        match std::iter::from_fn(|| lines.next_line().transpose()).collect::<std::io::Result<Vec<_>>>() {
            Ok(all) => {
                let assumption = lines.take_assumption().map(|assumption| format!("the file {assumption}"));
                self.run(&all.join("\n"), time, assumption.into_iter().collect())
            }
            Err(error) => self.run("", time, vec![crate::error::unreadable("the file", &error).to_string()]),
        }
    }

    /// Keeps the last value, and gives its number.
    fn keep_result(&mut self) -> Option<usize> {
        let number = self.results.last_key_value().map_or(0, |last| last.0 + 1);
        self.results.insert(number, Rc::clone(self.session.state.variables.get("ans")?));
        if self.results.len() > MOST_RESULTS_KEPT {
            self.results.pop_first();
        }
        Some(number)
    }

    /// Runs statements up to the first error.
    fn run(&mut self, text: &str, time: u64, warnings: Vec<String>) -> Json {
        #[cfg(not(feature = "cli"))]
        crate::system::TIME.set(std::time::Duration::from_secs(time));
        let (logged, mut html, mut objects, mut is_ok) = (self.log.borrow().len(), String::new(), Vec::new(), true);
        let mut is_cut = false;
        let mut script = Script::whole(text);
        while let Some(chunk) = self.session.next_of(&mut script) {
            let (mut reports, is_a_statement) = (Vec::new(), matches!(chunk, Chunk::Statement(_) | Chunk::Code(_)));
            let flow = self.session.run(chunk, &mut |report| reports.push(report));
            let result = (is_a_statement && reports.len() == 1).then(|| self.keep_result()).flatten();
            for report in &reports {
                if html.len() > MOST_HTML && report.is_ok() {
                    is_cut = true;
                    continue;
                }
                interactive::report(report, result, &mut html);
                objects.extend(report.has_output().then(|| json::object(report, false)));
            }
            if flow != Flow::Continue {
                is_ok = flow != Flow::Failed;
                break;
            }
        }
        if is_cut {
            html += "<p class=\"note\">The later statements ran, but there is too much output to show here.</p>";
        }
        let session = &self.session;
        let awaited = session.awaited().map(|truth| match truth {
            Value::Choice(choice) => json!({"options": choice.options}),
            Value::Matrix(matrix, _) => json!({"rows": matrix.nrows(), "columns": matrix.ncols()}),
            _ => json!({}),
        });
        let activity = match (session.is_in_exam(), session.is_guiding(), session.is_drilling()) {
            (true, ..) => "exam",
            (_, true, _) => "guide",
            (.., true) => "practice",
            _ => "",
        };
        json!({
            "html": html,
            "objects": objects,
            "ok": is_ok,
            "warnings": warnings,
            "progress": String::from_utf8_lossy(&self.log.borrow()[logged..]),
            "course": session.state.settings.convention.course.name,
            "activity": activity,
            "deadline": session.time_left().map(|left| time + left.as_secs()),
            "awaited": awaited,
            "hasReview": session.has_a_review(),
        })
    }

    fn why(&mut self, result: usize, part: &str) -> Json {
        let mut html = String::new();
        match self.results.get(&result) {
            Some(result) => self.session.why_part_of(Rc::clone(result), part, &mut |report| {
                interactive::report(&Report { line: 0, input: String::new(), ..report }, None, &mut html)
            }),
            None => html += "<p>That result is too old to open; run its statement again.</p>",
        }
        json!({"html": html})
    }

    fn typing(&self, text: &str) -> Json {
        let completion = Completion::new(&self.session, &self.topics);
        let (word, candidates) = completion.of_the_last_word(text);
        json!({"word": word, "candidates": candidates, "parameters": completion.parameters(text), "isUnfinished": completion.is_unfinished(text)})
    }
}
