//! From preprocessed C to trees.

use super::preprocess::Code;
use super::tree::{Action, Call, Declarator, Expr, Function, Loop, Node, Specifiers, Statement};
use super::types::Type;
use crate::error::{Error, Result, Span};
use crate::number::{Literal, Num};
use pest::Parser;
use pest::error::InputLocation;
use pest::pratt_parser::{Assoc, Op, PrattParser};
use std::rc::Rc;
use std::sync::LazyLock;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/c.pest"]
struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// Of brackets, of statements without braces, and of operators that nest without brackets.
const DEEPEST: usize = 32;

static PRECEDENCE: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    use Rule::*;
    let loosest = PrattParser::new().op(Op::infix(choose, Assoc::Right));
    [or, and, bit_or, bit_and, equality, order, shift, additive, multiplicative]
        .into_iter()
        .fold(loosest, |table, rule| table.op(Op::infix(rule, Assoc::Left)))
        .op(Op::prefix(step_first) | Op::prefix(unary) | Op::prefix(cast))
        .op(Op::postfix(step_after) | Op::postfix(index) | Op::postfix(method) | Op::postfix(member))
});

fn span_of(pair: &Pair) -> Span {
    let start = pair.as_span().start();
    Span::new(start, start + pair.as_str().trim_end_matches([' ', '\n', '\u{1}']).len())
}

fn too_deep(span: Span) -> Error {
    Error::new(format!("this code is nested deeper than the limit of {DEEPEST}"))
        .help("give the inner parts names")
        .at(span)
}

/// The parser recurses at each bracket, and within one at each `=`, `?` and statement that is another's body.
fn require_shallow(text: &str) -> Result<()> {
    let (mut outer, mut depth) = (Vec::new(), 0);
    for (at, next) in text.char_indices() {
        let starts_a_body =
            ["if", "for", "while", "do"].iter().any(|word| crate::syntax::c_words::starts_with_word(&text[at..], word))
                && !text[..at].ends_with(|before: char| before.is_alphanumeric() || before == '_');
        match next {
            '(' | '[' | '{' => {
                outer.push(depth);
                depth += 1;
            }
            ')' | ']' | '}' => depth = outer.pop().unwrap_or(0),
            ',' | ';' | '\u{1}' => depth = outer.last().map_or(0, |outer| outer + 1),
            '=' | '?' => depth += 1,
            _ => depth += usize::from(starts_a_body && !text[..at].trim_end().ends_with("else")),
        }
        // The statement that a closing brace ends is over.
        if next == '}' && !text[at + 1..].trim_start().starts_with("else") {
            depth = outer.last().map_or(0, |outer| outer + 1);
        }
        if depth > DEEPEST {
            return Err(too_deep(Span::new(at, at + next.len_utf8())));
        }
    }
    Ok(())
}

pub fn parse(code: &Rc<Code>) -> Result<Vec<Statement>> {
    require_shallow(&code.text)?;
    let pairs = Grammar::parse(Rule::unit, &code.text).map_err(|error| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        let rest = &code.text[at..];
        let word = rest.split(|next: char| !next.is_alphanumeric()).next().filter(|word| !word.is_empty());
        let found = word.or(rest.get(..rest.chars().next().map_or(0, char::len_utf8))).unwrap_or_default();
        let message = match found {
            "" | "\u{1}" => "this C ends too soon".into(),
            "else" => "this `else` has no `if`".into(),
            _ => format!("`{found}` was not expected here, in the C that gfxcalc runs"),
        };
        Error::new(message)
            .help("`help code` says which C that is; paste a statement's lines together")
            .at(Span::new(at, at + found.len()))
    })?;
    pairs.filter(|pair| pair.as_rule() != Rule::EOI).map(|pair| statement(pair, code)).collect()
}

fn specifiers(pair: Pair) -> Result<Specifiers> {
    let span = span_of(&pair);
    let words: Vec<_> = pair.into_inner().map(|word| word.as_str()).collect();
    let of = Type::of_words(&words).ok_or_else(|| {
        Error::new("this type is outside the C that gfxcalc runs")
            .help("matrices must be square; see `help code`")
            .at(span)
    })?;
    Ok(Specifiers {
        of,
        is_static: words.contains(&"static"),
        is_indirect: words.iter().any(|word| matches!(*word, "*" | "&")),
    })
}

fn declarator<'a>(parts: impl Iterator<Item = Pair<'a>>, span: Span) -> Result<Declarator> {
    let mut found = Declarator { name: String::new(), extents: vec![], initial: None, is_constructed: false, span };
    for part in parts {
        match part.as_rule() {
            Rule::name => found.name = crate::syntax::canonical(part.as_str()).into(),
            Rule::extent => found.extents.push(part.into_inner().next().map(expression).transpose()?),
            rule => (found.is_constructed, found.initial) = (rule == Rule::arguments, Some(expression(part)?)),
        }
    }
    Ok(found)
}

