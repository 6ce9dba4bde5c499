//! C's types as the calculator's values, and back.

use crate::c::conversion::in_memory;
use crate::c::types::{Struct, Type, array_of};
use crate::eval::Value;
use crate::geometry::{Matrix, Quaternion, Vector};
use crate::number::Num;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Number,
    Vector(usize),
    Matrix(usize),
    Quaternion,
    /// So many, of this size.
    Points(usize, usize),
}

/// One value that goes in: a parameter, or a field of one such as a ray's direction.
#[derive(Clone)]
pub struct Slot {
    pub name: String,
    pub form: Form,
    pub is_whole: bool,
}

/// The names of these slots, as in "r, g and b".
pub fn listed(slots: &[Slot], places: &[usize]) -> String {
    let names: Vec<_> = places.iter().map(|at| slots[*at].name.as_str()).collect();
    match names.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} and {last}", rest.join(", ")),
        _ => names.concat(),
    }
}

/// For a struct of four numbers that is a quaternion, where its w is.
fn place_of_w(own: &Struct) -> Option<usize> {
    let at = own.fields.iter().position(|field| matches!(&*field.name, "w" | "s" | "r" | "real"));
    at.filter(|at| {
        own.fields.len() == 4 && (own.name.to_lowercase().starts_with('q') || (*at == 0 && own.fields[0].name == "w"))
    })
}

pub fn form(of: &Type) -> Option<Form> {
    Some(match of {
        Type::Scalar(_) => Form::Number,
        Type::Vector(_, size) => Form::Vector(*size),
        Type::Matrix(_, size) => Form::Matrix(*size),
        Type::Quaternion => Form::Quaternion,
        Type::Array(element, length) => match (form(element)?, *length) {
            (Form::Number, 2..=4) => Form::Vector(*length),
            (Form::Number, 9 | 16) => Form::Matrix(length.isqrt()),
            (Form::Vector(size), 3 | 4) if size == *length && matches!(**element, Type::Array(..)) => {
                Form::Matrix(size)
            }
            (Form::Vector(size), 2..=16) => Form::Points(*length, size),
            _ => return None,
        },
        Type::Struct(own) => match &own.fields[..] {
            [only] => form(&only.of)?,
            all if all.iter().any(|field| !matches!(field.of, Type::Scalar(_))) => return None,
            _ if place_of_w(own).is_some() => Form::Quaternion,
            all => Some(Form::Vector(all.len())).filter(|_| (2..=4).contains(&all.len()))?,
        },
        _ => return None,
    })
}

pub fn is_a_bare_matrix(of: &Type) -> bool {
    matches!(form(of), Some(Form::Matrix(_)))
        && !matches!(of, Type::Matrix(..))
        && !matches!(of.part(0), Type::Matrix(..))
}

pub fn slots(of: &Type, name: &str) -> Option<Vec<Slot>> {
    let innermost =
        std::iter::successors(Some(of.clone()), |of| (!of.is_numbers()).then(|| of.part(0))).take(8).last()?;
    match (form(of), of) {
        (Some(form), _) => Some(vec![Slot { name: name.into(), form, is_whole: innermost.is_whole() }]),
        (None, Type::Struct(own)) => {
            let each = own.fields.iter().map(|field| slots(&field.of, &format!("{name}_{}", field.name)));
            each.collect::<Option<Vec<_>>>().map(|each| each.concat())
        }
        _ => None,
    }
}

pub fn from_memory(of: &Type, numbers: &mut dyn Iterator<Item = Num>) -> Value {
    match of {
        Type::Array(element, length) => array_of((0..*length).map(|_| from_memory(element, numbers)).collect()),
        Type::Struct(own) => own.with(own.fields.iter().map(|field| from_memory(&field.of, numbers))),
        _ => {
            let parts: Vec<_> = numbers.take(in_memory(&of.zero()).len()).map(Value::from).collect();
            of.constructed(&parts).unwrap_or_else(|_| of.zero())
        }
    }
}

/// The next of the calculator's values, as this type holds it.
pub fn in_c(of: &Type, values: &mut dyn Iterator<Item = Value>, by_rows: bool) -> Value {
    if let (None, Type::Struct(own)) = (form(of), of) {
        return own.with(own.fields.iter().map(|field| in_c(&field.of, values, by_rows)));
    }
    let mut numbers = match values.next() {
        Some(Value::Matrix(matrix, _)) if by_rows && is_a_bare_matrix(of) => matrix.transpose().as_slice().to_vec(),
        other => other.as_ref().map(in_memory).unwrap_or_default(),
    };
    if let Type::Struct(own) = of
        && place_of_w(own) == Some(3)
    {
        numbers.rotate_left(1);
    }
    from_memory(of, &mut numbers.into_iter())
}

pub fn in_the_calculator(of: &Type, value: &Value, by_rows: bool) -> Value {
    let mut numbers = in_memory(value);
    match (form(of), of) {
        _ if of.is_numbers() => value.clone(),
        (Some(Form::Vector(_)), _) => Vector::from_vec(numbers).into(),
        (Some(Form::Matrix(size)), _) if numbers.len() == size * size => {
            let matrix = Matrix::from_vec(size, size, numbers);
            if by_rows && is_a_bare_matrix(of) { matrix.transpose() } else { matrix }.into()
        }
        (Some(Form::Quaternion), Type::Struct(own)) => {
            numbers.rotate_right(usize::from(place_of_w(own) == Some(3)));
            Quaternion::from_parts(&Vector::from_vec(numbers)).into()
        }
        _ => value.clone(),
    }
}
