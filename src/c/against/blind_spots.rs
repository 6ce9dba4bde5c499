//! What agreement on every input does not show: code that never ran, and outputs that were right only by being zero.

use super::trial::Trial;
use crate::c::tree::Action;

/// What an output holds before the call, in place of zeros.
pub const LEFT_OVER: i32 = 7;

/// The trial with outputs that were not cleared, if that makes it fail.
pub fn with_stale_outputs<'a>(trial: &Trial<'a>) -> Option<Trial<'a>> {
    if !trial.subject.has_outputs() {
        return None;
    }
    let mut stale = trial.clone();
    stale.reading.has_stale_outputs = true;
    let with_a_result = trial.tried.iter().filter(|tried| tried.is_telling());
    stale.tried = with_a_result.map(|tried| stale.judged(tried.input.clone(), tried.ours.clone(), None)).collect();
    Some(stale).filter(|stale| stale.failures().next().is_some())
}

/// A remark on the first statement that no input reached.
pub fn untested(trial: &Trial) -> Option<String> {
    let (function, reached) = (&trial.subject.function.tree, trial.subject.reached.borrow());
    let missed = function.body.every_statement().into_iter().find(|statement| {
        matches!(statement.action, Action::Expressions(_) | Action::Return(_) | Action::Declare(_))
            && !reached.contains(&statement.span.start)
    })?;
    let (text, line) = (function.code.quoted(missed.span), function.code.line_of(missed.span));
    Some(format!("no input reached `{}` on line {line}, so that is not tested", text.trim_end_matches(';')))
}
