//! The mistakes that people really make, alone and in pairs, and that nobody is blamed for one by chance.

use crate::support::*;
use oorandom::Rand32;
use serde_json::Value as Json;

#[track_caller]
fn named(script: &str) -> Vec<String> {
    last(script)["mistakes"].as_array().unwrap().iter().map(|name| name.as_str().unwrap().into()).collect()
}

/// Each answer is the slip itself, written out as a calculation.
#[test]
fn each_mistake_is_named_first() {
    for (mistake, question, slipped) in [
        ("pivot", "rotate(60, about=(5,2))", "rotate(60)"),
        ("pivot", "apply scale(2,3, about=(5,2)) to (1,1)", "apply scale(2,3)*T(-5,-2) to (1,1)"),
        ("pivot", "apply T(5,2)*R(60)*T(-5,-2) to (1,1)", "apply R(60) to (1,1)"),
        ("translation", "lookat (1,2,2) (0,1,0)", "lookat (0,0,0) (-1,-1,-2)"),
        ("translation", "apply T(5,2,3)*Rz(60) to (1,1,1)", "apply Rz(60) to (1,1,1)"),
        ("translation", "inverse(T(5,2,3)*S(2,3,4))", "T(-5,-2,-3)*S(1/2,1/3,1/4)"),
        ("aspect", "persp 60 16/9 1 5", "persp 60 9/16 1 5"),
        ("aspect", "persp fovx=60 aspect=16/9 n=1 f=5", "persp fovx=60 n=1 f=5"),
        ("field-of-view", "persp 60 16/9 1 5", "persp fovx=60 aspect=16/9 n=1 f=5"),
        (
            "field-of-view",
            "apply glm::perspective(pi/3, 2, 1, 5) to (1,2,-3)",
            "apply persp(fovx=60, aspect=2, n=1, f=5) to (1,2,-3)",
        ),
        ("linear-depth", "depth -4 2 13", "-1 + 2*(4 - 2)/(13 - 2)"),
        ("linear-depth", "eyedepth 1/3 2 13", "-(2 + (2/3)*11)"),
        ("screen-linear", "interpolate (1/4,3/4) (1,12) w=(1,3)", "1/4 + 9"),
        ("axis-angle", "quat axis=(1,2,2) angle=60", "quat(60,1,2,2)"),
        ("axis-angle", "quat axis=(1,2,2) angle=60", "quat(pi/3,1/3,2/3,2/3)"),
        ("overwritten", "rotate(30)*(2,4)", "(sqrt(3) - 2, (sqrt(3) - 2)/2 + 2sqrt(3), 1)"),
        ("entrywise", "[1 2; 3 4]*[5 6; 7 8]", "[5 12; 21 32]"),
        ("entrywise", "quat(4,1,2,3)*quat(8,5,6,7)", "quat(32,5,12,21)"),
        ("component-order", "matrix quat(1,2,3,4)", "matrix quat(4,1,2,3)"),
        ("component-order", "matrix quat(1,2,3,4)", "matrix quat(2,3,4,1)"),
        (
            "component-order",
            "apply quat(axis=(0,3,4), angle=60) to (1,2,3)",
            "apply quat(0, 0.3, 0.4, sqrt(3)/2) to (1,2,3)",
        ),
        ("not-normalized", "quat axis=(1,2,2) angle=60", "quat(sqrt(3)/2, 1/2, 1, 1)"),
        ("not-normalized", "quat axis=(2,3,6) angle=60", "normalize quat(sqrt(3)/2, 1, 3/2, 3)"),
        ("not-normalized", "rotate 60 (1,2,2)", "matrix quat(sqrt(3)/2, 1/2, 1, 1)"),
        ("not-normalized", "reflect (1,2)", "[-1 -4 0; -4 -7 0; 0 0 1]"),
        ("not-normalized", "normalize (1,2,2)", "(1,2,2)"),
        ("transposed", "T(1,2,3)*Rz(30)*Rx(60)", "T(1,2,3)*(Rz(30)*Rx(60))'"),
        ("order", "euler 20 30 40", "euler 20 30 40 order=yzx"),
        ("order", "glm::rotate(T(1,2,3), pi/3, (0,0,1))", "Rz(60)*T(1,2,3)"),
        ("order", "T(1,2,3)*Rx(30)*S(1,2,3)*Rz(60)", "Rz(60)*T(1,2,3)*Rx(30)*S(1,2,3)"),
        ("order", "wrt Rz(60) T(1,2,3)*Rx(90)", "Rz(60)"),
    ] {
        let script = format!("theirs = {slipped};\ncheck {question} == theirs");
        assert_eq!(named(&script).first().map(String::as_str), Some(mistake), "{script}");
    }
}

