//! Euler angles in all 24 sequences, and gimbal lock.

use super::unit_quaternion::ENTRY_NAMES;
use crate::error::{Result, refuse};
use crate::geometry::linear::{self, embedded, vector};
use crate::geometry::products::named_product;
use crate::geometry::transform::turn_about;
use crate::geometry::viewing::volume::signed;
use crate::geometry::{Axis, Matrix};
use crate::number::Angle;
use crate::working::{Formulas, Line, Step, Table, Work, cells, say};

/// Three axes in the order they are applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sequence {
    pub axes: [Axis; 3],
    /// Whether each turn is about the axis as earlier turns left it.
    pub moving: bool,
}

pub type Triple = [Angle; 3];

const NAMES: [&str; 3] = ["α", "β", "γ"];

impl Sequence {
    pub fn new(order: &str, moving: bool) -> Result<Self> {
        match order.chars().map(Axis::named).collect::<Option<Vec<_>>>().as_deref() {
            Some(&[first, middle, last]) if first != middle && middle != last => {
                Ok(Self { axes: [first, middle, last], moving })
            }
            _ => {
                refuse!("order": format!("`{order}` is not an order of axes"), "give three of x, y and z with no two neighbours alike, as in order=zxy or order=zxz")
            }
        }
    }

    /// All 24, those about fixed axes first.
    pub fn all() -> impl Iterator<Item = Self> {
        let others = |axis: Axis| [axis.next(), axis.next().next()];
        let orders = move || {
            let pairs = Axis::ALL.into_iter().flat_map(move |first| others(first).map(|middle| (first, middle)));
            pairs.flat_map(move |(first, middle)| others(middle).map(|last| [first, middle, last]))
        };
        [false, true].into_iter().flat_map(move |moving| orders().map(move |axes| Self { axes, moving }))
    }

    pub fn order(self) -> String {
        self.axes.map(Axis::letter).iter().collect()
    }

    pub fn repeats_an_axis(self) -> bool {
        self.axes[0] == self.axes[2]
    }

    /// Which of the three turns stands at each place of the product, from the left.
    fn places(self) -> [usize; 3] {
        if self.moving { [0, 1, 2] } else { [2, 1, 0] }
    }

    fn describe(self) -> String {
        let [first, middle, last] = self.axes.map(Axis::letter);
        format!("{first}, then {middle}, then {last}, about {} axes", if self.moving { "moving" } else { "fixed" })
    }

    fn labelled(self, angles: &Triple) -> Line {
        Line::join((0..3).map(|turn| say!("{} about {}", angles[turn], self.axes[turn].letter())), ", ")
    }

    /// The 4×4 rotation.
    pub fn matrix(self, angles: &Triple, work: &mut Work) -> Matrix {
        let directions = angles.each_ref().map(Angle::cos_sin);
        let turns = [0, 1, 2].map(|turn| turn_about(self.axes[turn], &directions[turn]));
        let names = [0, 1, 2].map(|turn| format!("R{}({})", self.axes[turn].letter(), NAMES[turn]));
        work.step(|| {
            let rows = (0..3).map(|turn| {
                cells![NAMES[turn], self.axes[turn].letter(), angles[turn], directions[turn].0, directions[turn].1]
            });
            let rule = if self.moving {
                "About moving axes, each later turn multiplies on the right."
            } else {
                "About fixed axes, each later turn multiplies on the left."
            };
            Step::new(format!("Euler angles: {}", self.describe()))
                .table(Table::new(&["turn", "axis", "angle", "cos", "sin"]).rows(rows))
                .line(rule)
        });
        let result = named_product("R", &self.places().map(|turn| (names[turn].as_str(), &turns[turn])), work);
        let (cos, sin) = &directions[1];
        let is_locked = if self.repeats_an_axis() { sin.is_zero() } else { cos.is_zero() };
        if is_locked && work.wants_steps() {
            work.note(|| say!("gimbal lock: {}", self.explain_lock(&result, &angles[1])));
        }
        embedded(&result)
    }

    /// In gimbal lock, α + sign·γ is all that counts.
    pub fn surviving_sign(self, r: &Matrix) -> i32 {
        let [left, _, right] = self.places().map(|turn| self.axes[turn].index());
        if r[(left, right)].is_known_negative() { -1 } else { 1 }
    }

