//! The Phong and Blinn-Phong models, for one light.

use super::Vector;
use super::linear::is_zero;
use super::vectors::require_same_length;
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::{Meaning, Nature, Rule, Shown, Term, Work, say};

const AMBIENT_LIGHT: Meaning =
    Meaning::new(Nature::Numbers, "Ia", "the intensity of the ambient light").written("I_a").also(&["La"]);
const KA: Meaning =
    Meaning::new(Nature::Numbers, "ka", "the share of ambient light that the surface returns").written("k_a");
const KD: Meaning = Meaning::new(Nature::Numbers, "kd", "the diffuse coefficient").written("k_d");
const KS: Meaning = Meaning::new(Nature::Numbers, "ks", "the specular coefficient").written("k_s");
const ATTENUATION: Meaning = Meaning::new(Nature::Numbers, "attenuation", "the share of the light that arrives")
    .written("f_att")
    .also(&["fatt"]);
const INTENSITY: Meaning =
    Meaning::new(Nature::Numbers, "intensity", "the intensity of the light").written("I_l").also(&["Il", "Ip"]);
const DIFFUSE_LIGHT: Meaning =
    Meaning::new(Nature::Numbers, "Id", "the light's diffuse intensity").written("I_d").also(&["Ld"]);
const SPECULAR_LIGHT: Meaning =
    Meaning::new(Nature::Numbers, "Is", "the light's specular intensity").written("I_s").also(&["Ls"]);
const FALLOFF: Meaning = Meaning::new(Nature::Number, "kc", "a coefficient of the attenuation");
const TO_GO: Meaning = Meaning::new(Nature::Length, "d", "the distance to the light");
const AMBIENT: Meaning = Meaning::new(Nature::Numbers, "ambient", "the ambient term").also(&["I_amb"]);
const DIFFUSE: Meaning = Meaning::new(Nature::Numbers, "diffuse", "the diffuse term").also(&["Id", "I_d"]);
const SPECULAR: Meaning = Meaning::new(Nature::Numbers, "specular", "the specular term").also(&["Is", "I_s"]);
const TOTAL: Meaning = Meaning::new(Nature::Numbers, "total", "the intensity that is seen").written("I");
const UNIT_NORMAL: Meaning = Meaning::new(Nature::Normal, "N", "the unit normal").also(&["n"]);
const TO_THE_LIGHT: Meaning = Meaning::new(Nature::UnitDirection, "L", "the direction to the light").also(&["l"]);
const TO_THE_EYE: Meaning = Meaning::new(Nature::UnitDirection, "V", "the direction to the eye").also(&["v"]);
const HALFWAY: Meaning =
    Meaning::new(Nature::UnitDirection, "H", "halfway between the directions to the light and the eye").also(&["h"]);
const LIGHT: Meaning = Meaning::new(Nature::Point, "light", "where the light is");
const EYE: Meaning = Meaning::new(Nature::Point, "eye", "where the eye is");
const POINT: Meaning = Meaning::new(Nature::Point, "p", "the point on the surface");
const MIRRORED: Meaning =
    Meaning::new(Nature::Free, "R", "the direction to the light, mirrored in the normal").also(&["r"]);
const MIRRORED_TO_THE_EYE: Meaning =
    Meaning::new(Nature::Cosine, "RdotV", "the cosine between the mirrored light and the eye").as_its_formula();
const NORMAL_TO_HALFWAY: Meaning =
    Meaning::new(Nature::Cosine, "NdotH", "the cosine between the normal and the halfway vector").as_its_formula();
const NORMAL: Meaning = Meaning::new(Nature::Normal, "normal", "the normal as given");
const NORMAL_TO_THE_LIGHT: Meaning =
    Meaning::new(Nature::Cosine, "NdotL", "the cosine between the normal and the light").as_its_formula();
const SHININESS: Meaning =
    Meaning::new(Nature::Number, "shininess", "the specular exponent").written("α").also(&["alpha"]);