#[test]
fn a_formula_with_one_small_change_is_shown_beside_the_right_one() {
    for (script, theirs, ours) in [
        ("check ortho(1,4,0,2,1,8)[3,4] == -7/9", "-(f-n)/(f+n)", "-(f+n)/(f-n)"),
        ("check persp(-1,1,-1,1,3,11)[3,4] == -11/4", "-2f/(f-n)", "-2fn/(f-n)"),
        ("check det [13 2; 5 11] == 153", "a·d + b·c", "a·d - b·c"),
        ("check norm (3,14,5) == 230", "v·v", "|v|"),
        ("viewport 640 480; check apply M_vp to (1/3, 1/2, 0) == (1600/3, 360, 1/2)", "nx for entry (1,1)", "nx/2"),
    ] {
        let advice = last(script)["advice"][0].as_str().unwrap().to_string();
        assert_eq!(named(script), ["formula"], "{script}");
        assert!(advice.split_once("; it is").is_some_and(|(a, b)| a.contains(theirs) && b.contains(ours)), "{advice}");
    }
}

#[test]
fn two_mistakes_at_once_are_both_named() {
    for (mistakes, question, slipped) in [
        (["angle-unit", "order"], "apply T(5,5,1)*Rz(60) to (3,3,-4)", "apply Rz(60rad)*T(5,5,1) to (3,3,-4)"),
        (["angle-sign", "pivot"], "apply rotate(30, about=(4,1)) to (2,7)", "apply rotate(-30) to (2,7)"),
        (["aspect", "transposed"], "persp 90 2 1 5", "persp(90, 1/2, 1, 5)'"),
        (["component-order", "half-angle"], "quat axis=(1,2,2) angle=60", "quat(sqrt(3)/6, sqrt(3)/3, sqrt(3)/3, 1/2)"),
    ] {
        let script = format!("theirs = {slipped};\ncheck {question} == theirs");
        let mut found = named(&script);
        found.sort();
        assert_eq!(found, mistakes, "{script}");
        assert_eq!(last(&script)["claims"][1], "together");
    }
}

