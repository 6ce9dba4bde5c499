//! What a program prints with `printf` and `cout`.

use super::conversion::{in_memory, truncated};
use super::infinity;
use super::run::{Operand, Runner};
use super::tree::{Expr, Node};
use super::types::{Scalar, Type};
use crate::error::{Error, Result, refuse};
use crate::eval::Value;
use crate::report::{Body, Response};
use crate::working::Shown;
use fish_printf::{Arg, printf_c_locale};

const LONGEST_OUTPUT: usize = 1 << 18;
const WIDEST_FIELD: usize = 200;

pub fn is_a_stream(name: &str) -> bool {
    matches!(name.strip_prefix("std::").unwrap_or(name), "cout" | "cerr" | "cin")
}

/// What `cout` has been told about numbers.
#[derive(Clone, Copy)]
pub struct NumberStyle {
    letter: char,
    digits: usize,
}

impl Default for NumberStyle {
    fn default() -> Self {
        Self { letter: 'g', digits: 6 }
    }
}

/// A format's text up to its next conversion; that conversion without its length, such as `%.2f`; and the rest.
pub fn next_conversion(format: &str) -> (&str, Option<String>, &str) {
    let Some(start) = format.find('%') else { return (format, None, "") };
    let inside = |sign: char| sign.is_ascii_digit() || "-+ #.*hlLz".contains(sign);
    let rest = format[start + 1..].trim_start_matches(inside);
    let end = format.len() - rest.len() + rest.chars().next().map_or(0, char::len_utf8);
    (&format[..start], Some(format[start..end].replace(['h', 'l', 'L', 'z'], "")), &format[end..])
}

fn in_c_s_format(conversion: &str, argument: Arg) -> Result<String> {
    let mut text = String::new();
    let mut sizes = conversion.split(|sign: char| !sign.is_ascii_digit()).filter(|size| !size.is_empty());
    if sizes.any(|size| !size.parse().is_ok_and(|size: usize| size <= WIDEST_FIELD))
        || printf_c_locale(&mut text, conversion, &mut [argument]).is_err()
    {
        refuse!(
            format!("`{conversion}` is not a format that gfxcalc prints"),
            "use %d, %f, %g, %e, %c or %s, with a short width"
        );
    }
    Ok(text)
}

/// A float holds 0.45 as a little less, which decides how it is rounded for printing.
fn as_stored(size: f64, of: &Type) -> f64 {
    if *of == Type::Scalar(Scalar::Float) { f64::from(size as f32) } else { size }
}

/// As `glm::to_string` has it.
fn glm_s_text(value: &Value) -> Result<String> {
    let listed = |numbers: &[crate::number::Num]| {
        let each = numbers.iter().map(|number| in_c_s_format("%f", Arg::Float(number.to_f64().unwrap_or(f64::NAN))));
        each.collect::<Result<Vec<_>>>().map(|each| each.join(", "))
    };
    let numbers = in_memory(value);
    Ok(match value {
        Value::Vector(vector, _) => format!("vec{}({})", vector.len(), listed(&numbers)?),
        Value::Matrix(matrix, _) => {
            let columns = numbers.chunks(matrix.nrows().max(1)).map(listed).collect::<Result<Vec<_>>>()?;
            format!("mat{}x{}(({}))", matrix.ncols(), matrix.nrows(), columns.join("), ("))
        }
        Value::Quaternion(..) => format!("quat({}, {{{}}})", listed(&numbers[..1])?, listed(&numbers[1..])?),
        other => other.line().to_string(),
    })
}

