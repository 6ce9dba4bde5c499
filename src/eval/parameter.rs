//! The parameters of functions, and making an argument fit one.

use super::angles::as_angle;
use super::sorts::{Sort, Treatment, Use};
use super::state::Settings;
use super::value::Value;
use crate::error::{Error, Result};
use crate::eval::role::VectorRole;
use crate::geometry::linear::{row, split_w};
use crate::geometry::{Quaternion, Vector};
use crate::number::Num;
use crate::working::Work;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Scalar,
    /// A number or `inf`.
    Far,
    /// A whole number that is not negative.
    Count,
    Angle,
    /// Three angles.
    Angles,
    /// A vector whose length is within these bounds.
    Vector(Use, usize, usize),
    /// A square matrix.
    Matrix,
    /// A 3×3 or 4×4.
    Homogeneous,
    Matrix4,
    /// A product whose factors are kept apart.
    Transform,
    Quaternion,
    /// A list of vectors of one length.
    Points,
    /// Two opposite corners with this many coordinates.
    Corners(usize),
    /// One of these words, unevaluated; any word if there are none.
    Word(&'static [&'static str]),
    /// One of the ways to work the function out, by name. The first is the default.
    Method(&'static [Method]),
    Equation,
    /// An equation in x, y and z, as its left side less its right; or a line or a plane.
    Locus,
    /// Anything, where several items in a row make a list.
    List(Use),
    Any(Use),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Method {
    /// Its name, then its other spellings.
    pub names: &'static [&'static str],
    pub about: &'static str,
}

pub const fn method(names: &'static [&'static str], about: &'static str) -> Method {
    Method { names, about }
}

pub const POINT: Kind = Kind::Vector(Use::Position, 2, 3);
pub const POINT2: Kind = Kind::Vector(Use::Position, 2, 2);
pub const POINT3: Kind = Kind::Vector(Use::Position, 3, 3);
pub const DIRECTION: Kind = Kind::Vector(Use::Direction, 2, 3);
pub const DIRECTION3: Kind = Kind::Vector(Use::Direction, 3, 3);
pub const NORMAL: Kind = Kind::Vector(Use::Normal, 2, 3);
pub const NORMAL3: Kind = Kind::Vector(Use::Normal, 3, 3);
/// Anything at all, whose entries are used as they are.
pub const ANY: Kind = Kind::Any(Use::Entries);

pub const fn any_length(used_as: Use) -> Kind {
    Kind::Vector(used_as, 1, usize::MAX)
}

#[derive(Debug)]
pub struct Parameter {
    /// Its name, then its other spellings.
    pub names: &'static [&'static str],
    pub kind: Kind,
    pub about: &'static str,
}

impl Parameter {
    pub fn name(&self) -> &'static str {
        self.names[0]
    }
}

/// Declares parameters: `"name" "alias": kind, "what it is";`.
macro_rules! parameters {
    ($($($name:literal)+: $kind:expr, $about:literal);* $(;)?) => {
        &[$($crate::eval::parameter::Parameter { names: &[$($name),+], kind: $kind, about: $about }),*]
    };
}
pub(crate) use parameters;

pub fn points(value: &Value) -> Option<Vec<Vector>> {
    let points: Vec<_> = match value {
        Value::List(items, _) => items.iter().map(|item| Some(item.as_vector()?.0.clone())).collect::<Option<_>>()?,
        Value::Matrix(matrix, _) => (0..matrix.nrows()).map(|index| row(matrix, index)).collect(),
        _ => return None,
    };
    points.windows(2).all(|pair| pair[0].len() == pair[1].len()).then_some(points)
}

/// The least and the greatest of the four corners of an upright rectangle.
fn opposite_corners(all: &[Vector]) -> Option<Vec<Vector>> {
    let [first, ..] = all else { return None };
    let opposite = all
        .iter()
        .find(|corner| all.len() == 4 && corner.len() == 2 && corner[0] != first[0] && corner[1] != first[1])?;
    let has = |x: &Num, y: &Num| all.iter().any(|corner| corner[0] == *x && corner[1] == *y);
    let extreme = |pick: fn(&Num, &Num) -> std::result::Result<Num, crate::number::Fault>| {
        first.zip_map(opposite, |a, b| pick(&a, &b).unwrap_or_else(|_| a.clone()))
    };
    let is_upright = has(&first[0], &opposite[1])
        && has(&opposite[0], &first[1])
        && (0..2).all(|axis| first[axis].compare(&opposite[axis]).is_ok());
    is_upright.then(|| vec![extreme(Num::least), extreme(Num::most)])
}

