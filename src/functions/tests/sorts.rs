//! Each parameter, given each sort of value, does what the table of sorts lists.

use super::problems::{Made, Maker, are_near, call, forms, numbers, response, value};
use crate::eval::parameter::Kind;
use crate::eval::sorts::{Sort, TABLE, Treatment};

/// A value of the sort, and its entries as typed numbers.
fn sample(sort: Sort, dimension: usize) -> [&'static str; 2] {
    match (sort, dimension) {
        (Sort::Point, 2) => ["(3,7)"; 2],
        (Sort::Point, _) => ["(3,7,2)"; 2],
        (Sort::Homogeneous, 2) => ["homogeneous((3,7))", "(3,7,1)"],
        (Sort::Homogeneous, _) => ["homogeneous((3,7,2))", "(3,7,2,1)"],
        (Sort::Direction, 2) => ["dir(3,7)", "(3,7)"],
        (Sort::Direction, _) => ["mirror((1/2,-1,1), (0,1,0))", "(1/2,1,1)"],
        (Sort::Normal, 2) => ["normal(3,7)", "(3,7)"],
        (Sort::Normal, _) => ["hit((0,0,0), (0,3,4), sphere((0,0,0), 5)).normal", "(0,3/5,4/5)"],
        (Sort::Line, _) => ["line(3x + 7y = 2)", "(3,7,-2)"],
        (Sort::Plane, _) => ["plane(3x + 7y + 2z = 9)", "(3,7,2,-9)"],
        (Sort::Colour, _) => ["rgb(30,1,1)", "(1,1/2,0)"],
        (Sort::Hsv, _) => ["hsv(1,1/2,0)", "(30,1,1)"],
        (Sort::Pixel, _) => ["dda((3,7), (4,7))[1]", "(3,7)"],
        (Sort::Angle, _) => ["30deg"; 2],
    }
}

#[test]
fn the_table_is_in_order_and_the_samples_are_of_their_sorts() {
    assert!(TABLE.iter().enumerate().all(|(at, row)| row.operation as usize == at));
    for (at, sort) in Sort::ALL.into_iter().enumerate() {
        assert_eq!(sort as usize, at);
        for [made, entries] in [2, 3].map(|dimension| sample(sort, dimension).map(|text| value(text).unwrap())) {
            assert_eq!((Sort::of(&made), numbers(&made)), (Some(sort), numbers(&entries)));
        }
    }
}

#[test]
fn every_parameter_gives_every_sort_a_listed_meaning_or_refuses_it() {
    let mut accepted = 0;
    for ((function, form), seed) in forms().flat_map(|form| [(form, 0), (form, 1)]) {
        let mut maker = Maker::new(seed);
        let arguments = maker.arguments(form);
        for (at, sort) in (0..arguments.len()).flat_map(|at| Sort::ALL.map(|sort| (at, sort))) {
            let with = |text: &str| {
                let mut changed = arguments.clone();
                changed[at].1 = Made { still: "given".into(), moved: String::new() };
                format!("given = {text}; {}", call(function, &changed, |made| &made.still))
            };
            let ([made, entries], kind) = (sample(sort, maker.dimension), arguments[at].0.kind);
            let script = with(made);
            let given = match response(&script) {
                Ok(given) => given,
                Err(error) => {
                    assert!(error.help.is_some(), "{script} is refused without advice");
                    continue;
                }
            };
            let is_same_as = |other: &str| {
                let [own, other] =
                    [&script, &with(other)].map(|script| value(script).as_ref().map(numbers).unwrap_or_default());
                are_near(&own, &other)
            };
            let is_listed = match kind.used_as().map(|used_as| used_as.of(sort)) {
                Some(Treatment::Refused) => false,
                Some(Treatment::Doubtful) => !given.warnings.is_empty() && is_same_as(entries),
                Some(Treatment::ByItsNormal) => {
                    is_same_as(&format!("{entries}.{}", if sort == Sort::Line { "xy" } else { "xyz" }))
                }
                Some(Treatment::AsItIs) => is_same_as(entries),
                Some(Treatment::Means(_)) => true,
                None => (kind == Kind::Angle && sort == Sort::Angle) || (kind == Kind::Locus && sort.is_flat()),
            };
            assert!(is_listed, "{script} has a meaning that the table does not list");
            accepted += 1;
        }
    }
    assert!(accepted > 1000, "{accepted}");
}
