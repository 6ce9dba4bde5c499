//! The working reads as a book would print it, by the method that is asked for.

use crate::support::*;
use nalgebra::{Point2, Vector2};
use proptest::prelude::*;
use serde_json::Value as Json;

const SPHERE: &str = "hit (0,0,0) (0,0,-1) sphere((0,3,-9), 5)";
const SCENE: &str = "lookat (0,0,5) (0,0,0); persp -1 1 -1 1 1 10; viewport 640 480;";

#[track_caller]
fn assert_shows(script: &str, pieces: &[&str]) {
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    let shown = text(script);
    for piece in pieces {
        assert!(squeezed(&shown).contains(&squeezed(piece)), "{script}: no {piece} in\n{shown}");
    }
}

fn tables(object: &Json) -> impl Iterator<Item = &Json> {
    object["steps"].as_array().into_iter().flatten().flat_map(|step| step["tables"].as_array().unwrap())
}

fn rows(table: &Json) -> impl Iterator<Item = Vec<&str>> {
    let rows = table["rows"].as_array().unwrap().iter();
    rows.map(|row| row.as_array().unwrap().iter().map(|cell| cell.as_str().unwrap()).collect())
}

#[test]
fn every_quantity_has_a_kind_and_says_what_it_is() {
    let mut count = 0;
    for example in examples() {
        let Some(work) = objects(&format!("{example}\nwork")).pop().filter(|work| work["ok"] == true) else { continue };
        for row in tables(&work).flat_map(rows) {
            assert!(!row[1].is_empty() && row[2].contains(' '), "{example}: {row:?}");
            count += 1;
        }
    }
    assert!(count > 700, "{count}");
    assert_shows(&format!("{SPHERE}; work"), &["the discriminant", "Δ", "decision"]);
}

#[test]
fn no_invented_name_is_shown_but_each_keeps_its_value() {
    for (script, name, value) in [
        ("hit (0,0,1) (0,1,2) plane(z=7)", "gap", "6"),
        ("hit (0,0,1) (0,1,2) plane(z=7)", "rate", "2"),
        ("mirror (1,-1,0) (0,2,0)", "square", "4"),
        ("reflect(normal=(1,2))", "outer", "[[1,2],[2,4]]"),
        ("inverse(T(2,6)*S(2,3))", "moved", "[1,2]"),
        ("phong normal=(0,1,0) L=(3,4,0) kd=1", "NdotL", "4/5"),
        ("bresenham (0,0) (5,2)", "straight", "4"),
    ] {
        assert_eq!(exact(&format!("{script}; work.{name}")), value, "{script}");
        let shown = text(script);
        assert!(!shown.split(|next: char| !next.is_alphanumeric()).any(|word| word == name), "{shown}");
    }
}

#[test]
fn a_quantity_answers_to_the_names_that_books_give_it() {
    for name in ["disc", "Δ", "discriminant"] {
        assert_eq!(exact(&format!("{SPHERE}; work.{name}")), "64");
    }
    assert_eq!(exact("bresenham (0,0) (5,2); (work.incrE, work.incrNE, work.p0)"), "[4,-6,-1]");
    assert_eq!(exact("bresenham (0,0) (5,2); work.pixel2"), "[2,1]");
    assert_eq!(exact("clipline (-3,1) (6,3) window=[(-2,-1),(3,2)]; work.slope"), "2/9");
}

#[test]
fn the_governing_formula_comes_first_in_the_students_names() {
    assert_shows("p = (1,2,3); n = (0,1,1); u = p × n", &["uₓ", "p_y·n_z - p_z·n_y"]);
    assert_shows(SPHERE, &["(-B + √Δ)/(2A)"]);
    for (script, formula, first_number) in [
        ("slerp quat(1,0,0,0) quat(0,0,0,1) 1/3", "sin((1-t)Ω)", "90°"),
        ("phong normal=(0,1,0) L=(3,4,0) kd=1", "k_d·max(N·L, 0)", "4/5"),
        ("camera eye=(3,0,4) at=(0,0,0)", "-e·u", "3/5"),
    ] {
        let shown = text(script);
        assert!(shown.find(formula).unwrap() < shown.find(first_number).unwrap(), "{shown}");
    }
}

