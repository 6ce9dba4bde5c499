//! OpenGL's matrix stacks and display lists.

use super::drawing::{Drawing, Part};
use super::landing::{Landing, Stages};
use crate::error::{Error, Result, refuse};
use crate::eval::gl::{Command, LOOK_AT, MODE_NAMES, Mode};
use crate::eval::{Binding, Origin, Value};
use crate::geometry::linear::{self, head, identity};
use crate::geometry::products::{factors_line, multiplied_out};
use crate::geometry::viewing::viewport::{Screen, viewport};
use crate::geometry::{Matrix, Vector};
use crate::number::{Num, budget};
use crate::working::{Step, Work, say};
use std::collections::BTreeMap;
use std::rc::Rc;

const DEEPEST_STACK: usize = 1024;
const DEEPEST_CALLS: usize = 64;
const MOST_COMMANDS_REPLAYED: usize = 20_000;
/// Past this many calls a matrix is described as one factor.
const MOST_FACTORS_KEPT: usize = 12;

/// One level of a stack: its matrix, and the calls it is the product of.
#[derive(Clone, Debug)]
struct Level {
    matrix: Matrix,
    factors: Vec<(String, Matrix)>,
    has_a_projection: bool,
}

impl Default for Level {
    fn default() -> Self {
        Self { matrix: identity(4), factors: vec![], has_a_projection: false }
    }
}

impl Level {
    fn product(&self) -> String {
        if self.factors.is_empty() {
            "I".into()
        } else {
            self.factors.iter().map(|factor| factor.0.as_str()).collect::<Vec<_>>().join(" · ")
        }
    }

    fn times(&self, name: &str, matrix: &Matrix) -> Result<Self> {
        let product = linear::composed(&self.matrix, matrix);
        product.iter().find_map(Num::fault).map_or(Ok(()), Err)?;
        let mut factors = if self.factors.len() < MOST_FACTORS_KEPT {
            self.factors.clone()
        } else {
            vec![("…".into(), self.matrix.clone())]
        };
        factors.push((name.into(), matrix.clone()));
        let has_a_projection = self.has_a_projection || linear::has_perspective(matrix) || name.starts_with("Ortho(");
        Ok(Self { matrix: product, factors, has_a_projection })
    }
}

#[derive(Clone, Debug, Default)]
struct Stack {
    top: Rc<Level>,
    saved: Vec<Rc<Level>>,
}

#[derive(Clone, Debug)]
struct Recording {
    name: String,
    also_run: bool,
    commands: Vec<Rc<Command>>,
}

#[derive(Clone, Debug, Default)]
pub struct Machine {
    pub drawing: Drawing,
    mode: Mode,
    stacks: [Stack; 3],
    viewport: Option<Matrix>,
    depth_range: Option<[Num; 2]>,
    attributes: Vec<Attributes>,
    in_primitive: bool,
    recording: Option<Recording>,
    lists: BTreeMap<String, Rc<[Rc<Command>]>>,
    lists_reserved: usize,
}

/// What `glPushAttrib` saved.
#[derive(Clone, Debug)]
struct Attributes {
    mode: Option<Mode>,
    viewport: Option<(Option<Matrix>, Option<[Num; 2]>)>,
}

/// What carrying out a call produced.
#[derive(Default)]
pub struct Outcome {
    pub landings: Vec<Landing>,
    pub registers: Vec<(&'static str, Matrix)>,
    pub list_number: Option<usize>,
    pub was_only_recorded: bool,
    pub replayed: usize,
}

impl Machine {
    fn stack(&mut self) -> &mut Stack {
        &mut self.stacks[self.mode as usize]
    }

    fn current(&self) -> &Matrix {
        &self.stacks[self.mode as usize].top.matrix
    }

    fn current_value(&self) -> Value {
        let matrix = self.current().clone();
        if self.mode == Mode::Projection { Value::projection(matrix, false) } else { matrix.into() }
    }

    /// Whether the modelview matrix holds more than a camera.
    pub fn has_modelling(&self) -> bool {
        self.stacks[Mode::ModelView as usize].top.factors.iter().any(|factor| factor.0 != LOOK_AT)
    }

    fn has_list(&self, name: &str) -> bool {
        self.lists.contains_key(name)
    }

    pub fn current_binding(&self) -> Rc<Binding> {
        let factors = self.stacks[self.mode as usize].top.factors.clone();
        Rc::new(Binding::new(self.current_value(), Some(Rc::new(Origin::Product(factors))), 0))
    }

