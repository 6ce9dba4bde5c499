//! A clip volume as its boundary planes, and outcodes against it.

use crate::error::Result;
use crate::geometry::linear::COORDINATES;
use crate::geometry::rectangle::Rectangle;
use crate::geometry::{Convention, Vector};
use crate::number::Num;
use crate::working::{Label, Line, Meaning, Nature, Piece, Rule, Table, Term, Test, VALUE, Work, cells, say};
use std::cmp::Ordering;

pub const TESTED: Meaning = Meaning::new(Nature::Numbers, "p", "the point that is tested");
const LIMIT: Meaning = Meaning::new(Nature::Number, "limit", "where a boundary lies");
const OUTCODE: Meaning =
    Meaning::new(Nature::Decision, "outcode", "the boundaries that the point is outside of").also(&["code"]);
const INSIDE: Meaning =
    Meaning::new(Nature::Decision, "inside", "whether the point is inside every boundary").also(&["visible"]);

/// In the order of the outcode's bits, left to right.
const SIDES: [(&str, &str); 6] = [
    ("above", "top"),
    ("below", "bottom"),
    ("right", "right"),
    ("left", "left"),
    ("behind", "far"),
    ("in front", "near"),
];

/// What a coordinate is compared with.
enum Limit {
    Constant(i32),
    Named(&'static str, Num),
    /// A multiple of another of the point's coordinates.
    Along(Num, usize),
}

/// A point is outside when its coordinate along `axis` is on the `outside` of the limit.
struct Side {
    axis: usize,
    outside: Ordering,
    limit: Limit,
}

pub struct Boundary {
    /// What its outcode bit means.
    pub bit: &'static str,
    pub name: &'static str,
    test: Side,
}

impl Boundary {
    pub fn coordinate(&self, point: &Term<Vector>) -> Term {
        point.at(self.test.axis)
    }

    pub fn limit(&self, point: &Term<Vector>, work: &mut Work) -> Term {
        match &self.test.limit {
            Limit::Constant(limit) => (*limit).into(),
            Limit::Named(name, limit) => work.given(LIMIT.called(name), limit),
            Limit::Along(factor, axis) => point.at(*axis).scaled(factor),
        }
    }

    pub fn axis(&self) -> usize {
        self.test.axis
    }

    /// Whether its limit is the same for every point.
    pub fn is_fixed(&self) -> bool {
        !matches!(self.test.limit, Limit::Along(..))
    }

    /// 1 if points with a larger coordinate are inside, else -1.
    pub fn inwards(&self) -> i32 {
        -(self.test.outside as i32)
    }

    /// How far inside a point is: negative outside, and linear in the point.
    pub fn margin(&self, point: &Term<Vector>, work: &mut Work) -> Term {
        let (coordinate, limit) = (self.coordinate(point), self.limit(point, work));
        if self.inwards() > 0 { coordinate - limit } else { limit - coordinate }
    }

    pub fn distance(&self, point: &Vector) -> Num {
        self.margin(&point.clone().into(), &mut Work::unseen()).value
    }

    pub fn outward_normal_and_point(&self, dimension: usize) -> (Vector, Vector) {
        let unit = |axis: usize| Vector::from_fn(dimension, |at, _| i32::from(at == axis).into());
        let at_the_origin = self.distance(&unit(dimension));
        let normal = Vector::from_fn(dimension, |axis, _| &at_the_origin - self.distance(&unit(axis)));
        let point = normal.map(|entry| entry * &at_the_origin);
        (normal, point)
    }

    /// When a point is outside, read in letters or with its numbers.
    pub fn outside_if(&self, point: &Term<Vector>, read: fn(&Term) -> Piece, work: &mut Work) -> Line {
        let sign = if self.test.outside.is_gt() { ">" } else { "<" };
        say!("{} {} {}", read(&self.coordinate(point)), sign, read(&self.limit(point, work)))
    }
}

pub struct Volume {
    pub name: &'static str,
    /// How many entries its points have.
    pub dimension: usize,
    pub boundaries: Vec<Boundary>,
    /// The boundaries' places, in the order in which clippers take them.
    turns: [usize; 6],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Outcode {
    pub bits: u8,
    width: usize,
}

impl Outcode {
    /// The index of the leftmost set bit.
    pub fn first(self) -> Option<usize> {
        (self.bits != 0).then(|| self.width - 1 - self.bits.ilog2() as usize)
    }

    pub fn text(self) -> String {
        format!("{:0width$b}", self.bits, width = self.width)
    }
}

impl Volume {
    fn new(name: &'static str, dimension: usize, tests: impl IntoIterator<Item = (usize, Ordering, Limit)>) -> Self {
        let boundary =
            |((bit, name), (axis, outside, limit))| Boundary { bit, name, test: Side { axis, outside, limit } };
        Self {
            name,
            dimension,
            boundaries: SIDES.into_iter().zip(tests).map(boundary).collect(),
            turns: [3, 2, 1, 0, 5, 4],
        }
    }

