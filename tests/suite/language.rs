//! Statements, operators, values and errors.

use crate::support::*;
use proptest::prelude::*;

#[test]
fn operators_bind_as_in_mathematics() {
    for (typed, value) in [
        ("-3^2", "-9"),
        ("2^2^3", "256"),
        ("2^-3*4", "1/2"),
        ("1 -2*3", "-5"),
        ("12/2/3", "2"),
        ("2(3+1)^2", "32"),
        ("n = 3; n(1+1)^2", "12"),
        ("2√3^2", "6"),
        ("0.1 + 0.7", "4/5"),
        ("1.5e-2", "3/200"),
        ("2pi/4", "pi/2"),
        ("1/2i", "[0,1/2,0,0]"),
        ("T = 3; 2^T", "8"),
        ("27^(2/3)", "9"),
        ("(1,2,3)·(1,1,1)", "6"),
        ("[1 2; 3 4]^T[1,2]", "3"),
        ("[2 0; 0 4]^-T", "[[1/2,0],[0,1/4]]"),
    ] {
        assert_eq!(exact(typed), value, "{typed}");
    }
}

#[test]
fn a_space_separates_in_commands_and_brackets_and_multiplies_elsewhere() {
    assert_eq!(exact("[1 -2 (3)]"), "[1,-2,3]");
    assert_eq!(exact("[1 - 2, 3]"), "[-1,3]");
    assert_holds("translate 1 -2 3 == T(1 -2 3)");
    assert_holds("T(4,1) R(30) == T(4,1)*R(30)");
    assert_holds("persp (90, 1, 1, 4) == persp near=1, FAR=4, fovy=90");
    assert_holds("T = T(1,2); T T(1,0) == translate(2,2)");
}

#[test]
fn angles_are_read_by_one_rule_and_the_output_says_how() {
    for (typed, degrees) in [
        ("30deg", "30"),
        ("pi/6 rad", "30"),
        ("45/2deg", "45/2"),
        ("acos(-1/2)", "120"),
        ("atan2(-1,-1)", "-135"),
        ("30° + pi/6", "60"),
        ("angle (1,0,1) (0,1,1)", "60"),
    ] {
        assert_eq!(exact(typed), degrees, "{typed}");
    }
    assert_eq!(exact("acos(1/2)*180/pi"), "60");
    assert!(notes("rotz 30").contains("read as degrees: 30"));
    assert!(notes("rotz pi/6").contains("read as radians: π/6 = 30°"));
    assert_numbers("set angles rad; sin(2)", &[2f64.sin()]);
}

#[test]
fn what_cannot_be_exact_is_marked_and_has_no_noise() {
    assert_eq!(exact("cos(20)"), "null");
    assert!(text("cos(20)").ends_with("≈ 0.9397\n"));
    let turned = last("rotz(20)*rotz(70)");
    assert_eq!(turned["value"][0][0].to_string(), "0.0");
    assert!(notes("(1+1/10^9)^1000").contains("approximate"));
}

#[test]
fn registers_are_stored_by_bare_statements_and_cleared_by_use() {
    assert_holds("persp 90 1 1 4; P = persp 60 1 1 4; M_per == persp 90 1 1 4");
    assert_holds("use shirley; persp -1 2 -1 2 -1 -4; M_orth == ortho -1 2 -1 2 -1 -4");
    assert_holds("viewport 4 2; use opengl; M_vp == viewport 4 2");
    assert!(notes("viewport 4 2; use uvn").contains("cleared M_vp"));
    assert!(notes("M_cam*(1,2,3)").contains("M_cam is not set"));
    assert_refused("persp 90 1 1 4; use uvn; M_per", "not set");
}

#[test]
fn a_function_with_no_arguments_takes_variables() {
    let script = "fovy = 90; n = 1; f = 4; persp";
    assert_eq!(exact(script), exact("persp l=-1 r=1 n=1 f=4"));
    assert!(notes(script).contains("fovy, n, f"));
    assert_refused("n = 1; warp", "no variable gives f");
}