    /// Carries out one call, or changes nothing.
    pub fn execute(&mut self, command: &Rc<Command>, work: &mut Work) -> Result<Outcome> {
        let mut outcome = Outcome::default();
        let is_recorded = self.recording.is_some()
            && !matches!(**command, Command::NewList { .. } | Command::EndList | Command::ReserveLists(_));
        outcome.was_only_recorded = is_recorded && self.recording.as_ref().is_some_and(|recording| !recording.also_run);
        if !outcome.was_only_recorded {
            let before = matches!(**command, Command::CallList(_)).then(|| self.clone());
            if let Err(error) = self.run(command, &mut vec![], &mut outcome, work) {
                before.into_iter().for_each(|before| *self = before);
                return Err(error);
            }
        }
        if let Some(recording) = self.recording.as_mut().filter(|_| is_recorded) {
            recording.commands.push(Rc::clone(command));
        }
        Ok(outcome)
    }

    fn run(
        &mut self,
        command: &Command,
        calling: &mut Vec<String>,
        outcome: &mut Outcome,
        work: &mut Work,
    ) -> Result<()> {
        use Command::*;
        if self.in_primitive && !matches!(command, Vertices(_) | End | CallList(_) | Draw(..)) {
            refuse!("OpenGL does not allow this call between glBegin and glEnd", "call glEnd() first");
        }
        match command {
            Mode(mode) => self.mode = *mode,
            Multiply { name, matrix, register } => {
                let before = Rc::clone(&self.stack().top);
                self.stack().top = Rc::new(before.times(name, matrix)?);
                outcome.registers.extend(register.map(|register| (register, matrix.clone())));
                work.heading(|| format!("CTM ← CTM·{name}: the newest call is the first to act on a vertex"));
                if work.wants_steps() {
                    let factors = [("CTM", &before.matrix), (name.split('(').next().unwrap_or(name), matrix)];
                    // After the identity, the new matrix is the result.
                    if !linear::is_identity(&before.matrix) {
                        work.say(|| factors_line(&factors));
                    }
                    multiplied_out(&factors, work);
                }
            }
            Load(None) => self.stack().top = Rc::default(),
            Load(Some(matrix)) => self.stack().top = Rc::new(Level::default().times("M", matrix)?),
            Push if self.stack().saved.len() == DEEPEST_STACK => refuse!(
                format!("the matrix stack is full: its limit is {DEEPEST_STACK} deep"),
                "match each glPushMatrix() with a glPopMatrix()"
            ),
            Push => {
                let stack = self.stack();
                stack.saved.push(Rc::clone(&stack.top));
            }
            Pop => match self.stack().saved.pop() {
                Some(saved) => self.stack().top = saved,
                None => refuse!(
                    format!("the {} stack is empty: there is no saved matrix to pop", MODE_NAMES[self.mode as usize]),
                    "each glPopMatrix() needs a glPushMatrix() before it"
                ),
            },
            Viewport(_) | DepthRange(_) | PopAttributes => {
                match command {
                    Viewport(matrix) => self.viewport = Some(matrix.clone()),
                    DepthRange(range) => self.depth_range = Some(range.clone()),
                    _ => self.pop_attributes()?,
                }
                outcome.registers.extend(self.to_window().map(|matrix| ("M_vp", matrix)));
            }
            PushAttributes { .. } if self.attributes.len() == DEEPEST_STACK => {
                refuse!(
                    format!("the attribute stack is full: its limit is {DEEPEST_STACK} deep"),
                    "match each glPushAttrib with a glPopAttrib()"
                )
            }
            PushAttributes { mode, viewport } => self.attributes.push(Attributes {
                mode: mode.then_some(self.mode),
                viewport: viewport.then(|| (self.viewport.clone(), self.depth_range.clone())),
            }),
            Begin(mode) => {
                self.in_primitive = true;
                self.drawing.begin(mode);
            }
            End if !self.in_primitive => refuse!("glEnd has no glBegin before it", "start with glBegin(GL_TRIANGLES)"),
            End => {
                self.in_primitive = false;
                self.drawing.end();
            }
            Vertices(points) => {
                let is_a_rectangle = points.len() > 1;
                if is_a_rectangle {
                    self.drawing.begin("GL_POLYGON");
                }
                for point in points {
                    let name = say!("{}", head(point, 3)).to_string();
                    let landing = if points.len() == 1 {
                        self.landing(&name, point, work)
                    } else {
                        work.inner(|work| self.landing(&name, point, work))
                    };
                    self.drawing.vertex(outcome.landings.push_mut(landing?).point.clone());
                }
                if is_a_rectangle {
                    self.drawing.end();
                }
            }
            CallList(name) if self.has_list(name) => self.replay(name, calling, outcome, work)?,
            Draw(name, size) => {
                let points = vec![
                    outcome.landings.push_mut(self.landing(name, &linear::vector![0, 0, 0, 1], work)?).point.clone(),
                ];
                let frame = Some(self.matrix(crate::eval::gl::Mode::ModelView).clone());
                self.drawing.add(Part { name: name.clone(), points, frame, size: *size, is_of_pixels: false });
            }
            CallList(name) => refuse!(
                format!("there is no display list {name}"),
                format!("record it first, between glNewList({name}, GL_COMPILE) and glEndList()")
            ),
            NewList { .. } if self.recording.is_some() => {
                refuse!("a display list is already being recorded", "finish it with glEndList() first")
            }
            NewList { name, also_run } => {
                self.recording = Some(Recording { name: name.clone(), also_run: *also_run, commands: vec![] })
            }
            EndList => match self.recording.take() {
                Some(recording) => drop(self.lists.insert(recording.name, recording.commands.into())),
                None => refuse!("glEndList has no glNewList before it", "start with glNewList(1, GL_COMPILE)"),
            },
            ReserveLists(count) => {
                let highest =
                    self.lists.keys().filter_map(|name| name.parse().ok()).fold(self.lists_reserved, usize::max);
                outcome.list_number = Some(highest.saturating_add(1));
                self.lists_reserved = highest.saturating_add(*count);
            }
        }
        Ok(())
    }

