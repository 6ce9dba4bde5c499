//! General derivations, computed in letters by the code that serves numbers.

mod depth;
mod frames;
mod projection;
mod rotations;

use super::{Convention, Vector};
use crate::error::Result;
use crate::number::Num;
use crate::working::{Piece, Work};
use std::cmp::Ordering;

pub struct Derivation<'a> {
    pub convention: &'a Convention,
    pub work: &'a mut Work,
    /// The letters used, so that the result can be typed about afterwards.
    pub letters: Vec<&'static str>,
}

type Route = fn(&mut Derivation) -> Result<Piece>;

pub const ROUTES: [(&str, Route); 12] = [
    ("persp", projection::perspective),
    ("ortho", projection::orthographic),
    ("camera", frames::camera),
    ("viewport", projection::viewport),
    ("depth", depth::depth),
    ("warp", depth::warp),
    ("midpoint", depth::midpoint),
    ("vanishing", depth::vanishing),
    ("rotate", rotations::rotate),
    ("npar", frames::npar),
    ("nper", frames::nper),
    ("slerp", rotations::slerp),
];

pub const BY_PLANES: Route = projection::perspective_by_planes;

impl Derivation<'_> {
    fn letters<const N: usize>(&mut self, names: [&'static str; N]) -> [Num; N] {
        self.letters.extend(names);
        names.map(Num::letter)
    }

    fn vector<const N: usize>(&mut self, names: [&'static str; N]) -> Vector {
        Vector::from_iterator(N, self.letters(names))
    }

    /// n and f, in front of the camera and in order, which is said.
    fn planes(&mut self) -> [Num; 2] {
        let coordinates = self.convention.planes_are_coordinates();
        self.work.assume(|| {
            if coordinates {
                "assumes f < n < 0: they are z coordinates"
            } else {
                "assumes 0 < n < f: they are distances"
            }
        });
        self.letters.extend(["n", "f"]);
        ["n", "f"].map(|name| Num::signed_letter(name, if coordinates { Ordering::Less } else { Ordering::Greater }))
    }

    /// The eye z of a plane.
    fn z_of(&self, plane: &Num) -> Num {
        plane * self.convention.plane_sign() * self.convention.look()
    }
}
