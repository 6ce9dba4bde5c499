//! Looking a texture up, and filtering.

use super::{Function, Topic};
use crate::error::{Result, refuse};
use crate::eval::call::Call;
use crate::eval::literals::require_matrix_size;
use crate::eval::parameter::{ANY, Kind, parameters};
use crate::eval::role::{MatrixRole, VectorRole};
use crate::eval::slip::Slip;
use crate::eval::sorts::Use;
use crate::eval::{Mistake, Value};
use crate::geometry::texture::{self, Extent, Wrap};
use crate::geometry::{Matrix, Vector, linear};
use crate::number::Num;

const UV: Kind = Kind::Vector(Use::Amounts, 2, 2);
const WRAPS: [&str; 3] = ["repeat", "clamp", "mirror"];
const LONGEST_SIGNAL: usize = 256;

pub const FUNCTIONS: &[Function] = &[
    Function {
        names: &["texel"],
        topic: Topic::Shading,
        summary: "The column and row, from 0, of the texel at (u,v).",
        forms: &["at size [wrap=]"],
        parameters: parameters!["at" "uv" "st": UV, "(u,v)"; "size": ANY, "texels along a side, or (width,height)"; "wrap": Kind::Word(&WRAPS), "what lies outside 0 to 1; repeat by default"],
        example: "texel (5/4,-1/8) size=8 wrap=repeat",
        body: |call| {
            let wrap = call.args.optional("wrap").map(|word: &str| match word {
                "clamp" => Wrap::Clamp,
                "mirror" => Wrap::Mirror,
                _ => Wrap::Repeat,
            });
            Ok(Value::Vector(texture::texel(call.args.get("at")?, &sizes(call)?, wrap, call.work)?, VectorRole::Pixel))
        },
        slips: &[
            Slip::in_arguments(Mistake::Choice, |call, way| {
                call.args.set("wrap", WRAPS[way]);
                Some(())
            })
            .in_ways(WRAPS.len())
            .saying_of_each(|way| format!("That is the texel under wrap={}.", WRAPS[way])),
            Slip::in_arguments(Mistake::Rounding, |call, _| {
                let sizes = sizes(call).ok()?;
                call.args
                    .change("at", |at: &Vector| Vector::from_fn(2, |axis, _| &at[axis] + (&sizes[axis] * 2).recip()))
            })
            .saying("You rounded to the nearest. Texel i covers i to i + 1, so round down."),
        ],
    },
    Function {
        names: &["miplevel"],
        topic: Topic::Shading,
        summary: "The mip level, from the steps in (u,v) for one pixel along x and along y.",
        forms: &["dx dy size"],
        parameters: parameters!["dx": UV, "the change in (u,v) to the next pixel along x"; "dy": UV, "and along y"; "size": ANY, "texels along a side of level 0, or (width,height)"],
        example: "miplevel (3/256,0) (0,8/256) size=256",
        body: |call| {
            Ok(texture::mip_level([call.args.get("dx")?, call.args.get("dy")?], &sizes(call)?, call.work)?.into())
        },
        slips: &[
            Slip::in_arguments(Mistake::Choice, |call, way| {
                call.args.change(["dx", "dy"][way], |_: &Vector| Vector::zeros(2))
            })
            .in_ways(2)
            .saying("You used the shorter step. The longer one decides, so that nothing aliases."),
            Slip::in_result(Mistake::Formula, |_, level, _| Some((level.as_scalar()? * 2).into()))
                .saying("That is log₂ of an area or a squared length. Each level halves a length."),
        ],
    },
    Function {
        names: &["convolve", "conv"],
        topic: Topic::Shading,
        summary: "The convolution of a signal with a filter: two vectors, or two matrices.",
        forms: &["a b [mode=] [along=]"],
        parameters: parameters!["a" "signal" "image": Kind::Any(Use::Amounts), "the signal"; "b" "filter" "kernel": Kind::Any(Use::Amounts), "the filter"; "mode": Kind::Word(&["full", "same", "valid"]), "all of it, as much as the signal, or only where the filter fits"; "along": Kind::Word(&["x", "y"]), "which way a vector lies on a matrix"],
        example: "convolve (3,2,0,1) (1,2,1)",
        body: convolve,
        slips: &[Slip::in_arguments(Mistake::Order, |call, _| {
            let mut flipped = as_grid(call, "b").ok()?;
            let signal = as_grid(call, "a").ok()?;
            flipped.as_mut_slice().reverse();
            call.args.set("a", Value::Matrix(signal, MatrixRole::Plain));
            call.args.set("b", Value::Matrix(flipped, MatrixRole::Plain));
            Some(())
        })
        .saying("You did not flip the filter. That is correlation, which is the same only for a symmetric one.")],
    },
];

fn sizes(call: &Call) -> Result<[Num; 2]> {
    let sizes = match call.args.get("size")? {
        Value::Scalar(side, _) => [side.clone(), side.clone()],
        Value::Vector(sides, _) if sides.len() == 2 => [sides[0].clone(), sides[1].clone()],
        _ => return Err(call.args.unsuitable("size", "a size or a (width,height)")),
    };
    if !sizes.iter().all(|side| side.to_i64().is_some_and(|side| side > 0)) {
        refuse!("size": "a texture's size is a whole number of texels", "try size=256, or size=(256,128)");
    }
    Ok(sizes)
}

/// Whether a vector beside a matrix stands upright. A value does not keep that, so it is told from what was typed.
fn is_a_column(call: &Call, name: &str) -> Result<bool> {
    if !call.args.values_of(&["a", "b"]).any(|given| given.as_matrix().is_some()) {
        return Ok(false);
    }
    let typed = call.args.argument(name).map_or("", |argument| argument.written.of(call.text));
    match call.args.optional::<str>("along") {
        Some(axis) => Ok(axis == "y"),
        None if !typed.contains(|next: char| next.is_alphabetic() || next == '\'') => Ok(typed.contains([';', '\n'])),
        None => refuse!(format!("`{typed}` could lie along the rows or down the columns"), "add along=x or along=y"),
    }
}

fn as_grid(call: &Call, name: &'static str) -> Result<Matrix> {
    match call.args.get(name)? {
        Value::Vector(entries, _) if entries.len() <= LONGEST_SIGNAL => {
            let row = Matrix::from_row_slice(1, entries.len(), entries.as_slice());
            Ok(if is_a_column(call, name)? { row.transpose() } else { row })
        }
        Value::Matrix(grid, _) => Ok(grid.clone()),
        _ => Err(call.args.unsuitable(name, &format!("matrices, or vectors of at most {LONGEST_SIGNAL} entries"))),
    }
}

fn convolve(call: &mut Call) -> Result<Value> {
    let extent = match call.args.optional("mode") {
        Some("same") => Extent::Same,
        Some("valid") => Extent::Valid,
        _ => Extent::Full,
    };
    if call.is_outermost && !call.args.has("mode") {
        call.work.assume(|| "this is the full convolution; for a result as long as the signal, add mode=same");
    }
    let result = texture::convolution(&as_grid(call, "a")?, &as_grid(call, "b")?, extent, call.work)?;
    Ok(match result.shape() {
        (1, 1) => result[(0, 0)].clone().into(),
        (1, _) => Value::plain_vector(linear::row(&result, 0)),
        (_, 1) => Value::plain_vector(linear::column(&result, 0)),
        (rows, columns) => require_matrix_size(rows, columns).map(|()| Value::Matrix(result, MatrixRole::Plain))?,
    })
}
