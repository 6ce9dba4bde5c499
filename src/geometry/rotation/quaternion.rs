//! Quaternion algebra. Nothing here normalises, unless its name says so.

use crate::error::{Result, refuse};
use crate::geometry::linear::is_zero;
use crate::geometry::{Quaternion, Vector};
use crate::number::{Angle, Num, power_by_squaring};
use crate::working::{Meaning, Nature, Term, Work, say};

const DOT: Meaning = Meaning::new(Nature::Number, "dot", "the dot product of the vector parts").as_its_formula();
const CROSS: Meaning = Meaning::new(Nature::Numbers, "cross", "the cross product of the vector parts").as_its_formula();
const SCALAR_PART: Meaning = Meaning::new(Nature::Number, "w", "the scalar part of the result").also(&["s"]);
const VECTOR_PART: Meaning = Meaning::new(Nature::Numbers, "v", "the vector part of the result");
const NORM_SQUARED: Meaning = Meaning::new(Nature::Number, "square", "the square of the norm").as_its_formula();
const CONJUGATE: Meaning =
    Meaning::new(Nature::Quaternion, "conjugate", "the quaternion with its vector part negated").as_its_formula();
const INVERSE: Meaning = Meaning::new(Nature::Quaternion, "inverse", "the inverse").written("q⁻¹");
const NORM: Meaning = Meaning::new(Nature::Length, "norm", "the norm");
const VECTOR_LENGTH: Meaning = Meaning::new(Nature::Length, "across", "the length of the vector part").as_its_formula();
const POLAR_ANGLE: Meaning =
    Meaning::new(Nature::Angle, "φ", "the angle of the polar form, which is half the rotation's");
const AXIS: Meaning = Meaning::new(Nature::Numbers, "axis", "the unit vector along the vector part");
const NORM_OF_THE_POWER: Meaning = Meaning::new(Nature::Length, "scale", "the norm of the power").as_its_formula();
const ANGLE_OF_THE_POWER: Meaning =
    Meaning::new(Nature::Angle, "turned", "the angle of the power's polar form").as_its_formula();
const POWER: Meaning = Meaning::new(Nature::Quaternion, "power", "the power").as_the_result();
const LEFT: Meaning = Meaning::new(Nature::Quaternion, "q1", "the left factor");
const RIGHT: Meaning = Meaning::new(Nature::Quaternion, "q2", "the right factor");
const PRODUCT: Meaning = Meaning::new(Nature::Quaternion, "product", "the product").as_the_result();
const QUATERNION: Meaning = Meaning::new(Nature::Quaternion, "q", "the quaternion");
const EXPONENT: Meaning = Meaning::new(Nature::Number, "t", "the exponent");
const LOGARITHM: Meaning = Meaning::new(Nature::Quaternion, "log", "the logarithm").as_the_result();
const EXPONENTIAL: Meaning = Meaning::new(Nature::Quaternion, "exp", "the exponential").as_the_result();

/// The product, in scalar and vector parts. `turn` numbers the names of one product among several.
pub fn product(a: &Term<Quaternion>, b: &Term<Quaternion>, turn: Option<usize>, work: &mut Work) -> Term<Quaternion> {
    let name = |meaning: Meaning| turn.map_or(meaning.into(), |turn| meaning.numbered(turn));
    let dot = work.define(name(DOT), a.v().dot(&b.v()));
    let cross = work.define(name(CROSS), a.v().cross(&b.v()));
    let w = work.define(name(SCALAR_PART), a.w() * b.w() - dot);
    let v = work.define(name(VECTOR_PART), a.w() * b.v() + b.w() * a.v() + cross);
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
    let square = work.define(NORM_SQUARED, norm_squared(q));
    let conjugate = work.define(CONJUGATE, Term::quaternion(&q.w(), &-q.v()));
    Ok(work.define(INVERSE, conjugate / square))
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
    work.heading(|| "Polar form: norm·(cos φ, sin φ·axis)");
    let norm = work.define(NORM, norm_squared(q).sqrt());
    let across = work.define(VECTOR_LENGTH, q.v().length());
    let angle = work.define(POLAR_ANGLE, Term::atan2(&across, &q.w()).checked()?);
    let axis = work.define(AXIS, if across.is_zero() { q.v() } else { q.v() / across });
    Ok(Polar { norm, angle, axis })
}

fn from_polar(Polar { norm, angle, axis }: Polar, work: &mut Work) -> Term<Quaternion> {
    let (cos, sin) = angle.cos_sin();
    let (w, v) = (work.define(SCALAR_PART, &norm * cos), work.define(VECTOR_PART, norm * sin * axis));
    Term::quaternion(&w, &v)
}

/// For an exponent that is not whole.
pub fn power(q: &Term<Quaternion>, t: &Term, work: &mut Work) -> Result<Term<Quaternion>> {
    let Polar { norm, angle, axis } = polar(q, work)?;
    work.heading(|| "Power: raise the norm to t, and multiply the angle by t");
    let norm = if norm.is_one() { 1.into() } else { work.define(NORM_OF_THE_POWER, norm.pow(t)) };
    let angle = work.define(ANGLE_OF_THE_POWER, t * angle);
    let power = from_polar(Polar { norm, angle, axis }, work);
    Ok(work.define_unshown(POWER, power))
}

impl Quaternion {
    pub fn explained_product(&self, other: &Self, work: &mut Work) -> Self {
        work.heading(|| "Quaternion product ⟨q1⟩·⟨q2⟩, from their scalar parts w and vector parts v");
        let (a, b) = (work.given(LEFT, self), work.given(RIGHT, other));
        let product = product(&a, &b, None, work);
        work.define_unshown(PRODUCT, product).value
    }

    pub fn inverse(&self, work: &mut Work) -> Result<Self> {
        work.heading(|| "Inverse: the conjugate over the squared norm");
        let q = work.given(QUATERNION, self);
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
            let (q, t) = (work.given(QUATERNION, self), work.given(EXPONENT, t));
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
        let q = work.given(QUATERNION, self);
        let Polar { norm, angle, axis } = polar(&q, work)?;
        work.heading(|| "Logarithm: that of the norm, and the angle in radians along the axis");
        let (w, v) = (work.define(SCALAR_PART, norm.ln()), work.define(VECTOR_PART, angle.radians() * axis));
        Ok(work.define_unshown(LOGARITHM, Term::quaternion(&w, &v)).value)
    }

    pub fn exp(&self, work: &mut Work) -> Self {
        work.heading(|| "Exponential: the scalar part gives the norm, and the vector part the angle and the axis");
        let q = work.given(QUATERNION, self);
        let (norm, size) = (work.define(NORM, q.w().exp()), work.define(VECTOR_LENGTH.called("size"), q.v().length()));
        let angle = work.define(POLAR_ANGLE, size.in_radians());
        let axis = work.define(AXIS, if size.is_zero() { q.v() } else { q.v() / size });
        let exponential = from_polar(Polar { norm, angle, axis }, work);
        work.define_unshown(EXPONENTIAL, exponential).value
    }
}
