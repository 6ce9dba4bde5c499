//! OpenGL's and GLUT's calls as statements, and where the things that they draw land.

use super::calls::Given;
use super::machine::Landing;
use super::run::{Operand, Runner};
use super::tree::Call;
use super::types::{Type, in_memory};
use super::variables::Scope;
use crate::error::{Error, Result, Span, refuse};
use crate::eval::Value;
use crate::eval::gl::{Command, MODE_NAMES};
use crate::geometry::Vector;
use crate::number::Num;
use crate::report::{Body, Response};
use crate::working::{Detail, Shown, Step, Table, Work, cells, say};
use std::rc::Rc;

/// The starts of the names of calls that move no geometry.
const IGNORED: &str = "glColor glClear glFlush glFinish glEnable glDisable glNormal glTex glMaterial glLight glShadeModel \
    glLine glPointSize glPolygon glCullFace glFrontFace glDepthFunc glDepthMask glBind glBlend glHint glFog glUniform \
    glUseProgram glGenTextures glGenBuffers glGenVertexArrays glBufferData glVertexAttribPointer glGetUniformLocation \
    glActiveTexture glDelete glPixelStore glStencil gluNewQuadric gluQuadric gluDeleteQuadric glewInit glutInit \
    glutCreate glutSwapBuffers glutPostRedisplay glutKeyboard glutMouse glutMotion glutPassive glutSpecial glutIdle \
    glutTimer glutAddMenu glutAttachMenu glfwInit glfwWindowHint glfwCreateWindow glfwMakeContext glfwSet glfwSwap \
    glfwPollEvents glfwTerminate glfwDestroy printf fprintf puts";
const DRAWING: &str = "draw glutSolid glutWire gluSphere gluCylinder gluDisk glDrawArrays glDrawElements";
const WINDOWING: [&str; 5] = ["glutDisplayFunc", "glutReshapeFunc", "glutMainLoop", "glfwWindowShouldClose", "exit"];
const STEPS_OF_A_COMMAND: usize = 2;

/// What a program has told GLUT.
#[derive(Clone, Default)]
pub struct Window {
    size: Option<[Num; 2]>,
    display: Option<String>,
    reshape: Option<String>,
    has_had_its_frame: bool,
}

fn starts_with_any(word: &str, starts: &str) -> bool {
    starts.split(' ').any(|start| word.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start)))
}

/// `glTranslatef`, `gluLookAt` and `glutInit`, but not `glm::…` or `glow`.
pub fn is_opengl_s(name: &str) -> bool {
    let lower = name.get(..2).is_some_and(|start| start.eq_ignore_ascii_case("gl"));
    lower
        && !name.contains(':')
        && !crate::syntax::c_words::is_type(name)
        && (name.contains(|sign: char| sign.is_ascii_uppercase()) || crate::functions::LIBRARY.find(name).is_some())
}

pub fn can_call(name: &str) -> bool {
    is_opengl_s(name) || starts_with_any(name, DRAWING) || matches!(name, "printf" | "fprintf" | "puts" | "exit")
}

/// The name in the calculator's table: `glVertex` for `glVertex4dv`.
fn without_its_types(name: &str) -> &str {
    let stem = ["glVertex", "glRect"].into_iter().find(|stem| {
        name.strip_prefix(stem)
            .is_some_and(|types| types.len() <= 3 && types.chars().all(|sign| "234sifdv".contains(sign)))
    });
    stem.unwrap_or(name)
}

