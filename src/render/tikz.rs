//! A picture as TikZ, for LaTeX documents.

use super::latex::escaped;
use crate::plot::layout::Paper;
use crate::plot::{Ink, Mark, Panel, Picture, Point, Shape, bytes};

/// In centimetres, for one panel alone and for one of two side by side.
const ROOMS: [Point; 2] = [[11.0, 7.0], [6.8, 5.2]];
const LETTER: Point = [0.17, 0.36];

fn colour(ink: Ink) -> &'static str {
    ["gray", "black!70", "black", "green!45!black", "blue", "red!75!black"][ink as usize]
}

fn pen(ink: Ink) -> String {
    format!(
        "{},{}",
        colour(ink),
        ["dotted", "thin", "semithick", "semithick,dashed", "very thick", "very thick,dashdotted"][ink as usize]
    )
}

fn rgb(colour: [f64; 3]) -> String {
    let [red, green, blue] = bytes(colour);
    format!("{{rgb,255:red,{red};green,{green};blue,{blue}}}")
}

/// The paper's y runs down.
fn place([x, y]: Point) -> String {
    format!("({x:.3},{:.3})", -y)
}

fn mark(mark: &Mark<Point>) -> Option<String> {
    let (path, pen, colour) =
        (mark.points.iter().copied().map(place).collect::<Vec<_>>().join("\n -- "), pen(mark.ink), colour(mark.ink));
    Some(match (mark.shape, mark.ink) {
        (Shape::Dot, Ink::Worked) => format!("\\draw[{colour},fill=white] {path} circle (1.7pt);"),
        (Shape::Dot, Ink::Result) => {
            format!("\\fill[{colour}] {path} +(3pt,0) -- +(0,3pt) -- +(-3pt,0) -- +(0,-3pt) -- cycle;")
        }
        (Shape::Dot, Ink::Wrong) => {
            format!("\\draw[{colour},very thick] {path} +(-2pt,-2pt) -- +(2pt,2pt) +(-2pt,2pt) -- +(2pt,-2pt);")
        }
        (Shape::Dot, _) => format!("\\fill[{colour}] {path} circle (1.7pt);"),
        _ if mark.points.len() < 2 || mark.shape == Shape::Words => return None,
        (Shape::Arrow, _) => format!("\\draw[{pen},-stealth] {path};"),
        (Shape::Block(Some(own)), _) => format!("\\draw[{colour},fill={},fill opacity=0.4] {path} -- cycle;", rgb(own)),
        (Shape::Block(None), _) => format!("\\filldraw[{colour},opacity=0.35] {path} -- cycle;"),
        (Shape::Area, _) => format!("\\filldraw[{pen},fill opacity=0.1] {path} -- cycle;"),
        _ => format!("\\draw[{pen}] {path};"),
    })
}

fn panel(panel: &Panel, room: Point) -> String {
    let sheet = Paper { room, letter: LETTER, is_coarse: false }.sheet(panel);
    let [right, bottom] = sheet.size;
    let mut lines = vec![format!("\\path (0,0) rectangle {};", place(sheet.size))];
    lines.extend(
        (!panel.title.is_empty())
            .then(|| format!("\\node[above right] at (0,0.3) {{\\emph{{{}}}}};", escaped(&panel.title))),
    );
    if let Some([across, up]) = panel.axes.as_ref().filter(|axes| !axes[0].0.is_empty()) {
        lines.push(format!(
            "\\draw[gray] (0,0) node[above] {{{}}} |- {} node[below left,yshift=-10pt] {{{}}};",
            escaped(&up.0),
            place(sheet.size),
            escaped(&across.0)
        ));
        lines.extend(sheet.ticks[0].iter().map(|(x, number)| {
            format!("\\draw[gray!20] {} -- {} node[below,gray] {{${number}$}};", place([*x, 0.0]), place([*x, bottom]))
        }));
        lines.extend(sheet.ticks[1].iter().map(|(y, number)| {
            format!("\\draw[gray!20] {} -- {} node[left,gray] {{${number}$}};", place([right, *y]), place([0.0, *y]))
        }));
    }
    let mut marks: Vec<_> = sheet.marks.iter().collect();
    marks.sort_by_key(|mark| (!matches!(mark.shape, Shape::Block(_)), mark.shape == Shape::Dot, mark.ink));
    lines.extend(marks.into_iter().filter_map(mark));
    for label in &sheet.labels {
        let colour = colour(label.ink);
        lines.push(format!(
            "\\node[{colour},inner sep=1pt] (label) at {} {{{}}};",
            place(label.centre),
            escaped(&label.text)
        ));
        lines.extend(label.leader.map(|named| format!("\\draw[{colour},very thin] (label) -- {};", place(named))));
    }
    format!("\\begin{{tikzpicture}}[font=\\small,baseline=0pt]\n{}\n\\end{{tikzpicture}}", lines.join("\n"))
}

pub fn picture(picture: &Picture) -> String {
    let room = ROOMS[usize::from(picture.panels.len() > 1)];
    let rows =
        picture.panels.chunks(2).map(|row| row.iter().map(|own| panel(own, room)).collect::<Vec<_>>().join("\\quad\n"));
    let swatches = picture.swatches.iter().map(|swatch| {
        format!("\\tikz\\draw[fill={}] (0,0) rectangle (0.9,0.3); {}", rgb(swatch.colour), escaped(&swatch.label))
    });
    let title = format!("\\textbf{{{}}}\\nopagebreak", escaped(&picture.title));
    [title]
        .into_iter()
        .chain(rows)
        .chain(swatches)
        .chain(picture.legend.iter().map(|line| escaped(line)))
        .collect::<Vec<_>>()
        .join("\n\n")
}
