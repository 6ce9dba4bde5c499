//! Running C's statements.

use super::Host;
use std::collections::BTreeSet;

use super::landing::Landing;
use super::preprocess::Code;
use super::tree::{Action, Expr, Loop, Node, Statement};
use super::types::{Scalar, Type};
use super::variables::{Place, Scope};
use crate::error::{Error, Result, Span, refuse};
use crate::eval::{Binding, Value};
use crate::number::{Num, budget};
use crate::report::Response;
use crate::working::{Shown, Work, say};
use std::rc::Rc;

pub const MOST_STEPS: usize = 100_000;
/// Of statements and expressions together, through calls: what a small stack holds.
const DEEPEST: usize = 160;

/// A value with its C type. Its binding remembers how it was worked out.
#[derive(Clone)]
pub struct Operand {
    pub binding: Rc<Binding>,
    pub of: Type,
    /// Where it is kept, if it is a variable or a part of one.
    pub place: Option<Place>,
    /// Whether the compiler would have worked it out from rounded numbers.
    pub has_an_error: bool,
}

impl Operand {
    pub fn of(value: Value, of: impl Into<Type>) -> Self {
        Self { binding: Binding::from_c(value, None), of: of.into(), place: None, has_an_error: false }
    }

    pub fn value(&self) -> &Value {
        &self.binding.value
    }

    pub fn nothing() -> Self {
        Self::of(Num::from(0).into(), Type::Void)
    }

    pub fn int(whole: i32) -> Self {
        Self::of(Num::from(whole).into(), Scalar::INT)
    }

    pub fn truth(holds: bool) -> Self {
        Self { of: Scalar::Bool.into(), ..Self::int(holds.into()) }
    }

    pub fn number(&self, span: Span) -> Result<Num> {
        self.value().as_scalar().cloned().ok_or_else(|| {
            Error::new(format!("a number is needed here, not {}", self.kind().described()))
                .help("pick one entry, as in v.x")
                .at(span)
        })
    }

    pub fn copied(self) -> Self {
        Self { place: None, ..self }
    }

    /// Its type, which for a value of the calculator's is told from its shape.
    pub fn kind(&self) -> Type {
        if self.of == Type::Any { Type::of_value(self.value()) } else { self.of.clone() }
    }
}

/// Another expression, to be run in the place of these parts of some code.
pub struct Patch {
    pub code: Rc<Code>,
    pub places: Vec<Span>,
    pub new_code: Rc<Code>,
    pub new: Expr,
    /// The calculator will transpose a number, and a compiler will not.
    pub may_give_a_number: bool,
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
    pub result_type: Type,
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
    /// What has been printed, and not shown yet.
    pub output: String,
    /// Whether some landings or calculations have been shown already.
    pub has_reported: bool,
    /// Whether a function is being compared with ours. All of it is then the compiler's, so `1/2` is 0.
    pub is_on_trial: bool,
    /// The innermost statement.
    pub running: Option<(Rc<Code>, Span)>,
    /// The session's variables that were given a value with a rounding error.
    pub globals_with_errors: BTreeSet<Rc<str>>,
    pub patch: Option<Rc<Patch>>,
    /// Where the statements that ran begin, in the function that is on trial.
    pub reached: BTreeSet<usize>,
    /// The innermost place of an error that arose inside a function.
    pub failed_at: Option<(Rc<Code>, Span)>,
    pub steps: usize,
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
            output: String::new(),
            has_reported: false,
            is_on_trial: false,
            running: None,
            globals_with_errors: BTreeSet::new(),
            patch: None,
            reached: BTreeSet::new(),
            failed_at: None,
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

