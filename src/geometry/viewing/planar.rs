//! Projections onto a plane, and their vanishing points.

use crate::error::{Result, refuse};
use crate::geometry::linear::{has_perspective, head, is_zero};
use crate::geometry::transform::{axis_rotation, flatten};
use crate::geometry::vectors::divided;
use crate::geometry::{Axis, Convention, Matrix, Vector};
use crate::number::{Angle, Num};
use crate::working::{Meaning, Nature, Term, Work, grid, say, tuple};

const PLANE: Meaning = Meaning::new(Nature::Number, "d", "z of the image plane");
const DIRECTION: Meaning = Meaning::new(Nature::Direction, "d", "the direction of the parallel lines");
const PROJECTION: Meaning = Meaning::new(Nature::PROJECTION, "M", "the projection onto the plane");
const MATRIX: Meaning = Meaning::new(Nature::Matrix, "M", "the projection matrix");
const CENTRE: Meaning = Meaning::new(Nature::Homogeneous, "v", "the centre of projection, or with w = 0 its direction");
const ONTO: Meaning = Meaning::new(Nature::Coefficients, "p", "the plane that is projected onto");
const OFFSET: Meaning = Meaning::new(Nature::Number, "dot", "the plane's equation at the centre").as_its_formula();
const OUTER: Meaning =
    Meaning::new(Nature::Matrix, "outer", "the centre as a column times the plane as a row").as_its_formula();
const DEPTH_SCALE: Meaning = Meaning::new(Nature::Number, "k", "how long a unit of z is drawn").also(&["l", "L"]);
const DEPTH_ANGLE: Meaning = Meaning::new(Nature::Angle, "a", "the angle at which z is drawn").written("α");
const FORESHORTENING: Meaning =
    Meaning::new(Nature::Numbers, "foreshortening", "how long a unit of each axis is drawn");
const PITCH: Meaning = Meaning::new(Nature::Angle, "α", "the turn about x");
const YAW: Meaning = Meaning::new(Nature::Angle, "β", "the turn about y");
const YAWING: Meaning = Meaning::new(Nature::Matrix, "Ry", "the rotation about y");
const PITCHING: Meaning = Meaning::new(Nature::Matrix, "Rx", "the rotation about x");
const FLATTENING: Meaning = Meaning::new(Nature::Matrix, "flatten", "the projection that drops z").written("P");
const KIND: Meaning =
    Meaning::new(Nature::Decision, "kind", "the name of the projection, by how many axes are drawn alike");
const DISTANCE: Meaning = Meaning::new(Nature::Number, "N", "the distance to the image plane");
const ACROSS: Meaning = Meaning::new(Nature::Number, "x", "x of the vanishing point");
const UPWARD: Meaning = Meaning::new(Nature::Number, "y", "y of the vanishing point");
const VANISHING: Meaning = Meaning::new(Nature::Point, "point", "the vanishing point");

const ON_FORESHORTENING: &str = "Foreshortening: the length of each unit axis in the picture";

pub fn pinhole(d: &Num, work: &mut Work) -> Result<Matrix> {
    if d.is_zero() {
        refuse!("d": "d is zero, so the image plane passes through the pinhole (degenerate)", "put the plane away from it, as in `pinhole -1`");
    }
    work.heading(|| "Pinhole at the origin, image plane z = d");
    work.say(|| "By similar triangles x and y are multiplied by d/z, so w must be z/d.");
    let d = work.given(PLANE, d);
    Ok(work.define(PROJECTION, grid![1, 0, 0, 0; 0, 1, 0, 0; 0, 0, 1, 0; 0, 0, 1 / d, 0]).value)
}

/// Onto a plane, from a homogeneous centre: a point, or with w = 0 a direction.
pub fn project(centre: &Vector, plane: &Vector, work: &mut Work) -> Result<Matrix> {
    if centre.len() != plane.len() {
        refuse!("onto": "a 2D projection is onto a line, and a 3D one onto a plane", "type onto=line(x+y=1) in 2D, or onto=plane(z=0) in 3D");
    }
    let dimension = plane.len() - 1;
    if is_zero(&head(plane, dimension)) {
        refuse!("onto": "a, b and c are all zero, so ax+by+cz+d = 0 is not a plane", "for the plane z = 0, type onto=(0,0,1,0)");
    }
    let (offset, flat) = (plane.dot(centre), crate::geometry::planes::flat_name(dimension));
    match (offset.is_zero(), centre[dimension].is_zero()) {
        (true, true) => {
            refuse!("along": "the direction is zero or parallel to the plane, so no ray reaches it", "give a direction that crosses the plane")
        }
        (true, false) => {
            refuse!("from": "the centre of projection lies in the plane, so everything lands on it (degenerate)", "move the centre off the plane")
        }
        (false, _) => {}
    }
    work.heading(|| {
        format!("{} projection onto a {flat}", if centre[dimension].is_zero() { "Parallel" } else { "Central" })
    });
    let (v, p) = (work.given(CENTRE, centre), work.given(ONTO, plane));
    work.say(|| {
        say!(
            "M = ⟨v⟩·⟨p⟩ᵀ - (⟨p⟩·⟨v⟩)·I, where {} is the homogeneous centre and {} the {}.",
            v.stated(),
            p.stated(),
            flat
        )
    });
    let offset = work.define(OFFSET, p.dot(&v));
    let (outer, identity) = (work.define(OUTER, v.outer(&p)), work.identity(dimension + 1));
    Ok(work.define(PROJECTION, outer - offset * identity).value)
}

