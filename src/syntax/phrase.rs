//! Where one argument or entry ends and the next begins: the command form, groups and rows.

use super::expression::Builder;
use super::mistyped::{PLOT_USAGE, WITH_LINES, decimal_comma, has_a_bare_with, refuse_decimal_comma};
use super::tree::{Argument, Comparator, Expr, Kind, Label, Operand};
use super::{Pair, Rule, span_of};
use crate::error::{Error, Result, Span};

/// What stands between two commas.
struct Entry<'i> {
    label: Option<Label>,
    tokens: Vec<Pair<'i>>,
    /// The other sides of a comparison, as in `solve(a == b)`.
    compared: Vec<(Pair<'i>, Pair<'i>)>,
}

fn is_gap(token: &Pair) -> bool {
    matches!(token.as_rule(), Rule::gap | Rule::sign_gap)
}

/// A space before a number cannot be a product, so it separates.
fn has_spaced_number(tokens: &[Pair]) -> bool {
    tokens.windows(2).any(|pair| pair[0].as_rule() == Rule::gap && pair[1].as_rule() == Rule::number)
}

fn comparator(pair: &Pair) -> Comparator {
    match pair.as_str() {
        "==" | "=" => Comparator::Equal,
        "≡" => Comparator::Proportional,
        "<" => Comparator::Less,
        ">" => Comparator::Greater,
        "<=" | "≤" => Comparator::AtMost,
        ">=" | "≥" => Comparator::AtLeast,
        _ => Comparator::Unequal,
    }
}

fn compared(first: Expr, rest: impl Iterator<Item = Result<(Comparator, Span, Expr)>>) -> Result<Expr> {
    let mut span = first.span;
    let mut sides = vec![Operand { operator: Comparator::Equal, operator_span: span, expr: first }];
    for side in rest {
        let (operator, operator_span, expr) = side?;
        span = span.to(expr.span);
        sides.push(Operand { operator, operator_span, expr });
    }
    Ok(Expr { kind: Kind::Comparison(sides), span })
}

