//! The one small change to the student's code that makes it agree on every input.

use super::conditions::with_unit_directions;
use super::trial::{FEWEST, Trial, Tried};
use crate::c::arithmetic::is_a_comparison;
use crate::c::expression;
use crate::c::preprocess::Code;
use crate::c::run::Patch;
use crate::c::tree::{Expr, Function, Node};
use crate::error::Span;
use crate::eval::Mistake;
use crate::number::budget;
use crate::working::{Line, Shown};
use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::rc::Rc;

const MOST_CHANGES_TRIED: usize = 5000;

/// What a part may have lacked, the likeliest first. `#` is the part, and `@` the same in parentheses if it needs them.
const WRAPPINGS: [(&str, Mistake); 16] = [
    ("(float)@", Mistake::Rounding),
    ("normalize(#)", Mistake::NotNormalized),
    ("radians(#)", Mistake::AngleUnit),
    ("transpose(#)", Mistake::Transposed),
    ("-@", Mistake::Sign),
    ("2*@", Mistake::Formula),
    ("@/2", Mistake::Formula),
    ("inverse(#)", Mistake::Inverse),
    ("1.0/@", Mistake::Formula),
    ("degrees(#)", Mistake::AngleUnit),
    ("abs(#)", Mistake::Sign),
    ("@*@", Mistake::Formula),
    ("sqrt(#)", Mistake::Formula),
    ("1 - @", Mistake::Formula),
    ("max(#, 0.0)", Mistake::Choice),
    ("clamp(#, 0.0, 1.0)", Mistake::Choice),
];
const CONFUSED: [&[&str]; 7] = [
    &["+", "-"],
    &["*", "/"],
    &["<", ">", "<=", ">="],
    &["&&", "||"],
    &["sin", "cos", "tan", "atan"],
    &["min", "max"],
    &["x", "y", "z", "w"],
];

pub struct Repair {
    pub mistake: Mistake,
    pub advice: Line,
}

impl Repair {
    /// Whether it says where the fault is, but not what kind it is.
    pub fn is_unnamed(&self) -> bool {
        matches!(self.mistake, Mistake::Formula | Mistake::Sign | Mistake::Swapped)
    }
}

struct Change<'a> {
    /// Lower is likelier.
    rank: usize,
    code: &'a Rc<Code>,
    places: Vec<Span>,
    /// The expression that the first place is in.
    within: Option<&'a Expr>,
    new: String,
    mistake: Mistake,
}

fn others(own: &str) -> impl Iterator<Item = &'static str> {
    CONFUSED.into_iter().filter(move |kind| kind.contains(&own)).flatten().copied().filter(move |other| *other != own)
}

/// The text of `whole`, with other text in some of its places, which are in order.
fn with(text: &str, whole: Span, parts: &[(Span, &str)]) -> String {
    let mut changed = whole.of(text).to_string();
    parts
        .iter()
        .rev()
        .for_each(|(place, new)| changed.replace_range(place.start - whole.start..place.end - whole.start, new));
    changed
}