    /// A box's six sides in the order of the bits, as an axis and the side of its limit that is outside.
    const BOX: [(usize, Ordering); 6] = {
        use Ordering::{Greater, Less};
        [(1, Greater), (1, Less), (0, Greater), (0, Less), (2, Less), (2, Greater)]
    };

    /// A 2D window or a 3D box.
    pub fn between(corners: &Rectangle) -> Self {
        let dimension = corners.min.len();
        let side = |(axis, outside): (usize, Ordering)| match outside.is_gt() {
            true => (axis, outside, Limit::Named(["xmax", "ymax", "zmax"][axis], corners.max[axis].clone())),
            false => (axis, outside, Limit::Named(["xmin", "ymin", "zmin"][axis], corners.min[axis].clone())),
        };
        Self::new(
            if dimension == 2 { "window" } else { "box" },
            dimension,
            Self::BOX.into_iter().take(2 * dimension).map(side),
        )
    }

    /// The four sides at plus and minus a multiple of one coordinate, and then the two ends.
    fn pyramid(name: &'static str, along: usize, factor: i32, ends: [(Ordering, Limit); 2]) -> Self {
        let side =
            |(axis, outside): (usize, Ordering)| (axis, outside, Limit::Along((factor * outside as i32).into(), along));
        let sides = Self::BOX.into_iter().take(4).map(side);
        Self::new(name, along + 1, sides.chain(ends.map(|(outside, limit)| (2, outside, limit))))
    }

    pub fn parallel() -> Self {
        let limits = [1, -1, 1, -1, -1, 0].map(Limit::Constant);
        Self::new(
            "canonical parallel volume",
            3,
            Self::BOX.into_iter().zip(limits).map(|((axis, outside), limit)| (axis, outside, limit)),
        )
    }

    pub fn perspective(z_min: &Num) -> Self {
        // With both planes behind PRP, the front plane is the farther one.
        let past_back = if (z_min + 1).is_known_negative() { Ordering::Greater } else { Ordering::Less };
        let ends = [(past_back, Limit::Constant(-1)), (past_back.reverse(), Limit::Named("z_min", z_min.clone()))];
        Self::pyramid("canonical perspective volume", 2, -1, ends)
    }

    /// Puts the bits and the clipping in the order of these initials, such as `tblr`.
    pub fn reorder(&mut self, initials: &str) -> Result<()> {
        let initials = initials.to_ascii_lowercase().replace('a', "t");
        let place = |boundary: &Boundary| initials.find(&boundary.name[..1]);
        if initials.len() != self.boundaries.len() || !self.boundaries.iter().all(|boundary| place(boundary).is_some())
        {
            let names: Vec<_> = self.boundaries.iter().map(|boundary| boundary.name).collect();
            let usual: String = names.iter().map(|name| &name[..1]).collect();
            crate::error::refuse!("order": format!("the order is one initial each of {}", names.join(", ")), format!("for example order={usual}"));
        }
        self.boundaries.sort_by_key(place);
        self.turns = [0, 1, 2, 3, 4, 5];
        Ok(())
    }

    /// Left, right, bottom, top, near, far, unless it was reordered.
    pub fn in_clipping_order(&self) -> impl Iterator<Item = &Boundary> {
        self.turns.into_iter().filter_map(|index| self.boundaries.get(index))
    }

    pub fn bit_labels(&self) -> String {
        self.boundaries.iter().map(|boundary| boundary.bit).collect::<Vec<_>>().join(", ")
    }

    pub fn outcode(&self, point: &Vector) -> Result<Outcode> {
        let bits = self.boundaries.iter().try_fold(0, |bits, boundary| {
            boundary.distance(point).sign().map(|sign| bits << 1 | u8::from(sign.is_lt()))
        })?;
        Ok(Outcode { bits, width: self.boundaries.len() })
    }

    pub fn note_boundary(&self, point: &Vector, work: &mut Work) {
        let distances = || self.boundaries.iter().map(|boundary| boundary.distance(point));
        if distances().any(|distance| distance.is_zero()) && !distances().any(|distance| distance.is_known_negative()) {
            work.note(|| "a point on the boundary counts as inside; some notes test strictly");
        }
    }

    /// The outcode under a name, decided by the tests that the point fails, or by all if it passes them.
    pub fn named_outcode(&self, label: Label, point: &Term<Vector>, work: &mut Work) -> Result<Outcode> {
        const INSIDE_IT: Rule = Rule {
            if_ignored: "You left out a boundary that the point is outside of. Test each by itself: beyond a corner two bits are set, so a chain of else-ifs will not do.",
            if_imagined: None,
        };
        let mut code = self.outcode(point)?;
        for bit in (0..code.width).map(|at| 1 << at).filter(|bit| code.bits & bit != 0).collect::<Vec<u8>>() {
            code.bits &= if work.passes(INSIDE_IT, false) { !bit } else { u8::MAX };
        }
        let tests = self.deciding_tests(point, work);
        work.decide_in_a_word(label, code.text(), || tests);
        Ok(code)
    }

