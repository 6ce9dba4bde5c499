//! The Phong and Blinn-Phong models, for one light.

use super::Vector;
use super::linear::is_zero;
use super::vectors::require_same_length;
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::{Meaning, Shown, Term, Work, say};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Model {
    Phong,
    Blinn,
}

/// Where the light or the eye is.
pub enum Towards {
    Point(Vector),
    Direction(Vector),
}

/// A coefficient or an intensity.
#[derive(Clone)]
pub enum Amount {
    Grey(Term),
    Colour(Term<Vector>),
}

impl Amount {
    fn channel(&self, at: usize) -> Term {
        match self {
            Self::Grey(grey) => grey.clone(),
            Self::Colour(colour) => colour.at(at),
        }
    }

    fn by_channel(&self, other: &Self, combine: fn(Term, Term) -> Term) -> Self {
        Self::Colour(Term::tuple((0..3).map(|at| combine(self.channel(at), other.channel(at)))))
    }

    fn times(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Grey(a), Self::Grey(b)) => Self::Grey(a * b),
            (Self::Grey(a), Self::Colour(b)) => Self::Colour(a * b),
            (Self::Colour(a), Self::Grey(b)) => Self::Colour(b * a),
            _ => self.by_channel(other, |a, b| a * b),
        }
    }

    fn plus(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Grey(a), Self::Grey(b)) => Self::Grey(a + b),
            (Self::Colour(a), Self::Colour(b)) => Self::Colour(a + b),
            _ => self.by_channel(other, |a, b| a + b),
        }
    }

    fn given(&self, name: &str, work: &mut Work) -> Self {
        match self {
            Self::Grey(grey) => Self::Grey(work.given(name, &grey.value)),
            Self::Colour(colour) => Self::Colour(work.given(name, &colour.value)),
        }
    }

    fn defined(self, name: &str, work: &mut Work) -> Self {
        match self {
            Self::Grey(grey) => Self::Grey(work.define(name, grey)),
            Self::Colour(colour) => Self::Colour(work.define(name, colour)),
        }
    }
}

impl Shown for Amount {
    fn line(&self) -> crate::working::Line {
        match self {
            Self::Grey(grey) => grey.value.line(),
            Self::Colour(colour) => colour.value.line(),
        }
    }
}

pub struct Scene {
    pub model: Model,
    pub point: Option<Vector>,
    pub normal: Vector,
    pub light: Towards,
    pub eye: Option<Towards>,
    /// Those that were given, of `ka`, `kd`, `ks`, `intensity`, `ambient` and `attenuation`.
    pub amounts: Vec<(&'static str, Amount)>,
    pub shininess: Option<Num>,
    /// The names of the vectors that are made unit.
    pub normalised: &'static str,
}

pub const ALL_NORMALISED: &str = "NLVH";

impl Scene {
    fn amount(&self, name: &str) -> Option<&Amount> {
        self.amounts.iter().find(|amount| amount.0 == name).map(|amount| &amount.1)
    }

    /// The product of those that were given, or 0 without the last, which is the material's.
    fn product(&self, names: &[&str], work: &mut Work) -> Option<Amount> {
        self.amount(names.last()?)?;
        let shown = |name: &str| if name == "ambient" { "Ia".into() } else { name.to_string() };
        names.iter().filter_map(|name| Some(self.amount(name)?.given(&shown(name), work))).reduce(|a, b| a.times(&b))
    }

    fn unit(&self, name: &str, vector: Term<Vector>, if_zero: &str, work: &mut Work) -> Result<Term<Vector>> {
        if is_zero(&vector) {
            refuse!(format!("{if_zero}, so {name} has no direction"), "move one of them");
        }
        Ok(work.define(Meaning::Free.named(name), if self.normalised.contains(name) { vector.unit() } else { vector }))
    }

