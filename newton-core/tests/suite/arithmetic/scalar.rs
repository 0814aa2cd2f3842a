//! The scalar `Interval`.

use fastrand::Rng;
use newton_core::arithmetic::interval::{HALF_PI, PI, divide_extended};
use newton_core::arithmetic::{Function, Function2, Interval, IntervalError, Number};

use super::operation::Operation::{self, *};
use super::samples::{SAMPLES, any_interval, cases, corner_intervals, float};
use super::{INF, interval, is_proper, oracle, rounds, steps};

/// How many floats an end may be from the narrowest one.
pub fn slack(operation: Operation) -> u64 {
    match operation {
        Add | Sub | Mul | Div | Recip | Powi(0..=2) | Binary(Function2::Min | Function2::Max) => 0,
        Unary(Function::Sqrt | Function::Abs | Function::Sign) => 0,
        Powi(n) => 4 * u64::from(n.unsigned_abs()),
        Unary(_) | Binary(_) => 16,
    }
}

#[test]
fn a_box_encloses_the_value_at_each_of_its_points() {
    for (operation, samples) in SAMPLES.iter() {
        let (samples, boxes) = cases(samples);
        for (sample, [a, b, _]) in samples.into_iter().zip(boxes) {
            let range = operation.apply(a, b);
            assert!(is_proper(range) || range == Interval::EMPTY, "{operation:?} {a:?} {b:?}: {range:?}");
            let holds = sample.value.is_none_or(|value| value.is_subset(range));
            assert!(holds, "{operation:?} {a:?} {b:?}: {range:?} misses {sample:?}");
        }
    }
}

#[test]
fn a_point_gives_a_narrow_result_or_an_empty_one_where_undefined() {
    for (operation, samples) in SAMPLES.iter() {
        for sample in samples {
            let range = operation.apply(Interval::point(sample.a), Interval::point(sample.b));
            let value = sample.value.unwrap_or(Interval::EMPTY);
            let distance = steps(range.inf(), value.inf()).max(steps(range.sup(), value.sup()));
            assert!(distance <= slack(*operation), "{operation:?} {sample:?}: {range:?}");
        }
    }
}

#[test]
fn rounding_is_exact_near_underflow_and_overflow() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..rounds(3000) {
        let edge = [5e-324, 1e-315, f64::MIN_POSITIVE, 1e-292, f64::MAX][rng.usize(..5)];
        let (a, target) = (float(&mut rng), edge * (1.0 - rng.f64() * 0.5f64.powi(rng.i32(0..60))));
        for (operation, b) in [(Mul, target / a), (Div, a / target), (Add, target - a)] {
            if b.is_finite() {
                let expected = oracle::narrowest(operation, a, b).unwrap_or(Interval::EMPTY);
                assert_eq!(operation.apply(Interval::point(a), Interval::point(b)), expected, "{a:e} {b:e}");
            }
        }
        let root = oracle::narrowest(Unary(Function::Sqrt), target, 0.0);
        assert_eq!(Some(Interval::point(target).sqrt()), root, "{target:e}");
    }
}

#[test]
fn exact_values_stay_exact() {
    use Function::*;
    let at_zero =
        [Sin, Tan, Asin, Atan, Sinh, Tanh, Asinh, Atanh, Erf, Cbrt].map(|each| (Unary(each), 0.0, 0.0, 0.0));
    #[rustfmt::skip]
    let others = [
        (Unary(Cos), 0.0, 0.0, 1.0), (Unary(Cosh), 0.0, 0.0, 1.0), (Unary(Exp), 0.0, 0.0, 1.0),
        (Unary(Ln), 1.0, 0.0, 0.0), (Unary(Acos), 1.0, 0.0, 0.0), (Unary(Acosh), 1.0, 0.0, 0.0),
        (Unary(Cbrt), -27.0, 0.0, -3.0), (Unary(Exp2), -3.0, 0.0, 0.125), (Unary(Log2), 8.0, 0.0, 3.0),
        (Unary(Log10), 1.0, 0.0, 0.0), (Powi(5), -3.0, 0.0, -243.0), (Powi(-2), 4.0, 0.0, 0.0625),
        (Binary(Function2::Hypot), 3.0, -4.0, 5.0), (Binary(Function2::Atan2), 0.0, 2.0, 0.0),
        (Binary(Function2::Powf), 3.0, 4.0, 81.0), (Binary(Function2::Powf), 4.0, 1.5, 8.0),
        (Binary(Function2::Powf), 16.0, -0.25, 0.5), (Binary(Function2::Powf), 0.0, 0.3, 0.0),
    ];
    let tens = (1..=22).map(|n| (Unary(Log10), format!("1e{n}").parse().unwrap(), 0.0, f64::from(n)));
    for (operation, a, b, value) in at_zero.into_iter().chain(others).chain(tens) {
        let range = operation.apply(Interval::point(a), Interval::point(b));
        assert_eq!(range, Interval::point(value), "{operation:?} {a} {b}");
    }
}