impl Runner<'_> {
    /// `None` if the call is none of OpenGL's.
    pub fn opengl(&mut self, call: &Call, span: Span) -> Result<Option<Operand>> {
        let name = call.name.as_str();
        if !can_call(name) || self.is_variable(name) {
            return Ok(None);
        }
        if WINDOWING.contains(&name) || name == "glutInitWindowSize" {
            return self.windowing(call).map(Some);
        }
        if name.starts_with("glUniformMatrix") {
            let matrix = call.arguments.last().map_or("M", |last| last.span.of(&self.code.text));
            let inside = |function| matrix.split_once(function)?.1.strip_suffix(')');
            let matrix = inside("value_ptr(").unwrap_or(matrix.trim_start_matches('&').trim_end_matches("[0]"));
            self.work.warn(|| format!("shaders are not run, so the matrix given to {name} moves nothing here. To see what it does, type `apply {matrix} to (x,y,z)`"));
        }
        if starts_with_any(name, IGNORED) {
            self.said = Some(Body::Done("ignored: this moves no geometry".line()).into());
            return Ok(Some(Operand::of(Num::from(1).into(), Type::Int)));
        }
        let command = match starts_with_any(name, DRAWING) {
            true => Operand::of(Command::Draw(name.into()).into(), Type::Any),
            false if self.host.state().settings.library.find(without_its_types(name)).is_none() => {
                let near = crate::eval::unknown::nearest(name, self.host.state().settings.library.names());
                let help = near
                    .map_or("if it moves no geometry, leave it out; `help opengl` lists the calls".into(), |near| {
                        format!("did you mean `{near}`?")
                    });
                refuse!(format!("{name} is outside the OpenGL that gfxcalc runs"), help)
            }
            false => {
                let given = self.in_the_table_s_form(call, span)?;
                self.library(without_its_types(name), &given, span, None)?
            }
        };
        self.carried_out(command, span).map(Some)
    }

    /// A pointer stands for the numbers that it points to.
    fn in_the_table_s_form(&mut self, call: &Call, span: Span) -> Result<Vec<Given>> {
        let given = self.arguments(call)?;
        let one = |value: Value| Given { label: None, operand: Operand::of(value, Type::Any), span };
        let numbers = || given.iter().flat_map(|given| in_memory(given.operand.value()));
        Ok(match &given[..] {
            _ if call.name.ends_with('v') && without_its_types(&call.name) != call.name => {
                let count = call.name.chars().find_map(|sign| sign.to_digit(10)).unwrap_or(4);
                numbers().take(count as usize).map(|number| one(number.into())).collect()
            }
            [only] if call.name.contains("Matrix") && matches!(only.operand.value(), Value::List(..)) => {
                vec![one(Vector::from_vec(numbers().collect()).into())]
            }
            _ => given,
        })
    }

    fn windowing(&mut self, call: &Call) -> Result<Operand> {
        let named = call
            .arguments
            .first()
            .and_then(|first| first.span.of(&self.code.text).strip_prefix('&').or(first.as_name()))
            .map(String::from);
        match (call.name.as_str(), &call.arguments[..]) {
            ("glutInitWindowSize", [width, height]) => {
                self.host.program().window.size = Some([self.number(width)?, self.number(height)?])
            }
            ("glutDisplayFunc", _) => self.host.program().window.display = named,
            ("glutReshapeFunc", _) => self.host.program().window.reshape = named,
            ("glfwWindowShouldClose", _) => {
                let is_over = std::mem::replace(&mut self.host.program().window.has_had_its_frame, true);
                return Ok(Operand::of(Num::from(i32::from(is_over)).into(), Type::Bool));
            }
            ("glutMainLoop", _) => {
                self.one_frame()?;
                self.has_exited = true;
            }
            _ => self.has_exited = true,
        }
        Ok(Operand::nothing())
    }

    /// As GLUT does: the window gets its size, and is drawn.
    fn one_frame(&mut self) -> Result<()> {
        const USUAL_SIZE: i32 = 300;
        let Window { size, display, reshape, .. } = self.host.program().window.clone();
        let size = size.unwrap_or([USUAL_SIZE.into(), USUAL_SIZE.into()]);
        self.host.program().machine.open_window(&size)?;
        for (name, arguments) in [(reshape, &size[..]), (display, &[])] {
            let Some(name) = name else { continue };
            let function = self.host.program().function(&name, arguments.len()).ok_or_else(|| {
                Error::new(format!("the program gives GLUT {name}(), which is not defined"))
                    .help("paste that function too")
            })?;
            let bound = function.parameters.iter().zip(arguments).map(|((specifiers, parameter), size)| {
                (parameter.name.clone(), Self::new_local(Operand::of(size.clone().into(), specifiers.of)))
            });
            self.call_with(&function, bound.collect::<Scope>())?;
        }
        Ok(())
    }

    /// Carries out an OpenGL command. Any other value is given back.
    pub fn carried_out(&mut self, operand: Operand, span: Span) -> Result<Operand> {
        let Value::Gl(command) = operand.value() else { return Ok(operand) };
        // The stack has moved on by the time of `steps`, so a single statement's working is always recorded.
        let mut work = Work::new(if self.is_alone { Detail::Steps } else { Detail::Nothing });
        if let Some(origin) = operand.binding.origin.as_ref().filter(|_| self.is_alone) {
            origin.redo(None, &mut work)?;
        }
        let outcome = self.host.program().machine.execute(command, &mut work)?;
        self.spend(STEPS_OF_A_COMMAND * (1 + outcome.replayed / 4))?;
        let current = self.host.program().machine.current_binding();
        let state = self.host.state();
        state.current_matrix = Some(Rc::clone(&current));
        for (register, matrix) in
            outcome.registers.into_iter().filter(|_| state.settings.convention.course.is_opengl).collect::<Vec<_>>()
        {
            work.note(|| format!("this also sets {register}"));
            let is_this_call_s =
                matches!(&**command, Command::Multiply { matrix: own, .. } | Command::Viewport(own) if *own == matrix);
            let value =
                if matches!(register, "M_per" | "M_orth") { Value::projection(matrix, false) } else { matrix.into() };
            let origin = operand
                .binding
                .origin
                .as_ref()
                .filter(|_| is_this_call_s)
                .map(|origin| origin.of_name(register, &value));
            let binding = state.bind(value, origin);
            state.name(register, binding);
        }
        let result = outcome
            .list_number
            .map_or(Operand::nothing(), |number| Operand::of(Num::count(number).into(), Type::Unsigned));
        if !self.is_alone {
            let text = span.of(&self.code.text);
            self.landings.extend(outcome.landings.into_iter().map(|landing| (text.to_string(), landing)));
            return Ok(result);
        }
        let done = |text: &str| Body::Done(text.line());
        let body = match &**command {
            _ if outcome.was_only_recorded => {
                work = Work::unseen();
                done("recorded for later, not run")
            }
            _ if !outcome.landings.is_empty() => landed(&outcome.landings, &mut work),
            _ if outcome.list_number.is_some() => return Ok(result),
            Command::Mode(mode) => Body::Done(say!("CTM is now the top of the {} stack", MODE_NAMES[*mode as usize])),
            Command::Viewport(matrix) => Body::Value { name: Some("viewport".into()), value: matrix.clone().into() },
            Command::Begin
            | Command::End
            | Command::PushAttributes { .. }
            | Command::PopAttributes
            | Command::DepthRange(_) => Body::silent(),
            Command::NewList { name, .. } => Body::Done(say!("recording {}", name)),
            Command::EndList => done("recorded"),
            _ => Body::Value { name: Some("CTM".into()), value: current.value.clone() },
        };
        self.said = Some(Response { insists: !outcome.landings.is_empty(), ..Response::worked(work, body) });
        Ok(result)
    }

    /// Reports what has been drawn so far: in one table after a loop or a program, and otherwise one by one.
    pub fn report_landings(&mut self) {
        let (texts, landings): (Vec<_>, Vec<_>) = std::mem::take(&mut self.landings).into_iter().unzip();
        let groups = landings.chunks(if self.is_tabled { landings.len().max(1) } else { 1 });
        for (group, text) in groups.zip(&texts) {
            let mut work = Work::new(Detail::Steps);
            let body = landed(group, &mut work);
            self.host
                .report((group.len() == 1).then_some(text), Response { insists: true, ..Response::worked(work, body) });
        }
    }
}

