//! An answer's entries, each with the digits it was typed with.

use crate::eval::{Origin, Value};
use crate::number::{Angle, AngleUnit, Literal, Num};
use crate::syntax::tree::{Expr, Kind, Times};
use std::collections::{BTreeMap, HashMap};

#[derive(Clone, Copy, Debug)]
pub struct Digits {
    pub places: i32,
    pub significant: u32,
}

#[derive(Clone, Debug)]
pub struct Entry {
    /// As typed: an angle's size is in its own unit.
    pub value: Num,
    /// Only for a decimal.
    pub digits: Option<Digits>,
    /// The unit it is in, should an angle be wanted.
    pub unit: AngleUnit,
    /// How far the rounding of the decimals that it was worked out from could have moved it, down and up.
    pub play: Option<[Num; 2]>,
}

/// The numbers that stand as entries in their own right, through variables too. The 2 of `1/2` does not.
pub fn literals(origin: &Origin) -> Vec<Literal> {
    origin.fold(&|origin, earlier| {
        let mut found = Vec::new();
        if let Some(formula) = origin.formula() {
            collect(&formula.expr, earlier, &mut found);
        }
        found
    })
}

fn collect(expr: &Expr, earlier: &BTreeMap<&str, Vec<Literal>>, found: &mut Vec<Literal>) {
    const MOST_LITERALS: usize = 1_000_000;
    match &expr.kind {
        Kind::Number(literal) => found.push(literal.clone()),
        Kind::Name(name) if found.len() < MOST_LITERALS => {
            found.extend(earlier.get(name.as_str()).into_iter().flatten().cloned())
        }
        Kind::Product(factors) => {
            let coefficients =
                factors.iter().filter(|factor| factor.operator != Times::Divide).map(|factor| &factor.expr);
            let is_coefficient =
                factors.len() == 2 && factors[1].expr.as_name().is_some_and(|unit| matches!(unit, "i" | "j" | "k"));
            let mut inside = Vec::new();
            coefficients.for_each(|factor| collect(factor, earlier, &mut inside));
            found.extend(inside.into_iter().filter(|literal| is_coefficient || literal.places.is_some()));
        }
        Kind::Power(..) | Kind::Index(..) => {}
        Kind::Call(call) if matches!(call.name.as_str(), "sqrt" | "sin" | "cos" | "tan") => {}
        _ => expr.children().into_iter().for_each(|child| collect(child, earlier, found)),
    }
}

/// How many entries a value has.
pub fn count(value: &Value) -> usize {
    let mut count = 0;
    value.find_number(&mut |_| {
        count += 1;
        None::<()>
    });
    count
}

/// A matrix's entries in reading order.
pub fn reading_order(matrix: &crate::geometry::Matrix) -> Vec<Num> {
    matrix.transpose().iter().cloned().collect()
}

/// A key that equal-sized fractions share.
fn size_key(number: &Num) -> Option<String> {
    number.is_rational().then(|| number.abs().spelt(crate::number::Dialect::Ascii))?
}

fn flatten(value: &Value, bare_unit: AngleUnit, entries: &mut Vec<Entry>) {
    let number = |value: &Num| Entry {
        value: value.clone(),
        digits: None,
        play: None,
        unit: if value.has_pi() || value.has_letters() { AngleUnit::Radians } else { bare_unit },
    };
    let angle = |angle: &Angle| match angle.radians() {
        radians if radians.is_rational() && !radians.is_zero() => {
            Entry { value: radians, digits: None, play: None, unit: AngleUnit::Radians }
        }
        _ => Entry { value: angle.degrees().clone(), digits: None, play: None, unit: AngleUnit::Degrees },
    };
    match value {
        Value::Scalar(value, _) => entries.push(number(value)),
        Value::Angle(value) => entries.push(angle(value)),
        Value::Vector(vector, _) => entries.extend(vector.iter().map(number)),
        Value::Matrix(matrix, _) => entries.extend(reading_order(matrix).iter().map(number)),
        Value::Quaternion(quaternion, _) => entries.extend(quaternion.parts().iter().map(number)),
        Value::List(items, _) => items.iter().for_each(|item| flatten(item, bare_unit, entries)),
        Value::Record(record) => record.fields.iter().for_each(|field| flatten(&field.1, bare_unit, entries)),
        _ => {}
    }
}

/// Pairs each entry with the literal of its size: in order when they match one for one, else the strictest.
pub fn entries(answer: &Value, literals: &[Literal], bare_unit: AngleUnit) -> Vec<Entry> {
    let mut entries = Vec::new();
    flatten(answer, bare_unit, &mut entries);
    let mut groups: HashMap<String, (Vec<&Literal>, Vec<usize>)> = HashMap::new();
    for literal in literals {
        size_key(&literal.value).into_iter().for_each(|key| groups.entry(key).or_default().0.push(literal));
    }
    for (index, entry) in entries.iter().enumerate() {
        size_key(&entry.value).and_then(|key| groups.get_mut(&key)).into_iter().for_each(|group| group.1.push(index));
    }
    for (literals, indices) in groups.into_values() {
        let strictest = literals.iter().max_by_key(|literal| literal.places.unwrap_or(i32::MAX));
        for (turn, &index) in indices.iter().enumerate() {
            let literal = if literals.len() == indices.len() { literals.get(turn) } else { strictest };
            entries[index].digits = literal
                .and_then(|literal| Some(Digits { places: literal.places?, significant: literal.significant_digits }));
        }
    }
    entries
}

/// Every number in a value, in reading order.
pub fn numbers(value: &Value) -> Vec<Num> {
    entries(value, &[], AngleUnit::Degrees).into_iter().map(|entry| entry.value).collect()
}
