//! Redoes the question with each slip in turn, then with two at once, and names those that give the student's answer.

mod in_calls;
mod in_choices;
mod in_conventions;
mod in_formulas;
mod in_products;
mod in_results;
mod trial;

pub(super) use in_choices::of_a_word;

use super::case::{Case, Fit, is_same};
use super::question::{Question, may_go_on};
use super::route::floats;
use super::survey::Survey;
use super::{Claim, Diagnosis, Verdict};
use crate::eval::library::Topic;
use crate::eval::rewrite::Site;
use crate::eval::slip::{Advice, Slip};
use crate::eval::{Mistake, Value};
use crate::geometry::Convention;
use crate::working::Shown;
use crate::working::floats::fingerprint;

use in_conventions::Setting;
use trial::{Hypothesis, Trial, Way};

const MOST_NAMED: usize = 3;
/// A slip is tried everywhere at once, then at each of this many places alone.
const MOST_PLACES: usize = 12;
const MOST_PAIRS_WORKED: usize = 400;

/// A slip that changes the result, and what it changes it to.
struct Outcome {
    mistake: Mistake,
    /// `None` for a slip that goes with no other in the working.
    hypothesis: Option<Hypothesis>,
    advice: Option<String>,
    result: Value,
}

impl Outcome {
    /// Such a slip knows more than a general one, so its advice is preferred.
    fn is_a_function_s_own(&self) -> bool {
        let is_general = |slip: &Slip| {
            in_calls::IN_ANY_CALL.iter().chain(&in_calls::IN_ONE_RESULT).any(|general| std::ptr::eq(general, slip))
        };
        matches!(self.hypothesis, Some(Hypothesis { way: Way::Call(slip, _), .. }) if !is_general(slip))
    }
}

fn in_calls(slip: &'static Slip, sites: &[Site], is_habit: bool, found: &mut Vec<Hypothesis>) {
    for way in (0..slip.ways).map(|way| Way::Call(slip, way)) {
        found.extend((is_habit && sites.len() > 1).then(|| Hypothesis { way, sites: sites.to_vec() }));
        found.extend(sites.iter().take(MOST_PLACES).map(|site| Hypothesis { way, sites: vec![*site] }));
    }
}

fn hypotheses(survey: &Survey, current: &Convention) -> Vec<Hypothesis> {
    let mut found = Vec::new();
    let mut functions: Vec<_> = survey.calls.iter().map(|call| call.1).collect();
    functions.sort_by_key(|function| function.name());
    functions.dedup_by_key(|function| function.name());
    for function in &functions {
        let sites: Vec<_> =
            survey.calls.iter().filter(|call| call.1.name() == function.name()).map(|call| call.0).collect();
        function.slips.iter().for_each(|slip| in_calls(slip, &sites, true, &mut found));
    }
    let everywhere: Vec<_> = survey.calls.iter().map(|call| call.0).collect();
    in_calls::IN_ANY_CALL.iter().for_each(|slip| in_calls(slip, &everywhere, true, &mut found));
    in_calls::IN_ONE_RESULT.iter().for_each(|slip| in_calls(slip, &everywhere, false, &mut found));
    for slip in &in_products::IN_PRODUCTS {
        if slip.mistake == Mistake::Order && survey.products.len() > 1 {
            found.push(Hypothesis {
                way: Way::Product(slip, Some(0)),
                sites: survey.products.iter().map(|product| product.0).collect(),
            });
        }
        for (site, count) in survey.products.iter().take(MOST_PLACES) {
            let starts = (0..MOST_PLACES.min(*count)).map(Some).chain((slip.is_habit && *count > 1).then_some(None));
            found.extend(starts.map(|start| Hypothesis { way: Way::Product(slip, start), sites: vec![*site] }));
        }
    }
    if functions.iter().any(|function| matches!(function.topic, Topic::Viewing | Topic::Clipping | Topic::Letters)) {
        found.extend(
            Setting::others(current)
                .into_iter()
                .map(|setting| Hypothesis { way: Way::Settings(setting), sites: vec![] }),
        );
    }
    found
}