impl Runner<'_> {
    pub fn print(&mut self, text: &str) -> Result<()> {
        if self.output.len() > LONGEST_OUTPUT {
            refuse!("the code has printed past the limit of 256 KiB", "check the condition of each loop");
        }
        // A terminal must not take a program's text for commands.
        self.output.extend(text.chars().filter(|sign| !sign.is_control() || matches!(sign, '\n' | '\t')));
        self.spend(1)
    }

    pub fn printed(&mut self) -> Option<Response> {
        let text = std::mem::take(&mut self.output);
        let text = Some(text.trim_end().trim_start_matches('\n')).filter(|text| !text.is_empty())?;

        Some(Response { insists: true, ..Body::Verbatim(text.into()).into() })
    }

    pub fn report_output(&mut self) {
        self.printed().into_iter().for_each(|response| self.host.report(None, response));
    }

    pub fn text(&mut self, expr: &Expr) -> Result<String> {
        let operand = self.evaluate(expr)?;
        self.text_of(&operand)?
            .ok_or_else(|| Error::new("text is needed here").help("put it in double quotes").at(expr.span))
    }

    /// A slide may print what it never shows, so a name that is not known costs only a warning.
    fn printable(&mut self, expr: &Expr) -> Result<Operand> {
        match self.evaluate(expr) {
            Err(error) if error.message.starts_with("unknown") && self.failed_at.is_none() => {
                self.warn(expr.span, format!("was printed as ?: {error}"));
                Ok(Operand::of("?".into(), Type::Text))
            }
            operand => operand,
        }
    }

    pub fn formatted(&mut self, format: &Expr, arguments: &[Expr]) -> Result<String> {
        let (whole, mut arguments, mut text) = (self.text(format)?, arguments.iter(), String::new());
        let mut rest = whole.as_str();
        loop {
            let (before, conversion, after) = next_conversion(rest);
            (text, rest) = (text + before, after);
            match conversion.as_deref() {
                None => return self.pass_over(arguments.as_slice()).map(|()| text),
                Some("%%" | "%") => text.push('%'),
                Some(conversion) => {
                    let missing = || {
                        Error::new(format!("`{conversion}` has no value to print"))
                            .help("give one for each %")
                            .at(format.span)
                    };
                    let argument = arguments.next().ok_or_else(missing)?;
                    text += &self.one_conversion(conversion, argument).map_err(|error| error.at(argument.span))?;
                }
            }
        }
    }

    fn one_conversion(&mut self, conversion: &str, argument: &Expr) -> Result<String> {
        let operand = self.printable(argument)?;
        if let Some(text) = self.text_of(&operand)? {
            return if conversion.ends_with('s') { in_c_s_format(conversion, Arg::Str(&text)) } else { Ok(text) };
        }
        let Some((number, size)) =
            operand.value().as_scalar().and_then(|number| Some((number, infinity::float(number)?)))
        else {
            return Ok(operand.value().line().to_string());
        };
        let wants_whole = conversion.ends_with(['d', 'i', 'u', 'x', 'X', 'o', 'c']);
        // A script keeps `7/2` exact, and has warned of that.
        let is_whole_in_c = self.type_of(argument).is_whole() || operand.of.is_whole();
        if wants_whole != is_whole_in_c && operand.of != Type::Any && !conversion.ends_with('s') {
            let (is, right) = if wants_whole { ("a float", "%f") } else { ("an integer", "%d") };
            self.warn(argument.span, format!("is {is}, which {conversion} would print as nonsense in C; use {right}"));
        }
        match conversion.chars().next_back() {
            Some('s') => Ok(number.to_string()),
            Some('c') => {
                in_c_s_format(&conversion.replace('c', "s"), Arg::String(char::from(truncated(number)? as u8).into()))
            }
            Some('d' | 'i') => in_c_s_format(conversion, Arg::SInt(truncated(number)?, 64)),
            _ if wants_whole => {
                in_c_s_format(conversion, Arg::UInt(if size < 0.0 { (size as i32 as u32).into() } else { size as u64 }))
            }
            _ => in_c_s_format(conversion, Arg::Float(as_stored(size, &operand.of))),
        }
    }

    /// `cout << …` or `cin >> …`.
    pub fn stream(&mut self, name: &str, items: &[(String, Expr)]) -> Result<Operand> {
        let (sign, mut width) = (if name.ends_with("cin") { ">>" } else { "<<" }, 0);
        for (operator, item) in items {
            if operator != sign {
                return Err(Error::new(format!("{name} takes `{sign}`, not `{operator}`"))
                    .help("put a calculation in parentheses")
                    .at(item.span));
            }
            if sign == ">>" {
                self.place(item).and_then(|place| self.read_into(&place, None)).map_err(|error| error.at(item.span))?;
                continue;
            }
            let (word, arguments) = match &item.node {
                Node::Call(call) => (call.name.as_str(), &call.arguments[..]),
                Node::Name(name) if !self.is_variable(name) => (name.as_str(), &[][..]),
                _ => ("", &[][..]),
            };
            let mut size =
                |of: &Expr| Ok::<_, Error>(truncated(&self.number(of)?)?.clamp(0, WIDEST_FIELD as i64) as usize);
            match (word.rsplit("::").next().unwrap_or_default(), arguments) {
                ("endl", []) => self.print("\n")?,
                ("flush", []) => {}
                ("setw", [of]) => width = size(of)?,
                ("setprecision", [of]) => self.host.program().numbers.digits = size(of)?,
                ("fixed", []) => self.host.program().numbers.letter = 'f',
                ("scientific", []) => self.host.program().numbers.letter = 'e',
                ("to_string", [of]) => {
                    self.evaluate(of).and_then(|operand| self.print(&glm_s_text(operand.value())?))?
                }
                _ => {
                    let text = self.streamed(item)?;
                    self.print(&format!("{text:>0$}", std::mem::take(&mut width)))?;
                }
            }
        }
        Ok(if sign == ">>" { Operand::truth(true) } else { Operand::nothing() })
    }

    fn streamed(&mut self, item: &Expr) -> Result<String> {
        let (operand, NumberStyle { letter, digits }) = (self.printable(item)?, self.host.program().numbers);
        Ok(match (self.text_of(&operand)?, &operand.of, operand.value().as_scalar().and_then(infinity::float)) {
            (Some(text), ..) => text,
            (_, Type::Scalar(Scalar::Whole { bytes: 1, .. }), Some(code)) => char::from(code as i64 as u8).into(),
            (_, of, Some(size)) if !of.is_whole() => {
                in_c_s_format(&format!("%.{digits}{letter}"), Arg::Float(as_stored(size, of)))?
            }
            _ => operand.value().line().to_string(),
        })
    }
}
