//! Reports as one HTML page that needs no network: MathML for formulas, inline SVG for pictures.

use super::cells::Cells;
use super::figures::Run;
use super::mathml::figure;
use super::outline::Element;
use super::svg;

use html_escape::encode_text;

pub const OPENING: &str = r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>gfxcalc</title>
<style>
body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 52em; margin: 2em auto; padding: 0 1em; }
h2 { font-size: 1em; margin: 1em 0 .3em; break-after: avoid; }
p, div.line { margin: .4em 0; }
pre { background: #f3f4f6; padding: .5em .8em; white-space: pre-wrap; }
pre.statement { border-left: 4px solid #1d4ed8; margin: 1.6em 0 .4em; }
table.working { border-collapse: collapse; margin: .5em 0; }
table.working > * > tr > * { border: 1px solid #d1d5db; padding: .25em .7em; text-align: left; }
table.matrix { display: inline-table; vertical-align: middle; margin: .2em; border: solid #1a1a1a; border-width: 0 2px; border-radius: 6px; }
table.matrix td { padding: .15em .55em; text-align: right; }
math { math-style: normal; }
.note { color: #854d0e; }
.result { background: #eff6ff; padding: .4em .8em; margin: .5em 0; overflow-x: auto; }
.correct { color: #15803d; } .close { color: #a16207; } .wrong, .error { color: #b91c1c; }
svg { max-width: 100%; height: auto; }
@media print { body { font-size: 10pt; margin: 0; max-width: none; } tr, svg, .result, table.matrix { break-inside: avoid; } }
</style>
</head>
<body>
"#;
pub const CLOSING: &str = "</body>\n</html>\n";

pub(super) fn text(words: &str) -> String {
    encode_text(&words.replace(|sign: char| sign.is_control() && sign != '\n', " ")).into_owned()
}

fn rows(rows: impl Iterator<Item = Vec<String>>, tag: &str) -> String {
    rows.map(|row| format!("<tr>{}</tr>", row.iter().map(|cell| format!("<{tag}>{cell}</{tag}>")).collect::<String>()))
        .collect()
}

pub(super) fn runs(runs: &[Run]) -> String {
    let run = |run: &Run| match run {
        Run::Text(words) => text(words),
        Run::Figure(number) => figure(number),
        Run::Grid(grid) => format!(
            "<table class=\"matrix\">{}</table>",
            rows(grid.iter().map(|row| row.iter().map(figure).collect()), "td")
        ),
    };
    runs.iter().map(run).collect()
}

pub fn element(element: &Element, out: &mut String) {
    *out += &match element {
        Element::Title(words) => format!("<h1>{}</h1>", text(words)),
        Element::Comment(words) => format!("<p>{}</p>", text(words)),
        Element::Statement(words) => format!("<pre class=\"statement\">{}</pre>", text(words)),
        Element::Reading(words) => format!("<div class=\"line note\">Read as: <code>{}</code></div>", text(words)),
        Element::Heading(words) => format!("<h2>{}</h2>", text(words)),
        Element::Line(line) => format!("<div class=\"line\">{}</div>", runs(line)),
        Element::Note(line) => format!("<div class=\"line note\">Note: {}</div>", runs(line)),
        Element::Table(table, figures) => {
            let cells = Cells::of(table, *figures);
            let header = rows([cells.header.iter().map(|title| text(title)).collect()].into_iter(), "th");
            let body = rows(cells.rows.iter().map(|row| row.iter().map(|cell| runs(cell)).collect()), "td");
            format!("<table class=\"working\"><thead>{header}</thead><tbody>{body}</tbody></table>")
        }
        Element::Code(words) => format!("<pre>{}</pre>", text(words)),
        Element::Result(forms) => {
            format!("<div class=\"result\">{}</div>", forms.iter().map(|form| runs(form)).collect::<Vec<_>>().join(" "))
        }
        Element::Verdict(verdict, remark) => {
            format!("<p class=\"{0}\"><strong>{0}</strong> {1}</p>", verdict.name(), text(remark))
        }
        Element::Picture(picture) => format!("<div>{}</div>", svg::inline(picture)),
        Element::Error(words) => format!("<p class=\"error\">{}</p>", text(words)),
    };
    out.push('\n');
}
