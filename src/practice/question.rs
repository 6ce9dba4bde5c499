//! One question: its prompt, its hints, its solution, and what may be used in an answer.

use crate::error::{Error, Result};
use crate::eval::state::REGISTERS;
use crate::eval::value::Choice;
use crate::eval::{Evaluated, Origin, Value};
use crate::functions::LIBRARY;
use crate::geometry::Convention;
use crate::report::{Body, Prompt, Response};
use crate::syntax::tree::{Expr, Formula, Kind};
use crate::working::{Line, Step, Work, say};
use std::collections::BTreeMap;
use std::rc::Rc;

/// Functions that only write a value down.
const ARITHMETIC: [&str; 21] = [
    "sqrt", "abs", "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "radians", "degrees", "identity", "dir",
    "normal", "array", "vec2", "vec3", "vec4", "mat2", "mat3", "mat4",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Showing {
    AtAPrompt,
    InAnExam,
    OnAPage,
}

/// A question's place in a problem.
#[derive(Clone)]
pub struct Part {
    pub stem: Line,
    /// From 0.
    pub place: usize,
}

impl Part {
    pub fn letter(&self) -> char {
        Choice::letter(self.place)
    }
}

#[derive(Clone)]
pub struct Question {
    pub topic: String,
    /// Its place in its file, from 1.
    pub number: usize,
    pub seed: u64,
    pub text: Line,
    pub truth: Value,
    pub origin: Option<Rc<Origin>>,
    /// Only if the answer depends on it.
    pub convention: Option<Convention>,
    pub clues: Vec<Line>,
    pub explanation: Option<Line>,
    /// The letters that an answer may use.
    pub letters: Vec<(String, Value)>,
    pub part: Option<Part>,
    pub marks: usize,
    pub tolerance: Option<Rc<Formula>>,
    pub form: Option<super::Form>,
    /// The only course that has its subject.
    pub course: Option<&'static str>,
}

fn is_matrix_or_quaternion(expr: &Expr, origin: &Origin) -> bool {
    match &expr.ungrouped().kind {
        Kind::Rows(_) => true,
        Kind::Call(call) => call.name.eq_ignore_ascii_case("quat"),
        Kind::Name(name) => origin
            .variable(name)
            .is_some_and(|binding| matches!(binding.value, Value::Matrix(..) | Value::Quaternion(..))),
        _ => false,
    }
}

/// The first thing in an expression, or behind its variables, that is more than arithmetic.
fn beyond_arithmetic(
    expr: &Expr,
    origin: &Origin,
    earlier: &BTreeMap<&str, Option<String>>,
    asked: Option<&str>,
) -> Option<String> {
    match &expr.kind {
        Kind::Call(call) => {
            let name = LIBRARY.find(&call.name)?.function.name();
            let is_label = |wanted: &str| {
                call.arguments.iter().any(|argument| {
                    argument.label.as_ref().is_some_and(|label| label.name.eq_ignore_ascii_case(wanted))
                })
            };
            let is_axis_and_angle = call.arguments.first().is_some_and(|first| {
                first.label.is_none()
                    && call.arguments.len() == 2
                    && (matches!(first.expr.kind, Kind::Unit(..))
                        || !matches!(call.arguments[1].expr.kind, Kind::Tuple(_) | Kind::Rows(_)))
            });
            let is_parts = name == "quat"
                && call.arguments.len() > 1
                && !is_label("axis")
                && !is_label("angle")
                && !is_axis_and_angle;
            if !is_parts && (!ARITHMETIC.contains(&name) || asked == Some(name)) {
                return Some(name.into());
            }
        }
        Kind::Product(factors)
            if asked == Some(Origin::PRODUCT)
                && factors.iter().filter(|factor| is_matrix_or_quaternion(&factor.expr, origin)).count() > 1 =>
        {
            return Some(Origin::PRODUCT.into());
        }
        Kind::Power(base, _) if asked == Some("inverse") && is_matrix_or_quaternion(base, origin) => {
            return Some("inverse".into());
        }
        Kind::Name(name) if let Some(binding) = origin.variable(name) => {
            return match binding.origin.as_deref() {
                Some(own) if own.formula().is_some() => earlier.get(name.as_str())?.clone(),
                None if !REGISTERS.contains(&name.as_str()) && !name.starts_with("N_") && name != "z_min" => None,
                _ => Some(name.clone()),
            };
        }
        _ => {}
    }
    expr.children().into_iter().find_map(|child| beyond_arithmetic(child, origin, earlier, asked))
}

impl Question {
    pub fn new(truth: Value, origin: Option<Rc<Origin>>, seed: u64) -> Self {
        Self {
            topic: String::new(),
            number: 0,
            seed,
            text: Line::default(),
            truth,
            origin,
            convention: None,
            clues: vec![],
            explanation: None,
            letters: vec![],
            part: None,
            marks: 1,
            tolerance: None,
            form: None,
            course: None,
        }
    }

    /// Whether it stands alone or is a problem's first part.
    pub fn starts_an_item(&self) -> bool {
        self.part.as_ref().is_none_or(|part| part.place == 0)
    }

    pub fn belongs_to(&self, convention: &Convention) -> bool {
        self.course.is_none_or(|course| course == convention.course.name)
    }

    /// A part always comes with its stem, unless that is just above it on a page.
    pub fn prompt(&self, label: &str, showing: Showing) -> Prompt {
        let convention =
            self.convention.as_ref().map(|convention| format!("{}; ", convention.summary())).unwrap_or_default();
        let (wanted, how) = crate::check::expected(&self.truth);
        let demand = self.form.map(|form| format!("; {}", form.demand())).unwrap_or_default();
        let (options, guidance) = match &self.truth {
            Value::Choice(choice) => (choice.options.clone(), "Type the letter.".into()),
            _ => (vec![], format!("After `answer`, give {wanted}: {how}{demand}.")),
        };
        let marks = match self.marks {
            1 if self.part.is_none() && showing != Showing::InAnExam => String::new(),
            1 => "1 mark; ".into(),
            marks => format!("{marks} marks; "),
        };
        Prompt {
            heading: format!("{label} ({convention}{marks}seed {})", self.seed),
            stem: self
                .part
                .as_ref()
                .filter(|part| showing != Showing::OnAPage || part.place == 0)
                .map(|part| part.stem.clone()),
            text: self
                .part
                .as_ref()
                .map_or_else(|| self.text.clone(), |part| say!("({}) {}", part.letter(), self.text)),
            options,
            guidance: matches!(showing, Showing::AtAPrompt | Showing::InAnExam).then_some(guidance),
            seed: self.seed,
        }
    }

    pub fn require_own_work(&self, answer: &Evaluated) -> Result<()> {
        let asked = self.origin.as_deref().and_then(Origin::outermost_function);
        match answer.origin.fold(&|origin, earlier| beyond_arithmetic(&origin.formula()?.expr, origin, earlier, asked))
        {
            Some(name) => {
                Err(Error::new(format!("an answer is plain arithmetic, and this one leaves the work to `{name}`"))
                    .help("work it out, and type the numbers; this costs no attempt"))
            }
            None => Ok(()),
        }
    }

    /// The same calculation, with no name in it that only the exercise knows.
    pub fn shown_origin(&self) -> Option<Rc<Origin>> {
        self.origin.as_deref().and_then(super::with_numbers::origin_with_numbers).or(self.origin.clone())
    }

    fn working(&self) -> Work {
        self.shown_origin().and_then(|origin| origin.explained().ok()).map(|(_, work)| work).unwrap_or_default()
    }

    pub fn solution(&self) -> Response {
        let mut work = self.working();
        work.notes.extend(self.explanation.clone());
        Response::worked(work, Body::Value { name: None, value: self.truth.clone() })
    }

    /// The teacher's clues, then the working step by step.
    pub fn hints(&self) -> Vec<Step> {
        let mut hints: Vec<_> = self.clues.iter().map(|clue| Step::new("").line(clue)).collect();
        if let Value::Choice(choice) = &self.truth {
            let wrong = (0..choice.options.len()).filter(|&index| index != choice.right).take(choice.options.len() - 2);
            hints.extend(wrong.map(|index| Step::new("").line(say!("It is not ({}).", Choice::letter(index)))));
        }
        hints.extend(self.shown_origin().iter().flat_map(|origin| super::hints::from_working(origin, &self.truth)));
        hints
    }
}
