//! Texture filtering, compositing, and hue, saturation and value.

use super::Vector;
use super::linear::head;
use super::vectors::lerp;
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::{Linear, Meaning, Nature, Term, Times, Work, say, tuple};

const ACROSS: Meaning = Meaning::new(Nature::Number, "s", "the share of the way across the cell");
const UPWARD: Meaning = Meaning::new(Nature::Number, "t", "the share of the way up the cell");
const AT_A_CORNER: Meaning = Meaning::new(Nature::Numbers, "v", "the value at a corner of the cell");
const CORNER_WEIGHT: Meaning = Meaning::new(Nature::Number, "w", "the weight of a corner of the cell");
const ON_THE_LOWER_EDGE: Meaning = Meaning::new(Nature::Numbers, "v0", "the value on the edge t = 0");
const ON_THE_UPPER_EDGE: Meaning = Meaning::new(Nature::Numbers, "v1", "the value on the edge t = 1");
const INTERPOLATED: Meaning = Meaning::new(Nature::Numbers, "value", "the interpolated value").written("v");
const FRONT: Meaning = Meaning::new(Nature::Colour, "Cf", "the colour in front").written("C_f");
const FRONT_ALPHA: Meaning = Meaning::new(Nature::Number, "af", "the opacity in front").written("α_f");
const BACK: Meaning = Meaning::new(Nature::Colour, "Cb", "the colour behind").written("C_b");
const BACK_ALPHA: Meaning = Meaning::new(Nature::Number, "ab", "the opacity behind").written("α_b");
const ALPHA: Meaning = Meaning::new(Nature::Number, "alpha", "the opacity of the two together").written("α");
const PREMULTIPLIED: Meaning =
    Meaning::new(Nature::Colour, "premultiplied", "the colour times its opacity").written("αC");
const COMPOSITE: Meaning = Meaning::new(Nature::Colour, "C", "the colour of the two together");
const WITH_ITS_OPACITY: Meaning =
    Meaning::new(Nature::Colour, "rgba", "the colour and the opacity of the two together");
const CHANNEL: Meaning = Meaning::new(Nature::Number, "r", "a channel of the colour");
const BRIGHTNESS: Meaning = Meaning::new(Nature::Number, "v", "the value: the largest channel").also(&["max", "V"]);
const LEAST: Meaning = Meaning::new(Nature::Number, "m", "the smallest channel").also(&["min"]);
const CHROMA: Meaning =
    Meaning::new(Nature::Number, "C", "the chroma: the largest channel less the smallest").also(&["delta", "Δ"]);
const MOST: Meaning = Meaning::new(Nature::Number, "M", "the largest channel").also(&["max"]);
const LIGHTNESS: Meaning =
    Meaning::new(Nature::Number, "l", "the lightness: halfway between the largest channel and the smallest")
        .also(&["L"]);
const MIDDLE: Meaning = Meaning::new(Nature::Number, "X", "how far the middle channel is above the smallest");
const BLACK: Meaning = Meaning::new(Nature::Number, "k", "the black ink");
const LIGHTS: [&str; 3] = ["r", "g", "b"];
const INKS: [&str; 3] = ["c", "m", "y"];
const SATURATION: Meaning = Meaning::new(Nature::Number, "s", "the saturation").also(&["S"]);
const HUE: Meaning = Meaning::new(Nature::Hue, "h", "the hue, in degrees").also(&["H"]);
const SECTOR: Meaning = Meaning::new(Nature::Number, "i", "which sixth of the colour wheel the hue is in");
const WITHIN_THE_SECTOR: Meaning = Meaning::new(Nature::Number, "f", "how far through that sixth it is");
const LOWEST: Meaning = Meaning::new(Nature::Number, "p", "the smallest channel");
const FALLING: Meaning = Meaning::new(Nature::Number, "q", "the middle channel, where it falls with hue");
const RISING: Meaning = Meaning::new(Nature::Number, "t", "the middle channel, where it rises with hue");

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
pub fn bilinear<T: Linear>(place: &Vector, corners: &[T], by_weights: bool, work: &mut Work) -> T
where
    Num: Times<T, Product = T>,
{
    if place.iter().any(Num::is_outside_the_unit) {
        work.note(
            || "(s, t) is outside the cell, so this extrapolates; give the fractional parts of the texel coordinates",
        );
    }
    work.heading(|| match by_weights {
        true => "Bilinear interpolation: each corner's weight is the area of the opposite part of the cell",
        false => "Bilinear interpolation: along s twice, then along t",
    });
    let (s, t) = (work.given(ACROSS, &place[0]), work.given(UPWARD, &place[1]));
    let [v00, v10, v01, v11] =
        [0, 1, 2, 3].map(|at| work.given(AT_A_CORNER.called(["v00", "v10", "v01", "v11"][at]), &corners[at]));
    if by_weights {
        let areas = [("w00", (1 - &s) * (1 - &t)), ("w10", &s * (1 - &t)), ("w01", (1 - &s) * &t), ("w11", s * t)];
        let [w00, w10, w01, w11] = areas.map(|(key, area)| work.define(CORNER_WEIGHT.called(key), area));
        return work.define(INTERPOLATED, w00 * v00 + w10 * v10 + w01 * v01 + w11 * v11).value;
    }
    let (low, high) =
        (work.define(ON_THE_LOWER_EDGE, lerp(&v00, &v10, &s)), work.define(ON_THE_UPPER_EDGE, lerp(&v01, &v11, &s)));
    work.define(INTERPOLATED, lerp(&low, &high, &t)).value
}