impl Builder<'_> {
    fn entries<'i>(&self, pair: Pair<'i>, is_phrase: bool) -> Vec<Entry<'i>> {
        let (mut entries, mut label) = (Vec::<Entry>::with_capacity(4), None);
        let mut parts = pair.into_inner();
        while let Some(part) = parts.next() {
            match (part.as_rule(), entries.last_mut()) {
                (Rule::label, _) => label = Some(Label::from(&part)),
                (Rule::comparator | Rule::equals, Some(last)) => {
                    last.compared.extend(parts.next().map(|side| (part, side)))
                }
                _ => entries.push(Entry {
                    label: label.take(),
                    tokens: self.tokens(part, is_phrase && entries.is_empty()),
                    compared: vec![],
                }),
            }
        }
        entries
    }

    /// Refuses a single equals sign, unless it is in an equation that this function takes.
    fn require_no_equals(&self, entries: &[Entry], function: Option<&str>) -> Result<()> {
        let Some((sign, _)) =
            entries.iter().flat_map(|entry| &entry.compared).find(|(sign, _)| sign.as_rule() == Rule::equals)
        else {
            return Ok(());
        };
        match function.and_then(|name| self.names.function(name)) {
            Some(shape) if shape.takes_an_equation => Ok(()),
            _ => Err(super::mistyped::stray_equals(sign.get_input(), span_of(sign))),
        }
    }

    /// Each entry as one argument, or as several where `splits` says that its spaces separate.
    fn arguments(&self, entries: Vec<Entry>, splits: impl Fn(&Entry) -> bool) -> Result<Vec<Argument>> {
        let mut arguments = Vec::with_capacity(entries.len());
        for mut entry in entries {
            if !entry.compared.is_empty() {
                let rest = entry
                    .compared
                    .into_iter()
                    .map(|(sign, side)| Ok((comparator(&sign), span_of(&sign), self.expression(side)?)));
                let left = &entry.tokens[usize::from(entry.tokens.first().is_some_and(is_gap))..];
                arguments.push(Argument { label: entry.label, expr: compared(self.run(left)?, rest)? });
            } else if splits(&entry) {
                for item in entry.tokens.split(is_gap).filter(|item| !item.is_empty()) {
                    arguments.push(Argument { label: entry.label.take(), expr: self.run(item)? });
                }
            } else {
                arguments.push(Argument { expr: self.run(&entry.tokens)?, label: entry.label });
            }
        }
        Ok(arguments)
    }

    /// Phrases with comparators between them.
    pub fn relation(&self, pairs: &[Pair]) -> Result<Expr> {
        let first = self.phrase(pairs[0].clone())?;
        if pairs.len() == 1 {
            return Ok(first);
        }
        compared(
            first,
            pairs[1..]
                .chunks_exact(2)
                .map(|next| Ok((comparator(&next[0]), span_of(&next[0]), self.phrase(next[1].clone())?))),
        )
    }

    fn phrase(&self, pair: Pair) -> Result<Expr> {
        Ok(self.phrase_with_options(pair, &[])?.0)
    }

    /// A phrase, and apart from it the arguments that have one of these names.
    pub fn phrase_with_options(&self, pair: Pair, names: &[&str]) -> Result<(Expr, Vec<Argument>)> {
        let span = span_of(&pair);
        if pair.as_rule() == Rule::apply {
            let (mut arguments, mut options) = (Vec::new(), Vec::new());
            for side in pair.into_inner() {
                let has_commas = arguments.len() == 1 && side.clone().into_inner().len() > 1;
                let entries = if has_commas { self.entries(side.clone(), true) } else { vec![] };
                let is_a_point =
                    |entry: &Entry| entry.label.is_none() && entry.tokens.len() == 1 && entry.compared.is_empty();
                if has_commas
                    && entries.iter().all(is_a_point)
                    && entries.iter().all(|entry| entry.tokens[0].as_rule() != Rule::number)
                {
                    let points = self.arguments(entries, |_| false)?.into_iter().map(|point| point.expr).collect();
                    arguments.push(Expr { kind: Kind::Rows(vec![points]), span: span_of(&side) }.into());
                    continue;
                }
                let (expr, found) = self.phrase_with_options(side, names)?;
                arguments.push(expr.into());
                options.extend(found);
            }
            return Ok((
                Expr::call("apply", Span::new(span.start, span.start + "apply".len()), arguments, span),
                options,
            ));
        }
        let text = pair.get_input();
        let mut entries = self.entries(pair, true);
        let is_a_command = entries[0].tokens.get(1).is_some_and(is_gap) && entries[0].tokens.len() > 2;
        self.require_no_equals(&entries, is_a_command.then(|| entries[0].tokens[0].as_str()))?;
        let is_option = |entry: &mut Entry| {
            entry.label.as_ref().is_some_and(|label| names.iter().any(|name| name.eq_ignore_ascii_case(&label.name)))
        };
        let options = self.arguments(entries.extract_if(.., is_option).collect(), |_| false)?;
        Ok((self.command_or_expression(entries, text, span)?, options))
    }

    pub fn words_and_options(&self, pair: Pair) -> Result<Vec<Argument>> {
        let entries = self.entries(pair, true);
        self.require_no_equals(&entries, None)?;
        self.arguments(entries, |_| true)
    }

    fn command_or_expression(&self, mut entries: Vec<Entry>, text: &str, span: Span) -> Result<Expr> {
        let (head, after) = (entries[0].tokens[0].clone(), &entries[0].tokens[1..]);
        let (name, name_span) = (head.as_str(), span_of(&head));
        let is_name = matches!(head.as_rule(), Rule::name | Rule::reference) && !name.ends_with(')');
        let has_labels = entries.iter().any(|entry| entry.label.is_some());
        let surely_a_call = has_labels || has_spaced_number(&entries[0].tokens[..entries[0].tokens.len().min(3)]);
        let shape = self.names.function(name);
        let is_command = is_name
            && after.first().is_none_or(is_gap)
            && match (shape, self.names.is_variable(&super::canonical(name))) {
                // A lone T, S or R is more likely an undefined variable than a call without arguments.
                (Some(_), false) => name.len() > 1 || !after.is_empty() || has_labels,
                (Some(_), true) => surely_a_call,
                (None, false) => {
                    has_labels
                        || after.first().is_some_and(|gap| gap.as_rule() == Rule::gap)
                        || has_spaced_number(after)
                }
                (None, true) => false,
            };
        if !is_command {
            return match entries.get(1) {
                None => self.run(&entries[0].tokens),
                Some(extra) => Err(stray(extra, text, span)),
            };
        }
        if shape.is_some_and(|shape| shape.needs_parentheses) && (entries.len() > 1 || !after.is_empty()) {
            let help = format!("type `{name}({})`", Span::new(name_span.end, span.end).of(text).trim());
            return Err(Error::new(format!("`{name}` needs parentheses, to show how far it reaches"))
                .help(help)
                .at(name_span));
        }
        if let (Some(shape), [_, group], 1) = (shape, after, entries.len())
            && group.as_rule() == Rule::group
            && (shape.spreads_a_group
                || group.clone().into_inner().is_empty()
                || group.clone().into_inner().any(|part| matches!(part.as_rule(), Rule::label | Rule::equals)))
        {
            return Ok(Expr::call(name, name_span, self.call_arguments(name, group.clone())?, span));
        }
        entries[0].tokens.remove(0);
        let arguments = self.arguments(entries, |_| true)?;
        if arguments.len() > 2 {
            refuse_decimal_comma(text, Span::new(name_span.end, span.end))?;
        }
        Ok(Expr::call(name, name_span, arguments, span))
    }

    /// `name(…)`.
    pub fn call(&self, reference: Pair) -> Result<Expr> {
        let span = span_of(&reference);
        let parts: Vec<_> = reference.into_inner().collect();
        let name = parts[0].as_str();
        Ok(Expr::call(name, span_of(&parts[0]), self.call_arguments(name, parts[parts.len() - 1].clone())?, span))
    }

    /// Inside parentheses a space multiplies, unless the function would then be short of arguments.
    fn call_arguments(&self, name: &str, group: Pair) -> Result<Vec<Argument>> {
        let entries = self.entries(group, false);
        self.require_no_equals(&entries, Some(name))?;
        let is_short = self.names.function(name).is_some_and(|shape| entries.len() < shape.fewest_arguments);
        self.arguments(entries, |entry| is_short || has_spaced_number(&entry.tokens))
    }

    /// `(x)` or `(x, y, z)`.
    pub fn group(&self, pair: Pair) -> Result<Expr> {
        let (span, text) = (span_of(&pair), pair.get_input());
        let entries = self.entries(pair, false);
        self.require_no_equals(&entries, None)?;
        if let Some(label) = entries.iter().find_map(|entry| entry.label.as_ref()) {
            return Err(Error::new(format!("`{}=` names an argument, but there is no function here", label.name))
                .help(if text.starts_with("check") || text.starts_with("answer") {
                    WITH_LINES
                } else {
                    "to compare, write =="
                })
                .at(label.span));
        }
        let is_one_entry = entries.len() == 1;
        if !is_one_entry && entries.iter().any(|entry| has_spaced_number(&entry.tokens)) {
            refuse_decimal_comma(text, Span::new(span.start + 1, span.end - 1))?;
        }
        let items = self.arguments(entries, |entry| is_one_entry && has_spaced_number(&entry.tokens))?;
        let kind = match <[Argument; 1]>::try_from(items) {
            Ok([only]) => Kind::Group(Box::new(only.expr)),
            Err(items) if items.is_empty() => {
                return Err(Error::new("these parentheses are empty")
                    .help("put a value in them, such as (1,2,3)")
                    .at(span));
            }
            Err(items) => Kind::Tuple(items.into_iter().map(|item| item.expr).collect()),
        };
        Ok(Expr { kind, span })
    }

    pub fn rows(&self, brackets: Pair) -> Result<Vec<Vec<Expr>>> {
        let row = |row: Pair| {
            let (span, text) = (span_of(&row), row.get_input());
            let entries = self.entries(row, false);
            let commas = entries.len() - 1;
            let items = self.arguments(entries, |_| true)?;
            if commas > 0 && items.len() > commas + 1 {
                refuse_decimal_comma(text, span)?;
            }
            Ok(items.into_iter().map(|item| item.expr).collect())
        };
        let split: Vec<Vec<Expr>> = brackets.clone().into_inner().map(row).collect::<Result<_>>()?;
        let is_ragged = split.windows(2).any(|pair| pair[0].len() != pair[1].len());
        Ok(is_ragged.then(|| self.rows_by_commas(brackets)).flatten().unwrap_or(split))
    }

    /// Rows with as many commas each, in which a space multiplies, as in `A tan(θ)`.
    fn rows_by_commas(&self, brackets: Pair) -> Option<Vec<Vec<Expr>>> {
        let rows: Vec<_> = brackets.into_inner().map(|row| self.entries(row, false)).collect();
        let has_a_sign =
            rows.iter().flatten().flat_map(|entry| &entry.tokens).any(|token| token.as_rule() == Rule::sign_gap);
        (!has_a_sign && rows.iter().all(|row| row.len() > 2 && row.len() == rows[0].len())).then_some(())?;
        let items = |row| Some(self.arguments(row, |_| false).ok()?.into_iter().map(|item| item.expr).collect());
        rows.into_iter().map(items).collect()
    }
}

/// The error for a comma or a label after something that is not a function.
fn stray(extra: &Entry, text: &str, span: Span) -> Error {
    match &extra.label {
        Some(label) => {
            Error::new(format!("`{}=` names an argument, but what comes before it is not a function", label.name))
                .help(match text.split_whitespace().next() {
                    _ if has_a_bare_with(text) => WITH_LINES,
                    Some("plot") => PLOT_USAGE,
                    _ => "separate statements with ; and compare with ==",
                })
                .at(label.span)
        }
        None => decimal_comma(text, span).unwrap_or_else(|| {
            let comma = text[..span_of(&extra.tokens[0]).start].rfind(',').unwrap_or(span.start);
            Error::new("a comma cannot stand here")
                .help(format!("for a vector, use parentheses: ({})", span.of(text)))
                .at(Span::new(comma, comma + 1))
        }),
    }
}