fn statement(pair: Pair, code: &Rc<Code>) -> Result<Statement> {
    let (rule, span) = (pair.as_rule(), span_of(&pair));
    let parts: Vec<_> = pair.into_inner().collect();
    let inner = |part: &Pair| statement(part.clone(), code);
    let value = |part: &Pair| expression(part.clone());
    let looping = |condition: &Pair, body: &Pair, tests_first| {
        Ok::<_, Error>(Action::Loop(Box::new(Loop {
            start: None,
            condition: Some(value(condition)?),
            advance: vec![],
            body: inner(body)?,
            tests_first,
        })))
    };
    let action = match (rule, &parts[..]) {
        (Rule::block, _) => Action::Block(parts.iter().map(inner).collect::<Result<_>>()?),
        (Rule::branch, _) => {
            let arms = parts.chunks_exact(2);
            let otherwise = arms.remainder().first().map(inner).transpose()?.map(Box::new);
            Action::Branch(arms.map(|arm| Ok((value(&arm[0])?, inner(&arm[1])?))).collect::<Result<_>>()?, otherwise)
        }
        (Rule::for_loop, [start, condition, advance, body]) => Action::Loop(Box::new(Loop {
            start: Some(inner(start)?),
            condition: expressions(condition.clone())?.pop(),
            advance: expressions(advance.clone())?,
            body: inner(body)?,
            tests_first: true,
        })),
        (Rule::while_loop, [condition, body]) => looping(condition, body, true)?,
        (Rule::do_loop, [body, condition]) => looping(condition, body, false)?,
        (Rule::switch, [subject, block]) => {
            Action::Switch(value(subject)?, block.clone().into_inner().map(|part| inner(&part)).collect::<Result<_>>()?)
        }
        (Rule::case, _) => Action::Case(parts.first().map(value).transpose()?),
        (Rule::jump, [word, rest @ ..]) => match word.as_str() {
            "break" => Action::Break,
            "continue" => Action::Continue,
            _ => Action::Return(rest.first().map(value).transpose()?),
        },
        (Rule::using, [space]) if space.as_str() == "glm" => Action::UsingGlm,
        (Rule::function, [result, name, parameters @ .., body]) if body.as_rule() == Rule::block => {
            let parameter = |pair: &Pair| {
                let mut parts = pair.clone().into_inner();
                let of = parts.next().map(specifiers).transpose()?;
                Ok(of.filter(|of| of.of != Type::Void || of.is_indirect).zip(Some(declarator(parts, span_of(pair))?)))
            };
            let parameters =
                parameters.iter().map(parameter).collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
            let (name, result) = (name.as_str().into(), specifiers(result.clone())?.of);
            Action::Define(Rc::new(Function { name, result, parameters, body: inner(body)?, code: Rc::clone(code) }))
        }
        (Rule::declaration, [of, names @ ..]) => {
            let names = names.iter().map(|name| declarator(name.clone().into_inner(), span_of(name)));
            Action::Declare(specifiers(of.clone())?, names.collect::<Result<_>>()?)
        }
        (Rule::expressions, _) => Action::Expressions(parts.iter().map(value).collect::<Result<_>>()?),
        (Rule::calculation, _) => Action::Calculation,
        _ => Action::Nothing,
    };
    Ok(Statement { action, span })
}

fn expressions(pair: Pair) -> Result<Vec<Expr>> {
    pair.into_inner().map(expression).collect()
}

fn number(text: &str) -> Result<Node> {
    let lower = text.to_ascii_lowercase();
    let whole = if lower.contains('u') { Type::Unsigned } else { Type::Int };
    let in_base = |digits: &str, base| {
        let value = u32::from_str_radix(digits.trim_end_matches(['u', 'l']), base);
        value.map(|value| Node::Number(Num::count(value as usize), whole)).map_err(|_| {
            Error::new("this is not a whole number of 32 bits").help("a leading 0 makes a number octal in C")
        })
    };
    if let Some(digits) = lower.strip_prefix("0x") {
        return in_base(digits, 16);
    }
    let is_whole = !lower.contains(['.', 'e', 'f']);
    if is_whole && lower.len() > 1 && lower.starts_with('0') {
        return in_base(&lower, 8);
    }
    Ok(Node::Number(
        Literal::read(lower.trim_end_matches(['f', 'u', 'l']))?.value,
        if is_whole { whole } else { Type::Real },
    ))
}

