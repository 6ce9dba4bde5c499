//! Rotations in every form, against nalgebra's f64 `UnitQuaternion`, and at the edge cases.

use crate::support::*;
use nalgebra::{Quaternion, Unit, UnitQuaternion, Vector3};
use proptest::prelude::*;

const ORDERS: [&str; 12] = ["xyz", "xzy", "yxz", "yzx", "zxy", "zyx", "xyx", "xzx", "yxy", "yzy", "zxz", "zyz"];

fn reference(axis: [i32; 3], degrees: i32) -> UnitQuaternion<f64> {
    UnitQuaternion::from_axis_angle(&Unit::new_normalize(floats(axis)), f64::from(degrees).to_radians())
}

fn parts(q: &Quaternion<f64>) -> [f64; 4] {
    [q.w, q.i, q.j, q.k]
}

#[track_caller]
fn assert_same_rotation(script: &str, expected: UnitQuaternion<f64>) {
    let got = numbers(script);
    assert!(
        are_near(&got, &parts(&expected), 1e-9) || are_near(&got, &parts(&-*expected), 1e-9),
        "{script}: {got:?}, not {expected:?}"
    );
}

fn euler_reference(order: &str, moving: bool, degrees: &[f64]) -> UnitQuaternion<f64> {
    let turns = order.bytes().zip(degrees).map(|(axis, degrees)| {
        UnitQuaternion::from_axis_angle(&Vector3::ith_axis(usize::from(axis - b'x')), degrees.to_radians())
    });
    turns.fold(UnitQuaternion::identity(), |so_far, turn| if moving { so_far * turn } else { turn * so_far })
}

fn check_euler(order: &str, moving: bool, degrees: [i32; 3]) -> serde_json::Value {
    let options = format!("order={order} axes={}", if moving { "moving" } else { "fixed" });
    let (call, expected) = (
        format!("euler angles={} {options}", tuple(&degrees)),
        euler_reference(order, moving, &degrees.map(f64::from)),
    );
    assert_matrix(&call, expected.to_homogeneous());
    let found = last(&format!("{call}; toeuler ans {options}"));
    for solution in ["angles", "other"] {
        let angles = flattened(&found["value"][solution]);
        assert!(angles.iter().all(|angle| -180.0 < *angle && *angle <= 180.0 + 1e-9), "{call}: {angles:?}");
        assert!(
            are_near(
                euler_reference(order, moving, &angles).to_homogeneous().as_slice(),
                expected.to_homogeneous().as_slice(),
                1e-9
            ),
            "{call}: {angles:?}"
        );
    }
    let middle = found["value"]["angles"][1].as_f64().unwrap();
    assert!(if order[..1] == order[2..] { (0.0..=180.0).contains(&middle) } else { middle.abs() <= 90.0 }, "{call}");
    found
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn every_form_of_one_rotation_agrees(axis in direction(), degrees in angle(), target in point()) {
        let (expected, given) = (reference(axis, degrees), format!("{degrees} {}", tuple(&axis)));
        for method in ["rodrigues", "align", "quat"] {
            assert_matrix(&format!("rotate {given} method={method}"), expected.to_homogeneous());
        }
        let setup = format!("M = rotate {given}; q = quat axis={} angle={degrees};", tuple(&axis));
        assert_numbers(&format!("{setup} q"), &parts(&expected));
        assert_matrix(&format!("{setup} matrix 3q"), expected.to_homogeneous());
        assert_same_rotation(&format!("{setup} quat M"), expected);
        prop_assert!(numbers(&format!("{setup} quat(M).w"))[0] >= 0.0, "w is negative");
        assert_numbers(&format!("{setup} apply q to {}", tuple(&target)), (expected * floats(target)).as_slice());
        for back in ["axisangle M", "axisangle M method=eigen", "axisangle -q"] {
            assert_numbers(&format!("{setup} r = {back}; r.angle"), &[f64::from(degrees.abs())]);
            assert_holds(&format!("{setup} r = {back}; rotate(r.angle, r.axis) == M"));
            if degrees % 15 == 0 || degrees % 18 == 0 {
                prop_assert_eq!(exact(&format!("{setup} r = {back}; r.angle")), degrees.abs().to_string());
            }
        }
    }

    #[test]
    fn quaternion_algebra_agrees(a in prop::array::uniform4(-5..6), b in prop::array::uniform4(1..6)) {
        let [p, q] = [a, b].map(|[w, x, y, z]: [i32; 4]| Quaternion::new(f64::from(w), x.into(), y.into(), z.into()));
        let setup = format!("p = quat{}; q = quat{};", tuple(&a), tuple(&b));
        for (typed, expected) in [("p*q", p * q), ("q^-1", q.try_inverse().unwrap()), ("log(q)", q.ln()), ("exp(q)", q.exp()), ("q^0.3", q.powf(0.3)), ("q^3", q * q * q)] {
            assert_numbers(&format!("{setup} {typed}"), &parts(&expected));
        }
        assert_holds(&format!("{setup} (q^(1/2))^2 == q"));
    }

    #[test]
    fn slerp_agrees_and_its_half_and_quarter_are_exact(first in direction(), a in angle(), second in direction(), b in angle(), tenths in 0..11) {
        let (from, to) = (reference(first, a), reference(second, b));
        prop_assume!(from.dot(&to).abs() > 1e-9);
        let setup = format!("p = quat {} {a}; q = quat {} {b};", tuple(&first), tuple(&second));
        assert_same_rotation(&format!("{setup} slerp p q {tenths}/10"), from.slerp(&to, f64::from(tenths) / 10.0));
        prop_assert!(!exact(&format!("slerp quat(1,0,0,0) quat(1, {}) 1/4", tuple(&second))).contains("null"), "not exact");
    }

    #[test]
    fn between_agrees(u in direction(), v in direction()) {
        let setup = format!("u = {}; v = {}; q = between u v;", tuple(&u), tuple(&v));
        assert_numbers(&format!("{setup} apply q to normalize(u)"), floats(v).normalize().as_slice());
        assert_holds(&format!("{setup} arcball(u, v) == q^2"));
        assert_numbers(&format!("{setup} axisangle(q).angle"), &[floats(u).cross(&floats(v)).norm().atan2(floats(u).dot(&floats(v))).to_degrees()]);
    }
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn all_24_euler_sequences_go_there_and_back(degrees in prop::array::uniform3(angle())) {
        ORDERS.iter().for_each(|order| [false, true].into_iter().for_each(|moving| drop(check_euler(order, moving, degrees))));
    }
}

