//! The trees of C's statements and expressions.

use super::types::Type;
use crate::error::Span;
use crate::number::Num;
use std::rc::Rc;

pub struct Expr {
    pub node: Node,
    pub span: Span,
}

pub enum Node {
    /// With the type that its spelling gives it.
    Number(Num, Type),
    Text,
    Name(String),
    /// Text for the calculator to read.
    Foreign,
    /// `(1, 2, 3)`, as the calculator writes a vector.
    Tuple(Vec<Expr>),
    Braces(Vec<Expr>),
    Call(Call),
    Index(Box<Expr>, Vec<Expr>),
    Member(Box<Expr>, String),
    Method(Box<Expr>, String),
    Unary(char, Box<Expr>),
    Cast(Type, Box<Expr>),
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
    pub of_type: Option<Type>,
    pub arguments: Vec<Expr>,
}

pub struct Declarator {
    pub name: String,
    /// One for each pair of brackets, which may be empty.
    pub extents: Vec<Option<Expr>>,
    pub initial: Option<Expr>,
    /// Whether `initial` is the arguments of a constructor.
    pub is_constructed: bool,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub struct Specifiers {
    pub of: Type,
    pub is_static: bool,
    /// A pointer or a reference.
    pub is_indirect: bool,
}

pub struct Function {
    pub name: String,
    pub result: Type,
    pub parameters: Vec<(Specifiers, Declarator)>,
    pub body: Statement,
    pub code: Rc<super::preprocess::Code>,
}

pub struct Statement {
    pub action: Action,
    pub span: Span,
}

pub enum Action {
    Nothing,
    Block(Vec<Statement>),
    Declare(Specifiers, Vec<Declarator>),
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
    UsingGlm,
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
}
