//! Handing pasted C to its own front end, and lending that the session.

use super::{Flow, LastWorking, Session, Sink};
use crate::c::{self, Host, Outcome, Program};
use crate::error::{Error, Result};
use crate::eval::{State, Value};
use crate::plot::{Showing, Subject, Theirs};
use crate::report::{Body, Report, Response};
use crate::syntax::script::Script;
use crate::syntax::split::{Chunk, Source};
use crate::syntax::tree::Label;
use crate::working::{Detail, Work};

struct Lent<'a, 's> {
    session: &'a mut Session,
    sink: Sink<'s>,
    source: &'a Source,
}

impl Host for Lent<'_, '_> {
    fn state(&mut self) -> &mut State {
        &mut self.session.state
    }

    fn program(&mut self) -> &mut Program {
        &mut self.session.program
    }

    fn is_all_c(&self) -> bool {
        self.session.inside_code == 0 && self.session.files.is_all_c()
    }

    fn ask(&mut self, prompt: &mut String) -> Option<String> {
        let line = self.session.options.asker.as_ref()?(prompt)?;
        // A saved script must not have to ask again.
        if !line.trim().is_empty() {
            self.session.journal.record(&Source { typed: format!("input {line}"), ..Source::default() }, true);
        }
        Some(line)
    }

    fn calculate(&mut self, text: &str, line: usize) -> Result<()> {
        const DEEPEST: usize = 4;
        if self.session.inside_code == DEEPEST {
            return Err(Error::new(format!(
                "calculations and pasted functions call each other past the limit of {DEEPEST} deep"
            ))
            .help("call the function from C alone"));
        }
        let (mut failure, errors) = (None, self.session.score.errors);
        self.session.inside_code += 1;
        let mut script = Script::whole(text);
        while let Some(mut chunk) = self.session.next_of(&mut script) {
            let (Chunk::Statement(source) | Chunk::Code(source)) = &mut chunk else { continue };
            source.line = line;
            self.session.run(chunk, &mut |report| match report.outcome {
                Err(failed) => failure = Some(failed.error.unplaced()),
                Ok(_) => (self.sink)(report),
            });
        }
        self.session.inside_code -= 1;
        // The statement that it is in counts the error.
        self.session.score.errors = errors;
        failure.map_or(Ok(()), Err)
    }

    fn report(&mut self, text: Option<&String>, response: Response) {
        let response = self.session.after_opengl(response);
        let input = text.unwrap_or(&self.source.typed).lines().next().unwrap_or_default().into();
        (self.sink)(Report { line: self.source.line, input, ..Report::unasked(response, self.session.style) });
    }
}

impl Session {
    /// The next statement of a script, as its language is told by what has run so far.
    pub fn next_of(&self, script: &mut Script) -> Option<Chunk> {
        let is_all_c = self.inside_code == 0 && self.files.is_all_c();
        script.next(&c::Reader { program: &self.program, state: &self.state, is_all_c })
    }

    pub(super) fn check_against(&mut self, theirs: &Label, ours: &Label, source: &Source) -> Result<Response> {
        let mut work = Work::unseen();
        let (judgement, origin) = c::against::judge(&self.state, &self.program, theirs, ours, &mut work)?;
        let showing = judgement
            .counterexample
            .as_ref()
            .map(|example| Showing::Answer(Theirs { answer: Some(example.theirs.clone()), lines: vec![] }));
        self.drawn = origin.clone().zip(showing).map(|(origin, showing)| Subject::Calculation(origin, showing));
        self.last = origin.map(LastWorking::ToRedo);
        self.score.add(source.line, &format!("{} against {}", theirs.name, ours.name), Some(&judgement));
        Ok(Response::worked(work, Body::Check(judgement)))
    }

    pub(super) fn give_input(&mut self, words: &str) -> Result<Body> {
        if words.is_empty() {
            return Err(
                Error::new("`input` needs the values that scanf or cin will read").help("type `input 10 20 30`")
            );
        }
        self.program.input.give(words);
        Ok(Body::silent())
    }

    fn after_opengl(&mut self, mut response: Response) -> Response {
        if let Body::Value { value, .. } | Body::Landings { points: value, .. } = &response.body {
            self.state.set("ans", value.clone());
            self.last = Some(LastWorking::Recorded(Box::new(response.clone())));
        }
        match &response.body {
            Body::Value { value: Value::Matrix(..), .. } if self.program.machine.drawing.is_empty() => {
                let origin = self.state.current_matrix.as_ref().and_then(|current| current.origin.clone());
                self.drawn = origin.map(|origin| Subject::Calculation(origin, Showing::Everything));
            }
            Body::Value { .. } | Body::Landings { .. } => self.drawn = Some(Subject::Drawing),
            _ => {}
        }
        if self.style.detail < Detail::Steps {
            response.steps.clear();
        }
        response
    }

