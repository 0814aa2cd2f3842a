//! Generated evaluators against the interpreter, which shares no kernel, table or loop with them.

use fastrand::Rng;
use newton::__private::{Gradients, Relations};
use newton::Interval;
use newton_compiler::interpret::Interpreter;

/// Whether two enclosures of one expression differ by no more than the order of their roundings.
pub fn are_close(a: Interval, b: Interval) -> bool {
    let near = |x: f64, y: f64| x == y || (x - y).abs() <= 1e-9 * (1.0 + a.magnitude().min(1e100));
    near(a.inf(), b.inf()) && near(a.sup(), b.sup())
}

fn meet(a: Interval, b: Interval) -> bool {
    !a.intersect(b).is_empty()
}

/// What the public evaluators give on a box, and at a point of it.
struct Evaluated {
    natural: Vec<Interval>,
    taylor: Vec<Interval>,
    jacobian: Vec<Interval>,
    residual: Vec<f64>,
    jacobian_at: Vec<f64>,
}

fn compare(text: &str, generated: &dyn Gradients, evaluate: &dyn Fn(&[Interval], &[f64]) -> Evaluated) {
    let model = newton_compiler::import::model_of(text).unwrap();
    let parameters: Vec<_> = (0..model.parameters).map(|index| generated.parameter(index)).collect();
    let middles: Vec<_> = parameters.iter().map(|parameter| Interval::point(parameter.mid())).collect();
    let (oracle, nominal) = (Interpreter::new(&model, &parameters), Interpreter::new(&model, &middles));
    let signatures = [generated.signature(), oracle.signature()]
        .map(|all| newton_core::system::Signature { lines: &[], ..*all });
    assert_eq!(format!("{:?}", signatures[0]), format!("{:?}", signatures[1]));
    for variable in 0..model.variables.len() {
        assert_eq!(format!("{:?}", generated.bounds(variable)), format!("{:?}", oracle.bounds(variable)));
    }

    let (mut random, mut was_smooth) = (Rng::with_seed(8), vec![false; model.relations.len()]);
    for round in 0..if std::env::var_os("NEWTON_LONG_TESTS").is_some() { 3000 } else { 60 } {
        let (least, radius) = (if round % 2 == 0 { 0.0 } else { -1.5 }, [0.0, 1e-3, 0.7][round % 3]);
        let point: Vec<f64> = model.variables.iter().map(|_| least + random.f64() * (1.0 - least)).collect();
        let around = |&x: &f64| Interval::new(x - radius * random.f64(), x + radius * random.f64());
        let cell: Vec<_> = point.iter().map(around).collect();
        let thin: Vec<_> = point.iter().copied().map(Interval::point).collect();
        let found = evaluate(&cell, &point);
        for (relation, was_smooth) in was_smooth.iter_mut().enumerate() {
            let place = format!("relation {relation} on {cell:?}");
            let (ours, theirs) = (generated.value(relation, &cell), oracle.value(relation, &cell));
            assert!(are_close(ours.range, theirs.range), "{place}: {ours:?} is not {theirs:?}");
            assert_eq!((ours.defined, ours.continuous), (theirs.defined, theirs.continuous), "{place}");
            assert_eq!(found.natural[relation], ours.range, "{place}");

            let mut slopes = vec![Interval::EMPTY; oracle.signature().row(relation).len()];
            generated.slopes(relation, &cell, &mut slopes);
            let derivatives = &found.jacobian[oracle.signature().row(relation)];
            if ours.continuous {
                assert!(slopes.iter().zip(derivatives).all(|(a, b)| a.is_subset(*b)), "{place}");
            }

            let value = nominal.value(relation, &thin);
            if !value.continuous {
                continue;
            }
            *was_smooth = true;
            assert!(
                meet(found.natural[relation], value.range) && meet(found.taylor[relation], value.range),
                "{place}"
            );
            assert!(are_close(Interval::point(found.residual[relation]), value.range), "{place}");
            let row = oracle.signature().row(relation);

            nominal.gradient(relation, &thin, &mut slopes);
            for (entry, slope) in row.zip(slopes) {
                assert!(
                    are_close(slope, Interval::point(found.jacobian_at[entry])),
                    "entry {entry}, {place}"
                );
                assert!(meet(found.jacobian[entry], slope), "entry {entry}, {place}");
                if radius == 0.0 && parameters == middles {
                    assert!(are_close(slope, found.jacobian[entry]), "entry {entry}, {place}");
                }
            }
        }
    }
    assert!(!was_smooth.contains(&false), "a relation was never defined: {was_smooth:?}");
}

