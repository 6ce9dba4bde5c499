//! Matches a call's arguments to its function's parameters, and runs it.

use super::call::{Argument, Arguments, Call};
use super::evaluator::Evaluator;
use super::library::{ANY_NAME, Function, Library, Signature, Slot};
use super::parameter::{Kind, Parameter};
use super::reading::Choice;
use super::role::ScalarRole;
use super::runs::{gathered, with_named_lists_joined};
use super::unknown;
use super::value::Value;
use crate::error::{Error, Result, Span};
use crate::number::AngleUnit;
use crate::syntax::tree::{self, Comparator, Expr};
use crate::working::Work;

/// The parameter for each of `count` unnamed arguments, if this form takes that many.
fn places(form: &[Slot], named: &[Argument], count: usize) -> Option<Vec<&'static Parameter>> {
    let is_named = |slot: &Slot| named.iter().any(|given| std::ptr::eq(given.parameter, slot.parameter));
    if form.iter().any(|slot| slot.required && !slot.by_position && !is_named(slot)) {
        return None;
    }
    let open: Vec<_> = form.iter().filter(|slot| slot.by_position && !is_named(slot)).collect();
    let mut spare = count.checked_sub(open.iter().filter(|slot| slot.required).count())?;
    let mut places = Vec::with_capacity(count);
    for slot in open {
        let extra = if slot.repeats { spare } else { usize::from(!slot.required).min(spare) };
        places.extend(std::iter::repeat_n(slot.parameter, usize::from(slot.required) + extra));
        spare -= extra;
    }
    (spare == 0).then_some(places)
}

fn wrong_count(
    library: &Library,
    signature: &Signature,
    named: &[Argument],
    unnamed: &[&Expr],
    text: &str,
    span: Span,
) -> Error {
    let function = signature.function;
    let inside = Span::new(unnamed[0].span.start, unnamed[unnamed.len() - 1].span.end);
    if let Some(comma) = crate::syntax::decimal_comma(text, inside)
        .filter(|_| signature.forms.iter().any(|form| places(form, named, unnamed.len() - 1).is_some()))
    {
        return comma;
    }
    if let Some(word) = unnamed
        .iter()
        .find(|expr| expr.as_name().is_some_and(|name| name.len() > 1 && function.parameter(name).is_some()))
    {
        let name = word.span.of(text);
        return Error::new(format!("`{name}` names an argument, so it needs an equals sign"))
            .help(format!("write {name}=…"))
            .at(word.span);
    }
    if let Some(inner) =
        unnamed.iter().find(|expr| expr.as_name().is_some_and(|name| name.len() > 1 && library.find(name).is_some()))
    {
        let name = inner.span.of(text);
        return Error::new(format!("`{name}` is a function, and a call inside another needs parentheses"))
            .help(format!("write {name}(…)"))
            .at(inner.span);
    }
    let forms: Vec<_> = function.forms.iter().take(3).map(|form| format!("`{} {form}`", function.name())).collect();
    let has_named_only =
        !named.is_empty() || signature.forms.iter().flatten().any(|slot| slot.required && !slot.by_position);
    let count = if unnamed.len() == 1 { "1 argument".into() } else { format!("{} arguments", unnamed.len()) };
    Error::new(format!(
        "`{}` cannot take {count}{}",
        function.name(),
        if has_named_only { " without names" } else { "" }
    ))
    .help(format!("it is written {}, as in `{}`", forms.join(" or "), function.example_call()))
    .at(span)
}

fn unknown_parameter(function: &Function, label: &tree::Label) -> Error {
    let spellings = function.parameters.iter().flat_map(|parameter| parameter.names).copied();
    let help = unknown::nearest(&label.name, spellings).map_or_else(
        || {
            if ["yaw", "pitch", "roll", "heading", "bank"].contains(&label.name.as_str()) && function.name() == "euler"
            {
                return "books differ on its axis, so name the axis: with y up, y= is yaw, x= is pitch and z= is roll"
                    .into();
            }
            format!(
                "its parameters are {}",
                function.parameters.iter().map(Parameter::name).collect::<Vec<_>>().join(", ")
            )
        },
        |near| format!("did you mean `{near}=`?"),
    );
    Error::new(format!("`{}` has no parameter `{}`", function.name(), label.name))
        .help(if function.parameters.is_empty() { "it takes no arguments".into() } else { help })
        .at(label.span)
}

