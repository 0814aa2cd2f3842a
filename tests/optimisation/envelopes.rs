//! The cuts of each operation. Less a random plane, an operation's least value tests its envelope at that slope.

use fastrand::Rng;
use newton::Interval;
use newton_core::arithmetic::Function;
use newton_runtime::optimise::Steps;

use super::{NO_STEPS, Subject, rounds};

fn range(rng: &mut Rng) -> Interval {
    let (start, width) = (f64::from(rng.i32(-24..24)) / 8.0, [0.01, 0.4, 1.0, 3.0, 7.0][rng.usize(..5)]);
    let start = if rng.u8(..6) == 0 { 0.0 } else { start };
    if rng.bool() { Interval::new(start, start + width) } else { Interval::new(-start - width, -start) }
}

/// Compares the bounds with the least of many values in floats. Returns how often a step beat plain evaluation.
fn compare(operation: &str, rng: &mut Rng) -> [u32; 2] {
    let mut gains = [0; 2];
    for round in 0..rounds(8) {
        let (sign, slopes) = (if round % 2 == 0 { 1 } else { -1 }, [rng.i32(-20..20), rng.i32(-20..20)]);
        let second = if operation.contains('y') { slopes[1] } else { 0 };
        let text =
            format!("var x, y; minimize {sign} * ({operation}) + {} / 9 * x + {second} / 9 * y;", slopes[0]);
        let subject = Subject::of(&text);
        let tape =
            newton_compiler::graph::Tape::new(&subject.0.model().graph, subject.0.model().cost().as_slice());
        for _ in 0..3 {
            let within = [range(rng), range(rng)];
            let along = |x: Interval, share: f64| (x.inf() + share * x.width()).min(x.sup());
            let values = (0..=80).map(|k| {
                let point = [along(within[0], f64::from(k) / 80.0), along(within[1], f64::from(k % 5) / 4.0)];
                tape.run(&point.map(Interval::point), &[])[0]
            });
            let least = values
                .filter(|value| !value.is_empty())
                .fold(f64::INFINITY, |least, value| least.min(value.sup()));
            let plain = subject.first_box(&within, NO_STEPS).value.inf();
            let alone = [Steps { relaxation: true, ..NO_STEPS }, Steps { taylor: true, ..NO_STEPS }];
            for (steps, gain) in alone.into_iter().zip(&mut gains) {
                let bound = subject.first_box(&within, steps).value.inf();
                assert!(bound <= least, "{text} on {within:?} with {steps:?}: {bound} is above {least}");
                *gain += u32::from(bound > plain + 1e-9);
            }
        }
    }
    gains
}

#[test]
fn no_envelope_cuts_into_its_operation() {
    let others = [
        "x^2",
        "x^3",
        "x^4",
        "x^5",
        "1 / x",
        "x^-2",
        "x^-3",
        "x^0.3",
        "x^1.7",
        "x^-0.6",
        "x * ln(x)",
        "2^x",
        "x^y",
        "x * y",
        "x / y",
        "x * ln(x / y)",
        "x^0.4 * y^0.7",
        "if x < 0.5 { x * y } else { sqrt(y) }",
    ];
    let unary = Function::ALL.map(|function| format!("{}(x)", function.name()));
    let binary = ["atan2", "hypot", "min", "max"].map(|name| format!("{name}(x, y)"));
    let (mut rng, mut total) = (Rng::with_seed(18), [0; 2]);
    for operation in others.map(String::from).into_iter().chain(unary).chain(binary) {
        let gains = compare(&operation, &mut rng);
        total = [total[0] + gains[0], total[1] + gains[1]];
    }
    assert!(total[0] > 200 && total[1] > 100, "the steps were hardly reached: {total:?}");
}
