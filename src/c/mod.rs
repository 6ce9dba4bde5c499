//! Pasted C, C++ and GLSL, with the compiler's meaning, and the OpenGL state that it changes.

pub mod against;
mod arithmetic;
mod calls;
mod console;
mod constants;
mod conversion;
mod declarations;
mod drawing;
mod expressions;
mod functions;
mod glm;
mod infinity;
mod input;
mod landing;
mod machine;
mod maths;
mod opengl;
mod parse;
mod pointers;
mod preprocess;
mod read;
mod rounding;
mod run;
mod standard;
mod suspicions;
mod tree;
mod types;
mod typing;
mod variables;
mod windowing;

pub use drawing::Part;
pub use read::outside::foreign;
pub use read::{Reader, is_all_c};

use crate::error::{Error, Result, Span};
use crate::eval::{Binding, State, Value};
use crate::report::{Body, Response};
use crate::syntax::split::Source;
use crate::working::{Shown, Work, say};
use functions::Defined;
use preprocess::{Code, Preprocessor};
use read::tokens::tokens;
use run::{Operand, Runner};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use tree::{Action, Expr, Node, Statement};
use types::{Scalar, Type};

/// The session that code runs in.
pub trait Host {
    fn state(&mut self) -> &mut State;
    fn program(&mut self) -> &mut Program;
    /// Whether what is being read is a C file.
    fn is_all_c(&self) -> bool;
    /// Runs one of the calculator's own statements, which stands on this line.
    fn calculate(&mut self, text: &str, line: usize) -> Result<()>;
    /// Output from inside a function or a loop, with the text that gave it if that is one call.
    fn report(&mut self, text: Option<&String>, response: Response);
    /// A line of input, if there is anyone to ask. The prompt is taken if it is shown.
    fn ask(&mut self, prompt: &mut String) -> Option<String>;
}

/// All that the pasted code has defined, and OpenGL's state. Its global variables are the session's.
#[derive(Clone, Default)]
pub struct Program {
    pub machine: machine::Machine,
    pub input: input::Input,
    preprocessor: Preprocessor,
    /// The overloads of each name.
    functions: BTreeMap<String, Vec<Rc<Defined>>>,
    /// Those of the global variables.
    types: BTreeMap<String, Type>,
    named_types: BTreeMap<String, Type>,
    /// What each pointer points to.
    addresses: Rc<Vec<variables::Place>>,
    window: windowing::Window,
    numbers: console::NumberStyle,
    /// What `using` has named.
    used: BTreeSet<String>,
    shader_inputs: Vec<String>,
    is_a_shader: bool,
    /// `main` or `display`, which nobody calls. It runs once the definitions after it have been read.
    entry: Option<Rc<Defined>>,
}

/// What a statement of C came to.
pub enum Outcome {
    /// With the variable that it went into.
    Value(Option<String>, Rc<Binding>),
    /// What an OpenGL call did, or what was printed.
    Said(Response),
    Done(Body),
}

impl Program {
    fn can_call(&self, name: &str) -> bool {
        self.functions.contains_key(name)
            || opengl::can_call(name)
            || standard::can_call(name)
            || self.is_borland_s(name)
    }

    fn is_a_pointer(&self, name: &str) -> bool {
        matches!(self.types.get(name), Some(Type::Pointer(_)))
    }