impl Evaluator<'_, '_> {
    pub fn call(&mut self, call: &tree::Call, span: Span) -> Result<Value> {
        let Some(signature) = self.settings.library.find(&call.name) else {
            return Err(
                unknown::function(&call.name, self.scope.variables().keys(), self.settings.library).at(call.name_span)
            );
        };
        let function = signature.function;
        let all = if call.arguments.is_empty() {
            self.arguments_from_variables(signature, span)?
        } else {
            self.arguments(signature, &call.arguments, span)?
        };
        if !signature.shape.needs_parentheses {
            self.mark_derivation();
        }
        self.adopt_names(call, &all);
        if let ([transform, targets], [typed, _]) = (&all[..], &call.arguments[..])
            && transform.parameter.kind == Kind::Transform
            && matches!(targets.value, Value::List(..))
            && typed.expr.as_name().is_some()
        {
            self.show_how_it_was_built(&typed.expr, &transform.value, true);
        }
        let Self { text, settings, is_outermost, .. } = *self;
        let mut running = Call {
            args: Arguments { function, all },
            site: super::rewrite::Site::new(text, span),
            typed: call,
            text,
            settings,
            convention: &settings.convention,
            scope: self.scope,
            work: self.work,
            is_outermost,
        };
        let result = match running.scope.rewrite {
            Some(rewrite) => return rewrite.call(&mut running),
            None => running.run(),
        };
        let args = running.args;
        let value = result.map_err(|error| match error.parameter.and_then(|name| args.argument(name)) {
            Some(argument) => error.at(argument.span),
            None => error,
        })?;
        if let Some(unused) =
            args.all.iter().find(|argument| !argument.used.get()).filter(|_| !call.arguments.is_empty())
        {
            let error = Error::new(format!("`{}` does not go with the other arguments here", unused.parameter.name()));
            return Err(error
                .help(format!("leave it out; `help {}` shows what goes together", function.name()))
                .at(unused.span));
        }
        self.note_reading(&args);
        self.warn_of_a_long_reach(call, span, function, &value);
        Ok(value)
    }

    fn arguments(&mut self, signature: &Signature, typed: &[tree::Argument], span: Span) -> Result<Vec<Argument>> {
        let function = signature.function;
        let mut typed = std::borrow::Cow::from(typed);
        for _ in function.parameters {
            let Some(joined) = with_named_lists_joined(function, &typed) else { break };
            typed = joined.into();
        }
        let typed = &typed[..];
        let (mut bound, mut unnamed) = (Vec::<Argument>::with_capacity(typed.len()), Vec::new());
        for argument in typed {
            if let Some(parameter) =
                function.locus().filter(|_| bound.iter().all(|given| given.parameter.kind != Kind::Locus))
                && let Some(left) = self.locus(argument)?
            {
                bound.push(self.fitted(Argument::new(parameter, left, argument.expr.span))?);
                continue;
            }
            let Some(label) = &argument.label else {
                unnamed.push(&argument.expr);
                continue;
            };
            let parameter = function.parameter(&label.name).ok_or_else(|| unknown_parameter(function, label))?;
            let any_name = (parameter.name() == ANY_NAME).then(|| label.name.clone());
            if bound
                .iter()
                .take(64)
                .any(|earlier| std::ptr::eq(earlier.parameter, parameter) && earlier.label == any_name)
            {
                return Err(Error::new(format!(
                    "`{}` is given twice",
                    any_name.as_deref().unwrap_or(parameter.name())
                ))
                .help("remove one of them")
                .at(label.span));
            }
            let unfitted = Argument {
                label: any_name,
                span: label.span.to(argument.expr.span),
                ..self.argument(parameter, &argument.expr)?
            };
            bound.push(self.fitted(unfitted)?);
        }
        if unnamed.is_empty() {
            return Ok(bound);
        }
        let has_the_named = |form: &&Vec<Slot>| {
            bound.iter().all(|given| form.iter().any(|slot| std::ptr::eq(slot.parameter, given.parameter)))
        };
        let (likely, others): (Vec<_>, Vec<_>) = signature.forms.iter().partition(has_the_named);
        let candidates: Vec<_> =
            likely.into_iter().chain(others).filter_map(|form| places(form, &bound, unnamed.len())).collect();
        let Some(first) = candidates.first() else {
            if let Some(gathered) = signature.forms.iter().find_map(|form| gathered(form, &bound, typed)) {
                return self.arguments(signature, &gathered, span);
            }
            return Err(wrong_count(self.settings.library, signature, &bound, &unnamed, self.text, span));
        };
        let values = unnamed
            .iter()
            .zip(first)
            .map(|(expr, parameter)| self.argument(parameter, expr))
            .collect::<Result<Vec<_>>>()?;
        let fits = |places: &&Vec<&Parameter>| {
            values
                .iter()
                .zip(*places)
                .all(|(given, place)| place.kind.converted(&given.value, self.settings, &mut Work::unseen()).is_some())
        };
        let chosen = if candidates.len() == 1 { first } else { candidates.iter().find(fits).unwrap_or(first) };
        let mut all = values
            .into_iter()
            .zip(chosen)
            .map(|(argument, parameter)| self.fitted(Argument { parameter, ..argument }))
            .collect::<Result<Vec<_>>>()?;
        all.append(&mut bound);
        Ok(all)
    }

