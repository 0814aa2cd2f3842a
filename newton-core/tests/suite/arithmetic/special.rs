//! The special functions, against values that `scripts/special-values` has stored from mpmath.

use fastrand::Rng;
use newton_core::arithmetic::{Backend, Decorated, Function, Function2, Interval};

use super::operation::{Operation, Task};
use super::{INF, interval, is_proper, rounds};

struct Stored {
    operation: Operation,
    order: f64,
    x: f64,
    value: Interval,
    size: f64,
}

fn operations() -> impl Iterator<Item = (&'static str, Operation)> {
    let unary =
        Function::ALL.into_iter().filter(|it| it.is_special()).map(|it| (it.name(), Operation::Unary(it)));
    unary.chain(
        Function2::ALL.into_iter().filter(|it| it.has_order()).map(|it| (it.name(), Operation::Binary(it))),
    )
}

fn stored() -> Vec<Stored> {
    let read = |line: &str| {
        let (name, numbers) = line.split_once(' ').unwrap();
        let numbers: Vec<f64> = numbers.split(' ').map(|number| number.parse().unwrap()).collect();
        let operation = operations().find(|each| each.0 == name).unwrap().1;
        Stored {
            operation,
            order: numbers[0],
            x: numbers[1],
            value: interval(numbers[2], numbers[3]),
            size: numbers[4],
        }
    };
    include_str!("special.txt").lines().map(read).collect()
}

/// The operands of an operation, which ignores the second unless it has an order.
fn operands(operation: Operation, order: f64, x: Interval) -> [Interval; 2] {
    if operation.is_binary() { [Interval::point(order), x] } else { [x, x] }
}

fn range(operation: Operation, order: f64, x: Interval) -> Interval {
    let [a, b] = operands(operation, order, x);
    operation.apply(a, b)
}

#[test]
fn each_value_is_enclosed_narrowly() {
    let (cases, mut faults) = (stored(), Vec::new());
    for &Stored { operation, order, x, value, size } in &cases {
        let found = range(operation, order, Interval::point(x));
        let share = match operation {
            Operation::Unary(Function::ExpM1 | Function::Ln1p) => 4e-15,
            Operation::Binary(function) if !function.is_derivative() => 2e-12,
            _ => 1e-13,
        };
        // Near the ends of the floats, a term may overflow or underflow before the value does.
        let is_narrow = found.width() <= share * size + 1e-290 || (size > 1e290 && found.mignitude() > 1e280);
        if !is_proper(found) || !value.is_subset(found) || !is_narrow {
            faults.push(format!(
                "{operation:?} {order} at {x:e}: {found:?} for {value:?}, {:.1e}",
                found.width() / size
            ));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    let steps = ["floor", "ceil", "round"];
    assert!(
        operations().all(|(name, it)| steps.contains(&name) || cases.iter().any(|case| case.operation == it))
    );
}

#[test]
fn intervals_and_inverses_keep_each_value_on_every_back_end() {
    let (mut rng, cases, mut narrowed) = (Rng::with_seed(17), stored(), 0);
    for _ in 0..rounds(1500) {
        let &Stored { operation, order, x, value, .. } = rng.choice(&cases).unwrap();
        let scale = 10f64.powf(rng.f64() * 4.0 - 3.0);
        let mut reach =
            || [0.0, INF, scale, scale * rng.f64(), scale * rng.f64(), scale * rng.f64()][rng.usize(..6)];
        let cell = interval(x - reach(), x + reach());
        let context = || format!("{operation:?} {order} at {x:e} in {cell:?}");
        let [a, b] = operands(operation, order, cell);
        let backend = rng.choice(Backend::available().collect::<Vec<_>>()).unwrap();
        let forward = Task::Forward(operation).run(backend, &[[a, b, value]])[0][0];
        assert!(is_proper(forward) && value.is_subset(forward), "{}: {forward:?}", context());
        // At 80 digits, a value that is very near a float was stored as that float.
        let value = interval(value.inf().next_down(), value.sup().next_up());
        let kept =
            Task::Inverse(operation).run(backend, &[[a, b, value]])[0][usize::from(operation.is_binary())];
        assert!(kept.contains(x) && kept.is_subset(cell), "{}: {kept:?}", context());
        narrowed += usize::from(kept.width() < 0.5 * cell.width());
    }
    assert!(narrowed > rounds(1500) / 4, "only {narrowed} were narrowed");
}

/// The points of a grid come near every extreme, which stored values seldom do.
#[test]
fn a_range_holds_the_values_inside_and_little_more() {
    let mut rng = Rng::with_seed(18);
    for (_, operation) in operations() {
        for _ in 0..rounds(40) {
            let (order, start) = (f64::from(rng.u8(..4)), 16.0 * rng.f64() - 5.0);
            let cell = interval(start, start + 3.0 * rng.f64().powi(2));
            let at = |k| Interval::point((cell.inf() + cell.width() * f64::from(k) / 12.0).min(cell.sup()));
            let values = (0..=12).map(|k| range(operation, order, at(k))).filter(|value| !value.is_empty());
            let inner = values.fold(Interval::EMPTY, |hull, value| hull.hull(Interval::point(value.mid())));
            let found = range(operation, order, cell);
            assert!(inner.is_subset(found), "{operation:?} {order} on {cell:?}: {found:?} lacks {inner:?}");
            let slack = 0.3 * cell.width().powi(2) + 1e-9;
            assert!(
                start < 0.0 || found.width() <= 1.1 * inner.width() + slack,
                "{operation:?} {order} on {cell:?}"
            );
        }
    }
}

#[test]
fn steps_and_poles_are_marked() {
    use Function::*;
    // The function, the operand, the range, and whether it is defined and continuous.
    for (function, [inf, sup], range, flags) in [
        (Floor, [-1.0, -0.1], interval(-1.0, -1.0), [true, true]),
        (Floor, [0.5, 1.0], interval(0.0, 1.0), [true, false]),
        (Ceil, [0.5, 1.0], interval(1.0, 1.0), [true, true]),
        (Ceil, [-INF, -1.5], interval(-INF, -1.0), [true, false]),
        (Round, [-2.5, 0.5f64.next_down()], interval(-3.0, 0.0), [true, false]),
        (Gamma, [5.0, 6.0], interval(24.0, 120.0), [true, true]),
        (Gamma, [-2.0, -2.0], Interval::EMPTY, [false, false]),
        (Gamma, [-0.1, 0.1], Interval::ENTIRE, [false, false]),
        (LnGamma, [0.0, 1.0], interval(0.0, INF), [false, false]),
        (Ln1p, [-3.0, -1.0], Interval::EMPTY, [false, false]),
        (Ln1p, [-1.0, 0.0], interval(-INF, 0.0), [false, false]),
        (Sinc, [0.0, 0.0], interval(1.0, 1.0), [true, true]),
    ] {
        let found = function.apply(Decorated::new(interval(inf, sup)));
        assert_eq!(
            (found.range, [found.defined, found.continuous]),
            (range, flags),
            "{function:?} from {inf}"
        );
    }
    for (function, kept) in [(Floor, [1.0, 3.0]), (Ceil, [0.0, 2.0]), (Round, [0.5, 2.5])] {
        let cases = [interval(0.5, 2.5), interval(0.2, 0.8)].map(|y| [Interval::ENTIRE, Interval::ENTIRE, y]);
        let found = Task::Inverse(Operation::Unary(function)).run(Backend::best(), &cases);
        assert!(found[0][0] == interval(kept[0], kept[1]) && found[1][0].is_empty());
    }
}
