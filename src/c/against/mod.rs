//! `check myView against lookat`: a pasted function, run beside ours on many inputs.

mod blind_spots;
mod conditions;
mod forms;
mod inputs;
mod parts;
mod pixels;
mod reference;
mod repairs;
mod subject;
mod trial;

use super::Program;
use crate::check::{Claim, Counterexample, Diagnosis, Judgement, Marker, Verdict, WrongAnswers};
use crate::error::{Error, Result};
use crate::eval::{Mistake, Origin, State, Value};
use crate::number::{Num, budget};
use crate::syntax::tree::Label;
use crate::syntax::{Reply, parse_side};
use crate::working::{Line, Shown, Work, say};
use std::rc::Rc;
use subject::{Got, Subject};
use trial::{Reading, Trial, Tried};

/// How many ways to read the function, such as with degrees or with radians, are searched for a repair.
const MOST_READINGS_SEARCHED: usize = 4;

/// Gives the judgement, and our working on the input that fails.
pub fn judge(
    state: &State,
    program: &Program,
    theirs: &Label,
    ours: &Label,
    work: &mut Work,
) -> Result<(Judgement, Option<Rc<Origin>>)> {
    let function = program.function(&theirs.name).ok_or_else(|| {
        Error::new(format!("no function `{}` has been pasted", theirs.name))
            .help("paste its C or GLSL first, and name it before `against`")
            .at(theirs.span)
    })?;
    let subject = Subject::new(state, program, function).map_err(|error| error.at(theirs.span))?;
    let trials = Trial::all(&subject, &ours.name).map_err(|error| error.at(ours.span))?;
    let judged = match trials[0].failures().next() {
        None => match blind_spots::with_stale_outputs(&trials[0]) {
            Some(stale) => {
                let advice = format!(
                    "It is right when its output holds zeros before the call, but it does not set all of it. \
                     Here each entry held {}.",
                    blind_spots::LEFT_OVER
                );
                shown(&stale, vec![], vec![advice.line()], false)
            }
            None => (passed(&trials[0]), None),
        },
        Some(_) => failed(&trials),
    };
    work.warnings.extend(subject.warnings.take());
    if budget::interrupted() { Err(Error::interrupted()) } else { Ok(judged) }
}

fn passed(trial: &Trial) -> Judgement {
    let edges = trial.tried.iter().filter(|tried| tried.input.edge.is_some()).count();
    let mut remarks = vec![format!(
        "it agrees with {} on {} inputs, {edges} of them edge cases",
        trial.reading.reference.text,
        trial.tried.len()
    )];
    remarks.extend(trial.remarks().into_iter().chain(blind_spots::untested(trial)));
    let verdict = trial.tried.iter().map(|tried| tried.verdict).min().unwrap_or(Verdict::Correct);
    if verdict == Verdict::Close {
        remarks.push("it is out in the third or fourth digit, as it would be with 3.14 for π".into());
    }
    Judgement { remarks, ..verdict.into() }
}

fn failed(trials: &[Trial]) -> (Judgement, Option<Rc<Origin>>) {
    let rivals = trials
        .iter()
        .take(MOST_READINGS_SEARCHED)
        .filter(|rival| rival.share_passed() + 0.2 > trials[0].share_passed());
    let explained = rivals.clone().find_map(|trial| Some((trial, Some(repairs::find(trial)?))));
    let conditional =
        || rivals.clone().find(|trial| conditions::find(trial, false).is_some()).map(|trial| (trial, None));
    let (trial, repair) = explained.or_else(conditional).unwrap_or((&trials[0], None));
    let mut mistakes = causes(trial);
    let mut advice: Vec<_> = conditions::find(trial, repair.is_some())
        .into_iter()
        .map(|condition| say!("It is right {}.", condition))
        .collect();
    let points_at_marks = repair.is_none() && mistakes.iter().any(|found| found.mistake == Mistake::Sign);
    match repair {
        // A repair has been tried on every input, so it outranks a cause that was fitted to two.
        Some(repair) => match mistakes
            .first()
            .filter(|first| first.mistake != Mistake::Sign && (first.mistake == repair.mistake || repair.is_unnamed()))
        {
            Some(_) => advice.insert(0, repair.advice),
            None => mistakes = vec![Diagnosis { mistake: repair.mistake, claim: Claim::Likely, advice: repair.advice }],
        },
        None if mistakes.is_empty() && advice.is_empty() => {
            advice.push("Work that input by hand beside your code. `steps` shows our working for it.".line())
        }
        None => {}
    }
    shown(trial, mistakes, advice, points_at_marks)
}

