//! What to say about a name that means nothing yet.

use super::library::Library;
use super::parameter::Kind;
use super::state::{REGISTERS, RESERVED};
use crate::error::Error;

const LONGEST_PRODUCT_OF_LETTERS: usize = 24;

/// The closest candidate, if it is close enough to be a slip of the fingers.
pub fn nearest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = Some(typed).filter(|typed| typed.len() <= 40)?.to_lowercase();
    let allowed = [0, 0, 0, 1, 1, 1].get(typed.len()).copied().unwrap_or(2);
    let distances = candidates
        .into_iter()
        .filter(|name| name.len() <= 40)
        // In a short name another first letter makes another word: xmin is no slip for zmin.
        .filter(|name| {
            typed.len() > 4
                || name.len() != typed.len()
                || name.to_lowercase().get(1..) != typed.get(1..)
                || name.eq_ignore_ascii_case(&typed)
        })
        .map(|name| (strsim::damerau_levenshtein(&typed, &name.to_lowercase()), name));
    distances.filter(|pair| pair.0 <= allowed).min_by_key(|pair| pair.0).map(|pair| pair.1)
}

/// The function that a name is a slip of the fingers for. One that only looks like it, as `sin` does `sinh`, computes
/// something else.
pub fn mistyped_function<'a>(typed: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let letters = |word: &str| word.to_lowercase().chars().collect::<std::collections::BTreeSet<_>>();
    let has_no_new_letter = |name: &str| {
        letters(typed).is_subset(&letters(name))
            && typed.len() + 1 >= name.len()
            && (typed.len() > 3 || typed.len() == name.len())
    };
    let starts_alike = |name: &str| name.get(..2).zip(typed.get(..2)).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b));
    let is_longer_word =
        |name: &str| typed.len() > name.len() && typed.to_lowercase().starts_with(&name.to_lowercase());
    nearest(
        typed,
        names.into_iter().filter(|name| {
            has_no_new_letter(name)
                || (name.len() > 4 && typed.len() > 4 && starts_alike(name) && !is_longer_word(name))
        }),
    )
}

/// Splits `fn` into `f` and `n`, longest letter first.
pub fn split_into_letters<'a>(name: &'a str, is_letter: &mut dyn FnMut(&str) -> bool) -> Option<Vec<&'a str>> {
    let (mut rest, mut parts) = (Some(name).filter(|name| name.len() <= LONGEST_PRODUCT_OF_LETTERS)?, Vec::new());
    while !rest.is_empty() {
        let part = (1..=rest.len()).rev().filter_map(|length| rest.get(..length)).find(|part| is_letter(part))?;
        parts.push(part);
        rest = &rest[part.len()..];
    }
    Some(parts)
}

fn register_help(name: &str) -> Option<&'static str> {
    Some(match name {
        "M_per" => "set it with a statement such as `persp l=-1 r=1 n=1 f=4`",
        "M_orth" => "set it with a statement such as `ortho l=-1 r=1 n=1 f=4`",
        "Mper" => {
            "for the projection register M_per, set it with `persp`; Foley's M_per for a plane at z = d is `pinhole(d)`"
        }
        "N_par" => "set it with an `npar` statement; see `help npar`",
        "N_per" | "N_per_prime" | "z_min" => "set it with an `nper` statement; see `help nper`",
        "ans" => "`ans` is the last result; calculate something first",
        _ => return None,
    })
}

/// For words that students write as a book or the shell would have them.
fn likely_meaning(name: &str, wanted: Option<Kind>) -> Option<&'static str> {
    Some(match (name, wanted) {
        ("x" | "y" | "z", Some(Kind::Vector(..))) => "give an axis as a vector, such as (0,0,1) for z",
        ("sheet", _) => "worksheets come from the shell: `gfxcalc sheet camera`",
        _ => return None,
    })
}

/// `wanted` is the kind of the parameter that the name was given for.
pub fn name<'a>(
    name: &str,
    wanted: Option<Kind>,
    variables: impl Iterator<Item = &'a String>,
    library: &Library,
) -> Error {
    if let Some(help) = register_help(name) {
        return Error::new(format!("`{name}` is not set yet")).help(help);
    }
    if let Some(help) = likely_meaning(name, wanted) {
        return Error::new(format!("unknown name `{name}`")).help(help);
    }
    let function = library.find(name).map(|signature| signature.function);
    if let Some(function) = function.filter(|_| name.len() > 1) {
        return Error::new(format!("`{name}` is a function, and here it has no arguments")).help(format!(
            "inside an expression a call needs parentheses: `{name}(…)`; see `help {}`",
            function.name()
        ));
    }
    let variables = variables.map(String::as_str).filter(|name| !name.contains(' '));
    let known = variables
        .chain(REGISTERS)
        .chain(RESERVED)
        .chain(["M_model"])
        .chain(crate::syntax::keywords())
        .chain(mistyped_function(name, library.names().filter(|name| name.len() > 1)));
    let definition = format!(
        "define it first, as in `{name} = {}`",
        wanted.unwrap_or(if function.is_some() { Kind::Matrix } else { Kind::Scalar }).example()
    );
    let help = match (nearest(name, known), wanted) {
        (Some(near), None) => format!("did you mean `{near}`?"),
        (Some(near), Some(_)) => format!("did you mean `{near}`? If not, {definition}"),
        (None, None | Some(Kind::Scalar | Kind::Angle)) => {
            format!("{definition}, or make it a letter with `symbols {name}`")
        }
        (None, Some(_)) => definition,
    };
    Error::new(format!("unknown name `{name}`")).help(help).of_an_unknown_word()
}

pub fn function<'a>(name: &str, variables: impl Iterator<Item = &'a String>, library: &Library) -> Error {
    let known = mistyped_function(name, library.names())
        .into_iter()
        .chain(crate::syntax::keywords())
        .filter(|known| known.len() > 1 || name.len() == 1)
        .chain(variables.map(String::as_str));
    let help = match nearest(name, known) {
        _ if let Some(help) = likely_meaning(name, None) => {
            return Error::new(format!("unknown function `{name}`")).help(help);
        }
        Some(near) => format!("did you mean `{near}`?"),
        None if name.len() <= 2 => {
            format!("if it is a variable, define it first, or make it a letter with `symbols {name}`")
        }
        None => "`help WORDS` finds one by a question's words, and `help functions` lists them all".into(),
    };
    Error::new(format!("unknown function `{name}`")).help(help).of_an_unknown_word()
}
