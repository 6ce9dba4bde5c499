//! Pasted C, C++ and GLSL, with the compiler's meaning, and the OpenGL state that it changes.

mod arithmetic;
mod calls;
mod expressions;
mod glm;
mod machine;
mod maths;
mod opengl;
mod parse;
mod preprocess;
mod recognise;
mod run;
mod tree;
mod types;
mod variables;

pub use recognise::foreign;

use crate::error::{Error, Result, Span};
use crate::eval::{Binding, State, Value};
use crate::report::{Body, Response};
use crate::syntax::split::Source;
use crate::working::{Work, say};
use preprocess::{Code, Preprocessor};
use run::{Operand, Runner};
use std::collections::BTreeMap;
use std::rc::Rc;
use tree::{Action, Function, Node, Statement};
use types::Type;

/// The session that code runs in.
pub trait Host {
    fn state(&mut self) -> &mut State;
    fn program(&mut self) -> &mut Program;
    /// Runs one of the calculator's own statements, which stands on this line.
    fn calculate(&mut self, text: &str, line: usize) -> Result<()>;
    /// Output from inside a function or a loop, with the text that gave it if that is one call.
    fn report(&mut self, text: Option<&String>, response: Response);
}

/// All that the pasted code has defined, and OpenGL's state. Its global variables are the session's.
#[derive(Clone, Default)]
pub struct Program {
    pub machine: machine::Machine,
    preprocessor: Preprocessor,
    /// The functions of each name, which may differ in how many parameters they have.
    functions: BTreeMap<String, Vec<Rc<Function>>>,
    types: BTreeMap<String, variables::Declared>,
    window: opengl::Window,
    is_using_glm: bool,
    /// Whether the last statement was C without its semicolon.
    pub is_left_open: bool,
    /// `main` or `display`, which nobody calls. It runs once the definitions after it have been read.
    entry: Option<Rc<Function>>,
}

/// What a statement of C came to.
pub enum Outcome {
    /// With the variable that it went into.
    Value(Option<String>, Rc<Binding>),
    /// What an OpenGL call did.
    Said(Response),
    Done(Body),
}

impl Program {
    fn define(&mut self, function: &Rc<Function>) {
        let same_name = self.functions.entry(function.name.clone()).or_default();
        same_name.retain(|known| known.parameters.len() != function.parameters.len());
        same_name.push(Rc::clone(function));
        let is_display = function.name.eq_ignore_ascii_case("display") && function.parameters.is_empty();
        if function.name == "main" || (is_display && self.entry.is_none()) {
            self.entry = Some(Rc::clone(function));
        }
    }

    fn function(&self, name: &str, count: usize) -> Option<Rc<Function>> {
        let same_name = self.functions.get(name)?;
        same_name.iter().find(|function| function.parameters.len() == count).or(same_name.last()).cloned()
    }

    fn can_call(&self, name: &str) -> bool {
        self.functions.contains_key(name) || opengl::can_call(name)
    }

    /// Whether the line is between `#if` and `#endif`, in a branch that is not taken.
    pub fn is_skipping(&self) -> bool {
        self.preprocessor.is_skipping()
    }

    /// Ends a script, in which every `#if` must have been closed.
    pub fn end_input(&mut self) -> Result<()> {
        match self.preprocessor.close() {
            true => Err(Error::new("an `#if` is never closed")
                .help("end it with `#endif`; for a comment, put a space after the #")),
            false => Ok(()),
        }
    }

    /// Whether `main` or `display` is waiting, and this statement is not more of its program.
    pub fn is_due_before(&self, next: Option<&str>) -> bool {
        let is_more_of_it = |text: &str| {
            let is_a_definition = crate::syntax::c_words::declared(text).is_some();
            text.starts_with('#') || (is_a_definition && (text.ends_with('}') || self.preprocessor.has_includes))
        };
        self.entry.is_some() && !self.is_skipping() && !next.is_some_and(is_more_of_it)
    }
}

