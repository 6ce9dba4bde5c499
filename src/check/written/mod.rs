//! Marking the working that a student wrote: in their names, by their method, and with their rounding.

mod edits;
mod line;
mod names;
mod other_forms;
mod placing;
mod program;
mod repairs;
mod report;
mod spots;
mod sums;
mod vocabulary;

pub use line::ANSWER;

use super::answer::Answer;
use super::case::Case;
use super::question::Question;
use super::rounding::Rounded;
use super::route::Routes;
use super::{Claim, Judgement, Marker, SEARCH, Verdict, words};
use crate::error::{Error, Result};
use crate::eval::Value;
use crate::eval::access::is_cut_short;
use crate::number::budget;
use crate::syntax::Reply;
use crate::working::{Line, Work};
use line::{OwnLine, Reader};
use placing::{Placing, Stance};
use program::Program;
use repairs::Repair;
use spots::{Reading, Spot};
use vocabulary::{Context, Vocabulary};

/// From worst to best.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Wrong,
    Close,
    /// Not the true value, but right given the student's own earlier lines.
    Follows,
    /// Its sums hold, but it is nothing that we know.
    #[default]
    Unchecked,
    Correct,
}

impl Mark {
    pub fn name(self) -> &'static str {
        ["wrong", "close", "follows", "unchecked", "correct"][self as usize]
    }
}

impl From<Verdict> for Mark {
    fn from(verdict: Verdict) -> Self {
        [Self::Wrong, Self::Close, Self::Correct][verdict as usize]
    }
}

#[derive(Clone, Debug)]
pub struct MarkedLine {
    /// The student's own, with a number if they used it before.
    pub name: String,
    pub mark: Mark,
    /// What it was recognised as.
    pub meaning: Option<Line>,
    /// Whether it is a step towards the answer that the student worked out, and is right or follows.
    pub earns: bool,
    /// The key of our quantity that it is, and the value that it gives that.
    pub quantity: Option<(String, Value)>,
}

/// A working, and all that is known of it before any line is marked.
struct Paper<'a> {
    question: Question<'a>,
    truth: &'a Value,
    routes: &'a Routes,
    program: Program<'a>,
    /// For each route and each line.
    spots: Vec<Vec<Vec<Spot>>>,
    /// For each line, the spots in any route that have its value.
    truly: Vec<Vec<Reading>>,
    /// The lines in the order that they are marked in.
    order: Vec<usize>,
    /// Whether each line is a value under its name in `work`, so that its name is surely meant.
    is_in_our_terms: bool,
    /// For a line that is part of another right form of the answer, what to say of it.
    in_another_form: Vec<Option<Vec<String>>>,
    /// The line that the answer is a copy of.
    twin: Option<usize>,
    verdict_alone: Option<Verdict>,
    answer_and_truth: Option<(Rounded, Vec<f64>)>,
    /// Whether the answer is one that rounding may excuse.
    rounding_may_count: bool,
    /// Whether the student's formulas give the true answer.
    is_reached: bool,
    feeds_the_answer: Vec<bool>,
    /// Whether the truth is a miss.
    is_cut_short: bool,
}

impl<'a> Paper<'a> {
    fn new(
        question: Question<'a>,
        truth: &'a Value,
        routes: &'a Routes,
        program: Program<'a>,
        answer: Option<(&Case, Verdict)>,
    ) -> Self {
        let (lines, count) = (&program.lines, program.lines.len() - usize::from(program.has_an_answer));
        let spots_in = |route: &super::route::Route| {
            lines
                .iter()
                .map(|line| line.floats().map(|floats| spots::spots(&route.circuit, floats)).unwrap_or_default())
                .collect::<Vec<_>>()
        };
        let spots: Vec<_> = routes.all.iter().map(spots_in).collect();
        let truly = |line: usize| {
            routes
                .all
                .iter()
                .enumerate()
                .flat_map(|route| spots::true_readings(&program, line, route, &spots[route.0][line]))
                .collect()
        };
        let (places, reaches) = (names::places(&lines[..count], routes.asked()), program.reaches(truth));
        let mut order: Vec<_> = (0..lines.len()).collect();
        places.iter().for_each(|places| order[..count].sort_by_key(|line| places[*line]));
        let is_right =
            |line: &OwnLine| names::graded_as(line, truth).is_some_and(|graded| graded.0 == Verdict::Correct);
        let twin = match answer {
            Some((case, verdict)) => {
                let is_it = |line: &OwnLine| line.has_the_numbers(&case.answer.rounded().entries);
                lines[..count]
                    .iter()
                    .rposition(is_it)
                    .filter(|_| verdict == Verdict::Correct || !lines[..count].iter().any(is_right))
            }
            None => count.checked_sub(1).filter(|last| !words::is_a_word(truth) && is_right(&lines[*last])),
        };
        Self {
            truly: (0..lines.len()).map(truly).collect(),
            in_another_form: other_forms::accepted(lines, question, truth, routes.asked()),
            is_in_our_terms: places.is_some()
                && lines[..count].iter().all(|line| names::has_a_key(line, routes.asked())),
            verdict_alone: answer.map(|(_, verdict)| verdict).or(twin.map(|_| Verdict::Correct)),
            answer_and_truth: answer.map(|(case, _)| (case.theirs.clone(), case.ours.clone())),
            rounding_may_count: reaches != Some(false)
                && answer.is_some_and(|(case, _)| case.rounding_may_count() && case.answer.places().is_some()),
            is_reached: reaches == Some(true),
            feeds_the_answer: program.feeding_the_answer(),
            is_cut_short: matches!(truth, Value::Record(record) if is_cut_short(record)),
            question,
            truth,
            routes,
            program,
            spots,
            order,
            twin,
        }
    }