#[test]
fn gimbal_lock_is_found_at_both_poles_of_every_sequence() {
    for (order, moving) in ORDERS.into_iter().flat_map(|order| [(order, false), (order, true)]) {
        for (pole, outer) in
            if order[..1] == order[2..] { [0, 180] } else { [90, -90] }.into_iter().zip([[45, 15], [50, 20]])
        {
            let found = check_euler(order, moving, [outer[0], pole, outer[1]]);
            assert_eq!(found["value"]["locked"], true);
            // What survives is what can be traded between the outer angles without changing the rotation.
            let same = |a: [i32; 3], b: [i32; 3]| {
                euler_reference(order, moving, &a.map(f64::from)).angle_to(&euler_reference(
                    order,
                    moving,
                    &b.map(f64::from),
                )) < 1e-6
            };
            let (survivor, size) = if same([10, pole, 0], [0, pole, 10]) {
                ("the sum", outer[0] + outer[1])
            } else {
                ("the difference", outer[0] - outer[1])
            };
            let notes = found["notes"].to_string();
            assert!(
                notes.contains(survivor) && notes.contains(&format!("{size}°;")),
                "{order} {moving} {pole}: {notes}"
            );
        }
    }
}

#[test]
fn a_half_turn_comes_back_for_every_pattern_of_signs() {
    for pattern in (0..27).filter(|pattern| *pattern != 13) {
        let axis = [pattern % 3 - 1, 2 * (pattern / 3 % 3 - 1), 3 * (pattern / 9 - 1)];
        let setup = format!("M = rotate 180 {};", tuple(&axis));
        assert_same_rotation(&format!("{setup} quat M"), reference(axis, 180));
        for method in ["trace", "eigen"] {
            assert_eq!(
                exact(&format!("{setup} r = axisangle M method={method}; (r.angle, cross(r.axis, {}))", tuple(&axis))),
                "[180,[0,0,0]]"
            );
        }
    }
}