    fn towards(&self, name: &str, what: &'static str, place: &Towards, work: &mut Work) -> Result<Term<Vector>> {
        let (Towards::Point(given) | Towards::Direction(given)) = place;
        require_same_length(&self.normal, given)?;
        let vector = match (place, &self.point) {
            (Towards::Direction(_), _) => work.given(what, given),
            (Towards::Point(_), Some(point)) => {
                require_same_length(given, point)?;
                work.given(what, given) - work.given("p", point)
            }
            (Towards::Point(_), None) => {
                refuse!(
                    format!("the {what} is at a point, so the point on the surface is needed too"),
                    format!("add p=…, or give a direction towards it, as in {what}=dir(0,1,0)")
                )
            }
        };
        self.unit(name, vector, &format!("the {what} is at the point itself"), work)
    }

    /// The cosine that the highlight hangs on.
    fn alignment(&self, n: &Term<Vector>, l: &Term<Vector>, facing: &Term, work: &mut Work) -> Result<Term> {
        let Some(eye) = &self.eye else {
            refuse!("a highlight depends on where it is seen from", "add eye=…, or leave ks out")
        };
        let v = self.towards("V", "eye", eye, work)?;
        Ok(match self.model {
            Model::Phong => {
                let r = work.define(Meaning::Free.named("R"), (2 * facing) * n - l);
                work.define("RdotV", r.dot(&v))
            }
            Model::Blinn => {
                let h = self.unit("H", l + v, "the light and the eye are in opposite directions", work)?;
                work.define("NdotH", n.dot(&h))
            }
        })
    }

    /// The ambient, diffuse and specular terms, and their total.
    pub fn lit(&self, work: &mut Work) -> Result<[Amount; 4]> {
        work.heading(|| "The unit vectors, which all point away from the surface, and their cosines");
        let normal = work.given("normal", &self.normal);
        let n = self.unit("N", normal, "the normal is the zero vector", work)?;
        let l = self.towards("L", "light", &self.light, work)?;
        let facing = work.define("NdotL", n.dot(&l));
        let alignment = (self.eye.is_some() || self.amount("ks").is_some())
            .then(|| self.alignment(&n, &l, &facing, work))
            .transpose()?;
        work.heading(|| "The three terms");
        let nothing = || Amount::Grey(0.into());
        let ambient = self.product(&["ambient", "ka"], work).unwrap_or_else(nothing);
        let strength = Amount::Grey(not_negative(&facing, work));
        let diffuse = self
            .product(&["attenuation", "intensity", "kd"], work)
            .map_or_else(nothing, |light| light.times(&strength));
        let mut specular = nothing();
        if let Some((light, alignment)) = self.product(&["attenuation", "intensity", "ks"], work).zip(alignment) {
            let Some(shininess) = self.shininess.as_ref().filter(|power| !power.is_known_negative()) else {
                refuse!("a highlight needs an exponent that is not negative", "add shininess=10, or leave ks out")
            };
            let cosine = not_negative(&alignment, work);
            let highlight = light.times(&Amount::Grey(if cosine.is_zero() {
                cosine
            } else {
                cosine.pow(&work.given("shininess", shininess))
            }));
            match facing.sign().is_ok_and(|sign| sign.is_le()) {
                true => work.note(|| say!("N·L ≤ 0, so the light is behind the surface and there is no highlight; a course that keeps it has specular = {}", highlight)),
                false => specular = highlight,
            }
        }
        let in_colour = self.amounts.iter().any(|amount| matches!(amount.1, Amount::Colour(_)));
        let [ambient, diffuse, specular] = [("ambient", ambient), ("diffuse", diffuse), ("specular", specular)]
            .map(|(name, term)| term.defined(name, work));
        let total = ambient.plus(&diffuse).plus(&specular).defined("total", work);
        if (0..3).any(|at| (1 - total.channel(at)).is_known_negative()) {
            work.note(|| "the total is above 1 and was not clamped; a display would clamp it: min(ans.total, 1)");
        }
        Ok([ambient, diffuse, specular, total]
            .map(|term| if in_colour { term.by_channel(&term, |own, _| own) } else { term }))
    }
}

fn not_negative(cosine: &Term, work: &mut Work) -> Term {
    if cosine.sign().is_err() {
        work.note(|| format!("this holds where {} ≥ 0; elsewhere its term is 0", cosine.name()));
    }
    if cosine.is_known_negative() { Term::from(0).called("max", &[cosine, &Term::from(0)]) } else { cosine.clone() }
}
