use super::{Question, Topics};
use crate::check::Verdict;
use crate::eval::role::{ListRole, RecordRole};
use crate::eval::value::Choice;
use crate::eval::{Settings, State, Value};
use crate::geometry::course::COURSES;
use crate::number::budget;
use crate::syntax::{Statement, parse};
use crate::working::{Nature, Piece, Shown, Work};
use std::collections::HashSet;

const SEEDS: u64 = 200;

/// The answer as a student would type it.
fn typed(value: &Value) -> String {
    let listed = |items: &mut dyn Iterator<Item = &Value>| items.map(typed).collect::<Vec<_>>().join(", ");
    match value {
        Value::Choice(choice) => Choice::letter(choice.right).into(),
        Value::Record(record) if record.role == RecordRole::EulerAngles => typed(&record.fields[0].1),
        Value::Record(record) => format!("({})", listed(&mut record.fields.iter().map(|field| &field.1))),
        Value::List(items, _) => format!("[{}]", listed(&mut items.iter())),
        _ => value.line().to_string(),
    }
}

/// The answer with one part clearly off, and no longer any equivalent form.
fn changed(value: &Value) -> Value {
    match value {
        Value::Scalar(number, _) => (number + 37).into(),
        Value::Angle(angle) => angle.plus(&37.into()).into(),
        Value::Vector(vector, role) => Value::Vector(
            vector.map_with_location(|row, _, entry| if row == 0 { entry + 37 } else { entry }),
            role.clone(),
        ),
        Value::Matrix(matrix, role) => Value::Matrix(
            matrix.map_with_location(|row, column, entry| if row + column == 0 { entry + 37 } else { entry }),
            *role,
        ),
        Value::Quaternion(quaternion, _) => quaternion.plus(&crate::geometry::Quaternion::real(37.into())).into(),
        Value::List(items, _) if items.is_empty() => Value::list([crate::geometry::Vector::zeros(2)]),
        Value::List(items, _) => {
            Value::list_of(ListRole::Plain, [changed(&items[0])].into_iter().chain(items[1..].iter().cloned()))
        }
        Value::Record(record) => {
            Value::record(record.role, record.fields.iter().map(|(name, field)| (name.clone(), changed(field))))
        }
        Value::Bool(truth) => (!truth).into(),
        Value::Text(text) if text.starts_with(['0', '1']) => {
            format!("{}{}", u8::from(text.starts_with('0')), &text[1..]).into()
        }
        Value::Choice(choice) => Choice::letter((choice.right + 1) % choice.options.len()).to_string().into(),
        _ => "neither".into(),
    }
}

/// `None` if the answer is refused for its shape.
fn verdict(question: &Question, answer: &Value) -> Option<Verdict> {
    budget::renew();
    let mut state = State::new(Settings::new(&crate::functions::LIBRARY, Default::default()), 0);
    question.letters.iter().for_each(|(name, letter)| state.set(name, letter.clone()));
    let text = format!("answer {}", typed(answer));
    // With no origin, no time goes on looking for the mistake.
    let question = Question { origin: None, ..question.clone() };
    let Ok(Statement::Answer(reply)) = parse(&text, &state) else { panic!("{text} does not parse") };
    Some(question.mark(&reply, &state, 1, &mut Default::default(), &mut Work::unseen()).ok()?.judgement?.verdict)
}

/// The vectors, matrices and quaternions that a question states, other than any that starts with its answer by chance.
fn givens(question: &Question) -> Vec<Value> {
    let pieces = question.part.iter().flat_map(|part| &part.stem.0).chain(&question.text.0);
    let stated = pieces.filter_map(|piece| if let Piece::Value(value) = piece { Some(value) } else { None });
    let others = stated.filter(|value| {
        value.has_entries()
            && question.truth.quantity().is_none_or(|truth| !truth.entries().eq(value.entries().take(truth.count())))
    });
    others.map(|value| Value::of_nature(value.clone(), Nature::Numbers)).collect()
}

