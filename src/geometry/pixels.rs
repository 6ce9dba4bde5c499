//! Which pixels a line, a circle or an ellipse turns on.

use super::Vector;
use super::linear::vector;
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::{Line, MOST_ROWS, Meaning, Nature, Table, Term, Test, Work, cells, say};
use std::cmp::Ordering::{Greater, Less};

const DELTAS: [Meaning; 2] = [
    Meaning::new(Nature::Number, "dx", "the change in x from end to end").written("Δx"),
    Meaning::new(Nature::Number, "dy", "the change in y from end to end").written("Δy"),
];
const DECISION: Meaning =
    Meaning::new(Nature::Number, "d", "the decision value, whose sign picks the next pixel").also(&["p", "D"]);
const PARAMETER: Meaning =
    Meaning::new(Nature::Number, "d", "the decision parameter, whose sign picks the next pixel").written("p");
const PIXEL: Meaning = Meaning::new(Nature::Pixel, "pixel", "a pixel that is drawn");
const START: Meaning = Meaning::new(Nature::Pixel, "a", "the first end");
const END: Meaning = Meaning::new(Nature::Pixel, "b", "the last end");
const AFTER_A_STRAIGHT_STEP: Meaning =
    Meaning::new(Nature::Number, "straight", "what a step along the main axis adds to the decision value")
        .as_its_formula()
        .also(&["incrE", "dE"]);
const AFTER_A_DIAGONAL_STEP: Meaning =
    Meaning::new(Nature::Number, "diagonal", "what a diagonal step adds to the decision value")
        .as_its_formula()
        .also(&["incrNE", "dNE"]);
const STEPS: Meaning = Meaning::new(Nature::Number, "steps", "the number of steps");
const X_STEP: Meaning = Meaning::new(Nature::Number, "xinc", "what each step adds to x").written("x_inc");
const Y_STEP: Meaning = Meaning::new(Nature::Number, "yinc", "what each step adds to y").written("y_inc");
const RADIUS: Meaning = Meaning::new(Nature::Length, "r", "the radius");
const HALF_WIDTH: Meaning = Meaning::new(Nature::Length, "rx", "the radius along x");
const HALF_HEIGHT: Meaning = Meaning::new(Nature::Length, "ry", "the radius along y");
const HALF_WIDTH_SQUARED: Meaning =
    Meaning::new(Nature::Number, "A", "the square of the radius along x").as_its_formula();
const HALF_HEIGHT_SQUARED: Meaning =
    Meaning::new(Nature::Number, "B", "the square of the radius along y").as_its_formula();

pub const MOST_PIXELS: i64 = 100_000;

pub type Pixel = [i64; 2];

pub fn as_vector([x, y]: Pixel) -> Vector {
    vector![Num::whole(x), Num::whole(y)]
}

fn require_few(count: i64) -> Result<()> {
    if count >= MOST_PIXELS {
        refuse!("this is past the limit of 100,000 pixels", "use smaller coordinates");
    }
    Ok(())
}

fn whole(value: i64) -> Term {
    Num::whole(value).into()
}

/// A walk from pixel to pixel, by the sign of a decision value.
struct Walk<'a> {
    work: &'a mut Work,
    pixels: Vec<Pixel>,
    /// Where the walk's own (0, 0) is.
    centre: Pixel,
    at: Pixel,
    rows: Vec<Vec<Line>>,
    /// What the book calls its decision value.
    symbol: Meaning,
}

impl<'a> Walk<'a> {
    fn new(centre: Pixel, at: Pixel, work: &'a mut Work) -> Self {
        Self { work, pixels: vec![[centre[0] + at[0], centre[1] + at[1]]], centre, at, rows: vec![], symbol: DECISION }
    }

