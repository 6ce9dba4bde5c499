//! A session: runs statements one after another, and reports on each.

mod answering;
mod assuming;
mod calculating;
mod code;
pub mod completion;
mod explaining;
mod files;
pub mod finding;
mod help;
#[cfg(feature = "page")]
mod hosted;
mod journal;
mod plotting;
mod practising;
mod questions;
mod score;
mod settings;

use crate::working::{Detail, Shown, Work};
use journal::write_new;
pub use score::Score;
pub use settings::course_named;

use crate::c::{self, Program};
use crate::error::{Error, Result};
use crate::eval::{Origin, Settings, State};
use crate::functions::LIBRARY;
use crate::geometry::Convention;
use crate::number::budget;
use crate::practice::{Drill, Question};
use crate::report::{Body, Failure, Report, Response, Style};
use crate::syntax::script::Script;
use crate::syntax::split::{Chunk, Source};
use crate::syntax::{self, Keyword, Statement};
use std::path::PathBuf;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Options {
    pub convention: Convention,
    pub style: Style,
    /// What is recorded even when the style shows less: JSON always has the notes.
    pub least_detail: Detail,
    pub seed: u64,
    /// Where progress and the user's own exercises are.
    pub home: Option<PathBuf>,
    /// Where progress is instead, if there are no files at all.
    pub log: Option<crate::practice::progress::Log>,
    /// Only a person at a terminal adds to their progress.
    pub is_interactive: bool,
    /// Who gives a pasted program a line of input, for its prompt.
    pub asker: Option<Asker>,
}

pub type Asker = fn(&mut String) -> Option<String>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Continue,
    Failed,
    Quit,
}

pub type Sink<'a> = &'a mut dyn FnMut(Report);

/// How a statement ends, besides its response.
struct Ending {
    flow: Flow,
    shows_steps: bool,
    /// Whether `save` will write it.
    is_kept: bool,
}

/// What `steps` shows.
#[derive(Clone)]
enum LastWorking {
    ToRedo(Rc<Origin>),
    Recorded(Box<Response>),
}

pub struct Session {
    options: Options,
    pub state: State,
    style: Style,
    last: Option<LastWorking>,
    /// The last statement that sent points through a transform.
    traced: Option<Rc<Origin>>,
    /// What `plot` alone draws.
    drawn: Option<crate::plot::Subject>,
    pub score: Score,
    journal: journal::Journal,
    files: files::Stack,
    program: Program,
    /// How many pasted functions or loops the statement that is running is inside.
    inside_code: usize,
    quiz: questions::Quiz,
    drill: Option<Drill>,
    drills_started: u64,
    displaced: Option<practising::Displaced>,
}

impl Session {
    pub fn new(options: Options) -> Self {
        Self {
            state: State::new(Settings::new(&LIBRARY, options.convention.clone()), options.seed),
            style: options.style,
            last: None,
            traced: None,
            drawn: None,
            score: Score::default(),
            journal: journal::Journal::default(),
            files: files::Stack::default(),
            program: Program::default(),
            inside_code: 0,
            quiz: questions::Quiz::new(options.seed),
            drill: None,
            drills_started: 0,
            displaced: None,
            options,
        }
    }

    /// The questions that an exercise file poses, with nothing shown and nothing written.
    pub fn questions_of(text: &str, file: &str, convention: &Convention, seed: u64) -> Result<Vec<Question>> {
        let style = Style { detail: Detail::Nothing, ..Style::default() };
        let mut session = Self::new(Options { convention: convention.clone(), style, seed, ..Options::default() });
        session.quiz.collected = Some(vec![]);
        Rc::make_mut(&mut session.state.settings).is_posing = true;
        session.enter_script(file.as_ref());
        let mut failure = None;
        let mut script = Script::whole(text);
        while let Some(chunk) = session.next_of(&mut script) {
            let mut keep_error = |report: Report| {
                failure =
                    failure.take().or(report.outcome.err().map(|failure| (report.line + failure.row, failure.error)))
            };
            if session.run(chunk, &mut keep_error) != Flow::Continue {
                break;
            }
        }
        match failure {
            Some((line, error)) => Err(Error::new(format!("{file}, line {line}, seed {seed}: {error}"))
                .help(error.help.as_deref().unwrap_or("mend that line of the exercise"))),
            None => Ok(session.quiz.collected.unwrap_or_default()),
        }
    }

