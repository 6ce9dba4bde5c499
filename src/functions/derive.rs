//! `derive`: a function's own argument if it has one, and otherwise the function run on letters.

use super::{Function, Topic};
use crate::error::{Error, Result, refuse};
use crate::eval::call::Call;
use crate::eval::gl::Command;
use crate::eval::parameter::{Kind, Parameter, parameters};
use crate::eval::state::require_assignable;
use crate::eval::{Rewrite, State, Value, unknown};
use crate::geometry::Vector;
use crate::geometry::derive::{self, ROUTES, VARIANTS};
use crate::geometry::linear::COORDINATES;
use crate::number::{Angle, Num, budget};
use crate::syntax::script::chunks;
use crate::syntax::split::Chunk;
use crate::syntax::tree::{self, Expr, Formula};
use crate::syntax::{Statement, parse};
use crate::working::{
    Block, Detail, Expression, Line, Named, Naming, Nature, Op, Piece, Quantity, Reading, Shown, Step, Work, say,
};
use std::cell::RefCell;
use std::rc::Rc;

pub const DERIVE: Function = Function {
    names: &["derive"],
    topic: Topic::Letters,
    summary: "The general formula of any function, in the current convention: from its conditions, or else by running it on letters, which it declares.",
    forms: &["name [method=]"],
    parameters: parameters![
        "name": Kind::Word(&[]), "a function, or midpoint";
        "method": Kind::Word(&[]), "one of that function's; for persp also planes, and for hit plane, sphere or triangle"
    ],
    example: "derive depth",
    body: derive,
    slips: &[],
};

fn derive(call: &mut Call) -> Result<Value> {
    call.consult_convention();
    let typed = call.args.get::<str>("name")?.to_string();
    let function = call.settings.library.find(&typed).map(|signature| signature.function);
    let (name, method) =
        (function.map_or(&*typed, |function| function.name()), call.args.optional::<str>("method").map(String::from));
    // Under its first name, whichever was typed.
    let method = method.map(|typed| {
        let is_a_variant = VARIANTS.iter().any(|route| route.0 == name && route.1 == typed);
        let mut methods = function.into_iter().flat_map(Function::methods);
        let found = methods.find(|method| !is_a_variant && method.names.contains(&&*typed));
        found.map_or(typed, |method| method.names[0].into())
    });
    let route = match &method {
        None => ROUTES.iter().find(|route| route.0.eq_ignore_ascii_case(name)).map(|route| route.1),
        Some(method) => {
            VARIANTS.iter().find(|route| route.0 == name && route.1.eq_ignore_ascii_case(method)).map(|route| route.2)
        }
    };
    if let Some(route) = route {
        let (result, letters) = derive::derive(route, call.convention, call.work)?;
        call.declare_letters(letters);
        return Ok(match result {
            Quantity::Matrix(transform) => transform.into(),
            other => Value::of_nature(other, Nature::Numbers),
        });
    }
    let Some(function) = function else {
        let near = unknown::nearest(&typed, call.settings.library.names().chain(["midpoint"]));
        let help = near.map_or("`help functions` lists what can be derived".into(), |near| {
            format!("did you mean `derive {near}`?")
        });
        refuse!("name": format!("there is no function `{typed}` to derive"), help)
    };
    let method = match (method, function.parameter("method")) {
        (None, _) => None,
        (Some(word), Some(parameter)) => {
            Some(parameter.fit(word.into(), "", call.settings, call.work).map_err(|error| error.blaming("method"))?)
        }
        (Some(_), None) => refuse!("method": format!("`{name}` has no such method"), "leave method= out"),
    };
    let example = Example::of(function, method, call)
        .filter(|_| function.topic != Topic::Letters)
        .ok_or_else(|| no_formula(function))?;
    example.in_letters(call).or_else(|| example.as_formulas(call)).ok_or_else(|| no_formula(function))
}

fn no_formula(function: &Function) -> Error {
    Error::new(format!("`{}` has no formula to derive", function.name()))
        .help(format!("`help {}` says what it does", function.name()))
        .blaming("name")
}

/// A call of a function from its example, which gives the shapes of its arguments.
struct Example {
    state: State,
    call: Rc<Formula>,
    method: Option<Value>,
    function: &'static Function,
}

fn call_of<'e>(function: &Function, expr: &'e Expr) -> Option<&'e Expr> {
    let is_it = matches!(&expr.kind, tree::Kind::Call(call) if function.names.iter().any(|name| name.eq_ignore_ascii_case(&call.name)));
    if is_it { Some(expr) } else { expr.children().into_iter().find_map(|part| call_of(function, part)) }
}

/// Gives the outermost call its method, and if there is a list to keep them in, letters for its numbers.
struct Lettering<'a> {
    method: Option<&'a Value>,
    letters: Option<RefCell<Vec<String>>>,
    function: &'static Function,
    /// Each parameter with its letters.
    given: RefCell<Vec<Line>>,
}

