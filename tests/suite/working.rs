//! The steps: that they are true, that they fit, and how they look.

use crate::support::*;
use std::collections::{BTreeMap, BTreeSet};
use unicode_width::UnicodeWidthStr;

const IN_EVERY_CONVENTION: [&str; 11] = [
    "persp -1 2 -3 1 2s 7s",
    "persp fovy=60 aspect=4/3 n=s f=5s",
    "persp half=30 aspect=2 n=s f=5s",
    "ortho -1 2 -3 1 2s 7s",
    "lookat (1,2,3) (0,1,-1) (1,1,0)",
    "viewport 640 480",
    "viewport 64 48 x0=3 y0=4 zmin=1 zmax=3",
    "warp 2s 7s",
    "depth 3convention.look 2s 7s bits=8",
    "eyedepth 1/5 2s 7s",
    "vanishing (1,2,3) 2s",
];

const IN_ONE: [&str; 32] = [
    "persp 90 1 2 inf",
    "use gortler; persp 90 1 -2 inf",
    "use opengl depth=(1/2,2); persp -1 2 -3 1 2 7",
    "use shirley depth=(0,1); persp -1 2 -3 1 -2 -7",
    "use opengl pixels=ends origin=top; viewport 9 7",
    "viewport l=1 r=5 b=-2 t=4",
    "window2viewport [(-2,0),(2,10)] [(100,50),(300,100)]",
    "npar (3,4,5) (-2,2,1) (0,0,1) (1,7,12) [(-1,-2),(2,2)] 1 -8",
    "nper (3,4,5) (-2,2,1) (0,0,1) (1,7,12) [(-1,-2),(2,2)] 1 -8",
    "per2par -1/4",
    "pinhole -2",
    "oblique 3/4 30",
    "det [1 -2; 3 4]",
    "cross (1,-2,3) (4,5,-1/2)",
    "angle (1,2,2) (0,3,4)",
    "T(1,2)*R(30)*S(2,3)",
    "apply Rz(30) to (1,2,3)",
    "rotate 60 (1,2,2) method=align",
    "rotate 60 (1,2,2) method=quat",
    "matrix quat(1,2,3,4)",
    "quat rotate(120, (1,2,2))",
    "quat rotate(180, (1,-2,2))",
    "axisangle rotate(120, (1,2,2))",
    "axisangle quat(1,1,1,1)",
    "toeuler euler(30,45,60)",
    "toeuler euler(30,45,60) order=zyz axes=moving",
    "apply quat(1,1,1,1) to (1,2,3)",
    "quat(1,1,1,1)^(1/2)",
    "slerp quat(1,0,0,0) quat(-1,1,1,1) 1/4",
    "nlerp (1,0,0) (0,1,0) 1/4",
    "between (1,2,2) (0,3,4)",
    "facing (0,0,-2) (1,0,-3) (0,1,-2)",
];

fn scripts() -> impl Iterator<Item = String> {
    let each = CONVENTIONS
        .iter()
        .flat_map(|name| IN_EVERY_CONVENTION.map(|statement| format!("use {name}; s = convention.sign; {statement}")));
    each.chain(IN_ONE.map(String::from))
}

/// Each "with numbers" cell of a script's last working, and the value that is printed beside it.
fn cells_with_numbers(script: &str) -> Vec<(String, String)> {
    let object = objects(&format!("set digits 12\n{script}")).pop().unwrap();
    let mut cells = Vec::new();
    for table in object["steps"].as_array().into_iter().flatten().flat_map(|step| step["tables"].as_array().unwrap()) {
        let column = table["header"].as_array().unwrap().iter().position(|title| title == "with numbers");
        for (column, row) in
            column.into_iter().flat_map(|column| table["rows"].as_array().unwrap().iter().map(move |row| (column, row)))
        {
            let value = row[column + 1].as_str().unwrap().trim_start_matches('≈').split(" ≈").next().unwrap();
            cells.push((row[column].as_str().unwrap().into(), value.into()));
        }
    }
    cells
}

