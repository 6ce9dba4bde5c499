//! The student's function: what goes into it and what comes out, as the calculator's values.

use super::blind_spots::LEFT_OVER;
use super::forms::{Form, Slot, form, from_memory, in_c, in_the_calculator, is_a_bare_matrix, slots};
use super::parts::Part;
use super::trial::Reading;
use crate::c::conversion::in_memory;
use crate::c::functions::{Defined, Passing};
use crate::c::run::{MOST_STEPS, Operand, Patch, Runner};
use crate::c::tree::{Expr, Node};
use crate::c::types::{Type, array_of};
use crate::c::variables::Place;
use crate::c::{Failure, Host, Program, infinity};
use crate::error::{Error, Result, refuse};
use crate::eval::gl::Mode;
use crate::eval::{State, Value};
use crate::geometry::linear::{head, is_identity};
use crate::geometry::{Matrix, Vector};
use crate::number::{Num, budget};
use crate::report::Response;
use crate::working::{Line, Work};
use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

const STEPS_OF_A_RUN: usize = 10_000;

#[derive(Clone)]
pub enum Got {
    Value(Value),
    /// It returned false, and so found nothing.
    Nothing,
    Stopped(Error),
}

/// Whether the function has `name = …`, `*name = …` or `name.x = …`.
fn assigns(function: &Defined, name: &str) -> bool {
    let is_it = |target: &Expr| {
        target.every_part().iter().all(|part| !matches!(part.node, Node::Index(..)))
            && target.every_part().last().and_then(|root| root.as_name()) == Some(name)
    };
    let mut parts = function.tree.body.expressions().into_iter().flat_map(Expr::every_part);
    parts.any(|part| matches!(&part.node, Node::Assign(target, ..) if is_it(target)))
}

/// A copy of the session, which the function may do what it likes to.
pub struct Scratch {
    pub state: State,
    pub program: Program,
}

impl Host for Scratch {
    fn state(&mut self) -> &mut State {
        &mut self.state
    }

    fn program(&mut self) -> &mut Program {
        &mut self.program
    }

    fn is_all_c(&self) -> bool {
        false
    }

    fn calculate(&mut self, _: &str, _: usize) -> Result<()> {
        Ok(())
    }

    fn report(&mut self, _: Option<&String>, _: Response) {}

    fn ask(&mut self, _: &mut String) -> Option<String> {
        None
    }
}

pub struct Subject<'a> {
    pub state: &'a State,
    pub program: Program,
    pub function: Rc<Defined>,
    /// The type of what each parameter is or points to, with a length for every array.
    types: Vec<Type>,
    /// Whether each parameter is written to.
    outputs: Vec<bool>,
    length: Option<Length>,
    pub warnings: RefCell<Vec<Line>>,
    /// Where the statements that have run begin.
    pub reached: RefCell<BTreeSet<usize>>,
    /// The most steps that a run has taken.
    longest: Cell<usize>,
}

/// A parameter that says how many points another has.
#[derive(Clone, Copy)]
struct Length {
    at: usize,
    points: usize,
    is_a_degree: bool,
}

impl Length {
    fn among(function: &Defined, types: &[Type]) -> Option<Self> {
        let points =
            types.iter().find_map(|of| if let Form::Points(count, _) = form(of)? { Some(count) } else { None })?;
        let names = function.parameters.iter().map(|parameter| parameter.name.to_lowercase());
        let (at, (name, _)) = names.zip(types).enumerate().find(|(_, (name, of))| {
            matches!(of, Type::Scalar(_))
                && of.is_whole()
                && (name.starts_with('n') || ["count", "size", "len", "deg"].iter().any(|word| name.contains(word)))
        })?;
        Some(Self { at, points, is_a_degree: name.contains("deg") })
    }

    fn value(self) -> Value {
        Num::count(self.points - usize::from(self.is_a_degree)).into()
    }
}

/// What one run left behind.
struct Ran {
    result: Operand,
    parameters: Vec<Option<Value>>,
    drawn: Vec<Vector>,
    matrix: Matrix,
}

