//! Working in letters.

use super::{ANY_NAME, Function, Topic};
use crate::error::{Error, Result, refuse};
use crate::eval::call::{Argument, Call};
use crate::eval::parameter::{ANY, Kind, parameters};
use crate::eval::role::{QuaternionRole, RecordRole};
use crate::eval::value::Value;

use crate::geometry::equations::{self, Equation};
use crate::number::{Angle, AngleUnit, Fault, Num, Substitute};
use crate::syntax::tree;
use crate::working::{Line, Step, Work, say};

const MOST_UNKNOWNS: usize = 16;
const MOST_EQUATIONS: usize = 64;

pub const FUNCTIONS: &[Function] = &[
    Function {
        names: &["subs"],
        topic: Topic::Letters,
        summary: "Puts values in for letters. A letter inside a sine or cosine takes an angle.",
        forms: &["EXPRESSION LETTER="],
        parameters: parameters!["EXPRESSION": ANY, "anything with letters in it"; "LETTER": ANY, "a value for that letter; give as many as you like"],
        example: "symbols n f\nsubs((f+n)/(n-f), n=1, f=4)",
        body: subs,
        slips: &[],
    },
    Function {
        names: &["solve"],
        topic: Topic::Letters,
        summary: "A record of the unknowns, from linear equations; from one quadratic, the rising list of its real roots.",
        forms: &["equation... [for=]"],
        parameters: parameters!["equation": Kind::Equation, "LEFT == RIGHT"; "for": ANY, "the unknown, or several in parentheses; it may come last without its name, or be left out"],
        example: "symbols a b n f\nsolve(-a + b/n == -1, -a + b/f == 1, for=(a,b))",
        body: solve,
        slips: &[],
    },
    super::derive::DERIVE,
];

/// The unit of a bare number that is put in for a letter, where that letter is inside a sine or cosine.
fn unit_of(
    letter: &str,
    number: &Num,
    subject: &Value,
    is_a_derivative: bool,
    usual: AngleUnit,
    work: &mut Work,
) -> AngleUnit {
    let occurs = |test: &dyn Fn(&Num) -> bool| subject.find_number(&mut |entry| test(entry).then_some(())).is_some();
    let is_bare = !number.has_letters() && !number.has_pi() && !number.is_zero();
    if usual == AngleUnit::Radians || !is_bare || !occurs(&|entry| entry.has_angle(letter, &[])) {
        return usual;
    }
    let is_outside_too = occurs(&|entry| entry.has_bare(letter));
    let is_past_a_turn = (Num::pi() * 2 - number.abs()).is_known_negative();
    let unit = if is_a_derivative && (is_outside_too || !is_past_a_turn) { AngleUnit::Radians } else { usual };
    match unit {
        AngleUnit::Radians if is_past_a_turn => {
            work.warn(|| format!("a derivative is in radians, so {letter} = {number} was read as {number} rad. For degrees, type {letter}={number}deg"));
        }
        AngleUnit::Degrees if is_outside_too => work.warn(|| {
            format!("{letter} was read as {number}° inside a sine or cosine, and as the number {number} outside. For radians in both, type {letter}={number}rad or {letter}={number}deg")
        }),
        _ => {}
    }
    unit
}

fn subs(call: &mut Call) -> Result<Value> {
    let library = call.settings.library;
    let differentiates = |inner: &tree::Call| {
        library.find(&inner.name).is_some_and(|found| matches!(found.function.name(), "diff" | "grad"))
    };
    let is_a_derivative =
        call.typed.arguments.first().is_some_and(|first| call.scope.leads_to(&first.expr, &differentiates));
    let subject: &Value = call.args.get("EXPRESSION")?;
    let mut values = Vec::new();
    for Argument { label, value, span, .. } in call.args.each(ANY_NAME) {
        let letter = label.as_deref().unwrap_or(ANY_NAME);
        let substitute = match value {
            Value::Scalar(number, _) => {
                let unit = unit_of(letter, number, subject, is_a_derivative, call.settings.angles, call.work);
                Substitute { number: number.clone(), angle: Angle::read(number, unit) }
            }
            Value::Angle(angle) => Substitute { number: angle.radians(), angle: angle.clone() },
            other => {
                return Err(Error::new(format!("a letter stands for a number or an angle, not {}", other.describe()))
                    .help(format!("try {letter}=2"))
                    .at(*span));
            }
        };
        values.push((letter, substitute));
    }
    for (letter, Substitute { number, angle }) in &values {
        let occurs =
            |test: &dyn Fn(&Num) -> bool| subject.find_number(&mut |entry| test(entry).then_some(())).is_some();
        if !occurs(&|entry| entry.letters().contains_key(letter)) {
            call.work.note(|| format!("there is no letter {letter} to replace"));
        } else if number.is_rational() && !number.is_zero() && occurs(&|entry| entry.has_angle(letter, &values)) {
            call.work.assume(|| say!("inside a sine or cosine, {} = {} was read as {}", letter, number, angle));
        }
    }
    if values.is_empty() {
        refuse!("`subs` has nothing to put in", "name each letter, as in subs(X, n=1, f=4)");
    }
    call.work.step(|| {
        Step::new("Substitute")
            .line(say!(
                "{} in",
                Line::join(
                    call.args.each(ANY_NAME).zip(&values).map(|(given, named)| say!("{} = {}", named.0, given.value)),
                    ", "
                )
            ))
            .line(subject)
    });
    let result = subject.map_numbers(&|number| number.substituted(&values));
    if result.fault() == Some(Fault::DivisionByZero) {
        refuse!("with these values a denominator is zero", "the general result does not hold there; try other values");
    }
    Ok(result)
}

