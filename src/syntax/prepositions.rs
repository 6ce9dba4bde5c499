//! `from (0,0) to (3,1)` as `from=(0,0) to=(3,1)`. The text keeps its length, so that places in it hold.

use super::Names;

const PREPOSITIONS: [&str; 8] = ["from", "to", "about", "around", "onto", "along", "through", "at"];
/// After these come words, and not a calculation.
const TAKE_WORDS: [&str; 9] = ["symbols", "help", "title", "load", "save", "set", "use", "practice", "exam"];

/// The text with an equals sign after each preposition that stands before a value; `None` if there is none.
pub fn as_labels(text: &str, names: &dyn Names) -> Option<String> {
    let call = text.find(" with (").or_else(|| text.find(" with(")).map_or(text, |working| &text[..working]);
    let (mut places, mut end, mut is_quoted, mut applies) = (Vec::new(), 0, false, 0);
    for word in call.split(' ') {
        end += word.len() + 1;
        is_quoted ^= word.matches('"').count() % 2 == 1;
        applies += usize::from(!is_quoted && word.trim_start_matches('(').eq_ignore_ascii_case("apply"));
        let word = word.rsplit(['(', ',']).next().unwrap_or(word);
        let is_before_a_value =
            || call.get(end..).is_some_and(|rest| rest.trim_start().starts_with(|next| !"=*/^,)".contains(next)));
        if !is_quoted && PREPOSITIONS.contains(&word) && is_before_a_value() && !names.is_variable(word) {
            places.push((word, end - 1));
        }
    }
    // The last `to` after an `apply` is its own.
    if let Some(own) = places.iter().rposition(|place| place.0 == "to").filter(|_| applies > 0) {
        places.remove(own);
    }
    let calls = |before: &str| {
        before
            .split(|next: char| !next.is_alphanumeric() && next != '_')
            .any(|word| word != "apply" && names.function(word).is_some())
    };
    places.retain(|place| calls(&text[..place.1]));
    let opening = text.split_whitespace().next().filter(|_| !places.is_empty())?;
    let mut labelled = text.to_owned();
    places.iter().for_each(|(_, space)| labelled.replace_range(*space..=*space, "="));
    Some(labelled).filter(|_| !TAKE_WORDS.iter().any(|word| word.eq_ignore_ascii_case(opening)))
}

/// The text with `aspect=16:9` as `aspect=16/9`; `None` if it has no such ratio.
pub fn with_its_ratio(text: &str) -> Option<String> {
    let (before, after) = text.split_once(':')?;
    let label = before.trim_end_matches(|last: char| last.is_ascii_digit() || last == '.');
    let is_a_ratio = label.len() < before.len() && after.starts_with(|next: char| next.is_ascii_digit());
    (is_a_ratio && label.trim_end().strip_suffix('=')?.trim_end().ends_with("aspect"))
        .then(|| format!("{before}/{after}"))
}
