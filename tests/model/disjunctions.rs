//! `||` and `!=`.

use fastrand::Rng;
use newton::Status;

use crate::{assert_roots, mistake, model, rounds};

type Comparison = (&'static str, fn(&f64, &f64) -> bool);
type Function = (&'static str, fn(f64) -> f64);

/// Each is monotone on each piece of its domain, and takes no value twice.
const FUNCTIONS: [Function; 8] = [
    ("x", |x| x),
    ("x^3", |x| x.powi(3)),
    ("ln(x)", f64::ln),
    ("sqrt(-x)", |x| (-x).sqrt()),
    ("1 / x", f64::recip),
    ("asin(x / 2)", |x| (x / 2.0).asin()),
    ("ln(sqrt(x) - 1)", |x| (x.sqrt() - 1.0).ln()),
    ("x^1.5", |x| x.powf(1.5)),
];

#[test]
fn each_alternative_gives_its_root_whatever_the_others_do_there() {
    let mut random = Rng::with_seed(175);
    for _ in 0..rounds(40) {
        let mut places: Vec<f64> = (-7..8).map(|k| f64::from(k) / 2.0).collect();
        random.shuffle(&mut places);
        let (mut parts, mut roots) = (Vec::new(), Vec::new());
        for root in places.into_iter().take(random.usize(2..5)) {
            let is_inside = |(_, function): &Function| {
                [-1e-3, 0.0, 1e-3].iter().all(|step| function(root + step).is_finite())
            };
            let usable: Vec<_> =
                FUNCTIONS.into_iter().filter(is_inside).filter(|it| root != 0.0 || it.0 == "x").collect();
            let (text, _) = random.choice(usable).unwrap();
            parts.push(format!("{text} == {}", text.replace('x', &format!("({root})"))));
            roots.push([root]);
        }
        // Around a pole at which the sign changes, an enclosure holds every value, so no choice is decided.
        if roots.contains(&[0.0]) && parts.iter().any(|part| part.starts_with("1 / x")) {
            continue;
        }
        assert_roots(&format!("var x in [-4, 4]; {};", parts.join(" || ")), &roots);
    }
}

#[test]
fn a_region_holds_the_points_that_keep_some_alternative() {
    let mut random = Rng::with_seed(176);
    let comparisons: [Comparison; 4] = [("<", f64::lt), ("<=", f64::le), (">", f64::gt), (">=", f64::ge)];
    for _ in 0..rounds(30) {
        let atoms = [(); 3].map(|()| {
            (
                random.choice(FUNCTIONS).unwrap(),
                random.choice(comparisons).unwrap(),
                f64::from(random.i8(-2..3)),
            )
        });
        let [a, b, c] =
            atoms.map(|(function, comparison, bound)| format!("{} {} {bound}", function.0, comparison.0));
        let text = format!("allow infeasible; var x in [-4, 4]; {a} || {b} && {c};");
        let report = model(&text).solver().tolerance(1e-3).solve();
        for x in (-32..=32).map(|k| f64::from(k) / 8.0) {
            let [a, b, c] = atoms.map(|(function, comparison, bound)| {
                function.1(x).is_finite() && comparison.1(&function.1(x), &bound)
            });
            let mut around = report.iter().filter(|it| it["x"].contains(x));
            assert!(
                if a || b && c { around.count() > 0 } else { around.all(|it| it.status() != Status::Inner) },
                "{text} at {x}"
            );
        }
        assert!(report.volume(Status::Unknown).sup() < 0.05, "{text}\n{report}");
    }
}

#[test]
fn alternatives_may_have_several_relations() {
    assert_roots(
        "var p[2] in [-9, 9]; p == [1, 2] || p[0]^2 == 9 && p[1] == p[0] && p[0] > 0;",
        &[[1.0, 2.0], [3.0, 3.0]],
    );
    assert_roots("complex z in [-9 - 9i, 9 + 9i]; z^2 == -4 || z == 1; z != 2i;", &[[0.0, -2.0], [1.0, 0.0]]);
    assert_roots(
        "var x[2] in [-9, 9]; x^2 == [1, 4]; for i in 0..2 { i == 0 || x[i - 1] > x[i]; }",
        &[[-1.0, -2.0], [1.0, -2.0]],
    );
    assert_roots("var x in [-9, 9]; x^3 == x; x != 0; x == 1 || x < 0;", &[[-1.0], [1.0]]);
    assert!(mistake("var x; x == 1 || x;").contains("no relation"));
}

#[test]
fn a_root_of_both_sides_is_one_box() {
    let report = model("var x in [0, 9]; x^2 == 4 || x == 2;").solve();
    assert!(
        matches!(report.solutions(), [only] if only["x"].contains(2.0) && only.status().is_proved()),
        "{report}"
    );
}

/// The special function has no value at the other alternative's root. The first zeros of `J₀` and `Y₀` are tabulated.
#[test]
fn a_special_function_may_be_undefined_at_the_other_root() {
    for (equation, root, other) in [
        ("ln_1p(x) == 1", std::f64::consts::E - 1.0, -2.0),
        ("bessel_y(0, x) == 0", 0.893_576_966_3, -2.0),
        ("bessel_j(0, abs(x + 2) / 2) == 0", 2.0 * 2.404_825_557_7 - 2.0, -2.5),
        ("bessel_k(0, x) == bessel_k(0, 1)", 1.0, -1.0),
    ] {
        assert_roots(&format!("var x in [-3, 3]; {equation} || x == {other};"), &[[root], [other]]);
    }
    for function in ["gamma(x)", "exp(ln_gamma(x))", "diff(ln_gamma(x), x)"] {
        let report = model(&format!("var x in [-1.25, -0.75]; {function} == 0.1 || x == -1;")).solve();
        assert!(matches!(report.solutions(), [only] if only["x"].contains(-1.0)), "{function}\n{report}");
    }
    assert_roots("var x in [2.5, 6]; gamma(x) == 6 || ln_gamma(x) == ln(24);", &[[4.0], [5.0]]);
}

#[test]
fn many_alternatives_of_any_size_are_each_unique() {
    for (count, first, step) in [(60, 1e5, 1e5), (60, 1.0, 1e-6), (8, 1e45, 1e45), (500, 1.0, 1.0)] {
        let roots: Vec<[f64; 1]> = (0..count).map(|k| [first + step * f64::from(k)]).collect();
        let alternatives: Vec<String> =
            (0..count).map(|k| format!("r == {first:e} + {k} * {step:e}")).collect();
        let report = model(&format!("var r in [0, 1e50]; {};", alternatives.join(" || "))).solve();
        let agree =
            report.iter().zip(&roots).all(|(found, root)| (found["r"].mid() / root[0] - 1.0).abs() < 1e-8);
        assert!(report.count() == Some(roots.len()) && agree, "{report}");
    }
    assert_roots("var x in [0, 900]; exp(x) == 1 + x^2 + exp(1) - 2 || x == 800;", &[[1.0], [800.0]]);
}

#[test]
fn alternatives_in_half_angles_repeat_however_many_they_are() {
    let halves: Vec<String> = (1..=10).map(|k| format!("sin((t - {k} / 4) / 2) == 0")).collect();
    let roots: Vec<[f64; 1]> = (1..=10).map(|k| [f64::from(k) / 4.0]).collect();
    assert_roots(&format!("angle t; {};", halves.join(" || ")), &roots);
    let huge = "angle t; var x in [0, 1000]; x == 1; sin(t / 2) == 0 || exp(x) * cos(t / 2) == 0;";
    assert_roots(huge, &[[0.0, 1.0], [std::f64::consts::PI, 1.0]]);
}

#[test]
fn slack_goes_to_the_equations_as_written() {
    for (text, slack, optimum) in [
        ("var x in [0, 2000]; minimize x; x == 1 || x == 1001;", 0.01, 0.99),
        (
            "var x in [0, 1]; maximize x; x == 0.001 || x == 0.002 || x == 0.003 || x == 0.004;",
            1e-8,
            0.004_000_01,
        ),
        ("var x in [0, 10]; minimize x; sqrt(x) == 1 || sqrt(x) == 1.001;", 0.01, 0.9801),
        ("allow infeasible; var x, y in [0, 0.995]; minimize x; x == 1 || x + y >= 1.995;", 0.01, 0.99),
        (
            "complex z in [-2 - 2i, 2 + 2i]; minimize im(z); arg(z) == 3.13; abs(z) >= 1;",
            0.001,
            3.131_f64.sin(),
        ),
        (
            "var x, y in [0, 9]; minimize x + y; (x == 1 && y == 5) || (x == 3 && y^2 == 4);",
            1e-8,
            5.0 - 1.25e-8,
        ),
        ("var x in [0, 2000]; minimize (x - 500)^2; x == 1 || x == 1001;", 1.0, 498.0 * 498.0),
        ("var x in [-9, 9]; minimize x; ln(x) == 9 || x == 1;", 5.0, -4.0),
    ] {
        let found = model(text).solver().equation_slack(slack).optimize();
        let is_near = (found.value() + newton::Interval::new(-1e-15, 1e-15)).contains(optimum);
        assert!(found.is_complete() && is_near, "{text}\n{found}");
    }
}

#[test]
fn a_denied_relation_holds_where_it_is_undefined() {
    let greatest = |text: &str| model(text).optimize().value();
    assert!(greatest("var x in [-4, -1], y in [0, 5]; maximize y; !(ln(x) >= 0) || y <= 1;").contains(5.0));
    let guarded =
        "Variables x in [-4, 4], y in [0, 5]; Objectives MAX y; Constraints x <= -1, log(x) >= 0 -> y <= 1;";
    assert!(greatest(guarded).contains(5.0) && greatest(&guarded.replace("<= -1", ">= 1")).contains(1.0));
    let table = "Variables x in [1, 2], y in [0, 5]; Objectives MAX y; Constraints x >= 0 -> table({y}, {1, [2, 3]});";
    assert!(greatest(table).contains(3.0));
}

#[test]
fn a_region_of_two_cases_counts_once() {
    let model = model("var x in [-2, 3]; round(x) * floor(x) == 0;");
    let inner = model.solve().volume(Status::Inner);
    assert!(1.499 < inner.inf() && inner.sup() <= 1.500_000_001, "{inner}");
    // A search that is stopped in haste sorts its boxes on another path.
    let plane = crate::model(
        "var x, y in [-2, 3]; max(x + y, 0) * max(x - y, 0) == 0; min(x + 9, 0) + min(y + 9, 0) == 0;",
    );
    let stopped = plane.solver().threads(1).tolerance(0.01).solution_limit(3000).solve();
    let boxes: Vec<_> =
        stopped.iter().filter(|it| it.status() == Status::Inner).map(|it| it.intervals()).collect();
    let overlap =
        |a: &[newton::Interval], b: &[newton::Interval]| (0..2).all(|k| a[k].intersect(b[k]).width() > 0.0);
    assert!(boxes.len() > 500, "{stopped}");
    assert!((0..boxes.len()).all(|k| !boxes[..k].iter().any(|other| overlap(boxes[k], other))));
}
