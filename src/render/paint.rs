//! Colour, by meaning.

use colored::Colorize;
use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paint {
    Heading,
    Result,
    Note,
    Faint,
    Good,
    Near,
    Bad,
    Function,
    Keyword,
    Number,
}

impl Paint {
    pub fn apply(self, text: &str, in_colour: bool) -> Cow<'_, str> {
        if !in_colour || text.is_empty() {
            return text.into();
        }
        // The caller has already decided, for its own stream.
        colored::control::set_override(true);
        match self {
            Self::Heading => text.bold(),
            Self::Result => text.cyan().bold(),
            Self::Note | Self::Number => text.yellow(),
            Self::Faint => text.dimmed(),
            Self::Good => text.green().bold(),
            Self::Near => text.yellow().bold(),
            Self::Bad => text.red().bold(),
            Self::Function => text.cyan(),
            Self::Keyword => text.magenta(),
        }
        .to_string()
        .into()
    }
}
