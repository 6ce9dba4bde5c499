//! A value is taken for what it is, however it was made.

use crate::support::*;

#[track_caller]
fn assert_verdict(script: &str, verdict: &str) {
    assert_eq!(last(script)["verdict"], verdict, "{script}");
}

#[test]
fn lines_and_planes_are_measured_by_their_normals() {
    for (script, value) in [
        ("angle(plane(z=1), plane(x+z=5))", "45"),
        ("angle(plane(z=1), -plane(x+z=5))", "45"),
        ("angle(line(y=1), line(y=x+3))", "45"),
        ("angle((1,1,sqrt(6)), plane(z=4))", "60"),
        ("angle(line(x=2), (1,sqrt(3)))", "30"),
        ("normalize(plane(3x+4y=10))", "[3/5,4/5,0,-2]"),
        ("norm(line(3x+4y=10))", "5"),
        ("normal(line(3x+4y=10))", "[3,4]"),
        ("distance(plane(z=1), plane(2z=8))", "3"),
        ("distance(line(y=x), line(y=1))", "0"),
        ("distance((0,0,0), 2*plane(z=3))", "3"),
        ("mirror((1,-1), line(y=5))", "[1,1]"),
        ("hit((0,2,2), (1,0,0), box((5,1,1), (1,3,3))).t", "1"),
    ] {
        assert_eq!(exact(script), value, "{script}");
    }
}

#[test]
fn a_moved_plane_holds_its_moved_points() {
    let given = "A = (1,0,2); B = (0,3,1); C = (2,2,5); P = plane(A, B, C);";
    for transform in ["T(1,2,5)*S(2,3,1)*Rx(30)", "persp(90,1,1,9)", "quat(1,2,2,4)", "[1 2 0; 0 1 0; 3 0 2]"] {
        let moved = "plane(apply(M, A), apply(M, B), apply(M, C))";
        assert_verdict(&format!("{given} M = {transform}; check apply M to P == {moved}"), "correct");
    }
    for product in ["M*P", "inverse(M)'*P", "M^-T*P", "P*inverse(M)", "apply(transpose(inverse(M)), P)"] {
        let script = format!("M = T(0,0,5)*S(1,1,2); P = plane(z=1); check {product} == plane(z=7)");
        assert_verdict(&script, "correct");
        assert_eq!(warnings(&script), "");
    }
    assert_verdict("check apply rotate(90, about=(1,0)) to line(y=2) == line(x=-1)", "correct");
    assert_refused("apply T(1,2) to plane(z=1)", "2D transform");
    assert_refused("apply flatten() to plane(z=1)", "singular");
}

#[test]
fn directions_and_normals_that_functions_find_are_not_translated() {
    let normal = "hit((0,0,0), (1,1,0), plane(x+y=2)).normal*sqrt(2)";
    for (script, value) in [
        ("apply T(1,2,3) to refract((0,-1,0), (0,1,0), 2/3)".into(), "[0,-1,0]"),
        ("persp 90 1 1 9; viewport 100 100; apply T(5,2,3) to eyeray((50,50)).direction".into(), "[0,0,-1]"),
        ("apply T(1,2,3) to axisangle(rotz(30)).axis".into(), "[0,0,1]"),
        ("symbols t; apply T(1,2) to subs(diff((t^2, t), t), t=3)".into(), "[6,1]"),
        ("apply T(1,2) to bezier([dir(1,0), dir(0,1)], 1/2)".into(), "[1/2,1/2]"),
        (format!("apply T(1,2,3)*S(2,1,1) to {normal}"), "[1/2,1,0]"),
        (format!("normalmatrix(S(2,1,1))*({normal})"), "[1/2,1,0]"),
        ("normalmatrix(S(2,1,1))*normal(1,1,0)".into(), "[1/2,1,0]"),
    ] {
        assert_eq!(exact(&script), value, "{script}");
    }
    assert_eq!(last("mirror((1,-1,0), (0,1,0))")["kind"], "vector");
    assert!(warnings("apply T(1,2,3) to cross((1,0,0), (0,1,0))").contains("dir(…)"));
    assert_eq!(warnings("apply Rx(30) to cross((1,0,0), (0,1,0))"), "");
}

#[test]
fn what_has_no_meaning_is_refused_with_what_to_type() {
    assert_refused("sphere(line(y=1), 2)", "normal(line(y=1))");
    assert_refused("over hsv(1,0,0) (0,0,1)", "rgb(hsv(1,0,0))");
    assert_refused("line(y=1) + dir(0,0,1)", "apply translate");
    assert_refused("plane(z=1)·plane(x=2)", "normal(A)");
    assert!(warnings("norm(T(1,2,3)*(0,0,0))").contains("cartesian("));
}

