//! Made-up inputs: general ones, and the edge cases. They are the same every time.

use super::forms::{Form, Slot, listed};
use crate::c::conversion::{in_memory, rotation_matrix};
use crate::eval::Value;
use crate::eval::parameter::Kind;
use crate::eval::sorts::Use;
use crate::geometry::linear::{affine, head, identity, scaling, times};
use crate::geometry::{Matrix, Quaternion, Vector};
use crate::number::{AngleUnit, Num};
use oorandom::Rand32;

const GENERAL_INPUTS: usize = 96;
const DRAWN_FOR_A_POOL: usize = 12;

/// What an input is for, which decides the values that it gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// With the unit that a library has fixed for it.
    Angle {
        is_a_field: bool,
        unit: Option<AngleUnit>,
    },
    Low,
    High,
    /// OpenGL's are distances, and a course's have its sign.
    Near {
        is_a_distance: bool,
    },
    Far {
        is_a_distance: bool,
    },
    Share,
    /// In degrees, alone or before two shares.
    Hue,
    Positive,
    Position,
    /// Of a box. We take any two opposite ones, but a program is given the lowest and the highest.
    Corner {
        is_high: bool,
    },
    Direction,
    Unit,
    Other,
}

impl Role {
    /// `has_edges` says that `t` is a top, and not a share of the way.
    pub fn of(name: &str, kind: Option<Kind>, has_edges: bool, unit: Option<AngleUnit>) -> Self {
        let is_a_distance = unit.is_some();
        match (kind.and_then(Kind::used_as), name) {
            (Some(Use::Position), "min" | "max") => Self::Corner { is_high: name == "max" },
            (Some(Use::Position), _) => Self::Position,
            (Some(Use::Colour), _) => Self::Share,
            (Some(Use::Hsv), _) => Self::Hue,
            (Some(Use::Direction | Use::Normal | Use::Surface), _) => Self::Direction,
            (_, "fovy" | "fovx" | "fov" | "half") => Self::Angle { is_a_field: true, unit },
            _ if kind == Some(Kind::Angle) || name == "angle" => Self::Angle { is_a_field: false, unit },
            (_, "l" | "b") if has_edges => Self::Low,
            (_, "r" | "t") if has_edges => Self::High,
            (_, "low" | "xmin" | "ymin" | "min") => Self::Low,
            (_, "high" | "xmax" | "ymax" | "max") => Self::High,
            (_, "n") if matches!(kind, Some(Kind::Scalar)) => Self::Near { is_a_distance },
            (_, "f") if kind.is_some() => Self::Far { is_a_distance },
            (_, "t" | "s" | "ka" | "kd" | "ks") => Self::Share,
            (_, "aspect" | "eta" | "radius" | "r" | "rx" | "ry" | "nx" | "ny" | "size" | "shininess") => Self::Positive,
            (_, "unit") => Self::Unit,
            _ => Self::Other,
        }
    }

    fn is_a_place(self) -> bool {
        matches!(self, Self::Position | Self::Corner { .. })
    }
}

impl Form {
    pub fn suits(self, kind: Kind) -> bool {
        match kind {
            Kind::Scalar | Kind::Far | Kind::Count | Kind::Angle => self == Self::Number,
            Kind::Vector(..) | Kind::Angles => matches!(self, Self::Vector(_)),
            Kind::Matrix | Kind::Homogeneous | Kind::Matrix4 => matches!(self, Self::Matrix(_)),
            _ => true,
        }
    }
}

#[derive(Clone)]
pub struct Input {
    pub values: Vec<Value>,
    /// What is special about it, if anything is.
    pub edge: Option<String>,
}

/// With one vector below another in every entry, if it was not.
fn with_corners_in_order(values: &[Value], places: [usize; 2]) -> Option<Vec<Value>> {
    let mut values = values.to_vec();
    let Ok([Value::Vector(low, _), Value::Vector(high, _)]) = values.get_disjoint_mut(places) else { return None };
    let out_of_order = low.iter_mut().zip(high.iter_mut()).filter(|(low, high)| (&**high - &**low).is_known_negative());
    let swaps = out_of_order.map(|(low, high)| std::mem::swap(low, high)).count();
    (swaps > 0).then_some(values)
}

