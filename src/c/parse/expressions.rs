//! The trees of C's expressions and literals.

use super::{Builder, Pair, Rule, span_of};
use crate::c::read::{DEEPEST, too_deep};
use crate::c::tree::{Call, Expr, Node};
use crate::c::types::Scalar;
use crate::error::{Error, Result};
use crate::number::{Literal, Num};
use pest::pratt_parser::{Assoc, Op, PrattParser};
use std::sync::LazyLock;

static PRECEDENCE: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    use Rule::*;
    let loosest = PrattParser::new().op(Op::infix(choose, Assoc::Right));
    [or, and, bit_or, bit_xor, bit_and, equality, order, shift, additive, multiplicative]
        .into_iter()
        .fold(loosest, |table, rule| table.op(Op::infix(rule, Assoc::Left)))
        .op(Op::prefix(step_first) | Op::prefix(unary) | Op::prefix(cast) | Op::prefix(size_of))
        .op(Op::postfix(step_after)
            | Op::postfix(index)
            | Op::postfix(method)
            | Op::postfix(member)
            | Op::postfix(arrow))
});

fn number(text: &str) -> Result<Node> {
    let lower = text.to_ascii_lowercase();
    let hexadecimal = lower.strip_prefix("0x");
    if hexadecimal.is_none() && lower.contains(['.', 'e', 'f']) {
        let of = if lower.ends_with('f') { Scalar::Float } else { Scalar::Double };
        return Ok(Node::Number(Literal::read(lower.trim_end_matches(['f', 'u', 'l']))?.value, of));
    }
    let (digits, base) =
        hexadecimal.map_or((&*lower, if lower.starts_with('0') { 8 } else { 10 }), |digits| (digits, 16));
    let digits = digits.trim_end_matches(['u', 'l']);
    let value = match i64::from_str_radix(digits, base) {
        Ok(value) => value,
        Err(_) if base == 10 => return Ok(Node::Number(Literal::read(digits)?.value, Scalar::Double)),
        Err(_) => {
            return Err(
                Error::new("this is not a whole number of 64 bits").help("a leading 0 makes a number octal in C")
            );
        }
    };
    let is_signed =
        !lower.contains('u') && (base == 10 || i32::try_from(value).is_ok() || u32::try_from(value).is_err());
    let is_long = lower.contains('l') || value > if is_signed { i32::MAX.into() } else { i64::from(u32::MAX) };
    Ok(Node::Number(Num::whole(value), Scalar::Whole { bytes: if is_long { 8 } else { 4 }, is_signed }))
}

/// What stands between the quotes, with its escapes worked out.
fn unescaped(quoted: &str) -> String {
    if let Some(raw) = quoted.strip_prefix("R\"(") {
        return raw[..raw.len() - 2].into();
    }
    let (mut rest, mut text) = (quoted[1..quoted.len() - 1].chars().peekable(), String::new());
    while let Some(next) = rest.next() {
        let Some(escaped) = rest.next_if(|_| next == '\\') else {
            text.push(next);
            continue;
        };
        text.extend(match escaped {
            '\n' => None,
            'x' | '0'..='7' => {
                let base = if escaped == 'x' { 16 } else { 8 };
                let digits = std::iter::from_fn(|| rest.next_if(|digit| digit.is_digit(base))?.to_digit(base)).take(2);
                char::from_u32(digits.fold(escaped.to_digit(8).unwrap_or(0), |code, digit| code * base + digit))
            }
            _ => Some("abtnvfr".find(escaped).map_or(escaped, |at| char::from(7 + at as u8))),
        });
    }
    text
}

fn step(target: Expr, operator: &Pair) -> Node {
    Node::Step {
        target: Box::new(target),
        by: if operator.as_str() == "++" { 1 } else { -1 },
        gives_the_old: operator.as_rule() == Rule::step_after,
    }
}

