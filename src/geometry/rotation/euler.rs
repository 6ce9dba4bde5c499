//! Euler angles in all 24 sequences, and gimbal lock.

use super::axis_angle::ROTATION;
use crate::error::{Result, refuse};
use crate::geometry::linear::{self, vector};
use crate::geometry::transform::axis_rotation;
use crate::geometry::{Axis, Matrix};
use crate::number::Angle;
use crate::working::{Line, Meaning, Nature, Term, Test, Work, say};

const ANGLES: [Meaning; 3] = [
    Meaning::new(Nature::Angle, "α", "the first angle"),
    Meaning::new(Nature::Angle, "β", "the second angle"),
    Meaning::new(Nature::Angle, "γ", "the third angle"),
];
const SURVIVOR: Meaning = Meaning::new(Nature::Angle, "sum", "all that gimbal lock leaves of the outer two angles");
const LOCKED: Meaning =
    Meaning::new(Nature::Decision, "locked", "whether the outer axes line up, which is gimbal lock");
const OTHER_FIRST: Meaning = Meaning::new(Nature::Angle, "α′", "the first angle of the other solution");
const OTHER_SECOND: Meaning = Meaning::new(Nature::Angle, "β′", "the second angle of the other solution");
const OTHER_THIRD: Meaning = Meaning::new(Nature::Angle, "γ′", "the third angle of the other solution");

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

    /// Such as Rz(α).
    fn written(self, turn: usize) -> String {
        format!("R{}({})", self.axes[turn].letter(), NAMES[turn])
    }

    /// The 4×4 rotation.
    pub fn matrix(self, angles: &Triple, work: &mut Work) -> Matrix {
        work.heading(|| format!("Euler angles: {}", self.describe()));
        let angles = [0, 1, 2].map(|turn| work.given(ANGLES[turn], &angles[turn]));
        work.say(|| {
            let turn = |angle: &Term<Angle>| say!("{} (cos {}, sin {})", angle.stated(), angle.cos(), angle.sin());
            Line::join(angles.iter().map(turn), ",  ")
        });
        let turns = [0, 1, 2].map(|turn| {
            let matrix = work.define(
                super::axis_angle::ONE_TURN.called(["R₁", "R₂", "R₃"][turn]),
                axis_rotation(self.axes[turn], &angles[turn], 3),
            );
            if work.wants_steps() {
                work.also(&self.written(turn), &matrix);
            }
            matrix
        });
        work.say(|| match self.moving {
            true => "About moving axes, each later turn multiplies on the right.",
            false => "About fixed axes, each later turn multiplies on the left.",
        });
        let result = work.define(ROTATION, Term::chain(&self.places().map(|turn| &turns[turn])).embedded());
        let is_locked = || if self.repeats_an_axis() { angles[1].sin() } else { angles[1].cos() }.is_zero();
        if work.wants_steps() && is_locked() {
            work.note(|| say!("gimbal lock: {}", self.explain_lock(&result, &angles[1])));
        }
        result.value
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
    pub fn solve(self, r: &Term<Matrix>, work: &mut Work) -> Result<Solution> {
        // R = Rp(left)·Rq(middle)·Rs(right); m is the axis that is neither p nor q.
        let places = self.places();
        let [p, q, s] = places.map(|turn| self.axes[turn].index());
        let m = 3 - p - q;
        let e = if (p + 1) % 3 == q { 1 } else { -1 };
        let entry = |sign: i32, row: usize, column: usize| r.at(row, column).scaled(sign);
        let (left, right) = match self.repeats_an_axis() {
            true => ([entry(1, q, p), entry(-e, m, p)], [entry(1, p, q), entry(e, p, m)]),
            false => ([entry(-e, q, s), entry(1, s, s)], [entry(-e, p, q), entry(1, p, p)]),
        };
        work.heading(|| format!("Euler angles: {}", self.describe()));
        work.say(|| format!("Match the entries of ⟨R⟩ = {}.", places.map(|turn| self.written(turn)).join("·")));
        let spread = linear::length(&vector![&right[0].value, &right[1].value]);
        let middle = match self.repeats_an_axis() {
            true => work.steadied(entry(1, p, s).acos().checked()?, || Angle::atan2(&spread, &entry(1, p, s)).ok()),
            false => work.steadied(entry(e, p, s).asin().checked()?, || Angle::atan2(&entry(e, p, s), &spread).ok()),
        };
        let locked = spread.is_zero();
        let left = if locked { [entry(e, m, q), entry(1, q, q)] } else { left };
        let zero = Term::from(Angle::from(0));
        let mut angles = [zero.clone(), work.define(ANGLES[1], middle), zero.clone()];
        angles[places[0]] = work.define(ANGLES[places[0]], Term::atan2(&left[0], &left[1]).checked()?);
        angles[places[2]] = match locked {
            true => work.define_unshown(ANGLES[places[2]], zero),
            false => work.define(ANGLES[places[2]], Term::atan2(&right[0], &right[1]).checked()?),
        };
        let middle = if self.repeats_an_axis() { angles[1].sin() } else { angles[1].cos() };
        work.decide_in_a_word(LOCKED, locked, || Test::sign(&middle));
        if locked {
            let sign = self.surviving_sign(r);
            let survivor = work.define_unshown(
                SURVIVOR.called(if sign > 0 { "sum" } else { "difference" }),
                principal(&angles[0] + angles[2].scaled(sign))?,
            );
            work.note(|| {
                say!(
                    "gimbal lock: {}. It is {}; {} = 0 was chosen",
                    self.explain_lock(r, &angles[1]),
                    survivor,
                    NAMES[places[2]]
                )
            });
        }
        work.heading(|| "The other solution");
        let half_turn = Term::from(Angle::from(180));
        let other_middle = if self.repeats_an_axis() { -&angles[1] } else { &half_turn - &angles[1] };
        let other = [
            work.define(OTHER_FIRST, principal(&angles[0] + &half_turn)?).value,
            work.define(OTHER_SECOND, principal(other_middle)?).value,
            work.define(OTHER_THIRD, principal(&angles[2] + &half_turn)?).value,
        ];
        Ok(Solution { angles: angles.map(|angle| angle.value), other, locked })
    }
}

/// With the whole turn that brings it into (-180°, 180°], if it needs one.
fn principal(angle: Term<Angle>) -> Result<Term<Angle>> {
    let turns = ((-angle.degrees() + 180) / 360).floor()?;
    Ok(if turns == 0 { angle } else { angle + Term::from(Angle::from(360 * turns.signum() as i32)) })
}

pub struct Solution {
    pub angles: Triple,
    pub other: Triple,
    pub locked: bool,
}