/// A letter for each number of an argument, named after its parameter.
fn lettered(value: &Value, stem: &str, is_a_curve: bool, used: &mut Vec<String>) -> Value {
    let mut letter = |suffix: &str| {
        used.push(format!("{stem}{suffix}"));
        Num::letter(&used[used.len() - 1])
    };
    match (value, value.quantity()) {
        (Value::Angle(_), _) => Angle::from_radians(&letter("")).into(),
        // One letter stands for each control of a curve, whose coordinates all go alike.
        (Value::List(items, _), _) if is_a_curve => {
            Value::plain_vector(Vector::from_fn(items.len(), |at, _| letter(&at.to_string())))
        }
        (Value::List(items, role), _) => Value::list_of(
            *role,
            items.iter().enumerate().map(|(at, item)| lettered(item, &format!("{stem}{at}"), false, used)),
        ),
        (_, Some(quantity)) => {
            let (rows, columns) = quantity.shape();
            let suffix = |at: usize| match &quantity {
                Quantity::Number(_) => String::new(),
                Quantity::Quaternion(_) => COORDINATES[(at + 3) % 4].into(),
                Quantity::Vector(_) if rows <= COORDINATES.len() => COORDINATES[at].into(),
                _ => format!("{}{}", at / columns + 1, at % columns + 1),
            };
            value.with_quantity(
                (0..quantity.count()).fold(quantity.clone(), |whole, at| whole.with_entry(at, |_| letter(&suffix(at)))),
            )
        }
        _ => value.clone(),
    }
}

/// A short name for a parameter's letters, which is no other parameter's.
fn stem(parameter: &Parameter, function: &Function, taken: &[String]) -> String {
    let shortest = parameter.names.iter().copied().min_by_key(|name| name.len()).unwrap_or_default();
    let short = match shortest {
        _ if parameter.names.contains(&"alpha") => "alpha",
        _ if parameter.kind == Kind::Angle && parameter.name() == "angle" => "theta",
        "keys" | "points" => "p",
        _ if shortest.len() <= 3 => shortest,
        _ => &shortest[..1],
    };
    let is_free = |stem: &&str| {
        let is_anothers =
            function.parameter(stem).is_some_and(|other| other.name() == *stem && !std::ptr::eq(other, parameter));
        // i, j and k are the quaternions' units.
        !is_anothers && !taken.iter().any(|other| other == stem) && !["i", "j", "k"].contains(stem)
    };
    [short, "s", "u"].into_iter().find(is_free).unwrap_or(parameter.name()).into()
}

impl Rewrite for Lettering<'_> {
    fn reaches(&self, _: &crate::eval::Origin) -> bool {
        false
    }

    fn call(&self, call: &mut Call) -> Result<Value> {
        if !call.is_outermost {
            return call.run();
        }
        self.method.into_iter().for_each(|method| call.args.set("method", method.clone()));
        if let Some(letters) = &self.letters {
            let mut stems = Vec::new();
            for argument in call.args.all.iter_mut().filter(|argument| argument.parameter.kind != Kind::Count) {
                if argument.parameter.kind == Kind::Transform || matches!(argument.value, Value::Record(_)) {
                    refuse!("this argument has no general form", "it is derived from its formulas");
                }
                stems.push(stem(argument.parameter, self.function, &stems));
                argument.value = lettered(
                    &argument.value,
                    &stems[stems.len() - 1],
                    self.function.topic == Topic::Curves,
                    &mut letters.borrow_mut(),
                );
                if argument.value.as_matrix().is_none()
                    && argument.value.line().to_string() != argument.parameter.name()
                {
                    self.given.borrow_mut().push(say!("{} = {}", argument.parameter.name(), argument.value));
                }
            }
        }
        call.run()
    }
}

impl Example {
    fn of(function: &'static Function, method: Option<Value>, call: &Call) -> Option<Self> {
        let mut state = State::new(call.settings.clone(), 0);
        for chunk in chunks(function.example) {
            let Chunk::Statement(source) = chunk else { continue };
            let Statement::Evaluate { target, formula } = parse(&source.tidied, &state).ok()? else { return None };
            if let Some(expr) = call_of(function, &formula.expr) {
                return Some(Self {
                    state,
                    call: Rc::new(Formula { text: Rc::clone(&formula.text), expr: expr.clone() }),
                    method,
                    function,
                });
            }
            let evaluated = state.evaluate(&formula, &mut Work::unseen()).ok()?;
            target
                .as_ref()
                .map(|target| target.name.as_str())
                .or(evaluated.effects.register)
                .inspect(|name| state.set(name, evaluated.value));
        }
        None
    }