#[test]
fn a_line_is_true_whatever_the_students_names_and_course() {
    assert_shows("r = (0,0,-1); hit (0,0,0) r sphere((0,3,-9), 5)", &["|o + t·r - c|² = r′²"]);
    assert_shows("a = (0,0); b = (70,60); clipline b a window=[(10,10),(50,40)]", &["Move b", "b′ = (140/3, 40)"]);
    assert_shows("use shirley; persp -1 1 -1 1 -1 -5; pipeline (9,0,-2)", &["-clip = (9, 0, -1/2, 2)", "M_per·eye"]);
}

#[test]
fn decimals_in_are_decimals_shown_and_the_value_stays_exact() {
    let lit = "phong ka=0.1 kd=0.6 ks=0.3 shininess=10 normal=(0,0,1) L=(3,0,4) V=(0,0,1)";
    assert!(text(lit).contains("total ≈ 0.6122") && !text(lit).contains("97656250"), "{}", text(lit));
    assert_holds(&format!("{lit}; ans.total == 1/10 + 12/25 + (3/10)*(4/5)^10"));
    assert!(text(&format!("set numbers exact; {lit}")).contains("97656250"));
}

#[test]
fn a_table_has_arithmetic_in_it() {
    for example in examples() {
        for table in objects(&example).iter().flat_map(tables) {
            assert!(rows(table).count() > 1 && !rows(table).any(|row| row[1] == "1·1"), "{example}: {table}");
        }
    }
    let shown = text(&format!("{SCENE} pipeline (1,2,-3)"));
    assert!(shown.lines().count() <= 45 && shown.matches("identity").count() == 1, "{shown}");
}

#[test]
fn a_list_goes_through_a_matrix_that_is_seen_being_built() {
    let script = "apply rotate(90, about=(1,2)) to [(0,0),(3,2)]";
    assert_eq!(exact(script), "[[3,1],[1,4]]");
    assert_shows(script, &["T(-p)", "⎡ 0 -1 3 ⎤ ⎡ 0 3 ⎤ ⎡ 3 1 ⎤"]);
    assert_shows("apply reflect(y=2) to (1,5)", &["I - 2·n·nᵀ/(n·n)", "T(-p)"]);
}

#[test]
fn an_equation_in_letters_shows_its_sides() {
    assert_shows("symbols a b; rotz(a)*rotz(b) == rotz(a+b)", &["cos(a+b)", "the same"]);
    assert_shows(
        "symbols a b; rotz(a)*T(b,0,0) == T(b,0,0)*rotz(a)",
        &["entry (1,4), which is b·cos(a) on the left and b"],
    );
}

#[test]
fn why_takes_the_names_on_the_screen_and_explains_decisions() {
    assert_eq!(exact("lookat (3,0,4) (0,0,0); why u"), "[4/5,0,-3/5]");
    for (script, words) in [
        ("lookat (3,0,4) (0,0,0); why up×w", "the camera's right"),
        ("lookat (3,0,4) (0,0,0); why -e·w", "last column"),
        ("slerp (1,0) (0,1) 1/3; why cos Ω", "q₁·q₂"),
        ("phong normal=(0,1,0) L=(3,4,0) kd=1; why N·L", "the cosine between"),
        ("inverse [1 2 0; 0 1 3; 1 0 1]; why C₁₂", "3·1"),
    ] {
        assert_shows(script, &[words]);
    }
    assert_eq!(exact("u = 7; lookat (3,0,4) (0,0,0); why u"), "7");
    assert_shows(&format!("{SPHERE}; why disc"), &["(-18)² - 4·1·65"]);
    assert_shows(&format!("{SPHERE}; why t"), &["t₁ < t₂ (5 < 13)"]);
    assert_shows("persp 90 1 1 4; pipeline (0,5,-2); why ans.inside", &["clip_y > clip_w (5 > 2)"]);
    assert_shows("bresenham (0,0) (5,2); why pixel2", &["d₁ > 0 (it is 3)"]);
    assert_shows("persp -1 1 -1 1 1 4; apply M_per to (1,2,-3); why ans[3]", &["Why ans[3]", "(-5/3)·(-3) + (-8/3)"]);
    assert!(!text("camera eye=(1,0,4) gaze=(3,0,-4); why M_cam[1,4]").contains("0·0"));
}

