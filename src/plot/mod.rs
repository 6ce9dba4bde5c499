//! `plot`: a calculation's figure. Its quantities make scenes, a camera projects them, and the renderers draw that.

mod calculation;
mod camera;
mod figure;
mod figures;
pub mod layout;
mod picture;
mod scene;
#[cfg(test)]
mod tests;

pub use figure::{Showing, Theirs};
pub use picture::{Panel, Picture, Point, bytes};
pub use scene::{Ink, Mark, Shape};

use crate::c::Part;
use crate::error::{Error, Result, refuse};
use crate::eval::{Origin, State, Value};
use crate::number::Literal;
use crate::syntax::tree::{Argument, Expr, Formula, Kind, Label};
use crate::working::Work;
use calculation::Calculation;
use camera::Camera;
use figure::{Figure, YOURS, briefly};
use figures::viewing::Registers;
use picture::Sketch;
use scene::Spot;
use std::rc::Rc;

const VIEWS: [(&str, [f64; 3]); 3] = [("front", [0.0, 0.0, 1.0]), ("side", [-1.0, 0.0, 0.0]), ("top", [0.0, 1.0, 0.0])];

/// What is to be drawn.
#[derive(Clone)]
pub enum Subject {
    Calculation(Rc<Origin>, Showing),
    /// One that had no result, as a refraction may not.
    Fruitless(Rc<Formula>),
    /// What pasted code has drawn.
    Drawing,
}

/// The session that a figure is drawn in.
pub struct Studio<'a> {
    pub state: &'a State,
    /// The last statement that sent points through a transform.
    pub traced: Option<&'a Origin>,
    pub parts: &'a [Part],
    pub view: Option<Rc<Formula>>,
}

pub fn is_a_view(expr: &Expr) -> bool {
    VIEWS.iter().any(|view| Some(view.0) == expr.as_name())
}

/// The call with one more argument by name.
fn with_argument(
    formula: &Formula,
    function: &str,
    existing: &[Argument],
    name: &str,
    value: &str,
) -> Result<Rc<Formula>> {
    let span = formula.expr.span;
    let more = Argument {
        label: Some(Label { name: name.into(), span }),
        expr: Expr { kind: Kind::Number(Literal::read(value)?), span },
    };
    let arguments = existing.iter().cloned().chain([more]).collect();
    Ok(Rc::new(Formula { text: Rc::clone(&formula.text), expr: Expr::call(function, span, arguments, span) }))
}