/// With a box's corners in order, if they were not.
pub fn in_order(values: &[Value], roles: &[Role]) -> Option<Vec<Value>> {
    let [low, high] = [false, true].map(|is_high| roles.iter().position(|role| *role == Role::Corner { is_high }));
    with_corners_in_order(values, [low?, high?])
}

/// Two rotations 3° apart, which is near enough for the branch that slerp keeps for a small angle.
fn nearly_equal(mut values: Vec<Value>, slots: &[Slot]) -> Option<Input> {
    let mut places = (0..slots.len()).filter(|at| slots[*at].form == Form::Quaternion);
    let (a, b) = (places.next()?, places.next()?);
    let about_z = |w, z| Quaternion::from_parts(&Vector::from_vec(fractions(&[(w, 6401), (0, 1), (0, 1), (z, 6401)])));
    (values[a], values[b]) = (about_z(6401, 0).into(), about_z(6399, 160).into());
    Some(Input { values, edge: Some(format!("{} and {} are nearly equal", slots[a].name, slots[b].name)) })
}

/// Shares that are at their limits together, as in black, a pure red, or two clear colours.
fn at_their_limits(values: &[Value], slots: &[Slot], roles: &[Role]) -> Vec<Input> {
    let shares: Vec<_> = (0..slots.len()).filter(|at| roles[*at] == Role::Share).collect();
    let with_ones = |ones: &[usize], words: String| {
        let mut values = values.to_vec();
        for at in &shares {
            values[*at] = values[*at].map_numbers(&|_| i32::from(ones.contains(at)).into());
        }
        Input { values, edge: Some(words) }
    };
    let names = listed(slots, &shares);
    let alone = shares.iter().map(|at| with_ones(&[*at], format!("only {} is not 0", slots[*at].name)));
    let together = [with_ones(&[], format!("{names} are 0")), with_ones(&shares, format!("{names} are 1"))];
    together.into_iter().chain(alone).filter(|_| shares.len() > 1).collect()
}

impl Input {
    /// Inputs like this one that meet a condition which values at random seldom do.
    pub fn adjusted(&self, roles: &[Role]) -> impl Iterator<Item = Self> {
        let neighbours =
            (1..self.values.len()).rev().filter_map(|at| with_corners_in_order(&self.values, [at - 1, at]));
        let ordered = in_order(&self.values, roles).into_iter().chain(neighbours);
        ordered.map(|values| Self { values, edge: self.edge.clone() }).chain([self.in_one_plane()])
    }

    fn in_one_plane(&self) -> Self {
        let mut input = self.clone();
        for value in &mut input.values {
            if let Value::Vector(point, _) = value
                && point.len() == 3
            {
                point[2] = &point[0] * 2 - &point[1];
            }
        }
        input
    }
}

/// The values of one slot.
pub struct Pool {
    /// The simplest first. These are the edge cases too.
    pub simple: Vec<Value>,
    pub general: Vec<Value>,
}

#[derive(Clone, Copy)]
enum Aim {
    Towards,
    /// At a point among the others or just outside them, to try each edge of a shape.
    Around,
    Away,
    FromInside,
}

pub struct Maker {
    random: Rand32,
}

fn fractions(all: &[(i32, u32)]) -> Vec<Num> {
    all.iter().map(|(above, below)| Num::ratio(*above, *below)).collect()
}

fn wholes(all: &[i32]) -> Vec<Num> {
    all.iter().map(|whole| Num::from(*whole)).collect()
}

/// The simple ones and the general ones.
fn numbers(role: Role, plane_sign: i32) -> [Vec<Num>; 2] {
    let signed = |all: [&[i32]; 2], is_a_distance: bool| {
        all.map(|all| all.iter().map(|size| Num::from(size * if is_a_distance { 1 } else { plane_sign })).collect())
    };
    match role {
        Role::Angle { is_a_field: true, .. } => [wholes(&[90, 60]), wholes(&[40, 50, 70, 75, 100])],
        Role::Angle { .. } => [wholes(&[90, 60, 0, 180, -90]), wholes(&[20, 50, -35, 110, 200, -160])],
        Role::Low => [wholes(&[-1, 0]), wholes(&[-2, -3, -5, -6])],
        Role::High => [wholes(&[1, 2]), wholes(&[1, 4, 7, 8])],
        Role::Near { is_a_distance } => signed([&[1, 2], &[2, 3]], is_a_distance),
        Role::Far { is_a_distance } => signed([&[3, 5], &[7, 10, 13]], is_a_distance),
        Role::Share => [fractions(&[(0, 1), (1, 1), (1, 2)]), fractions(&[(1, 4), (1, 5), (3, 5), (7, 10), (9, 10)])],
        Role::Hue => [wholes(&[0, 60, 120, 240]), wholes(&[20, 50, 80, 100, 140, 170, 200, 230, 260, 290, 310, 350])],
        Role::Positive => [wholes(&[1, 2]), fractions(&[(2, 1), (3, 1), (5, 1), (2, 3), (3, 4), (3, 2)])],
        _ => [
            wholes(&[0, 1, -1, 2]),
            fractions(&[(3, 1), (-2, 1), (5, 1), (-4, 1), (7, 1), (-6, 1), (3, 2), (-1, 4), (2, 5)]),
        ],
    }
}

