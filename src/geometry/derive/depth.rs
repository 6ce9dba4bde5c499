//! Deriving what perspective does to depth, midpoints and parallel lines.

use super::perspective::warp_from_conditions;
use super::{Derivation, as_planes};
use crate::error::Result;
use crate::geometry::course::PerspectiveRoute;
use crate::geometry::equations::with;
use crate::geometry::vectors::divided;
use crate::geometry::viewing::depth::warp_matrix;
use crate::geometry::{Matrix, Vector};
use crate::number::Num;
use crate::working::{Meaning, Nature, Quantity, Table, Term, cells, say, tuple};

const WARPED: Meaning = Meaning::new(Nature::Number, "z′", "z after the warp and the divide");
const DEPTH: Meaning = Meaning::new(Nature::Number, "depth", "z in NDC").written("z_ndc");
const FIRST_ON_SCREEN: Meaning = Meaning::new(Nature::Number, "xa", "where the first end lands").written("x_a");
const SECOND_ON_SCREEN: Meaning = Meaning::new(Nature::Number, "xb", "where the second end lands").written("x_b");
const MIDDLE_ON_SCREEN: Meaning = Meaning::new(Nature::Number, "xm", "where the midpoint lands").written("x_m");
const SHARE: Meaning =
    Meaning::new(Nature::Number, "share", "how far along the projected segment the midpoint lands").written("s");
const HALFWAY: Meaning =
    Meaning::new(Nature::Number, "halfway", "the midpoint of the projected segment").as_its_formula();
const GAP: Meaning =
    Meaning::new(Nature::Number, "gap", "how far the projected midpoint is from the middle on screen").as_its_formula();

fn image(matrix: &Term<Matrix>, point: &Term<Vector>) -> Term<Vector> {
    divided(&(matrix * point.with_w(1)))
}

fn warped_z(warp: &Term<Matrix>, z: &Term) -> Term {
    image(warp, &tuple![0, 0, z]).at(2)
}

fn general_warp(derivation: &mut Derivation) -> Result<Term<Matrix>> {
    let (convention, planes) = (derivation.convention, derivation.planes());
    derivation.work.aside(|work| warp_matrix(convention, &as_planes(&planes), work))
}

pub fn depth(derivation: &mut Derivation) -> Result<Quantity> {
    let convention = derivation.convention;
    derivation.work.heading(|| format!("Deriving NDC z from eye z ({})", convention.summary()));
    let planes = derivation.planes();
    let warp = warp_from_conditions(derivation, &planes)?;
    let ([.., z], work) = (derivation.point(), &mut *derivation.work);
    work.heading(
        || "Put them back into the depth. It is linear in 1/z, so most of its range is spent close to the near plane",
    );
    let mut depth = warped_z(&warp, &z);
    if convention.course.routes.perspective == PerspectiveRoute::WarpThenOrthographic {
        let (warped, [n, f], [near, far]) = (work.define(WARPED, depth), &planes, &convention.depth);
        work.say(|| "M_orth then takes z′ = n and z′ = f to the two ends of NDC, in a straight line.");
        depth = Term::from(near.clone()) + (warped - n).scaled(far - near) / (f - n);
    }
    Ok(work.define(DEPTH, depth).value.into())
}

pub fn warp(derivation: &mut Derivation) -> Result<Quantity> {
    let convention = derivation.convention;
    derivation.work.heading(|| format!("Deriving the warp ({})", convention.summary()));
    let planes = derivation.planes();
    let warp = warp_from_conditions(derivation, &planes)?;
    let ([x, y, _], [z1, z2]) = (derivation.point(), derivation.letters(["z1", "z2"]));
    let ends = planes.each_ref().map(|plane| derivation.z_of(plane));
    derivation.work.heading(|| match convention.course.routes.perspective {
        PerspectiveRoute::WarpThenOrthographic => "Both planes stay put, and no point of the near plane moves",
        _ => "Each plane stays a plane of one depth, and the near plane keeps its x and y",
    });
    derivation.work.table(|| {
        let row = |(name, z): (&str, &Term)| cells![name, tuple![&x, &y, z], image(&warp, &tuple![&x, &y, z])];
        Table::new(&["plane", "point", "its image"]).rows(["near", "far"].into_iter().zip(&ends).map(row))
    });
    stays_between(derivation)?;
    let gap = (warped_z(&warp, &z1) - warped_z(&warp, &z2)).value;
    let slope = &gap * &z1.value * &z2.value / (&z1 - &z2).value;
    let (sign, way) = if slope.sign()?.is_gt() { ("positive", "rises") } else { ("negative", "falls") };
    let ([k], work) = (derivation.unknowns(["k"]), &mut *derivation.work);
    work.heading(|| "Depth order is kept");
    work.say(|| say!("z1′ - z2′ = {} = {}, with k = {}.", gap, (k * (&z1 - &z2) / (&z1 * &z2)).in_letters(), slope));
    work.say(|| {
        format!(
            "In front of the camera z1·z2 > 0, and k is {sign}, so z′ always {way} with z: no two depths change places."
        )
    });
    Ok(warp.value.into())
}

