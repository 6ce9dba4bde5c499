//! Cameras, projections, viewports and the pipeline, in every convention.

use crate::support::*;
use nalgebra::{Isometry3, Orthographic3, Perspective3, Point3};
use proptest::prelude::*;

/// For each convention: the sign of z in view, the sign of n and f, NDC z of near and far, and NDC y of the top.
const FACTS: [(i32, i32, [i32; 2], i32); 9] = [
    (-1, 1, [-1, 1], 1),
    (-1, -1, [1, -1], 1),
    (-1, -1, [1, -1], 1),
    (-1, 1, [-1, 1], 1),
    (1, 1, [0, 1], 1),
    (-1, 1, [0, -1], 1),
    (1, 1, [0, 1], 1),
    (-1, 1, [0, 1], -1),
    (-1, 1, [0, 1], 1),
];

/// l, r, b, t, and the distances of the planes.
fn volume() -> impl Strategy<Value = [i32; 6]> {
    (-5..3, 1..7, -5..3, 1..7, 1..4, 1..20)
        .prop_map(|(l, width, b, height, near, depth)| [l, l + width, b, b + height, near, near + depth])
}

fn camera() -> impl Strategy<Value = [[i32; 3]; 3]> {
    (point(), direction(), direction())
        .prop_filter("up is not along the gaze", |(_, gaze, up)| floats(*gaze).cross(&floats(*up)).norm() > 0.5)
        .prop_map(Into::into)
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn every_convention_sends_the_eight_corners_to_its_canonical_volume([l, r, b, t, near, far] in volume()) {
        for (name, (look, sign, depths, up)) in CONVENTIONS.iter().zip(FACTS) {
            for (function, grows) in [("persp", true), ("ortho", false)] {
                let (mut corners, mut canonical) = (vec![], vec![]);
                for corner in 0..8 {
                    let (distance, side) = ([near, far][corner >> 2], |bit: usize| [-1, 1][corner >> bit & 1]);
                    let spread = if grows { format!("*{distance}/{near}") } else { String::new() };
                    corners.push(format!("({}{spread},{}{spread},{})", [l, r][corner & 1], [b, t][corner >> 1 & 1], look * distance));
                    canonical.push(format!("[{},{},{}]", side(0), up * side(1), depths[corner >> 2]));
                }
                let script = format!("use {name}; apply {function}({l},{r},{b},{t},{},{}) to [{}]", sign * near, sign * far, corners.join(","));
                prop_assert_eq!(exact(&script), format!("[{}]", canonical.join(",")), "{}", script);
            }
        }
    }

    #[test]
    fn each_course_s_route_multiplies_out_to_its_matrix([l, r, b, t, n, f] in volume()) {
        assert_holds(&format!("use shirley; persp {l} {r} {b} {t} -{n} -{f}; work.S*work.T*work.P == M_per"));
        assert_holds(&format!("use uvn; persp {l} {r} {b} {t} {n} {f}; work.S1*work.T1*work.M_p == M_per"));
        assert_holds(&format!("use uvn; viewport {n} {f}; work.W*work.S2*work.T2 == M_vp"));
    }

    #[test]
    fn opengl_agrees_with_nalgebra(bounds in volume(), fovy in 10..170, aspect in 1..9, [eye, gaze, up] in camera()) {
        let [l, r, b, t, n, f] = bounds.map(f64::from);
        assert_matrix(&format!("ortho {l} {r} {b} {t} {n} {f}"), Orthographic3::new(l, r, b, t, n, f).to_homogeneous());
        assert_matrix(&format!("persp {fovy} {aspect}/4 {n} {f}"), Perspective3::new(f64::from(aspect) / 4.0, f64::from(fovy).to_radians(), n, f).to_homogeneous());
        let (from, at) = (Point3::from(floats(eye)), Point3::from(floats(eye) + floats(gaze)));
        let call = format!("camera eye={} gaze={} up={}", tuple(&eye), tuple(&gaze), tuple(&up));
        assert_matrix(&call, Isometry3::look_at_rh(&from, &at, &floats(up)).to_homogeneous());
        assert_matrix(&format!("use directx; {call}"), Isometry3::look_at_lh(&from, &at, &floats(up)).to_homogeneous());
    }

    #[test]
    fn unproject_undoes_pipeline([l, r, b, t, near, far] in volume(), [eye, gaze, up] in camera(), target in point()) {
        prop_assume!((floats(target) - floats(eye)).dot(&floats(gaze)) != 0.0);
        for (name, (_, sign, ..)) in CONVENTIONS.iter().zip(FACTS) {
            let setup = format!("use {name}; persp {l} {r} {b} {t} {} {}; camera {} gaze={} up={}; viewport 640 480;", sign * near, sign * far, tuple(&eye), tuple(&gaze), tuple(&up));
            assert_holds(&format!("{setup} unproject(pipeline({0}).window) == {0}", tuple(&target)));
        }
    }

    #[test]
    fn foley_s_two_methods_give_the_same_pixel([l, r, b, t, front, depth] in volume(), [vrp, vpn, vup] in camera(), target in point()) {
        prop_assume!((floats(target) - floats(vrp)).dot(&floats(vpn).normalize()) != 20.0);
        for function in ["npar", "nper"] {
            let setup = format!("use foley; {function} {} {} {} (1,2,20) [({l},{b}),({r},{t})] {front} -{depth}; viewport 200 100;", tuple(&vrp), tuple(&vpn), tuple(&vup));
            let [first, second] = [1, 2].map(|method| last(&format!("{setup} pipeline {} method={method}", tuple(&target))));
            prop_assert_eq!(&flattened(&first["value"]["window"])[..2], &flattened(&second["value"]["window"])[..2]);
            prop_assert_eq!(&first["value"]["inside"], &second["value"]["inside"]);
            // The window's corner, given in the world, is the screen's corner.
            let corner = format!("{} + {r}*work.u + {t}*work.v", tuple(&vrp));
            prop_assert_eq!(&numbers(&format!("{} p = {corner}; viewport 200 100; pipeline(p).window", setup.trim_end_matches("viewport 200 100;")))[..2], [200.0, 100.0]);
        }
    }

    #[test]
    fn eyedepth_undoes_depth([.., near, far] in volume(), distance in 1..30) {
        for (name, (look, sign, ..)) in CONVENTIONS.iter().zip(FACTS) {
            let setup = format!("use {name}; n = {}; f = {}; z = {};", sign * near, sign * far, look * distance);
            assert_holds(&format!("{setup} depth(z,n,f) == apply(persp(r=1,n=n,f=f), (0,0,z)).z"));
            assert_holds(&format!("{setup} eyedepth(depth(z,n,f),n,f) == z"));
        }
    }
}

