//! A formula remembered wrongly: any named quantity's, in any method, with one small change.

use crate::check::advice::{hides_its_value, in_letters};
use crate::check::case::{Case, Fit};
use crate::check::circuit::{Name, Pin};
use crate::check::evidence::Evidence;
use crate::check::question::{Question, may_go_on};
use crate::check::rounding::Rounded;
use crate::check::route::{Route, floats};
use crate::check::{Claim, Diagnosis};
use crate::eval::Mistake;
use crate::working::floats::{Floats, Form, agree, fingerprint};
use crate::working::{Change, Changed, Deviation, Expression, Line, Naming, Nature, Op, Quantity, say};
use std::collections::HashSet;

/// A change is quick to try in a circuit, and slow where the whole question must be worked again.
const MOST_TRIED: usize = 6000;
const MOST_NAMES_REDONE: usize = 8000;

fn is_a_length(divisor: &Expression) -> bool {
    match (divisor.op(), divisor.operands()) {
        (Op::Length, _) => true,
        (Op::Multiply, factors) => factors.iter().all(is_a_length),
        (Op::Dot, [u, v]) => u.is(v),
        (Op::Name(..), [formula]) => is_a_length(formula),
        _ => false,
    }
}

fn is_a_w(divisor: &Expression) -> bool {
    match (divisor.op(), divisor.operands()) {
        (Op::Entry(at), [whole]) => {
            whole.nature() == Nature::Homogeneous && whole.value().is_some_and(|value| at + 1 == value.count())
        }
        (Op::Name(..), [formula]) => is_a_w(formula),
        _ => false,
    }
}

/// Some changes are mistakes with a name of their own.
fn mistake(change: &Change) -> Mistake {
    match change {
        Change::Undivided(divisor) if is_a_length(divisor) => Mistake::NotNormalized,
        Change::Undivided(divisor) if is_a_w(divisor) => Mistake::NoDivide,
        Change::Reordered => Mistake::Order,
        Change::Transposed => Mistake::Transposed,
        Change::InRadians => Mistake::AngleUnit,
        Change::Truncated | Change::RoundedDown | Change::Unrounded => Mistake::Rounding,
        _ => Mistake::Formula,
    }
}

/// The student's likely formula beside the right one. In a matrix, only the entry that differs.
fn side_by_side(name: &Expression, right: &Expression, changed: &Changed) -> Option<Line> {
    let (right, label) = (right.to_be_changed(), in_letters(name));
    match changed.change {
        Change::InRadians => {
            return Some(say!(
                "{} takes degrees, and you seem to have handed them to a function of radians.",
                in_letters(right)
            ));
        }
        Change::Truncated => {
            return Some(say!(
                "you seem to have dropped the remainder in {}, as a program does when it divides whole numbers.",
                in_letters(right)
            ));
        }
        Change::RoundedDown => return Some(say!("you seem to have rounded down, and not to the nearest.")),
        Change::Unrounded => return Some(say!("you seem not to have rounded to whole numbers.")),
        _ => {}
    }
    let (Op::Grid { columns }, Op::Grid { .. }) = (right.op(), changed.formula.op()) else {
        let (theirs, ours) = (in_letters(&changed.formula), in_letters(right));
        return Some(match name.is_unnamed() {
            true => say!("you seem to have {}; it is {}.", theirs, ours),
            false => say!("you seem to have {} = {}; it is {} = {}.", label, theirs, label, ours),
        });
    };
    let entries = || right.operands().iter().zip(changed.formula.operands()).enumerate();
    let differing: Vec<_> = entries().filter(|(_, (ours, theirs))| ours.number() != theirs.number()).collect();
    let entry = |(at, (ours, theirs)): &(usize, (&Expression, &Expression))| {
        say!("entry ({},{}) is {} and not {}", at / columns + 1, at % columns + 1, in_letters(ours), in_letters(theirs))
    };
    Some(match &differing[..] {
        [(at, _)] if matches!(changed.change, Change::AsInTheIdentity) => {
            say!("entry ({},{}) of {} is still 1, as in the identity.", at / columns + 1, at % columns + 1, label)
        }
        [(at, (ours, theirs))] => say!(
            "you seem to have {} for entry ({},{}) of {}; it is {}.",
            in_letters(theirs),
            at / columns + 1,
            at % columns + 1,
            label,
            in_letters(ours)
        ),
        several => say!("look at {} again: {}.", label, Line::join(several.iter().take(3).map(entry), "; ")),
    })
}

