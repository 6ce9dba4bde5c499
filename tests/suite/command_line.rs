//! Flags, exit statuses, pipes and files.

use crate::support::*;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

#[test]
fn the_exit_status_tells_wrong_answers_from_errors() {
    assert_eq!(run(&[], "check 1 == 1").status, 0);
    let wrong = run(&["--brief"], "check 1 == 2\n40 + 2");
    assert!(wrong.status == 1 && wrong.stdout.starts_with("wrong\n42\n"));
    let stopped = run(&[], "1/0\n40 + 2");
    assert_eq!((stopped.status, stopped.stdout.as_str()), (2, ""));
    assert!(stopped.stderr.starts_with("error: division by zero"));
    let kept_going = run(&["--keep-going"], "1/0\n40 + 2");
    assert_eq!((kept_going.status, kept_going.stdout.as_str()), (2, "42\n"));
    assert_eq!(run(&["--use", "nothing"], "").status, 2);
    assert_eq!(run(&[], "quit\n1/0").status, 0);
}

#[test]
fn flags_change_what_is_shown() {
    let shown = |flags: &[&str]| run(flags, "").stdout;
    assert_eq!(shown(&["-e", "-1/3", "-e", "ans*3"]), "-1/3 ≈ -0.3333\n-1\n");
    assert_eq!(shown(&["--decimal", "--digits", "2", "-e", "1/3"]), "≈ 0.33\n");
    assert_eq!(shown(&["--ascii", "--echo", "-e", "√2/2"]), "> sqrt2/2\nsqrt(2)/2 ~ 0.7071\n");
    assert_eq!(shown(&["--brief", "--use", "CS380", "-e", "depth -1 -1 -4"]), "1\n");
    assert_eq!(shown(&["--json", "-e", "x = 1; check x == 1"]).lines().count(), 1);
    assert!(shown(&["--color", "always", "-e", "1"]).contains("\x1b["));
    assert_eq!(shown(&["-e", "title \"a\x1b[2Jb\""]), "a [2Jb\n");
}

fn spawned(home: &std::path::Path) -> std::process::Child {
    Command::new(env!("CARGO_BIN_EXE_gfxcalc"))
        .env("GFXCALC_HOME", home)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

#[test]
fn a_pipe_is_answered_as_each_statement_arrives_and_may_be_closed() {
    let home = tempfile::tempdir().unwrap();
    let mut child = spawned(home.path());
    let (mut input, mut output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (statement, answer) in [("6*7\r\n", "42"), ("ans + 1\n", "43")] {
        input.write_all(statement.as_bytes()).unwrap();
        assert_eq!(output.next().unwrap().unwrap(), answer);
    }
    drop(output);
    input.write_all(b"strip 5000\n").unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr.len()), (Some(0), 0));
    assert_eq!(fs::read_dir(home.path()).unwrap().count(), 0, "a pipe leaves no history");
}

#[test]
fn files_that_cannot_be_run_end_cleanly() {
    let home = tempfile::tempdir().unwrap();
    fs::write(home.path().join("picture.png"), b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR").unwrap();
    fs::write(home.path().join("a.gfx"), "load b.gfx").unwrap();
    fs::write(home.path().join("b.gfx"), "\nload a.gfx").unwrap();
    for (file, words) in [
        ("missing.gfx", "no such file"),
        (".", "folder"),
        ("picture.png", "binary"),
        ("a.gfx", "loads itself"),
        ("a.gfx", "b.gfx:2:6"),
    ] {
        let outcome = run_in(home.path(), &[file], "");
        assert!(outcome.status == 2 && outcome.stderr.contains(words), "{file}: {}", outcome.stderr);
    }
}

#[test]
fn a_load_that_fails_changes_nothing() {
    let home = tempfile::tempdir().unwrap();
    fs::write(home.path().join("half.gfx"), "x = 2;\n1/0").unwrap();
    assert_eq!(run_in(home.path(), &["--keep-going"], "x = 1;\nload half.gfx\nx").stdout, "1\n");
}

#[test]
fn save_keeps_what_succeeded_and_never_overwrites_unasked() {
    let home = tempfile::tempdir().unwrap();
    let (saved, session) = (
        || fs::read_to_string(home.path().join("my work.gfx")).unwrap(),
        |script: &str| run_in(home.path(), &["--keep-going", "--use", "uvn"], script),
    );
    session("x = 2;\n1/0\nM = [1 x\n 3 4]\nsave \"my work.gfx\"");
    assert_eq!(saved(), "use uvn;\nx = 2;\nM = [1 x\n 3 4]\n");
    assert!(session("y = 1\nsave my work.gfx").stderr.contains("exists already"));
    assert!(run_in(home.path(), &["--brief", "my work.gfx", "-e", "det M"], "").stdout.ends_with("-2\n"));
    let long = "x = 123456789;\n".repeat(50_000);
    session(&format!("{long}save my work.gfx overwrite"));
    assert_eq!(saved(), format!("use uvn;\n{long}"));
    assert!(session("save nowhere/x.gfx").stderr.contains("cannot write"));
}

#[test]
fn completions_and_the_man_page_have_every_flag() {
    for generated in [run(&["completions", "bash"], ""), run(&["completions", "zsh"], ""), run(&["man"], "")] {
        assert!(
            ["keep-going", "digits", "practice"].iter().all(|word| generated.stdout.replace('\\', "").contains(word))
        );
    }
}
