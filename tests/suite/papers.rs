//! Curves as values, and the smaller things that papers ask for. Each is held against its definition.

use crate::support::*;
use proptest::prelude::*;

fn listed(points: &[[i32; 3]]) -> String {
    format!("[{}]", points.iter().map(|point| tuple(point)).collect::<Vec<_>>().join(","))
}

/// Each kind of curve on these points, as a call that lacks its closing parenthesis, with its number of segments.
fn curves(points: &[[i32; 3]; 5]) -> [(String, usize); 5] {
    let (all, four) = (listed(points), listed(&points[..4]));
    [
        (format!("bezier({all}"), 1),
        (format!("hermite({}", &four[1..four.len() - 1]), 1),
        (format!("bspline({all}"), 2),
        (format!("bspline({all}, degree=2"), 3),
        (format!("catmullrom({all}"), 4),
    ]
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_tangent_is_the_derivative_and_bezier_points_give_the_same_segment(points in prop::array::uniform5(point()), pick in 0..12usize) {
        for (call, segments) in curves(&points) {
            let first = pick % segments;
            let setting = format!("symbols t; assume {first} < t < {}; C = {call}); P = {call}, t=t);", first + 1);
            assert_holds(&format!("{setting} tangent(C, t) == diff(P, t)"));
            assert_holds(&format!("{setting} C(t) == P"));
            assert_holds(&format!("{setting} bezier(tobezier(C, segment={first}, degree=6), t - {first}) == P"));
        }
    }

    #[test]
    fn polynomials_give_back_their_control_points(points in prop::array::uniform4(point())) {
        assert_holds(&format!("symbols t; P = {}; tobezier(bezier(P, t), t) == P", listed(&points)));
    }

    #[test]
    fn a_patch_is_a_curve_of_curves(top in prop::array::uniform3(point()), bottom in prop::array::uniform3(point())) {
        let (top, bottom) = (listed(&top), listed(&bottom));
        let setting = format!("symbols s t; P = lerp(bezier({top}, s), bezier({bottom}, s), t); Q = patch([{top}, {bottom}], 1/4, 2/3);");
        for (field, formula) in [("point", "P"), ("ds", "diff(P, s)"), ("dt", "diff(P, t)")] {
            assert_holds(&format!("{setting} Q.{field} == subs({formula}, s=1/4, t=2/3)"));
        }
    }

    #[test]
    fn vectors_and_triangles_agree_with_nalgebra(u in point(), v in direction(), w in point()) {
        let ([a, b, c], [x, y, z]) = ([u, v, w].map(floats), [u, v, w].map(|entries| tuple(&entries)));
        assert_numbers(&format!("proj {x} onto={y}"), (b * a.dot(&b) / b.dot(&b)).as_slice());
        assert_numbers(&format!("skew {y}"), b.cross_matrix().transpose().as_slice());
        let normal = (b - a).cross(&(c - a));
        assert_numbers(&format!("area {x} {y} {z}"), &[normal.norm() / 2.0]);
        prop_assume!(normal.norm() > 0.0);
        assert_numbers(&format!("normal triangle({x}, {y}, {z})"), normal.normalize().as_slice());
    }

    #[test]
    fn hsl_goes_there_and_back(colour in prop::array::uniform3(0..9i32)) {
        assert_holds(&format!("c = {}/8; rgb(hsl(c)) == c", tuple(&colour)));
    }

    #[test]
    fn convolving_multiplies_polynomials(a in point(), b in point()) {
        let setting = format!("symbols x; a = {}; b = {};", tuple(&a), tuple(&b));
        assert_holds(&format!("{setting} dot(convolve(a, b), (1,x,x^2,x^3,x^4)) == dot(a, (1,x,x^2))*dot(b, (1,x,x^2))"));
    }
}

#[test]
fn a_join_is_as_smooth_as_its_derivatives() {
    let after = |points: &str| format!("continuity(bezier([(0,0),(1,2),(3,3),(4,2)]), bezier([{points}]))");
    for (points, class) in [
        ("(4,2),(5,1),(5,-2),(2,0)", "C2"),
        ("(4,2),(5,1),(7,2),(9,0)", "C1"),
        ("(4,2),(5,1),(7,2)", "G1"),
        ("(4,2),(4,2),(6,0),(9,0)", "G1"),
        ("(4,2),(3,3),(9,1),(9,0)", "C0"),
        ("(4,3),(5,2),(7,2),(9,0)", "none"),
    ] {
        assert_eq!(last(&after(points))["value"], class, "{points}");
    }
    assert_refused(&format!("symbols a; {}", after("(4,2),(a,1),(7,2),(9,0)")), "depends on the letters");
}

