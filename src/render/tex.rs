//! Numbers and formulas as TeX mathematics, for LaTeX, Markdown and `export`.

use super::figures::{Figure, Form};
use super::math::Math;
use crate::number::{Notation, greek_letter};

fn letter(name: &str) -> String {
    if let Some(stem) = name.strip_suffix('′') {
        return format!("{{{}}}^{{\\prime}}", letter(stem));
    }
    let (base, index) = super::math::base_and_index(name);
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

fn math(whole: &Math) -> String {
    match whole {
        Math::Figure(number) => figure(number) + " ",
        Math::Letter(name) => letter(name),
        Math::Word(word) if word.starts_with(char::is_alphabetic) && word.len() > 1 => {
            format!("\\operatorname{{{word}}}")
        }
        Math::Word(word) => format!("\\mathrm{{{word}}}"),
        Math::Sign('·') => "\\cdot ".into(),
        Math::Sign('×') => "\\times ".into(),
        Math::Sign('≤') => "\\le ".into(),
        Math::Sign('≥') => "\\ge ".into(),
        Math::Sign('′') => "\\prime ".into(),
        Math::Sign('°') => "^\\circ ".into(),
        Math::Sign(sign) => sign.to_string(),
        Math::Row(parts) => parts.iter().map(math).collect(),
        Math::Bracketed(inner) => format!("\\left({}\\right)", math(inner)),
        Math::Bars(inner) => format!("\\left\\lvert {}\\right\\rvert ", math(inner)),
        Math::Fraction(above, below) => format!("\\frac{{{}}}{{{}}}", math(above), math(below)),
        Math::Root(inner) => format!("\\sqrt{{{}}}", math(inner)),
        Math::Raised(base, above) => format!("{{{}}}^{{{}}}", math(base), math(above)),
        Math::Lowered(base, below) => format!("{{{}}}_{{{}}}", math(base), math(below)),
        Math::Grid(rows) => bmatrix(rows.iter().map(|row| row.iter().map(math).collect())),
    }
}

pub fn can_break(figure: &Figure) -> bool {
    let Form::Formula(formula) = &figure.form else { return false };
    matches!(&**formula, Math::Row(parts) if parts.iter().skip(1).any(|part| matches!(part, Math::Sign('+' | '-'))))
}

pub fn figure(figure: &Figure) -> String {
    match &figure.form {
        Form::Exact(number) if let Some(exact) = number.notation() => notation(&exact),
        Form::Formula(formula) => math(formula),
        Form::Words => format!("\\textrm{{{}}}", super::latex::escaped(&figure.text)),
        _ => decimal(&figure.text),
    }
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
