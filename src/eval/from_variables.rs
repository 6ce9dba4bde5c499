//! A call without arguments takes them from the variables of their names.

use super::call::Argument;
use super::evaluator::Evaluator;
use super::library::{Signature, Slot};
use super::parameter::Parameter;
use crate::error::{Error, Result, Span};
use crate::working::Work;

impl Evaluator<'_, '_> {
    /// For a call without arguments: the fullest form whose parameters are all variables.
    pub(super) fn arguments_from_variables(&mut self, signature: &Signature, span: Span) -> Result<Vec<Argument>> {
        if signature.takes_nothing() {
            return Ok(vec![]);
        }
        let (variables, settings) = (self.scope.variables(), self.settings);
        let variable_for = |parameter: &Parameter| {
            let fits = |name: &&String| {
                parameter.kind.converted(&variables[*name].value, settings, &mut Work::unseen()).is_some()
            };
            let exactly = parameter.names.iter().filter_map(|spelling| Some(variables.get_key_value(*spelling)?.0));
            exactly
                .chain(
                    variables
                        .keys()
                        .filter(|name| parameter.names.iter().any(|spelling| spelling.eq_ignore_ascii_case(name))),
                )
                .find(fits)
        };
        let filled = |form: &Vec<Slot>| {
            let found: Vec<_> = form
                .iter()
                .map(|slot| {
                    (
                        slot,
                        variable_for(slot.parameter)
                            .filter(|_| signature.function.takes_from_a_variable(slot.parameter)),
                    )
                })
                .collect();
            let missing = found
                .iter()
                .filter(|(slot, name)| slot.required && name.is_none())
                .map(|(slot, _)| slot.parameter.name())
                .collect::<Vec<_>>();
            (missing, found.into_iter().filter_map(|(slot, name)| Some((slot.parameter, name?))).collect::<Vec<_>>())
        };
        let function = signature.function;
        let best = signature
            .forms
            .iter()
            .map(filled)
            .min_by_key(|(missing, found)| (!missing.is_empty(), usize::MAX - found.len()));
        let (missing, found) = best.unwrap_or_default();
        if !missing.is_empty() {
            let error = Error::new(format!(
                "`{}` has no arguments, and no variable gives {}",
                function.name(),
                missing.join(", ")
            ));
            return Err(error
                .help(format!("give them, as in `{}`; see `help {}`", function.example_call(), function.name()))
                .at(span));
        }
        self.work.assume(|| {
            format!(
                "no arguments given: took them from the variables {}",
                found.iter().map(|pair| pair.1.as_str()).collect::<Vec<_>>().join(", ")
            )
        });
        let argument = |(parameter, name): (&'static Parameter, &String)| {
            let value = self.scope.get(name)?.unwrap_or_else(|| variables[name].value.clone());
            let factors = vec![super::Factor::unwritten(value.clone())];
            self.fitted(Argument { factors, ..Argument::new(parameter, value, span) })
        };
        found.into_iter().map(argument).collect()
    }
}
