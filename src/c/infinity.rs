//! What a float becomes when it is divided by 0. It is carried as a letter, and only simple arithmetic may touch it.

use crate::error::{Error, Result};
use crate::eval::Value;
use crate::number::{Fault, Num};

const INFINITY: &str = "∞";
const NOT_A_NUMBER: &str = "NaN";

pub fn number(float: f64) -> Num {
    match float {
        _ if float.is_nan() => Num::letter(NOT_A_NUMBER),
        _ if float.is_infinite() => Num::letter(INFINITY) * float.signum() as i32,
        _ if float == 0.0 => 0.into(),
        _ => Num::approximately(float),
    }
}

/// `None` for any ordinary number.
pub fn unbounded(own: &Num) -> Option<f64> {
    own.has_letters()
        .then(|| [f64::INFINITY, f64::NEG_INFINITY, f64::NAN].into_iter().find(|it| *own == number(*it)))?
}

pub fn float(number: &Num) -> Option<f64> {
    unbounded(number).or_else(|| number.to_f64())
}

pub fn is_in(value: &Value) -> bool {
    value.find_number(&mut unbounded).is_some()
}

pub fn not_followed() -> Error {
    Error::new(format!("a {} has made this infinity or NaN", Fault::DivisionByZero))
        .help("check the divisor. gfxcalc follows these only through + - * /, comparisons, min, max and abs")
}

pub fn require_none_in<'a>(mut values: impl Iterator<Item = &'a Value>) -> Result<()> {
    if values.any(is_in) { Err(not_followed()) } else { Ok(()) }
}

/// `None` if this is ordinary arithmetic.
pub fn on_numbers(left: &Num, operator: &str, right: &Num) -> Option<Num> {
    if !(operator == "/" && right.is_zero()) && unbounded(left).or_else(|| unbounded(right)).is_none() {
        return None;
    }
    let (a, b, truth) = (float(left)?, float(right)?, |holds| i32::from(holds).into());
    Some(match operator {
        "+" => number(a + b),
        "-" => number(a - b),
        "*" => number(a * b),
        "/" => number(a / b),
        "==" => truth(a == b),
        "!=" => truth(a != b),
        "<" => truth(a < b),
        ">" => truth(a > b),
        "<=" => truth(a <= b),
        ">=" => truth(a >= b),
        _ => return None,
    })
}

/// One of the functions that work entry by entry. `None` if its arguments are ordinary.
pub fn call(name: &str, entries: &[Num]) -> Option<Result<Num>> {
    entries.iter().find_map(unbounded)?;
    let floats: Vec<_> = entries.iter().map(|entry| float(entry).unwrap_or(f64::NAN)).collect();
    let pick = |second: bool| Ok(entries[usize::from(second)].clone());
    Some(match (name.strip_suffix('f').unwrap_or(name), &floats[..]) {
        ("abs" | "fabs", [a]) => Ok(number(a.abs())),
        // Against a NaN, C++ and glm keep the first, and C keeps the number.
        ("min", [a, b]) => pick(b < a),
        ("max", [a, b]) => pick(a < b),
        ("fmin", [a, b]) => pick(b < a || a.is_nan()),
        ("fmax", [a, b]) => pick(a < b || a.is_nan()),
        _ => Err(not_followed()),
    })
}
