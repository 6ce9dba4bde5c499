//! Pointers, and arrays where they stand for one. A pointer's value names a row of the program's table of places.

use super::conversion::{in_memory, truncated};
use super::run::{Operand, Runner};
use super::types::{Scalar, Type, array_of};
use super::variables::Place;
use crate::error::{Error, Result, refuse};
use crate::eval::Value;
use crate::number::Num;
use std::rc::Rc;

pub const NULL: &str = "NULL";
const OPENING: &str = "pointer ";

/// How many elements or fields a value has.
fn length(value: &Value) -> Option<usize> {
    Some(match value {
        Value::Vector(vector, _) => vector.len(),
        Value::Matrix(matrix, _) => matrix.ncols(),
        Value::List(items, _) => items.len(),
        Value::Record(record) => record.fields.len(),
        _ => return None,
    })
}

fn negative() -> Error {
    Error::new("this index is negative").help("in C, indices start at 0")
}

impl Operand {
    pub fn is_null(&self) -> bool {
        match self.value() {
            Value::Text(text) => text == NULL && self.of != Type::Text,
            other => other.as_scalar().is_some_and(Num::is_zero),
        }
    }

    fn is_an_address(&self) -> bool {
        matches!(self.of, Type::Pointer(_) | Type::Array(..))
    }
}

