//! A picture as TikZ, for LaTeX documents.

use super::latex::escaped;
use crate::plot::{Ink, Mark, Panel, Point};

/// In centimetres.
const ROOM: Point = [12.0, 7.0];

fn pen(ink: Ink) -> &'static str {
    match ink {
        Ink::Faint => "gray,dashed",
        Ink::Plain => "black",
        Ink::Strong => "blue,thick",
        Ink::Warning => "red",
    }
}

pub fn panel(panel: &Panel) -> String {
    let bounds = panel.bounds();
    let scale = bounds.scale(ROOM, panel.same_scale);
    let along = |axis: usize, value: f64| 0.3 + (value - bounds.min[axis]) * scale[axis];
    let place = |point: &Point| format!("({:.3},{:.3})", along(0, point[0]), along(1, point[1]));
    let [right, top] = [0, 1].map(|axis| along(axis, bounds.max[axis]) + 0.3);
    let mut lines = vec![
        format!("\\draw[->] (0,0) -- ({right:.3},0) node[right] {{{}}};", escaped(&panel.axes[0])),
        format!("\\draw[->] (0,0) -- (0,{top:.3}) node[above] {{{}}};", escaped(&panel.axes[1])),
    ];
    lines.extend(
        bounds.ticks(0, (right / 1.3) as usize).iter().map(|(value, label)| {
            format!("\\draw ({:.3},0) -- ++(0,-0.1) node[below] {{${label}$}};", along(0, *value))
        }),
    );
    lines.extend(
        bounds.ticks(1, (top / 0.9) as usize).iter().map(|(value, label)| {
            format!("\\draw (0,{:.3}) -- ++(-0.1,0) node[left] {{${label}$}};", along(1, *value))
        }),
    );
    lines.extend(panel.marks.iter().filter_map(|mark| match mark {
        Mark::Path(ink, points) => {
            (points.len() > 1).then(|| {
                format!("\\draw[{}] {};", pen(*ink), points.iter().map(place).collect::<Vec<_>>().join("\n -- "))
            })
        }
        Mark::Dot(ink, point, tag) => Some(format!(
            "\\fill[{}] {} circle (1.5pt) node[above right,inner sep=1.5pt] {{{tag}}};",
            pen(*ink),
            place(point)
        )),
    }));
    let legend = panel.legend.iter().map(|line| escaped(line)).collect::<Vec<_>>().join("\n\n");
    format!(
        "\\textbf{{{}}}\\nopagebreak\n\n\\begin{{tikzpicture}}[font=\\small]\n{}\n\\end{{tikzpicture}}\n\n{legend}",
        escaped(&panel.title),
        lines.join("\n")
    )
}