#[test]
fn every_formula_with_its_numbers_put_in_gives_the_value_beside_it() {
    let examples = examples();
    let in_each =
        CONVENTIONS.iter().flat_map(|name| examples.iter().map(move |example| format!("use {name}\n{example}")));
    let cells: BTreeMap<_, _> = in_each
        .chain(scripts())
        .flat_map(|script| cells_with_numbers(&script).into_iter().map(move |cell| (cell, script.clone())))
        .collect();
    assert!(cells.len() > 500, "{}", cells.len());
    for ((formula, value), script) in cells {
        let [worked, shown] = [&formula, &value].map(|cell| last(&format!("symbols l r b t n f z N F Z; {cell}")));
        let are_numbers = !flattened(&shown["value"]).is_empty();
        let agree = if are_numbers {
            are_near(&flattened(&worked["value"]), &flattened(&shown["value"]), 1e-9)
        } else {
            worked["exact"] == shown["exact"]
        };
        assert!(agree, "{script}: {formula} is not {value}");
    }
}

#[test]
fn rounded_numbers_keep_the_digits_for_their_line_to_add_up() {
    for script in [
        "gluPerspective(40,1,0.01,100)",
        "persp fovy=1 n=1/1000 f=5",
        "slerp quat(1,0,0,0) quat(axis=(1,2,2), angle=1) 1/3",
    ] {
        let cells = cells_with_numbers(&format!("set digits 4\n{script}"));
        assert!(cells.len() > 3);
        for (formula, value) in cells {
            assert!(are_near(&numbers(&formula), &numbers(&value), 2e-4), "{script}: {formula} is not {value}");
        }
    }
}

#[test]
fn every_name_in_a_table_of_formulas_is_in_work() {
    for script in scripts() {
        let steps = last(&script)["steps"].clone();
        let tables = steps.as_array().unwrap().iter().flat_map(|step| step["tables"].as_array().unwrap());
        for row in tables
            .filter(|table| table["header"][0] == "name" && table["header"][1] == "formula")
            .flat_map(|table| table["rows"].as_array().unwrap())
        {
            // A row with no formula is known by its formula, which has no name.
            if row[1] == "" {
                continue;
            }
            last(&format!("{script}; work.{}", row[0].as_str().unwrap().replace(' ', "_").replace('′', "_prime")));
        }
    }
}

#[test]
fn each_course_has_its_own_names() {
    assert_eq!(exact("use uvn; camera e=(3,0,4) g=(0,0,0); work.n"), "[3/5,0,4/5]");
    assert_eq!(exact("use uvn; persp -1 1 -2 2 1 3; (work.a, work.b, work.N, work.F, work.bot)"), "[-2,-3,1,3,-2]");
    assert_eq!(exact("use ucla; persp half=45 aspect=2 n=1 f=3; (work.tan_theta, work.Ar)"), "[1,2]");
    assert_eq!(exact("npar (0,0,0) (3,0,4) (0,1,0) (0,0,5) [(-1,-1),(1,1)] 1 -1; work.Rx"), "[4/5,0,-3/5]");
    assert_eq!(exact("apply T(1,2,3)*Rz(90)*S(2,2,2) to (1,0,0); [work.p1, work.p2]"), "[[2,0,0,1],[0,2,0,1]]");
    let sheet = run(&["--use", "ucla", "sheet", "--formulas"], "").stdout;
    assert!(sheet.contains("tan θ") && sheet.contains("Ar"), "{sheet}");
}

#[test]
fn the_working_reads_like_a_book() {
    let camera = text("camera eye=(1,2,3) at=(0,0,0)").replace(' ', "");
    assert!(camera.contains("(1,2,3)/√14") && camera.contains("(-1)²+(-2)²"), "{camera}");
    assert!(text("det [2 1 0; 1 3 1; 0 1 4]").contains("3·4 - 1·1"));
    let flat = text("apply T(4,3)*S(2,2) to (5,3); why work.p2");
    assert!(flat.contains("p₂_w") && !flat.contains("_z"), "{flat}");
    let in_letters = text("symbols theta a b c; rotate theta (a,b,c)");
    let defined: Vec<_> = in_letters
        .lines()
        .filter_map(|line| line.strip_prefix("  ")?.split_once(" = "))
        .map(|pair| pair.0)
        .filter(|name| name.len() == 3)
        .collect();
    assert!(defined.len() > 8 && defined.iter().collect::<BTreeSet<_>>().len() == defined.len(), "{defined:?}");
    assert_eq!(text("translate 1 2 7").matches('7').count(), 2, "once as given, and once in the result");
}