impl Runner<'_> {
    pub fn address_of(&mut self, place: Place) -> Result<Operand> {
        self.spend(1)?;
        let (of, table) = (Type::Pointer(place.of.clone().into()), Rc::make_mut(&mut self.host.program().addresses));
        table.push(place);
        Ok(Operand::of(format!("{OPENING}{}", table.len() - 1).into(), of))
    }

    /// Where a pointer points, or an array starts.
    fn target(&mut self, operand: &Operand) -> Result<Place> {
        if let (Type::Pointer(_), Value::Text(text)) = (&operand.of, operand.value()) {
            let row = text.strip_prefix(OPENING).and_then(|row| row.parse::<usize>().ok());
            return row.and_then(|row| self.host.program().addresses.get(row).cloned()).ok_or_else(|| {
                Error::new("this pointer points to nothing").help("give it an address first, as in p = &x")
            });
        }
        let operand = if operand.of == Type::Text { self.characters(operand, 0) } else { operand.clone() };
        let place = operand.place.clone().unwrap_or_else(|| Place::holding(operand.clone()));
        let is_many = length(operand.value()).is_some() && !matches!(operand.of, Type::Struct(_));
        Ok(if is_many { place.part(vec![0]) } else { place })
    }

    pub fn pointer_to(&mut self, operand: Operand, to: &Type) -> Result<Operand> {
        let of = Type::Pointer(to.clone().into());
        if operand.is_null() && (operand.place.is_none() || operand.is_an_address()) {
            return Ok(Operand::of(NULL.into(), of));
        }
        let mut place = match (&operand.of, operand.value().as_scalar()) {
            (Type::Memory, Some(bytes)) => {
                let count = usize::try_from(truncated(bytes)?).unwrap_or(0) / to.bytes().max(1);
                let array = super::declarations::within_limits(Type::Array(to.clone().into(), count.max(1)))?;
                let name = format!("block {}", self.host.state().next_serial());
                self.new_global(&name, &Operand::of(array.zero(), array))?.part(vec![0])
            }
            _ if operand.kind() == *to && !operand.is_an_address() => {
                operand.place.clone().unwrap_or_else(|| Place::holding(operand))
            }
            _ => self.target(&operand)?,
        };
        // A pointer to a struct or a matrix is also one to its first number.
        while matches!(to, Type::Scalar(_))
            && self.read(&place).is_ok_and(|there| length(there.value()).is_some_and(|count| count > 0))
        {
            place = place.part(vec![0]);
        }
        if place.of == Type::Any && to.is_numbers() {
            place.of = to.clone();
        }
        Ok(Operand { of, ..self.address_of(place)? })
    }

    /// The place so many elements on. Past the end of a row it goes into the next, as memory does.
    fn shifted(&mut self, mut place: Place, by: i64) -> Result<Place> {
        if by == 0 {
            return Ok(place);
        }
        let Some(step) = place.path.pop() else {
            refuse!("this pointer is to one variable, so nothing comes after it", "point it into an array")
        };
        let mut at = (step[0] as i64).saturating_add(by);
        if !place.path.is_empty() {
            let row = length(self.read(&place)?.value()).unwrap_or(1).max(1) as i64;
            let next = self.shifted(place.clone(), at.div_euclid(row));
            // One past the last element is still an address.
            if let Ok(next) = next.and_then(|next| self.read(&next).map(|_| next)) {
                (place, at) = (next, at.rem_euclid(row));
            }
        }
        place.path.push(vec![usize::try_from(at).map_err(|_| negative())?]);
        Ok(place)
    }

    /// `whole[at]`, of an array, a pointer, a vector or a matrix.
    pub fn element(&mut self, whole: Operand, at: i64) -> Result<Operand> {
        if !matches!(whole.of, Type::Pointer(_) | Type::Text) {
            return self.selected(&whole, vec![usize::try_from(at).map_err(|_| negative())?]);
        }
        let start = self.target(&whole)?;
        let place = self.shifted(start, at)?;
        self.read(&place)
    }

    /// What the calculator sees in a pointer: the array that it starts, or else what it points to.
    pub fn pointed_to(&mut self, operand: Operand) -> Result<Operand> {
        if !matches!(operand.of, Type::Pointer(_)) || operand.is_null() {
            return Ok(operand);
        }
        let mut place = self.target(&operand)?;
        if place.path.pop_if(|step| step[..] == [0]).is_some() {
            place.of = Type::Any;
        }
        self.read(&place)
    }

    /// The first numbers in memory at an address, or in a value.
    pub fn numbers_at(&mut self, operand: &Operand, count: usize) -> Result<Vec<Num>> {
        if !matches!(operand.of, Type::Pointer(_)) {
            return Ok(in_memory(operand.value()).into_iter().take(count).collect());
        }
        let first = self.pointer_to(operand.clone(), &Scalar::Float.into())?;
        let each = (0..count as i64).map(|at| Ok(in_memory(self.element(first.clone(), at)?.value())));
        Ok(each.collect::<Result<Vec<_>>>()?.concat())
    }

    /// Writes numbers one after another from an address.
    pub fn write_at(&mut self, address: Operand, numbers: impl IntoIterator<Item = Num>) -> Result<()> {
        let first = self.pointer_to(address, &Scalar::Float.into())?;
        for (at, number) in (0..).zip(numbers) {
            let place = self.target(&first).and_then(|start| self.shifted(start, at))?;
            self.write(&place, Operand::of(number.into(), Type::Any))?;
        }
        Ok(())
    }

    /// `None` if neither operand is a pointer or an array.
    pub fn on_pointers(&mut self, left: &Operand, operator: &str, right: &Operand) -> Result<Option<Operand>> {
        let (address, other) = if left.is_an_address() { (left, right) } else { (right, left) };
        if !address.is_an_address() || (operator == "*" && !matches!(address.of, Type::Pointer(_))) {
            return Ok(None);
        }
        if matches!(operator, "==" | "!=") && (address.is_null() || other.is_null()) {
            return Ok(Some(Operand::truth((address.is_null() == other.is_null()) == (operator == "=="))));
        }
        let start = self.target(address)?;
        if let (Some(by), "+" | "-") = (other.value().as_scalar().filter(|_| other.of.is_whole()), operator) {
            let place = self.shifted(start, truncated(by)?.saturating_mul(if operator == "-" { -1 } else { 1 }))?;
            return self.address_of(place).map(Some);
        }
        if !other.is_an_address() || !(operator == "-" || super::arithmetic::is_a_comparison(operator)) {
            refuse!(format!("`{operator}` does not work so on a pointer or an array"), "use an index, as in a[i]");
        }
        let end = self.target(other)?;
        let row = |place: &Place| {
            place.path.split_last().map(|(last, before)| (before.to_vec(), last[0])).unwrap_or_default()
        };
        let ((first_row, first), (second_row, second)) = (row(&start), row(&end));
        if !start.is_in_the_same_variable_as(&end) || first_row != second_row {
            return Ok(Some(Operand::truth(operator == "!=")));
        }
        self.binary(&Operand::int(first as i32), operator, &Operand::int(second as i32)).map(Some)
    }

    /// A string literal as an array of at least this length.
    pub fn characters(&mut self, text: &Operand, length: usize) -> Operand {
        let mut bytes = if let Value::Text(text) = text.value() { text.as_bytes().to_vec() } else { vec![] };
        bytes.resize(length.max(bytes.len() + 1), 0);
        let of = Type::Array(Rc::new(Scalar::CHAR.into()), bytes.len());
        Operand::of(array_of(bytes.into_iter().map(|byte| Num::from(i32::from(byte as i8)).into()).collect()), of)
    }

    /// The text of a literal, or of the characters at an address. `None` for anything else.
    pub fn text_of(&mut self, operand: &Operand) -> Result<Option<String>> {
        if let (Type::Text | Type::Any, Value::Text(text)) = (&operand.of, operand.value()) {
            return Ok(Some(text.clone()));
        }
        if !operand.is_an_address() || !matches!(operand.of.part(0), Type::Scalar(Scalar::Whole { bytes: 1, .. })) {
            return Ok(None);
        }
        let mut bytes = Vec::new();
        while let Some(byte) = self
            .element(operand.clone(), bytes.len() as i64)?
            .value()
            .as_scalar()
            .and_then(Num::to_i64)
            .filter(|byte| *byte != 0)
        {
            bytes.push(byte as u8);
        }
        self.spend(bytes.len() / 16)?;
        Ok(Some(String::from_utf8_lossy(&bytes).into()))
    }
}
