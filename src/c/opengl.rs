//! OpenGL's calls as statements.

use super::calls::Given;
use super::landing::landed;
use super::run::{Operand, Runner};
use super::tree::{Call, Node};
use super::types::{Scalar, Type};
use crate::error::{Result, Span, refuse};
use crate::eval::Value;
use crate::eval::gl::{Command, MODE_NAMES};
use crate::geometry::Vector;
use crate::number::Num;
use crate::report::{Body, Response};
use crate::working::{Detail, Shown, Work, say};
use std::rc::Rc;

const DRAWING: &str =
    "draw glutSolid glutWire gluSphere gluCylinder gluDisk gluPartialDisk glDrawArrays glDrawElements";
const STEPS_OF_A_COMMAND: usize = 2;

pub fn starts_with_any(word: &str, starts: &str) -> bool {
    starts.split(' ').any(|start| word.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start)))
}

/// `glTranslatef`, `gluLookAt` and `glutInit`, but not `glm::…`, `gl_Position` or `glow`.
pub fn is_opengl_s(name: &str) -> bool {
    let lower = name.get(..2).is_some_and(|start| start.eq_ignore_ascii_case("gl"));
    let is_in_the_table = || crate::functions::LIBRARY.find(name).is_some();
    lower
        && !name.contains(':')
        && !crate::syntax::c_words::is_type(name)
        && ((name.contains(|sign: char| sign.is_ascii_uppercase()) && !name.starts_with("gl_")) || is_in_the_table())
}

pub fn can_call(name: &str) -> bool {
    is_opengl_s(name) || starts_with_any(name, DRAWING)
}

/// The name in the calculator's table: `glVertex` for `glVertex4dv`.
fn without_its_types(name: &str) -> &str {
    let stem = ["glVertex", "glRect"].into_iter().find(|stem| {
        name.strip_prefix(stem)
            .is_some_and(|types| types.len() <= 3 && types.chars().all(|sign| "234sifdv".contains(sign)))
    });
    stem.unwrap_or(name)
}

/// The type of a call's parameters, if they are whole numbers.
fn whole_parameters(name: &str) -> Option<Scalar> {
    match name[without_its_types(name).len()..].trim_matches(['2', '3', '4', 'v']) {
        "s" => Some(Scalar::Whole { bytes: 2, is_signed: true }),
        letter if letter == "i" || matches!(name, "glViewport" | "glCallList" | "glGenLists") => Some(Scalar::INT),
        _ => None,
    }
}

impl Runner<'_> {
    /// `None` if the call is none of OpenGL's.
    pub fn opengl(&mut self, call: &Call, span: Span) -> Result<Option<Operand>> {
        let name = call.name.as_str();
        if !can_call(name) || self.is_variable(name) {
            return Ok(None);
        }
        let command = match starts_with_any(name, DRAWING) {
            true => {
                let sized = call.arguments.split_first().filter(|_| name.starts_with("glut"));
                let size = sized.and_then(|(size, _)| self.number(size).ok()?.to_f64());
                self.pass_over(sized.map_or(&call.arguments, |(_, rest)| rest))?;
                Operand::of(Command::Draw(name.into(), size).into(), Type::Any)
            }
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

    /// A pointer stands for the numbers that it points to, and a whole-number parameter cuts what it is given.
    fn in_the_table_s_form(&mut self, call: &Call, span: Span) -> Result<Vec<Given>> {
        let mut given = self.arguments(call)?;
        let one = |value: Value| Given { label: None, operand: Operand::of(value, Type::Any), span };
        let is_by_address = |given: &Given| {
            matches!(given.operand.of, Type::Pointer(_))
                || matches!(given.operand.value(), Value::List(..) | Value::Record(_))
        };
        if call.name.ends_with('v') && without_its_types(&call.name) != call.name {
            let (count, mut numbers) = (call.name.chars().find_map(|sign| sign.to_digit(10)).unwrap_or(2), Vec::new());
            for given in &given {
                numbers.extend(self.numbers_at(&given.operand, count as usize)?);
            }
            given = numbers.into_iter().map(|number| one(number.into())).collect();
        } else if let [only] = &given[..]
            && call.name.contains("Matrix")
            && is_by_address(only)
        {
            given = vec![one(Vector::from_vec(self.numbers_at(&only.operand, 16)?).into())];
        }
        let Some(of) = whole_parameters(&call.name) else { return Ok(given) };
        for (given, argument) in given.iter_mut().zip(call.arguments.iter().cycle()) {
            self.doubt_a_cut(&given.operand, &of.into());
            let Some(number) = given.operand.value().as_scalar().filter(|number| !number.has_letters()) else {
                continue;
            };
            let whole = of.number(number)?;
            let is_typed_out =
                argument.every_part().iter().all(|part| matches!(part.node, Node::Number(..) | Node::Unary(..)));
            if whole != *number && is_typed_out {
                self.warn(argument.span, say!("becomes {}, since {} takes whole numbers", whole, call.name));
            }
            given.operand = Operand::of(whole.into(), of);
        }
        Ok(given)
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
            .map_or(Operand::nothing(), |number| Operand::of(Num::count(number).into(), Scalar::UNSIGNED));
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
            Command::Begin(_)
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
}
