//! The view matrix.

use crate::error::{Result, refuse};
use crate::geometry::convention::Course;
use crate::geometry::linear::{affine, embedded, image, is_zero, stacked, unit};
use crate::geometry::transform::translation;
use crate::geometry::{Convention, Matrix, Vector};
use crate::working::{Formulas, Step, Work, say};

pub enum Aim {
    At(Vector),
    Gaze(Vector),
}

/// The right-handed unit axes with the third along `back` and the second nearest to `up`; `None` if those are parallel.
pub fn basis(back: &Vector, up: &Vector) -> Result<Option<[Vector; 3]>> {
    // Crossing before normalising keeps nested roots out of the first axis.
    let right = up.cross(back);
    if is_zero(&right) {
        return Ok(None);
    }
    let (first, third) = (unit(&right, "the right vector")?, unit(back, "the gaze")?);
    let second = third.cross(&first);
    Ok(Some([first, second, third]))
}

pub fn camera(convention: &Convention, eye: &Vector, aim: &Aim, up: &Vector, work: &mut Work) -> Result<Matrix> {
    let gaze = match aim {
        Aim::At(at) if at == eye => {
            refuse!("at": "the eye is at the very point it looks at, so the gaze is zero", "move the eye away from `at`")
        }
        Aim::Gaze(gaze) if is_zero(gaze) => {
            refuse!("gaze": "the gaze is the zero vector, so the camera looks nowhere", "give a direction, such as gaze=(0,0,-1)")
        }
        Aim::At(at) => at - eye,
        Aim::Gaze(gaze) => gaze.clone(),
    };
    if is_zero(up) {
        refuse!("up": "up is the zero vector", "give a direction, such as up=(0,1,0)");
    }
    let left_handed = convention.course == Course::DirectX;
    let Some(axes) = basis(&if left_handed { gaze.clone() } else { -&gaze }, up)? else {
        let other = if gaze[0].is_zero() && gaze[1].is_zero() { "(0,1,0)" } else { "(0,0,-1)" };
        refuse!("up": "up is parallel to the gaze, so it does not say which way is right", format!("give an up that leans away from the gaze, such as up={other}"));
    };
    let mirrored = (convention.course == Course::Ucla).then(|| -&axes[2]);
    if mirrored.is_some() {
        work.note(|| "ucla is assumed to keep a right-handed world, so the rows are u, v and -w");
    }
    let rows = stacked(&[&axes[0], &axes[1], mirrored.as_ref().unwrap_or(&axes[2])]);
    let shift = -image(&rows, eye);
    if work.wants_steps() {
        record(convention, (eye, aim, &gaze, up), &axes, (&rows, &shift), work);
    }
    Ok(affine(&rows, &shift))
}

fn record(
    convention: &Convention,
    (eye, aim, gaze, up): (&Vector, &Aim, &Vector, &Vector),
    axes: &[Vector; 3],
    (rows, shift): (&Matrix, &Vector),
    work: &mut Work,
) {
    let names @ [u, v, w] = if convention.course == Course::DirectX { ["x", "y", "z"] } else { ["u", "v", "w"] };
    let [e, g, t] = if convention.course == Course::Shirley { ["e", "g", "t"] } else { ["eye", "gaze", "up"] };
    let backwards = if convention.course == Course::DirectX { "" } else { "-" };
    let (third_row, third_shift) = if convention.course == Course::Ucla { ("-", "") } else { ("", "-") };
    let (rotation, to_origin) = (embedded(rows), translation(&-eye));
    let given = || Formulas::new("vector").given(e, eye).given(g, gaze).given(t, up);
    let table = match aim {
        Aim::At(at) => given().given("at", at).row(g, format!("at - {e}"), gaze),
        Aim::Gaze(_) => given(),
    };
    let table = table
        .row(w, format!("{backwards}{g}/|{g}|"), &axes[2])
        .row("right", format!("{t}×{w}"), up.cross(&axes[2]))
        .row(u, "right/|right|", &axes[0])
        .row(v, format!("{w}×{u}"), &axes[1]);
    work.step(|| {
        Step::new(format!("Camera ({}: looks down {})", convention.name(), convention.look_text())).table(table)
    });
    work.step(|| {
        let last_column = Formulas::new("entry").given(e, eye).given_all(&names, axes);
        let last_column =
            last_column.row("(1,4)", format!("-{u}·{e}"), &shift[0]).row("(2,4)", format!("-{v}·{e}"), &shift[1]);
        Step::new(format!("M_cam = R·T: T moves the eye to the origin, and R has rows {u}, {v}, {third_row}{w}"))
            .line(say!("R = {},  T = {}", rotation, to_origin))
            .table(last_column.row("(3,4)", format!("{third_shift}{w}·{e}"), &shift[2]))
    });
    names.iter().zip(axes).for_each(|(name, axis)| work.keep(name, axis));
    work.keep("gaze", gaze);
    work.keep("R", &rotation);
    work.keep("T", &to_origin);
}
