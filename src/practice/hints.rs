//! A working as things to find, one after another: each with its formula, and then its numbers.

use crate::eval::{Origin, Value, why};
use crate::number::Num;
use crate::working::{Expression, Line, Named, Naming, Op, Piece, Quantity, Reading, Step, Work, say};

/// No one works more lines than this by hand.
const MOST_LINES: usize = 60;

/// The names that a line's own formula uses.
pub fn made_from(line: &Expression) -> Vec<Line> {
    fn names(formula: &Expression, found: &mut Vec<Expression>) {
        match formula.as_written() {
            name if name.name().is_some() && !matches!(name.op(), Op::Name(_, Naming::Inline | Naming::Unnamed, _)) => {
                found.extend((!found.iter().any(|known| known.name() == name.name())).then(|| name.clone()))
            }
            other => other.operands().iter().for_each(|operand| names(operand, found)),
        }
    }
    let mut found = Vec::new();
    line.formula().into_iter().for_each(|formula| names(formula, &mut found));
    found.into_iter().map(|name| say!("{}", Piece::Formula(name, Reading::Letters))).collect()
}

fn multiplies_by_the_identity(formula: &Expression) -> bool {
    let is_it = |factor: &Expression| matches!(factor.value(), Some(Quantity::Matrix(matrix)) if crate::number::linear::is_identity(matrix));
    *formula.op() == Op::Multiply && formula.operands().iter().any(|factor| is_it(factor) && factor.formula().is_none())
}

/// The names that take some working out, in order, as far as the one that is asked for.
pub fn lines(origin: &Origin) -> Vec<Named> {
    let mut work = Work::unseen().keeping_names();
    if origin.redo(None, &mut work).is_err() {
        return vec![];
    }
    let subject = origin.formula().and_then(|formula| why::find(origin, &formula.expr)).map(|found| found.name);
    // A variable may have renamed it.
    let by_name = work.names.iter().rposition(|named| {
        subject.as_ref().is_some_and(|subject| {
            (subject.name(), subject.meaning()) == (named.expression.name(), named.expression.meaning())
        })
    });
    let is_its_value = |named: &Named| {
        subject
            .as_ref()
            .and_then(|subject| subject.value().zip(named.expression.value()))
            .is_some_and(|(a, b)| a.is_same_as(b))
    };
    let last = by_name.or_else(|| work.names.iter().rposition(is_its_value));
    work.names.truncate(last.map_or(usize::MAX, |last| last + 1));
    let mut lines: Vec<Named> = Vec::new();
    for named in work.names {
        let is_worked = named.expression.formula().is_some_and(|formula| {
            !made_from(&named.expression).is_empty() && !formula.is_leaf() && !multiplies_by_the_identity(formula)
        });
        let is_shown =
            !matches!(named.expression.op(), Op::Name(_, Naming::Inline, _)) && named.expression.tests().is_none();
        if is_worked
            && is_shown
            && lines.len() < MOST_LINES
            && !lines.iter().any(|earlier| earlier.expression.is(&named.expression))
        {
            lines.push(named);
        }
    }
    lines
}

/// Whether a line's value is the answer, perhaps with a w of 0 or 1 after it. A lone number may be met by chance.
pub fn is_the_answer(line: &Expression, truth: &Value, is_last: bool) -> bool {
    let Some((value, answer)) = line.value().zip(truth.quantity()) else { return false };
    let numbers: Vec<&Num> = value.entries().collect();
    let Some((start, rest)) = numbers.split_at_checked(answer.count()) else { return false };
    let is_a_w = matches!(rest, [w] if w.is_zero() || w.is_one()) && matches!(answer, Quantity::Vector(_));
    start.iter().copied().eq(answer.entries()) && (rest.is_empty() || is_a_w) && (answer.has_entries() || is_last)
}

pub fn stated(line: &Expression, reading: Reading) -> Line {
    let formula = line.formula().unwrap_or(line);
    if line.is_unnamed() && reading == Reading::Letters {
        return say!("{}", Piece::Formula(formula.clone(), reading));
    }
    say!("{} = {}", Piece::Formula(line.clone(), Reading::Letters), Piece::Formula(formula.clone(), reading))
}

/// Whether its formula with the numbers put in still leaves something to do.
pub fn takes_arithmetic(line: &Expression) -> bool {
    let Some((formula, value)) = line.formula().zip(line.value()) else { return false };
    match formula.as_written().op() {
        Op::Call(_) if matches!(value, Quantity::Matrix(_)) => false,
        Op::Grid { .. } | Op::Tuple | Op::Quaternion => (0..value.count()).any(|at| !formula.entry(at).is_plain()),
        _ => true,
    }
}

/// The values that a formula refers to, where they are too large to be written into it.
fn matrices_in(formula: &Expression, found: &mut Vec<Line>) {
    match (formula.as_written(), formula.value()) {
        (name, Some(matrix @ Quantity::Matrix(_))) if name.name().is_some() => {
            found.push(say!("{} = {}", Piece::Formula(name.clone(), Reading::Letters), Piece::Value(matrix.clone())))
        }
        (other, _) => {
            other.operands().iter().filter(|_| other.name().is_none()).for_each(|operand| matrices_in(operand, found))
        }
    }
}

pub fn with_its_numbers(line: &Expression) -> Vec<Line> {
    let mut matrices = Vec::new();
    line.formula()
        .into_iter()
        .filter(|formula| *formula.op() == Op::Multiply)
        .for_each(|formula| matrices_in(formula, &mut matrices));
    match line.formula().map(Expression::operands) {
        Some([.., last]) if !matrices.is_empty() => {
            let vector = last.value().filter(|value| matches!(value, Quantity::Vector(_)));
            matrices.extend(vector.map(|vector| {
                say!("{} = {}", Piece::Formula(last.clone(), Reading::Letters), Piece::Value(vector.clone()))
            }));
            matrices
        }
        _ => vec![stated(line, Reading::Numbers)],
    }
}

/// Two hints for each line. None of them states the answer.
pub fn from_working(origin: &Origin, truth: &Value) -> Vec<Step> {
    let (lines, mut hints) = (lines(origin), Vec::new());
    for (at, Named { expression: line, .. }) in lines.iter().enumerate() {
        let (words, is_last) = (line.meaning().words, at + 1 == lines.len());
        let name =
            line.name().filter(|_| !line.is_unnamed()).map_or_else(|| words.into(), |name| format!("{name}, {words}"));
        let reaches_it = is_the_answer(line, truth, is_last);
        hints.push(Step::new(format!("find {name}")).line(stated(line, Reading::Letters)));
        let shows_it = |numbers: &Line| {
            numbers.0.iter().any(|piece| matches!((piece, truth.quantity()), (Piece::Value(value), Some(answer)) if value.is_same_as(&answer)))
        };
        let numbers = with_its_numbers(line);
        if takes_arithmetic(line) && !numbers.iter().any(shows_it) {
            hints.push(Step::new(format!("{name}, with its numbers")).lines(numbers));
        }
        if reaches_it {
            break;
        }
    }
    hints
}
