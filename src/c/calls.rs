//! Which function a call means: the program's own, C's, glm's, OpenGL's or the calculator's.

use super::arithmetic::entry_by_entry;
use super::expressions::Handed;
use super::glm::{self, Variant};
use super::infinity;
use super::maths;
use super::read::outside::unknown_function;
use super::run::{Operand, Runner};
use super::tree::{Call, Expr, Node};
use super::types::{Scalar, Type};
use crate::error::{Error, Result, Span};
use crate::eval::role::VectorRole;
use crate::eval::{Settings, Value};
use crate::number::{Angle, Num};
use crate::syntax::tree::{self, Argument, Label};

/// GLSL's and glm's names for what the calculator does the same way.
const SHARED: [(&str, &str); 9] = [
    ("dot", "dot"),
    ("cross", "cross"),
    ("length", "norm"),
    ("normalize", "normalize"),
    ("inverse", "inverse"),
    ("transpose", "transpose"),
    ("determinant", "det"),
    ("conjugate", "conj"),
    ("outerProduct", "outer"),
];
/// Without `glm::`, these are the calculator's unless their arguments or `using namespace glm` say otherwise.
const ALSO_THE_CALCULATOR_S: [&str; 9] =
    ["translate", "scale", "rotate", "perspective", "ortho", "frustum", "slerp", "project", "angle"];

/// An evaluated argument.
pub struct Given {
    pub label: Option<String>,
    pub operand: Operand,
    pub span: Span,
}

