//! Builds expression trees from the grammar's flat runs, by precedence.

use super::split::DEEPEST_NESTING;
use super::tree::{Argument, Expr, Kind, Label, Operand, Sign, Times, canonical};
use super::{Names, Pair, Rule, span_of};
use crate::error::{Error, Result, Span};
use crate::number::{AngleUnit, Literal};
use pest::pratt_parser::{Assoc, Op, PrattParser};
use std::cell::Cell;
use std::sync::LazyLock;

static PRECEDENCE: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    let left = |rule| Op::infix(rule, Assoc::Left);
    PrattParser::new()
        .op(left(Rule::add) | left(Rule::subtract) | left(Rule::sign_gap))
        .op(left(Rule::multiply)
            | left(Rule::divide)
            | left(Rule::dot)
            | left(Rule::cross)
            | left(Rule::entrywise)
            | left(Rule::gap)
            | left(Rule::touch))
        .op(Op::prefix(Rule::negate) | Op::prefix(Rule::keep))
        .op(Op::postfix(Rule::degrees) | Op::postfix(Rule::radians) | Op::postfix(Rule::percent))
        .op(Op::infix(Rule::power, Assoc::Right) | Op::postfix(Rule::transpose))
        .op(Op::postfix(Rule::superscript))
        .op(Op::prefix(Rule::root))
        .op(Op::postfix(Rule::field) | Op::postfix(Rule::index))
});

const VULGAR: [(&str, &str, &str); 5] =
    [("½", "1", "2"), ("⅓", "1", "3"), ("⅔", "2", "3"), ("¼", "1", "4"), ("¾", "3", "4")];

pub struct Builder<'a> {
    pub names: &'a dyn Names,
    /// How many powers, signs and postfixes enclose what is being built.
    depth: Cell<usize>,
}

impl From<&Pair<'_>> for Label {
    fn from(pair: &Pair) -> Self {
        let typed = pair.as_str().trim_end_matches([' ', '=']);
        let start = pair.as_span().start();
        Self { name: canonical(typed).into_owned(), span: Span::new(start, start + typed.len()) }
    }
}

pub fn node(kind: Kind, span: Span) -> Expr {
    Expr { kind, span }
}

pub fn number(text: &str, span: Span) -> Result<Expr> {
    Literal::read(text).map(|literal| node(Kind::Number(literal), span)).map_err(|fault| Error::from(fault).at(span))
}

fn superscript(pair: &Pair) -> Result<Expr> {
    let plain =
        |sign: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..='9').find(|digit| digit.0 == sign).map_or('-', |digit| digit.1);
    number(
        &pair
            .as_str()
            .trim_start_matches('^')
            .chars()
            .map(|sign| if sign.is_ascii() { sign } else { plain(sign) })
            .collect::<String>(),
        span_of(pair),
    )
}

fn entries(row: Expr) -> Vec<Expr> {
    if let Kind::Tuple(entries) = row.kind { entries } else { vec![row] }
}

/// A power or a transpose. In `AB^-1` it is the last factor's alone.
fn raised(base: Expr, span: Span, raise: impl FnOnce(Box<Expr>) -> Kind) -> Expr {
    match base.kind {
        Kind::Product(mut factors) => {
            if let Some(last) = factors.pop() {
                let own_span = Span::new(last.expr.span.start, span.end);
                factors.push(Operand { expr: node(raise(Box::new(last.expr)), own_span), ..last });
            }
            node(Kind::Product(factors), span)
        }
        _ => node(raise(Box::new(base)), span),
    }
}

/// Adds to a flat sum or product, starting one if `left` is not one yet.
fn extended<T: Copy>(
    existing: std::result::Result<Vec<Operand<T>>, Expr>,
    first: T,
    next: Operand<T>,
) -> Vec<Operand<T>> {
    let mut all = existing.unwrap_or_else(|expr| vec![Operand { operator: first, operator_span: expr.span, expr }]);
    all.push(next);
    all
}

impl<'a> Builder<'a> {
    pub fn new(names: &'a dyn Names) -> Self {
        Self { names, depth: Cell::new(0) }
    }

    pub fn expression(&self, pair: Pair) -> Result<Expr> {
        self.run(&self.tokens(pair, false))
    }

