//! Deriving the increments of DDA, and the decision values of the midpoint rule.

use super::Derivation;
use crate::error::Result;
use crate::number::Num;
use crate::working::{Quantity, Term, say, tuple};

pub fn dda(derivation: &mut Derivation) -> Result<Quantity> {
    let ([dx, dy, n], [x0, y0, k]) = (derivation.letters(["dx", "dy", "N"]), derivation.unknowns(["x0", "y0", "k"]));
    derivation.work.assume(|| "dx and dy go from the first end to the last, and are not both 0");
    derivation.work.heading(|| "Deriving DDA: cut the line into N equal steps");
    let at = |k: &Term| tuple![&x0 + k * &dx / &n, &y0 + k * &dy / &n];
    let step = tuple![&dx / &n, &dy / &n];
    let difference = derivation.equal(&[&(at(&(&k + 1)) - at(&k)), &step])?;
    let work = &mut *derivation.work;
    work.say(|| say!("After k steps the point is {}.", at(&k).in_letters()));
    work.say(|| say!("So each step adds the same amount: {}.", difference));
    work.heading(|| "No pixel is skipped if neither part of a step is more than 1");
    work.say(|| "The least such N is max(|dx|, |dy|). With the slope m = dy/dx and dx > 0, a step is (1, m) if |m| ≤ 1; with dy > 0, it is (1/m, 1) if |m| > 1. Each point is then rounded.");
    Ok(step.value.into())
}

/// A curve F(x, y) = 0, and the point between the two pixels that may come after (x, y).
struct Midpoint<'a> {
    f: &'a dyn Fn(&Term, &Term) -> Term,
    offset: [Num; 2],
}

impl Midpoint<'_> {
    fn after(&self, x: &Term, y: &Term) -> [Term; 2] {
        [x + Term::from(self.offset[0].clone()), y + Term::from(self.offset[1].clone())]
    }

    fn d(&self, x: &Term, y: &Term) -> Term {
        let [x, y] = self.after(x, y);
        (self.f)(&x, &y)
    }

    fn state(&self, [x, y]: &[Term; 2], derivation: &mut Derivation) {
        let midpoint = Term::tuple(self.after(x, y));
        derivation.work.say(|| {
            say!(
                "From (x, y), the two candidates have the midpoint {}, so d = {}.",
                midpoint.in_letters(),
                self.d(x, y).in_letters()
            )
        });
    }

    fn start(&self, [x, y]: [&Term; 2], derivation: &mut Derivation) -> Term {
        let d = self.d(x, y);
        derivation
            .work
            .say(|| say!("At the first pixel, {}: d₀ = {} = {}.", tuple![x, y].in_letters(), d.in_letters(), d));
        d
    }

    /// What d gains by a step that is taken `when`.
    fn gain(&self, when: &str, [across, up]: [i32; 2], [x, y]: &[Term; 2], derivation: &mut Derivation) -> Term {
        let (next_x, next_y) = (x + across, y + up);
        let gain = self.d(&next_x, &next_y) - self.d(x, y);
        let [mid_x, mid_y] = self.after(&next_x, &next_y).map(|coordinate| coordinate.value);
        derivation.work.say(|| {
            say!(
                "If {}, go to {}. The next d is F({}, {}), so add {}.",
                when,
                tuple![&next_x, &next_y].in_letters(),
                mid_x,
                mid_y,
                gain
            )
        });
        gain
    }
}

fn half(sign: i32) -> Num {
    Num::ratio(sign, 2)
}

pub fn bresenham(derivation: &mut Derivation) -> Result<Quantity> {
    let ([dx, dy], place) = (derivation.letters(["dx", "dy"]), derivation.unknowns(["x", "y"]));
    derivation
        .work
        .assume(|| "assumes 0 ≤ dy ≤ dx, with the first end as the origin; the other octants follow by symmetry");
    let f = |x: &Term, y: &Term| 2 * (&dy * x - &dx * y);
    derivation.work.heading(|| "Deriving Bresenham's line: ask which side of it the midpoint is on");
    derivation.work.say(|| {
        say!(
            "F(x, y) = {} is 0 on the line and positive below it. The 2 keeps d whole.",
            f(&place[0], &place[1]).in_letters()
        )
    });
    let rule = Midpoint { f: &f, offset: [1.into(), half(1)] };
    rule.state(&place, derivation);
    let start = rule.start([&0.into(), &0.into()], derivation);
    let (straight, diagonal) =
        (rule.gain("d ≤ 0", [1, 0], &place, derivation), rule.gain("d > 0", [1, 1], &place, derivation));
    derivation.conclude(say!(
        "d₀ = {}; add {} after a straight step, and {} after a diagonal one",
        start,
        straight,
        diagonal
    ));
    Ok(tuple![start, straight, diagonal].value.into())
}

