//! Intervals, scalar and on every back end that the machine has, against a high-precision oracle.

mod branches;
mod decorated;
mod display;
mod forward;
mod inverse;
mod operation;
mod oracle;
mod primitives;
mod samples;
mod scalar;
mod special;

use newton_core::arithmetic::Interval;

const INF: f64 = f64::INFINITY;

fn interval(inf: f64, sup: f64) -> Interval {
    Interval::new(inf, sup)
}

/// `quick`, or many times that in the long mode, or a part of it under an emulator.
fn rounds(quick: usize) -> usize {
    let is_set = |name| std::env::var_os(name).is_some();
    if is_set("NEWTON_LONG_TESTS") {
        50 * quick
    } else if is_set("NEWTON_SHORT_TESTS") {
        quick.div_ceil(20)
    } else {
        quick
    }
}

/// How many floats apart two are.
fn steps(a: f64, b: f64) -> u64 {
    let ordinal = |x: f64| x.abs().to_bits().cast_signed() * if x < 0.0 { -1 } else { 1 };
    ordinal(a).abs_diff(ordinal(b))
}

fn is_proper(x: Interval) -> bool {
    Interval::try_new(x.inf(), x.sup()).is_ok()
}
