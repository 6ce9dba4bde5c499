//! How a statement was read, and that what is said about it is true.

use crate::support::*;

#[test]
fn a_form_with_one_meaning_has_it() {
    for (script, value) in [
        ("(0,4,2)·(5,5,6)×(8,7,9)", "2"),
        ("a = (1,0,0); b = (0,1,0); 2*a×b·a×b", "2"),
        ("identity(3)·(1,0,0)×(0,1,0)", "[0,0,1]"),
        ("(3i+4j)·(i+2j)", "11"),
        ("(3i+4j)*(i+2j)", "[-11,0,0,2]"),
        ("quat(0,1,0,0)·quat(0,0,1,0)", "[0,0,0,1]"),
        ("Mi = inverse(S(1,2,1)); Mi'*normal(1,1,0)", "[1,1/2,0]"),
        ("rgb(pi/2,1,1)", "[1/2,1,0]"),
        ("cartesian(cross(line((0,0),(1,1)), line((0,2),(2,0))))", "[1,1]"),
        ("apply T(1,0) to cross(line((0,0),(1,1)), line((0,2),(2,0)))", "[2,1]"),
        ("apply reflect(x=1) to (3,2,5)", "[-1,2,5]"),
        ("M = reflect(y=x+1); apply T(0,0,1)*M to (3,2,5)", "[1,4,6]"),
        ("apply reflect(x=1) to (3,2)", "[-1,2]"),
    ] {
        assert_eq!(exact(script), value, "{script}");
    }
    for script in ["check inverse [2 1; 1 1] == 1 -1\n-1 2", "check [1 -1; -1 -2] == 1 -1\n-1 -2"] {
        assert_eq!(last(script)["verdict"], "correct", "{script}");
    }
}

#[test]
fn a_doubtful_form_keeps_its_value_and_shows_both_readings() {
    for (script, value, readings) in [
        ("det [1 2; 3 4] * 2", "-8", ["det([1 2; 3 4] * 2)", "det([1 2; 3 4]) * 2"]),
        ("angle (1,0) (0,1) / 2", "90", ["angle((1,0), (0,1) / 2)", "angle((1,0), (0,1)) / 2"]),
        ("apply reflect((2,0),(0,2)) to (3,4)", "[-3,4]", ["normal=(2,0), through=(0,2)", "line((2,0), (0,2))"]),
        ("rgb(1,0,0)", "[0,0,0]", ["h=1, s=0, v=0", "(1, 0, 0) alone"]),
        ("symbols f u; diff(f(u), u)", "f", ["f times (u)", "function"]),
        (
            "phong(normal=(0,1,0), L=(0,1,0), kd=1, attenuation=(1,0.1,0.01)).total",
            "[1,1/10,1/100]",
            ["red", "1/(1 + "],
        ),
        ("M = 0.6 -0.8\n-0.8 -0.6\nM", "-1/5", ["(0.6 -0.8)", "[0.6 -0.8; -0.8 -0.6]"]),
        ("t = trace(rotz(90)); acos((t-1)/2)", "60", ["3×3", "(trace(R) - 2)/2"]),
        ("i·j", "[0,0,0,1]", ["i*j", "dot(i, j)"]),
        ("M = [1 1; 0 1]; M^-1'", "[[1,-1],[0,1]]", ["this is M^-1", "(M^-1)'"]),
        ("a = (1,2,3); b = (1,0,0); a.b", "3", ["picks entries", "dot(a, b)"]),
        ("normalize (1,2,2)*3", "[1/3,2/3,2/3]", ["normalize((1,2,2)*3)", "normalize((1,2,2))*3"]),
        ("p = homogeneous((1,2,2)); dot(p, p)", "10", ["w", "cartesian"]),
        ("slerp(i, -i, 1/2)", "[0,1,0,0]", ["negated", "path=given"]),
    ] {
        assert_eq!(exact(script), value, "{script}");
        assert!(readings.iter().all(|reading| warnings(script).contains(reading)), "{script}: {}", warnings(script));
    }
    for script in [
        "det([1 2; 3 4]) * 2; rotz pi / 2; translate 1 -2 3; norm (3,4) / 5; angle (1,0) (1,1)/sqrt(2)",
        "normalize (1,2,3) - (0,1,0); inverse T(1,2)*R(30); slerp (1,0) (0,1) 1 / 2",
        "rgb(120,1,1); rgb(h=1, s=0, v=0); rgb(hsv(1,0,0)); reflect(normal=(2,0), through=(0,2))",
        "R = rotz(90); acos((trace(R)-2)/2); acos((trace(mat3(R))-1)/2); a = 5 -1",
    ] {
        assert_eq!(warnings(script), "", "{script}");
    }
}

