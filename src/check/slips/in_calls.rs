//! Slips that can be made in any function. A function's own are declared with it.

use super::in_results;
use crate::eval::call::Call;
use crate::eval::parameter::Kind;
use crate::eval::slip::Slip;
use crate::eval::{Mistake, Value};
use crate::number::Angle;

/// All of a call's angles, and then each of its first three alone.
const CHOICES_OF_ANGLE: usize = 4;

pub static IN_ANY_CALL: [Slip; 4] = [
    Slip::in_arguments(Mistake::AngleUnit, |call, way| {
        change_angles(call, way, |angle| Angle::from_radians(angle.degrees()))
    })
    .in_ways(CHOICES_OF_ANGLE),
    Slip::in_arguments(Mistake::AngleUnit, |call, way| {
        change_angles(call, way, |angle| Angle::from_degrees(angle.radians()))
    })
    .in_ways(CHOICES_OF_ANGLE),
    Slip::in_arguments(Mistake::AngleSign, |call, way| {
        // The sine of an angle is no turn.
        (call.args.function.topic != crate::eval::library::Topic::Algebra)
            .then(|| change_angles(call, way, Angle::negated))?
    })
    .in_ways(CHOICES_OF_ANGLE),
    Slip::in_result(Mistake::ComponentOrder, |_, result, way| in_results::reordered(result, way)).in_ways(2),
];

/// What a statement's own result was misread as, before it was used. Making one of these twice undoes it.
pub static IN_ONE_RESULT: [Slip; 3] = [
    Slip::in_result(Mistake::Transposed, |call, result, _| stored(call, in_results::transposed(result))),
    Slip::in_result(Mistake::Transposed, |call, result, _| stored(call, in_results::block_transposed(result)))
        .saying(in_results::BLOCK),
    Slip::in_result(Mistake::Inverse, |call, result, _| {
        stored(call, result.as_matrix().and_then(|_| in_results::inverted(result)))
    }),
];

fn stored(call: &Call, other: Option<Value>) -> Option<Value> {
    other.filter(|_| call.is_outermost)
}

fn change_angles(call: &mut Call, way: usize, change: fn(&Angle) -> Angle) -> Option<()> {
    let mut angles: Vec<_> = call
        .args
        .all
        .iter_mut()
        .filter(|argument| matches!(argument.parameter.kind, Kind::Angle | Kind::Angles))
        .collect();
    let chosen = match way.checked_sub(1) {
        None => &mut angles[..],
        Some(_) if angles.len() < 2 => return None,
        Some(at) => angles.get_mut(at..=at)?,
    };
    for argument in chosen.iter_mut() {
        argument.value = argument.value.with_angles(&change)?;
    }
    chosen.first().map(|_| ())
}
