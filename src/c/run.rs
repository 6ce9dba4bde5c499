//! Running C's statements.

use super::Host;
use super::machine::Landing;
use super::preprocess::Code;
use super::tree::{Action, Expr, Function, Loop, Node, Statement};
use super::types::Type;
use super::variables::{Declared, Scope};
use crate::error::{Error, Result, Span, refuse};
use crate::eval::{Binding, Value};
use crate::number::{Num, budget};
use crate::report::Response;
use crate::working::Work;
use std::rc::Rc;

pub const MOST_STEPS: usize = 40_000;
pub const DEEPEST_CALLS: usize = 32;
/// Of statements and expressions together, through calls: what a small stack holds.
const DEEPEST: usize = 160;

/// A value with its C type. Its binding remembers how it was worked out.
#[derive(Clone)]
pub struct Operand {
    pub binding: Rc<Binding>,
    pub declared: Declared,
}

impl Operand {
    pub fn of(value: Value, declared: impl Into<Declared>) -> Self {
        Self { binding: Binding::from_c(value, None), declared: declared.into() }
    }

    pub fn value(&self) -> &Value {
        &self.binding.value
    }

    pub fn nothing() -> Self {
        Self::of(Num::from(0).into(), Type::Void)
    }
}

pub enum Jump {
    Break,
    Continue,
    Return(Option<Operand>),
    /// `exit`, or the end of GLUT's one frame.
    Exit,
}

pub struct Runner<'a> {
    pub host: &'a mut dyn Host,
    pub code: Rc<Code>,
    /// The blocks that are open in the function that is running, innermost last.
    pub scopes: Vec<Scope>,
    pub calls: Vec<String>,
    result_type: Type,
    pub work: Work,
    /// Whether this is a single statement, which shows its working.
    pub is_alone: bool,
    /// What the last OpenGL call of a single statement said.
    pub said: Option<Response>,
    /// With the text that drew each.
    pub landings: Vec<(String, Landing)>,
    /// Whether a loop or a whole program has run, so that the landings go in one table.
    pub is_tabled: bool,
    pub has_exited: bool,
    steps: usize,
    depth: usize,
}

