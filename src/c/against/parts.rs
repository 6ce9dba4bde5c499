//! A function that finds several things, such as a hit's distance and normal. Each is matched with one of ours.

use super::forms::{Form, form};
use super::trial::Trial;
use crate::c::types::{Scalar, Type};
use crate::eval::Value;
use std::cmp::Ordering;

pub struct Part {
    /// It is empty for what the function returns.
    pub name: String,
    pub of: Type,
    pub value: Value,
}

impl Part {
    /// A struct is taken apart, unless it is one vector, matrix or quaternion.
    pub fn all(name: &str, of: &Type, value: &Value) -> Vec<Self> {
        let is_an_entry = |name: &str| matches!(name, "x" | "y" | "z" | "w" | "r" | "g" | "b" | "a");
        match (of, value) {
            (Type::Struct(own), Value::Record(record))
                if form(of).is_none_or(|form| {
                    matches!(form, Form::Vector(_)) && !own.fields.iter().all(|field| is_an_entry(&field.name))
                }) =>
            {
                let each = own.fields.iter().zip(&record.fields);
                each.flat_map(|(field, (_, value))| Self::all(&field.name, &field.of, value)).collect()
            }
            _ => vec![Self { name: name.into(), of: of.clone(), value: value.clone() }],
        }
    }

    /// Whether it says if anything was found.
    pub fn is_a_flag(&self) -> bool {
        let name = self.name.to_lowercase();
        self.of.is_whole() && ["hit", "found", "valid", "ok"].iter().any(|word| name.contains(word))
            || self.of == Type::Scalar(Scalar::Bool)
                && !["front", "back", "inside"].iter().any(|word| name.contains(word))
    }

    pub fn told(&self) -> String {
        if self.name.is_empty() { "its result".into() } else { format!("its {}", self.name) }
    }
}

/// Takes trials of each part beside each field. Gives that of a part that fails, or else one that speaks for all.
pub fn matched<'a>(mut trials: Vec<Trial<'a>>, parts: &[Part]) -> Option<Trial<'a>> {
    let ours = |trial: &Trial| trial.reading.reference.text.clone();
    let sounds_alike = |trial: &Trial| {
        let initial = |name: &str| name.chars().next().map(|letter| letter.to_ascii_lowercase());
        trial.reading.part.and_then(|at| initial(&parts[at].name)) == ours(trial).rsplit('.').next().and_then(initial)
    };
    // A few inputs may agree by chance.
    let share = |trial: &Trial| Some(trial.share_passed()).filter(|share| *share > 0.2);
    trials.sort_by(|a, b| {
        (share(b), sounds_alike(b)).partial_cmp(&(share(a), sounds_alike(a))).unwrap_or(Ordering::Equal)
    });
    let mut pairs = Vec::<Trial>::new();
    for trial in trials {
        if !pairs.iter().any(|pair| pair.reading.part == trial.reading.part || ours(pair) == ours(&trial)) {
            pairs.push(trial);
        }
    }
    pairs.sort_by_key(|pair| pair.reading.part);
    let told = |(at, part): (usize, &Part)| match pairs.iter().find(|pair| pair.reading.part == Some(at)) {
        Some(pair) => Some(format!("{} was compared with {}", part.told(), ours(pair))),
        None => (!part.is_a_flag()).then(|| format!("{} was not compared with anything", part.told())),
    };
    let pairing = parts.iter().enumerate().filter_map(told).collect();
    let first_to_fail = pairs.iter().position(|pair| pair.failures().next().is_some());
    pairs.into_iter().nth(first_to_fail.unwrap_or(0)).map(|trial| Trial { pairing, ..trial })
}