macro_rules! agree {
    ($name:ident: $($system:tt)*) => {
        #[test]
        fn $name() {
            let system = newton::system! { $($system)* };
            compare(stringify!($($system)*), &system, &|cell, point| {
                let (cell, point) = (cell.try_into().unwrap(), point.try_into().unwrap());
                // What was in the buffers must not show through.
                let mut jacobian = vec![Interval::EMPTY; system.pattern().len()];
                let mut jacobian_at = vec![f64::NAN; jacobian.len()];
                system.jacobian(cell, &mut jacobian);
                system.jacobian_at(point, &mut jacobian_at);
                let (natural, taylor) = (system.natural(cell).into(), system.taylor(cell).into());
                Evaluated { natural, taylor, jacobian, residual: system.residual(point).into(), jacobian_at }
            });
        }
    };
}

agree! { every_function:
    var x, y in [-pi, inf];
    sqrt(x) + cbrt(y) + exp(x * y) + exp2(x) - ln(y) * log2(x) / log10(2 + y) <= 0.1;
    sin(x) * cos(y) - tan(x - y) + asin(x) * acos(y) - atan(x / y) >= 1 / 3;
    sinh(x) / cosh(y) + tanh(x) + asinh(y) * acosh(1 + x) - atanh(y) + erf(x) < sqrt(2) * y;
    atan2(y, x) + hypot(x, y) * abs(x - y) + sign(x) * min(x, y) - max(x, -y) > pi;
    x^y + x^-3 + (-y)^5 + y^1.5 + 2^x + ln(x)^0 <= -(x - (y - 1)) / (x * -y);
}

agree! { pieces:
    var x, y;
    (if x > 0 { ln(x) * y } else if y == x || y < -1 { 1 / 0 } else { sqrt(-x) }) == 0;
    x * if 0 <= y < 0.5 { x } else { y^2 } == if pi - 4 * atan(1) < 0 { 1 } else { 1 };
}

agree! { parameters:
    param p = 0.3, q: Interval = Interval::new(1.0, 1.5), a[2][2] = [[1.0, 2.0], [3.0, 4.0]];
    var x[i in 0..2] in [-a[i][1], sqrt(p) + q], z in [ln(-p), 0.1];
    for i in 0..2 { sum(j in 0..2, a[i][j] * x[j]^2) == q * z; }
    z == sin(p) * z^2;
}

agree! { bands_that_step_evenly_or_not:
    const N = 24;
    var x[N] in [-1, 1];
    for i in 0..N {
        if i % 2 == 0 {
            x[i] * (2 + 5 * x[i]^2) / (i + 3) <= sum(j in max(i - 2, 0)..=min(i + 1, N - 1), x[j] * (1 + x[j]));
        } else {
            exp(i / 7) * x[N - i] - x[i * i % N] <= 0.1;
        }
    }
}

agree! { long_sums_and_products:
    const N = 12;
    param w[N] = [0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 4.5, 5.0, 5.5, 6.0];
    var x[N];
    let total = sum(j in 0..N, w[j] * x[j]);
    for k in 0..N {
        x[k] + sum(j in 0..=k, (x[j] + j / 13)^3) * sin(total) <= total * sum(j in k + 1..N, x[j] * x[k]);
    }
    for k in 8..=10 { x[0] * prod(j in 0..k, x[j] - 1 / (j + 2)) <= prod(j in 1..=k, x[1] - j / 10); }
    0 <= 1 - (sum(j in 0..N, x[j]) - sum(j in 0..N, x[j]^2) - sum(j in 0..9, cos(j) * w[j]));
    sum(i in 0..9, x[i] * sum(j in 0..N, (x[j] - total)^2 / (i + j + 1))) <= sum(j in 0..9, x[3]);
    sum(k in 1..=30, 2 / (3 + x[0])^k) <= sum(k in 0..20, w[k % N] * x[k % 3]^k);
    sum(k in -4..9, (x[1] + 0.1)^k * (x[2] + 2)^-2) <= sum(j in 0..N, x[j]^3 * (x[j] + 2)^(j / 7 + 0.1));
    (if x[0] > 0.5 { sum(j in 0..N, sqrt(x[j])) + prod(j in 0..N, ln(x[j])) } else { x[1] }) <= 0;
}

