//! Writes a formula, in letters or with its numbers: on one line, and as mathematics for a page.

use super::ascii::{ascii, lowered, raised};
use super::figures::{Figure, Figures, Form};
use super::math::Math;
use crate::number::linear::{COORDINATES, Matrix, Vector};
use crate::number::{Angle, Dialect, Notation, Num, are_written_together};
use crate::working::{Expression, Naming, Nature, Op, Quantity, Reading};

/// How tightly a formula holds together, which decides where it needs brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Grip {
    Sum,
    Signed,
    /// A dot or cross product.
    Vectors,
    Quotient,
    Product,
    /// `cos θ`, whose end is not marked.
    Applied,
    Power,
    Whole,
}

#[derive(Clone)]
pub struct Written {
    text: String,
    /// `None` if it holds text of the user's that is no name.
    math: Option<Math>,
    grip: Grip,
    is_rounded: bool,
    /// The length of the longest exact number in it.
    longest: usize,
}

impl Written {
    fn sign(text: &str, sign: char) -> Self {
        Self::plain(text, Some(Math::Sign(sign)))
    }

    fn word(word: &str) -> Self {
        Self::plain(word, Some(Math::Word(word.trim().into())))
    }

    fn plain(text: &str, math: Option<Math>) -> Self {
        Self { text: text.into(), math, grip: Grip::Whole, is_rounded: false, longest: 0 }
    }

    fn name(name: &str) -> Self {
        let math = Math::name(name);
        let grip = match math {
            Some(Math::Row(_)) if name.contains('·') => Grip::Product,
            Some(Math::Row(_)) if name.contains(' ') => Grip::Applied,
            _ => Grip::Whole,
        };
        Self { grip, ..Self::plain(name, math) }
    }

    fn row(grip: Grip, parts: impl IntoIterator<Item = Self>) -> Self {
        let (mut whole, mut row) =
            (Self { text: String::with_capacity(32), grip, ..Self::plain("", None) }, Some(Vec::with_capacity(4)));
        for part in parts {
            whole.text += &part.text;
            whole.is_rounded |= part.is_rounded;
            whole.longest = whole.longest.max(part.longest);
            row = row.zip(part.math).map(|(mut row, math)| {
                row.push(math);
                row
            });
        }
        Self { math: row.map(Math::Row), ..whole }
    }

    fn listed(items: impl IntoIterator<Item = Self>) -> Self {
        let separated = items.into_iter().flat_map(|item| [Self::sign(", ", ','), item]).skip(1);
        Self::row(Grip::Whole, separated).bracketed()
    }

    fn wrapped(self, [opening, closing]: [&str; 2], wrap: fn(Box<Math>) -> Math) -> Self {
        let (text, math) = ([opening, &self.text, closing].concat(), self.math.map(|math| wrap(Box::new(math))));
        Self { text, math, grip: Grip::Whole, ..self }
    }

    fn bracketed(self) -> Self {
        self.wrapped(["(", ")"], Math::Bracketed)
    }

    /// With brackets unless it holds this tightly. On a page, a fraction holds together by itself.
    fn holding(self, grip: Grip) -> Self {
        match self.grip {
            own if own >= grip => self,
            Grip::Quotient if grip < Grip::Power => self.holding_on_a_line(grip),
            _ => self.bracketed(),
        }
    }

    /// For a place that a page sets apart, such as the top of a fraction.
    fn holding_on_a_line(self, grip: Grip) -> Self {
        if self.grip >= grip { self } else { self.wrapped(["(", ")"], |math| *math) }
    }

    /// Two parts with this text between them on a line, which a page sets by `set`.
    fn paired(self, between: &str, other: Self, grip: Grip, set: fn(Box<Math>, Box<Math>) -> Math) -> Self {
        Self {
            text: [&self.text, between, &other.text].concat(),
            math: self.math.zip(other.math).map(|(first, second)| set(Box::new(first), Box::new(second))),
            grip,
            is_rounded: self.is_rounded || other.is_rounded,
            longest: self.longest.max(other.longest),
        }
    }

