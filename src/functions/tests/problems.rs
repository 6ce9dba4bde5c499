//! Makes up a call of any function from the kinds of its parameters.

use crate::eval::Value;
use crate::eval::library::{Function, Slot};
use crate::eval::parameter::{Kind, Parameter};
use crate::eval::sorts::Use;
use crate::functions::LIBRARY;
use crate::report::{Body, Response};
use oorandom::Rand32;

/// What the last statement gave, if every one ran.
pub fn response(script: &str) -> Result<Response, crate::error::Error> {
    let report = crate::Calculator::new().run(script).pop().expect(script);
    report.outcome.map_err(|failure| failure.error)
}

pub fn value(script: &str) -> Option<Value> {
    match response(script).ok()?.body {
        Body::Value { value, .. } => Some(value),
        _ => None,
    }
}

pub fn numbers(value: &Value) -> Vec<f64> {
    let mut all = Vec::new();
    value.find_number(&mut |number| {
        all.extend(number.to_f64());
        None::<()>
    });
    all
}

pub fn are_near(a: &[f64], b: &[f64]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| (a - b).abs() <= 1e-8 * a.abs().max(1.0))
}

pub fn forms() -> impl Iterator<Item = (&'static Function, &'static [Slot])> {
    LIBRARY
        .all()
        .flat_map(|function| LIBRARY.find(function.name()).unwrap().forms.iter().map(move |form| (function, &form[..])))
}

/// An argument as it is, and after the motion `G`, which turns by `turn`.
#[derive(Clone)]
pub struct Made {
    pub still: String,
    pub moved: String,
}

impl Made {
    fn fixed(text: &str) -> Self {
        Self { still: text.into(), moved: text.into() }
    }

    fn of(opening: &str, parts: &[Self], closing: &str) -> Self {
        let join = |side: fn(&Self) -> &str| {
            format!("{opening}{}{closing}", parts.iter().map(side).collect::<Vec<_>>().join(", "))
        };
        Self { still: join(|part| &part.still), moved: join(|part| &part.moved) }
    }
}

pub struct Maker {
    pub random: Rand32,
    pub dimension: usize,
    /// Whether the values to blend are directions.
    pub blends_directions: bool,
}

impl Maker {
    pub fn new(seed: u64) -> Self {
        Self { random: Rand32::new(seed), dimension: 2 + (seed % 2) as usize, blends_directions: seed % 4 > 1 }
    }

    pub fn entries(&mut self, count: usize) -> String {
        let mut entry = || [-5, -4, -3, -2, -1, 1, 2, 3, 4, 5][self.random.rand_range(0..10) as usize].to_string();
        format!("({})", (0..count).map(|_| entry()).collect::<Vec<_>>().join(","))
    }

    fn vector(&mut self, maker: &str) -> Made {
        let still = format!("{maker}{}", self.entries(self.dimension));
        Made { moved: format!("apply(G, {still})"), still }
    }

    fn flat(&mut self) -> Made {
        let (normal, point) = (self.vector("dir"), self.vector(""));
        let name = crate::geometry::planes::flat_name(self.dimension);
        let write = |normal: &str, point: &str| format!("{name}(normal={normal}, through={point})");
        Made { still: write(&normal.still, &point.still), moved: write(&normal.moved, &point.moved) }
    }

    fn points(&mut self, count: usize, maker: &str) -> Vec<Made> {
        (0..count).map(|_| self.vector(maker)).collect()
    }

    /// One of the things that it makes sense to use so.
    fn used_as(&mut self, used_as: Use, length: usize) -> Made {
        let options: &[&str] = match used_as {
            Use::Position => &[""],
            Use::Direction | Use::Entries => &["dir"],
            Use::PointOrDirection => &["", "dir"],
            Use::Normal => &["normal", "flat"],
            Use::Surface => &["normal", "flat", "sphere", "triangle"],
            Use::Equation => &["flat"],
            Use::Moved => &["", "dir", "normal", "flat"],
            Use::Length | Use::Normalised | Use::AngleBetween => &["dir", "normal", "flat"],
            Use::Distance => &["", "flat"],
            Use::Blended => {
                if self.blends_directions {
                    &["dir"]
                } else {
                    &[""]
                }
            }
            Use::Colour | Use::Hsv | Use::Amounts => {
                return Made::of("(", &vec![Made::fixed(&format!("1/{length}")); length], ")");
            }
        };
        match options[self.random.rand_range(0..options.len() as u32) as usize] {
            "flat" => self.flat(),
            "sphere" => Made::of("sphere(", &[self.vector(""), Made::fixed("7")], ")"),
            "triangle" => Made::of("triangle(", &self.points(3, ""), ")"),
            maker => self.vector(maker),
        }
    }

    pub fn argument(&mut self, parameter: &Parameter) -> Made {
        match parameter.kind {
            Kind::Vector(used_as, least, most) => self.used_as(used_as, 4.clamp(least, most)),
            Kind::Any(Use::Entries) => Made::fixed("1/2"),
            Kind::Any(used_as) | Kind::List(used_as @ Use::Moved) => self.used_as(used_as, 3),
            Kind::List(used_as) => Made::of("[", &[(); 4].map(|()| self.used_as(used_as, 3)), "]"),
            Kind::Points => Made::of("[", &self.points(self.dimension + 1, ""), "]"),
            Kind::Locus => self.flat(),
            Kind::Matrix | Kind::Homogeneous | Kind::Matrix4 | Kind::Transform => {
                let [shift, factors] = [(); 2].map(|()| self.entries(self.dimension));
                let still = format!("translate{shift}*scale{factors}");
                Made { moved: format!("G*{still}*inverse(G)"), still }
            }
            Kind::Scalar | Kind::Far => Made::fixed("1/2"),
            Kind::Quaternion => Made::fixed("quat(1,2,2,4)"),
            other => Made::fixed(other.example()),
        }
    }

    /// Every argument of a form but its optional words, by name.
    pub fn arguments(&mut self, form: &[Slot]) -> Vec<(&'static Parameter, Made)> {
        let is_wanted = |slot: &&Slot| slot.required || !matches!(slot.parameter.kind, Kind::Word(_) | Kind::Method(_));
        form.iter().filter(is_wanted).map(|slot| (slot.parameter, self.argument(slot.parameter))).collect()
    }
}

pub fn call(function: &Function, arguments: &[(&Parameter, Made)], side: fn(&Made) -> &str) -> String {
    let named: Vec<_> =
        arguments.iter().map(|(parameter, made)| format!("{}={}", parameter.name(), side(made))).collect();
    format!("{}({})", function.name(), named.join(", "))
}