    /// An expression's operands and operators. A name and the group after it stay one token only if they are a call.
    pub fn tokens<'i>(&self, pair: Pair<'i>, is_phrase: bool) -> Vec<Pair<'i>> {
        let mut tokens = Vec::with_capacity(4);
        for token in pair.into_inner() {
            let text = if token.as_rule() == Rule::reference { token.as_str() } else { "" };
            let Some(bracket) = text.bytes().position(|byte| byte == b'(') else {
                tokens.push(token);
                continue;
            };
            let name = text[..bracket].trim_end();
            let is_call = match self.names.function(name) {
                Some(_) if name.len() == bracket => true,
                Some(shape) => {
                    !self.names.is_variable(name) && (shape.needs_parentheses || !(is_phrase && tokens.is_empty()))
                }
                None => name.len() == bracket && !self.names.is_variable(&canonical(name)),
            };
            if is_call { tokens.push(token) } else { tokens.extend(token.into_inner()) }
        }
        tokens
    }

    pub fn run(&self, tokens: &[Pair]) -> Result<Expr> {
        if let [only] = tokens {
            return self.primary(only.clone());
        }
        // A negative number is too common to pay for the Pratt parser.
        if let [sign, number] = tokens
            && sign.as_rule() == Rule::negate
        {
            return Ok(prefixed(sign, self.primary(number.clone())?));
        }
        let outer = self.depth.get();
        self.depth.set(outer + self.deepest_run(tokens, outer)?);
        let built = PRECEDENCE
            .map_primary(|pair| self.primary(pair))
            .map_prefix(|operator, operand| Ok(prefixed(&operator, operand?)))
            .map_postfix(|operand, operator| self.postfixed(operand?, operator))
            .map_infix(|left, operator, right| joined(left?, &operator, right?))
            .parse(tokens.iter().cloned());
        self.depth.set(outer);
        built
    }

    /// The most operators that nest without brackets, as in `--x` or `2^2^2`. They count as nesting too.
    fn deepest_run(&self, tokens: &[Pair], outer: usize) -> Result<usize> {
        use Rule::*;
        let (mut run, mut deepest) = (0, 0);
        for token in tokens {
            match token.as_rule() {
                negate | keep | root | power | transpose | superscript | degrees | radians | percent | field
                | index => run += 1,
                add | subtract | sign_gap | multiply | divide | dot | cross | entrywise | gap | touch => run = 0,
                _ => {}
            }
            deepest = deepest.max(run);
            if outer + run > DEEPEST_NESTING {
                let error =
                    Error::new(format!("signs and powers are nested deeper than the limit of {DEEPEST_NESTING}"));
                return Err(error.help("give the inner parts names, in statements of their own").at(span_of(token)));
            }
        }
        Ok(deepest)
    }

    fn primary(&self, pair: Pair) -> Result<Expr> {
        let span = span_of(&pair);
        let text = span.of(pair.get_input());
        let inner = |pair: Pair| pair.into_inner().map(|part| self.primary(part)).collect::<Result<Vec<_>>>();
        Ok(match pair.as_rule() {
            Rule::number | Rule::digit => return number(text, span),
            Rule::expression | Rule::tex_angle => return self.expression(pair),
            Rule::reference if text.ends_with(')') => return self.call(pair),
            Rule::group => return self.group(pair),
            Rule::brackets => node(Kind::Rows(self.rows(pair)?), span),
            Rule::vulgar => {
                let (above, below) =
                    VULGAR.iter().find(|known| known.0 == text).map_or(("1", "1"), |known| (known.1, known.2));
                let divisor = Operand { operator: Times::Divide, operator_span: span, expr: number(below, span)? };
                node(
                    Kind::Group(Box::new(node(
                        Kind::Product(extended(Err(number(above, span)?), Times::Multiply, divisor)),
                        span,
                    ))),
                    span,
                )
            }
            Rule::text => node(Kind::Text(text.trim_matches('"').into()), span),
            Rule::pi => node(Kind::Name("pi".into()), span),
            Rule::trig => return self.trig(pair),

            Rule::bars => Expr::call("norm", span, inner(pair)?.into_iter().map(Argument::from).collect(), span),
            Rule::blender => node(Kind::Rows(inner(pair)?.into_iter().map(entries).collect()), span),
            Rule::chevrons => node(Kind::Tuple(inner(pair)?), span),
            Rule::braces => match <[Expr; 1]>::try_from(inner(pair)?) {
                Ok([only]) => node(Kind::Group(Box::new(only)), span),
                Err(items) => node(Kind::Rows(vec![items]), span),
            },
            Rule::radical => Expr::call("sqrt", span, inner(pair)?.into_iter().map(Argument::from).collect(), span),
            Rule::fraction => {
                let operand = |(expr, operator): (Expr, Times)| Operand { operator, operator_span: span, expr };
                let quotient = Kind::Product(
                    inner(pair)?.into_iter().zip([Times::Multiply, Times::Divide]).map(operand).collect(),
                );
                node(Kind::Group(Box::new(node(quotient, span))), span)
            }
            Rule::environment => node(Kind::Rows(pair.into_inner().map(inner).collect::<Result<_>>()?), span),
            _ => self.name(canonical(text).into_owned(), span),
        })
    }

    fn name(&self, name: String, span: Span) -> Expr {
        let Some(mut parts) = self.names.meant_by(&name) else { return node(Kind::Name(name), span) };
        if parts.len() == 1 {
            return node(Kind::Name(parts.swap_remove(0)), span);
        }
        let (mut start, is_as_typed) = (span.start, span.end - span.start == name.len() && name.is_ascii());
        let factor = |part: String| {
            let span = if is_as_typed { Span::new(start, start + part.len()) } else { span };
            start += part.len();
            Operand { operator: Times::Multiply, operator_span: span, expr: node(Kind::Name(part), span) }
        };
        node(Kind::Product(parts.into_iter().map(factor).collect()), span)
    }

    fn trig(&self, pair: Pair) -> Result<Expr> {
        let span = span_of(&pair);
        let parts: Vec<_> = pair.into_inner().collect();
        let call = |name: &str| {
            Ok(Expr::call(name, span_of(&parts[0]), vec![self.primary(parts[parts.len() - 1].clone())?.into()], span))
        };
        match parts.iter().find(|part| matches!(part.as_rule(), Rule::superscript | Rule::trig_power)) {
            Some(power) if power.as_str() == "⁻¹" || power.as_str().contains("-1") => {
                call(&format!("a{}", parts[0].as_str()))
            }
            Some(power) => {
                Ok(node(Kind::Power(Box::new(call(parts[0].as_str())?), Box::new(superscript(power)?)), span))
            }
            None => call(parts[0].as_str()),
        }
    }

    fn postfixed(&self, operand: Expr, operator: Pair) -> Result<Expr> {
        let span = operand.span.to(span_of(&operator));
        let operand = Box::new(operand);
        let kind = match operator.as_rule() {
            Rule::transpose => return Ok(raised(*operand, span, Kind::Transpose)),
            Rule::percent => {
                let hundred = Operand {
                    operator: Times::Divide,
                    operator_span: span_of(&operator),
                    expr: number("100", span_of(&operator))?,
                };
                Kind::Group(Box::new(node(Kind::Product(extended(Err(*operand), Times::Multiply, hundred)), span)))
            }
            Rule::degrees => Kind::Unit(operand, AngleUnit::Degrees),
            Rule::radians => Kind::Unit(operand, AngleUnit::Radians),
            Rule::superscript => {
                let exponent = Box::new(superscript(&operator)?);
                return Ok(raised(*operand, span, |base| Kind::Power(base, exponent)));
            }
            Rule::field => Kind::Field(operand, canonical(&operator.as_str()[1..]).into_owned()),
            _ => return self.indexed(*operand, operator, span),
        };
        Ok(node(kind, span))
    }

    /// `M[1,2]`, or after a function's name `det[1 2; 3 4]` and `Sqrt[2]`.
    fn indexed(&self, base: Expr, brackets: Pair, span: Span) -> Result<Expr> {
        let inside = span_of(&brackets);
        let mut rows = self.rows(brackets)?;
        if let Some(name) =
            base.as_name().filter(|name| !self.names.is_variable(name) && self.names.function(name).is_some())
        {
            let is_one_item = rows.len() == 1 && rows[0].len() == 1;
            let argument =
                if is_one_item { rows.swap_remove(0).swap_remove(0) } else { node(Kind::Rows(rows), inside) };
            return Ok(Expr::call(name, base.span, vec![argument.into()], span));
        }
        if matches!(base.kind, Kind::Number(_)) || rows.len() != 1 {
            return Err(Error::new("brackets straight after a value pick an entry, as in M[1,2]")
                .help("to multiply, put * in between")
                .at(inside));
        }
        Ok(node(Kind::Index(Box::new(base), rows.swap_remove(0)), span))
    }
}

