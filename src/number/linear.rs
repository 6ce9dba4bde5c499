//! Building and taking apart vectors and matrices.

use crate::error::{Result, refuse};
use crate::number::Num;

pub type Matrix = nalgebra::DMatrix<Num>;
pub type Vector = nalgebra::DVector<Num>;

/// A matrix from its rows; an entry is anything that converts to a number.
macro_rules! matrix {
    ($($($entry:expr),+);+ $(;)?) => {
        $crate::number::linear::from_rows([$([$($crate::number::Num::from($entry)),+]),+])
    };
}

macro_rules! vector {
    ($($entry:expr),+) => {
        $crate::number::linear::Vector::from_vec(vec![$($crate::number::Num::from($entry)),+])
    };
}
pub(crate) use {matrix, vector};

pub fn from_rows<const ROWS: usize, const COLUMNS: usize>(rows: [[Num; COLUMNS]; ROWS]) -> Matrix {
    Matrix::from_fn(ROWS, COLUMNS, |row, column| rows[row][column].clone())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    X,
    Y,
    Z,
}

impl Axis {
    pub const ALL: [Self; 3] = [Self::X, Self::Y, Self::Z];

    pub fn named(letter: char) -> Option<Self> {
        Self::ALL.into_iter().find(|axis| axis.letter() == letter.to_ascii_lowercase())
    }

    pub fn index(self) -> usize {
        self as usize
    }

    pub fn letter(self) -> char {
        ['x', 'y', 'z'][self.index()]
    }

    pub fn next(self) -> Self {
        Self::ALL[(self.index() + 1) % 3]
    }

    pub fn unit(self) -> Vector {
        Vector::from_fn(3, |row, _| i32::from(row == self.index()).into())
    }
}

pub const COORDINATES: [&str; 4] = ["x", "y", "z", "w"];

pub fn identity(size: usize) -> Matrix {
    Matrix::identity(size, size)
}

pub fn shape(matrix: &Matrix) -> String {
    format!("{}×{}", matrix.nrows(), matrix.ncols())
}

pub fn is_zero(vector: &Vector) -> bool {
    vector.iter().all(Num::is_zero)
}

pub fn length(vector: &Vector) -> Num {
    vector.dot(vector).sqrt()
}

pub fn times(vector: &Vector, factor: &Num) -> Vector {
    vector.map(|entry| entry * factor)
}

pub fn over(vector: &Vector, divisor: &Num) -> Vector {
    times(vector, &divisor.recip())
}

pub fn lerp(from: &Vector, to: &Vector, t: &Num) -> Vector {
    from + times(&(to - from), t)
}

/// The unit vector along `vector`; `what` names it in the error for a zero one.
pub fn unit(vector: &Vector, what: &str) -> Result<Vector> {
    if is_zero(vector) {
        refuse!(format!("{what} is the zero vector, which has no direction"), "give a vector with a non-zero entry");
    }
    let length = length(vector);
    length.fault().map_or_else(|| Ok(over(vector, &length)), |fault| Err(fault.into()))
}

pub fn with_w(vector: &Vector, w: impl Into<Num>) -> Vector {
    Vector::from_iterator(vector.len() + 1, vector.iter().cloned().chain([w.into()]))
}

pub fn head(vector: &Vector, count: usize) -> Vector {
    Vector::from_iterator(count, vector.iter().take(count).cloned())
}

/// A homogeneous vector's leading entries, and its w.
pub fn split_w(vector: &Vector) -> (Vector, &Num) {
    (head(vector, vector.len() - 1), &vector[vector.len() - 1])
}

/// `None` for a point at infinity.
pub fn cartesian(homogeneous: &Vector) -> Option<Vector> {
    let (point, w) = split_w(homogeneous);
    (!w.is_zero()).then(|| over(&point, w))
}

pub fn row(matrix: &Matrix, index: usize) -> Vector {
    matrix.row(index).transpose()
}

pub fn column(matrix: &Matrix, index: usize) -> Vector {
    matrix.column(index).clone_owned()
}

pub fn stacked(rows: &[&Vector]) -> Matrix {
    Matrix::from_fn(rows.len(), rows[0].len(), |row, column| rows[row][column].clone())
}

