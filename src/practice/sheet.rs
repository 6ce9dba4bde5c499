//! Worksheets and the formula sheet, as reports for any renderer.

use super::drill::mixed_questions;
use super::{Question, Topics};
use crate::error::Result;
use crate::geometry::Convention;
use crate::report::{Body, Report, Response, Style};
use crate::session::{Options, Session};
use crate::syntax::split::chunks;
use crate::working::{Detail, Shown, Step, say};

const MIXED_QUESTIONS: usize = 12;

/// Every question of the named topics, or a mix from all of them.
pub fn worksheet(topics: &Topics, names: &[String], with_answers: bool, options: &Options) -> Result<Vec<Report>> {
    let chosen = names.iter().map(|name| topics.find(name)).collect::<Result<Vec<_>>>()?;
    let questions: Vec<Question> = match chosen.is_empty() {
        true => mixed_questions(topics, MIXED_QUESTIONS, &options.convention, options.seed)?,
        false => chosen
            .iter()
            .map(|topic| topic.questions(&options.convention, options.seed))
            .collect::<Result<Vec<_>>>()?
            .concat(),
    };
    let subject = if chosen.is_empty() {
        "mixed topics".into()
    } else {
        chosen.iter().map(|topic| topic.title()).collect::<Vec<_>>().join("; ")
    };
    let numbered = || (1..).zip(&questions);
    let mut responses: Vec<Response> = vec![Body::Title(format!("Worksheet: {subject}")).into()];
    responses.extend(
        numbered()
            .map(|(number, question)| Body::Question(question.prompt(&format!("Question {number}"), false)).into()),
    );
    if with_answers {
        responses.push(Body::Title("Answers".into()).into());
        responses.extend(numbered().flat_map(|(number, question)| {
            [Body::Message(vec![Step::new(format!("Answer {number}"))]).into(), question.solution()]
        }));
    }
    Ok(responses.into_iter().map(|response| Report::unasked(response, options.style)).collect())
}

/// Each entry is computed in letters, in the convention, when the sheet is made.
const FORMULAS: [(&str, &[(&str, &str)]); 6] = [
    ("Rotations", &[("Rx", "mat3(rotx(theta))"), ("Ry", "mat3(roty(theta))"), ("Rz", "mat3(rotz(theta))")]),
    ("Camera: the axes are its rows, and e is the eye", &[("M_cam", "derive camera")]),
    ("Orthographic projection", &[("M_orth", "ortho l r b t n f")]),
    ("Perspective projection", &[("M_per", "persp l r b t n f")]),
    ("Depth under perspective", &[("NDC z", "depth z n f")]),
    ("Viewport", &[("M_vp", "viewport nx ny")]),
];

const IN_WORDS: [&str; 6] = [
    "Field of view: t = |n|·tan(fovy/2), r = aspect·t. Normals go by (A⁻¹)ᵀ.",
    "Rodrigues: R = I + sin θ·J + (1 - cos θ)·J², cos θ = (tr R - 1)/2.",
    "Quaternion: q = (cos(θ/2), sin(θ/2)·v), p′ = q·p·q⁻¹; q₂·q₁ applies q₁ first.",
    "Product: (w₁, v₁)·(w₂, v₂) = (w₁·w₂ - v₁·v₂, w₁·v₂ + w₂·v₁ + v₁×v₂).",
    "Slerp: (sin((1-t)Ω)·q₁ + sin(tΩ)·q₂)/sin Ω, with cos Ω = q₁·q₂ ≥ 0.",
    "Outcode bits: above, below, right, left, behind, in front.",
];

fn camera_axes(convention: &Convention) -> &'static str {
    match convention.course {
        crate::geometry::convention::Course::DirectX => "z = gaze/|gaze|, x = up×z/|up×z|, y = z×x",
        _ => "w = -gaze/|gaze|, u = up×w/|up×w|, v = w×u",
    }
}

pub fn formula_sheet(options: &Options) -> Vec<Report> {
    let mut session =
        Session::new(Options { style: Style { detail: Detail::Nothing, ..options.style }, ..options.clone() });
    let mut value_of = |statement: &str| {
        let mut found = None;
        for chunk in chunks(&format!("symbols l r b t n f z nx ny theta; {statement}")) {
            session.run(chunk, &mut |report| found = report.outcome.ok().map(|response| response.body));
        }
        if let Some(Body::Value { value, .. }) = found { value.line() } else { say!("?") }
    };
    let convention = &options.convention;
    let computed = FORMULAS.iter().map(|(title, entries)| {
        let line = crate::working::Line::join(
            entries.iter().map(|(name, statement)| say!("{} = {}", name, value_of(statement))),
            ",  ",
        );
        Step::new(title).lines((entries[0].0 == "M_cam").then(|| camera_axes(convention).line())).line(line)
    });
    let steps = computed.chain([Step::new("Other formulas").lines(IN_WORDS.map(Shown::line))]).collect();
    let planes = if convention.planes_are_coordinates() { "n, f < 0" } else { "0 < n < f" };
    [Body::Title(format!("Formulas ({}; {planes})", convention.summary())), Body::Message(steps)]
        .map(|body| Report::unasked(body, options.style))
        .into()
}
