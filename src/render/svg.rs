//! Pictures as SVG, which follows the reader's light or dark scheme.

use crate::plot::layout::{Label, Paper};
use crate::plot::{Ink, Mark, Panel, Picture, Point, Shape, bytes};
use svg::node::element::{Circle, Description, Group, Path, Polygon, Polyline, Rectangle, Style, Text, Title};
use svg::{Document, Node};

/// With this text size, a picture is still legible when it is shrunk to 340 pixels.
const TEXT: f64 = 14.0;
const WIDTHS: [f64; 2] = [420.0, 500.0];
const LETTER: Point = [8.2, 15.0];
const LINE: f64 = 18.0;
const EDGE: f64 = 8.0;

/// Each colour's class, and its value in light and in dark.
type Colour = [&'static str; 3];
const PAPER: Colour = ["paper", "#ffffff", "#15171c"];
const GRID: Colour = ["grid", "#e5e7eb", "#2c303a"];
const INKS: [Colour; 6] = [
    ["guide", "#6b7280", "#9aa2b1"],
    ["setting", "#4b5563", "#b6bcc8"],
    ["given", "#111111", "#f1f3f7"],
    ["worked", "#047857", "#5fd6a4"],
    ["result", "#1d4ed8", "#8ab4ff"],
    ["wrong", "#c2410c", "#ff9f6b"],
];
const WORDS: Colour = INKS[Ink::Given as usize];

/// The width of its line, and its dashes.
fn pen(ink: Ink) -> (f64, &'static str) {
    match ink {
        Ink::Guide => (1.1, "1.5 3.5"),
        Ink::Setting => (1.1, "none"),
        Ink::Given => (1.7, "none"),
        Ink::Worked => (1.7, "6 3"),
        Ink::Result => (2.8, "none"),
        Ink::Wrong => (2.6, "9 3 2 3"),
    }
}

fn dark_style() -> String {
    let rule =
        |[class, _, dark]: &Colour| format!(".gfx .{class}-fill{{fill:{dark}}}.gfx .{class}-line{{stroke:{dark}}}");
    format!(
        "@media screen and (prefers-color-scheme:dark){{{}}}",
        INKS.iter().chain(&[PAPER, GRID]).map(rule).collect::<String>()
    )
}

fn painted<T: Node>(mut node: T, fill: Option<Colour>, line: Option<Colour>) -> T {
    node.assign("fill", fill.map_or("none", |fill| fill[1]));
    line.inspect(|line| node.assign("stroke", line[1]));
    let classes = [fill.map(|fill| format!("{}-fill", fill[0])), line.map(|line| format!("{}-line", line[0]))];
    node.assign("class", classes.into_iter().flatten().collect::<Vec<_>>().join(" "));
    node
}

fn rounded(value: f64) -> f64 {
    (value * 10.0).round() / 10.0 + 0.0
}

fn listed(points: &[Point]) -> String {
    points.iter().map(|[x, y]| format!("{},{}", rounded(*x), rounded(*y))).collect::<Vec<_>>().join(" ")
}

fn hex(colour: [f64; 3]) -> String {
    let [red, green, blue] = bytes(colour);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn text(words: &str, [x, y]: Point, anchor: &str, colour: Colour) -> Text {
    let words: String = words.chars().filter(|letter| !letter.is_control()).collect();
    painted(Text::new(words).set("x", rounded(x)).set("y", rounded(y)).set("text-anchor", anchor), Some(colour), None)
}

fn line(points: &[Point], colour: Colour) -> Polyline {
    painted(Polyline::new().set("points", listed(points)), None, Some(colour))
}

fn stroked<T: Node>(mut node: T, ink: Ink) -> T {
    node.assign("stroke-width", pen(ink).0);
    node.assign("stroke-dasharray", pen(ink).1);
    node
}

fn dot([x, y]: Point, ink: Ink) -> Box<dyn Node> {
    let (colour, round) =
        (INKS[ink as usize], |radius: f64| Circle::new().set("cx", rounded(x)).set("cy", rounded(y)).set("r", radius));
    match ink {
        Ink::Worked => painted(round(3.4).set("stroke-width", 1.6), Some(PAPER), Some(colour)).into(),
        Ink::Result => painted(
            Polygon::new().set("points", listed(&[[x - 6.0, y], [x, y - 6.0], [x + 6.0, y], [x, y + 6.0]])),
            Some(colour),
            Some(PAPER),
        )
        .into(),
        Ink::Wrong => painted(
            Path::new()
                .set("d", format!("M{} {}l9 9m0 -9l-9 9", rounded(x - 4.5), rounded(y - 4.5)))
                .set("stroke-width", 2.6),
            None,
            Some(colour),
        )
        .into(),
        _ => painted(round(if ink == Ink::Given { 3.4 } else { 2.0 }), Some(colour), None).into(),
    }
}

fn arrow(points: &[Point], ink: Ink) -> Group {
    let (colour, tip) = (INKS[ink as usize], points[points.len() - 1]);
    let gap = |point: &Point| (tip[0] - point[0]).hypot(tip[1] - point[1]);
    let length = (6.0 + 2.0 * pen(ink).0).min(points.iter().map(gap).fold(0.0, f64::max) * 0.7);
    let Some(last) = points.iter().rposition(|point| gap(point) >= length).filter(|_| length > 0.5) else {
        return Group::new().add(dot(tip, ink));
    };
    let back = [0, 1].map(|axis| (points[last][axis] - tip[axis]) / gap(&points[last]) * length);
    let corner = |side: f64| [tip[0] + back[0] - side * back[1], tip[1] + back[1] + side * back[0]];
    let shaft = [&points[..=last], &[corner(0.0)]].concat();
    Group::new().add(stroked(line(&shaft, colour), ink)).add(painted(
        Polygon::new().set("points", listed(&[tip, corner(0.38), corner(-0.38)])),
        Some(colour),
        None,
    ))
}

fn mark(mark: &Mark<Point>) -> Option<Box<dyn Node>> {
    let (colour, outline) = (INKS[mark.ink as usize], || Polygon::new().set("points", listed(&mark.points)));
    Some(match mark.shape {
        Shape::Dot => dot(mark.points[0], mark.ink),
        Shape::Arrow => arrow(&mark.points, mark.ink).into(),
        Shape::Path => stroked(line(&mark.points, colour), mark.ink).into(),
        Shape::Area | Shape::Ball(_) => stroked(painted(outline(), Some(colour), Some(colour)), mark.ink)
            .set("fill-opacity", if mark.ink >= Ink::Worked { 0.16 } else { 0.07 })
            // Dashes would hide a small shape's corners.
            .set("stroke-dasharray", if mark.ink == Ink::Worked { "none" } else { pen(mark.ink).1 })
            .into(),
        Shape::Block(Some(own)) => {
            painted(outline(), None, Some(colour)).set("fill", hex(own)).set("fill-opacity", 0.4).into()
        }
        Shape::Block(None) => {
            painted(outline(), Some(colour), Some(colour)).set("fill-opacity", 0.35).set("stroke-opacity", 0.45).into()
        }
        Shape::Words => return None,
    })
}

fn label(label: &Label, half: Point) -> Group {
    let (colour, mut group) = (INKS[label.ink as usize], Group::new());
    if let Some(named) = label.leader {
        let edge =
            [0, 1].map(|axis| named[axis].clamp(label.centre[axis] - half[axis], label.centre[axis] + half[axis]));
        group.append(line(&[edge, named], colour).set("stroke-width", 0.6));
    }
    let words = text(&label.text, [label.centre[0], label.centre[1] + 0.35 * TEXT], "middle", colour);
    group.add(
        painted(words, Some(colour), Some(PAPER))
            .set("stroke-width", 2.5)
            .set("stroke-opacity", 0.7)
            .set("paint-order", "stroke"),
    )
}

/// A panel with its corner at 0, and its height.
fn group(panel: &Panel, [width, most_height]: Point) -> (Group, f64) {
    let has_axes = panel.axes.as_ref().is_some_and(|axes| !axes[0].0.is_empty());
    let paper = |left: f64| Paper { room: [width - left - EDGE, most_height], letter: LETTER, is_coarse: false };
    let longest = paper(0.0).sheet(panel).ticks[1].iter().map(|tick| tick.1.len()).max().unwrap_or(0).max(2);
    let left = if has_axes { (longest as f64 * LETTER[0] + 12.0).min(width / 3.0) } else { EDGE };
    let sheet = paper(left).sheet(panel);
    let ([right, bottom], mut drawing, mut whole) = (sheet.size, Group::new(), Group::new());
    let mut top = if panel.title.is_empty() { 0.0 } else { LINE + 4.0 };
    if !panel.title.is_empty() {
        let title = textwrap::wrap(&panel.title, (width / 7.6) as usize).swap_remove(0);
        whole.append(text(&title, [EDGE, TEXT], "start", WORDS).set("font-style", "italic"));
    }
    let faint = INKS[Ink::Guide as usize];
    if let Some([across, up]) = panel.axes.as_ref().filter(|_| has_axes) {
        top += LINE;
        for (x, number) in &sheet.ticks[0] {
            drawing = drawing.add(line(&[[*x, 0.0], [*x, bottom]], GRID)).add(text(
                number,
                [*x, bottom + 15.0],
                "middle",
                faint,
            ));
        }
        for (y, number) in &sheet.ticks[1] {
            drawing =
                drawing.add(line(&[[0.0, *y], [right, *y]], GRID)).add(text(number, [-5.0, y + 5.0], "end", faint));
        }
        drawing.append(line(&[[0.0, 0.0], [0.0, bottom], [right, bottom]], faint));
        drawing.append(text(&across.0, [right, bottom + 30.0], "end", faint).set("font-style", "italic"));
        drawing.append(text(&up.0, [-4.0, -6.0], "start", faint).set("font-style", "italic"));
    }
    let mut marks: Vec<_> = sheet.marks.iter().collect();
    marks.sort_by_key(|mark| (!matches!(mark.shape, Shape::Block(_)), mark.shape == Shape::Dot, mark.ink));
    marks.into_iter().filter_map(mark).for_each(|node| drawing.append(node));
    sheet.labels.iter().for_each(|own| drawing.append(label(own, paper(left).half_of(&own.text))));
    (
        whole.add(drawing.set("transform", format!("translate({} {top})", rounded(left)))),
        top + bottom + if has_axes { 36.0 } else { 6.0 },
    )
}

fn whole(picture: &Picture) -> String {
    let columns = picture.panels.len().clamp(1, 2);
    let (width, mut body, mut y) = (WIDTHS[columns - 1], Group::new(), 4.0);
    let wrapped = |words: &str, letter: f64| {
        // A name stays on one line with its value.
        let kept = if words.contains(",  ") {
            words.replace(' ', "\u{a0}").replace(",\u{a0}\u{a0}", ", ")
        } else {
            words.replace(" = ", "\u{a0}=\u{a0}")
        };
        let options = textwrap::Options::new(((width - 2.0 * EDGE) / letter) as usize)
            .word_splitter(textwrap::WordSplitter::NoHyphenation);
        textwrap::wrap(&kept, options)
            .iter()
            .map(|line| line.replace('\u{a0}', " ").replace('`', ""))
            .collect::<Vec<_>>()
    };
    for words in wrapped(&picture.title, 8.8).iter().take(3) {
        y += LINE;
        body.append(text(words, [EDGE, y], "start", WORDS).set("font-weight", "bold"));
    }
    y += 8.0;
    for row in picture.panels.chunks(columns) {
        let room = if columns == 1 { [width, 300.0] } else { [width / 2.0, 235.0] };
        let groups: Vec<_> = row.iter().map(|panel| group(panel, room)).collect();
        let height = groups.iter().map(|group| group.1).fold(0.0, f64::max);
        for (at, (group, _)) in groups.into_iter().enumerate() {
            body.append(group.set("transform", format!("translate({} {})", at as f64 * room[0], rounded(y))));
        }
        y += height;
    }
    for swatch in &picture.swatches {
        let patch = Rectangle::new().set("x", EDGE).set("y", rounded(y + 3.0)).set("width", 44).set("height", 20);
        body.append(painted(patch, None, Some(INKS[Ink::Guide as usize])).set("fill", hex(swatch.colour)));
        body.append(text(&swatch.label, [EDGE + 52.0, y + 18.0], "start", WORDS));
        y += 24.0;
    }
    for words in picture.legend.iter().flat_map(|words| wrapped(words, 7.0)) {
        y += LINE;
        body.append(text(&words, [EDGE, y], "start", WORDS));
    }
    let (height, plain) = ((y + 10.0).ceil(), |words: &str| words.replace(char::is_control, " "));
    let document = Document::new().set("viewBox", (0.0, 0.0, width, height)).set("width", width).set("height", height);
    document
        .set("class", "gfx")
        .set("role", "img")
        .set("font-family", "Helvetica, Arial, sans-serif")
        .set("font-size", TEXT)
        .set("stroke-linejoin", "round")
        .add(Title::new(plain(&picture.title)))
        .add(Description::new().add(svg::node::Text::new(plain(&picture.description()))))
        .add(Style::new(dark_style()))
        .add(painted(Rectangle::new().set("width", "100%").set("height", "100%"), Some(PAPER), None))
        .add(body)
        .to_string()
}

pub fn document(picture: &Picture) -> String {
    whole(picture) + "\n"
}

/// For HTML, which needs no namespace.
pub fn inline(picture: &Picture) -> String {
    whole(picture).replace(" xmlns=\"http://www.w3.org/2000/svg\"", "")
}