const LIT_FROM_THE_FRONT: Rule = Rule {
    if_ignored: "You kept a highlight from a light that is behind the surface. Where N·L ≤ 0 there is none.",
    if_imagined: None,
};
const NOT_NEGATIVE: Rule = Rule {
    if_ignored: "You kept a negative cosine. It is max(…, 0) that goes into the term, as light is never taken away.",
    if_imagined: None,
};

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

    fn given(&self, meaning: Meaning, work: &mut Work) -> Self {
        match self {
            Self::Grey(grey) => Self::Grey(work.given(meaning, &grey.value)),
            Self::Colour(colour) => Self::Colour(work.given(meaning, &colour.value)),
        }
    }

    fn defined(self, meaning: Meaning, work: &mut Work) -> Self {
        match self {
            Self::Grey(grey) => Self::Grey(work.define(meaning, grey)),
            Self::Colour(colour) => Self::Colour(work.define(meaning, colour)),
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
    /// Those that were given, of `ka`, `kd`, `ks`, `intensity`, `Id`, `Is`, `ambient` and `attenuation`.
    pub amounts: Vec<(&'static str, Amount)>,
    pub shininess: Option<Num>,
    /// The (kc, kl, kq) of an attenuation by distance.
    pub falloff: Option<Vector>,
    /// The names of the vectors that are made unit.
    pub normalised: &'static str,
}

pub const ALL_NORMALISED: &str = "NLVH";

impl Scene {
    fn amount(&self, name: &str) -> Option<&Amount> {
        self.amounts.iter().find(|amount| amount.0 == name).map(|amount| &amount.1)
    }

    /// The product of those that were given, or 0 without the last, which is the material's.
    fn product(&self, factors: &[Meaning], work: &mut Work) -> Option<Amount> {
        let amount = |factor: &Meaning| self.amount(if *factor == AMBIENT_LIGHT { "ambient" } else { factor.key() });
        amount(factors.last()?)?;
        factors.iter().filter_map(|factor| Some(amount(factor)?.given(*factor, work))).reduce(|a, b| a.times(&b))
    }

    fn unit(&self, meaning: Meaning, vector: Term<Vector>, if_zero: &str, work: &mut Work) -> Result<Term<Vector>> {
        let name = meaning.key();
        if is_zero(&vector) {
            refuse!(format!("{if_zero}, so {name} has no direction"), "move one of them");
        }
        Ok(work.define(meaning, if self.normalised.contains(name) { vector.unit() } else { vector }))
    }

    fn towards(&self, name: Meaning, there: Meaning, place: &Towards, work: &mut Work) -> Result<Term<Vector>> {
        let what = there.key();
        let (Towards::Point(given) | Towards::Direction(given)) = place;
        require_same_length(&self.normal, given)?;
        let vector = match (place, &self.point) {
            (Towards::Direction(_), _) => work.given(there.being(Nature::Direction), given),
            (Towards::Point(_), Some(point)) => {
                require_same_length(given, point)?;
                work.given(there, given) - work.given(POINT, point)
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

    /// The share of the light that arrives, if it falls off with distance.
    fn faded(&self, work: &mut Work) -> Result<Option<Amount>> {
        let Some(falloff) = &self.falloff else { return Ok(None) };
        let (Towards::Point(light), Some(point)) = (&self.light, &self.point) else {
            refuse!("falloff": "a light that is only a direction has no distance to fall off with", "give p= and light= as points")
        };
        let between = work.given(LIGHT, light) - work.given(POINT, point);
        let d = work.define(TO_GO, between.length());
        let [kc, kl, kq] = [0, 1, 2].map(|at| work.given(FALLOFF.called(["kc", "kl", "kq"][at]), &falloff[at]));
        let share = work.define(ATTENUATION, Term::from(1) / (kc + kl * &d + kq * d.squared()));
        Ok(Some(Amount::Grey(share)))
    }

    /// The intensity that goes into one term: its own, or the light's one.
    fn light_for(&self, own: Meaning) -> Meaning {
        if self.amount(own.key()).is_some() { own } else { INTENSITY }
    }

    /// The cosine that the highlight hangs on.
    fn alignment(&self, n: &Term<Vector>, l: &Term<Vector>, facing: &Term, work: &mut Work) -> Result<Term> {
        let Some(eye) = &self.eye else {
            refuse!("a highlight depends on where it is seen from", "add eye=…, or leave ks out")
        };
        let v = self.towards(TO_THE_EYE, EYE, eye, work)?;
        Ok(match self.model {
            Model::Phong => {
                let r = work.define(MIRRORED, (2 * facing) * n - l);
                work.define(MIRRORED_TO_THE_EYE, r.dot(&v))
            }
            Model::Blinn => {
                let h = self.unit(HALFWAY, l + v, "the light and the eye are in opposite directions", work)?;
                work.define(NORMAL_TO_HALFWAY, n.dot(&h))
            }
        })
    }

    /// The ambient, diffuse and specular terms, and their total.
    pub fn lit(&self, work: &mut Work) -> Result<[Amount; 4]> {
        work.heading(|| {
            let (model, cosine) = if self.model == Model::Phong {
                ("Phong", "⟨R⟩·⟨V⟩")
            } else {
                ("Blinn-Phong", "⟨N⟩·⟨H⟩")
            };
            let fading = if self.amount("attenuation").is_some() || self.falloff.is_some() { "f_att·" } else { "" };
            let [diffuse, specular] = [("Id", "I_d"), ("Is", "I_s")].map(|(key, own)| if self.amount(key).is_some() { own } else { "I_l" });
            format!("{model}: I = I_a·k_a + {fading}{diffuse}·k_d·max(⟨N⟩·⟨L⟩, 0) + {fading}{specular}·k_s·max({cosine}, 0)^α")
        });
        let normal = work.given(NORMAL, &self.normal);
        let n = self.unit(UNIT_NORMAL, normal, "the normal is the zero vector", work)?;
        let l = self.towards(TO_THE_LIGHT, LIGHT, &self.light, work)?;
        let facing = work.define(NORMAL_TO_THE_LIGHT, n.dot(&l));
        let alignment = (self.eye.is_some() || self.amount("ks").is_some())
            .then(|| self.alignment(&n, &l, &facing, work))
            .transpose()?;

        let nothing = || Amount::Grey(0.into());
        let ambient = self.product(&[AMBIENT_LIGHT, KA], work).unwrap_or_else(nothing);
        let strength = Amount::Grey(not_negative(&facing, work));
        let share = self.faded(work)?;
        let arriving = |own: Meaning, material: Meaning, work: &mut Work| {
            let light = self.product(&[ATTENUATION, self.light_for(own), material], work)?;
            Some(share.as_ref().map_or_else(|| light.clone(), |share| share.times(&light)))
        };
        let diffuse = arriving(DIFFUSE_LIGHT, KD, work).map_or_else(nothing, |light| light.times(&strength));
        let mut specular = nothing();
        if let Some((light, alignment)) = arriving(SPECULAR_LIGHT, KS, work).zip(alignment) {
            let Some(shininess) = self.shininess.as_ref().filter(|power| !power.is_known_negative()) else {
                refuse!("a highlight needs an exponent that is not negative", "add shininess=10, or leave ks out")
            };
            let cosine = not_negative(&alignment, work);
            let highlight = light.times(&Amount::Grey(if cosine.is_zero() {
                cosine
            } else {
                cosine.pow(&work.given(SHININESS, shininess))
            }));
            match !work.passes(LIT_FROM_THE_FRONT, !facing.sign().is_ok_and(|sign| sign.is_le())) {
                true => work.note(|| say!("N·L ≤ 0, so the light is behind the surface and there is no highlight; a course that keeps it has specular = {}", highlight)),
                false => specular = highlight,
            }
        }
        let in_colour = self.amounts.iter().any(|amount| matches!(amount.1, Amount::Colour(_)));
        let [ambient, diffuse, specular] = [(AMBIENT, KA, ambient), (DIFFUSE, KD, diffuse), (SPECULAR, KS, specular)]
            .map(|(name, coefficient, term)| match self.amount(coefficient.key()) {
                Some(_) => term.defined(name, work),
                None => work.without_steps(|work| term.defined(name, work)),
            });
        let total = ambient.plus(&diffuse).plus(&specular).defined(TOTAL, work);
        if (0..3).any(|at| (1 - total.channel(at)).is_known_negative()) {
            work.note(|| "the total is above 1 and was not clamped; a display would clamp it: min(ans.total, 1)");
        }
        Ok([ambient, diffuse, specular, total]
            .map(|term| if in_colour { term.by_channel(&term, |own, _| own) } else { term }))
    }
}

fn not_negative(cosine: &Term, work: &mut Work) -> Term {
    if cosine.sign().is_err() {
        work.note(|| say!("this holds where {} ≥ 0; elsewhere its term is 0", cosine.in_letters()));
    }
    if !work.passes(NOT_NEGATIVE, !cosine.is_known_negative()) {
        Term::from(0).called("max", &[cosine, &Term::from(0)])
    } else {
        cosine.clone()
    }
}
