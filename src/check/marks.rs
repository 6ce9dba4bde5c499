//! The student's own answer, with the entries that are not right marked.

use super::Verdict;
use super::answer::Graded;
use super::typed::Entry;
use crate::eval::Value;
use crate::eval::role::VectorRole;
use crate::geometry::linear::COORDINATES;
use crate::working::{Line, Shown, Step, Table, cells, say};

fn gather(value: &Value, prefix: &str, found: &mut Vec<String>) {
    let joined = |name: &str| format!("{prefix} {name}").trim().to_string();
    match value {
        Value::Scalar(..) | Value::Angle(_) => found.push(prefix.into()),
        Value::Vector(vector, role) if vector.len() <= 4 => {
            let names = if *role == VectorRole::Parts { ["w", "x", "y", "z"] } else { COORDINATES };
            found.extend(names[..vector.len()].iter().map(|name| joined(name)))
        }
        Value::Vector(vector, _) => found.extend((1..=vector.len()).map(|index| joined(&format!("[{index}]")))),
        Value::Matrix(matrix, _) => found.extend(
            (0..matrix.len()).map(|at| joined(&format!("({},{})", at / matrix.ncols() + 1, at % matrix.ncols() + 1))),
        ),
        Value::Quaternion(..) => found.extend(["w", "x", "y", "z"].map(joined)),
        Value::List(items, _) => items
            .iter()
            .enumerate()
            .for_each(|(index, item)| gather(item, &joined(&format!("item {}", index + 1)), found)),
        Value::Record(record) => record.fields.iter().for_each(|(name, field)| gather(field, &joined(name), found)),
        _ => {}
    }
}

/// What each entry is called.
pub fn places(value: &Value) -> Vec<String> {
    let mut found = Vec::new();
    gather(value, "", &mut found);
    found
}

pub fn listed(places: &[String]) -> String {
    const MOST_LISTED: usize = 4;
    let rest = if places.len() > MOST_LISTED { ", …" } else { "" };
    places[..places.len().min(MOST_LISTED)].join(", ") + rest
}

pub fn as_typed(entry: &Entry) -> Line {
    let decimal = entry
        .digits
        .and_then(|digits| entry.value.decimal(usize::try_from(digits.places).ok()?.min(crate::number::MOST_DIGITS)));
    decimal.map_or_else(|| entry.value.line(), |decimal| decimal.text.line())
}

/// The places that are not right, and a table of them. A single number needs neither.
pub fn marked(graded: &Graded, title: &str) -> (Vec<String>, Option<Step>) {
    let (answer, entries, marks) = (&graded.value, &graded.entries, &graded.grading.marks);
    let names = places(answer);
    if marks.len() != entries.len() || marks.len() < 2 {
        return (vec![], None);
    }
    let cell = |at: usize| match marks[at] {
        Verdict::Correct => as_typed(&entries[at]),
        Verdict::Close => say!("{} ~", as_typed(&entries[at])),
        Verdict::Wrong => say!("{} ✗", as_typed(&entries[at])),
    };
    let failed = graded.wrong();
    let table = match answer {
        Value::Matrix(matrix, _) => {
            let width = matrix.ncols();
            let rows = (0..matrix.nrows()).map(|row| {
                [(row + 1).line()].into_iter().chain((0..width).map(|column| cell(row * width + column))).collect()
            });
            Table {
                header: ["row".into()]
                    .into_iter()
                    .chain((1..=width).map(|column| format!("column {column}")))
                    .collect(),
                rows: rows.collect(),
            }
        }
        _ if marks.len() <= 4 => Table { header: names.clone(), rows: vec![(0..marks.len()).map(cell).collect()] },
        _ => Table::new(&["entry", "yours"]).rows(failed.iter().map(|&at| cells![names[at], cell(at)])),
    };
    let legend = [(Verdict::Wrong, "✗ is wrong"), (Verdict::Close, "~ is close")]
        .iter()
        .filter(|key| marks.contains(&key.0))
        .map(|key| key.1)
        .collect::<Vec<_>>();
    let title = format!("{title}, with {} of {} entries marked ({})", failed.len(), marks.len(), legend.join(", "));
    (failed.iter().map(|&at| names[at].clone()).collect(), Some(Step::new(title).table(table)))
}
