//! Deriving the perspective matrix, as each course does.

use super::algebra::{Condition, solve_for, solve_pair};
use super::{Derivation, as_planes};
use crate::error::Result;
use crate::geometry::Matrix;
use crate::geometry::course::PerspectiveRoute;
use crate::geometry::vectors::divided;
use crate::geometry::viewing::depth::{projection, warp_with};
use crate::geometry::viewing::orthographic::translated_then_scaled;
use crate::geometry::viewing::perspective::{HALF_ANGLE, centring, half_angle_matrix, times_the_multiple};
use crate::geometry::viewing::volume::{ASPECT, Edges};
use crate::number::{Angle, Num};
use crate::working::{Meaning, Nature, Quantity, Table, Term, cells, grid, say, tuple};

const CENTRED: Meaning = Meaning::new(Nature::Matrix, "M", "the perspective matrix of a centred frustum");
const CENTRING: Meaning = Meaning::new(Nature::Matrix, "SH", "the shear that centres the frustum");

pub fn by_the_course(derivation: &mut Derivation) -> Result<Quantity> {
    if derivation.convention.course.routes.perspective != PerspectiveRoute::SixPlanes {
        return by_factors(derivation);
    }
    // `work` has the factors too, and its A and B are their depth row, so the planes' own are A′ and B′ there.
    let shown = std::mem::take(&mut derivation.work.steps);
    by_factors(derivation)?;
    derivation.work.steps = shown;
    six_planes(derivation, ["A′", "B′"])
}

fn by_factors(derivation: &mut Derivation) -> Result<Quantity> {
    let convention = derivation.convention;
    let route = convention.course.routes.perspective;
    derivation.work.heading(|| format!("Deriving M_per ({})", convention.summary()));
    let (edges, planes) = (derivation.edges(), derivation.planes());
    if route == PerspectiveRoute::HalfAngle {
        return by_the_half_angle(derivation, &edges, &planes);
    }
    let warp = warp_from_conditions(derivation, &planes)?;
    if route == PerspectiveRoute::WarpThenOrthographic {
        let work = &mut *derivation.work;
        work.heading(|| "P leaves the box [l,r]×[b,t]×[f,n]; M_orth takes that to the canonical cube");
        let orthographic = translated_then_scaled(convention, &edges, &planes[0], &planes[1], work);
        return Ok(work.define(projection("M_per", convention), orthographic * warp).value.into());
    }
    centring_from_conditions(derivation, &edges)?;
    let [scale, shift] = centring(convention, &edges, derivation.work);
    let plain = Term::chain(&[&scale, &shift, &warp]);
    Ok(times_the_multiple(convention, plain, &edges, &as_planes(&planes), derivation.work)?.value.into())
}

fn centring_from_conditions(derivation: &mut Derivation, edges: &Edges<Term>) -> Result<()> {
    derivation.work.heading(|| "The window on the near plane is shifted, and then scaled");
    let sides = [
        (["tx", "sx"], &edges.l, &edges.r, "right", 1),
        (["ty", "sy"], &edges.b, &edges.t, "top", derivation.convention.up()),
    ];
    for (names, low, high, side, target) in sides {
        let ([shift, scale], work) = (derivation.unknowns(names), &mut *derivation.work);
        let shift =
            solve_for(names[0], &Condition::new(say!("Its centre goes to 0"), (low + high) / 2 + shift, 0), work)?;
        let shift = work.borrowed(names[0], &shift);
        solve_for(
            names[1],
            &Condition::new(say!("Its {} edge goes to {}", side, Num::from(target)), scale * (high + shift), target),
            work,
        )?;
    }
    Ok(())
}

/// Solves for the depth row, where `depth` is the depth of an eye z in the two unknowns.
fn depth_row(derivation: &mut Derivation, planes: &[Term; 2], depth: impl Fn(&Term) -> Term) -> Result<[Term; 2]> {
    let convention = derivation.convention;
    let (names, z) = (convention.course.names.depth_row, convention.course.names.point[2]);
    let planes_stay = convention.course.routes.perspective == PerspectiveRoute::WarpThenOrthographic;
    derivation.work.heading(|| format!("Where the two planes must go fixes {} and {}", names[0], names[1]));
    let conditions = [0, 1].map(|end| {
        let at = derivation.z_of(&planes[end]);
        let target = if planes_stay { at.value.clone() } else { convention.depth[end].clone() };
        Condition::new(say!("On the {} plane, {} = {}", ["near", "far"][end], z, at), depth(&at), target)
    });
    solve_pair(names, conditions, derivation.work)
}

