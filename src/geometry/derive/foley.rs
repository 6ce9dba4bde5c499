//! Deriving Foley's normalising transforms.

use super::Derivation;
use super::algebra::{Condition, solve_for, solve_pair};
use crate::error::Result;
use crate::geometry::linear::{head, times, with_w};
use crate::geometry::rectangle::Rectangle;
use crate::geometry::viewing::foley::View;
use crate::geometry::{Axis, Matrix, Vector};
use crate::number::Num;
use crate::working::{Quantity, Table, Term, cells, say};

/// A view that is already in view-reference coordinates, since R·T(-VRP) is the camera's derivation.
fn general_view(derivation: &mut Derivation, assumption: &'static str) -> View {
    derivation.work.assume(|| "starts from view-reference coordinates, which R·T(-VRP) gives as in `derive camera`; `ans` is the product of the other factors");
    derivation.work.assume(|| assumption);
    let window =
        Rectangle { min: derivation.vector(["umin", "vmin"]).value, max: derivation.vector(["umax", "vmax"]).value };
    let [front, back] = derivation.letters(["F", "B"]).map(|plane| plane.value);
    let prp = derivation.vector(["PRPu", "PRPv", "PRPn"]).value;
    View { vrp: Vector::zeros(3), vpn: Axis::Z.unit(), vup: Axis::Y.unit(), prp, window, front, back }
}

fn shear_from_conditions(derivation: &mut Derivation, kind: &str) -> Result<()> {
    derivation.work.heading(|| {
        format!("Deriving {kind}: a shear adds multiples of z to x and y, and must turn DOP = CW - PRP onto the z axis")
    });
    for (letter, names) in [("x", ["DOPx", "shx", "DOPz"]), ("y", ["DOPy", "shy", "DOPz"])] {
        let [along, factor, z] = derivation.unknowns(names);
        solve_for(
            names[1],
            &Condition::new(say!("Its {} must become 0", letter), along + factor * z, 0),
            derivation.work,
        )?;
    }
    Ok(())
}

/// Shows where two opposite corners of the view volume land.
fn checked(
    derivation: &mut Derivation,
    view: &View,
    matrix: Matrix,
    corner: impl Fn(&Vector, &Num) -> Vector,
) -> Quantity {
    let row = |name: &str, on_window: &Vector, plane: &Num| {
        cells![name, head(&(&matrix * with_w(&corner(&with_w(on_window, 0), plane), 1)), 3)]
    };
    derivation.work.heading(|| "Check: the view volume becomes the canonical one");
    derivation.work.table(|| {
        Table::new(&["corner of the view volume", "lands on"])
            .row(row("lower left, front plane", &view.window.min, &view.front))
            .row(row("upper right, back plane", &view.window.max, &view.back))
    });
    matrix.into()
}

/// From a point of the view plane, along `direction`, to the plane n = `plane`.
fn slid(point: &Vector, direction: &Vector, plane: &Num) -> Vector {
    point + times(direction, &(plane / &direction[2]))
}

pub fn npar(derivation: &mut Derivation) -> Result<Quantity> {
    let view = general_view(derivation, "assumes umin < umax, vmin < vmax, B < F and PRPn ≠ 0");
    shear_from_conditions(derivation, "N_par")?;
    derivation.work.heading(|| "The sheared volume is a box: the window, from z = B to z = F. Shift it, then scale it");
    for (names, edge) in [(["tx", "sx", "umin", "umax"], "right"), (["ty", "sy", "vmin", "vmax"], "top")] {
        let ([shift, scale, low, high], work) = (derivation.unknowns(names), &mut *derivation.work);
        let shift =
            solve_for(names[0], &Condition::new(say!("The centre goes to 0"), (&high + low) / 2 + shift, 0), work)?;
        let shift = work.borrowed(names[0], &shift);
        solve_for(names[1], &Condition::new(say!("The {} edge goes to 1", edge), scale * (high + shift), 1), work)?;
    }
    let ([shift, scale, front, back], work) = (derivation.unknowns(["tz", "sz", "F", "B"]), &mut *derivation.work);
    let shift = solve_for("tz", &Condition::new(say!("The front plane goes to 0"), front + shift, 0), work)?;
    let shift = work.borrowed("tz", &shift);
    solve_for("sz", &Condition::new(say!("The back plane goes to -1"), scale * (back + shift), -1), work)?;
    let matrix = work.without_steps(|work| view.parallel(work))?.matrix.value;
    work.conclusion = Some(say!("N_par = S(sx, sy, sz)·T(tx, ty, tz)·SH(shx, shy)·R·T(-VRP)"));
    let dop = with_w(&view.window.centre(), 0) - &view.prp;
    Ok(checked(derivation, &view, matrix, |point, plane| slid(point, &dop, plane)))
}

pub fn nper(derivation: &mut Derivation) -> Result<Quantity> {
    let view = general_view(derivation, "assumes umin < umax, vmin < vmax and B < F < PRPn");
    shear_from_conditions(derivation, "N_per")?;
    derivation.work.heading(|| "With PRP at the origin, the window is centred on the z axis at z = d, and the planes are at d + F and d + B");
    let [scale, d, front, back] = derivation.unknowns(["sz", "d", "F", "B"]);
    let deep = solve_for(
        "sz",
        &Condition::new(say!("The back plane goes to z = -1"), scale * (&d + back), -1),
        derivation.work,
    )?;
    let deep = derivation.work.borrowed("sz", &deep);
    for (names, edge) in
        [(["sx", "umin", "umax"], "right edge goes onto x = -z"), (["sy", "vmin", "vmax"], "top edge goes onto y = -z")]
    {
        let [scale, low, high] = derivation.unknowns(names);
        solve_for(
            names[0],
            &Condition::new(say!("The window's {}", edge), scale * (high - low) / 2, -(&deep * &d)),
            derivation.work,
        )?;
    }
    let z_min = deep * (d + front);
    derivation.work.say(|| say!("The front plane goes to z_min = {} = {}.", z_min.with_numbers(), z_min));
    let [slope, offset, z_min] = derivation.unknowns(["m33", "m34", "z_min"]);
    let work = &mut *derivation.work;
    work.heading(
        || "To clip in homogeneous coordinates, M then puts -z into w. Its depth row must take z_min to 0 and keep -1",
    );
    let back = work.borrowed("z", &Num::from(-1));
    let depth = |z: &Term| (&slope * z + &offset) / -z;
    solve_pair(
        ["m33", "m34"],
        [Condition::new(say!("Front"), depth(&z_min), 0), Condition::new(say!("Back"), depth(&back), -1)],
        work,
    )?;
    let matrix = work.without_steps(|work| view.perspective(work))?.matrix.value;
    work.conclusion = Some(say!("N_per = S(sx, sy, sz)·SH(shx, shy)·T(-PRP)·R·T(-VRP), with d = -PRPn"));
    Ok(checked(derivation, &view, matrix, |point, plane| slid(point, &(point - &view.prp), plane)))
}