/// Each answer is worked by hand, with that slip.
#[test]
fn each_kind_of_cause_is_named() {
    for (script, mistake, words) in [
        ("hit((0,0,0), (1,0,0), sphere((7,0,0), 2)).t == 9", "choice", "far root"),
        ("hit((0,0,0), (1,0,0), sphere((-7,0,0), 2)).t == -9", "choice", "negative t"),
        ("hit((2,2,1), (0,0,-1), triangle((0,0,0), (3,0,0), (0,3,0))).hit == true", "choice", "u + v ≤ 1"),
        ("hit((0,0), (1,0), box((-2,-1), (3,1))).t == -2", "choice", "behind"),
        (
            "phong(normal=(0,1,0), L=(4,-3,0), V=(-1,0,0), ks=0.7, shininess=2).total == 0.448",
            "choice",
            "behind the surface",
        ),
        ("outcode((-3,-4), window=[(0,0),(5,5)]) == 0100", "choice", "else-if"),
        ("catmullrom((0, 16, 48, 16), 0.5) == 35", "choice", "add 1 to t"),
        ("mirror((3,-7), (0,1)) == (3,-123)", "formula", "v·v"),
        ("hit((0,0,0), (2,0,0), sphere((9,1,0), 3)).t == 4*(36 - 8sqrt(2))/2", "formula", "/2"),
        ("bezier((1, 20, 6, 8), 0.3) == 4.633", "formula", "bernstein"),
        ("bezier((1, 20, 6, 8), 0.3) == 0.027*1 + 0.189*20 + 0.441*6 + 0.343*8", "formula", "at every step"),
        ("dda((0,0), (8,3)) == [(0,0),(1,0),(2,0),(3,1),(4,1),(5,1),(6,2),(7,2),(8,3)]", "rounding", "rounded down"),
        ("rgb(210, 1/2, 1) == (128,191,255)", "units", "bytes"),
        ("hsv((0,1,1/2)) == (5/12,1,1)", "units", "turn"),
        (
            "persp(60, 1, 1, 3) == [1/tan(30rad) 0 0 0; 0 1/tan(30rad) 0 0; 0 0 -2 -3; 0 0 -1 0]",
            "angle-unit",
            "radians",
        ),
        ("persp(90, 2, 3, 10) == [1/2 0 0 0; 0 1 0 0; 0 0 -13/7 -60/7; 0 0 -1 1]", "formula", "identity"),
        ("barycentric((1,1), (0,0), (7,0), (0,3)) == (1/7, 1/3, 11/21)", "swapped", "another order"),
        ("midcircle(4, (3,4)) == [(0,4),(1,4),(2,3),(3,3)]", "pivot", "centre"),
        ("pipeline((0,0,-3), proj=persp(90,1,1,12)).ndc.z == -7/11", "linear-depth", "evenly"),
    ] {
        let marked = last(&format!("check {script}"));
        assert!(marked["mistakes"][0] == mistake && marked["advice"][0].to_string().contains(words), "{marked}");
    }
}

#[test]
fn a_missing_divide_is_found_beside_another_slip() {
    let scene = "M = T(1,2,-9)*Ry(30); persp 90 2 3 10;";
    for (slipped, other) in
        [("M_per*Ry(30)*T(1,2,-9)", "order"), ("[1/2 0 0 0; 0 1 0 0; 0 0 -13/7 -30/7; 0 0 -1 0]*M", "formula")]
    {
        let mut found =
            named(&format!("{scene} h = {slipped}*(2,1,3,1); check apply M_per*M to (2,1,3) == (h.x, h.y, h.z)"));
        found.sort();
        assert!(found.contains(&"no-divide".into()) && found.contains(&other.into()), "{found:?}");
    }
}

#[test]
fn a_slip_is_seen_through_coarse_rounding() {
    assert_eq!(named("check persp 90 1 0.1 1000 == [1 0 0 0; 0 1 0 0; 0 0 -1 -1; 0 0 -0.2 0]"), ["transposed"]);
}

#[test]
fn the_divide_is_not_blamed_where_nothing_projects() {
    assert_eq!(named("check translate(4,0,0)*dir(2,-3,0) == (6,-3,0,1)"), ["direction"]);
}

fn random_question(random: &mut Rand32) -> String {
    let mut draw = |low: i32, high: i32| low + random.rand_range(0..(high - low + 1) as u32) as i32;
    let [a, b, c] = [0; 3].map(|_| draw(1, 6));
    let (point, shift) = (tuple(&[draw(-5, 5), draw(-5, 5), draw(-9, -2)]), tuple(&[a, -b, c]));
    let (turn, far) = ([30, 45, 60, 90, 120][draw(0, 4) as usize], draw(7, 12));
    match draw(0, 11) {
        0 => format!("apply T{shift}*Rz({turn})*S({a},{b},{c}) to {point}"),
        1 => format!("T{shift}*Rx({turn})"),
        2 => format!("persp {} {b} {} {c} {a} {far}", -a, -b),
        3 => format!("apply persp(90, {b}, {a}, {far}) to {point}"),
        4 => format!("lookat {point} (0,1,0)"),
        5 => format!("quat({a},{b},{c},-2)*quat({c},-1,{a},{far})"),
        6 => format!("quat axis={shift} angle={turn}"),
        7 => format!("rotate({turn}, about=({a},{b}))"),
        8 => format!("inverse(T{shift}*S({a},{b},{c}))"),
        9 => format!("ortho {} {b} {} {c} {a} {far}", -a, -b),
        10 => format!("depth {} {a} {far}", -c - a),
        _ => format!("cross {point} {shift}"),
    }
}

