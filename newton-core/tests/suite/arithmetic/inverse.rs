//! The inverse operations on lanes.

use std::f64::consts::{FRAC_PI_4, PI};

use fastrand::Rng;
use newton_core::arithmetic::Function::*;
use newton_core::arithmetic::Function2::*;
use newton_core::arithmetic::{Backend, Interval};

use super::operation::Operation::{self, *};
use super::operation::Task;
use super::samples::{SAMPLES, any_interval, cases, corner_intervals};
use super::{INF, interval, is_proper, rounds};

#[test]
fn no_solution_is_lost() {
    for (operation, samples) in SAMPLES.iter() {
        let defined: Vec<_> = samples.iter().copied().filter(|sample| sample.value.is_some()).collect();
        let (samples, boxes) = cases(&defined);
        for backend in Backend::available() {
            let narrowed = Task::Inverse(*operation).run(backend, &boxes);
            for ((sample, case), [a, b]) in samples.iter().zip(&boxes).zip(narrowed) {
                let kept = a.contains(sample.a) && b.contains(sample.b);
                assert!(kept, "{backend} {operation:?} {case:?}: {a:?} {b:?} loses {sample:?}");
            }
        }
    }
}

#[test]
fn what_is_left_is_proper_and_inside_or_else_reversed() {
    let (mut rng, corners) = (Rng::with_seed(4), corner_intervals());
    let mut any = || if rng.bool() { any_interval(&mut rng) } else { corners[rng.usize(..corners.len())] };
    let boxes: Vec<_> = (0..rounds(3000)).map(|_| [any(), any(), any()]).collect();
    for operation in Operation::all() {
        for backend in Backend::available() {
            for (case, [a, b]) in boxes.iter().zip(Task::Inverse(operation).run(backend, &boxes)) {
                let inside = is_proper(a) && is_proper(b) && a.is_subset(case[0]) && b.is_subset(case[1]);
                assert!(
                    inside || a.is_empty() || b.is_empty(),
                    "{backend} {operation:?} {case:?}: {a:?} {b:?}"
                );
            }
        }
    }
}

#[test]
fn a_known_result_pins_down_an_operand_where_the_function_is_steep() {
    for operation in Operation::all().filter(|each| ![Powi(0), Unary(Sign), Binary(Max)].contains(each)) {
        for a in [0.3, 0.7, 1.3, 2.9, -0.3, -0.7, -2.9] {
            let (b, result) =
                (Interval::point(3.5), operation.apply(Interval::point(a), Interval::point(3.5)));
            for backend in Backend::available().filter(|_| !result.is_empty()) {
                let [left, _] =
                    Task::Inverse(operation).run(backend, &[[interval(a - 0.2, a + 0.1), b, result]])[0];
                assert!(left.contains(a) && left.width() < 1e-9, "{backend} {operation:?} {a}: {left:?}");
            }
        }
    }
}

const ALL: [f64; 2] = [-INF, INF];

