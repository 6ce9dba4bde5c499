//! The kinds of value.

use super::gl::Command;
use super::role::{ListRole, MatrixRole, QuaternionRole, RecordRole, ScalarRole, VectorRole};
use crate::geometry::apply::Motion;
use crate::geometry::linear::{is_affine, shape};
use crate::geometry::{Matrix, Quaternion, Vector};
use crate::number::{Angle, Fault, Num};
use crate::working::{Line, Nature, Quantity, Shown, say};
use std::rc::Rc;

pub const LARGEST_MATRIX: usize = 16;
pub const LONGEST_LIST: usize = 100_000;

#[derive(Clone, Debug)]
pub enum Value {
    Scalar(Num, ScalarRole),
    Angle(Angle),
    Vector(Vector, VectorRole),
    Matrix(Matrix, MatrixRole),
    Quaternion(Quaternion, QuaternionRole),
    List(Rc<[Value]>, ListRole),
    Record(Rc<Record>),
    Bool(bool),
    Text(String),
    /// Only ever an argument, as in `f=inf`.
    Infinity,
    Choice(Rc<Choice>),
    /// An OpenGL call, which only a statement can carry out.
    Gl(Rc<Command>),
}

#[derive(Clone, Debug)]
pub struct Record {
    pub role: RecordRole,
    pub fields: Vec<(String, Value)>,
    /// More names that it answers to, after those of its fields, and does not list.
    pub aliases: Vec<(String, Value)>,
}

#[derive(Clone, Debug)]
pub struct Choice {
    pub options: Vec<String>,
    pub right: usize,
}

impl Choice {
    pub fn letter(index: usize) -> char {
        ('a'..='z').nth(index).unwrap_or('?')
    }
}

impl Record {
    pub fn get(&self, name: &str) -> Option<&Value> {
        let exactly = |field: &&(String, Value)| field.0 == name;
        let in_any_case = |field: &&(String, Value)| field.0.eq_ignore_ascii_case(name);
        let own = self.fields.iter().find(exactly).or_else(|| self.fields.iter().find(in_any_case));
        own.or_else(|| self.aliases.iter().find(exactly)).map(|field| &field.1)
    }
}

macro_rules! value_from {
    ($($Type:ty => $make:expr),* $(,)?) => {$(
        impl From<$Type> for Value {
            fn from(inner: $Type) -> Self {
                let make: fn($Type) -> Self = $make;
                make(inner)
            }
        }
    )*};
}

value_from! {
Num => |number| Value::Scalar(number, ScalarRole::Plain),
Angle => Value::Angle,
bool => Value::Bool,
String => Value::Text,
&str => |text| Value::Text(text.into()),
Vector => |vector| Value::Vector(vector, VectorRole::POINT),
Matrix => |transform| {
    let role = if is_affine(&transform) { MatrixRole::Transform } else { MatrixRole::Projective };
    Value::Matrix(transform, role)
},
Quaternion => |quaternion| Value::Quaternion(quaternion, QuaternionRole::Number),
Command => |command| Value::Gl(Rc::new(command)),
}

impl Value {
    pub fn list<T: Into<Self>>(items: impl IntoIterator<Item = T>) -> Self {
        Self::list_of(ListRole::Plain, items)
    }