#[test]
fn viewports_follow_origin_pixels_and_depth() {
    for (setup, viewport, top_left) in [
        ("opengl", "10 20", "[0,20,1/2]"),
        ("shirley", "10 20", "[-1/2,39/2,0]"),
        ("directx", "10 20", "[0,0,0]"),
        ("foley", "10 20", "[0,20,1]"),
        ("opengl pixels=ends origin=top", "10 20 x0=5 y0=7", "[5,7,1/2]"),
        ("opengl", "10 20 zmin=2 zmax=6", "[0,20,4]"),
        ("uvn", "l=1 r=3 b=5 t=9", "[1,9,0]"),
    ] {
        assert_eq!(exact(&format!("use {setup}; viewport {viewport}; apply M_vp to (-1,1,0)")), top_left, "{setup}");
    }
    assert_eq!(exact("use vulkan; viewport 10 20; apply M_vp to (-1,-1,0)"), "[0,0,0]");
}

#[test]
fn the_pipeline_says_why_a_point_is_rejected() {
    assert!(text("persp 90 1 1 4; pipeline (0,5,-2)").contains("outside the top plane"));
    let briefly = run(&["--brief", "--json"], "persp 90 1 1 4; pipeline (0,5,-2)").stdout;
    assert!(briefly.contains("rejected by the top plane"));
    assert!(notes("persp 90 1 1 4; pipeline (0,0,2)").contains("behind the eye"));
    assert!(notes("use shirley; persp 90 1 -1 -4; pipeline (0,0,-2)").contains("negative for points in front"));
    assert_eq!(last("persp 90 1 1 4; pipeline((1,1,0)).inside")["value"], false);
    assert_eq!(exact("persp 90 1 1 4; ortho w=4 h=2 n=1 f=3; pipeline((1,1,-2)).clip"), "[1/2,1,0,1]");
}

