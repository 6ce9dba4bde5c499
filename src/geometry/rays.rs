//! Where a ray first meets a shape.

mod spheres;
mod triangles;

use super::equations::{COEFFICIENT, DISCRIMINANT, coefficients_in, with};
use super::linear::{COORDINATES, head, is_zero};
use super::planes::require_flat;
use super::rectangle::Rectangle;
use crate::working::{Meaning, Nature, Rule, Term, Test, Work, say};

use super::{Axis, Vector};
use crate::error::{Result, refuse};
use crate::number::Num;

const T: Meaning = Meaning::new(Nature::Number, "t", "the parameter of the hit along the ray");
const ROOT: Meaning = Meaning::new(Nature::Number, "t", "a parameter at which the ray's line meets the surface");
const AT_A_FACE: Meaning =
    Meaning::new(Nature::Number, "t", "the parameter at which the ray meets the plane of a face");
const HIT: Meaning = Meaning::new(Nature::Decision, "hit", "whether the ray hits");
const ORIGIN: Meaning = Meaning::new(Nature::Point, "o", "where the ray starts").also(&["e", "origin"]);
const DIRECTION: Meaning = Meaning::new(Nature::Direction, "d", "the direction of the ray").also(&["direction"]);
const POINT: Meaning = Meaning::new(Nature::Point, "point", "the point that is hit").also(&["p", "P"]);
const NORMAL_THERE: Meaning = Meaning::new(Nature::Normal, "normal", "the unit normal at the hit");
const TO_THE_PLANE: Meaning =
    Meaning::new(Nature::Number, "gap", "how far the origin is from the plane, along the normal").as_its_formula();
const APPROACH: Meaning =
    Meaning::new(Nature::Number, "rate", "how fast the ray moves along the normal").as_its_formula();
const NORMAL: Meaning = Meaning::new(Nature::Normal, "n", "the normal of the plane");
const CONSTANT: Meaning = Meaning::new(Nature::Number, "D", "the constant term of the plane's equation");
const GRADIENT: Meaning = Meaning::new(Nature::Free, "grad", "the gradient of the surface's function at the hit")
    .written("∇f")
    .also(&["gradient"]);
const LOW_CORNER: Meaning = Meaning::new(Nature::Point, "min", "the lowest corner of the box");
const HIGH_CORNER: Meaning = Meaning::new(Nature::Point, "max", "the highest corner of the box");
const ENTERING: Meaning =
    Meaning::new(Nature::Number, "t_enter", "where the ray has entered every slab").also(&["tmin", "tnear", "t_near"]);
const LEAVING: Meaning = Meaning::new(Nature::Number, "t_leave", "where the ray first leaves a slab")
    .also(&["tmax", "tfar", "t_far", "t_exit"]);

const ROOT_AHEAD: Rule = Rule {
    if_ignored: "You kept a negative t, which is behind the ray's origin. The hit is at the least root that is not negative.",
    if_imagined: Some(
        "You passed over a root that is not negative. The hit is at the least such root: the nearer one, and the far root only if the ray starts inside.",
    ),
};
const AHEAD: Rule = Rule {
    if_ignored: "You kept a negative t, which is behind the ray's origin. A ray has only t ≥ 0.",
    if_imagined: None,
};
const ENTERS_AHEAD: Rule = Rule {
    if_ignored: "You kept the negative t at which the line enters the box, which is behind the ray's origin. From inside, the hit is where it leaves.",
    if_imagined: Some("You took the far side, where the ray leaves the box. The hit is where it enters."),
};
const SLABS_OVERLAP: Rule = Rule {
    if_ignored: "You left out the test t_enter ≤ t_leave. The ray must be inside every slab at once.",
    if_imagined: None,
};

pub enum Shape {
    Plane(Vector),
    Sphere {
        centre: Vector,
        radius: Num,
    },
    Triangle([Vector; 3]),
    Box(Rectangle),
    /// Where this is zero. It is at most quadratic in x, y and z.
    Surface(Num),
}

