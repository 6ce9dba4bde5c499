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

/// What else is wrong, where the arguments seem too many or too few.
fn slip_in_typing(
    library: &Library,
    signature: &Signature,
    named: &[Argument],
    unnamed: &[&Expr],
    text: &str,
) -> Option<Error> {
    let function = signature.function;
    let inside = Span::new(unnamed[0].span.start, unnamed[unnamed.len() - 1].span.end);
    if let Some(comma) = crate::syntax::decimal_comma(text, inside)
        .filter(|_| signature.forms.iter().any(|form| places(form, named, unnamed.len() - 1).is_some()))
    {
        return Some(comma);
    }
    if let Some(word) = unnamed
        .iter()
        .find(|expr| expr.as_name().is_some_and(|name| name.len() > 1 && function.parameter(name).is_some()))
    {
        let name = word.span.of(text);
        let error = Error::new(format!("`{name}` names an argument, so it needs an equals sign"));
        return Some(error.help(format!("write {name}=…")).at(word.span));
    }
    let inner = unnamed
        .iter()
        .find(|expr| expr.as_name().is_some_and(|name| name.len() > 1 && library.find(name).is_some()))?;
    let name = inner.span.of(text);
    let error = Error::new(format!("`{name}` is a function, and a call inside another needs parentheses"));
    Some(error.help(format!("write {name}(…)")).at(inner.span))
}

fn wrong_count(signature: &Signature, named: &[Argument], count: usize, span: Span) -> Error {
    let function = signature.function;
    let forms: Vec<_> = function.forms.iter().take(3).map(|form| format!("`{} {form}`", function.name())).collect();
    let has_named_only =
        !named.is_empty() || signature.forms.iter().flatten().any(|slot| slot.required && !slot.by_position);
    let count = if count == 1 { "1 argument".into() } else { format!("{count} arguments") };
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
            match self.arguments_from_variables(signature, span) {
                Err(_) if let Some(register) = self.as_foley_writes_it(&call.name)? => return Ok(register),
                found => found?,
            }
        } else {
            let (plain, outer) = (self.in_plain_notation(function, &call.arguments), self.has_unknowns);
            self.has_unknowns |= function.equations().is_some() || function.name() == "limit";
            let all = self.arguments(signature, plain.as_ref().unwrap_or(&call.arguments), span);
            self.has_unknowns = outer;
            all?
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
            let parameter =
                function.parameter_meant_by(&label.name).ok_or_else(|| unknown_parameter(function, label))?;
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
            let gatherings: Vec<_> = signature.forms.iter().filter_map(|form| gathered(form, &bound, typed)).collect();
            // With a point at its end, the run is all of the arguments.
            let is_whole =
                |run: &&Vec<tree::Argument>| run.iter().filter(|argument| argument.label.is_none()).count() == 1;
            let ends_in_a_point = matches!(unnamed[unnamed.len() - 1].kind, tree::Kind::Tuple(_));
            if let Some(gathered) =
                gatherings.iter().find(|run| ends_in_a_point && is_whole(run)).or(gatherings.first())
            {
                return self.arguments(signature, gathered, span);
            }
            if let Some(slip) = slip_in_typing(self.settings.library, signature, &bound, &unnamed, self.text) {
                return Err(slip);
            }
            let refusal = wrong_count(signature, &bound, unnamed.len(), span);
            let named = self.rearranged(signature, &bound, typed, &unnamed, refusal)?;
            return self.arguments(signature, &named, span);
        };
        let values = unnamed
            .iter()
            .zip(first)
            .map(|(expr, parameter)| self.argument(parameter, expr))
            .collect::<Result<Vec<_>>>()?;
        let misfit = |places: &[&'static Parameter]| {
            let fits = |(given, place): &(&Argument, &&Parameter)| {
                place.kind.takes_as_it_is(&given.value)
                    || place.kind.converted(&given.value, self.settings, &mut Work::unseen()).is_some()
            };
            values.iter().zip(places).find(|pair| !fits(pair)).map(|(given, place)| (given, *place))
        };
        let chosen = candidates.iter().find(|places| misfit(places).is_none());
        if let Some((given, place)) = chosen.is_none().then(|| misfit(first)).flatten() {
            let refusal =
                place.fit(given.value.clone(), given.written.of(self.text), self.settings, &mut Work::unseen());
            if let Err(refusal) = refusal {
                let named = self.rearranged(signature, &bound, typed, &unnamed, refusal.at(given.span))?;
                return self.arguments(signature, &named, span);
            }
        }
        let chosen = chosen.unwrap_or(first);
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
            (Kind::Word(_) | Kind::Method(_), tree::Kind::Sum(words))
                if words[0].expr.as_name().is_some_and(|word| !self.scope.variables().contains_key(word)) =>
            {
                plain(expr.span.of(self.text).into())
            }
            (_, tree::Kind::Product(_))
                if let Some(sides) = super::notation::as_a_size(parameter, expr.span.of(self.text)) =>
            {
                plain(sides)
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
                    .help("write LEFT == RIGHT inside the parentheses, as in solve(2x + 1 == 5)")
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

    pub(super) fn is_known(&mut self, name: &str) -> bool {
        self.scope.variables().contains_key(name) || {
            let detail = self.work.pause();
            let found = !matches!(self.variable(name), Ok(None))
                || self.letters_in(name).is_some()
                || (self.has_unknowns && super::equations::looks_like_an_unknown(name))
                || matches!(self.as_foley_writes_it(name), Ok(Some(_)));
            self.work.resume(detail);
            found || self.settings.library.find(name).is_some_and(Signature::takes_nothing)
        }
    }

    pub(super) fn fitted(&mut self, argument: Argument) -> Result<Argument> {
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
}
