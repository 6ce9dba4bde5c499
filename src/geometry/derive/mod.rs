//! General derivations, computed in letters by the code that serves numbers.

mod algebra;
mod depth;
mod foley;
mod frames;
mod perspective;
mod planar;
mod rasterising;
mod rays;
mod rotations;

pub use frames::camera_axes;

use super::equations::with;
use super::viewing::volume::{Edges, Planes};
use super::{Convention, Vector};
use crate::error::{Result, refuse};
use crate::number::{Link, Num};
use crate::working::{Kind, Line, Quantity, Shown, Term, Work};

pub struct Derivation<'a> {
    convention: &'a Convention,
    work: &'a mut Work,
    /// The letters used, so that the result can be typed about afterwards.
    letters: Vec<&'static str>,
    /// A course's own letters, with those that results are always given in.
    respelt: Vec<(&'static str, &'static str)>,
}

pub type Route = fn(&mut Derivation) -> Result<Quantity>;

pub const ROUTES: [(&str, Route); 26] = [
    ("window2viewport", planar::window_to_viewport),
    ("wtv", planar::window_to_viewport),
    ("oblique", planar::oblique),
    ("barycentric", planar::barycentric),
    ("hermite", planar::hermite),
    ("bezier", planar::bezier),
    ("dda", rasterising::dda),
    ("bresenham", rasterising::bresenham),
    ("midcircle", rasterising::circle),
    ("midellipse", rasterising::ellipse),
    ("mirror", rays::mirror),
    ("refract", rays::refract),
    ("distance", rays::distance),
    ("hit", rays::plane_and_sphere),
    ("persp", perspective::by_the_course),
    ("ortho", frames::orthographic),
    ("camera", frames::camera),
    ("viewport", frames::viewport),
    ("depth", depth::depth),
    ("warp", depth::warp),
    ("midpoint", depth::midpoint),
    ("vanishing", depth::vanishing),
    ("rotate", rotations::rotate),
    ("npar", foley::npar),
    ("nper", foley::nper),
    ("slerp", rotations::slerp),
];

/// The routes that `method=` picks.
pub const VARIANTS: [(&str, &str, Route); 12] = [
    ("persp", "planes", perspective::by_planes),
    ("hit", "plane", rays::plane),
    ("hit", "sphere", rays::sphere),
    ("hit", "triangle", rays::triangle),
    ("hit", "moller", rays::triangle),
    ("hit", "cramer", rays::triangle),
    ("bresenham", "midpoint", rasterising::bresenham),
    ("bresenham", "hearn", rasterising::hearn_s_line),
    ("midcircle", "midpoint", rasterising::circle),
    ("midcircle", "fraction", rasterising::circle),
    ("midcircle", "hearn", rasterising::hearn_s_circle),
    ("midcircle", "bresenham", rasterising::bresenham_s_circle),
];

/// The result, and the letters that it may be typed about in.
pub fn derive(route: Route, convention: &Convention, work: &mut Work) -> Result<(Quantity, Vec<&'static str>)> {
    let mut derivation = Derivation { convention, work, letters: vec![], respelt: vec![] };
    let result = route(&mut derivation)?;
    let Derivation { letters, respelt, .. } = derivation;
    if respelt.is_empty() {
        return Ok((result, letters));
    }
    let usual: Vec<_> = respelt.iter().map(|(_, usual)| Num::letter(usual)).collect();
    let values: Vec<_> = respelt.iter().zip(&usual).map(|((own, _), usual)| (*own, usual)).collect();
    let respell = |quantity: &Quantity| quantity.map(|entry| with(entry, &values));
    work.note(|| {
        let pairs: Vec<_> = respelt.iter().map(|(own, usual)| format!("{usual} for {own}")).collect();
        format!("`ans` and `work` have the letters of every convention: {}", pairs.join(", "))
    });
    work.conclusion.get_or_insert_with(|| result.line());
    work.restate(respell);
    Ok((respell(&result), letters))
}

