//! The wrong choice, or a test left out: any test of the method, gone the other way.

use crate::check::evidence::Evidence;
use crate::check::question::{Question, may_go_on};
use crate::check::survey::Survey;
use crate::check::{Claim, Diagnosis};
use crate::eval::{Mistake, Value};
use crate::working::{Deviation, Ruling, Shown};

const MOST_TRIED: usize = 24;

/// What each wrong choice leads to, with what to say of it.
pub fn outcomes<'a>(question: Question<'a>, survey: &'a Survey) -> impl Iterator<Item = (&'static str, Value)> + 'a {
    let mut choices = Vec::new();
    for sheet in survey.sheets() {
        for (at, Ruling { rule, holds }) in sheet.rulings.iter().enumerate() {
            let advice = if *holds { rule.if_imagined } else { Some(rule.if_ignored) };
            choices.extend(advice.map(|advice| (sheet.site, Deviation::Overruled(at), advice)));
            let is_new = sheet.rulings[..at].iter().all(|earlier| earlier.holds || earlier.rule != *rule);
            choices.extend((!holds && is_new).then_some((sheet.site, Deviation::Untested(*rule), rule.if_ignored)));
        }
    }
    let choices = choices.into_iter().take(MOST_TRIED).take_while(|_| may_go_on());
    choices.filter_map(move |(site, deviation, advice)| Some((advice, question.deviating(site, deviation)?)))
}

/// For an answer that has no numbers to compare with ours: a word, or a value where there is none.
pub fn of_a_word(question: Question, evidence: Evidence, is_theirs: impl Fn(&Value) -> bool) -> Option<Diagnosis> {
    let survey = question.surveyed(vec![]);
    let outcomes: Vec<_> = outcomes(question, &survey).collect();
    let (advice, _) = outcomes.iter().find(|(_, result)| is_theirs(result))?;
    let claim = evidence.claim(outcomes.len()).unwrap_or(Claim::Possible);
    Some(Diagnosis { mistake: Mistake::Choice, claim, advice: advice.line() })
}
