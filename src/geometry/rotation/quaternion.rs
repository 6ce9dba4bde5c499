//! Quaternion algebra. Nothing here normalises.

use crate::error::{Result, refuse};
use crate::geometry::Vector;
use crate::geometry::linear::{self, is_zero, over, times};
use crate::number::{Angle, Num, power_by_squaring};
use crate::working::{Formulas, Step, Work, say};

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

    /// The product, in scalar and vector parts.
    pub fn explained_product(&self, other: &Self, title: &str, work: &mut Work) -> Self {
        let product = self.times(other);
        work.step(|| {
            let (dot, cross) = (self.v.dot(&other.v), self.v.cross(&other.v));
            let given = Formulas::new("part")
                .given_all(&["w₁", "w₂"], [&self.w, &other.w])
                .given_all(&["v₁", "v₂"], [&self.v, &other.v]);
            let table =
                given.row("dot", "v₁·v₂", dot).row("cross", "v₁×v₂", cross).row("scalar w", "w₁·w₂ - dot", &product.w);
            Step::new(format!("{title}, as (w₁, v₁)·(w₂, v₂)")).table(table.row(
                "vector v",
                "w₁·v₂ + w₂·v₁ + cross",
                &product.v,
            ))
        });
        product
    }

    pub fn inverse(&self, work: &mut Work) -> Result<Self> {
        if self.is_zero() {
            refuse!("the zero quaternion has no inverse", "check its parts: at least one must be non-zero");
        }
        let square = self.norm_squared();
        work.step(|| {
            Step::new("Inverse: the conjugate over the squared norm")
                .line(say!("conj q = {}", self.conjugate()))
                .line(say!("|q|² = {}", square))
        });
        Ok(self.conjugate().scaled(&square.recip()))
    }

    /// The unit quaternion for the rotation this stands for.
    pub fn as_rotation(&self, name: &str, work: &mut Work) -> Result<Self> {
        Ok(self.scaled(&self.rotation_norm_squared(name, work)?.sqrt().recip()))
    }

    /// |q|², refusing zero and noting that a rotation divides it out.
    pub fn rotation_norm_squared(&self, name: &str, work: &mut Work) -> Result<Num> {
        if self.is_zero() {
            refuse!(
                format!("{name} is the zero quaternion, which is not a rotation"),
                "no rotation at all is quat(1,0,0,0)"
            );
        }
        let square = self.norm_squared();
        if !square.is_one() {
            work.note(|| say!("{} has squared norm {}, so it was normalised", name, square));
        }
        Ok(square)
    }

    /// q = norm·(cos φ, sin φ·axis); a real q has no axis of its own and gets the zero vector.
    fn polar(&self, work: &mut Work) -> Result<(Num, Angle, Vector)> {
        let (norm, across) = (self.norm_squared().sqrt(), linear::length(&self.v));
        if across.is_zero() && self.w.sign()?.is_le() {
            match self.w.is_zero() {
                true => refuse!(
                    "the zero quaternion has no direction, so it has no logarithm or fractional power",
                    "give a non-zero quaternion"
                ),
                false => refuse!(
                    "a negative real quaternion is a full turn about any axis, so the result is not unique",
                    "negate it: -q is the same rotation"
                ),
            }
        }
        let angle = Angle::atan2(&across, &self.w)?;
        let axis = if across.is_zero() { self.v.clone() } else { over(&self.v, &across) };
        work.keep("phi", &angle);
        work.keep("axis", &axis);
        work.step(|| {
            let table = Formulas::new("quantity")
                .given("w", &self.w)
                .given("v", &self.v)
                .row("norm", "√(w² + v·v)", &norm)
                .row("φ", "atan2(|v|, w)", &angle);
            Step::new("Polar form: q = norm·(cos φ, sin φ·axis)").table(if across.is_zero() {
                table
            } else {
                table.row("axis", "v/|v|", &axis)
            })
        });
        Ok((norm, angle, axis))
    }

    fn from_polar(norm: &Num, angle: &Angle, axis: &Vector) -> Self {
        let (cos, sin) = angle.cos_sin();
        Self { w: cos, v: times(axis, &sin) }.scaled(norm)
    }

    pub fn power(&self, t: &Num, work: &mut Work) -> Result<Self> {
        if let Some(whole) = t.to_i64() {
            let base = if whole < 0 { self.inverse(work)? } else { self.clone() };
            if whole != -1 {
                work.step(|| {
                    Step::new(format!("A whole power is a repeated product, here of {} factors", whole.unsigned_abs()))
                });
            }
            return Ok(power_by_squaring(base, whole.unsigned_abs(), Self::real(1.into()), Self::times));
        }
        let (norm, angle, axis) = self.polar(work)?;
        let (scale, turned) = (if norm.is_one() { norm } else { norm.pow(t) }, angle.scaled(t));
        work.step(|| {
            Step::new("Power: qᵗ = normᵗ·(cos tφ, sin tφ·axis)").line(say!("normᵗ = {},  tφ = {}", scale, turned))
        });
        Ok(Self::from_polar(&scale, &turned, &axis))
    }

    pub fn log(&self, work: &mut Work) -> Result<Self> {
        let (norm, angle, axis) = self.polar(work)?;
        work.step(|| Step::new("Logarithm: log q = (ln norm, φ·axis), with φ in radians"));
        Ok(Self { w: norm.ln(), v: times(&axis, &angle.radians()) })
    }

    pub fn exp(&self, work: &mut Work) -> Self {
        let (scale, size) = (self.w.exp(), linear::length(&self.v));
        work.step(|| {
            Step::new("Exponential: exp(w, v) = eʷ·(cos |v|, sin |v|·v/|v|), with |v| in radians").line(say!(
                "eʷ = {},  |v| = {}",
                scale,
                size
            ))
        });
        if size.is_zero() {
            Self::real(scale)
        } else {
            Self::from_polar(&scale, &Angle::from_radians(&size), &over(&self.v, &size))
        }
    }
}
