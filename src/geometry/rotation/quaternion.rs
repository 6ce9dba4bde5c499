//! Quaternion algebra. Nothing here normalises, unless its name says so.

use crate::error::{Result, refuse};
use crate::geometry::linear::is_zero;
use crate::geometry::{Quaternion, Vector};
use crate::number::{Angle, Num, power_by_squaring};
use crate::working::{Label, Term, Work, say};

/// The product, in scalar and vector parts. `turn` numbers the names of one product among several.
pub fn product(a: &Term<Quaternion>, b: &Term<Quaternion>, turn: Option<usize>, work: &mut Work) -> Term<Quaternion> {
    let name = |stem| turn.map_or(Label::from(stem), |turn| Label::numbered(stem, turn));
    let dot = work.define(name("dot"), a.v().dot(&b.v()));
    let cross = work.define(name("cross"), a.v().cross(&b.v()));
    let w = work.define(name("w"), a.w() * b.w() - dot);
    let v = work.define(name("v"), a.w() * b.v() + b.w() * a.v() + cross);
    Term::quaternion(&w, &v)
}

pub fn norm_squared(q: &Term<Quaternion>) -> Term {
    let [w, x, y, z] = q.parts();
    w.squared() + x.squared() + y.squared() + z.squared()
}

pub fn inverse(q: &Term<Quaternion>, work: &mut Work) -> Result<Term<Quaternion>> {
    if q.is_zero() {
        refuse!("the zero quaternion has no inverse", "check its parts: at least one must be non-zero");
    }
    let square = work.define("square", norm_squared(q));
    let conjugate = work.define("conjugate", Term::quaternion(&q.w(), &-q.v()));
    Ok(work.define("inverse", conjugate / square))
}

/// q = norm·(cos φ, sin φ·axis).
struct Polar {
    norm: Term,
    angle: Term<Angle>,
    /// Zero for a real q, which has no axis of its own.
    axis: Term<Vector>,
}

fn polar(q: &Term<Quaternion>, work: &mut Work) -> Result<Polar> {
    if is_zero(&q.v) && q.w.sign()?.is_le() {
        match q.w.is_zero() {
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
    work.heading(|| "Polar form: the norm, and the angle φ and unit axis with q = norm·(cos φ, sin φ·axis)");
    let norm = work.define("norm", norm_squared(q).sqrt());
    let across = work.define("across", q.v().length());
    let angle = work.define("φ", Term::atan2(&across, &q.w()).checked()?);
    let axis = work.define("axis", if across.is_zero() { q.v() } else { q.v() / across });
    Ok(Polar { norm, angle, axis })
}

fn from_polar(Polar { norm, angle, axis }: Polar, work: &mut Work) -> Term<Quaternion> {
    let (cos, sin) = angle.cos_sin();
    let (w, v) = (work.define("w", &norm * cos), work.define("v", norm * sin * axis));
    Term::quaternion(&w, &v)
}

/// For an exponent that is not whole.
pub fn power(q: &Term<Quaternion>, t: &Term, work: &mut Work) -> Result<Term<Quaternion>> {
    let Polar { norm, angle, axis } = polar(q, work)?;
    work.heading(|| "Power: raise the norm to t, and multiply the angle by t");
    let norm = if norm.is_one() { 1.into() } else { work.define("scale", norm.pow(t)) };
    let angle = work.define("turned", t * angle);
    let power = from_polar(Polar { norm, angle, axis }, work);
    Ok(work.define_unshown("power", power))
}

impl Quaternion {
    pub fn explained_product(&self, other: &Self, work: &mut Work) -> Self {
        work.heading(|| "Quaternion product ⟨q1⟩·⟨q2⟩, from their scalar parts w and vector parts v");
        let (a, b) = (work.given("q1", self), work.given("q2", other));
        let product = product(&a, &b, None, work);
        work.define_unshown("product", product).value
    }

    pub fn inverse(&self, work: &mut Work) -> Result<Self> {
        work.heading(|| "Inverse: the conjugate over the squared norm");
        let q = work.given("q", self);
        Ok(inverse(&q, work)?.value)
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

    pub fn power(&self, t: &Num, work: &mut Work) -> Result<Self> {
        let Some(whole) = t.to_i64() else {
            let (q, t) = (work.given("q", self), work.given("t", t));
            return Ok(power(&q, &t, work)?.value);
        };
        let base = if whole < 0 { self.inverse(work)? } else { self.clone() };
        if whole.unsigned_abs() == 2 {
            return Ok(base.explained_product(&base, work));
        }
        if whole != -1 {
            work.heading(|| format!("A whole power is a repeated product, here of {} factors", whole.unsigned_abs()));
        }
        Ok(power_by_squaring(base, whole.unsigned_abs(), Self::real(1.into()), Self::times))
    }

    pub fn log(&self, work: &mut Work) -> Result<Self> {
        let q = work.given("q", self);
        let Polar { norm, angle, axis } = polar(&q, work)?;
        work.heading(|| "Logarithm: that of the norm, and the angle in radians along the axis");
        let (w, v) = (work.define("w", norm.ln()), work.define("v", angle.radians() * axis));
        Ok(work.define_unshown("log", Term::quaternion(&w, &v)).value)
    }

    pub fn exp(&self, work: &mut Work) -> Self {
        work.heading(|| "Exponential: the scalar part gives the norm, and the vector part the angle and the axis");
        let q = work.given("q", self);
        let (norm, size) = (work.define("norm", q.w().exp()), work.define("size", q.v().length()));
        let angle = work.define("φ", size.in_radians());
        let axis = work.define("axis", if size.is_zero() { q.v() } else { q.v() / size });
        let exponential = from_polar(Polar { norm, angle, axis }, work);
        work.define_unshown("exp", exponential).value
    }
}