impl Runner<'_> {
    pub fn arguments(&mut self, call: &Call) -> Result<Vec<Given>> {
        let mut given = |argument: &Expr| match &argument.node {
            // The calculator's functions take arguments by name.
            Node::Assign(name, operator, value) if operator.is_empty() && name.as_name().is_some() => Ok(Given {
                label: name.as_name().map(String::from),
                operand: self.word_or_value(value)?,
                span: argument.span,
            }),
            _ if matches!(call.name.as_str(), "glNewList" | "glCallList" | "glBegin" | "derive") => {
                Ok(Given { label: None, operand: self.word_or_value(argument)?, span: argument.span })
            }
            _ => Ok(Given { label: None, operand: self.evaluate(argument)?, span: argument.span }),
        };
        call.arguments.iter().map(&mut given).collect()
    }

    fn word_or_value(&mut self, expr: &Expr) -> Result<Operand> {
        self.evaluate(expr).or_else(|error| expr.as_name().map(|word| Operand::of(word.into(), Type::Any)).ok_or(error))
    }

    /// Calls a function of the calculator's table.
    pub fn library(&mut self, name: &str, given: &[Given], span: Span, settings: Option<Settings>) -> Result<Operand> {
        infinity::require_none_in(given.iter().map(|given| given.operand.value()))?;
        let (mut handed, mut arguments) = (Handed::default(), Vec::new());
        for given in given {
            arguments.push(Argument {
                label: given.label.clone().map(|name| Label { name, span: given.span }),
                expr: handed.over(&self.pointed_to(given.operand.clone())?, given.span),
            });
        }
        let name_span = Span::new(span.start, span.start + span.of(&self.code.text).find('(').unwrap_or(0));
        self.hand_over(tree::Expr::call(name, name_span, arguments, span), handed, settings)
    }

    pub fn call(&mut self, call: &Call, span: Span) -> Result<Operand> {
        if self.host.program().functions.contains_key(&call.name) {
            return self.call_own(call, span);
        }
        if let Some(of) = self.host.program().named_types.get(&call.name).cloned() {
            return self.built_from(&of, &call.arguments);
        }
        if !self.code.is_all_c && self.has_spaces_for_commas(call) {
            return self.foreign(span);
        }
        for library in [Self::standard, Self::windowing, Self::opengl] {
            if let Some(done) = library(self, call, span)? {
                return Ok(done);
            }
        }
        let given = self.arguments(call)?;
        self.built_in(call, given, span)
    }

    /// Whether a name is glm's, by its prefix or by `using`.
    fn is_qualified(&mut self, name: &str) -> bool {
        let used = &self.host.program().used;
        name.contains("::") || used.contains("glm") || (!used.is_empty() && used.contains(&format!("glm::{name}")))
    }

    /// As in `glTranslatef(1 -2 3)`, which only the calculator can read.
    fn has_spaces_for_commas(&self, call: &Call) -> bool {
        let Some(signature) = crate::functions::LIBRARY.find(&call.name) else { return false };
        let is_short =
            super::opengl::is_opengl_s(&call.name) && call.arguments.len() < signature.shape.fewest_arguments;
        call.arguments.iter().any(|argument| {
            let words: Vec<_> = argument.span.of(&self.code.text).split_whitespace().collect();
            let is_a_number = |word: &&str| word.trim_end_matches('f').parse::<f64>().is_ok();
            let is_no_sum = words.iter().skip(1).any(|word| !word.starts_with(['-', '+']));
            let is_a_value = |word: &&str| word.ends_with(char::is_alphanumeric);
            words.len() > 1
                && if is_short { words.iter().all(is_a_value) } else { is_no_sum && words.iter().all(is_a_number) }
        })
    }

    pub fn built_in(&mut self, call: &Call, given: Vec<Given>, span: Span) -> Result<Operand> {
        let values: Vec<_> = given.iter().map(|given| given.operand.value()).collect();
        let name = call.name.rsplit("::").next().unwrap_or_default();
        let is_labelled = given.iter().any(|given| given.label.is_some());
        let is_qualified = self.is_qualified(&call.name);
        let is_a_calculator_s_quat = name == "quat"
            && !is_qualified
            && values.len() == 2
            && !matches!(values[..], [Value::Scalar(..), Value::Vector(..)]);
        match (name, call.of_type.as_ref().map(|of| self.whole_type(of)).transpose()?) {
            _ if is_labelled || is_a_calculator_s_quat => return self.library(&call.name, &given, span, None),
            ("static_cast", Some(to)) if given.len() == 1 => return self.converted(given[0].operand.clone(), &to),
            ("identity", Some(Type::Quaternion)) => {
                return Ok(Operand::of(crate::geometry::Quaternion::real(1.into()).into(), Type::Quaternion));
            }
            ("identity", Some(of)) => return Ok(Operand::of(of.constructed(&[Num::from(1).into()])?, of)),
            ("isnan" | "isinf" | "isfinite", _) if let [Value::Scalar(number, _)] = values[..] => {
                let own = infinity::unbounded(number)
                    .map_or("isfinite", |float| if float.is_nan() { "isnan" } else { "isinf" });
                return Ok(Operand::truth(own == name));
            }
            _ if let (Some(of @ Type::Scalar(_)), [only]) = (Type::named(name), &given[..])
                && only.operand.value().as_scalar().is_some() =>
            {
                return self.converted(only.operand.clone(), &of);
            }
            _ if let Some(of) = Type::named(name) => {
                return Ok(Operand::of(of.constructed(&values.into_iter().cloned().collect::<Vec<_>>())?, of));
            }
            _ if let Some(number) = maths::constant(name).filter(|_| values.is_empty()) => {
                return Ok(Operand::of(number.into(), Scalar::Double));
            }
            _ => {}
        }
        let starts_with_the_matrix_so_far = values.len() > 1 && matches!(values[0], Value::Matrix(..));
        if ALSO_THE_CALCULATOR_S.contains(&name) && !is_qualified && !starts_with_the_matrix_so_far && values.len() != 4
        {
            return self.library(name, &given, span, None);
        }
        let preprocessor = &self.host.program().preprocessor;
        let default = Variant {
            is_left_handed: preprocessor.is_defined("GLM_FORCE_LEFT_HANDED"),
            is_zero_to_one: preprocessor.is_defined("GLM_FORCE_DEPTH_ZERO_TO_ONE"),
        };
        let (stem, variant) = default.of(name);
        if let Some(result) = glm::call(stem, variant, &values) {
            infinity::require_none_in(values.iter().copied())?;
            let value = result?;
            let is_unit = |value: &&Value| value.as_vector().is_none_or(|(vector, _)| vector.dot(vector).is_one());
            if stem == "angle" && !values.iter().all(is_unit) {
                self.warn(span, "needs unit vectors, and is given others; use glm::normalize on each");
            }
            if stem == "angleAxis" {
                self.work.warn(|| "glm::angleAxis does not normalise its axis, so this is not a unit quaternion; use glm::normalize(axis)");
            }
            self.spend(value.cost() / 4)?;
            return value.fault().map_or_else(|| Ok(Operand::of(value, Type::Any)), |fault| Err(fault.into()));
        }
        if let Some((function, stays_whole)) = maths::on_entries(name, values.len()) {
            self.warn_of_degrees(name, &values);
            let of = given.iter().fold(Type::from(Scalar::INT), |of, given| of.common(&given.operand.kind()));
            self.spend(2)?;
            let of = if stays_whole || !of.is_whole() { of } else { Type::Any };
            let value = entry_by_entry(&values, |all| infinity::call(name, all).unwrap_or_else(|| function(all)))?;
            let is_whole = self.doubt_a_step(name, &given[0].operand);
            return Ok(
                Operand::of(value, of).worked_from(given.iter().map(|given| &given.operand).filter(|_| !is_whole))
            );
        }
        if is_qualified && !self.is_on_trial {
            self.suspect_in_glm(stem, &given, span);
        }
        self.taken_from_the_table(call, (stem, variant), given, span)
    }

    fn warn_of_degrees(&mut self, name: &str, values: &[&Value]) {
        if matches!(name.trim_end_matches('f'), "sin" | "cos" | "tan")
            && !self.is_on_trial
            && let Some(size) = values[0].as_scalar().filter(|size| super::suspicions::looks_like_degrees(size))
        {
            self.work.warn(|| format!("in C, {name} takes radians, so this is {size} radians. For degrees, write {name}(glm::radians({size}.0f))"));
        }
    }

    fn taken_from_the_table(
        &mut self,
        call: &Call,
        (stem, variant): (&str, Variant),
        mut given: Vec<Given>,
        span: Span,
    ) -> Result<Operand> {
        let settings = Settings::clone(&self.host.state().settings);
        let in_glm = format!("glm::{stem}");
        let is_glm_s = settings.library.find(&in_glm).is_some_and(|found| found.function.name() == in_glm);
        let is_qualified = self.is_qualified(&call.name);
        let is_a_view = matches!(stem, "perspective" | "ortho" | "frustum" | "lookAt" | "infinitePerspective");
        let is_the_calculator_s = !is_qualified
            && matches!(call.name.as_str(), "perspective" | "translate" | "scale" | "rotate")
            && given.len() == 4;
        if is_a_view && (variant != Variant::default() || !is_glm_s) && !(stem == "ortho" && given.len() == 4) {
            if let Some((first, radians)) =
                given.first_mut().filter(|_| stem.ends_with("erspective")).and_then(|first| {
                    Some((first.operand.value().as_scalar().cloned()?, first)).map(|pair| (pair.1, pair.0))
                })
            {
                first.operand = Operand::of(Angle::from_radians(&radians).into(), Type::Any);
            }
            let name = if stem == "infinitePerspective" { "persp" } else { stem };
            given.extend((name == "persp").then(|| Given {
                label: None,
                operand: Operand::of(Value::Infinity, Type::Any),
                span,
            }));
            return self.library(name, &given, span, Some(Settings { convention: variant.convention(), ..settings }));
        }
        match SHARED.iter().find(|shared| shared.0 == stem) {
            Some(("length", _))
                if let [only] = &given[..]
                    && let Some(size) = only.operand.value().as_scalar() =>
            {
                Ok(Operand::of(size.abs().into(), Type::Any))
            }
            Some((_, ours)) => {
                // To glm a vec4 is four numbers, though the calculator may know it for a point with its w.
                for given in &mut given {
                    if let Value::Vector(vector, VectorRole::Homogeneous(_)) = given.operand.value() {
                        given.operand = Operand::of(vector.clone().into(), given.operand.kind());
                    }
                }
                self.library(ours, &given, span, None)
            }
            None if is_glm_s && !is_the_calculator_s => self.library(&in_glm, &given, span, None),
            None if call.name.contains("::") && settings.library.find(&call.name).is_none() => {
                Err(Error::new(format!("{} is outside the C that gfxcalc runs, with these arguments", call.name))
                    .help("`help code` lists glm's functions that it has"))
            }
            None if settings.library.find(&call.name).is_none()
                && let Some(error) = unknown_function(&call.name) =>
            {
                Err(error)
            }
            None if settings.library.find(&call.name).is_none() && self.code.is_all_c => Err(Error::new(format!(
                "{}() is not defined, and is none of the functions that gfxcalc has",
                call.name
            ))
            .help("paste its definition too; `help code` lists the others")),
            None => self.library(&call.name, &given, span, None),
        }
    }
}
