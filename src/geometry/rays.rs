//! Where a ray first meets a shape.

use super::equations::{coefficients_in, with};
use super::linear::{COORDINATES, head, is_zero};
use super::planes::{corners, normal_of, require_flat};
use super::rectangle::Rectangle;
use super::triangles::barycentric;
use super::{Axis, Vector};
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::{Meaning, Term, Work, say};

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

struct Ray {
    o: Term<Vector>,
    d: Term<Vector>,
}

fn miss<T>(why: &'static str, work: &mut Work) -> Result<Option<T>> {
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

pub fn hit(origin: &Vector, direction: &Vector, shape: &Shape, work: &mut Work) -> Result<Option<Hit>> {
    if is_zero(direction) {
        refuse!("direction": "the direction is the zero vector, so there is no ray", "for a ray from p towards q, give q - p");
    }
    let length = direction.dot(direction);
    if !length.is_one() {
        work.assume(|| "the direction is not normalised, so t counts its lengths; for a distance, give normalize(d)");
    }
    let ray = Ray { o: work.given("o", origin), d: work.given("d", direction) };
    match shape {
        Shape::Plane(plane) => ray.plane(plane, work),
        Shape::Sphere { centre, radius } => ray.sphere(centre, radius, work),
        Shape::Triangle(points) => ray.triangle(points, work),
        Shape::Box(corners) => ray.slabs(corners, work),
        Shape::Surface(surface) => ray.surface(surface, work),
    }
}

impl Ray {
    fn point(&self, t: &Term, work: &mut Work) -> Term<Vector> {
        work.define(Meaning::Point.named("point"), &self.o + t * &self.d)
    }

    fn at(t: Term, point: Term<Vector>, normal: Term<Vector>, work: &mut Work) -> Hit {
        let normal = work.define(Meaning::Normal.named("normal"), normal).value;
        Hit { t: t.value, point: point.value, normal: Some(normal), barycentric: None }
    }

    /// Against the plane with normal n, whose equation at the ray's origin gives -gap.
    fn flat(&self, n: &Term<Vector>, gap: Term, work: &mut Work) -> Result<Option<Hit>> {
        let (gap, rate) = (work.define("gap", gap), work.define("rate", n.dot(&self.d)));
        if rate.is_zero() {
            return miss(
                if gap.is_zero() {
                    "it lies in the plane, so it crosses it at no one point"
                } else {
                    "it is parallel to the plane"
                },
                work,
            );
        }
        let t = work.define("t", gap / rate);
        match t.sign() {
            Ok(sign) if sign.is_lt() => return miss("t < 0, so the plane is behind its origin", work),
            Ok(_) => {}
            Err(_) => work.note(|| "this is a hit only where t ≥ 0"),
        }
        let point = self.point(&t, work);
        Ok(Some(Self::at(t, point, n.unit(), work)))
    }

    fn plane(&self, plane: &Vector, work: &mut Work) -> Result<Option<Hit>> {
        require_flat(plane)?;
        work.heading(|| "Put p = o + t·d into the plane n·p + D = 0, and solve for t");
        let (n, offset) = (work.given("n", &head(plane, self.o.len())), work.given("D", &plane[self.o.len()]));
        self.flat(&n, -(n.dot(&self.o) + offset), work)
    }

    fn triangle(&self, points: &[Vector; 3], work: &mut Work) -> Result<Option<Hit>> {
        work.heading(|| "First the plane of the triangle: put p = o + t·d into n·(p - a) = 0");
        let corners = corners(points.each_ref(), work);
        let n = normal_of(&corners, work)?;
        let Some(hit) = self.flat(&n, n.dot(&(&corners[0] - &self.o)), work)? else { return Ok(None) };
        let weights = barycentric(&hit.point, points.each_ref(), work)?;
        for weight in &weights {
            if weight.sign()?.is_lt() {
                return miss("it meets the plane outside the triangle", work);
            }
        }
        Ok(Some(Hit { barycentric: Some(weights), ..hit }))
    }

    /// The least root of A·t² + B·t + C that is not negative.
    fn first_root([a, b, c]: [Term; 3], work: &mut Work) -> Result<Option<Term>> {
        let roots = if !a.is_zero() {
            let disc = work.define("disc", b.squared() - 4 * &a * &c);
            if disc.sign()?.is_lt() {
                return miss("the discriminant is negative", work);
            }
            if disc.is_zero() {
                work.note(|| "the discriminant is 0, so the ray only touches the surface");
            }
            let spread = disc.sqrt().scaled(a.sign()? as i32);
            vec![work.define("t1", (-&b - &spread) / (2 * &a)), work.define("t2", (-&b + &spread) / (2 * &a))]
        } else if b.is_zero() {
            return miss(
                if c.is_zero() {
                    "it lies in the surface, so it crosses it at no one point"
                } else {
                    "the equation has no root"
                },
                work,
            );
        } else {
            vec![work.define("t1", -c / b)]
        };
        for root in roots {
            if root.sign()?.is_ge() {
                work.say(|| say!("The least root that is not negative is {}.", root.in_letters()));
                return Ok(Some(work.define_unshown("t", root)));
            }
        }
        miss("every root is negative, so the shape is behind its origin", work)
    }

    fn sphere(&self, centre: &Vector, radius: &Num, work: &mut Work) -> Result<Option<Hit>> {
        work.heading(|| "Put p = o + t·d into |p - center|² = r², which gives A·t² + B·t + C = 0");
        let (centre, r) = (work.given("center", centre), work.given("r", radius));
        let m = work.define(Meaning::Free.named("m"), &self.o - &centre);
        let quadratic = [
            work.define("A", self.d.dot(&self.d)),
            work.define("B", 2 * self.d.dot(&m)),
            work.define("C", m.dot(&m) - r.squared()),
        ];
        if quadratic[2].is_known_negative() {
            work.note(|| "the ray starts inside the sphere; the normal still points outwards");
        }
        let Some(t) = Self::first_root(quadratic, work)? else { return Ok(None) };
        let point = self.point(&t, work);
        let outwards = (&point - centre) / r;
        Ok(Some(Self::at(t, point, outwards, work)))
    }

    fn surface(&self, surface: &Num, work: &mut Work) -> Result<Option<Hit>> {
        let Some([c, b, a]) = along(surface, &self.o, &self.d) else { return require_quadric(surface).map(|()| None) };
        work.heading(|| "Put (x, y, z) = o + t·d into f = 0, which gives A·t² + B·t + C = 0");
        work.say(|| say!("f = {}", surface));
        let quadratic = [("A", a), ("B", b), ("C", c)].map(|(name, value)| work.define_unshown(name, value.into()));
        work.say(|| say!("{}, {}, {}", quadratic[0].stated(), quadratic[1].stated(), quadratic[2].stated()));
        let Some(t) = Self::first_root(quadratic, work)? else { return Ok(None) };
        let point = self.point(&t, work);
        let general = Vector::from_fn(3, |axis, _| surface.derivative(COORDINATES[axis]));
        let there: Vec<_> = COORDINATES.into_iter().zip(point.iter()).collect();
        let gradient =
            work.define_unshown(Meaning::Free.named("grad"), general.map(|entry| with(&entry, &there)).into());
        work.say(|| say!("The gradient of f is {}, so at the point {}.", general, gradient.stated()));
        if is_zero(&gradient) {
            work.note(|| "the gradient is zero here, so the surface has no normal");
            return Ok(Some(Hit { t: t.value, point: point.value, normal: None, barycentric: None }));
        }
        Ok(Some(Self::at(t, point, gradient.unit(), work)))
    }

    fn slabs(&self, corners: &Rectangle, work: &mut Work) -> Result<Option<Hit>> {
        work.heading(|| "Slabs: the t at which the ray crosses each pair of faces");
        let (low, high) = (work.given("min", &corners.min), work.given("max", &corners.max));
        // Each crossing, with the outward normal of its face.
        let mut span: Option<[(Term, Vector); 2]> = None;
        for (at, axis) in Axis::ALL.into_iter().enumerate().take(self.o.len()) {
            let (o, d) = (self.o.at(at), self.d.at(at));
            if d.is_zero() {
                if o.compare(&low[at])?.is_lt() || o.compare(&high[at])?.is_gt() {
                    return miss("it runs parallel to a pair of faces, outside them", work);
                }
                work.say(|| format!("The ray stays between the {} faces for every t.", axis.letter()));
                continue;
            }
            let mut crossings = [(&low, "min", -1), (&high, "max", 1)].map(|(face, end, outwards)| {
                let t = work.define(format!("t_{}{end}", axis.letter()).as_str(), (face.at(at) - &o) / &d);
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
        let (enter, leave) = (work.define_unshown("t_enter", last_in), work.define_unshown("t_leave", first_out));
        if enter.compare(&leave)?.is_gt() {
            return miss("it leaves one slab before it enters another", work);
        }
        if leave.sign()?.is_lt() {
            return miss("the box is behind its origin", work);
        }
        let (t, face) = if enter.sign()?.is_lt() {
            work.note(|| "the ray starts inside the box, so this is where it leaves");
            (leave, exit_face)
        } else {
            (enter, entry_face)
        };
        let t = work.define_unshown("t", t);
        let point = self.point(&t, work);
        Ok(Some(Self::at(t, point, face.into(), work)))
    }
}
