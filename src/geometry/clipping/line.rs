//! Clipping a segment, by Cohen-Sutherland and by Liang-Barsky.

use super::volume::{Boundary, Volume};
use crate::error::{Error, Result};
use crate::geometry::Vector;
use crate::working::{Label, Line, Meaning, Shown, Term, Work, say};

pub type Segment = [Vector; 2];

fn along(from: &Term<Vector>, to: &Term<Vector>, t: &Term) -> Term<Vector> {
    from + t * (to - from)
}

fn meaning_of(point: &Vector) -> Meaning {
    if point.len() == 4 { Meaning::Numbers } else { Meaning::Point }
}

/// The equation that the t of a crossing solves.
pub fn crossing_equation(boundary: &Boundary, from: &Term<Vector>, to: &Term<Vector>, work: &mut Work) -> Line {
    let t = work.borrowed("t", &Term::from(0).value);
    let point = along(from, to, &t);
    say!("{} = {}", boundary.coordinate(&point).in_letters(), boundary.limit(&point, work).in_letters())
}

/// The point where the boundary is crossed. It and its t get this number.
pub fn crossing(
    boundary: &Boundary,
    [from, to]: [&Term<Vector>; 2],
    (stem, number): (&str, usize),
    work: &mut Work,
) -> Term<Vector> {
    let share = if boundary.is_fixed() {
        (boundary.limit(from, work) - boundary.coordinate(from)) / (boundary.coordinate(to) - boundary.coordinate(from))
    } else {
        let (first, second) = (boundary.margin(from, work), boundary.margin(to, work));
        &first / (&first - second)
    };
    let t = work.define(Label::numbered("t", number), share);
    work.define(meaning_of(from).named(Label::numbered(stem, number)), along(from, to, &t))
}

/// A segment whose ends have w of both signs, cut at w = 0. The part with w < 0 is negated, and marked so.
pub fn on_each_side_of_the_eye([a, b]: &Segment, work: &mut Work) -> Vec<(Segment, bool)> {
    work.heading(|| "The region flips for w < 0, so cut the segment at w = 0 and clip that part negated");
    let (from, to) = (work.given("a", a), work.given("b", b));
    let t = work.define("t0", from.last() / (from.last() - to.last()));
    let cut = work.define("m", along(&from, &to, &t)).value;
    let part = |ends: Segment, w: &Vector| match w[3].is_known_negative() {
        true => (ends.map(|end| -end), true),
        false => (ends, false),
    };
    vec![part([a.clone(), cut.clone()], a), part([cut, b.clone()], b)]
}

pub fn cohen_sutherland([a, b]: &Segment, volume: &Volume, work: &mut Work) -> Result<Option<Segment>> {
    work.heading(|| format!("Cohen-Sutherland against the {}", volume.name));
    work.say(|| format!("Bits from left to right: {}.", volume.bit_labels()));
    let mut ends = [work.given("a", a), work.given("b", b)];
    // Each end is moved onto each boundary at most once.
    for pass in 1..=2 * volume.boundaries.len() + 1 {
        let codes = [volume.outcode(&ends[0])?, volume.outcode(&ends[1])?];
        work.heading(|| format!("Pass {pass}"));
        for (end, code) in ends.iter().zip(codes) {
            work.say(|| match code.bits {
                0 => say!("{} has code {}: it is inside.", end.stated(), code.text()),
                _ => say!("{} has code {}: it is outside {}.", end.stated(), code.text(), volume.failed_tests(end)),
            });
        }
        let Some((end, boundary)) = (0..2).find_map(|end| Some((end, &volume.boundaries[codes[end].first()?]))) else {
            work.say(|| "Both codes are 0: accept.");
            return Ok(Some(ends.map(|end| end.value)));
        };
        if codes[0].bits & codes[1].bits != 0 {
            work.say(|| "The codes share a bit: reject.");
            return Ok(None);
        }
        if work.wants_steps() {
            let equation = crossing_equation(boundary, &ends[0], &ends[1], work);
            work.say(|| say!("Move {} to the {} side, where {}.", ends[end].in_letters(), boundary.name, equation));
        }
        ends[end] = crossing(boundary, [&ends[0], &ends[1]], (["a", "b"][end], pass), work);
    }
    Err(Error::new("rounding keeps moving an end of the line across a boundary")
        .help("try method=liang, which needs no repeated passes"))
}

