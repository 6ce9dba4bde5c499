//! The table a marker wants: the formula in letters, the numbers put in, the value.

use super::{Brackets, Line, Piece, Shown, Table};

pub struct Formulas {
    known: Vec<(String, Line)>,
    table: Table,
}

impl From<Formulas> for Table {
    fn from(formulas: Formulas) -> Self {
        formulas.table
    }
}

impl Formulas {
    pub fn new(first_column: &str) -> Self {
        Self { known: vec![], table: Table::new(&[first_column, "formula", "with numbers", "value"]) }
    }

    pub fn given(mut self, name: &str, value: impl Shown) -> Self {
        self.known.insert(0, (name.into(), value.line()));
        self
    }

    pub fn given_all<T: Shown>(self, names: &[&str], values: impl IntoIterator<Item = T>) -> Self {
        names.iter().zip(values).fold(self, |formulas, (name, value)| formulas.given(name, value))
    }

    /// Adds a row; later formulas may use its name.
    pub fn row(mut self, name: &str, formula: impl AsRef<str>, value: impl Shown) -> Self {
        let formula = formula.as_ref();
        self.table.rows.push(vec![name.line(), formula.line(), self.put_in(formula), value.line()]);
        self.given(name, value)
    }

    fn put_in(&self, formula: &str) -> Line {
        let is_in_name = |c: char| c.is_alphabetic() || matches!(c, '_' | '₀'..='₉' | '′');
        let (mut pieces, mut copied, mut at) = (Vec::new(), 0, 0);
        while let Some(next) = formula[at..].chars().next() {
            let (before, rest) = (formula[..at].chars().next_back(), &formula[at..]);
            let matches = self.known.iter().filter(|(name, _)| {
                name.starts_with(is_in_name)
                    && rest.strip_prefix(name.as_str()).is_some_and(|after| !after.starts_with(is_in_name))
            });
            let Some((name, value)) =
                matches.rev().max_by_key(|known| known.0.len()).filter(|_| !before.is_some_and(is_in_name))
            else {
                at += next.len_utf8();
                continue;
            };
            let follows_digit = before.is_some_and(|c| c.is_ascii_digit());
            pieces
                .push(Piece::Text(format!("{}{}", &formula[copied..at], if follows_digit { "·" } else { "" }).into()));
            at += name.len();
            let brackets = brackets_between(
                formula[..at - name.len()].trim_end().chars().next_back(),
                formula[at..].trim_start().chars().next(),
            );
            pieces.extend(value.0.iter().map(|piece| match piece {
                Piece::Number(number) => Piece::Operand(number.clone(), brackets),
                other => other.clone(),
            }));
            copied = at;
        }
        pieces.push(Piece::Text(formula[copied..].to_string().into()));
        Line(pieces)
    }
}

fn brackets_between(before: Option<char>, after: Option<char>) -> Brackets {
    let ends_term = matches!(after, None | Some('+' | '-' | ')' | ',' | '|'));
    match before {
        None | Some('(' | ',' | '|') if ends_term => Brackets::Never,
        Some('+' | '-') if ends_term => Brackets::AsTerm,
        _ => Brackets::AsFactor,
    }
}
