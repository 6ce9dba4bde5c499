//! Deriving Rodrigues' formula and slerp.

use super::Derivation;
use crate::error::Result;
use crate::geometry::elimination::cross_matrix;
use crate::geometry::equations::{Equation, solutions, solve};
use crate::geometry::linear::{embedded, identity, vector};
use crate::number::{Angle, Num};
use crate::working::{Piece, Step, Work, say};

pub fn rotate(derivation: &mut Derivation) -> Result<Piece> {
    let v = derivation.vector(["vx", "vy", "vz"]);
    let [theta] = derivation.letters(["theta"]);
    let (cos, sin) = Angle::from_radians(&theta).cos_sin();
    let (along, j) = (&v * v.transpose(), cross_matrix(&v));
    let across = identity(3) - &along;
    let work = &mut *derivation.work;
    work.assume(|| "assumes a unit axis: vx² + vy² + vz² = 1");
    work.step(|| {
        Step::new("Deriving the rotation by θ about v: the part of p along v does not move")
            .line(say!("That part is (v·vᵀ)·p, with v·vᵀ = {}", along))
    });
    work.step(|| {
        Step::new("The rest of p turns in the plane at right angles to v")
            .line(say!("It is (I - v·vᵀ)·p, with I - v·vᵀ = {}", across))
            .line(say!("A quarter turn on is v×p = J·p, with J = {}", j))
    });
    work.step(|| {
        Step::new("So R = v·vᵀ + cos θ·(I - v·vᵀ) + sin θ·J").line(say!(
            "J² - v·vᵀ = {}·I, which is -I for a unit axis. That gives Rodrigues' R = I + sin θ·J + (1 - cos θ)·J².",
            crate::working::Piece::Operand((&j * &j - &along)[0].clone(), crate::working::Brackets::AsFactor)
        ))
    });
    work.keep("J", &j);
    Ok(Piece::Matrix(embedded(&(along + across * cos + j * sin))))
}

pub fn slerp(derivation: &mut Derivation) -> Result<Piece> {
    let [omega, t] = derivation.letters(["Omega", "t"]);
    let on_circle = |angle: &Num| {
        let (cos, sin) = Angle::from_radians(angle).cos_sin();
        vector![cos, sin]
    };
    let (first, second, wanted) = (on_circle(&0.into()), on_circle(&omega), on_circle(&(&t * &omega)));
    let [a, b] = ["a", "b"].map(Num::letter);
    let equations = [0, 1].map(|axis| {
        Equation::new(["along q₁", "across q₁"][axis], &a * &first[axis] + &b * &second[axis], &wanted[axis])
    });
    let weights = solve(&equations, &["a", "b"], &mut Work::unseen())?;
    let work = &mut *derivation.work;
    work.assume(|| "assumes unit q₁ and q₂ with cos Ω = q₁·q₂ and 0 < Ω < 180°");
    work.step(|| {
        Step::new("Deriving slerp: work in the plane of q₁ and q₂, with q₁ as its first axis").line(say!(
            "q₁ = {} and q₂ = {}. At an even speed the point at time t is {}.",
            first,
            second,
            wanted
        ))
    });
    work.step(|| {
        Step::new("Write that point as a·q₁ + b·q₂; the result is (a, b)")
            .table(Equation::table(&equations))
            .line(solutions(&["a", "b"], &weights))
    });
    work.keep("a", &weights[0]);
    work.keep("b", &weights[1]);
    Ok(Piece::Vector(vector![&weights[0], &weights[1]]))
}
