//! The trees of C's statements and expressions.

use super::preprocess::Code;
use super::types::{Scalar, Type};
use crate::error::Span;
use crate::number::Num;
use std::rc::Rc;

pub struct Expr {
    pub node: Node,
    pub span: Span,
}

pub enum Node {
    /// With the type that its spelling gives it.
    Number(Num, Scalar),
    Text(String),
    Name(String),
    /// Text for the calculator to read.
    Foreign,
    /// `(1, 2, 3)`, as the calculator writes a vector.
    Tuple(Vec<Expr>),
    Braces(Vec<Expr>),
    Call(Call),
    Index(Box<Expr>, Vec<Expr>),
    /// `p->x` is the member of `*p`.
    Member(Box<Expr>, String),
    Method(Box<Expr>, String),
    /// `(` is a group.
    Unary(char, Box<Expr>),
    Cast(WholeType, Box<Expr>),
    SizeOf(Box<Expr>),
    SizeOfType(WholeType),
    Step {
        target: Box<Expr>,
        by: i32,
        gives_the_old: bool,
    },
    /// The operator is empty for a plain `=`.
    Assign(Box<Expr>, String, Box<Expr>),
    /// Operators that group to the left, flat so that a long sum is not a deep one.
    Chain(Box<Expr>, Vec<(String, Expr)>),
    Choose(Box<[Expr; 3]>),
}

pub struct Call {
    pub name: String,
    /// The `float` of `pi<float>()`.
    pub of_type: Option<WholeType>,
    pub arguments: Vec<Expr>,
}

pub enum Base {
    Known(Type),
    /// A name that the program gave to a type.
    Named(String),
    Structure(Option<String>, Vec<Declaration>),
    Enumeration(Option<String>, Vec<Declarator>),
}

/// The words before the names of a declaration.
pub struct Specifiers {
    pub base: Base,
    /// `const`, `static`, `typedef`, GLSL's `out` and their like.
    pub qualifiers: Vec<String>,
}

impl Specifiers {
    pub fn has(&self, qualifier: &str) -> bool {
        self.qualifiers.iter().any(|own| own == qualifier)
    }
}

#[derive(Default)]
pub struct Declarator {
    pub name: String,
    pub pointers: usize,
    pub is_reference: bool,
    /// One for each pair of brackets, which may be empty.
    pub extents: Vec<Option<Expr>>,
    pub initial: Option<Expr>,
    pub span: Span,
}

/// Specifiers with one declarator, which may have no name.
pub type WholeType = Box<(Specifiers, Declarator)>;

pub struct Declaration {
    pub specifiers: Specifiers,
    pub names: Vec<Declarator>,
}

pub struct Function {
    pub name: String,
    pub result: WholeType,
    pub parameters: Vec<WholeType>,
    pub body: Statement,
    pub code: Rc<Code>,
}

pub struct Statement {
    pub action: Action,
    pub span: Span,
}

pub enum Action {
    Nothing,
    Block(Vec<Statement>),
    Declare(Declaration),
    Expressions(Vec<Expr>),
    /// One of the calculator's own statements.
    Calculation,
    Branch(Vec<(Expr, Statement)>, Option<Box<Statement>>),
    Loop(Box<Loop>),
    Switch(Expr, Vec<Statement>),
    Case(Option<Expr>),
    Break,
    Continue,
    Return(Option<Expr>),
    /// `glm`, or one name of it such as `glm::rotate`.
    Using(String),
    Define(Rc<Function>),
}

pub struct Loop {
    pub start: Option<Statement>,
    pub condition: Option<Expr>,
    pub advance: Vec<Expr>,
    pub body: Statement,
    pub tests_first: bool,
}

impl Expr {
    pub fn as_name(&self) -> Option<&str> {
        if let Node::Name(name) = &self.node { Some(name) } else { None }
    }

    pub fn children(&self) -> Vec<&Self> {
        match &self.node {
            Node::Number(..) | Node::Text(_) | Node::Name(_) | Node::Foreign | Node::SizeOfType(_) => vec![],
            Node::Tuple(items) | Node::Braces(items) | Node::Call(Call { arguments: items, .. }) => {
                items.iter().collect()
            }
            Node::Index(inner, indices) => [&**inner].into_iter().chain(indices).collect(),
            Node::Member(inner, _)
            | Node::Method(inner, _)
            | Node::Unary(_, inner)
            | Node::Cast(_, inner)
            | Node::SizeOf(inner)
            | Node::Step { target: inner, .. } => vec![inner],
            Node::Assign(target, _, value) => vec![target, value],
            Node::Chain(first, rest) => [&**first].into_iter().chain(rest.iter().map(|next| &next.1)).collect(),
            Node::Choose(parts) => parts.iter().collect(),
        }
    }

    /// Itself and everything in it, outermost first.
    pub fn every_part(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.children().into_iter().flat_map(Self::every_part)).collect()
    }
}

impl Statement {
    /// Its own expressions, and the statements directly inside it.
    fn parts(&self) -> (Vec<&Expr>, Vec<&Self>) {
        match &self.action {
            Action::Block(inner) => (vec![], inner.iter().collect()),
            Action::Declare(declaration) => (declaration.names.iter().flat_map(|name| &name.initial).collect(), vec![]),
            Action::Expressions(all) => (all.iter().collect(), vec![]),
            Action::Branch(arms, otherwise) => (
                arms.iter().map(|arm| &arm.0).collect(),
                arms.iter().map(|arm| &arm.1).chain(otherwise.as_deref()).collect(),
            ),
            Action::Loop(looping) => (
                looping.condition.iter().chain(&looping.advance).collect(),
                looping.start.iter().chain([&looping.body]).collect(),
            ),
            Action::Switch(subject, inner) => (vec![subject], inner.iter().collect()),
            Action::Return(value) => (value.iter().collect(), vec![]),
            _ => (vec![], vec![]),
        }
    }

    /// Itself and everything in it, in the order of the text.
    pub fn every_statement(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.parts().1.into_iter().flat_map(Self::every_statement)).collect()
    }

    /// Every whole expression in it, however deep.
    pub fn expressions(&self) -> Vec<&Expr> {
        self.every_statement().into_iter().flat_map(|statement| statement.parts().0).collect()
    }
}
