//! Bézier and Catmull-Rom curves, through points or through rotations.

use super::cubics::{
    BEZIER, CATMULL_ROM, CONTROL, HERMITE, LOCAL, PARAMETER, Route, TANGENT, power as to_the, segment_of, weighted,
};
use super::rotation::quaternion::power;
use super::rotation::slerp::{Path, slerp};
use super::vectors::lerp;
use super::{Quaternion, Vector};
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::{Kind, Linear, Meaning, Nature, Term, Times, Work, say};

const BERNSTEIN: Meaning = Meaning::new(Nature::Number, "B", "a Bernstein polynomial at the parameter").also(&["b"]);
const BETWEEN: Meaning = Meaning::new(Nature::Numbers, "p", "a point of de Casteljau's construction");
const KEY: Meaning = Meaning::new(Nature::Numbers, "c", "a point that the spline passes through");
const FIRST_HANDLE: Meaning = Meaning::new(Nature::Numbers, "d", "the Bézier control after the segment's first point");
const SECOND_HANDLE: Meaning = Meaning::new(Nature::Numbers, "e", "the Bézier control before the segment's last point");

pub const MOST_CONTROL_POINTS: usize = 32;

/// What a curve can pass through.
pub trait Key: Kind {
    const BLEND: &str;
    fn blend(from: &Term<Self>, to: &Term<Self>, t: &Term, work: &mut Work) -> Result<Term<Self>>;
    /// A key, moved by a sixth of the way from `from` to `to`, forwards or back.
    fn nudged(key: &Term<Self>, from: &Term<Self>, to: &Term<Self>, way: i32, work: &mut Work) -> Result<Term<Self>>;
}

macro_rules! straight_keys {
    ($($Type:ty),*) => {$(
        impl Key for $Type {
            const BLEND: &str = "lerp";

            fn blend(from: &Term<Self>, to: &Term<Self>, t: &Term, _: &mut Work) -> Result<Term<Self>> {
                Ok(lerp(from, to, t))
            }

            fn nudged(key: &Term<Self>, from: &Term<Self>, to: &Term<Self>, way: i32, _: &mut Work) -> Result<Term<Self>> {
                Ok(key + ((to - from) / Term::from(6)).scaled(way))
            }
        }
    )*};
}
straight_keys!(Num, Vector);

impl Key for Quaternion {
    const BLEND: &str = "slerp";

    fn blend(from: &Term<Self>, to: &Term<Self>, t: &Term, work: &mut Work) -> Result<Term<Self>> {
        Ok(work.without_notes(|work| slerp(from, to, t, Path::Short, work))?.called("slerp", &[from, to, t]))
    }

    fn nudged(key: &Term<Self>, from: &Term<Self>, to: &Term<Self>, way: i32, work: &mut Work) -> Result<Term<Self>> {
        let (turn, share) = (to * from.conjugate(), Num::ratio(way, 6).into());
        Ok(work.without_notes(|work| power(&turn, &share, work))?.called_power_of(&turn, &share) * key)
    }
}

/// The control points of the two parts of a curve that is cut at one of its points.
pub struct Parts<K> {
    pub left: Vec<K>,
    pub right: Vec<K>,
}

pub fn bezier<K: Key>(controls: &[K], t: &Num, work: &mut Work) -> Result<K> {
    Ok(subdivide(controls, t, work)?.right.swap_remove(0))
}

pub fn subdivide<K: Key>(controls: &[K], t: &Num, work: &mut Work) -> Result<Parts<K>> {
    let (controls, t) = given_controls(controls, t, work)?;
    de_casteljau(controls, &t, work)
}

fn given_controls<K: Kind>(controls: &[K], t: &Num, work: &mut Work) -> Result<(Vec<Term<K>>, Term)> {
    if !(2..=MOST_CONTROL_POINTS).contains(&controls.len()) {
        refuse!("points": format!("a Bézier curve takes 2 to {MOST_CONTROL_POINTS} control points, not {}", controls.len()), "try `bezier [(0,0),(1,2),(3,2),(4,0)] 1/2`");
    }
    if t.is_outside_the_unit() {
        work.note(|| "t is outside [0, 1], so this is beyond the ends of the curve");
    }
    let controls =
        controls.iter().enumerate().map(|(index, point)| work.given(CONTROL.numbered(index), point)).collect();
    Ok((controls, work.given(PARAMETER, t)))
}

pub fn bezier_by_bernstein<T: Linear>(controls: &[T], t: &Num, work: &mut Work) -> Result<T>
where
    Num: Times<T, Product = T>,
{
    let (controls, t) = given_controls(controls, t, work)?;
    let degree = controls.len() - 1;
    work.heading(|| format!("Bernstein form: the sum of B_i·p_i, with B_i = C({degree}, i)·t^i·(1-t)^({degree}-i)"));
    let named = |(at, weight)| work.define(BERNSTEIN.numbered(at), weight);
    let weights: Vec<_> = bernstein(degree, &t).enumerate().map(named).collect();
    Ok(weighted(&weights, &controls, work))
}