/// The upper left block of a homogeneous matrix.
pub fn linear_part(matrix: &Matrix) -> Matrix {
    matrix.view((0, 0), (matrix.nrows() - 1, matrix.ncols() - 1)).clone_owned()
}

pub fn translation_part(matrix: &Matrix) -> Vector {
    head(&column(matrix, matrix.ncols() - 1), matrix.nrows() - 1)
}

/// The homogeneous matrix of x ↦ linear·x + shift.
pub fn affine(linear: &Matrix, shift: &Vector) -> Matrix {
    let size = shift.len();
    Matrix::from_fn(size + 1, size + 1, |row, column| match (row < size, column < size) {
        (true, true) => linear[(row, column)].clone(),
        (true, false) => shift[row].clone(),
        (false, is_linear) => i32::from(!is_linear).into(),
    })
}

pub fn embedded(linear: &Matrix) -> Matrix {
    affine(linear, &Vector::zeros(linear.nrows()))
}

/// Whether the last row is 0 … 0 1.
pub fn is_affine(matrix: &Matrix) -> bool {
    let last = matrix.nrows() - 1;
    matrix.is_square() && last > 0 && !has_perspective(matrix) && matrix[(last, last)].is_one()
}

/// Whether w depends on the point.
pub fn has_perspective(matrix: &Matrix) -> bool {
    (0..matrix.ncols() - 1).any(|column| !matrix[(matrix.nrows() - 1, column)].is_zero())
}

pub fn is_orthonormal(matrix: &Matrix) -> bool {
    composed(&matrix.transpose(), matrix) == identity(matrix.ncols())
}

/// A float for choosing between routes, where any choice is right but one is steadier.
pub fn rough_size(number: &Num) -> f64 {
    number.to_f64().map_or(1.0, f64::abs)
}

/// The index of the first entry of the largest size.
pub fn largest(entries: impl Iterator<Item = Num>) -> usize {
    let sizes = entries.map(|entry| rough_size(&entry)).enumerate();
    sizes.reduce(|best, next| if next.1 > best.1 { next } else { best }).map_or(0, |best| best.0)
}

/// `left` times the columns that `right` lists. nalgebra's own product also multiplies by a transform's many zeros.
fn times_columns(left: &Matrix, right: &[Num]) -> Vec<Num> {
    let (height, inner) = left.shape();
    let mut product = Vec::new();
    product.resize_with(height * right.len() / inner, || Num::from(0));
    for (sums, column) in product.chunks_mut(height).zip(right.chunks(inner)) {
        for (entries, along) in
            left.as_slice().chunks(height).zip(column).filter(|(_, along)| along.to_i64() != Some(0))
        {
            for (sum, entry) in sums.iter_mut().zip(entries).filter(|(_, entry)| entry.to_i64() != Some(0)) {
                *sum = if sum.to_i64() == Some(0) { entry * along } else { &*sum + entry * along };
            }
        }
    }
    product
}

pub fn image(matrix: &Matrix, vector: &Vector) -> Vector {
    Vector::from_vec(times_columns(matrix, vector.as_slice()))
}

pub fn composed(left: &Matrix, right: &Matrix) -> Matrix {
    Matrix::from_vec(left.nrows(), right.ncols(), times_columns(left, right.as_slice()))
}

/// The product of matrices whose shapes fit, or the 4×4 identity if there are none.
pub fn product<'a>(factors: impl DoubleEndedIterator<Item = &'a Matrix>) -> Matrix {
    let mut factors = factors.rev();
    let first = factors.next().cloned().unwrap_or_else(|| identity(4));
    factors.fold(first, |right, left| composed(left, &right))
}

pub fn is_identity(matrix: &Matrix) -> bool {
    let is_right = |(at, entry): (usize, &Num)| entry.to_i64() == Some((at % (matrix.nrows() + 1) == 0).into());
    matrix.is_square() && matrix.iter().enumerate().all(is_right)
}

pub fn scaling(factors: &Vector) -> Matrix {
    embedded(&Matrix::from_diagonal(factors))
}
