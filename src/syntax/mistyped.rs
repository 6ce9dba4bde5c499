//! Errors for text that does not parse, or that could be read two ways.

use super::Rule;
use super::tree::{Expr, Kind, Times};
use crate::error::{Error, Result, Span};
use pest::error::InputLocation;

/// An error for the first comma outside brackets that stands alone between digits, as in `0,5`.
pub fn decimal_comma(text: &str, within: Span) -> Option<Error> {
    let (part, mut depth) = (Some(within.of(text)).filter(|part| part.contains(','))?, 0);
    part.bytes().enumerate().find_map(|(at, next)| {
        depth +=
            i32::from(matches!(next, b'(' | b'[' | b'{' | b'<')) - i32::from(matches!(next, b')' | b']' | b'}' | b'>'));
        if next != b',' || depth != 0 {
            return None;
        }
        let before = part[..at].trim_end_matches(|digit: char| digit.is_ascii_digit());
        let after = part[at + 1..].trim_start_matches(|digit: char| digit.is_ascii_digit());
        let (whole, fraction) = (&part[before.len()..at], &part[at + 1..part.len() - after.len()]);
        let is_in_a_list = before.trim_end_matches('-').ends_with([',', '.'])
            || before.ends_with(char::is_alphabetic)
            || after.starts_with([',', '.']);
        (!whole.is_empty() && !fraction.is_empty() && !is_in_a_list).then(|| {
            Error::new(format!("`{whole},{fraction}` looks like a number with a decimal comma"))
                .help(format!(
                    "write {whole}.{fraction} with a point; if they are two numbers, put a space after the comma"
                ))
                .at(Span::new(within.start + at, within.start + at + 1))
        })
    })
}

pub fn refuse_decimal_comma(text: &str, within: Span) -> Result<()> {
    decimal_comma(text, within).map_or(Ok(()), Err)
}

/// Refuses `1 2`, and `1/2pi`, which has two readings.
pub fn require_clear_product(left: &Expr, right: &Expr, text: &str) -> Result<()> {
    let next = right.span.of(text);
    if next.starts_with(|first: char| first.is_numeric() || first == '.') {
        let before = left
            .children()
            .last()
            .filter(|_| matches!(left.kind, Kind::Product(_)))
            .map_or(left, |last| *last)
            .as_name();
        let help = match before.filter(|name| name.len() > 1) {
            Some(name) => {
                format!("inside an expression a call needs parentheses, as in {name}({next}); to multiply, type *")
            }
            None => "put an operator such as * between them, or a comma".into(),
        };
        return Err(Error::new("two values stand side by side with nothing between them").help(help).at(right.span));
    }
    let digits = || {
        text[..right.span.start].rsplit(|next: char| !next.is_ascii_digit() && next != '.').next().unwrap_or_default()
    };
    if next == "f" && digits().contains('.') {
        let digits = digits();
        return Err(Error::new(format!(
            "this is ambiguous: {digits}f could be C's way to write {digits}, or {digits} times f"
        ))
        .help(format!("type {digits} or {digits}*f"))
        .at(right.span));
    }
    let Kind::Product(factors) = &left.kind else { return Ok(()) };
    let Some(divisor) =
        factors.last().filter(|last| last.operator == Times::Divide && !matches!(next, "i" | "j" | "k"))
    else {
        return Ok(());
    };
    let (above, below) =
        (Span::new(left.span.start, divisor.operator_span.start).of(text).trim(), divisor.expr.span.of(text));
    Err(Error::new(format!("this is ambiguous: it could be ({above}/{below})*{next} or {above}/({below}*{next})"))
        .help("type the one you mean, with its parentheses")
        .at(divisor.expr.span.to(right.span)))
}

/// For a single equals sign that neither assigns nor names an argument.
pub fn stray_equals(text: &str, sign: Span) -> Error {
    let help = match text.split_whitespace().next() {
        Some("check") if !text.contains("==") => CHECK_USAGE,
        Some("answer") => "give the value alone, as in `answer 0.8`",
        Some("plot") => PLOT_USAGE,
        _ => "`name = …` assigns and `==` compares; a name starts with a letter",
    };
    Error::new("`=` cannot stand here").help(help).at(sign)
}

const CHECK_USAGE: &str = "write `check EXPRESSION == MY_ANSWER`, with two equals signs";
pub const PLOT_USAGE: &str = "write `plot` or `plot CALL`; its options are view=, file= and overwrite=";
pub const WITH_LINES: &str = "give your lines in parentheses, as in `with (u = (1,0,0), t = 2)`";