#[test]
fn slerp_is_right_at_and_near_the_opposite_quaternion() {
    let q = "q = quat axis=(1,2,2) angle=60;";
    assert_holds(&format!("{q} slerp(q, q, 0.3) == q"));
    assert_holds(&format!("{q} slerp(q, -q, 0.3) == q"));
    assert_refused(&format!("{q} slerp q -q 0.3 path=given"), "opposite");
    assert_refused(&format!("{q} slerp q q 0.3 path=long"), "opposite");
    assert_numbers("slerp quat(1,0,0,0) quat(-1,1e-12,0,0) 0.3", &[1.0, 0.0, 0.0, 0.0]);
    let swept = 0.3 * std::f64::consts::PI;
    assert_numbers("slerp quat(1,0,0,0) quat(-1,1e-12,0,0) 0.3 path=given", &[swept.cos(), swept.sin(), 0.0, 0.0]);
    assert_eq!(exact("slerp (1,0) (0,1) 1/3 path=long"), "[0,-1]");
}

#[test]
fn the_identity_and_tiny_rotations_have_an_axis_and_angle() {
    assert_eq!(exact("r = axisangle I; (r.angle, norm(r.axis))"), "[0,1]");
    assert!(notes("axisangle quat(-1,0,0,0)").contains("any axis"));
    // The trace of this is exactly 3, so acos alone would find no rotation.
    let tiny = numbers("axisangle [1 0 0.002; 0 1 0; -0.002 0 1]");
    assert!(are_near(&tiny, &[0.0, 1.0, 0.0, 0.002f64.to_degrees()], 1e-6), "{tiny:?}");
    assert_numbers("axisangle rotate(1e-6, (2,3,6))", &[2.0 / 7.0, 3.0 / 7.0, 6.0 / 7.0, 1e-6]);
    assert_numbers("axisangle rotate(179.9999999, (2,3,-6))", &[2.0 / 7.0, 3.0 / 7.0, -6.0 / 7.0, 179.9999999]);
}

#[test]
fn what_is_not_a_rotation_is_refused_by_name() {
    for (typed, words) in [
        ("quat S(1,-1,1)", "reflection"),
        ("axisangle S(1,1.02,1)", "scale"),
        ("toeuler shear(xy=0.1)", "shear"),
        ("quat T(1,0,0)", "translation"),
        ("quat persp(90,1,1,4)", "projective"),
        ("matrix quat(0,0,0,0)", "zero quaternion"),
        ("slerp i 0*j 1/2", "zero quaternion"),
        ("apply 0*i to (1,2,3)", "zero quaternion"),
        ("euler 1 2 3 order=xxy", "not an order"),
        ("blend I S(2,2,2) 1/2", "scale"),
    ] {
        assert_refused(typed, words);
    }
    assert!(notes("quat [0.71 -0.71 0; 0.71 0.71 0; 0 0 1]").contains("rounding"));
    assert!(notes("between (1,2,3) (-2,-4,-6)").contains("opposite"));
}

#[test]
fn splines_follow_their_polynomials() {
    // Bernstein's weights at 1/3 are 8, 12, 6 and 1 over 27.
    assert_eq!(exact("bezier [(27,0),(0,27),(27,0),(0,27)] 1/3"), "[14,13]");
    // Catmull-Rom's weights at 1/2 are -1, 9, 9 and -1 over 16.
    assert_eq!(exact("catmullrom [(16,0),(0,16),(0,0),(32,16)] 3/2"), "[-3,8]");
    assert_eq!(exact("catmullrom [(1,2),(3,4),(5,9)] 2"), "[5,9]");
    // About one axis, a spline of rotations is the rotation by the spline of the angles.
    let keys = "turn = [quat((0,0,1), 0), quat((0,0,1), 32), -quat((0,0,1), 48), quat((0,0,1), 112)];";
    assert_same_rotation(&format!("{keys} catmullrom turn 3/2"), reference([0, 0, 1], 38));
    assert_same_rotation(&format!("{keys} bezier turn 1/2"), reference([0, 0, 1], 44));
    assert_holds("blend(T(2,0,0), T(0,4,0)*Rx(90), 1/3) == T(4/3,4/3,0)*Rx(30)");
}
