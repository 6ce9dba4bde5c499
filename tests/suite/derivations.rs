//! `derive` of any function: what it ends on, and that its formula gives what the function gives.

use crate::support::*;

#[test]
fn a_derived_formula_with_numbers_put_in_is_the_function() {
    for (name, values, expected) in [
        (
            "window2viewport",
            "xmin=1, xmax=3, ymin=0, ymax=4, umin=10, umax=20, vmin=5, vmax=7",
            "[5 0 5; 0 1/2 5; 0 0 1]",
        ),
        ("oblique", "l=1/2, alpha=60deg", "[1 0 1/4 0; 0 1 sqrt(3)/4 0; 0 0 0 0; 0 0 0 1]"),
        ("bezier", "p0=0, p1=1, p2=3, p3=4, t=1/3", "34/27"),
        ("bspline", "p0=0, p1=6, p2=12, p3=0, t=0", "6"),
        ("mirror", "vx=1, vy=-2, vz=3, nx=0, ny=5, nz=0", "(1,2,3)"),
        ("hit method=plane", "ox=0, oy=0, oz=1, dx=0, dy=1, dz=2, nx=0, ny=0, nz=1, D=-7", "3"),
        ("distance", "px=1, py=1, pz=1, nx=1, ny=2, nz=2, D=4", "3"),
        ("interpolate", "sx=1/2, sy=1/2, wx=1, wy=3, vx=0, vy=8", "2"),
        (
            "hit method=moller",
            "dx=0, dy=0, dz=-1, Sx=1, Sy=2, Sz=5, E1x=4, E1y=0, E1z=0, E2x=0, E2y=4, E2z=0",
            "(5,1/4,1/2)",
        ),
        ("midcircle method=bresenham", "r=10, x=1, y=10", "(-17,10,-26)"),
        ("cross", "ux=1, uy=2, uz=3, vx=0, vy=1, vz=1", "(-1,-1,1)"),
        ("translate", "x=1, y=2, z=3", "[1 0 0 1; 0 1 0 2; 0 0 1 3; 0 0 0 1]"),
    ] {
        assert_holds(&format!("derive {name}; subs(ans, {values}) == {expected}"));
    }
    assert_holds("derive hermite; ans == [2 -2 1 1; -3 3 -2 -1; 0 0 1 0; 1 0 0 0]");
}

#[test]
fn an_argument_ends_on_the_books_formula() {
    for (script, ending) in [
        ("derive bresenham", "d₀ = 2dy-dx"),
        ("derive midcircle", "5/4 - r"),
        ("derive refract", "T = η·D + (η·cos θ₁ - cos θ₂)·N"),
        ("derive hit method=sphere", "(-B ± √Δ)/(2A)"),
        ("derive barycentric", "area(p, b, c)/area(a, b, c)"),
        ("derive slerp", "/sin Ω"),
        ("use ucla; derive persp", "tan θ"),
        ("use foley; derive nper", "T(-PRP)·R·T(-VRP)"),
    ] {
        assert!(last(script)["conclusion"].as_str().unwrap().contains(ending), "{script}");
        assert!(text(script).lines().count() <= 45, "{}", text(script));
    }
}

#[test]
fn every_function_with_a_working_can_be_derived() {
    const WITHOUT_A_FORMULA: &str = "bounds classify outcode strip fan indexed subs solve derive diff grad";
    let page = run(&["reference"], "").stdout;
    let mut derived = 0;
    for entry in page.split("\n### ").skip(1) {
        let name = entry.lines().next().unwrap();
        let Some(example) = entry.split("```gfx\n").nth(1).and_then(|block| block.split("```").next()) else {
            continue;
        };
        let has_names = objects(&format!("{example}\nwork")).pop().is_some_and(|work| work["steps"][0].is_object());
        let is_the_last_call = example.lines().last().unwrap().starts_with(name) && !name.starts_with("gl");
        if has_names && is_the_last_call && !WITHOUT_A_FORMULA.split(' ').any(|other| other == name) {
            assert_ne!(last(&format!("derive {name}"))["steps"].to_string(), "[]", "{name}");
            derived += 1;
        }
    }
    assert!(derived > 75, "{derived}");
    assert_refused("derive strip", "no formula");
    assert_refused("derive brezenham", "derive bresenham");
}

#[test]
fn deriving_takes_no_name_from_a_script() {
    assert_eq!(exact("t = 5; ux = 2; derive bezier; derive cross; t*ux"), "10");
}
