//! Reports as a LaTeX document that pdfLaTeX compiles with only the standard packages.

use super::ascii::{subscript, superscript};
use super::cells::Cells;
use super::figures::{Form, Run};
use super::outline::Element;

use super::text::Terminal;
use super::{tex, tikz};
use crate::number::greek_name;

pub const OPENING: &str = r"\documentclass[10pt]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,array,longtable,tikz}
\setcounter{MaxMatrixCols}{32}
\setlength{\parindent}{0pt}
\setlength{\parskip}{5pt}
\setlength{\lineskip}{5pt}
\setlength{\LTpre}{2pt}
\setlength{\LTpost}{2pt}
\renewcommand{\arraystretch}{1.3}
\raggedright
% Shrinks a formula that is wider than the line.
\newsavebox{\formula}
\newcommand{\fit}[1]{\sbox{\formula}{#1}\ifdim\wd\formula>\linewidth\resizebox{\linewidth}{!}{\usebox{\formula}}\else\usebox{\formula}\fi}
\begin{document}
";
pub const CLOSING: &str = "\\end{document}\n";

const LONGEST_UNSHRUNK: usize = 24;

const SYMBOLS: [(char, &str); 46] = [
    ('\\', r"\textbackslash{}"),
    ('{', r"\{"),
    ('}', r"\}"),
    ('$', r"\$"),
    ('&', r"\&"),
    ('#', r"\#"),
    ('%', r"\%"),
    ('_', r"\_"),
    ('^', r"\textasciicircum{}"),
    ('~', r"\textasciitilde{}"),
    ('<', r"\textless{}"),
    ('>', r"\textgreater{}"),
    ('|', r"\textbar{}"),
    ('[', "{[}"),
    (']', "{]}"),
    ('*', "{*}"),
    ('"', r"\texttt{\char34}"),
    ('`', r"\textasciigrave{}"),
    ('-', "-{}"),
    ('≈', r"\ensuremath{{\approx}}"),
    ('°', r"\ensuremath{^\circ}"),
    ('·', r"\ensuremath{\cdot}"),
    ('×', r"\ensuremath{\times}"),
    ('√', r"\ensuremath{\surd}"),
    ('π', r"\ensuremath{\pi}"),
    ('→', r"\ensuremath{\to}"),
    ('←', r"\ensuremath{\gets}"),
    ('≤', r"\ensuremath{\le}"),
    ('≥', r"\ensuremath{\ge}"),
    ('≠', r"\ensuremath{\ne}"),
    ('…', r"\ldots{}"),
    ('′', r"\ensuremath{'}"),
    ('ᵀ', r"\textsuperscript{T}"),
    ('ᵗ', r"\textsuperscript{t}"),
    ('ʷ', r"\textsuperscript{w}"),
    ('ᵣ', r"\textsubscript{r}"),
    ('✗', r"\ensuremath{\boxtimes}"),
    ('Δ', r"\ensuremath{\Delta}"),
    ('−', r"\ensuremath{-}"),
    ('–', "--"),
    ('—', "---"),
    ('“', "``"),
    ('”', "''"),
    ('‘', "`"),
    ('’', "'"),
    ('∞', r"\ensuremath{\infty}"),
];

/// Letters that the default fonts can build from accents.
const ACCENTED: &str = "àáâãäåæçèéêëìíîïñòóôõöøùúûüýÿßÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝœŒčČšŠžŽřŘěćĆłŁńśźżőűğış¡¿£€§©÷±";

/// Text that stays text. A character that pdfLaTeX has no glyph for is shown by its code point.
pub fn escaped(text: &str) -> String {
    let spell = |sign: char| match SYMBOLS.iter().find(|symbol| symbol.0 == sign) {
        Some(symbol) => symbol.1.into(),
        None if sign.is_control() || sign.is_whitespace() => " ".into(),
        None if sign.is_ascii() || ACCENTED.contains(sign) => sign.to_string(),
        None if let Some(raised) = superscript(sign) => format!("\\textsuperscript{{{raised}}}"),
        None if let Some(lowered) = subscript(sign) => format!("\\textsubscript{{{lowered}}}"),
        None if let Some(name) = greek_name(sign) => format!("\\ensuremath{{\\{name}}}"),
        None => format!("{{[}}U+{:04X}{{]}}", u32::from(sign)),
    };
    text.chars().map(spell).collect()
}

fn runs(runs: &[Run]) -> String {
    let run = |run: &Run| match run {
        Run::Text(text) => escaped(text),
        Run::Figure(figure) if matches!(figure.form, Form::Words) => escaped(&figure.text),
        // TeX breaks a line at the signs of a sum, and nowhere inside a fraction or a root.
        Run::Figure(figure) if figure.text.len() > LONGEST_UNSHRUNK && !tex::can_break(figure) => {
            format!("\\fit{{${}$}}", tex::figure(figure))
        }
        Run::Figure(figure) => format!("${}$", tex::figure(figure)),
        Run::Grid(grid) => format!("\\fit{{${}$}}", tex::grid(grid)),
    };
    runs.iter().map(run).collect()
}

fn code(text: &str) -> String {
    text.lines()
        .map(|line| format!("\\mbox{{}}\\texttt{{{}}}", escaped(line).replace(' ', "\\ ")))
        .collect::<Vec<_>>()
        .join("\\\\\n")
}

fn table(table: &crate::working::Table, figures: super::figures::Figures) -> String {
    let Cells { header, rows } = Cells::of(table, figures);
    let length = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell| Terminal::default().flat(cell).chars().count())
            .chain([header[column].len()])
            .max()
            .unwrap_or(0)
            .min(60) as f64
            + 4.0
    };
    let total = (0..header.len()).map(length).sum::<f64>().max(95.0);
    let columns: String = (0..header.len())
        .map(|column| {
            format!(
                ">{{\\raggedright\\arraybackslash}}p{{\\dimexpr{:.3}\\linewidth-2\\tabcolsep}}",
                length(column) / total * 0.99
            )
        })
        .collect();
    let header = header.iter().map(|title| format!("\\textbf{{{}}}", escaped(title))).collect::<Vec<_>>().join(" & ");
    let body: String =
        rows.iter().map(|row| row.iter().map(|cell| runs(cell)).collect::<Vec<_>>().join(" & ") + " \\\\\n").collect();
    format!(
        "\\begin{{longtable}}[l]{{{columns}}}\n\\hline\n{header} \\\\\n\\hline\n\\endhead\n{body}\\hline\n\\end{{longtable}}"
    )
}

pub fn element(element: &Element, out: &mut String) {
    *out += &match element {
        Element::Title(text) => format!("\\section*{{{}}}", escaped(text)),
        Element::Comment(text) => escaped(text),
        Element::Statement(text) => format!("\\medskip{}", code(&format!("> {text}"))),
        Element::Reading(text) => format!("\\emph{{Read as:}} \\texttt{{{}}}", escaped(text)),
        Element::Heading(text) => format!("\\textbf{{{}}}\\nopagebreak", escaped(text)),
        Element::Line(line) => runs(line),
        Element::Note(line) => format!("\\emph{{Note:}} {}", runs(line)),
        Element::Table(rows, figures) => table(rows, *figures),
        Element::Code(text) => code(text),
        Element::Result(forms) => {
            format!("\\quad {}", forms.iter().map(|form| runs(form)).collect::<Vec<_>>().join(" "))
        }
        Element::Verdict(verdict, remark) => format!("\\textbf{{{}}} {}", verdict.name(), escaped(remark)),
        Element::Picture(picture) => tikz::picture(picture),
        Element::Error(text) => format!("\\textbf{{{}}}", escaped(text)),
    };
    *out += "\n\n";
}