pub struct Hit {
    pub t: Num,
    pub point: Vector,
    /// There is none where a surface comes to a point.
    pub normal: Option<Vector>,
    pub barycentric: Option<Vector>,
}

/// How a sphere or a triangle is met. Other shapes have only their usual route.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Route {
    Usual,
    HalfB,
    Geometric,
    MollerTrumbore,
    Cramer,
}

struct Ray {
    o: Term<Vector>,
    d: Term<Vector>,
}

fn miss<T>(why: &'static str, tests: impl IntoIterator<Item = Test>, work: &mut Work) -> Result<Option<T>> {
    work.decide_in_a_word(HIT, false, || tests);
    work.note(|| format!("the ray misses: {why}"));
    Ok(None)
}

/// A polynomial in x, y and z along the line o + t·d, as its coefficients of 1, t and t². `None` if it has a higher degree.
fn along(surface: &Num, o: &Vector, d: &Vector) -> Option<[Num; 3]> {
    const T: &str = "ray t";
    let point: Vec<_> = (0..3).map(|axis| &o[axis] + &d[axis] * Num::letter(T)).collect();
    coefficients_in(&with(surface, &COORDINATES.into_iter().zip(&point).collect::<Vec<_>>()), T)
}

pub fn require_quadric(surface: &Num) -> Result<()> {
    let direction = Vector::from_fn(3, |axis, _| Num::letter(COORDINATES[axis]));
    match along(surface, &Vector::zeros(3), &direction) {
        Some([_, linear, square]) if !(linear.is_zero() && square.is_zero()) => Ok(()),
        _ => refuse!("a surface is an equation of degree one or two in x, y and z", "try surface(x^2 + y^2 = 4)"),
    }
}

pub fn hit(origin: &Vector, direction: &Vector, shape: &Shape, route: Route, work: &mut Work) -> Result<Option<Hit>> {
    if is_zero(direction) {
        refuse!("direction": "the direction is the zero vector, so there is no ray", "for a ray from p towards q, give q - p");
    }
    let length = direction.dot(direction);
    if !length.is_one() {
        work.assume(|| "the direction is not normalised, so t counts its lengths; for a distance, give normalize(d)");
    }
    let ray = Ray { o: work.given(ORIGIN, origin), d: work.given(DIRECTION, direction) };
    match (shape, route) {
        (Shape::Sphere { centre, radius }, Route::Usual | Route::HalfB | Route::Geometric) => {
            ray.sphere(centre, radius, route, work)
        }
        (Shape::Triangle(points), Route::Usual | Route::MollerTrumbore | Route::Cramer) => {
            ray.triangle(points, route, work)
        }
        (Shape::Plane(plane), Route::Usual) => ray.plane(plane, work),
        (Shape::Box(corners), Route::Usual) => ray.slabs(corners, work),
        (Shape::Surface(surface), Route::Usual) => ray.surface(surface, work),
        _ => {
            refuse!("method": "this method is for another shape", "half and geometric are for a sphere, and moller and cramer for a triangle")
        }
    }
}

impl Ray {
    fn point(&self, t: &Term, work: &mut Work) -> Term<Vector> {
        work.define(POINT, &self.o + t * &self.d)
    }

    fn at(t: Term, point: Term<Vector>, normal: Term<Vector>, work: &mut Work) -> Hit {
        let normal = work.define(NORMAL_THERE, normal).value;
        work.decide_in_a_word(HIT, true, || [Test::new(&t, "≥", &0.into())]);
        Hit { t: t.value, point: point.value, normal: Some(normal), barycentric: None }
    }

