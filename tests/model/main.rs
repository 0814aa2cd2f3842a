//! Tests through `Model`. `NEWTON_LONG_TESTS=1` makes the random ones long.

mod advice;
mod angles;
mod arrays;
mod complex;
mod derivatives;
mod disjunctions;
mod exact;
mod fuzz;
mod integers;
mod reading;
mod reference;
mod restatements;
mod solving;
mod special;
mod strangers;

use newton::Model;

#[track_caller]
fn model(text: &str) -> Model {
    Model::parse(text).unwrap_or_else(|error| panic!("{error}"))
}

/// The message and the help of a text's only mistake.
#[track_caller]
fn mistake(text: &str) -> String {
    let error = Model::parse(text).err().unwrap_or_else(|| panic!("no mistake in: {:.200}", text));
    let [only] = error.mistakes() else { panic!("{error}") };
    format!("{}; {}", only.message(), only.help())
}

/// How many rounds a random test runs.
fn rounds(quick: usize) -> usize {
    if is_long() { 50 * quick } else { quick }
}

/// Checks that a system has exactly these solutions, each proved unique.
#[track_caller]
fn assert_roots<const N: usize>(text: &str, roots: &[[f64; N]]) {
    let report = model(text).solver().threads(1).work_limit(20_000_000).solve();
    let is_near =
        |(side, value): (&newton::Interval, &f64)| (side.mid() - value).abs() <= 1e-7 * value.abs().max(1.0);
    let boxes =
        |root: &[f64; N]| report.iter().filter(|it| it.intervals().iter().zip(root).all(is_near)).count();
    assert!(
        report.count() == Some(roots.len()) && roots.iter().all(|root| boxes(root) == 1),
        "{text}\n{report}\n{roots:?}"
    );
}

/// The elements of an expression, where the variables `x` and `y` have these values. An undefined one is NaN.
#[track_caller]
fn value(expression: &str, [x, y]: [f64; 2]) -> Vec<f64> {
    let model = model(&format!(
        "allow unused; var x, y; x <= 1e9; let p = [x, y]; let z = x + y * 1i; let value = {expression};"
    ));
    let mut point = model.domain();
    (point["x"], point["y"]) = (newton::Interval::point(x), newton::Interval::point(y));
    model
        .lets(&point)
        .elements("value")
        .unwrap()
        .iter()
        .map(|it| if it.is_empty() { f64::NAN } else { it.mid() })
        .collect()
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], what: &str) {
    let agree = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-9 * b.abs().max(1.0) || (a.is_nan() && b.is_nan());
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(agree),
        "{what}: {found:?}, not {expected:?}"
    );
}

fn is_long() -> bool {
    std::env::var_os("NEWTON_LONG_TESTS").is_some()
}