    fn over(self, below: Self) -> Self {
        let is_open_ended = self.grip == Grip::Applied;
        let above = self.holding_on_a_line(if is_open_ended { Grip::Power } else { Grip::Product });
        above.paired("/", below.holding_on_a_line(Grip::Applied), Grip::Quotient, Math::Fraction)
    }

    fn marked(self, text: &str, above: Self) -> Self {
        self.holding(Grip::Whole).paired("", Self { text: text.into(), ..above }, Grip::Power, Math::Raised)
    }

    fn call(name: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::row(Grip::Whole, [Self::word(name), Self::listed(arguments)])
    }
}

impl From<Figure> for Written {
    fn from(figure: Figure) -> Self {
        let grip = match figure.exact() {
            Some(number)
                if !number.is_rational()
                    && let Some(notation) = number.notation() =>
            {
                match notation {
                    Notation::Sum(_) => Grip::Sum,
                    Notation::Negated(_) => Grip::Signed,
                    Notation::Quotient(..) => Grip::Quotient,
                    Notation::Product(_) => Grip::Product,
                    Notation::Trig(..) => Grip::Applied,
                    Notation::Root(_) | Notation::Power(..) => Grip::Power,
                    _ => Grip::Whole,
                }
            }
            _ if figure.text.starts_with('-') => Grip::Signed,
            _ if figure.text.contains('/') => Grip::Quotient,
            _ => Grip::Whole,
        };
        let Figure { is_rounded, longest, .. } = figure;
        Self { text: figure.text.clone(), math: Some(Math::Figure(figure)), grip, is_rounded, longest }
    }
}

#[derive(Clone, Copy)]
pub struct Writer {
    pub figures: Figures,
    pub reading: Reading,
    /// Inside something else, a sum of single things is written without spaces.
    pub is_nested: bool,
}

impl Writer {
    pub fn figure(self, written: Written) -> Figure {
        let Written { text, math, is_rounded, longest, .. } = written;
        let text = if self.figures.dialect == Dialect::Book { text } else { ascii(&text).into() };
        let form = math.map_or(Form::Words, |math| Form::Formula(math.into()));
        let text = if matches!(form, Form::Words) { text.replace(char::is_control, " ") } else { text };
        Figure { text, form, is_rounded, longest }
    }

    fn nested(self, expression: &Expression) -> Written {
        Self { is_nested: true, ..self }.write(expression)
    }

    fn each(self, expressions: &[Expression]) -> Vec<Written> {
        expressions.iter().map(|expression| self.nested(expression)).collect()
    }

    fn number(self, number: &Num) -> Written {
        self.figures.among_others(number).into()
    }

    fn angle(self, angle: &Angle) -> Written {
        match self.figures.size_of(angle) {
            (size, "") => size.into(),
            (size, unit) => {
                let size = Written::from(size);
                let is_a_signed_number = size.grip == Grip::Signed && !size.text.contains(['/', '√', '(']);
                let size = if is_a_signed_number { size } else { size.holding(Grip::Whole) };
                match unit {
                    "°" => Written::row(size.grip.min(Grip::Power), [size, Written::sign(unit, '°')]),
                    _ => Written::row(size.grip.min(Grip::Applied), [size, Written::word(unit)]),
                }
            }
        }
    }

    /// (1, 2, 3)/√14, for a vector that is shorter so.
    pub fn over_a_root(self, vector: &Vector) -> Option<Written> {
        let (wholes, root) = Num::over_one_root(vector.as_slice()).filter(|_| !self.figures.style.decimals_only)?;
        let together = Written::listed(wholes.iter().map(|whole| self.number(whole))).over(self.number(&root));
        let apart = vector.iter().map(|entry| entry.to_string().chars().count() + 2).sum::<usize>();
        (!together.is_rounded && together.text.chars().filter(|next| !next.is_alphabetic()).count() <= apart)
            .then_some(together)
    }

