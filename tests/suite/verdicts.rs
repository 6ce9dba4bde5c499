//! No wrong answer is called correct, no right one is refused, and the advice does not mislead.

use crate::support::*;
use proptest::prelude::*;
use serde_json::Value as Json;

/// The verdict, or `refused` for an answer of the wrong shape.
fn verdict(script: &str) -> String {
    let object = objects(script).pop().unwrap();
    let is_refused =
        object["error"]["message"].as_str().is_some_and(|message| message.starts_with("the answer should"));
    object["verdict"].as_str().or(is_refused.then_some("refused")).unwrap_or_else(|| panic!("{object}")).into()
}

#[track_caller]
fn assert_verdicts(expected: &str, scripts: &[&str]) {
    for script in scripts {
        assert_eq!(verdict(script), expected, "{script}");
    }
}

#[test]
fn a_multiple_passes_only_for_what_is_known_to_be_a_projection_or_a_point() {
    assert_verdicts(
        "wrong",
        &[
            "check mat3(scale(2,2,2)) == [1 0 0; 0 1 0; 0 0 1]",
            "check mat3(rotx(90)) == [-1 0 0; 0 0 1; 0 -1 0]",
            "A = [1 2 3 4; 0 1 0 0; 0 0 1 0; 5 0 0 1]; check A*A == 2*A*A",
            "A = [1 2 3 4; 0 1 0 0; 0 0 1 0; 5 0 0 1]; check A*(1,1,1,2) == (28,2,2,14)",
            "check cross (1,2,3) (4,5,6) == (-6,12,-6,2)",
            "check cross (1,2,3) (4,5,6) == (-3,6,-3,1)",
            "check [1 2 3; 4 5 6; 7 8 9]*(1,1,1) == (12,30,48,2)",
            "check (1,2,3,4) == (2,4,6,8)",
            "check normalize(normal(3,4,0)) == (3,4,0)",
            "rotate 90 (1,2,2); check work.J == [0 -2 2; 2 0 -1; -2 1 0]",
        ],
    );
    assert_verdicts("refused", &["check mat3(rotz(90)) == [0 -1; 1 0]", "check identity(3) == [1 0; 0 1]"]);
    assert_verdicts(
        "correct",
        &[
            "P = persp(90,1,1,3); V = [1 0 0 0; 0 1 0 0; 0 0 1 -4; 0 0 0 1]; check P*V == 3*P*V",
            "P = persp(90,1,1,3); check inverse(P) == 2*inverse(P)",
            "glFrustum(-1,1,-1,1,1,3); check CTM == 2*persp(90,1,1,3)",
            "M_per = [1 0 0 0; 0 1 0 0; 0 0 -2 -3; 0 0 -1 0]; check M_per == 2*persp(90,1,1,3)",
            "check lerp (0,0) (4,2) 1/2 == (4,2,2)",
            "check (1,2,3) + dir(1,0,0) == (4,4,6,2)",
            "check cross (1,2,3) (4,5,6) == (-3,6,-3,0)",
        ],
    );
    assert!(notes("check persp 90 1 1 3 == -persp(90,1,1,3)").contains("a GPU would clip everything"));
    assert!(!notes("check persp 90 1 1 3 == 2*persp(90,1,1,3)").contains("GPU"));
}

#[test]
fn small_numbers_get_no_free_pass() {
    assert_verdicts(
        "wrong",
        &[
            "check 1/2^24 == -0.00000006",
            "check 1/2^24 == 0.0000009",
            "check (1/2^24, 1/2^25) == (0.0000009, 0.0000009)",
            "symbols x; check x/1000 == 0.002x",
        ],
    );
    assert_verdicts("close", &["check 0.00019 == 0.0001", "check 1.09 == 1.0"]);
    assert_verdicts(
        "correct",
        &[
            "check 1/2^24 == 5.96e-8",
            "check 2/3 == 0.66",
            "check 0.00019 == 0.0002",
            "check cos(90) == -4.371139e-08",
            "check rotate(90) == [-4.371139e-08 -1 0; 1 -4.371139e-08 0; 0 0 1]",
        ],
    );
}

#[test]
fn a_depth_may_not_be_rounded_onto_a_plane() {
    assert_verdicts(
        "close",
        &[
            "check depth z=-200 n=1 f=100 == 1.0",
            "d = depth(z=-10, n=0.1, f=100); check d == 1.0",
            "check eyedepth(d=-0.99, n=1, f=100) == -1.0",
            "persp 90 1 1 100; check apply M_per to (0,0,-90) == (0, 0, 1.0)",
            "persp 90 1 1 100; viewport 8 8; check pipeline((0,0,-90)).window.z == 1.0",
        ],
    );
    assert_verdicts("correct", &["check depth z=-100 n=1 f=100 == 1.0", "check cos(5) == 1.0"]);
}