agree! { too_long_for_one_function:
    const N = 300;
    var x[N];
    let mean = sum(i in 0..N, x[i]) / N;
    sum(i in 0..N, (x[i] - mean)^2 / (i + 1)) <= mean;
    x[0] <= 1;
}

agree! { too_irregular_to_write_out:
    allow duplicate, unused;
    const N = 61;
    var x[N];
    for i in 0..5 * N { sum(k in 1..4, sin(x[i * i * k % N] * k + i) * x[(i * i * i + k) % N]) <= 1; }
}

#[test]
fn taylor_is_the_mean_value_form() {
    // On [0.25, 0.75], x - x^2 is 1/4 at the middle, and its derivative is within [-1/2, 1/2].
    let system = newton::system! { var x; x - x^2 <= 0; x + sign(x - 0.5) <= 0; };
    assert_eq!(
        system.taylor(&[Interval::new(0.25, 0.75)]),
        [Interval::new(0.125, 0.375), Interval::new(-0.75, 1.75)]
    );
}

#[test]
#[should_panic = "`entries` is shorter than `pattern()`"]
fn a_short_buffer_is_refused() {
    newton::system! { var x, y; x * y <= 0; }.jacobian_at(&[0.0; 2], &mut [0.0]);
}

#[test]
fn the_jacobian_holds_each_slope_that_exists_from_one_side() {
    let system = newton::system! {
        allow infeasible;
        param p: Interval = Interval::new(1.0, 3.0);
        var x;
        x^p <= 9;
        cbrt(x^3) <= 9;
        sqrt(x)^2 <= 9;
        cos(sqrt(x)) <= 9;
        sqrt(x^2) <= 9;
        (if x < 0 { -x } else { 2 * x }) <= 9;
        x * sign(x) <= 9;
        hypot(x, 0) <= 9;
        x^(1 + x) <= 9;
        acos(1 - x^2) <= 9;
        x * atan2(x, -1) <= 9;
        (if x > 0 { sin(x)^2 / x } else { 0 }) <= 9;
        sum(k in 1..=8, sqrt(k^2 * x))^2 <= 9;
        prod(k in 2..=10, cbrt(k * x))^(1 / 3) <= 9;
    };
    let (root_of_2, pi) = (std::f64::consts::SQRT_2, std::f64::consts::PI);
    let slopes: [&[f64]; 14] = [
        &[0.0, 1.0],
        &[1.0],
        &[1.0],
        &[-0.5],
        &[-1.0, 1.0],
        &[-1.0, 2.0],
        &[-1.0, 1.0],
        &[-1.0, 1.0],
        &[1.0],
        &[-root_of_2, root_of_2],
        &[-pi, pi],
        &[0.0, 1.0],
        &[36.0 * 36.0],
        &[3_628_800_f64.powf(1.0 / 9.0)],
    ];
    for cell in [Interval::point(0.0), Interval::new(0.0, 0.5), Interval::new(-0.5, 0.0)] {
        let mut entries = [Interval::EMPTY; 14];
        system.jacobian(&[cell], &mut entries);
        for (relation, (entry, slopes)) in entries.iter().zip(slopes).enumerate() {
            assert!(slopes.iter().all(|&slope| entry.contains(slope)), "{relation} on {cell:?}: {entry:?}");
        }
    }
}

#[test]
fn the_jacobian_stays_tight_where_the_chain_rule_holds() {
    let system = newton::system! {
        var x;
        sqrt(x) <= 9;
        max(sqrt(x), 5) <= 9;
        (if x < 0 { -x } else { 2 * x }) <= 9;
        (if x > 2 { sum(k in 0..8, ln(x - k)) } else { 3 * x }) <= 9;
    };
    let mut entries = [Interval::EMPTY; 4];
    system.jacobian(&[Interval::new(0.0, 1.0)], &mut entries);
    let ends = entries.map(|entry| (entry.inf(), entry.sup()));
    assert_eq!(ends, [(0.5, f64::INFINITY), (0.0, 0.0), (-1.0, 2.0), (3.0, 3.0)]);
}
