//! Statements: which kind a text is, and its parts.

use super::expression::Builder;
use super::tree::{Argument, Expr, Formula, Label};
use super::written::{self, WrittenLine};
use super::{Grammar, Names, Pair, Rule, floats, mistyped, span_of};
use crate::error::{Error, Result, Span};
use pest::Parser;
use std::rc::Rc;

/// Statements that are a word, and at most plain words after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Steps,
    Vars,
    Help,
    Set,
    Load,
    Save,
    Reset,
    Quit,
    Conventions,
    Stack,
    Title,
    Clue,
    Explain,
    Hint,
    Solution,
    Skip,
    Practice,
    Exam,
    Progress,
    Problem,
    End,
    Question,
    Questions,
    Submit,
    Review,
    Input,
}

#[derive(Clone, Copy)]
enum Opening {
    Plain(Keyword),
    Check,
    Answer,
    Ask,
    Export,
    Symbols,
    Require,
    Assume,
    Use,
    Plot,
    Why,
    Guide,
}

const OPENINGS: [(&str, Opening); 29] = {
    use {Keyword::*, Opening::*};
    [
        ("check", Check),
        ("answer", Answer),
        ("ask", Ask),
        ("export", Export),
        ("symbols", Symbols),
        ("require", Require),
        ("assume", Assume),
        ("use", Use),
        ("plot", Plot),
        ("steps", Plain(Steps)),
        ("vars", Plain(Vars)),
        ("help", Plain(Help)),
        ("set", Plain(Set)),
        ("load", Plain(Load)),
        ("save", Plain(Save)),
        ("reset", Plain(Reset)),
        ("quit", Plain(Quit)),
        ("exit", Plain(Quit)),
        ("conventions", Plain(Conventions)),
        ("stack", Plain(Stack)),
        ("title", Plain(Title)),
        ("clue", Plain(Clue)),
        ("explain", Plain(Explain)),
        ("hint", Plain(Hint)),
        ("solution", Plain(Solution)),
        ("skip", Plain(Skip)),
        ("practice", Plain(Practice)),
        ("exam", Plain(Exam)),
        ("progress", Plain(Progress)),
    ]
};

/// Scripts that are older than these keywords may have variables of their names.
const YIELDING: [(&str, Opening); 9] = {
    use {Keyword::*, Opening::*};
    [
        ("why", Why),
        ("guide", Guide),
        ("problem", Plain(Problem)),
        ("end", Plain(End)),
        ("question", Plain(Question)),
        ("questions", Plain(Questions)),
        ("submit", Plain(Submit)),
        ("review", Plain(Review)),
        ("input", Plain(Input)),
    ]
};

pub fn keywords<'a>() -> impl Iterator<Item = &'a str> {
    OPENINGS.iter().chain(&YIELDING).map(|opening| opening.0)
}

#[derive(Clone)]
pub struct Reply {
    /// There is none only if there are lines.
    pub answer: Option<Rc<Formula>>,
    pub tolerance: Option<Rc<Formula>>,
    pub lines: Vec<WrittenLine>,
}

pub struct Asked {
    pub prompt: String,
    pub prompt_span: Span,
    pub formula: Rc<Formula>,
    pub tolerance: Option<Rc<Formula>>,
    /// `marks=`, `form=` and `course=`, each with its word.
    pub options: Vec<(String, Label)>,
}

pub enum Statement {
    Evaluate {
        target: Option<Label>,
        formula: Rc<Formula>,
    },
    Check {
        question: Rc<Formula>,
        reply: Reply,
    },
    /// A pasted function, and the name of one of ours or a formula in its parameters.
    Against {
        theirs: Label,
        ours: Label,
    },
    Answer(Reply),
    Ask(Asked),
    /// With no formula, it is for the open question.
    Guide(Option<Rc<Formula>>),
    Export {
        formula: Rc<Formula>,
        language: Label,
    },
    Symbols(Vec<Label>),
    Require(Rc<Formula>),
    Assume(Rc<Formula>),
    Why(Rc<Formula>),
    Use(Vec<Argument>),
    /// With no formula, it is of the last calculation.
    Plot {
        formula: Option<Rc<Formula>>,
        options: Vec<Argument>,
    },
    /// The span is the rest of the statement.
    Plain(Keyword, Span),
}

struct Parts<'a> {
    text: Rc<str>,
    /// What formulas keep as their text, if parts of it were masked for parsing.
    typed: Option<Rc<str>>,
    builder: Builder<'a>,
}

