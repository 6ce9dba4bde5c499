//! Quaternions as numbers.

use super::Num;
use super::linear::{Vector, is_zero, times};

#[derive(Clone, Debug, PartialEq)]
pub struct Quaternion {
    pub w: Num,
    /// Always three entries.
    pub v: Vector,
}

impl Quaternion {
    pub fn real(w: Num) -> Self {
        Self { w, v: Vector::zeros(3) }
    }

    pub fn pure(v: Vector) -> Self {
        Self { w: 0.into(), v }
    }

    /// From (w, x, y, z).
    pub fn from_parts(parts: &Vector) -> Self {
        Self { w: parts[0].clone(), v: parts.rows(1, 3).clone_owned() }
    }

    pub fn parts(&self) -> Vector {
        Vector::from_iterator(4, [&self.w].into_iter().chain(&self.v).cloned())
    }

    pub fn is_zero(&self) -> bool {
        self.w.is_zero() && is_zero(&self.v)
    }

    pub fn norm_squared(&self) -> Num {
        &self.w * &self.w + self.v.dot(&self.v)
    }

    pub fn scaled(&self, factor: &Num) -> Self {
        Self { w: &self.w * factor, v: times(&self.v, factor) }
    }

    pub fn negated(&self) -> Self {
        Self { w: -&self.w, v: -&self.v }
    }

    pub fn conjugate(&self) -> Self {
        Self { w: self.w.clone(), v: -&self.v }
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self { w: &self.w + &other.w, v: &self.v + &other.v }
    }

    pub fn times(&self, other: &Self) -> Self {
        let v = times(&other.v, &self.w) + times(&self.v, &other.w) + self.v.cross(&other.v);
        Self { w: &self.w * &other.w - self.v.dot(&other.v), v }
    }
}