#[test]
fn values_that_were_worked_by_hand() {
    for (script, expected) in [
        ("bspline [(0,0),(8,8),(16,0)] 1/2 degree=2", &[8.0, 6.0][..]),
        ("area (0,0) (4,0) (4,2) (0,5)", &[14.0]),
        ("area [(0,0,1),(2,0,1),(2,3,1),(1,1,1),(0,3,1)]", &[4.0]),
        ("intersect line((0,0),(2,1)) line(x + y = 6)", &[4.0, 2.0]),
        ("hit(plane(x = 2), plane(y + z = 6)).point", &[2.0, 3.0, 3.0]),
        ("texel (1.3,-0.2) size=(10,20) wrap=repeat", &[3.0, 16.0]),
        ("texel (1.35,-0.22) size=10 wrap=GL_MIRRORED_REPEAT", &[6.0, 2.0]),
        ("texel (1,-0.2) size=10 wrap=clamp", &[9.0, 0.0]),
        ("miplevel (3/64,4/64) (0,1/64) size=64", &[5f64.log2()]),
        ("convolve [1 2 3; 4 5 6; 7 8 9] [1 0; 0 -1] mode=valid", &[4.0; 4]),
        ("convolve (1,2,3,4) (1,0,-1) mode=same", &[2.0, 2.0, 2.0, -3.0]),
        ("convolve [1 2 3; 4 5 6; 7 8 9] [1; 0; -1] mode=valid", &[6.0; 3]),
        ("f = (1,0,-1); convolve [1 2 3; 4 5 6; 7 8 9] f mode=valid along=x", &[2.0; 3]),
        ("texel (0.3,0.4) 64×32", &[19.0, 12.0]),
        ("texel (0.3,0.4) size=64x32", &[19.0, 12.0]),
        ("proj (1,2,6) onto=plane(x + y + z = 5)", &[-2.0, -1.0, 3.0]),
        ("limit(x/(2x + 1), x=inf)", &[0.5]),
        ("hsl (0.25,0.5,0.75)", &[210.0, 0.5, 0.5]),
        ("cmyk (0.5,0.25,0)", &[0.0, 0.5, 1.0, 0.5]),
        ("(cot(45), sec(60), csc(30))", &[1.0, 2.0, 2.0]),
        (
            "phong(p=(0,0,0), normal=(0,1,0), light=(0,2,0), eye=(0,1,0), ka=0.1, kd=1, ks=1, shininess=1, Id=(8,0,0), Is=(0,4,0), falloff=(2,1,1)).total",
            &[1.1, 0.6, 0.1],
        ),
        ("symbols t; limit((2t + 1, t^2)/(3t^2 - t), t=inf)", &[0.0, 1.0 / 3.0]),
        ("symbols t; limit((t^2 - 1)/(t - 1), t, 1)", &[2.0]),
    ] {
        assert_numbers(script, expected);
    }
}

#[test]
fn tests_of_shapes_and_matrices() {
    for (script, holds) in [
        ("overlap sphere((0,0),2) sphere((3,4),3)", true),
        ("overlap sphere((0,0),2) box((3/2,3/2),(4,4))", false),
        ("overlap box((0,0,0),(1,1,1)) box((0,0,2),(1,1,3))", false),
        ("isrotation [0.71 -0.71; 0.71 0.71]", true),
        ("isrotation [0.7 -0.7; 0.7 0.7]", false),
        ("symbols a; isrotation rotx(a)", true),
        ("isrotation translate(1,0,0)", false),
    ] {
        assert_eq!(last(script)["value"], holds, "{script}");
    }
    assert!(notes("isrotation [0 1 0; 1 0 0; 0 0 1]").contains("the determinant is -1"));
    assert!(notes("isrotation [1 1; 0 1]").contains("columns 1 and 2 are not at right angles"));
    assert_eq!(last("facing normal=(1,1,0) view=(1,-2,0)")["value"], "front");
    assert_eq!(last("facing normal=(1,1,0) V=(1,-2,0)")["value"], "back");
    assert_holds("symbols a; M = translate(1,2,3)*rotx(a); inverse(M, orthonormal=yes)*M == I");
}

#[test]
fn what_has_no_answer_is_refused() {
    for (script, words) in [
        ("symbols t; bspline [(0,0),(1,1),(2,0),(3,3),(4,0)] t", "which one"),
        ("intersect line(x = 1) line(x = 2)", "parallel"),
        ("hit (0,0,0) (0,0,-1)", "two lines or two planes"),
        ("area (0,0,0) (1,0,0) (1,1,1) (0,1,0)", "not in one plane"),
        ("inverse(scale(2,1,1), orthonormal=yes)", "not orthonormal"),
        ("symbols t; limit(t^2/(t+1), t=inf)", "without bound"),
        ("symbols t; tobezier((sin(t), t), t)", "not a polynomial"),
        ("cot(0)", "undefined"),
        ("area [(0,0),(4,3),(4,0),(0,3)]", "cross"),
        ("f = [1; 1]; convolve [1 2; 3 4] f", "down the columns"),
        ("rgb hsl(0,100%,50%)", "converts from RGB"),
    ] {
        assert_refused(script, words);
    }
}

#[test]
fn their_usual_mistakes_are_named() {
    for (script, words) in [
        ("check tangent(bezier([(0,0),(1,2),(3,3),(7,0)]), 0) == (1,2)", "factor of the degree"),
        ("check tobezier(hermite((0,0),(9,0),(3,6),(3,-6))) == [(0,0),(3,6),(6,6),(9,0)]", "step a third"),
        ("check proj (3,-3,5) onto=(1,2,2) == (7/3,14/3,14/3)", "square of the length"),
        ("check area (0,0,0) (7,0,0) (0,3,4) == 35", "half is missing"),
        ("check convolve (3,2,0,1) (1,2,4) == (12,14,7,6,2,1)", "flip the filter"),
        ("check isrotation [0 1 0; 1 0 0; 0 0 1] == true", "it is a mirror"),
        ("check overlap sphere((0,0),2) sphere((4,3),2) == true", "bounding box"),
        ("check continuity(bezier([(0,0),(1,1)]), bezier([(1,1),(3,3)])) == C1", "only G1"),
        ("check cot(30) == sqrt(3)/3", "one over it"),
        ("check facing normal=(1,1,0) view=(1,-2,0) == back", "sign the other way"),
        ("check hsl (0.75,0.5,0.25) == (30,2/3,0.75)", "other model"),
        ("check texel (1.3,-0.2) size=10 wrap=repeat == (9,0)", "wrap=clamp"),
    ] {
        assert!(last(script).to_string().contains(words), "{script}");
    }
}