#[test]
fn why_opens_one_number_down_to_arithmetic() {
    for (script, value, arithmetic) in [
        ("A = [1 2; 3 4]*[5 6; 7 8]; why A[2,1]", "43", "3·5 + 4·7"),
        ("camera eye=(1,0,4) gaze=(3,0,-4); why M_cam[1,4]", "-16/5", "-(4/5)·1 - (3/5)·4"),
        ("camera eye=(3,0,4) at=(0,0,0); why work.w.x", "3/5", "(-3)² + (-4)²"),
        ("B = [1 2; 3 4]; C = B + 2*B'; x = C[1,2]; why x", "8", "2 + 2·3"),
        ("persp 90 1 1 3; r = pipeline (7,0,-2); why r.ndc.x", "7/2", "(-1)·(-2)"),
        ("why inverse([2 1; 5 3])[1,2]", "-1", "2·3 - 1·5"),
    ] {
        assert_eq!(exact(script), value);
        assert!(last(script)["steps"].to_string().contains(arithmetic), "{script}\n{}", text(script));
    }
    assert_refused("why pipeline((1,2,-3), proj=persp(90,1,1,3))", "pick one part");
    assert_refused("why", "needs something");
}

#[test]
fn why_changes_nothing_and_takes_no_name_from_a_script() {
    assert_eq!(exact("lookat (3,0,4) (0,0,0); why persp(90,1,1,3)[3,3]; work.w"), "[3/5,0,4/5]");
    assert_refused("why persp(90,1,1,3); M_per", "not set");
    assert_eq!(exact("why = 3; why -1"), "2");
    assert_eq!(exact("symbols w h y; x = 1 + 1; why x"), "2");
}

#[test]
fn a_formula_is_real_mathematics_in_a_document() {
    let document = |format| run(&["--format", format], "persp -1 1 -1 1 1 4").stdout;
    assert!(document("latex").contains(r"-\frac{f+n}{f-n}") && document("markdown").contains(r"-\frac{f+n}{f-n}"));
    assert!(document("html").contains("<mfrac><mrow><mrow><mi>f</mi><mo>+</mo><mi>n</mi></mrow></mrow>"));
}

#[test]
fn everything_fits_80_columns_and_ascii_is_ascii() {
    let long = [
        "euler 15 18 37.5",
        "inverse rotate(45,(1,2,3))*persp(45,4/3,1,7)",
        "derive nper",
        "derive rotate",
        "derive camera",
        "conventions",
        "help viewing",
        "help persp",
        "strip 300",
    ];
    let all = scripts().chain(long.map(String::from)).collect::<Vec<_>>().join("\nreset\n");
    for flags in [&[][..], &["--ascii"], &["--decimal", "--digits", "8"]] {
        let shown = run(flags, all.clone());
        assert_eq!((shown.status, shown.stderr.as_str()), (0, ""));
        assert_eq!(shown.stdout.lines().find(|line| line.width() > 80), None);
        assert_eq!(shown.stdout.lines().find(|line| flags == ["--ascii"] && !line.is_ascii()), None);
    }
}

#[test]
fn silenced_working_comes_back_with_steps() {
    let call = "lookat (1,2,2) (0,0,0)";
    assert_eq!(last(&format!("{call}; x = 1 + 1; steps"))["steps"], last(call)["steps"]);
    assert_eq!(last(&format!("set steps off; {call}"))["steps"].to_string(), "[]");
}

#[test]
fn each_course_shows_its_own_route() {
    insta::assert_snapshot!(text("use shirley; persp l=-1 r=3 b=-1 t=1 n=-1 f=-5"));
}

#[test]
fn apply_shows_the_point_after_each_factor() {
    insta::assert_snapshot!(text("persp l=-1 r=1 n=1 f=4; viewport 6 6; apply M_vp*M_per*M_cam to (1,2,-3)"));
}
