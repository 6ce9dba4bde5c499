//! Clipping a segment, by its outcodes or by its parameter.

use super::volume::{Boundary, Outcode, Volume};
use crate::error::{Error, Result, refuse};
use crate::geometry::Vector;
use crate::geometry::linear::COORDINATES;
use crate::working::{Label, Line, Meaning, Nature, Shown, Table, Term, Test, Work, cells, say, subscripted, tuple};

const END: Meaning = Meaning::new(Nature::Point, "a", "an end of the segment");
const SHARE: Meaning =
    Meaning::new(Nature::Number, "t", "how far along the segment it meets the boundary").also(&["r"]);
pub const CROSSING: Meaning = Meaning::new(Nature::Point, "c", "where the segment meets the boundary");
const END_CODE: [Meaning; 2] = [
    Meaning::new(Nature::Decision, "outcode", "the boundaries that the first end is outside of"),
    Meaning::new(Nature::Decision, "outcode", "the boundaries that the second end is outside of"),
];
const SLOPE: Meaning = Meaning::new(Nature::Number, "m", "the slope of the line").also(&["slope"]);
const VISIBLE: Meaning =
    Meaning::new(Nature::Decision, "visible", "whether any of the segment is left").also(&["accepted"]);
const ENTERING: Meaning = Meaning::new(Nature::Number, "t_enter", "the parameter where the line comes in")
    .also(&["tE", "t_E", "t_in", "u1", "tmin"]);
const LEAVING: Meaning = Meaning::new(Nature::Number, "t_leave", "the parameter where the line goes out")
    .also(&["tL", "t_L", "t_out", "u2", "tmax"]);
const CLIPPED_END: Meaning = Meaning::new(Nature::Point, "a", "an end of what is left of the segment");
const DIRECTION: Meaning = Meaning::new(Nature::Numbers, "D", "from the first end to the second");
const APPROACH: Meaning = Meaning::new(Nature::Number, "p", "how fast the line moves out across the boundary");
const MARGIN: Meaning = Meaning::new(Nature::Number, "q", "how far inside the boundary the first end is");

pub type Segment = [Vector; 2];

fn along(from: &Term<Vector>, to: &Term<Vector>, t: &Term) -> Term<Vector> {
    from + t * (to - from)
}

/// A point in clip space is only ever written undivided, so no multiple stands for it.
pub fn like(point: &Vector, meaning: Meaning) -> Meaning {
    if point.len() == 4 { meaning.being(Nature::Numbers) } else { meaning }
}

/// The equation that the t of a crossing solves.
pub fn crossing_equation(boundary: &Boundary, from: &Term<Vector>, to: &Term<Vector>, work: &mut Work) -> Line {
    let t = work.borrowed("t", &Term::from(0).value);
    let point = along(from, to, &t);
    say!("{} = {}", boundary.coordinate(&point).in_letters(), boundary.limit(&point, work).in_letters())
}

/// The formula of the point where the boundary is crossed, whose t gets this number.
pub fn crossing(boundary: &Boundary, [from, to]: [&Term<Vector>; 2], number: usize, work: &mut Work) -> Term<Vector> {
    let share = if boundary.is_fixed() {
        (boundary.limit(from, work) - boundary.coordinate(from)) / (boundary.coordinate(to) - boundary.coordinate(from))
    } else {
        let (first, second) = (boundary.margin(from, work), boundary.margin(to, work));
        &first / (&first - second)
    };
    let t = work.define(SHARE.numbered(number), share);
    along(from, to, &t)
}

/// A segment whose ends have w of both signs, cut at w = 0. The part with w < 0 is negated, and marked so.
pub fn on_each_side_of_the_eye([a, b]: &Segment, work: &mut Work) -> Vec<(Segment, bool)> {
    work.heading(|| "The region flips for w < 0, so cut the segment at w = 0 and clip that part negated");
    let [from, to] = given_ends(&[a.clone(), b.clone()], work);
    let t = work.define(SHARE.numbered(0), from.last() / (from.last() - to.last()));
    let cut = work.define(like(a, CROSSING).called("c"), along(&from, &to, &t)).value;
    let part = |ends: Segment, w: &Vector| match w[3].is_known_negative() {
        true => (ends.map(|end| -end), true),
        false => (ends, false),
    };
    vec![part([a.clone(), cut.clone()], a), part([cut, b.clone()], b)]
}

pub fn cohen_sutherland(segment: &Segment, volume: &Volume, work: &mut Work) -> Result<Option<Segment>> {
    by_outcodes(segment, volume, false, work)
}

pub fn cohen_sutherland_by_slope(segment: &Segment, volume: &Volume, work: &mut Work) -> Result<Option<Segment>> {
    if volume.dimension != 2 {
        refuse!("method": "a slope is for a line in 2D", "leave method= out");
    }
    by_outcodes(segment, volume, true, work)
}