impl Builder<'_> {
    pub(super) fn expressions(self, pair: Pair) -> Result<Vec<Expr>> {
        pair.into_inner().map(|part| self.expression(part)).collect()
    }

    pub(super) fn expression(self, pair: Pair) -> Result<Expr> {
        let (span, text) = (span_of(&pair), self.text(&pair));
        let parts = || pair.clone().into_inner().collect::<Vec<_>>();
        let node = match pair.as_rule() {
            Rule::expression => return self.operators(pair),
            Rule::number => number(text).map_err(|error| error.at(span))?,
            Rule::character => {
                Node::Number(Num::count(unescaped(text).chars().next().map_or(0, |sign| sign as usize)), Scalar::CHAR)
            }
            Rule::texts => Node::Text(parts().iter().map(|part| unescaped(part.as_str())).collect()),
            Rule::name => Node::Name(crate::syntax::canonical(text).into()),
            Rule::size_of_type => Node::SizeOfType(self.whole_type(parts().remove(0))?),
            Rule::braces | Rule::arguments => Node::Braces(self.expressions(pair)?),
            Rule::group => match <[Expr; 1]>::try_from(self.expressions(pair)?) {
                // A group is a chain of its own, which no operator outside it extends.
                Ok([only]) => Node::Unary('(', Box::new(only)),
                Err(items) => Node::Tuple(items),
            },
            Rule::call => {
                let parts = parts();
                let of_type = parts.iter().find(|part| part.as_rule() == Rule::whole_type);
                Node::Call(Call {
                    name: crate::syntax::canonical(self.text(&parts[0])).into(),
                    of_type: of_type.map(|of| self.whole_type(of.clone())).transpose()?,
                    arguments: self.expressions(parts[parts.len() - 1].clone())?,
                })
            }
            _ => self.require_a_script(&pair).map(|()| Node::Foreign)?,
        };
        Ok(Expr { node, span })
    }

    fn operators(self, pair: Pair) -> Result<Expr> {
        use Rule::*;
        let mut tokens: Vec<_> = pair.into_inner().collect();
        let assignment = tokens.iter().position(|token| token.as_rule() == assign).map(|at| tokens.split_off(at));
        let mut run = 0;
        for token in &tokens {
            match token.as_rule() {
                step_first | unary | cast | size_of | step_after | index | method | member | arrow => run += 1,
                additive | multiplicative | and | or | equality | order | shift | bit_or => run = 0,
                _ => {}
            }
            if run > DEEPEST / 4 {
                return Err(too_deep(span_of(token)));
            }
        }
        let left = PRECEDENCE
            .map_primary(|part| self.expression(part))
            .map_prefix(|operator, inner| self.prefixed(operator, inner?))
            .map_postfix(|inner, operator| self.postfixed(inner?, operator))
            .map_infix(|left, operator, right| self.joined(left?, operator, right?))
            .parse(tokens.into_iter())?;
        let Some([operator, assigned]) = assignment.as_deref() else { return Ok(left) };
        let assigned = self.expression(assigned.clone())?;
        let (span, operator) = (left.span.to(assigned.span), self.text(operator).trim_end_matches('=').into());
        Ok(Expr { node: Node::Assign(Box::new(left), operator, Box::new(assigned)), span })
    }

    fn prefixed(self, operator: Pair, operand: Expr) -> Result<Expr> {
        let span = span_of(&operator).to(operand.span);
        let node = match (operator.clone().into_inner().next(), operator.as_rule()) {
            (Some(to), _) => Node::Cast(self.whole_type(to)?, Box::new(operand)),
            (_, Rule::step_first) => step(operand, &operator),
            (_, Rule::size_of) => Node::SizeOf(Box::new(operand)),
            _ => Node::Unary(operator.as_str().chars().next().unwrap_or('+'), Box::new(operand)),
        };
        Ok(Expr { node, span })
    }

    fn postfixed(self, operand: Expr, operator: Pair) -> Result<Expr> {
        let span = operand.span.to(span_of(&operator));
        let name = operator.clone().into_inner().next().map_or("", |name| self.text(&name)).to_string();
        let node = match operator.as_rule() {
            Rule::index => Node::Index(Box::new(operand), self.expressions(operator)?),
            Rule::member => Node::Member(Box::new(operand), name),
            Rule::arrow => {
                let with_the_arrow = operand.span.to(span_of(&operator));
                Node::Member(Box::new(Expr { span: with_the_arrow, node: Node::Unary('*', Box::new(operand)) }), name)
            }
            Rule::method => Node::Method(Box::new(operand), name),
            _ => step(operand, &operator),
        };
        Ok(Expr { node, span })
    }

    fn joined(self, left: Expr, operator: Pair, right: Expr) -> Result<Expr> {
        let (span, sign) = (left.span.to(right.span), self.text(&operator).to_string());
        let node = match (operator.into_inner().next(), left.node) {
            (Some(middle), node) => {
                Node::Choose(Box::new([Expr { node, span: left.span }, self.expression(middle)?, right]))
            }
            (None, Node::Chain(first, mut rest)) => {
                rest.push((sign, right));
                Node::Chain(first, rest)
            }
            (None, node) => Node::Chain(Box::new(Expr { node, span: left.span }), vec![(sign, right)]),
        };
        Ok(Expr { node, span })
    }
}
