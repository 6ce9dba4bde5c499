//! `plot`: what it is of, and where the picture goes.

use super::{LastWorking, Session, write_new};
use crate::error::{Result, refuse};
use crate::plot::{Picture, Showing, Studio, Subject, is_a_view};
use crate::render::svg;
use crate::report::{Body, Response};
use crate::syntax::split::Source;
use crate::syntax::tree::{Argument, Expr, Formula, Kind};
use crate::working::say;
use std::rc::Rc;

fn option<'a>(options: &'a [Argument], name: &str) -> Option<&'a Argument> {
    options.iter().find(|option| option.label.as_ref().is_some_and(|label| label.name.eq_ignore_ascii_case(name)))
}

impl Session {
    /// What `plot` alone draws.
    fn subject(&self) -> Result<Subject> {
        let worked = || match &self.last {
            Some(LastWorking::ToRedo(origin)) => Some(Subject::Calculation(Rc::clone(origin), Showing::Everything)),
            _ => None,
        };
        let guided = self.quiz.guide.as_ref().map(|guide| {
            let (origin, next) = guide.so_far();
            Subject::Calculation(origin, Showing::FoundBefore(next))
        });
        match guided.or(self.drawn.clone()).or_else(worked) {
            Some(subject) => Ok(subject),
            None if self.quiz.is_open() => {
                refuse!("the figure is hidden while a question is open", "`guide` draws what you have found so far")
            }
            None => refuse!(
                "there is no calculation to draw yet",
                "calculate something first, or name it, as in `plot rotate(30)`"
            ),
        }
    }

    pub(super) fn plot(
        &self,
        formula: Option<&Rc<Formula>>,
        options: &[Argument],
        source: &Source,
    ) -> Result<Response> {
        let (mut formula, mut view) = (formula.cloned(), option(options, "view"));
        // `pipeline` and `facing` have a `view` of their own.
        if let Some((own, Formula { text, expr: Expr { kind: Kind::Call(call), span } })) = view.zip(formula.as_deref())
            && !is_a_view(&own.expr)
            && self
                .state
                .settings
                .library
                .find(&call.name)
                .is_some_and(|found| found.function.parameter("view").is_some())
        {
            let arguments = call.arguments.iter().chain([own]).cloned().collect();
            formula = Some(Rc::new(Formula {
                text: Rc::clone(text),
                expr: Expr::call(&call.name, call.name_span, arguments, *span),
            }));
            view = None;
        }
        let view = view.map(|view| Rc::new(Formula { text: source.tidied.as_str().into(), expr: view.expr.clone() }));
        let studio = Studio {
            state: &self.state,
            traced: self.traced.as_deref(),
            parts: &self.program.machine.drawing.parts(),
            view,
        };
        let picture = match &formula {
            Some(formula) => studio.of_formula(formula).map_err(|error| error.at(formula.expr.span))?,
            None => studio.of_subject(&self.subject()?)?,
        };
        match option(options, "file") {
            None => Ok(Body::Picture(picture).into()),
            Some(file) => self.save_picture(&picture, &file.expr, options).map_err(|error| error.at(file.expr.span)),
        }
    }

    fn save_picture(&self, picture: &Picture, file: &Expr, options: &[Argument]) -> Result<Response> {
        let name = if let Kind::Text(name) = &file.kind { name.as_str() } else { "" };
        if !name.to_lowercase().ends_with(".svg") {
            refuse!("the file must be an SVG, with its name in quotes", "for example file=\"picture.svg\"");
        }
        let word = option(options, "overwrite").and_then(|word| word.expr.as_name());
        let overwrite = word.is_some_and(|word| ["yes", "true"].iter().any(|yes| yes.eq_ignore_ascii_case(word)));
        self.require_may_write()?;
        write_new(&crate::syntax::path(name), overwrite, "add overwrite=yes", &mut svg::document(picture).as_bytes())?;
        Ok(Body::Done(say!("saved {}", name)).into())
    }
}
