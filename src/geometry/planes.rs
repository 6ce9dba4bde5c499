//! Lines and planes by their coefficients, and vectors that bounce off them or pass through.

use super::Vector;
use super::equations::coefficients_in;
use super::linear::{COORDINATES, head, is_zero};
use super::vectors::{require_same_length, resolved, unit};
use crate::error::{Error, Result, refuse};
use crate::number::{Angle, Measures, Num};
use crate::working::{Meaning, Nature, Term, Work, say, tuple};

pub const CORNER: Meaning = Meaning::new(Nature::Point, "a", "a corner of the triangle");
pub const EDGE: Meaning = Meaning::new(Nature::Direction, "e", "an edge from the first corner");
const ON_THE_FIRST: Meaning = Meaning::new(Nature::Point, "p", "a point of the first line or plane");
const POINT: Meaning = Meaning::new(Nature::Point, "p", "the point");
const SECOND_POINT: Meaning = Meaning::new(Nature::Point, "q", "the second point");
const OF_X: Meaning = Meaning::new(Nature::Number, "a", "the coefficient of x");
const OF_Y: Meaning = Meaning::new(Nature::Number, "b", "the coefficient of y");
const CONSTANT: Meaning = Meaning::new(Nature::Number, "c", "the constant term of the equation");
const UNIT_CONSTANT: Meaning = Meaning::new(Nature::Number, "D", "the constant term that goes with the unit normal");
const FLAT: Meaning = Meaning::new(Nature::Coefficients, "line", "the coefficients of the equation");
const NORMAL: Meaning = Meaning::new(Nature::Normal, "n", "the normal");
const DISPLACEMENT: Meaning = Meaning::new(Nature::Free, "v", "from the first point to the second").as_its_formula();
const UNSCALED: Meaning = Meaning::new(Nature::Coefficients, "v", "the coefficients as given");
const INCOMING: Meaning = Meaning::new(Nature::Direction, "v", "the incoming direction");
const DISTANCE: Meaning = Meaning::new(Nature::Length, "distance", "the distance");
const DIRECTION: Meaning = Meaning::new(Nature::Direction, "d", "the direction of the line");
const SIDE: Meaning =
    Meaning::new(Nature::Number, "side", "the equation at the point, whose sign tells the side").as_its_formula();
const NORMAL_LENGTH: Meaning = Meaning::new(Nature::Length, "length", "the length of the normal").as_its_formula();
const NORMALISED: Meaning =
    Meaning::new(Nature::Coefficients, "unit", "the coefficients with a unit normal").as_the_result();
const COSINE: Meaning = Meaning::new(Nature::Cosine, "cos θ", "the cosine of the angle between them");
const SINE: Meaning = Meaning::new(Nature::Cosine, "sin θ", "the sine of the angle between them");
const ANGLE: Meaning = Meaning::new(Nature::Angle, "θ", "the angle between them");
const ALONG_THE_NORMAL: Meaning =
    Meaning::new(Nature::Number, "dot", "the incoming direction dotted with the normal").as_its_formula();
const NORMAL_SQUARED: Meaning =
    Meaning::new(Nature::Number, "square", "the square of the normal's length").as_its_formula();
const REFLECTED: Meaning = Meaning::new(Nature::Direction, "r", "the reflected direction").also(&["R"]);
const INDEX_RATIO: Meaning =
    Meaning::new(Nature::Number, "eta", "the index of the side left over that of the side entered").written("η");
const UNIT_INCOMING: Meaning = Meaning::new(Nature::Free, "D", "the incoming direction, made unit").also(&["I"]);
const UNIT_NORMAL: Meaning = Meaning::new(Nature::Free, "N", "the unit normal that faces the ray");
const INCIDENCE: Meaning = Meaning::new(Nature::Cosine, "cos1", "the cosine of the angle of incidence")
    .written("cos θ₁")
    .also(&["c1", "cosi"]);
const REFRACTION_SQUARED: Meaning =
    Meaning::new(Nature::Number, "k", "the square of the cosine of the angle of refraction, by Snell's law");
const REFRACTION: Meaning = Meaning::new(Nature::Cosine, "cos2", "the cosine of the angle of refraction")
    .written("cos θ₂")
    .also(&["c2", "cost"]);
const REFRACTED: Meaning = Meaning::new(Nature::Direction, "T", "the refracted direction").also(&["t"]);

/// What coefficients in this many dimensions describe.
pub fn flat_name(dimension: usize) -> &'static str {
    if dimension == 2 { "line" } else { "plane" }
}

