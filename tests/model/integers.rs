//! Integer variables.

use fastrand::Rng;
use newton::{Interval, Model, Strategy};

use crate::{assert_roots, mistake, model, rounds};

/// Enumeration is the oracle. The polynomials have tenths as coefficients, which no float holds.
#[test]
fn every_integer_point_is_found_once() {
    let (mut random, mut found) = (Rng::with_seed(172), 0);
    for _ in 0..rounds(30) {
        let ([a, b, c, d], [m, n]) =
            ([(); 4].map(|()| random.i32(-4..5)), [(); 2].map(|()| random.i32(-6..7)));
        let value = |m: i32, n: i32| a * m * m + b * m * n + c * n + d * m;
        let (target, is_equation) = (value(m, n), random.bool());
        let text = format!(
            "allow unused, singular, infeasible, overdetermined; int m, n in [-6.5, 6]; ({a} * m^2 + {b} * m * n + {c} * n + {d} * m) / 10 {} {target} / 10; m <= n + 2;",
            if is_equation { "==" } else { "<" }
        );
        let points = (-6..=6).flat_map(|m| (-6..=6).map(move |n| (m, n)));
        let holds = |&(m, n): &(i32, i32)| {
            m <= n + 2 && if is_equation { value(m, n) == target } else { value(m, n) < target }
        };
        let expected: Vec<_> =
            points.filter(holds).map(|(m, n)| [m, n].map(f64::from).map(newton::Interval::point)).collect();
        let report = model(&text).solver().threads(1).solve();
        assert!(report.count() == Some(expected.len()), "{text}\n{report}");
        assert!(
            report.iter().zip(&expected).all(|(found, point)| found.intervals() == point),
            "{text}\n{report}"
        );
        found += expected.len();
    }
    assert!(found > 100);
}

#[test]
fn each_solution_of_a_mixed_system_is_unique() {
    let mut random = Rng::with_seed(173);
    for _ in 0..rounds(10) {
        let (shift, last) = (random.i32(0..5), random.i32(1..9));
        let roots = (1..=last)
            .filter(|n| *n > shift)
            .flat_map(|n| [-1.0, 1.0].map(|sign| [f64::from(n), sign * (f64::from(n - shift) - 0.5).sqrt()]));
        let text =
            format!("allow infeasible; int n in [1, {last}]; var x in [-9, 9]; x^2 + {shift} + 0.5 == n;");
        let roots: Vec<_> = roots.collect();
        assert_roots(&text, &roots);
        let report = model(&text).solver().strategy(Strategy::Newton).solve();
        assert!(
            report.count() == Some(roots.len()) && report.iter().all(|it| it["n"].width() == 0.0),
            "{text}"
        );
    }
}

#[test]
fn integers_work_in_tests_exponents_and_fractions() {
    assert_roots(
        "int n in [0, 3]; var x; x == if n == 2 { 7 } else if n < 1 { 5 } else { -n };",
        &[[0.0, 5.0], [1.0, -1.0], [2.0, 7.0], [3.0, -3.0]],
    );
    assert_roots(
        "int n in [-1, 2]; var x; x == (-2)^n;",
        &[[-1.0, -0.5], [0.0, 1.0], [1.0, -2.0], [2.0, 4.0]],
    );
    assert_roots(
        "int m, n in [1, 50]; 1 / m + 1 / n == 1 / 6; m <= n;",
        &[[7.0, 42.0], [8.0, 24.0], [9.0, 18.0], [10.0, 15.0], [12.0, 12.0]],
    );
    assert_roots("int n; n^2 == 144;", &[[-12.0], [12.0]]);
    assert_roots(
        "int q[4] in [0, 3]; for i in 0..4 { for j in 0..i { q[i] != q[j]; abs(q[i] - q[j]) != i - j; } }",
        &[[1.0, 3.0, 0.0, 2.0], [2.0, 0.0, 3.0, 1.0]],
    );
    model("int n in [0, 9]; var x in [0, 9]; x^2 == n + 0.5; x < 2; assert solutions == 4;");
    assert!(mistake("int n; var x, y; x + y == n;").contains("1 equation for 2 real variables"));
    assert!(mistake("int n; var x; x == 1;").contains("`n` occurs in no relation"));
}

#[test]
fn the_peers_integers_are_read_and_written() {
    let roots = [[1.0, 1.5], [2.0, 3.0]];
    assert_roots("Variables n in [0.5, 2.5], x; Constraints integer(n); 2*x = 3*n; end", &roots);
    assert_roots("Variables n integer in [1, 2], x in [0, 9]; Constraints 2*x == 3*n;", &roots);
    assert_roots("Variables n in {1, 2}, x in [0, 9]; Constraints 2*x == 3*n;", &roots);
    assert_roots("Variables n in [0, 9], x in [0, 9]; Constraints table({n, x}, {1, 1.5, 2, 3});", &roots);
    assert_roots(
        "Variables b binary, n integer in [0, 1]; Constraints b == 1 -> n >= 1, b + n >= 0;",
        &[[0.0, 0.0], [0.0, 1.0], [1.0, 1.0]],
    );
    assert_roots(
        "Variables x in [-9, 9], y in [-9, 9]; Constraints piecewise(x, {[-3, 0]: y == x^2, [0, 5]: y == 2*x}), y == 4;",
        &[[-2.0, 4.0], [2.0, 4.0]],
    );
    assert_roots(&model("int n[1] in [1, 2]; var x; 2 * x == 3 * n[0];").to_minibex(), &roots);
    assert!(
        Model::parse("Variables x in [0, 9]; Constraints diff(x^2, x) = 4; end").unwrap().solve().solutions()
            [0]["x"]
            .contains(2.0)
    );
}