    fn grid(rows: impl Iterator<Item = Vec<Written>>) -> Written {
        let rows: Vec<_> = rows.collect();
        let texts = rows.iter().map(|row| row.iter().map(|entry| &*entry.text).collect::<Vec<_>>().join(", "));
        let text = format!("[{}]", texts.collect::<Vec<_>>().join("; "));
        let math = rows.iter().map(|row| row.iter().map(|entry| entry.math.clone()).collect()).collect::<Option<_>>();
        Written { text, math: math.map(Math::Grid), ..Written::row(Grip::Whole, rows.into_iter().flatten()) }
    }

    fn matrix(self, matrix: &Matrix) -> Written {
        Self::grid(matrix.row_iter().map(|row| row.iter().map(|entry| self.number(entry)).collect()))
    }

    fn value(self, value: Option<&Quantity>) -> Written {
        let numbers = |value: &Quantity| value.entries().map(|entry| self.number(entry)).collect::<Vec<_>>();
        match value {
            Some(Quantity::Number(number)) => self.number(number),
            Some(Quantity::Angle(angle)) => self.angle(angle),
            Some(whole @ Quantity::Vector(vector)) => {
                self.over_a_root(vector).unwrap_or_else(|| Written::listed(numbers(whole)))
            }
            Some(Quantity::Matrix(matrix)) => self.matrix(matrix),
            Some(whole @ Quantity::Quaternion(_)) => Written::call("quat", numbers(whole)),
            Some(Quantity::Word(word)) => Written::plain(word, None),
            None => Written::word("undefined"),
        }
    }

    /// `uₓ`, `q_w`, `R₂₃` or `M_cam[3,4]`.
    fn entry(self, whole: &Expression, at: usize) -> Written {
        let name = self.nested(whole).holding(Grip::Whole);
        let (rows, columns) = whole.value().map_or((1, 1), Quantity::shape);
        let (text, index) = match whole.value() {
            Some(Quantity::Matrix(_)) => {
                let (row, column) = (at / columns + 1, at % columns + 1);
                match name.text.chars().count() == 1 && rows.max(columns) < 10 {
                    true => (lowered(&format!("{row}{column}")), format!("{row}{column}")),
                    false => (format!("[{row},{column}]"), format!("{row},{column}")),
                }
            }
            _ if rows > COORDINATES.len() => (format!("[{}]", at + 1), (at + 1).to_string()),
            value => {
                let nature = if let Some(Quantity::Quaternion(_)) = value { Nature::Parts } else { whole.nature() };
                let coordinate = nature.entry_name(at, rows);
                (if coordinate == "x" { "ₓ".into() } else { format!("_{coordinate}") }, coordinate.into())
            }
        };
        name.paired("", Written::plain(&text, Some(Math::Word(index))), Grip::Whole, Math::Lowered)
    }

    fn sum(self, terms: &[Expression]) -> Written {
        let parts: Vec<_> = terms.iter().map(Expression::without_sign).collect();
        let written: Vec<_> = parts.iter().map(|(_, size)| self.nested(size)).collect();
        let is_single = |term: &Written| {
            term.grip >= Grip::Product && !term.is_rounded && !term.text.contains([' ', '(', '·', '√', '_', 'ₓ'])
        };
        let is_tight = self.is_nested && written.iter().all(is_single);
        let mut row = Vec::new();
        for (index, ((is_negated, _), term)) in parts.iter().zip(written).enumerate() {
            let sign = if *is_negated { '-' } else { '+' };
            match (index, is_negated) {
                (0, false) => row.push(term.holding(Grip::Signed)),
                _ => {
                    let spaced = if *is_negated { " - " } else { " + " };
                    let text = if is_tight || index == 0 { spaced.trim() } else { spaced };
                    row.extend([Written::sign(text, sign), term.holding(Grip::Vectors)]);
                }
            }
        }
        Written::row(Grip::Sum, row)
    }

