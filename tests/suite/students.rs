//! Simulated students hand in working, in their own names and by their own method, rounding each line as they go.
//! Their numbers come from exmex, a float calculator that shares nothing with ours.

use crate::support::*;
use exmex::Express;
use oorandom::Rand32;
use std::collections::BTreeMap;

/// A question, its givens with the values that each may take, and a line for each step: `NAME|NAME = FORMULA ; WRONG`.
struct Method(&'static str, &'static [(&'static str, &'static [f64])], &'static str);

const SMALL: &[f64] = &[-7.0, -4.0, -3.0, 2.0, 5.0, 6.0, 8.0, 9.0];
const SHARE: &[f64] = &[0.15, 0.3, 0.35, 0.6, 0.85];
const BYTE: &[f64] = &[12.0, 47.0, 90.0, 133.0, 201.0, 250.0];
const CUBIC: &[(&str, &[f64])] = &[("p0", SMALL), ("p1", SMALL), ("p2", SMALL), ("p3", SMALL), ("t", SHARE)];

const METHODS: [Method; 9] = [
    Method(
        "hermite(p0, p1, p2, p3, t)",
        CUBIC,
        "F1|h00 = 2*t^3 - 3*t^2 + 1 ; 2*t^3 - 3*t^2
         F2|h01 = 3*t^2 - 2*t^3 ; 3*t^2 + 2*t^3
         F3|h10 = t^3 - 2*t^2 + t ; t^3 - t^2 + t
         F4|h11 = t^3 - t^2 ; t^2 - t^3
         Q|x = F1*p0 + F2*p1 + F3*p2 + F4*p3",
    ),
    Method(
        "bezier((p0, p1, p2, p3), t)",
        CUBIC,
        "cx|c1 = 3*(p1 - p0) ; p1 - p0
         bx|c2 = 3*(p2 - p1) - cx ; 3*(p2 - p1) + cx
         ax|c3 = p3 - p0 - cx - bx
         x|value = ((ax*t + bx)*t + cx)*t + p0 ; ((ax*t + bx)*t + cx)*t",
    ),
    Method(
        "catmullrom((p0, p1, p2, p3), 1 + t)",
        CUBIC,
        "T1|m1 = (p2 - p0)/2 ; p2 - p0
         T2|m2 = (p3 - p1)/2 ; (p3 - p2)/2
         Q|x = (2*t^3 - 3*t^2 + 1)*p1 + (3*t^2 - 2*t^3)*p2 + (t^3 - 2*t^2 + t)*T1 + (t^3 - t^2)*T2",
    ),
    Method(
        "bilinear((fx, fy), c1, c2, c3, c4)",
        &[("fx", SHARE), ("fy", SHARE), ("c1", BYTE), ("c2", BYTE), ("c3", BYTE), ("c4", BYTE)],
        "low|R1 = c1 + fx*(c2 - c1) ; c1 + fy*(c2 - c1)
         high|R2 = c3 + fx*(c4 - c3) ; c3 + fx*c4
         texel|C = low + fy*(high - low) ; high + fy*(low - high)",
    ),
    Method(
        "interpolate((s, 1 - s), (u0, u1), w=(w0, w1))",
        &[("s", SHARE), ("u0", BYTE), ("u1", BYTE), ("w0", &[2.0, 3.0]), ("w1", &[6.0, 7.0, 9.0])],
        "A|ua = u0/w0 ; u0*w0
         B|ub = u1/w1
         num|U = s*A + (1 - s)*B ; (1 - s)*A + s*B
         den|invw = s/w0 + (1 - s)/w1 ; s/w0 + s/w1
         u|result = num/den",
    ),
    Method(
        "depth(z, n, f)",
        &[("z", &[-4.0, -6.0, -7.0, -9.0]), ("n", &[1.0, 2.0, 3.0]), ("f", &[10.0, 14.0, 25.0])],
        "c1|alpha = (f + n)/(f - n) ; (f - n)/(f + n)
         c2|beta = 2*f*n/(f - n) ; f*n/(f - n)
         zn|d = c1 + c2/z",
    ),
    Method(
        "apply(wtv([(x0, 0), (x1, 1)], [(u0, 0), (u1, 1)]), (x, 0))[1]",
        &[
            ("x0", &[2.0, 3.0, 7.0]),
            ("x1", &[24.0, 31.0, 38.0]),
            ("u0", &[5.0, 12.0]),
            ("u1", &[64.0, 80.0, 95.0]),
            ("x", &[11.0, 13.0, 19.0]),
        ],
        "sx|scale = (u1 - u0)/(x1 - x0) ; (x1 - x0)/(u1 - u0)
         xv|u = u0 + (x - x0)*sx ; u0 + x*sx",
    ),
    Method(
        "refract((x, 0 - y), (0, 1), eta)[2]",
        &[("x", &[1.0, 2.0, 3.0, 5.0]), ("y", &[2.0, 3.0, 4.0, 7.0]), ("eta", &[0.6, 0.75, 0.8])],
        "len|m = sqrt(x^2 + y^2) ; x + y
         cosi|c1 = y/len ; x/len
         sin2t|s2 = eta^2*(1 - cosi^2) ; eta*(1 - cosi^2)
         cost|c2 = sqrt(1 - sin2t) ; 1 - sin2t
         Ty|y2 = 0 - cost",
    ),
    Method(
        "distance((x, y), line(normal=(a, b), through=(1, 0)))",
        &[("x", &[4.0, 6.0, 9.0]), ("y", &[3.0, 5.0, 8.0]), ("a", &[1.0, 2.0, 5.0]), ("b", &[3.0, 4.0, 7.0])],
        "len|m = sqrt(a^2 + b^2) ; a^2 + b^2
         nx|u = a/len
         ny|v = b/len ; a/len
         dist|D = nx*(x - 1) + ny*y ; nx*x + ny*y",
    ),
];

#[derive(Clone, Copy, PartialEq)]
enum Habit {
    Honest,
    Slips,
    Misremembers,
}

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Values,
    Formulas,
    Numbers,
}