/// Shows that a point between the planes has a depth between theirs.
fn stays_between(derivation: &mut Derivation) -> Result<()> {
    let (convention, names) = (derivation.convention, &derivation.convention.course.names);
    let name = if convention.planes_are_coordinates() { "z" } else { "d" };
    let [n, between, f] = derivation.outwards([names.near, name, names.far]);
    let warp = derivation.work.aside(|work| warp_matrix(convention, &as_planes(&[n.clone(), f.clone()]), work))?;
    let [near, depth, far] = [n, between, f].map(|plane| warped_z(&warp, &derivation.z_of(&plane)).value);
    derivation.work.heading(|| "A point between the planes stays between them");
    derivation.work.say(|| match convention.planes_are_coordinates() {
        true => say!("For {} < z < {} < 0, the depth is z′ = {}.", names.far, names.near, depth),
        false => say!("At a distance d with 0 < {} < d < {}, the depth is z′ = {}.", names.near, names.far, depth),
    });
    for (name, end) in [("near", near), ("far", far)] {
        let gap: Num = &depth - &end;
        let sign = if gap.sign()?.is_gt() { "positive" } else { "negative" };
        derivation.work.say(|| say!("Less the {} plane's, {}, that is {}, which is {}.", name, end, gap, sign));
    }
    Ok(())
}

pub fn midpoint(derivation: &mut Derivation) -> Result<Quantity> {
    derivation.work.heading(|| "Perspective does not keep midpoints");
    let warp = general_warp(derivation)?;
    let ([x1, z1, x2, z2], work) = (derivation.letters(["x1", "z1", "x2", "z2"]), &mut *derivation.work);
    work.say(|| "Take a = (x1, 0, z1) and b = (x2, 0, z2). On the screen they are at xa and xb, and their midpoint is at xm.");
    let on_screen = |x: &Term, z: &Term| image(&warp, &tuple![x, 0, z]).at(0);
    let (at_a, at_b) =
        (work.define(FIRST_ON_SCREEN, on_screen(&x1, &z1)), work.define(SECOND_ON_SCREEN, on_screen(&x2, &z2)));
    let at_middle = work.define(MIDDLE_ON_SCREEN, on_screen(&(x1 + x2).half(), &(z1 + z2).half()));
    work.define(SHARE, (&at_middle - &at_a) / (&at_b - &at_a));
    work.say(|| "That share of the way is 1/2 only if z1 = z2, which is why attributes need perspective-correct interpolation.");
    work.heading(|| "The midpoint's image, less the midpoint of the images");
    let halfway = work.define(HALFWAY, (at_a + at_b) / 2);
    Ok(work.define(GAP, at_middle - halfway).value.into())
}

pub fn vanishing(derivation: &mut Derivation) -> Result<Quantity> {
    derivation.work.heading(|| "Deriving the vanishing point: project the line p + t·d");
    let warp = general_warp(derivation)?;
    let (start, direction) = (derivation.vector(["px", "py", "pz"]), derivation.vector(["dx", "dy", "dz"]));
    let ([t, s], work) = (derivation.letters(["t", "s"]), &mut *derivation.work);
    work.assume(|| "assumes dz ≠ 0; a line parallel to the image plane has no vanishing point");
    let on_line = Term::tuple((start + t * direction).parts::<3>());
    let seen = image(&warp, &on_line).head(2);
    work.say(|| say!("p + t·d = {}", on_line.in_letters()));
    work.say(|| say!("On the image plane that is {}.", seen.in_letters()));
    let in_s = seen.map(|entry| with(&entry, &[("t", &s.recip())]));
    work.heading(|| "Let t grow without end: put t = 1/s, then s = 0");
    work.say(|| &in_s);
    work.say(|| "At s = 0 the point p drops out, so all lines along d meet at one point.");
    Ok(in_s.map(|entry| with(&entry, &[("s", &0.into())])).into())
}
