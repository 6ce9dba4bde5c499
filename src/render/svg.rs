//! Pictures as SVG.

use crate::plot::{Ink, Mark, Panel, Picture, Point};
use svg::Document;
use svg::node::element::{Circle, Group, Polyline, Rectangle, Text};

const WIDTH: f64 = 640.0;
const ROOM: Point = [500.0, 330.0];
const LEFT: f64 = 76.0;
const TOP: f64 = 66.0;
const PADDING: f64 = 16.0;
const LINE_HEIGHT: f64 = 18.0;
const LEGEND_COLUMNS: usize = 84;

fn colour(ink: Ink) -> &'static str {
    match ink {
        Ink::Faint => "#8b919a",
        Ink::Plain => "#1a1a1a",
        Ink::Strong => "#1d4ed8",
        Ink::Warning => "#c2410c",
    }
}

fn rounded(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

fn text(words: &str, [x, y]: Point, anchor: &str) -> Text {
    Text::new(words).set("x", rounded(x)).set("y", rounded(y)).set("text-anchor", anchor)
}

fn polyline(points: impl IntoIterator<Item = Point>, colour: &str) -> Polyline {
    let points: Vec<_> = points.into_iter().map(|[x, y]| format!("{},{}", rounded(x), rounded(y))).collect();
    Polyline::new()
        .set("points", points.join(" "))
        .set("fill", "none")
        .set("stroke", colour)
        .set("stroke-linejoin", "round")
}

/// A panel with its top at 0, and its height.
fn group(panel: &Panel) -> (Group, f64) {
    let bounds = panel.bounds();
    let scale = bounds.scale(ROOM, panel.same_scale);
    let [width, height] = [0, 1].map(|axis| bounds.size()[axis] * scale[axis] + 2.0 * PADDING);
    let (right, bottom) = (LEFT + width, TOP + height);
    let place = |[x, y]: Point| {
        [LEFT + PADDING + (x - bounds.min[0]) * scale[0], bottom - PADDING - (y - bounds.min[1]) * scale[1]]
    };
    let mut group =
        Group::new().add(text(&panel.title, [12.0, 26.0], "start").set("font-weight", "bold").set("font-size", 15));
    for (value, label) in bounds.ticks(0, (width / 55.0) as usize) {
        let x = place([value, 0.0])[0];
        group = group.add(polyline([[x, TOP], [x, bottom + 4.0]], "#e5e7eb")).add(text(
            &label,
            [x, bottom + 18.0],
            "middle",
        ));
    }
    for (value, label) in bounds.ticks(1, (height / 40.0) as usize) {
        let y = place([0.0, value])[1];
        group = group.add(polyline([[LEFT - 4.0, y], [right, y]], "#e5e7eb")).add(text(
            &label,
            [LEFT - 8.0, y + 4.0],
            "end",
        ));
    }
    group = group.add(polyline([[LEFT, TOP], [LEFT, bottom], [right, bottom]], "#6b7280"));
    group = group
        .add(text(&panel.axes[0], [right, bottom + 36.0], "end").set("font-style", "italic"))
        .add(text(&panel.axes[1], [LEFT, TOP - 10.0], "middle").set("font-style", "italic"));
    for mark in &panel.marks {
        group = match mark {
            Mark::Path(ink, points) => {
                let path = polyline(points.iter().copied().map(place), colour(*ink))
                    .set("stroke-width", if *ink == Ink::Strong { 2.2 } else { 1.3 });
                group.add(if *ink == Ink::Faint { path.set("stroke-dasharray", "2 4") } else { path })
            }
            Mark::Dot(ink, point, tag) => {
                let [x, y] = place(*point);
                let dot =
                    Circle::new().set("cx", rounded(x)).set("cy", rounded(y)).set("r", 3.5).set("fill", colour(*ink));
                group.add(dot).add(text(&tag.to_string(), [x + 5.0, y - 6.0], "start").set("fill", colour(*ink)))
            }
        };
    }
    let mut y = bottom + 40.0;
    for line in panel.legend.iter().flat_map(|line| textwrap::wrap(line, LEGEND_COLUMNS)) {
        y += LINE_HEIGHT;
        group = group.add(text(&line, [12.0, y], "start"));
    }
    (group, (y + 12.0).ceil())
}

fn stacked(panels: &[Panel]) -> String {
    let (mut document, mut height) =
        (Document::new().add(Rectangle::new().set("width", "100%").set("height", "100%").set("fill", "white")), 0.0);
    for (group, own_height) in panels.iter().map(group) {
        document = document.add(group.set("transform", format!("translate(0 {height})")));
        height += own_height;
    }
    document
        .set("viewBox", (0.0, 0.0, WIDTH, height))
        .set("width", WIDTH)
        .set("height", height)
        .set("font-family", "sans-serif")
        .set("font-size", 13)
        .to_string()
}

pub fn document(picture: &Picture) -> String {
    stacked(&picture.panels) + "\n"
}

/// For HTML, which needs no namespace.
pub fn inline(panel: &Panel) -> String {
    stacked(std::slice::from_ref(panel)).replace(" xmlns=\"http://www.w3.org/2000/svg\"", "")
}
