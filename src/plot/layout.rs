//! Fitting a panel onto paper, and finding a clear place for each label. Every renderer draws what this gives.

use super::picture::{Panel, Point};
use super::scene::{Ink, Mark, Shape};
use unicode_width::UnicodeWidthStr;

const MOST_LABELS: usize = 40;
const MOST_SEGMENTS_AVOIDED: usize = 4000;
const LONGEST_LABEL: usize = 22;

/// In any unit, with y running down.
pub struct Paper {
    pub room: Point,
    /// The width and the height of one letter.
    pub letter: Point,
    /// Whether it is a terminal, where letters stand on a grid and details are left out.
    pub is_coarse: bool,
}

pub struct Label {
    pub text: String,
    pub centre: Point,
    pub ink: Ink,
    /// What it names, if it had to stand too far away to be plain.
    pub leader: Option<Point>,
}

pub struct Sheet {
    pub size: Point,
    pub marks: Vec<Mark<Point>>,
    pub labels: Vec<Label>,
    /// Across and up: where each is on the paper, and its number.
    pub ticks: [Vec<(f64, String)>; 2],
}

#[derive(Clone, Copy)]
pub struct Rectangle {
    pub min: Point,
    pub max: Point,
}

impl Rectangle {
    pub fn round(centre: Point, half: Point) -> Self {
        Self { min: [0, 1].map(|axis| centre[axis] - half[axis]), max: [0, 1].map(|axis| centre[axis] + half[axis]) }
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        (0..2).all(|axis| self.min[axis] < other.max[axis] - 1e-6 && other.min[axis] < self.max[axis] - 1e-6)
    }

    pub fn is_crossed_by(&self, [from, to]: [Point; 2]) -> bool {
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for axis in 0..2 {
            let rate = Some(to[axis] - from[axis]).filter(|rate| rate.abs() > 1e-9).unwrap_or(1e-9);
            let [a, b] = [self.min, self.max].map(|side| (side[axis] - from[axis]) / rate);
            (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
        }
        enter <= leave
    }
}

impl Mark<Point> {
    pub fn segments(&self) -> impl Iterator<Item = [Point; 2]> {
        let is_closed = matches!(self.shape, Shape::Area | Shape::Block(_));
        let closing =
            self.points.last().zip(self.points.first()).filter(|_| is_closed).map(|(last, first)| [*last, *first]);
        self.points.windows(2).filter(|_| self.shape != Shape::Words).map(|pair| [pair[0], pair[1]]).chain(closing)
    }

    /// The places that its label may stand beside, the best first. At a tip where others start, it would seem theirs.
    fn anchors(&self, others: &[Self]) -> Vec<Point> {
        let segments: Vec<_> = self.segments().collect();
        let at = |share: f64| {
            let along = share * segments.len() as f64;
            let [from, to] = segments[(along as usize).min(segments.len() - 1)];
            let part = along - (along as usize).min(segments.len() - 1) as f64;
            [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * part)
        };
        match self.shape {
            _ if segments.is_empty() => self.points.clone(),
            Shape::Arrow
                if others
                    .iter()
                    .any(|other| other.shape == Shape::Arrow && other.points.first() == self.points.last()) =>
            {
                [0.4, 0.2, 0.6].map(at).into()
            }
            Shape::Arrow => [1.0, 0.7, 0.5].map(at).into(),
            Shape::Path if segments.len() == 1 => [0.5, 0.9, 0.1, 0.7, 0.3].map(at).into(),
            Shape::Path => [0.5, 0.35, 0.65].map(at).into(),
            _ => [0.62, 0.12, 0.37, 0.87, 0.5, 0.0].map(at).into(),
        }
    }
}

/// Round values from `least` to `most`, with no more than `count` gaps.
fn round_values(least: f64, most: f64, count: usize) -> Vec<(f64, String)> {
    let rough = (most - least) / count.max(2) as f64;
    let power = 10f64.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0, 10.0]
        .into_iter()
        .map(|digit| digit * power)
        .find(|step| *step >= rough * (1.0 - 1e-9))
        .unwrap_or(rough);
    let (places, first) = ((-step.log10().floor()).max(0.0) as usize, (least / step).ceil());
    let values = (0..=count.max(2)).map(|index| (first + index as f64) * step + 0.0).take_while(|value| *value <= most);
    values.map(|value| (value, format!("{value:.places$}"))).collect()
}

