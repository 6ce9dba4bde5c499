//! Points that stand one after another where a list is wanted.

use super::call::Argument;
use super::library::{Function, Slot};
use super::parameter::Kind;
use crate::syntax::tree::{self, Expr};

/// The arguments with a run of them made one list, if the form has one place for a list and they are too many for it.
pub fn gathered(form: &[Slot], named: &[Argument], typed: &[tree::Argument]) -> Option<Vec<tree::Argument>> {
    let is_open = |slot: &&Slot| {
        slot.by_position && slot.required && !named.iter().any(|given| std::ptr::eq(given.parameter, slot.parameter))
    };
    let open: Vec<_> = form.iter().filter(is_open).map(|slot| slot.parameter.kind).collect();
    let start = open
        .iter()
        .position(|kind| kind.is_a_list())
        .filter(|at| !open[at + 1..].iter().any(|kind| kind.is_a_list()))?;
    let (mut unnamed, labelled): (Vec<_>, Vec<_>) =
        typed.iter().cloned().partition(|argument| argument.label.is_none());
    // A list at the end, such as a window, is not one more point.
    let is_a_list = |argument: &tree::Argument| matches!(&argument.expr.kind, tree::Kind::Rows(rows) if matches!(rows.first().and_then(|row| row.first()).map(|item| &item.kind), Some(tree::Kind::Tuple(_))));
    let after = open.len() - start - 1 + usize::from(start + 1 == open.len() && unnamed.last().is_some_and(is_a_list));
    let end = unnamed.len().checked_sub(after).filter(|end| *end >= start + 2)?;
    let items: Vec<_> = unnamed.drain(start..end).map(|argument| argument.expr).collect();
    let span = items[0].span.to(items[items.len() - 1].span);
    unnamed.insert(start, Expr { kind: tree::Kind::Tuple(items), span }.into());
    Some([unnamed, labelled].concat())
}

fn is_a_point(expr: &Expr) -> bool {
    matches!(&expr.kind, tree::Kind::Tuple(entries) if !matches!(entries[0].kind, tree::Kind::Tuple(_) | tree::Kind::Name(_)))
}

/// The arguments with the first run such as `window=(0,0) (4,3)` made one list, if there is one.
pub fn with_named_lists_joined(function: &Function, typed: &[tree::Argument]) -> Option<Vec<tree::Argument>> {
    let goes_on = |argument: &&tree::Argument| argument.label.is_none() && is_a_point(&argument.expr);
    let wants_points = |label: &tree::Label| {
        function
            .parameter(&label.name)
            .is_some_and(|parameter| matches!(parameter.kind, Kind::Points | Kind::Corners(_)))
    };
    let start = typed.windows(2).position(|pair| {
        goes_on(&&pair[1]) && is_a_point(&pair[0].expr) && pair[0].label.as_ref().is_some_and(wants_points)
    })?;
    let end = start + 1 + typed[start + 1..].iter().take_while(goes_on).count();
    let kind = tree::Kind::Tuple(typed[start..end].iter().map(|point| point.expr.clone()).collect());
    let list = tree::Argument {
        label: typed[start].label.clone(),
        expr: Expr { kind, span: typed[start].expr.span.to(typed[end - 1].expr.span) },
    };
    Some([&typed[..start], &[list], &typed[end..]].concat())
}