/// The point of a window's side, from an end of the line and its slope, which an upright line lacks.
fn by_slope(boundary: &Boundary, from: &Term<Vector>, slope: Option<&Term>, work: &mut Work) -> Term<Vector> {
    let ([x, y], limit) = (from.parts(), boundary.limit(from, work));
    match (boundary.axis(), slope) {
        (0, Some(m)) => tuple![&limit, y + m * (&limit - x)],
        (_, Some(m)) => tuple![x + (&limit - y) / m, limit],
        (_, None) => tuple![x, limit],
    }
}

fn stated_outcode(label: Label, end: &Term<Vector>, volume: &Volume, work: &mut Work) -> Result<Outcode> {
    let code = volume.named_outcode(label, end, work)?;
    work.say(|| match code.bits {
        0 => say!("{} has code {}.", end.stated(), code.text()),
        _ => say!("{} has code {}: outside {}.", end.stated(), code.text(), volume.failed_tests(end)),
    });
    Ok(code)
}

fn by_outcodes([a, b]: &Segment, volume: &Volume, uses_the_slope: bool, work: &mut Work) -> Result<Option<Segment>> {
    const NAMES: [(&str, &str); 2] = [("a", "code_a"), ("b", "code_b")];
    work.heading(|| format!("Cohen-Sutherland against the {}, with the bits {}", volume.name, volume.bit_labels()));
    let mut ends = [0, 1].map(|end| work.given(like(a, END).called(NAMES[end].0), [a, b][end]));
    let mut code_of = |end: usize| stated_outcode(END_CODE[end].called(NAMES[end].1), &ends[end], volume, work);
    let mut codes = [code_of(0)?, code_of(1)?];
    let rise = |axis: usize| ends[1].at(axis) - ends[0].at(axis);
    let slope = (a.len() == 2 && a[0] != b[0]).then(|| match uses_the_slope {
        true => work.define(SLOPE, rise(1) / rise(0)),
        false => work.define_inline(SLOPE, rise(1) / rise(0)),
    });
    // An end that has the student's name gets a prime for each move.
    let mut own_names =
        [0, 1].map(|end| Some(ends[end].symbol().to_string()).filter(|name| work.is_watched() && name != NAMES[end].0));
    // Each end is moved onto each boundary at most once.
    for pass in 1..=2 * volume.boundaries.len() + 1 {
        let outside = (0..2).find_map(|end| Some((end, &volume.boundaries[codes[end].first()?])));
        let Some((end, boundary)) = outside.filter(|_| codes[0].bits & codes[1].bits == 0) else {
            work.say(|| if outside.is_none() { "Both codes are 0: accept." } else { "The codes share a bit: reject." });
            let tests = ends.each_ref().map(|end| volume.deciding_tests(end, work));
            work.decide_in_a_word(VISIBLE, outside.is_none(), || tests.concat());
            return Ok(outside.is_none().then(|| ends.map(|end| end.value)));
        };
        if work.wants_steps() {
            let place = match boundary.is_fixed() {
                true => say!("{} = {}", COORDINATES[boundary.axis()], boundary.limit(&ends[end], work).stated()),
                false => crossing_equation(boundary, &ends[0], &ends[1], work),
            };
            work.say(|| say!("Move {} to the {} side, where {}.", ends[end].in_letters(), boundary.name, place));
        }
        own_names[end].iter_mut().for_each(|name| name.push('′'));
        let label = like(a, CROSSING).called(NAMES[end].0).numbered(pass);
        let label = own_names[end].as_ref().map_or(label, |name| label.shown_as(name));
        let moved = match uses_the_slope {
            true => by_slope(boundary, &ends[end], slope.as_ref(), work),
            false => crossing(boundary, [&ends[0], &ends[1]], pass, work),
        };
        ends[end] = work.define(label, moved);
        codes[end] = stated_outcode(END_CODE[end].called(NAMES[end].1).numbered(pass), &ends[end], volume, work)?;
    }
    Err(Error::new("rounding keeps moving an end of the line across a boundary")
        .help("try method=liang, which needs no repeated passes"))
}

pub fn liang_barsky(segment: &Segment, volume: &Volume, work: &mut Work) -> Result<Option<Segment>> {
    work.heading(|| format!("Liang-Barsky against the {}", volume.name));
    work.say(|| {
        let numbered =
            volume.in_clipping_order().enumerate().map(|(at, boundary)| format!("{} is {}", at + 1, boundary.name));
        format!(
            "The point ⟨a⟩ + t·(⟨b⟩-⟨a⟩) is inside a boundary when p·t ≤ q. Boundary {}.",
            numbered.collect::<Vec<_>>().join(", ")
        )
    });
    let ends = given_ends(segment, work);
    let parameters = Parameters::of(&ends, volume, work)?;
    parameters.clip(&ends, "p", work)
}

