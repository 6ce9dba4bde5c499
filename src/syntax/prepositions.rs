//! `from (0,0) to (3,1)` as `from=(0,0) to=(3,1)`. The text keeps its length, so that places in it hold.

use super::Names;

const PREPOSITIONS: [&str; 8] = ["from", "to", "about", "around", "onto", "along", "through", "at"];

/// The text with an equals sign after each preposition that stands before a value; `None` if there is none.
pub fn as_labels(text: &str, names: &dyn Names) -> Option<String> {
    let call = text.find(" with (").or_else(|| text.find(" with(")).map_or(text, |working| &text[..working]);
    let is_a_break = |next: char| !next.is_alphanumeric() && next != '_';
    let calls = |before: &str| before.split(is_a_break).any(|word| word != "apply" && names.function(word).is_some());
    let (mut labelled, mut end, mut is_quoted, mut is_applying, mut latest) = (None::<String>, 0, false, false, "");
    for word in call.split(' ') {
        end += word.len() + 1;
        is_quoted ^= word.matches('"').count() % 2 == 1;
        is_applying |= !is_quoted && word.split(is_a_break).any(|part| part.eq_ignore_ascii_case("apply"));
        let word = word.rsplit(['(', ',']).next().unwrap_or(word);
        if is_quoted || !PREPOSITIONS.contains(&word) {
            continue;
        }
        // A `to` that answers no `from` is that of an `apply` before it.
        let is_its_own = word == "to" && is_applying && latest != "from";
        let is_before_a_value =
            call.get(end..).is_some_and(|rest| rest.trim_start().starts_with(|next| !"=*/^,)".contains(next)));
        latest = "";
        if !is_its_own && is_before_a_value && !names.is_variable(word) && calls(&text[..end]) {
            labelled.get_or_insert_with(|| text.into()).replace_range(end - 1..end, "=");
            latest = word;
        }
    }
    labelled.filter(|_| !text.trim_start().to_lowercase().starts_with("symbols "))
}

/// The text with `aspect=16:9` as `aspect=16/9`; `None` if it has no such ratio.
pub fn with_its_ratio(text: &str) -> Option<String> {
    let (before, after) = text.split_once(':')?;
    let label = before.trim_end_matches(|last: char| last.is_ascii_digit() || last == '.');
    let is_a_ratio = label.len() < before.len() && after.starts_with(|next: char| next.is_ascii_digit());
    (is_a_ratio && label.trim_end().strip_suffix('=')?.trim_end().ends_with("aspect"))
        .then(|| format!("{before}/{after}"))
}