fn worked(question: Question, hypotheses: &[&Hypothesis]) -> Option<Value> {
    let trial = Trial::of(hypotheses);
    question.redone(Some(&trial), vec![]).filter(|_| trial.struck.get())
}

fn outcome(question: Question, hypothesis: Hypothesis) -> Option<Outcome> {
    let result = worked(question, &[&hypothesis])?;
    let advice = match hypothesis.way {
        Way::Call(Slip { advice: Advice::Own(advice), .. }, _) => Some((*advice).into()),
        Way::Call(Slip { advice: Advice::ForEachWay(advice), .. }, way) => Some(advice(way)),
        Way::Product(slip, _) => slip.advice.map(String::from),
        _ => None,
    };
    Some(Outcome { mistake: hypothesis.mistake(), hypothesis: Some(hypothesis), advice, result })
}

fn of_the_result(value: &Value) -> impl Iterator<Item = Outcome> {
    let outcome = |(mistake, advice, result): (_, Option<&str>, _)| Outcome {
        mistake,
        hypothesis: None,
        advice: advice.map(String::from),
        result,
    };
    in_results::variants(value).into_iter().map(outcome)
}

/// For outcomes of one mistake that all fit.
fn diagnosis(case: &Case, fitting: &[&Outcome], claim: Claim, current: &Convention) -> Diagnosis {
    let Outcome { mistake, advice, .. } = fitting[0];
    // A course whose own matrix it is beats one that only has a multiple of it.
    let remarks =
        |outcome: &&Outcome| case.answer.against(&outcome.result).map_or(0, |graded| graded.grading.remarks.len());
    let fewest = fitting.iter().map(remarks).min();
    let setting = |outcome: &Outcome| {
        if let Way::Settings(setting) = outcome.hypothesis.as_ref()?.way { Some(setting) } else { None }
    };
    let settings: Vec<_> =
        fitting.iter().copied().filter(|outcome| Some(remarks(outcome)) == fewest).filter_map(setting).collect();
    let advice = match advice {
        _ if !settings.is_empty() => in_conventions::advice(&settings, case.truth, current),
        Some(own) => own.clone(),
        None => mistake.advice(current),
    };
    Diagnosis { mistake: *mistake, claim, advice: advice.line() }
}

/// Two slips that give the answer together. A slip in the finished value is tried first, as that takes no working.
fn pair(case: &Case, singles: &[Outcome], current: &Convention) -> Option<Vec<Diagnosis>> {
    let claim = case.evidence(Fit::Exact).claim(singles.len().pow(2).min(MOST_PAIRS_WORKED))?;
    let reproduces = |result: &Value| case.fit(result) == Some(Fit::Exact);
    let both = |first: &Outcome, second: &Outcome| {
        let mut named =
            vec![diagnosis(case, &[first], claim, current), diagnosis(case, &[second], Claim::Together, current)];
        named.dedup_by_key(|named| named.mistake);
        named
    };
    let mut distinct: Vec<&Outcome> = Vec::new();
    for outcome in singles {
        if !distinct.iter().any(|known| {
            known.mistake == outcome.mistake && known.hypothesis.is_some() && is_same(&known.result, &outcome.result)
        }) {
            distinct.push(outcome);
        }
    }
    for first in distinct.iter().take_while(|_| may_go_on()) {
        let is_it = |second: &Outcome| reproduces(&second.result);
        if let Some(second) = of_the_result(&first.result).find(is_it) {
            return Some(both(first, &second));
        }
    }
    let worked_ones: Vec<_> =
        distinct.iter().filter_map(|outcome| Some((*outcome, outcome.hypothesis.as_ref()?))).collect();
    // The slips are in order, so pairs with a missing divide come first.
    let count = worked_ones.len();
    let pairs = (0..count).flat_map(|first| (first + 1..count).map(move |second| (first, second)));
    let pairs = pairs
        .map(|(first, second)| (worked_ones[first], worked_ones[second]))
        .filter(|(a, b)| a.0.mistake != b.0.mistake);
    let (question, _) = case.worked?;
    let fits = |a, b| worked(question, &[a, b]).is_some_and(|result| reproduces(&result));
    let (a, b) = pairs.take(MOST_PAIRS_WORKED).take_while(|_| may_go_on()).find(|(a, b)| fits(a.1, b.1))?;
    Some(both(a.0, b.0))
}

