//! The view matrix.

use crate::error::{Result, refuse};
use crate::geometry::course::{Camera, ThirdAxis};
use crate::geometry::linear::is_zero;
use crate::geometry::transform::translation;
use crate::geometry::vectors::unit;
use crate::geometry::{Convention, Matrix, Vector};
use crate::working::{Meaning, Term, Work};

pub enum Aim {
    At(Vector),
    Gaze(Vector),
}

/// Right-handed unit axes under these names: the third as given, and the second nearest to `up`. `None` if those are parallel.
pub fn basis(
    names: [&str; 3],
    third: Term<Vector>,
    up: &Term<Vector>,
    work: &mut Work,
) -> Result<Option<[Term<Vector>; 3]>> {
    let third = work.define(Meaning::Free.named(names[2]), third);
    let right = work.define(Meaning::Free.named("right"), up.cross(&third));
    if is_zero(&right) {
        return Ok(None);
    }
    let first = work.define(Meaning::Free.named(names[0]), unit(&right, "the right vector")?);
    let second = work.define(Meaning::Free.named(names[1]), third.cross(&first));
    Ok(Some([first, second, third]))
}

/// The 4×4 with these rows.
pub fn with_rows(axes: [&Term<Vector>; 3]) -> Term<Matrix> {
    Term::grid(3, 3, |row, column| axes[row].at(column)).affine(&Vector::zeros(3).into())
}

/// The formula of the third axis.
pub fn third_axis(names: &Camera, gaze: &Term<Vector>) -> Result<Term<Vector>> {
    Ok(unit(gaze, "the gaze")?.scaled(if names.third == ThirdAxis::Forwards { 1 } else { -1 }))
}

fn require_aim(eye: &Vector, aim: &Aim, up: &Vector) -> Result<()> {
    match aim {
        Aim::At(at) if at == eye => {
            refuse!("at": "the eye is at the very point it looks at, so the gaze is zero", "move the eye away from `at`")
        }
        Aim::Gaze(gaze) if is_zero(gaze) => {
            refuse!("gaze": "the gaze is the zero vector, so the camera looks nowhere", "give a direction, such as gaze=(0,0,-1)")
        }
        _ if is_zero(up) => refuse!("up": "up is the zero vector", "give a direction, such as up=(0,1,0)"),
        _ => Ok(()),
    }
}

pub fn camera(convention: &Convention, eye: &Vector, aim: &Aim, up: &Vector, work: &mut Work) -> Result<Matrix> {
    require_aim(eye, aim, up)?;
    let names = &convention.course.camera;
    work.heading(|| format!("Camera ({}: looks down {})", convention.name(), convention.look_text()));
    let (eye, up) = (work.given(names.eye, eye), work.given(names.up, up));
    let gaze_name = Meaning::Free.named(names.gaze);
    let (gaze, third) = match (aim, names.from_the_target) {
        (Aim::At(at), Some(name)) => {
            let at = work.given(names.target, at);
            let back = work.define(Meaning::Free.named(name), &eye - at);
            (work.define_unshown(gaze_name, -&back), unit(&back, "the gaze")?)
        }
        (Aim::At(at), None) => {
            let at = work.given(names.target, at);
            let gaze = work.define(gaze_name, at - &eye);
            (gaze.clone(), third_axis(names, &gaze)?)
        }
        (Aim::Gaze(gaze), _) => {
            let gaze = work.given(gaze_name, gaze);
            (gaze.clone(), third_axis(names, &gaze)?)
        }
    };
    work.also("gaze", &gaze);
    let Some([u, v, w]) = basis(names.axes, third, &up, work)? else {
        let other = if gaze[0].is_zero() && gaze[1].is_zero() { "(0,1,0)" } else { "(0,0,-1)" };
        refuse!("up": "up is parallel to the gaze, so it does not say which way is right", format!("give an up that leans away from the gaze, such as up={other}"));
    };
    if names.third != ThirdAxis::Forwards {
        work.also("w", &w);
    }
    let is_negated = names.third == ThirdAxis::BackwardsThenNegated;
    if is_negated {
        work.note(|| {
            format!("{} is assumed to keep a right-handed world, so the rows are u, v and -w", convention.name())
        });
    }
    work.heading(|| "T moves the eye to the origin, and R has the axes as its rows");
    let to_origin = work.define("T", translation(&-eye));
    let rotation = work.define("R", with_rows([&u, &v, &if is_negated { -w } else { w }]));
    Ok(work.define("M_cam", rotation * to_origin).value)
}