    pub fn run(&mut self, chunk: Chunk, sink: Sink) -> Flow {
        let is_code = matches!(chunk, Chunk::Code(_));
        let source = match chunk {
            Chunk::End { is_final } => {
                if let Some(Err(error)) = is_final.then(|| self.program.end_input()) {
                    return self.report_failure(error, &Source::default(), sink);
                }
                return self.run_entry_before(None, sink);
            }
            Chunk::Comment(_) if self.program.is_skipping() => return Flow::Continue,
            Chunk::Statement(source) | Chunk::Code(source) => source,
            Chunk::Comment(text) => {
                sink(Report::unasked(Body::Comment(text), self.style));
                return Flow::Continue;
            }
        };
        // A program's input may follow it, and a C file is all one program.
        let is_more_of_a_program = self.files.is_all_c() || (!is_code && source.tidied.starts_with("input "));
        if !is_more_of_a_program && self.run_entry_before(is_code.then_some(&source.tidied), sink) == Flow::Failed {
            return Flow::Failed;
        }
        // The statements inside pasted code share its allowance.
        if self.inside_code == 0 {
            budget::renew();
            c::forget_addresses(&mut self.program);
        }
        let random = self.state.random.get();
        let mut ending = Ending { flow: Flow::Continue, shows_steps: false, is_kept: self.inside_code == 0 };
        let outcome = self.outcome(&source, is_code, sink, &mut ending);
        let Ending { mut flow, shows_steps, is_kept } = ending;
        let has_decimals =
            || outcome.as_ref().is_ok_and(|response| response.has_decimals) || syntax::has_a_decimal(&source.tidied);
        let style = Style {
            detail: if shows_steps { Detail::Steps } else { self.style.detail },
            prefers_decimals: self.style.follows_input && has_decimals(),
            ..self.style
        };
        match &outcome {
            // A loaded script has reported its own error.
            Ok(_) if flow == Flow::Failed => return flow,
            Ok(_) if is_kept => self.journal.record(&source, self.files.is_loading()),
            Ok(_) => {}
            Err(_) => {
                self.state.random.set(random);
                self.score.errors += 1;
                flow = Flow::Failed;
            }
        }
        let outcome = outcome.map_err(|error| self.placed(error, &source));
        sink(Report {
            line: source.line,
            input: if matches!(&outcome, Ok(Response { body: Body::Comment(_), .. })) {
                String::new()
            } else {
                source.typed
            },
            style,
            silenced: source.silenced || self.files.is_silenced(),
            outcome,
        });
        if flow == Flow::Continue { self.keep_drilling(sink) } else { flow }
    }

    fn outcome(&mut self, source: &Source, is_code: bool, sink: Sink, ending: &mut Ending) -> Result<Response> {
        let text = &source.tidied;
        if text.starts_with('#') {
            return Ok(self
                .directive(source, sink)?
                .unwrap_or_else(|| Body::Comment(source.typed[1..].trim().into()).into()));
        }
        source.problem.clone().map_or(Ok(()), Err)?;
        if is_code && let Some(response) = self.run_c(source, sink)? {
            return Ok(response);
        }
        if let Some(statement) = syntax::against(text) {
            return self.carry_out(statement, source);
        }
        let addressed = syntax::questions::addressed(text);
        if let Some((label, _)) = addressed.as_ref().filter(|_| self.quiz.collected.is_none()) {
            self.turn_for_an_answer(&label.name).map_err(|error| error.at(label.span))?;
        }
        let as_an_answer = addressed.map(|(_, text)| text).or_else(|| self.as_a_chosen_letter(text));
        let (mut names, mut work) = (Vec::new(), Work::unseen());
        self.program.doubt_about_radians(text, &self.state).inspect(|doubt| work.warn(|| doubt));
        let outcome = self.with_calls_named(source, sink, &mut work, &mut names).and_then(|masked| {
            let statement = match masked {
                Some(masked) => syntax::parse_masked(&masked, text, &self.state),
                None if let Some(answer) = &as_an_answer => syntax::parse(answer, &self.state),
                None if is_code => syntax::parse(&syntax::on_one_line(text), &self.state),
                None => syntax::parse(text, &self.state),
            }?;
            ending.is_kept &= self.belongs_in_journal(&statement);
            ending.shows_steps =
                matches!(statement, Statement::Plain(Keyword::Steps | Keyword::Solution, _) | Statement::Why(_));
            match statement {
                Statement::Plain(Keyword::Load, rest) => self.load(source, rest, sink, &mut ending.flow),
                Statement::Plain(Keyword::Quit, _) => {
                    ending.flow = Flow::Quit;
                    Ok(Body::silent().into())
                }
                _ => self.carry_out(statement, source),
            }
        });
        for name in names {
            self.state.variables.remove(&name);
        }
        outcome
            .map(|response| response.with_warnings(source.doubt.iter().map(Shown::line).chain(work.warnings).collect()))
            .map_err(|error| {
                c::foreign(text, &self.state).unwrap_or_else(|| finding::with_suggestions(error, text, &self.state))
            })
    }