impl<'a> Subject<'a> {
    pub fn new(state: &'a State, program: &Program, function: Rc<Defined>) -> Result<Self> {
        let program = Program { machine: Default::default(), ..program.clone() };
        let sized = |of: &Type, numbers| match of {
            Type::Pointer(to) if matches!(**to, Type::Struct(_) | Type::Matrix(..)) => Type::clone(to),
            Type::Pointer(to) | Type::Array(to, 0) => {
                Type::Array(Rc::clone(to), if matches!(**to, Type::Scalar(_)) { numbers } else { 4 })
            }
            _ => of.clone(),
        };
        let types: Vec<_> = function.parameters.iter().map(|parameter| sized(&parameter.of, 16)).collect();
        let (outputs, length) = (vec![false; function.parameters.len()], Length::among(&function, &types));
        let (warnings, reached, longest) = Default::default();
        let mut subject = Self { state, program, function, types, outputs, length, warnings, reached, longest };
        // One run on unremarkable numbers shows which parameters it writes to, and how much of each bare pointer.
        let mut numbers = (1..).map(|at: i32| Num::approximately(f64::from(at * at * 7 % 23 + 1) / 24.0));
        let probe: Vec<_> = subject.types.iter().map(|of| from_memory(of, &mut numbers)).collect();
        let mut ran = subject.ran(&probe, None);
        if let (Err(_), Some(count)) = (&ran, length) {
            // An `n` that makes it read past the last point may be the degree.
            subject.length = Some(Length { is_a_degree: true, ..count });
            ran = subject.ran(&probe, None).inspect_err(|_| subject.length = length);
        }
        let after = ran.map(|ran| ran.parameters).unwrap_or_default();
        for (at, parameter) in subject.function.parameters.iter().enumerate() {
            let written = after.get(at).and_then(Option::as_ref);
            let last = written
                .and_then(|after| in_memory(after).iter().zip(&in_memory(&probe[at])).rposition(|(a, b)| a != b));
            // The one run may have been a miss, which writes nothing.
            let is_shared = matches!(parameter.passing, Passing::Reference | Passing::InOut)
                || matches!(parameter.of, Type::Pointer(_));
            let is_assigned = is_shared && assigns(&subject.function, &parameter.name);
            subject.outputs[at] = written.is_some() || parameter.passing == Passing::Out || is_assigned;
            let last = last.or(is_assigned.then_some(0));
            subject.types[at] =
                match (sized(&parameter.of, last.map_or(3, |last| if last > 8 { 16 } else { last + 1 })), last) {
                    (Type::Array(number, 1), _) => Type::clone(&number),
                    (of, _) => of,
                };
            if !subject.outputs[at] && slots(&subject.types[at], "").is_none() {
                refuse!(
                    format!("gfxcalc cannot make up values for the parameter `{}`", parameter.name),
                    "wrap the function in one that takes numbers, vectors, matrices, quaternions or structs of those"
                );
            }
        }
        subject.warnings.take();
        subject.reached.take();
        Ok(subject)
    }

    fn length_at(&self, at: usize) -> Option<Value> {
        self.length.filter(|length| length.at == at).map(Length::value)
    }

    pub fn remark_on_its_length(&self) -> Option<String> {
        let Length { at, points, is_a_degree } = self.length?;
        let meaning =
            if is_a_degree { format!("degree, {}", points - 1) } else { format!("number of points, {points}") };
        Some(format!("{} was given the {meaning}", self.function.parameters[at].name))
    }

    fn may_draw(&self) -> bool {
        let has = |function: &Defined, word: &str| function.tree.code.text.contains(word);
        let mut called =
            self.program.functions.values().flatten().filter(|other| has(&self.function, &other.tree.name));
        called.any(|function| has(function, "glVertex") || has(function, "putpixel"))
    }

    pub fn has_outputs(&self) -> bool {
        self.outputs.contains(&true)
    }

    /// Whether it returns a truth, and writes what it found.
    pub fn says_whether(&self) -> bool {
        self.function.result.is_whole() && self.has_outputs()
    }

    pub fn returns_and_writes(&self) -> bool {
        self.function.result != Type::Void && self.has_outputs() && !self.says_whether()
    }

    /// What it returns and what it writes, each with its name and type.
    fn results(&self) -> impl Iterator<Item = (&str, &Type)> {
        let written = (0..self.types.len()).filter(|at| self.outputs[*at]);
        let returned = Some(&self.function.result).filter(|of| **of != Type::Void && !self.says_whether());
        returned
            .map(|of| ("", of))
            .into_iter()
            .chain(written.map(|at| (&*self.function.parameters[at].name, &self.types[at])))
    }

    /// The things that it finds, such as a distance and a normal.
    pub fn parts(&self) -> Vec<Part> {
        self.results().flat_map(|(name, of)| Part::all(name, of, &of.zero())).collect()
    }

    pub fn has_a_bare_matrix(&self) -> bool {
        self.types.iter().chain([&self.function.result]).any(is_a_bare_matrix)
    }

    /// Whether one is declared as `m[4][4]`, which is mostly meant as `m[row][column]`.
    pub fn has_a_matrix_of_rows(&self) -> bool {
        self.types.iter().any(|of| is_a_bare_matrix(of) && matches!(of.part(0), Type::Array(..)))
    }

    /// What it takes. If it works `in_place`, what it writes to counts too.
    pub fn slots(&self, in_place: bool) -> Vec<Slot> {
        let taken =
            (0..self.types.len()).filter(|at| (in_place || !self.outputs[*at]) && self.length_at(*at).is_none());
        taken.filter_map(|at| slots(&self.types[at], &self.function.parameters[at].name)).flatten().collect()
    }

