//! The throughput of each interval operation, on each back end beside the portable one.
//!
//! Every run handles the same `COUNT` intervals, so the times of one operation compare directly.

use divan::{Bencher, black_box};
use newton_core::arithmetic::lanes::inverse;
use newton_core::arithmetic::{Backend, Interval, Intervals, Job, Lanes, Number, dispatch};

/// Few enough to stay in the first-level cache.
const COUNT: usize = 512;

fn main() {
    divan::main();
}

/// Seeded intervals in `[low, high]`, up to a quarter as wide as that.
fn operands<L: Lanes>(seed: u64, [low, high]: [f64; 2]) -> Vec<Intervals<L>> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut all = vec![Intervals::entire(); COUNT / L::WIDTH];
    for index in 0..COUNT {
        let inf = low + 0.75 * (high - low) * rng.f64();
        let value = Interval::new(inf, inf + 0.25 * (high - low) * rng.f64());
        all[index / L::WIDTH].set_lane(index % L::WIDTH, value);
    }
    all
}

macro_rules! benchmarks {
    ($($name:ident, $range:expr, |$a:pat_param, $b:pat_param| $operation:expr;)*) => {$(
        #[divan::bench(args = Backend::available(), sample_count = 200, sample_size = 10)]
        fn $name(bencher: Bencher, backend: Backend) {
            struct Run<'a, 'b>(Bencher<'a, 'b>);
            impl Job for Run<'_, '_> {
                type Output = ();
                fn run<L: Lanes>(self) {
                    let (first, second) = (operands::<L>(1, $range), operands::<L>(2, $range));
                    let mut results = first.clone();
                    self.0.counter(COUNT).bench_local(|| {
                        let (first, second, results) = black_box((&first[..], &second[..], &mut results[..]));
                        L::enter(#[inline(always)] || {
                            for ((result, &$a), &$b) in results.iter_mut().zip(first).zip(second) {
                                *result = $operation;
                            }
                        });
                    });
                }
            }
            dispatch(backend, Run(bencher));
        }
    )*};
}

const SIGNED: [f64; 2] = [-4.0, 4.0];
const POSITIVE: [f64; 2] = [0.1, 8.0];
const UNIT: [f64; 2] = [-1.0, 1.0];

benchmarks! {
    add, SIGNED, |a, b| a + b;
    mul, SIGNED, |a, b| a * b;
    div, SIGNED, |a, b| a / b;
    square, SIGNED, |a, _| a.square();
    sqrt, POSITIVE, |a, _| a.sqrt();
    exp, SIGNED, |a, _| a.exp();
    exp_at, SIGNED, |a, _| Intervals::exp_at(a.sup);
    ln, POSITIVE, |a, _| a.ln();
    powf, POSITIVE, |a, b| a.powf(b);
    sin, SIGNED, |a, _| a.sin();
    sin_cos, SIGNED, |a, _| { let (sin, cos) = a.sin_cos(); sin.hull(cos) };
    tan, SIGNED, |a, _| a.tan();
    atan, SIGNED, |a, _| a.atan();
    tanh, SIGNED, |a, _| a.tanh();
    inverse_mul, SIGNED, |a, b| inverse::mul(a, -b, b);
    inverse_square, SIGNED, |a, b| inverse::square(a, b);
    inverse_cube, SIGNED, |a, b| inverse::powi(a, b, 3);
    inverse_fifth_power, SIGNED, |a, b| inverse::powi(a, b, 5);
    inverse_sin, UNIT, |a, b| inverse::sin(a, b);
}
