//! The prompt, practice and exams, through a real pseudo-terminal.

use crate::support::*;
use rexpect::process::WaitStatus;
use rexpect::session::{PtySession, spawn_command};
use std::fs;
use std::path::Path;
use std::process::Command;

const PATIENCE_MS: u64 = 20_000;
/// The line editor turns bracketed paste on when it starts to read a line.
const READING: &str = "\x1b[?2004h";

struct Terminal(PtySession);

impl Terminal {
    fn open(home: &Path, arguments: &[&str]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_gfxcalc"));
        command
            .args(arguments)
            .current_dir(home.parent().unwrap())
            .env("GFXCALC_HOME", home)
            .env("TERM", "xterm")
            .env("NO_COLOR", "1")
            .arg("--ascii");
        Self(spawn_command(command, Some(PATIENCE_MS)).unwrap())
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        self.0.send(keys).and_then(|_| self.0.flush()).unwrap();
        self
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> String {
        self.0.exp_string(text).unwrap()
    }

    /// Types at the next prompt.
    #[track_caller]
    fn types(&mut self, keys: &str) -> &mut Self {
        self.sees(READING);
        self.press(keys)
    }

    #[track_caller]
    fn ends_well(&mut self) {
        self.0.exp_eof().unwrap();
        assert!(matches!(self.0.process().wait().unwrap(), WaitStatus::Exited(_, 0)));
    }
}

#[test]
fn the_prompt_calculates_continues_and_survives_ctrl_c() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path(), &[]);
    assert_eq!(terminal.sees(READING).lines().count(), 3);
    terminal.press("persp l=-1 r=1 n=1 f=4\r").sees("-5/3  -8/3");
    terminal.types("apply M_vp*M_per*M_cam to (1,2,-3)\r").sees("(1/3, 2/3, 7/9)");
    assert!(
        fs::read_to_string(home.path().join("history.txt")).unwrap().contains("persp l=-1"),
        "history is written at once"
    );
    terminal.types("M = [1 2\r3 4];\r").types("1/0\r").sees("division by zero");
    terminal.types("half a line\x03").types("det(M) * 21\r").sees("-42");
    terminal.types("\x1b[200~a = 6;\nb = 7;\na*b + 1000\x1b[201~\r").sees("1042");
    terminal.types("c = 8;\rc*1001\r").sees("8008");
    terminal.types("use shirley\r").sees("shirley> ");
    terminal.press("\x04").ends_well();
}

#[test]
fn ctrl_c_stops_a_calculation_and_keeps_the_session() {
    let home = tempfile::tempdir().unwrap();
    let script = home.path().join("slow.gfx");
    fs::write(&script, format!("x = 2;\n6*7*1000\n{}", "strip 100000;\n".repeat(100_000))).unwrap();
    let mut terminal = Terminal::open(home.path(), &[]);
    terminal.types("x = 1;\r").types(&format!("load {}\r", script.display())).sees("42000");
    terminal.press("\x03").sees("interrupted");
    terminal.types("x + 9000\r").sees("9001");
}

#[test]
fn tab_completes_and_a_hint_names_the_parameters() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path(), &["--brief"]);
    terminal.types("nearly_there = 3;\r").types("eyed\t ").sees("<d n f [bits=]>");
    terminal.press("0 n=nearly\t f=6 bi\t8\r").sees("-4");
    assert!(
        fs::read_to_string(home.path().join("history.txt")).unwrap().contains("eyedepth 0 n=nearly_there f=6 bits=8")
    );
}

#[test]
fn input_is_highlighted_when_colour_is_on() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path(), &["--color", "always"]);
    terminal.types("rotz 30").sees("\x1b[36mrotz\x1b[0m \x1b[33m30");
}

#[test]
fn stored_history_comes_back_and_an_unwritable_folder_is_not_fatal() {
    let home = tempfile::tempdir().unwrap();
    fs::copy(in_project("tests/fixtures/history.txt"), home.path().join("history.txt")).unwrap();
    Terminal::open(home.path(), &[]).types("\x1b[A\r").sees("No results yet");
    let mut terminal = Terminal::open(&home.path().join("history.txt"), &[]);
    terminal.types("6*7*100\r").sees("history is not being saved");
    terminal.sees("4200");
}

