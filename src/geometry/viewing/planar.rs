//! Projections onto a plane, and their vanishing points.

use crate::error::{Result, refuse};
use crate::geometry::linear::{self, cartesian, column, has_perspective, head, identity, is_zero, matrix, vector};
use crate::geometry::products::named_product;
use crate::geometry::transform::{axis_rotation, flatten};
use crate::geometry::{Axis, Convention, Matrix, Vector};
use crate::number::{Angle, Num};
use crate::working::{Formulas, Step, Table, Work, cells, say};

pub fn pinhole(d: &Num, work: &mut Work) -> Result<Matrix> {
    if d.is_zero() {
        refuse!("d": "d is zero, so the image plane passes through the pinhole (degenerate)", "put the plane away from it, as in `pinhole -1`");
    }
    work.step(|| {
        Step::new("Pinhole at the origin, image plane z = d")
            .line("By similar triangles (x, y, z) lands on (x·d/z, y·d/z, d), so w must be z/d.")
            .table(Formulas::new("entry").given("d", d).row("(4,3)", "1/d", d.recip()))
    });
    Ok(matrix![1, 0, 0, 0; 0, 1, 0, 0; 0, 0, 1, 0; 0, 0, d.recip(), 0])
}

/// Onto a plane, from a homogeneous centre: a point, or with w = 0 a direction.
pub fn project(centre: &Vector, plane: &Vector, work: &mut Work) -> Result<Matrix> {
    if is_zero(&head(plane, 3)) {
        refuse!("onto": "a, b and c are all zero, so ax+by+cz+d = 0 is not a plane", "for the plane z = 0, type onto=(0,0,1,0)");
    }
    let offset = plane.dot(centre);
    match (offset.is_zero(), centre[3].is_zero()) {
        (true, true) => {
            refuse!("along": "the direction is zero or parallel to the plane, so no ray reaches it", "give a direction that crosses the plane")
        }
        (true, false) => {
            refuse!("from": "the centre of projection lies in the plane, so everything lands on it (degenerate)", "move the centre off the plane")
        }
        (false, _) => {}
    }
    let outer = centre * plane.transpose();
    work.step(|| {
        Step::new(format!(
            "{} projection onto a plane: M = v·pᵀ - (p·v)·I",
            if centre[3].is_zero() { "Parallel" } else { "Central" }
        ))
        .line(say!("v = {} is the homogeneous centre, p = {} the plane, and p·v = {}.", centre, plane, offset))
        .line(say!("v·pᵀ = {}", outer))
    });
    Ok(outer - identity(4) * offset)
}

pub fn oblique(scale: &Num, angle: &Angle, work: &mut Work) -> Matrix {
    let (cos, sin) = angle.cos_sin();
    let result = matrix![1, 0, scale * &cos, 0; 0, 1, scale * &sin, 0; 0, 0, 0, 0; 0, 0, 0, 1];
    let kind = if (scale * scale).is_one() {
        "cavalier"
    } else if scale * scale == Num::ratio(1, 4) {
        "cabinet"
    } else if scale.is_zero() {
        "orthographic"
    } else {
        "general oblique"
    };
    work.step(|| {
        let table = Formulas::new("entry")
            .given("k", scale)
            .given("a", angle)
            .row("(1,3)", "k·cos(a)", &result[(0, 2)])
            .row("(2,3)", "k·sin(a)", &result[(1, 2)]);
        Step::new("Oblique projection: add k·z·(cos a, sin a) to (x, y), then flatten").table(table)
    });
    record_foreshortening(kind, &vector![1, 1, if scale.is_known_negative() { -scale } else { scale.clone() }], work);
    result
}

pub fn axonometric(about_x: &Angle, about_y: &Angle, work: &mut Work) -> Matrix {
    let (pitch, yaw) = (axis_rotation(Axis::X, about_x), axis_rotation(Axis::Y, about_y));
    work.step(|| {
        Step::new("Axonometric projection").line(say!(
            "Turn by {} about y, then by {} about x, then drop z.",
            about_y,
            about_x
        ))
    });
    let result = named_product("The product", &[("flatten", &flatten()), ("Rx", &pitch), ("Ry", &yaw)], work);
    let factors = Vector::from_fn(3, |axis, _| linear::length(&column(&result, axis)));
    if factors.iter().all(|factor| factor.fault().is_none()) {
        let equal_pairs = (0..3).filter(|&axis| factors[axis] == factors[(axis + 1) % 3]).count();
        let kind = if factors.iter().any(Num::is_zero) {
            "an orthographic view along an axis"
        } else {
            ["trimetric", "dimetric", "isometric"][equal_pairs.min(2)]
        };
        record_foreshortening(kind, &factors, work);
    }
    result
}

pub fn isometric(work: &mut Work) -> Result<Matrix> {
    Ok(axonometric(&Angle::asin(&Num::from(3).sqrt().recip())?, &(-45).into(), work))
}

fn record_foreshortening(kind: &str, factors: &Vector, work: &mut Work) {
    work.keep("foreshortening", factors);
    work.keep("kind", &kind);
    work.step(|| {
        let rows = Axis::ALL.map(|axis| cells![axis.letter(), factors[axis.index()]]);
        Step::new("Foreshortening: the length of each unit axis in the picture")
            .table(Table::new(&["axis", "value"]).rows(rows))
    });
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
    let plane = distance * convention.look();
    let point = linear::times(&head(direction, 2), &(&plane / &direction[2]));
    work.step(|| {
        let given = Formulas::new("entry").given("z", &plane).given_all(&["dx", "dy", "dz"], direction);
        Step::new("Vanishing point: where the ray from the eye along d meets the image plane")
            .line(say!("The plane is at z = {}.", plane))
            .table(given.row("x", "z·dx/dz", &point[0]).row("y", "z·dy/dz", &point[1]))
    });
    Ok(point)
}

/// The images of the three axes' points at infinity.
pub fn principal_vanishing_points(m: &Matrix, work: &mut Work) -> Vec<Vector> {
    let images = [0, 1, 2].map(|axis| cartesian(&column(m, axis)));
    work.step(|| {
        let row = |axis: Axis| {
            cells![
                axis.letter(),
                column(m, axis.index()),
                images[axis.index()].as_ref().map_or(say!("none: w = 0"), |point| say!("{}", head(point, 2)))
            ]
        };
        Step::new("Principal vanishing points: each axis's direction goes to its column; divide by w")
            .table(Table::new(&["axis", "column", "vanishing point"]).rows(Axis::ALL.map(row)))
    });
    let points: Vec<_> = images.into_iter().flatten().collect();
    work.note(|| match has_perspective(m) {
        true => format!("this is a {}-point perspective", ["zero", "one", "two", "three"][points.len()]),
        false => "this matrix has no perspective, so parallel lines stay parallel; to read it as a view matrix, add the image plane: n=1".into(),
    });
    points
}
