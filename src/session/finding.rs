//! Finding a function by the words of a question.

use crate::error::Error;
use crate::eval::library::{Function, Topic};
use crate::eval::parameter::Kind;
use crate::eval::state::{Settings, State};
use crate::eval::unknown::nearest;
use crate::functions::LIBRARY;
use std::collections::BTreeMap;
use std::sync::LazyLock;

const KEYWORDS: &str = include_str!("keywords.txt");
const MOST_FOUND: usize = 4;
const MOST_WORDS: usize = 24;
const EMPTY_WORDS: &str = "a an and are as at by calculate compute do does find for from give how i if in is it its of on or the this to what which with algorithm formula";

/// How much a word counts for, by where it stands.
const IN_A_NAME: u32 = 100;
const AS_A_KEYWORD: u32 = 80;
const IN_A_METHOD: u32 = 35;
const IN_THE_SUMMARY: u32 = 30;
const IN_A_PARAMETER: u32 = 10;

/// One spelling for a word's plural, its noun and its verb, British or American.
fn stem(word: &str) -> String {
    let word = word.to_lowercase().replace('é', "e").replace("our", "or").replace("iz", "is").replace("yz", "ys");
    let endings = ["ations", "ation", "ions", "ion", "ices", "ates", "ated", "ate", "ing", "ix", "ed", "es", "s", "e"];
    let root = endings.iter().find_map(|ending| word.strip_suffix(ending).filter(|root| root.len() > 2));
    root.unwrap_or(&word).into()
}

fn stems(text: &str) -> impl Iterator<Item = String> {
    let words = text.split(|next: char| !next.is_alphanumeric()).filter(|word| word.chars().count() > 1);
    words.filter(|word| !EMPTY_WORDS.split(' ').any(|empty| empty.eq_ignore_ascii_case(word))).map(stem)
}

/// For each stem, what it counts for in each function, by that function's place in the library.
#[derive(Default)]
struct Index(BTreeMap<String, BTreeMap<usize, u32>>);

impl Index {
    fn add(&mut self, function: usize, text: &str, weight: u32) {
        for stem in stems(text) {
            let known = self.0.entry(stem).or_default().entry(function).or_default();
            *known = weight.max(*known);
        }
    }

    /// The entry of a word that is one or two letters out. A short word is another word.
    fn misspelt(&self, stem: &str) -> Option<&BTreeMap<usize, u32>> {
        let known = self.0.keys().map(String::as_str).filter(|known| known.chars().next() == stem.chars().next());
        self.0.get(nearest(stem, known).filter(|_| stem.len() > 4)?)
    }
}

static DESCRIPTIONS: LazyLock<Index> = LazyLock::new(|| {
    let mut index = Index::default();
    let keywords: BTreeMap<_, _> = KEYWORDS.lines().filter_map(|line| line.split_once(": ")).collect();
    for (at, function) in LIBRARY.all().enumerate() {
        // A course's own function comes before OpenGL's for the same thing.
        let mut add = |text: &str, weight: u32| {
            index.add(at, text, if function.topic == Topic::OpenGl { weight / 2 } else { weight })
        };
        function.names.iter().for_each(|name| add(name, IN_A_NAME));
        for (word, later) in keywords.get(function.name()).into_iter().flat_map(|words| words.split(' ')).zip(0..) {
            add(word, AS_A_KEYWORD - 2 * later);
        }
        function
            .methods()
            .iter()
            .flat_map(|method| method.names.iter().chain([&method.about]))
            .for_each(|text| add(text, IN_A_METHOD));
        add(function.summary, IN_THE_SUMMARY);
        function
            .parameters
            .iter()
            .flat_map(|parameter| parameter.names.iter().chain([&parameter.about]))
            .for_each(|text| add(text, IN_A_PARAMETER));
    }
    index
});

/// What the quantities of each example's working mean. This runs every example, so it waits for a word that nothing else has.
static MEANINGS: LazyLock<Index> = LazyLock::new(|| {
    let mut index = Index::default();
    for (at, function) in LIBRARY.all().enumerate() {
        meanings_in(function).iter().flatten().for_each(|words| index.add(at, words, IN_A_PARAMETER));
    }
    index
});