#[test]
fn a_3x3_rotation_is_one_of_space() {
    for matrix in
        ["[.6 0 .8; 0 -1 0; .8 0 -.6]", "mat3(rotx(180))", "[1 0 0; 0 0.866 -0.5; 0 0.5 0.866]^0*mat3(roty(30))"]
    {
        assert_eq!(last(&format!("classify({matrix})"))["value"]["dof"], 6.0, "{matrix}");
    }
    assert_eq!(last("classify [1 0 0; 0 1 0; 1 0 1]")["value"]["class"], "projective");
    assert_eq!(last("classify rotate(30)")["value"]["dof"], 3.0);
    assert_eq!(last("classify pinhole(-1)")["value"]["preserves"], "lines");
}

#[test]
fn an_angle_keeps_its_unit() {
    assert_numbers("symbols t; subs(diff(t*sin(t), t), t=1)", &[1f64.sin() + 1f64.cos()]);
    assert_numbers("symbols t; d = diff(sin(2t), t); e = 3d; subs(e, t=1)", &[6.0 * 2f64.cos()]);
    assert_eq!(exact("symbols t; subs(diff(sin(t), t), t=60)"), "1/2");
    assert!(warnings("symbols t; subs(t*sin(t), t=30)").contains("t=30deg"));
    assert_eq!(exact("k = 180/pi; cos(k*acos(4/5))"), "4/5");
    assert_eq!(exact("cos(radians(acos(4/5)))"), "4/5");
}

#[test]
fn other_forms_of_a_right_answer_are_right() {
    for script in [
        "check hsv((1,0,0)) == (360,1,1)",
        "check hsv((1,0,1/2))[1] == -30",
        "check hsv((1,0,0)) with (h=360)",
        "check hsv((1/2,1/2,1/2)) == (120,0,1/2)",
        "check axisangle quat(axis=(0,0,1), angle=240) with (angle=240, axis=(0,0,1))",
        "check quat rotz(90) with (w=-0.707, z=-0.707)",
        "check toeuler euler(30,45,60) with (alpha=-120, beta=150, gamma=-135)",
        "for (int x = 0; x <= 5; x++) glVertex2i(x, x);\ncheck bresenham((0,0),(5,5)) == ans",
        "for (int x = 0; x <= 1; x++) glVertex2i(x, x);\ncheck ans == [(0,0),(1,1)]",
        "check hit((0,0,0), (0,0,-1), sphere((0,9,-9),5)).t == miss",
    ] {
        assert_verdict(script, "correct");
    }
    for script in [
        "check hsv((1,0,0)) == (180,1,1)",
        "check axisangle quat(axis=(0,0,1), angle=240) with (angle=120, axis=(0,0,1))",
        "check apply T(300,200) to (1,1) == (299,199)",
        "check bresenham (120,110) (123,111) == [(120,110),(121,111),(122,111),(123,111)]",
    ] {
        assert_verdict(script, "wrong");
    }
    assert_verdict("check 1507/5 == 301", "close");
}

#[test]
fn asking_for_what_does_not_exist_gets_a_verdict_that_gives_nothing_away() {
    let miss = "hit((0,0,0), (0,0,-1), sphere((0,9,-9),5))";
    for script in [
        format!("check {miss}.t == 4"),
        format!("h = {miss}; check h.point.z == 4"),
        format!("check {miss} == (true, 4, (0,0,-4), (0,0,1))"),
        format!("check {miss}.t == 4 with (A = 1)"),
        "check refract((1,-1/9,0), (0,1,0), 3/2) == (1,0,0)".into(),
        "check clipline((5,5), (6,6), window=[(0,0),(1,1)])[1] == (1,1)".into(),
    ] {
        assert_verdict(&script, "wrong");
        assert!(!["miss", "false", "internal", "empty"].iter().any(|word| text(&script).contains(word)), "{script}");
    }
    assert!(text(&format!("check {miss}.t == 4; steps")).contains("misses"));
    assert_refused(&format!("{miss}.t"), "has no `t`");
}

#[test]
fn foley_s_flipped_region_is_clipped_too() {
    // Along the segment x = 0, z = -w/2, and y runs from 0 to -1 as w runs from 1 to -2.
    let both = "use foley; clipline (0,0,-1/2,1) (0,-1,1,-2)";
    assert_eq!(exact(both), "[[0,0,-1/2,1],[0,-1/4,-1/8,1/4],[0,-1/2,1/4,-1/2],[0,-1,1,-2]]");
    assert!(!text(both).contains("111111"));
}
