//! A report names the likely cause of a stall in the user's own terms.

fn assert_says(report: &impl std::fmt::Display, words: &str) {
    let text = report.to_string();
    let last = text.lines().last().unwrap();
    assert!(last.starts_with("Likely cause: ") && last.contains(words), "{text}");
}

#[test]
fn a_trivial_family_is_named() {
    let system = newton::system! {
        var liquid, vapour in [0.5, 3];
        exp(liquid) - 4 * liquid == exp(vapour) - 4 * vapour;
        liquid^3 == vapour^3;
    };
    let report = system.solver().threads(1).work_limit(12_000_000).solve();
    assert_says(&report, "a curve, along which `liquid` equals `vapour`");
    assert_says(&system.solver().tolerance(0.01).solve(), "add `liquid < vapour;`");
}

#[test]
fn a_missing_bound_is_named() {
    let system = newton::system! { var t in [1, inf]; ln(t + 1) - ln(t) == 1 / (t + 0.5) - 1 / t^3; };
    let far = system.solver().restrict(|of| of.t = newton::Interval::new(2e12, f64::INFINITY));
    assert_says(&far.work_limit(20_000).solve(), "`t` has no upper bound, and the work is beyond 1e");
}

#[test]
fn a_pole_is_named_by_its_line() {
    let line = line!() + 4;
    let system = newton::system! {
        var x, y in [0, 1];
        y == 2 * x;
        gamma(x - 0.3) + gamma(0.3 - x) == 7;
    };
    assert_says(&system.solve(), &format!("the equation on line {line} has a pole"));
}

#[test]
fn a_multiple_root_and_spare_equations_are_named_and_a_clean_report_names_nothing() {
    assert_says(&newton::system! { var x in [0, 3]; x^4 - 4 * x^2 + 4 == 0; }.solve(), "a multiple root");
    let spare = newton::system! { allow overdetermined; var x in [0, 3]; x^2 == 2; x^3 == 2 * sqrt(2); };
    assert_says(&spare.solve(), "more equations than variables");
    assert_eq!(newton::system! { var x in [0, 3]; x^2 == 2; }.solve().likely_cause(), None);
}
