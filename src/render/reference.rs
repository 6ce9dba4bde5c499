//! The manual's reference page, made from the table of functions.

use super::markdown::table;
use crate::eval::library::Function;
use crate::eval::sorts::{Sort, TABLE, Treatment};
use crate::functions::{LIBRARY, TOPICS};

fn entry(function: &Function) -> String {
    let forms: Vec<_> =
        function.forms.iter().map(|form| format!("`{}`", format!("{} {form}", function.name()).trim())).collect();
    let aliases =
        if function.names.len() > 1 { format!(" Also `{}`.", function.names[1..].join("`, `")) } else { String::new() };
    let rows = function.parameters.iter().map(|parameter| {
        vec![format!("`{}`", parameter.names.join("`, `")), parameter.kind.taken(), parameter.about.into()]
    });
    let parameters = if function.parameters.is_empty() {
        String::new()
    } else {
        table(["Parameter", "Takes", "Meaning"].map(String::from).into_iter(), rows) + "\n\n"
    };
    let methods: String = function
        .methods()
        .iter()
        .map(|method| format!("- `method={}`: {}\n", method.names.join("` or `"), method.about))
        .collect();
    let methods = if methods.is_empty() { methods } else { format!("The first method is the default.\n\n{methods}\n") };
    format!(
        "### {}\n\n{}{aliases}\n\n{}\n\n{parameters}{methods}```gfx\n{}\n```\n",
        function.name(),
        function.summary,
        forms.join(" or "),
        function.example
    )
}

fn sorts() -> String {
    let cell = |treatment| match treatment {
        Treatment::AsItIs => "yes",
        Treatment::ByItsNormal => "its normal",
        Treatment::Means(rule) => rule,
        Treatment::Doubtful => "warns",
        Treatment::Refused => "",
    };
    let rows = TABLE.iter().map(|row| {
        [row.wanted].into_iter().chain(Sort::ALL.map(|sort| cell(row.operation.of(sort)))).map(String::from).collect()
    });
    let header = ["Wanted"].into_iter().chain(Sort::ALL.map(Sort::name)).map(String::from);
    format!(
        "\n## What goes where\n\nEach parameter below wants one of these rows, and each value is [known to be](language.md#what-a-value-is) one of \
         the columns. An empty cell is refused.\n\n{}\n",
        table(header.collect::<Vec<_>>().into_iter(), rows)
    )
}

pub fn page() -> String {
    let opening = "# Function reference\n\nMade by `gfxcalc reference`; `help NAME` shows the same in the terminal.\n\n\
        In each form, `x` goes by position or by name, `x=` only by name, `[x]` is optional, and `x...` is one or more.\n";
    let topics = TOPICS.iter().map(|(_, title, topic)| {
        let entries: Vec<_> = LIBRARY.all().filter(|function| function.topic == *topic).map(entry).collect();
        format!("\n## {title}\n\n{}", entries.join("\n"))
    });
    [opening.to_string(), sorts()].into_iter().chain(topics).collect()
}