fn check_topics(parity: usize) {
    for topic in Topics::new(None, crate::session::Session::questions_of).all.iter().skip(parity).step_by(2) {
        let mut seen = HashSet::new();
        for seed in 0..SEEDS {
            let questions =
                topic.questions(&(&COURSES[seed as usize % 9]).into(), seed).unwrap_or_else(|error| panic!("{error}"));
            assert!(questions.len() >= 4, "{}", topic.name);
            for question in
                questions.iter().filter(|question| seen.insert((question.text.to_string(), typed(&question.truth))))
            {
                assert!(
                    question.truth.find_number(&mut |number| (!number.is_exact()).then_some(())).is_none(),
                    "not exact: {}",
                    question.text
                );
                assert_eq!(verdict(question, &question.truth), Some(Verdict::Correct), "{}", question.text);
                assert_eq!(verdict(question, &changed(&question.truth)), Some(Verdict::Wrong), "{}", question.text);
                for given in givens(question) {
                    assert_ne!(verdict(question, &given), Some(Verdict::Correct), "{}", question.text);
                }
            }
        }
    }
}

// In two halves, so that they run side by side.

#[test]
fn model_answers_are_accepted_and_changed_ones_are_not_in_even_topics() {
    check_topics(0);
}

#[test]
fn model_answers_are_accepted_and_changed_ones_are_not_in_odd_topics() {
    check_topics(1);
}

#[test]
fn every_question_has_a_hint_and_a_solution_that_says_more_than_the_answer() {
    let topics = Topics::new(None, crate::session::Session::questions_of);
    assert!(topics.all.len() >= 20);
    for question in topics.all.iter().flat_map(|topic| topic.questions(&Default::default(), 1).unwrap()) {
        let solution = question.solution();
        let hints = question.hints();
        assert!(!hints.is_empty() && hints.iter().all(|hint| !hint.blocks.is_empty()), "no hint: {}", question.text);
        assert!(!solution.steps.is_empty() || question.explanation.is_some(), "no working: {}", question.text);
    }
}

#[test]
fn the_bank_is_varied_and_gives_no_option_away_by_its_length() {
    let (mut computed, mut varied, mut choices, mut longest_is_right) = (0, 0, 0, 0);
    for topic in Topics::new(None, crate::session::Session::questions_of).all {
        let draws: Vec<_> = (0..80).map(|seed| topic.questions(&Default::default(), seed).unwrap()).collect();
        for (at, question) in draws[0].iter().enumerate() {
            if let Value::Choice(choice) = &question.truth {
                choices += 1;
                let right = &choice.options[choice.right];
                longest_is_right +=
                    usize::from(choice.options.iter().all(|option| option == right || option.len() < right.len()));
            } else {
                let worded = |draw: &Vec<Question>| {
                    (draw[at].part.as_ref().map(|part| part.stem.to_string()), draw[at].text.to_string())
                };
                computed += 1;
                varied += usize::from(draws.iter().map(worded).collect::<HashSet<_>>().len() >= 10);
            }
        }
    }
    assert!(computed + choices >= 180 && 4 * varied >= 3 * computed, "{varied} of {computed}");
    assert!(3 * longest_is_right <= choices, "{longest_is_right} of {choices}");
}

#[test]
fn an_exam_keeps_its_problems_whole_and_to_the_course() {
    let topics = Topics::new(None, crate::session::Session::questions_of);
    for (seed, course) in COURSES.iter().enumerate() {
        let paper = super::ExamPlan::default().paper(&topics, &course.into(), seed as u64).unwrap();
        assert!(paper.iter().all(|question| question.course.is_none_or(|own| own == course.name)));
        assert_eq!(paper.iter().filter(|question| question.part.is_some()).count(), 9, "three problems of three parts");
        for pair in paper.windows(2).filter(|pair| !pair[1].starts_an_item()) {
            assert_eq!((&pair[0].topic, pair[0].number + 1), (&pair[1].topic, pair[1].number));
        }
    }
}
