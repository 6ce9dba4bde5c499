//! Worksheets and the formula sheet, as reports for any renderer.

use super::{ExamPlan, Paper, Question, Showing, Topics};
use crate::error::Result;
use crate::eval::{Settings, State};
use crate::functions::LIBRARY;
use crate::geometry::Convention;
use crate::geometry::course::PerspectiveRoute;
use crate::geometry::derive::camera_axes;
use crate::number::Num;
use crate::report::{Body, Response};
use crate::syntax::parse_placeholder;
use crate::working::{Line, Shown, Step, Work, say};

const MIXED_QUESTIONS: usize = 12;

/// Every question of the named topics, or a mix from all of them.
pub fn worksheet(
    topics: &Topics,
    names: &[String],
    with_answers: bool,
    convention: &Convention,
    seed: u64,
) -> Result<Vec<Response>> {
    let chosen = names.iter().map(|name| topics.find(name)).collect::<Result<Vec<_>>>()?;
    let questions: Vec<Question> = match chosen.is_empty() {
        true => ExamPlan { questions: Some(MIXED_QUESTIONS), ..ExamPlan::default() }.paper(topics, convention, seed)?,
        false => chosen.iter().map(|topic| topic.questions(convention, seed)).collect::<Result<Vec<_>>>()?.concat(),
    };
    let subject = if chosen.is_empty() {
        "mixed topics".into()
    } else {
        chosen.iter().map(|topic| topic.title()).collect::<Vec<_>>().join("; ")
    };
    let paper: Paper = questions.into_iter().collect();
    let numbered = || paper.entries.iter().map(|entry| (entry.label(), &entry.question));
    let mut responses: Vec<Response> = vec![Body::Title(format!("Worksheet: {subject}")).into()];
    responses.extend(numbered().map(|(number, question)| {
        Body::Question(question.prompt(&format!("Question {number}"), Showing::OnAPage)).into()
    }));
    if with_answers {
        responses.push(Body::Title("Answers".into()).into());
        responses.extend(numbered().flat_map(|(number, question)| {
            [Body::Message(vec![Step::new(format!("Answer {number}"))]).into(), question.solution()]
        }));
    }
    Ok(responses)
}

const IN_WORDS: [&str; 6] = [
    "Field of view: t = |n|·tan(fovy/2), r = aspect·t. Normals go by (A⁻¹)ᵀ.",
    "Rodrigues: R = I + sin θ·J + (1 - cos θ)·J², cos θ = (tr R - 1)/2.",
    "Quaternion: q = (cos(θ/2), sin(θ/2)·v), p′ = q·p·q⁻¹; q₂·q₁ applies q₁ first.",
    "Product: (w₁, v₁)·(w₂, v₂) = (w₁·w₂ - v₁·v₂, w₁·v₂ + w₂·v₁ + v₁×v₂).",
    "Slerp: (sin((1-t)Ω)·q₁ + sin(tΩ)·q₂)/sin Ω, with cos Ω = q₁·q₂ ≥ 0.",
    "Outcode bits: above, below, right, left, behind, in front.",
];

/// Each entry is computed in letters, in the convention, when the sheet is made.
pub fn formula_sheet(convention: &Convention) -> Result<Vec<Response>> {
    let names = &convention.course.names;
    let ([nx, ny], z, n, f, b) = (names.screen, names.point[2], names.near, names.far, names.bottom);
    let mut state = State::new(Settings::new(&LIBRARY, convention.clone()), 0);
    for letter in ["l", "r", "t", "theta", "Ar", b, n, f, z, nx, ny] {
        state.set(letter, Num::letter(letter).into());
    }
    let stated = |name: &str, formula: &str| {
        let value = state.evaluate(&parse_placeholder(formula, &state)?, &mut Work::unseen())?.value;
        Ok::<_, crate::error::Error>(say!("{} = {}", name, value))
    };
    let volume = format!("l r {b} t {n} {f}");
    let frustum = match convention.course.routes.perspective {
        PerspectiveRoute::HalfAngle => format!("half=theta aspect=Ar n={n} f={f}"),
        _ => volume.clone(),
    };
    let rotations = ["x", "y", "z"].map(|axis| stated(&format!("R{axis}"), &format!("mat3(rot{axis}(theta))")));
    let steps = vec![
        Step::new("Rotations").line(Line::join(rotations.into_iter().collect::<Result<Vec<_>>>()?, ",  ")),
        Step::new("Camera: the axes are its rows, and e is the eye")
            .line(camera_axes(convention)?)
            .line(stated("M_cam", "derive camera")?),
        Step::new("Orthographic projection").line(stated("M_orth", &format!("ortho {volume}"))?),
        Step::new("Perspective projection").line(stated("M_per", &format!("persp {frustum}"))?),
        Step::new("Depth under perspective").line(stated("NDC z", &format!("depth {z} {n} {f}"))?),
        Step::new("Viewport").line(stated("M_vp", &format!("viewport {nx} {ny}"))?),
        Step::new("Other formulas").lines(IN_WORDS.map(Shown::line)),
    ];
    let planes = if convention.planes_are_coordinates() { format!("{f} < {n} < 0") } else { format!("0 < {n} < {f}") };
    Ok(vec![Body::Title(format!("Formulas ({}; {planes})", convention.summary())).into(), Body::Message(steps).into()])
}
