//! Choosing where to look at a scene from, and projecting it.

use super::picture::{Panel, Point};
use super::scene::{Ink, Mark, Scene, Shape, Spot, across, centre, reach, unit};
use nalgebra::Matrix3;

/// In degrees, the usual ones first.
const BEARINGS: [f64; 14] =
    [30.0, 38.0, 58.0, 18.0, 70.0, -30.0, -38.0, -58.0, -18.0, -70.0, 120.0, 150.0, -120.0, -150.0];
/// None is from below, since nothing would show that it is, and the axes would seem to change hands.
const HEIGHTS: [f64; 5] = [20.0, 30.0, 12.0, 42.0, 55.0];
const MOST_MARKS_WEIGHED: usize = 60;

/// The directions that go across the page and up it.
#[derive(Clone, Copy)]
pub struct Camera {
    right: Spot,
    up: Spot,
    /// Whether the scene lies in the page, so that nothing is foreshortened.
    pub is_flat: bool,
}

pub fn mirrored(direction: Spot) -> Spot {
    Spot::new(direction.x, direction.y, -direction.z)
}

impl Camera {
    /// For left-handed axes, z goes into the page where it came out.
    pub fn handed(self, is_left_handed: bool) -> Self {
        if is_left_handed { Self { right: mirrored(self.right), up: mirrored(self.up), ..self } } else { self }
    }

    /// Looks from this direction. From straight above, x still goes across.
    pub fn from(direction: Spot, up: Spot) -> Self {
        let towards = unit(direction);
        let up = across(towards, if towards.cross(&up).norm() < 1e-6 { -Spot::z() } else { up });
        Self { right: up.cross(&towards), up, is_flat: false }
    }

    pub fn at_angles(bearing: f64, height: f64, up: Spot) -> Self {
        let (up, ((sin, cos), (rise, level))) =
            (unit(up), (bearing.to_radians().sin_cos(), height.to_radians().sin_cos()));
        let right = across(up, Spot::x());
        Self::from((right.cross(&up) * cos + right * sin) * level + up * rise, up)
    }

    /// The scenes' own plane if they have one, and otherwise the view in which least is hidden.
    pub fn chosen_for(scenes: &[Scene], is_left_handed: bool) -> Self {
        let (points, up) = (scenes.iter().flat_map(Scene::points).collect::<Vec<_>>(), scenes[0].up);
        let (middle, size) = (centre(&points), reach(&points));
        let is_flat_across =
            |normal: &Spot| points.iter().all(|point| (point - middle).dot(normal).abs() <= 1e-7 * size);
        let spread: Matrix3<f64> =
            points.iter().map(|point| (point - middle) * (point - middle).transpose() / (size * size)).sum();
        let thinnest = spread
            .try_symmetric_eigen(1e-14, 200)
            .map(|eigen| eigen.eigenvectors.column(eigen.eigenvalues.imin()).into_owned());
        let facing_us =
            thinnest.map(|normal: Spot| if normal.dot(&Spot::new(0.3, 0.2, 1.0)) < 0.0 { -normal } else { normal });
        let along_the_axes = [Spot::z(), -Spot::x(), Spot::y()].into_iter().map(|normal| (normal, Spot::y()));
        if let Some((normal, up)) =
            along_the_axes.chain(facing_us.map(|normal| (normal, up))).find(|plane| is_flat_across(&plane.0))
        {
            return Self { is_flat: true, ..Self::from(normal, up) };
        }
        let marks: Vec<_> = scenes
            .iter()
            .flat_map(|scene| &scene.marks)
            .filter(|mark| !mark.is_detail)
            .take(MOST_MARKS_WEIGHED)
            .collect();
        let up = if is_left_handed { mirrored(up) } else { up };
        let views = HEIGHTS.iter().enumerate().flat_map(|(row, height)| {
            BEARINGS.iter().enumerate().map(move |(column, bearing)| {
                let from_behind = if bearing.abs() > 90.0 { 0.12 } else { 0.0 };
                (
                    Self::at_angles(*bearing, *height, up).handed(is_left_handed),
                    0.025 * row as f64 + 0.012 * column as f64 + from_behind,
                )
            })
        });
        let shortened = |camera: &Self| {
            let seen = scenes
                .iter()
                .filter_map(|scene| scene.lengthwise)
                .map(|along| unit(along).cross(&camera.right.cross(&camera.up)).norm());
            3.0 * (0.88 - seen.fold(0.88, f64::min))
        };
        let scored = views.map(|(camera, oddness)| (camera, camera.clearness(&marks) - oddness - shortened(&camera)));
        scored.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(Self::at_angles(BEARINGS[0], HEIGHTS[0], up), |best| best.0)
    }

