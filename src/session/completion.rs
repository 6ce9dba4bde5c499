//! Help while typing: what a word could be, and which parameters are still to come.

use super::{Session, help};
use crate::c::{Program, Reader};
use crate::eval::library::Function;
use crate::eval::parameter::Kind;
use crate::eval::state::{IDENTITY_UNTIL_SET, RESERVED};
use crate::eval::{Origin, State, Value};
use crate::functions::LIBRARY;
use crate::geometry::course::COURSES;
use crate::syntax::{keywords, script};

const SETTINGS: [&str; 12] =
    ["steps", "angles", "digits", "numbers", "seed", "on", "off", "deg", "rad", "exact", "decimal", "auto"];

pub struct Completion {
    pub state: State,
    program: Program,
    topics: Vec<String>,
}

pub fn is_in_name(next: char) -> bool {
    next.is_alphanumeric() || matches!(next, '_' | ':')
}

/// The statement that the cursor is in, split before the word being typed.
pub fn split_at_word(before_cursor: &str) -> (&str, &str) {
    let statement = before_cursor.rsplit(['\n']).next().unwrap_or_default();
    let statement = statement
        .rsplit_once(';')
        .filter(|(before, _)| !script::is_unfinished(before, None))
        .map_or(statement, |parts| parts.1);
    statement.split_at(statement.trim_end_matches(is_in_name).len())
}

impl Completion {
    pub fn new(session: &Session, topics: &[String]) -> Self {
        Self { state: session.state.clone(), program: session.program.clone(), topics: topics.to_vec() }
    }

    /// Whether someone who has typed this is surely not done.
    pub fn is_unfinished(&self, text: &str) -> bool {
        script::is_unfinished(text, Some(&Reader { program: &self.program, state: &self.state, is_all_c: false }))
    }

