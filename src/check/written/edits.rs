//! The ways to mend a student's formula with one small edit of its text.

use crate::error::Span;
use crate::syntax::tree::{Expr, Formula, Kind, Operand, Sign, Times};

/// A name that the formula could use, and which of them it could stand for or be added to.
pub struct Symbol {
    pub typed: String,
    /// How many numbers it has.
    pub size: usize,
}

struct Editor<'a> {
    text: &'a str,
    edited: Vec<String>,
}

fn is_tight(expr: &Expr) -> bool {
    !matches!(expr.kind, Kind::Sum(_) | Kind::Product(_) | Kind::Negate(_) | Kind::Power(..))
}

fn every_part<'e>(expr: &'e Expr, found: &mut Vec<&'e Expr>) {
    found.push(expr);
    expr.children().into_iter().for_each(|part| every_part(part, found));
}

impl Editor<'_> {
    fn of(&self, expr: &Expr) -> &str {
        expr.span.of(self.text)
    }

    /// In brackets, unless it needs none.
    fn tight(&self, expr: &Expr) -> String {
        if is_tight(expr) { self.of(expr).into() } else { format!("({})", self.of(expr)) }
    }

    /// Replaces some places, which are in order and apart.
    fn put(&mut self, places: &[(Span, &str)]) {
        let (mut text, mut done) = (String::new(), 0);
        for (span, new) in places {
            text += self.text.get(done..span.start).unwrap_or_default();
            text += new;
            done = span.end.max(done);
        }
        self.edited.push(text + self.text.get(done..).unwrap_or_default());
    }

    fn replace(&mut self, span: Span, new: &str) {
        self.put(&[(span, new)]);
    }

    fn swap(&mut self, first: &Expr, second: &Expr) {
        let text = self.text;
        self.put(&[(first.span, second.span.of(text)), (second.span, first.span.of(text))]);
    }

    fn in_a_sum(&mut self, terms: &[Operand<Sign>]) {
        for (before, term) in terms.iter().zip(&terms[1..]) {
            let between = Span::new(before.expr.span.end, term.expr.span.start);
            self.replace(between, if term.operator == Sign::Minus { " + " } else { " - " });
            self.replace(between.to(term.expr.span), "");
            self.replace(between, "*");
        }
        self.replace(
            Span::new(terms[0].expr.span.start, terms[1].expr.span.start),
            if terms[1].operator == Sign::Minus { "-" } else { "" },
        );
        if let [first, second] = terms {
            self.swap(&first.expr, &second.expr);
            // Brackets that were left out: k·a + b for k·(a + b), and a + b/k for (a + b)/k.
            if let Kind::Product(factors) = &first.expr.kind {
                let inner = factors[factors.len() - 1].expr.span.to(second.expr.span);
                self.replace(inner, &format!("({})", inner.of(self.text)));
            }
            if let Kind::Product(factors) = &second.expr.kind {
                let inner = first.expr.span.to(factors[0].expr.span);
                self.replace(inner, &format!("({})", inner.of(self.text)));
            }
        }
    }

    fn in_a_product(&mut self, factors: &[Operand<Times>]) {
        for (at, (before, factor)) in factors.iter().zip(&factors[1..]).enumerate() {
            let between = Span::new(before.expr.span.end, factor.expr.span.start);
            let others: &[&str] = if factor.operator == Times::Divide { &["*"] } else { &["/", "^", " + "] };
            others.iter().for_each(|operator| self.replace(between, operator));
            self.replace(between.to(factor.expr.span), "");
            self.swap(&before.expr, &factor.expr);
            if let Some(next) = factors.get(at + 2).filter(|_| factor.operator == Times::Divide) {
                let below = factor.expr.span.to(next.expr.span);
                self.replace(below, &format!("({})", below.of(self.text)));
            }
        }
        self.replace(Span::new(factors[0].expr.span.start, factors[1].expr.span.start), "");
    }

    /// Something that is there is wrong.
    fn correct(&mut self, expr: &Expr) {
        let text = self.text;
        match &expr.kind {
            Kind::Sum(terms) => self.in_a_sum(terms),
            Kind::Product(factors) => self.in_a_product(factors),
            Kind::Negate(inner) => self.replace(expr.span, inner.span.of(text)),
            Kind::Group(inner) if matches!(inner.kind, Kind::Sum(_) | Kind::Product(_)) => {
                self.replace(expr.span, inner.span.of(text))
            }
            Kind::Power(base, _) => {
                ["", "^2", "^3"].iter().for_each(|power| self.replace(Span::new(base.span.end, expr.span.end), power))
            }
            Kind::Number(literal) if let Some(whole) = literal.value.to_i64().filter(|whole| *whole <= 12) => {
                let others = [whole + 1, whole - 1, whole * 2, whole / 2, whole + 2, whole - 2];
                others.iter().filter(|other| **other > 0).for_each(|other| self.replace(expr.span, &other.to_string()));
            }
            Kind::Call(call) => match (&call.arguments[..], call.name.as_str()) {
                ([first, second], _) => self.swap(&first.expr, &second.expr),
                ([_], "sin") => ["cos", "tan"].iter().for_each(|other| self.replace(call.name_span, other)),
                ([_], "cos" | "tan") => self.replace(call.name_span, "sin"),
                ([only], name) => {
                    self.replace(expr.span, &self.tight(&only.expr));
                    if name == "norm" {
                        self.replace(expr.span, &format!("{}^2", self.of(expr)));
                    }
                }
                _ => {}
            },
            _ => {}
        }
    }

    /// Something is missing from a part.
    fn complete(&mut self, expr: &Expr, is_whole: bool) {
        let (own, tight) = (self.of(expr).to_string(), self.tight(expr));
        let factor = if matches!(expr.kind, Kind::Product(_) | Kind::Power(..)) { &own } else { &tight };
        let mut others =
            vec![format!("2*{factor}"), format!("{factor}/2"), format!("3*{factor}"), format!("{tight}^2")];
        others.push(if is_whole { format!("-{factor}") } else { format!("(-{factor})") });
        if is_whole {
            others.extend([
                format!("sqrt({own})"),
                format!("normalize({own})"),
                format!("1/{tight}"),
                format!("1 - {factor}"),
                format!("{own} + 1"),
                format!("{own} - 1"),
            ]);
        }
        others.iter().for_each(|other| self.replace(expr.span, other));
    }
}