/// The first d, and its gains on a step across and on a step down.
fn midpoint_circle(derivation: &mut Derivation) -> [Term; 3] {
    let [r, x, y] = derivation.letters(["r", "x", "y"]);
    let (f, place) = (|x: &Term, y: &Term| x.squared() + y.squared() - r.squared(), [x, y]);
    derivation.work.assume(|| "this is the octant from (0, r), while x < y");
    derivation.work.heading(|| "Deriving the midpoint circle: ask whether the midpoint is inside it");
    derivation
        .work
        .say(|| say!("F(x, y) = {} is 0 on the circle and negative inside.", f(&place[0], &place[1]).in_letters()));
    let rule = Midpoint { f: &f, offset: [1.into(), half(-1)] };
    rule.state(&place, derivation);
    let start = rule.start([&0.into(), &r], derivation);
    let (across, down) =
        (rule.gain("d < 0", [1, 0], &place, derivation), rule.gain("d ≥ 0", [1, -1], &place, derivation));
    derivation.work.say(|| "The gains are whole, so for a whole r, dropping 1/4 from d₀ changes no choice.");
    [start, across, down]
}

pub fn circle(derivation: &mut Derivation) -> Result<Quantity> {
    let [start, across, down] = midpoint_circle(derivation);
    derivation.conclude(say!("d₀ = 5/4 - r, or 1 - r; add {} if d < 0, and otherwise {}", across, down));
    Ok(tuple![start, across, down].value.into())
}

pub fn hearn_s_circle(derivation: &mut Derivation) -> Result<Quantity> {
    let [start, across, down] = midpoint_circle(derivation);
    let [x, y] = derivation.letters(["x", "y"]);
    let (x, y) = (derivation.call_it("x′", &(x + 1)), derivation.call_it("y′", &(y - 1)));
    let gains = [2 * &x + 1, 2 * x + 1 - 2 * y];
    derivation.equal(&[&tuple![&across, &down], &Term::tuple(gains.clone())])?;
    derivation
        .work
        .say(|| "Hearn and Baker call it p, and write the gains with x′ = x + 1 and y′ = y - 1, after the step.");
    let start = start - Term::from(Num::ratio(1, 4));
    derivation.conclude(say!(
        "p₀ = {}; add {} if p < 0, and otherwise {}",
        start,
        gains[0].in_letters(),
        gains[1].in_letters()
    ));
    Ok(tuple![start, across, down].value.into())
}

pub fn bresenham_s_circle(derivation: &mut Derivation) -> Result<Quantity> {
    let [start, across, down] = midpoint_circle(derivation).map(|term| 2 * term);
    let start = start + Term::from(half(1));
    derivation.work.say(|| "For a whole d, 2d + 1 is negative just when d is. Bresenham's value is that, so it starts at 2(1 - r) + 1 and gains twice as much.");
    derivation.conclude(say!("d₀ = {}; add {} if d < 0, and otherwise {}", start, across, down));
    Ok(tuple![start, across, down].value.into())
}

pub fn hearn_s_line(derivation: &mut Derivation) -> Result<Quantity> {
    let result = bresenham(derivation)?;
    derivation.work.say(|| "At d = 0 either pixel will do. Hearn and Baker call it p, and step diagonally when p ≥ 0.");
    Ok(result)
}

pub fn ellipse(derivation: &mut Derivation) -> Result<Quantity> {
    let [rx, ry, x, y] = derivation.letters(["rx", "ry", "x", "y"]);
    let f = |x: &Term, y: &Term| ry.squared() * x.squared() + rx.squared() * y.squared() - rx.squared() * ry.squared();
    let place = [x, y];
    derivation
        .work
        .heading(|| "Deriving the midpoint ellipse. Region 1 lasts while it is flatter than 45°: ry²·x < rx²·y");
    derivation
        .work
        .say(|| say!("F(x, y) = {} is 0 on the ellipse and negative inside.", f(&place[0], &place[1]).in_letters()));
    let rule = Midpoint { f: &f, offset: [1.into(), half(-1)] };
    rule.state(&place, derivation);
    let start = rule.start([&0.into(), &ry], derivation);
    let first = [rule.gain("d < 0", [1, 0], &place, derivation), rule.gain("d ≥ 0", [1, -1], &place, derivation)];
    derivation.work.heading(|| "Region 2 steps down, and starts its d afresh at the last pixel of region 1");
    let rule = Midpoint { f: &f, offset: [half(1), (-1).into()] };
    rule.state(&place, derivation);
    let second = [rule.gain("d > 0", [0, -1], &place, derivation), rule.gain("d ≤ 0", [1, -1], &place, derivation)];
    derivation.conclude(say!("d₀ = {}, with those four gains, in the x and y before the step", start));
    Ok(Term::tuple([start].into_iter().chain(first).chain(second)).value.into())
}