impl Studio<'_> {
    /// A course whose camera looks down +z draws its axes left-handed.
    fn is_left_handed(&self) -> bool {
        self.state.settings.convention.look() > 0
    }

    fn camera(&self) -> Result<Option<Camera>> {
        let handed = |camera: Camera| Ok(Some(camera.handed(self.is_left_handed())));
        let Some(view) = &self.view else { return Ok(None) };
        if let Some((_, from)) = VIEWS.iter().find(|known| Some(known.0) == view.expr.as_name()) {
            return handed(Camera::from((*from).into(), Spot::y()));
        }
        let value = self.state.evaluate(view, &mut Work::unseen()).map(|evaluated| evaluated.value);
        match value.as_ref().ok().and_then(Value::as_vector).map(|(vector, _)| (vector.len(), scene::spot(vector))) {
            Some((2, angles)) if angles.norm().is_finite() => handed(Camera::at_angles(angles.x, angles.y, Spot::y())),
            Some((3, from)) if from.norm().is_normal() => handed(Camera::from(if self.is_left_handed() { camera::mirrored(from) } else { from }, Spot::y())),
            _ => Err(Error::new("`view` is where to look from")
                .help("give front, side or top; a direction, as in view=(1,1,2); or degrees round and up, as in view=(30,20)")
                .at(view.expr.span)),
        }
    }

    fn registers(&self) -> Registers<'_> {
        let traced = self.traced.and_then(|origin| Calculation::behind(origin, &self.state.settings).ok());
        Registers { state: self.state, traced }
    }

    fn sketch(&self, calculation: &Calculation, showing: &Showing) -> Result<Sketch> {
        let mut values = calculation.arguments.iter().map(|argument| &argument.1).chain(&calculation.result);
        let has_letters = |value: &Value| match value {
            Value::Record(record) if record.role == crate::eval::role::RecordRole::Surface => false,
            _ => value.find_number(&mut |number| number.has_letters().then_some(())).is_some(),
        };
        let takes_an_equation = calculation.arguments.iter().any(|argument| argument.0 == "equation");
        if if takes_an_equation { calculation.result.iter().any(has_letters) } else { values.any(has_letters) } {
            refuse!("letters cannot be drawn", "put numbers in first, with subs(X, n=1, f=4)");
        }
        let mut sketch = figures::draw(&Figure::new(calculation, showing), &|| self.registers())?;
        let marks = || sketch.scenes.iter().flat_map(|scene| &scene.marks);
        let has_theirs = marks().any(|mark| mark.ink == Ink::Wrong)
            || sketch.swatches.iter().any(|swatch| swatch.label.starts_with(YOURS));
        sketch.remarks.extend(match showing {
            Showing::Everything => None,
            Showing::Answer(_) if has_theirs => {
                Some("This shows your answer among the givens. To see ours, type `steps` and plot again.".into())
            }
            Showing::Answer(Theirs { answer: None, .. }) => {
                Some("This shows the givens, and the lines of yours that have a place among them.".into())
            }
            Showing::Answer(Theirs { answer: Some(theirs), .. }) => Some(format!(
                "Your answer, {}, has no place in this figure, so it shows only the givens.",
                briefly(theirs)
            )),
            Showing::FoundBefore(_) => Some("This shows the givens, and what has been found so far.".into()),
        });
        Ok(sketch)
    }

    pub fn of_subject(&self, subject: &Subject) -> Result<Picture> {
        let sketch = match subject {
            Subject::Calculation(origin, showing) => {
                self.sketch(&Calculation::behind(origin, &self.state.settings).map_err(Error::unplaced)?, showing)?
            }
            Subject::Fruitless(formula) => self.sketch_of(formula).map_err(Error::unplaced)?,
            Subject::Drawing => figures::code::drawing(self.parts),
        };
        sketch.seen(self.camera()?, self.is_left_handed())
    }

    pub fn of_formula(&self, formula: &Rc<Formula>) -> Result<Picture> {
        self.sketch_of(formula)?.seen(self.camera()?, self.is_left_handed())
    }

    fn sketch_of(&self, formula: &Rc<Formula>) -> Result<Sketch> {
        let word = formula.as_typed().to_lowercase();
        if matches!(word.as_str(), "cube" | "house") && !self.state.variables.contains_key(formula.as_typed()) {
            return figures::wireframe::through_the_registers(self.state, word == "house");
        }
        let called = match &formula.expr.kind {
            Kind::Call(call) => {
                self.state.settings.library.find(&call.name).map(|found| (found.function.name(), &call.arguments[..]))
            }
            _ => None,
        };
        let formula = match called {
            Some(("depth", [])) => return figures::depth::of_the_registers(self.state),
            // An arc needs no t to be drawn.
            Some((name @ ("slerp" | "nlerp"), arguments))
                if arguments
                    .iter()
                    .all(|argument| argument.label.as_ref().is_none_or(|label| label.name == "path"))
                    && arguments.iter().filter(|argument| argument.label.is_none()).count() == 2 =>
            {
                with_argument(formula, name, arguments, "t", "0.5")?
            }
            _ => Rc::clone(formula),
        };
        let calculation = match self.state.evaluate(&formula, &mut Work::unseen()) {
            Ok(evaluated) => match evaluated.repeatable_origin() {
                Some(origin) => Calculation::behind(&origin, &self.state.settings)?,
                None => Calculation::of_a_value(Some(evaluated.value), (*self.state.settings).clone()),
            },
            // Total internal reflection has a figure, and so has depth without a z.
            Err(error) if error.is_absence || called.is_some_and(|called| called.0 == "depth") => {
                Calculation::unfinished(self.state, &formula).unwrap_or(Err(error))?
            }
            Err(error) => return Err(error),
        };
        self.sketch(&calculation, &Showing::Everything)
    }
}