    /// What each line is. An honest working is looked for first, and only then a fault.
    fn placed(&self, word_is_right: bool) -> (Placing, Option<Repair>) {
        let is_vouched = self.is_reached;
        let is_acceptable = word_is_right || self.verdict_alone > Some(Verdict::Wrong);
        if is_acceptable || self.rounding_may_count {
            let placing = Placing::best(self, Stance { is_trusting: true, is_vouched, culprit: None });
            let is_right = placing.lines.last().is_some_and(|answer| answer.mark == Mark::Correct);
            if is_right || (is_acceptable && !self.may_hide_a_slip(&placing)) {
                return (placing, None);
            }
        }
        // A sum that fails is fault enough, so names are not then held against a student who has their own.
        let has_a_failed_sum = self.program.lines.iter().any(|line| line.failure.is_some() && !line.is_in_doubt);
        let is_trusting = has_a_failed_sum && !self.is_in_our_terms;
        let placing = Placing::best(self, Stance { is_trusting, is_vouched, culprit: None });
        let repair = (self.program.has_an_answer && !is_vouched).then(|| repairs::find(self, &placing)).flatten();
        let first = |is_it: fn(Mark) -> bool| placing.lines.iter().position(|placed| is_it(placed.mark));
        let (first_wrong, first_not_right) = (first(|mark| mark == Mark::Wrong), first(|mark| mark != Mark::Correct));
        match &repair {
            Some(Repair { line, claim, .. })
                if (*claim == Claim::Likely || first_not_right == Some(*line)) && first_wrong != Some(*line) =>
            {
                (Placing::best(self, Stance { is_trusting: false, is_vouched: true, culprit: Some(*line) }), repair)
            }
            _ => (placing, repair),
        }
    }

    /// Whether an answer that is only close may owe that to a line that could not be placed.
    fn may_hide_a_slip(&self, placing: &Placing) -> bool {
        self.verdict_alone == Some(Verdict::Close) && placing.lines.iter().any(|placed| placed.mark == Mark::Unchecked)
    }
}

fn read(marker: &Marker, context: &Context, reply: &Reply, work: &mut Work) -> Result<Vec<OwnLine>> {
    let tolerance = reply.tolerance.as_ref().map(|formula| super::tolerance(marker.state, formula)).transpose()?;
    let mut lines = Vec::new();
    for written in &reply.lines {
        let reader =
            Reader { marker, vocabulary: Vocabulary { context, earlier: &lines }, tolerance: tolerance.as_ref() };
        let mut own_work = Work::unseen();
        let line = reader.read(written, &mut own_work)?;
        work.warnings.append(&mut own_work.warnings);
        lines.push(line);
    }
    Ok(lines)
}

pub fn judge(marker: &mut Marker, reply: &Reply, work: &mut Work) -> Result<Judgement> {
    let Some(origin) = marker.origin else {
        return Err(Error::new("this question is drawn at random, so its working cannot be followed")
            .help("give the drawn numbers names first, as in `n = pick 1 2 3`"));
    };
    let (question, truth, state) = (Question::whole(origin), marker.truth, marker.state);
    let routes = budget::within(SEARCH, || Routes::of(question));
    let context = Context::new(state, origin, &routes);
    let mut lines = read(marker, &context, reply, work)?;
    let (mut answer, mut word): (Option<(Answer, _)>, _) = (None, None);
    if let Some(formula) = &reply.answer {
        match marker.judge_as_a_word(formula, work)? {
            Some(judgement) => word = Some((formula, judgement)),
            None => {
                let mut own = marker.read(formula, reply, work)?;
                let graded = own.grade(truth).map_err(|error| error.at(formula.expr.span))?;
                lines.push(OwnLine::of_the_answer(
                    formula,
                    own.clone(),
                    Vocabulary { context: &context, earlier: &lines },
                ));
                answer = Some((own, graded));
            }
        }
    }
    let program = budget::within(SEARCH, || Program::new(&context, lines, answer.is_some()));
    let case = answer.as_ref().map(|(answer, graded)| Case::new(truth, answer, graded, Some((question, &routes))));
    let case = case.map(|case| if program.reaches(truth) == Some(false) { case.without_drift() } else { case });
    let alone = case.as_ref().map(|case| (case, marker.verdict(case).0));
    let paper = Paper::new(question, truth, &routes, program, alone);
    let word_is_right = word.as_ref().is_some_and(|(_, judgement)| judgement.verdict == Verdict::Correct);
    let (placing, repair) = budget::within(2 * SEARCH, || paper.placed(word_is_right));
    let report = report::Report { paper: &paper, placing, repair, case: case.as_ref() };
    Ok(report.judgement(marker, word, work))
}
