//! Deriving the camera matrix and Foley's normalising transforms.

use super::Derivation;
use crate::error::Result;
use crate::geometry::convention::Course;
use crate::geometry::linear::{embedded, head, stacked, vector, with_w};
use crate::geometry::products::named_product;
use crate::geometry::transform::{Rectangle, translation};
use crate::geometry::viewing::foley::View;
use crate::geometry::{Axis, Matrix, Vector};
use crate::number::Num;
use crate::working::{Piece, Step, Table, cells, say};

pub fn camera(derivation: &mut Derivation) -> Result<Piece> {
    let convention = derivation.convention;
    let eye = derivation.vector(["ex", "ey", "ez"]);
    let (axes, recipe) = match convention.course {
        Course::DirectX => {
            ([["xx", "xy", "xz"], ["yx", "yy", "yz"], ["zx", "zy", "zz"]], "z = gaze/|gaze|, x = up×z/|up×z|, y = z×x")
        }
        _ => {
            ([["ux", "uy", "uz"], ["vx", "vy", "vz"], ["wx", "wy", "wz"]], "w = -gaze/|gaze|, u = up×w/|up×w|, v = w×u")
        }
    };
    let [u, v, w] = axes.map(|names| derivation.vector(names));
    let third = if convention.course == Course::Ucla { -w } else { w };
    let basis = stacked(&[&u, &v, &third]).transpose();
    let frame = translation(&eye) * embedded(&basis);
    let work = &mut *derivation.work;
    work.assume(|| "assumes that the three axes are orthonormal, and so that up is not along the gaze");
    work.step(|| {
        Step::new(format!("Deriving M_cam ({}: looks down {})", convention.name(), convention.look_text()))
            .line(format!(
                "The axes are {recipe}. With the eye e as columns, they take camera coordinates to the world:"
            ))
            .line(say!("T(e)·B = {}", frame))
    });
    work.step(|| Step::new("M_cam is the inverse, B⁻¹·T(-e), and B⁻¹ = Bᵀ for orthonormal axes"));
    let view = named_product("M_cam", &[("R", &embedded(&basis.transpose())), ("T", &translation(&-&eye))], work);
    work.step(|| Step::new("Check: the eye goes to the origin").line(say!("M_cam·e = {}", &view * with_w(&eye, 1))));
    Ok(Piece::Matrix(view))
}

/// A view that is already in view-reference coordinates, since R·T(-VRP) is the camera's derivation.
fn general_view(derivation: &mut Derivation, assumption: &'static str) -> View {
    derivation.work.assume(|| "starts from view-reference coordinates (T = R = I): for a general camera, multiply on the right by R·T(-VRP), as in `derive camera`");
    derivation.work.assume(|| assumption);
    let window = Rectangle { min: derivation.vector(["umin", "vmin"]), max: derivation.vector(["umax", "vmax"]) };
    let [front, back] = derivation.letters(["F", "B"]);
    View {
        vrp: Vector::zeros(3),
        vpn: Axis::Z.unit(),
        vup: Axis::Y.unit(),
        prp: derivation.vector(["PRPu", "PRPv", "PRPn"]),
        window,
        front,
        back,
    }
}

/// Shows where two opposite corners of the view volume land.
fn checked(
    derivation: &mut Derivation,
    view: &View,
    matrix: Matrix,
    corner: impl Fn(&Vector, &Num) -> Vector,
) -> Piece {
    let row = |name: &str, on_window: &Vector, plane: &Num| {
        cells![name, head(&(&matrix * with_w(&corner(&with_w(on_window, 0), plane), 1)), 3)]
    };
    let table = Table::new(&["corner of the view volume", "lands on"])
        .row(row("lower left, front plane", &view.window.min, &view.front))
        .row(row("upper right, back plane", &view.window.max, &view.back));
    derivation.work.step(|| Step::new("Check: the view volume becomes the canonical one").table(table));
    Piece::Matrix(matrix)
}

/// From a point of the view plane, along `direction`, to the plane n = `plane`.
fn slid(point: &Vector, direction: &Vector, plane: &Num) -> Vector {
    point + crate::geometry::linear::times(direction, &(plane / &direction[2]))
}

pub fn npar(derivation: &mut Derivation) -> Result<Piece> {
    let view = general_view(derivation, "assumes umin < umax, vmin < vmax, B < F and PRPn ≠ 0");
    let matrix = view.parallel(derivation.work)?.matrix;
    let centre = view.window.centre();
    let dop = vector![&centre[0], &centre[1], 0] - &view.prp;
    Ok(checked(derivation, &view, matrix, |point, plane| slid(point, &dop, plane)))
}

pub fn nper(derivation: &mut Derivation) -> Result<Piece> {
    let view = general_view(derivation, "assumes umin < umax, vmin < vmax and B < F < PRPn");
    let matrix = view.perspective(derivation.work)?.matrix;
    Ok(checked(derivation, &view, matrix, |point, plane| slid(point, &(point - &view.prp), plane)))
}