    /// Against the plane with normal n, whose equation at the ray's origin gives -gap.
    fn flat(&self, n: &Term<Vector>, gap: Term, work: &mut Work) -> Result<Option<Hit>> {
        let (gap, rate) = (work.define(TO_THE_PLANE, gap), work.define(APPROACH, n.dot(&self.d)));
        if rate.is_zero() {
            return miss(
                if gap.is_zero() {
                    "it lies in the plane, so it crosses it at no one point"
                } else {
                    "it is parallel to the plane"
                },
                Test::sign(&rate),
                work,
            );
        }
        let t = work.define(T, gap / rate);
        match t.sign() {
            Ok(sign) if !work.passes(AHEAD, sign.is_ge()) => {
                return miss("t < 0, so the plane is behind its origin", Test::sign(&t), work);
            }
            Ok(_) => {}
            Err(_) => work.note(|| "this is a hit only where t ≥ 0"),
        }
        let point = self.point(&t, work);
        Ok(Some(Self::at(t, point, n.unit(), work)))
    }

    fn plane(&self, plane: &Vector, work: &mut Work) -> Result<Option<Hit>> {
        require_flat(plane)?;
        work.heading(|| "The ray ⟨o⟩ + t·⟨d⟩ meets the plane ⟨n⟩·x + ⟨D⟩ = 0 at t = -(⟨n⟩·⟨o⟩ + ⟨D⟩)/(⟨n⟩·⟨d⟩)");
        let (n, offset) = (work.given(NORMAL, &head(plane, self.o.len())), work.given(CONSTANT, &plane[self.o.len()]));
        self.flat(&n, -(n.dot(&self.o) + offset), work)
    }

    /// The least of the rising roots that is not negative.
    fn first_ahead(roots: &[Term], work: &mut Work) -> Result<Option<Term>> {
        for (at, root) in roots.iter().enumerate() {
            if work.passes(ROOT_AHEAD, root.sign()?.is_ge()) {
                work.say(|| say!("The least root that is not negative is t = {}.", root.in_letters()));
                let tests = || {
                    roots[..=at]
                        .iter()
                        .filter_map(Test::sign)
                        .chain(roots.get(at + 1).and_then(|later| Test::order(root, later)))
                };
                return Ok(Some(work.decide(T, root.clone(), tests)));
            }
        }
        miss("every root is negative, so the shape is behind its origin", roots.iter().filter_map(Test::sign), work)
    }

    /// The least of (middle ± √disc)/below that is not negative.
    fn first_of_two(middle: &Term, disc: Term, below: &Term, work: &mut Work) -> Result<Option<Term>> {
        let disc = work.define(DISCRIMINANT, disc);
        if disc.sign()?.is_lt() {
            return miss("the discriminant is negative", Test::sign(&disc), work);
        }
        if disc.is_zero() {
            work.note(|| "the discriminant is 0, so the ray only touches the surface");
        }
        let spread = disc.sqrt().scaled(below.sign()? as i32);
        let roots = [(1, -&spread), (2, spread)]
            .map(|(number, spread)| work.define(ROOT.numbered(number), middle.then_plus(&spread) / below));
        Self::first_ahead(&roots, work)
    }

    /// The least root of A·t² + B·t + C that is not negative.
    fn first_root([a, b, c]: [Term; 3], work: &mut Work) -> Result<Option<Term>> {
        if !a.is_zero() {
            return Self::first_of_two(&-&b, b.squared() - 4 * &a * &c, &(2 * &a), work);
        }
        if b.is_zero() {
            let why = if c.is_zero() {
                "it lies in the surface, so it crosses it at no one point"
            } else {
                "the equation has no root"
            };
            return miss(why, [a, b].iter().filter_map(Test::sign), work);
        }
        Self::first_ahead(&[work.define(ROOT.numbered(1), -c / b)], work)
    }

