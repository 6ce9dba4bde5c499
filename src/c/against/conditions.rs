//! The condition under which a function that fails is right, such as a unit normal.

use super::forms::{Form, Slot, listed};
use super::inputs::{Input, Maker, Role};
use super::pixels::Figure;
use super::trial::{FEWEST, Trial, Tried};
use crate::c::conversion::in_memory;
use crate::eval::Value;
use crate::geometry::linear::{is_zero, times, unit};
use crate::geometry::{Quaternion, Vector};
use crate::number::Num;
use std::collections::BTreeSet;

/// Makes an input meet a condition.
type Forcing<'a> = Box<dyn Fn(&mut Vec<Value>) -> Option<()> + 'a>;

fn entries(value: &Value) -> Option<Vector> {
    match value {
        Value::Quaternion(quaternion, _) => Some(quaternion.parts()),
        Value::Vector(vector, _) => Some(vector.clone()),
        _ => None,
    }
}

fn make_unit(value: &mut Value) -> Option<()> {
    let made = unit(&entries(value)?, "").ok()?;
    *value = if matches!(value, Value::Quaternion(..)) { Quaternion::from_parts(&made).into() } else { made.into() };
    Some(())
}

fn directions(trial: &Trial) -> Vec<usize> {
    let reference = &trial.reading.reference;
    let is_one = |at: &usize| {
        matches!(reference.slots[*at].form, Form::Vector(_) | Form::Quaternion)
            && matches!(reference.roles[*at], Role::Direction | Role::Other)
    };
    (0..reference.slots.len()).filter(is_one).collect()
}

fn forced<'a>(
    trial: &'a Trial,
    forcing: impl Fn(&mut Vec<Value>) -> Option<()> + 'a,
) -> impl Iterator<Item = Tried> + 'a {
    trial.tried.iter().filter_map(move |tried| {
        let mut values = tried.input.values.clone();
        forcing(&mut values).and_then(|()| trial.on(Input { values, edge: None }))
    })
}

/// The trial again, with every direction of length 1.
pub fn with_unit_directions(trial: &Trial) -> Vec<Tried> {
    let all = directions(trial);
    let forcing = |values: &mut Vec<Value>| all.first().and(all.iter().try_for_each(|at| make_unit(&mut values[*at])));
    forced(trial, forcing).collect()
}

/// Changes how far a line goes across and up.
type Turn = fn(i64, i64) -> [i64; 2];

/// The lines that a first version often handles, the most first.
const OCTANTS: [(&str, Turn); 5] = [
    ("goes to the right", |x, y| [x.abs(), y]),
    ("has a slope from -1 to 1", |x, y| if y.abs() > x.abs() { [y, x] } else { [x, y] }),
    ("goes up and to the right", |x, y| [x.abs(), y.abs()]),
    ("has a slope from 0 to 1", |x, y| {
        [x.abs().max(y.abs()), x.abs().min(y.abs())].map(|size| if x < 0 { -size } else { size })
    }),
    ("goes to the right, with a slope from 0 to 1", |x, y| [x.abs().max(y.abs()), x.abs().min(y.abs())]),
];

/// Its ends are four numbers, or two points.
fn turn_the_line(values: &mut [Value], turn: Turn) -> Option<()> {
    let numbers = values.iter().flat_map(in_memory).map(|number| number.to_i64()).collect::<Option<Vec<_>>>()?;
    let [x0, y0, x1, y1] = numbers[..] else { return None };
    let [across, up] = turn(x1 - x0, y1 - y0);
    let end = [x0 + across, y0 + up].map(Num::whole);
    match values {
        [_, _, x, y] => [*x, *y] = end.map(Value::from),
        [_, point] => *point = Vector::from_vec(end.into()).into(),
        _ => return None,
    }
    Some(())
}

