//! Vectors, matrices and lists as they are typed.

use super::evaluator::Evaluator;
use super::role::MatrixRole;
use super::value::{LARGEST_MATRIX, LONGEST_LIST, Value};
use crate::error::{Error, Result, refuse};
use crate::geometry::linear::identity;
use crate::geometry::{Matrix, Vector};
use crate::number::Num;
use crate::syntax::split::DEEPEST_NESTING;
use crate::syntax::tree::{Expr, Kind};

pub fn require_matrix_size(rows: usize, columns: usize) -> Result<()> {
    if rows.max(columns) > LARGEST_MATRIX {
        refuse!(
            format!("a {rows}×{columns} matrix is past the limit of {LARGEST_MATRIX}×{LARGEST_MATRIX}"),
            "graphics needs 4×4 at most; for many points, use a list: [(0,0),(1,0)]"
        );
    }
    Ok(())
}

pub fn require_list_length(length: usize) -> Result<()> {
    if length > LONGEST_LIST {
        refuse!("this is past the limit of 100,000 items in a list", "work on fewer at a time");
    }
    Ok(())
}

/// A multiple of the 4×4 identity, at the size of a square matrix that is not 4×4.
pub fn sized_like(value: &Value, neighbour: &Value) -> Option<Value> {
    let size = neighbour.as_matrix().filter(|matrix| matrix.is_square() && matrix.nrows() != 4)?.nrows();
    let factor = value.as_matrix().filter(|matrix| **matrix == identity(4) * matrix[(0, 0)].clone())?[(0, 0)].clone();
    Some(Value::Matrix(identity(size) * factor, MatrixRole::Plain))
}

/// The rows of numbers in one row of blocks. A vector is a column, unless it stands beside a number.
fn block_rows(blocks: &[Value]) -> Option<Vec<Vec<Num>>> {
    let lies_flat = blocks.iter().any(|block| block.as_scalar().is_some());
    let mut rows: Vec<Vec<Num>> = Vec::new();
    for block in blocks {
        let block = match block {
            Value::Scalar(number, _) => Matrix::from_element(1, 1, number.clone()),
            Value::Vector(vector, _) if lies_flat => Matrix::from_row_slice(1, vector.len(), vector.as_slice()),
            Value::Vector(vector, _) => Matrix::from_column_slice(vector.len(), 1, vector.as_slice()),
            other => other.as_matrix()?.clone(),
        };
        if rows.is_empty() {
            rows = vec![vec![]; block.nrows()];
        }
        (rows.len() == block.nrows()).then_some(())?;
        rows.iter_mut().zip(block.row_iter()).for_each(|(row, part)| row.extend(part.iter().cloned()));
    }
    Some(rows)
}

/// `[u v w e; 0 0 0 1]` or `[R t; 0 1]`, where the 0 is as wide as it needs to be.
fn from_blocks(blocks: &[Vec<Value>]) -> Option<Vec<Vec<Num>>> {
    let mut rows = blocks.iter().map(|row| block_rows(row)).collect::<Option<Vec<_>>>()?.concat();
    let width = rows[0].len();
    if let Some(last) = rows.last_mut().filter(|last| last.len() == 2 && blocks[0].len() == 2 && last[0].is_zero()) {
        last.splice(0..1, vec![0.into(); width - 1]);
    }
    rows.iter().all(|row| row.len() == width).then_some(rows)
}

fn scalars(values: &[Value]) -> Option<Vec<Num>> {
    values.iter().map(|value| value.as_scalar().cloned()).collect()
}

fn list(items: Vec<Value>) -> Result<Value> {
    if let Some(item) = items.iter().find(|item| matches!(item, Value::Infinity | Value::Gl(_))) {
        refuse!(
            format!("an entry cannot be {}", item.describe()),
            "entries are numbers, angles, vectors, matrices or quaternions"
        );
    }
    if items.iter().any(|item| item.depth() >= DEEPEST_NESTING) {
        refuse!(format!("lists are nested deeper than the limit of {DEEPEST_NESTING}"), "use one flat list");
    }
    Ok(Value::list(items))
}

