//! Linear equations in letters.

use super::Matrix;
use super::elimination::reduce;
use crate::error::{Result, refuse};
use crate::number::{Angle, Num, Substitute};
use crate::working::{Table, Work, cells, say};

/// An expression with values put in for some of its letters.
pub fn with(expression: &Num, values: &[(&str, &Num)]) -> Num {
    let substitute = |value: &Num| Substitute { number: value.clone(), angle: Angle::from_radians(value) };
    expression.substituted(&values.iter().map(|(name, value)| (*name, substitute(value))).collect::<Vec<_>>())
}

pub struct Equation {
    pub reason: String,
    pub left: Num,
    pub right: Num,
}

impl Equation {
    pub fn new(reason: &str, left: Num, right: impl Into<Num>) -> Self {
        Self { reason: reason.into(), left, right: right.into() }
    }

    pub fn table(equations: &[Self]) -> Table {
        Table::new(&["condition", "equation"]).rows(
            equations.iter().map(|equation| cells![equation.reason, say!("{} = {}", equation.left, equation.right)]),
        )
    }
}

/// Solves equations that are linear in the unknowns once their denominators are cleared.
pub fn solve(equations: &[Equation], unknowns: &[&str], work: &mut Work) -> Result<Vec<Num>> {
    let (zero, one) = (Num::from(0), Num::from(1));
    let mut system = Matrix::zeros(equations.len(), unknowns.len() + 1);
    for (row, equation) in equations.iter().enumerate() {
        let difference = &equation.left - &equation.right;
        let linear_form = |difference: &Num| {
            let at = |unit: Option<usize>| {
                with(
                    difference,
                    &unknowns
                        .iter()
                        .enumerate()
                        .map(|(index, name)| (*name, if unit == Some(index) { &one } else { &zero }))
                        .collect::<Vec<_>>(),
                )
            };
            let constant = at(None);
            let slopes: Vec<_> = (0..unknowns.len()).map(|index| at(Some(index)) - &constant).collect();
            let rebuilt =
                slopes.iter().zip(unknowns).map(|(slope, name)| slope * Num::letter(name)).sum::<Num>() + &constant;
            (rebuilt == *difference).then(|| slopes.into_iter().chain([-constant]))
        };
        let Some(entries) = linear_form(&difference).or_else(|| linear_form(&difference.numerator())) else {
            refuse!(
                format!("equation {} is not linear in {}", row + 1, unknowns.join(", ")),
                "`solve` takes equations with no products, powers or sines of the unknowns"
            );
        };
        entries.enumerate().for_each(|(column, entry)| system[(row, column)] = entry);
    }
    work.heading(|| format!("As a linear system, with columns {} and the right side", unknowns.join(", ")));
    let system = work.given("system", &system);
    work.say(|| &system);
    let reduction = reduce(system, unknowns.len(), work);
    let right_side = reduction.matrix.column(unknowns.len());
    if let Some(fault) = reduction.matrix.iter().find_map(Num::fault) {
        return Err(fault.into());
    }
    if right_side.iter().skip(reduction.pivots.len()).any(|left_over| !left_over.is_zero()) {
        refuse!("the equations contradict each other, so there is no solution", "check their signs, or leave one out");
    }
    if let Some(free) = (0..unknowns.len()).find(|column| !reduction.pivots.contains(column)) {
        refuse!(
            format!("the equations do not fix {}: there are infinitely many solutions", unknowns[free]),
            "give as many independent equations as unknowns"
        );
    }
    let values: Vec<_> =
        unknowns.iter().enumerate().map(|(row, name)| work.define_unshown(*name, right_side.at(row)).value).collect();
    let found: Vec<_> = unknowns.iter().copied().zip(&values).collect();
    if equations.iter().any(|equation| {
        [&equation.left, &equation.right]
            .iter()
            .any(|side| with(side, &found).fault() == Some(crate::number::Fault::DivisionByZero))
    }) {
        refuse!("the only candidate makes a denominator zero, so there is no solution", "check the equations");
    }
    Ok(values)
}
