//! Each course's own route to its perspective matrix.

use super::depth::{DepthMap, warp_matrix};
use super::orthographic::{entries, orthographic, scale_and_shift};
use super::perspective::Frustum;
use super::volume::signed;
use crate::error::Result;
use crate::geometry::Matrix;
use crate::geometry::convention::Course;
use crate::geometry::linear::vector;
use crate::geometry::products::named_product;
use crate::geometry::transform::{scaling, translation};
use crate::number::Num;
use crate::working::{Block, Formulas, Step, Work, say};

pub fn record(frustum: &Frustum, plain: &Matrix, factor: &Num, work: &mut Work) -> Result<()> {
    let convention = frustum.convention;
    match convention.course {
        Course::Shirley if frustum.planes.f.is_some() => return shirley(frustum, work),
        Course::Uvn => return uvn(frustum, work),
        Course::Ucla if frustum.edges.is_centred() && convention.is_standard() => {
            ucla(frustum, &(plain * factor.clone()), work)
        }
        _ => entry_by_entry(frustum, plain, factor, work),
    }
    Ok(())
}

fn entry_by_entry(Frustum { convention, edges, planes }: &Frustum, plain: &Matrix, factor: &Num, work: &mut Work) {
    let (look, near, up) = (convention.look(), convention.plane_sign(), convention.up());
    let [a, b] = DepthMap::formulas(convention, planes, look);
    let table = planes
        .given_to(edges.formulas("entry"))
        .row("(1,1)", signed(near, "2n/(r-l)"), &plain[(0, 0)])
        .row("(1,3)", signed(-look, "(r+l)/(r-l)"), &plain[(0, 2)])
        .row("(2,2)", signed(near * up, "2n/(t-b)"), &plain[(1, 1)])
        .row("(2,3)", signed(-look * up, "(t+b)/(t-b)"), &plain[(1, 2)])
        .row("(3,3)", a, &plain[(2, 2)])
        .row("(3,4)", b, &plain[(2, 3)]);
    work.keep("A", &(&plain[(2, 2)] * look));
    work.keep("B", &plain[(2, 3)]);
    match work.steps.last_mut().filter(|heading| heading.blocks.is_empty()) {
        Some(heading) => heading.blocks.push(Block::Table(table.into())),
        None => work.step(|| Step::new("The six entries that depend on the frustum").table(table)),
    }
    let formula = match convention.course {
        Course::Shirley => "-1",
        Course::Foley => "1/f",
        Course::Ucla => "(r-l)/(2n)",
        _ => return,
    };
    work.keep("k", factor);
    work.step(|| {
        Step::new(format!("{} writes this matrix times k = {formula}, which moves no point", convention.name()))
            .line(say!("{} · {}", factor, plain))
    });
}

fn shirley(Frustum { convention, edges, planes }: &Frustum, work: &mut Work) -> Result<()> {
    let warp = warp_matrix(convention, planes, work)?;
    let ortho = orthographic(convention, edges, planes, &mut Work::unseen())?;
    let (scale, shift) = scale_and_shift(&ortho);
    work.step(|| {
        Step::new("M_orth = S·T takes that box to the canonical cube")
            .line(say!("S = {},  T = {}", scale, shift))
            .table(entries(convention, edges, planes, &ortho))
    });
    work.step(|| Step::new("M_per = M_orth·P").line(say!("{} · {}", ortho, warp)));
    [("M_orth", &ortho), ("P", &warp), ("S", &scale), ("T", &shift)]
        .into_iter()
        .for_each(|(name, matrix)| work.keep(name, matrix));
    Ok(())
}

fn uvn(Frustum { convention, edges, planes }: &Frustum, work: &mut Work) -> Result<()> {
    let warp = warp_matrix(convention, planes, work)?;
    let shift = vector![-(&edges.r + &edges.l) / 2, -(&edges.t + &edges.b) / 2, 0];
    let scale = vector![edges.width().recip() * 2, edges.height().recip() * 2, 1];
    work.step(|| {
        let table =
            edges.formulas("entry").row("T₁ (1,4)", "-(r+l)/2", &shift[0]).row("T₁ (2,4)", "-(t+b)/2", &shift[1]);
        Step::new("T₁ centres the window, and S₁ scales it to run from -1 to 1")
            .table(table.row("S₁ (1,1)", "2/(r-l)", &scale[0]).row("S₁ (2,2)", "2/(t-b)", &scale[1]))
    });
    named_product("M_per", &[("S₁", &scaling(&scale)), ("T₁", &translation(&shift)), ("M_p", &warp)], work);
    Ok(())
}

fn ucla(Frustum { convention, edges, planes }: &Frustum, m: &Matrix, work: &mut Work) {
    let DepthMap { a, b, .. } = DepthMap::new(convention, planes);
    let [a_formula, b_formula] = DepthMap::formulas(convention, planes, 1);
    let table: Formulas = planes.given_to(edges.formulas("quantity"));
    let table = table
        .row("tan θ", "r/n", &m[(3, 2)])
        .row("Aᵣ", "r/t", &m[(1, 1)])
        .row("A", a_formula, &a)
        .row("B", b_formula, &b);
    work.step(|| {
        Step::new("M_per = [1 0 0 0; 0 Aᵣ 0 0; 0 0 A·tan θ B·tan θ; 0 0 tan θ 0]")
            .line("θ is the half angle in x, and Aᵣ the aspect ratio.")
            .table(table.row("(3,3)", "A·tan θ", &m[(2, 2)]).row("(3,4)", "B·tan θ", &m[(2, 3)]))
    });
    [("A", &a), ("B", &b), ("Ar", &m[(1, 1)])].into_iter().for_each(|(name, value)| work.keep(name, value));
}
