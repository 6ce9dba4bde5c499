//! Pictures of the viewing pipeline: the frustum, the depth curve and wireframes.

use super::flat::tag;
use super::picture::{Ink, Panel, at, unbounded};
use crate::error::Result;
use crate::eval::acting::factors;
use crate::eval::call::Call;
use crate::eval::{Value, matrix_chain};
use crate::functions::{from_registers, planes};
use crate::geometry::clipping::line::liang_barsky;
use crate::geometry::clipping::volume::ClipSpace;
use crate::geometry::linear::{cartesian, has_perspective, head, identity, product, vector, with_w};
use crate::geometry::{Convention, Matrix, Vector, determinant::determinant, inverse::inverse};

use crate::geometry::viewing::perspective::{Opening, perspective};
use crate::geometry::viewing::planar::oblique;
use crate::geometry::viewing::volume::Edges;
use crate::number::Num;
use crate::working::{Work, say};

const DEPTH_SAMPLES: i32 = 160;
const MOST_TRACED: usize = 9;

/// The eye-space corners of a projection's volume: bit 0 is right, bit 1 top, bit 2 far.
fn corners(convention: &Convention, projection: &Matrix) -> Result<Vec<Vector>> {
    let back = inverse(projection, &mut Work::unseen()).map_err(|_| {
        unbounded(
            "this projection flattens space, so it has no near and far planes",
            "plot a matrix from `persp` or `ortho`",
        )
    })?;
    let side = |corner: usize, bit: usize| if corner >> bit & 1 == 1 { 1 } else { -1 };
    let homogeneous: Vec<_> = (0..8)
        .map(|corner| &back * vector![side(corner, 0), side(corner, 1), &convention.depth[corner >> 2], 1])
        .collect();
    let finite = homogeneous
        .iter()
        .map(|corner| cartesian(corner).filter(|_| !(&corner[3] * &homogeneous[0][3]).is_known_negative()))
        .collect::<Option<_>>();
    finite.ok_or_else(|| {
        unbounded(
            "the volume reaches to infinity",
            "give the far plane a number, and build the matrix in the current convention",
        )
    })
}

/// The eye-space points of the last `pipeline`, or of an `apply` that had a projection in it.
pub(super) fn eye_points(call: &mut Call) -> Option<Result<Vec<Vector>>> {
    let to_eye = match call.args.function.name() {
        "pipeline" => from_registers(call, true).ok().map(|pipeline| pipeline.view * pipeline.model)?,
        "apply" => {
            let chain = factors(
                &matrix_chain(&call.args.argument("M")?.factors, call.text)
                    .filter(|chain| chain[0].matrix.shape() == (4, 4))?,
            );
            let projection = chain.iter().rposition(|(name, matrix)| has_perspective(matrix) || *name == "M_orth")?;
            product(chain[projection + 1..].iter().map(|factor| factor.1))
        }
        _ => return None,
    };
    let given: &Value = call.args.optional("p")?;
    let points = if let Value::List(items, _) = given { &items[..] } else { std::slice::from_ref(given) };
    let in_eye =
        |point: &Vector| cartesian(&(&to_eye * if point.len() == 3 { with_w(point, 1) } else { point.clone() }));
    Some(Ok(points
        .iter()
        .filter_map(Value::as_vector)
        .filter(|point| matches!(point.0.len(), 3 | 4))
        .filter_map(|point| in_eye(point.0))
        .take(MOST_TRACED)
        .collect()))
}

