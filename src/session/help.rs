//! `help`: the topics' own words, and pages made from the table of functions.

use crate::error::{Error, Result};
use crate::eval::library::{Function, Topic};
use crate::eval::parameter::Method;
use crate::eval::{Mistake, unknown};
use crate::functions::{LIBRARY, TOPICS};
use crate::geometry::Convention;
use crate::geometry::course::COURSES;
use crate::working::{Step, Table, cells, say};

/// Pages in a small format: `## names`, a title, then paragraphs, and examples indented by four spaces.
const PAGES: &str = include_str!("help.txt");

/// Each page's names, and its text.
fn pages() -> impl Iterator<Item = (std::str::SplitWhitespace<'static>, &'static str)> {
    PAGES.split("## ").filter_map(|page| page.split_once('\n')).map(|(names, text)| (names.split_whitespace(), text))
}

pub fn topic_names<'a>() -> impl Iterator<Item = &'a str> {
    pages().flat_map(|page| page.0).chain(["functions", "conventions"]).map(|name| -> &str { name })
}

fn page(text: &str) -> Step {
    let text = text.replace("\r\n", "\n");
    let mut paragraphs = text.trim().split("\n\n");
    let title = Step::new(paragraphs.next().unwrap_or_default());
    paragraphs.fold(title, |step, paragraph| match paragraph.starts_with("    ") {
        true => step.code(
            paragraph.lines().map(|line| line.strip_prefix("    ").unwrap_or(line)).collect::<Vec<_>>().join("\n"),
        ),
        false => step.line(paragraph.replace('\n', " ")),
    })
}

fn in_topic(topic: Topic) -> impl Iterator<Item = &'static Function> {
    LIBRARY.all().filter(move |function| function.topic == topic)
}

pub fn help(name: &str) -> Result<Vec<Step>> {
    let lower = if name.is_empty() { "help".into() } else { name.to_lowercase() };
    let written = pages().find(|(names, _)| names.clone().any(|known| known == lower)).map(|(_, text)| page(text));
    let mut steps: Vec<_> = written.into_iter().collect();
    match lower.as_str() {
        "functions" => steps.extend(TOPICS.map(|(name, title, topic)| {
            Step::new(format!("{title} (`help {name}`)"))
                .line(in_topic(topic).map(Function::name).collect::<Vec<_>>().join(" "))
        })),
        "conventions" | "use" => steps.extend(conventions()),
        "mistakes" => steps.push(
            Step::new("The mistakes that have names").table(
                Table::new(&["mistake", "what it means"])
                    .rows(Mistake::ALL.map(|mistake| cells![mistake.name(), mistake.what_happened()])),
            ),
        ),
        _ => {}
    }
    if let Some((_, _, topic)) = TOPICS.iter().find(|entry| entry.0 == lower) {
        let rows = in_topic(*topic).map(|function| cells![function.name(), function.summary]);
        steps.push(
            Step::new("Its functions; `help NAME` gives each one's parameters")
                .table(Table::new(&["function", "what it gives"]).rows(rows)),
        );
    }
    steps.extend(LIBRARY.find(name.trim_end_matches("()")).map(|signature| function_page(signature.function)));
    let near = unknown::nearest(name, topic_names().chain(unknown::mistyped_function(name, LIBRARY.names())));
    if steps.is_empty() {
        let found = |function: &&Function| {
            Step::new(format!("{0} (`help {0}`)", function.name())).line(function.summary).code(function.example)
        };
        steps.extend(super::finding::functions_for(name).iter().map(found));
        let page = near.filter(|near| !steps.is_empty() && LIBRARY.find(near).is_none());
        steps.extend(page.map(|near| Step::new(format!("See also `help {near}`"))));
    }
    if steps.is_empty() {
        return Err(Error::new(format!("there is no help on `{name}`")).help(
            near.map_or("`help` lists the topics, and `help functions` the functions".into(), |near| {
                format!("did you mean `help {near}`?")
            }),
        ));
    }
    Ok(steps)
}

pub fn function_page(function: &Function) -> Step {
    let forms: Vec<_> =
        function.forms.iter().map(|form| format!("`{}`", format!("{} {form}", function.name()).trim())).collect();
    let step = Step::new(function.name()).line(function.summary).line(say!("Written: {}", forms.join(" or ")));
    let step = step.lines((function.names.len() > 1).then(|| say!("Also called: {}", function.names[1..].join(", "))));
    let rows = function
        .parameters
        .iter()
        .map(|parameter| cells![parameter.names.join(", "), parameter.kind.wanted(), parameter.about]);
    let step = if function.parameters.is_empty() {
        step
    } else {
        step.table(Table::new(&["parameter", "takes", "meaning"]).rows(rows))
    };
    let method = |(at, method): (usize, &Method)| {
        say!("  method={}: {}{}", method.names.join(" or "), method.about, if at == 0 { " (the default)" } else { "" })
    };
    step.lines(function.methods().iter().enumerate().map(method)).code(function.example)
}

pub fn conventions() -> Vec<Step> {
    let numbers = COURSES.iter().map(Convention::from).map(|convention| {
        let planes = if convention.planes_are_coordinates() { "z < 0" } else { "distances" };
        let depth = format!("{} → {}", convention.depth[0], convention.depth[1]);
        cells![
            convention.name(),
            convention.look_text(),
            planes,
            depth,
            convention.origin_text(),
            convention.pixels_text(),
            convention.window_depth().text()
        ]
    });
    let aliases = COURSES
        .iter()
        .filter_map(|course| Some(format!("{} is {}", course.number?, course.name)))
        .collect::<Vec<_>>()
        .join(", ");
    vec![
        Step::new("Which is yours? Look for this in your notes").table(Table::new(&["use", "your notes have"]).rows(COURSES.iter().map(|course| cells![course.name, course.signs]))),
        Step::new("How they differ")
            .table(Table::new(&["use", "looks", "n, f", "near → far", "origin", "pixels", "window z"]).rows(numbers))
            .line(format!("By course number, {aliases}. For a course that is not listed, take the nearest and add depth=(near,far), origin= or pixels=.")),
    ]
}
