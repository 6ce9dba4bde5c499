//! Documents, exports and pictures as they are written out.

use crate::support::*;
use std::fs;
use unicode_width::UnicodeWidthStr;

const HOSTILE: &str = "title \"<b> & 5% a_b \\end\"\n# <i> & 6% c_d \\input\nask \"<u> & 7% e_f \\def\" choice(\"<s>\", \"&\")\n1/2 # <q> ```\n";

fn document(format: &str, script: &str) -> String {
    let outcome = run(&["--format", format], script);
    assert_eq!(outcome.stderr, "");
    outcome.stdout
}

#[test]
fn users_text_stays_text() {
    let html = document("html", HOSTILE);
    assert!(html.contains("<h1>&lt;b&gt; &amp; 5% a_b \\end</h1>") && html.contains("&lt;i&gt; &amp; 6% c_d \\input"));
    assert!(["<b>", "<i>", "<u>", "<s>", "<q>"].iter().all(|tag| !html.contains(tag)));
    let latex = document("latex", HOSTILE);
    assert!(
        latex.contains(r"\section*{\textless{}b\textgreater{} \& 5\% a\_b \textbackslash{}end}")
            && latex.contains(r"\& 6\% c\_d \textbackslash{}input")
    );
    assert!(!latex.contains("\\def") && latex.is_ascii());
    let markdown = document("markdown", HOSTILE);
    assert!(markdown.starts_with("# &lt;b&gt; &amp; 5% a\\_b \\\\end\n\n&lt;i&gt; &amp; 6% c\\_d \\\\input\n"));
    assert!(document("markdown", "[1 # ```\n 2]").contains("````text"));
    assert_eq!(objects(HOSTILE)[1]["prompt"], "<u> & 7% e_f \\def");
}

#[test]
fn worksheets_keep_a_teacher_s_text_as_text() {
    let home = tempfile::tempdir().unwrap();
    fs::write(home.path().join("own.gfx"), HOSTILE).unwrap();
    for (format, escaped) in [
        ("text", "<u> & 7% e_f \\def"),
        ("html", "&lt;u&gt; &amp; 7%"),
        ("markdown", "&lt;u&gt; &amp; 7% e\\_f"),
        ("latex", r"\& 7\% e\_f \textbackslash{}def"),
    ] {
        assert!(
            run_in(home.path(), &["sheet", "own.gfx", "--answers", "--format", format], "").stdout.contains(escaped),
            "{format}"
        );
    }
}

#[test]
fn documents_have_real_matrices_fractions_and_pictures() {
    let script = "persp 60 1 1 4\nplot M_per";
    let html = document("html", script);
    assert!(
        ["<mfrac><mrow><mn>5</mn></mrow><mrow><mn>3</mn></mrow></mfrac>", "<msqrt>", "<svg", "</html>"]
            .iter()
            .all(|part| html.contains(part))
    );
    assert!(!html.contains("http") && !html.contains("<script"));
    let matrix = r"\begin{bmatrix} \sqrt{3} & 0 & 0 & 0 \\ 0 & \sqrt{3} & 0 & 0 \\ 0 & 0 & -\frac{5}{3} & -\frac{8}{3} \\ 0 & 0 & -1 & 0 \end{bmatrix}";
    let latex = document("latex", script);
    assert!(latex.contains(matrix) && latex.contains("tikzpicture") && latex.ends_with("\\end{document}\n"));
    assert!(document("markdown", script).contains(matrix));
}

#[test]
fn markdown_keeps_its_mathematics_where_no_parser_touches_backslashes() {
    let markdown = document("markdown", "symbols l r b t n f\npersp l r b t n f\n2f*n");
    assert!(
        markdown.contains("```math\n\\text{M\\_per} = \\begin{bmatrix}") && markdown.contains("$`2f\\,n`$"),
        "{markdown}"
    );
    assert!(!markdown.replace("$`", "").replace("`$", "").contains('$'));
}

#[test]
fn exports_are_in_each_language_s_own_order() {
    for (typed, source) in [
        ("[1 1/2; sqrt(2) 4] as latex", r"\begin{bmatrix} 1 & \frac{1}{2} \\ \sqrt{2} & 4 \end{bmatrix}"),
        ("[1 1/2; sqrt(2) 4] as numpy", "np.array([[1, 1/2],\n          [np.sqrt(2), 4]])"),
        ("[1 1/2; sqrt(2) 4] as matlab", "[1, 1/2;\n sqrt(2), 4]"),
        (
            "[1 1/2; sqrt(2) 4] as glsl",
            "// column-major: each line is a column of the matrix\nmat2(1.0, sqrt(2.0),\n     1.0/2.0, 4.0)",
        ),
        ("quat(1,2,3,4) as glsl", "// a quaternion as (x, y, z, w)\nvec4(2.0, 3.0, 4.0, 1.0)"),
        ("30deg as numpy", "# angles are in radians\nnp.pi/6"),
        ("[(1,2),(3,4)] as glsl", "vec2[](vec2(1.0, 2.0), vec2(3.0, 4.0))"),
    ] {
        assert_eq!(last(&format!("export {typed}"))["value"], source);
    }
    assert_refused("export I(5) as glsl", "size 2 to 4");
}

