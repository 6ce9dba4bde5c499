//! Every example in the README, the manual, `help` and the worked scripts is run here.

use crate::support::*;
use std::fs;
use std::path::PathBuf;

fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let paths: Vec<_> = fs::read_dir(in_project(folder))
        .unwrap()
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| path.extension().is_some_and(|found| found == extension))
        .collect();
    assert!(!paths.is_empty(), "{folder}");
    paths
}

/// Each fenced block of the README and the manual, with its language.
fn blocks() -> Vec<(String, String)> {
    let pages = files_in("docs", "md")
        .into_iter()
        .chain([in_project("README.md")])
        .map(|path| fs::read_to_string(path).unwrap());
    let fenced = |page: String| {
        page.split("```")
            .skip(1)
            .step_by(2)
            .map(|block| block.split_once('\n').map(|(language, code)| (language.into(), code.into())).unwrap())
            .collect::<Vec<_>>()
    };
    pages.flat_map(fenced).collect()
}

#[track_caller]
fn assert_runs(script: &str) {
    let outcome = run(&[], script);
    assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""), "{script}");
}

#[test]
fn every_script_in_the_manual_runs_and_its_checks_are_correct() {
    blocks().iter().filter(|block| block.0 == "gfx").for_each(|block| assert_runs(&block.1));
    let unknown: Vec<_> = blocks()
        .into_iter()
        .map(|block| block.0)
        .filter(|language| !["gfx", "session", "console", "sh"].contains(&language.as_str()))
        .collect();
    assert_eq!(unknown, [""; 0], "a block that no test runs");
}

#[test]
fn every_transcript_is_what_the_calculator_prints() {
    for (_, transcript) in blocks().iter().filter(|block| block.0 == "session") {
        let (mut calculator, mut replayed) = (gfxcalc::Calculator::new(), String::new());
        for line in transcript
            .lines()
            .filter(|line| line.split_once("> ").is_some_and(|(prompt, _)| CONVENTIONS.contains(&prompt)))
        {
            replayed += &format!("{line}\n");
            replayed.extend(calculator.run(line.split_once("> ").unwrap().1).iter().map(gfxcalc::Report::to_text));
        }
        assert_eq!(&replayed, transcript);
    }
}

/// A `console` block is commands after `$ `, each with its output if that is shown.
#[test]
#[cfg(unix)]
fn every_shell_example_runs() {
    let binary = PathBuf::from(env!("CARGO_BIN_EXE_gfxcalc"));
    let path = format!("{}:{}", binary.parent().unwrap().display(), std::env::var("PATH").unwrap());
    for (_, block) in blocks().iter().filter(|block| block.0 == "console") {
        let folder = tempfile::tempdir().unwrap();
        std::os::unix::fs::symlink(in_project("exercises"), folder.path().join("exercises")).unwrap();
        for (command, shown) in
            format!("\n{block}").split("\n$ ").skip(1).map(|example| example.split_once('\n').unwrap_or((example, "")))
        {
            let output = std::process::Command::new("sh")
                .args(["-c", command])
                .current_dir(folder.path())
                .env("PATH", &path)
                .env("GFXCALC_HOME", folder.path().join("home"))
                .output()
                .unwrap();
            assert!(
                output.status.code() < Some(2) && output.stderr.is_empty(),
                "{command}: {}",
                String::from_utf8_lossy(&output.stderr)
            );
            assert!(
                shown.trim().is_empty() || String::from_utf8_lossy(&output.stdout).trim_end() == shown.trim_end(),
                "{command}:\n{}",
                String::from_utf8_lossy(&output.stdout)
            );
        }
    }
}

#[test]
fn every_example_in_help_runs() {
    for page in fs::read_to_string(in_project("src/session/help.txt")).unwrap().split("## ").skip(1) {
        let shown = text(&format!("help {}", page.split_whitespace().next().unwrap()));
        assert!(!shown.starts_with("error"), "{shown}");
        assert_runs(&shown.lines().filter_map(|line| line.strip_prefix("    ")).collect::<Vec<_>>().join("\n"));
    }
}

#[test]
fn the_reference_page_and_the_pictures_are_up_to_date() {
    assert!(
        run(&["reference"], "").stdout == fs::read_to_string(in_project("docs/reference.md")).unwrap(),
        "run docs/regenerate"
    );
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(run_in(folder.path(), &[in_project("docs/pictures.gfx").to_str().unwrap()], "").stderr, "");
    for picture in files_in("docs", "svg") {
        assert!(
            fs::read(folder.path().join(picture.file_name().unwrap())).unwrap() == fs::read(&picture).unwrap(),
            "run docs/regenerate"
        );
    }
}

#[test]
fn the_worked_scripts_and_the_topics_run() {
    for script in files_in("exercises/worked", "gfx")
        .iter()
        .chain(&files_in("exercises", "gfx"))
        .filter(|path| !path.ends_with("typical-mistakes.gfx") && !path.ends_with("line-by-line.gfx"))
    {
        assert_runs(&fs::read_to_string(script).unwrap());
    }
}
