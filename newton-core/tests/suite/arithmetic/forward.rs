//! The forward operations on lanes.

use fastrand::Rng;
use newton_core::arithmetic::{Backend, Function, Function2, Interval, Number};

use super::operation::Operation::{self, *};
use super::operation::Task;
use super::samples::{SAMPLES, any_interval, cases, corner_intervals};
use super::{INF, interval, is_proper, rounds, steps};

/// Random boxes, and every pair of corner intervals.
fn boxes() -> Vec<[Interval; 3]> {
    let (mut rng, corners) = (Rng::with_seed(3), corner_intervals());
    let random = (0..rounds(1000)).map(|_| [(); 3].map(|()| any_interval(&mut rng)));
    random.chain(corners.iter().flat_map(|&a| corners.iter().map(move |&b| [a, b, -a]))).collect()
}

#[test]
fn a_box_gives_a_proper_enclosure_of_the_value_at_each_of_its_points() {
    for (operation, samples) in SAMPLES.iter() {
        let (samples, boxes) = cases(samples);
        for backend in Backend::available() {
            let ranges = Task::Forward(*operation).run(backend, &boxes);
            for ((sample, case), [range, _]) in samples.iter().zip(&boxes).zip(ranges) {
                let holds = is_proper(range) && sample.value.is_none_or(|value| value.is_subset(range));
                assert!(holds, "{backend} {operation:?} {case:?}: {range:?} misses {sample:?}");
            }
        }
    }
}

/// The scalar results of these are the narrowest, so lanes must hold all of them.
#[test]
fn the_operators_hold_the_narrowest_range_and_keep_its_signs() {
    let boxes = boxes();
    let functions = [Function::Sqrt, Function::Abs, Function::Sign].map(Unary);
    let operations = [Add, Sub, Mul, Div, Recip, Powi(2), Binary(Function2::Min), Binary(Function2::Max)];
    for operation in operations.into_iter().chain(functions) {
        for backend in Backend::available() {
            for (&[a, b, _], [range, _]) in boxes.iter().zip(Task::Forward(operation).run(backend, &boxes)) {
                let narrowest = operation.apply(a, b);
                let context = || format!("{backend} {operation:?} {a:?} {b:?}: {range:?} for {narrowest:?}");
                assert!(is_proper(range) && narrowest.is_subset(range), "{}", context());
                if !narrowest.is_empty() && !matches!(operation, Div | Recip) {
                    assert!(narrowest.inf() < 0.0 || range.inf() >= 0.0, "{}", context());
                    assert!(narrowest.sup() > 0.0 || range.sup() <= 0.0, "{}", context());
                }
            }
        }
    }
}

#[test]
fn lanes_are_nearly_as_narrow_as_the_scalar() {
    let ordinary = |end: f64| end == 0.0 || end.is_infinite() || (1e-140..1e140).contains(&end.abs());
    let ordinary = |x: Interval| !x.is_empty() && ordinary(x.inf()) && ordinary(x.sup());
    let boxes = boxes();
    for operation in Operation::all() {
        // A real power magnifies the error of a logarithm by the size of the result's.
        let slack = match operation {
            Add | Sub | Mul | Div | Recip | Powi(2) => 3,
            Binary(Function2::Powf) => 5000,
            _ => 64,
        };
        for backend in Backend::available() {
            for (&[a, b, _], [range, _]) in boxes.iter().zip(Task::Forward(operation).run(backend, &boxes)) {
                let scalar = operation.apply(a, b);
                // Lanes do not tell a zero that is the whole domain from one that is approached.
                let only_zero = match operation {
                    Div => a.magnitude() == 0.0,
                    Binary(Function2::Powf) => a.sup() == 0.0,
                    _ => false,
                };
                if ordinary(a) && ordinary(b) && ordinary(scalar) && !only_zero {
                    // Reducing an angle leaves an absolute error, which the tangent's slope magnifies.
                    let reduction = |y: f64| match operation {
                        Unary(Function::Sin | Function::Cos | Function::Tan) => {
                            2e-32 * a.magnitude().min(2e7) * (1.0 + y * y)
                        }
                        _ => 0.0,
                    };
                    let near = |x: f64, y: f64| steps(x, y) <= slack || (x - y).abs() < reduction(y) + 1e-300;
                    let holds = near(range.inf(), scalar.inf()) && near(range.sup(), scalar.sup());
                    assert!(holds, "{backend} {operation:?} {a:?} {b:?}: {range:?} for {scalar:?}");
                }
            }
        }
    }
}