fn expression(pair: Pair) -> Result<Expr> {
    let (span, text) = (span_of(&pair), pair.as_str());
    let node = match pair.as_rule() {
        Rule::expression => return operators(pair),
        Rule::number => number(text).map_err(|error| error.at(span))?,
        Rule::character => {
            Node::Number(Num::count(text.chars().nth_back(1).map_or(0, |sign| sign as usize)), Type::Int)
        }
        Rule::text => Node::Text,
        Rule::name => Node::Name(crate::syntax::canonical(text).into()),
        Rule::braces | Rule::arguments => Node::Braces(expressions(pair)?),
        Rule::group => match <[Expr; 1]>::try_from(expressions(pair)?) {
            // A group is a chain of its own, which no operator outside it extends.
            Ok([only]) => Node::Unary('(', Box::new(only)),
            Err(items) => Node::Tuple(items),
        },
        Rule::call => {
            let parts: Vec<_> = pair.into_inner().collect();
            let of_type =
                parts.iter().find(|part| part.as_rule() == Rule::type_name).cloned().map(specifiers).transpose()?;
            let arguments = expressions(parts[parts.len() - 1].clone())?;
            Node::Call(Call { name: parts[0].as_str().into(), of_type: of_type.map(|of| of.of), arguments })
        }
        _ => Node::Foreign,
    };
    Ok(Expr { node, span })
}

fn operators(pair: Pair) -> Result<Expr> {
    use Rule::*;
    let mut tokens: Vec<_> = pair.into_inner().collect();
    let assignment = tokens.iter().position(|token| token.as_rule() == assign).map(|at| tokens.split_off(at));
    let mut run = 0;
    for token in &tokens {
        match token.as_rule() {
            step_first | unary | cast | step_after | index | method | member => run += 1,
            additive | multiplicative | and | or | equality | order => run = 0,
            _ => {}
        }
        if run > DEEPEST / 4 {
            return Err(too_deep(span_of(token)));
        }
    }
    let left = PRECEDENCE
        .map_primary(self::expression)
        .map_prefix(|operator, inner| prefixed(operator, inner?))
        .map_postfix(|inner, operator| postfixed(inner?, operator))
        .map_infix(|left, operator, right| joined(left?, operator, right?))
        .parse(tokens.into_iter())?;
    let Some([operator, assigned]) = assignment.as_deref() else { return Ok(left) };
    let assigned = self::expression(assigned.clone())?;
    let (span, operator) = (left.span.to(assigned.span), operator.as_str().trim_end_matches('=').into());
    Ok(Expr { node: Node::Assign(Box::new(left), operator, Box::new(assigned)), span })
}

fn step(target: Expr, operator: &Pair) -> Node {
    Node::Step {
        target: Box::new(target),
        by: if operator.as_str() == "++" { 1 } else { -1 },
        gives_the_old: operator.as_rule() == Rule::step_after,
    }
}

fn prefixed(operator: Pair, operand: Expr) -> Result<Expr> {
    let span = span_of(&operator).to(operand.span);
    let node = match operator.clone().into_inner().next() {
        Some(to) => match specifiers(to)? {
            Specifiers { is_indirect: true, .. } => operand.node,
            Specifiers { of, .. } => Node::Cast(of, Box::new(operand)),
        },
        None if operator.as_rule() == Rule::step_first => step(operand, &operator),
        None => Node::Unary(operator.as_str().chars().next().unwrap_or('+'), Box::new(operand)),
    };
    Ok(Expr { node, span })
}

fn postfixed(operand: Expr, operator: Pair) -> Result<Expr> {
    let (span, name) = (operand.span.to(span_of(&operator)), operator.clone().into_inner().as_str().trim().to_string());
    let node = match operator.as_rule() {
        Rule::index => Node::Index(Box::new(operand), expressions(operator)?),
        Rule::member => Node::Member(Box::new(operand), name),
        Rule::method => Node::Method(Box::new(operand), name),
        _ => step(operand, &operator),
    };
    Ok(Expr { node, span })
}

fn joined(left: Expr, operator: Pair, right: Expr) -> Result<Expr> {
    let span = left.span.to(right.span);
    let node = match (operator.clone().into_inner().next(), left.node) {
        (Some(middle), node) => Node::Choose(Box::new([Expr { node, span: left.span }, expression(middle)?, right])),
        (None, Node::Chain(first, mut rest)) => {
            rest.push((operator.as_str().into(), right));
            Node::Chain(first, rest)
        }
        (None, node) => Node::Chain(Box::new(Expr { node, span: left.span }), vec![(operator.as_str().into(), right)]),
    };
    Ok(Expr { node, span })
}
