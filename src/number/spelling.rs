//! Spells a notation on one line, for people or for other programs.

use super::letters::greek_letter;
use super::notation::Notation::{self, *};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// `2n/(r-l)`, `√2/2`, `cos θ`.
    Book,
    /// `2*n/(r-l)`, `sqrt(2)/2`, `cos(theta)`; also valid MATLAB.
    Ascii,
    NumPy,
    Glsl,
}

impl Notation {
    pub fn spelt(&self, dialect: Dialect) -> String {
        let mut speller = Speller { dialect, text: String::new(), is_before_slash: false };
        speller.write(self);
        speller.text
    }

    /// Whether it can stand as a factor or divisor without brackets.
    pub fn is_atomic(&self) -> bool {
        !matches!(self, Negated(_) | Sum(_) | Product(_) | Quotient(..))
    }
}

struct Speller {
    dialect: Dialect,
    text: String,
    /// There `cos θ/2` would read as cos(θ/2), so the angle keeps its brackets.
    is_before_slash: bool,
}

impl Speller {
    fn bracketed(&mut self, inner: &Notation, needed: bool) {
        self.text += if needed { "(" } else { "" };
        self.write(inner);
        self.text += if needed { ")" } else { "" };
    }

    fn call(&mut self, name: &str, argument: &Notation) {
        self.text += if self.dialect == Dialect::NumPy { "np." } else { "" };
        self.text += name;
        self.bracketed(argument, true);
    }

    /// The letter of `cos θ`, which a book writes without brackets.
    fn bare_angle(&self, angle: &Notation) -> Option<char> {
        match angle {
            Letter(name) if self.dialect == Dialect::Book && !self.is_before_slash => greek_letter(name),
            _ => None,
        }
    }

    fn write(&mut self, notation: &Notation) {
        let book = self.dialect == Dialect::Book;
        match notation {
            Digits(digits) => {
                self.text += digits;
                self.text += if self.dialect == Dialect::Glsl && !digits.contains(['.', 'e']) { ".0" } else { "" };
            }
            Pi => {
                self.text += match self.dialect {
                    Dialect::Book => "π",
                    Dialect::Ascii => "pi",
                    Dialect::NumPy => "np.pi",
                    Dialect::Glsl => "radians(180.0)",
                }
            }
            Letter(name) => match greek_letter(name).filter(|_| book) {
                Some(letter) => self.text.push(letter),
                // A keyword in Python.
                None if self.dialect == Dialect::NumPy && &**name == "lambda" => self.text += "lambda_",
                None if !book && let Some(stem) = name.strip_suffix('′') => self.text += &format!("{stem}_prime"),
                None => self.text += name,
            },
            Negated(inner) => {
                self.text.push('-');
                self.bracketed(inner, matches!(**inner, Sum(_) | Negated(_)));
            }
            Sum(terms) => {
                for (index, term) in terms.iter().enumerate() {
                    self.text += if index == 0 || term.is_negated() { "" } else { "+" };
                    self.write(term);
                }
            }
            Product(factors) => {
                for (index, factor) in factors.iter().enumerate() {
                    self.text += match index.checked_sub(1).map(|before| &factors[before]) {
                        None => "",
                        Some(_) if !book => "*",
                        Some(before) if reads_side_by_side(before, factor) => "",
                        Some(_) => "·",
                    };
                    self.bracketed(factor, !factor.is_atomic());
                }
            }
            Quotient(above, below) => {
                let is_sum = matches!(**above, Sum(_));
                let outer = std::mem::replace(&mut self.is_before_slash, !is_sum);
                self.bracketed(above, is_sum);
                self.is_before_slash = outer;
                self.text.push('/');
                self.bracketed(below, !below.is_atomic());
            }
            Root(inner) if book => {
                self.text.push('√');
                self.bracketed(inner, !matches!(**inner, Digits(_) | Letter(_)));
            }
            Root(inner) => self.call("sqrt", inner),
            Power(base, exponent) => self.power(base, *exponent),
            Trig(name, angle) => match self.bare_angle(angle) {
                Some(letter) => self.text += &format!("{name} {letter}"),
                None => self.call(name, angle),
            },
        }
    }

    fn power(&mut self, base: &Notation, exponent: u32) {
        let superscript = || {
            exponent
                .to_string()
                .chars()
                .filter_map(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize))
                .collect::<String>()
        };
        if let Trig(name, angle) = base
            && let Some(letter) = self.bare_angle(angle)
        {
            return self.text += &format!("{name}{}{letter}", superscript());
        }
        if self.dialect == Dialect::Glsl {
            // GLSL's pow is undefined for a negative base.
            return self.bracketed(&Product(vec![base.clone(); exponent as usize]), true);
        }
        self.bracketed(base, !base.is_atomic());
        self.text += &match self.dialect {
            Dialect::Book => superscript(),
            Dialect::NumPy => format!("**{exponent}"),
            _ => format!("^{exponent}"),
        };
    }
}

/// Whether books write this product of letters with nothing between them.
pub fn are_written_together(left: &str, right: &str) -> bool {
    matches!((left, right), ("f", "n") | ("F", "N"))
}

/// Whether two factors read back as a product with nothing between them; `2e+1` would not.
fn reads_side_by_side(left: &Notation, right: &Notation) -> bool {
    match (left, right) {
        (_, Power(base, _)) => reads_side_by_side(left, base),
        (Digits(_), Letter(name)) => {
            !name.starts_with(['e', 'E']) && !name.starts_with("deg") && !name.starts_with("rad")
        }
        (Letter(left), Letter(right)) => are_written_together(left, right),
        (Digits(_), Digits(_)) => false,
        (Digits(_), _) | (Sum(_), Sum(_) | Root(_)) => true,
        _ => false,
    }
}
