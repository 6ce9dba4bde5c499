//! A student's working, cut into lines and each line into its sides.

use super::c_words::is_in_word;
use super::{Names, Pair, Rule, span_of};
use crate::error::{Error, Result, Span};
use std::cmp::Ordering;
use std::rc::Rc;

const MOST_LINES: usize = 100;
const MOST_SIDES: usize = 12;

/// How a side stands to the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joint {
    Equal,
    About,
    /// The one before is less or greater, or perhaps equal.
    Order(Ordering, bool),
    Unequal,
}

#[derive(Clone, Copy, Debug)]
pub struct Side {
    pub joint: Joint,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct WrittenLine {
    /// The statement that the spans point into.
    pub text: Rc<str>,
    /// Words before a colon.
    pub caption: Option<Span>,
    pub sides: Vec<Side>,
}

fn joint(typed: &str) -> Joint {
    match typed {
        "=" | "==" => Joint::Equal,
        "<" => Joint::Order(Ordering::Less, false),
        ">" => Joint::Order(Ordering::Greater, false),
        "<=" | "≤" => Joint::Order(Ordering::Less, true),
        ">=" | "≥" => Joint::Order(Ordering::Greater, true),
        "!=" | "≠" => Joint::Unequal,
        _ => Joint::About,
    }
}

fn trimmed(span: Span, text: &str) -> Span {
    let typed = span.of(text);
    let start = span.end - typed.trim_start().len();
    Span::new(start, start + typed.trim().len())
}

/// Whether it is one name, perhaps with primes.
pub fn is_a_name(typed: &str) -> bool {
    let is_a_part = |next: char| (next.is_alphanumeric() || "_{}".contains(next)) && !"⁰¹²³⁴⁵⁶⁷⁸⁹ᵀ".contains(next);
    typed.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && typed.trim_end_matches('\'').chars().all(is_a_part)
}

/// Whether a statement so far ends in the bracket of `with (…)`, in which a line break ends a line of working.
pub(super) fn is_opened_by(so_far: &str) -> bool {
    let mut words = so_far.split(|next: char| !is_in_word(next)).filter(|word| !word.is_empty());
    so_far.ends_with('(')
        && words.next().is_some_and(|first| ["check", "answer"].iter().any(|word| first.eq_ignore_ascii_case(word)))
        && words.next_back().is_some_and(|last| last.eq_ignore_ascii_case("with"))
}

enum Piece {
    Side(Span),
    Joint(Joint, Span),
    End,
}

/// The pieces, without the line breaks that fall in the middle of a line.
fn pieces(working: Pair, text: &str) -> Vec<Piece> {
    let (mut pieces, mut is_going_on) = (Vec::new(), false);
    for pair in working.into_inner() {
        let span = trimmed(span_of(&pair), text);
        match (pair.as_rule(), pieces.last_mut()) {
            (Rule::side, _) if span.start == span.end => {}
            (Rule::side, Some(Piece::Side(before))) if is_going_on => *before = before.to(span),
            (Rule::side, _) => pieces.push(Piece::Side(span)),
            (Rule::joint, _) => pieces.push(Piece::Joint(joint(pair.as_str()), span)),
            (_, last) => {
                let is_unfinished = match last {
                    Some(Piece::Side(before)) => before.of(text).ends_with(['+', '-', '*', '/', '^', '·', '×']),
                    Some(Piece::Joint(..)) => true,
                    _ => false,
                };
                is_going_on = pair.as_str() == "\n" && (is_unfinished || goes_on(&text[span_of(&pair).end..]));
                pieces.extend((!is_going_on).then_some(Piece::End));
            }
        }
    }
    pieces
}

/// Whether a line is the rest of the one before. One that starts with a negative number may be a sum of its own.
fn goes_on(rest: &str) -> bool {
    let line = rest.trim_start().lines().next().unwrap_or_default();
    line.starts_with(['=', '≈', '+', '*', '/', '·', '×'])
        || line.starts_with("- ")
        || (line.starts_with('-') && !line.contains(['=', '≈']))
}

/// Where the next line's name starts, in `u = (1,0,0) v = …`. After a formula, as in `o + t d = …`, it is a factor.
fn next_name(side: Span, text: &str, earlier: &[WrittenLine], names: &dyn Names) -> Option<usize> {
    let (value, name) = side.of(text).rsplit_once(' ').filter(|(_, name)| is_a_name(name))?;
    let is_a_line =
        |word: &str| earlier.iter().any(|line| line.sides.first().is_some_and(|first| first.span.of(text) == word));
    let is_plain = |word: &str| {
        !word.starts_with(char::is_alphabetic)
            || ["deg", "rad", "π"].contains(&word)
            || (!is_a_line(word) && (names.is_variable(word) || (word.len() > 1 && names.function(word).is_some())))
    };
    let last_word = value.trim_end().rsplit(|next| !is_in_word(next)).next().unwrap_or_default();
    let is_finished = value.trim_end().ends_with(|last: char| last.is_alphanumeric() || ")]}>°\"'".contains(last))
        && (names.is_variable(last_word) || names.function(last_word).is_none());
    (is_finished && !is_a_line(name) && value.split(|next| !is_in_word(next)).all(is_plain))
        .then(|| side.end - name.len())
}

/// Takes `left edge:` off the front of a line.
fn with_its_caption(mut line: WrittenLine) -> WrittenLine {
    let first = line.sides[0].span;
    let caption = first.of(&line.text).split_once(':').filter(|(words, rest)| {
        words.chars().all(|next| next.is_alphanumeric() || " _-".contains(next))
            && !rest.starts_with(':')
            && !rest.trim().is_empty()
    });
    if let Some(length) = caption.map(|(words, _)| words.len()) {
        line.caption = Some(trimmed(Span::new(first.start, first.start + length), &line.text));
        line.sides[0].span = trimmed(Span::new(first.start + length + 1, first.end), &line.text);
    }
    line
}

pub(super) fn lines(working: Pair, text: &Rc<str>, names: &dyn Names) -> Result<Vec<WrittenLine>> {
    let whole = span_of(&working);
    let (mut lines, mut sides) = (Vec::<WrittenLine>::new(), Vec::<Side>::new());
    let end_line = |lines: &mut Vec<WrittenLine>, sides: Vec<Side>| match sides.last() {
        Some(last) if lines.len() == MOST_LINES || sides.len() > MOST_SIDES => {
            let message = format!("a working has at most {MOST_LINES} lines, of at most {MOST_SIDES} sides");
            Err(Error::new(message).help("leave some out").at(last.span))
        }
        Some(_) => {
            lines.push(with_its_caption(WrittenLine { text: Rc::clone(text), caption: None, sides }));
            Ok(())
        }
        None => Ok(()),
    };
    let missing = |place: &str, sign: Span| {
        Error::new(format!("a value is missing {place} `{}`", sign.of(text)))
            .help("write each line as in `t = 9 - 4 = 5`")
            .at(sign)
    };
    let mut open: Option<(Joint, Span)> = None;
    for piece in pieces(working, text).into_iter().chain([Piece::End]) {
        match (piece, open.take()) {
            (Piece::Side(span), joint) => sides.push(Side { joint: joint.map_or(Joint::Equal, |joint| joint.0), span }),
            (_, Some((_, sign))) => return Err(missing("after", sign)),
            (Piece::Joint(_, sign), _) if sides.is_empty() => return Err(missing("before", sign)),
            (Piece::Joint(joint, sign), _) => {
                if let [_, .., last] = &mut sides[..]
                    && let Some(start) = next_name(last.span, text, &lines, names).filter(|_| joint == Joint::Equal)
                {
                    let name = Side { joint, span: Span::new(start, last.span.end) };
                    last.span = trimmed(Span::new(last.span.start, start), text);
                    end_line(&mut lines, std::mem::replace(&mut sides, vec![name]))?;
                }
                open = Some((joint, sign));
            }
            (Piece::End, _) => end_line(&mut lines, std::mem::take(&mut sides))?,
        }
    }
    match lines.is_empty() {
        true => Err(Error::new("this working has no lines").help(super::mistyped::WITH_LINES).at(whole)),
        false => Ok(lines),
    }
}

/// The length of the number at the start of a text.
fn number_at(text: &str) -> usize {
    text.len() - text.trim_start_matches(|next: char| next.is_ascii_digit() || next == '.').len()
}

/// With `sin 30°` as `sin(30°)`. A fraction after a sine could be its angle or not, so that is left to be refused.
fn with_angles_bracketed(side: &str) -> String {
    let mut text = side.to_string();
    for (at, _) in side.char_indices().rev() {
        let is_a_function = ["sin", "cos", "tan"].iter().any(|name| side[at..].starts_with(name))
            && !side[..at].ends_with(char::is_alphabetic);
        let Some(angle) = is_a_function.then(|| side[at + 3..].trim_start()).filter(|angle| number_at(angle) > 0)
        else {
            continue;
        };
        let (start, after) = (side.len() - angle.len(), &angle[number_at(angle)..]);
        let rest = after.strip_prefix('°').unwrap_or(after);
        let is_a_name = start == at + 3 && number_at(angle) < 2;
        if !is_a_name && !rest.starts_with(is_in_word) && (rest.len() < after.len() || !rest.starts_with(['/', '^'])) {
            text.replace_range(
                at + 3..side.len() - rest.len(),
                &format!("({})", &side[start..side.len() - rest.len()]),
            );
        }
    }
    text
}

/// Where a number and a name stand after a stroke, as in `/2a`: the start of each, and the end.
fn divisor_with_a_factor(text: &str) -> Option<[usize; 3]> {
    text.match_indices('/').find_map(|(stroke, _)| {
        let divisor = text[stroke + 1..].trim_start();
        let after = divisor[number_at(divisor)..].trim_start();
        let rest = after.trim_start_matches(is_in_word);
        let name = &after[..after.len() - rest.len()];
        let is_a_factor = name.starts_with(char::is_alphabetic)
            && !["deg", "rad", "e", "i", "j", "k"].contains(&name.trim_end_matches(char::is_numeric));
        (number_at(divisor) > 0 && is_a_factor && !rest.starts_with('('))
            .then(|| [divisor, after, rest].map(|part| text.len() - part.len()))
    })
}

/// The ways to read a side as it stands on paper: each sign of `±`, and `/2a` as `/(2a)` or as `/2·a`.
pub fn readings(side: &str) -> Vec<String> {
    let side = with_angles_bracketed(side);
    let signs = match side.contains(['±', '∓']) {
        true => vec![side.replace('±', "-").replace('∓', "+"), side.replace('±', "+").replace('∓', "-")],
        false => vec![side],
    };
    let by_the_stroke = |text: String| match divisor_with_a_factor(&text) {
        Some([start, name, end]) => vec![
            format!("{}({}){}", &text[..start], &text[start..end], &text[end..]),
            format!("{}*{}", text[..name].trim_end(), &text[name..]),
        ],
        None => vec![text],
    };
    signs.into_iter().flat_map(by_the_stroke).collect()
}
