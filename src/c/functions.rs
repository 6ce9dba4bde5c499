//! The program's own functions: defining them, choosing among overloads, and calling them.

use super::Program;
use super::calls::Given;
use super::run::{Jump, Operand, Runner};
use super::tree::{Call, Expr, Function, Node};
use super::types::Type;
use super::variables::{Place, Scope};
use crate::error::{Error, Result, Span, refuse};
use std::rc::Rc;

const DEEPEST_CALLS: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passing {
    Value,
    Reference,
    /// A reference that may be to a converted copy.
    Constant,
    /// GLSL's `out` and `inout`, which are copied back at the end.
    Out,
    InOut,
}

pub struct Parameter {
    pub name: String,
    pub of: Type,
    pub passing: Passing,
}

/// A function with its types worked out.
pub struct Defined {
    pub tree: Rc<Function>,
    pub result: Type,
    pub parameters: Vec<Parameter>,
}

impl Defined {
    fn fewest_arguments(&self) -> usize {
        self.tree.parameters.iter().filter(|parameter| parameter.1.initial.is_none()).count()
    }

    fn takes(&self, count: usize) -> bool {
        (self.fewest_arguments()..=self.parameters.len()).contains(&count)
    }
}

impl Program {
    /// The function of this name whose parameters are nearest to these types.
    pub fn overload(&self, name: &str, given: &[Type]) -> Option<Rc<Defined>> {
        let distance = |function: &Defined| {
            let each =
                function.parameters.iter().zip(given).map(|(parameter, given)| parameter.of.distance_from(given));
            each.sum::<Option<usize>>().filter(|_| function.takes(given.len()))
        };
        let viable =
            self.functions.get(name)?.iter().rev().filter_map(|function| Some((distance(function)?, function)));
        viable.min_by_key(|found| found.0).map(|found| Rc::clone(found.1))
    }

    /// The one that was pasted last.
    pub fn function(&self, name: &str) -> Option<Rc<Defined>> {
        self.functions.get(name)?.last().cloned()
    }
}