/// Whether `with` is followed by something other than a named line in parentheses.
pub fn has_a_bare_with(text: &str) -> bool {
    text.split_once(" with ").is_some_and(|(_, rest)| !rest.trim_start().starts_with('(') || !rest.contains('='))
}

pub fn explain(error: &pest::error::Error<Rule>, rule: Rule, text: &str) -> Error {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let rest = text[at..].trim_start();
    let (at, next) = (text.len() - rest.len(), rest.chars().next());
    let here = Span::new(at, at + next.map_or(0, char::len_utf8));
    let before = text[..at].trim_end().chars().next_back();
    let first_word = text.split_whitespace().next().unwrap_or_default().to_lowercase();
    let usage = match rule {
        Rule::check | Rule::answer if has_a_bare_with(text) => Some(WITH_LINES),
        Rule::check if !text.contains("==") || next.is_none() => Some(CHECK_USAGE),
        Rule::ask if !text.contains('"') || next.is_none() => Some("write `ask \"the question\" EXPRESSION`"),
        Rule::export if next.is_none() || !text.contains(" as ") => {
            Some("write `export X as latex`, or as numpy, matlab or glsl; for a whole script, see `help export`")
        }
        Rule::answer if next == Some('=') => Some("give the value alone, as in `answer 0.8`"),
        Rule::options if next == Some('=') && first_word == "plot" => Some(PLOT_USAGE),
        Rule::symbols => Some("list the letters, as in `symbols n f theta`"),
        Rule::answer if next.is_none() => Some("write `answer X`, such as `answer (1, 2, 3)`"),
        Rule::options if next.is_none() && first_word == "use" => {
            Some("name a convention, as in `use shirley`; `conventions` lists them")
        }

        _ if first_word == "apply" && (next.is_none() || rest.starts_with("to")) => Some("write `apply M to (1,2,3)`"),
        _ => None,
    };
    if rule == Rule::check && !text.contains('=') {
        return Error::new("there is no answer to check")
            .help(usage.unwrap_or_default())
            .at(Span::new(text.len(), text.len()));
    }
    let (message, help) = match next {
        None => ("the statement ends too soon".into(), "add the value that is missing"),
        Some('=') if before.is_some_and(|sign| "+-*/".contains(sign)) => {
            ("`=` cannot follow an operator".into(), "write it out, as in `a = a + 5`")
        }
        Some(':') => ("`:` is not an operator".into(), "write a ratio with a slash, as in 16/9"),
        Some('=') => {
            ("`=` cannot stand here".into(), "`name = …` assigns and `==` compares; a name starts with a letter")
        }
        Some(';') => {
            let group = text[..at].rfind('(').map_or(0, |start| start + 1);
            if let Some(comma) = decimal_comma(text, Span::new(group, at)) {
                return comma;
            }
            ("`;` cannot stand inside parentheses".into(), "use commas in a vector, and [ ] for a matrix: [1 2; 3 4]")
        }
        Some('|' | '\u{2}' | '\u{3}') => {
            ("this bar has no value and partner to go with".into(), "type |v| or `norm(v)`")
        }
        Some('≈') => ("`≈` cannot stand here".into(), "leave it out: a decimal is read as the fraction it spells"),
        Some('%') => ("`%` cannot stand here".into(), "a percentage is written 75%, and a remainder mod(7, 3)"),
        Some('∞') => ("`∞` cannot stand here".into(), "type `inf`, as in f=inf"),
        Some('\\') => (
            "this LaTeX is not understood".into(),
            "matrices, \\frac, \\sqrt, \\cdot, \\pi and Greek letters are; retype the rest",
        ),
        Some('\u{fffd}') => {
            ("this character was lost when the text was saved".into(), "retype it, and save the script as UTF-8")
        }
        Some(sign)
            if "+-*/^·×÷=,(".contains(before.unwrap_or('('))
                && !sign.is_alphanumeric()
                && "+-*/^·×÷,)]}".contains(sign) =>
        {
            (format!("a value is missing before `{sign}`"), "add a number or a name here, or remove the sign")
        }
        Some(sign) if sign.is_alphanumeric() => (
            format!(
                "`{}` was not expected here",
                rest.split(|end: char| !end.is_alphanumeric()).next().unwrap_or_default()
            ),
            "see `help language` for how statements are written",
        ),
        Some(sign) => (
            format!("`{}` was not expected here", sign.escape_debug()),
            "remove it; see `help language` for the operators",
        ),
    };
    Error::new(message).help(usage.unwrap_or(help)).at(here)
}