/// What is said of the right answer with one of its entries changed. `None` if that leaves it right.
fn with_one_slip(random: &mut Rand32, slip: impl Fn(&str, u32) -> String) -> Option<(String, Json)> {
    let question = random_question(random);
    let truth = last(&format!("set steps off; {question}"));
    let (mut left, size) = (random.rand_range(0..flattened(&truth["value"]).len() as u32), random.rand_range(0..8));
    let answer = as_answer(truth["kind"].as_str().unwrap(), &truth["exact"], &mut |entry| {
        left = left.wrapping_sub(1);
        let entry = entry.as_str().unwrap();
        if left == u32::MAX { slip(entry, size) } else { entry.into() }
    });
    let script = format!("check {question} == {answer}");
    Some(last(&script)).filter(|judged| judged["verdict"] == "wrong").map(|judged| (script, judged))
}

#[test]
fn at_most_three_in_a_hundred_random_slips_are_blamed_on_a_concept() {
    let mut random = Rand32::new(1);
    let slip = |entry: &str, size: u32| {
        format!("{entry} + ({})", ["1", "-1", "2", "-2", "3", "-3", "1/2", "-10"][size as usize])
    };
    let judged: Vec<_> = (0..300).filter_map(|_| with_one_slip(&mut random, slip)).collect();
    let is_a_concept = |name: &Json| name.as_str().is_some_and(|name| !["sign", "formula"].contains(&name));
    let blamed: Vec<_> =
        judged.iter().filter(|(_, judged)| is_a_concept(&judged["mistakes"][0])).map(|pair| &pair.0).collect();
    assert!(judged.len() > 280 && blamed.len() * 100 <= judged.len() * 3, "{blamed:#?}");
    assert_eq!(judged.iter().find(|(_, judged)| !judged["advice"][0].is_string()), None);
    println!("{} of {} blamed on a concept", blamed.len(), judged.len());
}

#[test]
fn at_most_one_in_a_hundred_answers_that_are_1_or_2_out_is_firmly_blamed() {
    let mut random = Rand32::new(3);
    let slip = |entry: &str, size: u32| format!("{entry} + ({})", [1, -1, 2, -2][size as usize % 4]);
    let judged: Vec<_> = (0..300).filter_map(|_| with_one_slip(&mut random, slip)).collect();
    let is_firm = |judged: &Json| judged["claims"][0] == "likely" && judged["mistakes"][0] != "sign";
    let blamed: Vec<_> = judged.iter().filter(|(_, judged)| is_firm(judged)).map(|pair| &pair.0).collect();
    assert!(judged.len() > 280 && blamed.len() * 100 <= judged.len(), "{blamed:#?}");
    println!("{} of {} firmly blamed", blamed.len(), judged.len());
}

#[test]
fn no_slip_is_blamed_on_another_question() {
    let mut random = Rand32::new(4);
    let mut check = || {
        let [a, b, c, d] = [0; 4].map(|_| random.rand_range(0..6) as i32 - 1);
        format!("check det [{a}, {b}; {c}, {d}] == {}\n", a * d - b * c + 1 + random.rand_range(0..2) as i32)
    };
    let script: String = (0..60).map(|_| check()).collect();
    assert_eq!(objects(&script).iter().find(|judged| !judged["carried_from"].is_null()), None);
}

#[test]
fn one_flipped_sign_is_called_a_sign_first() {
    let mut random = Rand32::new(2);
    for (script, judged) in (0..150).filter_map(|_| with_one_slip(&mut random, |entry, _| format!("-({entry})"))) {
        assert_eq!(judged["mistakes"][0], "sign", "{script}");
    }
}
