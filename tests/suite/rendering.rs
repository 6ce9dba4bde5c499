//! Rays, lighting, pixels, curves and colour, against their definitions in floats.

use crate::support::*;
use nalgebra::Vector3;
use proptest::prelude::*;

/// The point and the normal of a hit, which must lie on its ray.
fn hit(origin: [i32; 3], direction: [i32; 3], shape: &str) -> Option<[Vector3<f64>; 2]> {
    let found = last(&format!("hit {} {} {shape}", tuple(&origin), tuple(&direction)))["value"].clone();
    let t = found["t"].as_f64()?;
    let [point, normal] = ["point", "normal"].map(|name| Vector3::from_vec(flattened(&found[name])));
    assert!(t >= 0.0 && (floats(origin) + t * floats(direction) - point).norm() < 1e-9, "{found}");
    assert!((normal.norm() - 1.0).abs() < 1e-9);
    Some([point, normal])
}

/// How far along the ray a fine march first changes sides.
fn marched(origin: [i32; 3], direction: [i32; 3], is_inside: impl Fn(Vector3<f64>) -> bool) -> Option<f64> {
    let at = |t: f64| is_inside(floats(origin) + t * floats(direction));
    (1..6000).map(|step| f64::from(step) / 199.0).find(|t| at(*t) != at(1e-7)).map(|t| t * floats(direction).norm())
}

fn pixels(script: &str) -> Vec<[f64; 2]> {
    numbers(script).chunks(2).map(|pixel| [pixel[0], pixel[1]]).collect()
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn a_hit_is_the_first_point_of_the_ray_on_a_sphere(origin in point(), direction in direction(), centre in point(), radius in 1..7i32) {
        let found = hit(origin, direction, &format!("sphere({}, {radius})", tuple(&centre)));
        let outwards = |point: Vector3<f64>| (point - floats(centre)) / f64::from(radius);
        if let Some([point, normal]) = found {
            prop_assert!((outwards(point) - normal).norm() < 1e-9);
        }
        if let Some(reach) = marched(origin, direction, |point| outwards(point).norm() < 1.0) {
            prop_assert!(found.is_some_and(|[point, _]| (point - floats(origin)).norm() <= reach + 1e-9));
        }
        let [x, y, z] = centre;
        let as_a_surface = hit(origin, direction, &format!("surface((x-({x}))^2 + (y-({y}))^2 + (z-({z}))^2 = {radius}^2)"));
        prop_assert_eq!(found.is_some(), as_a_surface.is_some());
        prop_assert!(found.zip(as_a_surface).is_none_or(|(a, b)| (a[0] - b[0]).norm() + (a[1] - b[1]).norm() < 1e-9));
    }

    #[test]
    fn a_hit_is_the_first_point_of_the_ray_on_a_box(origin in point(), direction in direction()) {
        let found = hit(origin, direction, "box((-5/2,-5/2,-5/2), (5/2,5/2,5/2))");
        if let Some([point, normal]) = found {
            prop_assert!((point.amax() - 2.5).abs() < 1e-9 && (point.dot(&normal) - 2.5).abs() < 1e-9);
        }
        if let Some(reach) = marched(origin, direction, |point| point.amax() < 2.5) {
            prop_assert!(found.is_some_and(|[point, _]| (point - floats(origin)).norm() <= reach + 1e-9));
        }
    }

    #[test]
    fn a_triangle_is_hit_where_its_plane_is_inside_it(origin in point(), direction in direction()) {
        let on_the_plane = hit(origin, direction, "plane(x + y + z = 9)");
        prop_assert!(on_the_plane.is_none_or(|[point, _]| (point.sum() - 9.0).abs() < 1e-9));
        let inside = on_the_plane.filter(|[point, _]| point.min() > -1e-9);
        prop_assert_eq!(hit(origin, direction, "triangle((9,0,0), (0,9,0), (0,0,9))"), inside);
    }

    #[test]
    fn a_pixel_is_the_nearest_to_the_true_line(a in point(), b in point(), rule in 0..3usize) {
        let ends = format!("{} {}", tuple(&a[..2]), tuple(&b[..2]));
        let drawn = pixels(&[format!("bresenham {ends}"), format!("bresenham {ends} tie=diagonal"), format!("dda {ends}")][rule]);
        let (from, delta) = (floats(a).xy(), (floats(b) - floats(a)).xy());
        prop_assert_eq!(drawn.len() as f64, delta.amax() + 1.0);
        for (step, pixel) in drawn.iter().enumerate() {
            let ideal = from + delta * step as f64 / delta.amax().max(1.0);
            prop_assert!((ideal - nalgebra::Vector2::from(*pixel)).amax() <= 0.5 + 1e-9);
        }
    }

    #[test]
    fn a_pixel_is_near_the_true_circle_and_ellipse(rx in 1..30i32, ry in 1..30i32) {
        let r = f64::from(rx);
        for [x, y] in pixels(&format!("midcircle {rx}")).into_iter().filter(|[x, y]| x <= y) {
            prop_assert!(((r * r - x * x).sqrt() - y).abs() <= 0.5);
        }
        let quadrant = pixels(&format!("midellipse {rx} {ry}"));
        prop_assert_eq!([quadrant[0], quadrant[quadrant.len() - 1]], [[0.0, ry.into()], [r, 0.0]]);
        let outside = |x: f64, y: f64| (x / r).powi(2) + (y / f64::from(ry)).powi(2) - 1.0;
        for [x, y] in quadrant {
            prop_assert!(outside((x - 1.0).max(0.0), (y - 1.0).max(0.0)) <= 0.0 && outside(x + 1.0, y + 1.0) > 0.0);
        }
    }

    #[test]
    fn diff_agrees_with_finite_differences(tenths in 1..30i32, which in 0..4usize) {
        type Formula = fn(f64) -> f64;
        let formulas: [(&str, Formula); 4] = [
            ("(t^3 - 2t)/(t^2 + 1)", |t| (t.powi(3) - 2.0 * t) / (t * t + 1.0)),
            ("t*sqrt(t^2 + 3)", |t| t * (t * t + 3.0).sqrt()),
            ("sin(2t)*cos(t/2)", |t| (2.0 * t).sin() * (t / 2.0).cos()),
            ("cos(t)/sqrt(t + 1)", |t| t.cos() / (t + 1.0).sqrt()),
        ];
        let ((typed, f), t) = (formulas[which], f64::from(tenths) / 10.0);
        let slope = numbers(&format!("set angles rad; symbols t; subs(diff({typed}, t), t={tenths}/10)"));
        prop_assert!(are_near(&slope, &[(f(t + 1e-6) - f(t - 1e-6)) / 2e-6], 1e-6));
    }

    #[test]
    fn lighting_follows_its_formula(normal in direction(), light in direction(), eye in direction()) {
        let [n, l, v] = [normal, light, eye].map(|vector| floats(vector).normalize());
        prop_assume!((l + v).norm() > 1e-9 && n.dot(&l).abs() > 1e-9);
        for (model, cosine) in [("phong", (2.0 * n.dot(&l) * n - l).dot(&v)), ("blinn", n.dot(&(l + v).normalize()))] {
            let lit = if n.dot(&l) > 0.0 { 2.0 * (0.5 * n.dot(&l) + 0.25 * cosine.max(0.0).powi(3)) } else { 0.0 };
            let scene = format!("p=(0,0,0), normal={}, light={}, eye={}", tuple(&normal), tuple(&light), tuple(&eye));
            assert_numbers(&format!("{model}({scene}, ka=0.1, kd=0.5, ks=0.25, shininess=3, intensity=2).total"), &[0.1 + lit]);
        }
    }

    #[test]
    fn hsv_and_rgb_undo_each_other(colour in prop::array::uniform3(0..=5i32)) {
        assert_holds(&format!("c = {}/5; rgb(hsv(c)) == c", tuple(&colour)));
    }
}