#[test]
fn a_practice_round_is_recorded() {
    let home = tempfile::tempdir().unwrap();
    let exercise = home.path().join("own.gfx");
    fs::write(&exercise, "ask \"First?\" apply T(1,2)*R(90) to (1,0)\nask \"Second?\" det [2 0; 0 3]").unwrap();
    let mut terminal = Terminal::open(home.path(), &["practice", exercise.to_str().unwrap(), "--seed", "12"]);
    terminal.sees("own 1 of 2 (seed 12)");
    terminal.types("answer 5\r").sees("should be a 2-vector");
    terminal.types("answer (-2,2)\r").sees("mistake (order)");
    terminal.types("hint\r").sees("Hint 1 of");
    terminal.types("answer (1,3)\r").sees("Second?");
    terminal.types("answer 2*3\r").sees("own 1 of 2 (seed 13)");
    terminal.types("quit\r").sees("1 of 2 right first time");
    terminal.ends_well();
    let recorded: Vec<serde_json::Value> = fs::read_to_string(home.path().join("progress.jsonl"))
        .unwrap()
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    let summary: Vec<_> = recorded
        .iter()
        .map(|attempt| {
            format!("{} {} {} {}", attempt["question"], attempt["attempt"], attempt["outcome"], attempt["mistakes"])
        })
        .collect();
    assert_eq!(summary, [r#"1 1 "wrong" ["order"]"#, r#"1 2 "correct" []"#, r#"2 1 "correct" []"#]);
}

#[test]
fn an_exam_shows_the_time_and_marks_at_the_end() {
    let home = tempfile::tempdir().unwrap();
    // The student's own files replace every built-in topic, so the answers are known.
    fs::create_dir(home.path().join("exercises")).unwrap();
    for topic in fs::read_dir(in_project("exercises")).unwrap().flatten().filter(|entry| entry.path().is_file()) {
        fs::write(home.path().join("exercises").join(topic.file_name()), "ask \"Where?\" apply T(1,2)*R(90) to (1,0)")
            .unwrap();
    }
    let mut terminal = Terminal::open(home.path(), &["exam", "--questions", "3", "--minutes", "90"]);
    terminal.sees("Question 1 of 3, ");
    terminal.sees(" left");
    terminal.types("hint\r").sees("no hints in an exam");
    assert!(!terminal.types("answer (9,9)\r").sees("Question 2 of 3").contains("wrong"));
    terminal.types("answer (1,3)\r").types("skip\r").sees("That is the last question");
    terminal.types("question 1\r").sees("your answer so far: (9,9)");
    terminal.types("answer (-2,2)\r").types("submit\r").sees("The mistake (order)");
    terminal.sees("Marks: 1 of 3");
    terminal.sees("What to practise next");
    let saved = home.path().join("exam.md");
    terminal.types(&format!("review {}\r", saved.display())).sees("saved");
    terminal.types("quit\r").ends_well();
    assert_eq!(fs::read_to_string(saved).unwrap().matches("The answer").count(), 3);
    assert_eq!(fs::read_to_string(home.path().join("progress.jsonl")).unwrap().lines().count(), 3);
}

#[test]
fn a_guide_asks_for_one_line_at_a_time() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path(), &[]);
    terminal.types("guide camera eye=(3,0,4) gaze=(-3,0,-4)\r").sees("Find w");
    terminal.types("answer (3,0,4)\r").sees("not-normalized");
    terminal.types("hint\r").sees("w = -gaze/|gaze|");
    terminal.types("hint\r").sees("-(-3, 0, -4)");
    terminal.types("answer (3,0,4)/5\r").sees("Find up x w");
    terminal.types("solution\r").sees("up x w = (4/5, 0, -3/5)");
    terminal.types("answer (4/5,0,-3/5)\r").types("answer (0,1,0)\r").sees("Find T");
    terminal.types("answer 1 0 0 -3\r0 1 0 0\r0 0 1 -4\r0 0 0 1\r").sees("Find R");
    terminal.types("skip\r").types("skip\r").sees("3 of 7 right first time");
}