/// The weakest first.
fn forcings<'a>(trial: &'a Trial, is_repaired: bool) -> Vec<(String, Forcing<'a>)> {
    let (slots, roles) = (&trial.reading.reference.slots, &trial.reading.reference.roles);
    let with_role = |role| (0..slots.len()).filter(|at| roles[*at] == role).collect::<Vec<_>>();
    let (directions, points) = (directions(trial), with_role(Role::Position));
    let mut all: Vec<(String, Forcing)> = Vec::new();
    for chosen in directions.iter().map(|at| vec![*at]).chain((directions.len() > 1).then(|| directions.clone())) {
        let words = format!("{} {} unit length", listed(slots, &chosen), if chosen.len() > 1 { "have" } else { "has" });
        all.push((words, Box::new(move |values| chosen.iter().try_for_each(|at| make_unit(&mut values[*at])))));
    }
    let edges: Vec<_> = with_role(Role::Low).into_iter().zip(with_role(Role::High)).collect();
    let equations: Vec<_> =
        edges.iter().map(|(low, high)| format!("{} = -{}", slots[*low].name, slots[*high].name)).collect();
    let symmetric = move |values: &mut Vec<Value>| {
        edges.iter().try_for_each(|(low, high)| {
            values[*high].as_scalar().map(|size| -size).map(|size| values[*low] = size.into())
        })
    };
    all.push((format!("the volume is symmetric, with {}", equations.join(" and ")), Box::new(symmetric)));
    // Beside a repair, the rest would only say where the bug cannot be seen.
    if is_repaired {
        return all;
    }
    if trial.failures().count() >= FEWEST {
        let rounded = |number: &Num| number.floor().map_or_else(|_| number.clone(), Num::whole);
        let places: Vec<_> = points.iter().copied().filter(|at| matches!(slots[*at].form, Form::Vector(_))).collect();
        let whole = move |values: &mut Vec<Value>| {
            places.iter().for_each(|at| values[*at] = values[*at].map_numbers(&rounded));
            (!places.is_empty()).then_some(())
        };
        all.push((
            "the points' coordinates are whole, so look for an int that should be a float".into(),
            Box::new(whole),
        ));
    }
    // Among a normal, a light and a viewer, a right angle would only put the light out.
    let directions = if directions.len() > 2 { vec![] } else { directions };
    let others = directions.iter().map(|at| (*at, None)).chain(points.get(1).map(|to| (*to, Some(points[0]))));
    for ((other, from), at) in
        others.flat_map(|other| directions.iter().map(move |at| (other, *at))).filter(|(other, at)| other.0 != *at)
    {
        let across =
            [Some(other), from].into_iter().flatten().map(|at| slots[at].name.as_str()).collect::<Vec<_>>().join(" - ");
        for also in ["", "has unit length and "] {
            let upright = move |values: &mut Vec<Value>| {
                let (own, mut across) = (values[at].as_vector()?.0.clone(), entries(&values[other])?);
                if let Some(from) = from {
                    across -= entries(&values[from]).filter(|from| from.len() == across.len())?;
                }
                (across.len() == own.len()).then_some(())?;
                values[at] = (times(&own, &across.dot(&across)) - times(&across, &own.dot(&across))).into();
                if also.is_empty() { Some(()) } else { make_unit(&mut values[at]) }
            };
            all.push((format!("{} {also}is at right angles to {across}", slots[at].name), Box::new(upright)));
        }
    }
    if trial.tried.iter().any(|tried| matches!(tried.ours.figure, Some(Figure::Line))) {
        all.extend(OCTANTS.map(|(words, turn)| {
            (
                format!("the line {words}"),
                Box::new(move |values: &mut Vec<Value>| turn_the_line(values, turn)) as Forcing,
            )
        }));
    }
    for (at, Slot { name, form, .. }) in slots.iter().enumerate() {
        let mut fix = |words: &str, value: Value| {
            all.push((
                format!("{name} is {words}"),
                Box::new(move |values| values.get_mut(at).map(|own| *own = value.clone())),
            ))
        };
        match (*form, roles[at]) {
            (Form::Matrix(size), _) => {
                fix("affine, with (0, …, 0, 1) as its last row", Maker::new().affine(size).into());
                fix("rigid, with no scale or shear", Maker::new().rigid(size).into());
            }
            (Form::Vector(size), Role::Position) => fix("the origin", Vector::zeros(size).into()),
            (Form::Number, Role::Positive) => fix("1", Num::from(1).into()),
            _ => {}
        }
    }
    all
}