/// A quaternion, also from (w, (x,y,z)).
pub fn quaternion(value: &Value) -> Option<Quaternion> {
    match value {
        Value::Quaternion(quaternion, _) => Some(quaternion.clone()),
        Value::Scalar(w, _) => Some(Quaternion::real(w.clone())),
        Value::List(parts, _) => match &parts[..] {
            [Value::Scalar(w, _), Value::Vector(v, _)] if v.len() == 3 => {
                Some(Quaternion { w: w.clone(), v: v.clone() })
            }
            _ => None,
        },
        _ => None,
    }
}

impl Kind {
    pub fn is_a_list(self) -> bool {
        matches!(self, Self::Points | Self::List(_))
    }

    /// What a vector that is given for it is used as.
    pub fn used_as(self) -> Option<Use> {
        match self {
            Self::Vector(used_as, ..) | Self::List(used_as) | Self::Any(used_as) => Some(used_as),
            Self::Points | Self::Corners(_) => Some(Use::Position),
            Self::Angles => Some(Use::Amounts),
            _ => None,
        }
    }

    pub fn wanted(self) -> String {
        match self {
            Self::Scalar | Self::Far => "a number".into(),
            Self::Count => "a whole number".into(),
            Self::Angle => "an angle".into(),
            Self::Angles => "three angles".into(),
            Self::Vector(_, _, usize::MAX) => "a vector".into(),
            Self::Vector(_, least, most) if least == most => format!("a {least}-vector"),
            Self::Vector(_, least, most) => {
                format!("a vector of {least} {} {most} entries", if most == least + 1 { "or" } else { "to" })
            }
            Self::Matrix => "a square matrix".into(),
            Self::Homogeneous => "a 3×3 or 4×4 matrix".into(),
            Self::Matrix4 => "a 4×4 matrix".into(),
            Self::Transform => "a matrix or a quaternion".into(),
            Self::Quaternion => "a quaternion".into(),
            Self::Points => "a list of points".into(),
            Self::Corners(_) => "two corners".into(),
            Self::Word([]) => "a word".into(),
            Self::Word(words) => format!("one of {}", words.join(", ")),
            Self::Method(methods) => {
                format!("one of {}", methods.iter().map(|method| method.names[0]).collect::<Vec<_>>().join(", "))
            }
            Self::Equation | Self::Locus => "an equation".into(),
            Self::Any(_) | Self::List(_) => "a value".into(),
        }
    }

    /// Its shape, and its row in the table of sorts.
    pub fn taken(self) -> String {
        match self {
            Self::Vector(used_as, ..) => format!("{}, as {}", used_as.wanted(), self.wanted()),
            Self::Any(used_as) | Self::List(used_as) if used_as != Use::Entries => used_as.wanted().into(),
            _ => self.wanted(),
        }
    }