fn entries(value: &Value) -> Option<Vec<Num>> {
    Some(match value {
        Value::Scalar(number, _) => vec![number.clone()],
        Value::Vector(vector, _) => vector.iter().cloned().collect(),
        Value::Matrix(matrix, _) => matrix.transpose().iter().cloned().collect(),
        Value::Quaternion(quaternion, _) => quaternion.parts().iter().cloned().collect(),
        _ => return None,
    })
}

/// The letters of the equations, if they are no more than the equations can fix.
fn only_choice(equations: &[Equation], call: &Call) -> Result<Vec<Num>> {
    let sides = equations.iter().flat_map(|equation| [&equation.left, &equation.right]);
    let letters: std::collections::BTreeSet<_> = sides.flat_map(|side| side.letters().into_keys()).collect();
    if letters.len() > equations.len() {
        let typed: Vec<_> = call.args.each("equation").map(|equation| equation.span.of(call.text)).collect();
        let letters: Vec<_> = letters.into_iter().collect();
        refuse!(
            format!("the letters {} are more than the equations can fix", letters.join(", ")),
            format!(
                "say which are unknown, as in `solve({}, {})`",
                typed.join(", "),
                letters[..equations.len()].join(", ")
            )
        );
    }
    Ok(letters.into_iter().map(Num::letter).collect())
}

fn solve(call: &mut Call) -> Result<Value> {
    let (mut all, mut divisors) = (Vec::new(), Vec::new());
    for (index, argument) in call.args.each("equation").enumerate() {
        let sides = if let Value::List(sides, _) = &argument.value { &sides[..] } else { &[] };
        divisors.extend(sides.iter().skip(2).filter_map(Value::as_scalar).cloned());
        let pairs = sides
            .first()
            .and_then(entries)
            .zip(sides.get(1).and_then(entries))
            .filter(|_| sides[0].describe() == sides[1].describe());
        let Some((left, right)) = pairs else {
            let help = match sides.iter().any(|side| matches!(side, Value::Quaternion(_, QuaternionRole::Units))) {
                true => "i, j and k are the units of quaternions; for an unknown of that name, type `symbols k` first",
                false => "write one equation for each entry",
            };
            return Err(Error::new("the two sides must be numbers, vectors or matrices of one shape")
                .help(help)
                .at(argument.span));
        };
        all.extend(
            left.into_iter().zip(right).map(|(left, right)| Equation::new(&(index + 1).to_string(), left, right)),
        );
    }
    if !(1..=MOST_EQUATIONS).contains(&all.len()) {
        refuse!(format!("`solve` takes 1 to {MOST_EQUATIONS} equations"), "try solve(2a + 1 == 5, for=a)");
    }
    let letters = match call.args.optional("for") {
        Some(named) => entries(named).unwrap_or_default(),
        None => only_choice(&all, call)?,
    };
    let Some(unknowns) = letters
        .iter()
        .map(Num::as_letter)
        .collect::<Option<Vec<_>>>()
        .filter(|names| (1..=MOST_UNKNOWNS).contains(&names.len()))
    else {
        refuse!("for": format!("the unknowns must be 1 to {MOST_UNKNOWNS} letters"), "declare them with `symbols a b`, then write for=(a,b)");
    };
    call.work.step(|| Step::new(format!("Solve for {}", unknowns.join(", "))).table(Equation::table(&all)));
    let divides_by_zero = |values: &[Num]| {
        let found: Vec<_> = unknowns.iter().copied().zip(values).collect();
        let mut sides = all.iter().flat_map(|equation| [&equation.left, &equation.right]).chain(&divisors);
        divisors.iter().any(|divisor| equations::with(divisor, &found).is_zero())
            || sides.any(|side| equations::with(side, &found).fault() == Some(Fault::DivisionByZero))
    };
    if let ([equation], [unknown]) = (&all[..], &unknowns[..])
        && let Some(roots) = equations::solve_quadratic(equation, unknown, call.work)
    {
        let (spurious, roots): (Vec<_>, Vec<_>) =
            roots.into_iter().partition(|root| divides_by_zero(std::slice::from_ref(root)));
        spurious
            .iter()
            .for_each(|root| call.work.note(|| say!("{} makes a denominator zero, so it is left out", root)));
        return Ok(Value::record(RecordRole::Plain, [(*unknown, Value::list(roots))]));
    }
    let values = equations::solve(&all, &unknowns, call.work)?;
    if divides_by_zero(&values) {
        refuse!("the only candidate makes a denominator zero, so there is no solution", "check the equations");
    }
    if values.iter().any(Num::has_letters) {
        call.work.note(|| "this holds wherever no divisor in the working is zero");
    }
    Ok(Value::record(RecordRole::Plain, unknowns.into_iter().zip(values.into_iter().map(Value::from))))
}
