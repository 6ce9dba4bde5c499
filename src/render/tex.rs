//! Numbers as TeX mathematics, for LaTeX, Markdown and `export`.

use super::figures::Figure;
use crate::number::{Notation, greek_letter};

fn letter(name: &str) -> String {
    let base = name.trim_end_matches(|next: char| next.is_ascii_digit());
    let (base, index) = name
        .split_once('_')
        .filter(|parts| !parts.0.is_empty() && !parts.1.is_empty())
        .unwrap_or((base, &name[base.len()..]));
    let base = match base.chars().count() {
        _ if greek_letter(base).is_some() => format!("\\{base} "),
        1 if base.bytes().all(|byte| byte.is_ascii_alphabetic()) => base.into(),
        _ => format!("\\textit{{{}}}", super::latex::escaped(base)),
    };
    if index.is_empty() { base } else { format!("{base}_{{\\textrm{{{}}}}}", super::latex::escaped(index)) }
}

pub fn decimal(text: &str) -> String {
    text.split_once('e')
        .filter(|_| text != "undefined")
        .map_or_else(|| text.into(), |(digits, exponent)| format!("{digits}\\times 10^{{{exponent}}}"))
}

pub fn notation(whole: &Notation) -> String {
    let bracketed = |inner: &Notation, needed: bool| {
        if needed { format!("\\left({}\\right)", notation(inner)) } else { notation(inner) }
    };
    match whole {
        Notation::Digits(digits) => decimal(digits),
        Notation::Pi => "\\pi ".into(),
        Notation::Letter(name) => letter(name),
        Notation::Negated(inner) => format!("-{}", bracketed(inner, matches!(**inner, Notation::Sum(_)))),
        Notation::Sum(terms) => terms
            .iter()
            .enumerate()
            .map(|(index, term)| {
                format!("{}{}", if index == 0 || term.is_negated() { "" } else { "+" }, notation(term))
            })
            .collect(),
        Notation::Product(factors) => {
            let joint = |(index, factor): (usize, &Notation)| match (index, factor) {
                (0, _) => "",
                (_, Notation::Digits(_)) => "\\cdot ",
                _ if matches!(factors[index - 1], Notation::Digits(_)) => "",
                _ => "\\,",
            };
            factors
                .iter()
                .enumerate()
                .map(|(index, factor)| format!("{}{}", joint((index, factor)), bracketed(factor, !factor.is_atomic())))
                .collect()
        }
        Notation::Quotient(above, below) => format!("\\frac{{{}}}{{{}}}", notation(above), notation(below)),
        Notation::Root(inner) => format!("\\sqrt{{{}}}", notation(inner)),
        Notation::Power(base, exponent) => match &**base {
            Notation::Trig(name, angle) => {
                format!("\\{name}^{{{exponent}}} {}", bracketed(angle, !matches!(**angle, Notation::Letter(_))))
            }
            _ => format!("{{{}}}^{{{exponent}}}", bracketed(base, !base.is_atomic())),
        },
        Notation::Trig(name, angle) => {
            format!("\\{name} {}", bracketed(angle, !matches!(**angle, Notation::Letter(_))))
        }
    }
}

pub fn figure(figure: &Figure) -> String {
    figure
        .exact
        .as_ref()
        .and_then(|number| number.notation())
        .map_or_else(|| decimal(&figure.text), |exact| notation(&exact))
        .trim_end()
        .into()
}

pub fn bmatrix(rows: impl Iterator<Item = Vec<String>>) -> String {
    format!(
        "\\begin{{bmatrix}} {} \\end{{bmatrix}}",
        rows.map(|row| row.join(" & ")).collect::<Vec<_>>().join(" \\\\ ")
    )
}

pub fn grid(rows: &[Vec<Figure>]) -> String {
    bmatrix(rows.iter().map(|row| row.iter().map(figure).collect()))
}
