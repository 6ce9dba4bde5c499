//! An exercise's formula with its drawn numbers in place of its variables, which the student has never seen.

use crate::eval::role::VectorRole;
use crate::eval::{Origin, State, Value};
use crate::number::{Dialect, Num};
use crate::syntax::parse_placeholder;
use crate::syntax::tree::{Expr, Kind};
use crate::working::Work;
use std::rc::Rc;

fn spelt(value: &Value, stands_alone: bool) -> Option<String> {
    let number = |number: &Num| number.spelt(Dialect::Ascii).filter(|_| number.is_exact() && !number.has_letters());
    match value {
        Value::Scalar(size, _) if stands_alone && size.is_rational() => number(size),
        Value::Scalar(size, _) => Some(format!("({})", number(size)?)),
        Value::Vector(
            vector,
            VectorRole::Point(_) | VectorRole::Plain | VectorRole::Pixel | VectorRole::Colour | VectorRole::Hue(_),
        ) if vector.len() > 1 => {
            Some(format!("({})", vector.iter().map(number).collect::<Option<Vec<_>>>()?.join(",")))
        }
        _ => None,
    }
}

/// Each variable's place in the text, from left to right, and what goes there.
fn replacements(expr: &Expr, stands_alone: bool, origin: &Origin, found: &mut Vec<(std::ops::Range<usize>, String)>) {
    if let Kind::Name(name) = &expr.kind {
        let value = origin.variable(name).and_then(|binding| spelt(&binding.value, stands_alone));
        return found.extend(value.map(|value| (expr.span.start..expr.span.end, value)));
    }
    let is_a_list = matches!(expr.kind, Kind::Call(_) | Kind::Tuple(_) | Kind::Rows(_));
    expr.children().into_iter().for_each(|part| replacements(part, is_a_list, origin, found));
}

/// `None` unless it gives the very same value.
pub fn origin_with_numbers(origin: &Origin) -> Option<Rc<Origin>> {
    let Origin::Formula { formula, variables, settings } = origin else { return None };
    if let Some(made_by) = formula.expr.as_name().and_then(|name| origin.variable(name)?.origin.as_ref()) {
        return origin_with_numbers(made_by);
    }
    let (mut found, mut text, start) = (Vec::new(), formula.as_typed().to_string(), formula.expr.span.start);
    replacements(&formula.expr, true, origin, &mut found);
    found.sort_by_key(|(place, _)| std::cmp::Reverse(place.start));
    found.dedup_by_key(|(place, _)| place.start);
    for (place, value) in found {
        let place = place.start.checked_sub(start)?..place.end - start;
        text.get(place.clone())?;
        // T((1,2)) reads better as T(1,2).
        let is_spread = ["T(", "S("].iter().any(|call| text[..place.start].ends_with(call))
            && text[place.end..].starts_with(')')
            && value.contains(',');
        text.replace_range(place, if is_spread { &value[1..value.len() - 1] } else { &value });
    }
    let mut state = State::new((**settings).clone(), 0);
    variables.iter().for_each(|(name, binding)| state.name(name, Rc::clone(binding)));
    let again = state.evaluate(&parse_placeholder(&text, &state).ok()?, &mut Work::unseen()).ok()?;
    let as_text = |value: &Value| crate::working::Shown::line(value).to_string();
    (as_text(&again.value) == as_text(&origin.value(None).ok()?)).then_some(again.origin)
}