    fn carry_out(&mut self, statement: Statement, source: &Source) -> Result<Response> {
        match statement {
            Statement::Evaluate { target, formula } => self.evaluate(target.as_ref(), &formula, source),
            Statement::Check { question, reply } => self.check(&question, &reply, source),
            Statement::Against { theirs, ours } => self.check_against(&theirs, &ours, source),
            Statement::Export { formula, language } => self.export(&formula, &language),
            Statement::Plot { formula, options } => self.plot(formula.as_ref(), &options, source),
            Statement::Ask(asked) => self.ask(&asked, source),
            Statement::Guide(formula) => self.guide(formula.as_ref()),
            Statement::Answer(reply) => self.answer(&reply, source),
            Statement::Require(condition) => self.require(&condition),
            Statement::Symbols(names) => self.declare_letters(&names),
            Statement::Assume(condition) => self.assume(&condition),
            Statement::Why(formula) => self.why(&formula),
            Statement::Use(arguments) => self.use_convention(&arguments, source),
            Statement::Plain(keyword, rest) => self
                .keyword(keyword, &words_at(source, rest), source)
                .map_err(|error| if rest.start < rest.end { error.at(rest) } else { error }),
        }
    }

    fn keyword(&mut self, keyword: Keyword, words: &str, source: &Source) -> Result<Response> {
        use Keyword::*;
        if matches!(
            keyword,
            Steps | Vars | Reset | Conventions | Stack | Hint | Solution | Skip | Progress | End | Questions | Submit
        ) && !words.is_empty()
        {
            let word = source.tidied.split(|next: char| !next.is_alphabetic()).next().unwrap_or_default();
            return Err(Error::new(format!("`{word}` takes nothing after it")).help(format!("type `{word}` alone")));
        }
        Ok(match keyword {
            Steps => return self.steps(),
            Vars => self.variables(),
            Help => Body::Message(help::help(unquoted(words))?),
            Set => self.set(words)?,
            Save => self.save(words)?,
            Reset => self.reset()?,
            Conventions => Body::Message(help::conventions()),
            Stack => Body::Message(self.program.machine.describe()),
            Title => Body::Title(unquoted(words).into()),
            Clue | Explain => self.annotate_question(keyword == Clue, unquoted(words))?,
            Hint => self.hint()?,
            Solution => return self.solution(source),
            Skip => self.skip(source)?,
            Practice => self.practice_statement(words)?,
            Exam => self.exam_statement(words)?,
            Progress => return Ok(self.progress()),
            Problem => self.problem(words)?,
            End => self.end()?,
            Question => return self.question_statement(words),
            Questions => self.list_questions()?,
            Submit => self.stop_statement()?,
            Review => self.review(words)?,
            Input => self.give_input(words)?,
            Load | Quit => Body::silent(),
        }
        .into())
    }

    fn belongs_in_journal(&self, statement: &Statement) -> bool {
        use Keyword::*;
        match statement {
            Statement::Plain(Load | Save | Quit | Help | Practice | Exam | Progress | Submit | Review, _) => false,
            // Running it again would find its own file in the way.
            Statement::Plot { formula, options } => options.is_empty() && (formula.is_some() || self.drill.is_none()),
            Statement::Answer(_)
            | Statement::Guide(_)
            | Statement::Plain(Hint | Solution | Skip | End | Question | Questions, _) => self.drill.is_none(),
            _ => true,
        }
    }

    fn placed(&self, error: Error, source: &Source) -> Box<Failure> {
        let span = error.span.unwrap_or(crate::error::Span::new(0, source.tidied.len()));
        let characters_before = |at: usize| source.tidied.char_indices().take_while(|(byte, _)| *byte < at).count();
        let (start, end) = (characters_before(span.start), characters_before(span.end));
        let breaks: Vec<_> = source
            .typed
            .chars()
            .take(start)
            .enumerate()
            .filter(|(_, next)| *next == '\n')
            .map(|(at, _)| at + 1)
            .collect();
        let line_start = breaks.last().copied().unwrap_or(0);
        let column = 1 + start - line_start + if breaks.is_empty() { source.indent } else { 0 };
        Box::new(Failure {
            error,
            file: self.files.current_name(),
            row: breaks.len(),
            characters: start - line_start..end.max(start + 1) - line_start,
            column,
        })
    }
}

/// The words of a keyword statement, as they were typed but with plain quotes and spaces.
fn words_at(source: &Source, rest: crate::error::Span) -> String {
    let skipped = source.tidied[..rest.start].chars().count();
    let pairs = source.typed.chars().zip(source.tidied.chars()).skip(skipped);
    pairs
        .map(
            |(typed, tidied)| {
                if tidied == '"' || (tidied == ' ' && !typed.is_ascii_graphic()) { tidied } else { typed }
            },
        )
        .collect::<String>()
        .trim()
        .into()
}

fn unquoted(words: &str) -> &str {
    words.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')).unwrap_or(words)
}