    pub fn example(self) -> &'static str {
        match self {
            Self::Scalar | Self::Far | Self::Count | Self::Any(_) => "2",
            Self::Angle => "30deg",
            Self::Angles => "(30,45,60)",
            Self::Vector(_, _, 2) => "(1,2)",
            Self::Vector(_, 4, _) => "(0,0,1,0)",
            Self::Vector(..) => "(1,2,3)",
            Self::Matrix | Self::Homogeneous | Self::Matrix4 | Self::Transform => "translate(1,2,3)",
            Self::Quaternion => "quat axis=(0,1,0) angle=90",
            Self::Locus => "x + 2y = 3",
            Self::Points | Self::List(_) => "[(0,0),(1,0),(1,1)]",
            Self::Corners(2) => "[(0,0),(4,3)]",
            Self::Corners(_) => "[(0,0,0),(4,3,2)]",
            Self::Word(words) => words.first().unwrap_or(&"zxy"),
            Self::Method(methods) => methods[methods.len() - 1].names[0],
            Self::Equation => "2a + 1 == 5",
        }
    }

    /// Whether the value can be taken as it is.
    pub fn takes_as_it_is(self, value: &Value) -> bool {
        match (self, value) {
            (_, Value::Gl(_)) => false,
            (Self::Far, Value::Infinity) => true,
            (_, Value::Infinity) => false,
            (Self::Any(_) | Self::List(_) | Self::Equation, _)
            | (Self::Locus, Value::Vector(_, VectorRole::Coefficients))
            | (Self::Scalar | Self::Far, Value::Scalar(..))
            | (Self::Angle, Value::Angle(_)) => true,
            (Self::Locus, Value::Scalar(left, _)) => left.has_letters(),
            (Self::Count, Value::Scalar(number, _)) => number.to_i64().is_some_and(|whole| whole >= 0),
            (Self::Vector(_, least, most), Value::Vector(vector, _)) => (least..=most).contains(&vector.len()),
            (Self::Matrix, Value::Matrix(matrix, _)) => matrix.is_square(),
            (Self::Homogeneous, Value::Matrix(matrix, _)) => matches!(matrix.shape(), (3, 3) | (4, 4)),
            (Self::Matrix4, Value::Matrix(matrix, _)) => matrix.shape() == (4, 4),
            (Self::Transform, Value::Matrix(..)) | (Self::Transform | Self::Quaternion, Value::Quaternion(..)) => true,
            _ => false,
        }
    }

    /// The value in this kind's own form.
    pub fn converted(self, value: &Value, settings: &Settings, work: &mut Work) -> Option<Value> {
        let mut angle = |value: &Value| as_angle(value, settings.angles, work);
        match (self, value) {
            _ if self.takes_as_it_is(value) => Some(value.clone()),
            (Self::Angle, _) => angle(value).map(Value::from),
            (Self::Angles, Value::Vector(sizes, _)) => {
                self.converted(&Value::list(sizes.iter().cloned()), settings, work)
            }
            (Self::Angles, Value::List(items, _)) if items.len() == 3 => {
                items.iter().map(angle).collect::<Option<Vec<_>>>().map(Value::list)
            }
            (Self::Vector(_, least, most), Value::Quaternion(..)) if (least..=most).contains(&3) => {
                Some(Value::Vector(value.as_vector()?.0.clone(), VectorRole::POINT))
            }
            (Self::Vector(..), Value::Vector(flat, VectorRole::Coefficients))
                if self.used_as() == Some(Use::Normal) =>
            {
                self.converted(&its_normal(flat), settings, work)
            }
            (Self::Quaternion, _) => quaternion(value).map(Value::from),
            (Self::Points, _) => points(value).map(Value::list),
            (Self::Corners(size), _) => {
                let given = points(value).filter(|corners| corners.first().is_some_and(|first| first.len() == size))?;
                if given.len() == 2 { Some(given) } else { opposite_corners(&given) }.map(Value::list)
            }
            (Self::Word([]), Value::Text(_)) => Some(value.clone()),
            (Self::Word([]), Value::Scalar(number, _)) => Some(number.to_string().into()),
            (Self::Method(methods), _) => {
                let typed = if let Value::Text(text) = value { text.clone() } else { value.as_scalar()?.to_string() };
                let spellings =
                    methods.iter().flat_map(|method| method.names.iter().map(|name| (*name, method.names[0])));
                word_meant(&typed, spellings).map(Value::from)
            }
            (Self::Word(words), _) => {
                let typed = if let Value::Text(text) = value { text.clone() } else { value.as_scalar()?.to_string() };
                word_meant(&typed, words.iter().map(|word| (*word, *word))).map(Value::from)
            }
            _ => None,
        }
    }
}

/// What goes with the spelling that was typed, or that starts one of its parts, as in `liang-barsky` or `GL_REPEAT`.
fn word_meant(
    typed: &str,
    spellings: impl Iterator<Item = (&'static str, &'static str)> + Clone,
) -> Option<&'static str> {
    let typed = typed.to_lowercase().replace('ö', "o");
    let whole = typed.replace(['-', '_'], "");
    let starting =
        |part: &str| spellings.clone().find(|(name, _)| name.len() > 3 && part.starts_with(&name.to_lowercase()));
    let exactly = spellings
        .clone()
        .find(|(name, _)| name.eq_ignore_ascii_case(&typed) || (name.len() > 1 && name.eq_ignore_ascii_case(&whole)));
    exactly.or_else(|| typed.split(['-', '_']).chain(typed.strip_prefix("de")).find_map(starting)).map(|found| found.1)
}

fn its_normal(flat: &Vector) -> Value {
    Value::Vector(split_w(flat).0, VectorRole::Facing)
}

