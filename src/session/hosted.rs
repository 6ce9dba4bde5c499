//! What a page needs of a session, besides running statements.

use super::{Session, Sink};
use crate::eval::{Binding, Value};
use crate::syntax::script::chunks;
use std::io::Read;
use std::rc::Rc;

impl Session {
    /// The true value of what is being asked for, from which a page learns only its shape.
    pub fn awaited(&self) -> Option<Value> {
        let of_the_question =
            || Some(self.quiz.paper.current().filter(|_| self.quiz.paper.is_open)?.question.truth.clone());
        self.quiz.guide.as_ref().map(|guide| guide.truth()).or_else(of_the_question)
    }

    pub fn time_left(&self) -> Option<std::time::Duration> {
        self.drill.as_ref()?.time_left()
    }

    pub fn is_guiding(&self) -> bool {
        self.quiz.guide.is_some()
    }

    pub fn has_a_review(&self) -> bool {
        !self.quiz.reviewed.is_empty()
    }

    /// The statements that succeeded, as `save` writes them.
    pub fn script(&mut self) -> String {
        let mut script = if self.quiz.has_drawn { format!("set seed {};\n", self.options.seed) } else { String::new() };
        self.journal.reader().and_then(|mut reader| reader.read_to_string(&mut script)).unwrap_or_default();
        script
    }

    /// Asks `why` about a part of an earlier result, and leaves no trace of having done so.
    pub fn why_part_of(&mut self, result: Rc<Binding>, part: &str, sink: Sink) {
        let (before, mark) = (self.state.clone(), self.journal.mark());
        self.state.variables.remove("why");
        self.state.name("ans", result);
        for chunk in chunks(&format!("why ans{part}")).into_iter().take(1) {
            self.run(chunk, sink);
        }
        self.state = before;
        self.journal.take_back_to(mark);
    }
}