pub fn cyrus_beck(segment: &Segment, volume: &Volume, work: &mut Work) -> Result<Option<Segment>> {
    work.heading(|| {
        format!("Cyrus-Beck against the {}: t = N·(⟨a⟩ - E)/(-N·D), for the outward normal N at E", volume.name)
    });
    let ends = given_ends(segment, work);
    let direction = work.define(DIRECTION, &ends[1] - &ends[0]);
    work.table(|| {
        let row = |(at, boundary): (usize, &Boundary)| {
            let (normal, on_it) = boundary.outward_normal_and_point(direction.len());
            let (outside_by, approach) = (normal.dot(&(&segment[0] - &on_it)), normal.dot(&direction));
            let t = match approach.is_zero() {
                true => say!("parallel"),
                false => say!("{} = {}", subscripted(&format!("t{}", at + 1)), -&outside_by / &approach),
            };
            cells![boundary.name, normal, on_it, outside_by, approach, t]
        };
        Table::new(&["boundary", "N", "E", "N·(start - E)", "N·D", "t"])
            .rows(volume.in_clipping_order().enumerate().map(row))
    });
    // Liang-Barsky's p and q are N·D and -N·(a - E).
    work.without_steps(|work| Parameters::of(&ends, volume, work))?.clip(&ends, "N·D", work)
}

fn given_ends([a, b]: &Segment, work: &mut Work) -> [Term<Vector>; 2] {
    [work.given(like(a, END).called("a"), a), work.given(like(b, END).called("b"), b)]
}

/// Each t at which a line crosses a boundary, with the segment's own 0 and 1.
struct Parameters {
    entering: Vec<Term>,
    leaving: Vec<Term>,
    /// A boundary that it runs along the outside of, with its p and q.
    parallel_outside: Option<(&'static str, [Term; 2])>,
}

impl Parameters {
    fn of([a, b]: &[Term<Vector>; 2], volume: &Volume, work: &mut Work) -> Result<Self> {
        let (mut entering, mut leaving, mut parallel_outside) = (vec![Term::from(0)], vec![Term::from(1)], None);
        for (at, boundary) in volume.in_clipping_order().enumerate() {
            let approach = match boundary.is_fixed() {
                true => (boundary.coordinate(b) - boundary.coordinate(a)).scaled(-boundary.inwards()),
                false => boundary.margin(a, work) - boundary.margin(b, work),
            };
            let margin = boundary.margin(a, work);
            let (p, q) =
                (work.define(APPROACH.numbered(at + 1), approach), work.define(MARGIN.numbered(at + 1), margin));
            if !p.is_zero() {
                if p.sign()?.is_lt() { &mut entering } else { &mut leaving }
                    .push(work.define(SHARE.numbered(at + 1), q / p));
            } else if q.sign()?.is_lt() {
                parallel_outside = Some((boundary.name, [p, q]));
            }
        }
        Ok(Self { entering, leaving, parallel_outside })
    }

    /// `approach` is what the method calls the speed of the line outwards.
    fn clip(self, [a, b]: &[Term<Vector>; 2], approach: &str, work: &mut Work) -> Result<Option<Segment>> {
        let Self { entering, leaving, parallel_outside } = self;
        let mut extreme = |name: Meaning, words: &str, candidates: Vec<Term>, sign: i32| {
            let listed = work.wants_steps().then(|| Line::join(candidates.iter().map(|t| t.in_letters().line()), ", "));
            let mut best = candidates[0].clone();
            for t in candidates.iter().cloned() {
                if ((&t.value - &best.value) * sign).sign()?.is_gt() {
                    best = t;
                }
            }
            let tests = || {
                candidates
                    .iter()
                    .filter(|other| other.value != best.value)
                    .filter_map(|other| Test::order(&best, other))
            };
            let best = work.decide(name, best.clone(), tests);
            work.say(|| say!("{} of {} is {}.", words, listed.unwrap_or_default(), best.stated()));
            Ok::<_, Error>(best)
        };
        let enter = extreme(ENTERING, &format!("The line enters where {approach} < 0. The largest"), entering, 1)?;
        let leave = extreme(LEAVING, &format!("It leaves where {approach} > 0. The smallest"), leaving, -1)?;
        if let Some((name, terms)) = parallel_outside {
            work.decide_in_a_word(VISIBLE, false, || terms.iter().filter_map(Test::sign));
            work.say(|| {
                format!(
                    "For the {name} boundary {approach} = 0, so the line is parallel to it, and it is outside: reject."
                )
            });
            return Ok(None);
        }
        let is_empty = enter.compare(&leave)?.is_gt();
        work.decide_in_a_word(VISIBLE, !is_empty, || Test::order(&enter, &leave));
        if is_empty {
            work.say(|| "t_enter > t_leave: reject.");
            return Ok(None);
        }
        Ok(Some(
            [("a′", enter), ("b′", leave)]
                .map(|(name, t)| work.define(like(a, CLIPPED_END).called(name), along(a, b, &t)).value),
        ))
    }
}