    fn surface(&self, surface: &Num, work: &mut Work) -> Result<Option<Hit>> {
        let Some([c, b, a]) = along(surface, &self.o, &self.d) else { return require_quadric(surface).map(|()| None) };
        work.heading(|| "Put (x, y, z) = ⟨o⟩ + t·⟨d⟩ into f = 0, which gives ⟨A⟩·t² + ⟨B⟩·t + ⟨C⟩ = 0");
        work.say(|| say!("f = {}", surface));
        let quadratic = [("A", a), ("B", b), ("C", c)]
            .map(|(name, value)| work.define_unshown(COEFFICIENT.called(name), value.into()));
        work.say(|| say!("{}, {}, {}", quadratic[0].stated(), quadratic[1].stated(), quadratic[2].stated()));
        let Some(t) = Self::first_root(quadratic, work)? else { return Ok(None) };
        let point = self.point(&t, work);
        let general = Vector::from_fn(3, |axis, _| surface.derivative(COORDINATES[axis]));
        let there: Vec<_> = COORDINATES.into_iter().zip(point.iter()).collect();
        let gradient = work.define_unshown(GRADIENT, general.map(|entry| with(&entry, &there)).into());
        work.say(|| say!("The gradient of f is {}, so at the point {}.", general, gradient.stated()));
        if is_zero(&gradient) {
            work.note(|| "the gradient is zero here, so the surface has no normal");
            work.decide_in_a_word(HIT, true, || Test::sign(&t));
            return Ok(Some(Hit { t: t.value, point: point.value, normal: None, barycentric: None }));
        }
        Ok(Some(Self::at(t, point, gradient.unit(), work)))
    }

    fn slabs(&self, corners: &Rectangle, work: &mut Work) -> Result<Option<Hit>> {
        work.heading(|| "Slabs: the t at which the ray crosses each pair of faces");
        let (low, high) = (work.given(LOW_CORNER, &corners.min), work.given(HIGH_CORNER, &corners.max));
        // Each crossing, with the outward normal of its face.
        let mut span: Option<[(Term, Vector); 2]> = None;
        for (at, axis) in Axis::ALL.into_iter().enumerate().take(self.o.len()) {
            let (o, d) = (self.o.at(at), self.d.at(at));
            if d.is_zero() {
                if o.compare(&low[at])?.is_lt() || o.compare(&high[at])?.is_gt() {
                    let tests = [Test::sign(&d), Test::order(&o, &low.at(at)), Test::order(&o, &high.at(at))];
                    return miss(
                        "it runs parallel to a pair of faces, outside them",
                        tests.into_iter().flatten(),
                        work,
                    );
                }
                work.say(|| format!("The ray stays between the {} faces for every t.", axis.letter()));
                continue;
            }
            let mut crossings = [(&low, "min", -1), (&high, "max", 1)].map(|(face, end, outwards)| {
                let t = work.define(AT_A_FACE.called(&format!("t_{}{end}", axis.letter())), (face.at(at) - &o) / &d);
                (t, head(&axis.unit(), self.o.len()) * Num::from(outwards))
            });
            if d.sign()?.is_lt() {
                crossings.reverse();
            }
            let [enters, leaves] = crossings;
            span = Some(match span {
                Some([last_in, first_out]) => [
                    if enters.0.compare(&last_in.0)?.is_gt() { enters } else { last_in },
                    if leaves.0.compare(&first_out.0)?.is_lt() { leaves } else { first_out },
                ],
                None => [enters, leaves],
            });
        }
        let Some([(last_in, entry_face), (first_out, exit_face)]) = span else { return Ok(None) };
        work.say(|| say!("The last entry is {}, and the first exit {}.", last_in.stated(), first_out.stated()));
        let (enter, leave) = (work.define_unshown(ENTERING, last_in), work.define_unshown(LEAVING, first_out));
        if !work.passes(SLABS_OVERLAP, enter.compare(&leave)?.is_le()) {
            return miss("it leaves one slab before it enters another", Test::order(&enter, &leave), work);
        }
        if !work.passes(AHEAD, leave.sign()?.is_ge()) {
            return miss("the box is behind its origin", Test::sign(&leave), work);
        }
        let tests = [Test::order(&enter, &leave), Test::sign(&enter)];
        let (t, face) = if !work.passes(ENTERS_AHEAD, enter.sign()?.is_ge()) {
            work.note(|| "the ray starts inside the box, so this is where it leaves");
            (leave, exit_face)
        } else {
            (enter, entry_face)
        };
        let t = work.decide(T, t, || tests.into_iter().flatten());
        let point = self.point(&t, work);
        Ok(Some(Self::at(t, point, face.into(), work)))
    }
}
