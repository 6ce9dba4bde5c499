//! Our side: the calls that `against NAME` could mean, and what each input is to them.

use super::forms::{Form, Slot};
use super::inputs::{Role, in_order};
use super::pixels::{Figure, pixels};
use super::subject::{Scratch, Subject};
use crate::c::preprocess::Code;
use crate::c::run::{Operand, Runner};
use crate::c::tree::Expr;
use crate::c::types::Type;
use crate::c::variables::Place;
use crate::c::{Program, expression};
use crate::check::{Verdict, verdict_within};
use crate::error::{Error, Result};
use crate::eval::gl::Command;
use crate::eval::library::{self, Library, Topic};
use crate::eval::{Origin, State, Value};
use crate::number::{Angle, AngleUnit, Num, budget};
use crate::syntax::tree::{self, Formula, Kind};
use crate::syntax::{c_words::is_in_word, parse_side};
use crate::working::Work;
use std::rc::Rc;

/// What glm's own functions take, where the table of functions does not have them. They trust a `unit` to be one.
const OF_GLM_S: [(&str, &str); 8] = [
    ("reflect", "v unit"),
    ("refract", "unit unit eta"),
    ("angleAxis", "angle unit"),
    ("angle", "unit unit"),
    ("smoothstep", "low high x"),
    ("clamp", "x low high"),
    ("mix", "x x t"),
    ("slerp", "x x t"),
];

#[derive(Clone)]
enum Way {
    Calculator(Rc<Formula>),
    Glm(Rc<Code>, Rc<Expr>),
}

#[derive(Clone)]
pub struct Reference {
    pub text: String,
    pub slots: Vec<Slot>,
    pub roles: Vec<Role>,
    pub gives_an_angle: bool,
    way: Way,
    state: State,
    program: Program,
}

/// Our result on one input.
#[derive(Clone)]
pub struct Truth {
    /// There is none for a miss.
    pub value: Option<Value>,
    pub origin: Option<Rc<Origin>>,
    /// Whether the result jumps at this input, as where a ray grazes. Either side's is then as good as ours.
    pub is_on_a_border: bool,
    /// What it is the pixels of.
    pub figure: Option<Figure>,
}

/// Gives each slot that is an argument of a call the role of its parameter.
fn assign_roles(expr: &tree::Expr, library: &Library, slots: &[Slot], roles: &mut [Option<Role>]) {
    if let Kind::Call(call) = &expr.kind
        && let Some(signature) = library.find(&call.name)
    {
        let slot_of = |argument: &tree::Argument| {
            // In `t + 1` it is still a t.
            let own = match &argument.expr.kind {
                Kind::Sum(terms) if terms[1..].iter().all(|term| matches!(term.expr.kind, Kind::Number(..))) => {
                    &terms[0].expr
                }
                _ => &argument.expr,
            };
            slots.iter().position(|slot| Some(&*slot.name) == own.as_name())
        };
        let bare: Vec<_> = call.arguments.iter().filter(|argument| argument.label.is_none()).collect();
        let in_order = |form: &Vec<library::Slot>| {
            let mut places: Vec<_> = form.iter().filter(|place| place.by_position).copied().collect();
            while places.len() > bare.len() {
                // Of `[M] angle axis` the first goes, and of `eye at [up]` the last.
                places.remove(places.iter().rposition(|place| !place.required)?);
            }
            let fits = |(place, argument): (&library::Slot, &&tree::Argument)| {
                slot_of(argument).is_none_or(|at| slots[at].form.suits(place.parameter.kind))
            };
            (places.len() == bare.len() && places.iter().zip(&bare).all(fits)).then_some(places)
        };
        let mut places = signature.forms.iter().find_map(in_order).unwrap_or_default().into_iter();
        let has_edges = signature.function.parameter("b").is_some_and(|bottom| bottom.about.contains("bottom"));
        for argument in &call.arguments {
            let parameter = argument.label.as_ref().map_or_else(
                || places.next().map(|place| place.parameter),
                |label| signature.function.parameter(&label.name),
            );
            if let Some((at, parameter)) = slot_of(argument).zip(parameter) {
                let unit = (signature.function.topic == Topic::OpenGl)
                    .then(|| if call.name.starts_with("glm") { AngleUnit::Radians } else { AngleUnit::Degrees });
                let is_a_channel = signature.function.parameter("colour").is_some()
                    && parameter.kind == crate::eval::parameter::Kind::Scalar
                    && parameter.name().len() == 1;
                roles[at].get_or_insert(if is_a_channel {
                    Role::Share
                } else {
                    Role::of(parameter.name(), Some(parameter.kind), has_edges, unit)
                });
            }
        }
    }
    expr.children().into_iter().for_each(|part| assign_roles(part, library, slots, roles));
}

