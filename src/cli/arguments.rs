//! The flags and subcommands. The man page and shell completions are made from this.

use crate::geometry::course::Course;
use crate::number::MOST_DIGITS;
use crate::render::Format;
use crate::report::Style;
use crate::session::{Options, course_named};
use crate::working::Detail;
use clap::{ColorChoice, Parser, Subcommand, ValueHint};
use std::path::PathBuf;
use std::time::{SystemTime, UNIX_EPOCH};

const MORE_HELP: &str = "With no files or statements, gfxcalc opens its prompt on a terminal, and otherwise reads a script from standard input. \
Type `help` there for the language.

Exit status: 0 all well, 1 an answer was not correct, 2 an error.

GFXCALC_HOME names the folder for history and progress. NO_COLOR turns colour off.";

/// An exact calculator for computer-graphics courses that shows its working
#[derive(Parser)]
#[command(name = "gfxcalc", version, after_help = MORE_HELP, disable_help_subcommand = true)]
pub struct Arguments {
    /// Scripts to run, in one session; - is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,

    /// Run a statement, after any files; may be repeated
    #[arg(short = 'e', long = "eval", value_name = "STATEMENT", allow_hyphen_values = true)]
    pub statements: Vec<String>,

    /// The convention: opengl, shirley, gortler, uvn, ucla, foley, directx, vulkan or webgpu
    #[arg(long = "use", value_name = "NAME", global = true, value_parser = course)]
    course: Option<&'static Course>,

    /// Show results only
    #[arg(long, global = true)]
    brief: bool,

    /// Show each statement before its output
    #[arg(long, global = true)]
    pub echo: bool,

    /// Show decimals instead of exact forms
    #[arg(long, global = true)]
    decimal: bool,

    /// Decimal places to show
    #[arg(long, value_name = "N", global = true, default_value_t = Style::default().digits as u8, value_parser = clap::value_parser!(u8).range(1..=MOST_DIGITS as i64))]
    digits: u8,

    /// Use only ASCII characters
    #[arg(long, global = true)]
    pub ascii: bool,

    /// When to use colour
    #[arg(long, value_name = "WHEN", global = true, default_value = "auto")]
    pub color: ColorChoice,

    /// Go on after an error in a script
    #[arg(long, global = true)]
    pub keep_going: bool,

    /// Print one JSON object for each statement
    #[arg(long, global = true, conflicts_with = "format")]
    pub json: bool,

    /// Write the working as a document
    #[arg(long, global = true, default_value = "text")]
    pub format: Format,

    /// Fix the random numbers of questions
    #[arg(long, value_name = "N", global = true)]
    seed: Option<u64>,

    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Answer questions on a topic, or on whatever is weakest or due
    Practice {
        /// A topic's name, or an exercise file
        #[arg(value_name = "TOPIC|FILE")]
        topic: Option<String>,
        /// List the topics
        #[arg(long)]
        list: bool,
    },
    /// Sit a mock exam, marked at the end
    Exam {
        /// Topics or exercise files; by default, all that belongs to your course
        #[arg(value_name = "TOPIC|FILE")]
        topics: Vec<String>,
        /// How many questions; a problem in parts counts as one
        #[arg(long, value_name = "N")]
        questions: Option<usize>,
        /// The time allowed; by default two minutes for each mark
        #[arg(long, value_name = "M")]
        minutes: Option<f64>,
    },
    /// Show results by topic, and the mistakes made most
    Progress,
    /// Print a worksheet, or the formulas of a convention
    Sheet {
        /// Topics or exercise files; a mix of all topics by default
        #[arg(value_name = "TOPIC")]
        topics: Vec<String>,
        /// Add the worked answers
        #[arg(long)]
        answers: bool,
        /// Print the formula sheet instead
        #[arg(long, conflicts_with_all = ["topics", "answers"])]
        formulas: bool,
    },
    /// Print completions for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man,
    /// Print the function reference as Markdown
    Reference,
}

fn course(name: &str) -> Result<&'static Course, String> {
    course_named(name).map_err(|error| format!("{error}; {}", error.help.as_deref().unwrap_or_default()))
}

/// Short enough to type back in.
fn fresh_seed() -> u64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |elapsed| u64::from(elapsed.subsec_micros()) % 100_000)
}

impl Arguments {
    pub fn options(&self, home: Option<PathBuf>, is_interactive: bool) -> Options {
        Options {
            convention: self.course.map(Into::into).unwrap_or_default(),
            style: Style {
                detail: if self.brief { Detail::Nothing } else { Detail::Steps },
                decimals_only: self.decimal,
                digits: self.digits.into(),
                ..Style::default()
            },
            least_detail: if self.json { Detail::Notes } else { Detail::Nothing },
            seed: self.seed.unwrap_or_else(fresh_seed),
            home,
            log: None,
            is_interactive,
            asker: None,
        }
    }
}
