//! Answers that are words, letters or bits.

use super::{Judgement, Verdict};
use crate::error::{Error, Result};
use crate::eval::value::Choice;
use crate::eval::{Evaluated, Value};
use crate::syntax::tree::Formula;

/// The names that books give to our words, without spaces or hyphens.
const SYNONYMS: [(&str, &[&str]); 5] = [
    ("rigid", &["rigidbody", "euclidean", "isometry"]),
    ("similarity", &["similar", "similitude"]),
    ("projective", &["homography"]),
    ("front", &["frontfacing"]),
    ("back", &["backfacing"]),
];

/// Words need no quotes, and an outcode keeps its leading zeros.
pub fn judge(truth: &Value, typed: &Formula, evaluated: Result<Evaluated>) -> Result<Judgement> {
    let said = match evaluated {
        Ok(Evaluated { value: Value::Text(text), .. }) => text,
        Ok(Evaluated { value: Value::Bool(truth), .. }) => truth.to_string(),
        _ => typed.as_typed().into(),
    };
    let bare = |text: &str| {
        text.chars().filter(|next| next.is_alphanumeric()).flat_map(char::to_lowercase).collect::<String>()
    };
    let (said_bare, mut wrong_entries) = (bare(&said), vec![]);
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
            };
            let options = || 0..choice.options.len();
            let Some(chosen) =
                options().find(is_named).or_else(|| options().find(|index| said_bare == (index + 1).to_string()))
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
    let remarks = (!wrong_entries.is_empty())
        .then(|| format!("not right, counting from the left: {}", wrong_entries.join(", ")))
        .into_iter()
        .collect();
    Ok(Judgement {
        verdict: if is_right { Verdict::Correct } else { Verdict::Wrong },
        mistakes: vec![],
        wrong_entries,
        marked: None,
        remarks,
    })
}
