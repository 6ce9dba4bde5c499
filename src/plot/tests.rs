use super::{Ink, Mark, Panel, Point};
use crate::report::Body;

fn panels(script: &str) -> Vec<Panel> {
    match crate::Calculator::new().run(script).pop().unwrap().outcome.unwrap().body {
        Body::Picture(picture) => picture.panels,
        other => panic!("not a picture: {other:?}"),
    }
}

fn paths(panel: &Panel, wanted: Ink) -> Vec<Vec<Point>> {
    panel
        .marks
        .iter()
        .filter_map(
            |mark| if let Mark::Path(ink, points) = mark { (*ink == wanted).then(|| points.clone()) } else { None },
        )
        .collect()
}

fn dots(panel: &Panel, wanted: char) -> Vec<(Ink, Point)> {
    panel
        .marks
        .iter()
        .filter_map(|mark| {
            if let Mark::Dot(ink, point, tag) = mark { (*tag == wanted).then_some((*ink, *point)) } else { None }
        })
        .collect()
}

#[test]
fn the_frustum_has_its_corners_and_its_traced_points() {
    for (convention, planes, look) in
        [("opengl", "n=1 f=4", -1.0), ("shirley", "n=-1 f=-4", -1.0), ("directx", "n=1 f=4", 1.0)]
    {
        let views = panels(&format!(
            "use {convention}; persp l=-2 r=2 b=-1 t=1 {planes}; pipeline [(0,1,{0}), (0,3,{0})]; plot M_per",
            2.0 * look
        ));
        for (view, reach) in views.iter().zip([1.0, 2.0]) {
            let corners = paths(view, Ink::Plain).concat();
            assert!(
                corners.iter().all(|[z, side]| [1.0, 4.0].contains(&(z * look)) && side.abs() == reach * z.abs()),
                "{corners:?}"
            );
            assert_eq!(dots(view, 'e'), [(Ink::Plain, [0.0, 0.0])]);
        }
        assert_eq!(dots(&views[0], '1'), [(Ink::Strong, [2.0 * look, 1.0])]);
        assert_eq!(dots(&views[0], '2'), [(Ink::Warning, [2.0 * look, 3.0])]);
    }
}

#[test]
fn the_depth_curve_is_linear_in_one_over_z() {
    let curve = paths(&panels("plot depth n=1 f=4")[0], Ink::Strong).concat();
    assert_eq!((curve[0], curve[curve.len() - 1]), ([-1.0, -1.0], [-4.0, 1.0]));
    assert!(curve.iter().all(|[z, depth]| (depth - (5.0 / 3.0 + 8.0 / (3.0 * z))).abs() < 1e-12));
}

#[test]
fn a_cube_round_the_eye_is_clipped_before_the_divide() {
    // The face behind the eye would divide to the same square as the face in front.
    let edges = paths(&panels("persp fovy=120 n=1/10 f=5; plot cube")[0], Ink::Strong);
    assert_eq!(edges.len(), 8);
    let nearest = 1.0 / 3f64.sqrt();
    assert!(edges.concat().iter().flatten().all(|along| (nearest - 1e-12..=1.0 + 1e-12).contains(&along.abs())));
}

#[test]
fn a_shape_is_drawn_before_and_after() {
    let panel = &panels("plot translate(5,0)*rotate(90)")[0];
    let expected: Vec<_> = paths(panel, Ink::Faint).concat().iter().map(|[x, y]| [5.0 - y, *x]).collect();
    assert_eq!(paths(panel, Ink::Strong).concat(), expected);
}

#[test]
fn a_clipped_line_is_drawn_against_its_window() {
    let panel = &panels("plot clipline (-2,1) (6,5) window=[(0,0),(4,4)]")[0];
    assert_eq!(paths(panel, Ink::Plain), [[[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0], [0.0, 0.0]]]);
    assert_eq!(paths(panel, Ink::Faint), [[[-2.0, 1.0], [6.0, 5.0]]]);
    assert_eq!(paths(panel, Ink::Strong), [[[0.0, 2.0], [4.0, 4.0]]]);
}

#[test]
fn slerp_steps_evenly_and_nlerp_does_not() {
    let panel = &panels("plot slerp (1,0,0) (0,1,0)")[0];
    let steps = |tag: char| {
        dots(panel, tag)
            .windows(2)
            .map(|pair| (pair[1].1[1].atan2(pair[1].1[0]) - pair[0].1[1].atan2(pair[0].1[0])).to_degrees())
            .collect::<Vec<_>>()
    };
    assert!(steps('o').iter().all(|step| (step - 90.0 / 8.0).abs() < 1e-9));
    assert!((steps('x')[0] - (1.0f64 / 7.0).atan().to_degrees()).abs() < 1e-9);
}

#[test]
fn a_bezier_curve_is_its_parabola() {
    let curve = paths(&panels("plot bezier [(-1,1),(0,-1),(1,1)]")[0], Ink::Strong).concat();
    assert!(curve.len() > 50 && curve.iter().all(|[x, y]| (x * x - y).abs() < 1e-12));
}

#[test]
fn a_named_quadratic_spline_is_drawn_from_the_middle_of_its_first_leg_to_that_of_its_last() {
    let curve = paths(&panels("C = bspline [(0,0),(2,4),(6,4),(8,0)] degree=2; plot C")[0], Ink::Strong).concat();
    assert_eq!([curve[0], curve[curve.len() - 1]], [[1.0, 2.0], [7.0, 2.0]]);
}