/// The whole formula, each term of its sums, and each entry of its vectors.
fn terms_of(formula: &Expr) -> Vec<&Expr> {
    let mut parts = Vec::new();
    every_part(formula, &mut parts);
    let inner =
        parts.into_iter().filter(|part| matches!(part.kind, Kind::Sum(_) | Kind::Tuple(_))).flat_map(Expr::children);
    [formula].into_iter().chain(inner).collect()
}

/// Edits that bring in no other name.
pub fn small(formula: &Formula) -> Vec<String> {
    let (mut editor, mut parts) = (Editor { text: &formula.text, edited: vec![] }, Vec::new());
    every_part(&formula.expr, &mut parts);
    parts.iter().for_each(|part| editor.correct(part));
    let inner = parts
        .iter()
        .filter(|part| matches!(part.kind, Kind::Call(_) | Kind::Product(_)))
        .flat_map(|part| part.children());
    let names = inner.filter(|part| matches!(part.kind, Kind::Name(_) | Kind::Group(_)));
    // Whatever is wrong with a bare number, a factor that happens to mend it teaches nothing.
    let terms = terms_of(&formula.expr).into_iter().filter(|term| !matches!(term.kind, Kind::Number(_)));
    for (at, part) in terms.chain(names).enumerate() {
        editor.complete(part, at == 0);
    }
    editor.edited
}

/// Edits that put one name for another, or bring one in. `size_of` is how many numbers a name of the formula has.
pub fn with_other_names(formula: &Formula, symbols: &[Symbol], size: usize) -> Vec<String> {
    let (mut editor, mut parts) = (Editor { text: &formula.text, edited: vec![] }, Vec::new());
    every_part(&formula.expr, &mut parts);
    let places_of = |symbol: &Symbol| {
        let mentions =
            parts.iter().filter(|part| part.as_name().is_some() && part.span.of(&formula.text) == symbol.typed);
        mentions.map(|part| part.span).collect::<Vec<_>>()
    };
    for (own, places) in symbols.iter().map(|own| (own, places_of(own))).filter(|(_, places)| !places.is_empty()) {
        for other in symbols.iter().filter(|other| other.size == own.size && other.typed != own.typed) {
            places.iter().for_each(|place| editor.replace(*place, &other.typed));
            let shifted = ["-", "+"].map(|sign| format!("({} {sign} {})", own.typed, other.typed));
            for new in shifted.iter().chain((places.len() > 1).then_some(&other.typed)) {
                editor.put(&places.iter().map(|place| (*place, new.as_str())).collect::<Vec<_>>());
            }
            let theirs = places_of(other).into_iter().map(|place| (place, own.typed.as_str()));
            let mut exchanged: Vec<_> =
                places.iter().map(|place| (*place, other.typed.as_str())).chain(theirs).collect();
            exchanged.sort_by_key(|(place, _)| place.start);
            editor.put(&exchanged);
        }
    }
    let whole = formula.as_typed();
    for symbol in symbols {
        let name = &symbol.typed;
        if symbol.size == size {
            [format!("{name} + {whole}"), format!("{whole} - {name}")]
                .iter()
                .for_each(|new| editor.replace(formula.expr.span, new));
        }
        for term in terms_of(&formula.expr).into_iter().filter(|_| symbol.size == 1) {
            let factor =
                if matches!(term.kind, Kind::Product(_)) { editor.of(term).into() } else { editor.tight(term) };
            ["*", "/"].iter().for_each(|operator| editor.replace(term.span, &format!("{factor}{operator}{name}")));
        }
    }
    editor.edited
}
