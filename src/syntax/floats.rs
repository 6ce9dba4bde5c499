//! The `f` after a float, and casts, which the calculator's own statements may have too. They are blanked in place.

use super::c_words::is_type;

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b':' | b'.')
}

/// Outside C, `2f` is twice f. But nobody means that by `2.0f`, nor by `0.5f` when there is no f.
fn is_plainly_a_float(digits: &str, has_variable_f: &dyn Fn() -> bool) -> bool {
    digits.split_once('.').is_some_and(|(_, fraction)| fraction.bytes().all(|digit| digit == b'0') || !has_variable_f())
}

/// A quick look for the start of `gl`, `vec` or `mat`, or for a decimal point.
fn may_hold_c(text: &[u8]) -> bool {
    text.windows(2).any(|pair| matches!(pair, b"gl" | b"ve" | b"ma" | [b'.', _]))
}

/// The statement without its C, if it has any. Every byte keeps its place.
pub fn without_c(text: &str, has_variable_f: &dyn Fn() -> bool) -> Option<String> {
    if !may_hold_c(text.as_bytes()) {
        return None;
    }
    let mut bytes = text.as_bytes().to_vec();
    let (mut in_call, mut word_start, mut quoted) = (vec![false], 0, false);
    for (at, byte) in text.bytes().chain([b' ']).enumerate().filter(|(_, byte)| !is_in_word(*byte)) {
        let word = text.get(word_start..at).unwrap_or_default();
        let is_c = in_call.last() == Some(&true);
        quoted ^= byte == b'"';
        let digits = word
            .strip_suffix(['f', 'F'])
            .filter(|digits| !quoted && digits.starts_with(|first: char| first.is_ascii_digit() || first == '.'));
        if digits
            .is_some_and(|digits| is_c || (digits.parse::<f64>().is_ok() && is_plainly_a_float(digits, has_variable_f)))
        {
            bytes[at - 1] = b' ';
        } else if is_c && !quoted && byte == b')' && is_type(word) && text[..word_start].ends_with('(') {
            bytes[word_start - 1..=at].fill(b' ');
        }
        match byte {
            b'(' => {
                let callee = text[..at]
                    .trim_end()
                    .rsplit(|next: char| !next.is_ascii() || !is_in_word(next as u8))
                    .next()
                    .unwrap_or_default();
                in_call.push(is_c || callee.starts_with("gl") || (is_type(callee) && callee != "quat"));
            }
            b')' if in_call.len() > 1 => drop(in_call.pop()),
            _ => {}
        }
        word_start = at + 1;
    }
    String::from_utf8(bytes).ok()
}
