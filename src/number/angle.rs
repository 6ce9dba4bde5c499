//! Angles, with exact sines and cosines wherever square roots can give them.

use super::approx::Approx;
use super::rational::Rational;
use super::{Fault, Kind, Num, power_by_squaring};
use std::rc::Rc;

/// Halves, quarters and eighths of a known angle stay exact.
const MOST_HALVINGS: u32 = 3;
const LARGEST_EXACT_MULTIPLE: i64 = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum AngleUnit {
    #[default]
    Degrees,
    Radians,
}

type CosSin = (Num, Num);

#[derive(Clone, Debug)]
pub struct Angle {
    degrees: Num,
    /// Kept for an angle like acos(3/5), whose size is inexact but whose cosine and sine are exact.
    direction: Option<Rc<CosSin>>,
    pub measures: Measures,
}

/// What an angle is the size of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measures {
    /// A rotation or a direction, which whole turns leave as it is.
    Turn,
    /// An arctangent. Twice one is a field of view.
    Slope,
    /// The gap between two directions, which cannot be more than a half turn.
    Opening,
}

impl From<i32> for Angle {
    fn from(degrees: i32) -> Self {
        Self::from_degrees(degrees.into())
    }
}

impl Angle {
    pub fn from_degrees(degrees: Num) -> Self {
        Self { degrees, direction: None, measures: Measures::Turn }
    }

    pub fn from_radians(radians: &Num) -> Self {
        Self::from_degrees(radians * 180 / Num::pi())
    }

    pub fn new(size: Num, unit: AngleUnit) -> Self {
        match unit {
            AngleUnit::Degrees => Self::from_degrees(size),
            AngleUnit::Radians => Self::from_radians(&size),
        }
    }

    /// Reads a bare number: a multiple of π is radians, a letter is the angle itself, the rest is in `unit`.
    pub fn read(size: &Num, unit: AngleUnit) -> Self {
        match &size.0 {
            Kind::Letters(fraction) if fraction.has_letters() => {
                let constant = fraction.constant_part();
                Self::from_radians(&(size - &constant)).plus(&Self::read(&constant, unit))
            }
            _ if size.has_pi() => Self::from_radians(size),
            _ => Self::new(size.clone(), unit),
        }
    }

    pub fn degrees(&self) -> &Num {
        &self.degrees
    }

    pub fn radians(&self) -> Num {
        &self.degrees * Num::pi() / 180
    }

    pub fn cos_sin(&self) -> CosSin {
        if let Some(exact) = self.exact_direction() {
            return exact;
        }
        if let Kind::Letters(fraction) = &self.radians_if_letters().0 {
            let constant = Self::from_radians(&fraction.constant_part());
            return turn(&constant.cos_sin(), &fraction.cos_sin_of_letters());
        }
        let degrees =
            self.degrees.as_rational().map_or_else(|| self.degrees.clone(), |whole| within_a_turn(whole).into());
        match degrees.to_real() {
            Ok(degrees) => {
                let (cos, sin) = degrees.to_approx().mul(Approx::new(1f64.to_radians(), 0.0)).cos_sin();
                (cos.into(), sin.into())
            }
            Err(fault) => (fault.into(), fault.into()),
        }
    }

    fn radians_if_letters(&self) -> Num {
        if self.degrees.has_letters() { self.radians() } else { 0.into() }
    }

    pub fn cos(&self) -> Num {
        self.cos_sin().0
    }

    pub fn sin(&self) -> Num {
        self.cos_sin().1
    }

    pub fn tan(&self) -> Num {
        let (cos, sin) = self.cos_sin();
        sin / cos
    }

    fn exact_direction(&self) -> Option<CosSin> {
        match &self.direction {
            Some(direction) => Some(CosSin::clone(direction)),
            None => special_direction(&within_a_turn(self.degrees.as_rational()?).into()),
        }
    }

    /// An angle of about this size with exactly this direction, named exactly if it is a special one.
    fn pointing(degrees: Num, direction: CosSin) -> Self {
        if !(direction.0.is_exact() && direction.1.is_exact()) {
            return Self::from_degrees(degrees);
        }
        let eighths = degrees
            .to_f64()
            .map(|size| size * 8.0)
            .filter(|size| size.abs() < 1e9 && (size - size.round()).abs() < 1e-6);
        // The float only proposes a candidate; exact equality accepts it.
        let candidate = eighths.map(|size| Self::from_degrees(Num::ratio(size.round() as i32, 8)));
        let is_exactly =
            |(cos, sin): CosSin| [cos - &direction.0, sin - &direction.1].iter().all(|gap| gap.to_i64() == Some(0));
        let special = candidate.filter(|angle| angle.exact_direction().is_some_and(is_exactly));
        special.unwrap_or(Self { direction: Some(Rc::new(direction)), ..Self::from_degrees(degrees) })
    }

    /// The direction of (x, y) in (-180°, 180°]; 0 for the origin.
    pub fn atan2(y: &Num, x: &Num) -> Result<Self, Fault> {
        let (up, along) = (y.to_real()?, x.to_real()?);
        if up.is_zero() && along.is_zero() {
            return Ok(0.into());
        }
        let degrees = Num::from(Approx::atan2_degrees(up.to_approx(), along.to_approx()));
        let exactly_zero = |value: &Num| value.to_i64() == Some(0);
        let unit = |real: &super::Real| Num::from(real.sign() as i32);
        let direction = if exactly_zero(x) || exactly_zero(y) {
            (unit(&along), unit(&up))
        } else {
            let length = (x * x + y * y).sqrt();
            (x / &length, y / &length)
        };
        Ok(Self::pointing(degrees, direction))
    }

