//! The formula behind a value: a tree whose named leaves lead back to their own formulas.

use super::meaning::{Meaning, Nature};
use super::quantity::{Kind, Quantity};
use crate::number::linear::{self, Matrix, Vector};
use crate::number::{Angle, Num, Quaternion};
use std::cell::OnceCell;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan2,
    Exp,
    Ln,
    /// An angle's size in radians.
    Radians,
    Floor,
}

impl Function {
    pub fn name(self) -> &'static str {
        ["sin", "cos", "tan", "asin", "acos", "atan2", "exp", "ln", "radians", "floor"][self as usize]
    }
}

/// What a name does in a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    Shown,
    /// It is worked out on a line of its own, but is written as its formula.
    Unnamed,
    /// Its formula is written out in its place.
    Inline,
    /// A product on the way to a longer one, which is multiplied out with it.
    Partial,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    /// Part of the formula, as the 2 of 2n is.
    Constant,
    /// A value with no name.
    Value,
    /// Its one operand is its formula; a given has none.
    Name(Rc<str>, Naming, Meaning),
    /// The first operand, which the others decide on.
    Because,
    /// A comparison, which has no value.
    Relation(&'static str),
    /// Written as the first operand, and worked out as the second.
    Means,
    Sum,
    Negate,
    Multiply,
    Divide,
    Dot,
    Cross,
    Power,
    Root,
    Abs,
    Length,
    Transpose,
    /// A number of radians as an angle.
    InRadians,
    Function(Function),
    Tuple,
    Grid {
        columns: usize,
    },
    /// From a scalar part and a vector part.
    Quaternion,
    VectorPart,
    /// The number at a place in reading order.
    Entry(usize),
    // These two are only ever written, as the first operand of `Means`.
    Call(&'static str),
    Inverse,
}

#[derive(Debug)]
struct Node {
    op: Op,
    operands: Vec<Expression>,
    value: OnceCell<Option<Quantity>>,
}

#[derive(Clone, Debug)]
pub struct Expression(Rc<Node>);

/// An inverse function has no answer for letters, or outside its range; the fault travels as the angle's size.
pub(super) fn or_fault(angle: Result<Angle, crate::number::Fault>) -> Angle {
    angle.unwrap_or_else(|fault| Angle::from_degrees(fault.into()))
}

fn evaluate(op: &Op, operands: &[&Quantity]) -> Option<Quantity> {
    use Quantity::{Angle as Turn, Matrix as Array, Number, Vector as List};
    let numbers = || operands.iter().map(|operand| Num::of(operand).cloned()).collect::<Option<Vec<_>>>();
    Some(match (op, operands) {
        (Op::Name(..), [formula]) => (*formula).clone(),
        (Op::Sum, [first, rest @ ..]) => rest.iter().try_fold((*first).clone(), |sum, term| sum.plus(term))?,
        (Op::Negate, [operand]) => operand.negated()?,
        (Op::Multiply, [left, right]) => left.times(right)?,
        (Op::Divide, [above, Number(below)]) => above.times(&below.recip().into())?,
        (Op::Dot, [List(u), List(v)]) if u.len() == v.len() => u.dot(v).into(),
        (Op::Cross, [List(u), List(v)]) if u.len() == 3 && v.len() == 3 => u.cross(v).into(),
        (Op::Power, [Number(base), Number(exponent)]) => base.pow(exponent).into(),
        (Op::Root, [Number(square)]) => square.sqrt().into(),
        (Op::Abs, [Number(number)]) => number.abs().into(),
        (Op::Length, [List(vector)]) => linear::length(vector).into(),
        (Op::Transpose, [Array(matrix)]) => matrix.transpose().into(),
        (Op::InRadians, [Number(size)]) => Angle::from_radians(size).into(),
        (Op::Function(Function::Sin), [Turn(angle)]) => angle.sin().into(),
        (Op::Function(Function::Cos), [Turn(angle)]) => angle.cos().into(),
        (Op::Function(Function::Tan), [Turn(angle)]) => angle.tan().into(),
        (Op::Function(Function::Radians), [Turn(angle)]) => angle.radians().into(),
        (Op::Function(Function::Asin), [Number(sin)]) => or_fault(Angle::asin(sin)).into(),
        (Op::Function(Function::Acos), [Number(cos)]) => or_fault(Angle::acos(cos)).into(),
        (Op::Function(Function::Atan2), [Number(y), Number(x)]) => or_fault(Angle::atan2(y, x)).into(),
        (Op::Function(Function::Exp), [Number(power)]) => power.exp().into(),
        (Op::Function(Function::Ln), [Number(number)]) => number.ln().into(),
        (Op::Function(Function::Floor), [Number(number)]) => number.floored().unwrap_or_else(Num::from).into(),
        (Op::Tuple, _) => Vector::from_vec(numbers()?).into(),
        (Op::Grid { columns }, _) => Matrix::from_row_iterator(operands.len() / columns, *columns, numbers()?).into(),
        (Op::Quaternion, [Number(w), List(v)]) if v.len() == 3 => Quaternion { w: w.clone(), v: v.clone() }.into(),
        (Op::VectorPart, [Quantity::Quaternion(quaternion)]) => quaternion.v.clone().into(),
        (Op::Entry(at), [whole]) => whole.entry(*at)?.clone().into(),
        _ => return None,
    })
}

impl Expression {
    pub fn new(op: Op, operands: Vec<Self>) -> Self {
        Self(Rc::new(Node { op, operands, value: OnceCell::new() }))
    }

    pub fn leaf(op: Op, value: impl Into<Quantity>) -> Self {
        Self::new(op, vec![]).known_to_be(|| value.into())
    }

    pub fn constant(whole: i32) -> Self {
        Self::leaf(Op::Constant, Num::from(whole))
    }

    /// Spares working the value out again.
    pub(super) fn known_to_be(self, value: impl FnOnce() -> Quantity) -> Self {
        self.0.value.get_or_init(|| Some(value()));
        self
    }

    pub fn op(&self) -> &Op {
        &self.0.op
    }

    pub fn operands(&self) -> &[Self] {
        &self.0.operands
    }

    /// `None` if the kinds or shapes of the operands do not fit.
    pub fn value(&self) -> Option<&Quantity> {
        let work_out = || match (self.op(), self.operands()) {
            (Op::Means, [_, body]) | (Op::Because, [body, ..]) => body.value().cloned(),
            (op, operands) => evaluate(op, &operands.iter().map(Self::value).collect::<Option<Vec<_>>>()?),
        };
        self.0.value.get_or_init(work_out).as_ref()
    }

    pub fn number(&self) -> Option<&Num> {
        Num::of(self.value()?)
    }

    pub fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    /// The same for two handles just if one `is` the other.
    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    pub fn name(&self) -> Option<&str> {
        if let Op::Name(name, ..) = self.op() { Some(name) } else { None }
    }

    /// The same named quantity under another name.
    pub fn renamed(&self, name: &str) -> Self {
        let op = Op::Name(name.into(), Naming::Shown, self.meaning());
        Self(Rc::new(Node { op, operands: self.operands().to_vec(), value: self.value().cloned().into() }))
    }

    /// What a name stands for.
    pub fn meaning(&self) -> Meaning {
        if let Op::Name(.., meaning) = self.op() { *meaning } else { Meaning::UNKNOWN }
    }

    pub fn nature(&self) -> Nature {
        self.meaning().nature
    }

    pub fn is_unnamed(&self) -> bool {
        matches!(self.op(), Op::Name(_, Naming::Unnamed, _))
    }

    /// A name's formula.
    pub fn formula(&self) -> Option<&Self> {
        self.name().and(self.operands().first())
    }

    /// How it is written: an inline name as its formula, and an abbreviation as itself.
    pub fn as_written(&self) -> &Self {
        match (self.op(), self.operands()) {
            (Op::Name(_, Naming::Inline, _) | Op::Means, [written, ..]) => written.as_written(),
            _ => self,
        }
    }

    /// Whether formulas stop here: it has a value to show, and nothing inside it is written out.
    pub fn is_leaf(&self) -> bool {
        match self.op() {
            Op::Name(_, Naming::Inline, _) => self.operands().is_empty(),
            Op::Constant | Op::Value | Op::Name(..) | Op::Entry(_) | Op::VectorPart => true,
            _ => false,
        }
    }

    /// The same formula with other values at its leaves.
    pub fn with_leaves(&self, change: &impl Fn(&Quantity) -> Quantity) -> Self {
        match self.value().filter(|_| self.is_leaf()) {
            Some(_) if *self.op() == Op::Constant => self.clone(),
            Some(value) => Self::leaf(Op::Value, change(value)),
            None => Self::new(
                self.op().clone(),
                self.operands().iter().map(|operand| operand.with_leaves(change)).collect(),
            ),
        }
    }

    fn as_constant(&self) -> Option<&Num> {
        (*self.op() == Op::Constant).then(|| self.number())?
    }

    fn is_constant(&self, whole: i64) -> bool {
        self.as_constant().and_then(Num::to_i64) == Some(whole)
    }

    /// Whether it has a minus sign in front, and the rest.
    pub fn without_sign(&self) -> (bool, Self) {
        let is_negative = |value: &&Quantity| !value.has_entries() && value.entries().any(Num::is_known_negative);
        match (self.op(), self.operands()) {
            (Op::Negate, [inner]) => (true, inner.clone()),
            (Op::Constant, _) if let Some(size) = self.value().filter(is_negative).and_then(Quantity::negated) => {
                (true, Self::leaf(Op::Constant, size))
            }
            _ => (false, self.clone()),
        }
    }

    // One formula serves every convention through constants such as ±1 and 0. These four write it as a book
    // would: without them, and with the sign in front.

    pub fn negated(&self) -> Self {
        match self.without_sign() {
            (true, positive) => positive,
            _ if self.is_constant(0) => self.clone(),
            _ if let Some(constant) = self.as_constant() => Self::leaf(Op::Constant, -constant),
            _ => Self::new(Op::Negate, vec![self.clone()]),
        }
    }

    fn negated_if(self, is_negated: bool) -> Self {
        if is_negated { self.negated() } else { self }
    }

    pub fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        let mut terms = terms.into_iter().filter(|term| !term.is_constant(0));
        let mut all = match terms.next() {
            None => return Self::constant(0),
            Some(first) if *first.op() == Op::Sum => first.operands().to_vec(),
            Some(first) => vec![first],
        };
        all.extend(terms);
        match &all[..] {
            [only] => return only.clone(),
            [first, second] if first.without_sign().0 && !second.without_sign().0 => all.swap(0, 1),
            _ => {}
        }
        Self::new(Op::Sum, all)
    }

    pub fn product(&self, right: &Self) -> Self {
        let ((left_is_negated, left), (right_is_negated, right)) = (self.without_sign(), right.without_sign());
        let (left, right) = if right.as_constant().is_some() { (right, left) } else { (left, right) };
        let is_zero = |factor: &Self, other: &Self| factor.is_constant(0) && other.number().is_some();
        let size = if is_zero(&left, &right) || right.is_constant(1) {
            left
        } else if is_zero(&right, &left) || left.is_constant(1) {
            right
        } else {
            Self::new(Op::Multiply, vec![left, right])
        };
        size.negated_if(left_is_negated != right_is_negated)
    }

    pub fn quotient(&self, below: &Self) -> Self {
        let (is_negated, above) = self.without_sign();
        let (flips, below) = if below.as_constant().is_some() { below.without_sign() } else { (false, below.clone()) };
        let size = if below.is_constant(1) || above.is_constant(0) {
            above
        } else {
            Self::new(Op::Divide, vec![above, below])
        };
        size.negated_if(is_negated != flips)
    }
}
