//! Answers that are words, letters or bits.

use super::{Judgement, Verdict};
use crate::error::{Error, Result};
use crate::eval::value::Choice;
use crate::eval::{Evaluated, Value};
use crate::syntax::tree::Formula;
use crate::working::Shown;

/// The names that books give to our words, without spaces or hyphens.
const SYNONYMS: [(&str, &[&str]); 5] = [
    ("rigid", &["rigidbody", "euclidean", "isometry"]),
    ("similarity", &["similar", "similitude"]),
    ("projective", &["homography"]),
    ("front", &["frontfacing"]),
    ("back", &["backfacing"]),
];

fn as_a_count(text: &str) -> Option<usize> {
    const COUNTS: [&str; 11] = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];
    let word = text.trim().trim_end_matches('.').to_lowercase();
    word.parse().ok().or(COUNTS.iter().position(|count| *count == word)).or((word == "none").then_some(0))
}

pub fn is_a_word(truth: &Value) -> bool {
    matches!(truth, Value::Text(_) | Value::Bool(_) | Value::Choice(_))
}

/// Words need no quotes, and an outcode keeps its leading zeros.
pub fn said(typed: &Formula, evaluated: Result<Evaluated>) -> String {
    match evaluated {
        Ok(Evaluated { value: Value::Text(text), .. }) => text,
        Ok(Evaluated { value: Value::Bool(truth), .. }) => truth.to_string(),
        _ => typed.as_typed().into(),
    }
}

pub fn judge_said(truth: &Value, said: &str) -> Result<Judgement> {
    let bare = |text: &str| {
        text.chars().filter(|next| next.is_alphanumeric()).flat_map(char::to_lowercase).collect::<String>()
    };
    let (said_bare, mut wrong_entries) = (bare(said), vec![]);
    let is_bits = |text: &str| !text.is_empty() && text.bytes().all(|bit| matches!(bit, b'0' | b'1'));
    let is_right = match truth {
        Value::Bool(truth) => match said_bare.as_str() {
            "true" | "yes" => *truth,
            "false" | "no" => !truth,
            _ => return Err(Error::new("the answer is true or false").help("type true, false, yes or no")),
        },
        Value::Choice(choice) => {
            let is_named = |index: &usize| {
                said_bare == Choice::letter(*index).to_string()
                    || said.trim().eq_ignore_ascii_case(&choice.options[*index])
                    || as_a_count(said).is_some_and(|count| as_a_count(&choice.options[*index]) == Some(count))
            };
            // Among numbers, a number is an option and not its place.
            let has_places = !choice
                .options
                .iter()
                .any(|option| option.starts_with(|first: char| first.is_ascii_digit()) || as_a_count(option).is_some());
            let options = || 0..choice.options.len();
            let Some(chosen) = options()
                .find(is_named)
                .or_else(|| options().find(|index| has_places && said_bare == (index + 1).to_string()))
            else {
                return Err(Error::new("this is not one of the options")
                    .help(format!("type a letter from a to {}", Choice::letter(choice.options.len() - 1))));
            };
            chosen == choice.right
        }
        Value::Text(code) if is_bits(code) => {
            if !is_bits(&said_bare) || said_bare.len() != code.len() {
                return Err(Error::new(format!("the answer is an outcode of {} bits", code.len()))
                    .help(format!("type every bit, as in {}", "0".repeat(code.len()))));
            }
            wrong_entries = code
                .bytes()
                .zip(said_bare.bytes())
                .enumerate()
                .filter(|(_, bits)| bits.0 != bits.1)
                .map(|(at, _)| format!("bit {}", at + 1))
                .collect();
            wrong_entries.is_empty()
        }
        Value::Text(text) => {
            bare(text) == said_bare
                || SYNONYMS.iter().any(|(ours, theirs)| ours == text && theirs.contains(&said_bare.as_str()))
        }
        _ => false,
    };
    let mut remarks = Vec::new();
    if let Value::Text(code) = truth
        && !wrong_entries.is_empty()
    {
        remarks.push(format!("not right, counting from the left: {}", wrong_entries.join(", ")));
        remarks.push(bit_order(code.as_bytes(), said_bare.as_bytes()));
    }
    let advice = match truth {
        _ if is_right => None,
        Value::Choice(_) => Some("Rule out the options that cannot be right; `hint` removes one."),
        _ => Some("Make each test of the definition in turn, with the numbers put in. `steps` shows ours."),
    };
    let verdict = if is_right { Verdict::Correct } else { Verdict::Wrong };
    Ok(Judgement { wrong_entries, remarks, advice: advice.iter().map(Shown::line).collect(), ..verdict.into() })
}

/// Says how the bits are ordered here, and names a book's order in which the answer would be right.
fn bit_order(code: &[u8], said: &[u8]) -> String {
    const BITS: [&str; 6] = ["above", "below", "right", "left", "behind", "in front"];
    const OF_FOUR: [[usize; 4]; 8] = [
        [0, 1, 2, 3],
        [3, 2, 1, 0],
        [0, 1, 3, 2],
        [3, 2, 0, 1],
        [1, 0, 2, 3],
        [2, 3, 0, 1],
        [2, 3, 1, 0],
        [1, 0, 3, 2],
    ];
    let with_depth = |sides: [usize; 4]| match code.len() {
        4 => vec![sides.to_vec()],
        _ => [[4, 5], [5, 4]]
            .iter()
            .flat_map(|depth| [[&sides[..], depth].concat(), [depth, &sides[..]].concat()])
            .collect(),
    };
    let named = |order: &[usize]| order.iter().filter_map(|bit| BITS.get(*bit).copied()).collect::<Vec<_>>().join(", ");
    let ours = format!("the order of the bits here is {}", named(&Vec::from_iter(0..code.len())));
    let fits = |order: &Vec<usize>| order.iter().map(|bit| code.get(*bit)).eq(said.iter().map(Some));
    match OF_FOUR.into_iter().flat_map(with_depth).find(fits) {
        Some(theirs) => format!("{ours}; yours would be right in the order {}", named(&theirs)),
        None => ours,
    }
}
