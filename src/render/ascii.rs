//! The product's own symbols in plain ASCII. Other letters, such as a user's accents, stay.

use crate::number::greek_name;
use std::borrow::Cow;

const SYMBOLS: [(char, &str); 30] = [
    ('Δ', "D"),
    ('ₓ', "_x"),
    ('±', "+-"),
    ('≈', "~"),
    ('°', "deg"),
    ('·', "*"),
    ('×', "x"),
    ('√', "sqrt"),
    ('π', "pi"),
    ('→', "->"),
    ('←', "<-"),
    ('≤', "<="),
    ('≥', ">="),
    ('≠', "!="),
    ('…', "..."),
    ('′', "'"),
    ('ᵀ', "^T"),
    ('ᵗ', "^t"),
    ('ʷ', "^w"),
    ('ᵣ', "r"),
    ('✗', "X"),
    ('Σ', "sum "),
    ('−', "-"),
    ('–', "-"),
    ('÷', "/"),
    ('∞', "inf"),
    ('“', "\""),
    ('”', "\""),
    ('’', "'"),
    ('✓', "ok"),
];

pub fn superscript(sign: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().zip("0123456789-".chars()).find(|pair| pair.0 == sign).map(|pair| pair.1)
}

pub fn subscript(sign: char) -> Option<char> {
    ('₀'..='₉').zip('0'..='9').find(|pair| pair.0 == sign).map(|pair| pair.1)
}

/// A whole number as a superscript.
pub fn raised(number: &str) -> String {
    number.chars().filter_map(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().find(|sign| superscript(*sign) == Some(digit))).collect()
}

pub fn lowered(digits: &str) -> String {
    digits.chars().filter_map(|digit| ('₀'..='₉').find(|sign| subscript(*sign) == Some(digit))).collect()
}

pub fn ascii(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let (mut plain, mut in_superscript) = (String::new(), false);
    for sign in text.replace("Bézier", "Bezier").replace("Möller", "Moller").chars() {
        let raised = superscript(sign);
        if raised.is_some() && !in_superscript {
            plain.push('^');
        }
        in_superscript = raised.is_some();
        match SYMBOLS.iter().find(|symbol| symbol.0 == sign).map(|symbol| symbol.1).or(greek_name(sign)) {
            Some(spelling) => plain += spelling,
            None => plain.push(raised.or(subscript(sign)).unwrap_or(sign)),
        }
    }
    plain.into()
}