impl Parts<'_> {
    fn formula(&self, expr: Expr) -> Rc<Formula> {
        Rc::new(Formula { text: Rc::clone(self.typed.as_ref().unwrap_or(&self.text)), expr })
    }

    fn pairs(&self, rule: Rule) -> Result<Vec<Pair<'_>>> {
        let pairs = Grammar::parse(rule, &self.text).map_err(|error| mistyped::explain(&error, rule, &self.text))?;
        Ok(pairs.filter(|pair| pair.as_rule() != Rule::EOI).collect())
    }

    fn relation(&self, pairs: &[Pair]) -> Result<Rc<Formula>> {
        Ok(self.formula(self.builder.relation(pairs)?))
    }

    fn reply(&self, pairs: &[Pair]) -> Result<Reply> {
        let mut reply = Reply { answer: None, tolerance: None, lines: vec![] };
        for pair in pairs {
            match pair.as_rule() {
                Rule::expression => reply.tolerance = Some(self.formula(self.builder.expression(pair.clone())?)),
                Rule::working => {
                    reply.lines =
                        written::lines(pair.clone(), self.typed.as_ref().unwrap_or(&self.text), self.builder.names)?
                }
                _ => reply.answer = Some(self.relation(std::slice::from_ref(pair))?),
            }
        }
        Ok(reply)
    }

    fn statement(&self, opening: Opening, rest: Span) -> Result<Statement> {
        Ok(match opening {
            Opening::Plain(keyword) => Statement::Plain(keyword, rest),
            Opening::Check => {
                let pairs = self.pairs(Rule::check)?;
                let mut question = self.builder.relation(&pairs[..1])?;
                let is_up_to_a_factor = pairs.get(1).is_some_and(|pair| pair.as_rule() == Rule::equivalent);
                if is_up_to_a_factor {
                    question =
                        Expr::call("projective", span_of(&pairs[1]), vec![question.clone().into()], question.span);
                }
                Statement::Check {
                    question: self.formula(question),
                    reply: self.reply(&pairs[1 + usize::from(is_up_to_a_factor)..])?,
                }
            }
            Opening::Answer => Statement::Answer(self.reply(&self.pairs(Rule::answer)?)?),
            Opening::Ask => {
                let (text, options) = super::questions::without_options(&self.text);
                let parts =
                    Parts { text: text.into(), typed: self.typed.clone(), builder: Builder::new(self.builder.names) };
                let mut pairs = parts.pairs(Rule::ask)?;
                let tolerance =
                    pairs.pop_if(|last| last.as_rule() == Rule::expression).map(|last| parts.builder.expression(last));
                Statement::Ask(Asked {
                    prompt: pairs[0].as_str().trim_matches('"').into(),
                    prompt_span: span_of(&pairs[0]),
                    formula: parts.relation(&pairs[1..])?,
                    tolerance: tolerance.transpose()?.map(|expr| parts.formula(expr)),
                    options,
                })
            }
            Opening::Guide if rest.start == rest.end => Statement::Guide(None),
            Opening::Guide if rest.of(&self.text) == "stop" => {
                Statement::Plain(Keyword::End, Span::new(rest.end, rest.end))
            }
            Opening::Guide => Statement::Guide(Some(self.relation(&self.pairs(Rule::condition)?)?)),
            Opening::Export => {
                let pairs = self.pairs(Rule::export)?;
                Statement::Export { formula: self.relation(&pairs[..1])?, language: Label::from(&pairs[1]) }
            }
            Opening::Symbols => Statement::Symbols(self.pairs(Rule::symbols)?.iter().map(Label::from).collect()),
            Opening::Require => Statement::Require(self.relation(&self.pairs(Rule::condition)?)?),
            Opening::Assume => Statement::Assume(self.relation(&self.pairs(Rule::condition)?)?),
            Opening::Why if rest.start == rest.end => {
                return Err(Error::new("`why` needs something to explain")
                    .help("try `why M_cam[1,4]`, `why work.u` or `why ans`"));
            }
            Opening::Why => Statement::Why(self.relation(&self.pairs(Rule::condition)?)?),
            Opening::Use => Statement::Use(self.builder.words_and_options(self.pairs(Rule::options)?.swap_remove(0))?),
            Opening::Plot if rest.start == rest.end => Statement::Plot { formula: None, options: vec![] },
            Opening::Plot => {
                const OPTIONS: [&str; 3] = ["file", "overwrite", "view"];
                let first = rest.of(&self.text).split_once('=').map(|(name, _)| name.trim());
                let has_a_subject =
                    !OPTIONS.iter().any(|option| first.is_some_and(|first| option.eq_ignore_ascii_case(first)));
                // Options are read after a subject, so one stands in for it within the keyword's own place.
                let text = if has_a_subject {
                    Rc::clone(&self.text)
                } else {
                    format!("{:1$}{2}", "p 0", rest.start, rest.of(&self.text)).into()
                };
                let parts = Parts { text, typed: self.typed.clone(), builder: Builder::new(self.builder.names) };
                let (expr, options) =
                    parts.builder.phrase_with_options(parts.pairs(Rule::options)?.swap_remove(0), &OPTIONS)?;
                Statement::Plot { formula: has_a_subject.then(|| self.formula(expr)), options }
            }
        })
    }

    fn evaluation(&self) -> Result<Statement> {
        let pairs = self.pairs(Rule::evaluation)?;
        let target = pairs.first().filter(|pair| pair.as_rule() == Rule::label).map(Label::from);
        Ok(Statement::Evaluate { formula: self.relation(&pairs[usize::from(target.is_some())..])?, target })
    }
}

