//! Texels, mip levels and filters.

use super::{Matrix, Vector};
use crate::error::{Result, refuse};
use crate::number::Num;
use crate::working::{Meaning, Nature, Term, Work, say};

const COORDINATE: Meaning = Meaning::new(Nature::Number, "u", "a texture coordinate");
const SIZE: Meaning = Meaning::new(Nature::Number, "size", "the number of texels along a side");
const SCALED: Meaning = Meaning::new(Nature::Number, "x", "a texture coordinate, in texels");
const UNWRAPPED: Meaning = Meaning::new(Nature::Number, "i", "the texel's index before wrapping");
const INDEX: Meaning = Meaning::new(Nature::Number, "i", "the texel's index, from 0");
const TEXEL: Meaning = Meaning::new(Nature::Pixel, "texel", "the texel's column and row");
const STEP: Meaning = Meaning::new(Nature::Numbers, "dx", "the change in (u,v) from one pixel to the next");
const FOOTPRINT: Meaning = Meaning::new(Nature::Length, "L", "how many texels a step of one pixel crosses");
const LONGER: Meaning = Meaning::new(Nature::Length, "rho", "the longer of the two").written("ρ").also(&["L"]);
const LEVEL: Meaning = Meaning::new(Nature::Number, "level", "the mip level").also(&["lambda", "D", "d"]);
const SIGNAL: Meaning = Meaning::new(Nature::Matrix, "a", "the signal");
const FILTER: Meaning = Meaning::new(Nature::Matrix, "b", "the filter");
const FILTERED: Meaning = Meaning::new(Nature::Number, "c", "one entry of the convolution");

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wrap {
    Repeat,
    Clamp,
    Mirror,
}

impl Wrap {
    /// As OpenGL does, on the whole index.
    fn applied(self, index: &Term, size: &Term) -> Result<Term> {
        let modulo = |period: &Term| {
            Ok::<_, crate::error::Error>(Term::from(index.modulo(period)?).called("mod", &[index, period]))
        };
        Ok(match self {
            Self::Repeat => modulo(size)?,
            Self::Clamp => Term::from(index.most(&0.into())?.least(&(size - 1))?)
                .called("clamp", &[index, &Term::from(0), &(size - 1)]),
            Self::Mirror => {
                let folded = modulo(&(2 * size))?;
                if folded.compare(size)?.is_lt() { folded } else { 2 * size - 1 - folded }
            }
        })
    }
}

fn given_sizes(sizes: &[Num; 2], work: &mut Work) -> [Term; 2] {
    let names = if sizes[0] == sizes[1] { ["size"; 2] } else { ["width", "height"] };
    let width = work.given(SIZE.called(names[0]), &sizes[0]);
    [width.clone(), if sizes[0] == sizes[1] { width } else { work.given(SIZE.called(names[1]), &sizes[1]) }]
}

pub fn texel(place: &Vector, sizes: &[Num; 2], wrap: Option<Wrap>, work: &mut Work) -> Result<Vector> {
    work.heading(|| "The texel is floor(size·(u, v)), counted from 0");
    let (sizes, mut indices) = (given_sizes(sizes, work), Vec::new());
    for (axis, [coordinate, scaled, name]) in [["u", "x", "i"], ["v", "y", "j"]].into_iter().enumerate() {
        let given = work.given(COORDINATE.called(coordinate), &place[axis]);
        let scaled = work.define(SCALED.called(scaled), &sizes[axis] * given);
        let mut index = scaled.rounded_down();
        if index.sign()?.is_lt() || index.compare(&sizes[axis])?.is_ge() {
            if wrap.is_none() {
                work.note(
                    || "this is outside the texture, which was repeated; otherwise add wrap=clamp or wrap=mirror",
                );
            }
            let unwrapped = work.define(UNWRAPPED.called(name).numbered(0), index);
            index = wrap.unwrap_or(Wrap::Repeat).applied(&unwrapped, &sizes[axis])?;
        }
        indices.push(work.define(INDEX.called(name), index));
    }
    Ok(work.define_unshown(TEXEL, Term::tuple(indices)).value)
}