#[test]
fn the_working_opens_with_the_reading() {
    for (script, reading) in [
        ("persp 90 1 1 4", "persp(fovy=90°, aspect=1, n=1, f=4)"),
        ("apply T(1,2) R(pi/6) to (0,2) (1,3)", "apply T(x=1, y=2)*R(angle=(pi/6) rad) to [(0, 2), (1, 3)]"),
        ("bezier (0,0) (1,2) (2,0) 0.5", "bezier(points=[(0, 0), (1, 2), (2, 0)], t=0.5)"),
        ("a = (1,0,0); a·a×a", "a·(a×a)"),
        ("symbols f n; 1/fn", "1/(f*n)"),
    ] {
        assert!(text(script).starts_with(&format!("read as: {reading}\n")), "{}", text(script));
    }
    assert_eq!(last("persp l=-1 r=1 n=1 f=4").get("reading"), None);
}

#[test]
fn a_reading_means_what_its_statement_did() {
    let mut compared = 0;
    for example in examples() {
        let object = objects(&example).pop().unwrap_or_default();
        if let Some(reading) = object["reading"].as_str() {
            let before = example.trim_end().rsplit_once('\n').map_or("", |(before, _)| before);
            assert_eq!(last(&format!("{before}\n{reading}"))["exact"], object["exact"], "{example}: {reading}");
            compared += 1;
        }
    }
    assert!(compared > 50, "{compared}");
}

#[test]
fn a_name_in_the_working_is_never_the_student_s_name_for_something_else() {
    let given = "u = (1,0,0); v = (0,2,0); n = (3,0,4); q1 = quat(0,1,0,0); q2 = quat(0,0,1,0);";
    for (statement, said) in [
        ("v × u", "v×u"),
        ("cross(n, v)", "n×v"),
        ("(2*v) × u", "u′×u"),
        ("q2*q1", "q2·q1"),
        ("between v u", "from v to u"),
        ("mirror n v", "of n that lies along v"),
    ] {
        assert!(text(&format!("{given} {statement}")).contains(said), "{}", text(&format!("{given} {statement}")));
    }
    assert_eq!(exact(&format!("{given} v × u; work.u")), "[0,2,0]");
}

#[test]
fn why_labels_each_number_for_what_it_is() {
    let slerp = text("slerp quat(1,0,0,0) quat(0,0,0,1) 1/3; why ans.w").replace(['.', '_'], "");
    assert!(slerp.contains("q₁w") && !slerp.contains("pointx"), "{slerp}");
    let foley = "nper (0,0,54) (0,0,1) (0,1,0) (8,6,30) [(-1,-1),(17,17)] 1 -23;";
    for (script, formula) in [
        ("gluLookAt(3,0,4, 0,0,0, 0,1,0); why M_cam[3,4]".into(), "e = (3, 0, 4)"),
        ("glFrustum(-1,1,-1,1,1,4); why M_per[3,3]".into(), "(f+n)/(f-n)"),
        (format!("{foley} why z_min"), "(d+F)/(d+B)"),
        (format!("{foley} why N_per_prime[3,3]"), "z_min"),
        ("use ucla; ortho w=4 h=2 n=1 f=3; why M_orth[1,1]".into(), "from: W = 4\n"),
    ] {
        assert!(text(&script).contains(formula), "{}", text(&script));
    }
}

#[test]
fn a_sentence_says_only_what_is_known() {
    assert!(warnings("rotz(pi/2 + 30)").contains("all of it was read as radians"));
    assert!(warnings("S(1,2,1)*cross((1,0,0),(0,1,1))").contains("moved as a point"));
    assert_eq!(last("check hit (0,0,0) (0,0,1) sphere((0,0,-5),1) with (t=5)")["verdict"], "wrong");
    assert_eq!(last("check normalize(plane(2x+4=0z)) == (2,0,0,4)")["verdict"], "wrong");
    assert!(!text("reflect(y=2)").contains("through the origin"));
    assert!(!text("symbols a b; window2viewport [(-1,-1),(1,1)] [(0,0),(a,b)]").contains("have different"));
    assert_refused("symbols V E F; solve(V-E+F==2, E==3F/2, for=F)", "for=(F, ");
    assert_refused("symbols a; solve(a==2, a==3, for=a)", "contradict");
    for bits in [16, 24, 32, 48] {
        let shown = last(&format!("depth z=-37.3 n=0.13 f=1000.7 bits={bits}"))["steps"].to_string();
        let row: Vec<_> = shown.split("[\"stored\",").nth(1).unwrap().split('"').collect();
        assert_eq!(exact(row[3]), row[5], "{}", row[3]);
    }
}

#[test]
fn large_matrices_are_printed_at_any_width() {
    for size in [5, 10, 16] {
        let v = tuple(&(1..=size).collect::<Vec<_>>());
        let report = gfxcalc::Calculator::new().run(&format!("v = {v}; inverse(outer(v,v) + 97I)")).pop().unwrap();
        for width in [40, 80, 200] {
            assert!(report.to_text_within(width).contains(&format!("Clear column {size}")));
        }
    }
}