#[test]
fn why_is_never_longer_than_the_working() {
    for (call, part) in [
        ("euler(30,45,60)", "ans"),
        ("inverse(T(1,2,3)*S(1,2,3))", "ans"),
        ("lookat (1,2,3) (0,0,0)", "ans"),
        ("persp 90 1 1 4; pipeline (1,2,-3)", "ans.window"),
        (SPHERE, "normal"),
    ] {
        let (working, why) = (text(call), text(&format!("{call}; why {part}")));
        assert!(why.lines().count() <= working.lines().count() + 1, "{why}\n{working}");
    }
}

#[test]
fn each_method_shows_its_own_quantities() {
    let triangle = "hit (1,1,5) (0,0,-1) triangle((0,0,0),(4,0,0),(0,4,0))";
    let curve = "bezier [(0,0),(1,2),(3,2),(4,0)] 1/3";
    for (script, names, values) in [
        (format!("{SPHERE} method=half"), "work.h, work.disc", "[-9,16]"),
        (format!("{SPHERE} method=geometric"), "work.t_ca, work.d2, work.t_hc", "[9,9,4]"),
        (format!("{triangle} method=moller"), "work.S1, work.S2", "[[4,0,0],[0,20,-4]]"),
        (format!("{triangle} method=cramer"), "work.det_A, work.t", "[-16,5]"),
        (format!("{curve} method=bernstein"), "work.B0, work.B1, work.B2, work.B3", "[8/27,4/9,2/9,1/27]"),
        (format!("{curve} method=matrix"), "work.T, work.T", "[[1/27,1/9,1/3,1],[1/27,1/9,1/3,1]]"),
        ("lookat (3,0,4) (0,0,0) method=forward".into(), "work.f, work.s", "[[-3/5,0,-4/5],[4/5,0,-3/5]]"),
        ("midcircle 10 method=hearn".into(), "work.p0, work.p1, work.p2, work.p3", "[-9,-6,-1,6]"),
        ("midcircle 10 method=fraction".into(), "work.d0, work.d1", "[-35/4,-23/4]"),
        ("midcircle 10 method=bresenham".into(), "work.d0, work.d1", "[-17,-11]"),
        ("bresenham (20,10) (30,18) method=hearn".into(), "work.p0, work.p1, work.p2", "[6,2,-2]"),
    ] {
        assert_eq!(exact(&format!("{script}; [{names}]")), values, "{script}");
    }
    let segment = "clipline (0,0) (70,60) window=[(10,10),(50,40)]";
    assert_eq!(last(&format!("check {segment} method=liang with (r1=1/7, u1=1/6, u2=2/3)"))["verdict"], "correct");
    assert_shows(&format!("{segment} method=cyrus"), &["left │ (-1, 0) │ (10, 0) │ 10 │ -70 │ t₁ = 1/7"]);
    assert_shows(&format!("check {segment} with (code_a=0101)"), &["code_a │ 0101 │ correct"]);
    assert_eq!(exact("det [0 2 1; 3 1 1; 1 1 4] method=gauss; work.U2"), "[[3,1,1],[0,2,1],[0,0,10/3]]");
    assert_shows("help bezier", &["method=bernstein", "method=matrix"]);
    assert_refused(&format!("{SPHERE} method=moller"), "triangle");
    assert_refused(&format!("{curve} method=bernstien"), "bernstein");
}

proptest! {
    #![proptest_config(seeded(40))]

    /// Its ties and its order are its own, so it is held to the line and not to the other method.
    #[test]
    fn hearn_and_bakers_pixels_are_nearest_to_the_line([x0, y0, _] in point(), [dx, dy, _] in direction()) {
        prop_assume!((dx, dy) != (0, 0));
        let pixels = numbers(&format!("bresenham ({x0},{y0}) ({},{}) method=hearn", x0 + dx, y0 + dy));
        let (start, along) = (Point2::new(x0, y0).cast::<f64>(), Vector2::new(dx, dy).cast::<f64>());
        prop_assert_eq!(pixels.len() as f64, 2.0 * (along.amax() + 1.0));
        for pixel in pixels.chunks(2) {
            prop_assert!((Point2::from_slice(pixel) - start).perp(&along).abs() <= along.amax() / 2.0);
        }
    }
}