/// Changes to an expression's own operators, order and names, each with its rank.
fn rewritings(expr: &Expr, text: &str, names: &BTreeSet<&str>) -> Vec<(usize, String, Mistake)> {
    let (mut all, parts) = (Vec::new(), expr.children());
    let swapped = |a: &Expr, b: &Expr| with(text, expr.span, &[(a.span, b.span.of(text)), (b.span, a.span.of(text))]);
    match &expr.node {
        Node::Chain(_, rest) => {
            for ((operator, right), left) in rest.iter().zip(&parts) {
                let between = Span::new(left.span.end, right.span.start);
                for other in others(operator) {
                    let mistake = if matches!(other, "+" | "-") {
                        Mistake::Sign
                    } else if matches!(other, "*" | "/") {
                        Mistake::Formula
                    } else {
                        Mistake::Choice
                    };
                    all.push((
                        2,
                        with(text, expr.span, &[(between, &between.of(text).replace(operator, other))]),
                        mistake,
                    ));
                }
                let mistake = if operator == "*" { Mistake::Order } else { Mistake::Swapped };
                let is_a_reciprocal = operator == "/" && left.span.of(text).trim_end_matches('f').parse() == Ok(1.0);
                all.extend(
                    is_a_reciprocal.then(|| (1, with(text, expr.span, &[(left.span.to(between), "")]), mistake)),
                );
                all.extend((operator != "+").then(|| (1, swapped(left, right), mistake)));
                all.push((20, with(text, expr.span, &[(between.to(right.span), "")]), Mistake::Formula));
            }
            if parts.len() > 2 && rest.iter().all(|(operator, _)| operator == "*") {
                all.push((
                    1,
                    parts.iter().rev().map(|part| part.span.of(text)).collect::<Vec<_>>().join(" * "),
                    Mistake::Order,
                ));
            }
        }
        Node::Call(call) => {
            let mistake = if call.name.ends_with("cross") { Mistake::Order } else { Mistake::Swapped };
            all.extend(
                parts
                    .windows(2)
                    .map(|pair| (if parts.len() == 2 { 1 } else { 21 }, swapped(pair[0], pair[1]), mistake)),
            );
            let stem = call.name.rsplit("::").next().unwrap_or_default().trim_end_matches('f');
            all.extend(others(stem).map(|other| (8, expr.span.of(text).replacen(stem, other, 1), Mistake::Formula)));
            let needless = if stem == "radians" { Mistake::AngleUnit } else { Mistake::Formula };
            all.extend(parts.first().filter(|_| parts.len() == 1).map(|only| (3, only.span.of(text).into(), needless)));
        }
        Node::Unary('-', inner) => {
            all.extend([(2, inner.span.of(text).into(), Mistake::Sign), (7, "0".into(), Mistake::Formula)])
        }
        Node::Number(number, of) => {
            all.extend(of.is_whole().then(|| (0, format!("{number}.0"), Mistake::Rounding)));
            all.extend(["0", "1", "2", "3", "4", "0.5"].map(|other| (7, other.into(), Mistake::Formula)));
        }
        Node::Name(own) => {
            all.extend(names.iter().filter(|name| *name != own).map(|name| (22, name.to_string(), Mistake::Formula)))
        }
        Node::Member(inner, own) => {
            all.extend(others(own).map(|other| (9, format!("{}.{other}", inner.span.of(text)), Mistake::Formula)))
        }
        _ => {}
    }
    all
}

/// C can do arithmetic on a test, but nobody meant to.
fn is_a_test(expr: &Expr) -> bool {
    match &expr.node {
        Node::Unary('(', inner) => is_a_test(inner),
        Node::Unary(operator, _) => *operator == '!',
        Node::Chain(_, rest) => rest.iter().any(|next| is_a_comparison(&next.0) || matches!(&*next.0, "&&" | "||")),
        _ => false,
    }
}