    fn lettering(&self, letters: Option<RefCell<Vec<String>>>) -> Lettering<'_> {
        Lettering { method: self.method.as_ref(), letters, function: self.function, given: RefCell::default() }
    }

    fn run(&self, lettering: &Lettering) -> Option<(Value, Work)> {
        let mut work = Work::new(Detail::Steps);
        let evaluated = self.state.evaluate_with(&self.call, Some(lettering), &mut work);
        budget::renew_exact();
        let value = match evaluated.ok()?.value {
            Value::Gl(command) => match &*command {
                Command::Multiply { matrix, .. } | Command::Viewport(matrix) => matrix.clone().into(),
                _ => return None,
            },
            value => value,
        };
        Some((value, work))
    }

    fn in_letters(&self, call: &mut Call) -> Option<Value> {
        /// Past this many characters a general result is no formula that anyone could use.
        const LONGEST: usize = 700;
        // An example that first sets registers would leave their numbers in the formula.
        if chunks(self.function.example).iter().filter(|chunk| matches!(chunk, Chunk::Statement(_))).count() > 1 {
            return None;
        }
        let lettering = self.lettering(Some(RefCell::default()));
        let (value, mut work) = self.run(&lettering)?;
        let is_a_formula =
            work.names.iter().any(|named| named.expression.formula().is_some()) || value.as_matrix().is_some();
        let letters = lettering.letters?.into_inner();
        let are_distinct = letters.iter().collect::<std::collections::BTreeSet<_>>().len() == letters.len();
        (is_a_formula
            && are_distinct
            && value.line().to_string().len() <= LONGEST
            && length(&work.steps) <= 4 * LONGEST)
            .then_some(())?;
        let given = lettering.given.into_inner();
        if !given.is_empty() {
            call.work.assume(|| say!("in letters, {}", Line::join(given, ", ")));
        }
        std::mem::take(&mut work.notes).into_iter().for_each(|note| call.work.note(|| note));
        if work.steps.is_empty() {
            work.steps.push(Step::new("In letters"));
        }
        call.work.include(work);
        let library = call.settings.library;
        call.declare_letters(
            letters.into_iter().filter(|letter| require_assignable(letter).is_ok() && library.find(letter).is_none()),
        );
        Some(value)
    }

    /// Where letters would hang on an unknown sign, or grow too long: each step's formula, and what it is.
    fn as_formulas(&self, call: &mut Call) -> Option<Value> {
        let (_, work) = self.run(&self.lettering(None))?;
        // A class is looked up, not calculated.
        if matches!(
            work.names.last()?.expression.formula().map(|formula| (formula.op(), formula.value())),
            Some((Op::Constant, Some(Quantity::Word(_))))
        ) {
            return None;
        }
        let mut lines = formulas(&work.names);
        let last = lines.pop()?;
        call.work.assume(|| {
            format!("these are the steps of `{}`; other numbers may take another branch", self.call.as_typed())
        });
        call.work.step(|| Step::new(work.steps.first().map_or("Its formulas", |step| &step.title)).lines(lines));
        call.work.conclusion = Some(last);
        Some("a chain of formulas, with no one closed form; `steps` shows it".into())
    }
}

/// Each name that a working shows, with its formula or its tests, and what it is.
fn formulas(names: &[Named]) -> Vec<Line> {
    let read = |formula: &Expression| Piece::Formula(formula.clone(), Reading::Letters);
    let decided_by = |tests: &[Expression]| Line::join(tests.iter().map(|test| say!("{}", read(test))), ", ");
    let sides = |tests: &[Expression]| -> Vec<_> {
        tests.iter().flat_map(Expression::operands).map(|side| read(side).line().to_string()).collect()
    };
    let mut lines: Vec<(Line, &Expression)> = Vec::new();
    for (at, Named { expression: name, .. }) in names.iter().enumerate() {
        let is_new = !names[..at].iter().any(|earlier| earlier.expression.is(name));
        let Some(formula) = name.formula().filter(|formula| is_new && !formula.is_leaf()) else { continue };
        match (name.op(), name.tests(), lines.last_mut()) {
            (_, Some([]), _) => {}
            (_, Some(tests), Some(last)) if last.1.tests().is_some_and(|earlier| sides(earlier) == sides(tests)) => {}
            (_, Some(tests), _) => lines.push((say!("{} is decided by {}", read(name), decided_by(tests)), name)),
            // The same point without its w adds only its meaning.
            (_, _, Some(last)) if last.1.name() == name.name() && *formula.op() == Op::Tuple => last.1 = name,
            (Op::Name(_, Naming::Shown, _), ..) => lines.push((say!("{} = {}", read(name), read(formula)), name)),
            (Op::Name(_, Naming::Unnamed, _), ..) if at + 1 == names.len() => {
                lines.push((say!("{}", read(formula)), name))
            }
            _ => {}
        }
    }
    lines.into_iter().map(|(line, name)| say!("{}: {}", capitalised(name.meaning().words), line)).collect()
}

fn capitalised(words: &str) -> String {
    // Words that open with a letter of the formula keep it.
    let (first, rest) = words.split_at(
        words
            .split(' ')
            .next()
            .filter(|word| word.len() > 1 || *word == "a")
            .map_or(0, |_| words.ceil_char_boundary(1)),
    );
    first.to_uppercase() + rest
}

/// About how many characters the steps take.
fn length(steps: &[Step]) -> usize {
    let of_a_block = |block: &Block| match block {
        Block::Line(line) => line.to_string().len(),
        Block::Table(table) => table.rows.iter().flatten().map(|cell| cell.to_string().len()).sum(),
        Block::Code(code) => code.len(),
    };
    steps.iter().flat_map(|step| &step.blocks).map(of_a_block).sum()
}
