//! Linear and quadratic equations in letters.

use super::Matrix;
use super::elimination::{Form, reduce};
use crate::error::{Result, refuse};
use crate::number::{Angle, Num, Substitute};
use crate::working::{Meaning, Nature, Table, Term, Work, cells, say};

pub const COEFFICIENT: Meaning = Meaning::new(Nature::Number, "a", "a coefficient of the quadratic");
pub const DISCRIMINANT: Meaning = Meaning::new(Nature::Number, "disc", "the discriminant, whose sign counts the roots")
    .written("Δ")
    .also(&["discriminant", "delta", "Delta"]);
const ROOT: Meaning = Meaning::new(Nature::Number, "root", "a root of the quadratic");
const SYSTEM: Meaning =
    Meaning::new(Nature::Matrix, "system", "the coefficients, with the right sides as a last column");
const UNKNOWN: Meaning = Meaning::new(Nature::Number, "x", "an unknown");

/// An expression with values put in for some of its letters.
pub fn with(expression: &Num, values: &[(&str, &Num)]) -> Num {
    let substitute = |value: &Num| Substitute { number: value.clone(), angle: Angle::from_radians(value) };
    expression.substituted(&values.iter().map(|(name, value)| (*name, substitute(value))).collect::<Vec<_>>())
}

/// The coefficients of 1, the letter, its square and so on, if it is a polynomial with no more terms than that.
pub fn coefficients_in<const N: usize>(polynomial: &Num, letter: &str) -> Option<[Num; N]> {
    let mut rest = polynomial.clone();
    let coefficients = std::array::from_fn(|power| {
        let coefficient = with(&rest, &[(letter, &0.into())]);
        rest = rest.derivative(letter) / Num::count(power + 1);
        coefficient
    });
    rest.is_zero().then_some(coefficients)
}

pub struct Equation {
    pub reason: String,
    pub left: Num,
    pub right: Num,
}

/// The real roots in rising order, or `None` if the equation is not a quadratic once its denominators are cleared.
pub fn solve_quadratic(equation: &Equation, unknown: &str, work: &mut Work) -> Option<Vec<Num>> {
    let [c, b, a] = coefficients_in::<3>(&(&equation.left - &equation.right).numerator(), unknown)
        .filter(|[.., a]| !a.is_zero())?;
    work.heading(|| format!("As A·{unknown}² + B·{unknown} + C = 0, whose roots are (-B ± √Δ)/(2A)"));
    let [a, b, c] = [("A", a), ("B", b), ("C", c)]
        .map(|(name, value)| work.define_unshown(COEFFICIENT.called(name), Term::from(value)));
    work.say(|| say!("{}, {}, {}", a.stated(), b.stated(), c.stated()));
    let disc = work.define(DISCRIMINANT, b.squared() - 4 * &a * c);
    if disc.is_known_negative() {
        work.note(|| "the discriminant is negative, so there is no real root");
        return Some(vec![]);
    }
    if disc.is_zero() {
        work.note(|| "the discriminant is 0, so the two roots are one");
        return Some(vec![work.define(ROOT.numbered(1), -b / (2 * a)).value]);
    }
    if a.sign().is_err() || disc.sign().is_err() {
        work.note(|| "these are real where Δ ≥ 0, and in rising order where A > 0");
    }
    let spread = disc.sqrt().scaled(if a.is_known_negative() { -1 } else { 1 });
    Some(vec![
        work.define(ROOT.numbered(1), (-&b).then_plus(&-&spread) / (2 * &a)).value,
        work.define(ROOT.numbered(2), (-&b).then_plus(&spread) / (2 * &a)).value,
    ])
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
                "`solve` takes linear equations, or one quadratic in one unknown"
            );
        };
        entries.enumerate().for_each(|(column, entry)| system[(row, column)] = entry);
    }
    work.heading(|| format!("As a linear system, with columns {} and the right side", unknowns.join(", ")));
    let system = work.given(SYSTEM, &system);
    work.say(|| &system);
    let reduction = reduce(system, unknowns.len(), Form::Reduced, work);
    let right_side = reduction.matrix.column(unknowns.len());
    if let Some(fault) = reduction.matrix.iter().find_map(Num::fault) {
        return Err(fault.into());
    }
    let left_over: Vec<_> = right_side.iter().skip(reduction.pivots.len()).filter(|rest| !rest.is_zero()).collect();
    if let Some(condition) = left_over.first().filter(|_| left_over.iter().all(|rest| rest.numerator().has_letters())) {
        let condition = condition.numerator();
        let other = condition.letters().into_keys().next().unwrap_or_default();
        refuse!(
            format!("there are more equations than unknowns: they all hold only if {condition} = 0"),
            format!("solve for another letter too, as in for=({}, {other})", unknowns.join(", "))
        );
    }
    if !left_over.is_empty() {
        refuse!("the equations contradict each other, so there is no solution", "check their signs, or leave one out");
    }
    if let Some(free) = (0..unknowns.len()).find(|column| !reduction.pivots.contains(column)) {
        refuse!(
            format!("the equations do not fix {}: there are infinitely many solutions", unknowns[free]),
            "give as many independent equations as unknowns"
        );
    }
    Ok(unknowns
        .iter()
        .enumerate()
        .map(|(row, name)| work.define_unshown(UNKNOWN.called(name), right_side.at(row)).value)
        .collect())
}