    fn product(self, left: &Expression, right: &Expression) -> Written {
        let (first, second) = (self.nested(left).holding(Grip::Product), self.nested(right).holding(Grip::Product));
        let last = match (left.as_written().op(), left.as_written().operands()) {
            (Op::Multiply, [_, last]) => last,
            _ => left,
        };
        let is_one_letter =
            |name: &str| (name.chars().count() == 1 && name != "e" && name != "E") || name.starts_with('Δ');
        let are_touching = self.reading == Reading::Letters
            && self.figures.dialect == Dialect::Book
            && match (last.name(), right.as_written().name()) {
                (Some(a), Some(b)) => are_written_together(a, b) || (a, b) == ("A", "C"),
                _ if *left.op() != Op::Constant || left.number().and_then(Num::to_i64).is_none() => false,
                (_, Some(name)) => is_one_letter(name) && !right.is_unnamed(),
                _ => *right.as_written().op() == Op::Sum,
            };
        let sign = (!are_touching).then(|| Written::sign("·", '·'));
        Written::row(Grip::Product, [Some(first), sign, Some(second)].into_iter().flatten())
    }

    fn power(self, base: &Expression, exponent: &Expression) -> Written {
        let above = self.nested(exponent);
        let text = match exponent.number().and_then(Num::to_i64) {
            Some(whole) if above.text == whole.to_string() => raised(&above.text),
            _ => format!("^{}", above.clone().holding(Grip::Whole).text),
        };
        self.nested(base).marked(&text, above)
    }

    fn function(self, name: &str, arguments: &[Expression]) -> Written {
        let written = self.each(arguments);
        match &written[..] {
            [angle] if name.len() == 3 && self.figures.dialect == Dialect::Book && is_one_greek_letter(&angle.text) => {
                Written::row(Grip::Applied, [Written::word(&format!("{name} ")), angle.clone()])
            }
            _ => Written::call(name, written),
        }
    }

    /// The whole numbers and the root of a vector that is shown over one.
    fn root_apart(self, vector: &Expression) -> Option<(Vector, Num)> {
        let Quantity::Vector(entries) = vector.value().filter(|_| vector.is_leaf())? else { return None };
        self.over_a_root(entries)?;
        Num::over_one_root(entries.as_slice()).map(|(wholes, root)| (Vector::from_vec(wholes), root))
    }

