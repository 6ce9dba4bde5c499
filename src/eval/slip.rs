//! How a function declares the mistakes that people make in it.

use super::call::Call;
use super::mistake::Mistake;
use super::value::Value;

/// Each is given which of its ways to take, and gives `None` if that does not apply to the call.
#[derive(Clone, Copy)]
pub enum How {
    /// Changes the arguments, before the function runs.
    Arguments(fn(&mut Call, usize) -> Option<()>),
    /// Gives another result than the right one, which it is shown.
    Result(fn(&mut Call, &Value, usize) -> Option<Value>),
}

#[derive(Clone, Copy)]
pub enum Advice {
    /// The mistake's own.
    Usual,
    Own(&'static str),
    ForEachWay(fn(usize) -> String),
}

#[derive(Clone, Copy)]
pub struct Slip {
    pub mistake: Mistake,
    pub how: How,
    pub ways: usize,
    pub advice: Advice,
}

impl Slip {
    pub const fn in_arguments(mistake: Mistake, change: fn(&mut Call, usize) -> Option<()>) -> Self {
        Self { mistake, how: How::Arguments(change), ways: 1, advice: Advice::Usual }
    }

    pub const fn in_result(mistake: Mistake, other: fn(&mut Call, &Value, usize) -> Option<Value>) -> Self {
        Self { mistake, how: How::Result(other), ways: 1, advice: Advice::Usual }
    }

    pub const fn in_ways(self, ways: usize) -> Self {
        Self { ways, ..self }
    }

    pub const fn saying(self, advice: &'static str) -> Self {
        Self { advice: Advice::Own(advice), ..self }
    }

    pub const fn saying_of_each(self, advice: fn(usize) -> String) -> Self {
        Self { advice: Advice::ForEachWay(advice), ..self }
    }
}