/// The warp, with its depth row solved from where the two planes must go.
pub(super) fn warp_from_conditions(derivation: &mut Derivation, planes @ [n, _]: &[Term; 2]) -> Result<Term<Matrix>> {
    let convention = derivation.convention;
    let ([x, y, z], [a, b]) = (derivation.point(), derivation.unknowns(convention.course.names.depth_row));
    let [x_seen, y_seen] = derivation.unknowns(["x′", "y′"]);
    let shape = warp_with(convention, n, &a, &b);
    let image = &shape * tuple![&x, &y, &z, 1];
    let (near, w) = (shape.at(0, 0), image.at(3));
    let work = &mut *derivation.work;
    work.heading(|| "Similar triangles: a point and its image on the near plane are on one ray from the eye");
    for (seen, along) in [(&x_seen, &x), (&y_seen, &y)] {
        let [ratio, same, solved] = [seen / &near, along / &w, &near * along / &w].map(|side| side.in_letters());
        work.say(|| say!("{} = {}, so {} = {}.", ratio, same, seen.in_letters(), solved));
    }
    work.heading(|| "A matrix cannot divide, so the divisor goes into w. The depth row is still unknown");
    work.say(|| say!("{} · {}", shape.in_letters(), tuple![x, y, z, 1].in_letters()));
    work.say(|| say!("This is {}.", Term::tuple(image.parts::<4>()).in_letters()));
    work.say(|| say!("After the divide, the depth is {}.", (image.at(2) / w).in_letters()));
    let [a, b] = depth_row(derivation, planes, |z| {
        let image = &shape * tuple![0, 0, z, 1];
        image.at(2) / image.at(3)
    })?;
    let name = if convention.course.routes.perspective == PerspectiveRoute::WarpThenOrthographic { "P" } else { "M_p" };
    let warp = derivation.work.define_unshown(projection(name, convention), warp_with(convention, n, &a, &b));
    derivation.work.say(|| warp.stated());
    Ok(warp)
}

fn by_the_half_angle(
    derivation: &mut Derivation,
    edges: &Edges<Term>,
    planes @ [n, f]: &[Term; 2],
) -> Result<Quantity> {
    let convention = derivation.convention;
    let ([x, y, z], [a, b, aspect]) = (derivation.point(), derivation.unknowns(["A", "B", "Aᵣ"]));
    let tan = derivation.work.borrowed("θ", &Angle::from_radians(&Num::letter("theta"))).tan();
    let work = &mut *derivation.work;
    work.heading(|| "Similar triangles: θ is the half angle in x, and Aᵣ is width over height");
    let w = &z * &tan;
    work.say(|| {
        say!("At distance Z the view reaches {} to the right, and {} up.", w.in_letters(), (&w / &aspect).in_letters())
    });
    work.say(|| {
        say!("Those must go to 1, so X′ = {} and Y′ = {}.", (&x / &w).in_letters(), (&aspect * &y / &w).in_letters())
    });
    work.heading(|| "A matrix cannot divide, so the divisor goes into w. The depth row is still unknown");
    let shape = half_angle_matrix(&tan, &aspect, &a, &b);
    work.say(|| say!("{} · {}", shape.in_letters(), tuple![x, y, &z, 1].in_letters()));
    let depth = |z: &Term| &a + &b / z;
    work.say(|| say!("After the divide tan θ cancels, and the depth is {}.", depth(&z).in_letters()));
    let [a, b] = depth_row(derivation, planes, depth)?;
    derivation.conclude(say!("M_per = {}, with {} and {}", shape.in_letters(), a.stated(), b.stated()));
    let work = &mut *derivation.work;
    let matrix = half_angle_matrix(&tan, &aspect, &a, &b);
    work.heading(|| "Check: two opposite corners of the view volume");
    work.table(|| {
        let row = |name: &str, plane: &Term, sign: i32| {
            let corner = tuple![(plane * &tan).scaled(sign), (plane * &tan / &aspect).scaled(sign), plane];
            cells![name, corner.in_letters(), divided(&(&matrix * corner.with_w(1)))]
        };
        Table::new(&["corner", "in eye space", "lands on"]).row(row("lower left, near", n, -1)).row(row(
            "upper right, far",
            f,
            1,
        ))
    });
    work.note(|| "`ans` is this matrix for any window l, r, b, t, whose centre it first shears onto the axis");
    work.without_steps(|work| {
        let (tan, aspect) = (
            work.define(HALF_ANGLE, edges.width() / (2 * n)),
            work.define(ASPECT.called("Aᵣ"), edges.width() / edges.height()),
        );
        let centred = work.define_unshown(CENTRED, half_angle_matrix(&tan, &aspect, &a, &b));
        let (across, up) = (-(&edges.r + &edges.l) / (2 * n), -(&edges.t + &edges.b) / (2 * n));
        let shear = work.define(CENTRING, grid![1, 0, across, 0; 0, 1, up, 0; 0, 0, 1, 0; 0, 0, 0, 1]);
        Ok(work.define(projection("M_per", convention), centred * shear).value.into())
    })
}