    fn pop_attributes(&mut self) -> Result<()> {
        let Some(Attributes { mode, viewport }) = self.attributes.pop() else {
            refuse!(
                "the attribute stack is empty: there is nothing to pop",
                "each glPopAttrib() needs a glPushAttrib before it"
            )
        };
        self.mode = mode.unwrap_or(self.mode);
        if let Some(saved) = viewport {
            (self.viewport, self.depth_range) = saved;
        }
        Ok(())
    }

    pub fn has_a_viewport(&self) -> bool {
        self.viewport.is_some()
    }

    /// Makes the whole window the viewport.
    pub fn fill_window(&mut self, size: &[Num; 2]) -> Result<()> {
        let screen = Screen::Pixels { size: size.clone(), corner: None };
        self.viewport = Some(viewport(&Default::default(), &screen, [None, None], &mut Work::unseen())?);
        Ok(())
    }

    fn to_window(&self) -> Option<Matrix> {
        let mut matrix = self.viewport.clone()?;
        if let Some([near, far]) = &self.depth_range {
            (matrix[(2, 2)], matrix[(2, 3)]) = ((far - near) / 2, (far + near) / 2);
        }
        Some(matrix)
    }

    fn replay(&mut self, name: &str, calling: &mut Vec<String>, outcome: &mut Outcome, work: &mut Work) -> Result<()> {
        if calling.iter().any(|caller| caller == name) {
            refuse!(
                format!("display list {name} calls itself, so it would never end"),
                "record it again without the call that leads back to it"
            );
        }
        calling.push(name.into());
        for command in self.lists.get(name).cloned().unwrap_or_default().iter() {
            outcome.replayed += 1;
            if budget::interrupted() {
                return Err(Error::interrupted());
            }
            if outcome.replayed > MOST_COMMANDS_REPLAYED || calling.len() > DEEPEST_CALLS {
                refuse!(
                    format!(
                        "the display lists go past the limit of {MOST_COMMANDS_REPLAYED} calls, {DEEPEST_CALLS} deep"
                    ),
                    "call fewer of them at a time"
                );
            }
            work.inner(|work| self.run(command, calling, outcome, work))?;
        }
        calling.pop();
        Ok(())
    }

    fn landing(&self, name: &str, local: &Vector, work: &mut Work) -> Result<Landing> {
        let [model_view, projection, _] = self.stacks.each_ref().map(|stack| &stack.top);
        let is_projected = !projection.factors.is_empty() || self.viewport.is_some() || model_view.has_a_projection;
        work.heading(|| format!("Modelview = {}", model_view.product()));
        let stages = Stages {
            model_view: &model_view.matrix,
            projection: &projection.matrix,
            is_projected,
            window: self.to_window(),
        };
        stages.landing(name, local, work)
    }

    /// One of the stacks' top matrices.
    pub fn matrix(&self, mode: Mode) -> &Matrix {
        &self.stacks[mode as usize].top.matrix
    }

    /// Every stack that has anything on it, top first.
    pub fn describe(&self) -> Vec<Step> {
        let in_use = self.stacks.iter().zip(MODE_NAMES).enumerate().filter(|(index, (stack, _))| {
            *index == self.mode as usize || !stack.saved.is_empty() || !stack.top.factors.is_empty()
        });
        let step = |(index, (stack, name)): (usize, (&Stack, &str))| {
            let levels = [&stack.top].into_iter().chain(stack.saved.iter().rev()).enumerate();
            let lines = levels.flat_map(|(down, level)| {
                [
                    say!(
                        "{}: {}",
                        if down == 0 { "top".into() } else { format!("saved {down} down") },
                        level.product()
                    ),
                    say!("{}", level.matrix),
                ]
            });
            Step::new(format!(
                "{name} stack{}, {} deep",
                if index == self.mode as usize { " (current)" } else { "" },
                stack.saved.len() + 1
            ))
            .lines(lines)
        };
        in_use.map(step).collect()
    }
}
