//! The type of an expression that is not evaluated, as for `sizeof` and the other side of `?:`.

use super::arithmetic::is_a_comparison;
use super::run::Runner;
use super::tree::{Call, Expr, Node};
use super::types::{Scalar, Type};
use std::rc::Rc;

impl Runner<'_> {
    /// `Type::Any` if it cannot be told.
    pub fn type_of(&mut self, expr: &Expr) -> Type {
        match &expr.node {
            Node::Number(_, of) => (*of).into(),
            Node::Text(text) => Type::Array(Rc::new(Scalar::CHAR.into()), text.len() + 1),
            Node::Name(name) if self.is_variable(name) => {
                let place = self.variable(name);
                self.read(&place).map_or(Type::Any, |operand| operand.kind())
            }
            Node::Name(name) => super::constants::constant(name, true).map_or(Type::Any, |constant| constant.of),
            Node::Call(call) => self.type_of_a_call(call),
            Node::Index(inner, _) | Node::Unary('*', inner) => self.type_of(inner).part(0),
            Node::Member(inner, name) => match self.type_of(inner) {
                Type::Struct(own) => own.position(name).map_or(Type::Any, |at| own.fields[at].of.clone()),
                whole if name.len() == 1 => whole.part(0),
                _ => Type::Any,
            },
            Node::Unary('!', _) => Scalar::Bool.into(),
            Node::Unary('&', inner) => Type::Pointer(self.type_of(inner).into()),
            Node::Unary('(', inner) | Node::Step { target: inner, .. } | Node::Assign(inner, ..) => self.type_of(inner),
            Node::Unary(_, inner) => self.type_of(inner).common(&Scalar::INT.into()),
            Node::Cast(to, _) => self.whole_type(to).unwrap_or(Type::Any),
            Node::SizeOf(_) | Node::SizeOfType(_) => Scalar::SIZE.into(),
            Node::Chain(first, rest) => {
                let first = self.type_of(first);
                rest.iter().fold(first, |so_far, (operator, next)| match operator.as_str() {
                    _ if is_a_comparison(operator) || matches!(&**operator, "&&" | "||") => Scalar::Bool.into(),
                    "<<" | ">>" => so_far.common(&Scalar::INT.into()),
                    _ => so_far.common(&self.type_of(next)),
                })
            }
            Node::Choose(parts) => match (self.type_of(&parts[1]), self.type_of(&parts[2])) {
                (a, b) if a == b => a,
                (a, b) => a.common(&b),
            },
            Node::Foreign | Node::Tuple(_) | Node::Braces(_) | Node::Method(..) => Type::Any,
        }
    }

    fn type_of_a_call(&mut self, call: &Call) -> Type {
        let given: Vec<_> = call.arguments.iter().map(|argument| self.type_of(argument)).collect();
        let (name, program) = (call.name.rsplit("::").next().unwrap_or_default(), self.host.program());
        if let Some(function) = program.overload(&call.name, &given) {
            return function.result.clone();
        }
        if let Some(of) = program.named_types.get(name).cloned().or_else(|| Type::named(name)) {
            return of;
        }
        let common = given.iter().fold(Type::from(Scalar::INT), |so_far, next| so_far.common(next));
        match (name, &call.of_type, super::maths::on_entries(name, given.len())) {
            (_, Some(of), _) => self.whole_type(of).unwrap_or(Type::Any),
            (_, _, Some((_, false))) if common.is_whole() => Scalar::Double.into(),
            (_, _, Some(_)) => common,
            ("dot" | "length" | "distance" | "determinant" | "angle", ..) => Scalar::Float.into(),
            _ => Type::Any,
        }
    }
}
