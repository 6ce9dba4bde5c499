//! Finds the formula behind what `why` is asked about.

use super::scope::Origin;
use super::value::Value;
use crate::number::linear::COORDINATES;
use crate::syntax::tree::{Expr, Kind, Sign, Times};
use crate::working::{Expression, Meaning, Named, Naming, Op, Quantity, Work};

/// A named quantity, and which of its entries are meant.
pub struct Found {
    pub name: Expression,
    pub places: Vec<usize>,
}

impl Found {
    pub fn whole(name: Expression) -> Self {
        Self { places: (0..name.value().map_or(0, Quantity::count)).collect(), name }
    }

    fn under(self, name: &str) -> Self {
        let is_whole = self.name.value().is_some_and(|value| value.count() == self.places.len());
        if is_whole { Self { name: self.name.renamed(name), ..self } } else { self }
    }
}

fn named(name: &str, formula: Expression) -> Expression {
    Expression::new(Op::Name(name.into(), Naming::Shown, Meaning::UNKNOWN), vec![formula])
}

fn given(name: &str, value: Quantity) -> Expression {
    Expression::leaf(Op::Name(name.into(), Naming::Shown, Meaning::UNKNOWN), value)
}

fn has_value(expression: &Expression, value: &Quantity) -> bool {
    expression.value().is_some_and(|own| own.has_the_entries_of(value))
}

/// The last name in a working that has this value; one with the right key if there is one.
fn by_value(work: &Work, key: Option<&str>, value: &Quantity) -> Option<Found> {
    let mut fitting =
        work.names.iter().rev().chain(&work.operands_names).filter(|named| has_value(&named.expression, value));
    let is_called = |named: &&Named| {
        let mut names = named.aliases().chain([named.key.as_str()]);
        key.is_some_and(|key| names.any(|name| super::scope::field_name(name).eq_ignore_ascii_case(key)))
    };
    let found =
        fitting.clone().find(is_called).or_else(|| fitting.clone().find(|named| named.expression.formula().is_some()));
    Some(Found::whole(found.or_else(|| fitting.next())?.expression.clone()))
}

/// Arithmetic as it was typed. Anything else in it is a given.
fn as_typed(origin: &Origin, expr: &Expr) -> Option<Expression> {
    let inner = |expr: &Expr| as_typed(origin, expr);
    let value = || origin.of_part(expr)?.value(None).ok()?.quantity();
    let built = || match &expr.kind {
        Kind::Number(literal) => Some(Expression::leaf(Op::Value, literal.value.clone())),
        Kind::Group(part) => inner(part),
        Kind::Negate(part) => Some(inner(part)?.negated()),
        Kind::Transpose(part) => Some(Expression::new(Op::Transpose, vec![inner(part)?])),
        Kind::Power(base, exponent) => Some(Expression::new(Op::Power, vec![inner(base)?, inner(exponent)?])),
        Kind::Tuple(items) => Some(Expression::new(Op::Tuple, items.iter().map(inner).collect::<Option<_>>()?)),
        Kind::Rows(rows) => {
            let entries = rows.iter().flatten().map(inner).collect::<Option<_>>()?;
            Some(Expression::new(Op::Grid { columns: rows.first()?.len() }, entries))
        }
        Kind::Sum(terms) => {
            let signed = terms.iter().enumerate().map(|(index, term)| {
                inner(&term.expr)
                    .map(|size| if index > 0 && term.operator == Sign::Minus { size.negated() } else { size })
            });
            Some(Expression::sum(signed.collect::<Option<Vec<_>>>()?))
        }
        Kind::Product(factors) => factors[1..].iter().try_fold(inner(&factors[0].expr)?, |product, factor| {
            let next = inner(&factor.expr)?;
            match factor.operator {
                Times::Divide => Some(product.quotient(&next)),
                Times::Entrywise => None,
                _ => Some(product.product(&next)),
            }
        }),
        _ => None,
    };
    const MOST_PARTS: usize = 64;
    let value = value()?;
    let formula =
        (expr.children().len() <= MOST_PARTS).then(built).flatten().filter(|formula| has_value(formula, &value));
    Some(formula.unwrap_or_else(|| {
        given(expr.span.of(&origin.formula().map_or("".into(), |formula| formula.text.clone())), value)
    }))
}

