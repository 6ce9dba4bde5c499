use super::*;
use dashu_base::{Abs, SquareRoot};
use dashu_int::UBig;
use dashu_ratio::RBig;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// A number, and the same number to about 100 digits by plain big-integer arithmetic.
#[derive(Clone, Debug)]
struct Sample(Num, RBig);

fn reference_root(value: &RBig) -> RBig {
    let scale = UBig::from(10u8).pow(100);
    let scaled = UBig::try_from((value * RBig::from(&scale * &scale)).floor()).unwrap();
    RBig::from_parts(scaled.sqrt().into(), scale)
}

#[derive(Clone, Debug)]
enum Recipe {
    Fraction(i32, u32),
    Root(Box<Recipe>),
    Sum(Box<Recipe>, Box<Recipe>),
    Product(Box<Recipe>, Box<Recipe>),
}

impl Recipe {
    fn sample(&self) -> Sample {
        match self {
            Self::Fraction(top, bottom) => {
                Sample(Num::ratio(*top, *bottom), RBig::from_parts((*top).into(), (*bottom).into()))
            }
            Self::Root(inner) => {
                let Sample(number, reference) = inner.sample();
                Sample(number.abs().sqrt(), reference_root(&reference.abs()))
            }
            Self::Sum(a, b) => Sample(a.sample().0 + b.sample().0, a.sample().1 + b.sample().1),
            Self::Product(a, b) => Sample(a.sample().0 * b.sample().0, a.sample().1 * b.sample().1),
        }
    }
}

fn recipes() -> impl Strategy<Value = Recipe> {
    let fraction = || (-12..13, 1..5u32).prop_map(|(top, bottom)| Recipe::Fraction(top, bottom));
    let leaf = prop_oneof![fraction(), fraction().prop_map(|inner| Recipe::Root(inner.into()))];
    leaf.prop_recursive(2, 4, 2, |inner| {
        prop_oneof![
            inner.clone().prop_map(|a| Recipe::Root(a.into())),
            (inner.clone(), inner.clone()).prop_map(|(a, b)| Recipe::Sum(a.into(), b.into())),
            (inner.clone(), inner).prop_map(|(a, b)| Recipe::Product(a.into(), b.into())),
        ]
    })
}

fn book(number: &Num) -> String {
    number.spelt(Dialect::Book).unwrap()
}

fn root(whole: i32) -> Num {
    Num::from(whole).sqrt()
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_field_laws_hold(a in recipes(), b in recipes(), c in recipes()) {
        budget::renew();
        let [a, b, c] = [a, b, c].map(|recipe| recipe.sample().0);
        prop_assert_eq!((&a + &b) + &c, &a + (&b + &c));
        prop_assert_eq!((&a * &b) * &c, &a * (&b * &c));
        prop_assert_eq!(&a * (&b + &c), &a * &b + &a * &c);
        prop_assert_eq!(&a * &b, &b * &a);
        prop_assert_eq!((&a - &a).to_i64(), Some(0));
        if !a.is_zero() {
            prop_assert_eq!((&a * a.recip()).to_i64(), Some(1));
        }
    }

    #[test]
    fn sign_and_digits_agree_with_big_integer_arithmetic(a in recipes(), b in recipes()) {
        budget::renew();
        let (Sample(a, precise_a), Sample(b, precise_b)) = (a.sample(), b.sample());
        let (difference, expected) = (a - b, (precise_a - precise_b).to_f64().value());
        let expected = if expected.abs() < 1e-24 { 0.0 } else { expected };
        prop_assert!(difference.is_exact());
        prop_assert_eq!(difference.sign().ok(), expected.partial_cmp(&0.0));
        prop_assert!((difference.to_f64().unwrap() - expected).abs() <= expected.abs() * 1e-15);
    }

    #[test]
    fn the_root_of_a_square_is_found_exactly(a in recipes()) {
        budget::renew();
        let a = a.sample().0;
        prop_assert_eq!(((&a * &a).sqrt() - a.abs()).to_i64(), Some(0));
    }

    #[test]
    fn fractions_spill_out_of_machine_words_and_back(parts in prop::array::uniform4(any::<i64>())) {
        budget::renew();
        let big = |top: i64, bottom: i64| RBig::from_parts(top.into(), (bottom.unsigned_abs() | 1).into());
        let (a, b) = (big(parts[0], parts[1]), big(parts[2], parts[3]));
        let (x, y) = (Rational::from(a.clone()), Rational::from(b.clone()));
        prop_assert_eq!(x.add(&y).to_big(), &a + &b);
        prop_assert_eq!(x.mul(&y).to_big(), a * b);
        prop_assert_eq!(x.add(&y).add(&y.neg()), x);
    }
}

