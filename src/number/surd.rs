//! Constructible numbers: a + b√r over a tower of nested square roots.
//!
//! Each number carries only the roots it uses, and no root is a square in the field below it,
//! so a number is zero exactly when all its coefficients are. `None` means past the budget.

use super::enclosure;
use super::rational::Rational;
use super::root_sum::RootSum;
use std::cmp::Ordering;

const MOST_NESTED_ROOTS: usize = 6;

/// 2ᵏ coefficients over k nested roots; the upper half multiplies the last root.
pub(super) type Element = Vec<RootSum>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Surd {
    /// Radicand i is positive and has 2ⁱ coefficients.
    pub(super) tower: Vec<Element>,
    pub(super) coefficients: Element,
}

pub(super) fn is_zero(x: &[RootSum]) -> bool {
    x.iter().all(RootSum::is_zero)
}

pub(super) fn halves(x: &[RootSum]) -> (&[RootSum], &[RootSum]) {
    x.split_at(x.len() / 2)
}

fn padded(mut x: Element, length: usize) -> Element {
    x.resize(length, RootSum::default());
    x
}

fn joined(mut low: Element, high: Element) -> Element {
    low.extend(high);
    low
}

fn add(x: &[RootSum], y: &[RootSum]) -> Option<Element> {
    x.iter().zip(y).map(|(a, b)| a.add(b)).collect()
}

fn neg(x: &[RootSum]) -> Element {
    x.iter().map(RootSum::neg).collect()
}

pub(super) fn scaled(x: &[RootSum], factor: &Rational) -> Element {
    x.iter().map(|sum| sum.scaled(factor)).collect()
}

pub(super) fn content(x: &[RootSum]) -> Rational {
    Rational::content(x.iter().flat_map(RootSum::terms).map(|term| &term.1))
}

pub(super) fn mul(tower: &[Element], x: &[RootSum], y: &[RootSum]) -> Option<Element> {
    if is_zero(x) || is_zero(y) {
        return Some(padded(vec![], x.len()));
    }
    let Some((r, below)) = tower.split_last() else { return Some(vec![x[0].mul(&y[0])?]) };
    let ((a, b), (c, d)) = (halves(x), halves(y));
    let low = add(&mul(below, a, c)?, &mul(below, &mul(below, b, d)?, r)?)?;
    Some(joined(low, add(&mul(below, a, d)?, &mul(below, b, c)?)?))
}

/// a² - b²r, the product of a + b√r and its conjugate.
fn norm(below: &[Element], r: &[RootSum], x: &[RootSum]) -> Option<Element> {
    let (a, b) = halves(x);
    add(&mul(below, a, a)?, &neg(&mul(below, &mul(below, b, b)?, r)?))
}

fn recip(tower: &[Element], x: &[RootSum]) -> Option<Element> {
    let Some((r, below)) = tower.split_last() else { return Some(vec![x[0].recip()?]) };
    let (a, b) = halves(x);
    if is_zero(b) {
        return Some(padded(recip(below, a)?, x.len()));
    }
    let factor = recip(below, &norm(below, r, x)?)?;
    Some(joined(mul(below, a, &factor)?, neg(&mul(below, b, &factor)?)))
}

/// A square root of either sign within the tower, if there is one.
fn root_within(tower: &[Element], x: &[RootSum]) -> Option<Option<Element>> {
    let Some((r, below)) = tower.split_last() else { return Some(x[0].denested_root()?.map(|root| vec![root])) };
    let (a, b) = halves(x);
    if is_zero(b) {
        if let Some(root) = root_within(below, a)? {
            return Some(Some(padded(root, x.len())));
        }
        let Some(root) = root_within(below, &mul(below, a, r)?)? else { return Some(None) };
        return Some(Some(joined(b.to_vec(), mul(below, &root, &recip(below, r)?)?)));
    }
    let Some(n) = root_within(below, &norm(below, r, x)?)? else { return Some(None) };
    let half = Rational::ratio(1, 2);
    for n in [neg(&n), n] {
        if let Some(s) = root_within(below, &scaled(&add(a, &n)?, &half))?.filter(|s| !is_zero(s)) {
            let t = mul(below, &scaled(b, &half), &recip(below, &s)?)?;
            return Some(Some(joined(s, t)));
        }
    }
    Some(None)
}

