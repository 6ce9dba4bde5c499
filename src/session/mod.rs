//! A session: runs statements one after another, and reports on each.

mod assuming;
mod calculating;
mod files;
pub mod help;
mod journal;
mod opengl;
mod pasted;
mod practising;
mod questions;
mod score;
mod settings;

use journal::write_new;
pub use score::Score;
pub use settings::course_named;

use crate::error::{Error, Result};
use crate::eval::{Origin, Settings, State};
use crate::functions::LIBRARY;
use crate::geometry::Convention;
use crate::number::budget;
use crate::practice::{Drill, Question};
use crate::report::{Body, Failure, Report, Response, Style};
use crate::syntax::split::{Chunk, Source};
use crate::syntax::{self, Keyword, Statement};
use crate::working::{Detail, Shown};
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
    /// Only a person at a terminal adds to their progress.
    pub is_interactive: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Continue,
    Failed,
    Quit,
}

pub type Sink<'a> = &'a mut dyn FnMut(Report);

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
    pub score: Score,
    journal: journal::Journal,
    files: files::Stack,
    pasted: pasted::Functions,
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
            score: Score::default(),
            journal: journal::Journal::default(),
            files: files::Stack::default(),
            pasted: pasted::Functions::default(),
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
        session.enter_script(file.as_ref());
        let mut failure = None;
        for chunk in syntax::split::chunks(text) {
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
        let source = match chunk {
            Chunk::Statement(source) => source,
            Chunk::Comment(text) => {
                sink(Report::unasked(Body::Comment(text), self.style));
                return Flow::Continue;
            }
        };
        let Some(source) = self.pasted.keep(source) else { return Flow::Continue };
        // The statements of a pasted function share the allowance of its call.
        if self.pasted.is_running() {
            budget::renew_exact()
        } else {
            budget::renew()
        }
        let random = self.state.random.get();
        let statement = source.problem.clone().map_or_else(|| syntax::parse(&source.tidied, &self.state), Err);
        let (mut flow, mut style) = (Flow::Continue, self.style);
        let is_kept = statement.as_ref().is_ok_and(|statement| self.belongs_in_journal(statement));
        let outcome = statement.and_then(|statement| match statement {
            Statement::Plain(Keyword::Load, rest) => self.load(&source, rest, sink, &mut flow),
            Statement::CloseBlock => self.close_brace(sink, &mut flow),
            _ if let Some(name) = self.pasted.called_by(&statement) => self.call_pasted(&name, sink, &mut flow),
            Statement::Plain(Keyword::Quit, _) => {
                flow = Flow::Quit;
                Ok(Body::silent().into())
            }
            Statement::Plain(Keyword::Steps | Keyword::Solution, _) | Statement::Why(_) => {
                style.detail = Detail::Steps;
                self.carry_out(statement, &source)
            }
            _ => self.carry_out(statement, &source).inspect(|_| style = self.style),
        });
        match &outcome {
            // A loaded script or a pasted function has reported its own error.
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
            input: source.typed,
            style,
            silenced: source.silenced || self.files.is_silenced(),
            outcome,
        });
        if flow == Flow::Continue { self.keep_drilling(sink) } else { flow }
    }

    fn carry_out(&mut self, statement: Statement, source: &Source) -> Result<Response> {
        match statement {
            Statement::Evaluate { target, formula } => self.evaluate(target.as_ref(), &formula, source),
            Statement::Check { question, reply } => self.check(&question, &reply, source),
            Statement::Export { formula, language } => self.export(&formula, &language),
            Statement::Plot { formula, options } => self.plot(&formula, &options),
            Statement::Ask { prompt, prompt_span, formula } => self.ask(&prompt, prompt_span, &formula, source),
            Statement::Answer(reply) => self.answer(&reply, source),
            Statement::Require(condition) => self.require(&condition),
            Statement::Symbols(names) => self.declare_letters(&names),
            Statement::Assume(condition) => self.assume(&condition),
            Statement::Why(formula) => self.why(&formula),
            Statement::Use(arguments) => self.use_convention(&arguments, source),
            Statement::Draw(name) => self.draw(name),
            Statement::Ignored => Ok(Body::Done("ignored: this moves no geometry".line()).into()),
            Statement::BlockName(name) => {
                self.pasted.name_next(name);
                Ok(Body::silent().into())
            }
            Statement::OpenBlock(name) => {
                self.pasted.open(name);
                Ok(Body::silent().into())
            }
            Statement::CloseBlock => Ok(Body::silent().into()),
            Statement::Plain(keyword, rest) => self
                .keyword(keyword, &words_at(source, rest), source)
                .map_err(|error| if rest.start < rest.end { error.at(rest) } else { error }),
        }
    }

    fn keyword(&mut self, keyword: Keyword, words: &str, source: &Source) -> Result<Response> {
        use Keyword::*;
        if matches!(keyword, Steps | Vars | Reset | Conventions | Stack | Hint | Solution | Skip | Progress)
            && !words.is_empty()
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
            Stack => Body::Message(self.state.gl.describe()),
            Title => Body::Title(unquoted(words).into()),
            Clue | Explain => self.annotate_question(keyword == Clue, unquoted(words))?,
            Hint => self.hint()?,
            Solution => return self.solution(source),
            Skip => self.skip(source)?,
            Practice => self.practice_statement(words)?,
            Exam => self.exam_statement(words)?,
            Progress => return Ok(self.progress()),
            Load | Quit => Body::silent(),
        }
        .into())
    }

    fn belongs_in_journal(&self, statement: &Statement) -> bool {
        use Keyword::*;
        match statement {
            _ if self.pasted.is_running() => false,
            // A pasted function is saved whole, when its brace closes.
            Statement::BlockName(_) | Statement::OpenBlock(_) => false,
            Statement::CloseBlock => self.pasted.unfinished_name().is_some(),
            Statement::Plain(Load | Save | Quit | Help | Practice | Exam | Progress, _) => false,
            // Running it again would find its own file in the way.
            Statement::Plot { options, .. } => options.is_empty(),
            Statement::Answer(_) | Statement::Plain(Hint | Solution | Skip, _) => self.drill.is_none(),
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
