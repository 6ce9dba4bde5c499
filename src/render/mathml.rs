//! Numbers and formulas as MathML.

use super::figures::{Figure, Form};
use super::math::Math;
use crate::number::{Notation, greek_letter};
use html_escape::encode_text;

fn letter(name: &str) -> String {
    let (base, index) = super::math::base_and_index(name);
    let base = format!("<mi>{}</mi>", greek_letter(base).map_or_else(|| encode_text(base).into_owned(), String::from));
    if index.is_empty() { base } else { format!("<msub>{base}<mtext>{}</mtext></msub>", encode_text(index)) }
}

fn notation(whole: &Notation) -> String {
    let row = |inner: &Notation| format!("<mrow>{}</mrow>", notation(inner));
    let bracketed = |inner: &Notation, needed: bool| {
        if needed { format!("<mrow><mo>(</mo>{}<mo>)</mo></mrow>", notation(inner)) } else { row(inner) }
    };
    match whole {
        Notation::Digits(digits) => format!("<mn>{digits}</mn>"),
        Notation::Pi => "<mi>π</mi>".into(),
        Notation::Letter(name) => letter(name),
        Notation::Negated(inner) => format!("<mo>−</mo>{}", bracketed(inner, matches!(**inner, Notation::Sum(_)))),
        Notation::Sum(terms) => terms
            .iter()
            .enumerate()
            .map(|(index, term)| {
                format!("{}{}", if index == 0 || term.is_negated() { "" } else { "<mo>+</mo>" }, notation(term))
            })
            .collect(),
        Notation::Product(factors) => factors
            .iter()
            .map(|factor| bracketed(factor, !factor.is_atomic()))
            .collect::<Vec<_>>()
            .join("<mspace width=\"0.15em\"></mspace>"),
        Notation::Quotient(above, below) => format!("<mfrac>{}{}</mfrac>", row(above), row(below)),
        Notation::Root(inner) => format!("<msqrt>{}</msqrt>", notation(inner)),
        Notation::Power(base, exponent) => format!(
            "<msup>{}<mn>{exponent}</mn></msup>",
            bracketed(base, !base.is_atomic() || matches!(**base, Notation::Trig(..)))
        ),
        Notation::Trig(name, angle) => format!(
            "<mi>{name}</mi><mspace width=\"0.15em\"></mspace>{}",
            bracketed(angle, !matches!(**angle, Notation::Letter(_)))
        ),
    }
}

fn math(whole: &Math) -> String {
    let row = |inner: &Math| format!("<mrow>{}</mrow>", math(inner));
    match whole {
        Math::Figure(figure) => inside(figure),
        Math::Letter(name) => letter(name),
        Math::Word(word) => format!("<mtext>{word}</mtext><mspace width=\"0.1em\"></mspace>"),
        Math::Sign('-') => "<mo>−</mo>".into(),
        Math::Sign(sign) => format!("<mo>{}</mo>", encode_text(&sign.to_string())),
        Math::Row(parts) => format!("<mrow>{}</mrow>", parts.iter().map(math).collect::<String>()),
        Math::Bracketed(inner) => format!("<mrow><mo>(</mo>{}<mo>)</mo></mrow>", row(inner)),
        Math::Bars(inner) => format!("<mrow><mo>|</mo>{}<mo>|</mo></mrow>", row(inner)),
        Math::Fraction(above, below) => format!("<mfrac>{}{}</mfrac>", row(above), row(below)),
        Math::Root(inner) => format!("<msqrt>{}</msqrt>", math(inner)),
        Math::Raised(base, above) => format!("<msup>{}{}</msup>", row(base), row(above)),
        Math::Lowered(base, below) => format!("<msub>{}{}</msub>", row(base), row(below)),
        Math::Grid(rows) => {
            let cells = |entries: &Vec<Math>| {
                entries.iter().map(|entry| format!("<mtd>{}</mtd>", math(entry))).collect::<String>()
            };
            let rows: String = rows.iter().map(|entries| format!("<mtr>{}</mtr>", cells(entries))).collect();
            format!("<mrow><mo>[</mo><mtable>{rows}</mtable><mo>]</mo></mrow>")
        }
    }
}

fn inside(figure: &Figure) -> String {
    match &figure.form {
        Form::Exact(number) if let Some(exact) = number.notation() => format!("<mrow>{}</mrow>", notation(&exact)),
        Form::Formula(formula) => math(formula),
        _ => format!("<mn>{}</mn>", encode_text(&figure.text.replace('-', "−"))),
    }
}

/// A whole number or a decimal needs no typesetting, and stays text.
pub fn figure(figure: &Figure) -> String {
    match &figure.form {
        Form::Words => encode_text(&figure.text).into(),
        Form::Decimal => figure.text.replace('-', "−"),
        Form::Exact(number) if number.to_i64().is_some() => figure.text.replace('-', "−"),
        Form::Formula(formula)
            if let Math::Row(terms) = &**formula
                && super::tex::can_break(figure) =>
        {
            // A browser breaks a line between formulas, but not inside one.
            let parts = terms.split_inclusive(|term| matches!(term, Math::Sign('+' | '-')));
            parts
                .map(|part| format!("<math>{}</math>", part.iter().map(math).collect::<String>()))
                .collect::<Vec<_>>()
                .join("<wbr>")
        }
        _ => format!("<math>{}</math>", inside(figure)),
    }
}