impl Reference {
    fn new(subject: &Subject, slots: &[Slot], text: String) -> Result<Self> {
        let mut state = subject.state.clone();
        slots.iter().for_each(|slot| state.set(&slot.name, Num::from(1).into()));
        let (formula, mut roles) = (parse_side(&text, &state).map_err(Error::unplaced), vec![None; slots.len()]);
        let mut program = subject.program.clone();
        program.functions.clear();
        let called = text.strip_prefix("glm::").and_then(|rest| rest.split('(').next());
        let of_glm_s =
            OF_GLM_S.iter().find(|entry| Some(entry.0) == called && entry.1.split(' ').count() == slots.len());
        for (role, name) in roles.iter_mut().zip(of_glm_s.iter().flat_map(|entry| entry.1.split(' '))) {
            *role = Some(Role::of(name, None, false, Some(AngleUnit::Radians)));
        }
        // `glm::perspectiveLH_ZO` takes what `glm::perspective` does.
        let usual = called.and_then(|name| {
            parse_side(&text.replacen(name, crate::c::glm::Variant::default().of(name).0, 1), &state).ok()
        });
        usual
            .iter()
            .chain(&formula)
            .for_each(|formula| assign_roles(&formula.expr, state.settings.library, slots, &mut roles));
        let way = match text.contains("glm::").then(|| expression(&text, &program)).flatten() {
            Some((code, expr)) => Way::Glm(code, Rc::new(expr)),
            None => Way::Calculator(formula?),
        };
        let unit = matches!(way, Way::Glm(..)).then_some(AngleUnit::Radians);
        let roles = roles
            .into_iter()
            .zip(slots)
            .map(|(role, slot)| role.unwrap_or_else(|| Role::of(&slot.name, None, false, unit)));
        Ok(Self { roles: roles.collect(), slots: slots.to_vec(), text, gives_an_angle: false, way, state, program })
    }

    /// What was typed after `against`, if it is a formula; and for a name, each way to give it these slots.
    pub fn candidates(subject: &Subject, slots: &[Slot], typed: &str) -> Vec<Result<Self>> {
        let name = &typed[..typed.find(|next: char| !is_in_word(next) && next != ':').unwrap_or(typed.len())];
        let field = &typed[name.len()..];
        if !field.chars().all(|next| next == '.' || is_in_word(next)) {
            let of_a_field = |text: String, slot: &Slot| {
                (0..slot.name.matches('_').count()).fold(text, |text, at| {
                    let dotted: String = slot
                        .name
                        .split('_')
                        .enumerate()
                        .map(|(place, part)| {
                            format!(
                                "{}{part}",
                                if place == 0 {
                                    ""
                                } else if place == at + 1 {
                                    "."
                                } else {
                                    "_"
                                }
                            )
                        })
                        .collect();
                    text.replace(&dotted, &slot.name)
                })
            };
            return vec![Self::new(subject, slots, slots.iter().fold(typed.into(), of_a_field))];
        }
        let names: Vec<_> = slots.iter().map(|slot| slot.name.clone()).collect();
        let mut lists = vec![names.join(", ")];
        if let Some(signature) = subject.state.settings.library.find(name).filter(|_| !name.contains("::")) {
            let grouped = |from: usize, to: usize, opening: &str, closing: &str| {
                [&names[..from], &[format!("{opening}{}{closing}", names[from..to].join(", "))], &names[to..]]
                    .concat()
                    .join(", ")
            };
            let is_a_vector = |slot: &&Slot| matches!(slot.form, Form::Vector(_));
            let vectors = slots.iter().take_while(is_a_vector).count();
            lists.extend((vectors > 2).then(|| grouped(0, vectors, "[", "]")));
            // Given four keys, a function mostly draws the segment between the middle two.
            if signature.function.parameter("keys").is_some() {
                lists.splice(..0, lists.iter().rev().map(|list| format!("{list} + 1")).collect::<Vec<_>>());
            }
            if signature.function.parameter("shape").is_some() && names.len() > 3 {
                lists.extend(
                    ["sphere(", "triangle(", "plane(", "box("].map(|shape| grouped(2, names.len(), shape, ")")),
                );
            }
            if slots.iter().all(|slot| slot.form == Form::Number) && names.len() == 4 {
                lists.push(format!("({}), ({})", names[..2].join(", "), names[2..].join(", ")));
            }
            if signature.function.parameter("center").is_some()
                && slots.iter().all(|slot| slot.form == Form::Number)
                && names.len() > 2
            {
                let is_of_the_centre = |name: &String| {
                    name.to_lowercase().contains('c')
                        || name.ends_with('0')
                        || name.len() == 1 && "xyhk".contains(&**name)
                };
                let (first, last) = (names.split_at(2), names.split_at(names.len() - 2));
                let (centre, radii) = if last.1.iter().all(is_of_the_centre) { (last.1, last.0) } else { first };
                lists.push(format!("{}, center=({})", radii.join(", "), centre.join(", ")));
            }
            // Points, each whole or as two numbers, and then the window's four edges by their names.
            if signature.function.parameter("xmin").is_some() && names.len() > 4 {
                let (points, edges) = names.split_at(names.len() - 4);
                let points = points
                    .chunks(if slots[0].form == Form::Number { 2 } else { 1 })
                    .map(|point| if let [whole] = point { whole.clone() } else { format!("({})", point.join(", ")) });
                let edges = edges.iter().map(|name| format!("{}={name}", name.replace('_', "").to_lowercase()));
                lists.insert(0, points.chain(edges).collect::<Vec<_>>().join(", "));
            }
            lists.push(names.iter().map(|name| format!("{name}={name}")).collect::<Vec<_>>().join(", "));
        }
        let in_glm = (!name.contains("::")).then(|| format!("glm::{name}({}){field}", names.join(", ")));
        let texts = lists.into_iter().map(|list| format!("{name}({list}){field}")).chain(in_glm);
        texts.map(|text| Self::new(subject, slots, text)).collect()
    }