#[test]
fn each_end_moves_to_the_nearest_solution() {
    #[rustfmt::skip]
    let table = [
        // The operation, its operands, its result, and the hull of the first operand's solutions.
        (Mul, [-0.5, 9.0], [-1.0, 4.0], [2.0, 3.0], [0.5, 9.0]),
        (Mul, [-9.0, 0.25], [-1.0, 4.0], [2.0, 3.0], [-9.0, -2.0]),
        (Mul, [-9.0, 1.0], [-1.0, 4.0], [-3.0, -2.0], [-9.0, -0.5]),
        (Mul, ALL, [-2.0, 0.0], [2.0, 3.0], [-INF, -1.0]),
        (Mul, ALL, [0.0, 2.0], [0.0, 3.0], ALL),
        (Div, ALL, [2.0, 4.0], [-1.0, 3.0], [-4.0, 12.0]),
        (Recip, [-0.5, 9.0], ALL, [-1.0, 2.0], [0.5, 9.0]),
        (Powi(2), [-1.0, 9.0], ALL, [4.0, 9.0], [2.0, 3.0]),
        (Powi(2), ALL, ALL, [-4.0, 9.0], [-3.0, 3.0]),
        (Powi(3), ALL, ALL, [-8.0, 27.0], [-2.0, 3.0]),
        (Powi(5), ALL, ALL, [-INF, -32.0], [-INF, -2.0]),
        (Powi(6), [-9.0, 0.5], ALL, [1.0, 64.0], [-2.0, -1.0]),
        (Powi(-2), [0.0, 9.0], ALL, [0.25, 4.0], [0.5, 2.0]),
        (Unary(Sqrt), ALL, ALL, [-5.0, 2.0], [0.0, 4.0]),
        (Unary(Ln), ALL, ALL, [-INF, 0.0], [0.0, 1.0]),
        (Unary(Exp), ALL, ALL, [-1.0, 1.0], [-INF, 0.0]),
        (Unary(Sin), [-7.0, 100.0], ALL, [0.5, 1.0], [-11.0 * PI / 6.0, 30.0 * PI + 5.0 * PI / 6.0]),
        (Unary(Sin), [1.0, INF], ALL, [0.0, 0.0], [PI, INF]),
        (Unary(Cos), [0.0, 11.0], ALL, [-2.0, -0.5], [2.0 * PI / 3.0, 10.0 * PI / 3.0]),
        (Unary(Tan), [1.0, 8.0], ALL, [1.0, 1.0], [PI + FRAC_PI_4, 2.0 * PI + FRAC_PI_4]),
        (Unary(Atan), ALL, ALL, [FRAC_PI_4, 2.0], [1.0, INF]),
        (Unary(Acos), ALL, ALL, [-1.0, PI / 3.0], [0.5, 1.0]),
        (Unary(Sign), ALL, ALL, [-0.5, 1.0], [0.0, INF]),
        (Binary(Max), ALL, [0.0, 1.0], [2.0, 3.0], [2.0, 3.0]),
        (Binary(Min), ALL, [0.0, 5.0], [2.0, 3.0], [2.0, INF]),
        (Binary(Hypot), ALL, [3.0, 9.0], [0.0, 5.0], [-4.0, 4.0]),
        (Binary(Powf), ALL, [2.0, 3.0], [0.0, 9.0], [0.0, 3.0]),
    ];
    for backend in Backend::available() {
        for (operation, a, b, result, [inf, sup]) in table {
            let [left, _] =
                Task::Inverse(operation).run(backend, &[[a, b, result].map(|[a, b]| interval(a, b))])[0];
            let near = |x: f64, y: f64| x == y || (x - y).abs() < 1e-12;
            assert!(
                near(left.inf(), inf) && near(left.sup(), sup),
                "{backend} {operation:?} {a:?}: {left:?}"
            );
        }
    }
}

#[test]
fn nothing_is_left_of_an_impossible_result() {
    let negative = [Powi(2), Powi(4), Powi(6), Powi(-2), Binary(Hypot), Binary(Powf)]
        .into_iter()
        .chain([Sqrt, Exp, Exp2, Acos, Cosh, Acosh, Abs].map(Unary))
        .map(|operation| (operation, ALL, ALL, [-2.0, -1.0]));
    let large =
        [Sin, Cos, Asin, Acos, Atan, Tanh, Sign, Erf].map(Unary).into_iter().chain([Powi(0), Binary(Atan2)]);
    let others = [
        (Mul, [-1.0, 0.25], [-1.0, 4.0], [2.0, 3.0]),
        (Mul, [-1e300, 1e300], [0.0, 0.0], [2.0, 3.0]),
        (Powi(2), [-1.0, 1.0], ALL, [4.0, 9.0]),
        (Unary(Exp), ALL, ALL, [0.0, 0.0]),
        (Unary(Sin), [0.1, 3.0], ALL, [-1.0, 0.0]),
        (Unary(Sign), ALL, ALL, [0.2, 0.8]),
    ];
    for (operation, a, b, result) in
        negative.chain(large.map(|each| (each, ALL, ALL, [4.0, 5.0]))).chain(others)
    {
        for backend in Backend::available() {
            let left =
                Task::Inverse(operation).run(backend, &[[a, b, result].map(|[a, b]| interval(a, b))])[0];
            assert!(left.iter().any(|x| x.is_empty()), "{backend} {operation:?}: {left:?}");
        }
    }
}