/// The verdict `wrong`, with the simplest input that fails.
fn shown(
    trial: &Trial,
    mistakes: Vec<Diagnosis>,
    advice: Vec<Line>,
    points_at_marks: bool,
) -> (Judgement, Option<Rc<Origin>>) {
    let Some(simplest) = trial.simplest_failure() else { return (Verdict::Wrong.into(), None) };
    let Judgement { wrong_entries, mut marked, .. } = marked(trial, &simplest).unwrap_or(Verdict::Wrong.into());
    // Among sixteen entries, the wrong ones are hard to see.
    marked.retain(|_| points_at_marks || matches!(simplest.theirs, Got::Value(Value::Matrix(..))));
    let (arcs, of_the_arc) = in_short(&simplest).unzip();
    let (our_arc, their_arc) = arcs.map(<(Value, Value)>::from).unzip();
    let counterexample = Counterexample {
        inputs: trial.named(&simplest.input.values),
        theirs: match simplest.theirs {
            Got::Value(Value::Scalar(number, _)) if matches!(simplest.ours.value, Some(Value::Bool(_))) => {
                Value::Bool(!number.is_zero())
            }
            Got::Value(value) => their_arc.unwrap_or(value),
            Got::Nothing => "no result".into(),
            Got::Stopped(error) => format!("stops: {error}").into(),
        },
        ours: our_arc.or(simplest.ours.value).unwrap_or("no result".into()),
    };
    let judgement = Judgement {
        counterexample: Some(Box::new(counterexample)),
        mistakes,
        advice,
        wrong_entries,
        marked,
        remarks: trial.remarks().into_iter().chain(of_the_arc).collect(),
        ..Verdict::Wrong.into()
    };
    (judgement, simplest.ours.origin)
}

fn in_short(tried: &Tried) -> Option<([Value; 2], String)> {
    let Got::Value(theirs) = &tried.theirs else { return None };
    tried.ours.figure?.in_short(&pixels::pixels(tried.ours.value.as_ref()?)?, &pixels::pixels(theirs)?)
}

/// Their result on one input, marked as any answer is.
fn marked(trial: &Trial, tried: &Tried) -> Option<Judgement> {
    let (Got::Value(theirs), Some(truth)) = (&tried.theirs, &tried.ours.value) else { return None };
    let mut state = State::new((*trial.subject.state.settings).clone(), 0);
    state.set("yours", theirs.clone());
    state.set("slack", Num::approximately(trial::FINE).into());
    let is_exact = theirs.find_number(&mut |number| (!number.is_exact()).then_some(())).is_none();
    let reply = Reply {
        answer: parse_side("yours", &state).ok(),
        tolerance: parse_side("slack", &state).ok().filter(|_| !is_exact),
        lines: vec![],
    };
    let earlier = &mut WrongAnswers::default();
    budget::renew();
    let marker =
        Marker { state: &state, truth, origin: tried.ours.origin.as_deref(), vet: &|_| Ok(()), line: 0, earlier };
    marker.judge(&reply, &mut Work::unseen()).ok()
}

/// The mistakes that give their results on two unrelated inputs.
fn causes(trial: &Trial) -> Vec<Diagnosis> {
    let mut judged =
        trial.failures().filter(|tried| tried.input.edge.is_none()).take(2).filter_map(|tried| marked(trial, tried));
    let (Some(first), Some(second)) = (judged.next(), judged.next()) else { return vec![] };
    let is_in_both = |found: &Diagnosis| {
        let is_the_same = |other: &Diagnosis| other.advice.to_string() == found.advice.to_string();
        found.claim != Claim::Together && second.mistakes.iter().any(is_the_same)
    };
    let is_half_of_a_pair = first.mistakes.iter().any(|found| found.claim == Claim::Together);
    let confirmed = first.mistakes.into_iter().filter(|found| !is_half_of_a_pair && is_in_both(found)).take(1);
    confirmed.map(|found| Diagnosis { claim: Claim::Likely, ..found }).collect()
}

impl Trial<'_> {
    fn named(&self, values: &[Value]) -> Vec<(String, Value)> {
        let names = self.reading.reference.slots.iter().map(|slot| slot.name.clone());
        names.zip(self.reading.as_theirs(values)).collect()
    }

    /// How the function was read, where that took a choice.
    fn remarks(&self) -> Vec<String> {
        let Reading { reference, in_degrees, by_rows, .. } = &self.reading;
        let unit = if *in_degrees { "degrees" } else { "radians" };
        let layout =
            if *by_rows { "row by row; OpenGL wants its transpose" } else { "column by column, as OpenGL stores it" };
        let remarks = [
            reference.has_angles().then(|| format!("its angles were taken to be in {unit}")),
            (!reference.units().is_empty()).then(|| {
                format!("{} only took unit vectors, as glm's and GLSL's need", reference.units().join(" and "))
            }),
            self.subject.remark_on_its_length(),
            self.subject.has_a_bare_matrix().then(|| format!("its matrix was read {layout}")),
        ];
        self.pairing.iter().cloned().chain(remarks.into_iter().flatten()).collect()
    }
}
