//! What every test needs: running a script, and comparing what comes back.

use assert_cmd::Command;
use nalgebra::{Matrix4, Vector3};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value as Json;
use std::path::Path;

pub const CONVENTIONS: [&str; 9] =
    ["opengl", "shirley", "gortler", "uvn", "ucla", "foley", "directx", "vulkan", "webgpu"];

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn objects(script: &str) -> Vec<Json> {
    gfxcalc::Calculator::new()
        .run(script)
        .iter()
        .map(|report| serde_json::from_str(&report.to_json()).unwrap())
        .collect()
}

/// The last object, which must not be an error.
#[track_caller]
pub fn last(script: &str) -> Json {
    let object = objects(script).pop().unwrap();
    assert_eq!(object["ok"], true, "{script}\n{}", object["error"]);
    object
}

pub fn text(script: &str) -> String {
    gfxcalc::Calculator::new().run(script).iter().map(gfxcalc::Report::to_text).collect()
}

/// The exact form, without JSON's quotes: `[1/3,sqrt(2)]`.
#[track_caller]
pub fn exact(script: &str) -> String {
    last(script)["exact"].to_string().replace('"', "")
}

#[track_caller]
pub fn notes(script: &str) -> String {
    last(script)["notes"].to_string()
}

/// Asserts that the script's last line is refused with these words, and with advice.
#[track_caller]
pub fn assert_refused(script: &str, words: &str) {
    let object = objects(script).pop().unwrap();
    assert_eq!(object["ok"], false, "{script} gave {object}");
    assert!(object["error"].to_string().contains(words), "{script}\n{}", object["error"]);
    assert!(object["error"]["help"].is_string(), "{script} gave no advice");
}

/// The warnings of a script that must run.
#[track_caller]
pub fn warnings(script: &str) -> String {
    let mut calculator = gfxcalc::Calculator::new();
    assert!(calculator.run(script).iter().all(gfxcalc::Report::is_ok), "{script}");
    calculator.warnings().join("\n")
}

/// Asserts an equation, in the calculator's exact arithmetic.
#[track_caller]
pub fn assert_holds(script: &str) {
    assert_eq!(last(script)["value"], true, "{script}");
}

/// Every number in a JSON value, in reading order.
pub fn flattened(value: &Json) -> Vec<f64> {
    match value {
        Json::Array(items) => items.iter().flat_map(flattened).collect(),
        Json::Object(fields) => fields.values().flat_map(flattened).collect(),
        _ => value.as_f64().into_iter().collect(),
    }
}

#[track_caller]
pub fn numbers(script: &str) -> Vec<f64> {
    flattened(&last(script)["value"])
}

pub fn are_near(got: &[f64], expected: &[f64], tolerance: f64) -> bool {
    got.len() == expected.len()
        && got.iter().zip(expected).all(|(got, expected)| (got - expected).abs() <= tolerance * expected.abs().max(1.0))
}

#[track_caller]
pub fn assert_numbers(script: &str, expected: &[f64]) {
    let got = numbers(script);
    assert!(are_near(&got, expected, 1e-9), "{script}\n     got {got:?}\nexpected {expected:?}");
}

#[track_caller]
pub fn assert_matrix(script: &str, expected: Matrix4<f64>) {
    assert_numbers(script, expected.transpose().as_slice());
}

pub fn tuple(entries: &[i32]) -> String {
    format!("({})", entries.iter().map(i32::to_string).collect::<Vec<_>>().join(","))
}

pub fn floats(entries: [i32; 3]) -> Vector3<f64> {
    entries.map(f64::from).into()
}

pub fn point() -> impl Strategy<Value = [i32; 3]> {
    prop::array::uniform3(-6..7)
}

pub fn direction() -> impl Strategy<Value = [i32; 3]> {
    prop::array::uniform3(-4..5).prop_filter("not zero", |entries| *entries != [0; 3])
}

/// Degrees, both friendly and not.
pub fn angle() -> impl Strategy<Value = i32> {
    prop_oneof![(-12..13).prop_map(|steps| 15 * steps), -179..180]
}

/// The binary, with its own data folder as its working folder.
pub fn gfxcalc(home: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gfxcalc"));
    command.current_dir(home).env("GFXCALC_HOME", home).env_remove("NO_COLOR");
    command
}

pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn run_in(home: &Path, arguments: &[&str], input: impl Into<Vec<u8>>) -> Outcome {
    let output = gfxcalc(home).args(arguments).write_stdin(input).output().unwrap();
    Outcome {
        status: output.status.code().unwrap(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

pub fn run(arguments: &[&str], input: impl Into<Vec<u8>>) -> Outcome {
    run_in(tempfile::tempdir().unwrap().path(), arguments, input)
}

pub fn in_project(path: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A JSON value as an answer, with each number written by `write`.
pub fn as_answer(kind: &str, value: &Json, write: &mut dyn FnMut(&Json) -> String) -> String {
    let Json::Array(items) = value else { return write(value) };
    let items = items
        .iter()
        .map(|item| as_answer(if kind == "matrix" { "row" } else { "vector" }, item, write))
        .collect::<Vec<_>>()
        .join(", ");
    match kind {
        "quaternion" => format!("quat({items})"),
        "matrix" | "row" | "list" => format!("[{items}]"),
        _ => format!("({items})"),
    }
}

/// Values for a, b, c and turn.
pub fn givens() -> impl Strategy<Value = String> {
    (1..6, 1..6, 1..6, prop::sample::select(vec![20, 30, 45, 60, 75, 100]))
        .prop_map(|(a, b, c, turn)| format!("a = {a}; b = {b}; c = {c}; turn = {turn};"))
}

/// The example of every function, from the reference page.
pub fn examples() -> Vec<String> {
    let page = run(&["reference"], "").stdout;
    page.split("```gfx\n").skip(1).map(|block| block.split("```").next().unwrap().into()).collect()
}