    /// For a cosine in [-1, 1].
    pub fn acos(cos: &Num) -> Result<Self, Fault> {
        Self::atan2(&other_leg(cos)?, cos)
    }

    /// For a sine in [-1, 1].
    pub fn asin(sin: &Num) -> Result<Self, Fault> {
        Self::atan2(sin, &other_leg(sin)?)
    }

    pub fn plus(&self, other: &Self) -> Self {
        let degrees = &self.degrees + &other.degrees;
        if self.direction.is_none() && other.direction.is_none() {
            return Self::from_degrees(degrees);
        }
        match self.exact_direction().zip(other.exact_direction()) {
            Some((a, b)) => Self::pointing(degrees, turn(&a, &b)),
            None => Self::from_degrees(degrees),
        }
    }

    pub fn negated(&self) -> Self {
        let direction = self.direction.as_ref().map(|direction| Rc::new((direction.0.clone(), -&direction.1)));
        Self { direction, ..Self::from_degrees(-&self.degrees) }
    }

    pub fn half(&self) -> Self {
        self.scaled(&Num::ratio(1, 2))
    }

    pub fn measuring(self, measures: Measures) -> Self {
        Self { measures, ..self }
    }

    pub fn scaled(&self, factor: &Num) -> Self {
        let is_field_of_view = self.measures == Measures::Slope && factor.to_i64() == Some(2);
        self.multiplied(factor).measuring(if is_field_of_view { Measures::Opening } else { Measures::Turn })
    }

    fn multiplied(&self, factor: &Num) -> Self {
        let degrees = &self.degrees * factor;
        let (Some(direction), Some(&Rational::Small(top, bottom))) = (&self.direction, factor.as_rational()) else {
            return Self::from_degrees(degrees);
        };
        if bottom.count_ones() != 1 || bottom.ilog2() > MOST_HALVINGS || top.abs() > LARGEST_EXACT_MULTIPLE {
            return Self::from_degrees(degrees);
        }
        let size = self.degrees.to_f64().unwrap_or_default();
        let part = (1..=bottom.ilog2())
            .fold(CosSin::clone(direction), |whole, step| halved(&whole, size / f64::from(1 << step)));
        Self::pointing(degrees, multiple(part, top))
    }
}

fn other_leg(leg: &Num) -> Result<Num, Fault> {
    leg.to_real()?;
    let other = ((-leg + 1) * (leg + 1)).sqrt();
    other.fault().map_or(Ok(other), Err)
}

/// Into [-180°, 180°], which keeps a small negative angle's digits.
fn within_a_turn(degrees: &Rational) -> Rational {
    let turns = Rational::whole(degrees.mul(&Rational::ratio(1, 360)).to_big().round());
    degrees.add(&turns.mul(&Rational::ratio(-360, 1)))
}

pub(super) fn turn((a, b): &CosSin, (c, d): &CosSin) -> CosSin {
    (a * c - b * d, a * d + b * c)
}

pub(super) fn multiple(direction: CosSin, times: i64) -> CosSin {
    let (cos, sin) = power_by_squaring(direction, times.unsigned_abs(), (1.into(), 0.into()), turn);
    (cos, if times < 0 { -sin } else { sin })
}

/// The direction of half an angle. The root is taken for the larger coordinate, whose sign a float cannot miss.
fn halved((cos, sin): &CosSin, half_in_degrees: f64) -> CosSin {
    let (up, along) = half_in_degrees.to_radians().sin_cos();
    let leg = |square: Num, sign: f64| {
        let larger = (square / 2).sqrt() * sign.signum() as i32;
        (sin / (&larger * 2), larger)
    };
    if along.abs() >= up.abs() {
        let (half_sin, half_cos) = leg(cos + 1, along);
        (half_cos, half_sin)
    } else {
        leg(-cos + 1, up)
    }
}

/// Multiples of 15° and 18°, and their halves, quarters and eighths.
fn special_direction(degrees: &Num) -> Option<CosSin> {
    let eighths = (degrees * 8).to_i64().filter(|eighths| eighths % 15 == 0 || eighths % 18 == 0)?;
    if eighths % (8 * 15) != 0 && eighths % (8 * 18) != 0 {
        return Some(halved(&special_direction(&(degrees * 2))?, eighths as f64 / 8.0));
    }
    let whole = (eighths / 8).rem_euclid(360);
    let (cos, sin) = (first_quadrant_sine(90 - whole % 90)?, first_quadrant_sine(whole % 90)?);
    Some(match whole / 90 {
        0 => (cos, sin),
        1 => (-sin, cos),
        2 => (-cos, -sin),
        _ => (sin, -cos),
    })
}

fn first_quadrant_sine(degrees: i64) -> Option<Num> {
    let root = |n: i32| Num::from(n).sqrt();
    Some(match degrees {
        0 => 0.into(),
        15 => (root(6) - root(2)) / 4,
        18 => (root(5) - 1) / 4,
        30 => Num::ratio(1, 2),
        36 => (root(5) * -2 + 10).sqrt() / 4,
        45 => root(2) / 2,
        54 => (root(5) + 1) / 4,
        60 => root(3) / 2,
        72 => (root(5) * 2 + 10).sqrt() / 4,
        75 => (root(6) + root(2)) / 4,
        90 => 1.into(),
        _ => return None,
    })
}