pub fn by_planes(derivation: &mut Derivation) -> Result<Quantity> {
    six_planes(derivation, ["A", "B"])
}

fn six_planes(derivation: &mut Derivation, [across, upwards]: [&str; 2]) -> Result<Quantity> {
    let convention = derivation.convention;
    derivation.work.heading(|| format!("Deriving M_per by six planes ({})", convention.summary()));
    let edges = derivation.edges();
    // F is one of the unknowns, so the planes cannot be N and F.
    derivation.letters.extend(["n", "f"]);
    derivation.work.assume(|| {
        if convention.planes_are_coordinates() {
            "assumes f < n < 0: they are z coordinates"
        } else {
            "assumes 0 < n < f: they are distances"
        }
    });
    let planes = derivation.outwards(["n", "f"]);
    let (look, up) = (convention.look(), convention.up());
    let shape = |[e, a, f, b, c, d]: &[Term; 6]| grid![e, 0, a, 0; 0, f, b, 0; 0, 0, c, d; 0, 0, look, 0];
    let unknown = shape(&derivation.unknowns(["E", "A", "F", "B", "C", "D"]));
    let [x, y, z] = derivation.unknowns(["x", "y", "z"]);
    let general = &unknown * tuple![x, y, z, 1];
    derivation
        .work
        .say(|| "w must be the distance in front of the eye, and x and y do not mix, which leaves six unknowns:");
    derivation.work.say(|| say!("{} · (x, y, z, 1)", unknown.in_letters()));
    let [near, far] = planes.each_ref().map(|plane| derivation.z_of(plane));
    let (zero, [d0, d1]) = (Term::from(0), convention.depth.clone());
    let pairs = [
        (["E", across], [("left", &edges.l, &near, (-1).into()), ("right", &edges.r, &near, Num::from(1))]),
        (["F", upwards], [("bottom", &edges.b, &near, (-up).into()), ("top", &edges.t, &near, up.into())]),
        (["C", "D"], [("near", &zero, &near, d0), ("far", &zero, &far, d1)]),
    ];
    let mut found = Vec::new();
    for (axis, (unknowns, sides)) in pairs.into_iter().enumerate() {
        let (work, letter) = (&mut *derivation.work, ["x", "y", "z"][axis]);
        work.heading(|| {
            format!(
                "The {} and {} planes fix {} and {}",
                sides[0].0,
                sides[1].0,
                unknowns[0],
                unknowns[1].trim_end_matches('′')
            )
        });
        work.say(|| say!("After the divide, {} becomes {}.", letter, (general.at(axis) / general.at(3)).in_letters()));
        let conditions = sides.map(|(side, edge, z, target)| {
            let image = &unknown * tuple![edge, edge, z, 1];
            let place = if axis == 2 { say!("z = {}", z) } else { say!("{} = {} and z = {}", letter, edge, z) };
            Condition::new(say!("On the {} plane, at {}", side, place), image.at(axis) / image.at(3), target)
        });
        found.extend(solve_pair(unknowns, conditions, work)?);
    }
    let plain = shape(&std::array::from_fn(|at| found[at].clone()));
    Ok(times_the_multiple(convention, plain, &edges, &as_planes(&planes), derivation.work)?.value.into())
}
