//! Limits of quotients of polynomials.

use super::{Function, Topic};
use crate::error::{Result, refuse};
use crate::eval::Value;
use crate::eval::call::Call;
use crate::eval::library::ANY_NAME;
use crate::eval::parameter::{ANY, Kind, parameters};
use crate::geometry::equations::with;
use crate::number::Num;
use crate::working::{Table, cells, say};

/// No script can type this letter.
const RECIPROCAL: &str = "ε";

pub const FUNCTIONS: &[Function] = &[Function {
    names: &["limit", "lim"],
    topic: Topic::Letters,
    summary: "The limit of a quotient of polynomials, entry by entry, as a letter goes to a number or to inf.",
    forms: &["EXPRESSION LETTER=", "EXPRESSION variable to"],
    parameters: parameters!["EXPRESSION": ANY, "anything with letters in it"; "LETTER": Kind::Far, "where that letter goes"; "variable": Kind::Scalar, "the letter"; "to": Kind::Far, "where it goes"],
    example: "symbols t\nlimit((2t+1, 3t)/(t-1), t=inf)",
    body: limit,
    slips: &[],
}];

fn limit(call: &mut Call) -> Result<Value> {
    let args = &call.args;
    let (letter, target) = match args.argument(ANY_NAME) {
        Some(named) => (named.label.as_deref(), &named.value),
        None => {
            (args.optional::<Num>("variable").and_then(Num::as_letter), args.optional("to").unwrap_or(&Value::Infinity))
        }
    };
    let subject: &Value = args.get("EXPRESSION")?;
    let has = |test: &dyn Fn(&Num) -> bool| subject.find_number(&mut |entry| test(entry).then_some(())).is_some();
    let Some(letter) = letter.filter(|letter| has(&|entry| entry.letters().contains_key(letter))) else {
        refuse!(
            "a limit needs a letter that is in the expression",
            "declare it with `symbols t`, then type limit(X, t=inf)"
        )
    };
    if has(&|entry| {
        entry.has_angle(letter, &[]) || (entry.has_roots_of_letters() && entry.letters().contains_key(letter))
    }) {
        refuse!(
            format!("this limit is beyond gfxcalc: {letter} is beside a root or inside a sine"),
            "it finds limits of quotients of polynomials"
        );
    }
    // Quotients are kept in lowest terms, so putting the value in is enough.
    let (near, end) = match target.as_scalar() {
        Some(end) => (subject.clone(), (letter, end.clone())),
        None => (
            subject.map_numbers(&|entry| with(entry, &[(letter, &Num::letter(RECIPROCAL).recip())])),
            (RECIPROCAL, 0.into()),
        ),
    };
    let result = near.map_numbers(&|entry| with(entry, &[(end.0, &end.1)]));
    if result.fault().is_some() {
        refuse!(
            format!("this grows without bound as {letter} goes there, so it has no limit"),
            "for a homogeneous point, divide by w first: cartesian(…)"
        );
    }
    call.work.heading(|| match target.as_scalar() {
        Some(end) => say!("Cancel common factors, and put {} = {}", letter, end).to_string(),
        None => format!("Put {letter} = 1/{RECIPROCAL}, clear the fractions, and let {RECIPROCAL} go to 0"),
    });
    if let Some((near, result)) = near.quantity().zip(result.quantity()) {
        call.work.table(|| {
            Table::new(&["in lowest terms", "limit"])
                .rows(near.entries().zip(result.entries()).map(|(near, limit)| cells![near, limit]))
        });
    }
    Ok(result)
}
