//! `plot`: works out what to draw. The renderers draw it.

mod cubics;
mod flat;
mod picture;
mod pixels;
mod spatial;
#[cfg(test)]
mod tests;

pub use picture::{Ink, Mark, Panel, Picture, Point};

use crate::error::{Error, Result, refuse};
use crate::eval::call::Call;
use crate::eval::{Origin, Rewrite, State, Value};
use crate::functions::LIBRARY;
use crate::geometry::linear::has_perspective;
use crate::syntax::tree::{Argument, Expr, Formula, Kind, Label};
use crate::working::Work;
use std::cell::RefCell;
use std::rc::Rc;

/// Looks at the outermost call of a formula, or of the variable it names, while it is evaluated again.
struct Onlooker<'a, T> {
    look: &'a dyn Fn(&mut Call) -> Option<Result<T>>,
    seen: RefCell<Option<Result<T>>>,
    /// Whether the call may lack what it would need to run.
    stops_the_call: bool,
}

impl<T> Rewrite for Onlooker<'_, T> {
    fn call(&self, call: &mut Call) -> Result<Value> {
        let seen = call.is_outermost.then(|| (self.look)(call)).flatten();
        let result = if seen.is_some() && self.stops_the_call { Ok(true.into()) } else { call.run() };
        // A variable's own call is outermost too, but it ends first.
        if call.is_outermost {
            self.seen.replace(seen);
        }
        result
    }
}

impl<'a, T> Onlooker<'a, T> {
    fn new(look: &'a dyn Fn(&mut Call) -> Option<Result<T>>, stops_the_call: bool) -> Self {
        Self { look, seen: RefCell::new(None), stops_the_call }
    }
}

/// What `look` makes of the call that gave this value, if a call gave it.
fn look_at<T>(origin: &Origin, look: &dyn Fn(&mut Call) -> Option<Result<T>>) -> Option<Result<T>> {
    match &origin.formula()?.expr.ungrouped().kind {
        Kind::Name(name) => look_at(origin.variable(name)?.origin.as_ref()?, look),
        Kind::Call(_) => {
            let onlooker = Onlooker::new(look, false);
            origin.value(Some(&onlooker)).ok()?;
            onlooker.seen.into_inner()
        }
        _ => None,
    }
}

/// What `look` makes of a call that is never run.
fn look_at_arguments<T>(
    state: &State,
    formula: &Rc<Formula>,
    name: &str,
    look: &dyn Fn(&mut Call) -> Result<T>,
    work: &mut Work,
) -> Result<T> {
    let only_this = |call: &mut Call| {
        (call.args.function.name() == name && std::ptr::eq(call.text, &*formula.text)).then(|| look(call))
    };
    let onlooker = Onlooker::new(&only_this, true);
    state.evaluate_with(formula, Some(&onlooker), work)?;
    onlooker.seen.into_inner().unwrap_or_else(|| Err(cannot_draw()))
}

fn cannot_draw() -> Error {
    Error::new("this is not something that `plot` can draw").help("try a projection matrix, depth, cube, house, a transform, a list of points, or a call to clipline, clippoly, slerp, a curve or a rasteriser")
}

/// The call with one more argument by name, if it lacks it.
fn with_argument(
    formula: &Formula,
    function: &str,
    existing: &[Argument],
    name: &str,
    value: &str,
) -> Result<Rc<Formula>> {
    let span = formula.expr.span;
    let literal = Expr { kind: Kind::Number(crate::number::Literal::read(value)?), span };
    let arguments = existing
        .iter()
        .cloned()
        .chain([Argument { label: Some(Label { name: name.into(), span }), expr: literal }])
        .collect();
    Ok(Rc::new(Formula { text: Rc::clone(&formula.text), expr: Expr::call(function, span, arguments, span) }))
}

pub fn plot(state: &State, formula: &Rc<Formula>, traced: Option<&Origin>, work: &mut Work) -> Result<Picture> {
    let convention = &state.settings.convention;
    let word = formula.as_typed().to_lowercase();
    let call = if let Kind::Call(call) = &formula.expr.kind {
        LIBRARY.find(&call.name).map(|found| (found.function.name(), &call.arguments))
    } else {
        None
    };
    let panels = match call {
        _ if matches!(word.as_str(), "cube" | "house") && !state.variables.contains_key(formula.as_typed()) => {
            let through_registers = with_argument(formula, "pipeline", &[], "p", "0")?;
            look_at_arguments(
                state,
                &through_registers,
                "pipeline",
                &|call| spatial::wireframe(call, word == "house"),
                work,
            )?
        }
        Some(("depth", arguments)) if arguments.is_empty() => {
            match state.variables.get("M_per").map(|binding| &binding.value) {
                Some(Value::Matrix(projection, _)) if projection.shape() == (4, 4) => {
                    spatial::depth_curve(convention, projection, None)?
                }
                _ => refuse!(
                    "there is no perspective projection to take the planes from",
                    "set one with `persp`, or type `plot depth n=1 f=10`"
                ),
            }
        }
        Some(("depth", _)) => look_at_arguments(state, formula, "depth", &spatial::depth_of_call, work)?,
        // An arc needs no t to be drawn.
        Some((name @ ("slerp" | "nlerp"), arguments))
            if arguments.iter().all(|argument| argument.label.as_ref().is_none_or(|label| label.name == "path"))
                && arguments.iter().filter(|argument| argument.label.is_none()).count() == 2 =>
        {
            of_value(state, &with_argument(formula, name, arguments, "t", "0.5")?, traced, work)?
        }
        _ => of_value(state, formula, traced, work)?,
    };
    Picture::new(panels)
}

fn of_value(state: &State, formula: &Rc<Formula>, traced: Option<&Origin>, work: &mut Work) -> Result<Vec<Panel>> {
    let evaluated = state.evaluate(formula, &mut Work::unseen())?;
    if evaluated.value.find_number(&mut |number| number.has_letters().then_some(())).is_some() {
        refuse!("letters cannot be drawn", "put numbers in first, with subs(X, n=1, f=4)");
    }
    if let Some(panels) = look_at(&evaluated.origin, &flat::of_call) {
        return panels;
    }
    let is_ortho =
        |call: &mut Call| matches!(call.args.function.name(), "ortho" | "glm::ortho" | "npar").then_some(Ok(()));
    match &evaluated.value {
        Value::Matrix(matrix, _)
            if matrix.shape() == (4, 4)
                && (has_perspective(matrix)
                    || formula.as_typed() == "M_orth"
                    || look_at(&evaluated.origin, &is_ortho).is_some()) =>
        {
            let points = traced
                .and_then(|origin| look_at(origin, &spatial::eye_points))
                .and_then(Result::ok)
                .unwrap_or_default();
            spatial::frustum(&state.settings.convention, matrix, &points, work)
        }
        Value::Matrix(matrix, _) if matrix.shape() == (4, 4) => spatial::house_before_and_after(matrix),
        Value::Matrix(matrix, _) if matches!(matrix.shape(), (2, 2) | (3, 3)) => flat::before_and_after(matrix),
        Value::List(items, role) => flat::points(
            &items
                .iter()
                .map(|item| item.as_vector().map(|point| point.0.clone()))
                .collect::<Option<Vec<_>>>()
                .ok_or_else(cannot_draw)?,
            *role,
            work,
        ),
        Value::Vector(point, _) => flat::points(std::slice::from_ref(point), crate::eval::role::ListRole::Plain, work),
        _ => Err(cannot_draw()),
    }
}
