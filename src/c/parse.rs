//! From preprocessed C to the trees of its statements.

mod expressions;

use super::Program;
use super::preprocess::Code;
use super::read::tokens::{Kind, first, tokens};
use super::read::{DEEPEST, too_deep};
use super::tree::{Action, Base, Declaration, Declarator, Function, Loop, Specifiers, Statement, WholeType};
use super::types::{Scalar, Type};
use crate::error::{Error, Result, Span};
use crate::syntax::c_words::{is_qualifier, is_type};
use pest::Parser;
use pest::error::InputLocation;
use std::rc::Rc;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/c.pest"]
struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

fn span_of(pair: &Pair) -> Span {
    let start = pair.as_span().start();
    Span::new(start, start + pair.as_str().trim_end_matches([' ', '\n', '\u{1}']).len())
}

/// The parser recurses at each bracket, and within one at each `=`, `?` and statement that is another's body.
fn require_shallow(marked: &str) -> Result<()> {
    let (mut outer, mut depth, mut before) = (Vec::new(), 0, "");
    for token in tokens(marked) {
        // The statement that a closing brace ends is over.
        if matches!(token.text, "," | ";" | "\u{1}") || (before == "}" && token.text != "else") {
            depth = outer.last().map_or(0, |outer| outer + 1);
        }
        match token.text {
            "(" | "[" | "{" => {
                outer.push(depth);
                depth += 1;
            }
            ")" | "]" | "}" => depth = outer.pop().unwrap_or(0),
            "if" | "for" | "while" | "do" => depth += usize::from(before != "else"),
            sign => depth += usize::from(sign == "?" || token.is_an_assignment()),
        }
        if depth > DEEPEST {
            return Err(too_deep(token.span()));
        }
        before = token.text;
    }
    Ok(())
}

fn unexpected(text: &str, at: usize) -> Error {
    let (before, at) = (text[..at].trim_end(), text.len() - text[at..].trim_start().len());
    let (kind, length) = first(&text[at..]);
    let found = &text[at..at + length];
    let usual = "`help code` says which C that is; paste a statement's lines together";
    let (message, help) = match found {
        "" => ("this C ends too soon".into(), usual),
        "else" => ("this `else` has no `if`".into(), "take away any `;` after the `if`'s closing brace"),
        _ if kind == Kind::Word && text[before.len()..at].contains('\n') && !before.ends_with([';', '{', '}']) => {
            let last = before.floor_char_boundary(before.len().saturating_sub(1));
            return Error::new("a `;` is missing after this").help("add it").at(Span::new(last, before.len()));
        }
        _ if kind == Kind::Word
            && let Some(of) = tokens(before).last().filter(|last| last.kind == Kind::Word && !is_type(last.text)) =>
        {
            let error = Error::new(format!("`{}` is not a type that gfxcalc knows", of.text));
            return error.help("paste its struct or typedef first; `help code` lists the others").at(of.span());
        }
        "(" | "{" | ":"
            if text[..at]
                .rfind("struct")
                .is_some_and(|start| text[start..at].matches('{').count() > text[start..at].matches('}').count()) =>
        {
            (
                "a struct's methods and constructors are outside the C that gfxcalc runs".into(),
                "write a function that takes the struct",
            )
        }
        "(" if tokens(before)
            .collect::<Vec<_>>()
            .iter()
            .rev()
            .nth(1)
            .is_some_and(|sign| matches!(sign.text, "." | "->")) =>
        {
            (
                "methods of classes are outside the C that gfxcalc runs".into(),
                "use glm's functions, as in glm::normalize(v)",
            )
        }
        _ => (format!("`{found}` was not expected here, in the C that gfxcalc runs"), usual),
    };
    Error::new(message).help(help).at(Span::new(at, at + length))
}