    pub fn write(self, expression: &Expression) -> Written {
        let has_numbers = self.reading == Reading::Numbers;
        let is_a_matrix = || matches!(expression.value(), Some(Quantity::Matrix(_)));
        match (expression.op(), expression.operands()) {
            (Op::Name(..), [formula]) if !expression.is_leaf() => self.write(formula),
            (Op::Name(_, Naming::Unnamed, _), [formula]) if !has_numbers || is_a_matrix() => {
                Self { reading: Reading::Letters, ..self }.write(formula)
            }
            (Op::Name(name, ..), _) if !has_numbers || is_a_matrix() => Written::name(name),
            (Op::Entry(at), [whole]) if !has_numbers => self.entry(whole, *at),
            (Op::VectorPart, [whole]) if !has_numbers => {
                self.nested(whole).holding(Grip::Whole).paired("_", Written::word("v"), Grip::Whole, Math::Lowered)
            }
            _ if expression.is_leaf() => self.value(expression.value()),
            (Op::Means, [written, body]) => {
                self.write(if has_numbers && *written.op() == Op::Tuple { body } else { written })
            }
            (Op::Length, [vector]) if has_numbers && let Some((wholes, root)) = self.root_apart(vector) => self
                .nested(&Expression::new(Op::Length, vec![Expression::leaf(Op::Value, wholes)]))
                .over(self.number(&root)),
            (Op::Dot | Op::Length, vectors)
                if has_numbers
                    && vectors.iter().all(|vector| self.root_apart(vector).is_none())
                    && let Some(spelt_out) = expression.spelt_out() =>
            {
                self.write(&spelt_out)
            }
            (Op::Relation(sign), [left, right]) => {
                let sign = Written::sign(&format!(" {sign} "), sign.chars().next().unwrap_or('='));
                Written::row(Grip::Sum, [self.write(left), sign, self.write(right)])
            }
            (Op::Because, [outcome, tests @ ..]) => {
                let joints = [", as "].into_iter().chain(std::iter::repeat(" and "));
                let reasons =
                    tests.iter().zip(joints).flat_map(|(test, joint)| [Written::word(joint), self.write(test)]);
                Written::row(Grip::Sum, [self.write(outcome)].into_iter().chain(reasons))
            }
            (Op::Negate, [zero]) if has_numbers && zero.is_leaf() && zero.number().is_some_and(Num::is_zero) => {
                self.write(zero)
            }
            (Op::Sum, terms) => self.sum(terms),
            (Op::Negate, [inner]) => {
                Written::row(Grip::Signed, [Written::sign("-", '-'), self.nested(inner).holding(Grip::Vectors)])
            }
            (Op::Multiply, [left, right]) => self.product(left, right),
            (Op::Divide, [above, below]) => self.nested(above).over(self.nested(below)),
            (op @ (Op::Dot | Op::Cross), [left, right]) => {
                let [left, right] = [left, right].map(|side| self.nested(side).holding(Grip::Power));
                let is_spaced = left.text.ends_with(')') || self.figures.dialect != Dialect::Book;
                let sign = if *op == Op::Dot { '·' } else { '×' };
                let text = if is_spaced { format!(" {sign} ") } else { sign.into() };
                Written::row(Grip::Vectors, [left, Written::sign(&text, sign), right])
            }
            (Op::Power, [base, exponent]) => self.power(base, exponent),
            (Op::Root, [square]) => {
                let inner = Self { is_nested: false, ..self }.write(square);
                let is_bare = self.figures.dialect == Dialect::Book && inner.text.chars().all(char::is_alphanumeric);
                let is_bare = is_bare && inner.grip == Grip::Whole;
                Written {
                    grip: Grip::Power,
                    ..inner.wrapped(if is_bare { ["√", ""] } else { ["√(", ")"] }, Math::Root)
                }
            }
            (Op::Abs, [inner]) if has_numbers => Written {
                math: self.nested(inner).wrapped(["", ""], Math::Bars).math,
                ..Written::call("abs", [self.nested(inner)])
            },
            (Op::Abs | Op::Length, [inner]) => self.nested(inner).wrapped(["|", "|"], Math::Bars),
            (Op::Transpose, [inner]) => self.nested(inner).marked("ᵀ", Written::word("T")),
            (Op::Inverse, [inner]) => self.nested(inner).marked("⁻¹", self.number(&(-1).into())),
            (Op::InRadians, [size]) => {
                Written::row(Grip::Applied, [self.nested(size).holding(Grip::Whole), Written::word(" rad")])
            }
            (Op::Function(function), arguments) => self.function(function.name(), arguments),
            (Op::Call(name), [only]) if *only.op() == Op::Tuple => Written::call(name, self.each(only.operands())),
            (Op::Call(name), [only])
                if let Some(Quantity::Vector(entries)) = only.value().filter(|_| *only.op() == Op::Constant) =>
            {
                Written::call(name, entries.iter().map(|entry| self.number(entry)))
            }
            (Op::Call(name), arguments) => Written::call(name, self.each(arguments)),
            (Op::Quaternion, parts) => Written::call("quat", self.each(parts)),
            (Op::Tuple, entries) => Written::listed(self.each(entries)),
            (Op::Grid { columns }, entries) => Self::grid(entries.chunks(*columns).map(|row| self.each(row))),
            _ => self.value(expression.value()),
        }
    }
}

fn is_one_greek_letter(text: &str) -> bool {
    let mut letters = text.chars();
    letters.next().is_some_and(|first| crate::number::greek_name(first).is_some()) && letters.next().is_none()
}
