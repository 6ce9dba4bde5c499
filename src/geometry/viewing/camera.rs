//! The view matrix.

use crate::error::{Result, refuse};
use crate::geometry::course::{Camera, ThirdAxis};
use crate::geometry::linear::is_zero;
use crate::geometry::transform::translation;
use crate::geometry::vectors::unit;
use crate::geometry::{Convention, Matrix, Vector};
use crate::working::{Meaning, Nature, Term, Work, say};

const EYE: Meaning = Meaning::new(Nature::Point, "eye", "where the camera is").written("e").also(&["eye"]);
const UP: Meaning = Meaning::new(Nature::Direction, "up", "which way is up, roughly").also(&["up", "vup"]);
const GAZE: Meaning = Meaning::new(Nature::Direction, "gaze", "the way the camera looks").also(&["gaze"]);
const TARGET: Meaning =
    Meaning::new(Nature::Point, "at", "the point that the camera looks at").also(&["at", "target", "center"]);
const BACKWARDS: Meaning = Meaning::new(Nature::Direction, "back", "from the point looked at to the camera");
const FORWARD: Meaning =
    Meaning::new(Nature::UnitDirection, "f", "the way the camera looks, made unit").also(&["forward"]);
const RIGHT: Meaning =
    Meaning::new(Nature::Direction, "right", "the camera's right, before it is made unit").as_its_formula();
const FIRST_AXIS: Meaning = Meaning::new(Nature::UnitDirection, "u", "the camera's x axis, to its right");
const SECOND_AXIS: Meaning = Meaning::new(Nature::UnitDirection, "v", "the camera's y axis, its true up");
const THIRD_AXIS: Meaning = Meaning::new(Nature::UnitDirection, "w", "the camera's z axis, along the line of sight");
pub const TO_THE_ORIGIN: Meaning = Meaning::new(Nature::Matrix, "T", "moves the camera to the origin");
pub const ONTO_THE_AXES: Meaning = Meaning::new(Nature::Matrix, "R", "turns the camera's axes onto the world's");
const SHIFT: Meaning = Meaning::new(Nature::Number, "tx", "an entry of the view matrix's last column");
pub const VIEW: Meaning =
    Meaning::new(Nature::Matrix, "M_cam", "the view matrix, from the world to eye space").also(&["M_view", "view"]);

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
    let third = work.define(THIRD_AXIS.called(names[2]), third);
    let right = work.define(RIGHT, up.cross(&third));
    if is_zero(&right) {
        return Ok(None);
    }
    let first = work.define(FIRST_AXIS.called(names[0]), unit(&right, "the right vector")?);
    let second = work.define(SECOND_AXIS.called(names[1]), third.cross(&first));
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

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Route {
    OfTheCourse,
    /// From the forward vector, as gluLookAt does.
    Forward,
}

pub fn camera(convention: &Convention, eye: &Vector, aim: &Aim, up: &Vector, work: &mut Work) -> Result<Matrix> {
    camera_by(Route::OfTheCourse, convention, eye, aim, up, work)
}

pub fn camera_by(
    route: Route,
    convention: &Convention,
    eye: &Vector,
    aim: &Aim,
    up: &Vector,
    work: &mut Work,
) -> Result<Matrix> {
    require_aim(eye, aim, up)?;
    let names = &convention.course.camera;
    work.heading(|| {
        format!(
            "Camera ({}: looks down {}), with the eye at ⟨e⟩ and the axes as the rows of ⟨R⟩",
            convention.name(),
            convention.look_text()
        )
    });
    let (eye, up) = (work.given(EYE.called(names.eye), eye), work.given(UP.called(names.up), up));
    let gaze_name = GAZE.called(names.gaze);
    let (gaze, third) = match (aim, names.from_the_target) {
        (Aim::At(at), Some(name)) if route == Route::OfTheCourse => {
            let at = work.given(TARGET.called(names.target), at);
            let back = work.define(BACKWARDS.called(name), &eye - at);
            (work.define_unshown(gaze_name, -&back), unit(&back, "the gaze")?)
        }
        (Aim::At(at), _) => {
            let at = work.given(TARGET.called(names.target), at);
            let gaze = work.define(gaze_name, at - &eye);
            (gaze.clone(), third_axis(names, &gaze)?)
        }
        (Aim::Gaze(gaze), _) => {
            let gaze = work.given(gaze_name, gaze);
            (gaze.clone(), third_axis(names, &gaze)?)
        }
    };
    work.also("gaze", &gaze);
    let rows = match route {
        Route::OfTheCourse => course_s_rows(convention, third, &up, work)?,
        Route::Forward => forward_rows(convention, &gaze, &up, work)?,
    };
    let Some(rows) = rows else {
        let other = if gaze[0].is_zero() && gaze[1].is_zero() { "(0,1,0)" } else { "(0,0,-1)" };
        refuse!("up": "up is parallel to the gaze, so it does not say which way is right", format!("give an up that leans away from the gaze, such as up={other}"));
    };
    let to_origin = work.define_unshown(TO_THE_ORIGIN, translation(&-&eye));
    let rotation = work.define_unshown(ONTO_THE_AXES, with_rows(rows.each_ref()));
    if work.is_watched() {
        for (axis, key) in rows.iter().zip(["tx", "ty", "tz"]) {
            let shift = axis.negated_dot(&eye);
            work.work_out(&shift);
            work.define_inline(SHIFT.called(key), shift);
        }
        work.say_first(|| {
            let pattern = multiplied_out(&rows, &eye);
            say!("M_cam = {} = {}", (&rotation * to_origin.formula()).in_letters(), pattern.in_letters())
        });
    }
    let view = work.define_unshown(VIEW, rotation * to_origin);
    work.say(|| view.stated());
    Ok(view.value)
}

/// The view matrix as books print it, with -e·u in its last column.
pub fn multiplied_out(rows: &[Term<Vector>; 3], eye: &Term<Vector>) -> Term<Matrix> {
    with_rows(rows.each_ref()).linear_part().affine(&Term::tuple(rows.iter().map(|axis| axis.negated_dot(eye))))
}

fn course_s_rows(
    convention: &Convention,
    third: Term<Vector>,
    up: &Term<Vector>,
    work: &mut Work,
) -> Result<Option<[Term<Vector>; 3]>> {
    let names = &convention.course.camera;
    let Some([u, v, w]) = basis(names.axes, third, up, work)? else { return Ok(None) };
    if names.third != ThirdAxis::Forwards {
        work.also("w", &w);
    }
    let is_negated = names.third == ThirdAxis::BackwardsThenNegated;
    if is_negated {
        work.note(|| {
            format!("{} is assumed to keep a right-handed world, so the rows are u, v and -w", convention.name())
        });
    }
    Ok(Some([u, v, if is_negated { -w } else { w }]))
}

fn forward_rows(
    convention: &Convention,
    gaze: &Term<Vector>,
    up: &Term<Vector>,
    work: &mut Work,
) -> Result<Option<[Term<Vector>; 3]>> {
    let is_left_handed = convention.course.camera.third == ThirdAxis::Forwards;
    let cross = |a: &Term<Vector>, b: &Term<Vector>| if is_left_handed { b.cross(a) } else { a.cross(b) };
    let f = work.define(FORWARD, unit(gaze, "the gaze")?);
    let right = work.define(RIGHT, cross(&f, up));
    if is_zero(&right) {
        return Ok(None);
    }
    let s = work.define(FIRST_AXIS.called("s"), unit(&right, "the right vector")?);
    let u = work.define(SECOND_AXIS.called("u"), cross(&s, &f));
    Ok(Some([s, u, f.scaled(convention.look())]))
}
