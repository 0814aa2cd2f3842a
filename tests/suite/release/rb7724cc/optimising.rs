//! Objectives, the options of an optimisation, and its result.
//!
//! Frozen at release b7724cc: never edit this file.

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use newton::{Bracket, Error, Interval, Limit, Optimum, Shortfall};

newton::system! {
    /// The greatest area is `fence^2 / 16`, for a whole `fence / 4`.
    pub struct Field {
        param fence;
        var width in [0, 99];
        int depth in [0, 99];
        maximize width * depth;
        2 * (width + depth) == fence;
    }
}

pub const FIELD: Field = Field { fence: 12.0 };

#[test]
fn an_optimum_and_its_parts() {
    let optimum: Optimum<Field> = FIELD.optimize();
    let (value, best): (Interval, _) = (optimum.value(), optimum.best().unwrap());
    assert!(optimum.is_complete() && value.contains(9.0) && best.depth == Interval::point(3.0));
    assert!(optimum.shortfall().is_none() && optimum.stopped_by().is_none() && optimum.checkpoint_error().is_none());
    assert!(optimum.equation_slack() == 0.0 && optimum.stats().boxes > 0 && optimum.clone() == optimum);
    assert!(optimum.to_csv().starts_with("complete,inf,sup,equation_slack,width.mid,"));
    assert!(format!("{optimum:#.3} {optimum:?}").starts_with("maximum"));
}

#[test]
fn its_options_and_errors() {
    let (flag, mut last) = (AtomicBool::new(false), Interval::ENTIRE);
    let solver = FIELD.solver().gap(1e-9).equation_slack(0.5).threads(1).cancel_on(&flag);
    let solver = solver.time_limit(Duration::from_secs(600)).memory_limit(1 << 28).box_limit(1 << 20);
    let loose = solver.optimize_with(|bracket: Bracket| last = bracket.value);
    assert!(loose.value().contains(9.75) && last == loose.value());
    assert!(FIELD.solver().restrict(|of| of.width = Interval::new(0.0, 1.0)).optimize().value().contains(5.0));

    let stopped = FIELD.solver().work_limit(0).try_optimize_with(|_| {}).unwrap();
    assert_eq!(stopped.shortfall(), Some(Shortfall::Stopped(Limit::Work)));
    let others = [Shortfall::Unbounded, Shortfall::NoFeasiblePoint, Shortfall::Undecided];
    assert!(others.iter().all(|it| !it.to_string().is_empty()));
    assert!(matches!(FIELD.solver().gap(-1.0).try_optimize(), Err(Error::Gap { .. })));
    assert!(matches!(FIELD.solver().equation_slack(f64::NAN).try_optimize(), Err(Error::EquationSlack { .. })));
}
