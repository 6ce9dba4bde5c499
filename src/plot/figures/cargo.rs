//! What a transform is shown moving: a letter, or the student's own points, direction or normal.

use super::motion::Motion;
use crate::eval::Value;
use crate::geometry::apply::Motion as Moves;
use crate::plot::figure::spot_of;
use crate::plot::scene::{Ink, Scene, Spot, across, centre, flat, unit};
use crate::working::subscripted;

/// A letter F, which has no symmetry to hide a turn or a mirror.
const F: [(f64, f64); 10] =
    [(0., 0.), (0.5, 0.), (0.5, 1.), (1., 1.), (1., 1.5), (0.5, 1.5), (0.5, 2.), (1.5, 2.), (1.5, 2.5), (0., 2.5)];
/// Where the letter's foot may stand.
const STANDS: [[f64; 3]; 9] = [
    [0., 0., 0.],
    [1., 0.5, 0.],
    [2., 0.5, 0.],
    [3., 1., 0.],
    [4., 2., 0.],
    [-3., 1., 0.],
    [1., -3., 0.],
    [1., 0., 1.5],
    [2., 1., 2.],
];
const MOST_POINTS_NAMED: usize = 8;

/// What is being moved.
#[derive(Clone)]
pub enum Cargo {
    /// With its own z axis, if it leaves the plane.
    Letter {
        outline: Vec<Spot>,
        depth: Option<Spot>,
    },
    Points {
        points: Vec<Spot>,
        name: String,
    },
    Direction {
        along: Spot,
        name: String,
    },
    /// With two directions in its surface.
    Normal {
        along: Spot,
        surface: [Spot; 2],
        name: String,
    },
}

pub struct Step {
    pub name: String,
    pub motion: Motion,
    /// As it was typed, which may be more than a half turn.
    pub turn: Option<(Spot, f64)>,
}

impl Step {
    pub fn new(name: impl ToString, motion: Motion) -> Self {
        Self { name: name.to_string(), motion, turn: motion.as_a_turn() }
    }
}

impl Cargo {
    pub fn letter_at(corner: Spot, size: f64, in_space: bool) -> Self {
        let outline = F.iter().map(|(x, y)| (flat(*x, *y) + corner) * size).collect();
        Self::Letter { outline, depth: in_space.then(|| Spot::z() * size) }
    }

    /// Large enough to be seen beside how far it goes, and standing where a turn or a mirror takes it clear of itself.
    pub fn letter(steps: &[Step]) -> Self {
        let furthest = steps
            .iter()
            .map(|step| step.motion.of(&Spot::zeros()).norm())
            .filter(|far| far.is_finite())
            .fold(0.0, f64::max);
        let (size, in_space) =
            ((furthest / 6.0).floor().max(1.0), steps.iter().any(|step| !step.motion.keeps_to_the_plane()));
        let clearance = |corner: Spot| {
            let (mut middle, mut least) = ((corner + flat(0.6, 1.4)) * size, 1.0_f64);
            for step in steps {
                let after = step.motion.of(&middle);
                if step.motion.linear().is_orthogonal(1e-7) && !step.motion.is_identity() {
                    least = least.min((after - middle).norm() / (2.6 * size));
                }
                middle = after;
            }
            least - 0.06 * corner.norm()
        };
        let corners = STANDS.into_iter().map(Spot::from).filter(|corner| in_space || corner.z == 0.0);
        Self::letter_at(
            corners.max_by(|a, b| clearance(*a).total_cmp(&clearance(*b))).unwrap_or_default(),
            size,
            in_space,
        )
    }

    pub fn of(value: &Value, name: &str) -> Option<Self> {
        let name = name.to_string();
        Some(match value.as_vector() {
            Some((vector, _)) if vector.len() == 4 && vector[3].is_zero() => {
                Self::Direction { along: spot_of(value)?, name }
            }
            Some((_, Moves::Direction)) => Self::Direction { along: spot_of(value)?, name },
            Some((vector, Moves::Normal)) => {
                let along = spot_of(value)?;
                let first = across(along, Spot::z().cross(&along));
                let second = if vector.len() == 2 { Spot::zeros() } else { unit(along).cross(&first) };
                Self::Normal { along, surface: [first, second].map(|side| side * 0.6 * along.norm()), name }
            }
            Some((_, Moves::Flat)) => return None,
            _ => Self::Points { points: crate::plot::figure::spots_of(value)?, name },
        })
    }

    pub fn moved(&self, motion: Motion) -> Self {
        let (all, linear) = (|points: &[Spot]| points.iter().map(|point| motion.of(point)).collect(), motion.linear());
        match self.clone() {
            Self::Letter { outline, depth } => {
                Self::Letter { outline: all(&outline), depth: depth.map(|depth| linear * depth) }
            }
            Self::Points { points, name } => Self::Points { points: all(&points), name },
            Self::Direction { along, name } => Self::Direction { along: linear * along, name },
            Self::Normal { along, surface, name } => {
                let along = linear.try_inverse().map_or(Spot::zeros(), |back| back.transpose() * along);
                Self::Normal { along, surface: surface.map(|side| linear * side), name }
            }
        }
    }

    pub fn places(&self) -> Vec<Spot> {
        match self {
            Self::Letter { outline: points, .. } | Self::Points { points, .. } => points.clone(),
            Self::Direction { along, .. } | Self::Normal { along, .. } => vec![*along],
        }
    }

    /// `mark` follows its name: a prime for each step that it has been through.
    pub fn draw(&self, scene: &mut Scene, ink: Ink, mark: &str) {
        let label =
            |name: &str| if ink == Ink::Wrong { crate::plot::figure::YOURS.into() } else { format!("{name}{mark}") };
        let is_as_it_was = ink <= Ink::Given;
        match self {
            Self::Letter { outline, depth } => {
                let ink = if is_as_it_was { Ink::Guide } else { ink };
                scene
                    .area(ink, outline.clone())
                    .named(label(if is_as_it_was { "before" } else { "after" }).trim_end_matches('′'));
                depth.map(|depth| scene.arrow(ink, outline[0], depth).is_detail = is_as_it_was);
            }
            Self::Points { points, name } => {
                if points.len() > 2 {
                    scene.area(if is_as_it_was { Ink::Guide } else { ink }, points.clone());
                }
                for (at, point) in points.iter().enumerate().take(MOST_POINTS_NAMED) {
                    let name =
                        if points.len() == 1 { label(name) } else { subscripted(&format!("{name}{}", at + 1)) + mark };
                    scene.dot(ink, *point).named(name).is_detail = is_as_it_was && points.len() > 2;
                }
                if ink == Ink::Wrong && points.len() > 1 {
                    scene.words(ink, centre(points), label(""));
                }
            }
            Self::Direction { along, name } => {
                scene.arrow(ink, Spot::zeros(), *along).named(label(name));
            }
            Self::Normal { along, surface: [first, second], name } => {
                let corners = [first + second, first - second, -first - second, second - first];
                scene.area(if is_as_it_was { Ink::Guide } else { Ink::Setting }, corners).named(if is_as_it_was {
                    ""
                } else {
                    "surface"
                });
                scene.arrow(ink, Spot::zeros(), *along).named(label(name));
            }
        }
    }
}