pub fn parse(code: &Rc<Code>, program: &Program) -> Result<Vec<Statement>> {
    let marked = program.marked(code)?;
    require_shallow(&marked)?;
    let pairs = Grammar::parse(Rule::unit, &marked).map_err(|error| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        unexpected(&code.text, at)
    })?;
    pairs.filter(|pair| pair.as_rule() != Rule::EOI).map(|pair| Builder { code }.statement(pair)).collect()
}

#[derive(Clone, Copy)]
struct Builder<'a> {
    code: &'a Rc<Code>,
}

impl<'a> Builder<'a> {
    /// As it was before types were marked.
    fn text(self, pair: &Pair) -> &'a str {
        span_of(pair).of(&self.code.text)
    }

    /// A C file has no text for the calculator, so this is an error where it stops being C.
    fn require_a_script(self, pair: &Pair) -> Result<()> {
        if !self.code.is_all_c {
            return Ok(());
        }
        let read = Grammar::parse(Rule::opening, pair.as_str()).ok().and_then(|mut pairs| pairs.next());
        Err(unexpected(&self.code.text, span_of(pair).start + read.map_or(0, |read| span_of(&read).end)))
    }

    fn specifiers(self, pair: Pair) -> Result<Specifiers> {
        let span = span_of(&pair);
        let (words, defined): (Vec<_>, Vec<_>) = pair.into_inner().partition(|part| part.as_rule() == Rule::specifier);
        let mut words: Vec<_> = words.iter().map(|word| self.text(word)).collect();
        let is_a_qualifier =
            |word: &&str| is_qualifier(word) || *word == "typedef" || super::read::BEFORE_A_TYPE.contains(word);
        let qualifiers = words.extract_if(.., |word| is_a_qualifier(word)).map(String::from).collect();
        let base = match (defined.into_iter().next(), &words[..]) {
            (Some(defined), _) => self.defined(defined)?,
            (None, [own, ..]) if !is_type(own) => Base::Named((*own).into()),
            (None, _) => Base::Known(Type::of_words(&words).ok_or_else(|| {
                Error::new("this type is outside the C that gfxcalc runs")
                    .help("matrices must be square; see `help code`")
                    .at(span)
            })?),
        };
        Ok(Specifiers { base, qualifiers })
    }

    fn defined(self, pair: Pair) -> Result<Base> {
        let (rule, mut parts) = (pair.as_rule(), pair.into_inner().peekable());
        let name = parts.next_if(|part| part.as_rule() == Rule::specifier).map(|name| self.text(&name).into());
        Ok(match rule {
            Rule::structure => Base::Structure(name, parts.map(|part| self.declaration(part)).collect::<Result<_>>()?),
            _ => Base::Enumeration(name, parts.map(|part| self.declarator(part)).collect::<Result<_>>()?),
        })
    }

    fn declarator(self, pair: Pair) -> Result<Declarator> {
        let mut found = Declarator { span: span_of(&pair), ..Declarator::default() };
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::type_name => {}
                Rule::indirection if part.as_str() == "&" => found.is_reference = true,
                Rule::indirection => found.pointers += 1,
                Rule::name => found.name = crate::syntax::canonical(self.text(&part)).into(),
                Rule::extent => found.extents.push(self.expressions(part)?.pop()),
                _ => found.initial = Some(self.expression(part)?),
            }
        }
        if found.pointers + found.extents.len() > 4 {
            return Err(too_deep(found.span));
        }
        Ok(found)
    }

    /// A cast's type, or a parameter.
    fn whole_type(self, pair: Pair) -> Result<WholeType> {
        let parts: Vec<_> = pair.clone().into_inner().collect();
        let rest = if pair.as_rule() == Rule::parameter { parts[1].clone() } else { pair };
        Ok(Box::new((self.specifiers(parts[0].clone())?, self.declarator(rest)?)))
    }

    fn declaration(self, pair: Pair) -> Result<Declaration> {
        let parts: Vec<_> = pair.into_inner().collect();
        let names = parts[1..].iter().map(|name| self.declarator(name.clone())).collect::<Result<_>>()?;
        Ok(Declaration { specifiers: self.specifiers(parts[0].clone())?, names })
    }

    fn function(self, parts: &[Pair]) -> Result<Action> {
        let [result @ .., name, parameters, body] = parts else { return Ok(Action::Nothing) };
        if body.as_rule() != Rule::block {
            return Ok(Action::Nothing);
        }
        let declarator = self.declarator(name.clone())?;
        let specifiers = match result.first() {
            Some(words) => self.specifiers(words.clone())?,
            None => Specifiers { base: Base::Known(Scalar::INT.into()), qualifiers: vec![] },
        };
        let mut parameters: Vec<_> =
            parameters.clone().into_inner().map(|part| self.whole_type(part)).collect::<Result<_>>()?;
        parameters.retain(|own| !matches!(own.0.base, Base::Known(Type::Void)) || own.1.pointers > 0);
        Ok(Action::Define(Rc::new(Function {
            name: declarator.name.clone(),
            result: Box::new((specifiers, declarator)),
            parameters,
            body: self.statement(body.clone())?,
            code: Rc::clone(self.code),
        })))
    }

    fn statement(self, pair: Pair) -> Result<Statement> {
        let (rule, span) = (pair.as_rule(), span_of(&pair));
        let parts: Vec<_> = pair.clone().into_inner().collect();
        let inner = |part: &Pair| self.statement(part.clone());
        let value = |part: &Pair| self.expression(part.clone());
        let looping = |condition: &Pair, body: &Pair, tests_first| {
            let condition = Some(value(condition)?);
            let looping = Loop { start: None, condition, advance: vec![], body: inner(body)?, tests_first };
            Ok::<_, Error>(Action::Loop(Box::new(looping)))
        };
        let action = match (rule, &parts[..]) {
            (Rule::block, _) => Action::Block(parts.iter().map(inner).collect::<Result<_>>()?),
            (Rule::branch, _) => {
                let arms = parts.chunks_exact(2);
                let otherwise = arms.remainder().first().map(inner).transpose()?.map(Box::new);
                let arms = arms.map(|arm| Ok((value(&arm[0])?, inner(&arm[1])?)));
                Action::Branch(arms.collect::<Result<_>>()?, otherwise)
            }
            (Rule::for_loop, [start, condition, advance, body]) => Action::Loop(Box::new(Loop {
                start: Some(inner(start)?),
                condition: self.expressions(condition.clone())?.pop(),
                advance: self.expressions(advance.clone())?,
                body: inner(body)?,
                tests_first: true,
            })),
            (Rule::while_loop, [condition, body]) => looping(condition, body, true)?,
            (Rule::do_loop, [body, condition]) => looping(condition, body, false)?,
            (Rule::switch, [subject, block]) => {
                let cases = block.clone().into_inner().map(|part| inner(&part));
                Action::Switch(value(subject)?, cases.collect::<Result<_>>()?)
            }
            (Rule::case, _) => Action::Case(parts.first().map(value).transpose()?),
            (Rule::jump, [word, rest @ ..]) => match word.as_str() {
                "break" => Action::Break,
                "continue" => Action::Continue,
                _ => Action::Return(rest.first().map(value).transpose()?),
            },
            (Rule::alias, [name, of]) => {
                let specifiers = Specifiers { qualifiers: vec!["typedef".into()], ..self.specifiers(of.clone())? };
                Action::Declare(Declaration { specifiers, names: vec![self.declarator(name.clone())?] })
            }
            (Rule::using, [.., name]) => Action::Using(self.text(name).into()),
            (Rule::function, _) => self.function(&parts)?,
            (Rule::declaration, _) => Action::Declare(self.declaration(pair)?),
            (Rule::expressions, _) => Action::Expressions(self.expressions(pair)?),
            (Rule::calculation, _) => self.require_a_script(&pair).map(|()| Action::Calculation)?,
            _ => Action::Nothing,
        };
        Ok(Statement { action, span })
    }
}