#[test]
fn special_angles_are_exact_and_come_back_from_atan2() {
    for eighths in (-1439..=1440).filter(|eighths| eighths % 15 == 0 || eighths % 18 == 0) {
        budget::renew();
        let degrees = Num::ratio(eighths, 8);
        let (cos, sin) = Angle::from_degrees(degrees.clone()).cos_sin();
        let (expected_sin, expected_cos) = (f64::from(eighths) / 8.0).to_radians().sin_cos();
        assert!(cos.is_exact() && sin.is_exact(), "{degrees}");
        assert!(
            (cos.to_f64().unwrap() - expected_cos).abs() < 1e-15
                && (sin.to_f64().unwrap() - expected_sin).abs() < 1e-15,
            "{degrees}"
        );
        assert_eq!(Angle::atan2(&sin, &cos).unwrap().degrees().as_rational(), degrees.as_rational());
    }
}

#[test]
fn parts_of_an_inverse_angle_stay_exact() {
    let quarter = Angle::acos(&Num::ratio(-3, 5)).unwrap().scaled(&Num::ratio(3, 4));
    assert!(quarter.sin().is_exact() && !quarter.degrees().is_exact());
    assert!((quarter.sin().to_f64().unwrap() - ((-0.6f64).acos() * 0.75).sin()).abs() < 1e-15);
    let right = Angle::acos(&Num::ratio(3, 5)).unwrap().plus(&Angle::asin(&Num::ratio(3, 5)).unwrap());
    assert_eq!(right.degrees().to_i64(), Some(90));
}

#[test]
fn surds_print_as_textbooks_write_them() {
    assert_eq!(book(&Angle::from(15).cos()), "(√6+√2)/4");
    assert_eq!(book(&Angle::from(45).half().cos()), "√(2+√2)/2");
    assert_eq!(book(&Angle::from(45).half().sin()), "√(2-√2)/2");
    assert_eq!(book(&(root(2) + 1).recip()), "√2-1");
    assert_eq!(book(&(root(6) * 2 + 5).sqrt()), "√3+√2");
}

#[test]
fn six_independent_roots_are_exact_and_twenty_are_not() {
    let primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71];
    let sum = |count: usize| primes[..count].iter().map(|prime| root(*prime)).sum::<Num>();
    assert_eq!((sum(6).recip() * sum(6)).to_i64(), Some(1));
    assert!((0..6).fold(Num::from(0), |inner, _| (inner + 2).sqrt()).is_exact());
    assert!(!budget::had_to_round());
    assert!(!sum(20).recip().is_exact() && budget::had_to_round());
}

#[test]
fn cancellation_costs_no_digits() {
    let tiny = (root(2) - 1).powi(60);
    let expected = (2f64.sqrt() + 1.0).powi(-60);
    assert!((tiny.to_f64().unwrap() / expected - 1.0).abs() < 1e-13);
}

#[test]
fn rounding_noise_is_zero_but_a_small_value_is_not() {
    let (cos, sin) = Angle::from(20).cos_sin();
    assert!((&cos * &cos + &sin * &sin - 1).is_zero());
    assert!(!(&cos + Literal::read("1e-12").unwrap().value - &cos).is_zero());
}

#[test]
fn decimals_keep_the_zeros_that_say_something() {
    let shown = |text: &str| {
        Literal::read(text).unwrap().value.decimal(4).map(|decimal| (decimal.text, decimal.is_exact)).unwrap()
    };
    assert_eq!(shown("0.7"), ("0.7".into(), true));
    assert_eq!(shown("0.70001"), ("0.7000".into(), false));
    assert_eq!(shown("0.99999"), ("1.0000".into(), false));
    assert_eq!(shown("0.0000123456"), ("1.2346e-5".into(), false));
    assert_eq!(root(2).decimal(30).unwrap().text, "1.414213562373095048801688724210");
}