/// A matrix, or a vector if it has one row or one column.
fn grid(rows: Vec<Vec<Num>>, spans: impl Fn(usize) -> crate::error::Span) -> Result<Value> {
    let width = rows[0].len();
    if let Some(odd) = rows.iter().position(|row| row.len() != width) {
        let error = Error::new(format!("row {} has {} entries, but row 1 has {width}", odd + 1, rows[odd].len()));
        return Err(error
            .help("make every row the same length; note that `1 -2` is two entries and `1 - 2` is one")
            .at(spans(odd)));
    }
    if rows.len() == 1 || width == 1 {
        return Ok(Vector::from_vec(rows.concat()).into());
    }
    require_matrix_size(rows.len(), width)?;
    Ok(Value::Matrix(Matrix::from_row_iterator(rows.len(), width, rows.into_iter().flatten()), MatrixRole::Plain))
}

impl Evaluator<'_, '_> {
    fn each(&mut self, items: &[Expr]) -> Result<Vec<Value>> {
        items.iter().map(|item| self.inner(item)).collect()
    }

    /// Gives the `I` of `[I t; 0 1]` and the first 0 of `[R 0; 0 1]` the height of the block beside them.
    fn size_blocks(&self, typed: &Expr, block: &mut Value, beside: &mut Value) {
        match (&*block, &*beside) {
            (Value::Matrix(..), Value::Vector(column, _)) if column.len() <= LARGEST_MATRIX => {
                self.fit_identity(typed, block, &Value::Matrix(identity(column.len()), MatrixRole::Plain))
            }
            (Value::Matrix(matrix, _), Value::Scalar(zero, _)) if zero.is_zero() => {
                *beside = Vector::zeros(matrix.nrows()).into()
            }
            _ => {}
        }
    }

    pub fn tuple(&mut self, items: &[Expr]) -> Result<Value> {
        require_list_length(items.len())?;
        let values = self.each(items)?;
        scalars(&values).map_or_else(|| list(values), |entries| Ok(Vector::from_vec(entries).into()))
    }

    pub fn rows(&mut self, rows: &[Vec<Expr>]) -> Result<Value> {
        require_list_length(rows.iter().map(Vec::len).sum())?;
        if rows.is_empty() {
            return list(vec![]);
        }
        let mut values = rows.iter().map(|row| self.each(row)).collect::<Result<Vec<_>>>()?;
        if let ([typed, _], [top, _]) = (rows, &mut values[..])
            && let [block, beside] = &mut top[..]
        {
            self.size_blocks(&typed[0], block, beside);
        }
        if let Some(numbers) = values.iter().map(|row| scalars(row)).collect() {
            return grid(numbers, |row| rows[row][0].span.to(rows[row][rows[row].len() - 1].span));
        }
        if rows.len() > 1
            && values.iter().any(|row| row.len() > 1 && row.iter().any(|value| value.as_scalar().is_some()))
            && let Some(numbers) = from_blocks(&values)
        {
            return grid(numbers, |_| rows[0][0].span);
        }
        let (items, mut values): (Vec<_>, _) = (rows.iter().flatten().collect(), values.concat());
        if values.len() == 1 && matches!(values[0], Value::Matrix(..)) && matches!(items[0].kind, Kind::Rows(_)) {
            return Ok(values.swap_remove(0));
        }
        // [[1,0],[0,1]] and [u; v] are rows of a matrix; [(1,0),(0,1)] and [u, v] are lists.
        let is_row = |item: &&Expr| {
            matches!(item.kind, Kind::Rows(_))
                || (rows.len() == items.len() && rows.len() > 1 && !matches!(item.kind, Kind::Tuple(_)))
        };
        let entries =
            |value: &Value| if let Value::Vector(row, _) = value { Some(row.iter().cloned().collect()) } else { None };
        match values.iter().map(entries).collect::<Option<Vec<Vec<Num>>>>() {
            Some(numbers) if items.iter().all(is_row) => grid(numbers, |row| items[row].span),
            _ if rows.len() > 1
                && rows.len() < items.len()
                && let Some(odd) = values
                    .iter()
                    .position(|value| value.as_scalar().is_none())
                    .filter(|_| values.iter().any(|value| value.as_scalar().is_some())) =>
            {
                let help = "blocks must fit together, as in [R t; 0 1]; for an angle's size, divide it by 1deg or 1rad";
                Err(Error::new(format!("an entry of a matrix must be a number, not {}", values[odd].describe()))
                    .help(help)
                    .at(items[odd].span))
            }
            _ => list(values),
        }
    }
}
