//! Input that could be misread: it is read rightly, or with a warning.

use crate::support::*;
use encoding_rs::{BIG5, EUC_KR, GBK, KOI8_U, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

#[test]
fn converting_an_angle_by_hand_does_not_depend_on_how_it_is_written() {
    for typed in [
        "180/pi*acos(1/2)",
        "180*acos(1/2)/pi",
        "acos(1/2)/pi*180",
        "acos(1/2)/(pi/180)",
        "k = 180/pi; k*acos(1/2)",
        "a = 180*acos(1/2); a/pi",
        "acos(1/2)*180/3.14159",
        "180/3.14*acos(1/2)",
        "57.2958*acos(1/2)",
    ] {
        assert_eq!((exact(typed), &last(typed)["kind"]), ("60".into(), &"scalar".into()), "{typed}");
    }
    for typed in
        ["pi/180*30deg", "30deg*pi/180", "30deg/(180/pi)", "30deg*3.14159/180", "0.01745*30deg", "2*pi*30deg/360deg"]
    {
        assert_eq!(exact(typed), "pi/6", "{typed}");
    }
    assert_eq!(exact("a = 180/pi*atan2(1,1); apply rotate(a) to (1,0)"), "[sqrt(2)/2,sqrt(2)/2]");
    assert_numbers("lerp 0deg 100deg 0.3183", &[31.83]);
    assert_numbers("3*20deg", &[60.0]);
}

#[test]
fn uvn_has_its_own_letters() {
    assert_holds("use uvn; camera(e=(0,0,3), t=(4,0,0)) == lookat((0,0,3), (4,0,0))");
    assert_holds("use uvn; lookat(e=(0,0,3), t=(4,0,0), up=(1,1,0)) == lookat((0,0,3), (4,0,0), (1,1,0))");
    assert_holds("use uvn; camera(e=(0,0,3), g=(0,0,0), t=(1,0,0)) == lookat((0,0,3), (0,0,0), (1,0,0))");
    assert_holds("use shirley; camera(e=(0,0,3), t=(1,0,0)) == lookat((0,0,3), (0,0,0), (1,0,0))");
    assert_eq!(exact("use uvn; depth Z=-2 N=1 F=4; (work.a, work.b)"), "[-5/3,-8/3]");
    assert_eq!(exact("use uvn; eyedepth 0 N=1 F=4; work.a"), "-5/3");
}

#[test]
fn what_was_probably_not_meant_gets_a_warning() {
    for (script, warning) in [
        ("symbols t; P = (6t-3, t^2); P(0);", "subs(P, t=0)"),
        ("symbols a; M = rotz(a); check M(90) == I", "subs(M, a=90)"),
        ("symbols t; P = t^2; check 4 == P(2)", "subs(P, t=2)"),
        ("V = [1 0 0 0; 0 1 0 0; 0 0 1 0; 0 -1 6 1]; apply V to (0,2,0);", "row vectors"),
        ("[1 0 0; 0 1 0; 4 5 1]*(1,2,1);", "row vectors"),
        ("persp(90,1,1,4)'*(1,2,-3);", "row vectors"),
        ("persp 90 1 1 4; M_model = T(1,2,3)'; pipeline (0,0,-2);", "M_model looks laid out for row vectors"),
        ("(1,2,3)*T(1,2,3);", "put the matrix first"),
        ("persp 90 1 1 9; apply M_per to [(0,0,-2), (1,1,5)];", "behind the eye"),
        ("use shirley; persp 90 1 -1 -9; viewport 4 4; apply M_vp*M_per to (1,1,5);", "behind the eye"),
        ("apply [1 0 0 0; 0 1 0 0; 0 0 1 0; 0 0 -1 0] to (1,1,5);", "behind the eye"),
        ("apply project(from=(0,5,0), onto=(0,1,0,0)) to (1,6,1);", "behind the eye"),
        ("nper (0,0,0) (0,0,1) (0,1,0) (0,0,2) [(-1,-1),(1,1)] 9 4;", "behind the eye"),
    ] {
        assert!(warnings(script).contains(warning), "{script}: {}", warnings(script));
    }
    for script in [
        "symbols n f; n(f+1); k = 2; k(n+1); M = rotz(n); M(1,2,3)",
        "[1 2 3; 4 5 6; 7 8 10]*(1,2,1); apply [1 0 0 0; 0 1 0 0; 0 0 0 0; 0 0 1/2 1] to (1,1,2)",
        "use shirley; persp 90 1 -1 -9; apply M_per to (1,1,-5); apply pinhole(-1) to (1,1,-5)",
        "persp 90 1 1 9; apply M_per to dir(0,0,1); apply inverse(M_per) to (0,0,2); apply pinhole(2) to (1,1,5)",
        "apply project(from=(0,5,0), onto=(0,1,0,0)) to (1,2,1)",
        "[1 2 3 1]*T(1,2,3)'",
    ] {
        assert_eq!(warnings(script), "", "{script}");
    }
}

#[test]
fn a_warning_goes_to_standard_error_even_after_a_semicolon() {
    for flags in [&[][..], &["--brief"], &["--json"]] {
        let outcome = run(flags, "symbols t;\nP = t^2;\nx = P(0);");
        assert_eq!((outcome.status, outcome.stdout.as_str()), (0, ""));
        assert!(outcome.stderr.starts_with("warning (line 3): P(0) is P times (0)"), "{}", outcome.stderr);
    }
    let shown = last("symbols t; P = t^2; P(0)");
    assert!(shown["warnings"][0] == shown["notes"][0] && shown["warnings"][0].is_string());
}

#[test]
fn a_row_vector_times_a_matrix_is_worked() {
    assert_eq!(exact("[1 2 3 1]*translate(1,2,3)'"), "[2,4,6,1]");
    assert_eq!(exact("[1 2]*[1 2 3; 4 5 6]"), "[9,12,15]");
    assert_eq!(exact("(1,0,0)*rotz(90)'*translate(1,2,3)'"), "[1,3,3,1]");
}

#[test]
fn a_point_behind_the_eye_is_said_to_be_there() {
    let foley = "use foley; nper (0,0,0) (0,0,1) (0,1,0) (0,0,2) [(-1,-1),(1,1)] 1 -4;";
    let others = CONVENTIONS
        .map(|name| format!("use {name}; s = convention.sign; persp 90 1 s 9s; pipeline (0,0,-5convention.look)"));
    for script in others.into_iter().chain(["1", "2"].map(|method| format!("{foley} pipeline (0,0,5) method={method}")))
    {
        assert!(notes(&script).contains("behind the eye") && !notes(&script).contains("rejected"), "{script}");
    }
    assert!(notes("outcode (0,0,1,-2)").contains("behind the eye"));
    assert_refused("glm::perspective(45, 4/3, 1, 10)", "glm::radians(45)");
}

#[test]
fn classify_agrees_with_itself_about_a_negated_matrix() {
    let shown = text("classify [-1 0 0; 0 -1 0; -1 0 -1]");
    assert!(shown.contains("does not mirror") && shown.contains("mirrored = false"), "{shown}");
}

#[test]
#[cfg(unix)]
fn a_path_is_read_as_it_is_typed_or_dragged_in() {
    let home = tempfile::tempdir().unwrap();
    let session = |script: &str| {
        let output = gfxcalc(home.path()).env("HOME", home.path()).write_stdin(script).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "", "{script}");
        String::from_utf8(output.stdout).unwrap()
    };
    session("x = 42;\nsave hw#2.gfx # my answers\nsave ~/Al's hw (1).gfx; y = 1");
    assert_eq!(std::fs::read_to_string(home.path().join("hw#2.gfx")).unwrap(), "x = 42;\n");
    let folder = home.path().display();
    for typed in [
        "hw#2.gfx".into(),
        "~/hw#2.gfx".into(),
        format!("'{folder}/Al'\\''s hw (1).gfx' "),
        format!("{folder}/Al\\'s\\ hw\\ \\(1\\).gfx "),
        format!("\"{folder}/Al's hw (1).gfx\""),
    ] {
        assert_eq!(session(&format!("load {typed};\nx")), "42\n", "{typed}");
    }
    assert_eq!(session("load = [1 2\n3 4]; det(load)").lines().last(), Some("-2"));
}

#[test]
fn a_legacy_code_page_is_detected() {
    for (encoding, title) in [
        (EUC_KR, "컴퓨터 그래픽스 중간고사"),
        (SHIFT_JIS, "コンピュータグラフィックスの宿題"),
        (GBK, "计算机图形学期中考试"),
        (BIG5, "電腦圖學期中考試"),
        (WINDOWS_1251, "Домашняя работа по графике"),
        (KOI8_U, "Домашняя работа по графике"),
        (WINDOWS_1252, "Übung: 3² × 30°"),
    ] {
        let outcome = run(&[], encoding.encode(&format!("title \"{title}\"\n1+1\n")).0.into_owned());
        assert_eq!(outcome.stdout, format!("{title}\n2\n"), "{}", encoding.name());
        assert_eq!(outcome.stderr.contains(encoding.name()), encoding != WINDOWS_1252, "{}", outcome.stderr);
    }
    let stray = run(&[], [&b"title \"caf\xE9 "[..], "그래픽스\"\n2×3\n".as_bytes()].concat());
    assert_eq!(stray.stdout, "café 그래픽스\n6\n");
    assert!(stray.stderr.contains("not UTF-8"));
}