/// The value of a constant, such as the condition of an `#if`.
fn constant(host: &mut dyn Host, text: &str) -> Option<Value> {
    let source = Source { tidied: format!("({text})"), ..Source::default() };
    let code = Rc::new(Preprocessor::default().code(&source, &mut |_| None).ok()?);
    let [Statement { action: Action::Expressions(all), .. }] = &parse::parse(&code).ok()?[..] else { return None };
    let mut runner = Runner::new(host, code, Work::unseen());
    let has_an_effect = all.iter().any(|expr| runner.has_an_effect(expr));
    Some(runner.evaluate(all.first().filter(|_| !has_an_effect)?).ok()?.value().clone())
}

fn with_preprocessor<T>(host: &mut dyn Host, inner: impl FnOnce(&mut Preprocessor, preprocess::Judge) -> T) -> T {
    let mut preprocessor = std::mem::take(&mut host.program().preprocessor);
    let result = inner(&mut preprocessor, &mut |condition| Some(!constant(host, condition)?.as_scalar()?.is_zero()));
    host.program().preprocessor = preprocessor;
    result
}

/// Carries out a line that starts with `#`. It is `false` if that is only a comment.
pub fn directive(host: &mut dyn Host, line: &str) -> Result<bool> {
    let is_one = with_preprocessor(host, |preprocessor, judge| preprocessor.directive(line, judge))?;
    // A macro that is a number can be used in the calculator's statements too.
    let name = line.strip_prefix("#define").map(|rest| crate::syntax::c_words::first_name(rest.trim_start()).0);
    if let Some(name) =
        name.filter(|name| !host.program().is_skipping() && crate::eval::state::require_assignable(name).is_ok())
        && host.state().variables.get(name).is_none_or(|binding| binding.is_from_c)
        && let Ok(code) = with_preprocessor(host, |preprocessor, judge| {
            preprocessor.code(&Source { tidied: name.into(), ..Source::default() }, judge)
        })
        && let Some(value @ Value::Scalar(..)) = constant(host, &code.text).filter(|_| *code.text != *name)
    {
        host.state().name(name, Binding::from_c(value, None));
    }
    Ok(is_one)
}

/// Runs code as one statement: if any of it fails, none of it counts.
fn atomically<T>(
    host: &mut dyn Host,
    code: &Rc<Code>,
    work: &mut Work,
    inner: impl FnOnce(&mut Runner) -> Result<T>,
) -> Result<T> {
    let before = (host.state().clone(), host.program().clone());
    let mut runner = Runner::new(host, Rc::clone(code), std::mem::take(work));
    let result = inner(&mut runner).inspect(|_| runner.report_landings());
    *work = runner.work;
    if result.is_err() {
        (*host.state(), *host.program()) = before;
    }
    result.map_err(|error| match error.span {
        Some(span) => error.unplaced().at(code.as_typed(span)),
        None => error,
    })
}

fn prepared(host: &mut dyn Host, source: &Source) -> Result<(Rc<Code>, Vec<Statement>)> {
    let code = Rc::new(with_preprocessor(host, |preprocessor, judge| preprocessor.code(source, judge))?);
    let placed = |error: Error| error.clone().unplaced().at(code.as_typed(error.span.unwrap_or_default()));
    let statements = recognise::require_subset(&code.text).and_then(|()| parse::parse(&code)).map_err(placed)?;
    Ok((code, statements))
}

fn outcome(name: Option<&str>, operand: Operand) -> Outcome {
    match (operand.declared.of, operand.value()) {
        (Type::Void, _) => Outcome::Done(Body::silent()),
        (Type::Bool, Value::Scalar(truth, _)) if name.is_none() => {
            Outcome::Value(None, Binding::from_c((!truth.is_zero()).into(), None))
        }
        _ => Outcome::Value(name.map(String::from), operand.binding),
    }
}