    pub fn list_of<T: Into<Self>>(role: ListRole, items: impl IntoIterator<Item = T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect(), role)
    }

    pub fn record<N: Into<String>>(role: RecordRole, fields: impl IntoIterator<Item = (N, Self)>) -> Self {
        Self::Record(Rc::new(Record {
            role,
            fields: fields.into_iter().map(|(name, value)| (name.into(), value)).collect(),
            aliases: vec![],
        }))
    }

    pub fn rotation(quaternion: Quaternion) -> Self {
        Self::Quaternion(quaternion, QuaternionRole::Rotation)
    }

    /// A projection that gives w > 0 to what is in front of the eye, unless it `negates_w`.
    pub fn projection(matrix: Matrix, negates_w: bool) -> Self {
        Self::Matrix(matrix, MatrixRole::Projection { negates_w })
    }

    /// A quantity of a working, as what it stands for.
    pub fn of_nature(quantity: Quantity, nature: Nature) -> Self {
        match (quantity, nature) {
            (Quantity::Word(word), Nature::Decision) if let Ok(truth) = word.parse::<bool>() => truth.into(),
            (Quantity::Vector(colour), Nature::Colour) => Self::Vector(colour, VectorRole::Colour),
            (Quantity::Vector(pixel), Nature::Pixel) => Self::Vector(pixel, VectorRole::Pixel),
            (Quantity::Word(word), _) => word.into(),
            (Quantity::Number(hue), Nature::Hue) => Self::Scalar(hue, ScalarRole::Hue { is_grey: false }),
            (Quantity::Number(number), _) => number.into(),
            (Quantity::Angle(angle), _) => angle.into(),
            (Quantity::Vector(point), Nature::Point) => point.into(),
            (Quantity::Vector(point), Nature::Homogeneous) => Self::Vector(point, VectorRole::HOMOGENEOUS),
            (Quantity::Vector(vector), Nature::Free) => Self::Vector(vector, VectorRole::Free),
            (Quantity::Vector(vector), Nature::Direction | Nature::UnitDirection) => {
                Self::Vector(vector, VectorRole::Heading)
            }
            (Quantity::Vector(vector), Nature::Normal) => Self::Vector(vector, VectorRole::Facing),
            (Quantity::Vector(vector), Nature::Coefficients) => Self::Vector(vector, VectorRole::Coefficients),
            (Quantity::Vector(vector), Nature::Parts) => Self::Vector(vector, VectorRole::Parts),
            (Quantity::Vector(vector), _) => Self::plain_vector(vector),
            (Quantity::Matrix(matrix), Nature::Projection { negates_w }) => Self::projection(matrix, negates_w),
            (Quantity::Matrix(matrix), _) => Self::Matrix(matrix, MatrixRole::Plain),
            (Quantity::Quaternion(quaternion), Nature::Rotation) => Self::rotation(quaternion),
            (Quantity::Quaternion(quaternion), _) => quaternion.into(),
        }
    }

    /// The same kind of thing, with other numbers.
    pub fn with_quantity(&self, quantity: Quantity) -> Self {
        match (self, quantity) {
            (Self::Vector(_, role), Quantity::Vector(vector)) => Self::Vector(vector, role.clone()),
            (Self::Matrix(_, role), Quantity::Matrix(matrix)) => Self::Matrix(matrix, *role),
            (Self::Quaternion(_, role), Quantity::Quaternion(quaternion)) => Self::Quaternion(quaternion, role.clone()),
            (_, other) => Self::of_nature(other, Nature::Numbers),
        }
    }

    pub fn quantity(&self) -> Option<Quantity> {
        Some(match self {
            Self::Scalar(number, _) => number.clone().into(),
            Self::Angle(angle) => angle.clone().into(),
            Self::Vector(vector, _) => vector.clone().into(),
            Self::Matrix(matrix, _) => matrix.clone().into(),
            Self::Quaternion(quaternion, _) => quaternion.clone().into(),
            _ => return None,
        })
    }

    pub fn plain_vector(vector: Vector) -> Self {
        Self::Vector(vector, VectorRole::Plain)
    }

    /// The `kind` of the JSON output.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Scalar(..) | Self::Infinity => "scalar",
            Self::Angle(_) => "angle",
            Self::Vector(_, VectorRole::Direction) => "direction",
            Self::Vector(_, VectorRole::Normal | VectorRole::UnitNormal) => "normal",
            Self::Vector(..) => "vector",
            Self::Matrix(..) => "matrix",
            Self::Quaternion(..) => "quaternion",
            Self::List(..) => "list",
            Self::Record(_) => "record",
            Self::Bool(_) => "bool",
            Self::Text(_) | Self::Choice(_) | Self::Gl(_) => "text",
        }
    }

    /// What it is, with its shape, for messages.
    pub fn describe(&self) -> String {
        match self {
            Self::Scalar(..) => "a number".into(),
            Self::Angle(_) => "an angle".into(),
            Self::Vector(vector, _) => format!("a {}-vector", vector.len()),
            Self::Matrix(matrix, _) => format!("a {} matrix", shape(matrix)),
            Self::List(items, _) => format!("a list of {}", items.len()),
            Self::Bool(_) => "true or false".into(),
            Self::Text(_) => "text".into(),
            Self::Infinity => "infinity".into(),
            Self::Choice(_) => "a multiple choice".into(),
            Self::Gl(_) => "an OpenGL call, which has no value".into(),
            Self::Quaternion(..) | Self::Record(_) => format!("a {}", self.kind()),
        }
    }

    /// A vector, or the vector part of a pure quaternion.
    pub fn as_vector(&self) -> Option<(&Vector, Motion)> {
        match self {
            Self::Vector(vector, role) => Some((vector, role.motion())),
            Self::Quaternion(quaternion, _) if quaternion.w.is_zero() => Some((&quaternion.v, Motion::Point)),
            _ => None,
        }
    }

    pub fn vector_role(&self) -> &VectorRole {
        if let Self::Vector(_, role) = self { role } else { &VectorRole::POINT }
    }

    /// The coefficients of a line or a plane.
    pub fn as_flat(&self) -> Option<&Vector> {
        if let Self::Vector(flat, VectorRole::Coefficients) = self { Some(flat) } else { None }
    }

    /// A weighted sum of `terms`, or of their items, as what they are.
    pub fn blended_from<'a>(self, terms: impl IntoIterator<Item = &'a Self>) -> Self {
        let items = terms
            .into_iter()
            .flat_map(|term| if let Self::List(items, _) = term { items } else { std::slice::from_ref(term) });
        match (self, VectorRole::of_blend(items.map(Self::vector_role))) {
            (Self::Vector(vector, _), Some(role)) => Self::Vector(vector, role),
            (other, _) => other,
        }
    }

    pub fn as_matrix(&self) -> Option<&Matrix> {
        if let Self::Matrix(matrix, _) = self { Some(matrix) } else { None }
    }

    pub fn matrix_role(&self) -> MatrixRole {
        if let Self::Matrix(_, role) = self { *role } else { MatrixRole::Plain }
    }

    pub fn as_scalar(&self) -> Option<&Num> {
        if let Self::Scalar(number, _) = self { Some(number) } else { None }
    }

    /// The first answer that `find` gives for any number inside.
    pub fn find_number<T>(&self, find: &mut impl FnMut(&Num) -> Option<T>) -> Option<T> {
        match self {
            Self::Scalar(number, _) => find(number),
            Self::Angle(angle) => find(angle.degrees()),
            Self::Vector(vector, _) => vector.as_slice().iter().find_map(find),
            Self::Matrix(matrix, _) => matrix.as_slice().iter().find_map(find),
            Self::Quaternion(quaternion, _) => find(&quaternion.w).or_else(|| quaternion.v.iter().find_map(find)),
            Self::List(items, _) => items.iter().find_map(|item| item.find_number(find)),
            Self::Record(record) => record.fields.iter().find_map(|field| field.1.find_number(find)),
            Self::Gl(command) => command.numbers().iter().find_map(find),
            _ => None,
        }
    }

    pub fn fault(&self) -> Option<Fault> {
        self.find_number(&mut Num::fault)
    }

    /// The same shape with every number changed; an angle's number is its radians.
    pub fn map_numbers(&self, change: &impl Fn(&Num) -> Num) -> Self {
        match self {
            Self::Scalar(number, ScalarRole::SizeOf(..)) => change(number).into(),
            Self::Scalar(number, role) => Self::Scalar(change(number), role.clone()),
            Self::Angle(angle) if angle.degrees().has_letters() => {
                Angle::from_radians(&change(&angle.radians())).into()
            }
            Self::Vector(vector, VectorRole::Vanishing(z)) => {
                Self::Vector(vector.map(|entry| change(&entry)), VectorRole::Vanishing(change(z)))
            }
            Self::Vector(vector, role) => Self::Vector(vector.map(|entry| change(&entry)), role.clone()),
            Self::Matrix(matrix, role) => Self::Matrix(matrix.map(|entry| change(&entry)), *role),
            Self::Quaternion(quaternion, role) => {
                Self::Quaternion(Quaternion::from_parts(&quaternion.parts().map(|part| change(&part))), role.clone())
            }
            Self::List(items, role) => Self::list_of(*role, items.iter().map(|item| item.map_numbers(change))),
            Self::Record(record) => Self::record(
                record.role,
                record.fields.iter().map(|(name, value)| (name.clone(), value.map_numbers(change))),
            ),
            other => other.clone(),
        }
    }

    /// With every angle in it changed; `None` if it has none.
    pub fn with_angles(&self, change: &dyn Fn(&Angle) -> Angle) -> Option<Value> {
        let or_same = |part: &Value| part.with_angles(change).unwrap_or_else(|| part.clone());
        match self {
            Self::Angle(angle) => Some(change(angle).into()),
            Self::List(items, role) if items.iter().any(|item| matches!(item, Self::Angle(_))) => {
                Some(Self::list_of(*role, items.iter().map(or_same)))
            }
            Self::Record(record) if record.fields.iter().any(|field| field.1.with_angles(change).is_some()) => Some(
                Self::record(record.role, record.fields.iter().map(|(name, field)| (name.clone(), or_same(field)))),
            ),
            _ => None,
        }
    }

    /// Roughly how many operations it takes to make or use a value like this.
    pub fn cost(&self) -> usize {
        match self {
            Self::Vector(vector, _) => vector.len(),
            Self::Matrix(matrix, _) => matrix.len() * matrix.nrows(),
            Self::Quaternion(..) => 16,
            Self::List(items, _) => 1 + items.iter().map(|item| 4 + item.cost()).sum::<usize>(),
            Self::Record(record) => record.fields.iter().map(|field| field.1.cost()).sum(),
            Self::Text(text) => 1 + text.len() / 8,
            _ => 1,
        }
    }

    /// How many lists deep it goes.
    pub fn depth(&self) -> usize {
        match self {
            Self::List(items, _) => 1 + items.iter().map(Self::depth).max().unwrap_or(0),
            Self::Record(record) => 1 + record.fields.iter().map(|field| field.1.depth()).max().unwrap_or(0),
            _ => 0,
        }
    }
}