pub fn liang_barsky(segment: &Segment, volume: &Volume, work: &mut Work) -> Result<Option<Segment>> {
    work.heading(|| format!("Liang-Barsky against the {}", volume.name));
    by_parameter(segment, volume, work)
}

pub fn cyrus_beck(segment: &Segment, volume: &Volume, work: &mut Work) -> Result<Option<Segment>> {
    work.heading(|| format!("Cyrus-Beck against the {}", volume.name));
    work.say(|| "For a boundary with outward normal N through the point E, p = N·(b - a) and q = N·(E - a). These normals leave one term of each.");
    by_parameter(segment, volume, work)
}

fn by_parameter([a, b]: &Segment, volume: &Volume, work: &mut Work) -> Result<Option<Segment>> {
    work.say(|| {
        let numbered =
            volume.in_clipping_order().enumerate().map(|(at, boundary)| format!("{} is {}", at + 1, boundary.name));
        format!(
            "The point a + t·(b-a) is inside a boundary when p·t ≤ q. Boundary {}.",
            numbered.collect::<Vec<_>>().join(", ")
        )
    });
    let (a, b) = (work.given("a", a), work.given("b", b));
    let (mut entering, mut leaving, mut parallel_outside) = (vec![Term::from(0)], vec![Term::from(1)], None);
    for (at, boundary) in volume.in_clipping_order().enumerate() {
        let approach = match boundary.is_fixed() {
            true => (boundary.coordinate(&b) - boundary.coordinate(&a)).scaled(-boundary.inwards()),
            false => boundary.margin(&a, work) - boundary.margin(&b, work),
        };
        let margin = boundary.margin(&a, work);
        let (p, q) =
            (work.define(Label::numbered("p", at + 1), approach), work.define(Label::numbered("q", at + 1), margin));
        if !p.is_zero() {
            if p.sign()?.is_lt() { &mut entering } else { &mut leaving }
                .push(work.define(Label::numbered("t", at + 1), q / p));
        } else if q.sign()?.is_lt() {
            parallel_outside = Some(boundary.name);
        }
    }
    let mut extreme = |name: &str, words: &str, candidates: Vec<Term>, sign: i32| {
        let listed = work.wants_steps().then(|| Line::join(candidates.iter().map(|t| t.in_letters().line()), ", "));
        let mut best = candidates[0].clone();
        for t in candidates {
            if ((&t.value - &best.value) * sign).sign()?.is_gt() {
                best = t;
            }
        }
        let best = work.define_unshown(name, best);
        work.say(|| say!("{} of {} is {}.", words, listed.unwrap_or_default(), best.stated()));
        Ok::<_, Error>(best)
    };
    let enter = extreme("t_enter", "The line enters where p < 0. The largest", entering, 1)?;
    let leave = extreme("t_leave", "It leaves where p > 0. The smallest", leaving, -1)?;
    if let Some(name) = parallel_outside {
        work.say(|| {
            format!("For the {name} boundary p = 0 and q < 0, so the line runs outside it, parallel to it: reject.")
        });
        return Ok(None);
    }
    if enter.compare(&leave)?.is_gt() {
        work.say(|| "t_enter > t_leave: reject.");
        return Ok(None);
    }
    Ok(Some(
        [("a′", enter), ("b′", leave)]
            .map(|(name, t)| work.define(meaning_of(&a).named(name), along(&a, &b, &t)).value),
    ))
}
