//! Bézier and Catmull-Rom curves, through points or through rotations.

use super::linear::{lerp, times};
use super::rotation::slerp::{Path, slerp};
use super::{Quaternion, Vector};
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::{Line, Shown, Step, Table, Work, cells, say};

const MOST_CONTROL_POINTS: usize = 32;

/// A one-entry vector stands for a plain number.
pub fn shown(point: &Vector) -> Line {
    if point.len() == 1 { point[0].line() } else { point.line() }
}

/// What a curve can pass through.
pub trait Key: Clone {
    const BLEND: &str;
    const HANDLES: [&str; 2];
    fn blend(&self, other: &Self, t: &Num) -> Result<Self>;
    /// This key, moved by a share of the way from `from` to `to`.
    fn nudged(&self, from: &Self, to: &Self, share: &Num) -> Result<Self>;
    fn cell(&self) -> Line;
}

impl Key for Vector {
    const BLEND: &str = "lerp";
    const HANDLES: [&str; 2] = ["c(i) + (c(i+1) - c(i-1))/6", "c(i+1) - (c(i+2) - c(i))/6"];

    fn blend(&self, other: &Self, t: &Num) -> Result<Self> {
        Ok(lerp(self, other, t))
    }

    fn nudged(&self, from: &Self, to: &Self, share: &Num) -> Result<Self> {
        Ok(self + times(&(to - from), share))
    }

    fn cell(&self) -> Line {
        shown(self)
    }
}

impl Key for Quaternion {
    const BLEND: &str = "slerp";
    const HANDLES: [&str; 2] = ["(c(i+1)·c(i-1)⁻¹)^(1/6)·c(i)", "(c(i+2)·c(i)⁻¹)^(-1/6)·c(i+1)"];

    fn blend(&self, other: &Self, t: &Num) -> Result<Self> {
        slerp(self, other, t, Path::Short, &mut Work::unseen())
    }

    fn nudged(&self, from: &Self, to: &Self, share: &Num) -> Result<Self> {
        Ok(to.times(&from.conjugate()).power(share, &mut Work::unseen())?.times(self))
    }

    fn cell(&self) -> Line {
        self.line()
    }
}

pub fn bezier<K: Key>(controls: &[K], t: &Num, work: &mut Work) -> Result<K> {
    if !(2..=MOST_CONTROL_POINTS).contains(&controls.len()) {
        refuse!("points": format!("a Bézier curve takes 2 to {MOST_CONTROL_POINTS} control points, not {}", controls.len()), "try `bezier [(0,0),(1,2),(3,2),(4,0)] 1/2`");
    }
    if t.is_known_negative() || (-t + 1).is_known_negative() {
        work.note(|| "t is outside [0, 1], so this is beyond the ends of the curve");
    }
    let (mut level, mut rows) = (controls.to_vec(), Vec::new());
    for round in 1..controls.len() {
        level = level.windows(2).map(|pair| pair[0].blend(&pair[1], t)).collect::<Result<_>>()?;
        let recorded = if work.wants_steps() { level.len() } else { 0 };
        for (first, point) in level.iter().enumerate().take(recorded) {
            let name = |from: usize, to: usize| {
                if from == to {
                    format!("p{from}")
                } else {
                    format!("p{from}{}{to}", if controls.len() > 10 { "_" } else { "" })
                }
            };
            let (this, last) = (name(first, first + round), first + round);
            work.keep(&this, &point.cell());
            rows.push(cells![
                round,
                this,
                format!("{}({}, {})", K::BLEND, name(first, last - 1), name(first + 1, last)),
                point.cell()
            ]);
        }
    }
    work.step(|| {
        Step::new(format!("De Casteljau: {} between neighbours until one is left", K::BLEND))
            .line(say!("t = {}, and the control points are p0 to p{}.", t, controls.len() - 1))
            .table(Table::new(&["round", "point", "formula", "value"]).rows(rows))
    });
    Ok(level.swap_remove(0))
}

pub fn catmull_rom<K: Key>(keys: &[K], t: &Num, work: &mut Work) -> Result<K> {
    if keys.len() < 2 {
        refuse!("points": "a Catmull-Rom spline needs at least two keys", "try `catmullrom [(0,0),(1,2),(3,2),(4,0)] 3/2`");
    }
    let last = keys.len() - 1;
    if t.sign()?.is_lt() || t.compare(&Num::count(last))?.is_gt() {
        refuse!("t": format!("t = {t} is outside the spline, whose keys are at t = 0 to {last}"), format!("give a t from 0 to {last}"));
    }
    let segment = (t.floor()? as usize).min(last - 1);
    if segment == 0 || segment + 1 == last {
        work.note(|| "this segment is at an end of the spline, so the end key is repeated as its missing neighbour");
    }
    let [before, start, end, after] =
        [segment.saturating_sub(1), segment, segment + 1, (segment + 2).min(last)].map(|index| &keys[index]);
    let handles = [start.nudged(before, end, &Num::ratio(1, 6))?, end.nudged(start, after, &Num::ratio(-1, 6))?];
    let local = t - Num::count(segment);
    work.keep("d", &handles[0].cell());
    work.keep("e", &handles[1].cell());
    work.step(|| {
        let table = Table::new(&["control", "formula", "value"])
            .row(cells!["p0", "c(i)", start.cell()])
            .row(cells!["p1 = d", K::HANDLES[0], handles[0].cell()])
            .row(cells!["p2 = e", K::HANDLES[1], handles[1].cell()])
            .row(cells!["p3", "c(i+1)", end.cell()]);
        Step::new("Catmull-Rom: the Bézier curve for one segment")
            .line(say!("t = {} is in segment i = {}, at {} of the way.", t, segment, local))
            .table(table)
    });
    let [first_handle, second_handle] = handles;
    bezier(&[start.clone(), first_handle, second_handle, end.clone()], &local, work)
}

/// Unit keys, each on the same side as the one before, so that the curve never takes a long way round.
pub fn aligned(keys: &[Quaternion], work: &mut Work) -> Result<Vec<Quaternion>> {
    let mut aligned: Vec<Quaternion> = Vec::new();
    for (index, key) in keys.iter().enumerate() {
        let key = key.as_rotation(&format!("key {index}"), work)?;
        let opposes = aligned.last().is_some_and(|before| before.parts().dot(&key.parts()).is_known_negative());
        if opposes {
            work.note(|| say!("key {} was negated (the same rotation) to take the short arc", index));
        }
        aligned.push(if opposes { key.negated() } else { key });
    }
    Ok(aligned)
}