fn landed(landings: &[Landing], work: &mut Work) -> Body {
    let [only] = landings else {
        let is_projected = landings.iter().any(|landing| landing.ndc.is_some() || landing.is_behind);
        let row = |landing: &Landing| {
            let on_screen =
                landing.window.as_ref().or(landing.ndc.as_ref()).map_or(say!("behind the eye: clipped"), Shown::line);
            cells![landing.name, landing.point].into_iter().chain(is_projected.then_some(on_screen)).collect()
        };
        let last_column =
            if landings.iter().any(|landing| landing.window.is_some()) { "in the window" } else { "in NDC" };
        let header = &["part", "lands at", last_column][..2 + usize::from(is_projected)];
        return Body::Landings {
            table: Step::new("Where each part lands").table(Table::new(header).rows(landings.iter().map(row))),
            points: Value::list(landings.iter().map(Landing::value)),
        };
    };
    if only.is_behind {
        work.note(|| "this is behind the eye, so it is clipped and gets no pixel");
    }
    only.ndc.iter().for_each(|ndc| work.note(|| say!("after the projection, in NDC = {}", ndc)));
    only.window.iter().for_each(|window| work.note(|| say!("in the window = {}", window)));
    Body::Value { name: Some(format!("{} lands at:", only.name)), value: only.value() }
}