/// The positive root of a positive x, growing the tower if it must.
fn adjoin_root(tower: &mut Vec<Element>, x: &[RootSum]) -> Option<Element> {
    // Whole coefficients under the root give √(2+√2)/2 and not √(1/2+√2/4).
    let factor = content(x);
    let outside = RootSum::root_of(&factor)?;
    let radicand = scaled(x, &factor.recip()?);
    let root = match root_within(tower, &radicand)? {
        Some(root) if enclosure::sign(tower, &root).is_lt() => neg(&root),
        Some(root) => root,
        None if tower.len() == MOST_NESTED_ROOTS => return None,
        None => {
            tower.push(radicand);
            joined(padded(vec![], x.len()), padded(vec![Rational::ONE.into()], x.len()))
        }
    };
    root.iter().map(|sum| sum.mul(&outside)).collect()
}

/// Rewrites x, given over roots whose values in `tower` are `images`.
fn embed(tower: &[Element], images: &[Element], x: &[RootSum]) -> Option<Element> {
    let length = 1 << tower.len();
    let Some((root, below)) = images.split_last() else { return Some(padded(x.to_vec(), length)) };
    let (a, b) = halves(x);
    add(&embed(tower, below, a)?, &mul(tower, &embed(tower, below, b)?, &padded(root.clone(), length))?)
}

impl From<RootSum> for Surd {
    fn from(sum: RootSum) -> Self {
        Self { tower: vec![], coefficients: vec![sum] }
    }
}

impl Surd {
    /// Drops the roots that nothing uses, so that later work does not pay for them.
    fn pruned(mut tower: Vec<Element>, mut coefficients: Element) -> Self {
        for level in (0..tower.len()).rev() {
            let has_root = |index: usize| index >> level & 1 == 1;
            let uses = |x: &Element| x.iter().enumerate().any(|(index, sum)| has_root(index) && !sum.is_zero());
            if uses(&coefficients) || tower[level + 1..].iter().any(uses) {
                continue;
            }
            tower.remove(level);
            for x in tower[level..].iter_mut().chain([&mut coefficients]) {
                let mut indices = 0..;
                x.retain(|_| indices.next().is_some_and(|index| !has_root(index)));
            }
        }
        Self { tower, coefficients }
    }

    fn combine(
        &self,
        other: &Self,
        operation: impl Fn(&[Element], &[RootSum], &[RootSum]) -> Option<Element>,
    ) -> Option<Self> {
        let (tall, short) = if self.tower.len() >= other.tower.len() { (self, other) } else { (other, self) };
        let mut tower = tall.tower.clone();
        let embedded = if tower.starts_with(&short.tower) {
            padded(short.coefficients.clone(), 1 << tower.len())
        } else {
            let mut images = Vec::new();
            for radicand in &short.tower {
                let radicand = embed(&tower, &images, radicand)?;
                images.push(adjoin_root(&mut tower, &radicand)?);
            }
            embed(&tower, &images, &short.coefficients)?
        };
        let result = operation(&tower, &padded(tall.coefficients.clone(), embedded.len()), &embedded)?;
        Some(Self::pruned(tower, result))
    }

    pub fn add(&self, other: &Self) -> Option<Self> {
        self.combine(other, |_, x, y| add(x, y))
    }

    pub fn mul(&self, other: &Self) -> Option<Self> {
        self.combine(other, mul)
    }

    pub fn neg(&self) -> Self {
        Self { tower: self.tower.clone(), coefficients: neg(&self.coefficients) }
    }

    pub fn recip(&self) -> Option<Self> {
        Some(Self::pruned(self.tower.clone(), recip(&self.tower, &self.coefficients)?))
    }

    /// The root of a positive number.
    pub fn sqrt(&self) -> Option<Self> {
        let mut tower = self.tower.clone();
        let root = adjoin_root(&mut tower, &self.coefficients)?;
        Some(Self::pruned(tower, root))
    }

    pub fn as_rational(&self) -> Option<Rational> {
        self.tower.is_empty().then(|| self.coefficients[0].as_rational())?
    }

    pub fn content(&self) -> Rational {
        content(&self.coefficients)
    }

    pub fn sign(&self) -> Ordering {
        enclosure::sign(&self.tower, &self.coefficients)
    }

    /// A fraction that agrees with this number to at least `bits` significant bits.
    pub fn nearby(&self, bits: usize) -> Rational {
        enclosure::nearby(&self.tower, &self.coefficients, bits)
    }

    pub fn to_f64(&self) -> f64 {
        self.nearby(64).to_f64()
    }

    /// A float that costs little and may be off in its last digits, when nothing cancels.
    pub fn quick_f64(&self) -> Option<f64> {
        enclosure::quick_estimate(&self.tower, &self.coefficients)
    }
}