pub fn oblique(scale: &Num, angle: &Angle, work: &mut Work) -> Matrix {
    work.heading(|| "Oblique projection: draw a unit of z at length k and angle α, then flatten");
    let (k, (cos, sin)) = (work.given(DEPTH_SCALE, scale), work.given(DEPTH_ANGLE, angle).cos_sin());
    let result = work.define(MATRIX, grid![1, 0, &k * cos, 0; 0, 1, &k * sin, 0; 0, 0, 0, 0; 0, 0, 0, 1]);
    let kind = if (scale * scale).is_one() {
        "cavalier"
    } else if scale * scale == Num::ratio(1, 4) {
        "cabinet"
    } else if scale.is_zero() {
        "orthographic"
    } else {
        "general oblique"
    };
    work.heading(|| ON_FORESHORTENING);
    work.define(FORESHORTENING, tuple![1, 1, if scale.is_known_negative() { -k } else { k }]);
    name_the_kind(kind, work);
    result.value
}

pub fn axonometric(about_x: &Angle, about_y: &Angle, work: &mut Work) -> Matrix {
    work.heading(|| "Axonometric projection: turn by β about y, then by α about x, then drop z");
    let (alpha, beta) = (work.given(PITCH, about_x), work.given(YAW, about_y));
    work.say(|| say!("{},  {}", alpha.stated(), beta.stated()));
    let (yaw, pitch) = (
        work.define(YAWING, axis_rotation(Axis::Y, &beta, 4)),
        work.define(PITCHING, axis_rotation(Axis::X, &alpha, 4)),
    );
    let flatten = work.define_unshown(FLATTENING, flatten().into());
    let result = work.define(MATRIX, Term::chain(&[&flatten, &pitch, &yaw]));
    let factors = Term::tuple((0..3).map(|axis| result.column(axis).head(2).length()));
    if factors.iter().all(|factor| factor.fault().is_none()) {
        let equal_pairs = (0..3).filter(|&axis| factors[axis] == factors[(axis + 1) % 3]).count();
        let kind = if factors.iter().any(Num::is_zero) {
            "an orthographic view along an axis"
        } else {
            ["trimetric", "dimetric", "isometric"][equal_pairs.min(2)]
        };
        work.heading(|| ON_FORESHORTENING);
        work.define_by_entries(FORESHORTENING, factors);
        name_the_kind(kind, work);
    }
    result.value
}

pub fn isometric(work: &mut Work) -> Result<Matrix> {
    Ok(axonometric(&Angle::asin(&Num::from(3).sqrt().recip())?, &(-45).into(), work))
}

fn name_the_kind(kind: &str, work: &mut Work) {
    work.define_unshown(KIND, kind.to_string().into());
    work.note(|| say!("this projection is {}", kind));
}

/// Where lines along a direction in eye space meet, on the plane at this distance.
pub fn vanishing_point(convention: &Convention, direction: &Vector, distance: &Num, work: &mut Work) -> Result<Vector> {
    if is_zero(direction) {
        refuse!("direction": "the direction is the zero vector", "give the direction of the lines, such as (1,0,-1)");
    }
    if direction[2].is_zero() {
        refuse!("direction": "the direction is parallel to the image plane (dz = 0), so its lines stay parallel and have no vanishing point", "give a direction with a non-zero z");
    }
    work.heading(|| "Vanishing point: where the ray from the eye along ⟨d⟩ meets the image plane, which is ⟨N⟩ away");
    let ([x, y, z], distance) =
        (work.given(DIRECTION, direction).parts(), work.given(DISTANCE, distance).scaled(convention.look()));
    let point = tuple![work.define(ACROSS, &distance * x / &z), work.define(UPWARD, distance * y / z)];
    Ok(work.define_unshown(VANISHING, point).value)
}

/// The images of the three axes' points at infinity.
pub fn principal_vanishing_points(m: &Matrix, work: &mut Work) -> Vec<Vector> {
    work.heading(|| "Principal vanishing points: each axis's direction goes to its column of ⟨M⟩; divide by w");
    let (m, mut points) = (work.given(MATRIX, m), Vec::new());
    for axis in Axis::ALL {
        let column = m.column(axis.index());
        if column[3].is_zero() {
            work.say(|| say!("The {} axis goes to {}, which has w = 0: it has none.", axis.letter(), column));
        } else {
            points.push(work.define(VANISHING.called(["Vx", "Vy", "Vz"][axis.index()]), divided(&column)).value);
        }
    }
    work.note(|| match has_perspective(&m) {
        true => format!("this is a {}-point perspective", ["zero", "one", "two", "three"][points.len()]),
        false => "this matrix has no perspective, so parallel lines stay parallel; to read it as a view matrix, add the image plane: n=1".into(),
    });
    points
}