    fn ran(&self, arguments: &[Value], patch: Option<&Rc<Patch>>) -> Result<Ran> {
        budget::renew();
        let mut scratch = Scratch { state: self.state.clone(), program: self.program.clone() };
        let mut runner = Runner::new(&mut scratch, Rc::clone(&self.function.tree.code), Work::unseen());
        let allowed = if patch.is_some() { 2 * self.longest.get() + 100 } else { STEPS_OF_A_RUN };
        (runner.is_on_trial, runner.patch, runner.steps) =
            (true, patch.cloned(), MOST_STEPS - allowed.min(STEPS_OF_A_RUN));
        let places: Vec<_> = self.types.iter().map(Place::watched).collect();
        let mut operands = Vec::new();
        for (at, (place, value)) in places.iter().zip(arguments).enumerate() {
            place.preset(self.length_at(at).unwrap_or_else(|| value.clone()));
            operands.push(runner.read(place)?);
        }
        let result = runner.call_with(&self.function, operands);
        if patch.is_none() {
            self.longest.set(self.longest.get().max((runner.steps + allowed).saturating_sub(MOST_STEPS)));
            self.reached.borrow_mut().append(&mut runner.reached);
            if self.warnings.borrow().is_empty() {
                self.warnings.replace(std::mem::take(&mut runner.work.warnings));
            }
        }
        let result = result.map_err(|error| Error::from(Failure { error, code: runner.failed_at.take() }))?;
        let written = |place: &Place| Some(runner.read(place).ok().filter(|_| !place.is_untouched())?.value().clone());
        let parameters = places.iter().map(written).collect();
        let drawn = runner.landings.into_iter().map(|(_, landing)| landing.point).collect();
        Ok(Ran { result, parameters, drawn, matrix: scratch.program.machine.matrix(Mode::ModelView).clone() })
    }

    /// Its result is one of its `parts`; or what it returns, or else writes, draws, or does to OpenGL's matrix.
    pub fn run(&self, inputs: &[Value], reading: &Reading, part: Option<usize>, patch: Option<&Rc<Patch>>) -> Got {
        let by_rows = reading.by_rows;
        let in_place = self.has_outputs() && inputs.len() > self.slots(false).len();
        let mut inputs = inputs.iter().cloned();
        let argument = |(at, of): (usize, &Type)| match self.length_at(at) {
            Some(length) => length,
            None if in_place || !self.outputs[at] => in_c(of, &mut inputs, by_rows),
            None if reading.has_stale_outputs => from_memory(of, &mut std::iter::repeat(LEFT_OVER.into())),
            None => of.zero(),
        };
        let arguments: Vec<_> = self.types.iter().enumerate().map(argument).collect();
        let ran = match self.ran(&arguments, patch) {
            Ok(ran) => ran,
            Err(error) => return Got::Stopped(error),
        };
        let each = self
            .types
            .iter()
            .zip(&ran.parameters)
            .zip(&arguments)
            .zip(&self.outputs)
            .filter(|(_, is_output)| **is_output);
        let left: Vec<_> = each.map(|(((of, after), before), _)| (of, after.as_ref().unwrap_or(before))).collect();
        let mut written: Vec<_> = left.iter().map(|(of, value)| in_the_calculator(of, value, by_rows)).collect();
        let only_says_whether = ran.result.of.is_whole() && !written.is_empty();
        let result = match ran.result.of {
            _ if only_says_whether && ran.result.is_null() => return Got::Nothing,
            _ if let Some(at) = part => {
                let returned = Some(ran.result.value()).filter(|_| self.results().count() > left.len());
                let values = returned.into_iter().chain(left.iter().map(|own| own.1));
                let parts: Vec<_> =
                    self.results().zip(values).flat_map(|((name, of), value)| Part::all(name, of, value)).collect();
                let flag = parts.iter().find(|own| own.is_a_flag()).filter(|_| !only_says_whether);
                match parts
                    .get(at)
                    .filter(|_| flag.is_none_or(|flag| !flag.value.as_scalar().is_some_and(Num::is_zero)))
                {
                    Some(own) => in_the_calculator(&own.of, &own.value, by_rows),
                    None => return Got::Nothing,
                }
            }
            Type::Void if !ran.drawn.is_empty() || (written.is_empty() && self.may_draw()) => {
                let size = if ran.drawn.iter().all(|point| point[2].is_zero()) { 2 } else { 3 };
                Value::list(ran.drawn.iter().map(|point| head(point, size)))
            }
            Type::Void if written.is_empty() && (self.function.result == Type::Void || !is_identity(&ran.matrix)) => {
                ran.matrix.into()
            }
            Type::Void if written.is_empty() => return Got::Stopped(Error::new("it ends without `return`")),
            _ if ran.result.of != Type::Void && !only_says_whether => {
                in_the_calculator(&ran.result.of, ran.result.value(), by_rows)
            }
            _ if written.len() == 1 => written.remove(0),
            _ => array_of(written),
        };
        match result.as_scalar().and_then(infinity::unbounded) {
            Some(distance) if distance.is_infinite() => Got::Nothing,
            _ if infinity::is_in(&result) => Got::Stopped(infinity::not_followed()),
            _ => Got::Value(result),
        }
    }
}