#[test]
fn each_basis_gives_its_own_curve() {
    let points = "[(0,1),(2,5),(7,3),(9,0)]";
    for (basis, curve) in [
        ("bezier", format!("bezier({points}, 1/3)")),
        ("bspline", format!("bspline({points}, 1/3)")),
        ("catmullrom", format!("catmullrom({points}, 4/3)")),
        ("hermite", "hermite((0,1), (2,5), (7,3), (9,0), 1/3)".into()),
    ] {
        assert_holds(&format!("transpose(basis({basis}) * [0 1; 2 5; 7 3; 9 0]) * (1/27, 1/9, 1/3, 1) == {curve}"));
    }
    assert_eq!(exact("bspline 0 6 12 30 0 1"), "14");
    assert_holds(&format!("bezier(subdivide({points}, 1/4).right, 1/3) == bezier({points}, 1/2)"));
}

#[test]
fn an_eye_ray_goes_through_what_lands_on_its_pixel() {
    for course in ["opengl", "directx", "vulkan"] {
        for projection in ["persp l=-1 r=2 b=-1 t=1 n=1 f=9", "ortho l=-4 r=4 n=1 f=9"] {
            let scene = format!("use {course}; lookat (3,0,4) (0,0,0); {projection}; viewport 64 48; p = (1,1,1)");
            let ray = "w = pipeline(p).window; r = eyeray((w.x, w.y))";
            assert_holds(&format!("{scene}; {ray}; normalize(p - r.origin) == r.direction"));
        }
    }
}

#[test]
fn the_basics_are_exact() {
    for (typed, value) in [
        ("round(-5/2)", "-3"),
        ("mod(7, -4)", "-1"),
        ("log(8, 4)", "3/2"),
        ("max((1,5), 2)", "[2,5]"),
        ("floor(1000*sqrt(2))", "1414"),
        ("depth z=-2 n=1 f=4 bits=8; work.stored", "170"),
        ("symbols t; solve(t*(t^2-1)/(t-1) == 2, for=t).t", "[-2]"),
        ("symbols t; solve(-t^2 + 3t == 2, for=t).t", "[1,2]"),
    ] {
        assert_eq!(exact(typed), value, "{typed}");
    }
}

#[test]
fn degenerate_input_is_named() {
    for (typed, words) in [
        ("plane (0,0,0) (1,1,1) (2,2,2)", "collinear"),
        ("plane(x*y = 1)", "not linear"),
        ("line(x + z = 1)", "not linear"),
        ("surface(x^3 = y)", "degree"),
        ("hit (0,0,0) (0,0,0) plane(z=1)", "zero vector"),
        ("refract (1,-1,0) (0,1,0) 3/2", "total internal"),
        ("bresenham (0,0) (1/2,1)", "whole numbers"),
        ("midellipse 4000000000 2", "limit"),
        ("hsv (255,0,0)", "0 to 1"),
        ("symbols t; solve((t^2-1)/(t-1) == 2, for=t)", "denominator zero"),
    ] {
        assert_refused(typed, words);
    }
}

#[test]
fn their_own_mistakes_are_named_and_their_lines_marked() {
    let lit = "phong(p=(0,0,0), normal=(0,1,0), light=(3,4,0), kd=1/2)";
    assert!(text(&format!("check {lit}.diffuse == 2")).contains("did not normalise L"));
    assert!(text("check distance((1,2,3), plane(x+2y+2z=2)) == 9").contains("not-normalized"));
    assert!(text("check bresenham (0,0) (5,2) with (d0 = -2, d1 = 2)").contains("follows"));
}
