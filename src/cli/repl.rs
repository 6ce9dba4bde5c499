//! The interactive prompt.

use super::editing::Editing;
use super::printer::{Printer, complain};
use crate::error::{Error, Result, without_os_number};
use crate::number::budget;
use crate::report::Report;
use crate::session::completion::Completion;
use crate::session::{Flow, Session};
use crate::syntax::script::Script;
use crate::syntax::split::Chunk;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor};
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

const HISTORY_FILE: &str = "history.txt";
const LONGEST_HISTORY: usize = 100_000;

const WELCOME: &str = concat!(
    "gfxcalc ",
    env!("CARGO_PKG_VERSION"),
    ": exact answers for computer graphics, with the working.\n",
    "Try:  persp l=-1 r=1 n=1 f=4   then   apply M_per to (1,2,-3)\n",
    "`help` explains, `conventions` finds your course, Tab completes, Ctrl-D quits.\n",
);
const PRACTICE_WELCOME: &str = "Type `answer …`, `hint`, `guide`, `solution` or `skip`. `question` shows it again.\nAnything else is scratch work. `quit` or Ctrl-D ends.\n\n";
const EXAM_WELCOME: &str = "Type `answer …` or `skip`; anything else is scratch work.\n\n";

type LineEditor = Editor<Editing, FileHistory>;

/// The history file, until it turns out that it cannot be used.
struct History(Option<PathBuf>);

impl History {
    fn open(editor: &mut LineEditor, home: Option<&Path>) -> Self {
        let mut history = Self(home.map(|home| home.join(HISTORY_FILE)));
        // A file that cannot be read must not be written over.
        if let Some(Err(error)) = history.0.as_ref().filter(|path| path.is_file()).map(|path| editor.load_history(path))
        {
            history.give_up(&error);
        }
        history
    }

    fn give_up(&mut self, error: &dyn std::fmt::Display) {
        self.0.take().inspect(|path| {
            complain(&format!("note: history is not being saved to {}: {}\n", path.display(), without_os_number(error)))
        });
    }

    fn add(&mut self, editor: &mut LineEditor, line: &str) {
        let save = |editor: &mut LineEditor, path: &Path| {
            path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
            editor.append_history(path)
        };
        if editor.add_history_entry(line).unwrap_or(false)
            && let Some(Err(error)) = self.0.as_ref().map(|path| save(editor, path))
        {
            self.give_up(&error);
        }
    }
}

pub fn run(session: &mut Session, printer: &mut Printer, home: Option<&Path>) -> Result<()> {
    let no_terminal = |error: ReadlineError| {
        Error::new(format!("cannot read from the terminal: {error}")).help("pipe a script to gfxcalc instead")
    };
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .color_mode(if printer.terminal.colour { ColorMode::Forced } else { ColorMode::Disabled })
        .max_history_size(LONGEST_HISTORY)
        .map_err(no_terminal)?
        .build();
    let mut editor = LineEditor::with_config(config).map_err(no_terminal)?;
    let mut history = History::open(&mut editor, home);
    // While a line is being edited Ctrl-C is a key; during a calculation it is this signal.
    let interrupt = budget::interrupt_flag();
    signal_hook::flag::register(signal_hook::consts::SIGINT, interrupt.clone())
        .map_err(|error| no_terminal(error.into()))?;
    let welcome = if session.is_in_exam() {
        EXAM_WELCOME
    } else if session.is_drilling() {
        PRACTICE_WELCOME
    } else {
        WELCOME
    };
    welcome.lines().for_each(|line| printer.write(format!("{}\n", printer.terminal.plain(line)).as_bytes()));
    session.keep_drilling(&mut |report| printer.print(&report));
    let topics: Vec<_> = session.topics().all.into_iter().map(|topic| topic.name).collect();
    let mut script = Script::default();
    while printer.is_open() {
        printer.flush();
        editor.set_helper(Some(Editing {
            completion: Completion::new(session, &topics),
            colour: printer.terminal.colour,
        }));
        let text = match editor.readline(&session.prompt()) {
            Ok(text) => text,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => break,
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                complain("error: that was not UTF-8 text; set the terminal to UTF-8, or use ASCII\n");
                continue;
            }
            Err(error) => return Err(no_terminal(error)),
        };
        history.add(&mut editor, &text);
        interrupt.store(false, Ordering::Relaxed);
        printer.start_afresh();
        script.count_lines_afresh();
        text.split(['\n', '\r']).for_each(|line| script.feed(line));
        script.pause();
        if run_entry(session, printer, &mut script) == Flow::Quit {
            break;
        }
    }
    Ok(())
}

/// What was pasted together stops at its first error, as a script does, so that no stale value is used.
fn run_entry(session: &mut Session, printer: &mut Printer, script: &mut Script) -> Flow {
    while let Some(chunk) = session.next_of(script) {
        // A line number means nothing at a prompt.
        let mut print = |report: Report| {
            printer.print(&if report.outcome.as_ref().err().is_none_or(|failure| failure.file.is_none()) {
                Report { line: 0, ..report }
            } else {
                report
            });
            printer.flush();
        };
        match session.run(chunk, &mut print) {
            Flow::Continue => {}
            Flow::Quit => return Flow::Quit,
            Flow::Failed => {
                let left = std::iter::from_fn(|| session.next_of(script));
                if left.filter(|left| matches!(left, Chunk::Statement(_) | Chunk::Code(_))).count() > 0 {
                    complain("note: the statements after it were not run; the up arrow brings them back\n");
                }
                return Flow::Failed;
            }
        }
    }
    Flow::Continue
}

/// Asks the person at the terminal for a line of a pasted program's input.
pub fn ask(prompt: &mut String) -> Option<String> {
    let prompt = std::mem::take(prompt);
    rustyline::DefaultEditor::new().ok()?.readline(if prompt.is_empty() { "input> " } else { &prompt }).ok()
}
