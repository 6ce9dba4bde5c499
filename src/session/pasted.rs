//! Pasted C functions. Their statements are kept as text and run at each call, so they see the variables of that time.

use super::{Flow, Session, Sink};
use crate::error::{Error, Result, refuse};
use crate::number::budget;
use crate::report::{Body, Response};
use crate::syntax::Statement;
use crate::syntax::split::{Chunk, Source};
use crate::syntax::tree::Kind;
use crate::working::say;
use std::collections::BTreeMap;
use std::rc::Rc;

/// GLUT calls this function itself, so a pasted one runs as soon as it is complete.
const DISPLAY: &str = "display";
const DEEPEST_CALLS: usize = 32;
const MOST_STATEMENTS_RUN: usize = 5000;

#[derive(Clone)]
struct Unfinished {
    name: String,
    body: Vec<Source>,
    inner_braces: usize,
}

#[derive(Clone, Default)]
pub struct Functions {
    bodies: BTreeMap<String, Rc<[Source]>>,
    awaiting_brace: Option<String>,
    unfinished: Option<Unfinished>,
    running: Vec<String>,
    statements_run: usize,
}

impl Functions {
    pub fn is_running(&self) -> bool {
        !self.running.is_empty()
    }

    pub fn unfinished_name(&self) -> Option<&str> {
        self.unfinished.as_ref().map(|function| function.name.as_str())
    }

    pub fn forget(&mut self) {
        self.bodies.clear();
    }

    pub fn name_next(&mut self, name: String) {
        self.awaiting_brace = Some(name);
    }

    /// A brace with no name before it only groups statements.
    pub fn open(&mut self, name: Option<String>) {
        self.unfinished =
            name.or(self.awaiting_brace.take()).map(|name| Unfinished { name, body: vec![], inner_braces: 0 });
    }

    /// Adds a statement to the function being pasted, or gives it back to be run now.
    pub fn keep(&mut self, source: Source) -> Option<Source> {
        let Some(function) = self.unfinished.as_mut().filter(|_| source.problem.is_none()) else { return Some(source) };
        match source.tidied.as_str() {
            "quit" | "exit" => return Some(source),
            "}" if function.inner_braces == 0 => return Some(source),
            "}" => function.inner_braces -= 1,
            opening if opening.ends_with('{') => function.inner_braces += 1,
            _ => {}
        }
        function.body.push(source);
        None
    }

    /// The name in `arm()`, if `void arm() { … }` was pasted.
    pub fn called_by(&self, statement: &Statement) -> Option<String> {
        let name = match statement {
            Statement::Draw(name) => name,
            Statement::Evaluate { target: None, formula } => match &formula.expr.kind {
                Kind::Call(call) if call.arguments.is_empty() => &call.name,
                _ => return None,
            },
            _ => return None,
        };
        self.bodies.contains_key(name).then(|| name.clone())
    }
}

impl Session {
    pub(super) fn close_brace(&mut self, sink: Sink, flow: &mut Flow) -> Result<Response> {
        let Some(Unfinished { name, body, .. }) = self.pasted.unfinished.take() else {
            return Ok(Body::silent().into());
        };
        let body: Rc<[Source]> = body.into();
        self.pasted.bodies.insert(name.clone(), Rc::clone(&body));
        let response = match name.eq_ignore_ascii_case(DISPLAY) {
            true => self.call_pasted(&name, sink, flow)?,
            false => Response { insists: true, ..Body::Done(say!("recorded: type `{}()` to run it", name)).into() },
        };
        if *flow != Flow::Failed && !self.pasted.is_running() {
            let opening = Source { typed: format!("void {name}() {{"), ..Source::default() };
            [&opening]
                .into_iter()
                .chain(&*body)
                .for_each(|source| self.journal.record(source, self.files.is_loading()));
        }
        Ok(response)
    }

    /// Runs a function as one statement: if any of it fails, none of it counts.
    pub(super) fn call_pasted(&mut self, name: &str, sink: Sink, flow: &mut Flow) -> Result<Response> {
        let pasted = &mut self.pasted;
        let body = pasted.bodies.get(name).cloned().unwrap_or_default();
        if pasted.running.iter().any(|caller| caller == name) {
            refuse!(
                format!("{name}() calls itself, so it would never end"),
                "paste it again without the call that leads back to it"
            );
        }
        pasted.statements_run = body.len() + if pasted.is_running() { pasted.statements_run } else { 0 };
        if pasted.statements_run > MOST_STATEMENTS_RUN || pasted.running.len() == DEEPEST_CALLS {
            refuse!(
                format!(
                    "the pasted functions go past the limit of {MOST_STATEMENTS_RUN} statements, {DEEPEST_CALLS} calls deep"
                ),
                "call fewer of them at a time"
            );
        }
        let before = (!pasted.is_running()).then(|| self.state.clone());
        pasted.running.push(name.into());
        let finished = body
            .iter()
            .all(|source| !budget::interrupted() && self.run(Chunk::Statement(source.clone()), sink) == Flow::Continue);
        self.pasted.running.pop();
        if !finished {
            before.into_iter().for_each(|state| self.state = state);
            if budget::interrupted() {
                return Err(Error::interrupted());
            }
            *flow = Flow::Failed;
        }
        Ok(Body::silent().into())
    }
}
