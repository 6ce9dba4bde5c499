//! A working as it stands on the paper: in the student's names, by their method, with their rounding.

use crate::support::*;

/// Its roots are 5 and 13: t² - 18t + 65 = 0.
const RAY: &str = "check hit((0,0,0), (0,0,-1), sphere((0,3,-9),5)).t";

/// The verdict, and each line's in the student's order.
#[track_caller]
fn marks(script: &str) -> String {
    let object = last(script);
    let lines = object["working"].as_object().unwrap().iter();
    let marks: Vec<_> = lines.map(|(name, mark)| format!("{name} {}", mark.as_str().unwrap())).collect();
    format!("{}: {}", object["verdict"].as_str().unwrap(), marks.join(", "))
}

#[track_caller]
fn assert_verdicts(verdict: &str, scripts: &[&str]) {
    for script in scripts {
        assert_eq!(last(script)["verdict"], verdict, "{script}");
    }
}

#[test]
fn a_line_is_known_by_its_value_in_any_method() {
    let marked = last(&format!("{RAY} == 5 with (b = -9, c = 65, quarter = 16, t0 = 5, t1 = 13)"));
    assert_eq!(marked["verdict"], "correct");
    assert_eq!(marked["meanings"]["b"], "half the coefficient of t");
    assert_verdicts(
        "correct",
        &[
            "check lookat((4,2,3), (0,2,0)) with (forward = (-0.8,0,-0.6), right = (0.6,0,-0.8))",
            "check midcircle(8) with (d0 = 5/4 - 8)",
            "check midcircle(8) with (d0 = -13, d1 = -7)",
            "check persp fovy=90 aspect=1 n=1 f=5 with (A = -1.5, B = -2.5)",
            "check bresenham((10,5), (2,8)) with (dx = -8, dy = 3, d0 = -2)",
            "check apply camera(eye=(3,0,4), at=(0,0,0)) to (1,1,1) with (n = (0.6,0,0.8), offset = (-2,1,-3))",
            "check clipline((-2,1), (7,9), window=[(0,0),(5,5)]) with (code1 = 0001, code2 = 1010)",
        ],
    );
}

#[test]
fn a_name_of_ours_is_held_to_its_meaning_when_nothing_else_fits() {
    assert_eq!(
        marks(&format!("{RAY} == 5 with (discriminant = 63, t0 = 5)")),
        "wrong: discriminant wrong, t0 correct, answer correct"
    );
    assert_eq!(
        marks(&format!("{RAY} == 5 with (c = 1234, t0 = 5)")),
        "correct: c unchecked, t0 correct, answer correct"
    );
    // Each of these is the value of another quantity: r, and the forward vector.
    assert_verdicts(
        "wrong",
        &[
            "check persp fovy=90 aspect=2 n=2 f=9 with (t = 4)",
            "check lookat((3,0,4), (0,0,0)) with (w = (-0.6,0,-0.8))",
        ],
    );
    let swapped = last("check barycentric((1,1), (0,0), (7,0), (0,3)) with (beta = 1/3, gamma = 1/7)");
    assert_eq!(swapped["mistakes"][0], "swapped");
}