    /// Names the value that decides the next step, and takes the step that `choose` picks for it.
    fn decide(&mut self, formula: Term, choose: impl Fn(std::cmp::Ordering) -> Pixel) -> Result<(Term, Pixel)> {
        let count = self.pixels.len() - 1;
        let with_numbers = formula.with_numbers();
        let d = if count < MOST_ROWS {
            self.work.define_unshown(self.symbol.numbered(count), formula)
        } else {
            formula.value.into()
        };
        let (sign, from) = (d.sign()?, self.at);
        let mut step = choose(sign);
        if count < MOST_ROWS && self.work.is_watched() {
            let place = |step: Pixel| as_vector([0, 1].map(|axis| self.centre[axis] + from[axis] + step[axis]));
            let chosen = self.work.decide(PIXEL.numbered(count + 1), place(step).into(), || Test::sign(&d));
            // A student's own pixel is followed on from, if it is the other one that this step could have taken.
            step = [Less, Greater].map(&choose).into_iter().find(|other| place(*other) == chosen.value).unwrap_or(step);
        }
        self.go(step);
        if self.work.wants_steps() && self.rows.len() <= MOST_ROWS {
            let test = [" < 0", "", " > 0"][(sign as i32 + 1) as usize];
            self.rows.push(cells![
                count,
                as_vector(from),
                with_numbers,
                say!("{}{}", d.value, test),
                as_vector(self.at)
            ]);
        }
        Ok((d, step))
    }

    fn go(&mut self, step: Pixel) {
        self.at = [self.at[0] + step[0], self.at[1] + step[1]];
        self.pixels.push([self.centre[0] + self.at[0], self.centre[1] + self.at[1]]);
    }

    fn show(&mut self) {
        let (rows, symbol) = (std::mem::take(&mut self.rows), if self.symbol == DECISION { "d" } else { "p" });
        if !rows.is_empty() {
            self.work.table(|| Table::new(&["k", "at", "worked out", symbol, "next pixel"]).rows(rows));
        }
    }

    /// Where the walk is, under the names that its formulas use.
    fn place(&mut self) -> [Term; 2] {
        [0, 1].map(|axis| self.work.borrowed(["x", "y"][axis], &Num::whole(self.at[axis])))
    }

    fn finish(mut self) -> Vec<Pixel> {
        self.show();
        if self.centre != [0, 0] {
            self.work
                .say(|| say!("The table is about (0, 0); each pixel is then moved by {}.", as_vector(self.centre)));
        }
        self.pixels
    }
}

/// As Hearn and Baker draw it: from the left end, or the lower end if it is steep.
pub fn bresenham_from_the_left(a: Pixel, b: Pixel, ties_go_diagonally: bool, work: &mut Work) -> Result<Vec<Pixel>> {
    let along = usize::from((b[1] - a[1]).abs() > (b[0] - a[0]).abs());
    if b[along] < a[along] {
        work.assume(|| {
            format!("the line is drawn from its {} end, so a and b have changed places", ["left", "lower"][along])
        });
    }
    line(if b[along] < a[along] { [b, a] } else { [a, b] }, ties_go_diagonally, PARAMETER, work)
}

pub fn bresenham(a: Pixel, b: Pixel, ties_go_diagonally: bool, work: &mut Work) -> Result<Vec<Pixel>> {
    line([a, b], ties_go_diagonally, DECISION, work)
}

fn line([a, b]: [Pixel; 2], ties_go_diagonally: bool, symbol: Meaning, work: &mut Work) -> Result<Vec<Pixel>> {
    let d = if symbol == DECISION { "d" } else { "p" };
    let delta = [b[0] - a[0], b[1] - a[1]];
    let along = usize::from(delta[1].abs() > delta[0].abs());
    require_few(delta[along].abs())?;
    work.heading(|| format!("Bresenham's line: one step along {} for each pixel", ["x", "y"][along]));
    let (from, to) = (work.given(START, &as_vector(a)), work.given(END, &as_vector(b)));
    let sizes = [0, 1].map(|axis| {
        work.define(
            DELTAS[axis].saying(["how far apart the ends are along x", "how far apart the ends are along y"][axis]),
            if delta[axis] < 0 { from.at(axis) - to.at(axis) } else { to.at(axis) - from.at(axis) },
        )
    });
    let (major, minor) = (&sizes[along], &sizes[1 - along]);
    let (straight_gain, diagonal_gain) =
        (work.define(AFTER_A_STRAIGHT_STEP, 2 * minor), work.define(AFTER_A_DIAGONAL_STEP, 2 * (minor - major)));
    let (mut next, mut has_tied) = (2 * minor - major, false);
    work.say_first(|| {
        let (test, start) = (if ties_go_diagonally { "≥" } else { ">" }, next.in_letters());
        say!(
            "{}₀ = {}. If {} {} 0, step diagonally and add {}; else add {}.",
            d,
            start,
            d,
            test,
            diagonal_gain.in_letters(),
            straight_gain.in_letters()
        )
    });
    let diagonal = delta.map(i64::signum);
    let straight = [0, 1].map(|axis| if axis == along { diagonal[axis] } else { 0 });
    let mut walk = Walk { symbol, ..Walk::new([0, 0], a, work) };
    for _ in 0..delta[along].abs() {
        let (d, step) =
            walk.decide(
                next,
                |sign| if sign.is_gt() || (sign.is_eq() && ties_go_diagonally) { diagonal } else { straight },
            )?;
        has_tied |= d.is_zero();
        next = d + if step == straight { &straight_gain } else { &diagonal_gain };
    }
    if has_tied && symbol == DECISION {
        walk.work.note(|| match ties_go_diagonally {
            true => "at d = 0 the line is midway between two pixels, and it went diagonally, as Hearn and Baker do; Foley's rule is tie=straight",
            false => "at d = 0 the line is midway between two pixels, and it went straight, as Foley does; the other rule is tie=diagonal, and Hearn and Baker's line is method=hearn",
        });
    }
    Ok(walk.finish())
}

