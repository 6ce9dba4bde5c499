//! Marking a student's own working: line by line, from the answer alone, and from one answer to the next.

use crate::support::*;

const CAMERA: &str = "check camera eye=(3,0,4) at=(0,0,0)";

/// Each line's verdict, in the order of the alphabet.
#[track_caller]
fn marks(script: &str) -> String {
    let object = last(script);
    let lines = object["working"].as_object().unwrap().iter();
    let mut marks: Vec<_> = lines.map(|(name, mark)| format!("{name} {}", mark.as_str().unwrap())).collect();
    marks.sort();
    format!("{}: {}", object["verdict"].as_str().unwrap(), marks.join(", "))
}

#[test]
fn a_line_follows_if_it_is_right_given_the_ones_before_it() {
    let matrix = "[-4/5 0 3/5 0; 0 -1 0 0; 3/5 0 4/5 -5; 0 0 0 1]";
    let script = format!("{CAMERA} == {matrix} with (\n w = (3/5,0,4/5), u = (-4/5,0,3/5), v = (0,-1,0))");
    assert_eq!(marks(&script), "wrong: answer follows, u wrong, v follows, w correct");
    let shown = text(&script);
    assert!(shown.contains("The first wrong line is u\nu = (up×w)/|up×w|"), "{shown}");
    assert!(shown.contains("mistake (order)") && shown.contains("w×up"), "{shown}");
    assert!(!shown.contains("(4/5, 0, -3/5)"), "the true u is hidden");
    assert_eq!(marks(&format!("{CAMERA} with (u = (4/5,0,-3/5), w = (0.6,0,0.8))")), "correct: u correct, w correct");
}

#[test]
fn lines_are_taken_in_the_order_of_the_calculation_and_gaps_are_filled_in() {
    assert_eq!(marks(&format!("{CAMERA} with (u = (-4/5,0,3/5), w = (-3/5,0,-4/5))")), "wrong: u follows, w wrong");
    let scene = "persp -1 1 -1 1 1 3; viewport 8 8; check pipeline (1,2,-2)";
    assert_eq!(
        marks(&format!("{scene} with (eye = (3,2,-2), window = (10,8,3/4))")),
        "wrong: eye wrong, window follows"
    );
    assert_eq!(
        marks(&format!("{scene} with (eye = (3,2,-2), clip = (3,2,1,2), ndc = (3,2,1), window = (16,12,1))")),
        "wrong: clip follows, eye wrong, ndc wrong, window follows"
    );
    assert_eq!(last(&format!("{scene} with (clip = (1,2,1,2), ndc = (1,2,1))"))["mistakes"][0], "no-divide");
    assert_eq!(
        marks("lookat (3,0,4) (0,0,0); check M_cam with (gaze = (3,0,4), w = (-3/5,0,-4/5))"),
        "wrong: gaze wrong, w follows"
    );
}

#[test]
fn a_branch_is_taken_as_the_student_s_own_numbers_decide() {
    // With t = 1/2 the first end moves to (1, 2), which is inside, so nothing more is cut.
    let script = "check clipline (-2,0) (4,4) window=[(0,0),(5,5)] == [(1,2), (4,4)] with (t1 = 1/2)";
    assert_eq!(marks(script), "wrong: answer follows, t1 wrong");
}

#[test]
fn rounding_is_carried_along() {
    // w should be (1,2,3)/√14. From its negative, u is (-3,0,1)/√10 = (-0.9487, 0, 0.3162); from the rounded one, (-0.9475, 0, 0.3198).
    let camera = "check camera eye=(1,2,3) at=(0,0,0) with (w = (-0.27,-0.53,-0.80),";
    assert_eq!(marks(&format!("{camera} u = (-0.9475, 0, 0.3198))")), "wrong: u follows, w wrong");
    assert_eq!(marks(&format!("{camera} u = (-0.9487, 0, 0.3162))")), "wrong: u follows, w wrong");
    assert_eq!(marks(&format!("{camera} u = (-0.9, 0, 0.436))")), "wrong: u wrong, w wrong");
    let arc = "check slerp quat(1,0,0,0) quat(1,1,1,1) 1/4 with (cos_Omega = 0.7071, Omega = 45)";
    assert_eq!(marks(arc), "wrong: Omega follows, cos_Omega wrong");
    // 1/0.58 is 1.724, and √3 is 1.732.
    assert_eq!(
        marks("check persp(fovy=60, n=1, f=3)[1,1] == 1.724 with (t = 0.58)"),
        "correct: answer correct, t correct"
    );
}

