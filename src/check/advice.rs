//! Advice that gives formulas, in letters, and never their values.

use super::case::Case;
use super::marks;
use super::question::Replacements;
use crate::eval::scope::field_name;
use crate::eval::why::Found;
use crate::working::{Expression, Line, Named, Op, Piece, Quantity, Reading, say, subscripted};

const MOST_FORMULAS: usize = 6;
const MOST_CLAUSES: usize = 3;

pub fn in_letters(formula: &Expression) -> Piece {
    Piece::Formula(formula.clone(), Reading::Letters)
}

fn names_in(formula: &Expression, found: &mut Vec<Expression>) {
    match formula.as_written() {
        name if name.name().is_some() && !name.is_unnamed() => {
            found.extend((!found.iter().any(|known| known.is(name))).then(|| name.clone()))
        }
        other => other.operands().iter().for_each(|operand| names_in(operand, found)),
    }
}

/// A formula that only puts constants in place is its own value.
pub fn hides_its_value(formula: &Expression) -> bool {
    let mut names = Vec::new();
    names_in(formula, &mut names);
    !names.is_empty()
}

/// `w = -gaze/|gaze|, where gaze = at - e`, going back to what the student has lines for.
pub fn definition(name: &Expression, known: &Replacements) -> Option<Line> {
    let formula = with_its_parts(name.formula()?, known)?;
    Some(if name.is_unnamed() { formula } else { say!("{} = {}", in_letters(name), formula) })
}

fn with_its_parts(formula: &Expression, known: &Replacements) -> Option<Line> {
    hides_its_value(formula).then_some(())?;
    let mut names = Vec::new();
    names_in(formula, &mut names);
    let is_a_gap = |part: &&Expression| {
        !matches!(part.value(), Some(Quantity::Matrix(_)))
            && known.iter().all(|(place, _)| Some(subscripted(&place.key).as_str()) != part.name())
    };
    let clause = |part: &Expression| {
        Some(say!("{} = {}", in_letters(part), in_letters(part.formula().filter(|formula| hides_its_value(formula))?)))
    };
    let clauses: Vec<_> = names.iter().filter(is_a_gap).filter_map(clause).take(MOST_CLAUSES).collect();
    let own = say!("{}", in_letters(formula));
    Some(if clauses.is_empty() { own } else { say!("{}, where {}", own, Line::join(clauses, " and ")) })
}

fn has_matrix_entries(formula: &Expression) -> bool {
    match (formula.op(), formula.operands()) {
        (Op::Entry(_), [whole]) => matches!(whole.value(), Some(Quantity::Matrix(_))),
        (_, operands) => !formula.is_leaf() && operands.iter().any(has_matrix_entries),
    }
}

/// How one entry of a named quantity is found, past any names that only hand it on.
fn formula_of_entry(name: &Expression, at: usize) -> Option<Line> {
    let whole = name.formula()?;
    let formula = whole.entry(at);
    match (formula.op(), formula.operands(), whole.as_written().operands()) {
        (Op::Entry(inner), [source], _) if source.formula().is_some() => formula_of_entry(source, *inner),
        (Op::Negate, [inner], _)
            if let (Op::Entry(at), [source]) = (inner.op(), inner.operands())
                && source.formula().is_some() =>
        {
            Some(say!("the negative of {}", formula_of_entry(source, *at)?))
        }
        (Op::Name(..), [_], _) if formula.is_leaf() && !formula.is(name) => formula_of_entry(&formula, 0),
        (.., [left, right]) if *whole.as_written().op() == Op::Multiply && has_matrix_entries(&formula) => {
            let (columns, is_a_matrix) = (name.value()?.shape().1, matches!(right.value()?, Quantity::Matrix(_)));
            let column = if is_a_matrix { say!("column {} of ", at % columns + 1) } else { Line::default() };
            Some(say!("row {} of {} times {}{}", at / columns + 1, in_letters(left), column, in_letters(right)))
        }
        _ if !hides_its_value(&formula) => None,
        _ if name.value()?.has_entries() => Some(say!("{}", in_letters(&formula.opened()))),
        _ => with_its_parts(&formula, &vec![]),
    }
}

pub fn on_the_entries(case: &Case, suspects: &[&Named]) -> Vec<Line> {
    let (mut advice, subject) = (Vec::new(), case.worked.and_then(|(_, routes)| routes.subject.as_ref()));
    for (rank, Named { expression: name, .. }) in suspects.iter().enumerate() {
        let (formula, suspect) = (definition(name, &vec![]), say!("{}, {}", in_letters(name), name.meaning().words));
        let opening = if rank == 0 { "The wrong entries are just those that hang on" } else { "They also all hang on" };
        advice.push(match formula {
            Some(formula) => say!("{} {}. Look at it again: {}", opening, suspect, formula),
            None => say!("{} {}. Look at it again.", opening, suspect),
        });
    }
    let (places, wrong) = (marks::places(&case.graded.value), case.graded.wrong());
    let is_the_line_itself =
        case.worked.is_some_and(|(question, _)| question.line.is_some()) && places.len() == wrong.len();
    // An answer with a w more or less still has the other entries in their places.
    let is_aligned = |found: &&Found| {
        found.places.len() == places.len() || found.name.value().is_some_and(|value| value.shape().1 == 1)
    };
    if let Some(found) =
        subject.filter(is_aligned).filter(|_| !is_the_line_itself && (suspects.is_empty() || wrong.len() == 1))
    {
        let mut constants = Vec::new();
        for at in wrong.iter().filter(|at| **at < found.places.len()).take(MOST_FORMULAS) {
            let place = if places[*at].is_empty() { "the answer".into() } else { format!("entry {}", places[*at]) };
            match formula_of_entry(&found.name, found.places[*at]) {
                Some(formula) => advice.push(say!("Work out {} again: it is {}.", place, formula)),
                None => constants.push(places[*at].clone()),
            }
        }
        if !constants.is_empty() && found.name.formula().is_some() && places.len() > 1 {
            advice.push(say!("No calculation goes into {}: look at the pattern again.", marks::listed(&constants)));
        }
    }
    if advice.is_empty() && !is_the_line_itself {
        let names = case
            .sheet()
            .into_iter()
            .flat_map(|sheet| sheet.definitions())
            .filter(|named| named.expression.formula().is_some() && !named.expression.is_unnamed())
            .map(|named| field_name(&named.key));
        advice.push(match names.take(2).collect::<Vec<_>>()[..] {
            [ref first, ref second] => say!(
                "{}, as in `with ({} = …, {} = …)`. `steps` shows all the working.",
                ADD_YOUR_WORKING,
                first,
                second
            ),
            _ => say!("Go over the arithmetic one operation at a time; you can `check` each part. `steps` shows ours."),
        });
    }
    advice
}

pub const ADD_YOUR_WORKING: &str = "To find your first wrong line, add your working";