impl Parameter {
    /// The value as the table of sorts has this parameter take it. `typed` is its text.
    fn for_what_it_is(&self, value: Value, typed: &str, work: &mut Work) -> Result<Value> {
        const LONGEST_QUOTED: usize = 40;
        let Some(used_as) = self.kind.used_as() else { return Ok(value) };
        let (items, typed) = match &value {
            Value::List(items, _) => (&items[..], "…"),
            one => (std::slice::from_ref(one), if typed.len() <= LONGEST_QUOTED { typed } else { "…" }),
        };
        let (name, wanted) = (self.name(), used_as.wanted());
        for sort in items.iter().filter_map(Sort::of) {
            match used_as.of(sort) {
                Treatment::Refused => {
                    let message = format!("`{name}` ({}) is {wanted}, so it cannot be {}", self.about, sort.name());
                    return Err(Error::new(message).help(sort.advice(typed)));
                }
                Treatment::Doubtful => work.warn(|| {
                    format!(
                        "`{name}` is {wanted} but was given {}, whose entries were all used as they are; {}",
                        sort.name(),
                        sort.advice(typed)
                    )
                }),
                Treatment::ByItsNormal if let Some(flat) = value.as_flat() => {
                    work.assume(|| format!("{} stands for its normal here", sort.name()));
                    return Ok(its_normal(flat));
                }
                _ => {}
            }
        }
        Ok(value)
    }

    pub fn fit(&self, value: Value, typed: &str, settings: &Settings, work: &mut Work) -> Result<Value> {
        let value = self.for_what_it_is(value, typed, work)?;
        if self.kind.takes_as_it_is(&value) {
            return Ok(value);
        }
        self.kind.converted(&value, settings, work).ok_or_else(|| self.refusal(&value))
    }

    pub fn refusal(&self, value: &Value) -> Error {
        let name = self.name();
        let given = match value {
            Value::Text(word) => format!("`{word}`"),
            Value::Scalar(number, _)
                if self.kind == Kind::Count
                    && number.is_rational()
                    && !number.is_known_negative()
                    && number.floor().is_err() =>
            {
                "one so large".into()
            }
            Value::Scalar(number, _) if self.kind == Kind::Count => number.to_string(),
            other => other.describe(),
        };
        let help = match (self.kind, value) {
            (Kind::Corners(2), Value::Vector(four, _)) if four.len() == 4 => {
                return ambiguous_rectangle(name, [&four[0], &four[1], &four[2], &four[3]]);
            }
            (Kind::Corners(size), _) if let Some(corners) = points(value).filter(|corners| !corners.is_empty()) => {
                let fault = match corners[0].len() {
                    other if other != size => format!("needs {size}D corners, but these are {other}D"),
                    _ if corners.len() == 4 && size == 2 => {
                        "needs an upright rectangle, and these four corners are not one".into()
                    }
                    _ => format!("needs two opposite corners, not {}", corners.len()),
                };
                return Error::new(format!("`{name}` ({}) {fault}", self.about))
                    .help(format!("for example {name}={}", self.kind.example()));
            }
            (Kind::Corners(_) | Kind::Points, Value::List(..)) => {
                return Error::new(format!(
                    "the items of `{name}` must all be points, with the same number of coordinates"
                ))
                .help(format!("for example {name}={}", self.kind.example()));
            }
            (Kind::Locus, _) => "write it as in x + 2y = 3, with x, y or z in it".into(),
            (Kind::Quaternion, Value::Vector(four, _)) if four.len() == 4 => {
                "books order the parts differently: type quat(w,x,y,z), with w first".into()
            }
            (_, Value::Infinity) if name == super::library::ANY_NAME => {
                "for a letter that grows without bound, type limit(X, t=inf)".into()
            }
            (Kind::Vector(_, 2, 3), Value::Scalar(size, _)) if name == "v" => {
                format!("give one number for each axis: {size} {size} in 2D, or {size} {size} {size} in 3D")
            }
            (Kind::Vector(_, 3, 3), Value::Vector(flat, _)) if name == "axis" && flat.len() == 2 => {
                "an axis has three entries; a 2D `rotate` takes its pivot as about=(2,3)".into()
            }
            (Kind::Quaternion, Value::Matrix(..)) => "convert it first: quat(R)".into(),
            (Kind::Scalar, Value::Angle(_)) => "for an angle's size as a number, divide it by 1deg or 1rad".into(),
            (Kind::Quaternion, _) => format!("for example {name}=quat(1,0,0,0)"),
            _ => format!("for example {name}={}", self.kind.example()),
        };
        Error::new(format!("`{name}` ({}) must be {}, not {given}", self.about, self.kind.wanted())).help(help)
    }
}

fn ambiguous_rectangle(name: &str, [a, b, c, d]: [&Num; 4]) -> Error {
    Error::new("four bare numbers are ambiguous: books write (xmin,xmax,ymin,ymax) or (xmin,ymin,xmax,ymax)")
        .help(format!("give the two corners: {name}=[({a},{c}),({b},{d})] for the first reading, {name}=[({a},{b}),({c},{d})] for the second"))
}
