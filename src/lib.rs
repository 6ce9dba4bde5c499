//! An exact calculator for computer-graphics courses that shows its working.
//!
//! ```
//! let mut calculator = gfxcalc::Calculator::new();
//! let reports = calculator.run("persp l=-1 r=1 n=1 f=4; apply M_per to (1,2,-3)");
//! assert!(reports[0].to_json().contains(r#""exact":["1/3","2/3","7/9"]"#));
//! ```

// Some of the core serves only the terminal program or only the page.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod c;
mod check;
#[cfg(feature = "cli")]
mod cli;
mod error;
mod eval;
mod functions;
mod geometry;
mod number;
#[cfg(feature = "page")]
#[doc(hidden)]
pub mod page;
mod plot;
mod practice;
mod render;
mod report;
mod session;
mod syntax;
mod system;
mod working;

#[cfg(feature = "cli")]
pub use cli::main;
pub use report::Report;

use session::{Options, Session};

/// A session: variables, registers and settings last from one call of [`run`](Self::run) to the next.
pub struct Calculator {
    session: Session,
    warnings: Vec<String>,
}

impl Default for Calculator {
    fn default() -> Self {
        Self::new()
    }
}

impl Calculator {
    /// A session in the `opengl` convention, with seed 0 and no stored progress.
    pub fn new() -> Self {
        Self { session: Session::new(Options::default()), warnings: vec![] }
    }

    /// Runs statements up to the first error, and gives a report for each that is not silenced.
    ///
    /// As at the prompt, `load`, `save` and `plot … file=` reach the file system.
    pub fn run(&mut self, script: &str) -> Vec<Report> {
        let mut reports = Vec::new();
        self.warnings.clear();
        let mut keep = |report: Report| {
            self.warnings.extend(report.warnings().iter().map(ToString::to_string));
            reports.extend(report.has_output().then_some(report));
        };
        let mut script = syntax::script::Script::whole(script);
        while let Some(chunk) = self.session.next_of(&mut script) {
            if self.session.run(chunk, &mut keep) != session::Flow::Continue {
                break;
            }
        }
        reports
    }

    /// The warnings of the last [`run`](Self::run), those of silenced statements too.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

impl Report {
    /// The line that `gfxcalc --json` prints.
    pub fn to_json(&self) -> String {
        render::json::object(self, false)
    }

    /// Its part of a Markdown, a LaTeX and an HTML document, one after another, for the fuzzer.
    #[doc(hidden)]
    pub fn to_documents(&self) -> String {
        use render::Format::{Html, Latex, Markdown};
        let mut text = String::new();
        [Markdown, Latex, Html].iter().for_each(|format| format.render(self, &Default::default(), &mut text));
        text
    }

    /// The text that `gfxcalc` prints, 80 columns wide and without colour.
    pub fn to_text(&self) -> String {
        self.to_text_within(80)
    }

    /// The same for a terminal of another width, which is taken to be at least 40.
    pub fn to_text_within(&self, width: usize) -> String {
        let mut text = String::new();
        let terminal = render::text::Terminal { width: width.clamp(40, 10_000), ..Default::default() };
        terminal.render(self, &mut text);
        terminal.warnings(&Self { line: 0, ..self.clone() }, &mut text);
        text
    }
}