struct Student {
    style: Style,
    /// The check with the answer alone, and the lines after it.
    check: String,
    lines: Vec<String>,
    spoilt: Option<String>,
    /// How far the answer is from the truth, as a share of it.
    gap: f64,
}

type Values = BTreeMap<String, f64>;

fn one_of<T: Copy>(options: &[T], random: &mut Rand32) -> T {
    options[random.rand_range(0..options.len() as u32) as usize]
}

fn evaluated(formula: &str, values: &Values) -> f64 {
    let formula = exmex::parse::<f64>(formula).unwrap();
    formula.eval(&formula.var_names().iter().map(|name| values[name]).collect::<Vec<_>>()).unwrap()
}

/// With each word that the table has replaced by its entry.
fn reworded(text: &str, table: &BTreeMap<String, String>) -> String {
    let pieces = text.split_inclusive(|next: char| !next.is_alphanumeric());
    let each = pieces.map(|piece| {
        let (word, sign) = piece.split_at(piece.trim_end_matches(|next: char| !next.is_alphanumeric()).len());
        let is_a_label = sign == "=";
        table.get(word).filter(|_| !is_a_label).map_or(piece.to_string(), |new| format!("{new}{sign}"))
    });
    each.collect()
}

fn written(value: f64, places: usize) -> String {
    if (value - value.round()).abs() < 1e-9 { format!("{}", value.round()) } else { format!("{value:.places$}") }
}

fn student(Method(question, givens, steps): &Method, habit: Habit, random: &mut Rand32) -> Option<Student> {
    let (places, style) =
        (one_of(&[2, 2, 3, 4], random), one_of(&[Style::Values, Style::Formulas, Style::Numbers], random));
    let style = if habit == Habit::Misremembers { Style::Formulas } else { style };
    let mut theirs: Values = givens.iter().map(|(name, options)| (name.to_string(), one_of(options, random))).collect();
    let bracketed = |value: &str| if value.starts_with('-') { format!("({value})") } else { value.into() };
    let mut numbers: BTreeMap<_, _> =
        theirs.iter().map(|(name, value)| (name.clone(), bracketed(&value.to_string()))).collect();
    let (mut truth, mut names, question) = (theirs.clone(), BTreeMap::new(), reworded(question, &numbers));
    let mut lines: Vec<_> =
        theirs.iter().filter(|_| style == Style::Formulas).map(|(name, value)| format!("{name} = {value}")).collect();
    let spoilt_step = (habit != Habit::Honest).then(|| random.rand_range(0..steps.lines().count() as u32) as usize);
    let (mut spoilt, mut answer, mut gap) = (None, String::new(), 0.0);
    for (at, step) in steps.lines().enumerate() {
        let (options, formulas) = step.trim().split_once(" = ")?;
        let (options, formulas): (Vec<_>, Vec<_>) = (options.split('|').collect(), formulas.split(" ; ").collect());
        let (key, name, is_spoilt) = (options[0].to_string(), one_of(&options, random), spoilt_step == Some(at));
        let formula = formulas.get(usize::from(is_spoilt && habit == Habit::Misremembers))?;
        let factor = if is_spoilt && habit == Habit::Slips { one_of(&[0.55, 0.7, 1.3, 1.45], random) } else { 1.0 };
        answer = written(evaluated(formula, &theirs) * factor, places);
        let (own, right) = (answer.parse::<f64>().ok().filter(|own| own.is_finite())?, evaluated(formulas[0], &truth));
        lines.push(match style {
            Style::Values => format!("{name} = {answer}"),
            Style::Formulas => format!("{name} = {} = {answer}", reworded(formula, &names)),
            Style::Numbers => format!("{name} = {} = {answer}", reworded(formula, &numbers)),
        });
        spoilt = spoilt.or(is_spoilt.then(|| name.to_string()));
        gap = if right.abs() < 0.2 { f64::NAN } else { (own / right - 1.0).abs() };
        theirs.insert(key.clone(), own);
        truth.insert(key.clone(), right);
        names.insert(key.clone(), name.to_string());
        numbers.insert(key, bracketed(&answer));
    }
    let is_fair = if spoilt.is_some() { gap >= 0.06 } else { gap <= 0.1 };
    is_fair.then(|| Student { style, check: format!("check {question} == {answer}"), lines, spoilt, gap })
}