const PICTURES: &str = "persp 60 2 1 9; lookat (3,2,4) (0,0,0); viewport 640 320; pipeline (0,0,0);\nplot M_per\nplot ortho(-1,2,-1,1,1,4)\nplot depth\nplot cube\nplot house\nplot shear(x=1)\n\
    plot cabinet(30)\nplot T(3,0,0)\nplot [(1000,1),(2000,2)]\nplot (1,2,3)\nplot clipline (2,0,1,3) (-4,1,-2,-2)\nplot clipline (1,1,1) (0,0,-1) volume=perspective zmin=-1/4\n\
    plot clippoly [(-1,1),(2,1),(2,5)] window=[(0,0),(4,4)]\nplot slerp i j 1/2\nplot catmullrom [(0,0),(1,2),(3,2)] 1\nplot bezier [quat(1,0,0,0), quat(1,1,0,1), j]\n";

#[test]
fn every_picture_fits_the_terminal() {
    let gallery = fs::read_to_string(in_project("tests/figures.txt")).unwrap();
    let script = gallery.lines().fold(PICTURES.to_string(), |script, line| format!("{script}reset\n{line}\nplot\n"));
    let (braille, plain) = (run(&["--brief"], script.clone()), run(&["--brief", "--ascii"], script));
    assert_eq!((braille.stderr.as_str(), plain.stderr.as_str()), ("", ""));
    assert_eq!(braille.stdout.lines().chain(plain.stdout.lines()).find(|line| line.width() > 80), None);
    assert!(plain.stdout.is_ascii() && braille.stdout.contains(|dot| ('\u{2801}'..='\u{28ff}').contains(&dot)));
}

#[test]
fn a_square_is_square() {
    let script = "plot clippoly [(0,0),(4,0),(4,4),(0,4)] window=[(0,0),(4,4)]";
    let drawn = run(&["--ascii"], script).stdout;
    let rows: Vec<_> = drawn.lines().filter(|line| line.contains('#')).collect();
    // A character cell is twice as tall as it is wide.
    assert!((rows[0].matches('#').count() + 2).abs_diff(2 * rows.len()) <= 2, "{drawn}");
    let svg = document("html", script);
    let outline = svg
        .split("points=\"")
        .filter_map(|rest| rest.split('"').next())
        .find(|points| points.split(' ').count() == 4)
        .unwrap();
    let corners: Vec<f64> = outline.split([' ', ',']).map(|number| number.parse().unwrap()).collect();
    assert!(((corners[2] - corners[0]) - (corners[3] - corners[5])).abs() < 0.11, "{outline}");
}

#[test]
fn an_svg_is_described_follows_the_dark_and_is_legible_on_a_phone() {
    for script in ["mirror (1,-1) (0,1); plot", "euler 10 20 30; plot"] {
        let html = document("html", script);
        let number =
            |after: &str| html.split(after).nth(1).unwrap().split([' ', '"']).next().unwrap().parse::<f64>().unwrap();
        assert!(html.contains("<desc>") && html.contains("prefers-color-scheme:dark"));
        assert!(number("font-size=\"") * 340.0 / number("viewBox=\"0 0 ") > 9.0);
    }
    assert!(last("mirror (1,-1) (0,1); plot")["description"].as_str().unwrap().contains("r = (1, 1)"));
}

#[test]
fn a_function_s_own_view_is_not_the_camera_s() {
    let script = "persp fovy=90 n=1 f=4; plot pipeline (1,1,0) view=translate(0,0,-2)";
    assert!(last(script)["description"].as_str().unwrap().contains("eye = (1, 1, -2)"));
    assert_refused("plot rotx(30) view=sideways", "where to look from");
    assert_refused("plot", "no calculation");
    for mistyped in ["plot veiw=side", "plot rotate(30) veiw=side"] {
        assert!(objects(mistyped)[0]["error"]["help"].as_str().unwrap().contains("view="));
    }
}

#[test]
fn every_function_s_example_is_drawn_or_is_said_to_have_no_figure() {
    for example in examples() {
        let object = objects(&format!("{example}\nplot")).pop().unwrap();
        let is_plain = |message: &str| {
            ["no figure", "letters", "no calculation", "a question is open"].iter().any(|words| message.contains(words))
        };
        assert!(
            object["kind"] == "picture" || object["error"]["message"].as_str().is_some_and(is_plain),
            "{example}\n{object}"
        );
    }
}

#[test]
fn a_picture_is_saved_only_where_it_may_be() {
    let home = tempfile::tempdir().unwrap();
    let plot = |options: &str| run_in(home.path(), &[], format!("plot rotate(30) {options}"));
    fs::write(home.path().join("f.svg"), "mine").unwrap();
    assert!(plot("file=\"f.svg\"").stderr.contains("exists already"));
    assert_eq!(fs::read_to_string(home.path().join("f.svg")).unwrap(), "mine");
    assert_eq!(plot("file=\"f.svg\" overwrite=yes").status, 0);
    assert!(fs::read_to_string(home.path().join("f.svg")).unwrap().starts_with("<svg"));
    assert!(plot("file=\"nowhere/f.svg\"").stderr.contains("cannot write"));
    for unbounded in ["[1 0 0; 0 1 0; -1 0 1]", "[(0,0),(1e300,1)]"] {
        assert_refused(&format!("plot {unbounded}"), "unbounded");
    }
}
