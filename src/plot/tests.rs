//! A mark stands where its quantity is. The places are worked out by hand.

use super::layout::{Paper, Rectangle};
use super::{Ink, Mark, Panel, Picture, Point, Shape};
use crate::report::Body;

const GALLERY: &str = include_str!("../../tests/figures.txt");

#[track_caller]
fn picture(script: &str) -> Picture {
    match crate::Calculator::new().run(script).pop().unwrap().outcome.expect(script).body {
        Body::Picture(picture) => picture,
        other => panic!("not a picture: {other:?}"),
    }
}

#[track_caller]
fn panel(script: &str) -> Panel {
    picture(script).panels.remove(0)
}

fn marks(panel: &Panel, shape: Shape, ink: Ink) -> Vec<Vec<Point>> {
    panel.marks.iter().filter(|mark| mark.shape == shape && mark.ink == ink).map(|mark| mark.points.clone()).collect()
}

#[track_caller]
fn named<'a>(panel: &'a Panel, label: &str) -> &'a Mark<Point> {
    panel.marks.iter().find(|mark| mark.label == label).unwrap_or_else(|| panic!("no {label} in {panel:?}"))
}

fn are_near(got: &[Point], expected: &[Point]) -> bool {
    got.len() == expected.len()
        && got.iter().flatten().zip(expected.iter().flatten()).all(|(a, b)| (a - b).abs() < 1e-9)
}

#[track_caller]
fn assert_at(panel: &Panel, label: &str, expected: &[Point]) {
    let got = &named(panel, label).points;
    assert!(are_near(got, expected), "{label} is at {got:?}, not {expected:?}");
}

#[test]
fn a_shape_is_drawn_after_each_factor_with_the_pivot() {
    let steps = picture("M = translate(5,0)*rotate(90, about=(1,2)); plot").panels;
    let before = &named(&steps[0], "before").points;
    assert_at(&steps[0], "after", &before.iter().map(|[x, y]| [3.0 - y, x + 1.0]).collect::<Vec<_>>());
    assert_at(&steps[1], "after", &before.iter().map(|[x, y]| [8.0 - y, x + 1.0]).collect::<Vec<_>>());
    assert_at(&steps[0], "pivot", &[[1.0, 2.0]]);
    let own = picture("plot apply scale(2,3)*translate(1,0) to (1,1)").panels;
    assert_at(&own[1], "p′′", &[[4.0, 3.0]]);
    assert!(
        named(&panel("plot reflect y = 2x + 1"), "mirror").points.iter().all(|[x, y]| (2.0 * x + 1.0 - y).abs() < 1e-9)
    );
}

#[test]
fn a_camera_has_its_course_s_names() {
    for (course, back) in [("opengl", "w"), ("uvn", "n")] {
        // From above, z runs down the page.
        let panel = panel(&format!("use {course}; camera eye=(3,0,4) at=(0,0,0); plot view=top"));
        assert_at(&panel, "e", &[[3.0, -4.0]]);
        assert_at(&panel, back, &[[3.0, -4.0], [3.0 + 0.6 * 2.25, -4.0 - 0.8 * 2.25]]);
        assert_at(&panel, "u", &[[3.0, -4.0], [3.0 + 0.8 * 2.25, -4.0 + 0.6 * 2.25]]);
    }
}

#[test]
fn foley_s_last_step_is_the_canonical_volume() {
    let script = "use foley; nper vrp=(4,2,0) vpn=(1,1,1) vup=(0,1,0) prp=(1,0,4) window=[(-1,-1),(1,2)] front=1 back=-2; plot view=side";
    let last = picture(script).panels.pop().unwrap();
    let corners = marks(&last, Shape::Path, Ink::Result).concat();
    assert!(
        corners.len() == 18
            && corners.iter().all(|[z, y]| (y.abs() + z).abs() < 1e-9 && ((z + 0.75).abs() - 0.25).abs() < 1e-9)
    );
    assert_at(&last, "PRP", &[[0.0, 0.0]]);
}

