//! OpenGL calls as statements.

use super::{LastWorking, Session};
use crate::error::{Error, Result};
use crate::eval::Value;
use crate::eval::gl::{Command, Landing, MODE_NAMES};

use crate::report::{Body, Response};
use crate::syntax::tree::{Formula, Label};
use crate::working::{Detail, Shown, Step, Table, Work, cells, say};
use std::rc::Rc;

impl Session {
    pub(super) fn opengl_call(&mut self, target: Option<&Label>, formula: &Rc<Formula>) -> Result<Response> {
        // The stack has moved on by the time of `steps`, so the working is always recorded.
        let mut work = Work::new(Detail::Steps);
        let evaluated = self.state.evaluate(formula, &mut work)?;
        let command = match &evaluated.value {
            Value::Gl(command) if target.is_none() || matches!(**command, Command::ReserveLists(_)) => command,
            _ => {
                return Err(Error::new("an OpenGL call has no value")
                    .help("make the call, then type `M = CTM`")
                    .at(formula.expr.span));
            }
        };
        let mut response = self.execute(command, work).map_err(|error| error.at(formula.expr.span))?;
        if let (Some(target), Body::Value { name, value }) = (target, &mut response.body) {
            self.state.set(&target.name, value.clone());
            *name = Some(target.name.clone());
        }
        Ok(response)
    }

    pub(super) fn draw(&mut self, name: String) -> Result<Response> {
        self.execute(&Rc::new(Command::Draw(name)), Work::new(Detail::Steps))
    }

    fn execute(&mut self, command: &Rc<Command>, mut work: Work) -> Result<Response> {
        let outcome = self.state.gl.execute(command, &mut work)?;
        if self.state.settings.convention.course.is_opengl {
            for (register, matrix) in outcome.registers {
                work.note(|| format!("this also sets {register}"));
                let is_projection = matches!(register, "M_per" | "M_orth");
                self.state.set(register, if is_projection { Value::projection(matrix, false) } else { matrix.into() });
            }
        }
        let done = |text: &str| Body::Done(text.line());
        let body = match &**command {
            _ if outcome.was_only_recorded => return Ok(done("recorded for later, not run").into()),
            _ if !outcome.landings.is_empty() => landed(&outcome.landings, &mut work),
            _ if let Some(number) = outcome.list_number => {
                Body::Value { name: None, value: crate::number::Num::count(number).into() }
            }
            Command::Mode(mode) => Body::Done(say!("CTM is now the top of the {} stack", MODE_NAMES[*mode as usize])),
            Command::Viewport(matrix) => Body::Value { name: Some("viewport".into()), value: matrix.clone().into() },
            Command::Begin | Command::End => Body::silent(),
            Command::NewList { name, .. } => Body::Done(say!("recording {}", name)),
            Command::EndList => done("recorded"),
            _ => Body::Value { name: Some("CTM".into()), value: self.state.gl.current_value() },
        };
        let mut response = Response { insists: !outcome.landings.is_empty(), ..Response::worked(work, body) };
        if let Body::Value { value, .. } = &response.body {
            self.state.set("ans", value.clone());
            self.last = Some(LastWorking::Recorded(Box::new(response.clone())));
        }
        // The table of several landings is their result: it has the names.
        if self.style.detail < Detail::Steps && outcome.landings.len() < 2 {
            response.steps.clear();
        }
        Ok(response)
    }
}

fn landed(landings: &[Landing], work: &mut Work) -> Body {
    let [only] = landings else {
        let has_ndc = landings.iter().any(|landing| landing.ndc.is_some());
        let row = |landing: &Landing| {
            let on_screen = landing.window.as_ref().or(landing.ndc.as_ref()).map(Shown::line).unwrap_or_default();
            cells![landing.name, landing.point].into_iter().chain(has_ndc.then_some(on_screen)).collect()
        };
        let last_column =
            if landings.iter().any(|landing| landing.window.is_some()) { "in the window" } else { "in NDC" };
        work.step(|| {
            Step::new("Where each part lands").table(
                Table::new(&["part", "lands at", last_column][..2 + usize::from(has_ndc)])
                    .rows(landings.iter().map(row)),
            )
        });
        return Body::Value { name: None, value: Value::list(landings.iter().map(|landing| landing.point.clone())) };
    };
    only.ndc.iter().for_each(|ndc| work.note(|| say!("after the projection, in NDC = {}", ndc)));
    only.window.iter().for_each(|window| work.note(|| say!("in the window = {}", window)));
    Body::Value { name: Some(format!("{} lands at:", only.name)), value: only.point.clone().into() }
}