pub fn mip_level(steps: [&Vector; 2], sizes: &[Num; 2], work: &mut Work) -> Result<Num> {
    work.heading(|| "The level is log₂ of the most texels that a step of one pixel crosses");
    let [width, height] = given_sizes(sizes, work);
    let [across, up] = [("dx", "Lx", steps[0]), ("dy", "Ly", steps[1])].map(|(name, length, step)| {
        let step = work.given(STEP.called(name), step);
        work.define(FOOTPRINT.called(length), Term::tuple([&width * step.at(0), &height * step.at(1)]).length())
    });
    let longer = work.define(LONGER, Term::from(across.most(&up)?).called("max", &[&across, &up]));
    if longer.is_zero() {
        refuse!(
            "(u,v) does not change from pixel to pixel, so there is no level",
            "give the steps in (u,v) along x and along y"
        );
    }
    let level =
        work.define(LEVEL, Term::from((&longer.value * &longer.value).log(&2.into()) / 2).called("log₂", &[&longer]));
    if !sizes[0].is_one() && longer.compare(&sizes[0].most(&sizes[1])?)?.is_gt() {
        work.warn(
            || "this is past the last level, which is one texel. If your steps are in texels already, type size=1",
        );
    }
    match level.floor()? {
        ..0 => work.note(|| "a level below 0 means that the texture is magnified, and level 0 is used"),
        below if level.to_i64().is_none() => {
            work.note(|| say!("trilinear filtering blends levels {} and {}", Num::whole(below), Num::whole(below + 1)))
        }
        _ => {}
    }
    Ok(level.value)
}

/// How much of a convolution is kept.
#[derive(Clone, Copy)]
pub enum Extent {
    Full,
    /// As large as the signal.
    Same,
    /// Where the filter lies wholly on the signal.
    Valid,
}

/// A vector is a matrix of one row.
pub fn convolution(a: &Matrix, b: &Matrix, extent: Extent, work: &mut Work) -> Result<Matrix> {
    let kept = |signal: usize, filter: usize| match extent {
        Extent::Full => 0..signal + filter - 1,
        Extent::Same => (filter - 1) / 2..(filter - 1) / 2 + signal,
        Extent::Valid => filter - 1..signal,
    };
    let (rows, columns) = (kept(a.nrows(), b.nrows()), kept(a.ncols(), b.ncols()));
    if rows.is_empty() || columns.is_empty() {
        refuse!("mode": "the filter is larger than the signal, so it fits nowhere", "give the signal first, or leave mode= out");
    }
    work.heading(|| "Convolution: flip the filter, slide it along, and add the products. Outside, the signal is 0");
    let place = |matrix: &Matrix, row: usize, column: usize| {
        if matrix.nrows() == 1 { column.to_string() } else { format!("{row}_{column}") }
    };
    let mut entries = |meaning: Meaning, matrix: &Matrix| -> Vec<Vec<Term>> {
        let meaning = meaning.being(Nature::Number);
        let mut entry = |row, column| {
            work.given(
                meaning.called(&format!("{}{}", meaning.key(), place(matrix, row, column))),
                &matrix[(row, column)],
            )
        };
        (0..matrix.nrows()).map(|row| (0..matrix.ncols()).map(|column| entry(row, column)).collect()).collect()
    };
    let (signal, filter) = (entries(SIGNAL, a), entries(FILTER, b));
    let shape = Matrix::zeros(rows.len(), columns.len());
    let entry = |row: usize, column: usize| {
        let under = |(down, across): (usize, usize)| {
            let sample = signal
                .get((rows.start + row).checked_sub(down)?)?
                .get((columns.start + column).checked_sub(across)?)?;
            Some(sample * &filter[down][across])
        };
        let taps = (0..b.nrows()).rev().flat_map(|down| (0..b.ncols()).rev().map(move |across| (down, across)));
        let sum = Term::sum(&taps.filter_map(under).collect::<Vec<_>>()).unwrap_or(0.into());
        work.define(FILTERED.called(&format!("c{}", place(&shape, row, column))), sum)
    };
    Ok(Term::grid(rows.len(), columns.len(), entry).value)
}
