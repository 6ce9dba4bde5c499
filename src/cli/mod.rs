//! The command line: the only code that prints.

mod arguments;
mod editing;
mod printer;
mod repl;

use crate::error::{Error, Result, unreadable};
use crate::practice::{ExamPlan, sheet};
use crate::render::{Format, reference};
use crate::report::{Body, Report};
use crate::session::{Asker, Flow, Options, Session};
use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};
use etcetera::BaseStrategy;
use printer::Printer;
use std::cell::RefCell;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Runs the `gfxcalc` command with this process's arguments.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let reads_keyboard = arguments.files.is_empty()
        && arguments.statements.is_empty()
        && io::stdin().is_terminal()
        && io::stdout().is_terminal();
    let is_interactive = reads_keyboard && !arguments.json && arguments.format == Format::Text;
    let options = Options { asker: asker(&arguments, is_interactive), ..arguments.options(home(), is_interactive) };
    let mut run = Run {
        session: Session::new(options.clone()),
        printer: RefCell::new(Printer::new(&arguments)),
        keeps_going: arguments.keep_going,
        options,
    };
    let outcome = run.command(&arguments);
    // Slips at the prompt are not the program's failure.
    let is_interactive = is_interactive && outcome.is_ok();
    if let Err(error) = outcome {
        let report = run.session.failure(error);
        run.print(report);
    }
    if let Some(summary) = run.session.finish(!arguments.json && !is_interactive) {
        run.print(summary);
    }
    let status = if is_interactive { 0 } else { run.session.score.exit_status() };
    ExitCode::from(if run.printer.into_inner().finish() { status } else { 2 })
}

/// A pasted program asks at a terminal, or else reads standard input, unless that is the script itself.
fn asker(arguments: &Arguments, is_interactive: bool) -> Option<Asker> {
    let has_a_script = !arguments.files.is_empty() || !arguments.statements.is_empty();
    let is_free = has_a_script && !arguments.files.iter().any(|path| path == Path::new("-"));
    match io::stdin().is_terminal() {
        true if is_interactive || (is_free && io::stdout().is_terminal()) => Some(repl::ask),
        false if is_free => Some(|_| io::stdin().lines().next()?.ok()),
        _ => None,
    }
}

/// Where history and progress live.
fn home() -> Option<PathBuf> {
    let chosen = std::env::var_os("GFXCALC_HOME").filter(|path| !path.is_empty()).map(PathBuf::from);
    chosen.or_else(|| Some(etcetera::base_strategy::choose_native_strategy().ok()?.data_dir().join("gfxcalc")))
}

struct Run {
    session: Session,
    options: Options,
    printer: RefCell<Printer>,
    keeps_going: bool,
}

impl Run {
    fn print(&self, report: Report) {
        self.printer.borrow_mut().print(&report);
    }

    fn command(&mut self, arguments: &Arguments) -> Result<()> {
        let unasked = |body: Body| Report::unasked(body, self.options.style);
        let mut generated = Vec::new();
        match &arguments.command {
            None => return self.statements(arguments),
            Some(Command::Practice { list: true, .. }) => {
                self.print(unasked(Body::Message(self.session.topics().list())))
            }
            Some(Command::Practice { topic, .. }) => {
                return self.session.start_practice(topic.as_deref(), None).and_then(|_| self.drill());
            }
            Some(Command::Exam { topics, questions, minutes }) => {
                let cover = self
                    .session
                    .start_exam(&ExamPlan { topics: topics.clone(), questions: *questions, minutes: *minutes }, None)?;
                self.print(unasked(cover));
                return self.drill();
            }
            Some(Command::Progress) => self.print(Report::unasked(self.session.progress(), self.options.style)),
            Some(Command::Sheet { topics, answers, formulas }) => {
                let Options { convention, seed, style, .. } = self.options.clone();
                let parts = match formulas {
                    true => sheet::formula_sheet(&convention)?,
                    false => sheet::worksheet(&self.session.topics(), topics, *answers, &convention, seed)?,
                };
                parts.into_iter().for_each(|part| self.print(Report::unasked(part, style)));
            }
            Some(Command::Completions { shell }) => {
                clap_complete::generate(*shell, &mut Arguments::command(), "gfxcalc", &mut generated)
            }
            Some(Command::Man) => {
                clap_mangen::Man::new(Arguments::command()).render(&mut generated).map_err(Error::new)?
            }
            Some(Command::Reference) => generated = reference::page().into_bytes(),
        }
        self.printer.borrow_mut().write(&generated);
        Ok(())
    }

    fn drill(&mut self) -> Result<()> {
        if self.options.is_interactive {
            return repl::run(&mut self.session, &mut self.printer.borrow_mut(), self.options.home.as_deref());
        }
        // A reply that cannot be read costs no attempt, so it does not end the drill either.
        self.keeps_going = true;
        self.session.keep_drilling(&mut |report| self.printer.borrow_mut().print(&report));
        self.stream(io::stdin().lock(), "standard input").map(drop)
    }

    fn statements(&mut self, arguments: &Arguments) -> Result<()> {
        if self.options.is_interactive {
            return self.drill();
        }
        if arguments.files.is_empty() && arguments.statements.is_empty() {
            return self.stream(io::stdin().lock(), "standard input").map(drop);
        }
        for path in &arguments.files {
            match self.file(path) {
                Ok(Flow::Continue) => {}
                Ok(_) => return Ok(()),
                Err(error) if self.keeps_going => {
                    let report = self.session.failure(error);
                    self.print(report);
                }
                Err(error) => return Err(error),
            }
        }
        self.stream(arguments.statements.join("\n").as_bytes(), "the statement").map(drop)
    }

    fn file(&mut self, path: &Path) -> Result<Flow> {
        if path == Path::new("-") {
            return self.stream(io::stdin().lock(), "standard input");
        }
        let name = path.display().to_string();
        let file = std::fs::File::open(path).map_err(|error| match unreadable(&name, &error) {
            error if name.contains([' ', '(', '=']) => {
                error.help(format!("to run it as a statement, type gfxcalc -e '{name}'"))
            }
            error => error,
        })?;
        self.session.enter_script(path);
        let flow = self.stream(file, &name);
        self.session.leave_script();
        flow
    }

    fn stream(&mut self, input: impl Read, name: &str) -> Result<Flow> {
        let (printer, keeps_going) = (&self.printer, self.keeps_going);
        let mut goes_on = |flow: Option<Flow>| {
            if flow.is_none() {
                printer.borrow_mut().flush();
            }
            printer.borrow().is_open() && (keeps_going || flow != Some(Flow::Failed))
        };
        self.session
            .run_stream(input, &mut |report| printer.borrow_mut().print(&report), &mut goes_on)
            .map_err(|error| unreadable(name, &error))
    }
}
