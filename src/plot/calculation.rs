//! What a figure is made from: a calculation's givens, its named quantities and its result.

use crate::error::Result;
use crate::eval::call::Call;
use crate::eval::library::Topic;
use crate::eval::{Origin, Rewrite, Settings, State, Value, matrix_chain};
use crate::functions::{Ends, Region, clip_volume, ends, from_registers};
use crate::geometry::viewing::pipeline::Projection;
use crate::geometry::{Convention, Matrix, Vector};
use crate::number::Angle;
use crate::syntax::tree::{Expr, Formula, Kind, Sign, Times};
use crate::working::{Named, Work};
use std::cell::RefCell;
use std::rc::Rc;

pub const PRODUCT: &str = "*";
pub const SUM: &str = "+";
/// Of a value that was only typed.
pub const NOTHING: &str = "";
const MOST_OPERANDS: usize = 8;

/// From the world to the window.
#[derive(Clone)]
pub struct Stages {
    pub model: Matrix,
    pub view: Matrix,
    pub projection: Matrix,
    pub viewport: Matrix,
}

/// What only the call itself can work out, from the registers or from several of its arguments.
pub enum Setting {
    None,
    Stages(Box<Stages>),
    Region(Box<Region>),
    Ends(Box<Ends>),
}

pub struct Calculation {
    pub function: &'static str,
    pub arguments: Vec<(&'static str, Value)>,
    /// Those of a product, of a sum, or of the transform that is applied, as they were typed.
    pub operands: Vec<(String, Value)>,
    pub names: Vec<Named>,
    pub result: Option<Value>,
    pub setting: Setting,
    pub settings: Settings,
    /// The fields that were picked from the result, or from its working.
    pub part: Vec<String>,
    pub typed: String,
    /// Each rotation behind it, with its angle as it was typed, which its matrix cannot tell past a half turn.
    pub turns: Vec<(Value, Angle)>,
}

#[derive(Default)]
struct Turns(RefCell<Vec<(Value, Angle)>>);

impl Rewrite for Turns {
    fn call(&self, call: &mut Call) -> Result<Value> {
        let result = call.run()?;
        self.0.borrow_mut().extend(call.args.optional::<Angle>("angle").map(|angle| (result.clone(), angle.clone())));
        Ok(result)
    }
}

fn setting(call: &mut Call) -> Result<Setting> {
    Ok(match call.args.function.name() {
        name @ ("pipeline" | "unproject" | "eyeray") => {
            let pipeline = from_registers(call, name == "pipeline")?;
            let projection = match &pipeline.projection {
                Projection::Plain(_, matrix) => matrix.clone(),
                Projection::Foley { .. } => {
                    pipeline.world_to_clip()? * crate::geometry::inverse::inverse(&pipeline.view, &mut Work::unseen())?
                }
            };
            Setting::Stages(Box::new(Stages {
                model: pipeline.model,
                view: pipeline.view,
                projection,
                viewport: pipeline.viewport,
            }))
        }
        "clipline" | "clippoly" | "outcode" => {
            let ends = call.args.values_of(&["a", "b", "p"]).filter_map(|end| Some(end.as_vector()?.0.clone()));
            let points: Vec<Vector> = ends.chain(call.args.points("points").unwrap_or_default()).collect();
            let mut region = clip_volume(call, points)?;
            call.args.optional("order").map_or(Ok(()), |initials| region.volume.reorder(initials))?;
            Setting::Region(Box::new(region))
        }
        "slerp" | "nlerp" => Setting::Ends(Box::new(ends(call)?)),
        _ => Setting::None,
    })
}

/// Watches the outermost call of a formula while it is evaluated.
#[derive(Default)]
struct Onlooker(RefCell<Option<Result<Calculation>>>);

impl Rewrite for Onlooker {
    fn reaches(&self, _: &Origin) -> bool {
        false
    }