fn meanings_in(function: &Function) -> Option<Vec<&'static str>> {
    let state = State::new(Settings::new(&LIBRARY, Default::default()), 0);
    let formula = crate::syntax::parse_side(function.example_call(), &state).ok()?;
    let mut work = crate::working::Work::unseen().keeping_every_name();
    state.evaluate(&formula, &mut work).ok()?;
    Some(work.every_name().map(|named| named.expression.meaning().words).collect())
}

/// The best few functions for some words, the best first.
pub fn functions_for(words: &str) -> Vec<&'static Function> {
    let mut scores = BTreeMap::<usize, u32>::new();
    for stem in stems(words).take(MOST_WORDS) {
        let entry =
            DESCRIPTIONS.0.get(&stem).or_else(|| MEANINGS.0.get(&stem)).or_else(|| DESCRIPTIONS.misspelt(&stem));
        for (function, weight) in entry.into_iter().flatten() {
            // A word that many functions have tells less.
            *scores.entry(*function).or_default() += weight * 100 / (20 + entry.map_or(0, BTreeMap::len) as u32);
        }
    }
    let mut ranked: Vec<_> = scores.into_iter().collect();
    ranked.sort_by_key(|(_, score)| std::cmp::Reverse(*score));
    let good = ranked.iter().take_while(|found| found.1 * 5 >= ranked[0].1 * 2).take(MOST_FOUND);
    good.filter_map(|found| LIBRARY.all().nth(found.0)).collect()
}

/// The error for an unknown word, or for a line of plain words, with the functions that they may be after.
pub fn with_suggestions(error: Error, text: &str, state: &State) -> Error {
    let words: Vec<_> = text.split_whitespace().collect();
    let is_a_word =
        |word: &&str| word.trim_end_matches(['?', '.', ',']).chars().all(|next| next.is_alphabetic() || next == '-');
    let is_taken = |word: &&str| state.variables.contains_key(*word);
    let is_prose = words.len() > 1
        && words.iter().all(is_a_word)
        && !words.iter().any(is_taken)
        && words.iter().filter(|word| word.len() > 2).count() > 1
        && !crate::syntax::keywords().any(|keyword| keyword.eq_ignore_ascii_case(words[0]));
    let unknown = error
        .span
        .map(|span| span.of(text))
        .filter(|name| error.is_unknown_word && (error.message.contains("function") || *name == text.trim()));
    let Some(asked) = is_prose.then_some(text).or(unknown) else { return error };
    let found = functions_for(asked);
    let Some((best, others)) = found.split_first() else { return error };
    let others: Vec<_> = others.iter().map(|function| format!(", or `{}`", function.name())).collect();
    let advice = format!(
        "try `{}`{}; `help {}` shows each",
        best.example_call(),
        others.concat(),
        asked.trim().trim_end_matches('?')
    );
    let is_a_typo = || {
        error.help.as_ref().is_some_and(|help| help.starts_with("did you mean"))
            && !DESCRIPTIONS.0.contains_key(&stem(asked))
    };
    let is_explained = !error.is_unknown_word && error.span.is_some_and(|span| span.of(text) == words[0]);
    let command = LIBRARY.find(words[0]).map(|found| found.function.parameters.first().map(|first| first.kind));
    match is_prose {
        true if matches!(command, Some(Some(Kind::Word(_)))) || is_explained => error,
        // After a function's name, a word may be a variable that was never set.
        true if command.is_some() && error.is_unknown_word => {
            let help = format!("{}. Or {advice}", error.help.clone().unwrap_or_default());
            error.help(help)
        }
        true => Error::new("these are words, and not a calculation").help(advice),
        false if is_a_typo() => error,
        false => error.help(advice),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_of_keywords_is_for_a_function() {
        for (name, _) in KEYWORDS.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(": "))
        {
            assert_eq!(LIBRARY.find(name).map(|found| found.function.name()), Some(name));
        }
    }
}
