//! Questions typed the way they are written.

use crate::support::*;

#[test]
fn a_form_with_one_meaning_is_read_so() {
    let setup = "A = translate(1,2); B = rotate(90); u = (0,1); p = (3,4); viewport 4 2;";
    for (typed, plainly) in [
        ("apply A to (0,2) (1,3)", "apply A to [(0,2),(1,3)]"),
        ("apply A to u, p", "apply A to [u, p]"),
        ("bezier (0,0) (1,2) (2,0) 0.5", "(1,1)"),
        ("clippoly (0,0) (2,0) (0,2) [(-1,-1),(1,1)]", "clippoly [(0,0),(2,0),(0,2)] window=[(-1,-1),(1,1)]"),
        ("clipline (0,2) (6,2) window=(1,1) (4,3)", "[(1,2),(4,2)]"),
        ("fit from=(0,0) (1,0) (0,1) to=(1,2) (2,2) (1,3)", "A"),
        ("round(2.567, 2)", "2.57"),
        ("rgb(120deg, 1, 1)", "(0,1,0)"),
        ("reflect y=2x+1", "reflect normal=(2,-1) through=(0,1)"),
        ("reflect x + y + z = 3", "reflect normal=(1,1,1) through=(1,1,1)"),
        ("x = 7; plane(2x = y)", "(2,-1,0,0)"),
        ("project (3,1) from=(0,0) onto=line(x+y=1)", "(3/4,1/4)"),
        ("AB^-1", "A*inverse(B)"),
        ("AB'", "A*transpose(B)"),
        ("ABp", "A*B*p"),
        ("M_{vp}", "M_vp"),
        ("Mvp", "M_vp"),
        ("R_x(30)", "rotx 30"),
        ("p/||p|| + |-2|*u", "(3/5, 14/5)"),
        ("cos^-1(1/2)", "acos(1/2)"),
        ("sin^2(30)", "1/4"),
        ("2I - A", "2*identity(3) - A"),
        ("[u p p; 0 0 1]", "[0 3 3; 1 4 4; 0 0 1]"),
        ("[[1 2; 3 4] p; 0 1]", "[1 2 3; 3 4 4; 0 0 1]"),
        ("rotate 90 from=(1,0,0) to=(1,0,5)", "rotate 90 (0,0,1) about=(1,0,0)"),
        ("M = 0 -1\n1 0\nM", "[0 -1; 1 0]"),
        ("M =\n\n 1 2 3\n 4 5 6\n\nM", "[1 2 3; 4 5 6]"),
        ("M = 2×2 Matrix{Int64}:\n 1 2\n 3 4", "[1 2; 3 4]"),
        ("[1 2 ...\n 3; 4 5 6]", "[1 2 3; 4 5 6]"),
        ("<Matrix 2x2 (1.0, 2.0)\n   (3.0, 4.0)>", "[1 2; 3 4]"),
        ("<Vector (1.0, 2.0, 3.0)>", "(1,2,3)"),
        ("{x: 1, y: -2}", "(1,-2)"),
    ] {
        assert_eq!(exact(&format!("{setup}\n{typed}")), exact(&format!("{setup}\n{plainly}")), "{typed}");
    }
    assert_eq!(last("check rotate(90)^4 == I")["verdict"], "correct");
}

#[test]
fn a_form_that_had_a_meaning_keeps_it() {
    for (typed, value) in [
        ("x = 1 -2\n3 -4\nx", "-1"),
        ("min = 2; min(1,3)", "[2,6]"),
        ("symbols m a x; subs(max, m=2, a=3, x=5)", "30"),
        ("R_x = 2; R_x(30)", "60"),
        ("X = rotx(1); Y = X; Z = X; euler(90, 0, 0, order=XYZ)[2,3]", "-1"),
        ("distance = distance((0,0), (3,4)); distance((0,0), (0,distance))", "5"),
    ] {
        assert_eq!(exact(typed), value, "{typed}");
    }
}

#[test]
fn a_refusal_says_what_is_really_wrong() {
    for (typed, words) in [
        ("check translate(7,1,0) == [1,0,0,0,0,1,0,0,0,0,1,0,7,1,0,1]", "mat4("),
        ("apply rotate(90) to [[3,4],[5,6]]", "[(3, 5), (4, 6)]"),
        ("outcode (1,1) window=[(0,0,0),(1,1,1)]", "these are 3D"),
        ("outcode (1,1) window=[(0,0),(2,1),(1,3),(-1,2)]", "upright"),
        ("outcode (1,1) window=[(0,0),(2,2)] order=tblx", "one initial each"),
        ("det(x + y = 1)", "cannot stand here"),
    ] {
        let error = objects(typed).pop().unwrap()["error"].to_string();
        assert!(error.contains(words), "{typed}: {error}");
    }
    assert!(!objects("viewport 4 4 wmin=0")[0]["error"].to_string().contains("did you mean"));
    assert!(notes("reflect((1,-1,0), (0,1,0))").contains("mirror((1,-1,0), (0,1,0))"));
}

#[test]
fn the_boundaries_go_in_the_order_asked_for() {
    assert_eq!(last("outcode (-1,9) window=[(0,0),(5,3)] order=lrbt")["value"], "1001");
    assert_eq!(last("outcode (9,9) window=[(0,0),(5,3)] order=lrbt")["value"], "0101");
    let working = text("clippoly (0,0) (4,0) (0,4) window=[(1,1),(2,2)] order=trbl");
    assert!(working.find("The top boundary") < working.find("The left boundary"));
}