/// The Bernstein polynomials of a degree.
pub fn bernstein(degree: usize, t: &Term) -> impl Iterator<Item = Term> {
    (0..=degree).scan(Num::from(1), move |choices, at| {
        let weight = to_the(t, at).scaled(&*choices) * to_the(&(1 - t), degree - at);
        *choices = &*choices * Num::count(degree - at) / Num::count(at + 1);
        Some(weight)
    })
}

pub fn cubic_bezier<T: Linear>(controls: &[T], t: &Num, route: Route, work: &mut Work) -> Result<T>
where
    Num: Times<T, Product = T>,
{
    let (controls, t) = given_controls(controls, t, work)?;
    let Ok(geometry) = <[Term<T>; 4]>::try_from(controls) else {
        refuse!("method": "this method is for a cubic, which has four control points", "use method=bernstein")
    };
    work.heading(|| format!("Cubic Bézier curve {}", route.in_words()));
    Ok(BEZIER.blend("b", &geometry, &t, route, work))
}

fn de_casteljau<K: Key>(mut level: Vec<Term<K>>, t: &Term, work: &mut Work) -> Result<Parts<K>> {
    let count = level.len();
    let mut parts = Parts { left: vec![level[0].value.clone()], right: vec![level[count - 1].value.clone()] };
    work.heading(|| {
        format!("De Casteljau: {} between neighbours, from ⟨p0⟩ to ⟨p{}⟩, until one is left", K::BLEND, count - 1)
    });
    for round in 1..count {
        let mut next = Vec::new();
        for (first, pair) in level.windows(2).enumerate() {
            let name = format!("p{first}{}{}", if count > 10 { "_" } else { "" }, first + round);
            let between = K::blend(&pair[0], &pair[1], t, work)?;
            next.push(work.define(BETWEEN.called(&name), between));
        }
        level = next;
        parts.left.push(level[0].value.clone());
        parts.right.insert(0, level[level.len() - 1].value.clone());
    }
    Ok(parts)
}

/// The first key of the segment that t is in, and that segment's four keys.
fn segment_at<K: Kind>(keys: &[K], t: &Num, work: &mut Work) -> Result<(usize, [Term<K>; 4])> {
    if keys.len() < 2 {
        refuse!("points": "a Catmull-Rom spline needs at least two keys", "try `catmullrom [(0,0),(1,2),(3,2),(4,0)] 3/2`");
    }
    let last = keys.len() - 1;
    if t.is_known_negative() || (Num::count(last) - t).is_known_negative() {
        refuse!("t": format!("t = {t} is outside the spline, whose keys are at t = 0 to {last}"), format!("give a t from 0 to {last}"));
    }
    keys_of_segment(keys, segment_of(t, last)?, work)
}

/// A segment of a Catmull-Rom spline, and its four keys.
pub fn keys_of_segment<K: Kind>(keys: &[K], segment: usize, work: &mut Work) -> Result<(usize, [Term<K>; 4])> {
    let last = keys.len() - 1;
    if segment == 0 || segment + 1 == last {
        work.note(|| "this segment is at an end of the spline, so the end key is repeated as its missing neighbour");
    }
    let around = [segment.saturating_sub(1), segment, segment + 1, (segment + 2).min(last)];
    Ok((segment, around.map(|index| work.given(KEY.numbered(index), &keys[index]))))
}

pub fn cubic_catmull_rom<T: Linear>(keys: &[T], t: &Num, route: Route, work: &mut Work) -> Result<T>
where
    Num: Times<T, Product = T>,
{
    let (segment, geometry) = segment_at(keys, t, work)?;
    work.heading(|| format!("Catmull-Rom {}, from key ⟨c{segment}⟩ to key ⟨c{}⟩", route.in_words(), segment + 1));
    let t = work.given(PARAMETER, t);
    let local = work.define(LOCAL, t - Term::from(Num::count(segment)));
    if route != Route::Blend {
        return Ok(CATMULL_ROM.blend("b", &geometry, &local, route, work));
    }
    let [before, start, end, after] = geometry;
    let first = work.define(TANGENT.numbered(0), (&end - before).half());
    let second = work.define(TANGENT.numbered(1), (after - &start).half());
    Ok(HERMITE.blend("h", &[start, end, first, second], &local, route, work))
}

pub fn catmull_rom<K: Key>(keys: &[K], t: &Num, work: &mut Work) -> Result<K> {
    let (segment, [before, start, end, after]) = segment_at(keys, t, work)?;
    work.heading(|| {
        format!("Catmull-Rom: the Bézier curve from key ⟨c{segment}⟩ to key ⟨c{}⟩, with handles d and e", segment + 1)
    });
    let (d, e) = (K::nudged(&start, &before, &end, 1, work)?, K::nudged(&end, &start, &after, -1, work)?);
    let (d, e, t) = (work.define(FIRST_HANDLE, d), work.define(SECOND_HANDLE, e), work.given(PARAMETER, t));
    let local = work.define(LOCAL, t - Term::from(Num::count(segment)));
    work.say(|| say!("Its control points p₀ to p₃ are {}, d, e and {}.", start.in_letters(), end.in_letters()));
    let controls = [start, d, e, end]
        .into_iter()
        .enumerate()
        .map(|(index, point)| work.define_unshown(CONTROL.numbered(index), point));
    Ok(de_casteljau(controls.collect(), &local, work)?.right.swap_remove(0))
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