fn changes(function: &Function) -> Vec<Change<'_>> {
    let (code, text) = (&function.code, &*function.code.text);
    let mut parts: Vec<(&Expr, Option<&Expr>)> =
        function.body.expressions().into_iter().map(|whole| (whole, None)).collect();
    let inner: Vec<_> = parts
        .iter()
        .flat_map(|whole| whole.0.every_part())
        .flat_map(|outer| outer.children().into_iter().map(move |part| (part, Some(outer))))
        .collect();
    parts.extend(inner);
    parts.sort_by_key(|part| part.0.span.start);
    let parameters = function.parameters.iter().map(|parameter| parameter.1.name.as_str());
    let names: BTreeSet<_> = parts.iter().filter_map(|part| part.0.as_name()).chain(parameters).collect();
    let mut all = Vec::new();
    for &(expr, within) in &parts {
        let own = expr.span.of(text);
        let everywhere: Vec<_> = parts.iter().map(|other| other.0.span).filter(|other| other.of(text) == own).collect();
        let mut add = |rank, new: String, mistake| {
            if everywhere.len() > 1 && everywhere[0] == expr.span && !matches!(expr.node, Node::Number(..)) {
                all.push(Change {
                    rank: rank + 1,
                    code,
                    places: everywhere.clone(),
                    within: None,
                    new: new.clone(),
                    mistake,
                });
            }
            all.push(Change { rank, code, places: vec![expr.span], within, new, mistake });
        };
        // `== 0` made `== 0.5` would only hide its branch from these inputs.
        let is_equated = within.is_some_and(|outer| {
            matches!(&outer.node, Node::Chain(_, rest) if rest.iter().any(|next| matches!(&*next.0, "==" | "!=")))
        });
        let rewritten = rewritings(expr, text, &names).into_iter().filter(|change| !is_equated || change.1 != "0.5");
        rewritten.for_each(|(rank, new, mistake)| add(rank, new, mistake));
        let grouped =
            if matches!(expr.node, Node::Chain(..) | Node::Choose(_)) { format!("({own})") } else { own.into() };
        let is_a_value = match &expr.node {
            Node::Assign(..) | Node::Step { .. } | Node::Braces(_) | Node::Text(_) => false,
            _ => !is_a_test(expr),
        };
        // Deeper in, a change by 1 could stand in for a slip that is somewhere else.
        if is_a_value && within.is_none_or(|outer| matches!(outer.node, Node::Assign(..))) {
            ["+", "-"].into_iter().for_each(|sign| add(5, format!("{own} {sign} 1"), Mistake::Formula));
        }
        for (rank, (pattern, mistake)) in WRAPPINGS.into_iter().enumerate().filter(|_| is_a_value) {
            let bare = if let Node::Unary('(', inner) = &expr.node { inner.span.of(text) } else { own };
            match (&expr.node, pattern) {
                (Node::Number(..), "-@") => add(0, format!("-{own}"), mistake),
                (Node::Number(..), _) => {}
                _ => add(rank, pattern.replace('#', bare).replace('@', &grouped), mistake),
            }
        }
    }
    all
}

/// The function, and those of the student's that it calls.
fn with_its_helpers(trial: &Trial) -> Vec<Rc<Function>> {
    let mut all = vec![Rc::clone(&trial.subject.function.tree)];
    let mut at = 0;
    while let Some(function) = all.get(at).cloned() {
        for part in function.body.expressions().into_iter().flat_map(Expr::every_part) {
            let Node::Call(call) = &part.node else { continue };
            for helper in trial.subject.program.functions.get(&call.name).into_iter().flatten() {
                if !all.iter().any(|known| Rc::ptr_eq(known, &helper.tree)) {
                    all.push(Rc::clone(&helper.tree));
                }
            }
        }
        at += 1;
    }
    all
}

impl Change<'_> {
    fn told(&self, inputs: &str) -> Repair {
        const LONGEST_CONTEXT: usize = 48;
        let (text, place) = (&*self.code.text, self.places[0]);
        let on_one_line = |text: String| text.split_whitespace().collect::<Vec<_>>().join(" ");
        let context =
            self.within.filter(|outer| outer.span.of(text).len() <= LONGEST_CONTEXT && place.of(text).len() < 8);
        let needs_parentheses = context
            .is_some_and(|outer| matches!(outer.node, Node::Chain(..) | Node::Unary('-', _) | Node::Member(..)))
            && (self.new.starts_with('-') || self.new.contains([' ', '/', '*']))
            && !(self.new.starts_with('-')
                && context
                    .is_some_and(|outer| outer.span.start == place.start && matches!(outer.node, Node::Chain(..))));
        let new = if needs_parentheses { format!("({})", self.new) } else { self.new.clone() };
        let whole = context.map_or(place, |outer| outer.span);
        let (old, new) = (on_one_line(whole.of(text).into()), on_one_line(with(text, whole, &[(place, &new)])));
        let line = self.code.line_of(place);
        let place =
            if self.places.len() > 1 { format!("From line {line} on, each") } else { format!("On line {line},") };
        let advice = format!("{place} `{old}` should be `{new}`. With that change it agrees on {inputs}.").line();
        Repair { mistake: self.mistake, advice }
    }
}