/// A change that gives the student's answer.
struct Hit<'a> {
    route: &'a Route,
    name: &'a Name,
    changed: Changed,
    fit: Fit,
    evidence: Evidence,
    /// Whether it is made wherever the rule is used.
    is_a_habit: bool,
}

impl Hit<'_> {
    fn diagnosis(&self, claim: Claim) -> Option<Diagnosis> {
        let (name, site) = (&self.name.named.expression, self.name.place.site);
        let function = site.and_then(|site| self.route.survey.function_at(site));
        let mut place = function.map_or("In this working".into(), |function| format!("In `{function}`"));
        if let Some(method) = self.route.method {
            place = format!("{} `method={}`", function.map_or("By".into(), |_| place + " by"), method.name);
        }
        let (mistake, formulas) = (mistake(&self.changed.change), side_by_side(name, name.formula()?, &self.changed)?);
        let how_often = if self.is_a_habit { " at every step," } else { "" };
        Some(Diagnosis {
            mistake,
            claim,
            advice: say!("{} {},{} {}", mistake.what_happened(), place, how_often, formulas),
        })
    }
}

/// The kinds of change, the likeliest first.
#[derive(Clone, Copy, PartialEq)]
enum Round {
    Habits,
    Changes,
    Symbols,
}

struct Search<'a> {
    case: &'a Case<'a>,
    question: Question<'a>,
    tried: usize,
    names_redone: usize,
    /// Two guesses with one result are one guess.
    results: HashSet<Vec<i64>>,
}

/// The names whose formulas a student could have wrong. In another method, only those that are its own.
fn open_to_change(route: &Route) -> Vec<(usize, &Name)> {
    let feeds = route.feeding();
    let is_open = |(node, name): &(usize, &Name)| {
        let Some(formula) = name.named.expression.formula() else { return false };
        // A matrix of constants has no formula to show but its value.
        let is_constant = !hides_its_value(formula) && matches!(formula.value(), Some(Quantity::Matrix(_)));
        let is_settled = route.circuit.nodes[*node].operands.is_empty();
        let is_written = matches!(name.named.expression.op(), Op::Name(_, Naming::Shown | Naming::Unnamed, _));
        let is_its_own = route.method.is_none_or(|method| name.place.site.is_none_or(|site| site == method.site));
        is_written
            && is_its_own
            && !is_constant
            && !is_settled
            && !formula.to_be_changed().is_leaf()
            && (feeds[*node] || !goes_by_circuit(route))
    };
    let mut names: Vec<_> = route.circuit.definitions().filter(is_open).collect();
    names.sort_by_key(|(_, name)| name.place.site.is_some());
    names
}

/// A list or a record may change its shape with the tests that are made on the way, and a circuit makes none.
fn goes_by_circuit(route: &Route) -> bool {
    route.outputs.is_some() && route.survey.result.as_ref().is_some_and(|result| result.quantity().is_some())
}

/// In the shape of the value that it stands in for. A 3×3 may be part of a 4×4.
fn in_the_shape_of(own: &Floats, value: Floats) -> Option<Floats> {
    let value = match (own.form, value.form) {
        (Form::Matrix { columns }, Form::Matrix { columns: block })
            if block + 1 == columns && value.entries.len() == block * block =>
        {
            let entry = |at: usize| match (at / columns, at % columns) {
                (row, column) if row < block && column < block => value.entries[row * block + column],
                (row, column) => f64::from(row == column),
            };
            Floats { form: own.form, entries: (0..columns * columns).map(entry).collect() }
        }
        _ => value,
    };
    (value.has_the_shape_of(own) && value.is_finite() && !value.has_the_entries_of(own)).then_some(value)
}

/// A plain slip in one quantity can have a changed formula's effect, and then the digits after it prove nothing.
fn evidence_in(own: &Floats, changed: &Floats) -> Evidence {
    Evidence::of(&Rounded { units: vec![0.0; changed.entries.len()], entries: changed.entries.clone() }, &own.entries)
}

