//! Objectives through the macro and the public calls.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use newton::{Error, Interval, Limit, Shortfall};
use newton_compiler::import::{import, model_of};
use newton_compiler::read::Format;

use super::Subject;

newton::system! {
    /// The point of a circle that is farthest along a direction.
    struct Farthest {
        param slope, radius: Interval;
        var x, y in [-9, 9];
        maximize x + slope * y;
        x^2 + y^2 == radius^2;
    }
}

const FARTHEST: Farthest = Farthest { slope: Interval::point(0.75), radius: Interval::point(4.0) };

newton::system! {
    /// The most that the edges of a ring of five can weigh. By the theorem of Motzkin and Straus it is a quarter.
    pub struct Ring {
        var x[5] in [0, 1];
        maximize sum(i in 0..5, x[i] * x[(i + 1) % 5]);
        sum(i in 0..5, x[i]) <= 1;
    }
}

#[test]
fn a_maximum_comes_with_its_point_and_its_proof() {
    let optimum = FARTHEST.optimize();
    assert!(optimum.is_complete() && optimum.value().contains(5.0) && optimum.value().width() <= 5e-6);
    let best = optimum.best().unwrap();
    assert!((best.mid().x - 3.2).abs() < 1e-4 && (best.mid().y - 2.4).abs() < 1e-4);
    let text = "maximum  [4.999, 5.001]\nx        3.200\ny        2.400\n\
                Proved: the maximum lies in this range, and so does the value at this point.";
    assert_eq!(format!("{optimum:.3}"), text);

    let left =
        FARTHEST.solver().restrict(|of| of.x = Interval::new(-9.0, 0.0)).equation_slack(1e-9).optimize();
    assert!(
        left.is_complete()
            && left.value().contains(0.75 * 16.000_000_001_f64.sqrt())
            && left.equation_slack() == 1e-9
    );
    assert!(left.to_string().ends_with("misses no equation by more than 1e-9."));
    let none = FARTHEST.solver().restrict(|of| of.x = Interval::new(5.0, 6.0)).optimize();
    assert_eq!(none.to_string(), "Proved: no point is feasible.");
}

#[test]
fn an_objective_needs_no_relation_and_solve_ignores_it() {
    let system = newton::system! { var x in [0, 4]; minimize (x - 1) * (x - 3); };
    assert!(system.optimize().value().contains(-1.0));
    assert!(system.solve().volume(newton::Status::Inner).contains(4.0));
    let again = import(&system.to_minibex(), Format::Minibex, &[]);
    assert!(again.diagnostics.is_empty() && again.analysis.models[0].objective.is_some());
}

#[test]
fn bad_options_are_errors() {
    let solver = FARTHEST.solver();
    for gap in [-1e-9, f64::NAN] {
        assert!(matches!(solver.clone().gap(gap).try_optimize(), Err(Error::Gap { .. })));
        assert!(matches!(
            solver.clone().equation_slack(gap).try_optimize(),
            Err(Error::EquationSlack { .. })
        ));
    }
    let wide = Farthest { radius: Interval::new(1.0, 2.0), ..FARTHEST }.solver().try_optimize().unwrap_err();
    assert!(wide.to_string().contains("`radius` is a wide interval"));
    let plain = newton::system! { var x in [0, 1]; x == 0.5; };
    assert_eq!(plain.solver().try_optimize().unwrap_err(), Error::NoObjective);
    let twice = model_of("var x; minimize x; maximize x;").unwrap_err();
    assert!(twice.all()[0].message.contains("only one objective"));
}

#[test]
fn a_gap_of_zero_ends_at_the_limit_of_rounding() {
    let optimum = FARTHEST.solver().gap(0.0).optimize();
    assert!(optimum.value().contains(5.0) && optimum.value().width() < 1e-10);
    assert_eq!(optimum.shortfall(), Some(Shortfall::Undecided));
}

#[test]
fn the_words_are_keywords_only_where_no_relation_can_be_meant() {
    let is_objective = |text: &str| model_of(text).unwrap().objective.is_some();
    for text in
        ["minimize -x;", "minimize (x - 1)^2;", "maximize -if x < 0 { x } else { 1 };", "minimize 2 * x;"]
    {
        assert!(is_objective(&format!("var x; {text}")), "{text}");
    }
    assert!(!is_objective("var minimize; minimize - 1 == 0;"));
    assert!(!is_objective("var x; fn maximize(a) = a; maximize(x) == 1;"));
}

#[test]
fn foreign_files_have_objectives() {
    for (text, format, optimum) in [
        ("variables x in [-1, 2]; minimize x^2 - x; constraints x <= 0.25; end", Format::Minibex, -0.1875),
        ("variables x in [-1, 2]; minimize x^2 - x", Format::Minibex, -0.25),
        ("Variables x in [-1, 3]; Objectives MAX x^2 - x;", Format::RealPaver, 6.0),
    ] {
        let model = import(text, format, &[]).analysis.models.remove(0);
        let subject = Subject(newton_compiler::interpret::Interpreter::owning(model, &[]));
        assert!(subject.optimum().value.contains(optimum), "{text}");
    }
}

#[test]
fn threads_do_not_change_the_result() {
    let solver = Ring.solver().work_limit(6_000_000);
    let alone = solver.clone().threads(1).optimize();
    assert!(alone.value().contains(0.25) && alone.stats().boxes > 300, "{alone:?}");
    assert_eq!(solver.threads(3).optimize(), alone);
}

#[test]
fn each_limit_leaves_a_true_value_and_says_so() {
    let flag = AtomicBool::new(false);
    let mut values = vec![Interval::ENTIRE];
    let cancelled = Ring.solver().cancel_on(&flag).optimize_with(|bracket| {
        assert!(bracket.value.is_subset(values[values.len() - 1]));
        values.push(bracket.value);
        flag.store(true, Ordering::Relaxed);
    });
    assert_eq!(values.last(), Some(&cancelled.value()));
    for (optimum, limit) in [
        (cancelled, Limit::Cancelled),
        (Ring.solver().time_limit(Duration::ZERO).optimize(), Limit::Time),
        (Ring.solver().work_limit(20_000).optimize(), Limit::Work),
        (Ring.solver().box_limit(2).optimize(), Limit::Boxes),
        (Ring.solver().memory_limit(900).optimize(), Limit::Memory),
    ] {
        assert!(optimum.value().contains(0.25) && optimum.to_string().contains("The gap is not closed."));
        assert_eq!(optimum.stopped_by(), Some(limit));
    }
}

#[test]
fn a_search_goes_on_in_little_memory() {
    let mut most = 0;
    let optimum =
        Ring.solver().gap(3e-3).box_limit(50).optimize_with(|bracket| most = bracket.pending.max(most));
    assert!(optimum.is_complete() && optimum.value().contains(0.25) && most <= 50, "{optimum:?}");
}

#[test]
fn generated_code_gives_slack_to_the_equations_as_written() {
    let system = newton::system! { param far = 1001.0; var x in [0, 2000]; minimize x; x == 1 || x == far; };
    let optimum = system.solver().equation_slack(0.25).optimize();
    assert!(
        optimum.is_complete() && optimum.value().contains(0.75) && system.optimize().value().contains(1.0)
    );
}