pub fn dda(a: Pixel, b: Pixel, work: &mut Work) -> Result<Vec<Vector>> {
    let count = (b[0] - a[0]).abs().max((b[1] - a[1]).abs());
    require_few(count)?;
    if count == 0 {
        return Ok(vec![as_vector(a)]);
    }
    work.heading(|| "DDA: equal steps of at most one pixel, each rounded to the nearest");
    let (from, to) = (work.given(START, &as_vector(a)), work.given(END, &as_vector(b)));
    let [dx, dy] = [0, 1].map(|axis| work.define(DELTAS[axis], to.at(axis) - from.at(axis)));
    let steps = work.define(STEPS, whole(count).called("max", &[&dx.abs(), &dy.abs()]));
    let increment = [work.define(X_STEP, dx / &steps), work.define(Y_STEP, dy / &steps)];
    let (mut pixels, mut rows, mut has_a_half) = (Vec::new(), Vec::new(), false);
    for k in 0..=count {
        let exact = [0, 1].map(|axis| &from[axis] + &increment[axis].value * Num::whole(k));
        let raised = exact.each_ref().map(|coordinate| coordinate + Num::ratio(1, 2));
        has_a_half |= raised.iter().any(|coordinate| coordinate.to_i64().is_some());
        let mut pixel = as_vector([raised[0].floor()?, raised[1].floor()?]);
        if work.is_watched() && (k as usize) < MOST_ROWS {
            let (half, steps) = (Term::from(Num::ratio(1, 2)), work.borrowed("k", &Num::whole(k)));
            let rounded = [0, 1].map(|axis| (from.at(axis) + &steps * &increment[axis] + &half).rounded_down());
            pixel = work.decide(PIXEL.numbered(k as usize), Term::tuple(rounded), || None).value;
        }
        if work.wants_steps() && rows.len() <= MOST_ROWS {
            rows.push(cells![k as usize, exact[0], exact[1], pixel]);
        }
        pixels.push(pixel);
    }
    work.table(|| Table::new(&["k", "x", "y", "pixel"]).rows(rows));
    if has_a_half {
        work.note(|| "a coordinate that ends in a half was rounded up");
    }
    Ok(pixels)
}

/// How a book writes the circle's decision value. All four choose the same pixels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CircleRule {
    Midpoint,
    /// With the quarter that whole numbers drop.
    Fraction,
    /// With the x and y after the step.
    Hearn,
    /// Doubled, and one more.
    Bresenham,
}

