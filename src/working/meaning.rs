//! What a named quantity is: its kind, a few words, its symbol, and the other names that books give it.

use crate::number::linear::COORDINATES;

/// The kind of a quantity, which decides how a transform moves it and the other ways to write it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nature {
    Number,
    Length,
    /// A cosine or a sine.
    Cosine,
    Angle,
    Hue,
    /// Entries that are no more than that.
    Numbers,
    Point,
    /// A point with its w written last.
    Homogeneous,
    Direction,
    UnitDirection,
    Normal,
    /// A cross product or a unit vector of typed numbers.
    Free,
    /// Of a line or a plane.
    Coefficients,
    Colour,
    Pixel,
    Matrix,
    Projection {
        negates_w: bool,
    },
    Quaternion,
    Rotation,
    /// The (w, x, y, z) of a quaternion.
    Parts,
    /// Which of several cases holds.
    Decision,
}

impl Nature {
    /// A projection that leaves w positive in front of the camera.
    pub const PROJECTION: Self = Self::Projection { negates_w: false };

    pub fn name(self) -> &'static str {
        match self {
            Self::Number => "number",
            Self::Length => "length",
            Self::Cosine => "cosine or sine",
            Self::Angle => "angle",
            Self::Hue => "hue",
            Self::Numbers => "value",
            Self::Point => "point",
            Self::Homogeneous => "point with w",
            Self::Direction => "direction",
            Self::UnitDirection => "unit vector",
            Self::Normal => "normal",
            Self::Free => "vector",
            Self::Coefficients => "line or plane",
            Self::Colour => "colour",
            Self::Pixel => "pixel",
            Self::Matrix => "matrix",
            Self::Projection { .. } => "projection",
            Self::Quaternion | Self::Parts => "quaternion",
            Self::Rotation => "rotation",
            Self::Decision => "decision",
        }
    }

    /// What one of a short vector's entries is called.
    pub fn entry_name(self, at: usize, count: usize) -> &'static str {
        match self {
            Self::Homogeneous if at + 1 == count => "w",
            Self::Parts => COORDINATES[(at + 3) % 4],
            Self::Coefficients => ["a", "b", "c", "d"][at],
            _ => COORDINATES[at],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol<'a> {
    Key,
    Written(&'a str),
    /// Without the number that its key has.
    Exactly(&'a str),
    /// Books have no name for it, so its formula stands in for one.
    Formula,
    /// The name that the statement gives its result, or else its formula.
    Result,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Meaning {
    pub nature: Nature,
    /// Its name after `work.`, which never changes.
    key: &'static str,
    symbol: Symbol<'static>,
    pub words: &'static str,
    pub other_names: &'static [&'static str],
}

impl Meaning {
    /// Of a value that the working has only borrowed.
    pub const UNKNOWN: Self = Self::new(Nature::Numbers, "", "");

    pub const fn new(nature: Nature, key: &'static str, words: &'static str) -> Self {
        Self { nature, key, symbol: Symbol::Key, words, other_names: &[] }
    }

    pub fn key(self) -> &'static str {
        self.key
    }

    pub const fn written(self, symbol: &'static str) -> Self {
        Self { symbol: Symbol::Written(symbol), ..self }
    }

    pub const fn as_its_formula(self) -> Self {
        Self { symbol: Symbol::Formula, ..self }
    }

    pub const fn as_the_result(self) -> Self {
        Self { symbol: Symbol::Result, ..self }
    }

    pub const fn also(self, other_names: &'static [&'static str]) -> Self {
        Self { other_names, ..self }
    }

    pub const fn saying(self, words: &'static str) -> Self {
        Self { words, ..self }
    }

    /// For a quantity whose kind depends on the question.
    pub const fn being(self, nature: Nature) -> Self {
        Self { nature, ..self }
    }

    /// Under another key: a course's own, or one of several alike.
    pub fn called(self, key: &str) -> Label<'_> {
        Label { stem: key, ..self.into() }
    }

    /// Such as p1.
    pub fn numbered(self, number: usize) -> Label<'static> {
        Label::from(self).numbered(number)
    }
}

/// A name, which is only spelt out if someone is looking.
#[derive(Clone, Copy)]
pub struct Label<'a> {
    stem: &'a str,
    number: Option<usize>,
    pub(super) symbol: Symbol<'a>,
    pub meaning: Meaning,
}

impl From<Meaning> for Label<'_> {
    fn from(meaning: Meaning) -> Self {
        Self { stem: meaning.key, number: None, symbol: meaning.symbol, meaning }
    }
}

/// With the digits at its end as a subscript.
pub fn subscripted(name: &str) -> String {
    let (name, prime) = name.strip_suffix('′').map_or((name, ""), |stem| (stem, "′"));
    let stem = if name.contains('_') { name } else { name.trim_end_matches(|next: char| next.is_ascii_digit()) };
    let lowered = name[stem.len()..].bytes().filter_map(|digit| ('₀'..='₉').nth(usize::from(digit - b'0')));
    stem.chars().chain(lowered).chain(prime.chars()).collect()
}

impl<'a> Label<'a> {
    pub fn numbered(self, number: usize) -> Self {
        Self { number: Some(number), ..self }
    }

    /// Shown as just this, with no number.
    pub fn shown_as(self, symbol: &'a str) -> Self {
        Self { symbol: Symbol::Exactly(symbol), ..self }
    }

    fn with_its_number(&self, stem: &str) -> String {
        self.number.map_or_else(|| stem.into(), |number| format!("{stem}{number}"))
    }

    pub(super) fn key(&self) -> String {
        self.with_its_number(self.stem)
    }

    pub(super) fn symbol(&self) -> String {
        match self.symbol {
            Symbol::Written(symbol) => self.with_its_number(symbol),
            Symbol::Exactly(symbol) => symbol.into(),
            _ => self.key(),
        }
    }

    pub(super) fn other_names(&self) -> Vec<String> {
        self.meaning.other_names.iter().map(|name| self.with_its_number(name)).collect()
    }
}
