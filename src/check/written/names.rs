//! Which of our quantities a student's name is the name of, and how far that can be trusted.

use super::line::OwnLine;
use super::spots::Spot;
use crate::check::answer::Graded;
use crate::check::circuit::Name;
use crate::check::route::Route;
use crate::check::{Verdict, value_of, words};
use crate::eval::Value;
use crate::eval::scope::field_name;
use crate::working::Named;

/// The quantity that has a line's name, and a shape that the line could have.
pub struct Namesake<'a> {
    /// Its place among the circuit's names.
    pub at: usize,
    pub name: &'a Name,
    pub spot: Option<Spot>,
    pub verdict: Verdict,
    /// A word has none.
    pub graded: Option<Graded>,
}

/// `t` for `t1` and `t_enter`, and the number if it has one.
pub fn stem(name: &str) -> (&str, Option<usize>) {
    let end = name.find(|next: char| next == '_' || next.is_ascii_digit()).filter(|end| *end > 0).unwrap_or(name.len());
    (&name[..end], name[end..].trim_start_matches('_').parse().ok())
}

/// Whether it says what it is, as `specular` does and `c` or `alpha` does not.
pub fn is_a_word(name: &str) -> bool {
    let letters = name.chars().filter(|next| next.is_alphabetic()).count();
    (letters >= 4 || name.eq_ignore_ascii_case("ndc") || name == "eye")
        && crate::number::greek_letter(stem(name).0).is_none()
}

fn spellings(named: &Named) -> impl Iterator<Item = String> {
    [named.key.as_str()].into_iter().chain(named.aliases()).map(field_name)
}

/// The places of the names that are spelt so: keys first, then keys in any case, then what books call them.
/// A name that a loop uses again and again is any of ours that has it with a number.
pub fn spelt_so(route: &Route, typed: &str, is_repeated: bool) -> Vec<usize> {
    let rank = |name: &Name| {
        let key = field_name(&name.named.key);
        let is_numbered = |own: String| matches!(stem(&own), (own, Some(_)) if own == typed);
        let tests = [
            key == typed,
            key.eq_ignore_ascii_case(typed),
            spellings(&name.named).any(|own| own == typed),
            is_repeated && spellings(&name.named).any(is_numbered),
        ];
        Some((name.place.site.is_some(), tests.iter().position(|holds| *holds)?))
    };
    let mut found: Vec<_> =
        route.circuit.names.iter().enumerate().filter_map(|(at, name)| Some((rank(name)?, at))).collect();
    found.sort_unstable();
    found.into_iter().map(|(_, at)| at).collect()
}

/// The verdict on a line as this value, if it has the shape for it.
pub fn graded_as(line: &OwnLine, truth: &Value) -> Option<(Verdict, Option<Graded>)> {
    let graded = line.stated.as_ref().and_then(|stated| stated.answer.clone().grade(truth).ok());
    match graded {
        Some(graded) => Some((graded.grading.verdict, Some(graded))),
        None => Some((
            words::judge_said(truth, line.typed.trim_matches('"')).ok().filter(|_| words::is_a_word(truth))?.verdict,
            None,
        )),
    }
}

impl<'a> Namesake<'a> {
    pub fn of(line: &OwnLine, route: &'a Route, at: usize, spots: &[Spot]) -> Option<Self> {
        let name = &route.circuit.names[at];
        let (verdict, graded) = graded_as(line, &value_of(&name.named.expression)?)?;
        let own = spots.iter().rev().filter(|spot| Some(spot.node) == name.node && spot.is_whole);
        // Of degrees and radians, the one that is nearer.
        let gap = |spot: &&Spot| {
            let ours = spot.values(&route.circuit.nodes[spot.node].value).next().unwrap_or(0.0);
            line.floats().map_or(0.0, |own| (own.entries[0] - ours).abs())
        };
        let spot = own.min_by(|a, b| gap(a).total_cmp(&gap(b))).cloned();
        Some(Self { at, name, spot: spot.map(|spot| Spot { name: Some(at), ..spot }), verdict, graded })
    }
}

/// The place of each line in the calculation, if they are all values under different names of the working as it was
/// asked for. Then they may come in any order.
pub fn places(lines: &[OwnLine], route: &Route) -> Option<Vec<usize>> {
    let place = |line: &OwnLine| {
        line.uses().next().is_none().then_some(())?;
        let name = &route.circuit.names[*spelt_so(route, line.name.as_ref()?, false).first()?];
        let is_it = |other: &Name| other.named.expression.is(&name.named.expression);
        route.circuit.names.iter().position(is_it).filter(|_| name.place.site.is_none())
    };
    let places = lines.iter().map(place).collect::<Option<Vec<_>>>()?;
    places.iter().enumerate().all(|(at, place)| !places[..at].contains(place)).then_some(places)
}

pub fn has_a_key(line: &OwnLine, route: &Route) -> bool {
    let is_it =
        |name: &Name| line.name.as_ref().is_some_and(|own| field_name(&name.named.key).eq_ignore_ascii_case(own));
    route.circuit.names.iter().filter(|name| name.place.site.is_none()).any(is_it)
}