    pub fn has_function(&self, name: &str) -> bool {
        self.functions.contains_key(name)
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

    /// Whether `main` or `display` is waiting, and this piece of code is not more of its program.
    pub fn is_due_before(&self, code: Option<&str>) -> bool {
        let is_more_of_it = |text: &str| {
            let is_a_definition = tokens(text)
                .next()
                .is_some_and(|first| self.is_type(first.text) || (first.text == "main" && text.ends_with('}')));
            text.starts_with('#')
                || (is_a_definition && (text.ends_with('}') || !self.preprocessor.includes.is_empty()))
        };
        self.entry.is_some() && !self.is_skipping() && !code.is_some_and(is_more_of_it)
    }
}

/// Some text as one expression of C.
fn expression(text: &str, program: &Program) -> Option<(Rc<Code>, Expr)> {
    let source = Source { tidied: format!("({text})"), ..Source::default() };
    let code = Rc::new(Preprocessor::default().code(&source, false, &mut |_| None).ok()?);
    let Ok([Statement { action: Action::Expressions(mut all), .. }]) =
        <[_; 1]>::try_from(parse::parse(&code, program).ok()?)
    else {
        return None;
    };
    Some((code, all.pop()?))
}

/// The value of a constant, such as the condition of an `#if`.
fn constant(host: &mut dyn Host, text: &str) -> Option<Value> {
    let (code, expr) = expression(text, host.program())?;
    let mut runner = Runner::new(host, code, Work::unseen());
    let has_an_effect =
        expr.every_part().into_iter().any(|part| !matches!(part.node, Node::Choose(_)) && runner.has_an_effect(part));
    Some(runner.evaluate((!has_an_effect).then_some(&expr)?).ok()?.value().clone())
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
    let name = line.strip_prefix("#define").and_then(|rest| Some(tokens(rest).next()?.text));
    if let Some(name) =
        name.filter(|name| !host.program().is_skipping() && crate::eval::state::require_assignable(name).is_ok())
        && host.state().variables.get(name).is_none_or(|binding| binding.is_from_c)
        && let Ok(code) = with_preprocessor(host, |preprocessor, judge| {
            preprocessor.code(&Source { tidied: name.into(), ..Source::default() }, false, judge)
        })
        && let Some(value @ Value::Scalar(..)) = constant(host, &code.text).filter(|_| *code.text != *name)
    {
        host.state().name(name, Binding::from_c(value, None));
    }
    Ok(is_one)
}

/// An error, with the function's own text if it arose inside one.
pub struct Failure {
    pub error: Error,
    code: Option<(Rc<Code>, Span)>,
}

impl Failure {
    /// The text that the error is in, and the error placed in it.
    pub fn in_its_own_text(self) -> (Source, Error) {
        match self.code {
            Some((code, span)) => (code.source.clone(), self.error.unplaced().at(code.as_typed(span))),
            None => (Source::default(), self.error.unplaced()),
        }
    }
}

/// For the statement that called the function.
impl From<Failure> for Error {
    fn from(Failure { error, code }: Failure) -> Self {
        let Some((code, span)) = code else { return error };
        let words: String = code.quoted(span).chars().take(40).collect();
        let name = tokens(&code.text).take_while(|token| token.text != "(").last().map_or("", |name| name.text);
        let mut told = Self::new(format!("{error} (in {name}(), line {}: `{words}`)", code.line_of(span)));
        told = told.help(error.help.as_deref().unwrap_or("mend that line, and paste the function again"));
        error.span.into_iter().fold(told, Self::at)
    }
}

/// Runs code as one statement: if any of it fails, none of it counts.
fn atomically<T>(
    host: &mut dyn Host,
    code: &Rc<Code>,
    work: &mut Work,
    inner: impl FnOnce(&mut Runner) -> Result<T>,
) -> std::result::Result<T, Failure> {
    let before = (host.state().clone(), host.program().clone());
    let mut runner = Runner::new(host, Rc::clone(code), std::mem::take(work));
    let result = inner(&mut runner);
    if result.is_ok() {
        runner.report_so_far()
    } else {
        runner.report_output()
    }
    let inside = runner.failed_at;
    *work = runner.work;
    if result.is_err() {
        (*host.state(), *host.program()) = before;
    }
    result.map_err(|error| {
        let error = error.span.into_iter().fold(error.clone().unplaced(), |error, span| error.at(code.as_typed(span)));
        Failure { error, code: inside }
    })
}

/// Between statements only a global variable can hold a pointer.
pub fn forget_addresses(program: &mut Program) {
    if !program.addresses.is_empty() && !program.types.values().any(Type::has_pointers) {
        program.addresses = Rc::default();
    }
}

fn prepared(host: &mut dyn Host, source: &Source, is_all_c: bool) -> Result<(Rc<Code>, Vec<Statement>)> {
    let code = Rc::new(with_preprocessor(host, |preprocessor, judge| preprocessor.code(source, is_all_c, judge))?);
    let placed = |error: Error| error.clone().unplaced().at(code.as_typed(error.span.unwrap_or_default()));
    let statements = parse::parse(&code, host.program()).map_err(placed)?;
    Ok((code, statements))
}

fn outcome(name: Option<&str>, operand: Operand) -> Outcome {
    match (&operand.of, operand.value()) {
        (of, _) if *of == Type::Void || of.has_pointers() || of.part(0) == Scalar::CHAR.into() => {
            Outcome::Done(Body::silent())
        }
        (Type::Scalar(Scalar::Bool), Value::Scalar(truth, _)) if name.is_none() => {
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
        Action::Declare(declaration) => {
            if let Some((declared, first)) = runner.declare(declaration)? {
                (name, operand) = (Some(declared), first);
            }
        }
        Action::Expressions(all) => {
            for expr in all {
                operand = runner.evaluate(expr)?;
                if let Node::Assign(target, ..) | Node::Step { target, .. } = &expr.node {
                    name = target.as_name();
                    if operand.of == Type::Void && runner.said.is_some() {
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
    let is_only_printing = operand.of == Type::Void && runner.landings.is_empty();
    let said = runner.said.take().filter(|_| name.is_none()).or_else(|| is_only_printing.then(|| runner.printed())?);
    Ok(said.map_or_else(|| outcome(name, operand), Outcome::Said))
}

fn said(words: impl Shown) -> Response {
    Response { insists: true, ..Body::Done(words.line()).into() }
}

/// Runs a piece of code. `None` if it is one of the calculator's statements after all.
pub fn run(host: &mut dyn Host, source: &Source, work: &mut Work) -> Result<Option<Outcome>> {
    let is_all_c = host.is_all_c();
    let (code, statements) = prepared(host, source, is_all_c)?;
    let is_opengl_s = tokens(&source.tidied).next().is_some_and(|first| opengl::is_opengl_s(first.text));
    let ran = atomically(host, &code, work, |runner| match &statements[..] {
        [Statement { action: Action::Calculation, .. }] if !is_opengl_s => Ok(None),
        [only]
            if is_opengl_s
                && !matches!(&only.action, Action::Expressions(all) if matches!(all[0].node, Node::Call(_) | Node::Assign(..))) =>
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
                    if program.entry.is_none() && program.preprocessor.includes.is_empty() =>
                {
                    let dots = if function.parameters.is_empty() { "" } else { "…" };
                    Outcome::Said(said(say!("recorded: type `{}({})` to run it", function.name, dots)))
                }
                _ => Outcome::Done(Body::silent()),
            }))
        }
    });
    Ok(ran?)
}

/// Runs the `main` or `display` that is waiting, and gives what is still to be said of it.
pub fn run_entry(host: &mut dyn Host, work: &mut Work) -> std::result::Result<Option<Response>, Failure> {
    let Some(entry) = host.program().entry.take() else { return Ok(None) };
    let (name, code, program) = (&entry.tree.name, &entry.tree.code, host.program());
    let inputs = std::mem::take(&mut program.shader_inputs);
    let is_a_shader =
        std::mem::take(&mut program.is_a_shader) || tokens(&code.text).any(|token| token.text.starts_with("gl_"));
    if is_a_shader && !inputs.is_empty() {
        return Ok(Some(said(say!(
            "this shader waits for its inputs: assign {}, then type `{}()`",
            inputs.join(", "),
            name
        ))));
    }
    atomically(host, code, work, |runner| {
        runner.is_tabled = name == "main";
        runner.host.program().machine.drawing = Default::default();
        let count_of_arguments = entry.parameters.first().map(|_| Operand::int(1));
        runner.call_with(&entry, count_of_arguments.into_iter().collect())?;
        if runner.has_reported || !runner.landings.is_empty() || is_a_shader {
            return Ok(None);
        }
        let nothing = say!("{}() ran to its end, and drew nothing", name);
        Ok(Some(
            runner
                .printed()
                .map_or_else(|| said(&nothing), |printed| Response { notes: vec![nothing.clone()], ..printed }),
        ))
    })
}

/// The value of a call that stands at this place in one of the calculator's statements.
pub fn value_at(host: &mut dyn Host, source: &Source, span: Span, work: &mut Work) -> Result<Rc<Binding>> {
    let only_it =
        Source { tidied: " ".repeat(span.start) + span.of(&source.tidied), line: source.line, ..Source::default() };
    let (code, statements) = prepared(host, &only_it, false)?;
    let value = atomically(host, &code, work, |runner| {
        let operand = match &statements[..] {
            [Statement { action: Action::Expressions(all), .. }] => runner.evaluate(&all[0])?,
            _ => runner.foreign(Span::new(span.start, code.text.len()))?,
        };
        match operand.of {
            Type::Void => Err(Error::new("this function gives no value").help("call it on a line of its own").at(span)),
            _ if infinity::is_in(operand.value()) => Err(infinity::not_followed().at(span)),
            _ => Ok(runner.pointed_to(operand)?.binding),
        }
    });
    Ok(value?)
}