    /// The same, for one field of its result.
    pub fn field(&self, subject: &Subject, name: &str) -> Result<Self> {
        Self::new(subject, &self.slots, format!("{}.{name}", self.text))
    }

    /// The names of the inputs that are only ever unit vectors.
    pub fn units(&self) -> Vec<&str> {
        self.slots
            .iter()
            .zip(&self.roles)
            .filter(|(_, role)| **role == Role::Unit)
            .map(|(slot, _)| slot.name.as_str())
            .collect()
    }

    pub fn has_angles(&self) -> bool {
        self.gives_an_angle || self.roles.iter().any(|role| matches!(role, Role::Angle { .. }))
    }

    /// An angle among the inputs is a number of degrees.
    pub fn evaluate(&self, inputs: &[Value]) -> Result<Truth> {
        const NUDGE: f64 = 1e-6;
        if in_order(inputs, &self.roles).is_some() {
            return Err(Error::new("a box's first corner must be its lowest"));
        }
        let truth = self.at(inputs)?;
        let jumps = |direction: f64| {
            let count = std::cell::Cell::new(0.0_f64);
            let nudged = |number: &Num| {
                number + Num::approximately(direction * NUDGE * count.replace(count.get() + 1.0).exp2().sin())
            };
            let each = inputs
                .iter()
                .zip(&self.slots)
                .map(|(value, slot)| if slot.is_whole { value.clone() } else { value.map_numbers(&nudged) });
            self.at(&each.collect::<Vec<_>>()).is_ok_and(|beside| match (&truth.value, &beside.value) {
                (Some(Value::Bool(a)), Some(Value::Bool(b))) => a != b,
                (Some(Value::Text(a)), Some(Value::Text(b))) => a != b,
                (Some(a), Some(b)) => verdict_within(a, b, 0.05) != Some(Verdict::Correct),
                (a, b) => a.is_some() != b.is_some(),
            })
        };
        Ok(Truth { is_on_a_border: jumps(1.0) || jumps(-1.0), ..truth })
    }

    fn at(&self, inputs: &[Value]) -> Result<Truth> {
        budget::renew();
        let values = inputs.iter().zip(&self.roles).map(|(value, role)| match (role, value.as_scalar(), &self.way) {
            (Role::Angle { .. }, Some(degrees), Way::Glm(..)) => (degrees * Num::pi() / 180).into(),
            (Role::Angle { .. }, Some(degrees), _) => Angle::from_degrees(degrees.clone()).into(),
            _ => value.clone(),
        });
        let named = self.slots.iter().map(|slot| slot.name.clone()).zip(values);
        let (mut state, mut work) = (self.state.clone(), Work::unseen());
        let worked = match &self.way {
            Way::Calculator(formula) => {
                named.for_each(|(name, value)| state.set(&name, value));
                state.evaluate(formula, &mut work).map(|evaluated| (evaluated.repeatable_origin(), evaluated.value))
            }
            Way::Glm(code, expr) => {
                let mut scratch = Scratch { state, program: self.program.clone() };
                let mut runner = Runner::new(&mut scratch, Rc::clone(code), Work::unseen());
                runner
                    .scopes
                    .push(named.map(|(name, value)| (name, Place::holding(Operand::of(value, Type::Any)))).collect());
                runner.evaluate(expr).map(|operand| (operand.binding.origin.clone(), operand.value().clone()))
            }
        };
        let (origin, value) = match worked {
            Err(error) if error.is_absence && matches!(self.way, Way::Calculator(_)) => (None, None),
            Err(error) => return Err(error.unplaced()),
            Ok((_, Value::Gl(command))) => match &*command {
                Command::Multiply { matrix, .. } | Command::Viewport(matrix) => (None, Some(matrix.clone().into())),
                _ => {
                    return Err(
                        Error::new("this OpenGL call has no matrix").help("name one that has, such as glRotatef")
                    );
                }
            },
            Ok((origin, Value::List(items, _))) if items.is_empty() => (origin, None),
            // C keeps an outcode in an int.
            Ok((_, Value::Text(bits))) if let Ok(code) = i32::from_str_radix(&bits, 2) => {
                (None, Some(Num::from(code).into()))
            }
            Ok((origin, value)) => (origin, Some(value)),
        };
        let figure = value.as_ref().and_then(pixels).and_then(|_| Figure::of(origin.as_ref()?));
        Ok(Truth { value, origin, is_on_a_border: false, figure })
    }
}