#[test]
fn whole_turns_count_for_an_angle_that_is_a_size() {
    assert_verdicts(
        "wrong",
        &[
            "check angle((1,0,0),(0,1,0)) == 450",
            "a = angle((1,0),(1,1)); check a == -315",
            "check 2*atan(1) == 450",
            "check 90 == 450deg",
        ],
    );
    assert_verdicts("correct", &["check atan2(1,1) == 405", "check 2*acos(-1/2) == -120"]);
}

#[test]
fn each_right_answer_in_another_form_is_correct_with_a_note() {
    let square = "clippoly [(0,0),(1,0),(2,0),(2,4)] window=[(0,0),(2,2)]";
    let mirror = "decompose(T(1,2,3)*S(-2,3,4))";
    for check in [
        "apply scale(2,1,1) to normal(1,1,0) == (1,2,0)/sqrt(5)",
        "apply scale(2,1,3) to normal(1,1,1) == (0.43, 0.86, 0.29)",
        "axisangle([0 0 1; 0 -1 0; 1 0 0]).axis == (-1,0,-1)",
        "axisangle(rotate(40, (1,2,2))).axis == (1,2,2)",
        "axisangle(I).axis == (1,0,0)",
        &format!("{square} == [(0,0),(2,0),(2,2),(1,2)]"),
        &format!("{square} == [(2,2),(1,2),(0.33,0.67),(0,0),(2,0),(2,1)]"),
        "vanishing (3,2,-1) n=2 == (6,4,-2)",
        "vanishing (3,2,-1) n=2 == (12,8,2)",
        "apply pinhole(-1) to [(2,4,-2),(3,0,-3)] == [(1,2),(1,0)]",
        "pinhole(-1)*(2,4,-2) == (1,2)",
        "apply cabinet(90) to (1,1,2) == (1,2)",
        "between (1,0,0) (-1,0,0) == quat(0,0,3/5,4/5)",
        "between (1,1,0) (-2,-2,0) == quat(0, 0.577, -0.577, 0.577)",
        &format!("{mirror}.scale == (2,3,-4)"),
        &format!("{mirror}.rotation == rotz(180)"),
        &format!("{mirror} == ((1,2,3), rotz(180), (2,-3,4))"),
        "sqrt(2)/2 == 1.414/2",
        "normalize (1,2,0) == (1,2,0)/2.236",
    ] {
        let judged = last(&format!("check {check}"));
        assert!(judged["verdict"] == "correct" && judged["notes"].to_string().contains("your"), "{check}: {judged}");
    }
    for check in [
        "apply scale(2,1,1) to normal(1,1,0) == (-1,-2,0)",
        "axisangle(rotate(40, (1,2,2))).axis == (-1,-2,-2)",
        &format!("{square} == [(0,0),(2,0),(2,2)]"),
        &format!("{square} == [(0,0),(2,0),(1,0),(2,2),(1,2)]"),
        &format!("{square} == [(0,0),(2,0),(2,2),(1,2),(0,1)]"),
        "vanishing (3,2,-1) n=2 == (6,4,2)",
        "between (1,0,0) (-1,0,0) == quat(0,3/5,4/5,0)",
        "between (1,0,0) (-1,0,0) == quat(0,0,3,4)",
        &format!("{mirror}.scale == (2,3,4)"),
        &format!("{mirror} == ((1,2,3), rotz(180), (2,3,-4))"),
        "sqrt(2)/2 == 1.514/2",
        "0.35 == 1.0/3.0",
    ] {
        assert_eq!(verdict(&format!("check {check}")), "wrong", "{check}");
    }
    assert_verdicts("refused", &["check apply persp(90,1,1,3) to (2,4,-2) == (1,2)"]);
}

#[test]
fn the_nearest_explanation_is_given() {
    for (script, advice, never) in [
        ("check depth z=-40 n=2 f=100 == 0.9694", "window depth", "vulkan"),
        ("persp 90 1 1 4; check pipeline((0,0,-2), viewport=viewport(8,8)).window.z == 1/3", "window depth", "`use"),
        ("check toeuler(rotx(45)*roty(30)*rotz(10), order=xyz) == (45,30,10)", "`order=xyz axes=moving`", "reverse"),
        ("check euler 10 20 30 == rotz(30)*roty(20)*rotx(10)", "`order=xyz axes=fixed`", "reverse"),
        ("check outcode (-1,-2) window=[(0,0),(5,3)] == 1010", "right in the order left, right, below, above", "`use"),
        ("check viewport(640,480)*(1,1,1) == (639,479,1)", "use opengl pixels=ends", "more digits"),
        ("use directx; check T(1,2,3) == T(1,2,3)'", "row vectors", "`use"),
    ] {
        let said = text(script).replace('\n', " ").replace("       ", " ");
        assert!(said.contains(advice) && !said.contains(never), "{said}");
    }
}