    /// The function whose arguments are being typed, and the text of those so far.
    fn enclosing<'a>(&self, before: &'a str) -> Option<(&'static Function, &'a str)> {
        let mut depth = 0;
        for (at, next) in before.char_indices().rev() {
            depth += i32::from(matches!(next, ')' | ']')) - i32::from(matches!(next, '(' | '['));
            if depth < 0 {
                depth = 0;
                if let Some(found) = LIBRARY.find(split_at_word(&before[..at]).1) {
                    return Some((found.function, &before[at + 1..]));
                }
            }
        }
        let mut rest = before.trim_start();
        loop {
            let (word, after) = rest.split_at(rest.len() - rest.trim_start_matches(is_in_name).len());
            match after.trim_start().strip_prefix('=') {
                Some(assigned) if !word.is_empty() => rest = assigned.trim_start(),
                None if matches!(word, "check" | "guide" | "plot" | "export") => rest = after.trim_start(),
                _ => {
                    return LIBRARY
                        .find(word)
                        .filter(|_| {
                            after.starts_with(' ') && !after.contains("==") && !self.state.variables.contains_key(word)
                        })
                        .map(|found| (found.function, after));
                }
            }
        }
    }

    /// The word at the end of a text, and all that it could be.
    pub fn of_the_last_word<'a>(&self, text: &'a str) -> (&'a str, Vec<String>) {
        let (before, word) = split_at_word(text);
        let mut found = self.candidates(before, word);
        // The case as typed wins, if anything has it.
        let has_same_case = found.iter().any(|name| name.starts_with(word));
        found.retain(|name| {
            if has_same_case { name.starts_with(word) } else { name.to_lowercase().starts_with(&word.to_lowercase()) }
        });
        found.sort();
        found.dedup();
        (word, found)
    }

    /// What the function that is being typed still takes.
    pub fn parameters(&self, text: &str) -> Option<String> {
        let (before, word) = split_at_word(text);
        let (function, so_far) =
            self.enclosing(before).filter(|_| word.is_empty() && before.ends_with([' ', '(', ',']))?;
        let parameter = |slot: &str| function.parameter(slot.trim_matches(['[', ']', '=', '.']));
        let is_named = |slot: &&str| parameter(slot).is_some_and(|parameter| is_given(so_far, parameter.names));
        let form = function.forms.iter().rev().max_by_key(|form| form.split_whitespace().filter(is_named).count())?;
        let left: Vec<_> = form.split_whitespace().filter(|slot| !is_named(slot)).collect();
        (!left.is_empty()).then(|| if function.name() == "apply" { "M to p".into() } else { left.join(" ") })
    }

    fn fields(&self, owner: &str) -> Vec<String> {
        let worked = || Origin::WorkingOf(self.state.work.clone()?).value(None).ok();
        match self
            .state
            .variables
            .get(owner)
            .map(|binding| binding.value.clone())
            .or_else(|| worked().filter(|_| owner == "work"))
        {
            Some(Value::Record(record)) => record.fields.iter().map(|field| field.0.clone()).collect(),
            Some(Value::Vector(vector, _)) => {
                ["x", "y", "z", "w"].into_iter().take(vector.len()).map(String::from).collect()
            }
            Some(Value::Quaternion(..)) => ["w", "x", "y", "z", "v"].map(String::from).into(),
            _ => vec![],
        }
    }

    fn candidates(&self, before: &str, word: &str) -> Vec<String> {
        let all = |words: &mut dyn Iterator<Item = &str>| words.map(String::from).collect::<Vec<_>>();
        let words: Vec<_> = before.split_whitespace().collect();
        let enclosing = self.enclosing(before);
        let named = before.strip_suffix('=').map(|before| split_at_word(before).1);
        let wanted = enclosing.and_then(|(function, so_far)| {
            named.map_or(function.parameters.first().filter(|_| so_far.trim().is_empty()), |name| {
                function.parameter(name)
            })
        });
        match (words.as_slice(), wanted.map(|parameter| parameter.kind)) {
            _ if let Some(owner) = before.strip_suffix('.') => self.fields(split_at_word(owner).1),
            (["help"], _) => all(&mut help::topic_names().chain(LIBRARY.names())),
            (["use"], _) => all(&mut COURSES.iter().map(|course| course.name)),
            (["use", ..], _) if named.is_some() => all(&mut ["top", "bottom", "edges", "centers", "ends"].into_iter()),
            (["use", ..], _) => all(&mut ["depth=", "origin=", "pixels="].into_iter()),
            (["set", ..], _) => all(&mut SETTINGS.into_iter()),
            (["practice"] | ["exam", ..], _) => self.topics.clone(),
            (["export", .., "as"], _) => all(&mut ["latex", "numpy", "matlab", "glsl"].into_iter()),
            (_, Some(Kind::Word(choices))) => all(&mut choices.iter().copied()),
            _ => {
                let unnamed = enclosing.filter(|_| named.is_none()).into_iter().flat_map(|(function, so_far)| {
                    function.parameters.iter().filter(move |parameter| !is_given(so_far, parameter.names))
                });
                let parameters: Vec<_> = unnamed
                    .filter_map(|parameter| parameter.names.iter().find(|name| name.starts_with(word)))
                    .map(|name| format!("{name}="))
                    .collect();
                let variables = self.state.variables.keys().map(String::as_str).filter(|name| !name.contains(' '));
                if !parameters.is_empty() {
                    return parameters
                        .into_iter()
                        .chain(variables.filter(|_| !word.is_empty()).map(String::from))
                        .collect();
                }
                let statements = keywords().filter(|_| words.is_empty());
                all(&mut variables.chain(IDENTITY_UNTIL_SET).chain(RESERVED).chain(statements).chain(LIBRARY.names()))
            }
        }
    }
}

fn is_given(arguments: &str, names: &[&str]) -> bool {
    arguments
        .split([' ', ','])
        .filter_map(|argument| argument.split_once('='))
        .any(|(label, _)| names.iter().any(|name| name.eq_ignore_ascii_case(label)))
}