#[test]
fn the_forms_for_a_point_enclose_the_value_narrowly() {
    for function in [Function::Exp, Function::Ln, Function::Sin, Function::Cos] {
        let (_, samples) = SAMPLES.iter().find(|(operation, _)| *operation == Unary(function)).unwrap();
        let points: Vec<_> = samples.iter().map(|sample| sample.point()).collect();
        for backend in Backend::available() {
            for (sample, [range, _]) in samples.iter().zip(Task::At(function).run(backend, &points)) {
                let Some(value) = sample.value else { continue };
                assert!(value.is_subset(range), "{backend} {function:?} {sample:?}: {range:?}");
                let ordinary = (1e-300..700.0).contains(&sample.a.abs());
                assert!(
                    !ordinary || range.width() <= 1e-14 * value.magnitude() + 1e-28,
                    "{sample:?}: {range:?}"
                );
            }
            let failed = Task::At(function).run(backend, &[[Interval::raw(f64::NAN, f64::NAN); 3]])[0][0];
            assert!(function.apply(Interval::ENTIRE).is_subset(failed), "{backend} {function:?}");
        }
    }
}

#[test]
fn scaling_branching_and_slopes_agree_with_the_scalar() {
    let boxes: Vec<_> = boxes().into_iter().filter(|[_, b, _]| b.inf() > -INF).collect();
    for backend in Backend::available() {
        let run = |task: Task| boxes.iter().copied().zip(task.run(backend, &boxes));
        for ([a, b, _], [range, _]) in run(Task::Scale) {
            let exact = a * b.inf();
            let near = steps(range.inf(), exact.inf()).max(steps(range.sup(), exact.sup())) <= 1;
            assert!(is_proper(range) && exact.is_subset(range) && near, "{backend} {a:?} {b:?}: {range:?}");
        }
        for strict in [false, true] {
            run(Task::Choose { strict })
                .for_each(|([a, b, c], [range, _])| assert_eq!(range, a.choose(strict, b, c)));
        }
        run(Task::AbsSlope).for_each(|([a, ..], [range, _])| assert_eq!(range, a.abs_slope()));
        let apart = run(Task::Forward(Unary(Function::Sin))).zip(run(Task::Forward(Unary(Function::Cos))));
        for ((_, both), ((_, sin), (_, cos))) in run(Task::SinCos).zip(apart) {
            assert_eq!(both, [sin[0], cos[0]]);
        }
    }
}

#[test]
fn exact_values_stay_exact() {
    use Function::*;
    for backend in Backend::available() {
        for (function, x, y) in
            [(Sin, 0.0, 0.0), (Tan, 0.0, 0.0), (Exp, 0.0, 1.0), (Ln, 1.0, 0.0), (Cbrt, 0.0, 0.0)]
        {
            let [range, _] = Task::Forward(Unary(function)).run(backend, &[[interval(x, x); 3]])[0];
            assert_eq!(range, interval(y, y), "{backend} {function:?}");
        }
    }
}

#[test]
fn a_quotient_or_power_that_is_defined_nowhere_is_the_whole_line() {
    let zero = interval(0.0, 0.0);
    for backend in Backend::available() {
        for (operation, a, b) in [
            (Div, zero, zero),
            (Recip, zero, zero),
            (Powi(-2), zero, zero),
            (Binary(Function2::Powf), zero, zero - 0.5),
        ] {
            assert_eq!(Task::Forward(operation).run(backend, &[[a, b, b]])[0][0], Interval::ENTIRE);
        }
    }
}

#[test]
fn garbage_in_one_lane_leaves_the_others_sound() {
    let garbage =
        [Interval::EMPTY, Interval::raw(1e300, -3.0), Interval::raw(f64::NAN, 1.0), Interval::raw(INF, INF)];
    for (operation, samples) in SAMPLES.iter() {
        let samples: Vec<_> = samples.iter().rev().filter(|sample| sample.value.is_some()).take(40).collect();
        let mixed: Vec<_> = (samples.iter().enumerate())
            .flat_map(|(k, sample)| {
                [sample.point(), [garbage[k % 4], garbage[k / 4 % 4], garbage[k / 2 % 4]]]
            })
            .collect();
        for backend in Backend::available() {
            let ranges = Task::Forward(*operation).run(backend, &mixed);
            let narrowed = Task::Inverse(*operation).run(backend, &mixed);
            for (k, sample) in samples.iter().enumerate() {
                assert!(
                    sample.value.unwrap().is_subset(ranges[2 * k][0])
                        && narrowed[2 * k][0].contains(sample.a)
                );
            }
        }
    }
}