/// A sign or an order that parts the inputs that pass from those that fail.
fn by_a_test(trial: &Trial) -> Option<String> {
    type Test<'a> = Box<dyn Fn(&[Value]) -> Option<bool> + 'a>;
    let (slots, directions) = (&trial.reading.reference.slots, directions(trial));
    let numbers: Vec<_> = (0..slots.len()).filter(|at| slots[*at].form == Form::Number).collect();
    let pairs = |all: &[usize]| {
        all.iter().flat_map(|a| all.iter().filter(move |b| a != *b).map(move |b| (*a, *b))).collect::<Vec<_>>()
    };
    let is_below = |values: &[Value], a: usize, b: usize| {
        Some((values[a].as_scalar()? - values[b].as_scalar()?).is_known_negative())
    };
    let (mut tests, name) = (Vec::<(String, Test)>::new(), |at: usize| &slots[at].name);
    for ((a, b), (sign, factor)) in
        pairs(&directions).into_iter().flat_map(|pair| [(pair, (">", -1)), (pair, ("<", 1))])
    {
        let has_it = move |values: &[Value]| {
            let (a, b) = (entries(&values[a])?, entries(&values[b])?);
            Some(a.len() == b.len() && (a.dot(&b) * factor).is_known_negative())
        };
        tests.push((format!("dot({}, {}) {sign} 0", name(a), name(b)), Box::new(has_it)));
    }
    for &at in &numbers {
        tests.push((
            format!("{} is not negative", name(at)),
            Box::new(move |values| Some(!values[at].as_scalar()?.is_known_negative())),
        ));
    }
    for (a, b) in pairs(&numbers) {
        tests.push((format!("{} < {}", name(a), name(b)), Box::new(move |values| is_below(values, a, b))));
    }
    for ((a, b), c) in pairs(&numbers).into_iter().flat_map(|pair| numbers.iter().map(move |c| (pair, *c))) {
        tests.push((
            format!("{} < {} < {}", name(a), name(b), name(c)),
            Box::new(move |values| Some(is_below(values, a, b)? && is_below(values, b, c)?)),
        ));
    }
    // The other inputs must fail, or the test would only be a part of the condition.
    let parts_them = |test: &Test| {
        let general = trial
            .tried
            .iter()
            .filter(|tried| tried.input.edge.is_none() && tried.ours.value.is_some() && !tried.ours.is_on_a_border);
        let (inside, outside): (Vec<_>, Vec<_>) = general.partition(|tried| test(&tried.input.values) == Some(true));
        inside.len() >= FEWEST && !inside.iter().any(|tried| tried.fails()) && outside.iter().all(|tried| tried.fails())
    };
    tests.into_iter().find(|(_, test)| parts_them(test)).map(|found| found.0)
}

fn is_a_miss(tried: &Tried) -> bool {
    match &tried.ours.value {
        // glm's `refract` gives this when no ray gets through.
        Some(Value::Vector(vector, _)) => is_zero(vector),
        value => matches!(value, None | Some(Value::Text(_))),
    }
}

/// Whether a special case always fails, and the general inputs that fail could be that case by chance.
fn accounts_for_the_failures(trial: &Trial, relation: &String) -> bool {
    let mut such = trial.tried.iter().filter(|tried| tried.input.edge.as_ref() == Some(relation));
    let has_twins = |tried: &Tried| {
        let all: Vec<_> = tried.input.values.iter().map(in_memory).collect();
        (0..all.len()).any(|at| all[..at].contains(&all[at]))
    };
    such.all(|tried| tried.fails() || !tried.is_telling())
        && (relation.starts_with("the ray") || trial.failures().all(has_twins))
}

/// Words to follow "it is right".
pub fn find(trial: &Trial, is_repaired: bool) -> Option<String> {
    let general = trial.tried.iter().filter(|tried| tried.input.edge.is_none() && tried.is_telling());
    let (failed, count) = (general.clone().filter(|tried| tried.fails()).count(), general.count());
    let edges = trial.failures().filter_map(|tried| tried.input.edge.as_ref());
    let relations: BTreeSet<_> = edges.filter(|edge| edge.contains(' ')).collect();
    if failed > 0 && trial.failures().all(is_a_miss) {
        return Some("when there is a result, but not always when there is none".into());
    }
    if failed == 0 || (3 * failed < count && relations.iter().any(|own| accounts_for_the_failures(trial, own))) {
        let told: Vec<_> = relations.iter().take(2).map(|own| own.as_str()).collect();
        return (!is_repaired && !told.is_empty())
            .then(|| format!("on most inputs, but not where {}", told.join(", or where ")));
    }
    let holds = |forcing: &Forcing| {
        let count = |results, tried: Tried| (!tried.fails()).then(|| results + usize::from(tried.ours.value.is_some()));
        forced(trial, forcing).try_fold(0, count).is_some_and(|results| results >= FEWEST)
    };
    let by_force = forcings(trial, is_repaired).into_iter().find(|(_, forcing)| holds(forcing)).map(|found| found.0);
    by_force.or_else(|| by_a_test(trial).filter(|_| !is_repaired)).map(|condition| format!("when {condition}"))
}