impl Maker {
    pub fn new() -> Self {
        Self { random: Rand32::new(1) }
    }

    fn one_of<T: Clone>(&mut self, all: &[T]) -> T {
        all[self.random.rand_range(0..all.len() as u32) as usize].clone()
    }

    fn vector(&mut self, size: usize) -> Vector {
        Vector::from_fn(size, |_, _| self.one_of(&[-5, -4, -3, -2, -1, 1, 2, 3, 4, 5]).into())
    }

    /// One with rational entries.
    fn unit(&mut self, size: usize) -> Vector {
        let sides: &[&[i32]] = match size {
            2 => &[&[3, 4], &[5, 12], &[8, 15]],
            3 => &[&[1, 2, 2], &[2, 3, 6], &[1, 4, 8]],
            _ => &[&[1, 2, 2, 4], &[2, 4, 5, 6], &[1, 1, 3, 5]],
        };
        let mut entries = self.one_of(sides).to_vec();
        entries.rotate_left(self.random.rand_range(0..size as u32) as usize);
        let length = entries.iter().map(|entry| entry * entry).sum::<i32>().isqrt();
        Vector::from_fn(size, |at, _| Num::ratio(entries[at] * self.one_of(&[1, -1]), length as u32))
    }

    pub fn rigid(&mut self, size: usize) -> Matrix {
        let turn = rotation_matrix(&Quaternion::from_parts(&self.unit(4)));
        match size {
            2 => {
                let along = self.unit(2);
                Matrix::from_vec(2, 2, vec![along[0].clone(), along[1].clone(), -&along[1], along[0].clone()])
            }
            3 => turn,
            _ => affine(&turn, &self.vector(3)),
        }
    }

    pub fn affine(&mut self, size: usize) -> Matrix {
        affine(&self.matrix(size - 1), &self.vector(size - 1))
    }

    fn matrix(&mut self, size: usize) -> Matrix {
        Matrix::from_vec(size, size, self.vector(size * size).as_slice().to_vec())
    }

    fn drawn<T: Into<Value>>(&mut self, mut make: impl FnMut(&mut Self) -> T) -> Vec<Value> {
        (0..DRAWN_FOR_A_POOL).map(|_| make(self).into()).collect()
    }

