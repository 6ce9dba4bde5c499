//! A cube or a house through the registers, or through a projection onto a plane.

use super::motion::Motion;
use crate::error::{Error, Result};
use crate::eval::State;
use crate::geometry::Vector;
use crate::geometry::clipping::line::liang_barsky;
use crate::geometry::clipping::volume::ClipSpace;
use crate::geometry::linear::{cartesian, has_perspective, identity, vector, with_w};
use crate::number::{Fault, Num};
use crate::plot::calculation::{Calculation, Setting};
use crate::plot::figure::Figure;
use crate::plot::picture::Sketch;
use crate::plot::scene::{Ink, Scene, Spot, across, flat, spot, unit};
use crate::syntax::parse_side;
use crate::working::Work;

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

pub fn through_the_registers(state: &State, is_house: bool) -> Result<Sketch> {
    let name = if is_house { "house" } else { "cube" };
    let is_projected =
        ["M_per", "M_orth", "N_par", "N_per"].iter().any(|register| state.variables.contains_key(*register));
    let call =
        parse_side(if is_projected { "pipeline((0,0,0))" } else { "pipeline((0,0,0), proj=identity(4))" }, state)
            .map_err(Error::unplaced)?;
    let Some(Calculation { setting: Setting::Stages(stages), .. }) =
        Calculation::unfinished(state, &call).transpose().map_err(Error::unplaced)?
    else {
        return Err(Fault::NeedsNumbers.into());
    };
    let (to_clip, convention) = (&stages.projection * &stages.view * &stages.model, &state.settings.convention);
    if to_clip.iter().chain(&stages.viewport).any(Num::has_letters) {
        return Err(Fault::NeedsNumbers.into());
    }
    let place = |ndc: &Vector| spot(&(&stages.viewport * with_w(ndc, 1))).component_mul(&flat(1.0, 1.0));
    let has_viewport = stages.viewport != identity(4);
    let space_name = if !is_projected {
        "eye"
    } else if has_viewport {
        "window"
    } else {
        "NDC"
    };
    let mut scene = Scene::new("").along([&format!("{space_name} x"), &format!("{space_name} y")]);
    scene.runs_down = if has_viewport { convention.runs_down() } else { is_projected && convention.up() < 0 };
    let space = ClipSpace::new(convention, has_perspective(&to_clip));
    let (volume, all, mut whole, mut cut) = (space.volume(), edges(is_house), 0, 0);
    for edge in &all {
        let clip = edge.each_ref().map(|end| &to_clip * end);
        let clip = if is_projected && space.negates(&clip) { clip.map(|end| -end) } else { clip };
        let Some(kept) =
            (if is_projected { liang_barsky(&clip, &volume, &mut Work::unseen())? } else { Some(clip.clone()) })
        else {
            continue;
        };
        *(if kept == clip { &mut whole } else { &mut cut }) += 1;
        scene.path(
            Ink::Result,
            kept.iter()
                .filter_map(cartesian)
                .map(|ndc| if is_projected { place(&ndc) } else { spot(&ndc).component_mul(&flat(1.0, 1.0)) }),
        );
    }
    let mut remarks = vec!["No projection is set, so this is eye space seen along z, unclipped. Try `persp fovy=60 n=1 f=10` and `lookat (3,2,4) (0,0,0)`.".into()];
    if is_projected {
        scene.area(Ink::Setting, [(-1, -1), (1, -1), (1, 1), (-1, 1)].map(|(x, y)| place(&vector![x, y, 0])));
        remarks = vec![format!(
            "Clipped before the divide: {whole} edges are whole, {cut} cut and {} out of view.",
            all.len() - whole - cut
        )];
        remarks.extend(
            (whole + cut < all.len() / 2)
                .then(|| "Little is in view; try `lookat (3,2,4) (0,0,0)`, with a far plane beyond 7.".into()),
        );
    }
    Ok(Sketch {
        title: format!("The {name} from -1 to 1, through the registers"),
        scenes: vec![scene],
        remarks,
        ..Sketch::default()
    })
}

/// If the motion projects onto a plane or a line: that, its centre, and the projector through each given point.
pub fn add_the_centre(scene: &mut Scene, motion: Motion) {
    let Some([centre, plane]) = motion.centre_and_plane().filter(|_| motion.flattens()) else { return };
    let (normal, near) = (plane.xyz(), scene.points());
    let through = -normal * plane.w / normal.norm_squared();
    let landed: Vec<_> = near.iter().map(|point| motion.of(point)).filter(|point| point.amax() < 1e9).collect();
    if centre.w.abs() > 1e-9 {
        let centre = centre.xyz() / centre.w;
        let dots: Vec<_> = scene
            .marks
            .iter()
            .filter(|mark| mark.shape == crate::plot::Shape::Dot && mark.ink == Ink::Given)
            .map(|mark| mark.points[0])
            .collect();
        dots.into_iter().for_each(|point| {
            scene.path(Ink::Guide, [centre, point]);
        });
        scene.dot(Ink::Given, centre).named("centre");
    }
    match motion.keeps_to_the_plane() {
        true => scene.line(Ink::Setting, through, normal.cross(&Spot::z()), &[near, landed].concat()),
        false => scene.plane(Ink::Setting, through, normal, &landed),
    };
}

/// A house, its projectors, and its image on the plane; and that image by itself.
pub fn flattened(figure: &Figure, motion: Motion) -> Option<Sketch> {
    let [centre, plane] = motion.centre_and_plane()?;
    let (normal, through) = (unit(plane.xyz()), -plane.xyz() * plane.w / plane.xyz().norm_squared());
    let apex = (centre.w.abs() > 1e-9).then(|| centre.xyz() / centre.w);
    let (place, size) = match apex {
        Some(apex) => {
            let down = normal * (through - apex).dot(&normal);
            // A shadow's caster stands before the plane, and a camera's subject beyond it.
            let (far, aside, size) = if figure.of.function == "project" { (0.5, 0.25, 0.14) } else { (2.2, 0.7, 0.4) };
            (apex + down * far + across(normal, Spot::x()) * down.norm() * aside, size * down.norm())
        }
        None => (through + unit(centre.xyz()) * 3.5 * centre.z.signum(), 1.0),
    };
    let house: Vec<_> = edges(true).iter().map(|edge| edge.each_ref().map(|end| place + spot(end) * size)).collect();
    let (mut scene, mut image) = (Scene::new("The projectors"), Scene::new("The image"));
    for edge in &house {
        scene.path(Ink::Given, *edge);
        scene.path(Ink::Result, edge.map(|end| motion.of(&end)));
        image.path(Ink::Result, edge.map(|end| motion.of(&end)));
    }
    for edge in house.iter().step_by(3).take(5) {
        scene.path(Ink::Guide, [edge[0], motion.of(&edge[0])].into_iter().chain(apex));
    }
    apex.map(|apex| scene.dot(Ink::Given, apex).named("centre"));
    scene.plane(Ink::Setting, through, normal, &image.points()).as_detail();
    Some(figure.sketch(format!("A house through {}", figure.of.typed), [scene, image]))
}
