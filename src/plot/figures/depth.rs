//! Eye z against NDC z.

use super::motion::Motion;
use super::viewing::normalised_volume;
use crate::error::{Error, Result};
use crate::eval::{State, Value};
use crate::geometry::Convention;
use crate::plot::figure::Figure;
use crate::plot::picture::Sketch;
use crate::plot::scene::{Ink, Scene, Spot, flat, short};

const SAMPLES: u32 = 160;
const TITLE: &str = "Depth after the divide";

fn curve(convention: &Convention, projection: Motion, is_told: bool) -> Result<(Scene, String)> {
    let (volume, back) = (normalised_volume(convention, projection)?.0, projection.undone().unwrap_or(projection));
    let eye_z = |depth: f64| back.of(&Spot::new(0.0, 0.0, depth)).z;
    let on_curve = |z: f64| flat(z, projection.of(&Spot::new(0.0, 0.0, z)).z);
    let (near, far, halfway) = (eye_z(volume[0].z), eye_z(volume[7].z), eye_z((volume[0].z + volume[7].z) / 2.0));
    let mut scene = Scene { same_scale: false, ..Scene::new("").along(["eye z", "NDC z"]) };
    // Samples crowd towards the near plane, where the curve bends.
    let samples =
        (0..=SAMPLES).map(|step| on_curve(near + (far - near) * (f64::from(step) / f64::from(SAMPLES)).powi(3)));
    scene.path(Ink::Setting, samples);
    scene.path(Ink::Guide, [near, far].map(on_curve)).named("linear");
    scene.dot(Ink::Given, on_curve(near)).named("near");
    scene.dot(Ink::Given, on_curve(far)).named("far");
    if is_told {
        scene.dot(Ink::Worked, on_curve(halfway)).named("half");
    }
    Ok((scene, format!("Half of the depth range is used up by z = {}.", short(halfway))))
}

fn no_planes() -> Error {
    Error::new("there is no perspective projection to take the planes from")
        .help("set one with `persp`, or type `plot depth n=1 f=10`")
}

pub fn of_the_registers(state: &State) -> Result<Sketch> {
    let projection = state
        .variables
        .get("M_per")
        .and_then(|binding| Motion::of_value(&binding.value, false))
        .ok_or_else(no_planes)?;
    let (scene, remark) = curve(&state.settings.convention, projection, true)?;
    Ok(Sketch { title: TITLE.into(), scenes: vec![scene], remarks: vec![remark], ..Sketch::default() })
}

pub fn of_a_call(figure: &Figure) -> Result<Sketch> {
    let planes: Vec<_> = figure.of.arguments.iter().filter(|given| matches!(given.0, "n" | "f")).cloned().collect();
    let projection = figure.evaluator("persp(l=-1, r=1, b=-1, t=1, n=n, f=f)", &planes).and_then(|mut of| of(&[]));
    let projection =
        projection.as_ref().and_then(|matrix: &Value| Motion::of_value(matrix, false)).ok_or_else(no_planes)?;
    let convention = &figure.of.settings.convention;
    let (mut scene, remark) = curve(convention, projection, figure.shows_everything())?;
    let given = figure.given("z").or(figure.given("d").filter(|_| figure.argument("bits").is_none()));
    if let Some((given, result)) = given.zip(figure.result()) {
        let pair = given
            .number()
            .zip(result.number())
            .map(|(a, b)| if figure.of.function == "depth" { flat(a, b) } else { flat(b, a) });
        pair.map(|at| scene.dot(result.ink, at).named(&result.label));
        [given, result].iter().for_each(|item| figure.list(item));
    }
    if figure.shows_everything() {
        figure.remark(remark);
    }
    Ok(figure.sketch(TITLE, [scene]))
}
