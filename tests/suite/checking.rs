//! Verdicts, equivalent answers and named mistakes.

use crate::support::*;
use proptest::prelude::*;
use serde_json::Value as Json;

fn verdict(script: &str) -> String {
    last(script)["verdict"].as_str().unwrap().into()
}

#[test]
fn rounding_is_judged_from_the_digits_as_typed() {
    for (question, answers) in [
        (
            "2/3",
            [
                ("0.67", "correct"),
                ("0.66", "correct"),
                ("0.670", "close"),
                ("0.7", "close"),
                ("0.65", "wrong"),
                ("-0.67", "wrong"),
            ],
        ),
        (
            "1/3000",
            [
                ("0.0003", "correct"),
                ("3.3e-4", "correct"),
                ("0.000", "close"),
                ("1/3001", "close"),
                ("0", "wrong"),
                ("0.001", "wrong"),
            ],
        ),
        (
            "0",
            [
                ("0.00", "correct"),
                ("-0.0", "correct"),
                ("6.1e-17", "correct"),
                ("0.0001", "wrong"),
                ("1/10^9", "wrong"),
                ("1", "wrong"),
            ],
        ),
        (
            "2000000",
            [
                ("2000001.0", "correct"),
                ("2e6", "correct"),
                ("2000001", "wrong"),
                ("1.5e6", "wrong"),
                ("2.1e6 within 2e5", "correct"),
                ("2000001 within 0.5", "wrong"),
            ],
        ),
    ] {
        answers.iter().for_each(|(answer, expected)| {
            assert_eq!(verdict(&format!("check {question} == {answer}")), *expected, "{question} == {answer}")
        });
    }
    assert_eq!(verdict("check (0.504, 0.504) == (0.50, 0.500)"), "close");
    assert_eq!(verdict("mine = (0.33, -0.67); check (1/3, -2/3) == mine"), "correct");
    assert_eq!(verdict("check quat axis=(0,0,1) angle=90 == 0.71 + 0.71k"), "correct");
}

#[test]
fn equivalent_answers_are_accepted_with_a_note() {
    for check in [
        "apply T(1,1,1) to (0,1,2) == (-2,-4,-6,-2)",
        "T(1,1)*(0,1) == (3,6,3)",
        "persp(90,1,1,3)*(1,1,-2) == (1/2,1/2,1/2)",
        "persp 90 1 1 3 == -2*persp(90,1,1,3)",
        "rotz 90 == [0 -1 0; 1 0 0; 0 0 1]",
        "asin(1/2) == -330",
        "acos(0) == 7.854rad",
        "quat rotz(90) == -quat(1,0,0,1)/sqrt(2)",
        "axisangle rotx(30) == ((-2,0,0), -30)",
        "axisangle I == ((1,0,0), 0)",
        "toeuler euler(30,45,60) == (-120,150,-135)",
        "toeuler euler(90,20,50) == (80,90,50)",
        "clippoly [(0,0),(2,0),(0,2)] window=[(0,0),(4,4)] == [(0,2),(0,0),(2,0)]",
    ] {
        let judged = last(&format!("check {check}"));
        assert!(judged["verdict"] == "correct" && judged["notes"].to_string().contains("your"), "{check}: {judged}");
    }
    let opposite_axis = last("check axisangle(rotx(180)).axis == (-1,0,0)");
    assert!(opposite_axis["verdict"] == "correct" && opposite_axis["notes"].to_string().contains("half turn"));
}

#[test]
fn what_only_looks_equivalent_is_wrong() {
    for check in [
        "apply T(1,1,1) to (0,1,2) == (2,4,6)",
        "apply T(1,1,1) to (0,1,2) == (1,2,3,0)",
        "apply T(1,1,1) to (0,1,2) == (0,0,0,0)",
        "apply I to dir(1,2,3) == (1,2,3,1)",
        "normalize (1,2,2,4) == (1,2,2,4)",
        "S(2,2,2) == 2*S(2,2,2)",
        "normalmatrix rotx(90) == [2 0 0; 0 0 -2; 0 2 0]",
        "inverse [1 0 0; 0 1 0; 1 0 2] == [2 0 0; 0 2 0; -1 0 1]",
        "i*j == -k",
        "quat(axis=(0,0,1),angle=90)^2 == -k",
        "persp 90 1 1 3 == 0*I",
        "persp 90 1 1 3 == 1e-9*rotx(30)",
        "apply T(1,1,1) to (0,1,2) == (0.00001,0.00002,0.00001,0.00001)",
        "axisangle rotx(30) == ((-1,0,0), 30)",
        "toeuler euler(90,20,50) == (50,90,50)",
        "asin(1/2) == 393",
        "clipline (0,0) (1,1) window=[(0,0),(4,4)] == []",
        "clippoly [(0,0),(2,0),(0,2)] window=[(0,0),(4,4)] == [(0,0),(0,2),(2,0)]",
        "facing (0,0,-1) (1,0,-1) (0,1,-1) == back",
        "outcode (5,1) window=[(0,0),(4,4)] == 0001",
    ] {
        assert_eq!(verdict(&format!("check {check}")), "wrong", "{check}");
    }
    for check in ["rotz 30 == (1,2,3)", "T(1,2,3) == I(3)", "(1,2) == 3", "outcode (5,1) window=[(0,0),(4,4)] == 10"] {
        assert_refused(&format!("check {check}"), "the answer");
    }
}

