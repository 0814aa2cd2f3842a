use newton::{Model, Status};

/// Asserts a proved count, and the first coordinate of each root.
#[track_caller]
fn has_roots(text: &str, roots: &[f64]) {
    let report = Model::parse(text).unwrap().solve();
    assert_eq!(report.count(), Some(roots.len()), "{text}\n{report}");
    for (solution, root) in report.iter().zip(roots) {
        let x = solution.intervals()[0];
        assert!((x - *root).mignitude() <= 1e-14 * root.abs() && x.width() < 1e-7, "{text}\n{report}");
    }
}

/// The product of `x - root`, multiplied out.
fn expanded(roots: impl Iterator<Item = i128>) -> String {
    let times = |p: Vec<i128>, root: i128| {
        (0..=p.len()).map(|k| if k > 0 { p[k - 1] } else { 0 } - root * p.get(k).unwrap_or(&0)).collect()
    };
    roots
        .fold(vec![1], times)
        .iter()
        .enumerate()
        .map(|(k, c)| format!("({c}) * x^{k}"))
        .collect::<Vec<_>>()
        .join(" + ")
}

#[test]
fn systems_with_no_bounds_have_a_count() {
    // The numbers 1, 2 and 4 in any order, by their power sums.
    has_roots(
        "var x, y, z; x + y + z == 7; x^2 + y^2 + z^2 == 21; x^3 + y^3 + z^3 == 73;",
        &[1.0, 1.0, 2.0, 2.0, 4.0, 4.0],
    );
    // Gauss's rule with two nodes.
    let node = (1.0_f64 / 3.0).sqrt();
    has_roots(
        "var x[2], w[2]; const m = [2, 0, 2 / 3, 0]; for k in 0..4 { w[0] * x[0]^k + w[1] * x[1]^k == m[k]; }",
        &[-node, node],
    );
    // Its left side rises, and its terms overflow against each other.
    has_roots("var x; exp(2 * x) - x * exp(x) + x == exp(2) - exp(1) + 1;", &[1.0]);
    has_roots("var x, y; x * exp(x) - exp(2 * x) == y - 1; y == x;", &[0.0]);
}

#[test]
fn differences_of_distances_are_settled_far_out() {
    // The point (1, 2, 2) is 3 from the origin, and 7, 9 and 11 from the others.
    let text = "var p[3]; const at = [[3, 5, 8], [-3, 6, 9], [7, -4, 9]];
        for i in 0..3 { norm(p - at[i]) - norm(p) == 4 + 2 * i; }";
    let report = Model::parse(text).unwrap().solve();
    assert!(
        report.count().is_some()
            && report.iter().any(|root| super::holds(root.intervals(), &[1.0, 2.0, 2.0])),
        "{report}"
    );
}

#[test]
fn rounding_does_not_hide_simple_roots() {
    has_roots(&format!("var x; {} == 0;", expanded(1..=24)), &Vec::from_iter((1..=24).map(f64::from)));
    has_roots("var x in [0, 2]; x^2 - 0.6 * x + 0.09 == 1e-22;", &[0.3 - 1e-11, 0.3 + 1e-11]);
    has_roots(
        "var x, y in [0, 2]; x^2 - 2 * x * y + y^2 == 4e-24; x + y == 0.6;",
        &[0.3 - 1e-12, 0.3 + 1e-12],
    );
    has_roots("var x in [20, 24]; cosh(x)^2 - sinh(x)^2 + 2 * sin(x) == 1;", &[7.0 * std::f64::consts::PI]);
    has_roots("var x in [-9, 9]; sqrt(1 + 1e-17 * x) == sqrt(1 + 3e-17);", &[3.0]);
}

#[test]
fn roots_between_two_floats_are_known_to_exist() {
    let report = Model::parse("var x in [0, 1]; 9 * x^2 - 6 * x + 1 == 1e-60;").unwrap().solve();
    assert_eq!(Vec::from_iter(report.iter().map(|root| root.status())), [Status::Exists]);
}

#[test]
fn zero_over_zero_and_poles_leave_no_box() {
    has_roots("var x in [-5, 5]; x / (1 - exp(-x)) == 2 / (1 - exp(-2));", &[2.0]);
    has_roots("var x in [-1, 3]; (1 - cos(x)) / x^2 == (1 - cos(2)) / 4;", &[2.0]);
    has_roots("var x in [-1, 3]; (25 - 10 * x) / (exp(2.5 - x) - 1) == 15 / (exp(1.5) - 1);", &[1.0]);
    has_roots("var a, b in [1, 9]; (a - b) / ln(a / b) == 2 / ln(2); a + 2 * b == 8;", &[4.0, 16.0 / 3.0]);
    has_roots("var x in [0.1, 1]; let u = sin(x) - 0.5; sin(3 * u) / sin(u) == 3.5;", &[]);
    has_roots("complex z in [-3 - 3i, 3 + 3i]; (z + 2) / (z - 1 - 1i) == (4 + 0i) / (1 - 1i);", &[2.0]);
    // The limit is the value that is asked for, but the point is undefined. That stays open.
    let report = Model::parse("var x in [-1, 1]; x / (1 - exp(-x)) == 1;").unwrap().solve();
    assert!(report.iter().all(|root| root.status() == Status::Unknown));
}