impl Runner<'_> {
    pub fn define(&mut self, tree: &Rc<Function>) -> Result<()> {
        let mut parameters = Vec::new();
        for whole in &tree.parameters {
            let (specifiers, declarator) = &**whole;
            let passing = match declarator.is_reference {
                _ if specifiers.has("out") => Passing::Out,
                _ if specifiers.has("inout") => Passing::InOut,
                true if specifiers.has("const") => Passing::Constant,
                true => Passing::Reference,
                false => Passing::Value,
            };
            // The sizes of an array may be other parameters, and C does not look at them.
            let of = self.whole_type(whole).or_else(|error| match declarator.extents.is_empty() {
                true => Err(error),
                false => Ok(Type::Pointer(Type::Any.into())),
            })?;
            parameters.push(Parameter { name: declarator.name.clone(), of, passing });
        }
        let function = Rc::new(Defined { tree: Rc::clone(tree), result: self.whole_type(&tree.result)?, parameters });
        let program = self.host.program();
        let same_name = program.functions.entry(tree.name.clone()).or_default();
        same_name.retain(|known| {
            !known.parameters.iter().map(|own| &own.of).eq(function.parameters.iter().map(|own| &own.of))
        });
        same_name.push(Rc::clone(&function));
        let is_display = tree.name.eq_ignore_ascii_case("display") && tree.parameters.is_empty();
        if tree.name == "main" || (is_display && program.entry.is_none()) {
            program.entry = Some(function);
        }
        Ok(())
    }

    pub fn call_own(&mut self, call: &Call, span: Span) -> Result<Operand> {
        // Braces have no type until the function is known.
        let evaluated = |argument: &Expr| match argument.node {
            Node::Braces(_) => Ok(None),
            _ => self.argument(argument).map(Some),
        };
        let operands = call.arguments.iter().map(evaluated).collect::<Result<Vec<_>>>()?;
        let types: Vec<_> = operands.iter().map(|operand| operand.as_ref().map_or(Type::Any, Operand::kind)).collect();
        let Some(function) = self.host.program().overload(&call.name, &types) else {
            let error = self.misfit(&call.name, &types);
            let each = operands.into_iter().zip(&call.arguments);
            let given =
                each.map(|(operand, argument)| Some(Given { label: None, operand: operand?, span: argument.span }));
            // The library may have one of that name for these arguments.
            return given.collect::<Option<_>>().and_then(|given| self.built_in(call, given, span).ok()).ok_or(error);
        };
        let mut arguments = Vec::new();
        for ((operand, argument), parameter) in operands.into_iter().zip(&call.arguments).zip(&function.parameters) {
            self.suspect_in_a_value(&parameter.of, argument);
            arguments.push(operand.map_or_else(|| self.initial(&parameter.of, argument), Ok)?);
        }
        self.call_with(&function, arguments)
    }

    fn misfit(&mut self, name: &str, given: &[Type]) -> Error {
        let Some(function) = self.host.program().function(name) else { return super::variables::undeclared(name) };
        let listed = |types: Vec<&Type>| types.iter().map(|of| of.described()).collect::<Vec<_>>().join(", ");
        let message = match function.takes(given.len()) {
            true => {
                let wanted = listed(function.parameters.iter().map(|parameter| &parameter.of).collect());
                format!("{name}() takes {wanted}; not {}", listed(given.iter().collect()))
            }
            false => format!("{name}() takes {} arguments, not {}", function.parameters.len(), given.len()),
        };
        Error::new(message).help("give one for each parameter")
    }

    fn bound(&mut self, parameter: &Parameter, argument: Operand) -> Result<Place> {
        let of = match (&parameter.of, parameter.passing, &argument.place) {
            (_, Passing::Reference, Some(place)) => return Ok(place.clone()),
            (of, Passing::Constant, Some(place)) if *of == place.of => return Ok(place.clone()),
            (of, Passing::Out, _) => return Ok(Place::unset(if of.is_numbers() { of } else { &argument.of })),
            (Type::Array(element, _), Passing::Value, _) => Type::Pointer(Rc::clone(element)),
            (of, ..) => of.clone(),
        };
        self.converted(argument, &of).map(Place::holding)
    }

    /// Parameters that get no argument take their defaults, or else 0.
    pub fn call_with(&mut self, function: &Defined, arguments: Vec<Operand>) -> Result<Operand> {
        let tree = &function.tree;
        self.is_tabled |= !function.parameters.is_empty() || self.calls.contains(&tree.name);
        let (mut scope, mut copied_back, mut arguments) = (Scope::new(), Vec::new(), arguments.into_iter());
        for (parameter, whole) in function.parameters.iter().zip(&tree.parameters) {
            let argument = match (arguments.next(), &whole.1.initial) {
                (Some(argument), _) => argument,
                (None, Some(default)) => {
                    self.inside(function, Scope::new(), |runner| runner.initial(&parameter.of, default))?
                }
                (None, None) => Operand::of(parameter.of.zero(), parameter.of.clone()),
            };
            let outer = argument.place.clone().filter(|_| matches!(parameter.passing, Passing::Out | Passing::InOut));
            let place = self.bound(parameter, argument)?;
            copied_back.extend(outer.map(|outer| (place.clone(), outer)));
            scope.insert(parameter.name.clone(), place);
        }
        let jump = self.inside(function, scope, |runner| runner.statement(&tree.body))?;
        for (inner, outer) in copied_back {
            self.read(&inner).and_then(|operand| self.write(&outer, operand))?;
        }
        Ok(match jump {
            Some(Jump::Return(Some(result))) => result,
            None if function.result != Type::Void && !function.result.is_whole() => {
                self.work
                    .warn(|| format!("{}() ends without `return`, so its result could be anything in C", tree.name));
                Operand::nothing()
            }
            _ => Operand::nothing(),
        })
    }

    /// Runs something in a function's own code, where none of its caller's variables can be seen.
    fn inside<T>(&mut self, function: &Defined, scope: Scope, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        use std::mem::replace;
        let Function { name, code, .. } = &*function.tree;
        if self.calls.len() == DEEPEST_CALLS {
            refuse!(
                format!("{name}() calls itself past the limit of {DEEPEST_CALLS} deep; it may never end"),
                "check the condition that stops it"
            );
        }
        let outer = (
            replace(&mut self.code, Rc::clone(code)),
            replace(&mut self.scopes, vec![scope]),
            replace(&mut self.result_type, function.result.clone()),
        );
        let was_alone = replace(&mut self.is_alone, false);
        self.calls.push(name.clone());
        self.failed_at = None;
        let result = inner(self);
        self.calls.pop();
        ((self.code, self.scopes, self.result_type), self.is_alone) = (outer, was_alone);
        // The function's text is not its caller's, so the place is kept apart.
        result.map_err(|error| {
            self.failed_at = self.failed_at.take().or(error.span.map(|span| (Rc::clone(code), span)));
            error.unplaced()
        })
    }
}