#[test]
fn the_optimiser_keeps_integers() {
    let optimum = model("int m, n in [0, 9]; var x in [0, 9]; x^2 == m + 0.5; 2 * m + 3 * n <= 12.5; maximize 3 * m + 5 * n + x;").optimize();
    let best = optimum.best().unwrap();
    // The candidates are (0, 4), (3, 2) and (6, 0), with 20 + √0.5, 19 + √3.5 and 18 + √6.5.
    assert!(
        optimum.is_complete() && optimum.value().contains(19.0 + 3.5_f64.sqrt()) && best["m"].contains(3.0)
    );
}

/// As a real power, each of these would lose the roots with a negative `x`.
#[test]
fn an_exponent_that_may_be_an_integer_needs_a_base_from_zero_up() {
    for exponent in ["2^n", "n * (n + 1) / 2", "4 / n"] {
        let text = format!("int n in [1, 2]; var x in [-3, 3]; x^({exponent}) == 4;");
        assert!(mistake(&text).contains("an `int` of its own"), "{text}");
    }
    assert_roots("int n in [1, 2]; var x in [0, 3]; x^(2^n) == 4;", &[[1.0, 2.0], [2.0, 2_f64.sqrt()]]);
}

#[test]
fn a_power_with_an_integer_exponent_is_differentiated() {
    assert_roots("int n in [2, 3]; var x in [1, 7]; diff(x^n, x) == 12;", &[[2.0, 6.0], [3.0, 2.0]]);
    assert_roots(
        "int n in [0, 3]; var x in [-7, 7]; diff(x^n, x) == 12;",
        &[[2.0, 6.0], [3.0, -2.0], [3.0, 2.0]],
    );
    let slopes = model(
        "int n in [-3, 4]; var x in [-3, 3]; x <= n; let first = diff((2 * x)^n, x); let second = diff(first, x);",
    );
    for (n, x) in (-3..=4).flat_map(|n| [-1.5, 0.0, 0.25].map(|x| (n, x))) {
        let mut point = slopes.domain();
        (point["n"], point["x"]) = (Interval::point(n.into()), Interval::point(x));
        let term = |factor: i32, lost: i32| {
            if factor == 0 { 0.0 } else { f64::from(factor) * (2.0 * x).powi(n - lost) }
        };
        for (name, due) in [("first", term(2 * n, 1)), ("second", term(4 * n * (n - 1), 2))] {
            let found = slopes.lets(&point)[name];
            assert!(
                if due.is_finite() { (found - due).magnitude() < 1e-9 } else { found.is_empty() },
                "{name} {n} {x}"
            );
        }
    }
}

/// The first has a solution on the cut of the power's own formula, at `z = -1`.
#[test]
fn some_powers_with_an_integer_exponent_have_no_derivative() {
    for text in [
        "int n in [2, 3]; complex z in [-2 - 2i, 2 + 2i]; diff(z^n, z) == -2;",
        "int n in [2, 3]; var x in [-1, 1]; diff(x^n, n) == 0;",
    ] {
        assert!(mistake(text).contains("cannot be differentiated"), "{text}");
    }
}

#[test]
fn an_int_outside_an_exponent_allows_no_negative_base() {
    let system = |test: &str| {
        format!("int k in [2, 2]; var x in [-3, 3]; x^(if {test} {{ 4 }} else {{ 2 }}) == 4; k == 2;")
    };
    assert_roots(&system("x < 1"), &[[2.0, 2.0]]);
    assert_roots(&system("k < 1"), &[[2.0, -2.0], [2.0, 2.0]]);
}

#[test]
fn integers_stay_integers_through_other_languages_and_under_slack() {
    let least = |text: &str, slack: f64| model(text).solver().equation_slack(slack).optimize().value();
    let lone = model("int n in [0, 5]; minimize (n - 2.4)^2;").to_minibex();
    let pair = model("int n[2] in [0, 5]; minimize (n[0] - 2.4)^2 + (n[1] - 1)^2;").to_minibex();
    for text in [
        &lone[..],
        &pair,
        "Variables n[3] in [0, 5]; Minimize (n(1) - 2.4)^2; Constraints for i = 1:2; integer(n(i)); end; n(3) = 1; end",
        "Variables x in [0, 5]; Minimize (2*x - 2.4)^2; Constraints integer(2*x); end",
        "Variables n integer in {2, 2.45}; Objectives MIN (n - 2.4)^2;",
        "Variables x in {0.5, 2}; Objectives MIN (x - 2.4)^2;",
        "Variables x in {2}; Objectives MIN (x - 2.4)^2;",
        "Variables x in [0, 5], y in [1, 2]; Constraints y >= 1 -> table({x}, {0.5, 2}); Objectives MIN (x - 2.4)^2;",
        "Variables n integer in {[1, 3], [7, 9]}; Objectives MIN (n - 2.4)^2;",
    ] {
        for value in [least(text, 0.0), least(text, 0.1)] {
            assert!(value.contains(0.16) && value.width() < 1e-5, "{text}: {value}");
        }
    }
    let signs = "Variables n[2] in [0, 3]; Constraints (-1)^n(1) = -1; n(2) = n(1); integer(n(1)); end";
    assert_roots(signs, &[[1.0, 1.0], [3.0, 3.0]]);
}