impl<'a> Runner<'a> {
    pub fn new(host: &'a mut dyn Host, code: Rc<Code>, work: Work) -> Self {
        Self {
            host,
            code,
            scopes: vec![],
            calls: vec![],
            result_type: Type::Any,
            work,
            is_alone: false,
            said: None,
            landings: vec![],
            is_tabled: false,
            has_exited: false,
            steps: 0,
            depth: 0,
        }
    }

    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps += steps;
        if budget::interrupted() {
            return Err(Error::interrupted());
        }
        if self.steps > MOST_STEPS || !budget::count_operations(0) {
            refuse!(
                format!("the code went past the limit of {MOST_STEPS} steps; it may never end"),
                "check the condition of each loop, or make it run fewer times"
            );
        }
        Ok(())
    }

    pub fn deeper<T>(&mut self, span: Span, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == DEEPEST {
            return Err(Error::new("the code is nested past the limit; a recursion may never end")
                .help("check the condition that stops it"));
        }
        self.depth += 1;
        let result = inner(self).map_err(|error| error.at(span));
        self.depth -= 1;
        result
    }

    fn scoped<T>(&mut self, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.scopes.push(Scope::new());
        let result = inner(self);
        self.scopes.pop();
        result
    }

    pub fn each(&mut self, statements: &[Statement]) -> Result<Option<Jump>> {
        for statement in statements {
            if let Some(jump) = self.statement(statement)? {
                return Ok(Some(jump));
            }
        }
        Ok(None)
    }

    pub fn statement(&mut self, statement: &Statement) -> Result<Option<Jump>> {
        self.spend(1).map_err(|error| error.at(statement.span))?;
        budget::renew_exact();
        let jump = self.deeper(statement.span, |runner| runner.act(statement))?;
        Ok(if self.has_exited { Some(Jump::Exit) } else { jump })
    }

    fn act(&mut self, Statement { action, span }: &Statement) -> Result<Option<Jump>> {
        match action {
            Action::Nothing | Action::Case(_) => {}
            Action::Block(statements) => return self.scoped(|runner| runner.each(statements)),
            Action::Declare(specifiers, names) => {
                for name in names {
                    self.declare(*specifiers, name).map_err(|error| error.at(name.span))?;
                }
            }
            Action::Expressions(all) if self.has_an_effect(&all[0]) => self.perform(all)?,
            Action::Expressions(_) | Action::Calculation => self.calculate(*span)?,
            Action::Branch(arms, otherwise) => {
                for (condition, body) in arms {
                    if self.holds(condition)? {
                        return self.scoped(|runner| runner.statement(body));
                    }
                }
                return otherwise.as_ref().map_or(Ok(None), |body| self.scoped(|runner| runner.statement(body)));
            }
            Action::Loop(looping) => return self.scoped(|runner| runner.repeat(looping)),
            Action::Switch(subject, statements) => return self.switch(subject, statements),
            Action::Break => return Ok(Some(Jump::Break)),
            Action::Continue => return Ok(Some(Jump::Continue)),
            Action::Return(value) => {
                return Ok(Some(Jump::Return(
                    value.as_ref().map(|value| self.initial(self.result_type, value)).transpose()?,
                )));
            }
            Action::UsingGlm => self.host.program().is_using_glm = true,
            Action::Define(function) => self.host.program().define(function),
        }
        Ok(None)
    }

    fn perform(&mut self, all: &[Expr]) -> Result<()> {
        all.iter().try_for_each(|expr| self.evaluate(expr).map(drop))
    }

    /// A statement that does nothing in C is one of the calculator's, such as `steps` or `persp(…)`.
    pub fn has_an_effect(&mut self, expr: &Expr) -> bool {
        match &expr.node {
            Node::Assign(..) | Node::Step { .. } | Node::Choose(_) => true,
            Node::Call(call) => self.host.program().can_call(&call.name),
            Node::Chain(first, rest) => {
                super::calls::is_a_stream(first)
                    || self.has_an_effect(first)
                    || rest.iter().any(|(_, next)| self.has_an_effect(next))
            }
            Node::Cast(_, inner) | Node::Unary('(', inner) => self.has_an_effect(inner),
            _ => false,
        }
    }

    /// Hands a statement to the calculator, with the local variables in its view.
    fn calculate(&mut self, span: Span) -> Result<()> {
        const STEPS_OF_A_CALCULATION: usize = 40;
        self.spend(STEPS_OF_A_CALCULATION)?;
        self.report_landings();
        let locals = self.locals()?;
        let hidden: Vec<_> = locals
            .into_iter()
            .map(|(name, binding)| (name.clone(), self.host.state().variables.insert(name, binding)))
            .collect();
        let is_silenced = self.code.text[span.end..].trim_start_matches(' ').starts_with(';');
        let ended = self.host.calculate(
            &format!("{}{}", span.of(&self.code.text), if is_silenced { ";" } else { "" }),
            self.code.line_of(span),
        );
        for (name, global) in hidden {
            match global {
                Some(binding) => self.host.state().name(&name, binding),
                None => drop(self.host.state().variables.remove(&name)),
            }
        }
        ended
    }

    pub fn locals(&mut self) -> Result<std::collections::BTreeMap<String, Rc<Binding>>> {
        let places: Scope = self.scopes.iter().flatten().map(|(name, place)| (name.clone(), place.clone())).collect();
        places.into_iter().map(|(name, place)| Ok((name, self.read(&place)?.binding))).collect()
    }

    fn repeat(&mut self, Loop { start, condition, advance, body, tests_first }: &Loop) -> Result<Option<Jump>> {
        self.is_tabled = true;
        self.each(start.as_slice())?;
        let mut is_tested = *tests_first;
        while !is_tested || condition.as_ref().map_or(Ok(true), |condition| self.holds(condition))? {
            is_tested = true;
            match self.scoped(|runner| runner.statement(body))? {
                Some(Jump::Break) => break,
                None | Some(Jump::Continue) => self.perform(advance)?,
                jump => return Ok(jump),
            }
        }
        Ok(None)
    }

    fn switch(&mut self, subject: &Expr, statements: &[Statement]) -> Result<Option<Jump>> {
        let subject = self.number(subject)?;
        let mut start = statements.iter().position(|statement| matches!(statement.action, Action::Case(None)));
        for (at, statement) in statements.iter().enumerate() {
            if let Action::Case(Some(label)) = &statement.action
                && self.number(label)? == subject
            {
                start = Some(at);
                break;
            }
        }
        let jump = self.scoped(|runner| runner.each(&statements[start.unwrap_or(statements.len())..]))?;
        Ok(jump.filter(|jump| !matches!(jump, Jump::Break)))
    }

    /// Binds the arguments in the caller's scopes, and gives the scope of the call.
    fn parameters(&mut self, function: &Function, arguments: &[Expr]) -> Result<Scope> {
        let required = function.parameters.iter().filter(|parameter| parameter.1.initial.is_none()).count();
        if !(required..=function.parameters.len()).contains(&arguments.len()) {
            refuse!(
                format!("{}() takes {} arguments, not {}", function.name, function.parameters.len(), arguments.len()),
                "give one for each parameter"
            );
        }
        let mut scope = Scope::new();
        for (at, (specifiers, parameter)) in function.parameters.iter().enumerate() {
            let is_shared = specifiers.is_indirect || !parameter.extents.is_empty();
            let place = match (arguments.get(at), &parameter.initial) {
                (Some(argument), _) if is_shared && let Some(place) = self.referred_to(argument)? => place,
                (Some(argument), _) if is_shared && !specifiers.of.is_scalar() => {
                    Self::new_local(self.initial(specifiers.of, argument)?)
                }
                (Some(argument), _) if is_shared => Self::new_local(self.evaluate(argument)?),
                (Some(argument), _) => Self::new_local(self.initial(specifiers.of, argument)?),
                (None, Some(default)) => Self::new_local(
                    self.inside(function, Scope::new(), |runner| runner.initial(specifiers.of, default))?,
                ),
                (None, None) => continue,
            };
            scope.insert(parameter.name.clone(), place);
        }
        Ok(scope)
    }

    /// Runs something in a function's own code, where none of its caller's variables can be seen.
    fn inside<T>(
        &mut self,
        function: &Function,
        scope: Scope,
        inner: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        use std::mem::replace;
        if self.calls.len() == DEEPEST_CALLS {
            refuse!(
                format!("{}() calls itself past the limit of {DEEPEST_CALLS} deep; it may never end", function.name),
                "check the condition that stops it"
            );
        }
        let outer = (
            replace(&mut self.code, Rc::clone(&function.code)),
            replace(&mut self.scopes, vec![scope]),
            replace(&mut self.result_type, function.result),
        );
        let was_alone = replace(&mut self.is_alone, false);
        self.calls.push(function.name.clone());
        let result = inner(self);
        self.calls.pop();
        ((self.code, self.scopes, self.result_type), self.is_alone) = (outer, was_alone);
        // The function's text is not this statement's, so the place goes into the message, once.
        result.map_err(|error| match error.span.filter(|_| !error.message.contains(", line ")) {
            Some(span) => {
                let words: String =
                    span.of(&function.code.text).lines().next().unwrap_or_default().chars().take(40).collect();
                Error::new(format!(
                    "{error} (in {}(), line {}: `{}`)",
                    function.name,
                    function.code.line_of(span),
                    words.trim_end_matches('\u{1}')
                ))
                .help(error.help.as_deref().unwrap_or("mend that line, and paste the function again"))
            }
            None => error.unplaced(),
        })
    }

    pub fn call_with(&mut self, function: &Function, scope: Scope) -> Result<Operand> {
        self.is_tabled |= !function.parameters.is_empty() || self.calls.contains(&function.name);
        match self.inside(function, scope, |runner| runner.statement(&function.body))? {
            Some(Jump::Return(Some(result))) => Ok(result),
            _ => Ok(Operand::nothing()),
        }
    }

    pub fn call_function(&mut self, function: &Function, arguments: &[Expr]) -> Result<Operand> {
        let scope = self.parameters(function, arguments)?;
        self.call_with(function, scope)
    }
}