#[test]
fn the_answer_stays_hidden_until_steps() {
    let check = "check apply T(700,0,0)*Rz(90) to (0,-31,0) == (0,0,0)";
    assert!(!text(check).contains("731") && !last(check).to_string().contains("731"));
    assert_eq!(last(check)["wrong"].to_string(), r#"["x"]"#);
    assert_eq!(exact(&format!("{check}\nsteps")), "[731,0,0]");
    assert_eq!(exact(&format!("5\n{check}\nans")), "5");
}

#[test]
fn a_mistake_is_found_through_variables_that_have_since_changed() {
    let script = "A = T(1,2,3); B = Rz(90); M = A*B; A = I; B = I; p = apply M to (1,0,0); M = I; check p == (-2,2,3)";
    assert_eq!(last(script)["mistakes"], serde_json::json!(["order"]));
    assert_eq!(last("glTranslatef(1,2,3); glRotatef(90,0,0,1); check CTM == Rz(90)*T(1,2,3)")["mistakes"][0], "order");
    assert_eq!(last("lookat (3,0,4) (0,0,0); check work.w == (3,0,4)")["mistakes"][0], "not-normalized");
    let advice =
        last("persp 90 1 1 4; check M_per == [1 0 0 0; 0 1 0 0; 0 0 -4/3 -4/3; 0 0 -1 0]")["advice"][0].to_string();
    assert!(advice.contains("right matrix under `webgpu`; you are using `opengl`"), "{advice}");
}

const QUESTIONS: [&str; 16] = [
    "persp -a b -c 1 a a+b",
    "ortho -a b -c 1 a a+b",
    "persp fovy=turn aspect=a/b n=1 f=c+1",
    "lookat (a,b,c) (0,1,0)",
    "viewport 100a 100b",
    "rotate turn (a,b,c)",
    "T(a,b)*R(turn)*S(c,2)",
    "inverse T(a,b,c)*Rx(turn)",
    "apply persp(90,1,1,9) to (a,b,-c)",
    "persp(90,1,1,9)*(a,b,-c)",
    "quat axis=(a,b,c) angle=turn",
    "slerp quat(1,0,0,0) quat(a,b,c,1) 1/2",
    "cross (a,b,c) (1,-2,3)",
    "depth -a-1 1 b+c",
    "angle (a,b,c) (1,0,0)",
    "clipline (-a,1) (b+5,3) window=[(0,0),(4,4)]",
];

/// A question, a way of getting it wrong, and the name of that mistake.
const PLANTED: [(&str, &str, &str); 22] = [
    ("T(a,b,c)", "T(a,b,c)'", "transposed"),
    ("apply T(a,b,c)*Rz(turn) to (1,2,3)", "apply Rz(turn)*T(a,b,c) to (1,2,3)", "order"),
    ("T(a,b,c)*Rz(turn)*S(1,2,3)", "T(a,b,c)*S(1,2,3)*Rz(turn)", "order"),
    ("rotate turn about=(a,b)", "T(-a,-b)*R(turn)*T(a,b)", "order"),
    ("quat(1,a,0,0)*quat(1,0,b,0)", "quat(1,0,b,0)*quat(1,a,0,0)", "order"),
    ("euler 30 turn 45", "Rz(45)*Rx(30)*Ry(turn)", "order"),
    ("apply lookat((a,b,c),(0,0,0)) to (1,1,1)", "apply inverse(lookat((a,b,c),(0,0,0))) to (1,1,1)", "inverse"),
    ("apply persp(90,1,1,9) to (a,b,-c-1)", "mat3(persp(90,1,1,9))*(a,b,-c-1) + (0,0,-9/4)", "no-divide"),
    ("pipeline((a,b,-c-1), proj=persp(90,1,1,9)).ndc", "vec3(persp(90,1,1,9)*(a,b,-c-1))", "no-divide"),
    ("ortho -a b -1 1 c c+5", "use directx; ortho -a b -1 1 c c+5", "convention"),
    ("viewport 100a 100b", "use shirley; viewport 100a 100b", "convention"),
    ("T(a,b,c)*Rx(turn)", "T(a,b,c)*Rx(turn*1rad)", "angle-unit"),
    ("T(a,b,c)*Rx(turn)*Ry(30)", "T(a,b,c)*Rx(-turn)*Ry(30)", "angle-sign"),
    ("quat (a,b,c) turn", "quat (a,b,c) 2turn", "half-angle"),
    ("persp 120 1 a a+b", "S(-1,-1,1)*persp(120,1,a,a+b)", "half-angle"),
    ("quat (a,b,7) turn", "q = quat (a,b,7) turn; quat(q.x,q.y,q.z,q.w)", "component-order"),
    ("quat (a,b,c) turn", "quat(cos(turn/2), sin(turn/2)*(a,b,c))", "not-normalized"),
    ("slerp quat(1,0,0,0) quat(1,a,b,c) 1/5", "nlerp quat(1,0,0,0) quat(1,a,b,c) 1/5", "lerp"),
    ("slerp quat(1,0,0,0) quat(-1,a,b,c) 1/3", "slerp quat(1,0,0,0) quat(-1,a,b,c) 1/3 path=given", "long-arc"),
    ("apply S(a+1,1,1) to normal(1,b,c)", "(a+1,b,c)", "normal-matrix"),
    ("apply T(a,b,c)*Rz(turn) to dir(1,0,0)", "apply T(a,b,c)*Rz(turn) to (1,0,0)", "direction"),
    ("det [a 1; 0 b]", "-a*b", "sign"),
];

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn our_own_answer_is_accepted_and_a_moved_entry_never_is(given in givens(), moved in 0..16usize) {
        for question in QUESTIONS {
            let ours = last(&format!("{given} {question}"));
            let (kind, check) = (ours["kind"].as_str().unwrap(), |answer: String| last(&format!("{given} check {question} == {answer}")));
            prop_assert_eq!(&check(as_answer(kind, &ours["value"], &mut |number| format!("{:.4}", number.as_f64().unwrap())))["verdict"], "correct", "{}", question);
            if !ours["exact"].to_string().contains("null") {
                prop_assert_eq!(&check(as_answer(kind, &ours["exact"], &mut |number| number.as_str().unwrap().into()))["verdict"], "correct", "{}", question);
            }
            let (mut places, moved) = (0.., moved % flattened(&ours["value"]).len());
            let mut shifted = |number: &Json| number.as_f64().map(|value| format!("{:.4}", if places.next() == Some(moved) { value * 1.05 + 0.37f64.copysign(value) } else { value })).unwrap();
            let judged = check(as_answer(kind, &ours["value"], &mut shifted));
            prop_assert_eq!((&judged["verdict"], judged["mistakes"].to_string()), (&Json::from("wrong"), "[]".into()), "{}", judged);
        }
    }

    #[test]
    fn each_planted_mistake_is_named(given in givens()) {
        for (question, slipped, name) in PLANTED {
            let slipped = last(&format!("{given} {slipped}"));
            let answer = as_answer(slipped["kind"].as_str().unwrap(), &slipped["value"], &mut |number| format!("{:.4}", number.as_f64().unwrap()));
            let judged = last(&format!("{given} check {question} == {answer}"));
            prop_assert!(judged["verdict"] != "correct" && judged["mistakes"].as_array().unwrap().contains(&name.into()), "{} should be {}", judged, name);
        }
    }
}