pub fn over(front: &Vector, back: &Vector, is_premultiplied: bool, work: &mut Work) -> Result<Vector> {
    [front, back].iter().try_for_each(|colour| require_unit(&colour[3], "alpha"))?;
    work.heading(|| {
        if is_premultiplied {
            "Over: C = C_f + (1 - α_f)·C_b"
        } else {
            "Over: C = (α_f·C_f + (1 - α_f)·α_b·C_b)/α"
        }
    });
    let (cf, af) = (work.given(FRONT, &head(front, 3)), work.given(FRONT_ALPHA, &front[3]));
    let (cb, ab) = (work.given(BACK, &head(back, 3)), work.given(BACK_ALPHA, &back[3]));
    let alpha = work.define(ALPHA, &af + (1 - &af) * &ab);
    let sum = if is_premultiplied { cf + (1 - af) * cb } else { &af * cf + ((1 - &af) * ab) * cb };
    let colour = match is_premultiplied || alpha.is_zero() {
        true => sum,
        false => work.define(PREMULTIPLIED, sum) / &alpha,
    };
    if alpha.is_zero() && !is_premultiplied {
        work.note(|| "both are fully transparent, so the result has no colour of its own");
    }
    let colour = work.define(COMPOSITE, colour);
    Ok(work.define_unshown(WITH_ITS_OPACITY, Term::tuple(colour.parts::<3>().into_iter().chain([alpha]))).value)
}

fn given_channels(colour: &Vector, names: [&str; 3], work: &mut Work) -> Result<[Term; 3]> {
    colour.iter().try_for_each(|channel| require_unit(channel, "a channel"))?;
    Ok([0, 1, 2].map(|at| work.given(CHANNEL.called(names[at]), &colour[at])))
}

/// One less each channel, which takes RGB to CMY and back.
pub fn complement(colour: &Vector, is_ink: bool, work: &mut Work) -> Result<Vector> {
    let [from, to] = if is_ink { [INKS, LIGHTS] } else { [LIGHTS, INKS] };
    work.heading(|| "Each ink takes away one light: cyan red, magenta green, and yellow blue");
    let channels = given_channels(colour, from, work)?;
    Ok(Term::tuple([0, 1, 2].map(|at| work.define(CHANNEL.called(to[at]), 1 - &channels[at]))).value)
}

pub fn cmyk(colour: &Vector, work: &mut Work) -> Result<Vector> {
    work.heading(|| "Black is the least of the three inks, and the others are what is left, as shares of 1 - k");
    let [r, g, b] = &given_channels(colour, LIGHTS, work)?;
    let k = work.define(BLACK, 1 - Term::from(r.most(g)?.most(b)?).called("max", &[r, g, b]));
    let mut ink = |name, light: &Term| {
        work.define(CHANNEL.called(name), if k.is_one() { 0.into() } else { (1 - light - &k) / (1 - &k) })
    };
    let inks = [ink("c", r), ink("m", g), ink("y", b)];
    work.note(|| "a book that does not divide by 1 - k has c, m and y times 1 - k");
    Ok(Term::tuple(inks.into_iter().chain([k])).value)
}

