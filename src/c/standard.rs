//! The functions of the standard library that are not mathematics.

use super::run::{Operand, Runner};
use super::tree::Call;
use super::types::{Scalar, Type};
use crate::error::{Result, Span, refuse};
use crate::number::Num;

const NAMES: &str = "printf fprintf sprintf snprintf puts putchar scanf scanf_s getchar fflush exit swap malloc calloc \
    free memset memcpy strlen srand system usleep sleep Sleep assert";

pub fn can_call(name: &str) -> bool {
    let name = name.strip_prefix("std::").unwrap_or(name);
    NAMES.split(' ').any(|known| known == name)
}

impl Runner<'_> {
    /// `None` if the call is none of these.
    pub fn standard(&mut self, call: &Call, span: Span) -> Result<Option<Operand>> {
        let name = call.name.trim_start_matches("std::");
        if !can_call(name) || self.is_variable(name) {
            return Ok(None);
        }
        match (name, &call.arguments[..]) {
            ("printf", [format, rest @ ..]) | ("fprintf", [_, format, rest @ ..]) => {
                let text = self.formatted(format, rest)?;
                self.print(&text)?;
            }
            ("sprintf", [buffer, format, rest @ ..]) | ("snprintf", [buffer, _, format, rest @ ..]) => {
                let (text, address) = (self.formatted(format, rest)?, self.evaluate(buffer)?);
                self.write_at(address, text.bytes().chain([0]).map(|byte| Num::from(i32::from(byte))))?;
            }
            ("puts", [text]) => self.text(text).and_then(|text| self.print(&(text + "\n")))?,
            ("putchar", [code]) => {
                let code = self.number(code)?.to_i64().unwrap_or(0);
                self.print(&char::from(code as u8).to_string())?;
            }
            ("scanf" | "scanf_s", [format, addresses @ ..]) => return self.scanned(format, addresses).map(Some),
            ("getchar", []) => {
                return Ok(Some(Operand::int(self.host.program().input.character().map_or(10, |sign| sign as i32))));
            }
            ("swap", [first, second]) => {
                let (a, b) = (self.argument(first)?, self.argument(second)?);
                let places = (a.place(first.span)?, b.place(second.span)?);
                self.write(&places.0, b)?;
                self.write(&places.1, a)?;
            }
            ("malloc" | "calloc", sizes @ [_, ..]) => {
                let bytes =
                    sizes.iter().try_fold(Num::from(1), |bytes, size| self.number(size).map(|size| bytes * size))?;
                return Ok(Some(Operand::of(bytes.into(), Type::Memory)));
            }
            ("memset" | "memcpy", [target, source, bytes]) => {
                let (target, source) = (self.evaluate(target)?, self.evaluate(source)?);
                let first = self.pointer_to(target, &Scalar::Float.into())?;
                let each = self.element(first.clone(), 0)?.kind().bytes();
                let count =
                    self.number(bytes)?.to_i64().and_then(|bytes| usize::try_from(bytes).ok()).unwrap_or(0) / each;
                self.spend(count)?;
                if name == "memset" && !source.is_null() {
                    refuse!(
                        "memset with anything but 0 is outside the C that gfxcalc runs",
                        "fill the array in a loop"
                    );
                }
                let numbers =
                    if name == "memset" { vec![Num::from(0); count] } else { self.numbers_at(&source, count)? };
                self.write_at(first, numbers)?;
            }
            ("strlen", [text]) => {
                return Ok(Some(Operand::of(Num::count(self.text(text)?.len()).into(), Scalar::SIZE)));
            }
            ("assert", [condition]) if !self.holds(condition)? => {
                refuse!("this assertion fails", "check the values that lead to it")
            }
            ("assert", [_]) => {}
            ("exit", _) => self.has_exited = true,
            ("fflush" | "free" | "srand" | "system" | "usleep" | "sleep" | "Sleep", arguments) => {
                self.pass_over(arguments)?
            }
            _ => refuse!(format!("`{}` has the wrong number of arguments", self.code.quoted(span)), "see `help code`"),
        }
        Ok(Some(Operand::nothing()))
    }
}
