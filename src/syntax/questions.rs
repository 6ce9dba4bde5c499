//! The words round a question or an answer that are not part of its calculation.

use super::tree::Label;
use crate::error::Span;

const OPTIONS: [&str; 3] = ["marks", "form", "course"];

/// An `ask` with its options blanked, wherever they stand outside quotes and brackets.
pub fn without_options(text: &str) -> (String, Vec<(String, Label)>) {
    let (mut blanked, mut options, mut depth, mut is_quoted) = (text.to_string(), Vec::new(), 0, false);
    for (at, next) in text.char_indices() {
        is_quoted ^= next == '"';
        if !is_quoted {
            depth += i32::from("([".contains(next)) - i32::from(")]".contains(next));
        }
        let word = (next == ' ' && depth == 0 && !is_quoted).then(|| text[at + 1..].split(' ').next()).flatten();
        let is_an_option = |(name, value): &(&str, &str)| {
            OPTIONS.contains(name) && !value.is_empty() && !value.contains(['=', '"', '(', '['])
        };
        if let Some((name, value)) = word.and_then(|word| word.split_once('=')).filter(is_an_option) {
            let span = Span::new(at + 1, at + 2 + name.len() + value.len());
            blanked.replace_range(span.start..span.end, &" ".repeat(span.end - span.start));
            options.push((name.into(), Label { name: value.into(), span }));
        }
    }
    (blanked, options)
}

/// The `2b` of `answer 2b: X`, and the statement with it blanked.
pub fn addressed(text: &str) -> Option<(Label, String)> {
    let rest = text
        .get(.."answer ".len())
        .filter(|start| start.eq_ignore_ascii_case("answer "))
        .map(|start| &text[start.len()..])?;
    let (typed, _) = rest
        .split_once(':')
        .filter(|(typed, _)| typed.trim_start().starts_with(|first: char| first.is_ascii_digit()))?;
    let name = label(typed)?;
    let span = Span::new(text.len() - rest.len(), text.len() - rest.len() + typed.len() + 1);
    Some((
        Label { name, span },
        format!("{}{}{}", &text[..span.start], " ".repeat(span.end - span.start), &text[span.end..]),
    ))
}

/// `2b`, from `2b`, `2 b` or `2(b)`.
pub fn label(typed: &str) -> Option<String> {
    let plain = typed.replace([' ', '(', ')'], "").to_ascii_lowercase();
    let letters = plain.trim_start_matches(|digit: char| digit.is_ascii_digit());
    (letters.len() <= 1 && !plain.is_empty() && letters.chars().all(|letter| letter.is_ascii_lowercase()))
        .then_some(plain)
}
