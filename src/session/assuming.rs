//! `assume`: letters with a sign, or in an order.

use super::Session;
use super::calculating::require_assignable;
use crate::error::{Error, Result, refuse};
use crate::number::{Link, Num};
use crate::report::{Body, Response};
use crate::syntax::tree::{Comparator, Expr, Formula, Kind, Label};
use crate::working::{Work, say};
use std::rc::Rc;

const EXAMPLES: &str = "type `assume d > 0` or `assume f < z < n < 0`";
const LONGEST_CHAIN: usize = 12;

/// The sides of a chain of inequalities, smallest first.
fn rising(condition: &Expr) -> Result<Vec<&Expr>> {
    let sides = if let Kind::Comparison(sides) = &condition.kind { &sides[..] } else { &[] };
    let is_all = |wanted: Comparator| sides.len() > 1 && sides[1..].iter().all(|side| side.operator == wanted);
    let mut chain: Vec<_> = sides.iter().map(|side| &side.expr).collect();
    if is_all(Comparator::Greater) {
        chain.reverse();
    } else if !is_all(Comparator::Less) {
        refuse!("only a chain of <, or a chain of >, can be assumed", EXAMPLES);
    }
    if chain.len() > LONGEST_CHAIN {
        refuse!(format!("a chain has at most {LONGEST_CHAIN} parts"), "assume less at a time");
    }
    Ok(chain)
}

impl Session {
    fn link<'a>(&self, side: &'a Expr, condition: &Formula) -> Result<Link<'a>> {
        let is_free = |name: &&str| self.state.is_letter(name) || !self.state.variables.contains_key(*name);
        if let Some(name) = side.as_name().filter(is_free).filter(|name| *name != "pi") {
            require_assignable(&Label { name: name.into(), span: side.span })?;
            return Ok(Link::Letter(name));
        }
        let formula = Rc::new(Formula { text: Rc::clone(&condition.text), expr: side.clone() });
        match self.value_of(&formula, &mut Work::unseen())?.value.as_scalar() {
            Some(number) if !number.has_letters() => Ok(Link::Fixed(number.clone())),
            _ => Err(Error::new("this is not one letter, or a number").help(EXAMPLES).at(side.span)),
        }
    }

    fn sign_of(&self, letter: &str) -> Option<std::cmp::Ordering> {
        self.state.variables.get(letter)?.value.as_scalar()?.sign().ok()
    }

    /// A chain with no number in it hangs from a letter that has a sign, so that no earlier sign is lost.
    fn hung_from_a_letter(&self, names: &[&str], serial: u64) -> Option<Vec<Num>> {
        let from = |anchor: &str| {
            let fixed = self.state.variables.get(anchor)?.value.as_scalar()?;
            let link = |name| if name == anchor { Link::Fixed(fixed.clone()) } else { Link::Letter(name) };
            let letters = Num::ordered_letters(&names.iter().copied().map(link).collect::<Vec<_>>(), serial)?;
            let keeps_its_sign = |letter: &Num| {
                letter.as_letter().and_then(|name| self.sign_of(name)).is_none_or(|sign| letter.sign() == Ok(sign))
            };
            letters.iter().all(keeps_its_sign).then_some(letters)
        };
        names.iter().filter(|name| self.sign_of(name).is_some()).find_map(|anchor| from(anchor))
    }

    pub(super) fn assume(&mut self, condition: &Formula) -> Result<Response> {
        let chain =
            rising(&condition.expr)?.into_iter().map(|side| self.link(side, condition)).collect::<Result<Vec<_>>>()?;
        let names: Vec<_> =
            chain.iter().filter_map(|link| if let Link::Letter(name) = link { Some(*name) } else { None }).collect();
        if names.is_empty() {
            refuse!("there is no letter here: each side is a number", "type `symbols d`, then `assume d > 0`");
        }
        if let Some(twice) = (1..names.len()).find(|at| names[..*at].contains(&names[*at])) {
            refuse!(format!("{} cannot be less than itself", names[twice]), "name each letter once");
        }
        let serial = self.state.next_serial();
        let letters = if names.len() == chain.len() && names.iter().any(|name| self.sign_of(name).is_some()) {
            self.hung_from_a_letter(&names, serial).ok_or_else(|| {
                Error::new("this cannot be joined to the signs that were assumed before")
                    .help("say it all in one chain, as in `assume f < 0 < n`")
            })?
        } else {
            Num::ordered_letters(&chain, serial)
                .ok_or_else(|| Error::new("the numbers in this chain are out of order").help(EXAMPLES))?
        };
        for letter in &letters {
            self.state.set(letter.as_letter().unwrap_or_default(), letter.clone().into());
        }
        Ok(Body::Done(say!("{} from here on", condition.as_typed())).into())
    }
}
