//! Moving a whole problem by a rigid motion moves each result as its sort moves.

use super::problems::{Maker, are_near, call, forms, numbers, value};
use crate::eval::Value;
use crate::eval::parameter::Kind;
use crate::eval::role::VectorRole;
use crate::eval::sorts::Use;
use std::collections::BTreeSet;

/// These are defined by the origin and the axes, by a window or by the pixel grid, which do not move with the problem.
const TIED_TO_THE_AXES: &str = "bounds box scale cartesian homogenize window2viewport wtv npar nper pipeline unproject \
    eyeray vanishing outcode clipline clippoly bresenham dda midcircle midellipse glVertex3f glm::rotate";

/// Whether `moved` is `still` after the motion. `at` is how a script names `still`.
fn moves_rightly(setting: &str, at: &str, still: &Value, moved: &Value, dimension: usize) -> bool {
    let is = |law: &str, same: fn(&[f64], &[f64]) -> bool| {
        value(&format!("{setting}; {}", law.replace('@', at)))
            .is_some_and(|expected| same(&numbers(&expected), &numbers(moved)))
    };
    let in_proportion = |a: &[f64], b: &[f64]| {
        let unit = |all: &[f64]| {
            let lead = all.iter().copied().find(|entry| entry.abs() > 1e-9).unwrap_or(1.0);
            all.iter().map(|entry| entry / lead).collect::<Vec<_>>()
        };
        are_near(&unit(a), &unit(b))
    };
    match (still, moved) {
        (Value::Vector(_, VectorRole::Plain | VectorRole::Colour | VectorRole::Hue(_)), _) => is("@", are_near),
        (Value::Vector(_, VectorRole::Homogeneous(_)), _) => is("G*@", are_near),
        (Value::Vector(..), _) => is("apply(G, @)", are_near),
        (Value::Quaternion(..), _) => is("quat(turn)*@/quat(turn)", in_proportion),
        (Value::Matrix(matrix, _), _) if matrix.nrows() == dimension => {
            is(&format!("mat{dimension}(turn)*@*mat{dimension}(turn)'"), are_near)
        }
        // A map of the world, a rotation about the origin, a view, or a frame.
        (Value::Matrix(..), _) => {
            ["G*@*G^-1", "turn*@*turn^-1", "@*G^-1", "G*@"].iter().any(|law| is(law, in_proportion))
        }
        (Value::List(items, _), Value::List(others, _)) => {
            let item = |index: usize| {
                moves_rightly(setting, &format!("{at}[{}]", index + 1), &items[index], &others[index], dimension)
            };
            items.len() == others.len() && (0..items.len()).all(item)
        }
        (Value::Record(record), Value::Record(other)) => record.fields.iter().all(|(name, field)| {
            other
                .get(name)
                .is_some_and(|moved| moves_rightly(setting, &format!("{at}.{name}"), field, moved, dimension))
        }),
        (Value::Bool(a), Value::Bool(b)) => a == b,
        (Value::Text(a), Value::Text(b)) => a == b,
        _ => is("@", are_near),
    }
}

fn is_spatial(kind: Kind) -> bool {
    let is_geometry = |used_as| !matches!(used_as, Use::Entries | Use::Amounts | Use::Colour | Use::Hsv);
    matches!(kind, Kind::Vector(Use::Entries, ..)) || kind.used_as().is_some_and(is_geometry)
}

#[test]
fn a_rigid_motion_of_the_problem_moves_each_result_as_its_sort_does() {
    let (mut spatial, mut compared) = (BTreeSet::new(), BTreeSet::new());
    for (function, form) in
        forms().filter(|(function, _)| !TIED_TO_THE_AXES.split(' ').any(|name| name == function.name()))
    {
        for seed in (0..24).filter(|_| form.iter().any(|slot| slot.required && is_spatial(slot.parameter.kind))) {
            let mut maker = Maker::new(seed);
            // Of the line where two planes meet, the point that is given is the nearest to the origin.
            if maker.dimension == 3 && form[0].parameter.name() == "first" {
                continue;
            }
            let turn = match maker.dimension {
                2 => format!("rotate(2*angle((1,0), {}))", maker.entries(2)),
                _ => format!("matrix(quat{})", maker.entries(4)),
            };
            let motion = format!("set steps off; turn = {turn}; G = translate{}*turn", maker.entries(maker.dimension));
            let arguments = maker.arguments(form);
            let [still, moved] =
                [call(function, &arguments, |made| &made.still), call(function, &arguments, |made| &made.moved)];
            spatial.insert(function.name());
            let Some(before) = value(&still) else { continue };
            let after = value(&format!("{motion}; {moved}")).unwrap_or_else(|| panic!("{motion}; {moved} fails"));
            let setting = format!("{motion}; result = {still}");
            assert!(moves_rightly(&setting, "result", &before, &after, maker.dimension), "{setting}\n{moved}");
            compared.insert(function.name());
        }
    }
    assert_eq!(spatial, compared, "no problem could be made up for some functions");
}
