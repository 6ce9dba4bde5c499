//! A teacher's text, with values put in at `{…}`.

use crate::error::{Error, Result, refuse};
use crate::eval::State;
use crate::syntax::parse_placeholder;
use crate::working::{Line, Shown, Work};

/// `{{` and `}}` are braces that stay text.
pub fn filled(text: &str, state: &State) -> Result<Line> {
    let (mut parts, mut rest) = (Vec::new(), text);
    while let Some(brace) = rest.find(['{', '}']) {
        let (before, after) = (&rest[..brace], &rest[brace + 1..]);
        parts.push(before.line());
        if rest[brace..].starts_with('}') || after.starts_with('{') {
            parts.push(rest[brace..=brace].line());
            rest = after.strip_prefix(&rest[brace..=brace]).unwrap_or(after);
            continue;
        }
        let Some((inside, later)) = after.split_once('}') else {
            refuse!("a `{` in the text is never closed", "write {n} to put a value in, or {{ for a brace that is text")
        };
        let evaluated =
            parse_placeholder(inside, state).and_then(|formula| state.evaluate(&formula, &mut Work::unseen()));
        let value = evaluated
            .map_err(|error| {
                Error::new(format!("in {{{inside}}}: {error}"))
                    .help("braces put a value in; write {{ and }} for braces that are text")
            })?
            .value;
        parts.push(value.line());
        rest = later;
    }
    parts.push(rest.line());
    Ok(Line::join(parts, ""))
}
