//! The steps: that they are true, that they fit, and how they look.

use crate::support::*;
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

/// `|v|` as the calculator reads it.
fn without_bars(formula: &str) -> String {
    let part = |(index, part): (usize, &str)| match (index % 2, part.contains(',')) {
        (0, _) => part.into(),
        (_, true) => format!("norm({part})"),
        (_, false) => format!("abs({part})"),
    };
    formula.split('|').enumerate().map(part).collect()
}

#[test]
fn every_formula_with_its_numbers_put_in_gives_the_value_beside_it() {
    for script in scripts() {
        let mut rows_checked = 0;
        for table in last(&format!("set digits 12; {script}"))["steps"]
            .as_array()
            .unwrap()
            .iter()
            .flat_map(|step| step["tables"].as_array().unwrap())
        {
            let Some(column) = table["header"].as_array().unwrap().iter().position(|title| title == "with numbers")
            else {
                continue;
            };
            for row in table["rows"].as_array().unwrap() {
                let (formula, value) =
                    (without_bars(row[column].as_str().unwrap()).replace('≈', ""), row[column + 1].as_str().unwrap());
                let (worked, shown) =
                    (numbers(&formula), numbers(value.trim_start_matches('≈').split(" ≈").next().unwrap()));
                assert!(are_near(&worked, &shown, 1e-9), "{script}: {row}");
                rows_checked += 1;
            }
        }
        assert!(rows_checked > 0, "{script} shows no formula");
    }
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