    /// From 0 to 1: no arrow is end-on, no area edge-on, and no two named places fall together.
    fn clearness(&self, marks: &[&Mark<Spot>]) -> f64 {
        let towards = self.right.cross(&self.up);
        let seen = |gap: Spot| if gap.norm() < 1e-9 { 1.0 } else { (unit(gap).cross(&towards).norm() / 0.7).min(1.0) };
        let mut shares = vec![1.0];
        for mark in marks {
            match (mark.shape, &mark.points[..]) {
                (Shape::Arrow | Shape::Path, [from, to]) => shares.push(seen(to - from)),
                (Shape::Area | Shape::Path | Shape::Arrow, [first, rest @ ..]) => {
                    let normal: Spot = rest.windows(2).map(|pair| (pair[0] - first).cross(&(pair[1] - first))).sum();
                    shares
                        .extend(normal.try_normalize(1e-12).map(|normal| (normal.dot(&towards).abs() / 0.4).min(1.0)));
                }
                _ => {}
            }
        }
        let named: Vec<_> = marks.iter().filter(|mark| matches!(mark.shape, Shape::Dot | Shape::Arrow)).collect();
        for (at, a) in named.iter().enumerate() {
            for b in &named[..at] {
                shares.extend(a.points.last().zip(b.points.last()).map(|(a, b)| seen(a - b).sqrt()));
                if let ([from, to], [same, other]) = (&a.points[..], &b.points[..])
                    && from == same
                {
                    let spread = unit(to - from).cross(&unit(other - from)).try_normalize(1e-6);
                    shares.extend(spread.map(|normal| (normal.dot(&towards).abs() / 0.25).min(1.0)));
                }
            }
        }
        0.6 * shares.iter().copied().fold(1.0, f64::min) + 0.4 * shares.iter().sum::<f64>() / shares.len() as f64
    }

    /// Which axes go across and up, and which way, if the camera looks along the third.
    fn axes(&self) -> Option<[(usize, f64); 2]> {
        let along = |direction: Spot| {
            Some(direction.iamax())
                .filter(|axis| direction[*axis].abs() > 1.0 - 1e-9)
                .map(|axis| (axis, direction[axis].signum()))
        };
        Some([along(self.right)?, along(self.up)?])
    }

    pub fn has_a_grid(&self) -> bool {
        self.axes().is_some()
    }

    fn place(&self, point: &Spot) -> Point {
        self.axes()
            .map_or([self.right.dot(point), self.up.dot(point)], |axes| axes.map(|(axis, sign)| sign * point[axis]))
    }

    /// The world's axes: from the origin if that is near, and otherwise small, in a corner.
    fn world_axes(&self, scene: &Scene, everything: &[Spot]) -> Vec<Mark<Spot>> {
        let (middle, size, mut axes) = (centre(everything), reach(everything), Scene::new(""));
        let is_near = scene.shows_the_origin && middle.norm() < 1.6 * size;
        let least =
            |direction: Spot| everything.iter().map(|point| point.dot(&direction)).fold(f64::INFINITY, f64::min);
        let corner = self.right * (least(self.right) - 0.1 * size) + self.up * (least(self.up) - 0.2 * size);
        for (axis, name) in scene.axes.iter().enumerate() {
            let direction = Spot::ith(axis, 1.0);
            let length = if is_near { (-least(-direction) * 1.15).clamp(0.45 * size, 0.9 * size) } else { 0.25 * size };
            axes.arrow(Ink::Guide, if is_near { Spot::zeros() } else { corner }, direction * length)
                .named(name)
                .is_detail = !is_near || scene.lengthwise.is_some();
        }
        axes.marks
    }

    /// `everything` is what must fit, in this panel and in those that share its frame.
    pub fn panel(&self, scene: &Scene, everything: &[Spot]) -> Panel {
        let flip = if scene.runs_down { -1.0 } else { 1.0 };
        let place = |point: &Spot| [self.place(point)[0], flip * self.place(point)[1]];
        let axes = if self.is_flat || self.has_a_grid() { vec![] } else { self.world_axes(scene, everything) };
        let seen = |mark: &Mark<Spot>| match (mark.shape, mark.points.first()) {
            (Shape::Ball(radius), Some(middle)) => {
                let outline =
                    super::scene::arc(*middle, [self.right * radius, self.up * radius], std::f64::consts::TAU);
                Mark { shape: Shape::Area, points: outline.iter().map(place).collect(), ..mark.moved(place) }
            }
            _ => mark.moved(place),
        };
        Panel {
            title: scene.title.clone(),
            axes: self.axes().map(|[across, up]| {
                [(scene.axes[across.0].clone(), across.1), (scene.axes[up.0].clone(), flip * up.1)]
            }),
            same_scale: scene.same_scale,
            marks: axes.iter().chain(&scene.marks).map(seen).collect(),
            frame: everything.iter().map(place).collect(),
        }
    }
}
