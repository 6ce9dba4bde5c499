//! Values as source for LaTeX, NumPy, MATLAB and GLSL.

use super::{latex, tex};
use crate::error::{Result, refuse};
use crate::eval::Value;
use crate::number::{Dialect, Num};
use crate::working::Shown;

/// A longer exact form is exported as a float.
const LONGEST_EXACT: usize = 200;
/// GLSL and MATLAB read a longer whole number as a float anyway.
const LONGEST_WHOLE_NUMBER: usize = 18;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Latex,
    NumPy,
    Matlab,
    Glsl,
}

use Language::*;

impl Language {
    pub fn named(name: &str) -> Option<Self> {
        let names = [
            ("latex", Latex),
            ("tex", Latex),
            ("numpy", NumPy),
            ("python", NumPy),
            ("matlab", Matlab),
            ("octave", Matlab),
            ("glsl", Glsl),
        ];
        names.into_iter().find(|known| known.0.eq_ignore_ascii_case(name)).map(|known| known.1)
    }

    fn number(self, number: &Num) -> String {
        let dialect = match self {
            Latex if let Some(notation) = number.notation() => return tex::notation(&notation).trim_end().into(),
            Latex => return number.decimal(4).map(|decimal| tex::decimal(&decimal.text)).unwrap_or_default(),
            NumPy => Dialect::NumPy,
            Matlab => Dialect::Ascii,
            Glsl => Dialect::Glsl,
        };
        let is_safe = |text: &String| {
            text.len() <= LONGEST_EXACT
                && text.split(|next: char| !next.is_ascii_digit()).all(|digits| digits.len() <= LONGEST_WHOLE_NUMBER)
        };
        let exact = number.spelt(dialect);
        exact
            .clone()
            .filter(is_safe)
            .or_else(|| number.to_f64().map(|float| format!("{float:?}")))
            .or(exact)
            .unwrap_or_default()
    }