#[test]
fn a_point_is_followed_through_each_space() {
    for (course, planes, look) in
        [("opengl", "n=1 f=4", -1.0), ("shirley", "n=-1 f=-4", -1.0), ("directx", "n=1 f=4", 1.0)]
    {
        let script = format!(
            "use {course}; persp l=-2 r=2 b=-1 t=1 {planes}; pipeline [(0,1,{0}), (0,3,{0})]; plot M_per view=side",
            2.0 * look
        );
        let eye = panel(&script);
        let corners = marks(&eye, Shape::Path, Ink::Setting).concat();
        assert!(corners.iter().all(|[z, y]| ((-z - 2.5).abs() - 1.5).abs() < 1e-9 && (y.abs() - z.abs()).abs() < 1e-9));
        // In either hand, the side view has the eye looking to the left.
        assert_at(&eye, "p₁", &[[-2.0, 1.0]]);
        assert_eq!(["p₁", "p₂"].map(|label| named(&eye, label).ink), [Ink::Result, Ink::Wrong]);
    }
    let spaces =
        picture("camera eye=(0,0,5) at=(0,0,0); persp fovy=90 n=1 f=4; viewport 8 6; pipeline (1,1,3); plot view=side")
            .panels;
    for (space, place) in spaces.iter().zip([[3.0, 1.0], [-2.0, 1.0], [1.0 / 3.0, 0.5], [6.0, 4.5]]) {
        assert_at(space, "p", &[place]);
    }
}

#[test]
fn the_depth_curve_is_linear_in_one_over_z() {
    let curve = marks(&panel("plot depth n=1 f=4"), Shape::Path, Ink::Setting).concat();
    assert!(are_near(&[curve[0], curve[curve.len() - 1]], &[[-1.0, -1.0], [-4.0, 1.0]]));
    assert!(curve.iter().all(|[z, depth]| (depth - (5.0 / 3.0 + 8.0 / (3.0 * z))).abs() < 1e-12));
}

#[test]
fn a_cube_round_the_eye_is_clipped_before_the_divide() {
    // The face behind the eye would divide to the same square as the face in front.
    let edges = marks(&panel("persp fovy=120 n=1/10 f=5; plot cube"), Shape::Path, Ink::Result);
    assert_eq!(edges.len(), 8);
    let nearest = 1.0 / 3f64.sqrt();
    assert!(edges.concat().iter().flatten().all(|along| (nearest - 1e-12..=1.0 + 1e-12).contains(&along.abs())));
}

#[test]
fn gimbal_lock_is_told_only_when_it_happens() {
    let is_locked = |script: &str| picture(script).legend.concat().contains("Gimbal lock");
    assert!(
        is_locked("plot euler 90 20 40")
            && is_locked("plot euler 20 90 10 order=xyz axes=moving")
            && !is_locked("plot euler 20 90 40")
    );
}

#[test]
fn slerp_steps_evenly_and_nlerp_does_not() {
    let panel = panel("plot slerp (1,0,0) (0,1,0)");
    let angles =
        |ink| marks(&panel, Shape::Dot, ink).concat().iter().map(|[x, y]| y.atan2(*x).to_degrees()).collect::<Vec<_>>();
    assert!(
        angles(Ink::Given).iter().zip(1..).all(|(angle, step)| (angle - f64::from(step) * 90.0 / 8.0).abs() < 1e-9)
    );
    assert!((angles(Ink::Worked)[0] - (1.0f64 / 7.0).atan().to_degrees()).abs() < 1e-9);
}