#[test]
fn lines_that_cannot_be_read_are_refused() {
    assert_refused(&format!("{CAMERA} with (u = 3)"), "gaze, w, right, u, v");
    assert_refused(&format!("{CAMERA} with u=(1,0,0)"), "in parentheses");
    assert_refused("check cross((1,0,0),(0,1,0)) == (0,0,1) with u=(1,0,0)", "in parentheses");

    assert_eq!(last("with = 2; check 4 == 2 with")["verdict"], "correct");
}

#[test]
fn an_answer_to_a_question_may_come_with_its_lines() {
    let asked = "ask \"?\" apply T(1,2)*S(2,2) to (1,1)\n";
    assert_eq!(marks(&format!("{asked}answer (3,5) with (p1 = (2,3,1))")), "wrong: answer follows, p1 wrong");
    assert_refused(&format!("{asked}answer (3,4) with (p1 = S(2,2)*(1,1))"), "plain arithmetic");
}

#[test]
fn wrong_entries_point_to_what_they_hang_on() {
    let suspects = |script: &str| last(script)["suspects"].to_string();
    assert_eq!(suspects("check persp 90 2 2 11 == [2/7 0 0 0; 0 4/7 0 0; 0 0 -13/9 -44/9; 0 0 -1 0]"), r#"["t"]"#);
    // u = (1,0,-1), and so v = w×u = (0,7/5,0).
    assert_eq!(suspects(&format!("{CAMERA} == [1 0 -1 1; 0 7/5 0 0; 3/5 0 4/5 -5; 0 0 0 1]")), r#"["u"]"#);
    assert_eq!(suspects("persp 90 1 1 3; check apply M_per to (1,2,-4) == (7, 11, 13)"), "[]");
}

#[test]
fn otherwise_each_wrong_entry_gets_its_formula_and_never_its_value() {
    let shown = text("check persp -1 1 -1 1 2 11 == [2 0 0 0; 0 2 0 0; 0 0 -13/9 -299/63; 0 0 -7 0]");
    assert!(shown.contains("entry (3,4) again: it is -2fn/(f-n)") && !shown.contains("44/9"), "{shown}");
    assert!(shown.contains("No calculation goes into (4,3)") && !shown.contains("is -1"), "{shown}");
    assert!(text("check [1 2; 3 4]*[5 6; 7 8] == [19 22; 41 50]").contains("row 2 of A times column 1 of B"));
    for script in ["check 1/3 + 1/4 == 5", "check facing((0,0),(1,0),(0,1)) == back", "check strip 4 == [(0,1,2)]"] {
        assert!(last(script)["advice"][0].is_string(), "{script}");
    }
}

#[test]
fn an_error_is_carried_from_an_earlier_answer() {
    let wrong_m = "[0 -1 0 7; 1 0 0 5; 0 0 1 1; 0 0 0 1]";
    for earlier in
        [format!("check M == {wrong_m}"), format!("check T(5,5,1)*Rz(90) == {wrong_m}"), "check M[1,4] == 7".into()]
    {
        for later in ["apply M to (3,3,-4) == (4,8,-3)", "apply S(2,2,2)*T(5,5,1)*Rz(90) to (3,3,-4) == (8,16,-6)"] {
            let object = last(&format!("M = T(5,5,1)*Rz(90);\n{earlier}\ncheck {later}"));
            assert_eq!(
                (&object["mistakes"][0], &object["carried_from"]),
                (&"carried".into(), &2.into()),
                "{earlier}; {later}"
            );
        }
    }
    let script = "lookat (3,0,4) (0,0,0);\ncheck work.u == (1,0,-1)\ncheck apply M_cam to (0,1,1) == (0, 7/5, -21/5)\n";
    assert!(run(&[], script).stdout.contains("carried (line 2)"));
    let mended =
        format!("M = T(5,5,1)*Rz(90);\ncheck M == {wrong_m}\ncheck M == M\ncheck apply M to (3,3,-4) == (4,8,-3)");
    let again = format!("M = T(5,5,1)*Rz(90);\ncheck M == {wrong_m}\ncheck M == {wrong_m}");
    assert!([mended, again].iter().all(|script| last(script)["carried_from"].is_null()));
}

#[test]
fn the_worked_script_has_the_mistakes_that_its_comments_say() {
    let outcome = run(&[], std::fs::read(in_project("exercises/worked/line-by-line.gfx")).unwrap());
    let score = outcome.stdout.split_once("\nScore\n").unwrap().1;
    let causes: Vec<_> = score.lines().filter_map(|row| row.split('│').nth(4)).skip(1).map(str::trim).collect();
    assert_eq!(causes, ["order", "sign", "at t?", "formula", "", "carried (line 21)", "angle-unit + order"]);
}