pub(super) fn frustum(
    convention: &Convention,
    projection: &Matrix,
    traced: &[Vector],
    work: &mut Work,
) -> Result<Vec<Panel>> {
    let corners = corners(convention, projection)?;
    // Whatever sign w has on the volume's own corners is the visible one.
    let visible =
        if (projection * with_w(&corners[0], 1))[3].is_known_negative() { -projection } else { projection.clone() };
    let volume = ClipSpace::new(convention, false).volume();
    let inside = traced
        .iter()
        .map(|point| Ok(volume.outcode(&(&visible * with_w(point, 1)))?.bits == 0))
        .collect::<Result<Vec<_>>>()?;
    let eye = inverse(projection, &mut Work::unseen()).ok().and_then(|back| cartesian(&(back * vector![0, 0, 1, 0])));
    if traced.is_empty() {
        work.note(|| "to see a point here, trace it first: `pipeline (1,2,-3)`");
    }
    let view = |(title, up): (&str, usize)| {
        let axes = [2, up];
        let mut panel = Panel::new(format!("The view volume {title}, in eye space"), ["z", ["x", "y"][up]]);
        for (corner, bit) in
            (0..8).flat_map(|corner| [1, 2, 4].map(|bit| (corner, bit))).filter(|(corner, bit)| corner & bit == 0)
        {
            panel.path(Ink::Plain, [at(&corners[corner], axes), at(&corners[corner | bit], axes)]);
        }
        if let Some(eye) = &eye {
            corners[..4].iter().for_each(|corner| panel.path(Ink::Faint, [at(eye, axes), at(corner, axes)]));
            panel.dot(Ink::Plain, at(eye, axes), 'e');
        }
        traced.iter().enumerate().for_each(|(index, point)| {
            panel.dot(if inside[index] { Ink::Strong } else { Ink::Warning }, at(point, axes), tag(index))
        });
        let size = panel.bounds().size();
        panel.same_scale = size[0].max(size[1]) < 8.0 * size[0].min(size[1]);
        panel
    };
    let (side, mut above) = (view(("from the side", 1)), view(("from above", 0)));
    above.say(say!(
        "{}The near plane is at z = {} and the far plane at z = {}.",
        if eye.is_some() { "e is the eye. " } else { "" },
        corners[0][2],
        corners[4][2]
    ));
    traced.iter().enumerate().for_each(|(index, point)| {
        above.say(say!("{} = {} is {}", tag(index), point, if inside[index] { "inside" } else { "outside" }))
    });
    Ok(vec![side, above])
}

pub(super) fn depth_of_call(call: &mut Call) -> Result<Vec<Panel>> {
    let planes = planes(&call.args)?;
    let projection = perspective(
        call.convention,
        &Opening::Edges(Edges::new((-1).into(), 1.into(), (-1).into(), 1.into())),
        &planes,
        call.work,
    )?
    .matrix;
    depth_curve(call.convention, &projection, call.args.optional("z"))
}

pub(super) fn depth_curve(convention: &Convention, projection: &Matrix, marked: Option<&Num>) -> Result<Vec<Panel>> {
    let corners = corners(convention, projection)?;
    let (near, far) = (&corners[0][2], &corners[4][2]);
    let on_curve = |z: Num| cartesian(&(projection * vector![0, 0, &z, 1])).map(|ndc| at(&vector![z, &ndc[2]], [0, 1]));
    let mut panel =
        Panel { same_scale: false, ..Panel::new(format!("Depth ({})", convention.summary()), ["eye z", "NDC z"]) };
    // Samples crowd towards the near plane, where the curve bends.
    panel.path(
        Ink::Strong,
        (0..=DEPTH_SAMPLES)
            .filter_map(|step| on_curve(near + (far - near) * Num::ratio(step, DEPTH_SAMPLES as u32).powi(3))),
    );
    panel.path(Ink::Faint, [near, far].into_iter().filter_map(|z| on_curve(z.clone())));
    let halfway = near * far * 2 / (near + far);
    for (z, tag) in [(near, 'n'), (far, 'f'), (&halfway, 'h')].into_iter().chain(marked.map(|z| (z, 'z'))) {
        on_curve(z.clone()).into_iter().for_each(|point| panel.dot(Ink::Warning, point, tag));
    }
    panel.say(say!("n and f are the planes. Half of the depth range is used up by h, at z = {}. Dotted: what linear depth would be.", halfway));
    Ok(vec![panel])
}

/// The edges of the cube from -1 to 1, or of a house of the same footprint.
fn edges(is_house: bool) -> Vec<[Vector; 2]> {
    let mut front = vec![vector![-1, -1], vector![1, -1], vector![1, 1], vector![-1, 1]];
    if is_house {
        front.splice(2.., [vector![1, Num::ratio(1, 4)], vector![0, 1], vector![-1, Num::ratio(1, 4)]]);
    }
    let corner = |index: usize, z: i32| with_w(&with_w(&front[index % front.len()], z), 1);
    let door = [(-1, -4), (-1, -1), (1, -1), (1, -4)].map(|(x, y)| vector![Num::ratio(x, 4), Num::ratio(y, 4), 1, 1]);
    let door = door.windows(2).filter(|_| is_house).map(|pair| [pair[0].clone(), pair[1].clone()]);
    (0..front.len())
        .flat_map(|at| {
            [[corner(at, 1), corner(at + 1, 1)], [corner(at, -1), corner(at + 1, -1)], [corner(at, 1), corner(at, -1)]]
        })
        .chain(door)
        .collect()
}