impl Paper {
    pub fn half_of(&self, text: &str) -> Point {
        [text.width() as f64 * self.letter[0] / 2.0, self.letter[1] / 2.0]
    }

    pub fn sheet(&self, panel: &Panel) -> Sheet {
        let marks = || panel.marks.iter().filter(|mark| !(self.is_coarse && mark.is_detail));
        let points = || marks().flat_map(|mark| &mark.points).chain(&panel.frame);
        let extreme = |pick: fn(f64, f64) -> f64| {
            [0, 1].map(|axis| points().map(|point| point[axis]).reduce(pick).unwrap_or(0.0))
        };
        let (min, max) = (extreme(f64::min), extreme(f64::max));
        let margin = if self.is_coarse {
            [4.0 * self.letter[0], self.letter[1]]
        } else {
            [2.8 * self.letter[0], 1.6 * self.letter[1]]
        };
        let fitting = [0, 1].map(|axis| (self.room[axis] - 2.0 * margin[axis]) / (max[axis] - min[axis]));
        let least = Some(fitting[0].min(fitting[1])).filter(|scale| scale.is_finite()).unwrap_or(self.room[1] / 4.0);
        let scale = fitting.map(|own| if panel.same_scale || !own.is_finite() { least } else { own });
        let needed = [0, 1].map(|axis| (max[axis] - min[axis]) * scale[axis] + 2.0 * margin[axis]);
        let width = if self.is_coarse {
            (needed[0] + 8.0 * self.letter[0]).clamp(self.room[0] / 3.0, self.room[0])
        } else {
            self.room[0]
        };
        let size = [width, needed[1].clamp(0.4 * self.room[1], self.room[1])];
        let along = |axis: usize, value: f64| {
            size[axis] / 2.0 + (value - (min[axis] + max[axis]) / 2.0) * scale[axis] * [1.0, -1.0][axis]
        };
        let ticks = |axis: usize| {
            let Some((_, sign)) = panel.axes.as_ref().map(|axes| &axes[axis]) else { return vec![] };
            let (middle, half) =
                (sign * (min[axis] + max[axis]) / 2.0, (size[axis] - self.letter[axis]) / 2.0 / scale[axis]);
            let gap = if self.is_coarse { [6.0, 2.0] } else { [4.2, 1.9] }[axis] * self.letter[axis];
            // Pixels and texels are counted in whole numbers.
            let most =
                if marks().any(|mark| mark.shape == Shape::Block(None)) { (2.0 * half) as usize } else { usize::MAX };
            let mut values = round_values(middle - half, middle + half, most.min((size[axis] / gap) as usize));
            if axis == 0 && values.iter().any(|value| value.1.len() > 4) {
                values = round_values(middle - half, middle + half, (size[axis] / gap / 2.0) as usize);
            }
            values.into_iter().map(|(value, label)| (along(axis, sign * value), label)).collect()
        };
        let marks: Vec<_> =
            marks().map(|mark| mark.moved(|point| [0, 1].map(|axis| along(axis, point[axis])))).collect();
        Sheet { size, labels: self.labels(&marks, size), marks, ticks: [0, 1].map(ticks) }
    }

    /// The marks that have labels, the most important first. Those in one place share one.
    fn to_be_named(&self, marks: &[Mark<Point>]) -> Vec<Mark<Point>> {
        let mut named = Vec::<Mark<Point>>::new();
        for mark in marks.iter().filter(|mark| !mark.label.is_empty()).take(MOST_LABELS) {
            let is_together = |other: &&mut Mark<Point>| {
                let is_near = |(a, b): (&Point, &Point)| (a[0] - b[0]).hypot(a[1] - b[1]) < 0.1 * self.letter[0];
                matches!(mark.shape, Shape::Dot | Shape::Arrow)
                    && other.shape == mark.shape
                    && other.points.iter().zip(&mark.points).all(is_near)
            };
            let label: String = mark.label.chars().take(LONGEST_LABEL).collect();
            match named.iter_mut().find(is_together) {
                Some(other) if other.label == label || other.label.len() > LONGEST_LABEL => {}
                Some(other) => {
                    (other.label, other.ink) = (format!("{}, {label}", other.label), other.ink.max(mark.ink))
                }
                None => named.push(Mark { label, ..mark.clone() }),
            }
        }
        named.sort_by_key(|mark| {
            (mark.ink == Ink::Guide, mark.shape != Shape::Words, mark.shape != Shape::Dot, mark.shape != Shape::Arrow)
        });
        named
    }