#[test]
fn a_long_history_of_deep_statements_is_checked_on_a_small_stack() {
    let nested = |depth: usize| format!("A = {}A{};\n", "inverse(".repeat(depth), ")".repeat(depth));
    let small_stack = std::thread::Builder::new().stack_size(1 << 20);
    let checks = move || {
        for (depth, statements) in [(5, 60), (40, 40)] {
            let script = format!("A = rotz(30);\n{}", nested(depth).repeat(statements));
            assert_eq!(verdict(&format!("{script}check A == rotz(1)")), "wrong");
            assert_eq!(verdict(&format!("{script}check rotz(1) == A")), "wrong");
        }
    };
    small_stack.spawn(checks).unwrap().join().unwrap();
}

/// Which spoilt answers the manual lists as the same.
#[derive(Clone, Copy, PartialEq)]
enum Same {
    Nothing,
    Multiples,
    PositiveMultiples,
    Negative,
}

const EVERY_KIND: [(&str, Same); 24] = [
    ("det [a b; -c 7]", Same::Nothing),
    ("a/(b*3^15)", Same::Nothing),
    ("depth -a-2 1 b+c+9", Same::Nothing),
    ("angle (a,b,c) (1,0,0)", Same::Nothing),
    ("cross (a,b,c) (7,-2,3)", Same::Nothing),
    ("normalize (a,b,c,1)", Same::Nothing),
    ("normalize(normal(a,b,c))", Same::Nothing),
    ("barycentric (a,b) (0,0) (17,0) (0,19)", Same::Nothing),
    ("apply T(a,b,c)*Rz(turn) to (1,2,3)", Same::Nothing),
    ("apply Rz(turn) to dir(a,b,c)", Same::Nothing),
    ("[a 1 0 2; 0 b 1 0; 1 0 c 0; 1 1 0 3]*(1,2,3,4)", Same::Nothing),
    ("T(a,b,c)*Rz(turn)*(1,2,3)", Same::Multiples),
    ("apply S(a,b,c) to normal(1,2,3)", Same::PositiveMultiples),
    ("axisangle(rotate(turn, (a,b,c))).axis", Same::PositiveMultiples),
    ("vanishing (a,b,-c)", Same::Nothing),
    ("rotate turn (a,b,c)", Same::Nothing),
    ("mat3(rotate(turn, (a,b,c)))", Same::Nothing),
    ("inverse [a 1 0; 0 b 1; 1 0 c]", Same::Nothing),
    ("ortho -a b -c 1 a a+b", Same::Nothing),
    ("persp -a b -c 1 a a+b", Same::Multiples),
    ("inverse(persp(turn, a/b, 1, c+1))", Same::Multiples),
    ("quat(a,b,c,1)*quat(1,2,3,4)", Same::Nothing),
    ("quat axis=(a,b,c) angle=turn", Same::Negative),
    ("clippoly [(-a,1),(b+4,2),(2,c+4)] window=[(0,0),(4,4)]", Same::Nothing),
];

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn no_spoilt_answer_is_correct_unless_the_manual_says_so(given in givens(), place in 0..48usize, factor in prop::sample::select(vec![0.001, 0.5, 2.0, 3.0])) {
        for (question, same) in EVERY_KIND {
            let ours = last(&format!("{given} {question}"));
            let truth = flattened(&ours["value"]);
            let largest = truth.iter().fold(0.0, |largest, entry| entry.abs().max(largest));
            let is_correct = |spoil: &dyn Fn(usize, f64) -> String| {
                let mut places = 0..;
                let mut write = |number: &Json| spoil(places.next().unwrap(), number.as_f64().unwrap());
                verdict(&format!("{given} check {question} == {}", as_answer(ours["kind"].as_str().unwrap(), &ours["value"], &mut write))) == "correct"
            };
            let times = |factor: f64| is_correct(&|_, entry| format!("{:.7e}", entry * factor));
            prop_assert!(times(1.0), "{}", question);
            prop_assert_eq!(times(factor), matches!(same, Same::Multiples | Same::PositiveMultiples), "{} times {}", question, factor);
            prop_assert_eq!(times(-1.0), matches!(same, Same::Multiples | Same::Negative), "{} negated", question);
            prop_assert_eq!(times(-factor), same == Same::Multiples, "{} times -{}", question, factor);
            let changed = |at: usize, entry: f64| format!("{:.7e}", if at == place % truth.len() { entry + 0.07 * largest } else { entry });
            prop_assert!(!is_correct(&changed), "{} with entry {} changed", question, place % truth.len());
            let is_far_from_one_digit = |entry: &f64| (format!("{entry:.0e}").parse::<f64>().unwrap() / entry - 1.0).abs() > 0.02;
            if same == Same::Nothing && truth.iter().any(|entry| entry.abs() > 0.001 && is_far_from_one_digit(entry)) {
                prop_assert!(!is_correct(&|_, entry| format!("{entry:.0e}")), "{} to one digit", question);
            }
        }
    }
}
