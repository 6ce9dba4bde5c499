//! Trees for the grammar's short cuts, each of which arrives as one token.

use super::expression::{node, number};
use super::tree::{Argument, Expr, Kind, Label, Operand, Times};
use crate::error::{Result, Span};

fn whole(text: &str, start: usize) -> Result<Expr> {
    let end = start + text.len();
    match text.strip_prefix('-') {
        Some(digits) => {
            Ok(node(Kind::Negate(Box::new(number(digits, Span::new(start + 1, end))?)), Span::new(start, end)))
        }
        None => number(text, Span::new(start, end)),
    }
}

/// `(1,2,-3)`, found at `start`.
pub fn vector(text: &str, start: usize) -> Result<Expr> {
    let (mut entries, mut end) = (Vec::with_capacity(4), start);
    for spaced in text[1..text.len() - 1].split(',') {
        end += 1 + spaced.len();
        let entry = spaced.trim_ascii_start();
        entries.push(whole(entry, end - entry.len())?);
    }
    Ok(node(Kind::Tuple(entries), Span::new(start, start + text.len())))
}

/// `persp l=-1 r=1`, which is a whole statement.
pub fn command(text: &str) -> Result<Expr> {
    let (name, mut rest) = text.split_once(' ').unwrap_or((text, ""));
    let mut arguments = Vec::with_capacity(6);
    while let Some((label, after)) = rest.split_once('=') {
        let (label_start, start) = (text.len() - rest.len(), text.len() - after.len());
        let is_vector = after.starts_with('(');
        let length = if is_vector { after.find(')').map(|close| close + 1) } else { after.find(' ') };
        let (value, later) = after.split_at(length.unwrap_or(after.len()));
        arguments.push(Argument {
            label: Some(Label { name: label.into(), span: Span::new(label_start, start - 1) }),
            expr: if is_vector { vector(value, start) } else { whole(value, start) }?,
        });
        rest = later.trim_ascii_start();
    }
    Ok(Expr::call(name, Span::new(0, name.len()), arguments, Span::new(0, text.len())))
}

/// `apply A*M_per to (1,2,-3)`, which is a whole statement.
pub fn apply(text: &str) -> Result<Expr> {
    let (keyword, point) = (Span::new(0, "apply".len()), text.find('(').unwrap_or_default());
    let product = Span::new(keyword.end + 1, point - " to ".len());
    let mut start = product.start;
    let factor = |name: &str| {
        let span = Span::new(start, start + name.len());
        let operator_span = if start == product.start { span } else { Span::new(start - 1, start) };
        start = span.end + 1;
        Operand { operator: Times::Multiply, operator_span, expr: node(Kind::Name(name.into()), span) }
    };
    let transform = match <[_; 1]>::try_from(product.of(text).split('*').map(factor).collect::<Vec<_>>()) {
        Ok([only]) => only.expr,
        Err(factors) => node(Kind::Product(factors), product),
    };
    let arguments = vec![transform.into(), vector(&text[point..], point)?.into()];
    Ok(Expr::call("apply", keyword, arguments, Span::new(0, text.len())))
}
