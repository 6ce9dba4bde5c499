//! Outcodes, line and polygon clipping, and triangles.

use crate::support::*;
use proptest::prelude::*;

const VOLUMES: [(&str, usize); 5] = [
    ("window=[(-2,-1),(3,2)]", 2),
    ("box=[(-2,-1,-3),(3,2,1)]", 3),
    ("volume=parallel", 3),
    ("volume=perspective zmin=-1/4", 3),
    ("", 4),
];

fn area(corners: &[f64]) -> f64 {
    let points: Vec<_> = corners.chunks(2).collect();
    (0..points.len())
        .map(|at| (points[at], points[(at + 1) % points.len()]))
        .map(|(a, b)| a[0] * b[1] - a[1] * b[0])
        .sum::<f64>()
        / 2.0
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_two_line_clippers_agree(a in prop::array::uniform4(-5..6), b in prop::array::uniform4(-5..6), convention in 0..9usize) {
        for (volume, size) in VOLUMES {
            let shrink = if volume.starts_with("volume") { "/3" } else { "" };
            let call = format!("use {}; clipline {}{shrink} {}{shrink} {volume}", CONVENTIONS[convention], tuple(&a[..size]), tuple(&b[..size]));
            prop_assert_eq!(exact(&format!("{call} method=cohen")), exact(&format!("{call} method=liang")), "{}", call);
        }
    }

    #[test]
    fn a_clipped_segment_is_the_part_that_sampling_finds_inside(a in prop::array::uniform2(-6..7), b in prop::array::uniform2(-6..7)) {
        let at = |step: i32| [0, 1].map(|axis| f64::from(a[axis] * (27_720 - step) + b[axis] * step) / 27_720.0);
        // Every crossing is at a whole number of these steps, since 27,720 is a multiple of 1 to 12.
        let inside: Vec<_> = (0..=27_720).map(at).filter(|[x, y]| (-2.0..=3.0).contains(x) && (-1.0..=2.0).contains(y)).collect();
        let ends: Vec<f64> = inside.first().into_iter().chain(inside.last()).flatten().copied().collect();
        assert_numbers(&format!("clipline {} {} {}", tuple(&a), tuple(&b), VOLUMES[0].0), &ends);
    }

    #[test]
    fn a_triangle_s_area_is_shared_out_among_four_windows(corners in prop::array::uniform3(prop::array::uniform2(-6..7))) {
        let triangle = corners.map(|corner| tuple(&corner)).join(",");
        let quarters = ["(-9,-9),(1,0)", "(1,-9),(9,0)", "(-9,0),(1,9)", "(1,0),(9,9)"].map(|window| area(&numbers(&format!("clippoly [{triangle}] window=[{window}]"))));
        prop_assert!((quarters.iter().sum::<f64>() - area(&corners.concat().into_iter().map(f64::from).collect::<Vec<_>>())).abs() < 1e-9);
    }
}

#[test]
fn outcode_bits_run_above_below_right_left_behind_in_front() {
    for (typed, code) in [
        ("(0,9) xmin=1 xmax=4 ymin=0 ymax=4", "1001"),
        ("(9,-1) window=[(0,0),(4,4)]", "0110"),
        ("(0,0,-9) box=[(-1,-1,-1),(1,1,1)]", "000010"),
        ("(0,0,3,2)", "000010"),
        ("(0,0,-3,2)", "000001"),
        ("(0,0,0,-1)", "111111"),
    ] {
        assert_eq!(last(&format!("outcode {typed}"))["value"], code, "{typed}");
    }
    assert_eq!(last("use directx; outcode (0,0,-1,2)")["value"], "000001");
    assert_eq!(last("use shirley; persp 90 1 -1 -4; outcode M_per*(0,0,-2)")["value"], "000000");
    assert_eq!(last("use shirley; ortho r=1 n=-1 f=-4; outcode M_orth*(0,0,-5)")["value"], "000010");
    assert_eq!(last("use foley; outcode (0,0,1,-2)")["value"], "000000");
    assert!(notes("outcode (4,1) window=[(0,0),(4,4)]").contains("boundary"));
}

#[test]
fn a_polygon_has_no_repeated_vertices() {
    assert_eq!(numbers("clippoly [(0,0),(4,0),(8,4),(4,4)] window=[(0,0),(4,4)]").len(), 6);
}

#[test]
fn interpolation_is_perspective_correct() {
    // Halfway on the screen between depths 1 and 3 is at depth 3/2.
    assert_eq!(exact("interpolate (1/2,1/2) (1,3) w=(1,3)"), "3/2");
    assert_eq!(exact("interpolate barycentric((1,1),(0,0),(4,0),(0,4)) [(0,0),(4,0),(0,4)]"), "[1,1]");
    assert_refused("barycentric (0,0,1) (0,0,0) (1,0,0) (0,1,0)", "not in the plane");
    assert_refused("facing (0,0,0) (1,1,1) (2,2,2)", "one line");
}

#[test]
fn a_strip_s_triangles_all_face_one_way() {
    let zigzag = |index: f64| format!("({}, {}, -5)", (index / 2.0).floor(), 1.0 - index % 2.0);
    for triangle in numbers("strip 7").chunks(3) {
        assert_eq!(
            last(&format!("facing {} {} {}", zigzag(triangle[0]), zigzag(triangle[1]), zigzag(triangle[2])))["value"],
            "front"
        );
    }
    assert!(text("indexed (0,1,3,3,2,4)").contains("2 triangles take 5 vertices so, and 6 as separate triangles"));
}