    fn call(&self, call: &mut Call) -> Result<Value> {
        if !call.is_outermost {
            return call.run();
        }
        let result = call.run();
        let (function, names) = (call.args.function, call.work.names.clone());
        let chain = call
            .args
            .argument("M")
            .and_then(|transform| matrix_chain(&transform.factors, call.text))
            .unwrap_or_default();
        let operands = chain
            .iter()
            .map(|factor| (factor.name.into(), Value::Matrix(factor.matrix.clone(), factor.role)))
            .collect();
        let convention = if function.topic == Topic::OpenGl { Convention::default() } else { call.convention.clone() };
        self.0.replace(Some(setting(call).map(|setting| Calculation {
            function: function.name(),
            arguments:
                call.args.all.iter().map(|argument| (argument.parameter.name(), argument.value.clone())).collect(),
            operands,
            names,
            setting,
            ..Calculation::of_a_value(result.clone().ok(), Settings { convention, ..call.settings.clone() })
        })));
        result
    }
}

/// The operands of a plain product, or of a sum, each with its text.
fn operands(origin: &Origin, expr: &Expr) -> Option<(&'static str, Vec<(String, Value)>)> {
    let text = &origin.formula()?.text;
    let one = |part: &Expr, is_negated: bool| {
        let value = origin.of_part(part)?.value(None).ok()?;
        let (sign, value) = if is_negated { ("-", value.map_numbers(&|number| -number)) } else { ("", value) };
        Some((format!("{sign}{}", part.span.of(text).trim()), value))
    };
    match &expr.ungrouped().kind {
        Kind::Product(all) if all.len() <= MOST_OPERANDS => match &all[..] {
            [a, b] if matches!(b.operator, Times::Dot | Times::Cross) => Some((
                if b.operator == Times::Dot { "dot" } else { "cross" },
                vec![one(&a.expr, false)?, one(&b.expr, false)?],
            )),
            _ => {
                let plain = all.iter().map(|own| {
                    one(&own.expr, false).filter(|_| matches!(own.operator, Times::Multiply | Times::SideBySide))
                });
                Some((PRODUCT, plain.collect::<Option<_>>()?))
            }
        },
        Kind::Sum(all) if all.len() <= MOST_OPERANDS => Some((
            SUM,
            all.iter()
                .enumerate()
                .map(|(at, own)| one(&own.expr, at > 0 && own.operator == Sign::Minus))
                .collect::<Option<_>>()?,
        )),
        _ => None,
    }
}

impl Calculation {
    pub fn of_a_value(result: Option<Value>, settings: Settings) -> Self {
        let (arguments, operands, names, part, turns) = Default::default();
        Self {
            function: NOTHING,
            arguments,
            operands,
            names,
            result,
            setting: Setting::None,
            settings,
            part,
            turns,
            typed: String::new(),
        }
    }

    /// Works a statement again. A variable or a field leads to the calculation that made it.
    pub fn behind(origin: &Origin, now: &Settings) -> Result<Self> {
        let turns = Turns::default();
        drop(origin.value(Some(&turns)));
        Ok(Self { turns: turns.0.into_inner(), ..Self::found(origin, now)? })
    }

    fn found(origin: &Origin, now: &Settings) -> Result<Self> {
        let (formula, settings) = match origin {
            Origin::Formula { formula, settings, .. } => (formula, settings),
            Origin::WorkingOf(inner) => return Self::found(inner, now),
            Origin::Named(..) => return Ok(Self::of_a_value(Some(origin.value(None)?), now.clone())),
            Origin::Product(factors) => {
                let operands = factors.iter().map(|(name, matrix)| (name.clone(), matrix.clone().into())).collect();
                return Ok(Self {
                    function: PRODUCT,
                    operands,
                    ..Self::of_a_value(Some(origin.value(None)?), now.clone())
                });
            }
        };
        let (expr, typed) = (formula.expr.ungrouped(), formula.as_typed().trim().to_string());
        let picked = |whole: &Expr, part: &str| {
            let mut whole = Self::found(&origin.of_part(whole)?, now).ok().filter(|whole| whole.function != NOTHING)?;
            whole.part.push(part.into());
            Some(whole)
        };
        let found = match &expr.kind {
            Kind::Name(name) if let Some(inner) = origin.variable(name).and_then(|binding| binding.origin.as_ref()) => {
                let found = Self::found(inner, now)?;
                Some(if name == "ans" || name == "work" { found } else { Self { typed, ..found } })
            }
            Kind::Field(whole, name) => picked(whole, name),
            Kind::Index(whole, _) if origin.value(None)?.as_scalar().is_some() => picked(whole, ""),
            Kind::Call(_) | Kind::Name(_) => {
                let onlooker = Onlooker::default();
                origin.redo(Some(&onlooker), &mut Work::unseen().keeping_names())?;
                let mut found = onlooker.0.into_inner().transpose()?;
                found
                    .iter_mut()
                    .for_each(|found| (found.typed, found.operands) = (typed.clone(), found.opened(origin)));
                found
            }
            _ => operands(origin, expr).map(|(function, operands)| {
                let mut found = Self {
                    function,
                    operands,
                    typed,
                    ..Self::of_a_value(origin.value(None).ok(), (**settings).clone())
                };
                found.operands = found.opened(origin);
                found
            }),
        };
        found.map_or_else(
            || {
                Ok(Self {
                    typed: formula.as_typed().into(),
                    ..Self::of_a_value(Some(origin.value(None)?), (**settings).clone())
                })
            },
            Ok,
        )
    }

    /// The operands, with a lone variable that is a product opened into its factors.
    fn opened(&self, origin: &Origin) -> Vec<(String, Value)> {
        let is_lone = self.operands.iter().filter(|operand| operand.1.as_matrix().is_some()).count() == 1;
        let inside = |name: &str| {
            let inner = origin.variable(name).filter(|_| is_lone)?.origin.as_ref()?;
            let (function, factors) = operands(inner, &inner.formula()?.expr)?;
            (function == PRODUCT && factors.iter().all(|factor| factor.1.as_matrix().is_some())).then_some(factors)
        };
        self.operands.iter().flat_map(|operand| inside(&operand.0).unwrap_or_else(|| vec![operand.clone()])).collect()
    }

    /// The givens of a call that has no result, or that lacks what it would need for one.
    pub fn unfinished(state: &State, formula: &Rc<Formula>) -> Option<Result<Self>> {
        let onlooker = Onlooker::default();
        drop(state.evaluate_with(formula, Some(&onlooker), &mut Work::unseen().keeping_names()));
        onlooker.0.into_inner()
    }
}