/// Which solid a hue goes round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wheel {
    Hsv,
    Hsl,
}

pub fn hue_and_rest(colour: &Vector, wheel: Wheel, work: &mut Work) -> Result<Vector> {
    work.heading(|| format!("RGB to {}, with the hue in degrees", if wheel == Wheel::Hsv { "HSV" } else { "HSL" }));
    let channels = given_channels(colour, LIGHTS, work)?;
    let (most, least) =
        (colour[0].most(&colour[1])?.most(&colour[2])?, colour[0].least(&colour[1])?.least(&colour[2])?);
    let leader = colour.iter().position(|channel| *channel == most).unwrap_or(0);
    let [r, g, b] = &channels;
    let (v, least) = (
        work.define(if wheel == Wheel::Hsv { BRIGHTNESS } else { MOST }, Term::from(most).called("max", &[r, g, b])),
        work.define(LEAST, Term::from(least).called("min", &[r, g, b])),
    );
    let chroma = work.define(CHROMA, &v - &least);
    let v = if wheel == Wheel::Hsv { v } else { work.define(LIGHTNESS, (v + least).half()) };
    if chroma.is_zero() {
        work.note(|| "a grey has no hue, so it is given as 0");
        return Ok(tuple![0, 0, v].value);
    }
    let s = work.define(SATURATION, &chroma / if wheel == Wheel::Hsv { v.clone() } else { widest_chroma(&v) });
    let offset = (&channels[(leader + 1) % 3] - &channels[(leader + 2) % 3]) / chroma;
    let sixths = match leader {
        0 if offset.sign()?.is_ge() => offset,
        0 => 6 + offset,
        _ => 2 * leader as i32 + offset,
    };
    Ok(tuple![work.define(HUE, 60 * sixths), s, v].value)
}

pub fn rgb(colour: &Vector, work: &mut Work) -> Result<Vector> {
    require_unit(&colour[1], "saturation").and(require_unit(&colour[2], "value"))?;
    work.heading(|| "HSV to RGB, with the hue in degrees");
    let (h, s, v) = (
        work.given(HUE, &colour[0].modulo(&360.into())?),
        work.given(SATURATION, &colour[1]),
        work.given(BRIGHTNESS, &colour[2]),
    );
    let sector = (&h.value / 60).floor()?.rem_euclid(6);
    let i = work.define(SECTOR, (&h / 60).rounded_down());
    let f = work.define(WITHIN_THE_SECTOR, h / 60 - i);
    let p = work.define(LOWEST, &v * (1 - &s));
    let between = if sector % 2 == 1 {
        work.define(FALLING, &v * (1 - s * f))
    } else {
        work.define(RISING, &v * (1 - s * (1 - f)))
    };
    Ok(in_sector(sector, [&v, &between, &p], work))
}

fn widest_chroma(lightness: &Term) -> Term {
    1 - (2 * lightness - 1).abs()
}

pub fn from_hsl(colour: &Vector, work: &mut Work) -> Result<Vector> {
    require_unit(&colour[1], "saturation").and(require_unit(&colour[2], "lightness"))?;
    work.heading(|| "HSL to RGB, with the hue in degrees");
    let h = work.given(HUE, &colour[0].modulo(&360.into())?);
    let (s, l) = (work.given(SATURATION, &colour[1]), work.given(LIGHTNESS, &colour[2]));
    let sector = (&h.value / 60).floor()?.rem_euclid(6);
    let chroma = work.define(CHROMA, widest_chroma(&l) * s);
    let i = work.define(SECTOR, (&h / 60).rounded_down());
    let f = work.define(WITHIN_THE_SECTOR, h / 60 - i);
    let middle = work.define(MIDDLE, &chroma * if sector % 2 == 1 { 1 - f } else { f });
    let least = work.define(LEAST, l - chroma.half());
    Ok(in_sector(sector, [&(chroma + &least), &(middle + &least), &least], work))
}

/// The channels in their places, given from the largest down.
fn in_sector(sector: i64, [v, x, p]: [&Term; 3], work: &mut Work) -> Vector {
    let channels = [[v, x, p], [x, v, p], [p, v, x], [p, x, v], [x, p, v], [v, p, x]][sector as usize];
    let result = Term::tuple(channels.map(Term::clone));
    work.say(|| say!("In sector {}, (r, g, b) is {}.", Num::whole(sector), result.in_letters()));
    result.value
}
