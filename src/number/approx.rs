//! Floats that know their rounding noise, so that noise is never shown as a value.

/// A value within this many times its noise of zero is zero.
const NOISE_MARGIN: f64 = 24.0;

/// Noise adds in quadrature: worst-case bounds would grow exponentially through a chain of
/// rotations and swallow real values.
#[derive(Clone, Copy, Debug)]
pub struct Approx {
    pub value: f64,
    pub noise: f64,
}

impl Approx {
    /// Stands for a result that floats cannot hold.
    pub const OUT_OF_RANGE: Self = Self { value: f64::NAN, noise: 0.0 };

    /// A freshly rounded value that also inherits noise from its inputs.
    pub fn new(value: f64, inherited: f64) -> Self {
        let noise = inherited.hypot(value * f64::EPSILON / 2.0);
        let is_noise = value.is_finite() && value.abs() <= NOISE_MARGIN * noise;
        Self { value: if is_noise { 0.0 } else { value }, noise }
    }

    /// As `new`, for a value known not to be zero.
    pub fn nonzero(value: f64, inherited: f64) -> Self {
        if value.is_normal() { Self::new(value, inherited) } else { Self::OUT_OF_RANGE }
    }

    pub fn is_in_range(self) -> bool {
        self.value.is_finite() && self.noise.is_finite()
    }

    pub fn add(self, other: Self) -> Self {
        Self::new(self.value + other.value, self.noise.hypot(other.noise))
    }

    pub fn mul(self, other: Self) -> Self {
        let noise = (self.noise * other.value).hypot(other.noise * self.value);
        let make = if self.value == 0.0 || other.value == 0.0 { Self::new } else { Self::nonzero };
        make(self.value * other.value, noise)
    }

    pub fn neg(self) -> Self {
        Self { value: 0.0 - self.value, ..self }
    }

    pub fn recip(self) -> Self {
        Self::nonzero(self.value.recip(), self.noise / self.value / self.value)
    }

    pub fn sqrt(self) -> Self {
        let root = self.value.sqrt();
        if root == 0.0 { self } else { Self::new(root, self.noise / (2.0 * root)) }
    }

    pub fn exp(self) -> Self {
        let power = self.value.exp();
        Self::nonzero(power, power * self.noise)
    }

    /// The logarithm of a positive number.
    pub fn ln(self) -> Self {
        Self::new(self.value.ln(), self.noise / self.value)
    }

    /// Cosine and sine of radians; out of range when the noise is a visible part of a turn.
    pub fn cos_sin(self) -> (Self, Self) {
        if self.noise > 1e-8 {
            return (Self::OUT_OF_RANGE, Self::OUT_OF_RANGE);
        }
        let (sin, cos) = self.value.sin_cos();
        (Self::new(cos, self.noise * sin), Self::new(sin, self.noise * cos))
    }

    /// The direction of (x, y), which is not the origin, in degrees.
    pub fn atan2_degrees(y: Self, x: Self) -> Self {
        let length = x.value.hypot(y.value);
        let noise = (y.noise * (x.value / length)).hypot(x.noise * (y.value / length)) / length;
        Self::new(y.value.atan2(x.value).to_degrees(), noise.to_degrees())
    }
}