#[test]
fn a_root_on_a_seam_is_unique_and_a_jump_is_no_root() {
    has_roots("var x in [0, 9]; (if x < 3 { 2 * x } else { x + 3 }) == 6;", &[3.0]);
    has_roots("var x in [0, 9]; (if x < 0.3 { x^2 } else { 0.6 * x - 0.09 }) + x == 0.39;", &[0.3]);
    has_roots("var x in [-9, 9]; (if x > 0 { x^1.5 } else { 0 }) + x == 0;", &[0.0]);
    let table = "(if 0 <= x && x < 1 { 4 - x } else { 0 }) + (if 1 <= x && x < 3 { 5 - 2 * x } else { 0 })";
    has_roots(&format!("var x in [0, 2.5]; {table} == 3 * x;"), &[1.0]);
    has_roots(&format!("var x in [0, 2.5]; {table} == 2;"), &[1.5]);
    has_roots("var x in [0, 9]; (if x < 0.3 { x } else { x + 1 }) == 0.8;", &[]);
}

#[test]
fn a_branch_crosses_a_seam_and_stops_at_a_jump() {
    newton::system! { struct Spring { param force, step; var x in [-9, 9]; (if x < 1 { 2 * x } else { 3 * x - 1 + step }) == force; } }
    let mut branch = newton::Branch::new(Spring { force: 1.0, step: 0.0 }, [0.5]).unwrap();
    assert!(branch.follow(Spring { force: 5.0, step: 0.0 }).unwrap().x.contains(2.0));
    let mut branch = newton::Branch::new(Spring { force: 1.0, step: 1e-12 }, [0.5]).unwrap();
    assert!(branch.follow(Spring { force: 5.0, step: 1e-12 }).is_err());
}

#[test]
fn what_is_open_far_out_leaves_a_count_within_a_radius() {
    let report = Model::parse("var x in [0, inf]; (x - 2) * (x * 1e-200 - 1e200) == 0;").unwrap().solve();
    assert!(
        report.to_string().contains("there is exactly 1 solution with every variable below 1e308 in size"),
        "{report}"
    );
}

#[test]
fn a_variable_that_elimination_does_not_bound_keeps_its_solutions() {
    for (text, solution) in [
        ("var x, y; x == 900; x - (if y < 1 { x } else { 3 }) * (x - 3) == -1791;", [900.0, 1e20]),
        ("var x, y; y == 100; (y^0.5)^3 / ((y - 2) + (x - x)) == 1000 / 98;", [-1e20, 100.0]),
        ("var x, y; x^2 == 4; sin(y)^2 * x == 0; y >= 0;", [2.0, 0.0]),
        ("var x, y; x^2 == 4; sin(y) * x == 1; y > 0;", [2.0, 1e300]),
    ] {
        let report = Model::parse(text).unwrap().solver().work_limit(30_000_000).solve();
        let is_found = report.iter().any(|found| super::holds(found.intervals(), &solution));
        assert!(
            is_found || report.pending().iter().any(|cell| super::holds(cell.intervals(), &solution)),
            "{text}"
        );
    }
}

#[test]
fn deeply_nested_cancellation_is_given_up() {
    let nested = (0..12).fold("x / 3000".to_owned(), |inner, _| format!("f({inner})"));
    let text =
        format!("var x in [-1, 1]; fn f(a) = sin(a) + a * exp(a); {nested} / x - f(x) / x^2 + 2 / x == 50;");
    assert!(Model::parse(&text).unwrap().solver().work_limit(20_000_000).solve().stats().work <= 20_000_000);
}

#[test]
fn a_block_that_rounding_keeps_wide_does_not_repeat_the_later_ones() {
    // Each heat flow is near 1e7, where the tolerance is a few floats.
    let text = "var t[4] in [300, 700]; var q[4] in [1, 1e9]; for i in 0..4 {
        let before = if i == 0 { 300 } else { t[i - 1] };
        q[i] == 1e5 * (t[i] - before);
        q[i] == 2e5 * (700 - t[i]) * ln(t[i] / 250) / (1 + t[i] / before); }";
    let report = Model::parse(text).unwrap().solve();
    assert!(report.count().is_some() && report.stats().boxes < 20_000, "{report}");
}

#[test]
fn a_variable_that_tends_to_a_zero_of_a_factor_is_followed_far_out() {
    // The second equation leaves only `t = 1`, since `t = 0` would need an infinite `v`.
    has_roots(
        "var v, t; v * (1 - exp(-t)) == 2 * (1 - exp(-1)); v * (1 - exp(-t)) * t + t^3 == t * (3 - 2 * exp(-1)); t > -0.5;",
        &[2.0],
    );
}

#[test]
fn a_pole_on_an_axis_is_no_root() {
    // The pulls of two equal masses cancel only half-way between them.
    let text = "var x, y in [-3, 3]; let r[i in 0..2] = sqrt((x - 0.1 - i)^2 + y^2);
        sum(i in 0..2, (x - 0.1 - i) / r[i]^3) == 0; sum(i in 0..2, y / r[i]^3) == 0;";
    has_roots(text, &[0.6]);
}

#[test]
fn ill_conditioned_moments_are_solved_within_bounds() {
    let text = "var v[2] in [499, 501]; var w[2] in [0, 1];
        for k in 0..4 { w[0] * v[0]^k + w[1] * v[1]^k == 0.25 * 499.997^k + 0.75 * 500.001^k; }";
    has_roots(text, &[499.997, 500.001]);
}
