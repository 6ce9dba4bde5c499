//! C's and glm's operators, where they are not the calculator's.

use super::conversion::{in_memory, rotated, truncated};
use super::infinity;
use super::types::Scalar;
use crate::error::{Error, Result, refuse};
use crate::eval::Value;
use crate::geometry::linear::{head, image, with_w};
use crate::number::{Fault, Num};

fn on_whole_numbers(a: i128, operator: &str, b: i128, of: Scalar) -> Result<Num> {
    let shift = u32::try_from(b).ok().filter(|bits| (*bits as usize) < 8 * of.bytes());
    let whole = match operator {
        "+" => Ok(a + b),
        "-" => Ok(a - b),
        "*" => Ok(a * b),
        "/" => a.checked_div(b).ok_or(Fault::DivisionByZero),
        "%" => a.checked_rem(b).ok_or(Fault::DivisionByZero),
        "&" => Ok(a & b),
        "|" => Ok(a | b),
        "^" => Ok(a ^ b),
        "<<" => shift.map(|bits| a << bits).ok_or(Fault::OutOfRange),
        _ => shift.map(|bits| a >> bits).ok_or(Fault::OutOfRange),
    }?;
    of.whole(whole)
}

pub fn is_a_comparison(operator: &str) -> bool {
    matches!(operator, "==" | "!=" | "<" | ">" | "<=" | ">=")
}

pub fn on_numbers(left: &Num, operator: &str, right: &Num, of: Scalar) -> Result<Num> {
    let (left, right) = (&of.number(left)?, &of.number(right)?);
    if let Some(result) = (!of.is_whole()).then(|| infinity::on_numbers(left, operator, right)).flatten() {
        return Ok(result);
    }
    let order = || left.compare(right);
    let truth = |holds: bool| Ok(i32::from(holds).into());
    let result = match operator {
        "==" | "!=" => return truth((left == right) == (operator == "==")),
        "<" => return truth(order()?.is_lt()),
        ">" => return truth(order()?.is_gt()),
        "<=" => return truth(order()?.is_le()),
        ">=" => return truth(order()?.is_ge()),
        _ if of.is_whole() => return on_whole_numbers(truncated(left)?.into(), operator, truncated(right)?.into(), of),
        "+" => left + right,
        "-" => left - right,
        "*" => left * right,

        "/" => left / right,
        _ => refuse!(
            format!("in C, `{operator}` is only for whole numbers"),
            "for a remainder, use fmod(a, b), and for a power, pow(a, b); or cast with (int)"
        ),
    };
    result.fault().map_or(Ok(result), |fault| Err(fault.into()))
}

/// Works on matching entries. A single number stands for all of them.
pub fn entry_by_entry(operands: &[&Value], work_out: impl Fn(&[Num]) -> Result<Num>) -> Result<Value> {
    let quantities: Vec<_> = operands
        .iter()
        .map(|operand| match operand {
            Value::Angle(angle) => Some(angle.radians().into()),
            other => other.quantity(),
        })
        .collect::<Option<_>>()
        .ok_or_else(|| {
            Error::new("this needs numbers, vectors or matrices").help("pick one element of an array, as in a[0]")
        })?;
    let Some((like, whole)) = operands.iter().zip(&quantities).max_by_key(|(_, quantity)| quantity.count()) else {
        refuse!("this needs an argument", "see `help code`")
    };
    if quantities.iter().any(|other| other.count() > 1 && !other.has_the_shape_of(whole)) {
        let shapes: Vec<_> = operands.iter().map(|operand| operand.describe()).collect();
        refuse!(
            format!("{} do not go together", shapes.join(" and ")),
            "give them the same size, as in vec3(v) or vec4(p, 1)"
        );
    }
    let mut result = whole.clone();
    for at in 0..whole.count() {
        let entry =
            work_out(&quantities.iter().filter_map(|quantity| quantity.entry(at).cloned()).collect::<Vec<_>>())?;
        entry.fault().map_or(Ok(()), Err)?;
        result = result.with_entry(at, |_| entry);
    }
    Ok(if matches!(like, Value::Vector(..)) {
        Value::of_nature(result, crate::working::Nature::Point)
    } else {
        Value::of_nature(result, crate::working::Nature::Numbers)
    })
}

/// Whether `left*right` means what it does in the calculator, which then shows its working.
pub fn is_plain_product(left: &Value, right: &Value) -> bool {
    matches!(
        (left, right),
        (Value::Matrix(..), Value::Matrix(..) | Value::Vector(..)) | (Value::Quaternion(..), Value::Quaternion(..))
    )
}

pub fn on_values(left: &Value, operator: &str, right: &Value, of: Scalar) -> Result<Value> {
    let turned = |q, v: &crate::geometry::Vector| {
        if v.len() == 4 { with_w(&rotated(q, &head(v, 3)), &v[3]) } else { rotated(q, v) }
    };
    if ![left, right].iter().all(|side| matches!(side, Value::Scalar(..) | Value::Vector(..))) {
        infinity::require_none_in([left, right].into_iter())?;
    }
    Ok(match (left, operator, right) {
        (Value::Scalar(a, _), _, Value::Scalar(b, _)) => on_numbers(a, operator, b, of)?.into(),
        (Value::Text(a), "==" | "!=", Value::Text(b)) => Num::from(i32::from((a == b) == (operator == "=="))).into(),
        // Flags that have names but no numbers.
        (Value::Text(word), "|" | "+", _) if super::constants::is_a_word(word) => left.clone(),
        (_, "==" | "!=", _) => Num::from(i32::from((in_memory(left) == in_memory(right)) == (operator == "=="))).into(),
        (Value::Vector(row, _), "*", Value::Matrix(matrix, _)) if row.len() == matrix.nrows() => {
            image(&matrix.transpose(), row).into()
        }
        (Value::Quaternion(q, _), "*", Value::Vector(v, _)) if matches!(v.len(), 3 | 4) => turned(q, v).into(),
        (Value::Vector(v, _), "*", Value::Quaternion(q, _)) if matches!(v.len(), 3 | 4) => {
            turned(&q.conjugate().scaled(&q.norm_squared().recip()), v).into()
        }
        (Value::Matrix(..) | Value::Vector(..), "/", Value::Matrix(..)) => {
            refuse!("dividing by a matrix is outside the C that gfxcalc runs", "multiply by glm::inverse(M)")
        }
        (_, "+" | "-" | "*" | "/" | "%", _) => {
            entry_by_entry(&[left, right], |pair| on_numbers(&pair[0], operator, &pair[1], of))?
        }
        _ => refuse!(
            format!("`{operator}` does not go between {} and {}", left.describe(), right.describe()),
            "compare one entry, as in v.x"
        ),
    })
}