/// What each slip that changes the result changes it to, the most particular slip first.
fn singles(case: &Case, current: &Convention) -> Vec<Outcome> {
    let mut singles: Vec<_> = of_the_result(case.truth).collect();
    if let Some((question, routes)) = case.worked {
        let survey = &routes.asked().survey;
        let hypotheses = hypotheses(survey, current).into_iter().take_while(|_| may_go_on());
        singles.extend(hypotheses.filter_map(|hypothesis| outcome(question, hypothesis)));
        singles.extend(in_choices::outcomes(question, survey).map(|(advice, result)| Outcome {
            mistake: Mistake::Choice,
            hypothesis: None,
            advice: Some(advice.into()),
            result,
        }));
    }
    singles.retain(|outcome| !is_same(&outcome.result, case.truth));
    singles.sort_by_key(|outcome| (outcome.mistake, !outcome.is_a_function_s_own()));
    singles
}

/// Two slips with one result are one guess.
fn distinct_results(singles: &[Outcome]) -> usize {
    let results = singles.iter().filter_map(|outcome| Some(fingerprint(&floats(&outcome.result)?)));
    results.collect::<std::collections::HashSet<_>>().len()
}

/// The slips that fit best, each as firmly as the evidence allows.
fn named(case: &Case, singles: &[Outcome], current: &Convention) -> Vec<Diagnosis> {
    let fits: Vec<_> = singles.iter().map(|outcome| case.fit(&outcome.result)).collect();
    let Some(best) = fits.iter().copied().max().flatten() else { return vec![] };
    let Some(claim) =
        case.evidence(best).claim(distinct_results(singles)).or((best == Fit::Exact).then_some(Claim::Possible))
    else {
        return vec![];
    };
    let fitting: Vec<_> = singles.iter().zip(fits).filter(|pair| pair.1 == Some(best)).map(|pair| pair.0).collect();
    let mut found: Vec<_> =
        fitting.chunk_by(|a, b| a.mistake == b.mistake).map(|same| diagnosis(case, same, claim, current)).collect();
    // Another course's NDC z is this course's window depth, which is the nearer explanation.
    if found.iter().any(|diagnosis| diagnosis.mistake == Mistake::WindowDepth) {
        found.retain(|diagnosis| diagnosis.mistake != Mistake::Convention);
    }
    found
}

pub(super) fn diagnose(case: &Case, current: &Convention) -> Vec<Diagnosis> {
    if case.theirs.is(&case.ours) {
        return vec![];
    }
    let singles = singles(case, current);
    let mut found = named(case, &singles, current);
    let (is_wrong, wrong) = (case.graded.grading.verdict == Verdict::Wrong && !case.has_drifted(), case.graded.wrong());
    let with_other_signs = in_results::with_other_signs(case.truth, &wrong).filter(|_| is_wrong);
    let sign = with_other_signs.filter(|result| case.fit(result).is_some()).map(|_| Diagnosis {
        mistake: Mistake::Sign,
        claim: Claim::Likely,
        advice: Mistake::Sign.advice(current).line(),
    });
    if sign.is_some() && wrong.len() == 1 {
        // Nothing is simpler than one wrong sign, so whatever else fits is only a possibility.
        found.iter_mut().for_each(|other| other.claim = Claim::Possible);
        found.splice(0..0, sign);
    } else {
        // An answer that rounding explains is not put down to a guess, and one that is nearly right only to a good one.
        if found.is_empty() && !(case.has_drifted() && case.theirs.is_near(&case.ours)) {
            let formula = in_formulas::find(case, distinct_results(&singles));
            found = formula.filter(|found| is_wrong || found[0].claim == Claim::Likely).unwrap_or_default();
            found.iter_mut().take(usize::from(case.has_drifted())).for_each(|first| first.claim = Claim::Possible);
        }
        if is_wrong
            && found.first().is_none_or(|first| first.claim == Claim::Possible && first.mistake == Mistake::Formula)
        {
            found = pair(case, &singles, current).unwrap_or(found);
        }
        found.extend(sign);
    }
    found.truncate(MOST_NAMED);
    found
}
