//! A figure in the making. It hands out only what may be shown, so that no figure can give an answer away.

use super::calculation::Calculation;
use super::picture::{Sketch, Swatch};
use super::scene::{Ink, Scene, Spot, short, spot};
use crate::check::{Mark, MarkedLine, value_of};
use crate::eval::role::RecordRole;
use crate::eval::scope::field_name;
use crate::eval::{State, Value};
use crate::geometry::linear::cartesian;
use crate::number::Num;
use crate::syntax::parse_side;
use crate::working::{Named, Shown, Work, subscripted};
use std::cell::RefCell;

pub const YOURS: &str = "yours";
const MOST_IN_THE_KEY: usize = 14;
const LONGEST_EXACT: usize = 9;

#[derive(Clone)]
pub enum Showing {
    Everything,
    /// The givens, and what the student wrote in the place of ours.
    Answer(Theirs),
    /// The givens, and the quantities before the one of this key. With no key, all of them but the result.
    FoundBefore(Option<String>),
}

#[derive(Clone, Default)]
pub struct Theirs {
    pub answer: Option<Value>,
    pub lines: Vec<MarkedLine>,
}

/// Some values, by the names that a formula calls them.
pub type Values<'a> = [(&'a str, Value)];

/// A quantity that may be drawn.
#[derive(Clone)]
pub struct Item {
    pub label: String,
    pub value: Value,
    pub ink: Ink,
}

/// A point with its w is divided by it.
pub fn spot_of(value: &Value) -> Option<Spot> {
    let (vector, _) = value.as_vector().filter(|(vector, _)| (2..=4).contains(&vector.len()))?;
    let has_w = vector.len() == 4 || value.vector_role().has_w(vector);
    Some(if has_w {
        spot(&cartesian(vector).unwrap_or_else(|| vector.rows(0, vector.len() - 1).into()))
    } else {
        spot(vector)
    })
}

pub fn spots_of(value: &Value) -> Option<Vec<Spot>> {
    match value {
        Value::List(items, _) => items.iter().map(spot_of).collect(),
        Value::Matrix(rows, _) if rows.ncols() <= 3 => {
            Some(rows.row_iter().map(|row| spot(&row.transpose())).collect())
        }
        one => spot_of(one).map(|one| vec![one]),
    }
}

/// Exact where that is short, and otherwise to three places.
pub fn briefly(value: &Value) -> String {
    let number = |number: &Num| {
        let exact = number.to_string();
        if number.is_exact() && exact.chars().count() <= LONGEST_EXACT {
            exact
        } else {
            short(number.to_f64().unwrap_or(f64::NAN))
        }
    };
    match value {
        Value::Scalar(own, _) => number(own),
        Value::Angle(angle) => format!("{}°", number(angle.degrees())),
        Value::Vector(vector, _) => format!("({})", vector.iter().map(number).collect::<Vec<_>>().join(", ")),
        Value::Quaternion(own, _) => format!("quat{}", briefly(&own.parts().into())),
        other => other.line().to_string().chars().take(60).collect(),
    }
}

impl Item {
    pub fn spot(&self) -> Option<Spot> {
        spot_of(&self.value)
    }

    pub fn number(&self) -> Option<f64> {
        match &self.value {
            Value::Angle(angle) => angle.radians().to_f64(),
            other => other.as_scalar()?.to_f64(),
        }
    }

    pub fn called(self, label: impl ToString) -> Self {
        if self.ink == Ink::Wrong { self } else { Self { label: label.to_string(), ..self } }
    }
}

pub struct Figure<'a> {
    pub of: &'a Calculation,
    pub showing: &'a Showing,
    sketch: RefCell<Sketch>,
}

fn is_same(a: &Value, b: &Value) -> bool {
    a.quantity().zip(b.quantity()).is_some_and(|(a, b)| a.is_same_as(&b))
}

fn label_of(named: &Named) -> String {
    subscripted(named.expression.name().filter(|_| !named.expression.is_unnamed()).unwrap_or(&named.key))
}

