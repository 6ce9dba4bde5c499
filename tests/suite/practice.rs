//! Exercises in scripts and through a pipe, worksheets, and stored progress.

use crate::support::*;
use std::fs;

const QUESTION: &str =
    "n = pick 2;\nask \"Move (1,1) by ({n},0), {{exactly}}.\" apply translate(n,0)*scale(1,1) to (1,1)\n";

#[test]
fn a_script_s_answers_follow_their_question() {
    let replies = objects(&format!("{QUESTION}answer (-1,1)\nanswer (1+2, 1)\nsolution"));
    assert_eq!(
        (&replies[0]["kind"], &replies[0]["prompt"]),
        (&"question".into(), &"Move (1,1) by (2,0), {exactly}.".into())
    );
    assert_eq!([&replies[1]["verdict"], &replies[2]["verdict"]], ["wrong", "correct"]);
    assert_eq!(flattened(&replies[3]["value"]), [3.0, 1.0]);
    let unanswered = run(&[], QUESTION);
    assert!(unanswered.status == 0 && unanswered.stdout.contains("skipped"));
}

#[test]
fn the_working_is_hidden_until_the_solution() {
    let asked = "M = lookat (3,0,4) (0,0,0);\nask \"Which matrix?\" M\n";
    for (peek, words) in [
        ("steps", "hidden"),
        ("work.u", "no working"),
        ("ans", "not set"),
        ("answer M", "lookat"),
        ("N = inverse(M); answer N^-1", "inverse"),
    ] {
        assert_refused(&format!("{asked}{peek}"), words);
    }
    assert_eq!(exact(&format!("{asked}solution\nwork.u")), "[4/5,0,-3/5]");
    assert_refused("ask \"?\" sin(30)\nanswer sin(30)", "plain arithmetic");
}

#[test]
fn hints_come_one_step_at_a_time_and_never_give_the_answer() {
    let hints = objects(&format!(
        "clue \"Look up.\"\nask \"?\" pipeline((7,0,-2), proj=persp(90,1,1,3)).ndc\n{}",
        "hint\n".repeat(12)
    ));
    let texts: Vec<_> = hints[2..].iter().map(|hint| hint["text"].as_str().unwrap()).collect();
    assert!(texts[0].ends_with("Look up.") && texts[1].starts_with("Hint 2") && texts[11].starts_with("No more hints"));
    assert!(
        texts.iter().any(|hint| hint.contains("(7, 0, 1)/2")) && texts.iter().all(|hint| !hint.contains("7/2")),
        "{texts:?}"
    );
    let said =
        text("turn = pick 90; shift = pick((1,2));\nask \"?\" apply T(shift)*R(turn) to (1,0)\nhint\nhint\nhint");
    assert!(said.contains("R(90)") && said.contains("T(1,2)") && !said.contains("shift)"), "{said}");
}

const PROBLEM: &str = "problem \"A shift by (1,2).\"\nM = translate(1,2);\nask \"Which matrix?\" M marks=4\n\
    ask marks=2 \"Where does (5,5) go?\" apply M to (5,5)\nend\nask \"About what is root 2?\" sqrt(2) within 0.1\n";

fn marks(answers: &str) -> String {
    let home = tempfile::tempdir().unwrap();
    fs::write(home.path().join("paper.gfx"), PROBLEM).unwrap();
    let exam = run_in(home.path(), &["exam", "paper.gfx"], answers).stdout;
    exam.lines().find_map(|line| line.strip_prefix("Marks: ")).unwrap().into()
}

#[test]
fn marks_follow_the_stated_rule_whatever_the_order_of_the_answers() {
    for (answers, total) in [
        ("answer [1 0 1; 0 1 2; 0 0 1]\nanswer (6,7)\nanswer 1.5", "7 of 7"),
        ("answer 2: 1.5\nanswer 1b: (6,7)", "3 of 7"),
        ("answer 1b: (6,8)\nanswer 1a: [1 0 1; 0 1 3; 0 0 1]", "4 of 7"),
        ("answer 1a: [1 0 1; 0 1 3; 0 0 1]\nanswer 1b: (6,8)\nanswer 2: 9\nanswer 1a: [1 0 1; 0 1 2; 0 0 1]", "4 of 7"),
        ("answer 1b: (0,0) with (p1 = (6,7,1))", "0.5 of 7"),
        ("answer 1b: with (p0 = (5,5,1))", "0 of 7"),
    ] {
        assert_eq!(marks(answers), total, "{answers}");
    }
}

#[test]
fn a_script_s_answers_may_name_their_questions() {
    let said = run(&[], format!("{PROBLEM}answer 2: 1.5\nanswer 1b: (6,7)")).stdout;
    assert!(said.contains("2 of 3 correct; marks: 3 of 7"), "{said}");
    assert_refused(&format!("{PROBLEM}answer 1: 5"), "has parts");
    assert_refused(&format!("{PROBLEM}answer 7: 5"), "no question 7");
    assert_eq!(exact("end = 2; problem = 3; guide = 4; question = end*problem; question - guide"), "2");
}

#[test]
fn a_question_can_demand_its_form() {
    for (asked, answer, verdict) in [
        ("form=cartesian cartesian (2,4,6,2)", "(2,4,6,2)", "wrong"),
        ("form=cartesian cartesian (2,4,6,2)", "(1,2,3)", "correct"),
        ("form=homogeneous persp(90,1,1,3)*(2,0,-2)", "(1,0,1/2)", "wrong"),
        ("form=homogeneous persp(90,1,1,3)*(2,0,-2)", "(2,0,1,2)", "correct"),
        ("form=exact sqrt(2)", "1.414", "wrong"),
        ("form=direction (1,1,0) - (0,0,2)", "(2,2,-4)", "correct"),
    ] {
        assert_eq!(last(&format!("ask \"?\" {asked}\nanswer {answer}"))["verdict"], verdict, "{asked}: {answer}");
    }
}

