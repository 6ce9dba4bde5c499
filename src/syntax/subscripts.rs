//! LaTeX's braces round a subscript, which are no part of a name.

use super::c_words::is_in_word;

/// The text with each `M_{vp}` as `M_vp`, after two spaces so that all else keeps its place. `None` if it has none.
pub fn without_braces(text: &str) -> Option<String> {
    let mut plain = text.contains('{').then(|| text.to_string())?;
    let (mut is_quoted, mut start) = (false, 0);
    for (at, next) in text.char_indices() {
        is_quoted ^= next == '"';
        if next == '{' && !is_quoted && text[start..at].ends_with('_') && !text[..start].ends_with('{') {
            let after = &text[at + 1..];
            let inside = &after[..after.len() - after.trim_start_matches(is_in_word).len()];
            if !inside.is_empty() && after[inside.len()..].starts_with('}') {
                plain.replace_range(start..at + inside.len() + 2, &format!("  {}{inside}", &text[start..at]));
            }
        }
        if !is_in_word(next) && next != '.' {
            start = at + next.len_utf8();
        }
    }
    Some(plain)
}