    /// Evaluates an argument in the way its parameter asks for.
    fn argument(&mut self, parameter: &'static Parameter, expr: &Expr) -> Result<Argument> {
        let plain = |value| Argument::new(parameter, value, expr.span);
        Ok(match (parameter.kind, &expr.ungrouped().kind) {
            (Kind::Word(_) | Kind::Method(_), tree::Kind::Name(word)) => plain(match self.scope.get(word)? {
                Some(text @ Value::Text(_)) => text,
                // Pasted code hands its arguments over under names that no script can type.
                Some(value) if word.contains(' ') => value,
                _ => word.as_str().into(),
            }),
            // A word such as XYZ may have been taken for a product of variables.
            (Kind::Word(_) | Kind::Method(_), tree::Kind::Product(_))
                if expr.span.of(self.text).chars().all(char::is_alphabetic) =>
            {
                plain(expr.span.of(self.text).into())
            }
            (Kind::List(_), tree::Kind::Product(factors)) if let Some(points) = self.points_in_a_row(factors) => {
                self.choose(expr.span, Choice::List);
                plain(points)
            }
            (kind, tree::Kind::Name(name)) if !matches!(kind, Kind::Any(_) | Kind::List(_)) && !self.is_known(name) => {
                return Err(
                    unknown::name(name, Some(kind), self.scope.variables().keys(), self.settings.library).at(expr.span)
                );
            }
            (Kind::Transform, _) => {
                let factors = self.transform_factors(expr)?;
                let first = plain(factors[0].value.clone());
                Argument { factors, ..first }
            }
            (Kind::Equation, tree::Kind::Comparison(sides))
                if sides.len() == 2 && sides[1].operator == Comparator::Equal =>
            {
                let sides = [self.inner(&sides[0].expr)?, self.inner(&sides[1].expr)?];
                plain(Value::list(sides.into_iter().chain(self.divisors(expr)?)))
            }
            (Kind::Equation, _) => {
                return Err(Error::new("this is not an equation")
                    .help("write LEFT == RIGHT, with two equals signs")
                    .at(expr.span));
            }
            (Kind::Any(_) | Kind::List(_), tree::Kind::Name(name)) if !self.is_known(name) => {
                let looks_like = [
                    ('q', Kind::Quaternion),
                    ('p', super::parameter::POINT3),
                    ('v', super::parameter::POINT3),
                    ('M', Kind::Matrix),
                    ('R', Kind::Matrix),
                ];
                let kind = looks_like
                    .iter()
                    .find(|guess| name.starts_with(guess.0) || parameter.name().starts_with(guess.0))
                    .map(|guess| guess.1);
                return Err(
                    unknown::name(name, kind, self.scope.variables().keys(), self.settings.library).at(expr.span)
                );
            }
            _ => {
                let value = self.inner(expr)?;
                self.show_how_it_was_built(expr, &value, false);
                plain(value)
            }
        })
    }

    fn is_known(&mut self, name: &str) -> bool {
        self.scope.variables().contains_key(name) || {
            let detail = self.work.pause();
            let found = !matches!(self.variable(name), Ok(None)) || self.letters_in(name).is_some();
            self.work.resume(detail);
            found || self.settings.library.find(name).is_some_and(Signature::takes_nothing)
        }
    }

    fn fitted(&mut self, argument: Argument) -> Result<Argument> {
        if let (Kind::Angle, Value::Scalar(size, role)) = (argument.parameter.kind, &argument.value)
            && !size.has_letters()
            && !size.is_zero()
            && !matches!(role, ScalarRole::SizeOf(..))
        {
            self.choose(
                argument.written,
                Choice::Unit(if size.has_pi() { AngleUnit::Radians } else { self.settings.angles }),
            );
        }
        let value = argument
            .parameter
            .fit(argument.value, argument.written.of(self.text), self.settings, self.work)
            .map_err(|error| error.at(argument.span))?;
        Ok(Argument { value, ..argument })
    }

    /// For a call without arguments: the fullest form whose parameters are all variables.
    fn arguments_from_variables(&mut self, signature: &Signature, span: Span) -> Result<Vec<Argument>> {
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
            let found: Vec<_> = form.iter().map(|slot| (slot, variable_for(slot.parameter))).collect();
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
