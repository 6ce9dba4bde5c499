//! Reports as terminal text, JSON, Markdown, LaTeX or HTML, and pictures as characters or SVG.

mod ascii;
mod canvas;
mod cells;
pub mod export;
mod failure;
mod figures;
mod formula;
mod html;
#[cfg(feature = "page")]
pub mod interactive;
pub mod json;
mod latex;
mod layout;
mod markdown;
mod math;
mod mathml;
mod outline;
pub mod paint;
pub mod reference;
pub mod svg;
mod table;
mod tex;
pub mod text;
mod tikz;

use crate::report::Report;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Format {
    Text,
    Markdown,
    Latex,
    Html,
}

impl Format {
    pub fn opening(self) -> &'static str {
        match self {
            Self::Latex => latex::OPENING,
            Self::Html => html::OPENING,
            Self::Text | Self::Markdown => "",
        }
    }

    pub fn closing(self) -> &'static str {
        match self {
            Self::Latex => latex::CLOSING,
            Self::Html => html::CLOSING,
            Self::Text | Self::Markdown => "",
        }
    }

    /// One report's part of the output. A document also has the statement itself, and comments.
    pub fn render(self, report: &Report, terminal: &text::Terminal, out: &mut String) {
        let write = match self {
            Self::Text => return terminal.render(report, out),
            Self::Markdown => markdown::element,
            Self::Latex => latex::element,
            Self::Html => html::element,
        };
        outline::of_document(report).iter().for_each(|element| write(element, out));
    }
}
