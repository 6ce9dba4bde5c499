//! Arguments that fit no form as they stand: in another order, or as bare numbers where a vector is wanted.
//!
//! They are bound if their kinds allow only one way. Otherwise the error shows them in the forms that are nearest.

use super::call::Argument;
use super::evaluator::Evaluator;
use super::library::{ANY_NAME, Signature, Slot, Topic};
use super::parameter::{Kind, Parameter};
use super::sorts::{Sort, Treatment, Use};
use super::value::Value;
use crate::error::{Error, Result};
use crate::geometry::Vector;
use crate::syntax::tree::{self, Expr, Label};
use crate::working::Work;

const MOST_ARGUMENTS: usize = 12;
const MOST_SUGGESTIONS: usize = 3;
/// Past this many ways, it is only that there are several that matters.
const MOST_WAYS: usize = 24;

/// An argument without a name, or a run of numbers taken as one.
#[derive(Clone)]
struct Item {
    expr: Expr,
    value: Value,
    text: String,
}

impl Item {
    fn is_like(&self, other: &Self) -> bool {
        self.value.describe() == other.value.describe() && Sort::of(&self.value) == Sort::of(&other.value)
    }

    fn is_gathered(&self) -> bool {
        matches!(&self.expr.kind, tree::Kind::Tuple(entries) if entries[0].span.start == self.expr.span.start)
    }
}

/// Each item with its place, in the order of the form.
type Way = Vec<(Slot, Item)>;

/// Each way to take runs of `size` numbers as vectors.
fn gatherings(items: &[Item], size: usize) -> Vec<Vec<Item>> {
    let Some((first, rest)) = items.split_first() else { return vec![vec![]] };
    let after =
        |head: Item, rest| gatherings(rest, size).into_iter().map(move |tail| [vec![head.clone()], tail].concat());
    let vector = items.get(..size).and_then(|run| {
        let entries = run.iter().map(|item| item.value.as_scalar().cloned()).collect::<Option<_>>()?;
        let kind = tree::Kind::Tuple(run.iter().map(|item| item.expr.clone()).collect());
        Some(Item {
            expr: Expr { kind, span: first.expr.span.to(run[size - 1].expr.span) },
            value: Vector::from_vec(entries).into(),
            text: format!("({})", run.iter().map(|item| item.text.as_str()).collect::<Vec<_>>().join(",")),
        })
    });
    vector.into_iter().flat_map(|vector| after(vector, &items[size..])).chain(after(first.clone(), rest)).collect()
}

struct Search<'a> {
    fits: &'a dyn Fn(&Parameter, &Item) -> bool,
    items: &'a [Item],
    found: &'a mut Vec<Way>,
}

impl Search<'_> {
    /// Gives each slot an item or none. Items that are alike keep their order, and so do a form's optional places.
    fn fill(&mut self, slots: &[&Slot], taken: &mut Vec<(Slot, usize)>, has_skipped: bool) {
        let Some((slot, later)) = slots.split_first().filter(|_| self.found.len() < MOST_WAYS) else {
            if slots.is_empty() && taken.len() == self.items.len() {
                self.found.push(taken.iter().map(|(slot, at)| (*slot, self.items[*at].clone())).collect());
            }
            return;
        };
        for (at, item) in self.items.iter().enumerate() {
            let is_free = |other: usize| taken.iter().all(|place| place.1 != other);
            let is_next = is_free(at) && !(0..at).any(|earlier| is_free(earlier) && self.items[earlier].is_like(item));
            if is_next && (self.fits)(slot.parameter, item) && !(has_skipped && slot.by_position && !slot.required) {
                taken.push((**slot, at));
                self.fill(later, taken, has_skipped);
                taken.pop();
            }
        }
        if !slot.required {
            self.fill(later, taken, has_skipped || slot.by_position);
        }
    }
}

fn written(way: &Way) -> Vec<String> {
    way.iter().map(|(slot, item)| format!("{}={}", slot.parameter.name(), item.text)).collect()
}

/// Whether no parameter that wants a name was given an item that is like another, which kinds cannot have decided.
fn is_decided_by_kinds(way: &Way) -> bool {
    way.iter().all(|(slot, item)| slot.by_position || way.iter().filter(|other| other.1.is_like(item)).count() == 1)
}

fn open_slots<'a>(form: &'a [Slot], named: &[Argument]) -> Option<Vec<&'a Slot>> {
    let is_for = |slot: &Slot, given: &Argument| std::ptr::eq(given.parameter, slot.parameter);
    let is_plain = form.iter().all(|slot| !slot.repeats && slot.parameter.name() != ANY_NAME);
    (is_plain && named.iter().all(|given| form.iter().any(|slot| is_for(slot, given))))
        .then(|| form.iter().filter(|slot| !named.iter().any(|given| is_for(slot, given))).collect())
}

impl Evaluator<'_, '_> {
    fn item(&mut self, expr: &Expr) -> Option<Item> {
        let value = match expr.as_name().filter(|name| !self.is_known(name)) {
            Some(word) => word.into(),
            None => self.quietly(expr)?,
        };
        Some(Item { expr: expr.clone(), value, text: expr.span.of(self.text).into() })
    }