    fn labels(&self, marks: &[Mark<Point>], size: Point) -> Vec<Label> {
        const WAYS: [Point; 12] = [
            [1.0, -1.0],
            [1.0, 0.0],
            [0.0, -1.0],
            [-1.0, -1.0],
            [-1.0, 0.0],
            [0.0, 1.0],
            [1.0, 1.0],
            [-1.0, 1.0],
            [0.5, -1.0],
            [-0.5, -1.0],
            [0.5, 1.0],
            [-0.5, 1.0],
        ];
        /// In heights of a letter. Past the second, a label needs a line to what it names.
        const GAPS: [f64; 6] = [0.35, 0.7, 1.3, 2.0, 2.8, 3.8];
        let is_drawn = |mark: &&Mark<Point>| !matches!(mark.shape, Shape::Block(_));
        let lines: Vec<_> = marks
            .iter()
            .filter(is_drawn)
            .flat_map(|mark| mark.segments().map(|segment| (segment, mark.ink)))
            .take(MOST_SEGMENTS_AVOIDED)
            .collect();
        let tips = marks
            .iter()
            .filter(|mark| matches!(mark.shape, Shape::Dot | Shape::Arrow))
            .filter_map(|mark| mark.points.last());
        let mut taken: Vec<_> = tips
            .take(MOST_SEGMENTS_AVOIDED)
            .map(|tip| {
                self.on_the_grid(*tip, [self.letter[0] / 2.0, self.letter[1] / if self.is_coarse { 2.0 } else { 4.0 }])
            })
            .collect();
        let mut labels = Vec::new();
        for mark in self.to_be_named(marks) {
            let half = self.half_of(&mark.label);
            let mut places = Vec::new();
            for (rank, anchor) in mark.anchors(marks).into_iter().enumerate() {
                places.extend((mark.shape == Shape::Words).then_some((anchor, None, -1.0)));
                for (gap, (turn, way)) in
                    GAPS.into_iter().flat_map(|gap| WAYS.into_iter().enumerate().map(move |way| (gap, way)))
                {
                    let slant = if way[0] != 0.0 && way[1] != 0.0 { 0.6 } else { 1.0 };
                    let centre =
                        [0, 1].map(|axis| anchor[axis] + way[axis] * (half[axis] + slant * gap * self.letter[1]));
                    let leader = (gap > 1.0).then_some(anchor);
                    places.push((
                        centre,
                        leader,
                        0.25 * rank as f64 + 0.01 * turn as f64 + gap * if self.is_coarse { 2.5 } else { 1.2 },
                    ));
                }
            }
            let cost = |(centre, _, oddness): &(Point, Option<Point>, f64)| {
                let own = self.on_the_grid(*centre, half);
                let spaced = Rectangle::round(
                    [0, 1].map(|axis| (own.min[axis] + own.max[axis]) / 2.0),
                    [half[0] + 0.4 * self.letter[0], half[1]],
                );
                let is_off = (0..2).any(|axis| own.min[axis] < 0.0 || own.max[axis] > size[axis]);
                let crossing = lines
                    .iter()
                    .filter(|line| own.is_crossed_by(line.0))
                    .map(|line| if line.1 == Ink::Guide { 4.5 } else { 6.0 })
                    .fold(0.0, f64::max);
                let crossing = if self.is_coarse { crossing } else { 1.5 * crossing };
                oddness
                    + crossing
                    + 30.0 * f64::from(is_off)
                    + 20.0 * taken.iter().filter(|other| other.overlaps(&spaced)).count() as f64
            };
            let Some((best, (centre, leader, _))) =
                places.iter().map(|place| (cost(place), *place)).min_by(|a, b| a.0.total_cmp(&b.0))
            else {
                continue;
            };
            // A label on another is worse than none, and the legend still has its value.
            if best < 20.0 {
                let own = *taken.push_mut(self.on_the_grid(centre, half));
                labels.push(Label {
                    centre: [0, 1].map(|axis| (own.min[axis] + own.max[axis]) / 2.0),
                    text: mark.label,
                    ink: mark.ink,
                    leader,
                });
            }
        }
        labels
    }

    fn on_the_grid(&self, centre: Point, half: Point) -> Rectangle {
        let snapped =
            |axis: usize| ((centre[axis] - half[axis]) / self.letter[axis]).round() * self.letter[axis] + half[axis];
        Rectangle::round(if self.is_coarse { [0, 1].map(snapped) } else { centre }, half)
    }
}