#[test]
fn each_equals_sign_must_hold() {
    let marked = last(&format!("{RAY} == 4 with (\n h = -9\n q = h² - 65 = 81 - 65 = 25\n t = -h - √q = 4\n)"));
    assert_eq!(marked["failed_sum"], "81 - 65 is not 25.");
    assert_eq!(marked["working"].to_string(), r#"{"h":"correct","q":"wrong","t":"follows","answer":"follows"}"#);
    for (lines, failed) in [
        ("k = 3, m = 2k + 1 = 8", "2k + 1 is not 8, with k = 3."),
        ("(1,2,3) - (1,1,1) = (0,2,2)", "(1,2,3) - (1,1,1) is not (0,2,2). Look at y."),
        ("d = 2 - 5 = -3 > 0", "-3 is not greater than 0."),
        ("7/2 = 3", "7/2 is not 3."),
        ("x = 1/3 = 0.35", "1/3 is not 0.35."),
    ] {
        assert_eq!(last(&format!("check 1 == 1 with ({lines})"))["failed_sum"], failed);
    }
    assert_eq!(last("check 1 == 1 with (s = sin(30) = -0.988)")["mistakes"][0], "angle-unit");
}

#[test]
fn a_line_may_be_written_as_on_paper() {
    for lines in [
        "a = 1, b = -18, c = 65; Δ = b² - 4ac = 64 > 0\n t = (-b ± √Δ)/2a = (18 ± 8)/2 = 5 or 13",
        "m = o - center\n = (0,0,0) - (0,3,-9)\n = (0,-3,9)\n |m| = √90 ≈ 9.49 # a remark",
        "near root: t' = 9 -\n 4 = 5\n t'' = t' + 8 = 13",
        "x = 20 cos 30° = 20 × 0.87 = 17.4 ≈ 17",
        "θ = acos(0.5) = 1.047, s = sin(θ) = 0.866, sin(1.047) = 0.866",
        "cos φ = 0.6 ⇒ sin φ = √(1 - (cos φ)²) = 0.8",
        "p = [1 0 2\n 0 1 3\n 0 0 1]*(1,1,1) = (3,4,1) = (3,4)",
        "A=1 B=-18",
    ] {
        let script = format!("{RAY} == 5 with (\n{lines}\n)");
        assert_eq!((&last(&script)["verdict"], warnings(&script)), (&"correct".into(), String::new()), "{script}");
    }
}

#[test]
fn names_stay_inside_the_working_and_may_come_again() {
    let script = "d = 100; check bresenham((0,0), (5,2)) with (d = 4 - 5 = -1, d = d + 4 = 3, d = d - 6 = -3)";
    assert_eq!(marks(script), "correct: d correct, d (2) correct, d (3) correct");
    assert_eq!(exact(&format!("{script}\nd")), "100");
}

#[test]
fn a_line_that_we_do_not_know_is_no_error_and_earns_nothing() {
    assert_eq!(marks(&format!("{RAY} == 5 with (scribble = 1234)")), "correct: scribble unchecked, answer correct");
    assert_eq!(marks(&format!("{RAY} == 6 with (scribble = 1234)")), "wrong: scribble unchecked, answer wrong");
    assert!(warnings(&format!("{RAY} == 5 with (h = zz + 1 = -9)")).contains("unknown name `zz`"));
    let asked = "ask \"?\" hit((0,0,0), (0,0,-1), sphere((0,3,-9),5)).t marks=4\nanswer";
    for (reply, earned) in [
        ("6 with (scribble = 1234, r = 5)", "0 of 4"),
        ("with (oc = (0,-3,9), half = -9, again = -9)", "2 of 4"),
        ("with (oc = o - center)", "0 of 4"),
        ("with (h = -9, t = -h - √(h² - 65) = 5)", "4 of 4"),
    ] {
        assert!(notes(&format!("{asked} {reply}")).contains(earned), "{reply}");
    }
}

#[test]
fn a_faulty_formula_is_found_by_changing_it() {
    // By Horner's rule, which is no method of ours, with k = 3·(p1 - p0) short of its 3.
    let marked = last(
        "check bezier((1, 5, 2, 9), 0.3) == 1.489 with (k = 5 - 1 = 4, m = 3*(2 - 5) - k = -13, n = 9 - 1 - k - m = 17, x = ((n*0.3 + m)*0.3 + k)*0.3 + 1 = 1.489)",
    );
    assert_eq!(marked["working"]["k"], "wrong");
    let marked = last("check mirror((1,-2,3), (2,1,2)) == (-1/3,-8/3,5/3) with (N = n/|n|, k = v·N = 2, r = v - k*N)");
    assert!(marked["advice"][0].as_str().unwrap().contains("with v - 2*k*N the rest"), "{marked}");
    assert_eq!(
        marks(&format!("{RAY} == 13 with (h = -9, q = h² - 65 = 16, t = -h + √q = 13)")),
        "wrong: h correct, q correct, t wrong, answer follows"
    );
}

#[test]
fn a_line_that_is_confirmed_is_not_blamed() {
    // N·L = 4/5. The answer has 4, as it would if L had not been made unit, but it was.
    let question = "check phong(normal=(0,1,0), L=(3,4,0), kd=0.37).total == 1.48";
    assert_eq!(last(question)["mistakes"][0], "not-normalized");
    assert_ne!(last(&format!("{question} with (L = (0.6,0.8,0))"))["mistakes"][0], "not-normalized");
}

#[test]
fn rounding_along_the_way_is_allowed_for() {
    assert_verdicts(
        "correct",
        &[
            // With cos 30° = 0.87.
            "check apply rotate(30) to (2,3) == (0.24, 3.61)",
            "check barycentric((1,1), (0,0), (3,0), (0,3)) == (0.33, 0.33, 0.34)",
            // N·H is 0.9985, so the term is 0.86; but 1.00 is rightly rounded.
            "check blinn(normal=(0,1,0), L=(1,9,0), V=(0,1,0), ks=1, shininess=100) with (NdotH = 1.00, specular = 1.00)",
        ],
    );
    // 20·0.87 - 30·0.5 is 2.4, and the truth is 2.32.
    assert_verdicts(
        "close",
        &["check apply(rotate(30), (20,30)).x == 2.40", "check sqrt(2) == 1.42", "check sqrt(2)/2 == 0.7"],
    );
    assert_verdicts(
        "wrong",
        &[
            "check apply rotate(30) to (2,3) == (0.33, 3.61)",
            "check blinn(normal=(0,1,0), L=(1,9,0), V=(0,1,0), ks=1, shininess=100) with (NdotH = 1.00, specular = 1.5)",
            "check blinn(normal=(0,1,0), L=(1,9,0), V=(0,1,0), ks=1, shininess=100).specular == 1.5 with (c = 1.00, s = c^100 = 1.5)",
        ],
    );
}

#[test]
fn a_known_mistake_outranks_rounding() {
    // nlerp gives (0.948, 0.318), and slerp (0.940, 0.342).
    let marked = last("check slerp((1,0), (0.5,0.866), 1/3) == (0.94, 0.33)");
    assert_eq!((&marked["verdict"], &marked["mistakes"][0]), (&"close".into(), &"lerp".into()));
}

#[test]
fn a_working_that_cannot_be_read_is_refused() {
    for (lines, words) in [
        ("a = ", "missing after `=`"),
        ("= 3", "missing before `=`"),
        ("a = 3 +* 4", "missing before `*`"),
        ("\n", "no lines"),
        (&"a = 1, ".repeat(101), "at most 100 lines"),
    ] {
        assert_refused(&format!("check 3 == 3 with ({lines})"), words);
    }
    assert_refused("check lookat((3,0,4), (0,0,0)) with (side = (1,2,7))", "nothing to mark");
}

#[test]
fn a_loop_may_go_on_from_the_number_that_it_rounded_to_a_pixel() {
    let marked = last("check dda (1,2) (6,4) with (m = 2/5 = 0.4, y = 2, y = y + m = 2.4 ≈ 2, y = y + m = 2.8 ≈ 3)");
    assert_eq!(marked["verdict"], "correct");
}

#[test]
fn a_quaternion_may_be_a_scalar_and_a_vector() {
    let marked = last("check quat(axis=(1,2,2),angle=80) with (q = [0.77, 0.64(1/3,2/3,2/3)] = (0.77,0.21,0.43,0.43))");
    assert_eq!(marked["verdict"], "correct");
}

#[test]
fn a_failed_sum_is_blamed_before_a_name_with_another_book_s_sign() {
    let marked = text(
        "check depth z=-7 n=2 f=20 == 0.6 with (A = -22/18, B = -80/18, zc = 8.54 - 4.44 = 4.20, zn = zc/7 = 0.6)",
    );
    assert!(marked.contains("The first wrong line is zc"), "{marked}");
}

#[test]
fn a_last_line_that_is_not_the_answer_is_not_passed_in_silence() {
    let far_root = "check hit((0,0,0),(0,0,-1),sphere((0,3,-9),5)).t with (b = -18, c = 65, t = (18 + 8)/2 = 13)";
    assert!(warnings(far_root).contains("if t is your final answer, it is wrong"));
}

#[test]
fn what_is_worked_rightly_from_a_wrong_line_follows() {
    for script in [
        "check camera eye=(2,3,6) at=(0,0,0) with (w = (0.286,0.429,0.857), u = (0.857,0,-0.286), v = w × u = (-0.123,0.816,-0.368), V = [0.857 0 -0.286 0; -0.123 0.816 -0.368 0; 0.286 0.429 0.857 -7; 0 0 0 1])",
        "check apply translate(3,-1)*rotate(90)*scale(2,3) to (1,2) == (-1,2) with (T = [1 0 3; 0 1 -1; 0 0 1], RS = [0 -2 0; 3 0 0; 0 0 1], M = T*RS = [0 -2 3; 3 0 -1; 0 0 1], p' = M*(1,2,1) = (-1,2,1))",
    ] {
        assert!(!text(script).contains("a new error"), "{}", text(script));
    }
}

#[test]
fn a_weight_that_was_rounded_to_nothing_is_still_that_weight() {
    let lines = "b0 = 0.85^3 = 0.61, b1 = 3*0.15*0.85^2 = 0.33, b2 = 3*0.15^2*0.85 = 0.06, b3 = 0.15^3 = 0.00";
    let point = "P = 0.61*(9,-1) + 0.33*(-9,-8) + 0.06*(-7,8) + 0.00*(7,-6) = (2.10, -2.77)";
    let marked =
        last(&format!("check bezier [(9,-1),(-9,-8),(-7,8),(7,-6)] 0.15 == (2.10, -2.77) with ({lines}, {point})"));
    assert_eq!(marked["verdict"], "correct");
}