#[test]
fn feet_roots_and_rays_are_where_they_belong() {
    assert_at(&panel("plot distance (0,2) line(y = x)"), "foot", &[[1.0, 1.0]]);
    assert_at(&panel("plot barycentric (1,1) (0,0) (4,0) (0,4)"), "α = 1/2", &[[5.0 / 3.0, 5.0 / 3.0]]);
    let ray = panel("plot hit (0,0) (2,0) sphere((8,3),5)");
    assert_at(&ray, "t₁", &[[4.0, 0.0]]);
    assert_at(&ray, "t₂", &[[12.0, 0.0]]);
    assert_at(&panel("plot mirror (3,-4) (0,2)"), "r", &[[0.0, 0.0], [3.0, 4.0]]);
    assert_at(&panel("plot refract (4,-3) (0,1) 3/4"), "T", &[[0.0, 0.0], [0.6, -0.8]]);
    assert!(picture("plot refract (4,-3) (0,1) 2").legend.concat().contains("total internal reflection"));
    let lit = picture("plot phong normal=(0,1,0) L=(3,4,0) V=(0,1,0) kd=(1,1/2,0)");
    assert_at(&lit.panels[0], "R", &[[0.0, 0.0], [-0.6, 0.8]]);
    assert_eq!(lit.swatches.last().unwrap().bytes(), [204, 102, 0]);
}

#[test]
fn a_problem_in_a_slanting_plane_is_drawn_at_its_true_size() {
    let panel = panel("plot angle (1,2,2) (2,-2,1)");
    let [u, v] = ["u", "v"].map(|label| named(&panel, label).points[1]);
    assert!(panel.axes.is_none() && are_near(&[[u[0].hypot(u[1]), u[0] * v[0] + u[1] * v[1]]], &[[3.0, 0.0]]));
}

#[test]
fn no_arrow_is_seen_end_on() {
    // The usual view looks along this one.
    let panel = panel("plot cross (47,34,81) (-30,60,10)");
    let [x, y] = named(&panel, "u").points[1];
    assert!(x.hypot(y) > 60.0);
}

#[test]
fn a_clipped_line_is_drawn_among_the_codes() {
    let panel = panel("plot clipline (-2,1) (6,5) window=[(0,0),(4,4)]");
    assert_eq!(marks(&panel, Shape::Path, Ink::Result), [[[0.0, 2.0], [4.0, 4.0]]]);
    let [x, y] = named(&panel, "1010").points[0];
    assert!(x > 4.0 && y > 4.0);
}

#[test]
fn a_curve_has_de_casteljau_s_levels() {
    let parabola = panel("plot bezier [(-1,1),(0,-1),(1,1)] 1/4");
    assert!(marks(&parabola, Shape::Path, Ink::Given).concat().iter().all(|[x, y]| (x * x - y).abs() < 1e-12));
    assert_at(&parabola, "p₀₁", &[[-0.75, 0.5]]);
    assert_at(&parabola, "p(1/4)", &[[-0.5, 0.25]]);
    let curve =
        marks(&panel("C = bspline [(0,0),(2,4),(6,4),(8,0)] degree=2; plot C"), Shape::Path, Ink::Result).concat();
    assert_eq!([curve[0], curve[curve.len() - 1]], [[1.0, 2.0], [7.0, 2.0]]);
}

#[test]
fn code_is_drawn_part_by_part() {
    let panel = panel(
        "glTranslatef(1,0,0); glBegin(GL_LINES); glVertex2f(0,0); glVertex2f(0,2); glEnd(); glRectf(1,1,2,3); plot",
    );
    assert_eq!(marks(&panel, Shape::Path, Ink::Result), [[[1.0, 0.0], [1.0, 2.0]]]);
    assert_eq!(marks(&panel, Shape::Area, Ink::Given), [[[2.0, 1.0], [3.0, 1.0], [3.0, 3.0], [2.0, 3.0]]]);
}

