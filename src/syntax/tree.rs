//! The tree of an expression.

use crate::error::Span;
use crate::number::{AngleUnit, Literal, greek_name};
use std::borrow::Cow;
use std::rc::Rc;

/// An expression with the text that its spans point into.
#[derive(Debug)]
pub struct Formula {
    pub text: Rc<str>,
    pub expr: Expr,
}

impl Formula {
    pub fn as_typed(&self) -> &str {
        self.expr.span.of(&self.text)
    }
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: Kind,
    pub span: Span,
}

/// Sums and products are flat, so that a long one is not a deep one.
#[derive(Clone, Debug)]
pub enum Kind {
    Number(Literal),
    Text(String),
    Name(String),
    Group(Box<Expr>),
    Negate(Box<Expr>),
    Sum(Vec<Operand<Sign>>),
    Product(Vec<Operand<Times>>),
    Power(Box<Expr>, Box<Expr>),
    Transpose(Box<Expr>),
    Unit(Box<Expr>, AngleUnit),
    Field(Box<Expr>, String),
    Index(Box<Expr>, Vec<Expr>),
    Tuple(Vec<Expr>),
    Rows(Vec<Vec<Expr>>),
    Call(Call),
    Comparison(Vec<Operand<Comparator>>),
}

/// An expression and the operator in front of it; the first one's operator means nothing.
#[derive(Clone, Debug)]
pub struct Operand<Operator> {
    pub operator: Operator,
    pub operator_span: Span,
    pub expr: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Plus,
    Minus,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Times {
    Multiply,
    SideBySide,
    Divide,
    Dot,
    Cross,
    Entrywise,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparator {
    Equal,
    Unequal,
    /// Equal up to a factor.
    Proportional,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub name: String,
    pub name_span: Span,
    pub arguments: Vec<Argument>,
}

#[derive(Clone, Debug)]
pub struct Argument {
    pub label: Option<Label>,
    pub expr: Expr,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub name: String,
    pub span: Span,
}

impl From<Expr> for Argument {
    fn from(expr: Expr) -> Self {
        Self { label: None, expr }
    }
}

impl Expr {
    pub fn call(name: &str, name_span: Span, arguments: Vec<Argument>, span: Span) -> Self {
        Self { kind: Kind::Call(Call { name: name.into(), name_span, arguments }), span }
    }

    pub fn as_name(&self) -> Option<&str> {
        match &self.kind {
            Kind::Name(name) => Some(name),
            _ => None,
        }
    }

    pub fn ungrouped(&self) -> &Self {
        match &self.kind {
            Kind::Group(inner) => inner.ungrouped(),
            _ => self,
        }
    }

    /// What its fields and indices are picked from.
    pub fn without_selectors(&self) -> &Self {
        match &self.ungrouped().kind {
            Kind::Field(whole, _) | Kind::Index(whole, _) => whole.without_selectors(),
            _ => self,
        }
    }

    pub fn children_mut(&mut self) -> Vec<&mut Self> {
        match &mut self.kind {
            Kind::Number(_) | Kind::Text(_) | Kind::Name(_) => vec![],
            Kind::Group(inner)
            | Kind::Negate(inner)
            | Kind::Transpose(inner)
            | Kind::Unit(inner, _)
            | Kind::Field(inner, _) => vec![inner],
            Kind::Power(base, exponent) => vec![base, exponent],
            Kind::Sum(terms) => terms.iter_mut().map(|term| &mut term.expr).collect(),
            Kind::Product(factors) => factors.iter_mut().map(|factor| &mut factor.expr).collect(),
            Kind::Comparison(sides) => sides.iter_mut().map(|side| &mut side.expr).collect(),
            Kind::Index(base, indices) => [&mut **base].into_iter().chain(indices).collect(),
            Kind::Tuple(items) => items.iter_mut().collect(),
            Kind::Rows(rows) => rows.iter_mut().flatten().collect(),
            Kind::Call(call) => call.arguments.iter_mut().map(|argument| &mut argument.expr).collect(),
        }
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.as_name() == Some(name) || self.children().iter().any(|part| part.mentions(name))
    }

    pub fn children(&self) -> Vec<&Self> {
        fn operands<T>(all: &[Operand<T>]) -> Vec<&Expr> {
            all.iter().map(|operand| &operand.expr).collect()
        }
        match &self.kind {
            Kind::Number(_) | Kind::Text(_) | Kind::Name(_) => vec![],
            Kind::Group(inner)
            | Kind::Negate(inner)
            | Kind::Transpose(inner)
            | Kind::Unit(inner, _)
            | Kind::Field(inner, _) => vec![inner],
            Kind::Power(base, exponent) => vec![base, exponent],
            Kind::Sum(terms) => operands(terms),
            Kind::Product(factors) => operands(factors),
            Kind::Comparison(sides) => operands(sides),
            Kind::Index(base, indices) => [&**base].into_iter().chain(indices).collect(),
            Kind::Tuple(items) => items.iter().collect(),
            Kind::Rows(rows) => rows.iter().flatten().collect(),
            Kind::Call(call) => call.arguments.iter().map(|argument| &argument.expr).collect(),
        }
    }
}

/// One spelling for each name: `θ₁` is `theta1`.
pub fn canonical(name: &str) -> Cow<'_, str> {
    if name.is_ascii() {
        return name.into();
    }
    let plain = |letter: char| match letter {
        '₀'..='₉' => (u32::from(letter) - u32::from('₀')).to_string(),
        'ᵣ' => "r".into(),
        'ₓ' => "_x".into(),
        '²' => "2".into(),
        '′' => "_prime".into(),
        _ => greek_name(letter).map_or_else(|| letter.into(), String::from),
    };
    name.chars().map(plain).collect::<String>().into()
}
