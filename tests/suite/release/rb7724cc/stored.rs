//! Files that the release wrote: each opens with all that it held, and its search ends with the right answer.
//!
//! Frozen at release b7724cc: never edit this file.

use std::f64::consts::{FRAC_PI_2, PI};
use std::path::{Path, PathBuf};

use newton::{Model, Optimum, Report};

use super::holds;
use super::optimising::{FIELD, Field};

/// A name, a text, its solutions, and whether the release gave the text those.
fn systems() -> Vec<(&'static str, String, Vec<Vec<f64>>, bool)> {
    let sixty: Vec<String> = (1..=60).map(|k| format!("r == {k}00000")).collect();
    let all: [(_, &str, &[&[f64]], _); 12] = [
        ("complex", "complex z in [-3 - 3i, 3 + 3i]; diff(sqrt(z), z) == 0.5;", &[&[1.0, 0.0]], true),
        ("kinds", "int n in [0, 3]; angle t; sin(t) == (-1)^n || 1 / n == 9 + cos(t); n == 1;", &[&[1.0, -FRAC_PI_2]], true),
        ("matrices", "var x in [0, 3]; let A = [[x, 1], [1, x]]; det(A) + trace(A^2) + norm([x])^2 == 17;", &[&[2.0]], true),
        ("power", "var x in [0, 9]; diff(x^1.5, x) == 3;", &[&[4.0]], true),
        ("guard", "Variables x in [0, 3]; Constraints x >= 1 -> x^2 == 4, x^2 == 2*x;", &[&[0.0], &[2.0]], true),
        ("zero-base", "allow infeasible; var b in [0.5, 3]; diff(0^b + b^2, b) == 4;", &[&[2.0]], false),
        ("cut", "allow infeasible; var w in [0.5, 1.9]; im(diff(sqrt(w^2 - 4 + 0i), w)) == -0.75;", &[&[1.2]], false),
        ("exponent", "int k in [2, 2]; var x in [-3, 3]; k == 2; x^(if x < 1 { 4 } else { 2 }) == 4;", &[&[2.0, 2.0]], false),
        ("trace", "var x in [-3, 3]; trace([[x^2, ln(x)], [0, 0]]) == 4;", &[&[2.0]], false),
        ("angle", "angle t; minimize cos(t); sin(t) == 0;", &[&[0.0], &[PI]], false),
        ("listed", "Variables n integer in {[1, 3]}; Constraints (n - 1.5)*(n - 2) == 0;", &[&[2.0]], false),
        ("elements", "Variables n[2] in [0, 1]; Constraints integer(n(2)); n(1) = n(2)/2; end", &[&[0.0, 0.0], &[0.5, 1.0]], false),
    ];
    let owned = all.map(|(name, text, roots, was_right)| (name, text.into(), roots.iter().map(|it| it.to_vec()).collect(), was_right));
    let roots = (1..=60).map(|k| vec![f64::from(k) * 1e5]).collect();
    owned.into_iter().chain([("sixty", format!("var r in [0, 1e7]; {};", sixty.join(" || ")), roots, true)]).collect()
}

/// A name, a text, the slack, and the optimum if that is known.
const OBJECTIVES: [(&str, &str, f64, f64); 3] = [
    ("waves", "var x, y in [-9, 9]; minimize sin(5 * x) + cos(3 * y) * cos(x - y)^2 - 9 * min(0, 3 - abs(x)); x * y != 1; y == x;", 1.0, f64::NAN),
    ("slack", "var x in [0, 2000]; minimize x; x == 1 || x == 1001;", 0.25, 0.75),
    ("turn", "angle t; minimize sin(t); cos(t) == 0;", 0.0, -1.0),
];

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/b7724cc").join(name)
}

/// A copy of a fixture, in a new folder.
fn copy(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("b7724cc").join(name);
    let _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::copy(fixture(name), folder.join(name)).unwrap();
    folder.join(name)
}

fn json(name: &str) -> serde_json::Value {
    std::fs::read_to_string(fixture(name)).unwrap().parse().unwrap()
}

#[track_caller]
fn assert_right(report: &Report<Model>, roots: &[Vec<f64>], name: &str) {
    let is_found = |root: &Vec<f64>| report.iter().any(|it| holds(it.intervals(), root));
    assert!(report.is_complete() && roots.iter().all(is_found), "{name}: {report}");
}

#[test]
fn checkpoints_end_with_every_solution() {
    for (name, text, roots, was_right) in systems() {
        let model = Model::parse(&text).unwrap();
        for stage in ["begun", "complete"] {
            let path = copy(&format!("{name}-{stage}.checkpoint"));
            let saved = model.solver().checkpoint(&path).solution_limit(0).solve();
            assert!(!was_right || stage == "begun" || (saved.is_complete() && saved.stats().work > 0), "{name}: {saved}");
            let report = model.solver().checkpoint(&path).solve();
            assert_right(&report, &roots, name);
            assert!(was_right || report.proved().count() <= roots.len(), "{name}: {report}");
        }
    }
}

#[test]
fn reports_open_as_they_were_stored() {
    for (name, text, roots, _) in systems() {
        let (model, stored) = (Model::parse(&text).unwrap(), json(&format!("{name}.json")));
        let report = Report::deserialize_for(&model, &stored).unwrap();
        assert_eq!(serde_json::to_value(&report).unwrap(), stored, "{name}");
        assert_right(&model.solver().resume(&report).solve(), &roots, name);
    }
}

#[test]
fn optimisations_go_on_and_optima_open() {
    for (name, text, slack, least) in OBJECTIVES {
        let (model, stored) = (Model::parse(text).unwrap(), json(&format!("{name}-optimum.json")));
        let old = Optimum::deserialize_for(&model, &stored).unwrap();
        assert_eq!(serde_json::to_value(old.value()).unwrap(), stored["value"], "{name}");
        let solver = model.solver().equation_slack(slack).checkpoint(copy(&format!("{name}-optimum.checkpoint")));
        let (saved, optimum) = (solver.clone().work_limit(0).optimize(), solver.optimize());
        if least.is_nan() {
            assert!(saved.stats().boxes == old.stats().boxes && !saved.is_complete() && optimum.value().is_subset(old.value()));
        }
        assert!(optimum.is_complete() && (least.is_nan() || optimum.value().contains(least)), "{name}: {optimum}");
    }
    let binary: Optimum<Field> = postcard::from_bytes(&std::fs::read(fixture("field.postcard")).unwrap()).unwrap();
    assert!(binary == serde_json::from_value(json("field.json")).unwrap() && binary.value().contains(9.0));
    assert!(FIELD.solver().checkpoint(copy("field.checkpoint")).work_limit(0).optimize().is_complete());
}