#[test]
fn foley_s_intermediates_can_be_checked_in_turn() {
    let checks = [
        "u == (1,0,0)",
        "v == (0,1,0)",
        "DOP == (0,2,-30)",
        "SH == shear(yz=1/15)",
        "T == T(0,0,-54)",
        "R == I",
        "S == S(10/159,10/159,1/53)",
        "VRP' == (-8,-8,-30)",
        "z_min == -29/53",
    ];
    let script = format!(
        "nper (0,0,54) (0,0,1) (0,1,0) (8,6,30) [(-1,-1),(17,17)] 1 -23;\ncheck work.{}",
        checks.join("\ncheck work.")
    );
    assert_eq!(objects(&script).iter().filter(|object| object["verdict"] == "correct").count(), checks.len());
}

#[test]
fn planar_projections_are_named_and_measured() {
    assert_eq!(exact("isometric(); work.foreshortening"), "[sqrt(6)/3,sqrt(6)/3,sqrt(6)/3]");
    for (typed, kind) in [
        ("axonometric 30 45", "dimetric"),
        ("axonometric 30 15", "trimetric"),
        ("oblique 1/2 30", "cabinet"),
        ("vanishing persp(90,1,1,4)*Ry(30)", "two-point"),
    ] {
        assert!(notes(typed).contains(kind), "{typed}");
    }
    assert_eq!(exact("vanishing persp(90,1,1,4)*Ry(45)"), "[[1,0],[-1,0]]");
    assert_eq!(exact("use directx; vanishing (2,1,4) n=2"), "[1,1/2]");
    // Neighbouring values of an 8-bit buffer are this far apart, to first order.
    assert_eq!(exact("depth -2 1 5 bits=8; work.resolution"), "1/80");
}

#[test]
fn degenerate_views_are_named() {
    for (typed, words) in [
        ("persp l=1 r=1 n=1 f=4", "zero width"),
        ("persp 90 1 0 4", "through the eye"),
        ("persp 90 1 4 1", "0 < n < f"),
        ("persp 90 1 -1 -4", "use shirley"),
        ("use shirley; persp 90 1 -1 4", "same side"),
        ("ortho r=1 n=1 f=inf", "infinity"),
        ("lookat (1,1,1) (1,1,1)", "gaze is zero"),
        ("lookat (0,1,0) (0,0,0)", "parallel"),
        ("viewport 0 5", "degenerate"),
        ("window2viewport [(0,0),(0,1)] [(0,0),(1,1)]", "zero width"),
        ("window2viewport from=(0,1,2,3) to=(0,1,2,3)", "[(0,2),(1,3)]"),
        ("project along=(1,0,0) onto=(0,0,1,0)", "parallel"),
        ("pipeline (1,2,3)", "no projection"),
        ("unproject (0,0,0) proj=flatten()", "singular"),
        ("nper (0,0,0) (0,0,1) (0,1,0) (0,0,5) [(0,0),(1,1)] 6 -1", "between the front and back"),
    ] {
        assert_refused(typed, words);
    }
}

#[test]
fn foleys_methods_agree_on_what_is_inside_in_unusual_setups() {
    for (convention, prp) in [("foley depth=(0,1)", 9), ("foley depth=(-1,1)", 9), ("foley", -5)] {
        let setup = format!(
            "use {convention}; nper vrp=(0,0,0) vpn=(0,0,1) vup=(0,1,0) prp=(0,0,{prp}) window=[(-1,-1),(1,1)] front=1 back=-3;"
        );
        for (z, method) in [-4, 0, 2].into_iter().flat_map(|z| [(z, 1), (z, 2)]) {
            assert_eq!(
                last(&format!("{setup} pipeline((0,0,{z}), method={method}).inside"))["value"],
                z == 0,
                "{setup} {z} {method}"
            );
        }
    }
}