pub fn circle(radius: i64, centre: Pixel, rule: CircleRule, work: &mut Work) -> Result<Vec<Pixel>> {
    require_few(radius)?;
    let (name, symbol) = (
        if rule == CircleRule::Bresenham { "Bresenham's" } else { "Midpoint" },
        if rule == CircleRule::Hearn { "p" } else { "d" },
    );
    work.heading(|| format!("{name} circle: the octant from (0, r), while x < y"));
    work.note(|| "this is one octant; the others are (±x, ±y) and (±y, ±x) about the centre");
    let r = work.given(RADIUS, &Num::whole(radius));
    let mut next = match rule {
        CircleRule::Fraction => Term::from(Num::ratio(5, 4)) - r,
        CircleRule::Bresenham => 3 - 2 * r,
        _ => 1 - r,
    };
    let gained = |d: Term, [x, y]: &[Term; 2], falls: bool| match (rule, falls) {
        (CircleRule::Bresenham, false) => d + 4 * x + 6,
        (CircleRule::Bresenham, true) => d + 4 * (x - y) + 10,
        (CircleRule::Hearn, false) => d + 2 * x + 1,
        (CircleRule::Hearn, true) => d + 2 * x + 1 - 2 * y,
        (_, false) => d + 2 * x + 3,
        (_, true) => d + 2 * (x - y) + 5,
    };
    let mut walk = Walk {
        symbol: if rule == CircleRule::Hearn { PARAMETER } else { DECISION },
        ..Walk::new(centre, [0, radius], work)
    };
    let [across, down] = [false, true].map(|falls| gained(0.into(), &walk.place(), falls).in_letters());
    let when = if rule == CircleRule::Hearn { "after" } else { "before" };
    walk.work.say(|| {
        say!("{}₀ = {}. If {} < 0, step right and add {}; else step right and down, and add {}, with the x and y {} the step.", symbol, next.in_letters(), symbol, across, down, when)
    });
    while walk.at[0] < walk.at[1] {
        let before = walk.place();
        let (d, step) = walk.decide(next, |sign| [1, -i64::from(sign.is_ge())])?;
        next = gained(d, &if rule == CircleRule::Hearn { walk.place() } else { before }, step[1] != 0);
    }
    Ok(walk.finish())
}

pub fn ellipse([rx, ry]: Pixel, centre: Pixel, work: &mut Work) -> Result<Vec<Pixel>> {
    require_few(rx + ry)?;
    work.heading(|| "Midpoint ellipse, region 1: from (0, ry), while ry²·x < rx²·y");
    work.note(|| "this is one quadrant; the others are (±x, ±y) about the centre");
    let (wide, high) = (work.given(HALF_WIDTH, &Num::whole(rx)), work.given(HALF_HEIGHT, &Num::whole(ry)));
    let (a, b) = (work.define(HALF_WIDTH_SQUARED, wide.squared()), work.define(HALF_HEIGHT_SQUARED, high.squared()));
    let mut next = &b - &a * high + &a / 4;
    work.say(|| say!("d starts at {}. If d < 0, step right; else right and down. With the new x and y, add 2·ry²·x + ry², less 2·rx²·y if y fell.", next.in_letters()));
    let mut walk = Walk::new(centre, [0, ry], work);
    while ry * ry * walk.at[0] < rx * rx * walk.at[1] {
        let (d, step) = walk.decide(next, |sign| [1, -i64::from(sign.is_ge())])?;
        let [x, y] = walk.place();
        next = if step[1] == 0 { d + 2 * &b * x + &b } else { d + 2 * &b * x + &b - 2 * &a * y };
    }
    walk.show();
    let [x, y] = walk.place();
    next = &b * (x + Term::from(Num::ratio(1, 2))).squared() + &a * (y - 1).squared() - &a * &b;
    if walk.at[1] > 0 {
        walk.work.heading(|| "Region 2: down to y = 0");
        walk.work.say(|| say!("d starts again at {}. If d > 0, step down; else down and right. With the new x and y, add rx² - 2·rx²·y, and 2·ry²·x if x rose.", next.in_letters()));
    }
    while walk.at[1] > 0 {
        let (d, step) = walk.decide(next, |sign| [i64::from(sign.is_le()), -1])?;
        let [x, y] = walk.place();
        next = if step[0] == 0 { d + &a - 2 * &a * y } else { d + &a - 2 * &a * y + 2 * &b * x };
    }
    if walk.at[0] < rx {
        walk.work.note(|| "the ellipse is so flat that y reaches 0 early; the last pixels run along the axis to rx");
        (walk.at[0]..rx).for_each(|_| walk.go([1, 0]));
    }
    Ok(walk.finish())
}