    fn explain_lock(self, r: &Matrix, middle: &Angle) -> Line {
        let (how, survivor) = if self.surviving_sign(r) > 0 {
            ("the same way", "the sum α + γ")
        } else {
            ("opposite ways", "the difference α - γ")
        };
        let [first, _, last] = self.axes.map(Axis::letter);
        say!(
            "with β = {} the first axis ({}) and the last ({}) line up, pointing {}, so only {} counts",
            middle,
            first,
            last,
            how,
            survivor
        )
    }

    /// Both triples for a 3×3 rotation.
    pub fn solve(self, r: &Matrix, work: &mut Work) -> Result<Solution> {
        // R = Rp(left)·Rq(middle)·Rs(right); m is the axis that is neither p nor q.
        let places = self.places();
        let [p, q, s] = places.map(|turn| self.axes[turn].index());
        let m = 3 - p - q;
        let e = if (p + 1) % 3 == q { 1 } else { -1 };
        let entry = |sign: i32, row: usize, column: usize| {
            (&r[(row, column)] * sign, signed(sign, ENTRY_NAMES[3 * column + row]))
        };
        let (left, right) = match self.repeats_an_axis() {
            true => ([entry(1, q, p), entry(-e, m, p)], [entry(1, p, q), entry(e, p, m)]),
            false => ([entry(-e, q, s), entry(1, s, s)], [entry(-e, p, q), entry(1, p, p)]),
        };
        let spread = linear::length(&vector![&right[0].0, &right[1].0]);
        let (lean, lean_formula) = entry(if self.repeats_an_axis() { 1 } else { e }, p, s);
        let (middle, inverse) = if self.repeats_an_axis() {
            (Angle::atan2(&spread, &lean)?, "acos")
        } else {
            (Angle::atan2(&lean, &spread)?, "asin")
        };
        let locked = spread.is_zero();
        let left = if locked { [entry(e, m, q), entry(1, q, q)] } else { left };
        let mut table =
            Formulas::new("angle").given_all(&ENTRY_NAMES, r).row("β", format!("{inverse}({lean_formula})"), &middle);
        let mut angles = [0.into(), middle, 0.into()];
        for (turn, [(y, y_formula), (x, x_formula)]) in
            [(places[0], left), (places[2], right)].into_iter().take(if locked { 1 } else { 2 })
        {
            angles[turn] = Angle::atan2(&y, &x)?;
            table = table.row(NAMES[turn], format!("atan2({y_formula}, {x_formula})"), &angles[turn]);
        }
        let product = places.map(|turn| format!("R{}({})", self.axes[turn].letter(), NAMES[turn])).join("·");
        work.step(|| {
            Step::new(format!("Euler angles: {}", self.describe()))
                .line(format!("Match the entries of R = {product}."))
                .table(table)
        });
        if locked {
            let sign = self.surviving_sign(r);
            let survivor = angles[0].plus(&angles[2].scaled(&sign.into())).principal()?;
            work.keep(if sign > 0 { "sum" } else { "difference" }, &survivor);
            work.note(|| {
                say!(
                    "gimbal lock: {}. It is {}; {} = 0 was chosen",
                    self.explain_lock(r, &angles[1]),
                    survivor,
                    NAMES[places[2]]
                )
            });
        }
        let half_turn = Angle::from(180);
        let other_middle =
            if self.repeats_an_axis() { angles[1].negated() } else { half_turn.plus(&angles[1].negated()) };
        let other = [
            angles[0].plus(&half_turn).principal()?,
            other_middle.principal()?,
            angles[2].plus(&half_turn).principal()?,
        ];
        work.step(|| {
            let rule = if self.repeats_an_axis() { "-β" } else { "180° - β" };
            let table = Table::new(&["solution", "turns, in the order applied"])
                .row(cells!["angles", self.labelled(&angles)])
                .row(cells!["other", self.labelled(&other)]);
            Step::new(format!("The second solution is α + 180°, {rule}, γ + 180°")).table(table)
        });
        Ok(Solution { angles, other, locked })
    }
}

pub struct Solution {
    pub angles: Triple,
    pub other: Triple,
    pub locked: bool,
}