/// A declaration, an assignment or a call by itself shows its value and its working.
fn alone(runner: &mut Runner, statement: &Statement) -> Result<Outcome> {
    runner.is_alone = true;
    let (mut name, mut operand) = (None, Operand::nothing());
    match &statement.action {
        Action::Declare(specifiers, names) => {
            for declarator in names {
                let first = runner.declare(*specifiers, declarator).map_err(|error| error.at(declarator.span))?;
                (name, operand) = (Some(declarator.name.as_str()), first.unwrap_or(Operand::nothing()));
            }
        }
        Action::Expressions(all) => {
            for expr in all {
                operand = runner.evaluate(expr)?;
                if let Node::Assign(target, ..) | Node::Step { target, .. } = &expr.node {
                    name = target.as_name();
                    if operand.declared.of == Type::Void && runner.said.is_some() {
                        return Err(Error::new("an OpenGL call has no value")
                            .help("make the call, then type `M = CTM`")
                            .at(expr.span));
                    }
                    operand = if name.is_some() { runner.evaluate(target)? } else { operand };
                }
            }
        }
        _ => operand = runner.foreign(statement.span)?,
    }
    Ok(runner.said.take().filter(|_| name.is_none()).map_or_else(|| outcome(name, operand), Outcome::Said))
}

/// Runs a statement that `Program::is_c`. `None` if it is one of the calculator's after all.
pub fn run(host: &mut dyn Host, source: &Source, work: &mut Work) -> Result<Option<Outcome>> {
    let (code, statements) = prepared(host, source)?;
    let is_opengl_s = opengl::is_opengl_s(crate::syntax::c_words::first_name(&source.tidied).0);
    atomically(host, &code, work, |runner| match &statements[..] {
        [Statement { action: Action::Calculation, .. }] if !is_opengl_s => Ok(None),
        [only]
            if is_opengl_s
                && !matches!(&only.action, Action::Expressions(all) if matches!(all[0].node, Node::Call(_))) =>
        {
            alone(runner, &Statement { action: Action::Calculation, span: only.span }).map(Some)
        }
        [only @ Statement { action: Action::Declare(..) | Action::Expressions(_), .. }] => {
            alone(runner, only).map(Some)
        }
        _ => {
            runner.each(&statements)?;
            let program = runner.host.program();
            Ok(Some(match &statements[..] {
                [Statement { action: Action::Define(function), .. }]
                    if program.entry.is_none() && !program.preprocessor.has_includes =>
                {
                    let dots = if function.parameters.is_empty() { "" } else { "…" };
                    Outcome::Said(Response {
                        insists: true,
                        ..Body::Done(say!("recorded: type `{}({})` to run it", function.name, dots)).into()
                    })
                }
                _ => Outcome::Done(Body::silent()),
            }))
        }
    })
}

/// Runs the `main` or `display` that is waiting.
pub fn run_entry(host: &mut dyn Host, work: &mut Work) -> Result<()> {
    let Some(entry) = host.program().entry.take() else { return Ok(()) };
    atomically(host, &entry.code, work, |runner| {
        runner.is_tabled = entry.name == "main";
        let unread = entry.parameters.iter().map(|(_, parameter)| {
            (parameter.name.clone(), Runner::new_local(Operand::of(crate::number::Num::from(1).into(), Type::Int)))
        });
        runner.call_with(&entry, unread.collect()).map(drop)
    })
    .map_err(Error::unplaced)
}

/// The value of a call that stands at this place in one of the calculator's statements.
pub fn value_at(host: &mut dyn Host, source: &Source, span: Span, work: &mut Work) -> Result<Rc<Binding>> {
    let only_it =
        Source { tidied: " ".repeat(span.start) + span.of(&source.tidied), line: source.line, ..Source::default() };
    let (code, statements) = prepared(host, &only_it)?;
    atomically(host, &code, work, |runner| {
        let operand = match &statements[..] {
            [Statement { action: Action::Expressions(all), .. }] => runner.evaluate(&all[0])?,
            _ => runner.foreign(Span::new(span.start, code.text.len()))?,
        };
        match operand.declared.of {
            Type::Void => Err(Error::new("this function gives no value").help("call it on a line of its own").at(span)),
            _ => Ok(operand.binding),
        }
    })
}
