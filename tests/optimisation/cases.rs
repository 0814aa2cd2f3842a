//! Small models whose optima are known from mathematics.

use std::f64::consts::{E, LN_2, SQRT_2};

use newton::{Interval, Shortfall};
use newton_runtime::drive::tasks::Limits;
use newton_runtime::optimise::Settings;

use super::Subject;

pub fn holds(value: Interval, optimum: f64) -> bool {
    value.inf() <= optimum + 1e-14 * optimum.abs() && optimum - 1e-14 * optimum.abs() <= value.sup()
}

#[test]
fn the_gap_closes_around_the_optimum() {
    let cases = [
        ("var x; minimize (x - 3)^2 + 1;", 1.0),
        ("var x; minimize x^4 - 2 * x^2;", -1.0),
        ("var x, y; maximize x + y; x^2 + y^2 == 1;", SQRT_2),
        ("var x, y; minimize x + y; x + 2 * y >= 3; 2 * x + y >= 3;", 2.0),
        ("var x, y in [0, inf]; minimize x + y; x * y >= 4;", 4.0),
        ("var x, t; minimize t; t >= exp(x); t >= exp(-x);", 1.0),
        ("var x in [0, 1]; minimize x * ln(x);", -1.0 / E),
        ("var x, y in [0, 1]; minimize x * ln(x / (x + y)) + y * ln(y / (x + y)); x + y == 1;", -LN_2),
        ("var x in [-5, 5]; minimize sqrt(x) + x;", 0.0),
        ("var x in [0.1, 0.1]; var y in [-1, 1]; minimize y; y^2 == 10 * x - 0.75;", -0.5),
        ("var x in [0, 1]; minimize x; x > 0.3;", 0.3),
        ("var x in [-2, 2]; minimize if x < 0.5 { 1 - x } else { ln(x) + 1 };", 1.0 - LN_2),
        ("var x, y in [-2, 2]; minimize max(abs(x - 1), abs(y + 1)) + hypot(x, y) / 2;", SQRT_2 / 2.0),
        ("var x in [0, 1]; minimize 7; x^2 == 0.5;", 7.0),
        // Complementarity, a vertex with more constraints than variables, and an equation that others imply.
        ("var x, y in [0, 3]; minimize (x - 1)^2 + (y - 2)^2; x * y == 0;", 1.0),
        ("var x, y in [0, 9]; maximize x + y; 3 * x <= 1; 3 * y <= 1; 3 * x + 6 * y <= 3;", 2.0 / 3.0),
        ("var x, y, z in [0, 1]; minimize x^2 + y^2 + z^2; x + y == 0.7; y + z == 0.7; x == z;", 0.98 / 3.0),
        // Equations that depend on each other once the integers are fixed, beside one that needs an enclosure.
        (
            "int m, n in [1, 9]; var x, y in [0, 9]; minimize y; x == m / 4; x == n + 1; y^2 == x + 3 / m;",
            2.375_f64.sqrt(),
        ),
        // No bounds: a linear program, a convex quadratic, and a polynomial whose terms have no sign.
        (
            "var x[6]; minimize sum(i in 0..6, x[i]); for i in 0..6 { 3 * x[i] + x[(i + 1) % 6] - x[(i + 3) % 6] >= i / 10; }",
            0.5,
        ),
        ("var x, y, z; minimize x^2 + y^2 + z^2 + x * y - y * z + x - 3 * z;", -4.5),
        ("var x, y; minimize x^4 + y^4 - 4 * x * y;", -2.0),
        // An equation on a very small scale.
        (
            "var c in [1e-12, 1e-6]; var l in [1e-9, 1e-2]; minimize 1e9 * c + 1e5 * l; 1 / sqrt(l * c) == 1e7;",
            2.0,
        ),
        ("var x in [0, 800]; minimize x; exp(-x) == 1e-250;", 250.0 * std::f64::consts::LN_10),
        // What cancels must still be defined.
        ("var x in [-1, 1]; minimize x + sqrt(x - 0.5) - sqrt(x - 0.5);", 0.5),
    ];
    for (text, optimum) in cases {
        let result = Subject::of(text).optimum();
        assert!(holds(result.value, optimum) && result.shortfall.is_none(), "{text}\n{result:?}");
    }
}

#[test]
fn an_infeasible_model_has_the_empty_value() {
    for text in [
        "var x, y; minimize x; x^2 + y^2 <= 1; x + y >= 1.4143;",
        "var x in [-2, -1]; minimize ln(x);",
        "var x in [0, 1]; maximize x; x >= 2;",
        "var x in [0, 1]; minimize x; x - x == 1;",
    ] {
        let result = Subject::of(text).optimum();
        assert!(
            result.value.is_empty() && result.best.is_none() && result.shortfall.is_none(),
            "{text}\n{result:?}"
        );
    }
}

#[test]
fn an_open_gap_says_why() {
    let cases = [
        ("var x; minimize x;", Shortfall::Unbounded, -1e30),
        ("var x, y; maximize x * y;", Shortfall::Unbounded, f64::MAX),
        ("var x in [0, 1]; minimize ln(x);", Shortfall::Unbounded, -1e300),
        ("var x in [-1, 1]; minimize 1 / x;", Shortfall::Unbounded, -1e300),
        // No float is a root, and no theorem proves a double one.
        ("var x in [0, 2]; minimize x; (x^2 - 2)^2 == 0;", Shortfall::NoFeasiblePoint, SQRT_2),
        ("var x in [0, 4]; minimize x; (x^2 - 2)^2 * (x - 3) >= 0;", Shortfall::Undecided, SQRT_2),
    ];
    for (text, shortfall, inside) in cases {
        let result = Subject::of(text).optimum();
        let reaches =
            holds(result.value, inside) || (shortfall == Shortfall::Unbounded && !result.value.is_bounded());
        assert!(result.shortfall == Some(shortfall) && reaches, "{text}\n{result:?}");
    }
}

#[test]
fn slack_loosens_the_equations_and_nothing_else() {
    let settings = Settings { equation_slack: 1e-4, ..Settings::default() };
    let run = |text| Subject::of(text).run(&[], settings, Limits::counted(50_000_000, usize::MAX));
    for (text, optimum) in [
        ("var x in [0, 2]; minimize x; (x^2 - 2)^2 == 0;", 1.99_f64.sqrt()),
        ("var x in [0, 2]; minimize x; x / 100 == 0.01;", 0.99),
        ("var x in [0, 2]; minimize x; x / 100 >= 0.01;", 1.0),
    ] {
        let result = run(text);
        assert!(holds(result.value, optimum) && result.shortfall.is_none(), "{text}\n{result:?}");
    }
}

#[test]
fn an_angle_is_reported_within_half_a_turn() {
    for best in [-3.139, -3.13, -3.1, -3.0, 3.1] {
        let cell = Subject::of(&format!("angle t; maximize cos(t - ({best}));")).optimum().best.unwrap();
        assert!((cell[0].mid() - best).abs() < 2e-3, "{cell:?}");
    }
}
