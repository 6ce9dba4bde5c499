//! Statements that change how later ones are read and shown.

use super::calculating::require_assignable;
use super::{Options, Session};
use crate::error::{Error, Result, refuse};
use crate::eval::state::REGISTERS;
use crate::eval::{Value, unknown};
use crate::geometry::Convention;
use crate::geometry::convention::{Origin, Pixels};
use crate::geometry::course::{COURSES, Course};
use crate::number::{AngleUnit, MOST_DIGITS, Num};
use crate::report::{Body, Response};
use crate::syntax::split::Source;
use crate::syntax::tree::{Argument, Expr, Formula, Label};
use crate::working::{Detail, Shown, Work, say};

use std::rc::Rc;

fn one_of<T: Copy>(expr: &Expr, named: &[(&str, T)]) -> Result<T> {
    let found = named.iter().find(|option| expr.as_name().is_some_and(|word| word.eq_ignore_ascii_case(option.0)));
    let options = || named.iter().take(3).map(|option| option.0).collect::<Vec<_>>().join(", ");
    found.map(|option| option.1).ok_or_else(|| {
        Error::new("this is not one of the choices").help(format!("choose from {}", options())).at(expr.span)
    })
}

pub fn course_named(name: &str) -> Result<&'static Course> {
    Course::named(name).ok_or_else(|| {
        let names = COURSES.each_ref().map(|course| course.name);
        let help = unknown::nearest(name, names).map_or_else(
            || format!("choose from {}; `conventions` compares them", names.join(", ")),
            |near| format!("did you mean `{near}`?"),
        );
        Error::new(format!("unknown convention `{name}`")).help(help)
    })
}

impl Session {
    pub(super) fn use_convention(&mut self, arguments: &[Argument], source: &Source) -> Result<Response> {
        let name = &arguments[0].expr;
        let mut convention =
            Convention::from(course_named(name.span.of(&source.tidied)).map_err(|error| error.at(name.span))?);
        for Argument { label, expr } in &arguments[1..] {
            match label.as_ref().map(|label| label.name.to_lowercase()).as_deref() {
                Some("origin") => convention.origin = one_of(expr, &Origin::NAMED)?,
                Some("pixels") => convention.pixels = one_of(expr, &Pixels::NAMED)?,
                Some("depth") => convention.depth = self.depth_range(expr, source)?,
                _ => {
                    let error = Error::new("this is not an option of `use`")
                        .help("the options are depth=(near,far), origin=top|bottom and pixels=edges|centers|ends");
                    return Err(error.at(label.as_ref().map_or(expr.span, |label| label.span)));
                }
            }
        }
        let planes = if convention.planes_are_coordinates() { "negative z coordinates" } else { "distances" };
        let summary = format!(
            "{}; n and f are {planes}; window origin={} pixels={}, depth {}",
            convention.summary(),
            convention.origin_text(),
            convention.pixels_text(),
            convention.window_depth().text()
        );
        self.quiz.has_chosen_convention = true;
        let cleared = self.switch_convention(convention);
        let note = (!cleared.is_empty()).then(|| say!("cleared {}: set under the old convention", cleared.join(", ")));
        Ok(Response { notes: note.into_iter().collect(), ..Body::Done(summary.line()).into() })
    }

    /// Gives the registers that had to be cleared.
    pub(super) fn switch_convention(&mut self, convention: Convention) -> Vec<&'static str> {
        if convention == self.state.settings.convention {
            return vec![];
        }
        Rc::make_mut(&mut self.state.settings).convention = convention;
        self.traced = None;
        REGISTERS.into_iter().filter(|register| self.state.variables.remove(*register).is_some()).collect()
    }

    fn depth_range(&self, expr: &Expr, source: &Source) -> Result<[Num; 2]> {
        let formula = Rc::new(Formula { text: source.tidied.as_str().into(), expr: expr.clone() });
        match self.value_of(&formula, &mut Work::unseen())?.value {
            Value::Vector(ends, _) if ends.len() == 2 && ends[0] != ends[1] && ends.iter().all(Num::is_rational) => {
                Ok([ends[0].clone(), ends[1].clone()])
            }
            _ => Err(Error::new("depth is two different fractions: the NDC z of the near plane and of the far one")
                .help("for example depth=(0,1)")
                .at(expr.span)),
        }
    }

    pub(super) fn set(&mut self, words: &str) -> Result<Body> {
        let lower = words.to_lowercase().replace('=', " ");
        let words: Vec<_> = lower.split_whitespace().collect();
        match words[..] {
            ["steps", "on"] => self.style.detail = Detail::Steps,
            ["steps", "off"] => self.style.detail = self.style.detail.min(Detail::Notes),
            ["angles", "deg" | "degrees"] => Rc::make_mut(&mut self.state.settings).angles = AngleUnit::Degrees,
            ["angles", "rad" | "radians"] => Rc::make_mut(&mut self.state.settings).angles = AngleUnit::Radians,
            ["numbers", form @ ("exact" | "decimal" | "auto")] => {
                (self.style.decimals_only, self.style.follows_input) = (form == "decimal", form == "auto")
            }
            ["digits", count]
                if let Some(count) = count.parse().ok().filter(|count| (1..=MOST_DIGITS).contains(count)) =>
            {
                self.style.digits = count
            }
            ["seed", seed] if let Ok(seed) = seed.parse() => self.reseed(seed),
            ["digits", ..] => {
                refuse!(format!("digits is a whole number from 1 to {MOST_DIGITS}"), "try `set digits 6`")
            }
            _ => refuse!(
                "this is not a setting",
                "type `set steps on|off`, `set angles deg|rad`, `set digits N`, `set numbers exact|decimal|auto` or `set seed N`"
            ),
        }
        Ok(Body::Done(words.join(": ").line()))
    }

    pub(super) fn declare_letters(&mut self, names: &[Label]) -> Result<Response> {
        names.iter().try_for_each(require_assignable)?;
        let replaced: Vec<_> = names
            .iter()
            .map(|name| name.name.as_str())
            .filter(|name| self.state.variables.contains_key(*name) && !self.state.is_letter(name))
            .collect();
        let note = (!replaced.is_empty())
            .then(|| say!("these had values, which they no longer have: {}", replaced.join(", ")));
        names.iter().for_each(|name| self.state.set(&name.name, Num::letter(&name.name).into()));
        let declared = names.iter().map(|name| name.name.as_str()).collect::<Vec<_>>().join(" ");
        Ok(Response { notes: note.into_iter().collect(), ..Body::Done(say!("letters: {}", declared)).into() })
    }

    pub(super) fn reset(&mut self) -> Result<Body> {
        if self.drill.is_some() {
            refuse!("`reset` would lose the question", "finish first, with `practice stop` or `exam stop`");
        }
        let fresh = Self::new(Options { seed: self.quiz.seed, ..self.options.clone() });
        let collected = self.quiz.collected.take();
        (self.state, self.style, self.last, self.traced, self.quiz) =
            (fresh.state, fresh.style, None, None, fresh.quiz);
        (self.program, self.drawn) = Default::default();
        self.score.wrong_answers = Default::default();
        self.quiz.collected = collected;
        Ok(Body::Done("variables, registers, stacks and settings are as at the start".line()))
    }
}
