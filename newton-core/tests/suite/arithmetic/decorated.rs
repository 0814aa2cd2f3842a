//! Definedness and continuity.

use newton_core::arithmetic::{Decorated, Function, Function2, Interval, Number};

use super::operation::Operation::*;
use super::samples::{SAMPLES, cases};
use super::{INF, interval};

fn variable(inf: f64, sup: f64) -> Decorated {
    Decorated::new(interval(inf, sup))
}

fn flags(x: Decorated) -> (bool, bool) {
    (x.defined, x.continuous)
}

const CONTINUOUS: (bool, bool) = (true, true);
const JUMPS: (bool, bool) = (true, false);
const PARTIAL: (bool, bool) = (false, false);

#[test]
fn no_box_with_an_undefined_point_is_called_defined() {
    for (operation, samples) in SAMPLES.iter() {
        let (samples, boxes) = cases(samples);
        for (sample, case @ [a, b, _]) in samples.into_iter().zip(boxes) {
            let result = operation.apply(Decorated::new(a), Decorated::new(b));
            assert_eq!(result.range, operation.apply(a, b));
            assert!(result.defined || !result.continuous);
            assert!(sample.value.is_some() || !result.defined, "{operation:?} {a:?} {b:?} {sample:?}");
            if case == sample.point() && sample.value.is_some() {
                assert_eq!(flags(result), CONTINUOUS, "{operation:?} {sample:?}");
            }
        }
    }
}

#[test]
fn every_operation_passes_on_a_doubt_about_its_operands() {
    let sound = variable(1.0, 1.0);
    for (operation, _) in SAMPLES.iter() {
        for doubtful in [
            Decorated { continuous: false, ..sound },
            Decorated { defined: false, continuous: false, ..sound },
        ] {
            let mut results = vec![operation.apply(doubtful, sound)];
            results.extend(operation.is_binary().then(|| operation.apply(sound, doubtful)));
            assert!(results.iter().all(|result| !result.continuous && result.defined <= doubtful.defined));
        }
    }
}

#[test]
fn poles_jumps_and_cuts() {
    let angle = Binary(Function2::Atan2);
    for (operation, a, b, expected) in [
        (Unary(Function::Tan), [1.5, 1.6], [0.0; 2], PARTIAL),
        (Unary(Function::Tan), [1.6, 4.7], [0.0; 2], CONTINUOUS),
        (Unary(Function::Tan), [0.0, 6.4], [0.0; 2], PARTIAL),
        (Unary(Function::Sqrt), [0.0, INF], [0.0; 2], CONTINUOUS),
        (Unary(Function::Sign), [0.0, 1.0], [0.0; 2], JUMPS),
        (Unary(Function::Sign), [0.5, 1.0], [0.0; 2], CONTINUOUS),
        (Unary(Function::Abs), [-1.0, 1.0], [0.0; 2], CONTINUOUS),
        (Div, [0.0, 0.0], [-1.0, 1.0], PARTIAL),
        (angle, [-1.0, 0.0], [-2.0, -1.0], JUMPS),
        (angle, [0.0, 1.0], [-2.0, -1.0], CONTINUOUS),
        (angle, [-1.0, 1.0], [1.0, 2.0], CONTINUOUS),
        (Binary(Function2::Powf), [0.0, 1.0], [0.5, 2.0], CONTINUOUS),
        (Binary(Function2::Powf), [0.0, 1.0], [0.0, 2.0], PARTIAL),
    ] {
        let result = operation.apply(variable(a[0], a[1]), variable(b[0], b[1]));
        assert_eq!(flags(result), expected, "{operation:?} {a:?} {b:?}");
    }
}

#[test]
fn only_a_branch_that_may_be_taken_counts() {
    let (one, two, nowhere) = (variable(1.0, 1.0), variable(2.0, 2.0), variable(-2.0, -1.0).sqrt());
    let test = variable(-1.0, 0.0);
    assert_eq!(test.choose(false, one, nowhere), one);
    assert_eq!((-test).choose(true, nowhere, two), two);
    assert_eq!(
        test.choose(true, one, two),
        Decorated { range: interval(1.0, 2.0), defined: true, continuous: false }
    );
    assert_eq!(test.choose(true, one, nowhere), Decorated { defined: false, continuous: false, ..one });
    assert_eq!(flags(variable(-1.0, 1.0).sqrt().choose(true, one, two)), PARTIAL);
    assert_eq!(nowhere.choose(true, one, two).range, Interval::EMPTY);
}

#[test]
fn derivatives_at_kinks_and_edges() {
    assert_eq!(variable(0.0, 1.0).abs_slope().range, interval(-1.0, 1.0));
    assert_eq!(variable(-2.0, -1.0).abs_slope(), variable(-1.0, -1.0));
    let slope = variable(0.0, 0.0).sqrt().recip().or_entire();
    assert_eq!((slope.range, flags(slope)), (Interval::ENTIRE, PARTIAL));
}