#[test]
fn a_homework_file_ends_with_a_table_and_a_score() {
    let marked = run(&[in_project("exercises/worked/typical-mistakes.gfx").to_str().unwrap()], "");
    let (_, score) = marked.stdout.split_once("Score").unwrap();
    let rows: Vec<Vec<_>> = score
        .lines()
        .filter(|line| line.starts_with('│'))
        .map(|line| line.split('│').map(str::trim).collect())
        .collect();
    assert_eq!(rows[0][1..5], ["line", "question", "verdict", "mistake"]);
    assert_eq!(
        rows[1..].iter().map(|row| row[4]).collect::<Vec<_>>(),
        ["", "", "order", "transposed", "convention", "no-divide", "half-angle", "normal-matrix"]
    );
    assert!(score.ends_with("1 of 8 correct\n") && marked.status == 1);
}

#[test]
fn advice_fits_the_question() {
    for (check, advice) in [
        ("inverse quat(1,1,1,1) == quat(1,-1,-1,-1)", "length squared"),
        ("cross (1,2,3) (4,5,6) == (3,-6,3)", "v×u"),
        ("lookat (3,0,0) (0,0,0) == [0 0 -1 -3; 0 1 0 0; 1 0 0 0; 0 0 0 1]", "translated after rotating"),
        ("T(1,2,3)*(1,1,1,0) == (2,3,4,1)", "translated a direction"),
        ("clipline (-2,0) (6,4) window=[(0,0),(4,4)] == [(4,3),(0,1)]", "other order"),
        ("toeuler euler(10,20,30) == (10,20,30)", "about z, then x, then y"),
    ] {
        let judged = last(&format!("check {check}"));
        assert!(judged["verdict"] == "wrong" && judged.to_string().contains(advice), "{judged}");
    }
    let doubled = last("check T(1,2) == 2*T(1,2)");
    assert!(doubled["mistakes"] == serde_json::json!([]) && doubled["notes"].to_string().contains("last entry"));
    assert_eq!(last("check classify(rotz(30)).class == rigid body")["verdict"], "correct");
}