impl<'a> Search<'a> {
    fn goes_on(&self) -> bool {
        self.tried < MOST_TRIED && self.names_redone < MOST_NAMES_REDONE && may_go_on()
    }

    fn count(&mut self, result: &[f64]) {
        self.results.insert(fingerprint(result));
    }

    /// `then` is a second change, further on.
    fn in_the_circuit(&mut self, route: &Route, pin: Pin, then: Option<&(usize, &Name, Changed)>) -> Option<Fit> {
        self.tried += 1;
        let mut pins = vec![pin];
        if let Some((node, _, later)) = then {
            pins.push(Pin::whole(*node, &route.circuit.run(&pins).evaluate(&later.formula)?));
        }
        let result = route.result(&route.circuit.run(&pins))?;
        self.count(&result);
        self.case.fit_of_numbers(&result)
    }

    fn redone(&mut self, route: &Route, redo: impl FnOnce(Question) -> Option<crate::eval::Value>) -> Option<Fit> {
        self.names_redone += route.circuit.names.len();
        let result = redo(Question { method: route.method, ..self.question })?;
        self.count(&floats(&result)?);
        self.case.fit(&result)
    }

    fn habits(&mut self, route: &'a Route) -> Vec<Hit<'a>> {
        let (names, mut hits) = (open_to_change(route), Vec::new());
        let is_alike = |a: &Name, b: &Name| {
            let [a, b] =
                [a, b].map(|name| (name.place.site, name.named.expression.meaning(), name.named.expression.formula()));
            (a.0, a.1) == (b.0, b.1) && a.2.zip(b.2).is_some_and(|(a, b)| a.is_built_like(b))
        };
        for (at, (_, name)) in names.iter().enumerate() {
            let is_a_rule = !names[..at].iter().any(|earlier| is_alike(earlier.1, name))
                && names[at + 1..].iter().any(|later| is_alike(later.1, name));
            let Some(model) = name.named.expression.formula().filter(|_| is_a_rule) else { continue };
            for changed in model.changes() {
                let habit = Deviation::Habit {
                    meaning: name.named.expression.meaning(),
                    model: model.clone(),
                    changed: changed.formula.clone(),
                };
                if self.goes_on()
                    && let Some(fit) = self.redone(route, |question| question.deviating(name.place.site, habit))
                {
                    hits.push(Hit { route, name, changed, fit, evidence: self.case.evidence(fit), is_a_habit: true });
                }
            }
        }
        hits
    }

    fn changes(&mut self, route: &'a Route, round: Round, then: Option<&(usize, &Name, Changed)>) -> Vec<Hit<'a>> {
        let (circuit, mut hits) = (&route.circuit, Vec::new());
        let unchanged = circuit.run(&[]);
        for (node, name) in
            open_to_change(route).into_iter().filter(|(node, _)| then.is_none_or(|later| *node < later.0))
        {
            let (own, mut seen) = (&circuit.nodes[node].value, Vec::<Floats>::new());
            let Some(formula) = name.named.expression.formula().filter(|_| self.goes_on()) else { continue };
            let changes = match round {
                Round::Symbols => formula.with_other_symbols(&symbols_before(route, node, name)),
                _ => formula.changes(),
            };
            for changed in changes {
                let Some(value) = unchanged.evaluate(&changed.formula).and_then(|value| in_the_shape_of(own, value))
                else {
                    continue;
                };
                // Someone who knows that it is a unit vector makes theirs one too.
                let is_unit = own.form == Form::Vector && agree(own.length(), 1.0) && goes_by_circuit(route);
                let made_unit = is_unit.then(|| in_the_shape_of(own, value.scaled(value.length().recip()))).flatten();
                for value in [value].into_iter().chain(made_unit) {
                    if !self.goes_on() || seen.iter().any(|known| known.has_the_entries_of(&value)) {
                        continue;
                    }
                    let fit = match goes_by_circuit(route) {
                        true => self.in_the_circuit(route, Pin::whole(node, &value), then),
                        false => {
                            let exact = changed.formula.value().filter(|exact| exact.count() == value.entries.len());
                            let replacement = (name.place.clone(), exact.cloned().unwrap_or_else(|| value.quantity()));
                            self.redone(route, |question| question.redone(None, vec![replacement]))
                        }
                    };
                    if let Some(fit) = fit {
                        let evidence = self.case.evidence(fit).least(evidence_in(own, &value));
                        hits.push(Hit { route, name, changed: changed.clone(), fit, evidence, is_a_habit: false });
                    }
                    seen.push(value);
                }
            }
        }
        hits
    }
}

/// The other quantities that a student has to hand when they work this one out.
fn symbols_before(route: &Route, node: usize, name: &Name) -> Vec<Expression> {
    const MOST_SYMBOLS: usize = 16;
    let is_to_hand = |(other, own): &(usize, &Name)| *other < node && own.place.site == name.place.site;
    let mut symbols: Vec<_> =
        route.circuit.definitions().filter(is_to_hand).map(|(_, own)| own.named.expression.clone()).collect();
    symbols.split_off(symbols.len().saturating_sub(MOST_SYMBOLS))
}

fn missing_divide(route: &Route) -> Option<(usize, &Name, Changed)> {
    open_to_change(route).into_iter().filter(|_| goes_by_circuit(route)).find_map(|(node, name)| {
        let mut changes = name.named.expression.formula()?.changes().into_iter();
        Some((node, name, changes.find(|changed| mistake(&changed.change) == Mistake::NoDivide)?))
    })
}

/// The best of the hits, and how firmly it can be claimed. Where many changes fit, none is singled out.
fn best<'a>(hits: Vec<Hit<'a>>, guesses: usize) -> Option<(Hit<'a>, Claim)> {
    const MOST_RIVALS: usize = 4;
    let is_crowded = hits.len() > MOST_RIVALS && !goes_by_circuit(hits[0].route);
    // Changes in two methods can come to the same, and then a lost factor is the commoner slip.
    let rank = |hit: &Hit| {
        let is_likely = hit.evidence.claim(guesses).map(|claim| claim == Claim::Likely);
        (is_likely.is_some(), hit.fit, is_likely, matches!(hit.changed.change, Change::LostFactor))
    };
    let best = hits.into_iter().reduce(|best, hit| if rank(&hit) > rank(&best) { hit } else { best })?;
    let claim = best.evidence.claim(guesses)?;
    Some((best, if is_crowded { Claim::Possible } else { claim }))
}

/// `guessed` is how many other explanations have been tried.
pub fn find(case: &Case, guessed: usize) -> Option<Vec<Diagnosis>> {
    let (question, routes) = case.worked?;
    case.evidence(Fit::Exact).claim(guessed)?;
    let mut search = Search { case, question, tried: 0, names_redone: 0, results: HashSet::new() };
    let mut possible = None;
    for round in [Round::Changes, Round::Habits, Round::Symbols] {
        let mut hits = Vec::new();
        for route in routes.all.iter().filter(|route| !route.is_regrouped) {
            // A slip in one pass of a loop is a slip of the pen, so there a habit comes first.
            hits.extend(match (round, goes_by_circuit(route)) {
                (Round::Habits, true) | (Round::Changes, false) => search.habits(route),
                _ => search.changes(route, round, None),
            });
        }
        match best(hits, guessed + search.results.len()) {
            Some((hit, Claim::Likely)) if hit.fit == Fit::Exact => return Some(vec![hit.diagnosis(Claim::Likely)?]),
            Some((hit, claim)) if possible.is_none() => possible = hit.diagnosis(claim),
            _ => {}
        }
    }
    let with_no_divide = || {
        let divide = missing_divide(routes.asked())?;
        let hits = search.changes(routes.asked(), Round::Changes, Some(&divide));
        let (hit, claim) = best(hits, guessed + search.results.len())?;
        let advice = say!("{}", Mistake::NoDivide.what_happened());
        Some(vec![hit.diagnosis(claim)?, Diagnosis { mistake: Mistake::NoDivide, claim: Claim::Together, advice }])
    };
    possible.map(|found| vec![found]).or_else(with_no_divide)
}