impl Derivation<'_> {
    /// A vector of letters, which formulas call by one name.
    fn named_vector<const N: usize>(&mut self, name: &str, entries: [&'static str; N]) -> Term<Vector> {
        let vector = self.vector(entries);
        self.work.borrowed(name, &vector.value)
    }

    /// The same value under a name, for later formulas.
    fn call_it<T: Kind>(&mut self, name: &str, term: &Term<T>) -> Term<T> {
        self.work.borrowed(name, &term.value)
    }

    /// A chain of equal formulas. They are checked, so that no step of an argument can be untrue.
    fn equal<T: Kind>(&self, sides: &[&Term<T>]) -> Result<Line> {
        let value = |side: &Term<T>| Into::<Quantity>::into(side.value.clone());
        if !sides.windows(2).all(|pair| value(pair[0]).is_same_as(&value(pair[1]))) {
            refuse!("a step of this derivation does not hold", "please report it");
        }
        Ok(Line::join(sides.iter().map(|side| side.in_letters().line()), " = "))
    }

    fn conclude(&mut self, line: Line) {
        self.work.conclusion = Some(line);
    }

    fn letters<const N: usize>(&mut self, names: [&'static str; N]) -> [Term; N] {
        self.letters.extend(names);
        names.map(|name| self.work.borrowed(name, &Num::letter(name)))
    }

    /// Letters that are only for the working, such as unknowns.
    fn unknowns<const N: usize>(&mut self, names: [&str; N]) -> [Term; N] {
        names.map(|name| self.work.borrowed(name, &Num::letter(name)))
    }

    fn vector<const N: usize>(&mut self, names: [&'static str; N]) -> Term<Vector> {
        Term::tuple(self.letters(names))
    }

    /// Notes that the course's own letter stands for a usual one.
    fn spelt(&mut self, own: &'static str, usual: &'static str) {
        self.letters.push(usual);
        if own != usual && !self.respelt.contains(&(own, usual)) {
            self.respelt.push((own, usual));
        }
    }

    /// A point of eye space.
    fn point(&mut self) -> [Term; 3] {
        let names = self.convention.course.names.point;
        self.letters.extend(["x", "y"]);
        self.spelt(names[2], "z");
        self.unknowns(names)
    }

    fn edges(&mut self) -> Edges<Term> {
        let bottom = self.convention.course.names.bottom;
        self.work.assume(|| format!("assumes l < r and {bottom} < t"));
        let ([l, r], [b], [t]) = (self.letters(["l", "r"]), self.unknowns([bottom]), self.letters(["t"]));
        self.spelt(bottom, "b");
        Edges::new(l, r, b, t)
    }

    /// Letters that go from the eye outwards, signed as the planes are.
    fn outwards<const N: usize>(&mut self, names: [&str; N]) -> [Term; N] {
        let mut chain: Vec<_> = [Link::Fixed(0.into())].into_iter().chain(names.map(Link::Letter)).collect();
        if self.convention.planes_are_coordinates() {
            chain.reverse();
        }
        let letters = Num::ordered_letters(&chain, 0).unwrap_or_default();
        names.map(|name| {
            let letter = letters.iter().find(|letter| letter.as_letter() == Some(name));
            self.work.borrowed(name, &letter.cloned().unwrap_or_else(|| Num::letter(name)))
        })
    }

    /// n and f, in front of the camera and in order, which is said.
    fn planes(&mut self) -> [Term; 2] {
        let (n, f) = (self.convention.course.names.near, self.convention.course.names.far);
        let are_coordinates = self.convention.planes_are_coordinates();
        self.work.assume(|| match are_coordinates {
            true => format!("assumes {f} < {n} < 0: they are z coordinates"),
            false => format!("assumes 0 < {n} < {f}: they are distances"),
        });
        self.spelt(n, "n");
        self.spelt(f, "f");
        self.outwards([n, f])
    }

    /// The eye z of a plane.
    fn z_of(&mut self, plane: &Num) -> Term {
        self.work.borrowed("z", &(plane * self.convention.plane_sign() * self.convention.look()))
    }
}

fn as_planes([n, f]: &[Term; 2]) -> Planes<Term> {
    Planes { n: n.clone(), f: Some(f.clone()) }
}
