//! A model has the solver of a generated type.

use newton::{Interval, Model, Report, Status, Strategy};

use crate::model;

const CIRCLE: &str = "var x, y in [-10, 10]; let s = x * y; x^2 + y^2 == 1; y == x^2;";

newton::system! { struct Circle { var x, y in [-10, 10]; x^2 + y^2 == 1; y == x^2; } }

#[test]
fn a_model_gives_the_report_of_the_macro() {
    fn is_shared<T: Send + Sync>(_: &T) {}
    let model = model(CIRCLE);
    let report = model.solve();
    is_shared(&(&model, &report));
    assert_eq!((report.to_csv(), report.to_string()), (Circle.solve().to_csv(), Circle.solve().to_string()));
    let (golden, root) = ((5_f64.sqrt() - 1.0) / 2.0, &report.solutions()[1]);
    assert!((root.mid()["y"] - golden).abs() < 1e-9 && root.get("z").is_none());
    assert!((model.lets(root)["s"].mid() - golden.powf(1.5)).abs() < 1e-9);
    assert_eq!(model.certify([0.8, 0.6]).unwrap().status(), Status::Unique);
    assert_eq!(model.solver().restrict(|of| of["x"] = Interval::new(0.0, 1.0)).solve().count(), Some(1));
    for strategy in [Strategy::Newton, Strategy::HansenSengupta, Strategy::Cuts] {
        assert_eq!(model.solver().strategy(strategy).solve().count(), Some(2));
    }
}

#[test]
fn a_report_and_an_error_outlive_their_model() {
    let name = "θ".repeat(40);
    let solve = |tolerance| {
        let model = model(&format!("var {name} in [0, 9]; {name}^2 == 4;"));
        model.solver().tolerances(|of| of[&name] = tolerance).try_solve()
    };
    assert!(solve(1e-9).unwrap().to_csv().contains(&name));
    assert!(solve(-1.0).unwrap_err().to_string().contains("θθ…` is -1"));
}

#[test]
fn a_checkpoint_of_the_macro_opens_in_a_model() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("model.checkpoint");
    let _ = std::fs::remove_file(&path);
    assert!(!Circle.solver().work_limit(10).checkpoint(&path).solve().is_complete());
    assert_eq!(model(CIRCLE).solver().checkpoint(&path).solve().count(), Some(2));
    assert!(model("var x, y; x == 1; y == 2;").solver().checkpoint(&path).try_solve().is_err());
}

#[test]
fn threads_give_the_same_report() {
    let model = model("var x, y in [-9, 9]; sin(3 * x + y) == y / 9; cos(2 * y - x) == x / 9;");
    let [one, four]: [Report<Model>; 2] = [1, 4].map(|threads| model.solver().threads(threads).solve());
    assert!(one.count() > Some(50) && one.solutions() == four.solutions());
}

#[cfg(feature = "serde")]
#[test]
fn a_stored_report_is_read_for_its_model() {
    let (circle, other) = (model(CIRCLE), model("var x, y; x == 1; y == 2;"));
    let json = serde_json::to_string(&circle.solve()).unwrap();
    let read = |model| Report::deserialize_for(model, &mut serde_json::Deserializer::from_str(&json));
    assert_eq!(read(&circle).unwrap(), circle.solve());
    assert!(read(&other).is_err());
}

#[test]
fn a_limit_also_ends_the_proofs_on_undecided_boxes() {
    let line = model("allow duplicate; var x, y in [0, 1]; exp(x) == exp(y); exp(x) == exp(y);");
    let (solver, flag) =
        (line.solver().threads(1).tolerance(2e-4), std::sync::atomic::AtomicBool::new(false));
    let whole = solver.solve();
    let cut_short = solver.clone().work_limit(whole.stats().work).solve();
    assert!(cut_short.is_complete() && cut_short.proved().count() < whole.proved().count(), "{cut_short}");
    assert!(cut_short.likely_cause().unwrap().contains("a limit was met after the search"));
    assert_eq!(solver.cancel_on(&flag).solve(), whole);
}

#[test]
fn one_function_solves_a_generated_system_and_a_model() {
    fn roots<S: newton::Solvable>(system: &S) -> Vec<newton::Variables<S>> {
        system.solve().proved().map(newton::Solution::mid).collect()
    }
    let read = model("var x in [0, 9]; let cube = x^3; x^2 == 4;");
    assert!((roots(&read)[0]["x"] - 2.0).abs() < 1e-8);
    assert!((roots(&newton::system! { var x in [0, 9]; x^2 == 4; })[0].x - 2.0).abs() < 1e-8);
    let lets: newton::Lets<newton::Model> = read.lets(&read.solve().solutions()[0]);
    assert!(lets["cube"].contains(8.0));
}
