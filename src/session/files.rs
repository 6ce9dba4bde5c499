//! Running scripts from files, and `load` and `save`.

use super::{Flow, Session, Sink, words_at, write_new};
use crate::error::{Error, Result, Span, reason, refuse, unreadable};
use crate::geometry::Convention;
use crate::number::budget;
use crate::report::{Body, Report, Response};
use crate::syntax;
use crate::syntax::decode::Lines;
use crate::syntax::script;
use crate::syntax::split::Source;
use crate::working::say;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

const DEEPEST_LOADS: usize = 32;
const MOST_LOADS: usize = 1000;

struct Script {
    path: PathBuf,
    identity: Option<PathBuf>,
    is_all_c: bool,
    is_loaded: bool,
    is_silenced: bool,
}

/// The scripts being run, outermost first.
#[derive(Default)]
pub struct Stack {
    scripts: Vec<Script>,
    /// How many loads the outermost `load` has led to.
    loads: usize,
}

impl Stack {
    pub fn is_loading(&self) -> bool {
        self.scripts.last().is_some_and(|script| script.is_loaded)
    }

    pub fn is_all_c(&self) -> bool {
        self.scripts.last().is_some_and(|script| script.is_all_c)
    }

    pub fn is_silenced(&self) -> bool {
        self.scripts.last().is_some_and(|script| script.is_silenced)
    }

    pub fn current_name(&self) -> Option<String> {
        self.scripts.last().map(|script| script.path.display().to_string())
    }
}

impl Session {
    pub fn enter_script(&mut self, path: &Path) {
        self.files.scripts.push(Script {
            path: path.into(),
            identity: path.canonicalize().ok(),
            is_all_c: crate::c::is_all_c(path),
            is_loaded: false,
            is_silenced: false,
        });
    }

    pub fn leave_script(&mut self) {
        self.files.scripts.pop();
    }

    /// Runs statements as they arrive. `goes_on` hears how each ended, or `None` before waiting for input.
    pub fn run_stream(
        &mut self,
        input: impl Read,
        sink: Sink,
        goes_on: &mut dyn FnMut(Option<Flow>) -> bool,
    ) -> io::Result<Flow> {
        let (mut lines, mut script) = (Lines::new(input), script::Script::default());
        loop {
            if !lines.is_ready() && !goes_on(None) {
                return Ok(Flow::Quit);
            }
            let line = lines.next_line()?;
            if let Some(assumption) = lines.take_assumption() {
                let file = self.files.current_name().unwrap_or("the script".into());
                let warnings = vec![say!("{} {}", file, assumption)];
                sink(Report {
                    silenced: true,
                    ..Report::unasked(Response { warnings, ..Body::silent().into() }, self.style)
                });
            }
            match &line {
                Some(line) => script.feed(line),
                None => script.finish(),
            }
            // A long piece of code is not read again at each of its lines.
            if line.is_some() && script.is_in_code() && lines.is_ready() {
                continue;
            }
            while let Some(chunk) = self.next_of(&mut script) {
                let flow = self.run(chunk, sink);
                if flow == Flow::Quit || !goes_on(Some(flow)) {
                    return Ok(if flow == Flow::Failed { flow } else { Flow::Quit });
                }
            }
            if line.is_none() {
                return Ok(Flow::Continue);
            }
        }
    }

    /// A relative path is looked for beside the script that names it, then in the working folder.
    fn script_to_load(&mut self, name: &str) -> Result<PathBuf> {
        self.require_files()?;
        if name.is_empty() {
            refuse!("`load` needs a file", "type `load homework.gfx`");
        }
        let beside = self.files.scripts.last().and_then(|script| script.path.parent()).map(|folder| folder.join(name));
        let path = beside.filter(|path| path.exists()).unwrap_or_else(|| name.into());
        let identity = path.canonicalize().map_err(|error| unreadable(name, &error))?;
        if self.files.scripts.iter().any(|script| script.identity.as_ref() == Some(&identity)) {
            refuse!(format!("{name} loads itself, so it would never end"), "remove the `load` that leads back to it");
        }
        if !identity.is_file() && !identity.is_dir() {
            refuse!(
                format!("cannot read {name}: it is a device or a pipe, not a file"),
                "pipe it to standard input instead"
            );
        }
        self.files.loads = if self.files.is_loading() { self.files.loads + 1 } else { 1 };
        if self.files.scripts.len() >= DEEPEST_LOADS || self.files.loads > MOST_LOADS {
            refuse!(
                format!("scripts load each other past the limit of {MOST_LOADS} files, {DEEPEST_LOADS} deep"),
                "put them into fewer files"
            );
        }
        Ok(path)
    }

    /// Runs a script as one statement: if any of it fails, none of it counts.
    pub(super) fn load(&mut self, source: &Source, rest: Span, sink: Sink, flow: &mut Flow) -> Result<Response> {
        let words = words_at(source, rest);
        let name = &syntax::path(&words).display().to_string();
        let path = self.script_to_load(name).map_err(|error| error.at(rest))?;
        let file = File::open(&path).map_err(|error| unreadable(name, &error).at(rest))?;
        let before = (self.state.clone(), self.style, self.last.clone(), self.drawn.clone(), self.program.clone());
        let journal_mark = self.journal.mark();
        let is_silenced = source.silenced || self.files.is_silenced();
        self.files.scripts.push(Script {
            identity: path.canonicalize().ok(),
            is_all_c: crate::c::is_all_c(&path),
            path,
            is_loaded: true,
            is_silenced,
        });
        let ended = self.run_stream(file, sink, &mut |flow| flow != Some(Flow::Failed) && !budget::interrupted());
        self.leave_script();
        if matches!(ended, Err(_) | Ok(Flow::Failed)) || budget::interrupted() {
            (self.state, self.style, self.last, self.drawn, self.program) = before;
            self.journal.take_back_to(journal_mark);
        }
        match ended.map_err(|error| unreadable(name, &error).at(rest))? {
            Flow::Failed => *flow = Flow::Failed,
            _ if budget::interrupted() => return Err(Error::interrupted()),
            _ => {}
        }
        Ok(Body::Done(say!("loaded {}", name)).into())
    }

    fn require_files(&self) -> Result<()> {
        if self.options.log.is_some() {
            refuse!("this page cannot reach your files by name", "use its Open and Save buttons");
        }
        Ok(())
    }

    pub(super) fn require_may_write(&self) -> Result<()> {
        self.require_files()?;
        if self.quiz.collected.is_some() {
            refuse!("an exercise may not write files", "remove this statement from it");
        }
        Ok(())
    }

    pub(super) fn save(&mut self, words: &str) -> Result<Body> {
        self.require_may_write()?;
        let (name, overwrite) = words.strip_suffix(" overwrite").map_or((words, false), |name| (name.trim(), true));
        let name = &syntax::path(name).display().to_string();
        if name.is_empty() {
            refuse!("`save` needs a file", "type `save homework.gfx`");
        }
        // What the command line set must be set again.
        let convention =
            (self.options.convention != Convention::default()).then(|| self.options.convention.statement() + ";\n");
        let seed = self.quiz.has_drawn.then(|| format!("set seed {};\n", self.options.seed));
        let opening = [convention, seed].into_iter().flatten().collect::<String>();
        let statements = self
            .journal
            .reader()
            .map_err(|error| Error::new(format!("cannot read back the earlier statements: {}", reason(&error))))?;
        write_new(
            name.as_ref(),
            overwrite,
            &format!("type `save {words} overwrite`"),
            &mut opening.as_bytes().chain(statements),
        )?;
        Ok(Body::Done(say!("saved {}", name)))
    }
}