    /// Warns of a part of the code, which it quotes.
    pub fn warn(&mut self, span: Span, words: impl Shown) {
        let (code, is_inside) = (&self.code, !self.calls.is_empty());
        self.work.warn(|| {
            let line = if is_inside { format!(" on line {}", code.line_of(span)) } else { String::new() };
            say!("`{}`{} {}", code.quoted(span), line, words)
        });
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
        if self.is_on_trial && self.patch.is_none() && self.calls.first() == self.calls.last() {
            self.reached.insert(statement.span.start);
        }
        let outer = self.running.replace((Rc::clone(&self.code), statement.span));
        let jump = self.deeper(statement.span, |runner| runner.act(statement));
        self.running = outer;
        jump.map(|jump| if self.has_exited { Some(Jump::Exit) } else { jump })
    }

    fn act(&mut self, Statement { action, span }: &Statement) -> Result<Option<Jump>> {
        match action {
            Action::Nothing | Action::Case(_) => {}
            Action::Block(statements) => return self.scoped(|runner| runner.each(statements)),
            Action::Declare(declaration) => drop(self.declare(declaration)?),
            Action::Expressions(all) => {
                let has_an_effect = self.has_an_effect(&all[0]);
                let is_a_call_of_glm_s = matches!(&all[0].node, Node::Call(call) if call.name.starts_with("glm::"));
                if !has_an_effect && (self.code.is_all_c || (is_a_call_of_glm_s && self.is_silenced(*span))) {
                    self.warn(all[0].span, "changes nothing, since its result is not assigned");
                }
                if has_an_effect || self.code.is_all_c || self.is_on_trial {
                    self.perform(all)?
                } else {
                    self.calculate(*span)?
                }
            }
            Action::Calculation => self.calculate(*span)?,
            Action::Branch(arms, otherwise) => {
                for (condition, body) in arms {
                    self.suspect_in_a_branch(condition, body);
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
                let of = self.result_type.clone();
                return Ok(Some(Jump::Return(value.as_ref().map(|value| self.initial(&of, value)).transpose()?)));
            }
            Action::Using(name) => drop(self.host.program().used.insert(name.clone())),
            Action::Define(function) => self.define(function)?,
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
            Node::Name(name) => super::console::is_a_stream(name) && !self.is_variable(name),
            Node::Cast(of, _) if matches!(of.0.base, super::tree::Base::Known(Type::Void)) => true,
            Node::Chain(..) | Node::Cast(..) | Node::Unary('(', _) | Node::Method(..) => {
                expr.children().into_iter().any(|part| self.has_an_effect(part))
            }
            _ => false,
        }
    }

    fn is_silenced(&self, statement: Span) -> bool {
        statement.of(&self.code.text).ends_with(';')
            || self.code.text[statement.end..].trim_start_matches(' ').starts_with(';')
    }

    /// Hands a statement to the calculator, with the local variables in its view.
    fn calculate(&mut self, span: Span) -> Result<()> {
        const STEPS_OF_A_CALCULATION: usize = 40;
        self.spend(STEPS_OF_A_CALCULATION)?;
        self.report_so_far();
        self.has_reported = true;
        let locals = self.locals()?;
        let hidden: Vec<_> = locals
            .into_iter()
            .map(|(name, binding)| (name.clone(), self.host.state().variables.insert(name, binding)))
            .collect();
        let is_silenced = self.is_silenced(span);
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
        let seen = |(name, place)| {
            let operand = self.read(&place)?;
            Ok((name, self.pointed_to(operand.clone()).unwrap_or(operand).binding))
        };
        places.into_iter().map(seen).collect()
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
        let subject = self.evaluate(subject)?;
        let mut start = statements.iter().position(|statement| matches!(statement.action, Action::Case(None)));
        for (at, statement) in statements.iter().enumerate() {
            if let Action::Case(Some(label)) = &statement.action
                && self
                    .evaluate(label)
                    .and_then(|label| self.binary(&label, "==", &subject))?
                    .value()
                    .as_scalar()
                    .is_some_and(Num::is_one)
            {
                start = Some(at);
                break;
            }
        }
        let jump = self.scoped(|runner| runner.each(&statements[start.unwrap_or(statements.len())..]))?;
        Ok(jump.filter(|jump| !matches!(jump, Jump::Break)))
    }
}