fn class(habit: Habit, each: usize) -> Vec<Student> {
    let mut random = Rand32::new(habit as u64);
    let draws = METHODS.iter().flat_map(|method| std::iter::repeat_n(method, each));
    draws.map(|method| (0..1000).find_map(|_| student(method, habit, &mut random)).unwrap()).collect()
}

impl Student {
    fn script(&self) -> String {
        format!("{} with (\n{}\n)", self.check, self.lines.join("\n"))
    }

    fn is_told_the_spoilt_line(&self) -> bool {
        let marked = last(&self.script());
        let first_wrong = marked["working"].as_object().unwrap().iter().find(|(_, mark)| *mark == "wrong");
        first_wrong.map(|(name, _)| name) == self.spoilt.as_ref()
    }
}

#[track_caller]
fn assert_share<'a>(
    what: &str,
    least: f64,
    students: impl Iterator<Item = &'a Student>,
    is_fair: impl Fn(&Student) -> bool,
) {
    let (fair, unfair): (Vec<_>, Vec<_>) = students.partition(|student| is_fair(student));
    let count = fair.len() + unfair.len();
    println!("{what}: {} of {count}", fair.len());
    let scripts: Vec<_> = unfair.iter().map(|student| student.script()).collect();
    assert!(
        count >= 20 && fair.len() as f64 >= least * count as f64,
        "{what}: {} of {count}\n{}",
        fair.len(),
        scripts.join("\n")
    );
}

#[test]
fn honest_students_are_marked_correct() {
    let students = class(Habit::Honest, 12);
    let near = || students.iter().filter(|student| student.gap <= 0.02);
    assert_share("with lines, correct", 0.98, near(), |student| last(&student.script())["verdict"] == "correct");
    assert_share("with lines, not wrong", 1.0, students.iter(), |student| {
        last(&student.script())["verdict"] != "wrong"
    });
    assert_share("answer alone, correct", 0.9, near(), |student| last(&student.check)["verdict"] == "correct");
    assert_share("answer alone, not wrong", 0.99, students.iter(), |student| {
        last(&student.check)["verdict"] != "wrong"
    });
}

#[test]
fn a_slip_is_found_in_its_line() {
    let students = class(Habit::Slips, 12);
    let with = |is_bare: bool| students.iter().filter(move |student| (student.style == Style::Values) == is_bare);
    assert_share("slip, not correct", 1.0, students.iter(), |student| last(&student.script())["verdict"] != "correct");
    assert_share("slip in a written sum, found", 0.97, with(false), Student::is_told_the_spoilt_line);
    assert_share("slip among bare values, found", 0.7, with(true), Student::is_told_the_spoilt_line);
}

#[test]
fn a_wrong_formula_is_found_in_its_line() {
    let students = class(Habit::Misremembers, 6);
    assert_share("wrong formula, not correct", 1.0, students.iter(), |student| {
        last(&student.script())["verdict"] != "correct"
    });
    assert_share("wrong formula, found", 0.8, students.iter(), Student::is_told_the_spoilt_line);
}
