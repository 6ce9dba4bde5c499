//! A clip volume as its boundary planes, and outcodes against it.

use crate::error::Result;
use crate::geometry::convention::Course;
use crate::geometry::linear::{vector, with_w};
use crate::geometry::transform::Rectangle;
use crate::geometry::viewing::volume::multiple;
use crate::geometry::{Convention, Vector};
use crate::number::Num;
use crate::working::{Line, Step, Table, Work, cells, say};

/// In the order of the outcode's bits, left to right.
const SIDES: [(&str, &str); 6] = [
    ("above", "top"),
    ("below", "bottom"),
    ("right", "right"),
    ("left", "left"),
    ("behind", "far"),
    ("in front", "near"),
];

pub struct Boundary {
    /// What its outcode bit means.
    pub bit: &'static str,
    pub name: &'static str,
    /// When a point is outside.
    pub test: Line,
    plane: Vector,
}

impl Boundary {
    /// Negative outside, zero on the boundary; linear in the point.
    pub fn distance(&self, point: &Vector) -> Num {
        if point.len() == self.plane.len() { self.plane.dot(point) } else { self.plane.dot(&with_w(point, 1)) }
    }
}

pub struct Volume {
    pub name: &'static str,
    /// How many entries its points have.
    pub dimension: usize,
    pub boundaries: Vec<Boundary>,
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
    fn new(name: &'static str, dimension: usize, planes: impl IntoIterator<Item = (Line, Vector)>) -> Self {
        let boundaries = SIDES
            .into_iter()
            .zip(planes)
            .map(|((bit, name), (test, plane))| Boundary { bit, name, test, plane })
            .collect();
        Self { name, dimension, boundaries }
    }

    /// A 2D window or a 3D box.
    pub fn between(corners: &Rectangle) -> Self {
        let dimension = corners.min.len();
        let side = |(axis, is_max): (usize, bool)| {
            let (bound, sign) = if is_max { (&corners.max[axis], -1) } else { (&corners.min[axis], 1) };
            let plane = Vector::from_fn(dimension + 1, |row, _| {
                if row == dimension { bound * -sign } else { (sign * i32::from(row == axis)).into() }
            });
            (say!("{} {} {}", ["x", "y", "z"][axis], if is_max { ">" } else { "<" }, bound), plane)
        };
        let sides = [(1, true), (1, false), (0, true), (0, false), (2, false), (2, true)];
        Self::new(
            if dimension == 2 { "window" } else { "box" },
            dimension,
            sides.into_iter().take(2 * dimension).map(side),
        )
    }

    pub fn parallel() -> Self {
        Self {
            name: "canonical parallel volume",
            ..Self::between(&Rectangle { min: vector![-1, -1, -1], max: vector![1, 1, 0] })
        }
    }

    pub fn perspective(z_min: &Num) -> Self {
        // With both planes behind PRP, the front plane is the farther one.
        let (inwards, past_back, past_front) =
            if (z_min + 1).is_known_negative() { (-1, ">", "<") } else { (1, "<", ">") };
        let planes = [
            (say!("y > -z"), vector![0, -1, -1, 0]),
            (say!("y < z"), vector![0, 1, -1, 0]),
            (say!("x > -z"), vector![-1, 0, -1, 0]),
            (say!("x < z"), vector![1, 0, -1, 0]),
            (say!("z {} -1", past_back), vector![0, 0, inwards, inwards]),
            (say!("z {} {}", past_front, z_min), vector![0, 0, -inwards, z_min * inwards]),
        ];
        Self::new("canonical perspective volume", 3, planes)
    }

    /// Left, right, bottom, top, near, far: the order in which clippers take them.
    pub fn in_clipping_order(&self) -> impl Iterator<Item = &Boundary> {
        [3, 2, 1, 0, 5, 4].into_iter().filter_map(|index| self.boundaries.get(index))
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

    /// The outcode, with a labelled row for each bit.
    pub fn explained_outcode(&self, point: &Vector, work: &mut Work) -> Result<Outcode> {
        let code = self.outcode(point)?;
        self.note_boundary(point, work);
        work.keep("outcode", &code.text());
        work.step(|| {
            let rows = self
                .boundaries
                .iter()
                .zip(code.text().chars().collect::<Vec<_>>())
                .map(|(boundary, bit)| cells![boundary.bit, boundary.name, boundary.test, bit]);
            Step::new(format!("Outcode against the {}, with its bits from left to right", self.name))
                .line(say!("The point tested is {}.", point))
                .table(Table::new(&["bit", "boundary", "outside if", "value"]).rows(rows))
        });
        Ok(code)
    }

    /// Names the planes that reject a point.
    pub fn note_rejection(&self, point: &Vector, work: &mut Work) {
        work.note(|| {
            let rejecting = self.boundaries.iter().filter(|boundary| boundary.distance(point).is_known_negative());
            say!(
                "outside: rejected by {}",
                Line::join(rejecting.map(|boundary| say!("the {} plane ({})", boundary.name, boundary.test)), ", ")
            )
        });
    }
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
        match self.convention.course {
            Course::Shirley => self.is_perspective,
            Course::Foley => points.iter().all(|point| point[3].is_known_negative()),
            _ => false,
        }
    }

    pub fn volume(&self) -> Volume {
        let ([near, far], away) = (&self.convention.depth, self.convention.depth_direction());
        let depth = |end: &Num, outwards: i32| {
            let bound = if end.is_zero() { "0".into() } else { multiple(end, "w") };
            (say!("z {} {}", if outwards > 0 { ">" } else { "<" }, bound), vector![0, 0, -outwards, end * outwards])
        };
        let planes = [
            (say!("y > w"), vector![0, -1, 0, 1]),
            (say!("y < -w"), vector![0, 1, 0, 1]),
            (say!("x > w"), vector![-1, 0, 0, 1]),
            (say!("x < -w"), vector![1, 0, 0, 1]),
            depth(far, away),
            depth(near, -away),
        ];
        let mut volume = Volume::new("clip volume", 4, planes);
        if self.convention.up() < 0 {
            // The bits keep their tests, but y > w is the bottom of the picture.
            (volume.boundaries[0].name, volume.boundaries[1].name) = ("bottom", "top");
        }
        volume
    }
}