    fn would_take(&self, parameter: &Parameter, item: &Item) -> bool {
        let is_doubtful =
            |(used_as, sort): (Use, Sort)| matches!(used_as.of(sort), Treatment::Refused | Treatment::Doubtful);
        let is_its_sort = match (parameter.kind, &item.value) {
            (Kind::Word([_, ..]) | Kind::Method(_), Value::Text(_)) => true,
            (Kind::Word(_) | Kind::Method(_), _) | (_, Value::Text(_)) => false,
            (Kind::Any(Use::Surface), Value::Record(_) | Value::Vector(_, super::role::VectorRole::Coefficients)) => {
                true
            }
            (Kind::Any(Use::Surface), _) | (Kind::List(_), Value::Scalar(..)) => false,
            (Kind::Any(Use::Entries | Use::Blended | Use::Colour), _) => !item.is_gathered(),
            (Kind::Vector(Use::Equation, ..), value) => value.as_flat().is_some(),
            (Kind::Quaternion, value) => !matches!(value, Value::Scalar(..)),
            _ => true,
        };
        is_its_sort
            && !parameter.kind.used_as().zip(Sort::of(&item.value)).is_some_and(is_doubtful)
            && parameter.kind.converted(&item.value, self.settings, &mut Work::unseen()).is_some()
    }

    /// The ways in which every item has a parameter: by their places if there are any, else by any parameter at all.
    fn ways(&self, signature: &Signature, named: &[Argument], items: &[Item]) -> Vec<Way> {
        let gathered = (2..=4).flat_map(|size| gatherings(items, size)).filter(|fewer| fewer.len() < items.len());
        let (fits, mut found) = (|parameter: &Parameter, item: &Item| self.would_take(parameter, item), Vec::new());
        for lists in [vec![items.to_vec()], gathered.collect()] {
            for only_places in [true, false] {
                for mut slots in signature.forms.iter().filter_map(|form| open_slots(form, named)) {
                    slots.retain(|slot| !only_places || slot.by_position || slot.required);
                    for items in lists.iter().filter(|items| items.len() <= slots.len()) {
                        if !only_places || slots.iter().all(|slot| slot.by_position) {
                            Search { fits: &fits, items, found: &mut found }.fill(&slots, &mut vec![], false);
                        }
                    }
                }
                if !found.is_empty() {
                    let mut seen = std::collections::BTreeSet::new();
                    found.retain(|way| seen.insert(written(way)));
                    return found;
                }
            }
        }
        found
    }

    /// The form that takes most of the items in their order, with a gap for what it still needs.
    fn nearest_form(&self, signature: &Signature, named: &[Argument], items: &[Item]) -> Option<Vec<String>> {
        let filled = |slots: Vec<&Slot>| {
            let (mut left, mut parts, mut gaps) = (items.to_vec(), Vec::new(), 0);
            for slot in slots.iter().filter(|slot| slot.required || slot.by_position) {
                match left.iter().position(|item| self.would_take(slot.parameter, item)) {
                    Some(at) => parts.push(format!("{}={}", slot.parameter.name(), left.remove(at).text)),
                    None if slot.required => {
                        parts.push(format!("{}=…", slot.parameter.name()));
                        gaps += 1;
                    }
                    None => {}
                }
            }
            (left.len() < items.len()).then_some(((left.len(), gaps), parts))
        };
        let forms = signature.forms.iter().filter_map(|form| open_slots(form, named));
        forms.filter_map(filled).min_by_key(|form| form.0).map(|form| form.1)
    }

    /// The arguments with their names, if they can be bound in only one way; otherwise `refusal`, with the nearest ways.
    pub(super) fn rearranged(
        &mut self,
        signature: &Signature,
        named: &[Argument],
        typed: &[tree::Argument],
        unnamed: &[&Expr],
        refusal: Error,
    ) -> Result<Vec<tree::Argument>> {
        let function = signature.function;
        let is_searched = unnamed.len() <= MOST_ARGUMENTS && function.topic != Topic::OpenGl && !self.is_probing;
        let Some(items) =
            is_searched.then(|| unnamed.iter().map(|expr| self.item(expr)).collect::<Option<Vec<_>>>()).flatten()
        else {
            return Err(refusal);
        };
        let call = |parts: Vec<String>| {
            let others = named.iter().map(|given| given.span.of(self.text).to_owned());
            format!("{}({})", function.name(), parts.into_iter().chain(others).collect::<Vec<_>>().join(", "))
        };
        let ways = self.ways(signature, named, &items);
        if let [only] = &ways[..]
            && is_decided_by_kinds(only)
        {
            let reading = call(written(only));
            self.work.note(|| format!("the arguments were matched by their kinds: {reading}"));
            let labelled = only.iter().map(|(slot, item)| tree::Argument {
                label: Some(Label { name: slot.parameter.name().into(), span: item.expr.span }),
                expr: item.expr.clone(),
            });
            let others = typed.iter().filter(|argument| unnamed.iter().all(|expr| expr.span != argument.expr.span));
            return Ok(labelled.chain(others.cloned()).collect());
        }
        let nearest = ways.iter().take(MOST_SUGGESTIONS).map(written).collect::<Vec<_>>();
        let nearest = if nearest.is_empty() {
            self.nearest_form(signature, named, &items).into_iter().collect()
        } else {
            nearest
        };
        let shown: Vec<_> = nearest.into_iter().map(|parts| format!("`{}`", call(parts))).collect();
        Err(match (&shown[..], refusal.help.clone()) {
            ([], _) | (_, None) => refusal,
            (_, Some(help)) => refusal.help(format!("{help}. With your values: {}", shown.join(" or "))),
        })
    }
}