pub fn require_flat(coefficients: &Vector) -> Result<()> {
    let dimension = coefficients.len() - 1;
    if is_zero(&head(coefficients, dimension)) {
        refuse!(
            format!("the normal is the zero vector, so this is not a {}", flat_name(dimension)),
            "give x, y or z a coefficient that is not zero"
        );
    }
    Ok(())
}

pub fn state_equation(coefficients: &Vector, work: &mut Work) {
    let dimension = coefficients.len() - 1;
    work.note(|| {
        let letters = COORDINATES[..dimension].iter().map(|name| Num::letter(name)).chain([1.into()]);
        let left: Num = letters.zip(coefficients).map(|(letter, factor)| letter * factor).sum();
        say!("these are the coefficients of {} = 0; any multiple is the same {}", left, flat_name(dimension))
    });
}

pub fn line_through(p: &Vector, q: &Vector, work: &mut Work) -> Result<Vector> {
    if p == q {
        refuse!("the two points are the same, so they fix no line", "give two different points");
    }
    work.heading(|| "The line ax + by + c = 0 through ⟨p⟩ and ⟨q⟩");
    let ([px, py], [qx, qy]) = (work.given(POINT, p).parts(), work.given(SECOND_POINT, q).parts());
    let (a, b) = (work.define(OF_X, &py - &qy), work.define(OF_Y, &qx - &px));
    let c = work.define(CONSTANT, px * qy - qx * py);
    let line = work.define_unshown(FLAT, tuple![a, b, c]).value;
    state_equation(&line, work);
    Ok(line)
}

fn with_offset(n: &Term<Vector>, point: &Term<Vector>, work: &mut Work) -> Vector {
    let offset = work.define(CONSTANT.called(if n.len() == 2 { "c" } else { "d" }), -n.dot(point));
    let flat = work.define_unshown(FLAT.called(flat_name(n.len())), n.with_w(offset)).value;
    state_equation(&flat, work);
    flat
}

/// (b-a)×(c-a), which is not zero.
pub fn normal_of([a, b, c]: &[Term<Vector>; 3], work: &mut Work) -> Result<Term<Vector>> {
    let (first, second) = (work.define(EDGE.numbered(1), b - a), work.define(EDGE.numbered(2), c - a));
    let normal = first.cross(&second);
    if is_zero(&normal) {
        refuse!("the three points are collinear (on one line), so they fix no plane", "move one of them off that line");
    }
    Ok(work.define_by_entries(NORMAL, normal))
}

pub fn corners(points: [&Vector; 3], work: &mut Work) -> [Term<Vector>; 3] {
    [0, 1, 2].map(|at| work.given(CORNER.called(["a", "b", "c"][at]), points[at]))
}

pub fn plane_through(points: [&Vector; 3], work: &mut Work) -> Result<Vector> {
    work.heading(|| "The plane ⟨n⟩·x + ⟨d⟩ = 0 through ⟨a⟩, ⟨b⟩ and ⟨c⟩: ⟨n⟩ is the cross product of two edges");
    let corners = corners(points, work);
    let n = normal_of(&corners, work)?;
    Ok(with_offset(&n, &corners[0], work))
}

pub fn from_normal(normal: &Vector, through: &Vector, work: &mut Work) -> Result<Vector> {
    require_same_length(normal, through)?;
    require_flat(&super::linear::with_w(normal, 0))?;
    work.heading(|| format!("The {} with normal ⟨n⟩ through ⟨p⟩", flat_name(normal.len())));
    let (n, p) = (work.given(NORMAL, normal), work.given(POINT, through));
    Ok(with_offset(&n, &p, work))
}

/// `left` is the equation with everything on its left.
pub fn from_equation(left: &Num, dimension: usize, work: &mut Work) -> Result<Vector> {
    let (name, mut rest, mut entries) = (flat_name(dimension), left.clone(), Vec::new());
    let has_a_coordinate = |number: &Num| number.letters().keys().any(|letter| COORDINATES[..3].contains(letter));
    for letter in &COORDINATES[..dimension] {
        let Some([constant, slope]) = coefficients_in(&rest, letter) else { break };
        entries.push(slope);
        rest = constant;
    }
    entries.push(rest);
    if entries.len() <= dimension || entries.iter().any(has_a_coordinate) {
        refuse!(
            format!("this equation is not linear in {}, so it is not a {name}", COORDINATES[..dimension].join(", ")),
            "a `line` is in x and y and a `plane` in x, y and z; for a curved one, type surface(…)"
        );
    }
    let flat = Vector::from_vec(entries);
    require_flat(&flat)?;
    work.heading(|| format!("The {name}: move everything to the left, and read off the coefficients"));
    work.say(|| say!("{} = 0", left));
    work.define_unshown(NORMAL, head(&flat, dimension).into());
    Ok(work.define_unshown(FLAT.called(name), flat.into()).value)
}