impl Shown for Value {
    fn line(&self) -> Line {
        match self {
            Self::Scalar(number, _) => number.line(),
            Self::Angle(angle) => angle.line(),
            Self::Vector(vector, VectorRole::Direction) => say!("dir{}", vector),
            Self::Vector(vector, VectorRole::Normal | VectorRole::UnitNormal) => say!("normal{}", vector),
            Self::Vector(vector, _) => vector.line(),
            Self::Matrix(matrix, _) => matrix.line(),
            Self::Quaternion(quaternion, _) => quaternion.line(),
            Self::List(items, ListRole::EulerAngles(_)) => {
                say!("({})", Line::join(items.iter().map(Shown::line), ", "))
            }
            Self::List(items, _) => say!("[{}]", Line::join(items.iter().map(Shown::line), ", ")),
            Self::Record(record) => {
                Line::join(record.fields.iter().map(|(name, value)| say!("{} = {}", name, value)), ", ")
            }
            Self::Bool(truth) => truth.to_string().line(),
            Self::Text(text) => text.line(),
            Self::Infinity => say!("inf"),
            Self::Choice(choice) => say!("({}) {}", Choice::letter(choice.right), choice.options[choice.right]),
            Self::Gl(_) => say!("an OpenGL call"),
        }
    }
}