fn prefixed(operator: &Pair, operand: Expr) -> Expr {
    let span = span_of(operator).to(operand.span);
    match operator.as_rule() {
        Rule::negate => node(Kind::Negate(Box::new(operand)), span),
        Rule::root => Expr::call("sqrt", span_of(operator), vec![operand.into()], span),
        _ => node(Kind::Group(Box::new(operand)), span),
    }
}

fn joined(left: Expr, operator: &Pair, right: Expr) -> Result<Expr> {
    let (span, operator_span) = (left.span.to(right.span), span_of(operator));
    let times = match operator.as_rule() {
        Rule::power => return Ok(raised(left, span, |base| Kind::Power(base, Box::new(right)))),
        rule @ (Rule::add | Rule::subtract | Rule::sign_gap) => {
            let next = Operand {
                operator: if rule == Rule::subtract { Sign::Minus } else { Sign::Plus },
                operator_span,
                expr: right,
            };
            let terms = if let Kind::Sum(terms) = left.kind { Ok(terms) } else { Err(left) };
            return Ok(node(Kind::Sum(extended(terms, Sign::Plus, next)), span));
        }
        Rule::multiply => Times::Multiply,
        Rule::divide => Times::Divide,
        Rule::dot => Times::Dot,
        Rule::cross => Times::Cross,
        Rule::entrywise => Times::Entrywise,
        _ => Times::SideBySide,
    };
    if times == Times::SideBySide {
        super::mistyped::require_clear_product(&left, &right, operator.get_input())?;
    }
    let factors = if let Kind::Product(factors) = left.kind { Ok(factors) } else { Err(left) };
    Ok(node(
        Kind::Product(extended(factors, Times::Multiply, Operand { operator: times, operator_span, expr: right })),
        span,
    ))
}
