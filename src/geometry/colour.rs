//! Texture filtering, compositing, and hue, saturation and value.

use super::Vector;
use super::linear::head;
use super::vectors::lerp;
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::Meaning;
use crate::working::{Linear, Term, Times, Work, say, tuple};

fn require_unit(number: &Num, what: &str) -> Result<()> {
    if number.is_outside_the_unit() {
        refuse!(
            format!("{what} runs from 0 to 1, so it cannot be {number}"),
            "divide a byte by 255, and a percentage by 100"
        );
    }
    Ok(())
}

/// The corners are v00, v10, v01 and v11.
pub fn bilinear<T: Linear>(place: &Vector, corners: &[T], work: &mut Work) -> T
where
    Num: Times<T, Product = T>,
{
    if place.iter().any(Num::is_outside_the_unit) {
        work.note(
            || "(s, t) is outside the cell, so this extrapolates; give the fractional parts of the texel coordinates",
        );
    }
    work.heading(|| "Bilinear interpolation: along s twice, then along t");
    let (s, t) = (work.given("s", &place[0]), work.given("t", &place[1]));
    let [v00, v10, v01, v11] = [0, 1, 2, 3].map(|at| work.given(["v00", "v10", "v01", "v11"][at], &corners[at]));
    let (low, high) = (work.define("v0", lerp(&v00, &v10, &s)), work.define("v1", lerp(&v01, &v11, &s)));
    work.define("value", lerp(&low, &high, &t)).value
}

pub fn over(front: &Vector, back: &Vector, is_premultiplied: bool, work: &mut Work) -> Result<Vector> {
    [front, back].iter().try_for_each(|colour| require_unit(&colour[3], "alpha"))?;
    work.heading(|| "Over: the back shows through the share that the front does not cover");
    let (cf, af) = (work.given("Cf", &head(front, 3)), work.given("af", &front[3]));
    let (cb, ab) = (work.given("Cb", &head(back, 3)), work.given("ab", &back[3]));
    let alpha = work.define("alpha", &af + (1 - &af) * &ab);
    let sum = if is_premultiplied { cf + (1 - af) * cb } else { &af * cf + ((1 - &af) * ab) * cb };
    let colour = match is_premultiplied || alpha.is_zero() {
        true => sum,
        false => work.define("premultiplied", sum) / &alpha,
    };
    if alpha.is_zero() && !is_premultiplied {
        work.note(|| "both are fully transparent, so the result has no colour of its own");
    }
    Ok(work.define("C", colour).with_w(alpha).value)
}

pub fn hsv(colour: &Vector, work: &mut Work) -> Result<Vector> {
    colour.iter().try_for_each(|channel| require_unit(channel, "a channel"))?;
    work.heading(|| "RGB to HSV, with the hue in degrees");
    let channels = [0, 1, 2].map(|at| work.given(["r", "g", "b"][at], &colour[at]));
    let (most, least) =
        (colour[0].most(&colour[1])?.most(&colour[2])?, colour[0].least(&colour[1])?.least(&colour[2])?);
    let leader = colour.iter().position(|channel| *channel == most).unwrap_or(0);
    let [r, g, b] = &channels;
    let (v, least) = (
        work.define("v", Term::from(most).called("max", &[r, g, b])),
        work.define("m", Term::from(least).called("min", &[r, g, b])),
    );
    let chroma = work.define("C", &v - least);
    if chroma.is_zero() {
        work.note(|| "a grey has no hue, so it is given as 0");
        return Ok(tuple![0, 0, v].value);
    }
    let s = work.define("s", &chroma / &v);
    let offset = (&channels[(leader + 1) % 3] - &channels[(leader + 2) % 3]) / chroma;
    let sixths = match leader {
        0 if offset.sign()?.is_ge() => offset,
        0 => 6 + offset,
        _ => 2 * leader as i32 + offset,
    };
    Ok(tuple![work.define(Meaning::Hue.named("h"), 60 * sixths), s, v].value)
}

pub fn rgb(colour: &Vector, work: &mut Work) -> Result<Vector> {
    require_unit(&colour[1], "saturation").and(require_unit(&colour[2], "value"))?;
    work.heading(|| "HSV to RGB, with the hue in degrees");
    let (h, s, v) =
        (work.given("h", &colour[0].modulo(&360.into())?), work.given("s", &colour[1]), work.given("v", &colour[2]));
    let sector = (&h.value / 60).floor()?.rem_euclid(6);
    let i = work.define("i", (&h / 60).rounded_down());
    let f = work.define("f", h / 60 - i);
    let p = work.define("p", &v * (1 - &s));
    let between =
        if sector % 2 == 1 { work.define("q", &v * (1 - s * f)) } else { work.define("t", &v * (1 - s * (1 - f))) };
    let (v, p, x) = (&v, &p, &between);
    let channels = [[v, x, p], [x, v, p], [p, v, x], [p, x, v], [x, p, v], [v, p, x]][sector as usize];
    let result = Term::tuple(channels.map(Term::clone));
    work.say(|| say!("In sector {}, (r, g, b) is {}.", Num::whole(sector), result.in_letters()));
    Ok(result.value)
}