    fn vectors(&mut self, size: usize, role: Role, is_whole: bool) -> Pool {
        let typed = |entries: [i32; 4]| head(&Vector::from_vec(wholes(&entries)), size);
        let axes = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, -1, 0], [0, -1, 0, 0]].map(typed);
        let longer = [[1, 1, 0, 1], [0, 2, 0, 1], [1, -1, 0, 1], [0, 1, 1, 1]].map(typed);
        let origin = (role.is_a_place() || role == Role::Share).then(|| typed([0, 0, 0, 1]));
        let simple = origin.into_iter().chain(axes).chain(longer).filter(|vector| match role {
            Role::Unit => vector.dot(vector).is_one(),
            Role::Share => !vector.iter().any(Num::is_outside_the_unit),
            _ => role.is_a_place() || !crate::geometry::linear::is_zero(vector),
        });
        let general = self.drawn(|maker| match role {
            Role::Unit => maker.unit(size),
            Role::Share if !is_whole => {
                Vector::from_fn(size, |_, _| Num::ratio(maker.one_of(&[1, 2, 3, 5, 6, 8, 9]), 10))
            }
            // Whole numbers alone would hide an int that should be a float.
            _ if !is_whole && maker.random.rand_range(0..4) == 0 => times(&maker.vector(size), &Num::ratio(3, 4)),
            _ => maker.vector(size),
        });
        Pool { simple: simple.map(Value::from).collect(), general }
    }

    /// `takes_any_quaternion` is for algebra. Elsewhere a quaternion is a rotation, and so of length 1.
    pub fn pool(&mut self, slot: &Slot, role: Role, plane_sign: i32, takes_any_quaternion: bool) -> Pool {
        match slot.form {
            Form::Number => {
                let usable = |all: Vec<Num>| {
                    all.into_iter().filter(|number| !slot.is_whole || number.to_i64().is_some()).map(Value::from)
                };
                let [simple, mut general] = numbers(role, plane_sign).map(|all| usable(all).collect::<Vec<_>>());
                // A slip in a decision value may not show among the first few pixels.
                if slot.is_whole && matches!(role, Role::Positive | Role::Other) {
                    general.extend(usable(wholes(&[4, 8, 9, 12, 13])));
                }
                Pool { general: if general.is_empty() { simple.clone() } else { general }, simple }
            }
            Form::Vector(3) if role == Role::Hue => {
                let with_a_hue = |hues: Vec<Num>, rest: [(i32, u32); 2]| {
                    let colour = |hue| Vector::from_vec([vec![hue], fractions(&rest)].concat()).into();
                    hues.into_iter().map(colour).collect::<Vec<Value>>()
                };
                let [simple, general] = numbers(role, plane_sign);
                Pool {
                    simple: [with_a_hue(simple, [(1, 1), (1, 1)]), with_a_hue(wholes(&[0]), [(0, 1), (1, 2)])].concat(),
                    general: [[(3, 5), (9, 10)], [(1, 4), (7, 10)]]
                        .map(|rest| with_a_hue(general.clone(), rest))
                        .concat(),
                }
            }
            Form::Vector(size) => self.vectors(size, role, slot.is_whole),
            Form::Quaternion => {
                let of = |parts: [i32; 4], below| {
                    Quaternion::from_parts(&Vector::from_fn(4, |at, _| Num::ratio(parts[at], below))).into()
                };
                let simple = vec![
                    of([1, 0, 0, 0], 1),
                    of([0, 0, 0, 1], 1),
                    of([3, 0, 0, 4], 5),
                    of([-3, 4, 0, 0], 5),
                    of([1, 1, 1, 1], 2),
                ];
                let general = self.drawn(|maker| {
                    Quaternion::from_parts(&if takes_any_quaternion { maker.vector(4) } else { maker.unit(4) })
                });
                Pool { simple, general }
            }
            Form::Matrix(size) => {
                let counting = |count: usize| Vector::from_fn(count, |at, _| Num::count(at + 1));
                let (shift, stretch) = (counting(size - 1), scaling(&counting(size - 1)));
                let half_turn = |axis: usize| {
                    Matrix::from_diagonal(&Vector::from_fn(size, |at, _| {
                        if at == axis || at == 3 { 1 } else { -1 }.into()
                    }))
                };
                let simple = [identity(size), affine(&identity(size - 1), &shift), stretch]
                    .into_iter()
                    .chain((0..3).filter(|_| size > 2).map(half_turn))
                    .filter(|matrix| matrix.nrows() == size);
                let general = [
                    self.drawn(|maker| maker.rigid(size)),
                    self.drawn(|maker| maker.affine(size)),
                    self.drawn(|maker| maker.matrix(size)),
                ];
                Pool { simple: simple.map(Value::from).collect(), general: general.concat() }
            }
            Form::Points(count, size) => {
                let on_a_parabola = |at: usize| Vector::from_fn(size, |axis, _| Num::count([at, at * at, 0, 1][axis]));
                let general = self.drawn(|maker| Value::list((0..count).map(|_| maker.vector(size))));
                Pool { simple: vec![Value::list((0..count).map(on_a_parabola))], general }
            }
        }
    }

    /// A ray at random would miss. This places the first point and the first direction by the other points.
    fn aim(&mut self, values: &mut [Value], roles: &[Role], aim: Aim) -> Option<()> {
        let mut points =
            values.iter().zip(roles).filter(|(_, role)| role.is_a_place()).filter_map(|(value, _)| value.as_vector());
        let from = points.next()?.0.clone();
        let others: Vec<_> = points.map(|point| point.0).filter(|point| point.len() == from.len()).collect();
        let towards = others.iter().fold(Vector::zeros(from.len()), |sum, point| sum + *point - &from);
        let at = roles.iter().position(|role| *role == Role::Direction).filter(|_| !others.is_empty())?;
        (values[at].as_vector()?.0.len() == from.len()).then_some(())?;
        let (wobble, count) =
            (Vector::from_fn(from.len(), |_, _| self.one_of(&[-1, 0, 1]).into()), Num::count(others.len()));
        match aim {
            Aim::Towards => values[at] = (towards + wobble).into(),
            Aim::Around => {
                let mut target = others[0].clone();
                for point in &others[1..] {
                    target += times(&(*point - others[0]), &Num::ratio(self.one_of(&[-1, 1, 2, 4, 6, 8]), 7));
                }
                let spread = if others.len() == 1 { Num::ratio(3, 2) } else { Num::ratio(1, 8) };
                values[at] = (target + times(&wobble, &spread) - from).into();
            }
            Aim::Away => values[at] = (wobble - towards).into(),
            Aim::FromInside => {
                let start = roles.iter().position(|role| *role == Role::Position)?;
                values[start] = (from + times(&towards, &count.recip()) + times(&wobble, &Num::ratio(1, 3))).into();
            }
        }
        Some(())
    }

    /// Two vectors that are equal, opposite or at right angles would make an edge case, so they are drawn again.
    fn unrelated(&mut self, pools: &[Pool]) -> Vec<Value> {
        let are_related = |a: &Value, b: &Value| {
            let [a, b] = [a, b].map(|value| Vector::from_vec(in_memory(value)));
            a.len() > 1 && a.len() == b.len() && (a == b || a == -&b || a.dot(&b).is_zero())
        };
        let mut values = Vec::new();
        for pool in pools {
            let mut draws = std::iter::repeat_with(|| self.one_of(&pool.general)).take(DRAWN_FOR_A_POOL);
            let unrelated = draws.find(|value| !values.iter().any(|earlier| are_related(earlier, value)));
            values.push(unrelated.unwrap_or_else(|| self.one_of(&pool.general)));
        }
        values
    }

    pub fn inputs(&mut self, slots: &[Slot], roles: &[Role], pools: &[Pool]) -> Vec<Input> {
        let mut count = 0;
        let mut general = |maker: &mut Self| {
            let mut values = maker.unrelated(pools);
            count += 1;
            if let Some(aim) = [Some(Aim::Towards), None, Some(Aim::Around), Some(Aim::Around)][count % 4] {
                maker.aim(&mut values, roles, aim);
            }
            values
        };
        let mut inputs: Vec<_> = (0..GENERAL_INPUTS).map(|_| Input { values: general(self), edge: None }).collect();
        for (aim, words) in
            [[(Aim::Away, "the ray points away"), (Aim::FromInside, "the ray starts inside or very near")]; 6].concat()
        {
            let mut values = general(self);
            inputs.extend(self.aim(&mut values, roles, aim).map(|()| Input { values, edge: Some(words.into()) }));
        }
        inputs.extend((0..3).filter_map(|_| nearly_equal(general(self), slots)));
        inputs.extend(at_their_limits(&general(self), slots, roles));
        for (at, (slot, pool)) in slots.iter().zip(pools).enumerate() {
            for value in &pool.simple {
                let mut values = general(self);
                values[at] = value.clone();
                inputs.push(Input { values, edge: Some(slot.name.clone()) });
            }
            let alike = (0..at).filter(|other| slots[*other].form == slot.form && roles[*other] == roles[at]);
            for (other, (factor, relation)) in
                alike.flat_map(|other| [(1, "equal"), (-1, "opposite")].map(|how| (other, how)))
            {
                let mut values = general(self);
                values[at] = match &values[other] {
                    Value::Vector(vector, _) if roles[at] != Role::Share => times(vector, &factor.into()).into(),
                    Value::Quaternion(quaternion, _) => quaternion.scaled(&factor.into()).into(),
                    number @ Value::Scalar(..) if factor == 1 => number.clone(),
                    _ => continue,
                };
                inputs.push(Input {
                    values,
                    edge: Some(format!("{} and {} are {relation}", slots[other].name, slot.name)),
                });
            }
        }
        inputs
    }
}