#[test]
fn a_wrong_answer_is_drawn_and_ours_is_not() {
    assert_at(&panel("check mirror (3,-4) (0,1) == (-3,-4); plot"), "yours", &[[0.0, 0.0], [-3.0, -4.0]]);
    let turned = panel("check rotate(90) == rotate(-90); plot");
    assert_at(&turned, "yours", &named(&turned, "before").points.iter().map(|[x, y]| [*y, -x]).collect::<Vec<_>>());
    let pixels = panel("check bresenham (0,0) (3,1) == [(0,0),(1,1),(2,1),(3,1)]; plot");
    assert_eq!(marks(&pixels, Shape::Dot, Ink::Wrong), [[[1.0, 1.0]]]);
    for script in GALLERY.lines().filter(|script| script.starts_with("check")) {
        let has = |script: &str, ink| {
            picture(script).panels.iter().flat_map(|panel| &panel.marks).any(|mark| mark.ink == ink)
        };
        assert!(
            has(&format!("{script}\nplot"), Ink::Wrong) && !has(&format!("{script}\nplot"), Ink::Result),
            "{script}"
        );
        assert!(!has(&format!("{script}\nsteps\nplot"), Ink::Wrong), "{script}");
    }
}

#[test]
fn a_working_is_drawn_as_far_as_it_goes() {
    let camera = panel("check camera eye=(3,0,4) at=(0,0,0) with (back = (0.6,0,0.8), u = (-0.8,0,0.6)); plot");
    assert_eq!(["back", "your u"].map(|label| named(&camera, label).ink), [Ink::Worked, Ink::Wrong]);
    let unfinished = picture("check hit((0,0,0), (0,0,-1), sphere((0,3,-9), 5)).t with (oc = (0,-3,9)); plot");
    assert!(unfinished.panels[0].marks.iter().all(|mark| mark.ink <= Ink::Given));
}

#[test]
fn a_turn_goes_as_it_was_typed() {
    let arc = named(&panel("R = rotate(-200); plot apply R to (2,0)"), "-200°").points.clone();
    assert!(arc[1][1] < 0.0 && arc[arc.len() - 1][1] > 0.0);
}

#[test]
fn a_left_handed_course_has_z_going_into_the_page() {
    let rises =
        |course: &str| named(&panel(&format!("use {course}; plot (1,2,3) view=(30,20)")), "z").points[1][1] > 0.0;
    assert!(rises("directx") && !rises("opengl"));
}

#[test]
fn a_guide_draws_only_what_has_been_found() {
    let start = "guide camera eye=(3,0,4) at=(0,0,0); answer (-3,0,-4)";
    let has = |script: String, label: &str| panel(&script).marks.iter().any(|mark| mark.label == label);
    assert!(!has(format!("{start}; plot"), "w"));
    assert!(
        has(format!("{start}; answer (3/5,0,4/5); plot"), "w")
            && !has(format!("{start}; answer (3/5,0,4/5); plot"), "u")
    );
    assert!(
        !crate::Calculator::new()
            .run("mirror (1,-1) (0,1); ask \"r?\" mirror (1,-1) (0,1)\nplot")
            .pop()
            .unwrap()
            .is_ok()
    );
}

#[test]
fn labels_keep_off_each_other_and_nearly_always_off_the_lines() {
    let paper = Paper { room: [380.0, 300.0], letter: [8.2, 15.0], is_coarse: false };
    let (mut labels, mut crossed) = (0, 0);
    for script in GALLERY.lines() {
        for sheet in picture(&format!("{script}\nplot")).panels.iter().map(|panel| paper.sheet(panel)) {
            let boxes: Vec<_> =
                sheet.labels.iter().map(|label| Rectangle::round(label.centre, paper.half_of(&label.text))).collect();
            assert!(
                boxes.iter().enumerate().all(|(at, own)| boxes[..at].iter().all(|other| !own.overlaps(other))),
                "{script}"
            );
            let lines =
                || sheet.marks.iter().filter(|mark| !matches!(mark.shape, Shape::Block(_))).flat_map(Mark::segments);
            labels += boxes.len();
            crossed += boxes.iter().filter(|own| lines().any(|line| own.is_crossed_by(line))).count();
        }
    }
    assert!(crossed * 100 < labels, "{crossed} of {labels}");
}