#[test]
fn a_failed_statement_changes_nothing() {
    let mut calculator = gfxcalc::Calculator::new();
    calculator.run("x = 2; persp 90 1 1 4; 7");
    for failing in ["x = 1/0", "persp 90 1 4 1", "use nothing", "use uvn pixels=nothing", "symbols x pi"] {
        assert!(!calculator.run(failing)[0].is_ok(), "{failing}");
    }
    assert!(calculator.run("(ans, x, M_per[3,3])")[0].to_json().contains(r#"["7","2","-5/3"]"#));
}

#[test]
fn errors_say_what_to_type() {
    for (typed, words) in [
        ("slerp q1 q2 0.5", "q1 = quat axis=(0,1,0) angle=90"),
        ("tranlsate 1 2", "did you mean `translate`"),
        ("2x", "symbols x"),
        ("sin 30", "sin(30)"),
        ("1/2pi", "(1/2)*pi or 1/(2*pi)"),
        ("inverse rotz 30", "rotz(…)"),
        ("T(1,2)*Rz(30)", "a 3×3 matrix by a 4×4 matrix"),
        ("(1,2)+1", "a 2-vector and a number"),
        ("persp fovy=60 l=1 n=1 f=2", "`l` does not go"),
        ("persp r=1 n=1 n=2", "given twice"),
        ("persp aspct=2", "`aspect=`"),
        ("check 1 = 1", "two equals signs"),
        ("(1,2)[0]", "start at 1"),
        ("(1,2]", "close it with `)`"),
        ("pi = 3", "cannot be assigned"),
        ("asin(2)", "from -1 to 1"),
        ("inf", "far plane"),
        ("use opnegl", "`opengl`"),
    ] {
        assert_refused(typed, words);
    }
}

#[test]
fn an_error_is_underlined_where_it_is() {
    assert_eq!(
        text("x = 1; y = √2 + zz"),
        "error: unknown name `zz`\n  1 | y = √2 + zz\n    |          ^^\nhelp: define it first, as in `zz = 2`, or make it a letter with `symbols zz`\n"
    );
    assert_eq!(objects("x = 1; y = √2 + zz")[0]["error"]["column"], 17);
    assert!(text("[1 2\n 3 4/0]").contains("  2 |  3 4/0]\n    |     ^\n"));
}

#[test]
fn json_has_the_documented_shape() {
    let reports = gfxcalc::Calculator::new().run("(1/2, sqrt(2))\n1/0");
    assert_eq!(
        reports[0].to_json(),
        r#"{"line":1,"input":"(1/2, sqrt(2))","ok":true,"kind":"vector","value":[0.5,1.4142135623730951],"exact":["1/2","sqrt(2)"],"steps":[],"notes":[]}"#
    );
    assert!(
        reports[1]
            .to_json()
            .starts_with(r#"{"line":2,"input":"1/0","ok":false,"error":{"message":"division by zero","column":2,"#)
    );
    assert_eq!(last("symbols a; (a, 1)")["value"].to_string(), "[null,1.0]");
    assert_eq!(last("10^400")["value"].to_string(), "null");
}

fn surd() -> impl Strategy<Value = String> {
    let term =
        || (-9..10, 1..7, 1..31).prop_map(|(top, bottom, radicand)| format!("({top}/{bottom})*sqrt({radicand})"));
    prop_oneof![
        (term(), term()).prop_map(|(a, b)| format!("{a} + {b}")),
        (term(), 6..12, 2..20).prop_map(|(a, b, c)| format!("{a} * sqrt({b} - sqrt({c})) + 1/3")),
        (-48..48).prop_map(|steps| format!("sin(({steps}*7.5)deg) * pi")),
    ]
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn printed_values_read_back_equal(a in surd(), b in surd()) {
        assert_holds(&format!("{a} == {}", exact(&a)));
        for value in [a.clone(), format!("({a}, {b})"), format!("quat({a}, 1, {b}, 0)"), format!("dir({a}, -1/2)"), format!("[{a}, 1; -2, {b}]")] {
            let printed = text(&value);
            // The exact form comes first, and ends where the decimals begin.
            let first_form = |line: &str| line.split_inclusive(['⎤', '⎦']).next().unwrap_or_default().split(['≈']).next().unwrap_or_default().split(" = ").next().unwrap_or_default().to_string();
            let form = printed.lines().take(if value.starts_with('[') { 2 } else { 1 }).map(first_form).collect::<Vec<_>>().join("\n");
            if !printed.lines().take(1).chain(printed.lines().skip(1).take(1).filter(|_| value.starts_with('['))).any(|line| line.starts_with('≈')) && !form.trim_end().ends_with(',') {
                assert_holds(&format!("{value} == {form}"));
            }
        }
    }
}

#[test]
fn what_a_student_may_have_meant_is_pointed_out() {
    for (typed, help) in [
        ("translate 2", "2 2 2"),
        ("rotate(90, axis=(2,3))", "about="),
        ("rotate 90 z", "(0,0,1)"),
        ("euler yaw=30 pitch=45 roll=60", "y= is yaw"),
        ("a = 16:9", "16/9"),
        ("sheet camera", "gfxcalc sheet"),
    ] {
        let error = objects(typed).pop().unwrap()["error"].to_string();
        assert!(error.contains(help), "{typed}: {error}");
    }
    assert!(notes("quat 90 (0,0,1)").contains("scalar part"));
    assert!(notes("rotz 1.5708").contains("radians") && !notes("rotz 22.5").contains("radians"));
    assert_holds("quat(90deg, (0,0,1)) == (1+k)/sqrt(2)");
    assert_eq!(exact("derive perspective"), exact("derive persp"));
}

#[test]
fn only_a_function_with_a_command_form_takes_bare_arguments() {
    assert_refused("sin x=30", "needs parentheses");
    assert_refused("p = 1; p x=1", "not a function");
}