/// The first of these inputs that still fails with this change.
fn left_by<'a>(trial: &Trial, tried: &'a [Tried], change: &Change) -> Option<&'a Tried> {
    let Some((new_code, new)) = expression(&change.new, &trial.subject.program) else { return tried.first() };
    let may_give_a_number = !["normalize(", "transpose(", "inverse("].iter().any(|call| change.new.starts_with(call));
    let patch = Rc::new(Patch {
        code: Rc::clone(change.code),
        places: change.places.clone(),
        new_code,
        new,
        may_give_a_number,
    });
    // An input that failed is the quickest to rule a change out.
    let (failed, passed): (Vec<_>, Vec<_>) = tried.iter().partition(|tried| tried.fails());
    failed
        .into_iter()
        .chain(passed)
        .find(|tried| trial.judged(tried.input.clone(), tried.ours.clone(), Some(&patch)).fails())
}

fn mending<'a>(
    trial: &'a Trial,
    tried: &'a [Tried],
    changes: &'a [Change<'a>],
) -> impl Iterator<Item = &'a Change<'a>> {
    let has_a_failure = tried.iter().any(Tried::fails);
    let each = changes.iter().take(MOST_CHANGES_TRIED).take_while(move |_| has_a_failure && !budget::interrupted());
    each.filter(move |change| left_by(trial, tried, change).is_none())
}

pub fn find(trial: &Trial) -> Option<Repair> {
    let functions = with_its_helpers(trial);
    let mut all: Vec<_> = functions.iter().flat_map(|function| changes(function)).collect();
    all.retain(|change| change.mistake != Mistake::AngleUnit || trial.reading.reference.has_angles());
    // A missing factor reads best before its whole term, and `-sin(a)` better than `sin(-a)`. A change on an earlier line
    // would give a name another meaning.
    all.sort_by_key(|change| {
        let size = if change.mistake == Mistake::Formula { 0 } else { change.new.len() };
        let is_a_sole_argument =
            change.within.is_some_and(|outer| matches!(&outer.node, Node::Call(call) if call.arguments.len() == 1));
        (
            change.rank,
            change.mistake == Mistake::Sign && is_a_sole_argument,
            size,
            Reverse(change.code.line_of(change.places[0])),
        )
    });
    let general: Vec<_> = trial.tried.iter().filter(|tried| tried.input.edge.is_none()).cloned().collect();
    // Of so many changes to a formula or a sign, one would fit a few failures by chance.
    if !general.iter().any(Tried::fails) && trial.failures().count() < FEWEST {
        all.retain(|change| !matches!(change.mistake, Mistake::Formula | Mistake::Sign));
    }
    let first = if general.iter().any(Tried::fails) { &general } else { &trial.tried };
    let mut partial = None;
    for change in mending(trial, first, &all) {
        let Some(left) = left_by(trial, &trial.tried, change) else { return Some(change.told("every input")) };
        let case = left.input.edge.as_ref().filter(|edge| edge.contains(' '));
        let case = case.map_or("in a special case".into(), |case| format!("when {case}"));
        partial
            .get_or_insert_with(|| change.told(&format!("the usual inputs, but something else is still wrong {case}")));
    }
    partial.or_else(|| {
        let with_units = with_unit_directions(trial);
        (with_units.iter().filter(|tried| tried.fails()).count() >= FEWEST).then_some(())?;
        let change = mending(trial, &with_units, &all).next()?;
        Some(change.told("every input whose directions have unit length"))
    })
}