#[test]
fn a_number_is_an_option_and_a_letter_is_enough() {
    for seed in 0..6 {
        let asked = format!("set seed {seed}; ask \"How many?\" choice(\"Two\", \"None\", \"One\")\n");
        assert_eq!(last(&format!("{asked}answer 2"))["verdict"], "correct");
        assert_eq!(last(&format!("{asked}b"))["verdict"], last(&format!("{asked}answer b"))["verdict"]);
    }
}

#[test]
fn practice_guides_shows_the_question_again_and_changes_topic() {
    let said = run(&["practice", "transforms2d", "--seed", "1"], "guide\nsolution\nquestion\npractice depth\n").stdout;
    assert!(
        said.contains("Find p₁") && said.matches("transforms2d 1 of 5").count() == 3 && said.contains("depth 1 of 4"),
        "{said}"
    );
}

#[test]
fn require_draws_again_until_it_holds() {
    for seed in 0..20 {
        assert_eq!(
            exact(&format!(
                "set seed {seed}; a = pick 1 2 3; b = pick 1 2 3; c = a*b; require a > b; require c > 3; (a, b, c)"
            )),
            "[3,2,6]"
        );
    }
    assert_refused("a = pick 1 2; require a > 2", "no draw");
}

#[test]
fn a_seed_fixes_the_numbers() {
    // PCG32's stream for seed 7, as the generator's own crate gives it.
    let mut reference = oorandom::Rand32::new(7);
    let expected: Vec<_> = (0..4).map(|_| f64::from(reference.rand_range(0..10))).collect();
    assert_numbers(&format!("set seed 7; ({})", ["pick(0,1,2,3,4,5,6,7,8,9)"; 4].join(",")), &expected);
    let sheet = |seed: &str| run(&["sheet", "camera", "--seed", seed], "").stdout;
    assert!(sheet("4") == sheet("4") && sheet("4").replace("seed 4", "seed 5") != sheet("5"));
}

#[test]
fn a_teacher_s_file_is_a_topic_and_a_pipe_records_no_progress() {
    let home = tempfile::tempdir().unwrap();
    fs::create_dir(home.path().join("exercises")).unwrap();
    fs::write(home.path().join("exercises/shifts.gfx"), format!("title \"Shifts\"\n{QUESTION}answer (3,1)")).unwrap();
    assert!(run_in(home.path(), &["practice", "--list"], "").stdout.contains("Shifts"));
    let round = run_in(home.path(), &["practice", "shifts"], "answer (3,\t)1\nanswer 3\nanswer (3,1)\nanswer (9,9)\n");
    assert!(round.stdout.contains("1 of 2 right first time"), "{}", round.stdout);
    assert!(!home.path().join("progress.jsonl").exists());
    fs::write(home.path().join("broken.gfx"), "\nask \"?\" 1/0").unwrap();
    assert!(run_in(home.path(), &["practice", "broken.gfx"], "").stderr.contains("broken.gfx, line 2"));
}

#[test]
fn questions_follow_the_student_s_convention_and_say_so() {
    let sheet = run(&["sheet", "perspective", "--use", "shirley"], "").stdout;
    assert!(sheet.contains("(shirley: looks down -z") && sheet.contains("n=-"));
    assert!(run(&["sheet", "--formulas", "--use", "directx"], "").stdout.contains("f/(f-n)"));
    assert!(run(&[], "viewport 2 2; practice foley\npractice stop\nexport M_vp as matlab").stdout.contains("1/2, 1/2"));
}

#[test]
fn an_answer_after_the_time_is_up_does_not_count() {
    let exam = run(&["exam", "--questions", "3", "--minutes", "1e-12"], "answer 1\n");
    assert!(exam.stdout.contains("Time is up. Marks: 0 of "), "{}", exam.stdout);
}

#[test]
fn progress_stored_in_format_1_opens_whole() {
    let home = tempfile::tempdir().unwrap();
    fs::copy(in_project("tests/fixtures/progress-v1.jsonl"), home.path().join("progress.jsonl")).unwrap();
    let shown = run_in(home.path(), &["progress"], "").stdout;
    let rows: Vec<Vec<_>> =
        shown.lines().map(|line| line.split('│').map(str::trim).skip(1).take(3).collect()).collect();
    for row in [["camera", "1", "0"], ["depth", "1", "0"], ["slerp", "2", "1"], ["inverse", "1", ""]] {
        assert!(rows.contains(&row.into()), "{shown}");
    }
    assert!(!shown.contains("damaged"));
}

#[test]
fn a_seed_can_be_replayed_at_the_prompt() {
    let from_the_shell = run(&["practice", "depth", "--seed", "41"], "").stdout;
    assert!(from_the_shell.contains("seed 41"));
    for typed in ["practice depth seed=41", "practice depth --seed 41"] {
        assert_eq!(run(&[], typed).stdout, from_the_shell);
    }
}

#[test]
fn a_hint_does_not_show_the_answer_with_its_w() {
    let hints = text("ask \"Where?\" apply T(10,20,30) to (7,8,9)\nhint\nhint\nhint");
    assert!(hints.contains("30") && !hints.contains("39"), "{hints}");
}

#[test]
fn a_bare_value_at_a_question_gets_a_reminder() {
    assert!(notes("practice depth\n0.8").contains("`answer`") && !notes("0.8").contains("`answer`"));
}