pub fn distance_between(p: &Vector, q: &Vector, work: &mut Work) -> Num {
    work.heading(|| "Distance between two points");
    let (p, q) = (work.given(POINT, p), work.given(SECOND_POINT, q));
    let v = work.define(DISPLACEMENT, q - p);
    work.define(DISTANCE, v.length()).value
}

pub fn distance_to(point: &Vector, flat: &Vector, by_the_unit_normal: bool, work: &mut Work) -> Result<Num> {
    require_flat(flat)?;
    let name = flat_name(point.len());
    work.heading(|| format!("The distance from ⟨p⟩ to the {name} ⟨n⟩·x + ⟨d⟩ = 0 is |⟨n⟩·⟨p⟩ + ⟨d⟩|/|⟨n⟩|"));
    let (p, n, d) = (
        work.given(POINT, point),
        work.given(NORMAL, &head(flat, point.len())),
        work.given(CONSTANT.called("d"), &flat[point.len()]),
    );
    let (side, distance) = if by_the_unit_normal {
        let length = work.define(NORMAL_LENGTH, n.length());
        let (n, d) =
            (work.define(UNIT_NORMAL.saying("the unit normal"), n / &length), work.define(UNIT_CONSTANT, d / length));
        let side = work.define(SIDE, n.dot(&p) + d);
        (side.clone(), side.abs())
    } else {
        let side = work.define(SIDE, n.dot(&p) + d);
        (side.clone(), side.abs() / work.define(NORMAL_LENGTH, n.length()))
    };
    let distance = work.define(DISTANCE, distance);
    if let Ok(sign) = side.sign() {
        work.note(|| match sign as i32 {
            0 => format!("the point is on the {name}"),
            1 => format!("the point is on the side of the {name} that n points to"),
            _ => format!("the point is on the side of the {name} that n points away from"),
        });
    }
    Ok(distance.value)
}

fn given_normal(name: &str, flat: &Vector, work: &mut Work) -> Result<Term<Vector>> {
    require_flat(flat)?;
    Ok(work.given(NORMAL.called(name), &head(flat, flat.len() - 1)))
}

/// The same line or plane, with a unit normal.
pub fn normalised(flat: &Vector, work: &mut Work) -> Result<Vector> {
    work.heading(|| {
        format!("Normalise the {}: divide its coefficients by the length of its normal n", flat_name(flat.len() - 1))
    });
    let (n, coefficients) = (given_normal("n", flat, work)?, work.given(UNSCALED, flat));
    let length = work.define(NORMAL_LENGTH, n.length());
    Ok(work.define(NORMALISED, coefficients / length).value)
}

/// Between two lines, or two planes.
pub fn angle_between(first: &Vector, second: &Vector, work: &mut Work) -> Result<Angle> {
    if first.len() != second.len() {
        refuse!(
            "a line is in 2D and a plane in 3D, so there is no angle between them",
            "give a 3D line by its direction, as in angle(dir(1,0,1), plane(z=0))"
        );
    }
    work.heading(|| {
        format!("Angle between two {}s: the smaller one between their normals", flat_name(first.len() - 1))
    });
    let (n1, n2) = (given_normal("n1", first, work)?, given_normal("n2", second, work)?);
    let cos = work.define(COSINE, n1.dot(&n2).abs() / (n1.length() * n2.length()));
    work.also("cos", &cos);
    Ok(work.define(ANGLE, cos.acos().checked()?.measuring(Measures::Opening)).value)
}

/// Between a direction and a line or a plane.
pub fn angle_to(direction: &Vector, flat: &Vector, work: &mut Work) -> Result<Angle> {
    let name = flat_name(flat.len() - 1);
    if direction.len() + 1 != flat.len() {
        refuse!(
            format!("a {}-vector and a {name} do not go together", direction.len()),
            "a line takes a 2D direction, and a plane a 3D one"
        );
    }
    unit(&direction.clone().into(), "the direction")?;
    work.heading(|| format!("Angle between a direction and the {name} itself: 90° less its angle to the normal n"));
    let (d, n) = (work.given(DIRECTION, direction), given_normal("n", flat, work)?);
    let sin = work.define(SINE, d.dot(&n).abs() / (d.length() * n.length()));
    Ok(work.define(ANGLE, sin.asin().checked()?.measuring(Measures::Opening)).value)
}

