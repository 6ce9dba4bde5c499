//! `#define` and `#if`: macros are put in as text, as the compiler does.

use super::read::tokens::{Kind, first};
use crate::error::{Error, Result, Span, refuse};
use crate::syntax::c_words::is_in_word;
use crate::syntax::split::{LONGEST_STATEMENT, Source};
use std::collections::BTreeMap;
use std::rc::Rc;

const DEEPEST_MACROS: usize = 32;
const MOST_EXPANSIONS: usize = 20_000;

/// A statement's text with its macros put in.
pub struct Code {
    pub text: Rc<str>,
    /// For each byte, where it came from in the statement, and whether through a macro.
    places: Vec<(usize, bool)>,
    pub source: Source,
    /// Whether it is from a C file, where nothing is the calculator's.
    pub is_all_c: bool,
}

impl Code {
    /// The part of the statement that this part of the code came from.
    pub fn as_typed(&self, span: Span) -> Span {
        let place = |at: usize| self.places.get(at.min(self.places.len().saturating_sub(1))).map_or(0, |place| place.0);
        Span::new(place(span.start), place(span.end.max(span.start + 1) - 1) + 1)
    }

    pub fn is_from_a_macro(&self, span: Span) -> bool {
        self.places.get(span.start..span.end).is_some_and(|places| places.iter().any(|place| place.1))
    }

    pub fn line_of(&self, span: Span) -> usize {
        let at = self.source.tidied.floor_char_boundary(self.as_typed(span).start);
        let before = self.source.typed.chars().take(self.source.tidied[..at].chars().count());
        self.source.line + before.filter(|next| *next == '\n').count()
    }

    /// A part as it was typed, on one line.
    pub fn quoted(&self, span: Span) -> String {
        let typed =
            if self.is_from_a_macro(span) { span.of(&self.text) } else { self.as_typed(span).of(&self.source.tidied) };
        typed.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

#[derive(Clone)]
struct Macro {
    parameters: Option<Vec<String>>,
    body: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    Taken,
    /// A later one may be.
    NotYet,
    Over,
}

#[derive(Clone, Default)]
pub struct Preprocessor {
    macros: BTreeMap<String, Rc<Macro>>,
    branches: Vec<Branch>,
    pub includes: Vec<String>,
}

/// Gives the truth of an `#if`, or `None` if it is no condition but the words of a comment.
pub type Judge<'a> = &'a mut dyn FnMut(&str) -> Option<bool>;

fn first_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|next| !is_in_word(next)).unwrap_or(text.len()))
}

/// The arguments in the parentheses that `text` opens with, and how long those are.
pub fn arguments(text: &str) -> Option<(Vec<&str>, usize)> {
    let start = text.len() - text.trim_start().strip_prefix('(')?.len();
    let (mut depth, mut from, mut found) = (0, start, Vec::new());
    for (at, next) in text.char_indices().skip_while(|(at, _)| *at < start) {
        if depth == 0 && matches!(next, ',' | ')') {
            found.push(text[from..at].trim());
            from = at + 1;
            if next == ')' {
                return Some((found, at + 1));
            }
        }
        depth += i32::from(next == '(') - i32::from(next == ')');
    }
    None
}

/// Calls `each` on every word and on everything between words. It says how much more than that it has taken.
fn scan(text: &str, mut each: impl FnMut(usize, &str, bool) -> Result<usize>) -> Result<()> {
    let mut at = 0;
    while at < text.len() {
        let (kind, length) = first(&text[at..]);
        at += length + each(at, &text[at..at + length], kind == Kind::Word)?;
    }
    Ok(())
}

/// What OpenGL's headers define, and programs test for.
fn predefined(name: &str) -> Option<&'static str> {
    match name {
        "GLUT_API_VERSION" => Some("4"),
        "APIENTRY" | "GLAPIENTRY" | "CALLBACK" => Some(""),
        _ => {
            ["GL_VERSION_", "GLU_VERSION_", "GLEW_VERSION_"].iter().any(|start| name.starts_with(start)).then_some("1")
        }
    }
}

impl Preprocessor {
    pub fn is_skipping(&self) -> bool {
        self.branches.iter().any(|branch| *branch != Branch::Taken)
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.macros.contains_key(name) || predefined(name).is_some()
    }

    pub fn body_of(&self, name: &str) -> Option<&str> {
        self.macros.get(name).map(|found| found.body.as_str())
    }

    /// Forgets any `#if` that is still open, and says whether there was one.
    pub fn close(&mut self) -> bool {
        !std::mem::take(&mut self.branches).is_empty()
    }

    fn condition(&self, text: &str, judge: Judge) -> Option<bool> {
        let mut known = String::new();
        let settled = scan(text, |at, word, _| {
            if word != "defined" {
                known += word;
                return Ok(0);
            }
            let rest = &text[at + word.len()..];
            let bare = first_word(rest.trim_start()).0;
            let (name, length) = arguments(rest)
                .map_or((bare, rest.len() - rest.trim_start().len() + bare.len()), |(names, length)| {
                    (names[0], length)
                });
            known += if self.is_defined(name) { "1" } else { "0" };
            Ok(length)
        });
        let expanded = settled.and_then(|()| self.expanded(&known, &mut vec![], &mut 0)).ok()?;
        let mut numbers = String::new();
        let zeroed = scan(&expanded, |_, word, is_a_name| {
            numbers += if is_a_name && word != "true" { "0" } else { word };
            Ok(0)
        });
        zeroed.ok().and_then(|()| judge(&numbers))
    }