impl<'a> Figure<'a> {
    pub fn new(of: &'a Calculation, showing: &'a Showing) -> Self {
        Self { of, showing, sketch: RefCell::default() }
    }

    pub fn shows_everything(&self) -> bool {
        matches!(self.showing, Showing::Everything)
    }

    pub fn argument(&self, name: &str) -> Option<&'a Value> {
        self.of.arguments.iter().find(|argument| argument.0 == name).map(|argument| &argument.1)
    }

    /// An argument, under the name that the working has for it.
    pub fn given(&self, name: &str) -> Option<Item> {
        let value = self.argument(name)?;
        let has_its_value = |named: &&Named| {
            named.expression.formula().is_none() && value_of(&named.expression).is_some_and(|own| is_same(&own, value))
        };
        let is_only_one = self.of.arguments.iter().filter(|other| is_same(&other.1, value)).count() == 1;
        let mut alike = self.of.names.iter().filter(has_its_value);
        let named = alike
            .clone()
            .find(|named| named.key.eq_ignore_ascii_case(name))
            .or_else(|| alike.next().filter(|_| is_only_one));
        Some(Item { label: named.map_or_else(|| subscripted(name), label_of), value: value.clone(), ink: Ink::Given })
    }

    /// What the working calls a quantity, which may be said even where its value may not.
    pub fn name_of(&self, key: &str) -> Option<String> {
        self.of.names.iter().find(|named| named.key == key).map(label_of)
    }

    /// A quantity of the working, by its key.
    pub fn named(&self, key: &str) -> Option<Item> {
        let at = self.of.names.iter().position(|named| named.key == key)?;
        let named = &self.of.names[at];
        let is_asked = |part: &String| *part == field_name(key) || named.aliases().any(|alias| alias == part);
        match self.showing {
            Showing::Answer(theirs) => {
                let answer = theirs.answer.as_ref().filter(|_| self.of.part.last().is_some_and(is_asked));
                return answer.map(Self::yours).or_else(|| Self::written(theirs, named));
            }
            Showing::FoundBefore(Some(next))
                if self.of.names.iter().position(|named| named.key == *next).is_none_or(|next| at >= next) =>
            {
                return None;
            }
            _ => {}
        }
        let value = value_of(&named.expression)?;
        let is_the_result = self.of.result.as_ref().is_some_and(|result| is_same(result, &value));
        if is_the_result && matches!(self.showing, Showing::FoundBefore(None)) {
            return None;
        }
        Some(Item { label: label_of(named), value, ink: if is_the_result { Ink::Result } else { Ink::Worked } })
    }

    /// The student's last line for a quantity.
    fn written(theirs: &Theirs, named: &Named) -> Option<Item> {
        let (line, value) = theirs
            .lines
            .iter()
            .rev()
            .find_map(|line| Some((line, &line.quantity.as_ref().filter(|own| own.0 == named.key)?.1)))?;
        let (label, ink) = if line.mark == Mark::Correct {
            (line.name.clone(), Ink::Worked)
        } else {
            (format!("your {}", label_of(named)), Ink::Wrong)
        };
        Some(Item { label, value: value.clone(), ink })
    }

    fn yours(theirs: &Value) -> Item {
        Item { label: YOURS.into(), value: theirs.clone(), ink: Ink::Wrong }
    }

    /// Ours, or the student's in its place.
    pub fn result(&self) -> Option<Item> {
        let is_it = |named: &&Named| {
            let both = value_of(&named.expression).zip(self.of.result.as_ref());
            named.expression.formula().is_some() && both.is_some_and(|(own, result)| is_same(&own, result))
        };
        let named = self.of.names.iter().rfind(is_it);
        match (self.showing, &self.of.part[..]) {
            (Showing::Everything, _) => Some(Item {
                label: named.map_or("result".into(), label_of),
                value: self.of.result.clone()?,
                ink: Ink::Result,
            }),
            (Showing::Answer(Theirs { answer: Some(answer), .. }), []) => Some(Self::yours(answer)),
            (Showing::Answer(Theirs { answer: Some(answer), .. }), [field]) => {
                Some(Self::yours(&Value::record(RecordRole::Plain, [(field.clone(), answer.clone())])))
            }
            (Showing::Answer(theirs), _) => Self::written(theirs, named?),
            (Showing::FoundBefore(_), _) => None,
        }
    }

    /// A field of the result, or else the quantity of that key, which a guide may have reached.
    pub fn field(&self, name: &str) -> Option<Item> {
        let of_the_result = self.result().and_then(|whole| {
            let Value::Record(record) = &whole.value else { return None };
            Some(
                Item { value: record.get(name)?.clone(), ..whole.clone() }
                    .called(self.name_of(name).unwrap_or(name.into())),
            )
        });
        of_the_result.or_else(|| self.named(name))
    }

    /// Puts an item's value in the legend.
    pub fn list(&self, item: &Item) {
        let (entry, key) = (format!("{} = {}", item.label, briefly(&item.value)), &mut self.sketch.borrow_mut().key);
        if !key.contains(&entry)
            && (key.len() < MOST_IN_THE_KEY || item.ink >= Ink::Result)
            && key.len() < 2 * MOST_IN_THE_KEY
        {
            key.push(entry);
        }
    }

    pub fn dot(&self, scene: &mut Scene, item: Option<Item>) -> Option<Spot> {
        let (at, item) = (item.as_ref()?.spot()?, item?);
        scene.dot(item.ink, at).named(&item.label);
        self.list(&item);
        Some(at)
    }

    /// Gives the vector. It is drawn `scale` times as long.
    pub fn arrow(&self, scene: &mut Scene, item: Option<Item>, from: Spot, scale: f64) -> Option<Spot> {
        let (along, item) = (item.as_ref()?.spot()?, item?);
        scene.arrow(item.ink, from, along * scale).named(&item.label);
        self.list(&item);
        Some(along)
    }

    pub fn swatch(&self, item: &Item) -> Option<[f64; 3]> {
        let colour = colour_of(&item.value)?;
        self.sketch
            .borrow_mut()
            .swatches
            .push(Swatch { label: format!("{} = {}", item.label, briefly(&item.value)), colour });
        Some(colour)
    }

    pub fn remark(&self, words: impl ToString) {
        let (words, remarks) = (words.to_string(), &mut self.sketch.borrow_mut().remarks);
        if !remarks.contains(&words) {
            remarks.push(words);
        }
    }

    /// A function of these values, which the formula calls by their names.
    pub fn evaluator(&self, formula: &str, values: &Values) -> Option<impl FnMut(&Values) -> Option<Value> + use<>> {
        let mut state = State::new(self.of.settings.clone(), 0);
        values.iter().for_each(|(name, value)| state.set(name, value.clone()));
        let formula = parse_side(formula, &state).ok()?;
        Some(move |changed: &Values| {
            changed.iter().for_each(|(name, value)| state.set(name, value.clone()));
            state.evaluate(&formula, &mut Work::unseen()).ok().map(|evaluated| evaluated.value)
        })
    }

    pub fn sketch(&self, title: impl ToString, scenes: impl IntoIterator<Item = Scene>) -> Sketch {
        Sketch { title: title.to_string(), scenes: scenes.into_iter().collect(), ..self.sketch.take() }
    }
}

/// A number is a grey, and anything past 16 is taken to be in bytes. One with an alpha is seen over white.
pub fn colour_of(value: &Value) -> Option<[f64; 3]> {
    let colour = match value {
        Value::Scalar(grey, _) => Spot::repeat(grey.to_f64()?),
        Value::Vector(parts, _) if matches!(parts.len(), 3 | 4) => spot(parts),
        _ => return None,
    };
    let colour = if colour.max() > 16.0 { colour / 255.0 } else { colour };
    let alpha =
        value.as_vector().and_then(|(parts, _)| parts.get(3)?.to_f64()).filter(|alpha| (0.0..=1.0).contains(alpha));
    Some(Spot::repeat(1.0).lerp(&colour, alpha.unwrap_or(1.0)).into())
}
