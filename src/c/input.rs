//! What a program reads with `scanf` and `cin`.

use super::console::next_conversion;
use super::run::{Operand, Runner};
use super::tree::Expr;
use super::types::{Scalar, Type};
use super::variables::Place;
use crate::error::{Error, Result, refuse};
use crate::number::{Literal, Num};
use crate::syntax::tidy::plain;
use std::collections::VecDeque;

fn is_between_items(sign: char) -> bool {
    sign.is_whitespace() || ",()".contains(sign)
}

/// The items that wait to be read.
#[derive(Clone, Default)]
pub struct Input {
    items: VecDeque<String>,
    has_been_read: bool,
}

impl Input {
    /// What an earlier run left unread is dropped, so that it is not taken for this.
    pub fn give(&mut self, text: &str) {
        if std::mem::take(&mut self.has_been_read) {
            self.items.clear();
        }
        let text: String = text.chars().map(plain).collect();
        self.items.extend(text.split(is_between_items).filter(|item| !item.is_empty()).map(String::from));
    }

    /// The first character of a word. A program also calls `getchar` to skip a line's end, so a number is left.
    pub fn character(&mut self) -> Option<char> {
        let word = self.items.pop_front_if(|item| item.starts_with(char::is_alphabetic))?;
        self.first_of(word)
    }

    fn first_of(&mut self, mut item: String) -> Option<char> {
        let first = item.remove(0);
        if !item.is_empty() {
            self.items.push_front(item);
        }
        Some(first)
    }
}

impl Runner<'_> {
    fn next_item(&mut self) -> Result<String> {
        loop {
            let input = &mut self.host.program().input;
            if let Some(item) = input.items.pop_front() {
                input.has_been_read = true;
                return Ok(item);
            }
            let mut prompt = self.output.split_off(self.output.rfind('\n').map_or(0, |at| at + 1));
            self.report_output();
            let line = self.host.ask(&mut prompt);
            self.output = prompt;
            let Some(line) = line else {
                refuse!("the program reads input here, and there is none left", "give it first, as in `input 10 20 30`")
            };
            self.host.program().input.give(&line);
        }
    }

    /// Reads one item. `letter` is that of scanf's conversion.
    pub fn read_into(&mut self, place: &Place, letter: Option<char>) -> Result<()> {
        let item = self.next_item()?;
        let is_a_character = |of: &Type| matches!(of, Type::Scalar(Scalar::Whole { bytes: 1, .. }));
        if letter == Some('s') || matches!(&place.of, Type::Array(of, _) if is_a_character(of)) {
            let address = self.address_of(place.clone())?;
            return self.write_at(address, item.bytes().chain([0]).map(|byte| Num::from(i32::from(byte))));
        }
        let number = if letter.map_or(is_a_character(&place.of), |letter| letter == 'c') {
            Num::count(self.host.program().input.first_of(item).map_or(0, |sign| sign as usize))
        } else {
            let wants_whole = letter.map_or(place.of.is_whole(), |letter| "diu".contains(letter));
            let digits = item.strip_prefix(['-', '+']).unwrap_or(&item);
            let is_a_number = digits.parse::<f64>().is_ok()
                && digits.starts_with(|first: char| first.is_ascii_digit() || first == '.');
            if !is_a_number || (wants_whole && digits.contains(['.', 'e', 'E'])) {
                let wanted = if wants_whole { "a whole number" } else { "a number" };
                refuse!(
                    format!("the program reads {wanted} here, and the input has `{item}`"),
                    "give the values in the order that they are read, as in `input 10 20 30`; `main()` runs a program again"
                );
            }
            Literal::read(digits)?.value * if item.starts_with('-') { -1 } else { 1 }
        };
        self.write(place, Operand::of(number.into(), Type::Any)).map(drop)
    }

    /// Gives how many items were read.
    pub fn scanned(&mut self, format: &Expr, addresses: &[Expr]) -> Result<Operand> {
        let whole = self.text(format)?;
        let mut rest = whole.as_str();
        for address in addresses {
            let (_, Some(conversion), after) = next_conversion(rest) else {
                return Err(Error::new("the format has no % for this")
                    .help("give one for each variable")
                    .at(address.span));
            };
            let is_for_a_double =
                rest[..rest.len() - after.len()].trim_end_matches(['f', 'g', 'e']).ends_with(['l', 'L']);
            let (operand, letter) = (self.argument(address)?, conversion.chars().next_back());
            if !matches!(operand.of, Type::Pointer(_) | Type::Array(..)) {
                return Err(Error::new("scanf needs an address here, and would crash in C")
                    .help("put & in front")
                    .at(address.span));
            }
            let place = self.element(operand, 0)?.place(address.span)?;
            let right = match place.of {
                Type::Scalar(Scalar::Double) => {
                    Some("%lf").filter(|_| !is_for_a_double || !conversion.ends_with(['f', 'g', 'e']))
                }
                Type::Scalar(Scalar::Float) => {
                    Some("%f").filter(|_| is_for_a_double || !conversion.ends_with(['f', 'g', 'e']))
                }
                _ => Some("%d").filter(|_| place.of.is_whole() && conversion.ends_with(['f', 'g', 'e'])),
            };
            right.inspect(|right| {
                self.warn(address.span, format!("would get nonsense in C, since its type needs {right}"))
            });
            self.read_into(&place, letter).map_err(|error| error.at(address.span))?;
            rest = after;
        }
        Ok(Operand::int(addresses.len() as i32))
    }
}