fn parts<'a>(text: &str, names: &'a dyn Names) -> Parts<'a> {
    let unbraced = super::subscripts::without_braces(text);
    let text = unbraced.as_deref().unwrap_or(text);
    let divided = super::prepositions::with_its_ratio(text);
    let text = divided.as_deref().unwrap_or(text);
    let plain: Rc<str> = floats::without_c(text, &|| names.is_variable("f")).map_or_else(|| text.into(), Rc::from);
    let labelled = super::prepositions::as_labels(&plain, names);
    let (text, typed) = match super::bars::paired(labelled.as_deref().unwrap_or(&plain)).or(labelled) {
        Some(paired) => (paired.into(), Some(plain)),
        None => (plain, None),
    };
    Parts { text, typed, builder: Builder::new(names) }
}

/// `check f against …`, which is read before any call in it is run.
pub fn against(text: &str) -> Option<Statement> {
    let rest = text.get(..6).filter(|start| start.eq_ignore_ascii_case("check ")).map(|_| text[6..].trim_start())?;
    let name = &rest[..rest.find(|next| !super::c_words::is_in_word(next))?];
    let ours = rest[name.len()..].trim_start_matches("()").trim_start().strip_prefix("against ")?.trim_start();
    let label = |own: &str, start: usize| Label { name: own.into(), span: Span::new(start, start + own.len()) };
    (!name.is_empty() && !ours.contains("==")).then(|| Statement::Against {
        theirs: label(name, text.len() - rest.len()),
        ours: label(ours, text.len() - ours.len()),
    })
}

/// Parses one tidied statement.
pub fn parse(text: &str, names: &dyn Names) -> Result<Statement> {
    statement(parts(text, names), names)
}

/// Parses a statement in which some parts are replaced by names of the same length.
pub fn parse_masked(masked: &str, typed: &str, names: &dyn Names) -> Result<Statement> {
    statement(Parts { typed: Some(typed.into()), ..parts(masked, names) }, names)
}

fn statement(parts: Parts, names: &dyn Names) -> Result<Statement> {
    let word =
        parts.text.trim_start().split(|next: char| !next.is_alphanumeric() && next != '_').next().unwrap_or_default();
    let rest = parts.text.trim_start()[word.len()..].trim_start();
    let is_assigned = rest.starts_with('=') && !rest.starts_with("==");
    let is_used_as_value =
        || (rest.is_empty() || rest.starts_with(['*', '/', '^', '\'', '+', '=', '.'])) && names.is_variable(word);
    let is_it = |opening: &&(&str, Opening)| opening.0.eq_ignore_ascii_case(word);
    let yielding = || YIELDING.iter().find(is_it).filter(|_| !names.is_assigned(word) && rest != "()");
    match OPENINGS.iter().find(is_it).or_else(yielding) {
        Some(&(_, opening)) if !is_assigned && !is_used_as_value() => {
            parts.statement(opening, Span::new(parts.text.len() - rest.len(), parts.text.len()))
        }
        _ => parts.evaluation(),
    }
}

/// Parses a part of some pasted code. The spans are places in all of it.
pub fn parse_within(text: &str, span: Span, names: &dyn Names) -> Result<Expr> {
    let parts = parts(&(" ".repeat(span.start) + &on_one_line(span.of(text))), names);
    parts.builder.relation(&parts.pairs(Rule::placeholder)?)
}

/// But for the rows of a matrix.
pub fn on_one_line(text: &str) -> String {
    let mut depth = 0;
    let tidied = text.chars().map(|next| {
        depth += i32::from(next == '[') - i32::from(next == ']');
        if next == '\n' && depth == 0 { ' ' } else { next }
    });
    tidied.collect()
}

/// Parses one side of a line of working, by itself.
pub fn parse_side(text: &str, names: &dyn Names) -> Result<Rc<Formula>> {
    let parts = parts(&on_one_line(text), names);
    parts.relation(&parts.pairs(Rule::placeholder)?)
}

/// Parses what stands between the braces of a question's prompt.
pub fn parse_placeholder(text: &str, names: &dyn Names) -> Result<Rc<Formula>> {
    let mut chunks = super::script::chunks(text).into_iter();
    let Some(super::split::Chunk::Statement(source)) = chunks.next() else {
        return Err(Error::new("these braces are empty").help("write {{ and }} for braces that are text"));
    };
    source.problem.map_or(Ok(()), Err)?;
    let parts = parts(&source.tidied, names);
    parts.relation(&parts.pairs(Rule::placeholder)?)
}