#[test]
fn the_empty_set_stays_empty() {
    for operation in Operation::all() {
        for other in corner_intervals() {
            assert_eq!(operation.apply(Interval::EMPTY, other), Interval::EMPTY, "{operation:?}");
            assert!(!operation.is_binary() || operation.apply(other, Interval::EMPTY) == Interval::EMPTY);
        }
    }
}

#[test]
fn ranges_over_zeros_poles_and_extremes() {
    assert_eq!(interval(0.0, 0.0) * Interval::ENTIRE, interval(0.0, 0.0));
    assert_eq!(interval(0.0, 1.0) * interval(2.0, INF), interval(0.0, INF));
    assert_eq!(interval(-1.0, 2.0) * interval(-5.0, 3.0), interval(-10.0, 6.0));
    assert_eq!(interval(1.0, 2.0) / interval(-0.0, 4.0), interval(0.25, INF));
    assert_eq!(1.0 / interval(-1.0, 1.0), Interval::ENTIRE);
    assert_eq!(interval(-2.0, 1.0).powi(-2), interval(0.25, INF));
    assert_eq!(interval(1.0, 2.0).sin().sup(), 1.0);
    assert!(interval(1.0, 2.0).sin().inf() > 0.84 && interval(1.6, 7.8).sin().sup() < 1.0);
    assert_eq!(interval(1.0, 2.0).tan(), Interval::ENTIRE);
    assert_eq!(interval(-1.0, 0.0).atan2(interval(-2.0, -1.0)), interval(-PI.sup(), PI.sup()));
    assert_eq!(Some(PI), oracle::narrowest(Unary(Function::Acos), -1.0, 0.0));
    assert_eq!(Some(HALF_PI), oracle::narrowest(Unary(Function::Asin), 1.0, 0.0));
    assert_eq!(interval(2.0, 2.0).powi(i32::MIN), interval(0.0, 5e-324));
}

#[test]
fn extended_division_keeps_every_factor_and_leaves_the_gap() {
    let (_, products) = SAMPLES.iter().find(|(operation, _)| *operation == Mul).unwrap();
    let (samples, boxes) = cases(products);
    for (sample, [_, b, product]) in samples.into_iter().zip(boxes) {
        let [low, high] = divide_extended(product, b);
        assert!(low.contains(sample.a) || high.contains(sample.a), "{product:?} {b:?} {sample:?}");
        assert!(high.is_empty() || (!low.is_empty() && low.sup() <= high.inf()));
    }
    let pieces = divide_extended(interval(2.0, 3.0), interval(-1.0, 4.0));
    assert_eq!(pieces, [interval(-INF, -2.0), interval(0.5, INF)]);
    assert_eq!(divide_extended(interval(2.0, 3.0), interval(0.0, 0.0)), [Interval::EMPTY; 2]);
}

#[test]
fn the_midpoint_is_a_finite_member_and_the_width_is_rounded_up() {
    let mut rng = Rng::with_seed(2);
    for x in (0..rounds(2000)).map(|_| any_interval(&mut rng)).chain(corner_intervals()) {
        assert!(x.contains(x.mid()) && x.contains(f64::enclosed(x)), "{x:?}");
        let width =
            if x.is_bounded() { oracle::narrowest(Sub, x.sup(), x.inf()).unwrap().sup() } else { INF };
        assert_eq!(x.width(), width);
    }
}

#[test]
fn bad_ends_are_refused_by_name() {
    assert_eq!(Interval::try_new(f64::NAN, 1.0), Err(IntervalError::NotANumber));
    assert_eq!(Interval::try_new(2.0, 1.0), Err(IntervalError::Reversed));
    assert_eq!(Interval::try_new(INF, INF), Err(IntervalError::Infinite));
    assert_eq!(Interval::point(f64::NAN), Interval::ENTIRE);
    assert_eq!(Interval::point(INF), interval(f64::MAX, INF));
}

#[test]
#[should_panic = "lower end is above its upper end"]
fn new_panics_on_reversed_ends() {
    let _ = interval(2.0, 1.0);
}

#[test]
fn floats_compute_the_same_functions() {
    for (operation, samples) in SAMPLES.iter() {
        // The standard library's inverse hyperbolic functions lose digits near their ends.
        for sample in samples.iter().filter(|sample| (0.01..100.0).contains(&sample.a.abs())) {
            let Some(value) = sample.value.filter(|value| value.is_bounded()) else { continue };
            let computed = operation.apply(sample.a, sample.b + 0.0);
            let near = (computed - value.mid()).abs() <= 1e-7 * (1.0 + value.magnitude());
            assert!(near || (sample.a.abs() - 1.0).abs() < 1e-6, "{operation:?} {sample:?}: {computed}");
        }
    }
}