/// The places in `whole` that an index or a field picks.
fn picked(origin: &Origin, selector: &Expr, whole: &Value) -> Option<Vec<usize>> {
    // C counts from 0, and takes a column where the calculator takes a row.
    let is_c =
        |expr: &Expr| expr.as_name().and_then(|name| origin.variable(name)).is_some_and(|binding| binding.is_from_c);
    if let Kind::Index(inner, indices) = &selector.kind
        && indices.len() == 1
        && (is_c(inner) || matches!(&inner.kind, Kind::Index(root, _) if is_c(root)))
    {
        let at = usize::try_from(origin.of_part(&indices[0])?.value(None).ok()?.as_scalar()?.to_i64()?).ok()?;
        return Some(
            whole
                .as_matrix()
                .map_or(vec![at], |matrix| (0..matrix.nrows()).map(|row| row * matrix.ncols() + at).collect()),
        );
    }
    let position =
        |index: &Expr| usize::try_from(origin.of_part(index)?.value(None).ok()?.as_scalar()?.to_i64()? - 1).ok();
    Some(match (&selector.kind, whole) {
        (Kind::Index(_, indices), Value::Matrix(matrix, _)) => {
            let start = position(&indices[0])? * matrix.ncols();
            match indices.get(1) {
                Some(column) => vec![start + position(column)?],
                None => (start..start + matrix.ncols()).collect(),
            }
        }
        (Kind::Index(_, indices), _) => vec![position(&indices[0])?],
        (Kind::Field(_, name), _) => {
            match (COORDINATES.iter().position(|known| known.eq_ignore_ascii_case(name)), whole) {
                (Some(at), Value::Vector(vector, role)) if *role != super::role::VectorRole::Parts => {
                    vec![at.min(vector.len() - 1)]
                }
                (Some(at), _) => vec![(at + 1) % 4],
                (None, Value::Vector(..)) => super::element::swizzle(whole, name)?,
                (None, _) => vec![1, 2, 3],
            }
        }
        _ => return None,
    })
}

/// `origin` is where `expr` finds its variables.
pub fn find(origin: &Origin, expr: &Expr) -> Option<Found> {
    let expr = expr.ungrouped();
    let mut work = Work::unseen().keeping_every_name();
    let value = match origin.of_part(expr)?.redo(None, &mut work).ok()? {
        Value::Bool(truth) => Quantity::Word(truth.to_string()),
        Value::Text(word) => Quantity::Word(word),
        other => other.quantity()?,
    };
    // A quantity that is known by its formula, such as N·L, is asked about so.
    if !matches!(expr.kind, Kind::Name(_) | Kind::Field(..) | Kind::Index(..))
        && let Some(own) = origin.variable("work").and_then(|binding| binding.origin.as_ref())
    {
        let mut last = Work::unseen().keeping_every_name();
        own.redo(None, &mut last).ok()?;
        if let Some(unnamed) =
            last.every_name().find(|named| named.expression.is_unnamed() && has_value(&named.expression, &value))
        {
            return Some(Found::whole(unnamed.expression.clone()));
        }
    }
    match &expr.kind {
        Kind::Name(name) if let Some(binding) = origin.variable(name) => {
            let found = match binding.origin.as_deref() {
                Some(own) if let Some(formula) = own.formula() => find(own, &formula.expr),
                Some(own) => {
                    let mut work = Work::unseen().keeping_every_name();
                    own.redo(None, &mut work).ok().and_then(|_| by_value(&work, Some(name), &value))
                }
                None => None,
            };
            Some(found.map_or_else(|| Found::whole(given(name, value)), |found| found.under(name)))
        }
        Kind::Field(inner, _) | Kind::Index(inner, _) => match origin.of_part(inner)?.value(None).ok()? {
            Value::Record(_) | Value::List(..) => {
                by_value(&work, if let Kind::Field(_, key) = &expr.kind { Some(key) } else { None }, &value)
            }
            whole => {
                let Found { name, places } = find(origin, inner)?;
                let places = picked(origin, expr, &whole)?.into_iter().map(|at| places.get(at).copied());
                Some(Found { name, places: places.collect::<Option<_>>()? })
            }
        },
        _ => by_value(&work, None, &value).filter(|found| found.name.formula().is_some()).or_else(|| {
            let formula = as_typed(origin, expr).filter(|formula| formula.name().is_none())?;
            Some(Found::whole(named("result", formula)))
        }),
    }
}