/// Between two lines, or two planes.
pub fn distance_across(first: &Vector, second: &Vector, work: &mut Work) -> Result<Num> {
    let name = flat_name(first.len() - 1);
    let (n1, n2) = (given_normal("n1", first, work)?, given_normal("n2", second, work)?);
    if !is_zero(&resolved(&n1.unit(), &n2).1) {
        work.heading(|| format!("The normals are not parallel, so the two {name}s meet"));
        return Ok(0.into());
    }
    work.heading(|| {
        format!("Parallel {name}s n·p + d = 0: take the point p of the first that is nearest to the origin")
    });
    let offset = work.given(CONSTANT.called("d1"), &first[n1.len()]);
    let point = work.define(ON_THE_FIRST, -offset / n1.dot(&n1) * n1);
    distance_to(&point, second, false, work)
}

const ARRIVING: &str = "⟨v⟩ arrives at the surface; for one that points away from it, as a light's does, give -⟨v⟩";

pub fn mirror(v: &Vector, n: &Vector, work: &mut Work) -> Result<Vector> {
    require_same_length(v, n)?;
    unit(&n.clone().into(), "the normal")?;
    work.assume(|| ARRIVING);
    work.heading(|| "⟨r⟩ = ⟨v⟩ - 2·(⟨v⟩·⟨n⟩)/(⟨n⟩·⟨n⟩)·⟨n⟩ reverses the part of ⟨v⟩ that lies along ⟨n⟩");
    let (v, n) = (work.given(INCOMING, v), work.given(NORMAL, n));
    let (dot, square) = (work.define(ALONG_THE_NORMAL, v.dot(&n)), work.define(NORMAL_SQUARED, n.dot(&n)));
    Ok(work.define(REFLECTED, v - (2 * dot / square) * n).value)
}

pub fn mirror_by_the_unit_normal(v: &Vector, n: &Vector, work: &mut Work) -> Result<Vector> {
    require_same_length(v, n)?;
    work.assume(|| ARRIVING);
    work.heading(|| "⟨r⟩ = ⟨v⟩ - 2·(⟨v⟩·⟨N⟩)·⟨N⟩, for the unit normal ⟨N⟩");
    let (v, n) = (work.given(INCOMING, v), work.given(NORMAL, n));
    let n = work.define(UNIT_NORMAL.saying("the unit normal"), unit(&n, "the normal")?);
    let dot = work.define(ALONG_THE_NORMAL, v.dot(&n));
    Ok(work.define(REFLECTED, v - (2 * dot) * n).value)
}

pub fn refract(v: &Vector, n: &Vector, eta: &Num, work: &mut Work) -> Result<Vector> {
    require_same_length(v, n)?;
    if eta.is_zero() || eta.is_known_negative() {
        refuse!("eta": "eta is n₁/n₂, a ratio of refractive indices, so it is positive", "from air into glass, type eta=2/3");
    }
    work.assume(|| "eta is n₁/n₂, the index that the ray leaves over the one that it enters");
    work.heading(|| "By Snell's law, sin θ₂ = η·sin θ₁, the ray goes on along ⟨T⟩ = η·⟨D⟩ + (η·cos θ₁ - cos θ₂)·⟨N⟩");
    let (v, n, eta) = (work.given(INCOMING, v), work.given(NORMAL, n), work.given(INDEX_RATIO, eta));
    let (ray, mut facing) = (unit(&v, "the ray")?, unit(&n, "the normal")?);
    if (-v.dot(&n)).is_known_negative() {
        work.note(|| "the normal points the way the ray goes, so it was turned round to face it");
        facing = -facing;
    }
    let (ray, facing) = (work.define(UNIT_INCOMING, ray), work.define(UNIT_NORMAL, facing));
    let entering = work.define(INCIDENCE, -ray.dot(&facing));
    let square = work.define(REFRACTION_SQUARED, 1 - eta.squared() * (1 - entering.squared()));
    if square.is_known_negative() {
        let error = Error::new(format!("there is total internal reflection: cos²θ₂ would be {}", square.value));
        return Err(error.help("no ray gets through; `mirror v n` gives the one that is reflected").absent());
    }
    let leaving = work.define(REFRACTION, square.sqrt());
    Ok(work.define(REFRACTED, &eta * ray + (&eta * entering - leaving) * facing).value)
}
