use super::term::Operand;
use super::*;
use crate::number::linear::{matrix, vector};
use crate::number::{Num, Quaternion};

fn named(key: &str) -> Label<'_> {
    Meaning::UNKNOWN.called(key)
}

fn area(work: &mut Work) -> Term {
    let (l, r) = (work.given(named("l"), &Num::from(1)), work.given(named("r"), &Num::from(4)));
    let side = work.define(named("side"), r - l);
    work.define(named("area"), side.squared())
}

#[test]
fn a_replaced_quantity_is_carried_through_the_rest() {
    assert_eq!(area(&mut Work::unseen()).value, 9.into());
    let mut work = Work::unseen().replacing(vec![("side".into(), Num::from(5).into())]);
    assert_eq!(area(&mut work).value, 25.into());
}

#[test]
fn nothing_is_kept_when_nobody_is_looking() {
    let mut work = Work::unseen();
    assert!(!area(&mut work).is_recorded() && work.names.is_empty() && work.steps.is_empty());
}

#[test]
fn every_entry_opens_into_arithmetic_that_gives_it() {
    let mut work = Work::new(Detail::Steps);
    let (u, v) = (work.given(named("u"), &vector![1, -2, 3]), work.given(named("v"), &vector![4, 5, -7]));
    let m = work.given(named("M"), &matrix![2, 3, 5; -1, 0, 7; 4, 6, -9]);
    let p = work.given(named("p"), &Quaternion::from_parts(&vector![2, 3, 5, 7]));
    let q = work.given(named("q"), &Quaternion::from_parts(&vector![-1, 11, 13, 4]));
    let formulas = [
        (u.cross(&v) - u.dot(&v) * v.unit()).expression(),
        (&m * u.outer(&v).transpose() * (&u + &v)).expression(),
        (&m * &m / u.length()).embedded().expression(),
        (&p * q.conjugate()).expression(),
    ];
    for formula in formulas {
        for (at, entry) in formula.value().unwrap().entries().enumerate() {
            // Rebuilding it forgets every value but those of the leaves.
            let afresh = formula.entry(at).opened().with_leaves(&Quantity::clone);
            assert_eq!(afresh.number(), Some(entry));
        }
    }
}
