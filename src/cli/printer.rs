//! Writes reports to standard output, and errors and warnings to standard error.

use super::arguments::Arguments;
use crate::error::reason;
use crate::render::text::Terminal;
use crate::render::{Format, json};
use crate::report::{Body, Report, Response};
use clap::ColorChoice;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, StdoutLock, Write};
use terminal_size::{Height, Width};

const NARROWEST: usize = 40;

pub struct Printer {
    out: BufWriter<StdoutLock<'static>>,
    pub terminal: Terminal,
    errors_in_colour: bool,
    format: Format,
    is_json: bool,
    /// Whether the last output ran to several lines, so that a blank line should follow it.
    needs_gap: bool,
    has_printed: bool,
    failure: Option<io::Error>,
    text: String,
}

fn wants_colour(choice: ColorChoice, is_terminal: bool) -> bool {
    let is_refused = || {
        std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|name| name == "dumb")
    };
    let understands = is_terminal && understands_colour();
    choice == ColorChoice::Always || (choice == ColorChoice::Auto && understands && !is_refused())
}

/// The classic console shows colour codes as text until it is asked not to.
#[cfg(windows)]
fn understands_colour() -> bool {
    colored::control::set_virtual_terminal(true).is_ok()
}

#[cfg(not(windows))]
fn understands_colour() -> bool {
    true
}

impl Printer {
    pub fn new(arguments: &Arguments) -> Self {
        let terminal = Terminal {
            ascii: arguments.ascii,
            echo: arguments.echo,
            colour: wants_colour(arguments.color, io::stdout().is_terminal()),
            ..Terminal::default()
        };
        let mut printer = Self {
            out: BufWriter::with_capacity(1 << 15, io::stdout().lock()),
            terminal,
            errors_in_colour: wants_colour(arguments.color, io::stderr().is_terminal()),
            format: arguments.format,
            is_json: arguments.json,
            needs_gap: false,
            has_printed: false,
            failure: None,
            text: String::new(),
        };
        printer.start_afresh();
        printer.write(arguments.format.opening().as_bytes());
        printer
    }

    /// After a prompt: the window may have been resized, and the prompt is gap enough.
    pub fn start_afresh(&mut self) {
        if let Some((Width(width), Height(height))) = terminal_size::terminal_size_of(io::stdout()) {
            (self.terminal.width, self.terminal.height) = (usize::from(width).max(NARROWEST), height.into());
        }
        (self.needs_gap, self.has_printed) = (false, false);
    }

    pub fn write(&mut self, bytes: &[u8]) {
        if self.is_open() {
            self.failure = self.out.write_all(bytes).err();
        }
    }

    pub fn flush(&mut self) {
        if self.is_open() {
            self.failure = self.out.flush().err();
        }
    }

    /// False once the reader has gone, as `head` does.
    pub fn is_open(&self) -> bool {
        self.failure.is_none()
    }

    pub fn print(&mut self, report: &Report) {
        let mut text = std::mem::take(&mut self.text);
        text.clear();
        match &report.outcome {
            _ if self.is_json => {
                text.extend(report.has_output().then(|| json::object(report, self.terminal.ascii) + "\n"))
            }
            Err(_) if self.format == Format::Text => self.terminal.echoed(report, &mut text),
            _ => self.format.render(report, &self.terminal, &mut text),
        }
        if !text.is_empty() && self.format == Format::Text && !self.is_json {
            let is_long = text.trim_end().contains('\n') && report.style.detail > crate::working::Detail::Nothing;
            if self.needs_gap || (is_long && self.has_printed) {
                self.write(b"\n");
            }
            (self.needs_gap, self.has_printed) = (is_long, true);
        }
        self.write(text.as_bytes());
        // A program may ask for input next.
        if matches!(&report.outcome, Ok(Response { body: Body::Verbatim(_), .. })) {
            self.flush();
        }
        text.clear();
        let errors = Terminal { colour: self.errors_in_colour, ..self.terminal };
        match &report.outcome {
            Err(failure) if !self.is_json => errors.failure(failure, report, &mut text),
            _ => errors.warnings(report, &mut text),
        }
        if !text.is_empty() {
            self.flush();
            complain(&text);
        }
        self.text = text;
    }

    /// Ends the output, and says whether all of it that was wanted was written.
    pub fn finish(mut self) -> bool {
        self.write(self.format.closing().as_bytes());
        self.flush();
        let failure = self.failure.filter(|error| error.kind() != ErrorKind::BrokenPipe);
        failure.inspect(|error| complain(&format!("error: cannot write the output: {}\n", reason(error)))).is_none()
    }
}

/// If standard error is closed too, there is no one left to tell.
pub fn complain(text: &str) {
    io::stderr().write_all(text.as_bytes()).unwrap_or_default();
}