    pub fn deciding_tests(&self, point: &Term<Vector>, work: &mut Work) -> Vec<Test> {
        if !work.is_watched() {
            return vec![];
        }
        let fails = |boundary: &Boundary| boundary.distance(point).is_known_negative();
        let is_inside = !self.boundaries.iter().any(fails);
        let test = |boundary: &Boundary| {
            let relation = if is_inside { ["≤", "≥"] } else { [">", "<"] }[usize::from(boundary.inwards() > 0)];
            Test::new(&boundary.coordinate(point), relation, &boundary.limit(point, work))
        };
        self.boundaries.iter().filter(|boundary| is_inside || fails(boundary)).map(test).collect()
    }

    /// The clip test, in a line.
    pub fn has_inside(&self, point: &Term<Vector>, work: &mut Work) -> Result<bool> {
        let code = self.named_outcode(OUTCODE.into(), point, work)?;
        self.note_boundary(point, work);
        let tests = self.deciding_tests(point, work);
        work.decide_in_a_word(INSIDE, code.bits == 0, || tests);
        if work.wants_steps() {
            let lettered = lettered(point, work);
            let mut between = |axis: usize| {
                let mut ends: Vec<_> = self.boundaries.iter().filter(|boundary| boundary.test.axis == axis).collect();
                ends.sort_by_key(|boundary| -boundary.inwards());
                let [low, high] = [0, 1].map(|end| ends[end].limit(&lettered, work).in_letters());
                say!("{} ≤ {} ≤ {}", low, lettered.at(axis).in_letters(), high)
            };
            let tests = Line::join((0..self.boundaries.len() / 2).map(&mut between), ", ");
            work.say(|| match code.bits {
                0 => say!("Clip test: {} all hold, so it is inside.", tests),
                _ => say!("Clip test: outcode {}, outside {}.", code.text(), self.failed_tests(point)),
            });
        }
        Ok(code.bits == 0)
    }

    /// The outcode, with a labelled row for each bit.
    pub fn explained_outcode(&self, point: &Term<Vector>, work: &mut Work) -> Result<Outcode> {
        let code = self.named_outcode(OUTCODE.into(), point, work)?;
        self.note_boundary(point, work);
        if work.wants_steps() {
            let lettered = lettered(point, work);
            let mut table = Table::new(&["bit", "boundary", "outside if", "is it?", VALUE]);
            for (boundary, bit) in self.boundaries.iter().zip(code.text().chars()) {
                let [test, here] =
                    [Term::in_letters, Term::with_numbers].map(|read| boundary.outside_if(&lettered, read, work));
                table = table.row(cells![boundary.bit, boundary.name, test, here, bit]);
            }
            work.heading(|| format!("Outcode against the {}, with its bits from left to right", self.name));
            work.table(|| table);
        }
        Ok(code)
    }

    /// Each test that a point fails, with its numbers.
    pub fn failed_tests(&self, point: &Vector) -> Line {
        let work = &mut Work::new(crate::working::Detail::Steps);
        let lettered = lettered(&point.clone().into(), work);
        let failing = self.boundaries.iter().filter(|boundary| boundary.distance(point).is_known_negative());
        let failure = |boundary: &Boundary| {
            let [test, here] =
                [Term::in_letters, Term::with_numbers].map(|read| boundary.outside_if(&lettered, read, work));
            say!("the {} {} ({}, as {})", boundary.name, if self.dimension == 2 { "side" } else { "plane" }, test, here)
        };
        Line::join(failing.map(failure), ", ")
    }
}

/// A point whose entries are called x, y, z and w.
pub fn lettered(point: &Term<Vector>, work: &mut Work) -> Term<Vector> {
    Term::tuple(COORDINATES.iter().zip(point.iter()).map(|(name, entry)| work.borrowed(name, entry)))
}

/// Homogeneous clip space, in a convention.
pub struct ClipSpace<'a> {
    convention: &'a Convention,
    is_perspective: bool,
}

impl<'a> ClipSpace<'a> {
    pub fn new(convention: &'a Convention, is_perspective: bool) -> Self {
        Self { convention, is_perspective }
    }

    /// Whether these points must be negated for the test, because what is visible has w < 0.
    pub fn negates(&self, points: &[Vector]) -> bool {
        let flips =
            self.convention.course.clips_both_signs_of_w && points.iter().all(|point| point[3].is_known_negative());
        flips || (self.is_perspective && self.convention.negates_w())
    }

    pub fn volume(&self) -> Volume {
        let [near, far] = self.convention.depth.clone();
        let past_far = self.convention.depth_direction().cmp(&0);
        let ends = [(past_far, Limit::Along(far, 3)), (past_far.reverse(), Limit::Along(near, 3))];
        let mut volume = Volume::pyramid("clip volume", 3, 1, ends);
        if self.convention.up() < 0 {
            // The bits keep their tests, but y > w is the bottom of the picture.
            (volume.boundaries[0].name, volume.boundaries[1].name) = ("bottom", "top");
        }
        volume
    }
}