    /// Carries out a line that starts with `#`. It is `false` if that is only a comment.
    pub fn directive(&mut self, line: &str, judge: Judge) -> Result<bool> {
        let (word, rest) = first_word(line.trim_start_matches(['#', ' ']));
        let rest = rest.trim();
        let (name, after) = first_word(rest);
        let chosen = |holds: bool| if holds { Branch::Taken } else { Branch::NotYet };
        match (word, self.branches.last().copied()) {
            ("if" | "ifdef" | "ifndef", _) if self.is_skipping() => self.branches.push(Branch::Over),
            ("if", _) if let Some(holds) = self.condition(rest, judge) => self.branches.push(chosen(holds)),
            ("ifdef" | "ifndef", _) => self.branches.push(chosen(self.is_defined(name) == (word == "ifdef"))),
            ("elif" | "else", Some(branch)) => {
                self.branches.pop();
                let holds = word == "else" || self.condition(rest, judge) == Some(true);
                self.branches.push(if branch == Branch::NotYet { chosen(holds) } else { Branch::Over });
            }
            ("endif", Some(_)) => drop(self.branches.pop()),
            _ if self.is_skipping() => {}
            ("define", _) if name.starts_with("GLM_FORCE_QUAT") => {
                refuse!(
                    format!("{name} is outside the C that gfxcalc runs"),
                    "here glm::quat takes w first, as it does by default"
                )
            }
            ("define", _) if !name.is_empty() => {
                let parameters = arguments(after).filter(|_| after.starts_with('('));
                let body = after[parameters.as_ref().map_or(0, |found| found.1)..].trim().into();
                let parameters = parameters.map(|(names, _)| names.into_iter().map(String::from).collect());
                self.macros.insert(name.into(), Rc::new(Macro { parameters, body }));
            }
            ("undef", _) => drop(self.macros.remove(name)),
            ("include", _) if rest.starts_with(['<', '"']) => {
                self.includes.push(rest.trim_matches(['<', '>', '"']).into())
            }
            ("pragma" | "version" | "extension", _) => {}
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// What the macro at the start of `text` becomes, and how much it takes after its name.
    fn one(
        &self,
        name: &str,
        after: &str,
        inside: &mut Vec<String>,
        count: &mut usize,
    ) -> Result<Option<(String, usize)>> {
        let Some(found) = self.macros.get(name).filter(|_| !inside.iter().any(|outer| outer == name)) else {
            return Ok(predefined(name)
                .filter(|_| !self.macros.contains_key(name))
                .map(|body| (format!(" {body} "), 0)));
        };
        *count += 1;
        if inside.len() > DEEPEST_MACROS || *count > MOST_EXPANSIONS {
            refuse!(
                format!("the macros go past the limit of {MOST_EXPANSIONS} uses, {DEEPEST_MACROS} deep"),
                "use variables in their place"
            );
        }
        let (mut body, mut taken) = (found.body.clone(), 0);
        if let Some(parameters) = &found.parameters {
            let Some((given, length)) = arguments(after) else { return Ok(None) };
            if given.len() != parameters.len() {
                refuse!(
                    format!("the macro {name} takes {} arguments, not {}", parameters.len(), given.len()),
                    "see its #define"
                );
            }
            inside.push(String::new());
            let given =
                given.iter().map(|argument| self.expanded(argument, inside, count)).collect::<Result<Vec<_>>>()?;
            inside.pop();
            (body, taken) = (String::new(), length);
            scan(&found.body, |_, word, _| {
                body += parameters.iter().position(|parameter| parameter == word).map_or(word, |at| &given[at]);
                require_short(&body).map(|()| 0)
            })?;
        }
        inside.push(name.into());
        let text = self.expanded(&body, inside, count)?;
        inside.pop();
        // The spaces keep `-X` from becoming `--1`.
        Ok(Some((format!(" {text} "), taken)))
    }

    fn expanded(&self, text: &str, inside: &mut Vec<String>, count: &mut usize) -> Result<String> {
        let mut whole = String::new();
        scan(text, |at, word, _| {
            let (put, taken) = self.one(word, &text[at + word.len()..], inside, count)?.unwrap_or((word.into(), 0));
            whole += &put;
            require_short(&whole).map(|()| taken)
        })?;
        Ok(whole)
    }

    pub fn code(&mut self, source: &Source, is_all_c: bool, judge: Judge) -> Result<Code> {
        let (mut text, mut places, mut count) = (String::new(), Vec::new(), 0);
        let whole = &source.tidied;
        scan(whole, |at, word, is_a_name| {
            let here = Span::new(at, at + word.len());
            if word == "#" {
                let line = whole[at..].split('\n').next().unwrap_or_default();
                self.directive(line, judge).map_err(|error| error.at(here))?;
                return Ok(line.len() - 1);
            }
            let is_kept = word == "\n" || !self.is_skipping();
            let put =
                (is_a_name && is_kept).then(|| self.one(word, &whole[here.end..], &mut vec![], &mut count)).transpose();
            let Some((put, taken)) = put.map_err(|error| error.at(here))?.flatten() else {
                if is_kept {
                    text += word;
                    places.extend((at..here.end).map(|at| (at, false)));
                }
                return Ok(0);
            };
            text += &put;
            places.resize(text.len(), (at, true));
            require_short(&text).map(|()| taken)
        })?;
        Ok(Code { text: text.into(), places, source: source.clone(), is_all_c })
    }
}

fn require_short(text: &str) -> Result<()> {
    let error = || {
        Error::new("with its macros put in, this is longer than the limit of 1 MiB")
            .help("use variables in their place")
    };
    if text.len() > LONGEST_STATEMENT { Err(error()) } else { Ok(()) }
}