    /// `None` if the statement is the calculator's after all.
    pub(super) fn run_c(&mut self, source: &Source, sink: Sink) -> Result<Option<Response>> {
        let mut work = self.work_for(source);
        let Some(outcome) = c::run(&mut Lent { session: self, sink, source }, source, &mut work)? else {
            return Ok(None);
        };
        Ok(Some(match outcome {
            Outcome::Done(body) => Response::worked(Work::unseen(), body).with_warnings(work.warnings),
            Outcome::Said(response) => self.after_opengl(response).with_warnings(work.warnings),
            Outcome::Value(name, binding) => {
                if let Some(origin) = &binding.origin {
                    if work.wants_steps() {
                        origin.redo(None, &mut work).map_err(Error::unplaced)?;
                    }
                    self.state.work = Some(origin.clone());
                    self.last = Some(LastWorking::ToRedo(origin.clone()));
                    self.drawn = Some(Subject::Calculation(origin.clone(), Showing::Everything));
                }
                let answer = self.state.bind(binding.value.clone(), binding.origin.clone());
                self.state.name("ans", answer);
                Response::worked(work, Body::Value { name, value: binding.value.clone() })
            }
        }))
    }

    /// Works out the C calls in one of the calculator's statements. Gives its text with a name in the place of each,
    /// and those names, which the caller must forget.
    pub(super) fn with_calls_named(
        &mut self,
        source: &Source,
        sink: Sink,
        work: &mut Work,
        names: &mut Vec<String>,
    ) -> Result<Option<String>> {
        let calls = self.program.embedded_calls(&source.tidied);
        let mut text = (!calls.is_empty()).then(|| source.tidied.clone());
        for (span, mark) in calls.into_iter().zip(('a'..='z').chain('0'..='9')) {
            let binding = c::value_at(&mut Lent { session: self, sink, source }, source, span, work)?;
            let name = format!("_{mark}{}", "_".repeat(span.end - span.start - 2));
            text.iter_mut().for_each(|text| text.replace_range(span.start..span.end, &name));
            self.state.name(&name, binding);
            names.push(name);
            let called = span.of(&source.tidied).split('(').next().unwrap_or_default();
            if source.tidied.starts_with("check ")
                && source.tidied.find("==").is_some_and(|sign| span.start < sign)
                && self.program.has_function(called)
                && self.state.settings.library.find(called).is_some()
            {
                work.warn(|| format!("{called} is your pasted function here, on both sides, and not ours. To compare the two, type `check {called} against {called}`"));
            }
        }
        Ok(text)
    }

    /// A line that starts with `#`. `None` if it is only a comment.
    pub(super) fn directive(&mut self, source: &Source, sink: Sink) -> Result<Option<Response>> {
        let is_one = c::directive(&mut Lent { session: self, sink, source }, &source.tidied)?;
        Ok(is_one.then(|| Body::silent().into()))
    }

    /// Runs a pasted `main` or `display`, if the rest of its program has been read.
    pub(super) fn run_entry_before(&mut self, code: Option<&str>, sink: Sink) -> Flow {
        if self.inside_code > 0 || !self.program.is_due_before(code) {
            return Flow::Continue;
        }
        crate::number::budget::renew();
        let (source, mut work) = (Source::default(), Work::unseen());
        match c::run_entry(&mut Lent { session: self, sink, source: &source }, &mut work) {
            Ok(said) => {
                let response = said.unwrap_or(Body::silent().into()).with_warnings(work.warnings);
                sink(Report { silenced: true, ..Report::unasked(response, self.style) });
                Flow::Continue
            }
            Err(failure) => {
                let (source, error) = failure.in_its_own_text();
                self.report_failure(error, &source, sink)
            }
        }
    }

    /// Reports an error that no statement of the moment has, on the one line of its text that it is on.
    pub(super) fn report_failure(&mut self, error: Error, source: &Source, sink: Sink) -> Flow {
        self.score.errors += 1;
        let mut failure = self.placed(error, source);
        let row = std::mem::take(&mut failure.row);
        let input = source.typed.lines().nth(row).unwrap_or_default().into();
        sink(Report {
            line: source.line + row,
            input,
            outcome: Err(failure),
            ..Report::unasked(Body::silent(), self.style)
        });
        Flow::Failed
    }
}