fn draw_edges(panel: &mut Panel, ink: Ink, through: &Matrix, is_house: bool) {
    for edge in edges(is_house) {
        panel.path(ink, edge.iter().filter_map(|end| cartesian(&(through * end))).map(|end| at(&end, [0, 1])));
    }
}

pub(super) fn wireframe(call: &mut Call, is_house: bool) -> Result<Vec<Panel>> {
    let name = if is_house { "house" } else { "cube" };
    let projections = ["M_per", "M_orth", "N_par", "N_per"]
        .map(|register| call.scope.binding(register).is_ok_and(|binding| binding.is_some()));
    let is_unprojected = !projections.contains(&true);
    if is_unprojected {
        call.args.set("proj", identity(4));
    }
    let pipeline = from_registers(call, true)?;
    let to_clip = pipeline.world_to_clip()? * &pipeline.model;
    if to_clip.iter().any(Num::has_letters) {
        return Err(crate::number::Fault::NeedsNumbers.into());
    }
    if is_unprojected {
        call.work.note(|| "no projection is set, so this is eye space seen along z, unclipped; try `persp fovy=60 n=1 f=10` and `lookat (3,2,4) (0,0,0)`");
        let mut panel = Panel::new(format!("The {name} from -1 to 1"), ["eye x", "eye y"]);
        draw_edges(&mut panel, Ink::Strong, &to_clip, is_house);
        return Ok(vec![panel]);
    }
    let space = ClipSpace::new(call.convention, has_perspective(&to_clip));
    let (volume, all) = (space.volume(), edges(is_house));
    // Pixels are square, so the picture has the window's shape; y is turned so that up is up.
    let has_viewport = pipeline.viewport != identity(4);
    let to_screen = |ndc: &Vector| at(&head(&(&pipeline.viewport * with_w(ndc, 1)), 2), [0, 1]);
    let [origin, top] = [0, call.convention.up()].map(|y| to_screen(&vector![0, y, 0])[1]);
    let flip = if top < origin { -1.0 } else { 1.0 };
    let place = |ndc: &Vector| [to_screen(ndc)[0], flip * to_screen(ndc)[1]];
    let space_name = if has_viewport { "window" } else { "NDC" };
    let axes = [format!("{space_name} x"), format!("{}{space_name} y", if flip < 0.0 { "minus " } else { "" })];
    let mut panel = Panel::new(format!("The {name} from -1 to 1, through the registers"), [&axes[0], &axes[1]]);
    panel.outline(Ink::Faint, [(-1, -1), (1, -1), (1, 1), (-1, 1)].map(|(x, y)| place(&vector![x, y, 0])));
    let (mut whole, mut cut) = (0, 0);
    for edge in &all {
        let clip = edge.each_ref().map(|end| &to_clip * end);
        let clip = if space.negates(&clip) { clip.map(|end| -end) } else { clip };
        let Some(kept) = liang_barsky(&clip, &volume, &mut Work::unseen())? else { continue };
        *(if kept == clip { &mut whole } else { &mut cut }) += 1;
        panel.path(Ink::Strong, kept.iter().filter_map(cartesian).map(|ndc| place(&ndc)));
    }
    panel.say(format!("Dotted: the edge of the screen. Clipped before the divide: {whole} edges are whole, {cut} cut and {} out of view.", all.len() - whole - cut));
    if whole + cut < all.len() / 2 {
        call.work.note(|| "little is in view; try `lookat (3,2,4) (0,0,0)`, with a far plane beyond 7");
    }
    Ok(vec![panel])
}

/// For a 4×4 that is no view volume: a parallel projection's own picture, or a cabinet view of before and after.
pub(super) fn house_before_and_after(matrix: &Matrix) -> Result<Vec<Panel>> {
    if determinant(matrix, &mut Work::unseen()).is_zero() {
        let mut panel = Panel::new("A house through this projection", ["x", "y"]);
        draw_edges(&mut panel, Ink::Strong, matrix, true);
        return Ok(vec![panel]);
    }
    let cabinet = oblique(&Num::ratio(-1, 2), &30.into(), &mut Work::unseen());
    let mut panel = Panel::new("A house before and after the transform", ["x", "y"]);
    draw_edges(&mut panel, Ink::Faint, &cabinet, true);
    draw_edges(&mut panel, Ink::Strong, &(&cabinet * matrix), true);
    panel.say("Dotted: before. Solid: after. +z points down and to the left, at half length.");
    Ok(vec![panel])
}