    fn numbers<'a>(self, numbers: impl IntoIterator<Item = &'a Num>) -> Vec<String> {
        numbers.into_iter().map(|number| self.number(number)).collect()
    }

    /// The source, adding to `remarks` what a reader could get wrong.
    fn value(self, value: &Value, remarks: &mut Vec<&'static str>) -> Result<String> {
        let mut remark = |text| remarks.extend((!remarks.contains(&text)).then_some(text));
        Ok(match (self, value) {
            (_, Value::Scalar(number, _)) => self.number(number),
            (Latex, Value::Angle(angle)) if !angle.degrees().has_letters() => {
                format!("{{{}}}^\\circ", self.number(angle.degrees()))
            }
            (_, Value::Angle(angle)) => {
                remark("angles are in radians");
                self.number(&angle.radians())
            }
            (Latex, Value::Vector(vector, _)) => tex::bmatrix(vector.iter().map(|entry| vec![self.number(entry)])),
            (NumPy, Value::Vector(vector, _)) => format!("np.array([{}])", self.numbers(vector).join(", ")),
            (Matlab, Value::Vector(vector, _)) => format!("[{}]", self.numbers(vector).join("; ")),
            (Glsl, Value::Vector(vector, _)) if (2..=4).contains(&vector.len()) => {
                format!("vec{}({})", vector.len(), self.numbers(vector).join(", "))
            }
            (Glsl, Value::Matrix(matrix, _))
                if [matrix.nrows(), matrix.ncols()].iter().all(|size| (2..=4).contains(size)) =>
            {
                remark("column-major: each line is a column of the matrix");
                let name = if matrix.is_square() {
                    format!("mat{}", matrix.ncols())
                } else {
                    format!("mat{}x{}", matrix.ncols(), matrix.nrows())
                };
                format!(
                    "{name}({})",
                    matrix
                        .column_iter()
                        .map(|column| self.numbers(&column).join(", "))
                        .collect::<Vec<_>>()
                        .join(&format!(",\n{:1$}", "", name.len() + 1))
                )
            }
            (Latex | NumPy | Matlab, Value::Matrix(matrix, _)) => {
                let rows = matrix.row_iter().map(|row| self.numbers(&row));
                match self {
                    Latex => tex::bmatrix(rows),
                    NumPy => format!(
                        "np.array([{}])",
                        rows.map(|row| format!("[{}]", row.join(", "))).collect::<Vec<_>>().join(",\n          ")
                    ),
                    _ => format!("[{}]", rows.map(|row| row.join(", ")).collect::<Vec<_>>().join(";\n ")),
                }
            }
            (Glsl, Value::Quaternion(quaternion, _)) => {
                remark("a quaternion as (x, y, z, w)");
                format!("vec4({})", self.numbers(quaternion.v.iter().chain([&quaternion.w])).join(", "))
            }
            (Latex, Value::Quaternion(quaternion, _)) => {
                let part = |(text, unit): (String, &str)| {
                    if text.contains(['+', '-']) && !unit.is_empty() {
                        format!("\\left({text}\\right){unit}")
                    } else {
                        text + unit
                    }
                };
                self.numbers(&quaternion.parts())
                    .into_iter()
                    .zip(["", "\\,i", "\\,j", "\\,k"])
                    .map(part)
                    .collect::<Vec<_>>()
                    .join(" + ")
            }
            (_, Value::Quaternion(quaternion, _)) => {
                remark("a quaternion as (w, x, y, z)");
                self.value(&quaternion.parts().into(), remarks)?
            }
            (_, Value::List(items, _)) if self != Glsl || !items.is_empty() => {
                let items = items.iter().map(|item| self.value(item, remarks)).collect::<Result<Vec<_>>>()?;
                let [opening, closing] = match self {
                    Latex => ["\\left[".into(), "\\right]".into()],
                    NumPy => ["[", "]"].map(String::from),
                    Matlab => ["{", "}"].map(String::from),
                    Glsl => [format!("{}[](", glsl_type(&items[0])), ")".into()],
                };
                format!("{opening}{}{closing}", items.join(", "))
            }
            (_, Value::Record(record)) => {
                let fields = record
                    .fields
                    .iter()
                    .map(|(name, field)| Ok((name, self.value(field, remarks)?)))
                    .collect::<Result<Vec<_>>>()?;
                let each = |write: fn(&str, &str) -> String, joint: &str| {
                    fields.iter().map(|(name, source)| write(name, source)).collect::<Vec<_>>().join(joint)
                };
                match self {
                    Latex => format!(
                        "\\begin{{aligned}}\n{}\n\\end{{aligned}}",
                        each(|name, source| format!("\\text{{{}}} &= {source}", latex::escaped(name)), " \\\\\n")
                    ),
                    NumPy => format!("{{{}}}", each(|name, source| format!("\"{name}\": {source}"), ",\n ")),
                    Matlab => {
                        format!("struct({})", each(|name, source| format!("'{name}', {{{source}}}"), ", ...\n       "))
                    }
                    Glsl => each(
                        |name, source| {
                            if source.starts_with('"') {
                                format!("// {name}: {source}")
                            } else {
                                format!("{} {name} = {source};", glsl_type(source))
                            }
                        },
                        "\n",
                    ),
                }
            }
            (NumPy, Value::Bool(truth)) => if *truth { "True" } else { "False" }.into(),
            (Latex, _) => format!("\\text{{{}}}", latex::escaped(&value.line().to_string())),
            (_, Value::Bool(truth)) => truth.to_string(),
            (Matlab, Value::Text(text)) => format!("'{}'", text.replace('\'', "''")),
            (_, Value::Text(text)) => serde_json::Value::from(text.as_str()).to_string(),
            _ => refuse!(
                format!("this language has no form for {}", value.describe()),
                "GLSL has vectors and matrices of size 2 to 4; try numpy"
            ),
        })
    }
}

/// The type of an expression that `value` wrote.
fn glsl_type(source: &str) -> &str {
    match source.split_once('(') {
        Some((constructor, _))
            if constructor.starts_with("vec") || constructor.starts_with("mat") || constructor.ends_with("[]") =>
        {
            constructor
        }
        _ if matches!(source, "true" | "false") => "bool",
        _ => "float",
    }
}

pub fn export(value: &Value, language: Language) -> Result<String> {
    let mut remarks = Vec::new();
    let source = language.value(value, &mut remarks)?;
    let comment = match language {
        Latex | Matlab => "%",
        NumPy => "#",
        Glsl => "//",
    };
    Ok(remarks.iter().map(|remark| format!("{comment} {remark}\n")).chain([source]).collect())
}
