//! Which pixels a line, a circle or an ellipse turns on.

use super::Vector;
use super::linear::vector;
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::{Label, Line, MOST_ROWS, Table, Term, Work, cells, say};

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
}

impl<'a> Walk<'a> {
    fn new(centre: Pixel, at: Pixel, work: &'a mut Work) -> Self {
        Self { work, pixels: vec![[centre[0] + at[0], centre[1] + at[1]]], centre, at, rows: vec![] }
    }

    /// Names the value that decides the next step, and takes the step that `choose` picks for it.
    fn decide(&mut self, formula: Term, choose: impl FnOnce(std::cmp::Ordering) -> Pixel) -> Result<(Term, Pixel)> {
        let count = self.pixels.len() - 1;
        let with_numbers = formula.with_numbers();
        let d = if count < MOST_ROWS {
            self.work.define_unshown(Label::numbered("d", count), formula)
        } else {
            formula.value.into()
        };
        let (sign, from) = (d.sign()?, self.at);
        let step = choose(sign);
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
        let rows = std::mem::take(&mut self.rows);
        if !rows.is_empty() {
            self.work.table(|| Table::new(&["k", "at", "worked out", "d", "next pixel"]).rows(rows));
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

pub fn bresenham(a: Pixel, b: Pixel, ties_go_diagonally: bool, work: &mut Work) -> Result<Vec<Pixel>> {
    let delta = [b[0] - a[0], b[1] - a[1]];
    let along = usize::from(delta[1].abs() > delta[0].abs());
    require_few(delta[along].abs())?;
    work.heading(|| format!("Bresenham's line: one step along {} for each pixel", ["x", "y"][along]));
    let (from, to) = (work.given("a", &as_vector(a)), work.given("b", &as_vector(b)));
    let sizes = [0, 1].map(|axis| {
        work.define(
            ["dx", "dy"][axis],
            if delta[axis] < 0 { from.at(axis) - to.at(axis) } else { to.at(axis) - from.at(axis) },
        )
    });
    let (major, minor) = (&sizes[along], &sizes[1 - along]);
    let (straight_gain, diagonal_gain) =
        (work.define("straight", 2 * minor), work.define("diagonal", 2 * (minor - major)));
    let (mut next, mut has_tied) = (2 * minor - major, false);
    work.say(|| {
        let test = if ties_go_diagonally { "≥" } else { ">" };
        say!("d starts at {}. If d {} 0, step diagonally and add `diagonal` to d; else step straight and add `straight`.", next.in_letters(), test)
    });
    let diagonal = delta.map(i64::signum);
    let straight = [0, 1].map(|axis| if axis == along { diagonal[axis] } else { 0 });
    let mut walk = Walk::new([0, 0], a, work);
    for _ in 0..delta[along].abs() {
        let (d, step) =
            walk.decide(
                next,
                |sign| if sign.is_gt() || (sign.is_eq() && ties_go_diagonally) { diagonal } else { straight },
            )?;
        has_tied |= d.is_zero();
        next = d + if step == straight { &straight_gain } else { &diagonal_gain };
    }
    if has_tied {
        walk.work.note(|| match ties_go_diagonally {
            true => "at d = 0 the line is midway between two pixels, and it went diagonally, as Hearn and Baker do; Foley's rule is tie=straight",
            false => "at d = 0 the line is midway between two pixels, and it went straight, as Foley does; Hearn and Baker's rule is tie=diagonal",
        });
    }
    Ok(walk.finish())
}

pub fn dda(a: Pixel, b: Pixel, work: &mut Work) -> Result<Vec<Pixel>> {
    let count = (b[0] - a[0]).abs().max((b[1] - a[1]).abs());
    require_few(count)?;
    if count == 0 {
        return Ok(vec![a]);
    }
    work.heading(|| "DDA: equal steps of at most one pixel, each rounded to the nearest");
    let (from, to) = (work.given("a", &as_vector(a)), work.given("b", &as_vector(b)));
    let [dx, dy] = [0, 1].map(|axis| work.define(["dx", "dy"][axis], to.at(axis) - from.at(axis)));
    let steps = work.define("steps", whole(count).called("max", &[&dx.abs(), &dy.abs()]));
    let increment = [work.define("xinc", dx / &steps), work.define("yinc", dy / &steps)];
    let (mut pixels, mut rows, mut has_a_half) = (Vec::new(), Vec::new(), false);
    for k in 0..=count {
        let exact = [0, 1].map(|axis| &from[axis] + &increment[axis].value * Num::whole(k));
        let raised = exact.each_ref().map(|coordinate| coordinate + Num::ratio(1, 2));
        has_a_half |= raised.iter().any(|coordinate| coordinate.to_i64().is_some());
        let pixel = [raised[0].floor()?, raised[1].floor()?];
        if work.wants_steps() && rows.len() <= MOST_ROWS {
            rows.push(cells![k as usize, exact[0], exact[1], as_vector(pixel)]);
        }
        pixels.push(pixel);
    }
    work.table(|| Table::new(&["k", "x", "y", "pixel"]).rows(rows));
    if has_a_half {
        work.note(|| "a coordinate that ends in a half was rounded up");
    }
    Ok(pixels)
}

pub fn circle(radius: i64, centre: Pixel, work: &mut Work) -> Result<Vec<Pixel>> {
    require_few(radius)?;
    work.heading(|| "Midpoint circle: the octant from (0, r), while x < y");
    work.say(|| "d starts at 1 - r. If d < 0, step right and add 2x + 3; else step right and down, and add 2(x - y) + 5, with the x and y before the step.");
    work.note(|| "this is one octant; the others are (±x, ±y) and (±y, ±x) about the centre. A course that starts d at 5/4 - r gets the same pixels");
    let mut next = 1 - work.given("r", &Num::whole(radius));
    let mut walk = Walk::new(centre, [0, radius], work);
    while walk.at[0] < walk.at[1] {
        let [x, y] = walk.place();
        let (d, step) = walk.decide(next, |sign| [1, -i64::from(sign.is_ge())])?;
        next = if step[1] == 0 { d + 2 * x + 3 } else { d + 2 * (x - y) + 5 };
    }
    Ok(walk.finish())
}

pub fn ellipse([rx, ry]: Pixel, centre: Pixel, work: &mut Work) -> Result<Vec<Pixel>> {
    require_few(rx + ry)?;
    work.heading(|| "Midpoint ellipse, region 1: from (0, ry), while ry²·x < rx²·y");
    work.note(|| "this is one quadrant; the others are (±x, ±y) about the centre");
    let (wide, high) = (work.given("rx", &Num::whole(rx)), work.given("ry", &Num::whole(ry)));
    let (a, b) = (work.define("A", wide.squared()), work.define("B", high.squared()));
    let mut next = &b - &a * high + &a / 4;
    work.say(|| say!("d starts at {}. If d < 0, step right; else right and down. With the new x and y, add 2Bx + B, less 2Ay if y fell.", next.in_letters()));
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
        walk.work.say(|| say!("d starts again at {}. If d > 0, step down; else down and right. With the new x and y, add A - 2Ay, and 2Bx if x rose.", next.in_letters()));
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
