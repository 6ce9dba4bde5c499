//! A formula as it is set on a page, for TeX and MathML.

use super::figures::Figure;

#[derive(Clone, Debug)]
pub enum Math {
    Figure(Figure),
    /// A variable, or the index of one.
    Letter(String),
    /// Set upright: cos, rad.
    Word(String),
    Sign(char),
    Row(Vec<Math>),
    Bracketed(Box<Math>),
    Bars(Box<Math>),
    Fraction(Box<Math>, Box<Math>),
    Root(Box<Math>),
    Raised(Box<Math>, Box<Math>),
    Lowered(Box<Math>, Box<Math>),
    Grid(Vec<Vec<Math>>),
}

impl Math {
    pub fn raised(self, above: Self) -> Self {
        Self::Raised(Box::new(self), Box::new(above))
    }

    pub fn lowered(self, below: Self) -> Self {
        Self::Lowered(Box::new(self), Box::new(below))
    }

    /// A name such as `M_cam`, `T₁`, `VRP′`, `A⁻¹` or `tan θ`. `None` for any other text, which must stay text.
    pub fn name(name: &str) -> Option<Self> {
        if let Some((left, right)) = name.split_once('·') {
            return Some(Self::Row(vec![Self::name(left)?, Self::Sign('·'), Self::name(right)?]));
        }
        if let Some((word @ ("sin" | "cos" | "tan"), angle)) = name.split_once(' ') {
            return Some(Self::Row(vec![Self::Word(word.into()), Self::name(angle)?]));
        }
        if let Some(stem) = name.strip_prefix('Δ') {
            let delta = Self::Letter("Delta".into());
            return Some(if stem.is_empty() { delta } else { Self::Row(vec![delta, Self::name(stem)?]) });
        }
        let minus_one = || Self::Row(vec![Self::Sign('-'), Self::Word("1".into())]);
        for (mark, above) in [("⁻¹", minus_one()), ("′", Self::Sign('′')), ("ᵀ", Self::Word("T".into()))] {
            if let Some(stem) = name.strip_suffix(mark) {
                return Some(Self::name(stem)?.raised(above));
            }
        }
        let plain = crate::syntax::canonical(name);
        if !plain.starts_with(|first: char| first.is_ascii_alphabetic())
            || !plain.chars().all(|next| next.is_ascii_alphanumeric() || next == '_')
        {
            return None;
        }
        Some(match name.strip_suffix('ᵣ') {
            Some(stem) => Self::name(stem)?.lowered(Self::Letter("r".into())),
            None => Self::Letter(plain.into()),
        })
    }
}

/// `M_cam` is M with the index cam, and `p1` is p with the index 1.
pub fn base_and_index(name: &str) -> (&str, &str) {
    let base = name.trim_end_matches(|next: char| next.is_ascii_digit());
    name.split_once('_')
        .filter(|(base, index)| !base.is_empty() && !index.is_empty())
        .unwrap_or((base, &name[base.len()..]))
}
